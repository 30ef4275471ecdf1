"""The calculation package as one HTML file that needs no network, and reads without scripts."""

from __future__ import annotations

import base64
import hashlib
from pathlib import Path

from surgecheck.findings.finding_model import STATUSES
from surgecheck.report.report_model import Report

_FOLDER = Path(__file__).parent
# They become one module, the only script that the page's policy lets run.
_SCRIPTS = ("scales.js", "drawing.js", "pointing.js", "figures.js", "links.js")


def render(report: Report) -> str:
    import jinja2

    from surgecheck.renderers.package.package_contents import content
    from surgecheck.renderers.plots.profile.wave_film import wave

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    package = content(report)
    # The table of verdicts, where there is one, comes before the designs.
    designs = zip(reversed(package["parts"]), reversed(report.reviews), strict=False)
    script = "\n".join((_FOLDER / "script" / name).read_text("utf-8") for name in _SCRIPTS)
    return templates.get_template("page.html").render(
        package,
        statuses=STATUSES,
        waves={part["anchor"]: wave(review, report.units) for part, review in designs},
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )

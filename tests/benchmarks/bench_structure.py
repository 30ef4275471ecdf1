"""What the checks beyond hoop stress add to the review of a long survey."""

import json
import tempfile
import time
from pathlib import Path

from bench_survey import LARGE, write_survey
from harness import Figure

import surgecheck
from surgecheck_plugins.wall.calculations import buckling, doubts, stresses

PLUGINS = ("wall", "liner", "anchors")
NAMES = ("liner", "anchor", "handling", "vent_diameter", "equivalent_stress")
# These bring in the checks that apply only where their keys are given.
KEYS = (
    "span: 8 m, temperature_change: 20 K, "
    "stiffeners: {spacing: 3 m, height: 80 mm, thickness: 10 mm}"
)
LINING = "lining: {rock_modulus: 10 GPa, groundwater_level: 30 m}"


class Plain:
    """Stands in for the three plugins, with hoop stress, collapse and mass alone."""

    @surgecheck.hookimpl
    def surgecheck_calculations(self):
        return [
            stresses.hoop_stresses,
            buckling.collapse_pressures,
            stresses.masses,
            doubts.slow_waves,
            doubts.walls_of_rock,
        ]


def plain_rules(folder, host):
    """`default` without the rules of those checks."""
    dropped = [
        {"id": rule.id, "enabled": False}
        for rule in host.ruleset("default").rules
        if any(name in f"{rule.id} {rule.value} {rule.min} {rule.max}" for name in NAMES)
    ]
    (path := folder / "plain.yaml").write_text(json.dumps({"extends": "default", "rules": dropped}))
    return path


def seconds(design, ruleset, host):
    """Processor time, which other work on the machine disturbs least."""
    start = time.process_time()
    verdict = surgecheck.check(design, [ruleset], host=host).verdict
    assert verdict in ("pass", "fail"), verdict
    return time.process_time() - start


def measure():
    whole, plain = surgecheck.Host(), surgecheck.Host([Plain()], PLUGINS)
    with tempfile.TemporaryDirectory() as name:
        design = write_survey(Path(name), LARGE)
        sides = ((plain_rules(Path(name), whole), plain), ("default", whole))
        bare = design.read_text()
        for what, keys in (("no new key", ""), ("spans and rings", KEYS), ("a liner", LINING)):
            design.write_text(bare.replace("S355", f"S355, {keys}" if keys else "S355"))
            laps = [[seconds(design, *side) for side in sides] for _ in range(3)]
            without, within = map(min, zip(*laps, strict=True))
            yield Figure(
                f"Structural checks in a review of {LARGE:,} points, with {what} throughout",
                f"{within / without - 1:+.1%} ({within:.2f} s over {without:.2f} s)",
                "under 10 %",
                within < 1.1 * without,
            )

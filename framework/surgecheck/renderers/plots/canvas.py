"""One look for all plots, and SVG that is the same on every run and keeps its text as text."""

from __future__ import annotations

import contextlib
import io
import itertools
import math
import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from surgecheck.calculations.ledger import Curve
from surgecheck.design.case_model import CONDITIONS
from surgecheck.files.text_files import printable
from surgecheck.findings.finding_model import Status
from surgecheck.renderers.plots.plot_data import Panel, panels
from surgecheck.report.number_display import Scale
from surgecheck.report.report_model import Review

INK, QUIET, BLUE, RED, GREEN = "#1b2330", "#566070", "#1f5fa8", "#b3261e", "#17633a"
HAIRLINE = "#dde1e7"
# Colour and hatching of each status.
LOOKS: dict[Status, tuple[str, str]] = {
    "fail": (RED, "xxxx"),
    "warn": ("#b97800", "////"),
    "waived": (BLUE, "...."),
    "pass": ("#7f93a8", ""),
}
BOW_TIE = [(-1, -0.7), (-1, 0.7), (1, -0.7), (1, 0.7), (-1, -0.7)]
# Inches, as on paper.
WIDTH, MARGIN = 6.7, 0.68
_LEGEND_ROW = 0.17
_COLOURS = (BLUE, RED, GREEN, "#b97800", "#5b3a94", INK, "#00838f")
_DASHES = (
    "-",
    (0, (5, 1.5)),
    (0, (1, 1)),
    (0, (5, 1, 1, 1)),
    (0, (2.5, 1)),
    (0, (8, 1, 1, 1, 1, 1)),
)
_STRETCHES = 500
_TAG = re.compile(r"<[^>]+>")
_STYLE = {
    "font.size": 7.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.edgecolor": QUIET,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.xmargin": 0,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "grid.color": HAIRLINE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.1,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "svg.fonttype": "none",
    "svg.hashsalt": "surgecheck",
}


@dataclass(frozen=True)
class Plot:
    """`panels` describe the drawing to a script."""

    title: str
    caption: str
    svg: str
    panels: Sequence[Panel] = ()


@contextlib.contextmanager
def styled() -> Iterator[None]:
    """Draw within this, so that no user's matplotlibrc changes a report."""
    with mpl.style.context(["default", _STYLE]), warnings.catch_warnings():
        # The browser or typst sets the text, in whichever font has the characters.
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not")
        yield


class Canvas:
    """A figure laid out in inches from its top left: a layout engine would draw it all twice."""

    def __init__(self, height: float, legend_entries: int = 0, legend_columns: int = 3) -> None:
        self._columns = legend_columns
        self._height = height + _LEGEND_ROW * math.ceil(legend_entries / legend_columns)
        self._figure = Figure(figsize=(WIDTH, self._height))

    def axes(
        self, top: float, height: float, left: float = MARGIN, right: float = WIDTH - 0.2
    ) -> Axes:
        bottom = 1 - (top + height) / self._height
        return self._figure.add_axes(
            (left / WIDTH, bottom, (right - left) / WIDTH, height / self._height)
        )

    def legend(self, handles: Sequence[Artist]) -> None:
        self._figure.legend(
            handles=handles, loc="lower center", ncols=self._columns, borderaxespad=0, borderpad=0.1
        )

    def plot(self, title: str, caption: str) -> Plot:
        described = panels(self._figure)
        return Plot(title, caption, self._svg(), described)

    def _svg(self) -> str:
        """The `svg` element alone, which a file can hold and a page can embed."""
        stream = io.StringIO()
        unstamped = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        self._figure.savefig(stream, format="svg", metadata=unstamped)
        drawing = stream.getvalue()
        drawing = re.sub(r'<g id="[^"]*"', "<g", drawing[drawing.index("<svg") :])
        drawing = re.sub(r"\s*\n\s*", " ", drawing)
        return _TAG.sub(_lighter_tag, drawing)


def _lighter_tag(tag: re.Match[str]) -> str:
    """A hundredth of a point is fine enough; and a browser seldom has matplotlib's font."""
    rounded = re.sub(r"(\.\d\d)\d+", r"\1", tag[0])
    fonts = "font-family: 'DejaVu Sans', Verdana, sans-serif"
    return re.sub(r'font-family: [^;"]*', fonts, rounded)


def with_prefixed_ids(svg: str, prefix: str) -> str:
    """Plots that are embedded in one page share its ids."""

    def prefixed(tag: re.Match[str]) -> str:
        return re.sub(r' id="|url\(#|href="#', lambda lead: f"{lead[0]}{prefix}-", tag[0])

    return _TAG.sub(prefixed, svg)


def short(name: str, room: int) -> str:
    """A user's text, cut in the middle to the width of `room` Latin letters."""
    name = printable(name)
    width = sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in name)
    if width <= room:
        return name
    half = max(1, len(name) * (room - 1) // width // 2)
    return f"{name[:half]}…{name[-half:]}"


def text_width(text: str, size: float = 7.5, *, bold: bool = False) -> float:
    """In inches. A letter that the font lacks counts as wide as the font's empty box, or wider."""
    font = FontProperties(size=size, weight="bold" if bold else "normal")
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return (
        float(text_to_path.get_text_width_height_descent(text, font, False)[0] + wide * size / 2)
        / 72
    )


def case_label(name: str | None, room: int) -> str:
    # The space keeps matplotlib from hiding a name that starts with an underscore.
    return " " + short(name or "", room)


def line_styles() -> Iterator[dict[str, Any]]:
    """Lines differ in their dashes too, for a print in black and white."""
    for colour, dashes in zip(itertools.cycle(_COLOURS), itertools.cycle(_DASHES)):
        yield {"color": colour, "ls": dashes}


def axis_label(quantity: str, shown: Scale) -> str:
    return f"{quantity} ({shown.label})" if shown.label else quantity


def curves(review: Review, role: str, against: str) -> list[Curve]:
    """The curves of one role, from the normal cases to the exceptional."""
    cases = review.design.cases if review.design else ()
    ranks: dict[str | None, int] = {case.name: CONDITIONS.index(case.condition) for case in cases}
    found = [
        curve
        for curve in review.results.curves
        if (curve.spec.role, curve.spec.against) == (role, against) and len(curve.xs)
    ]
    return sorted(found, key=lambda curve: ranks.get(curve.case, 0))


def thinned(xs: Any, ys: Any) -> tuple[Any, Any]:
    """No more points than a page can show, with the highest and lowest of every stretch."""
    if len(xs) <= 2 * _STRETCHES:
        return xs, ys
    starts = np.linspace(0, len(xs), _STRETCHES + 1).astype(int)
    kept = {0, len(xs) - 1}
    for start, end in itertools.pairwise(starts):
        part = ys[start:end]
        # A gap stays one, and hides neither extreme.
        sides = np.nan_to_num(-part, nan=-np.inf), np.nan_to_num(part, nan=-np.inf), np.isnan(part)
        kept.update(start + side.argmax() for side in sides[: 2 + sides[2].any()])
    order = sorted(kept)
    return xs[order], ys[order]

"""What a plot shows, as data: enough for a script to draw it anew, at any size and zoom."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D

_DASHES = {"-": (), "--": (3.7, 1.6), ":": (1, 1.65)}


@dataclass(frozen=True)
class Series:
    """A line in its axes' units, with None in its gaps. One of no `width` is only its markers.

    It is whole, even where the axes show only its start, or only the outline of its `band`.
    `marker` is a polygon about each of the `marked` points. Sizes are in points.
    One that is `on_choice` is drawn only for its case. Once a case is chosen, a role that has
    such series shows no others.
    """

    label: str
    role: str
    cases: Sequence[str]
    colour: str
    width: float
    dashes: Sequence[float]
    xs: Sequence[float | None]
    ys: Sequence[float | None]
    band: Sequence[Sequence[float | None]] = ()
    marker: str = ""
    fill: str = "none"
    marked: Sequence[int] = ()
    on_choice: bool = False


@dataclass(frozen=True)
class Strip:
    """A labelled row under a panel, with a bar over each of its stretches."""

    label: str
    colour: str
    stretches: Sequence[Sequence[float | None]]


@dataclass(frozen=True)
class Panel:
    """Each stretch between two `x_edges` takes an equal share of the width.

    `note` stands under the title, in its colour. `right` is a second scale over the same axes.
    """

    x_edges: Sequence[float | None]
    y_range: Sequence[float | None]
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    note: str = ""
    note_colour: str = ""
    strips: Sequence[Strip] = ()
    right: Panel | None = None


class Trace(Line2D):
    """A line that is data, not decoration. A `band` is the outline that is drawn in its place."""

    def __init__(
        self, xs: Any, ys: Any, role: str, cases: Sequence[str] = (), band: Any = (), **style: Any
    ) -> None:
        xs, ys = np.atleast_1d(xs, ys)
        super().__init__(*(band or (xs, ys)), **style)
        self._given = role, cases, xs, ys, band, style.get("ls", "-")
        self._marked = style.get("markevery", [0])

    def series(self) -> Series:
        role, cases, xs, ys, band, dashes = self._given
        kept = _corners(xs, ys) if self.get_marker() == "None" else slice(None)
        found = Series(
            "" if (label := str(self.get_label())).startswith("_") else label.strip(),
            role,
            cases,
            to_hex(self.get_color() if dashes else self.get_markeredgecolor()),
            self.get_linewidth() if dashes else 0,
            _DASHES.get(dashes, ()) if isinstance(dashes, str) else dashes[1],
            rounded(xs[kept]),
            rounded(ys[kept]),
            [rounded(edge[_corners(*band)]) for edge in band],
        )
        if self.get_marker() == "None":
            return found
        shape, size = MarkerStyle(self.get_marker()), self.get_markersize()
        # Curves become polygons to the nearest unit, and so at a hundred times their size.
        enlarged = shape.get_transform() + Affine2D().scale(100 * size, -100 * size)
        corners = np.array(shape.get_path().to_polygons(enlarged)[0]) / 100
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in corners[:: 1 + len(corners) // 32])
        fill = to_hex(self.get_markerfacecolor(), keep_alpha=True)
        return replace(found, marker=points, fill=fill, marked=self._marked)


def trace(axes: Axes | None, xs: Any, ys: Any, *, role: str, **style: Any) -> Trace:
    line = Trace(xs, ys, role, **style)
    if axes:
        axes.add_line(line)
        axes.autoscale_view()
    return line


def panels(figure: Figure) -> list[Panel]:
    """Every axes that has a trace. One that lies over another is its second scale."""
    found: dict[tuple[float, ...], Panel] = {}
    for axes in figure.axes:
        lines = sorted(axes.lines, key=Line2D.get_zorder)
        if series := [line.series() for line in lines if isinstance(line, Trace)]:
            spans = rounded(axes.get_xlim()), rounded(axes.get_ylim())
            panel = Panel(
                *spans, axes.get_title("left"), axes.get_xlabel(), axes.get_ylabel(), series
            )
            if axes.texts:
                said = "; ".join(text.get_text() for text in axes.texts)
                panel = replace(panel, note=said, note_colour=to_hex(axes.texts[0].get_color()))
            under = found.get(place := axes.get_position().bounds)
            found[place] = replace(under, right=panel) if under else panel
    return list(found.values())


def rounded(values: Any) -> list[float | None]:
    """To six digits of the largest, with None for what is no number."""
    numbers = np.asarray(values, float)
    largest = np.abs(numbers[np.isfinite(numbers)]).max(initial=0) or 1
    digits = 5 - math.floor(math.log10(largest))
    return [round(v, digits) + 0.0 if math.isfinite(v) else None for v in numbers.tolist()]


def _corners(xs: Any, ys: Any) -> Any:
    """Which points a line needs: no repeats, and none straight between its neighbours."""
    dx, dy, kept = np.diff(xs), np.diff(ys), np.ones(len(xs), bool)
    straight = np.isclose(dx[:-1] * dy[1:], dx[1:] * dy[:-1], rtol=1e-6, atol=0)
    kept[1:-1] = ~(straight & (dx[:-1] * dx[1:] > 0))
    kept[1:] &= (dx != 0) | (dy != 0)
    return kept

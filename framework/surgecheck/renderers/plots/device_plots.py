"""The devices in time, and the surge against the opening at a closure's start."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from surgecheck.calculations.ledger import Curve
from surgecheck.design.design_model import Design
from surgecheck.renderers.plots import canvas, history_reading
from surgecheck.renderers.plots.canvas import (
    Canvas,
    Plot,
    axis_label,
    case_label,
    line_styles,
    short,
)
from surgecheck.renderers.plots.history_lines import BANDED, NOT_DRAWN, beyond, draw_history
from surgecheck.renderers.plots.plot_data import Trace, trace
from surgecheck.report.number_display import Scale, scale
from surgecheck.report.report_model import Review, UnitSystem
from surgecheck.report.wording import sentence

_LINES_A_PLOT = 12
# The kinds of a device's inputs that are worth a line in a history of this unit, such as a rim.
_MARKED = (("level", "m"), ("volume", "m^3"))
# By sign: the word in a result's id, that in a curve's id and role, and the look of its run.
_SIDES: dict[int, tuple[str, str, dict[str, Any]]] = {
    1: ("max", "highest", {"color": canvas.RED}),
    -1: ("min", "lowest", {"color": canvas.BLUE, "ls": "--"}),
}


@dataclass(frozen=True)
class _Extreme:
    """A history's highest value in one case, as the tables give it, or with `sign` -1 its lowest.

    `curve` is the run that comes nearest to it.
    """

    sign: int
    value: float
    curve: Curve


def device_histories(review: Review, design: Design, system: UnitSystem) -> Iterator[Plot]:
    """A plot for each quantity of each device, with the runs in which it goes highest and lowest.

    On screen a reader can choose any one case instead.
    """
    groups: dict[tuple[str | None, str], list[Curve]] = {}
    for curve in canvas.curves(review, "device", "time"):
        groups.setdefault((curve.where, curve.spec.id), []).append(curve)
    devices = {device["name"]: device for device in design.si["devices"]}
    for (where, _), group in groups.items():
        extremes = _extremes(review, group)
        if any(extreme.value for extreme in extremes):  # Not so at a rim that is never reached.
            marks = _marks(design, devices.get(where, {}), [e.curve for e in extremes])
            yield _plot(group[0], extremes, marks, system)


def _extremes(review: Review, group: Sequence[Curve]) -> list[_Extreme]:
    """For a curve `device_level`, the results are `device_max_level` and `device_min_level`."""
    id, where = group[0].spec.id, group[0].where
    tabled, drawn = [], []
    for sign, (word, side, _) in _SIDES.items():
        runs = {curve.case: curve for curve in group} | {
            curve.case: curve
            for curve in canvas.curves(review, f"device-{side}", "time")
            if (curve.spec.id, curve.where) == (f"{id}_{side}", where)
        }
        for case, curve in runs.items():
            result = review.results.find(re.sub(r"(\.[^_]+)_", rf"\1_{word}_", id), where, case)
            value = result.number if result else sign * float((sign * curve.ys).max())
            drawn.append(_Extreme(sign, value, curve))
            tabled += [sign] if result else []
    return [extreme for extreme in drawn if extreme.sign in tabled or not tabled]


def _plot(
    first: Curve, extremes: Sequence[_Extreme], marks: Mapping[str, float], system: UnitSystem
) -> Plot:
    shown = scale(first.unit, system, size=max(abs(extreme.value) for extreme in extremes))
    end = max(history_reading.device_window(extreme.curve) for extreme in extremes)
    last = max(extreme.curve.xs[-1] for extreme in extremes)
    governing = [
        max(its, key=lambda extreme: extreme.sign * extreme.value)
        for sign in _SIDES
        if (its := [extreme for extreme in extremes if extreme.sign == sign])
    ]
    sheet = Canvas(1.95, 2 * len(governing) + len(marks), legend_columns=2)
    axes = sheet.axes(0.1, 1.4)
    lines, banded = _lines(axes, governing, shown, end, last)
    for name, value in marks.items():
        label = f" {short(name, 16)}, {shown.text(value)}"
        style: dict[str, Any] = {"color": "#c4cad3", "lw": 2.5, "zorder": 1, "label": label}
        lines.append(trace(axes, [0, last], [shown.convert(value)] * 2, role="level", **style))
    meaning = first.spec.meaning.rstrip(".")
    axes.set(xlabel="Time (s)", ylabel=axis_label(short(meaning, 30), shown), xlim=(0, end or 1))
    sheet.legend(lines)
    said = ["Of all cases, those that go furthest are drawn.", *[BANDED] * banded]
    if end < last:
        said.append(f"The plot ends after the extremes; the longest run lasts {last:.0f} s.")
    plot = sheet.plot(f"{meaning}: {first.where}" if first.where else meaning, " ".join(said))
    by_case: dict[str, list[_Extreme]] = {}
    for extreme in extremes:
        by_case.setdefault(str(extreme.curve.case), []).append(extreme)
    choices = [
        replace(line.series(), cases=[case], on_choice=True)
        for case, its in by_case.items()
        for line in _lines(None, its, shown, end, last)[0]
    ]
    (panel,) = plot.panels
    return replace(plot, panels=[replace(panel, series=[*panel.series, *choices])])


def _lines(
    axes: Axes | None, extremes: Sequence[_Extreme], shown: Scale, end: float, last: float
) -> tuple[list[Trace], bool]:
    """Each extreme's run, with a line at its value; and whether any run is drawn as a band."""
    lines, banded = [], False
    runs = list(dict.fromkeys(extreme.curve for extreme in extremes))
    two_of_a_case = len({run.case for run in runs}) < len(runs)
    for extreme in extremes:
        curve, (_, side, look) = extreme.curve, _SIDES[extreme.sign]
        if curve in runs:
            runs.remove(curve)
            label = case_label(curve.case, 30) + (f", its {side} run" if two_of_a_case else "")
            line, band = draw_history(
                axes, [curve], shown, end, label=label, role="device", cases=(), **look
            )
            lines.append(line)
            banded |= band
        label = f"{side.capitalize()}: {shown.text(extreme.value)}, {short(curve.case or '', 20)}"
        if beyond([curve], [extreme.value], extreme.sign) is not None:
            label += f", {NOT_DRAWN}"
        level = [shown.convert(extreme.value)] * 2
        style = {"label": label, "color": look["color"], "lw": 0.7, "ls": ":"}
        lines.append(trace(axes, [0, last], level, role="extreme", **style))
    return lines, banded


def _marks(design: Design, device: Mapping[str, Any], lines: Sequence[Curve]) -> dict[str, float]:
    """The device's own levels or volumes that lie near enough to its history to be drawn in it."""
    low, high = min(c.ys.min() for c in lines), max(c.ys.max() for c in lines)
    reach = 0.5 * (high - low)
    return {
        "pipe axis" if key == "elevation" else key.replace("_", " "): value
        for key, value in device.items()
        if (design.kinds.get(f"device.{key}"), lines[0].unit) in _MARKED
        if isinstance(value, float) and low - reach <= value <= high + reach
    }


def surges_by_opening(review: Review, design: Design, system: UnitSystem) -> Iterator[Plot]:
    """A line for each case that tries every opening, with its peak marked."""
    for alike in _in_groups(history_reading.distinct(canvas.curves(review, "surge", "opening"))):
        lines = [first for first, *_ in alike]
        shown = scale(lines[0].unit, system)
        sheet = Canvas(1.95, len(lines), legend_columns=1)
        axes = sheet.axes(0.1, 1.4)
        handles: list[Artist] = []
        for same, style in zip(alike, line_styles(), strict=False):
            curve, cases = same[0], [str(each.case) for each in same]
            peak = int(curve.ys.argmax())
            label = (
                f"{case_label(curve.case, 40)}: at most {shown.text(curve.ys[peak])}, "
                f"from an opening of {100 * curve.xs[peak]:.3g} %"
            )
            style |= {"label": label, "marker": "o", "ms": 4, "markevery": [peak], "clip_on": False}
            points = 100 * curve.xs, shown.convert(curve.ys)
            handles.append(trace(axes, *points, role="surge", cases=cases, **style))
        axes.set(
            xlabel="Opening at the start (%)", ylabel=axis_label("Surge", shown), xlim=(0, 100)
        )
        axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
        sheet.legend(handles)
        caption = f"{sentence(lines[0].spec.meaning)} A dot marks each case's peak."
        caption = " ".join([caption, *history_reading.alike_sentences(alike)])
        yield sheet.plot("Surge against the starting opening", caption)


def _in_groups(items: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (items[start : start + _LINES_A_PLOT] for start in range(0, len(items), _LINES_A_PLOT))

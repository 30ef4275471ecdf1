"""Gates and units in time: a panel for each distinct case, cut to its event and its extreme."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from surgecheck.calculations.ledger import Curve
from surgecheck.design.design_model import Design, Gate, Pump
from surgecheck.renderers.plots import canvas, history_reading
from surgecheck.renderers.plots.canvas import WIDTH, Canvas, Plot, axis_label, short
from surgecheck.renderers.plots.history_lines import BANDED, NOT_DRAWN, beyond, draw_history
from surgecheck.renderers.plots.plot_data import trace
from surgecheck.report.number_display import Scale, scale
from surgecheck.report.report_model import Review, UnitSystem

_COLUMNS, _PANELS_A_PLOT = 3, 9
_PANEL = 1.5
_MAIN: dict[str, Any] = {"color": canvas.BLUE, "lw": 0.9}
_PEAK: dict[str, Any] = {"marker": "o", "ls": "", "ms": 4, "color": canvas.RED, "clip_on": False}
_ALL_RUNS: dict[str, Any] = {"label": "Extreme of all runs", "color": canvas.RED, "lw": 0.8}
_SHARES: dict[str, dict[str, Any]] = {
    "gate-opening": {"label": "Stroke (right scale)", "color": canvas.INK, "ls": "--", "lw": 0.9},
    "gate-flow": {"label": "Flow (right scale)", "color": canvas.GREEN, "ls": ":", "lw": 1.1},
}

# The roles of the stroke and the flow in the run of a history, where that is a run of its own.
_SAME_RUN = {"fastest-speed": ("fastest-opening", "fastest-flow")}


@dataclass(frozen=True)
class _Kind:
    """`sign` is 1 where the highest value matters, -1 the lowest, and 0 where the stroke decides.

    A history that goes less than `least` that way, in SI, is left out. `results` name the
    plugin's own highest and lowest value over all the runs of a case, as measured from `datum`.
    `own_run` is the role of the same history in the run that holds its extreme, if that is not
    the run that governs the case.
    """

    role: str
    title: str
    quantity: str
    sign: int
    caption: str
    least: float = 0.0
    results: tuple[str, str] = ("", "")
    datum: Callable[[Gate], float] = lambda _: 0.0
    own_run: str = ""


_SPEED = "As a share of the rated speed, for cases in which it rises by 2 % or more."
_KINDS = (
    _Kind(
        "gate-head",
        "Head, flow and stroke at the gate",
        "Head",
        0,
        "Piezometric head.",
        results=("gate_max_head", "gate_min_head"),
    ),
    _Kind(
        "unit-speed",
        "Speed, flow and stroke of the unit",
        "Speed",
        1,
        _SPEED,
        least=0.02,
        results=("speed_rise", ""),
        datum=lambda _: 1.0,
        own_run="fastest-speed",
    ),
    _Kind(
        "unit-speed",
        "Fall of the unit's speed, with flow and stroke",
        "Speed",
        -1,
        "As a share of the rated speed, for cases in which it falls by 1 % or more.",
        least=0.01,
    ),
    _Kind(
        "outlet-head",
        "Head behind the gate",
        "Head",
        -1,
        "Less the velocity head there.",
        results=("", "outlet_min_pressure_head"),
        datum=lambda gate: gate.elevation.magnitude,
    ),
    _Kind("pump-head", "Head, flow and stroke at the pump", "Head", 1, "Piezometric head."),
    _Kind(
        "pump-speed",
        "Speed, flow and stroke of the pump",
        "Speed",
        -1,
        "As a share of the rated speed. Under 0 the pump turns backwards.",
        least=0.02,
    ),
)


def gate_histories(review: Review, design: Design, system: UnitSystem) -> Iterator[Plot]:
    for kind in _KINDS:
        by_case: dict[str | None, list[Curve]] = {}
        runs = {
            (curve.where, curve.case): curve
            for role in filter(None, (kind.role, kind.own_run))
            for curve in canvas.curves(review, role, "time")
        }
        for curve in runs.values():
            values = np.append(curve.ys, _of_all_runs(review, kind, [curve], kind.sign))
            if (kind.sign * (values - values[0])).max() >= kind.least:
                by_case.setdefault(curve.case, []).append(curve)
        worst = (max(gates, key=lambda c: _reach(c, kind.sign)) for gates in by_case.values())
        groups = _distinct(review, kind, worst)
        for start in range(0, len(groups), _PANELS_A_PLOT):
            yield _plot(review, design, system, kind, groups[start : start + _PANELS_A_PLOT])


def _distinct(review: Review, kind: _Kind, curves: Iterable[Curve]) -> list[list[Curve]]:
    """A case whose extreme lies in a run that is not drawn keeps a panel to itself."""
    whole, apart = [], []
    for curve in curves:
        if beyond([curve], _of_all_runs(review, kind, [curve], kind.sign), kind.sign) is None:
            whole.append(curve)
        else:
            apart.append([curve])
    return history_reading.distinct(whole) + apart


def _reach(curve: Curve, sign: int) -> float:
    return float((sign * curve.ys).max() if sign else abs(curve.ys - curve.ys[0]).max())


def _of_all_runs(review: Review, kind: _Kind, group: Sequence[Curve], sign: int) -> list[float]:
    """The extremes that the tables give for these cases, at every gate."""
    id = f"{group[0].spec.id.partition('.')[0]}.{kind.results[sign < 0]}"
    return [
        kind.datum(gate) + result.number
        for gate in (review.design.gates if review.design else ())
        for curve in group
        if (result := review.results.find(id, gate.name, curve.case))
    ]


def _plot(
    review: Review, design: Design, system: UnitSystem, kind: _Kind, groups: Sequence[list[Curve]]
) -> Plot:
    columns = 2 if len(groups) == 4 else min(_COLUMNS, len(groups))
    width = (WIDTH - 0.55) / columns
    sheet = Canvas(_PANEL * math.ceil(len(groups) / columns) + 0.17, 3)
    unit = groups[0][0].unit
    shown = scale(unit, system, display=None if unit else ("%", "%"))
    banded = False
    drawn: set[str] = set()
    for index, group in enumerate(groups):
        row, column = divmod(index, columns)
        left = 0.1 + column * width
        axes = sheet.axes(row * _PANEL + 0.34, _PANEL - 0.56, left + 0.48, left + width)
        shares = dict(_shares(review, design, group[0]))
        banded |= _draw(review, axes, kind, group, shares, shown, room=int(13 * width))
        _draw_shares(axes, shares, labelled=column == columns - 1 or group is groups[-1])
        drawn.update(shares)
        axes.set(xlabel="Time (s)", ylabel=axis_label(kind.quantity, shown))
        axes.xaxis.label.set_visible(index + columns >= len(groups))
        axes.yaxis.label.set_visible(column == 0)
    keys = [Line2D([], [], **style) for role, style in _SHARES.items() if role in drawn]
    sheet.legend([Line2D([], [], label=f"{kind.quantity} (left scale)", **_MAIN), *keys])
    said = [kind.caption, "Each panel ends soon after its extreme, which the dot marks."]
    said += [BANDED] * banded
    noun = "pump" if kind.role.startswith("pump") else "gate"
    several = len(design.gates) + len(design.pumps) * (noun == "pump") > 1
    said += [f"Each case shows the {noun} that goes furthest."] * several
    said.append(history_reading.ONE_RUN)
    said += history_reading.alike_sentences(groups)
    return sheet.plot(kind.title, " ".join(said))


def _shares(review: Review, design: Design, main: Curve) -> Iterator[tuple[str, Curve]]:
    """The same gate's stroke and flow in the same run, as shares of the full ones."""
    parts: list[Gate | Pump] = [*design.gates, *design.pumps]
    gate = next((part for part in parts if part.name == main.where), parts[0])
    given = _SAME_RUN.get(main.spec.role, _SHARES)
    for role, its, full in zip(_SHARES, given, (1.0, gate.flow.magnitude), strict=True):
        for curve in canvas.curves(review, its, "time"):
            if (curve.where, curve.case) == (main.where, main.case) and full > 0:
                yield role, Curve(curve.spec, curve.where, curve.case, curve.xs, curve.ys / full)


def _draw(
    review: Review,
    axes: Axes,
    kind: _Kind,
    group: Sequence[Curve],
    shares: dict[str, Curve],
    shown: Scale,
    room: int,
) -> bool:
    """Returns whether the history had to be drawn as a band."""
    curve, stroke = group[0], shares.get("gate-opening")
    # A gate that only opens draws the head down. Any other raises it.
    opens = stroke is not None and np.ptp(stroke.ys) > 0 and (np.diff(stroke.ys) >= 0).all()
    sign = kind.sign or (-1 if opens else 1)
    at = history_reading.peak(sign * curve.ys)
    end = history_reading.window(curve, stroke, at)
    _, banded = draw_history(axes, group, shown, end, label=kind.quantity, **_MAIN)
    trace(axes, curve.xs[at], shown.convert(curve.ys[at]), role="peak", **_PEAK)
    gate = f", {short(curve.where, room // 3)}" if curve.where else ""
    more = f" (+{len(group) - 1})" if group[1:] else ""
    title = short(curve.case or "", room - len(gate + more)) + more + gate
    axes.set_title(title, pad=13, size=7.5)
    extreme = f"{shown.text(curve.ys[at])} at {curve.xs[at]:.4g} s"
    if (further := beyond(group, _of_all_runs(review, kind, group, sign), sign)) is not None:
        extreme = f"{shown.text(further)}, {NOT_DRAWN}"
        trace(axes, [0, curve.xs[-1]], [shown.convert(further)] * 2, role="level", **_ALL_RUNS)
        axes.margins(y=0.1)
    extreme = f"{'max' if sign > 0 else 'min'} {extreme}"
    axes.annotate(
        extreme, (0, 1), (0, 3.5), "axes fraction", "offset points", color=canvas.RED, size=7
    )
    axes.set_xlim(0, end or 1)
    axes.locator_params(nbins=4)
    return banded


def _draw_shares(axes: Axes, shares: dict[str, Curve], *, labelled: bool) -> None:
    if not shares:
        return
    twin, reach = axes.twinx(), axes.get_xlim()
    for role, curve in shares.items():
        points = canvas.thinned(curve.xs, 100 * curve.ys)
        trace(twin, *points, role=role, **_SHARES[role])
    low, high = twin.dataLim.intervaly
    twin.set(xlim=reach, ylim=(min(0, low) - 5, max(100, high) + 5), ylabel="Share (%)")
    twin.yaxis.label.set_visible(False)
    twin.set_yticks([0, 50, 100], ["0", "50 %", "100 %"] if labelled else [])
    twin.grid(False)

"""From a unit's `characteristics` to the solver's curves."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from surgecheck import Design, Fault, Place, TurbineCurve, Unit, magnitude, read_cells
from surgecheck_plugins.turbine.tables.headings import (
    BLADES,
    EFFICIENCY,
    FLOW,
    OPENING,
    SPEED,
    TORQUE,
    refusal,
)
from surgecheck_plugins.turbine.tables.long_layout import long_points
from surgecheck_plugins.turbine.tables.matrix_layout import matrix_points
from surgecheck_plugins.turbine.tables.points import Point
from surgecheck_plugins.turbine.tables.signs import as_turbine
from surgecheck_plugins.turbine.tables.stray_cells import stray_cells

# No runner of 1 m passes this under 1 m of head, in m³/s: a free jet of that bore gives 3.5.
_MOST_FLOW = 10.0
# What shut vanes may leak, as a share of the largest flow. It is left out, for a full stop.
_LEAK = 0.05


@dataclass(frozen=True)
class MakersTable:
    """The curves by rising opening, what was doubtful in their file, and the cells that stray.

    Speed and flow count positive in turbining, and the torque where the water drives the runner
    that way, as in IEC 60193. `curves` hold the points with n11 above 0. `pumping` holds the rest,
    if the table has any below 0: in pumping, n11 and Q11 are negative and T11 is positive.
    """

    curves: tuple[TurbineCurve, ...]
    warnings: tuple[Fault, ...]
    strays: tuple[Fault, ...]
    pumping: tuple[TurbineCurve, ...]


def read_table(design: Design, unit: Unit) -> MakersTable:
    """Raises InputError."""
    keys = unit.extra["characteristics"]
    weight = float(magnitude(design.water.density * design.site.gravity, "N/m^3"))
    return _read(str(keys["file"].path), keys["file"].content, keys.get("sheet"), weight)


@functools.lru_cache(maxsize=16)
def _read(path: str, content: bytes, sheet: str | None, weight: float) -> MakersTable:
    sheets = read_cells(path, content, sheet)
    long = [points for each in sheets if (points := list(long_points(each)))]
    if len(long) > 1 and any(len({p.values[OPENING] for p in points}) > 1 for points in long):
        raise refusal(long[1][0].place, "a second sheet holds a table", "Name one with `sheet`.")
    points = [point for each in long for point in each] or list(matrix_points(sheets))
    if not points:
        cause = "no table of opening, n11, Q11, and T11, P11 or efficiency is found"
        fix = "Head four columns so, or as nED, QED and TED, or give a titled matrix for each."
        raise refusal(Place(path), cause, fix)
    points, turned = as_turbine(points, weight)
    most = max(points, key=lambda point: point.values[FLOW])
    if most.values[FLOW] > _MOST_FLOW:
        cause = f"a Q11 of {most.values[FLOW]:g} m³/s is more than any turbine passes"
        raise refusal(most.place, cause, "If it is in litres, write `Q11 [l/s]`.")
    # Bare efficiencies may be in per cent.
    share = 0.01 if max(point.values.get(EFFICIENCY, 0) for point in points) > 1.5 else 1.0
    by_opening: dict[float, list[Point]] = {}
    for point in points:
        by_opening.setdefault(point.values[OPENING], []).append(point)
    curves = tuple(
        _curve(own, share * weight, _LEAK * most.values[FLOW])
        for _, own in sorted(by_opening.items())
        if any(point.values[SPEED] >= 0 for point in own)
    )
    pumping = tuple(
        _pumping_curve(own, share, weight)
        for _, own in sorted(by_opening.items())
        if any(point.values[SPEED] < 0 for point in own)
    )
    warnings = (*(fault for each in sheets for fault in each.warnings), *turned)
    return MakersTable(curves, warnings, tuple(stray_cells(by_opening)), pumping)


def _curve(points: Sequence[Point], weight: float, leak: float) -> TurbineCurve:
    """`weight` is the power of 1 m³/s under 1 m at an efficiency of 1, as the table counts it."""
    opening, place = points[0].values[OPENING], points[0].place
    turning = [point.values for point in points if point.values[SPEED] > 0]
    rows = dict.fromkeys((v[SPEED], v[FLOW], _torque(v, weight)) for v in turning)
    if opening < 0 or (opening == 0 and any(flow > leak for _, flow, _ in rows)):
        cause = f"the opening {opening:g} is not that of a gate that is shut at 0"
        raise refusal(place, cause, "Count the openings from the shut position.")
    if opening > 0 and len(rows) < 2:
        cause = f"the opening {opening:g} has fewer than two points with n11 above 0"
        raise refusal(place, cause, "Give each opening as a curve, over a range of n11.")
    speeds, flows, torques = zip(*rows, strict=True) if rows else ((), (), ())
    if len({v.get(BLADES) for v in turning}) > 1 or len({*speeds}) <= 0.5 * len(speeds) > 0:
        cause = f"the opening {opening:g} has several curves"
        raise refusal(place, cause, "Keep one; for a Kaplan runner, that of one blade angle.")
    flows = flows if opening else (0.0,) * len(flows)
    return TurbineCurve(opening=opening, n11=speeds, q11=flows, t11=torques)


def _pumping_curve(points: Sequence[Point], share: float, weight: float) -> TurbineCurve:
    """A pump's efficiency is the water's power over the shaft's, and gives no torque at 0."""
    rows = []
    for values in (point.values for point in points if point.values[SPEED] <= 0):
        speed, flow = values[SPEED], values[FLOW]
        if TORQUE in values:
            rows.append((speed, flow, values[TORQUE]))
        elif speed < 0 and flow < 0 and values[EFFICIENCY] > 0:
            power = weight * flow / (share * values[EFFICIENCY])
            rows.append((speed, flow, power / (speed * math.pi / 30)))
    speeds, flows, torques = zip(*dict.fromkeys(rows), strict=True) if rows else ((), (), ())
    return TurbineCurve(opening=points[0].values[OPENING], n11=speeds, q11=flows, t11=torques)


def _torque(values: dict[str, float], weight: float) -> float:
    if TORQUE in values:
        return values[TORQUE]
    return weight * values[FLOW] * values[EFFICIENCY] / (values[SPEED] * math.pi / 30)

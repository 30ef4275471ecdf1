"""Brings a table's points to one convention of signs, whichever its maker counts positive."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from surgecheck import Fault
from surgecheck_plugins.turbine.tables.headings import FLOW, OPENING, POWER, SPEED, TORQUE
from surgecheck_plugins.turbine.tables.points import Point


def as_turbine(points: Sequence[Point], weight: float) -> tuple[list[Point], list[Fault]]:
    """The points with turbining positive and with power as torque, and a note of what was turned.

    `weight` is that of the water, in N/m³.
    """
    points = [_with_torque(p) for p in points if POWER not in p.values or p.values[SPEED]]
    notes = []
    if _pumping_is_positive(points, weight):
        points = [_turned(point, SPEED, FLOW) for point in points]
        notes.append("it counts speed and flow positive in pumping")
    # Water turns a slow runner its own way, and a pump's motor works against the same torque.
    slowest: dict[float, Point] = {}
    for point in sorted(points, key=lambda point: point.values[SPEED]):
        if point.values[SPEED] > 0 and point.values[FLOW] > 0:
            slowest.setdefault(point.values[OPENING], point)
    pumping = [p for p in points if p.values[SPEED] < 0 and p.values[FLOW] < 0]
    in_turbining = _mostly_negative(slowest.values())
    in_pumping = _mostly_negative(pumping) if pumping else in_turbining
    if in_turbining or in_pumping:
        points = [
            _turned(p, TORQUE) if (in_pumping if p.values[SPEED] < 0 else in_turbining) else p
            for p in points
        ]
        notes.append(
            f"it counts the torque negative in {'turbining' if in_turbining else 'pumping'}"
        )
    cause = f"the table's signs are turned, since {' and '.join(notes)}"
    return points, [Fault(cause, "Check that it does.", points[0].place)] if notes else []


def _with_torque(point: Point) -> Point:
    values = dict(point.values)
    if POWER in values:
        values[TORQUE] = values.pop(POWER) / (values[SPEED] * math.pi / 30)
    return Point(values, point.place)


def _pumping_is_positive(points: Sequence[Point], weight: float) -> bool:
    """Speed and flow share their sign in both, but a pump's shaft has more power than its water.

    Where that does not tell, the slowest runner does: it lets the water down.
    """
    along = [p.values for p in points if p.values[SPEED] * p.values[FLOW] > 0]
    turbining = [
        values[SPEED]
        for values in along
        if abs(values.get(TORQUE, math.inf) * values[SPEED]) * math.pi / 30
        < weight * abs(values[FLOW])
    ]
    if turbining and min(turbining) * max(turbining) > 0:
        return turbining[0] < 0
    return bool(along) and min(along, key=lambda values: abs(values[SPEED]))[FLOW] < 0


def _mostly_negative(points: Iterable[Point]) -> bool:
    return sum(math.copysign(1, point.values.get(TORQUE) or 1) for point in points) < 0


def _turned(point: Point, *names: str) -> Point:
    values = {name: 0 - value if name in names else value for name, value in point.values.items()}
    return Point(values, point.place)

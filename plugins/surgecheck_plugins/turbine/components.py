"""What a turbine does in the simulation, by the two-point model or a table, in bare SI numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from surgecheck import Gauge, Turbine, TurbineTable
from surgecheck_plugins.transient import (
    Machine,
    finite,
    load_on,
    positive,
    read_valve,
    take_work,
    valve_flow,
)

Array: TypeAlias = NDArray[Any]

# Columns of a table: n11 and Q11 over their rated values, the gain of speed in a second at the
# rated head, and how far the point lies outside the maker's table.
_UNIT_SPEED, _UNIT_FLOW, _UNIT_TORQUE, _OUTSIDE = range(4)
# The gate's flow may pass a table's largest by this share, and the plugins' rounding.
_OVER_FULL = 0.012
# The angle between a table's rows, and that by which a run may pass its end, in radians.
_FINEST = 2e-3
# The unit speeds, over the rated one, up to which a table goes on once a run has left it.
_SLOWEST, _FASTEST = 0.05, 20.0
# Makers' tables are short at small openings. Up to this one, two extensions may stand in for them.
_NEAR_SEAT = 0.1
# The steep extension loses a curve's whole flow in this share of its last speed, as an S does.
_COLLAPSE = 0.25


@dataclass(kw_only=True)
class Runner(Machine):
    """`torque` is the water's, as the gain of speed in a second. Each step sets `next_speed`."""

    runs_away = True

    deflector_time: float
    torque: float = 0.0
    next_speed: float = 1.0


def _turn(unit: Runner, torque: float, load: float) -> None:
    """Find the next speed, under a load of constant power whose torque is `load` at rated speed."""
    read_valve(unit)
    if unit.by_flow:
        take_work(unit)
        return
    unit.speed = 1.0 if unit.load < 0 else unit.next_speed
    load = unit.gain * load_on(unit, torque * unit.speed / unit.gain, load / unit.gain) / unit.speed
    if unit.deflector_time > 0 and torque > load and math.isnan(unit.demand):
        left = min(max(1 - (unit.time - unit.tripped) / unit.deflector_time, 0.0), 1.0)
        torque = load + left * (torque - load)
    # Adams and Bashforth's rule, held back where a light rotor would outrun the step.
    rate, unit.torque = 1.5 * torque - 0.5 * unit.torque - load, torque
    stiffness = 2 * unit.step * unit.gain / (unit.runaway_speed - 1)
    seconds = min(max(unit.time + unit.step - unit.tripped, 0.0), unit.step) / (1 + stiffness**2)
    unit.next_speed = max(unit.speed + seconds * rate, 1e-3)


@dataclass(kw_only=True)
class TwoPoint(Runner):
    """Flow and torque are linear in speed, up to runaway. `flow_by_speed` is (α − 1)/(β − 1)."""

    flow_by_speed: float

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        capacity = self.area * self.capacity * (1 - self.flow_by_speed)
        offset = self.area * self.rated_flow * self.flow_by_speed * self.next_speed
        return valve_flow(self, head, resistance, capacity, offset)

    def advance(self) -> None:
        free = self.runaway_speed * math.sqrt(max(self.head - self.beyond, 0.0) / self.rated_head)
        slip = (free - self.next_speed) / (self.runaway_speed - 1)
        torque = self.gain * abs(self.flow) / self.rated_flow * slip
        _turn(self, torque, self.gain * max(self.load, 0.0))

    start = advance


@dataclass(kw_only=True)
class Tabulated(Runner):
    """The table has a row with the area of each of its `curves`, and then the curves.

    The unit stands at `share` from the curve that starts at `first_row` to the next, and `along`
    from `row` within them. Where the table `doubles_back`, it has an S. `load_torque` is the one
    that goes with the load `known_load`. Past its ends it goes on gently, or else is `steep`.
    """

    tabulated = True

    curves: float
    points: float
    rated_n11: float
    rated_q11: float
    doubles_back: bool
    steep: bool
    other: Callable[[], Tabulated] = field(repr=False, compare=False)
    first_row: float = 0.0
    share: float = 0.0
    row: float = 0.0
    along: float = 0.0
    known_load: float = 0.0
    load_torque: float = 0.0
    n11: float = 0.0
    q11: float = 0.0
    outside: float = 0.0

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        # Beside a device, the inertia of one reach keeps the flow round an S from jumping.
        braced = self.doubles_back and resistance < 0.5 * self.impedance
        inertia = self.impedance if braced else 0.0
        return _table_flow(self, head + inertia * self.flow, resistance + inertia)

    def steady_law(self, head: float) -> tuple[float, float]:
        return _table_flow(self, head, 0.0)

    def advance(self) -> None:
        unit_speed = _on_curve(self, _UNIT_SPEED)
        torque = _on_curve(self, _UNIT_TORQUE) * (self.next_speed / unit_speed) ** 2
        if self.area <= 0 and self.next_speed <= 1:
            torque = max(torque, 0.0)  # Its coasting to rest would keep a run going for ever.
        self.n11, self.q11 = (
            unit_speed * self.rated_n11,
            _on_curve(self, _UNIT_FLOW) * self.rated_q11,
        )
        self.outside = 0.0
        if self.area > 0 and not self.by_flow and _on_curve(self, _OUTSIDE) > 0:
            self.outside = 1.0 if self.area > _NEAR_SEAT else 0.5
        if max(self.load, 0.0) != self.known_load:
            self.known_load = max(self.load, 0.0)
            self.load_torque = _rated_torque(self, self.load) if self.load > 0 else 0.0
        _turn(self, torque, self.load_torque)

    start = advance

    def gauges(self) -> Iterable[Gauge]:
        return [*super().gauges(), Gauge("n11", "shown"), Gauge("q11", "shown"), Gauge("outside")]

    def extended_otherwise(self) -> Machine:
        other = self.other()
        return replace(self, table=other.table, points=other.points, steep=other.steep)


def _between_curves(unit: Tabulated, area: float) -> None:
    table, curve = unit.table, 0
    while curve < unit.curves - 2 and area > table[curve + 1, 0]:
        curve += 1
    unit.share = (area - table[curve, 0]) / (table[curve + 1, 0] - table[curve, 0])
    unit.first_row = unit.curves + curve * unit.points


def _on_curve(unit: Tabulated, column: int) -> float:
    table, low, along = unit.table, int(unit.first_row + unit.row), unit.along
    high = low + int(unit.points)
    under = (1 - along) * table[low, column] + along * table[low + 1, column]
    over = (1 - along) * table[high, column] + along * table[high + 1, column]
    return float(under + unit.share * (over - under))


def _table_flow(unit: Tabulated, head: float, resistance: float) -> tuple[float, float]:
    _between_curves(unit, unit.area)
    return _along_curve(unit, head, resistance, unit.next_speed)


def _along_curve(
    unit: Tabulated, head: float, resistance: float, speed: float
) -> tuple[float, float]:
    """The flow at which a runner and a resistance together take a head, and its slope.

    It is sought along the curve from where it last was, so the S of a pump-turbine is followed.
    """
    unit.along = 1.0
    after, flow_after = _taken(unit, resistance, speed)
    while after > head and unit.row < unit.points - 2:
        unit.row += 1
        after, flow_after = _taken(unit, resistance, speed)
    unit.along = 0.0
    before, flow_before = _taken(unit, resistance, speed)
    while before < head and unit.row > 0:
        unit.row, after, flow_after = unit.row - 1, before, flow_before
        before, flow_before = _taken(unit, resistance, speed)
    if not before >= head >= after or before == after:
        unit.along = 0.0 if before < head else 1.0
        return (flow_before if before < head else flow_after), 0.0
    unit.along = (before - head) / (before - after)
    slope = (flow_before - flow_after) / (before - after)
    return flow_before + unit.along * (flow_after - flow_before), max(slope, 0.0)


def _taken(unit: Tabulated, resistance: float, speed: float) -> tuple[float, float]:
    """The head that a runner and a resistance take at the present point, and the flow."""
    root = speed / _on_curve(unit, _UNIT_SPEED)
    flow = unit.rated_flow * _on_curve(unit, _UNIT_FLOW) * root
    return unit.rated_head * root * root + resistance * flow, flow


def _rated_torque(unit: Tabulated, area: float) -> float:
    """The torque at an area, at the rated speed and head."""
    row, unit.row = unit.row, 0.0
    _between_curves(unit, area)
    _along_curve(unit, unit.rated_head, 0.0, 1.0)
    torque, unit.row = _on_curve(unit, _UNIT_TORQUE), row
    return max(torque, 0.0)


def _shared(turbine: Turbine | TurbineTable, flow: float, head: float) -> dict[str, Any]:
    deflector = 0.0
    if turbine.deflector_time is not None:
        deflector = max(finite(turbine.deflector_time, "s", "deflector_time", 0), 1e-9)
    return {
        "inertia": positive(turbine.inertia, "kg*m^2", "inertia"),
        "rated_speed": positive(turbine.speed, "rad/s", "speed"),
        "rated_flow": flow,
        "rated_head": head,
        "deflector_time": deflector,
    }


def two_point(turbine: Turbine, flow: float, head: float) -> TwoPoint:
    shared = _shared(turbine, flow, head)
    beta = finite(turbine.runaway_speed, "", "runaway_speed", 1.01)
    alpha = finite(turbine.runaway_flow, "", "runaway_flow", 0)
    if alpha >= beta:
        raise ValueError("its runaway_flow is over its runaway_speed, so more head gives less flow")
    gain = positive(turbine.power, "W", "power") / (shared["inertia"] * shared["rated_speed"] ** 2)
    return TwoPoint(**shared, gain=gain, runaway_speed=beta, flow_by_speed=(alpha - 1) / (beta - 1))


def tabulated(turbine: TurbineTable, flow: float, head: float, steep: bool = False) -> Tabulated:
    shared, diameter = _shared(turbine, flow, head), positive(turbine.diameter, "m", "diameter")
    inertia, speed = shared["inertia"], shared["rated_speed"]
    rated = speed * 30 / math.pi * diameter / math.sqrt(head), flow / diameter**2 / math.sqrt(head)
    scale = np.array([*rated, inertia * speed / (diameter**3 * head)])[:, None]
    given = sorted(turbine.curves, key=lambda curve: curve.opening)
    openings = [finite(curve.opening, "", "opening", 0) for curve in given]
    points = [np.array([c.n11, c.q11, c.t11], dtype=float) / scale for c in given]
    if len(set(openings)) < len(openings) or not all(np.isfinite(p).all() for p in points):
        raise ValueError("its table repeats an opening, or holds what is no number")
    if not openings or openings[0] > 0:
        openings, points = [0.0, *openings], [np.array([[1.0], [0.0], [0.0]]), *points]
    curves = _by_angle([each[:, each[0] > _SLOWEST] for each in points], steep)
    full, gain = _full_opening(openings, curves)
    areas = np.zeros((len(openings), 4))
    areas[:, 0] = np.array(openings) / full
    speeds, flows = curves[:, :, _UNIT_SPEED], curves[:, :, _UNIT_FLOW]
    doubles_back = bool(((np.diff(speeds) < -1e-9) & (flows[:, 1:] != 0)).any())
    return Tabulated(
        **shared,
        gain=gain,
        table=np.concatenate([areas, *curves]),
        curves=len(curves),
        points=curves.shape[1],
        rated_n11=rated[0],
        rated_q11=rated[1],
        doubles_back=doubles_back,
        steep=steep,
        other=partial(tabulated, turbine, flow, head, not steep),
    )


def _by_angle(points: list[Array], steep: bool) -> Array:
    """The curves, each at the same angles of its flow against its speed.

    An angle falls all along a curve, even round an S. Each curve's flow counts as a share of
    that at a low speed, so that like points of unlike openings are at one angle.
    """
    flowing = [each for each in points if each[1].max(initial=0) > 0]
    if not flowing or min(each.shape[1] for each in flowing) < 2:
        raise ValueError("its table needs two points of positive speed at each opening")
    slow = max(each[0].min() for each in flowing)
    extended = [_extended(each, slow, steep) for each in flowing]
    fine = np.arange(-math.pi / 2, math.pi / 2, 10 * _FINEST)
    corners = np.concatenate([fine, *(angles for angles, _ in extended)])
    angles = np.unique(np.round(corners / _FINEST))[::-1] * _FINEST
    curves = []
    for own, rows in extended:
        outside = np.maximum(angles - own[-2], own[1] - angles) - _FINEST
        curves.append(np.column_stack([*(np.interp(angles, own, row) for row in rows), outside]))
    # A shut gate passes nothing at any speed, so it takes its neighbour's speeds.
    shut = points[: len(points) - len(flowing)]
    if any(each[1].max(initial=0) > 0 for each in shut):
        raise ValueError("its table has no flow at an opening over one that has")
    for each in reversed(shut):
        curve, order = curves[0].copy(), np.argsort(each[0])
        torques = np.interp(curve[:, 0], each[0, order], each[2, order]) if len(order) else 0.0
        curve[:, _UNIT_FLOW], curve[:, _UNIT_TORQUE] = 0.0, torques
        curves.insert(0, curve)
    return np.array(curves)


def _extended(points: Array, slow: float, steep: bool) -> tuple[Array, Array]:
    """A curve's rising angles and its points, with one more at each end that is not the maker's.

    Gently, the flow holds and the runner is braked hard. Steeply, the flow collapses and nothing
    brakes the runner; and at the slow end both flow and torque are half as large again.
    """
    forward = points[:, points[1] >= 0.5 * points[1].max()]
    order = np.argsort(forward[0])
    scale = np.interp(slow, forward[0, order], forward[1, order])
    points = points[:, np.argsort(np.arctan2(points[1] / scale, points[0]))]
    fast, slowest = points[:, 0].copy(), points[:, -1].copy()
    fast[0], fast[2], slowest[0] = _FASTEST, -abs(points[2]).max(), _SLOWEST
    fast[1] = min(fast[1], fast[1] * 2 * _FASTEST / points[0, 0]) - 1e-9
    if steep:
        fast[1] -= points[1].max() * (_FASTEST / points[0, 0] - 1) / _COLLAPSE
        fast[2] = max(points[2, 0], 0.0)
        slowest[1:] *= 1.5
    points = np.column_stack([fast, points, slowest])
    return np.arctan2(points[1] / scale, points[0]), points


def _full_opening(openings: list[float], curves: Array) -> tuple[float, float]:
    """The opening that passes the gate's flow at the rated speed and head, and its torque."""

    def rated(opening: float) -> Array:
        low = min(int(np.searchsorted(openings, opening, "right")), len(openings) - 1) - 1
        share = (opening - openings[low]) / (openings[low + 1] - openings[low])
        curve = curves[low] + share * (curves[low + 1] - curves[low])
        row = max(int(np.argmax(curve[:, _UNIT_SPEED] >= 1)), 1)
        before, after = curve[row - 1 : row + 1]
        point: Array = before + (after - before) * (1 - before[0]) / (after[0] - before[0] or 1)
        return point

    low, high = 0.0, next((o for o in openings if rated(o)[_UNIT_FLOW] >= 1), 1.5 * openings[-1])
    if rated(min(high, openings[-1]))[_UNIT_FLOW] < 1 - _OVER_FULL:
        raise ValueError("its table cannot pass the gate's flow at the rated speed and head")
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if rated(middle)[_UNIT_FLOW] < 1 else (low, middle)
    point = rated(high)
    if point[_OUTSIDE] > 0 or point[_UNIT_TORQUE] <= 0 or abs(point[_UNIT_FLOW] - 1) > 1e-6:
        raise ValueError("its table gives no power at the gate's flow, its speed and its head")
    return high, float(point[_UNIT_TORQUE])

"""A design's pumps and pump-turbines as the solver's components."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from surgecheck import Design, Gate, Pump, Q, TurbineCurve, Unavailable, magnitude
from surgecheck_plugins.pump import curves, formulas
from surgecheck_plugins.pump.component import Impeller
from surgecheck_plugins.pump.curves import Array
from surgecheck_plugins.pump.suter_table import read_curves
from surgecheck_plugins.steady import rated_head
from surgecheck_plugins.turbine import Misfit, rated_point, read_table, tabulated
from surgecheck_plugins.valves import line_valve

if TYPE_CHECKING:
    from surgecheck import Quantity

# A rotor of no inertia runs down in this many seconds, far under any time step.
_AT_ONCE = 1e-6
# A motor that is switched straight onto the grid gives at most about this many rated torques.
_STARTING_TORQUE = 2.0
# The least length of water in a pump and its check valve, in bores. Beside a vessel nothing else
# holds the turning flow back, so a check valve that slams needs it. A short one gives more slam.
_COLUMN = 10
# No table counts its openings in degrees, millimetres or per cent and ends under this.
_SHARES_END = 1.5


def power(design: Design, pump: Pump) -> Quantity:
    weight = design.water.density * design.site.gravity
    return formulas.shaft_power(weight, pump.flow, pump.head, pump.efficiency)


def given_inertia(pump: Pump) -> Quantity | None:
    return pump.inertia if pump.gd2 is None else pump.gd2 / 4


def estimated_inertia(design: Design, pump: Pump) -> Quantity:
    motor, own = formulas.thorley_inertia(power(design, pump), pump.speed)
    both: Quantity = motor + own
    return both


def inertia(design: Design, pump: Pump) -> Quantity:
    given = given_inertia(pump)
    return estimated_inertia(design, pump) if given is None else given


def curve(pump: Pump, shift: float = 0.0) -> Array:
    """Raises InputError."""
    if "curves" in pump.extra:
        return read_curves(pump).curve
    return curves.typical(formulas.specific_speed(pump.speed, pump.flow, pump.head), shift)


def bore(design: Design, pump: Pump, keys: Any = None) -> Quantity:
    """That of a valve with some keys, or else of the pipe on the pump's high side."""
    if isinstance(keys, Mapping) and "diameter" in keys:
        own: Quantity = keys["diameter"]
        return own
    segment = design.segments[design.position(pump.after)]
    at_end = segment.end_diameter if not design.rising_main else None
    return segment.diameter if at_end is None else at_end


def velocity(design: Design, pump: Pump, keys: Any = None) -> float:
    """That of the rated flow in the `bore`."""
    return float(magnitude(pump.flow / (math.pi / 4 * bore(design, pump, keys) ** 2), "m/s"))


def slam_rows(pump: Pump) -> list[tuple[float, float]]:
    """The check valve's decelerations and reverse velocities, from none on, if it slams."""
    keys = pump.extra.get("check_valve")
    if not isinstance(keys, Mapping):
        return []
    given = keys["reverse_velocity"]
    if not isinstance(given, list | tuple):
        return [(rate, float(magnitude(given, "m/s"))) for rate in (0.0, 1.0)]
    rows = [(float(magnitude(a, "m/s^2")), float(magnitude(v, "m/s"))) for a, v in given]
    return [(0.0, 0.0), *rows] if rows[0][0] > 0 else rows


def pump_sets(design: Design, pump: Pump) -> list[Impeller]:
    """The pump; and where its inertia or its curves are estimates, the corners of their spread."""
    factors = (0.5, 2.0) if given_inertia(pump) is None else (1.0,)
    shifts = (0.0,) if "curves" in pump.extra else (-curves.SPREAD, curves.SPREAD)
    corners = [(1.0, 0.0), *((factor, shift) for factor in factors for shift in shifts)]
    return [_pump_set(design, pump, *corner) for corner in dict.fromkeys(corners)]


def _pump_set(design: Design, pump: Pump, factor: float, shift: float) -> Impeller:
    head, gravity = magnitude(pump.head, "m"), magnitude(design.site.gravity, "m/s^2")

    def loss(keys: Any) -> float:
        coefficient = keys.get("loss_coefficient", 0.0) if isinstance(keys, Mapping) else 0.0
        return float(coefficient * velocity(design, pump, keys) ** 2 / (2 * gravity * head))

    rotor = factor * inertia(design, pump)
    run_down = formulas.run_down_time(rotor, pump.speed, power(design, pump))
    seconds = max(float(magnitude(run_down, "s")), _AT_ONCE)
    keys, check = pump.extra.get("valve"), pump.extra.get("check_valve")
    valve = None if keys is None else line_valve(keys, bore(design, pump, keys))
    opening_time = Q(0.0, "s")
    if keys is not None and valve is not None:
        opening_time = keys.get("opening_time", valve.closing_law[-1][0])
    own = curve(pump, shift)
    slam = np.array([(*row, 0) for row in slam_rows(pump)]).reshape(-1, 3)
    slams = bool(slam[:, 1].any())
    return Impeller(
        inertia=magnitude(rotor, "kg*m^2"),
        rated_speed=magnitude(pump.speed, "rad/s"),
        rated_flow=magnitude(pump.flow, "m^3/s"),
        rated_head=head,
        gain=1 / seconds,
        run_up=magnitude(pump.extra.get("run_up_time", Q(seconds / _STARTING_TORQUE, "s")), "s"),
        valve=valve,
        opening_time=magnitude(opening_time, "s"),
        table=np.concatenate([[[1, 1, 0]], own, slam / velocity(design, pump, check)]),
        hump=curves.hump(own),
        valve_loss=loss(keys),
        check_loss=loss(check),
        checked=bool(check),
        slam_rows=len(slam),
        slams=slams,
        column=slams * _COLUMN / (gravity * math.pi / 4 * magnitude(bore(design, pump), "m")),
    )


def pumping_opening(design: Design, gate: Gate) -> tuple[float, float]:
    """That in pumping and the one that counts as full, as the table counts. Raises `Misfit`.

    Beside a table that counts in a unit of its own, a share is one of the full stroke.
    """
    assert gate.unit is not None
    table = tabulated(design, gate.unit)
    full = rated_point(table, gate.flow, rated_head(design, gate)).opening
    given = float(magnitude(gate.unit.extra["pumping_opening"], ""))
    least = min(each.opening for each in table.curves if each.opening > 0)
    return (given * full if given <= _SHARES_END < full and given < least else given), full


def pump_turbine(design: Design, gate: Gate) -> Impeller:
    """Its rated point is that of the gate, with the torque of a turbine without loss."""
    assert gate.unit is not None
    try:
        opening, full = pumping_opening(design, gate)
    except Misfit as misfit:
        raise Unavailable(f"For the unit of {gate.name!r}, {misfit.args[0]}.") from None
    table, rotor = read_table(design, gate.unit), tabulated(design, gate.unit)
    head, flow = magnitude(rated_head(design, gate), "m"), magnitude(gate.flow, "m^3/s")
    speed, diameter = magnitude(rotor.speed, "rad/s"), magnitude(rotor.diameter, "m")
    torque = magnitude(design.water.density * design.site.gravity, "N/m^3") * flow * head / speed
    root = math.sqrt(head)
    # The table counts turbining positive, and in pumping the torque too.
    scales = -root / (diameter * speed * 30 / math.pi), -root * diameter**2 / flow
    scale = np.array([*scales, diameter**3 * head / torque])[:, None]
    points = {
        at: scale * _points([c for c in (*table.curves, *table.pumping) if c.opening == at])
        for at in sorted({each.opening for each in (*table.curves, *table.pumping)})
    }
    speeds, _, torques = points.pop(0.0, np.zeros((3, 0)))
    churning = float(abs(torques) @ speeds**2 / (speeds**4).sum()) if speeds.any() else None
    capacities, own = curves.by_opening(points, churning)
    areas = np.array([[0.0, *points], capacities, np.zeros(len(own))]).T / [full, 1, 1]
    moment = magnitude(rotor.inertia, "kg*m^2")
    return Impeller(
        inertia=moment,
        rated_speed=speed,
        rated_flow=flow,
        rated_head=head,
        gain=torque / (moment * speed),
        run_up=moment * speed / (_STARTING_TORQUE * torque),
        running_area=opening / full,
        table=np.concatenate([areas, *own]),
        curves=len(own),
        hump=max(map(curves.hump, own)),
    )


def _points(parts: list[TurbineCurve]) -> Array:
    return np.hstack([np.array([each.n11, each.q11, each.t11], dtype=float) for each in parts])

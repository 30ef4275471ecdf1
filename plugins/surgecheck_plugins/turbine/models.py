"""A gate's unit as the solver's turbines."""

from __future__ import annotations

from typing import TYPE_CHECKING

from surgecheck import Design, Gate, Turbine, TurbineTable, Unavailable, Unit
from surgecheck_plugins.turbine import formulas
from surgecheck_plugins.turbine.tables.table_reader import read_table

if TYPE_CHECKING:
    from surgecheck import Quantity

# How far a real runner may lie from the estimates of its runaway, as shares. Both are our own.
SPEED_SPREAD, FLOW_SPREAD = 0.15, 0.25
# An estimate keeps the runaway flow under this share of the runaway speed, or more head would
# give less flow.
_STEEPEST = 0.9


def turbines(design: Design, gate: Gate, head: Quantity) -> list[Turbine | TurbineTable] | None:
    unit = gate.unit
    if unit is None or unit.type is None:
        return None
    if "characteristics" in unit.extra:
        return [tabulated(design, unit)]
    if unit.type == "pump-turbine":
        raise Unavailable(
            f"The pump-turbine of {gate.name!r} needs its maker's table, since its flow collapses "
            "near runaway. Add the unit's `characteristics`."
        )
    power = shaft_power(design, gate, unit, head)
    return [
        Turbine(
            speed=unit.speed,
            inertia=inertia_of(unit),
            power=power,
            runaway_speed=speed,
            runaway_flow=flow,
            deflector_time=unit.deflector_time,
        )
        for speed, flow in _runaways(unit, formulas.specific_speed(unit.speed, power, head))
    ]


def tabulated(design: Design, unit: Unit) -> TurbineTable:
    """Raises InputError."""
    assert unit.runner_diameter is not None
    return TurbineTable(
        speed=unit.speed,
        inertia=inertia_of(unit),
        diameter=unit.runner_diameter,
        curves=read_table(design, unit).curves,
        deflector_time=unit.deflector_time,
    )


def shaft_power(design: Design, gate: Gate, unit: Unit, head: Quantity) -> Quantity:
    derived: Quantity = hydraulic_power(design, gate, head) * (unit.efficiency or 1.0)
    return derived if unit.power is None else unit.power


def hydraulic_power(design: Design, gate: Gate, head: Quantity) -> Quantity:
    power: Quantity = design.water.density * design.site.gravity * gate.flow * head
    return power


def inertia_of(unit: Unit) -> Quantity:
    inertia = unit.inertia if unit.gd2 is None else unit.gd2 / 4
    assert inertia is not None
    return inertia


def _runaways(unit: Unit, specific_speed: float) -> list[tuple[float, float]]:
    """β and α as given, or at those corners of their estimates that can govern, fastest first."""
    slow, fast = _span(
        unit.runaway_speed, formulas.runaway_speed_ratio(specific_speed), SPEED_SPREAD
    )
    known = unit.runaway_flow or (1.0 if unit.type == "pelton" else None)
    least, most = _span(known, formulas.runaway_flow_ratio(specific_speed), FLOW_SPREAD)
    # The flow changes with the speed by (α − 1)/(β − 1), so fastest at the lowest β.
    corners = [(fast, most)]
    if least < 1:
        corners.append((slow, least))
    if most > 1:
        corners.append((slow, most))
    if known is None:
        corners = [(speed, min(flow, _STEEPEST * speed)) for speed, flow in corners]
    elif unit.runaway_speed is None:
        corners = [(max(speed, flow / _STEEPEST), flow) for speed, flow in corners]
    return list(dict.fromkeys(corners))


def _span(given: float | None, estimate: float, spread: float) -> tuple[float, float]:
    if given is not None:
        return given, given
    return estimate * (1 - spread), estimate * (1 + spread)

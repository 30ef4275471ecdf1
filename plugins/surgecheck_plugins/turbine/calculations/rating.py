"""Each unit at its rated point, whichever plugin models it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from surgecheck import (
    Context,
    Gate,
    Q,
    Turbine,
    TurbineTable,
    Unavailable,
    Unit,
    calculation,
    magnitude,
)
from surgecheck_plugins.turbine import declarations as results
from surgecheck_plugins.turbine import formulas, models
from surgecheck_plugins.turbine.tables.rated_point import Misfit, along, rated_point

if TYPE_CHECKING:
    from surgecheck import Quantity

_HEAD, _WATER = _NEEDS = ("steady.net_head", "steady.water_starting_time")
_RATED = (
    results.POWER,
    results.EFFICIENCY,
    results.FULL_OPENING,
    results.SPECIFIC_SPEED,
    results.RUNAWAY_SPEED,
    results.STARTING_TIME,
    results.STARTING_RATIO,
)
_STRAIGHT_LINE = (
    "The two-point model takes a unit's flow to change evenly up to runaway. Where it falls "
    "steeply, as in a pump-turbine or a slow Francis runner, the surge is higher: add the maker's "
    "`characteristics`."
)


@calculation(gives=[*_RATED, results.TABLE_CURVE], needs=_NEEDS, plants=True)
def rated_points(context: Context) -> None:
    for gate in context.design.gates:
        if gate.unit is not None:
            _give_unit(context, gate, gate.unit)
    for spec in _RATED:
        context.withhold(spec.id, "Add the gate's `unit`.")


def _give_unit(context: Context, gate: Gate, unit: Unit) -> None:
    design, head = context.design, context.value(_HEAD, gate.name)
    turbines = context.turbines(gate, head)
    model = turbines[0] if turbines else None
    if isinstance(model, TurbineTable):
        power, beta = _give_table(context, gate, model, head)
    else:
        power = model.power if model else models.shaft_power(design, gate, unit, head)
        beta = _two_points(context, gate, unit, [t for t in turbines if isinstance(t, Turbine)])
    speed, inertia = (
        (model.speed, model.inertia) if model else (unit.speed, models.inertia_of(unit))
    )
    context.give(results.POWER.id, power, gate.name)
    terms = {"P": power, "rho": design.water.density, "g": design.site.gravity}
    efficiency = power / models.hydraulic_power(design, gate, head)
    terms |= {"Q": gate.flow, "H": head}
    context.give(results.EFFICIENCY.id, efficiency, gate.name, inputs=terms)
    bare = {
        "n": magnitude(speed, "rad/s") * 30 / math.pi,
        "P_k": magnitude(power, "W") / 1000,
        "H_m": magnitude(head, "m"),
    }
    specific = formulas.specific_speed(speed, power, head)
    context.give(results.SPECIFIC_SPEED.id, specific, gate.name, inputs=bare)
    if beta is not None:
        terms = {"beta": Q(beta), "omega": speed}
        context.give(results.RUNAWAY_SPEED.id, beta * speed, gate.name, inputs=terms)
    starting = formulas.mechanical_starting_time(inertia, speed, power)
    terms = {"I": inertia, "omega": speed, "P": power}
    context.give(results.STARTING_TIME.id, starting, gate.name, inputs=terms)
    if water := context.result(_WATER, gate.name):
        terms = {"T_m": starting, "T_w": water.value}
        context.give(results.STARTING_RATIO.id, starting / water.value, gate.name, inputs=terms)
    else:
        context.withhold(results.STARTING_RATIO.id, context.reason(_WATER, gate.name), gate.name)


def _two_points(
    context: Context, gate: Gate, unit: Unit, turbines: Sequence[Turbine]
) -> float | None:
    """The highest runaway speed. What the design left to an estimate is stated."""
    context.withhold(results.FULL_OPENING.id, "Add the unit's `characteristics`.", gate.name)
    if not turbines:
        context.withhold(results.RUNAWAY_SPEED.id, "Add the unit's `type`.", gate.name)
        return None
    if unit.type != "pelton":
        context.notice(_STRAIGHT_LINE, proviso="assumption")
    assumed = []
    for key in ("runaway_speed", "runaway_flow"):
        low, high = (f"{100 * end(getattr(t, key) for t in turbines):.0f}" for end in (min, max))
        if getattr(unit, key) is None and (key, unit.type) != ("runaway_flow", "pelton"):
            assumed.append(f"a `{key}` of {low if low == high else f'{low} to {high}'} %")
    if assumed:
        whose = f"The unit of {gate.name!r}" if len(context.design.gates) > 1 else "The unit"
        context.notice(f"{whose} is assumed to have {' and '.join(assumed)}: ask its maker.")
    return max(turbine.runaway_speed for turbine in turbines)


def _give_table(
    context: Context, gate: Gate, table: TurbineTable, head: Quantity
) -> tuple[Quantity, float | None]:
    try:
        rated = rated_point(table, gate.flow, head)
    except Misfit as misfit:
        cause, fix = misfit.args
        raise Unavailable(f"For the unit of {gate.name!r}, {cause}. {fix}") from None
    context.give(results.FULL_OPENING.id, rated.opening, gate.name)
    for curve in sorted(table.curves, key=lambda curve: curve.opening):
        if points := along(curve):
            speeds, flows, _ = map(list, zip(*points, strict=True))
            context.give_curve(results.TABLE_CURVE.id, Q(speeds), Q(flows), gate.name)
    if rated.runaway is None:
        reason = "The table ends before runaway. Ask the maker for a wider one."
        context.withhold(results.RUNAWAY_SPEED.id, reason, gate.name)
    return rated.power, rated.runaway

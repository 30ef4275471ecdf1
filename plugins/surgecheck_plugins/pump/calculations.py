"""Each pump at its rated point, what is assumed of it, and what each case does to it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from surgecheck import (
    Context,
    Design,
    Gate,
    LoadCase,
    Pump,
    Q,
    ResultSpec,
    Unavailable,
    calculation,
    magnitude,
)
from surgecheck_plugins.pump import declarations as results
from surgecheck_plugins.pump import formulas
from surgecheck_plugins.pump.cases import pump_turbines
from surgecheck_plugins.transient import simulation

if TYPE_CHECKING:
    from surgecheck_plugins.transient import Simulation  # type: ignore[attr-defined]

_VACUUM, _WAVE_SPEED = "transient.max_vacuum", "wave_speed.speed"
_RATED = (
    (results.POWER, "Shaft power"),
    (results.SPECIFIC_SPEED, "Specific speed"),
    (results.ESTIMATED_INERTIA, "Usual inertia"),
    (results.RUN_DOWN_TIME, "Run-down time"),
    (results.JOUKOWSKY_DROP, "Joukowsky's drop"),
)
_SIMULATED = (
    (results.DUTY_FLOW, "Running flow"),
    (results.DUTY_HEAD, "Running head"),
    (results.REVERSE_SPEED, "Reverse speed"),
    (results.DECELERATION, "Deceleration in the check valve"),
    (results.SLAM_VELOCITY, "Velocity at its slam"),
)
# Outside these a number is a slip of its unit. The specific speed of a whole multistage pump may
# be 1, and a flywheel may have a hundred times the inertia of its set.
_SPECIFIC_SPEEDS, _INERTIAS = (0.5, 600.0), (1 / 50, 200.0)
# In seconds. Pumps run down in about one, and with a heavy flywheel in some tens.
_LONGEST_RUN_DOWN = 120
# The same for the flow at which a pump runs, over the rated one. No pump is run near either.
_DUTIES = (0.1, 2.5)
# The gain in the last twentieth of a case, over the rated speed, that the search would count too.
_STILL_GAINS = 2e-3


@calculation(gives=results.RATED, plants=True)
def ratings(context: Context) -> None:
    design = context.design
    for pump in design.pumps:
        _give_rating(context, pump)
        _state_assumptions(context, pump)
    for gate in design.gates:
        if gate.unit and gate.unit.type == "pump-turbine":
            _state_pumping(context, gate)


def _give_rating(context: Context, pump: Pump) -> None:
    from surgecheck_plugins.pump import models

    design, name = context.design, pump.name
    power, inertia = models.power(design, pump), models.inertia(design, pump)
    terms: dict[str, Any] = {"rho": design.water.density, "g": design.site.gravity}
    terms |= {"Q": pump.flow, "H": pump.head, "eta": pump.efficiency}
    context.give(results.POWER.id, power, name, inputs=terms)
    rpm = magnitude(pump.speed, "rpm")
    specific = formulas.specific_speed(pump.speed, pump.flow, pump.head)
    terms = {"n": rpm, "Q_s": magnitude(pump.flow, "m^3/s"), "H_m": magnitude(pump.head, "m")}
    context.give(results.SPECIFIC_SPEED.id, specific, name, inputs=terms)
    usual, terms = models.estimated_inertia(design, pump), {"P_k": magnitude(power, "kW"), "n": rpm}
    context.give(results.ESTIMATED_INERTIA.id, usual, name, inputs=terms)
    seconds = formulas.run_down_time(inertia, pump.speed, power)
    terms = {"I": inertia, "omega": pump.speed, "P": power}
    context.give(results.RUN_DOWN_TIME.id, seconds, name, inputs=terms)
    if not _SPECIFIC_SPEEDS[0] <= specific <= _SPECIFIC_SPEEDS[1]:
        cause = f"no pump has the specific speed of {name!r}, {specific:.3g}"
        context.doubt(f"{pump.path}.speed", cause, "Check the units of its speed, flow and head.")
    elif (slowest := magnitude(seconds, "s")) > _LONGEST_RUN_DOWN:
        cause = f"{name!r} would take {slowest:.3g} s to run down, which no flywheel gives"
        context.doubt(f"{pump.path}.speed", cause, "Check the units of its speed and inertia.")
    times = float(magnitude(inertia / usual, ""))
    if times and not _INERTIAS[0] <= times <= _INERTIAS[1]:
        cause = f"{name!r} has {times:.3g} times the usual inertia, {usual:.3g~P}"
        key = "inertia" if pump.gd2 is None else "gd2"
        context.doubt(f"{pump.path}.{key}", cause, "Check its unit: kg·m² or t·m².")


def _state_assumptions(context: Context, pump: Pump) -> None:
    from surgecheck_plugins.pump.suter_table import read_curves

    if "curves" in pump.extra:
        table = read_curves(pump)
        context.notice(f"The angle in {pump.extra['curves']['file']} is read as {table.reading}.")
        for warning in table.warnings:
            context.notice(str(warning))
        for stray in table.strays:
            context.doubt(f"{pump.path}.curves", stray.cause, stray.fix, stray.place)
    else:
        context.notice(
            "A pump without `curves` has the typical ones of its specific speed, and the "
            "envelopes cover their spread. Ask its maker for all four quadrants."
        )
    if pump.inertia is None and pump.gd2 is None:
        context.notice(
            "A pump without `inertia` has Thorley's estimate, and the envelopes cover half to "
            "double of it. Ask its maker."
        )
    if pump.extra.get("check_valve") is True:
        context.notice(
            "A `check_valve: true` is assumed to shut as the flow turns, and a real one slams. "
            "Hold pump.deceleration against its maker's chart, or give its `reverse_velocity`.",
            proviso="assumption",
        )
    if _has_device(context.design, pump) and isinstance(pump.extra.get("check_valve"), Mapping):
        context.notice(
            f"A device stands right at {pump.name!r}, and may take up the slam of its check valve. "
            "To judge the pipe between the two, write it as a segment.",
            proviso="assumption",
        )
    valve = pump.extra.get("valve")
    if valve and not valve.keys() & {"characteristic", "valve_type"}:
        context.notice(
            "The area of a pump's valve is assumed to fall evenly, which can understate the "
            "surge: add its `valve_type` or `characteristic`.",
            proviso="assumption",
        )


def _has_device(design: Design, pump: Pump) -> bool:
    stands = design.network.stands
    return any(stands[each.name][0] == stands[pump.name][0] for each in design.devices)


def _state_pumping(context: Context, gate: Gate) -> None:
    from surgecheck_plugins.pump import models

    if gate not in pump_turbines(context.design):
        text = f"The pump-turbine of {gate.name!r} never pumps: it has no `pumping_opening`."
        context.notice(text, proviso="condition")
        return
    opening, full = models.pumping_opening(context.design, gate)
    context.notice(
        f"The unit of {gate.name!r} pumps at the opening {opening:.4g} of its table, which is "
        f"{100 * opening / full:.0f} % of the one that passes the gate's flow."
    )


@calculation(gives=[results.JOUKOWSKY_DROP], needs=[_WAVE_SPEED], plants=True)
def hand_check(context: Context) -> None:
    design = context.design
    for pump in design.pumps:
        from surgecheck_plugins.pump.models import velocity

        speed, flow = context.value(_WAVE_SPEED, pump.after), Q(velocity(design, pump), "m/s")
        drop = speed * flow / design.site.gravity
        terms = {"a": speed, "v": flow, "g": design.site.gravity}
        context.give(results.JOUKOWSKY_DROP.id, drop, pump.name, inputs=terms)


@calculation(gives=results.BY_CASE, needs=[_VACUUM, *(spec.id for spec, _ in _RATED)], plants=True)
def pump_extremes(context: Context) -> None:
    design = context.design
    machines: list[Pump | Gate] = [*design.pumps, *pump_turbines(design)]
    duties: dict[str, dict[str, float]] = {each.name: {} for each in machines}
    for case in design.cases if machines else ():
        try:
            run = simulation(context, case)
        except Unavailable as error:
            for spec in results.BY_CASE:
                context.withhold(spec.id, str(error), case=case.name)
            continue
        for machine in machines:
            if (duty := _give_case(context, machine, case, run)) is not None:
                duties[machine.name][case.name] = duty
    for machine in machines:
        for name, duty in duties[machine.name].items():
            if not _DUTIES[0] <= duty <= _DUTIES[1]:
                cause = f"{machine.name!r} runs at {100 * duty:.0f} % of its flow in {name!r}"
                fix = "Check its flow, head and speed, and the two levels."
                context.doubt(f"{machine.path}.flow", cause, fix)
                break
    if machines:
        _give_tables(context, [machine.name for machine in machines])


def _give_tables(context: Context, names: list[str]) -> None:
    def greatest(spec: ResultSpec, name: str) -> float:
        cases = [case.name for case in context.design.cases] if spec.per_case else [None]
        found = (context.result(spec.id, name, case) for case in cases)
        return max((result.number for result in found if result), default=math.nan)

    for title, about, specs in (
        ("Pumps at their rated points", "", _RATED),
        ("Pumps in the load cases", "Each is the greatest of all cases.", _SIMULATED),
    ):
        columns = {
            heading: Q(values, spec.unit)
            for spec, heading in specs
            if not all(map(math.isnan, values := [greatest(spec, name) for name in names]))
        }
        if columns:
            shown = {heading: spec.display for spec, heading in specs if spec.display}
            context.give_table(title, {"Pump": names, **columns}, about=about, display=shown)


def _give_case(
    context: Context, machine: Pump | Gate, case: LoadCase, run: Simulation
) -> float | None:
    """Returns the share of its flow at which it runs as the case starts, if it does."""
    name = machine.name

    def give(spec: ResultSpec, value: float) -> None:
        trust: dict[str, Any] = {"valid": not run.doubt, "note": run.doubt}
        context.give(spec.id, Q(value + 0.0, spec.unit), name, case.name, **trust)

    try:
        _, reverse = run.extremes(name, "reverse_speed")
    except Unavailable:
        for spec in results.BY_CASE:
            context.withhold(spec.id, "It does not pump in this case.", name, case.name)
        if isinstance(machine, Pump):
            context.give(results.REVERSE_SPEED.id, 0.0, name, case.name)
            _give_vacuum(context, name, case)
        return None
    doubt = run.doubt or _cut_short(name, case, run)
    context.give(
        results.REVERSE_SPEED.id, max(0.0, reverse), name, case.name, valid=not doubt, note=doubt
    )
    _give_vacuum(context, name, case)
    for spec, head in zip(
        (results.MIN_HEAD, results.MAX_HEAD), run.extremes(name, "head"), strict=True
    ):
        give(spec, head)
    check = machine.extra.get("check_valve") if isinstance(machine, Pump) else None
    if check and isinstance(machine, Pump):
        from surgecheck_plugins.pump import models

        per_flow = models.velocity(context.design, machine, check) / magnitude(
            machine.flow, "m^3/s"
        )
        rate = per_flow * run.extremes(name, "deceleration")[1]
        if check is True and _has_device(context.design, machine):
            reason = "Nothing holds the flow back. Write the pipe from the pump to its device."
            context.withhold(results.DECELERATION.id, reason, name, case.name)
        else:
            give(results.DECELERATION, rate)
        give(results.SLAM_VELOCITY, per_flow * run.extremes(name, "slam")[1])
        charted = isinstance(check, Mapping) and isinstance(check["reverse_velocity"], list | tuple)
        if charted and rate > models.slam_rows(machine)[-1][0]:
            context.notice(
                f"The flow in the check valve of {name!r} slows faster than its `reverse_velocity` "
                "has rows for, and their last slope is assumed to go on.",
                proviso="assumption",
            )
    for spec in () if check else (results.DECELERATION, results.SLAM_VELOCITY):
        context.withhold(spec.id, "It has no `check_valve`.", name, case.name)
    (_, flow), (_, head) = run.extremes(name, "duty_flow"), run.extremes(name, "duty_head")
    if not head:
        for spec in (results.DUTY_FLOW, results.DUTY_HEAD):
            context.withhold(spec.id, "It is stopped as this case starts.", name, case.name)
        return None
    give(results.DUTY_FLOW, flow)
    give(results.DUTY_HEAD, head)
    return flow / float(magnitude(machine.flow, "m^3/s"))


def _cut_short(name: str, case: LoadCase, run: Simulation) -> str:
    """Why a case's duration may hide the greatest reverse speed; empty where it does not."""
    if case.duration is None:
        return ""
    speeds = run.histories([(name, "reverse_speed")])[1][:, 0]
    before = speeds[: -max(len(speeds) // 20, 1)].max()
    gains = speeds[-1] > max(before + _STILL_GAINS, speeds[-2])
    return "The case ends before the reverse speed's peak. Let it run on." * bool(gains)


def _give_vacuum(context: Context, name: str, case: LoadCase) -> None:
    """On its high side. A suction pipe may stand under a vacuum by design."""
    main = [each.name for each in context.design.route(name) if not each.behind]
    found = [result for each in main if (result := context.result(_VACUUM, each, case.name))]
    worst = max(found, key=lambda result: result.number)
    doubt = next((result.note for result in found if not result.valid), None)
    where = f"It is in {worst.where!r}." if worst.number > 0 else ""
    context.give(
        results.MAIN_VACUUM.id,
        worst.value,
        name,
        case.name,
        valid=doubt is None,
        note=doubt or where,
        distance=worst.distance if where else None,
        time=worst.time if where else None,
    )

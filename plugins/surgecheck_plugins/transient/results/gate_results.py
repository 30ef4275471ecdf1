"""What a case does at each gate and its unit, and the worst of that over all gates."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

from surgecheck import Q
from surgecheck_plugins.transient import formulas
from surgecheck_plugins.transient.components import Machine
from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.sampling import END_HIGH, END_LOW, HEAD, VALUE
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.gates import Nozzle
from surgecheck_plugins.transient.results.case_giver import CaseGiver

# A result's name, its value, and the other arguments of `give`.
_Given: TypeAlias = tuple[str, Any, dict[str, Any]]

_ORIFICE = (
    "The speed rise takes the gate as an orifice: exact for a Pelton nozzle, and approximate for "
    "a Francis turbine, whose flow also changes with its speed."
)
_RUNAWAY = "The unit reaches runaway, about twice its rated speed, and the formula ends there."
_UNTYPED = "An orifice has no runaway speed. Add the unit's `type`."
_OF_SPEED = ("speed_rise", "speed_drop", "runaway_inertia")
# Mechanical starting times in which a unit comes to its runaway speed.
_SPIN_UPS = 4


def give_gates(giver: CaseGiver) -> None:
    gates = giver.simulated.waterway.gates[: len(giver.context.design.gates)]
    by_name: dict[str, list[tuple[str, Any, dict[str, Any]]]] = {}
    for index, gate in enumerate(gates):
        for name, value, more in (*_heads(giver, gate), *_speeds(giver, gate, index)):
            by_name.setdefault(name, []).append((gate.name, value, more))
        _give_outlet(giver, gate)
    for name, given in by_name.items():
        for where, value, more in given if len(gates) > 1 else ():
            giver.one(name, value, where, **more)
        if name in _OF_SPEED and any(_has_no_speed(giver, i) for i in range(len(gates))):
            continue  # The worst of the others is not the worst of all.
        worst = min if name == "gate_min_head" else max
        _, value, more = worst(given, key=lambda each: each[1].magnitude)
        doubts = ({"valid": False, "note": m["note"]} for _, _, m in given if "note" in m)
        giver.one(name, value, **more | next(doubts, {}))


def _heads(giver: CaseGiver, gate: Nozzle) -> Iterator[_Given]:
    peak, start = giver.segments[END_HIGH, [VALUE, HEAD], gate.segment].tolist()
    highest, spot = Q(peak, "m"), giver.spot(END_HIGH, gate.segment)
    yield "gate_max_head", highest, spot
    lowest = -giver.segments[END_LOW, VALUE, gate.segment]
    yield "gate_min_head", Q(lowest, "m"), giver.spot(END_LOW, gate.segment)
    inputs = {"H_max": highest, "H_0": Q(start, "m")}
    yield "gate_surge", Q(peak - start, "m"), {"inputs": inputs, **spot}
    design = giver.context.design
    intake = design.network.source(gate.upper)
    level = design.level_at(design.network.held.index(intake), giver.case)
    gross = bare.number(intake.level, "m") - gate.tailwater
    rise = (peak - bare.number(level, "m")) / gross
    inputs = {"H_max": highest, "Z": level, "H_g": Q(gross, "m")}
    yield "pressure_rise", Q(rise), {"inputs": inputs, **spot}


def _speeds(giver: CaseGiver, gate: Nozzle, index: int) -> Iterator[_Given]:
    rotor = gate.rotor
    if rotor is None:
        return
    if _has_no_speed(giver, index):
        for name in _OF_SPEED:
            giver.withhold(name, _UNTYPED, gate.name)
            giver.withhold(name, _UNTYPED)
        return
    (gauge,) = giver.simulated.extremes.gauges_of(gate.name, Reading.SPEED)
    fall, when = giver.readings[[at.LOWEST, at.LOWEST_AT], gauge]
    yield "speed_drop", Q(max(1 + fall, 0.0)), {"time": Q(when, "s")}
    inertia, speed = Q(rotor.inertia, "kg*m^2"), Q(rotor.rated_speed, "rad/s")
    gained = giver.readings[at.HIGHEST, gauge] ** 2 - 1
    work = Q(gained * rotor.inertia * rotor.rated_speed**2 / 2, "J")
    rise, more = formulas.speed_rise(work, inertia, speed), dict[str, Any]()
    runs_away = not gate.is_turbine and rise.magnitude > formulas.RUNAWAY_RISE
    if not runs_away and _still_gains(giver, gate, rotor, index):
        more.update(valid=False, note="The case ends before the speed's peak. Let it run on.")
    inputs = {"E": work, "omega": speed}
    if gate.is_turbine:
        more["time"] = Q(giver.readings[at.HIGHEST_AT, gauge], "s")
    else:
        yield "runaway_inertia", formulas.runaway_inertia(work, speed), {**more, "inputs": inputs}
        giver.context.notice(_ORIFICE)
    if runs_away:
        more.update(valid=False, note=_RUNAWAY)
    yield "speed_rise", rise, {**more, "inputs": {"E": work, "I": inertia, "omega": speed}}


def _has_no_speed(giver: CaseGiver, index: int) -> bool:
    gate, plans = giver.simulated.waterway.gates[index], giver.simulated.outcome.plans
    moves = (move for plan in plans for move in plan.sequence.moves)
    free = any(move.do == "runaway" and index in move.gates for move in moves)
    return free and gate.rotor is not None and not gate.is_turbine


def _still_gains(giver: CaseGiver, gate: Nozzle, rotor: Machine, index: int) -> bool:
    """Whether a case's duration ends while the unit can still speed up."""
    for run in giver.simulated.outcome.runs:
        duration, grid = run.plan.duration or math.inf, run.grid
        column = grid.nodes + grid.gauges_of(gate.name, Reading.SPEED)[0]
        stroke = run.strokes[index]
        trip, end = max((c for c in stroke.closings() if c[0] < duration), default=(0.0, 0.0))
        if gate.is_turbine and stroke.off_grid and stroke.values[-1] > 0:
            end += _SPIN_UPS * (rotor.runaway_speed - 1) / rotor.gain
        peaked = gate.is_turbine and trip < run.envelope[at.HIGHEST_AT, column] < run.duration
        if duration < end and not peaked:
            return True
    return False


def _give_outlet(giver: CaseGiver, gate: Nozzle) -> None:
    name, gauges = "outlet_min_pressure_head", giver.simulated.extremes.gauges_of
    for gauge in gauges(gate.name, Reading.OUTLET):
        lowest = -giver.readings[at.LOWEST, gauge]
        inputs = {"H": Q(lowest, "m"), "z": Q(gate.elevation, "m")}
        time, distance = giver.readings[at.LOWEST_AT, gauge], giver.spot(END_LOW, gate.segment)
        more = {**distance, "time": Q(time, "s"), "inputs": inputs}
        giver.one(name, Q(lowest - gate.elevation, "m"), gate.name, **more)
    if gate.lower is None:
        giver.withhold(name, "No segment follows this gate. Add its draft tube.", gate.name)

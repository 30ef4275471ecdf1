"""The terminals: asking their laws, moving their valves, and telling components of each step."""

from __future__ import annotations

import math
from typing import Any

from surgecheck_plugins.steady import newton
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.compiling import inlined
from surgecheck_plugins.transient.kernel.layout import Array, Model, Orders
from surgecheck_plugins.transient.kernel.linking import call


@inlined
def head_beyond(terminal: Any, joints: Array) -> float:
    return float(terminal.outlet if terminal.beyond == at.NONE else joints[terminal.beyond].head)


@inlined
def _ask(model: Model, terminal: Any, asked: int, head: float, resistance: float) -> None:
    code = model.codes[terminal.code]
    if not call(
        code, asked, model.values, terminal.at, model.tables, terminal.table, head, resistance
    ):
        model.progress[0].fault = terminal.at


@inlined
def intake(
    model: Model, terminal: Any, head: float, resistance: float, law: int
) -> tuple[float, float]:
    """The flow at which a terminal and a resistance before it take a head, and its slope."""
    if law == at.LAW:
        head += terminal.inertia * terminal.base_flow
        resistance += terminal.inertia + terminal.drag
    if terminal.code == at.NONE:
        loss = terminal.loss_in if head > 0 else terminal.loss_out
        return newton.throat_flow(head, loss, resistance)
    if terminal.drawn:
        return terminal.flow, 0.0
    _ask(model, terminal, law, head, resistance)
    return model.values[terminal.at + at.LAW_FLOW], model.values[terminal.at + at.LAW_SLOPE]


@inlined
def tell_components(model: Model, now: Array, asked: int, time: float) -> None:
    """Hand the components their heads, flows and signals, and read their gauges."""
    values = model.values
    for index in range(model.acting):
        terminal = model.terminals[index]
        terminal.base_flow = terminal.flow + terminal.lead * (terminal.flow - terminal.base_flow)
        if terminal.code != at.NONE:
            values[terminal.at + at.CLOCK], values[terminal.at + at.FLOW] = time, terminal.flow
            values[terminal.at + at.HEAD] = model.joints[terminal.joint].head
            values[terminal.at + at.BEYOND] = head_beyond(terminal, model.joints)
    for index in range(len(model.wires)):
        wire = model.wires[index]
        if wire.kind == at.OF_VALUES:
            values[wire.target] = values[wire.source]
        elif wire.kind == at.OF_JOINT:
            values[wire.target] = model.joints[wire.source].head
        else:
            values[wire.target] = model.links[wire.source].flow
    for index in range(model.acting):
        if model.terminals[index].code != at.NONE:
            _ask(model, model.terminals[index], asked, 0.0, 0.0)
    for index in range(len(model.readings)):
        reading = model.readings[index]
        now[reading.column] = values[reading.at] + (now[reading.column] if reading.adds else 0.0)


@inlined
def rewind_valves(model: Model, orders: Orders) -> float:
    """Put each valve at the start of its schedule. Returns the last time of a change."""
    last = 0.0
    for index in range(len(model.valves)):
        valve, schedule = model.valves[index], orders.schedules[index]
        terminal = model.terminals[valve.terminal]
        valve.row, valve.load_row, terminal.drawn = (
            schedule.first_row,
            schedule.loads,
            schedule.by_flow,
        )
        model.values[terminal.at + at.BY_FLOW] = schedule.by_flow
        model.values[terminal.at + at.LOAD], model.values[terminal.at + at.TRIPPED] = -1.0, math.inf
        model.values[terminal.at + at.DEMAND] = math.nan
        if valve.driver != at.NONE:
            last = math.inf
    for row in range(orders.strokes.shape[1]):
        last = max(last, orders.strokes[at.TIME, row])
    return last


@inlined
def set_valves(model: Model, orders: Orders, time: float, slack: float) -> None:
    """Set each valve as its schedule has it at a time; at a jump, as after it."""
    values, strokes, times = model.values, orders.strokes, orders.strokes[at.TIME]
    for index in range(len(model.valves)):
        valve, schedule = model.valves[index], orders.schedules[index]
        terminal, row = model.terminals[valve.terminal], int(valve.row)
        while row + 1 < schedule.loads and times[row + 1] <= time + slack:
            row += 1
        valve.row, stroke, area = row, strokes[at.STROKE, row], strokes[at.AREA, row]
        if row + 1 < schedule.loads and time > times[row]:
            share = (time - times[row]) / (times[row + 1] - times[row])
            stroke += share * (strokes[at.STROKE, row + 1] - stroke)
            area += share * (strokes[at.AREA, row + 1] - area)
        if valve.driver != at.NONE and time >= 0 and not math.isnan(values[valve.driver]):
            stroke = values[valve.driver]
            area = _on_curve(model.tables, valve.curve, valve.points, stroke)
        values[terminal.at + at.OWN_STROKE], values[terminal.at + at.OWN_AREA] = stroke, area
        if terminal.drawn:
            terminal.flow = area
        while valve.load_row < schedule.end:
            since, load = times[valve.load_row], strokes[at.AREA, valve.load_row]
            # A rotor is stepped ahead, so it hears of a trip within the coming step.
            if since > time + (slack if load < 0 else model.step):
                break
            tripped = math.inf if load < 0 else min(since, values[terminal.at + at.TRIPPED])
            values[terminal.at + at.LOAD], values[terminal.at + at.TRIPPED] = load, tripped
            values[terminal.at + at.DEMAND] = strokes[at.STROKE, valve.load_row]
            valve.load_row += 1


@inlined
def _on_curve(tables: Array, first: int, points: int, stroke: float) -> float:
    low = int(first)
    while low < first + 2 * (points - 2) and stroke > tables[low + 2]:
        low += 2
    share = (stroke - tables[low]) / (tables[low + 2] - tables[low])
    return float(max(tables[low + 1] + share * (tables[low + 3] - tables[low + 1]), 0.0))

"""What the moves of a sequence make of a gate, a pump, a guard valve or a bypass: its stroke."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from surgecheck import Unavailable
from surgecheck_plugins.transient.events.sequences import Move
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network.device_parts import Guard, Regulator
from surgecheck_plugins.transient.network.gates import Nozzle
from surgecheck_plugins.transient.network.pumps import Pumping
from surgecheck_plugins.transient.network.strokes import Law, Stroke, held_stroke

# Moves, each with its time.
Timed: TypeAlias = list[tuple[float, Move]]

# A record that turns back by less than this share of the full stroke or flow has not turned.
# That is several times the noise of a logged servomotor, and less than any change of load studied.
_NOISE = 0.02
# No unit is back on the grid within these seconds, so a shorter rise is a part of its rejection.
_SYNCHRONISING = 10.0
# In mechanical starting times. The speed's first swing takes π/2·√(Ti·Tm/K), so a run with no
# duration covers a governor as slow as Ti = 40·K·Tm. A duration must at least cover a usual one.
_GOVERNING, _FIRST_SWING = 10, 2


def of_gate(gate: Nozzle, law: Law, start: float, moves: Timed, ends: bool = True) -> Stroke:
    """A case that `ends` has a duration of its own."""
    if isinstance(gate, Pumping):
        return _of_pump(gate, law, start, moves)
    if any(move.do == "load" for _, move in moves):
        return _governed(gate, start, moves, _FIRST_SWING if ends else _GOVERNING)
    stroke, latest = held_stroke(start), 0.0
    for rank, (time, move) in enumerate(moves):
        latest = max(
            latest, time
        )  # Two ranges of time may overlap, but the steps keep their order.
        if move.record is not None and not rank:  # It starts where its record does.
            stroke = replace(held_stroke(float(move.record.values[0])), by_flow=move.record.by_flow)
        stroke = stroke.then(latest, _gate_move(gate, law, stroke.at(latest), move))
    return stroke


def _of_pump(gate: Pumping, law: Law, start: float, moves: Timed) -> Stroke:
    """Its valve's stroke, with loads that switch its motor. It is stopped where it starts at 0."""
    pump, latest, jolt = gate.pump, 0.0, math.inf
    stroke = held_stroke(start * gate.running if gate.has_valve else 1.0)
    loads: list[tuple[float, float | None]] = [] if start else [(-math.inf, 0.0)]
    for time, move in moves:
        latest = max(latest, time)
        loads = [row for row in loads if row[0] <= latest]
        now, stopped = stroke.at(latest), bool(loads) and loads[-1][1] is not None
        move, own = replace(move, to=move.to * gate.running), held_stroke(now)
        if move.do == "open":
            wait, to = pump.run_up * stopped, max(move.to, now)
            opening = (to - now) * gate.valve_time
            opening = opening if move.over is None else move.over
            own = Stroke([0.0, wait, wait + opening], [now, now, to])
            loads.append((latest, None))
            jolt = min(jolt, math.inf if gate.has_valve else wait / 2 or math.inf)
        elif move.do == "runaway":
            loads.append((latest, 1.0))
        elif gate.has_valve or move.over == 0:
            own = _closure(law, now, move)
        # In an orderly stop, the motor runs until the valve has shut.
        if move.do == "trip" or (move.do == "close" and not move.to):
            loads.append((latest + float(own.times[-1]) * (move.do == "close"), 0.0))
        if move.do != "open":
            # The head goes with the square of the speed, and so falls twice as fast.
            jolt = 0.0 if pump.slams else min(jolt, 0.5 / pump.gain)
        stroke = stroke.then(latest, own)
    return replace(stroke, loads=tuple(loads), jolt=jolt)


def _governed(gate: Nozzle, start: float, moves: Timed, starting_times: float) -> Stroke:
    """Only the run tells the stroke. These rows say for how long the gate counts as moving."""
    if gate.rotor is None or not any(gate.name in c.drives().values() for c in gate.beside):
        raise Unavailable(f"No governor follows the load of {gate.name!r}. Add its unit.governor.")
    if any(move.do != "load" for _, move in moves):
        raise Unavailable(f"The governor has {gate.name!r}, so no other step can move that gate.")
    times = np.maximum.accumulate([time for time, _ in moves]).tolist()
    demands = np.cumsum([move.change for _, move in moves]).tolist()
    end = times[-1] + starting_times / gate.rotor.gain
    return Stroke([0.0, end], [start, start], demands=tuple(zip(times, demands, strict=True)))


def _gate_move(gate: Nozzle, law: Law, now: float, move: Move) -> Stroke:
    if move.record is not None:
        return replace(move.record, loads=() if move.on_load else _rejections(gate, move.record))
    if move.do == "runaway":
        # An orifice has no runaway speed to come to.
        return replace(held_stroke(now), loads=((0.0, 0.0),) if gate.is_turbine else ())
    if move.do == "open":
        to = max(move.to, now)
        seconds = (to - now) * gate.opening_time if move.over is None else move.over
        return Stroke([0.0, seconds], [now, to])
    loads = ((0.0, min(move.to, now)),) if move.do == "trip" else ()
    return replace(_closure(law, now, move), loads=loads)


def _closure(law: Law, now: float, move: Move) -> Stroke:
    to = min(move.to, now)
    return law.closure(now, to) if move.over is None else Stroke([0.0, move.over], [now, to])


def _rejections(gate: Nozzle, record: Stroke) -> tuple[tuple[float, float | None], ...]:
    """A unit loses the load that goes with each closing, and is on the grid once it opens again."""
    values, full = np.asarray(record.values), gate.flow if record.by_flow else 1.0
    turns = _turns(values, min(_NOISE * full, float(np.ptp(values)) / 2))
    loads: list[tuple[float, float | None]] = []
    for first, last in turns:
        to = float(values[last])
        if record.by_flow:
            to = float(np.interp(to / full, gate.curve.areas, gate.curve.strokes))
        time, closes = float(record.times[first]), values[last] < values[first]
        if closes and loads[1:] and time < loads[-1][0] + _SYNCHRONISING:
            (time, before), loads = loads[-2], loads[:-2]
            to = min(to, before or 0.0)
        loads.append((time, to if closes else None))
    return tuple(loads)


def _turns(values: Array, noise: float) -> list[tuple[int, int]]:
    """The first and the farthest row of each rise or fall that is larger than the noise."""
    found: list[tuple[int, int]] = []
    row, signs = 0, [1.0, -1.0]
    while True:
        # How far the record has risen or fallen since its farthest point the other way.
        runs = {s: s * values[row:] - np.minimum.accumulate(s * values[row:]) for s in signs}
        passed = [(int((r > noise).argmax()), s) for s, r in runs.items() if r.max() > noise]
        count, sign = min(passed, default=(len(values) - row, signs[0]))
        if found:
            found[-1] = (found[-1][0], row + int((sign * values[row : row + count]).argmin()))
        if not passed:
            return found
        # It began with its first step that way, since the last step against it.
        steps = sign * np.diff(values[row : row + count + 1])
        since = int(np.flatnonzero(steps < 0).max(initial=-1)) + 1
        found.append((row + since + int((steps[since:] > 0).argmax()), row + count))
        row, signs = row + count, [-sign]


def of_guard(guard: Guard, moves: Timed) -> Stroke:
    stroke = held_stroke(1.0)
    for time, move in moves:
        if move.do == "shut":
            stroke = stroke.then(time, _closure(guard.law, stroke.at(time), move))
    return stroke


def as_trip(move: Move) -> Move:
    return replace(move, do="trip" if move.do == "close" else move.do, on_load=False)


def of_bypass(bypass: Regulator, gate: Nozzle, its_stroke: Stroke, moves: Timed) -> Stroke:
    """It gains the area that its gate loses in a trip, and then shuts at its own rate.

    From the time at which it fails, it gains no more.
    """
    stroke = held_stroke(0.0)
    if its_stroke.by_flow:
        return stroke
    fails = min((time for time, move in moves if move.do == "fail"), default=math.inf)
    times, _, areas = gate.curve.rows(its_stroke)
    for trip, end in its_stroke.closings():
        if trip >= fails:
            break
        rows = np.flatnonzero((times >= trip) & (times <= min(end, fails)))
        seconds, left = times[rows] - trip, areas[rows]
        if fails < end:
            seconds = np.append(seconds, fails - trip)
            left = np.append(left, np.interp(fails, times, areas))
        gained = np.minimum(stroke.at(trip) + left[0] - left, max(left[0], 1.0))
        shut = seconds[-1] + gained[-1] * bypass.closing_time
        stroke = stroke.then(trip, Stroke(np.append(seconds, shut), np.append(gained, 0.0)))
    return stroke

"""One run, from its steady state until its extremes have passed."""

from __future__ import annotations

import math

from surgecheck_plugins.transient.kernel import cavities, pipes, watching
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.compiling import announced, compiled, entry, inlined
from surgecheck_plugins.transient.kernel.junctions import leave_joints, solve_joints
from surgecheck_plugins.transient.kernel.layout import Array, Model, Orders
from surgecheck_plugins.transient.kernel.risers import follow_surfaces
from surgecheck_plugins.transient.kernel.steady_start import start_steady
from surgecheck_plugins.transient.kernel.terminals import rewind_valves, set_valves, tell_components

# The share of a step by which rounding may part two times that are one.
_ROUNDING = 1e-6
_LOOKS_PER_PATIENCE = 8


@announced
@entry
def march(model: Model, orders: Orders, state: Array, trace: Array) -> tuple[int, int, int, bool]:
    """Fill a zeroed `state`, and `trace` unless it is empty; or go on with those of a paused run.

    Returns how the run ended, its last step, the number of buckets in the trace, and whether the
    water boiled.
    """
    dt, mesh, nodes, progress = model.step, model.mesh, model.first_gauge, model.progress[0]
    # The waves that leave the first node go to the start of a line of the cache.
    down, up = state[at.DOWN, at.LANES - 1 :], state[at.UP, at.LANES + 1 :]
    moves_until = rewind_valves(model, orders) + 2 * dt
    if not progress.begun:
        if not start_steady(model, orders, state, down, up):
            return at.NO_STEADY_STATE, 0, 0, False
        progress.begun, progress.boils = True, _start_envelopes(model, state, trace)
        progress.filled = progress.full = 1.0
        pipes.fill_delays(model, down, up)

    step, boils, frame = int(progress.step), bool(progress.boils), int(progress.frame)
    buckets = int(progress.bucket), int(progress.filled), int(progress.full)
    deadline, next_look = max(orders.shortest, progress.deadline), progress.look
    cavity = progress.cavity, bool(progress.cavity_open)
    moves_until = max(moves_until, (step + 0.5) * dt)
    while step != orders.pause:
        time, with_gas = step * dt, step >= orders.gas_from
        if orders.stop[0]:
            return at.STOPPED, step, 0, boils
        void = state[at.VOID + step % 2]
        if time < moves_until:
            set_valves(model, orders, time, _ROUNDING * dt)

        if step == orders.gas_from:
            cavities.seed_gas(mesh, state, 0, nodes)
        if not solve_joints(model, void, down, up, with_gas) or progress.fault != at.NONE:
            return at.DIVERGED, step, 0, boils
        boils |= leave_joints(model, down, up)
        shoots = frame < len(orders.film) and step >= orders.film[frame, 0]
        if with_gas:
            cavities.advance_with_gas(mesh, state, void, down, up, nodes, time)
        else:
            if shoots or step + 1 == orders.gas_from or step + 1 == orders.pause:
                pipes.find_heads(mesh, state, down, up, nodes)
            boils |= pipes.advance(mesh, model.drags, state, down, up, time)
            if boils and orders.cavities:
                return at.BOILED, step, 0, boils
        for index in range(model.line_links if model.memory.size else 0):
            link = model.links[index]
            pipes.add_unsteady_friction(mesh, model.memory, down, up, link.first, link.last)
        if len(model.delays):
            pipes.delay(model, down, up, step)
        tell_components(model, state[at.NOW], at.ADVANCE, time)
        follow_surfaces(model, state, down, up)
        buckets = watching.enter_gauges(model, state, trace, buckets, time)
        if shoots:
            for index in range(len(orders.filmed)):
                orders.film[frame, 1 + index] = state[at.NOW, orders.filmed[index]]
            frame += 1

        next_time = time + dt * (1 - _ROUNDING)
        if orders.patience > 0 and (time >= next_look or next_time > deadline):
            next_look = time + orders.patience / _LOOKS_PER_PATIENCE
            waits, cavity = watching.must_wait(mesh, state, orders, time, cavity)
            if waits:
                deadline = max(deadline, time + orders.patience)
        if next_time > min(deadline, orders.longest):
            ending = at.UNSETTLED if deadline > orders.longest else at.FINISHED
            break
        step += 1
    else:
        ending = at.PAUSED

    progress.step, progress.boils, progress.frame = step + (ending != at.PAUSED), boils, frame
    progress.bucket, progress.filled, progress.full = buckets
    progress.look = next_look
    progress.deadline = deadline if deadline > orders.shortest else 0.0
    progress.cavity, progress.cavity_open = cavity
    if not _is_finite(down, up, nodes) or progress.fault != at.NONE:
        return at.DIVERGED, step, 0, boils
    return ending, step, buckets[0] + 1, boils


@inlined
def _start_envelopes(model: Model, state: Array, trace: Array) -> bool:
    """Enter the steady state, also as the first step of the trace. True where it boils."""
    boils = False
    for column in range(state.shape[1]):
        value = state[at.NOW, column]
        for row in (at.START, at.HIGHEST, at.LOWEST):
            state[row, column] = value
        boils |= value < model.mesh[at.VAPOUR, column]
        if trace.size and 0 <= column - model.first_gauge < trace.shape[1]:
            watching.trace_gauge(trace, 0, column - model.first_gauge, value, 0.0, True)
    return boils


@compiled
def _is_finite(down: Array, up: Array, columns: int) -> bool:
    total = 0.0
    for column in range(columns):
        total += down[column] + up[column]
    return math.isfinite(total)

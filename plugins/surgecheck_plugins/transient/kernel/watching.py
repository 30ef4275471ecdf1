"""Watching a run: thinned histories of its gauges, and whether its extremes still grow."""

from __future__ import annotations

from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.compiling import compiled, inlined
from surgecheck_plugins.transient.kernel.layout import Array, Model, Orders
from surgecheck_plugins.transient.kernel.pipes import SAME

# A trace holds these four for every bucket of steps and every gauge.
LOW, LOW_AT, HIGH, HIGH_AT = range(4)
# Growth that counts, as a share of the swing; and a swing of head that is none, in metres.
_GROWTH = 1e-3
_STILL = 1e-3
# A speed creeps up to runaway, so less growth counts: this share of it.
_CREEPING = 0.05
_CAVITY_GROWTH = 0.01
# A cavity has closed once it is down to this share of its largest.
_CLOSED = 0.05


@inlined
def enter_gauges(
    model: Model, state: Array, trace: Array, buckets: tuple[int, int, int], time: float
) -> tuple[int, int, int]:
    """Enter the gauges in their envelopes, and in the trace unless that is empty.

    `buckets` holds the bucket in use, the steps in it, and the steps that fill one. They are
    returned as they are after this step.
    """
    bucket, filled, full = buckets
    if filled == full:
        bucket, filled = bucket + 1, 0
        if bucket == len(trace):
            _halve(trace)
            bucket, full = bucket // 2, 2 * full
    for gauge in range(trace.shape[1]):
        column = model.first_gauge + gauge
        value = state[at.NOW, column]
        if value > state[at.HIGHEST, column] + SAME:
            state[at.HIGHEST_AT, column] = time
        if value < state[at.LOWEST, column] - SAME:
            state[at.LOWEST_AT, column] = time
        state[at.HIGHEST, column] = max(state[at.HIGHEST, column], value)
        state[at.LOWEST, column] = min(state[at.LOWEST, column], value)
        if len(trace):
            trace_gauge(trace, bucket, gauge, value, time, filled == 0)
    return bucket, filled + 1, full


@inlined
def trace_gauge(
    trace: Array, bucket: int, gauge: int, value: float, time: float, fresh: bool
) -> None:
    if fresh or value < trace[bucket, gauge, LOW]:
        trace[bucket, gauge, LOW], trace[bucket, gauge, LOW_AT] = value, time
    if fresh or value > trace[bucket, gauge, HIGH]:
        trace[bucket, gauge, HIGH], trace[bucket, gauge, HIGH_AT] = value, time


@compiled
def _halve(trace: Array) -> None:
    """Merge the buckets of a full trace in pairs, into its first half."""
    for bucket in range(len(trace)):
        for gauge in range(trace.shape[1]):
            low, low_at = trace[bucket, gauge, LOW], trace[bucket, gauge, LOW_AT]
            high, high_at = trace[bucket, gauge, HIGH], trace[bucket, gauge, HIGH_AT]
            trace_gauge(trace, bucket // 2, gauge, low, low_at, bucket % 2 == 0)
            trace_gauge(trace, bucket // 2, gauge, high, high_at, False)


@inlined
def must_wait(
    mesh: Array, state: Array, orders: Orders, time: float, cavity: tuple[float, bool]
) -> tuple[bool, tuple[float, bool]]:
    """Whether an extreme has grown since the last look, or the largest cavity is yet to close.

    `cavity` is the largest so far and whether it is open; it is returned as it is now. The growth
    that counts rises with the time since the valves came to rest: waves with little friction beat
    for ever in the model, and set small records that no real pipe sees.
    """
    waits = max((time - orders.still) / orders.patience, 1.0)
    known, was_open = cavity
    largest, present = _cavities(mesh, state)
    if largest > (1 + _CAVITY_GROWTH * waits) * known:
        known, was_open = largest, True
    is_open = was_open and present > _CLOSED * known
    return _has_grown(mesh, state, waits) or (was_open and not orders.empties), (known, is_open)


@compiled
def _has_grown(mesh: Array, state: Array, waits: float) -> bool:
    """Whether a watched envelope is wider than when this was last true."""
    swing = 0.0
    for column in range(state.shape[1]):
        if mesh[at.WATCHED, column] == at.AS_HEAD:
            swing = max(swing, state[at.HIGHEST, column] - state[at.LOWEST, column])
    grown = False
    for column in range(state.shape[1]):
        highest, lowest = state[at.HIGHEST, column], state[at.LOWEST, column]
        scale = 0.5 * swing * waits
        if mesh[at.WATCHED, column] == at.BY_ITSELF:
            # A store that creeps on behind its throttle is no beat, however long it takes.
            creeps = not lowest < state[at.NOW, column] < highest
            scale = (highest - lowest) * (1.0 if creeps else waits)
        spins = mesh[at.WATCHED, column] == at.AS_SPEED
        if spins:
            scale = _CREEPING * waits
        if spins or (mesh[at.WATCHED, column] > 0 and swing > _STILL):
            grown |= highest - lowest - state[at.SPAN, column] > _GROWTH * scale
    if grown:
        for column in range(state.shape[1]):
            state[at.SPAN, column] = state[at.HIGHEST, column] - state[at.LOWEST, column]
    return grown


@compiled
def _cavities(mesh: Array, state: Array) -> tuple[float, float]:
    """The largest cavity so far, and the sum of those that are open."""
    largest = present = 0.0
    for column in range(state.shape[1]):
        largest = max(largest, state[at.CAVITY, column])
        if state[at.VOID, column] > mesh[at.LEAST_CAVITY, column]:
            present += state[at.VOID, column]
    return largest, present

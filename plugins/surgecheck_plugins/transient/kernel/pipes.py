"""One step of all the nodes, in one sweep.

`down` holds H + BQ and `up` holds H - BQ, as they arrive at each node. The sweep leaves in them
those of the next step, so it reads each `down` before the nodes above have overwritten it.
At a link's end, the joint has put in the one wave that no pipe brings. Dry nodes and those that
fill up the last lanes are swept too, and nothing reads them.
"""

from __future__ import annotations

from typing import Any

from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.compiling import compiled, inlined
from surgecheck_plugins.transient.kernel.lanes import load, some, store, where
from surgecheck_plugins.transient.kernel.layout import Array, Model

# A peak that repeats to rounding keeps its first time.
SAME = 1e-9


@inlined
def advance(mesh: Array, drags: Array, state: Array, down: Array, up: Array, time: float) -> bool:
    """True where an inner node is under vapour pressure."""
    boils, next_plus = False, load(down, 0)
    for block in range(len(drags)):
        node = block * at.LANES
        plus, minus, next_plus = next_plus, load(up, node), load(down, node + at.LANES)
        if drags[block] >= 0:
            head, loss = 0.5 * (plus + minus), drags[block] * (plus - minus) * abs(plus - minus)
            store(down, node + 1, plus - loss)
            store(up, node - 1, minus + loss)
        else:
            head = meet(mesh, node, plus, minus)
            leave(mesh, down, up, node, head, plus - head, head - minus)
        boils |= enter(mesh, state, node, head, time)
    return boils


@inlined
def meet(mesh: Array, node: int, plus: Any, minus: Any) -> Any:
    """The heads that the arriving waves make at some nodes that hold no gas."""
    return plus - load(mesh[at.SHARE], node) * (plus - minus)


@inlined
def leave(mesh: Array, down: Array, up: Array, node: int, head: Any, into: Any, out: Any) -> None:
    """Send the waves from some nodes. The flows `into` and `out` are times their impedances."""
    store(down, node + 1, head + out * (1.0 - load(mesh[at.DRAG], node) * abs(out)))
    store(up, node - 1, head - into * (1.0 - load(mesh[at.DRAG_BEFORE], node) * abs(into)))


@inlined
def enter(mesh: Array, state: Array, node: int, head: Any, time: float) -> bool:
    """Enter some nodes' heads in their envelopes. True where an inner one starts to boil."""
    high, low = load(state[at.HIGHEST], node), load(state[at.LOWEST], node)
    if not some((head > high) | (head < low)):
        return False
    high_at, low_at = load(state[at.HIGHEST_AT], node), load(state[at.LOWEST_AT], node)
    store(state[at.HIGHEST], node, where(head > high, head, high))
    store(state[at.LOWEST], node, where(head < low, head, low))
    store(state[at.HIGHEST_AT], node, where(head > high + SAME, time, high_at))
    store(state[at.LOWEST_AT], node, where(head < low - SAME, time, low_at))
    inner = load(state[at.INNER], node) > 0.0
    return bool(some(inner & (head < load(mesh[at.VAPOUR], node))))


@compiled
def fill_delays(model: Model, down: Array, up: Array) -> None:
    """Start the waves that wait as those of the steady state."""
    for index in range(model.line_links):
        link = model.links[index]
        count = int(link.last) - int(link.first)
        for place in range(link.lag * count):
            reach, pair = link.first + place % count, link.waits + 2 * place - place % count
            model.delays[pair], model.delays[pair + count] = down[reach + 1], up[reach]


@inlined
def delay(model: Model, down: Array, up: Array, step: int) -> None:
    """Let the waves that have just left wait, in place of those that have waited long enough.

    So a long tunnel has few nodes, and yet carries every wave at the penstock's step.
    """
    for index in range(model.line_links):
        link = model.links[index]
        if link.lag:
            count = int(link.last) - int(link.first)
            row = link.waits + 2 * count * (step % int(link.lag))
            _swap(down[link.first + 1 :], model.delays[row:], count)
            _swap(up[link.first :], model.delays[row + count :], count)


@inlined
def _swap(one: Array, other: Array, count: int) -> None:
    whole = count - count % at.LANES
    for first in range(0, whole, at.LANES):
        kept = load(one, first)
        store(one, first, load(other, first))
        store(other, first, kept)
    for index in range(whole, count):
        one[index], other[index] = other[index], one[index]


@compiled
def find_heads(mesh: Array, state: Array, down: Array, up: Array, nodes: int) -> None:
    """Keep the heads that `advance` is about to find, and does not keep."""
    for node in range(0, nodes, at.LANES):
        store(state[at.NOW], node, meet(mesh, node, load(down, node), load(up, node)))


@compiled
def add_unsteady_friction(
    mesh: Array, memory: Array, down: Array, up: Array, first: int, last: int
) -> None:
    """Take from the waves in each reach the loss that its past accelerations leave.

    The convolution is a sum of decaying terms. The last row of the terms holds the last flow.
    """
    decay, gain, terms = memory[0], memory[1], memory[2]
    count = terms.shape[1] - 1
    for reach in range(first, last):
        flow = 0.5 * (down[reach + 1] - up[reach]) * mesh[at.INVERSE, reach]
        change, loss = flow - terms[reach, count], 0.0
        terms[reach, count] = flow
        for term in range(count):
            terms[reach, term] *= decay[reach, term]
            terms[reach, term] += gain[reach, term] * change
            loss += terms[reach, term]
        down[reach + 1] -= loss
        up[reach] += loss

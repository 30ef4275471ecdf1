"""The steady state from which a run starts."""

from __future__ import annotations

import math
from typing import Any

from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.compiling import compiled, inlined
from surgecheck_plugins.transient.kernel.junctions import balance
from surgecheck_plugins.transient.kernel.layout import Array, Model, Orders
from surgecheck_plugins.transient.kernel.risers import start_risers
from surgecheck_plugins.transient.kernel.terminals import set_valves, tell_components

# A flow whose stoppage would raise this many metres is held back by the softness alone.
_UNBOUNDED = 1e5
_DRY = 10.0


@inlined
def start_steady(model: Model, orders: Orders, state: Array, down: Array, up: Array) -> bool:
    """Fill the components, heads and waves, with the valves as they start. False where none is."""
    joints, terminals = model.joints, model.terminals
    impedance = model.mesh[at.IMPEDANCE, 0]
    set_valves(model, orders, -math.inf, 0.0)
    for index in range(len(joints)):
        joints[index].head = orders.levels[joints[index].source]
    for index in range(len(terminals)):
        if terminals[index].source != at.NONE:
            terminals[index].outlet = orders.levels[terminals[index].source]
    # With no waves a link is a throat, and the whole network one junction.
    if not balance(model, terminals, 0, len(joints), impedance, 0.0, at.STEADY_LAW):
        return False
    for index in range(len(terminals)):
        if not abs(terminals[index].flow) * impedance < _UNBOUNDED:
            return False
        terminals[index].base_flow = terminals[index].flow
    for index in range(len(joints)):
        joints[index].stub = joints[index].head
    for index in range(len(model.links)):
        model.links[index].flow = terminals[model.links[index].throat].flow
    tell_components(model, state[at.NOW], at.BEGIN, -model.step)
    start_risers(model)
    for index in range(len(model.links)):
        link = model.links[index]
        _start_link(link, joints[link.upper].head, link.flow, model.mesh, state, down, up)
    _start_memory(model)
    return True


@compiled
def _start_link(
    link: Any, head: float, flow: float, mesh: Array, state: Array, down: Array, up: Array
) -> None:
    for node in range(link.first, link.limit + 1):
        state[at.INNER, node] = link.first < node < link.last
        # A node above the water in a riser is at about the air's pressure.
        state[at.NOW, node] = head if node <= link.last else mesh[at.VAPOUR, node] + _DRY
        down[node] = head + mesh[at.IMPEDANCE, max(node - 1, link.first)] * flow
        up[node] = head - mesh[at.IMPEDANCE, node] * flow
        head -= mesh[at.RESISTANCE, node] * flow * abs(flow)


@inlined
def _start_memory(model: Model) -> None:
    mesh, terms = model.mesh, model.memory[2]
    for index in range(model.line_links if model.memory.size else 0):
        link = model.links[index]
        flow = link.flow
        for reach in range(link.first, link.last):
            # The flow as the two waves in the reach give it, which have paid its friction.
            paid = 0.5 * mesh[at.RESISTANCE, reach] * mesh[at.INVERSE, reach] * flow * abs(flow)
            terms[reach, terms.shape[1] - 1] = flow - paid

"""The water under a free surface: a link that grows and shrinks, and a rigid column over it."""

from __future__ import annotations

from typing import Any

from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.cavities import seed_gas
from surgecheck_plugins.transient.kernel.compiling import compiled, inlined
from surgecheck_plugins.transient.kernel.layout import Array, Model

# A reach stays wet until the surface is this share of it under its top, so as not to flicker.
_STAYS_WET = 0.05


@inlined
def start_risers(model: Model) -> None:
    for index in range(len(model.risers)):
        riser = model.risers[index]
        if riser.link != at.NONE:
            link = model.links[riser.link]
            wetted = int((model.values[riser.level] - riser.bottom) / riser.height)
            link.last = min(link.first + max(wetted, 1), link.limit)
            for reach in range(link.first, link.last):
                riser.inertia += model.mesh[at.IMPEDANCE, reach] * model.step
                riser.friction += model.mesh[at.RESISTANCE, reach]
        _set_column(model, riser)


@inlined
def follow_surfaces(model: Model, state: Array, down: Array, up: Array) -> None:
    for index in range(len(model.risers)):
        riser = model.risers[index]
        if riser.link != at.NONE:
            link = model.links[riser.link]
            wetted = (model.values[riser.level] - riser.bottom) / riser.height
            if not -_STAYS_WET <= wetted - (link.last - link.first) <= 1:
                _resize(model, riser, wetted, state, down, up)
        _set_column(model, riser)


@inlined
def _set_column(model: Model, riser: Any) -> None:
    """Give the terminal the inertia and the friction of the water that the link leaves out."""
    shafts, level, row = model.shafts, model.values[riser.level], int(riser.row)
    while row < riser.last_row - 1 and level > shafts[row + 1, at.LEVEL]:
        row += 1
    while row > riser.first_row and level < shafts[row, at.LEVEL]:
        row -= 1
    riser.row, low, high = row, shafts[row], shafts[row + 1]
    share = (level - low[at.LEVEL]) / (high[at.LEVEL] - low[at.LEVEL])
    inertia = low[at.INERTIA] + share * (high[at.INERTIA] - low[at.INERTIA]) - riser.inertia
    friction = low[at.FRICTION] + share * (high[at.FRICTION] - low[at.FRICTION]) - riser.friction
    terminal = model.terminals[riser.terminal]
    terminal.inertia = max(inertia, 0.0) * (1 + terminal.lead) / model.step
    terminal.drag = max(friction, 0.0) * abs(terminal.flow)


@compiled
def _resize(model: Model, riser: Any, wetted: float, state: Array, down: Array, up: Array) -> None:
    """Add a reach to a riser's link or take one away, so that its inertia is the water's."""
    link, mesh = model.links[riser.link], model.mesh
    reaches, head = link.last - link.first, model.joints[link.lower].head
    state[at.NOW, link.last] = head
    if wetted > reaches and link.last < link.limit:
        reach, flow = link.last, model.terminals[riser.terminal].flow
        impedance, resistance = mesh[at.IMPEDANCE, reach], mesh[at.RESISTANCE, reach]
        down[reach + 1] = head + (impedance - resistance * abs(flow)) * flow
        up[reach] = head - impedance * flow
        seed_gas(mesh, state, reach, reach + 1)
        state[at.INNER, reach], state[at.LOWEST, reach] = 1.0, head
        link.last += 1
        riser.inertia += impedance * model.step
        riser.friction += resistance
    elif wetted < reaches and reaches > 1:
        link.last -= 1
        state[at.INNER, link.last] = 0.0
        riser.inertia -= mesh[at.IMPEDANCE, link.last] * model.step
        riser.friction -= mesh[at.RESISTANCE, link.last]

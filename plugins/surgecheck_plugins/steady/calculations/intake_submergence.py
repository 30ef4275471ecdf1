"""The water over the intake. Every other result takes the line as running full."""

from __future__ import annotations

from surgecheck import Context, Q, calculation
from surgecheck_plugins.steady import formulas
from surgecheck_plugins.steady.declarations import (
    CROWN_SUBMERGENCE,
    REQUIRED_SUBMERGENCE,
    SUBMERGENCE,
)


@calculation(
    gives=[SUBMERGENCE, CROWN_SUBMERGENCE, REQUIRED_SUBMERGENCE], needs=["steady.flow"], plants=True
)
def submergences(context: Context) -> None:
    """Of several mouths, each result is that of the one with the least to spare."""
    design, network, gravity = context.design, context.design.network, context.design.site.gravity
    flows, vortices, crowns = context.segment_values("steady.flow"), [], []
    lines = [line for line in network.lines if network.joints[line.upper].held]
    for line in lines:
        intake, first = network.joints[line.upper], design.segments[line.segments[0]]
        level = min([intake.min_level, *(design.level_at(line.upper, c) for c in design.cases)])
        bore, depth = first.diameter, level - intake.elevation
        velocity = formulas.mean_velocity(max(flows[line.segments[0]], Q(0.0, "m^3/s")), bore)
        inputs = {"z_min": level, "z": intake.elevation}
        note = f"At the start of {first.name!r}." if lines[1:] else ""
        needed = formulas.required_submergence(bore, velocity, gravity)
        vortices.append((depth, needed, inputs, {"D": bore, "v": velocity, "g": gravity}, note))
        crowns.append((depth - bore / 2, inputs | {"D": bore}, note))
    depth, needed, inputs, mouth, note = min(vortices, key=lambda each: each[0] - each[1])
    context.give(SUBMERGENCE.id, depth, inputs=inputs, note=note)
    context.give(REQUIRED_SUBMERGENCE.id, needed, inputs=mouth, note=note)
    depth, inputs, note = min(crowns, key=lambda each: each[0])
    context.give(CROWN_SUBMERGENCE.id, depth, inputs=inputs, note=note)

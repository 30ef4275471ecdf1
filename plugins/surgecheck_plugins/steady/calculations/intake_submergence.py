"""The water over the intake. Every other result takes the line as running full."""

from __future__ import annotations

from surgecheck import Context, Q, calculation, magnitude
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
    flows, vortices, crowns = magnitude(context.segment_values("steady.flow"), "m^3/s"), [], []
    # Each mouth's joint, its segment, and the sign of a flow that it draws.
    mouths = [
        (ln.upper, ln.segments[0], 1) for ln in network.lines if network.joints[ln.upper].held
    ]
    mouths += [(0, network.lines[line].segments[-1], -1) for line in network.ending_at(0)]
    for joint, at, sign in mouths:
        water, segment = network.held[joint], design.segments[at]
        level = min([water.min_level, *(design.level_at(joint, case) for case in design.cases)])
        axis = segment.start_elevation if sign > 0 else segment.end_elevation
        bore, depth = (sign < 0 and segment.end_diameter) or segment.diameter, level - axis
        velocity = formulas.mean_velocity(Q(max(sign * flows[at], 0.0), "m^3/s"), bore)
        inputs = {"z_min": level, "z": axis}
        note = f"At the mouth of {segment.name!r}." if mouths[1:] else ""
        needed = formulas.required_submergence(bore, velocity, gravity)
        vortices.append((depth, needed, inputs, {"D": bore, "v": velocity, "g": gravity}, note))
        crowns.append((depth - bore / 2, inputs | {"D": bore}, note))
    depth, needed, inputs, mouth, note = min(vortices, key=lambda each: each[0] - each[1])
    context.give(SUBMERGENCE.id, depth, inputs=inputs, note=note)
    context.give(REQUIRED_SUBMERGENCE.id, needed, inputs=mouth, note=note)
    depth, inputs, note = min(crowns, key=lambda each: each[0])
    context.give(CROWN_SUBMERGENCE.id, depth, inputs=inputs, note=note)

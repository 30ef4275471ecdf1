"""The depth of still water over the crown, which tells where a margin of pressure can be asked."""

from __future__ import annotations

from typing import Any

from surgecheck import Context, Design, Q, calculation, magnitude
from surgecheck_plugins.steady import declarations
from surgecheck_plugins.steady.routes import bores


@calculation(gives=[declarations.STILL_PRESSURE_HEAD], plants=True)
def least_depths(context: Context) -> None:
    import numpy as np

    level, axes, diameters = _ends(context.design)
    crowns = axes + diameters / 2
    higher = crowns.argmax(axis=0), np.arange(len(level))
    context.give_segments(
        "steady.still_pressure_head",
        Q(level - axes[higher] - diameters[higher] / 2, "m"),
        inputs={"z_min": Q(level, "m"), "z": Q(axes[higher], "m"), "D": Q(diameters[higher], "m")},
    )
    network = context.design.network
    lowest = magnitude(context.design.reservoir.min_level, "m")
    first = [network.lines[at].segments[0] for at in network.starting_at(0)]
    if (lowest - axes[0, first] < diameters[0, first] / 2).any():
        context.notice(
            "At the lowest level the intake's crown is out of the water, so the line would draw "
            "air. It was reviewed as running full. Check reservoir.min_level and intake.elevation."
        )


@calculation(
    gives=[declarations.STILL_HEAD_AT_MINIMUM], needs=["transient.min_pressure_head"], plants=True
)
def depths_at_minima(context: Context) -> None:
    import numpy as np

    design = context.design
    level, axes, diameters = _ends(design)
    starts, lengths = (magnitude(design.column(key), "m") for key in ("distance", "length"))
    for case in design.cases:
        distance, _ = context.segment_places("transient.min_pressure_head", case.name)
        share = np.clip((magnitude(distance, "m") - starts) / lengths, 0, 1)
        axis, diameter = (start + share * (end - start) for start, end in (axes, diameters))
        if np.isnan(axis).all():
            reason = context.reason("transient.min_pressure_head", case=case.name)
            context.withhold("steady.still_head_at_minimum", reason, case=case.name)
        context.give_segments(
            "steady.still_head_at_minimum",
            Q(level - diameter / 2 - axis, "m"),
            case.name,
            inputs={"z_min": Q(level, "m"), "z": Q(axis, "m"), "D": Q(diameter, "m")},
            distance=distance,
        )


def _ends(design: Design) -> tuple[Any, Any, Any]:
    """By segment, in metres: the lowest still level, and the axis and the bore at both ends."""
    import numpy as np

    network, level = design.network, np.zeros(len(design.segments))
    for line in network.lines:
        # Of several intakes the highest, since this level decides where a margin is asked for.
        held = network.held_for(line.lower if network.joints[line.upper].held else line.upper)
        level[list(line.segments)] = max(magnitude(joint.min_level, "m") for joint in held)
    axes = design.column("start_elevation"), design.column("end_elevation")
    return (
        level,
        np.array([magnitude(axis, "m") for axis in axes]),
        np.array([magnitude(bore, "m") for bore in bores(design)]),
    )

"""The way that each gate's water takes, as arrays with one value a segment."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from surgecheck import Context, Design, Gate, Pump, Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity


def route_of(design: Design, gate: Gate | Pump) -> tuple[list[int], list[int]]:
    """The positions of the segments on the route ahead of a gate, and of those behind it."""
    network = design.network
    ahead, behind = (network.positions(network.way(at)) for at in network.stands[gate.name])
    return ahead, behind


def static_levels(design: Design) -> Quantity:
    """For each segment, the highest level to which it is open while all gates are shut."""
    import numpy as np

    network, levels = design.network, np.zeros(len(design.segments))
    for index, line in enumerate(network.lines):
        held = [joint.level for at in (line.upper, line.lower) for joint in network.held_for(at)]
        if line.behind:
            held += [gate.tailwater for gate in design.gates if index in network.route(gate.name)]
        levels[list(line.segments)] = max(magnitude(level, "m") for level in held)
    return Q(levels, "m")


def bores(design: Design) -> tuple[Quantity, Quantity]:
    """At each segment's start and end."""
    import numpy as np

    start, end = (magnitude(design.column(key), "m") for key in ("diameter", "end_diameter"))
    return Q(start, "m"), Q(np.where(np.isnan(end), start, end), "m")


def mean_bores(design: Design) -> Quantity:
    """Each segment's bore. A taper's is the geometric mean of its ends, which keeps its inertia."""
    import numpy as np

    start, end = (magnitude(bore, "m") for bore in bores(design))
    return Q(np.where(start == end, start, np.sqrt(start * end)), "m")


def hydraulic_bores(design: Design) -> Quantity:
    """Four times the area over the perimeter, by which friction goes: a round pipe's mean bore."""
    import numpy as np

    area, perimeter = (
        magnitude(design.column("area"), "m^2"),
        magnitude(design.column("perimeter"), "m"),
    )
    return Q(
        np.where(np.isnan(area), magnitude(mean_bores(design), "m"), 4 * area / perimeter), "m"
    )


def top_level(design: Design, gate: Gate | Pump) -> Quantity:
    """The highest level of the intake at which a gate's route starts."""
    network = design.network
    level: Quantity = network.source(network.stands[gate.name][0]).level
    return level


def give_by_gate(
    context: Context,
    id: str,
    given: Mapping[str, tuple[Any, Mapping[str, Any]]],
    worst: Callable[..., str] = max,
) -> None:
    """Give each gate's value with its further arguments, and without a place the worst of them.

    That is valid only if all are, and absent unless every gate has a value.
    """
    for name, (value, more) in given.items():
        context.give(id, value, name, **more)
    if len(given) == len(context.design.gates) > 1:
        value, more = given[worst(given, key=lambda name: given[name][0])]
        doubts = (
            {"valid": False, "note": other["note"]}
            for _, other in given.values()
            if not other.get("valid", True)
        )
        context.give(id, value, **{**more, **next(doubts, {})})

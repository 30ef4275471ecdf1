"""The way that each gate's water takes, as arrays with one value a segment."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from surgecheck import Context, Design, Gate, Pump, Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity

_OTHER_WAYS = ("several intakes", "a loop", "a brook")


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


def unlike_a_tree(design: Design) -> str:
    """Why a formula for one way from one intake does not hold; else empty."""
    if not design.gates:
        return "The formula is for the closure of a gate, and this design has none."
    has = [what for what in design.beyond_tree if what in _OTHER_WAYS]
    return (
        f"The formula is for one way from one intake, and this plant has {has[0]}." if has else ""
    )


def route_note(design: Design) -> str:
    return "Along the shortest of several ways." * design.network.looped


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

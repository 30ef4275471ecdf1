"""Designs in which the full flow cannot be."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from surgecheck import Design, Fault, magnitude
from surgecheck_plugins.steady.balance import NoSteadyState
from surgecheck_plugins.steady.friction import frictions
from surgecheck_plugins.steady.full_flow import FullFlow, full_flow
from surgecheck_plugins.steady.routes import bores, route_of, top_level


def design_faults(design: Design) -> list[Fault]:
    # Each later check rests on the flow that the earlier ones have shown to exist.
    if faults := _boiling(design) + _roughness(design):
        return faults
    try:
        flow, rest = full_flow(design), design.beyond_tree and full_flow(design, passing={})
    except NoSteadyState as error:
        return [_unresisted(design, error.args[0])]
    faults = [*_friction_range(design, flow)] or _undriven(design, flow)
    faults = faults or _broken_column(design, flow, "at full flow")
    if faults or not (rest and design.gates):
        return faults
    return _broken_column(design, rest, "with the gates shut")


def _friction_range(design: Design, flow: FullFlow) -> Iterator[Fault]:
    """The standard cases cover the two ends, so a segment's own friction must lie between them."""
    for which, sign, than in (("smooth", 1, "more"), ("rough", -1, "less")):
        if not any(getattr(segment, which) for segment in design.segments):
            continue
        own = np.select([f.applies for f in flow.frictions], [f.factor for f in flow.frictions])
        for law in frictions(design, flow.rubbing, f"{which}."):
            for at in np.flatnonzero(law.applies & (sign * (law.factor - own) > 1e-9 * own)):
                yield design.fault(
                    f"segments.{design.segments[at].name}.{which}",
                    f"`{which}` gives {than} friction than the segment's own: "
                    f"a Darcy factor of {law.factor[at]:.4g} against {own[at]:.4g}",
                    "`smooth` is the least friction and `rough` the most. Check them.",
                )


def _unresisted(design: Design, line: int) -> Fault:
    network = design.network
    name = design.segments[network.lines[line].segments[0]].name
    intakes = network.held_for(network.lines[line].lower)
    levels = " and ".join(f"{joint.level:.6g~P}" for joint in intakes)
    return design.fault(
        f"segments.{name}.friction_factor",
        f"there is no steady state: nothing limits the flow through {name!r}, "
        f"between levels of {levels}",
        "Give the segments between them their friction, or the intakes one level.",
    )


def _boiling(design: Design) -> list[Fault]:
    vapour = magnitude(design.water.vapour_pressure, "kPa")
    air = magnitude(design.site.atmospheric_pressure, "kPa")
    if vapour < air:
        return []
    paths = ("water.vapour_pressure", "site.atmospheric_pressure", "water.temperature")
    return [
        design.fault(
            next((path for path in paths if path not in design.assumed), "reservoir.level"),
            f"the water would boil: its vapour pressure is {vapour:.4g} kPa, "
            f"and the atmosphere's pressure {air:.4g} kPa",
            "Check the temperature, and give both pressures as absolute.",
        )
    ]


def _roughness(design: Design) -> list[Fault]:
    roughness = magnitude(design.column("roughness"), "mm")
    radius = np.minimum(*(magnitude(bore, "mm") for bore in bores(design))) / 2
    return [
        design.fault(
            f"segments.{design.segments[index].name}.roughness",
            f"a roughness of {roughness[index]:g} mm fills the bore, "
            f"whose radius is {radius[index]:g} mm",
            "Check the units of the roughness and the diameter.",
        )
        for index in np.flatnonzero(roughness >= radius)
    ]


def _undriven(design: Design, flow: FullFlow) -> list[Fault]:
    faults = []
    for gate in design.gates:
        ahead, behind = route_of(design, gate)
        head = magnitude(top_level(design, gate), "m") - magnitude(gate.tailwater, "m")
        losses, wanted = flow.loss[ahead + behind], magnitude(gate.flow, "m^3/s")
        if (lost := losses.sum()) < head:
            continue
        worst = design.route(gate.name)[int(np.argmax(losses))].name
        fix = f"With no gate at all it passes about {wanted * math.sqrt(head / lost):.3g} m³/s."
        if len(design.gates) > 1 or design.beyond_tree:
            fix = "Each gate's `flow` is its own share, with all of them open."
        cause = (
            f"the head cannot drive {wanted:.4g} m³/s: the line would lose {lost:.4g} m "
            f"of a gross head of {head:.4g} m, most of it in {worst!r}"
        )
        fix += " Lower the flow, or check the bores and the friction."
        faults.append(design.fault(f"{gate.path}.flow", cause, fix))
    return faults


def _broken_column(design: Design, flow: FullFlow, state: str) -> list[Fault]:
    weight = magnitude(design.water.density, "kg/m^3") * magnitude(design.site.gravity, "m/s^2")
    air = magnitude(design.site.atmospheric_pressure, "Pa")
    lift = (air - magnitude(design.water.vapour_pressure, "Pa")) / weight
    heights = np.array(
        [
            magnitude(design.column("end_elevation"), "m") - flow.end_head,
            # Only past a gate or a pump is a start not some segment's end.
            np.where(
                flow.behind != design.network.rising,
                magnitude(design.column("start_elevation"), "m") - flow.start_head,
                -np.inf,
            ),
        ]
    )
    if (height := heights.max()) < lift:
        return []
    at_start, index = divmod(int(heights.argmax()), len(design.segments))
    name = design.segments[index].name
    network = design.network
    start = network.lines[network.line_of(index)].upper
    feeders = (g.after for g in design.gates + design.pumps if network.stands[g.name][1] == start)
    blamed = next(feeders, name) if at_start else name
    return [
        design.fault(
            f"segments.{blamed}.end_elevation",
            f"the pipe cannot run full: {name!r} {'starts' if at_start else 'ends'} {height:.4g} m "
            f"above the grade line {state}, and the atmosphere lifts water only {lift:.3g} m",
            "Lower the pipe there or the flow, and check that all levels have one datum.",
        )
    ]

"""Steady flow: friction and local losses, the water, the atmosphere and the table of materials."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgecheck import (
    Calculation,
    Default,
    Design,
    Fault,
    Gate,
    hookimpl,
    magnitude,
)
from surgecheck_plugins.steady import newton
from surgecheck_plugins.steady.calculations import intake_submergence, losses_and_heads, still_water
from surgecheck_plugins.steady.defaults import defaults
from surgecheck_plugins.steady.formulas import darcy_factor
from surgecheck_plugins.steady.routes import (
    bores,
    give_by_gate,
    hydraulic_bores,
    mean_bores,
    route_note,
    route_of,
    static_levels,
    top_level,
    unlike_a_tree,
)

if TYPE_CHECKING:
    from surgecheck import Quantity

__all__ = [
    "bores", "darcy_factor", "flows", "give_by_gate", "hydraulic_bores", "mean_bores", "newton",
    "rated_flows", "rated_head", "resting_head", "route_note", "route_of", "running_head",
    "static_levels", "unlike_a_tree",
]  # fmt: skip
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


def flows(design: Design, gates: Iterable[Gate] | None = None) -> Quantity:
    """In each segment, with every gate fully open; or what some gates add to that.

    It is negative against the segment's direction. Unlike `steady.flow`, it knows no valve's loss.
    """
    from surgecheck_plugins.steady.full_flow import flows_of, full_load

    if gates is None:
        return flows_of(design, full_load(design))
    own = {gate.name: magnitude(gate.flow, "m^3/s") for gate in gates}
    if not design.network.looped:
        return flows_of(design, own)
    rest = {name: flow for name, flow in full_load(design).items() if name not in own}
    share: Quantity = flows(design) - flows_of(design, rest)
    return share


def rated_flows(design: Design) -> Quantity:
    """The size of the flow that each segment is built for, which on a tree is that of `flows`.

    A pump's branch has the pump's, and a side branch that of the line that it leaves.
    """
    from surgecheck_plugins.steady.full_flow import full_flow

    return full_flow(design).rubbing if design.beyond_tree else flows(design)


def rated_head(design: Design, gate: Gate) -> Quantity:
    """ΔH₀ across a gate, for faults. Unlike `steady.net_head`, it has no valve's loss taken off."""
    from surgecheck_plugins.steady.full_flow import full_flow

    friction, local = full_flow(design).losses_of(gate)
    head: Quantity = top_level(design, gate) - gate.tailwater - friction - local
    return head


def running_head(design: Design, segment: str) -> Quantity:
    """Likewise for `steady.end_head`. In place of a segment it takes a device, too."""
    from surgecheck_plugins.steady.full_flow import full_flow

    return full_flow(design).head_at(segment)


def resting_head(design: Design, segment: str, brooks: bool = False) -> Quantity:
    """The head at a segment's end or a device with every gate shut, at the highest levels.

    Water still runs between intakes of different levels, and from the `brooks` if they flow.
    """
    from surgecheck_plugins.steady import full_flow

    network = design.network
    if segment in network.stands and not brooks:
        first, *others = network.held_for(network.stands[segment][0])
        if not others:
            return first.level
    flow = full_flow.full_flow(design, passing=full_flow.brooks(design) if brooks else {})
    return flow.head_at(segment)


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [
        losses_and_heads.losses,
        losses_and_heads.heads,
        losses_and_heads.outlet_lengths,
        intake_submergence.submergences,
        still_water.least_depths,
        still_water.depths_at_minima,
    ]


@hookimpl
def surgecheck_defaults(inputs: Mapping[str, Any]) -> Iterable[Default]:
    return list(defaults(inputs))


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    from surgecheck_plugins.steady.faults import design_faults

    return design_faults(design)


@hookimpl
def surgecheck_materials() -> Iterable[Path]:
    return [Path(__file__).with_name("materials.yaml")]

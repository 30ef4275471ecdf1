"""What a device finds at its place: the pipe, its neighbours and the gates."""

from __future__ import annotations

from typing import TYPE_CHECKING

from surgecheck import Design, Device, Gate, Pump, Q, Segment, magnitude
from surgecheck_plugins.steady import rated_flows

if TYPE_CHECKING:
    from surgecheck import Quantity


def segment_of(design: Design, device: Device) -> Segment:
    return design.segments[design.position(device.after)]


def pipe_bore(design: Design, device: Device) -> Quantity:
    segment = segment_of(design, device)
    return segment.diameter if segment.end_diameter is None else segment.end_diameter


def own_bore(design: Design, device: Device) -> Quantity:
    bore: Quantity = device.keys.get("diameter", pipe_bore(design, device))
    return bore


def onward(design: Design, device: Device) -> list[Segment]:
    """The segments that start at a device's place."""
    return [segment for segment in design.segments if device.after in segment.after]


def crown(design: Design, device: Device) -> Quantity:
    """Level of the highest crown of the pipes that meet at a device."""
    bores = [pipe_bore(design, device), *(each.diameter for each in onward(design, device))]
    level: Quantity = device.elevation + max(bores) / 2
    return level


def guards_at(design: Design, device: Device) -> list[Device]:
    return [guard for guard in design.devices_of("guard_valve") if guard.after == device.after]


def full_flow(design: Design, segment: str) -> Quantity:
    flow: Quantity = Q(magnitude(rated_flows(design), "m^3/s")[design.position(segment)], "m^3/s")
    return flow


def lowest_tailwater(design: Design, gate: Gate | Pump) -> Quantity:
    submerged = isinstance(gate, Pump) or gate.submerged
    shared = submerged and f"{gate.path}.tailwater" not in design.places
    return design.tailwater.min_level if shared and design.tailwater else gate.tailwater


def lowest_still_level(design: Design, device: Device) -> Quantity:
    """Of the waters to which a device's place is open, the one that stays highest."""
    network = design.network
    return max(joint.min_level for joint in network.held_for(network.stands[device.name][0]))


def bypassed(design: Design, device: Device) -> Gate | None:
    """The gate that works a bypass; None where its keys name none whose water passes there."""
    gates = design.gates_of(device.after)
    named = [gate for gate in gates if gate.name == device.keys.get("gate", gate.name)]
    return named[0] if len(named) == 1 else None

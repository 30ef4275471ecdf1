"""Where a device stands on the line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from surgecheck import Design, Device, Fault, Gate, LoadCase, Q, Segment, magnitude
from surgecheck_plugins.chimney.formulas import circle_area
from surgecheck_plugins.steady import mean_bores, rated_flows, resting_head, unlike_a_tree

if TYPE_CHECKING:
    from surgecheck import Quantity


@dataclass(frozen=True)
class Station:
    """A device with the waterway around it, as the classical formulas see them."""

    design: Design
    device: Device

    @property
    def position(self) -> int:
        return self.design.position(self.device.after)

    @property
    def segment(self) -> Segment:
        """The segment at whose downstream end the device stands."""
        return self.design.segments[self.position]

    @property
    def joint(self) -> int:
        return self.design.network.stands[self.device.name][0]

    @property
    def gates(self) -> tuple[Gate, ...]:
        """Those whose water passes it."""
        return self.design.gates_of(self.device.after)

    @property
    def gate(self) -> Gate:
        """The first of them. A formula that reads it holds only where there is no other."""
        return self.gates[0]

    @property
    def water(self) -> str:
        """The open water on its side of the gates."""
        return "tailwater" if self.segment.behind else "reservoir"

    @cached_property
    def still_level(self) -> Quantity:
        """The highest level of that water; between intakes, the head with the gates shut."""
        return resting_head(self.design, self.device.name)

    def still_level_in(self, case: LoadCase) -> Quantity:
        """Between several intakes it is a bound: as if all had moved as the highest does."""
        network = self.design.network
        held = [(at, j) for at, j in enumerate(network.held) if j in network.held_for(self.joint)]
        rise = max(self.design.level_at(at, case) - joint.level for at, joint in held)
        level: Quantity = self.still_level + rise
        return level

    @property
    def pipe_bore(self) -> Quantity:
        end = self.segment.end_diameter
        return self.segment.diameter if end is None else end

    @property
    def pipe_area(self) -> Quantity:
        return circle_area(self.pipe_bore)

    @property
    def flow(self) -> Quantity:
        """In its segment, with every gate open."""
        return Q(float(magnitude(rated_flows(self.design), "m^3/s")[self.position]), "m^3/s")

    @property
    def velocity(self) -> Quantity:
        velocity: Quantity = self.flow / self.pipe_area
        return velocity

    @cached_property
    def crown(self) -> Quantity:
        """Level of the highest crown of the pipes that meet here."""
        network, segments = self.design.network, self.design.segments
        onward = (segments[network.lines[at].segments[0]] for at in network.starting_at(self.joint))
        bores = [self.pipe_bore, *(segment.diameter for segment in onward)]
        crown: Quantity = self.device.elevation + max(bores) / 2
        return crown

    @cached_property
    def column(self) -> list[int]:
        """The positions of the segments between the device and its open water."""
        return self.design.network.positions(self.design.network.way(self.joint))

    @property
    def in_loop(self) -> str:
        """Why that column is not the only one; else empty."""
        network = self.design.network
        looped = any(map(network.in_loop, network.way(self.joint)))
        return "The formula is for one column, and the water here has several ways." * looped

    def swings_with(self, other: Device) -> bool:
        """Whether another device stands on a column that shares water with this one."""
        return not set(self.column).isdisjoint(Station(self.design, other).column)

    @property
    def inertance(self) -> Quantity:
        """Σ l/A of that column."""
        each = self.design.column("length") / circle_area(mean_bores(self.design))
        return Q(float(magnitude(each, "1/m")[self.column].sum()), "1/m")

    @property
    def unlike_the_papers(self) -> str:
        """Why de Sparre's arrangement, one device at the gate, is not this one; else empty."""
        if reason := unlike_a_tree(self.design):
            return reason
        if self.device.after != self.gate.after:
            return "The formula is for a device at the gate, and this one is not there."
        if len(self.design.gates) > 1:
            return "The formula is for a line with one gate, and this plant has several."
        if len(self.design.devices) > 1:
            return "The formula is for a line with one device, and this line has several."
        return ""

    def place_faults(self) -> Iterator[Fault]:
        if not self.column:
            yield self.fault(
                "after",
                f"{self.device.name!r} stands in the {self.water}, "
                f"where {self.device.after!r} ends",
                "A device stands at the downstream end of its segment. Name the one before it.",
            )

    def fault(self, key: str, cause: str, fix: str) -> Fault:
        """A fault located at one of the device's keys."""
        return self.design.fault(f"devices.{self.device.name}.{key}", cause, fix)

"""The path to one gate, as the formulas for a single line see it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from surgecheck import Context, Gate, Q, magnitude
from surgecheck_plugins.closure.stroke import Stroke, no_orifice, stroke_of
from surgecheck_plugins.steady import bores, flows, mean_bores, route_of, unlike_a_tree

if TYPE_CHECKING:
    from surgecheck import Quantity


@dataclass(frozen=True)
class Approach:
    """Each segment counts with the flow of the gates that close with this one."""

    context: Context
    gate: Gate

    def value(self, id: str) -> Quantity:
        """A needed result of this gate."""
        return self.context.value(id, self.gate.name)

    @cached_property
    def stroke(self) -> Stroke:
        return stroke_of(self.gate)

    @cached_property
    def closing(self) -> list[Gate]:
        """The gates of a standard closure. One that holds closes alone."""
        gates = self.context.design.gates
        return [self.gate] if self.gate.holds else [gate for gate in gates if not gate.holds]

    @cached_property
    def _route(self) -> tuple[list[int], list[int]]:
        return route_of(self.context.design, self.gate)

    def _velocities(self, bore: Quantity) -> Any:
        flow = abs(magnitude(flows(self.context.design, self.closing), "m^3/s"))
        return flow / (math.pi / 4 * magnitude(bore, "m") ** 2)

    @property
    def velocity(self) -> Quantity:
        """Just ahead of the gate."""
        _, ends = bores(self.context.design)
        return Q(float(self._velocities(ends)[self._route[0][-1]]), "m/s")

    @cached_property
    def momenta(self) -> list[Quantity]:
        """Σ l·v ahead of the gate, and behind it."""
        design = self.context.design
        each = magnitude(design.column("length"), "m") * self._velocities(mean_bores(design))
        return [Q(float(each[side].sum()), "m^2/s") for side in self._route]

    @property
    def relative_jumps(self) -> Any:
        """a·v at the segments' ends over that at the gate; infinite where a speed is unknown."""
        import numpy as np

        speeds = self.context.segment_values("wave_speed.speed").magnitude
        ends = [speeds * self._velocities(bore) for bore in bores(self.context.design)]
        jumps = np.array(ends)[:, self._route[0]]
        return np.where(np.isnan(jumps), np.inf, jumps / jumps[-1, -1])

    @cached_property
    def unlike_one_gate(self) -> str:
        """Why the gates do not act as one orifice; else empty."""
        gates = self.context.design.gates
        if reason := unlike_a_tree(self.context.design):
            return reason
        if len(self.closing) < len(gates):
            return "The formula stops the whole flow, and here some gates stay open."
        if not all(self.stroke.is_like(stroke_of(gate)) for gate in gates):
            return "The formula takes all gates as closing alike, and their laws differ."
        return next(filter(None, map(no_orifice, gates)), "")

    @property
    def in_loop(self) -> str:
        """Why its route is not the only way of its water; else empty."""
        network = self.context.design.network
        looped = any(map(network.in_loop, network.route(self.gate.name)))
        return unlike_a_tree(self.context.design) if looped else ""

    @property
    def at_join(self) -> str:
        network = self.context.design.network
        joins = network.ending_at(network.stands[self.gate.name][0])[1:]
        return "The formula is for one pipe, and several meet at this gate." if joins else ""

    @property
    def unlike_one_line(self) -> str:
        """The same, or that the head behind them moves."""
        if any(segment.behind for segment in self.context.design.segments):
            return self.unlike_one_gate or "The formula leaves out the water behind the gates."
        return self.unlike_one_gate

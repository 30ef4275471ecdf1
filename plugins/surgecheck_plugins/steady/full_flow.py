"""The waterway in steady flow at the highest levels, for the results, the faults and the solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from surgecheck import Component, Design, Gate, LineValve, Pump, Q, magnitude
from surgecheck_plugins.steady import formulas, newton
from surgecheck_plugins.steady.balance import balanced_flows, less, summed_flows, throat
from surgecheck_plugins.steady.friction import Friction, frictions
from surgecheck_plugins.steady.routes import bores, hydraulic_bores, mean_bores, route_of

if TYPE_CHECKING:
    from surgecheck import Quantity

# In a loop the steady flow may be next to none, where a surge's is not. Friction there is taken
# at no less than this share of the plant's highest velocity.
_SLOWEST = 0.1
# Friction changes as the fifth root of the flow or less, so each round gains about a digit.
_MOST_ROUNDS, _SETTLED = 60, 1e-9


@dataclass(frozen=True, kw_only=True)
class FullFlow:
    """Each array has one value a segment. The losses are in metres; a valve's follows its segment.

    The flow and the losses are negative where the water runs against the segment's direction.
    Friction is that at the flow `rubbing`, which differs from it where little or nothing flows.
    `loss_to_end` is counted from the `level`: down from an intake, or up from the tailwater.
    """

    design: Design
    flow: Quantity
    rubbing: Quantity
    frictions: tuple[Friction, ...]
    friction_loss: Any
    local_loss: Any
    valve_loss: Any

    @cached_property
    def loss(self) -> Any:
        return self.friction_loss + self.local_loss + self.valve_loss

    @cached_property
    def behind(self) -> Any:
        return np.array([segment.behind for segment in self.design.segments])

    @cached_property
    def level(self) -> Any:
        levels = _levels(self.design)
        return _by_segment(self.design, [levels[line.upper] for line in self.design.network.lines])

    @cached_property
    def loss_to_end(self) -> Any:
        network, lost = self.design.network, np.zeros_like(self.loss)
        whole = _by_line(self.design, self.loss)
        for line in network.lines:
            at = list(line.segments)
            before = sum(sign * whole[index] for index, sign in network.steps(line.upper))
            lost[at] = before + np.cumsum(self.loss[at]) - self.valve_loss[at]
        return np.where(self.behind, 0 - lost, lost)

    @cached_property
    def end_head(self) -> Any:
        return self.level + np.where(self.behind, 1, -1) * self.loss_to_end

    @property
    def start_head(self) -> Any:
        return self.end_head + self.friction_loss + self.local_loss

    def head_at(self, name: str) -> Quantity:
        """At a segment's end, or at a device."""
        design = self.design
        device = next((device for device in design.devices if device.name == name), None)
        at = design.position(device.after if device else name)
        at_start = device and device.distance == design.segments[at].distance
        return Q(float((self.start_head if at_start else self.end_head)[at]), "m")

    def losses_of(self, gate: Gate | Pump) -> tuple[Quantity, Quantity]:
        """By friction and locally, from the intake through a gate or pump to the tailwater."""
        ahead, behind = route_of(self.design, gate)
        route, local = ahead + behind, self.local_loss + self.valve_loss
        return Q(self.friction_loss[route].sum(), "m"), Q(local[route].sum(), "m")


def full_flow(
    design: Design,
    valves: Iterable[tuple[str, LineValve | Component]] = (),
    passing: Mapping[str, float] | None = None,
) -> FullFlow:
    """`valves` holds those that stand open in the line, each with the segment that it ends.

    `passing` gives by name the flow of gates, pumps and brooks, and is by default `full_load`.
    Raises `NoSteadyState`.
    """
    network, gravity = design.network, design.site.gravity
    passing = full_load(design) if passing is None else passing
    draws = _draws(design, passing)
    velocity = formulas.mean_velocity(Q(1.0, "m^3/s"), mean_bores(design))
    # The losses of a unit flow, for a friction factor of one.
    slenderness = magnitude(design.column("length"), "m") / magnitude(hydraulic_bores(design), "m")
    on_friction, on_local = formulas.taper_factors(*bores(design))
    friction, local = (
        magnitude(formulas.head_loss(coefficient, velocity, gravity), "m")
        for coefficient in (
            slenderness * on_friction,
            design.column("loss_coefficient").magnitude * on_local,
        )
    )
    (in_valves, own_laws), in_laws = _valves(design, valves, passing), np.zeros(len(friction))
    flows = summed_flows(network, draws)
    for _ in range(_MOST_ROUNDS):
        rubbing = _rubbing(design, flows, magnitude(velocity, "m/s"))
        laws = frictions(design, rubbing)
        factor = np.select([law.applies for law in laws], [law.factor for law in laws], np.nan)
        if not (network.looped or own_laws):
            break
        losses = _by_line(design, factor * friction + local + in_valves)
        by_line = [(network.line_of(at), law) for at, law in own_laws]
        last = flows
        flows, drops = balanced_flows(network, _levels(design), draws, losses, by_line)
        in_laws[:] = 0.0
        np.add.at(in_laws, [at for at, _ in own_laws], drops)
        if np.allclose(flows, last, rtol=0, atol=_SETTLED * max(map(abs, flows))):
            break
    # A line at the edge of laminar flow may never settle. Its last flows balance all the same.
    flow = _by_segment(design, flows)
    square = flow * np.abs(flow)
    return FullFlow(
        design=design,
        flow=Q(flow, "m^3/s"),
        rubbing=rubbing,
        frictions=laws,
        friction_loss=factor * friction * square,
        local_loss=local * square,
        valve_loss=in_valves * square + in_laws,
    )


def _valves(
    design: Design,
    valves: Iterable[tuple[str, LineValve | Component]],
    passing: Mapping[str, float],
) -> tuple[Any, list[tuple[int, newton.Law]]]:
    """By segment, the valves' loss of a unit flow; and the laws of those whose loss goes otherwise.

    A brook joins ahead of a valve at its place, so the valve passes more than its segment does.
    """
    losses, laws = np.zeros(len(design.segments)), []
    for segment, valve in valves:
        at = design.position(segment)
        brook = -sum(passing.get(d.name, 0.0) for d in design.devices if d.after == segment)
        if isinstance(valve, Component):
            laws.append((at, less(valve.steady_law, brook)))
            continue
        velocity = Q(1.0, "m^3/s") / valve.area
        loss = magnitude(
            formulas.head_loss(valve.loss_coefficient, velocity, design.site.gravity), "m"
        )
        if brook:
            laws.append((at, less(throat(loss), brook)))
        else:
            losses[at] += loss
    return losses, laws


def full_load(design: Design) -> dict[str, float]:
    """Every gate open and every brook flowing. Pumps run, at their rated flows, only if alone."""
    pumps = {} if design.gates else _pumping(design)
    gates = {gate.name: float(magnitude(gate.flow, "m^3/s")) for gate in design.gates}
    return gates | pumps | brooks(design)


def brooks(design: Design) -> dict[str, float]:
    return {d.name: -float(magnitude(d.inflow, "m^3/s")) for d in design.devices if d.inflow}


def flows_of(design: Design, passing: Mapping[str, float]) -> Quantity:
    """Only the flows, which continuity alone gives where there is no loop."""
    if design.network.looped:
        return full_flow(design, passing=passing).flow
    return Q(_by_segment(design, summed_flows(design.network, _draws(design, passing))), "m^3/s")


def _pumping(design: Design) -> dict[str, float]:
    return {pump.name: -float(magnitude(pump.flow, "m^3/s")) for pump in design.pumps}


def _draws(design: Design, passing: Mapping[str, float]) -> list[float]:
    """What leaves the segments at each joint."""
    draws = [0.0] * len(design.network.joints)
    for name, flow in passing.items():
        upper, lower = design.network.stands[name]
        draws[upper] += flow
        if lower is not None:
            draws[lower] -= flow
    return draws


def _levels(design: Design) -> list[float]:
    network = design.network
    return [magnitude(network.source(at).level, "m") for at in range(len(network.joints))]


def _by_line(design: Design, values: Any) -> list[float]:
    return [float(values[list(line.segments)].sum()) for line in design.network.lines]


def _by_segment(design: Design, values: Iterable[float]) -> Any:
    spread = np.zeros(len(design.segments))
    for line, value in zip(design.network.lines, values, strict=True):
        spread[list(line.segments)] = value
    return spread


def _rubbing(design: Design, flows: list[float], unit_velocity: Any) -> Quantity:
    """The flow at which each segment's friction is taken: its own, where a gate's water sets that.

    A pump's branch takes the pump's flow, and a side branch that of the line that it leaves.
    """
    network = design.network
    if not design.beyond_tree and all(flows):
        return Q(np.abs(_by_segment(design, flows)), "m^3/s")
    rated, pumped = (
        np.abs(summed_flows(network, _draws(design, passing)))
        for passing in (
            {g.name: magnitude(g.flow, "m^3/s") for g in design.gates},
            _pumping(design),
        )
    )
    rated = np.where(rated > 0, rated, pumped)
    own = np.abs(flows)
    for index, line in enumerate(network.lines):
        if not network.in_loop(index):
            ways = [index, *(at for at, _ in network.steps(line.upper))]
            own[index] = max(own[index], next((rated[at] for at in ways if rated[at]), rated.max()))
    slowest = _SLOWEST * (_by_segment(design, rated) * unit_velocity).max() / unit_velocity
    looped = _by_segment(design, map(network.in_loop, range(len(own))))
    return Q(np.maximum(_by_segment(design, own), looped * slowest), "m^3/s")

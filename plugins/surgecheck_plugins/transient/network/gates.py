"""The gates, as bare SI numbers."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from surgecheck import Component, Context, Gate, Q, Unavailable
from surgecheck_plugins.transient.components import Machine
from surgecheck_plugins.transient.declarations import NET_HEAD
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.device_parts import component_of
from surgecheck_plugins.transient.network.fluid import Fluid
from surgecheck_plugins.transient.network.strokes import Law, StrokeCurve


@dataclass(frozen=True, kw_only=True)
class Nozzle:
    """A gate between the joints `upper` and `lower`, at the end of the segment at `segment`.

    Without `lower` it discharges against the head `tailwater`; where `on_tailwater`, that is the
    plant's, which some case moves. It passes `flow` at `head` when fully open. `rotors` holds
    its unit, several times where that is an estimate, and `beside` the plugins' components that
    stand with it. Two that are equal differ only in place.
    """

    name: str = field(compare=False)
    segment: int = field(compare=False)
    upper: int = field(compare=False)
    lower: int | None = field(compare=False)
    elevation: float
    flow: float
    head: float
    tailwater: float
    on_tailwater: bool
    two_way: bool
    law: Law
    curve: StrokeCurve
    opening_time: float
    rotors: tuple[Machine, ...] = field(hash=False)
    beside: tuple[Component, ...] = field(default=(), hash=False)

    @property
    def capacity(self) -> float:
        return self.flow / math.sqrt(self.head)

    @property
    def rotor(self) -> Machine | None:
        return self.rotors[0] if self.rotors else None

    @property
    def is_turbine(self) -> bool:
        return self.rotor is not None and self.rotor.runs_away


def read_nozzle(context: Context, gate: Gate, fluid: Fluid) -> Nozzle:
    """Raises `Unavailable`."""
    design, tailwater = context.design, bare.number(gate.tailwater, "m")
    elevation = bare.number(gate.elevation, "m")
    head = bare.number(context.value(NET_HEAD, gate.name), "m")
    upper, lower = design.network.stands[gate.name]
    if gate.type is not None and gate.characteristic is None:
        raise Unavailable(f"No plugin gives the stroke curve of a {gate.type} gate.")
    rotors = _read_rotors(context, gate, head, fluid.weight)
    for rotor in rotors:
        rotor.load_damping = gate.unit.load_damping if gate.unit else 0.0
    tabulated = any(rotor.tabulated for rotor in rotors)
    typical = f"{gate.path}.characteristic" in design.assumed
    levels = {bare.number(design.tailwater_of(gate, case), "m") for case in design.cases}
    return Nozzle(
        name=gate.name,
        segment=design.position(gate.after),
        upper=upper,
        lower=lower,
        elevation=elevation,
        flow=bare.number(gate.flow, "m^3/s"),
        head=head,
        tailwater=tailwater,
        on_tailwater=bool(levels - {tailwater}),
        # A free jet has no water to give back.
        two_way=lower is not None or abs(tailwater - elevation) > 1e-6,
        law=Law.of(gate.closing_law),
        curve=StrokeCurve.of(
            None if tabulated and typical else gate.characteristic, gate.other_characteristics
        ),
        opening_time=bare.number(gate.opening_time, "s"),
        rotors=tuple(rotors),
        beside=tuple(map(component_of, context.components(gate.name))),
    )


def _read_rotors(context: Context, gate: Gate, head: float, weight: float) -> list[Machine]:
    """A gate's unit at its rated head: none, one, or several that span an estimate."""
    unit, flow = gate.unit, bare.number(gate.flow, "m^3/s")
    if unit is None:
        return []
    try:
        if turbines := context.turbines(gate, Q(head, "m")):
            return [component_of(turbine, flow, head) for turbine in turbines]
    except (TypeError, ValueError) as error:
        raise Unavailable(f"The unit of {gate.name!r} cannot be simulated: {error}.") from error
    if unit.type is not None:
        raise Unavailable(f"No plugin models the {unit.type} unit of {gate.name!r}.")
    power = (unit.efficiency or 1.0) * weight * flow * head
    power = power if unit.power is None else bare.number(unit.power, "W")
    inertia = bare.number(unit.inertia if unit.gd2 is None else unit.gd2 / 4, "kg*m^2")
    speed = bare.number(unit.speed, "rad/s")
    gain = power / (inertia * speed**2)
    return [
        Machine(inertia=inertia, rated_speed=speed, rated_flow=flow, rated_head=head, gain=gain)
    ]

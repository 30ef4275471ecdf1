"""Everything that a simulation knows of a design: its lines, and the boundaries between them."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from surgecheck import Context, Device
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.device_parts import (
    Fitted,
    Fitting,
    Guard,
    Part,
    Regulator,
    in_line,
    read_fitting,
    walk,
)
from surgecheck_plugins.transient.network.fluid import Fluid
from surgecheck_plugins.transient.network.gates import Nozzle, read_nozzle
from surgecheck_plugins.transient.network.lines import Line, places_of, read_lines
from surgecheck_plugins.transient.network.strokes import StrokeCurve


@dataclass(frozen=True)
class Drive:
    """How a stroke acts at the end of a `line`: near the seat, as if the whole area passed `flow`.

    A valve with little loss cuts the flow only in the `last` share of its area.
    """

    curve: StrokeCurve
    line: Line
    flow: float
    last: float = 1.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Waterway:
    """`lines` have each before those that it feeds. `tailwater` is the plant's level, if any.

    `wave_factor` is already in the lines, and is yet to be applied to the fittings.
    """

    fluid: Fluid
    lines: tuple[Line, ...]
    gates: tuple[Nozzle, ...]
    fittings: tuple[Fitting, ...]
    segment_names: tuple[str, ...]
    highest_level: float
    lowest_level: float
    tailwater: float
    cavities: bool
    unsteady_friction: bool
    wave_factor: float = 1.0
    friction: str | None = None

    def variants(self, wave_spread: float) -> list[Waterway]:
        """This waterway with every wave speed and every estimate of its turbines to be covered."""
        factors = [1.0, 1 - wave_spread, 1 + wave_spread] if wave_spread else [1.0]
        return [
            replace(
                self,
                lines=tuple(line.with_waves(factor) for line in self.lines),
                gates=tuple(replace(g, rotors=g.rotors[rank:] or g.rotors) for g in self.gates),
                wave_factor=factor,
            )
            for rank in range(max(len(gate.rotors) or 1 for gate in self.gates))
            for factor in factors
        ]

    @property
    def segments(self) -> int:
        return len(self.segment_names)

    @functools.cached_property
    def is_branched(self) -> bool:
        return len(self.gates) > 1 or self.gates[0].lower is not None

    def line_to(self, segment: int) -> int:
        """The index of the line that ends with the segment at a position."""
        return self._ends[segment]

    @functools.cached_property
    def _ends(self) -> dict[int, int]:
        return {int(line.segments[-1]): index for index, line in enumerate(self.lines)}

    def roots_at(self, line: Line) -> list[Part]:
        """The parts that stand at a line's end."""
        return _roots_at(self.fittings, line)

    def route(self, gate: Nozzle) -> list[Line]:
        """The lines that a gate's water passes, from the intake to the tailwater."""
        return _upstream(self.lines, gate.upper) + _downstream(self.lines, gate.lower)

    @functools.cached_property
    def parts(self) -> list[Part]:
        return [part for fitting in self.fittings for part in walk(fitting.roots)]

    @functools.cached_property
    def valves(self) -> list[tuple[Fitting, Guard | Regulator]]:
        """The devices' parts that strokes drive. In a run they follow the gates."""
        pairs = ((fitting, part) for fitting in self.fittings for part in fitting.roots)
        return [(fitting, part) for fitting, part in pairs if isinstance(part, Guard | Regulator)]

    @functools.cached_property
    def drives(self) -> list[Drive]:
        """Those of the gates, and then of `valves`."""
        drives = [Drive(g.curve, self.lines[self.line_to(g.segment)], g.flow) for g in self.gates]
        for fitting, part in self.valves:
            line = self.lines[self.line_to(fitting.segment)]
            if isinstance(part, Guard):
                flow = part.capacity * max(gate.head for gate in self.gates) ** 0.5
                drives.append(Drive(part.curve, line, flow, min(line.flow / flow, 1.0)))
            else:
                drives.append(Drive(StrokeCurve(), line, part.flow))
        return drives

    @functools.cached_property
    def searched_air(self) -> list[Fitted]:
        """The components of which a value is sought, as the volume of a pocket is."""
        return [part for part in self.parts if isinstance(part, Fitted) and part.rest_volumes]

    def own_lines(self, gate: Nozzle) -> list[Line]:
        """Those that no other gate's water passes."""
        shared = {line for other in self.gates if other is not gate for line in self.route(other)}
        return [line for line in self.route(gate) if line not in shared]

    @functools.cached_property
    def twins(self) -> list[list[int]]:
        """The gates' indices, in groups within which any two could change places unnoticed."""
        groups: list[list[int]] = []
        for index, gate in enumerate(self.gates):
            group = next((g for g in groups if self._are_twins(gate, self.gates[g[0]])), None)
            if group is None:
                groups.append(group := [])
            group.append(index)
        return groups

    def _sets_apart(self, line: Line) -> bool:
        """Whether a device at a line's end is its own, and not one of all the lines that join."""
        joins = sum(other.lower == line.lower for other in self.lines) > 1
        return any(
            not joins or in_line(part) or (isinstance(part, Fitted) and part.component.signals())
            for part in self.roots_at(line)
        )

    def _are_twins(self, one: Nozzle, other: Nozzle) -> bool:
        ours, theirs = self.own_lines(one), self.own_lines(other)
        bypassed = {part.gate for _, part in self.valves if isinstance(part, Regulator)}
        rotors = zip(one.rotors, other.rotors, strict=False)
        return (
            one == other
            and all(np.array_equal(a.table, b.table) for a, b in rotors)
            and {*self.route(one)} - {*ours} == {*self.route(other)} - {*theirs}
            and [line.behind for line in ours] == [line.behind for line in theirs]
            and all(map(Line.is_like, ours, theirs))
            and not any(map(self._sets_apart, ours + theirs))
            and not bypassed & {one.name, other.name}
        )


def _roots_at(fittings: Iterable[Fitting], line: Line) -> list[Part]:
    return [part for each in fittings if each.segment == line.segments[-1] for part in each.roots]


def _upstream(lines: Sequence[Line], place: str) -> list[Line]:
    feeder = next((line for line in lines if line.lower == place and not line.behind), None)
    return [] if feeder is None else [*_upstream(lines, feeder.upper), feeder]


def _downstream(lines: Sequence[Line], place: str | None) -> list[Line]:
    """The lines from a place behind the gates to the tailwater."""
    drain = next((line for line in lines if line.upper == place), None)
    return [] if drain is None else [drain, *_downstream(lines, drain.lower)]


def read_waterway(
    context: Context, devices: Iterable[Device], friction: str | None = None
) -> Waterway:
    """With the "smooth" or "rough" `friction`, the segments' own still fixes the gates' heads.

    Raises `Unavailable` where the design lacks something that the simulation needs.
    """
    design, fluid, devices = context.design, Fluid.of(context.design), list(devices)
    fitted = [device.after for device in devices]
    lines = read_lines(context, fluid, fitted)
    fittings = tuple(read_fitting(context, device, fluid) for device in devices)
    places, gates = places_of(design), []

    def loss(line: Line) -> float:
        parts = _roots_at(fittings, line)
        valves = sum(part.capacity**-2 for part in parts if isinstance(part, Guard))
        return (float(line.resistance[-1]) + valves) * line.flow**2

    for gate in design.gates:
        route = _upstream(lines, gate.after) + _downstream(lines, places.get(gate.name))
        gates.append(read_nozzle(context, gate, places, sum(map(loss, route)), fluid))
    return Waterway(
        fluid=fluid,
        lines=read_lines(context, fluid, fitted, friction) if friction else lines,
        friction=friction,
        gates=tuple(gates),
        fittings=fittings,
        segment_names=tuple(segment.name for segment in design.segments),
        highest_level=bare.number(design.reservoir.level, "m"),
        lowest_level=bare.number(design.reservoir.min_level, "m"),
        tailwater=bare.number(design.tailwater.level, "m") if design.tailwater else 0.0,
        cavities=design.simulation.cavitation,
        unsteady_friction=design.simulation.unsteady_friction,
    )

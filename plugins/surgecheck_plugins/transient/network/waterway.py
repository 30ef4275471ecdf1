"""Everything that a simulation knows of a design: its lines, and the boundaries between them."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from surgecheck import Context, Design, Device, LoadCase, Network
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
from surgecheck_plugins.transient.network.lines import Line, read_lines
from surgecheck_plugins.transient.network.pumps import may_pump, with_pumps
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


@dataclass(frozen=True)
class Setting:
    """What a case sets in the waterway: the further intakes' levels, the friction, dry brooks,
    and the names of what is `pumping` if it can.
    """

    intakes: tuple[float, ...]
    friction: str | None = None
    dry: bool = False
    pumping: frozenset[str] = frozenset()

    @staticmethod
    def of(design: Design, case: LoadCase | None = None) -> Setting:
        """With the segments' own friction and the brooks flowing."""
        further = enumerate(design.network.intakes[1:], 1)
        levels = (design.level_at(at, case) if case else joint.level for at, joint in further)
        intakes = tuple(bare.number(level, "m") for level in levels)
        return Setting(intakes, pumping=may_pump(design, case))


@dataclass(frozen=True, kw_only=True, eq=False)
class Waterway:
    """`lines` are those of the `network`. `tailwater` is the plant's level, if any.

    In a case of the pumps, those follow the gates in `gates`; in any other they are closed ends.
    `pumps` has their rated heads, and `side_routes` their lines' indices, by name.

    `wave_factor` is already in the lines, and is yet to be applied to the fittings. A variant
    `for_guards` differs only in the curves of its guard valves.
    """

    fluid: Fluid
    network: Network
    lines: tuple[Line, ...]
    gates: tuple[Nozzle, ...]
    pumps: Mapping[str, float]
    fittings: tuple[Fitting, ...]
    segment_names: tuple[str, ...]
    side_routes: Mapping[str, tuple[int, ...]]
    highest_level: float
    lowest_level: float
    tailwater: float
    cavities: bool
    unsteady_friction: bool
    wave_factor: float = 1.0
    friction: str | None = None
    intakes: tuple[float, ...] = ()
    dry: bool = False
    for_guards: bool = False

    def variants(self, wave_spread: float) -> list[Waterway]:
        """This waterway with every wave speed, turbine and stroke curve that is to be covered."""
        factors = [1.0, 1 - wave_spread, 1 + wave_spread] if wave_spread else [1.0]
        return [
            replace(
                curved,
                lines=tuple(line.with_waves(factor) for line in self.lines),
                gates=tuple(replace(g, rotors=g.rotors[rank:] or g.rotors) for g in curved.gates),
                wave_factor=factor,
            )
            for curved in self._with_each_curve()
            for rank in range(max([1, *(len(gate.rotors) for gate in self.gates)]))
            for factor in factors
        ]

    def _with_each_curve(self) -> Iterator[Waterway]:
        for rank in range(1 + max((len(gate.curve.others) for gate in self.gates), default=0)):
            yield replace(
                self, gates=tuple(replace(g, curve=g.curve.variant(rank)) for g in self.gates)
            )
        guards = [part for _, part in self.valves if isinstance(part, Guard)]
        for rank in range(1, 1 + max((len(guard.curve.others) for guard in guards), default=0)):
            fittings = tuple(_with_curve(fitting, rank) for fitting in self.fittings)
            yield replace(self, fittings=fittings, for_guards=True)

    @property
    def segments(self) -> int:
        return len(self.segment_names)

    @functools.cached_property
    def is_branched(self) -> bool:
        """Whether it has several gates or pumps, or lines behind one."""
        return len(self.routes) - len(self.side_routes) > 1 or any(
            line.behind for line in self.lines
        )

    def line_to(self, segment: int) -> int:
        """The index of the line that holds the segment at a position."""
        return self.network.line_of(segment)

    def roots_at(self, line: Line, at_start: bool = False) -> list[Part]:
        """The parts that stand at a line's end, or else `at_start`."""
        end = line.segments[0 if at_start else -1]
        here = (each for each in self.fittings if (each.segment, each.at_start) == (end, at_start))
        return [part for each in here for part in each.roots]

    def route(self, gate: Nozzle) -> list[Line]:
        """The lines that a gate's water passes, from the intake to the tailwater."""
        return [self.lines[index] for index in self.network.route(gate.name)]

    @functools.cached_property
    def routes(self) -> dict[str | None, Sequence[int]]:
        """The lines' indices along each profile, by its name. A lone gate's or pump's has none."""
        gates = [gate.name for gate in self.gates if gate.name not in self.pumps]
        first, *more = gates or self.pumps
        names = (*gates, *self.pumps)
        routes = [*((n, self.network.route(n)) for n in names), *self.side_routes.items()]
        return {None if name == first and not more else name: lines for name, lines in routes}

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
                flow = (
                    part.capacity
                    * max([*(g.head for g in self.gates), *self.pumps.values()]) ** 0.5
                )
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
        network = self.network
        others = {*(other.name for other in self.gates), *self.pumps} - {gate.name}
        shared = {line for name in others for line in network.carrying(name)}
        return [self.lines[line] for line in network.route(gate.name) if line not in shared]

    def _attached(self, gate: Nozzle, own: list[Line]) -> set[int | None]:
        """The joints at which a gate and its own lines meet the rest of the waterway."""
        ends = {gate.upper, gate.lower, *(end for line in own for end in (line.upper, line.lower))}
        rest = {end for line in self.lines if line not in own for end in (line.upper, line.lower)}
        return ends & {*rest, *range(len(self.network.held))}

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
        # On a rising main a device may stand at a pump's own end of its line.
        shared = sum(other.upper == line.upper for other in self.lines) > 1
        return bool(self.roots_at(line, at_start=True) and not shared) or any(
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
            and self._attached(one, ours) == self._attached(other, theirs)
            and [line.behind for line in ours] == [line.behind for line in theirs]
            and all(map(Line.is_like, ours, theirs))
            and not any(map(self._sets_apart, ours + theirs))
            and not bypassed & {one.name, other.name}
        )


def read_waterway(
    context: Context, devices: Iterable[Device], setting: Setting | None = None
) -> Waterway:
    """The gates keep the rated heads of the steady plugin, whatever the `setting`.

    Raises `Unavailable` where the design lacks something that the simulation needs.
    """
    design, fluid = context.design, Fluid.of(context.design)
    network, setting = design.network, setting or Setting.of(design)
    lines = read_lines(context, fluid, setting.friction)
    if setting.dry:
        devices = [replace(d, inflow=0 * d.inflow) if d.inflow else d for d in devices]
    fittings = tuple(read_fitting(context, device, fluid) for device in devices)
    gates = (read_nozzle(context, gate, fluid) for gate in design.gates)
    return Waterway(
        fluid=fluid,
        network=network,
        lines=lines,
        gates=with_pumps(context, gates, setting.pumping),
        pumps={pump.name: bare.number(pump.head, "m") for pump in design.pumps},
        fittings=fittings,
        segment_names=tuple(segment.name for segment in design.segments),
        side_routes={
            name: tuple(dict.fromkeys(network.line_of(design.position(s.name)) for s in route))
            for name, route in design.side_routes.items()
        },
        highest_level=bare.number(design.reservoir.level, "m"),
        lowest_level=bare.number(design.reservoir.min_level, "m"),
        tailwater=bare.number(design.tailwater.level, "m") if design.tailwater else 0.0,
        cavities=design.simulation.cavitation,
        unsteady_friction=design.simulation.unsteady_friction,
        friction=setting.friction,
        intakes=setting.intakes,
        dry=setting.dry,
    )


def _with_curve(fitting: Fitting, rank: int) -> Fitting:
    roots = (
        replace(part, curve=part.curve.variant(rank)) if isinstance(part, Guard) else part
        for part in fitting.roots
    )
    return replace(fitting, roots=tuple(roots))

"""A design as calculations see it: checked, with its defaults filled in, in pint quantities."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, cast

from surgecheck.design.case_model import LoadCase, Operation, Regrading
from surgecheck.design.design_draft import SAME_LENGTH, nearest_place
from surgecheck.design.network import Network
from surgecheck.faults import Fault, Implausible, Place
from surgecheck.files.text_files import Source
from surgecheck.units import Q

if TYPE_CHECKING:
    from surgecheck.units import Quantity


@dataclass(frozen=True, kw_only=True)
class Site:
    gravity: Quantity
    atmospheric_pressure: Quantity
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Water:
    """`viscosity` is kinematic and `vapour_pressure` absolute."""

    temperature: Quantity
    density: Quantity
    bulk_modulus: Quantity
    viscosity: Quantity
    vapour_pressure: Quantity


@dataclass(frozen=True, kw_only=True)
class Reservoir:
    level: Quantity
    min_level: Quantity


@dataclass(frozen=True, kw_only=True)
class Tailwater:
    level: Quantity
    min_level: Quantity


@dataclass(frozen=True, kw_only=True)
class Intake:
    elevation: Quantity
    vent_diameter: Quantity | None = None


@dataclass(frozen=True, kw_only=True)
class Material:
    """A wall's material, with its strengths at that wall's thickness.

    `family` is steel, iron, metal, plastic, concrete, rock or other.
    """

    name: str
    family: str
    modulus: Quantity | None = None
    poisson: float | None = None
    yield_strength: Quantity | None = None
    tensile_strength: Quantity | None = None
    allievi_k: float | None = None
    roughness: Quantity | None = None
    density: Quantity | None = None
    thermal_expansion: Quantity | None = None
    surge_factor: float | None = None


@dataclass(frozen=True, kw_only=True)
class Lining:
    """The rock around an embedded liner, and the concrete between. `gap` is over the radius."""

    rock_modulus: Quantity
    rock_poisson: float
    concrete_thickness: Quantity
    concrete_modulus: Quantity
    groundwater_level: Quantity | None = None
    grout_pressure: Quantity | None = None
    gap: float = 0.0004


@dataclass(frozen=True, kw_only=True)
class Stiffeners:
    """Flat rings around a pipe. `height` is radial, and `thickness` along the axis."""

    spacing: Quantity
    height: Quantity
    thickness: Quantity


@dataclass(frozen=True, kw_only=True)
class Segment:
    """A straight length of one wall. `distance` is from the intake to its start, along a route.

    `after` names the segments, gates or pumps at its start, and is empty at an intake. It lies
    `behind` the gates or ahead. With an `end_diameter` it tapers, and `diameter` is its start's.
    Exactly one of `roughness`, `friction_factor`, `manning` and `hazen_williams` is set.
    `smooth` and `rough` each hold one of those four keys, for the ends of its range.
    One that is not round has an `area` and a `perimeter`, and `diameter` is that of a circle of
    its area. A `dead_end` is closed at its end.
    `bend` is the turn in plan at its end, to the left. `extra` holds the keys that plugins add.
    """

    name: str
    length: Quantity
    diameter: Quantity
    distance: Quantity
    start_elevation: Quantity
    end_elevation: Quantity
    after: tuple[str, ...] = ()
    behind: bool = False
    end_diameter: Quantity | None = None
    outside_diameter: Quantity | None = None
    area: Quantity | None = None
    perimeter: Quantity | None = None
    shape: str | None = None
    dead_end: bool = False
    thickness: Quantity | None = None
    material: Material | None = None
    lining: Lining | None = None
    stiffeners: Stiffeners | None = None
    span: Quantity | None = None
    temperature_change: Quantity | None = None
    bend: Quantity | None = None
    roughness: Quantity | None = None
    friction_factor: float | None = None
    manning: float | None = None
    hazen_williams: float | None = None
    smooth: Mapping[str, Any] | None = None
    rough: Mapping[str, Any] | None = None
    loss_coefficient: float
    wave_speed: Quantity | None = None
    restraint: str
    corrosion_allowance: Quantity
    weld_efficiency: float
    pressure_rating: Quantity | None = None
    air_vent: bool
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Gate:
    """`closing_law` always runs from (0 s, 1) to (`closing_time`, 0), and never reopens.

    Two rows at one time are a jump. `tailwater` is the level into which the water finally runs;
    for a free jet, which is not `submerged`, the gate's `elevation`. It stands at the end of the
    segment named `after`. `characteristic` holds rows of stroke and effective area, and `path` is
    its own in the design: `gate` or `gates.NAME`. One that `holds` moves only in cases that
    name it.

    Where the curve is only a typical one, the envelopes also cover `other_characteristics`.
    `open_area` is the effective area at full stroke, where a data sheet gives it.
    """

    flow: Quantity
    elevation: Quantity
    tailwater: Quantity
    closing_time: Quantity
    closing_law: tuple[tuple[Quantity, float], ...]
    opening_time: Quantity
    name: str = "gate"
    after: str = ""
    unit: Unit | None = None
    type: str | None = None
    characteristic: tuple[tuple[float, float], ...] | None = None
    other_characteristics: tuple[tuple[tuple[float, float], ...], ...] = ()
    open_area: Quantity | None = None
    submerged: bool = False
    holds: bool = False
    protected: bool = False
    path: str = "gate"
    extra: Mapping[str, Any] = field(default_factory=dict)

    @property
    def unit_path(self) -> str:
        """Its unit's path in the design: `unit` or `gates.NAME.unit`."""
        return "unit" if self.path == "gate" else f"{self.path}.unit"


@dataclass(frozen=True, kw_only=True)
class Unit:
    """The turbine and generator. `speed` is in rad/s; one of `inertia` and `gd2` is set.

    `runaway_speed` and `runaway_flow` are over `speed` and the gate's flow.
    """

    speed: Quantity
    inertia: Quantity | None = None
    gd2: Quantity | None = None
    power: Quantity | None = None
    efficiency: float | None = None
    type: str | None = None
    runaway_speed: float | None = None
    runaway_flow: float | None = None
    runner_diameter: Quantity | None = None
    deflector_time: Quantity | None = None
    load_damping: float = 0.0
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Pump:
    """It stands at the end of the segment named `after`, and lifts water into it.

    In a rising main it stands at that segment's start, as does a device that is written after it.
    It draws from the segments behind it, or straight from the level `tailwater`. `flow`, `head`,
    `speed` and `efficiency` are those at its best efficiency. At most one of `inertia` and `gd2`
    is set. `path` is its own in the design, and `extra` holds the keys that plugins add.
    """

    name: str
    after: str
    flow: Quantity
    head: Quantity
    speed: Quantity
    efficiency: float
    elevation: Quantity
    tailwater: Quantity
    path: str
    inertia: Quantity | None = None
    gd2: Quantity | None = None
    extra: Mapping[str, Any] = field(default_factory=dict)


class NotOneLine(Exception):
    """Something that only a design of one line has was asked of a whole plant."""


@dataclass(frozen=True)
class _Several:
    """Stands for `gate` or `unit` where there are several, so that none is taken for all."""

    key: str
    gates: str = "several gates"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name in ("key", "gates"):
            raise AttributeError(name)
        raise NotOneLine(f"This design has {self.gates}, and no one {self.key}.{name}.")


def short_form(gates: tuple[Gate, ...]) -> tuple[Gate, Unit | None]:
    """What a design with these gates holds as `gate` and `unit`."""
    if len(gates) == 1:
        return gates[0], gates[0].unit
    unit = cast(Unit, _Several("unit")) if any(gate.unit for gate in gates) else None
    return cast(Gate, _Several("gate", "several gates" if gates else "only pumps")), unit


@dataclass(frozen=True, kw_only=True)
class Device:
    """Something on the line, at the downstream end of the segment named `after`.

    `keys` holds what its type's schema declares: quantities where there is a unit, else plain
    numbers, flags, text, lists and mappings. `elevation` is that of the pipe's axis.
    `inflow` is a steady flow that it feeds into the line, from the key that its schema marks
    with `feeds: true`.
    """

    type: str
    name: str
    after: str
    distance: Quantity
    elevation: Quantity
    keys: Mapping[str, Any]
    inflow: Quantity | None = None


@dataclass(frozen=True, kw_only=True)
class Simulation:
    time_step: Quantity | None = None
    cavitation: bool
    wave_speed_tolerance: float
    unsteady_friction: bool


@dataclass(frozen=True, kw_only=True)
class Waiver:
    """`up_to` stays as typed until it meets its rule, which knows the dimension."""

    rule: str
    reason: str
    where: str | None = None
    case: str | None = None
    by: str | None = None
    up_to: str | None = None
    place: Place | None = None


@dataclass(frozen=True)
class Default:
    """A value that the design leaves out and a plugin supplies, at a path such as water.density.

    A gate's `characteristic` is rows of stroke and area.
    """

    path: str
    value: Quantity | tuple[tuple[float, float], ...] | tuple[tuple[tuple[float, float], ...], ...]
    reason: str


@dataclass(frozen=True, slots=True)
class Input:
    """One value as understood: a number in the SI `unit`, text or a flag.

    `assumed` gives the reason where it is a default, and is empty where the user gave it.
    `kind` is that of a number, such as "level" or "stress".
    """

    path: str
    value: float | str | bool
    unit: str
    assumed: str
    kind: str = ""


@dataclass(frozen=True, kw_only=True)
class Design:
    """A penstock and its load cases. Paths read `gate.flow` or `segments.lower.thickness`.

    `segments` has each after those that feed it. `gate` and `unit` are those of a design with one
    gate; where `gates` has several, reading from either raises.

    Not for plugins: `si` is the same design as plain data in SI, which `schema` describes;
    `units` and `kinds` go by the names in it (`segment.length`); `overrides` holds what was set
    over the file; `failed` maps each plugin that raised on this design to the reason; and
    `missing_cases` says why some load cases are absent. `written` holds, by an item's path, the
    keys that `si` has in another form, as the user wrote them; None for one that was derived.
    """

    name: str
    about: Mapping[str, str]
    site: Site
    water: Water
    reservoir: Reservoir
    intake: Intake
    segments: tuple[Segment, ...]
    gate: Gate
    unit: Unit | None
    gates: tuple[Gate, ...] = ()
    pumps: tuple[Pump, ...] = ()
    network: Network = field(default=Network(), repr=False)
    tailwater: Tailwater | None = None
    devices: tuple[Device, ...]
    cases: tuple[LoadCase, ...]
    standard_cases: bool
    regradings: tuple[Regrading, ...] = ()
    operation: Operation = field(default_factory=Operation)
    simulation: Simulation
    rulesets: tuple[str, ...]
    waivers: tuple[Waiver, ...]
    extra: Mapping[str, Any]
    file: str
    sources: tuple[Source, ...] = field(repr=False)
    warnings: tuple[Fault, ...] = field(repr=False)
    assumed: Mapping[str, str] = field(repr=False)
    places: Mapping[str, Place] = field(repr=False)
    si: Mapping[str, Any] = field(repr=False)
    units: Mapping[str, str] = field(repr=False)
    kinds: Mapping[str, str] = field(repr=False)
    schema: Mapping[str, Any] = field(repr=False)
    written: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)
    overrides: Mapping[str, str] = field(default_factory=dict, repr=False)
    failed: Mapping[str, str] = field(default_factory=dict, repr=False)
    implausible: tuple[Implausible, ...] = field(default=(), repr=False)
    missing_cases: str = field(default="", repr=False)

    @functools.cached_property
    def _positions(self) -> dict[str, int]:
        return {segment.name: index for index, segment in enumerate(self.segments)}

    @functools.cached_property
    def one_line(self) -> bool:
        """Whether it has one gate, nothing behind it, and no taper."""
        plain = not any(s.behind or s.end_diameter is not None for s in self.segments)
        return plain and len(self.gates) <= 1 and not self.beyond_tree

    @functools.cached_property
    def beyond_tree(self) -> tuple[str, ...]:
        """What it has that a tree of round pipes, from one intake to its gates, has not."""
        network = self.network
        carrying = {
            line for each in self.gates + self.pumps for line in network.carrying(each.name)
        }
        has = {
            "several intakes": network.intakes[1:],
            "a loop": network.looped,
            "several segments at its intake": network.starting_at(0)[1:],
            "a side branch": len(carrying) < len(network.lines),
            "a brook": any(device.inflow for device in self.devices),
            "pumps": self.pumps,
            "a tunnel that is not round": any(s.area is not None for s in self.segments),
        }
        return tuple(what for what, there in has.items() if there)

    @property
    def rising_main(self) -> bool:
        """Whether the segments run from the tailwater up to the reservoir."""
        return self.network.rising

    @functools.cached_property
    def side_routes(self) -> dict[str, tuple[Segment, ...]]:
        """For each line on no gate's or pump's route, one to its end, by its first segment."""
        network, routes = self.network, {}
        covered = {line for each in self.gates + self.pumps for line in network.route(each.name)}
        for index, line in enumerate(network.lines):
            if index not in covered:
                way = [] if line.behind or network.rising else network.way(line.upper)
                routes[self.segments[line.segments[0]].name] = self._along([*way, index])
        return routes

    @functools.cached_property
    def _routes(self) -> dict[str, tuple[Segment, ...]]:
        names = (each.name for each in self.gates + self.pumps)
        return self.side_routes | {name: self._along(self.network.route(name)) for name in names}

    def _along(self, lines: list[int]) -> tuple[Segment, ...]:
        return tuple(self.segments[at] for at in self.network.positions(lines))

    @functools.cached_property
    def _passing(self) -> list[tuple[Gate, ...]]:
        """By line."""
        network = self.network
        passing: list[tuple[Gate, ...]] = [()] * len(network.lines)
        for gate in self.gates:
            for index in network.carrying(gate.name):
                passing[index] += (gate,)
        for index, line in enumerate(network.lines):
            if not passing[index]:
                way = [other for other, _ in network.steps(line.upper)]
                passing[index] = next((passing[other] for other in way if passing[other]), ())
        return passing

    def route(self, gate: str) -> tuple[Segment, ...]:
        """The segments from the intake to a gate or a pump, and on to the tailwater.

        Where there are several ways it is the shortest, from the reservoir if that has one.
        A rising main's runs the other way. It takes the names of `side_routes` too.
        """
        return self._routes[gate]

    def gates_of(self, segment: str) -> tuple[Gate, ...]:
        """The gates whose water passes a segment, or in a loop may pass it.

        A side branch without a gate has those of the segment that it leaves.
        """
        return self._passing[self.network.line_of(self.position(segment))]

    def level_at(self, joint: int, case: LoadCase) -> Quantity:
        """The level that an intake or the tailwater holds in a case, by its index in `network`."""
        held, reservoir = self.network.held[joint], self.reservoir
        if joint == 0:
            return case.level
        if held.behind:
            return held.level if case.tailwater is None else case.tailwater
        drawn_down = case.level - reservoir.min_level <= Q(SAME_LENGTH, "m")
        low = case.low_intakes or (drawn_down and reservoir.min_level < reservoir.level)
        return held.min_level if low else held.level

    def tailwater_of(self, gate: Gate | Pump, case: LoadCase) -> Quantity:
        """The level into which a gate discharges in a case, which cannot move a gate's own."""
        free = isinstance(gate, Gate) and not gate.submerged
        own = free or f"{gate.path}.tailwater" in self.places
        return gate.tailwater if own or case.tailwater is None else case.tailwater

    @property
    def excused(self) -> set[str]:
        """The conditions that may have no case, since the design gives its reason. Never normal."""
        return {was for each in self.regradings for was in each.cases.values()} - {"normal"}

    @property
    def sha256(self) -> str:
        """That of the design's own file; empty where it has none."""
        return next((source.sha256 for source in self.sources if source.file == self.file), "")

    def position(self, segment: str) -> int:
        """A segment's index in `segments`."""
        return self._positions[segment]

    def devices_of(self, device_type: str) -> tuple[Device, ...]:
        return tuple(device for device in self.devices if device.type == device_type)

    def column(self, key: str) -> Quantity:
        """A numeric key of every segment as one array, NaN where absent: `material.modulus`."""
        import numpy as np

        rows = self.si["segments"]
        *parents, last = key.split(".")
        for parent in parents:
            rows = [row.get(parent, {}) for row in rows]
        numbers = np.array([row.get(last, math.nan) for row in rows], dtype=float)
        return Q(numbers, self.units[f"segment.{key}"])

    def place(self, path: str) -> Place:
        """Where a path is written; for a key that is not, where the nearest thing around it is."""
        return nearest_place(self.places, path, self.file)

    def fault(self, path: str, cause: str, fix: str) -> Fault:
        """A fault of this design, located at a path."""
        return Fault(cause, fix, self.place(path))

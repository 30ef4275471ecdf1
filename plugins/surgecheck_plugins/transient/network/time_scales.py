"""The times that follow from a waterway: of its waves, of its slow swing, and to wait for both."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from surgecheck_plugins.transient.components import Shaft, Surface
from surgecheck_plugins.transient.kernel.layout import INERTIA
from surgecheck_plugins.transient.network.device_parts import Conduit, Fitted, Part, Throat, walk
from surgecheck_plugins.transient.network.gates import Nozzle
from surgecheck_plugins.transient.network.lines import Line
from surgecheck_plugins.transient.network.waterway import Waterway

# Reflection times without a new extreme that end a run: in one pipe all waves repeat after two,
# but in several they beat.
_ONE_PIPE_PATIENCE = 2.25
_PATIENCE = 10.0
_BRIEF_PATIENCE = 3.0
# The same in slow periods. One store only ever swings less far, but several beat.
_ONE_STORE_PATIENCE = 0.6
_STORES_PATIENCE = 2.0
# A store whose own period is under this share of another's only ripples on that one's swing.
_BEATS = 0.2
_STRONG_REFLECTIONS = 3
# The share of a penstock's travel time under which a branch is short.
_SHORT_BRANCH = 0.25


@dataclass(frozen=True)
class Echoes:
    """The times that a wave takes from a gate: to the intake, to the first device that reflects
    it, and to whatever else sends much of it back. `penstock` holds the lines up to that device.
    """

    intake: float
    device: float
    others: list[float]
    penstock: list[Line]
    starting_time: float
    relative_loss: float


@dataclass(frozen=True)
class Waits:
    """A run goes on for `aftermath` after the last stroke, and for `patience` after its last new
    extreme. A search waits only for `brief` once a lone slow store has swung both ways.
    """

    slow_period: float
    aftermath: float
    patience: float
    brief: float

    @property
    def only_decays(self) -> bool:
        return self.brief < self.patience


class TimeScales:
    """`travel` is the longest time that a wave takes from a gate to a held head, and `gate_travel`
    the shortest to a device or the intake. `all_travel` is that through all the water.

    `relative_loss` is the head loss as a share of Joukowsky's surge in the mean pipe.
    `first_waves` is the time in which a penstock rings out its first beats.
    `spin_up` is the longest mechanical starting time of a turbine, and `quickest` the shortest
    time scale of a component.
    """

    def __init__(self, waterway: Waterway) -> None:
        self._waterway, lines, factor = waterway, waterway.lines, waterway.wave_factor
        self.echoes = [self._echoes(gate) for gate in waterway.gates]
        routes = [waterway.route(gate) for gate in waterway.gates]
        tails = (sum(line.time for line in route if line.behind) for route in routes)
        self.travel = max(*(each.intake for each in self.echoes), *tails)
        self.gate_travel = min(each.device for each in self.echoes)
        self.relative_loss = max(each.relative_loss for each in self.echoes)
        self.is_one_pipe = len(lines) == 1 and lines[0].is_even and not waterway.fittings
        self.has_devices = bool(waterway.fittings)
        conduits = (part for part in waterway.parts if isinstance(part, Conduit))
        self.conduit_travels = [part.length / (part.wave_speed * factor) for part in conduits]
        risers = (
            max(self.still_level(line) - shaft.bottom, 0.0) / (shaft.climb * factor)
            for line in lines
            for shaft in map(_shaft, walk(self._waterway.roots_at(line)))
            if shaft and shaft.climb
        )
        self.all_travel = sum(line.time for line in lines) + sum(self.conduit_travels) + sum(risers)
        rotors = [gate.rotor for gate in waterway.gates if gate.rotor and gate.is_turbine]
        self.spin_up = max((1 / rotor.gain for rotor in rotors), default=0.0)
        fitted = [part.component for part in waterway.parts if isinstance(part, Fitted)]
        fitted += [component for gate in waterway.gates for component in gate.beside]
        self.quickest = min((each.time_scale() for each in fitted), default=math.inf)
        self.inertia_to = _inertias(routes)

        self.first_waves = _PATIENCE * 2 * max(each.device for each in self.echoes)
        self.waits_with = functools.cache(self._waits)
        self.waits = self.waits_with(tuple(air.rest_volumes[1] for air in waterway.searched_air))
        self.slow_period = self.waits.slow_period

    def _waits(self, volumes: tuple[float, ...]) -> Waits:
        """With these volumes of the air that is searched for."""
        air = dict(zip(self._waterway.searched_air, volumes, strict=True))
        sides = ([n for n in self._waterway.lines if n.behind is side] for side in (False, True))
        swings = [self._slow_swing(side, air) for side in sides]
        period = max(period for period, _ in swings)
        # Friction slows the packing of the line.
        reflection_time = 2 * self.travel * (1 + self.relative_loss)
        if self.is_one_pipe:
            return Waits(period, *[_ONE_PIPE_PATIENCE * reflection_time] * 3)
        waits = (p * (_STORES_PATIENCE if n > 1 else _ONE_STORE_PATIENCE) for p, n in swings)
        patience = max(_PATIENCE * reflection_time, *waits)
        only_decays = max(stores for _, stores in swings) == 1
        brief = _BRIEF_PATIENCE * reflection_time if only_decays else patience
        return Waits(period, max(patience, period), patience, brief)

    def still_level(self, line: Line) -> float:
        """The highest head of a line's water at rest."""
        return self._waterway.tailwater if line.behind else self._waterway.highest_level

    def is_short(self, line: Line) -> bool:
        """Whether a line is a branch that acts by its inertia, more than by its waves."""
        return self._waterway.is_branched and line.time < _SHORT_BRANCH * self.gate_travel

    def reflects(self, line: Line) -> bool:
        """Whether a device at a line's end sends back the waves of every case."""
        return any(
            part.component.reflects
            if isinstance(part, Fitted)
            else isinstance(part, Conduit | Throat)
            for part in self._waterway.roots_at(line)
        )

    def _echoes(self, gate: Nozzle) -> Echoes:
        route = self._waterway.route(gate)
        lines = [line for line in route if not line.behind]
        first = max((i + 1 for i, line in enumerate(lines[:-1]) if self.reflects(line)), default=0)
        corners, ends, time = [], [], 0.0
        for line in reversed(lines):
            if time or self._waterway.roots_at(line):
                ends.append(time)
            time += line.time
            corners += [(-line.contrast[v], time - float(line.travel[v])) for v in line.corners]
        strongest = sorted(corners, key=lambda corner: corner[0])[:_STRONG_REFLECTIONS]
        momentum = sum(float(line.inertia[-1]) * line.flow for line in route)
        loss = sum(float(line.resistance[-1]) * line.flow**2 for line in route)
        return Echoes(
            time,
            sum(line.time for line in lines[first:]),
            [*(time for _, time in strongest), *ends],
            lines[first:],
            momentum / gate.head,
            loss * sum(line.time for line in route) / momentum,
        )

    def _slow_swing(self, lines: list[Line], air: dict[Fitted, float]) -> tuple[float, int]:
        """Dunkerley's bound on the slowest period on one side of the gates, and the number of
        stores there that are slow enough to beat with one another.
        """
        squared, stores = 0.0, []
        for line in lines:
            beyond = (line.inertia[-1] - line.inertia) * (1 if line.behind else -1)
            inertia = self.inertia_to[line] + beyond
            steps = line.compliance[1:] - line.compliance[:-1]
            squared += float(steps @ (inertia[1:] + inertia[:-1])) / 2
            parts = self._waterway.roots_at(line)
            for part, storage, fed_by in self._storages(line, parts, self.inertia_to[line], air):
                squared += storage * fed_by
                if isinstance(part, Fitted):
                    stores.append((storage * fed_by, fed_by, self.inertia_to[line]))
        slowest, _, its_place = max(stores, default=(0, 0, 0))
        # A store behind the slowest swings against that one, and not against the held head.
        own = [
            s * (1 - its_place / fed_by if place > its_place else 1) for s, fed_by, place in stores
        ]
        return 2 * math.pi * math.sqrt(squared), sum(s >= slowest * _BEATS**2 for s in own)

    def _storages(
        self, line: Line, parts: Iterable[Part], inertia: float, air: dict[Fitted, float]
    ) -> Iterator[tuple[Part, float, float]]:
        """For each part, the water that it stores per metre, and the inertia that feeds it."""
        waterway, gravity = self._waterway, self._waterway.fluid.gravity
        for part in parts:
            if isinstance(part, Throat):
                yield from self._storages(line, part.then, inertia, air)
            elif isinstance(part, Conduit):
                fed_by = inertia + part.length / (gravity * part.area)
                yield part, gravity * part.area * part.length / part.wave_speed**2, fed_by
                yield from self._storages(line, part.then, fed_by, air)
            elif isinstance(part, Fitted):
                running = min(gate.tailwater + gate.head for gate in waterway.gates)
                lost = 2 * waterway.highest_level - waterway.lowest_level - running
                shaft = _shaft(part)
                column = shaft.read(INERTIA, self.still_level(line)) if shaft else 0.0
                if storage := part.storage(0.0 if line.behind else lost, air.get(part)):
                    yield part, storage, inertia + column


def _shaft(part: Part) -> Shaft | None:
    component = part.component if isinstance(part, Fitted) else None
    return component.shaft if isinstance(component, Surface) else None


def _inertias(routes: list[list[Line]]) -> dict[Line, float]:
    """The inertia between each line's lower end and the head that is held on its side."""
    inertias = {}
    for route in routes:
        for index, line in enumerate(route):
            between = route[index + 1 :] if line.behind else route[: index + 1]
            inertias[line] = sum(float(each.inertia[-1]) for each in between)
    return inertias

"""The times that follow from a waterway: of its waves, of its slow swing, and to wait for both."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.components import Shaft, Surface
from surgecheck_plugins.transient.kernel.layout import INERTIA, Array
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.device_parts import Conduit, Fitted, Part, Throat, walk
from surgecheck_plugins.transient.network.lines import Line
from surgecheck_plugins.transient.network.waterway import Waterway

# Reflection times without a new extreme that end a run: in one pipe all waves repeat after two,
# but in several they beat.
_ONE_PIPE_PATIENCE = 2.25
_PATIENCE = 10.0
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
    extreme.
    """

    slow_period: float
    aftermath: float
    patience: float


class TimeScales:
    """`travel` is the longest time that a wave takes from a gate to a held head, and `gate_travel`
    the shortest to a device or the intake. `all_travel` is that through all the water.

    `echoes` has those of the gates, and then of the pumps.
    `relative_loss` is the head loss as a share of Joukowsky's surge in the mean pipe.
    `first_waves` is the time in which a penstock rings out its first beats.
    `spin_up` is the longest mechanical starting time of a turbine, and `quickest` the shortest
    time scale of a component.
    """

    def __init__(self, waterway: Waterway) -> None:
        self._waterway, lines, factor = waterway, waterway.lines, waterway.wave_factor
        self._inertias, self._apart = _inertias(waterway), _travel_times(waterway)
        heads = {gate.name: gate.head for gate in waterway.gates} | dict(waterway.pumps)
        network, routes = waterway.network, {name: waterway.network.route(name) for name in heads}
        on_routes = {index for route in routes.values() for index in route}
        self._aside = [line for index, line in enumerate(lines) if index not in on_routes]
        self.echoes = [self._echoes(name, head) for name, head in heads.items()]
        tails = (
            sum(lines[at].time for at in route if lines[at].behind) for route in routes.values()
        )
        ends = (joint for name in heads for joint in network.stands[name] if joint is not None)
        sides = (time for joint in ends for time, _ in self._to_the_sides(joint))
        self.travel = max(*(each.intake for each in self.echoes), *tails, *sides)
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
        self.inertia_to = {line: float(self._inertias[line.lower, line.lower]) for line in lines}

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
            return Waits(period, *[_ONE_PIPE_PATIENCE * reflection_time] * 2)
        waits = (p * (_STORES_PATIENCE if n > 1 else _ONE_STORE_PATIENCE) for p, n in swings)
        patience = max(_PATIENCE * reflection_time, *waits)
        return Waits(period, max(patience, period), patience)

    def still_level(self, line: Line) -> float:
        """The highest head of a line's water at rest."""
        network = self._waterway.network
        free = line.lower if network.joints[line.upper].held else line.upper
        return max(bare.number(joint.level, "m") for joint in network.held_for(free))

    def is_short(self, line: Line) -> bool:
        """Whether a line is a branch that acts by its inertia, more than by its waves."""
        return self._waterway.is_branched and line.time < _SHORT_BRANCH * self.gate_travel

    def is_tunnel(self, line: Line) -> bool:
        """Whether a line lies beyond the devices that send back the gates' waves."""
        steady = not self._waterway.unsteady_friction  # Its memory takes a reach for a step.
        return steady and all(line not in each.penstock for each in self.echoes)

    def reflects(self, line: Line) -> bool:
        """Whether a device at a line's end sends back the waves of every case."""
        return any(
            part.component.reflects
            if isinstance(part, Fitted)
            else isinstance(part, Conduit | Throat)
            for part in self._waterway.roots_at(line)
        )

    def _reflects_at(self, joint: int) -> bool:
        network, lines = self._waterway.network, self._waterway.lines
        return network.joints[joint].held or any(
            self.reflects(lines[at]) for at in network.ending_at(joint)
        )

    def _to_the_sides(self, joint: int, within: float = math.inf) -> Iterator[tuple[float, bool]]:
        """For each line on no route that a wave enters `within` some time: the time to its far
        end, and whether that sends all back.
        """
        for line in self._aside:
            near, far = sorted((line.upper, line.lower), key=self._apart[joint].__getitem__)
            if (time := float(self._apart[joint, near])) < within * (1 - 1e-9):
                yield time + line.time, self._reflects_at(far) and far != joint

    def _echoes(self, name: str, head: float) -> Echoes:
        """Of a gate or a pump, which works at a head."""
        waterway, network = self._waterway, self._waterway.network
        joint = network.stands[name][0]
        corners, ends, penstock, time, shielded = [], [], [], 0.0, False
        for index, sign in network.steps(joint):
            line = waterway.lines[index]
            if time or waterway.roots_at(line, at_start=sign < 0):
                ends.append(time)
            shielded = shielded or (
                time > 0 and self._reflects_at(line.lower if sign > 0 else line.upper)
            )
            penstock += [] if shielded else [line]
            along = line.time - line.travel if sign > 0 else line.travel
            corners += [(-line.contrast[v], time + float(along[v])) for v in line.corners]
            time += line.time
        strongest = sorted(corners, key=lambda corner: corner[0])[:_STRONG_REFLECTIONS]
        device = sum(line.time for line in penstock)
        sides = sorted(self._to_the_sides(joint, device))
        route = [waterway.lines[index] for index in network.route(name)]
        momentum = sum(float(line.inertia[-1]) * line.flow for line in route)
        loss = sum(float(line.resistance[-1]) * line.flow**2 for line in route)
        return Echoes(
            time,
            min([device, *(t for t, reflects in sides if reflects)]),
            [*(t for _, t in strongest), *ends, *(t for t, _ in sides[:_STRONG_REFLECTIONS])],
            penstock[::-1],
            momentum / head,
            loss * sum(line.time for line in route) / momentum,
        )

    def _slow_swing(self, lines: list[Line], air: dict[Fitted, float]) -> tuple[float, int]:
        """Dunkerley's bound on the slowest period on one side of the gates, and the number of
        stores there that are slow enough to beat with one another.
        """
        squared, stores = 0.0, []
        for line in lines:
            inertia = self._inertia_along(line)
            steps = line.compliance[1:] - line.compliance[:-1]
            squared += float(steps @ (inertia[1:] + inertia[:-1])) / 2
            for at_start, place in ((True, float(inertia[0])), (False, float(inertia[-1]))):
                parts = self._waterway.roots_at(line, at_start)
                for part, storage, fed_by in self._storages(line, parts, place, air):
                    squared += storage * fed_by
                    if isinstance(part, Fitted):
                        stores.append((storage * fed_by, fed_by, place))
        slowest, _, its_place = max(stores, default=(0, 0, 0))
        # A store behind the slowest swings against that one, and not against the held head.
        own = [
            s * (1 - its_place / fed_by if place > its_place else 1) for s, fed_by, place in stores
        ]
        return 2 * math.pi * math.sqrt(squared), sum(s >= slowest * _BEATS**2 for s in own)

    def _inertia_along(self, line: Line) -> Array:
        """The inertia between each of a line's vertices and the held heads, by all ways at once."""
        ends, share = [line.upper, line.lower], line.inertia / line.inertia[-1]
        weights = np.array([1 - share, share])
        at_ends = np.einsum("iv,ij,jv->v", weights, self._inertias[np.ix_(ends, ends)], weights)
        inertia: Array = at_ends + line.inertia * (1 - share)
        return inertia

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
                running = min(
                    [g.tailwater + g.head for g in waterway.gates if not waterway.pumps]
                    or [waterway.tailwater]
                )
                lost = 2 * waterway.highest_level - waterway.lowest_level - running
                shaft = _shaft(part)
                column = shaft.read(INERTIA, self.still_level(line)) if shaft else 0.0
                if storage := part.storage(0.0 if line.behind else lost, air.get(part)):
                    yield part, storage, inertia + column


def _shaft(part: Part) -> Shaft | None:
    component = part.component if isinstance(part, Fitted) else None
    return component.shaft if isinstance(component, Surface) else None


def _inertias(waterway: Waterway) -> Array:
    """The head that each joint loses to a unit gain of the flow that each draws, in a second."""
    count, held = len(waterway.network.joints), len(waterway.network.held)
    ease, inertias = np.zeros((count, count)), np.zeros((count, count))
    for line in waterway.lines:
        ends = [line.upper, line.lower]
        np.add.at(ease, np.ix_(ends, ends), np.array([[1, -1], [-1, 1]]) / line.inertia[-1])
    inertias[held:, held:] = np.linalg.inv(ease[held:, held:])
    return inertias


def _travel_times(waterway: Waterway) -> Array:
    """The least time that a wave takes between any two joints, but through no held one."""
    count = len(waterway.network.joints)
    times = np.where(np.eye(count), 0.0, math.inf)
    for line in waterway.lines:
        time = min(line.time, times[line.upper, line.lower])
        times[line.upper, line.lower] = times[line.lower, line.upper] = time
    for joint in range(len(waterway.network.held), count):
        times = np.minimum(times, times[:, [joint]] + times[joint])
    return times

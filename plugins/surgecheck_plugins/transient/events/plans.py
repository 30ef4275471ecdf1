"""A load case as families of runs, over the values whose worst is to be found."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from surgecheck import Design, InputError, LoadCase
from surgecheck_plugins.transient.events import axes, movements
from surgecheck_plugins.transient.events.axes import Axis, Mover, Sought
from surgecheck_plugins.transient.events.sequences import Move, Sequence, sequences
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.device_parts import Guard
from surgecheck_plugins.transient.network.pumps import Pumping
from surgecheck_plugins.transient.network.strokes import Law, Stroke
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway

Point = tuple[float, ...]

_CLOSING = ("trip", "close")


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A point has one value for each of `axes`: the opening, the instants, and then the air.

    An instant counts from the move before it, unless its move lies between two given times.
    The gates close by their `laws`. Two plans that are equal give the same runs.
    """

    waterway: Waterway
    sequence: Sequence
    level: float
    tailwater: float
    duration: float | None
    laws: tuple[Law, ...]
    axes: tuple[Axis, ...] = field(default=(), compare=False)

    @property
    def mirrored(self) -> bool:
        """Whether a run stands for those in which like gates have changed places."""
        return self.sequence.mirrored

    @functools.cached_property
    def moving(self) -> tuple[int, ...]:
        """The gates that some step moves."""
        return tuple(sorted({index for move in self.sequence.moves for index in move.gates}))

    @functools.cached_property
    def acting(self) -> frozenset[str]:
        """The devices whose valves shut."""
        return frozenset(n for move in self.sequence.moves if move.do == "shut" for n in move.named)

    @functools.cached_property
    def _actions(self) -> list[str]:
        return [move.do for move in self.sequence.moves if move.gates]

    @property
    def drains(self) -> bool:
        """Whether the case is there for its lows, and not for its highs."""
        return self._actions[-1:] == ["open"]

    @property
    def restarts(self) -> bool:
        """Whether it ends with a start, into the swing that a closure left."""
        return self.drains and any(do in _CLOSING for do in self._actions)

    @property
    def reverses(self) -> bool:
        """Whether a closure follows an opening."""
        return any(a == "open" and b in _CLOSING for a, b in itertools.pairwise(self._actions))

    @property
    def recorded(self) -> bool:
        """Whether it only follows records."""
        return set(self._actions) == {"follow"}

    @functools.cached_property
    def stuck(self) -> frozenset[int]:
        """The gates that stay while their units lose their load, and never move again."""
        last = {index: move.do for move in self.sequence.moves for index in move.gates}
        return frozenset(index for index, do in last.items() if do == "runaway")

    @functools.cached_property
    def runs_away(self) -> bool:
        """Whether a turbine is left open and off the grid, and so gains speed after the strokes."""
        gates = zip(self.waterway.gates, self.longest_strokes(), strict=False)
        return any(g.is_turbine and s.off_grid and s.values[-1] > 0 for g, s in gates)

    def snap(self, point: Point, step: float) -> Point:
        return tuple(axis.snap(value, step) for axis, value in zip(self.axes, point, strict=True))

    def values(self, point: Point, sought: Sought) -> list[float]:
        found = [v for axis, v in zip(self.axes, point, strict=True) if axis.sought is sought]
        return [math.exp(value) for value in found] if sought is Sought.AIR else found

    def starts(self, point: Point) -> list[float]:
        """Each gate's stroke at the start."""
        start = self.sequence.start
        opening = next(iter(self.values(point, Sought.OPENING)), 1.0)
        own = [opening] * len(start)
        if self.sequence.aligned:
            seconds = self._slowest_law.time_to_close(opening)
            own = [law.opening_that_closes_in(seconds) for law in self.laws]
        elif self.sequence.apart:
            openings = zip(self._kinds, self.values(point, Sought.OPENING), strict=True)
            by_gate = {index: opening for kind, opening in openings for index in kind}
            own = [by_gate.get(index, 1.0) for index in range(len(start))]
        return [its if given is None else given for given, its in zip(start, own, strict=True)]

    def common_opening(self, point: Point) -> list[float]:
        """The one opening that is sought for all the gates, if there is one."""
        return [] if self.sequence.apart else self.values(point, Sought.OPENING)

    @functools.cached_property
    def _kinds(self) -> list[list[int]]:
        """The gates whose opening is sought, in groups of one law and one curve."""
        kinds: dict[object, list[int]] = {}
        for index, (law, gate) in enumerate(zip(self.laws, self.waterway.gates, strict=True)):
            if self.sequence.start[index] is None:
                kinds.setdefault((law, gate.curve), []).append(index)
        return list(kinds.values())

    @property
    def _slowest_law(self) -> Law:
        return max((self.laws[kind[0]] for kind in self._kinds), key=lambda law: law.times[-1])

    def instants(self, point: Point) -> list[float]:
        """The time of each move."""
        values, times, time, wait = iter(self.values(point, Sought.INSTANT)), [], 0.0, 0.0
        for move in self.sequence.moves:
            if move.at is not None:
                time = next(values, move.at) if move.sought else move.at
            else:
                if not move.repeats:
                    wait = next(values, move.delay) if move.sought else move.delay
                time = min(time + wait, move.until)
            times.append(time)
        return times

    def last_instant(self, point: Point) -> float:
        """The time of the last move that is sought. Up to then, its own axis changes nothing."""
        timed = zip(self.instants(point), self.sequence.moves, strict=True)
        return [0.0, *(time for time, move in timed if move.sought)][-1]

    def describe(self, point: Point) -> str:
        """A run in the words of a `sequence`, from which a user can repeat it."""
        names = [gate.name for gate in self.waterway.gates]
        by_stroke: dict[str, list[str]] = {}
        strokes = zip(self.waterway.gates, self.starts(point), self.strokes(point), strict=False)
        for gate, start, stroke in (each for each in strokes if not each[2].by_flow):
            share = start if isinstance(gate, Pumping) else stroke.values[0]
            by_stroke.setdefault(f"{100 * share:.5g} %", []).append(gate.name)

        def listed(some: list[str]) -> str:
            return "all gates" if some == names and some[1:] else ", ".join(some)

        said = [f"start {listed(some)} at {stroke}" for stroke, some in by_stroke.items()]
        for time, move in zip(self.instants(point), self.sequence.moves, strict=True):
            what = listed([*(names[index] for index in move.gates), *move.named])
            to = "" if move.to == (move.do == "open") else f" to {100 * move.to:g} %"
            over = "" if move.over is None else f" over {move.over:g} s"
            said.append(f"at {time:.6g} s {move.do} {what}{to}{over}")
        said += (f"{air:.4g} m³ of air" for air in self.values(point, Sought.AIR))
        said += [f"{self.waterway.friction} friction"] if self.waterway.friction else []
        said += ["brooks dry"] * self.waterway.dry
        return "; ".join(said)

    def strokes(self, point: Point) -> list[Stroke]:
        """One for each of the waterway's drives."""
        timed = list(zip(self.instants(point), self.sequence.moves, strict=True))
        gates, starts = self.waterway.gates, self.starts(point)
        ends = self.duration is not None
        strokes = [
            movements.of_gate(gate, law, start, [row for row in timed if i in row[1].gates], ends)
            for i, (gate, law, start) in enumerate(zip(gates, self.laws, starts, strict=True))
        ]
        for fitting, part in self.waterway.valves:
            own = [row for row in timed if fitting.name in row[1].named]
            if isinstance(part, Guard):
                strokes.append(movements.of_guard(part, own))
            else:
                index = [gate.name for gate in gates].index(part.gate)
                # Its linkage knows nothing of the grid, so every closing works it as a trip does.
                trips = [(t, movements.as_trip(move)) for t, move in timed if index in move.gates]
                closing = movements.of_gate(gates[index], self.laws[index], starts[index], trips)
                strokes.append(movements.of_bypass(part, gates[index], closing, own))
        return strokes

    def longest_strokes(self) -> list[Stroke]:
        return self.strokes(self._widest(max(axis.seeds) for axis in self.axes))

    def _widest(self, values: Iterator[float]) -> Point:
        """A point at these values, but from the opening that leaves the longest stroke."""
        opening = float(self._actions[:1] != ["open"])
        pairs = zip(self.axes, values, strict=True)
        return tuple(opening if axis.sought is Sought.OPENING else value for axis, value in pairs)

    def with_axes(self, scales: TimeScales) -> Plan:
        plan, moves = self, self.sequence.moves
        if None in self.sequence.start:
            kinds = self._kinds if self.sequence.apart else [list(range(len(self.laws)))]
            plan = replace(plan, axes=tuple(self._opening_axis(scales, kind) for kind in kinds))
        for index in (index for index, move in enumerate(moves) if move.sought):
            plan = replace(plan, axes=(*plan.axes, plan._instant_axis(scales, index)))
        air = (axes.air_volumes(*air.rest_volumes) for air in self.waterway.searched_air)
        return replace(plan, axes=(*plan.axes, *air))

    def _mover(self, scales: TimeScales, index: int, move: Move, start: float = 0.0) -> Mover:
        law, opening_time = self.laws[index], self.waterway.gates[index].opening_time
        if move.over is not None and move.do == "open":
            opening_time = move.over / max(move.to - start, 0.01)
        elif move.over is not None:
            law = Law((0.0, move.over), (1.0, 0.0))
        elif self.sequence.aligned:
            law = self._slowest_law
        return Mover(law, opening_time, scales.echoes[index], scales)

    def _opening_axis(self, scales: TimeScales, gates: list[int]) -> Axis:
        first = next((move for move in self.sequence.moves if move.gates), None)
        if first is None or first.do not in ("open", *_CLOSING):
            return axes.steady_openings()
        moving = [index for index in first.gates if index in gates] or first.gates
        movers = [self._mover(scales, index, first) for index in moving]
        return (axes.opening_starts if first.do == "open" else axes.closing_starts)(movers)

    def _instant_axis(self, scales: TimeScales, position: int) -> Axis:
        """Where to seek a move: in the strokes of those before it, and in the waves they leave."""
        *earlier, move = self.sequence.moves[: position + 1]
        so_far = replace(self, sequence=replace(self.sequence, moves=tuple(earlier)))
        point = self._widest(min(axis.seeds) for axis in self.axes)
        origin, strokes = [0.0, *so_far.instants(point)][-1], so_far.strokes(point)
        before = next((each for each in reversed(earlier) if each.gates), move)
        gates = before.gates or (0,)
        start = min(strokes[index].at(origin - 1e-9) for index in gates)
        movers = [self._mover(scales, index, before, start) for index in gates]
        ends = [float(stroke.times[-1]) - origin for stroke in strokes]
        earliest = move.delay if move.at is None else move.at - origin
        if move.do == "open" and before.do in _CLOSING:
            end = max(0.0, *(ends[index] for index in gates))
            axis = axes.reopening_instants(movers, end)
            if move.at is None:  # A gate starts again only once it has closed.
                earliest = max([earliest, *(ends[index] for index in move.gates)])
        elif move.do in _CLOSING and before.do == "open" and earlier:
            axis = axes.trip_instants(movers, min(start, 1.0))
        else:
            closing = (self.laws[i].time_to_close(strokes[i].at(origin)) for i in move.gates)
            guards = [end for end in ends[len(self.laws) :] if self.acting]
            end = max(0.0, *(ends[index] for index in gates), *guards)
            axis = axes.following_instants(movers[0], end, list(closing))
        latest = move.until - origin
        shift = 0.0 if move.at is None else origin
        return axes.within(axis, movers[0], min(earliest, latest), latest, shift)


def plan_case(design: Design, waterway: Waterway, scales: TimeScales, case: LoadCase) -> list[Plan]:
    """A plan for each of the case's sequences."""
    if waterway.for_guards and not (case.devices or any(step.devices for step in case.steps)):
        return []
    laws = tuple(g.law.uncushioned() if case.uncushioned else g.law for g in waterway.gates)
    tailwater = waterway.tailwater if case.tailwater is None else bare.number(case.tailwater, "m")
    plans = [
        Plan(
            waterway=waterway,
            sequence=sequence,
            level=bare.number(case.level, "m"),
            tailwater=tailwater,
            duration=None if case.duration is None else bare.number(case.duration, "s"),
            laws=laws,
        ).with_axes(scales)
        for sequence in sequences(design, waterway, case)
    ]
    if case.event == "sequence" and not case.standard:
        _refuse_idle_steps(design, case, plans[0])
    return plans


def _refuse_idle_steps(design: Design, case: LoadCase, plan: Plan) -> None:
    """The loader knows a gate's range of strokes. Where all is given, this knows the stroke."""
    if any(axis.sought is not Sought.AIR for axis in plan.axes):
        return
    point, moves = tuple(axis.seeds[0] for axis in plan.axes), plan.sequence.moves
    for number, (time, move) in enumerate(zip(plan.instants(point), moves, strict=True)):
        if move.do not in ("open", *_CLOSING) or not move.gates:
            continue
        before = replace(plan, sequence=replace(plan.sequence, moves=moves[:number])).strokes(point)
        now = [before[index].at(time) for index in move.gates]
        if min(now) > move.to if move.do == "open" else max(now) < move.to:
            name = plan.waterway.gates[move.gates[0]].name
            cause = (
                f"{name!r} cannot {move.do} to {100 * move.to:g} %: "
                f"at {time:g} s it stands at {100 * now[0]:.3g} %"
            )
            fix = "`to` is the stroke at the step's end. Check it, and the step's time."
            raise InputError(design.fault(f"cases.{case.name}.steps.{number}.to", cause, fix))

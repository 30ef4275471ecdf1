"""Where a waterway needs anchors, and the areas on which the water pushes there. All is in SI.

A joint is the downstream end of a segment. Its vectors are in that segment's frame: x level and
downstream, y to the left, z up. A vertical shaft keeps the heading of the pipe before it.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from surgecheck import Design, Gate, Pump, magnitude
from surgecheck_plugins.anchors.formulas import turned

# An anchor bears at least the unbalanced area of a bend of 2°, as a share of the pipe's own.
# A curve that is surveyed in slighter turns is gathered in stretches of so many bores.
LEAST_SHARE = 2 * math.sin(math.radians(2) / 2) * (1 - 1e-9)
GATHERED_BORES = 10

Load: TypeAlias = Literal["joint", "taper", "flow", "shut", "suction"]


@dataclass(frozen=True)
class Term:
    """For each anchor, the force for a unit of load: a pressure, or ρ·Q² for a "flow".

    The load is the envelope over the `segments`; anchor n has those from `starts[n]` on.
    """

    load: Load
    vectors: Any
    segments: Any
    starts: Any


@dataclass(frozen=True)
class Leg:
    """For each anchor, a pipe that meets it: its segment, and the unit vector along it towards
    the anchor, which is 0 where there is none. It `arrives` there, or leaves."""

    segments: Any
    towards: Any
    arrives: bool


@dataclass(frozen=True)
class Anchors:
    """Anchors whose terms are alike. The first term is the pressure at the joint."""

    places: Any
    terms: list[Term]
    notes: list[str]
    legs: list[Leg]


class Joints:
    def __init__(self, design: Design, valves: Collection[str], blocks: Collection[str]) -> None:
        """These name the segments at whose end a valve can shut the line, or a block stands."""

        def column(key: str, unit: str) -> Any:
            return magnitude(design.column(key), unit)

        self.design, segments = design, design.segments
        self.valves = {design.position(name) for name in valves}
        self.blocks = np.array([segment.name in blocks for segment in segments])
        network = design.network
        # The segments that end at each gate or pump, and in `together` those that end with each.
        self.gates: dict[int, Gate | Pump] = {}
        self.together: dict[int, list[int]] = {}
        for gate in design.gates + design.pumps:
            lines = network.ending_at(network.stands[gate.name][0])
            ends = [network.lines[line].segments[-1] for line in lines]
            self.gates |= dict.fromkeys(ends, gate)
            self.together |= dict.fromkeys(ends, ends)
        start, end = column("diameter", "m"), column("end_diameter", "m")
        self.bore, self.length = np.where(np.isnan(end), start, end), column("length", "m")
        self.start_area, self.end_area = math.pi / 4 * start**2, math.pi / 4 * self.bore**2
        rise = column("end_elevation", "m") - column("start_elevation", "m")
        sine = np.clip(rise / self.length, -1, 1)
        self.axis = np.stack([np.sqrt(1 - sine**2), np.zeros_like(sine), sine], axis=-1)
        self.bend = np.nan_to_num(column("bend", "radian"))
        self.branch = column("branch_angle", "radian")
        self.feeders: list[list[int]] = [[] for _ in segments]
        self.onward: list[list[int]] = [[] for _ in segments]
        self.behind_gate: dict[str, int] = {}
        gates = {gate.name for gate in design.gates + design.pumps}
        for index, segment in enumerate(segments):
            for name in segment.after:
                if segment.behind != design.rising_main and name in gates:
                    self.behind_gate[name] = index
                else:
                    self.feeders[index].append(feeder := design.position(name))
                    self.onward[feeder].append(index)

    def anchors(self) -> list[Anchors]:
        plain, others, network = [], [], self.design.network
        joined = {index for index, feeders in enumerate(self.feeders) if len(feeders) > 1}
        joined.update(self.behind_gate.values())
        for index, onward in enumerate(self.onward):
            closed = not (
                onward or network.joints[network.lines[network.line_of(index)].lower].held
            )
            shuts = closed or index in self.gates or index in self.valves
            joins = not joined.isdisjoint(onward)
            if not (shuts or joins or len(onward) > 1):
                plain.append(index)
            elif self._ending_with(index)[0] == index:
                others.append(self._junction(index))
        return [each for each in (self._plain(np.array(plain, int)), *others) if each is not None]

    def _ending_with(self, end: int) -> list[int]:
        outs = self.onward[end]
        return self.feeders[outs[0]] if outs else self.together.get(end, [end])

    def _plain(self, ends: Any) -> Anchors | None:
        """Bends, reducers and tapers: the joints of one pipe with the next, or with none."""
        if not len(ends):
            return None
        outs = np.array([(self.onward[end] or [end])[0] for end in ends.tolist()])
        # Where a pipe runs out into the tailwater, it meets itself, and only its taper remains.
        open_end, axis, area = outs == ends, self.axis[ends], self.end_area[ends]
        turn = np.where(open_end, 0, self.bend[ends] + np.nan_to_num(self.branch[outs]))
        onward = turned(self.axis[outs], turn)
        next_area = np.where(open_end, area, self.start_area[outs])
        loads: dict[Load, Any] = {
            "joint": axis * area[:, None] - onward * next_area[:, None],
            "flow": axis / self.start_area[ends, None] - onward / next_area[:, None],
            "taper": axis * (self.start_area[ends] - area)[:, None],
        }

        def bears(vectors: dict[Load, Any], areas: Any) -> Any:
            sizes = (np.linalg.norm(vectors[load], axis=1) for load in ("joint", "taper"))
            return sum(sizes) >= LEAST_SHARE * areas

        starts = self._stretches(ends, outs, bears(loads, area) | self.blocks[ends])
        counts = np.diff(starts, append=len(ends))
        middles, heading = starts + counts // 2, np.cumsum(turn) - turn
        frame = heading - np.repeat(heading[middles], counts)
        sums = {load: np.add.reduceat(turned(v, frame), starts) for load, v in loads.items()}
        kept = bears(sums, area[middles]) | self.blocks[ends[middles]]
        if not kept.any():
            return None
        members = ends[np.repeat(kept, counts)]
        first, counts = starts[kept], counts[kept]
        last, offsets = first + counts - 1, np.cumsum(counts) - counts
        terms = [Term(load, v[kept], members, offsets) for load, v in sums.items() if v.any()]
        if not terms or terms[0].load != "joint":
            terms.insert(0, Term("joint", sums["joint"][kept], members, offsets))
        leaving = turned(onward[last], heading[last] - heading[first])
        angles = np.degrees(np.arccos(np.clip((axis[first] * leaving).sum(axis=1), -1, 1)))
        ratios = np.sqrt(next_area[last] / self.start_area[ends[first]])
        notes = list(map(_described, angles.tolist(), ratios.tolist(), counts.tolist()))
        legs = [
            Leg(ends[first], turned(axis[first], frame[first]), True),
            Leg(outs[last], -turned(onward[last], frame[last]) * ~open_end[last, None], False),
        ]
        return Anchors(ends[middles[kept]], terms, notes, legs)

    def _stretches(self, ends: Any, outs: Any, alone: Any) -> Any:
        """Where each stretch starts: a joint that stands alone, or slight ones close together."""
        apart = np.append(True, alone[1:] | alone[:-1] | (outs[:-1] != ends[1:]))
        starts, run = [], 0.0
        bores = self.length[ends] / self.bore[ends]
        for index, (breaks, step) in enumerate(zip(apart.tolist(), bores.tolist(), strict=True)):
            run += step
            if breaks or run > GATHERED_BORES * (1 + 1e-9):
                starts.append(index)
                run = 0.0
        return np.array(starts)

    def _junction(self, end: int) -> Anchors:
        """A branch, a join, a gate or a valve, where each pipe's flow varies by itself."""
        outs, gate = self.onward[end], self.gates.get(end)
        ins = self._ending_with(end)
        area, flows, rest, legs = np.zeros(3), [], [], []

        def term(load: Load, vector: Any, segments: list[int]) -> Term:
            return Term(load, vector[None], np.array(segments), np.zeros(1, int))

        for leg in ins:
            axis = turned(self.axis[leg], self.bend[end] - self.bend[leg])
            area += axis * self.end_area[leg]
            legs.append(Leg(np.array([leg]), axis[None], True))
            if outs:
                flows.append(term("flow", axis / self.start_area[leg], [leg]))
            if narrowing := self.start_area[leg] - self.end_area[leg]:
                rest.append(term("taper", axis * narrowing, [leg]))
        for leg in outs:
            axis = turned(self.axis[leg], self.bend[end] + np.nan_to_num(self.branch[leg]))
            area -= axis * self.start_area[leg]
            legs.append(Leg(np.array([leg]), -axis[None], False))
            flows.append(term("flow", -axis / self.start_area[leg], [leg]))
            if end in self.valves:
                rest.append(term("shut", axis * self.start_area[leg], [end, leg]))
        bore = self.axis[end] * self.end_area[end]
        if gate and outs:
            rest.append(term("shut", bore, [end]))
        elif gate and gate.name in self.behind_gate:
            rest.append(term("suction", -bore, [self.behind_gate[gate.name]]))
        unangled = len(outs) > 1 and np.isnan(self.branch[outs]).all()
        joins = len(ins) > 1 or any(leg in self.behind_gate.values() for leg in outs)
        said = (
            "branch" * (len(outs) > 1),
            "taken as straight in plan: add branch_angle" * bool(unangled),
            "join" * joins,
            "shut valve" * (end in self.valves),
            "shut pump" if isinstance(gate, Pump) else "shut gate" * (gate is not None),
            "closed end" * (gate is None and not outs and end not in self.valves),
            "with its taper" * any(each.load == "taper" for each in rest),
        )
        terms = [term("joint", area, ins), *flows, *rest]
        return Anchors(np.array([end]), terms, [", ".join(filter(None, said)).capitalize()], legs)


def _described(angle: float, bore_ratio: float, joints: int) -> str:
    said = (
        f"bend of {angle:.1f}°" * (angle >= 0.05),
        f"bore to {bore_ratio:.0%}".replace("%", " %") * (abs(bore_ratio - 1) >= 0.005),
        f"over {joints} joints" * (joints > 1),
    )
    return ", ".join(filter(None, said)).capitalize()

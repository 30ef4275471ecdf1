"""The waterway as a graph of joints and lines, which may have loops and several sources."""

from __future__ import annotations

import bisect
import functools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from surgecheck.units import Quantity


@dataclass(frozen=True, kw_only=True)
class Joint:
    """Where lines end: an intake, the tailwater, a junction, or a gate's, pump's or device's place.

    An intake and the tailwater hold the head, at `level` or as low as `min_level`. Any other joint
    bears the name of a segment, gate or pump that ends there. `way` is the line by which the
    shortest way comes from an intake, or `behind` the gates leaves for the tailwater.
    """

    name: str
    behind: bool
    elevation: Quantity
    level: Quantity | None = None
    min_level: Quantity | None = None
    way: int | None = None

    @property
    def held(self) -> bool:
        return self.level is not None


@dataclass(frozen=True, kw_only=True)
class HeldJoint(Joint):
    """An intake or the tailwater."""

    level: Quantity
    min_level: Quantity


@dataclass(frozen=True, kw_only=True)
class Line:
    """Segments in series, by their positions in the design, from the joint `upper` to `lower`.

    A flow counts as positive in that direction. The water may run the other way.
    """

    upper: int
    lower: int
    segments: tuple[int, ...]
    behind: bool


@dataclass(frozen=True)
class Network:
    """Joints and lines name each other by index. The first joint is the reservoir's intake.

    `stands` gives each gate, pump and device the joint at which it stands, and the joint behind
    it; that is None for a device, and for a gate or pump with no segment behind it.

    Lines run from the intakes towards the tailwater, or in a `rising` main the other way. There the
    first joint is the outlet into the reservoir.
    """

    joints: tuple[Joint, ...] = ()
    lines: tuple[Line, ...] = ()
    stands: Mapping[str, tuple[int, int | None]] = field(default_factory=dict)
    rising: bool = False

    @functools.cached_property
    def held(self) -> list[HeldJoint]:
        """The first joints: the intakes, and then the tailwater if a segment ends in it."""
        return [joint for joint in self.joints if isinstance(joint, HeldJoint)]

    @property
    def intakes(self) -> list[HeldJoint]:
        return [joint for joint in self.held if not joint.behind]

    def line_of(self, position: int) -> int:
        """The line that holds the segment at a position."""
        return self._line_of[position]

    def before(self, position: int) -> int | None:
        """Ahead of the gates, the segment before one on the shortest way from an intake."""
        line = self.lines[self.line_of(position)]
        if line.behind or self.rising:
            return None
        if position != line.segments[0]:
            return line.segments[bisect.bisect_left(line.segments, position) - 1]
        way = self.joints[line.upper].way
        return None if way is None else self.lines[way].segments[-1]

    def ending_at(self, joint: int) -> list[int]:
        return [line for line in self._meeting[joint] if self.lines[line].lower == joint]

    def starting_at(self, joint: int) -> list[int]:
        return [line for line in self._meeting[joint] if self.lines[line].upper == joint]

    def positions(self, lines: Iterable[int]) -> list[int]:
        """Those of some lines' segments, in order."""
        return [position for line in lines for position in self.lines[line].segments]

    def way(self, joint: int | None) -> list[int]:
        """The lines of the shortest way from an intake to a joint, or from it to the tailwater.

        It follows the segments' directions, and starts at the reservoir wherever that can be.
        """
        if joint is None:
            return []
        way = [line for line, _ in self.steps(joint)]
        return way[::-1] if self.joints[joint].behind == self.rising else way

    def steps(self, joint: int) -> Iterator[tuple[int, int]]:
        """That way's lines from the joint on, each with 1 if it points to the joint, else -1."""
        while (index := self.joints[joint].way) is not None:
            line = self.lines[index]
            yield index, 1 if line.lower == joint else -1
            joint = line.upper + line.lower - joint

    def source(self, joint: int) -> HeldJoint:
        """The intake or the tailwater at that way's far end."""
        for index, sign in self.steps(joint):
            joint = self.lines[index].upper if sign > 0 else self.lines[index].lower
        return self.held[joint]

    def route(self, name: str) -> list[int]:
        """The lines of the ways to a gate, pump or device, and on from a gate or pump."""
        joints = self.stands[name][:: -1 if self.rising else 1]
        return [line for joint in joints for line in self.way(joint)]

    def carrying(self, name: str) -> set[int]:
        """The lines on any way between a held level and a gate, pump or device."""
        way = self.route(name)
        loops = {self._loops[line] for line in way if line in self._loops}
        return {*way, *(line for line, loop in self._loops.items() if loop in loops)}

    def held_for(self, joint: int) -> list[HeldJoint]:
        """The intakes, or the tailwater, to which a joint is open while all gates are shut."""
        return self._held_for[joint]

    def in_loop(self, line: int) -> bool:
        """Whether a line lies in a loop or between two held levels, so that losses set its flow."""
        return line in self._loops

    @property
    def looped(self) -> bool:
        return bool(self._loops)

    @functools.cached_property
    def _line_of(self) -> dict[int, int]:
        return {at: index for index, line in enumerate(self.lines) for at in line.segments}

    @functools.cached_property
    def _meeting(self) -> list[list[int]]:
        meeting: list[list[int]] = [[] for _ in self.joints]
        for index, line in enumerate(self.lines):
            for joint in {line.upper, line.lower}:
                meeting[joint].append(index)
        return meeting

    @functools.cached_property
    def _loops(self) -> dict[int, int]:
        """The lines in loops, each with a number that is common to loops that share a line."""
        loops: dict[int, int] = {}
        ways = {joint.way for joint in self.joints}
        # Each line that is on no shortest way closes one loop with those ways.
        for index, line in enumerate(self.lines):
            if index not in ways:
                loop = {index} | {*self.way(line.upper)} ^ {*self.way(line.lower)}
                met = {loops[other] for other in loop if other in loops}
                loop.update(other for other, number in loops.items() if number in met)
                loops.update(dict.fromkeys(loop, index))
        return loops

    @functools.cached_property
    def _held_for(self) -> list[list[HeldJoint]]:
        held: list[list[HeldJoint]] = [[] for _ in self.joints]
        for index, source in enumerate(self.held):
            reached, waiting = {index}, [index]
            while waiting:
                held[joint := waiting.pop()].append(source)
                if joint == index or not self.joints[joint].held:
                    lines = [self.lines[line] for line in self._meeting[joint]]
                    fresh = {end for line in lines for end in (line.upper, line.lower)} - reached
                    reached |= fresh
                    waiting += fresh
        return held

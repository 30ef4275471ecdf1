"""The search for the lightest plates, on nothing but a function that judges a schedule.

A wall changes the wave speed and so the load on every other wall, and a thicker plate may be a
weaker steel. So no schedule is computed: each is judged whole.
"""

from __future__ import annotations

import bisect
import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

# For each wall, the index of its plate among those that it may have.
Schedule: TypeAlias = tuple[int, ...]

# Up to this many walls, each is also thinned on its own, which costs reviews for each.
SINGLY_UP_TO = 40
_ROUNDS = 8
_STIFFENINGS = (1.05, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.5, 3, 4, 6)
# A plate this share thinner than one that fails may still hold, being of a stronger class.
_STRENGTH_STEP = 0.1
_PLATES_PAST_A_FAILURE = 6
# No floor is sought above this share of the bore.
_STOUTEST = 0.04


@dataclass(frozen=True)
class Trial:
    """`holds` says for each wall whether the rules on that wall itself hold."""

    passes: bool
    holds: tuple[bool, ...]


def lightest(
    judge: Callable[[Schedule], Trial],
    plates: Sequence[Sequence[float]],
    start: Schedule,
    stoutness: Sequence[Sequence[float]] = (),
    also: Schedule | None = None,
) -> Schedule:
    """The lightest passing schedule found; if none passes, the lightest on which walls hold.

    `plates` holds the thicknesses that each wall may have, from the thinnest up, and
    `stoutness` the same over the bore. `also` is a schedule to fall back on.
    """
    search = _Search(functools.cache(judge), plates)
    holding = search.fitted(start)
    heaviest = tuple(len(choices) - 1 for choices in plates)
    stiffer = (search.stiffened(holding, factor) for factor in _STIFFENINGS)
    floored = search.floored(holding, stoutness)
    for schedule in (floored, *stiffer, start, also or start, heaviest):
        if search.judge(schedule).passes:
            return search.trimmed(schedule)
    return holding


def fitted(
    judge: Callable[[Schedule], Trial], plates: Sequence[Sequence[float]], guess: Schedule
) -> Schedule:
    """The lightest plates on which the walls' own rules hold, or else the heaviest."""
    return _Search(functools.cache(judge), plates).fitted(guess)


def trimmed(
    judge: Callable[[Schedule], Trial], plates: Sequence[Sequence[float]], schedule: Schedule
) -> Schedule:
    """A passing schedule, thinned while it still passes."""
    return _Search(functools.cache(judge), plates).trimmed(schedule)


@dataclass(frozen=True)
class _Search:
    judge: Callable[[Schedule], Trial]
    plates: Sequence[Sequence[float]]

    def fitted(self, schedule: Schedule) -> Schedule:
        """Fit each wall to its load, and again to the loads that follow, until none changes."""
        seen: set[Schedule] = set()
        while schedule not in seen and len(seen) < _ROUNDS:
            seen.add(schedule)
            schedule = self._refitted(schedule)
        while (raised := self._raised(schedule, range(len(schedule)))) != schedule:
            schedule = raised
        return schedule

    def _refitted(self, schedule: Schedule) -> Schedule:
        """One search for each wall, all in the same reviews: growing strides, then bisection."""
        fails = [-1] * len(schedule)
        holds = [len(choices) for choices in self.plates]
        stride = 1
        while True:
            trial, following = self.judge(schedule), []
            for wall, plate in enumerate(schedule):
                if fails[wall] < plate < holds[wall]:
                    (holds if trial.holds[wall] else fails)[wall] = plate
                following.append(_next(fails[wall], holds[wall], len(self.plates[wall]), stride))
            if all(high - low == 1 for low, high in zip(fails, holds, strict=True)):
                return tuple(following)
            schedule, stride = tuple(following), stride * 2

    def _raised(self, schedule: Schedule, walls: Iterable[int]) -> Schedule:
        holds, raised = self.judge(schedule).holds, list(schedule)
        for wall in walls:
            if not holds[wall]:
                raised[wall] = min(raised[wall] + 1, len(self.plates[wall]) - 1)
        return tuple(raised)

    def floored(self, schedule: Schedule, stoutness: Sequence[Sequence[float]]) -> Schedule:
        """With the most slender walls thickened, for a rule that the weakest of all decides."""
        if not stoutness or self.judge(schedule).passes:
            return schedule

        def raised(floor: float) -> Schedule:
            return tuple(
                max(plate, bisect.bisect_left(shares, floor, hi=len(shares) - 1))
                for plate, shares in zip(schedule, stoutness, strict=True)
            )

        floors = sorted({share for shares in stoutness for share in shares if share < _STOUTEST})
        at = bisect.bisect_left(floors, True, key=lambda floor: self.judge(raised(floor)).passes)
        return raised(floors[at]) if at < len(floors) else schedule

    def stiffened(self, schedule: Schedule, factor: float) -> Schedule:
        """Thicker all along, for a rule that is not on a wall but feels the wave speed."""
        return tuple(
            sum(thickness < choices[plate] * factor for thickness in choices[:-1])
            for plate, choices in zip(schedule, self.plates, strict=True)
        )

    def trimmed(self, schedule: Schedule) -> Schedule:
        """Thin a passing schedule, all walls together and then singly, while it still passes."""
        walls = range(len(schedule))
        singles = [[wall] for wall in walls] if 1 < len(walls) <= SINGLY_UP_TO else []
        while True:
            before = schedule
            for group in (walls, *singles):
                while thinner := self._thinned(schedule, group):
                    schedule = thinner
            if schedule == before:
                return schedule

    def _thinned(self, schedule: Schedule, group: Sequence[int]) -> Schedule | None:
        for drop in range(1, _PLATES_PAST_A_FAILURE + 2):
            thinner = list(schedule)
            for wall in group:
                choices, plate = self.plates[wall], schedule[wall]
                if drop <= plate and choices[plate - drop + 1] >= choices[plate] * (
                    1 - _STRENGTH_STEP
                ):
                    thinner[wall] = plate - drop
            while (candidate := tuple(thinner)) != schedule:
                trial = self.judge(candidate)
                if trial.passes:
                    return candidate
                broken = [w for w in group if thinner[w] != schedule[w] and not trial.holds[w]]
                if not broken:
                    break
                for wall in broken:
                    thinner[wall] = schedule[wall]
        return None


def _next(fails: int, holds: int, count: int, stride: int) -> int:
    """The plate to try next, between the thickest that failed and the thinnest that held."""
    if holds - fails == 1:
        return min(holds, count - 1)
    if fails < 0:
        return max(holds - stride, holds // 2)
    if holds == count:
        return min(fails + stride, count - 1)
    return (fails + holds) // 2

"""What a valve does in one run, and the laws that it follows."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck import History
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network import bare_numbers as bare


@dataclass(frozen=True, eq=False)
class Stroke:
    """Openings in time, or flows where `by_flow`; linear between rows, from a steady first one.

    `loads` holds rows of a time and a stroke. From that time on the unit is off the grid, and
    feeds the constant power that it gives at that stroke, at rated speed and head: 0 is a full
    rejection. With None for the stroke, and before the first row, it is on the grid at rated speed.
    `demands` holds rows of a time and a change of the load, from which a governor has the gate.
    A history's rows are arrays. `jolt` is the time in which a pump's motor alone changes its flow.
    """

    times: list[float] | Array
    values: list[float] | Array
    by_flow: bool = False
    loads: tuple[tuple[float, float | None], ...] = ()
    demands: tuple[tuple[float, float], ...] = ()
    jolt: float = math.inf

    @property
    def off_grid(self) -> bool:
        """Whether the unit is off the grid in the end."""
        return bool(self.loads) and self.loads[-1][1] is not None

    def closings(self) -> Iterator[tuple[float, float]]:
        """For each loss of load, its time and the time at which the gate has done closing."""
        times = np.asarray(self.times)
        ends = times[1:][np.diff(self.values) < 0]
        for (trip, to), (until, _) in itertools.pairwise((*self.loads, (math.inf, None))):
            if to is not None:
                yield trip, float(ends[ends <= until].max(initial=trip))

    def then(self, instant: float, second: Stroke) -> Stroke:
        """This stroke up to an instant, and from there another."""
        if instant == 0 and len(self.times) == 1:
            return second
        kept = bisect.bisect_right(self.times, instant)
        loads = [row for row in self.loads if row[0] < instant]
        if loads and loads[-1][1] is not None and not (second.loads and second.loads[0][0] == 0):
            loads.append((instant, None))
        # Where the second starts elsewhere, it does so with a jump.
        jump = [self.at(instant)] if self.at(instant) != second.values[0] else []
        return Stroke(
            [*self.times[:kept], *[instant] * len(jump), *(t + instant for t in second.times)],
            [*self.values[:kept], *jump, *second.values],
            second.by_flow,
            (*loads, *((time + instant, to) for time, to in second.loads)),
        )

    def at(self, time: float) -> float:
        return _interpolate(time, self.times, self.values)

    def quickest(self, full: float) -> float:
        """The time that a change by `full` would take at the stroke's fastest rate."""
        rows = np.array([self.times, self.values])
        seconds, changes = np.abs(rows[:, 1:] - rows[:, :-1])
        moving = changes > 0
        return min(
            full * float((seconds[moving] / changes[moving]).min(initial=math.inf)), self.jolt
        )

    def quickens_after(self, time: float) -> bool:
        """Whether the gate moves faster after a time than it has done before."""
        row = max(bisect.bisect_left(self.times, time), 1)
        before = Stroke(self.times[: row + 1], self.values[: row + 1])
        return Stroke(self.times, self.values).quickest(1.0) < before.quickest(1.0)

    def cut_corner(self, step: float, anywhere: bool) -> float:
        """The most by which a straight line between two steps misses a corner of the stroke.

        With `anywhere`, as if each corner fell midway, as its echoes may.
        """
        times, values = np.array([self.times, self.values])
        seconds = times[1:] - times[:-1]
        rates = np.zeros(len(times) + 1)
        np.divide(values[1:] - values[:-1], seconds, out=rates[1:-1], where=seconds > 0)
        shares = 0.5 if anywhere else times / step % 1
        return step * float((np.abs(rates[1:] - rates[:-1]) * shares * (1 - shares)).max())


def _interpolate(time: float, times: Any, values: Any) -> float:
    """Linear between rows and constant past the ends; quicker than numpy for one value."""
    row = bisect.bisect_right(times, time)
    if row in (0, len(times)):
        return float(values[max(row - 1, 0)])
    share = (time - times[row - 1]) / (times[row] - times[row - 1])
    return float(values[row - 1] + share * (values[row] - values[row - 1]))


def _never_falls(values: Sequence[float]) -> bool:
    return all(low <= high for low, high in itertools.pairwise(values))


_Rows = Sequence[tuple[float, float]]


def _spans_all(shares: Sequence[float]) -> bool:
    return len(shares) > 1 and (shares[0], shares[-1]) == (0, 1) and _never_falls(shares)


@dataclass(frozen=True)
class StrokeCurve:
    """A valve's effective area by its stroke. A typical one has `others` to be run too."""

    strokes: tuple[float, ...] = (0.0, 1.0)
    areas: tuple[float, ...] = (0.0, 1.0)
    others: tuple[StrokeCurve, ...] = ()

    @staticmethod
    def of(rows: _Rows | None, others: Sequence[_Rows] = ()) -> StrokeCurve:
        if rows is None:
            return StrokeCurve()
        strokes, areas = (tuple(bare.number(row[side], "") for row in rows) for side in (0, 1))
        if not (_spans_all(strokes) and _spans_all(areas)):
            raise ValueError("its characteristic does not rise from 0, 0 to 1, 1")
        return StrokeCurve(strokes, areas, tuple(map(StrokeCurve.of, others)))

    def variant(self, rank: int) -> StrokeCurve:
        """Itself for 0, and then each of the others."""
        return self.others[rank - 1] if 0 < rank <= len(self.others) else self

    def rows(self, stroke: Stroke) -> Array:
        """A stroke's times, strokes and areas, with a row wherever it passes a corner."""
        times, values = stroke.times, stroke.values
        if len(self.strokes) == 2 or stroke.by_flow:
            return np.array([times, values, values], dtype=float)
        values = np.asarray(values, dtype=float)
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = (np.array(self.strokes) - values[:-1, None]) / np.diff(values)[:, None]
        rows, corners = np.nonzero((shares > 1e-9) & (shares < 1 - 1e-9))
        given = np.arange(len(values))
        places = np.sort(np.concatenate([given, rows + shares[rows, corners]]))
        strokes = np.interp(places, given, values)
        areas = np.interp(strokes, self.strokes, self.areas)
        # An overload goes on at the curve's last slope.
        areas += np.maximum(strokes - 1, 0) * (1 - self.areas[-2]) / (1 - self.strokes[-2])
        return np.array([np.interp(places, given, times), strokes, areas])

    def in_area(self, stroke: Stroke) -> Stroke:
        if len(self.strokes) == 2:
            return stroke
        times, _, areas = self.rows(stroke)
        return Stroke(times, areas, stroke.by_flow, jolt=stroke.jolt)


@dataclass(frozen=True)
class Law:
    """A closing law: openings that never rise, from 1 at time 0 to 0 at the last time."""

    times: tuple[float, ...]
    openings: tuple[float, ...]

    @staticmethod
    def of(rows: Sequence[tuple[Any, float]]) -> Law:
        times = tuple(bare.number(time, "s") for time, _ in rows)
        openings = tuple(bare.number(opening, "") for _, opening in rows)
        if not (_never_falls(times) and _spans_all(openings[::-1]) and times[0] == 0):
            raise ValueError("its law does not run from open at 0 s to shut")
        return Law(times, openings)

    def uncushioned(self) -> Law:
        """This law with its fastest rate held from where that begins down to the seat."""
        rows = itertools.pairwise(zip(self.times, self.openings, strict=True))
        paces = [(t1 - t0) / (o0 - o1) if o0 > o1 else math.inf for (t0, o0), (t1, o1) in rows]
        quickest = min(paces) * (1 + 1e-9)
        row = next(row for row, pace in enumerate(paces) if pace <= quickest)
        if row == len(paces) - 1:
            return self
        seat = self.times[row] + self.openings[row] * paces[row]
        return Law((*self.times[: row + 1], seat), (*self.openings[: row + 1], 0.0))

    def _entry(self, opening: float) -> tuple[int, float]:
        """The first row at or under an opening, and the time at which the law reaches it."""
        row = next(row for row, value in enumerate(self.openings) if value <= opening)
        if row == 0:
            return 0, 0.0
        share = (opening - self.openings[row]) / (self.openings[row - 1] - self.openings[row])
        return row, self.times[row] - share * (self.times[row] - self.times[row - 1])

    def time_to_close(self, opening: float) -> float:
        return float(self.closure(opening).times[-1])

    def opening_that_closes_in(self, seconds: float) -> float:
        return _interpolate(self.times[-1] - seconds, self.times, self.openings)

    def closure(self, opening: float, to: float = 0.0) -> Stroke:
        """From one opening down to another. Over full opening, the law's first rate holds."""
        if to >= opening > 0:
            return held_stroke(opening)
        law = self._from_overload(opening) if opening > 1 else self
        (first, start), (last, end) = law._entry(opening), law._entry(to)
        times = [0.0, *(time - start for time in law.times[first:last]), end - start]
        return Stroke(times, [opening, *law.openings[first:last], to])

    def _from_overload(self, opening: float) -> Law:
        held = self.openings.count(1.0)
        pace = (self.times[held] - self.times[held - 1]) / (1 - self.openings[held])
        later = (time + (opening - 1) * pace for time in self.times[held:])
        return Law((*self.times[:held], *later), (*[opening] * held, *self.openings[held:]))


def held_stroke(opening: float) -> Stroke:
    return Stroke([0.0], [opening])


def history_stroke(history: History, by_flow: bool) -> Stroke:
    times = bare.numbers(history.times, "s")
    values = bare.numbers(history.values, "m^3/s" if by_flow else "")
    return Stroke(times - min(times[0], 0.0), values, by_flow)

"""Runs of one plan on one grid, and what each leaves."""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.events.plans import Plan, Point
from surgecheck_plugins.transient.grids.course import Course, scheduled
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array, Orders
from surgecheck_plugins.transient.network.strokes import Stroke
from surgecheck_plugins.transient.network.time_scales import TimeScales, Waits
from surgecheck_plugins.transient.search.workload import Workload

# A run whose extremes still grow after this many times its patience is given up.
_LONGEST_WAIT = 60


@dataclass(frozen=True, eq=False)
class Run:
    """`envelope` has the state's rows up to `START`, for the grid's columns.

    The lowest values are negated, so that every extreme is a maximum. `parts` has the highs and
    lows up to the end of the strokes, in the first waves after that, and later; or those of the
    whole, where it has one time scale. `setting` runs it again.
    """

    plan: Plan
    scales: TimeScales
    grid: Grid
    point: Point
    strokes: list[Stroke]
    envelope: Array
    parts: Array
    trace: Array
    duration: float
    unsettled: bool
    boiled: bool
    setting: tuple[Callable[[bool], Course], Orders]

    @property
    def needs(self) -> float | None:
        """The time in which another grid has its extremes too; None unless it waited for them."""
        orders = self.setting[1]
        if self.unsettled or not orders.patience:
            return None
        latest = self.envelope[at.HIGHEST_AT : at.START].take(self.grid.judged, axis=1).max()
        margin = max(self.scales.first_waves, self.scales.slow_period / 8)
        return max(min(float(latest) + margin, self.duration), orders.shortest)


class Runner:
    """Runs points that differ on one axis. Where that is an instant, they share their start."""

    def __init__(
        self, work: Workload, grid: Grid, axis: int, two_scales: bool, stop: Array
    ) -> None:
        self._work, self._grid, self._axis, self._stop = work, grid, axis, stop
        self._two_scales = two_scales
        self._steps: list[int] = []
        self._kept: list[Course] = []

    def run(self, point: Point, until: float | None = None, traced: bool = False) -> Run:
        """Run until a time; or with 0, as far as a scan needs; or until the extremes have passed.

        Raises `Unavailable` where it has no steady start or diverges.
        """
        plan, grid = self._work.plan, self._grid
        strokes, air = plan.strokes(point), plan.values(point, Sought.AIR)
        orders = self.orders(strokes, self._work.scales.waits_with(tuple(air)), until)
        start = grid.starter(air)
        course = start(True) if traced else self._resumed(point, start, orders)
        parts = []
        if self._two_scales:
            waves = math.ceil(self._work.scales.first_waves / grid.step)
            # Rigid columns take some steps to come to rest, which is no part of the swing.
            first = math.ceil(orders.still / grid.step) + max(waves, 4) * grid.rigid
            last = min(first + waves, int(orders.shortest / grid.step))
            for pause in (min(first, last - 1), last):
                _advance(course, orders, pause)
                parts.append(course.state[: at.START + 1].take(grid.columns, axis=1))
                course.state[at.HIGHEST], course.state[at.LOWEST] = -np.inf, np.inf
        ending, steps, buckets, boiled = course.march(orders)
        parts.append(course.state[: at.START + 1].take(grid.columns, axis=1))
        rows = np.array(parts)
        rows[:, at.LOWEST] *= -1
        envelope = widest(rows) if self._two_scales else rows[0]
        for twins in grid.twins if plan.mirrored else ():
            envelope[:, twins] = widest(envelope[:, twins].swapaxes(0, 1))[:, None]
            rows[:, : at.CAVITY, twins] = rows[:, : at.CAVITY, twins].max(axis=2, keepdims=True)
        return Run(
            plan,
            self._work.scales,
            grid,
            point,
            strokes,
            envelope,
            rows[:, : at.CAVITY],
            course.trace[:buckets],
            steps * grid.step,
            ending == at.UNSETTLED,
            boiled or course.gas_from <= steps,
            (start, orders),
        )

    def orders(self, strokes: list[Stroke], waits: Waits, until: float | None) -> Orders:
        plan, scales, step = self._work.plan, self._work.scales, self._grid.step
        still = max(float(stroke.times[-1]) for stroke in strokes)
        scanned = until == 0 and not self._two_scales
        if plan.duration is None and (until is None or scanned):
            patience = max(waits.patience, scales.spin_up * plan.runs_away)
            # A lone store swings widest in its first period, so a scan waits no longer.
            patience *= not (scanned and patience < waits.slow_period)
            shortest = still + waits.aftermath
        else:
            first_waves = (still + scales.first_waves + 2 * step) * self._two_scales
            wanted = math.inf if until is None or scanned else max(until, first_waves)
            patience, shortest = 0.0, min(wanted, plan.duration or math.inf)
        return Orders(
            *scheduled(plan.waterway, strokes),
            np.array([plan.level, plan.tailwater, *plan.waterway.intakes]),
            still,
            shortest,
            patience,
            shortest + _LONGEST_WAIT * patience,
            # A rigid column would part where an elastic one does not.
            plan.waterway.cavities and not self._grid.rigid,
            bool(plan.acting),
            self._stop,
        )

    def _resumed(self, point: Point, start: Callable[[bool], Course], orders: Orders) -> Course:
        """A run that has come to just before its instant, from the latest state that was kept."""
        plan, axis, step = self._work.plan, self._axis, self._grid.step
        if not point or plan.axes[axis].sought is not Sought.INSTANT:
            return start(False)
        later = (*point[:axis], point[axis] + step, *point[axis + 1 :])
        times = zip(plan.instants(point), plan.instants(later), strict=True)
        parting = min((time for time, other in times if other != time), default=0.0)
        parting = min(parting, orders.still, orders.shortest - 4 * step)
        own, spacing = int(parting / step) - 1, self._work.scales.first_waves / 2 / step
        index = bisect.bisect_right(self._steps, own)
        course = self._kept[index - 1].copy() if index else start(False)
        if own - (self._steps[index - 1] if index else 0) > spacing:
            _advance(course, orders, own)
            self._steps.insert(index, own)
            self._kept.insert(index, course.copy())
        return course


def _advance(course: Course, orders: Orders, step: int) -> None:
    course.march(orders._replace(pause=step, patience=0.0))


def widest(envelopes: list[Array] | Array) -> Array:
    """Each extreme with its time from the run that has it, and the start of the highest's run."""
    stacked = np.asarray(envelopes)
    extremes = stacked[:, : at.HIGHEST_AT]
    # Of those that tie to rounding, the first counts.
    first = (extremes >= extremes.max(axis=0) - 1e-9).argmax(axis=0)
    runs, (rows, columns) = np.concatenate([first, first, first[:1]]), stacked.shape[1:]
    found: Array = stacked[runs, np.arange(rows)[:, None], np.arange(columns)]
    return found

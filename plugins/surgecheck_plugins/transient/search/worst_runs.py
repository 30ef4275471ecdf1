"""The search for a case's worst runs, over all its plans at once, on the first grid.

Behind a slow store a run has two time scales. Only its first waves are followed on this grid. The
swing comes from a grid so coarse that nothing rings, and the ringing that the first waves leave is
laid on top of it. That ringing may last or die away, so each run has scores for both.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.events.plans import Point
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.extremes import Extremes, gather
from surgecheck_plugins.transient.search.runs import Run, Runner, widest
from surgecheck_plugins.transient.search.scanning import Scan, Tries, close_in
from surgecheck_plugins.transient.search.scores import TOLERANCE, Stations, governing
from surgecheck_plugins.transient.search.threads import Threads
from surgecheck_plugins.transient.search.workload import Workload

# Rounds of halving in a scan; the smooth swing needs half as many.
_ROUNDS = 6
# Even values on an axis, or in a period: for the swing, and for the phases of a ringing penstock.
_EVEN = 7
# Further seeds where a plant's branches ripple the scores.
_RIPPLE_SEEDS = 24
# With several axes, so many leaders are scanned along each in turn.
_RESCANNED = 4


@dataclass(frozen=True, eq=False)
class Leader:
    """A run that holds some of the extremes."""

    scan: Scan
    value: float

    @property
    def point(self) -> Point:
        return self.scan.point(self.value)

    @property
    def scores(self) -> Array:
        return self.scan.scores[self.value]


class Search:
    """`missed` is what runs that were not tried might add, as a share of the surge.

    `surges` has the highest rise at a gate, by the opening from which it was sought.
    """

    def __init__(
        self,
        grids: dict[Workload, Grid],
        two_scales: bool,
        threads: Threads,
        tell: Callable[[float], None],
    ) -> None:
        self.grids, self.two_scales, self._threads, self._tell = grids, two_scales, threads, tell
        self.stations = Stations(next(iter(grids.values())))
        self.surges: dict[float, float] = {}
        self._scans: list[Scan] = []
        self._swing_scans: dict[Scan, Scan] = {}
        self._swings: dict[Scan, dict[float, Array]] = {}
        self._envelopes: dict[Grid, Array] = {}
        self._runner = functools.cache(lambda scan, grid: self.runner(scan, grid))
        self._places: set[tuple[Workload, int, Point]] = set()
        self._seeds = 0
        self.missed = self._scan_all()
        self._runner.cache_clear()

    def runner(self, scan: Scan, grid: Grid) -> Runner:
        return Runner(scan.work, grid, scan.axis, self.two_scales, self._threads.stop)

    @functools.cached_property
    def extremes(self) -> Extremes:
        """Those of all the runs on the first grid."""
        each = (gather(grid, envelope) for grid, envelope in self._envelopes.items())
        return functools.reduce(Extremes.merged, each)

    def leaders(self, scans: list[Scan] | None = None) -> list[Leader]:
        """The few runs that between them hold the best scores, those that govern first."""
        tried = [(scan, value) for scan in scans or self._scans for value in scan.scores]
        scores = np.array([scan.scores[value] for scan, value in tried])
        work = tried[0][0].work
        row, columns = governing(work.plan, self.grids[work])
        ruling = scores[:, :, row, self.stations.pairs_at(self.grids[work], columns)].max(axis=2)
        # Of runs that tie to rounding, the first tried governs.
        chosen = list(dict.fromkeys((ruling >= ruling.max(axis=0) - 1e-8).argmax(axis=0).tolist()))
        best = scores.max(axis=0)
        lacks = ((best - scores) / self.stations.scale(best)).reshape(len(tried), -1)
        while (left := lacks[chosen].min(axis=0)).max() > TOLERANCE:
            chosen.append(int(lacks[:, left.argmax()].argmin()))
        return [Leader(*tried[index]) for index in chosen]

    def _scan_all(self) -> float:
        """With several axes, each is scanned in turn through the best runs so far."""
        missed = self._scan(
            [(work, _base(work, 0), 0) for work in self.grids if not work.plan.axes[1:]]
        )
        self._spread([work for work in self.grids if work.plan.axes[1:]])
        count = max(len(work.plan.axes) for work in self.grids)
        for axis in [*range(1, count), 0] * (count - 1):
            own = ([scan for scan in self._scans if scan.work is work] for work in self.grids)
            foremost = [*self.leaders()[:_RESCANNED], *(self.leaders(scans)[0] for scans in own)]
            missed = self._scan([(each.scan.work, each.point, axis) for each in foremost])
        return missed

    def _spread(self, works: list[Workload]) -> None:
        """Run a third of the first axis's seeds, at even values of all the others together."""
        seeds = Tries()
        for work, index in itertools.product(works, range(_EVEN + 1)):
            scan = Scan(work, _base(work, index / _EVEN), 0, self.grids[work].step)
            *values, last = sorted(work.plan.axes[0].seeds)
            seeds[scan] = [*values[index % 3 :: 3], last]
        if seeds:
            self._begin(seeds, 0)

    def _begin(self, seeds: Tries, rounds: int) -> float:
        if self.two_scales:
            self._scan_swings(seeds, rounds // 2)
        earlier = self._scans[:]
        self._scans += seeds
        self._seeds += sum(map(len, seeds.values()))
        return close_in(seeds, earlier, self._run_waves, self.stations.scale, rounds)

    def _scan(self, starts: list[tuple[Workload, Point, int]]) -> float:
        """Scan along some axes through some points, but for those that have been."""
        known, seeds = self._places, Tries()
        for work, base, axis in starts:
            scan = Scan(work, base, axis, self.grids[work].step)
            if scan.place not in known and axis < max(len(base), 1):
                known.add(scan.place)
                seeds[scan] = _seeds(scan)
        if not seeds:
            return 0.0
        earlier, scale = self._scans[:], self.stations.scale
        if not self._begin(seeds, _ROUNDS):
            return 0.0
        # A shut penstock rings too fast for a scan of the swing, so its phases are tried.
        phases = Tries({scan: [] for scan in seeds})
        for leader in self.leaders():
            axes = leader.scan.work.plan.axes
            if leader.scan in seeds and axes[leader.scan.axis].sought is Sought.INSTANT:
                period = 4 * leader.scan.work.scales.gate_travel
                shifts = period * (np.arange(_EVEN) - _EVEN // 2) / _EVEN
                phases[leader.scan] += np.maximum(leader.value + shifts, 0.0).tolist()
        return close_in(phases, earlier, self._run_waves, scale, _ROUNDS)

    def _scan_swings(self, seeds: Tries, rounds: int) -> None:
        """Scan the same axes on the coarse grid, and add the best values there to the seeds."""
        earlier, even = list(self._swing_scans.values()), Tries()
        for scan, values in seeds.items():
            self._swing_scans[scan] = coarse = Scan(scan.work, scan.base, scan.axis, scan.step)
            low, high, self._swings[coarse] = min(values), max(values), {}
            count = _EVEN * max((high - low) / scan.work.scales.slow_period, 1)
            even[coarse] = np.linspace(low, high, round(count) + 1).tolist()
        close_in(even, earlier, self._run_swings, self.stations.scale, rounds)
        fine = dict(zip(even, seeds, strict=True))
        for leader in self.leaders(list(even)):
            seeds[fine[leader.scan]].append(leader.value)

    def _run_swings(self, tries: Tries) -> None:
        def run_all(scan: Scan) -> None:
            runner = self._runner(scan, scan.work.grids.for_swing)
            for value in sorted(tries[scan]):
                self._swings[scan][value] = swing = self.swing_of(runner.run(scan.point(value)))
                scan.scores[value] = self.stations.scores(swing[None, 1:], 0.0)

        self._threads.each(run_all, list(tries))

    def swing_of(self, run: Run) -> Array:
        """How far a coarse run drifts in the time of the first waves; its highs; and its lows."""
        _, first, later = self.stations.read(run.grid, run.parts)
        return np.vstack([first.sum(axis=0), np.maximum(first, later)])

    def swing_at(self, scan: Scan, value: float) -> Array | None:
        """The same between the values that the coarse scan tried."""
        if not self.two_scales:
            return None
        swings = self._swings[self._swing_scans[scan]]
        low = max((each for each in swings if each <= value), default=min(swings))
        high = min((each for each in swings if each >= value), default=low)
        share = (value - low) / (high - low) if high > low else 0.0
        between: Array = swings[low] + share * (swings[high] - swings[low])
        return between

    def late(self, run: Run, swing: Array) -> Array:
        """The highs and lows of the swing, without a run's ringing and with it."""
        ranges = self.stations.read(run.grid, run.parts[1]).sum(axis=0)
        return np.array([swing[1:], swing[1:] + np.maximum(ranges - swing[0], 0.0) / 2])

    def scores(self, run: Run, swing: Array | None) -> Array:
        values = self.stations.read(run.grid, run.parts[:2].max(axis=0))[None]
        if swing is not None:
            values = np.maximum(values, self.late(run, swing))
        return self.stations.scores(values, run.envelope[at.CAVITY].max())

    def _run_waves(self, tries: Tries) -> None:
        def run_all(scan: Scan) -> tuple[Array, list[tuple[float, float]]]:
            grid, plan = self.grids[scan.work], scan.work.plan
            runner, envelopes, surges = self._runner(scan, grid), [], []
            gates = self.stations.pairs_at(grid, grid.gate_nodes)
            for value in sorted(tries[scan]):
                run = runner.run(scan.point(value), 0.0 if self.two_scales else None)
                scan.scores[value] = scores = self.scores(run, self.swing_at(scan, value))
                scan.needs[value] = None if run.unsettled else run.shown
                scan.boils |= run.boiled
                envelopes.append(run.envelope)
                for opening in plan.values(run.point, Sought.OPENING) if gates else ():
                    rises = scores[0, at.HIGHEST, gates] - run.envelope[at.START, grid.gate_nodes]
                    surges.append((round(opening, 9), float(rises.max())))
            return widest(envelopes), surges

        for scan, (envelope, surges) in zip(
            tries, self._threads.each(run_all, list(tries)), strict=True
        ):
            grid = self.grids[scan.work]
            self._envelopes[grid] = widest([self._envelopes.get(grid, envelope), envelope])
            for opening, surge in surges:
                self.surges[opening] = max(surge, self.surges.get(opening, surge))
        tried = sum(len(scan.scores) for scan in self._scans)
        self._tell(tried / (tried + self._seeds))


def _base(work: Workload, share: float) -> Point:
    """The point that lies at one share of the seeds on every axis."""
    ordered = (sorted(axis.seeds) for axis in work.plan.axes)
    return tuple(seeds[round(share * (len(seeds) - 1))] for seeds in ordered)


def _seeds(scan: Scan) -> list[float]:
    if not scan.base:
        return [0.0]
    plan = scan.work.plan
    axis = plan.axes[scan.axis]
    seeds = [scan.base[scan.axis], *axis.seeds]
    if axis.rippled and plan.waterway.is_branched:
        low, high = axis.rippled
        # Short strokes have the most to ring with.
        seeds += (low + (high - low) * np.linspace(0, 1, _RIPPLE_SEEDS) ** 1.5).tolist()
    return seeds

"""The search for a case's worst runs, over all its plans at once, on the first grid.

Behind a slow store a run has two time scales. Only its first waves are followed on this grid. The
swing comes from a grid so coarse that nothing rings, and the ringing that the first waves leave is
laid on top of it. That ringing may last or die away, so each run has scores for both.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

import numpy as np

from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.events.plans import Point
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.extremes import Extremes, gather
from surgecheck_plugins.transient.search.runs import Run, Runner, widest
from surgecheck_plugins.transient.search.scanning import Scan, Tried, Tries, close_in
from surgecheck_plugins.transient.search.scores import TOLERANCE, Stations, governing
from surgecheck_plugins.transient.search.threads import Threads
from surgecheck_plugins.transient.search.workload import Workload

# Even parts of an axis, or of a period of ringing. A swing's period has the square of this, over
# which a straight line misses a sine by 0.1 %.
_PARTS = 8
# Whole periods of ringing by which an instant is moved, to find the same phase at a worse swing.
_WHOLE_PERIODS = np.array([-8, -4, -2, -1, 1, 2, 4, 8])
# A run within this share of the surge of an extreme is worth trying at other phases.
_NEAR = 0.1
# Further seeds where a plant's branches ripple the scores.
_RIPPLE_SEEDS = 24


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
        self.grids, self.two_scales, self.threads, self._tell = grids, two_scales, threads, tell
        self.surges: dict[float, float] = {}
        self._stations = Stations(next(iter(grids.values())))
        self._scans: dict[tuple[Workload, int, Point], Scan] = {}
        self._envelopes: dict[Grid, Array] = {}
        self._runners: dict[tuple[Scan, Grid], Runner] = {}
        self._seeds, count = 0, max(len(work.plan.axes) for work in grids)
        self.missed = self._scan([(w, 0, _base(w, 0)) for w in grids if len(w.plan.axes) < 2])
        self._spread([work for work in grids if len(work.plan.axes) > 1])
        # Each of several axes is scanned in turn, through the best runs so far.
        for axis in [*range(1, count), 0] * (count - 1):
            foremost = self.leaders()[: _PARTS // 2] + [self.leaders(work)[0] for work in grids]
            self.missed = self._scan([(s.work, axis, s.point(value)) for s, value in foremost])

    def runner(self, scan: Scan, grid: Grid) -> Runner:
        return Runner(scan.work, grid, scan.axis, self.two_scales, self.threads.stop)

    @functools.cached_property
    def extremes(self) -> Extremes:
        """Those of all the runs on the first grid."""
        each = (gather(grid, envelope) for grid, envelope in self._envelopes.items())
        return functools.reduce(Extremes.merged, each)

    def leaders(self, work: Workload | None = None) -> list[Tried]:
        """The few runs that between them hold the best scores, those that govern first."""
        scans = [scan for scan in self._scans.values() if work in (None, scan.work)]
        tried = [(scan, value) for scan in scans for value in scan.scores]
        scores = np.array([scan.scores[value] for scan, value in tried])
        row, columns = governing(scans[0].work.plan, scans[0].grid)
        ruling = scores[:, :, row, self._stations.pairs_at(scans[0].grid, columns)].max(axis=2)
        # Of runs that tie to rounding, the first tried governs.
        chosen = list(dict.fromkeys((ruling >= ruling.max(axis=0) - 1e-8).argmax(axis=0).tolist()))
        best = scores.max(axis=0)
        lacks = ((best - scores) / self._stations.scale(best)).reshape(len(tried), -1)
        while (left := lacks[chosen].min(axis=0)).max() > TOLERANCE:
            chosen.append(int(lacks[:, left.argmax()].argmin()))
        return [tried[index] for index in chosen]

    def to_show(self, leaders: list[Tried]) -> set[Tried]:
        """Those whose histories are kept: the foremost, and the worst for each store and speed."""
        grid, scores = leaders[0][0].grid, np.array([s.scores[value] for s, value in leaders])
        watched = [grid.nodes + i for i, gauge in enumerate(grid.gauges) if gauge.watched]
        worst = scores[..., self._stations.pairs_at(grid, watched)].argmax(axis=0)
        return {*leaders[:_PARTS], *(leaders[index] for index in worst.ravel())}

    def _scan_at(self, work: Workload, axis: int, base: Point) -> Scan:
        scan = Scan(work, self.grids[work], axis, base)
        return self._scans.setdefault((work, axis, scan.point(0.0)), scan)

    def _spread(self, works: list[Workload]) -> None:
        """Run a third of the first axis's seeds, at even values of all the others together."""
        for work in works:
            *values, last = sorted(work.plan.axes[0].seeds)
            scans = (self._scan_at(work, 0, _base(work, i / _PARTS)) for i in range(_PARTS + 1))
            self._run({s: s.untried([*values[i % 3 :: 3], last]) for i, s in enumerate(scans)})

    def _scan(self, starts: list[tuple[Workload, int, Point]]) -> float:
        """Scan along some axes through some points. Returns what that may have missed."""
        scans = [self._scan_at(*start) for start in starts if start[1] < max(len(start[2]), 1)]
        if not scans:
            return 0.0
        seeds = {scan: _seeds(scan) for scan in scans}
        self._seeds += sum(map(len, seeds.values()))
        missed = close_in(seeds, [*self._scans.values()], self._run, self._stations.scale)
        # What still gains is scanned on. A shut penstock rings too fast for a scan of the swing,
        # so around the best instants every phase of it is tried, and the best in other periods.
        more: Tries = {scan: [] for scan in scans if missed}
        for periods in (np.linspace(-0.5, 0.5, _PARTS), _WHOLE_PERIODS):
            for scan, value in self._peaks() if scans[0].work.scales.has_devices else ():
                if scan in seeds and scan.sought is Sought.INSTANT:
                    instants = value + 4 * scan.work.scales.gate_travel * periods
                    more.setdefault(scan, []).extend(np.maximum(instants, 0.0).tolist())
            if more:
                missed = close_in(more, [*self._scans.values()], self._run, self._stations.scale)
            more = {}
        self._runners.clear()
        return missed

    def _peaks(self) -> list[Tried]:
        """The leaders, and in each quarter of the swing the runs that come nearest at a gate.

        A scan may have met the ringing there at a poor phase.
        """
        leaders, quarters = self.leaders(), dict[float, list[Tried]]()
        for scan in self._scans.values():
            for value in scan.scores if self.two_scales and scan.sought is Sought.INSTANT else ():
                quarter = 4 * value // scan.work.scales.slow_period
                quarters.setdefault(quarter, []).append((scan, value))
        grid, best = leaders[0][0].grid, np.max([s.scores[value] for s, value in leaders], axis=0)
        gates, scale = self._stations.pairs_at(grid, grid.gate_nodes), self._stations.scale(best)
        for tried in quarters.values() if gates else ():
            scores = np.array([scan.scores[value] for scan, value in tried])
            for lacks in ((best - scores) / scale)[:, 0, :, gates].min(axis=0).T:
                leaders += [tried[lacks.argmin()]] * bool(lacks.min() < _NEAR)
        return list(dict.fromkeys(leaders))

    def _run(self, tries: Tries) -> None:
        def run_all(scan: Scan) -> tuple[Array, list[tuple[float, float]]]:
            grid, envelopes, surges = scan.grid, [], []
            runner = self._runners.setdefault((scan, grid), self.runner(scan, grid))
            gates = self._stations.pairs_at(grid, grid.gate_nodes)
            for value in sorted(tries[scan]):
                brief = self.two_scales or bool(scan.base)
                scan.last = run = runner.run(scan.point(value), 0.0 if brief else None, not brief)
                scan.scores[value] = scores = self._scores(scan, value, run)
                scan.needs[value] = run.needs
                scan.boils |= run.boiled
                envelopes.append(run.envelope)
                for opening in run.plan.common_opening(run.point) if gates else ():
                    rises = scores[0, at.HIGHEST, gates] - run.envelope[at.START, grid.gate_nodes]
                    surges.append((round(opening, 9), float(rises.max())))
            return widest(envelopes), surges

        scans = [scan for scan, values in tries.items() if values]
        for scan, (envelope, surges) in zip(scans, self.threads.each(run_all, scans), strict=True):
            known = self._envelopes.get(scan.grid, envelope)
            self._envelopes[scan.grid] = widest([known, envelope])
            for opening, surge in surges:
                self.surges[opening] = max(surge, self.surges.get(opening, surge))
        tried = sum(len(scan.scores) for scan in self._scans.values())
        self._tell(tried / (tried + max(self._seeds, tried / 2)))

    def _scores(self, scan: Scan, value: float, run: Run) -> Array:
        parts = self._stations.read(run.grid, run.parts)
        if not self.two_scales:
            return self._stations.scores(parts)
        drift, *swing = self._swing(scan, value)
        ringing = np.maximum(parts[1].sum(axis=0) - drift, 0.0) / 2
        return self._stations.scores(np.maximum(parts[:2].max(axis=0), [swing, swing + ringing]))

    def _swing(self, scan: Scan, value: float) -> Array:
        """How far the swing drifts in the time of the first waves; its highs; and its lows.

        It is smooth, so it is run only at even values, and is a straight line between them.
        """
        seeds = scan.work.plan.axes[scan.axis].seeds if scan.base else [value]
        low, span, parts = min(seeds), max(seeds) - min(seeds), _PARTS
        if scan.sought is Sought.INSTANT:
            parts = max(math.ceil(_PARTS**2 * span / scan.work.scales.slow_period), parts)
        place = min(max((value - low) / span, 0.0), 1.0) * parts if span else 0.0
        ends, grid = (math.floor(place), math.ceil(place)), scan.work.grids.for_swing
        runner = self._runners.setdefault((scan, grid), self.runner(scan, grid))
        for end in (end for end in ends if end not in scan.swings):
            run = runner.run(scan.point(low + span * end / parts))
            _, first, later = self._stations.read(grid, run.parts)
            scan.swings[end] = np.vstack([first.sum(axis=0), np.maximum(first, later)])
        swing: Array = (1 - place % 1) * scan.swings[ends[0]] + place % 1 * scan.swings[ends[1]]
        return swing


def _base(work: Workload, share: float) -> Point:
    """The point that lies at one share of the seeds on every axis."""
    ordered = (sorted(axis.seeds) for axis in work.plan.axes)
    return tuple(seeds[round(share * (len(seeds) - 1))] for seeds in ordered)


def _seeds(scan: Scan) -> list[float]:
    if not scan.base:
        return [0.0]
    axis = scan.work.plan.axes[scan.axis]
    seeds = [scan.base[scan.axis], *axis.seeds]
    if axis.rippled and scan.grid.waterway.is_branched:
        low, high = axis.rippled
        # Short strokes have the most to ring with.
        seeds += (low + (high - low) * np.linspace(0, 1, _RIPPLE_SEEDS) ** 1.5).tolist()
    return seeds

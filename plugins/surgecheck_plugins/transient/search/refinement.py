"""A case's worst runs, followed to their ends and repeated on finer grids until they settle."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass

from surgecheck_plugins.transient.events.plans import Plan
from surgecheck_plugins.transient.grids.course import Diverged
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.search import uncertainty
from surgecheck_plugins.transient.search.extremes import Extremes, of_runs, with_ringing
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.scanning import Scan, Tried
from surgecheck_plugins.transient.search.scores import TOLERANCE, governing
from surgecheck_plugins.transient.search.threads import Threads
from surgecheck_plugins.transient.search.workload import SHARP_REACHES, Workload
from surgecheck_plugins.transient.search.worst_runs import Search

# The grid's error that leaves the search its share of 1 % of the surge.
_AIM = 5.5e-3
# What one more grid may cost a case: while its error is over the aim, and once it is under that.
# The first grows with the root of the number of plans that hold an extreme.
_BUDGET, _SPARE_BUDGET = 2e9, 1e8

_Grids = dict[Workload, Grid]
_Runs = dict[Tried, Run]


@dataclass(frozen=True)
class Outcome:
    """`extremes` are those `of_runs`, widened by the `allowances`: metres at most, by reason.

    `error` is how far they may still be out, as a share of the surge; it is that of peaks after a
    cavity where that `collapses`. `surges` is the search's.
    """

    plans: list[Plan]
    runs: list[Run]
    of_runs: Extremes
    allowances: dict[str, float]
    extremes: Extremes
    error: float
    collapses: bool
    surges: dict[float, float]

    @functools.cached_property
    def ruling(self) -> Run:
        """The run that governs the case. Its histories are kept."""
        return max(
            (run for run in self.runs if len(run.trace)),
            key=lambda run: round(float(run.envelope[governing(run.plan, run.grid)].max()), 9),
        )


def worst_of(works: list[Workload], threads: Threads, tell: Callable[[float], None]) -> Outcome:
    """`tell` hears what share is done. Raises `Unavailable` where the case cannot be simulated."""
    two_scales, shorter, given = all(w.has_swing for w in works), 1, works[0].grids.given_step
    while True:
        try:
            search = Search({w: w.first_grid(shorter) for w in works}, two_scales, threads, tell)
            return _Refinement(search).on_step(given) if given else _Refinement(search).settled()
        except Diverged:
            # Long steps are the likely cause, and those of the swing are the longest.
            shorter *= 1 if two_scales else 4
            dear = any(work.forecast(work.first_step / shorter) > _BUDGET for work in works)
            if not two_scales and (given or dear):
                raise
            two_scales = False


class _Refinement:
    """`_until` has the leaders, and how far each is followed, where that is known."""

    def __init__(self, search: Search) -> None:
        self._search, self._sought = search, any(work.plan.axes for work in search.grids)
        self._until = {(scan, value): scan.needs[value] for scan, value in search.leaders()}
        self._shown = search.to_show([*self._until])
        self._works = {scan.work: scan.grid for scan, _ in self._until}

    def _cost(self, grids: _Grids, in_full: bool) -> float:
        cost = 0.0
        for (scan, value), until in self._until.items():
            work = scan.work
            first = work.plan.last_instant(scan.point(value)) + work.first_seconds
            cost += work.cost(grids[work].step, (until or work.seconds) if in_full else first)
        return cost

    def _repeat(self, grids: _Grids, in_full: bool = True) -> _Runs:
        """The leaders' runs on other grids: in full, or only their first waves."""
        batches = dict[Scan | Tried, list[Tried]]()
        for leader in sorted(self._until, key=lambda leader: leader[1]):
            batches.setdefault(leader if in_full else leader[0], []).append(leader)

        def run_all(leaders: list[Tried]) -> list[tuple[Tried, Run]]:
            scan = leaders[0][0]
            grid, plan = grids[scan.work], scan.work.plan
            if scan.last and scan.last.grid is grid and len(scan.last.trace):
                return [(leaders[0], scan.last)]
            runner = self._search.runner(scan, grid)
            points = {each: plan.snap(scan.point(each[1]), grid.step) for each in leaders}
            ends = {each: self._until[each] if in_full else 0.0 for each in leaders}
            traced = in_full and leaders[0] in self._shown
            return [(each, runner.run(points[each], ends[each], traced)) for each in leaders]

        runs = dict(itertools.chain(*self._search.threads.each(run_all, list(batches.values()))))
        return {leader: runs[leader] for leader in self._until}

    def _added(self, last: _Runs, followed: _Runs) -> dict[str, Extremes]:
        """What is held to be possible though no run on the last grid reached it, by reason."""
        added = {}
        if followed:
            swings = (with_ringing(run, last[leader]) for leader, run in followed.items())
            reason = "for ringing on top of the swing, which a finer grid shows to be stronger"
            added[reason] = functools.reduce(Extremes.merged, swings)
        if self._sought:
            reason = "for narrow peaks that the search met, and that move with the grid"
            added[reason] = self._search.extremes
        return added

    def settled(self) -> Outcome:
        two_scales, grids, followed = self._search.two_scales, self._works, _Runs()
        last, extremes = self._repeat(grids) if two_scales else {}, self._search.extremes
        extremes = of_runs([*last.values()]).merged(extremes) if last else extremes
        while True:
            grids = {work: work.grids.finer(grid) for work, grid in grids.items()}
            in_full = not two_scales or self._cost(grids, True) <= _SPARE_BUDGET
            followed = followed or ({} if in_full else last)
            last, before = self._repeat(grids, in_full), extremes
            runs, added = [*last.values(), *followed.values()], self._added(last, followed)
            extremes = functools.reduce(Extremes.merged, added.values(), of_runs(runs))
            gap = extremes.gap(before)
            unseen = uncertainty.unseen([*last.values()], extremes, two_scales)
            error = gap + unseen + uncertainty.mistuned(grids)
            settled, may_gain = max(gap, unseen) <= TOLERANCE and error <= _AIM, error > _AIM
            # The next grid has twice the steps, and up to twice the nodes.
            cost = 4 * self._cost(grids, not two_scales)
            if uncertainty.boils(runs, extremes):
                # Once a grid shows the fronts, no finer one settles the peaks after a collapse.
                # Such a run is made twice, and its gas doubles the cost of a step.
                may_gain = min(grid.nodes for grid in grids.values()) < SHARP_REACHES
                settled, cost = settled and not may_gain, 4 * cost
            budget = _BUDGET * len(grids) ** 0.5 if may_gain else _SPARE_BUDGET
            # A tank that has drained fails the case, on any grid.
            if settled or extremes.dry or cost > budget:
                return self._outcome(runs, added, error)

    def on_step(self, step: float) -> Outcome:
        """The error comes from one other grid: a finer one where that is cheap, else a coarser."""
        last = self._repeat(
            {work: work.grids.on(work.grids.given_step, work.sharp) for work in self._works}
        )
        runs, others = [*last.values()], {work: work.grid_to_compare() for work in self._works}
        gap = of_runs(runs).gap(of_runs([*self._repeat(others).values()]))
        other = next(iter(others.values())).step
        # The error is of first order in the step. Scaled down, it keeps a margin of two.
        share = step / abs(other - step)
        error = gap * (share if other < step else min(2 * share, 1.0))
        error += uncertainty.unseen(runs, of_runs(runs), True)
        return self._outcome(runs, self._added(last, {}), error)

    def _outcome(self, runs: list[Run], added: dict[str, Extremes], error: float) -> Outcome:
        search, own = self._search, of_runs(runs)
        extremes = functools.reduce(Extremes.merged, added.values(), own)
        sizes = {reason: own.gap(own.merged(each)) * own.surge for reason, each in added.items()}
        if self._sought:
            # A gap is left at the tolerance, and so is a run that nearly leads. In a plant, whose
            # branches ring out of tune on the first grid, the two add up.
            # Over whole runs, a peak that was not followed may gain what a leader has lost.
            lost = 0.0 if search.two_scales else own.gap(own.merged(search.extremes))
            branched = runs[0].grid.waterway.is_branched
            error += search.missed + TOLERANCE + max(TOLERANCE, lost) * branched
        if runs[0].plan.duration is None:
            # A run that ends by itself disregards slight growth, and in several pipes late beats.
            error += TOLERANCE / (1 + runs[0].scales.is_one_pipe)
        plans, chaos = [w.plan for w in search.grids], uncertainty.after_collapse(runs, extremes)
        return Outcome(
            plans, runs, own, sizes, extremes, max(error, chaos), chaos > error, search.surges
        )

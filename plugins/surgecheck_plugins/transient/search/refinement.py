"""A case's worst runs, followed to their ends and repeated on finer grids until they settle."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.events.plans import Plan
from surgecheck_plugins.transient.grids.course import Diverged
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.search import uncertainty
from surgecheck_plugins.transient.search.extremes import Extremes, of_runs, with_ringing
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.scanning import Scan
from surgecheck_plugins.transient.search.scores import TOLERANCE, governing
from surgecheck_plugins.transient.search.threads import Threads
from surgecheck_plugins.transient.search.workload import Workload
from surgecheck_plugins.transient.search.worst_runs import Leader, Search

# What one more grid may cost a case: while its error is over the aim, and once it is under that.
_AIM, _BUDGET, _SPARE_BUDGET = 7e-3, 2e9, 2e8
# After cavities collapse, the late peaks settle on no grid. So many nodes are then enough.
_CAVITY_NODES, _CAVITY_BUDGET = 96, 1e8
# The coarse grid has the swing to within this share of the surge.
_SWING_ERROR = 0.05

_Grids = dict[Workload, Grid]


@dataclass(frozen=True)
class Outcome:
    """`extremes` are on the safe side. Those `of_runs` are no more than the `runs` reached.

    `error` is how far they may still be out, as a share of the surge. `surges` is the search's.
    """

    plans: list[Plan]
    extremes: Extremes
    of_runs: Extremes
    runs: list[Run]
    error: float
    surges: dict[float, float]

    @functools.cached_property
    def ruling(self) -> Run:
        """The run that governs the case. Its histories are kept."""
        return max((run for run in self.runs if len(run.trace)), key=_severity)

    @property
    def grid(self) -> Grid:
        return self.ruling.grid


def _severity(run: Run) -> float:
    return round(float(run.envelope[governing(run.plan, run.grid)].max()), 9)


def worst_of(works: list[Workload], threads: Threads, tell: Callable[[float], None]) -> Outcome:
    """`tell` hears what share is done. Raises `Unavailable` where the case cannot be simulated."""
    two_scales, shorter = all(work.has_swing for work in works), 1
    while True:
        grids = {work: work.first_grid(shorter) for work in works}
        try:
            search = Search(grids, two_scales, threads, tell)
        except Diverged:
            # Long steps are the likely cause, and those of the swing are the longest.
            two_scales, shorter = False, shorter * (1 if two_scales else 4)
            costs = (work.forecast(work.first_step / shorter) for work in works)
            if (
                works[0].grids.given_step
                or shorter > 4**3
                or sum(costs) > _BUDGET * (1 + len(works))
            ):
                raise
        else:
            refinement = _Refinement(search, threads)
            return refinement.on_given_step() if works[0].grids.given_step else refinement.settled()


class _Refinement:
    """`_until` says how far each leader is followed."""

    def __init__(self, search: Search, threads: Threads) -> None:
        self._search, self._threads, self._leaders = search, threads, search.leaders()
        self._works = list(dict.fromkeys(leader.scan.work for leader in self._leaders))
        self._sought = any(work.plan.axes for work in search.grids)
        self._until = {leader: leader.scan.needs[leader.value] for leader in self._leaders}
        if search.two_scales:
            self._plan_swings()

    def _plan_swings(self) -> None:
        """Follow a leader into the swing if it may lead there, as far as its coarse run shows."""
        search, best = self._search, np.max([each.scores for each in self._leaders], axis=0)
        scale = search.stations.scale(best)
        for rank, leader in enumerate(self._leaders):
            scan = leader.scan
            coarse = search.runner(scan, scan.work.grids.for_swing).run(leader.point)
            alone = search.stations.scores(search.swing_of(coarse)[1:], 0.0)
            rings = leader.scores[1] > leader.scores[0]
            late = rings | (alone > leader.scores[0] - _SWING_ERROR * scale)
            leads = (leader.scores > best - TOLERANCE * scale).any(axis=0)
            rows = np.flatnonzero((late & leads)[:, :-1].any(axis=1))
            # The first two may govern, with ringing or without.
            until = coarse.shown if rank < len(best) else coarse.passed(rows)
            self._until[leader] = None if scan.boils or coarse.unsettled else until

    def _cost(self, grids: _Grids, in_full: bool) -> float:
        cost = 0.0
        for leader, until in self._until.items():
            work = leader.scan.work
            seconds = work.seconds if until is None else until
            first = work.plan.last_instant(leader.point) + work.first_seconds
            cost += work.cost(
                grids[work].step, max(seconds * in_full, first * self._search.two_scales)
            )
        return cost

    def _repeat(self, grids: _Grids, in_full: bool) -> dict[Leader, Run]:
        """The leaders' runs on other grids, perhaps only through the first waves."""
        until = {leader: end if in_full else 0.0 for leader, end in self._until.items()}
        batches = dict[Scan | Leader, list[Leader]]()
        for leader in sorted(self._leaders, key=lambda leader: leader.value):
            batches.setdefault(leader.scan if until[leader] == 0 else leader, []).append(leader)

        def run_all(leaders: list[Leader]) -> list[tuple[Leader, Run]]:
            work = leaders[0].scan.work
            runner, step = self._search.runner(leaders[0].scan, grids[work]), grids[work].step
            return [
                (each, runner.run(work.plan.snap(each.point, step), until[each], until[each] != 0))
                for each in leaders
            ]

        runs = dict(itertools.chain(*self._threads.each(run_all, list(batches.values()))))
        return {leader: runs[leader] for leader in self._leaders}

    def _judged(self, last: dict[Leader, Run], followed: dict[Leader, Run]) -> Extremes:
        """The runs' extremes, with what is added for safety.

        A narrow peak moves with the grid, so what the search found is kept where it is worse.
        """
        swings = [with_ringing(run, last[leader]) for leader, run in followed.items()]
        found = [self._search.extremes] * self._sought
        return functools.reduce(Extremes.merged, [of_runs([*last.values()]), *swings, *found])

    def settled(self) -> Outcome:
        search, grids = self._search, {work: self._search.grids[work] for work in self._works}
        last = self._repeat(grids, True) if search.two_scales else {}
        extremes, followed = self._judged(last, {}) if last else search.extremes, {}
        while True:
            grids = {work: work.grids.finer(grid) for work, grid in grids.items()}
            in_full = not search.two_scales or self._cost(grids, True) <= _SPARE_BUDGET
            if not (in_full or followed):
                followed = {leader: run for leader, run in last.items() if len(run.trace)}
            last, before = self._repeat(grids, in_full), extremes
            runs, extremes = [*last.values(), *followed.values()], self._judged(last, followed)
            gap, unseen = (
                extremes.gap(before),
                uncertainty.unseen(runs, extremes, search.two_scales),
            )
            error = gap + unseen + uncertainty.mistuned(grids)
            # The next grid has twice the steps, and up to twice the nodes.
            cost = 4 * self._cost(grids, not search.two_scales)
            budget = _BUDGET if error > _AIM else _SPARE_BUDGET
            settled = max(gap, unseen) <= TOLERANCE and error <= _AIM
            if uncertainty.boils(runs, extremes):
                enough = min(grid.nodes for grid in grids.values()) > _CAVITY_NODES
                settled, budget = settled and enough, _CAVITY_BUDGET if enough else _BUDGET
            # A tank that has drained fails the case, on any grid.
            if settled or cost > budget or extremes.dry:
                return self._outcome(runs, extremes, error)

    def on_given_step(self) -> Outcome:
        """The error comes from one other grid: a finer one where that is cheap, else a coarser."""
        grids = {work: work.grids.on(work.grids.given_step, work.sharp) for work in self._works}
        last = self._repeat(grids, True)
        runs, extremes = [*last.values()], self._judged(last, {})
        others = {work: work.grid_to_compare() for work in self._works}
        gap = of_runs(runs).gap(of_runs([*self._repeat(others, True).values()]))
        step, other = (each[self._works[0]].step for each in (grids, others))
        # The error is of first order in the step. Scaled down, it keeps a margin of two.
        share = step / abs(other - step)
        error = gap * (share if other < step else min(2 * share, 1.0))
        return self._outcome(runs, extremes, error + uncertainty.unseen(runs, extremes, True))

    def _outcome(self, runs: list[Run], extremes: Extremes, error: float) -> Outcome:
        search = self._search
        error += (TOLERANCE + search.missed) * self._sought
        error = max(error, uncertainty.after_collapse(runs, extremes))
        plans = [work.plan for work in search.grids]
        return Outcome(plans, extremes, of_runs(runs), runs, error, search.surges)

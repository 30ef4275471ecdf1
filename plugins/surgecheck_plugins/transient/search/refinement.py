"""One load case on one waterway: a search on a coarse grid, then finer grids for its leaders."""

from __future__ import annotations

import functools
from dataclasses import dataclass, replace

import numpy as np

from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.events.plans import Plan, Point
from surgecheck_plugins.transient.grids.course import Diverged
from surgecheck_plugins.transient.grids.grid import Grid, build_grid
from surgecheck_plugins.transient.grids.time_steps import Spacing
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.network.time_scales import TimeScales, Waits
from surgecheck_plugins.transient.network.waterway import Waterway
from surgecheck_plugins.transient.search.contenders import follow
from surgecheck_plugins.transient.search.extremes import (
    LEAST_SURGE,
    Extremes,
    gather,
    lost,
    spread,
)
from surgecheck_plugins.transient.search.ranking import governing
from surgecheck_plugins.transient.search.runs import Run, Span, run
from surgecheck_plugins.transient.search.scanning import (
    Found,
    RunAll,
    search,
    search_ripples,
)
from surgecheck_plugins.transient.search.threads import Threads
from surgecheck_plugins.transient.search.workload import Workload

# The change between two grids that ends the refinement, as a share of the surge.
_SETTLED = 2.5e-3
# Tolerable misfits: of the first grid, and of a step that is given.
_FIRST_MISFIT = 2e-3
_GIVEN_MISFIT = 5e-3
# Two grids can share a misfit, whose harm grows so many times while echoes drift apart.
_DRIFT = 4
# Node updates that one more grid may cost a case: once it is within the aim or only rings
# behind a store, and before. After
# cavities collapse, the late peaks do not settle on any grid.
_AIM = 5e-3
_SPARE_BUDGET = 2e8
_BUDGET = 2e9
_CAVITY_BUDGET = 3e7
_LEAST_CAVITY_REACHES = 96
_MOST_GRIDS = 10
_RETRIES = 3
# A run is near an extreme within this share of the whole range there.
_NEAR, _NEAR_IN_A_PLANT = 0.005, 0.015
# A finer grid moves a search's peaks. So much of the surge that it loses by that is put back.
_MOST_LOST = 0.015
# A given step is checked against a finer one where a run costs less than this.
_CHEAP = 1e6


@dataclass(frozen=True)
class Outcome:
    """`runs` are those on the last grid, and `tried` those on the first.

    The extremes include an `allowance` of up to so many metres for ringing.
    """

    plan: Plan
    extremes: Extremes
    grid: Grid
    runs: list[Run]
    tried: list[Run]
    error: float
    allowance: float

    @functools.cached_property
    def ruling(self) -> Run:
        """The run that governs the case."""
        return max(self.runs, key=lambda run: round(self._severity(run), 9))

    @property
    def severity(self) -> float:
        return self._severity(self.ruling)

    def _severity(self, run: Run) -> float:
        return float(run.envelope[governing(self.plan, self.grid)].max())


def reaches_vapour(waterway: Waterway, runs: list[Run], extremes: Extremes) -> bool:
    """Whether the water boils at a node, or would between two."""
    return any(each.boiled for each in runs) or extremes.least_pressure_head < waterway.fluid.vapour


class Refiner:
    """Runs load cases on a waterway. Cases share their grids."""

    def __init__(self, waterway: Waterway, given_step: float | None, threads: Threads) -> None:
        self._threads = threads
        self.waterway, self.scales = waterway, TimeScales(waterway)
        self._spacing = Spacing(waterway, self.scales)
        self._fit = functools.cache(self._spacing.fit)
        self._finer = functools.cache(self._spacing.finer)
        self._grid = functools.cache(functools.partial(build_grid, waterway, self.scales))
        self.given_step = None if given_step is None else self._honoured(given_step)

    def outcome(self, workload: Workload) -> Outcome:
        """Raises `Unavailable` where the case cannot be simulated."""
        if self.given_step is None:
            return self._refined(workload)
        return self._on_given_step(workload, self.given_step)

    def _honoured(self, step: float) -> float:
        """The given step, or the next shorter one on which the pipes keep their lengths."""
        if step <= self.scales.travel and self._spacing.keeps_lengths(step, _GIVEN_MISFIT):
            return step
        step = min(step, self.scales.travel)
        return self._fit(step, step / 2, _GIVEN_MISFIT, False)

    def _fitted_grid(self, longest: float, shortest: float, sharp: bool) -> Grid:
        return self._grid(self._fit(longest, shortest, _FIRST_MISFIT, sharp), sharp)

    def _run_all(
        self, plan: Plan, grid: Grid, traced: bool, points: list[tuple[Point, Span]]
    ) -> list[Run]:
        stop = self._threads.stop
        return self._threads.each(lambda p: run(self.scales, plan, grid, *p, traced, stop), points)

    def _runner(self, plan: Plan, grid: Grid, traced: bool = False) -> RunAll:
        in_full = traced or not plan.axes
        return lambda points, briefly: self._run_all(
            plan, grid, in_full, [(point, Span(0.0, briefly)) for point in points]
        )

    def _search(self, workload: Workload, grid: Grid, traced: bool = False) -> Found:
        run_all = self._runner(workload.plan, grid, traced)
        return search(workload.plan, grid, run_all, workload.effort(grid.step))

    def _first_search(self, workload: Workload) -> Found:
        longest, retries = workload.first_step, _RETRIES
        while True:
            grid = self._fitted_grid(longest, longest / 2, workload.sharp)
            try:
                return self._search(workload, grid)
            except Diverged:
                longest, retries = longest / 4, retries - 1
                if retries < 0 or workload.updates(longest) > _BUDGET:
                    raise

    def _follow(self, workload: Workload, found: Found, grid: Grid, cut: bool = False) -> Found:
        """A search's foremost runs on another grid."""
        plan, spans = workload.plan, self._spans(workload.plan, found, cut)

        def rerun(runs: list[Run]) -> list[Run]:
            points = [(plan.snap(each.point, grid.step), spans[each]) for each in runs]
            return self._run_all(plan, grid, True, points)

        seconds = sum(span.seconds for span in spans.values()) / len(spans)
        return follow(found, grid, rerun, workload.contenders(grid.step, seconds))

    def _waits(self, plan: Plan, runs: list[Run]) -> list[Waits]:
        return [self.scales.waits_with(tuple(plan.values(r.point, Sought.AIR))) for r in runs]

    def _spans(self, plan: Plan, found: Found, cut: bool) -> dict[Run, Span]:
        """Finer grids follow each run as far as before; or if `cut`, while it is near an extreme.

        The one that governs is followed past all its own, and in a plant every leader is.
        """
        runs = found.tried
        if not cut or any(each.unsettled for each in found.leaders):
            return {each: Span(each.duration) for each in runs}
        envelopes = np.array([each.envelope for each in runs])[:, :, found.grid.judged]
        extremes, times = envelopes[:, : at.HIGHEST_AT], envelopes[:, at.HIGHEST_AT : at.START]
        widest = extremes[found.leading].max(axis=0)
        ranges = np.array([*[widest[: at.CAVITY].sum(axis=0)] * 2, widest[at.CAVITY]])
        in_a_plant = self.waterway.is_branched
        near = extremes >= widest - (_NEAR_IN_A_PLANT if in_a_plant else _NEAR) * ranges
        near[found.leading if in_a_plant else found.leading[0]] = True
        margins = [max(w.brief, w.slow_period / 8) for w in self._waits(plan, runs)]
        ends = (times * near).max(axis=(1, 2)) + margins
        return {r: Span(min(end, r.duration), True) for end, r in zip(ends, runs, strict=True)}

    def _refined(self, workload: Workload) -> Outcome:
        plan, found = workload.plan, self._first_search(workload)
        swings = any(waits.only_decays for waits in self._waits(plan, found.leaders))
        sought = bool(plan.axes) and self.waterway.is_branched
        cut, tried = plan.duration is None and (swings or sought), found.tried
        first = found = self._in_full(plan, found) if cut and plan.axes and swings else found
        if ripples := workload.ripples(found.grid.step):
            (longest, effort), sharp = ripples, first.grid.sharp
            grid = self._grid(self._fit(longest, longest / 1.5, 0.0, sharp), sharp)
            found = self._follow(workload, first, grid, cut)
            found = search_ripples(plan, found, self._runner(plan, grid), effort)
        return self._finished(plan, tried, first, *self._converged(workload, found, cut))

    def _converged(self, workload: Workload, found: Found, cut: bool) -> tuple[Found, float, float]:
        """The runs on the last grid that is needed or affordable, their error and allowance."""
        plan, scales, extremes = workload.plan, self.scales, found.extremes
        rings = plan.duration is None and scales.waits.slow_period > scales.first_waves
        for _ in range(_MOST_GRIDS):
            grid = self._grid(self._finer(found.grid.step, found.grid.sharp), workload.sharp)
            found = self._follow(workload, found, grid, cut)
            runs, coarser, extremes = found.tried, extremes, found.extremes
            gap, unseen = extremes.gap(coarser), self._unseen_error(grid, runs, extremes)
            error = max(gap, unseen)
            if not (scales.is_one_pipe or rings):
                # Two echoes can meet between two nodes, and between two steps.
                unseen = 2 * self._unseen_error(grid, runs, extremes, anywhere=True)
                error = max(error, (gap + unseen) / 2)
            boils = reaches_vapour(self.waterway, runs, extremes)
            too_coarse = boils and grid.nodes <= _LEAST_CAVITY_REACHES
            if error <= _SETTLED and not too_coarse:
                break
            seconds = sum(each.duration for each in found.leaders)
            near = error <= _AIM and gap + unseen + found.doubt <= 2 * _AIM
            budget = _SPARE_BUDGET if near or (rings and unseen <= _AIM) else _BUDGET
            if boils:
                budget = _BUDGET if too_coarse else _CAVITY_BUDGET
            if workload.updates(grid.step / 2, seconds) > budget:
                break
        if not scales.is_one_pipe:
            gap += _DRIFT * self._spacing.mistuning(grid.step)
        if rings and gap > _AIM and not boils:
            # Undamped ringing meets the slow swing in a phase that no grid settles. So
            # what a finer grid could still change is added to the extremes.
            return found, _SETTLED + unseen, gap * extremes.surge
        return found, gap + unseen, 0.0

    def _in_full(self, plan: Plan, found: Found) -> Found:
        """With the leaders followed to their ends, which a search behind a store leaves out."""
        points = [(each.point, Span(each.duration)) for each in found.leaders]
        whole = dict(zip(found.leading, self._run_all(plan, found.grid, True, points), strict=True))
        return replace(found, tried=[whole.get(i, each) for i, each in enumerate(found.tried)])

    def _on_given_step(self, workload: Workload, step: float) -> Outcome:
        plan = workload.plan
        grid = self._grid(step, workload.sharp)
        if plan.axes and workload.first_step > 2 * step:
            first = self._first_search(workload)
            found = self._follow(workload, first, grid)
        else:
            first = found = self._search(workload, grid, traced=True)
        coarse = min(8 * step, self.scales.gate_travel / 6, workload.first_step * 8)
        longest = step / 4 if workload.updates(step) < _CHEAP or coarse < 2 * step else coarse
        other = self._fitted_grid(longest, longest / 1.5, workload.sharp)
        runs = found.leaders
        extremes = gather(grid, runs)
        alone = replace(found, tried=runs, leading=[*range(len(runs))])
        gap = extremes.gap(gather(other, self._follow(workload, alone, other).tried))
        # The error is of first order in the step. Scaled down, it keeps a margin of two.
        share = step / abs(other.step - step)
        error = gap * (share if other.step < step else min(2 * share, 1.0))
        error += self._unseen_error(grid, runs, extremes)
        return self._finished(plan, first.tried, first, found, error)

    def _unseen_error(
        self, grid: Grid, runs: list[Run], extremes: Extremes, anywhere: bool = False
    ) -> float:
        """The error that two grids can share, so that their gap does not show it.

        It comes from pieces shorter than a reach, and from a peak where the gate turns between
        two steps. A sharp grid takes such turns as jumps, and a device at the gate rounds them.
        """
        if extremes.surge < LEAST_SURGE:
            return 0.0
        if grid.sharp:
            return grid.defect
        missed = max(
            drive.curve.in_area(stroke).cut_corner(grid.step, anywhere)
            * (1 if stroke.by_flow else drive.flow)
            * float(drive.line.impedance[-1])
            * (not self.scales.reflects(drive.line))
            for each in runs
            for drive, stroke in zip(self.waterway.drives, each.strokes, strict=True)
        )
        return grid.defect + missed / extremes.surge

    def _finished(
        self,
        plan: Plan,
        tried: list[Run],
        first: Found,
        last: Found,
        error: float,
        allowance: float = 0.0,
    ) -> Outcome:
        grid, runs, added = last.grid, last.tried, last.beyond
        if plan.axes and not self.scales.is_one_pipe:
            rings = any(axis.ringing for axis in plan.axes)
            most = np.inf if rings else spread(_MOST_LOST * last.extremes.surge, grid, runs)
            added = added + np.minimum(lost(first.grid, first.leaders, grid, runs), most)
        if allowance:
            added = added + spread(allowance, grid, runs)
        extremes = gather(grid, runs, added)
        return Outcome(plan, extremes, grid, runs, tried, error + last.doubt, allowance)

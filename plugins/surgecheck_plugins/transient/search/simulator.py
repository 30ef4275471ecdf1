"""A load case over every plan and wave speed, and how far its results can be trusted."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass

import numpy as np

from surgecheck import Context, Design, Device, InputError, LoadCase, Unavailable
from surgecheck_plugins.transient.events.plans import plan_case
from surgecheck_plugins.transient.events.sequences import settings
from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.waterway import Setting, Waterway, read_waterway
from surgecheck_plugins.transient.search.extremes import LEAST_SURGE, Extremes
from surgecheck_plugins.transient.search.refinement import Outcome, Refiner, reaches_vapour
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.threads import WORTH_A_THREAD, Threads
from surgecheck_plugins.transient.search.workload import MOST_NODES, MOST_UPDATES, Workload

# Past this error, as a share of the surge, a step that was given is too long to judge by.
_TOO_COARSE = 0.05

Work = list[tuple[Refiner, Workload]]


@dataclass(frozen=True)
class Simulated:
    """A case's `extremes` over all its `outcomes`, of which `outcome` governs.

    `doubt` says why its extremes are not valid, and is empty where they are. `dry` names the
    devices whose water ran out. `ends_early` is true where its duration may hide an extreme.
    """

    waterway: Waterway
    extremes: Extremes
    outcomes: list[Outcome]
    outcome: Outcome
    error: float
    doubt: str
    dry: frozenset[str]
    ends_early: bool


class Simulator:
    """Simulates load cases on a design with some of its devices.

    Raises `Unavailable` where that cannot be done at all.
    """

    def __init__(self, context: Context, devices: Iterable[Device]) -> None:
        self._design, self._threads = context.design, Threads()
        simulation = context.design.simulation
        devices = list(devices)
        self.waterway, own = read_waterway(context, devices), Setting.of(context.design)
        step = None if simulation.time_step is None else bare.number(simulation.time_step, "s")
        spread = simulation.wave_speed_tolerance

        @functools.cache
        def refiners(setting: Setting) -> list[Refiner]:
            waterway = self.waterway if setting == own else read_waterway(context, devices, setting)
            return [Refiner(each, step, self._threads) for each in waterway.variants(spread)]

        self._refiners_with, self._refiners = refiners, refiners(own)

    @property
    def given_step(self) -> float | None:
        """The step that stands for `simulation.time_step`."""
        return self._refiners[0].given_step

    def _plan(self, case: LoadCase) -> Work:
        """All of a case's work. Raises InputError where it is past the limits."""
        work = [
            (refiner, Workload(refiner.scales, plan))
            for setting in settings(self._design, case)
            for refiner in self._refiners_with(setting)
            for plan in plan_case(self._design, refiner.waterway, refiner.scales, case)
        ]
        for refiner, workload in work:
            _refuse_past_limits(self._design, case, workload, refiner.given_step)
        return work

    def simulate(self, cases: Iterable[LoadCase]) -> Generator[Simulated | Unavailable]:
        """Each case in turn, or why it has no steady state or does not converge.

        All are planned first, so that one past the limits is refused before any is run. Equal
        plans are run once.
        """
        planned = list(map(self._plan, cases))
        jobs = {load.plan: (refiner, load) for work in planned for refiner, load in work}
        costs = (load.updates(r.given_step or load.first_step) for r, load in jobs.values())
        with contextlib.ExitStack() as stack:
            if max(costs, default=0) > WORTH_A_THREAD:
                pool = stack.enter_context(self._threads.cases())
                results = {plan: pool.submit(r.outcome, w).result for plan, (r, w) in jobs.items()}
            else:
                results = {p: _once(r.outcome, w) for p, (r, w) in jobs.items()}
            for work in planned:
                try:
                    yield self._judged([results[load.plan]() for _, load in work])
                except Unavailable as error:
                    yield error

    def _judged(self, outcomes: list[Outcome]) -> Simulated:
        extremes = functools.reduce(Extremes.merged, (each.extremes for each in outcomes))
        surge, dry = max(extremes.surge, LEAST_SURGE), _dry_devices(extremes)
        error = max(each.error * max(each.extremes.surge, LEAST_SURGE) / surge for each in outcomes)
        doubt = self._doubt(outcomes, extremes, error, dry)
        ruling = max(outcomes, key=lambda outcome: outcome.severity)
        early = any(_ends_early(self._refiners[0].scales.travel, each) for each in outcomes)
        return Simulated(
            self.waterway, extremes, outcomes, ruling, error, doubt, frozenset(dry), early
        )

    def _doubt(
        self, outcomes: list[Outcome], extremes: Extremes, error: float, dry: list[str]
    ) -> str:
        waterway, runs = self.waterway, [run for each in outcomes for run in each.runs]
        boiled = reaches_vapour(waterway, runs, extremes)
        if dry:
            return f"The water in {dry[0]!r} runs out, and air in the line is not simulated."
        if left := _left_table(outcomes):
            return left
        if boiled and not waterway.cavities:
            return (
                "Vapour pressure is reached, and the peaks after that are not valid. "
                "Set simulation.cavitation to true."
            )
        if boiled and any(_starts_boiling(waterway, each) for each in outcomes):
            return "The water boils at a high point even in the steady state. Lower the line there."
        if any(_ends_in_mid_stroke(each) for each in outcomes):
            return (
                "The case ends in mid-stroke, and its worst is yet to come. "
                "Lengthen its duration, or leave that out."
            )
        if any(run.unsettled for run in runs):
            return "The extremes were still growing when the run ended. Give the case a duration."
        if self.given_step is not None and error > _TOO_COARSE and not boiled:
            return f"The grid's error is {error:.0%} of the surge. Shorten simulation.time_step."
        return ""


def _once(outcome: Callable[[Workload], Outcome], workload: Workload) -> Callable[..., Outcome]:
    return functools.cache(lambda: outcome(workload))


def _dry_devices(extremes: Extremes) -> list[str]:
    highest, lowest = extremes.readings[at.HIGHEST], -extremes.readings[at.LOWEST]
    return [
        gauge.owner
        for gauge, high, low in zip(extremes.gauges, highest, lowest, strict=True)
        if low <= gauge.floor or high >= gauge.ceiling
    ]


def _left_table(outcomes: list[Outcome]) -> str:
    """Where a run first left a turbine's table, in words; empty where none did."""
    for outcome in outcomes:
        grid = outcome.grid
        for index, gate in enumerate(grid.waterway.gates):
            for gauge in grid.gauges_of(gate.name, Reading.OUTSIDE):
                column = gauge - len(grid.gauges)
                runs = [
                    r for r in (*outcome.runs, *outcome.tried) if r.envelope[at.HIGHEST, column]
                ]
                if runs and gate.rotor:
                    time = runs[0].envelope[at.HIGHEST_AT, column]
                    (speed,) = grid.gauges_of(gate.name, Reading.N11)
                    reached = runs[0].envelope[: at.CAVITY, speed - len(grid.gauges)]
                    high, low = np.abs(reached)
                    return (
                        f"The unit of {gate.name!r} leaves its table at {time:.3g} s, at a stroke "
                        f"of {runs[0].strokes[index].at(time):.0%}, in a run whose n11 goes from "
                        f"{low:.3g} to {high:.3g}. Ask the maker for a wider table."
                    )
    return ""


def _still_grows(outcome: Outcome, run: Run) -> bool:
    """Whether a gate's head, or a store, was at its extreme on a run's last step."""
    gauges = enumerate(outcome.grid.gauges, outcome.grid.nodes)
    columns = [i for i, g in gauges if g.reading is Reading.HEAD or g.watched == at.BY_ITSELF]
    return bool(run.envelope[at.HIGHEST_AT : at.CAVITY_AT, columns].max() >= run.duration)


def _ends_in_mid_stroke(outcome: Outcome) -> bool:
    """Whether a duration leaves out a stroke's worst. Part of a history is a case in itself."""
    duration = outcome.plan.duration
    if duration is None or outcome.plan.recorded:
        return False
    return any(
        _still_grows(outcome, run) or drive.curve.in_area(stroke).quickens_after(duration)
        for run in outcome.runs
        for drive, stroke in zip(outcome.plan.waterway.drives, run.strokes, strict=True)
        if duration < stroke.times[-1]
    )


def _ends_early(travel: float, outcome: Outcome) -> bool:
    """Whether a given duration ends on an extreme, in mid-stroke or before any reflection."""
    duration = outcome.plan.duration
    if duration is None:
        return False
    return duration < 2 * travel or any(
        duration < max(s.times[-1] for s in run.strokes) or _still_grows(outcome, run)
        for run in outcome.runs
    )


def _starts_boiling(waterway: Waterway, outcome: Outcome) -> bool:
    vapour = outcome.grid.crown + waterway.fluid.vapour
    return any((run.envelope[at.START, : len(vapour)] < vapour).any() for run in outcome.runs)


def _refuse_past_limits(
    design: Design, case: LoadCase, workload: Workload, given_step: float | None
) -> None:
    step = given_step or workload.first_step / 2
    updates, nodes = workload.case_updates(step), workload.nodes(step)
    if updates <= MOST_UPDATES and nodes <= MOST_NODES:
        return
    cause = (
        f"the case {case.name!r} needs about {updates:.1e} node updates "
        f"({workload.seconds:.3g} s in steps of {step:.3g} s), "
        "and the limit is 1e11 node updates in one case"
        if updates > MOST_UPDATES
        else f"the case {case.name!r} needs {nodes:.1e} nodes, and the limit is 2 million"
    )
    if given_step is not None:
        path, fix = "simulation.time_step", "Lengthen the time step, or leave it out."
    elif case.duration is not None:
        path, fix = f"cases.{case.name}.duration", "Check the duration, or leave it out."
    else:
        path, fix = (
            design.gates[0].path,
            "Check the gate's times, and the sizes of the line and its devices.",
        )
    raise InputError(design.fault(path, cause, fix))

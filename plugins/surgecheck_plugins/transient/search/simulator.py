"""A design's load cases, planned, simulated side by side, and handed over in turn."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import wait
from dataclasses import dataclass, replace

from surgecheck import Context, Design, Device, InputError, LoadCase, Unavailable
from surgecheck_plugins.transient.events.plans import Plan, plan_case
from surgecheck_plugins.transient.events.sequences import settings
from surgecheck_plugins.transient.grids.series import Grids
from surgecheck_plugins.transient.kernel.layout import Orders
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.waterway import Setting, Waterway, read_waterway
from surgecheck_plugins.transient.search import validity
from surgecheck_plugins.transient.search.extremes import Extremes
from surgecheck_plugins.transient.search.refinement import Outcome, worst_of
from surgecheck_plugins.transient.search.runs import Runner
from surgecheck_plugins.transient.search.threads import Threads
from surgecheck_plugins.transient.search.workload import WHOLE_RUN, Workload

_MOST_UPDATES, _MOST_NODES = 1e11, 2e6
# Two extensions of a turbine's table agree if no extreme differs by this share of the surge.
_AGREEMENT = 0.01


@dataclass(frozen=True)
class Simulated:
    """`doubt` says why a case's extremes are not valid, and is empty where they are."""

    waterway: Waterway
    outcome: Outcome
    doubt: str

    @property
    def extremes(self) -> Extremes:
        return self.outcome.extremes

    @property
    def ends_early(self) -> bool:
        """Whether its duration may hide an extreme."""
        return any(map(validity.ends_early, self.outcome.runs))


class Simulator:
    """Simulates load cases on a design with some of its devices.

    `given_step` stands for `simulation.time_step`. Raises `Unavailable` where nothing can be run.
    """

    def __init__(self, context: Context, devices: Sequence[Device]) -> None:
        self._context, self._threads, simulation = context, Threads(), context.design.simulation
        self.waterway, own = read_waterway(context, devices), Setting.of(context.design)
        step = None if simulation.time_step is None else bare.number(simulation.time_step, "s")

        @functools.cache
        def variants(setting: Setting) -> list[Grids]:
            waterway = self.waterway if setting == own else read_waterway(context, devices, setting)
            return [Grids(w, step) for w in waterway.variants(simulation.wave_speed_tolerance)]

        self._variants, self.given_step = variants, variants(own)[0].given_step

    def _plan(self, case: LoadCase, otherwise: bool = False) -> list[Workload]:
        """All of a case's work. Raises InputError where it is past the limits."""
        design = self._context.design
        works = [
            Workload(grids, plan)
            for setting in settings(design, case)
            for grids in map(_otherwise if otherwise else lambda g: g, self._variants(setting))
            for plan in plan_case(design, grids.waterway, grids.scales, case)
        ]
        for work in works:
            _refuse_past_limits(design, case, work)
        return works

    def starts(self, case: LoadCase) -> Iterator[tuple[Waterway, Orders]]:
        """For each of a case's plans, what starts one of its runs."""
        for work in self._plan(case):
            runner = Runner(work, work.first_grid(1), 0, False, self._threads.stop)
            strokes = work.plan.longest_strokes()
            yield work.plan.waterway, runner.orders(strokes, work.scales.waits, None)

    def simulate(self, cases: Sequence[LoadCase]) -> Generator[Simulated | Unavailable]:
        """Each case in turn, or why it has no steady state or does not converge.

        All are planned first, so that one past the limits is refused before any is run. Equal
        cases are run once.
        """
        known: dict[tuple[Plan, ...], _Job] = {}
        jobs = [
            known.setdefault(tuple(work.plan for work in works), _Job(works, self._threads))
            for works in map(self._plan, cases)
        ]
        whole = sum(job.cost for job in known.values())
        with contextlib.ExitStack() as stack:
            futures = {}
            if whole > WHOLE_RUN:
                pool = stack.enter_context(self._threads.cases())
                futures = {job: pool.submit(job.run) for job in known.values()}
            for done, (case, job) in enumerate(zip(cases, jobs, strict=True)):
                while True:
                    share = sum(each.cost * each.share for each in known.values()) / whole
                    self._context.progress(case.name, done, len(cases), share)
                    if not futures or wait([futures[job]], timeout=0.5).done:
                        break
                found = futures[job].result() if futures else job.run()
                yield self._judged(case, found) if isinstance(found, Outcome) else found

    def _judged(self, case: LoadCase, found: Outcome) -> Simulated:
        """Past the edge of a table, it stands if another extension gives the same extremes."""
        agrees = False
        if validity.grazes_table(found):
            other = _Job(self._plan(case, otherwise=True), self._threads).run()
            if isinstance(other, Outcome):
                agrees = found.extremes.gap(other.extremes) <= _AGREEMENT
                found = replace(found, extremes=found.extremes.merged(other.extremes))
        if agrees:
            self._context.notice(
                "A unit leaves its table near the seat. Two unlike extensions of it agree to "
                f"{100 * _AGREEMENT:g} % of the surge, and the worse is taken."
            )
        return Simulated(self.waterway, found, validity.doubt(found, bool(self.given_step), agrees))


def _otherwise(grids: Grids) -> Grids:
    """With every table extended in its other way."""
    gates = (
        replace(gate, rotors=tuple(rotor.extended_otherwise() for rotor in gate.rotors))
        for gate in grids.waterway.gates
    )
    return Grids(replace(grids.waterway, gates=tuple(gates)), grids.given_step)


class _Job:
    """A case's work, and the `share` of it that is done."""

    def __init__(self, works: list[Workload], threads: Threads) -> None:
        self._works, self._threads, self.share = works, threads, 0.0
        self._found: Outcome | Unavailable | None = None
        self.cost = sum(work.forecast(work.last_step) for work in works)

    def run(self) -> Outcome | Unavailable:
        if self._found is None:
            try:
                self._found = worst_of(self._works, self._threads, self._tell)
            except Unavailable as error:
                self._found = error
            self.share = 1.0
        return self._found

    def _tell(self, share: float) -> None:
        self.share = share


def _refuse_past_limits(design: Design, case: LoadCase, work: Workload) -> None:
    step = work.last_step
    updates, nodes = work.forecast(step), work.nodes(step)
    if updates <= _MOST_UPDATES and nodes <= _MOST_NODES:
        return
    cause = (
        f"the case {case.name!r} needs about {updates:.1e} node updates "
        f"({work.seconds:.3g} s in steps of {step:.3g} s), "
        "and the limit is 1e11 node updates in one case"
        if updates > _MOST_UPDATES
        else f"the case {case.name!r} needs {nodes:.1e} nodes, and the limit is 2 million"
    )
    if work.grids.given_step:
        path, fix = "simulation.time_step", "Lengthen the time step, or leave it out."
    elif case.duration is not None:
        path, fix = f"cases.{case.name}.duration", "Check the duration, or leave it out."
    else:
        path, fix = (
            (design.gates or design.pumps)[0].path,
            "Check the gate's times, and the sizes of the line and its devices.",
        )
    raise InputError(design.fault(path, cause, fix))

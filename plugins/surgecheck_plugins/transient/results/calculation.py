"""The calculation: every load case, simulated and given."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Sequence

from surgecheck import Context, Device, LoadCase, Unavailable, magnitude
from surgecheck_plugins.transient.declarations import CURVES, RESULTS
from surgecheck_plugins.transient.results.case_curves import give_curves, give_vapour_line
from surgecheck_plugins.transient.results.case_results import CaseResults
from surgecheck_plugins.transient.results.films import filming
from surgecheck_plugins.transient.results.trust_results import notice_allowance
from surgecheck_plugins.transient.search.simulator import Simulated, Simulator

_Known = list[tuple[LoadCase, Simulated | Unavailable]]


def simulate_cases(context: Context) -> None:
    design = context.design
    simulator = Simulator(context, design.devices)
    give_vapour_line(context, simulator.waterway)
    _notice_step(context, simulator.given_step)
    _notice_cases(context)
    if not all(gate.unit for gate in design.gates):
        context.withhold("transient.speed_rise", "Add `unit` with its speed, inertia and power.")
    with contextlib.closing(simulator.simulate(design.cases)) as simulations:
        for case, simulated in zip(design.cases, simulations, strict=True):
            _give_case(context, case, simulated)
            _known(context, design.devices).append((case, simulated))
    known = _known(context, design.devices)
    notice_allowance(context, {c.name: s.outcome for c, s in known if isinstance(s, Simulated)})


def _give_case(context: Context, case: LoadCase, simulated: Simulated | Unavailable) -> None:
    if isinstance(simulated, Unavailable):
        for spec in (*RESULTS, *CURVES):
            context.withhold(spec.id, str(simulated), case=case.name)
        return
    CaseResults(context, case, simulated).give()
    give_curves(context, case.name, simulated)
    context.give_films(case.name, filming(simulated.outcome))
    if simulated.doubt:
        context.notice(f"Case {case.name}: {simulated.doubt}")
    elif simulated.ends_early:
        context.notice(
            f"Case {case.name}: its duration may end before its extremes have passed, and "
            "nothing later is judged."
        )


def _known(context: Context, devices: Iterable[Device]) -> _Known:
    """The cases that this review has simulated with some devices."""
    known: _Known = context.shared.setdefault((__name__, *(each.name for each in devices)), [])
    return known


def simulated_case(context: Context, case: LoadCase, devices: Sequence[Device]) -> Simulated:
    """Raises `Unavailable`. For one of the design's own cases, all are simulated at once."""
    known, own = _known(context, devices), context.design.cases
    if all(case is not each for each, _ in known):
        cases = own if any(case is each for each in own) else (case,)
        known += zip(cases, list(Simulator(context, devices).simulate(cases)), strict=True)
    simulated = next(found for each, found in known if each is case)
    if isinstance(simulated, Unavailable):
        raise simulated
    return simulated


def _notice_cases(context: Context) -> None:
    """What the cases take for granted of the way in which the plant is run."""
    design, operation = context.design, context.design.operation
    for wait, rule in (
        (
            operation.restart_delay,
            "No unit starts within {:g} s of a trip (operation.restart_delay).",
        ),
        (operation.start_interval, "Units start at least {:g} s apart (operation.start_interval)."),
    ):
        if wait:
            context.notice(rule.format(magnitude(wait, "s")), proviso="condition")
    if "operation.isolated" in design.places and not operation.isolated:
        text = "The plant never feeds a load of its own (operation.isolated)."
        context.notice(text, proviso="condition")
    for case in design.cases if any(gate.unit for gate in design.gates) else ():
        if case.event == "history" or any(step.do == "follow" for step in case.steps):
            taken = (
                "stays on the grid, at its rated speed, as `on_load` says."
                if case.on_load
                else "loses the load that goes with each closing. If it stays on the grid, "
                "write `on_load: true`."
            )
            context.notice(f"Case {case.name}: a unit whose gate follows the record {taken}")


def _notice_step(context: Context, used: float | None) -> None:
    given = context.design.simulation.time_step
    if used is not None and not math.isclose(used, magnitude(given, "s"), rel_tol=1e-6):
        context.notice(
            f"The time step is {used:.4g} s, the nearest under simulation.time_step on which "
            "the pipes keep their lengths."
        )

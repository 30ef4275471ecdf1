"""Three things apart: what a case's worst runs gave, what was added, and the uncertainty."""

from __future__ import annotations

from typing import Any

import numpy as np

from surgecheck import Context, Q
from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.results.case_giver import CaseGiver
from surgecheck_plugins.transient.search.refinement import Outcome
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.scores import TOLERANCE

_SURE: dict[str, Any] = {"valid": True, "note": ""}
_COLLAPSE = "The peaks after a cavity collapses are known no better than this, on any grid."


def give_trust(giver: CaseGiver) -> None:
    _give_ruling_run(giver)
    _give_gate_runs(giver)
    outcome = giver.simulated.outcome
    surge, added = outcome.extremes.surge, outcome.allowances
    why = " ".join(f"Up to {size:.3g} m {reason}." for reason, size in added.items() if size > 1e-3)
    giver.one("allowance", Q(max(added.values(), default=0.0), "m"), valid=True, note=why)
    error, note = Q(outcome.error * surge, "m"), _COLLAPSE * outcome.collapses
    inputs = {"d": error, "S": Q(surge, "m")}
    giver.one("grid_error", Q(outcome.error), inputs=inputs, valid=True, note=note)
    giver.one("uncertainty", error, valid=True, note=note)
    weight = Q(giver.simulated.waterway.fluid.weight, "Pa/m")
    giver.one("pressure_uncertainty", error * weight, valid=True, note=note)


def notice_allowance(context: Context, outcomes: dict[str, Outcome]) -> None:
    """Name the largest of any case, where it is worth a word."""
    sizes = [
        (size, case, reason)
        for case, outcome in outcomes.items()
        for reason, size in outcome.allowances.items()
        if size > TOLERANCE * outcome.extremes.surge
    ]
    if sizes:
        context.notice("The extremes include up to {:.3g} m, in {}, {}.".format(*max(sizes)))


def _give_ruling_run(giver: CaseGiver) -> None:
    run = giver.simulated.outcome.ruling
    giver.one("time_step", Q(run.grid.step, "s"), **_SURE)
    giver.one("reaches", Q(run.grid.nodes - len(run.grid.reaches)), **_SURE)
    giver.one("duration", Q(run.duration, "s"), **_SURE)
    for name, sought, unit in (("opening", Sought.OPENING, ""), ("instant", Sought.INSTANT, "s")):
        if found := run.plan.values(run.point, sought):
            giver.one(f"worst_{name}", Q(found[0], unit))
        else:
            giver.withhold(f"worst_{name}", f"This case does not search for the worst {name}.")


def _give_gate_runs(giver: CaseGiver) -> None:
    """The highest and the lowest head that any run gave at a gate, and how to repeat that run."""
    runs = giver.simulated.outcome.runs
    for name, row, sign in (("run_max_head", at.HIGHEST, 1), ("run_min_head", at.LOWEST, -1)):
        heads = [run.envelope[row, run.grid.gate_nodes].max(initial=-np.inf) for run in runs]
        run = runs[int(np.argmax(heads))]
        if run.grid.gate_nodes:
            note = f"The run: {_described(run, giver)}. {giver.simulated.doubt}".rstrip()
            giver.one(name, Q(sign * max(heads), "m"), note=note)
        else:
            giver.withhold(name, "The design has no gate.")


def _described(run: Run, giver: CaseGiver) -> str:
    waterway, said = run.plan.waterway, [run.plan.describe(run.point)]
    if waterway.wave_factor != 1:
        said.append(f"wave speeds at {100 * waterway.wave_factor:g} %")
    estimated = {gate.name for gate in giver.simulated.waterway.gates if len(gate.rotors) > 1}
    for gate in waterway.gates:
        if gate.name in estimated and (rotor := gate.rotor):
            flow = 1 + getattr(rotor, "flow_by_speed", 0.0) * (rotor.runaway_speed - 1)
            said.append(
                f"{gate.name} with a runaway_speed of {100 * rotor.runaway_speed:.4g} % and a "
                f"runaway_flow of {100 * flow:.4g} %"
            )
    return "; ".join(said)

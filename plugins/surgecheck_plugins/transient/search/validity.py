"""Why a case's extremes cannot be trusted, where they cannot."""

from __future__ import annotations

import numpy as np

from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.network.pumps import Pumping
from surgecheck_plugins.transient.search.refinement import Outcome
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.uncertainty import boils

# Past this error, as a share of the surge, a step that was given is too long to judge by.
_TOO_COARSE = 0.05


def doubt(outcome: Outcome, step_is_given: bool, table_suffices: bool = False) -> str:
    """In words; empty where they are valid."""
    runs, extremes = outcome.runs, outcome.extremes
    boiled = boils(runs, extremes)
    if extremes.dry:
        return f"The water in {extremes.dry[0]!r} runs out, and air in the line is not simulated."
    if not table_suffices and (left := next(filter(None, map(_left_table, runs)), "")):
        return left
    if boiled and not runs[0].plan.waterway.cavities:
        return (
            "Vapour pressure is reached, and the peaks after that are not valid. "
            "Set simulation.cavitation to true."
        )
    if boiled and any(map(_starts_boiling, runs)):
        return "The water boils at a high point even in the steady state. Lower the line there."
    if any(map(_ends_in_mid_stroke, runs)):
        return (
            "The case ends in mid-stroke, and its worst is yet to come. "
            "Lengthen its duration, or leave that out."
        )
    if any(run.unsettled for run in runs):
        return "The extremes were still growing when the run ended. Give the case a duration."
    if step_is_given and outcome.error > _TOO_COARSE and not boiled:
        return (
            f"The grid's error is {outcome.error:.0%} of the surge. Shorten simulation.time_step."
        )
    return ""


def ends_early(run: Run) -> bool:
    """Whether a given duration ends on an extreme, in mid-stroke or before any reflection."""
    duration, still = run.plan.duration, max(stroke.times[-1] for stroke in run.strokes)
    return duration is not None and (duration < max(2 * run.scales.travel, still) or _grows(run))


def grazes_table(outcome: Outcome) -> bool:
    """Whether its runs leave a table, but only where two extensions may stand in for that."""
    outside = [
        run.envelope[at.HIGHEST, column]
        for run in outcome.runs
        for column, gauge in enumerate(run.grid.gauges, run.grid.nodes)
        if gauge.reading is Reading.OUTSIDE
    ]
    return 0 < max(outside, default=0) < 1


def _left_table(run: Run) -> str:
    """Where a run left a turbine's or a pump's table, in words; empty where it did not."""
    grid = run.grid
    for gate, stroke in zip(grid.waterway.gates, run.strokes, strict=False):
        for gauge in grid.gauges_of(gate.name, Reading.OUTSIDE):
            if run.envelope[at.HIGHEST, grid.nodes + gauge]:
                time = run.envelope[at.HIGHEST_AT, grid.nodes + gauge]
                if isinstance(gate, Pumping):
                    return (
                        f"{gate.name!r} leaves its curves at {time:.3g} s. "
                        "Ask the maker for all four quadrants."
                    )
                (speed,) = grid.gauges_of(gate.name, Reading.N11)
                high, low = np.abs(run.envelope[: at.CAVITY, grid.nodes + speed])
                return (
                    f"The unit of {gate.name!r} leaves its table at {time:.3g} s, at a stroke of "
                    f"{stroke.at(time):.0%}, in a run whose n11 goes from {low:.3g} to {high:.3g}. "
                    "Ask the maker for a wider table."
                )
    return ""


def _grows(run: Run) -> bool:
    """Whether a gate's head, or a store, was at its extreme as the case's duration ended."""
    gauges = enumerate(run.grid.gauges, run.grid.nodes)
    columns = [i for i, g in gauges if g.reading is Reading.HEAD or g.watched == at.BY_ITSELF]
    latest = run.envelope[at.HIGHEST_AT : at.CAVITY_AT, columns].max(initial=0.0)
    return bool(latest >= max(run.duration, (run.plan.duration or 0.0) - run.grid.step))


def _ends_in_mid_stroke(run: Run) -> bool:
    """Whether a duration leaves out a stroke's worst. Part of a history is a case in itself."""
    duration = run.plan.duration
    if duration is None or run.plan.recorded:
        return False
    return any(
        _grows(run) or drive.curve.in_area(stroke).quickens_after(duration)
        for drive, stroke in zip(run.plan.waterway.drives, run.strokes, strict=True)
        if duration < stroke.times[-1]
    )


def _starts_boiling(run: Run) -> bool:
    vapour = run.grid.crown + run.plan.waterway.fluid.vapour
    return bool((run.envelope[at.START, : len(vapour)] < vapour).any())

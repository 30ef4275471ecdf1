"""A simulated case, given as curves for the plots.

Where there are several routes, an envelope runs along one, and bears its name.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from surgecheck import Context, Q
from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.kernel.watching import HIGH, HIGH_AT, LOW, LOW_AT
from surgecheck_plugins.transient.network.pumps import Pumping
from surgecheck_plugins.transient.network.waterway import Waterway
from surgecheck_plugins.transient.search.refinement import Outcome
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.simulator import Simulated

_HISTORIES = {
    Reading.HEAD: ("gate_head", "m"),
    Reading.OPENING: ("gate_opening", ""),
    Reading.FLOW: ("gate_flow", "m^3/s"),
    Reading.OUTLET: ("outlet_head", "m"),
    Reading.SPEED: ("unit_speed", ""),
    Reading.N11: ("unit_n11", ""),
    Reading.Q11: ("unit_q11", ""),
    Reading.LEVEL: ("device_level", "m"),
    Reading.AIR: ("device_air_volume", "m^3"),
    Reading.OUTFLOW: ("device_outflow", "m^3/s"),
    Reading.TAP: ("tap_head", "m"),
}
_IN_PUMPING = {
    Reading.HEAD: ("pump_head", "m"),
    Reading.OPENING: ("pump_opening", ""),
    Reading.DELIVERY: ("pump_flow", "m^3/s"),
    Reading.ROTATION: ("pump_speed", ""),
}
# For a reading and an extreme of it, the curves of the run that has it, and what each reads.
_FASTEST = {"speed": Reading.SPEED, "opening": Reading.OPENING, "flow": Reading.FLOW}
_OWN_RUNS = {
    Reading.SPEED: {at.HIGHEST: {f"fastest_{name}": each for name, each in _FASTEST.items()}},
    Reading.LEVEL: {
        at.HIGHEST: {"device_level_highest": Reading.LEVEL},
        at.LOWEST: {"device_level_lowest": Reading.LEVEL},
    },
}
_ENVELOPES = ("transient.max_envelope", "transient.min_envelope")
_MOST_POINTS = 500


def _routes(waterway: Waterway, by_line: Sequence[Array]) -> Iterator[tuple[str | None, Array]]:
    """Rows that go by line and distance, joined along each route."""
    for name, lines in waterway.routes.items():
        rows = np.hstack([by_line[line] for line in lines])
        new = np.append(True, (rows[:, 1:] != rows[:, :-1]).any(axis=0))
        yield name, rows[:, new]


def give_vapour_line(context: Context, waterway: Waterway) -> None:
    lines = [np.array([n.distance, n.crown + waterway.fluid.vapour]) for n in waterway.lines]
    for where, (distance, heads) in _routes(waterway, lines):
        context.give_curve("transient.vapour_line", Q(distance, "m"), Q(heads, "m"), where)


def give_curves(context: Context, case: str, simulated: Simulated) -> None:
    if any(map(context.wanted, _ENVELOPES)):
        for where, rows in _routes(simulated.waterway, simulated.extremes.profiles):
            distance, *envelopes = rows[:, _thinned(*rows[1:])]
            for id, heads in zip(_ENVELOPES, envelopes, strict=True):
                context.give_curve(id, Q(distance, "m"), Q(heads, "m"), where, case)
    outcome, run = simulated.outcome, simulated.outcome.ruling
    if context.wanted("transient.start_line"):
        cuts = zip(run.grid.reaches, run.grid.spans, strict=True)
        lines = [np.array([cut.distance, run.envelope[at.START, span]]) for cut, span in cuts]
        for where, rows in _routes(simulated.waterway, lines):
            distance, heads = rows[:, _thinned(rows[1], rows[1])]
            context.give_curve("transient.start_line", Q(distance, "m"), Q(heads, "m"), where, case)
    for name, unit, index, its_run in _histories(outcome):
        if context.wanted(f"transient.{name}"):
            times, values = _history(its_run.trace[:, index])
            of_gate = name.startswith(("gate", "unit", "outlet", "fastest"))
            alone, where = of_gate and len(context.design.gates) == 1, run.grid.gauges[index].owner
            x, y = Q(times, "s"), Q(values, unit)
            context.give_curve(f"transient.{name}", x, y, None if alone else where, case)
    if outcome.surges and context.wanted("transient.surge_by_opening"):
        openings, surges = _surge_by_opening(outcome)
        context.give_curve("transient.surge_by_opening", Q(openings), Q(surges, "m"), case=case)


def _histories(outcome: Outcome) -> Iterator[tuple[str, str, int, Run]]:
    """Each with its unit, gauge and run: that which governs, or one with a gauge's own extreme."""
    ruling, traced = outcome.ruling, [run for run in outcome.runs if len(run.trace)]
    pumping = {gate.name for gate in ruling.grid.waterway.gates if isinstance(gate, Pumping)}
    gauges: dict[tuple[Reading, str], int] = {}
    for index, gauge in enumerate(ruling.grid.gauges):
        gauges.setdefault((gauge.reading, gauge.owner), index)
    for (reading, owner), index in gauges.items():
        if history := (_IN_PUMPING if owner in pumping else _HISTORIES).get(reading):
            yield *history, index, ruling
        for row, curves in _OWN_RUNS.get(reading, {}).items() if owner not in pumping else ():
            # A like gate's extreme may be another's, so those of the traces are taken.
            reached = [(1, -1)[row] * run.trace[:, index, (HIGH, LOW)[row]] for run in traced]
            extremes = dict(zip(traced, map(np.max, reached), strict=True))
            worst = max(traced, key=extremes.__getitem__)
            if extremes[worst] > extremes[ruling] + 1e-3:
                for name, its in curves.items():
                    yield name, _HISTORIES[its][1], gauges[its, owner], worst


def _thinned(highest: Array, lowest: Array) -> list[int] | slice:
    """Which nodes to keep: both ends, and the two extremes of each run of neighbours."""
    count = len(highest)
    if count <= _MOST_POINTS:
        return slice(None)
    width, kept = 2 * count // _MOST_POINTS + 1, {0, count - 1}
    for first in range(0, count, width):
        run = slice(first, first + width)
        kept |= {first + int(highest[run].argmax()), first + int(lowest[run].argmin())}
    return sorted(kept)


def _history(buckets: Array) -> tuple[Array, Array]:
    """Each bucket's lowest and highest value, in the order of their times."""
    times, values = buckets[:, [LOW_AT, HIGH_AT]].ravel(), buckets[:, [LOW, HIGH]].ravel()
    order = np.argsort(times, kind="stable")
    times, values = times[order], values[order]
    new = np.append(True, (times[1:] > times[:-1]) | (values[1:] != values[:-1]))
    return times[new], values[new]


def _surge_by_opening(outcome: Outcome) -> tuple[Array, Array]:
    """The search's surges, with those of its leaders on the last grid."""
    surges = dict[float, float]()
    for run in (run for run in outcome.runs if len(run.trace)):
        highest, start = run.envelope[[at.HIGHEST, at.START]][:, run.grid.gate_nodes]
        for opening in (round(each, 9) for each in run.plan.common_opening(run.point)):
            surges[opening] = max((highest - start).max(), surges.get(opening, 0.0))
    searched = outcome.surges.items()
    surges |= {opening: max(surge, surges.get(opening, 0.0)) for opening, surge in searched}
    openings, values = np.array(sorted(surges.items())).T
    return openings, values

"""One run of the kernel, and what it leaves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.events.plans import Plan, Point
from surgecheck_plugins.transient.grids.course import Course, scheduled
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array, Orders
from surgecheck_plugins.transient.network.strokes import Stroke
from surgecheck_plugins.transient.network.time_scales import TimeScales

# A run whose extremes still grow after this many times its patience is given up.
_LONGEST_WAIT = 60


@dataclass(frozen=True)
class Span:
    """A run lasts at least some `seconds`; `exactly` so long, where nothing later matters."""

    seconds: float = 0.0
    exactly: bool = False


@dataclass(frozen=True, eq=False)
class Run:
    """`envelope` has the state's rows up to `START`, for the grid's columns.

    The lowest values are negated, so that every extreme is a maximum. `setting` runs it again.
    """

    point: Point
    strokes: list[Stroke]
    envelope: Array
    trace: Array
    duration: float
    unsettled: bool
    boiled: bool
    setting: tuple[Callable[[bool], Course], Orders]


def run(
    scales: TimeScales,
    plan: Plan,
    grid: Grid,
    point: Point,
    span: Span,
    traced: bool,
    stop: Array,
) -> Run:
    """Run a point of a plan: in full where it is `traced`, and else as far as a search needs.

    Raises `Unavailable` where it has no steady start or diverges.
    """
    waterway, strokes = plan.waterway, plan.strokes(point)
    still = max(float(stroke.times[-1]) for stroke in strokes)
    air = plan.values(point, Sought.AIR)
    waits = scales.waits_with(tuple(air))
    duration = plan.duration
    if span.exactly and duration is None:
        duration = max(span.seconds, still + min(scales.first_waves, waits.patience))
    if duration is None:
        patience = max(waits.patience, scales.spin_up * plan.runs_away)
        shortest = max(still + waits.aftermath, span.seconds)
        longest = shortest + _LONGEST_WAIT * patience
    else:
        patience, shortest, longest = 0.0, duration, duration
    orders = Orders(
        *scheduled(waterway, strokes),
        np.array([plan.level, plan.tailwater, *waterway.intakes]),
        still,
        shortest,
        patience,
        patience if traced or plan.runs_away else min(waits.brief, patience),
        longest,
        waterway.cavities,
        bool(plan.acting),
        stop,
    )
    start = grid.starter(air)
    course = start(traced)
    ending, steps, buckets, boiled = course.march(orders)
    envelope, trace = course.state[: at.START + 1].take(grid.columns, axis=1), course.trace
    envelope[at.LOWEST] *= -1
    for twins in grid.twins if plan.mirrored else ():
        envelope[:, twins] = widest([envelope[:, columns] for columns in twins])[:, None]
    duration, unsettled = steps * grid.step, ending == at.UNSETTLED
    return Run(
        point, strokes, envelope, trace[:buckets], duration, unsettled, boiled, (start, orders)
    )


def widest(envelopes: list[Array]) -> Array:
    """Each extreme with its time from the run that has it, and the start of the highest's run."""
    found = envelopes[0]
    for envelope in envelopes[1:]:
        wider = envelope[: at.HIGHEST_AT] > found[: at.HIGHEST_AT] + 1e-9
        found = np.where(np.concatenate([wider, wider, wider[:1]]), envelope, found)
    return found

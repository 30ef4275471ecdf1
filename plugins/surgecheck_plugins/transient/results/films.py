"""The heads along each route, frame by frame, in the run that governs a case."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from surgecheck import Film
from surgecheck_plugins.transient.grids.course import Course
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array, Orders
from surgecheck_plugins.transient.search.refinement import Outcome
from surgecheck_plugins.transient.search.scores import governing

_FRAMES = 120
_MOST_POINTS = 60
# Reflection times that are shown closely, before the governing extreme and after it.
_BEFORE, _AFTER = 5, 2


def filming(outcome: Outcome) -> Callable[[], list[Film]]:
    """What makes the films by one more run, once a report asks for them. It can be pickled."""
    grid, run, waterway = outcome.ruling.grid, outcome.ruling, outcome.ruling.grid.waterway
    row, columns = governing(run.plan, grid)
    peak = run.envelope[row + at.HIGHEST_AT, columns[run.envelope[row, columns].argmax()]]
    routes = []
    for name, lines in waterway.routes.items():
        spans = (grid.spans[line] for line in lines)
        routes.append(
            (
                name,
                [np.arange(span.start, span.stop) for span in spans],
                [grid.reaches[line].distance for line in lines],
            )
        )
    echo = 2 * max(
        sum(waterway.lines[at].time for at in route) for route in waterway.routes.values()
    )
    close = max(peak - _BEFORE * echo, 0.0), min(peak + _AFTER * echo, run.duration)
    return functools.partial(_films, *run.setting, [(0.0, run.duration), close], peak, routes)


def _films(
    start: Callable[[bool], Course],
    orders: Orders,
    windows: list[tuple[float, float]],
    peak: float,
    routes: list[tuple[str | None, list[Array], list[Array]]],
) -> list[Film]:
    course = start(False)
    model = course.model
    times = np.concatenate([[peak], *(np.linspace(*window, _FRAMES) for window in windows)])
    steps = np.unique(np.rint(times / model.step))
    film = np.column_stack([steps, np.zeros((len(steps), model.first_gauge))])
    filmed, stop = np.arange(model.first_gauge), np.zeros(1, np.bool_)
    course.march(orders._replace(film=film, filmed=filmed, stop=stop))
    films = []
    for where, nodes, distances in routes:
        stride = 1 + sum(map(len, nodes)) // _MOST_POINTS
        kept = [np.unique([*range(0, len(each), stride), len(each) - 1]) for each in nodes]
        columns, distance = (
            np.concatenate([each[its] for each, its in zip(by_line, kept, strict=True)])
            for by_line in (nodes, distances)
        )
        films.append(Film(where, steps * model.step, distance, film[:, 1 + columns]))
    return films

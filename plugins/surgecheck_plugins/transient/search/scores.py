"""A run's scores: the few extremes by which runs are compared, the same on every grid.

Every score is a maximum, so the lows are negated. They come in pairs of a high and a low. Each
stretch of a line has three pairs: anywhere in it, at its end, and over its axis and crown. Each
judged gauge has one.
"""

from __future__ import annotations

import functools

import numpy as np

from surgecheck_plugins.transient.events.plans import Plan
from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network.lines import Line

# A difference that does not count, as a share of the surge or of a gauge's swing.
TOLERANCE = 2e-3
# A line has a stretch for each segment, but no more than these. Each has as many stations.
_STATIONS = 10


def governing(plan: Plan, grid: Grid) -> tuple[int, list[int]]:
    """The row and the columns of the envelope for whose greatest a case is run."""
    if plan.restarts:
        for reading, row in ((Reading.LEVEL, at.LOWEST), (Reading.AIR, at.HIGHEST)):
            for index, gauge in enumerate(grid.gauges):
                if gauge.reading is reading and gauge.watched:
                    return row, [grid.nodes + index]
    ends = grid.gate_nodes or [span.stop - 1 for span in grid.spans]
    return (at.LOWEST if plan.drains else at.HIGHEST), ends


class Stations:
    """Fixed places along the lines at which envelopes are read, followed by the judged gauges."""

    def __init__(self, grid: Grid) -> None:
        lines = grid.waterway.lines
        self._distances = [_stations(line) for line in lines]
        self._gauges = [index for index, gauge in enumerate(grid.gauges) if gauge.is_judged]
        heights = [
            [
                np.interp(distances, line.distance, height)
                for height in (-line.elevation, line.crown)
            ]
            for distances, line in zip(self._distances, lines, strict=True)
        ]
        self._heights = np.concatenate(heights, axis=1)
        self._count = self._heights.shape[1]
        self._starts = np.arange(0, self._count, _STATIONS)
        self._line_ends = np.cumsum([len(each) // _STATIONS for each in self._distances]) - 1
        self._between = functools.cache(self._find_between)

    def read(self, grid: Grid, rows: Array) -> Array:
        """Rows that go by a grid's columns, at the stations."""
        before, after, share = self._between(grid)
        first = rows.take(before, axis=-1)
        values: Array = first + share * (rows.take(after, axis=-1) - first)
        return values

    def _find_between(self, grid: Grid) -> tuple[Array, Array, Array]:
        lines = zip(self._distances, grid.waterway.lines, grid.reaches, grid.spans, strict=True)
        nodes = [
            span.start + np.interp(d, line.distance, cut.places) for d, line, cut, span in lines
        ]
        places = np.concatenate([*nodes, grid.nodes + np.array(self._gauges)])
        return np.floor(places).astype(int), np.ceil(places).astype(int), places % 1

    def scores(self, values: Array) -> Array:
        """From highs and lows at the stations, which are the last two axes."""
        heads, gauges = values[..., : self._count], values[..., self._count :]
        pairs = [
            heads[..., _STATIONS - 1 :: _STATIONS],
            np.maximum.reduceat(heads, self._starts, axis=-1),
            np.maximum.reduceat(heads + self._heights, self._starts, axis=-1),
            gauges,
        ]
        return np.concatenate(pairs, axis=-1)

    def scale(self, best: Array) -> Array:
        """What each pair is measured by: the surge for a head, and its own swing for the rest."""
        swings: Array = best.sum(axis=-2).reshape(-1, best.shape[-1]).max(axis=0)
        stretches = len(self._starts)
        swings[: 3 * stretches] = swings[:stretches].max() / 2
        return np.maximum(swings, 1e-6)

    def pairs_at(self, grid: Grid, columns: list[int]) -> list[int]:
        """The pairs that stand for some of a grid's columns: lines' ends, or judged gauges."""
        pairs = {
            span.stop - 1: int(end) for span, end in zip(grid.spans, self._line_ends, strict=True)
        }
        # A rising main's pump stands at the start of its line, within the first stretch.
        starts = len(self._starts) + np.append(0, self._line_ends[:-1] + 1)
        pairs.update({span.start: int(at) for span, at in zip(grid.spans, starts, strict=True)})
        first = 3 * len(self._starts)
        pairs.update({grid.nodes + gauge: first + i for i, gauge in enumerate(self._gauges)})
        return [pairs[column] for column in columns]


def _stations(line: Line) -> Array:
    """Distances, stretch by stretch."""
    vertices = np.flatnonzero(np.diff(line.segments, prepend=-1, append=-1))
    ends = line.distance[vertices]
    if len(ends) > _STATIONS + 1:
        ends = np.linspace(ends[0], ends[-1], _STATIONS + 1)
    return np.linspace(ends[:-1], ends[1:], _STATIONS, axis=1).ravel()

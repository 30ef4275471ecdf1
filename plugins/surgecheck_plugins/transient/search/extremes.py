"""The extremes of several runs, by segment and gauge, in a form that no longer needs the grid."""

from __future__ import annotations

import functools
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.grids.gauges import Gauge, Reading
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel import sampling
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.runs import Run, widest

# A smaller surge than this, in metres, is no measure for an error.
LEAST_SURGE = 0.01
_HEADS = (Reading.LEVEL, Reading.PRESSURE, Reading.OUTLET, Reading.TAP)


@dataclass(frozen=True)
class Extremes:
    """`segments` is as `sample_segments` fills it. `readings` is an envelope's part for `gauges`.

    `profiles` has, by line, distances and the highest and lowest heads there. `surge` is the
    farthest from the start.
    """

    segments: Array
    gauges: tuple[Gauge, ...]
    readings: Array
    profiles: list[Array]
    surge: float

    @property
    def least_pressure_head(self) -> float:
        """The lowest at any crown."""
        return -float(self.segments[sampling.SUCTION, sampling.VALUE].max())

    @functools.cached_property
    def dry(self) -> list[str]:
        """The devices whose water ran out."""
        gauges = zip(self.gauges, self.readings[at.HIGHEST], -self.readings[at.LOWEST], strict=True)
        return [
            gauge.owner
            for gauge, high, low in gauges
            if low <= gauge.floor or high >= gauge.ceiling
        ]

    def gauges_of(self, owner: str, reading: Reading) -> list[int]:
        return [i for i, g in enumerate(self.gauges) if (g.owner, g.reading) == (owner, reading)]

    def shares(self, surge: float) -> Array:
        """All the heads as shares of a surge, and under them their times.

        A turbine's speed counts too, as a share of the rated one.
        """
        facts = [sampling.VALUE, sampling.TIME]
        heads = self.segments[: sampling.CAVITY, facts].swapaxes(0, 1).reshape(2, -1)
        found = [heads / [[surge], [1.0]]]
        for index, gauge in enumerate(self.gauges):
            if gauge.reading in _HEADS or gauge.watched == at.AS_SPEED:
                values, times = self.readings[: at.START, index].reshape(2, -1)[:, : at.CAVITY]
                scale = surge if gauge.reading in _HEADS else 1.0
                found.append(np.array([values / scale, times]))
        return np.concatenate(found, axis=1)

    def gap(self, other: Extremes) -> float:
        """The largest difference of any head between two grids, as a share of the surge."""
        if self.surge < LEAST_SURGE:
            return 0.0
        return float(np.abs(self.shares(self.surge) - other.shares(self.surge))[0].max())

    def merged(self, other: Extremes) -> Extremes:
        """The envelope of both."""
        values = slice(None), slice(sampling.VALUE, sampling.VALUE + 1)
        return Extremes(
            np.where(other.segments[values] > self.segments[values], other.segments, self.segments),
            self.gauges,
            widest([self.readings, other.readings]),
            list(map(_merged_profile, self.profiles, other.profiles)),
            max(self.surge, other.surge),
        )


def _merged_profile(one: Array, other: Array) -> Array:
    highest, lowest = (np.interp(one[0], other[0], heads) for heads in other[1:])
    return np.array([one[0], np.maximum(one[1], highest), np.minimum(one[2], lowest)])


def gather(grid: Grid, envelope: Array) -> Extremes:
    """From an envelope that goes by a grid's columns."""
    nodes = grid.nodes
    segments = np.full((sampling.EXTREMES, sampling.FACTS, grid.waterway.segments), -np.inf)
    highest, lowest, start = envelope[at.HIGHEST], -envelope[at.LOWEST], envelope[at.START]
    # As an air valve shuts, the water slams. Such a front is whole right up to a held head.
    slams = (envelope[at.HIGHEST, nodes:] > 0)[[gauge.slams for gauge in grid.gauges]].any()
    profiles, stepped = [], grid.sharp or bool(slams)
    for line, reaches, span in zip(grid.waterway.lines, grid.reaches, grid.spans, strict=True):
        its_own = np.ascontiguousarray(envelope[:, span])
        sampling.sample_segments(its_own, reaches.places, line.profile, stepped, segments)
        profiles.append(np.array([reaches.distance, highest[span], lowest[span]]))
    surge = float(np.maximum(highest - start, start - lowest)[:nodes].max())
    return Extremes(segments, grid.gauges, envelope[:, nodes:], profiles, surge)


def of_runs(runs: list[Run]) -> Extremes:
    """The envelope of runs on any grids, with its profiles on the first's."""
    grids = dict.fromkeys(run.grid for run in runs)
    each = (gather(grid, widest([r.envelope for r in runs if r.grid is grid])) for grid in grids)
    return functools.reduce(Extremes.merged, each)


def with_ringing(followed: Run, finer: Run) -> Extremes:
    """A run's swing, with what more ringing the first waves leave on a finer grid."""
    grid, ranges = followed.grid, finer.parts[1].sum(axis=0)
    lines = zip(grid.reaches, finer.grid.reaches, finer.grid.spans, strict=True)
    nodes = [np.interp(own.distance, other.distance, ranges[span]) for own, other, span in lines]
    more = np.concatenate([*nodes, ranges[finer.grid.nodes :]]) - followed.parts[1].sum(axis=0)
    more[grid.nodes :] *= [gauge.reading in _HEADS and not gauge.watched for gauge in grid.gauges]
    envelope = followed.envelope.copy()
    envelope[: at.CAVITY] = np.maximum(envelope[: at.CAVITY], followed.parts[2] + more / 2)
    return gather(grid, envelope)

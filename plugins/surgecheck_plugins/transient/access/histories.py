"""A simulated case as other plugins read it: its gauges' extremes, and its unthinned histories."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from surgecheck import Design, Unavailable, did_you_mean
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.simulator import Simulated

# Numbers in one answer, which are then 400 MB.
_MOST_NUMBERS = 5e7
_ROWS_IN_CACHE = 1024


class Simulation:
    """All is in bare SI. `doubt` says why it is not valid, and is empty where it is.

    Histories are those of the run that governs the case, which is repeated for each call. They
    start with the steady state, one step before the time 0. No gate moves after `still`.
    """

    def __init__(self, design: Design, simulated: Simulated) -> None:
        self._design, self._simulated = design, simulated
        self._grid, self._run = simulated.outcome.ruling.grid, simulated.outcome.ruling
        self.doubt: str = simulated.doubt
        self.still: float = self._run.setting[1].still

    def extremes(self, where: str, field: str) -> tuple[float, float]:
        """The lowest and highest of a gate's or a device's gauge, over all the case's runs."""
        readings = self._simulated.extremes.readings[:, self._gauge(where, field)]
        return -float(readings[at.LOWEST]), float(readings[at.HIGHEST])

    def histories(self, gauges: Iterable[tuple[str, str]]) -> tuple[Array, Array]:
        """Times, and a column for each gauge: a gate or device and its field.

        A segment and "head" give the head at its end.
        """
        first, known = self._grid.model.first_gauge, self._grid.waterway.segment_names
        return self._read(
            [
                self._points(where)[-1][1:]
                if field == "head" and where in known
                else (first + self._gauge(where, field), 0.0)
                for where, field in gauges
            ]
        )

    def heads(
        self, segments: Iterable[str], apart: float = 0.0
    ) -> tuple[Array, dict[str, tuple[Array, Array]]]:
        """Times, and by segment: the distances of its ends and nodes, and a column for each.

        Of the nodes, only so many are read as lie about `apart` from each other.
        """
        points = {name: self._points(name) for name in segments}
        for name, some in points.items() if apart else ():
            count = min(len(some), 2 + int((some[-1][0] - some[0][0]) / apart))
            points[name] = [some[round(at)] for at in np.linspace(0, len(some) - 1, count)]
        times, heads = self._read([point[1:] for some in points.values() for point in some])
        parts = np.split(heads, np.cumsum([len(some) for some in points.values()]), axis=1)
        return times, {
            name: (np.array([point[0] for point in some]), part)
            for (name, some), part in zip(points.items(), parts, strict=False)
        }

    def _gauge(self, where: str, field: str) -> int:
        own = {g.field: i for i, g in enumerate(self._grid.gauges) if g.owner == where}
        if field not in own:
            raise Unavailable(f"{where!r} has no gauge {field!r}. {did_you_mean(field, own)}")
        return own[field]

    def _points(self, segment: str) -> list[tuple[float, int, float]]:
        """Each as a distance, the node before it, and the share of the way to the next."""
        grid, position = self._grid, self._design.position(segment)
        index = next(i for i, line in enumerate(grid.waterway.lines) if position in line.segments)
        line, reaches = grid.waterway.lines[index], grid.reaches[index]
        pieces = np.flatnonzero(line.segments == position)
        ends = [pieces[0], pieces[-1] + 1]
        (start, end), (near, far) = reaches.places[ends], line.distance[ends]
        inner = range(int(start) + 1, int(np.ceil(end)))
        places = [(near, start), *((reaches.distance[node], node) for node in inner), (far, end)]
        return [(float(x), grid.spans[index].start + int(place), place % 1) for x, place in places]

    def _read(self, points: list[tuple[int, float]]) -> tuple[Array, Array]:
        """Each point is a column of the kernel's, and the share of the way to the next."""
        start, orders = self._run.setting
        steps = np.arange(round(self._run.duration / self._grid.step) + 1)
        columns = np.array([column for column, _ in points], np.int64)
        shares = np.array([share for _, share in points])
        onward = columns + (shares > 0)
        filmed = np.union1d(columns, onward)
        if len(steps) * max(len(filmed), len(points)) > _MOST_NUMBERS:
            raise Unavailable(
                f"The histories would hold {len(steps):,} steps at {len(points):,} places. "
                "Give the case a shorter `duration`, or lengthen `simulation.time_step`."
            )
        frames, course = np.zeros((1 + len(steps), 1 + len(filmed))), start(False)
        film = frames[1:]
        film[:, 0] = steps
        end, stop = self._run.duration, np.zeros(1, np.bool_)
        course.march(
            orders._replace(
                film=film,
                filmed=filmed,
                stop=stop,
                patience=0.0,
                shortest=end,
                longest=end,
                pause=-1,
            )
        )
        frames[0, 1:] = course.state[at.START, filmed]
        here, there = (1 + np.searchsorted(filmed, each) for each in (columns, onward))
        # Each point's history then lies in one piece, which is how it is read.
        values = np.empty((len(frames), len(points)), order="F")
        for first in range(0, len(frames), _ROWS_IN_CACHE):
            rows = frames[first : first + _ROWS_IN_CACHE]
            near = rows.take(here, axis=1)
            values[first : first + len(rows)] = near + shares * (rows.take(there, axis=1) - near)
        return np.append(-1, steps) * self._grid.step, values

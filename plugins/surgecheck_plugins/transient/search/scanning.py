"""A scan: the values tried along one axis, and the gaps between them that may hide a worse run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.events.plans import Point
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.scores import TOLERANCE
from surgecheck_plugins.transient.search.workload import Workload

# A scan halves so many gaps at a time, and so many times over: down to a 64th of its seeds' gaps.
_HALVINGS = 6


@dataclass(eq=False)
class Scan:
    """It runs through the point `base` of a plan. A plan with no axes has one, of one run.

    `scores` go by the value on the axis, and so does the time that each run `needs`, if known.
    """

    work: Workload
    grid: Grid
    axis: int
    base: Point
    scores: dict[float, Array] = field(default_factory=dict)
    needs: dict[float, float | None] = field(default_factory=dict)
    swings: dict[int, Array] = field(default_factory=dict)
    boils: bool = False
    last: Run | None = None

    @property
    def sought(self) -> Sought | None:
        return self.work.plan.axes[self.axis].sought if self.base else None

    def point(self, value: float) -> Point:
        return (*self.base[: self.axis], value, *self.base[self.axis + 1 :]) if self.base else ()

    def untried(self, values: Iterable[float]) -> list[float]:
        """The values nearest to some that are worth a run on the step, and have not had one."""
        if self.base:
            values = (self.work.plan.axes[self.axis].snap(each, self.grid.step) for each in values)
        return [value for value in dict.fromkeys(values) if value not in self.scores]

    def gaps(self, best: Array, scale: Array) -> dict[float, float]:
        """The middle of each gap that could pass the best scores, and by how much; worst first.

        The peak is where the lines meet that carry on the slopes from either side.
        """
        values = np.array(sorted(self.scores))
        if len(values) < 3:
            return dict.fromkeys(self.untried([float(values.mean())]), np.inf)
        scores = np.array([self.scores[value] for value in values])
        # A resonance rises steeply from low flanks, so a scan of air follows its own peaks.
        scores = (scores - (scores.max(axis=0) if self.sought is Sought.AIR else best)) / scale
        scores, widths = scores.reshape(len(values), -1), (values[1:] - values[:-1])[:, None]
        slopes = (scores[1:] - scores[:-1]) / widths
        bends = slopes[:-1] - slopes[1:]
        # An outer gap has one neighbour, and is taken to bend as much at its other end.
        bends = np.concatenate([bends[:1], bends, bends[-1:]])
        margin = self.work.roughness * np.maximum(np.abs(bends[:-1]), np.abs(bends[1:]))
        rise, fall = np.maximum(bends[:-1], 0) + margin, np.maximum(bends[1:], 0) + margin
        peaks = (scores[:-1] + (slopes + rise) * widths * fall / (rise + fall + 1e-300)).max(axis=1)
        return {
            middle: float(peaks[gap])
            for gap in np.argsort(-peaks, kind="stable")[: (peaks > TOLERANCE).sum()].tolist()
            for middle in self.untried([float(values[gap] + values[gap + 1]) / 2])
        }


Tries = dict[Scan, list[float]]
Tried = tuple[Scan, float]


def close_in(
    seeds: Tries,
    scans: list[Scan],
    run: Callable[[Tries], None],
    scale_of: Callable[[Array], Array],
) -> float:
    """Run the seeds, and then halve each gap that could beat the best runs of all the `scans`.

    So a unit or an estimate that cannot govern gets no more than its seeds. Returns what further
    runs might still add, as a share of the surge: no more than the later half of these did.
    """
    tries, bests = {scan: scan.untried(values) for scan, values in seeds.items()}, list[Array]()
    while tries and len(bests) <= _HALVINGS:
        run(tries)
        bests.append(best := np.max([s for scan in scans for s in scan.scores.values()], axis=0))
        # After a cavity collapses, two runs say little of those between them.
        going = (scan for scan in tries if scan.base and not (scan.boils and len(bests) > 2))
        scale = scale_of(best)
        gaps = {scan: scan.gaps(best, scale) for scan in going}
        tries = {scan: list(each)[:_HALVINGS] for scan, each in gaps.items() if each}
    hidden = max((peak for each in gaps.values() for peak in each.values()), default=0.0)
    return min(hidden, float(((best - bests[len(bests) // 2]) / scale).max()))

"""A scan: the values tried along one axis, and the gaps between them that may hide a worse run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from surgecheck_plugins.transient.events.plans import Point
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.scores import TOLERANCE
from surgecheck_plugins.transient.search.workload import Workload

# Gaps that one scan halves before it looks again.
_A_ROUND = 6


@dataclass(eq=False)
class Scan:
    """It runs through the point `base` of a plan. A plan with no axes has one, of one run.

    `scores` go by the value on the axis, and so does the time that each run `needs`, if known.
    """

    work: Workload
    base: Point
    axis: int
    step: float
    scores: dict[float, Array] = field(default_factory=dict)
    needs: dict[float, float | None] = field(default_factory=dict)
    boils: bool = False

    @property
    def place(self) -> tuple[Workload, int, Point]:
        """Two scans with one place would try the same runs."""
        return self.work, self.axis, self.point(0.0)

    def point(self, value: float) -> Point:
        return (*self.base[: self.axis], value, *self.base[self.axis + 1 :]) if self.base else ()

    def untried(self, values: Iterable[float]) -> list[float]:
        """The values nearest to some that are worth a run on the step, and have not had one."""
        if self.base:
            snap = self.work.plan.axes[self.axis].snap
            values = (snap(value, self.step) for value in values)
        return [value for value in dict.fromkeys(values) if value not in self.scores]

    def gaps(self, best: Array, scale: Array) -> dict[float, float]:
        """The middle of each gap that could pass the best scores, and by how much; worst first."""
        values = np.array(sorted(self.scores))
        scores = (np.array([self.scores[value] for value in values]) - best) / scale
        promises = _promises(values, scores.reshape(len(values), -1), self.work.roughness)
        worst = np.argsort(-promises, kind="stable")[: (promises > TOLERANCE).sum()]
        return {
            middle: float(promises[gap])
            for gap in worst.tolist()
            for middle in self.untried([float(values[gap] + values[gap + 1]) / 2])
        }


Tries = dict[Scan, list[float]]


def best_of(scans: Iterable[Scan]) -> Array:
    best: Array = np.max([each for scan in scans for each in scan.scores.values()], axis=0)
    return best


def close_in(
    seeds: Tries,
    others: Sequence[Scan],
    run: Callable[[Tries], None],
    scale_of: Callable[[Array], Array],
    rounds: int,
) -> float:
    """Run the seeds, and then halve every gap that could beat all runs, the `others`' too.

    So a unit or an estimate that cannot govern gets no more than its seeds. Returns what further
    runs might still add, as a share of the surge: no more than the later half of these did.
    """
    tries, bests, hidden = {scan: scan.untried(values) for scan, values in seeds.items()}, [], 0.0
    best = best_of(others) if others else np.array(-np.inf)
    while tries and len(bests) <= rounds:
        run({scan: values for scan, values in tries.items() if values})
        bests.append(best := np.maximum(best, best_of(tries)))
        scale = scale_of(best)
        # After a cavity collapses, neighbouring runs say nothing of those between them.
        gaps = {
            scan: scan.gaps(best, scale)
            for scan in tries
            if len(scan.scores) > 1 and not (scan.boils and len(bests) > rounds // 4)
        }
        hidden = max((promise for each in gaps.values() for promise in each.values()), default=0.0)
        tries = {scan: list(each)[:_A_ROUND] for scan, each in gaps.items() if each}
    return min(hidden, float(((best - bests[len(bests) // 2]) / scale).max()))


def _promises(values: Array, scores: Array, roughness: float) -> Array:
    """For each gap between neighbours, the highest that a peak within it could be.

    The peak is where the lines meet that carry on the slopes from either side. Each may be
    steeper by the share `roughness` of the change of slope nearby.
    """
    widths = (values[1:] - values[:-1])[:, None]
    slopes = (scores[1:] - scores[:-1]) / widths
    if len(slopes) < 2:
        return np.full(len(slopes), np.inf)
    bends = slopes[:-1] - slopes[1:]
    # An outer gap has one neighbour, and is taken to bend as much at its other end.
    bends = np.concatenate([bends[:1], bends, bends[-1:]])
    sizes = np.abs(bends)
    margin = roughness * np.maximum(sizes[:-1], sizes[1:])
    rise, fall = np.maximum(bends[:-1], 0) + margin, np.maximum(bends[1:], 0) + margin
    peaks: Array = scores[:-1] + (slopes + rise) * widths * fall / (rise + fall + 1e-300)
    return peaks.max(axis=1)

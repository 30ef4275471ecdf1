"""Which of the runs on a grid are the worst.

A score is an extreme as a share of the surge, or of its gauge's swing. Those that matter most are
weighted.
"""

from __future__ import annotations

import numpy as np

from surgecheck_plugins.transient.events.plans import Plan
from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.search.runs import Run

# A difference in score that does not count.
CLOSE = 2e-3
WEIGHT = 4.0
MOST_LEADERS = 8
_SCORED_NODES = 32


def governing(plan: Plan, grid: Grid) -> tuple[int, list[int]]:
    """The row and the columns of the envelope for whose greatest a case is run."""
    if plan.restarts:
        for reading, row in ((Reading.LEVEL, at.LOWEST), (Reading.AIR, at.HIGHEST)):
            for index, gauge in enumerate(grid.gauges):
                if gauge.reading is reading and gauge.watched:
                    return row, [grid.nodes + index]
    return (at.LOWEST if plan.drains else at.HIGHEST), grid.gate_nodes


class Ranking:
    def __init__(self, plan: Plan, grid: Grid) -> None:
        self._grid = grid
        self._governing, stride = governing(plan, grid), 1 + grid.nodes // _SCORED_NODES
        nodes = {*range(grid.nodes - 1, 0, -stride), *(span.stop - 1 for span in grid.spans)}
        if grid.waterway.is_branched:
            nodes |= {
                (s.start * k + (s.stop - 1) * (2 - k)) // 2 for s in grid.spans for k in (1, 2)
            }
        self._columns = np.array([*sorted(nodes, reverse=True), *grid.judged[grid.nodes :]])

    def leading(self, runs: list[Run]) -> list[int]:
        """The few runs that between them hold the extremes, the governing first."""
        scores = self.scores(runs)
        best = scores.max(axis=0)
        # Of runs that tie to rounding, the first tried governs.
        leading = [int(np.argmax(scores[:, 0] >= best[0] - 1e-8))]
        while len(leading) < MOST_LEADERS:
            gaps = best - scores[leading].max(axis=0)
            if gaps.max() <= CLOSE / 2:
                break
            leading.append(int(scores[:, gaps.argmax()].argmax()))
        return leading

    def scores(self, runs: list[Run]) -> Array:
        """By run: the governing extreme, the gates', the nearness to boiling, and then the rest."""
        nodes, (row, columns) = self._grid.nodes, self._governing
        envelopes = np.array([each.envelope[: at.HIGHEST_AT] for each in runs])
        extremes = envelopes[:, : at.CAVITY]
        swing = np.maximum((extremes[:, at.HIGHEST] + extremes[:, at.LOWEST]).max(axis=0), 1e-9)
        swing[:nodes] = swing[:nodes].max() / 2
        cavity = envelopes[:, at.CAVITY].max(axis=1)
        suction = (extremes[:, at.LOWEST, :nodes] + self._grid.crown).max(axis=1)
        boiling = suction / swing[0] + cavity / (WEIGHT * max(cavity.max(), 1e-300))
        shares = extremes / swing
        at_gates = shares[:, :, self._grid.gate_nodes].reshape(len(runs), -1)
        foremost = np.column_stack([shares[:, row, columns].max(axis=1), at_gates, boiling])
        return np.hstack([WEIGHT * foremost, shares[:, :, self._columns].reshape(len(runs), -1)])

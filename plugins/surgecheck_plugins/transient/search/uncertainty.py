"""What a case's extremes may be out by, besides the change between two grids.

Each is a share of the surge.
"""

from __future__ import annotations

import numpy as np

from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.search.extremes import LEAST_SURGE, Extremes
from surgecheck_plugins.transient.search.runs import Run
from surgecheck_plugins.transient.search.workload import Workload

# Two grids can share a rounding of the pipes, whose harm grows so many times as echoes drift apart.
_DRIFT = 4
# On the Adelaide rig, the peak after a collapse lies within this share of the measured one.
_COLLAPSE = 0.1


def boils(runs: list[Run], extremes: Extremes) -> bool:
    """Whether the water boils at a node, or would between two."""
    vapour = runs[0].plan.waterway.fluid.vapour
    return any(run.boiled for run in runs) or extremes.least_pressure_head < vapour


def mistuned(grids: dict[Workload, Grid]) -> float:
    return _DRIFT * max(
        0.0 if work.scales.is_one_pipe else work.grids.spacing.mistuning(grid.step)
        for work, grid in grids.items()
    )


def unseen(runs: list[Run], extremes: Extremes, only_at_gates: bool) -> float:
    """What two grids can share: pieces shorter than a reach, and a peak between two steps.

    A peak is a corner, which a gate makes where it turns. In several pipes two of its echoes can
    meet anywhere. A sharp grid takes turns as jumps, and a device at the gate rounds them.
    """
    if extremes.surge < LEAST_SURGE:
        return 0.0
    worst = 0.0
    for run in runs:
        anywhere = not (only_at_gates or run.scales.is_one_pipe)
        corners = (
            drive.curve.in_area(stroke).cut_corner(run.grid.step, anywhere)
            * (1 if stroke.by_flow else drive.flow)
            * float(drive.line.impedance[-1])
            for drive, stroke in zip(run.plan.waterway.drives, run.strokes, strict=True)
            if not (run.grid.sharp or run.scales.reflects(drive.line))
        )
        share = run.grid.defect + max(corners, default=0.0) / extremes.surge
        worst = max(worst, share * (1 + anywhere))
    return worst


def after_collapse(runs: list[Run], extremes: Extremes) -> float:
    """How little is known of the peaks that follow a cavity.

    Where cavities open in several lines of a plant, a few centimetres of pipe decide whether their
    collapses add up or cancel, so such a peak is uncertain by its whole rise.
    """
    worst = 0.0
    for run in runs:
        envelope, grid = run.envelope, run.grid
        volumes = envelope[at.CAVITY, : grid.nodes]
        if volumes.any():
            after = envelope[at.HIGHEST_AT] > envelope[at.CAVITY_AT, np.flatnonzero(volumes)].min()
            rise = ((envelope[at.HIGHEST] - envelope[at.START]) * after)[: grid.nodes].max()
            lines = sum(volumes[span].any() for span in grid.spans)
            several = lines > 1 and len(grid.waterway.gates) > 1
            worst = max(worst, float(rise) * (1.0 if several else _COLLAPSE))
    return worst / max(extremes.surge, LEAST_SURGE)

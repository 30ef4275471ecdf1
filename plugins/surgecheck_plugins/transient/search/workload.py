"""The grids on which a plan is run, and what that will cost.

Cost is counted in node updates, of which a core does some 10⁹ in a second.
"""

from __future__ import annotations

import math

from surgecheck_plugins.transient.events.plans import Plan
from surgecheck_plugins.transient.grids.grid import Grid
from surgecheck_plugins.transient.grids.series import Grids

# Reaches in the penstock for a search: where it is one pipe, several in a row, and branched.
_REACHES = (16, 24, 48)
# Reaches in the line where fronts are steep; and where two such can meet in a narrow spike.
SHARP_REACHES, _SPIKE_REACHES = 100, 800
# What a run of a search may cost on its first grid, and one that is followed to its end.
_SEARCHED_RUN, WHOLE_RUN = 4e6, 5e7
# The ends of a line cost as much at every step as this many nodes, as measured on five plants.
_ENDS = 100
# The swing has a grid of its own where it lasts this many times as long as the first waves.
_SLOWER = 3


class Workload:
    """`seconds` is the least that the plan's longest run lasts, and `first_seconds` about what one
    of the search lasts, besides what it shares with others.

    It is `sharp` where a gate makes fronts that are steeper than a grid can follow. It `has_swing`
    where a store swings so slowly that a search follows only the first waves on the fine grid.
    """

    def __init__(self, grids: Grids, plan: Plan) -> None:
        self.grids, self.plan, self.scales = grids, plan, grids.scales
        scales, strokes = grids.scales, plan.longest_strokes()
        quickest = min(
            (
                drive.curve.in_area(stroke).quickest(drive.flow if stroke.by_flow else drive.last)
                for drive, stroke in zip(plan.waterway.drives, strokes, strict=True)
            ),
            default=math.inf,
        )
        self.sharp = quickest < 2 * scales.travel / SHARP_REACHES
        tunnels = sum(line.time for line in plan.waterway.lines if scales.is_tunnel(line))
        # A tunnel's long reaches cost about a fifth of what short ones would.
        self._travel = scales.all_travel - 0.8 * tunnels * (not self.sharp)
        still = max(float(stroke.times[-1]) for stroke in strokes)
        self.seconds = plan.duration or still + scales.waits.aftermath
        swing = min(scales.slow_period, self.seconds)
        # Some volume of air that is sought tunes the penstock to the tunnel's own waves, and
        # their beat builds up long after the first waves.
        apart = not (self.sharp or plan.waterway.searched_air)
        self.has_swing = apart and swing > _SLOWER * scales.first_waves
        closing = max((law.times[-1] for law in plan.laws), default=0.0) + scales.first_waves
        self.first_seconds = min(closing, self.seconds) if self.has_swing else self.seconds
        self.first_step = self._first_step(quickest)
        self.last_step = grids.given_step or self.first_step / 2
        # One stroke in one pipe peaks at plain corners. Elsewhere waves beat, and ripple them.
        self.roughness = 0.0 if scales.is_one_pipe and not plan.reverses else 0.5

    def first_grid(self, shorter: float) -> Grid:
        """That of the search. A step that is given serves, unless it is far finer than needed."""
        given = self.grids.given_step
        if given and (not self.plan.axes or self.first_step < 2 * given):
            return self.grids.on(given, self.sharp)
        # Pipes beat, and over a whole run a grid that is out of tune puts the peaks elsewhere.
        beats = not (self.scales.is_one_pipe or self.has_swing)
        return self.grids.near(self.first_step / shorter, self.sharp, beats)

    def grid_to_compare(self) -> Grid:
        """To hold a given step against: a finer one where that is cheap, and else a coarser."""
        step = self.grids.given_step or self.first_step
        coarse = min(8 * step, self.scales.gate_travel / 6, 8 * self.first_step)
        cheap = self.cost(step, self.seconds) < _SEARCHED_RUN / 2
        return self.grids.near(step / 4 if cheap or coarse < 2 * step else coarse, self.sharp)

    def nodes(self, step: float) -> float:
        return self._travel / step + 1

    def cost(self, step: float, seconds: float) -> float:
        return (self.nodes(step) + _ENDS * len(self.plan.waterway.lines)) * seconds / step

    def forecast(self, step: float) -> float:
        """About the most that the plan costs, where it ends on a step."""
        seeds = sum(len(axis.seeds) for axis in self.plan.axes)
        searched = seeds * self.cost(max(step, self.first_step), self.first_seconds)
        return searched + math.sqrt(1 + seeds) * self.cost(step, self.seconds)

    def _step_for(self, cost: float, seconds: float) -> float:
        half = _ENDS * len(self.plan.waterway.lines) * seconds / cost / 2
        return half + math.sqrt(half * half + self._travel * seconds / cost)

    def _first_step(self, quickest: float) -> float:
        """The longest step that shows the case as it is, or a longer one where that is too dear."""
        scales, travel, axes = self.scales, self.scales.travel, len(self.plan.axes)
        kind = 0 if scales.is_one_pipe else 1 + self.plan.waterway.is_branched
        wanted = min(scales.gate_travel / _REACHES[kind], quickest / 4)
        if self.sharp:
            wanted = min(scales.gate_travel / _REACHES[0], travel / SHARP_REACHES)
            if kind and not axes:
                spike = max(travel / _SPIKE_REACHES, self._step_for(_SEARCHED_RUN, self.seconds))
                wanted = min(wanted, spike)
        affordable = self._step_for(WHOLE_RUN, self.seconds)
        if axes:
            affordable = max(affordable, self._step_for(_SEARCHED_RUN / axes, self.first_seconds))
        coarsest = min(max(scales.gate_travel / 4, travel / 400), travel / 8)
        step = max(wanted, min(affordable, coarsest))
        return min(step, self.grids.longest_step, (self.plan.duration or math.inf) / 8)

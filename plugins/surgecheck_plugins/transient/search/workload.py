"""What a case will cost, and the step on which to start it."""

from __future__ import annotations

import math

from surgecheck_plugins.transient.events.plans import Plan
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.search.ranking import MOST_LEADERS
from surgecheck_plugins.transient.search.scanning import Effort

MOST_UPDATES = 1e11
MOST_NODES = 2e6
# Reaches of the first grid: between the gate and the first reflection that is whole, on the line,
# and on the line where fronts are sharp.
_GATE_REACHES = 16
_LINE_REACHES = 24
_SHARP_REACHES = 100
_SPIKE_REACHES = 800
# The first counts as at least this share of the line.
_SHORTEST_SHARE = 0.05
# Node updates for one run on the first grid, of a search and otherwise.
_SEARCH_BUDGET = 4e6
_SINGLE_BUDGET = 4e7
# Node updates for the runs that a search adds to its seeds, and the bounds on their number.
_SCAN_BUDGET = 3e7
_FEWEST_HALVINGS = 20
_MOST_HALVINGS = 120
# A plant's branches ring, and leave narrow peaks that only a finer grid shows: its reaches in the
# penstock, the node updates for one brief run on it, and the number of evenly spread runs.
_RIPPLE_REACHES = 64
_RIPPLE_BUDGET = 2e6
_RIPPLE_RUNS = 64
# Node updates for the runs that could overtake the leaders on a finer grid, and their most.
_CONTENDERS_BUDGET, _MOST_CONTENDERS = 5e8, 48
# Friction is explicit, so a reach may lose only a small share of Joukowsky's surge.
_MOST_LOSS = 0.02


class Workload:
    """`seconds` is the least that the plan's longest run lasts.

    It is `sharp` where the gate makes fronts that are steeper than a grid can follow.
    """

    def __init__(self, scales: TimeScales, plan: Plan) -> None:
        self.scales, self.plan = scales, plan
        strokes = plan.longest_strokes()
        quickest = min(
            drive.curve.in_area(stroke).quickest(drive.flow if stroke.by_flow else drive.last)
            for drive, stroke in zip(plan.waterway.drives, strokes, strict=True)
        )
        self.sharp = quickest < 2 * scales.travel / _SHARP_REACHES
        still = max(float(stroke.times[-1]) for stroke in strokes)
        self.seconds = plan.duration or still + scales.waits.aftermath
        self.first_step = self._first_step(quickest)

    def nodes(self, step: float) -> float:
        return self.scales.all_travel / step + 1

    def updates(self, step: float, seconds: float | None = None) -> float:
        """The node updates of the longest run, or of runs that together last some seconds."""
        return self.nodes(step) * (seconds or self.seconds) / step

    def case_updates(self, step: float) -> float:
        """About the most node updates that the case takes, where it ends on a step."""
        if not self.plan.axes:
            return self.updates(step)
        seeds = sum(len(axis.seeds) for axis in self.plan.axes)
        return seeds * self.updates(max(step, self.first_step)) + MOST_LEADERS * self.updates(step)

    def _step_for(self, updates: float) -> float:
        return math.sqrt(self.scales.all_travel * self.seconds / updates)

    def effort(self, step: float) -> Effort:
        """One stroke in one pipe peaks at plain corners. Elsewhere waves beat, and ripple them."""
        runs = _SCAN_BUDGET / (self.updates(step) * max(len(self.plan.axes), 1) ** 3)
        plain = self.scales.is_one_pipe and not self.plan.reverses
        roughness = 0.0 if plain else 0.5
        return Effort(round(min(max(runs, _FEWEST_HALVINGS), _MOST_HALVINGS)), roughness)

    def contenders(self, step: float, seconds: float) -> int:
        """How many runs of some length may follow a plant's leaders to a finer grid."""
        runs = min(max(_CONTENDERS_BUDGET / self.updates(step, seconds), 4), _MOST_CONTENDERS)
        return round(runs) * self.plan.waterway.is_branched

    def ripples(self, first_step: float) -> tuple[float, Effort] | None:
        """The longest step and the effort for a plant's narrow peaks, where it can have any."""
        plan, scales = self.plan, self.scales
        if not (plan.waterway.is_branched and plan.axes and plan.axes[0].rippled):
            return None
        brief = min(self.seconds - scales.waits.aftermath + scales.first_waves, self.seconds)
        affordable = math.sqrt(scales.all_travel * (plan.duration or brief) / _RIPPLE_BUDGET)
        step = min(max(scales.gate_travel / _RIPPLE_REACHES, affordable), first_step / 2)
        return step, Effort(_RIPPLE_RUNS, 0.5)

    def _first_step(self, quickest: float) -> float:
        """The longest step that shows the case as it is, or a longer one where that is too dear."""
        scales, travel = self.scales, self.scales.travel
        wanted = max(scales.gate_travel, _SHORTEST_SHARE * travel) / _GATE_REACHES
        if not scales.is_one_pipe:
            wanted = min(wanted, travel / _LINE_REACHES)
        wanted = min(wanted, travel / _SHARP_REACHES if self.sharp else quickest / 4)
        if self.sharp and not scales.is_one_pipe and not self.plan.axes:
            # Fronts that nearly meet leave a narrow spike, which two coarse grids may both miss.
            wanted = min(wanted, max(travel / _SPIKE_REACHES, self._step_for(_SEARCH_BUDGET)))
        axes = len(self.plan.axes)
        affordable = self._step_for(_SEARCH_BUDGET / axes**2 if axes else _SINGLE_BUDGET)
        coarsest = min(max(scales.gate_travel / 4, travel / 400), travel / 8)
        step = min(max(wanted, affordable), coarsest) if affordable > wanted else wanted
        step = min(step, _MOST_LOSS * travel / max(scales.relative_loss, _MOST_LOSS))
        return min(step, scales.quickest / 4, (self.plan.duration or math.inf) / 8)

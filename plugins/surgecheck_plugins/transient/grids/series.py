"""The grids on which a waterway is run, from the swing's to ever finer ones."""

from __future__ import annotations

import functools

from surgecheck_plugins.transient.grids.grid import Grid, build_grid
from surgecheck_plugins.transient.grids.time_steps import HARMLESS_SHIFT, Spacing
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway

# Friction is explicit, so a reach may lose only a small share of Joukowsky's surge.
_MOST_LOSS = 0.02
# Steps in a period of the swing, at most. A rigid column then loses 2 % of it in a period.
_SWING_STEPS = 1000


class Grids:
    """A waterway's grids, which its cases share. `given_step` stands for `simulation.time_step`."""

    def __init__(self, waterway: Waterway, asked: float | None) -> None:
        self.waterway, self.scales = waterway, TimeScales(waterway)
        self.spacing = Spacing(waterway, self.scales)
        self._fit = functools.cache(self.spacing.fit)
        self._finer = functools.cache(self.spacing.finer)
        self.on = functools.cache(functools.partial(build_grid, waterway, self.scales))
        self.given_step = None if asked is None else self.spacing.honoured(asked)
        friction = _MOST_LOSS * self.scales.travel / max(self.scales.relative_loss, _MOST_LOSS)
        self.longest_step = min(friction, self.scales.quickest / 4)

    def near(self, longest: float, sharp: bool, tuned: bool = False) -> Grid:
        """The first under a step that fits well enough; or if `tuned`, the one that fits best."""
        tolerance = 0.0 if tuned else 2 * HARMLESS_SHIFT
        return self.on(self._fit(longest, longest / 1.5, tolerance, sharp), sharp)

    def finer(self, grid: Grid) -> Grid:
        return self.on(self._finer(grid.step, grid.sharp), grid.sharp)

    @functools.cached_property
    def for_swing(self) -> Grid:
        """So coarse that the penstocks move as rigid columns, and do not ring."""
        lines = (line.time for echoes in self.scales.echoes for line in echoes.penstock)
        step = max(self.scales.slow_period / _SWING_STEPS, 1.05 * max(lines))
        return self.on(step, False, True)

"""The water under a free surface, as elastic reaches and a rigid column over them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.components import Shaft
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network.lines import Line
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway

# A riser has reaches for at least this much rise over the highest level, in metres.
_HEADROOM = 20.0
# A link cannot follow a surface down into its last reach. So a riser must be this many reaches
# long to be one, unless a reach has less than this share of the line's inertia.
_FEWEST_REACHES = 3
_SLIGHT_INERTIA = 0.005
# In a plant, a riser keeps its length where its swing changes that inertia by less than this.
_STEADY_INERTIA = 0.01


@dataclass(frozen=True)
class Riser:
    """`levels` are those of the nodes, `height` apart; with only one, all the water is rigid.

    Unless it `follows` the surface, its length is that at rest, and `table` is changed to match.
    """

    levels: Array
    height: float
    follows: bool
    table: Array


def cut_riser(
    shaft: Shaft, line: Line, waterway: Waterway, scales: TimeScales, step: float, sharp: bool
) -> Riser:
    height = (shaft.climb or math.inf) * waterway.wave_factor * step
    still = min(scales.still_level(line), shaft.top)
    wetted, levels = still - shaft.bottom, np.array([shaft.bottom])
    if shaft.climb is None or wetted <= 0:
        return Riser(levels, height, True, shaft.table)
    follows = not (waterway.is_branched and _is_wide(shaft, line, still, scales.inertia_to[line]))
    inertia = shaft.read(at.INERTIA, shaft.bottom + height)
    slight = inertia < _SLIGHT_INERTIA * max(scales.inertia_to.values())
    # However short a column is, sharp fronts meet its impedance and not its inertia.
    if sharp or wetted >= height * (1 if slight else _FEWEST_REACHES):
        room = min(shaft.top - shaft.bottom, wetted + max(wetted, _HEADROOM) * follows)
        levels = shaft.bottom + height * np.arange(max(int(room / height + 1e-9), 1) + 1)
    table = shaft.table
    if not follows:
        table = table.copy()
        table[:, at.INERTIA] = np.diff(shaft.read(at.INERTIA, [levels[-1], still]))
        table[:, at.FRICTION] -= shaft.read(at.FRICTION, levels[-1])
    return Riser(levels, height, follows, table)


def _is_wide(shaft: Shaft, line: Line, still: float, inertia: float) -> bool:
    """Whether a tank's swing hardly changes the inertia of the water that feeds it."""
    area = float(np.diff(shaft.read(at.STORED, [still - 0.5, still + 0.5]))[0])
    swing = line.flow * math.sqrt(inertia / area)
    change = np.diff(shaft.read(at.INERTIA, [still - swing, still + swing]))[0]
    return bool(change < 2 * _STEADY_INERTIA * inertia)

"""What a free surface does in the simulation, in bare SI numbers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck import FreeSurface, Gauge
from surgecheck_plugins.steady import newton
from surgecheck_plugins.transient import (
    OUTFLOW_GAUGES,
    Shaft,
    Surface,
    Surroundings,
    finite,
    implicit_time,
    let_out,
    positive,
)

# Columns of the table.
_LEVEL, _STORED, _INERTIA, _FRICTION = range(4)
# The table goes on this far past its last rows, in metres.
_FAR = 1e5
_SLICES = 32


@dataclass(kw_only=True)
class Tank(Surface):
    """It has `stored` a volume, and spills over `top` what passes the `brim`.

    It takes `weight` seconds of this step's flow, and `carry` from the step before. With no flow
    it would come to the level `coasting`, and each unit of flow adds `rise` to that.
    """

    top: float
    brim: float
    brim_friction: float
    stored: float = 0.0
    row: float = 0.0
    weight: float = 0.0
    carry: float = 0.0
    coasting: float = 0.0
    rise: float = 0.0
    outflow: float = 0.0
    outflow_volume: float = 0.0

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        """The greater of the flow that raises the level and the flow that spills over the top."""
        slope = 1 / (resistance + self.rise)
        rising = (head - self.coasting) * slope
        if rising * resistance >= head - self.top:
            return rising, slope
        return (head - self.top) / resistance, 1 / resistance

    def steady_law(self, head: float) -> tuple[float, float]:
        if head <= self.top:
            return 0.0, 0.0
        softness = newton.SOFTNESS * self.impedance
        return newton.throat_flow(head - self.top, self.brim_friction, softness)

    def start(self) -> None:
        self.level, self.outflow = min(self.head, self.top), self.flow
        self.stored = _read(self, _LEVEL, self.level, _STORED)
        _prepare(self)
        self.carry = (self.step - self.weight) * self.flow

    def advance(self) -> None:
        stored = self.stored + self.carry + self.weight * self.flow
        self.stored, self.carry = min(stored, self.brim), (self.step - self.weight) * self.flow
        self.level = _read(self, _STORED, self.stored, _LEVEL)
        let_out(self, (stored - self.stored) / self.step)
        _prepare(self)

    def gauges(self) -> Iterable[Gauge]:
        level = Gauge("level", "store", floor=self.shaft.bottom)
        return [level, *OUTFLOW_GAUGES] if math.isfinite(self.top) else [level]

    def water(self) -> float:
        return self.stored + self.carry + self.outflow_volume

    def storage(self, fall: float) -> float:
        return float((np.diff(self.table[:, _STORED]) / np.diff(self.table[:, _LEVEL])).max())


def _read(tank: Tank, known: int, value: float, wanted: int) -> float:
    """One column of the table by another. The row is seldom far from the last."""
    table, row = tank.table, int(tank.row)
    while row < len(table) - 2 and value > table[row + 1, known]:
        row += 1
    while row > 0 and value < table[row, known]:
        row -= 1
    tank.row = row
    share = (value - table[row, known]) / (table[row + 1, known] - table[row, known])
    return float(table[row, wanted] + share * (table[row + 1, wanted] - table[row, wanted]))


def _prepare(tank: Tank) -> None:
    """Set the law for the next step."""
    table, row = tank.table, int(tank.row)
    height = table[row + 1, _LEVEL] - table[row, _LEVEL]
    area = (table[row + 1, _STORED] - table[row, _STORED]) / height
    tank.weight = implicit_time(tank, area)
    tank.rise, tank.coasting = tank.weight / area, tank.level + tank.carry / area


def tank(surface: FreeSurface, around: Surroundings) -> Tank:
    shaft = _shaft(surface, around.gravity)
    brim, friction = (shaft.read(column, shaft.top) for column in (_STORED, _FRICTION))
    return Tank(shaft=shaft, table=shaft.table, top=shaft.top, brim=brim, brim_friction=friction)


def _shaft(surface: FreeSurface, gravity: float) -> Shaft:
    rows = [(finite(z, "m", "level"), positive(a, "m^2", "area")) for z, a in surface.areas]
    if not rows or any(low[0] > high[0] for low, high in itertools.pairwise(rows)):
        raise ValueError("its areas need rows of rising level")
    bottom = finite(surface.bottom, "m", "bottom")
    top = math.inf if surface.top is None else finite(surface.top, "m", "top", bottom)
    levels, areas = _slices(rows, bottom)
    heights, slope = np.diff(levels), positive(surface.slope, "", "slope")
    climb, lengths = None, np.zeros_like(heights)
    if surface.wave_speed is not None:
        climb = positive(surface.wave_speed, "m/s", "wave_speed") / slope
        lengths = np.where(levels[1:] > bottom, heights * slope, 0.0)
    section, factor = areas / slope, finite(surface.friction_factor, "", "friction_factor", 0)
    losses = factor * lengths / np.sqrt(4 * section / np.pi)
    by_slice = [heights * areas, lengths / (gravity * section), losses / (2 * gravity * section**2)]
    summed = np.pad(np.cumsum(by_slice, axis=1), ((0, 0), (1, 0)))
    summed[0] -= np.interp(bottom, levels, summed[0])
    return Shaft(np.column_stack([levels, *summed]), bottom, top, climb)


def _slices(rows: list[tuple[float, float]], bottom: float) -> tuple[Any, Any]:
    """Levels that cut a shaft into slices of one area each, and those areas."""
    cuts = [bottom, min(rows[0][0], bottom) - _FAR, max(rows[-1][0], bottom) + _FAR, rows[0][0]]
    for (low, low_area), (high, high_area) in itertools.pairwise(rows):
        cuts.extend(np.linspace(low, high, 2 if low_area == high_area else _SLICES + 1))
    levels = np.unique(np.round(cuts, 6))
    given_levels, given_areas = np.array(rows).T
    return levels, np.interp((levels[:-1] + levels[1:]) / 2, given_levels, given_areas)

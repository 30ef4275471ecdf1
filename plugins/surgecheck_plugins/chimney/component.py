"""What a free surface does in the simulation, in bare SI numbers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck import FreeSurface, Gauge, Signal
from surgecheck_plugins.chimney.shape import FedSurface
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
# What spills into no chimney falls this far, in metres, into water as wide as this in m².
_NOWHERE = 1e12
# The step in level, in metres, over which the slope of the law is taken.
_NUDGE = 1e-3
# They leave a step's spill uncertain by a billionth of the water over the rim.
_HALVINGS = 30
# A rim that holds the level altogether still lets it rise by this share, so that a slope is left.
_LEAST_SHARE = 1e-6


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


def _area(tank: Tank) -> float:
    """At the level that was read last."""
    table, row = tank.table, int(tank.row)
    height = table[row + 1, _LEVEL] - table[row, _LEVEL]
    return float((table[row + 1, _STORED] - table[row, _STORED]) / height)


def _prepare(tank: Tank) -> None:
    """Set the law for the next step."""
    area = _area(tank)
    tank.weight = implicit_time(tank, area)
    tank.rise, tank.coasting = tank.weight / area, tank.level + tank.carry / area


@dataclass(kw_only=True)
class Basin(Tank):
    """A tank with a brook's `inflow`, a weir, or another tank beyond its rim.

    The rim passes `weir` times the head to the 1.5; with no weir, whatever stands over it.

    It has `passed` a net volume to the chimney `spills_into`, and `moved` some in the last step.
    That one books it as `received` a step later. Several that spill into one hand their sum on
    from each to the next: `follows` is the one before this, and `fed_by` the last that feeds it.
    """

    inflow: float = 0.0
    weir: float = 0.0
    spills_into: str = ""
    follows: str = ""
    fed_by: str = ""
    area: float = 1.0
    other_level: float = -_NOWHERE
    other_area: float = _NOWHERE
    moved: float = 0.0
    passed: float = 0.0
    passed_before: float = 0.0
    passed_by_all: float = 0.0
    fed: float = 0.0
    received: float = 0.0
    fallen: float = 0.0

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        slope = 1 / (resistance + self.rise)
        return (head - self.coasting) * slope, slope

    def steady_law(self, head: float) -> tuple[float, float]:
        softness = newton.SOFTNESS * self.impedance
        if math.isfinite(self.top):
            flow, slope = newton.throat_flow(head - self.top, self.brim_friction, softness)
            if flow > -self.inflow:
                return flow, slope
        return -self.inflow, 0.0

    def start(self) -> None:
        friction = _read(self, _LEVEL, min(self.head, self.top), _FRICTION)
        self.level = min(self.head - friction * self.flow * abs(self.flow), self.top)
        self.stored, self.outflow = (
            _read(self, _LEVEL, self.level, _STORED),
            self.flow + self.inflow,
        )
        self.other_level, self.other_area, self.area = -_NOWHERE, _NOWHERE, _area(self)
        self.weight = implicit_time(self, self.area)
        self.carry = (self.step - self.weight) * self.flow
        _prepare_basin(self, self.inflow * self.step)

    def advance(self) -> None:
        gained = self.inflow * self.step + self.fed - self.received
        self.received, self.fallen = self.fed, self.fallen + self.inflow * self.step
        self.stored += self.carry + self.weight * self.flow + gained
        self.carry = (self.step - self.weight) * self.flow
        # The other has yet to book what the last step moved.
        self.other_level += self.moved / self.other_area
        self.moved = _moved(self, _read(self, _STORED, self.stored, _LEVEL))
        self.stored, self.passed = self.stored - self.moved, self.passed + self.moved
        self.passed_by_all = self.passed + self.passed_before
        self.level = _read(self, _STORED, self.stored, _LEVEL)
        let_out(self, self.moved / self.step)
        self.area = _area(self)
        self.weight = implicit_time(self, self.area)
        self.other_level += self.moved / self.other_area
        _prepare_basin(self, gained)

    def signals(self) -> Mapping[str, Signal]:
        wanted = {
            "other_level": Signal(self.spills_into, "level"),
            "other_area": Signal(self.spills_into, "area"),
            "passed_before": Signal(self.follows, "passed_by_all"),
            "fed": Signal(self.fed_by, "passed_by_all"),
        }
        return {field: signal for field, signal in wanted.items() if signal.where}

    def water(self) -> float:
        return self.stored + self.carry + self.passed - self.received - self.fallen


def _prepare_basin(basin: Basin, gained: float) -> None:
    """Set the law for the next step: the tangent, at this flow, of the level that is left."""
    rise = basin.weight / basin.area
    level = basin.level + (basin.carry + gained) / basin.area + rise * basin.flow
    moved = _moved(basin, level)
    share = 1 - (_moved(basin, level + _NUDGE) - moved) / (basin.area * _NUDGE)
    basin.rise = rise * max(share, _LEAST_SHARE)
    basin.coasting = level - moved / basin.area - basin.rise * basin.flow


def _moved(basin: Basin, level: float) -> float:
    """What passes the rim in a step from this level, by the weir's flow at the step's end."""
    own, other = level - basin.top, basin.other_level - basin.top
    if own <= 0 and other <= 0:
        return 0.0
    even = (own - other) / (1 / basin.area + 1 / basin.other_area)
    most = min(even, own * basin.area) if own > other else max(even, -other * basin.other_area)
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS if basin.weir > 0 else 0):
        volume = most * (low + high) / 2
        ends = own - volume / basin.area, other + volume / basin.other_area
        if basin.step * weir_flow(basin.weir, max(ends), min(ends)) > abs(volume):
            low = (low + high) / 2
        else:
            high = (low + high) / 2
    return most * high


def weir_flow(weir: float, upper: float, lower: float) -> float:
    """C·L·h^1.5 for heads over the crest, less as the lower water drowns it.

    >>> weir_flow(2.0, 4.0, -1.0), weir_flow(2.0, 4.0, 1.0)
    (16.0, 15.20)

    Villemonte, Engineering News-Record, 1947, by a secondary source.
    """
    if upper <= 0:
        return 0.0
    free = weir * upper * math.sqrt(upper)
    return free if lower <= 0 else free * float((1 - (lower / upper) ** 1.5) ** 0.385)


def tank(surface: FreeSurface, around: Surroundings) -> Tank:
    shaft = _shaft(surface, around.gravity)
    brim, friction = (shaft.read(column, shaft.top) for column in (_STORED, _FRICTION))
    own: dict[str, Any] = {
        "shaft": shaft,
        "table": shaft.table,
        "top": shaft.top,
        "brim": brim,
        "brim_friction": friction,
    }
    if not isinstance(surface, FedSurface):
        return Tank(**own)
    names = {key: getattr(surface, key) for key in ("spills_into", "follows", "fed_by")}
    inflow, weir = (
        finite(surface.inflow, "m^3/s", "inflow"),
        finite(surface.weir, "m^1.5/s", "weir"),
    )
    return Basin(**own, **names, inflow=inflow, weir=weir)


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

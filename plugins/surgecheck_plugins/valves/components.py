"""What an air valve, an outlet and a tap do in the simulation, in bare SI numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from surgecheck import AirValve, Component, Gauge, Outlet, PressureOutlet, Signal, Tap
from surgecheck_plugins.steady import newton
from surgecheck_plugins.transient import OUTFLOW_GAUGES, Surroundings, finite, let_out, positive
from surgecheck_plugins.valves.formulas import AIR_CONSTANT, CHOKED_RATIO

# For air, whose ratio of specific heats is 1.4.
_SQUARED, _FULL = 2 / 1.4, 2.4 / 1.4
# Rounds the root where the two pressures meet, within about a tenth of a millimetre of water.
_ROUNDED = 3e-6
# Under this share of the atmosphere's pressure, the law of the air goes on as a straight line.
_LEAST_RATIO = 1e-3
# An outlet that opens at once does so over this head, in metres.
_LEAST_BAND = 1e-4


@dataclass(kw_only=True)
class AirPocket(Component):
    """An air valve's pocket, at the water's temperature, filled and emptied through two nozzles.

    Their capacities are effective areas times √(RT). The air is at the `atmosphere`'s pressure, an
    absolute head, when the water's head is `elevation`, and would then fill `free_volume`.
    """

    reflects = False
    behind_valves = True

    capacity_in: float
    capacity_out: float
    elevation: float
    atmosphere: float
    air_volume: float = 0.0
    free_volume: float = 0.0

    def law(self, head: float) -> tuple[float, float]:
        """The water takes the room that the air gives up."""
        true_ratio = 1 + (head - self.elevation) / self.atmosphere
        ratio, gained, change = max(true_ratio, _LEAST_RATIO), 0.0, 0.0
        if ratio < 1:
            flow, slope = _nozzle(ratio)
            gained, change = self.capacity_in * flow, self.capacity_in * slope
        elif self.free_volume > 0:
            flow, slope = _nozzle(1 / ratio)
            gained = -self.capacity_out * ratio * flow
            change = self.capacity_out * (slope / ratio - flow)
        air = self.free_volume + self.step * gained
        if air <= 0:
            return self.air_volume / self.step, 0.0
        shrinking = (air / ratio - self.step * change) / ratio
        volume = air / ratio + shrinking * (ratio - true_ratio)
        return (self.air_volume - volume) / self.step, shrinking / (self.atmosphere * self.step)

    def steady_law(self, head: float) -> tuple[float, float]:
        return 0.0, 0.0

    def advance(self) -> None:
        volume = self.air_volume - self.step * self.flow
        self.air_volume = volume if volume > 1e-12 * self.air_volume else 0.0
        ratio = 1 + (self.head - self.elevation) / self.atmosphere
        self.free_volume = self.air_volume * max(ratio, _LEAST_RATIO)

    def gauges(self) -> Iterable[Gauge]:
        """As the last air leaves, the water slams."""
        return [Gauge("air_volume", "slam")]

    def water(self) -> float:
        return -self.air_volume


def _nozzle(ratio: float) -> tuple[float, float]:
    """The flow of upstream air over A·√(RT), at a ratio of pressures under 1, and its slope."""
    free = max(ratio, CHOKED_RATIO)
    squared, full = free**_SQUARED, free**_FULL
    drive, change = squared - full, (_SQUARED * squared - _FULL * full) / free
    factor = math.sqrt(7 / (drive + _ROUNDED))
    slope = factor * change * (1 - 0.5 * drive / (drive + _ROUNDED))
    return factor * drive, min(slope, 0.0) if ratio > CHOKED_RATIO else 0.0


def air_pocket(valve: AirValve, around: Surroundings) -> AirPocket:
    speed = math.sqrt(AIR_CONSTANT * around.temperature)
    return AirPocket(
        capacity_in=speed * positive(valve.inflow_area, "m^2", "inflow_area"),
        capacity_out=speed * finite(valve.outflow_area, "m^2", "outflow_area", 0),
        elevation=finite(valve.elevation, "m", "elevation"),
        atmosphere=around.atmosphere,
    )


@dataclass(kw_only=True)
class Jet(Component):
    """It passes `capacity` times the root of its head, opening from the head `shut` to `full`."""

    capacity: float
    elevation: float
    shut: float
    full: float
    outflow: float = 0.0
    outflow_volume: float = 0.0

    def law(self, head: float) -> tuple[float, float]:
        if self.capacity <= 0 or head <= max(self.shut, self.elevation):
            return 0.0, 0.0
        softness = newton.SOFTNESS * self.impedance
        flow, slope = newton.throat_flow(head - self.elevation, self.capacity**-2, softness)
        if head >= self.full:
            return flow, slope
        band = self.full - self.shut
        lift = (head - self.shut) / band
        return lift * flow, lift * slope + flow / band

    def start(self) -> None:
        self.outflow = self.flow

    def advance(self) -> None:
        let_out(self, self.flow)

    def gauges(self) -> Iterable[Gauge]:
        return OUTFLOW_GAUGES

    def water(self) -> float:
        return self.outflow_volume


def jet(outlet: Outlet | PressureOutlet, around: Surroundings) -> Jet:
    capacity = finite(outlet.area, "m^2", "area", 0) * math.sqrt(2 * around.gravity)
    shut = full = elevation = finite(outlet.elevation, "m", "elevation")
    if isinstance(outlet, PressureOutlet):
        set_pressure = finite(outlet.set_pressure, "Pa", "set_pressure")
        full_pressure = finite(outlet.full_pressure, "Pa", "full_pressure", set_pressure)
        shut = elevation + set_pressure / around.weight
        full = max(elevation + full_pressure / around.weight, shut + _LEAST_BAND)
    return Jet(capacity=capacity, elevation=elevation, shut=shut, full=full)


@dataclass(kw_only=True)
class Probe(Component):
    """A tap at the end of a `segment`. The velocity head is `loss` times the square of its flow."""

    reflects = False

    segment: str
    loss: float
    line_flow: float = 0.0
    tap_head: float = 0.0

    def advance(self) -> None:
        self.tap_head = self.head - self.loss * self.line_flow**2

    start = advance

    def signals(self) -> Mapping[str, Signal]:
        return {"line_flow": Signal(self.segment, "flow")}

    def gauges(self) -> Iterable[Gauge]:
        return [Gauge("tap_head")]


def probe(tap: Tap, around: Surroundings) -> Probe:
    loss = 1 / (2 * around.gravity * positive(tap.area, "m^2", "area") ** 2)
    return Probe(segment=around.segment, loss=loss)

"""What a cushion of air does in the simulation, in bare SI numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from surgecheck import Component, GasVolume, Gauge
from surgecheck_plugins.transient import Surroundings, finite, implicit_time, positive

# Under this absolute head, in metres, the law of the air goes on as a straight line.
_LEAST_PRESSURE = 0.05
# Air softens as it grows, so its swing is slower than a small one would be.
_SOFTENING = 1.5


@dataclass(kw_only=True)
class Cushion(Component):
    """A polytropic gas over water, which stands at `elevation` while the gas has its `rest_volume`.

    Pressures are absolute heads, but for `gas_pressure`, which is over the `atmosphere`. The water
    has run out at `volume`. The air takes `weight` seconds of this step's flow, and `carry` from
    the step before.
    """

    least_volume: float
    rest_volume: float
    rest_pressure: float
    elevation: float
    atmosphere: float
    exponent: float
    volume: float
    inverse_area: float
    start_volume: float = 0.0
    start_pressure: float = 0.0
    pressure: float = 0.0
    air_volume: float = 0.0
    gas_pressure: float = 0.0
    level: float = 0.0
    weight: float = 0.0
    carry: float = 0.0

    def law(self, head: float) -> tuple[float, float]:
        volume, slope = _volume(self, head, self.exponent)
        return (self.air_volume - self.carry - volume) / self.weight, -slope / self.weight

    def steady_law(self, head: float) -> tuple[float, float]:
        return 0.0, 0.0

    def start(self) -> None:
        """The air has had time to take the water's temperature, so it comes from rest by Boyle."""
        self.start_volume = self.rest_volume
        self.start_pressure = self.pressure = self.rest_pressure
        self.air_volume, _ = _volume(self, self.head, 1.0)
        self.start_volume, self.start_pressure = self.air_volume, max(self.pressure, 1e-3)
        _prepare(self)

    def advance(self) -> None:
        self.air_volume -= self.carry + self.weight * self.flow
        self.carry = (self.step - self.weight) * self.flow
        _prepare(self)

    def gauges(self) -> Iterable[Gauge]:
        air, level = Gauge("air_volume", "store", ceiling=self.volume), Gauge("level", "store")
        return [air, Gauge("gas_pressure"), *[level] * (self.inverse_area > 0)]

    def sought(self) -> tuple[str, float, float] | None:
        is_range = self.least_volume < self.rest_volume
        return ("rest_volume", self.least_volume, self.rest_volume) if is_range else None

    def water(self) -> float:
        return self.carry - self.air_volume

    def storage(self, fall: float) -> float:
        pressure = max(self.rest_pressure - fall, 0.1 * self.rest_pressure)
        volume = self.rest_volume * self.rest_pressure / pressure
        return _SOFTENING / (self.exponent * pressure / volume + self.inverse_area)


def _volume(air: Cushion, head: float, exponent: float) -> tuple[float, float]:
    """The volume of air under a head in the water, and its slope. Sets the air's pressure."""
    # The water level falls as the air grows: pressure - volume / area = target.
    target = head - air.elevation + air.atmosphere - air.rest_volume * air.inverse_area
    pressure = air.pressure if air.inverse_area > 0 else target
    volume = slope = 0.0
    for _ in range(200):
        on_law = max(pressure, _LEAST_PRESSURE)
        volume = air.start_volume * (air.start_pressure / on_law) ** (1 / exponent)
        slope = -volume / (exponent * on_law)
        volume += slope * (pressure - on_law)
        move = (target + volume * air.inverse_area - pressure) / (1 - slope * air.inverse_area)
        pressure += move
        volume += slope * move
        if abs(move) <= 1e-8 * on_law:
            break
    air.pressure = pressure
    return volume, slope / (1 - slope * air.inverse_area)


def _prepare(air: Cushion) -> None:
    """Read the gauges, and set the law for the next step."""
    air.level = air.elevation + (air.rest_volume - air.air_volume) * air.inverse_area
    air.gas_pressure = air.head - air.level
    storage = air.air_volume / (air.exponent * max(air.pressure, _LEAST_PRESSURE))
    air.weight = implicit_time(air, storage / (1 + storage * air.inverse_area))


def cushion(gas: GasVolume, around: Surroundings) -> Cushion:
    given = gas.air_volume if isinstance(gas.air_volume, tuple) else (gas.air_volume,)
    volumes = [positive(volume, "m^3", "air_volume") for volume in given]
    elevation = finite(gas.elevation, "m", "elevation")
    pressure = around.still_level - elevation + around.atmosphere
    if pressure <= 0:
        raise ValueError("its air stands too far above the reservoir to have any pressure")
    return Cushion(
        least_volume=min(volumes),
        rest_volume=max(volumes),
        rest_pressure=pressure,
        elevation=elevation,
        atmosphere=around.atmosphere,
        exponent=positive(gas.polytropic_exponent, "", "polytropic_exponent"),
        volume=math.inf if gas.volume is None else positive(gas.volume, "m^3", "volume"),
        inverse_area=0.0 if gas.area is None else 1 / positive(gas.area, "m^2", "area"),
    )

"""A chimney's shape and friction, from its keys."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from surgecheck import Design, Device, FreeSurface, Q, magnitude
from surgecheck_plugins.chimney.formulas import circle_area, darcy_coefficient
from surgecheck_plugins.chimney.station import Station

if TYPE_CHECKING:
    from surgecheck import Quantity

_FRICTION_KEYS = ("roughness", "friction_factor", "manning", "hazen_williams")
# In √m/s, customary for a sharp crest.
WEIR_COEFFICIENT = 1.8


@dataclass(frozen=True, kw_only=True)
class FedSurface(FreeSurface):
    """With a brook, a `weir` (its coefficient times its length), or names of other chimneys.

    Those that spill into one are chained: it is `fed_by` the last, and each `follows` another.
    """

    inflow: Quantity
    weir: Quantity
    spills_into: str
    follows: str
    fed_by: str


@dataclass(frozen=True)
class Chimney(Station):
    """It rises from the pipe's axis. An area is horizontal; a section is square to its axis."""

    @property
    def name(self) -> str:
        return self.device.name

    @property
    def top(self) -> Quantity | None:
        return self.device.keys.get("top")

    @property
    def spills_into(self) -> str:
        return str(self.device.keys.get("spills_into", ""))

    @property
    def weir(self) -> Quantity:
        """The flow over the rim, over the head to the 1.5. Zero where the rim is no weir."""
        given = self.device.keys.get("weir_coefficient", WEIR_COEFFICIENT)
        length = self.device.keys.get("weir_length", Q(0.0, "m"))
        weir: Quantity = Q(getattr(given, "magnitude", given), "m^0.5/s") * length
        return weir

    @property
    def floor(self) -> Quantity:
        """The level at which it is drained. Under the crown, air enters the pipe in any case."""
        floor: Quantity = max(self.device.keys.get("floor", self.crown), self.crown)
        return floor

    @property
    def wave_speed(self) -> Quantity:
        wave_speed: Quantity = self.device.keys["wave_speed"]
        return wave_speed

    @cached_property
    def slope(self) -> float:
        """Length along its axis for each metre of height."""
        length = self.device.keys.get("length")
        if length is None or self.top is None or self.top <= self.device.elevation:
            return 1.0
        return max(1.0, float(magnitude(length / (self.top - self.device.elevation), "")))

    @cached_property
    def areas(self) -> tuple[tuple[Quantity, Quantity], ...]:
        """Rows of level and area. A leaning shaft's surface is an ellipse."""
        keys = self.device.keys
        if "areas" in keys:
            return tuple((level, area) for level, area in keys["areas"])
        return ((self.device.elevation, circle_area(keys["diameter"]) * self.slope),)

    def least_area(self, low: Quantity, high: Quantity) -> Quantity:
        """The least area from one level to another; on a step, that of its narrower side."""
        import numpy as np

        levels = [magnitude(level, "m") for level, _ in self.areas]
        areas = [magnitude(area, "m^2") for _, area in self.areas]
        ends = magnitude(low, "m"), magnitude(high, "m")
        rows = zip(levels, areas, strict=True)
        between = [area for level, area in rows if ends[0] <= level <= ends[1]]
        return Q(float(min([*np.interp(ends, levels, areas), *between])), "m^2")

    @cached_property
    def section(self) -> Quantity:
        """Of the riser: the narrowest between the pipe and the still water."""
        section: Quantity = self.least_area(self.device.elevation, self.still_level) / self.slope
        return section

    @cached_property
    def bore(self) -> Quantity:
        bore: Quantity = (4 / math.pi * self.section) ** 0.5
        return bore

    @property
    def area_ratio(self) -> float:
        return float(magnitude(self.section / self.pipe_area, ""))

    @property
    def is_prismatic(self) -> bool:
        return all(area == self.areas[0][1] for _, area in self.areas)

    @property
    def friction_is_assumed(self) -> bool:
        return not any(key in self.device.keys for key in _FRICTION_KEYS)

    @cached_property
    def friction_factor(self) -> float:
        """Darcy's, with its pipe's full flow in the riser. Unless given, de Sparre's choice."""
        from surgecheck_plugins.steady import darcy_factor

        design, keys = self.design, self.device.keys
        if self.friction_is_assumed:
            return float(magnitude(8 * design.site.gravity * darcy_coefficient(self.bore), ""))
        law = {key: keys[key] for key in _FRICTION_KEYS if key in keys}
        velocity = self.flow / self.section
        factor = darcy_factor(
            self.bore, velocity, design.water.viscosity, design.site.gravity, **law
        )
        return float(magnitude(factor, ""))

    @property
    def darcy(self) -> Quantity:
        """The friction factor as Darcy's b."""
        darcy: Quantity = self.friction_factor / (8 * self.design.site.gravity)
        return darcy

    @property
    def unlike_the_papers(self) -> str:
        if reason := super().unlike_the_papers:
            return reason
        if self.weir:
            return "The formula is for a rim that takes no head, and this one is a weir."
        if "throttle" in self.device.keys:
            return "The formula is for a chimney without a throttle."
        return "" if self.is_prismatic else "The formula is for a chimney of one section."


def narrowest(design: Design, device: Device) -> Quantity:
    """The least section of a chimney from its pipe to the open air, with its throttle."""
    chimney = Chimney(design, device)
    sections = [area / chimney.slope for _, area in chimney.areas]
    if "throttle" in device.keys:
        sections.append(circle_area(device.keys["throttle"]["diameter"]))
    section: Quantity = min(sections)
    return section


def chimneys(design: Design) -> list[Chimney]:
    return [Chimney(design, device) for device in design.devices_of("chimney")]

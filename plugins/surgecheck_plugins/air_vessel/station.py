"""The station of a device that holds air."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from surgecheck_plugins.chimney import Station

if TYPE_CHECKING:
    from surgecheck import Fault, Quantity


@dataclass(frozen=True)
class GasStation(Station):
    """A vessel or a pocket."""

    @property
    def water_level(self) -> Quantity:
        """Of the water under the air, at rest. Unless given, it stands at the pipe's axis."""
        level: Quantity = self.device.keys.get("water_level", self.device.elevation)
        return level

    @property
    def exponent(self) -> float:
        return float(self.device.keys["polytropic_exponent"])

    @property
    def rest_head(self) -> Quantity:
        """Absolute head of the air at rest, under the highest level on its side of the gates."""
        design = self.design
        atmosphere = design.site.atmospheric_pressure / (design.water.density * design.site.gravity)
        head: Quantity = self.still_level - self.water_level + atmosphere
        return head

    def height_faults(self) -> Iterator[Fault]:
        yield from self.place_faults()
        if self.rest_head.magnitude <= 0:
            yield self.fault(
                "water_level" if "water_level" in self.device.keys else "after",
                f"{self.device.name!r} stands at {self.water_level:.6g~P}, higher than the "
                f"atmosphere can lift the {self.water}'s water",
                "Check the elevations, or place it after a lower segment.",
            )

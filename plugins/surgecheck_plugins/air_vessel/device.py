"""An air vessel as the solver's elements, and what makes one impossible."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import Design, Device, Element, Fault, GasVolume
from surgecheck_plugins.air_vessel.station import GasStation
from surgecheck_plugins.chimney import behind_throttle, circle_area, throttle_faults


def elements(design: Design, device: Device) -> list[Element]:
    keys = device.keys
    cushion = GasVolume(
        air_volume=keys["air_volume"],
        elevation=GasStation(design, device).water_level,
        polytropic_exponent=keys["polytropic_exponent"],
        volume=keys.get("volume"),
        area=circle_area(keys["diameter"]) if "diameter" in keys else None,
    )
    return [behind_throttle(device, cushion)]


def faults(design: Design, device: Device) -> Iterator[Fault]:
    station = GasStation(design, device)
    air, volume = device.keys["air_volume"], device.keys.get("volume")
    if volume is not None and air >= volume:
        yield station.fault(
            "air_volume",
            f"the air of {device.name!r} ({air:.6g~P}) leaves no room for water in its volume "
            f"({volume:.6g~P})",
            "`volume` is the whole vessel, air and water: make it larger than `air_volume`.",
        )
    if station.water_level < device.elevation - station.pipe_bore / 2:
        yield station.fault(
            "water_level",
            f"the water of {device.name!r} ({station.water_level:.6g~P}) stands under its pipe "
            f"({device.elevation:.6g~P})",
            "Give a level on the reservoir's datum, and not a height over the pipe.",
        )
    yield from station.height_faults()
    yield from throttle_faults(station, device.keys.get("diameter"))

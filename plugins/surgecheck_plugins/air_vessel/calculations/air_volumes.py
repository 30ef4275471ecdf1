"""An air vessel's simulated volumes of air, and the water that they leave."""

from __future__ import annotations

from surgecheck import Context, Device, Result, calculation, magnitude
from surgecheck_plugins.air_vessel.declarations import MAX_AIR, MIN_AIR, WATER_LEFT
from surgecheck_plugins.chimney import give_like, simulated


@calculation(
    gives=[MIN_AIR, MAX_AIR, WATER_LEFT],
    needs=["transient.device_min_air_volume", "transient.device_max_air_volume"],
    plants=True,
)
def air_volumes(context: Context) -> None:
    for device in context.design.devices_of("air_vessel"):
        if "water_level" not in device.keys:
            context.notice(
                f"The water in {device.name!r} is taken to stand at the pipe's axis. Where it "
                "stands higher, the air swells more and the vessel can empty: add `water_level`.",
                proviso="assumption",
            )
        for case in (case.name for case in context.design.cases):
            source = "transient.device_min_air_volume"
            if least := simulated(context, source, device, case, MIN_AIR.id):
                give_like(context, least)(MIN_AIR.id, least.value)
            source = "transient.device_max_air_volume"
            if most := simulated(context, source, device, case, MAX_AIR.id, WATER_LEFT.id):
                give_like(context, most)(MAX_AIR.id, most.value)
                _water_left(context, device, most)


def _water_left(context: Context, device: Device, most_air: Result) -> None:
    volume = device.keys.get("volume")
    if volume is None:
        reason = "The vessel's size is not given. Add `volume`: air and water together."
        context.withhold(WATER_LEFT.id, reason, device.name, most_air.case)
        return
    left = max(0.0, 1 - magnitude(most_air.value / volume, ""))
    inputs = {"V_max": most_air.value, "V": volume}
    give_like(context, most_air)(WATER_LEFT.id, left, inputs=inputs)

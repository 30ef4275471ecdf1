"""The simulated vacuum under each air valve, and the air that it draws."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from surgecheck import Context, Design, Device, Q, calculation, magnitude
from surgecheck_plugins.chimney import give_like
from surgecheck_plugins.valves import formulas, places
from surgecheck_plugins.valves.declarations import AIR_INFLOW, VACUUM
from surgecheck_plugins.valves.device import effective_area

if TYPE_CHECKING:
    from surgecheck import Quantity

_HEAD, _VACUUM = "transient.device_min_head", "transient.max_vacuum"


def nozzle(design: Design, device: Device, ratio: float) -> tuple[Quantity, dict[str, Any]]:
    """The free air that a valve lets in at a ratio of pressures, and the working."""
    temperature, area = design.water.temperature, effective_area(device)
    by_chart = "inflow_chart" in device.keys
    return formulas.air_inflow(area, ratio, temperature), {
        "C": 1.0 if by_chart else device.keys["discharge_coefficient"],
        "d": (4 / math.pi * area) ** 0.5 if by_chart else device.keys["inflow_diameter"],
        "R": Q(formulas.AIR_CONSTANT, "J/(kg*K)"),
        "T": Q(magnitude(temperature, "K"), "K"),
        "r": max(ratio, formulas.CHOKED_RATIO),
    }


@calculation(gives=[VACUUM, AIR_INFLOW], needs=[_HEAD, _VACUUM], plants=True)
def air_inflow(context: Context) -> None:
    for device in context.design.devices_of("air_valve"):
        for case in context.design.cases:
            _give(context, device, case.name)


def _give(context: Context, device: Device, case: str) -> None:
    design = context.design
    # The head at a device is that ahead of a guard valve, and the air valve stands behind it.
    behind = places.onward(design, device) if places.guards_at(design, device) else []
    sources = [(_VACUUM, segment.name) for segment in behind] or [(_HEAD, device.name)]
    results = [found for source in sources if (found := context.result(*source, case))]
    if len(results) < len(sources):
        for spec in (VACUUM, AIR_INFLOW):
            context.withhold(spec.id, context.reason(*sources[0], case), device.name, case)
        return
    result, air = max(results, key=lambda each: each.number), design.site.atmospheric_pressure
    vacuum = result.value
    if not behind:
        depth = places.crown(design, device) - result.value
        vacuum = depth * design.water.density * design.site.gravity
    vacuum = min(max(vacuum, 0 * air), air - design.water.vapour_pressure)
    inflow, inputs = nozzle(design, device, 1 - magnitude(vacuum / air, ""))
    give = give_like(context, result)
    give(VACUUM.id, vacuum, where=device.name)
    give(AIR_INFLOW.id, inflow, where=device.name, inputs=inputs)

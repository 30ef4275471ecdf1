"""What follows from a valve's own keys, and what had to be assumed of it."""

from __future__ import annotations

import math

from surgecheck import Context, Device, calculation
from surgecheck_plugins.chimney import circle_area
from surgecheck_plugins.valves import formulas, places
from surgecheck_plugins.valves.air_charts import Way, chart_nozzle
from surgecheck_plugins.valves.calculations.air_inflow import nozzle
from surgecheck_plugins.valves.declarations import BYPASS_SHARE, CHOKED_INFLOW, OPEN_LOSS


@calculation(gives=[CHOKED_INFLOW, OPEN_LOSS, BYPASS_SHARE], plants=True)
def sizes(context: Context) -> None:
    design = context.design
    for device in design.devices_of("air_valve"):
        inflow, inputs = nozzle(design, device, formulas.CHOKED_RATIO)
        context.give(CHOKED_INFLOW.id, inflow, device.name, inputs=inputs)
        for way in ("inflow", "outflow"):
            if f"{way}_chart" in device.keys:
                _chart(context, device, way)
    for device in design.devices_of("guard_valve"):
        _guard_valve(context, device)
    for device in design.devices_of("bypass"):
        if gate := places.bypassed(design, device):
            flow = device.keys["flow"]
            inputs = {"Q_b": flow, "Q": gate.flow}
            context.give(BYPASS_SHARE.id, flow / gate.flow, device.name, inputs=inputs)


def _chart(context: Context, device: Device, way: Way) -> None:
    nozzle = chart_nozzle(device, way)
    least, most = (2000 * (area / math.pi) ** 0.5 for area in (nozzle.least, nozzle.greatest))
    context.notice(
        f"By its chart, the {way} of {device.name!r} is that of an ideal nozzle of {least:.3g} to "
        f"{most:.3g} mm. The {'smaller' if way == 'inflow' else 'larger'} is taken."
    )


def _guard_valve(context: Context, device: Device) -> None:
    design, keys = context.design, device.keys
    flow, bore = places.full_flow(design, device.after), places.own_bore(design, device)
    loss = keys["loss_coefficient"] * (flow / circle_area(bore)) ** 2 / (2 * design.site.gravity)
    inputs = {"K": keys["loss_coefficient"], "Q": flow, "D": bore, "g": design.site.gravity}
    context.give(OPEN_LOSS.id, loss, device.name, inputs=inputs)
    if "characteristic" in keys:
        return
    if "valve_type" in keys:
        assumed, add = f"follow a typical {keys['valve_type']} valve's", "the maker's"
    else:
        assumed, add = "fall evenly with its stroke", "its `valve_type` or"
    context.notice(
        f"The area of {device.name!r} is assumed to {assumed}. Add {add} `characteristic`.",
        proviso=None if "valve_type" in keys else "assumption",
    )

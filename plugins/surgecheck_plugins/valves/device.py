"""Each device as the solver's elements."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from surgecheck import AirValve, Bypass, Design, Device, Element, LineValve, Q, Tap
from surgecheck_plugins.chimney import circle_area
from surgecheck_plugins.turbine import other_curves, typical_curve
from surgecheck_plugins.valves import places
from surgecheck_plugins.valves.air_charts import Way, chart_nozzle

if TYPE_CHECKING:
    from surgecheck import Quantity


def effective_area(device: Device, way: Way = "inflow") -> Quantity:
    """Of an air valve's nozzle. By a chart, the safe one: for the vacuum, or for the slam."""
    if f"{way}_chart" in device.keys:
        nozzle = chart_nozzle(device, way)
        return Q(nozzle.least if way == "inflow" else nozzle.greatest, "m^2")
    bore = device.keys[f"{way}_diameter"]
    area: Quantity = device.keys["discharge_coefficient"] * circle_area(bore)
    return area


def air_valve(design: Design, device: Device) -> list[Element]:
    valve = AirValve(
        inflow_area=effective_area(device),
        outflow_area=effective_area(device, "outflow"),
        elevation=places.crown(design, device),
    )
    return [valve]


def guard_valve(design: Design, device: Device) -> list[Element]:
    return [line_valve(device.keys, places.own_bore(design, device))]


def line_valve(keys: Mapping[str, Any], bore: Quantity) -> LineValve:
    """From a guard valve's keys."""
    rows = keys.get("closing_law") or [(Q(0.0, "s"), 1.0), (keys["closing_time"], 0.0)]
    # A law may begin with a delay, and go on after it has reached the seat.
    start = [(Q(0.0, "s"), 1.0)] if rows[0][0] > Q(0, "s") else []
    seat = next(row for row, (_, stroke) in enumerate(rows) if stroke == 0)
    curve = keys.get("characteristic")
    is_typical = curve is None and "valve_type" in keys
    if is_typical:
        curve = typical_curve(keys["valve_type"])
    return LineValve(
        area=circle_area(bore),
        loss_coefficient=keys["loss_coefficient"],
        closing_law=(*start, *((time, stroke) for time, stroke in rows[: seat + 1])),
        characteristic=None if curve is None else tuple((x, area) for x, area in curve),
        other_characteristics=other_curves(keys["valve_type"]) if is_typical else (),
    )


def bypass(design: Design, device: Device) -> list[Element]:
    gate = places.bypassed(design, device)
    assert gate is not None, "refused as a fault"
    keys = device.keys
    return [Bypass(gate=gate.name, flow=keys["flow"], closing_time=keys["closing_time"])]


def tap(design: Design, device: Device) -> list[Element]:
    return [Tap(area=circle_area(places.own_bore(design, device)))]

"""What makes an air valve, a guard valve or a bypass impossible."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from surgecheck import Design, Device, Fault, InputError, Q, did_you_mean
from surgecheck_plugins.chimney import circle_area
from surgecheck_plugins.valves import places
from surgecheck_plugins.valves.air_charts import Way, chart_nozzle

# No valve is built this much wider or narrower than its pipe, so it is a slip of the unit.
_BORE_FACTOR = 10
# Past this many times its gate's flow, a bypass is such a slip too.
_MOST_FLOW = 3


def _fault(design: Design, device: Device, key: str, cause: str, fix: str) -> Fault:
    return design.fault(f"devices.{device.name}.{key}", f"{device.name!r} {cause}", fix)


def air_valve(design: Design, device: Device) -> Iterator[Fault]:
    bore = places.pipe_bore(design, device)
    for key in ("inflow_diameter", "outflow_diameter"):
        if key in device.keys and device.keys[key] > bore * (1 + 1e-6):
            cause = f"has an {key} ({device.keys[key]:.6g~P}) wider than its pipe ({bore:.6g~P})"
            yield _fault(design, device, key, cause, "Check the unit, or fit several valves.")
    for way in ("inflow", "outflow"):
        if f"{way}_chart" in device.keys:
            yield from _chart_faults(design, device, way)
    crown, still = places.crown(design, device), places.lowest_still_level(design, device)
    if crown > still:
        cause = (
            f"stands on a crown ({crown:.6g~P}) above the lowest still water ({still:.6g~P}), "
            "so it would let the line run empty"
        )
        yield _fault(design, device, "after", cause, "Place it lower, or lower the line there.")


def _chart_faults(design: Design, device: Device, way: Way) -> Iterator[Fault]:
    path = f"devices.{device.name}.{way}_chart"
    try:
        nozzle = chart_nozzle(device, way)
    except InputError as error:
        yield from (f if f.place else design.fault(path, f.cause, f.fix) for f in error.faults)
        return
    if Q(nozzle.greatest, "m^2") > circle_area(places.pipe_bore(design, device)):
        cause = "passes more air by its chart than an opening as wide as its pipe would"
        yield _fault(design, device, f"{way}_chart", cause, "Check the chart's units.")


def guard_valve(design: Design, device: Device) -> Iterator[Fault]:
    own, bore = places.own_bore(design, device), places.pipe_bore(design, device)
    if not bore / _BORE_FACTOR < own < bore * _BORE_FACTOR:
        cause = f"has a bore of {own:.6g~P} in a pipe of {bore:.6g~P}"
        yield _fault(design, device, "diameter", cause, "Check the unit of both.")
    if device.distance == places.segment_of(design, device).distance:
        fix = "Give the pump a `valve` of its own, or place this one after a segment."
        yield _fault(design, device, "after", "stands at a pump", fix)
    first = places.guards_at(design, device)[0]
    if first.name != device.name:
        cause = f"stands at the same place as the guard valve {first.name!r}"
        yield _fault(design, device, "after", cause, "Put a segment between the two.")
    for key, cause, fix in stroke_faults(device.keys):
        yield _fault(design, device, key, cause, fix)


def stroke_faults(keys: Mapping[str, Any]) -> Iterator[tuple[str, str, str]]:
    """What is wrong with the law and the curve among a guard valve's keys: key, cause and fix."""
    yield from _law_faults(keys)
    yield from _curve_faults(keys)


def _law_faults(keys: Mapping[str, Any]) -> Iterator[tuple[str, str, str]]:
    rows = keys.get("closing_law", ())
    wrong = {}
    for row, (before, after) in enumerate(pairwise(rows), 1):
        if after[0] < before[0]:
            wrong[row] = f"runs backwards, from {before[0]:g~P} to {after[0]:g~P}"
        elif after[1] > before[1]:
            wrong[row] = f"reopens it, from {before[1]:g} to {after[1]:g}"
    for row, end, verb in ((0, 1, "starts"), (len(rows) - 1, 0, "ends")) if rows else ():
        if rows[row][1] != end:
            wrong[row] = f"{verb} at a stroke of {rows[row][1]:g}"
    fix = "Write rows of [time, stroke], in order of time, from 1 down to 0."
    for row, cause in sorted(wrong.items())[:1]:
        yield f"closing_law.{row}", f"has a law that {cause}", fix


def _curve_faults(keys: Mapping[str, Any]) -> Iterator[tuple[str, str, str]]:
    rows = keys.get("characteristic", ())
    wrong = {
        row: f"goes from [{before[0]:g}, {before[1]:g}] to [{after[0]:g}, {after[1]:g}]"
        for row, (before, after) in enumerate(pairwise(rows), 1)
        if after[0] <= before[0] or after[1] < before[1]
    }
    for row, end, verb in ((0, 0, "starts"), (len(rows) - 1, 1, "ends")) if rows else ():
        if list(rows[row]) != [end, end]:
            wrong[row] = f"{verb} at [{rows[row][0]:g}, {rows[row][1]:g}]"
    fix = "Write rows of [stroke, area], rising from [0, 0], which is shut, to [1, 1]."
    for row, cause in sorted(wrong.items())[:1]:
        yield f"characteristic.{row}", f"has a curve that {cause}", fix


def bypass(design: Design, device: Device) -> Iterator[Fault]:
    gate, named = places.bypassed(design, device), device.keys.get("gate")
    passing = [each.name for each in design.gates_of(device.after)]
    if places.segment_of(design, device).behind:
        cause = "stands behind the gates, where it relieves nothing"
        yield _fault(design, device, "after", cause, "Place it after a segment ahead of its gate.")
    elif not passing:
        cause = "follows a gate, and the water of none passes there"
        yield _fault(design, device, "after", cause, "Place it after a segment ahead of its gate.")
    elif named is None and gate is None:
        cause = "stands where the water of several gates passes"
        yield _fault(design, device, "gate", cause, f"Add `gate`: one of {', '.join(passing)}.")
    elif gate is None:
        cause = f"follows {named!r}, and no gate of that name draws through {device.after!r}"
        yield _fault(design, device, "gate", cause, did_you_mean(str(named), passing))
    elif (flow := device.keys["flow"]) > _MOST_FLOW * gate.flow:
        cause = f"passes {flow:.6g~P}, and its gate only {gate.flow:.6g~P}"
        yield _fault(design, device, "flow", cause, "Check the unit of both.")

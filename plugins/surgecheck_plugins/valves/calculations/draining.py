"""The vacuum that follows the water down a penstock, behind a shut guard valve.

The simulation keeps a pocket of air or vapour at its place, with the pipe below it full. So it
never shows the lower segments the vacuum that they meet as they run empty.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from surgecheck import Context, Design, Device, Q, Segment, calculation, magnitude
from surgecheck_plugins.chimney import circle_area, narrowest
from surgecheck_plugins.valves import formulas, places
from surgecheck_plugins.valves.declarations import DRAINING_VACUUM, GUARD_VALVES
from surgecheck_plugins.valves.device import effective_area

if TYPE_CHECKING:
    from surgecheck import Quantity

_HEAD = "steady.end_head"
# Of discharge, as is customary for an air valve.
_CHIMNEY_COEFFICIENT = 0.6


@calculation(gives=[GUARD_VALVES, DRAINING_VACUUM], needs=[_HEAD], plants=True)
def draining(context: Context) -> None:
    design = context.design
    context.give(GUARD_VALVES.id, len(design.devices_of("guard_valve")))
    if not design.devices_of("guard_valve"):
        context.withhold(DRAINING_VACUUM.id, "The design has no guard valve.")
        return
    if not design.gates:
        reason = "It is known for a line that drains through gates, and this design has none."
        context.withhold(DRAINING_VACUUM.id, reason)
        return
    # By segment: the nearest guard valve upstream of its end, by that valve's own segment, and the
    # effective area of the air inlets in between.
    inlets: dict[int | None, tuple[str, float]] = {}
    vacuums = []
    for at, segment in enumerate(design.segments):
        before = None if segment.behind else design.network.before(at)
        shut, area = inlets.get(before, ("", 0.0))
        feeder = "" if before is None else design.segments[before].name
        vacuums.append(_vacuum(context, segment, feeder, shut, area) if shut else 0.0)
        here = [device for device in design.devices if device.after == segment.name]
        if any(device.type == "guard_valve" for device in here):
            inlets[at] = segment.name, sum(_inlet(design, d) for d in here if d.type == "air_valve")
        elif shut:
            inlets[at] = shut, area + sum(_inlet(design, device) for device in here)
    context.give_segments(DRAINING_VACUUM.id, Q(vacuums, "Pa"))


def _inlet(design: Design, device: Device) -> float:
    if device.type == "air_valve":
        return float(magnitude(effective_area(device), "m^2"))
    if device.type != "chimney":
        return 0.0
    section = narrowest(design, device)
    if section >= circle_area(places.pipe_bore(design, device)):
        return math.inf  # The air then moves no faster than the water, at no loss worth a name.
    return _CHIMNEY_COEFFICIENT * float(magnitude(section, "m^2"))


def _vacuum(context: Context, segment: Segment, feeder: str, shut: str, area: float) -> float:
    """In pascals. The air replaces the water of every branch behind the guard valve."""
    if area == math.inf:
        return 0.0
    design = context.design
    gates = design.gates_of(shut) or design.gates
    weight = design.water.density * design.site.gravity
    bore = max(segment.diameter, segment.end_diameter or segment.diameter)
    top: Quantity = max(segment.start_elevation, segment.end_elevation) + bore / 2
    tailwater = max(gate.tailwater for gate in design.gates_of(segment.name) or gates)
    air = design.site.atmospheric_pressure
    vacuum = formulas.draining_vacuum(
        Q(area, "m^2"),
        max(places.full_flow(design, name) for name in (shut, segment.name)),
        weight * (context.value(_HEAD, feeder) - tailwater),
        weight * (top - min(places.lowest_tailwater(design, gate) for gate in gates)),
        air,
        design.water.temperature,
    )
    return float(magnitude(min(vacuum, air - design.water.vapour_pressure), "Pa"))

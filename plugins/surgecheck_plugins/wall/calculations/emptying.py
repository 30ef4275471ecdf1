"""The vent that lets air in when the intake is shut and the line drains through its gates."""

from __future__ import annotations

import math
from typing import Any

from surgecheck import Context, Design, Q, calculation, magnitude
from surgecheck_plugins.valves import effective_area
from surgecheck_plugins.wall import formulas
from surgecheck_plugins.wall.declarations import COLLAPSE_PRESSURE, VENT_DIAMETER
from surgecheck_plugins.wall.shells import Shells

COLLAPSE_FACTOR = 2


@calculation(gives=[VENT_DIAMETER], needs=[COLLAPSE_PRESSURE.id], plants=True)
def vent(context: Context) -> None:
    import numpy as np

    design, id = context.design, VENT_DIAMETER.id
    # The tailwater sets the pressure behind the gates.
    drained = ~Shells(design).of_family("rock") & [not s.behind for s in design.segments]
    borne = magnitude(context.segment_values(COLLAPSE_PRESSURE.id), "Pa") / COLLAPSE_FACTOR
    atmosphere = design.site.atmospheric_pressure
    if len(unknown := np.flatnonzero(drained & np.isnan(borne))):
        name = design.segments[unknown[0]].name
        context.withhold(id, context.reason(COLLAPSE_PRESSURE.id, name))
        return
    weak = drained & (borne < magnitude(atmosphere - design.water.vapour_pressure, "Pa"))
    if not weak.any():
        context.give(id, Q(0.0, "m"), formula="", note="Every wall bears a full vacuum.")
        return
    ends = design.gates or design.pumps
    flow = Q(sum(magnitude(end.flow, "m^3/s") for end in ends), "m^3/s")
    if others := ", ".join(repr(joint.name) for joint in design.network.intakes[1:]):
        context.notice(
            f"Only the vent of `intake` is judged. A gate at {others} needs a vent of the bore "
            "wall.vent_diameter too.",
            proviso="condition",
        )
    air = formulas.air_density(atmosphere, design.water.temperature)
    suction, valves = formulas.vent_suction(Q(borne, "Pa"), atmosphere), _valve_areas(design)
    lacking = magnitude(formulas.vent_area(flow, suction, air), "m^2") - valves
    worst = int(np.argmax(np.where(weak, lacking, -np.inf)))
    context.give(
        id,
        Q(math.sqrt(4 * max(lacking[worst], 0) / (math.pi * formulas.VENT_COEFFICIENT)), "m"),
        inputs={
            "C": formulas.VENT_COEFFICIENT,
            "Q": flow,
            "dp": Q(magnitude(suction, "Pa")[worst], "Pa"),
            "p_c": Q(COLLAPSE_FACTOR * borne[worst], "Pa"),
            "rho_a": air,
            "A_v": Q(valves[worst], "m^2"),
        },
        note=f"The wall of {design.segments[worst].name!r} governs.",
    )


def _valve_areas(design: Design) -> Any:
    """For each segment, the effective area in m² of the air valves upstream of it.

    One further down stays under water, and shut, while the vacuum stands in the segment.
    """
    import numpy as np

    at_end: dict[str, float] = {}
    for valve in design.devices_of("air_valve"):
        area = magnitude(effective_area(valve), "m^2")
        if "inflow_diameter" in valve.keys:
            area *= min(formulas.VENT_COEFFICIENT / valve.keys["discharge_coefficient"], 1)
        at_end[valve.after] = at_end.get(valve.after, 0.0) + area
    areas = np.zeros(len(design.segments))
    for index, segment in enumerate(design.segments if at_end else ()):
        if not segment.behind and (before := design.network.before(index)) is not None:
            areas[index] = areas[before] + at_end.get(design.segments[before].name, 0.0)
    return areas

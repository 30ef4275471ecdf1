"""A design's trenches and simulated vacuums to deflections, and to loads against buckling."""

from __future__ import annotations

from typing import Any

from surgecheck import Context, Design, Q, Segment, calculation, magnitude
from surgecheck_plugins.burial import formulas
from surgecheck_plugins.burial.declarations import (
    BUCKLING_LOAD,
    BUCKLING_PRESSURE,
    DEFLECTION,
    GROUND_PRESSURE,
)
from surgecheck_plugins.burial.trenches import buried
from surgecheck_plugins.rock import ground_levels

_RESULTS = (DEFLECTION, BUCKLING_PRESSURE, GROUND_PRESSURE)
_VACUUM = "transient.max_vacuum"
_NOT_BURIED = "The segment has no `burial`."
_SHALLOW = "The soil confines no pipe with a cover under 0.6 m, or under half its diameter."
_FLOODED = "The method ends where the groundwater stands over the surface."
# A cover of nothing is out of range, and must only not be divided by.
_NO_COVER = 1e-3


@calculation(gives=_RESULTS, plants=True)
def rings_in_soil(context: Context) -> None:
    import numpy as np

    design, column = context.design, context.design.column
    for spec in _RESULTS:
        context.withhold(spec.id, _NOT_BURIED)
    if not (segments := buried(design)):
        return
    known = np.zeros(len(design.segments), bool)
    for segment in segments:
        known[design.position(segment.name)] = not (reason := _obstacle(segment))
        for spec in _RESULTS if reason else ():
            context.withhold(spec.id, f"{segment.name!r} {reason}", segment.name)
    _state_assumptions(context, segments)

    lasting, own = (magnitude(column(k), "Pa") for k in ("burial.wall_modulus", "material.modulus"))
    modulus, built = Q(np.fmin(lasting, own), "Pa"), magnitude(column("thickness"), "m")
    thickness = column("thickness") - column("corrosion_allowance")
    bore = np.fmax(magnitude(column("diameter"), "m"), magnitude(column("end_diameter"), "m"))
    diameter, soil_modulus = Q(bore + built, "m"), column("burial.soil_modulus")
    stiffness = formulas.wall_stiffness(modulus, thickness)
    ring = {"E": modulus, "t": thickness, "D": diameter, "E_s": soil_modulus}
    covers = _covers(design, bore / 2 + built)
    least = np.maximum(formulas.LEAST_COVER, formulas.LEAST_COVER_RATIO * bore)
    shallow = covers.min(axis=0) < least * (1 - 1e-9)

    density, gravity = column("burial.density"), design.site.gravity
    deepest, traffic = Q(covers.max(axis=0), "m"), column("burial.traffic")
    lag = column("burial.lag_factor").magnitude
    pressure = density * gravity * deepest + traffic
    context.give_segments(
        DEFLECTION.id,
        formulas.deflection(pressure, stiffness, diameter, soil_modulus, lag),
        only=known,
        inputs={"D_L": lag, "rho_s": density, "g": gravity, "H": deepest, "p_t": traffic, **ring},
        valid=~shallow,
        note=np.where(shallow, _SHALLOW, "").tolist(),
    )

    # The shallower end has the least support, and the deeper one the greatest load.
    height = np.maximum(magnitude(column("burial.groundwater"), "m"), 0)
    flooded = height > covers.min(axis=0) * (1 + 1e-9)
    thinnest, water = Q(covers.min(axis=0), "m"), Q(height, "m")
    trust: dict[str, Any] = {
        "only": known,
        "valid": ~shallow & ~flooded,
        "note": np.select([shallow, flooded], [_SHALLOW, _FLOODED], ""),
    }
    buoyancy, heaviest = (
        formulas.buoyancy_factor(Q(np.minimum(height, cover.magnitude), "m"), cover)
        for cover in (thinnest, deepest)
    )
    support = formulas.support_factor(thinnest)
    borne = formulas.buckling_pressure(buoyancy, support, soil_modulus, stiffness, diameter)
    inputs = {"R": buoyancy, "B": support, **ring}
    context.give_segments(BUCKLING_PRESSURE.id, borne, inputs=inputs, **trust)
    load = gravity * (design.water.density * water + heaviest * density * deepest)
    inputs = {"rho": design.water.density, "h": water, "R": heaviest}
    inputs |= {"rho_s": density, "g": gravity, "H": deepest}
    context.give_segments(GROUND_PRESSURE.id, load, inputs=inputs, **trust)


def _obstacle(segment: Segment) -> str:
    material = segment.material
    if material is None or material.modulus is None or segment.thickness is None:
        return "needs its thickness and material.modulus"
    if material.family == "concrete" or material.name == "cast-iron":
        return "is rigid, and the formulas are for flexible pipe. Check it by its crushing strength"
    return ""


def _covers(design: Design, radius: Any) -> Any:
    """In metres, over both ends of each segment. Only a ground level makes them differ."""
    import numpy as np

    axis = [magnitude(design.column(key), "m") for key in ("start_elevation", "end_elevation")]
    depth = np.maximum(ground_levels(design) - axis - radius, _NO_COVER)
    depth[0] = np.where(np.isnan(depth[0]), depth[1], depth[0])
    given = magnitude(design.column("burial.cover"), "m")
    return np.where(np.isnan(given), depth, given)


def _state_assumptions(context: Context, segments: list[Segment]) -> None:
    assumed = context.design.assumed
    for key, what in (("groundwater", "above the groundwater"), ("traffic", "free of traffic")):
        if any(f"segments.{segment.name}.burial.{key}" in assumed for segment in segments):
            text = f"Buried pipe is taken as {what}. Add burial.{key}."
            context.notice(text, proviso="assumption")
    plastic = (s for s in segments if s.material and s.material.family == "plastic")
    if any("wall_modulus" not in segment.extra["burial"] for segment in plastic):
        text = "Buried plastic is taken not to creep under the soil. Add burial.wall_modulus."
        context.notice(text, proviso="assumption")


@calculation(gives=[BUCKLING_LOAD], needs=[GROUND_PRESSURE.id, _VACUUM], plants=True)
def buckling_loads(context: Context) -> None:
    import numpy as np

    design, id = context.design, BUCKLING_LOAD.id
    context.withhold(id, _NOT_BURIED)
    if not (segments := buried(design)):
        return
    ground, traffic = context.segment_values(GROUND_PRESSURE.id), design.column("burial.traffic")
    for case in design.cases:
        vacuum = context.segment_values(_VACUUM, case.name)
        passing = np.maximum(magnitude(vacuum, "Pa"), magnitude(traffic, "Pa"))
        load = magnitude(ground, "Pa") + passing
        known = ~np.isnan(load)
        inputs = {"p_g": ground, "p_v": vacuum, "p_t": traffic}
        context.give_segments(id, Q(load, "Pa"), case.name, only=known, inputs=inputs)
        for name in (s.name for s in segments if not known[design.position(s.name)]):
            lacking = _VACUUM if context.result(GROUND_PRESSURE.id, name) else GROUND_PRESSURE.id
            context.withhold(id, context.reason(lacking, name, case.name), name, case.name)

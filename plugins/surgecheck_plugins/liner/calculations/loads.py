"""The pressure of groundwater and grout on an emptied liner."""

from __future__ import annotations

from surgecheck import Context, Q, calculation, magnitude
from surgecheck_plugins.liner.declarations import GROUNDWATER_PRESSURE, OUTSIDE_PRESSURE
from surgecheck_plugins.liner.liners import is_liner

NO_LINER = "The segment is no liner: it has no `lining`, or no wall."
_ASSUMED = "The groundwater is taken at the reservoir's level."
_ASK = (
    "The liner is not shown to hold with groundwater at the reservoir's level. "
    "Add lining.groundwater_level."
)


@calculation(gives=[OUTSIDE_PRESSURE, GROUNDWATER_PRESSURE], plants=True)
def outside_pressures(context: Context) -> None:
    import numpy as np

    design = context.design
    lined = np.array([is_liner(segment) for segment in design.segments])
    context.withhold(OUTSIDE_PRESSURE.id, NO_LINER)
    context.withhold(GROUNDWATER_PRESSURE.id, NO_LINER)
    if not lined.any():
        return
    level, start, end = (
        magnitude(design.column(key), "m")
        for key in ("lining.groundwater_level", "start_elevation", "end_elevation")
    )
    given, lowest = ~np.isnan(level), np.minimum(start, end)
    highest = max(intake.level for intake in design.network.intakes)
    level = np.where(given, level, magnitude(highest, "m"))
    grout = np.nan_to_num(magnitude(design.column("lining.grout_pressure"), "Pa"))
    density, gravity = design.water.density, design.site.gravity
    water = magnitude(density * gravity, "Pa/m") * np.maximum(level - lowest, 0)
    inputs = {"rho": density, "g": gravity, "Z_w": Q(level, "m"), "z": Q(lowest, "m")}
    context.give_segments(
        OUTSIDE_PRESSURE.id,
        Q(np.maximum(water, grout), "Pa"),
        only=lined,
        inputs={**inputs, "p_g": Q(grout, "Pa")},
        note=["" if known else _ASSUMED for known in given],
    )
    context.give_segments(
        GROUNDWATER_PRESSURE.id, Q(water, "Pa"), only=lined & given, inputs=inputs
    )
    for index in np.flatnonzero(lined & ~given):
        context.withhold(GROUNDWATER_PRESSURE.id, _ASK, design.segments[index].name)

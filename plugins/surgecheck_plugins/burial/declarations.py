"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_result = partial(
    ResultSpec,
    unit="Pa",
    scope="segment",
    validity="A flexible pipe, with fill compacted beside it, under at least 0.6 m and half its "
    "diameter of soil. The groundwater stays under the surface. Rings are given no credit.",
    source="The customary formulas of buried steel pipe, by secondary sources",
    uses=(
        "segment.burial.density",
        "segment.burial.groundwater",
        "segment.burial.traffic",
        "segment.corrosion_allowance",
    ),
)
_RING = {
    "E": "Young's modulus",
    "t": "wall less the corrosion allowance",
    "D": "mean diameter; of a taper, the wider end's",
    "E_s": "modulus of soil reaction",
}
_SOIL = {"rho_s": "density of the soil", "g": "gravity", "H": "cover over the crown"}
_BUOYANCY = {"R": "buoyancy factor, 1 − 0.33·h/H"}

DEFLECTION = _result(
    id="burial.deflection",
    unit="",
    meaning="Deflection of the empty pipe under soil and traffic, over its diameter",
    symbol="delta",
    formula="D_L * 0.1 * (rho_s * g * H + p_t) / (E * t^3 / 12 / (D / 2)^3 + 0.061 * E_s)",
    symbols={"D_L": "lag factor", **_SOIL, "p_t": "traffic", **_RING},
    source="The Iowa formula of Spangler and Watkins, by secondary sources",
    uses=(*_result.keywords["uses"], "segment.burial.lag_factor"),
    display=("%", "%"),
)
BUCKLING_PRESSURE = _result(
    id="burial.buckling_pressure",
    meaning="Outside pressure that buckles the pipe in its soil",
    symbol="p_b",
    formula="sqrt(32 * R * B * E_s * E * t^3 / 12 / D^3)",
    symbols={**_BUOYANCY, "B": "the soil's support, 1/(1 + 4·exp(−0.213·H/m))", **_RING},
)
GROUND_PRESSURE = _result(
    id="burial.ground_pressure",
    meaning="Pressure of groundwater and soil on the pipe",
    symbol="p_g",
    formula="rho * g * h + R * rho_s * g * H",
    symbols={"rho": "density of water", "h": "groundwater over the crown", **_BUOYANCY, **_SOIL},
)
BUCKLING_LOAD = _result(
    id="burial.buckling_load",
    scope="segment-case",
    meaning="Load of groundwater and soil, with the surge's vacuum or the traffic",
    symbol="q",
    formula="p_g + max(p_v, p_t)",
    symbols={"p_g": "groundwater and soil", "p_v": "deepest vacuum in this case", "p_t": "traffic"},
)

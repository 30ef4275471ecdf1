"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_pressure = partial(ResultSpec, unit="Pa", scope="segment")
_WALL = {
    "K": "mean diameter over the wall less the corrosion allowance; a taper's wide end",
    "E_s": "Young's modulus over 1 − ν²",
    "f_y": "yield strength",
    "k": "gap over the radius",
}
_MATERIAL = ("segment.material.modulus", "segment.material.poisson")
_USES = (
    *_MATERIAL,
    "segment.material.yield_strength",
    "segment.corrosion_allowance",
    "segment.lining.gap",
)
_RANGE = (
    "A long, round liner of ductile metal in rigid concrete, without its rings, that buckles in "
    "one lobe, with ε from {} to 20."
)
_MANUAL = "US Army Corps of Engineers, EM 1110-2-2901, 1997"
_WATER = {
    "rho": "density of the water",
    "g": "gravity",
    "Z_w": "level of the groundwater",
    "z": "elevation of the axis at the lower end",
}

GROUNDWATER_PRESSURE = _pressure(
    id="liner.groundwater_pressure",
    meaning="Pressure of the groundwater on the liner, where its level is given",
    symbol="p_w",
    formula="rho * g * max(Z_w - z, 0)",
    symbols=_WATER,
    validity="Still groundwater, with no relief by drains.",
    source="Hydrostatics",
    uses=("water.density", "site.gravity"),
)
OUTSIDE_PRESSURE = _pressure(
    id="wall.outside_pressure",
    meaning="Highest pressure on the emptied liner, of groundwater or of grout",
    symbol="p_o",
    formula="max(rho * g * (Z_w - z), p_g)",
    symbols={**_WATER, "p_g": "pressure of grouting; 0 where none is given"},
    validity="The liner is empty and vented. The grout's pressure includes the groundwater's.",
    source="Hydrostatics",
    uses=GROUNDWATER_PRESSURE.uses,
)
AMSTUTZ_PRESSURE = _pressure(
    id="wall.amstutz_pressure",
    meaning="Outside pressure that buckles the plain liner, by a simplified form of Amstutz's",
    symbol="p_A",
    formula="2 * sigma / K * (1 - 0.175 * K * (f_y / sqrt(1 - nu + nu^2) - sigma) / E_s)",
    symbols={**_WALL, "nu": "Poisson's ratio", "sigma": "stress in the ring as it buckles"},
    method="σ solves (σ/E* + k)·ε³ = 1.68·u·(1 − u/4), with E* = E/(1 − ν²), ε² = 1 + 3K²σ/E*, "
    "u = K·(f* − σ)/E* up to 2, and f* = f_y/√(1 − ν + ν²).",
    validity=_RANGE.format(5),
    source=f"Simplified from Amstutz, and lower than equations 9-22 and 9-23 of {_MANUAL}",
    uses=_USES,
)
JACOBSEN_PRESSURE = _pressure(
    id="wall.jacobsen_pressure",
    meaning="Outside pressure that buckles the plain liner, by Jacobsen",
    symbol="p_J",
    formula="2 * E_s * (9 * pi^2 / (4 * b^2) - 1) / (3 * K^3 * S^3)",
    symbols={
        **_WALL,
        "a": "half angle of the lobe about the liner's centre, in radians",
        "b": "half angle of the lobe about its own centre, in radians",
        "S": "sin a/sin b",
    },
    method="a and b solve (K/2)² = m·(π − a + b·S²)/(12·S³·[a − π·k − b·S·(1 + T²/4)]) and "
    "f_y/E* = (1 − 1/S)/K + p·K·S/(2E*)·(1 + 2·b·K·S·T/π), with E* = E/(1 − ν²), T = tan(a − b), "
    "m = ε² − 1 and ε = 3π/2b.",
    validity=_RANGE.format(3),
    source=f"Jacobsen 1974, by equations 9-24 to 9-26 of {_MANUAL}",
    uses=_USES,
)
BUCKLING_PRESSURE = _pressure(
    id="liner.buckling_pressure",
    meaning="Outside pressure that the liner bears",
    symbol="p_b",
    formula="min(p_A, p_J)",
    symbols={
        "p_A": "pressure by the simplified form of Amstutz's",
        "p_J": "pressure by Jacobsen",
        "p_c": "elastic collapse pressure of the free tube, with its rings",
        **_WALL,
    },
    method="The lesser of Amstutz's and Jacobsen's, or Jacobsen's where the wall is too thick for "
    "Amstutz's. A liner with rings, or outside their range, "
    "has the greater of two lower bounds: that of the thickest plain liner in range that is no "
    "thicker, and that of the tube with no help from the concrete.",
    validity="A liner of ductile metal. Rings and concrete are never counted together.",
    source="Customary. The free tube is Rankine's sum, with the elastic pressure halved for flaws",
    uses=_USES,
)
FREE_TUBE = "1 / (2 / p_c + K / (2 * f_y))"

"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_SECTION = {
    "D": "inside diameter; of a taper, the wider end's over the cosine of its half angle",
    "t": "wall thickness less the corrosion allowance",
}
_ELASTIC = {"E": "Young's modulus", "nu": "Poisson's ratio"}
_ELASTIC_KEYS = (
    "segment.corrosion_allowance", "segment.material.modulus", "segment.material.poisson"
)  # fmt: skip
_stress = partial(ResultSpec, unit="Pa", display=("MPa", "ksi"))
_buckling = partial(ResultSpec, unit="Pa", scope="segment", uses=_ELASTIC_KEYS)

HOOP_STRESS = _stress(
    id="wall.hoop_stress",
    scope="segment-case",
    meaning="Hoop stress at the segment's worst point",
    symbol="sigma",
    formula="p * (D + t) / (2 * t)",
    symbols={"p": "highest pressure on the segment's axis in this case", **_SECTION},
    validity="The wall bears the whole pressure, with no help from rock or concrete around it. "
    "Within 1 % of Lamé's stress for D/t above 9. Axial and bending stresses are not included.",
    source="Barlow's formula, on the mean diameter",
    uses=("segment.corrosion_allowance", "water.density"),
)
BENDING_STRESS = _stress(
    id="wall.bending_stress",
    scope="segment",
    meaning="Stress from the weight of the full pipe, midway between two saddles",
    symbol="sigma_b",
    formula="w * l^2 / 8 / (pi * (D + t)^2 * t / 4)",
    symbols={
        **_SECTION,
        "w": "weight of wall and water, by length; of a taper, at the wider end",
        "l": "span",
        "D": "inside diameter; of a taper, the narrower end's",
    },
    validity="A level beam that lies freely on its saddles, which is on the safe side for a "
    "sloping or continuous pipe. No snow, wind, or local stress at the saddles.",
    source="Beam theory",
    uses=("segment.corrosion_allowance", "segment.material.density", "water.density"),
)
THERMAL_STRESS = _stress(
    id="wall.thermal_stress",
    scope="segment",
    meaning="Axial stress from the change of temperature",
    symbol="sigma_T",
    formula="E * alpha * dT",
    symbols={
        **_ELASTIC,
        "alpha": "thermal expansion; unless given, the customary one of steel and iron",
        "dT": "size of the change of temperature",
    },
    validity="Rigid anchors at both ends; else 0. No friction of saddles or expansion joints.",
    source="Hooke's law",
    uses=("segment.restraint", "segment.material.modulus"),
)
AXIAL_STRESS = _stress(
    id="wall.axial_stress",
    scope="segment-case",
    meaning="Axial stress that combines worst with the hoop stress; tension is positive",
    symbol="sigma_a",
    formula="k * sigma_h + s * (sigma_b + sigma_T)",
    symbols={
        "k": "Poisson's ratio where anchored, 1/2 where anchored upstream, 0 with expansion joints",
        "sigma_h": "hoop stress",
        "s": "the worse sign of bending and temperature, which act both ways",
        "sigma_b": "bending stress; 0 without a span",
        "sigma_T": "thermal stress; 0 without a temperature_change",
    },
    validity="A straight, thin pipe, away from saddles, rings and bends.",
    source="Membrane theory",
    uses=("segment.restraint", "segment.material.poisson"),
)
EQUIVALENT_STRESS = _stress(
    id="wall.equivalent_stress",
    scope="segment-case",
    meaning="Hoop and axial stress combined",
    symbol="sigma_e",
    formula="sqrt(sigma_h^2 - sigma_h * sigma_a + sigma_a^2)",
    symbols={"sigma_h": "hoop stress", "sigma_a": "axial stress"},
    validity="A ductile wall in plane stress, without shear.",
    source="Von Mises's criterion of yield",
)
COLLAPSE_PRESSURE = _buckling(
    id="wall.collapse_pressure",
    meaning="Excess of outside pressure that buckles the wall",
    symbol="p_c",
    formula="2 * E / (1 - nu^2) * (t / (D + t))^3",
    symbols={
        **_ELASTIC,
        **_SECTION,
        "p_0": "collapse pressure without the rings",
        "p_s": "pressure that buckles the shell between two rings",
        "p_r": "pressure that buckles a ring",
        "p_f": "pressure whose hoop stress folds a ring sideways",
        "p_y": "pressure at which the shell yields",
    },
    validity="Elastic buckling of a long, free, truly round pipe, with its rings if it has any. A "
    "thick wall without rings yields first, but only far above any vacuum.",
    source="Timoshenko and Gere, Theory of Elastic Stability, 1961, chapter 7",
)
SHELL_BUCKLING = _buckling(
    id="wall.shell_buckling_pressure",
    meaning="Outside pressure that buckles the shell between two rings",
    symbol="p_s",
    formula="E * (t / r) / ((n^2 - 1) * (1 + (n * L / (pi * r))^2)^2) + E * (t / r)^3 / "
    "(12 * (1 - nu^2)) * (n^2 - 1 + (2 * n^2 - 1 - nu) / (1 + (n * L / (pi * r))^2))",
    symbols={
        **_ELASTIC,
        **_SECTION,
        "r": "mean radius",
        "L": "spacing of the rings",
        "n": "number of lobes that gives the least pressure",
    },
    validity="A thin, elastic, truly round shell under radial pressure. For rings closer than "
    "about 10·√(rt) it lies well on the safe side.",
    source="Von Mises, by equation 9-28 of US Army Corps of Engineers, EM 1110-2-2901, 1997",
)
RING_BUCKLING = _buckling(
    id="wall.ring_buckling_pressure",
    meaning="Outside pressure that buckles a ring with its share of the shell",
    symbol="p_r",
    formula="3 * E * I / (r^3 * L)",
    symbols={
        **_ELASTIC,
        "I": "second moment of area of the ring, with 0.78·√(rt) of shell on either side",
        "r": "radius of their centroid",
        "L": "spacing of the rings",
    },
    validity="A flat ring, welded all round, at most 20 times as high as it is thick.",
    source="Lévy's formula for a ring, with the customary share of the shell",
)
HANDLING_THICKNESS = ResultSpec(
    id="wall.handling_thickness",
    unit="m",
    scope="segment",
    meaning="Least wall that keeps its shape in transport and erection",
    symbol="e_h",
    formula="max((D + e) / 288, (D + e + D_0) / 400)",
    symbols={
        "D": "inside diameter; of a taper, the wider end's",
        "e": "wall thickness, as new",
        "D_0": "20 inches",
    },
    validity="Steel. Rings and temporary bracing are given no credit.",
    source="Customary least thicknesses of steel penstocks",
    display=("mm", "in"),
)
VENT_DIAMETER = ResultSpec(
    id="wall.vent_diameter",
    unit="m",
    scope="design",
    meaning="Bore of the vent that the intake needs when it is shut and the line drains",
    symbol="d_v",
    formula="sqrt(4 / (pi * C) * max(0, Q / sqrt(2 * dp / rho_a) - A_v))",
    symbols={
        "C": "customary discharge coefficient of a vent",
        "Q": "flow of all gates",
        "dp": "half the governing collapse pressure, or the vacuum that chokes a vent if less",
        "p_c": "the governing collapse pressure",
        "rho_a": "density of the air",
        "A_v": "effective area of the air valves upstream of that wall",
    },
    method="0 where half of every collapse pressure ahead of the gates exceeds a full vacuum.",
    validity="A short vent just behind the intake's gate, and steady flow. Chimneys and `air_vent` "
    "are given no credit. A high point that draws as a siphon needs an air valve of its own.",
    source="Continuity, with the flow of air through an orifice",
    uses=("site.atmospheric_pressure", "water.temperature", "water.vapour_pressure"),
    display=("mm", "in"),
)
MASS = ResultSpec(
    id="wall.mass",
    unit="kg",
    scope="segment",
    meaning="Mass of the wall",
    symbol="m",
    formula="rho * pi * (D + e) * e * l",
    symbols={
        "rho": "density of the material",
        "D": "inside diameter; of a taper, the mean",
        "e": "wall thickness, as new",
        "l": "length of the wall",
    },
    validity="The bare shell, without flanges, stiffeners and coatings.",
    source="Geometry",
    uses=("segment.material.density",),
    display=("t", "ton"),
)

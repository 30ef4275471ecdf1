"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_TABLE = "Anchor loads"
_result = partial(
    ResultSpec,
    unit="N",
    scope="segment-case",
    source="The balance of momentum",
    uses=("water.density",),
    display=("kN", "kip"),
)

THRUST = _result(
    id="wall.thrust",
    meaning="Force of the water on the anchor at the segment's downstream end",
    symbol="F",
    formula="sqrt(F_x^2 + F_y^2 + F_z^2)",
    symbols={"F_x": "share ahead", "F_y": "share to the left", "F_z": "share upwards"},
    method="An anchor is named by the segment at whose downstream end it stands. The force is "
    "Σ (p·A + ρ·Q²/A) along each pipe that meets there, towards the joint. x is level, and points "
    "downstream along that segment; y is to its left, and z up. Extremes of pressure and flow "
    "need not coincide, so the worst combination of them is taken. A gate is taken as shut.",
    validity="Pressure and momentum only, without load factors. The weight of pipe and water, "
    "temperature, friction and earthquake are added for a block under `anchors`. Turns under 2° "
    "within ten bores, and like changes of bore, are left out.",
    table=(_TABLE, "Thrust"),
)
COMPONENTS = tuple(
    _result(
        id=f"wall.thrust_{axis}",
        meaning=f"The thrust's share {way}",
        symbol=f"F_{axis}",
        formula=f"p * A_{axis} + R_{axis}",
        symbols={
            "p": "pressure on the axis",
            f"A_{axis}": "area that the pressure finds unbalanced in this direction",
            f"R_{axis}": "the rest: momentum, a taper, and a shut valve",
        },
        table=(_TABLE, axis),
    )
    for axis, way in zip("xyz", ("ahead, level", "to the left", "upwards"), strict=True)
)
PRESSURE = _result(
    id="anchors.pressure",
    unit="Pa",
    meaning="Pressure at the anchor that gives its thrust",
    symbol="p",
    method="The highest at the joint, or the lowest in the segment where that gives more thrust.",
    source="The simulation",
    display=("kPa", "psi"),
    table=(_TABLE, "Pressure"),
)
REVERSE_THRUST = _result(
    id="anchors.reverse_thrust",
    meaning="Greatest force against the direction of the thrust",
    symbol="F_r",
    method="Suction, or momentum at a low pressure, can turn an anchor's load round. This is the "
    "greatest force against the direction of the thrust in the same case. It takes the lowest "
    "head in the segment, down to vapour pressure.",
    table=("Reversed anchor loads", "Reversed thrust"),
)

LOADS = (
    "The loads are the water's thrust at either end of its range, or none in the emptied pipe; the "
    "weight of pipe and water; temperature and friction, both ways; and the earthquake, in its "
    "worst level direction. An expansion joint is taken to lie just downstream of each anchor."
)
_of_block = partial(
    ResultSpec,
    scope="segment-case",
    method=LOADS,
    validity="A rigid block on a level base, with the pipe's axis through its middle. Earth "
    "beside it, rock bolts and cohesion are given no credit. No groundwater lifts it.",
    source="Statics",
    uses=("water.density", "site.gravity", "segment.restraint"),
)
_NORMAL = {"N": "weight of the block and all else that presses it down, less what lifts it"}
_MOMENTS = {
    "M_x": "moment about the base's middle of the forces along the block",
    "M_y": "the same of those across it",
}
_SIDES = {"L": "length of the block", "B": "width of the block"}

SLIDING = _of_block(
    id="anchors.sliding_factor",
    unit="",
    meaning="Factor of safety of the anchor block against sliding",
    symbol="F_s",
    formula="min(max(mu * N / H, 0), 100)",
    symbols={"mu": "friction under the base", **_NORMAL, "H": "level force"},
)
OVERTURNING = _of_block(
    id="anchors.overturning_factor",
    unit="",
    meaning="Factor of safety of the anchor block against overturning",
    symbol="F_o",
    formula="min(V * b / 2 / (H * z + E * h / 2 + U * b / 2), 100)",
    symbols={
        "V": "weight of the block, and what the pipe presses down",
        "b": "side of the base, square to the edge that governs",
        "H": "level force at the axis, towards that edge",
        "z": "height of the axis",
        "E": "earthquake on the block",
        "h": "height of the block",
        "U": "what the pipe lifts",
    },
)
ECCENTRICITY = _of_block(
    id="anchors.eccentricity",
    unit="m",
    meaning="Distance of the resultant from the middle of the block's base",
    symbol="e",
    formula="sqrt(M_x^2 + M_y^2) / N",
    symbols=_MOMENTS | _NORMAL,
)
MIDDLE_THIRD = _of_block(
    id="anchors.middle_third",
    unit="m",
    meaning="Reach of the base's middle third, towards the resultant",
    symbol="e_k",
    formula="sqrt(M_x^2 + M_y^2) / (6 * (M_x / L + M_y / B))",
    symbols=_MOMENTS | _SIDES,
    method="While the resultant stays within it, the whole base presses on the ground.",
)
BEARING = _of_block(
    id="anchors.bearing_pressure",
    unit="Pa",
    meaning="Greatest pressure of the anchor block on the ground",
    symbol="q",
    formula="k * N / (L * B)",
    symbols={
        "k": "1 + 6·e_x/L + 6·e_y/B; past the middle third, the product of each side's factor, "
        "which is 4/(3 − 6·e/L) where its heel lifts",
        **_NORMAL,
        **_SIDES,
    },
    display=("kPa", "psi"),
)
STABILITY = (SLIDING, OVERTURNING, ECCENTRICITY, MIDDLE_THIRD, BEARING)
REQUIRED_MASS = _of_block(
    id="anchors.required_mass",
    unit="kg",
    scope="segment",
    meaning="Mass that an anchor with no block yet needs against sliding",
    symbol="m",
    formula="max((F * H + mu * U) / (mu - F * k) / g, 0)",
    symbols={
        "F": "customary factor: 1.5, or 1.2 in an emergency",
        "H": "level force",
        "mu": "friction under the base; unless given, 0.4",
        "U": "upward force",
        "k": "seismic coefficient",
        "g": "gravity",
    },
    validity="Sliding alone, in the worst case but an exceptional one. The block's shape decides "
    "on overturning and bearing: give its size to have those judged.",
    display=("t", "ton"),
)
_given = partial(ResultSpec, unit="", scope="segment", source="The design")
BLOCKS = _given(id="anchors.blocks", scope="design", meaning="Number of anchor blocks with a size")
HAS_BLOCK = _given(id="anchors.has_block", meaning="1 where a block stands at the end, else 0")
HAS_GROUND = _given(id="anchors.has_ground", meaning="1 where its bearing_pressure is given")
ALLOWED_PRESSURE = _given(
    id="anchors.allowed_pressure",
    unit="Pa",
    meaning="Pressure that the ground under the block allows",
    display=("kPa", "psi"),
)

"""The results that the plugin gives, with the part of their working that never changes."""

from dataclasses import replace
from functools import partial

from surgecheck import CurveSpec, ResultSpec

_FULL_FLOW = "Steady, full flow from the highest level; velocity heads are neglected."
_defined = partial(ResultSpec, scope="design", source="Definition")
_by_gate = partial(_defined, by_gate=True)

FLOW = ResultSpec(
    id="steady.flow",
    unit="m^3/s",
    scope="segment",
    meaning="Flow with every gate open; negative against the segment's direction",
    symbol="Q",
    method="The sum of the gates' and brooks' flows. In a loop and between intakes, the flows at "
    "which the losses agree with the levels, by Newton's method.",
    validity=_FULL_FLOW,
    source="Continuity; Darcy-Weisbach",
)
VELOCITY = ResultSpec(
    id="steady.velocity",
    unit="m/s",
    scope="segment",
    meaning="Mean velocity at full flow",
    symbol="v",
    formula="4 * Q / (pi * D^2)",
    symbols={"Q": "full flow", "D": "inside diameter; of a taper, the least"},
    validity="A pipe that runs full. A tunnel that is not round counts as the circle of its area.",
    source="Continuity",
)
FRICTION_FACTOR = ResultSpec(
    id="steady.friction_factor",
    unit="",
    scope="segment",
    meaning="Darcy friction factor at full flow, without local losses",
    symbol="f",
    formula="(ln(10) / (2 * ln(k / (3.7 * D) + 2.51 / (Re * sqrt(f)))))^2",
    symbols={
        "k": "equivalent sand roughness",
        "D": "hydraulic diameter; of a taper, the geometric mean of its ends",
        "Re": "Reynolds number, v·D/ν",
        "f": "the factor itself, found by iteration",
        "g": "gravity",
        "n": "Manning's coefficient, for metres and seconds",
        "C": "Hazen-Williams coefficient; the constant 10.667 is for metres and seconds",
        "Q": "full flow",
        "v": "mean velocity",
    },
    method="Colebrook's equation for a roughness, or 64/Re below Re = 2040. A Manning or "
    "Hazen-Williams coefficient becomes the factor that loses as much at full flow. "
    "A side branch takes the flow of the line that it leaves, and a line in a loop at least a "
    "tenth of the plant's highest velocity.",
    validity="Steady flow in a full pipe. Manning and Hazen-Williams assume turbulent flow.",
    source="Colebrook 1939; Manning 1891; Williams and Hazen 1905",
    uses=("segment.roughness", "water.viscosity"),
)
FRICTION_RANGE = {
    which: replace(
        FRICTION_FACTOR,
        id=f"steady.{which}_friction_factor",
        meaning=f"Darcy friction factor of a segment at its {which}est",
        uses=("water.viscosity",),
    )
    for which in ("smooth", "rough")
}
LENGTH = _by_gate(
    id="steady.length",
    unit="m",
    meaning="Length of the line along its axis",
    symbol="L",
    method="The sum of the segments' lengths, from the intake to the gate.",
    validity="Any line.",
)
OUTLET_LENGTH = _defined(
    id="steady.outlet_length",
    unit="m",
    scope="gate",
    meaning="Length of the line behind the gate",
    symbol="L_t",
    method="The sum of the segments' lengths, from the gate to the tailwater.",
    validity="Any gate. It is zero where no segment follows.",
)
MOMENTUM = _by_gate(
    id="steady.momentum",
    unit="m^2/s",
    meaning="Sum of length times velocity at full flow",
    symbol="LV",
    formula="L * v_m",
    symbols={"L": "length of the line", "v_m": "velocity averaged over the length, Σ(l·v)/L"},
    validity="The whole line, from the intake to the gate, whatever devices stand on it.",
    display=("m^2/s", "ft^2/s"),
)
GROSS_HEAD = _by_gate(
    id="steady.gross_head",
    unit="m",
    meaning="Gross head at the highest level",
    symbol="H_g",
    formula="z_r - z_t",
    symbols={"z_r": "highest level of the reservoir", "z_t": "tailwater level"},
    validity="Any line.",
    uses=("gate.tailwater",),
)
HEAD_LOSS = ResultSpec(
    id="steady.head_loss",
    unit="m",
    scope="design",
    meaning="Head lost in the line at full flow",
    by_gate=True,
    symbol="h_L",
    formula="h_f + h_K",
    symbols={"h_f": "friction, Σ f·(l/D)·v²/2g", "h_K": "local losses, Σ K·v²/2g"},
    validity=_FULL_FLOW,
    source="Darcy-Weisbach",
    uses=("site.gravity",),
)
NET_HEAD = _by_gate(
    id="steady.net_head",
    unit="m",
    meaning="Head across the gate at full flow",
    symbol="H",
    formula="H_g - h_L",
    symbols={"H_g": "gross head", "h_L": "head loss"},
    validity=_FULL_FLOW,
    uses=("gate.tailwater",),
)
WATER_STARTING_TIME = ResultSpec(
    id="steady.water_starting_time",
    unit="s",
    scope="design",
    meaning="Time in which the net head would bring the water from rest to full flow",
    by_gate=True,
    symbol="T_w",
    formula="LV / (g * H)",
    symbols={
        "LV": "Σ l·v at full flow, on both sides of the gate",
        "g": "gravity",
        "H": "net head",
    },
    validity="The whole line as one rigid column, without its devices.",
    source="Newton's second law",
    uses=("site.gravity",),
)
END_HEAD = ResultSpec(
    id="steady.end_head",
    unit="m",
    scope="segment",
    meaning="Piezometric head at the segment's downstream end, at full flow",
    symbol="H_e",
    formula="z_r - h_e",
    symbols={
        "z_r": "highest level of the reservoir, or of the intake that feeds it",
        "h_e": "head lost from the intake to there",
        "z_t": "tailwater level",
        "h_t": "head lost from there to the tailwater",
    },
    validity=_FULL_FLOW,
    source="Darcy-Weisbach",
    uses=("segment.loss_coefficient",),
)
STILL_PRESSURE_HEAD = ResultSpec(
    id="steady.still_pressure_head",
    unit="m",
    scope="segment",
    meaning="Depth of still water at the lowest level over the segment's highest crown",
    symbol="h_s",
    formula="z_min - (z + D / 2)",
    symbols={
        "z_min": "lowest level of the reservoir; behind the gates, of the tailwater",
        "z": "elevation of the axis at the higher end",
        "D": "inside diameter",
    },
    validity="Water at rest. The crown is taken half a bore above the axis, at any slope.",
    source="Hydrostatics",
    uses=("reservoir.min_level",),
)
STILL_HEAD_AT_MINIMUM = ResultSpec(
    id="steady.still_head_at_minimum",
    unit="m",
    scope="segment-case",
    meaning="Depth of still water at the lowest level over the crown, where the pressure is lowest",
    symbol="h_m",
    formula=STILL_PRESSURE_HEAD.formula,
    symbols={**STILL_PRESSURE_HEAD.symbols, "z": "elevation of the axis at the lowest pressure"},
    validity=STILL_PRESSURE_HEAD.validity,
    source="Hydrostatics",
    uses=("reservoir.min_level",),
)
SUBMERGENCE = _defined(
    id="steady.submergence",
    unit="m",
    meaning="Depth of water over the intake's axis at the lowest level",
    symbol="S",
    formula="z_min - z",
    symbols={
        "z_min": "lowest level of the reservoir, or of a load case",
        "z": "elevation of the intake's axis",
        "D": "inside diameter of the first segment",
        "v": "velocity in it at full flow",
        "g": "gravity",
    },
    validity="A level surface, with no drawdown at a trash rack.",
    uses=("reservoir.min_level",),
)
CROWN_SUBMERGENCE = replace(
    SUBMERGENCE,
    id="steady.crown_submergence",
    meaning="Depth of water over the intake's crown at the lowest level",
    symbol="S_c",
    formula="z_min - z - D / 2",
)
REQUIRED_SUBMERGENCE = replace(
    SUBMERGENCE,
    id="steady.required_submergence",
    meaning="Depth over the intake's axis that keeps vortices from drawing air",
    symbol="S_r",
    formula="D * (1 + 2.3 * v / sqrt(g * D))",
    validity="A mouth with the first segment's bore, and no device against vortices.",
    source="Hydraulic Institute 9.8, by a secondary source",
    uses=("site.gravity",),
)
GRADE_LINE = CurveSpec(
    id="steady.grade_line",
    unit="m",
    against="distance",
    meaning="Piezometric head at full flow",
    role="steady",
)

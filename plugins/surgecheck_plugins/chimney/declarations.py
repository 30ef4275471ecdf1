"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_chimney = partial(ResultSpec, scope="device", device_type="chimney")
_INERTANCE = "Σ l/A, length over section, between the chimney and its open water"
BORE_RATIO = _chimney(
    id="chimney.bore_ratio",
    unit="",
    meaning="Bore of the chimney over that of its pipe",
    symbol="r_d",
    formula="d / D",
    symbols={"d": "the chimney's narrowest bore under the still water", "D": "the pipe's bore"},
    validity="Any chimney. At a tenth or less it protects nothing.",
    source="De Sparre, La Houille Blanche, 1904 and 1905",
)
PERIOD = _chimney(
    id="chimney.period",
    unit="s",
    meaning="Period of the mass oscillation between the chimney and the reservoir or tailwater",
    symbol="T_s",
    formula="2 * pi * sqrt(A_s * I / g)",
    symbols={
        "A_s": "horizontal area at the still level, of all chimneys at this place",
        "I": _INERTANCE,
        "g": "gravity",
    },
    validity="A rigid column without friction, in small swings with the gate shut, and no device "
    "elsewhere. The water in the chimney itself is left out, and lengthens the period.",
    source="The pendulum equation of a simple surge tank",
    uses=("site.gravity",),
)
AREA = _chimney(
    id="chimney.area",
    unit="m^2",
    meaning="Least area of the water surface in steady operation",
    symbol="A_s",
    method="The least horizontal area over the steady levels, from no flow to full flow and from "
    "the lowest open water to the highest. Chimneys at one place add up.",
    validity="Any chimney.",
    source="The design's dimensions",
    uses=("reservoir.min_level",),
)
THOMA_AREA = _chimney(
    id="chimney.thoma_area",
    unit="m^2",
    meaning="Least area at which the governor does not feed the oscillation",
    symbol="A_Th",
    formula="I * Q^2 / (2 * g * h_f * H)",
    symbols={
        "I": _INERTANCE,
        "Q": "whole flow at full opening and the least head",
        "g": "gravity",
        "h_f": "loss between the chimney and its open water at that flow",
        "H": "least net head of the units at that flow",
        "k": "least factor on the areas of all the chimneys at which no swing grows",
        "A_s": "its own area",
    },
    method="The formula is for one column. Where tanks swing together, or the water has several "
    "ways, the roots of the network linearised at the lowest level take its place.",
    validity="Small swings, under governors that hold the power constant on an isolated grid. It "
    "includes no margin.",
    source="Thoma's criterion",
    uses=("site.gravity", "reservoir.min_level", "gate.tailwater"),
)

_SYMBOLS = {
    "a": "wave speed in the pipe",
    "a_c": "wave speed in the chimney",
    "v": "velocity in the pipe at full flow",
    "g": "gravity",
    "s": "section of the chimney",
    "S": "section of the pipe",
    "d": "bore of the chimney",
    "lambda_c": "wetted length of the chimney",
    "b": "Darcy's coefficient of the chimney, f/8g",
    "v_c": "velocity in the chimney, (sβ/2S)(√(1 + 4vS²/βs²) − 1) with β = d·a/4λbg",
    "H": "net head",
    "n": "inertia ratio, Lv/gHT",
    "Lambda": "sL/(S·L₁)",
    "L": "length of the pipe, Σ l·(D/Dᵢ)² where it has several bores",
    "L_1": "length of the chimney",
    "T": "closing time",
    "k": "root in (0, 1) of (F + nΛ + EΛ²)k² + (n + n²/2 − nΛ + 2EΛ)k − n − n²/2 + E = 0",
    "F": "4L²bv²/(H·d·L₁), the chimney's friction",
    "E": "height of the rim over the steady level, as a fraction of H",
}
_ONE_AT_THE_GATE = "One chimney of one section at the gate, with no throttle"
_surge = partial(_chimney, symbols=_SYMBOLS)
SUDDEN_SURGE = _surge(
    id="chimney.sudden_surge",
    unit="m",
    meaning="First surge of a sudden closure",
    symbol="Delta_H",
    formula="a * v / (g * (1 + s * a / (S * a_c)))",
    validity=f"{_ONE_AT_THE_GATE}. It lasts until the wave returns from the surface, and leaves "
    "out the slow rise of the level that follows.",
    source="De Sparre, La Houille Blanche, 1905, equation 4",
    uses=("site.gravity", "device.wave_speed"),
)
DECAY_FACTOR = _surge(
    id="chimney.decay_factor",
    unit="",
    meaning="Factor on the sudden surge at each return of the wave from the surface",
    symbol="r",
    formula="(1 - s * a / (S * a_c)) / (1 + s * a / (S * a_c))",
    validity=f"{_ONE_AT_THE_GATE} and no friction, until the wave returns from the reservoir.",
    source="De Sparre, La Houille Blanche, 1905, equation 10",
    uses=("device.wave_speed",),
)
DECAY_INTERVAL = _surge(
    id="chimney.decay_interval",
    unit="s",
    meaning="Time between the wave's returns from the surface",
    symbol="theta_c",
    formula="2 * lambda_c / a_c",
    validity=f"{_ONE_AT_THE_GATE}.",
    source="De Sparre, La Houille Blanche, 1905, equation 11",
    uses=("device.wave_speed",),
)
RESIDUAL_SURGE = _surge(
    id="chimney.residual_surge",
    unit="m",
    meaning="Surge that the chimney's friction leaves after a sudden closure",
    symbol="phi",
    formula="4 * lambda_c * b * v_c^2 / d",
    validity=f"{_ONE_AT_THE_GATE}, much shorter than the pipe. It is a lower limit, just before "
    "the wave returns from the reservoir: any rise of the level comes on top.",
    source="De Sparre, La Houille Blanche, 1905, equations 18 to 22",
    uses=("site.gravity",),
)
SLOW_SURGE = _surge(
    id="chimney.slow_surge",
    unit="m",
    meaning="Surge of a slow closure from full flow, while the chimney spills",
    symbol="Delta_H",
    formula="H * n / (1 + Lambda * k) * (1 + n / (2 * (1 + Lambda * k)))",
    validity=f"{_ONE_AT_THE_GATE}, which spills; a rigid column; a linear closure that outlasts "
    "the reflection time. Right for wide and for very narrow tubes, and too low between them.",
    source="De Sparre, La Houille Blanche, September 1904, part II",
    uses=("site.gravity", "gate.tailwater"),
)

_simulated = partial(
    _chimney,
    unit="m",
    scope="device-case",
    source="The simulation",
    uses=("device.wave_speed", "device.throttle.loss_in", "device.throttle.loss_out"),
)
_METHOD = "An elastic riser with friction under a free surface, behind the throttle if any."
MAX_LEVEL = _simulated(
    id="chimney.max_level",
    meaning="Highest level of the water in the chimney",
    symbol="z_max",
    method=_METHOD,
    validity="The rim holds the level, whatever flows over it.",
)
MIN_LEVEL = _simulated(
    id="chimney.min_level",
    meaning="Lowest level of the water in the chimney",
    symbol="z_min",
    method=_METHOD,
    validity="Down to the pipe's axis, where it is drained, and within its table of areas.",
)
FREEBOARD = _simulated(
    id="chimney.freeboard",
    meaning="Height of the rim over the highest level",
    symbol="h_top",
    formula="z_top - z_max",
    symbols={"z_top": "level of the rim", "z_max": "highest level"},
    validity="Zero where the chimney spills.",
)
SUBMERGENCE = _simulated(
    id="chimney.submergence",
    meaning="Height of the lowest level over the pipe's crown, or the chimney's floor",
    symbol="h_s",
    formula="z_min - z_crown",
    symbols={
        "z_min": "lowest level",
        "z_crown": "the highest crown of the pipes at its foot, or its `floor` if that is higher",
    },
    validity="Under zero, air enters the pipe, which the simulation does not follow.",
)
SPILLED_VOLUME = _simulated(
    id="chimney.spilled_volume",
    unit="m^3",
    meaning="Water lost over the rim",
    symbol="V_s",
    method=_METHOD,
    validity="A rim long enough to pass the flow with no rise of the level.",
)

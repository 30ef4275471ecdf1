"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

COUNTING = (
    "Each event's hoop stress is counted by rainflow, at the segment's worst point, with what is "
    "left over as half cycles. Where its case has no duration, the last swing then dies away by "
    "duty.damping. An emptying is one cycle from nothing to the static pressure. Each range does "
    "the damage of its cycles over those that the wall bears."
)
_result = partial(
    ResultSpec,
    unit="",
    scope="segment",
    validity="Hoop stress alone, with no help from rock, and no corrosion fatigue. For steel, "
    "ranges up to 1.5 times the yield strength, and a category that covers misaligned welds.",
    source="Miner's sum. The curve of EN 1993-1-9 for steel and Folkman's for PVC, both by "
    "secondary sources",
    uses=(
        "duty.safety_factor",
        "duty.damping",
        "duty.emptyings_per_year",
        "segment.corrosion_allowance",
    ),
)

CATEGORY = _result(
    id="fatigue.design_category",
    unit="Pa",
    meaning="Range of stress that the weld is taken to bear two million times",
    symbol="sigma_C",
    formula="sigma_0 / gamma * min(t_0 / e, 1)^0.2",
    symbols={
        "sigma_0": "detail category",
        "gamma": "safety factor",
        "t_0": "25 mm",
        "e": "wall thickness, as new",
    },
    method="A range Δσ is borne 2·10⁶·(σ_C/Δσ)³ times, down to 0.737·σ_C. From there the slope is "
    "5, and under 0.405·σ_C it does no damage.",
    display=("MPa", "ksi"),
)
DAMAGE = _result(
    id="fatigue.damage",
    meaning="Damage by fatigue over the life, where 1 is a crack",
    symbol="D",
    formula="D_e + D_r + D_0",
    symbols={
        "D_e": "damage of the events as simulated",
        "D_r": "damage of the swings that die away after them",
        "D_0": "damage of the emptyings",
    },
    method=COUNTING,
)
RINGING_DAMAGE = _result(
    id="fatigue.ringing_damage",
    meaning="The part of the damage that the dying swings make",
    symbol="D_r",
    method="Each whole cycle is exp(−2π·ζ) of the one before, with ζ the damping.",
)
LIFE = _result(
    id="fatigue.life",
    unit="s",
    meaning="Time in which the duty uses up the wall",
    symbol="T",
    formula="T_0 / D",
    symbols={"T_0": "life asked for", "D": "damage in that time"},
    display=("year", "year"),
)
_of_plastic = partial(
    ResultSpec,
    unit="Pa",
    scope="segment",
    source="Customary allowances for recurring surges, by secondary sources",
)
RECURRING_PRESSURE = _of_plastic(
    id="fatigue.recurring_pressure",
    meaning="Highest pressure on plastic pipe in the events that come once a year or more",
    symbol="p_r",
    method="With no such event, the static pressure.",
)
RECURRING_LIMIT = _of_plastic(
    id="fatigue.recurring_limit",
    meaning="Pressure that plastic pipe bears in recurring surges",
    symbol="p_a",
    formula="k * p_N",
    symbols={"k": "1.5 for PE, 1.4 for GRP, and else 1", "p_N": "pressure rating"},
)

"""The results that the plugin gives, with the part of their working that never changes."""

from dataclasses import replace
from functools import partial

from surgecheck import CurveSpec, ResultSpec

_margin = partial(
    ResultSpec,
    scope="gate",
    validity="Small swings about full opening at the lowest level, on a load of the unit's own. "
    "Backlash, dead band and the limits of rate are left out, and a throttle gives no damping.",
    source="Nyquist's criterion",
    uses=("unit.governor.derivative_time", "unit.governor.droop"),
)
_LOOP = (
    "The loop is K·(1 + 1/(Ti·s) + Td·s)/(1 + Ty·s) times the droop and the speed's response to "
    "the stroke, from the elastic waterway with its tanks. Of several units, each is taken alone "
    "with the others shut, and all together; the worse counts."
)
GAIN_MARGIN = _margin(
    id="governor.gain_margin",
    unit="",
    meaning="Factor on the governor's gain at which the unit begins to hunt",
    symbol="k",
    method=f"{_LOOP} The margin is 1 over the loop's size where its phase is −180°. An unstable "
    "loop has one under 1, and 0 where no lesser gain is stable. It is given up to 100.",
)
PHASE_MARGIN = _margin(
    id="governor.phase_margin",
    unit="rad",
    meaning="Further lag of the governor at which the unit begins to hunt",
    symbol="phi",
    method=f"{_LOOP} The margin is the least angle to −180° where the loop's size is 1. An "
    "unstable loop has it under 0.",
    display=("deg", "deg"),
)
_AT_PART_LOAD = (
    "A stroke curve that flattens towards full opening weakens the loop there. So the margin is "
    "also taken where the curve's slope times its area is greatest, or on a maker's table at 75 % "
    "and 50 %, with all units running. This is the least of all."
)
LEAST_GAIN_MARGIN, LEAST_PHASE_MARGIN = (
    replace(
        spec,
        id=spec.id.replace(".", ".least_"),
        meaning=f"The least {what} margin, at full opening or at part load",
        method=_AT_PART_LOAD,
        validity=spec.validity.replace(" about full opening", ""),
    )
    for spec, what in ((GAIN_MARGIN, "gain"), (PHASE_MARGIN, "phase"))
)
MARGINS = (GAIN_MARGIN, PHASE_MARGIN, LEAST_GAIN_MARGIN, LEAST_PHASE_MARGIN)
_curve = partial(
    CurveSpec,
    against="frequency",
    meaning="The governor's open loop, in the state that has the least gain margin",
)
LOOP_GAIN = _curve(id="governor.loop_gain", unit="", role="loop-gain")
LOOP_PHASE = _curve(id="governor.loop_phase", unit="rad", role="loop-phase")

_by_hand = partial(
    ResultSpec,
    scope="gate",
    validity="A rigid column without loss, and an ideal turbine. A first estimate only.",
    source="Attributed to Paynter; unconfirmed",
)
_TIMES = {"T_m": "mechanical starting time", "T_w": "the water's starting time"}
WATER_TIME = _by_hand(
    id="governor.water_starting_time",
    unit="s",
    meaning="Starting time of the water between the tanks nearest to the unit",
    symbol="T_w",
    formula="M / (g * H)",
    symbols={"M": "sum of length times velocity", "g": "gravity", "H": "net head"},
    source="Its definition",
)
PAYNTER_GAIN = _by_hand(
    id="governor.paynter_gain",
    unit="",
    meaning="Gain of the governor, by Paynter",
    symbol="K",
    formula="T_m / (2.5 * T_w)",
    symbols=_TIMES,
)
PAYNTER_TIME = _by_hand(
    id="governor.paynter_integral_time",
    unit="s",
    meaning="Integral time of the governor, by Paynter",
    symbol="T_i",
    formula="T_w / 0.17",
    symbols={"T_w": _TIMES["T_w"]},
)
RIGID_MARGIN = _by_hand(
    id="governor.rigid_gain_margin",
    unit="",
    meaning="Gain margin by hand, with no lag, derivative, droop or self-regulation",
    symbol="k_r",
    formula="T_m / (K * T_w) * (1 - 1.5 * min(T_w / T_i, 2 / 3)) / (1 - min(T_w / T_i, 2 / 3))",
    symbols={**_TIMES, "K": "gain", "T_i": "integral time"},
    source="Routh's criterion",
)
HAND_CHECKS = (WATER_TIME, PAYNTER_GAIN, PAYNTER_TIME, RIGID_MARGIN)

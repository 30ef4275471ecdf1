"""The results of each pump."""

from __future__ import annotations

import functools
from typing import Any

from surgecheck import ResultSpec

_MEANINGS = {
    "rho": "density of the water",
    "g": "gravity",
    "Q": "flow at the best efficiency",
    "H": "head at that flow",
    "eta": "best efficiency",
    "P": "shaft power at that point",
    "omega": "rated speed",
    "I": "moment of inertia",
    "n": "rated speed, in rpm",
    "Q_s": "flow, in m³/s",
    "H_m": "head, in metres",
    "P_k": "shaft power, in kW",
    "a": "wave speed in the pipe at the pump",
    "v": "velocity of the rated flow there",
}
_PER_CENT = ("%", "%")


def _result(name: str, unit: str, symbols: str, meaning: str, **more: Any) -> ResultSpec:
    named = {symbol: _MEANINGS[symbol] for symbol in symbols.split()}
    usual: dict[str, Any] = {"scope": "pump", "source": "Its definition", "symbols": named}
    return ResultSpec(id=f"pump.{name}", unit=unit, meaning=meaning, **usual | more)


_simulated = functools.partial(
    _result,
    scope="pump-case",
    method="Simulated, with the pump's head and torque from Suter's curves.",
    source="The method of characteristics",
)

POWER = _result(
    "power",
    "W",
    "rho g Q H eta",
    "Shaft power at the best efficiency",
    symbol="P",
    formula="rho * g * Q * H / eta",
    uses=("water.density", "site.gravity"),
)
SPECIFIC_SPEED = _result(
    "specific_speed",
    "",
    "n Q_s H_m",
    "Specific speed, from rpm, m³/s and metres",
    symbol="n_q",
    formula="n * sqrt(Q_s) / H_m^0.75",
)
ESTIMATED_INERTIA = _result(
    "estimated_inertia",
    "kg*m^2",
    "P_k n",
    "Usual inertia of such a pump with its motor",
    symbol="I_e",
    method="118·(P/n)^1.48 for the motor and 1.5·10⁷·(P/n³)^0.9556 for the pump, in kW and rpm.",
    validity="Real sets lie between half and double.",
    source="Thorley's fits, by a secondary source",
)
RUN_DOWN_TIME = _result(
    "run_down_time",
    "s",
    "I omega P",
    "Time in which it loses half its speed",
    symbol="T_r",
    formula="I * omega^2 / P",
    validity="While the torque goes with the square of the speed.",
)
JOUKOWSKY_DROP = _result(
    "joukowsky_drop",
    "m",
    "a v g",
    "Fall of head if its flow stopped at once",
    symbol="dH",
    formula="a * v / g",
    validity="A light pump behind a check valve, whose head is greater than this, and no device.",
    source="Joukowsky's formula",
)
RATED = (POWER, SPECIFIC_SPEED, ESTIMATED_INERTIA, RUN_DOWN_TIME)

REVERSE_SPEED = _simulated(
    "reverse_speed", "", "", "Greatest backward speed, over the rated one", display=_PER_CENT
)
DUTY_FLOW = _simulated("duty_flow", "m^3/s", "", "Flow at which it runs as the case starts")
DUTY_HEAD = _simulated("duty_head", "m", "", "Head that it then gives, behind its valves")
MAX_HEAD = _simulated("max_head", "m", "", "Highest head on its high side")
MIN_HEAD = _simulated("min_head", "m", "", "Lowest head on its high side")
DECELERATION = _simulated(
    "deceleration", "m/s^2", "", "Deceleration of the flow as it turns in the check valve"
)
SLAM_VELOCITY = _simulated(
    "slam_velocity", "m/s", "", "Reverse velocity at which the check valve shuts"
)
MAIN_VACUUM = _simulated("main_vacuum", "Pa", "", "Deepest vacuum along its main")
BY_CASE = (
    REVERSE_SPEED, DUTY_FLOW, DUTY_HEAD, MAX_HEAD, MIN_HEAD, DECELERATION, SLAM_VELOCITY,
    MAIN_VACUUM,
)  # fmt: skip

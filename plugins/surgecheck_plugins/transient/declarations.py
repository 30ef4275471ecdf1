"""The results and curves of the simulation."""

from __future__ import annotations

from typing import Any

from surgecheck import CurveSpec, ResultSpec

FRICTION_FACTOR, WAVE_SPEED = "steady.friction_factor", "wave_speed.speed"
FRICTION_RANGE = {which: f"steady.{which}_friction_factor" for which in ("smooth", "rough")}
NET_HEAD = "steady.net_head"
NEEDS = (FRICTION_FACTOR, WAVE_SPEED, NET_HEAD, *FRICTION_RANGE.values())

_METHOD = (
    "Method of characteristics from the case's own steady state, "
    "on a grid that is refined until the extremes settle."
)
_VALIDITY = "Full pipes with elastic walls, one-dimensional flow, velocity heads neglected."
_SOURCE = "Wylie and Streeter, Fluid Transients in Systems, 1993"
_HEAD = ("m", "ft")
_LINE = ("site.gravity", "gate.tailwater", "gate.opening_time", "reservoir.min_level")
_PRESSURE = (*_LINE, "water.density")
_VAPOUR = (*_PRESSURE, "site.atmospheric_pressure", "water.vapour_pressure")
_PARTS = {"H_run": "head in the worst run", "a": "allowance for safety"}
_LOCAL = {
    "rho": "density of the water",
    "g": "gravity",
    "H": "simulated head at the worst point",
    "z": "elevation of the axis there",
    "D": "inside diameter",
}


def _simulated(name: str, unit: str, scope: Any, meaning: str, **more: Any) -> ResultSpec:
    usual: dict[str, Any] = {
        "method": _METHOD,
        "validity": _VALIDITY,
        "source": _SOURCE,
        "uses": _LINE,
    }
    return ResultSpec(
        id=f"transient.{name}", unit=unit, scope=scope, meaning=meaning, **usual | more
    )


def _head(name: str, scope: Any, meaning: str, **more: Any) -> ResultSpec:
    return _simulated(name, "m", scope, meaning, display=_HEAD, **more)


CASE_RESULTS = (
    _head("gate_max_head", "case", "Highest head at the gate", symbol="H_max", by_gate=True),
    _head("gate_min_head", "case", "Lowest head at the gate", symbol="H_min", by_gate=True),
    _head(
        "gate_surge",
        "case",
        "Rise of the head at the gate over its start, in the run that gives the highest",
        symbol="dH",
        by_gate=True,
        formula="H_max - H_0",
        symbols={"H_max": "highest head at the gate", "H_0": "head at the gate at the start"},
    ),
    _simulated(
        "pressure_rise",
        "",
        "case",
        "Highest head at the gate over the case's level, as a fraction of the gross head",
        symbol="xi",
        by_gate=True,
        formula="(H_max - Z) / H_g",
        symbols={"H_max": "highest head at the gate", "Z": "the case's level", "H_g": "gross head"},
        display=("%", "%"),
    ),
    _simulated(
        "runs_away",
        "",
        "case",
        "1 where a sequence leaves the unit without load and its gate unmoved, else 0",
        by_gate=True,
        method="Whether the gate's last step is a `runaway`.",
    ),
    _simulated(
        "speed_rise",
        "",
        "case",
        "Rise of the unit's speed after it loses its load, as a fraction of the rated speed",
        symbol="beta",
        by_gate=True,
        formula="sqrt(1 + 2 * E / (I * omega^2)) - 1",
        symbols={
            "E": "work of the simulated flow and head on the runner, from the trip on",
            "I": "moment of inertia",
            "omega": "rated speed",
        },
        validity="A unit with a `type` follows its turbine. Any other is an orifice of constant "
        "efficiency, up to runaway, taken as a rise of 100 %.",
        uses=(*_PRESSURE, "unit.efficiency"),
        display=("%", "%"),
    ),
    _simulated(
        "speed_drop",
        "",
        "case",
        "Fall of the unit's speed on a load of its own, as a fraction of the rated speed",
        symbol="beta_d",
        by_gate=True,
        display=("%", "%"),
    ),
    _simulated(
        "runaway_inertia",
        "kg*m^2",
        "case",
        "Least inertia that keeps the unit under runaway, taken as twice its rated speed",
        symbol="I_r",
        by_gate=True,
        formula="2 * E / (3 * omega^2)",
        symbols={"E": "work on the runner, from the trip on", "omega": "rated speed"},
        uses=(*_PRESSURE, "unit.efficiency"),
    ),
    _head(
        "outlet_min_pressure_head",
        "gate-case",
        "Lowest pressure head just behind the gate, under a turbine's runner",
        symbol="h_out",
        formula="H - z",
        symbols={
            "H": "lowest head behind the gate, less the velocity head there",
            "z": "elevation of the gate",
        },
    ),
    # Each note gives the run, or the reason for what was added.
    _head("run_max_head", "case", "Highest head of a run at a gate, as simulated"),
    _head("run_min_head", "case", "Lowest head of a run at a gate, as simulated"),
    _head("allowance", "case", "The most that was added to a head for safety"),
    _head("uncertainty", "case", "Uncertainty of the heads, besides that", symbol="d"),
    _simulated("pressure_uncertainty", "Pa", "case", "Uncertainty as a pressure", uses=_PRESSURE),
    _simulated(
        "grid_error",
        "",
        "case",
        "The uncertainty, as a fraction of the surge",
        symbol="e",
        formula="d / S",
        symbols={
            "d": "uncertainty: the last change between grids, and what they or the search miss",
            "S": "largest departure of the head from its start",
        },
        display=("%", "%"),
    ),
    _simulated(
        "worst_opening", "", "case", "Starting opening that governs the case", display=("%", "%")
    ),
    _simulated("worst_instant", "s", "case", "Start of the second stroke that governs the case"),
    _simulated("time_step", "s", "case", "Time step of the grid"),
    _simulated("reaches", "", "case", "Number of reaches in all the pipes"),
    _simulated("duration", "s", "case", "Time simulated in the run that governs the case"),
)

SEGMENT_RESULTS = (
    _head(
        "max_head",
        "segment-case",
        "Highest head in the segment",
        symbol="H_max",
        formula="H_run + a",
        symbols=_PARTS,
    ),
    _head(
        "min_head",
        "segment-case",
        "Lowest head in the segment",
        symbol="H_min",
        formula="H_run - a",
        symbols=_PARTS,
    ),
    _simulated(
        "max_pressure",
        "Pa",
        "segment-case",
        "Highest pressure on the segment's axis",
        symbol="p_max",
        formula="rho * g * (H - z)",
        symbols=_LOCAL,
        uses=_PRESSURE,
    ),
    _head(
        "min_pressure_head",
        "segment-case",
        "Lowest pressure head at the segment's crown",
        symbol="h_min",
        formula="H - z - D / 2",
        symbols=_LOCAL,
    ),
    _simulated(
        "max_vacuum",
        "Pa",
        "segment-case",
        "Deepest pressure under the atmosphere at the segment's crown; 0 where there is none",
        symbol="p_vac",
        formula="rho * g * max(-h_min, 0)",
        symbols={**_LOCAL, "h_min": "lowest pressure head at the crown"},
        uses=_VAPOUR,
    ),
    _head(
        "vapour_margin",
        "segment-case",
        "Lowest pressure head at the segment's crown over the vapour pressure; 0 once it boils",
        symbol="m_v",
        formula="h_min - h_v",
        symbols={
            "h_min": "lowest pressure head at the crown",
            "h_v": "vapour pressure as a gauge head",
        },
        sequel="transient.max_cavity_volume",
        uses=_VAPOUR,
    ),
    _simulated(
        "max_cavity_volume",
        "m^3",
        "segment-case",
        "Largest cavity in the segment, with all that adjoins it; 0 where the column never parts",
        method=f"{_METHOD} From the instant of vapour pressure on, each node holds a gas cavity.",
        uses=(*_VAPOUR, "simulation.cavitation"),
    ),
    _head("end_max_head", "segment-case", "Highest head at the segment's downstream end"),
    _head(
        "end_surge",
        "segment-case",
        "Rise of the head at the segment's downstream end over its start, in the run that gives "
        "the highest",
    ),
)

DEVICE_RESULTS = (
    _head("device_max_head", "device-case", "Highest head in the line at the device"),
    _head("device_min_head", "device-case", "Lowest head in the line at the device"),
    _head("device_max_level", "device-case", "Highest water level in the device"),
    _head("device_min_level", "device-case", "Lowest water level in the device"),
    _simulated("device_outflow_volume", "m^3", "device-case", "Water spilled or let out"),
    _simulated("device_max_outflow", "m^3/s", "device-case", "Highest flow spilled or let out"),
    _simulated("device_min_air_volume", "m^3", "device-case", "Least volume of air", uses=_VAPOUR),
    _simulated("device_max_air_volume", "m^3", "device-case", "Most volume of air", uses=_VAPOUR),
    _simulated(
        "device_max_gas_pressure", "Pa", "device-case", "Highest pressure of the air", uses=_VAPOUR
    ),
    _simulated(
        "device_worst_air_volume",
        "m^3",
        "device-case",
        "Volume of air at rest that governs the case, where it was searched for",
    ),
    _head("tap_max_head", "device-case", "Highest head at a tap, less the velocity head there"),
    _head("tap_min_head", "device-case", "Lowest head at a tap, less the velocity head there"),
)

RESULTS = (*CASE_RESULTS, *SEGMENT_RESULTS, *DEVICE_RESULTS)


def _curve(name: str, unit: str, against: Any, role: str, meaning: str) -> CurveSpec:
    return CurveSpec(id=f"transient.{name}", unit=unit, against=against, role=role, meaning=meaning)


CURVES = (
    _curve("max_envelope", "m", "distance", "highest", "Highest head"),
    _curve("min_envelope", "m", "distance", "lowest", "Lowest head"),
    _curve("start_line", "m", "distance", "start", "Steady head from which the case starts"),
    _curve("vapour_line", "m", "distance", "vapour", "Head at which the water boils at the crown"),
    _curve("gate_head", "m", "time", "gate-head", "Head at the gate"),
    _curve("gate_opening", "", "time", "gate-opening", "Opening of the gate"),
    _curve("gate_flow", "m^3/s", "time", "gate-flow", "Flow through the gate"),
    _curve(
        "outlet_head", "m", "time", "outlet-head", "Head behind the gate, less its velocity head"
    ),
    _curve("unit_speed", "", "time", "unit-speed", "Speed of the unit, over the rated speed"),
    _curve("unit_n11", "", "time", "unit-n11", "Unit speed n11, from rpm and metres"),
    _curve("unit_q11", "", "time", "unit-q11", "Unit flow Q11, from m³/s and metres"),
    _curve("pump_head", "m", "time", "pump-head", "Head on the pump's high side"),
    _curve("pump_opening", "", "time", "gate-opening", "Opening of the pump's valve or vanes"),
    _curve("pump_flow", "m^3/s", "time", "gate-flow", "Flow that the pump delivers"),
    _curve("pump_speed", "", "time", "pump-speed", "Speed of the pump, over the rated speed"),
    _curve("tap_head", "m", "time", "device", "Head at the tap, less its velocity head"),
    _curve("device_level", "m", "time", "device", "Water level"),
    _curve("device_air_volume", "m^3", "time", "device", "Volume of air"),
    _curve("device_outflow", "m^3/s", "time", "device", "Flow spilled or let out"),
    # These are given only where their run is not the one that governs the case.
    _curve("fastest_speed", "", "time", "fastest-speed", "Speed of the unit, in its fastest run"),
    _curve("fastest_opening", "", "time", "fastest-opening", "Opening of the gate in that run"),
    _curve("fastest_flow", "m^3/s", "time", "fastest-flow", "Flow through the gate in that run"),
    _curve(
        "device_level_highest", "m", "time", "device-highest", "Water level, in its highest run"
    ),
    _curve("device_level_lowest", "m", "time", "device-lowest", "Water level, in its lowest run"),
    _curve("surge_by_opening", "m", "opening", "surge", "Rise of the gate's head over its start"),
)

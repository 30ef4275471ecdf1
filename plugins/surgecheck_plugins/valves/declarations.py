"""The results that the plugin gives, with the part of their working that never changes."""

from functools import partial

from surgecheck import ResultSpec

_AIR = ("site.atmospheric_pressure", "water.temperature")
_SYMBOLS = {
    "C": "discharge coefficient",
    "d": "bore through which air enters",
    "R": "gas constant of air",
    "T": "absolute temperature, taken as the water's",
    "r": "absolute pressure in the pipe over the atmosphere's, and no less than 0.528",
}
_NOZZLE = "C * pi * d^2 / 4 * sqrt(7 * R * T * (r^(10/7) - r^(12/7)))"
_spec = partial(ResultSpec, scope="device")
_nozzle = partial(
    _spec,
    unit="m^3/s",
    device_type="air_valve",
    formula=_NOZZLE,
    symbols=_SYMBOLS,
    validity="Dry air, and a valve that opens at once.",
    source="Isentropic flow of an ideal gas through a nozzle",
    uses=(*_AIR, "device.discharge_coefficient"),
)

CHOKED_INFLOW = _nozzle(
    id="valves.choked_inflow", meaning="Most free air that the valve can let in", symbol="Q_c"
)
AIR_INFLOW = _nozzle(
    id="valves.air_inflow",
    scope="device-case",
    meaning="Highest inflow of free air, to hold against the maker's chart",
    symbol="Q_a",
)
VACUUM = _spec(
    id="valves.vacuum",
    unit="Pa",
    scope="device-case",
    device_type="air_valve",
    meaning="Deepest vacuum under the air valve",
    symbol="p_vac",
    method="From the simulation. Behind a guard valve, the deepest in the segments that follow.",
    uses=(*_AIR, "device.discharge_coefficient"),
)
OPEN_LOSS = _spec(
    id="valves.open_loss",
    unit="m",
    device_type="guard_valve",
    meaning="Head lost in the open valve at full flow",
    symbol="h_v",
    formula="K * (4 * Q / (pi * D^2))^2 / (2 * g)",
    symbols={"K": "loss coefficient", "Q": "full flow", "D": "bore of the valve", "g": "gravity"},
    uses=("site.gravity", "device.loss_coefficient"),
    display=("m", "ft"),
)
BYPASS_SHARE = _spec(
    id="valves.bypass_share",
    unit="",
    device_type="bypass",
    meaning="Share of its gate's flow that the bypass takes over",
    symbol="s",
    formula="Q_b / Q",
    symbols={"Q_b": "flow of the open bypass", "Q": "full flow of its gate"},
    display=("%", "%"),
)
GUARD_VALVES = ResultSpec(
    id="valves.guard_valves", unit="", scope="design", meaning="Number of guard valves"
)
DRAINING_VACUUM = ResultSpec(
    id="valves.draining_vacuum",
    unit="Pa",
    scope="segment",
    meaning="Vacuum in the segment as it runs empty behind a shut guard valve",
    symbol="p_d",
    method="With the water at the segment's highest crown, the air that enters between there and "
    "the guard valve replaces the water that leaves through the open gates.",
    validity="Steady flow. A chimney narrower than its pipe counts as an air valve of its least "
    "section, with a coefficient of 0.6. An `air_vent` lets in no air.",
    source="Continuity, with isentropic flow of an ideal gas through a nozzle",
    uses=(*_AIR, "water.vapour_pressure", "water.density", "site.gravity"),
)

"""Each gate's flow and strokes against its pipe, and its unit against the flow and the head."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TypeAlias

from surgecheck import Context, Design, Fault, Gate, Unit, calculation, magnitude
from surgecheck_plugins.steady import rated_head

# A path and what is outlandish there.
_Doubt: TypeAlias = tuple[str, str]

# Penstocks run at 1 to 8 m/s. A draw-off may take a trickle from a wide pipe.
_SLOWEST, _SLOWEST_DRAW_OFF = 0.1, 0.005
# Narrower pipes are those of laboratories, which work at any speed.
_LEAST_PENSTOCK = 0.1
_LEAST_BORES = 2
# In m/s. One small pump may feed a main that is sized for many.
_PUMPED = (0.01, 15)
# In seconds. The slowest needles take about two minutes, and valves on long mains twenty.
_LONGEST_STROKE, _LONGEST_OF_UNIT = 1200, 200
# A stroke of this many reflection times, at 1000 m/s, leaves no water hammer to guard against.
_MOST_REFLECTIONS = 300
_FASTEST_DEFLECTOR = 0.05
# Turbines give 70 to 96 %. A rated power may be that of a slightly higher head.
_POSSIBLE, _LEAST_EFFICIENCY = (0.2, 1.05), 0.5
# In seconds. Units have 2 to 12, and up to about 25 with a flywheel.
_STARTING_TIMES = (0.2, 50)
# From rpm, kW and metres. Turbines have 8 to 1100, and cavitation keeps Ns·√H under about 2500.
_SPECIFIC_SPEEDS, _MOST_BY_HEAD = (2, 2000), 6000
_MOST_RUNAWAY, _MOST_INLET = 5, 8

_HEAD = "steady.net_head"
_POWER, _STARTING, _SPECIFIC = _RATED = (
    "turbine.power",
    "turbine.mechanical_starting_time",
    "turbine.specific_speed",
)


def impossible_powers(design: Design) -> Iterator[Fault]:
    for gate in design.gates:
        unit = gate.unit
        if unit is None or "characteristics" in unit.extra:
            continue
        path, fix = gate.unit_path, "Check its unit, and the gate's flow."
        if unit.power is None:
            if unit.efficiency is not None and unit.efficiency < _POSSIBLE[0]:
                cause = f"no turbine has an efficiency of {100 * unit.efficiency:.3g} %"
                yield design.fault(f"{path}.efficiency", cause, "Write it as 90 % or as 0.9.")
        elif (water := _water_power(design, gate, magnitude(rated_head(design, gate), "m"))) > 0:
            power = magnitude(unit.power, "W")
            if not _POSSIBLE[0] <= power / water <= _POSSIBLE[1]:
                yield design.fault(f"{path}.power", _efficiency(power, water), fix)


@calculation(plants=True)
def gate_proportions(context: Context) -> None:
    design = context.design
    lengths, bores = (magnitude(design.column(key), "m") for key in ("length", "diameter"))
    for gate in design.gates:
        route = [design.position(segment.name) for segment in design.route(gate.name)]
        length, end = float(lengths[route].sum()), design.position(gate.after)
        if length < _LEAST_BORES * bores[end]:
            cause = f"the whole line is {length:.3g} m long, and its bore {bores[end]:.3g} m"
            context.doubt(f"segments.{gate.after}.length", cause, "Check both units.")
        # A wide piece says nothing, so the narrowest of those that carry the same water counts.
        served = design.gates_of(gate.after)
        own = [at for at in route if len(design.gates_of(design.segments[at].name)) <= len(served)]
        flow = sum(magnitude(each.flow, "m^3/s") for each in served)
        fastest = flow / (math.pi / 4 * bores[own].min() ** 2)
        slowest = _SLOWEST_DRAW_OFF if gate.holds else _SLOWEST
        if fastest < slowest and bores[end] >= _LEAST_PENSTOCK:
            cause = f"the water moves at only {fastest:.2g} m/s with {gate.name!r} fully open"
            context.doubt(f"{gate.path}.flow", cause, "Check the units of the flow and the bore.")
        for path, cause in _strokes(design, gate, length):
            context.doubt(path, cause, "Check its unit.")
    for pump in design.pumps:
        area = math.pi / 4 * bores[design.position(pump.after)] ** 2
        if not _PUMPED[0] <= (speed := magnitude(pump.flow, "m^3/s") / area) <= _PUMPED[1]:
            cause = f"the water of {pump.name!r} moves at {speed:.3g} m/s in its pipe"
            context.doubt(f"{pump.path}.flow", cause, "Check the units of the flow and the bore.")


@calculation(needs=[_HEAD, *_RATED], plants=True)
def unit_proportions(context: Context) -> None:
    for gate in context.design.gates:
        if gate.unit is not None:
            doubts = (*_rating(context, gate, gate.unit), *_limits(context.design, gate, gate.unit))
            for key, cause in doubts:
                fix = "Check the units of its speed, inertia, power and guarantees."
                context.doubt(f"{gate.unit_path}.{key}", cause, fix)


def _strokes(design: Design, gate: Gate, length: float) -> Iterator[_Doubt]:
    longest = max(_LONGEST_STROKE, _MOST_REFLECTIONS * 2 * length / 1000)
    closing, opening = (magnitude(time, "s") for time in (gate.closing_time, gate.opening_time))
    if closing > (_LONGEST_OF_UNIT if gate.unit else longest):
        key = "closing_law" if f"{gate.path}.closing_law" in design.places else "closing_time"
        what = "a turbine" if gate.unit else f"a line of {length:.4g} m"
        yield f"{gate.path}.{key}", f"a closure of {closing:.4g} s is far too slow for {what}"
    if opening > longest and f"{gate.path}.opening_time" not in design.assumed:
        cause = f"an opening of {opening:.4g} s is far too slow for a line of {length:.4g} m"
        yield f"{gate.path}.opening_time", cause


def _rating(context: Context, gate: Gate, unit: Unit) -> Iterator[_Doubt]:
    found = [context.result(id, gate.name) for id in (_HEAD, *_RATED)]
    if None in found:  # Without these the unit's speed is unknown too.
        return
    head, power, starting, specific = (result.number for result in found if result)
    water = _water_power(context.design, gate, head)
    if power < _LEAST_EFFICIENCY * water:
        keys = ("characteristics", "power", "efficiency")
        given = (key for key in keys if key in unit.extra or getattr(unit, key, None) is not None)
        yield next(given, "type"), _efficiency(power, water)
    # A light unit with no type has a rule of its own, since its speed then leaves the formula.
    if starting > _STARTING_TIMES[1] or (starting < _STARTING_TIMES[0] and unit.type):
        cause = f"the unit's starting time I·ω²/P is {starting:.3g} s, and real ones are 2 to 12 s"
        yield "inertia" if unit.gd2 is None else "gd2", cause
    if not _SPECIFIC_SPEEDS[0] <= specific <= min(_SPECIFIC_SPEEDS[1], _MOST_BY_HEAD / head**0.5):
        yield "speed", f"no turbine has a specific speed of {specific:.3g} under {head:.4g} m"


def _limits(design: Design, gate: Gate, unit: Unit) -> Iterator[_Doubt]:
    if (most := unit.extra.get("max_runaway_speed")) is not None:
        times = magnitude(most, "rad/s") / magnitude(unit.speed, "rad/s")
        if times > _MOST_RUNAWAY:
            yield "max_runaway_speed", f"the guarantee is {times:.3g} times the rated speed"
    if (most := unit.extra.get("max_inlet_pressure")) is not None:
        depth = design.reservoir.level - gate.elevation
        still = magnitude(design.water.density * design.site.gravity * depth, "bar")
        if (bars := magnitude(most, "bar")) > _MOST_INLET * still:
            cause = f"the guarantee is {bars:.4g} bar, and still water has {still:.3g} bar there"
            yield "max_inlet_pressure", cause
    time = math.inf if unit.deflector_time is None else magnitude(unit.deflector_time, "s")
    if 0 < time < _FASTEST_DEFLECTOR:
        yield "deflector_time", f"no deflector swings in {time:.3g} s"


def _water_power(design: Design, gate: Gate, head: float) -> float:
    return float(magnitude(design.water.density * design.site.gravity * gate.flow, "W/m") * head)


def _efficiency(power: float, water: float) -> str:
    return (
        f"a power of {power / 1e3:.5g} kW is an efficiency of {100 * power / water:.3g} %: "
        f"the flow and the head bring {water / 1e3:.5g} kW"
    )

"""What makes a pump, a pump-turbine or a case of theirs impossible."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from surgecheck import Design, Fault, Gate, InputError, Pump, magnitude
from surgecheck_plugins.pump import curves, models
from surgecheck_plugins.pump.cases import pump_turbines
from surgecheck_plugins.steady import rated_head
from surgecheck_plugins.turbine import Misfit, read_table
from surgecheck_plugins.valves import stroke_faults

# No valve is built this much wider or narrower than its pipe, so it is a slip of the unit.
_BORE_FACTOR = 10


def design_faults(design: Design) -> Iterator[Fault]:
    for pump in design.pumps:
        yield from _valve_faults(design, pump)
        try:
            yield from _lift_faults(design, pump)
        except InputError as error:
            yield from error.faults
    for gate in pump_turbines(design):
        yield from _unit_faults(design, gate)
    for case in design.cases:
        pumps = not design.gates or any(step.pumps for step in case.steps)
        for key in ("opening", "gates") if pumps else ():
            path = f"cases.{case.name}.{key}"
            if path in design.places and path not in design.assumed:
                fix = "Name the `pumps` that move, and give any other state under `start`."
                yield design.fault(path, f"a case of the pumps takes no `{key}`", fix)


def _valve_faults(design: Design, pump: Pump) -> Iterator[Fault]:
    pipe = models.bore(design, pump)
    for key in ("valve", "check_valve"):
        own = models.bore(design, pump, pump.extra.get(key))
        if not pipe / _BORE_FACTOR < own < pipe * _BORE_FACTOR:
            cause = f"this valve has a bore of {own:.6g~P} in a pipe of {pipe:.6g~P}"
            yield design.fault(f"{pump.path}.{key}.diameter", cause, "Check the unit of both.")
    for key, cause, fix in stroke_faults(pump.extra.get("valve", {})):
        yield design.fault(f"{pump.path}.valve.{key}", f"the valve of {pump.name!r} {cause}", fix)
    rows = models.slam_rows(pump)
    if len(rows) == 1 or any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(rows)):
        fix = "Write rows of [deceleration, reverse velocity], with both rising."
        path = f"{pump.path}.check_valve.reverse_velocity"
        yield design.fault(path, "these rows do not rise", fix)


def _lift_faults(design: Design, pump: Pump) -> Iterator[Fault]:
    """The trip of a pump that delivers nothing would pass every rule."""
    most = curves.shut_off(models.curve(pump)) * pump.head
    upper, _ = design.network.stands[pump.name]
    assert design.tailwater is not None, "refused by the host"
    lift = min(held.level for held in design.network.held_for(upper)) - design.tailwater.min_level
    if lift >= most:
        cause = f"{pump.name!r} gives at most {most:.4g~P}, and must lift {lift:.4g~P}"
        yield design.fault(f"{pump.path}.head", cause, "Check its `head`, and the two levels.")


def _unit_faults(design: Design, gate: Gate) -> Iterator[Fault]:
    assert gate.unit is not None
    path = f"{gate.unit_path}.pumping_opening"
    if gate.unit.type != "pump-turbine" or "characteristics" not in gate.unit.extra:
        fix = "Give the unit `type: pump-turbine`, and its `characteristics`."
        yield design.fault(path, "only a pump-turbine with its maker's table can pump", fix)
        return
    if not gate.submerged:
        fix = "Add `tailwater: {level: ...}`."
        yield design.fault(path, f"{gate.name!r} has no water to lift", fix)
    if gate.unit.runner_diameter is None or magnitude(rated_head(design, gate), "m") <= 0:
        return  # The turbine and the steady flow have their own faults for these.
    try:
        opening, _ = models.pumping_opening(design, gate)
    except (Misfit, InputError):
        return
    table = read_table(design, gate.unit)
    pumping = [each.opening for each in table.pumping if min(each.q11, default=0) < 0]
    if not pumping:
        fix = "Ask the maker for all four quadrants, or leave this key out."
        yield design.fault(path, "the unit's table has no point at which it pumps", fix)
    elif not min(pumping) * (1 - 1e-6) <= opening <= max(pumping) * (1 + 1e-6):
        cause = f"the table pumps at openings from {min(pumping):g} to {max(pumping):g}"
        yield design.fault(path, f"{cause}, and not at {opening:g}", "Count it as the table does.")

"""The pumps' events, and their standard load cases."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from surgecheck import Design, EventType, Gate, InputError, LoadCase, Q, Step, did_you_mean

_NAME = {"type": "string", "minLength": 1}
_PUMPS = {
    "pumps": {
        "description": "The pumps and pump-turbines that trip or start; by default all.",
        "anyOf": [{"type": "array", "minItems": 1, "items": _NAME}, _NAME],
    }
}


def pump_turbines(design: Design) -> list[Gate]:
    """The gates whose units are to pump."""
    return [gate for gate in design.gates if gate.unit and "pumping_opening" in gate.unit.extra]


def machines(design: Design) -> tuple[str, ...]:
    return (*(pump.name for pump in design.pumps), *(gate.name for gate in pump_turbines(design)))


def _chosen(design: Design, case: LoadCase) -> tuple[str, ...]:
    known, at = machines(design), f"cases.{case.name}"
    given = case.extra.get("pumps", known)
    names = (given,) if isinstance(given, str) else tuple(dict.fromkeys(given))
    if not known:
        fix = "Add `pumps`, or a pump-turbine's `unit.pumping_opening`."
        raise InputError(design.fault(f"{at}.event", "the design has nothing that pumps", fix))
    for name in (name for name in names if name not in known):
        cause = f"no pump is named {name[:80]!r}"
        raise InputError(design.fault(f"{at}.pumps", cause, did_you_mean(name, known)))
    return names


TRIP = EventType(
    name="pump-trip",
    meaning="Pumps lose their power, and their valves shut. The others run on, and gates are shut",
    keys=_PUMPS,
    steps=lambda design, case: [Step(do="trip", pumps=_chosen(design, case))],
)
START = EventType(
    name="pump-start",
    meaning="Pumps come to speed, and their valves then open. The others run, and gates are shut",
    keys=_PUMPS,
    steps=lambda design, case: [Step(do="open", pumps=_chosen(design, case))],
)


def standard_cases(design: Design) -> list[LoadCase]:
    cases = list(_at_highest_levels(design)) if machines(design) else []
    varied = (case for case in cases if case.condition != "exceptional")
    return [*cases, *(twin for case in varied for twin in _level_twins(design, case))]


def _at_highest_levels(design: Design) -> Iterator[LoadCase]:
    every, pumps = machines(design), tuple(pump.name for pump in design.pumps)

    def case(name: str, meaning: str, *steps: Step) -> LoadCase:
        level = design.reservoir.level
        return LoadCase(name=name, event="sequence", level=level, meaning=meaning, steps=steps)

    def with_each_alone(together: LoadCase, meaning: str) -> Iterator[LoadCase]:
        yield together
        if every[1:]:
            named = {name for step in together.steps for name in step.pumps}
            step = replace(together.steps[0], pumps=tuple(n for n in every if n in named))
            own = case(f"single-{together.name}", f"{meaning}, the others running or stopped", step)
            yield replace(own, condition=together.condition, in_turn=True)

    trip, stuck = Step(do="trip", pumps=every), Step(do="runaway", pumps=every)
    fails = case("pump-trip", "The power fails in pumping, and the valves or vanes shut", trip)
    yield from with_each_alone(replace(fails, event="pump-trip"), "Each pump trips alone")
    if pumps:
        start = [Step(do="open", pumps=pumps)]
        if interval := design.operation.start_interval:
            start = [Step(do="open", pumps=(name,), delay=interval) for name in pumps]
            start[0] = replace(start[0], delay=None)
        together = case("pump-start", "The pumps start, and their valves then open", *start)
        yield from with_each_alone(together, "Each pump starts alone")
        meaning = "The pumps start, and the power fails at the worst instant"
        late = case("pump-start-then-trip", meaning, *start, replace(trip, at="worst"))
        yield replace(late, condition="intermittent")
    meaning = "The power fails in pumping, and every valve, check valve and vane stays open"
    emergency = replace(case("pump-valve-fails", meaning, stuck), condition="emergency")
    yield from with_each_alone(emergency, "Each pump trips alone with its valves stuck open")
    laws = [gate.closing_law for gate in pump_turbines(design)]
    laws += [pump.extra.get("valve", {}).get("closing_law", ()) for pump in design.pumps]
    if any(law[2:] for law in laws):
        meaning = "The power fails in pumping, and each law's fastest rate is held to the seat"
        hard = case("pump-uncushioned-trip", meaning, trip)
        yield replace(hard, condition="emergency", uncushioned=True)
    if pumps:
        slam = Step(do="trip", pumps=pumps, over=Q(0.0, "s"))
        sudden = case("pump-sudden-stop", "The pumps' full flow stopped at once", slam)
        yield replace(sudden, condition="exceptional")
    routes = {segment.name for name in every for segment in design.route(name)}
    guards = tuple(each.name for each in design.devices_of("guard_valve") if each.after in routes)
    if guards:
        meaning = "The power fails with the pumps' own valves stuck, and the guard valves shut"
        shut = case("pump-trip-guard-closure", meaning, stuck, Step(do="shut", devices=guards))
        yield replace(shut, condition="emergency")
    if guards and pumps and design.gates:  # Without gates, the guard valves' own case is this one.
        meaning = "The guard valves shut against the running pumps"
        shut = case("pump-guard-closure", meaning, Step(do="shut", devices=guards))
        yield replace(shut, condition="emergency", start=dict.fromkeys(pumps, 1.0))


def _level_twins(design: Design, case: LoadCase) -> Iterator[LoadCase]:
    """The least lift gives the greatest flow, and the greatest lift the fastest runaway."""
    reservoir, tailwater = design.reservoir, design.tailwater
    low = reservoir.min_level if reservoir.min_level < reservoir.level else None
    low_tail = tailwater.min_level if tailwater and tailwater.min_level < tailwater.level else None
    for prefix, words, level, tail, differs in (
        ("low-level", "lowest level", low, None, low is not None),
        ("low-tailwater", "lowest tailwater", reservoir.level, low_tail, low_tail is not None),
        ("low-levels", "lowest of both", low, low_tail, low is not None and low_tail is not None),
    ):
        if differs and level is not None:
            name, meaning = f"{prefix}-{case.name}", f"{case.meaning}, at the {words}"
            yield replace(
                case, name=name, meaning=meaning, twin_of=case.name, level=level, tailwater=tail
            )

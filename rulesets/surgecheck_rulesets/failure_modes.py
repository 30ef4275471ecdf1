"""The ways of failing that every review answers for, whatever its rules and its other plugins."""

from collections.abc import Iterator
from functools import partial

from surgecheck import Design, FailureMode, Review

_NEVER_CHECKED = ("earthquake", "stress at saddles, branches and openings")
_EMPTYING = (
    ("chimney", "draining of a chimney", "chimney.submergence"),
    ("air_vessel", "emptying of an air vessel", "air_vessel.water_left"),
)
_by_case = partial(FailureMode, conditions=("normal", "intermittent", "emergency", "exceptional"))


def failure_modes(review: Review) -> Iterator[FailureMode]:
    design = review.design
    assert design is not None
    segments = design.segments
    if walls := [s.name for s in segments if not (s.material and s.material.family == "rock")]:
        results = ("wall.hoop_stress", "transient.max_pressure")
        yield _by_case("bursting", results=results, where=walls)
        yield from _collapse(review, design, walls)
    yield from _overspeed(review, design)
    results = ("transient.vapour_margin", "transient.min_pressure_head")
    yield _by_case("column separation", results=results, where=[s.name for s in segments])
    for type, name, result in _EMPTYING:
        if devices := [device.name for device in design.devices_of(type)]:
            yield _by_case(name, results=[result], where=devices)
    yield from map(FailureMode, _NEVER_CHECKED)


def _collapse(review: Review, design: Design, walls: list[str]) -> Iterator[FailureMode]:
    """A wall is at risk in each case in which it is not known to stay above the atmosphere."""
    yield _by_case("collapse", results=["transient.max_vacuum"], where=walls, cases=())
    for case in design.cases:
        vacuum = review.results.judgeable("transient.max_vacuum", case.name)
        if sucked := [wall for wall in walls if vacuum.get(wall, 1) > 0]:
            yield FailureMode(
                "collapse", where=sucked, conditions=[case.condition], cases=[case.name]
            )


def _overspeed(review: Review, design: Design) -> Iterator[FailureMode]:
    """The speed at runaway has no customary limit, only its maker's, so it stands apart."""
    units = {gate.name: gate.unit for gate in design.gates if gate.unit}
    if not units:
        return
    closing = [case.name for case in design.cases if case.event != "runaway"]
    free = {case: review.results.judgeable("transient.runs_away", case) for case in closing}
    results = ("transient.speed_rise", "turbine.max_speed")
    for unit in units:
        cases = [case for case in closing if not free[case].get(unit, free[case].get(None))]
        yield _by_case("overspeed", results=results, where=[unit], cases=cases)
    guaranteed = all("max_runaway_speed" in unit.extra for unit in units.values())
    add = "" if guaranteed else "unit.max_runaway_speed"
    yield FailureMode("runaway", results=["turbine.runaway_speed"], add=add, where=list(units))

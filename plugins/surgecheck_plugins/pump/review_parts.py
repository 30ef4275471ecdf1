"""What pumps add to a review: ways of failing, columns of answers, and levers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from surgecheck import Answer, Design, FailureMode, Lever, Q, magnitude
from surgecheck_plugins.pump import declarations as results
from surgecheck_plugins.pump.cases import pump_turbines

_MOVES = ("transient.*", "pump.*")


def failure_modes(design: Design) -> Iterator[FailureMode]:
    if pumps := [pump.name for pump in design.pumps]:
        yield FailureMode(
            "reverse rotation of a pump",
            results=[results.REVERSE_SPEED.id],
            where=pumps,
            conditions=("normal", "intermittent", "emergency"),
        )
        yield FailureMode("cavitation in a pump", where=pumps)
    if ideal := [pump.name for pump in design.pumps if pump.extra.get("check_valve") is True]:
        add = "check_valve.reverse_velocity"
        yield FailureMode("slam of a check valve", where=ideal, add=add)
    units = [gate for gate in design.gates if gate.unit and gate.unit.type == "pump-turbine"]
    if idle := [gate.name for gate in units if gate not in pump_turbines(design)]:
        yield FailureMode("power failure in pumping", where=idle, add="unit.pumping_opening")


def answers(design: Design) -> Iterator[Answer]:
    for pump in design.pumps:
        column = partial(Answer, where=pump.name, bound="max")
        head = partial(column, offset=-float(magnitude(pump.elevation, "m")))
        yield head(heading="Highest pressure head", result=results.MAX_HEAD.id)
        yield head(heading="Lowest pressure head", result=results.MIN_HEAD.id, bound="min")
        yield column(heading="Reverse speed", result=results.REVERSE_SPEED.id)
        yield column(heading="Vacuum along its main", result=results.MAIN_VACUUM.id)


def levers(design: Design) -> Iterator[Lever]:
    """Each moves all pumps alike. An air vessel has levers of its own."""
    if not design.pumps:
        return
    from surgecheck_plugins.pump.models import inertia

    def paths(*keys: str) -> list[str]:
        return [f"{pump.path}.{key}" for pump in design.pumps for key in keys]

    setting = partial(Lever, moves=_MOVES, reach=(1, 30), cost=0)
    if valves := [pump.extra["valve"] for pump in design.pumps if "valve" in pump.extra]:
        # A slow valve lets the pump turn back, and a quick one strikes the returning water.
        law = paths("valve.closing_time", "valve.closing_law.*.0")
        yield setting("closing time of the pumps' valves", paths=law, reach=(0.03, 30))
        if len(valves) == len(design.pumps):
            start = valves[0].get("closing_time") or None
            opening = paths("valve.opening_time")
            yield setting("opening time of the pumps' valves", paths=opening, start=start)
    yield setting("run-up time of the pumps", paths=paths("run_up_time"), cost=1, start=Q(2.0, "s"))
    usual = max(inertia(design, pump) for pump in design.pumps)
    rotors = [f"{p.path}.{'inertia' if p.gd2 is None else 'gd2'}" for p in design.pumps]
    yield setting("flywheel", paths=rotors, reach=(1, 100), cost=2.5, start=usual or None)

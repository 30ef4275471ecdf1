"""The gates' times, and the waits between their starts, as cures."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import Design, Lever, Q, magnitude

_MOVES = ("transient.*", "closure.*")
# In seconds. An operator would not be asked to wait for more than an hour.
_SHORTEST_WAIT, _LONGEST_WAIT = 1, 3600
_TRADES = {
    "pressure rise": (
        "transient.pressure_rise",
        "transient.gate_max_head",
        "transient.gate_surge",
        "turbine.max_inlet_pressure",
    ),
    "speed rise": ("transient.speed_rise",),
    "pressure under the runner": (
        "transient.outlet_min_pressure_head",
        "turbine.min_outlet_pressure",
    ),
}


def levers(design: Design) -> Iterator[Lever]:
    """A gate that holds has levers of its own, since only the cases that name it move it."""
    start, longest = Q(1, "s"), Q(600, "s")
    parts = [*(c.gates for c in design.cases), *(s.gates for c in design.cases for s in c.steps)]
    named = {name for gates in parts for name in gates or ()}
    units = [gate for gate in design.gates if not gate.holds] or list(design.gates)
    yield from _operation(design, len(units))
    groups = {"": units} if units else {}
    groups |= {f" of {g.name}": [g] for g in design.gates if g not in units and g.name in named}
    for whose, gates in groups.items():
        closing = [
            f"{gate.path}.closing_law.*.0"
            if f"{gate.path}.closing_law" in design.places
            else f"{gate.path}.closing_time"
            for gate in gates
        ]
        slowest = max((gate.closing_time for gate in gates), default=start)
        linear = not any(path.endswith(".0") for path in closing)
        yield Lever(
            f"closing time{whose}",
            paths=closing,
            moves=_MOVES,
            reach=(0.1, max(5, round((longest / max(slowest, start)).m_as("")))),
            start=start if linear else None,
            cost=0,
            trades=_TRADES,
        )
        if any("open" in c.event or any(s.do == "open" for s in c.steps) for c in design.cases):
            opening = [f"{gate.path}.opening_time" for gate in gates]
            yield Lever(f"opening time{whose}", paths=opening, moves=_MOVES, reach=(1, 30), cost=0)


def _operation(design: Design, units: int) -> Iterator[Lever]:
    """A wait costs nothing to build, and only the standard cases keep to it."""
    events = {case.event for case in design.cases if case.standard}
    matters = {
        "restart_delay": "close-then-open" in events,
        "start_interval": units > 1 and any("open" in event for event in events),
    }
    for key in (key for key in matters if matters[key]):
        given = getattr(design.operation, key)
        wait = magnitude(given, "s") if given else _SHORTEST_WAIT
        yield Lever(
            key.replace("_", " "),
            paths=[f"operation.{key}"],
            moves=["transient.*"],
            reach=(1, max(2, _LONGEST_WAIT / wait)),
            start=Q(_SHORTEST_WAIT, "s"),
            cost=-1,
        )

"""The governed units: their steps of load, what they cannot be, and what would cure them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from surgecheck import (
    Design,
    EventType,
    FailureMode,
    Fault,
    Gate,
    InputError,
    Lever,
    LoadCase,
    Q,
    Step,
    magnitude,
)
from surgecheck_plugins.governor.declarations import MARGINS

_STEP = {
    "quantity": "ratio",
    "minimum": -1,
    "maximum": 1,
    "description": "For a load-step, the change of each unit's load, over its rated power.",
}
# The standard step sheds load, which no unit lacks the water for. It runs for this many integral
# times within these seconds, since the swing of an unstable loop would never end by itself.
_STANDARD_STEP, _INTEGRAL_TIMES, _SECONDS = -0.1, 8, (40, 240)


def governed(design: Design) -> dict[str, Mapping[str, Any]]:
    """Each governor's keys, by the name of its gate."""
    units = ((gate.name, gate.unit.extra) for gate in design.gates if gate.unit)
    return {name: keys["governor"] for name, keys in units if "governor" in keys}


def _path(gate: Gate) -> str:
    return "unit.governor" if gate.path == "gate" else f"{gate.path}.unit.governor"


def _steps(design: Design, case: LoadCase) -> list[Step]:
    path, known = f"cases.{case.name}", governed(design)
    if "step" not in case.extra:
        fix = "Add the change of load, such as `step: 10 %`."
        raise InputError(design.fault(path, "this load-step has no step", fix))
    gates = tuple(known) if case.gates is None else case.gates
    if lacking := [repr(name) for name in gates if name not in known] or ["any gate"] * (not gates):
        cause = f"a load-step needs a governor, and there is none at {lacking[0]}"
        raise InputError(design.fault(path, cause, "Add `governor` under the `unit`."))
    return [Step(do="load", gates=gates, change=case.extra["step"])]


LOAD_STEP = EventType(
    name="load-step",
    meaning="The governed units feed a load of their own, which changes at once",
    steps=_steps,
    keys={"step": _STEP},
)


def standard_cases(design: Design) -> Iterator[LoadCase]:
    """A plant that never feeds a load of its own meets this case only through a fault."""
    if not (governors := governed(design)):
        return
    slowest = max(magnitude(keys["integral_time"], "s") for keys in governors.values())
    yield LoadCase(
        name="governed-load-step",
        event=LOAD_STEP.name,
        level=design.reservoir.min_level,
        condition="normal" if design.operation.isolated else "exceptional",
        duration=Q(min(max(_INTEGRAL_TIMES * slowest, _SECONDS[0]), _SECONDS[1]), "s"),
        meaning="The governors follow a loss of a tenth of the rated load, at the lowest level",
        extra={"step": _STANDARD_STEP},
    )


def design_faults(design: Design) -> Iterator[Fault]:
    governors = governed(design)
    for gate in design.gates:
        keys = governors.get(gate.name)
        if keys and keys["derivative_time"] and not keys["servo_time"]:
            cause = "a derivative with no lag in the servomotor would move the gate without limit"
            yield design.fault(f"{_path(gate)}.servo_time", cause, "Give the servo_time.")


def failure_modes(design: Design) -> Iterator[FailureMode]:
    if units := [gate.name for gate in design.gates if gate.unit]:
        add = "" if len(governed(design)) == len(units) else "unit.governor"
        results = [spec.id for spec in MARGINS]
        yield FailureMode("governor stability", results=results, add=add, where=units)


def levers(design: Design) -> Iterator[Lever]:
    """The inertia is the turbine plugin's lever."""
    paths = [_path(gate) for gate in design.gates if gate.name in governed(design)]
    moves = [*(spec.id for spec in MARGINS), "transient.speed_drop"]
    for key, reach in (("gain", (0.05, 4)), ("integral_time", (0.25, 10))) if paths else ():
        name = f"governor's {key.replace('_', ' ')}"
        yield Lever(name, paths=[f"{p}.{key}" for p in paths], moves=moves, reach=reach, cost=0.5)

"""The load cases and events that plugins add, and what a design changes of the standard cases."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from surgecheck.design.case_model import ACTIONS, CONDITIONS, EVENTS, LoadCase, Step
from surgecheck.design.design_model import Design
from surgecheck.faults import Fault, InputError, all_of, did_you_mean
from surgecheck.units import magnitude


@dataclass(frozen=True, kw_only=True)
class EventType:
    """An `event` that cases may name, and the `steps` that such a case becomes.

    `keys` holds the schemas of its own keys of the case, whose values go to `LoadCase.extra`.
    `start` gives gates' strokes by name, where the case gives none. Both may raise `InputError`.
    """

    name: str
    meaning: str
    steps: Callable[[Design, LoadCase], Iterable[Step]]
    keys: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    start: Callable[[Design, LoadCase], Mapping[str, float]] | None = None


def with_steps(design: Design, case: LoadCase, event: EventType) -> LoadCase:
    start = {**(event.start(design, case) if event.start else {}), **case.start}
    case = replace(case, start=start, steps=tuple(all_of(event.steps(design, case), Step)))
    if not case.steps:
        raise ValueError(f"the event {event.name!r} gives no step")
    return sound(design, case, [event.name])


def sound(design: Design, case: LoadCase, added_events: Iterable[str]) -> LoadCase:
    """A plugin's case. No rule would judge a misspelt condition, nor a run obey a wrong name."""
    steps = all_of(case.steps, Step)
    known = case.event in (*EVENTS, *added_events) and all(step.do in ACTIONS for step in steps)
    if (
        case.condition not in CONDITIONS
        or not known
        or case.friction not in (None, "smooth", "rough")
    ):
        raise ValueError(f"the case {case.name!r} has an unknown condition or event")
    gates, pumps, devices = (
        {thing.name for thing in of} for of in (design.gates, design.pumps, design.devices)
    )
    there = gates | pumps >= {*case.start, *(name for step in steps for name in step.pumps)}
    for its_gates, its_devices in [
        (case.gates, case.devices),
        *((s.gates, s.devices) for s in steps),
    ]:
        there &= gates >= {*(its_gates or ())} and devices >= {*its_devices}
    if case.gates == () or not there:
        raise ValueError(f"the case {case.name!r} names a gate or device that is not there")
    if case.event == "sequence" and not steps:
        raise ValueError(f"the sequence {case.name!r} has no step")
    plain(case)
    return case


def plain(case: LoadCase) -> dict[str, Any]:
    level = float(magnitude(case.level, "m"))
    return {"name": case.name, "condition": case.condition, "event": case.event, "level": level}


def with_low_intakes(design: Design, cases: list[LoadCase]) -> list[LoadCase]:
    """Where only further intakes have two levels, no plugin has seen a need for low-level cases."""
    reservoir, *others = (joint.min_level < joint.level for joint in design.network.intakes)
    if reservoir or not any(others):
        return cases
    # Such a case was given the reservoir's lowest level, and not its equal, the highest.
    cases = [replace(c, low_intakes=c.level is design.reservoir.min_level) for c in cases]
    twins = (
        replace(
            c,
            name=f"low-level-{c.name}",
            meaning=f"{c.meaning}, with the intakes at their lowest",
            low_intakes=True,
            twin_of=c.twin_of or c.name,
        )
        for c in cases
        if not c.low_intakes and c.condition != "exceptional"
    )
    return [*cases, *twins]


def untripped(design: Design, cases: Iterable[LoadCase]) -> list[str]:
    """Why a design cannot pass, where something pumps and no case takes its power away."""
    pumps = [pump.name for pump in design.pumps]
    units = [g.name for g in design.gates if g.unit and "pumping_opening" in g.unit.extra]
    left = dict.fromkeys((*pumps, *units))
    for step in (step for case in cases if case.condition == "normal" for step in case.steps):
        for name in (step.pumps or (() if design.gates else pumps)) if step.do == "trip" else ():
            left.pop(name, None)
    fix = "Keep the standard cases, or add one with `event: pump-trip`."
    return [f"No normal load case takes the power from {name!r}. {fix}" for name in left][:1]


def regraded(design: Design, cases: list[LoadCase]) -> tuple[list[LoadCase], Design]:
    """The standard cases that are run, and the design with the cases that each regrading met."""
    if faults := list(_faults(design, cases)):
        raise InputError(*faults)
    by_name = {regrading.case: regrading for regrading in design.regradings}
    met: dict[str, dict[str, str]] = {name: {} for name in by_name}
    kept = []
    for case in cases:
        if regrading := by_name.get(case.name) or by_name.get(case.twin_of):
            met[regrading.case][case.name] = case.condition
            case = replace(case, condition=regrading.condition or case.condition)
        if regrading is None or regrading.condition:
            kept.append(case)
    regradings = tuple(replace(each, cases=met[name]) for name, each in by_name.items())
    return kept, replace(design, regradings=regradings)


def _faults(design: Design, cases: list[LoadCase]) -> Iterator[Fault]:
    names = [case.name for case in cases]
    for name in (each.case for each in design.regradings if not design.missing_cases):
        if name not in names:
            cause = f"this design has no standard case named {name[:80]!r}"
            yield design.fault(f"standard_cases.{name}", cause, did_you_mean(name, names))

"""The user's own load cases, and what the design changes of the standard ones."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from surgecheck.design.case_model import LoadCase
from surgecheck.design.completion import case_steps
from surgecheck.design.completion.case_records import RECORDS, read_history
from surgecheck.design.completion.water_levels import check_level, check_outfalls
from surgecheck.design.completion.waterway import Waterway
from surgecheck.design.design_draft import Draft
from surgecheck.documents.schema_reader import Schema
from surgecheck.units import Q

_OPENING_EVENTS = ("open", "open-then-close")
_AS_READ = ("name", "event", "condition", "others", "friction", "on_load", "low_intakes")
_QUANTITIES = {"level": "m", "tailwater": "m", "duration": "s"}
_NAMED_LEVELS = {"highest": "level", "lowest": "min_level"}


def own_cases(
    draft: Draft, waterway: Waterway, added: Mapping[str, Mapping[str, Schema]]
) -> list[LoadCase]:
    """The cases that could be read; the faults of the others go to the draft.

    `added` holds the keys of each event that a plugin adds.
    """
    cases = []
    for path, case in draft.items("cases"):
        if "event" not in case:
            continue
        _complete_levels(draft, path, case, waterway)
        _check_tailwater(draft, path, case, waterway)
        _check_keys(draft, path, case, {"sequence": {"steps": {}}, **added})
        movement = _movement(draft, path, case)
        if not draft.faults:
            keys: dict[str, Any] = {key: case[key] for key in _AS_READ if key in case}
            keys |= {key: Q(case[key], unit) for key, unit in _QUANTITIES.items() if key in case}
            cases.append(LoadCase(**keys, **movement))
    _check_regradings(draft)
    return cases


def _complete_levels(draft: Draft, path: str, case: dict[str, Any], waterway: Waterway) -> None:
    steps = case.get("steps") or [{"do": case["event"]}]
    opens = all(step and step.get("do") == "open" for step in steps)
    which = case.get("level") if draft.given(f"{path}.level") else "lowest" if opens else "highest"
    if which == "lowest" and draft.given("intakes"):
        draft.assume(case, f"{path}.low_intakes", True, "the lowest levels")
    if not draft.given(f"{path}.level"):
        case["level"], draft.assumed[f"{path}.level"] = which, f"the {which} level"
    for key, water in (("level", "reservoir"), ("tailwater", "tailwater")):
        if case.get(key) in _NAMED_LEVELS:
            levels = draft.section(water)  # A study reads the cases before these are completed.
            case[key] = levels.get(_NAMED_LEVELS[case[key]], levels.get("level"))
    if draft.given(f"{path}.level"):
        check_level(draft, waterway, f"{path}.level", case.get("level"), case.get("tailwater"))


def _check_tailwater(draft: Draft, path: str, case: dict[str, Any], waterway: Waterway) -> None:
    if "tailwater" not in case:
        return
    level, own = case["tailwater"], all(draft.given(f"{g}.tailwater") for g, _, _ in draft.gates())
    if (own and not waterway.pumps) or not draft.given("tailwater"):
        cause = "this replaces `tailwater.level`, into which no gate discharges"
        fix = "Give the design a `tailwater: {level: ...}`, in place of the gates' own."
        draft.refuse(f"{path}.tailwater", cause, fix)
    elif level is not None and not draft.given(f"{path}.level"):
        check_level(draft, waterway, f"{path}.tailwater", case.get("level"), level)
    if level is not None:
        check_outfalls(draft, waterway, f"{path}.tailwater", level)


def _check_keys(
    draft: Draft, path: str, case: dict[str, Any], by_event: Mapping[str, Mapping[str, Schema]]
) -> None:
    """Refuse the keys that would have no effect."""
    event = case["event"]
    for other, keys in by_event.items():
        for key in (key for key in keys if key not in by_event.get(event, ())):
            if draft.given(f"{path}.{key}"):
                cause = f"the event {event!r} takes no `{key}`"
                draft.refuse(f"{path}.{key}", cause, f"Write `event: {other}`, or remove it.")
    follows = event == "history" or any(
        s and s.get("do") == "follow" for s in case.get("steps", ())
    )
    if case.get("on_load") and not follows:
        cause = "`on_load` is for a record of opening or flow, and this case follows none"
        draft.refuse(
            f"{path}.on_load", cause, "A step with `do: close` keeps its unit on the grid."
        )
    for key in RECORDS if not follows else ():
        if isinstance(case.get(key), list | dict):
            cause = f"the event {event!r} follows no record of {key}"
            draft.refuse(f"{path}.{key}", cause, "Write `event: history`, or remove the record.")
    which = case.get("friction")
    if which and not any(draft.given(f"{at}.{which}") for at, _ in draft.items("segments")):
        cause = f"no segment has a `{which}` friction"
        fix = f"Give one, as in `{which}: {{manning: 0.014}}`, or remove this key."
        draft.refuse(f"{path}.friction", cause, fix)


def _movement(draft: Draft, path: str, case: dict[str, Any]) -> dict[str, Any]:
    """The keys of `LoadCase` that say what moves, and from where."""
    event, start = case["event"], case_steps.start_of(draft, path, case)
    gates = None
    if "gates" in case:
        gates = case_steps.named(draft, f"{path}.gates", case["gates"], "gates")
    moving = case_steps.moved_by_default(draft) if gates is None else gates
    keys: dict[str, Any] = {"gates": gates, "start": start}
    if event == "history":
        key, history = read_history(draft, path, case, case.get("duration", math.inf))
        if key == "flow":
            case_steps.check_flow(draft, f"{path}.flow", moving)
        if both := [name for name in moving if name in start]:
            cause = f"{both[0]!r} starts where its record does"
            draft.refuse(f"{path}.start", cause, "Give a `start` only for the gates that stay.")
        keys[f"{key}_history"] = history
    elif event == "sequence":
        keys["steps"] = steps = case_steps.read_steps(draft, path, case, start)
        keys["opening"] = case["opening"] if isinstance(case.get("opening"), float | str) else 1.0
        moving = tuple({name for step in steps for name in step.gates or ()})
    else:
        keys["opening"] = _opening(draft, path, case, [start.get(name) for name in moving])
    if event == "runaway":
        case_steps.check_runaway(draft, f"{path}.event", moving)
    if "others" in case and {*moving, *start} >= {*case_steps.names_of(draft, "gates")}:
        cause = "`others` has no effect: every gate moves in this case"
        draft.warn(f"{path}.others", cause, "Name those that move under `gates`.")
    return keys


def _opening(draft: Draft, path: str, case: dict[str, Any], starts: list[float | None]) -> Any:
    event, opens = case["event"], case["event"] in _OPENING_EVENTS
    start, end = (0.0, 1.0) if opens else (1.0, 0.0)
    draft.assume(case, f"{path}.opening", start, "closed" if opens else "fully open")
    # A still case passes every rule, and `opening` is easily taken for the one to move to.
    still = all((case.get("opening") if own is None else own) == end for own in starts)
    if still and event in ("open", "close", "sudden-close"):
        cause = f"nothing moves in this case: the gate starts where {event!r} ends"
        fix = f"`opening` is the one at the start; a full stroke starts from {start:g}."
        draft.warn(f"{path}.opening", cause, fix)
    return case.get("opening")


def _check_regradings(draft: Draft) -> None:
    given = draft.data.get("standard_cases")
    for name, change in given.items() if isinstance(given, dict) else ():
        path = f"standard_cases.{name}"
        if bool(change.get("skip")) == draft.given(f"{path}.condition"):
            cause = "a standard case is either given another condition, or skipped"
            draft.refuse(path, cause, "Write one of `condition: emergency` and `skip: true`.")

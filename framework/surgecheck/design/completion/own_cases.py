"""The user's own load cases, with their records."""

from __future__ import annotations

from typing import Any

from surgecheck.design.completion.gates_and_units import check_rows
from surgecheck.design.completion.water_levels import check_level, check_outfalls
from surgecheck.design.completion.waterway import Waterway
from surgecheck.design.design_draft import Draft
from surgecheck.design.design_model import History, LoadCase
from surgecheck.faults import InputError, cited, did_you_mean
from surgecheck.files.paths import typed_path
from surgecheck.units import Q, magnitude

_OPENING_EVENTS = ("open", "open-then-close")
_QUANTITIES = {"level": "m", "tailwater": "m", "duration": "s"}
_RECORDS = {"flow": ("flow", "m^3/s"), "opening": ("ratio", "")}


def own_cases(draft: Draft, waterway: Waterway) -> list[LoadCase]:
    """The cases that could be read; the faults of the others go to the draft."""
    cases = []
    for path, case in draft.items("cases"):
        if "event" not in case:
            continue
        _complete_level(draft, path, case)
        _check_tailwater(draft, path, case, waterway)
        moving = _moving(draft, path, case)
        if case["event"] == "history":
            movement = _history(draft, path, case)
        else:
            movement = _start(draft, path, case)
        if not draft.faults:
            keys: dict[str, Any] = {
                key: case[key]
                for key in ("name", "event", "condition", "others", "low_intakes")
                if key in case
            }
            keys |= {key: Q(case[key], unit) for key, unit in _QUANTITIES.items() if key in case}
            cases.append(LoadCase(**keys, **movement, gates=moving))
    return cases


def _complete_level(draft: Draft, path: str, case: dict[str, Any]) -> None:
    check_level(draft, f"{path}.level", case.get("level"), case.get("tailwater"))
    key, which = ("min_level", "lowest") if case["event"] == "open" else ("level", "highest")
    if key == "min_level" and draft.given("intakes") and not draft.given(f"{path}.level"):
        draft.assume(case, f"{path}.low_intakes", True, "the lowest levels")
    levels = draft.section("reservoir")  # A study reads the cases before these are completed.
    draft.assume(case, f"{path}.level", levels.get(key, levels.get("level")), f"the {which} level")


def _check_tailwater(draft: Draft, path: str, case: dict[str, Any], waterway: Waterway) -> None:
    if (level := case.get("tailwater")) is None:
        return
    own = all(draft.given(f"{at}.tailwater") for at, _, _ in draft.gates())
    if (own and not waterway.pumps) or not draft.given("tailwater"):
        cause = "this replaces `tailwater.level`, into which no gate discharges"
        fix = "Give the design a `tailwater: {level: ...}`, in place of the gates' own."
        draft.refuse(f"{path}.tailwater", cause, fix)
    elif not draft.given(f"{path}.level"):
        check_level(draft, f"{path}.tailwater", case.get("level"), level)
    check_outfalls(draft, waterway, f"{path}.tailwater", level)


def _moving(draft: Draft, path: str, case: dict[str, Any]) -> tuple[str, ...] | None:
    """The gates that a case names; None for all."""
    gates = {name: at for at, name, _ in draft.gates()}
    given = case.get("gates")
    names = [given] if isinstance(given, str) else given or list(gates)
    for name in (name for name in names if name is not None and name not in gates):
        draft.refuse(f"{path}.gates", f"no gate is named {name[:80]!r}", did_you_mean(name, gates))
    moving = [gates[name] for name in dict.fromkeys(names) if name in gates]
    if "others" in case and len(moving) == len(gates):
        cause = "`others` has no effect: every gate moves in this case"
        draft.warn(f"{path}.others", cause, "Name those that move under `gates`.")
    if case["event"] == "history" and "flow" in case and len(moving) > 1:
        cause = f"a record of flow is that of one gate, and {len(moving)} move in this case"
        draft.refuse(f"{path}.flow", cause, "Name the one under `gates`, or give `opening`.")
    units = ("unit" if at == "gate" else f"{at}.unit" for at in moving)
    if case["event"] == "runaway" and moving and not any(map(draft.given, units)):
        cause = "nothing can run away: no gate of this case has a unit"
        draft.refuse(f"{path}.event", cause, "Add the `unit`, with its `type`.")
    return None if given is None else tuple(dict.fromkeys(names))


def _start(draft: Draft, path: str, case: dict[str, Any]) -> dict[str, Any]:
    event, opens = case["event"], case["event"] in _OPENING_EVENTS
    for key in _RECORDS:
        if isinstance(case.get(key), list | dict):
            cause = f"the event {event!r} follows no record of {key}"
            draft.refuse(f"{path}.{key}", cause, "Write `event: history`, or remove the record.")
    start, end = (0.0, 1.0) if opens else (1.0, 0.0)
    draft.assume(case, f"{path}.opening", start, "closed" if opens else "fully open")
    # A still case passes every rule, and `opening` is easily taken for the one to move to.
    if case.get("opening") == end and event in ("open", "close", "sudden-close"):
        cause = f"nothing moves in this case: the gate starts where {event!r} ends"
        fix = f"`opening` is the one at the start; a full stroke starts from {start:g}."
        draft.warn(f"{path}.opening", cause, fix)
    return {"opening": case.get("opening")}


def _history(draft: Draft, path: str, case: dict[str, Any]) -> dict[str, Any]:
    keys = [key for key in _RECORDS if draft.given(f"{path}.{key}")]
    if len(keys) != 1 or isinstance(case.get(keys[0]), float | str):
        fix = "Give either `flow` or `opening`, as rows of time and value or as {file: record.csv}."
        draft.refuse(".".join([path, *keys[-1:]]), "a history needs exactly one record", fix)
        return {}
    key = keys[0]
    given, path = case.get(key), f"{path}.{key}"
    history = None
    if isinstance(given, list) and check_rows(draft, path, given):
        import numpy as np

        times, values = np.array(given).T
        history = History(Q(times, "s"), Q(values, _RECORDS[key][1]))
    elif isinstance(given, dict) and "file" in given:
        history = _recorded(draft, path, given, key)
    if history is not None:
        _check_span(draft, path, history, case)
    return {f"{key}_history": history}


def _recorded(draft: Draft, path: str, given: dict[str, str], key: str) -> History | None:
    from surgecheck.tables.records.record_reader import read_record

    options = {option: given.get(option) for option in ("column", "sheet", "unit")}
    file = draft.folder / typed_path(given["file"])
    kind, unit = _RECORDS[key]
    try:
        record = draft.table(f"{key} {given}", lambda: read_record(file, kind, **options))
    except InputError as error:
        draft.faults.extend(cited(error.faults, draft.places[f"{path}.file"]))
        return None
    draft.sources.append(record.source)
    draft.warnings.extend(record.warnings)
    values = magnitude(record.values, unit)
    if key == "opening" and not 0 <= values.min() <= values.max() <= 1:
        cause = f"the record's openings run from {values.min():g} to {values.max():g}"
        fix = "They must lie from 0 to 1; for percentages add `unit: '%'`."
        draft.refuse(f"{path}.file", cause, fix)
    return History(record.times, record.values)


def _check_span(draft: Draft, path: str, history: History, case: dict[str, Any]) -> None:
    end = float(magnitude(history.times, "s")[-1])
    if case.get("duration", end) < end * (1 - 1e-9):
        cause = f"the record lasts {end:g} s, and only its first {case['duration']:g} s are run"
        draft.warn(path, cause, "Remove `duration` to run all of it.")

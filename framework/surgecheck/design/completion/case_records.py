"""The record of opening or flow that a case or a step follows."""

from __future__ import annotations

from typing import Any

from surgecheck.design.case_model import History
from surgecheck.design.completion.gates_and_units import check_rows
from surgecheck.design.design_draft import Draft
from surgecheck.faults import InputError, cited
from surgecheck.files.paths import typed_path
from surgecheck.units import Q, magnitude

RECORDS = {"flow": ("flow", "m^3/s"), "opening": ("ratio", "")}
_OVERLOAD = 1.1


def read_history(
    draft: Draft, path: str, owner: dict[str, Any], duration: float
) -> tuple[str, History | None]:
    """Which of `RECORDS` the owner has, and that record; None where it is at fault."""
    keys = [key for key in RECORDS if draft.given(f"{path}.{key}")]
    if len(keys) != 1 or isinstance(owner.get(keys[0]), float | str):
        fix = "Give either `flow` or `opening`, as rows of time and value or as {file: record.csv}."
        draft.refuse(".".join([path, *keys[-1:]]), "a history needs exactly one record", fix)
        return "opening", None
    key = keys[0]
    given, path = owner.get(key), f"{path}.{key}"
    history = None
    if isinstance(given, list) and check_rows(draft, path, given):
        import numpy as np

        times, values = np.array(given).T
        history = History(Q(times, "s"), Q(values, RECORDS[key][1]))
    elif isinstance(given, dict) and "file" in given:
        history = _recorded(draft, path, given, key)
    if history and duration < (end := float(magnitude(history.times, "s")[-1])) * (1 - 1e-9):
        cause = f"the record lasts {end:g} s, and only its first {duration:g} s are run"
        draft.warn(path, cause, "Remove `duration` to run all of it.")
    return key, history


def _recorded(draft: Draft, path: str, given: dict[str, str], key: str) -> History | None:
    from surgecheck.tables.records.record_reader import read_record

    options = {option: given.get(option) for option in ("column", "sheet", "unit")}
    file = draft.folder / typed_path(given["file"])
    kind, unit = RECORDS[key]
    try:
        record = draft.table(f"{key} {given}", lambda: read_record(file, kind, **options))
    except InputError as error:
        draft.faults.extend(cited(error.faults, draft.places[f"{path}.file"]))
        return None
    draft.sources.append(record.source)
    draft.warnings.extend(record.warnings)
    values = magnitude(record.values, unit)
    if key == "opening" and not 0 <= values.min() <= values.max() <= _OVERLOAD:
        cause = f"the record's openings run from {values.min():g} to {values.max():g}"
        fix = "They must lie from 0 to 1, or 1.1 in overload; for percentages add `unit: '%'`."
        draft.refuse(f"{path}.file", cause, fix)
    return History(record.times, record.values)

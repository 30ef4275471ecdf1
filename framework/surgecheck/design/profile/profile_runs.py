"""Distances that belong to one reach each, where a chainage counts from the intake."""

from __future__ import annotations

import itertools
import math
from dataclasses import replace
from typing import TypeVar

from surgecheck.design.profile.profile_columns import Layout
from surgecheck.design.profile.profile_geometry import Line, line_of
from surgecheck.design.profile.profile_names import RUN, may_be_run, way_of
from surgecheck.design.profile.profile_rows import ROUNDING, Entry
from surgecheck.documents.schema_reader import Reading
from surgecheck.faults import Fault, InputError
from surgecheck.files.text_files import quoted

# One step back in many is a slip in a chainage. This share of them is none.
_MANY = 0.25

_T = TypeVar("_T")


def line_by_distances(entries: list[Entry], layout: Layout, spec: Reading) -> Line:
    """The line, with a heading such as `Distance` read in the way that its numbers bear out."""
    if RUN not in spec.data.get("columns", {}):
        _check_not_cumulative(entries, "chainage" if "chainage" in layout.columns else RUN)
    try:
        return line_of(entries, layout, spec)
    except InputError as error:
        key, other = _other_reading(entries, layout, spec)
        if not other:
            raise
        is_cumulative = not _falls(entries, key)
        try:
            line = line_of(*_renamed(entries, layout, key, other), spec)
        except InputError as second:
            raise second if is_cumulative == (other == "chainage") else error from None
    if "length" not in layout.columns:
        title = quoted(layout.columns[key].heading.title)
        cause = (
            f"{title} does not rise as a chainage does, so each row's is taken for its own reach"
        )
        line.warnings.append(
            Fault(cause, f"Confirm it with `columns: {{{other}: {title}}}`.", entries[0].place)
        )
    return line


def _other_reading(entries: list[Entry], layout: Layout, spec: Reading) -> tuple[str, str]:
    """The key under which a column was read, and the one that it may hold instead, if any."""
    columns = layout.columns
    keys = [key for key in ("chainage", RUN, "start_chainage") if key in columns]
    if len(keys) != 1 or keys[0] in spec.data.get("columns", {}):
        return "", ""
    key, heading = keys[0], columns[keys[0]].heading
    if key == RUN:
        return key, "chainage" if "length" in columns else ""
    if not may_be_run(heading):
        return key, ""
    way = way_of(heading) or spec.data.get("chainage")
    if "length" in columns:
        return key, RUN
    if _falls(entries, key) < _MANY * (len(entries) - 1) or not _falls(entries, key):
        return key, ""
    return key, {"horizontal": RUN, "axis": "length"}.get(way or "", "")


def _falls(entries: list[Entry], key: str) -> int:
    """How often a column fails to rise from one row to the next."""
    numbers = [entry.numbers[key] for entry in entries if key in entry.numbers]
    return sum(after <= before for before, after in itertools.pairwise(numbers))


def _check_not_cumulative(entries: list[Entry], key: str) -> None:
    """On a gentle slope, two running totals would pass for a run and a length."""
    keys = (key, "end_elevation", "length")
    full = [entry for entry in entries if entry.numbers.keys() >= set(keys)]
    rows = [[entry.numbers[key] for key in keys] for entry in full]
    steps = [[b - a for a, b in zip(*pair, strict=True)] for pair in itertools.pairwise(rows)]
    if sum(row[-1] > 0 for row in rows) > 1 and all(_is_reach(*step) for step in steps):
        cause = "the lengths grow by a reach in each row, as if they counted from the intake"
        fix = "If so, head them 'Chainage'. Either way, `ignore` the other distance."
        raise InputError(Fault(cause, fix, full[-1].cells["length"].place))


def _is_reach(run: float, drop: float, length: float) -> bool:
    return run > 0 and math.isclose(length, math.hypot(run, drop), rel_tol=ROUNDING)


def _renamed(
    entries: list[Entry], layout: Layout, old: str, new: str
) -> tuple[list[Entry], Layout]:
    def renamed(items: dict[str, _T]) -> dict[str, _T]:
        return {new if key == old else key: item for key, item in items.items()}

    rows = [Entry(e.place, renamed(e.cells), renamed(e.numbers), e.surveyed) for e in entries]
    return rows, replace(layout, columns=renamed(layout.columns))

"""LabVIEW's measurement files (.lvm), whose preambles hold the units and sometimes the times."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from dataclasses import replace

from surgecheck.files.text_files import quoted
from surgecheck.tables.table_model import Row, Stored, Table, cell

_TIMES = "X_Value"


def is_labview(table: Table) -> bool:
    return any(
        cell(cells, 0) == "LabVIEW Measurement" for _, cells in itertools.islice(table.rows(), 1)
    )


def labview_table(table: Table) -> Table:
    """The table as one row of headings with their units, and rows of a time and its values."""
    return replace(table, rows=functools.partial(_rows, table))


def _rows(table: Table) -> Iterator[Row]:
    """A long record comes in segments, each of which may have a preamble of its own."""
    said: dict[str, list[str]] = {}
    headings: list[str] = []
    clocks: list[int] = []
    count, start, in_preamble, special = 0, None, True, False
    for number, cells in table.rows():
        first = cell(cells, 0)
        if special or first == "***Start_Special***":
            special = first != "***End_Special***"
        elif first == _TIMES:
            clocks = [index for index in range(len(cells)) if cell(cells, index) == _TIMES]
            own, count, in_preamble = _headings(table, number, cells, said), 0, False
            if headings and own != headings:
                cause = "this segment has other channels or units than the first"
                raise table.refusal(cause, "Save each as a file of its own.", number)
            if not headings:
                yield number, (headings := own)
        elif in_preamble or first in ("Channels", "Notes"):
            said[first] = [cell(cells, index) for index in range(1, len(cells))]
            in_preamble = True
        else:
            if any(cell(cells, index) not in ("", first) for index in clocks[1:]):
                cause = "the channels of this row have different times"
                raise table.refusal(cause, "Save the channel as a file of its own.", number)
            time = first
            if not first:  # With `X_Columns No`, the preamble has the first time and the step.
                begins, step = (
                    _number(table, number, _said(said, key)) for key in ("X0", "Delta_X")
                )
                time = Stored(repr(begins + count * step))
            if _said(said, "Time_Pref") == "Absolute":  # Seconds since 1904.
                seconds = _number(table, number, time)
                start = seconds if start is None else start
                time = Stored(f"{seconds - start:.9f}")
            count += 1
            yield number, [time, *(text for at, text in enumerate(cells) if at not in clocks)]


def _headings(table: Table, number: int, cells: list[str], said: dict[str, list[str]]) -> list[str]:
    if (dimension := _said(said, "X_Dimension")) not in ("", "Time"):
        cause = f"this record runs in {quoted(dimension)}, and not in time"
        raise table.refusal(cause, "Save the signal itself.", number)
    names = [cell(cells, index) for index in range(len(cells))]
    units = ["", *said.get("Y_Unit_Label", ()), *[""] * len(names)]
    channels = [(name, unit) for name, unit in zip(names, units, strict=False) if name != _TIMES]
    return ["time [s]", *(f"{name} [{unit}]" if name and unit else name for name, unit in channels)]


def _said(said: dict[str, list[str]], key: str) -> str:
    return next(filter(None, said.get(key, ())), "")


def _number(table: Table, row: int, text: str) -> float:
    """LabVIEW writes no marks between thousands, so a comma is a decimal one."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        cause = "this row has no time, and the preamble has no X0 and Delta_X to give one"
        raise table.refusal(cause, "Save the record with a column of times.", row) from None

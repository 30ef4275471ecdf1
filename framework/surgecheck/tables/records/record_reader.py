"""Records in time, as loggers and spreadsheets save them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from surgecheck.faults import Fault, InputError
from surgecheck.files.text_files import MEGABYTE, Source
from surgecheck.quantities import quantity_kinds
from surgecheck.tables.records.record_columns import find_channels, find_times, stated_unit, unit_of
from surgecheck.tables.sources.table_opener import Limit, open_table
from surgecheck.tables.table_model import Table, cell, letters
from surgecheck.units import Q

if TYPE_CHECKING:
    from surgecheck.units import Quantity

LIMIT = Limit(500 * MEGABYTE, 5_000_000, "5 million rows")


@dataclass(frozen=True)
class Record:
    """Two array quantities of one length. The times never run back; clock times start at 0 s.

    `warnings` says what was assumed or left out.
    """

    times: Quantity
    values: Quantity
    source: Source
    warnings: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class RecordColumn:
    """A column of values, which `read_record` finds by its `letter`.

    `name` is its heading in plain lower-case words. `kinds` are those that its `unit` fits.
    """

    letter: str
    title: str
    name: str
    unit: str
    kinds: frozenset[str]


def record_columns(path: str | Path, *, sheet: str | None = None) -> list[RecordColumn]:
    """Those beside the times, for a record of several channels. Raises InputError."""

    def suits(table: Table) -> bool:
        try:
            return bool(find_times(table)[1])
        except InputError:
            return False

    columns, kinds = [], quantity_kinds.KINDS
    timed, filled = find_times(open_table(Path(path), sheet, LIMIT, suits))
    for heading in timed.header.headings:
        # A channel that is blank at first, or throughout, is still one.
        blank = not any(cell(cells, heading.index) for _, cells in timed.sample)
        if heading not in filled and not (blank and stated_unit(heading)):
            continue
        fits = {name: unit for name, kind in kinds.items() if (unit := unit_of(heading, [kind]))}
        unit = next(iter(fits.values()), stated_unit(heading))
        name = next(
            name for name, own in (*heading.readings, ("", unit)) if own == unit or not unit
        )
        columns.append(
            RecordColumn(letters(heading.index), heading.title, name, unit, frozenset(fits))
        )
    return columns


def read_record(
    path: str | Path,
    kind: str,
    *,
    column: str | None = None,
    sheet: str | None = None,
    unit: str | None = None,
) -> Record:
    """Read a record of a kind such as `pressure` or `flow` from a text table or an xlsx workbook.

    `column` picks the values by heading, letter or number. `unit` is that of bare numbers where
    the file gives none. A pressure may be in metres of water. Raises InputError.
    """
    from surgecheck.tables.records.record_samples import read_samples

    wanted = quantity_kinds.kind(kind)
    taken = [wanted, quantity_kinds.kind("head")] if wanted.name == "pressure" else [wanted]

    def suits(table: Table) -> bool:
        try:
            return bool(find_channels(table, taken, column))
        except InputError:
            return False

    table = open_table(Path(path), sheet, LIMIT, suits)
    channels = find_channels(table, taken, column)
    if table.last_row - channels.header.start >= LIMIT.rows:
        raise LIMIT.refusal(table.place())
    times, values, warnings = read_samples(table, channels, taken, unit)
    return Record(Q(times, "s"), Q(values, wanted.unit), table.source, (*table.warnings, *warnings))

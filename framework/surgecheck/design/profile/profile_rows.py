"""A profile's rows of data, cell by cell, without its notes and totals."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from surgecheck.design.profile.profile_bends import plan_turns
from surgecheck.design.profile.profile_columns import Column, Layout
from surgecheck.design.profile.profile_losses import LOSS, row_loss, total_among
from surgecheck.design.profile.profile_names import RUN, Names
from surgecheck.design.profile.profile_trade import CLASS, NOMINAL, class_text, size_text
from surgecheck.documents.located_values import Scalar
from surgecheck.faults import Fault, InputError, Place
from surgecheck.files.text_files import quoted
from surgecheck.quantities.numerals import refusal
from surgecheck.quantities.typed_quantities import SI, located, needs_unit, plausible_units
from surgecheck.quantities.unit_conversion import describe, resolve
from surgecheck.tables.data_rows import (
    is_comment,
    is_statistic,
    oddity_warnings,
    short_row_warnings,
    total_label,
    width_faults,
)
from surgecheck.tables.headings import Heading
from surgecheck.tables.number_cells import (
    COMMA,
    POINT,
    Marks,
    NumberColumn,
    check_value,
    is_empty,
    settle_marks,
)
from surgecheck.tables.sources.delimited_text import count_numbers
from surgecheck.tables.table_model import MAX_FAULTS, Row, Table, cell, filled, refuse_any

# Between two figures in one table that were rounded apart.
ROUNDING = 0.005

_ADDITIVE = ("length", RUN, LOSS)
_TICKS = ("x", "✓", "✔", "☑")
_STATION = re.compile(r"(?i)(?:(?:ch|sta|km|pk|k)\.? ?)?(-?)(\d+) ?\+ ?(\d+)([.,]\d+)? ?(\D*)")


@dataclass(frozen=True, slots=True)
class Entry:
    """A row's filled cells by key, as a design would have them typed, and its numbers in SI."""

    place: Place
    cells: dict[str, Scalar]
    numbers: dict[str, float]
    surveyed: Mapping[str, str] = field(default_factory=dict)


def read_entries(
    table: Table, layout: Layout, names: Names, decimal: str | None
) -> tuple[list[Entry], list[Fault]]:
    """The rows of data, and warnings about the others. Raises InputError."""
    rows, totals, warnings = _sorted_rows(table, layout, names)
    refuse_any(list(width_faults(table, layout.header, rows)))
    if not rows:
        raise table.refusal("the table has no rows of data", "Add them below its headings.")
    read = {h: key for key, c in layout.columns.items() for h in (c.heading, *c.others)}
    indices = [heading.index for heading, key in read.items() if names.kind(key)]
    texts = [cell(cells, index) for _, cells in rows for index in indices]
    marks = {"point": POINT, "comma": COMMA}[decimal] if decimal else settle_marks(table, texts)
    reader = _Reader(table, layout, names, marks)
    if _is_unlabelled_total(reader, rows):
        totals.append(rows.pop())
    entries = reader.entries(rows)
    of_segments = layout.columns.keys() & {"start_chainage", "start_elevation", "after"} or all(
        entry.numbers.get("length") for entry in entries
    )
    turns, unread = plan_turns(table, layout, rows, marks, not of_segments)
    for index, turn in turns.items():
        entry = entries[index]
        entry.cells["bend"], entry.numbers["bend"] = Scalar(SI(turn), entry.place), turn
    warnings += unread
    warnings += _total_warnings(reader, totals, entries)
    warnings += short_row_warnings(table, rows, max(indices) + 1)
    return entries, warnings + oddity_warnings(table, layout.header, (n for n, _ in rows), [*read])


def _sorted_rows(
    table: Table, layout: Layout, names: Names
) -> tuple[list[Row], list[Row], list[Fault]]:
    """The rows of data, the rows of totals, and warnings about rows that look like data."""
    rows: list[Row] = []
    totals: list[Row] = []
    skipped: list[tuple[Row, str]] = []
    numeric = {key: c.heading.index for key, c in layout.columns.items() if names.kind(key)}
    for row in table.rows():
        number, cells = row
        if number < layout.header.start or not (texts := filled(cells)):
            continue
        given = {key: text for key, i in numeric.items() if not is_empty(text := cell(cells, i))}
        has_data = len(given) > 1 or any(re.search(r"[\d=#]", text) for text in given.values())
        label = total_label(texts[0])
        if layout.header.repeats(texts):
            continue
        if is_comment(cells):
            skipped += [(row, "It is commented out.")] if len(given) > 1 else []
        elif len(texts) == 1 and count_numbers(texts[0]) > 1:
            cause = "the cells of this row are parted in another way than the others"
            raise table.refusal(cause, "Use one delimiter throughout.", number)
        elif label == "" or (label and "end_elevation" not in given):
            totals.append(row)
        elif has_data and not _is_note(texts):
            _check_total(table, totals, numeric["end_elevation"])
            rows.append(row)
        elif len(texts) > 1:
            skipped.append((row, "It has no numbers; fill them in if it counts."))
    while rows and is_statistic(filled(rows[-1][1])[0]):
        skipped.append((rows.pop(), "It is taken for a summary; rename it if it counts."))
    warnings = [
        Fault(f"the row that starts {quoted(filled(cells)[0])} is not read", why, table.place(at))
        for (at, cells), why in skipped
    ]
    return rows, totals, warnings


def _check_total(table: Table, totals: list[Row], elevation: int) -> None:
    """Amid the data, a total with an elevation may as well be a row that is needed."""
    if totals and not is_empty(cell(totals[-1][1], elevation)):
        cause = "this row is labelled as a total, but has an elevation and more rows below it"
        raise table.refusal(cause, "Remove it if it is a total; else rename it.", totals[-1][0])


def _is_note(texts: list[str]) -> bool:
    """Whether a row is one cell of words, such as a footnote or a page number."""
    return len(set(texts)) == 1 and bool(re.match(r"(?!=\w)\W*[^\W\d]{4}|\*|\d\) ", texts[0]))


def _is_unlabelled_total(reader: _Reader, rows: list[Row]) -> bool:
    """Whether the last row has no name and no elevation, and the sum of the lengths."""
    if len(rows) < 3 or reader.text(rows[-1], "name") or reader.text(rows[-1], "end_elevation"):
        return False
    *lengths, last = (reader.length(row) for row in rows)
    return math.isclose(sum(lengths), last, rel_tol=ROUNDING) and last > 0


def _total_warnings(reader: _Reader, totals: list[Row], entries: list[Entry]) -> Iterator[Fault]:
    """A table's own total shows rows that were lost on the way."""
    whole = sum(entry.numbers.get("length", 0) for entry in entries)
    stated = [length for row in totals if (length := reader.length(row))]
    if stated and not any(math.isclose(whole, x, rel_tol=ROUNDING) for x in (*stated, sum(stated))):
        cause = f"the rows add up to {whole:.10g} m, but the table's total is {stated[-1]:.10g} m"
        yield Fault(cause, "Check that no row is missing.", reader.table.place(totals[-1][0]))


class _Reader:
    def __init__(self, table: Table, layout: Layout, names: Names, marks: Marks) -> None:
        self.table = table
        self._layout, self._names = layout, names
        self._no_unit: dict[str, Fault] = {}
        self._numbers = {
            key: NumberColumn(table, column.heading, kind, column.unit, marks)
            for key, column in layout.columns.items()
            if (kind := names.kind(key))
        }

    def text(self, row: Row, key: str) -> str:
        """A cell's text; empty where it is blank or the column is absent."""
        column = self._layout.columns.get(key)
        text = cell(row[1], column.heading.index) if column else ""
        if column and key in (CLASS, NOMINAL) and not is_empty(text):
            return class_text(column.heading, text) if key == CLASS else size_text(text)
        return "" if is_empty(text) and (key != "name" or not text.isalpha()) else text

    def length(self, row: Row) -> float:
        """A row's length, or 0 if it has none that can be read."""
        try:
            return self._number("length", text)[1] if (text := self.text(row, "length")) else 0
        except InputError:
            return 0

    def entries(self, rows: list[Row]) -> list[Entry]:
        entries, faults = [], dict[Fault, None]()
        surveyed = {k: v for k, v in self._names.surveyed.items() if k in self._layout.columns}
        for row in rows:
            entry = Entry(self.table.place(row[0]), {}, {}, surveyed)
            for key in self._layout.columns:
                try:
                    self._fill(entry, row, key)
                except InputError as error:
                    faults.update(dict.fromkeys(error.faults))
            entries.append(entry)
            if len(faults) > MAX_FAULTS:
                break
        refuse_any(list(faults))
        if LOSS in self._layout.columns and self._layout.columns[LOSS].others:
            self._add_losses(rows, entries)
        return entries

    def _add_losses(self, rows: list[Row], entries: list[Entry]) -> None:
        column = self._layout.columns[LOSS]
        headings = (column.heading, *column.others)
        losses: list[dict[Heading, float]] = [{} for _ in rows]
        for heading in headings:
            layout = replace(self._layout, columns={LOSS: Column(heading)})
            parts = _Reader(self.table, layout, self._names, self._numbers[LOSS].marks).entries(
                rows
            )
            for own, part in zip(losses, parts, strict=True):
                if part.numbers:
                    own[heading] = part.numbers[LOSS]
        totals = total_among(headings, losses)
        for entry, own in zip(entries, losses, strict=True):
            try:
                if own:
                    entry.numbers[LOSS] = row_loss(own, totals)
                    entry.cells[LOSS] = Scalar(SI(entry.numbers[LOSS]), entry.place)
            except InputError as error:
                raise located(error, entry.place) from None

    def _fill(self, entry: Entry, row: Row, key: str) -> None:
        if not (text := self.text(row, key)):
            return
        heading = self._layout.columns[key].heading
        place = self.table.place(row[0], heading.index, heading.text)
        value: str | SI = str(text)
        try:
            if key in _ADDITIVE and (row[0], heading.index) in self.table.copies:
                cause = f"this {key} is merged over several rows, and would count once for each"
                raise refusal(cause, "Unmerge it, and give each row its own.")
            if key in self._numbers:
                value, entry.numbers[key] = self._number(key, text)
            else:
                check_value(text)
                is_flag = self._names.schemas[key].get("type") == "boolean"
                value = "true" if is_flag and text.lower() in _TICKS else value
        except InputError as error:
            raise error if error.faults[0].place else located(error, place) from None
        entry.cells[key] = Scalar(value, place)

    def _number(self, key: str, text: str) -> tuple[str | SI, float]:
        """A cell as the schema should see it, and its number in SI."""
        column = self._numbers[key]
        station = _STATION.fullmatch(text) if key.endswith("chainage") else None
        number, unit = _station(station, column.unit) if station else column.split(text)
        low, high = self._names.schemas[key].get("plausible", column.kind.usual)
        if not unit and needs_unit(number, column.kind):
            raise InputError(self._no_unit.setdefault(key, self._unit_fault(key, number)))
        si = resolve(unit, column.kind, number, (low, high)).to_si(number) if unit else number
        if not math.isfinite(si):
            raise refusal(f"{quoted(text)} is too large a number", "Check its exponent.")
        # The warning for an implausible number suggests another unit, and so needs this one.
        return SI(si) if low <= si <= high else f"{number:.15g} {unit}".rstrip(), si

    def _unit_fault(self, key: str, number: float) -> Fault:
        column, plausible = self._numbers[key], self._names.schemas[key].get("plausible")
        unit = (plausible_units(number, column.kind, plausible) or column.kind.suggested)[0]
        cause = f"this column has no unit, and {describe(column.kind)} needs one"
        fix = f"If it is {unit}, head it with [{unit}], or add `columns: {{{key}: {unit}}}`."
        return Fault(cause, fix, column.place(self._layout.header.number))


def _station(found: re.Match[str], column_unit: str) -> tuple[float, str]:
    """`1+250.5` is kilometres and metres; `12+50.5` is hundreds of feet and feet."""
    sign, whole, part, decimals, own_unit = found.groups("")
    unit = (own_unit or column_unit).casefold()
    in_feet = unit in ("ft", "feet", "'")
    if (len(part) == 3 and unit in ("", "m", "km", "km+m")) or (len(part) == 2 and in_feet):
        return float(f"{sign}{whole}{part}{decimals.replace(',', '.')}"), "ft" if in_feet else "m"
    cause = f"{quoted(found[0])} is ambiguous: the step before the + is not known"
    raise refusal(cause, "Write 1+250.5 for metres, 12+50.5 under [ft], or a plain distance.")

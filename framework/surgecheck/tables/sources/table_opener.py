"""From a file's name to its table, by what the file holds and not by its extension."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.files.text_files import Source, TextFile, as_text, quoted, read_bytes
from surgecheck.tables.sources.delimited_text import delimited_table
from surgecheck.tables.sources.labview import is_labview, labview_table
from surgecheck.tables.table_model import Table

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Save it as .xlsx, without a password, or as CSV."
# Titles and blank rows do not count against a limit, so only a table far past it is refused unread.
_ROOM = 2


@dataclass(frozen=True)
class Limit:
    """The most that a table may hold. `words` names the limit on rows in a refusal."""

    size: int
    rows: int
    words: str

    def refusal(self, place: Place) -> InputError:
        cause = f"the table is longer than the limit of {self.words}"
        return InputError(Fault(cause, "Thin it out, or cut it to the part that matters.", place))


def open_table(
    path: Path, sheet: str | None, limit: Limit, suits: Callable[[Table], bool]
) -> Table:
    """The table in a text file, the named sheet, or else the one visible sheet that `suits`."""
    content, source = read_bytes(path, limit.size)
    tables, place = tables_in(content, source, sheet, limit), Place(source.file)
    tables = [labview_table(table) if is_labview(table) else table for table in tables]
    suitable = tables if len(tables) == 1 else [table for table in tables if suits(table)]
    if len(suitable) != 1:
        names = ", ".join(quoted(table.sheet) for table in suitable or tables)
        cause = f"it is not clear which sheet to read: {names or 'all are hidden'}"
        raise InputError(Fault(cause, "Name one with `sheet`.", place))
    return suitable[0]


def tables_in(
    content: bytes,
    source: Source,
    sheet: str | None,
    limit: Limit,
    parse: Callable[[TextFile], Table] = delimited_table,
) -> list[Table]:
    """The table in a text, the named sheet, or else every visible sheet that holds anything."""
    place, most = Place(source.file), limit.rows * _ROOM
    if content.startswith(_OLD_OFFICE):
        raise InputError(Fault("this is an old .xls workbook, or has a password", _SAVE_AS, place))
    if not content.startswith(_ZIP):
        if content.lstrip()[:5].lower() in (b"<?xml", b"<html", b"<!doc", b"<tabl"):
            raise InputError(Fault("this is a web page or XML, not a table", _SAVE_AS, place))
        if sheet is not None:
            raise InputError(Fault("a text file has no sheets", "Leave `sheet` out.", place))
        table = parse(as_text(content, source))
        if table.last_row > most:
            raise limit.refusal(place)
        return [table]

    from surgecheck.tables.sources.xlsx.workbook_reader import Workbook

    workbook = Workbook(content, source, most, limit.refusal)
    if sheet is not None:
        return [workbook.table(_sheet_named(sheet, workbook.names, place))]
    tables = [workbook.table(name) for name in workbook.visible_names]
    return [table for table in tables if next(table.rows(), None)] or tables[:1]


def _sheet_named(sheet: str, names: list[str], place: Place) -> str:
    for name in sorted(names, key=lambda name: name != sheet):
        if name.strip().casefold() == sheet.strip().casefold():
            return name
    raise InputError(Fault(f"no sheet is named {quoted(sheet)}", did_you_mean(sheet, names), place))

"""A table with a row for each point."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from surgecheck import Sheet
from surgecheck_plugins.turbine.tables.headings import (
    BLADES,
    FLOW,
    OPENING,
    SPEED,
    TORQUES,
    Heading,
    names_in,
    refusal,
)
from surgecheck_plugins.turbine.tables.points import (
    Point,
    Row,
    misaligned,
    numbers_in,
    opening_in,
    text_of,
    value,
)

_WORD = re.compile(r"[^\s\[(;,]+(?: ?[\[(][^\])]*[\])])?|[\[(][^\])]*[\])]")


def long_points(sheet: Sheet) -> Iterator[Point]:
    """An opening may stand in a column, in its first row alone, or in a title over its rows."""
    columns: dict[int, Heading] = {}
    sizes: dict[int, float] = {}
    width, opening = 0, opening_in(sheet.name)
    for row in sheet.rows:
        if not numbers_in(row) and (header := _header(row)):
            # Headings that come again on a new page keep the units that stood under them.
            if [h.name for h in header[1].values()] != [h.name for h in columns.values()] or any(
                columns.get(i, h).text.find(h.text) for i, h in header[1].items()
            ):
                (width, columns), sizes = header, {}
        elif numbers_in(row) < 2 and (title := opening_in(text_of(row))) is not None:
            opening = title
        elif columns and not numbers_in(row) and not any(cell.fault for cell in row):
            columns = columns if sizes else _with_units(columns, row, width)
        elif columns and not _is_note(row):
            if numbers_in(row[width:]) or (sheet.spaced and len(row) < width):
                raise misaligned(row, width)
            sizes = sizes or {index: heading.size for index, heading in columns.items()}
            cells = [*row, *[replace(row[-1], text="", number=None)] * width]
            if not any(cells[i].text for i, h in columns.items() if h.name not in (OPENING, SPEED)):
                continue
            values = {
                heading.name: value(cells[index], heading, sizes[index])
                for index, heading in columns.items()
                if cells[index].text or heading.name != OPENING
            }
            if (opening := values.get(OPENING, opening)) is None:
                fix = "Add a column headed `opening` or `a0`, and fill it."
                raise refusal(row[0].place, "this point has no opening", fix)
            yield Point({**values, OPENING: opening}, row[0].place)


def _is_note(row: Row) -> bool:
    first = next((cell for cell in row if cell.text), row[0])
    return numbers_in(row) < 2 and first.number is None and not first.fault


def _header(row: Row) -> tuple[int, dict[int, Heading]] | None:
    """The width and the columns to be read, if this row heads a long table."""
    texts = [cell.text for cell in row]
    if sum(map(bool, texts)) == 1:  # Headings may be parted otherwise than the numbers.
        texts = _WORD.findall(text_of(row))
    named = [(index, names[0]) for index, text in enumerate(texts) if (names := names_in(text))]
    names = [name for _, name in named]
    if SPEED not in names or FLOW not in names or not {*TORQUES} & {*names}:
        return None
    spare = [name for name in TORQUES if name in names][1:]
    columns = {i: Heading(name, texts[i], row[min(i, len(row) - 1)].place) for i, name in named}
    # A model test's report may give each quantity in both forms.
    spare_factors = {heading.name for heading in columns.values() if not heading.is_factor}
    columns = {
        index: heading
        for index, heading in columns.items()
        if heading.name not in spare and not (heading.is_factor and heading.name in spare_factors)
    }
    for index, heading in columns.items():
        twice = any(i < index and other.name == heading.name for i, other in columns.items())
        if twice and heading.name != BLADES:
            cause = f"two columns are headed as {heading.name}"
            raise refusal(heading.place, cause, "Keep one, with a row for each point.")
    return len(texts), columns


def _with_units(columns: dict[int, Heading], row: Row, width: int) -> dict[int, Heading]:
    """The headings, with the units in a row under them."""
    units = [cell.text for cell in row]
    if sum(map(bool, units)) == 1 and units[0]:
        units = _WORD.findall(units[0])
        if len(units) != width:
            return columns
    units += [""] * width
    return {
        index: replace(heading, text=f"{heading.text} [{units[index].strip('[]()')}]")
        for index, heading in columns.items()
    }

"""What the layouts of a table share: its points, and how a cell gives a value."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from surgecheck import Cell, InputError, Place, printable
from surgecheck_plugins.turbine.tables.headings import OPENING, Heading, names_in, refusal

Row = Sequence[Cell]

_LABEL = re.compile(r"(?P<name>.*?\S)(?: *[=:] *| +)(?P<number>-?\d+(?:[.,]\d+)?) *[^\d]{0,8}")


@dataclass(frozen=True)
class Point:
    """Its opening, n11, Q11, and T11, P11 or efficiency, by name, in rpm and SI."""

    values: dict[str, float]
    place: Place


def value(cell: Cell, heading: Heading, size: float) -> float:
    """A cell's number, in its own unit or else in its heading's, which has this size."""
    if cell.fault:
        raise InputError(cell.fault)
    if cell.number is None:
        found = f"'{printable(cell.text[:60])}' is no number" if cell.text else "a cell is empty"
        raise refusal(cell.place, f"{found}, where {heading.name} is needed", "Give its value.")
    own = Heading(heading.name, f"[{cell.unit}]", cell.place)
    return cell.number * (own.size if cell.unit else size)


def labelled(text: str) -> tuple[str, float] | None:
    """The name and number of a label.

    >>> labelled("a0 = 12.5 mm")
    ('opening', 12.5)
    """
    found = _LABEL.fullmatch(text[:100])
    names = names_in(found["name"]) if found else []
    return (names[0], float(found["number"].replace(",", "."))) if found and names else None


def opening_in(text: str) -> float | None:
    label = labelled(text)
    return label[1] if label and label[0] == OPENING else None


def numbers_in(row: Row) -> int:
    return sum(cell.number is not None for cell in row)


def text_of(row: Row) -> str:
    return " ".join(cell.text for cell in row if cell.text)


def misaligned(row: Row, width: int) -> InputError:
    cause = f"this row has {len(row)} cells, but its headings have {width}"
    fix = "Write - where there is no value, and keep decimal commas apart from delimiters."
    return refusal(row[0].place, cause, fix)

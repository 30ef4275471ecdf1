"""Which columns of a record hold its times and its values, and in what units."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from surgecheck.faults import did_you_mean
from surgecheck.files.text_files import quoted
from surgecheck.quantities.quantity_kinds import Kind, kind
from surgecheck.quantities.unit_conversion import describe, fitting
from surgecheck.tables.data_rows import is_comment
from surgecheck.tables.headings import Header, Heading, find_header
from surgecheck.tables.table_model import Row, Table, cell, is_numeric

_SAMPLE_ROWS = 200
_BLOCK_ROWS = 500

_TIME = re.compile(
    r"^t$|\b(time|timestamp|datetime|elapsed|seconds|secs?|zeit|uhrzeit|zeitstempel|temps|heure"
    r"|tiempo|hora|tempo|tid|czas|время|时间)\b"
)
_COUNTER = re.compile(r"(index|idx|i|n|no|nr|id|samples?|row|count|scan|record)( no| number)?")
_NAMES = {
    "pressure": re.compile(r"^[ph]\d?$|\b(pressure|press|head|druck|pression|presion|trykk)\b"),
    "flow": re.compile(r"^q\d?$|\b(flow|discharge|durchfluss|abfluss|debit|caudal|portata)\b"),
    "ratio": re.compile(r"\b(opening|position|stroke|tau|offnung|ouverture|apertura)\b"),
}
_CLOCK = re.compile(r"\d:\d\d")
_DATE = re.compile(r"\d{1,4}([-./])\w{1,3}\1\d{1,4}")


@dataclass(frozen=True)
class Channels:
    """`date` is a column of its own that goes with the clock times in `time`.

    A unit is empty where the headings give none. `sample` holds the first rows of data.
    """

    header: Header
    time: Heading
    date: Heading | None
    value: Heading
    is_clock: bool
    sample: list[Row]


def find_channels(table: Table, kinds: Sequence[Kind], column: str | None) -> Channels:
    """The columns of a record of one of `kinds`. Raises InputError rather than guess."""
    timed, others = find_times(table)
    header = timed.header
    value = _chosen(table, header, column) if column else _value(table, header, others, kinds)
    if value == timed.time:
        cause = f"{quoted(value.title)} holds the times, and cannot hold the values too"
        raise table.refusal(cause, "Name the column of values.", header.number)
    return replace(timed, value=value)


def find_times(table: Table) -> tuple[Channels, list[Heading]]:
    """The times, for now also as the value; and the columns that may hold values."""
    header = find_header(table, lambda headings: any(map(_names_time, headings)))
    body = (row for row in table.rows() if row[0] >= header.start and not is_comment(row[1]))
    sample = list(itertools.islice(body, _SAMPLE_ROWS))
    firsts = {heading: _first_number(heading, sample) for heading in header.headings}
    numeric = [heading for heading, first in firsts.items() if first]
    if len(numeric) < 2:
        cause = "a record needs a column of times and one of values, and there are not two"
        raise table.refusal(cause, "Add the times in a column headed 'time [s]'.", header.number)
    clocks = [heading for heading in numeric if _CLOCK.search(firsts[heading])]
    dates = [heading for heading in numeric if _DATE.fullmatch(firsts[heading])]
    numbers = [heading for heading in numeric if heading not in clocks + dates]
    # Elapsed seconds are finer than the clock that a logger prints beside them.
    named = sorted(filter(_names_time, numbers), key=lambda h: not unit_of(h, [kind("time")]))
    if clocks and named and not unit_of(named[0], [kind("time")]):
        named = []
    time = next(iter(named + clocks + dates), None) or _unnamed_time(table, header, numbers)
    others = [h for h in numbers if h != time and not _names_time(h) and not _counts(h)]
    undated = time in clocks and not _DATE.search(firsts[time])
    date = dates[0] if dates and undated else None
    return Channels(header, time, date, time, time not in numbers, sample), others


def blocks(table: Table, channels: Channels) -> Iterator[list[Row]]:
    """The rows below the header, a few at a time."""
    rows = itertools.dropwhile(lambda row: row[0] < channels.header.start, table.rows())
    while block := list(itertools.islice(rows, _BLOCK_ROWS)):
        yield block


def unit_of(heading: Heading, kinds: Sequence[Kind]) -> str:
    """The unit in a heading that fits one of the kinds; empty if none does."""
    units = (unit for _, unit in reversed(heading.readings) if unit)
    return next((unit for unit in units if any(fitting(unit, k) for k in kinds)), "")


def stated_unit(heading: Heading) -> str:
    """The unit that a heading sets apart, in brackets or in its own row, fitting or not."""
    bracketed = [unit for _, unit in heading.readings if unit and re.search(r"[\[(]", heading.text)]
    return heading.unit or next(iter(bracketed), "")


def _first_number(heading: Heading, sample: list[Row]) -> str:
    """The first number in a column that is mostly numbers; else nothing."""
    texts = [text for _, cells in sample if (text := cell(cells, heading.index))]
    numbers = [text for text in texts if is_numeric(text) or _CLOCK.search(text)]
    return numbers[0] if numbers and 2 * len(numbers) >= len(texts) else ""


def _names_time(heading: Heading) -> bool:
    by_name = any(_TIME.search(name) for name, _ in heading.readings)
    unit = stated_unit(heading)
    in_time = bool(unit and fitting(unit, kind("time")))
    # T is as often a temperature.
    return in_time or (by_name and (not unit or ":" in unit or heading.text[:2] != "T "))


def _counts(heading: Heading) -> bool:
    return heading.text == "#" or bool(_COUNTER.fullmatch(heading.readings[0][0]))


def _unnamed_time(table: Table, header: Header, numbers: list[Heading]) -> Heading:
    first = numbers[0]
    name = first.readings[-1][0]
    is_value = any(pattern.search(name) for pattern in _NAMES.values())
    if _counts(first) or stated_unit(first) or is_value or name in ("date", "datum"):
        cause = f"no column holds times: the first is {quoted(first.title)}"
        raise table.refusal(cause, "Head the column of times 'time [s]'.", header.number)
    return first


def _chosen(table: Table, header: Header, column: str) -> Heading:
    found = header.find(column)
    if len(found) != 1:
        cause = f"{'several columns are' if found else 'no column is'} named {quoted(column)}"
        fix = did_you_mean(column, [heading.text for heading in header.headings if heading.text])
        raise table.refusal(cause, fix if fix and not found else "Give its letter.", header.number)
    return found[0]


def _value(table: Table, header: Header, others: list[Heading], kinds: Sequence[Kind]) -> Heading:
    pattern = _NAMES.get(kinds[0].name, re.compile(re.escape(kinds[0].name)))
    by_unit = [heading for heading in others if unit_of(heading, kinds[:1])]
    by_name = [h for h in others if any(pattern.search(name) for name, _ in h.readings)]
    likely = by_unit or by_name or others
    if len(likely) != 1:
        titles = ", ".join(quoted(heading.title) for heading in likely[:8]) or "there is none"
        cause = f"it is not clear which column holds {describe(kinds[0])}: {titles}"
        raise table.refusal(cause, "Name one with the option `column`.", header.number)
    return likely[0]

"""The columns of a profile: what the design says of them first, then what their headings say."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from surgecheck.design.profile.profile_losses import LOSS, loss_columns
from surgecheck.design.profile.profile_names import (
    RUN,
    Match,
    Names,
    has_word,
    is_aside,
    is_identifier,
    may_be_run,
    way_of,
)
from surgecheck.design.profile.profile_trade import CLASS, NOMINAL, surveyed_line, trade_columns
from surgecheck.documents.schema_reader import Reading
from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.files.text_files import quoted
from surgecheck.quantities.numerals import tidy
from surgecheck.quantities.quantity_kinds import kind
from surgecheck.quantities.typed_quantities import split_quantity
from surgecheck.quantities.unit_conversion import fitting, resolve
from surgecheck.tables.headings import Header, Heading, find_header
from surgecheck.tables.number_cells import is_empty
from surgecheck.tables.table_model import Table, cell, is_numeric, refuse_any

# A column for one key of a group makes one for the other needless.
_SERVE_ALIKE = (("diameter", "outside_diameter", NOMINAL), ("length", "chainage", RUN))
# Beside the second of a pair, the first is a coordinate on the map, and no wall or chainage.
_COORDINATES = (("e", "n"), ("x", "y"))


@dataclass(frozen=True)
class Column:
    """A column that is read. `unit` is that of its bare numbers, if one is known.

    `others` are further columns of loss coefficients.
    """

    heading: Heading
    unit: str = ""
    others: tuple[Heading, ...] = ()


@dataclass(frozen=True)
class Layout:
    """A table's header, its columns by the key that each holds, and those that hold none.

    `measured_to` is the line of the pipe that its levels are of, if not the axis.
    """

    header: Header
    columns: dict[str, Column]
    warnings: list[Fault]
    unread: tuple[Heading, ...] = ()
    measured_to: str = ""


def profile_header(table: Table, spec: Reading, names: Names) -> tuple[Header, int]:
    """The header, and how many keys it has columns for."""
    references = [_reference(given) for given in spec.data.get("columns", {}).values()]
    references += spec.data.get("columns", {})

    def score(headings: Sequence[Heading]) -> int:
        keys = {match.key for heading in headings if (match := names.match(heading))}
        named = Header(tuple(headings), (), 0)
        count = len(keys) + sum(any(h.text for h in named.find(r)) for r in references if r[1:])
        return count if count > 1 else 0

    header = find_header(table, score)
    return header, score(header.headings)


def lay_out(table: Table, spec: Reading, names: Names) -> Layout:
    """Raises InputError where a column is missing, doubled, or looks like one that is not read."""
    return _Matcher(table, spec, names).layout()


def _reference(given: str | Mapping[str, str]) -> str:
    return given if isinstance(given, str) else given.get("column", "")


class _Matcher:
    def __init__(self, table: Table, spec: Reading, names: Names) -> None:
        self._table, self._spec, self._names = table, spec, names
        self._header = profile_header(table, spec, names)[0]
        body = (cells for number, cells in table.rows() if number >= self._header.start)
        self._body = list(body)
        self._columns: dict[str, Column] = {}
        self._units: dict[str, str] = {}
        self._measured_to = ""
        self._faults: list[Fault] = []
        self._warnings: list[Fault] = []

    def layout(self) -> Layout:
        for key, given in self._spec.data.get("columns", {}).items():
            self._take_given(key, given, self._spec.places[f"columns.{key}"])
        taken = [column.heading for column in self._columns.values()]
        for index, reference in enumerate(self._spec.data.get("ignore", ())):
            taken += self._find(reference, self._spec.places[f"ignore[{index}]"])
        used = {index for cells in self._body for index, text in enumerate(cells) if text.strip()}
        rest = [h for h in self._header.headings if h not in taken and h.index in used]
        unread = self._take_trade(self._take_named(self._take_losses(rest)))
        identifier = next(filter(is_identifier, unread), None)
        if identifier and "name" not in self._columns:
            self._columns["name"] = Column(identifier)
        for heading in itertools.filterfalse(is_identifier, unread):
            self._account_for(heading)
        for key in self._columns:
            self._settle_unit(key)
            self._check_hidden(key, unread)
        refuse_any(self._faults)
        read = [column.heading for column in self._columns.values()]
        left = tuple(heading for heading in rest if heading not in read)
        return Layout(self._header, self._columns, self._warnings, left, self._measured_to)

    def _cells(self, heading: Heading) -> Iterable[str]:
        return (cell(cells, heading.index) for cells in self._body)

    def _place(self, heading: Heading) -> Place:
        return self._table.place(self._header.number, heading.index, heading.text)

    def _find(self, reference: str, place: Place) -> list[Heading]:
        found = self._header.find(reference)
        if not found:
            titles = [heading.text for heading in self._header.headings if heading.text]
            cause = f"{self._table.place()} has no column {quoted(reference)}"
            self._faults.append(Fault(cause, did_you_mean(reference, titles), place))
        return found

    def _take_given(self, key: str, given: Any, place: Place) -> None:
        """Follow one entry of `columns`, written either way round."""
        if self._is_reversed(key, given):
            key, given = given, key
        if not (match := self._key_named(key)):
            cause = f"{quoted(key)} is no key that a column can hold"
            self._faults.append(Fault(cause, did_you_mean(key, self._names.schemas), place))
            return
        known, reference, own_kind = match.key, _reference(given), self._names.kind(match.key)
        unit = match.unit if isinstance(given, str) else given.get("unit", match.unit)
        if reference and own_kind and not self._header.find(reference):
            reference, unit = self._without_unit(known, reference, unit)
        if unit:
            self._units[known] = tidy(unit)
        found = self._find(reference, place) if reference else []
        if len(found) > 1:
            cause = f"several columns are headed {quoted(reference)}"
            self._faults.append(Fault(cause, "Give the column's letter.", place))
        elif found:
            units = [unit for _, unit in found[0].readings if unit]
            fits = [unit for unit in units if own_kind and fitting(unit, own_kind)]
            stated = units if found[0].unit or "[" in found[0].text else []
            self._columns[known] = Column(found[0], next(iter(fits + stated), ""))

    def _is_reversed(self, left: str, right: Any) -> bool:
        """Whether an entry leads from a heading to a key. Both sides may be words for a key."""
        if left in (*self._names.schemas, "elevation") or not isinstance(right, str):
            return False
        is_heading = self._header.find(left) or not self._key_named(left)
        return bool(is_heading and self._key_named(right))

    def _key_named(self, name: str) -> Match | None:
        if name in self._names.schemas:
            return Match(name, name, "")
        return self._names.match(Heading(0, name))

    def _without_unit(self, key: str, reference: str, unit: str) -> tuple[str, str]:
        """`L [m]` for a column that is headed `L`, and `m` alone, give the column its unit."""
        own_kind = self._names.kind(key)
        for name, own in [*Heading(0, reference).readings, ("", tidy(reference))]:
            if own and own_kind and fitting(own, own_kind):
                for candidate in (name, name.upper()):
                    if not name or self._header.find(candidate):
                        return candidate, own
        return reference, unit

    def _take_losses(self, headings: list[Heading]) -> list[Heading]:
        """Take the columns of loss coefficients, and return the others."""
        keys = {h: match.key for h in headings if (match := self._names.match(h))}
        found = set(loss_columns(self._header, headings))
        losses = [h for h in headings if keys.get(h, LOSS if h in found else None) == LOSS]
        if LOSS in self._columns:
            for heading in losses:
                self._account_for(heading)
        elif losses:
            self._columns[LOSS] = Column(losses[0], others=tuple(losses[1:]))
        return [heading for heading in headings if heading not in losses]

    def _part_distances(self, by_key: dict[str, dict[Heading, Match]]) -> None:
        """Of several distances, the one that says most surely that it is a chainage stays one."""
        found = by_key.get("chainage", {})
        for heading in sorted(filter(may_be_run, found), key=lambda h: way_of(h) != "axis"):
            is_axial = way_of(heading) == "axis"
            has_length = "length" in by_key or "length" in self._columns
            key = "length" if is_axial and not has_length else RUN
            if len(found) > 1 and (has_length or way_of(heading)) and key not in self._columns:
                by_key.setdefault(key, {})[heading] = found.pop(heading)

    def _check_hidden(self, key: str, unread: list[Heading]) -> None:
        """A column is often hidden because a newer one, under any heading, has taken its place."""
        column, hidden = self._columns[key], self._table.hidden_columns
        if column.heading.index not in hidden or key in self._spec.data.get("columns", {}):
            return
        shown = (h for h in unread if h.index not in hidden and not is_identifier(h))
        for rival in shown if self._names.kind(key) else ():
            name, unit = rival.readings[-1]
            fits = unit == column.unit if unit else not is_aside(rival)
            if fits and not has_word(name, "others") and any(map(is_numeric, self._cells(rival))):
                title = quoted(column.heading.title)
                cause = f"{title} is hidden, and {quoted(rival.title)} may have taken its place"
                fix = f"Choose with `columns: {{{key}: ...}}`, or `ignore` one."
                self._faults.append(Fault(cause, fix, self._place(column.heading)))
                return

    def _take_named(self, headings: list[Heading]) -> list[Heading]:
        """Take the columns whose headings are known, and return the others."""
        matches = {h: self._names.match(h, self._cell_unit(h)) for h in headings}
        for pair in _COORDINATES:
            if any(heading.readings[-1][0] == pair[1] for heading in headings):
                matches = {h: m for h, m in matches.items() if h.readings[-1][0] not in pair}
        unread = [heading for heading, match in matches.items() if match is None]
        by_key: dict[str, dict[Heading, Match]] = {}
        for heading, match in matches.items():
            if match and match.key not in self._columns:
                by_key.setdefault(match.key, {})[heading] = match
        self._part_distances(by_key)
        for key, found in by_key.items():
            if key in self._names.headed and not self._is_plain(key, list(found)):
                unread += found
                continue
            first, *others = sorted(found, key=lambda h: (found[h].is_symbol, found[h].name != key))
            unit = found[first].unit or ("bar" if found[first].name == "pn" else "")
            self._columns[key] = Column(first, unit)
            for other in others if key != "name" else ():
                if found[other].is_symbol and not found[first].is_symbol and key != "end_elevation":
                    unread.append(other)
                    continue
                cause = f"both {quoted(first.title)} and this column may hold {key}"
                fix = f"Choose with `columns: {{{key}: ...}}`, or list one under `ignore`."
                self._faults.append(Fault(cause, fix, self._place(other)))
        return unread

    def _take_trade(self, unread: list[Heading]) -> list[Heading]:
        """Take a contractor's columns for the keys that have none yet, and return the others."""
        columns, said = self._columns, self._spec.data.get("columns", {})
        for key in (key for key in (CLASS, NOMINAL, "measured_to") if key not in said):
            unread = [*unread, columns.pop(key).heading] if key in columns else unread
        lines = {h: line for h in unread if (line := surveyed_line(h, self._names))}
        levels = [h for h, line in lines.items() if line[0] == max(lines.values())[0]]
        if "end_elevation" not in columns and len({lines[h][1] for h in levels}) == len(levels):
            for heading in levels:
                self._measured_to, key, unit = lines[heading]
                columns[key] = Column(heading, unit)
        names = [columns["name"].heading] if "name" in columns and "name" not in said else []
        taken = {key: column.heading for key, column in columns.items()}
        for key, heading in trade_columns([*names, *unread], taken, self._cells).items():
            rivals = _SERVE_ALIKE[0] if key == NOMINAL else (key,)
            if columns.keys().isdisjoint(rivals):
                unit = heading.readings[-1][1] or "mm" if key == NOMINAL else ""
                columns[key] = Column(heading, unit)
                if heading in names:
                    columns.pop("name", None)
        return [h for h in unread if all(h != column.heading for column in columns.values())]

    def _is_plain(self, key: str, headings: list[Heading]) -> bool:
        """A table may not be meant for a plugin's check, so a doubtful column only warns."""
        cells = (text for text in self._cells(headings[0]) if not is_empty(text))
        numbers = not self._names.kind(key) or all(any(map(str.isdigit, text)) for text in cells)
        return len(headings) == 1 and numbers

    def _cell_unit(self, heading: Heading) -> str:
        """The unit that a column has apart from its heading: in its cells, or by `columns`."""
        first = next((text for text in self._cells(heading) if text.strip("0.,-– ")), "")
        for name in ("angle", "m"):
            with contextlib.suppress(InputError):
                if unit := split_quantity(first, kind(name), ".")[1]:
                    return unit
        return self._units.get(self._names.resembled(heading) or "", "") if self._units else ""

    def _account_for(self, heading: Heading) -> None:
        """An unread column is an error if it looks like a key that has no other column."""
        key, title = self._names.resembled(heading), quoted(heading.title)
        alike = next((group for group in _SERVE_ALIKE if key in group), (key,))
        is_wanted = key is not None and self._columns.keys().isdisjoint(alike)
        if is_wanted and key and key.startswith(self._names.optional):
            fix = f"If it is {key}, give its unit or add `columns: {{{key}: ...}}`. Or `ignore` it."
            self._warnings.append(Fault(f"{title} is not read", fix, self._place(heading)))
        elif is_wanted and not is_aside(heading):
            cause = f"the column {title} looks like {key}, but is not known to be it"
            fix = f"If it is, head it so or add `columns: {{{key}: {title}}}`; else `ignore` it."
            self._faults.append(Fault(cause, fix, self._place(heading)))
        # A first column with no heading counts the rows.
        elif (is_wanted or not is_aside(heading)) and (heading.text or heading.index):
            fix = "Give it a key under `columns`, or list it under `ignore`."
            self._warnings.append(Fault(f"{title} is not read", fix, self._place(heading)))

    def _settle_unit(self, key: str) -> None:
        column, own_kind = self._columns[key], self._names.kind(key)
        given = self._units.get(key, "")
        if own_kind is None:
            return
        try:
            own = column.unit if not given or fitting(column.unit, own_kind) else ""
            sizes = {resolve(unit, own_kind, 0).size for unit in (own, given) if unit}
        except InputError as error:
            fix = f"Head it with a unit such as [{next(iter(own_kind.suggested), '-')}]."
            self._faults.append(Fault(error.faults[0].cause, fix, self._place(column.heading)))
            return
        if len(sizes) > 1:
            cause = f"the heading says {quoted(own)}, but `columns` says {quoted(given)}"
            self._faults.append(Fault(cause, "Make the two agree.", self._place(column.heading)))
        self._columns[key] = replace(column, unit=given or own)

"""The load cases of a table with a row for each step, as if they had been typed in the design."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from surgecheck.design.keys.design_schema import case_table_schema
from surgecheck.design.keys.input_names import single_value
from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_reader import Schema, fold, read
from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.files.paths import typed_path
from surgecheck.files.text_files import MEGABYTE, Source, quoted
from surgecheck.quantities.numerals import refusal
from surgecheck.quantities.quantity_kinds import kind
from surgecheck.quantities.typed_quantities import located, needs_unit
from surgecheck.quantities.unit_conversion import describe
from surgecheck.quantities.unit_spellings import meanings
from surgecheck.tables.data_rows import is_comment, oddity_warnings, width_faults
from surgecheck.tables.headings import Header, Heading, plain_name
from surgecheck.tables.number_cells import (
    COMMA,
    POINT,
    NumberColumn,
    check_value,
    is_empty,
    settle_marks,
)
from surgecheck.tables.sources.table_opener import Limit, open_table
from surgecheck.tables.table_model import Row, Table, cell, filled, refuse_any

_LIMIT = Limit(10 * MEGABYTE, 10_000, "10,000 steps")
_TITLE_ROWS = 50
# Headings that stand for a key besides the key itself. Those of "" are not read.
_HEADINGS = {
    "name": "case, load case, loadcase, case name, load case name, lc, scenario, lastfall, cas",
    "condition": "category, class, load condition, loading condition",
    "level": "reservoir, reservoir level, headwater, headwater level, upstream level, water level",
    "tailwater": "tailwater level, tail water, tail water level, downstream level",
    "friction": "roughness, tunnel friction",
    "start": "from, initial, initial opening, start opening, initial stroke, start stroke",
    "at": "time, t, instant, when, start time, at time",
    "delay": "wait",
    "gates": "gate, unit, units, what",
    "pumps": "pump",
    "devices": "device",
    "do": "action, manoeuvre, maneuver, operation",
    "to": "final opening, end opening, final stroke, end stroke, target",
    "over": "stroke time, over time",
    "duration": "simulation time, run time, case duration",
    "": "no, nr, step, step no, row, note, notes, remark, remarks, comment, comments, description",
}
_WORDS = {
    "do": {"rejection": "trip", "loadrejection": "trip", "start": "open", "restart": "open"},
    "level": {"max": "highest", "maximum": "highest", "min": "lowest", "minimum": "lowest"},
}
_WORDS["tailwater"] = _WORDS["level"]
_THINGS = ("gates", "pumps", "devices")
_BETWEEN_NAMES = re.compile(r"\s*(?:[,;+&|]|\band\b)\s*")
_BETWEEN_TIMES = re.compile(r"\s*(?:\.{2,}|…|[–—;]|(?<![eE])-|\bto\b|\band\b|,(?!\d))\s*")
# A comma between two digits is a decimal mark.
_BETWEEN_STARTS = re.compile(r"\s*(?:;|,(?!\d))\s*")
_START_OF = re.compile(r"(?i)start(?: of)?[ .:_]+(.+?)\s*(?:[\[(]\s*(%|-)\s*[\])])?")


@dataclass(frozen=True)
class _Column:
    """`key` is that of a case or a step. A column of starts may be that of one `gate`."""

    key: str
    heading: Heading
    unit: str = ""
    gate: str = ""


@dataclass
class _Case:
    place: Place
    keys: dict[str, Node]
    starts: dict[str, Scalar] = field(default_factory=dict)
    steps: list[Keys] = field(default_factory=list)


def read_cases(
    spec: Keys, folder: Path, schema: Schema, things: Mapping[str, str]
) -> tuple[list[Keys], Source, list[Fault]]:
    """The cases, their file, and warnings. Raises InputError.

    `schema` is that of a case, and `things` says of each name whether it is among the gates,
    the pumps or the devices.
    """
    refuse_any(
        read(
            Keys({"cases": spec}, spec.place), {"properties": {"cases": case_table_schema()}}
        ).faults
    )
    reader = _Reader(read(spec, case_table_schema()).data, schema, things)
    path = folder / typed_path(reader.settings["file"])
    table = open_table(path, reader.settings.get("sheet"), _LIMIT, lambda t: bool(reader.header(t)))
    return reader.cases(table), table.source, [*table.warnings, *reader.warnings]


class _Reader:
    def __init__(self, settings: dict[str, Any], schema: Schema, things: Mapping[str, str]) -> None:
        self.settings, self._things, self.warnings = settings, things, list[Fault]()
        own = {
            key: part for key, part in schema["properties"].items() if key not in ("steps", "flow")
        }
        of_step = schema["properties"]["steps"]["items"]["properties"]
        self._of_step = [key for key in of_step if key not in ("opening", "flow")]
        self._schemas = own | {key: of_step[key] for key in self._of_step}
        self._names = {plain_name(key): key for key in self._schemas} | {
            name.strip(): key for key, names in _HEADINGS.items() for name in names.split(",")
        }

    def header(self, table: Table) -> Header | None:
        """The first row that names a case and what it does, with a row of units under it."""
        rows = list(itertools.islice(table.rows(), _TITLE_ROWS))
        for row, below in itertools.pairwise([*rows, (0, [])]):
            units = [cell(below[1], index).strip("[]() ") for index in range(len(row[1]))]
            units = ["" if is_empty(unit) else unit for unit in units]
            has_units = bool(filled(below[1])) and all(meanings(unit) for unit in units if unit)
            headings = tuple(
                Heading(index, cell(row[1], index), unit if has_units else "")
                for index, unit in enumerate(units)
            )
            own = (row, below) if has_units else (row,)
            header = Header(headings, own, own[-1][0] + 1)
            keys = {column.key for column in self._columns(header)}
            if "name" in keys and keys & {"do", "event"}:
                return header
        return None

    def _columns(self, header: Header) -> Iterator[_Column]:
        """One for each heading. Its key is "" where it is not read, and "?" where not known."""
        chosen = {h: "" for name in self.settings.get("ignore", ()) for h in header.find(name)}
        for key, name in self.settings.get("columns", {}).items():
            chosen |= dict.fromkeys(header.find(name)[:1], key)
        for heading in header.headings:
            known = ((self._names[n], unit) for n, unit in heading.readings if n in self._names)
            # A sign is no part of a name, so `to [%]` has a reading without its unit too.
            key, unit = max(known, key=lambda pair: bool(pair[1]), default=("?", ""))
            unit = unit or next((u for _, u in heading.readings if u), "%" * ("%" in heading.text))
            of_gate = _START_OF.fullmatch(heading.text)
            if heading in chosen:
                yield _Column(chosen[heading], heading, unit)
            elif of_gate and self._things.get(gate := self._name(of_gate[1])) == "gates":
                yield _Column("start", heading, "%" if of_gate[2] == "%" else heading.unit, gate)
            else:
                yield _Column("" if heading.text == "#" else key, heading, unit)

    def _column_faults(self, table: Table, header: Header, rows: list[Row]) -> Iterator[Fault]:
        """A column that is passed over could hold a level or a load, so none is without a word."""
        chosen, place = self.settings.get("columns", {}), table.place(header.number)
        for key in (key for key in chosen if key not in self._schemas):
            yield Fault(f"a case has no key {quoted(key)}", did_you_mean(key, self._schemas), place)
        for name in (*chosen.values(), *self.settings.get("ignore", ())):
            if not header.find(name):
                fix = did_you_mean(name, [heading.text for heading in header.headings])
                yield Fault(f"no column is headed {quoted(name)}", fix, place)
        width, seen = max(len(cells) for _, cells in rows), dict[tuple[str, str], Heading]()
        beyond = (_Column("?", Heading(index)) for index in range(len(header.headings), width))
        for column in (*self._columns(header), *beyond):
            heading = column.heading
            place = table.place(header.number, heading.index, heading.text)
            texts = [text for _, cells in rows if not is_empty(text := cell(cells, heading.index))]
            counts = not heading.text and heading.index == 0 and "".join(texts).isdecimal()
            if column.key == "?" and texts and not counts:
                fix = "Say what it holds under `columns`, or list it under `ignore`."
                near = did_you_mean(heading.readings[0][0], filter(None, self._schemas))
                yield Fault(f"{quoted(heading.title)} is no key of a case", f"{near} {fix}", place)
            first = seen.setdefault((column.key, column.gate), heading)
            if column.key not in ("", "?") and first is not heading:
                both = f"{quoted(first.title)} and {quoted(heading.title)}"
                yield Fault(f"{both} both hold `{column.key}`", "List one under `ignore`.", place)

    def cases(self, table: Table) -> list[Keys]:
        if (header := self.header(table)) is None:
            fix = "Head two columns `case` and `do`, or name them under `columns`."
            raise table.refusal("no row of headings names the case and what it does", fix)
        rows = list(self._rows(table, header))
        if not rows:
            raise table.refusal("the table has no load case", "Add a row for each step.")
        refuse_any(
            [*width_faults(table, header, rows)] or [*self._column_faults(table, header, rows)]
        )
        columns = [column for column in self._columns(header) if column.key not in ("", "?")]
        numeric = [c.heading.index for c in columns if c.key not in ("name", *_THINGS)]
        marks = {"point": POINT, "comma": COMMA}.get(self.settings.get("decimal", ""))
        texts = [cell(cells, index) for _, cells in rows for index in numeric]
        self._table, self._marks = table, marks or settle_marks(table, texts)
        cases, faults, name = dict[str, _Case](), dict[Fault, None](), ""
        naming = next(column.heading for column in columns if column.key == "name")
        for number, cells in rows:
            name, place = cell(cells, naming.index) or name, table.place(number)
            try:
                if not name:
                    raise table.refusal("this row belongs to no case", "Name its case.", number)
                case = cases.setdefault(name, _Case(place, {}))
                self._add(case, self._cells((number, cells), columns), place)
            except InputError as error:
                faults.update(dict.fromkeys(error.faults))
        refuse_any(list(faults))
        read = [column.heading for column in columns]
        self.warnings += oddity_warnings(table, header, (number for number, _ in rows), read)
        return [keys for case in cases.values() if (keys := self._finished(case))]

    def _rows(self, table: Table, header: Header) -> Iterator[Row]:
        for number, cells in table.rows():
            if number < header.start or not (texts := filled(cells)) or header.repeats(texts):
                continue
            if not is_comment(cells):
                yield number, cells
            elif len(texts) > 1:
                cause = f"the row that starts {quoted(texts[0])} is not read"
                self.warnings.append(Fault(cause, "It is commented out.", table.place(number)))

    def _cells(self, row: Row, columns: list[_Column]) -> Iterator[tuple[_Column, str, Place]]:
        for column in columns:
            text, heading = cell(row[1], column.heading.index), column.heading
            if not is_empty(text) or (text and column.key == "name"):
                yield column, text, self._table.place(row[0], heading.index, heading.text)

    def _add(self, case: _Case, cells: Iterator[tuple[_Column, str, Place]], at: Place) -> None:
        """A row: a step, and what it says of its case."""
        step, starts = dict[str, Node](), list[tuple[str, Scalar]]()
        for column, text, place in cells:
            try:
                check_value(text)
                if column.key == "start":
                    starts += self._starts(column, text, place)
                elif column.key in _THINGS:
                    self._add_things(step, column.key, text, place)
                elif column.key == "at":
                    step["at"] = self._time(column, text, place)
                elif column.key in self._of_step:
                    step[column.key] = self._value(column, text, place)
                else:
                    _agree(case.keys, column.key, self._value(column, text, place))
            except InputError as error:
                raise error if error.faults[0].place else located(error, place) from None
        for gate, stroke in starts:  # One that names no gate is that of its row's gates.
            for name in [gate] if gate else _gates(step) or [""]:
                earlier = (_gates(each.items) for each in case.steps)
                moved = any(not name or not gates or name in gates for gates in earlier)
                if moved and not gate and name not in case.starts:
                    cause = "a start is the stroke at 0 s, and this gate has moved since"
                    fix = "Leave it blank: a step takes over from where the gate stands."
                    raise InputError(Fault(cause, fix, stroke.place))
                _agree(case.starts, name, stroke)
        if "do" not in step and "event" in case.keys:  # A named event has its gates on the case.
            for key in [key for key in step if key in _THINGS]:
                _agree(case.keys, key, step.pop(key))
        if step:
            case.steps.append(Keys(step, at))

    def _finished(self, case: _Case) -> Keys | None:
        keys = dict(case.keys)
        if len(keys) == 1 and not (case.steps or case.starts):
            cause = f"the row {quoted(str(getattr(keys['name'], 'value', '')))} is not read"
            self.warnings.append(Fault(cause, "It has no step; add one if it counts.", case.place))
            return None
        keys.setdefault("event", Scalar("sequence", case.place))
        if case.steps:
            keys["steps"] = Rows(tuple(case.steps), case.place)
        starts: dict[str, Node] = {name: stroke for name, stroke in case.starts.items() if name}
        if (for_all := case.starts.get("")) and starts:
            cause = "this start is for all gates, and others in its case are for one"
            raise InputError(Fault(cause, "Name its gates.", for_all.place))
        if for_all or starts:
            keys["start"] = for_all or Keys(starts, case.place)
        return Keys(keys, case.place)

    def _name(self, text: str) -> str:
        """The design's own spelling of a name, where only one is like it."""
        alike = [name for name in self._things if fold(name) == fold(text)]
        return alike[0] if len(alike) == 1 else str(text)

    def _add_things(self, step: dict[str, Node], key: str, text: str, place: Place) -> None:
        whole = self._name(text)
        if whole not in self._things and key == "gates" and fold(text) in ("all", "allunits"):
            return
        names = [whole] if whole in self._things else filter(None, _BETWEEN_NAMES.split(text))
        for name in map(self._name, names):
            among = self._things.get(name, key)
            before = getattr(step.get(among), "items", ())
            step[among] = Rows((*before, Scalar(name, place)), place)

    def _starts(self, column: _Column, text: str, place: Place) -> Iterator[tuple[str, Scalar]]:
        for part in _BETWEEN_STARTS.split(text) if re.search("[:=]", text) else [text]:
            gate, _, stroke = part.replace("=", ":").rpartition(":")
            value = self._value(column, stroke.strip() if gate else part, place)
            yield self._name(gate.strip()) or column.gate, value

    def _time(self, column: _Column, text: str, place: Place) -> Node:
        """One time, or the two of a range, whose first may leave its unit to the last."""
        parts = _BETWEEN_TIMES.split(
            re.sub(r"(?i)^\W*(worst|between|from) (?=.*\d)", "", text).strip("[] ")
        )
        if len(parts) != 2 or not all(parts):
            return self._value(column, text, place)
        unit = NumberColumn(
            self._table, column.heading, kind("time"), column.unit, self._marks
        ).split(parts[1])[1]
        column = _Column(column.key, column.heading, unit)
        return Rows(tuple(self._value(column, part, place) for part in parts), place)

    def _value(self, column: _Column, text: str, place: Place) -> Scalar:
        """A cell as the schema should see it."""
        spec = single_value(self._schemas[column.key], column.key)
        if not (spec and spec.kind and re.search(r"\d", text)):
            return Scalar(_WORDS.get(column.key, {}).get(fold(text), str(text)), place)
        own = kind(spec.kind)
        numbers = NumberColumn(self._table, column.heading, own, column.unit, self._marks)
        number, unit = numbers.split(text)
        if not unit and needs_unit(number, own):
            cause = f"this column has no unit, and {describe(own)} needs one"
            fault = refusal(
                cause, f"If it is {own.suggested[0]}, head it with [{own.suggested[0]}]."
            )
            raise located(fault, numbers.place(None))
        return Scalar(f"{number:.15g} {unit}".rstrip(), place)


def _gates(step: Mapping[str, Node]) -> list[str]:
    return [str(name.value) for name in getattr(step.get("gates"), "items", ())]


def _agree(keys: dict[str, Any], key: str, node: Node) -> None:
    """What holds for a whole case may stand in each of its rows, if it is the same in all."""
    first = keys.setdefault(key, node)
    if _said(first) != _said(node):
        cause = f"this differs from what the same case has at {first.place.detail}"
        fix = "It holds for the whole case: give it once, or name a new case."
        raise InputError(Fault(cause, fix, node.place))


def _said(node: Any) -> Any:
    if isinstance(node, Rows):
        return list(map(_said, node.items))
    return node.value.casefold() if isinstance(node.value, str) else node.value

"""The sheet of answers, and those of the tables that results ask for, as of anchors' loads."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence

from surgecheck.calculations.ledger import Result, ResultTable
from surgecheck.design.case_model import CONDITIONS
from surgecheck.renderers.formats.xlsx_rows import Cell, Row
from surgecheck.renderers.formats.xlsx_writer import Sheet
from surgecheck.report.answer_table import AnswerColumn, answer_columns, cases_in_order
from surgecheck.report.governing_tables import GoverningTable, governing_tables
from surgecheck.report.number_display import Scale, scale
from surgecheck.report.report_model import Report, UnitSystem
from surgecheck.units import magnitude, si_unit

_FOOT = ("Governing case", "Limit", "Rule of the limit", "Warning limit", "Rule of the warning")


def table_sheets(report: Report) -> Iterator[Sheet]:
    """These are handed on as they stand, so they have the units in which people read them."""
    yield from _answers(report)
    by_title: dict[str, list[tuple[str, GoverningTable]]] = {}
    for review in report.reviews:
        for table in governing_tables(review):
            by_title.setdefault(table.title, []).append((review.file, table))
    for title, tables in by_title.items():
        yield _sheet(title, tables, report.units)
    given: dict[tuple[str, ...], list[tuple[str, ResultTable]]] = {}
    for review in report.reviews:
        for own in review.results.tables:
            alike = (own.title, *(column.heading for column in own.columns))
            given.setdefault(alike, []).append((review.file, own))
    yield from (_given(alike, report.units) for alike in given.values())


def _given(tables: Sequence[tuple[str, ResultTable]], system: UnitSystem) -> Sheet:
    first = tables[0][1]
    scales = [scale(column.unit or "", system, display=column.display) for column in first.columns]

    def rows() -> Iterator[Row]:
        for file, table in tables:
            for number, cells in enumerate(zip(*(c.cells for c in table.columns), strict=True)):
                shown = (
                    cell if cell is None or isinstance(cell, str) else float(its.convert(cell))
                    for cell, its in zip(cells, scales, strict=True)
                )
                yield file, *shown, "" if number else table.about

    headings = map(_heading, (column.heading for column in first.columns), scales)
    return Sheet(first.title, ("File", *headings, "Method, for all rows"), rows())


def _answers(report: Report) -> Iterator[Sheet]:
    """A row for each case. Under those of a condition, the governing ones and their limits."""
    designs = [
        (review, {_answer_heading(c): c for c in answer_columns(review, report.units)})
        for review in report.reviews
    ]
    headings = list(dict.fromkeys(heading for _, columns in designs for heading in columns))

    def rows() -> Iterator[Row]:
        for review, by_heading in designs:
            columns = [by_heading.get(heading) for heading in headings]
            cases = cases_in_order(review) if by_heading else []
            for condition, group in itertools.groupby(cases, key=lambda case: case.condition):
                names = [case.name for case in group]
                for name in names:
                    numbers = (_answer(column, name) for column in columns)
                    yield review.file, condition, name, *numbers, _remarks(by_heading, name)
                feet = zip(*(_foot(column, names) for column in columns), strict=True)
                for label, cells in zip(_FOOT, feet, strict=True):
                    if any(cell is not None for cell in cells):
                        yield review.file, condition, label, *cells, None

    if headings:
        yield Sheet("Answers", ("File", "Condition", "Case", *headings, "Note"), rows())


def _answer_heading(column: AnswerColumn) -> str:
    words = filter(None, (column.answer.where, column.answer.heading))
    return _heading(": ".join(words), column.shown)


def _answer(column: AnswerColumn | None, case: str) -> float | None:
    cell = column.cells.get(case) if column else None
    return float(column.shown.convert(cell.number)) if column and cell else None


def _remarks(columns: Mapping[str, AnswerColumn], case: str) -> str:
    said = []
    for heading, column in columns.items():
        if (cell := column.cells.get(case)) and (cell.broken or not cell.valid):
            said.append(f"{heading} {'breaks a rule' if cell.valid else 'is not valid'}.")
    return " ".join(said)


def _foot(column: AnswerColumn | None, cases: Sequence[str]) -> Row:
    """The cells of the rows in `_FOOT`."""
    for case in cases:
        if column and (cell := column.cells.get(case)) and cell.governs:
            limits = {limit.finding.definition.severity: limit for limit in cell.limits}
            foot: list[Cell] = [case]
            for limit in (limits.get("error"), limits.get("warning")):
                number = float(column.shown.convert(limit.number)) if limit else None
                foot += [number, limit.finding.rule if limit else None]
            return foot
    return [None] * len(_FOOT)


def _sheet(title: str, tables: Sequence[tuple[str, GoverningTable]], system: UnitSystem) -> Sheet:
    scales = {
        heading: scale(si_unit(spec.unit), system, display=spec.display)
        for _, table in tables
        for heading, spec in table.columns.items()
    }
    lead, metres = tables[0][1].lead, scale("m", system)
    first, shown = next(iter(scales.items()))

    def rows() -> Iterator[Row]:
        for file, table in tables:
            about = f"{lead.method} {lead.validity}".strip()
            for row in table.rows:
                results = dict(zip(table.columns, row.results, strict=True))
                distance = row.lead.distance
                yield (
                    file,
                    row.lead.where,
                    None if distance is None else metres.convert(magnitude(distance, "m")),
                    row.lead.case,
                    row.condition,
                    *(_number(results.get(heading), its) for heading, its in scales.items()),
                    *(_number(row.by_condition.get(each), shown) for each in CONDITIONS),
                    row.valid,
                    row.note,
                    about,
                )
                about = ""

    headings = (
        "File",
        (lead.subject or "gate").capitalize(),
        _heading("Distance", metres),
        "Governing case",
        "Condition",
        *(_heading(heading, its) for heading, its in scales.items()),
        *(_heading(f"{first}, {condition}", shown) for condition in CONDITIONS),
        "Valid",
        "Note",
        "Method, for all rows",
    )
    return Sheet(title, headings, rows())


def _heading(words: str, shown: Scale) -> str:
    return f"{words} ({shown.label})" if shown.label else words


def _number(result: Result | None, shown: Scale) -> float | None:
    return None if result is None else float(shown.convert(result.number))

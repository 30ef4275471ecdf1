"""The tables that results ask for and that calculations give: a chapter for each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from surgecheck.calculations.ledger import Result, ResultTable, TableColumn
from surgecheck.design.case_model import CONDITIONS
from surgecheck.renderers.package.blocks import Block, Column, Line, Paragraph, Row, Table, Text
from surgecheck.renderers.package.reviewed_design import ELSEWHERE, Subject
from surgecheck.renderers.package.sections.value_tables import NOT_VALID, cells, shared_scale
from surgecheck.report.governing_tables import GoverningRow, GoverningTable, governing_tables
from surgecheck.report.number_display import Scale, scale
from surgecheck.units import magnitude

_MOST_ROWS = 200


def chapters(subject: Subject) -> Iterator[tuple[str, str, Iterator[Block]]]:
    tables = [(table.title, _blocks(subject, table)) for table in governing_tables(subject.review)]
    tables += [(table.title, _given(subject, table)) for table in subject.review.results.tables]
    for number, (title, blocks) in enumerate(tables, 1):
        yield f"table-{number}", title, blocks


def _given(subject: Subject, table: ResultTable) -> Iterator[Block]:
    if table.about:
        yield Paragraph(table.about)
    count = len(table.columns[0].cells)
    note = f"Of {count} rows, the first {_MOST_ROWS} are listed. {ELSEWHERE}" * (count > _MOST_ROWS)
    yield _table([_given_column(subject, column) for column in table.columns], "", note)


def _given_column(subject: Subject, column: TableColumn) -> tuple[Column, list[Line]]:
    shown_cells = column.cells[:_MOST_ROWS]
    if column.unit is None:
        return Column(column.heading, 1), list(shown_cells)
    shown = scale(column.unit, subject.system, display=column.display)
    lines: list[Line] = ["–" if cell is None else shown.number(cell) for cell in shown_cells]
    return _column(column.heading, shown), lines


def _blocks(subject: Subject, table: GoverningTable) -> Iterator[Block]:
    yield from (Paragraph(text) for text in (table.lead.method, table.lead.validity) if text)
    rows, note = table.rows, ""
    if len(rows) > _MOST_ROWS:
        greatest = {id(r) for r in sorted(rows, key=lambda r: -r.lead.number)[:_MOST_ROWS]}
        note = f"Of {len(rows)} places, the {_MOST_ROWS} greatest are listed. {ELSEWHERE}"
        rows = [row for row in rows if id(row) in greatest]
    place = Column((table.lead.subject or "gate").capitalize(), 1)
    names: list[Line] = [row.lead.where or "" for row in rows]
    described: list[Line] = [[r.lead.where or "", Text(r.note, "aside")] for r in rows]
    cases: list[Line] = [[row.lead.case or "", Text(row.condition, "aside")] for row in rows]
    columns = [
        (place, described),
        *_distances(subject, rows),
        (Column("Governing case", 1), cases),
        *(
            _numbers(subject, heading, [row.results[n] for row in rows])
            for n, heading in enumerate(table.columns)
        ),
    ]
    marks = "" if all(row.lead.valid for row in rows) else NOT_VALID
    yield _table(columns, "", f"{marks} {note}".strip())
    conditions = [each for each in CONDITIONS if any(each in row.by_condition for row in rows)]
    if conditions[1:]:
        shown = shared_scale(subject, [row.lead for row in rows])
        columns = [(place, names)] + [
            _numbers(subject, each.capitalize(), [r.by_condition.get(each) for r in rows], shown)
            for each in conditions
        ]
        sure = all(result.valid for row in rows for result in row.by_condition.values())
        title = f"{next(iter(table.columns))}: the greatest under each condition"
        yield _table(columns, title, "" if sure else NOT_VALID)


def _table(columns: Sequence[tuple[Column, list[Line]]], title: str, note: str) -> Table:
    rows = [Row(row) for row in zip(*(lines for _, lines in columns), strict=True)]
    return Table([column for column, _ in columns], rows, title, note)


def _column(heading: str, shown: Scale) -> Column:
    return Column([heading, Text(shown.label, "aside")] if shown.label else heading, numbers=True)


def _distances(
    subject: Subject, rows: Sequence[GoverningRow]
) -> Iterator[tuple[Column, list[Line]]]:
    shown, distances = scale("m", subject.system), [row.lead.distance for row in rows]
    if all(distance is not None for distance in distances):
        numbers = (shown.convert(magnitude(distance, "m")) for distance in distances)
        yield _column("From intake", shown), [f"{number:.1f}" for number in numbers]


def _numbers(
    subject: Subject, heading: str, results: Sequence[Result | None], shown: Scale | None = None
) -> tuple[Column, list[Line]]:
    given = [result for result in results if result]
    shown = shown or (shared_scale(subject, given) if given else Scale(""))
    return _column(heading, shown), cells(results, shown)

"""The table of answers, in as many parts as the page's width asks."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

from surgecheck.design.case_model import LoadCase
from surgecheck.renderers.package.blocks import Block, Column, Line, Paragraph, Row, Table, Text
from surgecheck.renderers.package.reviewed_design import Subject
from surgecheck.renderers.plots.canvas import short
from surgecheck.report.answer_table import AnswerColumn, Limit, answer_columns

_MOST_COLUMNS = 8
_GAP = "\N{NO-BREAK SPACE}"
_GUIDE = (
    "◆ governs its column among the cases of its condition. Under it stands the value at which "
    "the tightest rule at that place is just met, if there is one; a rule that only warns is in "
    "brackets. Another part of the line may reach its own limit first."
)
_MARKS = {
    "!": "breaks a rule.",
    "*": "is outside its method's range, and judged by no rule.",
    "–": "has no value, and might have governed.",
}


def answers(subject: Subject) -> Iterator[Block]:
    columns = answer_columns(subject.review, subject.system)
    for part in _parts(columns):
        beside = len(part) <= _MOST_COLUMNS - 2
        rows = [
            Row(
                [
                    *_named(case, beside),
                    *(_cell(subject, column, case.name) for column in part),
                ]
            )
            for case in subject.cases
        ]
        names = [Column("Load case", 1), *[Column("Condition")] * beside]
        yield Table([*names, *map(_heading, part)], rows)
    if columns:
        cells = [column.cells.get(case.name) for column in columns for case in subject.cases]
        used = {
            "!": any(cell and cell.broken for cell in cells),
            "*": any(cell and not cell.valid for cell in cells),
            "–": None in cells,
        }
        said = [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if used[mark]]
        yield Paragraph(" ".join([_GUIDE, *said]), small=True)


def _named(case: LoadCase, beside: bool) -> list[Line]:
    """The condition stands beside the name where there is room, and else under it."""
    name = short(case.name, 60)
    return [name, case.condition] if beside else [[name, Text(case.condition, "aside")]]


def _parts(columns: Sequence[AnswerColumn]) -> list[list[AnswerColumn]]:
    """The columns of one place stay together, where they fit a page."""
    parts: list[list[AnswerColumn]] = []
    for _, group in itertools.groupby(columns, key=lambda column: column.answer.where):
        its = list(group)
        for start in range(0, len(its), _MOST_COLUMNS):
            more = its[start : start + _MOST_COLUMNS]
            if not parts or len(parts[-1]) + len(more) > _MOST_COLUMNS:
                parts.append([])
            parts[-1] += more
    return parts


def _heading(column: AnswerColumn) -> Column:
    unit = f" ({column.shown.label})" if column.shown.label else ""
    place = Text(short(column.answer.where or "", 24), "line")
    return Column([place, Text(column.answer.heading + unit, "aside")], 1, numbers=True)


def _cell(subject: Subject, column: AnswerColumn, case: str) -> Line:
    cell = column.cells.get(case)
    if cell is None:
        return "–"
    marks = "◆" * cell.governs + "!" * cell.broken + "*" * (not cell.valid)
    text = _GAP.join([*marks, _number(column, cell.number)])
    if not (cell.governs or cell.broken):
        return text
    return [Text(text, "strong"), *(_limit(subject, column, limit) for limit in cell.limits)]


def _limit(subject: Subject, column: AnswerColumn, limit: Limit) -> Text:
    said = f"{column.answer.bound}{_GAP}{_number(column, limit.number)}"
    warns = limit.finding.definition.severity != "error" and not subject.review.strict
    return Text(f"({said})" if warns else said, "aside", subject.rule_link(limit.finding).link)


def _number(column: AnswerColumn, number: float) -> str:
    """Two decimals of a metre, and otherwise four digits of the column's largest value."""
    largest = max(abs(column.shown.convert(cell.number)) for cell in column.cells.values())
    if largest < 1:
        return column.shown.number(number)
    places = 2 if column.shown.label == "m" else max(0, 4 - len(f"{largest:.0f}"))
    return f"{column.shown.convert(number):z.{places}f}"

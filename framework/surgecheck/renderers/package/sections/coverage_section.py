"""The matrix of what was judged: by way of failing, place and condition."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck.design.case_model import CONDITIONS
from surgecheck.findings.coverage import ALWAYS, HOLES, Coverage, State
from surgecheck.renderers.package.blocks import Badge, Block, Column, Line, Paragraph, Row, Table
from surgecheck.renderers.package.reviewed_design import ELSEWHERE, Subject
from surgecheck.report.wording import listed

_MOST_PLACES = 8
_KEY = (
    "A place is judged under a condition where a rule held, was broken or was waived in every "
    "load case that puts it at risk. The exceptional condition is no basis for design, so its "
    "holes are shown here alone."
)


def coverage(subject: Subject) -> Iterator[Block]:
    rows = subject.review.coverage
    by_case = [row for row in rows if ALWAYS not in row.conditions]
    note = ELSEWHERE if any(len(row.where) > _MOST_PLACES for row in rows) else ""
    if by_case:
        yield Paragraph(_KEY, small=True)
        yield _table(by_case, {c: c.capitalize() for c in CONDITIONS}, "In the load cases", note)
    if others := [row for row in rows if ALWAYS in row.conditions]:
        yield _table(others, {ALWAYS: "State"}, "Whatever the load case", "")


def _table(rows: list[Coverage], headings: dict[str, str], title: str, note: str) -> Table:
    columns = [Column("Way of failing", 1), Column("Places", 1), *map(Column, headings.values())]
    cells = (
        [
            row.name[0].upper() + row.name[1:],
            listed(row.where, _MOST_PLACES) or "The whole design",
            *(_state(row.conditions.get(condition)) for condition in headings),
        ]
        for row in rows
    )
    return Table(columns, list(map(Row, cells)), title, note, cards=True)


def _state(state: State | None) -> Line:
    return Badge("unknown", state.upper()) if state in HOLES else state or ""

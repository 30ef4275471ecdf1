"""Results that ask for a `table`: a row for each place, in the case that governs there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from surgecheck.calculations.declarations import ResultSpec
from surgecheck.calculations.ledger import Result
from surgecheck.design.case_model import CONDITIONS
from surgecheck.report.report_model import Review


@dataclass(frozen=True)
class GoverningRow:
    """`results` has one for each column, and `by_condition` the greatest of the first column.

    The row is not `valid` where any case is in doubt or has no value, since that one might govern.
    """

    lead: Result
    condition: str
    results: Sequence[Result | None]
    by_condition: Mapping[str, Result]
    valid: bool
    note: str


@dataclass(frozen=True)
class GoverningTable:
    title: str
    columns: Mapping[str, ResultSpec]
    rows: Sequence[GoverningRow]

    @property
    def lead(self) -> ResultSpec:
        return next(iter(self.columns.values()))


def governing_tables(review: Review) -> list[GoverningTable]:
    if review.design is None:
        return []
    columns: dict[str, dict[str, ResultSpec]] = {}
    places: dict[str, dict[str | None, list[Result]]] = {}
    for batch, indices in review.results.batches():
        if batch.spec.table and batch.spec.per_case:
            title, heading = batch.spec.table
            specs = columns.setdefault(title, {})
            specs.setdefault(heading, batch.spec)
            for index in indices if batch.spec is next(iter(specs.values())) else ():
                result = Result(batch, index, review.design)
                places.setdefault(title, {}).setdefault(result.where, []).append(result)
    conditions = {case.name: case.condition for case in review.design.cases}
    tables = []
    for title, specs in columns.items():
        rows = [_row(review, conditions, specs, results) for results in places[title].values()]
        if rows[0].lead.spec.subject == "segment":
            position = review.design.position
            rows.sort(key=lambda row: position(str(row.lead.where)))
        tables.append(GoverningTable(title, specs, rows))
    return tables


def _row(
    review: Review,
    conditions: Mapping[str, str],
    specs: Mapping[str, ResultSpec],
    results: Sequence[Result],
) -> GoverningRow:
    # Of cases that give the same, the one with the gravest limits is named.
    order = sorted(results, key=lambda r: (-r.number, CONDITIONS.index(conditions[str(r.case)])))
    lead, by_condition = order[0], dict[str, Result]()
    for result in order:
        by_condition.setdefault(conditions[str(result.case)], result)
    doubts = [f"{r.case} is in doubt: {r.note}" for r in order if not r.valid]
    reasons = review.results.reasons()
    doubts += (
        f"{case} has no value: {reasons[key]}"
        for case in conditions
        if (key := (lead.id, lead.where, case)) in reasons
    )
    note = next((result.note for result in order if result.valid), "")
    return GoverningRow(
        lead,
        conditions[str(lead.case)],
        [review.results.find(spec.id, lead.where, lead.case) for spec in specs.values()],
        by_condition,
        not doubts,
        ". ".join(filter(None, [note.rstrip("."), *doubts[:1]])),
    )

"""The table of answers: a row for each load case, and the columns that the plugins ask for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from surgecheck.design.case_model import CONDITIONS, LoadCase
from surgecheck.findings.finding_model import Finding
from surgecheck.report.number_display import Scale, scale
from surgecheck.report.report_model import Answer, Review, UnitSystem
from surgecheck.rules.expressions.terms import close

_BROKEN = ("fail", "warn", "waived")


@dataclass(frozen=True)
class Limit:
    """The value, in its column's terms, at which the rule of a finding is just met."""

    number: float
    finding: Finding


@dataclass(frozen=True)
class AnswerCell:
    """`governs` among the cases of its condition. `limits` has the tightest of each severity."""

    number: float
    valid: bool
    governs: bool
    limits: Sequence[Limit]

    @property
    def broken(self) -> bool:
        return any(limit.finding.status in _BROKEN for limit in self.limits)


@dataclass(frozen=True)
class AnswerColumn:
    """`cells` go by case, and lack those that have no value."""

    answer: Answer
    shown: Scale
    cells: Mapping[str, AnswerCell]


def cases_in_order(review: Review) -> list[LoadCase]:
    """From the normal to the exceptional."""
    cases = review.design.cases if review.design else ()
    return sorted(cases, key=lambda case: CONDITIONS.index(case.condition))


def answer_columns(review: Review, system: UnitSystem) -> list[AnswerColumn]:
    """Those that have a value in any case: of the gates, the pumps, the devices and the rest."""
    if review.design is None:
        return []
    by_read: dict[tuple[str, str | None, str | None], list[Finding]] = {}
    tied = {id for a in review.answers for id, _ in ((a.result, None), *a.tied)}
    for finding in review.findings:
        for id in finding.definition.results:
            if id in tied and None not in (finding.number, finding.limit_number):
                by_read.setdefault((id, finding.where, finding.case), []).append(finding)
    design = review.design
    places = [part.name for kind in (design.gates, design.pumps, design.devices) for part in kind]
    ranks = {name: rank for rank, name in enumerate(dict.fromkeys(places))}
    columns = []
    for answer in sorted(review.answers, key=lambda a: ranks.get(a.where or "", len(ranks))):
        find, sign = review.results.find, 1 if answer.bound == "max" else -1
        cases = cases_in_order(review)
        results = {c.name: r for c in cases if (r := find(answer.result, answer.where, c.name))}
        if not results:
            continue
        furthest = sorted(results, key=lambda case: -sign * results[case].number)
        conditions = {case.name: case.condition for case in cases}
        governing = {conditions[case]: case for case in reversed(furthest)}.values()
        cells = {}
        for case, result in results.items():
            number = result.number + answer.offset
            limits = sorted(
                _limits(review, answer, case, number, by_read), key=lambda it: sign * it.number
            )
            tightest = {limit.finding.definition.severity: limit for limit in reversed(limits)}
            kept = [limit for limit in limits if limit in tightest.values()]
            cells[case] = AnswerCell(number, result.valid, case in governing, kept)
        first = results[furthest[0]]
        shown = scale(first.unit, system, display=first.spec.display, size=first.number)
        columns.append(AnswerColumn(answer, shown, cells))
    return columns


def _limits(
    review: Review,
    answer: Answer,
    case: str,
    number: float,
    by_read: Mapping[tuple[str, str | None, str | None], Sequence[Finding]],
) -> Iterator[Limit]:
    """From each rule whose value is one of the tied results, and that bounds the column's side."""
    for (id, where), slope in [((answer.result, answer.where), 1.0), *answer.tied.items()]:
        result = review.results.find(id, where, case)
        if result is None or not slope:
            continue
        # A lone gate's result is kept without its name, and a finding may stand under either.
        for place in {where, result.where}:
            for finding in by_read.get((id, place, case), ()):
                value, limit = finding.number or 0.0, finding.limit_number or 0.0
                if (finding.bound == answer.bound) == (slope > 0) and close(value, result.number):
                    yield Limit(number + (limit - value) / slope, finding)

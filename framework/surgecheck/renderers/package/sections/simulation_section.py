"""The simulation's method, grid and results, and how the classical formulas compare with it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from surgecheck.calculations.declarations import ResultSpec
from surgecheck.calculations.ledger import GAP_LIMIT, Comparison
from surgecheck.renderers.package.blocks import (
    Badge,
    Block,
    Column,
    Facts,
    Line,
    Paragraph,
    Row,
    Table,
)
from surgecheck.renderers.package.reviewed_design import ELSEWHERE, Subject, plugin_of
from surgecheck.renderers.package.sections.calculation_sheets import sheet
from surgecheck.renderers.package.sections.value_tables import (
    NOT_VALID,
    cells,
    in_columns,
    shared_scale,
)
from surgecheck.report.caveats import flagged
from surgecheck.report.number_display import result_scale
from surgecheck.report.wording import counted, sentence, spot

_MOST_PARTS = 12
_MOST_COMPARISONS = 60


def simulation(subject: Subject) -> Iterator[Block]:
    specs = [r[0].spec for id, r in subject.results.items() if plugin_of(id) == subject.simulator]
    if not specs:
        yield Paragraph("No load case was simulated.")
        return
    grounds = {
        label: Counter(getattr(spec, label.lower()) for spec in specs).most_common(1)[0][0]
        for label in ("Method", "Validity", "Source")
    }
    yield Facts([(label, text) for label, text in grounds.items() if text])
    gates, devices = subject.design.gates, subject.design.devices
    by_case = [s for s in specs if s.scope == "case" or (s.scope == "gate-case" and not gates[1:])]
    worst = ", with the worst of the gates" if gates[1:] else ""
    yield from _by_case(subject, by_case, None, f"Results, grid and grid error by case{worst}")
    by_gate = [s for s in specs if s.scope == "gate-case" or (s.by_gate and s.per_case)]
    by_device = [spec for spec in specs if spec.scope == "device-case"]
    for noun, parts, its in (
        ("gate", gates[1:] and gates, by_gate),
        ("device", devices, by_device),
    ):
        for part in parts[:_MOST_PARTS]:
            yield from _by_case(subject, its, part.name, f"Results at {part.name}")
        if more := len(parts[_MOST_PARTS:]):
            yield Paragraph(
                f"Left out: {counted(more, f'further {noun}')}. {ELSEWHERE}", small=True
            )
    yield from (sheet(subject, s.id, grounds.values()) for s in specs if s.id in subject.sheets)


def _by_case(
    subject: Subject, specs: Sequence[ResultSpec], where: str | None, title: str
) -> Iterator[Table]:
    """A row for each result, and a column for each case."""
    lone = next((gate.name for gate in subject.design.gates), None)
    for cases in in_columns([case.name for case in subject.cases], most=8):
        rows, valid = [], True
        for spec in specs:
            place = where or (lone if spec.subject == "gate" else None)
            results = [subject.review.results.find(spec.id, place, case) for case in cases]
            if found := [result for result in results if result]:
                shown = shared_scale(subject, found)
                label = spec.meaning + (f" ({shown.label})" if shown.label else "")
                rows.append(Row([label, *cells(results, shown)]))
                valid = valid and all(result.valid for result in found)
        if rows:
            columns = [Column("Result", 3), *(Column(case, 1, numbers=True) for case in cases)]
            yield Table(columns, rows, title, "" if valid else NOT_VALID)


def comparisons(subject: Subject) -> Iterator[Block]:
    found = sorted(subject.comparisons, key=lambda c: not flagged(c))
    if not found:
        return
    columns = [
        Column("Check"),
        Column("Result", 5),
        Column("Place and case", 3),
        *(Column(title, numbers=True) for title in ("Formula", "Simulation", "Difference")),
        Column("Working"),
    ]
    rows = [_compared(subject, comparison) for comparison in found[:_MOST_COMPARISONS]]
    more = len(found) - len(rows)
    note = (
        "The simulation governs, and the classical formulas stand beside it as a check by hand. "
        f"A formula agrees where it lies within {100 * GAP_LIMIT:g} % of the simulation."
    )
    if more:
        note += f" Left out: {counted(more, 'further comparison')}. {ELSEWHERE}"
    yield Table(columns, rows, note=note, cards=True)


def _compared(subject: Subject, comparison: Comparison) -> Row:
    formula, gap = comparison.formula, comparison.gap
    shown = result_scale(formula, subject.system)
    doubt = "" if formula.valid else f"Outside its range. {formula.note}"
    verdict = Badge("warn", "DIFFERS") if comparison.flagged else Badge("pass", "AGREES")
    line: list[Line] = [
        verdict if formula.valid else Badge("not_applicable", "N/A"),
        formula.spec.meaning,
        spot(formula.where, comparison.case),
        shown.text(formula.number),
        shown.text(comparison.simulated),
        "–" if gap is None else f"{100 * gap:+z.1f} %",
        subject.sheet_link(formula.id) or "",
    ]
    return Row(line, remark=" ".join(sentence(said) for said in (comparison.note, doubt) if said))

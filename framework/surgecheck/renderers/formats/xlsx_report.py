"""A workbook with the findings, results, inputs, envelopes and histories as numbers."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator

from surgecheck.calculations.declarations import AXIS_UNITS
from surgecheck.design.keys.input_values import understood
from surgecheck.renderers.formats.xlsx_rows import Row
from surgecheck.renderers.formats.xlsx_tables import table_sheets
from surgecheck.renderers.formats.xlsx_writer import Sheet, workbook
from surgecheck.report import wording
from surgecheck.report.caveats import caveats, proviso_lines
from surgecheck.report.cure_notes import CURES, cure_lines
from surgecheck.report.highlights import NOT_CHECKED, not_checked_lines
from surgecheck.report.number_display import Scale, scale
from surgecheck.report.overview import overview
from surgecheck.report.report_model import Report, Review, UnitSystem


def render(report: Report) -> bytes:
    """Each sheet holds all designs, and tells them apart by their file in its first column."""

    def sheet(name: str, rows: Callable[[Review, UnitSystem], Iterator[Row]], *heads: str) -> Sheet:
        filed = ((r.file, *row) for r in report.reviews for row in rows(r, report.units))
        return Sheet(name, ("File", *heads), filed)

    def curves(name: str, against: str, axis: str) -> Sheet:
        points = functools.partial(_points, against)
        return sheet(name, points, "Curve", "Where", "Case", axis, "Value", "Unit")

    distance = f"Distance ({_scale('m', report.units).label})"
    sheets = (
        sheet("Verdicts", _verdict, "Design", "Verdict", "Governing rule", "Utilisation", "Summary",
              "Caveats"),
        sheet("Caveats", _caveats, "Kind", "Text"),
        sheet("Findings", _findings, "Rule", "Ruleset", "Status", "Where", "Case", "Value", "Bound",
              "Limit", "Unit", "Utilisation", "Severity", "Basis", "Note"),
        *table_sheets(report),
        sheet("Results", _results, "Result", "Where", "Case", "Value", "Unit", "Valid", distance,
              "Time (s)", "Note"),
        curves("Envelopes", "distance", distance),
        curves("Histories", "time", "Time (s)"),
        curves("Openings", "opening", "Opening"),
        sheet("Inputs", _inputs, "Path", "Value", "Unit", "Assumed"),
        sheet("Rules", _rules, "Rule", "Ruleset", "Title", "Value", "Min", "Max", "Basis", "Source",
              "Advice"),
        sheet("Provenance", functools.partial(_provenance, report), "Role", "Name", "SHA-256"),
    )  # fmt: skip
    return workbook(sheets, wording.report_date())


@functools.cache
def _scale(unit: str, system: UnitSystem, kind: str = "") -> Scale:
    """In SI the numbers are those of the JSON report. Ratios stay fractions in either system."""
    return scale(unit, system, kind=kind) if system == "us" and unit else Scale(unit)


def _converted(shown: Scale, number: float | None) -> float | None:
    return None if number is None else float(shown.convert(number))


def _verdict(review: Review, system: UnitSystem) -> Iterator[Row]:
    design = overview(review)
    kinds = "; ".join(section.title for section in caveats(review, system))
    sentence = " ".join((wording.verdict_sentence(review), *proviso_lines(review)))
    yield design.name, design.verdict, design.rule, design.utilisation, sentence, kinds


def _caveats(review: Review, system: UnitSystem) -> Iterator[Row]:
    yield from (("Faults in the input", str(fault)) for fault in review.errors)
    for section in caveats(review, system):
        yield from ((section.title, line) for line in section.lines)
    yield from ((CURES, line) for line in cure_lines(review))
    yield from ((NOT_CHECKED, line) for line in not_checked_lines(review))


def _findings(review: Review, system: UnitSystem) -> Iterator[Row]:
    for finding in review.findings:
        rule = finding.definition
        shown = _scale(rule.unit, system)
        waiver = wording.waiver_text(finding.waiver) if finding.waiver else ""
        yield (
            rule.id,
            finding.ruleset,
            finding.status,
            finding.where,
            finding.case,
            _converted(shown, finding.number),
            finding.bound,
            _converted(shown, finding.limit_number),
            shown.label,
            finding.utilisation,
            rule.severity,
            wording.basis_text(rule),
            f"{wording.sentence(finding.reason)} {waiver}".strip(),
        )


def _results(review: Review, system: UnitSystem) -> Iterator[Row]:
    metres = _scale("m", system)
    for batch, indices in review.results.batches():
        shown = _scale(batch.unit, system)
        for index in indices:
            yield (
                batch.spec.id,
                batch.wheres[index],
                batch.case,
                shown.convert(batch.numbers[index]),
                shown.label,
                batch.valid[index],
                metres.convert(batch.distances[index]) if batch.distances else None,
                batch.times[index] if batch.times else None,
                batch.notes[index],
            )


def _points(against: str, review: Review, system: UnitSystem) -> Iterator[Row]:
    along = _scale(AXIS_UNITS[against], system)
    for curve in review.results.curves:
        if curve.spec.against == against:
            shown = _scale(curve.unit, system)
            xs, ys = along.convert(curve.xs).tolist(), shown.convert(curve.ys).tolist()
            for x, y in zip(xs, ys, strict=True):
                yield curve.spec.id, curve.where, curve.case, x, y, shown.label


def _inputs(review: Review, system: UnitSystem) -> Iterator[Row]:
    for given in understood(review.design) if review.design else ():
        shown, value = _scale(given.unit, system, given.kind), given.value
        number = value if isinstance(value, str | bool) else shown.convert(value)
        yield given.path, number, shown.label, given.assumed


def _rules(review: Review, system: UnitSystem) -> Iterator[Row]:
    for ruleset in review.rulesets:
        for rule in ruleset.rules:
            said = (wording.basis_text(rule), rule.source, rule.advice)
            yield rule.id, ruleset.name, rule.title, rule.value, rule.min, rule.max, *said


def _provenance(report: Report, review: Review, system: UnitSystem) -> Iterator[Row]:
    yield from ((role, source.file, source.sha256) for role, source in wording.sources(review))
    yield "tool", wording.tool_text(report), None

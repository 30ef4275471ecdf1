"""A review as plain data in SI: the layout that schema.json describes.

Keys beyond the fixed ones are left out where they would be empty in a row, and what never changes
about a result or a rule stands once, since a survey has some hundred thousand rows. For the same
reason the long tables are iterators.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, TypeAlias

from surgecheck.calculations.declarations import AXIS_UNITS
from surgecheck.calculations.ledger import Batch, Comparison, Curve
from surgecheck.design.design_model import Input, Waiver
from surgecheck.design.keys.input_values import understood
from surgecheck.faults import Fault
from surgecheck.findings.finding_model import Finding
from surgecheck.report import wording
from surgecheck.report.caveats import caveats, flagged
from surgecheck.report.cure_notes import cure_lines, size_command
from surgecheck.report.report_model import Report, Review
from surgecheck.results.result_store import Results
from surgecheck.rules.rule_model import Rule, Ruleset
from surgecheck.units import is_quantity, magnitude, si_unit

FORMAT = 1

JsonObject: TypeAlias = dict[str, Any]


def report_data(report: Report) -> JsonObject:
    return {
        "format": FORMAT,
        "tool": {"version": report.version, "plugins": dict(sorted(report.plugins.items()))},
        "verdict": report.verdict,
        "designs": [_review(review) for review in report.reviews],
    }


def _review(review: Review) -> JsonObject:
    design = review.design
    waivers = {waiver: index for index, waiver in enumerate(design.waivers if design else ())}
    working = _workings(review.results)
    return {
        "name": review.name,
        "file": review.file,
        "sha256": review.sha256,
        "verdict": review.verdict,
        "strict": review.strict,
        "summary": wording.verdict_sentence(review),
        "counts": review.counts,
        "about": dict(design.about) if design else {},
        "errors": [_fault(fault) for fault in review.errors],
        "warnings": [_fault(fault) for fault in review.warnings],
        "notices": list(review.notices),
        "provisos": [asdict(proviso) for proviso in review.provisos],
        "failures": list(review.failures),
        "not_checked": [vars(gap) for gap in review.not_checked],
        "coverage": [vars(row) for row in review.coverage],
        **_cures(review),
        "caveats": {section.kind: list(section.lines) for section in caveats(review, "si")},
        "sources": [{"role": role, **asdict(source)} for role, source in wording.sources(review)],
        "rulesets": [_ruleset(ruleset) for ruleset in review.rulesets],
        "waivers": [_waiver(waiver) for waiver in waivers],
        "findings": (_finding(finding, waivers) for finding in review.findings),
        "inputs": map(_input, understood(design) if design else ()),
        "working": working,
        "results": _results(review.results, working),
        "comparisons": [_comparison(comparison) for comparison in review.results.comparisons],
        "curves": map(_curve, review.results.curves),
        "tables": [asdict(table) for table in review.results.tables],
    }


def _cures(review: Review) -> JsonObject:
    if review.verdict != "fail":
        return {}
    data = review._remedy.data if review._remedy else {}
    return {"cure": {"command": size_command(review), "summary": cure_lines(review), **data}}


def _finite(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None


def _fault(fault: Fault) -> JsonObject:
    place = asdict(fault.place) if fault.place else dict.fromkeys(("file", "line", "column"))
    return {"message": str(fault), "cause": fault.cause, "fix": fault.fix, "detail": "", **place}


def _ruleset(ruleset: Ruleset) -> JsonObject:
    return {
        "name": ruleset.name,
        "title": ruleset.title,
        "parameters": dict(ruleset.parameters),
        "changes": [asdict(change) for change in ruleset.changes],
        "rules": [_rule(rule) for rule in ruleset.rules],
    }


def _rule(rule: Rule) -> JsonObject:
    keys = (
        "id", "title", "origin", "value", "when", "min", "max", "conditions", "severity", "basis",
        "unconfirmed", "confirmed_by", "source", "advice", "display",
    )  # fmt: skip
    return {key: getattr(rule, key) for key in keys}


def _waiver(waiver: Waiver) -> JsonObject:
    return {key: getattr(waiver, key) for key in ("rule", "where", "case", "reason", "by", "up_to")}


def _finding(finding: Finding, waivers: dict[Waiver, int]) -> JsonObject:
    rule = finding.definition
    entry: JsonObject = {
        "rule": rule.id,
        "ruleset": finding.ruleset,
        "status": finding.status,
        "where": finding.where,
        "case": finding.case,
        "value": _finite(finding.number),
        "limit": _finite(finding.limit_number),
        "unit": rule.unit,
        "utilisation": _finite(finding.utilisation),
    }
    if finding.bound:
        entry["bound"] = finding.bound
    if finding.reason:
        entry["reason"] = finding.reason
    if finding.waiver:
        entry["waiver"] = waivers[finding.waiver]
    if rule.unconfirmed:
        entry["unconfirmed"] = True
    return entry


def _input(given: Input) -> JsonObject:
    entry: JsonObject = {"path": given.path, "value": given.value, "unit": given.unit}
    if given.kind:
        entry["kind"] = given.kind
    if given.assumed:
        entry["assumed"] = given.assumed
    return entry


def _units(batch: Batch) -> dict[str, str]:
    return {
        symbol: si_unit(given.units) if is_quantity(given) else ""
        for symbol, given in batch.inputs.items()
    }


def _workings(results: Results) -> dict[str, JsonObject]:
    """The working of each result id, as its first values have it."""
    workings: dict[str, JsonObject] = {}
    for batch, _ in results.batches():
        working = workings.setdefault(batch.spec.id, _working(batch))
        working["units"] = _units(batch) | working["units"]
    return workings


def _working(batch: Batch) -> JsonObject:
    spec = batch.spec
    return {
        "meaning": spec.meaning,
        "scope": spec.scope,
        "symbol": spec.symbol,
        "formula": batch.formula,
        "symbols": dict(spec.symbols),
        "units": {},
        "method": spec.method,
        "validity": spec.validity,
        "source": spec.source,
        "uses": spec.uses,
    }


def _results(results: Results, workings: dict[str, JsonObject]) -> Iterator[JsonObject]:
    for batch, indices in results.batches():
        yield from _batch(batch, indices, workings[batch.spec.id])


def _batch(batch: Batch, indices: Sequence[int], working: JsonObject) -> Iterator[JsonObject]:
    units, count = _units(batch), len(batch.wheres)
    own: JsonObject = {} if batch.formula == working["formula"] else {"formula": batch.formula}
    if not units.items() <= working["units"].items():
        own["units"] = units
    inputs = [(name, _column(batch.inputs[name], unit, count)) for name, unit in units.items()]
    places = [
        (key, column)
        for key, column in (("distance", batch.distances), ("time", batch.times))
        if column is not None
    ]
    id, case, unit = batch.spec.id, batch.case, batch.unit
    for index in indices:
        entry: JsonObject = {
            "id": id,
            "where": batch.wheres[index],
            "case": case,
            "value": batch.numbers[index],
            "unit": unit,
            "valid": batch.valid[index],
        }
        if batch.notes[index]:
            entry["note"] = batch.notes[index]
        for key, column in places:
            if math.isfinite(column[index]):
                entry[key] = column[index]
        if inputs:
            entry["inputs"] = {name: numbers[index] for name, numbers in inputs}
        entry.update(own)
        yield entry


def _column(given: Any, unit: str, count: int) -> list[float | None]:
    """A formula's input for every subject of a batch, whether it was given once or for each."""
    numbers = magnitude(given, unit)
    if getattr(numbers, "ndim", 0):
        return [_finite(float(number)) for number in numbers.tolist()]
    return [_finite(float(numbers))] * count


def _comparison(comparison: Comparison) -> JsonObject:
    formula = comparison.formula
    return {
        "id": formula.id,
        "where": formula.where,
        "case": comparison.case,
        "value": formula.number,
        "simulated": comparison.simulated,
        "unit": formula.unit,
        "gap": _finite(comparison.gap),
        "flagged": flagged(comparison),
        "note": comparison.note,
    }


def _curve(curve: Curve) -> JsonObject:
    return {
        "id": curve.spec.id,
        "where": curve.where,
        "case": curve.case,
        "meaning": curve.spec.meaning,
        "against": curve.spec.against,
        "x_unit": AXIS_UNITS[curve.spec.against],
        "y_unit": curve.unit,
        "x": curve.xs.tolist(),
        "y": curve.ys.tolist(),
    }

"""Holding a design's results against rulesets, and the verdict that follows."""

from __future__ import annotations

import contextlib
import functools
import gc
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from surgecheck.design.design_model import Design
from surgecheck.documents.schema_reader import fold
from surgecheck.faults import Fault, Implausible, did_you_mean
from surgecheck.findings.assessment import Assessor
from surgecheck.findings.cursor import Cursor
from surgecheck.findings.finding_model import STATUSES, Finding, Judgement, Verdict
from surgecheck.findings.near_limits import where_decisive
from surgecheck.findings.term_columns import TermColumns
from surgecheck.findings.waivers import set_aside, waive
from surgecheck.results.result_store import Results
from surgecheck.rules.expressions.terms import Unknown
from surgecheck.rules.rule_model import Logic, Rule, Ruleset

# A rule that applies nowhere on a survey would fill a report with findings that say nothing.
_MAX_IDLE = 100

_Cases: TypeAlias = list[tuple[Mapping[str, Any], str]]


@contextlib.contextmanager
def _uncollected() -> Iterator[None]:
    """Findings hold no cycles, but those of a survey would set off collection upon collection."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@_uncollected()
def judge(
    design: Design, results: Results, rulesets: Sequence[Ruleset], *, strict: bool
) -> Judgement:
    """Judge each rule for each subject and case. Raises InputError for a bad waiver."""
    cursor = Cursor(design, results)
    scopes: dict[tuple[Any, ...], TermColumns] = {}
    findings: list[Finding] = []
    warnings: list[Fault] = []
    for ruleset in rulesets:
        warnings += ruleset.warnings
        for rule in ruleset.rules:
            logic = rule.logic
            scope = logic.subject, logic.by_gate, logic.both_ends, logic.device_types
            if scope not in scopes:
                scopes[scope] = TermColumns(cursor, logic)
            for finding in _findings(rule, ruleset.name, design, cursor, scopes[scope]):
                if finding.status in ("fail", "warn"):
                    findings += particular(finding, design, results)
                else:
                    findings.append(finding)
            warnings += _absent_names(rule, design)
    findings, idle = waive(design, findings)
    findings = where_decisive(set_aside(findings, results), results, strict)
    verdict, doubted = _verdict(findings, strict), set(design.implausible)
    warnings += (fault for fault in results.outlandish if fault not in doubted)
    return Judgement(tuple(findings), verdict, tuple(dict.fromkeys((*warnings, *idle))))


def _findings(
    rule: Rule, ruleset: str, design: Design, cursor: Cursor, points: TermColumns
) -> list[Finding]:
    """By subject, and for each by case."""
    if not points.wheres:
        subjects = " or ".join(sorted(rule.logic.device_types or ["device"]))
        return [Finding(rule, ruleset, "not_applicable", reason=f"The design has no {subjects}")]
    assessor, cases, wheres = Assessor(rule, ruleset), _cases(rule, design), points.wheres
    columns = list(_columns(assessor, rule.logic, cases, cursor, points))
    idle = len(points.counts) * len(cases) > _MAX_IDLE and all(
        set(map(type, hindrances)) == {str} for hindrances, *_ in columns
    )
    by_case = []
    for (case, lack), values in zip(cases, columns, strict=True):
        names = itertools.repeat(case.get("name"))
        found: Iterable[Finding] = map(assessor.finding, wheres, names, *values)
        if lack:
            found = map(functools.partial(replace, lacking=case.get("condition")), found)
        if idle:
            return [replace(next(iter(found)), where=None, case=None)]
        if len(points.counts) < len(wheres):
            found = [min(itertools.islice(found, count), key=_gravity) for count in points.counts]
        by_case.append(found)
    return list(itertools.chain.from_iterable(zip(*by_case, strict=True)))


def _columns(
    assessor: Assessor, logic: Logic, cases: _Cases, cursor: Cursor, points: TermColumns
) -> Iterator[list[list[Any]]]:
    """For each case, what `Assessor.finding` takes, as a column over the points."""
    kept: dict[str, list[Any]] = {}
    hindrances: list[Any] = []
    for case, lack in cases:
        cursor.move_to_case(case)
        if not kept or "when" not in logic.steady:
            kept["when"] = points.values(assessor.when, logic.reads["when"])
        before, hindrances = hindrances, kept["when"]
        if lack:  # The case does not exist, so whatever would apply is unknown.
            hindrances = [said if isinstance(said, str) else Unknown(lack) for said in hindrances]
        if all(hindrances):
            yield [hindrances]
            continue
        for key, term in assessor.terms.items():
            if key not in logic.steady or hindrances != before:
                kept[key] = points.values(term, logic.reads[key], hindrances)
        yield [hindrances, *[kept[key] for key in assessor.terms]]


def _gravity(finding: Finding) -> tuple[int, float]:
    return STATUSES.index(finding.status), -(finding.utilisation or 0.0)


def _cases(rule: Rule, design: Design) -> _Cases:
    """The cases that a rule covers; and for those that it needs but lacks, a stand-in and why."""
    if not rule.logic.per_case:
        return [({}, "")]
    cases: _Cases = [
        (case, "")
        for case in design.si["cases"]
        if not rule.conditions or case["condition"] in rule.conditions
    ]
    if design.missing_cases:
        return [*cases, ({}, design.missing_cases)]
    fix = "Add one under `cases`" + ("" if design.standard_cases else ", or run the standard cases")
    if not rule.conditions:
        return cases or [({}, f"The design has no load case. {fix}.")]
    present = {case["condition"] for case, _ in cases} | design.excused
    return cases + [
        ({"condition": condition}, f"No load case has the condition {condition}. {fix}.")
        for condition in rule.conditions
        if condition not in present
    ]


def _absent_names(rule: Rule, design: Design) -> Iterator[Fault]:
    """A misspelt name in `when` would switch its rule off with no other sign."""
    for things, name in rule.logic.quoted_names:
        if things == "materials":
            known = list({s.material.name: None for s in design.segments if s.material})
        else:
            known = [row["name"] for row in design.si[things]]
        if name not in map(fold if things == "materials" else str.casefold, known):
            cause = f"the rule {rule.id!r} looks for {name!r}, which is not among the {things}"
            yield Fault(cause, did_you_mean(name, known), rule.place)


def _verdict(findings: Sequence[Finding], strict: bool) -> Verdict:
    statuses = {finding.status for finding in findings}
    if "fail" in statuses or (strict and "warn" in statuses):
        return "fail"
    if "unknown" in statuses and any(
        finding.status == "unknown" and (strict or finding.definition.severity == "error")
        for finding in findings
    ):
        return "incomplete"
    judged = (f for f in findings if f.status in ("pass", "warn", "waived"))
    return "pass" if any(not f.definition.premise for f in judged) else "incomplete"


def particular(finding: Finding, design: Design, results: Results) -> list[Finding]:
    """The findings that stand for one of a broken rule."""
    rule = finding.definition
    counted = {
        "design.implausible_inputs": design.implausible,
        "design.outlandish_inputs": results.outlandish,
    }
    if rule.value in counted and not rule.logic.subject:
        return list(_by_input(finding, design, counted[rule.value])) or [finding]
    for id in rule.results:
        result = results.find(id, finding.where, finding.case)
        if result and result.spec.sequel:
            sequel = results.find(result.spec.sequel, finding.where, finding.case)
            if sequel and sequel.valid and sequel.number > 0:
                return [replace(finding, reason=sequel.note, sequel=(sequel.number, sequel.unit))]
            if sequel and not sequel.valid:
                return [replace(finding, reason=sequel.note)]
    return [finding]


def _by_input(finding: Finding, design: Design, faults: Sequence[Implausible]) -> Iterator[Finding]:
    """One for each input, so that a waiver can accept one and leave the rest."""
    lists = ("intakes", "segments", "gates", "pumps", "devices", "cases")
    names = {f"{key}.{row['name']}": row["name"] for key in lists for row in design.si.get(key, ())}
    for fault in faults:
        holder = fault.path
        while holder and holder not in names:  # A name may hold a dot.
            holder = holder.rpartition(".")[0]
        yield replace(finding, where=fault.path, reason=str(fault), holder=names.get(holder))

"""The rules that a design breaks while nothing moves, which no timing of its gates can cure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from surgecheck.design.case_model import LoadCase
from surgecheck.design.design_model import Design
from surgecheck.findings.finding_model import Finding
from surgecheck.report.report_model import gravity
from surgecheck.studies.sizing.short_reviews import RuleKey, in_these_cases, rule_of
from surgecheck.studies.study import Study

# The events that take their gates between shut and open, whatever their pace.
_STROKES = ("close", "sudden-close", "open", "open-then-close", "close-then-open")


class Steady(NamedTuple):
    """A finding as it stands in a steady state of its case, and that state in words."""

    finding: Finding
    state: str


def broken_when_steady(
    study: Study, design: Design, findings: Iterable[Finding]
) -> dict[RuleKey, Steady]:
    """Of these findings' rules, those that are broken with the gates held shut, or held open."""
    worst: dict[RuleKey, Finding] = {}
    for finding in sorted((f for f in findings if f.case), key=gravity):
        worst.setdefault(rule_of(finding), finding)
    found: dict[RuleKey, Steady] = {}
    for shut in (True, False):
        sought = {rule: f.case for rule, f in worst.items() if rule not in found}
        cases = {c.name: c for c in _held(design, set(sought.values()), shut)}
        if not cases:
            continue
        review = in_these_cases(study.judging(sought), design, tuple(cases.values()))
        for finding in sorted(
            (f for f in review.findings if f.status in ("fail", "warn")), key=gravity
        ):
            if finding.case and finding.case == sought.get(rule_of(finding)):
                case = cases[finding.case]
                moved = (case.gates is None and not g.holds for g in design.gates)
                state = "still water" if shut and all(moved) else "steady flow"
                found.setdefault(rule_of(finding), Steady(finding, state))
    return found


def _held(design: Design, names: set[str | None], shut: bool) -> Iterator[LoadCase]:
    for case in design.cases:
        if case.name in names and case.event in _STROKES and not (case.in_turn or case.devices):
            closes = not case.event.startswith("open") and case.opening != "worst"
            opening = 0.0 if shut else case.opening if closes else 1.0
            yield replace(case, event="hold", opening=opening, uncushioned=False)

"""A margin: the share of each limit that a sized design must leave unused."""

from __future__ import annotations

import math
from dataclasses import replace

from surgecheck.faults import Fault, InputError, Place
from surgecheck.findings.finding_model import Finding
from surgecheck.quantities.typed_quantities import read_number
from surgecheck.report.number_display import figures
from surgecheck.report.report_model import Review

_GREATEST = 0.9


def read_margin(text: str | None) -> float:
    """Raises InputError."""
    place = Place("--margin")
    margin = 0.0 if text is None else read_number(text, "ratio", place)
    if not 0 <= margin <= _GREATEST:
        cause = f"a margin lies from 0 to {percent(_GREATEST)}, and this is {percent(margin)}"
        fix = 'Write "5 %" to keep every rule at or under 95 % of its limit.'
        raise InputError(Fault(cause, fix, place))
    return margin


def percent(margin: float) -> str:
    return f"{100 * margin:g} %"


def with_margin(review: Review, margin: float) -> Review:
    """The review as a search takes it: a rule that holds without the margin is broken."""
    if not margin:
        return review
    findings, verdict = list(review.findings), review.verdict
    for at, finding in enumerate(findings):
        error = finding.definition.severity == "error"
        if finding.status == "pass" and (error or review.strict) and load(finding, margin) > 1:
            findings[at], verdict = replace(finding, status="fail" if error else "warn"), "fail"
    return replace(review, findings=tuple(findings), verdict=verdict)


def load(finding: Finding, margin: float) -> float:
    """The utilisation of what the margin leaves; infinite where the rule could not be judged.

    A premise, a flag and a limit of zero have no share to leave.
    """
    used = finding.utilisation
    if used is None:
        return 0.0 if finding.status in ("pass", "not_applicable") else math.inf
    if margin and used > 0 and not finding.definition.premise:
        return used / (1 - margin) if figures(finding, "si").utilisation else used
    return used


def only_tight(finding: Finding) -> bool:
    """Whether a finding is broken by the margin alone."""
    return finding.status in ("fail", "warn") and (finding.utilisation or math.inf) <= 1

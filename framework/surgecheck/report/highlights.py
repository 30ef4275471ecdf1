"""The short answers with which a report opens: where a design is tight, and what was left out."""

from __future__ import annotations

from surgecheck.findings.coverage import NO_CHECK, NotChecked
from surgecheck.findings.finding_model import Finding
from surgecheck.report.number_display import figures
from surgecheck.report.report_model import Review
from surgecheck.report.wording import listed

NOT_CHECKED = "Not checked"
TIGHTEST = "Tightest"


def tightest(review: Review, most: int = 3) -> list[Finding]:
    """Of the rules that hold and measure the design, those nearest their limits, nearest first."""
    held = (f for f in review.by_rule if f.status == "pass" and not f.definition.premise)
    measured = [f for f in held if f.utilisation and figures(f, "si").utilisation]
    return sorted(measured, key=lambda finding: -(finding.utilisation or 0.0))[:most]


def gap_name(gap: NotChecked) -> str:
    """A way of failing, with its places and conditions: "bursting at upper in emergency cases"."""
    where = f" at {listed(gap.where, 3)}" if gap.where else ""
    conditions = f" in {' and '.join(gap.conditions)} cases" if gap.conditions else ""
    return gap.name + where + conditions


def not_checked_lines(review: Review) -> list[str]:
    """A sentence for each way of failing with its reason, and one for all that nothing checks."""
    own = [gap for gap in review.not_checked if gap.reason != NO_CHECK]
    lines = [f"{gap_name(gap)}. {gap.reason}" for gap in own]
    if never := [gap.name for gap in review.not_checked if gap.reason == NO_CHECK]:
        lines.append(f"No check exists for: {'; '.join(never)}.")
    return [line[0].upper() + line[1:] for line in lines]

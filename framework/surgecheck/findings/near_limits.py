"""A rule on an uncertainty is broken only where that uncertainty could change the verdict."""

from __future__ import annotations

from dataclasses import replace

from surgecheck.findings.finding_model import Finding
from surgecheck.results.result_store import Results

_IDLE = "No finding in this case lies so near its limit that this could change the verdict."


def where_decisive(findings: list[Finding], results: Results, strict: bool) -> list[Finding]:
    """The findings, with each broken rule on an `uncertainty` naming what it puts in doubt.

    Where that is nothing, the rule does not apply.
    """
    doubts = {
        (f.definition.id, f.case): f
        for f in findings
        if f.definition.uncertainty and f.status in ("warn", "fail")
    }
    if not doubts:
        return findings
    deciding = [
        f
        for f in findings
        if f.status in ("pass", "warn", "fail")
        and (strict or f.definition.severity == "error")
        and not f.definition.uncertainty
    ]
    by_case: dict[str | None, list[Finding]] = {}
    for finding in deciding:
        by_case.setdefault(finding.case, []).append(finding)
    near = {
        key: [f for f in by_case.get(doubt.case, ()) if _could_cross(f, doubt, results)]
        for key, doubt in doubts.items()
    }
    in_doubt = {id(finding) for some in near.values() for finding in some}
    fails_anyway = any(f.status != "pass" and id(f) not in in_doubt for f in deciding)

    def judged(finding: Finding) -> Finding:
        key = finding.definition.id, finding.case
        if doubts.get(key) is not finding:
            return finding
        if fails_anyway or not near[key]:
            return replace(finding, status="not_applicable", utilisation=None, reason=_IDLE)
        nearest = max(near[key], key=lambda each: each.utilisation or 0.0)
        place = f" at {nearest.where}" if nearest.where else ""
        return replace(finding, reason=f"It could carry {nearest.rule}{place} across its limit.")

    return list(map(judged, findings))


def _could_cross(finding: Finding, doubt: Finding, results: Results) -> bool:
    """A value is as uncertain as the result in its unit says, and no less than the rule's share."""
    rule = finding.definition
    if finding.number is None or finding.limit_number is None or finding.sequel:
        return False
    sizes = (results.find(name, None, doubt.case) for name in doubt.definition.uncertainty)
    by_unit = {size.unit: size.number for size in sizes if size is not None}
    reach = by_unit.get(rule.unit, 0.0)
    if rule.unit != "m":  # A length is measured from any datum, so a share of it means nothing.
        reach = max(reach, abs(finding.number) * (doubt.number or 0.0))
    for result in (results.find(name, finding.where, finding.case) for name in rule.results[:1]):
        if result is not None and result.number == finding.number and result.per_head is not None:
            reach = by_unit.get("m", 0.0) * result.per_head.to_base_units().magnitude or reach
    return abs(finding.excess) <= reach

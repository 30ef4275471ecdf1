"""Waivers: broken rules that a design accepts, and what such a break leaves unknown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from surgecheck.design.design_model import Design, Waiver
from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.findings.finding_model import Finding
from surgecheck.findings.limits import margin
from surgecheck.quantities.typed_quantities import read_number
from surgecheck.results.result_store import Results
from surgecheck.rules.checking.literal_terms import bare_percentage
from surgecheck.rules.checking.term_types import PERCENT, RPM
from surgecheck.rules.rule_model import Rule


def waive(design: Design, findings: Sequence[Finding]) -> tuple[list[Finding], list[Fault]]:
    """The findings under the design's waivers, and warnings about those that waive nothing.

    Raises InputError where an `up_to` does not fit its rule.
    """
    by_rule: dict[str, list[Waiver]] = {}
    for waiver in design.waivers:
        by_rule.setdefault(waiver.rule, []).append(waiver)
    touched: dict[Waiver, list[Finding]] = {waiver: [] for waiver in design.waivers}
    for finding in findings if by_rule else ():
        for waiver in _matching(by_rule, finding):
            touched[waiver].append(finding)
    ceilings = _ceilings(touched)
    waived = [
        _waived(finding, _matching(by_rule, finding), ceilings)
        if finding.status in ("fail", "warn")
        else finding
        for finding in findings
    ]
    warnings = (_warning(waiver, some, findings) for waiver, some in touched.items())
    return waived, [warning for warning in warnings if warning]


def set_aside(findings: list[Finding], results: Results) -> list[Finding]:
    """The findings, less those that are unknown only because of a device's waived failure.

    A tank that drains ends what its case can tell. Its own result then bears, as a note that names
    it, the very reason for which the case's other results are not valid.
    """
    waivers = {}
    for f in findings:
        if f.status == "waived" and f.case and f.definition.logic.subject == "device":
            for read in f.definition.logic.reads["value"]:
                result = results.find(read.name, f.where, f.case)
                if result is not None and repr(f.where) in result.note:
                    waivers[f.case, result.note] = f.waiver

    def judged(finding: Finding) -> Finding:
        cause = finding.reason.partition(" is not valid: ")[2]
        if finding.status != "unknown" or not (waiver := waivers.get((finding.case or "", cause))):
            return finding
        reason = f"It is not judged, under the waiver of {waiver.rule}. {cause}"
        return replace(finding, status="not_applicable", reason=reason, waiver=waiver)

    return list(map(judged, findings)) if waivers else findings


def _matching(by_rule: dict[str, list[Waiver]], finding: Finding) -> list[Waiver]:
    rule = finding.definition
    return [
        waiver
        for waiver in (*by_rule.get(rule.id, ()), *by_rule.get(rule.escalates or "", ()))
        if waiver.where in (None, finding.where, finding.holder)
        and waiver.case in (None, finding.case)
    ]


def _ceilings(touched: dict[Waiver, list[Finding]]) -> dict[tuple[Waiver, str], float]:
    """Each `up_to` in SI, by waiver and unit: two rulesets may give one id to different rules."""
    ceilings, faults = {}, list[Fault]()
    for waiver, findings in touched.items():
        rules = {f.unit: f.definition for f in findings if f.number is not None and waiver.up_to}
        for unit, rule in rules.items():
            try:
                ceilings[waiver, unit] = _ceiling(str(waiver.up_to), rule, waiver.place)
            except InputError as error:
                faults += (replace(f, cause=f"up_to: {f.cause}") for f in error.faults)
    if faults:
        raise InputError(*faults)
    return ceilings


def _ceiling(text: str, rule: Rule, place: Place | None) -> float:
    kind = "rotational speed" if rule.display == RPM else rule.unit or "ratio"
    number = read_number(text, kind, place)
    if rule.display == PERCENT and (doubt := bare_percentage(text, number)):
        raise InputError(Fault(*doubt, place))
    return number


def _waived(
    finding: Finding, waivers: Sequence[Waiver], ceilings: dict[tuple[Waiver, str], float]
) -> Finding:
    """A waiver gives way to one that names its place and case and more; all others must cover."""
    governing = [w for w in waivers if not any(_named(w) < _named(other) for other in waivers)]
    if not governing or finding.number is None or finding.bound is None:
        return finding
    for waiver in governing:
        ceiling = ceilings.get((waiver, finding.unit))
        if ceiling is not None and margin(finding.number, ceiling, finding.bound).excess > 0:
            reason = f"{finding.reason} Its waiver holds only up to {waiver.up_to}".lstrip()
            return replace(finding, reason=reason, waiver=waiver)
    return replace(finding, status="waived", waiver=governing[0])


def _named(waiver: Waiver) -> set[str]:
    return {key for key, name in (("where", waiver.where), ("case", waiver.case)) if name}


def _warning(
    waiver: Waiver, touched: Sequence[Finding], findings: Sequence[Finding]
) -> Fault | None:
    statuses = {finding.status for finding in touched}
    if "unknown" in statuses:
        cause = f"the waiver of {waiver.rule!r} cannot cover what could not be judged"
        return Fault(cause, "Supply what the unknown finding asks for.", waiver.place)
    if statuses & {"fail", "warn"}:
        return None
    why, fix = next(_mismatches(waiver, findings), ("it is not broken there", "Remove it."))
    return Fault(f"the waiver of {waiver.rule!r} matches nothing: {why}", fix, waiver.place)


def _mismatches(waiver: Waiver, findings: Sequence[Finding]) -> Iterator[tuple[str, str]]:
    own = [finding for finding in findings if finding.rule == waiver.rule]
    if not own:
        yield "no such rule is judged", did_you_mean(waiver.rule, {f.rule: None for f in findings})
    for key, name, known in (
        ("where", waiver.where, [name for f in own for name in (f.where, f.holder) if name]),
        ("case", waiver.case, [finding.case for finding in own if finding.case]),
    ):
        if name is not None and name not in known:
            yield f"it is not judged for {name!r}", did_you_mean(name, known) or f"Remove `{key}`."

"""The words that every format shares. They are plain text: each renderer escapes them."""

from __future__ import annotations

import datetime
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from surgecheck.design.design_model import Waiver
from surgecheck.faults import Fault, InputError, Place
from surgecheck.files.text_files import Source
from surgecheck.findings.finding_model import VERDICTS, Finding, Status, Verdict
from surgecheck.report.number_display import figures
from surgecheck.report.report_model import Report, Review, UnitSystem, gravity
from surgecheck.rules.rule_model import Rule

STATUS_LABELS: dict[Status, str] = {
    "fail": "FAIL",
    "unknown": "UNKNOWN",
    "warn": "WARN",
    "waived": "WAIVED",
    "pass": "PASS",
    "not_applicable": "N/A",
}
VERDICT_LABELS: dict[Verdict, str] = {
    "error": "ERROR",
    "fail": "FAIL",
    "incomplete": "INCOMPLETE",
    "pass": "PASS",
}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def listed(names: Iterable[str], most: int = 4) -> str:
    """Distinct names, cut short.

    >>> listed("aabcd", most=2)
    'a, b and 2 more'
    """
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(distinct[:most])
    return f"{shown} and {len(distinct) - most} more" if len(distinct) > most else shown


def shortened(lines: Sequence[str], most: int) -> Sequence[str]:
    """The first lines of a list that must be short, with a count of those left out."""
    if len(lines) <= most + 1:
        return lines
    return [*lines[:most], f"And {len(lines) - most} more: see the JSON report."]


def sentence(text: str) -> str:
    """Text with its full stop."""
    text = text.strip()
    return text if not text or text[-1] in ".?!" else f"{text}."


def blocks(review: Review, finding: Finding) -> bool:
    """Whether a finding keeps its design from passing."""
    if finding.status == "unknown":
        return review.strict or finding.definition.severity == "error"
    return finding.status == "fail" or (review.strict and finding.status == "warn")


def needs_attention(finding: Finding) -> bool:
    return finding.status not in ("pass", "not_applicable")


def unexplained(review: Review) -> bool:
    """Whether a design did not pass, though no finding bars it: a CI report must then add one."""
    return review.verdict != "pass" and not any(blocks(review, f) for f in review.findings)


def leading_findings(review: Review) -> list[Finding]:
    """Each rule's governing finding, and its worst warning where an unknown outranks that."""
    governing = review.by_rule
    unknown = {(f.ruleset, f.rule) for f in governing if f.status == "unknown"}
    hidden: dict[tuple[str, str], Finding] = {}
    warned = (f for f in review.findings if f.status == "warn" and (f.ruleset, f.rule) in unknown)
    for finding in sorted(warned, key=gravity):
        hidden.setdefault((finding.ruleset, finding.rule), finding)
    return sorted((*governing, *hidden.values()), key=gravity)


def verdict_sentence(review: Review) -> str:
    """Why the verdict is what it is, to follow its label."""
    if review.verdict == "error":
        return f"The design was not reviewed: its input has {counted(len(review.errors), 'fault')}."
    leading = leading_findings(review)
    rules = Counter(finding.status for finding in leading)
    idle = all(f.status == "not_applicable" or f.definition.premise for f in leading)
    if idle and not any(blocks(review, f) for f in leading):
        return "No rule applied, so nothing was judged."
    barring = sum(blocks(review, f) for f in leading if f.status == "unknown")
    parts = (
        (rules["fail"], "rule", "{be} broken"),
        (barring, "rule", "could not be judged"),
        (rules["unknown"] - barring, "warning rule", "could not be judged"),
        (rules["warn"], "warning rule", "{be} broken" + (" (strict)" if review.strict else "")),
        (rules["waived"], "broken rule", "{be} waived"),
        (rules["pass"], "rule", "held"),
    )
    clauses = (
        f"{counted(count, noun)} {verb.format(be='is' if count == 1 else 'are')}"
        for count, noun, verb in parts
        if count
    )
    holes = [gap.name for gap in review.not_checked if gap.bars]
    if holes and review.verdict == "incomplete" and not barring:
        return f"Not judged throughout: {listed(holes)}. {'; '.join(clauses)}."
    return f"{'; '.join(clauses)}."


def overall_sentence(report: Report) -> str:
    """The verdicts of several designs, counted."""
    verdicts = Counter(review.verdict for review in report.reviews)
    counts = ", ".join(f"{verdicts[v]} {v}" for v in VERDICTS if verdicts[v])
    return f"{counted(len(report.reviews), 'design')}: {counts or 'nothing was judged'}."


def spot(where: str | None, case: str | None) -> str:
    """A place and a case: "lower, worst-closure"."""
    return ", ".join(part for part in (where, case) if part)


def unknown_spot(finding: Finding) -> str:
    """As `spot`, with a case that the design lacks named by its condition."""
    lacking = finding.lacking and f"no {finding.lacking} case"
    return spot(finding.where, finding.case or lacking)


def finding_text(finding: Finding, system: UnitSystem) -> str:
    """A finding without its status and rule: "lower, full-closure: 360 m, max 350 m (102.9 %)"."""
    shown = figures(finding, system)
    numbers = ", ".join(part for part in (shown.value, shown.limit) if part)
    if shown.utilisation:
        numbers += f" ({shown.utilisation})"
    said = ". ".join(part for part in (numbers, finding.reason) if part)
    return ": ".join(part for part in (spot(finding.where, finding.case), said) if part)


def verdict_line(review: Review) -> str:
    return f"{VERDICT_LABELS[review.verdict]}: {verdict_sentence(review)}"


def basis_text(rule: Rule) -> str:
    """What a limit rests on, to print beside its rule."""
    if rule.unconfirmed:
        return "UNCONFIRMED"
    if rule.confirmed_by:
        return f"confirmed by {rule.confirmed_by}"
    return rule.basis or "not stated"


def title_sentence(rule: Rule) -> str:
    """A rule's title, marked as one: bare, "The wall holds" would read as a finding."""
    return f"Rule: {sentence(rule.title)}" if rule.title not in ("", rule.id) else ""


def basis_sentence(rule: Rule) -> str:
    """A limit's basis and its source."""
    if rule.source and basis_text(rule) == "source":
        return f"Basis: source, {sentence(rule.source)}"
    source = f" Source: {sentence(rule.source)}" if rule.source else ""
    return f"Basis: {sentence(basis_text(rule))}{source}"


def rule_notes(finding: Finding) -> list[str]:
    """Sentences to follow a finding that did not pass: its waiver or advice, and its basis."""
    rule = finding.definition
    notes = [waiver_text(finding.waiver)] if finding.waiver else []
    if rule.advice and finding.status in ("fail", "warn"):
        notes.append(f"Advice: {sentence(rule.advice)}")
    return [*notes, basis_sentence(rule)]


def waiver_text(waiver: Waiver) -> str:
    """A waiver's terms: who gave it, how far, and why."""
    by = f" by {waiver.by}" if waiver.by else ""
    up_to = f" up to {waiver.up_to}" if waiver.up_to else ""
    return f"Waived{by}{up_to}: {sentence(waiver.reason)}"


def findings_by_rule(review: Review) -> list[tuple[Finding, Sequence[Finding]]]:
    """Each rule's governing finding with all its findings, the gravest rule first."""
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in review.findings:
        groups.setdefault((finding.ruleset, finding.definition.id), []).append(finding)
    return [(first, groups[first.ruleset, first.rule]) for first in review.by_rule]


def rule_labels(rules: Iterable[tuple[str, str]]) -> dict[tuple[str, str], str]:
    """A name for each pair of ruleset and rule: the id alone, unless two rulesets share it.

    >>> list(rule_labels([("a", "hoop"), ("b", "hoop"), ("b", "crown")]).values())
    ['a/hoop', 'b/hoop', 'crown']
    """
    distinct = dict.fromkeys(rules)
    owners = Counter(id for _, id in distinct)
    return {(owner, id): id if owners[id] == 1 else f"{owner}/{id}" for owner, id in distinct}


def sources(review: Review) -> list[tuple[str, Source]]:
    """Every file behind a review, each with its role: "design", "data" or "ruleset"."""
    found: dict[Source, str] = {}
    for source in review.design.sources if review.design else ():
        found.setdefault(source, "design" if source.sha256 == review.sha256 else "data")
    for ruleset in review.rulesets:
        for source in ruleset.sources:
            found.setdefault(Source(portable(source.file), source.sha256), "ruleset")
    return [(role, source) for source, role in found.items()]


def portable(file: str) -> str:
    """A file that ships in a package is named from there, and so alike on every machine."""
    path = Path(file)
    packages = [folder for folder in path.parents if (folder / "__init__.py").is_file()]
    if not (packages and path.is_absolute()):
        return file
    return path.relative_to(packages[-1].parent).as_posix()


def tool_text(report: Report) -> str:
    """The versions of the tool and its plugins."""
    plugins = ", ".join(f"{name} {version}" for name, version in sorted(report.plugins.items()))
    return f"surgecheck {report.version}" + (f"; plugins: {plugins}" if plugins else "")


def report_date() -> datetime.datetime:
    """The present in UTC, or SOURCE_DATE_EPOCH where that is set."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if not epoch:
        return datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC)
    except (ValueError, OverflowError, OSError):
        fix = "Set it to whole seconds since 1970, or unset it."
        raise InputError(Fault(f"{epoch!r} is no date", fix, Place("SOURCE_DATE_EPOCH"))) from None

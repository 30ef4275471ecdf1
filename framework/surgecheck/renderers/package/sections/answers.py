"""What follows the verdict at a glance: where the design is tight, and what cures it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from surgecheck.findings.finding_model import Finding
from surgecheck.renderers.package.blocks import Answers, Line, Measure, Span, Text
from surgecheck.renderers.package.reviewed_design import Subject, badge, cut, title_of
from surgecheck.report import wording as words
from surgecheck.report.cure_notes import CURES, closed, cure_notes
from surgecheck.report.highlights import tightest
from surgecheck.report.number_display import figures

# Rules that hold fill the list up to its usual length, and never take a broken rule's place.
_USUAL_ROWS, _MOST_BROKEN, _MOST_UNKNOWN, _MOST_CURES = 5, 10, 3, 4


def answers(subject: Subject) -> Answers:
    troubled = [f for f in subject.leading if words.needs_attention(f)]
    if (governing := subject.governing) and words.needs_attention(governing):
        troubled = [governing, *(f for f in troubled if f is not governing)]
    # One reason often keeps many rules from being judged, and is said once.
    reasons = {f.reason: f for f in reversed(troubled) if f.status == "unknown"}
    unknown = [f for f in troubled if f.status == "unknown" and reasons[f.reason] is f]
    shown = [f for f in troubled if f.status != "unknown" or f in unknown[:_MOST_UNKNOWN]]
    del shown[_MOST_BROKEN:]
    more = [
        f"{words.STATUS_LABELS[f.status]} {subject.rule_link(f).text}"
        for f in troubled
        if f not in shown
    ]
    note = f"Also: {words.listed(more, most=8)}." if more else ""
    shown += tightest(subject.review)[: max(0, _USUAL_ROWS - len(shown))]
    if governing and governing not in shown:
        shown.append(governing)
    measures = [_measure(subject, finding) for finding in shown]
    return Answers("Where it is tight", measures, note, CURES, list(_cures(subject, troubled)))


def _measure(subject: Subject, finding: Finding) -> Measure:
    shown, link = figures(finding, subject.system), subject.rule_link(finding)
    numbers = ", ".join(filter(None, (shown.value, shown.limit)))
    said = ". ".join(filter(None, (numbers, finding.reason)))
    said = ": ".join(filter(None, (words.unknown_spot(finding), said)))
    title = cut(title_of(finding.definition) or link.text, 120)
    name: list[Span] = [Text(title, "strong" if finding is subject.governing else "plain")]
    counts = subject.review.strict or finding.definition.severity == "error"
    if finding is subject.governing:
        name.append(" (governs)")
    elif finding.status == "pass" and not counts:
        name.append(" (only warns)")
    share = min(max(finding.utilisation or 0, 0), 1) if shown.utilisation else None
    return Measure(badge(finding), name, [link, f" · {cut(said, 240)}"], shown.utilisation, share)


def _cures(subject: Subject, troubled: Sequence[Finding]) -> Iterator[Line]:
    for note in cure_notes(subject.review):
        if note.command:
            yield [f"{note.heading} ", Text(note.command, "code")]
        elif note.lines:
            yield [Text(f"{closed(note.heading)} ", "strong"), " ".join(map(closed, note.lines))]
        else:
            yield note.heading
    broken = [finding for finding in troubled if finding.status in ("fail", "warn")]
    by_advice: dict[str, list[str]] = {}
    for finding in broken:
        if advice := words.sentence(finding.definition.advice):
            by_advice.setdefault(advice, []).append(subject.rule_link(finding).text)
    for advice, rules in list(by_advice.items())[:_MOST_CURES]:
        yield [Text(f"{words.listed(rules)}: ", "strong"), cut(advice)]
    if more := [rule for rules in list(by_advice.values())[_MOST_CURES:] for rule in rules]:
        yield Text(
            f"The advice for {words.listed(more)} is with the rules.", link=subject.anchor("rules")
        )
    if any(finding.status == "unknown" for finding in troubled):
        yield "What is UNKNOWN could not be judged: supply what its reason asks for."

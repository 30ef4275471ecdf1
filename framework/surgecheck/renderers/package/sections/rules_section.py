"""The rules as written, each with its governing finding, and the other findings."""

from __future__ import annotations

import heapq
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from surgecheck.findings.finding_model import STATUSES, Finding, Status
from surgecheck.renderers.package.blocks import (
    Badge,
    Block,
    Column,
    Filtered,
    Folded,
    Line,
    Paragraph,
    Row,
    Span,
    Table,
    Text,
)
from surgecheck.renderers.package.reviewed_design import (
    ELSEWHERE,
    Subject,
    badge,
    title_of,
)
from surgecheck.report import wording as words
from surgecheck.report.number_display import figures
from surgecheck.report.report_model import gravity

_QUIET: tuple[Status, ...] = ("pass", "not_applicable")
# Of each rule and status.
_MOST_ON_PAPER, _MOST_ON_SCREEN = 10, 40
_COLUMNS = (
    Column("Status"),
    Column("Rule", 5),
    Column("Place and case", 4),
    Column("Value", numbers=True),
    Column("Limit", numbers=True),
    Column("Utilisation", numbers=True),
    Column("Working"),
)
_GUIDE = (
    "A rule is judged once for each place and case that it covers, and each judgement is a "
    "finding. The utilisation is over 100 % exactly where the limit is broken."
)


def rules(subject: Subject) -> Iterator[Block]:
    if not subject.rules:
        return
    blocks: list[Block] = []
    firsts = [first for first, _ in subject.rules]
    if rows := [_governing(subject, f) for f in subject.leading if f.status != "not_applicable"]:
        blocks.append(Table(_COLUMNS, rows, "Each rule's governing finding", _GUIDE, cards=True))
    grave = [status for status in STATUSES if status not in _QUIET]
    if table := _findings(subject, grave, _MOST_ON_PAPER, "Findings that did not pass"):
        blocks.append(table)
    idle = [first for first in firsts if first.status == "not_applicable"]
    if rows := [_idle(subject, first) for first in idle]:
        table = Table([Column("Status"), Column("Rule", 1)], rows, "Rules that do not apply")
        blocks += subject.detail("Why rules do not apply", [table])
    if table := _findings(subject, _QUIET, _MOST_ON_SCREEN, ""):
        blocks.append(Folded("Findings that passed or do not apply", [table]))
    choices = [
        Badge(status, f"{words.STATUS_LABELS[status]} ({count})")
        for status, count in subject.review.counts.items()
        if count
    ]
    yield Filtered(choices, blocks)
    if idle and not subject.verbose:
        names = ", ".join(subject.rule_link(first).text for first in idle)
        yield Paragraph(f"These rules do not apply: {names}.", small=True)
    tables = _parameters(first for first in firsts if subject.verbose or first not in idle)
    yield from subject.detail("The parameters that the rules name", list(tables))


def _row(subject: Subject, finding: Finding, rule: Line, remark: Line) -> Row:
    shown = figures(finding, subject.system)
    place = words.spot(finding.where, finding.case)
    working = "" if finding.status == "not_applicable" else subject.working_link(finding) or ""
    cells = [badge(finding), rule, place, shown.value, shown.limit, shown.utilisation, working]
    return Row(cells, finding.status, remark=remark)


def _governing(subject: Subject, finding: Finding) -> Row:
    """The rule's link leads here, or where a rule has two such rows, to the first."""
    title, link = title_of(finding.definition), subject.rule_link(finding)
    name: list[Span] = [Text(link.text, "strong"), ": "] if title else []
    row = _row(subject, finding, title or link.text, [*name, *_as_written(finding)])
    return replace(row, anchor=link.link) if any(finding is f for f, _ in subject.rules) else row


def _idle(subject: Subject, finding: Finding) -> Row:
    title, link = title_of(finding.definition), subject.rule_link(finding)
    name = Text(f"{title} ({link.text})" if title else link.text, "line")
    return Row([badge(finding), [name, *_as_written(finding)]], finding.status, link.link)


def _notes(finding: Finding) -> str:
    return " ".join(filter(None, (words.sentence(finding.reason), *words.rule_notes(finding))))


def _findings(
    subject: Subject, statuses: Collection[Status], most: int, title: str
) -> Table | None:
    rows, left_out = [], 0
    for status in statuses:
        for _, findings in subject.rules:
            alike = [finding for finding in findings if finding.status == status]
            if status in ("unknown", "not_applicable"):
                entries = list(_by_reason(alike))
            else:
                entries = [(f, 1) for f in heapq.nsmallest(most, alike, key=gravity)]
            left_out += len(alike) - sum(count for _, count in entries[:most])
            for finding, count in entries[:most]:
                more = f" ({count} findings)" if count > 1 else ""
                remark = (words.sentence(finding.reason) + more).strip()
                rows.append(_row(subject, finding, subject.rule_link(finding), remark))
    note = (
        f"The {most} gravest of each rule and status are listed, which leaves out "
        f"{words.counted(left_out, 'finding')}. {ELSEWHERE}"
    )
    return Table(_COLUMNS, rows, title, note if left_out else "", cards=True) if rows else None


def _by_reason(findings: Iterable[Finding]) -> Iterator[tuple[Finding, int]]:
    """Findings without a value differ in their reason alone: one stands for all that share it."""
    groups: dict[str, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(finding.reason, []).append(finding)
    for group in groups.values():
        where = words.listed((f.where for f in group if f.where), most=2)
        cases = {f.case for f in group}
        case = group[0].case if len(cases) == 1 else f"in {words.counted(len(cases), 'case')}"
        yield replace(group[0], where=where, case=case), len(group)


def _as_written(finding: Finding) -> list[Span]:
    rule = finding.definition
    test: list[Span] = [_code(rule.value)]
    for lead, expression in (("at least", rule.min), ("at most", rule.max), ("where", rule.when)):
        if expression:
            test += [f" {lead} ", _code(expression)]
    cases = f"; {', '.join(rule.conditions)} cases" if rule.conditions else ""
    return [*test, f". From {rule.origin}; severity {rule.severity}{cases}. {_notes(finding)}"]


def _parameters(firsts: Iterable[Finding]) -> Iterator[Table]:
    by_ruleset: dict[str, dict[str, str]] = {}
    for first in firsts:
        by_ruleset.setdefault(first.ruleset, {}).update(first.definition.parameters)
    for name, parameters in by_ruleset.items():
        if rows := [Row([_code(key), _code(text)]) for key, text in sorted(parameters.items())]:
            yield Table([Column("Name", 1), Column("Value", 3)], rows, f"Parameters of {name}")


def _code(expression: str) -> Text:
    return Text(" ".join(expression.split()), "code")

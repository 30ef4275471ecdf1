"""The terminal report, in 80 columns: a summary, or with `verbose` every rule and caveat."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from surgecheck.files.text_files import printable
from surgecheck.findings.finding_model import Finding
from surgecheck.renderers.terminal.text_columns import fits, row, wrapped
from surgecheck.report import wording
from surgecheck.report.caveats import Caveats, caveats, proviso_lines
from surgecheck.report.cure_notes import cure_notes
from surgecheck.report.highlights import (
    NOT_CHECKED,
    TIGHTEST,
    gap_name,
    not_checked_lines,
    tightest,
)
from surgecheck.report.number_display import figures, utilisation_text
from surgecheck.report.overview import overview
from surgecheck.report.report_model import Report, Review, UnitSystem

# The kinds of caveat that can run long, with the lines that are printed of each.
_MOST = {"warnings": 10, "comparisons": 5, "validity": 5}
# These concern the hand checks, on which no verdict rests.
_VERBOSE_ONLY = ("comparisons", "validity")
_LABELS = {"warnings": "Doubt", "notices": "Note", "failures": "Note", "waivers": "Waiver",
           "unconfirmed": "Unconfirmed", "changes": "Changed"}  # fmt: skip
_COLOURS = {"FAIL": 31, "ERROR": 31, "UNKNOWN": 35, "INCOMPLETE": 35, "WARN": 33, "WAIVED": 33,
            "PASS": 32}  # fmt: skip
# A plain pass that needs more gives up its blank lines, and runs its notes together.
_PLAIN_LINES = 15
_INDENT = " " * 5

_Labels: TypeAlias = Mapping[tuple[str, str], str]
_Judged: TypeAlias = tuple[Finding, Sequence[Finding]]  # A rule's governing finding, and all.


def render(report: Report) -> str:
    blocks = [] if len(report.reviews) == 1 else [list(_verdicts(report))]
    for review in report.reviews:
        own = [block for block in _blocks(review, report.units, verbose=report.verbose) if block]
        crowded = sum(len(block) + 1 for block in own) - 1 > _PLAIN_LINES
        plain = not any(map(wording.needs_attention, review.findings))
        if crowded and plain and not report.verbose:
            own = [list(itertools.chain(*_blocks(review, report.units, packed=True)))]
        blocks += own
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def coloured(report: Report) -> str:
    """The report with its labels in colour. Users' text never starts a line, so it takes none."""
    return re.sub(
        rf"^({'|'.join(_COLOURS)})\b",
        lambda label: f"\x1b[1;{_COLOURS[label[0]]}m{label[0]}\x1b[0m",
        render(report),
        flags=re.MULTILINE,
    )


def _verdicts(report: Report) -> Iterator[str]:
    yield f"{wording.VERDICT_LABELS[report.verdict]}: {wording.overall_sentence(report)}"
    width = max((len(review.verdict) for review in report.reviews), default=0)
    for design in map(overview, report.reviews):
        governing = f"{design.rule} {utilisation_text(design.utilisation):>7}"
        label = f"{wording.VERDICT_LABELS[design.verdict]:{width}} "
        yield from row(label, f"{design.file}: {design.name}", governing)


def _blocks(
    review: Review, system: UnitSystem, *, verbose: bool = False, packed: bool = False
) -> Iterator[list[str]]:
    yield list(_heading(review))
    yield [line for fault in review.errors for line in wrapped(str(fault), "  - ")]
    rules = {(f.ruleset, f.rule): findings for f, findings in wording.findings_by_rule(review)}
    labels = wording.rule_labels(rules)
    leading = wording.leading_findings(review)
    # Rules that are unknown for one reason share a block, and the reason stands once.
    blocks: dict[object, list[_Judged]] = {}
    for first in filter(wording.needs_attention, leading):
        rule = (first.ruleset, first.rule)
        key = first.reason if first.status == "unknown" else rule
        blocks.setdefault(key, []).append((first, rules[rule]))
    for block in blocks.values():
        first, findings = block[0]
        if first.status == "unknown":
            yield list((_unknown if verbose else _unknown_together)(block, labels))
        else:
            yield [*_rule(first, labels, system), *_advice(first, findings, verbose)]
    yield list(_cures(review))
    if verbose:
        yield list(_held(leading, labels, system))
        yield from _lists(review, system)
        return
    if tight := [line for finding in tightest(review) for line in _rule(finding, labels, system)]:
        yield [f"{TIGHTEST}:", *tight]
    yield [*_doubts(review, system, packed), *_not_checked(review)]


def _cures(review: Review) -> Iterator[str]:
    """A command stays on one line, however long, so that it can be pasted."""
    for note in cure_notes(review):
        yield from wrapped(note.heading, "", "  ")
        yield from (part for line in note.lines for part in wrapped(line, "  ", "    "))
        if note.command:
            yield f"  {printable(note.command)}"


def _caveats(review: Review, system: UnitSystem) -> Iterator[tuple[Caveats, Sequence[str]]]:
    for section in caveats(review, system):
        if not section.is_proviso:
            most = _MOST.get(section.kind, len(section.lines))
            yield section, wording.shortened(section.lines, most)


def _lists(review: Review, system: UnitSystem) -> Iterator[list[str]]:
    lists = [(section.title, lines) for section, lines in _caveats(review, system)]
    for title, lines in (*lists, (NOT_CHECKED, not_checked_lines(review))):
        if lines:
            yield [f"{title}:", *(part for line in lines for part in wrapped(line, "  - "))]


def _doubts(review: Review, system: UnitSystem, packed: bool) -> Iterator[str]:
    """The caveats that bear on the verdict, but for those that a rule has given as its reason."""
    said = {finding.reason for finding in wording.leading_findings(review)}
    for section, lines in _caveats(review, system):
        fresh = [line for line in lines if line not in said]
        if fresh and section.kind not in _VERBOSE_ONLY:
            for line in [" ".join(fresh)] if packed else fresh:
                yield from wrapped(line, f"{_LABELS.get(section.kind, 'Note')}: ", "  ")


def _not_checked(review: Review) -> list[str]:
    """As many as fit on two lines."""
    names = [gap_name(gap) + (gap.add and f" (add {gap.add})") for gap in review.not_checked]
    for count in range(len(names), -1 if names else 0, -1):
        more = [f"{len(names) - count} more: see --verbose"] if count < len(names) else []
        lines = wrapped(f"{'; '.join(names[:count] + more)}.", f"{NOT_CHECKED}: ", "  ")
        if len(lines) <= 2:
            return lines
    return []


def _heading(review: Review) -> Iterator[str]:
    yield from wrapped(review.name or review.file, f"{wording.VERDICT_LABELS[review.verdict]}: ")
    yield from wrapped(wording.verdict_sentence(review), "  ")
    facts = [review.file]
    if review.rulesets:
        facts.append(f"rules: {', '.join(ruleset.name for ruleset in review.rulesets)}")
    if review.design and review.design.assumed:
        facts.append(f"{wording.counted(len(review.design.assumed), 'default')} assumed")
    yield from wrapped("; ".join(facts), "  ")
    for line in proviso_lines(review):
        yield from wrapped(line, "  ", "    ")


def _rule(finding: Finding, labels: _Labels, system: UnitSystem) -> list[str]:
    """One line, and a second for the place and the case where their names are too long."""
    status = f"{wording.STATUS_LABELS[finding.status]} "
    name = labels[finding.ruleset, finding.rule]
    spot = wording.spot(finding.where, finding.case)
    shown = figures(finding, system)
    numbers = f"{shown.relation} {shown.utilisation:>7}"
    whole = f"{name}: {spot}" if spot else name
    if fits(status + printable(whole), numbers) or not spot:
        return row(status, whole, numbers)
    return row(status, name, numbers) + wrapped(spot, _INDENT)


def _advice(first: Finding, findings: Sequence[Finding], verbose: bool) -> Iterator[str]:
    said = [wording.title_sentence(first.definition), first.reason]
    others = [f for f in findings if f.status == first.status and f is not first]
    if others:
        wheres = wording.listed(f.where for f in others if f.where and f.where != first.where)
        cases = wording.listed(f.case for f in others if f.case and f.case != first.case)
        also = [f"at {wheres}" if wheres else "", f"in {cases}" if cases else ""]
        said.append(f"Also broken {'; '.join(filter(None, also))}")
    if unknown := next((f for f in findings if f.status == "unknown"), None):
        said.append(f"Not judged for {unknown.where or unknown.case or 'all'}: {unknown.reason}")
    *notes, basis = wording.rule_notes(first)
    if verbose or first.definition.unconfirmed:
        notes.append(basis)
    elif first.status == "waived":
        return  # Its waiver is among the caveats.
    for note in (" ".join(map(wording.sentence, said)), *notes):
        if note.strip():
            yield from wrapped(note, _INDENT)


def _unknown(rules: Sequence[_Judged], labels: _Labels) -> Iterator[str]:
    for first, findings in rules:
        spots = [wording.unknown_spot(f) for f in (first, *findings) if f.status == "unknown"]
        spot = wording.listed(filter(None, spots), most=1)
        name = labels[first.ruleset, first.rule]
        severity = "warning; " if first.definition.severity == "warning" else ""
        standing = f"({severity}basis: {wording.basis_text(first.definition)})"
        yield from row("UNKNOWN ", f"{name}: {spot}" if spot else name, standing)
    yield from wrapped(wording.sentence(rules[0][0].reason), _INDENT)


def _unknown_together(rules: Sequence[_Judged], labels: _Labels) -> Iterator[str]:
    reason = rules[0][0].reason
    names = wording.listed(labels[first.ruleset, first.rule] for first, _ in rules)
    alike = (f for _, findings in rules for f in findings if f.reason == reason)
    places = wording.listed(filter(None, (f.where or f.case for f in alike)), most=2)
    yield from wrapped(f"{names}: {places}" if places else names, "UNKNOWN ", _INDENT)
    yield from wrapped(wording.sentence(reason), _INDENT)


def _held(governing: Sequence[Finding], labels: _Labels, system: UnitSystem) -> Iterator[str]:
    def basis(finding: Finding) -> str:
        return wording.basis_text(finding.definition)

    held = sorted((finding for finding in governing if finding.status == "pass"), key=basis)
    for name, findings in itertools.groupby(held, key=basis):
        yield from wrapped(f"(basis: {name})", "Held ")
        for finding in findings:
            yield from _rule(finding, labels, system)
    idle = [labels[f.ruleset, f.rule] for f in governing if f.status == "not_applicable"]
    if idle:
        yield from wrapped(", ".join(idle), "N/A  ")

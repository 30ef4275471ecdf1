"""Markdown for a comment on a pull request: the gravest first, and short enough to be posted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from surgecheck.files.text_files import printable
from surgecheck.findings.finding_model import VERDICTS, Finding
from surgecheck.report import wording
from surgecheck.report.caveats import caveats
from surgecheck.report.cure_notes import CURES, cure_notes
from surgecheck.report.highlights import NOT_CHECKED, not_checked_lines
from surgecheck.report.number_display import figures, utilisation_text
from surgecheck.report.overview import overview
from surgecheck.report.report_model import Report, Review, UnitSystem

MOST_BYTES = 60_000  # GitHub refuses a comment of more than 65,536 characters.
_MOST_DESIGNS, _MOST_RULES, _MOST_LINES, _LONGEST_TEXT = 100, 50, 20, 1000
_CUT = "\n\n**The report is cut here to fit a comment. The other formats hold all of it.**\n"

# An underscore inside a word is no markup. A zero-width space keeps an @name from calling anyone.
_MARKUP = re.compile(r"[\\`*\[\]|#$~]|(?<![^\W_])_|_(?![^\W_])|^[-+=](?!\d)|:(?=//)|(?<=www)\.")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "@&#8203;"})


def render(report: Report) -> str:
    reviews = sorted(report.reviews, key=lambda review: VERDICTS.index(review.verdict))
    kept: list[str] = []
    size = len(_CUT)
    for line in _lines(report, reviews):
        size += len(line.encode()) + 1
        if size > MOST_BYTES:
            return "\n".join(kept).rstrip() + _CUT
        kept.append(line)
    return "\n".join(kept) + "\n"


def _escaped(text: str) -> str:
    text = printable(text).strip()
    if len(text) > _LONGEST_TEXT:
        text = f"{text[:_LONGEST_TEXT]} ..."
    text = _MARKUP.sub(r"\\\g<0>", text).translate(_ENTITIES)
    return re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", text)


def _lines(report: Report, reviews: Sequence[Review]) -> Iterator[str]:
    if len(reviews) != 1:
        yield f"## {wording.VERDICT_LABELS[report.verdict]}: {wording.overall_sentence(report)}"
        yield ""
        headings = ("Verdict", "Design", "File", "Governing rule", "Utilisation", "Caveats")
        rows = (_overview(review, report.units) for review in reviews[:_MOST_DESIGNS])
        yield from _table(headings, rows, len(reviews) - _MOST_DESIGNS)
    for review in reviews:
        yield from _review(review, report.units, "##" if len(reviews) == 1 else "###")
    yield _escaped(wording.tool_text(report))


def _overview(review: Review, system: UnitSystem) -> tuple[str, ...]:
    design = overview(review)
    kinds = ", ".join(section.kind for section in caveats(review, system))
    used = utilisation_text(design.utilisation)
    return (
        wording.VERDICT_LABELS[design.verdict],
        design.name,
        design.file,
        design.rule,
        used,
        kinds,
    )


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], more: int) -> Iterator[str]:
    yield f"| {' | '.join(headings)} |"
    numeric = ("Value", "Limit", "Utilisation")
    yield f"|{'|'.join('--:' if heading in numeric else '---' for heading in headings)}|"
    for cells in rows:
        yield f"| {' | '.join(map(_escaped, cells))} |"
    yield ""
    if more > 0:
        yield from (f"And {more} more, none of them graver: see the JSON report.", "")


def _list(title: str, lines: Iterable[str]) -> Iterator[str]:
    yield from (f"**{title}**", "", *(f"- {_escaped(line)}" for line in lines), "")


def _review(review: Review, system: UnitSystem, level: str) -> Iterator[str]:
    yield f"{level} {wording.VERDICT_LABELS[review.verdict]}: {_escaped(review.name)}"
    yield ""
    rulesets = ", ".join(ruleset.name for ruleset in review.rulesets)
    facts = f"File: {review.file}." + (f" Rules: {rulesets}." if rulesets else "")
    yield from (_escaped(f"{wording.verdict_sentence(review)} {facts}"), "")
    sections = caveats(review, system)
    for section in sections:
        if section.is_proviso:
            yield from _list(section.title, section.lines)
    if review.errors:
        yield from _list("Faults", wording.shortened(list(map(str, review.errors)), _MOST_LINES))
    leading = wording.leading_findings(review)
    labels = wording.rule_labels((finding.ruleset, finding.rule) for finding in leading)
    named = [(labels[f.ruleset, f.rule], f) for f in leading]
    if judged := [pair for pair in named if pair[1].status != "not_applicable"]:
        headings = ("Status", "Rule", "Place and case", "Value", "Limit", "Utilisation", "Basis")
        rows = (_rule(name, finding, system) for name, finding in judged[:_MOST_RULES])
        yield from _table(headings, rows, len(judged) - _MOST_RULES)
    if idle := [name for name, finding in named if finding.status == "not_applicable"]:
        yield from (_escaped(f"Not applicable: {', '.join(idle)}."), "")
    if advice := [_advice(name, f) for name, f in named if f.status in ("fail", "unknown", "warn")]:
        yield from _list("What to do", wording.shortened(advice, _MOST_LINES))
    yield from _cures(review)
    if review.not_checked:
        yield from _list(NOT_CHECKED, wording.shortened(not_checked_lines(review), _MOST_LINES))
    for section in sections:
        if not section.is_proviso:
            yield from _list(section.title, wording.shortened(section.lines, _MOST_LINES))


def _cures(review: Review) -> Iterator[str]:
    if notes := cure_notes(review):
        yield from (f"**{CURES}**", "")
        for note in notes:
            yield f"- {_escaped(note.heading)} {_code(note.command)}".rstrip()
            yield from (f"  - {_escaped(line)}" for line in note.lines)
        yield ""


def _code(text: str) -> str:
    """Between more backticks than it holds in a row, where nothing is markup."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return text and f"{fence} {printable(text)} {fence}"


def _rule(name: str, finding: Finding, system: UnitSystem) -> tuple[str, ...]:
    shown = figures(finding, system)
    return (
        wording.STATUS_LABELS[finding.status],
        name,
        wording.spot(finding.where, finding.case),
        shown.value,
        shown.limit,
        shown.utilisation,
        wording.basis_text(finding.definition),
    )


def _advice(name: str, finding: Finding) -> str:
    said = (
        wording.title_sentence(finding.definition),
        finding.reason,
        *wording.rule_notes(finding),
    )
    return f"{name}: {' '.join(wording.sentence(text) for text in said if text)}"

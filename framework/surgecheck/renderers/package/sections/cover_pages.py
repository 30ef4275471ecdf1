"""First pages: of a reviewed design, of a refused one, and of a report of several."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from surgecheck.design.design_model import Design
from surgecheck.findings.finding_model import STATUSES, Verdict
from surgecheck.renderers.package.blocks import (
    Badge,
    Banner,
    Block,
    Bullets,
    Column,
    Facts,
    Figure,
    Line,
    Paragraph,
    Row,
    Signatures,
    Span,
    Table,
    Text,
    Topic,
)
from surgecheck.renderers.package.reviewed_design import Subject, cut, in_words
from surgecheck.renderers.package.sections.answers import answers
from surgecheck.renderers.package.sections.provenance_section import provenance
from surgecheck.report import wording as words
from surgecheck.report.caveats import Caveats, caveats
from surgecheck.report.highlights import NOT_CHECKED, not_checked_lines
from surgecheck.report.number_display import utilisation_text
from surgecheck.report.overview import overview
from surgecheck.report.report_model import Report, Review

SIGNATURES = Signatures(("Prepared", "Checked"))
_SCOPE = (
    "The verdict says which of the listed rules held, for the inputs and load cases that follow. "
    "It is no certificate under any standard."
)
_FIRST_PAGE = ("unchecked", "failures", "notices")
# The summary states these even where there are none.
_ALWAYS = {"waivers": "Waivers", "unconfirmed": "Unconfirmed limits"}
_ONLY_COUNTED = ("comparisons", "validity")
# What one kind of caveat, or all of `about`, may take of the page: in lines, and in characters.
_MOST_LINES, _ROOM = 8, 800
_MOST_LISTED = 200


def running_head(design: Design) -> str:
    return cut(design.name, 70) + revision_suffix(design)


def revision_suffix(design: Design) -> str:
    return f" · revision {cut(revision, 20)}" if (revision := _revision(design)) else ""


@dataclass(frozen=True)
class Summary:
    """Two pages that stand alone, and in full whatever they had to cut short."""

    cover: list[Block]
    overleaf: list[Block]
    qualifications: list[Block]


def summary(subject: Subject, date: str, plant: Sequence[Figure], profile: Figure) -> Summary:
    review = subject.review
    found = {section.kind: section for section in caveats(review, subject.system)}
    if lines := tuple(not_checked_lines(review)):
        found = {"unchecked": Caveats("unchecked", NOT_CHECKED, lines), **found}
    about = [(in_words(key), " ".join(text.split())) for key, text in subject.design.about.items()]
    provisos: list[tuple[Line, Line]] = []
    first: list[tuple[Line, Line]] = []
    second: list[tuple[Line, Line]] = [
        (name, "None") for kind, name in _ALWAYS.items() if kind not in found
    ]
    overflow: list[Block] = []
    for kind, section in found.items():
        brief = () if kind in _ONLY_COUNTED else _brief(section)
        page = provisos if section.is_proviso else first if kind in _FIRST_PAGE else second
        page.append((section.title, _remark(subject, section, brief)))
        if brief != section.lines and kind != "comparisons":
            overflow.append(_in_full(section))
    if _short_about(about) != about:
        overflow.append(Topic("About the design", [Facts(about)]))
    banner = Banner(_verdict(review.verdict), words.verdict_sentence(review))
    beside = [Facts(provisos)] if provisos else []
    identity = _identity(subject, _short_about(about), date)
    return Summary(
        [banner, *beside, *plant, answers(subject), *([Facts(first)] if first else [])],
        [profile, Facts([*identity, *_counts(subject), *second]), Paragraph(_SCOPE, small=True)],
        overflow,
    )


def _revision(design: Design) -> str:
    named = (text for key, text in design.about.items() if key.casefold() == "revision")
    return " ".join(next(named, "").split())


def _short_about(about: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    kept = about[:_MOST_LINES]
    fits = sum(len(text) for _, text in kept) <= _ROOM
    room = _ROOM if fits else _ROOM // len(kept)
    return [(cut(key, 40), cut(text, room)) for key, text in kept]


def _identity(
    subject: Subject, about: Sequence[tuple[str, str]], date: str
) -> Iterator[tuple[Line, Line]]:
    review = subject.review
    yield "Revision", cut(_revision(subject.design)) or "not stated"
    yield from ((key, text) for key, text in about if text and key.casefold() != "revision")
    yield "Design file", review.file
    titles = [f"{r.title} ({r.name})" if r.title else r.name for r in review.rulesets]
    strict = ". Strict: warnings count as errors." if review.strict else ""
    yield "Rulesets", "; ".join(titles) + strict
    yield "Date", date


def _counts(subject: Subject) -> Iterator[tuple[Line, Line]]:
    by_rule = Counter(finding.status for finding in subject.leading)
    for label, counts in (("Rules", by_rule), ("Findings", subject.review.counts)):
        badges = [Badge(s, f"{counts[s]} {words.STATUS_LABELS[s]}") for s in STATUSES if counts[s]]
        yield label, [span for count in badges for span in (count, " ")] or "None"


def _brief(section: Caveats) -> tuple[str, ...]:
    """Provisos and what was not checked get twice the room: a pass means nothing without them."""
    times = 2 if section.is_proviso or section.kind == "unchecked" else 1
    lines = [cut(line, times * 320) for line in section.lines[: times * _MOST_LINES]]
    totals = itertools.accumulate(map(len, lines))
    return tuple(line for line, total in zip(lines, totals, strict=True) if total <= times * _ROOM)


def _remark(subject: Subject, section: Caveats, brief: Sequence[str]) -> Line:
    spans: list[Span] = [Text(line, "line") for line in brief]
    if brief != section.lines:
        target = "comparison" if section.kind == "comparisons" else "qualifications"
        items = words.counted(len(section.lines), "item")
        pointer = f"{items}, given in full in the {target}."
        spans.append(Text(pointer, "line", subject.anchor(target)))
    return spans


def _in_full(section: Caveats) -> Topic:
    return Topic(section.title, [Bullets(words.shortened(section.lines, _MOST_LISTED))])


def _verdict(verdict: Verdict) -> Badge:
    return Badge(verdict, words.VERDICT_LABELS[verdict])


def refusal(report: Report, review: Review, date: str) -> list[Block]:
    """The faults of a design that was not reviewed. There is nothing to sign."""
    rows = [
        Row([str(fault.place or ""), words.sentence(fault.cause), fault.fix])
        for fault in review.errors[:_MOST_LISTED]
    ]
    more = len(review.errors) - len(rows)
    columns = [Column("Place", 3), Column("Fault", 4), Column("What to do", 4)]
    return [
        Facts([("Design file", review.file), ("Date", date)]),
        Banner(_verdict(review.verdict), words.verdict_sentence(review)),
        Table(columns, rows, note=f"And {more} more." if more else "", cards=True),
        *map(_in_full, caveats(review, report.units)),
        Topic("Provenance", list(provenance(report, review))),
    ]


def verdicts(report: Report, anchors: Sequence[str]) -> list[Block]:
    rows = []
    for design, anchor in zip(map(overview, report.reviews), anchors, strict=True):
        name = [
            Text(design.name or design.file, link=anchor, paged=True),
            Text(design.file, "aside"),
        ]
        share = utilisation_text(design.utilisation)
        rows.append(Row([_verdict(design.verdict), name, design.rule, share]))
    columns = [
        Column("Verdict"),
        Column("Design", 2),
        Column("Governing rule", 1),
        Column("Utilisation", numbers=True),
    ]
    banner = Banner(_verdict(report.verdict), words.overall_sentence(report))
    return [banner, Table(columns, rows, cards=True)]

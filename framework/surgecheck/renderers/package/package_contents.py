"""The order of the package: a table of verdicts where there are several designs, then each."""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from typing import Any

from surgecheck.renderers.package.blocks import Block, Contents, Package, Part, Section, Text, plain
from surgecheck.renderers.package.reviewed_design import Subject
from surgecheck.renderers.package.sections import (
    answers_section,
    calculation_sheets,
    cover_pages,
    coverage_section,
    figures_section,
    governing_section,
    inputs_section,
    rules_section,
    simulation_section,
)
from surgecheck.renderers.package.sections.provenance_section import provenance
from surgecheck.report.report_model import Report, Review
from surgecheck.report.wording import VERDICT_LABELS, report_date

_KICKER = "Water hammer review"
# By the report's identity, for as long as it lives: HTML and PDF draw the plots once between them.
_built: dict[int, dict[str, Any]] = {}


def content(report: Report) -> dict[str, Any]:
    """The package as plain data for a template."""
    if id(report) not in _built:
        _built[id(report)] = plain(_package(report), _typed(report))
        weakref.finalize(report, _built.pop, id(report))
    return _built[id(report)]


def _typed(report: Report) -> str:
    """Whatever users wrote that a package may quote."""
    parts: list[Any] = []
    for review in report.reviews:
        parts += [review.name, review.file, review.rulesets, [f.cause for f in review.errors]]
        if design := review.design:
            parts += [dict(design.si), dict(design.about), design.waivers]
    return str(parts)


def _package(report: Report) -> Package:
    date = report_date().date().isoformat()
    anchors = [f"d{number}" for number in range(1, len(report.reviews) + 1)]
    parts = [
        _design(report, review, anchor, date)
        for review, anchor in zip(report.reviews, anchors, strict=True)
    ]
    if len(parts) != 1:
        parts.insert(
            0, Part(_KICKER, "Verdicts", "", "verdicts", cover_pages.verdicts(report, anchors))
        )
    return Package(f"{parts[0].title}: {_KICKER}", f"surgecheck {report.version}, {date}", parts)


def _design(report: Report, review: Review, anchor: str, date: str) -> Part:
    title = review.name or review.file
    if review.design is None or review.errors:
        return Part(_KICKER, title, "", anchor, cover_pages.refusal(report, review, date))
    subject = Subject(review, review.design, report.units, anchor, report.verbose)
    figures = figures_section.figures(subject)
    summary = cover_pages.summary(subject, date, figures.plant, figures.profile)
    chapters: tuple[tuple[str, str, Iterable[Block]], ...] = (
        ("answers", "Answers by load case", answers_section.answers(subject)),
        ("inputs", "Inputs and assumed defaults", inputs_section.inputs(subject)),
        ("plots", "Profiles and histories", figures.others),
        ("rules", "Rules and findings", rules_section.rules(subject)),
        ("coverage", "Coverage", coverage_section.coverage(subject)),
        ("qualifications", "Qualifications", summary.qualifications),
        *governing_section.chapters(subject),
        ("comparison", "Formulas against the simulation", simulation_section.comparisons(subject)),
        ("sheets", "Calculation sheets", calculation_sheets.classical(subject)),
        ("simulation", "Simulation", simulation_section.simulation(subject)),
        ("provenance", "Provenance", provenance(report, review)),
    )
    filled = [(name, heading, blocks) for name, heading, it in chapters if (blocks := list(it))]
    sections = [
        Section(f"{number}. {heading}", subject.anchor(name), blocks)
        for number, (name, heading, blocks) in enumerate(filled, 1)
    ]
    contents = Contents([Text(section.title, link=section.anchor) for section in sections])
    label = f"{cover_pages.running_head(review.design)} · {VERDICT_LABELS[review.verdict]}"
    overleaf = [*summary.overleaf, contents, cover_pages.SIGNATURES]
    kicker = f"{_KICKER}: calculation package{cover_pages.revision_suffix(review.design)}"
    return Part(kicker, title, label, anchor, summary.cover, overleaf, sections)

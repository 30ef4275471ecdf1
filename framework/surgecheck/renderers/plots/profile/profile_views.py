"""Which profiles a review needs: those of the routes and conditions that govern, and the rest."""

from __future__ import annotations

from dataclasses import dataclass

from surgecheck.design.case_model import CONDITIONS
from surgecheck.design.design_model import Design
from surgecheck.findings.finding_model import Finding
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.profile.line_envelopes import BROKEN, located, routes
from surgecheck.report.highlights import tightest
from surgecheck.report.number_display import figures
from surgecheck.report.report_model import Review
from surgecheck.report.wording import STATUS_LABELS, leading_findings


@dataclass(frozen=True)
class Mark:
    """The governing finding at its segment, device or gate, with its distance if known."""

    place: str
    distance: float | None
    label: str
    colour: str


@dataclass(frozen=True)
class View:
    """The route named `gate` in one condition, which is empty where nothing was simulated."""

    gate: str
    condition: str
    first: bool
    governs: bool
    mark: Mark | None


def views(review: Review, design: Design) -> list[View]:
    """The governing finding's view, then those of broken rules and of tight routes, then the rest.

    Limits go by condition, and so do profiles.
    """
    simulated = {curve.case for curve in canvas.curves(review, "highest", "distance")}
    of_case = {case.name: case.condition for case in design.cases if case.name in simulated}
    conditions: list[str] = [c for c in CONDITIONS if c in of_case.values()] or [""]

    def view_of(finding: Finding) -> tuple[str, str]:
        gate, _ = located(review, design, finding)
        return gate.name, of_case.get(finding.case or "", conditions[0])

    governing = review.governing
    wanted = [view_of(governing) if governing else (routes(design)[0].name, conditions[0])]
    wanted += [view_of(f) for f in leading_findings(review) if f.status in BROKEN]
    for gate, condition in map(view_of, tightest(review)):
        if gate not in dict(wanted):
            wanted.append((gate, condition))
    others = [(gate, condition) for gate in dict(wanted) for condition in conditions]
    found: list[View] = []
    for gate, condition in dict.fromkeys(wanted + others):
        first = all(view.gate != gate for view in found)
        mark = _mark(review, design, governing) if governing and not found else None
        found.append(View(gate, condition, first, (gate, condition) in wanted, mark))
    return found


def _mark(review: Review, design: Design, finding: Finding) -> Mark:
    _, place = located(review, design, finding)
    read = (review.results.find(id, place, finding.case) for id in finding.definition.results)
    distances = (result.distance for result in read if result)
    distance = next((float(at.magnitude) for at in distances if at is not None), None)
    label = f"Governs: {STATUS_LABELS[finding.status]} {canvas.short(finding.rule, 30)}"
    if share := figures(finding, "si").utilisation:
        label += f", {share}"
    label += f", at {canvas.short(place, 24)}" if place else ", for the plant as a whole"
    colours = {"pass": canvas.GREEN, "unknown": "#5b3a94"}
    return Mark(
        place, distance, label, colours.get(finding.status) or canvas.LOOKS[finding.status][0]
    )

"""Reviews that cost less than a full one. They guide a search, or refuse a variant."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeAlias

from surgecheck.calculations import calculation_runner
from surgecheck.calculations.context import Calculation, Context
from surgecheck.calculations.declarations import CurveSpec
from surgecheck.design.case_model import LoadCase
from surgecheck.design.design_model import Design
from surgecheck.design.keys.overrides import override
from surgecheck.documents.located_values import Keys
from surgecheck.faults import InputError
from surgecheck.findings.finding_model import Finding
from surgecheck.findings.judge import judge
from surgecheck.report.report_model import Review
from surgecheck.results.result_store import Results
from surgecheck.studies.margins import with_margin
from surgecheck.studies.study import Study

# A rule's ruleset, and its id.
RuleKey: TypeAlias = tuple[str, str]

# A rough grid's step for each metre of the line, and of its last stretch behind a device, in s.
_LINE_STEP = 4e-5
_STRETCH_STEP = 1.6e-4
_SHORTEST_STRETCH = 0.05


def rule_of(finding: Finding) -> RuleKey:
    return finding.ruleset, finding.rule


def broken(review: Review) -> list[Finding]:
    """The findings that make a review fail."""
    statuses = ("fail", "warn") if review.strict else ("fail",)
    return [finding for finding in review.findings if finding.status in statuses]


def cases_of(findings: Iterable[Finding]) -> set[str]:
    return {finding.case for finding in findings if finding.case}


def in_cases(study: Study, tree: Keys, names: Collection[str]) -> Review:
    """With only some cases simulated. What is broken in one of them is broken in full too."""
    try:
        design = study.design(tree)
        cases = tuple(case for case in design.cases if case.name in names)
        if len(cases) == len(design.cases):
            return study.review_tree(tree)
        return in_these_cases(study, design, cases)
    except InputError:
        return study.review_tree(tree)


def in_these_cases(study: Study, design: Design, cases: tuple[LoadCase, ...]) -> Review:
    """With these simulated in place of the design's cases of the same names. Raises InputError."""
    review = _short(study, design, replace(design, cases=cases))
    names = {case.name for case in cases}
    kept = (finding for finding in review.findings if finding.case is None or finding.case in names)
    return replace(review, findings=tuple(kept))


def on_rough_grid(study: Study, tree: Keys, design: Design) -> Review:
    """With a long time step, unless the design has its own."""
    if design.simulation.time_step is None:
        length = max((s.distance + s.length).m_as("m") for s in design.segments)
        stretches = (length - device.distance.m_as("m") for device in design.devices)
        stretch = min((s for s in stretches if s > 0), default=length)
        step = min(length * _LINE_STEP, max(stretch, length * _SHORTEST_STRETCH) * _STRETCH_STEP)
        tree = override(tree, "simulation.time_step", f"{step:.3g} s")
    return study.review_tree(tree)


def under_loads(study: Study, tree: Keys, loads: Review) -> Review:
    """With the simulated results of a like design, and all else computed anew."""
    try:
        design = study.design(tree)
        return _short(study, design, design, loads.results)
    except InputError as error:
        return replace(loads, verdict="error", design=None, findings=(), errors=error.faults)


def _short(study: Study, design: Design, computed: Design, loads: Results | None = None) -> Review:
    """Its verdict is never a pass."""
    host = study.host
    read = [name for ruleset in study.rulesets for name in ruleset.names]
    solvers = [step.calculation for step in host._steps if _simulates(step.calculation)]
    steps = [
        replace(step, calculation=_carrying(step.calculation, loads, solvers)) if loads else step
        for step in calculation_runner.needed(host._steps, read)
    ]
    results = Results(
        calculation_runner.run(
            steps, computed, host.catalogue.device_types, host.loaded.manager.hook, read
        )
    )
    judgement = judge(design, results, study.rulesets, strict=study.strict)
    review = Review(
        name=design.name,
        file=design.file,
        sha256=design.sha256,
        verdict="fail" if judgement.verdict == "fail" else "incomplete",
        strict=study.strict,
        design=design,
        results=results,
        findings=judgement.findings,
    )
    return with_margin(review, study.margin)


def _simulates(calculation: Calculation) -> bool:
    return any(isinstance(s, CurveSpec) and s.against == "time" for s in calculation.gives)


def _carrying(calculation: Calculation, loads: Results, solvers: list[Calculation]) -> Calculation:
    """A simulation, which is known by its curves in time, gives what it gave before.

    So does what needs all that it needs, and so runs it too, unless that speaks of segments.
    """
    runs = any(solver.needs and {*solver.needs} <= {*calculation.needs} for solver in solvers)
    of_walls = any(getattr(spec, "subject", None) == "segment" for spec in calculation.gives)
    if not (_simulates(calculation) or (runs and not of_walls)):
        return calculation
    ids = {spec.id for spec in calculation.gives}

    def carry(context: Context) -> None:
        new, old = context._ledger, loads._ledger
        new.entries |= {key: entry for key, entry in old.entries.items() if key[0] in ids}
        new.reasons |= {key: reason for key, reason in old.reasons.items() if key[0] in ids}
        new.curves += [curve for curve in old.curves if curve.spec.id in ids]

    return replace(calculation, run=carry, plants=True)

"""What `check` adds where rules are broken: which advice cannot work, and what walls need."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from surgecheck.faults import InputError
from surgecheck.findings.finding_model import Finding
from surgecheck.report.report_model import CureNote, Remedy, Review, UnitSystem
from surgecheck.rules.rule_model import Rule
from surgecheck.studies.cures import cure_answers
from surgecheck.studies.cures.cure_search import find_cures
from surgecheck.studies.cures.steady_states import Steady, broken_when_steady
from surgecheck.studies.margins import with_margin
from surgecheck.studies.sizing.plates import read_plates
from surgecheck.studies.sizing.short_reviews import RuleKey, broken, rule_of
from surgecheck.studies.sizing.wall_sizing import needed_walls
from surgecheck.studies.study import Study

# From plate to plate, where a report is not in SI.
STEPS: dict[UnitSystem, str] = {"us": "1/16 in"}


def advised(
    study: Study,
    review: Review,
    system: UnitSystem,
    options: Sequence[str],
    search: tuple[Callable[[], None], Callable[[int], None]] | None = None,
) -> Review:
    """The same verdict and findings. `options` are those that `size` would need besides.

    With `search`, which is told of each review and of how many are left, cures are checked too.
    """
    assert review.design is not None
    try:
        plates = read_plates(review.design, None, STEPS.get(system))
        plain = replace(study, margin=0.0)
        warned = [f for f in review.findings if f.status == "warn" and f.definition.steady_advice]
        steady = broken_when_steady(plain, review.design, [*broken(review), *warned])
        walls = needed_walls(plain, review, plates)
        notes = [CureNote(cure_answers.steady_sentence(each, system)) for each in steady.values()]
        data = cure_answers.needs_object(walls, steady)
        if search and review.verdict == "fail":
            known = with_margin(review, study.margin)
            found = find_cures(study, plates, search[0], expect=search[1], known=known)
            sought = cure_answers.cure_object(found)
            data |= {key: sought[key] for key in ("margin", "cures", "partial", "dead_ends")}
            notes += cure_answers.checked_notes(found)
            walls = [] if any(cure.walls for cure in found.cures) else walls
        notes += [cure_answers.needs_note(walls)] if walls else []
    except InputError as error:
        steady, data = {}, {}
        notes = [CureNote(f"No cure could be worked out: {error.faults[0].cause}.")]
    remedy = Remedy(tuple(notes), data, tuple(options), checked=bool(search))
    return replace(review, findings=_readvised(review.findings, steady), _remedy=remedy)


def _readvised(
    findings: Sequence[Finding], steady: Mapping[RuleKey, Steady]
) -> tuple[Finding, ...]:
    """A value that is too much in a steady state needs the steady advice under all its rules."""
    values = {(each.finding.definition.value, each.finding.where) for each in steady.values()}
    rules: dict[RuleKey, Rule] = {}
    for finding in findings if steady else ():
        rule = finding.definition
        broken_too = finding.status == "fail" and (rule.value, finding.where) in values
        if rule.steady_advice and (broken_too or rule_of(finding) in steady):
            rules.setdefault(rule_of(finding), replace(rule, advice=rule.steady_advice))
    return tuple(
        replace(f, definition=rules[key]) if rules and (key := rule_of(f)) in rules else f
        for f in findings
    )

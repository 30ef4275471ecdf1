"""Calculation sheets: the formula, the same with numbers put in, the answer, and its grounds."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterator, Sequence

from surgecheck.calculations.ledger import Result, Working
from surgecheck.findings.finding_model import Finding
from surgecheck.renderers.package import typesetting
from surgecheck.renderers.package.blocks import (
    Block,
    Equation,
    Facts,
    Line,
    Math,
    Paragraph,
    Sheet,
    Span,
    Text,
    Topic,
)
from surgecheck.renderers.package.reviewed_design import (
    Subject,
    badge,
    cut,
    in_words,
    plugin_of,
    results_of,
)
from surgecheck.renderers.package.sections.value_tables import (
    judged,
    ranked,
    shared_scale,
    value_tables,
)
from surgecheck.renderers.package.sections.worked_rules import worked_rule
from surgecheck.report.number_display import Scale, quantity_text, result_scale
from surgecheck.report.report_model import UnitSystem
from surgecheck.report.wording import finding_text, sentence, spot

# A result may have several formulas, as the wave speed has for a pipe and for a tunnel.
_MOST_FORMULAS = 4
_BRIEF = (
    "These are the sheets on which a rule, a valid hand check or the simulation rests. "
    "A report made with --verbose has one for every result."
)


def classical(subject: Subject) -> Iterator[Block]:
    """The sheets of every plugin but the simulator, which has a section of its own."""
    if not subject.verbose:
        yield Paragraph(_BRIEF, small=True)
    for plugin, ids in itertools.groupby(subject.sheets, key=plugin_of):
        if plugin != subject.simulator:
            yield Topic(in_words(plugin), [sheet(subject, id) for id in ids])
    if apart := [name for name in subject.worked if name not in subject.sheets]:
        yield Topic("Rules in their own cases", [_rule_sheet(subject, name) for name in apart])


def _rule_sheet(subject: Subject, name: str) -> Sheet:
    """The results that a rule reads at its governing place and case, and then its limit."""
    finding = subject.worked[name]
    rule, find = finding.definition, subject.review.results.find
    spots = dict.fromkeys(itertools.product((finding.where, None), (finding.case, None)))
    found = (next(filter(None, (find(id, *spot) for spot in spots)), None) for id in rule.results)
    blocks: list[Block] = [
        _equation(result, result_scale(result, subject.system), subject.system)
        for result in found
        if result
    ]
    equations, judgement = _judgement(subject, finding)
    blocks += [*equations, Facts([*_links(subject, results_of(rule)), *judgement], small=True)]
    title = f"Sheet {name}. {cut(rule.title, 120)}"
    return Sheet(title, subject.rule_link(finding).text, subject.anchor(name), blocks)


def sheet(subject: Subject, id: str, stated: Collection[str] = ()) -> Sheet:
    """`stated` holds the words on method, validity and source that its section has given."""
    findings = judged(subject, id)
    order = ranked(subject, subject.results[id], findings)
    spec, shown = order[0].spec, shared_scale(subject, order)
    examples = _examples(order, is_judged=bool(findings))
    several = len(order) > len(examples) and not subject.tabulated(order[0])
    worked = [result for result in examples if not several or _says_more_than_a_cell(result)]
    blocks: list[Block] = [_equation(result, shown, subject.system) for result in worked]
    grounds = list(_grounds(subject, examples, stated))
    if plugin_of(id) != subject.simulator:
        grounds += _links(subject, subject.rests_on(id))
    if finding := subject.worked.get(id):
        # A rule is worked once, though it may read several results.
        link = subject.working_link(finding)
        equations, judgement = _judgement(subject, finding)
        here = link is not None and link.link == subject.anchor(id)
        blocks += equations if here else []
        grounds += judgement if here else judgement[-1:]
    if grounds:
        blocks.append(Facts(grounds, small=True))
    if several:
        blocks += value_tables(subject, order)
    title = f"Sheet {subject.sheets[id]}. {spec.meaning.rstrip('.')}"
    return Sheet(title, id, subject.anchor(id), blocks)


def _examples(order: Sequence[Result], *, is_judged: bool) -> list[Result]:
    """The governing result of each formula. A given value is an example only if it must be."""
    by_formula: dict[str, Result] = {}
    for result in order:
        by_formula.setdefault(result.formula, result)
    if len(by_formula) > 1 and not is_judged:
        by_formula.pop("", None)
    return list(by_formula.values())[:_MOST_FORMULAS]


def _says_more_than_a_cell(result: Result) -> bool:
    return bool(result.formula or result.working.inputs) or result.time is not None


def _equation(result: Result, shown: Scale, system: UnitSystem) -> Block:
    working = result.working
    steps: list[Line] = []
    if symbolic := typesetting.terms(working.formula):
        values = {name: _split(quantity_text(q, system)) for name, q in working.inputs.items()}
        steps.append(Math(symbolic))
        if (filled := typesetting.terms(working.formula, values)) and _put_in(working):
            steps.append(Math(filled))
    elif working.formula:
        steps.append(Text(working.formula, "code"))
    answer: list[Span] = [Text(shown.text(result.number), "strong")]
    if not result.valid:
        answer.append(" (outside the method's range)")
    if not steps and not working.symbol:
        return Paragraph([_place(result, system), " ", *answer])
    name = Math((typesetting.symbol(working.symbol),)) if working.symbol else "Result"
    return Equation(_place(result, system), name, [*steps, answer])


def _split(text: str) -> tuple[str, str]:
    number, _, unit = text.partition(" ")
    return number, re.sub(r"^1/([A-Za-z]+)$", r"\1⁻¹", unit)


def _put_in(working: Working) -> set[str]:
    """The inputs whose values stand in the typeset formula."""
    if typesetting.terms(working.formula) is None:
        return set()
    return working.inputs.keys() & re.findall(r"\w+", working.formula)


def _place(result: Result, system: UnitSystem) -> str:
    said = [spot(result.where, result.case)]
    if (distance := result.distance) is not None:
        said.append(f"{quantity_text(distance, system)} from the intake")
    if (time := result.time) is not None:
        said.append(f"at {quantity_text(time, system)}")
    text = ", ".join(filter(None, said))
    return text and (f"For {text}:" if said[0] else f"{text[0].upper()}{text[1:]}:")


def _grounds(
    subject: Subject, examples: Sequence[Result], stated: Collection[str]
) -> Iterator[tuple[Line, Line]]:
    workings = [result.working for result in examples]
    if legend := _legend(workings, subject.system):
        yield "Symbols", legend
    first = workings[0]
    grounds = {"Method": first.method, "Validity": first.validity, "Source": first.source}
    yield from ((label, text) for label, text in grounds.items() if text and text not in stated)
    for note in dict.fromkeys(result.note for result in examples if result.note):
        yield "Note", sentence(note)
    assumed = {
        re.sub(
            "[._]",
            " ",
            path.removeprefix(_own_path(result)),
        ): None
        for result, working in zip(examples, workings, strict=True)
        for path in working.assumed
    }
    if assumed:
        yield "Assumed", Text(", ".join(assumed), link=subject.anchor("inputs"))


def _own_path(result: Result) -> str:
    return f"{result.spec.subject_at(result.where)}s.{result.where}."


def _links(subject: Subject, ids: Sequence[str]) -> Iterator[tuple[Line, Line]]:
    spans: list[Span] = []
    for id in ids:
        if link := subject.sheet_link(id):
            spans += ["; ", link, f", {cut(subject.results[id][0].spec.meaning, 80)}"]
    if spans:
        yield "Rests on", spans[1:]


def _judgement(
    subject: Subject, finding: Finding
) -> tuple[list[Equation], list[tuple[Line, Line]]]:
    """The rule worked in numbers; and as facts, what it read and its outcome."""
    equations, names = worked_rule(subject, finding)
    facts: list[tuple[Line, Line]] = [("Rule reads", "; ".join(names))] if names else []
    said = f": {finding_text(finding, subject.system)}"
    return equations, [*facts, ("Judged", [badge(finding), " ", subject.rule_link(finding), said])]


def _legend(workings: Sequence[Working], system: UnitSystem) -> list[Span]:
    """What each symbol means, with its value where the formula does not show that."""
    entries: dict[str, str] = {}
    for working in workings:
        put_in = _put_in(working)
        for name, quantity in working.inputs.items():
            meaning = working.symbols.get(name, "")
            if name not in put_in:
                value = f" = {quantity_text(quantity, system)}"
                entries.setdefault(name, f"{value}, {meaning}" if meaning else value)
            elif meaning:
                entries.setdefault(name, f": {meaning}")
    spans: list[Span] = []
    for name, meaning in entries.items():
        spans += ["\N{EN SPACE} ", Math((typesetting.symbol(name),)), f"{meaning.rstrip('.')}."]
    return spans[1:]

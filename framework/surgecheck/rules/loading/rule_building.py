"""Making a rule of its statement: checked expressions, and the scope that follows from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from surgecheck.design.case_model import CONDITIONS
from surgecheck.faults import Fault, InputError, did_you_mean
from surgecheck.rules.checking.expression_checker import Checker
from surgecheck.rules.checking.literal_terms import bare_percentage
from surgecheck.rules.checking.term_types import PERCENT, Typed
from surgecheck.rules.checking.text_comparison import quoted_names
from surgecheck.rules.expressions.expression_parser import Parser, Scope, Syntax
from surgecheck.rules.expressions.term_words import clauses, in_words
from surgecheck.rules.expressions.terms import (
    Branch,
    Constant,
    Given,
    InputRead,
    Junction,
    Missing,
    Read,
    ResultRead,
    Term,
    operands,
    reads,
    walk,
)
from surgecheck.rules.loading.ruleset_file import EXPRESSIONS, Statement
from surgecheck.rules.rule_model import Logic, Rule, Vocabulary
from surgecheck.units import si_unit

_Types = frozenset[str] | None
_SUBJECTS = ("pump", "device", "segment", "gate")
_DIAMETERS = {"segment.diameter", "segment.outside_diameter"}
_TEMPERATURES: dict[str | None, tuple[str, str]] = {
    "reading": ("degC", "degF"),
    "difference": ("K", "K"),
}


def build_rule(statement: Statement, scope: Scope, vocabulary: Vocabulary) -> Rule:
    """Raises InputError with all that is wrong in the statement's expressions."""
    keys, parser = statement.keys, Parser(scope)
    checked, model = _checked(statement, parser, Checker(vocabulary, scope))
    terms = {key: typed.term for key, typed in checked.items()}
    logic = _logic(terms, vocabulary)
    if logic.device_types == frozenset():
        cause = f"the rule {statement.id!r} needs values of two types of device at once"
        raise InputError(Fault(cause, "Write one rule for each type.", statement.place))
    others = {read.subject for some in logic.reads.values() for read in some} - {"pump", None}
    if logic.subject == "pump" and (others or logic.by_gate):
        cause = f"the rule {statement.id!r} reads a pump together with a segment, gate or device"
        raise InputError(Fault(cause, "Write one rule for each.", statement.place))
    for name in (name for name in keys.get("uncertainty", ()) if name not in vocabulary.results):
        cause = f"the rule {statement.id!r} takes its uncertainty from {name!r}, which is no result"
        if name.partition(".")[0] in {each.partition(".")[0] for each in vocabulary.results}:
            raise InputError(Fault(cause, did_you_mean(name, vocabulary.results), statement.place))
    lines = {key: keys[key].line if key in keys else None for key in EXPRESSIONS}
    results = (read.name for read in reads(logic.value) if isinstance(read, ResultRead))
    return Rule(
        id=statement.id,
        title=keys.get("title", statement.id),
        origin=statement.origin,
        value=keys["value"].line,
        when=lines["when"],
        min=lines["min"],
        max=lines["max"],
        conditions=tuple(c for c in CONDITIONS if c in keys.get("conditions", ())),
        severity=keys.get("severity", "error"),
        premise=keys.get("premise", False),
        escalates=keys.get("escalates"),
        uncertainty=tuple(keys.get("uncertainty", ())),
        covers=tuple(keys.get("covers", ())),
        source=keys.get("source", ""),
        basis=keys.get("basis", ""),
        confirmed_by=None,
        advice=keys.get("advice", ""),
        steady_advice=keys.get("steady_advice", ""),
        unit=model.unit or "",
        display=_TEMPERATURES.get(model.temperature, model.display),
        results=tuple(results),
        place=statement.place,
        parameters=tuple((name, text.line) for name, text in parser.used.items()),
        logic=logic,
        examples=keys.get("examples", ()),
    )


def _checked(
    statement: Statement, parser: Parser, checker: Checker
) -> tuple[dict[str, Typed], Typed]:
    """The statement's expressions by key, and the one that tells the value's dimension."""
    faults: list[Fault] = []
    parts: dict[str, Syntax] = {}
    for key in EXPRESSIONS:
        try:
            if key in statement.keys:
                parts[key] = parser.parse(statement.keys[key])
        except InputError as error:
            faults += error.faults
    checked: dict[str, Typed] = {}
    try:
        if "when" in parts:
            checked["when"] = checker.check(parts.pop("when"), type="flag")
    except InputError as error:
        faults += error.faults
    if not (statement.keys.keys() & {"min", "max"} or statement.damaged):
        fix = "Write the number to judge under `value`, and its limit under `max` or `min`."
        faults.append(Fault(f"the rule {statement.id!r} has no limit", fix, statement.place))
    try:
        numbers, model = checker.alike(list(parts.values()), type="number")
    except InputError as error:
        raise InputError(*faults, *error.faults) from None
    if faults or statement.damaged:
        raise InputError(*faults)
    return checked | dict(zip(parts, numbers, strict=True)), model


def _logic(terms: Mapping[str, Term], vocabulary: Vocabulary) -> Logic:
    def unit_of(read: Read) -> str:
        if isinstance(read, ResultRead):
            return si_unit(vocabulary.results[read.name].unit)
        return vocabulary.inputs[read.name].unit if read.name in vocabulary.inputs else ""

    named = {key: reads(terms.get(key)) for key in ("value", "when", "min", "max")}
    subjects = {read.subject for some in named.values() for read in some}
    names = {read.name for some in named.values() for read in some}
    steady = frozenset(key for key, some in named.items() if not any(r.per_case for r in some))
    when = terms.get("when")
    tests = clauses(when) if when else []
    limits = _either(_device_types(terms[key]) for key in ("min", "max") if key in terms)
    needed = (_device_types(term) for term in (terms["value"], *tests))
    return Logic(
        value=terms["value"],
        when=when,
        clauses=tuple((test, in_words(test, unit_of)) for test in tests),
        min=terms.get("min"),
        max=terms.get("max"),
        subject=next((subject for subject in _SUBJECTS if subject in subjects), None),
        per_case=len(steady) < len(named),
        by_gate=any(read.by_gate for some in named.values() for read in some),
        both_ends=bool(names & _DIAMETERS) and "segment.end_diameter" not in names,
        device_types=_both((limits, *needed)),
        reads=named,
        steady=steady,
        quoted_names=tuple(name for term in terms.values() for name in quoted_names(term)),
    )


def _device_types(term: Term) -> _Types:
    """The types of device for which a term can have a value; None where all may."""
    match term:
        case ResultRead() | InputRead():
            return frozenset(term.device_types) or None
        case Given():
            return None
        case Junction(_, parts):
            return _either(map(_device_types, parts))
        case Branch(test, then, otherwise):
            return _both((_device_types(test), _either(map(_device_types, (then, otherwise)))))
    return _both(map(_device_types, operands(term)))


def _both(sets: Iterable[_Types]) -> _Types:
    limited = [types for types in sets if types is not None]
    return frozenset.intersection(*limited) if limited else None


def _either(sets: Iterable[_Types]) -> _Types:
    union: frozenset[str] = frozenset()
    for types in sets:
        if types is None:
            return None
        union |= types
    return union


def doubts(rule: Rule, statement: Statement) -> Iterator[Fault]:
    """What a sound rule says that its author may not mean."""
    logic = rule.logic
    terms = [term for term in (logic.value, logic.when, logic.min, logic.max) if term]
    complete = not any(isinstance(part, Missing) for term in terms for part in walk(term))
    if rule.conditions and not logic.per_case and complete:
        cause = f"the rule {rule.id!r} names nothing that depends on the load case"
        yield Fault(cause, "It is judged once, whatever its `conditions`.", rule.place)
    for key, limit in (("min", logic.min), ("max", logic.max)):
        if rule.display == PERCENT and isinstance(limit, Constant):
            texts = (statement.keys[key].text, *(text for _, text in rule.parameters))
            if doubt := bare_percentage(" ".join(texts), limit.value):
                yield Fault(*doubt, statement.keys[key].place)

"""A rule's value and limit with the numbers put in, at the place and in the case of a finding."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from surgecheck.faults import InputError
from surgecheck.findings.cursor import Cursor
from surgecheck.findings.finding_model import Finding
from surgecheck.quantities.inline_quantities import read_literal
from surgecheck.renderers.package import typesetting
from surgecheck.renderers.package.blocks import Equation, Line, Math, Text
from surgecheck.renderers.package.reviewed_design import Subject
from surgecheck.report.number_display import finding_scale, scale
from surgecheck.rules.expressions import terms
from surgecheck.rules.expressions.expression_parser import Parser, Syntax
from surgecheck.rules.expressions.expression_text import Expression
from surgecheck.units import si_unit


def worked_rule(subject: Subject, finding: Finding) -> tuple[list[Equation], list[str]]:
    """The equations of value and limit, and each name in them with its value.

    What is one number, one input or one result needs none.
    """
    rule, shown = finding.definition, finding_scale(finding, subject.system)
    sides = [("Value", "value", finding.number), ("Limit", finding.bound, finding.limit_number)]
    parameters = {name: Expression(text, rule.place) for name, text in rule.parameters}
    equations, names = [], dict[str, str]()
    for label, key, number in sides:
        if key is None or number is None:
            continue
        written, term = " ".join(getattr(rule, key).split()), getattr(rule.logic, key)
        try:
            syntax = Parser(lambda _: parameters).parse(Expression(written, rule.place))
        except InputError:  # Two rulesets of one lineage may each have a parameter of one name.
            continue
        if syntax.kind == "quantity" or (syntax.kind == "name" and syntax.words[0] == written):
            continue
        steps: list[Line] = [Text(written, "code")]
        if cursor := _cursor_at(subject, finding, term, number):
            numbers = _Numbers(subject, cursor, syntax, term)
            with contextlib.suppress(LookupError, InputError, terms.Unknown):
                formula = numbers.formula(syntax)
                names |= numbers.names
                filled = typesetting.terms(formula, numbers.values)
                if filled and formula not in numbers.values:
                    steps.append(Math(filled))
        equations.append(Equation("", label, [*steps, [Text(shown.text(number), "strong")]]))
    return equations, [f"{name} = {value}" for name, value in names.items()]


def _cursor_at(
    subject: Subject, finding: Finding, term: terms.Term, number: float
) -> Cursor | None:
    """Where the term gives the finding's number: a taper has two ends, and a pipe many gates."""
    cursor = Cursor(subject.design, subject.review.results)
    cases = (case for case in subject.design.si["cases"] if case["name"] == finding.case)
    cursor.move_to_case(next(cases, {}))
    for where, stands in cursor.subjects(finding.definition.logic):
        for stand in stands if where == finding.where else ():
            cursor.move_to(stand)
            with contextlib.suppress(terms.Unknown):
                if terms.close(term.evaluate(cursor), number):
                    return cursor
    return None


class _Numbers:
    """Writes an expression as plain arithmetic, on `values` that it gathers as it goes.

    Of each `if` it keeps the branch that was taken. Raises LookupError where it cannot tell which.
    """

    def __init__(self, subject: Subject, cursor: Cursor, syntax: Syntax, term: terms.Term) -> None:
        self.values: dict[str, tuple[str, str]] = {}
        self.names: dict[str, str] = {}
        self._subject, self._cursor = subject, cursor
        self._reads = {read.name: read for read in terms.reads(term)}
        written = list(_choices(syntax))
        tests = [part.test for part in terms.walk(term) if isinstance(part, terms.Branch)]
        same = len(written) == len(tests)
        self._tests = dict(zip(map(id, written), tests, strict=True)) if same else {}

    def formula(self, part: Syntax) -> str:
        word = part.words[0].casefold()
        if part.kind in ("quantity", "name"):
            symbol = f"q{len(self.values)}"
            text = self._read(part.words[0]) if part.kind == "name" else self._literal(part)
            number, _, unit = text.partition(" ")
            self.values[symbol] = number, unit
            return symbol
        if part.kind == "call" and word == "if":
            test = self._tests[id(part)]
            for read in terms.reads(test):
                with contextlib.suppress(terms.Unknown):  # A test reads no more than it needs.
                    self._read(read.name)
            return self.formula(part.operands[1 if test.evaluate(self._cursor) else 2])
        operands = [f"({self.formula(operand)})" for operand in part.operands]
        if part.kind == "call":
            return f"{word}({', '.join(operands)})"
        signs = part.words if part.kind == "signed" else ("", *part.words)
        return "".join(sign + operand for sign, operand in zip(signs, operands, strict=True))

    def _literal(self, part: Syntax) -> str:
        """In the report's units, unless only its neighbours tell what it is, as of `10 mWC`."""
        written = part.words[0]
        number, unit = read_literal(written, None)
        if not unit and "%" in written:
            return f"{100 * number:g} %"
        if unit == "K" or read_literal(written, None, "m") != (number, unit):
            raise LookupError(written)
        return scale(unit and si_unit(unit), self._subject.system, size=number).text(number)

    def _read(self, name: str) -> str:
        subject, number = self._subject, self._reads[name].evaluate(self._cursor)
        if isinstance(number, str | bool):
            text = number if isinstance(number, str) else str(number).lower()
        elif name in subject.results:
            first = subject.results[name][0]
            shown = scale(first.unit, subject.system, display=first.spec.display, size=number)
            text = shown.text(number)
        else:
            unit, kind = subject.design.units[name], subject.design.kinds.get(name, "")
            text = scale(unit, subject.system, kind=kind, size=number).text(number)
        self.names[name] = text
        return text


def _choices(part: Syntax) -> Iterator[Syntax]:
    """Every `if`, in the order of writing."""
    if part.kind == "call" and part.words[0].casefold() == "if":
        yield part
    for operand in part.operands:
        yield from _choices(operand)

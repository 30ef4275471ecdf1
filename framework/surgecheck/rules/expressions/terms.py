"""Checked expressions, which evaluate themselves on SI floats.

Logic has three values: true, false and unknown, which is raised as `Unknown`. A term reads no
more than it needs, so `false and unknown` is false. Terms are plain data, and pickle.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from surgecheck.documents.schema_reader import fold

# Numbers this close are equal. Converting units moves the last digits, and must move no verdict.
NOISE = 1e-11


class Unknown(Exception):
    """A term has no value. The message says why, and what to add."""


class Ambiguous(Unknown):
    """An input is set, but has no one value here."""


class Point(Protocol):
    """Where a term is evaluated: one subject in one case. Both methods may raise `Unknown`."""

    def result(self, read: ResultRead) -> float: ...

    def input(self, read: InputRead) -> Any: ...


def close(a: float, b: float) -> bool:
    """Whether two numbers differ by no more than noise."""
    return math.isclose(a, b, rel_tol=NOISE)


def _subtract(a: float, b: float) -> float:
    return 0.0 if close(a, b) else a - b


ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": lambda a, b: _subtract(a, -b),
    "-": _subtract,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "min": min,
    "max": max,
}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": lambda a, b: a < b and not close(a, b),
    ">": lambda a, b: a > b and not close(a, b),
    "<=": lambda a, b: a < b or close(a, b),
    ">=": lambda a, b: a > b or close(a, b),
    "==": close,
    "!=": lambda a, b: not close(a, b),
    "is": operator.eq,
    "is not": operator.ne,
}
FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "abs": abs,
    "not": operator.not_,
    "casefold": str.casefold,
    "fold": fold,
}


@dataclass(frozen=True, slots=True)
class Constant:
    value: Any

    def evaluate(self, point: Point) -> Any:
        return self.value


@dataclass(frozen=True, slots=True)
class Missing:
    """Always unknown, as are the results of a plugin that is not loaded."""

    reason: str

    def evaluate(self, point: Point) -> Any:
        raise Unknown(self.reason)


@dataclass(frozen=True, slots=True)
class ResultRead:
    """`device_types` is empty unless the result belongs to some types of device alone."""

    name: str
    subject: str | None
    per_case: bool
    device_types: tuple[str, ...]
    by_gate: bool = False

    def evaluate(self, point: Point) -> Any:
        return point.result(self)


@dataclass(frozen=True, slots=True)
class InputRead:
    """`name` is `root` followed by `keys`. Where `signed` is false, no value is below zero."""

    name: str
    root: str
    keys: tuple[str, ...]
    device_types: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    signed: bool = True

    @property
    def subject(self) -> str | None:
        return self.root if self.root in ("segment", "device", "pump") else None

    @property
    def by_gate(self) -> bool:
        return self.root in ("gate", "unit")

    @property
    def per_case(self) -> bool:
        return self.root == "case"

    def evaluate(self, point: Point) -> Any:
        return point.input(self)


@dataclass(frozen=True, slots=True)
class Given:
    """Whether an input is set."""

    read: InputRead

    def evaluate(self, point: Point) -> Any:
        try:
            point.input(self.read)
        except Ambiguous:
            raise
        except Unknown:
            return False
        return True


@dataclass(frozen=True, slots=True)
class Chain:
    """Arithmetic from left to right: each step is an operator and its right-hand side."""

    first: Term
    steps: tuple[tuple[str, Term], ...]

    def evaluate(self, point: Point) -> Any:
        number = self.first.evaluate(point)
        for symbol, term in self.steps:
            try:
                number = ARITHMETIC[symbol](number, term.evaluate(point))
            except ZeroDivisionError:
                raise Unknown("The rule divides by zero, so its value is not finite") from None
            except (ValueError, OverflowError):
                number = math.nan
            if not math.isfinite(number):
                raise Unknown("The rule's arithmetic gives a number that is not finite or not real")
        return number


@dataclass(frozen=True, slots=True)
class Comparison:
    symbol: str
    left: Term
    right: Term

    def evaluate(self, point: Point) -> Any:
        return COMPARISONS[self.symbol](self.left.evaluate(point), self.right.evaluate(point))


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    operand: Term

    def evaluate(self, point: Point) -> Any:
        return FUNCTIONS[self.function](self.operand.evaluate(point))


@dataclass(frozen=True, slots=True)
class Junction:
    """`or` where `decisive` is true, else `and`: one operand of that value settles it."""

    decisive: bool
    operands: tuple[Term, ...]

    def evaluate(self, point: Point) -> Any:
        reasons = []
        for operand in self.operands:
            try:
                if operand.evaluate(point) == self.decisive:
                    return self.decisive
            except Unknown as unknown:
                reasons.append(str(unknown))
        if reasons:
            raise Unknown(reasons[0])
        return not self.decisive


@dataclass(frozen=True, slots=True)
class Branch:
    test: Term
    then: Term
    otherwise: Term

    def evaluate(self, point: Point) -> Any:
        return (self.then if self.test.evaluate(point) else self.otherwise).evaluate(point)


Read: TypeAlias = ResultRead | InputRead
Term: TypeAlias = Constant | Missing | Read | Given | Chain | Comparison | Call | Junction | Branch


def operands(term: Term) -> tuple[Term, ...]:
    match term:
        case Chain(first, steps):
            return (first, *(operand for _, operand in steps))
        case Comparison(_, left, right):
            return (left, right)
        case Call(_, operand) | Given(operand):
            return (operand,)
        case Junction(_, parts):
            return parts
        case Branch(test, then, otherwise):
            return (test, then, otherwise)
    return ()


def walk(term: Term) -> Iterator[Term]:
    """A term and all that is in it, in the order of writing."""
    yield term
    for operand in operands(term):
        yield from walk(operand)


def reads(*terms: Term | None) -> tuple[Read, ...]:
    """The results and inputs that some terms name, each once."""
    parts = (part for term in terms if term is not None for part in walk(term))
    return tuple(dict.fromkeys(part for part in parts if isinstance(part, ResultRead | InputRead)))


@dataclass(frozen=True)
class Values:
    """A point whose values are listed by name, as in a rule's example."""

    by_name: dict[str, Any]

    def result(self, read: ResultRead) -> float:
        return float(self._value(read.name))

    def input(self, read: InputRead) -> Any:
        inside = {name for name in self.by_name if name.startswith(f"{read.name}.")}
        return inside or self._value(read.name)

    def _value(self, name: str) -> Any:
        if name not in self.by_name:
            raise Unknown(f"{name} is not given")
        return self.by_name[name]


def folded(term: Term) -> Term:
    """A term of constants as one constant, where it has a value; any other term as it is."""
    if not all(isinstance(operand, Constant) for operand in operands(term)):
        return term
    try:
        return Constant(term.evaluate(Values({})))
    except Unknown:
        return term

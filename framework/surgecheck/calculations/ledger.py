"""What calculations have given: values with their working, curves and comparisons."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from surgecheck.calculations.declarations import AXIS_UNITS, CurveSpec, ResultSpec
from surgecheck.design.design_model import Design
from surgecheck.faults import Implausible
from surgecheck.units import Q, is_quantity, si_unit

if TYPE_CHECKING:
    from surgecheck.units import Quantity

GAP_LIMIT = 0.10
NOT_FINITE = "is not finite"

ProvisoKind: TypeAlias = Literal["assumption", "condition"]


class Unavailable(LookupError):
    """A result does not exist. The message says why, and what to add.

    A calculation that raises it, or lets it pass, has not failed: what it has not given yet is
    unknown for that reason.
    """


@dataclass(slots=True, eq=False)
class Batch:
    """The values of one result in one case, in SI, held by column: a survey has thousands.

    It has one place, or every segment. Only the values at `indices` were given.
    """

    spec: ResultSpec
    unit: str
    case: str | None
    wheres: Sequence[str | None]
    numbers: Sequence[float]
    valid: Sequence[bool]
    notes: Sequence[str]
    inputs: Mapping[str, Any]
    formula: str
    distances: Sequence[float] | None
    times: Sequence[float] | None
    per_head: Sequence[float] | None
    indices: Sequence[int]


@dataclass(frozen=True, kw_only=True)
class Working:
    """How a result came about. `assumed` maps each default behind it to the reason for it."""

    symbol: str
    formula: str
    inputs: Mapping[str, Quantity]
    symbols: Mapping[str, str]
    method: str
    validity: str
    source: str
    assumed: Mapping[str, str]


@dataclass(frozen=True, slots=True, repr=False, eq=False)
class Result:
    """One value for one place and case. `number` is `value` in the SI `unit`.

    Where `valid` is false its method does not hold, `note` says why, and no rule judges it.
    An extreme has the `distance` from the intake and the `time` at which it occurs.
    """

    _batch: Batch
    _index: int
    _design: Design

    def __repr__(self) -> str:
        return f"<Result {self.id} {self.where} {self.case}: {self.number:g} {self.unit}>"

    @property
    def spec(self) -> ResultSpec:
        return self._batch.spec

    @property
    def id(self) -> str:
        return self._batch.spec.id

    @property
    def where(self) -> str | None:
        return self._batch.wheres[self._index]

    @property
    def case(self) -> str | None:
        return self._batch.case

    @property
    def number(self) -> float:
        return self._batch.numbers[self._index]

    @property
    def unit(self) -> str:
        return self._batch.unit

    @property
    def value(self) -> Quantity:
        return Q(self.number, self.unit)

    @property
    def valid(self) -> bool:
        return self._batch.valid[self._index]

    @property
    def note(self) -> str:
        return self._batch.notes[self._index]

    @property
    def formula(self) -> str:
        return self._batch.formula

    @property
    def distance(self) -> Quantity | None:
        return self._optional(self._batch.distances, "m")

    @property
    def time(self) -> Quantity | None:
        return self._optional(self._batch.times, "s")

    @property
    def per_head(self) -> Quantity | None:
        """The value for each metre of pressure head, where it is proportional to that."""
        return self._optional(self._batch.per_head, f"({self.unit or 1})/m")

    def _optional(self, numbers: Sequence[float] | None, unit: str) -> Quantity | None:
        number = None if numbers is None else numbers[self._index]
        return None if number is None or number != number else Q(number, unit)

    @property
    def working(self) -> Working:
        spec = self.spec
        inputs = {}
        for symbol, given in self._batch.inputs.items():
            term = given[self._index] if getattr(given, "ndim", 0) else given
            inputs[symbol] = term if is_quantity(term) else Q(float(term))
        paths = (path for name in spec.uses for path in self._paths(name))
        return Working(
            symbol=spec.symbol,
            formula=self.formula,
            inputs=inputs,
            symbols={name: spec.symbols[name] for name in inputs if name in spec.symbols},
            method=spec.method,
            validity=spec.validity,
            source=spec.source,
            assumed={p: self._design.assumed[p] for p in paths if p in self._design.assumed},
        )

    def _paths(self, name: str) -> list[str]:
        first, _, rest = name.partition(".")
        if first in ("gate", "unit") and "gate" not in self._design.si:
            own = self.spec.subject_at(self.where) == "gate"
            gates = (gate for gate in self._design.gates if gate.name == self.where or not own)
            return [f"{gate.path}.{rest if first == 'gate' else name}" for gate in gates]
        listed = first == self.spec.subject and first != "gate"
        return [f"{first}s.{self.where}.{rest}" if listed else name]


@dataclass(frozen=True, eq=False)
class Curve:
    """An envelope or a history. `xs` and `ys` are numpy arrays of `x` and `y` in SI."""

    spec: CurveSpec
    where: str | None
    case: str | None
    xs: Any
    ys: Any

    @property
    def unit(self) -> str:
        return si_unit(self.spec.unit)

    @property
    def x(self) -> Quantity:
        return Q(self.xs, AXIS_UNITS[self.spec.against])

    @property
    def y(self) -> Quantity:
        return Q(self.ys, self.unit)


@dataclass(frozen=True)
class Comparison:
    """A formula's result beside the same thing simulated, the latter in the result's SI unit."""

    formula: Result
    simulated: float
    case: str | None
    note: str

    @property
    def gap(self) -> float | None:
        """Formula less simulation, as a fraction of the simulation; None where that is zero."""
        if self.simulated == 0:
            return None
        return (self.formula.number - self.simulated) / abs(self.simulated)

    @property
    def flagged(self) -> bool:
        gap = self.gap
        return self.formula.number != 0 if gap is None else abs(gap) > GAP_LIMIT


@dataclass(frozen=True, eq=False)
class Film:
    """Heads in metres, by time and distance, along the route of the gate `where` or of all."""

    where: str | None
    times: Any
    distances: Any
    heads: Any


@dataclass(frozen=True)
class TableColumn:
    """Texts, or where it has a `unit`, numbers in that SI unit, with None for a blank."""

    heading: str
    cells: Sequence[Any]
    unit: str | None = None
    display: tuple[str, str] | None = None


@dataclass(frozen=True)
class ResultTable:
    """A table that a calculation gave for the report. `about` stands above it."""

    title: str
    about: str
    columns: tuple[TableColumn, ...]


@dataclass(frozen=True)
class Proviso:
    """A notice on which the verdict rests, and which therefore stands beside it.

    An "assumption" errs on the unsafe side. A "condition" is one that the plant must keep.
    """

    kind: ProvisoKind
    text: str


@dataclass
class Ledger:
    """Everything given so far in one review, and the reason for everything that was not."""

    design: Design
    specs: Mapping[str, ResultSpec | CurveSpec]
    entries: dict[tuple[str, str | None], dict[str | None, Batch]] = field(default_factory=dict)
    reasons: dict[tuple[str, str | None, str | None], str] = field(default_factory=dict)
    curves: list[Curve] = field(default_factory=list)
    tables: list[ResultTable] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    provisos: dict[str, ProvisoKind] = field(default_factory=dict)
    doubts: list[Implausible] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    films: dict[str, Callable[[], list[Film]]] = field(default_factory=dict)
    # These two are dropped once the calculations have run, so that the rest can be pickled.
    hooks: Any = None
    shared: dict[object, Any] = field(default_factory=dict)
    needs: dict[str, tuple[str, ...]] = field(default_factory=dict)
    unread: Set[str] = frozenset()

    def place(self, id: str, where: str | None) -> str | None:
        """Where a result is kept: a lone gate's value is the worst of all, and stands once."""
        lone = where is not None and getattr(self.specs.get(id), "by_gate", False)
        return None if lone and [gate.name for gate in self.design.gates] == [where] else where

    def find(self, id: str, where: str | None, case: str | None) -> Result | None:
        batch = self.entries.get((id, case), {}).get(self.place(id, where))
        if batch is None:
            return None
        index = self.design.position(str(where)) if len(batch.wheres) > 1 else 0
        return Result(batch, index, self.design)

    def batches(self, id: str, case: str | None) -> Iterable[Batch]:
        return dict.fromkeys(self.entries.get((id, case), {}).values())

    def reason(self, id: str, where: str | None, case: str | None) -> str:
        """Why a result is absent: the most particular reason that was given."""
        for key in ((id, where, case), (id, where, None), (id, None, case), (id, None, None)):
            if key in self.reasons:
                return self.reasons[key]
        subject = "".join(f" for {name!r}" for name in (where, case) if name)
        return f"{id} was not computed{subject}"

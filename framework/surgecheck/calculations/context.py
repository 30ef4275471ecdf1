"""A calculation, and the context through which it reads and gives results."""

from __future__ import annotations

import functools
import itertools
import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args

from surgecheck.calculations.declarations import AXIS_UNITS, CurveSpec, ResultSpec
from surgecheck.calculations.ledger import (
    NOT_FINITE,
    Batch,
    Comparison,
    Curve,
    Film,
    Ledger,
    ProvisoKind,
    Result,
    ResultTable,
    TableColumn,
    Unavailable,
)
from surgecheck.design.components import Component
from surgecheck.design.design_model import Design, Device, Gate
from surgecheck.design.device_elements import DeviceType, Element
from surgecheck.design.turbine_elements import Turbine, TurbineTable
from surgecheck.faults import Implausible, Place
from surgecheck.units import Q, is_quantity, magnitude, si_unit

if TYPE_CHECKING:
    from surgecheck.units import Quantity

# Whoever shows a review's progress sets this.
PROGRESS = ContextVar[Callable[[str, int, int, float], None] | None]("progress", default=None)


@dataclass(frozen=True)
class Calculation:
    """A function with the results that it gives and the ids of those that it needs.

    It handles `plants` if it is right on branches, tapers and tailraces.
    """

    run: Callable[[Context], None]
    gives: tuple[ResultSpec | CurveSpec, ...]
    needs: tuple[str, ...]
    plants: bool = False

    @property
    def name(self) -> str:
        return getattr(self.run, "__name__", "calculation")


def calculation(
    *, gives: Iterable[ResultSpec | CurveSpec] = (), needs: Iterable[str] = (), plants: bool = False
) -> Callable[[Callable[[Context], None]], Calculation]:
    """Decorate a function of a `Context` to make it a calculation."""
    return lambda run: Calculation(run, tuple(gives), tuple(needs), plants)


class Context:
    """A calculation's view of the review.

    Doubt spreads by itself: once `value` or `segment_values` has read a result that is not
    valid, what the calculation gives for that place and case is not valid either.

    `shared` lasts for one review. A plugin may keep there, under its own name, what is dear.
    """

    design: Design
    shared: dict[object, Any]

    def __init__(
        self, calculation: Calculation, ledger: Ledger, device_types: Mapping[str, DeviceType]
    ) -> None:
        self.design = ledger.design
        self.shared = ledger.shared
        self._ledger = ledger
        self._device_types = device_types
        self._gives = {spec.id: spec for spec in calculation.gives}
        self._needs = calculation.needs
        self._for_lone_gate: set[tuple[str, str | None]] = set()
        self._cases = {case.name for case in self.design.cases}
        # By case and kind of subject: the subjects whose results were not valid, with the reason.
        self._doubts: dict[tuple[str | None, str | None], dict[str | None, str]] = {}

    def value(self, id: str, where: str | None = None, case: str | None = None) -> Quantity:
        """A needed result. Raises `Unavailable` where there is none."""
        result = self.result(id, where, case)
        if result is None:
            raise Unavailable(self.reason(id, where, case))
        if not result.valid:
            self._doubts.setdefault((case, result.spec.subject_at(result.where)), {})[
                result.where
            ] = result.note
        return result.value

    def result(self, id: str, where: str | None = None, case: str | None = None) -> Result | None:
        """A needed result with its validity, place and time, or None."""
        self._readable(id)
        return self._ledger.find(id, where, case)

    def reason(self, id: str, where: str | None = None, case: str | None = None) -> str:
        """Why a needed result is absent."""
        return self._ledger.reason(id, where, case)

    def segment_values(self, id: str, case: str | None = None) -> Quantity:
        """A needed result for every segment as one array, NaN where there is none."""
        unit = si_unit(self._readable(id).unit)
        for batch in self._ledger.batches(id, case):
            for index in () if all(batch.valid) else batch.indices:
                if not batch.valid[index]:
                    doubts = self._doubts.setdefault((case, "segment"), {})
                    doubts[batch.wheres[index]] = batch.notes[index]
        return Q(self._by_segment(id, case, "numbers"), unit)

    def segment_places(self, id: str, case: str | None = None) -> tuple[Quantity, Quantity]:
        """The distance and the time of a needed extreme in every segment, NaN where unknown."""
        self._readable(id)
        distances, times = (self._by_segment(id, case, column) for column in ("distances", "times"))
        return Q(distances, "m"), Q(times, "s")

    def curve(self, id: str, where: str | None = None, case: str | None = None) -> Curve | None:
        """A needed curve, or None."""
        self._readable(id)
        wanted = (id, where, case)
        return next(
            (c for c in self._ledger.curves if (c.spec.id, c.where, c.case) == wanted), None
        )

    def wanted(self, id: str) -> bool:
        """False where nothing will read a result or curve, as in a sweep. It may be left out."""
        return id not in self._ledger.unread

    def elements(self, device: Device) -> tuple[Element, ...]:
        """The roots of a device's tree of elements, from the plugin that owns its type."""
        return tuple(self._device_types[device.type].elements(self._ledger.design, device))

    def turbines(self, gate: Gate, head: Quantity) -> tuple[Turbine | TurbineTable, ...]:
        """What the plugins make of a gate's unit at its rated head; nothing for an orifice."""
        ask = self._ledger.hooks.surgecheck_turbines
        return tuple(ask(design=self._ledger.design, gate=gate, head=head) or ())

    def components(self, where: str) -> tuple[Component, ...]:
        """What the plugins set beside the gate or the pump of this name."""
        offered = self._ledger.hooks.surgecheck_components(design=self._ledger.design, where=where)
        return tuple(itertools.chain.from_iterable(offered))

    def give(
        self,
        id: str,
        value: Quantity | float,
        where: str | None = None,
        case: str | None = None,
        *,
        inputs: Mapping[str, Quantity | float] | None = None,
        formula: str | None = None,
        valid: bool = True,
        note: str = "",
        distance: Quantity | None = None,
        time: Quantity | None = None,
    ) -> None:
        """Give one value. `inputs` holds the formula's symbols; `formula` replaces the declared."""
        spec = self._giving(id, case)
        self._check_subject(spec, where)
        if spec.by_gate and len(self.design.gates) == 1:
            given = self._ledger.entries.get((id, case), {})
            if where is not None and None in given:
                return
            if where is not None:
                self._for_lone_gate.add((id, case))
            elif (id, case) in self._for_lone_gate:
                given.pop(None, None)
            where = None
        unit = si_unit(spec.unit)
        numbers = [float(_in_unit(id, value, unit))]
        distances = None if distance is None else [float(magnitude(distance, "m"))]
        times = None if time is None else [float(magnitude(time, "s"))]
        flags, notes = self._doubted(spec, case, [where], [bool(valid)], [note])
        formula = spec.formula if formula is None else formula
        terms = dict(inputs or {})
        finite = math.isfinite(numbers[0])
        batch = Batch(
            spec, unit, case, [where], numbers, flags, notes, terms, formula, distances, times,
            None, [0] if finite else [],
        )  # fmt: skip
        self._enter(batch, [] if finite else [where])

    def give_segments(
        self,
        id: str,
        values: Any,
        case: str | None = None,
        *,
        only: Any = None,
        inputs: Mapping[str, Any] | None = None,
        formula: str | None = None,
        valid: Any = True,
        note: str | Sequence[str] = "",
        distance: Quantity | None = None,
        time: Quantity | None = None,
        per_head: Quantity | None = None,
    ) -> None:
        """Give an array with a value for every segment, or for those where `only` is true.

        Each of the other arguments is as in `give`, either once or by segment. `per_head` is the
        value for each metre of pressure head; the plots draw from it the head that a rule allows.
        """
        import numpy as np

        spec = self._giving(id, case)
        if spec.subject != "segment":
            raise ValueError(f"{id} has the scope {spec.scope!r}, which is not by segment")
        count, unit = len(self.design.segments), si_unit(spec.unit)

        def column(given: Any, kind: type) -> Any:
            values: Any = np.asarray(given, kind)
            if values.ndim and values.shape != (count,):
                raise ValueError(f"{id} needs {count} values, one a segment, not {values.shape}")
            return values if values.ndim else values.repeat(count)

        def spread(given: Any, kind: type) -> Any:
            return [given] * count if type(given) is kind else column(given, kind).tolist()

        def packed(given: Any) -> Sequence[float]:
            """Unlike a list, it holds no objects for the garbage collector to visit."""
            return array("d", column(given, float).tobytes())

        def optional(given: Quantity | None, unit: str) -> Any:
            return None if given is None else packed(magnitude(given, unit))

        wheres, numbers = self._segment_names, packed(_in_unit(id, values, unit))
        notes = spread(note, str if isinstance(note, str) else object)
        flags, notes = self._doubted(spec, case, wheres, spread(valid, bool), notes)
        indices: Sequence[int] = range(count)
        if only is not None and not all(wanted := spread(only, bool)):
            indices = list(itertools.compress(indices, wanted))
        lost = []
        if not math.isfinite(sum(numbers)):
            lost = [wheres[index] for index in indices if not math.isfinite(numbers[index])]
        if lost:
            indices = [index for index in indices if math.isfinite(numbers[index])]
        batch = Batch(
            spec,
            unit,
            case,
            wheres,
            numbers,
            flags,
            notes,
            dict(inputs or {}),
            spec.formula if formula is None else formula,
            optional(distance, "m"),
            optional(time, "s"),
            optional(per_head, f"({unit or 1})/m"),
            indices,
        )
        self._enter(batch, lost)

    def give_curve(
        self, id: str, x: Any, y: Any, where: str | None = None, case: str | None = None
    ) -> None:
        """Give a curve as two array quantities."""
        import numpy as np

        spec = self._gives.get(id)
        if not isinstance(spec, CurveSpec):
            raise ValueError(f"{id} is not among the curves that this calculation declares")
        xs = np.asarray(_in_unit(id, x, AXIS_UNITS[spec.against]), dtype=float)
        ys = np.asarray(_in_unit(id, y, si_unit(spec.unit)), dtype=float)
        if xs.ndim != 1 or xs.shape != ys.shape or not np.isfinite(xs + ys).all():
            raise ValueError(f"{id} needs two finite arrays of one length")
        self._ledger.curves.append(Curve(spec, where, case, xs, ys))

    def give_table(
        self,
        title: str,
        columns: Mapping[str, Sequence[str] | Quantity],
        *,
        about: str = "",
        display: Mapping[str, tuple[str, str]] | None = None,
    ) -> None:
        """Give a table for the report, which no rule reads: by heading, texts or an array quantity.

        NaN is a blank. `display` holds a column's SI and US units, if not the usual ones.
        """

        def column(heading: str, cells: Any) -> TableColumn:
            if not is_quantity(cells):
                return TableColumn(heading, tuple(map(str, cells)))
            numbers = magnitude(cells, unit := si_unit(cells.units)).tolist()
            finite = tuple(number if math.isfinite(number) else None for number in numbers)
            return TableColumn(heading, finite, unit, (display or {}).get(heading))

        made = tuple(itertools.starmap(column, columns.items()))
        if len({len(each.cells) for each in made}) != 1:
            raise ValueError(f"the table {title!r} needs columns of one length")
        self._ledger.tables.append(ResultTable(title, about, made))

    def give_films(self, case: str, make: Callable[[], list[Film]]) -> None:
        """Give what makes a case's films, should a report want them. It must survive pickling."""
        self._ledger.films[case] = make

    def progress(self, doing: str, done: int, total: int, share: float | None = None) -> None:
        """Tell whoever waits what is in hand, and how many of some steps are done.

        Where the steps are unequal, `share` is the part of all their work that is done.
        """
        if (listener := PROGRESS.get()) is not None:
            listener(doing, done, total, done / max(total, 1) if share is None else share)

    def withhold(
        self, id: str, reason: str, where: str | None = None, case: str | None = None
    ) -> None:
        """Say why a result is not given, and what to add. Left out, `where` and `case` mean all."""
        if id not in self._gives:
            raise ValueError(f"{id} is not among the results that this calculation declares")
        self._ledger.reasons[id, self._ledger.place(id, where), case] = reason

    def compare(
        self,
        id: str,
        simulated: Quantity,
        where: str | None = None,
        *,
        case: str | None = None,
        note: str = "",
    ) -> None:
        """Set a formula's result, where there is one, beside the same thing simulated in `case`."""
        self._readable(id)
        result = self._ledger.find(id, where, case) or self._ledger.find(id, where, None)
        if result is not None:
            number = float(_in_unit(id, simulated, result.unit))
            if math.isfinite(number):
                self._ledger.comparisons.append(Comparison(result, number, case, note))

    def notice(self, text: str, *, proviso: ProvisoKind | None = None) -> None:
        """State something that every report must print, such as a limit of the model.

        A `proviso` stands beside the verdict: an "assumption" that errs on the unsafe side, or a
        "condition" that the plant must keep for the verdict to hold.
        """
        if proviso is not None:
            if proviso not in get_args(ProvisoKind):
                raise ValueError(f"a proviso is an 'assumption' or a 'condition', not {proviso!r}")
            self._ledger.provisos[text] = proviso
        if text not in self._ledger.notices:
            self._ledger.notices.append(text)

    def doubt(self, path: str, cause: str, fix: str, place: Place | None = None) -> None:
        """Call an input outlandish beside the others. The shipped rules then ask for a waiver.

        `place` is for what the path does not locate, such as a cell of a table that it names.
        """
        place = place or self._ledger.design.place(path)
        self._ledger.doubts.append(Implausible(cause, fix, place, path, outlandish=True))

    @functools.cached_property
    def _segment_names(self) -> list[str | None]:
        return list(self._ledger.design._positions)

    def _by_segment(self, id: str, case: str | None, column: str) -> Any:
        import numpy as np

        found = np.full(len(self.design.segments), np.nan)
        for batch in self._ledger.batches(id, case):
            if (numbers := getattr(batch, column)) is None:
                continue
            if len(batch.wheres) == 1:
                found[self.design.position(str(batch.wheres[0]))] = numbers[0]
            elif len(batch.indices) == len(found):
                found[:] = numbers
            else:
                found[batch.indices] = np.take(numbers, batch.indices)
        return found

    def _readable(self, id: str) -> ResultSpec | CurveSpec:
        if id not in self._needs and id not in self._gives:
            raise ValueError(f"{id} is read but not declared in `needs`")
        return self._ledger.specs[id]

    def _giving(self, id: str, case: str | None) -> ResultSpec:
        spec = self._gives.get(id)
        if not isinstance(spec, ResultSpec):
            raise ValueError(f"{id} is not among the results that this calculation declares")
        if not (case in self._cases if spec.per_case else case is None):
            raise ValueError(f"{id} has the scope {spec.scope!r}, and is given for case {case!r}")
        return spec

    def _check_subject(self, spec: ResultSpec, where: str | None) -> None:
        if spec.subject_at(where) == "gate":
            known = any(gate.name == where for gate in self.design.gates)
        elif spec.subject == "pump":
            known = any(each.name == where for each in self.design.pumps + self.design.gates)
        elif spec.subject == "segment":
            known = where in self._ledger.design._positions
        elif spec.subject == "device":
            known = any(
                device.name == where and spec.device_type in (None, device.type)
                for device in self.design.devices
            )
        else:
            known = where is None
        if not known:
            raise ValueError(f"{spec.id} has the scope {spec.scope!r}, and is given for {where!r}")

    def _doubted(
        self,
        spec: ResultSpec,
        case: str | None,
        wheres: Sequence[str | None],
        valid: list[bool],
        notes: list[str],
    ) -> tuple[list[bool], list[str]]:
        for (read_case, subject), doubts in self._doubts.items():
            if None not in (case, read_case) and case != read_case:
                continue
            any_reason = next(iter(doubts.values()))
            for index, where in enumerate(wheres):
                reason = doubts.get(where) if subject == spec.subject_at(where) else any_reason
                if reason is not None and valid[index]:
                    valid[index], notes[index] = False, reason
        return valid, notes

    def _enter(self, batch: Batch, not_finite: Sequence[str | None]) -> None:
        id, case, wheres = batch.spec.id, batch.case, batch.wheres
        if len(batch.indices) < len(wheres):
            wheres = [wheres[index] for index in batch.indices]
        entries = self._ledger.entries.setdefault((id, case), {})
        for where in (*wheres, *not_finite) if entries else ():
            if where in entries:
                raise ValueError(f"{id} is given twice for {where!r} in case {case!r}")
        entries.update(dict.fromkeys(wheres, batch))
        for where in not_finite:
            self._ledger.reasons.setdefault((id, where, case), f"{id} {NOT_FINITE}")


def _in_unit(id: str, value: Any, unit: str) -> Any:
    try:
        return magnitude(value, unit)
    except TypeError:
        given = getattr(value, "units", "a bare number")
        declared = unit or "a ratio"
        raise ValueError(f"{id} is declared as {declared}, and given as {given}") from None

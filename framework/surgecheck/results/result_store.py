"""The results of one review, read-only."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

from surgecheck.calculations.declarations import ResultSpec
from surgecheck.calculations.ledger import (
    Batch,
    Comparison,
    Curve,
    Film,
    Ledger,
    Proviso,
    Result,
    ResultTable,
    Unavailable,
)
from surgecheck.faults import Implausible, did_you_mean

if TYPE_CHECKING:
    from surgecheck.design.design_model import Design
    from surgecheck.units import Quantity


class Results:
    """Iterates over every `Result`, in the order in which they were computed."""

    def __init__(self, ledger: Ledger | None = None) -> None:
        # An empty ledger needs no design.
        self._ledger = ledger = ledger or Ledger(cast("Design", None), {})
        self.curves: tuple[Curve, ...] = tuple(ledger.curves)
        self.tables: tuple[ResultTable, ...] = tuple(ledger.tables)
        self.comparisons: tuple[Comparison, ...] = tuple(ledger.comparisons)
        self.notices: tuple[str, ...] = tuple(ledger.notices)
        self.provisos: tuple[Proviso, ...] = tuple(
            Proviso(ledger.provisos[text], text) for text in self.notices if text in ledger.provisos
        )
        far = [f for f in ledger.design.implausible if f.outlandish] if ledger.design else []
        paths = {fault.path for fault in far}
        self.outlandish: tuple[Implausible, ...] = (
            *far,
            *(fault for fault in ledger.doubts if fault.path not in paths),
        )
        self.failures: tuple[str, ...] = tuple(ledger.failures)

    def __iter__(self) -> Iterator[Result]:
        for batch, indices in self.batches():
            for index in indices:
                yield Result(batch, index, self._ledger.design)

    def __len__(self) -> int:
        return sum(len(entries) for entries in self._ledger.entries.values())

    def batches(self) -> Iterator[tuple[Batch, Sequence[int]]]:
        """The same results by column: each batch with the indices in it that were given."""
        for key in self._ledger.entries:
            for batch in self._ledger.batches(*key):
                yield batch, batch.indices

    def find(self, id: str, where: str | None = None, case: str | None = None) -> Result | None:
        """The result for exactly this place and case, or None."""
        return self._ledger.find(id, where, case)

    def films(self, case: str) -> list[Film]:
        """The heads in the run that governs a case, which is run again for them."""
        return self._ledger.films.get(case, list)()

    def needs(self, id: str) -> tuple[str, ...]:
        """The ids that the calculation behind a result may read."""
        return self._ledger.needs.get(id, ())

    def reason(self, id: str, where: str | None = None, case: str | None = None) -> str:
        """Why a result is absent, and what to add."""
        return self._ledger.reason(id, where, case)

    def reasons(self) -> Mapping[tuple[str, str | None, str | None], str]:
        """Every reason that was given, by id, place and case."""
        return self._ledger.reasons

    def value(self, id: str, where: str | None = None, case: str | None = None) -> Quantity:
        """A result's quantity. Raises `Unavailable`, with the reason, where there is none."""
        result = self.find(id, where, case)
        if result is None:
            raise Unavailable(self._misuse(id, where, case) or self.reason(id, where, case))
        return result.value

    def judgeable(self, id: str, case: str | None) -> dict[str | None, float]:
        """The valid values of a result in one case, in SI, by subject: the rules' fast path."""
        return {
            batch.wheres[index]: batch.numbers[index]
            for batch in self._ledger.batches(id, case)
            for index in batch.indices
            if batch.valid[index]
        }

    def _misuse(self, id: str, where: str | None, case: str | None) -> str:
        design, spec = self._ledger.design, self._ledger.specs.get(id)
        if not isinstance(spec, ResultSpec):
            return f"There is no result {id!r}. {did_you_mean(id, self._ledger.specs)}"
        by_kind: dict[str | None, Any] = {
            "segment": design.segments,
            "device": design.devices,
            "gate": design.gates,
            "pump": design.pumps + design.gates,
        }
        subjects = by_kind.get(spec.subject_at(where))
        for argument, given, known in (
            ("where", where, subjects),
            ("case", case, design.cases if spec.per_case else None),
        ):
            if known is None:
                if given is not None:
                    return f"{id} has the scope {spec.scope!r}, and takes no `{argument}`."
            elif given not in (names := [thing.name for thing in known]):
                return f"{id} has no {argument}={given!r}. {did_you_mean(given or '', names)}"
        return ""

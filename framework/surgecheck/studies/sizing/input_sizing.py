"""Sizing one input: the values at which the design just passes."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from surgecheck.faults import Fault, InputError, Place
from surgecheck.findings.finding_model import Finding, Verdict
from surgecheck.report.report_model import Review
from surgecheck.studies.margins import load
from surgecheck.studies.sizing.edge_search import SCAN_POINTS, Edge, Search
from surgecheck.studies.sizing.short_reviews import broken, cases_of, in_cases
from surgecheck.studies.study import Study
from surgecheck.studies.varied_inputs import Choices, Range

# A level's datum is arbitrary, so no share of it says how close it is: it is found to this, in m.
_LEVEL_STEP = 0.01
_MOST_SCAN_POINTS = 10_000


@dataclass(frozen=True)
class Outcome:
    """What a search keeps of a review."""

    verdict: Verdict
    governing: Finding | None
    errors: tuple[Fault, ...]
    margin: float = 0.0

    @classmethod
    def of(cls, review: Review, margin: float = 0.0) -> Outcome:
        return cls(review.verdict, review.governing, review.errors, margin)

    @property
    def passes(self) -> bool:
        return self.verdict == "pass"

    @property
    def utilisation(self) -> float | None:
        """Of what the margin leaves, so that the verdict turns at 1."""
        if self.governing is None or self.governing.utilisation is None:
            return None
        return load(self.governing, self.margin)


@dataclass(frozen=True)
class Sizing:
    """`intervals` run upward. `trials` holds every number tried, in the range's unit."""

    range: Range
    intervals: list[tuple[Edge[Outcome], Edge[Outcome]]]
    trials: dict[float, Outcome]

    @property
    def answer(self) -> Edge[Outcome] | None:
        """The first edge from FROM on; by preference one at a broken rule, at last FROM itself."""
        edges = [edge for interval in self.intervals for edge in interval]
        if self.range.start > self.range.end:
            edges.reverse()
        return min(
            edges,
            key=lambda edge: (
                edge.beyond is None,
                not edge.beyond or edge.beyond.verdict != "fail",
            ),
            default=None,
        )

    @property
    def whole_range(self) -> bool:
        return all(outcome.passes for outcome in self.trials.values())

    @property
    def nearest(self) -> float:
        """Where nothing passes, the number that comes nearest."""

        def shortfall(number: float) -> tuple[bool, bool, float]:
            outcome = self.trials[number]
            return outcome.verdict == "error", outcome.verdict == "fail", outcome.utilisation or 0

        return min(self.trials, key=shortfall)


def usual_reviews(wanted: Range | Choices) -> int:
    """The scan, and the halvings that take one edge from there to four digits."""
    return max((wanted.count or 0) if isinstance(wanted, Range) else 0, SCAN_POINTS) + 10


def size_input(study: Study, wanted: Range | Choices, after_review: Callable[[], None]) -> Sizing:
    """Raises InputError where the range is none, or the design is refused all along it."""
    path = wanted.spec.name
    place = Place(f"--vary {path}")
    if isinstance(wanted, Choices) or wanted.start == wanted.end:
        fix = "Write FROM..TO with two different ends; `surgecheck sweep` tries a list."
        raise InputError(Fault("sizing needs a range", fix, place))
    if (wanted.count or 0) > _MOST_SCAN_POINTS:
        cause = f"the scan has more points than the limit of {_MOST_SCAN_POINTS:,}"
        raise InputError(Fault(cause, "Lower the count, or leave it out.", place))

    probe = _Probe(study, wanted, after_review)
    coarsest = _LEVEL_STEP / wanted.measure.size if wanted.spec.kind == "level" else math.inf
    low, high = sorted((wanted.start, wanted.end))
    search = Search(probe, low, high, coarsest)
    intervals = search.intervals(max(wanted.count or 0, SCAN_POINTS))
    if all(outcome.errors for outcome in search.trials.values()):
        faults, as_set = search.trials[wanted.start].errors, Place(f"--set {path}")
        raise InputError(*(replace(f, place=place) if f.place == as_set else f for f in faults))
    sizing = Sizing(wanted, intervals, search.trials)
    while not intervals and sizing.nearest in probe.in_part:
        search.trials[sizing.nearest] = probe.in_full(sizing.nearest)
    return sizing


class _Probe:
    """After a failure, the case that decided it is tried alone, and often settles the next."""

    def __init__(self, study: Study, wanted: Range, after_review: Callable[[], None]) -> None:
        self._study, self._wanted, self._after_review = study, wanted, after_review
        self._suspect: str | None = None
        self.in_part: set[float] = set()

    def __call__(self, number: float) -> Outcome:
        if self._suspect:
            with contextlib.suppress(InputError):
                tree = self._study.tree(self._changes(number))
                part = in_cases(self._study, tree, [self._suspect])
                if cases_of(broken(part)):
                    self.in_part.add(number)
                    self._after_review()
                    return Outcome.of(part, self._study.margin)
        return self.in_full(number)

    def in_full(self, number: float) -> Outcome:
        review = self._study.review(self._changes(number))
        self.in_part.discard(number)
        self._after_review()
        outcome = Outcome.of(review, self._study.margin)
        several = review.design is not None and len(review.design.cases) > 1
        failed = outcome.governing if several and outcome.verdict == "fail" else None
        self._suspect = failed.case if failed else None
        return outcome

    def _changes(self, number: float) -> dict[str, str]:
        return {self._wanted.spec.name: self._wanted.text(number)}

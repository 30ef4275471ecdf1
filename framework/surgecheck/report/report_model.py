"""The review of one design, the report that holds several, and what renders it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from surgecheck.calculations.ledger import Proviso, Unavailable
from surgecheck.design.design_model import Design
from surgecheck.faults import Fault
from surgecheck.findings.coverage import Coverage, NotChecked
from surgecheck.findings.finding_model import (
    EXIT_CODES,
    STATUSES,
    VERDICTS,
    Finding,
    Status,
    Verdict,
)
from surgecheck.report.data_frames import data_frame
from surgecheck.results.result_store import Results
from surgecheck.rules.rule_model import Ruleset

if TYPE_CHECKING:
    from surgecheck.units import Quantity

UnitSystem: TypeAlias = Literal["si", "us"]
Paper: TypeAlias = Literal["a4", "letter"]
Gravity: TypeAlias = tuple[int, bool, float, float, float]


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A column of the table of answers: a `result` by case at `where`, plus `offset` in SI.

    The greatest value governs where `bound` is "max", and the least where it is "min". Its limit
    is that of the rules on the result, or on one that is `tied` to it. `tied` maps the id and the
    place of each such result to how much it grows, in SI, as the column grows by one.
    """

    heading: str
    result: str
    bound: Literal["min", "max"]
    where: str | None = None
    offset: float = 0.0
    tied: Mapping[tuple[str, str], float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if self.bound not in ("min", "max"):
            raise ValueError('`bound` is "min" or "max"')
        if not all(isinstance(text, str) for text in (self.heading, self.result, self.where or "")):
            raise TypeError("`heading`, `result` and `where` take text")
        if not all(isinstance(key, tuple) and len(key) == 2 for key in self.tied):
            raise TypeError("each key of `tied` is a result's id and its place")
        if not all(isinstance(number, Real) for number in (self.offset, *self.tied.values())):
            raise TypeError("`offset` and the values of `tied` are plain numbers in SI")


@dataclass(frozen=True)
class CureNote:
    """A sentence, with the `lines` that it heads or the `command` that it leads up to."""

    heading: str
    lines: tuple[str, ...] = ()
    command: str = ""


@dataclass(frozen=True)
class Remedy:
    """What was worked out for a design that fails: in words, and as `data` in SI.

    `options` are the command line's that `size` would need beyond what the review shows. Cures
    were sought and reviewed if it is `checked`.
    """

    notes: tuple[CureNote, ...]
    data: Mapping[str, Any]
    options: tuple[str, ...]
    checked: bool


@dataclass(frozen=True, kw_only=True)
class Review:
    """One design, judged. With the verdict `error` it has `errors`, and no design or results.

    Every report prints `warnings` (doubts about the input), `notices` (limits of the review),
    `failures` (plugins that failed or were disabled) and `not_checked` (ways of failing).
    `provisos` are those of the notices that stand beside the verdict. `coverage` is the
    matrix whose holes are `not_checked`.
    """

    name: str
    file: str
    sha256: str
    verdict: Verdict
    strict: bool = False
    design: Design | None = field(default=None, repr=False)
    results: Results = field(default_factory=Results, repr=False)
    rulesets: tuple[Ruleset, ...] = field(default=(), repr=False)
    findings: tuple[Finding, ...] = field(default=(), repr=False)
    errors: tuple[Fault, ...] = ()
    warnings: tuple[Fault, ...] = field(default=(), repr=False)
    notices: tuple[str, ...] = field(default=(), repr=False)
    provisos: tuple[Proviso, ...] = field(default=(), repr=False)
    failures: tuple[str, ...] = field(default=(), repr=False)
    not_checked: tuple[NotChecked, ...] = field(default=(), repr=False)
    coverage: tuple[Coverage, ...] = field(default=(), repr=False)
    answers: tuple[Answer, ...] = field(default=(), repr=False)
    _remedy: Remedy | None = field(default=None, repr=False, compare=False)
    # Jupyter asks the review itself to be shown, so `check` hands it a renderer.
    _view: Callable[[Review], str] | None = field(default=None, repr=False, compare=False)

    def value(self, id: str, where: str | None = None, case: str | None = None) -> Quantity:
        """A result's quantity. Raises `Unavailable`, with the reason, where there is none."""
        if self.errors:
            raise Unavailable(f"The design was refused: {self.errors[0]}")
        return self.results.value(id, where, case)

    def to_pandas(self, table: Literal["findings", "results", "curves"] = "findings") -> Any:
        """A `pandas.DataFrame` in SI, with a row for each finding, value or point of a curve."""
        return data_frame(self.findings, self.results, table)

    def _repr_html_(self) -> str | None:
        return self._view(self) if self._view else None

    @property
    def counts(self) -> dict[Status, int]:
        """The number of findings of each status, from the gravest down."""
        counts = Counter(finding.status for finding in self.findings)
        return {status: counts[status] for status in STATUSES}

    @property
    def by_rule(self) -> tuple[Finding, ...]:
        """Each rule's governing finding, the gravest first."""
        worst: dict[tuple[str, str], tuple[Gravity, Finding]] = {}
        for finding in self.findings:
            key, rank = (finding.ruleset, finding.definition.id), gravity(finding)
            if key not in worst or rank < worst[key][0]:
                worst[key] = (rank, finding)
        return tuple(finding for _, finding in sorted(worst.values(), key=lambda pair: pair[0]))

    @property
    def governing(self) -> Finding | None:
        """The finding that decides the verdict; in a pass, the error rule nearest its limit."""
        judged = [finding for finding in self.findings if finding.status != "not_applicable"]
        judged = [f for f in judged if not (f.definition.premise and f.status == "pass")]
        counted = [f for f in judged if self.strict or f.definition.severity == "error"]
        if any(gap.bars for gap in self.not_checked):
            counted += [finding for finding in judged if finding.status == "unknown"]
        broken = [finding for finding in counted if finding.status in ("fail", "warn")]
        # Where both count, the milder of two rules on one matter has the limit to meet.
        ids = {finding.rule for finding in broken}
        broken = [f for f in broken if f.definition.escalates not in ids] or broken
        return min(broken or counted or judged, key=gravity, default=None)


_RANKS = {status: rank for rank, status in enumerate(STATUSES)}


def gravity(finding: Finding) -> Gravity:
    """Sorts findings from the gravest down: by status, severity, utilisation and excess."""
    return (
        _RANKS[finding.status],
        finding.definition.severity != "error",
        -(finding.utilisation or 0.0),
        -finding.excess,
        -finding.sequel[0] if finding.sequel else 0.0,
    )


@dataclass(frozen=True, kw_only=True)
class Report:
    """What every format prints. `plugins` maps names to versions; `units` is for people to read.

    `verbose` asks a format that has a short form for the whole.
    """

    reviews: tuple[Review, ...]
    version: str
    plugins: Mapping[str, str]
    units: UnitSystem = "si"
    paper: Paper = "a4"
    verbose: bool = False

    @property
    def verdict(self) -> Verdict:
        """The gravest of the designs' verdicts."""
        verdicts = [review.verdict for review in self.reviews] or ["incomplete"]
        return min(verdicts, key=VERDICTS.index)

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.verdict]


@dataclass(frozen=True, kw_only=True)
class ReportFormat:
    """A name for `-f`, and the extensions (".html") that choose it for `-o`.

    `render` returns text, or bytes where the format is `binary`.
    """

    name: str
    extensions: tuple[str, ...]
    render: Callable[[Report], str | bytes]
    binary: bool = False

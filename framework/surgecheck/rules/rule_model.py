"""Rules and rulesets as they stand once loaded. They pickle, so that workers can return them."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Literal

from surgecheck.calculations.declarations import ResultSpec
from surgecheck.design.case_model import CONDITIONS, Condition
from surgecheck.design.keys.input_names import InputSpec
from surgecheck.faults import Fault, Place
from surgecheck.files.text_files import Source
from surgecheck.rules.expressions.expression_text import Expression
from surgecheck.rules.expressions.terms import Read, Term


@dataclass(frozen=True)
class Vocabulary:
    """What the loaded plugins let a ruleset name.

    `absent` maps the prefix of a plugin that failed or was disabled to the reason. A rule that
    names one of its results still loads, and is unknown. `materials` gives the table's name for
    the folded form of each name and alias.
    """

    results: Mapping[str, ResultSpec]
    inputs: Mapping[str, InputSpec]
    rulesets: Mapping[str, Path]
    absent: Mapping[str, str]
    materials: Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Logic:
    """A rule's checked expressions, and the scope that follows from their names.

    `subject` is "segment", "device", "gate" or None, and `device_types` None where every type is
    meant. A rule that is `by_gate` reads something of a gate. One for `both_ends` reads a segment's
    diameter as if it had only one.
    `clauses` holds each test that `when` needs to be true, with its words.
    `reads` holds what each expression, such as "max", names, and `steady` the expressions that
    are the same in every case.
    `quoted_names` holds the names that it looks for, as in ("segments", "lower").
    """

    value: Term
    when: Term | None
    clauses: tuple[tuple[Term, str], ...]
    min: Term | None
    max: Term | None
    subject: str | None
    per_case: bool
    by_gate: bool
    both_ends: bool
    device_types: frozenset[str] | None
    reads: Mapping[str, tuple[Read, ...]] = field(hash=False)
    steady: frozenset[str]
    quoted_names: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class FailureMode:
    """A way of failing, which reports list as not checked until a rule has judged it.

    A rule is for it if it `covers` the `name`, or its value or a limit reads one of the `results`.
    `where` names the segments, gates or devices at each of which it must be judged; without it,
    any one will do. `add` is the key that the design lacks for the check.
    With `conditions`, it must be judged in every load case of each; `cases` narrows that to the
    named ones, which alone put these places at risk.
    """

    name: str
    _: KW_ONLY
    results: Sequence[str] = ()
    add: str = ""
    where: Sequence[str] = ()
    conditions: Sequence[str] = ()
    cases: Sequence[str] | None = None

    def __post_init__(self) -> None:
        if any(isinstance(n, str) for n in (self.results, self.where, self.conditions, self.cases)):
            raise TypeError("`results`, `where`, `conditions` and `cases` take lists of names")
        if not set(self.conditions) <= set(CONDITIONS) or (self.cases and not self.conditions):
            raise ValueError(f"`conditions` takes some of {CONDITIONS}, and `cases` needs it")
        texts = (self.name, self.add, *self.results, *self.where)
        if not self.name or not all(isinstance(text, str) for text in texts):
            raise TypeError("a failure mode needs a name, and holds only text")


@dataclass(frozen=True)
class Example:
    """A test of a rule: values of results and inputs by name, and the status that they give."""

    given: Mapping[str, Expression]
    expect: str
    place: Place


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One limit. `value`, `when`, `min` and `max` are the expressions as written.

    `unit` is the SI unit of value and limits, and `display` the units to print them in, SI and
    US. `results` holds the ids that the value reads. `origin` is the ruleset that wrote the rule.
    `conditions` is empty where the rule covers every case. `parameters` holds the name and the
    expression of each parameter that it reads. `escalates` is the id of a milder rule on the same
    matter, whose waivers cover this one too.
    """

    id: str
    title: str
    origin: str
    value: str
    when: str | None
    min: str | None
    max: str | None
    conditions: tuple[Condition, ...]
    severity: Literal["error", "warning"]
    source: str
    basis: str
    confirmed_by: str | None
    advice: str
    unit: str
    display: tuple[str, str] | None
    results: tuple[str, ...]
    place: Place
    parameters: tuple[tuple[str, str], ...]
    logic: Logic = field(repr=False, compare=False)
    examples: tuple[Example, ...] = field(repr=False, compare=False)
    premise: bool = False
    steady_advice: str = ""
    covers: tuple[str, ...] = ()
    uncertainty: tuple[str, ...] = ()
    escalates: str | None = None

    @property
    def unconfirmed(self) -> bool:
        return self.basis == "unconfirmed" and not self.confirmed_by


@dataclass(frozen=True, kw_only=True)
class Change:
    """What an extending ruleset did to an inherited rule. `detail` is a sentence for the report."""

    rule: str
    by: str
    kind: Literal["dropped", "loosened", "changed", "tightened"]
    detail: str


@dataclass(frozen=True, kw_only=True)
class Ruleset:
    """A ruleset with all that it extends merged in. `sources` starts with its own file.

    `must_judge` names the ways of failing in which a hole bars a pass.
    """

    name: str
    title: str
    rules: tuple[Rule, ...]
    parameters: Mapping[str, str]
    changes: tuple[Change, ...]
    sources: tuple[Source, ...]
    warnings: tuple[Fault, ...] = ()
    failure_modes: tuple[FailureMode, ...] = ()
    must_judge: tuple[str, ...] = ()

    @functools.cached_property
    def names(self) -> frozenset[str]:
        """The results and inputs that its rules read."""
        named = (reads for rule in self.rules for reads in rule.logic.reads.values())
        return frozenset(read.name for reads in named for read in reads)

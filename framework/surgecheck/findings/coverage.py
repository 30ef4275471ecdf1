"""What a review judged, by way of failing, place and condition; and the holes in that."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from surgecheck.design.case_model import CONDITIONS, LoadCase
from surgecheck.findings.finding_model import Finding
from surgecheck.rules.rule_model import FailureMode, Rule, Ruleset

State: TypeAlias = Literal["judged", "not at risk", "unknown", "no rule", "no case"]
_Places: TypeAlias = set[str | None]  # None stands for the whole design.

NO_CHECK = "There is no check for it."
HOLES: tuple[State, ...] = ("unknown", "no rule", "no case")
# The one column of a way of failing that does not depend on the load case.
ALWAYS = "all"
# It is customarily no basis for design, so its holes are shown in the matrix alone.
_BEYOND_DESIGN = "exceptional"
_JUDGED = ("pass", "fail", "warn", "waived")


@dataclass(frozen=True)
class Coverage:
    """A row of the matrix: the places at which a way of failing has one state in each condition.

    `where` is empty where it is one of the whole design.
    """

    name: str
    where: tuple[str, ...]
    conditions: Mapping[str, State] = field(hash=False)


@dataclass(frozen=True)
class NotChecked:
    """A way of failing that no rule judged, with a sentence that says why.

    `add` is the key that would have it checked, where there is one. `where` and `conditions` name
    those that were left out, and are empty where all were. One that `bars` allows no pass.
    """

    name: str
    reason: str
    add: str = ""
    where: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    bars: bool = False


def coverage(
    offered: Iterable[FailureMode],
    rulesets: Sequence[Ruleset],
    findings: Sequence[Finding],
    cases: Sequence[LoadCase],
    excused: Collection[str] = (),
) -> tuple[list[Coverage], list[NotChecked]]:
    """The matrix, and its holes. Those in the conditions `excused` bar no pass.

    Those that bar a pass come first, then the others in the load cases, then what else the rules
    left out, then what lacks a key, and last what nothing checks.
    """
    by_rule: dict[int, list[Finding]] = {}
    for finding in findings:
        by_rule.setdefault(id(finding.definition), []).append(finding)
    rules = [(rule, _marks(rule)) for ruleset in rulesets for rule in ruleset.rules]
    ways: dict[str, list[FailureMode]] = {}
    for mode in (*offered, *(mode for ruleset in rulesets for mode in ruleset.failure_modes)):
        ways.setdefault(mode.name.casefold(), []).append(mode)
    # A rule whose plugin is absent still tells what it would have checked.
    for rule, _ in rules:
        if rule.covers and any(f.status == "unknown" for f in by_rule.get(id(rule), ())):
            for name in rule.covers:
                ways.setdefault(name.casefold(), [FailureMode(name)])
    required = {name.casefold() for ruleset in rulesets for name in ruleset.must_judge}
    matrix: list[Coverage] = []
    gaps: list[NotChecked] = []
    for name, modes in ways.items():
        wanted = {name, *(result for mode in modes for result in mode.results)}
        covering = [rule for rule, marks in rules if not marks.isdisjoint(wanted)]
        way = _Way(modes, [f for rule in covering for f in by_rule.get(id(rule), ())], cases)
        matrix += way.rows
        if gap := way.gap(name in required, excused):
            gaps.append(gap)
    steady = {row.name for row in matrix if ALWAYS in row.conditions}
    return matrix, sorted(
        gaps, key=lambda g: (not g.bars, g.reason == NO_CHECK, bool(g.add), g.name in steady)
    )


def _marks(rule: Rule) -> set[str]:
    """The names that a rule covers, and the ids that its value and limits read."""
    named = (read for key in ("value", "min", "max") for read in rule.logic.reads[key])
    return {*map(str.casefold, rule.covers), *(read.name for read in named)}


class _Way:
    """One way of failing, as all its `modes` tell it, with the findings of the rules for it."""

    def __init__(
        self, modes: Sequence[FailureMode], findings: Sequence[Finding], cases: Sequence[LoadCase]
    ) -> None:
        self._modes, self._findings, self._cases = modes, findings, cases
        self._name = modes[0].name
        # By case. None holds the findings of rules that are the same in every case.
        self._judged: dict[str | None, _Places] = {}
        self._unknown: dict[str | None, _Places] = {}
        for finding in findings:
            if finding.status in _JUDGED:
                self._judged.setdefault(finding.case, set()).add(finding.where)
            elif finding.status == "unknown" and not finding.lacking:
                self._unknown.setdefault(finding.case, set()).add(finding.where)
        self._places = dict.fromkeys(where for mode in modes for where in mode.where)
        named = {condition for mode in modes for condition in mode.conditions}
        columns: dict[str, list[State]] = {c: self._column(c) for c in CONDITIONS if c in named}
        columns = columns or {ALWAYS: self._steady()}
        alike: dict[tuple[State, ...], list[str]] = {}
        for place, states in zip(
            self._places or [""], zip(*columns.values(), strict=True), strict=True
        ):
            alike.setdefault(states, []).append(place)
        self.rows = [
            Coverage(self._name, tuple(filter(None, places)), dict(zip(columns, row, strict=True)))
            for row, places in alike.items()
        ]

    def _steady(self) -> list[State]:
        """Where conditions do not matter, one case will do."""
        judged: _Places = set().union(*self._judged.values())
        unknown = dict.fromkeys(f.where for f in self._findings if f.status == "unknown")
        self._places.update(dict.fromkeys(w for w in unknown if w and w not in judged))
        holes = _holes(list(self._places), judged, set(unknown))
        return [holes.get(place, "judged") for place in self._places or [None]]

    def _column(self, condition: str) -> list[State]:
        """A place is judged under a condition where it is so in each case that puts it at risk."""
        places: list[str | None] = [*self._places] or [None]
        cases = [case.name for case in self._cases if case.condition == condition]
        always = self._judged.get(None, set())
        if not cases:
            holes = _holes(list(self._places), always, set())
            return ["no case" if place in holes else "judged" for place in places]
        states: dict[str | None, State] = {}
        holes = {}
        for mode in (mode for mode in self._modes if condition in mode.conditions):
            where = mode.where or list(self._places)
            risky = [case for case in cases if mode.cases is None or case in mode.cases]
            if risky:
                states.update(dict.fromkeys(where or places, "judged"))
            for case in risky:
                unknown = self._unknown.get(case, set()) | self._unknown.get(None, set())
                holes = _holes(where, self._judged.get(case, set()) | always, unknown) | holes
        states |= holes
        return [states.get(place, "not at risk") for place in places]

    def gap(self, required: bool, excused: Collection[str]) -> NotChecked | None:
        cells = [
            (row, condition, state)
            for row in self.rows
            for condition, state in row.conditions.items()
            if condition != _BEYOND_DESIGN
        ]
        holes = [cell for cell in cells if cell[2] in HOLES]
        if not holes:
            return None
        add = next((mode.add for mode in self._modes if mode.add), "")
        results = any(mode.results for mode in self._modes)
        add = add if self._findings or not results else ""
        reason = f"Add `{add}`." if add else self._reason({state for *_, state in holes}, results)
        left = {where for row, *_ in holes for where in row.where}
        open_in = {condition for _, condition, _ in holes}
        conditions = tuple(c for c in CONDITIONS if c in open_in)
        required = required and not open_in <= {*excused}
        if all(state != "judged" for *_, state in cells):
            return NotChecked(self._name, reason, add, bars=required)
        where = tuple(place for place in self._places if place in left)
        whole = open_in == {condition for _, condition, _ in cells}
        return NotChecked(self._name, reason, add, where, () if whole else conditions, required)

    def _reason(self, states: set[State], has_results: bool) -> str:
        if "unknown" in states:
            unknown = (f for f in self._findings if f.status == "unknown")
            rule = min(unknown, key=lambda finding: bool(finding.lacking)).rule
            return f"The rule {rule} could not be judged."
        if states == {"no case"} and self._findings:
            return "The design has no such load case."
        if self._findings:
            return "No rule for it applies."
        return "The chosen rules have none for it." if has_results else NO_CHECK


def _holes(where: Sequence[str], judged: _Places, unknown: _Places) -> dict[str | None, State]:
    """A finding with no place speaks for all. Where no place is named, any one will do."""
    if None in judged or (judged and not where):
        return {}
    if not where:
        return {None: "unknown" if unknown else "no rule"}
    return {
        place: "unknown" if place in unknown or None in unknown else "no rule"
        for place in set(where) - judged
    }

"""One reviewed design, with the look-ups that the sections of its package share."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from surgecheck.calculations.ledger import Comparison, Result
from surgecheck.design.case_model import LoadCase
from surgecheck.design.design_model import Design
from surgecheck.findings.finding_model import Finding
from surgecheck.renderers.package.blocks import Badge, Block, Folded, Text
from surgecheck.report.answer_table import cases_in_order
from surgecheck.report.report_model import Review, UnitSystem, gravity
from surgecheck.report.wording import STATUS_LABELS, findings_by_rule, leading_findings, rule_labels
from surgecheck.rules.rule_model import Rule

ELSEWHERE = "The JSON and xlsx reports hold them all."


def badge(finding: Finding) -> Badge:
    return Badge(finding.status, STATUS_LABELS[finding.status])


def cut(text: str, room: int = 320) -> str:
    return text if len(text) <= room else f"{text[: room - 1]}…"


def plugin_of(id: str) -> str:
    return id.partition(".")[0]


def title_of(rule: Rule) -> str:
    return "" if rule.title == rule.id else rule.title


def results_of(rule: Rule) -> list[str]:
    """The ids that a rule's value reads, then the names in its limits that may be ids too."""
    named = re.findall(r"\w+\.\w+", f"{rule.min} {rule.max}")
    return list(dict.fromkeys((*rule.results, *named)))


def in_words(key: str) -> str:
    """A key as a label.

    >>> in_words("material.yield_strength")
    'Material, yield strength'
    """
    words = key.replace("_", " ").replace(".", ", ")
    return words[:1].upper() + words[1:]


@dataclass(frozen=True, eq=False)
class Subject:
    """`prefix` keeps this design's anchors apart from those of the others in the report."""

    review: Review
    design: Design
    system: UnitSystem
    prefix: str
    verbose: bool = False

    def detail(self, title: str, blocks: Sequence[Block]) -> list[Block]:
        """Blocks that a verbose report prints, and any other only unfolds on screen."""
        return list(blocks) if self.verbose or not blocks else [Folded(title, blocks)]

    def anchor(self, name: str) -> str:
        return f"{self.prefix}-{name}"

    @functools.cached_property
    def rules(self) -> list[tuple[Finding, Sequence[Finding]]]:
        """Each rule's governing finding with all its findings, the gravest rule first."""
        return findings_by_rule(self.review)

    @functools.cached_property
    def leading(self) -> list[Finding]:
        return leading_findings(self.review)

    @functools.cached_property
    def governing(self) -> Finding | None:
        """As the review's, which searches all findings each time that it is asked."""
        return self.review.governing

    @functools.cached_property
    def _rule_links(self) -> dict[tuple[str, str], Text]:
        labels = rule_labels((first.ruleset, first.rule) for first, _ in self.rules)
        return {
            key: Text(label, link=self.anchor(f"rule-{number}"))
            for number, (key, label) in enumerate(labels.items(), 1)
        }

    def rule_link(self, finding: Finding) -> Text:
        """A rule's name, which leads to the rule as it is written."""
        return self._rule_links[finding.ruleset, finding.rule]

    def _drawer_of(self, role: str) -> str | None:
        curves = self.review.results.curves
        return next((plugin_of(c.spec.id) for c in curves if c.spec.role == role), None)

    @functools.cached_property
    def simulator(self) -> str | None:
        """The plugin that simulates, known by its giving the envelope of highest heads."""
        return self._drawer_of("highest")

    @functools.cached_property
    def results(self) -> dict[str, list[Result]]:
        """By id and plugin: the steady state, the line, its parts, its devices, the simulation."""
        by_id: dict[str, list[Result]] = {}
        for result in self.review.results:
            by_id.setdefault(result.id, []).append(result)
        scopes: dict[str, set[str]] = {}
        for id, results in by_id.items():
            scopes.setdefault(plugin_of(id), set()).add(results[0].spec.scope)
        steady = self._drawer_of("steady")
        ranks = {
            name: (name == self.simulator, name != steady, "device" in its, "design" not in its, n)
            for n, (name, its) in enumerate(scopes.items())
        }
        return {id: by_id[id] for id in sorted(by_id, key=lambda id: ranks[plugin_of(id)])}

    @functools.cached_property
    def cases(self) -> list[LoadCase]:
        return cases_in_order(self.review)

    @functools.cached_property
    def comparisons(self) -> list[Comparison]:
        """The hand checks. A formula outside its range checks nothing."""
        return [c for c in self.review.results.comparisons if self.verbose or c.formula.valid]

    @functools.cached_property
    def sheets(self) -> dict[str, int]:
        """The number of each result's sheet. The simulator's tables hold their own results."""
        applied = [first.definition for first, _ in self.rules if first.status != "not_applicable"]
        read = {id for rule in applied for id in results_of(rule)}
        wanted = self.results.keys() if self.verbose else self._grounds(applied, read)
        ids = [
            id
            for id, results in self.results.items()
            if id in wanted and (id in read or not self.tabulated(results[0]))
        ]
        return {id: number for number, id in enumerate(ids, 1)}

    def _grounds(self, rules: Sequence[Rule], read: set[str]) -> set[str]:
        """The results that the rules read and all beneath them, and the hand checks."""
        parameters = " ".join(text for rule in rules for _, text in rule.parameters)
        simulated = (id for id in self.results if plugin_of(id) == self.simulator)
        wanted = {*read, *re.findall(r"\w+\.\w+", parameters)} & self.results.keys()
        waiting = [*wanted, *simulated]
        while waiting:
            beneath = set(self.rests_on(waiting.pop())) - wanted
            wanted |= beneath
            waiting += beneath
        return wanted | {comparison.formula.id for comparison in self.comparisons}

    def rests_on(self, id: str) -> list[str]:
        """The results that a result is computed from.

        A calculation declares what all its results need together, so where it gives several, a
        result rests on those whose symbols it names.
        """
        needs = self.review.results.needs
        found = [need for need in needs(id) if need in self.results]
        if plugin_of(id) == self.simulator or sum(needs(o) is needs(id) for o in self.results) == 1:
            return found
        named = self.results[id][0].working.inputs
        return [need for need in found if self.results[need][0].spec.symbol in named]

    @functools.cached_property
    def _measured(self) -> list[Finding]:
        """Each rule's gravest finding that has a value, the gravest first."""
        groups = ([f for f in group if f.number is not None] for _, group in self.rules)
        return sorted((min(group, key=gravity) for group in groups if group), key=gravity)

    @functools.cached_property
    def worked(self) -> dict[str, Finding]:
        """The finding for which each sheet is worked, by the id of its result or by its number.

        A result's sheet serves the gravest rule that reads it. Any other rule has a sheet of its
        own, "R1" and so on, unless that would repeat the same place and case under a plain limit.
        """
        sheets: dict[str, Finding] = {}
        apart: dict[str, Finding] = {}
        for finding in self._measured:
            rule = finding.definition
            ids = [id for id in results_of(rule) if id in self.sheets]
            for id in ids:
                sheets.setdefault(id, finding)
            first = sheets[ids[0]] if ids else finding
            same_spot = (first.where, first.case) == (finding.where, finding.case)
            plain = not rule.logic.reads.get(finding.bound or "")
            if not (first is finding and ids) and not (same_spot and plain):
                apart[f"R{len(apart) + 1}"] = finding
        return sheets | apart

    def working_link(self, finding: Finding) -> Text | None:
        """Leads to the finding's working. Others of its rule are worked "as in" that sheet."""
        rule = finding.definition
        own = (name for name, f in self.worked.items() if f.definition is rule and "." not in name)
        name = next(own, None) or next((id for id in results_of(rule) if id in self.sheets), None)
        if name is None:
            return None
        worked = self.worked.get(name, finding)
        lead = "" if (worked.where, worked.case) == (finding.where, finding.case) else "As in "
        words = f"{lead}Sheet\N{NO-BREAK SPACE}{self.sheets.get(name, name)}"
        return Text(words, link=self.anchor(name))

    def tabulated(self, result: Result) -> bool:
        simulated = plugin_of(result.id) == self.simulator
        return simulated and result.spec.scope in ("case", "gate-case", "device-case")

    def sheet_link(self, id: str) -> Text | None:
        number = self.sheets.get(id)
        return Text(f"Sheet\N{NO-BREAK SPACE}{number}", link=self.anchor(id)) if number else None

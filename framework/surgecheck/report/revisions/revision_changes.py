"""How a design's inputs and findings changed from one report to the next."""

from __future__ import annotations

import enum
import math
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath
from typing import TypeAlias

from surgecheck.design.design_model import Input
from surgecheck.findings.finding_model import EXIT_CODES, STATUSES
from surgecheck.report.revisions.saved_reports import SavedDesign, SavedFinding
from surgecheck.report.wording import rule_labels, shortened

_SAME_INPUT = 1e-9  # Relative: what a change of unit leaves behind.
_SAME_FINDING = 0.0005  # Half the last digit of a utilisation in print.
_LISTED_NAME = re.compile(r"(segments\..+\.after|cases\..+\.(?:gates|devices))\.\d+")
_MOST_MOVED = 8
Pair: TypeAlias = tuple[SavedDesign | None, SavedDesign | None]

_LEAST_LIKENESS = 0.6
# From the surest down. A Windows path splits at either kind of slash.
_MARKS: tuple[Callable[[SavedDesign], Hashable], ...] = (
    lambda design: design.file and PureWindowsPath(design.file).parts,
    lambda design: design.sha256,
    lambda design: (design.name, PureWindowsPath(design.file).name),
    lambda design: design.name,
    lambda design: PureWindowsPath(design.file).name,
)


class Trend(enum.Enum):
    """What became of a finding, from the gravest down."""

    FAILS = "Newly failing"
    UNKNOWN = "Newly unknown"
    WAIVED = "Newly waived"
    VANISHED = "Rules that vanished"
    IDLE = "No longer applied"
    WORSE = "Worse"
    BETTER = "Better"
    NEW = "Newly judged"


_TREND_TO = {"unknown": Trend.UNKNOWN, "waived": Trend.WAIVED, "not_applicable": Trend.IDLE}
InputPair: TypeAlias = tuple[Input | None, Input | None]
_Spots: TypeAlias = dict[tuple[str | None, str | None], SavedFinding]


@dataclass(frozen=True)
class Shift:
    """One finding before and after. `rule` names its ruleset too where two share the id.

    `gate` is the one at which it stands, where a design lists several.
    """

    trend: Trend
    rule: str
    old: SavedFinding | None
    new: SavedFinding | None
    gate: str | None = None


@dataclass(frozen=True)
class Revision:
    """A design in both reports, or in one. An input that one side lacks is None there."""

    old: SavedDesign | None
    new: SavedDesign | None
    inputs: tuple[InputPair, ...]
    shifts: tuple[Shift, ...]

    @property
    def newly_fails(self) -> bool:
        return self._became("fail") or any(shift.trend is Trend.FAILS for shift in self.shifts)

    @property
    def newly_unjudged(self) -> bool:
        """Whether the design, or an error rule in it, can no longer be judged."""
        unjudged = (shift.new for shift in self.shifts if shift.trend is Trend.UNKNOWN)
        lost = any(finding and finding.severity == "error" for finding in unjudged)
        return lost or self._became("error") or self._became("incomplete")

    def _became(self, verdict: str) -> bool:
        before = self.old.verdict if self.old else None
        return self.new is not None and self.new.verdict == verdict != before


def revisions(old: Sequence[SavedDesign], new: Sequence[SavedDesign]) -> list[Revision]:
    return [
        Revision(before, after, tuple(_inputs(before, after)), tuple(_shifts(before, after)))
        for before, after in paired(old, new)
    ]


def exit_code(changes: Sequence[Revision]) -> int:
    """1 where a rule newly fails. Else 3 where it cannot be told, which must not look like 0."""
    if any(revision.newly_fails for revision in changes):
        return EXIT_CODES["fail"]
    unjudged = any(revision.newly_unjudged for revision in changes)
    return EXIT_CODES["incomplete" if unjudged else "pass"]


def _inputs(old: SavedDesign | None, new: SavedDesign | None) -> Iterator[InputPair]:
    if not (old and new and old.inputs and new.inputs):
        return
    olds, news = _with_lists_whole(old), _with_lists_whole(new)
    for path in {**news, **olds}:
        before, after = olds.get(path), news.get(path)
        if not (before and after and _same(before.value, after.value)):
            yield before, after
    # A segment without `after` starts from the one before it, so their order is an input.
    was, now = old.named("segments", "length"), new.named("segments", "length")
    kept = set(was) & set(now)
    orders = ([name for name in names if name in kept] for names in (was, now))
    if moved := [pair for pair in zip(*orders, strict=True) if pair[0] != pair[1]]:
        first, then = (
            ", ".join(shortened(names, _MOST_MOVED)) for names in zip(*moved, strict=True)
        )
        yield Input("order of segments", first, "", ""), Input("order of segments", then, "", "")


def _with_lists_whole(design: SavedDesign) -> dict[str, Input]:
    """The inputs, with each list of names as one, in which the order means nothing."""
    inputs: dict[str, Input] = {}
    lists: dict[str, list[str]] = {}
    for path, given in design.inputs.items():
        if listed := _LISTED_NAME.fullmatch(path):
            lists.setdefault(path := listed[1], []).append(str(given.value))
            given = replace(given, path=path, value=", ".join(sorted(lists[path])))
        inputs[path] = given
    return inputs


def _same(old: float | str, new: float | str) -> bool:
    if isinstance(old, str) or isinstance(new, str):
        return old == new
    return math.isclose(old, new, rel_tol=_SAME_INPUT)


def _shifts(old: SavedDesign | None, new: SavedDesign | None) -> Iterator[Shift]:
    if new is None or new.verdict == "error":
        return
    compared = old is not None and old.verdict != "error"
    olds, news = _by_rule(old.findings if old else (), new.findings)
    for rule, before in olds.items():
        if rule not in news:
            yield Shift(Trend.VANISHED, rule, _gravest(before.values()), None)
    gates = {name for side in (old, new) if side for name in side.named("gates", "flow")}
    for rule, after in news.items():
        for earlier, later in _matched(olds.get(rule, {}), after):
            newly_fails = _fails(later, new) and not _fails(earlier, old)
            trend = Trend.FAILS if newly_fails else _trend(earlier, later)
            if trend and (compared or trend is not Trend.NEW):
                where = next(finding.where for finding in (later, earlier) if finding)
                yield Shift(trend, rule, earlier, later, where if where in gates else None)


def _by_rule(*sides: Sequence[SavedFinding]) -> list[dict[str, _Spots]]:
    """Rules go by their id, so that they outlive a change to a ruleset that extends theirs."""
    labels = [rule_labels((f.ruleset, f.rule) for f in findings) for findings in sides]
    shared = {id for side in labels for (_, id), label in side.items() if label != id}
    grouped: list[dict[str, _Spots]] = [{} for _ in sides]
    for rules, findings in zip(grouped, sides, strict=True):
        for f in findings:
            name = f"{f.ruleset}/{f.rule}" if f.rule in shared else f.rule
            rules.setdefault(name, {})[f.where, f.case] = f
    return grouped


def _matched(old: _Spots, new: _Spots) -> Iterator[tuple[SavedFinding | None, SavedFinding | None]]:
    """Findings by place and case. The gravest of those gone meets the gravest of those added.

    So a segment that fails under a new name has not newly failed.
    """
    yield from ((old[spot], finding) for spot, finding in new.items() if spot in old)
    gone = _gravest(finding for spot, finding in old.items() if spot not in new)
    added = _gravest(finding for spot, finding in new.items() if spot not in old)
    yield gone, added


def gravity(finding: SavedFinding) -> tuple[int, float]:
    """Sorts findings from the gravest down."""
    return STATUSES.index(finding.status), -(finding.utilisation or 0.0)


def _gravest(findings: Iterable[SavedFinding]) -> SavedFinding | None:
    return min(findings, key=gravity, default=None)


def _fails(finding: SavedFinding | None, design: SavedDesign | None) -> bool:
    if finding is None or design is None:
        return False
    return finding.status == "fail" or (design.strict and finding.status == "warn")


def _trend(old: SavedFinding | None, new: SavedFinding | None) -> Trend | None:
    before = old.status if old else "not_applicable"
    after = new.status if new else "not_applicable"
    if before == after:
        return _drift(old, new) if old and new else None
    if after in _TREND_TO:
        return _TREND_TO[after]
    if before in ("unknown", "not_applicable"):
        return Trend.NEW
    return Trend.WORSE if STATUSES.index(after) < STATUSES.index(before) else Trend.BETTER


def _drift(old: SavedFinding, new: SavedFinding) -> Trend | None:
    """Which way a finding moved within its status."""
    if old.utilisation and new.utilisation and old.limit != 0:
        rise = new.utilisation - old.utilisation
        moved = abs(rise) >= _SAME_FINDING
    else:  # A limit of zero gives no ratio to go by.
        before, after = _excess(old), _excess(new)
        rise, moved = after - before, not math.isclose(before, after, rel_tol=_SAME_FINDING)
    if not moved:
        return None
    return Trend.WORSE if rise > 0 else Trend.BETTER


def _excess(finding: SavedFinding) -> float:
    if finding.value is None or finding.limit is None or finding.bound is None:
        return finding.utilisation or 0.0
    return (finding.value - finding.limit) * (1 if finding.bound == "max" else -1)


def paired(old: Sequence[SavedDesign], new: Sequence[SavedDesign]) -> list[Pair]:
    """Each new design with its old self or None, then the old designs that have gone."""
    if len(old) == len(new) == 1:
        return [(old[0], new[0])]
    earlier: dict[SavedDesign, SavedDesign] = {}

    def unpaired() -> tuple[list[SavedDesign], list[SavedDesign]]:
        taken = set(earlier.values())
        return [d for d in old if d not in taken], [d for d in new if d not in earlier]

    for mark in _MARKS:
        olds, news = (_grouped(designs, mark) for designs in unpaired())
        for key, designs in news.items():
            # A mark that several share says nothing, but for a file that was reviewed twice.
            if len(designs) == len(olds.get(key, ())) and (len(designs) == 1 or mark is _MARKS[0]):
                earlier.update(zip(designs, olds[key], strict=True))
    earlier.update(_alike(*unpaired()))
    return [(earlier.get(d), d) for d in new] + [(d, None) for d in unpaired()[0]]


def _grouped(
    designs: Sequence[SavedDesign], mark: Callable[[SavedDesign], Hashable]
) -> dict[Hashable, list[SavedDesign]]:
    groups: dict[Hashable, list[SavedDesign]] = {}
    for design in designs:
        if key := mark(design):
            groups.setdefault(key, []).append(design)
    return groups


def _alike(
    old: Sequence[SavedDesign], new: Sequence[SavedDesign]
) -> dict[SavedDesign, SavedDesign]:
    """Pairs that share most of the inputs that were typed, the likest first."""
    typed = {
        design: {(given.path, given.value) for given in design.inputs.values() if not given.assumed}
        for design in (*old, *new)
    }

    def likeness(pair: tuple[SavedDesign, SavedDesign]) -> float:
        first, second = typed[pair[0]], typed[pair[1]]
        return len(first & second) / max(len(first), len(second), 1)

    earlier: dict[SavedDesign, SavedDesign] = {}
    candidates = (pair for a in old for b in new if likeness(pair := (a, b)) >= _LEAST_LIKENESS)
    for before, after in sorted(candidates, key=likeness, reverse=True):
        if after not in earlier and before not in earlier.values():
            earlier[after] = before
    return earlier

"""Sizing the closing law: which gates get it, and what a review says of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from surgecheck.design.design_model import Design, Gate
from surgecheck.documents.located_values import Keys
from surgecheck.faults import Fault, InputError, Place
from surgecheck.findings.finding_model import Finding
from surgecheck.host.levers import levers_of
from surgecheck.report.report_model import Review, gravity
from surgecheck.report.wording import listed
from surgecheck.studies.laws.law_search import Law, LawSearch, Score, short
from surgecheck.studies.sizing.short_reviews import broken, cases_of, in_cases
from surgecheck.studies.study import Study

# The events in which a gate follows its law.
_CLOSURES = ("close", "open-then-close", "close-then-open", "staggered-close")
_PLACE = Place("--law")
_ROUNDS = 4
# Where the design shuts at once, the search sets out from this time, in s.
_LEAST_TIME = 2.0


@dataclass(frozen=True)
class Laws:
    """`review` is a full one of the `best`, and `linear_review` of the best `linear` law.

    `trades` holds, for each thing that is balanced, its findings in those reviews and in that of
    the design as it is. `tried` holds its utilisation under every law, with whether all else held.
    """

    best: Law
    linear: Law
    changes: Mapping[str, str]
    tree: Keys
    review: Review
    linear_review: Review
    trades: Mapping[str, tuple[Finding | None, ...]]
    tried: Mapping[Law, tuple[Mapping[str, float], bool]]
    given: Sequence[tuple[float, float]]
    reviews: int


class Balance:
    """A design as a function of its law. Gates of unlike closing times keep their proportions."""

    def __init__(self, study: Study, design: Design) -> None:
        self.study, self._design = study, design
        moving = [gate for gate in design.gates if not gate.holds]
        self.gates = [gate for gate in moving if gate.unit] or moving
        self.slowest = max(self.gates, key=_time)
        levers, _ = levers_of(design, study.host.loaded)
        self._trades = {
            id: name for lever in levers for name, ids in lever.trades.items() for id in ids
        }
        self.names = list(dict.fromkeys(self._trades.values()))
        self._closures = {
            case.name
            for case in design.cases
            if case.event in _CLOSURES
            or any(step.do in ("trip", "close") and step.over is None for step in case.steps)
        }

    def changes(self, law: Law) -> dict[str, str]:
        """The opening time is written out, since by default it would follow the law."""
        changes = {}
        for gate in self.gates:
            share = _time(gate) / _time(self.slowest)
            knee = [] if law.is_linear else [(short(law.knee_time * share), law.knee)]
            rows = (f"[{t:g} s, {y:g}]" for t, y in [(0, 1), *knee, (short(law.time * share), 0)])
            changes[f"{gate.path}.closing_law"] = f"[{', '.join(rows)}]"
            if f"{gate.path}.opening_time" in self._design.assumed:
                changes[f"{gate.path}.opening_time"] = f"{gate.opening_time.m_as('s'):.12g} s"
        return changes

    def tree(self, law: Law) -> Keys:
        paths = (f"{gate.path}.closing_time" for gate in self.gates)
        gone = {path: None for path in paths if path in self._design.places}
        return self.study.on(self.study.tree({})).tree(self.changes(law) | gone)

    def trade(self, finding: Finding) -> str | None:
        """What a finding is balanced as, if the law moves it."""
        if finding.case not in self._closures or finding.status == "not_applicable":
            return None
        return next(
            (self._trades[r] for r in finding.definition.results if r in self._trades), None
        )

    def worst(self, review: Review, name: str) -> Finding | None:
        own = [finding for finding in review.findings if self.trade(finding) == name]
        return max(own, key=lambda finding: finding.utilisation or 0, default=None)

    def score(self, review: Review) -> Score:
        aims: dict[tuple[str, ...], float] = {}
        others: dict[tuple[str, ...], float] = {}
        judged = not review.errors
        for finding in review.findings:
            name = self.trade(finding)
            counts = review.strict or finding.definition.severity == "error"
            if finding.status == "unknown":
                judged &= not counts
            elif name:
                key = (name, finding.ruleset, finding.rule)
                aims[key] = max(aims.get(key, 0), finding.utilisation or 0)
            if counts and finding.status in ("pass", "fail", "warn"):
                key = (name or "", finding.ruleset, finding.rule)
                others[key] = max(others.get(key, 0), finding.utilisation or 0)
        return Score(aims, others, judged)


def _time(gate: Gate) -> float:
    return float(gate.closing_time.m_as("s")) or _LEAST_TIME


def size_law(study: Study, design: Design, after_review: Callable[[], None]) -> Laws:
    """Raises InputError where the design is refused, or its rules leave nothing to balance.

    The search simulates the cases that govern. Where the full review of its best law shows that
    another does, it is run again with that one too.
    """
    balance = Balance(study, design)
    given = study.review_tree(study.tree({}))
    if given.errors:
        raise InputError(*given.errors)
    names = _balanced(balance, given)
    reviews = 1

    def review(law: Law, cases: set[str] | None = None) -> Review:
        nonlocal reviews
        reviews += 1
        after_review()
        tree = balance.tree(law)
        return study.review_tree(tree) if cases is None else in_cases(study, tree, cases)

    def governing(full: Review) -> set[str]:
        worst = [finding for name in names if (finding := balance.worst(full, name))]
        unknown = [f for f in full.findings if f.status == "unknown"]
        return cases_of([*worst, *sorted(broken(full) or unknown, key=gravity)[:1]])

    cases = governing(given)
    for _ in range(_ROUNDS):
        search = LawSearch(lambda law: balance.score(review(law, cases)), _time(balance.slowest))
        search.run()
        best, linear = search.best(), search.best(linear=True)
        full = {law: review(law) for law in {best, linear}}
        misled = [
            each
            for law, each in full.items()
            if balance.score(each).merit > search.scores[law].merit + 2e-3
        ]
        if not (fresh := {case for each in misled for case in governing(each)} - cases):
            break
        cases.update(fresh)
    chosen = min((linear, best), key=lambda law: balance.score(full[law]).merit)
    three = (full[chosen], full[linear], given)
    return Laws(
        best=chosen,
        linear=linear,
        changes=balance.changes(chosen),
        tree=balance.tree(chosen),
        review=full[chosen],
        linear_review=full[linear],
        trades={name: tuple(balance.worst(each, name) for each in three) for name in names},
        tried={law: (_by_trade(s), s.holds) for law, s in search.scores.items() if s.aims},
        given=[(time.m_as("s"), opening) for time, opening in balance.slowest.closing_law],
        reviews=reviews,
    )


def _by_trade(score: Score) -> dict[str, float]:
    ranked = sorted(score.aims.items(), key=lambda aim: aim[1])
    return {key[0]: utilisation for key, utilisation in ranked}


def _balanced(balance: Balance, review: Review) -> list[str]:
    """What the rules limit, of the things that a law trades."""
    worst = {name: balance.worst(review, name) for name in balance.names}
    names = [name for name, f in worst.items() if f and f.utilisation is not None]
    if len(names) < 2:
        lacking = listed(name for name in worst if name not in names) or "anything that it trades"
        cause = f"a law has nothing to balance, since in no closure does a rule judge: {lacking}"
        fix = "Give the gate a `unit`, or add limits. `surgecheck size` alone finds a closing time."
        raise InputError(Fault(cause, fix, _PLACE))
    return names

"""Finding cures: each lever of the broken rules alone, then several in turn, each eased back."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from surgecheck.documents.located_values import Keys
from surgecheck.faults import Fault, InputError, Place
from surgecheck.findings.finding_model import Finding, Verdict
from surgecheck.host.extensions import Lever
from surgecheck.host.levers import levers_of
from surgecheck.report.report_model import Review
from surgecheck.report.wording import blocks
from surgecheck.studies.cures import factor_search
from surgecheck.studies.cures.factor_search import Loads, excess, misses
from surgecheck.studies.cures.lever_settings import Dial, dials, moves
from surgecheck.studies.cures.steady_states import Steady, broken_when_steady
from surgecheck.studies.margins import load, only_tight
from surgecheck.studies.sizing.plates import Plate
from surgecheck.studies.sizing.short_reviews import RuleKey, broken, cases_of, in_cases, rule_of
from surgecheck.studies.sizing.wall_line import on_wall, walled
from surgecheck.studies.sizing.wall_sizing import Walls, size_walls
from surgecheck.studies.study import Study

# The host's own lever, which has a search of its own. It steps rated pipes up their classes too.
PLATES = Lever("plates", paths=(), moves=(), cost=2)
CLASSES = "pipe classes"
_MOST_STEPS = 4
# How often a lever is moved further, for what the full review found broken after all.
_RETRIES = 3
# Of the changes that mend only part, so many are followed up.
_FOLLOWED = 3
# For the time left: some four strides, three steps to the edge, and a review in full.
_REVIEWS_A_LEVER = 8


@dataclass(frozen=True)
class Cure:
    """The levers in the order of their moves, each with its factor on the design as given.

    `review` is a full one of `tree`. Unless that passes, this is only part of a cure.
    """

    factors: Mapping[str, float]
    walls: Walls | None
    tree: Keys
    review: Review

    @property
    def passes(self) -> bool:
        return self.review.verdict == "pass"


@dataclass
class Cures:
    """`review` is of the design as it is. `dead_ends` says why each other lever is no cure."""

    review: Review
    margin: float
    dials: dict[str, list[Dial]] = field(default_factory=dict)
    cures: list[Cure] = field(default_factory=list)
    partial: list[Cure] = field(default_factory=list)
    dead_ends: dict[str, str] = field(default_factory=dict)
    steady: dict[RuleKey, Steady] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)

    @property
    def verdict(self) -> Verdict:
        """Of the design as it is, whatever the margin."""
        review = self.review
        if review.verdict != "fail" or not all(map(only_tight, broken(review))):
            return review.verdict
        unknown = any(f.status == "unknown" and blocks(review, f) for f in review.findings)
        return "incomplete" if unknown else "pass"

    def settings(self, factors: Mapping[str, float]) -> list[tuple[Dial, float]]:
        """Each input that the levers move, with the product of the factors of all that hold it."""
        found: dict[str, tuple[Dial, float]] = {}
        for lever, factor in factors.items():
            for dial in self.dials.get(lever, ()):
                first, before = found.get(dial.path, (dial, 1.0))
                found[dial.path] = first, before * factor
        return list(found.values())


def find_cures(
    study: Study,
    plates: Sequence[Plate],
    after_review: Callable[[], None],
    *,
    expect: Callable[[int], None] = lambda _: None,
    only: Sequence[str] = (),
    known: Review | None = None,
) -> Cures:
    """The cheapest first. Raises InputError where the design is refused.

    `expect` is told how many more reviews are likely. `only` names the levers to try, and `known`
    is a review of the design as it is.
    """
    tree = study.tree({})
    found = Cures(known or study.review_tree(tree), study.margin)
    if found.review.errors:
        raise InputError(*found.review.errors)
    assert found.review.design is not None
    levers, found.failures = levers_of(found.review.design, study.host.loaded)
    levers = _chosen(sorted([PLATES, *levers], key=lambda lever: lever.cost), only)
    if found.review.verdict == "fail":
        search = _Search(study.on(tree), levers, plates, after_review, expect, found)
        search.run(Cure({}, None, tree, found.review))
    return found


def _chosen(levers: list[Lever], only: Sequence[str]) -> list[Lever]:
    names = {lever.name.casefold(): lever.name for lever in levers} | {CLASSES: PLATES.name}
    for name in only:
        if name.casefold() not in names:
            fix = f"Choose from: {', '.join(names)}."
            raise InputError(Fault(f"the design has no lever {name!r}", fix, Place("--lever")))
    wanted = {names[name.casefold()] for name in only}
    return [lever for lever in levers if not only or lever.name in wanted]


class _Search:
    def __init__(
        self,
        study: Study,
        levers: Sequence[Lever],
        plates: Sequence[Plate],
        after_review: Callable[[], None],
        expect: Callable[[int], None],
        found: Cures,
    ) -> None:
        assert found.review.design is not None
        self._study, self._design, self._found = study, found.review.design, found
        self._levers = {lever.name: lever for lever in levers}
        self._plates, self._after_review, self._expect = plates, after_review, expect
        # The cases that have broken a rule so far, which are all that a probe simulates.
        self._cases: set[str] = set()
        self._probes: dict[Hashable, Loads] = {}
        self._sized: dict[Hashable, Walls] = {}

    def run(self, given: Cure) -> None:
        """Levers are combined where none is enough alone, or where that would cost less."""
        found = self._found
        for cure in self._onward(given, math.inf, effort=False):
            (found.cures if cure.passes else found.partial).append(cure)
        ceiling = min(map(self._cost, found.cures), default=math.inf)
        self._follow([cure for cure in found.partial if self._cost(cure) < ceiling], ceiling)
        if not found.cures:
            self._follow(list(self._onward(given, ceiling, effort=True)), ceiling)
        found.cures.sort(key=lambda cure: (self._cost(cure), len(cure.factors)))

    def _cost(self, cure: Cure) -> float:
        return max(self._levers[name].cost for name in cure.factors)

    def _follow(self, beginnings: list[Cure], ceiling: float) -> None:
        found = self._found
        for begun in sorted(beginnings, key=self._shortfall)[:_FOLLOWED]:
            ended = self._completed(begun, ceiling)
            ended = self._eased(ended) if ended.passes else ended
            kept = found.cures if ended.passes else found.partial
            if not ended.passes:
                kept[:] = [cure for cure in kept if cure is not begun]
            if all(cure.factors.keys() != ended.factors.keys() for cure in kept):
                kept.append(ended)

    def _completed(self, cure: Cure, ceiling: float) -> Cure:
        """With further levers, each time the first that passes, or else the one that mends most."""
        for _ in range(_MOST_STEPS - 1):
            if cure.review.verdict != "fail":
                break
            nearer = []
            for effort in (False, True):
                for each in self._onward(cure, ceiling, effort):
                    if each.passes:
                        return each
                    if not effort or self._shortfall(each) < self._shortfall(cure):
                        nearer.append(each)
                if nearer or ceiling < math.inf:
                    break
            if not nearer:
                break
            cure = min(nearer, key=self._shortfall)
        return cure

    def _shortfall(self, cure: Cure) -> tuple[float, int]:
        return excess(self._loads(cure.review)), len(broken(cure.review))

    def _onward(self, cure: Cure, ceiling: float, effort: bool) -> Iterator[Cure]:
        """What each lever but the last one moved makes of a failing design.

        With `effort`, it is those that mend no rule, and each goes as far as it helps.
        """
        assert cure.review.design is not None
        faults = broken(cure.review)
        self._cases |= cases_of(faults)
        steady = broken_when_steady(self._study, cure.review.design, faults)
        if not cure.factors:
            self._found.steady = steady
        last = [*cure.factors][-1:]
        levers = [
            lever
            for lever in self._levers.values()
            if lever.cost < ceiling and lever.name not in last and self._aims(lever, faults)
        ]
        for done, lever in enumerate(levers):
            self._expect(_REVIEWS_A_LEVER * (len(levers) - done))
            try:
                if lever is PLATES:
                    moved = self._thickened(cure, effort)
                else:
                    moved = self._futile(cure, lever, steady) or self._scaled(cure, lever, effort)
            except InputError as error:
                moved = error.faults[0].cause
            if isinstance(moved, Cure):
                yield moved
            elif moved and not (cure.factors or effort):
                self._found.dead_ends[lever.name] = moved

    def _aims(self, lever: Lever, faults: Iterable[Finding]) -> set[RuleKey]:
        """Of these findings' rules, those that a lever moves."""
        rules, study = {rule_of(finding): finding.definition for finding in faults}, self._study
        if lever is PLATES:
            return {key for key, rule in rules.items() if on_wall(study, rule)}
        return {key for key, rule in rules.items() if moves(lever, rule, study.host)}

    def _tree(self, factors: Mapping[str, float], walls: Walls | None) -> Keys:
        texts = {dial.path: dial.text(factor) for dial, factor in self._found.settings(factors)}
        if walls is None:
            return self._study.tree(texts)
        root = self._study.on(self._study.tree(texts)).expanded()
        return walled(root, {wall.segment: wall.plate for wall in walls.walls})

    def _reviewed(self, factors: Mapping[str, float], walls: Walls | None) -> Cure:
        tree = self._tree(factors, walls)
        cure = self._lasting(Cure(factors, walls, tree, self._study.review_tree(tree)))
        self._after_review()
        return cure

    def _thickened(self, cure: Cure, effort: bool) -> Cure | str:
        """The walls are sized anew from the design's own, for the other levers as they stand."""
        factors = {name: factor for name, factor in cure.factors.items() if name != PLATES.name}
        if (key := frozenset(factors.items())) not in self._sized:
            tree = self._tree(factors, None)
            study, design = self._study.on(tree), self._study.design(tree)
            self._sized[key] = size_walls(
                study, design, self._plates, self._after_review, thicken=True
            )
        walls = self._sized[key]
        if walls.review.errors or not walls.changed:
            return "none of those on offer mends a broken rule"
        left = {(rule_of(f), f.where) for f in walls.review.findings if f.status != "pass"}
        mends = any((rule_of(f), f.where) not in left for f in broken(cure.review))
        if mends == effort:
            return "none of those on offer mends a broken rule"
        moved = Cure(factors | {PLATES.name: 1}, walls, walls.tree, walls.review)
        return self._lasting(moved) if factors else moved

    def _futile(self, cure: Cure, lever: Lever, steady: Mapping[RuleKey, Steady]) -> str:
        """Why a lever must wait: it moves none of the rules that are broken in a steady state."""
        if lever.name not in self._found.dials:
            self._found.dials[lever.name] = dials(lever, self._design, self._study.tree({}))
        if not (steady and self._found.dials[lever.name]):
            return ""
        faults = [each.finding for each in steady.values()]
        for end in set(lever.reach) - {1} if self._aims(lever, faults) else ():
            try:
                design = self._study.design(
                    self._tree({**cure.factors, lever.name: end}, cure.walls)
                )
            except InputError:
                return ""
            then = broken_when_steady(self._study, design, faults)
            if any(
                rule not in then or _used(then[rule]) < _used(now) * (1 - 1e-6)
                for rule, now in steady.items()
            ):
                return ""
        finding, state = next(iter(steady.values()))
        does = "leaves no margin on" if only_tight(finding) else "breaks"
        return f"{state} alone {does} {finding.rule}"

    def _scaled(self, cure: Cure, lever: Lever, effort: bool) -> Cure | str:
        """The search simulates only the cases that broke a rule, and the full review may add some.

        A lever that mends one rule and breaks another is returned at that edge.
        """
        if not self._found.dials[lever.name]:
            return ""
        now = cure.factors.get(lever.name, 1.0)
        others = {name: factor for name, factor in cure.factors.items() if name != lever.name}
        reach = (min(lever.reach[0] / now, 1), max(lever.reach[1] / now, 1))
        movable, loads = self._aims(lever, cure.review.by_rule), self._loads(cure.review)
        loads = {rule: each for rule, each in loads.items() if rule in movable and each < math.inf}

        def probe(factor: float) -> Loads:
            probed = self._probe(others | {lever.name: now * factor}, cure.walls)
            return {rule: probed.get(rule, 0) for rule in loads}

        factor = factor_search.nearest_factor(probe, loads, reach)
        if effort:
            factor = None if factor else factor_search.best_effort(probe, loads, reach)
        best: Cure | None = None
        for _ in range(_RETRIES if factor else 0):
            assert factor is not None
            moved = self._reviewed(others | {lever.name: now * factor}, cure.walls)
            if moved.passes:
                return moved
            best = best if moved.review.errors else moved
            left = [finding for finding in broken(moved.review) if rule_of(finding) in loads]
            if effort or not left:
                break
            self._cases |= cases_of(left)
            loads |= {rule: math.inf for rule in map(rule_of, left) if loads[rule] <= 1}
            factor = factor_search.nearest_factor(probe, loads, reach)
            if factor is None or len(misses(probe(factor))) >= len({*map(rule_of, left)}):
                break
        least, most = (f"{factor:g}" for factor in lever.reach)
        return best or f"from {least} to {most} times its value, it mends no broken rule"

    def _eased(self, cure: Cure) -> Cure:
        """With each lever but the last moved back, the dearest first, as far as the rest allow."""
        for name in sorted([*cure.factors][:-1], key=lambda name: -self._levers[name].cost):
            self._expect(_REVIEWS_A_LEVER)
            others = {each: factor for each, factor in cure.factors.items() if each != name}
            if name == PLATES.name:
                eased = self._thickened(replace(cure, review=self._found.review), effort=False)
                if cure.walls and not self._sized[frozenset(others.items())].changed:
                    eased = self._reviewed(others, None)
            else:
                eased = self._scaled_back(cure, name, others)
            if isinstance(eased, Cure) and eased.passes:
                cure = eased
        return cure

    def _scaled_back(self, cure: Cure, name: str, others: dict[str, float]) -> Cure:
        def probe(factor: float) -> Loads:
            if factor == cure.factors[name]:
                return self._loads(cure.review)
            return self._probe(others | ({} if factor == 1 else {name: factor}), cure.walls)

        if not (rules := misses(probe(1))):
            return self._reviewed(others, cure.walls)
        factor = factor_search.edge(probe, rules, 1, cure.factors[name])
        if factor == cure.factors[name]:
            return cure
        return self._reviewed({**cure.factors, name: factor}, cure.walls)

    def _probe(self, factors: Mapping[str, float], walls: Walls | None) -> Loads:
        texts = (dial.path + dial.text(factor) for dial, factor in self._found.settings(factors))
        key = (frozenset(texts), id(walls), frozenset(self._cases))
        if key not in self._probes:
            review = in_cases(self._study, self._untimed(self._tree(factors, walls)), self._cases)
            self._after_review()
            refused = dict.fromkeys(self._loads(self._found.review), math.inf)
            self._probes[key] = refused if review.errors else self._loads(review)
        return self._probes[key]

    def _loads(self, review: Review) -> dict[Hashable, float]:
        """Of the rules that count. One that is broken counts as that, though unknown elsewhere."""
        judged: dict[Hashable, float] = {}
        unknown = set()
        for finding in review.findings:
            if review.strict or finding.definition.severity == "error":
                rule, used = rule_of(finding), load(finding, self._study.margin)
                if finding.status == "unknown":
                    unknown.add(rule)
                elif finding.status != "waived":
                    judged[rule] = max(judged.get(rule, 0), used)
        return judged | {rule: math.inf for rule in unknown if judged.get(rule, 0) <= 1}

    def _untimed(self, tree: Keys) -> Keys:
        """With every case run to its natural end. It is the same tree where none has a duration."""
        cases, places = self._design.cases, self._design.places
        paths = (f"cases.{case.name}.duration" for case in cases if case.event != "history")
        return self._study.on(tree).tree({path: None for path in paths if path in places})

    def _lasting(self, cure: Cure) -> Cure:
        """A slower or larger thing peaks later, and is no cure for peaking after a case's end."""
        if not cure.passes or (tree := self._untimed(cure.tree)) is cure.tree:
            return cure
        longer = self._study.review_tree(tree)
        return cure if longer.verdict == "pass" else replace(cure, review=longer)


def _used(steady: Steady) -> float:
    return steady.finding.utilisation or math.inf

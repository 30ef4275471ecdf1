"""Sizing every wall: which segments have plates to choose, and which plates they get."""

from __future__ import annotations

import bisect
import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from surgecheck.design.design_model import Design
from surgecheck.documents.located_values import Keys
from surgecheck.faults import Fault, InputError
from surgecheck.findings.finding_model import Finding
from surgecheck.report.report_model import Review, gravity
from surgecheck.studies.sizing.plate_search import Schedule, fitted
from surgecheck.studies.sizing.plates import Plate, higher_classes
from surgecheck.studies.sizing.short_reviews import broken, rule_of, under_loads
from surgecheck.studies.sizing.wall_line import PLACE, Line, bores, on_wall, strong
from surgecheck.studies.sizing.wall_trials import Trials, rough_loads
from surgecheck.studies.study import Study

_METALS = ("steel", "iron", "metal")
_RATED = "its rating holds for the wall that it has"


@dataclass(frozen=True)
class Wall:
    """`was` is the design's own thickness, and `thinnest` whether no thinner plate is on offer.

    `governing` is of the rule that a thinner plate breaks, or else the wall's nearest its limit.
    `rated` is the design's own rating, and `holds` whether the wall's own rules do with the plate.
    """

    segment: str
    plate: Plate
    was: float | None
    governing: Finding | None
    thinnest: bool
    rated: float | None = None
    holds: bool = True


@dataclass(frozen=True)
class Walls:
    """`kept` gives, for each segment that was left as it is, the reason."""

    walls: tuple[Wall, ...]
    kept: Mapping[str, str]
    tree: Keys
    review: Review
    mass: float | None
    former_mass: float | None

    @property
    def changed(self) -> list[Wall]:
        return [wall for wall in self.walls if wall.plate.text]


def size_walls(
    study: Study,
    design: Design,
    plates: Sequence[Plate],
    after_review: Callable[[], None],
    *,
    thicken: bool = False,
) -> Walls:
    """The lightest schedule found; its review says whether it passes. Raises InputError."""
    segments = design.si["segments"]
    classes = _classes(study, design, segments)
    kept = {s["name"]: why for s in segments if s["name"] not in classes and (why := _why_kept(s))}
    line = Line(study, [s for s in segments if s["name"] not in kept], plates, classes, thicken)
    first = rough_loads(line, line.start, design)
    if first.errors:
        raise InputError(*first.errors)
    limited = line.findings(first)
    kept |= {name: "no rule limits its wall" for name in line.names if name not in limited}
    line = Line(study, [s for s in segments if s["name"] not in kept], plates, classes, thicken)
    if not line.sized:
        raise _nothing_to_size(kept)

    trials = Trials(line, first, after_review)
    schedule = trials.lightest(design)
    review = trials.review(schedule)
    findings = line.findings(review)
    by_rule = {(f.ruleset, f.rule): f for f in review.by_rule}
    setters = trials.setters(schedule) if review.verdict == "pass" else [None] * len(schedule)

    def governing(name: str, setter: Finding | None) -> Finding | None:
        own, rule = findings.get(name, []), setter and (setter.ruleset, setter.rule)
        if rule:
            own = [f for f in own if (f.ruleset, f.rule) == rule] or [by_rule[rule]]
        return min(own, key=gravity, default=None)

    walls = _walls(line, schedule, list(map(governing, line.names, setters)), review)
    kept |= {w.segment: _RATED for w in walls if w.rated and w.holds and not w.plate.text}
    if not thicken and kept.keys() >= set(line.names) and review.verdict == "pass":
        raise _nothing_to_size(kept)
    masses = (_mass(each, {*kept, *classes}) for each in (review.design, design))
    sized = tuple(wall for wall in walls if wall.segment not in kept)
    return Walls(sized, kept, line.tree(schedule), review, *masses)


def _nothing_to_size(kept: Mapping[str, str]) -> InputError:
    cause = "no segment has a wall to size: " + "; ".join(dict.fromkeys(kept.values()))
    fix = "Give a metal with its strength, and a ruleset that limits stress, such as default."
    return InputError(Fault(cause, fix, PLACE))


def needed_walls(study: Study, review: Review, plates: Sequence[Plate]) -> list[Wall]:
    """For each wall that breaks a rule, the plate that holds under the review's own loads.

    Nothing is simulated, so the faster wave in a thicker wall is left out. Raises InputError.
    """
    assert review.design is not None
    rules = {rule_of(f) for f in review.by_rule if on_wall(study, f.definition)}
    worst: dict[str | None, Finding] = {}
    for finding in sorted((f for f in broken(review) if rule_of(f) in rules), key=gravity):
        worst.setdefault(finding.where, finding)
    segments = [s for s in review.design.si["segments"] if s["name"] in worst]
    classes = _classes(study, review.design, segments)
    segments = [s for s in segments if s["name"] in classes or not _why_kept(s)]
    if not segments:
        return []
    study = study.judging(rules)
    line = Line(study, segments, plates, classes, thicken=True)

    @functools.lru_cache(2)
    def estimate(schedule: Schedule) -> Review:
        return under_loads(study, line.tree(schedule), review)

    # Most of these rules go with the inverse of the wall, so this is seldom a plate out.
    faults = [worst[name] for name in line.names]
    guess = tuple(
        bisect.bisect_left(sizes, sizes[0] * min(fault.utilisation or 1, 3), hi=len(sizes) - 1)
        for sizes, fault in zip(line.sizes, faults, strict=True)
    )
    schedule = fitted(lambda schedule: line.trial(estimate(schedule)), line.sizes, guess)
    return _walls(line, schedule, faults, estimate(schedule))


def _walls(
    line: Line, schedule: Schedule, governing: Sequence[Finding | None], review: Review
) -> list[Wall]:
    past = line.past_table(review)
    return [
        Wall(
            segment=s["name"],
            plate=choices[at],
            was=s.get("thickness"),
            governing=finding,
            thinnest=at == 0,
            rated=s.get("pressure_rating"),
            holds=holds and s["name"] not in past,
        )
        for s, choices, at, finding, holds in zip(
            line.sized, line.plates, schedule, governing, line.trial(review).holds, strict=True
        )
    ]


def _classes(
    study: Study, design: Design, segments: Sequence[Mapping[str, Any]]
) -> dict[str, list[Plate]]:
    """For those of the segments that are rated, and can be had in a higher class."""
    rated = {s["name"] for s in segments if "pressure_rating" in s}
    found = {
        s.name: higher_classes(study.host, design, s) for s in design.segments if s.name in rated
    }
    return {name: classes for name, classes in found.items() if classes}


def _why_kept(segment: Mapping[str, Any]) -> str:
    family = segment.get("material", {}).get("family")
    if "pressure_rating" in segment:
        return _RATED
    if family == "rock":
        return "it is a tunnel in rock"
    if family in _METALS or (family == "other" and strong(segment)):
        return ""
    return "it is not of metal" if family else "it has no material"


def _mass(design: Design | None, kept: set[str]) -> float | None:
    """Of the plates that are sized, in kg; None where a thickness or a density is not known."""
    if design is None:
        return None
    total = 0.0
    for segment in design.si["segments"]:
        if segment["name"] not in kept:
            wall = segment.get("thickness", math.nan)
            volume = math.pi * (sum(bores(segment)) / 2 + wall) * wall * segment["length"]
            total += volume * segment["material"].get("density", math.nan)
    return None if math.isnan(total) else total

"""The cures, as lines for people and as an object for programs."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from surgecheck.report.number_display import figures, utilisation_text
from surgecheck.report.report_model import CureNote, Review, UnitSystem
from surgecheck.report.wording import listed, sentence, shortened, verdict_sentence
from surgecheck.studies.cures.cure_search import CLASSES, PLATES, Cure, Cures
from surgecheck.studies.cures.steady_states import Steady
from surgecheck.studies.margins import only_tight, percent
from surgecheck.studies.sizing.input_sizing import Outcome
from surgecheck.studies.sizing.short_reviews import RuleKey, broken
from surgecheck.studies.sizing.sizing_answers import (
    FORMAT,
    former_text,
    governing,
    plate_text,
    why,
)
from surgecheck.studies.sizing.wall_sizing import Wall, Walls

_MOST_CHANGES, _MOST_NEEDS = 12, 6
# A cure whose utilisation is above this has no margin to speak of.
_TIGHT = 0.98
_NUMBER = re.compile(r"[\d.]+")
_MAKERS_WALL = "A class's wall is reckoned from the present one: confirm it with the maker."


def cure_lines(found: Cures) -> Iterator[str]:
    review = found.review
    if review.verdict == "pass":
        yield f"The design passes, and needs no cure. {_nearest(review)}".rstrip()
        if warned := _warned(review):
            yield f"With --strict, cures are sought for its warnings too: {listed(warned)}."
        yield "For its margins, use --vary, --walls or --law."
        return
    if review.verdict != "fail":
        yield f"The design breaks no rule, but is incomplete. {verdict_sentence(review)}"
        unknown = [finding for finding in review.by_rule if finding.status == "unknown"]
        yield from shortened([f"  {why(Outcome('incomplete', f, ()))}" for f in unknown], 6)
        yield "Cures are sought for broken rules. Add what is missing, and run this again."
        return
    rules = _broken(review)
    if rules:
        yield f"Broken: {listed(rules, 12)}."
    if tight := [finding.rule for finding in broken(review) if finding.rule not in rules]:
        yield f"Held, but not with a margin of {percent(found.margin)}: {listed(tight, 12)}."
    for note in checked_notes(found):
        yield note.heading
        yield from (f"  {line}" for line in note.lines)
    for finding in () if found.cures else review.by_rule:
        rule = finding.definition
        steady = (finding.ruleset, finding.rule) in found.steady
        advice = (rule.steady_advice if steady else "") or rule.advice
        if advice and finding.rule in rules:
            yield f"{finding.rule}: {advice.strip()}"


def checked_notes(found: Cures) -> Iterator[CureNote]:
    """Of a design that fails: each cure, or else how far each lever came."""
    review = found.review
    noticed = {_NUMBER.sub("", text) for text in review.notices}
    for number, cure in enumerate(found.cures, 1):
        lines = [*_changes(found, cure), f"Checked in full: PASS. {_nearest(cure.review)}".rstrip()]
        if fresh := [rule for rule in _warned(cure.review) if rule not in _warned(review)]:
            lines.append(f"New warnings: {listed(fresh)}.")
        lines += (text for text in cure.review.notices if _NUMBER.sub("", text) not in noticed)
        yield CureNote(f"Cure {number}: {' and '.join(_levers(cure))}", tuple(lines))
    if found.cures:
        alone = {name for cure in found.cures if len(cure.factors) == 1 for name in cure.factors}
        tried = [*(next(iter(cure.factors)) for cure in found.partial), *found.dead_ends]
        if others := [name for name in tried if name not in alone]:
            yield CureNote(f"No cure alone: {listed(others, 12)}.")
        nearest = found.cures[0].review.governing
        if not found.margin and nearest and (nearest.utilisation or 0) > _TIGHT:
            yield CureNote('These just pass. To leave a margin, add --margin "5 %".')
    else:
        yield CureNote("No cure was found.")
        for cure in found.partial:
            lines = [*_changes(found, cure), f"Then {why(Outcome.of(cure.review))}"]
            yield CureNote(f"Not enough: {' and '.join(_levers(cure))}", tuple(lines))
        for lever, reason in found.dead_ends.items():
            yield CureNote(f"Tried the {lever}: {reason}.")
        if not found.partial and not found.dead_ends:
            yield CureNote("No plugin names a lever that moves these rules. Try `size --vary`.")
    yield from map(CureNote, found.failures)


def steady_sentence(steady: Steady, system: UnitSystem) -> str:
    finding, state = steady
    shown = figures(finding, system)
    numbers = f"{shown.relation}, {shown.utilisation}" if shown.utilisation else shown.relation
    where = f" at {finding.where}" if finding.where else ""
    return (
        f"{state.capitalize()} alone breaks {finding.rule}{where} ({numbers}), whatever the "
        "timing of the gates."
    )


def needs_note(walls: Sequence[Wall]) -> CureNote:
    """The plates that the loads at hand need. Segments in a row that need the same share a line."""

    def need(wall: Wall) -> str:
        rule = f", for {wall.governing.rule}" if wall.governing else ""
        if not wall.holds:
            return f"no {'class' if wall.rated else 'plate'} of its material is enough{rule}"
        return f"{plate_text(wall)} (has {former_text(wall)}){rule}"

    lines = [
        sentence(f"{listed((wall.segment for wall in alike), 3)}: {said}")
        for said, alike in itertools.groupby(walls, need)
    ]
    heading = "The present pressures need these walls, by an estimate:"
    return CureNote(heading, tuple(shortened(lines, _MOST_NEEDS)))


def needs_object(walls: Sequence[Wall], steady: Mapping[RuleKey, Steady]) -> dict[str, Any]:
    return {
        "steady": [
            {**governing(finding), "state": state, "utilisation": finding.utilisation}
            for finding, state in steady.values()
        ],
        "needs": [
            {
                "segment": wall.segment,
                "rule": wall.governing and wall.governing.rule,
                "changes": list(_wall_objects(wall)) if wall.holds else [],
            }
            for wall in walls
        ],
    }


def cure_object(found: Cures) -> dict[str, Any]:
    def described(cure: Cure) -> dict[str, Any]:
        nearest = cure.review.governing
        return {
            "levers": _levers(cure),
            "changes": list(_change_objects(found, cure)),
            "added_mass": cure.walls and _added_mass(cure.walls),
            "verdict": cure.review.verdict,
            **governing(nearest),
            "utilisation": nearest and nearest.utilisation,
        }

    return {
        "format": FORMAT,
        "verdict": found.verdict,
        "margin": found.margin,
        "broken": _broken(found.review),
        **governing(found.review.governing),
        "cures": list(map(described, found.cures)),
        "partial": list(map(described, found.partial)),
        "dead_ends": [{"lever": name, "reason": text} for name, text in found.dead_ends.items()],
        "failures": found.failures,
    }


def _broken(review: Review) -> list[str]:
    return list(dict.fromkeys(f.rule for f in broken(review) if not only_tight(f)))


def _warned(review: Review) -> list[str]:
    return [finding.rule for finding in review.by_rule if finding.status == "warn"]


def _nearest(review: Review) -> str:
    finding = review.governing
    if finding is None or finding.utilisation is None:
        return ""
    return f"Nearest its limit: {finding.rule}, at {utilisation_text(finding.utilisation)}."


def _levers(cure: Cure) -> list[str]:
    walls = cure.walls.changed if cure.walls else ()
    kinds = dict.fromkeys(CLASSES if wall.rated else PLATES.name for wall in walls)
    return [each for name in cure.factors for each in (kinds if name == PLATES.name else [name])]


def _added_mass(walls: Walls) -> float | None:
    known = walls.mass is not None and walls.former_mass is not None
    return (walls.mass or 0) - (walls.former_mass or 0) if known else None


def _changes(found: Cures, cure: Cure) -> Iterator[str]:
    dials = [
        f"{dial.path} = {dial.text(factor)}"
        + (f" (was {dial.scale.text(dial.value)})" if dial.given else "")
        for dial, factor in found.settings(cure.factors)
    ]
    yield from shortened(dials, _MOST_CHANGES)
    if cure.walls is None:
        return
    lines = []
    for wall in cure.walls.changed:
        key = "pressure_rating" if wall.rated else "thickness"
        lines.append(
            f"segments.{wall.segment}.{key} = {plate_text(wall)}"
            + (f" (was {was})" if (was := former_text(wall)) else "")
            + (f", for {wall.governing.rule}" if wall.governing else "")
        )
    yield from shortened(lines, _MOST_CHANGES)
    if any(wall.rated and wall.was for wall in cure.walls.changed):
        yield _MAKERS_WALL
    if added := _added_mass(cure.walls):
        yield f"Added mass: {added / 1000:,.1f} t."


def _change(path: str, text: str, value: Any, was: Any, unit: str | None) -> dict[str, Any]:
    return {"path": path, "text": text, "value": value, "was": was, "unit": unit}


def _change_objects(found: Cures, cure: Cure) -> Iterator[dict[str, Any]]:
    for dial, factor in found.settings(cure.factors):
        value, was = dial.scale.si(dial.number(factor)), dial.scale.si(dial.value)
        unit = dial.scale.spec.unit
        yield _change(dial.path, dial.text(factor), value, was if dial.given else None, unit)
    for wall in cure.walls.changed if cure.walls else ():
        yield from _wall_objects(wall)


def _wall_objects(wall: Wall) -> Iterator[dict[str, Any]]:
    numbers = {
        "thickness": (wall.plate.thickness, wall.was, "m"),
        "pressure_rating": (wall.plate.rating, wall.rated, "Pa"),
    }
    for key, text in wall.plate.settings.items():
        yield _change(f"segments.{wall.segment}.{key}", text, *numbers.get(key, (text, None, None)))

"""What `size` found, as lines for people and as an object for programs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from surgecheck.findings.finding_model import Finding
from surgecheck.report.number_display import scale, utilisation_text
from surgecheck.report.wording import finding_text, listed, sentence
from surgecheck.studies.margins import only_tight
from surgecheck.studies.sizing.edge_search import Edge
from surgecheck.studies.sizing.input_sizing import Outcome, Sizing
from surgecheck.studies.sizing.wall_sizing import Wall, Walls

FORMAT = 1
_WALL_HEADS = ("segment", "plate", "was", "governing rule", "utilisation")


def sizing_lines(sizing: Sizing) -> Iterator[str]:
    wanted, answer = sizing.range, sizing.answer
    path, whole = wanted.spec.name, f"{wanted.text(wanted.start)} to {wanted.text(wanted.end)}"
    if answer is None:
        yield f"No value of {path} from {whole} passes ({len(sizing.trials)} were tried)."
        yield f"Nearest, at {wanted.text(sizing.nearest)}: {why(sizing.trials[sizing.nearest])}"
        return
    if sizing.whole_range:
        yield f"{path} passes over the whole range, {whole} ({len(sizing.trials)} were tried)."
        yield f"At {wanted.text(answer.number)}, nearest its limit: {why(answer.trial)}"
        return
    yield f"{path} = {wanted.text(answer.number)}"
    for first, last in sizing.intervals:
        yield f"Passes from {wanted.text(first.number)} to {wanted.text(last.number)}."
        for side, edge in (("Below", first), ("Above", last)):
            if edge.beyond:
                yield f"  {side} {wanted.text(edge.number)}: {why(edge.beyond)}"


def sizing_object(sizing: Sizing) -> dict[str, Any]:
    wanted, answer = sizing.range, sizing.answer
    decisive = (answer.beyond or answer.trial) if answer else sizing.trials[sizing.nearest]
    return {
        "format": FORMAT,
        "path": wanted.spec.name,
        "value": wanted.si(answer.number) if answer else None,
        "unit": wanted.spec.unit,
        "text": wanted.text(answer.number) if answer else None,
        "verdict": "pass" if answer else decisive.verdict,
        **governing(decisive.governing),
        "whole_range": sizing.whole_range,
        "intervals": [
            {
                "from": wanted.si(first.number),
                "to": wanted.si(last.number),
                "below": _beyond(first),
                "above": _beyond(last),
            }
            for first, last in sizing.intervals
        ],
    }


def walls_lines(found: Walls) -> Iterator[str]:
    passes = found.review.verdict == "pass"
    if not passes:
        reason = why(Outcome.of(found.review))
        yield f"No schedule of these plates was found to pass. With the one below: {reason}"
    rows = [_WALL_HEADS]
    for wall in found.walls:
        rule = wall.governing
        rows.append(
            (
                wall.segment,
                plate_text(wall) or "(as it is)",
                former_text(wall),
                "(thinnest plate)" if wall.thinnest and passes else rule.rule if rule else "",
                utilisation_text(rule.utilisation) if rule else "",
            )
        )
    yield from aligned(rows)
    if found.mass:
        former = "" if found.former_mass is None else f" (was {found.former_mass / 1000:,.1f} t)"
        yield f"Mass of these walls: {found.mass / 1000:,.1f} t{former}."
    for reason in dict.fromkeys(found.kept.values()):
        names = listed(name for name, its in found.kept.items() if its == reason)
        yield f"Left as it is, since {reason}: {names}."


def plate_text(wall: Wall) -> str:
    """A plate; or a class, with the wall that it is taken to have."""
    thickness = dict(wall.plate.keys).get("thickness")
    return f"{wall.plate.text} with a wall of {thickness}" if thickness else wall.plate.text


def former_text(wall: Wall) -> str:
    if wall.rated:
        return scale("Pa", "si", display=("bar", "psi")).text(wall.rated)
    inches = wall.plate.text.endswith(("in", '"'))
    was = scale("m", "us" if inches else "si", display=("mm", "in"))
    return "" if wall.was is None else was.text(wall.was)


def walls_object(found: Walls) -> dict[str, Any]:
    passes = found.review.verdict == "pass"
    return {
        "format": FORMAT,
        "value": found.mass if passes else None,
        "unit": "kg",
        "verdict": found.review.verdict,
        **governing(found.review.governing),
        "walls": [
            {
                "segment": wall.segment,
                "thickness": None if math.isnan(wall.plate.thickness) else wall.plate.thickness,
                "pressure_rating": wall.plate.rating,
                "text": wall.plate.text,
                "was": wall.was,
                "rule": wall.governing.rule if wall.governing else None,
                "utilisation": wall.governing.utilisation if wall.governing else None,
                "thinnest": wall.thinnest,
            }
            for wall in found.walls
        ],
        "kept": [{"segment": name, "reason": reason} for name, reason in found.kept.items()],
    }


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def why(outcome: Outcome) -> str:
    if outcome.errors:
        return f"the design is refused: {sentence(outcome.errors[0].cause)}"
    if (finding := outcome.governing) is None:
        return "no rule applies."
    state = {"fail": " is broken", "incomplete": " cannot be judged"}.get(outcome.verdict, "")
    state = " leaves less than the margin" if only_tight(finding) else state
    title = "" if finding.definition.title == finding.rule else f" ({finding.definition.title})"
    return sentence(f"{finding.rule}{state}{title}; {finding_text(finding, 'si')}")


def _beyond(edge: Edge[Outcome]) -> dict[str, Any] | None:
    if edge.beyond is None:
        return None
    return {"verdict": edge.beyond.verdict, **governing(edge.beyond.governing)}


def governing(finding: Finding | None) -> dict[str, Any]:
    return {key: finding and getattr(finding, key) for key in ("rule", "ruleset", "where", "case")}

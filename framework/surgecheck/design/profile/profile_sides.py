"""Which of the two rows at the ends of a surveyed reach describes its pipe."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from typing import Any

from surgecheck.design.profile.profile_names import SURVEY_KEYS
from surgecheck.design.profile.profile_rows import Entry
from surgecheck.faults import Fault, InputError

# What adds up where a point is listed twice.
SUMMED = ("loss_coefficient", "bend")
_OF_POINT = ("name", "length", "end_elevation", "air_vent", *SUMMED, *SURVEY_KEYS)

# Keys that bear on a pipe's strength, but do not tell by themselves which pipe is the weaker.
_OF_MAKE = ("material", "pipe_class", "pressure_rating", "lining")
# Where one of these changes, the row with the weaker wall need not be the safe one to take.
_OF_SUPPORT = ("span", "temperature_change", "stiffeners.", "lining.grout_pressure", "lining.gap")
# The share by which a choice between two bores may understate Σl/A, and with it the surge.
_MOST_UNDERSTATED = 0.05

_UNSAID = "the {} changes at this point, and nothing says on which side its row applies"
_SAY_IT = (
    "Add `applies: downstream` beside `file` if a row describes the pipe from its point on, "
    "or `applies: upstream` if up to it."
)


def is_of_pipe(key: str, point: Entry) -> bool:
    return key not in _OF_POINT and point.surveyed.get(key, "side") == "side"


def pipe_of(point: Entry) -> dict[str, object]:
    """What a row says of the pipe beside its point."""
    cells = point.cells.items()
    return {k: point.numbers.get(k, c.value) for k, c in cells if is_of_pipe(k, point)}


def describing_rows(
    points: list[Entry], lengths: list[float], applies: str | None, defaults: Mapping[str, Any]
) -> tuple[list[Entry], list[Fault]]:
    """For each reach the row that describes it, and warnings. `defaults` are in SI.

    Raises InputError where the table does not tell, and no choice is on the safe side.
    """
    pipes = [pipe_of(point) for point in points]
    changes = [at for at, length in enumerate(lengths) if length and pipes[at] != pipes[at + 1]]
    if applies is None and all(pipes[1:-1]) and bool(pipes[0]) != bool(pipes[-1]):
        applies = "downstream" if pipes[0] else "upstream"
    if applies is None and changes:
        return _cautious_rows(points, lengths, changes, defaults)
    outer, reach = (0, 0) if applies == "upstream" else (-1, len(lengths) - 1)
    warnings = []
    if pipes[outer] and reach in changes:
        cause = f"no pipe lies {applies} of this point, so the pipe in its row is not used"
        warnings.append(Fault(cause, "Check `applies`, or clear the cells.", points[outer].place))
    return points[1:] if applies == "upstream" else points[:-1], warnings


def _cautious_rows(
    points: list[Entry], lengths: list[float], changes: list[int], defaults: Mapping[str, Any]
) -> tuple[list[Entry], list[Fault]]:
    rows = points[:-1]
    for at in changes:
        first, second = pipe_of(points[at]), pipe_of(points[at + 1])
        for key in sorted(first | second):
            sided = key.startswith(_OF_SUPPORT) or key in points[at].surveyed
            if sided and first.get(key) != second.get(key):
                raise InputError(Fault(_UNSAID.format(key), _SAY_IT, points[at + 1].place))
        rows[at] = _weaker(points[at], points[at + 1], defaults)
    for at in sorted({*changes, *(change + 1 for change in changes)}):
        beside = [rows[i] for i in (at - 1, at) if 0 <= i < len(rows) and lengths[i]]
        if _make(points[at]) not in map(_make, beside):  # It would go unchecked.
            raise InputError(Fault(_UNSAID.format("make of pipe"), _SAY_IT, points[at].place))
    chosen = [_bore(row, defaults) for row in rows]
    narrowest = [min(_bore(p, defaults) for p in ends) for ends in itertools.pairwise(points)]
    least, most = _inertia(lengths, chosen), _inertia(lengths, narrowest)
    if math.inf not in chosen and least < (1 - _MOST_UNDERSTATED) * most:
        at = max(changes, key=lambda at: lengths[at] * (1 - narrowest[at] / chosen[at]))
        raise InputError(Fault(_UNSAID.format("bore"), _SAY_IT, points[at + 1].place))
    cause = _UNSAID.format("pipe")
    taken = "a reach between two pipes takes the weaker wall, or of two materials the upper one"
    return rows, [Fault(f"{cause}: {taken}", _SAY_IT, points[changes[0] + 1].place)]


def _weaker(start: Entry, end: Entry, defaults: Mapping[str, Any]) -> Entry:
    """Of two makes the upper counts: both are then checked at the lower point, as it bears most."""
    if _make(start) != _make(end):
        return max(start, end, key=lambda point: point.numbers["end_elevation"])
    return min(start, end, key=lambda point: _strength(point, defaults))


def _make(point: Entry) -> dict[str, str]:
    pipe = pipe_of(point).items()
    return {key: str(value).casefold() for key, value in pipe if key.startswith(_OF_MAKE)}


def _strength(point: Entry, defaults: Mapping[str, Any]) -> float:
    """In proportion to the pressure that a wall of one material bears."""
    pipe = {**defaults, **point.numbers}
    wall = _wall(point, defaults) - pipe.get("corrosion_allowance", 0)
    return float(wall * pipe.get("weld_efficiency", 1) / _bore(point, defaults))


def _wall(point: Entry, defaults: Mapping[str, Any]) -> float:
    own = point.numbers
    if own.keys() >= {"diameter", "outside_diameter"}:
        return (own["outside_diameter"] - own["diameter"]) / 2
    return float(own.get("thickness", defaults.get("thickness", 0)))


def _bore(point: Entry, defaults: Mapping[str, Any]) -> float:
    """Endless where it is missing or impossible, so that the row is chosen and its fault shows."""
    for pipe in (point.numbers, defaults):
        bore = pipe.get("diameter", pipe.get("outside_diameter", 0) - 2 * _wall(point, defaults))
        if "area" in pipe and "diameter" not in pipe:
            return math.sqrt(4 * max(pipe["area"], 1e-12) / math.pi)
        bore = pipe.get("nominal_diameter", bore)
        if pipe.keys() & {"diameter", "outside_diameter", "nominal_diameter"}:
            return bore if bore > 0 else math.inf
    return math.inf


def _inertia(lengths: list[float], bores: list[float]) -> float:
    return sum(length / bore / bore for length, bore in zip(lengths, bores, strict=True))

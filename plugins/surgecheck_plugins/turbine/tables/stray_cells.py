"""Cells of a maker's table that their neighbours contradict: a lost sign, or a slipped digit."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence

from surgecheck import Fault
from surgecheck_plugins.turbine.tables.headings import EFFICIENCY, FLOW, SPEED, TORQUE
from surgecheck_plugins.turbine.tables.points import Point

# A cell strays if it misses what its neighbours foretell by this share of its column's spread,
# which is several times the scatter of a model test.
_LEAST_MISS = 0.06
# They must also agree among themselves to this share of that miss, which at a kink they do not.
_AGREEMENT = 0.35

_Curve = Sequence[Point]


def stray_cells(by_opening: Mapping[float, Sequence[Point]]) -> Iterator[Fault]:
    curves = {opening: _in_order(points) for opening, points in sorted(by_opening.items())}
    for name in (SPEED, FLOW, TORQUE, EFFICIENCY):
        values = sorted(p.values[name] for c in curves.values() for p in c if name in p.values)
        if len(values) < sum(map(len, curves.values())) or len(values) < 4:
            continue
        # Without the two ends, one of which may be the stray.
        least = _LEAST_MISS * (values[-2] - values[1])
        for opening, curve in curves.items():
            for index, point in enumerate(curve):
                if name == SPEED:
                    foretold, miss = _zigzag(curve, index), 4 * least
                else:
                    foretold, miss = _along(curve, index, name), least
                    if len(foretold) < 3:
                        foretold += _across(curves, opening, point, name)
                if (expected := _contradiction(point.values[name], foretold, miss)) is not None:
                    cause = (
                        f"the table's {name} of {point.values[name]:.4g} at the opening "
                        f"{opening:g} does not fit its neighbours, which give about {expected:.3g}"
                    )
                    yield Fault(cause, "Check its sign and its digits.", point.place)


def _contradiction(value: float, foretold: Sequence[float], least: float) -> float | None:
    if len(foretold) < 2:
        return None
    low, high = min(foretold), max(foretold)
    miss = max(low - value, value - high)
    return foretold[0] if miss > least and high - low < _AGREEMENT * miss else None


def _in_order(points: Sequence[Point]) -> _Curve:
    """As written, where that follows the curve, round an S or past one slip; else by n11."""
    steps = [b - a for a, b in itertools.pairwise(p.values[SPEED] for p in points)]
    turns = sum(a * b < 0 for a, b in itertools.pairwise(steps))
    return points if turns <= 2 else sorted(points, key=lambda point: point.values[SPEED])


def _along(curve: _Curve, index: int, name: str) -> list[float]:
    """From the two points about it, the two before it and the two after it."""
    foretold = []
    for one, other in ((index - 1, index + 1), (index - 2, index - 1), (index + 1, index + 2)):
        if one >= 0 and other < len(curve):
            first, middle, last = (curve[at].values[SPEED] for at in sorted((one, other, index)))
            if (middle - first) * (last - middle) > 0:
                a, b = ((p.values[SPEED], p.values[name]) for p in (curve[one], curve[other]))
                foretold.append(_line(a, b, curve[index].values[SPEED]))
    return foretold


def _across(curves: Mapping[float, _Curve], opening: float, point: Point, name: str) -> list[float]:
    """From the two nearest openings, where each has one value at the same n11."""
    speed, known = point.values[SPEED], []
    for other in sorted(curves.keys() - {opening}, key=lambda other: abs(other - opening))[:2]:
        rows = [(p.values[SPEED], p.values[name]) for p in curves[other]]
        found = {
            a[1] if speed == a[0] else b[1] if speed == b[0] else _line(a, b, speed)
            for a, b in itertools.pairwise(rows)
            if (a[0] - speed) * (b[0] - speed) <= 0
        }
        if len(found) == 1:
            known.append((other, found.pop()))
    return [_line(known[0], known[1], opening)] if len(known) == 2 else []


def _zigzag(curve: _Curve, index: int) -> list[float]:
    """An n11 outside the two about it, in a curve that otherwise runs one way."""
    if not 0 < index < len(curve) - 1:
        return []
    rest = [point.values[SPEED] for at, point in enumerate(curve) if at != index]
    before, own, after = (curve[at].values[SPEED] for at in (index - 1, index, index + 1))
    if rest not in (sorted(rest), sorted(rest, reverse=True)) or (own - before) * (after - own) > 0:
        return []
    return [(before + after) / 2] * 2


def _line(a: tuple[float, float], b: tuple[float, float], x: float) -> float:
    return a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0])

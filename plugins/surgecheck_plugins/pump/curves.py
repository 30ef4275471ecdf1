"""Suter's curves on an even grid of angles: the typical ones, and those of a pump-turbine.

With n, v, h and m the speed, flow, head and torque over their rated values, positive in pumping:

    x = 180° + atan2(v, n)      h = (n² + v²)·WH(x)      m = (n² + v²)·WB(x)
"""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from surgecheck_plugins.pump.component import INTERVALS, OUTSIDE, WB, WH

Array: TypeAlias = NDArray[Any]

ANGLES = np.linspace(0.0, 360.0, INTERVALS + 1)
# Between two points that lie further apart than half a quadrant, a table says nothing.
_WIDEST_GAP = 46.0

# By specific speed: head and torque at no flow, speed and flow at runaway, and the flow with the
# rotor locked. They are those of the classic radial, mixed-flow and axial pumps, at the rated head.
LANDMARKS = {
    25.0: (1.29, 0.45, -1.15, -0.65, -1.20),
    147.0: (1.97, 1.49, -1.62, -1.62, -0.68),
    261.0: (2.75, 1.95, -1.73, -1.88, -0.96),
}
# The customary shape between the landmarks, as our own sketch: by angle, WH and WB of each of the
# three. WH at 90° is a landmark.
_SKETCH = {
    0: ((0.63, -0.7), (-0.7, -1.4), (-2.2, -2.3)),
    15: ((0.63, -0.2), (-0.35, -0.95), (-1.15, -1.35)),
    60: ((0.52, 0.5), (0.55, 0.55), (0.55, 0.5)),
    90: ((math.nan, 0.87), (math.nan, 2.1), (math.nan, 0.7)),
    120: ((0.88, 0.75), (3.0, 2.65), (2.3, 1.95)),
    150: ((1.12, 0.35), (2.35, 1.65), (3.6, 2.95)),
    205: ((1.03, 0.61), (1.0, 0.77), (1.5, 0.95)),
    245: ((-0.1, 0.12), (-0.37, -0.15), (-0.5, -0.4)),
    270: ((-0.56, -0.4), (-1.5, -1.55), (-0.95, -0.75)),
    290: ((-0.66, -1.2), (-2.3, -2.7), (-1.9, -1.7)),
    320: ((-0.4, -1.7), (-1.8, -2.6), (-3.05, -3.0)),
    345: ((0.35, -1.2), (-0.95, -1.7), (-3.0, -2.9)),
}
# Pumps of one specific speed differ. We take them to reach this share of the way to the next
# kind, and a lesser share past the ends, beyond which the sketch would lose its braking torque.
SPREAD, _PAST_THE_ENDS = 0.3, 0.12


def on_grid(angles: Array, heads: Array, torques: Array) -> Array:
    """Rows of WH, WB and whether the angle lies outside the given points, at each of `ANGLES`."""
    angles, first = np.unique(np.round(angles, 6) % 360, return_index=True)
    heads, torques = heads[first], torques[first]
    around = np.concatenate([angles[-1:] - 360, angles, angles[:1] + 360])
    after = np.searchsorted(around, ANGLES).clip(1)
    inside = np.minimum(around[after] - ANGLES, ANGLES - around[after - 1]) > 1
    outside = inside & (around[after] - around[after - 1] > _WIDEST_GAP)
    if outside[3 * INTERVALS // 4]:
        # So that a run can go on, water that is driven through the resting rotor loses head.
        locked = [np.interp(90, angles, each, period=360) for each in (heads, torques)]
        heads, torques = np.append(heads, -locked[0]), np.append(torques, -locked[1])
        angles = np.append(angles, 270)
    rows = [np.interp(ANGLES, angles, each, period=360) for each in (heads, torques)]
    return np.column_stack([*rows, outside])


@functools.cache
def _classic() -> list[Array]:
    from scipy.interpolate import PchipInterpolator

    drawn = []
    for kind, (head, torque, speed, flow, locked) in enumerate(LANDMARKS.values()):
        points = {float(angle): kinds[kind] for angle, kinds in _SKETCH.items()}
        points[90] = 1 / locked**2, points[90][1]
        points[180], points[225] = (head, torque), (0.5, 0.5)
        points[180 + math.degrees(math.atan2(flow, speed))] = 1 / (speed**2 + flow**2), 0.0
        angles = sorted(points)
        turns = [angle + turn for turn in (-360, 0, 360) for angle in angles]
        curve = PchipInterpolator(turns, [points[angle] for angle in angles] * 3)(ANGLES)
        drawn.append(np.column_stack([curve, np.zeros(len(curve))]))
    return drawn


def typical(specific_speed: float, shift: float = 0.0) -> Array:
    """The classic curves, mixed in proportion, and shifted by a share of the way between two.

    >>> typical(25)[[360, 450], :2].tolist()
    [[1.29, 0.45], [0.5, 0.5]]
    """
    place = float(np.interp(specific_speed, list(LANDMARKS), range(3))) + shift
    place = min(max(place, -_PAST_THE_ENDS), 2 + _PAST_THE_ENDS)
    low, high = _classic()[place > 1 :][:2]
    mixed: Array = low + (place - (place > 1)) * (high - low)
    return mixed


def hump(curve: Array) -> float:
    """The most by which the head rises with the flow, where n² + v² = 1. It is 0 on most curves."""
    angles = np.radians(ANGLES[1:] + ANGLES[:-1]) / 2
    heads, slopes = (curve[1:, WH] + curve[:-1, WH]) / 2, np.diff(curve[:, WH]) / np.radians(0.5)
    by_flow = -2 * np.sin(angles) * heads - np.cos(angles) * slopes
    return float(by_flow[curve[1:, OUTSIDE] == 0].max(initial=0.0))


def shut_off(curve: Array) -> float:
    """The highest head of a pump at its rated speed, over the rated head."""
    pumping = (ANGLES >= 180) & (ANGLES <= 250)
    return float((curve[pumping, WH] / np.cos(np.radians(ANGLES[pumping])) ** 2).max())


def by_opening(points: Mapping[float, Array], churning: float | None) -> tuple[Array, list[Array]]:
    """A pump-turbine's capacities and curves: for shut vanes, and then for each of some openings.

    Each has rows of n, v and m at the rated head. Its capacity is its greatest flow as a turbine,
    and its curve takes v over that, so that WH stays finite as the vanes shut and like points of
    unlike openings lie at one angle. `churning` is m/n² with the vanes shut, if that is known.
    """
    most = {at: -flows[speeds < 0].min(initial=0.0) for at, (speeds, flows, _) in points.items()}
    known = {0.0: 0.0} | {at: flow for at, flow in most.items() if flow > 0}
    capacities, measured = np.interp([0.0, *points], [*known], [*known.values()]), []
    for capacity, (speeds, flows, torques) in zip(capacities[1:], points.values(), strict=True):
        squares = speeds**2 + (flows / capacity) ** 2
        angles = 180 + np.degrees(np.arctan2(flows / capacity, speeds))
        # With neither speed nor flow, a point has no angle.
        angles, squares, torques = (each[squares > 0] for each in (angles, squares, torques))
        measured.append(on_grid(angles, 1 / squares, torques / squares))
    # Makers measure the pumping quadrants at fewer openings than the turbine's.
    curves = [curve.copy() for curve in measured]
    for index, curve in enumerate(curves):
        for other in sorted(range(len(curves)), key=lambda other: abs(other - index - 0.1)):
            # At like points the torque goes with the flow.
            _borrow(curve, measured[other] * [1, capacities[index + 1] / capacities[other + 1], 1])
    shut, cosines = curves[0].copy(), -np.cos(np.radians(ANGLES))
    churning = shut[INTERVALS // 2, WB] if churning is None else churning
    shut[:, WB] = churning * cosines * abs(cosines)
    return capacities, [shut, *curves]


def _borrow(curve: Array, other: Array) -> None:
    """Fill the angles that a curve lacks from another, shifted so that the two meet."""
    offered = other[:, OUTSIDE] == 0
    lacking, both = offered & (curve[:, OUTSIDE] > 0), offered & (curve[:, OUTSIDE] == 0)
    for column in (WH, WB):
        gaps = (curve - other)[both, column]
        shift = np.interp(ANGLES[lacking], ANGLES[both], gaps, period=360) if both.any() else 0.0
        curve[lacking, column] = other[lacking, column] + shift
    curve[lacking, OUTSIDE] = 0

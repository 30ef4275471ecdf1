"""The margins of one or several coupled loops, from their response by frequency. All is in SI.

The units obey M(s)·n = T(s)·y, and their governors y = −C(s)·(n + bp·y). The loop is then
L = C·(M⁻¹·T + bp), and the plant is stable where det M·det(I + L) has no root to the right of the
imaginary axis. Those roots are counted by Nyquist's criterion. A margin alone cannot tell, since a
tank's swing takes L round −1 far from where its size falls through 1.

With several units, each eigenvalue of L is a loop of its own: a way in which they swing together.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

# For frequencies in rad/s: det M, with each unit's row over its Tm, and the eigenvalues of L.
Loops = Callable[[Any], tuple[Any, Any]]

# Where no factor under this makes a loop unstable, its gain margin is given as this.
GREATEST_MARGIN = 100.0
# In rad/s: a period of a week, at which nothing in a plant swings.
_SLOWEST = 1e-5
_POINTS_BY_DECADE = 60
# Two neighbouring frequencies get further ones between them where a response changes by more
# than this share. A straight line between them is then right to an eighth of its square.
_CHANGE = 0.08
_MOST_ROUNDS, _MOST_POINTS = 14, 60_000


class Unresolved(ArithmeticError):
    """The response changes too fast with the frequency to be followed."""


@dataclass(frozen=True)
class Margins:
    """An unstable loop has a `gain` under 1, which is 0 where no lesser gain is stable, and a
    `phase` under 0. Each comes with its frequency and with L there, NaN where there is none.

    `loop` is L at the `frequencies`: of several, the greatest.
    """

    gain: float
    gain_frequency: float
    phase: float
    phase_frequency: float
    frequencies: Any
    loop: Any


def margins(loops: Loops, fastest: float) -> Margins:
    """Past the frequency `fastest`, inertia alone must rule the units. Raises `Unresolved`."""
    frequencies, roots, values = _followed(loops, fastest)
    turned = np.unwrap(np.angle(roots))
    unstable = round((turned[0] - turned[-1]) / math.pi)
    first, second = values[:-1], _successors(values)

    def crossings(level: Callable[[Any], Any]) -> tuple[Any, Any, Any]:
        """Where a function of L passes 0: the frequencies, L, and whether it rises."""
        before, after = level(first), level(second)
        at, loop = np.nonzero((before > 0) != (after > 0))
        share = before[at, loop] / (before - after)[at, loop]
        frequency = frequencies[at] + share * np.diff(frequencies)[at]
        return (
            frequency,
            (first[at, loop] + share * (second - first)[at, loop]),
            after[at, loop] > 0,
        )

    gain = _gain_margin(*crossings(np.imag), unstable)
    at, found, _ = crossings(lambda loop: np.abs(loop) - 1)
    angles = np.abs(np.angle(-found))
    phase, frequency = min(
        zip(angles.tolist(), at.tolist(), strict=True), default=(math.pi, math.nan)
    )
    greatest = values[np.arange(len(values)), np.abs(values).argmax(axis=1)]
    return Margins(*gain, -phase if unstable else phase, frequency, frequencies, greatest)


def _gain_margin(frequencies: Any, loops: Any, rises: Any, unstable: int) -> tuple[float, float]:
    """A pair of roots crosses the axis at each factor k that brings k·L to −1."""
    critical = sorted(
        (-1 / loop.real, frequency, rising)
        for frequency, loop, rising in zip(frequencies.tolist(), loops.tolist(), rises, strict=True)
        if loop.real < -1 / GREATEST_MARGIN
    )
    if not unstable:
        above = ((factor, frequency) for factor, frequency, _ in critical if factor >= 1)
        return next(above, (GREATEST_MARGIN, math.nan))
    for factor, frequency, rising in reversed(critical):
        if factor < 1 and not (unstable := unstable - (2 if rising else -2)):
            return factor, frequency
    return 0.0, math.nan


def _followed(loops: Loops, fastest: float) -> tuple[Any, Any, Any]:
    """Frequencies that lie close enough, with the characteristic function and the eigenvalues.

    That function is scaled so as to have no pole at 0, and to end at a positive number.
    """

    def at(frequencies: Any) -> tuple[Any, Any]:
        s, (rotors, values) = 1j * frequencies, loops(frequencies)
        scale = s / (s + fastest / 100) ** 2
        return rotors * ((1 + values) * scale[:, None]).prod(axis=1), values

    count = round(_POINTS_BY_DECADE * math.log10(fastest / _SLOWEST))
    frequencies = np.geomspace(_SLOWEST, fastest, count)
    roots, values = at(frequencies)
    for _ in range(_MOST_ROUNDS):
        if not (np.isfinite(roots).all() and np.isfinite(values).all()):
            raise Unresolved
        # A loop under a tenth matters to no limit, and is followed the less closely.
        moved = np.abs(_successors(values) - values[:-1]) / np.maximum(np.abs(values[:-1]), 0.1)
        turned = np.abs(np.angle(roots[1:] / roots[:-1]))
        coarse = np.flatnonzero((moved.max(axis=1) > _CHANGE) | (turned > math.pi / 4))
        if not len(coarse) or len(frequencies) > _MOST_POINTS:
            break
        between = np.linspace(frequencies[coarse], frequencies[coarse + 1], 5)[1:-1].ravel()
        order = np.argsort(frequencies := np.append(frequencies, between))
        frequencies = frequencies[order]
        roots, values = (
            np.concatenate(both)[order] for both in zip((roots, values), at(between), strict=True)
        )
    if (np.abs(np.angle(roots[1:] / roots[:-1])) > math.pi / 2).any():
        raise Unresolved
    return frequencies, roots, values


def _successors(values: Any) -> Any:
    """For each eigenvalue, the same one at the next frequency, where they come in any order."""
    following = values[1:].copy()
    rows = np.arange(len(following))
    for loop in range(values.shape[1] - 1):
        nearest = loop + np.abs(following[:, loop:] - values[:-1, loop, None]).argmin(axis=1)
        following[rows, loop], following[rows, nearest] = (
            following[rows, nearest],
            following[rows, loop],
        )
    return following

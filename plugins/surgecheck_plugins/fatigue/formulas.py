"""The cycles in a history, and how many of them a wall bears. Ranges may be arrays."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity

# The cycles at the detail category, at the knee where the slope turns from 3 to 5, and at the
# cut-off; and the wall in metres past which a weld bears less.
_CATEGORY_CYCLES, _KNEE_CYCLES, _CUT_OFF_CYCLES = 2e6, 5e6, 1e8
_THIN_WALL = 0.025
# The curve ends at a range of this many yield strengths.
GREATEST_RANGE = 1.5
# A swing is followed until this share of it is left, which does under 1e-8 of its damage.
_DIED_AWAY = 0.01


def design_category(category: Quantity, safety_factor: float, thickness: Quantity) -> Quantity:
    """Δσ_C/γ, times (25 mm/t)^0.2 for a thicker wall.

    >>> design_category(Q("71 MPa"), 1.35, Q("50 mm")).to("MPa")
    <Quantity(45.78, 'megapascal')>
    """
    size = min(_THIN_WALL / magnitude(thickness, "m"), 1) ** 0.2
    return Q(magnitude(category, "Pa") / safety_factor * size, "Pa")


def steel_endurance(stress_range: Quantity, category: Quantity) -> Any:
    """The cycles that a weld bears: slope 3 to 5·10⁶, slope 5 to 10⁸, and endless below.

    >>> steel_endurance(Q([100, 40, 28], "MPa"), Q("71 MPa")).round().tolist()
    [715822.0, 19130593.0, inf]

    The curve of EN 1993-1-9, by a secondary source. It holds up to 1.5 times the yield strength.
    """
    import numpy as np

    ranges = np.maximum(magnitude(stress_range, "Pa"), 1.0)
    knee = magnitude(category, "Pa") * (_CATEGORY_CYCLES / _KNEE_CYCLES) ** (1 / 3)
    cycles = _KNEE_CYCLES * (knee / ranges) ** np.where(ranges >= knee, 3, 5)
    return np.where(cycles <= _CUT_OFF_CYCLES, cycles, np.inf)


def pvc_endurance(stress_range: Quantity) -> Any:
    """10^(17.76 − 4.196·log σa), with the amplitude σa in psi, which is half the range.

    >>> round(float(pvc_endurance(Q("2000 psi"))))
    148594

    Folkman's fit to tests of PVC pipe, by a secondary source.
    """
    import numpy as np

    amplitude = np.maximum(magnitude(stress_range, "psi") / 2, 1e-6)
    return 10 ** (17.76 - 4.196 * np.log10(amplitude))


def cycles_in(history: Any) -> tuple[Any, Any]:
    """The ranges in a history and their counts, by rainflow. What is left over counts half.

    >>> ranges, counts = cycles_in([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> sorted(zip(ranges.tolist(), counts.tolist()))
    [(3.0, 0.5), (4.0, 0.5), (4.0, 1.0), (6.0, 0.5), (8.0, 0.5), (8.0, 0.5), (9.0, 0.5)]

    The method of ASTM E1049, as the `rainflow` package has it.
    """
    import numpy as np
    import rainflow

    # The package takes each point in turn, and only the turning points count.
    found = [(size, count) for size, _, count, *_ in rainflow.extract_cycles(_turns(history))]
    ranges, counts = np.reshape(found, (-1, 2)).T
    return ranges, counts


def _turns(history: Any) -> list[float]:
    """With the ends, and those of any pause in a rise, which change no count."""
    import numpy as np

    values = np.asarray(history, float)
    rising = values[1:] > values[:-1]
    inner = np.flatnonzero(rising[1:] != rising[:-1]) + 1
    turns: list[float] = values[np.r_[0, inner, -1]].tolist()
    return turns


def last_swing(ringing: Any) -> float:
    """The range with which a history still swings at its end, whatever ripples ride on it.

    A swing crosses the middle half of what the history's last half covers. The very last may be
    cut short, so the greater of the last two is taken, up to twice what that half covers.

    >>> last_swing([0, 90, -80, 60, -50, 40, 38, 39, -30, 10]), last_swing([90, -80, 3, 4, 5, 6])
    (90.0, 4.0)
    """
    import numpy as np

    late, turns = np.asarray(ringing[len(ringing) // 2 :]), np.array(_turns(ringing))
    covered, off = np.ptp(late), turns - (late.max() + late.min()) / 2
    if not covered:
        return 0.0
    off = off[np.abs(off) >= covered / 4]
    peaks = np.maximum.reduceat(np.abs(off), np.flatnonzero(np.diff(np.sign(off), prepend=0)))
    return float(min((peaks[1:] + peaks[:-1])[-2:].max(), 2 * covered))


def dying_ranges(swing: float, damping: float) -> Any:
    """The whole cycles that follow a swing, each exp(−2π·ζ) of the one before.

    >>> dying_ranges(100, 0.25).round(1).tolist()
    [20.8, 4.3]
    """
    import numpy as np

    decrement = math.tau * damping
    return swing * np.exp(-decrement * np.arange(1, math.log(1 / _DIED_AWAY) / decrement))

"""A history as a line or a band, and how far the runs go that are not drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from surgecheck.calculations.ledger import Curve
from surgecheck.renderers.plots import canvas, history_reading
from surgecheck.renderers.plots.plot_data import Trace, trace
from surgecheck.report.number_display import Scale

BANDED = "Ringing too fast to draw is shown as a band."
NOT_DRAWN = "in another run"
# The share of a history's range by which another run must pass it, to be marked.
_NOTICEABLE = 0.02


def draw_history(
    axes: Axes | None, alike: Sequence[Curve], shown: Scale, end: float, **style: Any
) -> tuple[Trace, bool]:
    """The first of some curves stands for all. Returns its line, and whether that is a band.

    Without `axes` the line is only described, for a script to draw.
    """
    xs, ys = canvas.thinned(alike[0].xs, shown.convert(alike[0].ys))
    count = np.searchsorted(xs, end) + 1
    if band := history_reading.band(xs[:count], ys[:count]):
        times, lows, highs = band
        if axes:
            axes.fill_between(*band, color=style["color"], alpha=0.18, lw=0)
        style["band"] = np.append(times, times[::-1]), np.append(lows, highs[::-1])
    style = {"role": alike[0].spec.role, "cases": [str(curve.case) for curve in alike]} | style
    return trace(axes, xs, ys, **style), band is not None


def beyond(curves: Sequence[Curve], extremes: Sequence[float], sign: int) -> float | None:
    """The furthest of the `extremes`, up or down by `sign`, if none of the curves comes near it."""
    drawn = np.concatenate([curve.ys for curve in curves])
    furthest = max((sign * value for value in extremes), default=-np.inf)
    near = (sign * drawn).max() + _NOTICEABLE * np.ptp(drawn) + 1e-6
    return sign * furthest if furthest > near else None

"""The pressure wave of the governing run, frame by frame, for the leading profile."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np

from surgecheck.files.text_files import printable
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.plot_data import rounded
from surgecheck.renderers.plots.profile.line_envelopes import routes, runs_along
from surgecheck.renderers.plots.profile.profile_views import views
from surgecheck.report.number_display import scale
from surgecheck.report.report_model import Review, UnitSystem

_MOST_POINTS, _STRETCHES = 160, 40


class Wave(TypedDict):
    """A row of `ys` for each of the `times`, in the profile's units."""

    case: str
    times: Sequence[float | None]
    xs: Sequence[float | None]
    ys: Sequence[Sequence[float | None]]


def wave(review: Review, system: UnitSystem) -> Wave | None:
    """Where no case governs, that of the profile's highest head is shown. It is run again."""
    if review.design is None or review.errors:
        return None
    view = views(review, review.design)[0]
    route = next(each for each in routes(review.design) if each.name == view.gate)
    cases = {case.name for case in review.design.cases if case.condition == view.condition}
    peaks = {
        str(curve.case): curve.ys.max()
        for curve in canvas.curves(review, "highest", "distance")
        if curve.case in cases and runs_along(curve.where, route)
    }
    if not peaks:
        return None
    governing = review.governing
    case = max(peaks, key=lambda name: (bool(governing and governing.case == name), peaks[name]))
    for film in review.results.films(case):
        if runs_along(film.where, route) and len(film.times) > 1:
            convert, kept = scale("m", system).convert, _points(film.heads)
            heads = [rounded(row) for row in convert(film.heads[:, kept]).round(2)]
            xs = rounded(convert(film.distances[kept]))
            return Wave(case=printable(case), times=rounded(film.times), xs=xs, ys=heads)
    return None


def _points(heads: Any) -> list[int]:
    """Of a long survey, each stretch keeps its ends and where the head goes highest and lowest."""
    count = heads.shape[1]
    if count <= _MOST_POINTS:
        return list(range(count))
    highest, lowest, kept = heads.max(axis=0), heads.min(axis=0), {count - 1}
    for start, end in itertools.pairwise(np.linspace(0, count, _STRETCHES + 1).astype(int)):
        kept |= {start, start + highest[start:end].argmax(), start + lowest[start:end].argmin()}
    # A gate is a step in the head, which needs the points on both its sides.
    step = int(np.abs(np.diff(heads)).max(axis=0).argmax())
    return sorted({*kept, step, step + 1})

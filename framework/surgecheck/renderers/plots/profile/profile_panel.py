"""The profile as data for a script: one panel, with the envelopes of each case."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from surgecheck.calculations.ledger import Curve
from surgecheck.design.design_model import Design
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.canvas import LOOKS
from surgecheck.renderers.plots.plot_data import Panel, Series, Strip, Trace, rounded
from surgecheck.renderers.plots.profile.profile_scene import (
    ALONG,
    MOST_BREACHES,
    STYLES,
    Scene,
    along_route,
    breach_label,
    steady_line,
    stretches,
)
from surgecheck.report.report_model import Review


def by_case(review: Review, design: Design, scene: Scene, cases: Sequence[str]) -> Iterator[Series]:
    """Each case's own envelopes and steady line, for a reader who chooses one."""

    def series(role: str, case: str, curve: Curve) -> Series:
        xs, ys = map(scene.metres.convert, canvas.thinned(curve.xs, curve.ys))
        return replace(Trace(xs, ys, role, [case], **STYLES[role]).series(), on_choice=True)

    simulated: dict[str, None] = {}
    for role in ("highest", "lowest"):
        for curve in along_route(review, role, scene.gate, cases):
            if curve.case:
                simulated[curve.case] = None
                yield series(role, curve.case, curve)
    for case in simulated:
        if steady := steady_line(review, design, scene.gate, case):
            yield series("steady", case, steady)


def joined(scene: Scene, drawn: Sequence[Panel], choices: Iterable[Series]) -> Panel:
    """The panels that stand side by side as one, with the rules that are broken under it."""
    convert = scene.metres.convert
    series = {(s.role, s.label, s.xs[0]): s for panel in drawn for s in panel.series}
    seams = [convert(end) for _, end in stretches(scene)[:-1]]
    strips = [
        Strip(
            breach_label(breach),
            LOOKS[breach.governing.status][0],
            [rounded(convert(np.array(stretch))) for stretch in breach.stretches],
        )
        for breach in scene.broken[:MOST_BREACHES]
    ]
    along = "Distance, with a change of scale at each dark line" if seams else ALONG
    return replace(
        drawn[-1],
        x_edges=[drawn[-1].x_edges[0], *rounded(seams), drawn[0].x_edges[-1]],
        x_label=canvas.axis_label(along, scene.metres),
        series=[*series.values(), *choices],
        note=scene.mark.label if scene.mark else "",
        note_colour=scene.mark.colour if scene.mark else "",
        strips=strips,
    )

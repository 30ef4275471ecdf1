"""The plots of one design, numbered: two for its summary, and the rest for their section."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

from surgecheck.renderers.package.blocks import Block, Figure, Paragraph
from surgecheck.renderers.package.reviewed_design import ELSEWHERE, Subject
from surgecheck.renderers.plots.bode_plot import bode_plots
from surgecheck.renderers.plots.canvas import Plot, styled, with_prefixed_ids
from surgecheck.renderers.plots.device_plots import device_histories, surges_by_opening
from surgecheck.renderers.plots.gate_plots import gate_histories
from surgecheck.renderers.plots.profile.profile_plot import profile
from surgecheck.renderers.plots.profile.profile_views import View, views
from surgecheck.renderers.plots.schematic_plot import schematic
from surgecheck.renderers.plots.turbine_plot import turbine_paths
from surgecheck.renderers.plots.utilisation_plot import utilisations

# Each kind of plot, with its name and the most that are drawn of it.
_KINDS = (
    (gate_histories, "histories of gates", 9),
    (turbine_paths, "paths over tables", 6),
    (bode_plots, "Bode plots", 6),
    (device_histories, "histories of devices", 12),
    (surges_by_opening, "surges by opening", 2),
    (utilisations, "utilisations", 1),
)
_MOST_PROFILES = 8
# The schematic takes a row for each gate, and past this many would crowd the first page.
_MOST_GATES = 16


@dataclass(frozen=True)
class Figures:
    plant: list[Figure]
    profile: Figure
    others: list[Block]


def figures(subject: Subject) -> Figures:
    review, design, system = subject.review, subject.design, subject.system
    numbers = itertools.count(1)

    def numbered(plot: Plot) -> Figure:
        number = next(numbers)
        svg = with_prefixed_ids(plot.svg, subject.anchor(str(number)))
        title = f"Figure {number}. {plot.title}"
        return Figure(title, plot.caption, svg, plot.panels)

    def capped(plots: Iterator[Plot], name: str, most: int) -> list[Block]:
        drawn: list[Block] = [numbered(plot) for plot in itertools.islice(plots, most)]
        note = Paragraph(f"Further {name} are left out. {ELSEWHERE}", small=True)
        return [*drawn, note] if next(plots, None) else drawn

    def profiles(wanted: Iterator[View]) -> list[Block]:
        plots = (profile(review, design, system, view) for view in wanted)
        return capped(plots, "profiles", _MOST_PROFILES)

    with styled():
        first, *rest = views(review, design)
        plant = schematic(review, design, system, first.mark)
        fits = len(design.gates) + len(design.pumps) <= _MOST_GATES
        opening = [numbered(plant)] if fits else []
        leading = replace(numbered(profile(review, design, system, first)), leads=True)
        others: list[Block] = [] if fits else [numbered(plant)]
        others += profiles(view for view in rest if view.governs)
        for draw, name, most in _KINDS:
            others += capped(draw(review, design, system), name, most)
        idle = profiles(view for view in rest if not view.governs)
    return Figures(opening, leading, others + subject.detail("Profiles that govern nothing", idle))

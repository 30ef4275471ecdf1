"""The wall: its stresses, its collapse, the vent that it needs, and its mass."""

from __future__ import annotations

from collections.abc import Iterable

from surgecheck import Calculation, Design, FailureMode, Fault, Lever, Review, Segment, hookimpl
from surgecheck_plugins.wall.calculations import (
    buckling,
    combined_stresses,
    doubts,
    emptying,
    stresses,
)
from surgecheck_plugins.wall.failure_modes import failure_modes
from surgecheck_plugins.wall.faults import design_faults
from surgecheck_plugins.wall.formulas import hoop_stress
from surgecheck_plugins.wall.levers import levers
from surgecheck_plugins.wall.pipe_classes import higher_classes

__all__ = ["hoop_stress"]

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [
        stresses.hoop_stresses,
        combined_stresses.bending_stresses,
        combined_stresses.thermal_stresses,
        combined_stresses.combined_stresses,
        buckling.collapse_pressures,
        emptying.vent,
        stresses.handling_thicknesses,
        stresses.masses,
        doubts.slow_waves,
        doubts.walls_of_rock,
        doubts.tunnels_without_material,
    ]


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return design_faults(design)


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    return failure_modes(review)


@hookimpl
def surgecheck_levers(design: Design) -> list[Lever]:
    return list(levers(design))


@hookimpl(trylast=True)
def surgecheck_pipe_classes(segment: Segment) -> dict[str, dict[str, str]]:
    return dict(higher_classes(segment))

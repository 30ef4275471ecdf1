"""Flexible pipe in a trench: its deflection, and its buckling under soil, water and vacuum."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from surgecheck import Calculation, Design, FailureMode, Fault, Lever, Review, hookimpl
from surgecheck_plugins.burial import calculations, trenches

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [calculations.rings_in_soil, calculations.buckling_loads]


@hookimpl
def surgecheck_design_keys() -> Path:
    return Path(__file__).with_name("schema.yaml")


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return trenches.design_faults(design)


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    return trenches.failure_modes(review)


@hookimpl
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    return trenches.levers(design)

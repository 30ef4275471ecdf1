"""Fatigue of the walls under the plant's duty, and recurring surges on plastic pipe."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from surgecheck import Calculation, Design, FailureMode, Fault, Lever, Review, hookimpl
from surgecheck_plugins.fatigue import duty
from surgecheck_plugins.fatigue.calculations import damages, recurring_surges

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [damages, recurring_surges]


@hookimpl
def surgecheck_design_keys() -> Path:
    return Path(__file__).with_name("schema.yaml")


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return duty.design_faults(design)


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    assert review.design is not None
    return duty.failure_modes(review.design)


@hookimpl
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    return duty.levers(design)

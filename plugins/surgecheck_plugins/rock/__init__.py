"""The rock over a pressure tunnel, and where a steel liner must take its place."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from surgecheck import Calculation, Design, FailureMode, Fault, Lever, Review, hookimpl
from surgecheck_plugins.rock import calculations, tunnels
from surgecheck_plugins.rock.tunnels import ground_levels, is_unlined

__all__ = ["ground_levels", "is_unlined"]

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [calculations.static_cover, calculations.surge_cover]


@hookimpl
def surgecheck_design_keys() -> Path:
    return Path(__file__).with_name("schema.yaml")


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return tunnels.design_faults(design)


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    assert review.design is not None
    return tunnels.failure_modes(review.design)


@hookimpl
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    return tunnels.levers(design)

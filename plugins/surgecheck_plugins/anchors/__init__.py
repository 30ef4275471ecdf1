"""The thrust on anchors, and the stability of their blocks."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from surgecheck import Calculation, Design, FailureMode, Fault, Lever, Review, hookimpl
from surgecheck_plugins.anchors import blocks
from surgecheck_plugins.anchors.calculations import thrusts

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [thrusts.thrusts, blocks.given_blocks]


@hookimpl
def surgecheck_design_keys() -> Path:
    return Path(__file__).with_name("schema.yaml")


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return blocks.design_faults(design)


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    return blocks.failure_modes(review)


@hookimpl
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    return blocks.levers(design)

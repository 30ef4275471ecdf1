"""Embedded liners under outside pressure."""

from __future__ import annotations

from collections.abc import Iterable

from surgecheck import Calculation, FailureMode, Review, hookimpl
from surgecheck_plugins.liner import liners
from surgecheck_plugins.liner.calculations import buckling, loads

SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [loads.outside_pressures, buckling.buckling_pressures]


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    return liners.failure_modes(review)

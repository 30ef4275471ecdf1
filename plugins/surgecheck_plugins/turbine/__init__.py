"""Turbines, by the two-point model or a maker's table, and the gates' typical stroke curves."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from surgecheck import (
    Answer,
    Calculation,
    Default,
    Design,
    Fault,
    Gate,
    Lever,
    Review,
    Turbine,
    TurbineTable,
    hookimpl,
)
from surgecheck_plugins.turbine import models
from surgecheck_plugins.turbine.answers import answers
from surgecheck_plugins.turbine.calculations import assumptions, extremes, rating
from surgecheck_plugins.turbine.defaults import defaults, other_curves, typical_curve
from surgecheck_plugins.turbine.faults import design_faults
from surgecheck_plugins.turbine.levers import levers
from surgecheck_plugins.turbine.models import tabulated
from surgecheck_plugins.turbine.tables.rated_point import Misfit, rated_point
from surgecheck_plugins.turbine.tables.table_reader import read_table
from surgecheck_plugins.turbine.unit_keys import UNIT_KEYS

if TYPE_CHECKING:
    from surgecheck import Quantity

__all__ = ["Misfit", "other_curves", "rated_point", "read_table", "tabulated", "typical_curve"]

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [assumptions.assumptions, rating.rated_points, extremes.unit_extremes]


@hookimpl
def surgecheck_design_keys() -> Mapping[str, Mapping[str, Any]]:
    return {"unit": UNIT_KEYS}


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return list(design_faults(design))


@hookimpl
def surgecheck_defaults(inputs: Mapping[str, Any]) -> Iterable[Default]:
    return list(defaults(inputs))


@hookimpl
def surgecheck_answers(review: Review) -> Iterable[Answer]:
    return list(answers(review, review.design)) if review.design else []


@hookimpl(trylast=True)
def surgecheck_turbines(
    design: Design, gate: Gate, head: Quantity
) -> Sequence[Turbine | TurbineTable] | None:
    return models.turbines(design, gate, head)


@hookimpl
def surgecheck_levers(design: Design) -> list[Lever]:
    return list(levers(design))

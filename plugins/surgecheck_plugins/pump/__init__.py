"""Pumps in four quadrants, with their valves and check valves; and pump-turbines as they pump.

What needs numpy is imported inside the functions, and only for a design that pumps.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from surgecheck import (
    Answer,
    Calculation,
    Component,
    Design,
    EventType,
    FailureMode,
    Fault,
    Lever,
    LoadCase,
    Review,
    hookimpl,
)
from surgecheck_plugins.pump import calculations, cases, review_parts
from surgecheck_plugins.valves import GUARD_KEYS

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@functools.cache
def _keys() -> dict[str, Any]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = Path(__file__).with_name("schema.yaml"), GUARD_KEYS
    keys, guard = (yaml.load(file.read_text(encoding="utf-8"), loader) for file in files)
    own = keys["pump"]["valve"]
    keys["pump"]["valve"] = guard | own | {"properties": guard["properties"] | own["properties"]}
    return dict(keys)


@hookimpl
def surgecheck_design_keys() -> Mapping[str, Mapping[str, Any]]:
    return _keys()


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [calculations.ratings, calculations.hand_check, calculations.pump_extremes]


@hookimpl
def surgecheck_components(design: Design, where: str) -> Iterable[Component]:
    if where not in cases.machines(design):
        return []
    from surgecheck_plugins.pump import models

    pumps = (pump for pump in design.pumps if pump.name == where)
    return [
        *(each for pump in pumps for each in models.pump_sets(design, pump)),
        *(models.pump_turbine(design, gate) for gate in design.gates if gate.name == where),
    ]


@hookimpl
def surgecheck_events() -> Iterable[EventType]:
    return [cases.TRIP, cases.START]


@hookimpl
def surgecheck_load_cases(design: Design) -> Iterable[LoadCase]:
    return cases.standard_cases(design)


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    if not cases.machines(design):
        return []
    from surgecheck_plugins.pump.faults import design_faults

    return list(design_faults(design))


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    return list(review_parts.failure_modes(review.design)) if review.design else []


@hookimpl
def surgecheck_answers(review: Review) -> Iterable[Answer]:
    return list(review_parts.answers(review.design)) if review.design else []


@hookimpl
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    return list(review_parts.levers(design))

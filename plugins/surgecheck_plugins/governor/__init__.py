"""The speed governor of a unit that feeds a load of its own: its margins, and steps of load."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from surgecheck import (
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
from surgecheck_plugins.governor import calculations, component, units

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [calculations.stability, calculations.hand_checks]


@hookimpl
def surgecheck_design_keys() -> Path:
    return Path(__file__).with_name("schema.yaml")


@hookimpl
def surgecheck_components(design: Design, where: str) -> Iterable[Component]:
    return [
        each for gate in design.gates if gate.name == where for each in component.governors(gate)
    ]


@hookimpl
def surgecheck_events() -> Iterable[EventType]:
    return [units.LOAD_STEP]


@hookimpl
def surgecheck_load_cases(design: Design) -> Iterable[LoadCase]:
    return units.standard_cases(design)


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return units.design_faults(design)


@hookimpl
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    assert review.design is not None
    return units.failure_modes(review.design)


@hookimpl
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    return units.levers(design)

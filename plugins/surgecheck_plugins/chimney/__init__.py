"""Chimneys: surge tanks, shafts and piezometric tubes.

`__all__` holds what the other devices share with them: the throttle, a device's station on
the line, and the reading of its simulated cases.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from surgecheck import Answer, Calculation, Design, DeviceType, Lever, LoadCase, Review, hookimpl
from surgecheck_plugins.chimney import device
from surgecheck_plugins.chimney.calculations import comparison, oscillation, surges, water_levels
from surgecheck_plugins.chimney.declarations import FREEBOARD, MAX_LEVEL, MIN_LEVEL, SUBMERGENCE
from surgecheck_plugins.chimney.formulas import circle_area
from surgecheck_plugins.chimney.levers import levers, throttle_lever
from surgecheck_plugins.chimney.shape import narrowest
from surgecheck_plugins.chimney.simulated_cases import give_like, simulated, sudden_trips, trusted
from surgecheck_plugins.chimney.station import Station
from surgecheck_plugins.chimney.throttle import behind_throttle, throttle_faults, with_throttle
from surgecheck_plugins.transient import level_twins

__all__ = [
    "Station",
    "behind_throttle",
    "circle_area",
    "give_like",
    "narrowest",
    "reopenings",
    "simulated",
    "sudden_trips",
    "throttle_faults",
    "throttle_lever",
    "trusted",
    "with_throttle",
]
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_device_types() -> Iterator[DeviceType]:
    yield DeviceType(
        name="chimney",
        meaning="A surge tank, shaft or tube, open to the air",
        schema=with_throttle(Path(__file__).with_name("schema.yaml")),
        elements=device.elements,
        faults=device.faults,
    )


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [
        oscillation.proportions,
        oscillation.stability,
        surges.sudden_closure,
        surges.slow_closure,
        water_levels.water_levels,
        comparison.compare_with_simulation,
    ]


@hookimpl
def surgecheck_load_cases(design: Design) -> Iterator[LoadCase]:
    if design.devices_of("chimney"):
        yield from reopenings(design)


def reopenings(design: Design) -> Iterator[LoadCase]:
    """The standard cases that draw the most water from a device."""
    if not design.gates:
        return
    case = LoadCase(
        name="close-then-open",
        condition="intermittent",
        event="close-then-open",
        level=design.reservoir.min_level,
        meaning="A trip at the lowest level, then a full opening at the worst instant",
    )
    yield from (case, *level_twins(design, case)) if design.gates else ()


@hookimpl
def surgecheck_answers(review: Review) -> Iterator[Answer]:
    for tank in review.design.devices_of("chimney") if review.design else ():
        level = partial(Answer, where=tank.name)
        rim, crown = {(FREEBOARD.id, tank.name): -1.0}, {(SUBMERGENCE.id, tank.name): 1.0}
        yield level(heading="Highest level", result=MAX_LEVEL.id, bound="max", tied=rim)
        yield level(heading="Lowest level", result=MIN_LEVEL.id, bound="min", tied=crown)


@hookimpl
def surgecheck_levers(design: Design) -> list[Lever]:
    return list(levers(design))

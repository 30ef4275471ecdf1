"""Air vessels: a closed cushion of air on the line, usually behind a throttle."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from surgecheck import Answer, Calculation, Design, DeviceType, Lever, LoadCase, Review, hookimpl
from surgecheck_plugins.air_vessel import device
from surgecheck_plugins.air_vessel.calculations import air_volumes, comparison, surges
from surgecheck_plugins.air_vessel.levers import levers
from surgecheck_plugins.air_vessel.station import GasStation
from surgecheck_plugins.chimney import reopenings, with_throttle

__all__ = ["GasStation"]
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_device_types() -> Iterator[DeviceType]:
    yield DeviceType(
        name="air_vessel",
        meaning="A closed vessel with a cushion of air",
        schema=with_throttle(Path(__file__).with_name("schema.yaml")),
        elements=device.elements,
        faults=device.faults,
    )


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [surges.sudden_closure, air_volumes.air_volumes, comparison.compare_with_simulation]


@hookimpl
def surgecheck_load_cases(design: Design) -> Iterator[LoadCase]:
    # A chimney brings the same cases with it.
    if design.devices_of("air_vessel") and not design.devices_of("chimney"):
        yield from reopenings(design)


@hookimpl
def surgecheck_answers(review: Review) -> Iterator[Answer]:
    for vessel in review.design.devices_of("air_vessel") if review.design else ():
        level = partial(Answer, where=vessel.name)
        yield level(heading="Highest level", result="transient.device_max_level", bound="max")
        yield level(heading="Lowest level", result="transient.device_min_level", bound="min")


@hookimpl
def surgecheck_levers(design: Design) -> list[Lever]:
    return list(levers(design))

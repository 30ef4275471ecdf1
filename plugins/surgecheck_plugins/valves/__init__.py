"""Air valves, guard valves, bypasses and taps."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from surgecheck import Calculation, Design, DeviceType, Lever, LoadCase, hookimpl
from surgecheck_plugins.valves import device, faults
from surgecheck_plugins.valves.calculations import air_inflow, draining, sizes
from surgecheck_plugins.valves.device import effective_area, line_valve
from surgecheck_plugins.valves.emergency_cases import emergency_cases
from surgecheck_plugins.valves.faults import stroke_faults
from surgecheck_plugins.valves.levers import levers

__all__ = ["GUARD_KEYS", "effective_area", "line_valve", "stroke_faults"]
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True

GUARD_KEYS = Path(__file__).with_name("schemas") / "guard_valve.yaml"
_TYPES = (
    ("air_valve", "Lets air in under vacuum, and out again", device.air_valve, faults.air_valve),
    ("guard_valve", "Shuts the line in an emergency", device.guard_valve, faults.guard_valve),
    ("bypass", "Opens as a gate closes, and then shuts slowly", device.bypass, faults.bypass),
    ("tap", "Reads the head less the velocity head", device.tap, None),
)


@hookimpl
def surgecheck_device_types() -> Iterator[DeviceType]:
    for name, meaning, elements, its_faults in _TYPES:
        yield DeviceType(
            name=name,
            meaning=meaning,
            schema=Path(__file__).with_name("schemas") / f"{name}.yaml",
            elements=elements,
            faults=its_faults,
            protects=name == "bypass",
        )


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [sizes.sizes, air_inflow.air_inflow, draining.draining]


@hookimpl
def surgecheck_load_cases(design: Design) -> Iterator[LoadCase]:
    return emergency_cases(design)


@hookimpl
def surgecheck_levers(design: Design) -> list[Lever]:
    return list(levers(design))

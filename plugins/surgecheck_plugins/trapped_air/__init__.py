"""Air trapped in the line: declared pockets, and the high points where one could gather."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from surgecheck import Calculation, DeviceType, hookimpl
from surgecheck_plugins.trapped_air import device
from surgecheck_plugins.trapped_air.calculations import comparison, high_points, local_peaks, surges

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_device_types() -> Iterator[DeviceType]:
    yield DeviceType(
        name="trapped_air",
        meaning="A pocket of air in the pipe",
        schema=Path(__file__).with_name("schema.yaml"),
        elements=device.elements,
        faults=device.faults,
        protects=False,
    )


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [
        high_points.high_points,
        surges.sudden_closure,
        local_peaks.local_peaks,
        comparison.compare_with_simulation,
    ]

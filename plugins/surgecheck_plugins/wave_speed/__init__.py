"""The speed of pressure waves: computed from the walls, or measured from a record."""

from __future__ import annotations

from collections.abc import Iterable

from surgecheck import (
    Calculation,
    Command,
    hookimpl,
)
from surgecheck_plugins.wave_speed.calculations import wave_speeds

__all__: list[str] = []
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [
        wave_speeds.speeds,
        wave_speeds.allievi_speeds,
        wave_speeds.wall_speeds,
        wave_speeds.series,
    ]


@hookimpl
def surgecheck_commands() -> Iterable[Command]:
    from surgecheck_plugins.wave_speed.measuring.wave_speed_command import measure_wave_speed

    return [Command(name="wave-speed", run=measure_wave_speed)]

"""The wave speed of each segment, and of the line as a whole."""

from __future__ import annotations

from surgecheck import (
    Context,
    Q,
    Unavailable,
    calculation,
    magnitude,
)
from surgecheck_plugins.steady import give_by_gate, route_note, route_of
from surgecheck_plugins.wave_speed import declarations, formulas


@calculation(gives=[declarations.SPEED], plants=True)
def speeds(context: Context) -> None:
    from surgecheck_plugins.wave_speed.conduits import give_speeds

    give_speeds(context)


@calculation(gives=[declarations.ALLIEVI], plants=True)
def allievi_speeds(context: Context) -> None:
    from surgecheck_plugins.wave_speed.conduits import give_allievi_speeds

    give_allievi_speeds(context)


@calculation(
    gives=[declarations.WALL_SPEED, declarations.COMPARABLE],
    needs=["wave_speed.allievi"],
    plants=True,
)
def wall_speeds(context: Context) -> None:
    from surgecheck_plugins.wave_speed.conduits import give_wall_speeds

    give_wall_speeds(context)


@calculation(
    gives=[declarations.REFLECTION_TIME, declarations.EQUIVALENT],
    needs=["wave_speed.speed"],
    plants=True,
)
def series(context: Context) -> None:
    import numpy as np

    design = context.design
    lengths, speeds = design.column("length"), context.segment_values("wave_speed.speed")
    if (unknown := np.flatnonzero(np.isnan(speeds.magnitude))).size:
        raise Unavailable(context.reason("wave_speed.speed", design.segments[unknown[0]].name))
    times, equivalents, note = {}, {}, route_note(design)
    for gate in design.gates:
        ahead, _ = route_of(design, gate)
        path = Q(magnitude(lengths, "m")[ahead], "m")
        length = Q(path.magnitude.sum(), "m")
        travel = formulas.travel_time(path, Q(magnitude(speeds, "m/s")[ahead], "m/s"))
        times[gate.name] = 2 * travel, {"inputs": {"t_L": travel}, "note": note}
        equivalents[gate.name] = (
            length / travel,
            {"inputs": {"L": length, "t_L": travel}, "note": note},
        )
    give_by_gate(context, "wave_speed.reflection_time", times)
    give_by_gate(context, "wave_speed.equivalent", equivalents)

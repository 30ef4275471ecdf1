"""A chimney's formulas beside the simulation. It stands apart, so that they need no solver."""

from __future__ import annotations

from surgecheck import Context, Device, LoadCase, Q, calculation, magnitude
from surgecheck_plugins.chimney.declarations import PERIOD, RESIDUAL_SURGE, SLOW_SURGE, SUDDEN_SURGE
from surgecheck_plugins.chimney.simulated_cases import full_trips, is_sudden, trusted
from surgecheck_plugins.chimney.station import Station

# The residual surge is read at this fraction of the reflection time, clear of the wave's return.
_BEFORE_THE_RETURN = 0.9
# Under this fraction of the first surge, the residual is lost in the rise of the level.
_SLIGHT_RESIDUAL = 0.1


@calculation(
    needs=[
        *(spec.id for spec in (SUDDEN_SURGE, RESIDUAL_SURGE, SLOW_SURGE, PERIOD)),
        "wave_speed.reflection_time",
        "transient.gate_surge",
        "transient.gate_head",
        "transient.device_level",
        "transient.device_outflow_volume",
    ],
    plants=True,
)
def compare_with_simulation(context: Context) -> None:
    design = context.design
    for device in design.devices_of("chimney") if design.gates else ():
        trips = [
            (case, surge.value)
            for case in full_trips(design)
            if (surge := trusted(context, "transient.gate_surge", None, case.name))
        ]
        for case, simulated in trips:
            if is_sudden(design, case):
                id, note = SUDDEN_SURGE.id, "The formula covers the first wave only."
                _compare_residual(context, device, case)
            else:
                id, note = SLOW_SURGE.id, "The formula takes the column as rigid."
            if trusted(context, id, device.name):
                context.compare(id, simulated, device.name, case=case.name, note=note)
        for case, _ in trips:
            if _compare_period(context, device, case):
                break


def _compare_residual(context: Context, device: Device, case: LoadCase) -> None:
    import numpy as np

    first, residual = (trusted(context, s.id, device.name) for s in (SUDDEN_SURGE, RESIDUAL_SURGE))
    head = context.curve("transient.gate_head", case=case.name)
    if not (first and residual and head) or residual.number < _SLIGHT_RESIDUAL * first.number:
        return
    instant = _BEFORE_THE_RETURN * magnitude(context.value("wave_speed.reflection_time"), "s")
    if head.xs[-1] >= instant:
        surge = Q(np.interp(instant, head.xs, head.ys) - head.ys[0], "m")
        note = "Simulated just before the wave returns from the reservoir."
        context.compare(RESIDUAL_SURGE.id, surge, device.name, case=case.name, note=note)


def _compare_period(context: Context, device: Device, case: LoadCase) -> bool:
    """Times the level's passes through the still level once the gate is shut, if it swings free."""
    import numpy as np

    level = context.curve("transient.device_level", device.name, case.name)
    spill = context.result("transient.device_outflow_volume", device.name, case.name)
    if not (level and trusted(context, PERIOD.id, device.name)) or (spill and spill.number > 0):
        return False
    shut = level.xs > max(magnitude(gate.closing_time, "s") for gate in context.design.gates)
    still = Station(context.design, device).still_level
    times, heights = level.xs[shut], level.ys[shut] - magnitude(still, "m")
    before = np.flatnonzero(heights[:-1] * heights[1:] < 0)
    if len(before) < 2:
        return False
    share = heights[before] / (heights[before] - heights[before + 1])
    passes = times[before] + share * np.diff(times)[before]
    period = Q(2 * float(np.diff(passes).mean()), "s")
    note = "The formula leaves out friction, elasticity and the water in the chimney."
    context.compare(PERIOD.id, period, device.name, case=case.name, note=note)
    return True

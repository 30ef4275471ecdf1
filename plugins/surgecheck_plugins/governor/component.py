"""The governor in the simulation, in bare SI numbers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from surgecheck import Component, Gate, Signal, magnitude

# The speed that a component reads is one step old, and the stroke that it sets acts in the next.
_STEPS_AHEAD = 2
# In seconds: the stroke of a gate that has no limit on its rate.
_SUDDEN = 1e-9


@dataclass(kw_only=True)
class Governor(Component):
    """It takes over the stroke once its unit has a `demand`, and holds the speed from `rest` on.

    The table has a row for each part of the closing law, from the top: its lowest stroke, and its
    rate. `integral` is that of the `error` over time.
    """

    reflects = False

    gate: str = field(compare=False)
    gain: float
    integral_time: float
    derivative_time: float
    servo_time: float
    droop: float
    opening_rate: float
    demand: float = math.nan
    speed: float = 1.0
    stroke: float = 1.0
    command: float = math.nan
    rest: float = 1.0
    last_speed: float = 1.0
    error: float = 0.0
    integral: float = 0.0

    def signals(self) -> Mapping[str, Signal]:
        return {name: Signal(self.gate, name) for name in ("demand", "speed", "stroke")}

    def drives(self) -> Mapping[str, str]:
        return {"command": self.gate}

    def start(self) -> None:
        self.rest = self.stroke

    def advance(self) -> None:
        if math.isnan(self.demand):
            return
        speed = self.speed + _STEPS_AHEAD * (self.speed - self.last_speed)
        wanted = _next_stroke(self, speed)
        lowest = max(self.stroke - _closing_rate(self) * self.step, 0.0)
        highest = min(self.stroke + self.opening_rate * self.step, max(self.rest, 1.0))
        self.command = min(max(wanted, lowest), highest)
        error = 1 - speed - self.droop * (self.command - self.rest)
        if (wanted - self.command) * error <= 0:  # At a limit, the integral does not wind up.
            self.integral += 0.5 * (self.error + error) * self.step
        self.error, self.last_speed = error, self.speed


def _next_stroke(governor: Governor, speed: float) -> float:
    """Solves Ty·dy/dt = u − y at the step's end, where the droop makes u depend on y too."""
    step, gain = governor.step, governor.gain
    share, lead = 0.5 * step / governor.integral_time, governor.derivative_time / step
    past = governor.integral / governor.integral_time + (share - lead) * governor.error
    by_error, lag = gain * (1 + share + lead), governor.servo_time / step
    pull = gain * past + by_error * (1 - speed) + lag * (governor.stroke - governor.rest)
    return governor.rest + pull / (1 + lag + by_error * governor.droop)


def _closing_rate(governor: Governor) -> float:
    row = 0
    while row < len(governor.table) - 1 and governor.stroke <= governor.table[row, 0]:
        row += 1
    return float(governor.table[row, 1])


def governors(gate: Gate) -> Iterator[Governor]:
    if gate.unit is None or (keys := gate.unit.extra.get("governor")) is None:
        return
    law = [(magnitude(time, "s"), stroke) for time, stroke in gate.closing_law]
    rates = [
        (lower, (upper - lower) / max(end - start, _SUDDEN))
        for (start, upper), (end, lower) in itertools.pairwise(law)
        if lower < upper
    ]
    times = ("integral_time", "derivative_time", "servo_time")
    yield Governor(
        gate=gate.name,
        gain=keys["gain"],
        droop=keys["droop"],
        opening_rate=1 / max(magnitude(gate.opening_time, "s"), _SUDDEN),
        table=rates,
        **{key: magnitude(keys[key], "s") for key in times},
    )

"""The components that load cases move, and what other plugins' components share with them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, ClassVar

from surgecheck import Component, Gauge, LineValve

# A flow that the head cannot drive would need an endless opening.
_WIDEST_SHOWN = 2.0
ON_THE_GRID = -1.0
OUTFLOW_GAUGES = (Gauge("outflow"), Gauge("outflow_volume"))


@dataclass(kw_only=True)
class Valve(Component):
    """A gate, guard valve or bypass. Open, it passes `capacity` times the root of its head.

    The case sets its `stroke` and its effective `area`, both as shares; or its flow, if it goes
    `by_flow`. A unit is on the grid while its `load` is negative. Otherwise it left the grid at
    the time `tripped`, and feeds the power that it gives at the area `load`. `outlet_loss` is the
    velocity head behind it, over the square of the flow. While a governor has the unit, `demand` is
    the change of its load, as a share of the rated power.
    """

    stroke: float = 1.0
    area: float = 1.0
    load: float = ON_THE_GRID
    tripped: float = math.inf
    by_flow: bool = False
    demand: float = math.nan
    capacity: float = 0.0
    two_way: bool = True
    outlet_loss: float = 0.0
    outlet_head: float = 0.0

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        return valve_flow(self, head, resistance, self.area * self.capacity, 0.0)

    def advance(self) -> None:
        read_valve(self)

    start = advance


def valve_flow(
    valve: Valve, head: float, resistance: float, capacity: float, offset: float
) -> tuple[float, float]:
    """The flow of an orifice that passes `offset` besides, and the slope."""
    if capacity <= 0:
        return 0.0, 0.0
    drop, half = head - resistance * offset, 0.5 * capacity * resistance
    root = math.sqrt(half * half + abs(drop))
    flow = offset + capacity * drop / (half + root)
    return (flow, 0.5 * capacity / root) if flow > 0 or valve.two_way else (0.0, 0.0)


def read_valve(valve: Valve) -> None:
    valve.outlet_head = valve.beyond - valve.outlet_loss * valve.flow * valve.flow
    if valve.by_flow:
        full = valve.capacity * math.sqrt(max(valve.head - valve.beyond, 1e-12))
        valve.stroke = min(abs(valve.flow) / full, _WIDEST_SHOWN)


@dataclass(kw_only=True)
class Spill(Valve):
    """A valve whose water is lost to the plant, and counted."""

    outflow: float = 0.0
    outflow_volume: float = 0.0

    def start(self) -> None:
        self.outflow = max(self.flow, 0.0)

    def advance(self) -> None:
        let_out(self, self.flow)

    def gauges(self) -> Iterable[Gauge]:
        return OUTFLOW_GAUGES


def let_out(component: Any, flow: float) -> None:
    """Count a step's flow in the fields of `OUTFLOW_GAUGES`."""
    component.outflow = max(flow, 0.0)
    component.outflow_volume += component.outflow * component.step


@dataclass(kw_only=True)
class Machine(Valve):
    """A gate whose unit takes the water's work at a constant efficiency. Turbines extend it.

    `speed` and `runaway_speed` are over the rated speed, and `gain` is that of `speed` in a second
    at the rated torque. One that `runs_away` has a speed that it cannot pass. One that is
    `tabulated` goes by the stroke already, so a typical stroke curve has no place before it.
    `power` is the share of the rated one that it gave before a `demand`. From then on its load
    grows as the speed to the power `load_damping`.
    """

    runs_away: ClassVar[bool] = False
    tabulated: ClassVar[bool] = False

    inertia: float
    rated_speed: float
    rated_flow: float
    rated_head: float
    gain: float
    runaway_speed: float = 2.0
    speed: float = 1.0
    power: float = 0.0
    load_damping: float = 0.0

    def advance(self) -> None:
        read_valve(self)
        take_work(self)

    start = advance

    def gauges(self) -> Iterable[Gauge]:
        return [Gauge("speed", "speed" if self.runs_away else "judged")]

    def extended_otherwise(self) -> Machine:
        """The same with its table carried past its ends in a most unlike way.

        A gauge `outside` is 1 once a run has left the table. Where it is less, the case is run
        again with this, and stands if the two agree.
        """
        return self


@dataclass(kw_only=True)
class PumpSet(Machine):
    """A pump with its motor and its `valve`, or a unit that pumps at the area `running_area`.

    The motor has power while `load` is negative, and then comes to speed in `run_up`; the valve
    opens after that, in `opening_time`. The power failed at the time `tripped`. A `load` of 1 says
    that every valve has stuck open. One that `slams` makes steep fronts whenever it stops.
    """

    runs_away = True

    valve: LineValve | None = None
    run_up: float
    opening_time: float = 0.0
    running_area: float = 1.0
    slams: bool = False


def take_work(unit: Machine) -> None:
    """The balance of kinetic energy over a step."""
    power = max(unit.flow / unit.rated_flow, 0.0) * (unit.head - unit.beyond) / unit.rated_head
    load = load_on(unit, power, unit.load)
    if unit.load < 0:
        unit.speed = 1.0
        return
    seconds = min(max(unit.time - unit.tripped + 0.5 * unit.step, 0.0), unit.step)
    unit.speed = math.sqrt(max(unit.speed**2 + 2 * unit.gain * (power - load) * seconds, 0.0))


def load_on(unit: Machine, power: float, after_trip: float) -> float:
    """The power that a unit feeds in a step in which it gives `power`, as shares of the rated."""
    if math.isnan(unit.demand):
        unit.power = power
        return after_trip
    return float(max(unit.power + unit.demand, 0.0) * max(unit.speed, 1e-3) ** unit.load_damping)


@dataclass(frozen=True, eq=False)
class Shaft:
    """The water under a free surface, which the solver takes as a pipe that grows and shrinks.

    `table` has rows of a level and, summed from the bottom up, the volume, the inertia l/gA and the
    loss over Q². `climb` is the height that a wave gains in a second; None for a plain store.
    """

    table: Any
    bottom: float
    top: float
    climb: float | None

    def read(self, column: int, levels: Any) -> Any:
        import numpy as np

        return np.interp(levels, self.table[:, 0], self.table[:, column])


@dataclass(kw_only=True)
class Surface(Component):
    """What stands on the water in a `shaft`, and keeps its `level`. It needs a `law_through`."""

    shaft: Shaft = field(repr=False)
    level: float = 0.0


def implicit_time(store: Component, storage: float) -> float:
    """The seconds of a step that count at its end: half, or more where a small store would ring."""
    return max(0.5 * store.step, store.step - storage * store.impedance)


@dataclass(frozen=True)
class Surroundings:
    """Where an element stands, for the function that makes its component.

    `still_level` is the highest head of the water at rest at the end of the `segment`. `weight` is
    the water's, per volume; `atmosphere` is an absolute head, and `temperature` in kelvin.
    """

    segment: str
    still_level: float
    gravity: float
    weight: float
    atmosphere: float
    temperature: float

"""The pumps and pump-turbines, in the cases in which they pump."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from surgecheck import Context, Design, LoadCase, Pump, Unavailable
from surgecheck_plugins.transient.components import PumpSet
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.device_parts import component_of
from surgecheck_plugins.transient.network.gates import Nozzle
from surgecheck_plugins.transient.network.strokes import Law, StrokeCurve


@dataclass(frozen=True, kw_only=True)
class Pumping(Nozzle):
    """A pump, or a gate whose unit pumps. Its stroke is its valve's, and is `running` as it pumps.

    The valve opens in `valve_time`, and `opening_time` counts the motor's start too. One without
    a valve has a law only to show how soon its flow fails.
    """

    has_valve: bool = True
    running: float = 1.0
    valve_time: float

    @property
    def pump(self) -> PumpSet:
        assert isinstance(self.rotor, PumpSet)
        return self.rotor


def may_pump(design: Design, case: LoadCase | None) -> frozenset[str]:
    """None in a case of the gates. Else the pumps, and the gates that it does not use as such."""
    pumps = {pump.name for pump in design.pumps}
    if case is None or not design.gates:
        return frozenset(() if design.gates else pumps)
    if not (any(step.pumps for step in case.steps) or pumps & {*case.start}):
        return frozenset()
    units = [gate.name for gate in design.gates if not gate.holds]
    moved = {*case.start}
    for step in case.steps:
        moved.update(step.gates or (() if step.pumps or step.devices else units))
    return frozenset(pumps | {gate.name for gate in design.gates} - moved)


def with_pumps(
    context: Context, gates: Iterable[Nozzle], pumping: Collection[str]
) -> tuple[Nozzle, ...]:
    """The gates, and then the pumps. A pump that may not pump is left out, as a closed end."""
    pumps = (pump for pump in context.design.pumps if pump.name in pumping)
    return (
        *(_as_it_runs(gate, gate.name in pumping) for gate in gates),
        *(_read_pump(context, pump) for pump in pumps),
    )


def _as_it_runs(gate: Nozzle, pumps: bool) -> Nozzle:
    sets = tuple(each for each in gate.beside if isinstance(each, PumpSet))
    gate = replace(gate, beside=tuple(c for c in gate.beside if not isinstance(c, PumpSet)))
    if not (sets and pumps):
        return gate
    area, curve = sets[0].running_area, gate.curve
    running = max(float(np.interp(area, curve.areas, curve.strokes)), area * (area > 1))
    own: dict[str, Any] = vars(gate) | {
        "rotors": sets,
        "opening_time": sets[0].run_up + gate.opening_time,
    }
    return Pumping(**own, running=running, valve_time=gate.opening_time)


def _read_pump(context: Context, pump: Pump) -> Pumping:
    design, components = context.design, [*map(component_of, context.components(pump.name))]
    sets = tuple(each for each in components if isinstance(each, PumpSet))
    if not sets:
        raise Unavailable(f"No plugin models the pump {pump.name!r}.")
    network, valve = design.network, sets[0].valve
    upper, lower = network.stands[pump.name]
    if network.rising:
        segment = network.lines[network.starting_at(upper)[0]].segments[0]
    else:
        segment = network.lines[network.ending_at(upper)[0]].segments[-1]
    law, curve = Law((0.0, 1 / sets[0].gain), (1.0, 0.0)), StrokeCurve()
    if valve is not None:
        law = Law.of(valve.closing_law)
        curve = StrokeCurve.of(valve.characteristic, valve.other_characteristics)
    return Pumping(
        name=pump.name,
        segment=segment,
        upper=upper,
        lower=lower,
        elevation=bare.number(pump.elevation, "m"),
        flow=bare.number(pump.flow, "m^3/s"),
        head=bare.number(pump.head, "m"),
        tailwater=bare.number(pump.tailwater, "m"),
        on_tailwater=True,
        two_way=True,
        law=law,
        curve=curve,
        opening_time=sets[0].run_up + sets[0].opening_time,
        rotors=sets,
        beside=tuple(each for each in components if not isinstance(each, PumpSet)),
        has_valve=valve is not None,
        valve_time=sets[0].opening_time,
    )

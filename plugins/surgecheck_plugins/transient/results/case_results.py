"""A simulated case, given as results."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from surgecheck import Q
from surgecheck_plugins.transient.events.axes import Sought
from surgecheck_plugins.transient.grids.gauges import Reading
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel import sampling
from surgecheck_plugins.transient.kernel.sampling import DISTANCE, HEAD, TIME, VALUE
from surgecheck_plugins.transient.network.device_parts import Fitting, walk
from surgecheck_plugins.transient.results.case_giver import CaseGiver
from surgecheck_plugins.transient.results.gate_results import give_gates
from surgecheck_plugins.transient.results.trust_results import give_trust
from surgecheck_plugins.transient.search.simulator import Simulated

if TYPE_CHECKING:
    from surgecheck import Quantity

# Each device result: the reading, the extreme of it, its unit, and whether it shows a device dry.
_READINGS = {
    "device_max_level": (Reading.LEVEL, at.HIGHEST, "m", False),
    "device_min_level": (Reading.LEVEL, at.LOWEST, "m", True),
    "device_outflow_volume": (Reading.VOLUME, at.HIGHEST, "m^3", False),
    "device_max_outflow": (Reading.OUTFLOW, at.HIGHEST, "m^3/s", False),
    "device_min_air_volume": (Reading.AIR, at.LOWEST, "m^3", False),
    "device_max_air_volume": (Reading.AIR, at.HIGHEST, "m^3", True),
    "device_max_gas_pressure": (Reading.PRESSURE, at.HIGHEST, "Pa", False),
    "tap_max_head": (Reading.TAP, at.HIGHEST, "m", False),
    "tap_min_head": (Reading.TAP, at.LOWEST, "m", False),
}


def end_heads(simulated: Simulated) -> tuple[Quantity, Quantity]:
    """The highest head at each segment's downstream end, and its rise over the start."""
    ends = simulated.extremes.segments[sampling.END_HIGH]
    return Q(ends[VALUE], "m"), Q(ends[VALUE] - ends[HEAD], "m")


class CaseResults(CaseGiver):
    """Gives the results of one case."""

    def give(self) -> None:
        give_gates(self)
        self._give_runaways()
        give_trust(self)
        self._give_heads()
        self._give_suction()
        for fitting in self.simulated.waterway.fittings:
            self._give_device(fitting)

    def _give_runaways(self) -> None:
        """The rules know a released event by its name, and a sequence by this."""
        gates, stuck = self.simulated.waterway.gates, self.simulated.outcome.ruling.plan.stuck
        gates = gates[: len(self.context.design.gates)]
        flags = {gate.name: float(i in stuck) for i, gate in enumerate(gates) if gate.rotor}
        if self.case.event != "sequence" or not flags:
            self.withhold("runs_away", "This case is no sequence, or moves no unit.")
            return
        self.one("runs_away", Q(min(flags.values())), valid=True, note="")
        for name, flag in flags.items() if len(gates) > 1 else ():
            self.one("runs_away", Q(flag), name, valid=True, note="")

    def _give_heads(self) -> None:
        design, segments = self.context.design, self.segments
        for name, extreme, sign in (("max_head", sampling.HIGH, 1), ("min_head", sampling.LOW, -1)):
            judged, run = segments[extreme, VALUE], self.simulated.outcome.of_runs.segments[extreme]
            parts = {"H_run": Q(sign * run[VALUE], "m"), "a": Q(judged - run[VALUE], "m")}
            self.each(name, Q(sign * judged, "m"), inputs=parts, **self.spot(extreme))
        height, head = segments[sampling.PRESSURE, [VALUE, HEAD]]
        inputs = {"rho": design.water.density, "g": design.site.gravity}
        inputs.update(H=Q(head, "m"), z=Q(head - height, "m"))
        weight, spot = self.simulated.waterway.fluid.weight, self.spot(sampling.PRESSURE)
        pressure, per_head = Q(weight * height, "Pa"), Q(weight, "Pa/m")
        self.each("max_pressure", pressure, inputs=inputs, per_head=per_head, **spot)
        spot, (highest, surge) = self.spot(sampling.END_HIGH), end_heads(self.simulated)
        self.each("end_max_head", highest, **spot)
        self.each("end_surge", surge, **spot)

    def _give_suction(self) -> None:
        design, waterway = self.context.design, self.simulated.waterway
        vapour, radius = waterway.fluid.vapour, np.zeros(waterway.segments)
        for line in waterway.lines:
            np.maximum.at(radius, line.segments, line.radius)
        suction, head = self.segments[sampling.SUCTION, [VALUE, HEAD]]
        cavity, spot = self.segments[sampling.CAVITY, VALUE], self.spot(sampling.SUCTION)
        crown, lowest = head + suction, -suction
        if waterway.cavities:
            lowest = np.where(cavity > 0, vapour, np.maximum(lowest, vapour))
        inputs = {"H": Q(crown + lowest, "m"), "z": Q(crown - radius, "m"), "D": Q(2 * radius, "m")}
        self.each("min_pressure_head", Q(lowest, "m"), inputs=inputs, **spot)

        boils, real = lowest <= vapour, np.maximum(lowest, vapour)
        inputs = {"h_min": Q(lowest, "m"), "h_v": Q(vapour, "m")}
        margin = Q(lowest - vapour, "m")
        self.each("vapour_margin", margin, inputs=inputs, valid=True, **spot)
        # No vacuum is deeper than vapour pressure, whatever comes after.
        inputs = {"rho": design.water.density, "g": design.site.gravity, "h_min": Q(real, "m")}
        vacuum = Q(waterway.fluid.weight * np.maximum(-real, 0.0), "Pa")
        self.each("max_vacuum", vacuum, inputs=inputs, valid=boils | self.trust["valid"], **spot)
        self._give_cavities(cavity, boils)

    def _give_cavities(self, cavity: Any, boils: Any) -> None:
        """A cavity is a fact even in a doubtful case; its absence at vapour pressure is not."""
        parted, doubt = cavity > 0, self.simulated.doubt
        unseen = boils & ~parted
        between = "Vapour pressure is reached between two nodes, where no cavity can open."
        facts = np.where(parted, self.segments[sampling.CAVITY], np.nan)
        notes = [doubt or between * bool(hidden) for hidden in unseen.tolist()]
        for index in np.flatnonzero(parted):
            notes[index] = (
                f"The water column parts {facts[DISTANCE, index]:.0f} m from the intake, where the "
                f"cavity grows to {cavity[index]:.3g} m³ at {facts[TIME, index]:.3g} s. {doubt}"
            ).rstrip()
        self.each(
            "max_cavity_volume",
            Q(cavity, "m^3"),
            valid=parted | (~unseen & (not doubt)),
            note=notes,
            distance=Q(facts[DISTANCE], "m"),
            time=Q(facts[TIME], "s"),
        )

    def _give_device(self, fitting: Fitting) -> None:
        simulated, name, readings = self.simulated, fitting.name, self.readings
        for result, extreme, sign in (("max", sampling.END_HIGH, 1), ("min", sampling.END_LOW, -1)):
            head = sign * self.segments[extreme, VALUE, fitting.segment]
            spot = self.spot(extreme, fitting.segment)
            if fitting.at_start:
                line = simulated.waterway.line_to(fitting.segment)
                distance, *heads = simulated.extremes.profiles[line][:, 0]
                head, spot = heads[sign < 0], {"distance": Q(distance, "m")}
            self.one(f"device_{result}_head", Q(head, "m"), name, **spot)
        for result, (reading, row, unit, shows_dry) in _READINGS.items():
            gauges = simulated.extremes.gauges_of(name, reading)
            if not gauges:
                continue
            gauge = gauges[int(readings[row, gauges].argmax())]
            value = readings[row, gauge] * (-1 if row == at.LOWEST else 1)
            value *= simulated.waterway.fluid.weight if reading is Reading.PRESSURE else 1
            self.one(
                result,
                Q(value, unit),
                name,
                valid=not simulated.doubt or (shows_dry and name in simulated.extremes.dry),
                distance=spot["distance"],
                time=Q(readings[row + at.HIGHEST_AT, gauge], "s"),
            )
        outcome, searched = simulated.outcome, simulated.waterway.searched_air
        volumes = dict(
            zip(searched, outcome.ruling.plan.values(outcome.ruling.point, Sought.AIR), strict=True)
        )
        own = [volumes[part] for part in walk(fitting.roots) if part in volumes]
        if own:
            self.one("device_worst_air_volume", Q(sum(own), "m^3"), name)

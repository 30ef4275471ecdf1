"""Tables that cannot be read, or that are not the unit's."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import Design, Fault, Gate, InputError, Unit, magnitude
from surgecheck_plugins.steady import rated_head
from surgecheck_plugins.turbine import models
from surgecheck_plugins.turbine.tables.rated_point import Misfit, rated_point

# A table whose efficiency at full flow is outside these has a wrong unit.
_EFFICIENCIES = (0.4, 1.0)


def design_faults(design: Design) -> Iterator[Fault]:
    for gate in design.gates:
        if gate.unit and "characteristics" in gate.unit.extra:
            try:
                yield from _table_faults(design, gate, gate.unit)
            except InputError as error:
                yield from error.faults


def _table_faults(design: Design, gate: Gate, unit: Unit) -> Iterator[Fault]:
    owner = gate.unit_path
    path = f"{owner}.characteristics"
    lacking = [key for key in ("type", "runner_diameter") if getattr(unit, key) is None]
    for key in lacking:
        yield design.fault(path, f"{owner} has a table, but no {key}", f"Add `{key}`.")
    if lacking:
        return
    table, head = models.tabulated(design, unit), rated_head(design, gate)
    if magnitude(head, "m") <= 0:  # The steady flow has its own fault for that.
        return
    try:
        power = rated_point(table, gate.flow, head).power
    except Misfit as misfit:
        yield design.fault(path, *misfit.args)
        return
    efficiency = float(magnitude(power / models.hydraulic_power(design, gate, head), ""))
    if not _EFFICIENCIES[0] <= efficiency <= _EFFICIENCIES[1]:
        cause = f"the table gives an efficiency of {100 * efficiency:.3g} % at the gate's flow"
        yield design.fault(path, cause, "Check the units in its headings, and `runner_diameter`.")

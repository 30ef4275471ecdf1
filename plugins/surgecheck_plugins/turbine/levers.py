"""The units' inertia, as a cure."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import Design, Lever


def levers(design: Design) -> Iterator[Lever]:
    """A turbine's speed sets its flow, so there the inertia moves the pressures too."""
    units = {gate.unit_path: gate.unit for gate in design.gates if gate.unit}
    typed = any(unit.type for unit in units.values())
    yield Lever(
        "inertia",
        paths=[f"{path}.{key}" for path in units for key in ("inertia", "gd2")],
        moves=["transient.*" if typed else "transient.speed_rise", "unit.inertia", "unit.gd2"],
        reach=(1, 5),
        cost=2.5,
    )

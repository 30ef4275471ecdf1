"""The standard load cases that guard valves and bypasses bring with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from surgecheck import Design, LoadCase
from surgecheck_plugins.transient import level_twins


def emergency_cases(design: Design) -> Iterator[LoadCase]:
    shuts = LoadCase(
        name="guard-closure",
        event="hold",
        level=design.reservoir.level,
        condition="emergency",
        meaning="The gates stick open, and the flow is stopped by",
    )
    fails = replace(
        shuts,
        name="bypass-fails",
        event="close",
        opening="worst",
        meaning="Closures from every opening, with no relief from",
    )
    for device_type, case in (("guard_valve", shuts), ("bypass", fails)):
        names = tuple(device.name for device in design.devices_of(device_type))
        groups = {case.name: names} if names else {}
        if len(names) > 1:
            groups |= {f"{case.name}-{name}": (name,) for name in names}
        for name, group in groups.items():
            meaning = f"{case.meaning} {', '.join(map(repr, group))}"
            own = replace(case, name=name, devices=group, meaning=meaning)
            yield from (own, *level_twins(design, own))

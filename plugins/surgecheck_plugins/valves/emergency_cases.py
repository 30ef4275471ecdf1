"""The standard load cases that guard valves and bypasses bring with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from surgecheck import Design, LoadCase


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
            yield from _at_each_level(
                design, replace(case, name=name, devices=group, meaning=meaning)
            )


def _at_each_level(design: Design, case: LoadCase) -> Iterator[LoadCase]:
    """As for the other standard cases: at the highest level, the lowest, and the greatest head."""
    yield case
    reservoir, tail = design.reservoir, design.tailwater
    low_tail = tail.min_level if tail and tail.min_level < tail.level else None
    for lowest, level, differs in (
        ("level", reservoir.min_level, reservoir.min_level < reservoir.level),
        ("tailwater", reservoir.level, low_tail is not None),
    ):
        if differs:
            name, meaning = f"low-{lowest}-{case.name}", f"{case.meaning}, at the lowest {lowest}"
            yield replace(
                case, name=name, level=level, tailwater=low_tail, meaning=meaning, twin_of=case.name
            )

"""Where air can gather: the profile's high points, and the walls around them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from surgecheck import AirValve, Context, Element, FreeSurface, calculation, magnitude
from surgecheck_plugins.trapped_air.declarations import EXPOSED, HIGH_POINT
from surgecheck_plugins.trapped_air.joints import Joints

# In metres: less than any survey resolves, and more than a change of units leaves.
_LEVEL = 1e-6


@dataclass(frozen=True)
class Summit:
    """The ends of segments, by index, that make up one high point, and those with a vent."""

    ends: tuple[int, ...]
    vents: tuple[int, ...]


def summits(context: Context) -> Iterator[Summit]:
    """The high points that neither a device nor the tailwater opens to the air."""
    design, joints = context.design, Joints.of(context.design)
    rises = magnitude(design.column("end_elevation") - design.column("start_elevation"), "m")
    stretch = _level_stretches(joints, abs(rises) <= _LEVEL)
    ends: dict[int, list[int]] = {}
    climbed, left, network = set(), set(), design.network
    outfalls = {line.segments[-1] for line in network.lines if network.joints[line.lower].held}
    for index, (upper, rise) in enumerate(zip(joints.upper, rises.tolist(), strict=True)):
        ends.setdefault(stretch[index], []).append(index)
        # Air leaves up any slope, and into the tailwater. A shut gate holds it back.
        if rise < -_LEVEL or index in outfalls:
            left.add(stretch[index])
        elif rise > _LEVEL:
            climbed.add(stretch[index])
        if rise > _LEVEL and upper is not None:
            left.add(stretch[upper])
    for top in sorted(climbed - left):
        here = (device for device in design.devices if design.position(device.after) in ends[top])
        if not any(_lets_air_out(context.elements(device)) for device in here):
            vents = (end for end in ends[top] if design.segments[end].air_vent)
            yield Summit(tuple(ends[top]), tuple(vents))


def _level_stretches(joints: Joints, level: Any) -> list[int]:
    """For each segment's end, a number that it shares with all that level segments link it to."""
    stretch = list(range(len(level)))
    links = [
        (upper, lower)
        for upper, lower, flat in zip(joints.upper, joints.lower, level, strict=True)
        if flat and upper is not None
    ]
    # Down and up again, as often as joins and loops need.
    while any(stretch[upper] != stretch[lower] for upper, lower in links):
        for upper, lower in (*links, *links[::-1]):
            stretch[upper] = stretch[lower] = min(stretch[upper], stretch[lower])
    return [stretch[joint] for joint in joints.lower]


def _lets_air_out(elements: Iterable[Element]) -> bool:
    return any(
        isinstance(element, FreeSurface)
        or (isinstance(element, AirValve) and element.outflow_area.magnitude > 0)
        or _lets_air_out(getattr(element, "then", ()))
        for element in elements
    )


def air_traps(context: Context, found: Iterable[Summit]) -> dict[int, float]:
    """The ends of segments that may hold air, each with the air's polytropic exponent.

    Where no pocket is declared it is the isothermal one, which gives the highest peak.
    """
    design = context.design
    declared: dict[int, float] = {}
    for pocket in design.devices_of("trapped_air"):
        exponent = pocket.keys["polytropic_exponent"]
        for end in Joints.of(design).ending_with(design.position(pocket.after)):
            declared[end] = min(exponent, declared.get(end, exponent))
    return {end: 1.0 for summit in found if not summit.vents for end in summit.ends} | declared


@calculation(gives=[HIGH_POINT, EXPOSED], plants=True)
def high_points(context: Context) -> None:
    found = list(summits(context))
    marked = {end for summit in found for end in summit.vents or summit.ends[-1:]}
    traps = air_traps(context, found)
    ends = range(len(context.design.segments))
    context.give_segments(HIGH_POINT.id, [float(end in marked) for end in ends])
    upper = Joints.of(context.design).upper
    context.give_segments(EXPOSED.id, [float(end in traps or upper[end] in traps) for end in ends])

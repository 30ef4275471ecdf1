"""A chimney as the solver's elements, and what makes one impossible."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from surgecheck import Design, Device, Element, Fault, FreeSurface, Q, did_you_mean
from surgecheck_plugins.chimney.shape import Chimney, FedSurface, chimneys
from surgecheck_plugins.chimney.throttle import behind_throttle, throttle_faults
from surgecheck_plugins.steady import resting_head, running_head

# Levels typed in feet, or rounded, agree no better.
_SAME_LEVEL = "1 mm"


def elements(design: Design, device: Device) -> list[Element]:
    chimney = Chimney(design, device)
    surface = FreeSurface(
        areas=chimney.areas,
        bottom=device.elevation,
        top=chimney.top,
        wave_speed=chimney.wave_speed,
        friction_factor=chimney.friction_factor,
        slope=chimney.slope,
    )
    spilling = [(each.name, each.spills_into) for each in chimneys(design) if each.spills_into]
    beside = [name for name, into in spilling if into == chimney.spills_into]
    feeding = [name for name, into in spilling if into == device.name]
    if device.inflow is not None or chimney.weir or beside or feeding:
        surface = FedSurface(
            **vars(surface),
            inflow=Q(0.0, "m^3/s") if device.inflow is None else device.inflow,
            weir=chimney.weir,
            spills_into=chimney.spills_into,
            follows=["", *beside][beside.index(device.name)] if beside else "",
            fed_by=["", *feeding][-1],
        )
    return [behind_throttle(device, surface)]


def faults(design: Design, device: Device) -> Iterator[Fault]:
    chimney = Chimney(design, device)
    shape_faults = [*_height_faults(chimney), *_length_faults(chimney), *_area_faults(chimney)]
    yield from shape_faults
    yield from _rim_faults(chimney)
    yield from throttle_faults(chimney, None if shape_faults else chimney.bore)
    roughness = device.keys.get("roughness")
    if not shape_faults and roughness is not None and roughness >= chimney.bore / 2:
        yield chimney.fault(
            "roughness",
            f"the roughness of {chimney.name!r} ({roughness:.6g~P}) fills its bore "
            f"({chimney.bore:.6g~P})",
            "Check the unit of both.",
        )


def _height_faults(chimney: Chimney) -> Iterator[Fault]:
    design, foot, still = chimney.design, chimney.device.elevation, chimney.still_level
    yield from chimney.place_faults()
    if foot >= still:
        yield chimney.fault(
            "after",
            f"the foot of {chimney.name!r} ({foot:.6g~P}) is not under the {chimney.water}'s "
            f"level ({still:.6g~P}), so it would let air into the pipe",
            "Place it after a segment that ends under the water.",
        )
    highest, state = max([still, *map(chimney.still_level_in, design.cases)]), "with the gate shut"
    if chimney.segment.behind == bool(design.gates):  # There the flow raises the head.
        highest = highest + running_head(design, chimney.name) - still
        state = "at full flow"
    elif any(device.inflow for device in design.devices):
        highest = highest + resting_head(design, chimney.name, brooks=True) - still
    if chimney.top is not None and chimney.top < highest - Q(_SAME_LEVEL):
        yield chimney.fault(
            "top",
            f"the rim of {chimney.name!r} ({chimney.top:.6g~P}) lies under the steady level "
            f"{state} ({highest:.6g~P}), so it would never stop spilling",
            f"Raise `top` to {highest:.6g~P} or more. It is a level, like the reservoir's, and not "
            "a height over the pipe.",
        )
    floor = chimney.device.keys.get("floor")
    if floor is not None and floor < foot - Q(_SAME_LEVEL):
        outside = f"under its foot ({foot:.6g~P})"
    elif floor is not None and chimney.top is not None and floor >= chimney.top:
        outside = f"at or over its rim ({chimney.top:.6g~P})"
    else:
        return
    yield chimney.fault(
        "floor",
        f"the floor of {chimney.name!r} ({floor:.6g~P}) lies {outside}",
        "Give a level on the reservoir's datum, and not a height over the pipe.",
    )


def _rim_faults(chimney: Chimney) -> Iterator[Fault]:
    keys, name, top = chimney.device.keys, chimney.name, chimney.top
    for key in ("spills_into", "weir_length") if top is None else ():
        if key in keys:
            yield chimney.fault(key, f"{name!r} has no rim", "Add `top`, the level of its rim.")
    if "weir_coefficient" in keys and "weir_length" not in keys:
        yield chimney.fault(
            "weir_coefficient", f"the rim of {name!r} is no weir", "Add `weir_length`."
        )
    if top is None or not chimney.spills_into:
        return
    others = {each.name: each for each in chimneys(chimney.design) if each.name != name}
    if (other := others.get(chimney.spills_into)) is None:
        cause = f"no other chimney is named {chimney.spills_into[:80]!r}"
        yield chimney.fault("spills_into", cause, did_you_mean(chimney.spills_into, others))
    elif other.spills_into == name:
        cause = f"{name!r} and {other.name!r} spill into each other"
        yield chimney.fault("spills_into", cause, "Keep it on one: the water comes back anyway.")
    elif top < other.still_level - Q(_SAME_LEVEL):
        yield chimney.fault(
            "top",
            f"the rim of {name!r} ({top:.6g~P}) lies under the still water of {other.name!r} "
            f"({other.still_level:.6g~P}), which would never stop running over it",
            "Raise `top`, or check `spills_into`.",
        )


def _length_faults(chimney: Chimney) -> Iterator[Fault]:
    length = chimney.device.keys.get("length")
    if length is None:
        return
    if chimney.top is None:
        yield chimney.fault(
            "length",
            f"the length of {chimney.name!r} runs from the pipe to the rim, and it has no rim",
            "Add `top`, or leave `length` out for a vertical chimney.",
        )
    elif length < (height := chimney.top - chimney.device.elevation) - Q(_SAME_LEVEL):
        yield chimney.fault(
            "length",
            f"the axis of {chimney.name!r} ({length:.6g~P}) is shorter than its height from the "
            f"pipe's axis to the rim ({height:.6g~P})",
            "Give the whole length from the pipe's axis, or leave it out for a vertical chimney.",
        )


def _area_faults(chimney: Chimney) -> Iterator[Fault]:
    if "areas" not in chimney.device.keys:
        return
    levels = [level for level, _ in chimney.areas]
    for row, (below, level) in enumerate(pairwise(levels), start=1):
        if level < below:
            yield chimney.fault(
                f"areas.{row}",
                f"the areas of {chimney.name!r} are out of order: {level:.6g~P} follows "
                f"{below:.6g~P}",
                "List the rows from the bottom up, each as [level, area].",
            )
            return
        if row > 1 and level == levels[row - 2]:
            yield chimney.fault(
                f"areas.{row}",
                f"the areas of {chimney.name!r} have three rows at {level:.6g~P}",
                "A step takes two: the area under it, then the area over it.",
            )
    foot, top = chimney.device.elevation, chimney.top
    if levels[-1] < foot or (len(levels) > 1 and levels[-1] == foot):
        outside = f"under its foot ({foot:.6g~P})"
    elif top is not None and levels[0] > top:
        outside = f"over its rim ({top:.6g~P})"
    else:
        return
    yield chimney.fault(
        "areas",
        f"every row of the areas of {chimney.name!r} lies {outside}",
        "Give levels on the reservoir's datum, and not heights over the pipe.",
    )

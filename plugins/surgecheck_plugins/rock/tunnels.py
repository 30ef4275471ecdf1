"""Which segments the rock must hold, the ground above them, and what cannot be."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any

from surgecheck import Design, FailureMode, Fault, Lever, Segment, magnitude
from surgecheck_plugins.rock.declarations import COVER_FACTOR

_KEYS = ("cover", "ground_level", "minimum_stress")
_DENSEST_ROCK = 4000.0
# A survey repeats one fault in every row, and rounds its cover to the metre.
_MOST_FAULTS = 3
_ROUNDING = 0.5


def family(segment: Segment) -> str:
    return segment.material.family if segment.material else ""


def is_surveyed(segment: Segment) -> bool:
    return any(key in segment.extra for key in _KEYS)


def is_unlined(segment: Segment) -> bool:
    """A tunnel with no steel liner. Concrete cracks, and passes the pressure on to the rock."""
    if "burial" in segment.extra or family(segment) not in ("rock", "concrete", ""):
        return False
    covered = "cover" in segment.extra or "minimum_stress" in segment.extra
    return family(segment) == "rock" or segment.lining is not None or covered


def ground_levels(design: Design) -> Any:
    """In metres, over the start and the end of each segment; NaN where the design does not say."""
    import numpy as np

    ends = {
        segment.name: magnitude(segment.extra["ground_level"], "m")
        for segment in design.segments
        if "ground_level" in segment.extra
    }
    ends |= {gate.name: ends[gate.after] for gate in design.gates if gate.after in ends}
    starts = (
        next((ends[name] for name in segment.after if name in ends), math.nan)
        for segment in design.segments
    )
    return np.array([list(starts), [ends.get(s.name, math.nan) for s in design.segments]])


def design_faults(design: Design) -> list[Fault]:
    tunnels = (s for s in design.segments if is_surveyed(s) and (is_unlined(s) or s.lining))
    faults = (fault for segment in tunnels for fault in _faults(design, segment))
    return list(itertools.islice(faults, _MOST_FAULTS))


def _faults(design: Design, segment: Segment) -> Iterator[Fault]:
    path, keys = f"segments.{segment.name}", segment.extra
    cover = magnitude(keys["cover"], "m") if "cover" in keys else 0.0
    if cover < 0:
        fix = "Give its distance to the surface. A pipe in the open is not of rock."
        yield design.fault(f"{path}.cover", f"a tunnel cannot have a cover of {cover:g} m", fix)
    if "cover" in keys and "ground_level" in keys:
        depth = magnitude(keys["ground_level"] - segment.end_elevation, "m")
        if cover > max(depth, 0) + _ROUNDING:
            cause = f"the cover is {cover:g} m, but the ground is {depth:g} m over the axis's end"
            yield design.fault(f"{path}.cover", cause, "Check both, or give only one of them.")
    density = segment.material and family(segment) == "rock" and segment.material.density
    if density and (number := magnitude(density, "kg/m^3")) > _DENSEST_ROCK:
        cause = f"no mountain has a density of {number:g} kg/m³"
        yield design.fault(f"{path}.material.density", cause, "Check its unit.")


def failure_modes(design: Design) -> Iterator[FailureMode]:
    if not (tunnels := list(filter(is_unlined, design.segments))):
        return
    add = "" if all(map(is_surveyed, tunnels)) else "cover"
    where = [segment.name for segment in tunnels]
    yield FailureMode("rock cover", results=[COVER_FACTOR.id], add=add, where=where)


def levers(design: Design) -> Iterator[Lever]:
    """A ground level is a fact, and only a given cover can be changed: by moving the tunnel in."""
    paths = [
        f"segments.{segment.name}.cover"
        for segment in design.segments
        if is_unlined(segment) and segment.extra.keys() & _KEYS == {"cover"}
    ]
    if paths:
        yield Lever("rock cover", paths=paths, moves=["rock.*"], reach=(1, 5), cost=4)

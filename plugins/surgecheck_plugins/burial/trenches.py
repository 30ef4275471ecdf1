"""Which segments lie in soil, what they cannot be, how they fail, and what would cure them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from surgecheck import Design, FailureMode, Fault, Lever, Review, Segment, magnitude
from surgecheck_plugins.burial.declarations import BUCKLING_PRESSURE, DEFLECTION, GROUND_PRESSURE
from surgecheck_plugins.burial.formulas import BUCKLING_FACTOR
from surgecheck_plugins.rock import is_unlined

# A survey repeats one fault in every row, and rounds its levels.
_MOST_FAULTS = 3
_ROUNDING = 0.1
# Of soil, in Pa: the stiffest that the customary tables give, for compacted crushed rock.
_BEST_FILL = 20.7e6


def buried(design: Design) -> list[Segment]:
    return [segment for segment in design.segments if "burial" in segment.extra]


def design_faults(design: Design) -> list[Fault]:
    faults = (fault for segment in buried(design) for fault in _faults(design, segment))
    return list(itertools.islice(faults, _MOST_FAULTS))


def _faults(design: Design, segment: Segment) -> Iterator[Fault]:
    path, burial, name = f"segments.{segment.name}.burial", segment.extra["burial"], segment.name
    if segment.lining or (segment.material and segment.material.family == "rock"):
        fix = "Remove `burial`. A tunnel has a `cover` of its own."
        yield design.fault(path, f"{name!r} lies in rock, and cannot be buried in soil too", fix)
    elif segment.span is not None:
        yield design.fault(path, f"{name!r} is both buried and on saddles", "Remove one of them.")
    if "soil_modulus" not in burial:
        yield design.fault(path, f"the burial of {name!r} has no soil_modulus", "Add it.")
    if "ground_level" not in segment.extra:
        if "cover" not in burial:
            fix = "Add `cover` under `burial`, or the segment's `ground_level`."
            yield design.fault(path, f"the burial of {name!r} has no cover", fix)
    elif "cover" in burial:
        depth = magnitude(segment.extra["ground_level"] - segment.end_elevation, "m")
        if (cover := magnitude(burial["cover"], "m")) > depth + _ROUNDING:
            cause = f"the cover is {cover:g} m, but the ground is {depth:g} m over the axis's end"
            yield design.fault(f"{path}.cover", cause, "Check both, or give only one of them.")


def failure_modes(review: Review) -> Iterator[FailureMode]:
    """A pipe that is neither in rock nor on saddles may well be buried."""
    assert review.design is not None
    segments = review.design.segments
    if laid := [s for s in segments if not (s.lining or s.span is not None or is_unlined(s))]:
        add = "" if all("burial" in segment.extra for segment in laid) else "burial"
        where = [segment.name for segment in laid]
        yield FailureMode("soil and traffic loads", results=[DEFLECTION.id], add=add, where=where)
    if weak := list(_weaker_than_vented(review)):
        yield FailureMode("collapse under soil on emptying", where=weak)


def _weaker_than_vented(review: Review) -> Iterator[str]:
    """The intake's vent is sized for half the free ring's collapse pressure, with no soil on it."""
    assert review.design is not None
    design, numbers = review.design, review.results.judgeable
    if not (segments := [segment for segment in buried(design) if not segment.behind]):
        return
    full = magnitude(design.site.atmospheric_pressure - design.water.vapour_pressure, "Pa")
    free = numbers("wall.collapse_pressure", None)
    held = min([full, *(free[s.name] / 2 for s in segments if s.name in free)])
    borne, ground = numbers(BUCKLING_PRESSURE.id, None), numbers(GROUND_PRESSURE.id, None)
    for name in (segment.name for segment in segments if segment.name in borne):
        if borne[name] / BUCKLING_FACTOR - ground[name] < held:
            yield name


def levers(design: Design) -> Iterator[Lever]:
    moduli = {s.name: magnitude(s.extra["burial"]["soil_modulus"], "Pa") for s in buried(design)}
    if soft := {name: modulus for name, modulus in moduli.items() if modulus < _BEST_FILL}:
        yield Lever(
            "compaction of the fill",
            paths=[f"segments.{name}.burial.soil_modulus" for name in soft],
            moves=["burial.*"],
            reach=(1, _BEST_FILL / max(soft.values())),
            cost=1.5,
        )

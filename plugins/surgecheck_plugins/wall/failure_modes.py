"""The ways in which a design's walls can fail, for the list of what was not checked."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import FailureMode, Review, Segment, magnitude
from surgecheck_plugins.wall.declarations import (
    EQUIVALENT_STRESS,
    HANDLING_THICKNESS,
    VENT_DIAMETER,
)


def failure_modes(review: Review) -> Iterator[FailureMode]:
    assert review.design is not None
    walls = [s for s in review.design.segments if _family(s) != "rock"]
    if steel := [s.name for s in walls if _family(s) == "steel"]:
        yield FailureMode("handling", results=[HANDLING_THICKNESS.id], where=steel)
    if drained := [s for s in walls if not s.behind]:
        yield FailureMode("collapse on emptying", results=[VENT_DIAMETER.id])
        vent = review.results.find(VENT_DIAMETER.id)
        if vent is not None and vent.formula and any(map(_rises, drained)):
            yield FailureMode("siphons on emptying")
    free = [s for s in walls if s.lining is None]
    yield from _axial("bending over spans", "span", [s for s in free if "burial" not in s.extra])
    anchored = [s for s in free if s.restraint == "anchored"]
    yield from _axial("temperature stress", "temperature_change", anchored)
    if any(map(_is_combined, free)):
        yield FailureMode("axial buckling")


def _axial(name: str, key: str, segments: list[Segment]) -> Iterator[FailureMode]:
    lacking = [segment for segment in segments if getattr(segment, key) is None]
    # A combined stress that was judged for the other key's sake says nothing of this one.
    results = [] if any(map(_is_combined, lacking)) else [EQUIVALENT_STRESS.id]
    if segments:
        where = [segment.name for segment in segments]
        yield FailureMode(name, results=results, add=key if lacking else "", where=where)


def _is_combined(segment: Segment) -> bool:
    return segment.span is not None or segment.temperature_change is not None


def _family(segment: Segment) -> str:
    return segment.material.family if segment.material else ""


def _rises(segment: Segment) -> bool:
    return bool(magnitude(segment.end_elevation, "m") > magnitude(segment.start_elevation, "m"))

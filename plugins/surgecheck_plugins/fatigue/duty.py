"""A design's duty: which walls it wears, what it cannot be, and what would cure it."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import Design, FailureMode, Fault, Lever, Segment, did_you_mean, magnitude
from surgecheck_plugins.fatigue.declarations import DAMAGE, RECURRING_PRESSURE

# In Pa: the customary category of a butt weld that is ground flush and tested.
_BEST_WELD = 112e6


def family(segment: Segment) -> str:
    return segment.material.family if segment.material else ""


def is_pvc(segment: Segment) -> bool:
    return segment.material is not None and segment.material.name == "PVC-U"


def is_counted(segment: Segment) -> bool:
    """A table's default may give a category to rock and plastic too, which have no welds."""
    welded = "detail_category" in segment.extra and family(segment) not in ("rock", "plastic")
    return welded or is_pvc(segment)


def missing_cases(design: Design) -> Iterator[Fault]:
    names = [case.name for case in design.cases]
    for index, event in enumerate(design.extra["duty"].get("events", ())):
        if event["case"] not in names:
            cause, fix = f"there is no case {event['case']!r}", did_you_mean(event["case"], names)
            yield design.fault(f"duty.events.{index}.case", cause, fix)


def design_faults(design: Design) -> Iterator[Fault]:
    """The standard cases are not there yet, so their names are held against the duty later."""
    if (duty := design.extra.get("duty")) is None:
        return
    if not (duty.get("events") or duty["emptyings_per_year"]):
        fix = "Add `events`, each with its `case` and `per_year`."
        yield design.fault("duty", "the duty has no event and no emptying", fix)
    if not design.standard_cases:
        yield from missing_cases(design)


def failure_modes(design: Design) -> Iterator[FailureMode]:
    if not (walls := [s for s in design.segments if family(s) not in ("rock", "concrete")]):
        return
    steel = (segment for segment in walls if family(segment) in ("steel", ""))
    unclassed = any("detail_category" not in segment.extra for segment in steel)
    add = "duty" if "duty" not in design.extra else "detail_category" * unclassed
    results, where = [DAMAGE.id, RECURRING_PRESSURE.id], [segment.name for segment in walls]
    yield FailureMode("fatigue", results=results, add=add, where=where)


def levers(design: Design) -> Iterator[Lever]:
    """Slower gates and thicker plates reach the damage by themselves."""
    welded = (s for s in design.segments if "duty" in design.extra and "detail_category" in s.extra)
    categories = {s.name: magnitude(s.extra["detail_category"], "Pa") for s in welded}
    if rough := {name: category for name, category in categories.items() if category < _BEST_WELD}:
        yield Lever(
            "class of the welds",
            paths=[f"segments.{name}.detail_category" for name in rough],
            moves=[DAMAGE.id],
            reach=(1, _BEST_WELD / max(rough.values())),
            cost=1.8,
        )

"""The blocks that a design gives: what they cannot be, how they fail, and what cures them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from surgecheck import (
    Context,
    Design,
    FailureMode,
    Fault,
    Lever,
    Review,
    Segment,
    calculation,
    did_you_mean,
    magnitude,
)
from surgecheck_plugins.anchors import declarations

SIZES = ("length", "width", "height", "axis_height")
_GIVEN = BLOCKS, HAS_BLOCK, HAS_GROUND, ALLOWED = (
    declarations.BLOCKS,
    declarations.HAS_BLOCK,
    declarations.HAS_GROUND,
    declarations.ALLOWED_PRESSURE,
)


def listed(design: Design) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Each item of `anchors`, with its path."""
    for index, block in enumerate(design.extra.get("anchors", ())):
        yield f"anchors.{block.get('name', index)}", block


def sized(design: Design) -> dict[str, Mapping[str, Any]]:
    """The blocks that have a size, by the segment at whose end they stand."""
    return {block["after"]: block for _, block in listed(design) if "length" in block}


def is_embedded(segment: Segment) -> bool:
    return segment.lining is not None or getattr(segment.material, "family", "") == "rock"


@calculation(gives=_GIVEN, plants=True)
def given_blocks(context: Context) -> None:
    """What the rules go by, since they cannot read a list."""
    blocks, segments = sized(context.design), context.design.segments
    context.give(BLOCKS.id, len(blocks))
    for spec in _GIVEN[1:]:
        context.withhold(spec.id, "No block with a bearing_pressure stands here.")
    if blocks:
        context.give_segments(HAS_BLOCK.id, [float(s.name in blocks) for s in segments])
    for name, block in blocks.items():
        context.give(HAS_GROUND.id, float("bearing_pressure" in block), name)
        if "bearing_pressure" in block:
            context.give(ALLOWED.id, block["bearing_pressure"], name)


def design_faults(design: Design) -> Iterator[Fault]:
    if "anchors" not in design.extra:
        return
    names, seen, paths = {segment.name for segment in design.segments}, set(), set()
    joining = {other: s.after[0] for s in design.segments for other in s.after[1:]}
    for path, block in listed(design):
        after, at = block["after"], f"{path}.after"
        if path in paths:
            yield design.fault(f"{path}.name", "two anchors have this name", "Rename one.")
        if after not in names:
            fix = did_you_mean(after, [segment.name for segment in design.segments])
            yield design.fault(at, f"there is no segment {after!r}", fix)
        elif after in seen:
            yield design.fault(at, f"two anchors stand after {after!r}", "Remove or move one.")
        elif joining.get(after) in names:
            fix = f"Write `after: {joining[after]}`."
            yield design.fault(at, "a join's anchor goes by the first pipe that arrives", fix)
        seen.add(after)
        paths.add(path)
        lacking = [key for key in SIZES if key not in block]
        if 0 < len(lacking) < len(SIZES):
            cause = f"the block after {after!r} has no {' and no '.join(lacking)}"
            yield design.fault(path, cause, "Add it, or leave out all four to get its mass.")
        elif not lacking and magnitude(block["axis_height"] / block["height"], "") > 1 + 1e-9:
            cause, fix = "the axis lies over the block's top", "Give its height over the base."
            yield design.fault(f"{path}.axis_height", cause, fix)


def failure_modes(review: Review) -> Iterator[FailureMode]:
    design = review.design
    assert design is not None
    blocks, found = sized(design), review.results
    thrusts = (batch for batch, _ in found.batches() if batch.spec is declarations.THRUST)
    places = {str(batch.wheres[index]) for batch in thrusts for index in batch.indices}
    exposed = {name for s in design.segments if not is_embedded(s) for name in (s.name, *s.after)}
    needed = places & exposed
    where = [s.name for s in design.segments if s.name in blocks or s.name in needed]
    if where or (exposed and not places):
        add = "" if where and blocks.keys() >= set(where) else "anchors"
        results = [declarations.SLIDING.id]
        yield FailureMode("anchor block stability", results=results, add=add, where=where)
    if any("bearing_pressure" not in block for block in blocks.values()):
        add, results = "anchors.bearing_pressure", [declarations.BEARING.id]
        yield FailureMode("ground under anchors", results=results, add=add, where=list(blocks))


def levers(design: Design) -> Iterator[Lever]:
    """A wider base helps against all that a block can do; a taller block does not."""
    for path, block in listed(design):
        if "length" in block:
            yield Lever(
                f"base of the block after {block['after']}",
                paths=[f"{path}.length", f"{path}.width"],
                moves=[spec.id for spec in declarations.STABILITY],
                reach=(1, 4),
                cost=1.5,
            )

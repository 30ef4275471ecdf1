"""Walls that their segment's other keys contradict, in ways that could turn a fail into a pass."""

from __future__ import annotations

from collections.abc import Sequence

from surgecheck import Context, calculation, magnitude

# As in the shipped rule. The notice also reaches a review whose ruleset lacks that rule.
SLOW_WAVE = 2 / 3
NAMES_SHOWN = 3


@calculation(needs=["wave_speed.wall_speed"], plants=True)
def slow_waves(context: Context) -> None:
    design = context.design
    if all(segment.wave_speed is None for segment in design.segments):
        return
    given = magnitude(design.column("wave_speed"), "m/s")
    slow = given < SLOW_WAVE * magnitude(context.segment_values("wave_speed.wall_speed"), "m/s")
    if names := [s.name for s, flag in zip(design.segments, slow, strict=True) if flag]:
        context.notice(
            f"The wave_speed of {_listed(names)} is under two thirds of what the wall gives, "
            "which can hide much of the surge. Check it, or leave it out."
        )


@calculation(plants=True)
def walls_of_rock(context: Context) -> None:
    if names := [
        segment.name
        for segment in context.design.segments
        if segment.thickness is not None and segment.material and segment.material.family == "rock"
    ]:
        context.notice(
            f"The thickness of {_listed(names)} is not judged, since rock has no wall. "
            "For a liner, give the liner's material and put the rock under lining."
        )


@calculation(plants=True)
def tunnels_without_material(context: Context) -> None:
    design = context.design
    if names := [
        s.name
        for s in design.segments
        if f"segments.{s.name}.material" not in design.places
        and f"segments.{s.name}.material.family" in design.assumed
    ]:
        context.notice(
            f"No wall is judged in {_listed(names)}, taken as a tunnel in rock. For a steel liner "
            "add its `material` and `thickness`; else write `material: concrete` or `rock`.",
            proviso="assumption",
        )


def _listed(names: Sequence[str]) -> str:
    more = len(names) - NAMES_SHOWN
    return ", ".join(map(repr, names[:NAMES_SHOWN])) + f" and {more} more" * (more > 0)

"""The water's levels at both ends of the waterway."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from surgecheck.design.completion.waterway import Link, Waterway
from surgecheck.design.design_draft import SAME_LENGTH, Draft

_Gate: TypeAlias = tuple[str, str, dict[str, Any]]

_ONE_DATUM = "Give every level and elevation above one datum, and check their units."


def complete_levels(draft: Draft, waterway: Waterway) -> None:
    for gate in waterway.gates if waterway.sound else ():
        _complete_outlet(draft, gate)
    for pump in waterway.pumps:
        pump.row["tailwater"] = draft.section("tailwater").get("level")
    if waterway.pumps and not draft.given("tailwater"):
        fix = "Add `tailwater: {level: ...}`: the sump or the lower reservoir."
        draft.refuse("pumps", "the pumps have no water to lift", fix)
    for path, intake in draft.items("intakes"):
        levels = {"level": intake.get("level"), "min_level": _lowest(draft, path, intake)}
        for key, level in levels.items():
            if _covers(draft, f"{path}.{key}", level, intake.get("elevation")):
                _check_head(draft, f"{path}.{key}", level, None, _fed_from(path, waterway))
    reservoir, tailwater = draft.section("reservoir"), draft.section("tailwater")
    check_level(draft, waterway, "reservoir.level", reservoir.get("level"))
    check_level(draft, waterway, "reservoir.min_level", _lowest(draft, "reservoir", reservoir))
    key = "level" if _lowest(draft, "tailwater", tailwater) is None else "min_level"
    check_outfalls(draft, waterway, f"tailwater.{key}", tailwater.get(key))
    if "tailwater" in draft.data and waterway.sound and not _served(draft, waterway):
        cause = "no gate discharges into this tailwater: each has one of its own"
        draft.warn("tailwater", cause, "Remove it, or the gates' own `tailwater`.")


def check_level(
    draft: Draft, waterway: Waterway, path: str, level: float | None, tail: float | None = None
) -> None:
    """Refuse a level of the reservoir from which no water would flow. `tail` is a case's own."""
    if draft.rising:
        _check_ends(draft, waterway, path, "reservoir", level)
    elif _covers(draft, path, level, draft.section("intake").get("elevation")):
        _check_head(draft, path, level, tail, draft.gates())


def _covers(draft: Draft, path: str, level: float | None, intake: float | None) -> bool:
    if level is not None and intake is not None and level < intake - SAME_LENGTH:
        cause = f"a level of {level:g} m is below the intake, at {intake:g} m"
        draft.refuse(path, cause, _ONE_DATUM)
        return False
    return level is not None


def _fed_from(path: str, waterway: Waterway) -> Iterator[_Gate]:
    for gate in waterway.gates:
        node = gate.start
        while node.way:
            node = node.way.start
        if node.source == path:
            yield gate.path, gate.name, gate.row


def _check_head(
    draft: Draft, path: str, level: Any, tail: float | None, gates: Iterable[_Gate]
) -> None:
    for at, name, gate in gates:
        own = draft.given(f"{at}.tailwater")
        tailwater = gate.get("tailwater") if own or tail is None else tail
        if tailwater is not None and level <= tailwater + SAME_LENGTH:
            outlet = "tailwater" if own or "tailwater" in draft.data else "gate"
            outlet += f" {name!r}" if outlet == "gate" and at != "gate" else ""
            cause = f"a level of {level:g} m leaves no head over the {outlet}, at {tailwater:g} m"
            draft.refuse(path, cause, _ONE_DATUM)
            return


def check_outfalls(draft: Draft, waterway: Waterway, path: str, level: float | None) -> None:
    """Refuse a level of the tailwater that leaves a tailrace or a suction pipe in the air."""
    if not draft.rising:
        _check_ends(draft, waterway, path, "tailwater", level)
    elif any(link.start.source for link in waterway.segments):
        _covers(draft, path, level, draft.section("intake").get("elevation"))


def _check_ends(
    draft: Draft, waterway: Waterway, path: str, water: str, level: float | None
) -> None:
    if level is None:
        return
    for link in waterway.segments:
        end = link.row.get("end_elevation", level)
        if link.is_outfall and end > level + SAME_LENGTH:
            cause = f"a {water} of {level:g} m is below the end of {link.name!r}, at {end:g} m"
            fix = "Segments run full. End them where the water has a free surface, at its level."
            draft.refuse(path, cause, fix)


def _lowest(draft: Draft, key: str, water: dict[str, Any]) -> float | None:
    """The lowest level where it is given and sound. Left out, it is the highest."""
    level, lowest = water.get("level"), water.get("min_level")
    draft.assume(water, f"{key}.min_level", level, "the same as the highest level")
    if level is None or lowest is None:
        return None
    if lowest > level + SAME_LENGTH:
        cause = f"the lowest level, {lowest:g} m, is above the highest, {level:g} m"
        draft.refuse(f"{key}.min_level", cause, "Give the highest as `level`.")
        return None
    return float(lowest)


def _served(draft: Draft, waterway: Waterway) -> bool:
    ends = waterway.gates + waterway.pumps
    return any(not draft.given(f"{end.path}.tailwater") for end in ends)


def _complete_outlet(draft: Draft, gate: Link) -> None:
    path, row = f"{gate.path}.tailwater", gate.row
    if gate.then and draft.given(path):
        cause = f"{gate.path} has both a tailwater of its own and a segment behind it"
        draft.refuse(path, cause, "Give the level where the segments end as `tailwater: {level}`.")
    elif gate.then and not draft.given("tailwater"):
        cause = f"{gate.then[0].path} lies behind a gate, and the design has no tailwater"
        fix = "Add `tailwater: {level: ...}`: the water in which the segments end."
        draft.refuse(f"{gate.then[0].path}.after", cause, fix)
    elif not draft.given("tailwater"):
        draft.assume(row, path, row.get("elevation"), "a free jet at the gate")
    elif "level" in draft.section("tailwater"):
        row.setdefault("tailwater", draft.section("tailwater")["level"])

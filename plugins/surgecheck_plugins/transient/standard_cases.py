"""The standard load cases: each way of moving, for each group of gates, at each level.

The states of the gates that stay, the range of friction and the limits of `operation` are added
where a standard case becomes sequences, so that they hold for the cases of every plugin.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from surgecheck import Design, Gate, LoadCase

_NO_RUNAWAY = (None, "pelton")


def standard_cases(design: Design) -> list[LoadCase]:
    """Those of the units together, then those of other groups, and then the twins of both."""
    if not design.gates:
        return []
    together = {case.name: case for case in _together(design)}
    cases = [*together.values(), *_of_other_groups(design, together)]
    # The envelope of every opening holds the full one, and a slam is no basis for design.
    held = {name.replace("worst-", "full-") for name in together if name.startswith("worst-")}
    varied = [c for c in cases if c.name not in held and c.condition != "exceptional"]
    twins = [twin for case in varied for twin in level_twins(design, case)]
    return [*cases, *sorted(twins, key=lambda twin: not twin.name.startswith("low-level"))]


def level_twins(design: Design, case: LoadCase) -> Iterator[LoadCase]:
    """A case at the other levels at which it can be at its worst."""
    reservoir, tailwater = design.reservoir, design.tailwater
    low_tail = tailwater.min_level if tailwater and tailwater.min_level < tailwater.level else None
    stem = case.name.removeprefix("worst-")

    def twin(prefix: str, where: str) -> LoadCase:
        meaning = f"{case.meaning}, at the {where}"
        return replace(case, name=f"{prefix}-{stem}", meaning=meaning, twin_of=case.name)

    # The trough that follows a closure is deepest at the lowest level. A runaway is slowest there.
    if case.level > reservoir.min_level and case.event != "runaway":
        yield replace(
            twin("low-level", "lowest level"), level=reservoir.min_level, tailwater=low_tail
        )
    # There the head is greatest, and the pressure behind the gates least.
    if low_tail is not None:
        yield replace(twin("low-tailwater", "lowest tailwater"), tailwater=low_tail)
    # An opening raises the head behind the gates, and ahead of them where its wave comes back.
    # That passes a closure's rise only where the gate opens faster than it closes.
    quick = any(gate.opening_time < gate.closing_time for gate in design.gates)
    rises = quick or any(segment.behind for segment in design.segments)
    if case.event == "open" and case.level < reservoir.level and rises:
        yield replace(twin("high-level", "highest level"), level=reservoir.level)


def _together(design: Design) -> list[LoadCase]:
    """The cases of every design, in which all gates move but the draw-offs."""
    full = LoadCase(
        name="full-closure",
        event="close",
        level=design.reservoir.level,
        meaning="A closure from full opening, at the highest level",
    )
    worst = replace(
        full,
        name="worst-closure",
        opening="worst",
        meaning="The envelope of closures from every opening",
    )
    opening = LoadCase(
        name="full-opening",
        event="open",
        level=design.reservoir.min_level,
        opening=0.0,
        meaning="An opening from closed to full",
    )
    meaning = "The envelope of openings from every stroke"
    # On a bare line an even gate's wave is deepest from shut, where no flow damps it.
    plain = design.one_line and not (design.devices or design.gate.characteristic)
    return [
        full,
        worst,
        opening,
        *(
            []
            if plain
            else [replace(opening, name="worst-opening", opening="worst", meaning=meaning)]
        ),
        replace(
            full,
            name="open-then-close",
            event="open-then-close",
            condition="intermittent",
            opening=0.0,
            meaning="A full opening, then a trip at the worst instant",
        ),
        replace(
            worst,
            name="uncushioned-closure",
            condition="emergency",
            uncushioned=True,
            meaning="Closures from every opening, with the law's fastest rate held to the seat",
        ),
        replace(
            full,
            name="sudden-closure",
            event="sudden-close",
            condition="exceptional",
            meaning="Full flow stopped at once",
        ),
    ]


def _of_other_groups(design: Design, together: dict[str, LoadCase]) -> Iterator[LoadCase]:
    """Each gate alone, the units one after another, and the draw-offs with them and alone."""
    gates, closing = design.gates, together["worst-closure"]
    opening = together.get("worst-opening", together["full-opening"])
    units = [gate for gate in gates if not gate.holds] or gates
    draw_offs = [gate for gate in gates if len(units) < len(gates) and gate.holds]

    def of(case: LoadCase, name: str, group: Sequence[Gate], who: str) -> LoadCase:
        meaning = f"{case.meaning}: {who}"
        return replace(case, name=name, gates=tuple(g.name for g in group), meaning=meaning)

    def alone(case: LoadCase, name: str, group: Sequence[Gate], what: str) -> LoadCase:
        who = f"each {what} alone, with the others open and shut"
        return replace(of(case, name, group, who), in_turn=True)

    if len(gates) > 1:
        yield alone(closing, "single-trip", gates, "gate")
        # From part load, gates that open alike draw more together than any one alone.
        ways = {(g.opening_time, g.characteristic, g.holds) for g in gates}
        alike = len(ways) == 1 and not design.operation.start_interval
        yield alone(together["full-opening"] if alike else opening, "single-opening", gates, "gate")
    if len(units) > 1:
        yield LoadCase(
            name="staggered-trip",
            event="staggered-close",
            level=closing.level,
            condition="intermittent",
            meaning="One unit trips, and the rest follow at the worst instant",
        )
    if draw_offs:
        yield of(closing, "all-gates-closure", gates, "units and draw-offs together")
        yield of(opening, "all-gates-opening", gates, "units and draw-offs together")
    cushioned = [gate for gate in draw_offs if len(gate.closing_law) > 2]
    for name, group in (
        ("open-then-close", draw_offs),
        ("uncushioned-closure", cushioned),
        ("sudden-closure", draw_offs),
    ):
        if group:
            yield alone(together[name], f"draw-off-{name}", group, "draw-off")
    if reaction := [gate for gate in gates if gate.unit and gate.unit.type not in _NO_RUNAWAY]:
        runaway = LoadCase(
            name="runaway",
            event="runaway",
            level=closing.level,
            condition="emergency",
            gates=tuple(gate.name for gate in reaction),
            meaning="The units lose their load, and their gates stay open",
        )
        yield runaway
        if len({gate.name for gate in (*reaction, *units)}) > 1:
            yield alone(runaway, "single-runaway", reaction, "unit")

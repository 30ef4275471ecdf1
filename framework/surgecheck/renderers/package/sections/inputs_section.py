"""The inputs as understood, the load cases, and every default that was assumed."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from surgecheck.design.case_model import LoadCase, Step
from surgecheck.design.design_model import Design, Input
from surgecheck.design.keys.input_values import understood
from surgecheck.renderers.package.blocks import Column, Row, Table, Text
from surgecheck.renderers.package.reviewed_design import ELSEWHERE, Subject, in_words
from surgecheck.report.number_display import DIGITS, INPUT_DIGITS, input_text, quantity_text, scale
from surgecheck.report.report_model import UnitSystem
from surgecheck.report.wording import counted, listed, sentence

# The keys that have a column in the table of segments.
_GEOMETRY = {
    "length": "Length",
    "end_elevation": "End elevation",
    "diameter": "Bore",
    "thickness": "Wall",
    "material.name": "Material",
}
_FEW_SEGMENTS, _MOST_SEGMENTS = 10, 250
_OFTEN_ALIKE = ("segments", "gates")
_SAMPLED = 50
_MOST_VALUES = 12
_TABLE_CELL = re.compile(r"(.+?)\.(\d+)(\..+)?")


@dataclass(frozen=True)
class _Entry:
    """An input under its `key`. `owner` names its item, where its `section` is a list."""

    section: str
    owner: str
    key: str
    text: str
    given: Input


def inputs(subject: Subject) -> list[Table]:
    """A long table of segments comes last, so that the assumed defaults follow the summary."""
    entries = list(_entries(subject))
    geometry = _geometry(subject, [entry for entry in entries if entry.section == "segments"])
    others = list(_other_tables(subject, entries))
    return [geometry, *others] if len(geometry.rows) <= _FEW_SEGMENTS else [*others, geometry]


def _other_tables(subject: Subject, entries: Sequence[_Entry]) -> Iterator[Table]:
    given = [
        entry
        for entry in entries
        if not entry.given.assumed and not (entry.section == "segments" and _in_geometry(entry.key))
    ]
    rows = [Row([part, values]) for part, values, _ in _grouped(subject, given)]
    yield Table([Column("For", 2), Column("As given", 5)], rows, "Other inputs")
    if rows := [Row(cells) for cells in _grouped(subject, [e for e in entries if e.given.assumed])]:
        columns = [Column("For", 3), Column("Assumed", 6), Column("Why", 5)]
        yield Table(columns, rows, "Assumed defaults", cards=True)
    if rows := [_case(case, subject.system) for case in subject.cases]:
        columns = [Column("Case", 2), Column("Condition"), Column("Level", numbers=True)]
        yield Table([*columns, Column("What happens", 5)], rows, "Load cases", cards=True)


def _in_geometry(key: str) -> bool:
    return key in _GEOMETRY or key.partition(".")[0] in ("after", "end_diameter")


def _entries(subject: Subject) -> Iterator[_Entry]:
    design = subject.design
    names = {
        "segments": {segment.name for segment in design.segments},
        "devices": {device.name for device in design.devices},
        "gates": {gate.name for gate in design.gates},
        "cases": {case.name for case in design.cases},
    }
    for given in understood(design):
        section, _, rest = given.path.partition(".")
        owner = _owner(rest, names.get(section, ()))
        key = rest[len(owner) + 1 :] if owner else rest
        text = _text(given.value, given.unit, given.kind, subject.system)
        yield _Entry(section, owner, key, text, given)


def _owner(path: str, names: Collection[str]) -> str:
    """The name with which a path starts. A name may itself hold dots."""
    while (path := path.rpartition(".")[0]) and path not in names:
        pass
    return path


@functools.lru_cache(maxsize=256, typed=True)
def _text(value: float | str | bool, unit: str, kind: str, system: UnitSystem) -> str:
    """What was typed keeps its digits. What was derived or converted would have endless ones."""
    given = Input("", value, unit, "", kind)
    text = input_text(given, system)
    exact = text == input_text(given, system, INPUT_DIGITS + 4)
    return text if exact else input_text(given, system, DIGITS)


def _with_tables_joined(entries: Iterable[_Entry]) -> Iterator[_Entry]:
    """A table such as a closing law comes cell by cell, and becomes one entry."""
    tables: dict[tuple[str, str, str], tuple[_Entry, dict[str, list[str]]]] = {}
    for entry in entries:
        if cell := _TABLE_CELL.fullmatch(entry.key):
            first = replace(entry, key=cell[1])
            _, rows = tables.setdefault((entry.section, entry.owner, cell[1]), (first, {}))
            rows.setdefault(cell[2], []).append(entry.text)
        else:
            yield entry
    for first, rows in tables.values():
        yield replace(first, text=" ".join(f"({', '.join(cells)})" for cells in rows.values()))


def _geometry(subject: Subject, entries: Iterable[_Entry]) -> Table:
    texts = {(entry.owner, entry.key): entry.text for entry in entries}
    for (name, key), text in texts.items():
        if key == "end_diameter":
            texts[name, "diameter"] += f" to {text}"
    design = subject.design
    segments = design.si["segments"]
    branched = any(b.after != (a.name,) for a, b in itertools.pairwise(design.segments))
    metres = scale("m", subject.system)
    note = "Distances run along the axis from the intake, and elevations are those of the axis."
    if len(segments) > _MOST_SEGMENTS:
        step = len(segments) // _SAMPLED
        governing = {first.where for first, _ in subject.rules} | {segments[-1]["name"]}
        note += (
            f" Of {len(segments)} segments, one in {step} is listed, with the last and those that "
            f"govern a rule. {ELSEWHERE}"
        )
        segments = [s for n, s in enumerate(segments) if n % step == 0 or s["name"] in governing]
    rows = [
        Row(
            [
                segment["name"],
                *([_after(design, segment["name"])] if branched else []),
                metres.text(segment["distance"]),
                *(texts.get((segment["name"], key), "–") for key in _GEOMETRY),
            ]
        )
        for segment in segments
    ]
    *measures, material = _GEOMETRY.values()
    columns = [Column(title, 1, numbers=True) for title in ("Starts at", *measures)]
    names = [Column("Segment", 4), *([Column("After", 4)] if branched else [])]
    return Table([*names, *columns, Column(material, 3)], rows, "Segments", note)


def _after(design: Design, segment: str) -> str:
    position, network = design.position(segment), design.network
    joint = network.lines[network.line_of(position)].upper
    further = joint and not network.joints[joint].behind
    source = network.joints[joint].name if further else "intake"
    return listed(design.segments[position].after, 8) or source


def _grouped(subject: Subject, entries: Iterable[_Entry]) -> Iterator[tuple[str, str, str]]:
    """Parts of the plant, their values and the reason for them: one row for all that are alike."""
    by_key: dict[tuple[str, str], dict[tuple[str, str], list[_Entry]]] = {}
    for entry in _with_tables_joined(entries):
        # Segments and gates are often alike. Devices and cases each keep their own rows.
        part = entry.section if entry.section in _OFTEN_ALIKE else _part(entry)
        values = by_key.setdefault((part, entry.key), {})
        values.setdefault((entry.text, entry.given.assumed), []).append(entry)
    rows: dict[tuple[str, tuple[str, ...]], dict[str, dict[str, str]]] = {}
    for (part, key), values in by_key.items():
        several = _as_range(values) if len(values) > _MOST_VALUES else values
        for (text, reason), group in several.items():
            owners = tuple(entry.owner for entry in group) if part in _OFTEN_ALIKE else ()
            rows.setdefault((part, owners), {}).setdefault(reason, {})[key] = text
    for (part, owners), by_reason in rows.items():
        named = _gates if part == "gates" else _segments
        name = named(subject.design, owners) if owners else part
        yield from ((name, _listed(texts), reason) for reason, texts in by_reason.items())


def _listed(texts: Mapping[str, str]) -> str:
    """Keys with their values.

    >>> _listed({"air_vent": "no", "material.modulus": "210 GPa", "material.poisson": "0.3"})
    'air vent no; material: modulus 210 GPa, poisson 0.3'
    """
    groups: dict[str, list[str]] = {}
    for key, text in texts.items():
        parent, _, last = key.replace("_", " ").rpartition(".")
        groups.setdefault(parent.replace(".", " "), []).append(f"{last} {text}".strip())
    return "; ".join(
        f"{parent}: {', '.join(said)}" if parent else "; ".join(said)
        for parent, said in groups.items()
    )


def _part(entry: _Entry) -> str:
    section = in_words(entry.section)
    return f"{section.removesuffix('s')} “{entry.owner}”" if entry.owner else section


def _as_range(
    values: Mapping[tuple[str, str], list[_Entry]],
) -> dict[tuple[str, str], list[_Entry]]:
    entries = [entry for group in values.values() for entry in group]
    ordered = sorted(entries, key=lambda entry: entry.given.value)
    text = f"from {ordered[0].text} to {ordered[-1].text} ({len(values)} values)"
    return {(text, listed((reason for _, reason in values), most=2)): entries}


def _gates(design: Design, names: Sequence[str]) -> str:
    if len(names) == len(design.gates) > 1:
        return "All gates"
    return f"{'Gates' if names[1:] else 'Gate'} {listed((f'“{name}”' for name in names), 8)}"


def _segments(design: Design, names: Sequence[str]) -> str:
    """Segments by name, with neighbours as a range."""
    segments = design.segments
    if len(names) == len(segments) > 1:
        return "All segments"
    runs: list[list[int]] = []
    for position in sorted(map(design.position, names)):
        if runs and runs[-1][-1] == position - 1:
            runs[-1].append(position)
        else:
            runs.append([position])
    said = [
        f"{segments[run[0]].name} to {segments[run[-1]].name}"
        if len(run) > 2
        else ", ".join(segments[position].name for position in run)
        for run in runs
    ]
    more = sum(map(len, runs[4:]))
    others = f" and {counted(more, 'other')}" if more else ""
    return f"{'Segments' if len(names) > 1 else 'Segment'} {', '.join(said[:4])}{others}"


def _case(case: LoadCase, system: UnitSystem) -> Row:
    happens = case.meaning or "; ".join(_happenings(case, system))
    return Row(
        [
            Text(case.name),
            case.condition,
            quantity_text(case.level, system),
            sentence(happens[:1].upper() + happens[1:]),
        ]
    )


def _happenings(case: LoadCase, system: UnitSystem) -> Iterator[str]:
    def percent(stroke: float) -> str:
        return f"{100 * stroke:.4g} %"

    if case.event != "sequence":
        happens = in_words(case.event.replace("-", " "))
        if case.opening == "worst":
            happens += ", from every opening"
        elif case.event != "history":
            happens += f", from an opening of {percent(case.opening)}"
        if case.gates is not None:
            happens += f": {', '.join(case.gates)}, with any other at {percent(case.others)}"
        yield happens
    elif case.opening != 1:
        yield f"from {'every opening' if case.opening == 'worst' else percent(case.opening)}"
    if case.event == "sequence" and case.others != 1:
        yield f"the gates that stay are at {percent(case.others)}"
    yield from (f"{gate} starts at {percent(stroke)}" for gate, stroke in case.start.items())
    for step in case.steps if case.event == "sequence" else ():
        names = ", ".join((*(step.gates or ()), *step.pumps, *step.devices))
        what = f"{step.do} {names or 'every unit'}"
        to = "" if step.to is None else f" to {percent(step.to)}"
        over = "" if step.over is None else f" in {quantity_text(step.over, system)}"
        yield f"{_when(step, system)}{what}{to}{over}"
    if case.on_load:
        yield "the units stay on the grid"
    if case.friction:
        yield f"{case.friction} friction"


def _when(step: Step, system: UnitSystem) -> str:
    later = "" if step.delay is None else f"{quantity_text(step.delay, system)} later, "
    if isinstance(step.at, tuple):
        first, last = (quantity_text(time, system) for time in step.at)
        return f"at the worst instant from {first} to {last}, "
    if isinstance(step.at, str):
        return f"at the worst instant, {later and f'at least {later}'}"
    return later if step.at is None else f"at {quantity_text(step.at, system)}, "

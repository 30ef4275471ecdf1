"""The segments of a design from a table, as if they had been typed in it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from surgecheck.design.keys.design_schema import table_schema
from surgecheck.design.profile.profile_columns import Layout, lay_out, profile_header
from surgecheck.design.profile.profile_names import (
    GROUNDWATER,
    RUN,
    SURVEY_KEYS,
    Names,
    measured_along,
)
from surgecheck.design.profile.profile_rows import Entry, read_entries
from surgecheck.design.profile.profile_runs import line_by_distances
from surgecheck.design.profile.profile_trade import NOMINAL
from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_reader import Reading, Schema, fold, read
from surgecheck.faults import Fault, InputError
from surgecheck.files.paths import typed_path
from surgecheck.files.text_files import MEGABYTE, Source, quoted
from surgecheck.quantities.typed_quantities import SI
from surgecheck.tables.sources.table_opener import Limit, open_table
from surgecheck.tables.table_model import Table, refuse_any

# One row more than segments: a survey has a point at either end.
LIMIT = Limit(50 * MEGABYTE, 20_001, "20,000 segments")
_OF_WALL = ("thickness", "material")
_ROUND = ("circle", "circular")
# The square of a perimeter over that of a circle of its area. A horseshoe has 1.024.
_NOT_ROUND = 1.015


@dataclass(frozen=True)
class Profile:
    """`start_elevation` is that of the first point, where the table has one.

    `starts` holds it too, and for each later segment its own where it says what it comes `after`.
    """

    segments: Rows
    start_elevation: Scalar | None
    starts: tuple[Scalar | None, ...]
    source: Source
    warnings: tuple[Fault, ...]


def read_profile(spec: Keys, folder: Path, segment_schema: Schema) -> Profile:
    """Read the table that `segments: {file: ...}` names. Raises InputError."""
    settings, defaults = _settings(spec, segment_schema)
    names = Names(segment_schema)

    def suits(table: Table) -> bool:
        try:
            return profile_header(table, settings, names)[1] > 0
        except InputError:
            return False

    path = folder / typed_path(settings.data["file"])
    table = open_table(path, settings.data.get("sheet"), LIMIT, suits)
    layout = lay_out(table, settings, names)
    refuse_any(list(_missing_columns(table, layout, defaults)))
    entries, warnings = read_entries(table, layout, names, settings.data.get("decimal"))
    line = line_by_distances(entries, layout, settings)
    if len(line.segments) >= LIMIT.rows:
        raise LIMIT.refusal(table.place())
    refuse_any([fault for entry in line.segments for fault in _keep_one_diameter(entry)])
    warnings += _keep_one_section(line.segments, defaults, segment_schema)
    warnings += _drop_unlined(line.segments, defaults)
    rivals = _rivals(segment_schema)
    for entry in line.segments if layout.measured_to else ():
        entry.cells["measured_to"] = Scalar(layout.measured_to, entry.place)
    segments = tuple(_segment(entry, defaults, rivals) for entry in line.segments)
    warnings += _blank_warnings(line.segments, layout, defaults, names)
    every_warning = (*table.warnings, *layout.warnings, *warnings, *line.warnings)
    later = (
        e.cells.get("start_elevation") if "after" in e.cells else None for e in line.segments[1:]
    )
    rows, first = Rows(segments, table.place()), line.start_elevation
    return Profile(rows, first, (first, *later), table.source, every_warning)


def _settings(spec: Keys, segment_schema: Schema) -> tuple[Reading, Keys]:
    """The mapping as data in SI, and its defaults as typed. These are checked once, here."""
    if "file" not in spec.items and spec.items.keys() & segment_schema["properties"].keys():
        fix = "Start each segment with '- ', or name a table with `file`."
        cause = "segments holds the keys of one segment, not a list"
        raise InputError(Fault(cause, fix, spec.place))
    said = spec.items.get("chainage")
    if isinstance(said, Scalar) and (way := measured_along(str(said.value))):
        spec = replace(spec, items={**spec.items, "chainage": Scalar(way, said.place)})
    defaults = spec.items.get("defaults")
    defaults = defaults if isinstance(defaults, Keys) else Keys({}, spec.place)
    # Read under their own names, so that a fault says where it lies.
    both = Keys({"segments": spec, "defaults": defaults}, spec.place)
    partial = {**segment_schema, "required": [], "exactly_one": []}
    reading = read(both, {"properties": {"segments": table_schema(), "defaults": partial}})
    refuse_any(reading.faults)
    settings = read(spec, table_schema())
    return replace(settings, data=settings.data | {"defaults": reading.data["defaults"]}), defaults


def _missing_columns(table: Table, layout: Layout, defaults: Keys) -> Iterator[Fault]:
    known = layout.columns.keys() | defaults.items.keys()
    titles = ", ".join(quoted(h.text) for h in layout.header.headings[:12] if h.text) or "none"
    for keys in (("length", "chainage", RUN), ("end_elevation",), ("diameter", "outside_diameter")):
        given = layout.columns.keys() if "end_elevation" in keys else known
        if given.isdisjoint(keys) and not ("diameter" in keys and known & {"area", NOMINAL}):
            cause = f"no column holds {' or '.join(keys)}; the headings are {titles}"
            other = ", or give it under `defaults`" if "diameter" in keys else ""
            entries = " or ".join(f"`columns: {{{key}: ...}}`" for key in keys)
            fix = f"Name its heading or letter with {entries}{other}."
            yield Fault(cause, fix, table.place(layout.header.number))


def _keep_one_diameter(entry: Entry) -> Iterator[Fault]:
    """A pipe schedule gives both diameters. They give the wall or agree with it; one is kept."""
    inside, outside = entry.numbers.get("diameter"), entry.numbers.get("outside_diameter")
    if inside is None or outside is None:
        return
    place, between = entry.cells.pop("outside_diameter").place, (outside - inside) / 2
    wall = entry.numbers.get("thickness", between)
    entry.cells.setdefault("thickness", Scalar(SI(between), place))
    # The diameters may be rounded to the millimetre.
    if not math.isclose(between, wall, rel_tol=0.05, abs_tol=0.0005):
        cause = f"the two diameters leave a wall of {between * 1000:.4g} mm"
        yield Fault(f"{cause}, not {wall * 1000:.4g} mm", "Mend it, or `ignore` a column.", place)


def _keep_one_section(segments: list[Entry], defaults: Keys, schema: Schema) -> list[Fault]:
    """Beside a diameter, a table often has the circle's area, or some other area or shape."""
    shapes, unused = {fold(name) for name in schema["properties"]["shape"]["enum"]}, []
    for entry in segments:
        cells, numbers = entry.cells, entry.numbers
        if "shape" in cells and fold(str(cells["shape"].value)) not in shapes:
            shape = cells.pop("shape")
            unused += [shape] * (fold(str(shape.value)) not in _ROUND)
        if not {"diameter", "outside_diameter", NOMINAL} & (cells.keys() | defaults.items.keys()):
            continue
        area, perimeter = numbers.get("area"), numbers.get("perimeter")
        if area and perimeter and perimeter * perimeter > _NOT_ROUND * 4 * math.pi * area:
            for key in ("diameter", "outside_diameter", NOMINAL, "shape"):
                cells.pop(key, None)
            continue
        cells.pop("perimeter", None)
        circle = math.pi / 4 * math.prod([numbers.get("diameter", 0)] * 2)
        if (cell := cells.pop("area", None)) and not math.isclose(area or 0, circle, rel_tol=0.02):
            unused += [cell] * ("shape" not in cells)
    cause = (
        f"{len(unused)} cells of area or shape are not used, so those segments are taken as round"
    )
    fix = "Give a tunnel its area and its perimeter, or the shape horseshoe or d-shape."
    return [Fault(cause, fix, first.place) for first in unused[:1]]


def _drop_unlined(segments: list[Entry], defaults: Keys) -> list[Fault]:
    """A survey may give the groundwater all along, though only a part of the line is a liner."""
    if "lining" in defaults.items:
        return []
    dropped = [
        entry.cells.pop(GROUNDWATER)
        for entry in segments
        if [key for key in entry.cells if key.startswith("lining.")] == [GROUNDWATER]
    ]
    cause = f"the groundwater is not used on {len(dropped)} of the segments, which have no lining"
    fix = "Give each embedded liner its rock modulus."
    return [Fault(cause, fix, first.place) for first in dropped[:1]]


def _rivals(schema: Schema) -> dict[str, list[str]]:
    """For each key, those that cannot stand beside it."""
    groups = (*schema.get("exactly_one", ()), *schema.get("at_most_one", ()))
    rivals = {key: group for group in groups for key in group}
    return rivals | {"perimeter": ["diameter", "outside_diameter", "shape"]}


def _segment(entry: Entry, defaults: Keys, rivals: dict[str, list[str]]) -> Keys:
    """A row over the defaults. A row's Manning's n, say, displaces a default roughness."""
    items: dict[str, Node] = {
        key: node
        for key, node in defaults.items.items()
        if entry.cells.keys().isdisjoint(rivals.get(key, ()))
    }
    for path in sorted(entry.cells.keys() - SURVEY_KEYS.keys()):
        _put(items, path, entry.cells[path])
    return Keys(items, entry.place)


def _put(items: dict[str, Node], path: str, node: Scalar) -> None:
    key, _, rest = path.partition(".")
    if not rest:
        items[key] = node
        return
    # A material's name, with a column for one of its properties, becomes a mapping of both.
    outer = items.get(key)
    named: dict[str, Node] = {"name": outer} if outer else {}
    inner = dict(outer.items) if isinstance(outer, Keys) else named
    _put(inner, rest, node)
    items[key] = Keys(inner, node.place)


def _blank_warnings(
    segments: list[Entry], layout: Layout, defaults: Keys, names: Names
) -> Iterator[Fault]:
    """A blank may be meant as `the same as above`, where a default would pass unnoticed."""
    for key in layout.columns:
        default = names.schemas[key].get("default", "nothing" if key in _OF_WALL else None)
        blank = [entry for entry in segments if key not in entry.cells]
        # Most segments have no vent and no fitting, and a blank says just that.
        if key == "lining.gap":
            blank = [entry for entry in blank if "lining.rock_modulus" in entry.cells]
        if default and blank and key not in defaults.items:
            cause = f"{len(blank)} of the rows leave {key} blank, and take {default} for it"
            fix = "A blank does not repeat the value above. Fill it in, or use `defaults`."
            yield Fault(cause, fix, blank[0].place)

"""What makers write in their own terms, put as the schema reads it: valve sheets, and DN."""

from __future__ import annotations

import functools
import re
from dataclasses import replace

from surgecheck.design.completion.valve_curves import Grid, ValveCurve, valve_curve
from surgecheck.design.design_draft import Draft
from surgecheck.design.keys.pipe_names import split_name
from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_reader import Schema, fold, item_name, read
from surgecheck.faults import Fault, InputError, cited
from surgecheck.files.paths import typed_path
from surgecheck.files.text_files import MEGABYTE, Source, read_bytes
from surgecheck.quantities.quantity_kinds import kind
from surgecheck.quantities.typed_quantities import SI, read_number, split_quantity
from surgecheck.tables.cell_reader import Cell, read_cells

_LARGEST = 50 * MEGABYTE
_LABELLED = re.compile(r"(?i)(cv|kvs?|k|zeta|ζ) *[=:]? *([-+.\d].*)|(.*\d) *(cv|kvs?|k)")


def with_valve_curves(draft: Draft, node: Node, schema: Schema, path: str = "") -> Node:
    """The document with rows of stroke and area wherever the schema says `valve_sheet: true`."""
    if isinstance(node, Rows):
        inner = schema.get("items", {})
        items = (
            with_valve_curves(draft, item, inner, f"{path}.{item_name(item) or index}")
            for index, item in enumerate(node.items)
        )
        return replace(node, items=tuple(items))
    if not isinstance(node, Keys):
        return node
    if isinstance(given := node.items.get("type"), Scalar):
        types = {fold(name): part for name, part in schema.get("by_type", {}).items()}
        schema = types.get(fold(str(given.value)), schema)
    changed = dict(node.items)
    for key, child in node.items.items():
        part = schema.get("properties", {}).get(key, {})
        if part.get("valve_sheet") and _is_sheet(child):
            changed[key] = _as_rows(draft, child, part, path)
        elif part and key != "segments":
            changed[key] = with_valve_curves(draft, child, part, f"{path}.{key}".lstrip("."))
    return replace(node, items=changed)


def _is_sheet(node: Node) -> bool:
    """Whether it is more than rows of two shares."""
    if not isinstance(node, Rows):
        return isinstance(node, Keys)
    cells = [cell for row in node.items if isinstance(row, Rows) for cell in row.items]
    if not all(isinstance(row, Rows) for row in node.items):
        return False
    try:
        return any(
            read_number(c.value, "ratio", c.place) > 1 for c in cells if isinstance(c, Scalar)
        )
    except InputError:
        return True


def _as_rows(draft: Draft, node: Node, schema: Schema, owner: str) -> Rows:
    """A straight line where the sheet is at fault, so that the rest can be read."""
    rows = [(0.0, 0.0, node.place), (1.0, 1.0, node.place)]
    try:
        if isinstance(node, Keys):
            curve, source = draft.table(repr(node), functools.partial(_read, draft, node, schema))
            draft.sources.append(source)
        else:
            curve = valve_curve(_typed(node), node.place)
    except InputError as error:
        draft.faults.extend(error.faults)
    else:
        draft.valve_curves[owner], rows = curve, curve.rows
        draft.warnings.extend(curve.warnings)
    pairs = (Rows((Scalar(SI(x), at), Scalar(SI(y), at)), at) for x, y, at in rows)
    return Rows(tuple(pairs), node.place)


def _read(draft: Draft, node: Keys, schema: Schema) -> tuple[ValveCurve, Source]:
    reading = read(
        Keys({"characteristic": node}, node.place), {"properties": {"characteristic": schema}}
    )
    if reading.faults:
        raise InputError(*reading.faults)
    keys = reading.data["characteristic"]
    path = draft.folder / typed_path(keys["file"])
    try:
        content, source = read_bytes(path, _LARGEST)
        sheets = read_cells(path, content, keys.get("sheet"))
    except InputError as error:
        raise InputError(*cited(error.faults, node.items["file"].place)) from None
    numeric = [s for s in sheets if sum(c.number is not None for r in s.rows for c in r) > 3]
    if len(numeric) != 1:
        cause = f"{'several sheets hold' if numeric else 'it holds no'} numbers of a valve"
        raise InputError(Fault(cause, "Name the right file and `sheet`.", node.place))
    (sheet,) = numeric
    curve = valve_curve(sheet.rows, node.place, keys.get("column", ""), keys.get("values", ""))
    return replace(curve, warnings=[*sheet.warnings, *curve.warnings]), source


def _typed(node: Node) -> Grid:
    """Rows in the design. One of headings may come first, and a value may be labelled: `Cv 50`."""

    def cell(item: Node) -> Cell:
        text = (
            str(item.value if item.value is not None else "") if isinstance(item, Scalar) else "?"
        )
        found = _LABELLED.fullmatch(text.strip())
        bare, label = (found[2] or found[3], found[1] or found[4]) if found else (text, "")
        if not re.match(r"[-+−]?\.?\d", bare):
            return Cell(text.strip("-–— "), item.place)
        try:
            number, unit = split_quantity(bare, kind("ratio"))
        except InputError as error:
            return Cell(text, item.place, fault=replace(error.faults[0], place=item.place))
        return Cell(text, item.place, number, label or unit)

    assert isinstance(node, Rows)
    return [[cell(item) for item in row.items] for row in node.items if isinstance(row, Rows)]


def with_nominal_sizes(root: Keys) -> Keys:
    """A nominal size may be typed as `DN 600` or bare, or stand in the material's name."""
    segments = root.items.get("segments")
    if not isinstance(segments, Rows):
        return root
    sized = (_sized(item) if isinstance(item, Keys) else item for item in segments.items)
    return replace(root, items=root.items | {"segments": replace(segments, items=tuple(sized))})


def _sized(segment: Keys) -> Keys:
    if not segment.items.keys().isdisjoint(("diameter", "outside_diameter", "area")):
        return segment
    node = segment.items.get("nominal_diameter") or segment.items.get("material")
    node = node.items.get("name") if isinstance(node, Keys) else node
    if not isinstance(node, Scalar):
        return segment
    text = str(node.value).strip()
    size = dict(split_name(f"DN{text}" if text.isdecimal() else text)[1]).get("DN")
    sized = {"nominal_diameter": Scalar(f"{size:g} mm", node.place)} if size else {}
    return replace(segment, items=segment.items | sized)

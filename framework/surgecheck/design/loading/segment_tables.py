"""The rows of tables, put in place of `segments` or of those of its items that name a file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from surgecheck.design.completion.trade_pipes import axis_over_survey
from surgecheck.design.design_draft import Draft
from surgecheck.design.keys.design_schema import branch_table_schema, table_schema
from surgecheck.design.keys.overrides import split_item
from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_reader import Schema, item_name
from surgecheck.faults import Fault, InputError, cited
from surgecheck.files.paths import typed_path
from surgecheck.quantities.typed_quantities import read_number

if TYPE_CHECKING:
    from surgecheck.design.profile.profile_reader import Profile

# Between an elevation typed in the design and the same one in a table, perhaps in feet.
_SURVEY_ROUNDING = 0.01
_OF_BRANCH = ("name", "after")


def names_table(root: Keys) -> bool:
    segments = root.items.get("segments")
    listed = segments.items if isinstance(segments, Rows) else ()
    return isinstance(segments, Keys) or any(map(_is_table, listed))


def in_segment(path: str) -> bool:
    """Whether a path leads into a segment, and not to a key that describes their table."""
    first, second, *_ = *path.split("."), ""
    return first == "segments" and second not in ("", *table_schema()["properties"])


def needs_rows(root: Keys, path: str) -> bool:
    """Whether a path can be followed only once the tables are read."""
    segments = root.items.get("segments")
    if not (names_table(root) and in_segment(path)):
        return False
    if not isinstance(segments, Rows) or path.startswith("segments.*."):
        return True
    names = [item_name(item) or str(index) for index, item in enumerate(segments.items)]
    found = split_item(path.removeprefix("segments."), names)
    if found and _is_table(segments.items[found[0][0]]):
        return found[1].partition(".")[0] not in ("", *branch_table_schema()["properties"])
    return not found


def with_rows(draft: Draft, root: Keys, schema: Schema) -> Keys:
    """The document with each table's rows in its place; unchanged where a table is at fault."""
    segments = root.items.get("segments")
    if not names_table(root) or not isinstance(segments, Keys | Rows):
        return root
    listed = segments.items if isinstance(segments, Rows) else (segments,)
    tables = {
        index: (item, _profile(draft, item, schema, isinstance(segments, Rows)))
        for index, item in enumerate(listed)
        if isinstance(item, Keys) and (item is segments or _is_table(item))
    }
    items, rows, ends = dict(root.items), list[Node](), dict[str, str]()
    taken = {item_name(item) for index, item in enumerate(listed) if index not in tables}
    place = segments.place
    for index, item in enumerate(listed):
        if index not in tables:
            rows.append(item)
            continue
        table, profile = tables[index]
        if profile is None:
            return root
        own = _branch(draft, table, profile, taken)
        taken.update(map(item_name, own))
        ends[item_name(table) or ""] = item_name(own[-1]) or ""
        if (start := profile.start_elevation) and not index and "after" not in own[0].items:
            intake = items.get("intake", Keys({}, start.place))
            if isinstance(intake, Keys) and "elevation" not in intake.items:
                line = {key: own[0].items[key] for key in own[0].items.keys() & {"measured_to"}}
                items["intake"] = replace(
                    intake, items={"elevation": start, **line, **intake.items}
                )
        for row, start in zip(own, profile.starts, strict=True):
            if start:
                draft.surveyed[f"segments.{item_name(row)}"] = start
        rows += own
        place = profile.segments.place if item is segments else place
    items["segments"] = Rows(tuple(rows), place)
    if ends := {name: last for name, last in ends.items() if name and name not in taken}:
        for key in items.keys() & {"segments", "gates", "gate", "pumps", "devices"}:
            items[key] = _redirected(items[key], ends)
    return replace(root, items=items)


def check_starts(draft: Draft) -> None:
    """Refuse a table that starts at another elevation than what feeds it ends."""
    for path, segment in draft.items("segments") if draft.surveyed else ():
        given, start = segment.get("start_elevation"), draft.surveyed.get(path)
        if given is None or start is None:
            continue
        # Pipes of two bores that share their invert do not share their axis.
        rise = axis_over_survey(draft, path, segment)
        first = read_number(start.value, "level", start.place) + rise
        if abs(given - first) <= _SURVEY_ROUNDING + abs(rise):
            continue
        if segment["distance"] == 0 and given == draft.section("intake").get("elevation"):
            cause = f"the intake is at {given:g} m, but the survey starts at {first:g} m"
            fix = "Make them agree, or remove `intake.elevation`."
            draft.refuse("intake.elevation", f"{cause} ({start.place})", fix)
        else:
            cause = f"{path} starts at {first:g} m, but what feeds it ends at {given:g} m"
            draft.faults.append(Fault(cause, "Make them agree, or check `after`.", start.place))


def _is_table(item: Node) -> bool:
    return isinstance(item, Keys) and "file" in item.items and "end_elevation" not in item.items


def _profile(draft: Draft, table: Keys, schema: Schema, listed: bool) -> Profile | None:
    from surgecheck.design.profile.profile_reader import read_profile

    keys = {key: node for key, node in table.items.items() if not listed or key not in _OF_BRANCH}
    spec = replace(table, items=keys)
    try:
        profile = draft.table(repr(spec), lambda: read_profile(spec, draft.folder, schema))
    except InputError as error:
        draft.faults.extend(cited(error.faults, table.items.get("file", table).place))
        return None
    draft.sources.append(profile.source)
    draft.warnings.extend(profile.warnings)
    return profile


def _branch(draft: Draft, table: Keys, profile: Profile, taken: set[str | None]) -> list[Keys]:
    """A table's rows. Where a name of theirs is taken, all get the table's in front."""
    rows = [row for row in profile.segments.items if isinstance(row, Keys)]
    if not taken.isdisjoint(names := [name for row in rows if (name := item_name(row))]):
        prefix = item_name(table) or typed_path(profile.source.file).stem
        new = {name: f"{prefix} {name}" for name in names}
        rows = [_renamed(row, new, _OF_BRANCH) for row in rows]
    if after := table.items.get("after"):
        if own := rows[0].items.get("after"):
            cause = f"the table's first row has an `after` too, at {own.place}"
            draft.faults.append(Fault(cause, "Keep one of them.", after.place))
        rows[0] = replace(rows[0], items={**rows[0].items, "after": after})
    return rows


def _redirected(node: Node, ends: Mapping[str, str]) -> Node:
    """What comes `after` a table comes after its last row."""
    if isinstance(node, Rows):
        return replace(node, items=tuple(_redirected(item, ends) for item in node.items))
    return _renamed(node, ends, ("after",)) if isinstance(node, Keys) else node


def _renamed(row: Keys, new: Mapping[str, str], keys: tuple[str, ...]) -> Keys:
    def renamed(node: Node) -> Node:
        if isinstance(node, Rows):
            return replace(node, items=tuple(map(renamed, node.items)))
        name = item_name(Keys({"name": node}, node.place)) or ""
        return Scalar(new[name], node.place) if name in new else node

    changed = {key: renamed(row.items[key]) for key in keys if key in row.items}
    return replace(row, items=row.items | changed)

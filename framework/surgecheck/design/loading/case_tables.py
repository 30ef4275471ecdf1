"""The cases of tables, put in place of `cases` or of those of its items that name a file."""

from __future__ import annotations

import functools
from dataclasses import replace

from surgecheck.design.design_draft import Draft
from surgecheck.design.keys.design_schema import case_table_schema
from surgecheck.documents.located_values import Keys, Node, Rows
from surgecheck.documents.schema_reader import Schema, item_name
from surgecheck.faults import InputError, cited


def _listed(root: Keys, key: str) -> tuple[Node, ...]:
    given = root.items.get(key)
    return given.items if isinstance(given, Rows) else (given,) if given else ()


def _is_table(item: Node) -> bool:
    return isinstance(item, Keys) and "file" in item.items


def needs_cases(root: Keys, path: str) -> bool:
    """Whether a path can be followed only once the tables of cases are read."""
    first, second, *_ = *path.split("."), ""
    in_case = first == "cases" and second not in ("", *case_table_schema()["properties"])
    return in_case and any(map(_is_table, _listed(root, "cases")))


def with_cases(draft: Draft, root: Keys, schema: Schema) -> Keys:
    """The document with each table's cases in its place; with none, where it is at fault."""
    if not any(map(_is_table, listed := _listed(root, "cases"))):
        return root
    from surgecheck.design.loading.case_rows import read_cases

    things = {
        name: key
        for key in ("devices", "pumps", "gates")
        for name in filter(None, map(item_name, _listed(root, key)))
    }
    cases, of_case = list[Node](), schema["properties"]["cases"]["items"]
    for item in listed:
        if not (isinstance(item, Keys) and _is_table(item)):
            cases.append(item)
            continue
        read = functools.partial(read_cases, item, draft.folder, of_case, things)
        try:
            found, source, warnings = draft.table(repr((item, things)), read)
        except InputError as error:
            draft.faults.extend(cited(error.faults, item.items["file"].place))
            continue
        cases += found
        draft.sources.append(source)
        draft.warnings.extend(warnings)
    rows = Rows(tuple(cases), root.items["cases"].place)
    return replace(root, items={**root.items, "cases": rows})

"""A design's values by path: all of them as understood, and what one path holds."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

from surgecheck.design.design_model import Design, Input
from surgecheck.design.keys.input_names import InputSpec, single_value
from surgecheck.design.keys.overrides import split_item
from surgecheck.documents.schema_reader import Schema, item_schema, kind_of, schema_for, shape
from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.quantities.quantity_kinds import kind

# The report prints these elsewhere.
_NOT_INPUTS = ("format", "name", "about", "rulesets", "waivers")
_LONGEST_TABLE = 60


def understood(design: Design) -> Iterator[Input]:
    """Every value that was given or assumed, in the schema's order."""
    for key, schema in design.schema["properties"].items():
        repeated = key == "gates" and "gate" in design.si
        if key in design.si and key not in _NOT_INPUTS and not repeated:
            yield from _inputs(design, design.si[key], schema, key)


def _inputs(design: Design, data: Any, schema: Schema, path: str) -> Iterator[Input]:
    schema = schema_for(data, schema)
    if isinstance(data, dict):
        others = schema.get("additionalProperties")
        keys, data = schema.get("properties", {}), {**data, **design.written.get(path, {})}
        for key in (*(key for key in keys if key in data), *(k for k in data if k not in keys)):
            part = keys.get(key, others if isinstance(others, dict) else {})
            if not part.get("readOnly") and not (key == "name" and path.endswith(f".{data[key]}")):
                yield from _inputs(design, data[key], part, f"{path}.{key}")
    elif isinstance(data, list):
        yield from _items(design, data, schema, path)
    elif data is not None:
        name = kind_of(schema) or ""
        unit = kind(name).unit if name else ""
        yield Input(path, data, unit, design.assumed.get(path, ""), name)


def _items(design: Design, data: list[Any], schema: Schema, path: str) -> Iterator[Input]:
    if data and isinstance(data[0], list) and path in design.assumed:
        rows = ", ".join(f"[{', '.join(f'{number:g}' for number in row)}]" for row in data)
        yield Input(path, rows, "", design.assumed[path])
        return
    if len(data) > _LONGEST_TABLE and isinstance(data[0], list):
        digest = hashlib.sha256(repr(data).encode()).hexdigest()[:12]
        yield Input(path, f"{len(data):,} rows, digest {digest}", "", "")
        return
    for index, item in enumerate(data):
        part = item_schema(schema, index)
        name = item.get("name", index) if isinstance(item, dict) else part.get("title", index)
        if path != "cases" or f"cases.{name}" in design.places:  # Standard cases are no input.
            yield from _inputs(design, item, part, f"{path}.{name}")


def input_at(design: Design, path: str) -> InputSpec:
    """What single value a path takes, whether the design sets it or not."""
    data: Any = design.si
    schema, rest = design.schema, path
    while rest:
        wanted = "array" if isinstance(data, list) else "object"
        options = [part for part in schema.get("anyOf", (schema,)) if shape(part) == wanted]
        schema = options[0] if options else {}
        if isinstance(data, list):
            names = [_item_name(item, index) for index, item in enumerate(data)]
            if (found := split_item(rest, names)) is None:
                raise _no_such(path, rest, names)
            index, rest = found[0][0], found[1]
            data, schema = data[index], item_schema(schema, index)
            schema = schema_for(data, schema) if "by_type" in schema else schema
        else:
            keys = {k: v for k, v in schema.get("properties", {}).items() if not v.get("readOnly")}
            key = rest.partition(".")[0]
            if key not in keys:
                raise _no_such(path, rest, list(keys))
            rest = rest.partition(".")[2]
            data, schema = data.get(key) if isinstance(data, dict) else None, keys[key]
    if (spec := single_value(schema, path)) is None:
        fix = "Name one value in it, such as gate.closing_time."
        raise InputError(Fault("this path holds no single value", fix, Place(path)))
    return spec


def _item_name(item: Any, index: int) -> str:
    return str(item.get("name", index) if isinstance(item, dict) else index)


def _no_such(path: str, rest: str, known: list[str]) -> InputError:
    name = rest.partition(".")[0]
    cause = f"the design has no {name!r} there"
    return InputError(Fault(cause, did_you_mean(name, known), Place(path)))

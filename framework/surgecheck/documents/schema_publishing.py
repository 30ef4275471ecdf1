"""Our schemas as plain JSON Schema, for editors, and the check on a plugin's own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from surgecheck.documents.schema_reader import Schema, kind_of, shape
from surgecheck.quantities.quantity_kinds import kind

_OURS = (
    "quantity",
    "plausible",
    "assumed",
    "exactly_one",
    "at_most_one",
    "by_type",
    "source",
    "supplies",
    "headings",
    "surveyed",
    "valve_sheet",
)
_BOUNDS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum")
_SURVEYED = ("least", "greatest", "end", "side")
_TYPES = ("object", "array", "string", "boolean", "integer", "number")


def published(schema: Schema) -> dict[str, Any]:
    """The schema of a file as a YAML library loads it, in which a quantity is text."""
    plain = {key: value for key, value in schema.items() if key not in _OURS}
    if name := kind_of(schema):
        unit = kind(name).unit
        plain["type"] = ["number", "string"]
        if unit:  # Of bare numbers, only zero needs no unit.
            plain = {key: value for key, value in plain.items() if key not in _BOUNDS}
            plain |= {"minimum": 0, "maximum": 0}
            plain["$comment"] = f"A number with a unit of {name}"
    elif schema.get("type") == "string" and "enum" not in schema:
        plain["type"] = ["string", "number"]
    if "properties" in schema:
        plain["properties"] = {
            key: published(part)
            for key, part in schema["properties"].items()
            if not part.get("readOnly")
        }
        plain.setdefault("additionalProperties", False)
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            plain[key] = published(schema[key])
    for key in ("prefixItems", "anyOf"):
        if key in schema:
            plain[key] = [published(part) for part in schema[key]]
    if "by_type" in schema:
        plain["anyOf"] = [published(part) for part in schema["by_type"].values()]
    if exclusions := list(_exclusions(schema)):
        plain["allOf"] = exclusions
    return plain


def _exclusions(schema: Schema) -> Iterator[dict[str, Any]]:
    for keyword in ("exactly_one", "at_most_one"):
        for keys in schema.get(keyword, ()):
            each = [{"required": [key]} for key in keys]
            none = [{"not": {"anyOf": each}}] if keyword == "at_most_one" else []
            yield {"oneOf": [*each, *none]}


def check_schema(schema: Schema, path: str) -> None:
    """Raise ValueError where the reader would not type a value as the schema's author meant."""
    for keyword in ("$ref", "oneOf", "allOf", "patternProperties"):
        if keyword in schema:
            raise ValueError(f"the schema of {path} uses {keyword}; write it out, or use anyOf")
    if schema.get("type", "object") not in _TYPES:
        raise ValueError(f"the schema of {path} needs one type of {', '.join(_TYPES)}")
    if shape(schema) == "any" and "anyOf" not in schema:
        raise ValueError(f"the schema of {path} needs a `type`, a `quantity` or an `enum`")
    if not kind_of(schema) and schema.get("type") != "integer" and schema.keys() & _BOUNDS:
        raise ValueError(f"the schema of {path} has bounds but no `quantity`")
    for bound in (*(schema[key] for key in _BOUNDS if key in schema), *schema.get("plausible", ())):
        if not isinstance(bound, int | float):
            raise ValueError(f"the schema of {path} has the bound {bound!r}; write a number in SI")
    if schema.get("surveyed", "side") not in _SURVEYED:
        raise ValueError(f"`surveyed` of {path} must be one of {', '.join(_SURVEYED)}")
    if isinstance(schema.get("headings"), str):
        raise ValueError(f"`headings` of {path} must be a list")
    for key, part in schema.get("properties", {}).items():
        check_schema(part, f"{path}.{key}")
    items = [schema["items"]] if "items" in schema else []
    for part in (*items, *schema.get("prefixItems", ()), *schema.get("anyOf", ())):
        check_schema(part, path)

"""A schema's bounds and required keys, checked by jsonschema and worded for an engineer."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterator, Mapping
from typing import Any

from surgecheck.documents.located_values import Keys
from surgecheck.faults import Fault, Place
from surgecheck.quantities.quantity_kinds import kind

# What the walk over the document, or this module, settles without jsonschema; and annotations.
_SETTLED = frozenset(
    {
        "$id", "$schema", "additionalProperties", "anyOf", "assumed", "at_most_one", "by_type",
        "default", "description", "enum", "exactly_one", "examples", "items", "maxItems",
        "minItems", "plausible", "prefixItems", "properties", "quantity", "readOnly", "title",
        "headings", "surveyed", "type",
    }
)  # fmt: skip
_BOUNDS = {
    "minimum": "at least",
    "maximum": "at most",
    "exclusiveMinimum": "above",
    "exclusiveMaximum": "below",
}


@functools.cache
def _validator(keywords: str) -> Any:
    from jsonschema import Draft202012Validator

    return Draft202012Validator(json.loads(keywords))


class Constraints:
    """Checks single values. It serves one reading, during which the schemas stay alive."""

    def __init__(self) -> None:
        self._validators: dict[int, tuple[Mapping[str, Any], Any]] = {}

    def _errors(self, value: Any, schema: Mapping[str, Any]) -> Iterator[Any]:
        if id(schema) not in self._validators:
            keywords = {key: schema[key] for key in schema if key not in _SETTLED}
            validator = _validator(json.dumps(keywords)) if keywords else None
            self._validators[id(schema)] = (schema, validator)
        validator = self._validators[id(schema)][1]
        return iter(()) if validator is None else validator.iter_errors(value)

    def of_value(
        self, value: Any, schema: Mapping[str, Any], label: str, place: Place
    ) -> list[Fault]:
        return [_worded(error, schema, label, place) for error in self._errors(value, schema)]

    def of_length(
        self, count: int, schema: Mapping[str, Any], label: str, place: Place
    ) -> list[Fault]:
        """Checked before the items are read, so that a list past a limit is refused at once."""
        columns = schema.get("prefixItems", ())
        if columns and "items" not in schema and count != len(columns):
            titles = ", ".join(column.get("title", "value") for column in columns)
            cause = f"this row of {label.rpartition('.')[0] or label} has {count} values"
            return [Fault(cause, f"Write [{titles}], with a point for decimals.", place)]
        if count < (least := schema.get("minItems", 0)):
            return [Fault(f"{label} has {count} items", f"Give at least {least}.", place)]
        if count > (most := schema.get("maxItems", count)):
            return [Fault(f"{label} has {count:,} items", f"The limit is {most:,}.", place)]
        return []

    def of_mapping(
        self, data: Mapping[str, Any], schema: Mapping[str, Any], label: str, node: Keys
    ) -> Iterator[Fault]:
        """`data` holds None for a key that is given but at fault."""
        for error in self._errors(data, schema):
            if error.validator != "required":
                if None not in data.values():
                    yield _worded(error, schema, label, node.place)
                continue
            key = next(key for key in error.validator_value if repr(key) in error.message)
            meaning = schema.get("properties", {}).get(key, {}).get("description", "")
            fix = f"Add it: {meaning[0].lower()}{meaning[1:]}" if meaning else "Add it."
            yield Fault(f"{label} lacks the key {key!r}", fix, node.place)
        for keys in (*schema.get("exactly_one", ()), *schema.get("at_most_one", ())):
            given = [key for key in node.items if key in keys]
            if len(given) > 1:
                place = node.key_places.get(given[-1], node.items[given[-1]].place)
                yield Fault(f"{label} has both {' and '.join(given)}", "Keep one of them.", place)
        for keys in schema.get("exactly_one", ()):
            if not data.keys() & keys:
                yield Fault(f"{label} lacks {' or '.join(keys)}", "Add one of them.", node.place)


def _worded(error: Any, schema: Mapping[str, Any], label: str, place: Place) -> Fault:
    if error.validator in _BOUNDS:
        unit = kind(schema["quantity"]).unit if "quantity" in schema else ""
        value, bound = (f"{x:.8g} {unit}".strip() for x in (error.instance, error.validator_value))
        fix = f"It must be {_BOUNDS[error.validator]} {bound}."
        if schema.get("quantity") == "ratio" and error.instance > 1:
            fix += " Write a percentage with its sign: 85 %."
        return Fault(f"{label} cannot be {value}", fix, place)
    if error.validator == "minLength" and not error.instance:
        return Fault(f"{label} is empty", "Fill it in.", place)
    return Fault(f"{label}: {error.message[:200]}", schema.get("description", ""), place)

"""Reading a document by its schema: typed text becomes data, or faults with their places.

A schema is JSON Schema with a few more keywords, which docs/extending/plugins.md lists. The walk
follows `type`, `properties`, `items` and `anyOf` to give each scalar its type; jsonschema then
holds each value, in SI, against every other keyword.
"""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_constraints import Constraints
from surgecheck.faults import Fault, Implausible, InputError, Place, did_you_mean
from surgecheck.quantities.typed_quantities import SI, doubt, read_number

Schema: TypeAlias = Mapping[str, Any]

# Spreadsheets save a flag in the user's language.
FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "on", "1", "oui", "vrai", "ja", "wahr"), True),
    **dict.fromkeys(("false", "no", "n", "off", "0", "non", "faux", "nein", "falsch"), False),
}
# A value this many times past its plausible range is outlandish. The least slip, of feet, is 3.28.
_FAR = 2
_SHAPES = {Keys: "object", Rows: "array", Scalar: "scalar"}
_SHAPE_NAMES = {"object": "keys with values", "array": "a list", "scalar": "a single value"}


@dataclass(frozen=True)
class Reading:
    """A document as plain data, with its numbers in SI. A value at fault is left out.

    `places` and `assumed` go by dotted path, in which a list's item stands by its name or id,
    else by its index. `segments[0]` always gives the place of an item by index.
    """

    data: Any
    places: dict[str, Place] = field(default_factory=dict)
    assumed: dict[str, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)


@functools.cache
def load_schema(path: Path) -> dict[str, Any]:
    """A schema kept in a YAML file. The result is shared: copy what you change."""
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    schema: dict[str, Any] = yaml.load(path.read_text(encoding="utf-8"), loader)
    return schema


def read(node: Node, schema: Schema) -> Reading:
    """Read a document, finding every fault in one pass."""
    reader = _Reader()
    data = reader.value(node, schema, "")
    return Reading(data, reader.places, reader.assumed, reader.faults, reader.warnings)


def check_format(root: Node, newest: int) -> None:
    """Refuse a file of a later format, before its new keys are taken for faults."""
    node = root.items.get("format") if isinstance(root, Keys) else None
    if node is not None and (read(node, {"type": "integer"}).data or 0) > newest:
        cause = f"this file's format is later than {newest}, the newest that this release reads"
        raise _refusal(node, cause, "Upgrade surgecheck.")


def fold(word: str) -> str:
    """A choice without its letter case, spaces and hyphens, which carry no meaning there."""
    return re.sub(r"[\s_\-‐‑–—]+", "", word.casefold())


def shape(schema: Schema) -> str:
    """What a schema takes: "object", "array", "scalar", or "any"."""
    if schema.get("type") in ("object", "array"):
        return str(schema["type"])
    if "properties" in schema:
        return "object"
    return "scalar" if schema.keys() & {"type", "quantity", "enum"} else "any"


def kind_of(schema: Schema) -> str | None:
    """The kind of a real number; None where the schema describes something else."""
    return schema.get("quantity") or ("number" if schema.get("type") == "number" else None)


def item_schema(schema: Schema, index: int) -> Schema:
    columns = schema.get("prefixItems", ())
    item: Schema = columns[index] if index < len(columns) else schema.get("items", {})
    return item


def schema_for(data: Any, schema: Schema) -> Schema:
    """The alternative of a schema by which some data was read."""
    if "by_type" in schema:
        schema = schema["by_type"][data["type"]]
    wanted = "object" if isinstance(data, dict) else "array" if isinstance(data, list) else "scalar"
    for option in schema.get("anyOf", ()):
        if shape(option) == wanted and bool(kind_of(option)) == isinstance(data, float):
            return dict(option)
    return schema


class _Reader:
    def __init__(self) -> None:
        self.places: dict[str, Place] = {}
        self.assumed: dict[str, str] = {}
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []
        self._constraints = Constraints()
        self._defaults: dict[int, Any] = {}

    def value(self, node: Node, schema: Schema, path: str) -> Any:
        """The data of a node, or None where it is at fault."""
        self.places.setdefault(path, node.place)
        try:
            return self._value(node, schema, path)
        except InputError as error:
            self.faults.extend(error.faults)
            return None

    def _value(self, node: Node, schema: Schema, path: str) -> Any:
        options = schema.get("anyOf") or (schema,)
        fitting = [option for option in options if shape(option) in ("any", _SHAPES[type(node)])]
        if not fitting:
            wanted = " or ".join(dict.fromkeys(_SHAPE_NAMES[shape(option)] for option in options))
            given = "nothing" if _is_empty(node) else _SHAPE_NAMES[_SHAPES[type(node)]]
            raise _refusal(node, f"{_label(path)} holds {given}", f"Write {wanted} here.")
        if isinstance(node, Keys):
            return self._mapping(node, fitting[0], path)
        if isinstance(node, Rows):
            return self._list(node, fitting[0], path)
        for option in fitting[:-1]:
            try:
                return self._scalar(node, option, path)
            except InputError:
                continue
        return self._scalar(node, fitting[-1], path)

    def _mapping(self, node: Keys, schema: Schema, path: str) -> dict[str, Any] | None:
        if "by_type" in schema:
            schema = schema["by_type"][self._type(node, schema["by_type"], path)]
        known = schema.get("properties", {})
        others = schema.get("additionalProperties", shape(schema) == "any")
        data: dict[str, Any] = {}
        for key, child in node.items.items():
            wanted = known.get(key, {} if others is True else others)
            if wanted is False or wanted.get("readOnly"):
                self._unknown_key(node, key, known, path, data)
            elif not (_is_empty(child) and shape(wanted) in ("object", "array")):
                data[key] = self.value(child, wanted, _joined(path, key))
        for key, wanted in known.items():
            if key not in data and "default" in wanted:
                data[key] = self._default(wanted, _joined(path, key), node.place)
        self.faults.extend(self._constraints.of_mapping(data, schema, _label(path), node))
        return {key: value for key, value in data.items() if value is not None}

    def _type(self, node: Keys, types: Mapping[str, Schema], path: str) -> str:
        if "type" not in node.items:
            raise _refusal(node, f"{_label(path)} has no type", did_you_mean("", types))
        name: str = self._value(node.items["type"], {"enum": list(types)}, _joined(path, "type"))
        return name

    def _unknown_key(
        self, node: Keys, key: str, known: Mapping[str, Schema], path: str, data: dict[str, Any]
    ) -> None:
        names = [name for name, wanted in known.items() if not wanted.get("readOnly")]
        fix = did_you_mean(key, names)
        place = node.key_places.get(key, node.items[key].place)
        self.faults.append(Fault(f"unknown key {key!r} in {_label(path)}", fix, place))
        for name in names:  # A misspelt key is not reported again as missing.
            if repr(name) in fix and name not in node.items:
                data[name] = None

    def _default(self, schema: Schema, path: str, place: Place) -> Any:
        default = schema["default"]
        if shape(schema) == "array":
            return list(default)
        if shape(schema) == "object":
            return self._value(Keys({}, place), schema, path)
        self.assumed[path] = schema.get("assumed", "the default")
        if id(schema) not in self._defaults:  # Read once, not once for each row of a survey.
            self._defaults[id(schema)] = self._value(Scalar(default, place), schema, path)
        return self._defaults[id(schema)]

    def _list(self, node: Rows, schema: Schema, path: str) -> list[Any]:
        faults = self._constraints.of_length(len(node.items), schema, _label(path), node.place)
        if faults:
            raise InputError(*faults)
        data = []
        for index, item in enumerate(node.items):
            self.places[f"{path}[{index}]"] = item.place
            name = item_name(item) or str(index)
            data.append(self.value(item, item_schema(schema, index), _joined(path, name)))
        if None not in data:
            self.faults.extend(self._constraints.of_value(data, schema, _label(path), node.place))
        return data

    def _scalar(self, node: Scalar, schema: Schema, path: str) -> Any:
        label, kind = _label(path), kind_of(schema)
        if node.value is None:
            if shape(schema) == "any":
                return None
            raise _refusal(node, f"{label} has no value", "Give one, or remove the key.")
        value: Any
        if kind:
            value = read_number(node.value, kind, node.place, plausible=schema.get("plausible"))
        elif "enum" in schema:
            value = _choice(node, schema["enum"], label)
        elif schema.get("type") == "boolean":
            value = _flag(node, label)
        elif schema.get("type") == "integer":
            value = _whole_number(node, label)
        else:
            value = _text(node)
        if faults := self._constraints.of_value(value, schema, label, node.place):
            raise InputError(*faults)
        number = kind or ("number" if schema.get("type") == "integer" else None)
        usual = schema.get("plausible")
        if number and usual and (odd := doubt(node.value, value, number, usual, node.place)):
            low, high = usual
            far = not min(low / _FAR, low * _FAR) <= value <= max(high / _FAR, high * _FAR)
            self.warnings.append(Implausible(odd.cause, odd.fix, odd.place, path, far))
        return value


def item_name(item: Node) -> str | None:
    """The name or id by which a path finds an item of a list."""
    name = item.items.get("name") or item.items.get("id") if isinstance(item, Keys) else None
    if not isinstance(name, Scalar) or name.value is None:
        return None
    return unicodedata.normalize("NFC", str(name.value)).strip()


def _text(node: Scalar) -> str:
    text = str(node.value.number if isinstance(node.value, SI) else node.value)
    if text.isascii():
        return text.strip()
    if re.search("[\ud800-\udfff]", text):
        raise _refusal(node, "this text holds half of a character", "Type it again.")
    # One name typed on two systems may differ in how its accents are encoded.
    return unicodedata.normalize("NFC", text).strip()


def _choice(node: Scalar, choices: list[Any], label: str) -> Any:
    text = _text(node)
    if text in choices:
        return text
    for choice in choices:
        if fold(str(choice)) == fold(text):
            return choice
    fix = did_you_mean(text, map(str, choices))
    raise _refusal(node, f"{text[:80]!r} is no choice for {label}", fix)


def _flag(node: Scalar, label: str) -> bool:
    text = _text(node)
    if text.casefold() not in FLAGS:
        raise _refusal(node, f"{label} cannot be {text[:80]!r}", "Write true or false.")
    return FLAGS[text.casefold()]


def _whole_number(node: Scalar, label: str) -> int:
    number = read_number(node.value, "number", node.place)
    if number != int(number):
        raise _refusal(node, f"{label} cannot be {number:g}", "Write a whole number.")
    return int(number)


def _is_empty(node: Node) -> bool:
    return isinstance(node, Scalar) and node.value is None


def _joined(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key


def _label(path: str) -> str:
    return path or "the file"


def _refusal(node: Node, cause: str, fix: str) -> InputError:
    return InputError(Fault(cause, fix, node.place))

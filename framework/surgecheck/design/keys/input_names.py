"""The design inputs that expressions and paths may name."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from surgecheck.design.keys.design_schema import added_keys, base_schema, segment_schema, with_keys
from surgecheck.documents.schema_reader import Schema, kind_of, shape
from surgecheck.quantities.quantity_kinds import kind


@dataclass(frozen=True)
class InputSpec:
    """A name such as `gate.flow`, `segment.material.family` or `device.throttle.diameter`.

    `kind` and `unit` are those of a number. `choices` is empty where any text may stand.
    `device_types` lists the types that have a `device.` key. A number that is not `signed` is never
    below zero, and one outside the `plausible` range, in SI, draws a warning.
    """

    name: str
    type: Literal["number", "text", "flag"]
    meaning: str = ""
    kind: str = ""
    unit: str = ""
    choices: tuple[str, ...] = ()
    device_types: tuple[str, ...] = ()
    signed: bool = True
    plausible: tuple[float, float] | None = None


_SECTIONS = ("site", "water", "reservoir", "intake", "gate", "unit", "simulation")
# The first word of every input's name, which no result id may start with.
ROOTS = (*_SECTIONS, "design", "segment", "device", "case")
_CASE_KEYS = ("name", "condition", "event", "level")
_PROTECTED = {"type": "boolean", "description": "Whether a device protects the line."}
_DOUBTED = {
    f"{kind}_inputs": {"type": "integer", "description": f"How many inputs {meaning}."}
    for kind, meaning in (
        ("implausible", "lie outside their usual range"),
        ("outlandish", "no plant has, alone or beside the others"),
    )
}


def input_specs(schema: Schema) -> dict[str, InputSpec]:
    """Every single value that a design of this schema may hold, by name."""
    keys = schema["properties"]
    case = keys["cases"]["items"]["properties"]
    whole = {"name": keys["name"], "protected": _PROTECTED, **added_keys(schema, base_schema())}
    roots = {
        **{section: keys[section] for section in _SECTIONS},
        "design": {"properties": whole | _DOUBTED},
        "gate": with_keys(keys["gate"], {"name": keys["gates"]["items"]["properties"]["name"]}),
        "tailwater": keys["tailwater"],
        "operation": keys["operation"],
        "segment": segment_schema(schema),
        "pump": keys["pumps"]["items"],
        "case": {"properties": {key: case[key] for key in _CASE_KEYS}},
    }
    specs = {spec.name: spec for root, part in roots.items() for spec in _specs(part, root)}
    # They may be lists, and are mostly left to the segments' order.
    del specs["segment.after"], specs["pump.after"]
    return specs | _device_specs(keys["devices"]["items"]["by_type"])


def _device_specs(by_type: Mapping[str, Schema]) -> dict[str, InputSpec]:
    specs: dict[str, InputSpec] = {}
    ambiguous = set()
    for device_type, schema in by_type.items():
        for spec in _specs(schema, "device"):
            first = specs.get(spec.name, spec)
            if (first.type, first.unit) != (spec.type, spec.unit):
                ambiguous.add(spec.name)  # A rule could not know its dimension.
            specs[spec.name] = replace(
                first,
                choices=tuple(dict.fromkeys((*first.choices, *spec.choices))),
                signed=first.signed or spec.signed,
                device_types=(*first.device_types, device_type),
            )
    return {name: spec for name, spec in specs.items() if name not in ambiguous}


def _specs(schema: Schema, name: str) -> Iterator[InputSpec]:
    mappings = [part for part in schema.get("anyOf", (schema,)) if shape(part) == "object"]
    if mappings:
        for key, part in mappings[0].get("properties", {}).items():
            yield from _specs(part, f"{name}.{key}")
    elif spec := single_value(schema, name):
        yield spec


def single_value(schema: Schema, name: str) -> InputSpec | None:
    """What a schema takes as a single value, a number before text; None where it takes none."""
    singles = [part for part in schema.get("anyOf", (schema,)) if shape(part) == "scalar"]
    if not singles:
        return None
    part = next((part for part in singles if kind_of(part)), singles[0])
    meaning = schema.get("description", "")
    if number := kind_of(part) or (part.get("type") == "integer" and "number"):
        signed = part.get("minimum", part.get("exclusiveMinimum", -1)) < 0
        plausible = tuple(part.get("plausible", ())) or None
        unit = kind(number).unit
        return InputSpec(name, "number", meaning, number, unit, signed=signed, plausible=plausible)
    if part.get("type") == "boolean":
        return InputSpec(name, "flag", meaning)
    return InputSpec(name, "text", meaning, choices=tuple(map(str, part.get("enum", ()))))

"""The design's schema, with the keys and device types that plugins add."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from surgecheck.design.device_elements import DeviceType
from surgecheck.documents.schema_reader import Schema, load_schema

FORMAT = 1
# What plugins may add keys to.
OWNERS = ("design", "site", "segment", "gate", "unit", "pump")


def base_schema() -> Schema:
    return load_schema(Path(__file__).with_name("schema.yaml"))


def table_schema() -> Schema:
    """The schema of `segments` where it names a table."""
    return load_schema(Path(__file__).with_name("profile.yaml"))


def case_table_schema() -> Schema:
    """The schema of `cases`, or of one of its items, where that names a table."""
    return load_schema(Path(__file__).with_name("case_table.yaml"))


def branch_table_schema() -> Schema:
    """The schema of an item of `segments` that names a table."""
    segment = segment_schema(base_schema())["properties"]
    return with_keys(table_schema(), {key: segment[key] for key in ("name", "after")})


def with_keys(schema: Schema, keys: Mapping[str, Schema]) -> dict[str, Any]:
    """A mapping's schema with keys added or replaced."""
    return {**schema, "properties": {**schema.get("properties", {}), **keys}}


def own_schema(device_type: DeviceType) -> Schema:
    schema = device_type.schema
    return load_schema(schema) if isinstance(schema, Path) else schema


def compose(
    device_types: Mapping[str, DeviceType],
    added: Mapping[str, Mapping[str, Schema]],
    events: Mapping[str, Mapping[str, Schema]],
) -> Schema:
    """The schema of a design whose segments are a list.

    `added` goes by `OWNERS`, and `events` holds the keys of each event that a plugin adds.
    """
    base = base_schema()
    segments, devices = base["properties"]["segments"], base["properties"]["devices"]
    common, by_type = devices["items"], {}
    for name, device_type in device_types.items():
        own = own_schema(device_type)
        keys = {**common["properties"], "type": {"enum": [name]}, **own.get("properties", {})}
        by_type[name] = {
            **own,
            "type": "object",
            "description": device_type.meaning,
            "required": [*common["required"], *own.get("required", ())],
            "properties": keys,
        }
    unit = _with_suppliers(with_keys(base["properties"]["unit"], added["unit"]))
    gates, pumps = base["properties"]["gates"], base["properties"]["pumps"]
    gate = with_keys(base["properties"]["gate"], added["gate"])
    own = gates["items"]["properties"]
    listed = {
        **gate,
        "required": ["name", *gate["required"]],
        "properties": {"name": own["name"], **gate["properties"], "unit": unit},
    }
    return with_keys(
        base,
        {
            "site": with_keys(base["properties"]["site"], added["site"]),
            "segments": {**segments, "items": with_keys(segments["items"], added["segment"])},
            "gate": gate,
            "unit": unit,
            "gates": {**gates, "items": listed},
            "pumps": {**pumps, "items": with_keys(pumps["items"], added["pump"])},
            "devices": {**devices, "items": {"type": "object", "by_type": by_type}},
            "cases": _with_events(base["properties"]["cases"], events),
            **added["design"],
        },
    )


def _with_events(cases: Schema, events: Mapping[str, Mapping[str, Schema]]) -> Schema:
    event = cases["items"]["properties"]["event"]
    keys = {key: part for keys in events.values() for key, part in keys.items()}
    keys["event"] = {**event, "enum": [*event["enum"], *events]}
    return {**cases, "items": with_keys(cases["items"], keys)}


def _with_suppliers(unit: Schema) -> Schema:
    """Keys that another `supplies` may be left out; the loader asks for them where it is absent."""
    supplied = {key for part in unit["properties"].values() for key in part.get("supplies", ())}
    spared = [keys for keys in unit["exactly_one"] if supplied.intersection(keys)]
    kept = [keys for keys in unit["exactly_one"] if keys not in spared]
    return {**unit, "exactly_one": kept, "at_most_one": spared}


def own_keys(owner: str) -> list[str]:
    """The keys that one of `OWNERS` has without plugins."""
    base = base_schema()
    if owner in ("segment", "pump"):
        return list(base["properties"][f"{owner}s"]["items"]["properties"])
    listed = base["properties"]["gates"]["items"]["properties"] if owner == "gate" else ()
    return [*(base if owner == "design" else base["properties"][owner])["properties"], *listed]


def added_keys(schema: Schema, base: Schema) -> dict[str, Schema]:
    """The keys of a mapping's schema that come from plugins."""
    keys: Mapping[str, Schema] = schema["properties"]
    return {key: part for key, part in keys.items() if key not in base["properties"]}


def device_schema(schema: Schema, device_type: str) -> Schema:
    part: Schema = schema["properties"]["devices"]["items"]["by_type"][device_type]
    return part


def segment_schema(schema: Schema) -> Schema:
    part: Schema = schema["properties"]["segments"]["items"]
    return part

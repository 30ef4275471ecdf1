"""A faultless draft made into the frozen design, in pint quantities."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from surgecheck.design import case_model, design_model
from surgecheck.design.completion.gates_and_units import closing_law
from surgecheck.design.completion.joints_and_lines import network_of
from surgecheck.design.completion.waterway import Link, Waterway
from surgecheck.design.design_draft import SAME_LENGTH, Draft
from surgecheck.design.keys.design_schema import (
    added_keys,
    base_schema,
    device_schema,
    segment_schema,
)
from surgecheck.design.loading.catalogue import Catalogue
from surgecheck.documents.schema_reader import Schema, item_schema, kind_of, schema_for
from surgecheck.faults import Implausible
from surgecheck.quantities.quantity_kinds import kind
from surgecheck.units import Q


def quantities(data: Any, schema: Schema) -> Any:
    """Data in SI with a quantity for each number that has a unit."""
    if isinstance(data, str | bool):
        return data
    schema = schema_for(data, schema)
    if isinstance(data, dict):
        keys, others = schema.get("properties", {}), schema.get("additionalProperties")
        other = others if isinstance(others, dict) else {}
        return {key: quantities(value, keys.get(key, other)) for key, value in data.items()}
    if isinstance(data, list):
        return [quantities(item, item_schema(schema, index)) for index, item in enumerate(data)]
    name = kind_of(schema)
    return Q(data, unit) if name and (unit := kind(name).unit) else data


def assemble(
    draft: Draft, waterway: Waterway, cases: list[case_model.LoadCase], catalogue: Catalogue
) -> design_model.Design:
    data, schema, network = draft.data, catalogue.schema, network_of(draft, waterway)

    def section(key: str) -> dict[str, Any]:
        return dict(quantities(data[key], schema["properties"][key]))

    extra = [key for key in added_keys(schema, base_schema()) if key in data]
    name = data.get("name") or Path(draft.file).stem
    guarded = {d["after"] for d in data["devices"] if catalogue.device_types[d["type"]].protects}
    whole = {"name": name, "protected": bool(guarded), **{key: data[key] for key in extra}}
    rulesets, standard = data.get("rulesets", ()), data["standard_cases"]
    short = {"unit": data["unit"]} if "unit" in data else {}
    rows = [{**g.row, "name": g.name, **short} for g in waterway.gates]
    segments = [link.row for link in waterway.segments]
    for row in rows:
        ahead = network.positions(network.carrying(row["name"]))
        names = (segments[at]["name"] for at in ahead if not segments[at]["behind"])
        row["protected"] = not guarded.isdisjoint(names)
    gates = tuple(
        _gate(draft, g.path, row, schema) for g, row in zip(waterway.gates, rows, strict=True)
    )
    pumps = [pump.row for pump in waterway.pumps]
    gate, unit = design_model.short_form(gates)
    return design_model.Design(
        name=name,
        about={key: _flattened(value) for key, value in data.get("about", {}).items()},
        site=design_model.Site(**_added_apart(section("site"), "site", schema)),
        water=design_model.Water(**section("water")),
        reservoir=design_model.Reservoir(**section("reservoir")),
        intake=design_model.Intake(**section("intake")),
        segments=tuple(_segments(waterway.segments, schema)),
        network=network,
        gates=gates,
        pumps=tuple(_pump(pump, schema) for pump in pumps),
        gate=gate,
        unit=unit,
        tailwater=design_model.Tailwater(**section("tailwater")) if "tailwater" in data else None,
        devices=tuple(_device(device, schema) for device in data["devices"]),
        cases=tuple(
            _with_extra(c, row, schema) for c, row in zip(cases, data["cases"], strict=True)
        ),
        standard_cases=standard is not False,
        regradings=tuple(
            case_model.Regrading(case=case, **{k: v for k, v in change.items() if k != "skip"})
            for case, change in (standard.items() if isinstance(standard, dict) else ())
        ),
        operation=case_model.Operation(**section("operation") if "operation" in data else {}),
        simulation=design_model.Simulation(**section("simulation")),
        rulesets=(rulesets,) if isinstance(rulesets, str) else tuple(rulesets),
        waivers=tuple(
            design_model.Waiver(**waiver, place=draft.places[f"waivers[{index}]"])
            for index, waiver in enumerate(data["waivers"])
        ),
        extra={key: quantities(data[key], schema["properties"][key]) for key in extra},
        file=draft.file,
        sources=tuple(dict.fromkeys(draft.sources)),
        warnings=tuple(dict.fromkeys(draft.warnings)),
        implausible=tuple(fault for fault in draft.warnings if isinstance(fault, Implausible)),
        assumed=draft.assumed,
        places=draft.places,
        si={**data, "segments": segments, "gates": rows, "pumps": pumps, "design": whole},
        written=draft.written,
        units=catalogue.units,
        kinds=catalogue.kinds,
        schema=schema,
    )


def _added_apart(keys: dict[str, Any], owner: str, schema: Schema) -> dict[str, Any]:
    """With the keys that plugins add moved under `extra`."""
    added = added_keys(schema["properties"][owner], base_schema()["properties"][owner])
    extra = {key: keys.pop(key) for key in added if key in keys}
    return {**keys, "extra": extra}


def _gate(draft: Draft, path: str, row: dict[str, Any], schema: Schema) -> design_model.Gate:
    keys = _added_apart(quantities(row, schema["properties"]["gates"]["items"]), "gate", schema)
    keys["closing_law"] = tuple((Q(t, "s"), opening) for t, opening in closing_law(row))
    if "characteristic" in keys:
        keys["characteristic"] = tuple(map(tuple, keys["characteristic"]))
    others = keys.get("other_characteristics", ())
    keys["other_characteristics"] = tuple(tuple(map(tuple, rows)) for rows in others)
    if "unit" in keys:
        keys["unit"] = design_model.Unit(**_added_apart(keys["unit"], "unit", schema))
    return design_model.Gate(**keys, path=path, submerged=f"{path}.tailwater" not in draft.assumed)


def _pump(row: dict[str, Any], schema: Schema) -> design_model.Pump:
    own, base = (each["properties"]["pumps"]["items"] for each in (schema, base_schema()))
    keys = quantities(row, own)
    extra = {key: keys.pop(key) for key in added_keys(own, base) if key in keys}
    return design_model.Pump(**keys, path=f"pumps.{row['name']}", extra=extra)


def _with_extra(
    case: case_model.LoadCase, row: dict[str, Any], schema: Schema
) -> case_model.LoadCase:
    added = added_keys(*(s["properties"]["cases"]["items"] for s in (schema, base_schema())))
    return replace(case, extra={k: quantities(row[k], added[k]) for k in added if k in row})


def _segments(links: list[Link], schema: Schema) -> Iterator[design_model.Segment]:
    schema = segment_schema(schema)
    added = added_keys(schema, segment_schema(base_schema()))
    materials: dict[
        tuple[Any, ...], design_model.Material
    ] = {}  # A survey repeats a few, many times.
    for link in links:
        row = link.row
        keys = quantities({key: row[key] for key in row if key != "material"}, schema)
        keys["after"] = link.after
        if abs(row.get("end_diameter", row["diameter"]) - row["diameter"]) <= SAME_LENGTH:
            keys["end_diameter"] = None
        if "material" in row:
            if (same := tuple(row["material"].items())) not in materials:
                properties = quantities(row["material"], schema["properties"]["material"])
                materials[same] = design_model.Material(**properties)
            keys["material"] = materials[same]
        if "lining" in keys:
            keys["lining"] = design_model.Lining(**keys["lining"])
        if "stiffeners" in keys:
            keys["stiffeners"] = design_model.Stiffeners(**keys["stiffeners"])
        extra = {key: keys.pop(key) for key in added if key in keys}
        yield design_model.Segment(**keys, extra=extra)


def _device(device: dict[str, Any], schema: Schema) -> design_model.Device:
    own = device_schema(schema, device["type"])
    keys = quantities(device, own)
    inflow = next(
        (keys.get(key) for key, part in own["properties"].items() if part.get("feeds")), None
    )
    common = base_schema()["properties"]["devices"]["items"]["properties"]
    return design_model.Device(**{key: keys.pop(key) for key in common}, keys=keys, inflow=inflow)


def _flattened(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_flattened(part)}" for key, part in value.items())
    if isinstance(value, list):
        return ", ".join(_flattened(part) for part in value if part is not None)
    return str(value)

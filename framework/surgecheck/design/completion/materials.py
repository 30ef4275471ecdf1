"""Tables of materials, and a segment's material completed from them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from surgecheck.design.design_draft import SAME_LENGTH, Draft
from surgecheck.design.keys.design_schema import base_schema, with_keys
from surgecheck.documents.document_parser import read_document
from surgecheck.documents.schema_reader import fold, load_schema, read
from surgecheck.faults import InputError, did_you_mean

# The rows of all tables, by the folded form of each name and alias.
Materials: TypeAlias = Mapping[str, Mapping[str, Any]]

_STRENGTHS = ("yield_strength", "tensile_strength")
_PROPERTIES = (
    "modulus", "poisson", "allievi_k", "roughness", "density", "thermal_expansion", "surge_factor",
    *_STRENGTHS,
)  # fmt: skip
_STEEL_MODULI = (180e9, 225e9)


def read_table(path: Path) -> list[dict[str, Any]]:
    """The rows of a plugin's table, in SI."""
    table = load_schema(Path(__file__).with_name("materials.yaml"))
    listing = table["properties"]["materials"]
    segment = base_schema()["properties"]["segments"]["items"]
    row = with_keys(listing["items"], segment["properties"]["material"]["anyOf"][1]["properties"])
    document = read_document(path)
    reading = read(document.root, with_keys(table, {"materials": {**listing, "items": row}}))
    if document.faults or reading.faults:
        raise InputError(*document.faults, *reading.faults)
    rows: list[dict[str, Any]] = reading.data["materials"]
    return rows


def complete_material(draft: Draft, path: str, segment: dict[str, Any], known: Materials) -> None:
    """Turn the material of the segment at `path` into a mapping with all that is known of it."""
    given, path = segment["material"], f"{path}.material"
    material: dict[str, Any] = {"name": given} if isinstance(given, str) else given
    name = material.get("name", "unnamed")
    row = known.get(fold(name))
    if row is not None:
        material["name"] = row["name"]
        draft.assume(material, f"{path}.family", row["family"], f"customary for {row['name']}")
        _fill_from(row, draft, path, material, segment.get("thickness"))
    elif material.keys() <= {"name"}:
        if "name" in material or not any(draft.given(f"{path}.{key}") for key in _PROPERTIES):
            hint = did_you_mean(name, (row["name"] for row in known.values()))
            fix = f"{hint} One of your own is a mapping: {{name: ..., modulus: ..., ...}}."
            draft.refuse(path, f"unknown material {name[:80]!r}", fix.strip())
        del segment["material"]
        return
    else:
        material["name"] = name
        steel = _STEEL_MODULI[0] <= material.get("modulus", 0) <= _STEEL_MODULI[1]
        reason = "its modulus is that of steel" if steel else "it is in no table of materials"
        draft.assume(material, f"{path}.family", "steel" if steel else "other", reason)
    if material.get("yield_strength", 0) > material.get("tensile_strength", math.inf) * (1 + 1e-9):
        yields, breaks = (f"{material[key] / 1e6:g} MPa" for key in _STRENGTHS)
        cause = f"the yield strength, {yields}, is above the tensile strength, {breaks}"
        draft.refuse(f"{path}.yield_strength", cause, "Give both, the yield being the lower.")
    segment["material"] = material


def _fill_from(
    row: Mapping[str, Any], draft: Draft, path: str, material: dict[str, Any], wall: float | None
) -> None:
    reason = f"customary for {row['name']}"
    bands = sorted(row.get("strengths", ()), key=lambda band: band.get("up_to", math.inf))
    thickness = math.inf if wall is None else wall - SAME_LENGTH
    fitting = (band for band in bands if thickness <= band.get("up_to", math.inf))
    band: Mapping[str, float] = next(fitting, {})
    within = " of this thickness" if "up_to" in band else ""
    for key in _STRENGTHS:
        draft.assume(material, f"{path}.{key}", band.get(key), reason + within)
    for key in _PROPERTIES:
        draft.assume(material, f"{path}.{key}", row.get(key), reason)

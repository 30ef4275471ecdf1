"""Pipes as the trade lists them: by name and class, by nominal size, and by their invert's level.

What a name fixes is filled in and listed as assumed. What it leaves open is asked for as ever.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from surgecheck.design.completion.materials import Materials
from surgecheck.design.design_draft import Draft
from surgecheck.design.keys.pipe_names import split_name
from surgecheck.documents.schema_reader import fold

_BAR = 1e5
_INCH = 0.0254
# The outside diameters of steel pipe by its DN, in mm. From DN 350 on, each 25 stands for an inch.
_STEEL = {
    25: 33.7, 32: 42.4, 40: 48.3, 50: 60.3, 65: 76.1, 80: 88.9, 100: 114.3, 125: 139.7, 150: 168.3,
    200: 219.1, 250: 273.0, 300: 323.9,
}  # fmt: skip
# The nominal pressures, in bar, down to which a rating that follows from an SDR is rounded.
_RATINGS = (2.5, 3.2, 4, 5, 6, 8, 10, 12.5, 16, 20, 25, 32)
# How far a wall may be under and over what its SDR gives: makers round up, and add a tolerance.
_SDR_WALLS = 0.97, 1.2
_THINNEST_IRON = 0.003
_AXIS_OVER = {"invert": 0.5, "crown": -0.5}  # In bores.


class _Pipe(NamedTuple):
    """A segment, with its material's row in the table, and its classes such as SDR and PN."""

    path: str
    segment: dict[str, Any]
    row: Mapping[str, Any]
    classes: dict[str, float]


def complete_trade_pipes(draft: Draft, materials: Materials) -> None:
    segments = list(draft.items("segments"))
    for path, segment in segments:
        pipe = _named(draft, path, segment, materials)
        if "nominal_diameter" in segment:
            _complete_size(draft, pipe)
        if pipe.classes or "nominal_diameter" in segment:
            _complete_class(draft, pipe)
        _to_axis(draft, path, segment, "end_elevation", segment.get("end_diameter"), segment)
        draft.recast(
            path, segment, **dict.fromkeys(segment.keys() & {"nominal_diameter", "pipe_class"})
        )
    for path, intake in (("intake", draft.section("intake")), *draft.items("intakes")):
        own = (row for _, row in segments if row.get("after") == intake.get("name", ""))
        first = next(own, segments[0][1] if segments else {})
        _to_axis(draft, path, intake, "elevation", None, first)


def axis_over_survey(draft: Draft, path: str, segment: Mapping[str, Any]) -> float:
    """How far a segment's axis starts over the line that was surveyed."""
    line = draft.written.get(path, {}).get("measured_to")
    return _AXIS_OVER.get(line or "", 0.0) * float(segment.get("diameter", 0.0))


def _named(draft: Draft, path: str, segment: dict[str, Any], materials: Materials) -> _Pipe:
    """The name of the segment's material is left bare."""
    given = segment.get("material", "")
    name = given if isinstance(given, str) else given.get("name", "")
    bare, classes = (name, ()) if fold(name) in materials else split_name(name)
    row = materials.get(fold(bare), {})
    if not row or any(not _suits(key, row) for key, _ in classes):
        row, classes = {}, ()
    elif bare != name:
        segment["material"] = bare if isinstance(given, str) else given | {"name": bare}
    if "pipe_class" in segment:
        rest, more = split_name(segment["pipe_class"])
        if rest or any(not _suits(key, row) for key, _ in more):
            cause = f"{segment['pipe_class'][:80]!r} is no class of {row.get('name', 'this pipe')}"
            fix = "Write one such as SDR17, PN16 or SN10000, or C40 or K9 for ductile iron."
            draft.refuse(f"{path}.pipe_class", cause, fix)
        classes += more
    if len(dict(classes)) < len(set(classes)):
        draft.refuse(f"{path}.material", f"{path} has two classes of one kind", "Keep one.")
    if classes:
        segment["pipe_class"] = " ".join(f"{key}{value:g}" for key, value in dict(classes).items())
    # An alias such as HDPE leaves the grade open, and with it the stress that a class allows.
    if (grade := re.search(r"\d+", row.get("name", ""))) and grade[0] not in bare:
        row = {key: value for key, value in row.items() if key != "design_stress"}
    return _Pipe(path, segment, row, dict(classes))


def _suits(key: str, row: Mapping[str, Any]) -> bool:
    return key not in ("C", "K") or (row.get("family") == "iron" and "design_stress" in row)


def _complete_size(draft: Draft, pipe: _Pipe) -> None:
    path, segment, row, classes = pipe
    size, at = segment["nominal_diameter"], f"{path}.nominal_diameter"
    millimetres = round(1000 * size, 3)
    in_inches = bool(millimetres % 5) and math.isclose(size / _INCH, round(size / _INCH))
    nominal = 25 * round(size / _INCH) if in_inches else millimetres
    if classes.get("DN", nominal) != nominal:
        cause = f"{path} is DN {nominal:g}, but its material's name says DN {classes['DN']:g}"
        draft.refuse(at, cause, "Make the two agree.")
    key, way = "outside_diameter", row.get("nominal")
    if row.get("family") == "steel" and (nominal in _STEEL or nominal % 50 == 0):
        size = _STEEL.get(nominal, nominal / 25 * 1000 * _INCH) / 1000
    elif way == "inside":
        key = "diameter"
    elif way != "outside" or in_inches:
        cause = f"DN {nominal:g} does not fix the bore of {row.get('name', 'a pipe of this make')}"
        draft.refuse(at, cause, "Give `diameter` or `outside_diameter`, or a known `material`.")
        return
    draft.assume(segment, f"{path}.{key}", size, f"customary for {row['name']} of DN {nominal:g}")


def _complete_class(draft: Draft, pipe: _Pipe) -> None:
    """A class holds the hoop stress at the wall's middle to the material's design stress."""
    path, segment, row, classes = pipe
    stress, ratio = row.get("design_stress"), classes.get("SDR")
    if ratio is not None and ratio <= 4:
        draft.refuse(f"{path}.material", f"no pipe has an SDR of {ratio:g}", "Check the name.")
        return
    ratings = {
        f"that of {key}{classes[key]:g}": classes[key] * _BAR
        for key in ("PN", "C")
        if key in classes
    }
    bearable = 2 * stress / (ratio - 1) if stress and ratio else math.inf
    lower = [rating * _BAR for rating in _RATINGS if rating * _BAR <= bearable * (1 + 1e-9)]
    if bearable < math.inf and lower and "PN" not in classes:
        ratings[f"that of {row['name']} SDR{ratio:g}"] = lower[-1]
    if ratings:
        reason = min(ratings, key=ratings.__getitem__)
        draft.assume(segment, f"{path}.pressure_rating", ratings[reason], reason)
    # Makers may rate a wall one class higher than the lower of its design stresses gives.
    most = min([1.3 * bearable, *(classes[k] * _BAR for k in ("PN", "C") if k in classes)])
    if (rating := segment.get("pressure_rating", 0)) > most * (1 + 1e-9):
        cause = f"a rating of {rating / _BAR:g} bar is more than {segment['pipe_class']} bears"
        draft.refuse(f"{path}.pressure_rating", cause, "Make the two agree.")
    _complete_wall(draft, pipe)


def _complete_wall(draft: Draft, pipe: _Pipe) -> None:
    path, segment, row, classes = pipe
    outside, inside = segment.get("outside_diameter"), segment.get("diameter")
    stress, ratio, is_iron = (
        row.get("design_stress"),
        classes.get("SDR"),
        row.get("family") == "iron",
    )
    # An iron pipe's PN is that of its flanges.
    rating = classes.get("C", 0) * _BAR if is_iron else segment.get("pressure_rating")
    reason = (
        f"the least of SDR{ratio:g}" if ratio else f"the least for {(rating or 0) / _BAR:g} bar"
    )
    if ratio is None and stress and rating:
        ratio = 2 * stress / rating + 1
    wall = None
    if ratio and ratio > 2 and (outside or inside):
        wall = outside / ratio if outside else (inside or 0) / (ratio - 2)
        wall = max(wall, _THINNEST_IRON * is_iron)
    if "K" in classes and inside:
        wall, reason = classes["K"] * (0.5 + inside) / 1000, f"that of K{classes['K']:g}"
    draft.assume(segment, f"{path}.thickness", wall, reason)
    given = segment.get("thickness")
    if "SDR" in classes and wall and given and not _SDR_WALLS[0] <= given / wall <= _SDR_WALLS[1]:
        cause = f"a wall of {given * 1000:g} mm is not that of SDR{ratio:g}"
        fix = f"That has {wall * 1000:.3g} mm. Mend one, or leave the SDR out of the name."
        draft.refuse(f"{path}.thickness", cause, fix)


def _to_axis(
    draft: Draft,
    path: str,
    owner: dict[str, Any],
    key: str,
    bore: float | None,
    pipe: Mapping[str, Any],
) -> None:
    """The axis lies half a bore over the invert."""
    if "measured_to" not in owner:
        return
    outside = pipe.get("outside_diameter", 0) - 2 * pipe.get("thickness", 0)
    bore = bore or pipe.get("diameter") or math.sqrt(4 / math.pi * pipe.get("area", 0)) or outside
    rise = _AXIS_OVER.get(owner["measured_to"], 0.0) * max(bore, 0)
    draft.recast(path, owner, measured_to=None, **{key: owner[key] + rise} if key in owner else {})

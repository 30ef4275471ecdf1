"""The line's geometry: segments and devices put in their places, and what cannot be built."""

from __future__ import annotations

import math
from typing import Any

from surgecheck.design.completion.materials import Materials, complete_material
from surgecheck.design.completion.waterway import Link, Waterway
from surgecheck.design.design_draft import SAME_LENGTH, Draft
from surgecheck.faults import did_you_mean

_FRICTIONS = ("roughness", "friction_factor", "manning", "hazen_williams")
# A vertical shaft whose length and levels were rounded apart is still vertical.
_ROUNDING = 1e-4
_SAME_JOINT = 0.01
# The area and the perimeter of a section of unit height and width. A horseshoe has a half circle
# for its roof, and arcs of twice that radius for its walls and floor. A D has straight ones.
_ARC = math.pi / 4 - math.asin(math.sqrt(2) / 4)
_SHAPES = {
    "horseshoe": (math.pi / 8 + 2 * _ARC - math.sin(_ARC), math.pi / 2 + 4 * _ARC),
    "d-shape": (math.pi / 8 + 1 / 2, math.pi / 2 + 2),
}
# A perimeter over that of the circle of its area. Rounded figures may fall just under 1.
_ROUNDEST, _FLATTEST = 0.99, 3.0


def complete_line(draft: Draft, waterway: Waterway, materials: Materials) -> None:
    ends: dict[str, tuple[float, float | None]] = {}
    reached: dict[Link, tuple[float, float | None]] = {}
    intakes = {"intake": draft.section("intake"), **dict(draft.items("intakes"))}
    for link in waterway.links:
        path, row = link.path, link.row
        intake = intakes.get(link.start.source, {}).get("elevation")
        distance, elevation = _start(draft, link, reached) if link.before else (0.0, intake)
        if not link.is_segment:
            row["elevation"], reached[link] = elevation, (distance, elevation)
            ends |= {link.name: reached[link]} if link.kind == "pump" else {}
            continue
        row.update(distance=distance, start_elevation=elevation, behind=link.behind != draft.rising)
        _check_slope(draft, path, row)
        _complete_section(draft, path, row)
        _complete_wall(draft, path, row)
        _check_taper(draft, path, row)
        if "material" in row:
            complete_material(draft, path, row, materials)
        if link.name:
            _complete_friction(draft, path, row)
        _complete_tunnel(draft, path, row)
        end = (distance + row.get("length", 0.0), row.get("end_elevation"))
        ends[link.name] = reached[link] = end
    for path, device in draft.items("devices"):
        if device.get("after") in ends:
            device["distance"], device["elevation"] = ends[device["after"]]
        elif "after" in device and ends:
            cause = f"no segment is named {device['after'][:80]!r}"
            draft.refuse(f"{path}.after", cause, did_you_mean(device["after"], ends))


def check_names(draft: Draft, *lists: str) -> None:
    """Refuse two things of one name among lists that share their names."""
    first: dict[str, str] = {}
    for key in lists:
        for index, (_, item) in enumerate(draft.items(key)):
            name, path = item.get("name", ""), f"{key}[{index}]"
            if name in first:
                cause = f"the name {name[:80]!r} is taken, at {draft.places[first[name]]}"
                draft.refuse(path, cause, "Give each its own name.")
            elif name:
                first[name] = path


def _start(
    draft: Draft, link: Link, reached: dict[Link, tuple[float, float | None]]
) -> tuple[float, float | None]:
    """At a join, the highest axis, where the pressure is least.

    The distance goes by the shortest way, and behind the gates by the longest that is known.
    """
    ends = [reached.get(other, (0.0, other.row.get("end_elevation"))) for other in link.before]
    way = None if link.behind else link.start.way
    distance = reached[way][0] if way else max(distance for distance, _ in ends)
    elevations = [elevation for _, elevation in ends if elevation is not None]
    high, low = max(elevations, default=0.0), min(elevations, default=0.0)
    if high - low > _SAME_JOINT:
        cause = f"what joins here ends at elevations from {low:g} m to {high:g} m"
        draft.warn(f"{link.path}.after", cause, "Make them agree; the highest is taken.")
    return distance, high if len(elevations) == len(ends) else None


def _complete_section(draft: Draft, path: str, segment: dict[str, Any]) -> None:
    """A section that is not round gets its area, its perimeter and the diameter of that area."""
    shape = _SHAPES.get(segment.get("shape", ""))
    given = {key for key in ("area", "perimeter", "shape") if draft.given(f"{path}.{key}")}
    if given == {"area"} or ("perimeter" in given and given != {"area", "perimeter"}):
        cause = f"{path} gives its section by {' and '.join(sorted(given))}"
        fix = "Give `area` with `perimeter`, or `shape` with `diameter` or `area`."
        draft.refuse(f"{path}.{max(given - {'shape'})}", cause, fix)
        return
    area, perimeter = segment.get("area"), segment.get("perimeter")
    for key in ("end_diameter", "outside_diameter") if shape or area else ():
        if key in segment:
            cause = f"{key} is for a round pipe, and {path} is not round"
            draft.refuse(f"{path}.{key}", cause, "Give it as segments of one inside section each.")
    if shape and (size := math.sqrt(area / shape[0]) if area else segment.get("diameter")):
        area, perimeter = shape[0] * size**2, shape[1] * size
    if area is None:
        return
    bore = math.sqrt(4 * area / math.pi)
    draft.recast(path, segment, diameter=bore, area=perimeter and area, perimeter=perimeter)
    if perimeter and not _ROUNDEST <= perimeter / (math.pi * bore) <= _FLATTEST:
        cause = f"no tunnel of {area:g} m² has a perimeter of {perimeter:g} m"
        fix = f"A circle of that area has {math.pi * bore:.4g} m. Check the units of both."
        draft.refuse(f"{path}.perimeter", cause, fix)


def _check_taper(draft: Draft, path: str, segment: dict[str, Any]) -> None:
    if (end := segment.get("end_diameter")) is None:
        return
    at = f"{path}.end_diameter"
    for key in ("thickness", "roughness"):
        if segment.get(key, 0) > end / 2 + SAME_LENGTH:
            cause = f"a {key} of {segment[key] * 1000:g} mm is more than the radius at the end"
            draft.refuse(at, cause, f"Check the units of {key} and end_diameter.")
    if "outside_diameter" in segment:
        cause = f"end_diameter is the inside one, though {path} starts from an outside diameter"
        draft.warn(at, cause, "Give both ends by their inside diameters.")


def _check_slope(draft: Draft, path: str, segment: dict[str, Any]) -> None:
    start, end, length = (segment.get(k) for k in ("start_elevation", "end_elevation", "length"))
    if start is None or end is None or length is None:
        return
    if abs(start - end) > length * (1 + _ROUNDING) + SAME_LENGTH:
        draft.refuse(
            f"{path}.end_elevation",
            f"{path} {'drops' if end < start else 'rises'} {abs(start - end):g} m, from "
            f"{start:g} m to {end:g} m, but is only {length:g} m long",
            "Give the length along the axis, and check the elevations and their units.",
        )


def _complete_wall(draft: Draft, path: str, segment: dict[str, Any]) -> None:
    wall, outside = segment.get("thickness"), segment.get("outside_diameter")
    if wall is None:
        if outside is not None and not draft.given(f"{path}.thickness"):
            cause = f"{path} has an outside diameter but no thickness"
            fix = "Add it or a class such as SDR17, or give the inside diameter."
            draft.refuse(f"{path}.outside_diameter", cause, fix)
        return
    if outside is not None:
        segment.setdefault("diameter", outside - 2 * wall)
    if wall > segment.get("diameter", 2 * wall) / 2 + SAME_LENGTH:
        radius = max(segment["diameter"], 0) * 500
        cause = f"a wall of {wall * 1000:g} mm is thicker than the inside radius, {radius:g} mm"
        fix = "Check the units of thickness and diameter: walls are mostly given in mm."
        draft.refuse(f"{path}.thickness", cause, fix)
    elif (allowance := segment.get("corrosion_allowance", 0)) >= wall - SAME_LENGTH / 1000:
        cause = f"corrosion of {allowance * 1000:g} mm leaves nothing of {wall * 1000:g} mm of wall"
        draft.refuse(f"{path}.corrosion_allowance", cause, "Give the thickness with the allowance.")


def _complete_tunnel(draft: Draft, path: str, segment: dict[str, Any]) -> None:
    """A lined or shaped tunnel that gives no wall has none: the rock bears the pressure."""
    material = segment.get("material", {"name": "rock", "family": "concrete"})
    walled = any(draft.given(f"{path}.{key}") for key in ("thickness", "pressure_rating"))
    if not walled and material["family"] == "concrete" and segment.keys() & {"lining", "area"}:
        segment["material"] = {**material, "family": "rock"}
        draft.assumed[f"{path}.material.family"] = "a tunnel with no thickness has no wall"


def _complete_friction(draft: Draft, path: str, segment: dict[str, Any]) -> None:
    material = segment.get("material", {})
    if any(draft.given(f"{path}.{key}") for key in _FRICTIONS):
        if segment.get("roughness", 0) > segment.get("diameter", 0) / 2 > 0:
            cause = f"a roughness of {segment['roughness']:g} m is larger than the pipe's radius"
            draft.refuse(f"{path}.roughness", cause, "Check its unit: it is mostly given in mm.")
    elif "roughness" in material:
        reason = f"the roughness of {material['name']}"
        draft.assume(segment, f"{path}.roughness", material["roughness"], reason)
    elif material or not draft.given(f"{path}.material"):
        cause = f"{path} has no friction, and no material with a known roughness"
        draft.refuse(path, cause, f"Add one of {', '.join(_FRICTIONS)}.")

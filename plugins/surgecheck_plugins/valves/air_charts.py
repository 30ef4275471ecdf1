"""An air valve's chart of free air against pressure, as the nozzle that stands for it."""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from surgecheck import (
    Cell,
    Device,
    Fault,
    InputError,
    Place,
    Q,
    did_you_mean,
    magnitude,
    parse_quantity,
    read_cells,
)
from surgecheck_plugins.valves import formulas

Way = Literal["inflow", "outflow"]
# The pressure over the atmosphere's in Pa, and the free air in m³/s.
_Point = tuple[float, float, Place | None]

# Makers state free air for about this atmosphere, in Pa and K.
_ATMOSPHERE, _TEMPERATURE = 101_325.0, 293.15
_UNIT = re.compile(r"\[([^\]]*)\]|\(([^)]*)\)|(\S+)$")
_OF_WAY = {
    "inflow": re.compile(r"inflow|intake|inlet|\bin\b|admi|vacuum|belüft|entr[ée]", re.IGNORECASE),
    "outflow": re.compile(r"outflow|outlet|\bout\b|discharg|exhaust|releas|entlüft|sortie", re.I),
}
# Standard, normal and free air differ by a few per cent, and are taken as one.
_STANDARD = re.compile(r"(?<![a-z])[NS] ?(?=m\^?[3³]|l/|cf[ms]\b)", re.IGNORECASE)


@dataclass(frozen=True)
class Nozzle:
    """The least and the greatest effective area, in m², that a point of the chart stands for."""

    least: float
    greatest: float


def chart_nozzle(device: Device, way: Way) -> Nozzle:
    """Raises InputError, with no place for rows in the design."""
    chart = device.keys[f"{way}_chart"]
    if isinstance(chart, Mapping):
        file = chart["file"]
        points = _read(str(file.path), file.content, chart.get("sheet"), chart.get("column"), way)
    else:
        points = [(magnitude(p, "Pa"), _number(str(q), "flow", None), None) for p, q in chart]
    # One chart may hold both ways, with the vacuum negative.
    if any(pressure < 0 for pressure, *_ in points):
        points = [point for point in points if (point[0] < 0) == (way == "inflow")]
    points = sorted(((abs(p), abs(q), at) for p, q, at in points if p), key=lambda p: p[0])
    if not points:
        cause = f"the chart of {device.name!r} has no point of {way}"
        raise InputError(Fault(cause, "Give rows of pressure and free air."))
    if way == "inflow" and points[-1][0] > _ATMOSPHERE:
        cause = f"no vacuum is as deep as {points[-1][0] / 1000:g} kPa"
        raise InputError(
            Fault(cause, "Check the unit, and that this is the inflow.", points[-1][2])
        )
    for (_, less, _), (_, more, at) in itertools.pairwise(points if way == "inflow" else ()):
        if more < less:
            cause = "this chart lets in less air as the vacuum deepens"
            raise InputError(Fault(cause, "Give the pressure as its gap to the atmosphere's.", at))
    areas = [flow / _through_unit_area(pressure, way) for pressure, flow, _ in points]
    if way == "inflow" and not min(areas):
        cause = "this chart lets in no air under a vacuum, and a valve that waits is not simulated"
        raise InputError(Fault(cause, "Check it, or give `inflow_diameter`.", points[0][2]))
    return Nozzle(min(areas), max(areas))


def _through_unit_area(pressure: float, way: Way) -> float:
    """Air that leaves is denser than free air, by the ratio of the two pressures."""
    inside = 1 - pressure / _ATMOSPHERE if way == "inflow" else 1 + pressure / _ATMOSPHERE
    flow = formulas.air_inflow(
        Q(1.0, "m^2"), min(inside, 1 / inside if inside else 0), Q(_TEMPERATURE, "K")
    )
    return float(magnitude(flow, "m^3/s")) * max(inside, 1) or math.inf


def _number(text: str, kind: str, place: Place | None) -> float:
    try:
        plain = _STANDARD.sub("", text) if kind == "flow" else text
        return float(magnitude(parse_quantity(plain, kind), "m^3/s" if kind == "flow" else "Pa"))
    except InputError as error:
        raise InputError(Fault(error.faults[0].cause, error.faults[0].fix, place)) from None


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: Sequence[Cell]

    def size(self, kind: str) -> float | None:
        """Of the unit in its heading or its cells, if that is one of this kind."""
        units = [hit[hit.lastindex or 0] for hit in _UNIT.finditer(self.heading)]
        for unit in filter(None, (*{cell.unit for cell in self.cells}, *units)):
            try:
                return _number(f"1 {unit}", kind, None)
            except InputError:
                continue
        return None

    def values(self, kind: str) -> Iterator[float | None]:
        for cell in self.cells:
            if cell.fault or (cell.text and cell.number is None):
                raise InputError(cell.fault or Fault("this is no number", "Mend it.", cell.place))
            size = _number(f"1 {cell.unit}", kind, cell.place) if cell.unit else self.size(kind)
            yield None if cell.number is None else cell.number * (size or 0)


@functools.lru_cache(maxsize=16)
def _read(
    path: str, content: bytes, sheet: str | None, named: str | None, way: Way
) -> list[_Point]:
    columns = [c for each in read_cells(path, content, sheet) for c in _columns(each.rows, path)]
    flows = [column for column in columns if column.size("flow")]
    titles = [column.heading for column in flows]
    if named:
        flows = [column for column in flows if named.casefold() in column.heading.casefold()]
    other = _OF_WAY["outflow" if way == "inflow" else "inflow"]
    flows = [c for c in flows if _OF_WAY[way].search(c.heading) or not other.search(c.heading)]
    flows = [column for column in flows if _OF_WAY[way].search(column.heading)] or flows
    # Its pressures are the nearest to its left, where each way has its own.
    at = columns.index(flows[0]) if len(flows) == 1 else 0
    near = (*reversed(columns[:at]), *columns[at:])
    pressure = next((column for column in near if column.size("pressure")), None)
    if len(flows) != 1 or pressure is None or len(pressure.cells) != len(flows[0].cells):
        cause = f"it is not clear which columns hold the pressure and the {way} of air"
        hint = did_you_mean(named or "", titles) if named or len(flows) > 1 else ""
        fix = f"Head them with units such as [kPa] and [m3/h], or name a `column`. {hint}"
        raise InputError(Fault(cause, fix.strip(), Place(path)))
    rows = zip(pressure.values("pressure"), flows[0].values("flow"), flows[0].cells, strict=True)
    points: list[_Point] = []
    for difference, flow, cell in rows:
        if difference is None and flow is not None:
            raise InputError(Fault("this flow of air has no pressure", "Fill it in.", cell.place))
        points += [] if difference is None or flow is None else [(difference, flow, cell.place)]
    return points


def _columns(rows: Sequence[Sequence[Cell]], path: str) -> list[_Column]:
    counts = [sum(cell.number is not None for cell in row) for row in rows]
    data = [at for at, count in enumerate(counts) if count > 1]
    if not data:
        return []
    # A damaged row at either end is data too, and must not be lost unseen.
    for end, step in ((0, -1), (-1, 1)):
        while 0 <= data[end] + step < len(rows) and counts[data[end] + step]:
            data.insert(len(data) if end else 0, data[end] + step)
    grid = rows[max(data[0] - 2, 0) : data[-1] + 1]
    first = min(data[0], 2)
    lines = itertools.zip_longest(*grid, fillvalue=Cell("", Place(path)))
    titled = [sum(bool(cell.text) for cell in row) > 1 for row in grid[:first]]
    return [
        _Column(" ".join(c.text for c in itertools.compress(line, titled)).strip(), line[first:])
        for line in lines
    ]

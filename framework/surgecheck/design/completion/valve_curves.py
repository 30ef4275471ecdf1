"""A valve's data sheet, of degrees or per cent against Cv, Kv or K, as stroke and area."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from surgecheck.design.design_draft import Draft
from surgecheck.faults import Fault, InputError, Place, did_you_mean
from surgecheck.files.text_files import quoted
from surgecheck.tables.cell_reader import Cell
from surgecheck.tables.headings import plain_name

Grid = Sequence[Sequence[Cell]]

# The effective area, in m², of a valve that passes 1 m³/h of water under 1 bar, or 1 US gallon a
# minute under 1 psi.
_AREAS = {"Kv": 1.9642e-5, "Cv": 1.6990e-5}
_MEASURES = {
    "Kv": re.compile(r"\bk ?vs?\b"),
    "Cv": re.compile(r"\bc ?v\b"),
    "K": re.compile(r"\b(k|kl|zeta|ζ|ξ|loss|resistance|verlustbeiwert|widerstandsbeiwert)\b"),
    "area": re.compile(r"\b(area|tau|τ|capacity|flow|discharge|cd|cq)\b"),
}
_STROKE = re.compile(
    r"\b(angles?|deg|degrees?|open|opening|closed|closure|stroke|travel|lift|position|rotation"
    r"|turns|winkel|offnung|offnungswinkel|hub|ouverture|course|apertura|angulo|[αθφ])\b"
)
_DEGREES = re.compile(r"[°º˚]|\bdeg|\bangle|winkel|angulo", re.IGNORECASE)
_ENDLESS = re.compile(r"∞|\.?inf\w*|closed|shut|", re.IGNORECASE)
# Towards the seat K more than doubles in each tenth of the stroke. Towards the open end not even
# an equal-percentage valve's Cv does: it gains a half.
_STEEPEST_CAPACITY = 10 * math.log(2)
# What a shut valve may leak, and by how much the flow may peak before the stroke's end, as shares
# of the open valve's. Both are left out.
_LEAK, _PEAK = 0.02, 0.05
_RIGHT_ANGLE = 90.0


@dataclass(frozen=True, kw_only=True)
class ValveCurve:
    """`rows` rise from (0, 0) to (1, 1), each with its place in the sheet.

    The open valve has the effective `area` in m², or the `loss` coefficient, where the sheet tells.
    An area is not `sure` where it may be of Cv or of Kv; it is then the smaller.
    """

    rows: list[tuple[float, float, Place]]
    area: float | None
    sure: bool
    loss: float | None
    warnings: list[Fault]


@dataclass(frozen=True)
class _Series:
    """A column, or a row of a sheet that lies on its side."""

    heading: str
    cells: Sequence[Cell]

    @property
    def words(self) -> str:
        return " ".join([self.heading, *(cell.unit for cell in self.cells)])


def valve_curve(grid: Grid, place: Place, column: str = "", measure: str = "") -> ValveCurve:
    """`column` picks one of several valves, and `measure` says what its values are.

    Raises InputError.
    """
    blank = Cell("", place)
    titles = " ".join(c.text for row in grid if all(c.number is None for c in row) for c in row)
    grid = [row for row, below in itertools.pairwise([*grid, []]) if not _is_title(row, below)]
    upright, lying = list(itertools.zip_longest(*grid, fillvalue=blank)), list(grid)
    lying = [[*row, *[blank] * (len(upright) - len(row))] for row in lying]
    readings = [found for lines in (upright, lying) if (found := _series(lines, lines is upright))]
    if len(readings) != 1:
        cause = f"{'both a row and a column hold' if readings else 'no column holds'} the stroke"
        fix = "Head one column `angle [deg]` or `opening [%]`, and another Cv, Kv or K."
        raise _refusal(place, cause, fix)
    stroke, others = readings[0]
    values = _chosen(others, column, place)
    measure = measure or _measure(values.words) or _measure(titles) or _measure(stroke.heading)
    return _curve(stroke, values, measure)


def _is_title(row: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether it stands over the headings, and is no part of them."""
    own, next_row = ([cell for cell in each if cell.text] for each in (row, below))
    is_text = all(cell.number is None for cell in own)
    return is_text and len(own) < len(next_row) and next_row[0].number is None


def _series(lines: Sequence[Sequence[Cell]], upright: bool) -> tuple[_Series, list[_Series]] | None:
    """The stroke, and the series of numbers beside it."""
    numeric = [line for line in lines if sum(cell.number is not None for cell in line) > 1]
    for line in numeric:
        at = [index for index, cell in enumerate(line) if cell.number is not None]
        end = max(i for other in numeric for i, c in enumerate(other) if c.number is not None)
        own, *others = (
            _Series(
                " ".join(c.text for c in each[max(at[0] - 2, 0) : at[0]]), each[at[0] : end + 1]
            )
            for each in (line, *(other for other in numeric if other is not line))
        )
        numbers = [abs(line[index].number or 0) for index in at]
        first = upright and len(numeric) == 2 and line is numeric[0] and not own.heading.strip()
        if others and (first or (_is_stroke(own) and (max(numbers) <= 100 or upright))):
            return own, [other for other in others if first or not _is_stroke(other)]
    return None


def _is_stroke(series: _Series) -> bool:
    if _measure(series.words) and not re.search(r"[\\/]", series.heading):
        return False
    units = {cell.unit for cell in series.cells if cell.number}
    text = f"{series.heading} {units.pop() if len(units) == 1 else ''}"
    return bool(_STROKE.search(plain_name(text)) or _DEGREES.search(text) or "%" in text)


def _measure(text: str) -> str:
    name = plain_name(text)
    return next((measure for measure, words in _MEASURES.items() if words.search(name)), "")


def _chosen(found: list[_Series], column: str, place: Place) -> _Series:
    def key(text: str) -> str:
        return plain_name(text).replace(" ", "").removeprefix("dn")

    titles = [series.heading.strip() for series in found]
    if column:
        found = [s for s in found if key(s.heading) == key(column)] or [
            s for s in found if key(column) in map(key, s.heading.split())
        ]
    # One valve may be given in several measures.
    measures = [_measure(series.words) for series in found]
    for measure in _MEASURES:
        if len(found) > 1 and measures.count(measure) == 1 and len({*measures} - {""}) > 0:
            return found[measures.index(measure)]
        if measures.count(measure) > 1:
            break
    if len(found) == 1:
        return found[0]
    if column and not found:
        raise _refusal(place, f"no column is {quoted(column)}", did_you_mean(column, titles))
    listing = ", ".join(map(quoted, titles[:8])) or "there is none"
    cause = f"it is not clear which values are this valve's: {listing}"
    raise _refusal(place, cause, "Name one with `column`.")


def _points(stroke: _Series, values: _Series) -> Iterator[tuple[float, float, Place]]:
    """A valve that is shut may have a dash or a word for its value."""
    for at, cell in zip(stroke.cells, values.cells, strict=True):
        if fault := at.fault or (None if _ENDLESS.fullmatch(cell.text) else cell.fault):
            raise InputError(fault)
        if at.number is None and cell.number is None:
            continue
        for own in (at, cell):
            if own.number is None and not (own is cell and _ENDLESS.fullmatch(own.text)):
                raise _refusal(own.place, f"{quoted(own.text)} is no number", "Give its value.")
            if (own.number or 0) < 0:
                raise _refusal(own.place, f"{quoted(own.text)} is negative", "Check its sign.")
        yield at.number or 0.0, math.nan if cell.number is None else cell.number, cell.place


def _curve(stroke: _Series, values: _Series, measure: str) -> ValveCurve:
    for series in (stroke, values):
        units = {"°" if _DEGREES.search(c.unit) else c.unit for c in series.cells if c.number}
        if len(units - {""}) > 1 or ("%" in units and len(units) > 1):
            raise _refusal(series.cells[0].place, "these values mix units", "Give all in one.")
    points = list(_points(stroke, values))
    steps = [b[0] - a[0] for a, b in itertools.pairwise(points)]
    for step, (*_, place) in zip(steps, points[1:], strict=True):
        if step * steps[0] <= 0:
            raise _refusal(place, "the stroke turns back or repeats here", "List it in order.")
    points.sort(key=lambda point: point[0])
    known = [point for point in points if not math.isnan(point[1])]
    if len(known) < 2:
        raise _refusal(points[0][2], "this valve has fewer than two values", "Fill them in.")
    rising, told = known[-1][1] > known[0][1], bool(measure)
    measure = measure or _guessed(known, rising)
    from_open = rising == (measure == "K")
    full, warnings = _travel(stroke, points, from_open)
    rows = [(1 - s / full if from_open else s / full, value, place) for s, value, place in points]
    rows.sort(key=lambda row: row[0])
    last, most, place = rows[-1]
    if last < 1 or not most > 0:
        cause = "the sheet has no value above 0 for the open valve"
        raise _refusal(place, cause, "Add that row. If K is next to 0 there, write 0.05.")
    area = most * _AREAS[measure] if measure in _AREAS and "%" not in values.words else None
    return ValveCurve(
        rows=list(_as_areas(rows, measure == "K")),
        area=area if most > 100 or (told and most not in (1, 100)) else None,
        sure=told,
        loss=most if measure == "K" else None,
        warnings=warnings,
    )


def _guessed(points: list[tuple[float, float, Place]], rising: bool) -> str:
    """Bare values are a capacity if they rise gently, and K if they fall steeply."""
    (at, most, place), (near, less, _) = points[:-3:-1] if rising else points[:2]
    steepness = math.log(most / less) * points[-1][0] / abs(at - near) if less else 0.0
    if rising != (steepness > _STEEPEST_CAPACITY):
        return "Cv" if rising else "K"
    cause = "it is not clear whether these values are Cv, Kv or K"
    raise _refusal(place, cause, "Head them so: a first row such as [angle, K] will do.")


def _travel(
    stroke: _Series, points: list[tuple[float, float, Place]], from_open: bool
) -> tuple[float, list[Fault]]:
    """The full stroke. A sheet that counts from the open position may end short of the seat."""
    last, value, place = points[-1]
    if "%" in stroke.words:
        if last > 100 or not (from_open or last == 100):
            raise _refusal(place, f"the stroke ends at {last:g} %", "End it at 100 %.")
        return 100.0, []
    in_degrees = bool(_DEGREES.search(stroke.words))
    if from_open and value > 0:
        if not in_degrees or last >= _RIGHT_ANGLE:
            cause = "the valve is still open at the end of its stroke"
            raise _refusal(place, cause, "Add the row at which it is shut: Cv is 0, and K `inf`.")
        return _RIGHT_ANGLE, []
    has_unit = stroke.heading.strip() or any(cell.unit for cell in stroke.cells)
    if not has_unit and last not in (1, _RIGHT_ANGLE, 100):
        raise _refusal(place, f"a stroke of {last:g} has no unit", "Write it with deg or %.")
    cause = f"the sheet ends at {last:g}°, which is taken as fully open"
    short = in_degrees and last < _RIGHT_ANGLE and not from_open
    return last, [Fault(cause, "If the valve opens further, add the rest.", place)] * short


def _as_areas(
    rows: list[tuple[float, float, Place]], is_loss: bool
) -> Iterator[tuple[float, float, Place]]:
    most, before = rows[-1][1], 0.0
    yield 0.0, 0.0, rows[0][2]
    for stroke, value, place in rows:
        if math.isnan(value) and before:
            raise _refusal(place, "the valve has no value here", "Fill it in, or remove the row.")
        share = 0.0 if math.isnan(value) else value / most
        area = share**-0.5 if is_loss and share else math.inf if is_loss and not value else share
        if stroke == 0 and area > _LEAK:
            cause = f"the shut valve passes {area:.0%} of the open one's flow"
            raise _refusal(place, cause, "Start the sheet where the valve is shut.")
        if min(area, 1) < before or area > 1 + _PEAK:
            cause = "the valve passes less as it opens, from here or up to here"
            raise _refusal(place, cause, "Check this value and its neighbours.")
        if stroke > 0:
            yield stroke, (before := min(area, 1.0)), place


def _refusal(place: Place, cause: str, fix: str) -> InputError:
    return InputError(Fault(cause, fix, place))


def complete_open_valves(draft: Draft) -> None:
    """Give each valve what its sheet says of it when open, where the design does not."""
    bores = {row.get("name"): row.get("diameter") for _, row in draft.items("segments")}
    valves: list[tuple[str, dict[str, Any], Any]] = [
        *((path, row, row.get("after")) for path, row in draft.items("devices")),
        *(
            (f"{path}.valve", row.get("valve", {}), row.get("after"))
            for path, row in draft.items("pumps")
        ),
    ]
    for path, _, gate in draft.gates():
        if (curve := draft.valve_curves.get(path)) and curve.area:
            gate["open_area"] = curve.area
    for path, valve, after in valves:
        curve, key = draft.valve_curves.get(path), f"{path}.loss_coefficient"
        if curve is None or draft.given(key):
            continue
        loss, bore = curve.loss, valve.get("diameter", bores.get(str(after)))
        if curve.area and curve.sure and bore:
            loss = (math.pi / 4 * bore**2 / curve.area) ** 2
        if loss:
            valve["loss_coefficient"], draft.assumed[key] = loss, "the open valve's, by its sheet"

"""A table with a matrix for each quantity, on one sheet or several, either way round."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from surgecheck import Cell, Sheet
from surgecheck_plugins.turbine.tables.headings import (
    FLOW,
    OPENING,
    SPEED,
    TORQUES,
    Heading,
    names_in,
    refusal,
)
from surgecheck_plugins.turbine.tables.points import (
    Point,
    Row,
    labelled,
    misaligned,
    numbers_in,
    text_of,
    value,
)

_AXES = (OPENING, SPEED)
# A value on an axis, and how often it came before: n11 doubles back in an S.
_Tick = tuple[float, int]


@dataclass
class _Matrix:
    """`titles` stand over it, nearest first. `top` is its corner, and then the axis across."""

    heading: Heading
    titles: list[Row]
    top: Row
    rows: list[Row] = field(default_factory=list)

    def cells(self) -> dict[tuple[_Tick, _Tick], Cell]:
        """Those that hold anything, by their ticks down and across."""
        down, across = _ticks(row[0] for row in self.rows), _ticks(self.top[1:])
        return {
            (left, top): cell
            for left, row in zip(down, self.rows, strict=True)
            for top, cell in zip(across, row[1:], strict=False)
            if cell.text
        }

    def said_down(self) -> str | None:
        """The axis that runs down, where the labels leave no doubt."""
        corner = [name for name in names_in(self.top[0].text) if name in _AXES]
        over = [cell.text for cell in (*self.top[1:2], *(self.titles or [[]])[0][1:])]
        across = [names[0] for text in over if len(names := names_in(text)) == 1]
        if len(corner) == 2:
            return corner[0]
        return next((_other(name) for name in across if name in _AXES), None)

    def speed_size(self) -> float:
        texts = [self.top[0], *(cell for row in self.titles for cell in row), *self.top[1:2]]
        named = (cell for cell in texts if SPEED in names_in(cell.text) and not labelled(cell.text))
        return next((s for c in named if (s := Heading(SPEED, c.text, c.place).size) != 1), 1.0)


def matrix_points(sheets: Sequence[Sheet]) -> Iterator[Point]:
    """A matrix of n11 may stand beside the others, whose second axis then only counts points."""
    matrices: dict[str, _Matrix] = {}
    for matrix in (matrix for sheet in sheets for matrix in _matrices(sheet)):
        if matrices.setdefault(matrix.heading.name, matrix) is not matrix:
            cause = f"this is a second matrix of {matrix.heading.name}"
            raise refusal(matrix.top[0].place, cause, "Keep one, or name a `sheet`.")
    for spare in [name for name in TORQUES if name in matrices][1:]:
        del matrices[spare]
    if FLOW not in matrices or not matrices.keys() & {*TORQUES}:
        return
    down = _axis_down(matrices[FLOW])
    points: dict[tuple[_Tick, _Tick], Point] = {}
    for name, matrix in matrices.items():
        size, speed_size = matrix.heading.size, matrix.speed_size()
        turned = (matrix.said_down() or down) == SPEED
        for ticks, cell in matrix.cells().items():
            opening, speed = ticks[::-1] if turned else ticks
            known = {OPENING: opening[0], SPEED: speed[0] * speed_size}
            point = points.setdefault((opening, speed), Point(known, cell.place))
            point.values[name] = value(cell, matrix.heading, size)
    whole = [point for point in points.values() if point.values.keys() >= matrices.keys()]
    # One matrix may end before another, but a point that is lost within a curve is a slip.
    for point in (point for point in points.values() if matrices.keys() - point.values.keys()):
        speeds = [p.values[SPEED] for p in whole if p.values[OPENING] == point.values[OPENING]]
        within = not speeds or min(speeds) < point.values[SPEED] < max(speeds)
        if within and point.values.get(FLOW) != 0:
            lacking = " or ".join(matrices.keys() - point.values.keys())
            fix = "Give every matrix the same openings and speeds."
            raise refusal(point.place, f"this point has no {lacking}", fix)
    yield from whole


def _other(axis: str) -> str:
    return SPEED if axis == OPENING else OPENING


def _tick(cell: Cell) -> float | None:
    label = labelled(cell.text) if cell.number is None else None
    return label[1] if label and label[0] in _AXES else cell.number


def _ticks(cells: Iterable[Cell]) -> list[_Tick]:
    seen, ticks = Counter[float](), []
    for cell in cells:
        number = _tick(cell)
        if number is None:
            number = value(cell, Heading("an opening or n11", "", cell.place), 1.0)
        ticks.append((number, seen[number]))
        seen[number] += 1
    return ticks


def _matrices(sheet: Sheet) -> Iterator[_Matrix]:
    titles: list[Row] = []
    matrix = None
    margin = min((next((i for i, c in enumerate(r) if c.text), 999) for r in sheet.rows), default=0)
    for whole in sheet.rows:
        row = list(whole[margin:])
        while row and not row[-1].text and not sheet.spaced:
            row.pop()
        if not text_of(row):
            continue
        ticks = sum(_tick(cell) is not None for cell in row[1:])
        leads = _tick(row[0]) is not None or row[0].fault is not None
        if matrix and not titles and (leads or (ticks and not _is_corner(row[0]))):
            if len(row) > len(matrix.top) or (sheet.spaced and len(row) < len(matrix.top)):
                raise misaligned(row, len(matrix.top))
            matrix.rows.append(row)
        elif ticks >= 2 and not (len(row) > 2 * ticks):
            top = _top(row, sheet.spaced)
            if heading := _heading(sheet, top[0], titles):
                matrix = _Matrix(heading, titles[::-1], top)
                yield matrix
            elif matrix and (leads or not top[0].text) and not titles[-1:]:
                raise refusal(row[0].place, "this matrix has no title", "Name its quantity.")
            elif matrix and leads and not names_in(text_of(titles[-1])) and _goes_on(matrix, row):
                raise refusal(titles[-1][0].place, "this row breaks a matrix", "Remove it.")
            else:
                matrix = None
            titles = []
        else:
            titles.append(row)


def _goes_on(matrix: _Matrix, row: Row) -> bool:
    return numbers_in(row) > 2 and len(row) <= len(matrix.top)


def _is_corner(cell: Cell) -> bool:
    return not cell.text or bool(names_in(cell.text))


def _top(row: Row, spaced: bool) -> Row:
    """A matrix's first row with one cell in its corner, where spaces made none or several of it."""
    if not spaced:
        return row
    first = next(index for index, cell in enumerate(row) if _tick(cell) is not None)
    return [replace(row[0], text=text_of(row[:first]), number=None), *row[first:]]


def _heading(sheet: Sheet, corner: Cell, titles: list[Row]) -> Heading | None:
    """The quantity that the corner names, else the nearest title, else the sheet."""
    texts = [corner.text, *map(text_of, reversed(titles[-3:])), sheet.name]
    for text in texts:
        if names := [name for name in names_in(text) if name in (FLOW, *TORQUES)]:
            same = [t for t in texts if names[0] in names_in(t) and len(names_in(t)) < 4]
            headings = [Heading(names[0], own, corner.place) for own in same or [text]]
            return next((h for h in headings[:2] if h.size != 1), headings[0])
    speeds = titles and len(titles[-1]) < 3 and titles[-1][0].text
    if speeds and names_in(speeds) == [SPEED]:
        return Heading(SPEED, text_of(titles[-1]), corner.place)
    return None


def _axis_down(flows: _Matrix) -> str:
    """By the labels; else the flow rises with the opening; else the corner heads its column."""
    if said := flows.said_down():
        return said
    numbers = {ticks: abs(cell.number or 0.0) for ticks, cell in flows.cells().items()}
    down, across = _rises(numbers), _rises({ticks[::-1]: n for ticks, n in numbers.items()})
    if abs(down - across) > 0.3:
        return OPENING if down > across else SPEED
    for name in names_in(flows.top[0].text):
        if name in _AXES:
            return name
    cause = "it is not clear whether the rows or the columns are the openings"
    raise refusal(flows.top[0].place, cause, "Write `opening \\ n11` or `n11 \\ opening` here.")


def _rises(numbers: dict[tuple[_Tick, _Tick], float]) -> float:
    """The share of the steps along the first axis at which the numbers rise."""
    order = sorted(numbers, key=lambda ticks: ticks[::-1])
    steps = [numbers[b] > numbers[a] for a, b in itertools.pairwise(order) if a[1] == b[1]]
    return sum(steps) / max(len(steps), 1)

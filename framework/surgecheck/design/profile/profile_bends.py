"""The turns in plan that a table's eastings and northings show, where it has no column of bends."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

from surgecheck.design.profile.profile_columns import Layout
from surgecheck.faults import Fault, InputError
from surgecheck.quantities.quantity_kinds import kind
from surgecheck.quantities.unit_conversion import fitting
from surgecheck.tables.headings import Heading
from surgecheck.tables.number_cells import Marks, NumberColumn
from surgecheck.tables.table_model import Row, Table, cell

_EAST = {"e", "x", "east", "easting", "eastings", "ost", "rechtswert", "est", "este"}
_NORTH = {"n", "y", "north", "northing", "northings", "nord", "hochwert", "norte"}
_ON_GLOBE = {"lat", "latitude"}
_FILLERS = {"utm", "coordinate", "coord", "grid", "koordinate"}
# Rounding to the centimetre turns a straight line by this much between points 5 m apart.
_STRAIGHT = math.radians(0.25)

_NOT_READ = "the bends in plan are not read from the coordinates, and no anchor load has them"
_FIX = "Add a column of bends, or list the coordinates under `ignore`."


def plan_turns(
    table: Table, layout: Layout, rows: Sequence[Row], marks: Marks, of_points: bool
) -> tuple[dict[int, float], list[Fault]]:
    """The bend at each row that has one, by its index; or a warning that they cannot be told.

    Unless the rows are `of_points`, nothing says to which end of a segment its coordinates belong.
    """
    if "bend" in layout.columns:
        return {}, []
    east, north, globe = (list(_named(layout, words)) for words in (_EAST, _NORTH, _ON_GLOBE))
    if not (east and north) and not globe:
        return {}, []
    first = (east + globe)[0]
    place = table.place(layout.header.number, first.index, first.text)
    if not len(east) == len(north) == 1:
        return {}, [Fault(_NOT_READ, _FIX, place)]
    columns = [NumberColumn(table, h, kind("length"), "", marks) for h in (*east, *north)]
    points = []
    for number, cells in rows:
        try:
            points.append(complex(*(c.split(cell(cells, c.heading.index))[0] for c in columns)))
        except InputError:
            fix = "Give each row both coordinates, or list them under `ignore`."
            return {}, [Fault(_NOT_READ, fix, table.place(number))]
    # A shaft, or a point that is listed twice, has no direction in plan.
    steps = [(at, b - a) for at, (a, b) in enumerate(itertools.pairwise(points)) if b != a]
    if steps and not of_points:
        return {}, [Fault(_NOT_READ, _FIX, place)]
    turns = {}
    for (_, before), (at, after) in itertools.pairwise(steps):
        ratio = after / before
        if abs(turn := math.atan2(ratio.imag, ratio.real)) >= _STRAIGHT:
            turns[at] = turn
    return turns, []


def _named(layout: Layout, words: set[str]) -> Iterator[Heading]:
    for heading in layout.unread:
        for name, unit in heading.readings:
            bare = " ".join(word for word in name.split() if word not in _FILLERS)
            if bare in words and (not unit or words is _ON_GLOBE or fitting(unit, kind("length"))):
                yield heading
                break

"""A maker's table of Suter's curves, in whichever of the usual conventions it comes."""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from surgecheck import Cell, Fault, InputError, Place, Pump, Sheet, read_cells
from surgecheck_plugins.pump.component import OUTSIDE, WB, WH
from surgecheck_plugins.pump.curves import Array, on_grid

_HEADINGS = {
    "the angle": r"x|th[eê]ta|θ|ϑ|phi|φ|angle|angulo|ángulo|winkel|deg|degrees?|rad|radians?|°",
    "WH": r"[wf] ?h|head",
    "WB": r"[wf] ?[btmβ]|torque",
}
# How each convention's angle gives ours: the sign, and what is added.
_CONVENTIONS = {
    "180° + atan2(v, n)": (1, 0),
    "atan2(v, n)": (1, 180),
    "atan2(n, v)": (-1, 270),
    "180° + atan2(n, v)": (-1, 90),
}
# How far WH and WB may lie from 0.5 at the rated point: a tenth of the rated head and torque.
_NEAR_RATED = 0.05
# The classic curves stay under 4, and change by under 0.5 between rows a few degrees apart.
_LARGEST, _SPIKE, _NEIGHBOURS = 30.0, 0.5, 21.0


@dataclass(frozen=True, eq=False)
class SuterTable:
    """`reading` says which convention it was found to have. `strays` are its doubtful cells."""

    curve: Array
    reading: str
    warnings: tuple[Fault, ...]
    strays: tuple[Fault, ...]


def read_curves(pump: Pump) -> SuterTable:
    """Raises InputError."""
    keys = pump.extra["curves"]
    return _read(str(keys["file"].path), keys["file"].content, keys.get("sheet"))


def _refusal(place: Place, cause: str, fix: str) -> InputError:
    return InputError(Fault(cause, fix, place))


@functools.lru_cache(maxsize=16)
def _read(path: str, content: bytes, name: str | None) -> SuterTable:
    sheets = read_cells(path, content, name)
    found = [(sheet, rows) for sheet in sheets if (rows := list(_rows(sheet)))]
    if not found:
        fix = "Head three columns `angle`, `WH` and `WB`, with a row for each angle."
        raise _refusal(Place(path), "no table of Suter's curves is found", fix)
    if found[1:]:
        cause = "a second sheet holds curves"
        raise _refusal(found[1][1][0][0].place, cause, "Name one with `sheet`.")
    ((sheet, rows),) = found
    angles, heads, torques = np.array([[cell.number for cell in row] for row in rows]).T
    unit = "radians" if abs(angles).max() < 2.02 * math.pi else "degrees"
    angles = np.degrees(angles) if unit == "radians" else angles
    _check_rows(rows, angles)
    readings = {}
    for (words, (sign, turn)), roots in itertools.product(_CONVENTIONS.items(), (False, True)):
        values = (each * abs(each) if roots else each for each in (heads, torques))
        if _is_a_pump(curve := on_grid(turn + sign * angles, *values)):
            readings[f"{words} in {unit}{', with signed square roots' * roots}"] = curve
    if len(readings) != 1:
        cause = "the rated point of these curves cannot be " + ("told" if readings else "found")
        fix = (
            "With the angle 180° + atan2(flow, speed), WH and WB are 0.5 at 225°, and WH is higher "
            "at 180°. Check that they are scaled to the point of best efficiency."
        )
        raise _refusal(rows[0][0].place, cause, fix)
    ((reading, curve),) = readings.items()
    return SuterTable(curve, reading, sheet.warnings, tuple(_strays(rows, angles)))


def _columns(row: Sequence[Cell]) -> list[int] | None:
    """Those of the angle, WH and WB, where a row holds their headings."""
    texts = [re.sub(r"[\W_]+", " ", c.text.casefold().replace("°", " deg ")).strip() for c in row]
    named = [
        [at for at, text in enumerate(texts) if re.search(rf"(^| )({words})( |$)", text)]
        for words in _HEADINGS.values()
    ]
    named[0] = [at for at in named[0] if at not in (*named[1], *named[2])]  # As in WH(x).
    if not all(named) or {*named[1]} & {*named[2]}:
        return None
    for what, columns in list(zip(_HEADINGS, named, strict=True))[1:]:
        if columns[1:]:
            cause = f"a second column holds {what}"
            raise _refusal(row[columns[1]].place, cause, "Keep the curves of one pump.")
    return [columns[0] for columns in named]


def _rows(sheet: Sheet) -> Iterator[list[Cell]]:
    columns, headings = None, 0
    for row in sheet.rows:
        if not any(cell.number is not None or cell.fault for cell in row):
            if found := _columns(row):
                columns, headings = found, len(row)
        elif columns and any(c.number is not None or c.fault for c in row[min(columns) :]):
            if sheet.spaced and len(row) != headings:
                cause = f"this row has {len(row)} cells under {headings} headings"
                raise _refusal(row[0].place, cause, "Part the cells with commas or tabs.")
            cells = [row[at] if at < len(row) else Cell("", row[-1].place) for at in columns]
            for what, cell in zip(_HEADINGS, cells, strict=True):
                if cell.fault:
                    raise InputError(cell.fault)
                if cell.number is None or (cell.unit and cell is not cells[0]):
                    cause = f"this row has no plain number for {what}"
                    raise _refusal(cell.place, cause, "Give one, or remove the row.")
            yield cells


def _check_rows(rows: list[list[Cell]], angles: Array) -> None:
    seen: dict[float, list[float | None]] = {}
    for (angle, *cells), degrees in zip(rows, angles.tolist(), strict=True):
        if abs(degrees) > 364:
            fix = "Give it in degrees or radians, within one turn."
            raise _refusal(angle.place, f"the angle {angle.text} is more than a turn", fix)
        for cell in (cell for cell in cells if abs(cell.number or 0) > _LARGEST):
            cause = f"no pump's curve reaches {cell.text}"
            raise _refusal(cell.place, cause, "WH and WB are 0.5 at the rated point.")
        numbers = [cell.number for cell in cells]
        if seen.setdefault(degrees, numbers) != numbers:
            cause = f"the angle {angle.text} has two rows that differ"
            raise _refusal(angle.place, cause, "Keep one curve, with a row for each angle.")


def _is_a_pump(curve: Array) -> bool:
    """Two conventions share each place of the rated point. The fall of the head there parts them.

    A turbine's zone can pass through 0.5 too, but no rotor at rest gives head to the water.
    """
    back, shut, rated, through = curve[[len(curve) * eighth // 8 for eighth in (2, 4, 5, 6)]]
    return bool(
        not rated[OUTSIDE]
        and abs(rated[[WH, WB]] - 0.5).max() <= _NEAR_RATED
        and (shut[OUTSIDE] or (shut[WH] > 0.9 and shut[WB] > 0))
        and (back[OUTSIDE] or min(back[WH], back[WB]) > 0)
        and (through[OUTSIDE] or through[WH] < 0)
        and curve[len(curve) * 5 // 8 - 20, WH] > rated[WH]
    )


def _strays(rows: list[list[Cell]], angles: Array) -> Iterator[Fault]:
    """Cells that stand out from both their neighbours, as a lost sign or digit makes them."""
    order = np.argsort(angles).tolist()
    for before, here, after in zip(order, order[1:], order[2:], strict=False):
        for column in (1, 2) if angles[after] - angles[before] < _NEIGHBOURS else ():
            left, own, right = (rows[at][column].number or 0.0 for at in (before, here, after))
            if max(own - max(left, right), min(left, right) - own) > _SPIKE:
                cause = f"{own:g} stands between {left:g} and {right:g}"
                yield Fault(cause, "Check its sign and digits.", rows[here][column].place)

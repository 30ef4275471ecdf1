"""The outside pressure that each liner bears. A survey repeats its walls; each is solved once."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from surgecheck import Context, Q, ResultSpec, Segment, calculation, magnitude
from surgecheck_plugins.liner import declarations, formulas
from surgecheck_plugins.liner.calculations.loads import NO_LINER
from surgecheck_plugins.liner.formulas import Liner, OutOfRange
from surgecheck_plugins.liner.liners import is_liner

_AMSTUTZ, _JACOBSEN, _BUCKLING = _RESULTS = (
    declarations.AMSTUTZ_PRESSURE,
    declarations.JACOBSEN_PRESSURE,
    declarations.BUCKLING_PRESSURE,
)
_FREE_TUBE = (
    "wall.collapse_pressure",
    "wall.shell_buckling_pressure",
    "wall.ring_buckling_pressure",
)
_UNITS = dict.fromkeys(("E_s", "f_y", "sigma", "p_A", "p_J", "p_c"), "Pa")
_KEYS = ("thickness", "material.modulus", "material.poisson", "material.yield_strength")
_THICK = "A lower bound: the wall is too thick for the methods, and is taken as K = {:.1f}."
_RINGS = "A lower bound: the rings are left out, since the concrete alone gives more."
_JACOBSEN_ALONE = "The wall is too thick for Amstutz's method, so Jacobsen's governs."
_FREE = "A lower bound: the concrete is left out."


@dataclass(frozen=True)
class _Answer:
    """A pressure with its working, in SI."""

    pressure: float
    inputs: Mapping[str, float]
    note: str = ""
    formula: str | None = None


@calculation(gives=_RESULTS, needs=_FREE_TUBE, plants=True)
def buckling_pressures(context: Context) -> None:
    import numpy as np

    design = context.design
    for spec in _RESULTS:
        context.withhold(spec.id, NO_LINER)
    lined = [index for index, segment in enumerate(design.segments) if is_liner(segment)]
    if not lined:
        return
    rings = ("stiffeners.spacing", "stiffeners.height", "stiffeners.thickness")
    keys = (*_KEYS, "corrosion_allowance", "diameter", "end_diameter", "lining.gap", *rings)
    units = ("m", "Pa", "", "Pa", "m", "m", "m", "", "m", "m", "m")
    columns = [magnitude(design.column(k), u) for k, u in zip(keys, units, strict=True)]
    # No NaN equals another, so what is absent is -1 while walls are compared.
    rows = np.nan_to_num(np.transpose(columns), nan=-1).tolist()
    alike: dict[tuple[object, ...], list[int]] = {}
    for index in lined:
        segment = design.segments[index]
        family = segment.material and segment.material.family
        alike.setdefault((*rows[index], family), []).append(index)
    answers = []
    for indices in alike.values():
        wall = [None if number < 0 else number for number in rows[indices[0]]]
        answers.append(_answers(context, design.segments[indices[0]], wall))
    for spec, its in zip(_RESULTS, zip(*answers, strict=True), strict=True):
        _give(context, spec, list(zip(its, alike.values(), strict=True)))


def _give(context: Context, spec: ResultSpec, walls: list[tuple[_Answer | str, list[int]]]) -> None:
    """Spread each wall's answer over its segments, as one array for each formula."""
    import numpy as np

    segments = context.design.segments
    by_formula: dict[str | None, list[tuple[_Answer, list[int]]]] = {}
    for answer, indices in walls:
        if isinstance(answer, str):
            for name in (segments[index].name for index in indices):
                context.withhold(spec.id, f"{name!r} {answer}", name)
        else:
            by_formula.setdefault(answer.formula, []).append((answer, indices))
    for formula, solved in by_formula.items():
        answers, which = [answer for answer, _ in solved], np.full(len(segments), -1)
        for number, (_, indices) in enumerate(solved):
            which[indices] = number
        inputs = {
            symbol: Q(np.array([a.inputs[symbol] for a in answers])[which], _UNITS.get(symbol, ""))
            for symbol in answers[0].inputs
        }
        pressures = Q(np.array([answer.pressure for answer in answers])[which], "Pa")
        notes = [answers[number].note for number in which.tolist()]
        context.give_segments(
            spec.id, pressures, only=which >= 0, inputs=inputs, note=notes, formula=formula
        )


def _elastic(context: Context, name: str, squash: float) -> float | None:
    """The free tube's collapse pressure, without its cap at the pressure that yields the wall."""
    results = (context.result(id, name) for id in _FREE_TUBE)
    collapse, shell, ring = (each.number if each and each.valid else None for each in results)
    if collapse and shell and ring and collapse >= squash * (1 - 1e-9):
        return max(collapse, min(shell, ring))
    return collapse


def _answers(context: Context, segment: Segment, wall: list[Any]) -> list[_Answer | str]:
    """Each of the results for one wall, or why it is absent."""
    family, has_rings = segment.material and segment.material.family, bool(segment.stiffeners)
    if family in ("plastic", "concrete"):
        return [f"is of {family}, and the methods for liners hold for ductile metal only"] * 3
    if lacking := [key for key, number in zip(_KEYS, wall, strict=False) if number is None]:
        return [f"needs its {' and '.join(lacking)}"] * 3
    built, modulus, poisson, strength, corrosion, start, end, gap, *_ = wall
    thickness, diameter = built - corrosion, max(start, end or 0)
    stiffness = magnitude(formulas.plane_modulus(Q(modulus, "Pa"), poisson), "Pa")
    liner = Liner(diameter / thickness + 1, strength / stiffness, poisson, gap)
    methods = [
        _outside(name, liner, found) if isinstance(found, OutOfRange) else found
        for name, found in zip(("Amstutz", "Jacobsen"), _methods(liner, stiffness), strict=True)
    ]
    plain = _plain(liner, stiffness, _RINGS if has_rings else "")
    if plain and not has_rings:
        return [*methods, plain]
    bounds = [plain or _thinner(liner, stiffness)]
    if collapse := _elastic(context, segment.name, 2 * strength / liner.slenderness):
        elastic, f_y = Q(collapse, "Pa"), Q(strength, "Pa")
        free = formulas.free_pressure(elastic, f_y, Q(diameter, "m"), Q(thickness, "m"))
        inputs = {"p_c": collapse, "K": liner.slenderness, "f_y": strength}
        bounds.append(_Answer(magnitude(free, "Pa"), inputs, _FREE, declarations.FREE_TUBE))
    best = max(filter(None, bounds), key=lambda bound: bound.pressure, default=None)
    return [*methods, best or next(text for text in methods if isinstance(text, str))]


def _thinner(liner: Liner, stiffness: float) -> _Answer | None:
    thinner = formulas.thickest_in_range(liner.yield_strain, liner.poisson, liner.gap)
    if thinner is None or thinner.slenderness < liner.slenderness:
        return None
    return _plain(thinner, stiffness, _THICK.format(thinner.slenderness))


def _plain(liner: Liner, stiffness: float, note: str) -> _Answer | None:
    """To a wall too thin for Amstutz, Jacobsen alone would give more than to a thicker one."""
    amstutz, jacobsen = _methods(liner, stiffness)
    if isinstance(jacobsen, OutOfRange):
        return None
    if isinstance(amstutz, OutOfRange):
        alone = _Answer(
            jacobsen.pressure, {"p_J": jacobsen.pressure}, note or _JACOBSEN_ALONE, "p_J"
        )
        return alone if amstutz.too_thick else None
    inputs = {"p_A": amstutz.pressure, "p_J": jacobsen.pressure}
    return _Answer(min(amstutz.pressure, jacobsen.pressure), inputs, note)


@functools.lru_cache(maxsize=1024)
def _methods(liner: Liner, stiffness: float) -> tuple[_Answer | OutOfRange, ...]:
    wall = {
        "K": liner.slenderness,
        "E_s": stiffness,
        "f_y": liner.yield_strain * stiffness,
        "k": liner.gap,
    }
    amstutz: _Answer | OutOfRange
    jacobsen: _Answer | OutOfRange
    try:
        pressure, strain = formulas.amstutz_root(liner, formulas.LEAST_AMSTUTZ_WAVES)
        more = {"nu": liner.poisson, "sigma": strain * stiffness}
        amstutz = _Answer(pressure * stiffness, wall | more)
    except OutOfRange as error:
        amstutz = error.with_traceback(None)
    try:
        pressure, a, b = formulas.jacobsen_root(liner)
        jacobsen = _Answer(
            pressure * stiffness, wall | {"a": a, "b": b, "S": math.sin(a) / math.sin(b)}
        )
    except OutOfRange as error:
        jacobsen = error.with_traceback(None)
    return amstutz, jacobsen


def _outside(method: str, liner: Liner, error: OutOfRange) -> str:
    fix = "Check it by other means." if error.too_thick else "Thicken it, or add stiffeners."
    return f"has D/t = {liner.slenderness:.0f}, outside {method}'s range: {error}. {fix}"

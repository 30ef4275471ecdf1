"""What a fit may change in a design, within plausible bounds, as the logarithms of factors."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck import Design, Fault, Gate, InputError, Place, magnitude
from surgecheck_plugins.commissioning.comparison import Test
from surgecheck_plugins.commissioning.signals import Array
from surgecheck_plugins.commissioning.simulation import Model, Point

WAVE_SPEED, FRICTION, FLOW, CURVE = "wave speed", "friction", "flow", "stroke curve"
# The least and the greatest factor, by judgement: a little air slows a wave far more than a
# surround can hasten it, and a tunnel's friction is seldom known within a half.
_BOUNDS = {WAVE_SPEED: (0.6, 1.3), FRICTION: (1 / 3, 3), FLOW: (0.8, 1.25), CURVE: (1 / 5, 5)}
_FRICTION_KEYS = ("roughness", "manning", "hazen_williams")
# From this stroke on, a test is one at full load: it tells the flow, and the curve to its end.
_NEARLY_FULL = 0.9
# The least share of the area that is left to the stroke above a test at part load.
_LEAST_REST = 0.01
# Further strokes at which the curve is fitted: here it bends most, and decides the surge.
_NEAR_THE_SEAT = (0.02, 0.05)
_RANGE = re.compile(r"([-+\d.eE]+?)\s*([^\d.\s].*?)?\s*\.\.\s*([-+\d.]+(?:[eE][-+]?\d+)?)\s*(.*)")


@dataclass(frozen=True, kw_only=True)
class Unknown:
    """`changes` gives what to set, for `size` logarithms and to a number of digits.

    `values` gives what to tell of it for them, in `unit`, at the `strokes` of a curve. One that is
    `sceptical` is changed only where the record tells it from the design's. One that `is_asked`
    for starts from the middle of its range, and not from the design.
    """

    name: str
    bounds: tuple[float, float]
    changes: Callable[[Array, int], dict[str, Any]]
    values: Callable[[Array], Array]
    unit: str = ""
    size: int = 1
    strokes: tuple[float, ...] = ()
    sceptical: bool = False
    is_asked: bool = False

    @property
    def spread(self) -> float:
        """The standard deviation that the bounds stand for: two lie on either side."""
        return math.log(self.bounds[1] / self.bounds[0]) / 4


def unknowns(
    test: Test, kept: Sequence[str], varied: Mapping[str, str]
) -> tuple[list[Unknown], list[str]]:
    """What can be fitted, and sentences on what this test cannot show. Raises InputError."""
    for name in kept:
        if name not in _BOUNDS:
            fix = f"Name one of: {', '.join(_BOUNDS)}."
            raise InputError(Fault(f"{name!r} is not fitted anyway", fix, Place("--keep")))
    design = test.model.design({})
    spans = {
        gate.name: (float(strokes.min()), float(strokes.max()))
        for gate in design.gates
        if np.ptp(strokes := test.traces[Point("opening", gate.name)][1]) > 0
    }
    gates = [gate for gate in design.gates if gate.name in spans]
    found, notes = [*_friction(design, test.model)], []
    if any("head" in channel.point.quantity for channel in test.channels):
        found[:0] = _wave_speed(design, test.model, varied)
    else:
        notes.append("The record cannot fix the wave speed: it holds no pressure.")
    if not any(each.name == FRICTION for each in found):
        notes.append("The design has no friction to scale: give its segments some.")
    if gates:
        low, high = min(s[0] for s in spans.values()), max(s[1] for s in spans.values())
        found.append(_curve(gates, low, high))
        if high >= _NEARLY_FULL:
            found.append(_flow(gates))
        else:
            notes.append(
                f"The test reaches a stroke of {100 * high:.0f} %, and says nothing of the flow at "
                "full stroke or of the curve above there. Both stay the design's, and a "
                "prediction at full load rests on them."
            )
    asked = [_varied(test, path, text) for path, text in varied.items()]
    found = [each for each in found if each.name not in kept]
    return [*_usable(test, found, varied, notes), *asked], notes


def _usable(
    test: Test, found: Sequence[Unknown], varied: Mapping[str, str], notes: list[str]
) -> Iterator[Unknown]:
    """Those that the design takes, and that are not varied by their own path."""
    for unknown in found:
        changes = unknown.changes(np.zeros(unknown.size), 9)
        if changes.keys() <= varied.keys():
            continue
        try:
            test.model.design(changes)
            yield unknown
        except InputError as error:
            notes.append(f"The {unknown.name} is not fitted: {error.faults[0].cause}.")


def _wave_speed(design: Design, model: Model, varied: Mapping[str, str]) -> Iterator[Unknown]:
    """One factor for all segments that are not varied. No wave outruns sound in open water."""
    speeds = model.by_segment("wave_speed.speed", "m/s")
    speeds = {name: a for name, a in speeds.items() if f"segments.{name}.wave_speed" not in varied}
    if not speeds:
        return
    lengths = [magnitude(s.length, "m") for s in design.segments if s.name in speeds]
    mean = sum(lengths) / sum(x / a for x, a in zip(lengths, speeds.values(), strict=True))
    sound = magnitude((design.water.bulk_modulus / design.water.density) ** 0.5, "m/s")
    least, most = _BOUNDS[WAVE_SPEED]

    def changes(logs: Array, digits: int) -> dict[str, Any]:
        factor = math.exp(logs[0])
        return {
            f"segments.{name}.wave_speed": f"{speed * factor:.{digits + 1}g} m/s"
            for name, speed in speeds.items()
        }

    yield Unknown(
        name=WAVE_SPEED,
        bounds=(least, min(most, max(sound / max(speeds.values()), 1.02))),
        changes=changes,
        values=lambda logs: mean * np.exp(logs),
        unit="m/s",
    )


def _friction(design: Design, model: Model) -> Iterator[Unknown]:
    """One factor on Darcy's f of all segments, which then takes the place of their own keys."""
    factors = model.by_segment("steady.friction_factor", "")
    lengths = [magnitude(segment.length, "m") for segment in design.segments]
    mean = float(np.average(list(factors.values()), weights=lengths))
    paths = (f"segments.{name}.{key}" for name in factors for key in _FRICTION_KEYS)
    removed = {path: None for path in paths if path in design.places}

    def changes(logs: Array, digits: int) -> dict[str, Any]:
        factor = math.exp(logs[0])
        return removed | {
            f"segments.{name}.friction_factor": f"{own * factor:.{digits}g}"
            for name, own in factors.items()
        }

    if mean > 0:
        yield Unknown(
            name=FRICTION,
            bounds=_BOUNDS[FRICTION],
            changes=changes,
            values=lambda logs: mean * np.exp(logs),
        )


def _flow(gates: Sequence[Gate]) -> Unknown:
    flows = {f"{gate.path}.flow": magnitude(gate.flow, "m^3/s") for gate in gates}
    return Unknown(
        name=FLOW,
        bounds=_BOUNDS[FLOW],
        changes=lambda logs, digits: {
            path: f"{flow * math.exp(logs[0]):.{digits}g} m^3/s" for path, flow in flows.items()
        },
        values=lambda logs: sum(flows.values()) * np.exp(logs),
        unit="m^3/s",
        sceptical=True,
    )


def _curve(gates: Sequence[Gate], low: float, high: float) -> Unknown:
    """A factor on the rise of the area over each tenth of the stroke, so that it never falls.

    A short test has twentieths, and the last of the stroke is cut finer still. Whatever lies
    above the test shares what is left of the area.
    """
    parts = 10 if high - low > 0.5 else 20
    top = parts if high >= _NEARLY_FULL else max(round(high * parts), 1)
    bottom = min(math.floor(low * parts + 1e-9), top - 1)
    edges = np.union1d(np.arange(bottom, top + 1) / parts, [] if bottom else _NEAR_THE_SEAT)

    def rows(gate: Gate, logs: Array) -> tuple[Array, Array]:
        own = np.transpose(gate.characteristic or ((0.0, 0.0), (1.0, 1.0)))
        strokes = np.unique(np.round([*own[0], *edges], 6))
        middles = (strokes[1:] + strokes[:-1]) / 2
        tested, above = (middles > edges[0]) & (middles < edges[-1]), middles > edges[-1]
        areas = np.interp(strokes, *own)
        rises = np.diff(areas)
        rises[tested] *= np.exp(logs[np.searchsorted(edges, middles[tested]) - 1])
        if rises[above].sum() > 0:
            rest = max(1 - areas[0] - rises[~above].sum(), _LEAST_REST)
            rises[above] *= rest / rises[above].sum()
        areas = areas[0] + np.append(0, np.cumsum(rises))
        return strokes, areas / areas[-1]

    def changes(logs: Array, digits: int) -> dict[str, Any]:
        tables = {
            f"{gate.path}.characteristic": ", ".join(
                f"[{stroke:g}, {round(area, digits):.{digits}g}]"
                for stroke, area in zip(*rows(gate, logs), strict=True)
            )
            for gate in gates
        }
        return {path: f"[{table}]" for path, table in tables.items()}

    told = [float(edge) for edge in edges if 0 < edge < 1]
    return Unknown(
        name=CURVE,
        bounds=_BOUNDS[CURVE],
        changes=changes,
        values=lambda logs: np.asarray(np.interp(told, *rows(gates[0], logs))),
        size=len(edges) - 1,
        strokes=tuple(told),
        sceptical=True,
    )


def _varied(test: Test, path: str, text: str) -> Unknown:
    """Any input, from the middle of its range, which the logarithm's own bounds are laid over."""
    found, ends = _RANGE.fullmatch(text), None
    with contextlib.suppress(ValueError):
        ends = sorted((float(found[1]), float(found[3]))) if found else None
    if not (found and ends) or ends[0] == ends[1] or found[2] not in (None, found[4]):
        fix = 'Write two numbers and their one unit, as "devices.tank.diameter=3..5 m".'
        raise InputError(Fault(f"{text!r} is no range", fix, Place(f"--vary {path}")))
    (low, high), unit = ends, found[4]

    def values(logs: Array) -> Array:
        return np.asarray((low + high) / 2 + (high - low) / 2 * logs)

    def changes(logs: Array, digits: int) -> dict[str, Any]:
        places = digits - 1 - math.floor(math.log10(high - low))
        return {path: f"{round(float(values(logs)[0]), places):.12g} {unit}".strip()}

    for end in (-1.0, 1.0):
        test.model.design(changes(np.array([end]), 9))
    bounds = (1 / math.e, math.e)
    return Unknown(
        name=path, bounds=bounds, changes=changes, values=values, unit=unit, is_asked=True
    )

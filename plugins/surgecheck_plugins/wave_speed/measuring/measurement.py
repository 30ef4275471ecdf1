"""A wave speed from a pressure record and a length, beside the one that a design gives."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from surgecheck import (
    Design,
    Fault,
    Host,
    InputError,
    Place,
    Unavailable,
    load_design,
    magnitude,
    parse_quantity,
    read_record,
)
from surgecheck_plugins.wave_speed.measuring.echo_fitting import Returns, fits, pulse_fits
from surgecheck_plugins.wave_speed.measuring.record_edges import (
    Edges,
    disturbances,
    edges_of,
    is_single,
    onsets,
)

# Walls and water are known to a few percent, so a gap past this has another cause.
FAR = 0.10
# In m/s: sound in water at its fastest, near 74 °C, and a speed that even soft plastic exceeds.
FASTEST, SLOWEST = 1560.0, 100.0
LENGTH_TOLERANCE = 0.01
# Returns that explain less of the arriving wave than this get a warning.
DISTORTED = 0.75
# Below this match, a gauge near the gate is not told from a soft spot at the gate.
FLAWLESS = 0.995
# The share of the travel time past which several sections can pass for one slower pipe.
FAR_UP = 0.1

_Value = TypeVar("_Value")
WIDEST_UNCERTAINTY = 0.02
# The share of the arriving wave's energy that the returns must explain.
LEAST_MATCH = 0.7
# A short section at the intake splits each return, which a coarse smoothing hides and mistimes. So
# where returns are clear, a sharper reading of the same ones counts from a lesser match.
LEAST_SHARP_MATCH, SAME_RETURNS = 0.55, 0.05
# A free place fits more records, so a gauge off the gate needs a good match, and may leave no more
# than this share of what the gate leaves unexplained.
GOOD_MATCH, BETTER_PLACE = 0.85, 0.6
# Several sections may repeat their pattern after a longer time, as if the gauge were far up. So
# a good reading rules out those off the gate that are this many times as long.
LATER_PATTERN = 1.25


@dataclass(frozen=True)
class Record:
    """Times in seconds, and values in `unit`: kPa, or empty where the file names no pressure's."""

    times: Any
    values: Any
    unit: str
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """All in SI. `computed` is the design's speed, and `files` are the inputs."""

    record: Record
    returns: Returns
    length: float
    speed: float
    computed: float | None
    warnings: tuple[str, ...]
    files: tuple[str, ...]

    @property
    def resolution(self) -> float:
        """The length of pipe that a wave runs up and down while the disturbance lasts."""
        return self.speed * self.returns.duration / 2


def measure(
    path: Path, typed_length: str | None, design_path: Path | None, **where: str | None
) -> Measurement:
    """`where` holds the record's column and sheet. Raises InputError with all faults."""
    faults: list[Fault] = []

    def attempt(read: Callable[[], _Value]) -> _Value | None:
        try:
            return read()
        except InputError as error:
            faults.extend(error.faults)
            return None

    design = attempt(lambda: load_design(design_path)) if design_path else None
    computed = attempt(lambda: _computed_speed(design)) if design else None
    length = _length_of(design) if design else None
    if typed_length is not None:
        length = attempt(lambda: _typed_length(typed_length))
    elif design_path is None:
        fix = 'Add --length "1200 m", from the free surface to the gate, or --design.'
        faults.append(Fault("the pipe's length is missing", fix))
    record = attempt(lambda: _read(path, **where))
    if faults or record is None or length is None:
        raise InputError(*faults)

    returns = find_returns(record.times, record.values)
    if returns is None:
        raise InputError(_no_returns(path))
    speed = 2 * length / returns.reflection_time
    warnings = [*record.warnings, *_doubts(speed, length, design, computed)]
    if returns.gauge and (design is None or _differs(length, design)):
        warnings.append(_off_the_gate(returns, length, speed))
    warnings += _distortions(returns, design)
    return Measurement(
        record=record,
        returns=returns,
        length=length,
        speed=speed,
        computed=computed,
        warnings=tuple(warnings),
        files=(str(path), *(source.file for source in (design.sources if design else ()))),
    )


def _read(path: Path, **where: str | None) -> Record:
    """Only the times matter, so bare numbers or a transducer's volts do as well as a pressure."""
    try:
        record, unit = read_record(path, "pressure", **where), "kPa"
    except InputError as error:
        try:
            record, unit = read_record(path, "pressure", unit="kPa", **where), ""
        except InputError:
            raise error from None
    times, values = magnitude(record.times, "s"), magnitude(record.values, "kPa")
    return Record(times, values, unit, tuple(map(str, record.warnings)))


def _typed_length(text: str) -> float:
    place = Place(f"--length {text}")
    try:
        length = float(magnitude(parse_quantity(text, "length"), "m"))
    except InputError as error:
        raise InputError(*(replace(fault, place=place) for fault in error.faults)) from None
    if not 1e-3 <= length <= 1e7:
        raise InputError(Fault("no pipe has this length", 'Write it as in "1200 m".', place))
    return length


def _length_of(design: Design) -> float:
    return float(magnitude(design.column("length"), "m").sum())


def _differs(length: float, design: Design) -> bool:
    return abs(length / _length_of(design) - 1) > LENGTH_TOLERANCE


def _computed_speed(design: Design) -> float:
    # Without load cases nothing is simulated.
    review = Host().review(replace(design, cases=(), waivers=()), (), strict=False)
    try:
        return float(magnitude(review.value("wave_speed.equivalent"), "m/s"))
    except Unavailable as reason:
        fix = "Or leave out --design."
        raise InputError(design.fault("segments", str(reason), fix)) from None


def _no_returns(path: Path) -> Fault:
    return Fault(
        "the record has no clear returns",
        "It needs calm, then a notch or a closure that is short beside the reflection time and "
        "spans five samples or more, then at least two returns that stand above the noise. In a "
        "line of several bores, put the gauge in the last one, near the gate.",
        Place(str(path)),
    )


def _off_the_gate(returns: Returns, length: float, speed: float) -> str:
    text = (
        f"The gauge is not at the gate, but {returns.gauge_is} {100 * returns.gauge:.0f} % of the "
        "way to the free surface. --length must be the whole pipe's, from there to the gate."
    )
    if returns.gauge_is == "about":
        above = 1 - returns.gauge
        text += (
            f" If {length:.6g} m reaches only down to the gauge, the pipe is about "
            f"{length / above:.0f} m long and the speed about {speed / above:.0f} m/s."
        )
    return text


def _distortions(returns: Returns, design: Design | None) -> Iterator[str]:
    if returns.match < DISTORTED:
        yield (
            "The returns are distorted, as by a short section of another bore at either end, and "
            "the speed may be further off than stated. Repeat the test with a shorter disturbance."
        )
    if (
        0 < returns.gauge * returns.reflection_time < returns.duration
        and returns.gauge_is == "about"
        and returns.match < FLAWLESS
    ):
        yield (
            "If the gauge does stand at the gate, air or a wide section there has distorted the "
            f"returns, and the speed is about {100 * returns.gauge:.0f} % too low."
        )
    if returns.gauge > FAR_UP and (design is None or len(design.segments) > 1):
        yield (
            "If the line has several bores or walls, the speed may be far off. In that case repeat "
            "the test with the gauge at the gate and a short disturbance."
        )


def _doubts(
    speed: float, length: float, design: Design | None, computed: float | None
) -> Iterator[str]:
    if speed > FASTEST:
        yield (
            "This is faster than sound in water. Check the length and the unit of time; the wave "
            "may return from a surge tank or a widening on the way."
        )
    elif computed and speed > (1 + FAR) * computed:
        yield (
            "The measured speed is far higher than the design's, which then understates the "
            "surges. Check the length and the walls, or set wave_speed in the design."
        )
    if speed < ((1 - FAR) * computed if computed else SLOWEST):
        yield (
            "The measured speed is far lower than expected: suspect air in the pipe. Vent it and "
            "repeat the test. Do not design with this speed, which rises once the air has gone."
        )
    if design and _differs(length, design):
        yield f"The design is {_length_of(design):.6g} m long, and --length is {length:.6g} m."
    if design and design.devices:
        yield "The design has devices, which reflect waves; its speed is for the line without them."


def find_returns(times: Any, pressures: Any) -> Returns | None:
    """The returns in a record, or None where it has no clear ones."""
    found = [
        returns
        for edges in edges_of(times, pressures)
        for onset, calm in onsets(edges)
        for returns in _readings(edges, onset)
        # A pipe that still rings is never calm for a whole period.
        if returns.match >= LEAST_SHARP_MATCH and 2 * returns.reflection_time < calm * edges.step
    ]
    found = sorted(_without_later_patterns(found), key=lambda returns: returns.uncertainty)
    clear = next((returns for returns in found if returns.match >= LEAST_MATCH), None)
    if clear is None:
        return None
    same = [
        returns
        for returns in found
        if math.isclose(returns.reflection_time, clear.reflection_time, rel_tol=SAME_RETURNS)
    ]
    best = same[0]
    if not best.located:
        widest = min(2 * best.uncertainty, WIDEST_UNCERTAINTY)
        best = next((r for r in same if r.located and r.gauge and r.uncertainty < widest), best)
    return best if best.uncertainty <= WIDEST_UNCERTAINTY else None


def _readings(edges: Edges, onset: int) -> list[Returns]:
    """The readings with the gauge at the gate, or those elsewhere that fit clearly better."""
    step, notch = disturbances(edges, onset)
    found = [
        returns
        for disturbance in (step, notch)
        for returns in fits(edges, disturbance)
        if not returns.gauge or is_single(edges.slopes[disturbance])
    ]
    found = _without_later_patterns([*found, *pulse_fits(edges, step.start)])
    at_gate = [returns for returns in found if not returns.gauge]
    misfit = min((1 - returns.match for returns in at_gate), default=1.0)
    least = max(GOOD_MATCH, 1 - BETTER_PLACE * misfit)
    return [returns for returns in found if returns.gauge and returns.match > least] or at_gate


def _without_later_patterns(found: list[Returns]) -> list[Returns]:
    shortest = min((r.reflection_time for r in found if r.match >= GOOD_MATCH), default=math.inf)
    return [r for r in found if not r.gauge or r.reflection_time < LATER_PATTERN * shortest]

"""Fits the echoes of one disturbance, at one smoothing.

The pressure p at the gauge is the sum of a leaving and an arriving wave. The shut gate sends back
all that reaches it, so the leaving wave is the disturbance s plus the arriving wave, late by the
detour to the gate and back. With D for that delay, and both waves multiplied by 1 + D, they are
s + Dp and p - s. In a uniform pipe the arriving wave is the leaving one, reversed and late by the
rest of the reflection time, all through the record. A change of section adds echoes of its own.
These are peeled off in the order of their arrival, as in seismic sounding, until the same holds
for the last section.

Lags are in samples.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck_plugins.wave_speed.measuring.record_edges import Edges, is_pulse

FEWEST_RETURNS = 2
# Samples looked at after the disturbance. A coarser smoothing sees further.
HORIZON = 2**16
MOST_JUNCTIONS = 16
# Echoes, as shares of the wave that causes them: the least that is peeled off, the most that a
# change of section gives, and the range of a reservoir's, which friction weakens.
FAINTEST_ECHO, STRONGEST_JUNCTION = 0.06, 0.88
FAINTEST_RESERVOIR, STRONGEST_RESERVOIR = 0.25, 1.3
# The longest disturbance, in reflection times, that stands apart from its first return.
LONGEST_DISTURBANCE = 0.5
# The same for a return that overlaps its own repeat from the gate: a longer one is a smooth swing.
LONGEST_FRONT = 0.65
# The same for a pulse: the disturbance together with the reservoir's first echo of it.
LONGEST_PULSE = 0.75
# The match from which a reading is worth refining, and that which a pulse's returns must reach.
PROMISING, LEAST_PULSE_MATCH = 0.55, 0.85
MOST_DETOURS, REFINEMENTS = 3, 3


@dataclass(frozen=True, kw_only=True)
class Returns:
    """Times are in seconds, and `onset` and `duration` are the disturbance's, as smoothed.

    `uncertainty` is a share of the reflection time. `match` is the share of the arriving wave's
    energy that the returns explain. `gauge` is the share of the travel time that lies between the
    gate and the gauge, and is only the least that it can be unless the gauge is `located`.
    """

    onset: float
    duration: float
    reflection_time: float
    uncertainty: float
    count: int
    junction_times: tuple[float, ...]
    match: float
    gauge: float
    located: bool = True

    @property
    def gauge_is(self) -> str:
        """Past mid-pipe, a slow closure and a near reservoir can each pass for the other."""
        return "about" if self.located and self.gauge < 0.55 else "at least"


def fits(edges: Edges, disturbance: slice) -> Iterator[Returns]:
    """The readings of a disturbance that ends before its first return, for several gauge places."""
    for guess in _detours(edges, disturbance):
        yield from _refined(edges, disturbance, guess)


def _detours(edges: Edges, disturbance: slice) -> Iterator[float]:
    """Guesses at the lag from the gauge to the gate and back, after which each echo repeats."""
    yield 0.0
    source, rest = edges.slopes[disturbance], edges.slopes[disturbance.stop :][:HORIZON]
    if rest.size <= source.size:
        return
    shares = correlation(np.append(0 * source, rest), source) / (source @ source)
    inner = shares[1:-1]
    echoes = 1 + np.flatnonzero((inner < -0.3) & (inner <= shares[:-2]) & (inner < shares[2:]))
    lags = [vertex(-shares, echo) for echo in echoes[: MOST_DETOURS + 1]]
    yield from (later - earlier for earlier, later in itertools.pairwise(lags))
    yield source.size / 2  # The two may overlap.


def _refined(edges: Edges, disturbance: slice, detour: float) -> Iterator[Returns]:
    """The readings at a guessed detour, and at those to which the best of them points."""
    for _ in range(1 + REFINEMENTS):
        readings = list(_candidates(edges, disturbance, detour))
        yield from (returns for returns, _ in readings)
        if not readings:
            return
        best, wanted = max(readings, key=lambda reading: reading[0].match)
        if best.match < PROMISING or wanted < 1 or abs(wanted - detour) < 0.2:
            return
        detour = wanted


def _candidates(edges: Edges, disturbance: slice, detour: float) -> Iterator[tuple[Returns, float]]:
    """Each echo in turn, taken for the reservoir's, with the detour that would suit it better."""
    source = edges.slopes[disturbance]
    slopes = edges.slopes[disturbance.start :][:HORIZON]
    if source.size + detour >= slopes.size:
        return
    audible = _audible(slopes, source, edges.noise)
    arriving = np.append(0 * source, slopes[source.size :])
    leaving = slopes - arriving + shifted(slopes, -detour, slopes.size)
    front = leaving[: source.size + math.ceil(detour)] if detour < source.size else source
    faintest = max(FAINTEST_ECHO, 5 * edges.noise / np.linalg.norm(source))
    junctions: list[float] = []
    strongest, mistimed = FAINTEST_RESERVOIR, 0.0
    while len(junctions) <= MOST_JUNCTIONS and (echo := _next_echo(arriving, front, faintest)):
        lag, share = echo
        above = junctions[-1] if junctions else 0.0
        behind = detour + above
        count = int(min(audible, leaving.size + above - source.size) / (behind + lag))
        if count < FEWEST_RETURNS:
            return
        apart = source.size <= min(LONGEST_DISTURBANCE * (behind + lag), 1.2 * (above + lag))
        swing = front.size > LONGEST_FRONT * (behind + lag)
        if apart and not swing and strongest < -share < STRONGEST_RESERVOIR:
            late, spread, match = _timing(leaving, arriving, lag, behind, source)
            returns = Returns(
                onset=_steepest(edges, disturbance),
                duration=edges.step * source.size,
                reflection_time=edges.step * (behind + late),
                uncertainty=math.hypot(spread, mistimed) / (behind + late),
                count=count,
                junction_times=tuple(edges.step * junction for junction in junctions),
                match=match,
                gauge=detour / (behind + late),
            )
            # A detour that is too short makes the first return early by half the error.
            yield returns, detour + 2 * (late - lag)
        if abs(share) > STRONGEST_JUNCTION:
            return
        if above + lag < 1.1 * source.size:  # The disturbance hides a part of this echo.
            mistimed += abs(share) * lag / 2
        arriving = shifted(arriving, lag, leaving.size - math.ceil(lag))
        leaving = leaving[: arriving.size]
        leaving, arriving = leaving - share * arriving, arriving - share * leaving
        front, strongest = front * (1 - share * share), max(strongest, abs(share))
        junctions.append(above + lag)


def pulse_fits(edges: Edges, start: int) -> Iterator[Returns]:
    """Near the reservoir its echo cuts the disturbance short, and that pulse recurs, reversed."""
    slopes = edges.slopes[start:][:HORIZON]
    energy = np.cumsum(slopes**2)
    lags = np.arange(1, slopes.size // FEWEST_RETURNS)
    scale = np.sqrt(energy[-1 - lags] * (energy[-1] - energy[lags - 1]))
    likeness = -correlation(slopes, slopes)[lags] / np.maximum(scale, 0.05 * energy[-1])
    if likeness.max(initial=0) ** 2 < LEAST_PULSE_MATCH:
        return
    near = np.argmax(likeness > 0.95 * likeness.max())
    lag = int(lags[np.argmax(likeness[: near + near // 2 + 1])])
    # The last few samples may belong to the first return.
    source = slopes[: max(lag - 2 - lag // 20, 1)]
    source = source[: 2 + _audible(source, source, 0.0)]
    count = min(_audible(slopes, source, edges.noise), slopes.size - source.size) // lag
    if source.size > LONGEST_PULSE * lag or count < FEWEST_RETURNS or not is_pulse(source):
        return
    late, spread, match = _timing(
        slopes, np.append(0 * source, slopes[source.size :]), lag, 0, source
    )
    yield Returns(
        onset=_steepest(edges, slice(start, start + source.size)),
        duration=edges.step * source.size,
        reflection_time=edges.step * late,
        uncertainty=spread / late,
        count=count,
        junction_times=(),
        match=match,
        gauge=1 - source.size / lag,
        located=False,
    )


def _audible(slopes: Any, source: Any, noise: float) -> int:
    """The last sample that stands out."""
    return int(np.flatnonzero(abs(slopes) > max(5 * noise, 0.1 * abs(source).max())).max(initial=0))


def _steepest(edges: Edges, disturbance: slice) -> float:
    """The time of the disturbance's first edge."""
    source = edges.slopes[disturbance]
    index = disturbance.start + np.argmax(source * np.sign(source[0]))
    return float(edges.start + edges.step * index)


def _next_echo(arriving: Any, front: Any, faintest: float) -> tuple[float, float] | None:
    """The lag and the share of the first copy of the leaving front in the arriving wave."""
    shares = correlation(arriving, front) / (front @ front)
    size = abs(shares)
    # A notch also matches a neighbour in part, one edge on the other: those lobes are weaker.
    peaks = 1 + np.flatnonzero((size[1:-1] >= size[:-2]) & (size[1:-1] > size[2:]))
    for peak in peaks[size[peaks] > faintest]:
        if size[peak] >= size[peak : peak + front.size].max():
            return vertex(size, peak), float(shares[peak])
    return None


def _timing(
    leaving: Any, arriving: Any, lag: float, behind: float, source: Any
) -> tuple[float, float, float]:
    """The lag that best fits all returns, its uncertainty, and the share that it explains."""
    leaving = leaving[: leaving.size - math.ceil(lag)]
    fit = -correlation(arriving, leaving)
    reach = max(3, source.size // 4)
    lowest = max(round(lag) - reach, 1)
    top = lowest + int(np.argmax(fit[lowest : min(round(lag) + reach, fit.size - 1)]))
    best = vertex(fit, top)
    # A smooth swing fits three of its half periods no better than one.
    if best < 1 or fit[: max(int(best - behind) // 2, 0)].max(initial=0) >= 0.8 * fit[top]:
        return best, math.inf, 0.0
    aligned = shifted(arriving, best, leaving.size)
    if not _recurs(leaving, aligned, round(behind + best)):
        return best, math.inf, 0.0
    match = max(-(aligned @ leaving), 0) ** 2 / ((aligned @ aligned) * (leaving @ leaving))
    # What the fit leaves unexplained could, at worst, all be an error in time.
    blur = np.linalg.norm(source) / np.linalg.norm(np.diff(source, prepend=0, append=0))
    spread = math.hypot(blur * math.sqrt(max(1 - match, 0)), best - lag, 0.25)
    return best, spread, float(match)


def _recurs(leaving: Any, aligned: Any, period: int) -> bool:
    """Whether each of the first returns is by itself an echo of the wave that left before it."""
    for start in range(0, min(3 * period, leaving.size - period // 2), period):
        left, back = leaving[start : start + period], aligned[start : start + period]
        if -(back @ left) > STRONGEST_RESERVOIR * (left @ left) or back @ left > 0:
            return False
    return True


def correlation(signal: Any, pattern: Any) -> Any:
    """Σ signal[i + lag]·pattern[i], for each lag from zero on."""
    size = 1 << (signal.size + pattern.size).bit_length()
    spectrum = np.fft.rfft(signal, size) * np.fft.rfft(pattern, size).conj()
    return np.fft.irfft(spectrum, size)[: signal.size]


def vertex(curve: Any, index: int) -> float:
    """The top of the parabola through a sample and its two neighbours."""
    before, top, after = curve[index - 1 : index + 2]
    bend = before - 2 * top + after
    return float(index + (np.clip((before - after) / (2 * bend), -1, 1) if bend < 0 else 0))


def shifted(signal: Any, lag: float, size: int) -> Any:
    """The first `size` samples of the signal, brought forward by `lag`."""
    return np.interp(np.arange(size) + lag, np.arange(signal.size), signal, left=0, right=0)

"""Sampled signals: their noise, their onset and period, and the corners of a logged stroke."""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

# White noise stays within this many standard deviations, in all but one of a million samples.
NOISE_BAND = 5
# The share of its greatest departure at which a signal is taken to be under way.
_UNDER_WAY = 0.3
# The start is the median of so many samples, and a spike shorter than half of them is passed over.
_FEW = 5
_LEAST_CYCLES = 1.5
_MOST_SAMPLES = 2**16
# A stroke is followed to this share of the full one, and so many of its corners are refined.
_STROKE_TOLERANCE, _MOST_CORNERS = 1e-3, 24


def noise(values: Array) -> float:
    """The standard deviation of white noise, by second differences, which a smooth signal lacks.

    Their variance is six times the noise's, and a normal deviation is 1.4826 median deviations.
    """
    if len(values) < _FEW:
        return 0.0
    return float(1.4826 * np.median(np.abs(np.diff(values, 2))) / math.sqrt(6))


def onset(times: Array, values: Array) -> float | None:
    """When a signal is well under way; None if it never leaves its noise."""
    from scipy.ndimage import median_filter

    smooth = median_filter(values, _FEW, mode="nearest")
    departure = np.abs(smooth - np.median(values[:_FEW]))
    if departure.max() <= max(NOISE_BAND * noise(values), 1e-9 * np.abs(values).max()):
        return None
    return float(times[np.argmax(departure > _UNDER_WAY * departure.max())])


def period(times: Array, values: Array) -> float | None:
    """Of the strongest line in the spectrum; None without a swing that repeats above the noise."""
    count = min(len(times), _MOST_SAMPLES)
    if count < 4 * _FEW or times[-1] <= times[0]:
        return None
    span = float(times[-1] - times[0])
    even = np.interp(np.linspace(times[0], times[-1], count), times, values)
    window = np.hanning(count)
    padded = 32 * 2 ** math.ceil(math.log2(count))
    spectrum = np.abs(np.fft.rfft((even - np.average(even, weights=window)) * window, padded))
    line = int(spectrum.argmax())
    floor = NOISE_BAND * noise(even) * math.sqrt(window @ window)
    if line * (count - 1) < _LEAST_CYCLES * padded or line == len(spectrum) - 1:
        return None
    if spectrum[line] <= max(floor, 1e-9 * count * np.abs(even).max()):
        return None
    before, peak, after = spectrum[line - 1 : line + 2]
    exact = line + (before - after) / (2 * (before - 2 * peak + after))
    return float(span * padded / (exact * (count - 1)))


def correlation_length(values: Array) -> float:
    """How many samples in a row say no more than one: the integral of the autocorrelation."""
    centred = values - values.mean()
    power = np.fft.irfft(np.abs(np.fft.rfft(centred, 2 * len(values))) ** 2)[: len(values)]
    if power[0] <= 0:
        return 1.0
    first_lobe = power[1 : int(np.argmax(power <= 0))]
    return float(1 + 2 * first_lobe.sum() / power[0])


def stroke_corners(times: Array, strokes: Array) -> tuple[Array, Array]:
    """A logged stroke as straight pieces. Its noise would send waves that the plant never saw."""
    tolerance = max(NOISE_BAND * noise(strokes), _STROKE_TOLERANCE)
    kept = _simplified(times, strokes, tolerance)
    at, values = times[kept], strokes[kept]
    if tolerance > _STROKE_TOLERANCE and len(kept) <= _MOST_CORNERS:
        at, values = _refined(times, strokes, at, values)
    # A gate that rests does so exactly, at the mean of all that was logged meanwhile.
    first = 0
    for last in range(1, len(at) + 1):
        if last == len(at) or abs(values[last] - values[first]) > tolerance:
            resting = strokes[(times >= at[first]) & (times <= at[last - 1])]
            if last - first > 1 and len(resting):
                values[first:last] = resting.mean()
            first = last
    near = min(tolerance / 2, 0.01)
    return at, np.where(values < near, 0.0, np.where(values > 1 - near, 1.0, values))


def _simplified(times: Array, values: Array, tolerance: float) -> list[int]:
    """The samples between which straight lines stay within the tolerance (Douglas and Peucker)."""
    kept, pieces = {0, len(times) - 1}, [(0, len(times) - 1)]
    while pieces:
        first, last = pieces.pop()
        ends, inner = [first, last], slice(first + 1, last)
        gaps = np.abs(values[inner] - np.interp(times[inner], times[ends], values[ends]))
        if len(gaps) and gaps.max() > tolerance:
            kept.add(corner := first + 1 + int(gaps.argmax()))
            pieces += [(first, corner), (corner, last)]
    return sorted(kept)


def _refined(times: Array, values: Array, at: Array, corners: Array) -> tuple[Array, Array]:
    """The corners by least squares, since those that were picked are the noisiest samples."""
    from scipy.optimize import least_squares

    every = slice(None, None, max(len(times) // _MOST_SAMPLES, 1))

    def unpacked(free: Array) -> tuple[Array, Array]:
        inner = np.sort(np.clip(free[len(at) :], at[0], at[-1]))
        return np.concatenate([at[:1], inner, at[-1:]]), free[: len(at)]

    def gaps(free: Array) -> Array:
        return np.asarray(np.interp(times[every], *unpacked(free)) - values[every])

    return unpacked(least_squares(gaps, np.append(corners, at[1:-1]), x_scale="jac", max_nfev=30).x)

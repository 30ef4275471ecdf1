"""Fitting a design to a test by least squares, and saying what the record cannot fix.

Each gauge's zero and the start of the event are fitted too. The bounds also enter as a weak prior,
which holds still what the record says nothing of.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from surgecheck import Fault, InputError
from surgecheck_plugins.commissioning import signals
from surgecheck_plugins.commissioning.channels import Channel
from surgecheck_plugins.commissioning.comparison import Test, overlays
from surgecheck_plugins.commissioning.signals import Array
from surgecheck_plugins.commissioning.simulation import Traces
from surgecheck_plugins.commissioning.unknowns import WAVE_SPEED, Unknown

Status: TypeAlias = Literal["fitted", "confirmed", "not fixed", "out of bounds"]

# The record fixes a value if it narrows its spread to this share of what the bounds leave.
_FIXED = 0.25
# A value differs from the design's if it lies this many standard deviations from it.
_SIGNIFICANT = 3
# A fit explains the record if it leaves no more than this many times the noise.
EXPLAINED = 1.8
# No model is trusted to less than this share of a channel's swing, however clean the record.
FINEST = 2e-3
# The step for slopes, as a share of the spread; and between the wave speeds that are scanned.
_NUDGE, _SCAN_STEP = 0.01, 0.04
# The first window holds this many periods after the gates stop, and each next one so many more.
_FIRST_PERIODS, _GROWTH = 2, 5
_MOST_RESIDUALS, _ROUNDS = 5000, 4
# A swing that is out of step leaves more than its own size, and one in step less than this share.
_IN_STEP = 0.2
# For the time left: a fit takes about so many steps, each with a run for every unknown.
_USUAL_STEPS = 20
_TRIAL_DIGITS, _WRITTEN_DIGITS = 8, 4


@dataclass(frozen=True)
class Estimate:
    """`values` with their standard `deviations`, beside what the design `had`, if that is known."""

    unknown: Unknown
    status: Status
    values: Array
    deviations: Array
    had: Array | None
    changes: dict[str, Any]


@dataclass(frozen=True)
class Fit:
    """`test` is simulated with all the estimates' changes, as they are written."""

    estimates: list[Estimate]
    test: Test

    @property
    def changes(self) -> dict[str, Any]:
        return {path: text for each in self.estimates for path, text in each.changes.items()}


class _Problem:
    """A vector holds the unknowns' logarithms in order, and last the start of the event."""

    def __init__(self, test: Test, unknowns: Sequence[Unknown], step: float) -> None:
        self.test, self.unknowns, self._step = test, list(unknowns), step
        ends = np.cumsum([0, *(each.size for each in unknowns)])
        self.places = {u.name: np.arange(*ends[i : i + 2]) for i, u in enumerate(unknowns)}
        self._asked = {int(self.places[each.name][0]) for each in unknowns if each.is_asked}
        begins, stops = test.movement
        self._leeway = max(stops - begins, test.model.reflection_time) / 2
        bounds = [np.log(each.bounds) for each in unknowns for _ in range(each.size)]
        self.low, self.high = np.transpose([*bounds, test.start + self._leeway * np.array([-1, 1])])
        self.spreads = (self.high - self.low) / 4
        self.origin = np.append(np.zeros(ends[-1]), test.start)
        self._run, self._runs = functools.lru_cache(2)(self._simulate), 0
        self._gaps: dict[tuple[float, ...], list[Array]] = {}

    def changes(self, vector: Array, digits: int) -> dict[str, Any]:
        sets = (each.changes(vector[self.places[each.name]], digits) for each in self.unknowns)
        return {path: text for each in sets for path, text in each.items()}

    def step(self, logs: Sequence[float] | Array) -> float:
        """It follows the wave speed, so that the grid stays and the slopes are smooth."""
        at = self.places.get(WAVE_SPEED)
        return self._step / (1 if at is None else math.exp(logs[at[0]]))

    def _simulate(self, logs: tuple[float, ...], until: float) -> Traces:
        duration = until - self.test.start + self._leeway * (not self.test.is_known)
        changes = self.changes(np.array(logs), _TRIAL_DIGITS)
        self._runs += 1
        progress = self._runs, max(_USUAL_STEPS * len(self.origin), self._runs + len(self.origin))
        return self.test.model.run(changes, duration, self.step(logs), progress).traces

    def gaps(self, vector: Array, channels: Sequence[Channel]) -> list[Array]:
        """Of each channel, less its zero. A long record is averaged in blocks."""
        until = max(float(channel.times[-1]) for channel in channels)
        if (key := (until, *np.round(vector, 10))) in self._gaps:
            return self._gaps[key]
        traces, found = self._run(tuple(vector[:-1]), until), self._gaps.setdefault(key, [])
        for channel in channels:
            gap = channel.simulated(traces, vector[-1]) - channel.values
            width = math.ceil(len(gap) / _MOST_RESIDUALS)
            gap = gap[: len(gap) // width * width].reshape(-1, width).mean(axis=1)
            found.append(gap - gap.mean() * channel.has_datum)
        return found

    def windows(self) -> Iterator[list[Channel]]:
        """Growing ones, since over many periods a wrong wave speed falls back into step."""
        test = self.test
        stops, more = test.start + test.movement[1], 2 * test.model.reflection_time * _FIRST_PERIODS
        while stops + 2 * more < test.end:
            cut = (channel.between(-math.inf, stops + more) for channel in test.channels)
            if channels := [channel for channel in cut if len(channel.times) > 2]:
                yield channels
            more *= _GROWTH
        yield list(test.channels)

    def misfit(self, vector: Array, channels: Sequence[Channel]) -> float:
        """The geometric mean over the channels, each as a multiple of its noise."""
        pairs = zip(self.gaps(vector, channels), channels, strict=True)
        shares = [max(_rms(gap) / _floor(channel, len(gap)), 0.1) for gap, channel in pairs]
        return float(np.exp(np.mean(np.log(shares))))

    def weights(self, vector: Array, channels: Sequence[Channel]) -> Array:
        """A channel weighs by what is left unexplained of it.

        Gaps that run alike for many samples, as a model's errors do, count as one.
        """
        pairs = zip(self.gaps(vector, channels), channels, strict=True)
        scatter = (
            max(_rms(gap), _floor(c, len(gap))) * signals.correlation_length(gap) ** 0.5
            for gap, c in pairs
        )
        return np.array([1 / each for each in scatter])

    def settled(self, vector: Array) -> tuple[Array, Array]:
        """Solved on the whole record, again while that still changes the weights."""
        channels = self.test.channels
        for _ in range(_ROUNDS):
            before = self.weights(vector, channels)
            vector, slopes = self.solved(vector, channels, steps=6)
            if np.allclose(self.weights(vector, channels), before, rtol=0.3, atol=0):
                break
        return vector, slopes

    def solved(self, vector: Array, channels: Sequence[Channel], steps: int) -> tuple[Array, Array]:
        """The best vector near this one, and the slopes of the weighted gaps there."""
        from scipy.optimize import least_squares

        weights = self.weights(vector, channels)
        free = np.arange(len(vector) - self.test.is_known)

        def whole(part: Array) -> Array:
            return np.append(part, vector[len(part) :])

        def residuals(part: Array) -> Array:
            gaps = zip(self.gaps(whole(part), channels), weights, strict=True)
            prior = (part - self.origin[free]) / self.spreads[free]
            return np.concatenate([*(gap * weight for gap, weight in gaps), prior])

        def slopes(part: Array) -> Array:
            here, columns = residuals(part), []
            for index in free[::-1]:  # The start first, while this run is still at hand.
                nudge = (
                    _NUDGE * self.spreads[index] * (1 if part[index] < self.origin[index] else -1)
                )
                if index == len(vector) - 1:
                    nudge = self._step / 2
                elif index in self._asked:
                    nudge *= 10  # It may change the grid, whose steps must not be taken for slopes.
                elif WAVE_SPEED in self.places and index == self.places[WAVE_SPEED][0]:
                    nudge /= 10  # A long record soon falls out of step.
                columns.append((residuals(part + nudge * (free == index)) - here) / nudge)
            return np.transpose(columns[::-1])

        if not len(free):
            return vector, np.zeros((0, 0))
        bounds = self.low[free], self.high[free]
        start = np.clip(vector[free], *bounds)
        # Its first steps are as long as the point is far from 0, so it works from one spread off.
        shift = start - self.spreads[free]
        best = least_squares(
            lambda part: residuals(part + shift),
            start - shift,
            lambda part: slopes(part + shift),
            (bounds[0] - shift, bounds[1] - shift),
            x_scale=self.spreads[free],
            ftol=1e-3,
            xtol=1e-5,
            max_nfev=steps,
        )
        return whole(best.x + shift), best.jac

    def beginnings(self) -> Iterator[tuple[Array, bool]]:
        """Wave speeds to set out from: by the periods, which is marked, by a scan, and its own."""
        if WAVE_SPEED not in self.places:
            yield self.origin, False
            return
        (at,) = self.places[WAVE_SPEED]

        def vector(log: float) -> Array:
            return np.where(np.arange(len(self.origin)) == at, log, self.origin)

        for each in overlays(self.test, None):
            measured, simulated = each.measured.period, each.simulated.period
            elastic = simulated and simulated < 3 * self.test.model.reflection_time
            if measured and simulated and elastic:
                if self.low[at] < (log := math.log(simulated / measured)) < self.high[at]:
                    yield vector(log), True
                break
        first = next(self.windows())
        scanned = map(vector, np.arange(self.low[at] + _SCAN_STEP / 2, self.high[at], _SCAN_STEP))
        yield min(scanned, key=lambda each: self.misfit(each, first)), False
        yield self.origin, False


def _rms(values: Array) -> float:
    return math.sqrt(values @ values / len(values))


def _floor(channel: Channel, blocks: int) -> float:
    """The least misfit that can be expected of a channel that is averaged in so many blocks."""
    noise = signals.noise(channel.values) * math.sqrt(blocks / len(channel.values))
    return max(noise, FINEST * float(np.ptp(channel.values)), 1e-9)


def fit(test: Test, unknowns: Sequence[Unknown]) -> Fit:
    """Raises InputError where nothing is left to fit, or the simulation cannot be run."""
    if not unknowns:
        raise InputError(Fault("nothing is left to fit", "Keep less, or add --vary."))
    problem = _Problem(test, unknowns, step := test.run.step)
    vector, slopes = problem.settled(_searched(problem))
    statuses, deviations = _judged(problem, vector, slopes.T @ slopes)

    rest = [each for each in unknowns if statuses[each.name] == "fitted"]
    final = _Problem(replace(test, start=float(vector[-1])), rest, step)
    ended = np.concatenate([*(vector[problem.places[each.name]] for each in rest), vector[-1:]])
    if len(rest) < len(unknowns):
        for channels in final.windows() if final.misfit(ended, test.channels) > EXPLAINED else ():
            ended, _ = final.solved(ended, channels, steps=6)
        ended, _ = final.settled(ended)
    estimates = []
    for each in unknowns:
        logs = ended[final.places[each.name]] if each in rest else vector[problem.places[each.name]]
        had = None if each.is_asked else each.values(np.zeros(each.size))
        changes = each.changes(logs, _WRITTEN_DIGITS) if each in rest else {}
        status = statuses[each.name]
        estimates.append(
            Estimate(each, status, each.values(logs), deviations[each.name], had, changes)
        )
    start = float(ended[-1])
    run = test.model.run(final.changes(ended, _WRITTEN_DIGITS), test.end - start, final.step(ended))
    return Fit(estimates, replace(test, start=start, run=run))


def _searched(problem: _Problem) -> Array:
    """The best from all beginnings, unless that of the periods is plainly in step."""
    channels, tried, found = problem.test.channels, list[Array](), list[Array]()
    for beginning, by_period in problem.beginnings():
        if any(np.abs(beginning - each).max() < _SCAN_STEP for each in tried):
            continue
        tried.append(vector := beginning)
        for window in problem.windows():
            vector, _ = problem.solved(vector, window, steps=8)
        found.append(vector)
        gaps = zip(problem.gaps(vector, channels), channels, strict=True)
        if by_period and all(_rms(gap) < _IN_STEP * each.values.std() for gap, each in gaps):
            break
    return min(found, key=lambda each: problem.misfit(each, channels))


def _judged(
    problem: _Problem, vector: Array, information: Array
) -> tuple[dict[str, Status], dict[str, Array]]:
    """Each unknown's status, and the standard deviations of its values.

    Two that the record cannot tell apart are both loose until one is held at the design's value.
    So they are given up one at a time, the loosest first, and those that were asked for last.
    """
    statuses: dict[str, Status] = {each.name: "fitted" for each in problem.unknowns}
    deviations: dict[str, Array] = {}
    while left := [each for each in problem.unknowns if statuses[each.name] == "fitted"]:
        held = (problem.places[name] for name, status in statuses.items() if status != "fitted")
        free = np.setdiff1d(np.arange(len(information)), [i for each in held for i in each])
        covariance = np.zeros_like(information)
        covariance[np.ix_(free, free)] = np.linalg.inv(information[np.ix_(free, free)])
        loose = []
        for each in left:
            at = problem.places[each.name]
            deviations[each.name] = _deviations(each, vector[at], covariance[np.ix_(at, at)])
            unaided = _deviations(each, vector[at], each.spread**2 * np.eye(each.size))
            share = np.median(deviations[each.name] / np.maximum(unaided, 1e-12))
            if share > _FIXED:
                loose.append((each.is_asked, -share, each.name))
        if not loose:
            break
        statuses[min(loose)[2]] = "not fixed"
    for each in left:
        at = problem.places[each.name]
        room = np.minimum(vector - problem.low, problem.high - vector)[at] / problem.spreads[at]
        departures = np.abs(each.values(vector[at]) - each.values(np.zeros(each.size)))
        if each.size == 1 and room[0] < _NUDGE:
            statuses[each.name] = "out of bounds"
        elif each.sceptical and (departures <= _SIGNIFICANT * deviations[each.name]).all():
            statuses[each.name] = "confirmed"
    return statuses, deviations


def _deviations(unknown: Unknown, logs: Array, covariance: Array) -> Array:
    nudged = (unknown.values(logs + 1e-6 * each) for each in np.eye(len(logs)))
    slopes = (np.array(list(nudged)) - unknown.values(logs)) / 1e-6
    return np.asarray(np.sqrt(np.maximum(np.einsum("ik,ij,jk->k", slopes, covariance, slopes), 0)))

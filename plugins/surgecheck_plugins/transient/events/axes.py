"""The values that a search varies: where to look first, and which are worth a run."""

from __future__ import annotations

import enum
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from surgecheck_plugins.transient.network.strokes import Law
from surgecheck_plugins.transient.network.time_scales import Echoes, TimeScales

_EVEN_SEEDS = 8
_MOST_CORNERS = 24
# Peaks lie at closures that last these multiples of a reflection time, and troughs between.
_MULTIPLES = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7)
_ONE_PIPE_MULTIPLES = (0.5, 1, 1.5, 2, 3)
# A damped swing is at its worst in its first period. A quarter more covers that period's estimate.
_SWINGS = 1.25
_SEEDS_A_SWING = 16
_MOST_SEEDS = 64
_AIR_SEEDS_A_DECADE = 3
_FINEST_OPENING = 1 / 512
_FINEST_AIR = 0.04


class Sought(enum.Enum):
    OPENING = enum.auto()
    INSTANT = enum.auto()
    AIR = enum.auto()


@dataclass(frozen=True)
class Axis:
    """One value to search: where to look first, and the nearest value worth a run on a step.

    Air is sought by the logarithm of its volume. Over the range `rippled`, a plant's branches
    ring with the strokes, and leave narrow peaks. A shut line rings with the periods `ringing`.
    """

    sought: Sought
    seeds: list[float]
    snap: Callable[[float, float], float]
    rippled: tuple[float, float] | None = None
    ringing: tuple[float, ...] = ()


@dataclass(frozen=True)
class Mover:
    """A gate that moves, as far as that tells where its worst runs lie."""

    law: Law
    opening_time: float
    echoes: Echoes
    scales: TimeScales

    def critical_times(self) -> list[float]:
        """Lengths of a stroke at which a reflection arrives just as it ends."""
        multiples = _ONE_PIPE_MULTIPLES if self.scales.is_one_pipe else _MULTIPLES
        whole = {self.echoes.intake, self.echoes.device}
        return [2 * m * t for t in whole for m in multiples] + [2 * t for t in self.echoes.others]

    def returns(self) -> list[float]:
        return [2 * count * self.echoes.device for count in (1, 2, 3, 5, 7)]

    def critical_openings(self) -> list[float]:
        """The law's corners, and the openings that close or reach a corner in a critical time."""
        law, seconds = self.law, self.critical_times()
        stride = math.ceil(len(law.times) / _MOST_CORNERS)
        seconds += [law.times[-1] - t + 2 * self.echoes.device for t in law.times[1:-1:stride]]
        if self.scales.has_devices:
            # The ringing that a closure leaves rides on the swing, which is widest near full flow.
            early = (law.times[-1] - count * self.echoes.device for count in (1, 2, 3))
            seconds += [time for time in early if time > 0]
        return [*law.openings[::stride], *map(law.opening_that_closes_in, seconds)]

    def after(self, end: float, span: float) -> list[float]:
        """Instants after a stroke: through the first waves, and through the slow swing."""
        waves = _evenly(end, end + 4 * self.echoes.device, 4 if self.scales.is_one_pipe else 8)
        return waves + _evenly(end, end + span, _SEEDS_A_SWING if self.scales.has_devices else 4)


def _evenly(start: float, end: float, count: int = _EVEN_SEEDS) -> list[float]:
    return [start + (end - start) * index / count for index in range(count + 1)]


def _on_a_step(value: float, step: float) -> float:
    """The nearest multiple. Midpoints often fall halfway, and must not hang on the last bit."""
    return round(value / step + 1e-6) * step


def closing_starts(movers: Sequence[Mover]) -> Axis:
    law = min((mover.law for mover in movers), key=lambda law: law.times[-1])

    def snap(opening: float, step: float) -> float:
        """Peaks are corners in time, so both ends of the closure should fall on a step."""
        if opening in law.openings[:-1]:
            return opening
        seconds = law.time_to_close(opening)
        if seconds <= 0 or abs(law.opening_that_closes_in(seconds) - opening) > 1e-9:
            # Within a jump of the law.
            return max(_on_a_step(opening, _FINEST_OPENING), _FINEST_OPENING)
        return law.opening_that_closes_in(max(_on_a_step(seconds, step), step))

    seeds = {*_evenly(0, 1), *(seed for mover in movers for seed in mover.critical_openings())}
    return Axis(Sought.OPENING, sorted(seeds - {0}), snap, (_FINEST_OPENING, 1.0))


def opening_starts(movers: Sequence[Mover]) -> Axis:
    times = {(time, mover.opening_time) for mover in movers for time in mover.critical_times()}
    seeds = [*_evenly(0, 1)[:-1], *(1 - time / whole for time, whole in times if time < whole)]
    whole = min(mover.opening_time for mover in movers)

    def snap(opening: float, step: float) -> float:
        """As for a closure, the stroke's end should fall on a step."""
        if opening == 0 or whole < _EVEN_SEEDS * step:
            return _on_a_step(opening, _FINEST_OPENING)
        return max(1 - max(_on_a_step((1 - opening) * whole, step), step) / whole, 0.0)

    return Axis(Sought.OPENING, seeds, snap)


def steady_openings() -> Axis:
    return Axis(Sought.OPENING, _evenly(0, 1)[1:], lambda opening, _: _on_a_step(opening, 1 / 64))


def trip_instants(movers: Sequence[Mover], start: float) -> Axis:
    seeds = []
    for mover in _unlike(movers):
        end = (1 - start) * mover.opening_time
        seeds += _evenly(0, end)[1:]
        seeds += [(o - start) * mover.opening_time for o in mover.critical_openings() if o > start]
        # The wave that the opening began with comes back as a rise, every second reflection.
        seeds += [time for time in mover.returns() if time < end]
        # The flow takes a few water starting times to reach its full value.
        seeds += mover.after(end, max(mover.scales.slow_period, 4 * mover.echoes.starting_time))
    end = (1 - start) * max(mover.opening_time for mover in movers)
    return Axis(Sought.INSTANT, seeds, _on_a_step, (0.0, end + 4 * movers[0].echoes.device))


def _unlike(movers: Sequence[Mover]) -> list[Mover]:
    return list({(mover.law, mover.opening_time): mover for mover in movers}.values())


def reopening_instants(movers: Sequence[Mover], end: float) -> Axis:
    """When gates open: in the swing that a closure leaves at its `end`."""
    seeds = movers[0].after(end, _SWINGS * movers[0].scales.slow_period)
    echoes = movers[0].echoes
    periods = {4 * echoes.device, 4 * max([echoes.device, *echoes.others])}
    return Axis(Sought.INSTANT, seeds, _on_a_step, ringing=tuple(sorted(periods)))


def following_instants(first: Mover, end: float, strokes: Sequence[float]) -> Axis:
    """When more gates move, with `strokes` of some seconds: up to the first's `end`, or after."""
    seeds = [*_evenly(0, end), *first.after(end, first.scales.slow_period)]
    # Two gates that seat together add their waves.
    seeds += [max(end - seconds, 0.0) for seconds in strokes]
    return Axis(Sought.INSTANT, seeds, _on_a_step, (0.0, end + 4 * first.echoes.device))


def within(axis: Axis, mover: Mover, earliest: float, latest: float, shift: float) -> Axis:
    """An axis of instants held between two, and then counted from `shift` earlier."""
    seeds, period = list(axis.seeds), mover.scales.slow_period
    if earliest > min(seeds):
        seeds += mover.after(earliest, _SWINGS * period)
    if latest < math.inf:
        count = min(max(_SEEDS_A_SWING * (latest - earliest) / period, _EVEN_SEEDS), _MOST_SEEDS)
        seeds += _evenly(earliest, latest, math.ceil(count))
    low, high = earliest + shift, latest + shift

    def snap(instant: float, step: float) -> float:
        return min(max(_on_a_step(instant, step), low), high)

    first, last = axis.rippled or (0.0, -math.inf)
    first, last = max(first + shift, low), min(last + shift, high)
    seeds = [min(max(seed + shift, low), high) for seed in seeds]
    return Axis(Sought.INSTANT, seeds, snap, (first, last) if first < last else None, axis.ringing)


def air_volumes(least: float, most: float) -> Axis:
    low, high = math.log(least), math.log(most)
    count = math.ceil(_AIR_SEEDS_A_DECADE * math.log10(most / least))

    def snap(logarithm: float, _: float) -> float:
        return min(max(_on_a_step(logarithm, _FINEST_AIR), low), high)

    return Axis(Sought.AIR, _evenly(low, high, count), snap)

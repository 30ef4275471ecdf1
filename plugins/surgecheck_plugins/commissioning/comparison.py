"""A test laid over its simulation: the case that it was, its start, and the gaps between them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from surgecheck import Design, Fault, History, InputError, LoadCase, Place, Q, Step, magnitude
from surgecheck_plugins.commissioning import signals
from surgecheck_plugins.commissioning.channels import Channel
from surgecheck_plugins.commissioning.signals import Array
from surgecheck_plugins.commissioning.simulation import Model, Point, Run, Traces, named_case

_USUAL_CASE = "full-closure"
_LEAST_SAMPLES = 10
_SHIFTS = 201
# The solver's own grid settles the extremes, and still rounds the corners between them. So the
# step is up to this many times shorter, as far as a run then keeps to so many steps.
_FINER, _MOST_STEPS = 4, 10_000


@dataclass(frozen=True)
class Test:
    """The `channels` to compare, and the case, whose time 0 is `start` in the record.

    `strokes` are the channels that the case follows. A start that `is_known` is not fitted.
    """

    model: Model
    channels: tuple[Channel, ...]
    strokes: tuple[Channel, ...]
    start: float
    is_known: bool
    run: Run

    @property
    def traces(self) -> Traces:
        return self.run.traces

    @property
    def end(self) -> float:
        return max(float(channel.times[-1]) for channel in self.channels)

    @property
    def movement(self) -> tuple[float, float]:
        """When the first gate starts and the last comes to rest, in the case's time."""
        instants = []
        for times, strokes in (
            t for point, t in self.traces.items() if point.quantity == "opening"
        ):
            if len(moves := np.flatnonzero(np.abs(np.diff(strokes)) > 1e-9)):
                instants += [float(times[moves[0]]), float(times[moves[-1] + 1])]
        return min(instants, default=0.0), max(instants, default=0.0)


class Figures(NamedTuple):
    """Of one curve, in its channel's unit. The `period` is that after the gates have stopped."""

    first: float
    highest: float
    lowest: float
    period: float | None


@dataclass(frozen=True)
class Overlay:
    """`curve` is the simulation at the channel's times, with the gauge's `offset` added."""

    channel: Channel
    curve: Array
    offset: float
    measured: Figures
    simulated: Figures

    @property
    def misfit(self) -> float:
        return float(np.sqrt(np.mean((self.curve - self.channel.values) ** 2)))

    @property
    def noise(self) -> float:
        return signals.noise(self.channel.values)

    def beyond(self) -> Iterator[tuple[str, float]]:
        """Each measured extreme that lies past the simulated one by more than the noise."""
        swing = self.measured.highest - self.measured.lowest
        allowed = max(signals.NOISE_BAND * self.noise, 0.005 * swing)
        for name, sign in (("highest", 1), ("lowest", -1)):
            past = sign * (getattr(self.measured, name) - getattr(self.simulated, name))
            if past > allowed and self.channel.point.quantity not in ("opening", "flow"):
                yield name, past


def set_up(
    model: Model, channels: Sequence[Channel], case: str | None, start: float | None
) -> Test:
    """Choose the case, simulate it, and align it with the record. Raises InputError."""
    for channel in channels:
        if len(channel.times) < _LEAST_SAMPLES or channel.times[-1] <= channel.times[0]:
            cause = f"{channel.title!r} has fewer than {_LEAST_SAMPLES} samples to compare"
            raise InputError(Fault(cause, "Check the record's times, and --from and --until."))
    design = model.design({})
    own = [each for each in design.cases if not each.standard]
    logged = [channel for channel in channels if channel.point.quantity == "opening"]
    strokes = [] if case else logged
    compared = [channel for channel in channels if not any(channel is each for each in strokes)]
    if not compared:
        cause = "the record holds no pressure, level, speed or flow to compare"
        raise InputError(Fault(cause, "Say what its columns are with --channel."))
    first = min(float(channel.times[0]) for channel in channels)
    if strokes:
        start = first
        model = replace(model, case=_following(design, strokes, first))
    else:
        model = replace(model, case=_own_case(design, own, case))
    model = replace(model, points=tuple(channel.point for channel in compared))
    last = max(float(channel.times[-1]) for channel in channels)
    if start is not None and start >= last:
        raise InputError(Fault("the record has ended by then", "Check it.", Place("--start")))
    run = model.run({}, last - (first if start is None else start))
    compared = [channel.from_its_datum(run.traces) for channel in compared]
    known = start is not None
    start = _start(compared, run.traces) if start is None else start
    if design.simulation.time_step is None:
        room = _MOST_STEPS * run.step / (last - start)
        run = model.run({}, last - start, run.step / max(min(int(room), _FINER), 1))
    elif start < first:  # The logger started late.
        run = model.run({}, last - start)
    return Test(model, tuple(compared), tuple(strokes), start, known, run)


def _own_case(design: Design, own: Sequence[LoadCase], name: str | None) -> LoadCase:
    if name is None and len(own) == 1:
        name = own[0].name
    elif name is None and not own and any(case.name == _USUAL_CASE for case in design.cases):
        name = _USUAL_CASE
    case = named_case(design, name)
    sought = any(step.at == "worst" or isinstance(step.at, tuple) for step in case.steps)
    if sought or case.opening == "worst" or case.in_turn or "then" in case.event:
        cause = f"the case {case.name!r} seeks the worst of many runs, and a test is one run"
        fix = "Add the test under `cases`, with its opening and its times, and name it with --case."
        raise InputError(Fault(cause, fix, Place("--case")))
    return case


def _following(design: Design, strokes: Sequence[Channel], first: float) -> LoadCase:
    """The case in which the gates move as they were logged. The rest stay fully open."""
    steps = []
    if len({channel.point for channel in strokes}) < len(strokes):
        fix = 'Leave out all but one, as with --channel "COLUMN=none".'
        raise InputError(Fault("two columns hold the opening of one gate", fix))
    for channel in strokes:
        times, values = signals.stroke_corners(channel.times, channel.values)
        record = History(Q(times - first, "s"), Q(values))
        steps.append(Step(do="follow", at=Q(0, "s"), gates=(channel.point.place,), opening=record))
    own = [case for case in design.cases if not case.standard]
    like = own[0] if len(own) == 1 else LoadCase(name="", event="", level=design.reservoir.level)
    return LoadCase(
        name="the logged stroke",
        event="sequence",
        level=like.level,
        tailwater=like.tailwater,
        low_intakes=like.low_intakes,
        on_load=like.on_load,
        start={gate.name: like.start.get(gate.name, like.others) for gate in design.gates}
        | {s.gates[0]: magnitude(s.opening.values, "")[0] for s in steps if s.gates and s.opening},
        steps=tuple(steps),
    )


def _start(channels: Sequence[Channel], traces: Traces) -> float:
    """By the channel that answers most sharply: first by its onset, then by least squares."""
    sharpest = ("opening", "head", "outlet head", "speed", "flow", "level")
    for channel in sorted(channels, key=lambda each: sharpest.index(each.point.quantity)):
        measured = signals.onset(channel.times, channel.values)
        simulated = signals.onset(*traces[channel.point])
        if measured is None or simulated is None:
            continue
        times, values = traces[channel.point]
        rise = simulated - times[max(int(np.argmax(values != values[0])) - 1, 0)]
        reach = max(rise, 3 * np.median(np.diff(channel.times)))
        front = channel.between(measured - 3 * reach, measured + reach)
        starts = measured - simulated + np.linspace(-reach, reach, _SHIFTS)
        return float(min(starts, key=lambda start: _unexplained(front, traces, start)))
    cause = "no event stands out of the record's noise, or nothing moves in the case"
    raise InputError(Fault(cause, "Check --case, or give the time of the event with --start."))


def _unexplained(front: Channel, traces: Traces, start: float) -> float:
    """Of a front's shape, whatever its zero and its size, which are still to be compared."""
    simulated, measured = (v - v.mean() for v in (front.simulated(traces, start), front.values))
    size = float(simulated @ simulated)
    return -(max(float(simulated @ measured), 0) ** 2) / size if size else 0.0


def provisos(test: Test) -> Iterator[str]:
    """Where the simulation is in doubt, or does not give quite what a gauge reads."""
    if test.run.doubt:
        yield f"The simulation is not valid throughout. {test.run.doubt}"
    design = test.model.design({})
    bores = {s.name: s.end_diameter or s.diameter for s in design.segments}
    points = {channel.point for channel in test.channels}
    for gate in (gate for gate in design.gates if Point("head", gate.name) in points):
        flow = Q(np.abs(test.traces[Point("flow", gate.name)][1]).max(), "m^3/s")
        velocity = flow / (np.pi / 4 * bores[gate.after] ** 2)
        head = magnitude(velocity**2 / (2 * design.site.gravity), "m")
        yield (
            f"The head at {gate.name} includes a velocity head of up to {head:.2g} m. A gauge "
            "in the wall reads that much less, which a fit takes for friction: add a `tap` for it."
        )


def overlays(test: Test, zero: Literal["before", "throughout"] | None) -> list[Overlay]:
    """Each gauge's `zero` may be taken from its mean gap, before the event or throughout."""
    begins, ends = (test.start + instant for instant in test.movement)
    found = []
    for channel in test.channels:
        curve = channel.simulated(test.traces, test.start)
        before = slice(max(int(np.searchsorted(channel.times, begins)), 1))
        after = channel.times >= ends
        gaps = (channel.values - curve)[before if zero == "before" else slice(None)]
        offset = np.mean(gaps) if zero and channel.has_datum else 0.0
        # The simulation's extremes are its own, and may lie between the record's samples.
        times, values = test.traces[channel.point]
        logged = (times >= channel.times[0] - test.start) & (
            times <= channel.times[-1] - test.start
        )
        own = np.append((values[logged] - channel.zero) * channel.scale, curve) + offset
        measured, simulated = (
            Figures(
                float(np.mean(samples[before])),
                float(whole.max()),
                float(whole.min()),
                signals.period(channel.times[after], samples[after]),
            )
            for samples, whole in ((channel.values, channel.values), (curve + offset, own))
        )
        found.append(Overlay(channel, curve + offset, float(offset), measured, simulated))
    return found

"""A design's governors and its linearised plant to margins; and the hand checks beside them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from surgecheck import (
    Context,
    Design,
    Gate,
    LoadCase,
    Q,
    ResultSpec,
    Unavailable,
    calculation,
    magnitude,
)
from surgecheck_plugins import transient
from surgecheck_plugins.governor import declarations as declared
from surgecheck_plugins.governor import formulas
from surgecheck_plugins.governor.units import governed
from surgecheck_plugins.steady import route_of

if TYPE_CHECKING:
    from surgecheck_plugins.governor.margins import Margins

_UNGOVERNED = "The gate has no unit with a `governor`."
_UNRESOLVED = "The plant's response has peaks too sharp to follow. Give its pipes their friction."
_VELOCITY, _HEAD, _TIME = _BY_HAND = (
    "steady.velocity",
    "steady.net_head",
    "turbine.mechanical_starting_time",
)
# The loop is followed until it has fallen to about the inverse of this.
_FALLEN = 100
# A Bode plot spans the frequencies at which the loop is between these sizes.
_PLOTTED = (0.03, 1000)


@dataclass(frozen=True)
class _State:
    """The units' `strokes`, and those whose governors act."""

    words: str
    governing: list[str]
    strokes: dict[str, float]

    def case(self, design: Design) -> LoadCase:
        """As a standard case, it covers the draw-offs' states and the range of friction."""
        lowest: dict[str, Any] = {"level": design.reservoir.min_level, "low_intakes": True}
        return LoadCase(name="margins", event="hold", start=self.strokes, standard=True, **lowest)


_Found: TypeAlias = "list[tuple[_State, Margins]]"


# Whatever moves the simulated speed may move the margins, and so `size` tries it on them.
@calculation(
    gives=[*declared.MARGINS, declared.LOOP_GAIN, declared.LOOP_PHASE],
    needs=[*transient.NEEDS, "transient.speed_rise"],
    plants=True,
)
def stability(context: Context) -> None:
    design = context.design
    for spec in declared.MARGINS:
        context.withhold(spec.id, _UNGOVERNED)
    if not (names := list(governed(design))):
        return
    from surgecheck_plugins.governor.margins import Unresolved

    try:
        found = [
            (state, _margins(design, plant, state.governing))
            for state in _states(design, names)
            for plant in transient.linearised(context, state.case(design))
        ]
    except (Unavailable, Unresolved) as error:
        for spec in declared.MARGINS:
            context.withhold(spec.id, str(error) or _UNRESOLVED)
        return
    drawn: list[Margins] = []
    for name in names:
        own = [each for each in found if name in each[0].governing]
        full = [each for each in own if each[0].strokes[name] == 1]
        _give_least(context, name, full, declared.GAIN_MARGIN, declared.PHASE_MARGIN)
        specs = declared.LEAST_GAIN_MARGIN, declared.LEAST_PHASE_MARGIN
        worst = _give_least(context, name, own, *specs)
        if not any(worst is other for other in drawn):
            drawn.append(worst)
            _give_loop(context, name, worst)
    _give_states(context, found)


def _states(design: Design, names: list[str]) -> Iterator[_State]:
    units = {gate.name: gate for gate in design.gates if gate.unit or not gate.holds}
    for name in names if len(units) > 1 else ():
        yield _State("alone", [name], {other: float(other == name) for other in units})
    full = dict.fromkeys(units, 1.0)
    yield _State("together" * (len(units) > 1), names, full)
    for strokes in itertools.zip_longest(*(_part_loads(units[n]) for n in names), fillvalue=1.0):
        shares = "/".join(dict.fromkeys(f"{100 * stroke:.3g}" for stroke in strokes))
        part = full | dict(zip(names, strokes, strict=True))
        yield _State(f"at {shares} % of the stroke", names, part)


def _part_loads(gate: Gate) -> list[float]:
    """Where the loop may be stronger than at full opening: Tw goes with the area."""
    if gate.unit and "characteristics" in gate.unit.extra:
        return [0.75, 0.5]
    pieces = itertools.pairwise(gate.characteristic or ((0, 0), (1, 1)))
    _, stroke = max(((a1 - a0) / (y1 - y0) * a1, y1) for (y0, a0), (y1, a1) in pieces if y1 > y0)
    return [stroke] if stroke < 1 else []


def _margins(design: Design, plant: Any, names: list[str]) -> Margins:
    """Tm·s·n is the water's torque less the load's, all as shares of the rated ones."""
    import numpy as np

    from surgecheck_plugins.governor.margins import margins

    keys = [governed(design)[name] for name in names]
    gains = np.array([plant.steady(name, "gain") for name in names])
    power = np.array([plant.steady(name, "power") for name in names])
    damping = np.array([plant.steady(name, "load_damping") for name in names])
    # A turbine gives its torque times `gain`. An orifice gives its power, whatever the speed.
    typed = {gate.name for gate in design.gates if gate.unit and gate.unit.type}
    turbines = np.array([name in typed for name in names])
    outputs = [(name, "torque" if name in typed else "power") for name in names]
    inputs = [(name, field) for field in ("stroke", "speed") for name in names]
    braking = np.diag(gains * power * (damping - turbines))
    droops, one = np.diag([each["droop"] for each in keys]), np.eye(len(names))
    settings = [
        [each[key] for key in ("gain", "integral_time", "derivative_time", "servo_time")]
        for each in keys
    ]

    def loops(frequencies: Any) -> tuple[Any, Any]:
        s = 1j * frequencies
        response = plant.response(s, inputs, outputs) * np.where(turbines, 1, gains)[:, None]
        by_stroke, by_speed = np.split(response, 2, axis=2)
        rotors = s[:, None, None] * one + braking - by_speed
        control = np.transpose([formulas.response(s, *each) for each in settings])
        loop = control[:, :, None] * (np.linalg.solve(rotors, by_stroke) + droops)
        return np.linalg.det(rotors), np.linalg.eigvals(loop)

    strongest = max(
        gain * (1 + (magnitude(lead / lag, "") if lead else 0)) for gain, _, lead, lag in settings
    )
    return margins(loops, _FALLEN * max(strongest, 1) * gains.max())


def _give_least(
    context: Context, name: str, found: _Found, gain: ResultSpec, phase: ResultSpec
) -> Margins:
    """Returns the loop with the least gain margin."""

    def note(state: _State, margins: Margins, frequency: float) -> str:
        swing = "" if math.isnan(frequency) else f"in a swing of {math.tau / frequency:.3g} s"
        words = ", ".join(filter(None, ("unstable" * (margins.phase < 0), state.words, swing)))
        return words and f"{words.capitalize()}."

    state, worst = min(found, key=lambda each: each[1].phase)
    context.give(
        phase.id, Q(worst.phase, "rad"), name, note=note(state, worst, worst.phase_frequency)
    )
    state, worst = min(found, key=lambda each: each[1].gain)
    context.give(gain.id, worst.gain, name, note=note(state, worst, worst.gain_frequency))
    return worst


def _give_loop(context: Context, name: str, margins: Margins) -> None:
    import numpy as np

    size, phase = np.abs(margins.loop), np.unwrap(np.angle(margins.loop))
    within = np.flatnonzero((size > _PLOTTED[0]) & (size < _PLOTTED[1]))
    if len(within) < 2:
        return
    shown = slice(within[0], within[-1] + 1)
    # Whole turns are taken off, so that the last crossing of 1 lies nearest to −180°.
    phase -= math.tau * np.round(
        (phase[np.flatnonzero(size >= 1).max(initial=0)] + math.pi) / math.tau
    )
    hertz = Q(margins.frequencies[shown] / math.tau, "Hz")
    context.give_curve(declared.LOOP_GAIN.id, hertz, Q(size[shown]), name)
    context.give_curve(declared.LOOP_PHASE.id, hertz, Q(phase[shown], "rad"), name)


def _give_states(context: Context, found: _Found) -> None:
    import numpy as np

    states: dict[str, list[Margins]] = {}
    for state, margins in found:
        states.setdefault(f"{', '.join(state.governing)} {state.words}".rstrip(), []).append(
            margins
        )
    gains = [min(each, key=lambda margins: margins.gain) for each in states.values()]
    phases = [min(each, key=lambda margins: margins.phase) for each in states.values()]
    context.give_table(
        "Margins of the governors",
        {
            "Units": list(states),
            "Gain margin": Q(np.array([each.gain for each in gains])),
            "Period of hunting": Q(math.tau / np.array([m.gain_frequency for m in gains]), "s"),
            "Phase margin": Q(np.array([each.phase for each in phases]), "rad"),
            "Period at size 1": Q(math.tau / np.array([m.phase_frequency for m in phases]), "s"),
        },
        about=f"{declared.GAIN_MARGIN.method} {declared.LEAST_GAIN_MARGIN.validity}",
        display={"Phase margin": ("deg", "deg")},
    )


@calculation(gives=declared.HAND_CHECKS, needs=_BY_HAND, plants=True)
def hand_checks(context: Context) -> None:
    design, governors = context.design, governed(context.design)
    for spec in declared.HAND_CHECKS:
        context.withhold(spec.id, _UNGOVERNED)
    for gate in (gate for gate in design.gates if gate.name in governors):
        name, keys, column = gate.name, governors[gate.name], _column(design, gate)
        velocities = magnitude(context.segment_values(_VELOCITY), "m/s")[column]
        momentum = Q(abs(velocities) @ magnitude(design.column("length"), "m")[column], "m^2/s")
        inputs = {"M": momentum, "g": design.site.gravity, "H": context.value(_HEAD, name)}
        water, mechanical = momentum / inputs["g"] / inputs["H"], context.value(_TIME, name)
        context.give(declared.WATER_TIME.id, water, name, inputs=inputs)
        times = {"T_m": mechanical, "T_w": water}
        gain = formulas.paynter_gain(mechanical, water)
        context.give(declared.PAYNTER_GAIN.id, gain, name, inputs=times)
        integral = formulas.paynter_integral_time(water)
        context.give(declared.PAYNTER_TIME.id, integral, name, inputs={"T_w": water})
        limit = formulas.rigid_limit_gain(mechanical, water, keys["integral_time"])
        inputs = {**times, "K": keys["gain"], "T_i": keys["integral_time"]}
        context.give(declared.RIGID_MARGIN.id, limit / keys["gain"], name, inputs=inputs)


def _column(design: Design, gate: Gate) -> list[int]:
    """The segments between the tanks nearest to a gate, but never fewer than the gate's own."""
    tanks = {
        design.position(d.after) for d in design.devices if d.type in ("chimney", "air_vessel")
    }
    ahead, behind = route_of(design, gate)
    first = max((at + 1 for at, position in enumerate(ahead[:-1]) if position in tanks), default=0)
    last = min((at + 1 for at, position in enumerate(behind) if position in tanks), default=None)
    return ahead[first:] + behind[:last]

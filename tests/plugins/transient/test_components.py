"""What a plugin can do with the solver: components of its own, histories and the linear network."""

import math
import types
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

import surgecheck
from surgecheck import AirValve, Component, FreeSurface, GasVolume, Gauge, PressureOutlet, Q, Signal
from surgecheck.testing import assert_component
from surgecheck_plugins import transient
from surgecheck_plugins.air_vessel.component import cushion
from surgecheck_plugins.chimney.component import tank
from surgecheck_plugins.valves.components import air_pocket, jet

G, AREA = 9.80665, math.pi / 4
IMPEDANCE = 1000 / (G * AREA)
AROUND = transient.Surroundings("pipe", 300.0, G, 1000 * G, 10.2, 288.0)
FIRST_WAVE = {"event": "sudden-close", "duration": "1 s"}
SURFACE = FreeSurface(areas=((Q(0.0, "m"), Q(10.0, "m^2")),), bottom=Q(0.0, "m"), top=Q(340, "m"))


@dataclass(kw_only=True)
class Leak(Component):
    """It passes `conductance` for each metre over 300."""

    conductance: float
    lost: float = 0.0

    def law(self, head):
        return self.conductance * (head - 300), self.conductance

    def advance(self):
        self.lost += self.flow * self.step

    def gauges(self):
        return [Gauge("lost")]

    def water(self):
        return self.lost


@pytest.fixture
def probe(design):
    """Calls a function of a calculation's context, with components at the pipe's end or gate."""

    def run(ask, case, elements=(), beside=(), **more):
        answers, plugin = [], types.ModuleType("probe")

        @surgecheck.calculation(needs=[*transient.NEEDS, "transient.max_head"], plants=True)
        def asking(context):
            answers.append(ask(context, context.design.cases[0]))

        own = surgecheck.DeviceType(name="own", meaning="", schema={}, elements=lambda *_: elements)
        plugin.surgecheck_calculations = surgecheck.hookimpl(lambda: [asking])
        plugin.surgecheck_device_types = surgecheck.hookimpl(lambda: [own])
        plugin.surgecheck_components = surgecheck.hookimpl(lambda: beside)
        devices = [{"type": "own", "name": "own", "after": "pipe"}] * bool(elements)
        host = surgecheck.Host([plugin])
        review = surgecheck.check(design(case, devices=devices, **more), host=host)
        assert answers, (review.errors, review.failures, review.results.reasons())
        return answers[0]

    return run


def test_a_plugins_component_takes_its_share_of_a_wave_and_reports_it(probe):
    run = probe(transient.simulation, FIRST_WAVE, [Leak(conductance=1 / IMPEDANCE)])
    _, values = run.histories([("pipe", "head"), ("own", "lost")])
    assert values[0] == approx([300, 0], abs=1e-6)
    assert values[1:, 0] == approx(300 + 0.5 * 1000 / G)
    assert run.extremes("own", "lost") == approx((0, 0.5 * AREA), rel=0.02, abs=1e-9)


@dataclass(kw_only=True)
class Trigger(Component):
    """It slams the gate once that has passed some water."""

    volume: float
    gate_flow: float = 0.0
    stroke: float = math.nan

    def advance(self):
        self.volume -= self.gate_flow * self.step
        if self.volume < 0:
            self.stroke = 0.0

    def signals(self):
        return {"gate_flow": Signal("gate", "flow")}

    def drives(self):
        return {"stroke": "gate"}


def test_a_component_reads_a_signal_and_drives_a_stroke(probe):
    case, step = {"event": "hold", "duration": "3 s"}, {"time_step": "0.01 s"}
    run = probe(transient.simulation, case, beside=[Trigger(volume=2 * AREA)], simulation=step)
    times, values = run.histories([("gate", "head")])
    assert values[times < 1.98, 0] == approx(300)
    assert values[times > 2.02, 0] == approx(300 + 1000 / G)


def test_a_history_has_every_step_at_any_place(probe, segment):
    segments = [segment("upper", 305), segment("pipe", 695)]
    case, step = {"event": "sudden-close", "duration": "40 s"}, {"time_step": "0.01 s"}
    run = probe(transient.simulation, case, segments=segments, simulation=step)
    times, by_segment = run.heads(["upper"])
    distances, heads = by_segment["upper"]
    assert np.diff(times) == approx(0.01) and times[-1] == approx(40)
    assert distances == approx([*range(0, 310, 10), 305])
    # At x from the intake, the surge stands for 2x/a in each period of 4L/a.
    assert (heads[:, :-1] > 350).sum(axis=0) == approx(10 * 2 * distances[:-1] / 10)


def test_the_linear_pipe_has_its_closed_form_impedance(probe):
    (line,) = probe(transient.linearised, {"event": "hold", "opening": 0.5})
    s = np.array([0.3j, 1j, 0.1 + 2j])
    by_flow = line.response(s, [("gate", "flow")], [("gate", "head")])[:, 0, 0]
    assert by_flow == approx(-IMPEDANCE * np.tanh(s), rel=1e-6)
    by_stroke = line.response(s, [("gate", "stroke")], [("gate", "flow")])[:, 0, 0]
    assert by_stroke == approx(AREA / (1 - by_flow * 0.5 * AREA / 600), rel=1e-5)


def test_the_linear_network_takes_a_store_and_a_turbine_from_their_own_laws(probe):
    unit = {"type": "francis", "speed": "1000 rpm", "inertia": "1000 kg*m^2", "efficiency": 0.9}
    unit |= {"runaway_speed": 1.8, "runaway_flow": 1.0}
    (plant,) = probe(transient.linearised, {"event": "hold"}, [SURFACE], unit=unit)
    s = np.array([0.01j, 0.05j, 0.01 + 0.1j])
    level = plant.response(s, [("gate", "flow")], [("own", "level")])[:, 0, 0]
    assert level == approx(-1 / (10 * s + 1 / (IMPEDANCE * np.tanh(s))), rel=1e-3)
    # Torque falls in a straight line to nothing at runaway, and at first goes with the stroke.
    inputs = [("gate", "speed"), ("gate", "stroke")]
    torque = plant.response(5j, inputs, [("gate", "torque")])[0, 0] / plant.steady("gate", "gain")
    assert torque == approx([-1 / 0.8, 1], rel=1e-3)


@dataclass(kw_only=True)
class Misspelt(Leak):
    def advance(self):
        self.lost += self.folw


@dataclass(kw_only=True)
class Undeclared(Leak):
    def advance(self):
        self.spilt = self.flow


@dataclass(kw_only=True)
class Wordy(Leak):
    def law(self, head):
        return sum(sorted({"a": head}.values())), 0.0


@pytest.mark.parametrize(
    ("component", "words"),
    [
        (Misspelt(conductance=1), ["Misspelt", "self.lost += self.folw", "no number 'folw'"]),
        (Undeclared(conductance=1), ["self.spilt = self.flow", "no number 'spilt'"]),
        (Wordy(conductance=1), ["Wordy cannot be compiled at", "test_components.py, line"]),
        (Leak(conductance=-1), ["Leak of 'at pipe' failed", "slope"]),
        (Leak(conductance=Q(1, "m^2/s")), ["its conductance is a quantity"]),
    ],
    ids=["misspelt", "undeclared", "wordy", "falling", "quantity"],
)
def test_a_mistake_is_told_in_its_authors_terms(simulate, component, words):
    reason = simulate(FIRST_WAVE, trees={"pipe": [component]}).reason("gate_max_head")
    assert [word for word in words if word not in reason] == [], reason


@pytest.mark.parametrize(
    ("component", "head"),
    [
        (tank(SURFACE, AROUND), 300),
        (
            cushion(
                GasVolume(air_volume=Q(2, "m^3"), elevation=Q(0, "m"), polytropic_exponent=1.2),
                AROUND,
            ),
            300,
        ),
        (
            air_pocket(
                AirValve(
                    inflow_area=Q(1e-2, "m^2"), outflow_area=Q(1e-3, "m^2"), elevation=Q(290, "m")
                ),
                AROUND,
            ),
            300,
        ),
        (
            jet(
                PressureOutlet(
                    area=Q(0.01, "m^2"),
                    elevation=Q(0, "m"),
                    set_pressure=Q(30, "bar"),
                    full_pressure=Q(32, "bar"),
                ),
                AROUND,
            ),
            300,
        ),
    ],
    ids=lambda each: type(each).__name__,
)
def test_the_built_in_components_pass_the_test_kit(component, head):
    assert_component(component, head=head)


class WrongSlope(Leak):
    def law(self, head):
        return self.conductance * (head - 300), 2 * self.conductance


class Forgetful(Leak):
    def advance(self):
        self.lost += 0.9 * abs(self.flow) * self.step


class Restless(Leak):
    def steady_law(self, head):
        return 0.0, 0.0


class ByTheStep(Leak):
    """It stiffens with each step, however short that is."""

    def advance(self):
        super().advance()
        self.conductance *= 1 + 0.01 * abs(self.flow)


@pytest.mark.parametrize(
    ("kind", "head", "words"),
    [
        (WrongSlope, 300, "claims a slope of 0.02 for 0.01"),
        (Forgetful, 300, "accounts for"),
        (Restless, 310, "leaves its steady state"),
        (ByTheStep, 300, "halving the step"),
    ],
)
def test_the_test_kit_finds_each_fault(kind, head, words):
    assert_component(Leak(conductance=0.01), head=head)
    with pytest.raises(AssertionError, match=words):
        assert_component(kind(conductance=0.01), head=head)

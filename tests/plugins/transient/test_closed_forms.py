"""One frictionless pipe, where the answers are known exactly."""

import math

import numpy as np
import pytest
from pytest import approx

G = 9.80665
JOUKOWSKY = 1000 / G
MICHAUD = 2 * 1000 / (G * 10)
FLOW = math.pi / 4


def test_a_sudden_closure_gives_joukowskys_surge_up_and_down(simulate):
    run = simulate({"event": "sudden-close"})
    assert run("gate_surge") == approx(JOUKOWSKY)
    assert run("gate_min_head") == approx(300 - JOUKOWSKY)
    assert run("pressure_rise") == approx(JOUKOWSKY / 300)
    assert run.result("gate_min_head").time.m == approx(2.0)
    assert run("max_cavity_volume", "pipe") == run("max_vacuum", "pipe") == 0


def test_the_worst_opening_is_the_one_that_closes_in_a_reflection_time(simulate):
    run = simulate({"event": "close", "opening": "worst"}, gate={"closing_time": "13.7 s"})
    assert run("worst_opening") == approx(2 / 13.7)
    assert run("gate_surge") == approx(MICHAUD * 10 / 13.7)
    openings, surges = run.curve("surge_by_opening")
    assert openings[surges.argmax()] == approx(2 / 13.7)


def test_a_narrow_peak_at_a_very_small_opening_is_found(simulate, segment):
    case, gate = {"event": "close", "opening": "worst"}, {"closing_time": "120 s"}
    run = simulate(case, [segment("pipe", 100)], gate=gate)
    assert run("gate_surge") == approx(2 * 100 / (G * 120), rel=1e-3)


def test_a_law_that_ends_in_a_jump_is_worst_from_the_top_of_the_jump(simulate):
    law = [["0 s", 1], ["60 s", 0.3], ["60 s", 0]]
    run = simulate({"event": "close", "opening": "worst"}, gate={"closing_law": law})
    assert 0.3 * JOUKOWSKY <= run("gate_surge") + 1e-6 < 0.3 * JOUKOWSKY + 2 * 1000 / (G * 60)


def test_an_uncushioned_closure_holds_the_fastest_rate_down_to_the_seat(simulate):
    law = [["0 s", 1], ["0.5 s", 0.95], ["30 s", 0]]
    run = simulate({"event": "close"}, gate={"closing_law": law}, standard_cases=True)
    assert run("gate_surge", case="uncushioned-closure") == approx(MICHAUD)
    assert run("gate_surge", case="worst-closure") < 0.7 * MICHAUD


def test_the_first_wave_of_a_sudden_opening(simulate):
    run = simulate({"event": "open"}, gate={"opening_time": "0 s"})
    # H = H0 - (a/g)·v0·√(H/H0)
    ratio = JOUKOWSKY / 300
    assert run("gate_min_head") == approx(300 * (math.hypot(ratio / 2, 1) - ratio / 2) ** 2)


def test_a_trip_is_worst_at_the_end_of_the_first_wave_of_the_opening(simulate):
    run = simulate({"event": "open-then-close"})
    assert run("worst_instant") == approx(2.0)
    ratio = 0.2 * JOUKOWSKY / 300
    drop = 300 * (1 - (math.hypot(ratio / 2, 1) - ratio / 2) ** 2)
    assert run("gate_surge") == approx(2 * drop, rel=1e-4)


def test_a_flow_that_falls_evenly_gives_michauds_surge(simulate):
    rows = [["0 s", f"{FLOW} m^3/s"], ["5 s", f"{FLOW} m^3/s"], ["15 s", "0 m^3/s"]]
    run = simulate({"event": "history", "flow": rows})
    assert run("gate_surge") == approx(MICHAUD)
    assert run.result("gate_max_head").time.m == approx(7.0)
    distances, heads = run.curve("max_envelope")
    assert heads == approx(300 + MICHAUD * distances / 1000)


def test_a_history_of_the_opening_is_the_closure_that_it_describes(simulate):
    history = simulate({"event": "history", "opening": [["0 s", 0.6], ["6 s", 0]]})
    closure = simulate({"event": "close", "opening": 0.6})
    assert history("gate_max_head") == approx(closure("gate_max_head"))


def test_the_tolerance_covers_the_fast_wave(simulate):
    run = simulate({"event": "sudden-close"}, simulation={"wave_speed_tolerance": "10 %"})
    assert run("gate_surge") == approx(1.1 * JOUKOWSKY)
    assert run("min_head", "pipe") == approx(300 - 1.1 * JOUKOWSKY)


def test_a_lower_level_drives_less_flow_through_the_same_gate(simulate):
    run = simulate({"event": "sudden-close", "level": "192 m"})
    assert run("gate_max_head") == approx(192 + 0.8 * JOUKOWSKY)


def test_the_downsurge_after_a_closure_is_sought_at_the_lowest_level(simulate):
    reservoir = {"level": "300 m", "min_level": "192 m"}
    run = simulate({"event": "close"}, reservoir=reservoir, standard_cases=True)
    assert run("gate_min_head", case="low-level-closure") == approx(192 - 0.8 * MICHAUD)
    for name in ("open-then-close", "uncushioned-closure"):
        assert run("gate_min_head", case=f"low-level-{name}") < 192 - 0.79 * MICHAUD


@pytest.mark.parametrize("tailwater", [0, 290])
def test_only_tailwater_flows_back(simulate, tailwater):
    """The gate opens at once into the trough that a sudden closure leaves."""
    rows = [["0 s", 1], ["0 s", 0], ["2.5 s", 0], ["2.5 s", 1]]
    case = {"event": "history", "opening": rows, "duration": "3.5 s"}
    level = 300 if tailwater else 95
    run = simulate(case, level=level, gate={"tailwater": f"{tailwater} m"})
    trough, (times, heads) = level - JOUKOWSKY, run.curve("gate_head")
    head = np.interp(3.0, times, heads)
    back = math.sqrt((tailwater - head) / (level - tailwater)) if tailwater else 0.0
    assert head == approx(trough + JOUKOWSKY * back)


@pytest.mark.parametrize("keys", [{"inertia": "10 t*m^2"}, {"gd2": "40 t*m^2"}])
def test_a_short_pipe_gives_the_textbook_speed_rise(simulate, segment, keys):
    unit = {"speed": "600 rpm", "power": "2 MW", **keys}
    run = simulate({"event": "close"}, [segment("pipe", 20)], unit=unit)
    energy = 10e3 * (20 * math.pi) ** 2 / 2
    assert run("speed_rise") == approx(math.sqrt(1 + 2e6 * 10 / 2 / energy) - 1, rel=2e-3)
    assert any("Pelton" in notice for notice in run.results.notices)


def test_the_runner_takes_the_columns_kinetic_energy_too(simulate):
    unit = {"speed": "600 rpm", "efficiency": 0.9, "inertia": "5000 kg*m^2"}
    rows = [["0 s", f"{FLOW} m^3/s"], ["12 s", "0 m^3/s"]]
    run = simulate({"event": "history", "flow": rows}, unit=unit)
    work = 0.9 * (1000 * G * 300 * FLOW * 12 / 2 + 1000 * 1000 * FLOW / 2)
    assert run("speed_rise") == approx(
        math.sqrt(1 + 2 * work / (5000 * (20 * math.pi) ** 2)) - 1, rel=1e-3
    )


def test_a_case_that_ends_before_the_gate_is_shut_has_no_valid_speed_rise(simulate):
    unit = {"speed": "600 rpm", "efficiency": 0.9, "inertia": "5000 kg*m^2"}
    assert not simulate({"event": "close", "duration": "4 s"}, unit=unit).result("speed_rise").valid


@pytest.mark.parametrize("duration", ["0.2 s", "7 s"])
def test_a_duration_that_cuts_a_closure_short_of_its_peak_gives_no_valid_peak(simulate, duration):
    gate = {"closing_law": [["0 s", 1], ["20 s", 0.6], ["21 s", 0]]}
    run = simulate({"event": "close", "duration": duration}, gate=gate)
    result = run.result("max_pressure", "pipe")
    assert not result.valid
    assert "duration" in result.note


@pytest.mark.parametrize(("duration", "early"), [("1 s", True), ("9 s", False)])
def test_a_duration_that_may_hide_an_extreme_is_named_in_the_report(simulate, duration, early):
    notices = simulate({"event": "sudden-close", "duration": duration}).results.notices
    assert any("nothing later is judged" in notice for notice in notices) == early

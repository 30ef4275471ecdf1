import math
import random

import pytest

from surgecheck import Q
from surgecheck.testing import assert_close
from surgecheck_plugins.chimney import formulas

SECOND_TANK = {"type": "chimney", "name": "second", "diameter": "7 m", "top": "520 m"}
TANK = {**SECOND_TANK, "name": "tank", "after": "tunnel"}


@pytest.mark.parametrize(
    ("design", "id", "where", "expected", "within"),
    [
        ("sparre-1905-wide", "sudden_surge", "tube", 80.0, 0.01),
        ("sparre-1905-wide", "decay_factor", "tube", 1 / 3, 1e-5),
        ("sparre-1905-wide", "decay_interval", "tube", 1 / 20, 1e-9),
        ("sparre-1905-wide", "residual_surge", "tube", 0.0, 1e-9),
        ("sparre-1905-narrow", "sudden_surge", "tube", 118.81, 0.01),
        ("sparre-1905-narrow", "decay_factor", "tube", 99 / 101, 1e-9),
        ("sparre-1905-narrow", "residual_surge", "tube", 99.2, 0.1),
        ("sparre-1905-narrow", "bore_ratio", "tube", 0.1, 1e-9),
        ("sparre-1904-tube", "slow_surge", "tube", 11.578, 0.02),
        ("surge-tank", "period", "tank", 256.4, 0.3),
        ("surge-tank", "thoma_area", "tank", 3.627, 0.001),
        ("surge-tank", "area", "tank", math.pi * 49 / 4, 1e-9),
    ],
)
def test_the_published_figures(closed_forms, design, id, where, expected, within):
    result = closed_forms(design).results.find(f"chimney.{id}", where)
    assert result.valid
    assert result.number == pytest.approx(expected, abs=within)


def test_a_slower_wave_in_the_chimney_counts_as_a_wider_one(closed_forms):
    review = closed_forms("sparre-1905-wide", {"devices.tube.wave_speed": "600 m/s"})
    assert_close(review.value("chimney.sudden_surge", "tube"), "60 m", rel=1e-5)


def test_without_friction_keys_darcys_coefficient_is_assumed_and_stated(closed_forms):
    review = closed_forms("sparre-1905-narrow", {"devices.tube.friction_factor": None})
    assert_close(review.value("chimney.residual_surge", "tube"), "99.2 m", within="0.1 m")
    assert any("'tube'" in notice and "0.045" in notice for notice in review.notices)


def test_mannings_n_gives_the_same_friction_as_its_factor(closed_forms):
    manning = math.sqrt(0.04487 * 0.05 ** (1 / 3) / (8 * 9.81))
    changes = {"devices.tube.friction_factor": None, "devices.tube.manning": manning}
    surge = closed_forms("sparre-1905-narrow", changes).value("chimney.residual_surge", "tube")
    assert_close(surge, "99.2 m", within="0.1 m")


@pytest.mark.parametrize(
    ("design", "changes", "id", "word"),
    [
        ("surge-tank", {}, "sudden_surge", "at the gate"),
        ("surge-tank", {}, "slow_surge", "at the gate"),
        ("sparre-1905-wide", {"throttle.diameter": "1 m"}, "sudden_surge", "throttle"),
        ("sparre-1904-tube", {"top": "70 m"}, "slow_surge", "never spills"),
        ("sparre-1905-narrow", {"length": "1300 m"}, "residual_surge", "reservoir"),
        (
            "sparre-1905-wide",
            {"diameter": None, "areas": "[[0 m, 1 m^2], [30 m, 4 m^2]]"},
            "sudden_surge",
            "one section",
        ),
    ],
)
def test_a_formula_outside_its_assumptions_says_so(closed_forms, design, changes, id, word):
    review = closed_forms(design, {f"devices.*.{key}": value for key, value in changes.items()})
    result = review.results.find(f"chimney.{id}", review.design.devices[0].name)
    assert not result.valid
    assert word in result.note


@pytest.mark.parametrize(
    ("gate", "word"),
    [
        ({"closing_time": "3 s"}, "reflection time"),
        ({"closing_law": [["0 s", 1], ["5 s", 0.3], ["20 s", 0]]}, "linear"),
    ],
)
def test_the_slow_formula_needs_a_slow_linear_closure(closed_forms, gate, word):
    review = closed_forms("sparre-1904-tube", {"gate": {"flow": "1.178097 m^3/s", **gate}})
    result = review.results.find("chimney.slow_surge", "tube")
    assert not result.valid
    assert word in result.note


@pytest.mark.parametrize(
    ("changes", "id", "word"),
    [({"devices.tube.top": None}, "slow_surge", "`top`"), ({}, "thoma_area", "friction")],
)
def test_a_missing_input_is_named(closed_forms, changes, id, word):
    results = closed_forms("sparre-1904-tube", changes).results
    assert results.find(f"chimney.{id}", "tube") is None
    assert word in results.reason(f"chimney.{id}", "tube")


def test_a_wide_chimney_holds_the_slow_surge_near_its_rim(closed_forms):
    wide = {"diameter": "1 m", "top": "58 m", "friction_factor": 0}
    review = closed_forms("sparre-1904-tube", {f"devices.tube.{k}": v for k, v in wide.items()})
    assert_close(review.value("chimney.slow_surge", "tube"), "8 m", rel=0.05)


def test_the_slow_root_solves_the_papers_unexpanded_equation():
    rng = random.Random(1904)
    for _ in range(200):
        n, ratio, friction = rng.uniform(0.02, 1), 10 ** rng.uniform(-3, 3), rng.uniform(0, 100)
        rim = rng.uniform(0, n)
        k = formulas.slow_closure_root(n, ratio, friction, rim)
        assert 0 < k <= 1
        driven = n * (1 - k) * (1 + ratio * k + n / 2)
        assert driven == pytest.approx(rim * (1 + ratio * k) ** 2 + friction * k**2, rel=1e-7)


def test_the_residual_surge_is_the_same_by_both_of_the_papers_routes():
    rng, a, g = random.Random(1905), Q("1200 m/s"), Q("9.81 m/s^2")
    for _ in range(30):
        v, ratio = Q(rng.uniform(0.3, 5), "m/s"), 10 ** rng.uniform(-3, 0)
        bore, length = Q(rng.uniform(0.1, 2), "m"), Q(rng.uniform(5, 200), "m")
        darcy = formulas.darcy_coefficient(bore)
        rise = formulas.residual_chimney_velocity(a, v, ratio, bore, length, darcy, g)
        assert_close(formulas.friction_head(length, bore, darcy, rise), a / g * (v - ratio * rise))


def test_a_leaning_shaft_has_an_elliptical_surface(closed_forms):
    review = closed_forms("surge-tank", {"devices.tank.length": "140 m"})
    assert_close(review.value("chimney.period", "tank"), Q(256.4 * 2**0.5, "s"), rel=1e-3)
    assert_close(review.value("chimney.bore_ratio", "tank"), 7 / 3)


def test_the_area_for_thoma_is_the_least_over_the_working_levels(closed_forms):
    rows = [[450, 3], [490, 3], [490, 20], [500, 60], [505, 1]]
    areas = [[f"{level} m", f"{area} m^2"] for level, area in rows]
    review = closed_forms(
        "surge-tank", {"devices.tank.diameter": None, "devices.tank.areas": areas}
    )
    assert_close(review.value("chimney.area", "tank"), "44 m^2", rel=1e-3)  # at 496 m


def test_thomas_area_grows_as_the_lowest_level_falls(closed_forms):
    review = closed_forms("surge-tank", {"reservoir.min_level": "480 m"})
    assert_close(review.value("chimney.thoma_area", "tank"), Q(3.627 * 300 / 280, "m^2"), rel=1e-3)


def test_two_chimneys_at_one_place_swing_as_one(closed_forms):
    review = closed_forms("surge-tank", {"devices": [TANK, {**SECOND_TANK, "after": "tunnel"}]})
    period = review.results.find("chimney.period", "second")
    assert period.valid
    assert period.number == pytest.approx(256.4 * 2**0.5, rel=1e-3)


def test_chimneys_at_two_places_are_outside_the_period(closed_forms):
    review = closed_forms("surge-tank", {"devices": [TANK, {**SECOND_TANK, "after": "penstock"}]})
    assert not review.results.find("chimney.period", "tank").valid

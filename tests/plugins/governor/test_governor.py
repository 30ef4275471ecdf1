import copy
import math

import numpy as np
import pytest
import yaml

import surgecheck
from surgecheck import InputError, Q
from surgecheck_plugins.governor import formulas

HOLD = {"name": "hold", "event": "hold", "duration": "0.5 s"}


@pytest.fixture
def plant(cases):
    return yaml.safe_load((cases / "plants" / "governor.yaml").read_text())


def review_of(plant, *cases, **changes):
    changes = {path.replace("__", "."): value for path, value in changes.items()}
    design = surgecheck.load_design(plant | {"cases": list(cases or [HOLD])}, overrides=changes)
    review = surgecheck.check(design)
    assert not review.failures
    return review


def margins(review, gate="gate"):
    return [review.value(f"governor.{each}_margin", gate).m for each in ("gain", "phase")]


def step(size, opening="100 %", duration="60 s"):
    keys = {"step": size, "opening": opening, "duration": duration}
    return {"name": "step", "event": "load-step", **keys}


def history(review, name):
    (curve,) = (c for c in review.results.curves if c.spec.id == f"transient.{name}")
    return curve.xs, curve.ys


def ideal(plant):
    """A short, stiff pipe without loss and an orifice, whose load takes none of its damping."""
    plant["segments"][0].update(friction_factor=0, length="200 m", diameter="1.4 m")
    plant["unit"] = {
        key: plant["unit"][key] for key in ("speed", "inertia", "efficiency", "governor")
    }
    plant["unit"]["governor"]["servo_time"] = "0 s"
    return plant


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"unit__load_damping": 2, "unit__governor__droop": "6 %"},
        {"unit__governor__derivative_time": "0.5 s", "gate__type": "guide-vanes"},
    ],
)
def test_the_simulated_loop_turns_unstable_at_the_gain_margin(plant, changes):
    """The step is so small that the plant stays at the state of the margins, within its stops."""
    limit = 2 * margins(review_of(plant, **changes))[0]
    growths = []
    for share in (0.97, 1.03):
        gain = {"unit__governor__gain": share * limit}
        review = review_of(plant, step("-1 %", duration="120 s"), **changes, **gain)
        assert (margins(review)[0] > 1) == (margins(review)[1] > 0) == (share < 1)
        assert margins(review)[0] == pytest.approx(1 / share, rel=2e-3)
        times, speeds = history(review, "unit_speed")
        growths.append(np.ptp(speeds[times > 90]) / np.ptp(speeds[(times > 30) & (times < 60)]))
    assert growths[0] < 0.7 and growths[1] > 0.97


def test_the_plant_of_the_closed_form_has_its_limit(plant):
    review = review_of(ideal(plant))
    water = Q(200 * 18 / (math.pi * 0.49) / 9.80665 / 200, "s")
    mechanical = Q(130000 * (428.6 * math.pi / 30) ** 2 / (0.92 * 9806.65 * 18 * 200), "s")
    limit = formulas.rigid_limit_gain(mechanical, water, Q("8 s"))
    assert review.value("governor.rigid_gain_margin", "gate").m == pytest.approx(limit / 2)
    assert margins(review)[0] == pytest.approx(limit / 2, rel=0.02)
    paynter = review.value("governor.paynter_gain", "gate").m
    assert paynter == pytest.approx(mechanical.m / 2.5 / water.m)


@pytest.mark.parametrize(("share", "stable"), [(0.8, False), (1.3, True)])
def test_a_tank_under_thomas_area_shows_in_both_margins(plant, share, stable):
    tunnel = {"name": "tunnel", "length": "4000 m", "diameter": "3 m", "end_elevation": "150 m"}
    plant["segments"].insert(0, tunnel | {"wave_speed": "1200 m/s", "friction_factor": 0.015})
    area = math.pi * 2.25
    loss = 0.015 * 4000 / 3 * (18 / area) ** 2 / 2 / 9.80665
    thoma = 4000 * area * (18 / area) ** 2 / (2 * 9.80665 * loss * (200 - loss))
    bore = Q(math.sqrt(4 * share * thoma / math.pi), "m")
    plant["devices"] = [{"type": "chimney", "name": "tank", "after": "tunnel", "diameter": bore}]
    gain, phase = margins(review_of(plant))
    assert (gain > 1) == (phase > 0) == stable


def test_units_are_judged_alone_and_together(plant):
    """Two halves of the unit swing together as the whole one does."""
    whole, unit, gate = margins(review_of(plant)), plant.pop("unit"), plant.pop("gate")
    gate |= {"flow": "9 m^3/s", "unit": unit | {"inertia": "65000 kg*m^2"}}
    plant["segments"][0]["length"] = "599 m"
    branch = plant["segments"][0] | {"after": "penstock", "length": "1 m", "diameter": "1.7 m"}
    plant["segments"] += [branch | {"name": f"to {name}"} for name in "ab"]
    plant["gates"] = [copy.deepcopy(gate) | {"name": n, "after": f"to {n}"} for n in "ab"]
    review = review_of(plant)
    assert margins(review, "a") == margins(review, "b") == pytest.approx(whole, rel=0.005)
    (table,) = (each for each in review.results.tables if "governors" in each.title)
    states, gains = (column.cells for column in table.columns[:2])
    assert states == ("a alone", "b alone", "a, b together") and gains[0] > 1.2 * gains[2]


def test_a_needle_that_is_stable_at_full_opening_hunts_at_part_load(plant):
    plant["operation"], needle = (
        {"isolated": True},
        {"gate__type": "needle", "unit__governor__gain": 8},
    )
    review = review_of(plant, step("-1 %", "50 %", "40 s"), **needle)
    assert margins(review)[0] > 2 and review.value("governor.least_gain_margin", "gate").m < 1
    assert [f.status for f in review.findings if f.rule == "governor-gain-margin"] == ["fail"]
    times, speeds = history(review, "unit_speed")
    assert np.ptp(speeds[times > 30]) > np.ptp(speeds[times < 10])


def test_a_step_counts_once_its_duration_covers_the_first_swing(plant):
    for duration, valid in (("2 s", False), ("30 s", True)):
        review = review_of(plant, step("10 %", "70 %", duration))
        assert review.results.find("transient.speed_drop", None, "step").valid is valid


def test_the_speed_settles_on_its_droop(plant):
    review = review_of(plant, step("10 %", "60 %", "150 s"), unit__governor__droop="5 %")
    strokes, speeds = (history(review, name)[1] for name in ("gate_opening", "unit_speed"))
    assert 1 - speeds[-1] == pytest.approx(0.05 * (strokes[-1] - 0.6), rel=0.01)
    assert strokes[-1] == pytest.approx(0.7, abs=0.01)


def test_the_stroke_keeps_its_rate_and_its_stop_and_does_not_wind_up(plant):
    review = review_of(plant, step("-90 %", duration="120 s"), gate__closing_time="15 s")
    times, strokes = history(review, "gate_opening")
    assert np.interp([4, 10], times, strokes) @ [1, -1] == pytest.approx(6 / 15, rel=0.01)
    assert strokes.min() == 0
    # With a wound-up integral the gate would stay shut until the speed is far under the rated one.
    reopens = times[np.flatnonzero(strokes == 0)[-1]]
    assert np.interp(reopens, *history(review, "unit_speed")) > 1


def test_a_load_past_the_units_power_stalls_it_and_warns(plant):
    review = review_of(plant, step("20 %", duration="30 s"))
    assert history(review, "gate_opening")[1].max() == 1
    assert [f.status for f in review.findings if f.rule == "speed-drop"] == ["warn"]


@pytest.mark.parametrize(("isolated", "status"), [(True, "fail"), (False, "warn")])
def test_the_margins_are_errors_where_the_plant_is_isolated(plant, isolated, status):
    plant["operation"] = {"isolated": isolated}
    findings = review_of(plant, unit__governor__gain=3.7).findings
    judged = [
        f for f in findings if f.rule.startswith("governor-") and f.status != "not_applicable"
    ]
    assert [finding.status for finding in judged] == [status] * 2


def test_an_ungoverned_unit_is_listed_and_takes_no_step(plant):
    del plant["unit"]["governor"]
    gaps = review_of(plant).not_checked
    assert [gap.add for gap in gaps if gap.name == "governor stability"] == ["unit.governor"]
    with pytest.raises(InputError, match="needs a governor"):
        review_of(plant, step("5 %"))


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        ({"name": "step", "event": "load-step"}, {}, "has no step"),
        (step(10), {}, "at most"),
        (HOLD, {"unit__governor__droop": 4}, "at most"),
        (HOLD, {"unit__governor__integral_time": "8 ms"}, "at least"),
        (HOLD, {"unit__governor__gain": -2}, "above"),
    ],
)
def test_the_impossible_is_refused(plant, case, changes, words):
    with pytest.raises(InputError, match=words):
        review_of(plant, case, **changes)


def test_the_example_leaves_only_earthquake_and_local_stress(examples):
    review = surgecheck.check(examples / "peaking.yaml")
    assert (review.verdict, review.failures) == ("pass", ())
    left = [gap.name for gap in review.not_checked]
    assert left == ["earthquake", "stress at saddles, branches and openings"]

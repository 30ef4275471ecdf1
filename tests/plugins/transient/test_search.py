"""The search behind a tank, and how worst run, allowance and uncertainty are told apart."""

import math
import re
from pathlib import Path

import pytest
import yaml
from pytest import approx

import surgecheck
from surgecheck import FreeSurface, Q

G, AREA = 9.80665, math.pi / 4
TANK = {"tunnel": [FreeSurface(areas=((Q(0, "m"), Q(8, "m^2")),), bottom=Q(0, "m"))]}
SLAM = Path(__file__).parents[2] / "faults" / "twin-draft-tubes-slam.yaml"


@pytest.fixture
def behind_a_tank(simulate, segment):
    """With no friction, the swing and the penstock's ringing both last for ever."""
    pipes = [segment("tunnel", 3000), segment("penstock", 100)]
    return lambda case, **more: simulate(case, pipes, TANK, gate={"closing_time": "3.1 s"}, **more)


def test_a_tunnel_with_long_reaches_swings_as_an_elastic_one(behind_a_tank):
    """Its period has x·tan x = C/A, with C the tunnel's own compliance and x = ωL/a."""
    run = behind_a_tank(
        {"event": "close", "duration": "300 s"}, simulation={"time_step": "0.005 s"}
    )
    assert run("reaches") < 3100 / 5 / 4
    share = G * AREA * 3000 / 1000**2 / 8
    period = 2 * math.pi * 3 / math.sqrt(share * (1 - share / 3))
    high, low = (run.result(f"device_{end}_level", "at tunnel") for end in ("max", "min"))
    assert 2 * (low.time.m - high.time.m) == approx(period, rel=0.02)
    assert high.number - 300 == approx(math.sqrt(3000 * AREA / (G * 8)), rel=0.005)


def test_ringing_that_lasts_is_found_on_top_of_the_swing(behind_a_tank):
    """A closure that ends an odd number of reflections in leaves Michaud's surge ringing."""
    searched = behind_a_tank({"event": "close", "opening": "worst"})
    given = [behind_a_tank({"event": "close", "opening": n * 0.2 / 3.1}) for n in (13, 14, 15)]
    highest = max(each("gate_max_head") for each in given)
    assert highest > given[1]("gate_max_head") + 0.5
    assert searched("gate_max_head") == approx(highest, abs=0.01 * (highest - 300))


def test_the_worst_run_is_repeated_by_the_plain_case_in_its_note(behind_a_tank):
    searched = behind_a_tank({"event": "open-then-close"})
    worst = searched.result("run_max_head")
    instant = re.search(r"at (\S+) s trip", worst.note)[1]
    steps = [{"at": "0 s", "do": "open"}, {"at": f"{instant} s", "do": "trip"}]
    plain = behind_a_tank({"event": "sequence", "start": {"gate": 0}, "steps": steps})
    assert plain("gate_max_head") == approx(worst.number, abs=searched("uncertainty"))
    assert 0 <= searched("gate_max_head") - worst.number <= searched("allowance") + 1e-9


def test_a_head_shows_its_run_and_its_allowance(simulate, segment):
    pipes = [segment("upper", 613, 1.3, 900), segment("lower", 171, 0.8)]
    run = simulate({"event": "open-then-close"}, pipes)
    heads = [run.result(name, s) for name in ("max_head", "min_head") for s in ("upper", "lower")]
    added = [abs(head.number - head.working.inputs["H_run"].m) for head in heads]
    assert added == approx([head.working.inputs["a"].m for head in heads])
    assert 0 < max(added) <= run("allowance") + 1e-9
    assert "narrow peaks" in run.result("allowance").note


def test_each_extreme_of_a_tank_and_a_unit_has_a_history_that_reaches_it(behind_a_tank):
    unit = {"type": "pelton", "speed": "600 rpm", "efficiency": 0.9, "inertia": "4 t*m^2"}
    run = behind_a_tank({"event": "open-then-close"}, unit=unit)

    def reached(*roles):
        names = [f"transient.{name}" for name in roles]
        return [y for curve in run.results.curves if curve.spec.id in names for y in curve.ys]

    levels = reached("device_level", "device_level_highest", "device_level_lowest")
    extremes = [run(f"device_{end}_level", "at tunnel") for end in ("min", "max")]
    assert [min(levels), max(levels)] == approx(extremes, abs=run("uncertainty"))
    assert max(reached("unit_speed", "fastest_speed")) - 1 == approx(run("speed_rise"), abs=1e-3)
    assert reached("start_line")[0] == 300


def test_the_uncertainty_after_a_collapse_covers_a_draft_tube_that_is_a_little_longer():
    design = yaml.safe_load(SLAM.read_text())
    design["cases"] = design["cases"][:1]
    reviews = [
        surgecheck.check(design, overrides={"segments.t2.length": f"{x} m"}) for x in (40, 40.1)
    ]
    for tube in ("t1", "t2"):
        one, other = (each.value("transient.max_head", tube, "slam").m for each in reviews)
        for review in reviews:
            stated = review.results.find("transient.uncertainty", None, "slam")
            assert abs(one - other) < stated.number
            assert "cavity" in stated.note


@pytest.mark.parametrize(
    ("past_the_limit", "status"),
    [(-2, "not_applicable"), (-0.5, "warn"), (0.5, "warn"), (2, "not_applicable")],
)
def test_grid_error_warns_only_where_the_verdict_could_change(
    design, tmp_path, past_the_limit, status
):
    slam = design({"event": "sudden-close", "duration": "7 s"}, level=60)
    first = surgecheck.check(slam)
    peak, doubt = (
        first.value(f"transient.{name}", where, "case").m_as("Pa")
        for name, where in (("max_pressure", "pipe"), ("pressure_uncertainty", None))
    )
    own = next(f.definition for f in first.findings if f.rule == "grid-error")
    limit = f"{peak - past_the_limit * doubt} Pa"
    rules = [
        {"id": "burst", "value": "transient.max_pressure", "max": limit},
        {"id": "sure", "value": own.value, "max": "1 %", "severity": "warning"}
        | {"uncertainty": list(own.uncertainty)},
    ]
    (ruleset := tmp_path / "near.yaml").write_text(yaml.safe_dump({"name": "near", "rules": rules}))
    review = surgecheck.check(slam, [ruleset])
    (finding,) = (f for f in review.findings if f.rule == "sure")
    assert finding.status == status
    assert ("burst at pipe" in finding.reason) == (status == "warn")

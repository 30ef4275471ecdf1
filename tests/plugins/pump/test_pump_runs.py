"""Pumps in the simulation, against closed forms and a rigid column."""

import copy
import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import surgecheck
from surgecheck.testing import assert_component
from surgecheck_plugins.pump.models import pump_sets

AREA = math.pi / 16
LIGHT = {"inertia": "0 kg*m^2", "check_valve": True}
HEAVY = {"inertia": "900 kg*m^2"}
VALVE = {"loss_coefficient": 1e-2, "closing_time": "8 s"}


def test_a_pump_without_inertia_behind_a_check_valve_gives_joukowsky_s_drop(main, numbers):
    value = numbers(main(pump=LIGHT))
    assert value("pump.joukowsky_drop", case=None) == approx(100)
    assert value("transient.min_head", "main") == approx(160 - 100, abs=0.01)
    assert value("transient.max_head", "main") == approx(160 + 100, abs=0.01)
    assert value("pump.reverse_speed") == 0


def test_a_running_pump_keeps_its_duty_point(main, numbers, suter):
    value = numbers(main({"event": "hold", "level": "140 m"}))

    def head(v):
        return (1 + v * v) * np.interp(180 + math.degrees(math.atan(v)), *suter[:2])

    assert value("pump.duty_flow") == approx(AREA * brentq(lambda v: head(v) - 130 / 150, 0, 2))
    assert value("pump.max_head") == approx(140) == value("pump.min_head")


def test_a_heavy_pump_comes_to_the_runaway_of_its_curves(main, numbers):
    """WB is 0 at 30°, where WH is 0.55."""
    value = numbers(main(pump=HEAVY))
    assert value("pump.reverse_speed") == approx(math.cos(math.pi / 6) / 0.55**0.5, rel=0.01)


def test_a_duration_that_ends_before_the_reverse_speed_s_peak_cannot_pass(main):
    review = surgecheck.check(main({"event": "pump-trip", "duration": "20 s"}, pump=HEAVY))
    assert not review.results.find("pump.reverse_speed", "pump", "case").valid


def test_an_air_vessel_swings_as_a_rigid_column_does(main, numbers):
    vessel = {"type": "air_vessel", "name": "vessel", "after": "pump", "air_volume": "8 m^3"}
    design = main(pump=LIGHT, devices=[{**vessel, "volume": "12 m^3", "polytropic_exponent": 1.2}])
    design["site"]["atmospheric_pressure"] = "100 kPa"
    design["segments"][0]["wave_speed"] = "1450 m/s"

    def head(air):
        return 170 * (8 / air) ** 1.2 - 10

    def rates(_, state):
        return AREA * state[1], 10 * (head(state[0]) - 160) / 1000

    air = solve_ivp(rates, (0, 60), (8, 1), rtol=1e-8, max_step=0.05).y[0]
    value, swing = numbers(design), head(air.min()) - head(air.max())
    assert value("pump.min_head") == approx(head(air.max()), abs=0.01 * swing)
    assert value("pump.max_head") == approx(head(air.min()), abs=0.01 * swing)


def test_a_check_valve_slams_at_the_velocity_of_its_maker(main):
    slamming = {"check_valve": {"reverse_velocity": [["5 m/s^2", "0.5 m/s"]]}}
    design = main(pump={"inertia": "60 kg*m^2", **slamming})
    review = surgecheck.check(design)
    rate, slam = (
        review.value(f"pump.{n}", "pump", "case") for n in ("deceleration", "slam_velocity")
    )
    assert slam.magnitude == approx(0.1 * rate.magnitude, rel=0.02)
    design["pumps"][0]["check_valve"] = {"reverse_velocity": "0.2 m/s"}
    review = surgecheck.check(design)
    assert review.value("pump.slam_velocity", "pump", "case").magnitude == approx(0.2)
    (curve,) = (c for c in review.results.curves if c.spec.id == "transient.pump_head")
    # Behind the front, the waves that turned the flow go on raising the head.
    rises, seconds = np.diff(curve.ys), np.diff(curve.xs)
    at = int(np.argmax(rises > 5))
    assert rises[at] - seconds[at] * rises[at + 1] / seconds[at + 1] == approx(
        1000 * 0.2 / 10, rel=0.05
    )


def test_a_start_against_a_check_valve_rises_to_where_the_curve_meets_the_wave(
    main, numbers, suter
):
    value = numbers(main({"event": "pump-start"}, pump=LIGHT | {"run_up_time": "0.5 s"}))

    def excess(v):
        own = (1 + v * v) * np.interp(180 + math.degrees(math.atan(v)), *suter[:2])
        return 150 * own - 150 - 100 * v

    assert value("pump.max_head") == approx(160 + 100 * brentq(excess, 0, 1), abs=0.1)


def test_a_check_valve_that_sticks_is_as_none(main, numbers):
    sticks = {"event": "sequence", "steps": [{"do": "runaway", "pumps": "pump"}]}
    stuck, bare = numbers(main(sticks, pump={"check_valve": True})), numbers(main())
    for id in ("pump.reverse_speed", "pump.max_head"):
        assert stuck(id) == approx(bare(id), rel=2e-3)
    assert stuck("pump.reverse_speed") > 1


def test_in_an_orderly_stop_the_pump_never_turns_back(main, numbers):
    stop = {"event": "sequence", "steps": [{"do": "close"}]}
    assert numbers(main(stop, pump={"valve": VALVE}))("pump.reverse_speed") == 0
    assert numbers(main(pump={"valve": VALVE}))("pump.reverse_speed") > 0.5


def test_a_main_reads_the_same_from_either_end(main, numbers):
    upwards = main(pump={"valve": VALVE})
    upwards["segments"][0] |= {"friction_factor": 0.02, "end_elevation": "40 m"}
    downwards = copy.deepcopy(upwards) | {"rising_main": False, "intake": {"elevation": "40 m"}}
    downwards["segments"][0]["end_elevation"] = "0 m"
    one, other = numbers(upwards), numbers(downwards)
    for id in ("pump.reverse_speed", "pump.max_head", "pump.min_head", "pump.duty_flow"):
        assert one(id) == approx(other(id), rel=2e-3)


def test_two_like_pumps_act_as_one_of_twice_the_flow(main, numbers):
    pair = main(pump={"flow": f"{AREA / 2!r} m^3/s", "inertia": "3 kg*m^2"})
    pair["pumps"].append(pair["pumps"][0] | {"name": "second"})
    pair["segments"][0]["after"] = ["pump", "second"]
    one, two = numbers(main()), numbers(pair)
    for id in ("pump.reverse_speed", "pump.max_head", "pump.min_head"):
        assert two(id, "second") == approx(one(id), rel=2e-3)


def test_the_envelope_of_the_estimates_holds_the_pumps_within_them(main, numbers):
    guessed = numbers(main(pump={"inertia": None, "curves": None, "valve": VALVE}))
    usual = guessed("pump.estimated_inertia", case=None)
    for factor in (0.6, 1.9):
        known = numbers(main(pump={"inertia": f"{factor * usual} kg*m^2", "valve": VALVE}))
        assert guessed("pump.min_head") <= known("pump.min_head")
        assert guessed("pump.max_head") >= known("pump.max_head")
        assert guessed("pump.reverse_speed") >= known("pump.reverse_speed")


def test_a_run_that_leaves_the_curves_is_not_valid(main, suter, tmp_path):
    rows = (f"{x},{h},{m}" for x, h, m in suter.T if 170 <= x <= 270)
    (tmp_path / "part.csv").write_text("\n".join(["x,WH,WB", *rows]))
    review = surgecheck.check(main(pump={"curves": {"file": str(tmp_path / "part.csv")}}))
    assert review.verdict == "incomplete"
    assert "leaves its curves" in review.results.find("transient.max_head", "main", "case").note


def test_the_component_keeps_the_solver_s_terms(main):
    design = surgecheck.load_design(main(pump={"valve": VALVE}))
    assert_component(pump_sets(design, design.pumps[0])[0], head=140)


@pytest.fixture
def storage(main, suter, tmp_path):
    """The main's pump as a pump-turbine of 0.5 m, whose vanes scale its flow and torque."""

    def design(case, sign=1, pumping=(10, 20, 30)):
        rows, torque = ["opening,n11,Q11,T11"], 1e4 * AREA * 150 / 0.8 / (1480 * math.pi / 30)
        for opening in (10, 20, 30):
            for x, wh, wb in (
                row for row in suter.T if 0 < row[0] < (245 if opening in pumping else 85)
            ):
                n, v = (-f(math.radians(x)) / math.sqrt(wh * 150) for f in (math.cos, math.sin))
                share = opening / 20
                point = -n * 1480 * 0.5, -v * AREA / 0.25 * share, wb / wh * torque / 18.75 * share
                rows.append(f"{opening},{sign * point[0]:.6f},{sign * point[1]:.8f},{point[2]:.5f}")
        (tmp_path / "table.csv").write_text("\n".join(rows))
        unit = {"type": "pump-turbine", "speed": "1480 rpm", "inertia": "6 kg*m^2"}
        unit |= {"runner_diameter": "0.5 m", "pumping_opening": 20}
        unit["characteristics"] = {"file": str(tmp_path / "table.csv")}
        gate = {"flow": "0.15 m^3/s", "closing_time": "12 s"}
        own = main(case, gate=gate, unit=unit, rising_main=False)
        del own["pumps"]
        return own

    return design


@pytest.mark.parametrize("sign", [1, -1])
def test_a_table_made_from_suter_s_curves_gives_that_pump_s_answers(main, storage, numbers, sign):
    stuck = {"event": "sequence", "steps": [{"do": "runaway", "pumps": "gate"}]}
    unit, pump = numbers(storage(stuck, sign)), numbers(main())
    for id in ("pump.max_head", "pump.min_head", "pump.reverse_speed", "pump.duty_flow"):
        assert unit(id, "gate") == approx(pump(id), rel=2e-3)
    assert unit("transient.speed_rise", None) == approx(pump("pump.reverse_speed") - 1, abs=0.005)


def test_vanes_that_close_hold_a_pump_turbine_back(storage, numbers):
    design = storage({"event": "pump-trip"})
    slow = numbers(design)("pump.reverse_speed", "gate")
    design["gate"]["closing_time"] = "1 s"
    assert numbers(design)("pump.reverse_speed", "gate") == 0 < slow


def test_an_opening_without_the_pumping_quadrants_borrows_them(storage, numbers):
    whole, part = (numbers(storage({"event": "pump-trip"}, 1, at)) for at in ((10, 20, 30), (20,)))
    for id in ("pump.max_head", "pump.min_head", "pump.reverse_speed"):
        assert part(id, "gate") == approx(whole(id, "gate"), rel=2e-3)


def test_a_pumping_opening_adds_its_cases_and_must_be_in_the_table(storage):
    design = storage({"event": "close"}) | {"standard_cases": True}
    assert {"pump-trip", "pump-valve-fails"} < {
        c.name for c in surgecheck.load_design(design).cases
    }
    design["unit"]["pumping_opening"] = 35
    with pytest.raises(surgecheck.InputError, match="pumps at openings from 10 to 30"):
        surgecheck.load_design(design)

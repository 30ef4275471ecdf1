"""Small designs that once passed wrongly, or left something out. Each stands for a kind."""

import dataclasses
from pathlib import Path

import pytest

import surgecheck
from surgecheck.testing import assert_close

HERE = Path(__file__).parent
UNSIMULATED = surgecheck.Host(disabled=["transient"])


def only(*conditions, **case):
    """One case of each condition, where the standard ones would show no more."""
    cases = [{"name": each, "condition": each, "event": "close", **case} for each in conditions]
    return {"standard_cases": False, "cases": cases}


TRIPS = only("normal", "intermittent", "emergency")


def check(name, changes=None, **options):
    return surgecheck.check(HERE / f"{name}.yaml", overrides=changes or {}, **options)


def failing(review):
    return {finding.rule: finding for finding in review.by_rule if finding.status == "fail"}


def assumptions(review):
    return " ".join(p.text for p in review.provisos if p.kind == "assumption")


def test_a_plastic_pipe_fails_when_its_bypass_does():
    finding = failing(check("plastic-emergency"))["rated-pipe-emergency"]
    assert (finding.number, finding.limit_number) == pytest.approx((26e5, 14e5), rel=0.03)


@pytest.mark.parametrize(("power", "efficiency"), [("33 kW", 0.09), ("3.3 MW", 9)])
def test_a_power_that_slipped_is_refused(power, efficiency):
    (fault,) = check("unit-slips", {"unit.power": power}).errors
    said = fault.cause.partition("an efficiency of ")[2].partition(" %")[0]
    assert float(said) == pytest.approx(efficiency, rel=0.01)


@pytest.mark.parametrize("slip", [{"unit.inertia": "40000 t*m^2"}, {"unit.speed": "50 Hz"}])
def test_a_unit_that_no_maker_builds_passes_only_with_a_waiver(slip):
    assert failing(check("unit-slips", TRIPS | slip)).keys() == {"outlandish-input"}
    waivers = {"waivers": [{"rule": "outlandish-input", "reason": "As built"}]}
    assert check("unit-slips", TRIPS | slip | waivers).verdict == "pass"


def test_a_torque_that_lost_its_sign_is_named():
    reason = failing(check("table-one-sign-wrong", host=UNSIMULATED))["outlandish-input"].reason
    assert "table-one-sign-wrong.csv:15" in reason and "T11 of -229.6" in reason


def test_a_tiny_chimney_lets_in_no_more_air_than_a_valve_of_its_bore():
    def vacuum(changes):
        return failing(check("guard-tiny-chimney", changes, host=UNSIMULATED))["collapse-draining"]

    bores = {"inflow_diameter": "40 mm", "outflow_diameter": "0 mm", "discharge_coefficient": 0.6}
    valve = {"type": "air_valve", "name": "vent", "after": "stub", **bores}
    guard = {"type": "guard_valve", "name": "gv", "after": "head", "closing_time": "40 s"}
    assert vacuum({}).number == pytest.approx(vacuum({"devices": [guard, valve]}).number)


def test_the_two_point_model_states_its_limit_beside_the_verdict():
    assert "two-point model" in assumptions(check("s-runner-two-point", host=UNSIMULATED))
    assert "two-point" not in assumptions(check("s-runner-table", host=UNSIMULATED))


def test_a_pump_turbine_needs_its_table():
    review = check("s-runner-two-point", TRIPS | {"unit.type": "pump-turbine"})
    assert (review.verdict, review.failures) == ("incomplete", ())
    assert "characteristics" in review.results.reason(
        "turbine.max_inlet_pressure", "gate", "normal"
    )
    review = check("s-runner-table", TRIPS | {"unit.type": "pump-turbine"})
    assert "guaranteed-inlet-pressure" in failing(review)


def test_a_vessel_s_water_level_is_an_assumption_beside_the_verdict():
    assert "`water_level`" in assumptions(check("raised-cushion"))


def test_a_bend_that_the_coordinates_show_loads_its_anchor():
    review = check("coordinates", only("normal", opening="worst"))
    assert_close(review.value("wall.thrust", "B", "normal"), "549.6 kN", rel=0.002)


def test_a_table_that_is_left_near_the_seat_serves_where_its_extensions_agree():
    review = check("table-edge")
    highest = max(
        r.number
        for r in review.results
        if r.id == "transient.max_head" and r.case != "sudden-closure"
    )
    assert (review.verdict, highest) == ("pass", pytest.approx(157.1, abs=0.3))
    assert any("Two unlike extensions" in notice for notice in review.notices)


def test_it_does_not_serve_where_they_differ(tmp_path):
    """A runaway at a small opening, whose curves end while the runner still gains."""
    rows = [row.split(",") for row in (HERE / "s-runner.csv").read_text().splitlines()]
    kept = [row for row in rows if row[0] not in ("0.03", "0.1") or float(row[3]) > 55]
    (tmp_path / "cut.csv").write_text("\n".join(map(",".join, kept)))
    changes = only("normal", event="runaway", opening=0.05, duration="60 s")
    review = check("table-edge", changes | {"unit.characteristics.file": str(tmp_path / "cut.csv")})
    note = review.results.find("transient.speed_rise", None, "normal").note
    assert "leaves its table" in note and "stroke of 5%" in note


def test_a_unit_that_coasts_down_behind_shut_vanes_keeps_no_run_going(examples):
    changes = only("normal", opening=0.05) | {"unit.inertia": "20 t*m^2"}
    review = surgecheck.check(examples / "francis.yaml", overrides=changes)
    assert review.results.find("transient.max_head", "penstock", "normal").valid
    assert review.value("transient.duration", case="normal").m_as("s") < 100


def test_a_trip_from_unlike_openings_lies_within_the_envelope():
    design = surgecheck.load_design(HERE / "unlike-openings.yaml")
    cases = tuple(case for case in design.cases if case.name in ("worst-closure", "own"))
    review = surgecheck.check(dataclasses.replace(design, cases=cases))
    own, envelope = (
        review.value("transient.max_head", "lower", c) for c in ("own", "worst-closure")
    )
    assert own <= envelope

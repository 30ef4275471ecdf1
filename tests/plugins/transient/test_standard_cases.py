"""The standard cases follow from what can move, and from how the plant is run."""

import math
from pathlib import Path

import pytest
import yaml

import surgecheck

FAULTS = Path(__file__).parents[2] / "faults"
G = 9.80665


def only(design, *names):
    """The design with the other standard cases skipped."""
    others = {
        case.twin_of or case.name for case in surgecheck.load_design(design).cases if case.standard
    }
    skip = {"skip": True, "reason": "Not under test"}
    return {**design, "standard_cases": dict.fromkeys(others - {*names}, skip)}


def fault(name):
    return yaml.safe_load((FAULTS / f"{name}.yaml").read_text())


def worst(review, rule, case):
    return max(
        (f for f in review.findings if (f.rule, f.case) == (rule, case)),
        key=lambda f: f.utilisation,
    )


@pytest.fixture
def tank():
    """Two units behind a tank, on a tunnel that is short enough to be quick."""
    return yaml.safe_load("""
        reservoir: {level: 200 m}
        intake: {elevation: 180 m, vent_diameter: 800 mm}
        segments:
          - &pipe {name: tunnel, length: 300 m, diameter: 2 m, end_elevation: 175 m, material: S355,
                   thickness: 20 mm, wave_speed: 1000 m/s, friction_factor: 0.04}
          - {<<: *pipe, name: shaft, length: 200 m, end_elevation: 0 m, friction_factor: 0.012}
        devices: [{type: chimney, name: tank, after: tunnel, diameter: 3 m, top: 230 m}]
        gates:
          - &gate {name: a, after: shaft, flow: 3 m^3/s, closing_time: 4 s, opening_time: 6 s}
          - {<<: *gate, name: b}
    """)


def test_a_draw_off_closes():
    design = only(fault("drawoff-never-closed"), "single-trip")
    design["cases"] = [{"name": "own", "event": "close", "gates": "irrigation"}]
    review = surgecheck.check(design)
    assert worst(review, "hoop-normal", "own").number == pytest.approx(201e6, abs=1e6)
    assert worst(review, "hoop-normal", "single-trip").number >= 201e6
    assert review.verdict == "fail"


def test_the_units_trip_with_a_draw_off_shut():
    design = only(fault("drawoff-open"), "worst-closure")
    design["cases"] = [{"name": "own", "event": "close", "others": 0}]
    review = surgecheck.check(design)
    assert worst(review, "hoop-normal", "worst-closure").utilisation == pytest.approx(
        1.003, abs=0.002
    )
    assert review.verdict == "fail"
    assert not any("`others`" in warning.cause for warning in review.warnings)


def test_a_unit_runs_away_alone():
    review = surgecheck.check(only(fault("runaway-alone"), "runaway", "single-runaway"))
    assert worst(review, "guaranteed-runaway-speed", "runaway").status == "pass"
    alone = worst(review, "guaranteed-runaway-speed", "single-runaway")
    assert (alone.status, alone.number * 30 / math.pi) == ("fail", pytest.approx(1428, abs=3))


@pytest.mark.parametrize(
    ("name", "case", "rise"),
    [("history-trip", "recorded trip", 0.62), ("history-rejection", "100-0-100", 0.40)],
)
def test_a_history_that_closes_is_a_rejection(name, case, rise):
    review = surgecheck.check({**fault(name), "standard_cases": False})
    assert worst(review, "guaranteed-speed-rise", case).number == pytest.approx(rise, abs=0.01)
    assert review.verdict == "fail"


def test_a_lone_gate_moves_though_it_holds():
    reviews = [
        surgecheck.check(FAULTS / "unit-slips.yaml", overrides={"gate.holds": holds})
        for holds in ("true", "false")
    ]
    assert [(review.verdict, review.failures) for review in reviews] == [("fail", ())] * 2
    assert len({r.value("transient.speed_rise", case="full-closure") for r in reviews}) == 1


def test_unlike_gates_that_seat_together_are_in_the_envelope(line):
    gate = {"after": "pipe", "flow": "1 m^3/s"}
    del line["gate"]
    line["gates"] = [
        {**gate, "name": "quick", "closing_time": "2 s"},
        {**gate, "name": "slow", "closing_time": "12 s"},
    ]
    line = only(line, "worst-closure")
    line["cases"] = [{"name": "own", "event": "close", "start": {"slow": "17 %"}}]
    review = surgecheck.check(line)
    own, standard = (
        review.value("transient.max_head", "pipe", c).m for c in ("own", "worst-closure")
    )
    assert standard - 300 > 0.99 * (own - 300)


def test_the_cases_do_not_multiply_with_the_gates(tank):
    def names(count):
        gates = [
            {**tank["gates"][0], "name": f"g{n}", "flow": f"{200 + n} L/s", "holds": n % 2 == 1}
            for n in range(count)
        ]
        return [case.name for case in surgecheck.load_design({**tank, "gates": gates}).cases]

    assert names(4) == names(24)


def test_operation_limits_the_restarts_and_stands_beside_the_verdict(tank):
    steps = [
        {"do": "trip"},
        {"at": "60 s", "do": "open", "gates": "a"},
        {"at": "85 s", "do": "open", "gates": "b"},
    ]
    tank = only(tank, "close-then-open") | {
        "cases": [{"name": "own", "event": "sequence", "steps": steps}]
    }
    free = surgecheck.check(tank)
    kept = surgecheck.check(
        {**tank, "operation": {"restart_delay": "1 min", "start_interval": "25 s"}}
    )

    def lowest(review, case="close-then-open"):
        return review.value("chimney.min_level", "tank", case).m

    assert lowest(free) + 1 < lowest(kept) <= lowest(kept, "own") == lowest(free, "own")
    assert kept.value("transient.worst_instant", case="close-then-open").m >= 60
    conditions = " ".join(p.text for p in kept.provisos if p.kind == "condition")
    assert "within 60 s of a trip" in conditions
    assert "25 s apart" in conditions
    assert not any(p.kind == "condition" for p in free.provisos)


def test_the_standard_cases_cover_smooth_and_rough(tank):
    tank["segments"][0] |= {"smooth": {"manning": 0.011}, "rough": {"friction_factor": 0.08}}
    tank = only(tank, "full-closure", "full-opening")
    tank["cases"] = [
        {"name": f"{event} {friction}", "event": event, "friction": friction}
        for event in ("close", "open")
        for friction in ("smooth", "rough")
    ] + [{"name": "still", "event": "hold", "friction": "rough"}]
    review = surgecheck.check(tank)

    def level(bound, case):
        return review.value(f"chimney.{bound}_level", "tank", case).m

    assert level("max", "full-closure") == pytest.approx(level("max", "close smooth"), abs=0.02)
    assert level("min", "full-opening") == pytest.approx(level("min", "open rough"), abs=0.02)
    assert level("max", "close rough") + 0.5 < level("max", "close smooth")
    # The gates keep the area that passes their flow under the segments' own friction.
    tunnel = 150 * (6 / math.pi) ** 2 / (2 * G)
    share = 200 / (200 + 0.04 * tunnel)
    assert level("max", "still") == pytest.approx(200 - 0.08 * tunnel * share, abs=1e-3)


def test_a_waived_drained_tank_leaves_a_verdict(tank):
    tank["segments"][0]["end_elevation"], tank["intake"]["elevation"] = "190 m", "191 m"
    tank = only(tank, "close-then-open", "full-closure")
    assert surgecheck.check(tank).verdict == "fail"
    waiver = {"rule": "chimney-drain", "case": "close-then-open", "reason": "Never so run"}
    review = surgecheck.check({**tank, "waivers": [waiver]})
    assert review.verdict == "pass"
    aside = {(f.rule, f.case) for f in review.findings if f.waiver and f.status != "waived"}
    assert ("hoop-intermittent", "close-then-open") in aside
    assert {case for _, case in aside} == {"close-then-open"}


def test_a_regraded_case_takes_its_twins_along_and_is_shown(line, cli, tmp_path):
    line["reservoir"]["min_level"] = "295 m"
    line["standard_cases"] = {
        "open-then-close": {"condition": "emergency", "reason": "Interlocked", "by": "the owner"},
        "sudden-closure": {"skip": True, "reason": "The needle cannot slam"},
    }
    conditions = {case.name: case.condition for case in surgecheck.load_design(line).cases}
    assert conditions["open-then-close"] == conditions["low-level-open-then-close"] == "emergency"
    assert "sudden-closure" not in conditions
    (tmp_path / "line.yaml").write_text(yaml.safe_dump(line))
    run = cli("check", tmp_path / "line.yaml")
    said = " ".join(run.out.split())
    assert run.code == 0
    assert "Regraded from intermittent to emergency by the owner: Interlocked." in said
    assert "sudden-closure. Skipped: The needle cannot slam." in said


def test_no_reason_excuses_every_normal_case(line):
    assert surgecheck.check(only(line, "sudden-closure")).verdict == "incomplete"


def test_an_opening_from_part_load_is_in_the_envelope(line):
    line["gate"]["characteristic"] = [[0, 0], [0.5, 0.05], [0.6, 0.9], [1, 1]]
    line = only(line, "worst-opening")
    line["cases"] = [{"name": f"{y}", "event": "open", "opening": y} for y in (0, 0.3, 0.5, 0.55)]
    review = surgecheck.check(line)
    standard, *own = (
        review.value("transient.min_head", "pipe", c.name).m for c in review.design.cases
    )
    assert 300 - standard > 0.99 * (300 - min(own))


def test_a_turbine_also_closes_on_the_grid(line):
    unit = {"speed": "750 rpm", "inertia": "600 kg*m^2", "efficiency": 0.9}
    line["unit"] = {**unit, "type": "kaplan", "runaway_speed": 2.4, "runaway_flow": 1.8}
    line = only(line, "worst-closure")
    line["cases"] = [{"name": "own", "event": "sequence", "start": 0.2, "steps": [{"do": "close"}]}]
    review = surgecheck.check(line)
    standard, own = (
        review.value("transient.max_head", "pipe", c.name).m for c in review.design.cases
    )
    assert standard - 300 > 0.99 * (own - 300)

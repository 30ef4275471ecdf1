"""Pumps in a review: their cases, rules, faults and cures."""

import pytest

import surgecheck

CHECKED = {"check_valve": True}
FALLING = [["2 m/s^2", "1 m/s"], ["1 m/s^2", "2 m/s"]]
LAW = {"closing_law": [["0 s", 1], ["3 s", 0.2], ["15 s", 0]]}


def broken(review):
    return {finding.rule for finding in review.findings if finding.status == "fail"}


def test_the_standard_cases_move_all_pumps_and_each(main):
    design = main(pump={"valve": LAW}, standard_cases=True)
    design["pumps"].append(design["pumps"][0] | {"name": "second"})
    design["segments"][0]["after"] = ["pump", "second"]
    design["tailwater"]["min_level"] = "8 m"
    cases = {case.name: case.condition for case in surgecheck.load_design(design).cases}
    for name, condition in {
        "pump-trip": "normal",
        "single-pump-trip": "normal",
        "pump-start": "normal",
        "single-pump-start": "normal",
        "pump-start-then-trip": "intermittent",
        "pump-valve-fails": "emergency",
        "single-pump-valve-fails": "emergency",
        "pump-uncushioned-trip": "emergency",
    }.items():
        assert cases[name] == cases[f"low-tailwater-{name}"] == condition


def test_each_pump_alone_covers_the_others_running_and_stopped(main, numbers):
    alone = {"event": "pump-trip", "pumps": "second"}
    design = main(alone, alone | {"name": "only", "start": {"pump": 0}})
    design["pumps"].append(design["pumps"][0] | {"name": "second"})
    design["segments"][0] |= {"after": ["pump", "second"], "diameter": "0.7 m"}
    names = ("pump-trip", "pump-start", "single-pump-start", "pump-start-then-trip")
    names += ("pump-valve-fails", "single-pump-valve-fails", "pump-sudden-stop")
    design["standard_cases"] = {name: {"skip": True, "reason": "not needed"} for name in names}
    value = numbers(design)
    for id, worst in (("pump.min_head", min), ("pump.reverse_speed", max)):
        own = worst(value(id, "second", case) for case in ("case", "only"))
        for pump in ("pump", "second"):
            assert value(id, pump, "single-pump-trip") == pytest.approx(own, rel=3e-3)
    assert value("pump.min_head", case="only") < value("pump.min_head")


def test_no_design_passes_before_its_pumps_have_tripped(main):
    conditions = ("normal", "intermittent", "emergency", "exceptional")
    holds = [{"name": each, "event": "hold", "condition": each} for each in conditions]
    assert surgecheck.check(main(*holds, pump=CHECKED)).verdict == "incomplete"
    assert surgecheck.check(main(*holds, {"event": "pump-trip"}, pump=CHECKED)).verdict == "pass"


def test_reverse_speed_is_judged_by_custom_or_by_the_maker(main):
    assert broken(surgecheck.check(main())) == {"reverse-speed"}
    assert not broken(surgecheck.check(main(pump={"max_reverse_speed": "160 %"})))
    review = surgecheck.check(main(pump={"max_reverse_speed": "110 %"}))
    assert broken(review) == {"guaranteed-reverse-speed"}


def test_a_vacuum_along_the_main_fails_it(main):
    """The head falls to 60 m all along, and the crown of the knee lies 7 m over that."""
    design = main(pump=CHECKED | {"inertia": "0 kg*m^2"})
    pipe = design["segments"][0] | {"length": "500 m"}
    design["segments"] = [pipe | {"end_elevation": "66.75 m"}, pipe | {"name": "down"}]
    review = surgecheck.check(design)
    assert review.value("pump.main_vacuum", "pump", "case").magnitude == pytest.approx(
        7e4, rel=2e-3
    )
    assert "main-vacuum" in broken(review)


def test_in_the_gates_cases_the_pumps_are_shut_and_in_theirs_the_gates(main, numbers):
    cases = {"event": "pump-trip"}, {"name": "closure", "event": "sudden-close"}
    design = main(*cases, pump=CHECKED | {"inertia": "0 kg*m^2"}, rising_main=False)
    design["gate"] = {"flow": "0.098175 m^3/s", "closing_time": "5 s", "after": "main"}
    design["pumps"][0]["after"] = "main"
    value = numbers(design)
    assert value("transient.min_head", "main") == pytest.approx(60, abs=0.01)
    assert value("transient.max_head", "main", "closure") == pytest.approx(210, abs=0.01)
    assert value("pump.reverse_speed", case="closure") == 0


@pytest.mark.parametrize(
    ("pump", "case", "words"),
    [
        ({"head": "100 m"}, {}, "must lift 150 m"),
        ({"valve": {"closing_law": [["0 s", 1], ["3 s", 0.2]]}}, {}, "ends at a stroke of 0.2"),
        ({"valve": {"closing_time": "3 s", "diameter": "400 m"}}, {}, "a bore of 400 m"),
        ({"check_valve": {"reverse_velocity": FALLING}}, {}, "do not rise"),
        ({}, {"pumps": "pmp"}, "no pump is named 'pmp'"),
        ({}, {"opening": "50 %"}, "takes no `opening`"),
        ({}, {"event": "sequence", "steps": [{"do": "trip", "over": "5 s"}]}, "needs a `valve`"),
    ],
)  # fmt: skip
def test_the_impossible_is_refused(main, pump, case, words):
    (fault,) = surgecheck.check(main({"event": "pump-trip", **case}, pump=pump)).errors
    assert words in str(fault)


@pytest.mark.parametrize(
    ("key", "value"), [("inertia", "6 t*m^2"), ("speed", "14.8 rpm"), ("head", "1500 m")]
)
def test_a_slip_of_unit_cannot_pass(main, key, value):
    design = main({"event": "hold"}, pump=CHECKED | {key: value})
    assert any(f.path.startswith("pumps.pump") for f in surgecheck.check(design).results.outlandish)

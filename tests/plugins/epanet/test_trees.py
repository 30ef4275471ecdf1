"""Branches, draw-offs, dead ends and the pipes behind valves."""

import pytest

import surgecheck
from surgecheck import InputError
from surgecheck.testing import assert_close
from surgecheck_plugins.epanet import convert

MODEL = """[JUNCTIONS] / F 20 / A 10 / B 10 / a 10 / b 10 / M 5
[RESERVOIRS] / Lake 100 / River 12
[PIPES] / main Lake F 600 900 120 / left F A 50 500 120 / right B F 60 400 120
draft1 a M 20 700 120 / draft2 b M 25 700 120 / tunnel M River 300 1200 120
[VALVES] / V1 A a 400 FCV 500 / V2 B b 300 FCV 300
[OPTIONS] / Units LPS
"""
SIDE = "[PIPES] / side F S 500 900 100 / [JUNCTIONS] / S 20"


@pytest.fixture
def imported(tmp_path):
    def run(more="", to=None, edits=(), model=MODEL):
        for old, new in dict(edits).items():
            assert old in model
            model = model.replace(old, new)
        (tmp_path / "model.inp").write_text((model + more).replace(" / ", "\n"))
        (path := tmp_path / "design.yaml").write_text(convert(tmp_path / "model.inp", to))
        return path

    return run


@pytest.fixture
def loaded(imported):
    def run(*arguments, overrides=(), **options):
        overrides = {"gates.*.closing_time": "20 s", **dict(overrides)}
        return surgecheck.load_design(imported(*arguments, **options), overrides=overrides)

    return run


def holding(design):
    return {gate.name: gate.holds for gate in design.gates}


def segment(design, name):
    return design.segments[design.position(name)]


@pytest.mark.parametrize("to", [None, "F", "A", "b", "M", "River"])
def test_two_units_join_behind_their_valves(loaded, to):
    design = loaded(to=to)
    assert holding(design) == {"V1": False, "V2": False}
    assert [s.name for s in design.route("V2")] == ["main", "right", "draft2", "tunnel"]
    assert_close(design.gates[1].flow, "300 L/s")
    assert_close(design.tailwater.level, "12 m")
    assert_close(segment(design, "tunnel").end_elevation, "10.8 m")
    assert "end of pipe 'tunnel'" in design.about["import caveats"]
    assert not design.warnings


def test_a_unit_that_stands_is_a_gate_whose_flow_the_user_gives(loaded):
    with pytest.raises(InputError, match="flow"):
        loaded("[STATUS] / V2 Closed")
    design = loaded("[STATUS] / V2 Closed", overrides={"gates.V2.flow": "1 m^3/s"})
    assert len(design.segments) == 6


def test_so_is_one_that_discharges_straight_into_a_pond(loaded):
    more = f"{SIDE} / [RESERVOIRS] / Pond 30 / [VALVES] / W S Pond 200 TCV 1 / [STATUS] / W Closed"
    design = loaded(more, overrides={"gates.W.flow": "50 L/s"})
    assert_close(next(gate for gate in design.gates if gate.name == "W").tailwater, "30 m")


def test_a_demand_along_the_way_is_a_free_jet_that_holds(loaded):
    design = loaded(edits={"F 20": "F 20 40", "A 10": "A 10 7"})
    assert holding(design) == {"V1": False, "V2": False, "draw-off F": True, "draw-off A": True}
    assert (design.gates[2].after, design.gates[3].after) == ("main", "left")
    assert_close(design.gates[0].flow, "500 L/s")
    assert_close(design.gates[2].flow, "40 L/s")
    assert_close(design.gates[2].tailwater, "20 m")
    assert [case.others for case in design.cases if case.name == "draw-offs shut"] == [0]


def test_an_emitters_flow_is_left_to_the_user(loaded):
    with pytest.raises(InputError, match=r"draw-off F.*flow"):
        loaded("[EMITTERS] / F 2")


@pytest.mark.parametrize(
    ("demand", "to", "gate", "holds"),
    [(40, None, "draw-off S", True), (40, "S", "outlet S", False), (900, None, "outlet S", False)],
)
def test_an_end_without_a_valve_moves_if_it_is_named_or_draws_most(loaded, demand, to, gate, holds):
    assert holding(loaded(f"{SIDE} {demand}", to))[gate] is holds


def test_a_dead_end_doubles_the_wave(imported):
    """Of a wave from a like pipe, 2/3 enters each of two more, and doubles at a closed end."""
    model = """[JUNCTIONS] / F 0 / G 0 / J 0 100 / S 0 / [RESERVOIRS] / Lake 200
[PIPES] / main Lake F 2000 500 120 / last F G 1000 500 120 / side F S 500 500 120
[VALVES] / V G J 300 TCV 1 / [OPTIONS] / Units LPS"""
    overrides = {
        "gates.V.closing_time": "0 s",
        "segments.*.wave_speed": "1000 m/s",
        "segments.main.hazen_williams": "1e5",
        "segments.last.hazen_williams": "1e5",
        "standard_cases": "false",
        "cases": "[{name: trip, event: sudden-close, duration: 1.9 s}]",
    }
    review = surgecheck.check(imported(model=model), overrides=overrides)
    assert holding(review.design) == {"V": False, "dead end S": True}
    joukowsky = 1000 * 0.1 / (3.14159 / 4 * 0.5**2) / 9.81
    head = review.value("transient.gate_max_head", "dead end S", case="trip")
    assert_close(head, f"{200 + 4 / 3 * joukowsky} m", within="0.5 m")


def test_a_tank_on_a_riser_is_a_chimney_at_its_end(loaded):
    design = loaded("[TANKS] / T 70 30 5 45 4 / [PIPES] / riser T F 50 900 120")
    assert [(d.type, d.after) for d in design.devices] == [("chimney", "riser")]
    assert holding(design)["dead end T"]
    assert_close(design.reservoir.level, "100 m")


@pytest.mark.parametrize("to", [None, "A", "River"])
def test_a_tank_on_the_tailrace_is_a_chimney(loaded, to):
    design = loaded("[TANKS] / M 5 7 2 20 6", to, {" / M 5": ""})
    assert [(d.type, d.after) for d in design.devices] == [("chimney", "draft1")]
    assert len(design.segments) == 6


def test_a_tank_on_a_riser_behind_the_gates(loaded):
    design = loaded("[TANKS] / T 8 4 0 20 6 / [PIPES] / riser T M 10 900 120")
    assert [(d.type, d.after) for d in design.devices] == [("chimney", "riser")]
    assert segment(design, "riser").dead_end


def test_a_valve_may_discharge_at_another_level(loaded):
    more = f"{SIDE} / s 20 / [VALVES] / W S s 200 FCV 50 / [RESERVOIRS] / Pond 30"
    design = loaded(f"{more} / [PIPES] / token s Pond 1 300 100")
    assert_close(next(gate for gate in design.gates if gate.name == "W").tailwater, "30 m")
    assert "pipe 'token'" in design.about["import caveats"]
    with pytest.raises(InputError, match="two levels"):
        loaded(f"{more} / [PIPES] / long s Pond 100 300 100")


def test_a_throttle_valve_before_a_fork_is_a_loss_in_the_common_pipe(loaded):
    more = "[JUNCTIONS] / E 20 / [VALVES] / T E F 900 TCV 5"
    design = loaded(more, edits={"Lake F": "Lake E"})
    assert {s.name: s.loss_coefficient for s in design.segments if s.loss_coefficient} == {
        "main": 5
    }


def test_a_throttle_valve_behind_the_gate_is_a_loss(loaded):
    more = "[JUNCTIONS] / c 10 / d 10 / [VALVES] / T c d 700 TCV 5 / [PIPES] / e d River 9 700 99"
    design = loaded(more, edits={"a M": "a c"})
    assert (segment(design, "e").loss_coefficient, design.gates[0].name) == (5, "V1")


@pytest.mark.parametrize(
    ("more", "edits", "words"),
    [
        ("", {"M 5": "M 5 10"}, "a demand behind a valve"),
        ("", {"M 5": "M 5 -10"}, "negative demand"),
        (SIDE.replace("F S", "M S") + " / [PIPES] / back S M 9 99 99", {}, "leads nowhere"),
        ("[PIPES] / bypass A a 9 100 100", {}, "FCV at work"),
        ("", {"300 1200 120": "300 1200 120 CV"}, "check valve"),
        ("[CONTROLS] / LINK tunnel CLOSED AT TIME 2", {}, "control moves pipe 'tunnel'"),
        ("", {"V2 B b": "V2 b B"}, "points towards"),
        ("", {"b 10": "b 1"}, "differ by 9 m"),
        ("", {"River 12": "River -400"}, "too short"),
        ("[PUMPS] / P River M POWER 5", {}, "pump 'P'"),
        ("[LEAKAGE] / tunnel 1 0", {}, "leaks"),
    ],
)
def test_refusals(imported, more, edits, words):
    with pytest.raises(InputError, match=words):
        imported(more, edits=edits)

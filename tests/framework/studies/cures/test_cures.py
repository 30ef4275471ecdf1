import json
import math
import types

import pytest

import surgecheck
from surgecheck import Lever, Q, hookimpl
from surgecheck.studies.cures.cure_answers import cure_lines
from surgecheck.studies.cures.cure_search import find_cures
from surgecheck.studies.cures.factor_search import nearest_factor
from surgecheck.studies.proposals.proposed_design import confirm
from surgecheck.studies.study import open_study

# Michaud: 2LV/gT is the 40 m that head.yaml leaves.
SHORTEST = 2 * 1000 * 3 / (9.80665 * 40)
LINE = """\
reservoir: {level: 300 m}
intake: {elevation: 0 m}
segments:
  - {name: pipe, length: 1000 m, diameter: 1 m, end_elevation: 0 m, wave_speed: 1000 m/s,
     friction_factor: 0, material: S355, thickness: 10 mm, corrosion_allowance: 0 mm}
gate: {flow: 2.356194 m^3/s, closing_time: 10 s}
standard_cases: false
cases: [{name: worst, event: close, opening: worst}]
"""
HEAD = "{id: head, value: transient.gate_max_head, max: 340 m}"
HOOP = "{id: hoop, value: wall.hoop_stress, max: 170 MPa}"
STOUT = "{id: stout, value: segment.thickness, min: 12.5 mm}"
TRIP = "cases=[{name: trip, event: close}]"


@pytest.fixture
def cures(cli, folder):
    def run(*rules, design=LINE, sets=(), options=(), code=0):
        (folder / "line.yaml").write_text(design)
        (folder / "r.yaml").write_text(f"name: r\nrules: [{', '.join(rules)}]")
        changes = [part for each in sets for part in ("--set", each)]
        arguments = ("size", "line.yaml", "-r", "r.yaml", *changes, *options)
        ran = cli(*arguments, "-f", "json", "-o", "new.yaml")
        assert ran.code == code, ran.err
        assert (folder / "new.yaml").exists() == (code == 0)
        if code:
            return cli(*arguments).out
        assert surgecheck.check("new.yaml", "r.yaml").verdict == "pass"
        return {" and ".join(cure["levers"]): cure for cure in json.loads(ran.out)["cures"]}

    return run


def values(cure):
    return [change["value"] for change in cure["changes"]]


def test_an_overstressed_pipe_has_two_cures_and_the_first_is_written(cures, folder):
    found = cures(HOOP)
    assert list(found) == ["closing time", "plates"]
    weight = surgecheck.load_design("line.yaml").water.density.m_as("kg/m^3") * 9.80665
    surge = 170e6 * 2 * 0.01 / 1.01 / weight - 300
    assert values(found["closing time"]) == [pytest.approx(SHORTEST * 40 / surge, rel=0.015)]
    assert values(found["plates"]) == [0.011]
    added = 7850 * math.pi * (1.011 * 0.011 - 1.01 * 0.01) * 1000
    assert found["plates"]["added_mass"] == pytest.approx(added)
    text = found["closing time"]["changes"][0]["text"]
    assert (folder / "new.yaml").read_text() == LINE.replace("10 s", text)


@pytest.mark.parametrize("time", ["0 s", "0.1 min", "0 min 6 s"])
def test_any_closing_time_is_cured_at_michauds(cures, time):
    (cure,) = cures(HEAD, design=LINE.replace("10 s", time)).values()
    assert values(cure) == [pytest.approx(SHORTEST, rel=0.015)]


def test_a_start_that_draws_the_head_down_is_slowed(cures):
    low = "{id: low, value: transient.gate_min_head, min: 270 m}"
    found = cures(low, sets=["cases=[{name: start, event: open}]", "gate.opening_time=5 s"])
    # Michaud's 2LV/gT bounds the fall of 30 m.
    assert 0.9 < values(found["opening time"])[0] / (SHORTEST * 40 / 30) <= 1


def test_a_law_is_scaled_in_time(cures):
    law = "closing_law: [[0 s, 1], [4 s, 50 %], [10 s, 0]]"
    knee, end = values(cures(HEAD, design=LINE.replace("closing_time: 10 s", law))["closing time"])
    assert knee / end == pytest.approx(0.4, rel=0.01)
    assert end > 10


def test_every_gate_of_a_plant_is_slowed_alike(cures):
    leg = "after: pipe, length: 50 m, diameter: 0.7 m, end_elevation: 0 m, wave_speed: 1000 m/s"
    plant = LINE.replace(
        "gate: {flow: 2.356194 m^3/s, closing_time: 10 s}",
        f"  - {{name: a, {leg}, friction_factor: 0}}\n  - {{name: b, {leg}, friction_factor: 0}}\n"
        "gates:\n  - &g {name: one, after: a, flow: 1.2 m^3/s, closing_time: 4 s}\n"
        "  - {<<: *g, name: two, after: b, closing_time: 8 s}",
    )
    one, two = values(cures(HEAD, design=plant, sets=[TRIP])["closing time"])
    assert two == pytest.approx(2 * one, rel=0.01)


def test_rules_with_no_lever_in_common_are_cured_together(cures):
    (cure,) = cures(HEAD, STOUT).values()
    assert sorted(cure["levers"]) == ["closing time", "plates"]
    assert sorted(values(cure)) == [0.013, pytest.approx(SHORTEST, rel=0.015)]


def test_inertia_makes_up_for_a_slower_closure(cures):
    unit = "unit={speed: 750 rpm, gd2: 40 t*m^2, power: 6 MW}"
    speed = "{id: speed, value: transient.speed_rise, max: 55 %}"
    (cure,) = cures(HEAD, speed, sets=[unit]).values()
    assert sorted(cure["levers"]) == ["closing time", "inertia"]


@pytest.mark.parametrize(
    ("device", "rule", "lever"),
    [
        (
            "{type: air_vessel, name: it, after: pipe, air_volume: 4 m^3, volume: 4.2 m^3}",
            "{id: r, value: air_vessel.water_left, min: 10 %}",
            "water in it",
        ),
        (
            "{type: chimney, name: it, after: pipe, diameter: 2 m, top: 310 m}",
            "{id: r, value: chimney.spilled_volume, max: 0 m^3}",
            "rim of it",
        ),
    ],
)
def test_devices_have_levers(cures, device, rule, lever):
    assert lever in cures(rule, sets=[f"devices=[{device}]", TRIP])


def test_a_peak_that_comes_after_the_case_has_ended_is_no_cure(cures):
    tank = "devices=[{type: chimney, name: it, after: pipe, diameter: 2 m, top: 350 m}]"
    case = "cases=[{name: trip, event: close, duration: 30 s}]"
    found = cures("{id: r, value: chimney.max_level, max: 308 m}", sets=[tank, case])
    # With no friction the swing is v·√(L/g)·d/D, and its quarter period outlasts the case.
    bore = 3 * math.sqrt(1000 / 9.80665) / 8
    assert values(found["size of it"]) == [pytest.approx(bore, rel=0.03)]


def test_a_vent_that_is_missing_is_given_the_bore_that_it_needs(cures):
    rule = "{id: v, value: wall.vent_diameter, when: not given(intake.vent_diameter), max: 0 m}"
    size = "{id: s, value: intake.vent_diameter, when: given(intake.vent_diameter), min: 0.2 m}"
    found = cures(rule, size, sets=["segments.pipe.thickness=5 mm", TRIP])
    assert values(found["vent"]) == [pytest.approx(0.2, rel=0.01)]


def test_a_design_that_passes_needs_none(cures, cli):
    assert cures(HEAD, sets=["gate.closing_time=20 s"]) == {}
    assert "needs no cure" in cli("size", "new.yaml", "-r", "r.yaml").out


def test_why_there_is_no_cure(cures):
    assert "Tried the closing time" in cures(HEAD.replace("340", "290"), sets=[TRIP], code=1)
    assert "No plugin names a lever" in cures("{id: v, value: steady.velocity, max: 1 m/s}", code=1)
    unknown = "{id: u, value: transient.speed_rise, max: 1}"
    assert "Add `unit`" in cures(unknown, code=3)
    assert "Then u cannot be judged" in cures(HEAD, unknown, code=1)


def test_a_plugin_names_its_own_lever_and_one_that_fails_is_named(folder):
    good, bad = types.ModuleType("bore"), types.ModuleType("faulty")
    lever = Lever("bore", paths=["segments.*.diameter"], moves=["steady.velocity"])
    good.surgecheck_levers = hookimpl(lambda design: [lever])
    bad.surgecheck_levers = hookimpl(lambda design: [Lever("x", paths="a", moves=[])])
    (folder / "line.yaml").write_text(LINE)
    (folder / "r.yaml").write_text("name: r\nrules: [{id: v, value: steady.velocity, max: 2 m/s}]")
    host = surgecheck.Host([good, bad])
    study, _ = open_study(folder / "line.yaml", ["r.yaml"], {}, strict=False, host=host)
    text = "\n".join(cure_lines(find_cures(study, [], lambda: None)))
    assert "segments.pipe.diameter = 1.23 m (was 1 m)" in text  # √1.5, rounded up.
    assert "faulty" in text


@pytest.mark.parametrize("edge", [0.3, 0.95, 1.02, 7.7])
def test_the_nearest_factor_either_way(edge):
    def probe(factor):
        utilisation = edge / factor if edge > 1 else factor / edge
        return {"rule": utilisation} if utilisation > 1 else {}

    found = nearest_factor(probe, probe(1), (0.1, 10))
    assert not probe(found)
    assert found == pytest.approx(edge, rel=0.005)


def test_two_levers_share_one_rule_and_the_first_is_eased_back(cures):
    """No closure gets under the still water's 149 MPa, and no plate on offer bears this surge."""
    hoop = HOOP.replace("170", "140")
    (cure,) = cures(hoop, options=["--plates", "10, 11 mm"]).values()
    weight = surgecheck.load_design("line.yaml").water.density.m_as("kg/m^3") * 9.80665
    surge = 140e6 * 2 * 0.011 / 1.011 / weight - 300
    assert sorted(values(cure)) == [0.011, pytest.approx(SHORTEST * 40 / surge, rel=0.03)]


@pytest.mark.parametrize("time", ["10 s", "16 s"])  # The second passes, but by too little.
def test_a_margin_is_left(cures, time):
    found = cures(HEAD, sets=[f"gate.closing_time={time}"], options=["--margin", "5 %"])
    surge = 0.95 * 340 - 300
    assert values(found["closing time"]) == [pytest.approx(SHORTEST * 40 / surge, rel=0.015)]
    assert 0.945 < found["closing time"]["utilisation"] <= 0.95


@pytest.mark.parametrize("options", [("--margin", "5"), ("--margin", "-1 %"), ("--lever", "plats")])
def test_bad_options_are_refused(cli, folder, options):
    ran = cli("size", "michaud.yaml", "-r", "head.yaml", *options)
    assert ran.code == 2
    assert options[0] in ran.err


def test_one_lever_can_be_chosen(cures):
    assert list(cures(HOOP, options=["--lever", "plates"])) == ["plates"]


def test_a_rated_pipe_goes_up_to_the_class_that_holds(cures, folder):
    plastic = (
        "reservoir: {level: 110 m}\nintake: {elevation: 100 m}\nsegments:\n"
        "  - &a {name: a, length: 300 m, outside_diameter: 630 mm, end_elevation: 60 m,\n"
        "        material: PE100, thickness: 37.4 mm, pressure_rating: PN10}\n"
        "  - {<<: *a, name: b, end_elevation: -20 m}\n"
        "gate: {flow: 0.4 m^3/s, closing_time: 20 s}\n"
        "standard_cases: false\ncases: [{name: trip, event: close}]\n"
    )
    rated = "{id: rated, value: transient.max_pressure, max: segment.pressure_rating}"
    (cure,) = cures(rated, design=plastic).values()
    assert cure["levers"] == ["pipe classes"]
    kept, raised = surgecheck.load_design("new.yaml").segments
    assert kept.pressure_rating.m_as("bar") == 10
    # Still water is 12.7 bar. PE100 of PN16 is SDR 11.
    assert raised.pressure_rating.m_as("bar") == 16
    assert raised.thickness.m_as("mm") == pytest.approx(630 / 11, abs=0.1)


def test_a_lever_starts_from_nothing_and_the_cheapest_comes_first(folder):
    plugin = types.ModuleType("tail")
    keys = {"type": "object", "properties": {"wait": {"quantity": "time"}}}
    lever = Lever(
        "wait", paths=["rota.wait"], moves=["*.wait"], start=Q(1, "s"), reach=(1, 3600), cost=-1
    )
    plugin.surgecheck_design_keys = hookimpl(lambda: {"design": {"rota": keys}})
    plugin.surgecheck_levers = hookimpl(lambda design: [lever])
    (folder / "line.yaml").write_text(LINE.replace("opening: worst", "opening: 1"))
    rule = "{id: w, value: 'if(given(design.rota.wait), design.rota.wait, 0 s)', min: 777 s}"
    (folder / "r.yaml").write_text(f"name: r\nrules: [{rule}]")
    host = surgecheck.Host([plugin])
    study, _ = open_study(folder / "line.yaml", ["r.yaml"], {}, strict=False, host=host)
    (cure,) = find_cures(study, [], lambda: None).cures
    confirm(study, cure.tree, folder / "new.yaml", cure.review)
    wait = surgecheck.load_design("new.yaml", host=host).si["rota"]["wait"]
    assert 777 <= wait <= 781

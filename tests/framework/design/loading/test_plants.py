import pickle
import random

import pytest

import surgecheck
from surgecheck.design.keys.input_values import understood


def metres(quantity):
    return surgecheck.magnitude(quantity, "m")


def names(things):
    return [thing.name for thing in things]


def test_segments_are_joined_as_written(plant):
    design = surgecheck.load_design(plant)
    assert {s.name: (s.after, s.behind, metres(s.distance)) for s in design.segments} == {
        "shaft": ((), False, 0),
        "inlet 1": (("shaft",), False, 300),
        "inlet 2": (("shaft",), False, 300),
        "tube 1": (("unit 1",), True, 340),
        "tube 2": (("unit 2",), True, 360),
        "tailrace": (("tube 1", "tube 2"), True, 410),
    }
    assert names(design.route("unit 2")) == ["shaft", "inlet 2", "tube 2", "tailrace"]
    assert names(design.gates_of("tailrace")) == ["unit 1", "unit 2"]
    assert names(design.gates_of("tube 2")) == ["unit 2"]
    assert [metres(gate.elevation) for gate in design.gates] == [0, 2]
    assert metres(design.segments[design.position("tube 2")].start_elevation) == 2
    assert all(gate.submerged and metres(gate.tailwater) == 22 for gate in design.gates)
    assert not design.one_line
    assert not design.warnings
    assert pickle.loads(pickle.dumps(design)).gates == design.gates


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_the_list_changes_no_route(plant, seed):
    before = surgecheck.load_design(plant)
    plant["segments"][0]["after"], plant["segments"][1]["after"] = "intake", "shaft"
    random.Random(seed).shuffle(plant["segments"])
    design = surgecheck.load_design(plant)
    assert all(design.route(gate.name) == before.route(gate.name) for gate in design.gates)
    assert list(metres(design.column("length"))) == [metres(s.length) for s in design.segments]
    for index, segment in enumerate(design.segments):
        assert {*segment.after} <= {*names(design.segments[:index]), *names(design.gates)}


def test_no_gate_stands_for_several(plant):
    design = surgecheck.load_design(plant)
    with pytest.raises(Exception, match="several gates"):
        _ = design.gate.flow


def test_one_line_lists_no_new_input(line):
    design = surgecheck.load_design(line)
    assert design.one_line
    assert design.gates == (design.gate,)
    assert (design.gate.name, design.gate.after, design.gate.submerged) == ("gate", "pipe", False)
    assert not [i for i in understood(design) if "after" in i.path or "gates" in i.path]


def test_the_short_form_takes_a_draft_tube(line):
    tube = {**line["segments"][0], "name": "tube", "after": "gate", "length": "20 m"}
    line |= {"segments": [*line["segments"], tube], "tailwater": {"level": "4 m"}}
    design = surgecheck.load_design(line)
    assert names(design.route("gate")) == ["pipe", "tube"]
    assert (design.gate.after, metres(design.gate.tailwater)) == ("pipe", 4)


@pytest.mark.parametrize(("end", "one_line"), [("0.8 m", False), ("1000 mm", True)])
def test_only_a_changing_bore_is_a_taper(line, end, one_line):
    design = surgecheck.load_design(line, overrides={"segments.pipe.end_diameter": end})
    assert design.one_line == one_line == (design.segments[0].end_diameter is None)


def test_a_case_moves_the_common_tailwater_alone(plant):
    del plant["segments"][4:]
    plant["gates"][1]["tailwater"] = "5 m"
    plant["cases"] = [{"name": "low", "event": "close", "tailwater": "18 m", "gates": "unit 2"}]
    design = surgecheck.load_design(plant)
    case = design.cases[-1]
    assert [metres(design.tailwater_of(gate, case)) for gate in design.gates] == [18, 5]
    assert (case.gates, case.others) == (("unit 2",), 1)


def test_paths_reach_gates_and_tailwater(plant):
    changes = {
        "gates.*.closing_time": "7 s",
        "gates.unit 1.unit.inertia": "9 t*m^2",
        "tailwater.level": "25 m",
    }
    design = surgecheck.load_design(plant, overrides=changes)
    assert [gate.closing_time.magnitude for gate in design.gates] == [7, 7]
    assert [gate.unit.inertia.magnitude for gate in design.gates] == [9000, 200000]
    assert metres(design.tailwater.min_level) == 25
    host = surgecheck.Host()
    assert [host.input_at(design, path).unit for path in changes] == ["s", "kg*m^2", "m"]


def test_a_forgotten_after_draws_a_warning(plant):
    del plant["segments"][2]["after"]
    (warning,) = surgecheck.load_design(plant).warnings
    assert "taken to go on from 'inlet 1', past gates.unit 1" in warning.cause


CASE = "[{{name: c, event: {}}}]".format


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("segments.inlet 2.after", "shfat", "Did you mean 'shaft'"),
        ("segments.inlet 2.after", "inlet 2", "runs in a loop"),
        ("segments.shaft.after", "tailrace", "runs in a loop"),
        ("segments.inlet 2.after", "[shaft, inlet 1]", "closes a loop"),
        ("segments.tailrace.after", "[tube 1, shaft]", "closes a loop"),
        ("segments.tube 1.name", "unit 2", "is taken"),
        ("gates.unit 2.after", "inlet 1", "segments.inlet 2 ends nowhere"),
        ("gates.unit 2.after", "tube 1", "stands behind another gate"),
        ("gates.unit 2.after", None, "lacks the key 'after'"),
        ("gates.unit 2.tailwater", "3 m", "both a tailwater of its own"),
        ("gate", "{flow: 1 m^3/s, closing_time: 5 s}", "both gates and gate"),
        ("unit", "{speed: 1 rpm, gd2: 1 t*m^2, power: 1 MW}", "Give each gate its own"),
        ("gate.closing_time", "5 s", "gates.*.closing_time"),
        ("tailwater", None, "the design has no tailwater"),
        ("tailwater.level", "300 m", "no head over the tailwater"),
        ("tailwater.min_level", "30 m", "above the highest"),
        ("tailwater.min_level", "5 m", "below the end of 'tailrace'"),
        ("gates.unit 1.characteristic", "[[1, 1], [0, 0]]", "starts at [1, 1]"),
        ("gates.unit 1.characteristic", "[[0, 0], [0.4, 0.6], [0.5, 0.5], [1, 1]]", "area falls"),
        ("gates.unit 1.unit.runaway_speed", "180 %", "no type of turbine"),
        ("segments.shaft.end_diameter", "3 mm", "more than the radius"),
        ("cases", CASE("close, gates: [unit 3]"), "no gate is named 'unit 3'"),
        ("cases", CASE("close, tailwater: 2 m"), "below the end of 'tailrace'"),
        ("cases", CASE("history, flow: [[0 s, 1 m^3/s], [1 s, 0]]"), "that of one gate"),
    ],
)
def test_what_cannot_be_built_is_refused_with_place_and_fix(plant, path, value, words):
    with pytest.raises(surgecheck.InputError) as raised:
        surgecheck.load_design(plant, overrides={path: value})
    assert words in str(raised.value)
    assert all(fault.place and fault.fix for fault in raised.value.faults)

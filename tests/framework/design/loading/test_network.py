"""The graph of a waterway with loops, intakes and pumps, and what of it is refused."""

import math

import pytest

import surgecheck
from surgecheck.design.keys.input_values import understood


def pipe(name, length=100, **keys):
    section = {} if "area" in keys else {"diameter": "1 m"}
    row = {"length": f"{length} m", "end_elevation": "0 m", "friction_factor": 0.02}
    return {"name": name, **section, **row, **keys}


def gate(name, after):
    return {"name": name, "after": after, "flow": "1 m^3/s", "closing_time": "9 s"}


PUMP = {"name": "pump", "flow": "1 m^3/s", "head": "90 m", "speed": "980 rpm", "efficiency": 0.8}
WEIR = {"name": "weir", "level": "99 m", "min_level": "97 m", "elevation": "0 m"}
WATERS = {"reservoir": {"level": "100 m"}, "intake": {"elevation": "0 m"}}
LOOPED = WATERS | {
    "intakes": [WEIR],
    "tailwater": {"level": "10 m"},
    "segments": [
        pipe("tunnel", 900),
        pipe("transfer", 200, after="weir"),
        pipe("long", 500, after=["tunnel", "transfer"]),
        pipe("short", 400, after="tunnel"),
        pipe("inlet", after=["long", "short"]),
        pipe("adit", after="tunnel", dead_end=True),
        pipe("branch", after="short"),
        pipe("tube", after="unit"),
    ],
    "gates": [gate("unit", "inlet"), gate("outlet", "branch")],
}
RISING = WATERS | {
    "rising_main": True,
    "tailwater": {"level": "10 m"},
    "pumps": [PUMP | {"after": "suction"}],
    "segments": [pipe("suction", 20), pipe("lower", end_elevation="50 m"), pipe("upper")],
    "devices": [{"type": "air_vessel", "name": "vessel", "after": "pump", "air_volume": "1 m^3"}],
}


def names(things):
    return [thing.name for thing in things]


def test_what_any_list_joins_is_one_joint():
    design = surgecheck.load_design(LOOPED)
    network = design.network
    upper = {s.name: network.lines[network.line_of(i)].upper for i, s in enumerate(design.segments)}
    assert upper["long"] == upper["short"] == upper["adit"]
    assert upper["inlet"] == upper["branch"]
    assert names(network.held_for(upper["inlet"])) == ["intake", "weir"]
    looped = {s.name for i, s in enumerate(design.segments) if network.in_loop(network.line_of(i))}
    assert looped == {"tunnel", "transfer", "long", "short"}


def test_a_route_is_the_shortest_way_from_the_reservoir():
    design = surgecheck.load_design(LOOPED)
    assert names(design.route("unit")) == ["tunnel", "short", "inlet", "tube"]
    assert design.segments[design.position("inlet")].distance.m == 1300
    sides = {name: names(route) for name, route in design.side_routes.items()}
    assert sides == {
        "transfer": ["transfer"],
        "long": ["tunnel", "long"],
        "adit": ["tunnel", "adit"],
    }
    for segment in design.segments:
        own = {"inlet": ["unit"], "tube": ["unit"], "branch": ["outlet"]}
        assert names(design.gates_of(segment.name)) == own.get(segment.name, ["unit", "outlet"])


def test_a_ring_may_point_one_way_all_round():
    ring = [pipe("feed"), pipe("a", after=["feed", "c"]), pipe("b"), pipe("c")]
    design = surgecheck.load_design(WATERS | {"segments": ring, "gates": [gate("tap", "b")]})
    assert names(design.route("tap")) == ["feed", "a", "b"]
    assert design.beyond_tree == ("a loop",)


@pytest.mark.parametrize("lowest", ["100 m", "90 m"])
def test_the_low_level_cases_lower_every_intake(lowest):
    design = surgecheck.load_design(LOOPED, overrides={"reservoir.min_level": lowest})
    levels = {case.name: design.level_at(1, case).m for case in design.cases}
    assert (levels["full-closure"], levels["full-opening"]) == (99, 97)
    assert {level for name, level in levels.items() if name.startswith("low-level-")} == {97}


def test_a_rising_main_runs_as_it_is_written():
    design = surgecheck.load_design(RISING)
    assert names(design.route("pump")) == ["suction", "lower", "upper"]
    assert [(s.distance.m, s.behind) for s in design.segments] == [(0, 1), (20, 0), (120, 0)]
    network, (vessel,) = design.network, design.devices
    assert network.stands["vessel"][0] == network.stands["pump"][0] == network.lines[1].upper
    assert (vessel.distance.m, network.lines[1].lower) == (20, 0)
    inputs = {given.path: given.value for given in understood(design)}
    assert (inputs["pumps.pump.after"], inputs["devices.vessel.after"]) == ("suction", "pump")


@pytest.mark.parametrize(
    ("keys", "area", "perimeter"),
    [
        ({"shape": "horseshoe", "diameter": "4 m"}, 0.8293 * 16, 3.267 * 4),
        ({"shape": "d-shape", "area": "3.5708 m^2"}, 2 + math.pi / 2, 4 + math.pi),
        ({"area": "9 m^2", "perimeter": "12 m"}, 9, 12),
    ],
)
def test_a_tunnel_that_is_not_round_keeps_its_area(keys, area, perimeter):
    design = WATERS | {"segments": [pipe("tunnel", **keys)], "gates": [gate("unit", "tunnel")]}
    (tunnel,) = surgecheck.load_design(design).segments
    found = tunnel.area.m, math.pi / 4 * tunnel.diameter.m**2, tunnel.perimeter.m
    assert found == pytest.approx((area, area, perimeter), rel=1e-4)
    assert tunnel.material.family == "rock"


@pytest.mark.parametrize(
    ("design", "changes", "words"),
    [
        (LOOPED, {"segments.transfer.after": "intake"}, "no segment starts at intakes.weir"),
        (LOOPED, {"segments.transfer.after": "wier"}, "Did you mean 'weir'"),
        (LOOPED, {"segments.long.after": "[tunnel, weir]"}, "cannot stand where segments join"),
        (LOOPED, {"segments.adit.after": "adit"}, "a loop that nothing feeds"),
        (LOOPED, {"segments.adit.dead_end": None}, "segments.adit ends nowhere"),
        (LOOPED, {"segments.short.dead_end": True}, "is a dead end, and"),
        (LOOPED, {"segments.tube.dead_end": True}, "no way leads from gates.unit"),
        (LOOPED, {"intakes.weir.elevation": "98 m"}, "97 m is below the intake"),
        (LOOPED, {"intakes.weir.min_level": "120 m"}, "above the highest"),
        (LOOPED, {"intakes.weir.name": "long"}, "is taken"),
        (LOOPED, {"segments.*.friction_factor": 0}, "there is no steady state"),
        (LOOPED, {"segments.long.perimeter": "4 m"}, "gives its section by perimeter"),
        (
            LOOPED,
            {"segments.long.shape": "horseshoe", "segments.long.end_diameter": "2 m"},
            "round",
        ),
        (LOOPED, {"segments.long": pipe("long", area="9 m^2", perimeter="12 ft")}, "no tunnel of"),
        (RISING, {"tailwater": None}, "no water to lift"),
        (RISING, {"gate": "{flow: 1 m^3/s, closing_time: 9 s}"}, "a rising main has no `gate`"),
        (RISING, {"segments.upper.end_elevation": "101 m"}, "below the end of 'upper'"),
        (RISING, {"tailwater.level": "-1 m"}, "below the intake"),
        (RISING, {"segments.lower.after": "suction"}, "no pump comes after it"),
    ],
)
def test_what_cannot_be_is_refused_with_place_and_fix(design, changes, words):
    with pytest.raises(surgecheck.InputError) as raised:
        surgecheck.load_design(design, overrides=changes)
    assert words in str(raised.value)
    assert all(fault.place and fault.fix for fault in raised.value.faults)


def test_a_table_gives_tunnels_beside_round_pipes(tmp_path):
    (tmp_path / "line.csv").write_text(
        "Name,After,Length [m],Elevation [m],Diameter [m],Area [m2],Perimeter [m],Shape\n"
        "blasted,,900,0,,9,12,\n"
        "transfer,weir,200,0,2,,,Horseshoe\n"
        "steel,blasted; transfer,100,0,2,3.14,6.28,circular\n"
        "last,,100,0,2,0.1,,\n"
    )
    table = {"file": str(tmp_path / "line.csv"), "defaults": {"manning": 0.012}}
    keys = {"intakes": [WEIR], "segments": table, "gates": [gate("unit", "last")]}
    design = surgecheck.load_design(WATERS | keys)
    areas = [segment.area and round(segment.area.m, 2) for segment in design.segments]
    assert areas == [9, 3.32, None, None]
    assert design.network.looped
    (warning,) = design.warnings
    assert "taken as round" in warning.cause

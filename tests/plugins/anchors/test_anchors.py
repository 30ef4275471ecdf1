import math

import numpy as np
import pytest

import surgecheck
from surgecheck import Q
from surgecheck.testing import build_design
from surgecheck_plugins.anchors.formulas import bend_thrust, turned

AREA, FLOW, WEIGHT = math.pi / 4, math.pi / 2, 1000 * 9.80665
PRESSURE = 300 * WEIGHT
AXIAL = PRESSURE * AREA + 1000 * FLOW**2 / AREA
HOLD = {"name": "hold", "event": "hold", "duration": "0.5 s"}
GATE = {"flow": Q(FLOW / 2, "m^3/s"), "closing_time": "10 s"}


def pipe(name, **keys):
    usual = {"length": "100 m", "diameter": "1 m", "end_elevation": "0 m", "friction_factor": 0}
    return {"name": name, "wave_speed": "1000 m/s"} | usual | keys


def design(*segments, cases=(HOLD,), **keys):
    site = {"gravity": "9.80665 m/s^2"}
    return build_design(
        segments=list(segments), standard_cases=False, cases=list(cases), site=site, **keys
    )


def forces(*segments, **keys):
    review = surgecheck.check(design(*segments, **keys))
    assert not [text for text in review.failures if "anchors" in text]
    shares = [review.results.judgeable(f"wall.thrust_{axis}", "hold") for axis in "xyz"]
    return {where: np.array([each[where] for each in shares]) for where in shares[0]}


def near(*vector):
    return pytest.approx(vector, rel=1e-6, abs=1)


def test_a_bend_to_the_left_pushes_ahead_and_right_and_a_shut_gate_ahead():
    found = forces(pipe("a"), pipe("b", bend="90 deg"), pipe("c"))
    assert found == {"b": near(AXIAL, -AXIAL, 0), "c": near(PRESSURE * AREA, 0, 0)}


def test_the_foot_of_a_slope_is_pushed_down():
    found = forces(pipe("a"), pipe("b"), intake={"elevation": "50 m"})
    assert found["a"] == near(AXIAL * (math.sqrt(0.75) - 1), 0, -AXIAL / 2)


def test_a_bend_in_plan_and_elevation_is_one_bend():
    found = forces(pipe("a", bend="-40 deg"), pipe("b"), intake={"elevation": "50 m"})
    turn = Q(math.acos(math.sqrt(0.75) * math.cos(math.radians(40))), "radian")
    water = Q(PRESSURE, "Pa"), Q(FLOW, "m^3/s"), Q("1000 kg/m^3")
    assert np.linalg.norm(found["a"]) == pytest.approx(bend_thrust(*water, Q("1 m"), turn).m)


@pytest.mark.parametrize("turns", [[90] * 4, [-120] * 3, [170, 30, 100, 60], [1] * 360])
def test_the_forces_on_a_closed_bend_balance(turns):
    """The last is surveyed in turns that are each too slight for an anchor."""
    ring = [pipe(f"{n}", bend=f"{turn} deg", length="1 m") for n, turn in enumerate(turns)]
    found = forces(pipe("in"), *ring, pipe("out"))
    del found["out"]
    headings = np.radians(np.cumsum([0, *turns]))
    loads = [turned(force, headings[int(name)]) for name, force in found.items()]
    assert sum(loads) == near(0, 0, 0)
    assert sum(map(np.linalg.norm, loads)) > 5 * AXIAL


@pytest.mark.parametrize(("turn", "anchored"), [("1.9 deg", False), ("2 deg", True)])
def test_a_slight_turn_has_no_anchor(turn, anchored):
    assert ("a" in forces(pipe("a", bend=turn), pipe("b"))) == anchored


@pytest.mark.parametrize("taper", [{}, {"end_diameter": "0.5 m"}])
def test_a_reducer_is_pushed_hardest_when_the_water_stands(taper):
    found = forces(pipe("a", **taper), pipe("b", diameter="0.5 m"))
    assert found["a"] == near(0.75 * PRESSURE * AREA, 0, 0)


def test_a_tee_bears_its_branch_and_the_worst_flows():
    gates = [GATE | {"name": f"unit {leg}", "after": leg} for leg in "bc"]
    side = pipe("c", after="a", branch_angle="90 deg")
    found = forces(pipe("a"), pipe("b"), side, gates=gates)
    momentum = 1000 * FLOW**2 / AREA
    assert found["a"] == near(momentum, -PRESSURE * AREA - momentum / 4, 0)
    assert found.keys() == {"a", "b", "c"}


def test_a_join_has_one_anchor():
    gates = [GATE | {"name": f"unit {leg}", "after": leg} for leg in "bc"]
    tubes = [pipe("d", after="unit b"), pipe("e", after="unit c", bend="90 deg")]
    segments = [pipe("a"), pipe("b"), pipe("c", after="a"), *tubes, pipe("f", after=["d", "e"])]
    found = forces(*segments, gates=gates, tailwater={"level": "20 m"})
    momentum = 1000 * FLOW**2 / AREA
    assert found["d"] == near(-momentum, -20 * WEIGHT * AREA - momentum / 4, 0)
    assert found.keys() == {"a", "b", "c", "d"}


def test_the_crest_of_a_siphon_is_governed_by_suction():
    crest = pipe("up", end_elevation="305 m", length="20 m")
    found = forces(crest, pipe("down", length="610 m"), intake={"elevation": "295 m"})
    assert found["up"] == near(0, 0, -5 * WEIGHT * AREA)


def test_a_surge_and_its_trough_load_a_bend_both_ways():
    slam = {"name": "slam", "event": "sudden-close", "duration": "1 s"}
    changes = {"reservoir": {"level": "200 m"}, "cases": [slam]}
    review = surgecheck.check(design(pipe("a", bend="60 deg"), pipe("b"), **changes))
    surge = 1000 * 1000 * 2
    thrust = (200 * WEIGHT + surge) * AREA + 1000 * FLOW**2 / AREA
    assert review.value("wall.thrust", "a", "slam").m == pytest.approx(thrust, rel=1e-3)
    back = review.value("anchors.reverse_thrust", "a", "slam").m
    assert back == pytest.approx((surge - 200 * WEIGHT) * AREA, rel=1e-3)


def test_a_line_valve_bears_the_whole_pressure_when_shut():
    valve = {"type": "guard_valve", "name": "guard", "after": "a", "closing_time": "30 s"}
    assert forces(pipe("a"), pipe("b"), devices=[valve])["a"] == near(AXIAL, 0, 0)

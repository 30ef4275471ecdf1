import math
import random

import numpy as np
import pytest

import surgecheck
from surgecheck import InputError, Q
from surgecheck.testing import build_design
from surgecheck_plugins.anchors import formulas

G, HOLD = 9.81, {"name": "hold", "event": "hold", "duration": "0.2 s"}
BLOCK = {"length": "2.5 m", "width": "2.5 m", "height": "2 m", "axis_height": "1.2 m"}
STEEL = {"material": "S355", "thickness": "10 mm"}
WALL = 7850 * G * math.pi * 1.01 * 0.01


def pipe(name, **keys):
    usual = {"length": "100 m", "diameter": "1 m", "end_elevation": "0 m", "friction_factor": 0}
    return {"name": name, "wave_speed": "1000 m/s"} | usual | keys


def design(*segments, case=HOLD, seismic=0, level="50 m", flow="0.01 L/s", **keys):
    site = {"gravity": "9.81 m/s^2", "seismic_coefficient": seismic}
    keys |= {"gate": {"flow": flow, "closing_time": "9 s"}, "reservoir": {"level": level}}
    return build_design(
        segments=list(segments), standard_cases=False, cases=[case], site=site, **keys
    )


def factors(review, where):
    ids = ("sliding_factor", "overturning_factor", "eccentricity", "bearing_pressure")
    return [review.value(f"anchors.{id}", where, "hold").m for id in ids]


def forces(review):
    (table,) = (t for t in review.results.tables if t.title == "Forces on anchor blocks")
    return {
        row[2]: np.array(row[3:]) for row in zip(*(c.cells for c in table.columns), strict=True)
    }


def statuses(review):
    judged = (f for f in review.findings if f.status != "not_applicable")
    return {f.rule: f.status for f in judged if f.rule.startswith("anchor-")}


def worked(**block):
    """A shut gate on a pipe so thin that it weighs nothing, under 100.70 kN."""
    level = f"{100.70e3 / (math.pi / 4 * 0.04**2) / 9810} m"
    blocks = [{"after": "a", **BLOCK, **block}]
    return surgecheck.check(design(pipe("a", diameter="40 mm"), level=level, anchors=blocks))


def test_the_worked_example():
    review = worked(friction=0.4, bearing_pressure="90 kPa")
    assert factors(review, "a") == pytest.approx([1.169, 3.044, 0.411, 93.5e3], rel=1e-3)
    assert statuses(review) == {
        "anchor-sliding": "fail",
        "anchor-overturning": "pass",
        "anchor-eccentricity": "pass",
        "anchor-bearing": "fail",
    }


def test_a_thrust_towards_a_corner_leaves_the_middle_third_sooner():
    review = worked(angle="45 deg")
    reach = review.value("anchors.middle_third", "a", "hold").m
    assert reach == pytest.approx(2.5 / 6 / math.sqrt(2))
    assert statuses(review)["anchor-eccentricity"] == "fail"
    assert "anchors.bearing_pressure" in {gap.add for gap in review.not_checked}


@pytest.mark.parametrize("seed", range(8))
def test_the_bearing_factor_bounds_that_of_a_base_which_takes_no_tension(seed):
    draw = random.Random(seed).uniform
    x, y = np.meshgrid(*[np.linspace(-0.4975, 0.4975, 200)] * 2)
    pressure = np.maximum(draw(-0.2, 1) + draw(0.5, 2) * x + draw(0, 2) * y, 0)
    along, across = ((pressure * axis).sum() / pressure.sum() for axis in (x, y))
    exact = pressure.max() / pressure.mean()
    assert exact <= formulas.bearing_factor(along, across) <= 1.45 * exact


def test_every_force_on_the_foot_of_a_slope_with_expansion_joints():
    """The pipe falls at 30°, and rests on saddles 8 m apart."""
    laid = STEEL | {"restraint": "expansion-joints", "span": "8 m"}
    block = {"after": "a", **BLOCK, "saddle_friction": 0.5, "joint_friction": "7 kN/m"}
    segments = pipe("a", **laid), pipe("b", **laid)
    keys = {"intake": {"elevation": "50 m"}, "level": "60 m", "anchors": [block]}
    review = surgecheck.check(design(*segments, **keys))
    found, cos, water = forces(review), math.sqrt(0.75), 9810 * math.pi / 4
    slope, level = np.array([cos, 0, -0.5]), np.array([1.0, 0, 0])
    across = (4 + 1.25) * (cos * np.array([-0.5, 0, -cos]) + [0, 0, -1])
    expected = {
        "Weight of the pipe": WALL * (across + 50 * slope),
        "Friction on saddles": 0.5 * (WALL + water) * 100 * cos * slope,
        "Friction in joints": 7e3 * math.pi * 1.02 * (slope - level),
        "Weight of the block": [0, 0, -294.3e3],
        "Less what the pipe displaces": [0, 0, 2400 * G * math.pi / 4 * 1.02**2 * 2.5],
    }
    # Either way of the friction may govern, with the pipe full or empty.
    sign, full = np.sign(found["Friction on saddles"][0]), found["Weight of the water"].any()
    for name, force in expected.items():
        turn = sign if name.startswith("Friction") else 1
        assert found[name] == pytest.approx(turn * np.array(force), rel=1e-6, abs=1), name
    assert found["Weight of the water"] == pytest.approx(full * water * across, abs=1)
    thrust = full * 60 * water * (slope - level)
    assert found["Thrust of the water"] == pytest.approx(thrust, abs=1)
    sliding = review.value("anchors.sliding_factor", "a", "hold").m
    assert sliding == pytest.approx(-0.4 * found["Sum"][2] / abs(found["Sum"][0]))


@pytest.mark.parametrize(("bend", "share"), [(60, 1), (0, 0)])
def test_a_held_pipe_that_warms_pushes_a_bend_and_no_straight(bend, share):
    warm = STEEL | {"temperature_change": "20 K"}
    segments = pipe("a", bend=f"{bend} deg", **warm), pipe("b", **warm)
    review = surgecheck.check(design(*segments, anchors=[{"after": "a", **BLOCK}]))
    axial = 210e9 * 12e-6 * 20 * math.pi * 1.01 * 0.01
    assert np.linalg.norm(forces(review)["Temperature"]) == pytest.approx(share * axial)
    assert statuses(review)["anchor-sliding"] == ("fail" if bend else "pass")


@pytest.mark.parametrize(("condition", "factor"), [("normal", 1.5), ("emergency", 1.2)])
@pytest.mark.parametrize("seismic", [0, 0.15])
def test_a_block_of_the_required_mass_just_holds(condition, factor, seismic):
    thin, case = pipe("a", diameter="40 mm"), HOLD | {"condition": condition}
    keys = {"case": case, "seismic": seismic, "level": "8000 m"}
    bare = surgecheck.check(design(thin, **keys))
    mass = bare.value("anchors.required_mass", "a").m
    thrust = 8000 * 9810 * math.pi / 4 * 0.04**2
    assert mass * G == pytest.approx(factor * thrust / (0.4 - factor * seismic))
    assert [g.add for g in bare.not_checked if g.name == "anchor block stability"] == ["anchors"]
    block = {"after": "a", **BLOCK, "width": Q(mass / 2400 / 5, "m")}
    built = surgecheck.check(design(thin, anchors=[block], **keys))
    assert factors(built, "a")[0] == pytest.approx(factor, rel=1e-3)
    assert built.results.find("anchors.required_mass", "a") is None
    assert "anchor block stability" not in {gap.name for gap in built.not_checked}


def test_no_mass_holds_where_the_earthquake_takes_the_friction():
    review = surgecheck.check(design(pipe("a"), seismic=0.3))
    assert "No mass is enough" in review.results.reason("anchors.required_mass", "a")


def test_a_crest_that_lifts_its_block_fails():
    segments = pipe("a"), pipe("b", end_elevation="-80 m")
    review = surgecheck.check(design(*segments, level="300 m", anchors=[{"after": "a", **BLOCK}]))
    assert review.value("anchors.sliding_factor", "a", "hold").m == 0
    assert statuses(review)["anchor-overturning"] == "fail"


def test_rock_needs_no_blocks():
    review = surgecheck.check(
        design(pipe("a", material="rock", bend="40 deg"), pipe("b", material="rock"))
    )
    assert "anchor block stability" not in {gap.name for gap in review.not_checked}
    assert not review.results.tables


def test_the_printed_working_adds_up():
    segments = pipe("a", bend="20 deg", **STEEL), pipe("b", **STEEL)
    block = {"after": "a", **BLOCK, "width": "6 m"}
    review = surgecheck.check(design(*segments, seismic=0.1, anchors=[block]))
    results = [r for r in review.results if r.id.startswith("anchors.") and r.formula]
    for result in results:
        terms = {name: q.to_base_units().m for name, q in result.working.inputs.items()}
        value = eval(result.formula.replace("^", "**"), {"sqrt": math.sqrt} | terms)
        assert value == pytest.approx(result.number), result
    assert len(results) == 6


@pytest.mark.parametrize(
    ("blocks", "words"),
    [
        ([{"after": "c"}], "no segment 'c'"),
        ([{"after": "a"}, {"after": "a"}], "two anchors stand"),
        ([{"after": "a", "length": "2 m"}], "no width and no height"),
        ([{"after": "a", **BLOCK, "axis_height": "3 m"}], "over the block's top"),
        ([{"after": "a", **BLOCK, "width": "2500 m"}], "at most"),
        ([{"after": "a", "friction": 40}], "at most"),
        ([{"after": "a", "bearing_pressure": "200 MPa"}], "at most"),
    ],
)
def test_the_impossible_is_refused(blocks, words):
    with pytest.raises(InputError, match=words):
        design(pipe("a"), anchors=blocks)

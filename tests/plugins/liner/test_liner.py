import math

import numpy as np
import pytest

import surgecheck
from surgecheck import Q
from surgecheck.testing import assert_close, assert_conforms, build_design
from surgecheck_plugins.liner import formulas

STEEL = Q("210 GPa"), 0.3, Q("690 MPa")
E_STAR = 210e3 / 0.91
HOST = surgecheck.Host(disabled=["transient"])
RINGS = {"spacing": "0.6 m", "height": "350 mm", "thickness": "40 mm"}


def shaft(lining=None, host=HOST, **wall):
    """300 m under the reservoir, and by default the worked liner that bears 2.260 MPa."""
    segment = {
        "name": "liner",
        "length": "420 m",
        "diameter": "3975 mm",
        "end_elevation": "0 m",
        "material": "S690",
        "thickness": "25 mm",
        "lining": {"rock_modulus": "15 GPa", "gap": "0.03 %"} | (lining or {}),
    }
    return build_design(segments=[segment | wall], intake={"elevation": "270 m"}, host=host)


def judged(lining=None, host=HOST, **wall):
    review = surgecheck.check(shaft(lining, host, **wall), host=host)
    (finding,) = (f for f in review.findings if f.rule == "liner-buckling")
    return review, finding


@pytest.mark.parametrize(("wall", "pressure"), [(25, 2.260), (30, 3.188), (40, 5.365)])
def test_amstutz_gives_the_worked_numbers(wall, pressure):
    found = formulas.amstutz_pressure(Q(4000 - wall, "mm"), Q(wall, "mm"), *STEEL, 0.0003)
    assert_close(found, Q(pressure, "MPa"), within="0.0005 MPa")


def test_jacobsen_gives_the_worked_numbers():
    pressure, a, b = formulas.jacobsen_root(formulas.Liner(4000 / 41, 690 / E_STAR, 0.3, 0.0003))
    assert (pressure * E_STAR, a, b) == pytest.approx((5.856, 0.778, 0.754), abs=0.0005)


def test_neither_method_gives_more_than_the_manual_s_example():
    """EM 1110-2-2901, boxes 9-4 and 9-5: half an inch at a radius of 90, in psi."""
    liner = formulas.Liner(360, 38e3 / 3.296e7, 0.3, 0.0003)
    assert formulas.jacobsen_root(liner)[0] * 3.296e7 < 51
    assert formulas.amstutz_root(liner)[0] * 3.296e7 < 65


def test_jacobsen_governs_a_wall_too_thick_for_amstutz():
    review, finding = judged({"groundwater_level": "1200 m"}, thickness="65 mm")
    assert review.results.find("wall.amstutz_pressure", "liner") is None
    jacobsen = review.value("wall.jacobsen_pressure", "liner").m_as("Pa")
    assert (finding.status, finding.limit_number) == ("fail", pytest.approx(jacobsen / 1.5))


@pytest.mark.parametrize("root", [formulas.amstutz_root, formulas.jacobsen_root])
@pytest.mark.parametrize("strength", [100, 235, 355, 690, 1100])
@pytest.mark.parametrize("gap", [0, 0.0004, 0.002, 0.02])
def test_no_false_root_at_any_slenderness(root, strength, gap):
    """The range is one stretch, in which a thinner wall bears less, and none past its yield."""
    ratios, pressures, sides = np.geomspace(2, 5000, 80).tolist(), [], []
    for ratio in ratios:
        try:
            pressures.append(root(formulas.Liner(ratio, strength / E_STAR, 0.3, gap))[0] * E_STAR)
        except formulas.OutOfRange as error:
            sides.append(0 if error.too_thick else 2)
        else:
            sides.append(1)
            assert 0 < pressures[-1] < 2 * strength / ratio
    assert sides == sorted(sides)
    assert len(pressures) > 5
    assert pressures == sorted(pressures, reverse=True)


@pytest.mark.parametrize("strength", [235, 690, 1100])
def test_the_lesser_lies_under_the_elastic_ring_in_a_tight_cavity(strength):
    """Glock's closed form, E*·(t/D)^2.2, has neither gap nor yield."""
    for ratio in range(60, 340, 10):
        liner = formulas.Liner(ratio, strength / E_STAR, 0.3, 0)
        lesser = min(formulas.amstutz_root(liner)[0], formulas.jacobsen_root(liner)[0])
        assert lesser < ratio**-2.2


def test_the_lesser_method_is_held_against_the_groundwater():
    review, finding = judged({"groundwater_level": "150 m"})
    assert_close(review.value("wall.outside_pressure", "liner"), "1.471 MPa", rel=1e-3)
    assert finding.status == "pass"
    assert finding.limit_number == pytest.approx(2.260e6 / 1.5, rel=1e-3)


@pytest.mark.parametrize(
    ("lining", "wall", "status", "says"),
    [
        ({}, {}, "unknown", "Add lining.groundwater_level"),
        ({}, {"thickness": "40 mm"}, "pass", ""),
        ({}, {"thickness": "40 mm", "corrosion_allowance": "10 mm"}, "unknown", "groundwater"),
        ({"groundwater_level": "160 m"}, {}, "fail", ""),
        ({"groundwater_level": "150 m"}, {"end_diameter": "4.4 m"}, "fail", ""),
        ({"groundwater_level": "400 m"}, {"thickness": "40 mm"}, "fail", ""),
        ({"grout_pressure": "16 bar"}, {}, "fail", ""),
        ({"grout_pressure": "5 bar"}, {}, "unknown", "groundwater_level"),
        ({"grout_pressure": "16 bar", "groundwater_level": "0 m"}, {}, "fail", ""),
        # By Windenburg's formula the shell has 14.7 MPa, and so the free tube about 4 MPa.
        ({"groundwater_level": "240 m"}, {"stiffeners": RINGS}, "pass", ""),
        ({}, {"stiffeners": RINGS}, "unknown", "groundwater_level"),
        ({"groundwater_level": "300 m"}, {"stiffeners": RINGS | {"spacing": "9 m"}}, "fail", ""),
        ({}, {"diameter": "0.5 m"}, "pass", ""),
        ({"groundwater_level": "3000 m"}, {"diameter": "0.5 m"}, "unknown", "too thick"),
        ({"groundwater_level": "10 m"}, {"thickness": "3 mm"}, "unknown", "too thin"),
        ({}, {"material": "steel"}, "unknown", "yield_strength"),
        ({}, {"material": "PE100"}, "unknown", "ductile metal"),
        ({"groundwater_level": "-5 m"}, {"material": "PE100"}, "pass", ""),
        ({}, {"material": "rock"}, "not_applicable", ""),
    ],
)
def test_the_rule(lining, wall, status, says):
    _, finding = judged(lining, **wall)
    assert finding.status == status
    assert says in finding.reason


def test_a_thicker_wall_never_bears_less_across_the_edge_of_the_range():
    walls = [
        {"name": f"{wall}", "thickness": f"{wall} mm", "diameter": "1 m", "length": "10 m"}
        | {"end_elevation": "0 m", "lining": {"rock_modulus": "9 GPa"}}
        | {"material": {"name": "steel", "yield_strength": "355 MPa"}}
        for wall in range(2, 60)
    ]
    results = surgecheck.check(build_design(segments=walls, host=HOST), host=HOST).results
    borne = list(results.judgeable("liner.buckling_pressure", None).items())
    borne = [pressure for _, pressure in sorted(borne, key=lambda pair: int(pair[0]))]
    assert len(borne) == len(walls) > len(results.judgeable("wall.amstutz_pressure", None))
    assert borne == sorted(borne)


@pytest.mark.parametrize("wall", [{}, {"stiffeners": RINGS}, {"diameter": "0.5 m"}])
def test_the_working_adds_up(wall):
    review, _ = judged({"groundwater_level": "150 m"}, **wall)
    ids = ("liner.", "wall.outside", "wall.amstutz", "wall.jacobsen")
    results = [result for result in review.results if result.id.startswith(ids)]
    assert len(results) >= 3
    for result in results:
        numbers = {name: q.to_base_units().magnitude for name, q in result.working.inputs.items()}
        value = eval(result.formula.replace("^", "**"), vars(math) | numbers)
        assert value == pytest.approx(result.number)


def test_what_was_not_checked_names_its_key():
    def gaps(lining):
        return {gap.name: gap.add for gap in judged(lining)[0].not_checked if "buckl" in gap.name}

    assert gaps({}) == {
        "liner buckling": "lining.groundwater_level",
        "buckling under grout": "lining.grout_pressure",
    }
    assert gaps({"groundwater_level": "0 m", "grout_pressure": "0 bar"}) == {}


def test_without_the_plugin_a_liner_is_unknown():
    _, finding = judged(host=surgecheck.Host(disabled=["transient", "liner"]))
    assert finding.status == "unknown"


def test_the_plugin_conforms():
    design = shaft({"groundwater_level": "150 m"})
    assert_conforms("liner", [design], host=HOST)

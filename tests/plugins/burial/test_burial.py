import math

import pytest

import surgecheck
from surgecheck import InputError
from surgecheck.testing import build_design

G, HOLD = 9.80665, {"name": "hold", "event": "hold", "duration": "0.5 s"}
SOIL = {"cover": "2 m", "soil_modulus": "6.9 MPa", "density": f"{18850 / G} kg/m^3"}


def design(soil=(), case=HOLD, level="30 m", **keys):
    """Its mean diameter is 1 m."""
    pipe = {
        "name": "pipe",
        "length": "600 m",
        "diameter": "992 mm",
        "thickness": "8 mm",
        "end_elevation": "0 m",
        "material": {"name": "S355", "modulus": "207 GPa"},
        "burial": {key: value for key, value in (SOIL | dict(soil)).items() if value},
    }
    return build_design(
        segments=[pipe | keys], reservoir={"level": level}, standard_cases=False, cases=[case]
    )


def status(review, rule):
    (found,) = {finding.status for finding in review.findings if finding.rule == rule}
    return found


def test_the_worked_example():
    review = surgecheck.check(design({"lag_factor": 1}))
    assert review.value("burial.deflection", "pipe").m == pytest.approx(0.00767, abs=5e-6)
    assert review.value("burial.buckling_pressure", "pipe").m == pytest.approx(734.7e3, abs=50)
    assert status(review, "buried-deflection") == status(review, "buried-buckling") == "pass"
    assert not {"soil and traffic loads", "bending over spans"} & {
        gap.name for gap in review.not_checked
    }


def test_the_printed_working_adds_up():
    review = surgecheck.check(design({"groundwater": "1 m", "traffic": "20 kPa"}))
    results = [result for result in review.results if result.id.startswith("burial.")]
    for result in results:
        terms = {name: q.to_base_units().m for name, q in result.working.inputs.items()}
        value = eval(result.formula.replace("^", "**"), {"sqrt": math.sqrt} | terms)
        assert value == pytest.approx(result.number)
    assert len(results) == 4 and not [p for p in review.provisos if "burial" in p.text]


@pytest.mark.parametrize(("modulus", "verdict"), [("6.9 MPa", "pass"), ("1 MPa", "fail")])
def test_soil_groundwater_and_vacuum_act_together_in_place_of_the_free_ring(modulus, verdict):
    """The free ring of 6 mm bears 98 kPa, which is under twice the vacuum."""
    slam = {"name": "slam", "event": "sudden-close", "condition": "emergency", "duration": "3 s"}
    soil = {"groundwater": "1 m", "traffic": "20 kPa", "soil_modulus": modulus}
    review = surgecheck.check(design(soil, slam, thickness="6 mm"))
    vacuum = review.value("transient.max_vacuum", "pipe", "slam").m
    load = 1000 * G + (1 - 0.33 / 2) * 18850 * 2 + vacuum
    assert vacuum > 90e3
    assert review.value("burial.buckling_load", "pipe", "slam").m == pytest.approx(load)
    assert status(review, "buried-buckling") == verdict
    assert status(review, "collapse") == "not_applicable"
    assert not [
        g for g in review.not_checked if g.name == "collapse" and "emergency" in g.conditions
    ]


def test_mortar_cracks_sooner():
    soft = {"soil_modulus": "1 MPa"}
    assert status(surgecheck.check(design(soft)), "buried-deflection") == "pass"
    lined = design(soft | {"mortar_lining": True})
    assert status(surgecheck.check(lined), "buried-deflection") == "fail"


def test_the_ground_level_gives_the_cover():
    review = surgecheck.check(design({"cover": None}, ground_level="2.504 m"))
    assert review.value("burial.buckling_pressure", "pipe").m == pytest.approx(734.7e3, abs=50)


@pytest.mark.parametrize(
    ("soil", "keys"),
    [
        ({"cover": "0.3 m"}, {}),
        ({"groundwater": "3 m"}, {}),
        ({}, {"material": "concrete"}),
        ({"cover": None}, {"ground_level": "-4 m"}),
    ],
)
def test_outside_its_range_the_method_is_unknown(soil, keys):
    assert status(surgecheck.check(design(soil, **keys)), "buried-buckling") == "unknown"


def test_a_vent_that_is_sized_for_the_free_ring_is_not_trusted_under_soil():
    review = surgecheck.check(design({"cover": "8 m", "soil_modulus": "1 MPa"}))
    assert "collapse under soil on emptying" in {gap.name for gap in review.not_checked}


def test_its_keys_are_columns(tmp_path):
    text = "Name,Length [m],Level [m],Soil cover [m],Soil modulus [MPa],Traffic [kPa]\n"
    (tmp_path / "line.csv").write_text(text + "road,20,0,1.5,7,40\nfield,300,0,2,3,\nopen,9,0,,,\n")
    defaults = {"diameter": "1 m", "material": "S355", "thickness": "8 mm"}
    table = {"file": str(tmp_path / "line.csv"), "defaults": defaults}
    review = surgecheck.check(build_design(segments=table, standard_cases=False, cases=[HOLD]))
    assert review.design.segments[0].extra["burial"]["traffic"].m == 40e3
    (gap,) = (gap for gap in review.not_checked if gap.name == "soil and traffic loads")
    assert (gap.add, gap.where) == ("burial", ("open",))


@pytest.mark.parametrize(
    ("soil", "keys", "words"),
    [
        ({"cover": None}, {}, "has no cover"),
        ({"soil_modulus": None}, {}, "no soil_modulus"),
        ({"soil_modulus": "6.9 GPa"}, {}, "at most"),
        ({"cover": "-2 m"}, {}, "above"),
        ({}, {"ground_level": "1 m"}, "the ground is 1 m over"),
        ({}, {"span": "8 m"}, "on saddles"),
        ({}, {"lining": {"rock_modulus": "9 GPa"}}, "lies in rock"),
    ],
)
def test_the_impossible_is_refused(soil, keys, words):
    with pytest.raises(InputError, match=words):
        design(soil, **keys)

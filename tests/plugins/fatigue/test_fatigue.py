import math

import pytest

import surgecheck
from surgecheck import InputError, Q
from surgecheck.testing import build_design
from surgecheck_plugins.fatigue import formulas

SLAM = {"name": "slam", "event": "sudden-close", "duration": "9 s"}
# The hoop stress of a pascal in the usual pipe, and the surge of its 0.5 m/s.
BARLOW, SURGE = 1.014 / 0.028, 1000 * 1000 * 0.5


def design(duty=(), case=SLAM, **segment):
    changes = {f"segments.pipe.{key}": value for key, value in segment.items() if value}
    usual = {"life": "50 years", "events": [{"case": case["name"], "per_year": 1000}]}
    return build_design(
        {"gate.flow": Q(math.pi / 8, "m^3/s"), "segments.pipe.detail_category": "71 MPa"} | changes,
        standard_cases=False,
        cases=[case],
        duty=usual | dict(duty),
    )


def damage(*args, **keys):
    return surgecheck.check(design(*args, **keys)).value("fatigue.damage", "pipe").m


def borne(stress, category=71e6 / 1.35):
    knee = category * 0.4 ** (1 / 3)
    cycles = 2e6 * (category / stress) ** 3 if stress > knee else 5e6 * (knee / stress) ** 5
    return cycles if cycles <= 1e8 else math.inf


def statuses(review):
    return {f.rule: f.status for f in review.findings if f.rule in ("fatigue", "recurring-surge")}


def test_the_worked_endurances():
    found = formulas.steel_endurance(Q([100, 40], "MPa"), Q("71 MPa"))
    assert found == pytest.approx([715_822, 19_130_593], abs=0.5)


def test_a_square_wave_does_its_closed_form_damage_and_the_table_adds_up():
    """In 9 s the gate's head rises once by the surge, and swings four times by twice that."""
    review = surgecheck.check(design({"emptyings_per_year": 2}))
    swings = 50e3 * (0.5 / borne(SURGE * BARLOW) + 2 / borne(2 * SURGE * BARLOW))
    total = swings + 100 / borne(300 * 9806.65 * BARLOW)
    assert review.value("fatigue.damage", "pipe").m == pytest.approx(total, rel=1e-3)
    assert review.value("fatigue.life", "pipe").m_as("year") == pytest.approx(50 / total, rel=1e-3)
    (table,) = (each for each in review.results.tables if "fatigue" in each.title)
    rows = list(zip(*(column.cells for column in table.columns), strict=True))
    assert [row[1] for row in rows] == ["slam", "emptying"]
    assert sum(50 * row[2] * row[5] / row[6] for row in rows) == pytest.approx(total, rel=1e-3)
    assert "fatigue" not in {gap.name for gap in review.not_checked}


def test_with_no_duration_the_last_swing_dies_away():
    endless = {key: SLAM[key] for key in ("name", "event")}
    review = surgecheck.check(design({"damping": "2 %"}, endless))
    ranges = (2 * SURGE * BARLOW * math.exp(-math.tau * 0.02 * n) for n in range(1, 99))
    ringing = review.value("fatigue.ringing_damage", "pipe").m
    assert ringing == pytest.approx(50e3 * sum(1 / borne(each) for each in ranges), rel=0.01)
    assert review.value("fatigue.damage", "pipe").m > ringing
    assert "duty.damping" in design().assumed


def test_the_verdict_turns_at_a_damage_of_1():
    limit = 1000 / damage()
    for share, status in ((0.99, "pass"), (1.01, "fail")):
        events = [{"case": "slam", "per_year": share * limit / 2}] * 2
        assert statuses(surgecheck.check(design({"events": events})))["fatigue"] == status


def test_a_thicker_wall_never_does_more_damage():
    duty = {"emptyings_per_year": 10}
    found = [damage(duty, thickness=f"{wall} mm") for wall in (8, 14, 25, 26, 40, 90)]
    assert found == sorted(found, reverse=True) and found[0] > 1000 * found[-1]


def test_pvc_goes_by_folkmans_curve():
    review = surgecheck.check(design(material="PVC", thickness="100 mm", pressure_rating="PN40"))
    amplitude = SURGE * 1.1 / 0.2 / 6894.757
    cycles = [10 ** (17.76 - 4.196 * math.log10(each)) for each in (amplitude / 2, amplitude)]
    expected = 50e3 * (0.5 / cycles[0] + 2 / cycles[1])
    assert review.value("fatigue.damage", "pipe").m == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("material", "per_year", "status"),
    [("PE100", 1, "pass"), ("GRP", 1, "fail"), ("GRP", 0.1, "pass")],
)
def test_plastic_is_judged_on_the_surges_that_recur(material, per_year, status):
    """The peak of 34.4 bar is 1.43 times the rating."""
    duty = {"events": [{"case": "slam", "per_year": per_year}]}
    review = surgecheck.check(design(duty, material=material, pressure_rating="24 bar"))
    assert statuses(review) == {"fatigue": "not_applicable", "recurring-surge": status}


@pytest.mark.parametrize("keys", [{"material": "ductile-iron"}, {"thickness": "0.9 mm"}])
def test_off_the_curve_the_damage_is_unknown(keys):
    assert statuses(surgecheck.check(design(**keys)))["fatigue"] == "unknown"


def test_not_checked_names_the_key_that_is_lacking():
    usual = {"standard_cases": False, "cases": [SLAM]}
    duty = {"duty": {"life": "50 years", "emptyings_per_year": 1}}
    for keys, add in (({}, "duty"), (duty, "detail_category")):
        gaps = surgecheck.check(build_design(**usual, **keys)).not_checked
        assert [gap.add for gap in gaps if gap.name == "fatigue"] == [add]


@pytest.mark.parametrize(
    ("duty", "words"),
    [
        ({"events": [{"case": "slam", "per_year": -1}]}, "at least 0"),
        ({"events": [{"case": "slamm", "per_year": 1}]}, "no case 'slamm'"),
        ({"events": []}, "no event"),
        ({"life": "80 s"}, "at least"),
        ({"life": 80}, "unit"),
    ],
)
def test_the_impossible_is_refused(duty, words):
    with pytest.raises(InputError, match=words):
        design(duty)


def test_a_standard_case_can_be_an_event_but_a_misspelt_one_cannot():
    def review(case):
        duty = {"life": "50 years", "events": [{"case": case, "per_year": 9000}]}
        return surgecheck.check(
            build_design({"segments.pipe.detail_category": "36 MPa"}, duty=duty)
        )

    assert review("full-closure").value("fatigue.damage", "pipe").m > 0
    assert review("full closure").errors[0].fix == "Did you mean 'full-closure'?"

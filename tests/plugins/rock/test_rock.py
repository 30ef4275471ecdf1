import math

import pytest

import surgecheck
from surgecheck import InputError
from surgecheck.testing import build_design

G, HOLD = 9.80665, {"name": "hold", "event": "hold", "duration": "0.5 s"}
BORE = {"diameter": "2 m", "friction_factor": 0, "wave_speed": "1200 m/s"}


def tunnel(name="tunnel", **keys):
    shape = {"length": "600 m", "end_elevation": "0 m", "material": "rock"}
    return {"name": name, **BORE, **shape, **keys}


def design(*segments, case=HOLD, **keys):
    return build_design(segments=list(segments), standard_cases=False, cases=[case], **keys)


def statuses(review, rule="rock-cover"):
    return {f.where: f.status for f in review.findings if f.rule == rule}


def assumed(review):
    return [p.text.split()[-1] for p in review.provisos if "'tunnel'" in p.text]


def gaps(review):
    return {gap.name: gap for gap in review.not_checked}


@pytest.mark.parametrize(("cover", "status"), [(174, "pass"), (173, "fail")])
def test_the_factor_is_the_norwegian_criterion(cover, status):
    keys = {"cover": f"{cover} m", "slope": "30 deg", "rock_density": "2.6 t/m^3"}
    review = surgecheck.check(design(tunnel(**keys)))
    factor = cover * 2.6 * math.cos(math.radians(30)) / 300
    assert review.value("rock.cover_factor", "tunnel").m == pytest.approx(factor)
    assert statuses(review) == {"tunnel": status}
    assert "rock cover" not in gaps(review) and not assumed(review)


def test_a_surge_can_fail_a_tunnel_that_holds_still_water():
    slam = {"name": "slam", "event": "sudden-close", "condition": "emergency", "duration": "2 s"}
    review = surgecheck.check(design(tunnel(minimum_stress="3.85 MPa", cover="1 m"), case=slam))
    joukowsky = 1000 * (300 * G + 1200 * 0.5)
    found = review.value("rock.surge_cover_factor", "tunnel", "slam").m
    assert found == pytest.approx(3.85e6 / joukowsky, rel=1e-3)
    assert statuses(review) == {"tunnel": "pass"}
    assert statuses(review, "rock-cover-surge") == {"tunnel": "fail"}


def test_the_liner_begins_where_the_pressure_overtakes_the_rock():
    """2.6 MPa holds 2 MPa of water, which lies 2e6/ρg under the reservoir's 300 m."""
    liner = {"material": "S355", "thickness": "30 mm", "lining": {"rock_modulus": "20 GPa"}}
    held = {"minimum_stress": "2.6 MPa"}
    segments = tunnel(**held), tunnel("liner", length="100 m", **held, **liner)
    review = surgecheck.check(design(*segments, intake={"elevation": "280 m"}))
    start = 600 * (2000 / G - 20) / 280
    assert review.value("rock.liner_start").m == pytest.approx(start)
    assert any(f"from {start:.0f} m, in 'tunnel', to 700 m" in t for t in review.results.notices)
    assert statuses(review) == {"tunnel": "fail", "liner": "not_applicable"}


def surveyed(tmp_path, text, **defaults):
    (tmp_path / "line.csv").write_text(text)
    table = {"file": str(tmp_path / "line.csv"), "chainage": "horizontal"}
    table["defaults"] = {**BORE, "material": "rock", **defaults}
    return build_design(segments=table, standard_cases=False, cases=[HOLD])


SURVEY = "Point,Chainage [m],Level [m],{}\nA,0,0,{}\nB,500,0,{}\nC,1000,0,{}\n"


def test_a_surveys_ground_gives_the_cover_at_both_ends_of_a_reach(tmp_path):
    text = SURVEY.format("Ground level [m]", 400, 101, 400)
    review = surgecheck.check(surveyed(tmp_path, text, slope="45 deg"))
    for name in "BC":
        assert review.value("rock.cover_factor", name).m == pytest.approx(100 / 2 * 2.65 / 300)


def test_a_reach_takes_the_lesser_cover_and_the_steeper_side_but_not_the_pipes_slope(tmp_path):
    text = SURVEY.format(
        "Cover [m],Valley slope [deg],Slope [deg]", "9,5,80", "20,30,80", "30,9,80"
    )
    segments = surveyed(tmp_path, text).segments
    assert [s.extra["cover"].m for s in segments] == [9, 20]
    assert [s.extra["slope"].m_as("deg") for s in segments] == pytest.approx([30, 30])


def test_ground_levels_beside_a_pipe_in_the_open_change_nothing(tmp_path):
    text = SURVEY.format("Ground [m],Cover [m]", "-3,-4", "-2,-3", "-2,-3")
    review = surgecheck.check(surveyed(tmp_path, text, material="S355", thickness="20 mm"))
    assert set(statuses(review).values()) == {"not_applicable"}
    assert "rock cover" not in gaps(review) and not review.design.warnings


@pytest.mark.parametrize(
    "columns",
    [
        ("Ground [m],Terrain [m]", "9,9", "9,9", "9,9"),
        ("Ground [m]", 9, "lake", 9),
        ("Ground level", 9, 9, 9),
    ],
)
def test_a_doubtful_column_of_the_ground_is_left_unread_with_a_warning(tmp_path, columns):
    read = surveyed(tmp_path, SURVEY.format(*columns))
    assert not any(segment.extra for segment in read.segments)
    assert "ground_level" in read.warnings[0].fix


def test_what_is_left_out_is_named_or_assumed_aloud():
    review = surgecheck.check(design(tunnel(cover="300 m"), tunnel("bare")))
    assert (gaps(review)["rock cover"].add, gaps(review)["rock cover"].where) == (
        "cover",
        ("bare",),
    )
    assert assumed(review) == ["slope.", "rock_density."]


def test_a_cliff_is_outside_the_criterion():
    review = surgecheck.check(design(tunnel(cover="900 m", slope="70 deg")))
    assert statuses(review) == {"tunnel": "unknown"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"cover": "120 m", "ground_level": "100 m"}, "the ground is 100 m over"),
        ({"cover": "-5 m"}, "cover of -5 m"),
        ({"cover": "120 km"}, "at most"),
        ({"cover": "9 m", "slope": "30 rad"}, "below"),
        ({"minimum_stress": "4 GPa"}, "at most"),
        ({"cover": "9 m", "material": {"name": "rock", "density": "26 t/m^3"}}, "no mountain"),
    ],
)
def test_the_impossible_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        design(tunnel(**keys))

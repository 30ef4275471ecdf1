"""Coverage goes by way of failing, place and condition, and some holes bar a pass."""

import json

import pytest

import surgecheck
from surgecheck.report.wording import verdict_sentence

CONDITIONS = ("normal", "intermittent", "emergency")


@pytest.fixture
def line(line):
    pipe = line["segments"][0] | {"length": "500 m"}
    line["segments"] = [
        pipe | {"name": "upper", "end_elevation": "100 m"},
        pipe | {"name": "lower"},
    ]
    cases = [{"name": c, "condition": c, "event": "close"} for c in CONDITIONS]
    return line | {"standard_cases": False, "cases": cases, "simulation": {"time_step": "0.05 s"}}


@pytest.fixture
def extended(line, tmp_path):
    def review(*rules, **keys):
        path = tmp_path / "firm.yaml"
        path.write_text(json.dumps({"extends": "default", "rules": rules, **keys}))
        return surgecheck.check(line, path)

    return review


def matrix(review, name):
    return {
        w: dict(row.conditions) for row in review.coverage if row.name == name for w in row.where
    }


def test_a_sound_design_has_no_hole_that_bars(extended):
    review = extended()
    assert review.verdict == "pass"
    judged = dict.fromkeys(CONDITIONS, "judged") | {"exceptional": "no case"}
    assert matrix(review, "bursting") == {"upper": judged, "lower": judged}
    assert matrix(review, "collapse")["upper"]["normal"] == "not at risk"
    assert not {"bursting", "collapse"} & {gap.name for gap in review.not_checked}


@pytest.mark.parametrize(
    ("change", "where"),
    [
        ({"enabled": False}, ("upper", "lower")),
        ({"when": 'segment.name != "lower"'}, ("lower",)),
        ({"when": 'case.name != "stuck"'}, ("upper", "lower")),
    ],
)
def test_a_rule_judged_elsewhere_does_not_fill_a_hole(line, extended, change, where):
    line["cases"].append({"name": "stuck", "condition": "emergency", "event": "close"})
    review = extended({"id": "hoop-emergency", **change})
    gap = review.not_checked[0]
    assert (gap.name, gap.where, gap.conditions) == ("bursting", where, ("emergency",))
    assert review.verdict == "incomplete"
    assert verdict_sentence(review).startswith("Not judged throughout: bursting.")


def test_a_ruleset_that_allows_the_hole_is_reported_as_looser(extended):
    review = extended({"id": "hoop-emergency", "enabled": False}, must_judge=["collapse"])
    assert (review.verdict, review.not_checked[0].name) == ("pass", "bursting")
    assert "bursting may go unjudged" in [change.detail for change in review.rulesets[0].changes]


def test_collapse_is_owed_only_where_there_is_a_vacuum(line, extended):
    dropped = {"id": "collapse", "enabled": False}
    assert extended(dropped).verdict == "pass"
    line["segments"][0]["end_elevation"] = "279 m"
    del line["simulation"]
    line["cases"][2] |= {"event": "open"}
    line["gate"]["opening_time"] = "5 s"
    review = extended(dropped)
    assert (review.verdict, review.not_checked[0].name) == ("incomplete", "collapse")
    assert matrix(review, "collapse")["upper"]["emergency"] == "no rule"


def test_a_speed_that_could_not_be_computed_bars_a_pass(line, extended):
    line["unit"] = {"speed": "600 rpm", "inertia": "8 t*m^2", "efficiency": "90 %"}
    assert extended().verdict == "pass"
    line["unit"]["inertia"] = "2 t*m^2"
    review = extended()
    assert (review.verdict, review.not_checked[0].name) == ("incomplete", "overspeed")
    assert review.governing.rule == "speed-rise"


@pytest.mark.parametrize(("material", "factor"), [("PE100", 2), ("PVC-U", 1.6), ("steel", 1.4)])
def test_a_rating_has_a_limit_in_every_condition(line, material, factor):
    line["segments"][1] |= {"material": material, "thickness": "200 mm", "pressure_rating": "PN40"}
    line["cases"].append({"name": "slam", "condition": "exceptional", "event": "close"})
    findings = surgecheck.check(line).findings
    rated = {f.case: f.limit_number / 4e6 for f in findings if "rated" in f.rule and f.limit_number}
    assert rated == pytest.approx(
        {"normal": 1, "intermittent": 1, "emergency": factor, "slam": factor}
    )


def test_the_matrix_is_in_the_json_and_the_package(extended, tmp_path):
    review = extended({"id": "hoop-emergency", "when": 'segment.name != "lower"'})
    for name in ("r.json", "r.html"):
        surgecheck.write_report(review, tmp_path / name)
    (design,) = json.loads((tmp_path / "r.json").read_text())["designs"]
    rows = [row for row in design["coverage"] if row["name"] == "bursting"]
    states = [(row["where"], row["conditions"]["emergency"]) for row in rows]
    assert states == [(["upper"], "judged"), (["lower"], "no rule")]
    page = (tmp_path / "r.html").read_text()
    assert "NO RULE" in page and "Bursting at lower in emergency cases" in page

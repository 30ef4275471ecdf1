import matplotlib as mpl
import numpy as np
import pytest
import yaml

import surgecheck
from surgecheck.calculations.ledger import Curve
from surgecheck.renderers.plots.canvas import short, thinned
from surgecheck.renderers.plots.history_reading import band, distinct, window
from surgecheck.renderers.plots.plant_layout import laid_out
from surgecheck.renderers.plots.profile.line_envelopes import allowed_heads, breaches, envelope


def test_the_allowed_head_is_where_the_hoop_stress_meets_its_limit(line):
    line["water"] = {"density": "1000 kg/m^3"}
    review = surgecheck.check(line)
    normal = [finding for finding in review.findings if finding.case == "full-closure"]
    stress = min(355e6 / 1.5, 470e6 / 2.4)
    expected = stress * 2 * 0.014 / 1.014 / (1000 * 9.80665)
    assert allowed_heads(review, review.design, normal) == pytest.approx([expected])


def test_rock_has_no_allowed_head(trollheim):
    (review,) = trollheim.reviews
    heads = allowed_heads(review, review.design, review.findings)
    assert np.isnan(heads).tolist() == [True, True, True, False, False]


def test_an_envelope_covers_curves_on_different_grids_and_their_steps():
    ramp = Curve(None, None, "a", np.array([0.0, 10]), np.array([0.0, 10]))
    step = Curve(None, None, "b", np.array([0.0, 4, 4, 10]), np.array([1.0, 9, 2, 2]))
    xs, ys = envelope([ramp, step], np.maximum)
    assert (xs.tolist(), ys.tolist()) == ([0, 4, 4, 10], pytest.approx([1, 9, 4, 10]))


def test_thinning_keeps_the_extremes():
    draw = np.random.default_rng(3)
    for count in draw.integers(1001, 50_000, 10):
        ys = draw.normal(size=count)
        xs, kept = thinned(np.arange(count), ys)
        assert len(xs) <= 1002
        assert (kept.min(), kept.max(), xs[0], xs[-1]) == (ys.min(), ys.max(), 0, count - 1)


def test_a_broken_rule_is_marked_where_it_is_broken(survey):
    (review,) = survey.reviews
    found = {
        breach.governing.rule: breach
        for breach in breaches(review.design, review.design.gate, review.findings)
    }
    assert found["hoop-normal"].stretches == [pytest.approx((1720, 1730))]


def test_trollheim_has_every_plot(trollheim, figures):
    found = figures(trollheim)
    assert found.keys() >= {
        "The plant",
        "Profile, normal condition",
        "Profile, exceptional condition",
        "Head, flow and stroke at the gate",
        "Water level: surge shaft",
        "Surge against the starting opening",
        "Utilisation by segment",
    }
    for key in ("Highest", "Lowest", "Steady", "Vapour", "wall allows", "Pipe", "surge shaft"):
        assert key in found["Profile, normal condition"]["svg"]
    assert "top, 431.5 m" in found["Water level: surge shaft"]["svg"]


def test_status_is_drawn_in_words(troubled, figures):
    found = figures(troubled)
    assert "FAIL hoop-normal" in found["Profile, normal condition"]["svg"]
    assert "WAIVED hoop-normal" in found["Profile, normal condition"]["svg"]
    assert "FAIL" in found["Utilisation by segment"]["svg"]


def test_without_a_simulation_the_profile_says_so(line, report_of, figures):
    review = surgecheck.check(line, host=surgecheck.Host(disabled=["transient"]))
    assert "No load case was simulated" in figures(report_of(review))["Profile"]["caption"]


def test_the_users_matplotlib_settings_change_nothing(trollheim, report_of, figures):
    with mpl.rc_context({"text.usetex": True, "font.size": 30}):
        assert figures(report_of(*trollheim.reviews)) == figures(trollheim)
        assert mpl.rcParams["font.size"] == 30


def test_a_long_name_keeps_both_its_ends():
    assert short("lower shaft, section 12", 11) == "lower…on 12"
    assert short("压力钢管下段第十二节", 11) == "压力…二节"


def test_a_profile_is_given_as_data(plant, figures):
    (panel,) = figures(plant)["Profile through unit 3, normal condition"]["panels"]
    pipe = next(series for series in panel["series"] if series["role"] == "pipe")
    assert (pipe["xs"][-1], pipe["ys"][0], pipe["ys"][-1]) == (480, 180, -4)
    strip = next(strip for strip in panel["strips"] if "hoop-normal" in strip["label"])
    assert strip["stretches"] == [[300, 360]]


def test_a_gap_hides_no_extreme_from_thinning():
    ys = np.ones(10_000)
    ys[5000:5003] = np.nan, 0, 2
    _, kept = thinned(np.arange(len(ys)), ys)
    assert (np.nanmin(kept), np.nanmax(kept), np.isnan(kept).sum()) == (0, 2, 1)


def test_a_speed_under_the_tables_is_drawn_with_the_tables(line, report_of, figures):
    line["unit"] = {"speed": "600 rpm", "inertia": "9000 kg*m^2", "power": "5 MW"}
    line["standard_cases"] = False
    line["cases"] = [{"name": "trip", "event": "close", "opening": "worst"}]
    review = surgecheck.check(line)
    figure = figures(report_of(review))["Speed, flow and stroke of the unit"]
    tops = {series["role"]: max(series["ys"]) for series in figure["panels"][0]["series"]}
    rise = review.value("transient.speed_rise", case="trip").magnitude
    assert tops["fastest-speed"] == pytest.approx(100 * (1 + rise), rel=1e-4)
    assert "in another run" not in figure["svg"]


def test_a_spill_is_drawn_until_it_is_over(trollheim, figures):
    (panel,) = figures(trollheim)["Flow spilled or let out: surge shaft"]["panels"]
    runs = [series for series in panel["series"] if series["role"] == "device"]
    flowing = [x for s in runs for x, y in zip(s["xs"], s["ys"], strict=True) if y]
    assert max(flowing) < panel["x_edges"][1] < 1.2 * max(flowing)
    assert any(series["band"] for series in panel["series"])


def test_a_profile_has_only_the_breaches_of_its_own_route(plant):
    (review,) = plant.reviews
    for gate, stretches in zip(review.design.gates, ([], [], [[(300, 360)]]), strict=True):
        found = breaches(review.design, gate, review.findings)
        assert [b.stretches for b in found if b.governing.rule == "hoop-normal"] == stretches


@pytest.mark.parametrize("name", ["plant", "tree"])
def test_the_schematic_names_every_gate_and_gives_each_a_row(request, figures, name):
    report = request.getfixturevalue(name)
    design, drawing = report.reviews[0].design, figures(report)["The plant"]["svg"]
    assert all(f">{gate.name}" in drawing for gate in design.gates)
    runs = laid_out(design)
    assert sorted(s.name for run in runs for s in run.segments) == sorted(
        s.name for s in design.segments
    )
    cells = [(run.row, column) for run in runs for column in range(run.start, run.end)]
    assert len(cells) == len(set(cells))


def test_a_unit_has_its_speed_flow_and_stroke(plant, figures):
    (speed,) = figures(plant)["Speed, flow and stroke of the unit"]["panels"]
    rise = plant.reviews[0].value("transient.speed_rise", case="trip").magnitude
    assert max(speed["series"][0]["ys"]) == pytest.approx(100 * (1 + rise), rel=1e-3)
    for series in speed["right"]["series"]:
        assert (series["ys"][0], series["ys"][-1]) == pytest.approx((100, 0), abs=0.1)


def test_a_run_is_drawn_over_its_turbines_table(examples, report_of, figures):
    design = yaml.safe_load((examples / "francis.yaml").read_text(encoding="utf-8"))
    design["unit"]["characteristics"]["file"] = str(examples / "francis-table.csv")
    design |= {"standard_cases": False, "cases": [{"name": "trip", "event": "close"}]}
    found = figures(report_of(surgecheck.check(design)))
    (panel,) = found["Path over the turbine's table: gate"]["panels"]
    *table, path = panel["series"]
    assert {series["role"] for series in table} == {"table"}
    assert path["ys"][0] > 0 == pytest.approx(path["ys"][-1], abs=1e-6)


def ringing(case, size=1.0, period=2.0):
    times = np.linspace(0, 400, 4001)
    heads = size * np.exp(-times / 500) * np.sin(2 * np.pi * times / period)
    return Curve(None, None, case, times, heads)


def test_a_history_ends_a_few_swings_after_its_event():
    stroke = Curve(None, None, "a", np.array([0.0, 10, 400]), np.array([1.0, 0, 0]))
    assert window(ringing("a"), stroke, extreme=5) == pytest.approx(13.5)


def test_only_equal_cases_are_drawn_as_one():
    curves = [ringing("a"), ringing("b", 1.05), ringing("c", 1.001), ringing("d", period=2.4)]
    assert [[c.case for c in group] for group in distinct(curves)] == [["a", "c"], ["b"], ["d"]]


def test_a_band_stands_for_dense_ringing_and_holds_all_of_it():
    curve = ringing("a")
    _, lows, highs = band(curve.xs, curve.ys)
    assert ((lows <= curve.ys) & (curve.ys <= highs)).all()
    assert band(curve.xs[:200], curve.ys[:200]) is None

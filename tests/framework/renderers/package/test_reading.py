"""What a reader looks for in the package of a whole plant, found in Chromium and the workbook."""

import copy
import dataclasses
import io
import types

import numpy as np
import openpyxl
import pytest

import surgecheck
from surgecheck import Answer, Curve, CurveSpec, hookimpl
from surgecheck.renderers.formats import xlsx_report
from surgecheck.report.answer_table import answer_columns

PHONE = {"width": 390, "height": 844}
PROFILE = ".leads .chart svg[tabindex]"
# The customary allowable stress of S355: the lesser of 355 / 1.5 and 470 / 2.4 MPa.
ALLOWED = 470e6 / 2.4


def scheme_design():
    """Two units over a tailrace tank, written after the first draft tube. The second is thin."""

    def pipe(name, length, end, **keys):
        wall = {"diameter": "1.5 m", "material": "S355", "thickness": "20 mm"}
        return {"name": name, "length": f"{length} m", "end_elevation": f"{end} m", **wall, **keys}

    def gate(n):
        unit = {"speed": "600 rpm", "inertia": "9 t*m^2", "efficiency": "90 %"}
        keys = {"flow": "2 m^3/s", "closing_time": "6 s", "opening_time": "12 s", "unit": unit}
        return {"name": f"unit {n}", "after": f"inlet {n}", **keys}

    cases = {
        "trip": {"event": "close"},
        "start": {"event": "open", "level": "190 m"},
        "low trip": {"event": "close", "level": "190 m", "condition": "intermittent"},
        "mishap": {"event": "close", "condition": "emergency"},
    }
    tank = {"type": "chimney", "name": "tail tank", "after": "tube 1", "diameter": "3 m"}
    return {
        "water": {"density": "1000 kg/m^3"},
        "reservoir": {"level": "200 m", "min_level": "190 m"},
        "intake": {"elevation": "170 m", "vent_diameter": "0.5 m"},
        "tailwater": {"level": "14 m"},
        "segments": [
            pipe("shaft", 413, 2),
            pipe("inlet 1", 60, 2),
            pipe("inlet 2", 60, 2, after="shaft", thickness="7 mm"),
            pipe("tube 1", 60, -4, after="unit 1"),
            pipe("tube 2", 60, -4, after="unit 2"),
            pipe("tailrace", 120, 0, after=["tube 1", "tube 2"]),
        ],
        "gates": [gate(1), gate(2)],
        "devices": [{**tank, "top": "30 m"}],
        "standard_cases": False,
        "cases": [{"name": name, "duration": "40 s", **keys} for name, keys in cases.items()],
    }


@pytest.fixture(scope="module")
def review():
    review = surgecheck.check(scheme_design())
    assert (review.governing.rule, review.governing.where) == ("hoop-normal", "inlet 2")
    return review


@pytest.fixture(scope="module")
def scheme(report_of, review):
    return report_of(review)


def with_curves(review, *curves, without=()):
    results = copy.copy(review.results)
    results.curves = (*(c for c in results.curves if c.spec.role not in without), *curves)
    return dataclasses.replace(review, results=results)


def curve(id, role, where, case, xs, ys, unit="m", against="time"):
    spec = CurveSpec(id=f"transient.{id}", unit=unit, against=against, role=role, meaning=id)
    return Curve(spec, where, case, np.array(xs, float), np.array(ys, float))


def reading(scope):
    rows = scope.locator(".reading > :not(svg)").all_text_contents()
    cells = [*rows[0].split(": "), *rows[1:]]
    return {
        label: float(text.split()[0]) for label, text in zip(cells[::2], cells[1::2], strict=True)
    }


def value(review, id, where, case):
    return review.value(id, where, case).magnitude


def test_a_case_at_another_level_never_has_the_designs_steady_line(opened, scheme):
    page = opened(scheme)
    for case, level in (("trip", 200), ("start", 190)):
        page.locator(".leads select").select_option(case)
        page.locator(PROFILE).press("Home")
        read = reading(page.locator(".leads"))
        assert read.get("Steady grade line", level) == pytest.approx(level, abs=0.5)
        assert "Steady grade line" in read


def test_the_runs_that_a_simulation_gives_apart_are_drawn(opened, review, report_of):
    top = 1 + value(review, "transient.speed_rise", "unit 2", "trip") + 0.1
    low = value(review, "chimney.min_level", "tail tank", "trip")
    given = (
        curve("start_line", "start", "unit 2", "start", [0, 653], [190, 189], against="distance"),
        curve("fastest_speed", "fastest-speed", "unit 2", "trip", [0, 3, 9], [1, top, 1], ""),
        curve("fastest_opening", "fastest-opening", "unit 2", "trip", [0, 9], [0.4, 0], ""),
        curve("device_level_lowest", "device-lowest", "tail tank", "trip", [0, 9], [20, low]),
    )
    page = opened(report_of(with_curves(review, *given, without=["start"])))
    page.locator(".leads select").select_option("start")
    page.locator(PROFILE).press("End")
    assert reading(page.locator(".leads"))["Steady grade line"] == pytest.approx(189)
    for title, expected in (
        ("stroke of the unit", {"Speed": 100, "Stroke": 40}),
        ("Water level", {"trip, its lowest run": 20}),
    ):
        figure = page.locator("figure", has_text=title)
        figure.locator("select").select_option("trip")
        chart = figure.locator(".chart:visible")
        chart.locator("svg[tabindex]").press("Home")
        assert reading(chart).items() >= expected.items()
    assert f"max {100 * top:.4g} %" in page.locator("figure", has_text="of the unit").inner_text()


def test_a_tank_at_a_join_is_on_every_route_with_the_levels_of_the_table(opened, scheme, review):
    page = opened(scheme)
    assert "through unit 2" in page.locator(".leads figcaption").inner_text()
    assert "Device: tail tank" in page.locator(".leads .legend").inner_text()
    figure = page.locator("figure", has_text="Water level: tail tank")
    assert figure.locator(".chart [data-role=device]").count() <= 2
    for case in ("start", "low trip"):
        figure.locator("select").select_option(case)
        said = figure.locator(".legend").inner_text()
        for side, id in (("Highest", "chimney.max_level"), ("Lowest", "chimney.min_level")):
            level = round(value(review, id, "tail tank", case), 2)
            assert f"{side}: {level:g} m, {case}" in said
        assert "mishap" not in said and ("trip" in said) == (case != "start")


def test_a_rule_leads_to_its_own_case_and_limit(opened, scheme):
    page = opened(scheme)
    row = page.locator("tbody[id]", has_text="hoop-intermittent")
    row.get_by_role("link", name="Sheet").click()
    said = " ".join(page.locator(":target").text_content().split())
    assert "For inlet 2, low trip" in said
    assert "1.33×100%×min(355MPa1.5,470MPa2.4)" in said
    assert f"{1.33 * ALLOWED / 1e6:.1f} MPa" in said


def test_the_vents_sheet_leads_to_the_collapse_pressure(opened, scheme):
    page = opened(scheme)
    vent = page.locator("[id='d1-wall.vent_diameter']")
    vent.locator("dt:text('Rests on') + dd a").click()
    assert "wall.collapse_pressure" in page.locator(":target > h4").inner_text()


@pytest.mark.parametrize("scripts", [True, False])
def test_a_link_reaches_a_rule_that_the_filter_hides(opened, scheme, scripts):
    page = opened(scheme, java_script_enabled=scripts)
    page.locator("input[value=pass]").check()
    page.locator(".measure.fail a").first.click()
    assert 0 <= page.locator("tbody:target").bounding_box()["y"] + 1 < 720


def test_every_broken_rule_has_a_row_before_any_that_holds(opened, line, report_of, tmp_path):
    rule = "{id: r%d, value: steady.gross_head, max: %d m, severity: warning}"
    rules = [rule % (n, 100 + 15 * n) for n in range(6)]
    (tmp_path / "r.yaml").write_text(
        f"rules: [{', '.join(rules)}, {{id: held, value: steady.gross_head, max: 350 m}}]"
    )
    host = surgecheck.Host(disabled=["transient"])
    page = opened(report_of(surgecheck.check(line, [tmp_path / "r.yaml"], host=host)))
    assert page.locator(".measure .badge").all_text_contents() == [*["WARN"] * 6, "PASS"]


def test_on_a_phone(opened, scheme):
    page = opened(scheme, PHONE, has_touch=True, is_mobile=True)
    assert page.locator(".measure").first.bounding_box()["y"] < 0.6 * PHONE["height"]

    page.locator(PROFILE).tap()
    box, controls = (page.locator(f".leads {part}") for part in (".reading", ".controls"))
    shown, before = box.bounding_box(), controls.bounding_box()["y"]
    assert shown["height"] > 50 and shown["y"] + shown["height"] <= before
    page.locator(PROFILE).blur()
    assert controls.bounding_box()["y"] == before

    table = page.locator("#d1-answers .scroll").first
    name, number = (table.locator("tbody td").nth(n) for n in (0, 1))
    at = name.bounding_box()["x"], number.bounding_box()["x"]
    table.evaluate("table => table.scrollLeft = 150")
    assert (name.bounding_box()["x"], number.bounding_box()["x"]) == (at[0], at[1] - 150)


def test_arrow_keys_stop_at_the_gates_peak_and_a_zoom_fills_the_height(opened, scheme, review):
    page = opened(scheme)
    page.locator(".leads select").select_option("trip")
    plot = page.locator(PROFILE)
    stops = plot.evaluate("""plot => Array.from({length: 70}, () => {
        plot.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}));
        return plot.nextSibling.textContent;
    })""")
    peak = value(review, "transient.gate_max_head", "unit 2", "trip")
    assert any(said.startswith("Distance: 473 m") and f"{peak:.5g}" in said for said in stops)
    assert stops[-1].startswith("Distance: 653 m")

    plot.press("Home")
    for _ in range(2):
        plot.press("+")
    frame = page.locator(".leads rect.frame").bounding_box()
    ys = plot.locator("[data-role=highest], [data-role=lowest]").evaluate_all(
        """lines => lines.flatMap(line => line.getAttribute('d').slice(1).split('L'))
            .map(point => point.split(' ').map(Number))"""
    )
    heights = [y for x, y in ys if x < frame["width"]]
    assert max(heights) - min(heights) > 0.4 * frame["height"]


def test_the_limits_of_the_answers_are_in_their_own_terms(review):
    columns = {(c.answer.where, c.answer.heading): c.cells for c in answer_columns(review, "si")}

    def limits(where, heading, case):
        return {it.finding.rule: it.number for it in columns[where, heading][case].limits}

    # The head at which Barlow's stress on the mean diameter is the allowed one.
    head = ALLOWED * 2 * 0.007 / 1.507 / (1000 * 9.80665)
    pressure = limits("unit 2", "Highest pressure head", "trip")
    assert pressure["hoop-normal"] == pytest.approx(head, rel=0.005)
    assert pressure["pressure-rise"] == pytest.approx(200 + 0.3 * (200 - 14) - 2)
    assert limits("tail tank", "Highest level", "trip") == {
        "chimney-freeboard": pytest.approx(29.5)
    }
    assert limits("tail tank", "Lowest level", "trip") == {"chimney-drain": pytest.approx(-2.25)}
    assert limits("unit 1", "Highest speed", "trip") == {"speed-rise": pytest.approx(1.6)}
    for heading, governing in (("Highest", "trip"), ("Lowest", "start")):
        cells = columns["unit 1", f"{heading} pressure head"]
        assert {case for case in cells if cells[case].governs} == {governing, "low trip", "mishap"}


def test_the_answers_have_a_sheet(scheme, review):
    head = value(review, "transient.gate_max_head", "unit 2", "trip") - 2
    book = openpyxl.load_workbook(io.BytesIO(xlsx_report.render(scheme)))
    headings, *rows = book["Answers"].values
    normal = {row[2]: dict(zip(headings, row, strict=True)) for row in rows if row[1] == "normal"}
    column = "unit 2: Highest pressure head (m)"
    assert normal["trip"][column] == pytest.approx(head)
    assert normal["trip"]["Note"].startswith(f"{column} breaks a rule")
    assert normal["Governing case"][column] == "trip"
    assert normal["Warning limit"]["tail tank: Highest level (m)"] == pytest.approx(29.5)


@pytest.mark.parametrize("bound", ["max", "highest"])
def test_a_plugin_adds_a_column_or_is_said_to_have_failed(line, bound):
    plugin = types.ModuleType("acme")
    plugin.surgecheck_answers = hookimpl(
        lambda review: [Answer(heading="Surge", result="transient.gate_surge", bound=bound)]
    )
    line |= {"standard_cases": False, "cases": [{"name": "trip", "event": "close"}]}
    review = surgecheck.check(line, host=surgecheck.Host(plugins=[plugin]))
    last = answer_columns(review, "us")[-1]
    assert (last.answer.heading == "Surge", last.shown.label) == (bound == "max", "ft")
    assert ("acme" in " ".join(review.failures)) == (bound != "max")

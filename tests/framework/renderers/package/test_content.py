"""What the package says, read from its plain data or from the HTML."""

import hashlib
import html as entities
import re
import types

import pytest

import surgecheck
from surgecheck import Q, ResultSpec, calculation, hookimpl
from surgecheck.renderers.formats import html_report
from surgecheck.renderers.package.package_contents import content


def text_of(report):
    page = html_report.render(report).partition("<body>")[2]
    return " ".join(entities.unescape(re.sub(r"<[^>]+>", " ", page)).split())


def sheet_of(report, walk, id):
    return next(sheet for sheet in walk(content(report), "sheet") if sheet["id"] == id)


def test_trollheim_is_under_2_mb(trollheim):
    assert len(html_report.render(trollheim).encode()) < 2e6


def test_michauds_sheet(report_of, reviewed):
    """2 × 1000 m × 3 m/s / (9.807 m/s² × 10 s) is 61.18 m."""
    said = text_of(report_of(reviewed("michaud"))).partition("closure.michaud =")[0]
    sheet = said[said.rindex("closure.michaud") :][:1200]
    assert "2 × 3000 m²/s 9.807 m/s² × 10 s" in sheet
    assert "= 61.18 m" in sheet
    assert re.search("Validity .+ Source .*Carey", sheet)


def test_sheets_that_nothing_rests_on_are_left_out(line, report_of, walk):
    ids = {sheet["id"] for sheet in walk(content(report_of(surgecheck.check(line))), "sheet")}
    assert ids >= {"wall.hoop_stress", "closure.michaud", "wave_speed.speed"}
    assert "closure.peak_power_ratio" not in ids


def test_a_plants_inputs_and_results_go_by_gate(plant):
    said = text_of(plant)
    assert "inlet 3 shaft 300 m 60 m 0 m 1 m to 0.8 m 4 mm" in said
    assert "tailrace draft 1, draft 2, draft 3" in said
    assert "All gates flow 2 m³/s" in said
    assert re.search("Results at unit 2 .*? just behind the gate", said)


def test_every_result_has_a_sheet_or_a_row_when_verbose(trollheim, report_of):
    said = text_of(report_of(*trollheim.reviews, verbose=True))
    for meaning in {result.spec.meaning for result in trollheim.reviews[0].results}:
        assert meaning.rstrip(".") in said


def test_every_assumed_default_is_listed_with_its_reason(trollheim, walk):
    tables = walk(content(trollheim), "table")
    rows = next(table for table in tables if table["title"] == "Assumed defaults")["rows"]
    for path, reason in trollheim.reviews[0].design.assumed.items():
        key = path.rpartition(".")[2].replace("_", " ")
        cells = (" ".join(row["cells"]).lower() for row in rows if row["cells"][2] == reason)
        assert any(key in said for said in cells), path


def test_each_rule_has_its_source_and_basis(troubled):
    said = text_of(troubled)
    for ruleset in troubled.reviews[0].rulesets:
        for rule in ruleset.rules:
            assert rule.title in said
            assert " ".join(rule.source.split()) in said
    assert "Basis: UNCONFIRMED" in said


def test_the_simulation_states_its_method_grid_and_error(trollheim):
    said = text_of(trollheim)
    for words in ("Method of characteristics", "Time step", "Number of reaches", "of the grid"):
        assert words in said


def test_provenance(trollheim, cases):
    said = text_of(trollheim)
    assert hashlib.sha256((cases / "trollheim.yaml").read_bytes()).hexdigest() in said
    assert trollheim.reviews[0].rulesets[0].sources[0].sha256 in said
    assert f"transient {trollheim.plugins['transient']}" in said


def test_us_units_throughout(report_of, trollheim, walk):
    report = report_of(*trollheim.reviews, units="us")
    assert "level 1373 ft" in text_of(report)
    package = content(report)
    units = {box["text"] for box in walk(package, "box") if box["shape"] == "unit"}
    assert "ft/s" in units
    assert not [unit for unit in units if re.search(r"\b(m|mm|kg|[kMG]?Pa)\b", unit)]
    for figure in walk(package, "figure"):
        assert not re.search(r"\(m\)|\d m\b", figure["svg"] + figure["caption"])


def test_a_limit_that_is_barely_broken_looks_broken(line, report_of, tmp_path):
    rules = tmp_path / "tight.yaml"
    rules.write_text("name: tight\nrules: [{id: head, value: steady.gross_head, max: 299.9999 m}]")
    assert "300 m max 299.9999 m 100.1 %" in text_of(report_of(surgecheck.check(line, [rules])))


def test_a_survey_works_the_governing_segment_and_says_what_is_left_out(survey, walk):
    sheet = sheet_of(survey, walk, "wall.hoop_stress")
    (equation, _limit), (table,) = walk(sheet, "equation"), walk(sheet, "table")
    assert equation["place"].startswith("For s173,")
    assert "Of 200 segments, 7 governing" in table["note"]
    marked = [row["cells"][0] for row in table["rows"] if "!" in str(row["cells"])]
    assert marked == ["s173"]


def test_a_name_with_dots_keeps_its_own_inputs(line, report_of):
    pipe = line["segments"][0]
    line["segments"] = [
        {**pipe, "name": "km 1", "end_elevation": "100 m"},
        {**pipe, "name": "km 1.5", "thickness": "17 mm"},
    ]
    assert "km 1.5 1000 m 1000 m 0 m 1 m 17 mm" in text_of(report_of(surgecheck.check(line)))


@pytest.mark.parametrize(
    ("formula", "printed"),
    [("2 * lambda_0", "2 λ 0 = 2 × 3 m = 6 m"), ("twice <λ₀> #x", "twice <λ₀> #x = 6 m")],
)
def test_a_third_partys_result_has_a_sheet(line, report_of, pdf_pages, formula, printed):
    spec = ResultSpec(id="acme.gap", unit="m", scope="design", meaning="Gap", formula=formula)

    @calculation(gives=[spec])
    def gap(context):
        context.give(spec.id, Q("6 m"), inputs={"lambda_0": Q("3 m")})

    plugin = types.ModuleType("acme")
    plugin.surgecheck_calculations = hookimpl(lambda: [gap])
    report = report_of(surgecheck.check(line, host=surgecheck.Host(plugins=[plugin])), verbose=True)
    assert printed in text_of(report)
    assert "acme.gap" in " ".join(pdf_pages(report))

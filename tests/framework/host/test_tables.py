"""Tables and loops that a plugin gives reach the reports, though the host knows neither."""

import json

import numpy as np
import openpyxl
import pytest

import surgecheck
from surgecheck import CurveSpec, Host, Q, calculation

LOOP = [
    CurveSpec(id=f"trial.{side}", unit="", against="frequency", role=f"loop-{side}", meaning="Loop")
    for side in ("gain", "phase")
]


@calculation(gives=LOOP)
def tabled(context):
    columns = {"Part": ["<b>=1+1</b>", "lid"], "Load": Q([2.0, np.nan], "kip")}
    context.give_table("Parts", columns, about="As weighed.", display={"Load": ("MN", "lbf")})
    hertz = np.geomspace(0.01, 10, 30)
    context.give_curve("trial.gain", Q(hertz, "Hz"), Q(1 / hertz))
    context.give_curve("trial.phase", Q(hertz, "Hz"), Q(-hertz))


@pytest.fixture
def reviewed_with(line, plugin, limit_on):
    def review(run):
        host = Host([plugin(calculations=[run])], ["transient"])
        return surgecheck.check(line, limit_on("steady.velocity", "9 m/s"), host=host)

    return review


def test_they_reach_the_page_the_workbook_and_the_json(reviewed_with, tmp_path):
    review = reviewed_with(tabled)
    for suffix in ("html", "xlsx", "json"):
        surgecheck.write_report(review, tmp_path / f"report.{suffix}", units="us")
    page = (tmp_path / "report.html").read_text()
    assert "&lt;b&gt;=1+1" in page and "As weighed." in page and "Bode plot" in page
    rows = list(openpyxl.load_workbook(tmp_path / "report.xlsx")["Parts"].values)
    assert [row[1:3] for row in rows[::2]] == [("Part", "Load (lbf)"), ("lid", None)]
    assert rows[1][2] == pytest.approx(2000)
    (table,) = json.loads((tmp_path / "report.json").read_text())["designs"][0]["tables"]
    assert table["columns"][1]["cells"] == [pytest.approx(8896.4, abs=0.1), None]


def test_a_calculation_that_fails_takes_its_tables_back(reviewed_with):
    @calculation()
    def uneven(context):
        context.give_table("Sound", {"Part": ["lid"]})
        context.give_table("Uneven", {"Part": ["lid"], "Load": Q([1.0, 2.0], "N")})

    review = reviewed_with(uneven)
    assert not review.results.tables and "columns of one length" in review.failures[-1]

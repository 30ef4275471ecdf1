import math
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="module")
def table():
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("table.py"))))


@pytest.fixture(scope="module")
def page(table):
    return table.PAGE.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def adelaide(table, shared_data):
    return table.adelaide(shared_data)


@pytest.fixture(scope="module")
def trollheim(table, shared_data):
    return table.trollheim(shared_data)


def test_adelaides_first_peak(adelaide):
    peak = adelaide["Peak of the first pulse"]
    assert peak.measured == pytest.approx(2102, abs=1)
    assert peak.simulated == pytest.approx(peak.measured, abs=70)


@pytest.mark.parametrize("reaches", [None, 16, 32, 48, 64, 96, 128])
def test_adelaides_peak_after_the_cavity_collapses_on_any_grid(table, shared_data, reaches):
    grid = reaches and {"simulation.time_step": f"{37.23 / 1319 / reaches} s"}
    peak = table.adelaide(shared_data, grid)["Peak of the second pulse"]
    assert peak.measured == pytest.approx(2062, abs=1)
    assert 0.95 <= peak.simulated / peak.measured <= 1.10


@pytest.mark.parametrize(
    ("name", "measured"), [("Stop: highest rise", 4.93), ("Start: deepest drop", 18.83)]
)
def test_trollheims_simulated_extremes_cover_the_measured_ones(trollheim, name, measured):
    figure = trollheim[1][name]
    assert figure.measured == pytest.approx(measured, abs=0.005)
    assert figure.simulated > figure.measured


@pytest.mark.parametrize("name", ["Stop: the same, from full load", "Start: deepest drop"])
def test_trollheims_surges_are_within_a_tenth(trollheim, name):
    figure = trollheim[1][name]
    assert figure.simulated == pytest.approx(figure.measured, rel=0.1)


def test_trollheim_swings_as_a_rigid_column_with_the_fitted_shaft_does(trollheim):
    fitted, figures = trollheim
    shaft, slope = math.pi / 4 * fitted["devices.surge shaft.diameter"]["value"] ** 2, 87 / 75.5
    inertance = 4496.5 / (math.pi / 4 * 6.3**2) + 62.5 * slope / shaft
    rigid = 2 * math.pi * math.sqrt(inertance * shaft * slope / 9.81)
    assert figures["Stop: period"].simulated == pytest.approx(rigid, rel=0.03)


def test_the_page_holds_the_papers_table(table, page):
    assert table.paper_table() in page


def test_the_page_holds_the_measurements(table, page, adelaide, trollheim):
    assert table.measurement_table(adelaide) in page
    assert table.fitted_table(trollheim[0]) in page
    assert table.measurement_table(trollheim[1]) in page

"""Bends in plan, from a survey's eastings and northings."""

import json

import pytest

import surgecheck

HEAD = "Point,Chainage (m),{},Elevation (m)\n"
LEFT = ["A,0,5000,2000,510", "B,200,5200,2000,450", "C,400,5300,2173.21,390"]


@pytest.fixture
def load(tmp_path):
    def design(rows, headings="Easting (m),Northing (m)", **table):
        (tmp_path / "line.csv").write_text(HEAD.format(headings) + "\n".join(rows))
        wall = {"material": "S355", "diameter": "1 m", "thickness": "10 mm"}
        segments = {"file": "line.csv", "chainage": "horizontal", "defaults": wall, **table}
        keys = {"reservoir": {"level": "520 m"}, "gate": {"flow": "1 m^3/s", "closing_time": "9 s"}}
        (tmp_path / "d.yaml").write_text(json.dumps(keys | {"segments": segments}))
        return surgecheck.load_design(tmp_path / "d.yaml")

    return design


def bends(design):
    return {s.name: round(s.bend.m_as("deg"), 2) for s in design.segments if s.bend is not None}


@pytest.mark.parametrize(
    ("headings", "turn"),
    [
        ("Easting (m),Northing (m)", 60),
        ("N [m],E [m]", -60),
        ("X,Y", 60),
        ("UTM East,UTM North", 60),
    ],
)
def test_a_turn_to_the_left_is_positive(load, headings, turn):
    assert bends(load(LEFT, headings)) == {"B": turn}


def test_a_shaft_and_the_rounding_of_a_straight_line_make_no_bend(load):
    rows = ["A,0,0,0,510", "B,10,7.07,7.07,505", "C,20,14.15,14.14,500", "D,20,14.15,14.14,450"]
    assert bends(load([*rows, "E,30,24.15,14.14,449"])) == {"D": pytest.approx(-45, abs=0.1)}


@pytest.mark.parametrize(
    ("rows", "headings"), [(LEFT, "Longitude,Latitude"), ([*LEFT, "D,500,,,380"], "East,North")]
)
def test_coordinates_that_cannot_be_used_are_said_to_be_left_out(load, rows, headings):
    design = load(rows, headings)
    assert not bends(design)
    assert any("bends in plan are not read" in fault.cause for fault in design.warnings)


def test_ignored_coordinates_are_left_alone(load):
    design = load(LEFT, ignore=["Easting (m)", "Northing (m)"])
    assert (bends(design), design.warnings) == ({}, ())

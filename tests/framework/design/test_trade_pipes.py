"""Pipes by trade name, class and nominal size, and levels of the invert."""

from pathlib import Path

import pytest

import surgecheck
from surgecheck import InputError, magnitude
from surgecheck.testing import assert_close

FAULTS = Path(__file__).parents[2] / "faults"
DESIGN = "reservoir: {level: 100 m}\ngate: {flow: 0.1 m^3/s, closing_time: 30 s}\n"


@pytest.fixture
def typed(tmp_path):
    def load(keys):
        segment = f"{{name: pipe, length: 500 m, end_elevation: 50 m, {keys}}}"
        (path := tmp_path / "a.yaml").write_text(
            f"{DESIGN}intake: {{elevation: 90 m}}\nsegments: [{segment}]"
        )
        return surgecheck.load_design(path).segments[0]

    return load


@pytest.fixture
def tabled(tmp_path):
    def load(text, more=""):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        (path := tmp_path / "a.yaml").write_text(f"{DESIGN}segments: {{file: a.csv{more}}}")
        return surgecheck.load_design(path)

    return load


# The material, the bore and the wall in mm, and the rating in bar.
@pytest.mark.parametrize(
    ("keys", "material", "bore", "wall", "rating"),
    [
        ("material: PE100 SDR17, nominal_diameter: 630", "PE100", 555.9, 37.06, 10),
        ("material: PE 100 sdr 11 DN400", "PE100", 327.3, 36.36, 16),
        ("material: 'PE100 SDR13,6 EN 12201', outside_diameter: 340 mm", "PE100", 290, 25, 12.5),
        ("material: PE100 PN16, diameter: 360 mm", "PE100", 360, 40, 16),
        ("material: PE80, pipe_class: SDR11, nominal_diameter: DN 440", "PE80", 360, 40, 12.5),
        ("material: HDPE DR11, outside_diameter: 440 mm", "PE100", 360, 40, 0),
        ("material: PE100 SDR17 DN630, pressure_rating: 8 bar", "PE100", 555.9, 37.06, 8),
        ("material: PVC-U PN10, nominal_diameter: 315 mm", "PVC-U", 285, 15, 10),
        ("material: DI C40, nominal_diameter: DN500", "ductile-iron", 500, 7.25, 40),
        ("material: ductile iron K9, nominal_diameter: 500", "ductile-iron", 500, 9, 0),
        ("material: GRP PN16 SN10000 DN600", "GRP", 600, 0, 16),
        ("material: {name: GRP SN5000 DN600, modulus: 12 GPa}", "GRP", 600, 0, 0),
        ("material: S355, nominal_diameter: 500, thickness: 6 mm", "S355", 496, 6, 0),
        ("material: S355, nominal_diameter: 24 in, thickness: 6 mm", "S355", 597.6, 6, 0),
        ("material: S235, nominal_diameter: 300, thickness: 5 mm", "S235", 313.9, 5, 0),
    ],
)  # fmt: skip
def test_what_a_name_fixes(typed, keys, material, bore, wall, rating):
    segment = typed(keys)
    assert segment.material.name == material
    read = ((segment.diameter, "mm"), (segment.thickness, "mm"), (segment.pressure_rating, "bar"))
    numbers = [0 if value is None else magnitude(value, unit) for value, unit in read]
    assert numbers == pytest.approx([bore, wall, rating], rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("material: PE100, nominal_diameter: 630", "no thickness"),
        ("material: PE100 SDR17, nominal_diameter: 630, thickness: 24 mm", "not that of SDR17"),
        ("material: PE100 SDR17 PN16, nominal_diameter: 630", "more than SDR17 PN16 bears"),
        ("material: DI C40, diameter: 0.5 m, pressure_rating: 64 bar", "more than C40 bears"),
        ("material: PE100 SDR17 DN500, nominal_diameter: 630", "name says DN 500"),
        ("material: PE100 SDR17, pipe_class: SDR11, diameter: 0.5 m", "two classes"),
        ("material: PE100 SDR1, diameter: 0.5 m", "no pipe has an SDR of 1"),
        ("material: PE100, pipe_class: C40, diameter: 0.5 m", "no class of PE100"),
        ("material: PE100 SDR17 blue, diameter: 0.5 m", "unknown material"),
        ("material: S355, nominal_diameter: 630, thickness: 6 mm", "does not fix the bore"),
        ("nominal_diameter: 600, wave_speed: 1000 m/s, manning: 0.01", "does not fix the bore"),
    ],
)
def test_what_contradicts_a_name_or_is_left_open(typed, keys, words):
    with pytest.raises(InputError, match=words):
        typed(keys)


@pytest.mark.parametrize(
    ("headings", "cells", "rise"),
    [
        ("Invert level (m),Pipe,DN", "PE100 SDR11,440", 0.18),
        ("IL [m],Pipe type,Nominal size (mm)", "PE100 SDR11,DN 440", 0.18),
        ("Sohlhöhe [m],Material,SDR,DN", "PE100,11,DN440", 0.18),
        ("Pipe invert (m),Description", "DN440 PE100 SDR11", 0.18),
        ("Crown elevation (m),Material,Class,OD (mm),DN", "PE100,PN16,440,400", -0.18),
        ("Level (m),Invert (m),Pipe,DN", "1,PE100 SDR11,440", 0),
    ],
)
def test_a_contractors_columns(tabled, headings, cells, rise):
    text = f"Chainage (m),{headings}\n0,90,{cells}\n500,50,{cells}\n"
    design = tabled(text, ", chainage: axis, defaults: {material: S355}")
    (segment,) = design.segments
    assert_close(segment.diameter, "360 mm")
    assert_close(segment.pressure_rating, "16 bar")
    assert_close(design.intake.elevation, f"{90 + rise} m", within="0.1 mm")
    assert_close(segment.end_elevation, f"{50 + rise} m", within="0.1 mm")


def test_labels_under_pipe_and_class_stay_labels(tabled):
    text = "Pipe,Length (m),Start invert (m),End invert (m),Dia (mm),Class\n"
    text += "C1,200,90,70,400,III\nPipe K2,200,70,50,300,IV\n"
    design = tabled(text, ", defaults: {material: S355, thickness: 6 mm}")
    assert [segment.name for segment in design.segments] == ["C1", "Pipe K2"]
    assert magnitude(design.column("end_elevation"), "m") == pytest.approx([70.2, 50.15])


def test_a_setting_out_sheet_is_read_as_it_stands():
    design = surgecheck.load_design(FAULTS / "setting-out.yaml")
    assert [s.name for s in design.segments] == [*(f"P{n}" for n in range(1, 9)), "PH"]
    bores = [0.5552] * 3 + [0.6] * 2 + [0.5] * 2 + [0.496] * 2
    inverts = [634.2, 628.6, 610.1, 573.2, 538.1, 468.2, 398.3, 320.8, 262.5]
    axes = [invert + bore / 2 for invert, bore in zip(inverts, bores, strict=True)]
    assert magnitude(design.column("diameter"), "m") == pytest.approx(bores)
    assert magnitude(design.column("end_elevation"), "m") == pytest.approx(axes, abs=1e-6)
    assert_close(design.intake.elevation, "638.4776 m", within="0.1 mm")
    review = surgecheck.check(design)
    assert review.verdict != "pass"
    assert any("modulus" in finding.reason for finding in review.findings)

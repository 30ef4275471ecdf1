"""The typical curves, and the reading of makers' tables."""

import math

import numpy as np
import pytest
from pytest import approx

import surgecheck
from surgecheck_plugins.pump import curves
from surgecheck_plugins.pump.suter_table import read_curves

LANDMARKS = {
    25: (1.29, 0.45, -1.15, -0.65, -1.20),
    147: (1.97, 1.49, -1.62, -1.62, -0.68),
    261: (2.75, 1.95, -1.73, -1.88, -0.96),
}


def head_and_torque(curve, n, v):
    angle = 180 + math.degrees(math.atan2(v, n))
    return [(n * n + v * v) * np.interp(angle, curves.ANGLES, curve[:, i]) for i in (0, 1)]


@pytest.mark.parametrize("specific_speed", LANDMARKS)
def test_the_typical_curves_pass_through_the_landmarks(specific_speed):
    curve = curves.typical(specific_speed)
    head, torque, speed, flow, locked = LANDMARKS[specific_speed]
    assert head_and_torque(curve, 1, 1) == approx([1, 1])
    assert head_and_torque(curve, 1, 0) == approx([head, torque])
    assert head_and_torque(curve, speed, flow) == approx([1, 0], abs=2e-3)
    assert head_and_torque(curve, 0, locked)[0] == approx(1)


@pytest.mark.parametrize("specific_speed", [5, 25, 80, 147, 200, 261, 400])
@pytest.mark.parametrize("shift", [-curves.SPREAD, 0, curves.SPREAD])
def test_no_typical_pump_makes_energy(specific_speed, shift):
    """At a rated efficiency of 70 %, the shaft's power covers the water's in every quadrant."""
    curve, angles = curves.typical(specific_speed, shift), np.radians(curves.ANGLES)
    assert (-np.cos(angles) * curve[:, 1] + 0.7 * np.sin(angles) * curve[:, 0]).min() > -0.02


def test_the_radial_curve_lies_on_the_classic_one(shared_data):
    _, angles, *classic = np.loadtxt(shared_data / "suter-radial.csv", delimiter=",", skiprows=1).T
    angles = np.degrees(angles)
    for column, values in enumerate(classic):
        gaps = abs(np.interp(angles, curves.ANGLES, curves.typical(25)[:, column]) - values)
        # A trip stays within three quadrants.
        assert gaps[angles <= 270].max() < 0.06
        assert gaps.max() < 0.15


def read(main, tmp_path, lines):
    (tmp_path / "curves.csv").write_text("\n".join(lines), encoding="utf-8")
    design = main(pump={"curves": {"file": str(tmp_path / "curves.csv")}})
    return read_curves(surgecheck.load_design(design).pumps[0])


def lines_of(rows, heading="angle,WH,WB"):
    return [heading, *(",".join(f"{value:.9g}" for value in row) for row in rows)]


@pytest.mark.parametrize("specific_speed", LANDMARKS)
@pytest.mark.parametrize(
    "angle", [lambda x: x, lambda x: x - 180, lambda x: 270 - x, lambda x: (270 - x) % 360]
)
def test_every_convention_gives_the_same_curves(main, tmp_path, specific_speed, angle):
    true = curves.typical(specific_speed)[:-1:10, :2]
    angles = angle(curves.ANGLES[:-1:10])
    for own in (angles, np.radians(angles)):
        for values in (true, np.sign(true) * np.sqrt(abs(true))):
            table = read(main, tmp_path, lines_of(np.column_stack([own, values])))
            assert table.curve[:-1:10, :2] == approx(true, abs=1e-6)
            assert not table.curve[:, 2].any() and not table.strays


@pytest.mark.parametrize("heading", ["i,WB(x),x_rad,WH(x)", "No.,torque,θ [rad],head"])
def test_columns_go_by_their_headings(main, tmp_path, suter, heading):
    rows = [(i, m, math.radians(x), h) for i, (x, h, m) in enumerate(suter.T)]
    assert read(main, tmp_path, lines_of(rows, heading)).curve[::10, 0] == approx(suter[1])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda lines: lines[1:], "no table of Suter's curves"),
        (lambda lines: [line.replace("225,0.5,", "225,0.9,") for line in lines], "rated point"),
        (lambda lines: [*lines, "90,0.2,0.85"], "two rows that differ"),
        (lambda lines: [*lines, "92,,0.85"], "no plain number for WH"),
        (lambda lines: [*lines, "92,700,0.85"], "no pump's curve reaches"),
        (lambda lines: ["angle,WB,WH", *lines[1:]], "rated point"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(main, tmp_path, suter, change, words):
    with pytest.raises(surgecheck.InputError, match=words):
        read(main, tmp_path, change(lines_of(suter.T)))


def test_a_lost_sign_is_doubted_at_its_cell(main, tmp_path, suter):
    lines = [line.replace("90,0.7,", "90,0.07,") for line in lines_of(suter.T)]
    (stray,) = read(main, tmp_path, lines).strays
    assert stray.place.line == 20

"""A valve's data sheet gives one curve, however it is printed."""

import math
from pathlib import Path

import numpy as np
import pytest

import surgecheck
from surgecheck import InputError
from surgecheck.testing import assert_close, build_design

FAULTS = Path(__file__).parents[2] / "faults"
ANGLES = range(10, 91, 10)
CV = [50, 1200, 2100, 3500, 5800, 10500, 14000, 21500, 25000]
K = [round(0.45 * (25000 / cv) ** 2, 5) for cv in CV]
CURVE = [(0, 0), *((angle / 90, cv / 25000) for angle, cv in zip(ANGLES, CV, strict=True))]


def rows(stroke="{} deg", value="{}", values=CV, angles=ANGLES):
    return [[stroke.format(a), value.format(v)] for a, v in zip(angles, values, strict=True)]


def lines(*table, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in table)


def columns(*table, **options):
    return lines(*zip(*table, strict=True), **options)


@pytest.fixture
def sheet(tmp_path):
    def keys(given, **more):
        if not isinstance(given, str):
            return given
        (tmp_path / "valve.csv").write_text(given, encoding="utf-8")
        return {"file": str(tmp_path / "valve.csv"), **more}

    return keys


CLOSING = [90 - angle for angle in ANGLES]
SHEETS = {
    "degrees": rows(),
    "from shut": [["0°", 0], *rows("{}°")],
    "downwards": rows()[::-1],
    "bare": [[a, cv] for a, cv in zip(ANGLES, CV, strict=True)],
    "per cent": rows("{} %", angles=[angle / 0.9 for angle in ANGLES]),
    "shares": rows("{}", angles=[angle / 90 for angle in ANGLES]),
    "per cent of flow": rows(value="{} %", values=[cv / 250 for cv in CV]),
    "labelled": rows(value="Kv {}"),
    "with a unit": rows(value="{} m3/h"),
    "bare K": rows(values=K),
    "headed K": [["angle", "K"], ["0", "inf"], *rows("{}", values=K)],
    "K from open": rows(value="K={}", values=K, angles=CLOSING),
    "Cv from open": [["closure [deg]", "Cv"], [90, 0], *rows("{}", angles=CLOSING)],
    "leaking": [["0 deg", 20], *rows()],
    "file": columns(["Disc angle (°)", *ANGLES], ["Cv", *CV]),
    "titled": "Series 30, Kv values\n\n" + columns(["Opening [deg]", *ANGLES], ["DN 600", *CV]),
    "close title": "DN600 - flow coefficients\n" + columns(["Opening (deg)", *ANGLES], ["Kv", *CV]),
    "several measures": columns(["Angle", *ANGLES], ["ζ", *K], ["Kv [m³/h]", *CV], ["FL", *K]),
    "commas": columns(["Winkel", 0, *ANGLES], ["Zeta", "∞", *K], mark=";").replace(".", ","),
    "units below": columns(["Position", "deg", *ANGLES], ["Kv", "m3/h", *CV]),
    "lying": lines(["Degrees open", *ANGLES], ["Cv", *CV]),
    "no headings": columns(ANGLES, CV),
}  # fmt: skip


@pytest.mark.parametrize("name", SHEETS)
def test_every_sheet_gives_the_same_curve(sheet, name):
    gate = build_design({"gate.characteristic": sheet(SHEETS[name])}).gate
    assert np.array(gate.characteristic) == pytest.approx(np.array(CURVE), rel=1e-4)


@pytest.mark.parametrize("table", [lines, columns])
def test_one_size_of_a_catalogue(sheet, table):
    other = [round(cv**0.9) for cv in CV]
    text = table(["DN", *(f"{angle}°" for angle in ANGLES)], [500, *other], [600, *CV])
    design = build_design({"gate.characteristic": sheet(text, column="DN600")})
    assert np.array(design.gate.characteristic) == pytest.approx(np.array(CURVE))
    assert "valve.csv" in [Path(source.file).name for source in design.sources]
    with pytest.raises(InputError, match="Name one with `column`"):
        build_design({"gate.characteristic": sheet(text)})


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (rows(values=K, angles=CLOSING), "whether these values are Cv, Kv or K"),
        (rows(angles=CLOSING), "whether these values are Cv, Kv or K"),
        (rows(values=[*CV[:4], 580, *CV[5:]]), "passes less as it opens"),
        (rows(values=[*CV[:4], "58OO", *CV[5:]]), "passes|no number|no unit|mix units"),
        (rows(angles=[10, 20, 30, 30, 50, 60, 70, 80, 90]), "turns back or repeats"),
        (rows("{} %"), "ends at 90 %"),
        ([["0 deg", 2000], *rows()[2:]], "shut valve passes 8%"),
        ([*rows()[:-1], ["100 %", 25000]], "mix units"),
        ([[0, 0], [0.5, 7], [1, 1]], "passes less as it opens"),
        (columns(["Angle", *ANGLES[:-1], "open"], ["Cv", *CV]), "'open' is no number"),
        (columns(["Angle", *ANGLES], ["Cv", *CV[:4], "", *CV[5:]]), "no value here"),
        (columns(["a", *ANGLES], ["b", *CV]), "no column holds the stroke"),
        ({"file": "absent.csv"}, "absent.csv"),
    ],
)
def test_a_doubtful_sheet_is_refused_once(sheet, given, words):
    with pytest.raises(InputError, match=words) as refusal:
        build_design({"gate.characteristic": sheet(given)})
    assert len(refusal.value.faults) == 1


def test_a_sheet_that_ends_short_says_so():
    design = build_design({"gate.characteristic": rows()[:-2]})
    assert "ends at 70°" in design.warnings[0].cause


# 1 m³/h under 1 bar is a velocity head of 200 m²/s² over 2 in the effective area.
@pytest.mark.parametrize(
    ("given", "more", "loss"),
    [
        (rows(value="K {}", values=K), {}, 0.45),
        (rows(value="Kv {}"), {}, 200 / (25000 / 3600 / (math.pi / 4 * 0.9**2)) ** 2),
        (rows(value="Cv {}"), {}, 200 / (21625 / 3600 / (math.pi / 4 * 0.9**2)) ** 2),
        (rows(value="Cv {}"), {"loss_coefficient": 0.3}, 0.3),
        (rows(), {}, 0.2),
    ],
)
def test_a_guard_valves_sheet_gives_its_loss_too(given, more, loss):
    valve = {"type": "guard_valve", "name": "guard", "after": "pipe", "diameter": "0.9 m"}
    valve |= {"closing_time": "30 s", "characteristic": given, **more}
    (device,) = build_design(devices=[valve]).devices
    assert np.array(device.keys["characteristic"]) == pytest.approx(np.array(CURVE), rel=1e-4)
    assert device.keys["loss_coefficient"] == pytest.approx(loss, rel=0.002)


def test_a_butterfly_by_its_sheet():
    review = surgecheck.check(FAULTS / "butterfly-cv.yaml")
    for case, head in (("full-closure", "229.05 m"), ("worst-closure", "233.78 m")):
        assert_close(review.value("transient.gate_max_head", case=case), head, within="0.15 m")

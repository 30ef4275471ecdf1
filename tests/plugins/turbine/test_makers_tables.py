import math
import pickle
from pathlib import Path

import numpy as np
import pytest

import surgecheck
from surgecheck import InputError, Q
from surgecheck.testing import assert_close
from surgecheck_plugins.turbine import surgecheck_turbines
from surgecheck_plugins.turbine.tables.table_reader import read_table

TABLES, TRIP = Path(__file__).parents[2] / "faults", {"name": "trip", "event": "close"}
OPENINGS, SPEEDS = (0, 25, 50, 100), (40, 55, 70, 85, 110)


def joined(rows, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


def efficiency(n11, q11, t11):
    return t11 * n11 * math.pi / 30 / (9806.65 * q11) if q11 else 0


def matrix(rows, corner, pick, turned=False):
    cells = {row[:2]: pick(*row[1:]) for row in rows}
    grid = [[corner, *SPEEDS], *([o, *(cells[o, n] for n in SPEEDS)] for o in OPENINGS)]
    return [list(row) for row in zip(*grid, strict=True)] if turned else grid


def flow(n11, q11, t11):
    return q11


def torque(n11, q11, t11):
    return t11


def power(n11, q11, t11):
    return t11 * n11 * math.pi / 30 / 1000


def factors(n11, q11, t11):
    """IEC 60193's, of a runner of 1 m under 1 m."""
    energy = 9.80665
    return n11 / 60 / math.sqrt(energy), q11 / math.sqrt(energy), t11 / (1000 * energy)


def stacked(rows, corner, turned=False, mark=","):
    flows, torques = (joined(matrix(rows, corner, pick, turned), mark) for pick in (flow, torque))
    return f"Runner F 12\nQ11 [m3/s]\n{flows}\nT11 [Nm]\n{torques}"


SIMSEN = "; Runner 7\nPARAMETERS :\nDref = 1.8 0 0 0\n<list>\n{}\n{}; 50 60 9 9\n</list>\n1 2 3 4\n"
LAYOUTS = {
    "simsen": lambda r: SIMSEN.format("a0 N11 Q11 T11", joined(r, "\t")),
    "simsen, aligned": lambda r: SIMSEN.format(";y N11 Q11 T11", joined(r, "    ")),
    "tabs and spaces": lambda r: "a0 N11 Q11 T11\n"
    + "".join(f"{a}\t{n} {q}\t{t}\n" for a, n, q, t in r),
    "descending": lambda r: joined([("Opening", "n11", "Q11", "M11"), *r[::-1]]),
    "decimal commas": lambda r: joined([("a0", "n11", "Q11", "T11"), *r], ";").replace(".", ","),
    "units": lambda r: joined(
        [("T11 (kNm)", "Unit discharge Q11 [l/s]", "n₁₁ [rad/s]", "Guide vane opening [%]")]
        + [(t / 1000, q * 1000, n * math.pi / 30, a) for a, n, q, t in r]
    ),
    "row of units": lambda r: joined(
        [("a0", "n11", "Q11", "T11"), ("mm", "1/min", "l/s", "kNm")]
        + [(a, n, q * 1000, t / 1000) for a, n, q, t in r]
    ),
    "formulas": lambda r: joined([("y", "n11 = nD/√H", "Q11 [m^0.5/s]", "T11 = T/(D³H)"), *r]),
    "efficiency": lambda r: joined(
        [("a0", "n11", "Q11", "eta"), *((*p[:3], 100 * efficiency(*p[1:])) for p in r)]
    ),
    "IEC factors": lambda r: joined(
        [("a0", "nED [-]", "Q_ED", "Torque factor TED"), *((a, *factors(*p)) for a, *p in r)]
    ),
    "power factor": lambda r: joined(
        [("a0", "nED", "QED", "PED")]
        + [(a, *factors(*p)[:2], 2 * math.pi * math.prod(factors(*p)[::2])) for a, *p in r]
    ),
    "both forms": lambda r: joined(
        [("a0", "nED", "QED", "TED", "n11", "Q11", "T11", "P11")]
        + [(a, *factors(*p), *p, 1) for a, *p in r]
    ),
    "power": lambda r: joined([("a0", "n11", "Q11", "P11"), *((*p[:3], power(*p[1:])) for p in r)]),
    "power in watts": lambda r: joined(
        [("a0", "n11", "Q11", "Unit power [W]"), *((*p[:3], 1000 * power(*p[1:])) for p in r)]
    ),
    "matrix of power": lambda r: {"Q11": matrix(r, "a0", flow), "P11": matrix(r, "a0", power)},
    "opening once": lambda r: joined(
        [("a0", "n11", "Q11", "T11"), *((p[0] if p[1] == 40 else "", *p[1:]) for p in r)]
    ),
    "sections": lambda r: "".join(
        f"a0 = {o} mm\nn11,Q11,T11\n" + joined(p[1:] for p in r if p[0] == o) for o in OPENINGS
    ),
    "matrices": lambda r: stacked(r, "opening \\ n11"),
    "matrices, turned": lambda r: stacked(r, "n11/a0", turned=True),
    "matrices, unlabelled": lambda r: stacked(r, "", turned=True, mark=";"),
    "matrices, spaced": lambda r: stacked(r, "", mark=" "),
    "matrices, titled": lambda r: stacked(r, "a0").replace("[Nm]", "of runner F12, n11 (columns)"),
    "workbook": lambda r: {"Notes": [["Runner", 7]], "Data": [("a0", "n11", "Q11", "T11"), *r]},
    "sheets": lambda r: {
        "Q11": matrix(r, "a0", flow),
        "Efficiency": matrix(r, "a0", efficiency),
    },
}  # fmt: skip


def curves_of(design):
    (turbine,) = surgecheck_turbines(design, design.gate, Q("300 m"))
    return turbine.curves


@pytest.fixture
def rows(two_point_rows):
    return list(two_point_rows(openings=OPENINGS, speeds=SPEEDS))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_points(layout, rows, plant, table):
    curves = curves_of(plant(table(LAYOUTS[layout](rows))))
    read = [(c.opening, *point) for c in curves for point in zip(c.n11, c.q11, c.t11, strict=True)]
    assert np.array(sorted(read)) == pytest.approx(np.array(rows))


def test_curves_may_differ_in_length_and_have_torque_when_shut(rows, plant, table):
    rows = [(a, n, q, t if a else -3) for a, n, q, t in rows if (a, n) != (25, 110)]
    curves = curves_of(plant(table(rows)))
    assert [len(curve.n11) for curve in curves] == [5, 4, 5, 5]
    assert set(curves[0].t11) == {-3}


def test_the_table_travels_with_the_design(rows, plant, table, tmp_path):
    sent = pickle.dumps(plant(table(rows)))
    next(tmp_path.iterdir()).unlink()
    assert len(curves_of(pickle.loads(sent))) == 4


def test_a_table_must_pass_the_flow_but_for_one_per_cent(rows, plant, table):
    plant(table(rows), {"gate.flow": "1.585 m^3/s"})
    with pytest.raises(InputError, match=r"at most 1\.571 m³/s .* flow is 1\.59 m³/s"):
        plant(table(rows), {"gate.flow": "1.59 m^3/s"})


def long(rows, headings="a0,n11,Q11,T11"):
    return f"{headings}\n{joined(rows)}"


FAULTY = {
    "no table": lambda r: long(r, "a0,n11,Q11,x"),
    "US units": lambda r: long(r, "a0,n11,Q11 [cfs],T11"),
    "no unit of Q11": lambda r: long(r, "a0,n11,Q11 x 1000,T11"),
    "which has no unit": lambda r: long(r, "a0,nED [rpm],QED,TED"),
    "efficiency of": lambda r: long(r, "a0,n11,Q11,T11 [kNm]"),
    "table covers": lambda r: long(r, "a0,n11 [rad/s],Q11,T11"),
    "in litres": lambda r: [(a, n, 1000 * q, t) for a, n, q, t in r],
    r"row 22.*'O\.1' is no number": lambda r: [*r, (100, 120, "O.1", -5)],
    "a cell is empty": lambda r: [*r, (100, 120, 0.1)],
    "#REF!": lambda r: [*r, (100, 120, "#REF!", 1)],
    "has 5 cells": lambda r: [*r, (100, 120, 0, 1, 5)],
    "several curves": lambda r: [*r, *((a, n, 1.1 * q, t) for a, n, q, t in r)],
    "shut at 0": lambda r: [(100 - a, n, q, t) for a, n, q, t in r],
    "second sheet": lambda r: {name: [("a0", "n11", "Q11", "T11"), *r] for name in "AB"},
    "breaks a matrix": lambda r: stacked(r, "a0").replace("\n50,", "\nsee note\n50,"),
    "has no T11": lambda r: stacked(r, "a0").replace(f",{r[-3][3]},", ",,"),
}


@pytest.mark.parametrize("cause", FAULTY)
def test_a_faulty_table_is_refused(cause, rows, plant, table):
    with pytest.raises(InputError, match=cause):
        plant(table(FAULTY[cause](rows)))


def test_a_table_needs_its_diameter(rows, plant, table):
    with pytest.raises(InputError, match="no runner_diameter"):
        plant({"characteristics": table(rows)["characteristics"]})


# The opening, n11, Q11 and T11 of a brake and of a pump of 85 % or so, with turbining positive.
PUMPING = [(a, n, q * a / 100, t * a / 100) for a in (50, 100) for n, q, t in (
    (-40, 0.1, 200), (-70, -0.03, 60), (-80, -0.1, 138), (-90, -0.15, 185),
)]  # fmt: skip


@pytest.mark.parametrize(
    ("headings", "written"),
    [
        ("T11", lambda n, q, t: (n, q, t)),
        ("T11", lambda n, q, t: (-n, -q, t)),
        ("T11", lambda n, q, t: (-n, -q, -t)),
        ("T11", lambda n, q, t: (n, q, t if n > 0 else -t)),
        ("P11", lambda n, q, t: (n, q, power(n, q, t))),
        ("P11", lambda n, q, t: (-n, -q, -power(n, q, t))),
        ("P11", lambda n, q, t: (n, q, power(abs(n), q, t))),
    ],
)
@pytest.mark.parametrize("pumping", [PUMPING, []])
def test_any_signs_give_the_same_four_quadrants(rows, plant, table, headings, written, pumping):
    text = long([(a, *written(*p)) for a, *p in [*pumping, *rows]], f"a0,n11,Q11,{headings}")
    design = plant(table(text))
    read = read_table(design, design.gate.unit)
    for curves, expected in ((read.curves, rows), (read.pumping, pumping)):
        points = [(c.opening, *p) for c in curves for p in zip(c.n11, c.q11, c.t11, strict=True)]
        assert np.array(sorted(points)) == pytest.approx(np.array(sorted(expected)))


@pytest.mark.parametrize("file", ["table-iec.csv", "table-power.csv"])
def test_a_runner_in_other_terms_gives_the_same_surge(file):
    overrides = {"unit.characteristics.file": file, "standard_cases": False, "cases": [TRIP]}
    review = surgecheck.check(TABLES / "s-runner-table.yaml", overrides=overrides)
    assert_close(review.value("transient.gate_max_head", case="trip"), "142.7 m", within="0.3 m")

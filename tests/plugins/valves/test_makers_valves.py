"""Air valves by their chart, and valves whose curve is typical or from a sheet."""

import math

import pytest

import surgecheck
from surgecheck import InputError, magnitude
from surgecheck.testing import build_design
from surgecheck_plugins.turbine import other_curves, typical_curve
from surgecheck_plugins.valves import effective_area

AREA = 0.004
VACUUMS, PRESSURES = (10, 20, 35, 50), (20, 50, 100)


def free_air(kilopascals):
    """In m³/h through AREA, by St Venant and Wantzel. A vacuum is negative."""
    outside, inside = 101_325, 101_325 + 1000 * kilopascals
    high, ratio = max(outside, inside), max(min(outside / inside, inside / outside), 0.528)
    density = high / (287.05 * 293.15)
    mass = AREA * math.sqrt(7 * high * density * (ratio ** (2 / 1.4) - ratio ** (2.4 / 1.4)))
    return round(3600 * mass / (outside / (287.05 * 293.15)), 1)


INFLOW = [[f"{p} kPa", f"{free_air(-p)} Nm3/h"] for p in VACUUMS]
OUTFLOW = [[f"{p / 100} bar", f"{free_air(p) / 1.69901} scfm"] for p in PRESSURES]
SIGNED = [*((-p, -free_air(-p)) for p in VACUUMS), (0, 0), *((p, free_air(p)) for p in PRESSURES)]
BOTH = [(p / 100, free_air(-p) / 60, free_air(p) / 60) for p in VACUUMS]
APART = [(v, free_air(-v), p, free_air(p)) for v, p in zip(VACUUMS, PRESSURES, strict=False)]


def lines(rows, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


FILES = {
    "signed": "Model 4\nPressure [kPa],Air flow [Nm3/h]\n" + lines(SIGNED),
    "two columns": "dp;Intake;Discharge\nbar;m³/min;m³/min\n" + lines(BOTH, ";").replace(".", ","),
    "side by side": "Vacuum (kPa),Air in (m3/h),Pressure (kPa),Air out (m3/h)\n" + lines(APART),
}


def air_valve(**keys):
    valve = {"type": "air_valve", "name": "air", "after": "pipe", **keys}
    return build_design(devices=[valve]).devices[0]


def areas(device):
    return [magnitude(effective_area(device, way), "m^2") for way in ("inflow", "outflow")]


def test_a_chart_gives_its_nozzle():
    device = air_valve(inflow_chart=INFLOW, outflow_chart=OUTFLOW)
    assert areas(device) == pytest.approx([AREA] * 2, rel=1e-3)


@pytest.mark.parametrize("name", FILES)
def test_so_does_a_file(tmp_path, name):
    (tmp_path / "chart.csv").write_text(FILES[name], encoding="utf-8")
    chart = {"file": str(tmp_path / "chart.csv")}
    assert areas(air_valve(inflow_chart=chart, outflow_chart=chart)) == pytest.approx(
        [AREA] * 2, rel=1e-3
    )


@pytest.mark.parametrize("damage", ["", "#DIV/0!", "about -10"])
def test_a_damaged_first_row_is_not_dropped(tmp_path, damage):
    (tmp_path / "chart.csv").write_text(FILES["signed"].replace("\n-10,", f"\n{damage},"))
    with pytest.raises(InputError, match="row 3"):
        air_valve(inflow_chart={"file": str(tmp_path / "chart.csv")}, outflow_diameter="0 mm")


def test_a_chart_that_is_no_nozzles_is_taken_on_the_safe_side():
    inflow = [*INFLOW[1:], ["10 kPa", f"{0.8 * free_air(-10)} m3/h"]]
    outflow = [*OUTFLOW[:2], ["1 bar", "5 m3/h"]]  # It throttles against the slam.
    device = air_valve(inflow_chart=inflow, outflow_chart=outflow)
    assert areas(device) == pytest.approx([0.8 * AREA, AREA], rel=1e-3)


@pytest.mark.parametrize(
    ("chart", "words"),
    [
        ([["20 bar", "900 m3/h"]], "no vacuum is as deep"),
        ([["20 kPa", "900"]], "unit"),
        ([["20 kPa", "900 m3/s"]], "as wide as its pipe"),
        ([["80 kPa", "900 m3/h"], ["90 kPa", "600 m3/h"]], "less air as the vacuum deepens"),
        ([["0 kPa", "0 m3/h"]], "no point of inflow"),
    ],
)
def test_an_impossible_chart_is_refused(chart, words):
    with pytest.raises(InputError, match=words):
        air_valve(inflow_chart=chart, outflow_diameter="0 mm")


def test_a_valve_by_its_chart_is_reviewed_as_that_nozzle(examples):
    def vacuum(**keys):
        changes = {f"devices.air inlet.{key}": value for key, value in keys.items()}
        review = surgecheck.check(examples / "guard-valve.yaml", overrides=changes)
        found = [f for f in review.findings if f.rule == "air-valve-ideal" and f.status == "warn"]
        return magnitude(review.value("valves.vacuum", "air inlet", "guard-closure"), "Pa"), found

    chart = [[pressure, f"{5 * float(air.split()[0])} m3/h"] for pressure, air in INFLOW]
    by_chart, doubts = vacuum(inflow_chart=chart, inflow_diameter="null", discharge_coefficient=1)
    bore = f"{math.sqrt(4 / math.pi * 5 * AREA / 0.6)} m"
    assert by_chart == pytest.approx(
        vacuum(inflow_diameter=bore, discharge_coefficient=0.6)[0], rel=0.01
    )
    assert not doubts


def test_a_typical_guard_valve_covers_its_types_curves():
    def highest(**keys):
        valve = {"type": "guard_valve", "name": "guard", "after": "pipe", "closing_time": "60 s"}
        steps = [{"at": "0 s", "do": "shut", "devices": ["guard"]}]
        case = {"name": "shut", "event": "sequence", "steps": steps}
        design = build_design(devices=[valve | keys], standard_cases=False, cases=[case])
        head = surgecheck.check(design).value("transient.max_head", "pipe", "shut")
        return magnitude(head, "m")

    curves = (typical_curve("butterfly"), *other_curves("butterfly"))
    alone = [highest(characteristic=rows) for rows in curves]
    assert highest(valve_type="butterfly") == pytest.approx(max(alone), abs=0.2)
    assert max(alone) > alone[0] + 1


@pytest.mark.parametrize(("kv", "stated"), [(20_000, True), (1_050, False)])
def test_a_gate_that_its_sheet_shows_not_to_set_the_flow_says_so(kv, stated):
    """The test line passes 5655 m³/h under 29.4 bar, which is a Kv of 1043."""
    host = surgecheck.Host(disabled=["transient"])
    rows = [["angle", "Kv"], [30, kv / 8], [60, kv / 2], [90, kv]]
    review = host.review(build_design({"gate.characteristic": rows}, host=host), (), strict=False)
    assert any("By its sheet" in notice for notice in review.notices) == stated

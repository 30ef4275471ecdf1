"""What `check` says of a design that fails."""

import json
import math
import shlex

import openpyxl
import pytest

import surgecheck

LINE = """\
reservoir: {level: 300 m}
intake: {elevation: 0 m}
segments:
  - {name: pipe, length: 1000 m, diameter: 1 m, end_elevation: 0 m, wave_speed: 1000 m/s,
     friction_factor: 0, material: S355, thickness: 14 mm, corrosion_allowance: 0 mm}
gate: {flow: 2.356194 m^3/s, closing_time: 10 s}
standard_cases: false
cases:
  - {name: trip, event: close}
  - {name: rare, event: close, condition: intermittent}
  - {name: dire, event: close, condition: emergency}
"""


@pytest.fixture
def check(cli, folder):
    (folder / "my line.yaml").write_text(LINE)

    def run(wall, *options):
        ran = cli("check", "my line.yaml", "--set", f"segments.pipe.thickness={wall}", *options)
        assert ran.code == 1, ran.err
        return ran.out

    return run


def test_a_slower_closure_is_advised_only_where_it_can_work(check):
    """The allowable 195.8 MPa is the still water's in a wall of 7.6 mm."""
    thin, thicker = (" ".join(check(wall).split()) for wall in ("6 mm", "8 mm"))
    assert "Still water alone breaks hoop-normal at pipe" in thin
    assert "close more slowly" not in thin
    assert "Still water" not in thicker
    assert "close more slowly" in thicker


def test_steady_flow_that_parts_the_column_is_named(cli, folder):
    hill = "  - {name: up, length: 2000 m, diameter: 0.6 m, end_elevation: 280 m, roughness: 1 mm,"
    design = LINE.replace("elevation: 0 m}", "elevation: 290 m}").replace(
        "segments:\n", f"segments:\n{hill} wave_speed: 1000 m/s}}\n"
    )
    (folder / "hill.yaml").write_text(design.replace("2.356194", "0.55"))
    rule = "{id: crown, value: transient.min_pressure_head, min: 5 m}"
    (folder / "r.yaml").write_text(f"name: r\nrules: [{rule}]")
    ran = cli("check", "hill.yaml", "-r", "r.yaml", "-f", "json")
    (steady,) = json.loads(ran.out)["designs"][0]["cure"]["steady"]
    assert (steady["rule"], steady["state"]) == ("crown", "steady flow")
    advised = "min: 5 m, severity: warning, advice: Slower., steady_advice: Lower."
    (folder / "r.yaml").write_text(f"name: r\nrules: [{rule.replace('min: 5 m', advised)}]")
    ran = cli("check", "hill.yaml", "-r", "r.yaml")
    assert ran.code == 0
    assert "Advice: Lower." in ran.out


@pytest.mark.parametrize(("units", "step"), [("si", 0.001), ("us", 0.0254 / 16)])
def test_the_plate_that_the_pressure_needs_is_given(check, units, step):
    cure = json.loads(check("3 mm", "-f", "json", "--units", units))["designs"][0]["cure"]
    review = surgecheck.check("my line.yaml")
    pressure = review.value("transient.max_pressure", "pipe", "trip").m_as("Pa")
    least = pressure / (2 * 470e6 / 2.4 - pressure)  # Of p(D + t)/2t, with D = 1 m.
    ((change,),) = (need["changes"] for need in cure["needs"])
    assert change["value"] == pytest.approx(math.ceil(least / step) * step)


def test_the_printed_command_sizes_the_design_that_was_reviewed(check, cli, folder):
    rule = "{id: stout, value: segment.thickness, min: 13 mm, severity: warning}"
    (folder / "my rules.yaml").write_text(f"name: default\nrules: [{rule}]")
    out = check('1/2"', "-r", "my rules.yaml", "--strict", "--disable-plugin", "anchors")
    (line,) = (text for text in out.splitlines() if "surgecheck size" in text)
    assert "--disable-plugin anchors" in line
    found = json.loads(cli(*shlex.split(line)[1:], "-f", "json").out)
    assert found["broken"] == ["stout"]
    assert found["cures"][0]["changes"][0]["was"] == pytest.approx(0.0127)


def test_checked_cures_are_in_every_format(check, folder):
    names = [f"r.{suffix}" for suffix in ("json", "md", "html", "xml", "sarif", "xlsx")]
    said = [check("6 mm", "--cures", "--margin", "10 %", *(w for n in names for w in ("-o", n)))]
    said += [(folder / name).read_text() for name in names[:-1]]
    said.append(str(list(openpyxl.load_workbook("r.xlsx")["Caveats"].values)))
    for text in said:
        assert "Cure 1: plates" in text
        assert "segments.pipe.thickness = 10 mm" in text
    (cure,) = json.loads(said[1])["designs"][0]["cure"]["cures"]
    assert cure["utilisation"] <= 0.9

"""`compare` and `histories`, on records made from known inputs or from closed forms."""

import io
import json
import math

import numpy as np
import pytest

import surgecheck
from surgecheck_plugins.commissioning import signals

LINE = """\
reservoir: {level: 200 m}   # the highest
intake: {elevation: 60 m}
segments:
  - {name: pipe, length: 1200 m, diameter: 0.8 m, end_elevation: 20 m, wave_speed: 1100 m/s,
     friction_factor: 0.015}
gate: {flow: 1.2 m^3/s, closing_time: 6 s}
"""
UNIT = "unit: {speed: 750 rpm, inertia: 2 t*m^2, power: 1.7 MW}\n"
CURVE = [[0, 0], [0.3, 0.36], [0.7, 0.76], [1, 1]]
TRUTH = {
    "segments.pipe.wave_speed": "950 m/s",
    "segments.pipe.friction_factor": 0.021,
    "gate.characteristic": CURVE,
}
LEAD = 4.31


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "line.yaml").write_text(LINE)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def options(sets):
    return [word for path, value in sets.items() for word in ("--set", f"{path}={value}")]


def save(times, columns, name="test.csv"):
    table = np.column_stack([times, *columns.values()])
    np.savetxt(name, table, "%.6g", ",", header=",".join(["time [s]", *columns]), comments="")


@pytest.fixture
def logged(cli, folder):
    """A trip's histories by heading, as a logger would sample them, with seeded noise."""

    def log(sets, opening=1, noise=0.005):
        case = f"[{{name: test, event: close, opening: {opening}, duration: 20 s}}]"
        ran = cli("histories", "line.yaml", "--case", "test", *options(sets | {"cases": case}))
        assert ran.code == 0, ran.err
        headings = ran.out.partition("\n")[0].split(",")[1:]
        simulated, *columns = np.loadtxt(io.StringIO(ran.out), delimiter=",", skiprows=1).T
        times, random = np.arange(0, 20 + LEAD, 0.01), np.random.default_rng(1)
        return times, {
            heading: np.interp(times - LEAD, simulated, column)
            + random.normal(0, noise * np.ptp(column), len(times))
            for heading, column in zip(headings, columns, strict=True)
        }

    return log


@pytest.fixture
def compare(cli, folder):
    def run(*arguments, design="line.yaml"):
        ran = cli("compare", design, "test.csv", *arguments, "-f", "json")
        assert ran.code == 0, ran.err
        return json.loads(ran.out)

    return run


def statuses(answer):
    return {value["name"]: value["status"] for value in answer["fit"]["values"]}


def test_a_fit_recovers_known_inputs_within_two_per_cent(logged, compare, folder):
    times, columns = logged(TRUTH)
    # In bar, from a gauge that stands 3 m above the pipe's axis.
    save(times, {"PT 101 [bar]": (columns["head at gate [m]"] - 23) * 0.098037})
    answer = compare("--fit", "-o", "new.yaml", "--plot", "test.svg")
    revised = surgecheck.load_design("new.yaml")
    assert revised.segments[0].wave_speed.m_as("m/s") == pytest.approx(950, rel=0.02)
    assert revised.segments[0].friction_factor == pytest.approx(0.021, rel=0.02)
    strokes = np.linspace(0.1, 0.9, 9)
    fitted, true = (
        np.interp(strokes, *np.transpose(c)) for c in (revised.gate.characteristic, CURVE)
    )
    assert fitted == pytest.approx(true, rel=0.02)
    assert statuses(answer)["flow"] == "confirmed"
    assert answer["fit"]["start"] == pytest.approx(LEAD, abs=0.02)
    assert answer["channels"][0]["fitted"]["zero"] == pytest.approx(-3 * 9803.7, rel=0.03)
    assert "# the highest" in (folder / "new.yaml").read_text()
    assert (folder / "line.yaml").read_text() == LINE


def test_a_logged_trip_at_part_load_predicts_the_full_one(logged, compare, folder):
    (folder / "line.yaml").write_text(LINE + UNIT)
    truth = {path: TRUTH[path] for path in TRUTH if "segments" in path}
    times, columns = logged(truth, opening=0.5)
    save(times, {name: columns[name] for name in columns if not name.startswith("flow")})
    answer = compare("--fit", "--keep", "stroke curve", "-o", "new.yaml")
    assert answer["case"] is None
    assert any("reaches a stroke of 50 %" in remark for remark in answer["remarks"])
    trip = {"standard_cases": False, "cases": [{"name": "full", "event": "close"}]}
    true = surgecheck.check("line.yaml", overrides=trip | truth)
    foreseen = surgecheck.check("new.yaml", overrides=trip)
    for id in ("transient.gate_surge", "transient.speed_rise"):
        assert foreseen.value(id, case="full").m == pytest.approx(
            true.value(id, case="full").m, rel=0.02
        )


def test_friction_that_is_lost_in_the_noise_is_left_as_it_is(logged, compare):
    smooth = {"segments.pipe.friction_factor": 0.0002}
    times, columns = logged(smooth, noise=0.02)
    save(times, {"head [m]": columns["head at gate [m]"]})
    answer = compare("--fit", "--keep", "stroke curve", "--keep", "flow", *options(smooth))
    assert statuses(answer) == {"wave speed": "fitted", "friction": "not fixed"}
    assert not any("friction" in path for path in answer["fit"]["changes"])
    assert any("cannot fix the friction" in remark for remark in answer["remarks"])


@pytest.mark.parametrize(
    ("heading", "convert"),
    [
        ("head [m]", lambda head: head),
        ("H (ft)", lambda head: (head - 20) / 0.3048),
        ("Druck [kPa]", lambda head: (head - 20) * 9.8037),
    ],
)
def test_the_gaps_to_joukowskys_square_wave(compare, heading, convert):
    """The plant's wave runs at 1200 m/s, where the design has 1100."""
    times = np.arange(0, 30, 0.01)
    surge = 1200 * 0.3 / (math.pi * 0.16) / 9.80665
    wave = np.where(times < 7, 0, np.where((times - 7) % 4 < 2, 1, -1))
    save(times, {heading: convert(200 + surge * wave)})
    sets = {"gate.closing_time": "0 s", "gate.flow": "0.3 m^3/s", "segments.*.friction_factor": 0}
    answer = compare(*options(sets))
    assert answer["start"] == pytest.approx(7, abs=0.03)
    simulated = answer["channels"][0]["simulated"]
    assert simulated["gaps"]["highest"] == pytest.approx(1100 / 1200 - 1, abs=0.002)
    assert simulated["gaps"]["period"] == pytest.approx(1200 / 1100 - 1, abs=0.005)
    assert not simulated["foreseen"]


def test_histories_hold_every_step(cli, folder):
    sets = {"simulation.time_step": "2 ms", "segments.pipe.wave_speed": "1200 m/s"}
    sets["cases"] = "[{name: long, event: close, duration: 20 s}]"
    ran = cli("histories", "line.yaml", "--case", "long", "-o", "all.csv", *options(sets))
    assert ran.code == 0, ran.err
    times = np.loadtxt("all.csv", delimiter=",", skiprows=1)[:, 0]
    assert np.diff(times) == pytest.approx(0.002)
    assert times[-1] == pytest.approx(20, abs=0.003)


@pytest.mark.parametrize(
    ("heading", "arguments", "said"),
    [
        ("p [bar]", ["--case", "worst-closure"], "a test is one run"),
        ("p [bar]", ["--case", "trip"], "full-closure"),
        ("p [bar]", ["-o", "new.yaml"], "Add --fit"),
        ("p [bar]", ["--channel", "q=flow"], "no column is named 'q'"),
        ("p [bar]", ["--channel", "p=pressure at nowhere"], "one of: gate, pipe"),
        ("p [bar]", ["--until", "1 s"], "no event stands out"),
        ("p [bar]", ["--fit", "--vary", "gate.flow=much"], "is no range"),
        ("p [bar]", ["--export", "test.csv"], "input"),
        ("p", [], "--channel"),
        ("speed [rpm]", [], "nothing that gives one"),
    ],
)
def test_bad_input_is_refused_with_its_fix(cli, folder, heading, arguments, said):
    times = np.arange(0, 8, 0.02)
    save(times, {heading: 17 + np.clip(times - 2, 0, 3)})
    before = (folder / "test.csv").read_text()
    ran = cli("compare", "line.yaml", "test.csv", *arguments)
    assert ran.code == 2
    assert said in " ".join(ran.err.split())
    assert (folder / "test.csv").read_text() == before


def test_a_noisy_stroke_gives_its_corners():
    times = np.arange(0, 20, 0.01)
    corners = [0, 3, 5, 11, 20], [0.8, 0.8, 0.3, 0, 0]
    noisy = np.interp(times, *corners) + np.random.default_rng(2).normal(0, 0.005, len(times))
    at, values = signals.stroke_corners(times, noisy)
    assert np.interp(times, at, values) == pytest.approx(np.interp(times, *corners), abs=0.002)
    assert values[0] == values[1]
    assert values[-1] == 0


def test_a_channel_without_readings_is_not_passed_over(cli, folder):
    rows = "".join(f"{second},{17 + second},\n" for second in range(20))
    (folder / "test.csv").write_text(f"time [s],p [bar],opening [%]\n{rows}")
    ran = cli("compare", "line.yaml", "test.csv")
    assert ran.code == 2
    assert "opening" in ran.err

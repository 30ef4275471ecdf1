import json
from pathlib import Path

import pytest

import surgecheck

FAULTS = Path(__file__).with_name("faults")
SHIPPED = ["default", "asce-79", "usbr", "is-11639", "sparre", "small-hydro"]
SLOW = {"segments.pipe.wave_speed": "100 m/s"}
LIGHT = {"speed": "750 rpm", "inertia": "20 kg*m^2", "efficiency": "90 %"}


def having(review, rule, *statuses):
    return [f for f in review.findings if f.rule == rule and f.status in statuses]


def wheres(review, status):
    return {finding.where for finding in having(review, "plausible-input", status)}


def waiver(rule, where=None):
    return {"waivers": [{"rule": rule, "reason": "Measured"} | ({"where": where} if where else {})]}


@pytest.fixture
def odd(line):
    """Two segments with an implausible wall allowance each, under a dense water."""
    pipe = line["segments"][0] | {"length": "500 m", "thickness": "40 mm"}
    line["segments"] = [pipe | {"name": "a"}, pipe | {"name": "a.b"}]
    changes = {"segments.*.corrosion_allowance": "13 mm", "water.density": "1150 kg/m^3"}
    return lambda more: surgecheck.check(line, overrides=changes | more, strict=True)


def test_a_slow_wave_fails_when_strict_and_can_be_waived():
    def review(changes):
        return surgecheck.check(FAULTS / "slow-wave.yaml", overrides=changes, strict=True)

    slow = review(SLOW)
    assert (slow.verdict, slow.governing.rule, slow.governing.where) == (
        "fail",
        "wave-speed",
        "pipe",
    )
    assert slow.value("wave_speed.wall_speed", "pipe") == review({}).value(
        "wave_speed.speed", "pipe"
    )
    assert review(SLOW | waiver("wave-speed", "pipe")).verdict == "pass"


@pytest.mark.parametrize(
    ("wall", "speed", "status"),
    [
        ({}, "900 m/s", "pass"),
        ({"material": "PE100", "thickness": "90 mm"}, "1000 m/s", "warn"),
        ({"material": {"name": "rock", "modulus": "30 GPa"}, "thickness": None}, "500 m/s", "warn"),
        ({"material": {"name": "mine", "modulus": "200 GPa"}}, "300 m/s", "warn"),
        ({"material": "GRP"}, "300 m/s", "not_applicable"),
    ],
    ids=str,
)
def test_a_wave_speed_is_held_against_any_wall_that_gives_one(line, wall, speed, status):
    keys = wall | {"wave_speed": speed, "roughness": "1 mm"}
    review = surgecheck.check(line, overrides={f"segments.pipe.{k}": v for k, v in keys.items()})
    assert having(review, "wave-speed", status)


def test_each_implausible_input_is_a_finding(odd):
    review = odd({})
    paths = {"segments.a.corrosion_allowance", "segments.a.b.corrosion_allowance", "water.density"}
    assert (review.verdict, wheres(review, "warn")) == ("fail", paths)
    assert all("is implausible" in f.reason for f in having(review, "plausible-input", "warn"))
    assert odd(waiver("plausible-input")).verdict == "pass"


@pytest.mark.parametrize(
    ("where", "path"),
    [
        ("a", "segments.a.corrosion_allowance"),
        ("a.b", "segments.a.b.corrosion_allowance"),
        ("water.density", "water.density"),
    ],
)
def test_a_waiver_of_one_place_leaves_the_others(odd, where, path):
    review = odd(waiver("plausible-input", where))
    assert (review.verdict, wheres(review, "waived")) == ("fail", {path})


@pytest.mark.parametrize("suffix", ["txt", "json", "html", "md", "sarif", "xml"])
def test_formats_name_the_input(odd, tmp_path, suffix):
    surgecheck.write_report(odd({}), report := tmp_path / f"report.{suffix}")
    assert "water.density" in report.read_text(encoding="utf-8")


def test_a_tables_cell_and_a_plugins_key_are_findings(line, tmp_path):
    (tmp_path / "line.csv").write_text(
        "name,length [m],diameter [m],end elevation [m],material,thickness [mm],weld efficiency\n"
        "upper,500,1,100,S355,60,0.3\nlower,500,1,0,S355,20,1\n"
    )
    line["segments"] = {"file": "line.csv"}
    air = {"type": "trapped_air", "name": "air", "after": "upper", "air_volume": "1 m^3"}
    line["devices"] = [air | {"polytropic_exponent": 1.5}]
    line.update(standard_cases=False, cases=[{"name": "trip", "event": "close"}])
    (tmp_path / "d.yaml").write_text(json.dumps(line))
    found = wheres(surgecheck.check(tmp_path / "d.yaml"), "warn")
    assert found == {"segments.upper.weld_efficiency", "devices.air.polytropic_exponent"}


@pytest.mark.parametrize("name", SHIPPED)
def test_every_ruleset_doubts(line, name):
    changes = SLOW | {"water.density": "1150 kg/m^3", "unit": LIGHT}
    review = surgecheck.check(line, [name], overrides=changes)
    assert all(having(review, r, "warn") for r in ("plausible-input", "wave-speed", "runaway"))


def test_no_speed_past_runaway_is_valid(cli, tmp_path):
    assert cli("init", "d.yaml", cwd=tmp_path).code == 0

    def review(inertia):
        unit = LIGHT | {"inertia": f"{inertia} kg*m^2"}
        return surgecheck.check(tmp_path / "d.yaml", overrides={"unit": unit}, strict=True)

    light = review(20)
    assert (light.verdict, light.governing.rule) == ("fail", "runaway")
    assert not any(
        r.valid for r in light.results if r.id == "transient.speed_rise" and r.number > 1
    )
    enough = review(light.governing.limit_number * 1.0001)
    rise = enough.results.find("transient.speed_rise", None, light.governing.case)
    assert (rise.valid, rise.number) == (True, pytest.approx(1, abs=1e-3))
    assert {finding.rule for finding in enough.findings if finding.status == "warn"} == {
        "speed-rise"
    }


def test_a_parted_column_is_told_by_its_place_and_its_largest_cavity(cli):
    review = surgecheck.check(FAULTS / "separation-100.yaml")
    cavities = (
        review.results.find("transient.max_cavity_volume", f.where, f.case)
        for f in having(review, "column-separation", "fail")
    )
    largest = max(cavities, key=lambda cavity: cavity.number)
    out = " ".join(cli("check", FAULTS / "separation-100.yaml").out.split())
    assert f"column-separation: pipe, {largest.case} {largest.number:.4g} m³" in out
    assert f"column parts {largest.distance.magnitude:.0f} m from the intake" in out
    assert "100.1 %" not in out


def test_a_case_that_is_lacking_is_named(cli):
    out = cli("check", FAULTS / "garbled-unknown.yaml", "--verbose").out
    assert "UNKNOWN collapse: pipe, no intermittent case and 1 more" in out


def test_an_imported_intake_out_of_the_water_fails(cli, tmp_path):
    assert cli("import", FAULTS / "tank-min-zero.inp", "-o", tmp_path / "d.yaml").code == 0
    walls = {"segments.*.material": "S235", "segments.*.thickness": "6 mm"}
    review = surgecheck.check(tmp_path / "d.yaml", overrides=walls | {"gate.closing_time": "20 s"})
    assert review.verdict == "fail" and having(review, "intake-covered", "fail")


def test_a_violent_surge_on_a_pocket_fails_with_no_absurd_stress(examples):
    review = surgecheck.check(examples / "trapped-air.yaml", overrides={"gate.closing_time": "1 s"})
    assert having(review, "pocket-range", "fail")
    assert max(r.number for r in review.results if r.id.endswith("stress")) < 1e9
    reason = review.results.reason("trapped_air.high_point_stress", "climb", "full-closure")
    assert "left its range" in reason and any(reason in notice for notice in review.notices)


def test_a_rigid_surge_far_outside_its_range_is_not_set_beside_the_simulation(line):
    line["gate"]["closing_time"] = "0.2 s"
    line.update(standard_cases=False, cases=[{"name": "trip", "event": "close"}])
    compared = {c.formula.id for c in surgecheck.check(line).results.comparisons}
    assert compared == {"closure.allievi_surge"}

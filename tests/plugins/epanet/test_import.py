import pytest
import yaml

import surgecheck
from surgecheck import InputError, Q
from surgecheck.testing import assert_close
from surgecheck_plugins.epanet import convert

MODEL = """[TITLE]
Mill race
[JUNCTIONS]
 J1 60
 J2 10
 J3 10 500
[RESERVOIRS]
 Lake 100
[PIPES]
 upper Lake J1 400 800 120 0.5 Open
 lower J2 J1 300 600 110
[VALVES]
 V J2 J3 300 TCV 4 0.2
[OPTIONS]
 Units LPS
 Headloss H-W
"""
WALLS = {
    f"segments.{name}.{key}": value
    for name in ("upper", "lower")
    for key, value in (("material", "S355"), ("thickness", "10 mm"))
}


@pytest.fixture
def imported(tmp_path):
    def run(more="", to=None, edits=(), model=MODEL):
        for old, new in dict(edits).items():
            assert old in model
            model = model.replace(old, new)
        path = tmp_path / "model.inp"
        path.write_text(model + more.replace(" / ", "\n"), encoding="utf-8")
        return convert(path, to)

    return run


@pytest.fixture
def loaded(imported, tmp_path):
    def run(*arguments, overrides=None, **options):
        path = tmp_path / "design.yaml"
        path.write_text(imported(*arguments, **options), encoding="utf-8")
        return surgecheck.load_design(
            path, overrides={"gate.closing_time": "20 s"} | (overrides or {})
        )

    return run


@pytest.mark.parametrize("to", [None, "J2", "J3", "j3"])
def test_the_line_ends_before_the_valve(loaded, to):
    design = loaded(to=to)
    upper, lower = design.segments
    assert (design.name, upper.name, lower.name) == ("Mill race", "upper", "lower")
    assert (upper.hazen_williams, upper.loss_coefficient, lower.loss_coefficient) == (120, 0.5, 0)
    assert_close(design.reservoir.level, "100 m")
    assert_close(upper.end_elevation, "60 m")
    assert_close(lower.length, "300 m")
    assert_close(lower.diameter, "0.6 m")
    assert_close(design.gate.flow, "0.5 m^3/s")


def test_no_verdict_until_the_user_has_supplied_the_rest(cli, tmp_path):
    (tmp_path / "MODEL.INP").write_text(MODEL)
    assert cli("import", "MODEL.INP", "-o", "design.yaml", cwd=tmp_path).code == 0
    bare = cli("check", "design.yaml", cwd=tmp_path)
    assert (bare.code, "closing_time" in bare.err) == (2, True)
    timed = {"gate.closing_time": "20 s"}
    assert surgecheck.check(tmp_path / "design.yaml", overrides=timed).verdict == "incomplete"
    review = surgecheck.check(tmp_path / "design.yaml", overrides=timed | WALLS)
    assert review.verdict == "pass"
    assert any("intake elevation" in notice for notice in review.notices)


# How many of each make one cubic foot a second, as EPANET's manual has it.
@pytest.mark.parametrize(
    ("units", "per_cfs", "length", "bore"),
    [
        ("CFS", 1, "ft", "in"),
        ("GPM", 448.831, "ft", "in"),
        ("MGD", 0.64632, "ft", "in"),
        ("IMGD", 0.5382, "ft", "in"),
        ("AFD", 1.9837, "ft", "in"),
        ("LPS", 28.317, "m", "mm"),
        ("LPM", 1699.0, "m", "mm"),
        ("MLD", 2.4466, "m", "mm"),
        ("CMS", 0.028317, "m", "mm"),
        ("CMH", 101.94, "m", "mm"),
        ("CMD", 2446.6, "m", "mm"),
    ],
)
def test_every_unit_system(loaded, units, per_cfs, length, bore):
    edits = {"LPS": units, "10 500": f"10 {per_cfs}", "H-W": "D-W", "800 120": "800 0.5"}
    design = loaded(edits=edits)
    upper = design.segments[0]
    assert_close(design.gate.flow, "1 ft^3/s", rel=2e-4)
    assert_close(design.reservoir.level, Q(100, length))
    assert_close(upper.length, Q(400, length))
    assert_close(upper.end_elevation, Q(60, length))
    assert_close(upper.diameter, Q(800, bore))
    assert_close(upper.roughness, Q(0.0005, length))


def test_manning(loaded):
    design = loaded(edits={"H-W": "c-m", "800 120": "800 0.012", "600 110": "600 .013"})
    assert [segment.manning for segment in design.segments] == [0.012, 0.013]


def test_epanets_defaults_are_taken_and_stated(loaded):
    design = loaded(edits={" Units LPS\n Headloss H-W\n": ""})
    assert_close(design.gate.flow, "500 gallon/minute")
    assert design.segments[0].hazen_williams == 120
    assert "GPM" in design.about["import caveats"]
    assert "Hazen-Williams" in design.about["import caveats"]


def test_the_water(loaded):
    water = loaded("Specific Gravity 1.02 / Viscosity 1.5").water
    assert_close(water.density, "1020 kg/m^3")
    assert_close(water.viscosity, "1.65e-5 ft^2/s", rel=1e-5)
    assert_close(loaded("Viscosity 1.3e-6").water.viscosity, "1.3e-6 m^2/s")


@pytest.mark.parametrize(
    ("more", "litres"),
    [
        ("Demand Multiplier 1.2 / Demand Model DDA", 600),
        ("[DEMANDS] / J3 100 / J3 150 ;fire", 250),
        ("[PATTERNS] / 1 0.5 1.0 / 1 1.4 0.8", 700),
        ("Pattern day / [PATTERNS] / 1 9 / day 0.5 0.8", 400),
        ("[DEMANDS] / J3 100 night / J2 30 / [PATTERNS] / night 2 1", 230),
        ("[DEMANDS] / J3 100 / J3 -30 spring / [PATTERNS] / spring 0 1 2", 100),
        ("[DEMANDS] / MULTIPLY 2", 1000),
        ("DEMAND_MULTIPLIER 2 / DEMAND_PATTERN day / [PATTERNS] / day 0.5 0.8", 800),
    ],
)
def test_the_flow_is_the_peak_demand_beyond_the_gate(loaded, more, litres):
    assert_close(loaded(more, to="J2").gate.flow, Q(litres, "L/s"))


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", " ; a comment\r\n").encode("utf-16"),
        lambda text: text.replace(" ", "\t").encode("utf-8-sig"),
        lambda text: (
            text.replace("[PIPES]", "  [pipe] ;å")
            .replace("Units LPS", "UNITS lps")
            .encode("cp1252")
        ),
        lambda text: "".join(f"[{part}" for part in text.split("[")[:0:-1]).encode(),
        lambda text: text.replace("upper Lake J1", '"upper" "LAKE" j1').encode(),
        lambda text: f"{text}[END]\n[PIPES]\nnonsense".encode(),
    ],
)
def test_any_way_of_saving_gives_the_same_design(imported, tmp_path, resave):
    expected = imported()
    (tmp_path / "model.inp").write_bytes(resave(MODEL))
    assert convert(tmp_path / "model.inp", None) == expected


@pytest.mark.parametrize("name", ["upper shaft", "010", "no", "a:#{b}", "rør\\1", "'x", "😀"])
def test_an_id_stays_text(loaded, name):
    assert loaded(edits={"upper": f'"{name}"'}).segments[0].name == name


def test_a_source_tank_gives_levels_and_the_intake(loaded):
    design = loaded(edits={"[RESERVOIRS]\n Lake 100": "[TANKS]\n Lake 90 5 2 8 20"})
    assert_close(design.reservoir.level, "98 m")
    assert_close(design.reservoir.min_level, "92 m")
    assert_close(design.intake.elevation, "90 m")
    assert "intake" not in design.about["import caveats"]


def test_a_head_pattern_gives_the_range_of_levels(loaded):
    design = loaded("[PATTERNS] / season 1 1.05 0.9", edits={"Lake 100": "Lake 100 season"})
    assert_close(design.reservoir.level, "105 m")
    assert_close(design.reservoir.min_level, "90 m")
    assert_close(design.intake.elevation, "89.2 m")


def test_the_assumed_intake_is_within_the_pipes_reach(loaded):
    assert_close(loaded(edits={"Lake 100": "Lake 900"}).intake.elevation, "460 m")


def test_a_tank_on_the_line_is_a_chimney(loaded):
    (chimney,) = loaded("[TANKS] / J1 60 41 0 55 3", edits={" J1 60\n": ""}).devices
    assert (chimney.type, chimney.after) == ("chimney", "upper")
    assert_close(chimney.keys["diameter"], "3 m")
    assert_close(chimney.keys["top"], "115 m")


TAILRACE = "[RESERVOIRS] / River 12 / [PIPES] / tail J3 River 1 900 100"


@pytest.mark.parametrize("to", [None, "River", "J2"])
def test_between_two_reservoirs_the_user_gives_the_flow(loaded, to):
    with pytest.raises(InputError, match="flow"):
        loaded(TAILRACE, to, {"10 500": "10"})
    design = loaded(TAILRACE, to, {"10 500": "10"}, overrides={"gate.flow": "1 m^3/s"})
    assert [segment.behind for segment in design.segments] == [False, False, True]
    assert_close(design.gate.tailwater, "12 m")


def test_a_flow_control_valve_gives_the_flow(loaded):
    edits = {"10 500": "10", "TCV 4": "FCV 400"}
    assert_close(loaded(TAILRACE, edits=edits).gate.flow, "400 L/s")
    assert_close(loaded(f"{TAILRACE} / [STATUS] / V 300", edits=edits).gate.flow, "300 L/s")


@pytest.mark.parametrize(
    "more", ["[EMITTERS] / J3 2", "[STATUS] / V Closed", "Demand Model PDA", "DEMAND_MODEL POWER"]
)
def test_a_flow_that_the_model_does_not_fix_is_left_to_the_user(imported, loaded, more):
    text = imported(more)
    assert yaml.safe_load(text)["gate"] is None
    assert "# flow:  # TODO" in text
    assert_close(loaded(more, overrides={"gate.flow": "1 m^3/s"}).gate.flow, "1 m^3/s")


TAIL = "[JUNCTIONS] / J4 0 500 / [PIPES] / tail J3 J4 50 600 100"


@pytest.mark.parametrize(("status", "loss"), [("", 4 * 16), (" / [STATUS] / V open", 0.2 * 16)])
def test_a_valve_along_the_line_is_a_local_loss(loaded, status, loss):
    design = loaded(TAIL + status, edits={"10 500": "10"})
    assert design.segments[2].loss_coefficient == pytest.approx(loss)


SIDE = "[JUNCTIONS] / S 50 / [PIPES] / side J1 S 10 100 100"


@pytest.mark.parametrize("closing", [" Closed", " 0 CLOSED", " / [STATUS] / side closed"])
def test_a_closed_branch_is_left_out_and_named(loaded, closing):
    design = loaded(SIDE + closing)
    assert len(design.segments) == 2
    assert "pipe 'side' (closed)" in design.about["import caveats"]


def test_another_line_from_the_same_reservoir_does_not_matter(loaded):
    assert len(loaded(SIDE.replace("J1", "Lake"), to="J3").segments) == 2


@pytest.mark.parametrize(
    "more",
    [
        "Units / Headloss / Pattern / Demand Multiplier / Specific Gravity / Demand Model",
        "Trials 40 / Accuracy 0.001 / CHECKFREQ 2 / MAXCHECK 10 / DAMPLIMIT 0 / Tolerance 0.01",
        "Unbalanced Continue 10 / Emitter Exponent 0.5 / Quality None mg/L / Diffusivity 1",
        "Minimum Pressure 0 / Required Pressure 20 / Pressure Exponent 0.5 / Pressure Meters",
        "Hydraulics Save a.hyd / Map a.map / HEADERROR 0 / FLOWCHANGE 0 / Backflow Allowed Yes",
        "PRESSURE_UNITS METERS / MAXIMUM_TRIALS 9 / IF_UNBALANCED STOP / SPECIFIC_VISCOSITY 1",
        "LEAKAGE_MODEL NONE / LEAKAGE_COEFF1 0 / DEMAND_MODEL FIXED / QUALITY_MODEL NONE",
        "[TIMES] / Duration 24:00 / [ENERGY] / Global Price 0 / [COORDINATES] / J1 1 2",
        "[LEAKAGE] / upper 0 0 / [EMITTERS] / J1 0 / [PUMPS] / [ROUGHNESS] / [CURVES] / c 1 2",
    ],
)
def test_what_is_harmless_changes_nothing(imported, more):
    assert imported(more) == imported()


RULE = "[RULES] / RULE 1 / IF SYSTEM TIME > 2 / AND LINK upper STATUS IS OPEN / THEN"


@pytest.mark.parametrize(
    "more", ["[CONTROLS] / LINK V CLOSED AT TIME 2", f"{RULE} VALVE V STATUS IS CLOSED"]
)
def test_a_control_may_shut_the_gate(loaded, more):
    design = loaded(more)
    assert_close(design.gate.flow, "500 L/s")
    assert "controls" in design.about["import caveats"]


def test_a_setting_that_a_control_changes_fixes_no_flow(imported):
    more = f"{TAILRACE} / [CONTROLS] / LINK V 900 AT TIME 2"
    assert "# flow:  # TODO" in imported(more, edits={"10 500": "10", "TCV 4": "FCV 400"})


def test_a_junction_without_an_elevation_lies_at_zero(loaded):
    design = loaded(edits={"J2 10": "J2"})
    assert_close(design.segments[1].end_elevation, "0 m", within="1 mm")
    assert "default of 0 holds for junction 'J2'" in design.about["import caveats"]


FOREBAY = {"[RESERVOIRS]\n Lake 100": "[TANKS]\n Lake 90 5 2 8 20"}
LIFT = "[RESERVOIRS] / Sump 5 / [JUNCTIONS] / D 5 / [PUMPS] / P Sump D POWER 9 / [PIPES] / up D"
SPILL = "[RESERVOIRS] / River 12 / [PIPES] / spill Lake River 900 100 100"


@pytest.mark.parametrize("more", [f"{LIFT} Lake 900 300 100", SPILL])
def test_a_forebay_feeds_the_line_whatever_else_it_joins(loaded, more):
    design = loaded(more, "J3", FOREBAY)
    assert [segment.name for segment in design.segments] == ["upper", "lower"]
    assert_close(design.reservoir.level, "98 m")
    with pytest.raises(InputError, match="--to"):
        loaded(more, None, FOREBAY)


def test_twin_lines_are_imported_alone_or_together(imported, loaded):
    twin = "twin Lake K 700 500 100 / out L River 1 900 100 / [VALVES] / W K L 300 FCV 250"
    more, edits = f"{TAILRACE} / {twin} / [JUNCTIONS] / K 10 / L 10", {"10 500": "10"}
    assert_close(loaded(more, "K", edits).gate.flow, "250 L/s")
    for to in (None, "River"):
        gates = yaml.safe_load(imported(more, to, edits))["gates"]
        assert [(gate["name"], gate["after"]) for gate in gates] == [("V", "lower"), ("W", "twin")]


def test_a_tank_at_the_gate_is_a_chimney(loaded):
    design = loaded("[TANKS] / J2 10 85 0 120 3", edits={" J2 10\n": ""})
    assert [device.after for device in design.devices] == ["lower"]
    assert_close(design.gate.flow, "500 L/s")


def test_a_volume_curve_gives_the_areas(imported):
    more = "[TANKS] / J1 60 41 15 55 3 0 c / [CURVES] / c 0 0 / c 10 5 / c 30 45 / c 55 545"
    (chimney,) = yaml.safe_load(imported(more, edits={" J1 60\n": ""}))["devices"]
    assert chimney["floor"] == "75 m"
    rows = [(60, 0.5), (70, 0.5), (70, 2), (90, 2), (90, 20), (115, 20)]
    assert chimney["areas"] == [[f"{level} m", f"{area} m^2"] for level, area in rows]


DRY = {"10 500": "10"}


@pytest.mark.parametrize(
    ("more", "to", "edits", "words", "line"),
    [
        (
            f"{SIDE} Closed / [CONTROLS] / LINK side OPEN AT TIME 1",
            "J3",
            {},
            "pipe 'side' is closed",
            20,
        ),
        (f"{LIFT} J3 900 300 100 / [PIPES] / round Sump D 9 99 99", "J2", {}, "pump 'P'", 22),
        ("[RESERVOIRS] / R 9 / [PIPES] / x R X 9 90 99 / [JUNCTIONS] / X 1", None, {}, "sepa", 18),
        ("", "J1", {}, "300 m of pipe would be left out", 11),
        (TAIL, "J2", DRY, "50 m of pipe would be left out", 20),
        (f"{TAIL} / [STATUS] / V Closed", "J2", DRY, "50 m of pipe would be left out", 20),
        ("[STATUS] / lower Closed", None, {}, "pipe 'lower' is closed", 11),
        ("", None, {"0.5 Open": "0.5 CV"}, "check valve", 10),
        ("[CONTROLS] / LINK upper CLOSED AT TIME 2", None, {}, "control moves pipe 'upper'", 18),
        (f"{RULE} VALVE V SETTING IS 9 / AND PIPE lower STATUS IS CLOSED", None, {}, "moves", 22),
        ("[RULES] / WHEN TIME > 2", None, {}, "no clause", 18),
        ("[LEAKAGE] / lower 1.5 0", None, {}, "pipe 'lower' leaks", 18),
        ("LEAKAGE_MODEL FAVAD", None, {}, "leaks", 10),
        ("", None, {"J2 10": "J2 10 -100"}, "negative demand", 5),
        ("[PATTERNS] / 1 1 -2", None, {}, "negative demand", 6),
        ("", None, {"J2 J3 300 TCV": "J3 J2 300 FCV"}, "points towards", 13),
        (TAILRACE.replace("12", "12 p / [PATTERNS] / p 1 9"), None, DRY, "either way", 18),
        (TAIL, None, {"J3 10 500": "J3 40"}, "differ by 30 m in height", 13),
        ("Flow Rate LPS", None, {}, "option 'Flow Rate LPS' is not understood", 17),
        ("Demand 2", None, {}, "not understood", 17),
        ("Demand Multiplier 1 5", None, {}, "one value more", 17),
        ("Demand Multiplier 3 / [DEMANDS] / MULTIPLY 2", None, {}, "two demand multipliers", 19),
        ("", None, {"0.5 Open": "0.5 Open 1200"}, "one value more", 10),
        ("[ROUGHNESS] / upper 90", None, {}, "not understood", 18),
        ("[DEMANDS_OLD] / J3 5", None, {}, "no section", 17),
        ("[STATUS] V Closed", None, {}, "follows the heading", 17),
        ("", None, {"[TITLE]": "Units GPM"}, "before the first section", 1),
        ("[CONDUITS]", None, {"[PIPES]": "[CURVES]"}, "a SWMM model", None),
        ("[STATUS] / lower Closed", "J3", {}, "pipe 'lower' is closed", 11),
        ("", None, {"600 110": "600 110 CV"}, "stops the flow", 11),
        ("[PUMPS] / P J1 J2 HEAD c", None, {"lower": ";"}, "no curve 'c'", 18),
        (TAIL, None, {"10 500": "10", "TCV": "PRV"}, "PRV at work", 13),
        ("", "Lake", {}, "no pipe lies between", 8),
        ("", "J9", {}, "no node 'J9'", None),
        ("", "V", {}, "That is a valve", None),
        ("", None, {"[RESERVOIRS]": "[JUNCTIONS]"}, "no open link leaves a reservoir", None),
        ("", None, {"400 800": "400,5 800"}, "no number", 10),
        ("", None, {"400 800": "nan 800"}, "no number", 10),
        ("", None, {"400 800": "400 0"}, "diameter is 0", 10),
        ("", None, {"600 110": "600"}, "roughness is missing", 11),
        ("", None, {"Lake J1": "Lake J7"}, "no node 'J7'", 10),
        ("", None, {"Lake 100": "Lake 100 tide"}, "no pattern 'tide'", 8),
        ("", None, {"lower J2": "upper J2"}, "also used on line 10", 11),
        ("", None, {"LPS": "LPH"}, "no flow unit 'LPH'", 15),
        ("", None, {"[OPTIONS]": "[OPTOINS]"}, "Did you mean 'OPTIONS'", 14),
        ("", None, {"[PIPES]": "[CURVES]"}, "no EPANET model", None),
    ],
)
def test_refusals_give_the_reason_and_the_line(imported, more, to, edits, words, line):
    with pytest.raises(InputError, match=words) as refusal:
        imported(more, to, edits)
    assert refusal.value.faults[0].place.line == line


def test_all_faults_at_once(imported):
    with pytest.raises(InputError) as refusal:
        imported(edits={"J1 60": "J1 x", "400 800": "400 -1", "TCV": "XYZ"})
    assert [fault.place.line for fault in refusal.value.faults] == [4, 10, 13]


def test_a_damaged_model_gives_a_design_or_a_refusal(imported):
    words = (MODEL + TAILRACE).replace("\n", " / ").split()
    outcomes = set()
    for index in range(len(words)):
        for damage in ("", "0", "-1", "1e308", "1e-320", '"', "J1", "[TANKS]"):
            text = " ".join([*words[:index], damage, *words[index + 1 :]])
            try:
                outcomes.add(type(yaml.load(imported(text, model=""), yaml.CSafeLoader)))
            except InputError:
                outcomes.add(InputError)
    assert outcomes == {dict, InputError}


def test_tnet0_gives_tsnets_heads(shared_data, tmp_path):
    path = tmp_path / "design.yaml"
    path.write_text(convert(shared_data / "Tnet0.inp", None))
    overrides = {
        "segments.1.wave_speed": "1200 m/s",
        "segments.2.wave_speed": "1200 m/s",
        "gate.closing_time": "0 s",
        "cases": "[{name: trip, event: sudden-close, duration: 20 s}]",
    }
    review = surgecheck.check(path, overrides=overrides)
    assert_close(review.value("steady.end_head", "2"), "749.94 m", within="0.01 m")
    assert_close(review.value("transient.gate_max_head", case="trip"), "761.9 m", within="0.1 m")


@pytest.mark.parametrize("to", [None, "N7", "N8"])
def test_tnet1_is_imported_with_its_loops(shared_data, to):
    design = yaml.safe_load(convert(shared_data / "Tnet1.inp", to))
    assert sorted(segment["name"] for segment in design["segments"]) == [
        f"P{n}" for n in "123456789"
    ]
    assert [gate["name"] for gate in design["gates"]] == ["VALVE", "draw-off N4", "draw-off N2"]

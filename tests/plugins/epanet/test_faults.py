"""Small models that were once changed into other schemes, through the command line."""

from pathlib import Path

import pytest

import surgecheck
from surgecheck.testing import assert_close
from surgecheck_plugins.epanet import convert
from surgecheck_plugins.steady import flows

MODELS = Path(__file__).with_name("models")
SUPPLIED = {
    "segments.*.material": "S235",
    "segments.*.thickness": "6 mm",
    "gate.closing_time": "20 s",
}


@pytest.fixture
def imported(cli, tmp_path):
    def run(model, *options):
        path = tmp_path / "design.yaml"
        assert cli("import", MODELS / f"{model}.inp", "-o", path, *options).code == 0
        return path

    return run


def load(path, **more):
    return surgecheck.load_design(path, overrides=SUPPLIED | more)


@pytest.mark.parametrize(
    ("model", "ends", "words"),
    [
        ("break-tank", [None], "parts the main in two"),
        ("whamo", [None], "a WHAMO model, and those are not read"),
    ],
)
def test_refused_wherever_the_line_is_said_to_end(cli, tmp_path, model, ends, words):
    for to in ends:
        options = ["--to", to] if to else []
        run = cli("import", MODELS / f"{model}.inp", "-o", "design.yaml", *options, cwd=tmp_path)
        assert (run.code, words in " ".join(run.err.split())) == (2, True), run.err
        assert not (tmp_path / "design.yaml").exists()


def test_options_as_epanet_3_spells_them(imported):
    design = load(imported("flow-units"))
    assert_close(design.segments[0].diameter, "400 mm")
    assert_close(design.gate.flow, "400 L/s")


def test_below_a_break_tank(imported):
    design = load(imported("break-tank", "--to", "Tap"))
    assert ([segment.name for segment in design.segments], len(design.devices)) == (["Lower"], 0)
    assert_close(design.reservoir.level, "202 m")
    assert_close(design.reservoir.min_level, "200.5 m")
    assert_close(design.gate.flow, "20 L/s")
    assert "parted at tank 'Break'" in design.about["import caveats"]


def test_above_a_break_tank(imported):
    path = imported("break-tank", "--to", "Break")
    with pytest.raises(surgecheck.InputError, match="flow"):
        load(path)  # The tank fills at its own rate, whatever the tap draws.
    design = load(path, **{"gate.flow": "40 L/s"})
    assert ([segment.name for segment in design.segments], len(design.devices)) == (["Upper"], 0)
    assert_close(design.reservoir.level, "300 m")
    assert_close(design.gate.tailwater, "200.5 m")


def test_a_tank_drains_at_its_minimum_level(imported):
    review = surgecheck.check(imported("tank-minimum"), overrides=SUPPLIED)
    assert_close(review.design.devices[0].keys["floor"], "179 m")
    assert review.verdict == "fail"
    assert "fail" in {f.status for f in review.findings if f.rule == "chimney-drain"}


@pytest.mark.parametrize("to", ["Vin", "Vout", "Lower"])
def test_a_valve_along_a_main_is_the_gate_wherever_the_line_is_said_to_end(imported, to):
    whole = imported("valve-midline").read_text()
    assert convert(MODELS / "valve-midline.inp", to) == whole


def test_the_column_parts_behind_a_valve_along_a_main(imported):
    more = {"intake.elevation": "90 m"}
    review = surgecheck.check(imported("valve-midline"), overrides=SUPPLIED | more)
    assert_close(review.design.segments[1].length, "4000 m")
    assert review.verdict == "fail"
    failed = {(f.rule, f.where) for f in review.findings if f.status == "fail"}
    assert ("column-separation", "Onward") in failed


def test_a_forebay_that_may_empty_uncovers_the_intake(imported):
    path = imported("tank-min-zero")
    design = load(path)
    assert_close(design.reservoir.level, "203 m")
    assert_close(design.reservoir.min_level, "200 m")
    assert_close(design.intake.elevation, "200 m")
    findings = surgecheck.check(path, overrides=SUPPLIED).findings
    assert [f.status for f in findings if f.rule == "intake-covered"] == ["fail"]


def test_a_demand_factor(imported):
    assert_close(load(imported("demand-factor")).gate.flow, "1200 L/s")


def test_a_tank_without_a_diameter_is_a_fixed_head(imported):
    design = load(imported("tank-no-diameter"))
    assert_close(design.reservoir.level, "182 m")
    assert_close(design.reservoir.min_level, "182 m")
    assert_close(design.intake.elevation, "170 m")


def walls(material, thickness, closing, opening=None, gate="gate", **more):
    given = {"segments.*.material": material, "segments.*.thickness": thickness}
    given[f"{gate}.closing_time"] = closing
    return given | ({f"{gate}.opening_time": opening} if opening else {}) | more


def test_a_valve_behind_the_gate_keeps_its_loss(imported):
    """V2 takes 83 of the 90 m, so the gate throttles only in the last of its stroke."""
    path = imported("two-valves")
    assert "it passes 397." in path.read_text()  # EPANET gives 397.48 L/s.
    more = {"gate.flow": "397.48 L/s", "segments.*.pressure_rating": "16 bar"}
    # The column parts behind the gate, so the review would stop at a coarse grid and say 10 %.
    more["simulation.time_step"] = "2 ms"
    review = surgecheck.check(path, overrides=walls("S235", "6 mm", "20 s", **more))
    assert_close(review.value("transient.gate_max_head", case="worst-closure"), "370 m", rel=0.01)
    assert review.verdict == "fail"


def test_a_riser_has_the_friction_of_turbulent_flow(imported):
    more = {"segments.*.pressure_rating": "13 bar"}
    overrides = walls("S235", "6 mm", "10 s", "60 s", "gates.V", **more)
    review = surgecheck.check(imported("riser"), overrides=overrides)
    failed = [f for f in review.findings if (f.rule, f.status) == ("rated-pipe", "fail")]
    assert_close(max(f.value for f in failed if f.case == "worst-closure"), "1354 kPa", rel=0.005)


def test_two_like_outlets_trip_together(imported):
    overrides = walls("S355", "7.5 mm", "4 s", "30 s", "gates.*", **{"intake.elevation": "185 m"})
    review = surgecheck.check(imported("two-outlets", "--to", "A"), overrides=overrides)
    assert not any(gate.holds for gate in review.design.gates)
    assert review.verdict == "fail"


def test_a_reservoir_that_supplies_is_a_second_intake(imported):
    design = load(imported("side-intake"))
    _, brook = design.network.intakes
    assert_close(brook.level, "299.5 m")
    assert_close(design.gate.flow, "1500 L/s")
    main, side, _ = flows(design)
    assert 0.4 < side / (main + side) < 0.6


@pytest.mark.parametrize("to", [None, "Suction", "Delivery", "Vin", "Vout", "Hill", "Sump"])
def test_a_rising_main_asks_for_what_epanet_does_not_know(imported, to):
    path = imported("rising-main", *(["--to", to] if to else []))
    with pytest.raises(surgecheck.InputError, match=r"(?s)speed.*efficiency"):
        surgecheck.load_design(path)
    assert "# inertia:  # TODO" in path.read_text()
    given = {"pumps.*.speed": "1480 rpm", "pumps.*.efficiency": "80 %"}
    design = surgecheck.load_design(path, overrides=given)
    assert [segment.name for segment in design.segments] == ["Last", "Main", "Short"]
    assert (len(design.gates), design.pumps[0].after) == (0, "Main")
    assert_close(design.reservoir.level, "70 m")
    assert_close(design.tailwater.level, "10 m")


def test_a_towns_network_is_refused_by_its_size(tmp_path):
    nodes = [(x, y) for x in range(8) for y in range(8)]
    rows = ["[RESERVOIRS]", "R 100", "[JUNCTIONS]", *(f"{x}.{y} 0 1" for x, y in nodes)]
    rows += ["[PIPES]", "feed R 0.0 100 300 100"]
    rows += [f"e{x}.{y} {x - 1}.{y} {x}.{y} 100 200 100" for x, y in nodes if x]
    rows += [f"n{x}.{y} {x}.{y - 1} {x}.{y} 100 200 100" for x, y in nodes if y]
    (tmp_path / "town.inp").write_text("\n".join(rows))
    with pytest.raises(surgecheck.InputError, match="49 loops, and an import takes at most 30"):
        convert(tmp_path / "town.inp", None)

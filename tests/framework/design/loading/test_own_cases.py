"""Sequences as they are typed or tabled, and what is refused of them."""

import pytest
import yaml

import surgecheck

TRIP = {"at": "0 s", "do": "trip"}
ROWS = [["0 s", 0.5], ["5 s", 0]]
TABLE = """\
Load cases of the tender,,,,,,,,,
Load case,Category,Reservoir level,Start,Time,Units,Action,To,Over,Remarks
,,m,%,s,,,%,s,
A,Normal,max,unit 2: 50,0,Unit 1,Load rejection,30,,one of two
B,Intermittent,255.5,110,0,all,trip,,,
,,,,100 to 300,unit 1,open,,,
B,Intermittent,255.5,,worst,"unit 1, unit 2",open,80,40.5,
"""
TYPED = """
- name: A
  condition: normal
  level: highest
  event: sequence
  start: {unit 2: 50 %}
  steps: [{at: 0 s, gates: unit 1, do: trip, to: 30 %}]
- name: B
  condition: intermittent
  level: 255.5 m
  event: sequence
  start: 110 %
  steps:
    - {at: 0 s, do: trip}
    - {at: [100 s, 300 s], gates: unit 1, do: open}
    - {at: worst, gates: [unit 1, unit 2], do: open, to: 80 %, over: 40.5 s}
"""


def refused(design, **more):
    with pytest.raises(surgecheck.InputError) as raised:
        surgecheck.load_design(design, **more)
    return raised.value.faults


@pytest.fixture
def tabled(plant, tmp_path):
    def write(text, **keys):
        (tmp_path / "cases.csv").write_text(text)
        keys = {"standard_cases": False, "cases": {"file": "cases.csv", **keys}}
        (tmp_path / "plant.yaml").write_text(yaml.safe_dump(plant | keys))
        return tmp_path / "plant.yaml"

    return write


@pytest.mark.parametrize(
    ("keys", "place", "said"),
    [
        ({"steps": [{**TRIP, "gates": "unit 3"}]}, "gates", "no gate is named 'unit 3'"),
        ({"steps": [{**TRIP, "pumps": "unit 1"}]}, "pumps", "It is among the gates"),
        ({"steps": [TRIP], "start": {"unit 3": 0.5}}, "start", "no gate is named"),
        ({"steps": [TRIP], "start": {"unit 1": "120 %"}}, "start", "1.1|110"),
        (
            {"steps": [{**TRIP, "at": "9 s"}, {"at": "5 s", "do": "open"}]},
            "at",
            "follows one at 9 s",
        ),
        ({"steps": [{**TRIP, "at": ["9 s", "5 s"]}]}, "at", "runs backwards"),
        ({"steps": [{**TRIP, "delay": "5 s"}]}, "delay", "both a time and a delay"),
        ({"steps": [{**TRIP, "at": "90 s"}], "duration": "60 s"}, "at", "ends at 60 s"),
        ({"steps": [{"do": "open"}]}, "do", "cannot open to 100 %: it stands at 100 %"),
        ({"steps": [{**TRIP, "to": 0.6}], "start": 0.5}, "to", "cannot trip to 60 %"),
        ({"steps": [{**TRIP, "devices": "tank"}]}, "devices", "no law to trip by"),
        ({"steps": [{"do": "shut"}]}, "steps", "does not say what is to shut"),
        ({"steps": [{"do": "runaway", "to": 0.5}]}, "to", "takes no `to`"),
        ({"steps": [{"do": "follow"}]}, "cases", "exactly one record"),
        (
            {"steps": [{"do": "follow", "gates": "unit 1", "opening": ROWS}], "start": 1},
            "opening",
            "starts at 50 %",
        ),
        ({"steps": [TRIP], "gates": "unit 1"}, "gates", "each step names its gates"),
        ({"steps": [TRIP], "on_load": True}, "on_load", "follows none"),
        ({"steps": [TRIP], "friction": "rough"}, "friction", "no segment has a `rough`"),
        ({"steps": [TRIP], "event": "close"}, "steps", "takes no `steps`"),
        ({}, "cases", "needs `steps`"),
    ],
)
def test_a_bad_sequence_is_refused_in_its_place(plant, keys, place, said):
    plant["devices"] = [{"type": "chimney", "name": "tank", "after": "shaft", "diameter": "9 m"}]
    (fault,) = refused(plant | {"cases": [{"name": "A", "event": "sequence", **keys}]})
    assert any(words in str(fault) for words in said.split("|"))
    assert place in fault.place.detail
    assert fault.fix


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"standard_cases": {"sudden-close": {"skip": True, "reason": "x"}}}, "'sudden-closure'"),
        ({"standard_cases": {"full-closure": {"skip": True}}}, "reason"),
        ({"standard_cases": {"full-closure": {"reason": "x"}}}, "another condition, or skipped"),
        ({"segments.pipe.smooth": {"manning": 0.03}}, "more friction than the segment's own"),
        ({"segments.pipe.rough": {"roughness": "0 mm"}}, "less friction than the segment's own"),
        ({"segments.pipe.rough": {"manning": 0.02, "friction_factor": 0.03}}, "manning"),
        ({"operation.restart_delay": "300"}, "unit"),
    ],
)
def test_what_changes_the_standard_cases_is_checked(refusal, changes, said):
    assert said in refusal(changes)


@pytest.mark.parametrize("marks", [{}, {",": ";", ".": ","}])
def test_a_table_gives_the_cases_as_typed(plant, tabled, marks):
    typed = plant | {"standard_cases": False, "cases": yaml.safe_load(TYPED)}
    design = surgecheck.load_design(tabled(TABLE.translate(str.maketrans(marks))))
    assert design.cases == surgecheck.load_design(typed).cases
    assert any(source.file.endswith("cases.csv") for source in design.sources)


def test_a_workbook_holds_the_table_on_one_of_its_sheets(tabled):
    import openpyxl

    path, book = tabled(""), openpyxl.Workbook()
    book.active.append(["Project", "Tender"])
    sheet = book.create_sheet("Cases")
    for row in (["case", "at [s]", "do", "to", "start unit 2 [%]"], [7, 0, "trip", 0.3, 50]):
        sheet.append(row)
    sheet["D2"].number_format = "0%"
    book.save(path.with_name("cases.xlsx"))
    (case,) = surgecheck.load_design(path, overrides={"cases.file": "cases.xlsx"}).cases
    assert (case.name, case.start, case.steps[0].to) == ("7", {"unit 2": 0.5}, pytest.approx(0.3))


def test_a_tabled_case_takes_overrides_and_released_events(tabled):
    path = tabled("case,event,gates,opening [%],why\nA,close,unit 2,60,tender\n", ignore=["why"])
    (case,) = surgecheck.load_design(path, overrides={"cases.A.condition": "emergency"}).cases
    assert (case.event, case.gates, case.opening) == ("close", ("unit 2",), 0.6)
    assert case.condition == "emergency"


@pytest.mark.parametrize(
    ("old", "new", "cell", "said"),
    [
        ("Reservoir level", "Pond", "column C", "'Pond' is no key of a case"),
        ("Remarks", "Level [m]", "column J", "both hold `level`"),
        (",,m,%,s,", ",,,%,s,", "column C", "has no unit"),
        ("255.5,,worst", "250,,worst", "row 7", "differs from what the same case has at row 5"),
        (",,,,100 to", ",,,0,100 to", "row 6", "this gate has moved since"),
        ("300,unit 1", "300,unit 9", "row 6, column F", "no gate is named 'unit 9'"),
        ("rejection,30", "rejection,130", "row 4, column H", "to"),
        ("A,Normal", ",Normal", "row 4", "belongs to no case"),
    ],
)
def test_a_bad_table_is_refused_at_its_cell(tabled, old, new, cell, said):
    (fault,) = refused(tabled(TABLE.replace(old, new)))
    assert cell in str(fault)
    assert said in str(fault)


@pytest.mark.parametrize(
    ("headings", "key"),
    [
        ("Manning,Smooth Manning,Rough Manning", "manning"),
        ("Manning n,Manning n min,Manning n max", "manning"),
        ("friction_factor,smooth.friction_factor,rough.friction_factor", "friction_factor"),
        ("Roughness [mm],Roughness smooth [mm],Roughness max [mm]", "roughness"),
    ],
)
def test_a_profile_has_columns_for_smooth_and_rough(line, tmp_path, headings, key):
    (tmp_path / "profile.csv").write_text(
        f"name,length [m],diameter [m],elevation [m],wave speed [m/s],{headings}\n"
        "tunnel,500,2,270,1200,0.02,0.015,0.03\nshaft,300,1,0,1200,0.012,,\n"
    )
    line["segments"] = {"file": str(tmp_path / "profile.csv")}
    tunnel, shaft = surgecheck.load_design(line).segments
    assert float(tunnel.smooth[key] / getattr(tunnel, key)) == pytest.approx(0.75)
    assert float(tunnel.rough[key] / getattr(tunnel, key)) == pytest.approx(1.5)
    assert shaft.smooth is shaft.rough is None


@pytest.mark.parametrize("path", ["cases.B.duration", "gates.*.closing_time"])
def test_a_revised_design_keeps_the_tabled_cases(tabled, path):
    old = tabled(TABLE.replace("40.5", "4.125"))
    new = old.with_name("revised.yaml")
    surgecheck.revise_design(old, {path: "500 s"}, new)
    assert (
        surgecheck.load_design(new).cases
        == surgecheck.load_design(old, overrides={path: "500 s"}).cases
    )
    assert ("cases.csv" in new.read_text()) == path.startswith("gates")

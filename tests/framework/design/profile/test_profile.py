"""A table of segments or of surveyed points gives the design that typing them would."""

import datetime
import math
import random
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from surgecheck import InputError, check, load_design

HEADER = "Name,Length [m],Diameter [mm],End elevation [m],Thickness [mm],Material\n"
BODY = "upper,1200.5,1100,150,10,S355\nlower,400,900,0,12.5,S460\n"
CLEAN = HEADER + BODY
ROWS = [
    HEADER.strip().split(","),
    ["upper", 1200.5, 1100, 150, 10, "S355"],
    ["lower", 400, 900, 0, 12.5, "S460"],
]
KEYS = ("length", "diameter", "end_elevation", "thickness")
SURVEY = "Chainage [m],Elevation [m],Dia [m],Wall [mm]\n"


@pytest.fixture
def load(tmp_path, line):
    def load_table(table, encoding="utf-8", **spec):
        path = tmp_path / "profile.csv"
        if isinstance(table, str):
            path.write_bytes(table.encode(encoding))
        elif isinstance(table, openpyxl.Workbook):
            table.save(path := tmp_path / "profile.xlsx")
        else:
            path = table
        return load_design(line | {"segments": {"file": str(path), **spec}})

    return load_table


@pytest.fixture
def survey(load):
    return lambda text, **spec: load(text, defaults={"material": "S355"}, **spec)


def column(design, key):
    return [segment.get(key) for segment in design.si["segments"]]


def assert_is_the_line(design):
    assert column(design, "name") == ["upper", "lower"]
    numbers = [number for key in KEYS for number in column(design, key)]
    assert numbers == pytest.approx([1200.5, 400, 1.1, 0.9, 150, 0, 0.01, 0.0125])
    assert [material["name"] for material in column(design, "material")] == ["S355", "S460"]


def refusal(load, table, **spec):
    with pytest.raises(InputError) as error:
        load(table, **spec)
    return error.value.faults[0]


def workbook(rows=ROWS):
    book = openpyxl.Workbook()
    book.active.title = "Profile"
    for row in rows:
        book.active.append(row)
    return book


SEMICOLONS = CLEAN.replace(",", ";")
SAVED = {
    "tabs": CLEAN.replace(",", "\t"),
    "bars": "| "
    + CLEAN.replace(",", " | ").replace("\n", "\n|---|---|\n| ", 1).replace("\nl", "\n| l"),
    "aligned": CLEAN.replace(",", "    "),
    "declared delimiter": "sep=;\n" + SEMICOLONS,
    "decimal commas": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace(".", ",").replace("1100", "1.100"),
    "thousands commas": CLEAN.replace("1100", '"1,100"'),
    "thousands spaces": SEMICOLONS.replace(".", ",").replace("1200", "1\xa0200"),
    "both marks, each clear": SEMICOLONS.replace("12.5", "12,5"),
    "titles": "Penstock 2, as built\nRevision,3,Date,2024-05-01\n\n" + CLEAN,
    "blank rows and notes": HEADER + "\n,,,,,\nOpen air\n" + BODY + "\nNote: 1 mm is allowed\n",
    "total": CLEAN + "Total,1600.5,,,,\n",
    "total of everything": CLEAN + "SUMME:,1600.5,2000,150,22.5,\n",
    "subtotals": CLEAN.replace("lower", "Subtotal open air,1200.5\nlower") + "Σ,1600.5\n",
    "unlabelled total": CLEAN + ",1600.5,,,,\n",
    "header repeated": CLEAN.replace("lower", HEADER + "lower"),
    "row of units": "Name,Length,Diameter,Elevation,Wall,Material\n-,m,(mm),[m a.s.l.],mm,-\n"
    + BODY,
    "symbols and units": "Name,Length,Diameter,Elevation,Wall,Material\n,L,D,z,t,\n,m,mm,m,mm,\n"
    + BODY,
    "groups above": ",Geometry,,End,Wall,\n"
    "Name,Length [m],ID [mm],elevation [m],thickness [mm],Steel\n" + BODY,
    "wrapped headings": 'Name,"Length\n[m]","Inner\ndiameter (mm)",El. (m),t (mm),Material\n'
    + BODY,
    "names for programs": "name,length_m,diameter_mm,endElevation_m,WALL_THICKNESS_MM,material\n"
    + BODY,
    "symbols": "ID,L [m],Ø [mm],z [m],e [mm],Material\n" + BODY,
    "German": "Abschnitt,Länge in m,Durchmesser / mm,Höhe [m ü. M.],Wandstärke [mm],Werkstoff\n"
    + BODY,
    "French": "Tronçon,Longueur (m),Diamètre (mm),Cote aval (m NGF),Épaisseur (mm),Nuance\n" + BODY,
    "Chinese": "管段,长度（m）,内径（mm）,末端高程（m）,壁厚（mm）,材料\n" + BODY,
    "units after in": "Reach,Length in m,Dia. in mm,R.L. at end in m,thickness_in_mm,Grade\n"
    + BODY,
    "idle words": "Pipe name,Length along the axis [m],Penstock bore [mm],"
    "Pipe centreline level [m],Wall of the pipe [mm],Pipe material\n" + BODY,
    "a zero needs no unit": CLEAN.replace("End elevation [m]", "Level").replace("150", "150 m"),
    "name and symbol": 'Name,Length L (m),"Diameter, mm",Level [masl],Thickness (t) [mm],Material\n'
    + BODY,
    "units in cells": "name,length,diameter,end_elevation,thickness,material\n"
    "upper,1.2005 km,1.1 m,150 m,10 mm,s355\nlower,400 m,900 mm,0 m,1.25 cm,S460\n",
    "asides": "No,Remarks,Weight [t],Ground level [m],"
    + HEADER
    + "".join(f'{n},"a; b, 5",7.5,160,{row}\n' for n, row in enumerate(BODY.split())),
    "from and to": "Name,From [m],To [m],Length [m],Dia [mm],"
    "Start level [m],End level [m],t [mm],Steel\n"
    "upper,0,1200.5,1200.5,1100,280,150,10,S355\nlower,1200.5,1600.5,400,900,150,0,12.5,S460\n",
    "coordinates": "E [m],N [m]," + HEADER + "".join(f"5,7,{row}\n" for row in BODY.split()),
    "both diameters": HEADER.replace("\n", ",OD [mm]\n")
    + BODY.replace("S355", "S355,1120").replace("S460", "S460,925"),
    "wall from diameters": HEADER.replace("Thickness", "OD")
    + BODY.replace(",10,", ",1120,").replace("12.5", "925"),
    "text cells": CLEAN.replace("1100", "'1100").replace("900", '="900"'),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_the_same_however_it_is_saved(load, way):
    design = load(SAVED[way])
    assert_is_the_line(design)
    assert design.warnings == ()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(load, encoding):
    assert_is_the_line(load(SAVED["German"].replace("\n", "\r\n"), encoding))


ODD = "Stk,Lgd,Bo [mm],Kt,Pl [mm],Sort\n" + BODY


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (ODD, ["Stk", "Lgd [m]", "Bo", {"column": "kt", "unit": "m"}, "Pl [mm]", "Sort"]),
        (ODD, ["A", "B [m]", "C", "D [m]", "E", 6]),
        (BODY, ["A", "B [m]", "C [mm]", "D [m]", "E [mm]", "F"]),
    ],
)
def test_columns_covers_what_the_headings_do_not_say(load, table, columns):
    assert_is_the_line(
        load(table, columns=dict(zip(("name", *KEYS, "material"), columns, strict=True)))
    )


@pytest.mark.parametrize("columns", [{"length": "m"}, {"length": {"unit": "m"}}])
def test_columns_may_give_a_unit_alone(load, columns):
    assert_is_the_line(load(CLEAN.replace("Length [m]", "Length"), columns=columns))


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("Run [m]", {"Run": "end_elevation"}),
        ("Run [m]", {"Run": "elevation"}),
        ("Run", {"Run": "end_elevation [m]"}),
        ("Run", {"end_elevation [m]": "Run"}),
        ("Level [m]", {"elevation": "Level"}),
        ("Z (m)", {"level": "Z (m)"}),
        ("Z (m)", {"Z (m)": "level"}),
    ],
)
def test_columns_may_be_written_either_way_round(load, heading, columns):
    assert_is_the_line(load(CLEAN.replace("End elevation [m]", heading), columns=columns))


def test_a_unit_beside_a_key_must_agree_with_the_heading(load):
    assert "heading says 'm'" in refusal(load, CLEAN, columns={"Length": "length [ft]"}).cause


def test_a_column_with_no_unit_is_offered_the_plausible_one(load):
    table = CLEAN.replace("Diameter [mm]", "Diameter")
    assert "`columns: {diameter: mm}`" in refusal(load, table).fix
    assert_is_the_line(load(table, columns={"diameter": "mm"}))


def test_cells_past_the_last_column_that_is_read_are_warned_of(load):
    wide = workbook()
    wide.active.cell(1, 201, "Corrosion [mm]")
    for table in (wide, CLEAN.replace("\n", "," * 195 + "2\n").replace(",2\n", ",Corrosion\n", 1)):
        assert ["200 columns" in warning.cause for warning in load(table).warnings] == [True]


def test_a_blank_wall_is_warned_of(load):
    design = load(CLEAN.replace("12.5", ""), defaults={"wave_speed": "1000 m/s"})
    assert column(design, "thickness") == [0.01, None]
    assert "leave thickness blank" in design.warnings[0].cause


def test_defaults_fill_blanks_and_give_way_to_a_rival_key(load):
    table = "L [m],z [m],t [mm],Manning,Yield [MPa]\n900,100,,0.012,300\n500,0,20,,\n"
    defaults = {"diameter": "1 m", "thickness": "9 mm", "roughness": "1 mm", "material": "S355"}
    design = load(table, defaults=defaults)
    assert column(design, "thickness") == [0.009, 0.02]
    assert (column(design, "manning"), column(design, "roughness")) == (
        [0.012, None],
        [None, 0.001],
    )
    assert column(design, "material")[0]["yield_strength"] == 300e6
    assert column(design, "material")[0]["name"] == "S355"


def with_column(heading, first, second):
    rows = zip(CLEAN.splitlines(), (heading, first, second), strict=True)
    return "".join(f"{row},{text}\n" for row, text in rows)


@pytest.mark.parametrize(
    ("table", "row", "index", "words"),
    [
        (CLEAN.replace("1200.5", "1200,5"), 2, None, "7 cells"),
        (CLEAN.replace(".5", "").replace("1100", '"1,100"'), 2, 3, "ambiguous"),
        (SEMICOLONS.replace(".5", "").replace("1100", "1.100"), 2, 3, "1.1 or 1100"),
        (SEMICOLONS.replace("12.5", "12,5").replace("1100", "1.100"), 2, 3, "1.1 or 1100"),
        (CLEAN.replace("Length [m]", "Length"), 1, 2, "no unit"),
        (CLEAN.replace("Length [m]", "Length [kg]"), 1, 2, "a length is needed"),
        (CLEAN.replace("Thickness", "Thicknes"), 1, 5, "looks like thickness"),
        (CLEAN.replace("Thickness [mm]", "t"), 1, 5, "looks like thickness"),
        (CLEAN.replace("Diameter", "Size"), 1, 3, "looks like diameter"),
        (CLEAN.replace("End elevation", "Height"), 1, 4, "looks like end_elevation"),
        (CLEAN.replace("End elevation", "Ground level"), 1, None, "no column holds end_elevation"),
        (CLEAN.replace("Length", "Horizontal length"), 2, None, "first one starts"),
        (with_column("Corosion allowance [mm]", 2, 2), 1, 7, "looks like corrosion_allowance"),
        (with_column("Wall [mm]", 8, 8), 1, 7, "both"),
        (with_column("z_out_m", 150, 0).replace("End elevation [m]", "z_in_m"), 1, 4, "both"),
        (with_column("OD [mm]", 1120, 950), 3, 7, "leave a wall of 25 mm"),
        (with_column("Chainage [m]", 0, 1200.5), 3, 2, "chainage makes it"),
        (with_column("Start elevation [m]", 280, 140), 3, 7, "one above ends at 150"),
        (CLEAN.replace("12.5", "12-May"), 3, 5, "date"),
        (CLEAN.replace("12.5", "#REF!"), 3, 5, "error"),
        (CLEAN.replace("12.5", "12/14"), 3, 5, "fraction"),
        (CLEAN.replace("1200.5", ""), 2, None, "length"),
        (CLEAN.replace("S460", "S46O"), 3, 6, "Did you mean"),
        (CLEAN.replace("lower", HEADER.replace("[m]", "[ft]") + "lower"), 3, 2, "not a length"),
        (CLEAN.replace("upper", "total"), 2, None, "labelled as a total"),
        (CLEAN + "third;10;900;0;12;S460\n", 4, None, "parted in another way"),
        (with_column("Remarks", '"open', "x"), 2, None, "quote"),
    ],
)
def test_a_doubtful_table_is_refused_at_its_row_and_column(load, table, row, index, words):
    fault = refusal(load, table)
    assert words in str(fault)
    assert (fault.place.line, fault.place.column) == (row, index)


def test_decimal_and_ignore_settle_what_was_refused(load):
    table = with_column("Corosion [mm]", 2, 2).replace(",", ";").replace(".5", "")
    design = load(table.replace("1100", "1.100"), decimal="comma", ignore=["Corosion"])
    assert column(design, "diameter") == [1.1, 0.9]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (CLEAN + "Total,2000,,,,\n", "add up to 1600.5 m"),
        (CLEAN + "# old,50,900,0,12,S460\n", "commented out"),
        (CLEAN + "Mean,800,1000,75,11,\n", "summary"),
        (with_column("Corrosion rev B [mm]", 2, 2), "is not read"),
        (with_column("Zeta", 1, 2).replace("S460,2", "S460"), "ends before"),
        (CLEAN + "outlet,,,,,S460\n", "no numbers"),
        (with_column("Tillegg [mm]", 2, 2), "'Tillegg [mm]' is not read"),
        (with_column("Corrosion [mm]", 2, ""), "does not repeat"),
    ],
)
def test_what_is_not_read_is_warned_of(load, table, words):
    design = load(table)
    assert_is_the_line(design)
    assert [words in str(warning) for warning in design.warnings] == [True]


def test_lengths_that_only_repeat_a_horizontal_chainage_are_refused(load):
    table = with_column("Chainage [m]", 1200.5, 1600.5)
    assert_is_the_line(load(table, chainage="axis"))
    assert "makes it 427.2 m" in refusal(load, table, chainage="horizontal").cause


def test_a_segment_may_be_named_like_a_total(load):
    table = CLEAN.replace("upper", "max").replace("lower", "Total station 3")
    assert column(load(table), "length") == [1200.5, 400]


def test_an_implausible_cell_is_warned_of_with_the_likely_unit(load):
    (warning, _) = load(CLEAN.replace("1100", "1.1e5").replace("900", "9e4")).warnings
    assert "implausible" in warning.cause
    assert (warning.place.line, warning.place.column) == (2, 3)


def test_a_workbook_with_its_formats_merges_and_other_sheets(load):
    book = workbook([["Penstock"], [], *ROWS, ["Total", 1600.5]])
    sheet = book.active
    sheet.merge_cells("A1:F1")
    sheet["B4"], sheet["C5"], sheet["C5"].number_format = "1.200,5", 0.9, '0.00 "m"'
    sheet["G3"], sheet["G4"], sheet["G4"].number_format = "Weld efficiency [%]", 0.85, "0%"
    sheet.merge_cells("G4:G5")
    sheet["H3"], sheet["H4"], sheet["H5"] = "Roughness [mm]", 1.125, 1.125
    book.create_sheet("Cover", 0).append(["Revision", 3, "Pages", 2])
    hidden = book.copy_worksheet(sheet)
    hidden.sheet_state = "hidden"
    design = load(book)
    assert_is_the_line(design)
    assert column(design, "weld_efficiency") == [0.85, 0.85]
    assert column(design, "roughness") == [0.001125, 0.001125]


def test_of_two_profiles_in_a_workbook_one_must_be_named(load):
    book = workbook()
    book.copy_worksheet(book.active)["B2"] = 999
    assert "'Profile', 'Profile Copy'" in refusal(load, book).cause
    assert "Did you mean 'Profile'" in refusal(load, book, sheet="Profil").fix
    assert_is_the_line(load(book, sheet="profile"))


@pytest.mark.parametrize(
    ("value", "words"),
    [("=E2+2.5", "no saved result"), (datetime.date(2024, 5, 12), "date"), ("#DIV/0!", "error")],
)
def test_a_spoilt_cell_is_named_by_sheet_row_and_column(load, value, words):
    book = workbook()
    book.active["E3"] = value
    fault = refusal(load, book)
    assert words in fault.cause
    assert fault.place.detail == "sheet 'Profile', row 3, column E 'Thickness [mm]'"


def test_a_formula_counts_only_once_it_has_been_computed(load, tmp_path):
    def saved(*result):
        with xlsxwriter.Workbook(path := tmp_path / "formulas.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(ROWS):
                sheet.write_row(number, 0, row)
            sheet.write_formula("D2", "=280-130", None, *result)
        return path

    assert_is_the_line(load(saved(150)))
    assert "no saved result" in refusal(load, saved()).cause


def test_a_merged_length_is_not_counted_twice(load):
    book = workbook()
    book.active.merge_cells("B2:B3")
    assert "merged" in refusal(load, book).cause


def test_hidden_and_struck_out_rows_are_read_with_a_warning(load):
    book = workbook()
    book.active.row_dimensions[2].hidden = True
    book.active["A3"].font = openpyxl.styles.Font(strike=True)
    design = load(book)
    assert_is_the_line(design)
    assert [w.cause.rpartition(" is ")[2] for w in design.warnings] == ["hidden", "struck out"]


def test_a_sheet_that_understates_its_extent_is_read_whole(load, tmp_path):
    workbook().save(tmp_path / "a.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "a.xlsx") as old,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ref="A1:F3"', b'ref="A1:C2"'))
    assert_is_the_line(load(tmp_path / "b.xlsx"))


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"PK\x03\x04cut", "damaged"), (b"\xd0\xcf\x11\xe0", "old .xls"), (b"<html>", "web page")],
)
def test_other_files_under_a_workbook_s_name(load, tmp_path, content, words):
    (path := tmp_path / "other.xlsx").write_bytes(content)
    assert words in refusal(load, path).cause


@pytest.mark.parametrize(("way", "lengths"), [("axis", [400, 1200]), ("horizontal", [401, 1225])])
@pytest.mark.parametrize("chainages", [(0, 400, 1600), ("2+000", "2+400.0", "km 3+600")])
def test_a_survey_is_measured_as_the_design_says(survey, way, lengths, chainages):
    levels = (280, 280 - math.sqrt(801), 280 - math.sqrt(801) - math.sqrt(60625))
    rows = "".join(f"{x},{z},1,12\n" for x, z in zip(chainages, levels, strict=True))
    assert column(survey(SURVEY + rows, chainage=way), "length") == pytest.approx(lengths)


@pytest.mark.parametrize("heading", ["Chainage", "x", "R.D.", "Distance from intake"])
@pytest.mark.parametrize(
    ("way", "length"), [("along-axis", 400), ("Along the axis", 400), ("slope", 400), ("plan", 410)]
)
def test_other_words_for_a_chainage(survey, heading, way, length):
    table = SURVEY.replace("Chainage", heading) + "0,280,1,12\n400,190,1,12\n"
    assert column(survey(table, chainage=way), "length") == pytest.approx([length])


def test_map_coordinates_are_no_chainage(survey):
    table = "X [m],Y [m],Z [m],D [m],t [mm]\n0,0,280,1,12\n400,300,190,1,12\n"
    assert "no column holds length" in refusal(survey, table, chainage="horizontal").cause


def test_lengths_that_look_like_chainages_are_warned_of(survey):
    rows = "0,280,1,12\n300,200,1,12\n700,100,1,12\n1000,0,1,12\n"
    (warning,) = survey(SURVEY.replace("Chainage", "Length") + rows).warnings
    assert "added up to 2000 m" in warning.cause


def test_stations_in_feet(survey):
    table = "Station [ft],Elevation [m],Dia [m],Wall [mm]\n10+00,280,1,12\n22+50.5,100,1,12\n"
    assert column(survey(table, chainage="axis"), "length") == pytest.approx([1250.5 * 0.3048])


FILLED = SURVEY + "0,280,1,10\n500,200,1,12\n900,0,1,14\n"


@pytest.mark.parametrize(
    ("table", "spec", "walls"),
    [
        (FILLED, {"applies": "downstream"}, [0.01, 0.012]),
        (FILLED, {"applies": "upstream"}, [0.012, 0.014]),
        (FILLED.replace("1,14", ","), {}, [0.01, 0.012]),
        (FILLED.replace("1,10", ","), {}, [0.012, 0.014]),
        (SURVEY + "0,280,1,10\n500,200,1,10\n500,200,1,14\n900,0,1,14\n", {}, [0.01, 0.014]),
        ("L [m],z [m],D [m],t [mm]\n0,280,,\n500,200,1,10\n400,0,1,14\n", {}, [0.01, 0.014]),
    ],
)
def test_the_side_of_a_point_to_which_its_wall_applies(survey, table, spec, walls):
    design = survey(table, chainage="axis", **spec)
    assert (column(design, "thickness"), column(design, "length")) == (walls, [500, 400])


@pytest.mark.parametrize(
    ("heading", "cells", "key", "taken"),
    [
        ("Wall [mm]", (10, 14, 12), "thickness", [0.01, 0.012]),
        ("Wall [mm]", (25, "", 8), "thickness", [0.02, 0.008]),
        ("Corrosion [mm]", (1, 1, 3), "corrosion_allowance", [0.001, 0.003]),
        ("Weld factor", (1, 0.7, 1), "weld_efficiency", [0.7, 0.7]),
        ("Dia [m]", (1, 1, 1.02), "diameter", [1, 1.02]),
        ("OD [m]", (1.04, 1.04, 1.06), "diameter", [1, 1.02]),
        ("PN", (25, 40, 40), "pressure_rating", [25e5, 40e5]),
    ],
)
def test_where_no_side_is_given_a_reach_takes_the_weaker_pipe(load, heading, cells, key, taken):
    table = f"Chainage [m],Elevation [m],{heading}\n" + "0,280,{}\n500,200,{}\n900,0,{}\n"
    defaults = {"diameter": "1 m", "thickness": "20 mm", "material": "S355"}
    design = load(table.format(*cells), chainage="axis", defaults=defaults)
    assert column(design, key) == pytest.approx(taken)
    assert "on which side" in design.warnings[0].cause


@pytest.mark.parametrize("steels", [("S355", "S355", "S235"), ("S355", "S235", "S355")])
def test_a_steel_that_no_reach_would_take_is_refused(load, steels):
    levels = (280, 100, 0 if steels[2] == "S235" else 150)
    rows = zip((0, 500, 900), levels, steels, strict=True)
    table = SURVEY.replace("\n", ",Steel\n") + "".join(f"{x},{z},1,20,{s}\n" for x, z, s in rows)
    fault = refusal(load, table, chainage="axis")
    assert ("on which side" in fault.cause, fault.place.line) == (True, 2 + steels.index("S235"))


@pytest.mark.parametrize(
    ("table", "spec", "words"),
    [
        (FILLED, {}, "horizontal or along the axis"),
        (FILLED.replace(",1,14", ",0.7,14"), {"chainage": "axis"}, "the bore changes"),
        (FILLED, {"chainage": "not horizontal"}, "no choice"),
        (FILLED, {"chainage": "horizontal axis"}, "no choice"),
        (FILLED.replace("900", "400"), {"chainage": "axis"}, "runs back by 100 m"),
        (FILLED.replace("500", "5+00"), {"chainage": "axis"}, "step before the +"),
        (FILLED.replace(",200", ","), {"chainage": "axis"}, "no end_elevation"),
        (FILLED.replace("Chainage", "Horizontal distance"), {"chainage": "axis"}, "is headed"),
        ("End " + FILLED.replace("\n0,", "\n90,"), {"chainage": "axis"}, "first one starts"),
        (
            FILLED.replace("280", "270"),
            {"chainage": "axis", "applies": "upstream"},
            "starts at 270",
        ),
        (FILLED, {"chainage": "axis", "columns": {"thicknes": "D"}}, "Did you mean 'thickness'"),
    ],
)
def test_a_doubtful_survey_is_refused(survey, table, spec, words):
    assert words in str(refusal(survey, table, **spec))


def test_points_give_their_names_vents_and_losses_to_the_segment_that_they_end(survey):
    table = (
        "Point,Chainage [m],Elevation [m],Dia [m],Wall [mm],Air vent,Zeta\n"
        "intake,0,280,1,12,,0.5\nridge,100,282,1,12,x,0.1\n,300,200,1,12,,\n,300,0,1,12,,0.2\n"
    )
    design = survey(table, chainage="horizontal")
    assert column(design, "name") == ["ridge", "ch 300 el 200", "ch 300 el 0"]
    assert column(design, "air_vent") == [True, False, False]
    assert column(design, "loss_coefficient") == pytest.approx([0.6, 0, 0.2])


@pytest.mark.parametrize("thin", [0, 317, 600])
def test_a_dense_survey_keeps_one_thin_plate_and_one_high_point(tmp_path, line, thin):
    rows = [
        f"{2 * n},{280 - 0.4 * n + (n == 200)},1,{0.9 if n == thin else 20}\n" for n in range(601)
    ]
    (path := tmp_path / "survey.csv").write_text(SURVEY + "".join(rows))
    spec = {"file": str(path), "chainage": "horizontal", "defaults": {"material": "S355"}}
    cases = {"standard_cases": False, "cases": [{"name": "trip", "event": "close"}]}
    review = check(line | cases | {"segments": spec})
    assert column(review.design, "thickness").count(0.0009) == (2 if 0 < thin < 600 else 1)
    assert "takes the weaker wall" in review.design.warnings[0].cause
    assert review.value("trapped_air.high_point", where="ch 400") == 1


def test_damaged_tables_give_a_design_or_a_located_error(load):
    rng, tables = random.Random(6), [*SAVED.values(), FILLED, FILLED.replace("1,14", ",")]
    for _ in range(400):
        parts = re.split(r"([,;\n])", rng.choice(tables[-3:] if rng.random() < 0.4 else tables))
        for _ in range(rng.randint(1, 3)):
            parts[rng.randrange(len(parts))] = rng.choice([*parts, *'"#0-', "", "1e308", "1+2"])
        try:
            design = load("".join(parts), chainage="axis", defaults={"material": "S355"})
        except InputError as error:
            assert all(fault.place for fault in error.faults)
        else:
            assert all(0 < length < math.inf for length in column(design, "length"))

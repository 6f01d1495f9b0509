"""Workbooks are edited in place by `transform` and `migrate`. Expected coordinates were printed by Circé 5.5.0."""
import re
import resource
import shutil
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter

from client_cases import BREST, MILLIMETRE
from migrations import migrate, put
from workbooks import (FIRST_SHEET, add_calc_chain, cells, changed_members, hidden_sheets, libreoffice, members, pack,
                       patch, read, sheet_without, write, write_furnished)


def near(*values):
    return [pytest.approx(value, abs=MILLIMETRE) for value in values]


PARIS, NEW_PARIS, NEW_BREST = (600123.45, 2428456.78), near(651440.2262, 6861805.2445), near(*BREST.expected)
HEADER, NEW_HEADER = ["nom", "X_L2E", "Y_L2E"], ["nom", "X_EPSG2154", "Y_EPSG2154"]
POINTS = [HEADER, ["P1", *PARIS], ["P2", *BREST.given]]
NEW_POINTS = [NEW_HEADER, ["P1", *NEW_PARIS], ["P2", *NEW_BREST]]
OTHER_CELLS = [
    ["jour", "visite", "heure", "durée", "vu", "insee", "débit", "note"],
    [date(2019, 3, 1), datetime(2020, 1, 2, 15, 30), time(9, 15), timedelta(hours=30), True, "24037", 1e-7, 12.5],
    [date(2019, 3, 2), datetime(2020, 1, 4, 16, 45), time(1), timedelta(hours=49), False, "01004", 2.5, "n/a"]]
TYPED, NEW_TYPED = ([point + others for point, others in zip(rows, OTHER_CELLS)] for rows in (POINTS, NEW_POINTS))
TITLE = [["Levé du bourg"], []]
VOLUMES = [["commune", "volume produit (m3)", "volume vendu (m3)"], ["Sarlat", *PARIS], ["Domme", *BREST.given]]
FORMULAS = [("=Points!B4/1000",), ("=A1*2",), ("=LEN(Points!A4)",)]
both_formats = pytest.mark.parametrize("name", ["a.xlsx", "a.ods"])


def transform(user, folder, name, *options, output=None, systems=("27572", "2154"), **settings):
    """From the folder `old` to `new`, by relative names, so that no word of a message comes from the test's name."""
    (folder / "new").mkdir(exist_ok=True)
    return user.proj_ign("transform", "--from", systems[0], "--to", systems[1], f"old/{name}", "-o",
                         f"new/{output or name}", *options, cwd=folder, **settings)


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old").mkdir()
    return tmp_path / "old"


@pytest.fixture
def new(tmp_path):
    return tmp_path / "new"


@pytest.fixture(params=["transform", "migrate"])
def convert(request, regular, tmp_path):
    """Converts a file of `old` with each command, and gives the result."""
    def run(name):
        if request.param == "transform":
            transform(regular, tmp_path, name)
        else:
            assert migrate(regular, tmp_path, "--assume", "27572").is_whole(name)
        return tmp_path / "new" / name
    return run


@both_formats
def test_only_coordinates_and_their_headings_change(convert, old, name):
    write(old / name, {"Points": TITLE + TYPED, "Volumes": VOLUMES, "Paie": [["salaire"], [5000]]}, hidden=["Paie"])
    result = convert(name)
    assert read(result) == {**read(old / name), "Points": cells(TITLE + NEW_TYPED)}
    assert hidden_sheets(result) == {"Paie"}
    assert changed_members(old / name, result) == {FIRST_SHEET[result.suffix]}


@pytest.mark.parametrize("name", ["a.xlsx", "a.xlsm"])
def test_formats_comments_charts_macros_and_formulas_stay(convert, old, name):
    write_furnished(old / name, TYPED)
    result = convert(name)
    assert changed_members(old / name, result) == {FIRST_SHEET[".xlsx"], "xl/worksheets/sheet2.xml", "xl/workbook.xml"}
    edited = {"B3", "C3", "B4", "C4", "B5", "C5"}
    assert sheet_without(result, edited) == sheet_without(old / name, edited)
    before, after = read(old / name), read(result)
    assert after["Points"] == {**before["Points"], **cells(NEW_POINTS, 3)}
    assert after["Calculs"] == {"A3": 2} and after["Budget"] == {"A1": 6}
    assert list(openpyxl.load_workbook(result)["Calculs"].values) == FORMULAS
    book = re.subn(rb' fullCalcOnLoad="(1|true)"', b"", members(result)["xl/workbook.xml"])
    assert book == (members(old / name)["xl/workbook.xml"], 1)


def test_a_comment_on_a_coordinate_of_an_ods_file_stays(convert, old):
    comment = "<office:annotation><text:p>clou 12</text:p></office:annotation>"
    write(old / "a.ods", {"Points": POINTS})
    patch(old / "a.ods", "content.xml", "<text:p>600123.45", comment + "<text:p>600123.45")
    result = convert("a.ods")
    assert read(result) == {"Points": cells(NEW_POINTS)}
    assert comment.encode() in members(result)["content.xml"] and b"600123" not in members(result)["content.xml"]


def test_a_table_follows_its_headings(convert, old):
    with xlsxwriter.Workbook(old / "a.xlsx") as book:
        columns = [{"header": each} for each in HEADER] + [{"header": "vu", "formula": "Bornes[[#This Row],[X_L2E]]>0"}]
        book.add_worksheet().add_table("A1:D3", {"name": "Bornes", "columns": columns, "data": POINTS[1:]})
        book.add_worksheet().write_formula("A1", "=MAX(Bornes[Y_L2E])", value=PARIS[1])
    result, table = convert("a.xlsx"), "xl/tables/table1.xml"
    assert members(result)[table] == members(old / "a.xlsx")[table].replace(b"_L2E", b"_EPSG2154")
    book = openpyxl.load_workbook(result)
    assert book["Sheet1"]["D3"].value == "=Bornes[[#This Row],[X_EPSG2154]]>0"
    assert book["Sheet2"]["A1"].value == "=MAX(Bornes[Y_EPSG2154])" and read(result)["Sheet2"] == {}


@pytest.mark.skipif(not shutil.which("soffice"), reason="no LibreOffice")
def test_libreoffice_opens_the_results_and_computes_from_the_new_coordinates(user, regular, tmp_path, old, new):
    write_furnished(old / "excel.xlsx", TYPED)
    write(tmp_path / "calc.xlsx", {"Points": TITLE + TYPED, "Calculs": FORMULAS})
    for extension in "xlsx", "ods":
        (saved,) = libreoffice(user, extension, old, tmp_path / "calc.xlsx")
        assert read(saved)["Calculs"]["A1"] == pytest.approx(600.12345)
    jobs = {"1.xlsx": "excel.xlsx", "2.xlsx": "calc.xlsx", "3.ods": "calc.ods", "4.ods": "a.xlsx", "5.xlsx": "a.ods"}
    for name in "a.xlsx", "a.ods":
        write(old / name, {"Points": TITLE + TYPED})
    for output, name in jobs.items():
        transform(regular, tmp_path, name, output=output)
    assert read(new / "2.xlsx")["Calculs"] == read(new / "3.ods")["Calculs"] == {"A3": 2}
    shown = [read(file) for file in libreoffice(user, "fods", tmp_path, *(new / output for output in jobs))]
    for book in shown:
        assert cells(TITLE + NEW_POINTS) == {name: value for name, value in book["Points"].items() if name[0] in "ABC"}
    for book in shown[:3]:
        assert book["Calculs"] == pytest.approx({"A1": 651.4402262, "A2": 1302.8804524, "A3": 2}, abs=2e-6)


@pytest.mark.parametrize("name, inline", [("a.xlsx", False), ("a.xlsx", True), ("a.ods", False)])
@pytest.mark.parametrize("mark", ".,")
def test_coordinates_stored_as_text_stay_text(convert, old, name, inline, mark):
    write(old / name, {"Points": [[str(value).replace(".", mark) for value in row] for row in POINTS]}, inline=inline)
    sheet = read(convert(name))["Points"]
    texts = [sheet[cell] for cell in ("B2", "C2", "B3", "C3")]
    assert all(isinstance(text, str) and mark in text for text in texts)
    assert [float(text.replace(mark, ".")) for text in texts] == NEW_PARIS + NEW_BREST


@both_formats
def test_a_coordinate_that_is_a_formula_becomes_a_value_and_a_loss(regular, tmp_path, old, new, name):
    write(old / name, {"Points": POINTS})
    if name == "a.xlsx":
        patch(old / name, FIRST_SHEET[".xlsx"], '<c r="B3">', '<c r="B3"><f>95000+655.15</f>')
        add_calc_chain(old / name, "B3")
    else:
        patch(old / name, "content.xml", '"95655.15"', '"95655.15" table:formula="=95000+655.15"')
    assert "B3" in migrate(regular, tmp_path, "--assume", "27572", status=1).losses(name)["content_lost"]
    assert "B3" in transform(regular, tmp_path, name, output="t" + name, status=1).stderr
    for result in new / name, new / f"t{name}":
        assert read(result) == {"Points": cells(NEW_POINTS)}
        assert list(members(result)) == [part for part in members(old / name) if "calcChain" not in part]
        assert not re.search(rb"95000\+|calcChain", b"".join(members(result).values()))


@pytest.mark.parametrize("name, x", [("a.xlsx", 9600123.5), ("a.ods", 9600123.5), ("a.ods", "6OO"), ("a.xlsx", "=B2")])
def test_a_refused_row_is_marked_and_named(regular, tmp_path, old, new, name, x):
    write(old / name, {"Points": POINTS + POINTS[1:] * 16 + [[], ["bad", x, PARIS[1]], POINTS[1]]})
    assert re.search(r"(?<![\d.])37\b", transform(regular, tmp_path, name, status=1).stderr)
    sheet = read(new / name)["Points"]
    assert sheet["C37"] == f"*{PARIS[1]}" and [sheet["B38"], sheet["C38"]] == NEW_PARIS
    assert x == "=B2" or sheet["B37"] == f"*{x}"


LAYOUTS = {
    "rows without a position": lambda rows: {"A": rows[:2] + [["à placer"]] + rows[2:] + [["Total", None, None, 2]]},
    "several sheets": lambda rows: {"Volumes": VOLUMES, "A": rows, "B": [[None, None, n, y, x] for n, x, y in rows]},
    "late points": lambda rows: {"A": rows, "B": rows[:1] + [["à placer"]] * 1100 + rows[1:]},
    "a late table": lambda rows: {"A": rows, "B": [["Notes"]] + [[]] * 1100 + rows},
    "a late table alone": lambda rows: {"A": [[]] * 1100 + rows},
    "a gap": lambda rows: {"A": rows[:2] + [[]] * 20000 + rows[2:]},
    "repeated rows and cells": lambda rows: {"A": [rows[0] + ["volume (m3)"]] + [rows[1] + [PARIS[1]]] * 3 + rows[2:]},
}


@both_formats
@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_every_point_is_found(convert, old, name, layout):
    write(old / name, layout(POINTS))
    assert read(convert(name)) == {sheet: cells(rows) for sheet, rows in layout(NEW_POINTS).items()}


@both_formats
def test_cells_are_added_after_the_last_column(regular, tmp_path, old, new, name):
    rows = [HEADER + ["note"], POINTS[1] + ["clou"], POINTS[1]]
    write(old / name, {"Points": rows})
    transform(regular, tmp_path, name, "--append", "--precision")
    added = [NEW_HEADER[1:] + ["precision", "vertical_precision"]] + [NEW_PARIS + ["< 5 cm"]] * 2
    assert read(new / name)["Points"] == {**cells(rows), **cells([None] * 4 + row for row in added)}


@both_formats
def test_an_angle_over_several_cells_moves_no_column(regular, tmp_path, old, new, name):
    header = "nom latd latm lats NS lond lonm lons EW note".split()
    write(old / name, {"Points": [header, ["P1", 48, 23, 24, "N", 4, 28, 48, "W", "clou"]]})
    transform(regular, tmp_path, name, systems=("4171", "2154"))
    sheet, (x, y) = read(new / name)["Points"], near(147078.3305, 6836175.3338)
    assert {cell: sheet[cell] for cell in sheet if cell[1] == "2"} == {"A2": "P1", "B2": y, "F2": x, "J2": "clou"}
    assert sheet["J1"] == "note"


@both_formats
def test_a_height_is_converted(regular, tmp_path, old, new, name):
    write(old / name, {"Points": [["lon", "lat", "h"], [2.35, 48.85, 100]]})
    transform(regular, tmp_path, name, systems=("4965", "EPSG:2154+5720"))
    assert [read(new / name)["Points"]["C2"]] == near(56.2045)


@both_formats
def test_a_workbook_becomes_text_with_iso_dates(regular, tmp_path, old, new, name):
    write(old / name, {"Points": TYPED})
    transform(regular, tmp_path, name, output="a.csv")
    printed = regular.proj_ign("transform", "--from", "27572", "--to", "2154", old / name).stdout
    for text in printed, (new / "a.csv").read_text():
        assert re.search(r"P1.651440[.,]226\d.6861805[.,]244\d.2019-03-01.2020-01-02[T ]15:30", text), text


@pytest.mark.parametrize("name, output", [("a.xlsx", "a.ods"), ("a.ods", "a.xlsx")])
def test_the_other_format_keeps_types_and_hidden_sheets(regular, tmp_path, old, new, name, output):
    write(old / name, {"Points": TITLE + TYPED, "Volumes": VOLUMES}, hidden=["Volumes"])
    transform(regular, tmp_path, name, output=output)
    assert read(new / output) == {"Points": cells(TITLE + NEW_TYPED), "Volumes": cells(VOLUMES)}
    assert hidden_sheets(new / output) == {"Volumes"}


@both_formats
def test_text_becomes_a_workbook_as_it_was_typed(regular, tmp_path, old, new, name):
    texts = ["1.10", "007", "*2", "=1+1", "<a & b>"]
    lines = "".join(f"{text};{PARIS[0]};{PARIS[1]};{text}\n" for text in texts)
    put(old / "a.csv", "Levé du bourg\nnom;X_L2E;Y_L2E;note\n" + lines)
    transform(regular, tmp_path, "a.csv", output=name)
    rows = [TITLE[0], NEW_HEADER + ["note"]] + [[text, *NEW_PARIS, text] for text in texts]
    assert list(read(new / name).values()) == [cells(rows)]


def one_gigabyte():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


@pytest.mark.parametrize("name, part", [("a.xlsx", "xl/sharedStrings.xml"), ("a.xlsx", FIRST_SHEET[".xlsx"]),
                                        ("a.ods", "content.xml")])
def test_a_huge_cell_is_refused(regular, tmp_path, old, new, name, part):
    write(old / name, {"Points": POINTS + [["HUGE", *PARIS]]}, inline="sheet1" in part)
    parts = members(old / name)
    before, after = parts[part].split(b"HUGE")
    pack(old / name, {**parts, part: [before, *[b"a" * 2**20] * 400, after]})
    assert "limit" in transform(regular, tmp_path, name, status=1, preexec_fn=one_gigabyte).stderr
    assert not list(new.iterdir())


def test_a_far_column_takes_no_memory(regular, tmp_path, old, new):
    write(old / "a.xlsx", {"Points": [HEADER]})
    rows = "".join(f'<row r="{r}"><c r="B{r}"><v>{PARIS[0]}</v></c><c r="C{r}"><v>{PARIS[1]}</v></c>'
                   f'<c r="BXA{r}"><v>1</v></c></row>' for r in range(2, 30002))
    patch(old / "a.xlsx", FIRST_SHEET[".xlsx"], "</sheetData>", rows + "</sheetData>")
    transform(regular, tmp_path, "a.xlsx", preexec_fn=one_gigabyte)
    sheet = members(new / "a.xlsx")[FIRST_SHEET[".xlsx"]]
    assert sheet.count(b"<v>651440.226") == sheet.count(b'<c r="BXA') == 30000


@both_formats
@pytest.mark.parametrize("damage", ["zip", "xml"])
def test_a_damaged_workbook_leaves_no_output(regular, tmp_path, old, new, name, damage):
    path = old / name
    write(path, {"Points": POINTS + POINTS[1:] * 600})
    if damage == "zip":
        put(path, path.read_bytes()[:-300])
    else:
        parts, part = members(path), FIRST_SHEET[path.suffix]
        pack(path, {**parts, part: parts[part][:-400]})
    transform(regular, tmp_path, name, status=1)
    assert not list(new.iterdir())
    assert migrate(regular, tmp_path, "--assume", "27572", status=1).refusal(name) and not (new / name).exists()


@both_formats
def test_numbers_that_only_fit_are_points_near_the_others_alone(regular, tmp_path, old, new, name):
    far, close = [["lot", "alpha", "beta"], ["A", 700000.5, 2100000.5]], [["lot", "alpha", "beta"], ["A", *PARIS]]
    write(old / name, {"Devis": far, "Points": POINTS[:2], "Suite": close})
    assert "nothing says" in transform(regular, tmp_path, name).stderr
    assert read(new / name)["Devis"] == cells(far) and read(new / name)["Suite"] == cells([close[0], ["A", *NEW_PARIS]])


@pytest.mark.parametrize("sheets", [lambda system, rows: {system: rows},
                                    lambda system, rows: {"Lisez-moi": [["Projection", system]], "Points": rows}])
def test_a_system_that_is_named_outside_the_table(regular, tmp_path, old, new, sheets):
    rows = [["nom", "X", "Y"], ["P1", 512345.12, 188456.23]]
    write(old / "a.xlsx", sheets("Lambert III", rows))
    done = transform(regular, tmp_path, "a.xlsx", systems=("27562", "2154"), status=1)
    assert "names another system" in done.stderr and not list(new.iterdir())
    assert "still names the old system" in transform(regular, tmp_path, "a.xlsx", systems=("27563", "2154")).stderr


def test_a_card_on_another_sheet_is_a_loss(regular, tmp_path, old):
    write(old / "a.xlsx", {"Points": POINTS, "Fiche": [["Borne", "B1"], ["X", PARIS[0]], ["Y", PARIS[1]]]})
    assert "an X above a Y" in transform(regular, tmp_path, "a.xlsx", status=1).stderr


def test_totals_stay_formulas(regular, tmp_path, old, new):
    totals = [[name, f"={name}(B2:B3)", f"={name}($C$2:$C$3)"] for name in ("AVERAGE", "COUNT", "SUM")]
    book = openpyxl.Workbook()
    for row in POINTS + totals:
        book.active.append(row)
    book.save(old / "a.xlsx")
    transform(regular, tmp_path, "a.xlsx")
    assert [list(row) for row in openpyxl.load_workbook(new / "a.xlsx").active.values] == NEW_POINTS + totals
    book.active["E1"] = '=HLOOKUP("X_L2E",A1:C3,2,FALSE)'
    book.save(old / "a.xlsx")
    assert "still looks for the heading" in transform(regular, tmp_path, "a.xlsx", status=1).stderr


def test_an_xls_list_is_left_out(regular, tmp_path, old):
    write(tmp_path / "a.xlsx", {"Points": TITLE + POINTS})
    write(tmp_path / "b.xlsx", {"Volumes": VOLUMES})
    libreoffice(regular, "xls", old, tmp_path / "a.xlsx", tmp_path / "b.xlsx")
    record = migrate(regular, tmp_path, "--assume", "27572", status=1)
    assert "save it as .xlsx" in record.refusal("a.xls")[1] and record.row("b.xls")["status"] == "copied"
    assert "save it as .xlsx" in transform(regular, tmp_path, "a.xls", status=1).stderr

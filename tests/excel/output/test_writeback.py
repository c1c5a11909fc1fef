import io
import re
import subprocess
import zipfile

import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

from pyxl.excel.output.package import Package
from pyxl.excel.output.writeback import with_results
from pyxl.report.blocks import Table, TableColumn
from pyxl.wording import Wording
from pyxl.wording.problems import InputError
from tests.excel.output.reports import DRIFT, HISTORY, ROOF, full_report, parts, report_of, users_workbook

INDEX_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
OURS = ["H Ringkasan", "H Gempa", "H Simpangan", "H Gaya", "H Data grafik"]


def opened(workbook):
    return openpyxl.load_workbook(io.BytesIO(workbook))


def numbers(sheet):
    return [value for row in sheet.values for value in row if isinstance(value, int | float)]


def changed(before, after):
    new = parts(after)
    return {name for name, data in parts(before).items() if new.get(name) != data}


def edited(workbook, name, edit):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for part, data in parts(workbook).items():
            archive.writestr(part, edit(data) if part == name else data)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def written():
    return with_results(users_workbook(), full_report(), Wording())


def test_the_package_is_valid(tmp_path):
    path = tmp_path / "a.xlsx"
    path.write_bytes(with_results(users_workbook(), full_report(), Wording("en")))
    assert [str(error) for error in OpenXmlValidator().validate(path).errors] == []


def test_rows_ascend_and_styles_exist(written):
    package = parts(written)
    styles = int(re.search(rb'<cellXfs count="(\d+)"', package["xl/styles.xml"])[1])
    for number in range(2, 7):
        xml = package[f"xl/worksheets/sheet{number}.xml"]
        rows = [int(each) for each in re.findall(rb'<row r="(\d+)"', xml)]
        assert rows == list(range(1, len(rows) + 1))
        assert max(map(int, re.findall(rb' s="(\d+)"', xml))) < styles


def test_sheets_hold_real_numbers_and_only_a_long_table_is_filtered(written):
    book = opened(written)
    assert book.sheetnames == ["Proyek", *OURS]
    assert numbers(book["H Simpangan"])[:5] == [4.2, 21.123456789, 4.2, 33.25, 52.31]
    assert numbers(book["H Gempa"])[0] == 0.683 / (7 / 1.5)
    assert (book["H Gaya"].freeze_panes, book["H Gaya"].auto_filter.ref) == ("A7", "A6:O26")
    assert book["H Simpangan"].auto_filter.ref is None
    assert book["Proyek"]["A1"].number_format == "0.0000"


def test_a_chart_points_at_its_data():
    result = with_results(users_workbook(), report_of(ROOF), Wording())
    sheet, cells = re.findall("<c:f>'(.*?)'!(.*?)</c:f>", parts(result)["xl/charts/chart1.xml"].decode())[1]
    values = [row[0].value for row in opened(result)[sheet][cells.replace("$", "")]]
    assert (min(values), max(values)) == (HISTORY.min(), HISTORY.max())


def test_a_second_run_gives_the_same_bytes(written):
    assert with_results(written, full_report(), Wording()) == written


@pytest.mark.parametrize("name", ["modal_10_charts.xlsx", "seismic_ole_equations.xlsx"])
def test_workbooks_saved_by_excel_keep_their_parts(shared, name):
    original = (shared / "data" / "workbooks" / name).read_bytes()
    result = with_results(original, full_report(), Wording())
    assert changed(original, result) == INDEX_PARTS
    assert with_results(result, full_report(), Wording()) == result


def test_macros_are_kept():
    original = users_workbook(macros=b"project")
    result = with_results(original, full_report(), Wording())
    assert changed(original, result) == INDEX_PARTS
    assert b"macroEnabled" in parts(result)["[Content_Types].xml"]


def test_our_sheets_are_known_after_libreoffice_saves(libreoffice, written, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(written)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "a.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    saved = (tmp_path / "out" / "a.xlsx").read_bytes()
    result = with_results(saved, full_report(), Wording())
    assert opened(result).sheetnames == ["Proyek", *OURS]
    ours = re.compile(r"(sheet[2-6]|drawing[2-9]|chart\d+)\.xml")
    assert {name for name in changed(saved, result) if not ours.search(name)} <= INDEX_PARTS
    assert sum(name.startswith("xl/charts/chart") for name in parts(result)) == 5
    assert with_results(result, full_report(), Wording()) == result


def test_a_users_sheet_of_the_same_name_is_left_alone():
    original = users_workbook("h ringkasan")
    result = with_results(with_results(original, report_of(), Wording()), report_of(), Wording())
    assert opened(result).sheetnames == ["h ringkasan", "H Ringkasan (2)", "H Data"]
    assert changed(original, result) == INDEX_PARTS


def test_sheets_that_a_run_no_longer_has_are_emptied_and_can_return(written):
    english = with_results(written, report_of(DRIFT), Wording("en"))
    book = opened(english)
    assert [(book[name].sheet_state, numbers(book[name])) for name in OURS] == [("hidden", [])] * 5
    assert not any("chart" in name for name in parts(english))
    book = opened(with_results(english, full_report(), Wording()))
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Proyek", *OURS]


def test_a_code_name_is_kept(written):
    part = "xl/worksheets/sheet2.xml"
    named = edited(written, part, lambda xml: xml.replace(b"<sheetPr>", b'<sheetPr codeName="Sheet9">'))
    assert b'codeName="Sheet9"' in parts(with_results(named, full_report(), Wording()))[part]


def test_the_calculation_chain_goes_only_with_a_formula_on_our_sheet(written):
    package = Package(written)
    chain = package.add("xl/calcChain{}.xml", "spreadsheetml.calcChain", "<calcChain/>")
    package.link("xl/workbook.xml", "calcChain", chain)
    chained = package.to_bytes()
    assert chain in parts(with_results(chained, full_report(), Wording()))
    typed = edited(chained, "xl/worksheets/sheet3.xml", lambda xml: xml.replace(b"<v>", b"<f>1</f><v>"))
    assert with_results(typed, full_report(), Wording()) == written


def test_a_renamed_sheet_becomes_the_users(written):
    renamed = edited(written, "xl/workbook.xml", lambda xml: xml.replace(b"H Gaya", b"Gaya lama"))
    result = with_results(renamed, full_report(), Wording())
    assert "xl/worksheets/sheet5.xml" not in changed(renamed, result)
    assert {"Gaya lama", "H Gaya"} <= set(opened(result).sheetnames)


def test_users_text_stays_text():
    texts = ["=1+1", "a < b & c", "001", " *x* $y$ {z}", "bell\x07"]
    table = Table("t", "T", [TableColumn("a", "A")], [[text] for text in texts])
    cells = opened(with_results(users_workbook(), report_of(table), Wording()))["H Data"]["A"][-5:]
    assert [cell.value for cell in cells] == [*texts[:-1], "bell "]
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_broken_workbook_is_refused():
    for broken in (b"not a zip", edited(users_workbook(), "xl/styles.xml", lambda xml: xml[:99])):
        with pytest.raises(InputError, match="has not been changed"):
            with_results(broken, report_of(), Wording("en"))

import json

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from pyxl.cli.main import pyxl
from pyxl.csi.files import read_tables
from pyxl.csi.tables import find_tables
from pyxl.csi.units import Units, factor
from pyxl.wording.problems import InputError

G = 9.80665


@pytest.mark.parametrize(
    ("file", "table", "rows", "column", "largest"),
    [
        ("etabs17_kN_rc5storey", "Column Forces", 14220, "P", 3080.99),
        ("etabs17_kN_rc5storey", "Modal Participating Mass Ratios", 30, "Period", 0.763),
        ("etabs2016_mass_summary", "Mass Summary by Story", 5, "UX", 99.8647),
        ("etabs2016_story_drifts", "Story Drifts", 2404, "Z", 16.5),
        ("etabs2016_tonf_base_reactions", "Base Reactions", 602, "FZ", 18301.6),
        ("etabs22_kN_steel", "Element Forces - Beams", 5511 - 4509, "M3", 90.868),
        ("etabs22_tonf_walls", "Pier Forces", 40, "P", 182.7524 * G),
    ],
)
def test_real_exports(shared, capsys, file, table, rows, column, largest):
    assert pyxl(["tables", str(shared / "data" / "csi" / f"{file}.xlsx"), "--json"]) == 0
    (found,) = (each for each in json.loads(capsys.readouterr().out)["tables"] if each["name"] == table)
    assert (found["rows"], found["max_abs"][column]) == (rows, pytest.approx(largest, rel=1e-5))


def test_tonf_against_a_plain_reading_of_the_cells(shared):
    path = shared / "data" / "csi" / "etabs22_tonf_walls.xlsx"
    _, headers, units, *rows = (row for row in openpyxl.load_workbook(path)["Pier Forces"].values if any(row))
    piers = next(each for each in read_tables(path) if each.kind == "pier")
    assert units[headers.index("M3")] == "tonf-m"
    assert piers.columns["m3"] == pytest.approx([G * row[headers.index("M3")] for row in rows])


def test_no_row_of_any_real_export_is_lost(shared):
    for path in (shared / "data" / "csi").glob("*.xlsx"):
        found = {each.source: each.rows for each in read_tables(path)}
        for name, rows in found.items():
            cells = CalamineWorkbook.from_path(path).get_sheet_by_name(name).to_python()[3:]
            assert rows == sum(row[0] != "" and "LinModEigen" not in row for row in cells), (path.name, name)


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("KN-m", 1),
        ("N-mm", 1e-6),
        ("kgf-cm", G / 1e5),
        ("kip-ft", 1.355818),
        ("Kip-in", 0.1129848),
        ("kg", 1e-3),
        ("tonf-s²/m", G),
        ("slug", None),
    ],
)
def test_units(unit, size):
    assert factor(unit) == (size and pytest.approx(size, rel=1e-6))


OLD = [
    ["Story", "Beam", "Load", "Loc", "P", "V2", "V3", "T", "M2", "M3"],
    ["S1", "B1", "COMB1 MAX", 50, 0, 2, 0, 0, 0, 300],
]


def test_a_table_without_units_is_refused_until_the_user_gives_them():
    assert next(find_tables(OLD, "x")).problems
    table = next(find_tables(OLD, "x", Units("tonf", "cm")))
    assert (table.columns["station"][0], table.columns["m3"][0]) == pytest.approx((0.5, 3 * G))


def test_a_sap_csv_with_decimal_commas_and_modal_rows(tmp_path):
    lines = [
        "TABLE:  Element Forces - Frames",
        "Frame;Station;OutputCase;CaseType;StepType;P;V2;V3;T;M2;M3",
        "Text;mm;Text;Text;Text;N;N;N;N-mm;N-mm;N-mm",
        "7;1500,5;DEAD;LinStatic;;-1000;0;0;0;0;2,5e6",
        "7;0;MODAL;LinModal;Mode;9e9;0;0;0;0;9e9",
    ]
    (tmp_path / "gaya.csv").write_text("\r\n".join(lines), encoding="utf-16")
    (table,) = read_tables(tmp_path / "gaya.csv")
    assert np.concatenate([table.columns[key] for key in ("station", "p", "m3")]) == pytest.approx(
        [1.5005, -1, 2.5]
    )


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0 cut short", b"a,b\n1,2"])
def test_what_is_no_export_is_refused(tmp_path, data):
    (tmp_path / "x.xlsx").write_bytes(data)
    with pytest.raises(InputError):
        read_tables(tmp_path / "x.xlsx")

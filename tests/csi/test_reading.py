"""Which table is which, where it ends, and what its numbers mean."""

import contextlib
from dataclasses import replace
from datetime import time

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyxl.csi.files import read_tables
from pyxl.csi.numbers import readings
from pyxl.csi.tables import find_tables
from pyxl.csi.units import factor
from pyxl.wording.problems import InputError
from tests.csi.exports import CENTRES, MASSES, MODES, PLAIN, UNRELATED, Sheet, cells_of, write_csv

KINDS = ["modes", "masses", "centres", "storey_forces"]


def found(*sheets, name="Sheet1"):
    return list(find_tables(cells_of(sheets), name))


def faults(table):
    return [each.what.key.split(".")[1] for each in table.problems]


@pytest.mark.parametrize("sheet", UNRELATED[:-1], ids=lambda each: each.title)
def test_a_look_alike_is_unused_by_its_title_or_its_sheets_name(sheet):
    assert [(each.kind, each.problems) for each in found(sheet)] == [(None, [])]
    assert not any(each.kind for each in found(replace(sheet, title=None), name=sheet.title))


@pytest.mark.parametrize(
    "sheet",
    [each for each in UNRELATED[:-1] if each.title != "Joint Displacements - Absolute"],
)
def test_with_no_name_at_all_its_columns_and_units_tell(sheet):
    assert not any(each.kind for each in found(replace(sheet, title=None)))


def test_ours_are_known_with_or_without_titles():
    assert [each.kind for each in found(*PLAIN)] == KINDS
    assert [each.kind for each in found(*(replace(each, title=None) for each in PLAIN))] == KINDS


@pytest.mark.parametrize(
    ("unit", "dimension", "size"),
    [
        ("kg", "force", 9.80665e-3),
        ("ton-m", "moment", 9.80665),
        ("ton", "mass", 1),
        ("lb", "mass", 0.45359237e-3),
        ("lb-s²/ft", "mass", 14.5939e-3),
        ("kN-sÂ²/m", "mass", 1),
        ("mm/m", "ratio", 1e-3),
        ("kN", "mass", None),
        ("mm", "ratio", None),
        ("mm/sec²", "length", None),
        ("kN-m", "force", None),
    ],
)
def test_a_unit_must_fit_its_column(unit, dimension, size):
    assert factor(unit, dimension) == (size and pytest.approx(size, rel=1e-6))


@pytest.mark.parametrize(
    ("period", "typed", "tonnes"),
    [
        ("0.45", "40,000", 40),
        ("0,45", "40.000", 40),
        ("0,45", "40,000", 0.04),
        (0.45, "40,000.5", 40.0005),
        (0.45, "1.040.000", 1040),
        (0.45, "40\N{NO-BREAK SPACE}000", 40),
        (0.45, "4,0E+04", 40),
    ],
)
def test_a_number_is_read_by_the_files_habit(period, typed, tonnes):
    masses = found(MODES.with_cell(0, "Period", period), replace(MASSES, rows=[["L1", typed, 1]]))[1]
    assert masses.columns["ux"] == pytest.approx([tonnes])


@pytest.mark.parametrize(
    ("modes", "typed", "fault"),
    [
        (MODES, "40,000", "ambiguous"),
        (MODES, "40.000", "ambiguous"),
        (MODES.with_cell(0, "Period", "0.45").with_cell(1, "Period", "0,42"), "40,000", "ambiguous"),
        (MODES, "4,00,0", "unreadable"),
        (MODES, "40_000", "unreadable"),
        (MODES, time(1, 50), "date"),
        (MODES, "nan", "unreadable"),
        (MODES, "1e999", "unreadable"),
    ],
)
def test_or_else_it_is_refused(modes, typed, fault):
    assert faults(found(modes, replace(MASSES, rows=[["L1", typed, 1]]))[1]) == [fault]


def test_what_an_indonesian_excel_makes_of_pasted_points_is_refused():
    (table,) = found(CENTRES.with_cell(0, "UX", 2363.0).with_cell(1, "UX", "0.45"))
    assert faults(table) == ["converted"]


def test_a_date_does_no_harm_in_a_column_that_is_not_read():
    drifts = Sheet(
        "Story Drifts",
        ["Story", "Load", "Direction", "Drift", "Drift/"],
        [],
        [["L1", "EX", "X", 1e-3, time(1)]],
    )
    assert faults(found(drifts)[0]) == []


def test_a_comma_that_parts_a_number_is_refused(tmp_path):
    (tmp_path / "x.csv").write_text(
        "TABLE:  Mass Summary by Story\nStory,UX,UY\n,kg,kg\nL1,400,000,400,000\n"
    )
    assert faults(read_tables(tmp_path / "x.csv")[0]) == ["shifted"]


def test_the_users_sums_notes_and_own_tables_are_no_rows():
    below = [
        [],
        ["L0", 7, 7],
        ["Total", 9e4, 9e4],
        [None, 9e4],
        ["dari ETABS"],
        [],
        ["Story", "Berat"],
        ["L1", 490],
    ]
    beside = [[*row, *[None] * (5 - len(row)), "note", 3.0] for row in [*MASSES.cells[:-1], *below]]
    masses, weights = find_tables(beside, "x")
    assert (masses.columns["ux"].tolist(), masses.problems, weights.kind) == ([40, 50, 0.007], [], None)


def test_tables_side_by_side_and_a_header_repeated():
    left = [*MASSES.cells[:4], *MASSES.cells[1:3], MASSES.rows[1], []]
    rows = [[*a, *[None] * (4 - len(a)), *b] for a, b in zip(left, [*MODES.cells, []], strict=True)]
    assert [(each.kind, each.rows) for each in find_tables(rows, "x")] == [
        ("masses", 1),
        ("modes", 3),
        ("masses", 1),
    ]


def test_a_repeated_header_keeps_the_units():
    tables = list(find_tables([*MASSES.cells[:4], MASSES.headers, MASSES.rows[1]], "x"))
    assert [each.columns["ux"].tolist() for each in tables] == [[40], [50]]


def test_a_stray_cell_far_away_is_not_filled_up_to(tmp_path):
    book = openpyxl.Workbook()
    for row in cells_of(PLAIN):
        book.active.append(row)
    book.active["XFD1048576"] = "x"
    book.save(tmp_path / "x.xlsx")
    assert [(each.kind, each.block.top) for each in read_tables(tmp_path / "x.xlsx")] == list(
        zip(KINDS, (2, 9, 15, 21), strict=True)
    )


@given(st.floats(-1e9, 1e9), st.sampled_from(["{}", "{:.3f}", "{:,.2f}", "{:E}", "{:,.0f}"]))
def test_the_true_value_is_always_among_the_readings(value, style):
    text = style.format(value)
    meant = float(text.replace(",", ""))
    assert readings(text)[0] == readings(text.translate(str.maketrans(".,", ",.")))[1] == meant


WORDS = [
    "TABLE:",
    "TABLE: Story Drifts",
    "Story",
    "Loc",
    "UX",
    "Load",
    "M3",
    "kg",
    "Text",
    "L1",
    "EX",
    "1,000",
    "",
]
CELLS = st.one_of(
    st.sampled_from(WORDS), st.none(), st.floats(), st.text(max_size=5), st.dates(), st.booleans()
)


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 24), st.integers(0, 8), CELLS), max_size=4))
def test_a_damaged_cell_never_costs_another_row_unseen(changes):
    """Unless it is in a title or a heading, which the listing then shows."""
    rows = [[*row, *[None] * (9 - len(row))] for row in cells_of(PLAIN)]
    before = {line for each in find_tables(rows, "x") for line in each.block.lines}
    for r, c, cell in changes:
        rows[r][c] = cell
    tables = list(find_tables(rows, "x"))
    assert all(len(column) == each.rows for each in tables for column in each.columns.values())
    assert all(
        np.isfinite(list(each.largest.values())).all() and isinstance(each.problems, list) for each in tables
    )
    touched = {r + 1 for r, _, _ in changes}
    if touched <= before and not any(
        str(cell).startswith(("TABLE", "Story", "Load")) for *_, cell in changes
    ):
        assert before - touched <= {line for each in tables if each.kind for line in each.block.lines}


@settings(max_examples=150)
@given(st.integers(0, 600), st.integers(0, 40), st.binary(max_size=12), st.sampled_from(",;\t"))
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, start, length, noise, delimiter):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    write_csv(path, PLAIN, delimiter)
    data = path.read_bytes()
    path.write_bytes(data[:start] + noise + data[start + length :])
    with contextlib.suppress(InputError):
        assert 0 < len(read_tables(path)) <= 5

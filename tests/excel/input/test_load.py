from datetime import date

import numpy as np
import pytest
import shapely
from pytest import approx

import pyxl
from pyxl.excel.input.samples import sample_content, sample_names
from tests.buildings import point
from tests.workbooks import edited, loaded, refusals, saved, small, standard


def test_both_languages_give_one_building(tmp_path):
    first, second = (pyxl.load(standard(tmp_path, small(), each, f"{each}.xlsx")) for each in ("id", "en"))
    assert (first.language, second.language) == ("id", "en")
    assert (first.building, first.loads, first.seismic) == (second.building, second.loads, second.seismic)
    assert (len(first.building.columns), len(first.building.beams)) == (18, 24)


def test_a_later_row_overrides_and_a_dash_removes(tmp_path):
    corner = {"storey_from": "Atap", "x_from": "C", "y_from": "3"}
    building = loaded(
        tmp_path,
        columns=[{"section": "K1"}, {"section": "B1", "x_from": "A"}, {"section": "-", **corner}],
        slabs=[{"thickness": 130}, {"thickness": "-", **corner, "x_to": "B", "y_to": "2"}],
    ).building
    assert [each.section.name for each in building.columns].count("B1") == 6
    assert (1, (10, 10)) not in {(each.storey, each.at) for each in building.columns}
    (roof,) = (each.outline for each in building.slabs if each.storey == 1)
    assert roof.equals(shapely.box(0, 0, 10, 10) - shapely.box(5, 5, 10, 10))


def test_a_secondary_line_takes_beams_only_where_asked(tmp_path):
    grid = [*small()["grid"], {"axis": "x", "name": "A1", "position": 2.5, "line_kind": "secondary"}]
    beams = [{"section": "B1"}, {"section": "B1", "storey_from": "2", "lines": "secondary"}]
    building = loaded(tmp_path, grid=grid, beams=beams).building
    assert len(building.columns) == 18
    assert [each.storey for each in building.beams if each.start[0] == each.end[0] == 2.5] == [0, 0]


def test_every_problem_is_listed_once_with_its_cell(tmp_path):
    content = small(
        sections=[{"name": "K1", "size": "lima puluh"}, {"name": "B1", "size": "30/50"}],
        beams=[{"section": "B2"}, {"section": "B1", "storey_from": "Atab"}],
        slabs=[{"thickness": 0.12}],
        seismic={"ss": "=1/0", "s1": None},
    )
    assert [each[:2] for each in refusals(standard(tmp_path, content))][4:] == [
        ("formula_as_text", "Gempa"),
        ("blank", "Gempa"),
    ]
    assert refusals(tmp_path / "proyek.xlsx")[:4] == [
        ("not_size", "Penampang", "B5"),
        ("unknown", "Balok", "A5"),
        ("unknown", "Balok", "B6"),
        ("likely_unit", "Pelat", "A5"),
    ]


@pytest.mark.parametrize(
    ("value", "reason"), [(date(2026, 4, 1), "date"), ("#REF!", "error_cell"), ("=2*2", "not_calculated")]
)
def test_a_cell_that_holds_no_value(tmp_path, value, reason):
    path = edited(saved(tmp_path, small()), lambda book: book["Lantai"].cell(5, 2, value))
    assert refusals(path) == [(reason, "Lantai", "B5")]


def test_sheets_and_columns_are_found_by_name(tmp_path):
    def rearrange(book):
        book["Lantai"].insert_cols(2)
        book["Lantai"].insert_rows(1, 3)
        book["Lantai"].insert_rows(9)
        book["Kolom"].title = " COLUMNS "
        book.create_sheet("Catatan saya", 0)
        del book["Tangga"]

    plain = loaded(tmp_path)
    assert pyxl.load(edited(standard(tmp_path, small()), rearrange)).building == plain.building


def test_a_misspelt_sheet_is_not_passed_over(tmp_path):
    path = standard(tmp_path, small(), "en")
    assert refusals(edited(path, lambda book: setattr(book["Braces"], "title", "Bracess"))) == [
        ("misspelt", "Bracess", "A1")
    ]


def test_files_that_are_no_project(tmp_path):
    (tmp_path / "text.xlsx").write_text("hello")
    (tmp_path / "old.xlsx").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    found = [refusals(tmp_path / name) for name in ("text.xlsx", "old.xlsx", "absent.xlsx")]
    assert found == [[("not_workbook",)], [("old_format",)], [("cannot_open",)]]
    assert len(refusals(standard(tmp_path, {}))) > 5


def test_a_slab_without_a_load_is_refused(tmp_path):
    content = small(floor_loads=[{"use": "office", "dead_area": 1.5, "storey_from": "2"}])
    assert [each[0] for each in refusals(standard(tmp_path, content))] == ["unloaded"]


def test_a_storey_with_no_floor_is_refused_at_its_row(tmp_path):
    content = small(
        beams=[{"section": "B1", "storey_from": "2"}], slabs=[{"thickness": 130, "storey_from": "2"}]
    )
    content["floor_loads"].pop()
    assert [each[1:] for each in refusals(standard(tmp_path, content))] == [("Lantai", "A6")]


def test_pasted_records_need_their_unit(tmp_path):
    times = np.arange(400) * 0.01
    blocks = {name: np.column_stack([times, np.sin(w * times)]).tolist() for name, w in (("U", 9), ("T", 7))}
    record = {"name": "Uji", "file_x": "U", "file_y": "T"}
    path = standard(tmp_path, small(record_data=blocks, records=[record]))
    assert [each[2] for each in refusals(path)] == ["B5", "D5"]
    pair = loaded(tmp_path, record_data=blocks, records=[record | {"record_unit": "g"}]).seismic.records[0]
    assert (pair.x.dt, pair.y.pga) == approx((0.01, 1), rel=1e-3)


@pytest.mark.parametrize("name", sample_names())
def test_a_sample_is_short_and_alike_in_both_languages(tmp_path, name):
    contents = [sample_content(name, each) for each in ("id", "en")]
    first, second = (pyxl.load(standard(tmp_path, each)) for each in contents)
    # The building itself: variants are further buildings, and pasted tables are another program's output.
    typed = [rows for key, rows in contents[0].items() if key not in ("variants", "pasted_tables")]
    assert sum(len(each) for each in typed if isinstance(each, list)) < 100
    assert first.building.levels == second.building.levels
    assert first.identity.note != second.identity.note


def test_the_samples_have_their_public_figures(tmp_path):
    hotel, lampung, semarang = (
        pyxl.load(saved(tmp_path, sample_content(n, "id"))).building
        for n in ("bojonegoro-hotel", "lampung-hospital", "semarang-hospital")
    )
    assert (hotel.levels[-1], *point(hotel.grid, (-1, -1))) == approx((20.8, 34, 26))
    assert (semarang.levels[-1], *point(semarang.grid, (-1, -1))) == approx((42, 64.59, 29.82))
    shaft = 3 * 3.65 * 6.25
    assert sum(each.outline.area for each in (*lampung.slabs, *lampung.stairs)) + shaft == approx(3102.5)
    assert len(semarang.columns) + len(semarang.beams) > 1300


@pytest.mark.parametrize("language", ["id", "en"])
def test_the_tests_quick_workbook_reads_as_the_standard_one(tmp_path, language):
    content = sample_content("trapezoid-shophouse", language)
    quick, whole = (pyxl.load(write(tmp_path, content, language)) for write in (saved, standard))
    assert (quick.fingerprint, quick.building) == (whole.fingerprint, whole.building)
    assert [each.place for each in quick.building.beams] == [each.place for each in whole.building.beams]

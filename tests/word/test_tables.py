import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyxl.figures.fonts import Typeface
from pyxl.figures.page import Page
from pyxl.word.widths import PADDING, Needs, fit
from pyxl.wording import Span
from tests.word.audit import text_of
from tests.word.reports import document_of, drifts, numbers

PAGE = Page(397, 643)


def test_headers_numbers_verdicts_and_the_total():
    document = document_of(drifts())
    rows = document.tables[0]._tbl.tr_lst
    assert [[text_of(cell) for cell in row.tc_lst[:3]] for row in rows] == [
        ["Lantai", "Arah X", "Keterangan"],
        ["", "Δ(mm)", "Status"],
        ["Atap", "1.234,50", "TIDAK OK"],
        ["L2", "−0,125", "OK"],
        ["L1", "–", "TIDAK DIPERIKSA"],
        ["Jumlah", "12,00", "–"],
    ]
    assert [bool(row.xpath("w:trPr/w:tblHeader")) for row in rows] == [True] * 2 + [False] * 4
    assert all(row.xpath("w:trPr/w:cantSplit") for row in rows)
    assert [bool(row.xpath("w:tc[3]//w:b")) for row in rows[2:]] == [True, False, False, True]
    assert [bool(row.xpath("w:tc//w:shd")) for row in rows[2:]] == [True, False, False, False]
    # One decimal fewer stands one digit (half of 10 points) further from the right.
    two, three = (int(row.xpath("w:tc[2]//w:ind/@w:right")[0]) for row in rows[2:4])
    assert two - three == pytest.approx(100, abs=1)
    assert document.paragraphs[-1].text == "Batas Δa menurut tabel."


@pytest.mark.parametrize(("count", "kept"), [(6, [0, 1, 2, 3, 4]), (40, [0, 38])])
def test_only_a_short_table_is_kept_whole(count, kept):
    rows = document_of(numbers("t", rows=count)).tables[0]._tbl.tr_lst[2:]
    assert [at for at, row in enumerate(rows) if row.xpath(".//w:keepNext")] == kept


def test_a_table_without_rows_shows_dashes():
    assert text_of(document_of(numbers("t", rows=0)).tables[0]._tbl.tr_lst[-1]) == "–" * 4


def test_widths_are_those_of_times():
    assert Typeface().width([Span("1.234,50")]) == pytest.approx(6 * 0.5 + 2 * 0.25, abs=0.002)


@pytest.mark.parametrize(
    ("columns", "size", "sideways"), [(7, 10, False), (8, 9, False), (9, 8, False), (10, 10, True)]
)
def test_a_smaller_font_comes_before_a_sideways_page(columns, size, sideways):
    fitted = fit([Needs(4.4, 4.4, 4.4, 3)] * columns, [], PAGE, 10, in_body=True)
    assert (fitted.size, fitted.sideways) == (size, sideways)


@given(st.lists(st.tuples(st.floats(1, 15), st.floats(0, 60)), min_size=1, max_size=30))
def test_no_word_breaks_and_no_column_is_lost(columns):
    needs = [Needs(word, word + more / 2, word + more, word) for word, more in columns]
    fitted = fit(needs, [], PAGE, 10, in_body=True)
    assert {at for part in fitted.parts for at in part} == set(range(len(needs)))
    for part in fitted.parts:
        assert sum(part.values()) * fitted.size == pytest.approx(
            PAGE.height if fitted.sideways else PAGE.width
        )
        assert all(width >= needs[at].word + 2 * PADDING - 1e-9 for at, width in part.items())

"""Whatever is typed is read as it was meant, or refused in words."""

import re
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pyxl.excel.input import notation
from pyxl.excel.input.kinds import Amount, Choice, Notation, OrElse, as_text
from pyxl.excel.input.notation import UnreadableError
from pyxl.excel.input.sheets import SHEETS
from pyxl.wording import Wording
from pyxl.wording.problems import problem

ANY = Amount("kN", -1e9, 1e9)
_ALL = [item.kind for sheet in SHEETS.values() for item in sheet.fields]
KINDS = [
    ANY,
    *{each.unit: each for each in _ALL if isinstance(each, Amount)}.values(),
    *dict.fromkeys(each for each in _ALL if isinstance(each, Notation | OrElse)),
    *[each for each in _ALL if isinstance(each, Choice)][:2],
]
PIECES = [*"0123456789.,-+/x× *@%=eDØPK²½٣\xa0\n", "19", "150", "000", "mm", "m", "IWF", "box", "kg/m2", "BJ"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=8)


@settings(max_examples=200)
@given(TEXTS | st.floats() | st.integers() | st.booleans())
@example("9" * 5000 + "D19")
@example("9" * 400 + "x600")
@example("1." * 16_000)
@example(" " * 32_000 + "x")
@example("D" * 32_000)
@example(10**400)
def test_a_cell_is_read_or_refused_in_words(value):
    for kind in KINDS:
        try:
            found = kind.read(value, "id")
        except UnreadableError as error:
            refusal = problem(f"input.{error.key}", field="F", typed=as_text(value), **error.values)
            assert refusal.line(Wording("id"))
        else:
            assert not re.search(r"\b(nan|inf)\b", repr(found))
            assert not isinstance(kind, Amount) or kind.low <= found <= kind.high


@settings(max_examples=300)
@given(
    st.decimals(-(10**7), 10**7, places=4),
    st.integers(0, 4),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\xa0", ".")]),
    st.sampled_from(["", "kN", " kn "]),
)
def test_a_number_in_any_convention_is_itself_or_ambiguous(number, places, marks, unit):
    typed = f"{number:,.{places}f}".translate(dict(zip(b",.", marks, strict=True)))
    if re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", typed):
        with pytest.raises(UnreadableError, match="ambiguous"):
            ANY.read(typed + unit, "id")
    else:
        assert ANY.read(typed + unit, "id") == float(round(number, places))


@settings(max_examples=100)
@given(st.integers(1, 99), st.sampled_from([" ", "*", " * ", "\n", "\xa0", "\u200b"]), st.integers(0, 99))
def test_two_numbers_are_never_joined(first, gap, second):
    both = f"{first}{gap}{second}"
    for read, typed in (
        (lambda text: ANY.read(text, "id"), both),
        (notation.layers, f"{both}D19"),
        (notation.spaced, f"D10-{both}"),
        (notation.dimensions, f"D{both}"),
    ):
        with pytest.raises(UnreadableError):
            read(typed)


@settings(max_examples=150)
@given(
    st.integers(150, 4000), st.integers(150, 4000), st.sampled_from(["", ".", ","]), st.sampled_from("x×*/")
)
def test_a_size_in_mm_is_itself_or_refused(width, depth, thousands, cross):
    typed = f"{width:,}{cross}{depth:,}".replace(",", thousands)
    with suppress(*[UnreadableError] * bool(re.search("[.,]", typed))):
        assert notation.dimensions(typed) == notation.Dimensions("rectangle", width / 1000, depth / 1000)


@given(
    st.integers(2, 30),
    st.sampled_from("DØ"),
    st.integers(4, 57),
    st.integers(40, 999),
    st.text(" ", max_size=2),
)
def test_bars_read_back_as_they_print(count, mark, diameter, spacing, gap):
    bars = count, mark, diameter
    assert str(notation.bars(gap.join(map(str, bars)).lower())) == "".join(map(str, bars))
    hoops = *bars, "-", spacing
    assert str(notation.spaced(gap.join(map(str, hoops)))) == "".join(map(str, hoops))


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        (ANY, "10²"),
        (ANY, "2½"),
        (ANY, "2*,5"),
        (Notation(notation.dimensions), "300x2.500"),
        (Notation(notation.stock), "D9,5"),
    ],
)
def test_what_would_be_misread_is_refused(kind, typed):
    with pytest.raises(UnreadableError):
        kind.read(typed, "id")

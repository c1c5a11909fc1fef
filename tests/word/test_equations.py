"""The equations are read back from the XML as arithmetic, across their line breaks."""

import math
from functools import reduce
from operator import add, mul, sub, truediv

import pytest
from docx.oxml.ns import qn
from hypothesis import given as for_all
from hypothesis import strategies as st
from lxml.etree import QName

from pyxl.calc import derive, given, greatest, sqrt
from pyxl.report.blocks import Equation
from tests.word.audit import text_of
from tests.word.reports import document_of, equations

SPELLINGS = {",": "", ";": ",", "×": "*", "−": "-", "√": "sqrt"}


def arithmetic(element):
    name = QName(element).localname
    parts = [arithmetic(child) for child in element if not QName(child).localname.endswith(("Pr", "deg"))]
    if name == "t":
        return "".join(SPELLINGS.get(character, character) for character in element.text or "")
    form = {"f": "(({})/({}))", "sSup": "{}**({})", "rad": "sqrt({})", "d": "({})"}.get(name)
    return form.format(*parts) if form and any(parts) else "".join(parts)


def worked_again(formula):
    document = document_of(Equation("e", derive("y", formula)), language="en")
    text = "".join(map(arithmetic, document.element.iter(qn("m:oMath"))))
    *_, numbers, result = text.replace("y=", "=").split("=")
    return eval(numbers.strip(), {"sqrt": math.sqrt}), float(result)


def test_brackets_survive():
    assert worked_again(given("a", 2.3) * (given("b", 5.2) + given("c", 3.1))) == pytest.approx(
        (19.09, 19.09)
    )


LEAVES = st.lists(st.integers(1000, 9999), min_size=1, max_size=7).map(
    lambda values: reduce(add, [given("a_1", value / 8) for value in values])
)
JOINS = [add, mul, truediv, lambda a, b: sub(2 * a + b, b), lambda a, b: sqrt(a) / b**0.5, greatest]
FORMULAS = st.recursive(
    LEAVES,
    lambda inner: st.builds(lambda f, a, b: f(a, b), st.sampled_from(JOINS), inner, inner),
    max_leaves=4,
)


@for_all(FORMULAS)
def test_a_broken_line_still_reads_as_the_formula(formula):
    printed, result = worked_again(formula + given("b", 1.5))
    assert printed == pytest.approx(formula.value + 1.5, rel=1e-9)
    assert result == pytest.approx(printed, rel=1e-12, abs=6e-4)


def test_a_long_substitution_is_broken_and_stays_editable():
    table = document_of(equations()[1]).tables[0]._tbl
    lines = [text_of(line) for line in table.iter(qn("m:oMath"))]
    assert max(map(len, lines)) <= 45
    assert lines[-1].endswith("15.128,13 kN/m²")
    assert "1.234,56" in table.xpath(".//m:t/text()")
    assert table.xpath(".//m:f//m:rad")
    assert text_of(table).endswith("(4.1)SNI 2847:2019 Pasal 22.5.5.1")


def test_a_fraction_too_wide_for_the_page_keeps_its_bar():
    terms = reduce(add, [given(f"w_{k}", 1234.56 + k) for k in range(12)])
    table = document_of(Equation("e", derive("y", greatest(terms / 25, terms / 30)))).tables[0]._tbl
    assert len(table.xpath(".//m:eqArr/m:e//m:f/m:num//m:eqArr")) >= 2
    assert "/" not in text_of(table)

import operator

import numpy as np
import pytest
from hypothesis import assume, settings
from hypothesis import given as for_all
from hypothesis import strategies as st

from pyxl.calc import Status, at_most, derive, exp, given, greatest, least, ln, sqrt, when, worst
from pyxl.calc.expression import Constant
from pyxl.calc.layout import linear_text, work_out
from pyxl.wording import LANGUAGES, Wording
from tests.calc.printed import assert_followable, evaluate

a, b, c = given("a", 2.3), given("b", 5.2), given("c", 3.1)


def printed(formula, digits=2, language="en"):
    worked = work_out(derive("x", formula, digits=digits))
    return [linear_text(each, Wording(language)) for each in (worked.symbols, worked.numbers, worked.result)]


def test_brackets_survive_printing():
    assert printed(a * (b + c)) == ["a × (b + c)", "2.3 × (5.2 + 3.1)", "19.09"]
    assert evaluate("2.3 × 5.2 + 3.1") == pytest.approx(15.06)


def test_indonesian_has_decimal_commas_and_its_own_function_names():
    assert printed(greatest(a, b), language="id") == ["maks(a; b)", "maks(2,3; 5,2)", "5,20"]


def test_inputs_gain_decimals_until_the_result_follows():
    assert printed(given("a", 1 / 3, digits=2) * given("b", 300), digits=1)[1] == "0.3333 × 300"


def test_only_the_inputs_that_need_more_decimals_get_them():
    cs, weight = given("C_s", 0.04629946, digits=4), given("W", 191617.12581, digits=1)
    assert printed(cs * weight, digits=1)[1:] == ["0.0462995 × 191,617.1", "8,871.8"]


def test_each_item_of_an_array_prints_its_own_branch():
    x = given("x", [1.0, 4.0])
    y = derive("y", when(x.value < 2, 3 * x, sqrt(x)))
    assert [linear_text(work_out(y.at(i)).numbers, Wording("en")) for i in (0, 1)] == ["3 × 1", "√(4)"]


def grown(trees):
    binary = [operator.add, operator.sub, operator.mul, operator.truediv, least, greatest]
    binary += [lambda x, y: (abs(x) + 0.5) ** least(abs(y), 2), lambda x, y: when(x.value > 0, x, y)]
    unary = [operator.neg, abs, lambda x: x**2, lambda x: sqrt(abs(x)), lambda x: ln(abs(x) + 1)]
    unary += [lambda x: exp(least(x, 3))]
    return st.builds(lambda f, x, y: f(x, y), st.sampled_from(binary), trees, trees) | st.builds(
        lambda f, x: f(x), st.sampled_from(unary), trees
    )


sizes = st.floats(0.01, 2000) | st.floats(-2000, -0.01)
leaves = st.builds(given, st.just("a"), sizes, st.just(""), st.integers(0, 4))
leaves |= sizes.map(lambda value: Constant(round(value, 2)))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@settings(max_examples=300)
@for_all(st.recursive(leaves, grown, max_leaves=8), st.integers(0, 4), st.sampled_from(LANGUAGES))
def test_any_printed_substitution_gives_the_printed_result(formula, digits, language):
    def tame(node):
        sized = node.value == 0 or 1e-6 < abs(node.value) < 1e7
        return sized and all(map(tame, getattr(node, "operands", ())))

    assume(tame(formula))
    assert_followable(derive("x", formula, digits=digits), language)


def test_noise_decides_nothing_and_missing_data_never_passes():
    assert at_most(0.1 + 0.2, 0.3)
    assert not at_most(0.300001, 0.3)
    assert not at_most(np.nan, 1)
    assert worst([]) is worst([Status.OK, Status.NOT_CHECKED]) is Status.NOT_CHECKED
    assert worst([Status.NOT_CHECKED, Status.NOT_OK]) is Status.NOT_OK


def test_a_result_on_the_half_does_not_make_a_decimal_recur():
    assert printed(0.825 * given("d", 1135 / 3, "mm", 1))[1:] == ["0.825 × 378.333", "312.125"]

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from pyxl.sections.shape import Bar, Circle, ConcreteSection, Rectangle
from tests.sections.samples import SECTION_S, joined


def test_an_angle_has_its_closed_form_properties():
    section = ConcreteSection(joined([Rectangle(0, 0, 4, 1), Rectangle(0, 0, 1, 6)]), (), 25, 0.85)
    assert (section.area, *section.centroid) == pytest.approx((9, 10.5 / 9, 19.5 / 9))
    assert (section.ixx, section.iyy, section.ixy) == pytest.approx(
        (73 - 19.5**2 / 9, 23 - 10.5**2 / 9, 12.75 - 10.5 * 19.5 / 9)
    )


def test_a_circle_has_its_closed_form_properties():
    section = ConcreteSection((Circle(2),), (Bar(0, 0.5, 0.1, 420),), 25, 0.85)
    assert (section.area, section.ixx, section.iyy) == pytest.approx((math.pi, math.pi / 4, math.pi / 4))
    assert (section.ixy, section.steel_area) == (0, 0.1)


@given(st.lists(st.tuples(*[st.integers(0, 6)] * 2, *[st.integers(1, 6)] * 2), min_size=1, max_size=6))
def test_the_parts_of_a_union_cover_each_cell_once(boxes):
    wanted, covered = np.zeros((2, 12, 12))
    for x, y, width, depth in boxes:
        wanted[x : x + width, y : y + depth] = 1
    for part in joined(Rectangle(x, y, x + width, y + depth) for x, y, width, depth in boxes):
        # A hole has a negative area.
        inside = shapely.contains_xy(shapely.Polygon(part.corners), *(np.indices((12, 12)) + 0.5))
        covered += np.sign(part.area) * inside
    assert (covered == wanted).all()


def test_a_steel_factor_makes_another_hashable_section():
    stronger = SECTION_S.with_steel_factor(1.25)
    assert {bar.fy for bar in stronger.bars} == {525}
    assert len({SECTION_S, SECTION_S.with_steel_factor(1), stronger}) == 2


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"parts": ()}, "made of"),
        ({"parts": (Circle(2000), Rectangle(0, 0, 400, 400))}, "made of"),
        ({"parts": (Rectangle(0, 0, 400, 400), Rectangle(399, 0, 500, 400))}, "overlap"),
        ({"bars": (Bar(401, 60, 500, 420),)}, "outside"),
        ({"fc": math.nan}, "positive"),
        ({"beta1": 1.01}, "beta1"),
    ],
)
def test_an_impossible_section_is_refused(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        replace(SECTION_S, **change)


@pytest.mark.parametrize(
    ("kind", "sizes"), [(Rectangle, (1, 0, 1, 1)), (Circle, (0,)), (Bar, (0, 0, 0, 420))]
)
def test_a_part_with_no_size_is_refused(kind, sizes):
    with pytest.raises(ValueError, match="needs"):
        kind(*sizes)

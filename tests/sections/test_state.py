import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyxl.sections.shape import Bar, Polygon, Rectangle
from pyxl.sections.state import state
from tests.sections.samples import SECTION_S, seeded

sections, angles, depths = st.integers(0, 200).map(seeded), st.floats(0, math.tau), st.floats(1, 5000)


def forces(section, angle, c):
    found = state(section, angle, c)
    return np.array([found.p, found.mx / 1e3, found.my / 1e3])


def moved(section, move):
    def carried(part):
        if isinstance(part, Polygon):
            return Polygon(tuple(move(*corner) for corner in part.corners))
        xs, ys = zip(*(move(*corner) for corner in part.corners), strict=True)
        return Rectangle(min(xs), min(ys), max(xs), max(ys))

    bars = tuple(Bar(*move(bar.x, bar.y), bar.area, bar.fy) for bar in section.bars)
    return replace(section, parts=tuple(map(carried, section.polygons)) or section.parts, bars=bars)


def test_the_ends_are_pure_tension_and_the_squash_load():
    assert state(SECTION_S, 0.7, [0, np.inf]).p == pytest.approx([-3000 * 420, 23.8 * 157_000 + 3000 * 420])


def test_a_corner_block_is_a_triangle_and_positive_moments_compress_positive_sides():
    leg = 0.85 * 40 * math.sqrt(2)
    force, arm = 23.8 * leg**2 / 2, (200 - leg / 3) / 1e3
    assert forces(SECTION_S, math.pi / 4, 40) == pytest.approx([force - 3000 * 420, force * arm, force * arm])


def test_nothing_jumps_as_bars_enter_the_block():
    assert np.abs(np.diff(state(SECTION_S, 0, np.arange(50, 500, 0.01)).p)).max() < 500


@given(sections, angles, depths)
def test_a_quarter_turn_turns_the_moments(section, angle, c):
    p, mx, my = forces(section, angle, c)
    turned = forces(moved(section, lambda x, y: (y, -x)), angle + math.pi / 2, c)
    assert turned == pytest.approx([p, -my, mx], abs=1)


@given(sections.filter(lambda each: each.polygons), angles, depths)
def test_the_origin_does_not_matter(section, angle, c):
    far = moved(section, lambda x, y: (x + 54_321, y - 12_345))
    assert forces(far, angle, c) == pytest.approx(forces(section, angle, c), abs=1)


@given(st.integers(0, 30), angles, depths)
def test_metres_and_kilonewtons_give_the_same(seed, angle, c):
    section = seeded(6 * seed + 2)
    small = moved(section, lambda x, y: (x / 1e3, y / 1e3))
    bars = tuple(replace(bar, area=bar.area / 1e6, fy=bar.fy * 1e3) for bar in small.bars)
    small = replace(small, bars=bars, fc=section.fc * 1e3, es=section.es * 1e3)
    assert forces(small, angle, c / 1e3) * [1e3, 1e6, 1e6] == pytest.approx(forces(section, angle, c), abs=1)


def test_no_bars_and_a_negative_depth_are_refused():
    with pytest.raises(ValueError, match="one bar"):
        state(replace(SECTION_S, bars=()), 0, 100)
    with pytest.raises(ValueError, match="negative"):
        state(SECTION_S, 0, -1)

from itertools import product

import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pyxl.project.geometry import edges, ordered
from pyxl.structure.panels import FloorPlan
from pyxl.structure.takedown import by_tiles, take_down
from tests.buildings import bay, grid, point


def sides(width, depth):
    """South, north, west and east."""
    return [
        ((0, 0), (width, 0)),
        ((0, depth), (width, depth)),
        ((0, 0), (0, depth)),
        ((width, 0), (width, depth)),
    ]


def totals(shares, supports):
    """A column is a support with both its ends at one point."""
    middles, loads = shapely.points((shares.starts + shares.ends) / 2), (shares.first + shares.last)[:, 0] / 2
    lines = [shapely.MultiPoint(each).convex_hull for each in supports]
    found = [loads[shapely.dwithin(line, middles, 1e-9)].sum() for line in lines]
    assert sum(found) == approx(loads.sum())
    return found


def floor(loads, supports, columns=()):
    """From a load for each area to the plan, its panels and the loads on its cells."""
    plan = FloorPlan(tuple(supports), tuple(loads), tuple(columns))
    covers = np.array([plan.within(area) for area in loads])
    return plan, plan.panels(covers.any(axis=0)), covers.T @ np.array([*loads.values()])[:, None]


def one_panel(loads, supports, columns=()):
    plan, (panel,), on_cells = floor(loads, supports, columns)
    return take_down(plan, panel, on_cells)


def evenly(width, depth):
    return {shapely.box(0, 0, width, depth): 1.0}


def test_a_rectangle_gives_triangles_and_trapezoids():
    assert totals(one_panel(evenly(6, 4), sides(6, 4)), sides(6, 4)) == approx([8, 8, 4, 4])


def test_tiles_agree_with_the_exact_shapes():
    plan, (panel,), _ = floor(evenly(6.3, 4.1), sides(6.3, 4.1))
    assert totals(by_tiles(plan, panel), sides(6.3, 4.1))[2] == approx(4.1**2 / 4, rel=0.01)


def test_a_cantilever_slab_twists_its_beam():
    south = sides(6, 1.5)[:1]
    shares = one_panel(evenly(6, 1.5), south)
    assert totals(shares, south) == approx([9])
    assert shares.levers[..., 0].sum(axis=0) == approx([0, 9 * 0.75])


def test_a_slab_between_two_beams_loads_them_equally_without_twist():
    beams = sides(6, 3)[:2]
    shares = one_panel(evenly(6, 3), beams)
    assert totals(shares, beams) == approx([9, 9])
    assert np.abs(shares.levers).max() < 1e-9


def test_a_load_on_part_of_a_span_follows_the_lever_rule():
    beams, loads = sides(4, 5)[2:], {shapely.box(0, 0, 1, 5): 1.0, shapely.box(1, 0, 4, 5): 0.0}
    assert totals(one_panel(loads, beams), beams) == approx([5 * 3.5 / 4, 5 * 0.5 / 4])


def test_a_column_inside_a_panel_takes_the_load_around_it():
    shares = one_panel(evenly(8, 8), sides(8, 8), [(4, 4)])
    # The points nearer to the centre of a square than to its sides cover (4√2 − 5)/3 of it.
    assert totals(shares, [((4, 4), (4, 4)), *sides(8, 8)])[0] == approx(64 * (4 * 2**0.5 - 5) / 3, rel=0.03)


@given(st.integers(0, 10**6))
def test_any_floor_keeps_its_force_and_both_moments(seed):
    rng = np.random.default_rng(seed)
    lines = grid(np.cumsum(rng.uniform(0.5, 4, 5)), np.cumsum(rng.uniform(0.5, 4, 4)))
    loads = {
        bay(lines, cell): rng.choice([1.0, 1.0, 4.0])
        for cell in product(range(4), range(3))
        if rng.random() < 0.8
    }
    every = sorted({ordered(*each) for area in loads for each in edges(area)})
    plan, panels, on_cells = floor(loads, [e for e in every if rng.random() < 0.6], [point(lines, (2, 1))])
    assert sum(panel.outline.area for panel in panels) == approx(sum(area.area for area in loads))
    for panel in (each for each in panels if each.sides):
        put = sum(
            load * area.area * np.array([1, *area.centroid.coords[0]])
            for area, load in loads.items()
            if panel.outline.contains(area.centroid)
        )
        shares, taken = take_down(plan, panel, on_cells), np.zeros(3)
        for load, way in ((shares.first[:, 0], 1 / 3), (shares.last[:, 0], 2 / 3)):
            taken += [load.sum() / 2, *(load / 2 @ (shares.starts + way * (shares.ends - shares.starts)))]
        taken[1:] += shares.levers[..., 0].sum(axis=0)
        assert taken == approx(put)

"""Twenty random skewed buildings with sloofs, basements and part floors."""

import pytest
from pytest import approx

from pyxl.project.geometry import rotated
from tests.validation import skewed_buildings
from tests.validation.skewed_buildings import GEOMETRY_TOLERANCE, SEEDS
from tests.validation.skewed_plans import SkewedPlan


@pytest.mark.parametrize("seed", SEEDS)
def test_the_workbook_gives_the_points_and_slabs_that_were_meant(seed):
    plan, building = SkewedPlan(seed), skewed_buildings.solved(seed)[0].building
    read = {each.name: rotated(each.at, building.grid.turn) for each in building.grid.points}
    assert read == {name: approx(tuple(at), abs=1e-6) for name, at in plan.at.items()}
    areas = {
        storey.name: sum(each.outline.area for each in building.slabs if each.storey == index)
        for index, storey in enumerate(building.storeys)
    }
    assert areas == approx(plan.slab_areas)


@pytest.mark.parametrize("seed", SEEDS)
def test_masses_and_reactions_are_those_of_the_polygons(seed):
    gaps = skewed_buildings.geometry_gaps(seed)
    assert {name: gap for name, gap in gaps.items() if not gap < GEOMETRY_TOLERANCE} == {}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_skewed_building_agrees_with_opensees(opensees, seed):
    assert {name: gap for name, gap in skewed_buildings.gaps(opensees, seed).items() if not gap < 0.005} == {}


def test_each_feature_is_in_at_least_three_of_the_twenty():
    coverage = skewed_buildings.coverage()
    assert (len(SEEDS), len(coverage)) == (20, 16)
    assert {name: count for name, count in coverage.items() if count < 3} == {}

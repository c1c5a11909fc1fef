from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pyxl.project.building import Building, Storey
from pyxl.project.settings import Modelling
from pyxl.structure.frame import RX, RY, UZ
from pyxl.studies.loads.gravity import GravityCase, study_gravity
from tests.buildings import BARE, CONCRETE, block, grid, point, project_of, random_project, with_walls


@pytest.mark.parametrize("seed", range(20))
def test_reactions_balance_the_loads(seed):
    project = random_project(seed)
    project = replace(
        project,
        settings=replace(project.settings, modelling=replace(project.settings.modelling, p_delta=False)),
    )
    gravity = study_gravity(project)
    structure = gravity.structure
    reactions = structure.gravity.reactions
    x, y, _ = structure.solver.frame.nodes.T
    masses = structure.masses
    at_base = sum(weights[0] for weights in masses.by_kind.values())
    assert reactions[:, UZ].sum(axis=0) == approx(
        gravity.on_floors.sum(axis=0) + at_base * np.eye(len(GravityCase))[0]
    )
    assert np.abs(reactions[:, :2].sum(axis=0)).max() < 1e-6

    # Roof live load: its resultant must pass through the centre of the roofs.
    roofs = [np.array(f.outline.bounds) for f in project.loads.floors if f.use.roof]
    moments = sum(0.96 * np.prod(b[2:] - b[:2]) * (b[2:] + b[:2]) / 2 for b in roofs)
    held = reactions[:, :, GravityCase.ROOF_LIVE]
    assert [held[:, UZ] @ x - held[:, RY].sum(), held[:, UZ] @ y + held[:, RX].sum()] == approx(moments)

    push = np.tile([3.0, -2.0, 0.0], len(masses.weight))
    assert structure.solver.solve(1, masters=push[:, None]).reactions[:, :2, 0].sum(axis=0) == approx(
        -push.reshape(-1, 3).sum(axis=0)[:2]
    )


@pytest.mark.parametrize("cracked", [1.0, 0.35])
def test_a_tall_box_core_bends_as_one_tube(cracked):
    core = Building(grid((0, 4), (0, 4)), tuple(Storey(str(k), 3.0) for k in range(25)))
    for start, end in (((0, 0), (1, 0)), ((0, 1), (1, 1)), ((0, 0), (0, 1)), ((1, 0), (1, 1))):
        core = with_walls(core, start, end, thickness=0.2)
    structure = study_gravity(project_of(core, modelling=replace(BARE, cracked_wall=cracked))).structure
    inertia = cracked * (2 * 0.2 * 4**3 / 12 + 2 * 0.2 * 4 * 2**2)
    tube = 75**3 / (3 * CONCRETE.elastic_kpa * inertia) + 75 / (CONCRETE.shear_kpa * 2 * 0.2 * 4 / 1.2)
    assert np.linalg.inv(structure.solver.stiffness)[-3, -3] == approx(tube, rel=0.01)


def test_a_wall_across_several_bays_is_one_pier_and_replaces_its_beams():
    model = study_gravity(project_of(with_walls(block(heights=(4,)), (0, 0), (2, 0)))).model
    on_line = [
        (m.kind, m.segment) for m in model.members if m.kind != "column" and m.start[1] == m.end[1] == 0
    ]
    assert sorted(on_line) == [("beam", ((12, 0), (18, 0))), ("wall", ((0, 0), (12, 0)))]


def test_a_secondary_beam_spans_between_girders_which_it_does_not_break():
    model = study_gravity(random_project(1)).model
    spans = {g.ends: len(g.elements) for g in model.girders if g.storey == 0}

    def elements(*ends):
        return spans[tuple(point(model.building.grid, each) for each in ends)]

    assert elements((1, 1), (1, 2)) == elements((1, 2), (1, 3)) == 1
    assert elements((0, 2), (2, 2)) == 2


def test_each_refinement_moves_the_period_the_way_it_should():
    def period(**more):
        return (
            study_gravity(project_of(block(), modelling=replace(BARE, **more))).structure.modes().periods[0]
        )

    assert period(rigid_zone=1) < period(rigid_zone=0.5) < period() < period(shear_deformation=True)
    assert period() < period(p_delta=True) < period(pinned_base=True)


def test_the_centre_of_rigidity_is_central_until_a_wall_draws_it_over():
    def centres(building):
        return study_gravity(project_of(building, modelling=Modelling())).structure.centres_of_rigidity()

    assert centres(block()) == approx(np.tile([9, 6], (3, 1)))
    drawn = centres(with_walls(block(), (0, 0), (0, 2)))
    assert (drawn[:, 0] < 1).all() and drawn[:, 1] == approx(6)

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy import signal
from scipy.linalg import block_diag

from pyxl.calc import GRAVITY, Status
from pyxl.project.loads import Equipment, Loads
from pyxl.structure.modal import plate_mass
from pyxl.studies.results import study
from pyxl.studies.verdicts.building import building_checks
from tests.buildings import block, project_of
from tests.motions_for_tests import pulse_pair

LOPSIDED = Loads(equipment=(Equipment(storey=2, name="tank", footprint=shapely.Point(18, 12), dead=250),))


def direct_history(structure, axis, acceleration, times, shift=(0, 0)):
    """State-space integration of the floors, with no use of our modes or filters."""
    masses, stiffness = structure.masses, structure.solver.stiffness
    mass = block_diag(*(plate_mass(m, j, shift) for m, j in zip(masses.mass, masses.inertia, strict=True)))
    spring = np.linalg.solve(mass, stiffness)
    values, vectors = np.linalg.eig(spring)
    dashpot = (vectors * 2 * 0.05 * np.sqrt(values) @ np.linalg.inv(vectors)).real
    size = len(mass)
    system = np.block([[np.zeros_like(mass), np.eye(size)], [-spring, -dashpot]])
    ground = np.concatenate([np.zeros(size), -np.tile(np.eye(3)[axis], size // 3)])[:, None]
    outputs = np.eye(size, 2 * size)
    return signal.lsim((system, ground, outputs, np.zeros((size, 1))), acceleration * GRAVITY, times)[1].T


@pytest.mark.parametrize("torsion", ["when_required", "always"])
def test_drifts_and_forces_against_direct_integration(torsion):
    pair = pulse_pair(1, pga=0.1)
    project = project_of(
        block(), risk="IV", loads=LOPSIDED, records=[pair], record_scaling="none", accidental_torsion=torsion
    )
    results = study(project)
    structure, run = results.solved.structure, results.history.runs[0]

    def shaken(axis, shift=(0, 0)):
        motion = (pair.x, pair.y)[axis]
        return direct_history(
            structure,
            axis,
            np.interp(run.times, motion.times, motion.acceleration, right=0),
            run.times,
            shift,
        )

    x, y = shaken(0), shaken(1)
    elastic = [
        np.abs((structure.solver.stiffness @ u)[axis::3].sum(axis=0)).max() for axis, u in enumerate((x, y))
    ]
    eta = [
        max(1, each.base.shear.value / (shear * 1.5 / 8))
        for each, shear in zip(results.solved.lateral, elastic, strict=True)
    ]
    assert [each.eta.value for each in run.scaling] == approx(eta) and min(eta) > 1
    cases = [(x, y)]
    if results.regularity.torsion_applies:
        cases = [(shaken(0, (0, sign * 0.6)), y) for sign in (1, -1)] + [
            (x, shaken(1, (sign * 0.9, 0))) for sign in (1, -1)
        ]
    states = np.hstack([(eta[0] * a + sign * eta[1] * b) * 1.5 / 8 for a, b in cases for sign in (1, -1)])
    # The record is far from the design spectrum, so η stays on the drifts.
    drifts = np.abs(structure.floors.drift(1) @ states).max(axis=1) * 1000 * 5.5 / 1.5
    assert run.sway[1].centre_drift == approx(drifts, rel=1e-6)
    assert np.abs(run.roof[1]).max() == approx(run.sway[1].displacement[-1])
    some = np.array([0, 7, 40, 60])
    forces = np.abs(structure.solver.unit_forces(some) @ states).max(axis=-1)
    assert results.forces.cases["TH"].spread.forces[some] == approx(forces, rel=1e-4, abs=1e-6)


def test_the_polarity_of_a_component_changes_nothing():
    pair = pulse_pair(2, steps=(0.01, 0.02))
    flipped = replace(pair, y=replace(pair.y, acceleration=-pair.y.acceleration))
    one, other = (
        study(project_of(block(), loads=LOPSIDED, records=[each], record_scaling="none"))
        for each in (pair, flipped)
    )
    assert other.directions[0].history.edge_drift == approx(one.directions[0].history.edge_drift)


def test_pga_scaling_is_a_study_and_says_so():
    results = study(project_of(block(), records=[pulse_pair(k) for k in range(3)], record_scaling="pga"))
    peaks = [each.motion.pga for pair in results.history.suite.pairs for each in pair.components]
    assert peaks == approx([1.22 * 0.38] * 6)
    assert building_checks(results)["record_count"].status is Status.NOT_OK


def test_a_record_called_matched_is_used_as_it_is_and_still_checked():
    records = [replace(pulse_pair(k, pga=0.05), already_matched=True) for k in range(3)]
    results = study(project_of(block(), records=records))
    checks = building_checks(results)
    assert results.history.suite.pairs[0].components[0].motion.pga == approx(0.05)
    assert (checks["record_count"].status, checks["record_mean_x"].status) == (Status.OK, Status.NOT_OK)
    assert results.history.drifts_scaled


def test_matched_motions_give_about_the_drift_of_the_spectrum():
    results = study(project_of(block(), synthetic_pairs=3))
    checks = building_checks(results)
    assert {
        checks[key].status for key in ("record_count", "record_match", "record_mean_x", "record_mean_y")
    } == {Status.OK}
    assert not results.history.drifts_scaled
    for direction in results.directions:
        assert direction.history.displacement[-1] == approx(
            direction.spectrum.sway.displacement[-1], rel=0.12
        )
        assert all(
            run.sway[direction.axis].shear[0] >= 0.9999 * direction.lateral.base.shear.value
            for run in results.history.runs
        )
        worst = results.worst_performance(direction)
        assert worst.by_storey.ratio.value == approx(direction.history.drift.max() / 4000)
        assert worst.by_roof.ratio.value == approx(worst.sway.displacement[-1] / 12000)

"""Seeded random buildings, ours against OpenSeesPy."""

import numpy as np

from pyxl.studies.loads.gravity import SERVICE, study_gravity
from tests.buildings import random_project
from tests.validation.opensees_model import COMPARED_STATIONS, Oracle

SEEDS = range(20)


def _gap(ours, theirs):
    return float(np.abs(ours - theirs).max() / np.abs(theirs).max())


def _force_gap(model, ours, theirs):
    """Within each kind of member, forces against the largest force and moments against the largest moment."""
    gaps = []
    for kind in {member.kind for member in model.members}:
        which = [index for member in model.members if member.kind == kind for index in member.elements]
        for part in [slice(0, 1)] if kind == "brace" else [slice(0, 3), slice(3, 6)]:
            gaps.append(
                _gap(
                    ours[which][:, COMPARED_STATIONS, part], np.array([theirs[k] for k in which])[:, :, part]
                )
            )
    return max(gaps)


def gaps(ops, seed):
    project = random_project(seed)
    return gaps_of(ops, project, study_gravity(project), seed)


def gaps_of(ops, project, gravity, seed):
    """The largest relative difference of each kind."""
    structure = gravity.structure
    oracle = Oracle(ops, project, structure)
    oracle.load_gravity(gravity.loading, SERVICE)
    settled, carrying = oracle.displacements(), oracle.forces()
    periods = oracle.periods(4)
    # Small, so that the change of axial force does not enter the other program's P-delta.
    push = np.random.default_rng(seed).uniform(0.2, 1, structure.solver.frame.master_count)
    ours = structure.solver.solve(1, masters=push[:, None])
    oracle.load_floors(push)
    swayed = {index: np.subtract(rows, carrying[index]) for index, rows in oracle.forces().items()}
    return {
        "periods": float(np.abs(structure.modes().periods[:4] / periods - 1).max()),
        "gravity displacements": _gap(structure.gravity.displacements[:, :3] @ SERVICE, settled[:, :3]),
        "gravity forces": _force_gap(structure.model, structure.gravity.forces @ SERVICE, carrying),
        "lateral displacements": _gap(
            ours.displacements[:, :3, 0], (oracle.displacements() - settled)[:, :3]
        ),
        "lateral forces": _force_gap(structure.model, ours.forces[..., 0], swayed),
    }

"""Whether a level of beams with no slab may be analysed as a rigid diaphragm."""

from dataclasses import replace

import numpy as np

from pyxl.project.geometry import length
from pyxl.structure.solver import Solver, UnstableError
from pyxl.structure.structure import Structure

# The rigid plate stands for the level while the worst column drifts no more than this many times as far
# without it.
MOST_DRIFT_RATIO = 1.5


def drift_ratio(structure: Structure, storey: int) -> float:
    """The worst drift under the level without its diaphragm over that with it, in the worse direction.

    The load is spread evenly along its beams and walls, as wind and a roof's inertia nearly are.
    """
    model, frame = structure.model, structure.solver.frame
    loads = np.zeros((len(frame.nodes), 6, 2))
    for carrier in model.carriers[storey]:
        for at in carrier.segment:
            loads[model.joints[storey + 1, at], [0, 1], [0, 1]] += length(carrier.segment)
    others = [
        each for each, part in zip(frame.diaphragms, model.floors, strict=True) if part.storey != storey
    ]
    try:
        free = Solver(replace(frame, diaphragms=others))
    except UnstableError:
        return np.inf
    posts = (each for each in model.members if each.storey == storey and each.kind in ("column", "wall"))
    feet, heads = np.transpose([model.nodes_of(each) for each in posts])
    moved = (each.solve(2, loads).displacements[:, [0, 1], [0, 1]] for each in (free, Solver(frame)))
    without, rigid = (np.abs(each[heads] - each[feet]).max(axis=0) for each in moved)
    return float((without / rigid).max())

"""Whether a level of beams with little or no slab may be analysed as a rigid diaphragm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from pyxl.project.geometry import TOUCHING, enclosed, length, merged, polygons
from pyxl.structure.model import Model
from pyxl.structure.solver import Solver, UnstableError
from pyxl.structure.structure import Structure

# The rigid plate stands for the level while the worst column drifts no more than this many times as far
# without it.
MOST_DRIFT_RATIO = 1.5


def open_levels(model: Model) -> Iterator[int]:
    """The storeys above the ground whose slabs cover less than half of what their beams enclose."""
    for index, storey in enumerate(model.building.storeys):
        slabs = sum(each.outline.area for each in model.building.slabs if each.storey == index)
        bounds = np.ptp([at for each in model.carriers[index] for at in each.segment], axis=0).prod()
        if not storey.in_ground and (
            not slabs
            or (
                slabs < bounds / 2
                and slabs < enclosed([each.segment for each in model.carriers[index]]).area / 2
            )
        ):
            yield index


def drift_ratio(structure: Structure, storey: int) -> float:
    """The worst drift under the level with only its slabs rigid over that with all of it rigid, in the worse
    direction.

    The load is spread evenly along its beams and walls, as wind and a roof's inertia nearly are.
    """
    model, frame = structure.model, structure.solver.frame
    loads = np.zeros((len(frame.nodes), 6, 2))
    for carrier in model.carriers[storey]:
        for at in carrier.segment:
            loads[model.joints[storey + 1, at], [0, 1], [0, 1]] += length(carrier.segment)
    slabs, others = merged(each.outline for each in model.building.slabs if each.storey == storey), []
    for plate, part in zip(frame.diaphragms, model.floors, strict=True):
        if part.storey != storey:
            others.append(plate)
            continue
        nodes = np.array(plate.nodes)
        for slab in polygons(slabs):
            if len(held := nodes[shapely.dwithin(slab, shapely.points(frame.nodes[nodes, :2]), TOUCHING)]):
                others.append(replace(plate, nodes=tuple(held.tolist())))
                nodes = np.setdiff1d(nodes, held)
    try:
        free = Solver(replace(frame, diaphragms=others))
    except UnstableError:
        return np.inf
    posts = (each for each in model.members if each.storey == storey and each.kind in ("column", "wall"))
    feet, heads = np.transpose([model.nodes_of(each) for each in posts])
    moved = (each.solve(2, loads).displacements[:, [0, 1], [0, 1]] for each in (free, Solver(frame)))
    without, rigid = (np.abs(each[heads] - each[feet]).max(axis=0) for each in moved)
    return float((without / rigid).max())

"""Live-load reduction, member by member. The tributary area is the force that 1 kPa on the floors gives."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity
from pyxl.codes.sni1727.live import ELEMENT_FACTORS, reduction_factor
from pyxl.project.building import Crossing
from pyxl.structure import plan
from pyxl.structure.elements import MIDDLE, V2, P
from pyxl.studies.loads.gravity import GravityCase
from pyxl.studies.solved import SolvedBuilding


@dataclass(frozen=True, eq=False)
class Reduction:
    """In the order of the model's members."""

    areas: Array
    element_factors: Array
    factor: Quantity


def study_reduction(solved: SolvedBuilding) -> Reduction | None:
    if not solved.project.settings.reduce_live_load:
        return None
    model, unit = solved.gravity.model, solved.structure.gravity.forces[..., GravityCase.UNIT_ON_REDUCIBLE]
    heaviest = np.zeros(len(model.building.storeys))
    for floor in solved.project.loads.floors:
        if floor.use.reducible:
            heaviest[floor.storey] = max(heaviest[floor.storey], floor.use.live)
    overhung = _beside_cantilevers(solved)
    rows = []
    for member in model.members:
        first, last = member.elements[0], member.elements[-1]
        carried = heaviest[member.storey : member.storey + 1 if member.kind == "beam" else None]
        area = unit[last, -1, V2] - unit[first, 0, V2] if member.kind == "beam" else -unit[first, MIDDLE, P]
        factor = ELEMENT_FACTORS.get(member.kind, ELEMENT_FACTORS["other"])
        # The least that Table 4.7-1 gives beside a cantilever slab: 2 for a column, 1 for a beam.
        if any(at in overhung for at in member.edge):
            factor = max(factor / 2, 1.0)
        rows.append((carried.max(), max(area, 0.0), factor, np.count_nonzero(carried)))
    live, areas, factors, floors = np.array(rows).T
    return Reduction(areas, factors, reduction_factor(live, areas, factors, floors))


def _beside_cantilevers(solved: SolvedBuilding) -> set[Crossing]:
    """The corners of slabs that lie, along X or along Y, beyond the last columns of their storey."""
    building = solved.project.building
    posts: list[list[Crossing]] = [[] for _ in building.storeys]
    for member in solved.gravity.model.members:
        if member.kind in ("column", "wall"):
            posts[member.storey] += member.edge
    bounds = [(np.min(each, axis=0), np.max(each, axis=0)) for each in posts]
    return {
        at
        for slab in building.slabs
        if (slab.cell < bounds[slab.storey][0]).any() or (slab.cell >= bounds[slab.storey][1]).any()
        for at in plan.corners(slab.cell)
    }

"""The gravity loads and the seismic weight, and the structure solved under them."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from pyxl.calc import Array, Quantity
from pyxl.codes.sni1726.static import LEAST_PARTITION_WEIGHT
from pyxl.codes.sni1727.dead import stair_weight
from pyxl.codes.sni1727.live import partition_load
from pyxl.project.building import Crossing, Placed, Stair
from pyxl.project.project import Project
from pyxl.structure import plan
from pyxl.structure.floors import from_above
from pyxl.structure.loading import Loading, Patch, extent
from pyxl.structure.masses import Weight, gather, member_weights
from pyxl.structure.model import Model, build_model
from pyxl.structure.soundness import layout_problems
from pyxl.structure.structure import Structure, solve_structure
from pyxl.wording.problems import InputError


class GravityCase(IntEnum):
    """What is solved. Rain and wind uplift are multiples of 1 kPa on the roofs."""

    DEAD = 0
    LIVE = 1
    ROOF_LIVE = 2
    UNIT_ON_ROOFS = 3
    REDUCIBLE_LIVE = 4
    UNIT_ON_REDUCIBLE = 5


# 7.8.7: the whole vertical design load, with no factor above 1.0.
SERVICE = np.array([float(case in (GravityCase.DEAD, GravityCase.LIVE)) for case in GravityCase])


@dataclass(frozen=True, eq=False)
class GravityLoad:
    """A load of one kind, and the weight that it adds to the seismic weight, per unit of its extent."""

    kind: str
    patch: Patch
    weight: float


def gravity_loads(project: Project) -> Iterator[GravityLoad]:
    building, loads, live_share = project.building, project.loads, project.settings.live_in_weight

    def burden(
        kind: str, source: Placed, ends: plan.Edge, weight: float, load: dict[GravityCase, float]
    ) -> GravityLoad:
        values = np.array([load.get(case, 0.0) for case in GravityCase])
        return GravityLoad(kind, Patch(source.storey, *ends, values, source.place), weight)

    def dead(kind: str, source: Placed, ends: plan.Edge, load: float) -> GravityLoad:
        return burden(kind, source, ends, load, {GravityCase.DEAD: load})

    def live(source: Placed, ends: plan.Edge, load: float) -> GravityLoad:
        return burden("live", source, ends, live_share * load, {GravityCase.LIVE: load})

    for slab in building.slabs:
        yield dead("slab", slab, _around(slab.cell), slab.thickness * slab.material.unit_weight)
    for floor in loads.floors:
        use, ends = floor.use, _around(floor.cell)
        yield dead("finish", floor, ends, floor.finish.load)
        if use.roof:
            yield burden(
                "live", floor, ends, 0.0, {GravityCase.ROOF_LIVE: use.live, GravityCase.UNIT_ON_ROOFS: 1.0}
            )
            continue
        reducible = (
            {GravityCase.REDUCIBLE_LIVE: use.live, GravityCase.UNIT_ON_REDUCIBLE: 1.0}
            if use.reducible
            else {}
        )
        weight = max(live_share, use.seismic_share) * use.live
        yield burden("live", floor, ends, weight, {GravityCase.LIVE: use.live, **reducible})
        if use.partitions:
            movable = {GravityCase.LIVE: partition_load(use.live).value}
            yield burden("partition", floor, ends, LEAST_PARTITION_WEIGHT, movable)
    for stair in building.stairs:
        for cell in stair.cells:
            yield dead("stair", stair, _around(cell), flight_weight(stair).value + stair.finish)
            yield live(stair, _around(cell), stair.live)
    for line in loads.lines:
        yield dead("line", line, (line.start, line.end), line.dead)
        yield live(line, (line.start, line.end), line.live)
    for item in loads.equipment:
        size = extent(building.grid, item.start, item.end)
        yield dead("equipment", item, (item.start, item.end), item.dead / size)
        yield live(item, (item.start, item.end), item.live / size)


def flight_weight(stair: Stair) -> Quantity:
    return stair_weight(stair.waist, stair.riser, stair.going, stair.material.unit_weight)


def _around(cell: Crossing) -> plan.Edge:
    return cell, plan.neighbour(cell, (1, 1))


@dataclass(frozen=True, eq=False)
class Gravity:
    """`on_floors` (floors, cases) is the load that each floor brings in, members' own weight included."""

    structure: Structure
    loading: Loading
    on_floors: Array

    @property
    def model(self) -> Model:
        return self.structure.model

    @property
    def storey_loads(self) -> Array:
        """The dead and live load that each storey carries."""
        return from_above(self.on_floors @ SERVICE)


def study_gravity(project: Project) -> Gravity:
    building, modelling = project.building, project.settings.modelling
    model = build_model(building, modelling)
    problems = layout_problems(model)
    if not model.members:
        raise InputError(problems)
    carried = list(gravity_loads(project))
    loading = Loading(model, [each.patch for each in carried], len(GravityCase))
    if problems or loading.problems:
        raise InputError([*problems, *loading.problems])
    weights = list(member_weights(model))
    on_floors = np.zeros((len(building.levels), len(GravityCase)))
    for each in weights:
        on_floors[each.level, GravityCase.DEAD] += each.weight
    for burden in carried:
        patch = burden.patch
        size = extent(building.grid, patch.start, patch.end)
        weights.append(Weight(burden.kind, patch.storey + 1, patch.start, patch.end, burden.weight * size))
        on_floors[patch.storey + 1] += patch.load * size
    structure = solve_structure(
        model, gather(building, weights), loading, SERVICE if modelling.p_delta else None
    )
    return Gravity(structure, loading, on_floors[1:])

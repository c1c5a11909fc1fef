"""The parts of each level that hang together, and so move as one rigid plate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from pyxl.project.building import Building
from pyxl.project.geometry import TOUCHING, Point, Segment, connected


@dataclass(frozen=True, eq=False)
class FloorPart:
    """A diaphragm at the top of `storey`: its nodes, and in `plan` the slabs, beams and walls that join
    them."""

    storey: int
    nodes: tuple[int, ...]
    plan: Geometry


def floor_parts(
    building: Building, nodes: Mapping[tuple[int, Point], int], lines: Sequence[Sequence[Segment]]
) -> tuple[FloorPart, ...]:
    """From the lowest up. `lines` are each level's beams and walls."""
    parts = []
    for storey, segments in enumerate(lines):
        own = {at: node for (level, at), node in nodes.items() if level == storey + 1}
        slabs = [slab.outline for slab in building.slabs if slab.storey == storey]
        shapes = np.array([*slabs, *(shapely.linestrings(segments) if segments else ())])
        if not (own and len(shapes)):
            continue
        tree, numbers = shapely.STRtree(shapes), np.array(list(own.values()))
        at, on = tree.query(shapely.points(list(own)), "dwithin", TOUCHING)
        for joined in sorted(connected(tree.query(shapes, "dwithin", TOUCHING).T.tolist()), key=min):
            if held := np.unique(numbers[at[np.isin(on, joined)]]).tolist():
                parts.append(FloorPart(storey, tuple(held), shapely.GeometryCollection(list(shapes[joined]))))
    return tuple(parts)


def nearest_part(parts: Sequence[FloorPart], storey: int, points: np.ndarray) -> np.ndarray:
    """For each point, the index of the nearest of a level's parts."""
    own = np.array([index for index, part in enumerate(parts) if part.storey == storey])
    if len(own) == 1:
        return np.full(len(points), own[0])
    return own[np.argmin([shapely.distance(parts[k].plan, shapely.points(points)) for k in own], axis=0)]

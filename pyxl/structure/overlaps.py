"""The concrete that centre lines count twice.

Slabs keep all of theirs; then come columns, walls and beams.
"""

from collections import defaultdict
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from pyxl.calc import Array
from pyxl.project.geometry import TOUCHING, middle
from pyxl.structure.members import Member
from pyxl.structure.model import Model

_RANKS = {"column": 0, "wall": 1, "beam": 2}
_STRIP_ASPECT = 3.0


def unshared(model: Model) -> dict[Member, float]:
    """For each concrete member, the share of its volume that nothing before it takes up."""
    storeys, found = defaultdict(list), dict[Member, float]()
    for member in model.members:
        if member.kind in _RANKS and member.section.material.kind == "concrete" and member.section.width:
            storeys[member.storey].append(member)
    for storey, members in storeys.items():
        height = model.building.storeys[storey].height
        # Without what tells storeys apart, so that those that are alike are worked out once.
        solids = tuple(Member(m.kind, 0, m.start, m.end, m.section, (), angle=m.angle) for m in members)
        slabs = tuple(
            (each.outline, each.thickness) for each in model.building.slabs if each.storey == storey
        )
        found |= zip(members, _kept(solids, height, slabs).tolist(), strict=True)
    return found


@lru_cache(maxsize=32)
def _kept(solids: tuple[Member, ...], height: float, slabs: tuple[tuple[Polygon, float], ...]) -> Array:
    whole = np.array([each.footprint() for each in solids])
    ranks = np.array([_RANKS[each.kind] for each in solids])
    depths = np.array([each.section.depth if each.kind == "beam" else height for each in solids])
    own = whole.copy()
    for rank in (1, 2):
        later, earlier = shapely.STRtree(whole[ranks < rank]).query(whole[ranks == rank], "intersects")
        rows, before = np.flatnonzero(ranks == rank), whole[ranks < rank]
        # A few at a time: each member's first neighbour, then each one's second.
        turn = np.arange(len(later)) - np.searchsorted(later, later)
        for k in range(turn.max(initial=-1) + 1):
            which = rows[later[turn == k]]
            own[which] = shapely.difference(own[which], before[earlier[turn == k]])

    def below_slabs(areas: Array, depth: Array) -> Array:
        volume = shapely.area(areas) * depth
        for outline, thickness in slabs:
            volume -= shapely.area(shapely.intersection(areas, outline)) * np.minimum(depth, thickness)
        return volume

    volumes = below_slabs(own, depths)
    one, other = shapely.STRtree(own).query(own, "intersects")
    one, other = (each[(one < other) & (ranks[one] == ranks[other])] for each in (one, other))
    crossed = below_slabs(shapely.intersection(own[one], own[other]), np.minimum(depths[one], depths[other]))
    for each in (one, other):
        np.subtract.at(volumes, each, crossed / 2)
    volumes[[_is_strip(each, slabs) for each in solids]] = 0.0
    return (volumes / (shapely.area(whole) * depths)).clip(0, 1)


def _is_strip(member: Member, slabs: tuple[tuple[Polygon, float], ...]) -> bool:
    """A wide beam no deeper than its slab stands for a strip of that slab, even where it overhangs the
    edge."""
    width, depth = member.section.width, member.section.depth
    if member.kind != "beam" or width < _STRIP_ASPECT * depth:
        return False
    at = shapely.Point(middle(member.segment))
    return any(depth <= thickness + 1e-6 and outline.dwithin(at, TOUCHING) for outline, thickness in slabs)

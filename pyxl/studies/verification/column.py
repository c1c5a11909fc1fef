"""One column's dead load from its tributary areas, which reach halfway to the other supports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from pyxl.calc import Array, derive, given
from pyxl.project.building import Building
from pyxl.project.geometry import TOUCHING, Point, Segment
from pyxl.structure.elements import M3, P
from pyxl.structure.loading import Patch
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.structure.structure import Structure
from pyxl.studies.loads.gravity import GravityCase
from pyxl.studies.verification.comparison import TRIBUTARY, Comparison

# In m: the room for overhangs.
_MARGIN = 50.0


@dataclass(frozen=True, eq=False)
class ColumnLoad:
    """`member` is the lowest of the stack. By storey: `areas` in m², and the loads in kN.

    `continuity` is what the differences between their end moments add to the beams' shears at the stack.
    `sides` are those of the area, in m, where it is one rectangle on every floor. `is_net`: the concrete that
    members have in common is counted once. `stair_area` is the most that stairs take of it on one floor.
    """

    member: Member
    areas: Array
    floors: Array
    beams: Array
    lines: Array
    own: Array
    continuity: float
    force: Comparison
    sides: tuple[float, float] | None
    is_net: bool
    stair_area: float


def column_load(
    structure: Structure, patches: Sequence[Patch], kept: Mapping[Member, float]
) -> ColumnLoad | None:
    """Of the stack with the most floor round it, among those that no wall or brace relieves."""
    model = structure.model
    dead = [each for each in patches if each.load[GravityCase.DEAD]]
    storeys = range(len(model.building.storeys))
    floors = [shapely.union_all([each.footprint for each in dead if each.storey == k]) for k in storeys]
    supports = [_supports(model.building, k) for k in storeys]

    def cell(column: Member) -> Geometry:
        return _cell(column.start, *supports[column.storey])

    def areas_of(stack: Sequence[Member]) -> list[float]:
        return [cell(each).intersection(floors[each.storey]).area for each in stack]

    stack = max(_free_stacks(model), key=lambda each: round(sum(areas_of(each)), 3), default=None)
    if stack is None:
        return None
    beams = model.of_kind("beam")
    rows = [
        (
            *_loads_in(cell(each), each.storey, dead, beams, kept),
            each.section.weight_per_length * kept.get(each, 1.0) * model.building.storeys[each.storey].height,
        )
        for each in stack
    ]
    loads = np.array(rows).T
    floor, beam, line, own = (
        given(f"ΣP_{name}", each.sum(), "kN", 2)
        for name, each in zip(("fl", "bm", "ln", "col"), loads, strict=True)
    )
    hand = derive("P_D", floor + beam + line + own, "kN", 2)
    continuity = sum(_continuity(structure, each) for each in stack)
    found = -float(structure.gravity.forces[stack[0].elements[0], 0, P, GravityCase.DEAD])
    force = Comparison(hand, found, TRIBUTARY, hand.value + continuity)
    sides = _sides([cell(each).intersection(floors[each.storey]) for each in stack])
    areas = np.array(areas_of(stack))
    stairs = max(
        sum(cell(each).intersection(e.outline).area for e in model.building.stairs if e.storey == each.storey)
        for each in stack
    )
    return ColumnLoad(
        stack[0], areas, loads[0], loads[1], loads[2], loads[3], continuity, force, sides, bool(kept), stairs
    )


def _sides(areas: Sequence[Geometry]) -> tuple[float, float] | None:
    loaded = [each for each in areas if each.area]
    whole = shapely.GeometryCollection(loaded).envelope
    if not loaded or not np.allclose(shapely.area(loaded), whole.area, rtol=0, atol=0.005):
        return None
    left, bottom, right, top = whole.bounds
    return right - left, top - bottom


def _free_stacks(model: Model) -> list[list[Member]]:
    building = model.building
    stiff = shapely.MultiLineString([each.segment for each in (*building.walls, *building.braces)])
    stacks = []
    for at in (at for storey, at in model.columns_at if not storey):
        if not stiff.dwithin(shapely.Point(at), model.columns_at[0, at].section.depth / 2):
            stacks.append([model.columns_at[0, at]])
            while above := model.columns_at.get((len(stacks[-1]), at)):
                stacks[-1].append(above)
    return stacks


def _supports(building: Building, storey: int) -> tuple[tuple[Point, ...], tuple[Segment, ...]]:
    return (
        tuple(dict.fromkeys(each.at for each in building.columns if each.storey == storey)),
        tuple(each.segment for each in building.walls if each.storey == storey),
    )


@lru_cache(maxsize=512)
def _cell(at: Point, columns: tuple[Point, ...], walls: tuple[Segment, ...]) -> Geometry:
    """As by hand: a straight line halfway to each column, and to the nearest point of each wall."""
    cell: Geometry = _cells(columns)[at]
    reach = cell.length
    for wall in walls:
        to_wall = np.array(shapely.shortest_line(shapely.Point(at), LineString(wall)).coords[1]) - at
        if (distance := np.linalg.norm(to_wall)) > TOUCHING:
            middle, out = at + to_wall / 2, reach * to_wall / distance
            side = np.array([-out[1], out[0]])
            cell = cell.intersection(Polygon(middle + np.array([side, -side, -side - out, side - out])))
    return cell


@lru_cache(maxsize=8)
def _cells(supports: tuple[Point, ...]) -> dict[Point, Polygon]:
    room = shapely.MultiPoint(supports).envelope.buffer(_MARGIN).envelope
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.MultiPoint(supports), extend_to=room))
    own, cell = shapely.STRtree(cells).query(shapely.points(np.reshape(supports, (-1, 2))), "intersects")
    return dict.fromkeys(supports, room) | {supports[k]: cells[at] for k, at in zip(own, cell, strict=True)}


def _loads_in(
    cell: Geometry,
    storey: int,
    patches: Sequence[Patch],
    beams: Sequence[Member],
    kept: Mapping[Member, float],
) -> tuple[float, float, float]:
    """From areas, from the beams' weight, and from lines and points."""
    # What lies on the boundary, as a secondary beam at midspan does, is shared with the neighbour.
    bounds = [cell.buffer(each, join_style="mitre") for each in (TOUCHING, -TOUCHING)]

    def share(shape: Geometry) -> float:
        if shape.length:
            return float(shapely.length(shapely.intersection(bounds, shape)).mean())
        return float(shapely.intersects(bounds, shape).mean())

    own = [(each.footprint, float(each.load[GravityCase.DEAD])) for each in patches if each.storey == storey]
    near = [(LineString(each.segment), each) for each in beams if each.storey == storey]
    return (
        sum(load * cell.intersection(shape).area for shape, load in own if shape.area),
        sum(
            share(line) * each.section.weight_per_length * kept.get(each, 1.0)
            for line, each in near
            if bounds[0].intersects(line)
        ),
        sum(load * share(shape) for shape, load in own if not shape.area),
    )


def _continuity(structure: Structure, column: Member) -> float:
    model, moments, total = structure.model, structure.gravity.forces[..., M3, GravityCase.DEAD], 0.0
    for girder in (each for each in model.girders if each.storey == column.storey and each.spans):
        first, last = moments[girder.elements[0], 0], moments[girder.elements[-1], -1]
        for at, sign in zip(girder.ends, (1, -1), strict=True):
            if model.column_under(column.storey, at) is column:
                total += sign * float(last - first) / girder.length
    return total

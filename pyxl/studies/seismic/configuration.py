"""What the building's shape alone tells about its regularity."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from pyxl.calc import Array
from pyxl.project import geometry
from pyxl.project.geometry import PARALLEL, TOUCHING, Segment
from pyxl.structure.members import Member
from pyxl.structure.model import Model


@dataclass(frozen=True, eq=False)
class Outlines:
    """By storey, for its worst diaphragm. `projections` (storeys, X and Y) reach beyond the worst re-entrant
    corner, in a plan of `sizes`. `gross_areas` include the `open_areas`; `slab_areas` are of the whole level.
    """

    projections: Array
    sizes: Array
    open_areas: Array
    gross_areas: Array
    slab_areas: Array


@lru_cache(maxsize=1)
def outlines(model: Model) -> Outlines:
    building, count = model.building, len(model.building.storeys)
    projections = np.zeros((count, 2))
    sizes = np.ones((count, 2))
    open_, gross, slab_areas = np.zeros((3, count))
    for storey in range(count):
        slabs = [each.outline for each in building.slabs if each.storey == storey]
        stairs = [each.outline for each in building.stairs if each.storey == storey]
        slab_areas[storey] = shapely.area(slabs).sum()
        # An opening that beams close off at the facade is a hole in the floor, not a notch in the plan.
        framed = geometry.enclosed([each.segment for each in model.carriers[storey]])
        plans = geometry.polygons(geometry.filled(geometry.merged([*slabs, *stairs, framed])))
        for plan in sorted(plans, key=lambda each: -each.area):
            if not gross[storey]:
                sizes[storey], gross[storey] = np.ptp(plan.exterior.coords, axis=0), plan.area
            solid = shapely.area(shapely.intersection(slabs, plan)).sum() if slabs else 0.0
            if solid and 1 - solid / plan.area > open_[storey] / gross[storey] + 1e-9:
                open_[storey], gross[storey] = plan.area - solid, plan.area
            for beyond, whole in _reentrant_corners(plan):
                if (beyond / whole).min() > (projections[storey] / sizes[storey]).min() + 1e-9:
                    projections[storey], sizes[storey] = beyond, whole
    return Outlines(projections, sizes, open_, gross, slab_areas)


def _reentrant_corners(plan: Polygon) -> Iterator[tuple[Array, Array]]:
    """How far the plan reaches beyond each of a corner's two sides, and its whole size the same ways."""
    points = np.array(geometry.outline_points(shapely.orient_polygons(shapely.simplify(plan, TOUCHING))))
    steps = np.roll(points, -1, axis=0) - points
    outward = steps[:, ::-1] * [1, -1] / np.linalg.norm(steps, axis=1)[:, None]
    for k, corner in enumerate(points):
        if geometry.cross(steps[k - 1], steps[k]) < 0:
            normals = outward[[k - 1, k]]
            if normals[0] @ normals[1] > math.sqrt(0.5):
                # Both sides of a slight kink face one way, so it is measured square to the line between them.
                x, y = normals.sum(axis=0) / np.linalg.norm(normals.sum(axis=0))
                normals = np.array(
                    [(x, y), max((y, -x), (-y, x), key=lambda each: ((points - corner) @ each).max())]
                )
            reach = (points - corner) @ normals[np.argsort(-np.abs(normals[:, 0]))].T
            yield reach.max(axis=0), np.ptp(reach, axis=0)


def _lateral_members(model: Model) -> list[Member]:
    """Walls, braces and the beams of moment frames."""
    frames = (beam for girder in model.girders if model.in_frame(girder) for beam in girder.beams)
    return [*model.of_kind("wall"), *model.of_kind("brace"), *frames]


def skewed_members(model: Model) -> list[Member]:
    """Those of the lateral system above ground that are parallel to neither axis."""
    limit = math.sin(math.radians(PARALLEL))
    return [
        each
        for each in _lateral_members(model)
        if not model.building.storeys[each.storey].in_ground
        and min(np.abs(geometry.direction(each.segment))) > limit
    ]


@dataclass(frozen=True)
class Discontinuity:
    """A member that does not go on to the foundation, and the members that take over from it."""

    kind: str
    member: Member
    carriers: tuple[Member, ...]


@lru_cache(maxsize=1)
def discontinuities(model: Model) -> list[Discontinuity]:
    storeys: list[list[Member]] = [[] for _ in model.building.storeys]
    for member in model.members:
        storeys[member.storey].append(member)
    found = []
    for below, members in pairwise(storeys):
        planes = [
            each.segment
            for each in below
            if each.kind == "wall" or (each.kind == "brace" and each.start < each.end)
        ]
        for member in (each for each in members if each.kind != "beam"):
            if (
                kind := _column_offset(model, member, below)
                if member.kind == "column"
                else _plane_offset(member.segment, planes)
            ):
                found.append(Discontinuity(kind, member, _carriers(model, member)))
    return found


def _column_offset(model: Model, column: Member, below: list[Member]) -> str | None:
    """In plane where it stays within frames that run both ways."""
    at, posts = column.start, [each for each in below if each.kind in ("column", "wall")]
    if (column.storey - 1, at) in model.columns_at or any(
        m.kind == "wall" and geometry.lies_on(at, m.segment) for m in posts
    ):
        return None
    beams = (
        m
        for m in model.members
        if m.kind == "beam" and 0 <= column.storey - m.storey <= 1 and geometry.lies_on(at, m.segment)
    )
    lines = {(1.0, 0.0), (0.0, 1.0), *(geometry.direction(each.segment) for each in beams)}
    framed = [
        (dx, dy)
        for dx, dy in lines
        if any(_crosses(post.segment, (at, (at[0] + dx, at[1] + dy))) for post in posts)
    ]
    return "V4" if any(abs(geometry.cross(framed[0], each)) > 0.5 for each in framed[1:]) else "H4"


def _crosses(segment: Segment, line: Segment) -> bool:
    low, high = sorted(geometry.offsets(end, line)[1] for end in segment)
    return low <= TOUCHING and high >= -TOUCHING


def _plane_offset(segment: Segment, below: list[Segment]) -> str | None:
    if (
        sum(geometry.shared_length(segment, each) for each in below)
        >= geometry.length(segment) - 2 * TOUCHING
    ):
        return None
    along = geometry.direction(segment)
    parallel = [each for each in below if abs(geometry.cross(along, geometry.direction(each))) < 0.5]
    return "V4" if not parallel or any(geometry.in_line(each, segment) for each in parallel) else "H4"


def _carriers(model: Model, member: Member) -> tuple[Member, ...]:
    """The girders under it, those that carry them in turn, and the columns below all these."""
    storey, nodes = member.storey - 1, model.frame.nodes
    level = [at for own, at in model.joints if own == member.storey]
    under = {
        at
        for at in level
        if at == member.start or (member.kind != "column" and geometry.lies_on(at, member.segment))
    }
    points, girders = set(under), []
    loose = sorted(at for at in under if (storey, at) not in model.columns_at)
    for at in loose:
        for girder in (each for each in model.girders if each.storey == storey and each not in girders):
            passes = any(
                tuple(nodes[node, :2]) == at for beam in girder.beams for node in model.nodes_of(beam)
            )
            if passes and (at not in girder.ends or at in under):
                girders.append(girder)
                loose += [
                    end for end in girder.ends if end not in points and (storey, end) not in model.columns_at
                ]
                points.update(girder.ends)
    columns = (column for (own, at), column in model.columns_at.items() if own <= storey and at in points)
    return (*(beam for girder in girders for beam in girder.beams), *columns)


@lru_cache(maxsize=2)
def perimeter_bays(model: Model, axis: int, with_frames: bool) -> Array:
    """For each storey, the bays that resist force along `axis` on the poorer of its two sides."""
    counts, braced = [], {(each.storey, each.segment) for each in model.of_kind("brace")}
    for index, storey in enumerate(model.building.storeys):
        own = [m for m in model.members if m.storey == index and m.kind != "beam"]
        bays = [
            (m.segment, m.section.depth / storey.height if m.kind == "wall" else 0.5)
            for m in own
            if m.kind != "column"
        ]
        bays += [
            (each.ends, 1.0)
            for each in model.girders
            if with_frames
            and each.storey == index
            and all(each.on_posts)
            and not each.pinned
            and (index, each.ends) not in braced
        ]
        hull = shapely.MultiPoint([at for m in own for at in m.segment]).convex_hull
        sides = {False: 0.0, True: 0.0}
        for segment, worth in bays:
            at = geometry.middle(segment)
            if (
                hull.area
                and geometry.nearest_axis(segment) == axis
                and hull.exterior.dwithin(shapely.Point(at), TOUCHING)
            ):
                sides[geometry.offsets(hull.centroid.coords[0], geometry.ordered(*segment))[1] > 0] += worth
        counts.append(min(sides[False], sides[True]))
    return np.array(counts)

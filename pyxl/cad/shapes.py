"""Columns and straight runs, recognised from outlines in metres."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull, KDTree, QhullError

from pyxl.cad.entities import DrawnOutline
from pyxl.calc import Array, Indices
from pyxl.project import geometry
from pyxl.project.geometry import Point, Segment

_SHORTEST_PAIR = 0.55
_THINNEST, _THICKEST, _SHORTEST_LONE_LINE = 0.08, 0.85, 0.9
# Directions that differ by less than this, in radians, were drawn to be parallel.
SKEW = 0.01
# A draughtsman's slip, in m. A column that is moved further than this is remarked on.
SLIP = 0.05


@dataclass(frozen=True, eq=False)
class Post:
    """A column as it is drawn. `angle` turns its width from X, in degrees."""

    centre: Point
    width: float
    depth: float
    angle: float
    round: bool

    @property
    def way(self) -> Point:
        """The direction of its width."""
        return geometry.rotated((1.0, 0.0), self.angle)

    def half_extent(self, way: Point) -> float:
        if self.round:
            return self.width / 2
        along, across = geometry.dot(way, self.way), geometry.cross(way, self.way)
        return (self.width * abs(along) + self.depth * abs(across)) / 2

    def distance(self, point: Point) -> float:
        """From its face; zero inside it."""
        u, v = geometry.rotated((point[0] - self.centre[0], point[1] - self.centre[1]), -self.angle)
        if self.round:
            return max(math.hypot(u, v) - self.width / 2, 0.0)
        return math.hypot(max(abs(u) - self.width / 2, 0.0), max(abs(v) - self.depth / 2, 0.0))


@dataclass(frozen=True)
class DrawnRun:
    """The centre line of a straight member. `width` is None where nothing else of it is drawn."""

    start: Point
    end: Point
    width: float | None = None

    @property
    def segment(self) -> Segment:
        return self.start, self.end

    @property
    def length(self) -> float:
        return geometry.length(self.segment)

    @property
    def middle(self) -> Point:
        return geometry.middle(self.segment)

    @property
    def way(self) -> Point:
        return geometry.direction(self.segment)


def parallel(one: Point, other: Point) -> bool:
    return abs(geometry.cross(one, other)) <= SKEW


def square(one: Point, other: Point) -> bool:
    """Whether two directions are parallel or at right angles."""
    return parallel(one, other) or abs(geometry.dot(one, other)) <= SKEW


def moved(point: Point, way: Point, distance: float) -> Point:
    return point[0] + distance * way[0], point[1] + distance * way[1]


def clusters(points: Array, reach: float) -> Indices:
    """A number for each point, shared by those that a chain of steps within `reach` joins."""
    pairs = KDTree(points).query_pairs(reach, output_type="ndarray")
    return connected_components(
        coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points),) * 2), directed=False
    )[1]


def loops(outlines: Sequence[DrawnOutline]) -> list[Array]:
    """Closed outlines, and loose lines joined where their ends meet."""
    loose = [each for each in outlines if not each.closed]
    found = [each.points for each in outlines if each.closed]
    if loose:
        ends = np.array([each.points[[0, -1]] for each in loose])
        joints = clusters(
            ends.reshape(-1, 2), 0.02 * float(np.median(np.abs(np.diff(ends, axis=1)).max(axis=2)))
        ).reshape(-1, 2)
        parts = connected_components(
            coo_array((np.ones(len(joints)), joints.T), shape=(joints.max() + 1,) * 2), directed=False
        )[1][joints[:, 0]]
        found += [
            np.vstack([loose[k].points for k in np.flatnonzero(parts == part)]) for part in np.unique(parts)
        ]
    return found


def post_of(points: Array) -> Post | None:
    """None for what is neither a rectangle nor a circle."""
    try:
        hull = ConvexHull(points)
    except QhullError:
        return None
    corners, boxes = points[hull.vertices], []
    for dx, dy in np.diff(corners, axis=0, append=corners[:1]):
        angle = (math.atan2(dy, dx) + math.pi / 4) % (math.pi / 2) - math.pi / 4
        turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        local = corners @ turn.T
        boxes.append(
            (
                float(np.ptp(local, axis=0).prod()),
                angle,
                np.ptp(local, axis=0),
                (local.min(axis=0) + local.max(axis=0)) / 2 @ turn,
            )
        )
    area, angle, (width, depth), centre = min(boxes, key=lambda each: round(each[0], 9))
    radii = np.linalg.norm(corners - centre, axis=1)
    at = float(centre[0]), float(centre[1])
    if len(corners) > 8 and np.ptp(radii) < 0.03 * radii.max():
        return Post(at, 2 * radii.mean(), 2 * radii.mean(), 0.0, True)
    return Post(at, width, depth, math.degrees(angle), False) if hull.volume > 0.95 * area else None


def straight_edges(outlines: Sequence[DrawnOutline]) -> list[DrawnRun]:
    """A width too small for a member is only the weight of the line."""
    return [
        DrawnRun(*geometry.ordered((x0, y0), (x1, y1)), outline.width if outline.width >= _THINNEST else None)
        for outline in outlines
        for k, ((x0, y0), (x1, y1)) in enumerate(pairwise(outline.points.tolist()))
        if k not in outline.curved and (x0, y0) != (x1, y1)
    ]


def members_of(edges: Sequence[DrawnRun]) -> Iterator[DrawnRun]:
    """Close parallel edges are one member's faces; a long edge without a partner is a centre line."""
    yield from (each for each in edges if each.width)
    left = [each for each in dict.fromkeys(edges) if not each.width and each.length > _SHORTEST_PAIR]
    ways = np.reshape([each.way for each in left], (-1, 2))
    waiting = np.ones(len(left), dtype=bool)
    for way in ((1.0, 0.0), (0.0, 1.0), *(each.way for each in sorted(left, key=lambda each: -each.length))):
        own = waiting & (np.abs(ways @ (way[1], -way[0])) <= SKEW)
        waiting &= ~own
        yield from _paired([_Edge.along(left[k], way) for k in np.flatnonzero(own)])
        if not waiting.any():
            break


@dataclass(frozen=True, order=True)
class _Edge:
    """An edge among its parallels: from `low` to `high` along them, at `offset` across them."""

    offset: float
    low: float
    high: float
    run: DrawnRun = field(compare=False)

    @classmethod
    def along(cls, run: DrawnRun, way: Point) -> "_Edge":
        run = run if geometry.dot(run.way, way) > 0 else DrawnRun(run.end, run.start)
        across = (way[1], -way[0]) if abs(way[1]) > abs(way[0]) else (-way[1], way[0])
        start, end = (geometry.dot(each, across) for each in run.segment)
        return cls((start + end) / 2, geometry.dot(run.start, way), geometry.dot(run.end, way), run)

    def point(self, along: float) -> Point:
        return moved(
            self.run.start, self.run.way, (along - self.low) / (self.high - self.low) * self.run.length
        )


def _paired(edges: Sequence[_Edge]) -> Iterator[DrawnRun]:
    """The nearest faces pair first, over the length that they share."""
    own = sorted(set(edges))
    offsets, pairs = np.array([each.offset for each in own]), []
    for k, first in enumerate(own):
        for other in range(*np.searchsorted(offsets, [first.offset + _THINNEST, first.offset + _THICKEST])):
            gap = own[other].offset - first.offset
            low, high = max(first.low, own[other].low), min(first.high, own[other].high)
            pairs += [(gap, k, other, low, high)] * bool(high - low > max(1.5 * gap, _SHORTEST_PAIR))
    taken: list[list[tuple[float, float]]] = [[] for _ in own]
    for _, k, other, low, high in sorted(pairs):
        if not any(min(high, b) - max(low, a) > (high - low) / 2 for a, b in (*taken[k], *taken[other])):
            taken[k].append((low, high))
            taken[other].append((low, high))
            start, end = ((own[k].point(at), own[other].point(at)) for at in (low, high))
            width = (geometry.length(start) + geometry.length(end)) / 2
            yield DrawnRun(*geometry.ordered(geometry.middle(start), geometry.middle(end)), width)
    lone = (each.run for each, used in zip(own, taken, strict=True) if not used)
    yield from (
        DrawnRun(*geometry.ordered(*each.segment)) for each in lone if each.length > _SHORTEST_LONE_LINE
    )

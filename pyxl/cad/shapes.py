"""Columns and straight runs, recognised from outlines in metres."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull, KDTree, QhullError

from pyxl.cad.entities import DrawnOutline
from pyxl.calc import Array, Indices

_SHORTEST_PAIR = 0.55
_THINNEST, _THICKEST, _SHORTEST_LONE_LINE, _SKEW = 0.08, 0.85, 0.9, 0.01


@dataclass(frozen=True, eq=False)
class Post:
    """`angle` turns its width from X, by 45 degrees at most."""

    centre: Array
    width: float
    depth: float
    angle: float
    round: bool


@dataclass(frozen=True)
class DrawnRun:
    """Along `axis`, at `offset` across it. `width` is None for a lone centre line."""

    axis: int
    offset: float
    start: float
    end: float
    width: float | None = None

    def point(self, along: float) -> Array:
        return np.array([along, self.offset])[:: -1 if self.axis else 1]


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
    if len(corners) > 8 and np.ptp(radii) < 0.03 * radii.max():
        return Post(centre, 2 * radii.mean(), 2 * radii.mean(), 0.0, True)
    return Post(centre, width, depth, math.degrees(angle), False) if hull.volume > 0.95 * area else None


def segments(outlines: Sequence[DrawnOutline]) -> tuple[list[DrawnRun], list[Array]]:
    """The edges along X or Y, and one point of each outline that has others."""
    runs, skewed = [], []
    for outline in outlines:
        slanted = []
        for start, end in pairwise(outline.points):
            size = np.abs(end - start)
            axis, middle = int(size.argmax()), (start + end) / 2
            if size.min() > _SKEW * size.max():
                slanted.append(middle)
            elif size.max() > 0:
                low, high = sorted((start[axis], end[axis]))
                runs.append(DrawnRun(axis, middle[1 - axis], low, high, outline.width or None))
        skewed += slanted[:1]
    return runs, skewed


def members_of(edges: Sequence[DrawnRun]) -> Iterator[DrawnRun]:
    """Close parallel edges are one member's faces; a long edge without a partner is a centre line."""
    yield from (each for each in edges if each.width)
    for axis in (0, 1):
        own = sorted(
            {each for each in edges if each.axis == axis and not each.width},
            key=lambda each: (each.offset, each.start, each.end),
        )
        offsets, pairs = np.array([each.offset for each in own]), []
        for k, first in enumerate(own):
            for other in range(
                *np.searchsorted(offsets, [first.offset + _THINNEST, first.offset + _THICKEST])
            ):
                gap, low, high = (
                    own[other].offset - first.offset,
                    max(first.start, own[other].start),
                    min(first.end, own[other].end),
                )
                pairs += [(gap, k, other, low, high)] * bool(high - low > max(1.5 * gap, _SHORTEST_PAIR))
        taken: list[list[tuple[float, float]]] = [[] for _ in own]
        for gap, k, other, low, high in sorted(pairs):
            if not any(min(high, b) - max(low, a) > (high - low) / 2 for a, b in (*taken[k], *taken[other])):
                taken[k].append((low, high))
                taken[other].append((low, high))
                yield DrawnRun(axis, own[k].offset + gap / 2, low, high, gap)
        yield from (
            each
            for each, used in zip(own, taken, strict=True)
            if not used and each.end - each.start > _SHORTEST_LONE_LINE
        )

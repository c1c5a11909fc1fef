"""Points, segments and areas in plan, in m."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import TypeVar

import numpy as np
import shapely
from shapely import Geometry, Polygon

from pyxl.calc import Array, Indices

Point = tuple[float, float]
Segment = tuple[Point, Point]
Key = TypeVar("Key", bound=Hashable)

# Things nearer than this touch: enough for coordinates that were typed to the centimetre.
TOUCHING = 0.02
# Directions that differ by less than this, in degrees, are parallel.
PARALLEL = 1.0


def point_at(x: float, y: float) -> Point:
    """Rounded, so that one point reached by two sums is equal to itself."""
    return round(float(x), 9) + 0.0, round(float(y), 9) + 0.0


def rotated(point: Point, degrees: float) -> Point:
    """Anticlockwise about the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return point_at(point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos)


def length(segment: Segment) -> float:
    return math.dist(*segment)


def middle(segment: Segment) -> Point:
    (x0, y0), (x1, y1) = segment
    return point_at((x0 + x1) / 2, (y0 + y1) / 2)


def direction(segment: Segment) -> Point:
    """The unit vector from its start to its end."""
    ((x0, y0), (x1, y1)), size = segment, length(segment)
    return (x1 - x0) / size, (y1 - y0) / size


def dot(one: Point, other: Point) -> float:
    return one[0] * other[0] + one[1] * other[1]


def cross(one: Point, other: Point) -> float:
    return one[0] * other[1] - one[1] * other[0]


def nearest_axis(segment: Segment) -> int:
    """0 for a segment that runs more along X, 1 for one that runs more along Y."""
    (x0, y0), (x1, y1) = segment
    return int(abs(y1 - y0) > abs(x1 - x0) + 1e-6)


def ordered(one: Point, other: Point) -> Segment:
    """From west to east, or from south to north where it runs more along Y."""
    axis = nearest_axis((one, other))
    return (one, other) if one[axis] <= other[axis] else (other, one)


def offsets(point: Point, segment: Segment) -> Point:
    """How far a point lies along a segment from its start, and how far to its left."""
    along, arm = direction(segment), (point[0] - segment[0][0], point[1] - segment[0][1])
    return dot(along, arm), cross(along, arm)


def lies_on(point: Point, segment: Segment) -> bool:
    along, aside = offsets(point, segment)
    return abs(aside) <= TOUCHING and -TOUCHING <= along <= length(segment) + TOUCHING


def in_line(segment: Segment, line: Segment) -> bool:
    """Whether a segment lies on the endless line through another."""
    return all(abs(offsets(end, line)[1]) <= 2 * TOUCHING for end in segment)


def shared_length(one: Segment, other: Segment) -> float:
    shorter, longer = sorted((one, other), key=length)
    low, high = sorted(offsets(end, longer)[0] for end in shorter)
    shared = min(high, length(longer)) - max(low, 0.0)
    return shared if shared > TOUCHING and in_line(shorter, longer) else 0.0


def main_angle(segments: Iterable[Segment]) -> float:
    """The turn, within 45° either way, of the pair of axes along which most of their length lies."""
    steps = np.diff(np.reshape(list(segments), (-1, 2, 2)), axis=1)[:, 0]
    turns = (np.degrees(np.arctan2(steps[:, 1], steps[:, 0])).round(7) + 45) % 90 - 45
    angles, which = np.unique(turns, return_inverse=True)
    if len(angles) < 2:
        return float(angles.sum())
    lengths, apart = np.bincount(which, np.hypot(*steps.T)), np.abs((angles[:, None] - angles + 45) % 90 - 45)
    # Among directions with much the same support, the one in the midst of its neighbours; then the least
    # turn.
    support = (np.clip(1 - apart / PARALLEL, 0, None) @ lengths).round(3)
    return float(angles[np.lexsort((np.abs(angles), -support))[0]])


class Snapper:
    """Makes one point of those that touch: the first that it was given."""

    def __init__(self, points: Iterable[Point] = (), reach: float = TOUCHING) -> None:
        self._reach, self._cells = reach, defaultdict[tuple[int, int], list[Point]](list)
        self._known: dict[Point, Point] = {}
        for point in points:
            self.add(point)

    def __iter__(self) -> Iterator[Point]:
        return (point for cell in self._cells.values() for point in cell)

    def _cell(self, point: Point) -> tuple[int, int]:
        return math.floor(point[0] / self._reach), math.floor(point[1] / self._reach)

    def find(self, point: Point) -> Point | None:
        if known := self._known.get(point):
            return known
        i, j = self._cell(point)
        cells = (self._cells.get((i + di, j + dj), ()) for di, dj in product((0, -1, 1), repeat=2))
        return next((each for cell in cells for each in cell if math.dist(each, point) <= self._reach), None)

    def add(self, point: Point) -> Point:
        if (found := self.find(point)) is None:
            self._cells[self._cell(found := point)].append(point)
        return self._known.setdefault(point, found)


def split(segments: Sequence[Segment], points: Iterable[Point] = ()) -> list[list[Point]]:
    """For each segment, in order: its ends, the ends of others and `points` on it, and where others cross."""
    if not segments:
        return []
    nodes = Snapper((*points, *(end for each in segments for end in each)))
    ends, lines = np.array(segments), shapely.linestrings(segments)
    tree = shapely.STRtree(lines)
    one, other = tree.query(lines, "crosses")
    gaps = shapely.distance(shapely.points(ends[one]), lines[other, None]).min(axis=1, initial=np.inf)
    touching = {frozenset(pair) for pair in zip(one[gaps <= TOUCHING], other[gaps <= TOUCHING], strict=True)}
    for pair in zip(one[one < other], other[one < other], strict=True):
        if frozenset(pair) not in touching:
            nodes.add(point_at(*shapely.intersection(*lines[list(pair)]).coords[0]))
    found = list(nodes)
    at, on = tree.query(shapely.points(found), "dwithin", TOUCHING)
    along = ((np.array(found)[at] - ends[on, 0]) * (ends[on, 1] - ends[on, 0])).sum(axis=1)
    chains: list[list[Point]] = [[] for _ in segments]
    for k in np.argsort(along, kind="stable").tolist():
        chains[on[k]].append(found[at[k]])
    return chains


def chains(
    segments: Sequence[Segment], may_join: Callable[[int, int, Point], bool], widest_turn: float
) -> Iterator[list[tuple[int, Segment]]]:
    """Segments joined end to end, each with its index and turned to follow its chain.

    At a point the straightest pair joins first, and a fork with no straighter branch joins nothing.
    """
    meeting: dict[Point, list[tuple[int, Point]]] = defaultdict(list)
    for index, (start, end) in enumerate(segments):
        meeting[start].append((index, direction((start, end))))
        meeting[end].append((index, direction((end, start))))
    follows: dict[tuple[int, Point], int] = {}
    limit = -math.cos(math.radians(widest_turn))
    for at, leaving in meeting.items():
        pairs = sorted(
            (bend, i, j)
            for (i, one), (j, other) in combinations(leaving, 2)
            if (bend := dot(one, other)) <= limit and may_join(i, j, at)
        )
        for bend, i, j in pairs:
            rivals = sum(abs(each - bend) < 1e-4 and bool({a, b} & {i, j}) for each, a, b in pairs)
            if rivals == 1 and (i, at) not in follows and (j, at) not in follows:
                follows[i, at], follows[j, at] = j, i
    left = dict(enumerate(segments))
    starts = [(k, end) for k, each in left.items() for end in each if (k, end) not in follows]
    for index, at in (*starts, *((k, each[0]) for k, each in enumerate(segments))):
        chain = []
        while index in left:
            start, end = left.pop(index)
            chain.append((index, (at, end if start == at else start)))
            at = chain[-1][1][1]
            index = follows.get((index, at), -1)
        if chain:
            first = chain[0][1][0]
            yield chain if ordered(first, at)[0] == first else [(k, (b, a)) for k, (a, b) in chain[::-1]]


def corners(points: Sequence[Point]) -> list[Point]:
    """The ends of a line through the points, and those at which it really turns."""
    if len(points) == 2 or (
        points[0] != points[-1] and all(lies_on(p, (points[0], points[-1])) for p in points)
    ):
        return [points[0], points[-1]]
    return list(shapely.simplify(shapely.LineString(points), TOUCHING, preserve_topology=False).coords)


def straight_runs(segments: Sequence[Segment]) -> list[Segment]:
    """Segments that continue one another, made one."""
    return [
        ordered(*run)
        for chain in chains(segments, lambda *_: True, 15.0)
        for run in pairwise(corners([chain[0][1][0], *(end for _, (_, end) in chain)]))
    ]


def first_hits(origins: Array, directions: Array, targets: Array, reach: float) -> tuple[Array, Indices]:
    """For each ray, the distance to the first of the `targets` (segments, 2, 2) and its index; else inf and
    -1."""
    distances, hit = np.full(len(origins), np.inf), np.full(len(origins), -1)
    if not (len(origins) and len(targets)):
        return distances, hit
    rays = shapely.linestrings(np.stack([origins, origins + reach * directions], axis=1))
    boxes = shapely.box(*(targets.min(axis=1) - 1e-6).T, *(targets.max(axis=1) + 1e-6).T)
    ray, target = shapely.STRtree(boxes).query(rays)
    (dx, dy), (sx, sy) = directions[ray].T, (targets[target, 1] - targets[target, 0]).T
    ax, ay = (targets[target, 0] - origins[ray]).T
    slant = dx * sy - dy * sx
    slant[np.abs(slant) < 1e-7] = np.nan
    far, share = (ax * sy - ay * sx) / slant, (ax * dy - ay * dx) / slant
    real = np.flatnonzero((far > 1e-7) & (far <= reach) & (np.abs(share - 0.5) <= 0.5 + 1e-7))
    # The nearest is written last, and of equals the earliest target.
    real = real[np.lexsort((-target[real], -far[real].round(6)))]
    distances[ray[real]], hit[ray[real]] = far[real], target[real]
    return distances, hit


def polygons(area: Geometry) -> list[Polygon]:
    """Its separate parts, without lines, points and slivers."""
    parts = shapely.get_parts(shapely.get_parts(area))
    return [each for each in parts if each.area > TOUCHING * each.length / 2]


def outline_points(area: Polygon) -> list[Point]:
    return list(area.exterior.coords)[:-1]


def edges(area: Polygon) -> list[Segment]:
    """Those of its openings too."""
    rings = (area.exterior, *area.interiors)
    return [(a, b) for ring in rings for a, b in pairwise(ring.coords) if a != b]


def merged(areas: Iterable[Geometry]) -> Geometry:
    """Their union, with no cracks where two only touch."""
    grown = shapely.union_all(shapely.buffer(list(areas), TOUCHING, join_style="mitre", mitre_limit=50))
    return shapely.simplify(shapely.buffer(grown, -TOUCHING, join_style="mitre", mitre_limit=50), 1e-6)


def filled(area: Geometry) -> Geometry:
    return shapely.union_all([Polygon(each.exterior) for each in polygons(area)])


def faces(segments: Iterable[Segment]) -> list[Polygon]:
    """The areas that segments enclose, where these meet at their ends alone."""
    distinct = sorted({ordered(*each) for each in segments if each[0] != each[1]})
    return list(shapely.polygonize(shapely.linestrings(distinct)).geoms) if distinct else []


def enclosed(segments: Sequence[Segment]) -> Geometry:
    return shapely.union_all(faces(each for chain in split(segments) for each in pairwise(chain)))


def polar_gyration(area: Polygon) -> float:
    """The square of its radius of gyration about its centroid."""
    total, centre = 0.0, np.array(area.centroid.coords[0])
    for ring, sign in ((area.exterior, 1), *((each, -1) for each in area.interiors)):
        points = np.array(ring.coords) - centre
        (x0, y0), (x1, y1) = points[:-1].T, points[1:].T
        total += sign * abs((x0 * y1 - x1 * y0) @ (x0**2 + x0 * x1 + x1**2 + y0**2 + y0 * y1 + y1**2)) / 12
    return float(total / area.area)


def connected(groups: Iterable[Iterable[Key]]) -> Iterator[list[Key]]:
    """The connected sets, where the items of each group are joined to each other."""
    joined: dict[Key, list[Key]] = defaultdict(list)
    for group in groups:
        first, *others = group
        joined[first].extend(others)
        for other in others:
            joined[other].append(first)
    seen: set[Key] = set()
    for seed in joined:
        if seed in seen:
            continue
        seen.add(seed)
        found = [seed]
        for item in found:
            fresh = [other for other in dict.fromkeys(joined[item]) if other not in seen]
            seen.update(fresh)
            found.extend(fresh)
        yield found


def extents(area: Polygon) -> tuple[float, float]:
    """Its length along the X and the Y of the axes that most of its edges follow."""
    turn = main_angle(edges(area))
    along_x, along_y = np.ptp([rotated(each, -turn) for each in outline_points(area)], axis=0)
    return float(along_x), float(along_y)

"""Sorts the drawn grid lines into grids: the main one, turned wings, and fans with their rings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
import shapely
from shapely import Geometry

from pyxl.cad.entities import DrawnOutline
from pyxl.cad.grids import SAME_LINE, Line, PlanGrid
from pyxl.cad.shapes import SKEW, SLIP, DrawnRun, clusters, parallel, square, straight_edges
from pyxl.cad.survey import Remark, Survey
from pyxl.project import geometry
from pyxl.project.geometry import Point, Segment

# In m. Lines fan out from a point that they pass within `_CONCURRENT`.
_SHORTEST, _BUBBLE_REACH, _CONCURRENT = 1.0, 4.0, 0.05
# A line that runs on less than this past a fan's centre, or lies this far from a grid, is no part of it.
_SHORTEST_RAY, _FAR_FROM_GRID = 3.0, 15.0


@dataclass(frozen=True, eq=False)
class _Axis:
    """One straight stretch of a drawn grid line."""

    run: DrawnRun
    main: bool
    name: str
    outline: DrawnOutline

    @property
    def line(self) -> Line:
        return Line(self.run.middle, self.run.way)


@dataclass(frozen=True)
class _Bubble:
    """A text short enough to name a grid line."""

    text: str
    at: Point
    circled: bool


def drawn_grids(found: Survey, remarks: list[Remark]) -> list[PlanGrid]:
    """At least one, which may have no lines yet. A line that no grid can take is remarked on."""
    bubbles = _bubbles(found)
    axes = [
        _Axis(run, _is_main(each), _name(bubbles, run.segment, (run.end, run.start)), each)
        for each in sorted(found.axes, key=lambda each: not _is_main(each))
        if not each.closed
        for run in straight_edges([each])
        if run.length > _SHORTEST
    ]
    fans = []
    while fan := _take_fan(axes, found, bubbles):
        fans.append(fan)
    grids, skewed = [], []
    for angle, own in _families(axes):
        grid = PlanGrid(angle, _extent(own))
        for each in own:
            axis = int(parallel(each.run.way, grid.way(1)))
            _add(grid, axis, each, grid.way(axis))
        if not angle or min(map(len, grid.lines)) > 1:
            grids.append(grid)
        else:
            skewed += own
    if not (grids or fans):
        grids = [PlanGrid(extent=_extent(skewed)) if skewed else PlanGrid()]
    for each in sorted(skewed, key=lambda each: (not each.main, -each.run.length)):
        drawn = shapely.LineString(each.run.segment)
        if not any(_add_skewed(grid, each) for grid in grids if grid.extent.distance(drawn) < _FAR_FROM_GRID):
            remarks.append(Remark("grid_line", each.run.middle))
    return [*grids, *fans]


def _is_main(outline: DrawnOutline) -> bool:
    return not any(word in outline.layer.casefold() for word in ("secondary", "anak"))


def _extent(axes: Sequence[_Axis]) -> Geometry:
    return shapely.MultiLineString([each.run.segment for each in axes]).convex_hull


def _bubbles(found: Survey) -> list[_Bubble]:
    small = (each.points for each in found.axes if each.closed and np.ptp(each.points, axis=0).max() < 3)
    circles = shapely.STRtree([shapely.Polygon(each) for each in small])
    return [
        _Bubble(each.text, each.at, bool(circles.query(shapely.Point(each.at)).size))
        for each in found.texts
        if len(each.text) <= 4
    ]


def _name(bubbles: Sequence[_Bubble], *tips: Segment) -> str:
    """The text just beyond an end of a line, a circled one first. `tips` start at the ends and run inward."""
    names = [
        (not each.circled, distance, each.text)
        for each in bubbles
        for along, aside in (geometry.offsets(each.at, tip) for tip in tips)
        if abs(aside) < 0.6 and along <= 0.3 and (distance := abs(along) + 4 * abs(aside)) < _BUBBLE_REACH
    ]
    return min(names)[-1] if names else ""


def _families(axes: Sequence[_Axis]) -> Iterator[tuple[float, list[_Axis]]]:
    """Lines that are square to each other, with their angle; those along X and Y first."""
    left = list(axes)
    for dx, dy in ((1.0, 0.0), *(each.run.way for each in sorted(axes, key=lambda each: -each.run.length))):
        if own := [each for each in left if _follows(each.run, (dx, dy))]:
            left = [each for each in left if each not in own]
            yield (math.degrees(math.atan2(dy, dx)) + 45) % 90 - 45, own


def _follows(run: DrawnRun, way: Point) -> bool:
    """Whether its ends would move by no more than a slip if it were made square to the direction."""
    lean = min(abs(geometry.cross(run.way, way)), abs(geometry.dot(run.way, way)))
    return lean <= SKEW and lean * run.length / 2 <= SLIP


def _add(grid: PlanGrid, axis: int, drawn: _Axis, way: Point) -> bool:
    at = drawn.run.middle
    line = grid.nearest(axis, at, SAME_LINE, way) or grid.add(axis, Line(at, way, drawn.main, drawn=True))
    if line:
        line.name = line.name or drawn.name
    return line is not None


def _add_skewed(grid: PlanGrid, drawn: _Axis) -> bool:
    """To the axis that it follows more nearly, or else to the other."""
    dx, dy = drawn.run.way
    shares = [geometry.dot((dx, dy), grid.way(axis)) for axis in (0, 1)]
    return any(
        _add(grid, axis, drawn, (dx, dy) if shares[axis] > 0 else (-dx, -dy))
        for axis in sorted((0, 1), key=lambda axis: -abs(shares[axis]))
        if abs(shares[axis]) > 0.3
    )


def _meeting_points(axes: Sequence[_Axis]) -> list[Point]:
    """Where lines of three directions or more meet, the busiest first."""
    if len(list(_families(axes))) < 2:
        return []
    lines = [each.line for each in axes]
    pairs = [(a, b) for a, b in combinations(lines, 2) if not parallel(a.way, b.way)]
    if not pairs:
        return []
    points = np.array([a.crossing(b) for a, b in pairs])
    groups = clusters(points, _CONCURRENT)
    counts = np.bincount(groups)
    busiest = (each for each in np.argsort(-counts, kind="stable")[:20] if counts[each] > 2)
    return [geometry.point_at(*np.median(points[groups == each], axis=0)) for each in busiest]


def _take_fan(axes: list[_Axis], found: Survey, bubbles: Sequence[_Bubble]) -> PlanGrid | None:
    """A grid of rays and rings, whose lines leave `axes`. A fan that straight lines cross is none."""
    straight = [each for each in axes if len(each.outline.points) == 2]
    for centre in _meeting_points(straight):
        rays = [each for each in straight if each.line.distance(centre) < _CONCURRENT]
        others = [each for each in straight if each not in rays]
        own = [each for each in rays if not _bounds_a_wing(each, others)]
        rings = {each: radius for each in found.axes if (radius := _radius(each, centre))}
        drawn = [shapely.LineString(each.run.segment) for each in rays]
        crossed = any(
            shapely.crosses(shapely.LineString(each.run.segment), drawn).sum() > 2 for each in others
        )
        if not own or (not rings and (len(own) < 3 or crossed)):
            continue
        lines = _rays(rays, centre), _rings(rings, centre, bubbles)
        grid = PlanGrid(0.0, _extent(rays), centre, lines)
        _add_rings_of_columns(grid, centre, found)
        if min(map(len, lines)) > 1:
            chords = [each for each in others if _is_chord(each.run, grid)]
            axes[:] = [each for each in axes if each not in (*own, *chords) and each.outline not in rings]
            return grid
    return None


def _bounds_a_wing(ray: _Axis, others: Sequence[_Axis]) -> bool:
    """Such a ray is a line of the wing's grid too."""
    drawn = shapely.LineString(ray.run.segment)
    own = [each.run for each in others if square(each.run.way, ray.run.way)]
    return any(parallel(each.way, ray.run.way) for each in own) and any(
        drawn.dwithin(shapely.LineString(each.segment), SAME_LINE) for each in own
    )


def _is_chord(run: DrawnRun, fan: PlanGrid) -> bool:
    start, end = (fan.crossing_near(at, SAME_LINE) for at in run.segment)
    return bool(start and end and start.y is end.y)


def _radius(outline: DrawnOutline, centre: Point) -> float | None:
    """Of an arc about the centre, or of a polyline with its corners on one, whose ends may run on."""
    radii = np.linalg.norm(outline.points - centre, axis=1)
    inner = radii[1:-1]
    if not len(inner) or inner.min() < _SHORTEST:
        return None
    return float(inner.min()) if np.ptp(inner) < _CONCURRENT and np.ptp(radii) < inner.min() / 4 else None


def _rays(axes: Sequence[_Axis], centre: Point) -> list[Line]:
    """Clockwise, from the widest gap. A line right through the centre is two rays."""
    rays: list[Line] = []
    for each, sense in product(axes, (1, -1)):
        ray = Line(centre, (sense * each.run.way[0], sense * each.run.way[1]), each.main, True, each.name)
        if max(map(ray.along, each.run.segment)) < _SHORTEST_RAY:
            continue
        if known := next((one for one in rays if math.dist(one.way, ray.way) < SKEW), None):
            known.name = known.name or ray.name
        else:
            rays.append(ray)
    rays.sort(key=lambda each: -math.atan2(each.way[1], each.way[0]))
    angles = np.array([math.atan2(each.way[1], each.way[0]) for each in rays])
    first = int(((np.roll(angles, 1) - angles) % math.tau).round(3).argmax()) if rays else 0
    return rays[first:] + rays[:first]


def _rings(radii: dict[DrawnOutline, float], centre: Point, bubbles: Sequence[_Bubble]) -> list[Line]:
    rings: list[Line] = []
    for outline, radius in radii.items():
        first, second, before, last = (geometry.point_at(*outline.points[k]) for k in (0, 1, -2, -1))
        tips = [each for each in ((first, second), (last, before)) if each[0] != each[1]]
        name = "" if outline.closed else _name(bubbles, *tips)
        if known := next((each for each in rings if abs(each.radius - radius) < SAME_LINE), None):
            known.name = known.name or name
        else:
            rings.append(Line(centre, (1.0, 0.0), _is_main(outline), True, name, radius))
    return sorted(rings, key=lambda each: each.radius)


def _add_rings_of_columns(fan: PlanGrid, centre: Point, found: Survey) -> None:
    """Where the plan shows no ring through columns that stand on several rays at one radius."""
    on_rays = [each.centre for each in found.posts if fan.nearest(0, each.centre, SAME_LINE)]
    radii = np.array([math.dist(at, centre) for at in on_rays])
    for at, radius in zip(on_rays, radii.tolist(), strict=True):
        if (np.abs(radii - radius) < _CONCURRENT).sum() > 1 and not fan.nearest(1, at, 3 * SAME_LINE):
            fan.lines[1].append(Line(centre, (1.0, 0.0), True, True, radius=radius))
    fan.lines[1].sort(key=lambda each: each.radius)

"""How a stair lies in its opening: two flights side by side, from a beam of the floor to a landing at half
height. Lengths are in m."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import shapely

from pyxl.project import geometry
from pyxl.project.building import Building, Column, Stair
from pyxl.project.geometry import TOUCHING, Point, Segment

# Two beams nearer than this are one.
_LEAST_SPAN = 0.5
# The floor that a stair serves is looked for this far past the end of its opening.
_BEYOND = 0.3
# A landing beam may hang from the floor above by a post. Beside a column, that floor is loaded this far
# inside the post's near face, since the post's size is not yet known.
HANGER_INSET = 0.1
# The gap round a column lets its storey sway by the largest drift that SNI 1726 allows any building.
_MOST_DRIFT, _GAP_STEP = 0.025, 0.01


def support_moment(span: Any, next_span: Any) -> Any:
    """Between two continuous spans under a unit load, by the equation of three moments."""
    return (span**3 + next_span**3) / (8 * (span + next_span))


def middle_reaction(span: Any, next_span: Any) -> Any:
    """Half of each span, and `support_moment` over each."""
    return (span + next_span) / 2 + (span**3 + next_span**3) / (8 * span * next_span)


def landing_gap(height: float) -> float:
    """Between a column and a hung landing, which lies at half the storey's height."""
    return round(_GAP_STEP * math.ceil(_MOST_DRIFT * height / 2 / _GAP_STEP - 1e-9), 3)


@dataclass(frozen=True)
class Bearing:
    """An end of a landing beam. It is held by a "column", a "wall" or a "hanger", or by nothing.

    `column` stands at its side of the opening: it is cast into that column, or else stops short of it.
    `wall` is the thickness of the wall that holds it.
    """

    at: Point
    holder: str | None
    column: Column | None = None
    wall: float = 0.0


@dataclass(frozen=True)
class StairLayout:
    """`supports` are measured along it from the floor's beam, at `head`; the one or two others are landing
    beams. `bearings` are the two ends of each of those. The opening's `sides` start at its head.

    Where it `is_carried`, the frame has a member for them all. It `is_blocked` by a wall or a brace across
    its head, at the floor from which it starts or the one at which it arrives.
    """

    stair: Stair
    sides: tuple[Segment, Segment]
    supports: tuple[float, ...]
    bearings: tuple[tuple[Bearing, Bearing], ...]
    is_carried: bool
    is_blocked: bool = False

    @property
    def head(self) -> Segment:
        return self.sides[0][0], self.sides[1][0]

    @property
    def spans(self) -> list[float]:
        return [b - a for a, b in pairwise(self.supports)]

    @property
    def two_spans(self) -> tuple[float, float]:
        """The longer first. A lone span has a second of nil."""
        longer, shorter, *_ = sorted([*self.spans, 0.0], reverse=True)
        return longer, shorter

    @property
    def tributaries(self) -> list[float]:
        """The length of stair that each support carries. A short span's far end may be lifted."""
        if len(self.spans) == 1:
            return [self.supports[-1] / 2] * 2
        first, last = (each / 2 - support_moment(*self.spans) / each for each in self.spans)
        return [first, middle_reaction(*self.spans), last]

    @property
    def width(self) -> float:
        """Of its opening between the axes, which its landing beams are taken to span."""
        ends = ([each.column.at if each.column else each.at for each in pair] for pair in self.bearings)
        return round(max(math.dist(*each) for each in ends), 3)

    def held_by(self, holder: str) -> list[Point]:
        return [each.at for pair in self.bearings for each in pair if each.holder == holder]

    @property
    def cleared(self) -> list[Point]:
        """The columns of which its landing is kept clear."""
        ends = (each for pair in self.bearings for each in pair if each.holder != "column")
        return [each.column.at for each in ends if each.column]


def stair_layouts(building: Building) -> list[StairLayout]:
    return [_layout(building, each) for each in building.stairs]


def columns_beside(building: Building, layout: StairLayout, side: Segment) -> list[Column]:
    """Those on one side of its opening, but for one at the landing's far corner."""
    own = (e for e in building.columns if e.storey == layout.stair.storey and geometry.lies_on(e.at, side))
    return [each for each in own if math.dist(each.at, side[1]) > _LEAST_SPAN]


def margins(building: Building, layout: StairLayout) -> tuple[float, float]:
    """What the beams, walls and columns on each side of its opening take from the flights' width."""
    storey, across = layout.stair.storey, geometry.direction(layout.head)
    lines = [(each.segment, each.section.width) for each in building.beams if each.storey == storey]
    lines += [(each.segment, each.thickness) for each in building.walls if each.storey == storey]

    def margin(side: Segment) -> float:
        halves = (width / 2 for line, width in lines if geometry.shared_length(line, side) > TOUCHING)
        posts = (each.section.reach(across, each.angle) for each in columns_beside(building, layout, side))
        return round(max([0.0, *halves, *posts]), 3)

    return margin(layout.sides[0]), margin(layout.sides[1])


def short_columns(building: Building) -> set[tuple[int, Point]]:
    """By storey and place, those into which a landing beam is cast at half their height."""
    return {(each.stair.storey, at) for each in stair_layouts(building) for at in each.held_by("column")}


def stands_on_floor(building: Building, stair: Stair) -> bool:
    """Whether its foot loads a suspended floor, to which no stair from below brings as much."""
    below = (each.outline for each in building.stairs if each.storey == stair.storey - 1)
    is_raised = stair.storey > 0 and building.storeys[stair.storey - 1].kind != "sloof"
    return is_raised and not any(each.contains(stair.outline.point_on_surface()) for each in below)


def _layout(building: Building, stair: Stair) -> StairLayout:
    """The flights arrive at the end that has a floor beyond it; of two such, at one that is open, at the one
    that leaves columns or walls for the landing, or else at the inner one."""
    slabs = shapely.union_all([each.outline for each in building.slabs if each.storey == stair.storey])
    walls, beams = (
        shapely.MultiLineString([each.segment for each in own if each.storey == stair.storey])
        for own in (building.walls, building.beams)
    )
    posts = {each.at: each for each in building.columns if each.storey == stair.storey}
    columns, height = geometry.Snapper(posts), building.storeys[stair.storey].height
    framed = shapely.GeometryCollection([walls, beams])
    under, supports = framed.buffer(TOUCHING), _supports(stair, height)
    barriers = [e.segment for e in (*building.walls, *building.braces) if e.storey - stair.storey in (0, 1)]

    def bearing(at: Point, other: Point) -> Bearing:
        column = posts[found] if (found := columns.find(at)) else None
        if column and not stair.is_hung:
            return Bearing(column.at, "column", column)
        if column:
            way = geometry.direction((at, other))
            aside = column.section.reach(way, column.angle) + landing_gap(height) + HANGER_INSET
            at = geometry.point_at(at[0] + aside * way[0], at[1] + aside * way[1])
        lines = {"wall": walls, "hanger": beams}
        holder = next((k for k, own in lines.items() if own.dwithin(shapely.Point(at), TOUCHING)), None)
        near = (e for e in building.walls if e.storey == stair.storey and geometry.lies_on(at, e.segment))
        thickness = min((each.thickness for each in near), default=0.0) if holder == "wall" else 0.0
        return Bearing(at, holder, column, thickness)

    def landing_beam(left: Segment, right: Segment, distance: float) -> tuple[Bearing, Bearing]:
        share = distance / supports[-1]
        one, other = (
            geometry.point_at(*(a + share * (b - a) for a, b in zip(*side, strict=True)))
            for side in (left, right)
        )
        return bearing(one, other), bearing(other, one)

    def ranked(left: Segment, right: Segment) -> tuple[tuple[float, ...], StairLayout]:
        head, back = (left[0], right[0]), geometry.direction((left[1], left[0]))
        bearings = tuple(landing_beam(left, right, each) for each in supports[1:])
        ends, line = [each for pair in bearings for each in pair], shapely.LineString(head)
        beyond = shapely.LineString([(x + _BEYOND * back[0], y + _BEYOND * back[1]) for x, y in head])
        is_carried = under.covers(line) and all(each.holder for each in ends)
        is_blocked = any(geometry.shared_length(each, head) > line.length / 4 for each in barriers)
        rank = (
            slabs.intersection(beyond).length > line.length / 4,
            is_carried,
            not is_blocked,
            -sum(each.holder == "hanger" and not each.column for each in ends),
            -round(line.centroid.distance(framed.centroid), 3) if framed.length else 0.0,
        )
        return rank, StairLayout(stair, (left, right), supports, bearings, is_carried, is_blocked)

    return max((ranked(*each) for each in _ways(stair)), key=lambda each: each[0])[1]


def _supports(stair: Stair, height: float) -> tuple[float, ...]:
    """It is longer than its opening, if the steps need that."""
    length = round(max(*geometry.extents(stair.outline), stair.span or 0.0, stair.needed_length(height)), 3)
    if stair.span and length - stair.span > _LEAST_SPAN - 1e-9:
        return 0.0, round(stair.span, 3), length
    return 0.0, length


def _ways(stair: Stair) -> Iterator[tuple[Segment, Segment]]:
    """The opening's two longer sides, each way along them; in a square one, either pair."""
    turn, points = geometry.main_angle(geometry.edges(stair.outline)), geometry.outline_points(stair.outline)
    a, b, c, d = (
        max(points, key=lambda at: round(geometry.dot(geometry.rotated(at, -turn), corner), 6))
        for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    )
    sizes = geometry.extents(stair.outline)
    if len({a, b, c, d}) < 4:
        a, b, c, d = geometry.outline_points(stair.outline.oriented_envelope)
        sizes = geometry.length((a, b)), geometry.length((a, d))
    for size, (left, right) in zip(sizes, (((a, b), (d, c)), ((a, d), (b, c))), strict=True):
        if size > max(sizes) - TOUCHING:
            yield from ((left, right), ((left[1], left[0]), (right[1], right[0])))

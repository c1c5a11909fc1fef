"""The parts that all plans share, and the plan of a floor as it is modelled."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import Geometry

from pyxl.project import geometry
from pyxl.project.building import Building
from pyxl.project.geometry import Point, Segment
from pyxl.project.grid import GridLine
from pyxl.project.loads import LightRoof
from pyxl.report.figures import Dimension, Label, LabelKind, Pen, Shape, View
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.wording import Number, Text, say

_MOST_SET_OUT = 6


def area_shapes(pen: Pen, area: Geometry) -> Iterator[Shape]:
    for part in geometry.polygons(area):
        yield Shape(pen, geometry.outline_points(part), True)
        yield from (Shape(Pen.VOID, list(hole.coords)[:-1], True) for hole in part.interiors)


def floor_shapes(building: Building, storey: int) -> Iterator[Shape]:
    slabs = [each.outline for each in building.slabs if each.storey == storey]
    # A slab that lies in the opening of another is drawn after it.
    for outline in sorted(slabs, key=lambda each: -each.envelope.area):
        yield from area_shapes(Pen.SLAB, outline)
    yield from (
        shape
        for each in building.stairs
        if each.storey == storey
        for shape in area_shapes(Pen.STAIR, each.outline)
    )


def opening_marks(building: Building, storey: int) -> list[Label]:
    """In each hole of the floor that holds no stair."""
    solid = [each.outline for each in (*building.slabs, *building.stairs) if each.storey == storey]
    holes = (hole for part in geometry.polygons(geometry.merged(solid)) for hole in part.interiors)
    return [within(say("structure.opening"), shapely.Polygon(each), lengthwise=True) for each in holes]


def plan_bounds(building: Building) -> tuple[Point, Point]:
    points = [at for line in building.grid.lines for at in line.path] + [each.at for each in building.columns]
    points += [at for each in (*building.beams, *building.walls) for at in each.segment]
    points += [at for each in building.slabs for at in geometry.outline_points(each.outline)]
    (west, south), (east, north) = np.min(points, axis=0).tolist(), np.max(points, axis=0).tolist()
    return (west, south), (east, north)


def plan_size(building: Building) -> float:
    return float(np.ptp(plan_bounds(building), axis=0).max())


def side_towards(direction: Point) -> tuple[int, int]:
    return round(direction[0]), round(direction[1])


def beside(
    text: Text, segment: Segment, clear: float = 0.0, shares: Sequence[float] = (0.5, 0.72, 0.28)
) -> Label:
    """A member's mark: under its middle, or to the left of one that runs more along Y.

    It gives way along the member, and then to its other side.
    """
    upright, ends = bool(geometry.nearest_axis(segment)), geometry.ordered(*segment)
    (x, y), (dx, dy), span = ends[0], geometry.direction(ends), geometry.length(ends)
    first, *others = (
        ((x + share * span * dx + clear * u, y + share * span * dy + clear * v), side_towards((u, v)))
        for u, v in [(-dy, dx), (dy, -dx)][:: 1 if upright else -1]
        for share in shares
    )
    return Label(text, first[0], LabelKind.VALUE, first[1], upright, elsewhere=tuple(others))


def upon(text: Text, segment: Segment) -> Label:
    """A member's value: on its own line, where it cannot be taken for a neighbour's."""
    return Label(
        text, geometry.middle(segment), LabelKind.VALUE, upright=bool(geometry.nearest_axis(segment))
    )


def at_corner(text: Text, outline: Geometry) -> Label:
    """A column's mark: at its north-east corner, or else at another."""
    west, south, east, north = outline.bounds
    others = ((west, north), (-1, 1)), ((east, south), (1, -1)), ((west, south), (-1, -1))
    return Label(text, (east, north), LabelKind.VALUE, (1, 1), elsewhere=others)


def within(text: Text, outline: Geometry, lengthwise: bool = False) -> Label:
    """A panel's mark: in its middle, or else a little aside."""
    (x, y), (west, south, east, north) = outline.point_on_surface().coords[0], outline.bounds
    moves = (0, -1), (0, 1), (1, 0), (-1, 0)
    others = tuple(((x + u * (east - west) / 5, y + v * (north - south) / 5), (0, 0)) for u, v in moves)
    upright = lengthwise and north - south > east - west
    return Label(text, (x, y), LabelKind.VALUE, upright=upright, elsewhere=others)


def extended(line: GridLine, before: float, after: float) -> list[Point]:
    """Its turning points, with its two ends run on by these lengths."""
    path = [line.segments[0][0], *(end for _, end in line.segments)]
    (dx, dy), (ex, ey) = geometry.direction(line.segments[0]), geometry.direction(line.segments[-1])
    return [
        (path[0][0] - before * dx, path[0][1] - before * dy),
        *path[1:-1],
        (path[-1][0] + after * ex, path[-1][1] + after * ey),
    ]


def drawn_lines(building: Building) -> list[GridLine]:
    """Main lines first, as their names matter most. Lines that fan out are named at their outer ends."""
    lines = [each for each in building.grid.lines if each.segments]

    def fans(line: GridLine) -> bool:
        others = (
            each for each in lines if each is not line and (each.grid, each.axis) == (line.grid, line.axis)
        )
        return any(
            math.dist(line.path[-1], each.path[-1]) > 2 * math.dist(line.path[0], each.path[0])
            for each in others
        )

    turned = (replace(each, path=each.path[::-1]) if fans(each) else each for each in lines)
    return sorted(turned, key=lambda each: not each.main)


def families(building: Building) -> Iterator[list[GridLine]]:
    """The lines of one grid and one axis, in order."""
    own: dict[tuple[int, int], list[GridLine]] = {}
    for line in (each for each in building.grid.lines if each.segments):
        own.setdefault((line.grid, line.axis), []).append(line)
    yield from own.values()


def line_name(line: GridLine, path: list[Point], kind: LabelKind) -> Label:
    return Label(line.name, path[0], kind, side_towards(geometry.direction((path[1], path[0]))))


def point_names(model: Model, storey: int) -> list[Label]:
    """The named points at which a member of the storey stands or ends."""
    used = {at for each in model.members if each.storey == storey for at in each.segment}
    named = (each for each in model.building.grid.points if not each.lines and each.at in used)
    return [at_corner(each.name, shapely.Point(each.at).buffer(0.1)) for each in named]


def eaves(model: Model, storey: int, roofs: Sequence[LightRoof]) -> float:
    """How far the storey's roofs reach past its members, so that marks can stand clear of them."""
    edges = [each.outline.exterior for each in roofs if each.storey == storey]
    framed = shapely.MultiPoint(
        [at for m in model.members if m.storey == storey for at in m.segment]
    ).convex_hull
    return max((edge.distance(framed) for edge in edges), default=0.0)


def stations(family: Sequence[GridLine], end: int) -> list[Point]:
    """Where lines are measured apart, at their starts (0) or ends (-1). Parallel ones are measured square."""
    points, ways = (
        [each.path[end] for each in family],
        [geometry.direction(each.segments[end]) for each in family],
    )
    is_bent = any(len(each.segments) > 1 for each in family)
    if is_bent or any(abs(geometry.cross(ways[0], each)) > 1e-4 for each in ways):
        return points
    (dx, dy), reaches = ways[0], [geometry.dot(at, ways[0]) for at in points]
    far = (max if end else min)(reaches)
    return [(x + (far - own) * dx, y + (far - own) * dy) for (x, y), own in zip(points, reaches, strict=True)]


def gaps(points: Sequence[Point]) -> list[float]:
    return [round(math.dist(*pair), 3) for pair in pairwise(points)]


def _bays(family: Sequence[GridLine], clear: float) -> Iterator[Label]:
    """At the lines' ends, and at their starts too where the bays are not the same there."""
    near, far = stations(family, 0), stations(family, -1)
    for line, first, last in zip(family, pairwise(near), pairwise(far), strict=False):
        for end, pair in [(-1, last), (0, first)][: 1 + (gaps(first) != gaps(last))]:
            (x, y), (dx, dy) = geometry.middle(pair), geometry.direction(line.segments[end])
            at, reach = (side_towards((dx, dy)), clear) if end else (side_towards((-dx, -dy)), -0.8 * clear)
            yield Label(
                Number(math.dist(*pair), 2),
                (x + reach * dx, y + reach * dy),
                side=at,
                upright=abs(dx) > abs(dy),
            )


def _corner_names(building: Building) -> list[Label]:
    """With no grid, the typed places of the outermost columns show where the plan lies and how it is
    turned."""
    points = [each.at for each in building.columns]
    if building.grid.lines or not points:
        return []
    sides = {max(points, key=partial(geometry.dot, side)): side for side in product((-1, 1), (-1, 1))}
    return [Label(building.grid.name(at), at, LabelKind.NOTE, (0, side[1])) for at, side in sides.items()]


def plan_grid(building: Building, clear: float = 0.0, with_bays: bool = True) -> tuple[View, float]:
    """The named grid lines, and the margin round the plan, by which other marks are sized."""
    margin, shapes, labels = 0.04 * plan_size(building), [], []
    for line in drawn_lines(building):
        path = extended(line, clear + margin, clear + margin / 2)
        shapes.append(Shape(Pen.GRID, path))
        labels.append(line_name(line, path, LabelKind.BUBBLE if line.main else LabelKind.VALUE))
    for family in families(building) if with_bays else ():
        labels += (
            _bays(main, clear + 1.3 * margin) if (main := [each for each in family if each.main]) else ()
        )
    return View(None, shapes, [*labels, *_corner_names(building)]), margin


@lru_cache(maxsize=8)
def _secondary_beams(model: Model) -> set[Member]:
    """Those that rest on other beams, and those of their sections that rest on walls and on no column."""
    found = set(model.of_kind("beam")) - model.main_beams
    sections = {each.section.name for each in found}
    for girder in model.girders:
        if not any(model.column_under(girder.storey, at) for at in girder.ends):
            found |= {each for each in girder.beams if each.section.name in sections}
    return found


def beam_pen(model: Model, beam: Member) -> Pen:
    return Pen.SECONDARY_BEAM if beam in _secondary_beams(model) else Pen.BEAM


def floor_plan(model: Model, storey: int, roofs: Sequence[LightRoof] = ()) -> View:
    base, margin = plan_grid(model.building, eaves(model, storey, roofs))
    shapes = [*base.shapes, *floor_shapes(model.building, storey), *roof_shapes(roofs, storey)]
    marks = list[Label]()
    for member in sorted(
        (each for each in model.members if each.storey == storey), key=lambda each: each.kind == "column"
    ):
        if member.kind == "beam":
            shapes.append(Shape(beam_pen(model, member), member.segment))
            # Secondary beams lie too close for each to be named.
            if shapes[-1].pen is Pen.BEAM or member.section.name not in {each.text for each in marks}:
                marks.append(beside(member.section.name, member.segment))
        elif member.kind == "brace":
            shapes += brace_shapes(member, margin / 4)
        else:
            outline = member.footprint(margin / (6 if member.kind == "column" else 3.5))
            shapes += area_shapes(Pen(member.kind), outline)
            marks[:0] = [at_corner(member.section.name, outline)] * (member.kind == "column")
    dimensions = [
        Dimension(*each, 1.2 * margin, Number(math.dist(*each), 2)) for each in set_out(model, storey)
    ]
    return View(
        None,
        shapes,
        [*base.labels, *marks, *point_names(model, storey), *opening_marks(model.building, storey)],
        dimensions,
    )


def brace_shapes(brace: Member, aside: float) -> list[Shape]:
    """One line for a panel's two diagonals, beside the beam that would hide it."""
    line = shapely.offset_curve(shapely.LineString(brace.segment), aside)
    return [Shape(Pen.BRACE, list(line.coords))] * (brace.start < brace.end)


def set_out(model: Model, storey: int) -> list[Segment]:
    """From the nearer end of a girder to each named point on it, if they are few."""
    used = {at for each in model.of_kind("beam") if each.storey == storey for at in each.segment}
    points = [each.at for each in model.building.grid.points if not each.lines and each.at in used]
    girders = [each.ends for each in model.girders if each.storey == storey] if points else []
    return [
        (min(ends, key=partial(math.dist, at)), at)
        for at in (points if len(points) <= _MOST_SET_OUT else ())
        for ends in girders
        if at not in ends and shapely.LineString(ends).distance(shapely.Point(at)) < geometry.TOUCHING
    ]


def roof_shapes(roofs: Sequence[LightRoof], storey: int) -> Iterator[Shape]:
    return (Shape(Pen.ROOF, list(each.outline.exterior.coords)) for each in roofs if each.storey == storey)


def legend(view: View, among: Iterable[Pen] = Pen) -> list[tuple[Pen, Text]]:
    pens = {shape.pen for shape in view.shapes} - {Pen.GRID, Pen.VOID}
    return [(pen, say(f"model.kind.{pen.value}")) for pen in among if pen in pens]


def alike_floors(model: Model) -> list[list[int]]:
    """Storeys grouped by what their plans show."""
    groups: dict[object, list[int]] = {}
    for storey in range(len(model.building.storeys)):
        members = frozenset((m.kind, m.segment, m.section.name) for m in model.members if m.storey == storey)
        slabs = geometry.merged(each.outline for each in model.building.slabs if each.storey == storey)
        groups.setdefault(
            (members, round(slabs.area, 2), round(slabs.length, 2), shapely.to_wkt(slabs.centroid, 2)), []
        ).append(storey)
    return list(groups.values())

"""The parts that all plans share, and the plan of a floor as it is modelled."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import Geometry

from pyxl.project import geometry
from pyxl.project.building import Building
from pyxl.project.geometry import Point, Segment
from pyxl.project.grid import GridLine
from pyxl.project.loads import LightRoof
from pyxl.report.figures import Label, LabelKind, Pen, Shape, View
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.wording import Number, Text, say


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


def beside(text: Text, segment: Segment, clear: float = 0.0) -> Label:
    """A member's mark: under its middle, or to the left of one that runs more along Y."""
    upright, (x, y) = bool(geometry.nearest_axis(segment)), geometry.middle(segment)
    dx, dy = geometry.direction(geometry.ordered(*segment))
    side = (-dy, dx) if upright else (dy, -dx)
    return Label(
        text, (x + clear * side[0], y + clear * side[1]), LabelKind.VALUE, side_towards(side), upright
    )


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
    return [Label(each.name, each.at, LabelKind.VALUE, (-1, 1)) for each in named]


def eaves(model: Model, storey: int, roofs: Sequence[LightRoof]) -> float:
    """How far the storey's roofs reach past its members, so that marks can stand clear of them."""
    edges = [each.outline.exterior for each in roofs if each.storey == storey]
    framed = shapely.MultiPoint(
        [at for m in model.members if m.storey == storey for at in m.segment]
    ).convex_hull
    return max((edge.distance(framed) for edge in edges), default=0.0)


def _spacing(one: GridLine, other: GridLine) -> float:
    """Square to two lines that are parallel, and else between their ends."""
    gaps = [abs(geometry.offsets(at, one.segments[-1])[1]) for at in other.segments[-1]]
    return gaps[1] if abs(gaps[0] - gaps[1]) < 1e-3 else math.dist(one.path[-1], other.path[-1])


def _corner_names(building: Building) -> list[Label]:
    """With no grid, the typed places of the outermost columns show where the plan lies and how it is
    turned."""
    points = [each.at for each in building.columns]
    if building.grid.lines or not points:
        return []
    sides = {max(points, key=partial(geometry.dot, side)): side for side in product((-1, 1), (-1, 1))}
    return [Label(building.grid.name(at), at, LabelKind.NOTE, (0, side[1])) for at, side in sides.items()]


def plan_grid(building: Building, clear: float = 0.0) -> tuple[View, float]:
    """The named grid lines, and the margin round the plan, by which other marks are sized."""
    margin, shapes, labels = 0.04 * plan_size(building), [], []
    for line in drawn_lines(building):
        path = extended(line, clear + margin, clear + margin / 2)
        shapes.append(Shape(Pen.GRID, path))
        labels.append(line_name(line, path, LabelKind.BUBBLE if line.main else LabelKind.VALUE))
    for family in families(building):
        for one, other in pairwise(each for each in family if each.main):
            outward = geometry.direction(one.segments[-1])
            at = geometry.middle(
                (extended(one, 0, clear + margin / 2)[-1], extended(other, 0, clear + margin / 2)[-1])
            )
            bay = Number(_spacing(one, other), 2)
            labels.append(
                Label(
                    bay, at, LabelKind.NOTE, side_towards(outward), upright=abs(outward[0]) > abs(outward[1])
                )
            )
    return View(None, shapes, [*labels, *_corner_names(building)]), margin


def beam_pen(model: Model, beam: Member) -> Pen:
    return Pen.BEAM if beam in model.main_beams else Pen.SECONDARY_BEAM


def floor_plan(model: Model, storey: int, roofs: Sequence[LightRoof] = ()) -> View:
    base, margin = plan_grid(model.building, eaves(model, storey, roofs))
    shapes, marks = [*base.shapes, *floor_shapes(model.building, storey), *roof_shapes(roofs, storey)], []
    for member in sorted(
        (each for each in model.members if each.storey == storey), key=lambda each: each.kind == "column"
    ):
        if member.kind == "beam":
            shapes.append(Shape(beam_pen(model, member), member.segment))
            marks += [beside(member.section.name, member.segment)] * (member in model.main_beams)
        elif member.kind == "brace":
            # Beside its beam, which would hide it.
            line = shapely.offset_curve(shapely.LineString(member.segment), margin / 4)
            shapes += [Shape(Pen.BRACE, list(line.coords))] * (member.start < member.end)
        else:
            shapes += area_shapes(Pen(member.kind), member.footprint(margin / 6))
            marks[:0] = [Label(member.section.name, member.start, LabelKind.VALUE, (1, 1))] * (
                member.kind == "column"
            )
    return View(None, shapes, [*base.labels, *marks, *point_names(model, storey)])


def roof_shapes(roofs: Sequence[LightRoof], storey: int) -> Iterator[Shape]:
    return (Shape(Pen.ROOF, list(each.outline.exterior.coords)) for each in roofs if each.storey == storey)


def legend(view: View) -> list[tuple[Pen, Text]]:
    pens = {shape.pen for shape in view.shapes} - {Pen.GRID, Pen.VOID}
    return [(pen, say(f"model.kind.{pen.value}")) for pen in Pen if pen in pens]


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

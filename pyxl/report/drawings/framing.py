"""Plans, elevations and sections, with members at their true sizes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Direction, GridLine
from pyxl.report import views
from pyxl.report.figures import Dimension, Drawing, Label, LabelKind, Pen, Point, Shape, View
from pyxl.report.parts import storey_range
from pyxl.report.topics.building import size_of
from pyxl.structure import plan
from pyxl.structure.members import Member
from pyxl.structure.model import Model, half_sizes
from pyxl.wording import Text, say


def framing_drawings(model: Model) -> Iterator[Drawing]:
    building = model.building
    for group in views.alike_floors(model):
        members = [each for each in model.members if each.storey == group[0]]
        caption = say("drawing.plan", storeys=storey_range(building, group))
        yield Drawing(
            f"framing_{group[0] + 1}", caption, [_plan(model, group[0], members)], notes=_types(members)
        )
    for direction in ("x", "y"):
        outer, *inner = _lines(model, direction)
        for kind, line in (("elevation", outer), *(("section", each) for each in inner)):
            yield elevation_drawing(model, line, f"frame_{kind}_{direction}", cut=kind == "section")


def elevation_drawing(model: Model, line: views.Line, key: str, cut: bool = False) -> Drawing:
    caption = say(
        "drawing.section" if cut else "drawing.elevation", line=views.line_name(model.building, line)
    )
    return Drawing(key, caption, [_elevation(model, line, cut)], notes=_types(views.on_line(model, line)))


def _lines(model: Model, direction: Direction) -> list[views.Line]:
    """The outermost frame, then the busiest inner one if there is any."""
    across = 1 - plan.axis(direction)
    used = sorted(
        {
            each.start[across]
            for each in model.members
            if each.kind != "beam" and each.start[across] == each.end[across]
        }
    )
    inner = max(
        used[1:-1],
        key=lambda k: sum(m.kind != "beam" for m in views.on_line(model, (direction, k))),
        default=None,
    )
    return [(direction, k) for k in (used[0] if used else 0, inner) if k is not None]


def _types(members: Sequence[Member]) -> list[Text]:
    sections = {each.section.name: each.section for each in members if each.kind != "wall"}
    sizes = [say("drawing.type", name=name, size=size_of(sections[name])) for name in sorted(sections)]
    return [*sizes, say("drawing.millimetres")]


def _axes(lines: Sequence[GridLine], low: float, high: float, step: float, flip: bool) -> View:
    """Named at the low end, and dimensioned beyond the high one."""

    def point(position: float, offset: float) -> Point:
        return (offset, position) if flip else (position, offset)

    side, main = (-1, 0) if flip else (0, -1), [each for each in lines if each.main] or list(lines)
    shapes = [
        Shape(
            Pen.GRID if each.main else Pen.SECONDARY_GRID,
            [point(each.position, low - step), point(each.position, high + step / 2)],
        )
        for each in lines
    ]
    labels = [
        Label(each.name, point(each.position, low - step), LabelKind.BUBBLE, side)
        for each in sorted(lines, key=lambda each: not each.main)
    ]
    chains = [(1.0, pair) for pair in pairwise(lines)] + [(2.0, (main[0], main[-1]))] * (
        len(lines) > 2 and len(main) > 1
    )
    dimensions = [
        Dimension(point(a.position, high), point(b.position, high), row * step * (-1 if flip else 1))
        for row, (a, b) in chains
    ]
    return View(None, shapes, labels, dimensions)


def _plan(model: Model, storey: int, members: Sequence[Member]) -> View:
    building, grid = model.building, model.building.grid
    (west, south), (east, north) = grid.point((0, 0)), grid.point((-1, -1))
    step = max(0.045 * max(east - west, north - south), 0.6)
    axes = _axes(grid.x, south, north, step, False), _axes(grid.y, west, east, step, True)
    cells = [(Pen.SLAB, each.cell) for each in building.slabs if each.storey == storey]
    cells += [(Pen.STAIR, cell) for each in building.stairs if each.storey == storey for cell in each.cells]
    shapes = [
        *(Shape(pen, views.rectangle(*grid.bounds(cell)), True) for pen, cell in cells),
        *axes[0].shapes,
        *axes[1].shapes,
    ]
    marks = []
    for member in (each for each in members if each.kind in ("beam", "wall")):
        (x0, y0), (x1, y1), half = *map(grid.point, member.edge), max(member.section.width, 0.1) / 2
        dx, dy = (0.0, half) if y0 == y1 else (half, 0.0)
        shapes.append(
            Shape(
                Pen.WALL if member.kind == "wall" else Pen.BEAM_OUTLINE,
                views.rectangle(x0 - dx, y0 - dy, x1 + dx, y1 + dy),
                True,
            )
        )
        at = x0 + 0.5 * (x1 - x0) - dx, y0 + 0.5 * (y1 - y0) - dy
        marks.append(
            Label(member.section.name, at, LabelKind.VALUE, (0, -1) if dy else (-1, 0), upright=not dy)
        )
    for column in (each for each in building.columns if each.storey == storey):
        outline = views.column_outline(building, column, 0.1)
        shapes.append(Shape(Pen.COLUMN, outline, True, round=column.section.shape in ("circle", "pipe")))
        marks.insert(0, Label(column.section.name, tuple(np.max(outline, axis=0)), LabelKind.VALUE, (1, 1)))
    return View(
        None,
        shapes,
        [*axes[0].labels, *axes[1].labels, *marks],
        [*axes[0].dimensions, *axes[1].dimensions],
        MM_PER_M,
    )


def _elevation(model: Model, line: views.Line, cut: bool) -> View:
    """A section also shows the slabs just beyond the line, and the beams that cross it."""
    building, axis, levels = model.building, plan.axis(line[0]), model.building.levels
    lines = (building.grid.x, building.grid.y)[axis]
    first, last = lines[0].position, lines[-1].position
    step = max(0.045 * max(last - first, levels[-1]), 0.6)
    axes = _axes([each for each in lines if each.main] or lines, 0.0, levels[-1], step, False)
    shapes, marks = [*axes.shapes, Shape(Pen.GROUND, [(first - step, 0.0), (last + step, 0.0)])], []
    columns = {(each.storey, each.at): each for each in building.columns}
    for member in sorted(
        views.on_line(model, line), key=lambda each: ("wall", "brace", "beam", "column").index(each.kind)
    ):
        (start, end), (low, high) = (
            (lines[at[axis]].position for at in (member.start, member.end)),
            levels[member.storey : member.storey + 2],
        )
        if member.kind == "brace":
            shapes.append(Shape(Pen.BRACE, [(start, low), (end, high)]))
        elif member.kind == "column":
            half = max(half_sizes(columns[member.storey, member.start])[axis], 0.05)
            shapes.append(Shape(Pen.CONCRETE, views.rectangle(start - half, low, start + half, high), True))
            marks.append(
                Label(
                    member.section.name,
                    (start + half, low + 0.3 * (high - low)),
                    LabelKind.VALUE,
                    (1, 0),
                    upright=True,
                )
            )
        else:
            low = high - max(member.section.depth, 0.1) if member.kind == "beam" else low
            shapes.append(
                Shape(
                    Pen.WALL if member.kind == "wall" else Pen.BEAM_OUTLINE,
                    views.rectangle(start, low, end, high),
                    True,
                )
            )
            at = (start + end) / 2, low if member.kind == "beam" else (low + high) / 2
            marks.append(Label(member.section.name, at, LabelKind.VALUE, (0, -1)))
    shapes += _cut(model, line) if cut else []
    for level in levels:
        height = building.base_elevation + level
        marks.append(
            Label(
                say("model.level_above" if height > 0 else "model.level", value=height),
                (last + 1.3 * step, level),
                side=(1, 0),
            )
        )
    heights = [Dimension((first, low), (first, high), 1.3 * step) for low, high in pairwise(levels)]
    return View(None, shapes, [*axes.labels, *marks], [*axes.dimensions, *heights], MM_PER_M)


def _cut(model: Model, line: views.Line) -> Iterator[Shape]:
    building, axis = model.building, plan.axis(line[0])
    for slab in (each for each in building.slabs if each.cell[1 - axis] == line[1]):
        bounds, top = building.grid.bounds(slab.cell), building.levels[slab.storey + 1]
        yield Shape(Pen.CUT, views.rectangle(bounds[axis], top - slab.thickness, bounds[2 + axis], top), True)
    for beam in (
        each
        for each in model.members
        if each.kind == "beam" and each.start[1 - axis] <= line[1] < each.end[1 - axis]
    ):
        at, half, top = (
            building.grid.point(beam.start)[axis],
            beam.section.width / 2,
            building.levels[beam.storey + 1],
        )
        yield Shape(Pen.CUT, views.rectangle(at - half, top - beam.section.depth, at + half, top), True)

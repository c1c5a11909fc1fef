"""A brace's gusset on its end plates and anchors, and the splice where the diagonals cross. In mm."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
import shapely

from pyxl.report.drawings.sketch import break_line, leaders, sheets
from pyxl.report.figures import Dimension, Drawing, Pen, Point, Shape, View
from pyxl.report.members.gussets import anchors_of, sizes, worked_type
from pyxl.report.topics.building import size_of
from pyxl.report.views import rectangle
from pyxl.studies.members.end_plates import LEVER, PROUD, EndPlate
from pyxl.studies.members.gusset_design import Connection
from pyxl.studies.members.gussets import GussetType, gusset_types
from pyxl.studies.members.study import MemberResults
from pyxl.wording import Text, say

# From along and across a member to the drawing.
Placer = Callable[[float, float], Point]
# How far a member is drawn beyond what is fixed to it.
_BEYOND = 300.0


def gusset_drawings(members: MemberResults | None) -> Iterator[Drawing]:
    """The type that the report works, the heaviest on the foundation, and the first one's splice."""
    if not (types := gusset_types(members) if members else []):
        return
    first, footed = worked_type(types), [each for each in types if not each.connection.corner.beam.depth]
    shown = dict.fromkeys([first, *([worked_type(footed)] if footed else [])])
    existing = first.connection.corner.existing
    notes = [say("gussets.note.welds"), say("gussets.note.rods" if existing else "gussets.note.bars")]
    if existing:
        notes.append(say("gussets.note.shared"))
    views = [view for each in shown for view in (_elevation(each), _section(each))]
    yield from sheets("gusset_detail", views, 2, 1, *notes, say("gussets.note.others"))
    yield from sheets("brace_splice", [_crossing(first.connection)], 1, 1, say("gussets.note.splice"))


def _strip(place: Placer, start: float, end: float, low: float, high: float) -> list[Point]:
    return [place(*each) for each in rectangle(start, low, end, high)]


def _lapped(own: Connection, place: Placer, start: float, far: float) -> Iterator[Shape]:
    """A brace from its end at `start`, with its welds and its cover plate, broken off at `far`."""
    lap, covers = own.gusset.lap, own.covers
    half, end = lap.depth.value / 2, start + lap.length
    yield Shape(Pen.VOID, _strip(place, start, far, -half, half), True)
    yield Shape(
        Pen.STEEL,
        _strip(place, end - covers.reach, end + covers.reach, -covers.width / 2, covers.width / 2),
        True,
    )
    yield from (Shape(Pen.WELD, [place(start, side), place(end, side)]) for side in (half, -half))
    yield break_line(place(far, -half), place(far, half))


def _lap_notes(own: Connection, place: Placer, start: float, far: float) -> list[tuple[Text, Point]]:
    lap, covers = own.gusset.lap, own.covers
    plate = sizes(2 * covers.reach, covers.width, covers.thickness)
    return [
        (say("drawing.type", name=lap.section.name, size=size_of(lap.section)), place(far - 60, 0)),
        (say("gussets.label.cover", size=plate, weld=covers.weld.value), place(start + lap.length, 0)),
        (
            say("gussets.label.weld", weld=lap.weld.value, length=lap.length),
            place(start + lap.length / 2, -lap.depth.value / 2),
        ),
    ]


def _proud(plate: EndPlate) -> float:
    """Its outer face, above the concrete. Cast in, it lies flush."""
    return float(plate.thickness * plate.gusset.corner.existing)


def _anchor(plate: EndPlate, place: Placer, at: float, row: int | None = None) -> Iterator[Shape]:
    """Seen from the side it is one `row`, whose hook turns to the joint and passes its neighbour's."""
    depth, bar, face = plate.embedment, plate.gusset.anchor, _proud(plate)
    if plate.gusset.corner.existing:
        tip = face + PROUD * bar
        yield Shape(Pen.ANCHOR, [place(at, tip), place(at, -depth - tip * plate.goes_through)])
        for seat in (face, *[-depth - face - bar] * plate.goes_through):
            yield Shape(Pen.STEEL, _strip(place, at - 0.85 * bar, at + 0.85 * bar, seat, seat + bar), True)
    elif row is None or not plate.host.depth:
        yield Shape(Pen.ANCHOR, [place(at, 0), place(at, -depth)])
    else:
        depth -= bar * (row % 3)
        yield Shape(Pen.ANCHOR, [place(at, 0), place(at, -depth), place(at - 12 * bar, -depth)])


def _end_plate(plate: EndPlate, place: Placer, start: float, end: float) -> Iterator[Shape]:
    """`place` takes the way out of the member second."""
    for face in (_proud(plate), *[-plate.host.depth] * plate.goes_through):
        yield Shape(Pen.STEEL, _strip(place, start, end, face - plate.thickness, face), True)


def _behind(plate: EndPlate) -> Text:
    return say("gussets.label.opposite" if plate.host.shared_rows else "gussets.label.back_plate")


def _elevation(own: GussetType) -> View:
    connection, gusset, corner = own.connection, own.connection.gusset, own.connection.corner
    (on_beam, on_column), column = gusset.plates, corner.column.depth
    length, height = on_beam.length.value, on_column.length.value
    # The gusset stands on the outer faces of its end plates.
    heel = _proud(on_column), _proud(on_beam)
    far = gusset.start + gusset.lap.length + connection.covers.reach + _BEYOND
    east = max(on_beam.plate_length, gusset.point(far)[0]) + _BEYOND / 2
    north = on_column.plate_length + _BEYOND
    soffit = -(corner.beam.depth or on_beam.embedment + _BEYOND / 2)
    south, west = soffit - _BEYOND * bool(corner.beam.depth), -column - _BEYOND * (not corner.beam.depth)
    frame = shapely.box(-column, south, 0, north).union(shapely.box(west, soffit, east, 0))
    outline = shapely.MultiPoint([*gusset.outline, (length, heel[1]), (heel[0], height)]).convex_hull
    outline = outline.intersection(shapely.box(*heel, *outline.bounds[2:]))
    half = gusset.lap.whitmore.value / 2
    fold = outline.intersection(
        shapely.LineString([gusset.point(gusset.fold, side * 9 * half) for side in (1, -1)])
    )
    shapes = [
        Shape(Pen.CONCRETE, list(frame.exterior.coords), True),
        break_line((-column, north), (0, north)),
        break_line((east, soffit), (east, 0)),
        break_line((-column, south), (0, south))
        if corner.beam.depth
        else break_line((west, south), (east, south)),
        Shape(Pen.STEEL, list(outline.exterior.coords), True),
    ]
    places: tuple[Placer, Placer] = (lambda u, v: (u, v), lambda u, v: (v, u))
    spots = [(e.first + e.pitch * np.arange(e.drilled_rows)).tolist() for e in gusset.plates]
    for plate, place, start, rows in zip(gusset.plates, places, (0.0, heel[1]), spots, strict=True):
        shapes += _end_plate(plate, place, start, plate.plate_length)
        shapes += [each for row, at in enumerate(rows) for each in _anchor(plate, place, at, row)]
    shapes += [
        Shape(Pen.WELD, [(length, heel[1]), heel, (heel[0], height)]),
        *_lapped(connection, gusset.point, gusset.start, far),
        Shape(Pen.HIDDEN, list(fold.coords)),
        Shape(Pen.GRID, [gusset.point(0), gusset.point(far + 100)]),
        Shape(Pen.GRID, [(-column / 2, south), (-column / 2, north)]),
        Shape(Pen.GRID, [(west, -corner.beam.depth / 2), (east, -corner.beam.depth / 2)]),
    ]
    notes = [
        *_lap_notes(connection, gusset.point, gusset.start, far),
        (say("gussets.label.fold", clear=2 * gusset.thickness), gusset.point(gusset.fold, -0.8 * half)),
        (
            say("gussets.label.gusset", thickness=gusset.thickness),
            (0.6 * length, 0.2 * height + 30 + 2 * heel[1]),
        ),
        (say("gussets.label.groove"), (0.97 * length, heel[1])),
        (_plate_note(on_beam), (spots[0][-1], -0.4 * on_beam.embedment)),
    ]
    if on_beam.goes_through:
        notes.append((_behind(on_beam), (on_beam.plate_length, soffit - heel[1] / 2)))
    axis = shapely.LineString([gusset.point(0), gusset.point(far)])
    # The brace's dimensions pass above the column's anchors.
    clear = max(axis.distance(shapely.Point(-column, height)), half) + 110
    beyond = 150 * corner.existing
    dimensions = [
        *[Dimension((length, 0), (length, -on_beam.embedment), 110)] * (not corner.beam.depth),
        Dimension((0, soffit), (length, soffit), -170 - beyond),
        Dimension((-column, 0), (-column, height), 170 + beyond),
        *[
            Dimension((0, soffit), (on_beam.first, soffit), -beyond - 40),
            Dimension((-column, 0), (-column, on_column.first), beyond + 40),
        ]
        * corner.existing,
        Dimension(gusset.point(0), gusset.point(gusset.start), clear),
        Dimension(gusset.point(gusset.start), gusset.point(gusset.start + gusset.lap.length), clear),
    ]
    above = [(_plate_note(on_column), (-0.5 * on_column.embedment, spots[1][-1]))]
    top = max(north, gusset.point(far)[1], dimensions[-1].line[1][1])
    labels = [*leaders(notes, east + 150), *leaders(above, top + 150, (0, 1))]
    return View(say("gussets.view.elevation", mark=own.mark), shapes, labels, dimensions)


def _plate_note(plate: EndPlate) -> Text:
    return say(
        "gussets.label.end_plate",
        size=sizes(plate.plate_length, plate.width, plate.thickness),
        anchors=anchors_of(plate),
        pitch=float(plate.pitch),
    )


def _section(own: GussetType) -> View:
    """Across the beam, or at the foundation across the column."""
    gusset = own.connection.gusset
    plate = next(each for each in gusset.plates if each.host.depth)
    width, depth, half = plate.host.width / 2, plate.host.depth, gusset.thickness / 2
    gauge, top = half + LEVER, 0.3 * depth + 100

    def place(u: float, v: float) -> Point:
        return u, v

    shapes = [
        Shape(Pen.CONCRETE, rectangle(-width, -depth, width, 0), True),
        *_end_plate(plate, place, -plate.width / 2, plate.width / 2),
        Shape(Pen.STEEL, rectangle(-half, _proud(plate), half, top), True),
        break_line((-half - 50, top), (half + 50, top)),
        *(each for side in (1, -1) for each in _anchor(plate, place, side * gauge)),
    ]
    back = -depth - _proud(plate)
    if plate.host.shared_rows:
        back -= 150
        shapes += [
            Shape(Pen.STEEL, rectangle(-half, back, half, back + 150), True),
            break_line((-half - 50, back), (half + 50, back)),
        ]
    kind = "rod" if gusset.corner.existing else "bar"
    notes: list[tuple[Text, Point]] = [
        (say("gussets.label.gusset", thickness=gusset.thickness), (half, 0.7 * top)),
        (
            say("gussets.label.plate", size=sizes(plate.width, plate.thickness)),
            (plate.width / 2, _proud(plate) - plate.thickness / 2),
        ),
        (say(f"gussets.label.{kind}", size=gusset.anchor, hook=12 * gusset.anchor), (gauge, -0.5 * depth)),
    ]
    if plate.goes_through:
        notes.append((_behind(plate), (plate.width / 2, -depth - plate.thickness / 2)))
    dimensions = [
        Dimension((-gauge, -depth), (gauge, -depth), back + depth - 130),
        Dimension((-width, -depth), (width, -depth), back + depth - 260),
        Dimension((-width, -depth), (-width, 0), 90),
    ]
    return View(say(f"gussets.view.{plate.place}"), shapes, leaders(notes, width + 90), dimensions, zoom=1.4)


def _crossing(own: Connection) -> View:
    lap, splice, slope = own.gusset.lap, own.splice, own.corner.slope
    half, start, side = lap.depth.value / 2, splice.gap / 2, splice.width.value / 2
    far = start + lap.length + own.covers.reach + _BEYOND

    def turned(angle: float) -> Placer:
        return lambda u, v: (
            u * math.cos(angle) - v * math.sin(angle),
            u * math.sin(angle) + v * math.cos(angle),
        )

    cut, other, through = turned(slope), turned(slope + math.pi), turned(-slope)
    plate, whole = _strip(cut, -splice.length / 2, splice.length / 2, -side, side), 0.8 * far
    edges = (shapely.LineString([through(-whole, each), through(whole, each)]) for each in (half, -half))
    welds = [list(each.intersection(shapely.Polygon(plate)).coords) for each in edges]
    shapes = [
        Shape(Pen.STEEL, plate, True),
        Shape(Pen.VOID, _strip(through, -whole, whole, -half, half), True),
        *(break_line(through(end, -half), through(end, half)) for end in (whole, -whole)),
        *(Shape(Pen.WELD, each) for each in welds),
        *_lapped(own, cut, start, far),
        *_lapped(own, other, start, far),
        *(
            Shape(Pen.GRID, [each(-reach - 80, 0), each(reach + 80, 0)])
            for each, reach in ((cut, far), (through, whole))
        ),
    ]
    size = sizes(splice.length, 2 * side, splice.thickness)
    notes = [
        *_lap_notes(own, cut, start, far),
        (say("gussets.label.splice", size=size), cut(start + lap.length / 3, -(side + half) / 2)),
        (say("gussets.label.through"), through(0.7 * whole, 0)),
    ]
    marks = (-start - lap.length, -start, start, start + lap.length)
    dimensions = [Dimension(cut(a, side), cut(b, side), 110.0) for a, b in pairwise(marks)]
    return View(
        say("gussets.view.crossing", name=lap.section.name), shapes, leaders(notes, far + 100), dimensions
    )

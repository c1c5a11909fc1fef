"""A stair in plan, and its landing beam with its hangers. Lengths are in mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building, Column
from pyxl.project.geometry import direction, outline_points, polygons
from pyxl.project.stairs import Bearing, StairLayout, landing_gap
from pyxl.report.drawings.sketch import concrete, dot, hoop, leaders, marked
from pyxl.report.figures import Dimension, Label, Pen, Point, Shape, View
from pyxl.report.views import rectangle
from pyxl.studies.members.landings import HANGER, HANGER_TIES
from pyxl.studies.rebar.bars import FIRST_BAR, BentBar, hook_side, spaced
from pyxl.studies.rebar.stairs import Flight, Landing
from pyxl.wording import Text, say

# In points on the page: the room of each view.
_ROOM = (230.0, 125.0)
# How much is shown of a column, a wall or a floor's beam past what it holds.
_STUB = 300.0


def stair_plan(title: Text, flight: Flight, building: Building) -> View:
    """From the floor's beam, with the lower flight in front."""
    length, width, half, layout = flight.length, 2 * flight.width, flight.beam.width / 2, flight.layout
    risers, gap = [half + k * flight.going for k in range(flight.steps)], _gap(flight.storey_height)
    point = max(length / _ROOM[0], width / _ROOM[1])
    slab, holders = shapely.box(-half, 0, length + flight.landing.width / 2, width), list[Shape]()
    head = say("stairs.drawing.floor_beam", at=building.grid.position(sorted(layout.head)))
    labels = [Label(head, (-half, -3 * point), side=(1, -1))]
    for x, pair in zip(flight.supports[1:], layout.bearings, strict=True):
        ends = []
        for y, inward, each in zip((0, width), (1, -1), pair, strict=True):
            ends.append(y + inward * _aside(each))
            holders += [Shape(Pen.COLUMN, _square(x, ends[-1]), True)] * (each.holder == "hanger")
            if each.column:
                along, across = _half_sides(each.column, layout)
                column = shapely.box(x - along, y - across, x + along, y + across)
                slab -= column.buffer(gap * (each.holder != "column"), join_style="mitre")
                holders.append(Shape(Pen.CUT, outline_points(column), True))
                name = say("stairs.drawing.column", at=building.grid.name(each.column.at))
                labels.append(Label(name, (x + along + 2 * point, y), side=(1, 0)))
        beam = rectangle(x - flight.landing.width / 2, ends[0], x + flight.landing.width / 2, ends[1])
        holders.insert(0, Shape(Pen.HIDDEN, [*beam, beam[0]]))
    shapes = [Shape(Pen.CONCRETE, outline_points(each), True) for each in polygons(slab)]
    shapes += [Shape(Pen.DIMENSION, [(x, 0), (x, width)]) for x in risers]
    shapes += [Shape(Pen.BEAM_OUTLINE, [(half, width / 2), (risers[-1], width / 2)]), *holders]
    turn, tip = (risers[-1] + min(flight.supports[-1], risers[-1] + 600)) / 2, 4 * point
    walk = [(half, width / 4), (turn, width / 4), (turn, 0.75 * width), (half, 0.75 * width)]
    arrow = [(half + 2 * tip, 0.75 * width + tip / 2), walk[-1], (half + 2 * tip, 0.75 * width - tip / 2)]
    shapes += [Shape(Pen.TIE, walk), Shape(Pen.TIE, arrow)]
    labels.append(Label(say("stairs.drawing.up"), (-half - 2 * point, width / 4), side=(-1, 0)))
    dimensions = [Dimension((a, width), (b, width), 18 * point) for a, b in pairwise(flight.supports)]
    dimensions.append(Dimension((-half, 0), (-half, width), 30 * point))
    return View(say("stairs.drawing.plan", name=title), shapes, labels, dimensions, zoom=1 / point)


def _gap(storey_height: float) -> float:
    return MM_PER_M * landing_gap(storey_height / MM_PER_M)


def _aside(end: Bearing) -> float:
    """How far it stands from its side of the opening."""
    return MM_PER_M * math.dist(end.at, end.column.at) if end.column else 0.0


def _half_sides(column: Column, layout: StairLayout) -> list[float]:
    """Along the flights and across them."""
    dx, dy = direction(layout.head)
    return [MM_PER_M * column.section.reach(way, column.angle) for way in ((-dy, dx), (dx, dy))]


def _square(x: float, y: float) -> list[Point]:
    return rectangle(x - HANGER / 2, y - HANGER / 2, x + HANGER / 2, y + HANGER / 2)


def _levels(landing: Landing) -> list[float]:
    """Of its top bars, its side bars and its bottom bars, under its top."""
    beam, inset = landing.beam, landing.group.check.inset
    gaps = 1 + (beam.side.count // 2 if beam.side else 0)
    return [-inset - k * (beam.depth - 2 * inset) / gaps for k in range(gaps + 1)]


def landing_elevations(title: Text, landing: Landing, marks: Mapping[BentBar, int]) -> Iterator[View]:
    """The inner beam and the outer, unless their ends are alike."""
    pairs = zip(landing.spans, landing.layout.bearings, strict=True)
    unlike = {(span, *sorted(str(e.holder) for e in pair)): (span, pair) for span, pair in pairs}
    forms = ("inner", "outer") if len(unlike) > 1 else ("elevation",)
    for form, (span, pair) in zip(forms, unlike.values(), strict=True):
        ends = sorted(pair, key=lambda each: (each.holder == "hanger", not each.column))
        yield _elevation(say(f"stairs.drawing.{form}", name=title), landing, span, ends, marks)


def _elevation(
    title: Text, landing: Landing, span: float, held: Sequence[Bearing], marks: Mapping[BentBar, int]
) -> View:
    """With a hanger on the right, if it has one."""
    beam, cover, half = landing.beam, landing.detailing.beam_cover, HANGER / 2
    holders, rise = [each.holder for each in held], landing.storey_height / 2
    parts, bars = [rectangle(-half, -beam.depth, span + half, 0)], list[Shape]()
    levels, hook = _levels(landing), min(hook_side(beam.bars.size), beam.depth - 3 * cover)
    for k, y in enumerate(levels):
        ends = [(cover - half + 25 * (k > 0), y), (span + half - cover - 25 * (k > 0), y)]
        turn = -hook if not k else hook * (y == levels[-1])
        bars.append(Shape(Pen.REBAR, [(ends[0][0], y + turn), *ends, (ends[1][0], y + turn)]))
    stations = spaced(half + FIRST_BAR, span - half - FIRST_BAR, beam.hoops.spacing)
    bars += [Shape(Pen.TIE, [(x, -cover), (x, cover - beam.depth)]) for x in stations]
    labels, notes = list[Label](), list[tuple[Text, Point]]()
    for x, out, end in zip((0, span), (-1, 1), held, strict=True):
        reach = _half_sides(end.column, landing.layout)[1] if end.column else half
        if end.holder == "hanger":
            soffit = rise - (landing.floor.depth or 0.0)
            edge = x + out * max(_aside(end), 1.5 * half)
            parts += [
                rectangle(x - half, 0, x + half, rise),
                _between(x - out * 4.5 * half, edge, soffit, rise),
            ]
            bars += _hanger(landing, x, soffit, out)
        if end.column or end.holder == "wall":
            centre, top = x + out * _aside(end), rise if end.holder == "hanger" else _STUB
            parts.append(_between(centre - reach, centre + reach, -beam.depth - _STUB, top))
            labels.append(
                Label(say(f"model.kind.{'column' if end.column else 'wall'}"), (centre, top), side=(0, 1))
            )
        if end.column and end.holder == "hanger":
            gap = _gap(landing.storey_height)
            tip, text = (x + out * (half + gap / 2), -beam.depth), say("stairs.drawing.gap", gap=gap)
            labels.append(
                Label(text, (x - out * 2 * half, -beam.depth - 0.7 * _STUB), side=(-out, 0), points_to=tip)
            )
    if "hanger" in holders and beam.hanger and landing.hanger_bar:
        ties = marked(f"{beam.hoops.size}-{HANGER_TIES:g}", marks, landing.hanger_tie)
        main = say(
            "stairs.drawing.hanger", side=HANGER, bars=marked(str(beam.hanger), marks, landing.hanger_bar)
        )
        notes = [(main, (span - half + cover, 0.5 * rise)), (ties, (span, 0.25 * rise))]
    point = max((span + 4 * half) / _ROOM[0], (rise + beam.depth) / _ROOM[1])
    labels += leaders(notes, span - half - 12 * point, (-1, 0))
    dimensions = [Dimension((0, -beam.depth), (span, -beam.depth), -_STUB - 16 * point)]
    dimensions += [Dimension((span, 0), (span, rise), -2 * half - 2 * _aside(held[1]) - 12 * point)] * (
        "hanger" in holders
    )
    return View(title, [*concrete(*parts), *bars], labels, dimensions, zoom=1 / point)


def _between(one: float, other: float, south: float, north: float) -> list[Point]:
    return rectangle(min(one, other), south, max(one, other), north)


def _hanger(landing: Landing, x: float, soffit: float, out: int) -> list[Shape]:
    """Its bars' hooks turn towards the span."""
    if not landing.hanger_bar:
        return []
    cover = landing.detailing.beam_cover
    low, high, reach = cover - landing.beam.depth, landing.storey_height / 2 - cover, HANGER / 2 - cover
    hook = -out * hook_side(landing.hanger_bar.size)
    legs = ((x - out * reach, low + 30, high - 30), (x + out * reach, low, high))
    return [
        *(Shape(Pen.REBAR, [(at + hook, a), (at, a), (at, b), (at + hook, b)]) for at, a, b in legs),
        *(Shape(Pen.TIE, [(x - reach, y), (x + reach, y)]) for y in spaced(FIRST_BAR, soffit, HANGER_TIES)),
    ]


def landing_section(title: Text, landing: Landing, marks: Mapping[BentBar, int]) -> View:
    beam, inset, levels = landing.beam, landing.group.check.inset, _levels(landing)
    tie, bar = beam.hoops.size.diameter, beam.bars.size.diameter
    edge, east, point = landing.detailing.beam_cover + tie / 2, beam.width - inset, beam.depth / 85
    across = [inset + k * (east - inset) / max(beam.bars.count - 1, 1) for k in range(beam.bars.count)]
    shapes = [
        Shape(Pen.CONCRETE, rectangle(0, -beam.depth, beam.width, 0), True),
        hoop(edge, edge - beam.depth, beam.width - edge, -edge, tie, bar),
        *(dot(x, y, bar) for x in across for y in (levels[0], levels[-1])),
    ]
    main = marked(str(beam.bars), marks, *(landing.long_bar(beam.bars, e) for e in landing.spans))
    notes = [(main, (east, y)) for y in (levels[0], levels[-1])]
    notes.append((marked(str(beam.hoops), marks, landing.hoop), (beam.width - edge, -0.33 * beam.depth)))
    if beam.side:
        shapes += [dot(x, y, beam.side.size.diameter) for x in (inset, east) for y in levels[1:-1]]
        side = marked(str(beam.side), marks, *(landing.long_bar(beam.side, each) for each in landing.spans))
        notes.append((side, (east, levels[-2])))
    dimensions = [
        Dimension((0, 0), (beam.width, 0), 8 * point),
        Dimension((0, -beam.depth), (0, 0), 8 * point),
    ]
    labels = leaders(notes, beam.width + 14 * point)
    return View(say("stairs.drawing.section", name=title), shapes, labels, dimensions, zoom=1 / point)

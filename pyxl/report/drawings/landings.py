"""A stair in plan, and its landing beam with its hangers. Lengths are in mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building, Column
from pyxl.project.geometry import cross, direction, offsets, outline_points, polygons
from pyxl.project.stairs import Bearing, StairLayout, columns_beside, landing_gap
from pyxl.report.drawings.sketch import concrete, dot, hoop, leaders, marked
from pyxl.report.figures import Dimension, Label, Pen, Point, Shape, View
from pyxl.report.views import rectangle
from pyxl.studies.members.landings import HANGER_TIES
from pyxl.studies.rebar.bars import FIRST_BAR, BentBar, hook_side, spaced
from pyxl.studies.rebar.stairs import Flight, Landing
from pyxl.wording import Text, say

# In points on the page: the room of each view.
_ROOM = (230.0, 125.0)
# How much is shown of a column, a wall or a floor's beam past what it holds.
_STUB = 300.0


def stair_plan(title: Text, flight: Flight, landing: Landing | None, building: Building) -> View:
    """From the floor's beam, with the lower flight in front: the floor's plan turned, and never mirrored."""
    layout, length, half = flight.layout, flight.length, flight.beam.width / 2
    width, gap = MM_PER_M * layout.width, _gap(flight.storey_height)
    order = (0, 1) if cross(direction(layout.sides[0]), direction(layout.head)) > 0 else (1, 0)
    low, high = flight.margins[order[0]], width - flight.margins[order[1]]
    risers = [half + k * flight.going for k in range(flight.steps)]
    point, reach = max(length / _ROOM[0], width / _ROOM[1]), flight.landing.width / 2
    parts = [shapely.box(-half, 0, half, width), shapely.box(0, low, length + reach, high)]
    head = say("stairs.drawing.floor_beam", at=building.grid.position(sorted(layout.head)))
    beams, posts, gaps, labels = list[Shape](), list[Shape](), [], list[Label]()

    def column_at(column: Column, x: float, y: float) -> shapely.Polygon:
        along, across = _half_sides(column, layout)
        outline, out = shapely.box(x - along, y - across, x + along, y + across), 1 if y else -1
        posts.append(Shape(Pen.CUT, outline_points(outline), True))
        name = say("stairs.drawing.column", at=building.grid.name(column.at))
        labels.append(Label(name, (x + along + 2 * point, y + out * across / 2), side=(1, 0)))
        return outline

    drawn, hangers = set[Point](), list[Point]()
    for x, pair in zip(flight.supports[1:], layout.bearings, strict=True):
        ends = []
        for y, inward, each in zip((0, width), (1, -1), (pair[k] for k in order), strict=True):
            ends.append(y + inward * _aside(each, landing))
            hangers += [(x, ends[-1])] * (each.holder == "hanger")
            if each.column:
                outline = column_at(each.column, x, y)
                gaps.append(outline.buffer(gap * (each.holder != "column"), join_style="mitre"))
                drawn.add(each.column.at)
        beam = rectangle(x - reach, ends[0], x + reach, ends[1])
        parts.append(shapely.Polygon(beam))
        beams.append(Shape(Pen.HIDDEN, [*beam, beam[0]]))
    for y, side in zip((0, width), (layout.sides[k] for k in order), strict=True):
        for column in (each for each in columns_beside(building, layout, side) if each.at not in drawn):
            column_at(column, MM_PER_M * offsets(column.at, side)[0], y)
    post = landing.beam.hanger_side / 2 if landing else reach
    posts += [Shape(Pen.COLUMN, rectangle(x - post, y - post, x + post, y + post), True) for x, y in hangers]
    if hangers:
        x, y = max(hangers, key=lambda at: (at[0], -abs(at[1] - width / 2)))
        beside = length + post + 6 * point, y + math.copysign(22 * point, width / 2 - y)
        labels.append(Label(say("stairs.drawing.post"), beside, side=(1, 0), points_to=(x + post, y)))
    slab = shapely.union_all(parts) - shapely.union_all([shapely.Polygon(), *gaps])
    shapes = [Shape(Pen.CONCRETE, outline_points(each), True) for each in polygons(slab)]
    shapes += [Shape(Pen.DIMENSION, [(x, low), (x, high)]) for x in risers]
    middle, up, down = (low + share * (high - low) for share in (0.5, 0.25, 0.75))
    shapes += [Shape(Pen.BEAM_OUTLINE, [(half, middle), (risers[-1], middle)]), *beams, *posts]
    turn, tip = (risers[-1] + min(flight.supports[-1], risers[-1] + 600)) / 2, 4 * point
    walk = [(half, up), (turn, up), (turn, down), (half, down)]
    arrow = [(half + 2 * tip, down + tip / 2), walk[-1], (half + 2 * tip, down - tip / 2)]
    shapes += [Shape(Pen.TIE, walk), Shape(Pen.TIE, arrow)]
    labels.append(Label(say("stairs.drawing.up"), (-half - 2 * point, up), side=(-1, 0)))
    under = min(y for each in shapes for _, y in each.points) - 5 * point
    labels.append(Label(head, (-half, under), side=(1, -1)))
    over = max(y for each in shapes for _, y in each.points) - width + 12 * point
    aside = max(-min(x for each in shapes for x, _ in each.points) - half + 8 * point, 28 * point)
    dimensions = [Dimension((a, width), (b, width), over) for a, b in pairwise(flight.supports)]
    dimensions += [Dimension((-half, a), (-half, b), aside) for a, b in pairwise((low, middle, high))]
    dimensions.append(Dimension((-half, 0), (-half, width), aside + 14 * point))
    return View(say("stairs.drawing.plan", name=title), shapes, labels, dimensions, zoom=1 / point)


def _gap(storey_height: float) -> float:
    return MM_PER_M * landing_gap(storey_height / MM_PER_M)


def _aside(end: Bearing, landing: Landing | None) -> float:
    """How far the middle of what holds it stands from its side of the opening."""
    inside = landing.seat(end).inside if landing else 0.0
    return MM_PER_M * math.dist(end.at, end.column.at) + inside if end.column else 0.0


def _half_sides(column: Column, layout: StairLayout) -> list[float]:
    """Along the flights and across them."""
    dx, dy = direction(layout.head)
    return [MM_PER_M * column.section.reach(way, column.angle) for way in ((-dy, dx), (dx, dy))]


def _levels(landing: Landing) -> list[float]:
    """Of its top bars, its side bars and its bottom bars, under its top."""
    beam, inset = landing.beam, landing.group.check.inset
    gaps = 1 + (beam.side.count // 2 if beam.side else 0)
    return [-inset - k * (beam.depth - 2 * inset) / gaps for k in range(gaps + 1)]


def landing_elevations(title: Text, landing: Landing, marks: Mapping[BentBar, int]) -> Iterator[View]:
    """The inner beam and the outer, unless their ends are alike."""
    pairs = ((landing.span(each), each) for each in landing.layout.bearings)
    unlike = {(span, *sorted(str(e.holder) for e in pair)): (span, pair) for span, pair in pairs}
    forms = ("inner", "outer") if len(unlike) > 1 else ("elevation",)
    for form, (span, pair) in zip(forms, unlike.values(), strict=True):
        ends = sorted(pair, key=lambda each: (each.holder == "hanger", not each.column))
        yield _elevation(say(f"stairs.drawing.{form}", name=title), landing, span, ends, marks)


def _elevation(
    title: Text, landing: Landing, span: float, held: Sequence[Bearing], marks: Mapping[BentBar, int]
) -> View:
    """With a hanger on the right, if it has one."""
    beam, cover, half = landing.beam, landing.detailing.beam_cover, landing.beam.hanger_side / 2
    holders, rise = [each.holder for each in held], landing.storey_height / 2
    first, last = map(landing.seat, held)
    west, east = first.width / 2, span - last.width / 2
    parts, bars = [rectangle(-west, -beam.depth, span + last.width / 2, 0)], list[Shape]()
    levels = _levels(landing)
    for k, y in enumerate(levels):
        # Hooks that lie side by side are drawn a little apart.
        ends = [(west - first.room + 25 * (k > 0), y), (east + last.room - 25 * (k > 0), y)]
        size = (beam.side if beam.side and 0 < k < len(levels) - 1 else beam.bars).size
        turn = (hook_side(size) - size.diameter / 2) * (1 if k else -1)
        bars.append(Shape(Pen.REBAR, [(ends[0][0], y + turn), *ends, (ends[1][0], y + turn)]))
    stations = spaced(west + FIRST_BAR, east - FIRST_BAR, beam.hoops.spacing)
    bars += [Shape(Pen.TIE, [(x, -cover), (x, cover - beam.depth)]) for x in stations]
    labels, notes = list[Label](), list[tuple[Text, Point]]()
    for x, out, end in zip((0, span), (-1, 1), held, strict=True):
        reach = _half_sides(end.column, landing.layout)[1] if end.column else landing.seat(end).width / 2
        aside = _aside(end, landing)
        if end.holder == "hanger":
            over = landing.crossing.get(end.at)
            soffit = rise - ((over or landing.floor).depth or 0.0)
            inner, outer = (over.width / 2,) * 2 if over else (half + _STUB, max(aside, half))
            parts += [
                rectangle(x - half, 0, x + half, soffit),
                _between(x - out * inner, x + out * outer, soffit, rise),
            ]
            bars += _hanger(landing, x, soffit, out, over.width if over else None)
        if end.column or end.holder == "wall":
            centre, top = x + out * aside, rise if end.holder == "hanger" else _STUB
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
            "stairs.drawing.hanger", side=2 * half, bars=marked(str(beam.hanger), marks, landing.hanger_bar)
        )
        notes = [(main, (span - half + cover, 0.5 * rise)), (ties, (span, 0.25 * rise))]
    point = max((span + 4 * half) / _ROOM[0], (rise + beam.depth) / _ROOM[1])
    labels += leaders(notes, span - half - 12 * point, (-1, 0))
    dimensions = [Dimension((0, -beam.depth), (span, -beam.depth), -_STUB - 16 * point)]
    dimensions += [
        Dimension((span, 0), (span, rise), -2 * half - 2 * _aside(held[1], landing) - 12 * point)
    ] * ("hanger" in holders)
    return View(title, [*concrete(*parts), *bars], labels, dimensions, zoom=1 / point)


def _between(one: float, other: float, south: float, north: float) -> list[Point]:
    return rectangle(min(one, other), south, max(one, other), north)


def _hanger(landing: Landing, x: float, soffit: float, out: int, crossing: float | None) -> list[Shape]:
    """Its bars' hooks turn towards the span. In a beam above that is `crossing` wide, they turn along it."""
    if not landing.hanger_bar:
        return []
    cover, side = landing.detailing.beam_cover, landing.beam.hanger_side
    low, high, reach = cover - landing.beam.depth, landing.storey_height / 2 - cover, side / 2 - cover
    hook, upper = -out * hook_side(landing.hanger_bar.size), min(side, crossing or side) / 2 - cover
    # Under a narrower beam they are cranked by one in six.
    crank, shapes = soffit - 6 * (reach - upper), []
    for sense, a, b in ((-out, low + 30, high - 30), (out, low, high)):
        at, top = x + sense * reach, x + sense * upper
        points = [(at + hook, a), (at, a), (at, crank), (top, soffit), (top, b), (top + hook, b)]
        shapes.append(Shape(Pen.REBAR, list(dict.fromkeys(points[:-1] if crossing else points))))
    ties = spaced(low + FIRST_BAR, soffit, HANGER_TIES)
    return [*shapes, *(Shape(Pen.TIE, [(x - reach, y), (x + reach, y)]) for y in ties)]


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
    main = marked(str(beam.bars), marks, *(landing.long_bar(beam.bars, e) for e in landing.layout.bearings))
    notes = [(main, (east, y)) for y in (levels[0], levels[-1])]
    notes.append((marked(str(beam.hoops), marks, landing.hoop), (beam.width - edge, -0.33 * beam.depth)))
    if beam.side:
        shapes += [dot(x, y, beam.side.size.diameter) for x in (inset, east) for y in levels[1:-1]]
        side = marked(
            str(beam.side), marks, *(landing.long_bar(beam.side, each) for each in landing.layout.bearings)
        )
        notes.append((side, (east, levels[-2])))
    dimensions = [
        Dimension((0, 0), (beam.width, 0), 8 * point),
        Dimension((0, -beam.depth), (0, 0), 8 * point),
    ]
    labels = leaders(notes, beam.width + 14 * point)
    return View(say("stairs.drawing.section", name=title), shapes, labels, dimensions, zoom=1 / point)

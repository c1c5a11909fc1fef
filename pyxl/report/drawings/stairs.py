"""Each type of stair: its two flights on their beams, and the knee of each."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

from pyxl.project.stairs import stands_on_floor
from pyxl.report.drawings.landings import landing_elevations, landing_section, stair_plan
from pyxl.report.drawings.member_types import bar_notes, by_type
from pyxl.report.drawings.sketch import concrete, cropped, dot, leaders, marked, measured, sheets
from pyxl.report.figures import Dimension, Drawing, Label, Pen, Point, Shape, View
from pyxl.report.parts import storey_range
from pyxl.report.views import rectangle
from pyxl.studies.members.design_member import stair_member
from pyxl.studies.rebar.bars import BentBar, hook_side
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.rebar.stairs import Flight, StairBar
from pyxl.wording import Number, Text, say

# In points on the page: the room of a flight, and of a knee.
_FLIGHT, _KNEE = (290.0, 135.0), (290.0, 105.0)


def stair_drawings(rebar: Rebar) -> Iterator[Drawing]:
    views, marks, beams = [], rebar.marks["stair"], list[View]()
    landings, building, others = {each.layout: each for each in rebar.landings}, rebar.building, list[Text]()
    for kind, own in by_type(rebar, rebar.members.of_kind("stair"), ((e.group, e) for e in rebar.flights)):
        flights = sorted(own, key=_precedence)[:2]
        stair = flights[0].stair
        title = say("stairs.drawing.storey", name=kind, storey=building.storeys[stair.storey].label)
        is_grounded = not stands_on_floor(building, stair) and all(
            e.stair.storey >= stair.storey for e in own
        )
        for each in flights:
            name = say(f"drawing.{'lower' if each.sense < 0 else 'upper'}_flight", name=title)
            views.append(_flight(name, each, marks, is_grounded))
        views += [_knee(each, marks) for each in flights]
        for count, size in sorted({_risers(e) for e in own} - {_risers(flights[0])}):
            floors = storey_range(building, {e.stair.storey for e in own if _risers(e) == (count, size)})
            others.append(say("stairs.drawing.others", name=kind, floors=floors, count=count, size=size))
        landing = landings.get(flights[0].layout)
        beams.append(stair_plan(kind, flights[0], landing, building))
        if landing:
            beams += [*landing_elevations(kind, landing, marks), landing_section(kind, landing, marks)]
    notes = bar_notes(rebar, rebar.detailing.slab_cover) + others
    notes += [say("stairs.drawing.unknown")] * (2 * len(landings) < len(rebar.flights))
    yield from sheets("stair_detail", views, 2, 2, *notes, largest_scale=1.1)
    yield from sheets(
        "stair_landing", beams, 2, 2, *bar_notes(rebar, rebar.detailing.beam_cover), largest_scale=1.1
    )


def _risers(flight: Flight) -> tuple[int, float]:
    return flight.steps, round(flight.riser, 1)


def _precedence(flight: Flight) -> tuple[float, int]:
    """The weakest stair is drawn, as it is the one that is worked."""
    index = flight.group.members.index(stair_member(flight.stair))
    return round(float(flight.group.strength_factors[index]), 6), flight.stair.storey


def _outline(flight: Flight) -> list[Shape]:
    half, waist, floor = flight.beam.width / 2, flight.waist, flight.floor
    steps = [
        (half + k * flight.going, floor - flight.sense * (k + up) * flight.riser)
        for k in range(flight.steps)
        for up in (0, 1)
    ]
    soffit = [(flight.length, -waist), flight.corner(waist, waist), flight.on_flight(0, waist)]
    parts = [[(0.0, floor), *steps, (flight.length, 0.0), *soffit]]
    for x in flight.supports:
        level = (
            floor
            if not x
            else flight.on_flight(x + flight.landing.width / 2 * flight.sense, 0)[1]
            if x < flight.knee
            else 0.0
        )
        own = flight.landing if x else flight.beam
        parts.append(rectangle(x - own.width / 2, level - (own.depth or 0.0), x + own.width / 2, level))
    return concrete(*parts)


def _hooked(own: StairBar) -> list[Point]:
    """A hook stands square to its leg, and turns away from the bar's face."""

    def tip(end: Point) -> Point:
        turn = math.atan((own.path[1][1] - end[1]) / (own.path[1][0] - end[0]))
        side = hook_side(own.bars.size) * (1 if own.face == "bottom" and turn else -1)
        return end[0] - side * math.sin(turn), end[1] + side * math.cos(turn)

    return [tip(own.path[0]), *own.path, *[tip(own.path[2])] * (own.hooks == 2)]


def _shapes(flight: Flight) -> list[Shape]:
    size = flight.group.bars.distribution.size.diameter
    return [
        *_outline(flight),
        *(Shape(Pen.REBAR, _hooked(each)) for each in flight.main_bars),
        *(dot(x, y, size) for x, y in flight.distribution()),
    ]


def _on(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _named(own: StairBar, marks: Mapping[BentBar, int]) -> Text:
    return say(f"drawing.{own.face}", bars=marked(str(own.bars), marks, own.bar))


def _flight(title: Text, flight: Flight, marks: Mapping[BentBar, int], is_grounded: bool) -> View:
    half, depth, (outer, sloping, _) = flight.beam.width / 2, flight.beam.depth or 0.0, flight.main_bars
    low, high = min(flight.floor, 0.0), max(flight.floor, 0.0)
    point = max((flight.length + 2 * half) / _FLIGHT[0], (high - low + depth) / _FLIGHT[1])
    across = marked(str(flight.group.bars.distribution), marks, flight.cross_bar)
    dots = flight.distribution()
    # The labels stand in the open side of the slope: under the lower flight, and over the upper.
    notes = [
        (_named(outer, marks), _on(*outer.path[:2], 0.3)),
        (_named(sloping, marks), _on(*sloping.path[:2], 0.12)),
        (say("drawing.distribution", bars=across), min(dots, key=lambda at: abs(at[0] - 0.48 * flight.knee))),
    ]
    labels = leaders(notes, 0.75 * flight.knee)
    corner = -(flight.landing.depth or 0.0) if flight.sense < 0 else 0.0
    beside = flight.length - half, corner + (-9 if flight.sense < 0 else 18) * point
    labels.append(Label(say("drawing.landing_beam"), beside, side=(-1, 0), points_to=(flight.length, corner)))
    if flight.sense < 0 and is_grounded:
        labels.append(
            Label(say("stairs.drawing.footing"), (half + 3 * point, low - 0.8 * depth), side=(1, 0))
        )
    last_riser = half + (flight.steps - 1) * flight.going
    riser, going = (Number(each, int(round(each, 1) % 1 > 0)) for each in (flight.riser, flight.going))
    risers = say("drawing.steps", count=flight.steps, size=riser, whole=f"{high - low:.0f}")
    treads = say(
        "stairs.drawing.treads",
        first=f"{half:.0f}",
        count=flight.steps - 1,
        size=going,
        whole=f"{last_riser:.0f}",
    )
    dimensions = [
        Dimension((-half, low), (-half, high), 9 * point, risers),
        *[Dimension((0, high), (last_riser, high), 6 * point, treads)] * (flight.steps > 1),
        Dimension((last_riser, high), (flight.length, high), 6 * point),
        *(Dimension((a, high), (b, high), 22 * point) for a, b in pairwise(flight.supports)),
    ]
    return View(title, _shapes(flight), labels, dimensions, zoom=1 / point)


def _knee(flight: Flight, marks: Mapping[BentBar, int]) -> View:
    _, sloping, level = flight.main_bars
    west = max(level.path[2][0] - 150, flight.beam.width / 2 + 1)
    east = min(max(sloping.path[2][0], flight.knee) + 250, flight.length - flight.landing.width / 2 - 1)
    east = max(east, sloping.path[2][0] + 30)
    south = min(flight.on_flight(west, flight.waist)[1], -flight.waist - 100) - 1
    shapes = cropped(_shapes(flight), west, south, east, 1e5)
    levels = [y for each in shapes for _, y in each.points]
    point = max((east - west) / (_KNEE[0] - 110), (max(levels) - min(levels)) / _KNEE[1])
    notes = [
        (_named(sloping, marks), _on(*sloping.path[1:], 0.8)),
        (_named(level, marks), (east - 120, level.path[0][1])),
    ]
    anchored = measured("anchored", math.dist(*sloping.path[1:]))
    clear = (6 * point + flight.waist) if flight.sense < 0 else -(26 * point + flight.waist)
    length = Dimension(
        sloping.path[1], sloping.path[2], clear + flight.sense * flight.depth("bottom") * 0.8, anchored
    )
    title = say("drawing.knee", face=say(f"drawing.face.{flight.crossing_face}"), waist=flight.waist)
    return View(title, shapes, leaders(notes, east + 8 * point), [length], zoom=1 / point)

"""The walls in plan section and in elevation, and their boundary elements."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely

from pyxl.project.building import Building
from pyxl.project.geometry import TOUCHING, offsets
from pyxl.project.reinforcement import ColumnBars
from pyxl.report.drawings.member_types import bar_notes, footing
from pyxl.report.drawings.sketch import (
    SECTION_SCALE,
    concrete,
    cropped,
    dot,
    leaders,
    marked,
    measured,
    sheets,
)
from pyxl.report.figures import Dimension, Drawing, Label, Pen, Point, Shape, View
from pyxl.report.members import pictures, schedules
from pyxl.report.members.rows import levels
from pyxl.report.parts import series
from pyxl.report.views import rectangle
from pyxl.studies.members.core_section import web_bars
from pyxl.studies.members.wall_design import PierCheck
from pyxl.studies.members.wall_dowels import Dowels, WallJoint
from pyxl.studies.rebar.bars import FIRST_BAR, hook_side, spaced
from pyxl.studies.rebar.columns import Stack
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.rebar.walls import WallLift, boundary_hoops, inside_cover
from pyxl.wording import Text, say

# In points on the page: the room of a plan section, of a boundary element, and of an elevation.
_PLAN, _END, _ELEVATIONS = (610.0, 62.0), (290.0, 95.0), ((285.0, 235.0), (480.0, 125.0))
# A wall's length over its storey's height.
_LONG = 2.5
_MOST_NAMED = 4


def wall_drawings(rebar: Rebar) -> Iterator[Drawing]:
    """Each kind of pier once, whatever its place; in elevation, each size of wall at its foot."""
    building, cover = rebar.building, rebar.detailing.wall_cover
    lifts = sorted(rebar.walls, key=lambda each: each.group.members[0].storey)
    alike, ends, feet = (
        defaultdict[object, list[WallLift]](list),
        dict[object, View](),
        dict[object, WallLift](),
    )
    for row in schedules.types([each.group for each in lifts]).values():
        own = [each for each in lifts if each.group in row]
        alike[_size(own[0].check), own[0].bars, _cages(own[0].check)] += own
    for lift in (each for each in lifts if each.lowest or each.check.joint):
        feet.setdefault(_size(lift.check), lift)
    piers = []
    for own in sorted(alike.values(), key=lambda each: each[0].group.members[0].storey):
        title, first = _title(building, own), own[0]
        piers.append(pier_section(first.check, title))
        if (
            first.bars.boundary
            and (kind := (_size(first.check)[1], first.bars, _cages(first.check))) not in ends
        ):
            ends[kind] = pier_end(first.check, title)
    # A long, low wall needs the width of the page.
    is_long = any(_size(each.check)[0] > _LONG * each.height for each in feet.values())
    elevations = [
        _dowelled(each, each.check.joint, _title(building, [each]), _ELEVATIONS[is_long])
        if each.check.joint
        else _elevation(each, _title(building, [each]), rebar, is_long)
        for each in feet.values()
    ]
    notes = say("drawing.cover", cover=cover), *[say("drawing.surveyed")] * rebar.surveyed
    dowelled = [say("dowels.note")] * any(each.check.joint for each in rebar.walls)
    once = say("drawing.walls_alike")
    # Slender walls are as large as the page's width allows, and leave room for a fifth.
    is_slender = all(_size(each.check)[0] * _PLAN[1] > 1000 * _PLAN[0] for each in lifts)
    yield from sheets("wall_detail", piers, 1, 4 + is_slender, *notes, *dowelled, once, largest_scale=1.1)
    hooks = say("drawing.hooks")
    yield from sheets("boundary_detail", list(ends.values()), 2, 3, *notes, hooks, largest_scale=1.1)
    own_notes = bar_notes(rebar, cover, "wall_note")
    across, rows = (1, 2) if is_long else (2, 1)
    yield from sheets("wall_elevation", elevations, across, rows, *own_notes, *dowelled, largest_scale=1.1)


def _size(own: PierCheck) -> tuple[int, int]:
    low, high = own.core.shape.extent(own.pier)
    return round(high - low), round(own.pier.thickness)


def _title(building: Building, lifts: Sequence[WallLift]) -> Text:
    """The walls that it stands for, and the storey that is drawn if their columns change on the way up."""
    places = defaultdict(list)
    for member in (each.group.members[0] for each in lifts):
        places[member.position(building)].append(member)
    names = defaultdict[Text, list[Text]](list)
    for place, members in places.items():
        names[levels(building, members) if members[1:] else members[0].level(building)].append(place)
    for own in (each for each in names.values() if len(each) > _MOST_NAMED):
        own[_MOST_NAMED - 1 :] = [say("structure.others", count=len(own) - _MOST_NAMED + 1)]
    title = series([say("members.placed", name=series(own), place=level) for level, own in names.items()])
    if len({(_size(each.check), _cages(each.check)) for each in lifts}) == 1:
        return title
    return say("drawing.as_at", title=title, level=lifts[0].group.members[0].level(building))


def pier_section(own: PierCheck, title: Text | None = None, names_ends: bool = True) -> View:
    return _pier(own, title, own.core.shape.extent(own.pier)[1], names_ends)


def pier_end(own: PierCheck, title: Text | None = None) -> View:
    """Its boundary element or its end column, and the first bars of its web."""
    shape, bars = own.core.shape, own.core.bars[own.index]
    column = shape.end_column(own.pier, 0)
    start = (
        bars.boundary.length if bars.boundary else 0.0 if column is None else shape.reach(own.pier, column)[1]
    )
    reach = start + (1.6 if bars.boundary else 3.6) * bars.vertical.spacing
    return _pier(own, title, min(reach, shape.extent(own.pier)[1]))


def _cages(own: PierCheck) -> tuple[ColumnBars, ...]:
    return tuple(each.bars for k in own.pier.columns if (each := own.core.columns[k]))


def _named_column(own: PierCheck, last: bool) -> int:
    return (max if last else min)(own.pier.columns, key=lambda k: own.core.shape.reach(own.pier, k))


def _horizontal_bars(own: PierCheck) -> list[Shape]:
    """Each curtain's, hooked across the wall at both ends."""
    bars, cover = own.core.bars[own.index].horizontal, own.core.detailing.wall_cover
    (low, high), size = inside_cover(own), bars.size.diameter
    y = own.pier.thickness / 2 - cover - size / 2
    found = []
    for tier, side in enumerate((1, -1)[: bars.count]):
        west, east = low + size * (0.5 + 1.5 * tier), high - size * (0.5 + 1.5 * tier)
        level = side * y * (bars.count > 1)
        tip = side * max(abs(level) - hook_side(bars.size), -y)
        found.append(Shape(Pen.HOOP, [(west, tip), (west, level), (east, level), (east, tip)]))
    return found


def _pier(own: PierCheck, title: Text | None, shown: float, names_ends: bool = True) -> View:
    """With its columns, as far as `shown` mm from the start of its web."""
    core, pier, bars = own.core, own.pier, own.core.bars[own.index]
    (low, high), half, boundary = core.shape.extent(pier), pier.thickness / 2, bars.boundary
    whole, placed = shown == high, web_bars(core.shape, pier, bars, core.detailing)
    columns = [
        replace(each, points=[offsets(at, pier.segment) for at in each.points])
        for k in pier.columns
        for each in pictures.cast_column(core, k)
    ]
    outlines = [each.points for each in columns if each.pen is Pen.CONCRETE]
    ties, horizontals = pictures.boundary_ties(own), _horizontal_bars(own)
    shapes = [
        *concrete(rectangle(0, -half, pier.web_length, half), *outlines),
        *horizontals,
        *(each for each in columns if each.pen is not Pen.CONCRETE),
        *(each for element in ties for each in element),
        *(dot(x, y, size.diameter) for x, y, size in placed),
    ]
    pins = _side_dowels(own.joint) if own.joint else []
    rows = own.joint.dowels[-1].bars.count if own.joint else 0
    for start, end in pins:
        shapes += [
            Shape(Pen.REBAR, [(start, y), (end, y)]) for y in ((-half / 3, half / 3) if rows > 1 else (0.0,))
        ]
    top = max([half, *(abs(y) for each in outlines for x, y in each if x <= shown)])
    shapes = shapes if whole else cropped(shapes, low - 1, -top - 1, shown, top + 1)
    room = _PLAN if whole else _END
    point = max((shown - low) / room[0], 2 * top / room[1], 1 / SECTION_SCALE)
    notes, at_ends = list[tuple[Text, Point]](), 2 * boundary.bars.count if boundary else 0
    reaches = [core.shape.reach(pier, k) for k in pier.columns]
    # The leaders point into one panel of the web, the longest.
    panels = groupby(
        (
            (x, y)
            for x, y, _ in placed[at_ends:]
            if y <= 0 and whole and not any(a < x < b for a, b in reaches)
        ),
        lambda at: sum(start < at[0] for start, _ in reaches),
    )
    if web := max((list(each) for _, each in panels), key=len, default=None):
        x, y = web[len(web) // 2]
        notes.append((say("drawing.vertical", bars=str(bars.vertical)), (x, y)))
        between = (
            (web[len(web) // 2 - 4][0] + web[len(web) // 2 - 3][0]) / 2
            if web[8:]
            else x + bars.vertical.spacing / 2
        )
        level = horizontals[-1].points[1][1]
        notes.append((say("drawing.horizontal", bars=str(bars.horizontal)), (min(between, shown), level)))
    named = list[tuple[Text, Point]]()
    dimensions = [Dimension((low, -half), (low, half), 9 * point)]
    dimensions += [Dimension((low, top), (high, top), (16 if boundary else 6) * point)] * whole
    if boundary:
        named.append(
            (say("drawing.boundary", bars=str(boundary.bars)), min((x, y) for x, y, _ in placed[:at_ends]))
        )
        named.append(
            (
                say("drawing.boundary_hoops", bars=str(boundary.hoops)),
                (boundary.length - boundary.hoops.size.diameter / 2, -half / 3),
            )
        )
        dimensions.append(Dimension((low, top), (boundary.length, top), 6 * point))
        dimensions += [Dimension((pier.web_length - boundary.length, top), (high, top), 6 * point)] * whole
    if whole and own.joint and pins:
        notes.append((_dowel_label(own.joint.dowels[-1]), (sum(pins[0]) / 2, -half / 3)))
    if own.pier.columns and (cage := core.columns[k := _named_column(own, whole)]):
        points = (
            offsets(each.points[9], pier.segment)
            for each in pictures.cast_column(core, k)
            if each.pen is Pen.BAR
        )
        at = min(points, key=lambda each: each[1] - each[0] * (1 if whole else -1))
        named += [(say("drawing.column_bars", bars=str(cage.bars.bars)), at)] * bool(at[0] < shown)
    notes += named * names_ends
    return View(title, shapes, leaders(notes, -top - 3 * point, (0, -1)), dimensions, zoom=1 / point)


def _column_stacks(lift: WallLift, rebar: Rebar) -> Iterator[tuple[int, Stack, int]]:
    """Each column of a pier, with a stack and the lift of it that has the column's bars."""
    own, wall = lift.check, lift.group.members[0]
    on_wall = [
        (stack, index, each.check.bars)
        for stack in rebar.stacks
        for index, each in enumerate(stack.lifts)
        if (member := each.group.members[each.row]).storey == wall.storey
        and member.points
        and wall.points
        and shapely.LineString(wall.ends).distance(shapely.Point(member.points[0])) < TOUCHING
    ]
    for k in own.pier.columns:
        cage = own.core.columns[k]
        yield from [(k, stack, index) for stack, index, bars in on_wall if cage and bars == cage.bars][:1]


def _column_bars(
    stack: Stack, index: int, reach: tuple[float, float], head: float, point: float
) -> Iterator[Shape]:
    """Its ties, and the bars at its two faces as far up as `head`."""
    lift, (west, east) = stack.lifts[index], reach
    cover, inset = lift.check.detailing.column_cover, lift.check.cage.inset
    yield from (Shape(Pen.TIE, [(west + cover, y), (east - cover, y)]) for y, _ in stack.ties(index))
    own = (each for each in stack.pieces if each.start < lift.foot + lift.height and each.end > lift.foot)
    for tier, piece in enumerate(own):
        start, end = piece.start - lift.foot, min(piece.end - lift.foot, head)
        start = max(start, 0.0) if index else start
        for face, inward in ((west, 1), (east, -1)):
            x = face + inward * (inset + 1.8 * tier * point)
            hook = [((west + east) / 2 - inward * point, start)] * (start < 0)
            yield Shape(Pen.REBAR, [*hook, (x, start), (x, end)])


def _elevation(lift: WallLift, title: Text, rebar: Rebar, is_long: bool) -> View:
    """The near curtain, and the columns. The starters are drawn beside those that they lap."""
    marks, room, columns = rebar.marks["wall"], _ELEVATIONS[is_long], list(_column_stacks(lift, rebar))
    own, bars, height, cover = lift.check, lift.bars, lift.height, lift.check.core.detailing.wall_cover
    (low, high), boundary = own.core.shape.extent(own.pier), bars.boundary
    placed = {x: size for x, _, size in web_bars(own.core.shape, own.pier, bars, own.core.detailing)}
    # Each size by its bar furthest to the right, where the labels are.
    sizes = {size: x for x, size in sorted(placed.items())}
    embedded = (-stack.pieces[0].start for _, stack, index in columns if not index)
    foot = -max([*map(lift.embedment, sizes), *embedded], default=0.0) - 100
    head = height + (max(map(lift.lap_above, sizes), default=0.0) + 150 if lift.above else 0.0)
    point = max((high - low) / room[0], (head - foot) / room[1])
    outline = concrete(rectangle(low, 0, high, head + bool(lift.above)))
    shapes = cropped(outline, low - 1, -1, high + 1, head + (not lift.above))
    shapes.append(Shape(Pen.HIDDEN, [*rectangle(low, foot, high, 0), (low, foot)]))
    shapes += [Shape(Pen.HIDDEN, [(low, height), (high, height)])] * bool(lift.above)
    for x in (at for k in own.pier.columns for at in own.core.shape.reach(own.pier, k) if low < at < high):
        shapes.append(Shape(Pen.HIDDEN, [(x, 0), (x, head)]))
    heights = spaced(FIRST_BAR, height - FIRST_BAR, bars.horizontal.spacing)
    shapes += [Shape(Pen.TIE, [(low + cover, y), (high - cover, y)]) for y in heights]
    for x, size in placed.items():
        hook, beside = hook_side(size) * (1 if 2 * x < low + high else -1), x + 1.5 * point
        top = [(x, height + lift.lap_above(size))] if lift.above else [(x, height - cover)]
        under = [(beside + hook, -lift.embedment(size)), (beside, -lift.embedment(size))]
        shapes.append(Shape(Pen.HOOP, [(x, 0), *top]))
        shapes.append(Shape(Pen.HOOP, [*under, (beside, lift.lap(size))]))
    between = float(np.mean(sorted(placed)[len(placed) // 3 :][:2])) if placed else (low + high) / 2
    horizontal = marked(str(bars.horizontal), marks, *(each.bar for each in lift.horizontals()))
    notes: list[tuple[Text, Point]] = [
        (
            say("drawing.horizontal", bars=horizontal),
            (high - cover if is_long else between, heights[len(heights) * 5 // 6]),
        )
    ]
    dimensions = [
        Dimension((low, head), (high, head), 8 * point)
        if is_long
        else Dimension((low, foot), (high, foot), -13 * point),
        Dimension((low, 0), (low, height), 8 * point),
    ]
    for tier, (size, x) in enumerate(sizes.items()):
        name = str(boundary.bars if boundary and size != bars.vertical.size else bars.vertical)
        text = say("drawing.vertical", bars=marked(name, marks, lift.vertical(size)))
        notes.append((text, (x, (0.7 - 0.12 * tier) * height)))
        lap = measured("lap", lift.lap(size))
        starter = say(
            "drawing.lapped_starter",
            bars=marked(str(size), marks, lift.starter(size)),
            lap=lap,
            depth=f"{lift.embedment(size):.0f}",
        )
        x = x if is_long else min(at for at, own_size in placed.items() if own_size == size)
        notes.append((starter, (x + 1.5 * point, lift.lap(size) / 2)))
    notes.append((footing(lift.group.members[0]), (high, foot / 2) if is_long else (high - cover, foot)))
    for k, stack, index in columns:
        reach = own.core.shape.reach(own.pier, k)
        shapes += _column_bars(stack, index, reach, head, point)
        if k == _named_column(own, is_long):
            check, ends = stack.lifts[index].check, stack.laps.get(index)
            text = say("drawing.column_bars", bars=str(check.bars.bars))
            if ends:
                text = say(
                    "drawing.lapped_column", bars=str(check.bars.bars), lap=measured("lap", ends[1] - ends[0])
                )
            notes.append((text, (reach[1] - check.cage.inset, 0.9 * height)))
    if boundary:
        own_levels = spaced(FIRST_BAR, height - FIRST_BAR, boundary.hoops.spacing)
        shapes += [Shape(Pen.TIE, [(a, y), (b, y)]) for a, b in boundary_hoops(own) for y in own_levels]
        hoops = marked(str(boundary.hoops), marks, *(each.bar for each in lift.boundary_ties()))
        notes.append(
            (
                say("drawing.boundary_hoops", bars=hoops),
                (boundary_hoops(own)[1][1], own_levels[len(own_levels) * 2 // 5]),
            )
        )
    if is_long:
        return View(title, shapes, leaders(notes, high + 5 * point), dimensions, zoom=1 / point)
    # Side by side, two walls have no room for labels between them, so these share the width above and below.
    upper, labels = [each for each in notes if each[1][1] > height / 2], list[Label]()
    lower = [each for each in notes if each not in upper]
    for row in (leaders(upper, head + 6 * point, (0, 1)), leaders(lower, foot - 17 * point, (0, -1))):
        places = np.linspace(low, high, 2 * len(row) + 1)[1::2].tolist()
        labels += [replace(each, at=(x, each.at[1])) for each, x in zip(row, places, strict=True)]
    return View(title, shapes, labels, dimensions, zoom=1 / point)


def _dowel_label(dowels: Dowels) -> Text:
    is_bonded = dowels.founded or not dowels.through
    return say(
        "dowels.deep" if is_bonded else "dowels.label", bars=str(dowels.bars), depth=f"{dowels.bonded:.0f}"
    )


def _side_dowels(joint: WallJoint) -> list[tuple[float, float]]:
    """Along the pier, from the end of each hole to the end of its lap."""
    sides = [each for each in joint.dowels if each.face.place == "on_column"]
    return [
        (at - inward * own.hole, at + inward * min(own.lap, panel[1] - panel[0]))
        for own in sides
        for panel in joint.panels
        for at, inward in zip(panel, (1, -1), strict=True)
        if joint.meets_old(at)
    ]


def _dowelled(lift: WallLift, joint: WallJoint, title: Text, room: Point) -> View:
    """A new wall in the old frame: its near curtain, and the dowels all round it."""
    own, bars, height, floors = lift.check, lift.bars, lift.height, joint.dowels[0]
    (low, high), cover = own.core.shape.extent(own.pier), own.core.detailing.wall_cover
    clear, foot = height - floors.face.depth, -floors.bonded - 100
    head = height + (floors.lap if lift.above else 0.0)
    point = max((high - low) / room[0], (head - foot) / room[1])
    shapes = concrete(rectangle(low, 0, high, height))
    shapes.append(Shape(Pen.HIDDEN, [*rectangle(low, foot, high, 0), (low, foot)]))
    heights = spaced(FIRST_BAR, clear - FIRST_BAR, bars.horizontal.spacing)
    uprights = sorted({x for x, *_ in web_bars(own.core.shape, own.pier, bars, own.core.detailing)})
    uprights = [x for x in uprights if any(a < x < b for a, b in joint.panels)]
    shapes += [Shape(Pen.TIE, [(x, cover), (x, clear - cover)]) for x in uprights]
    pins = []
    for start, end in joint.panels:
        shapes.append(Shape(Pen.HOOP, [*rectangle(start, 0, end, clear), (start, 0)]))
        shapes += [Shape(Pen.TIE, [(start + cover, y), (end - cover, y)]) for y in heights]
        pins += _centred(start, end, floors.bars.spacing)
    for reach in ((-floors.bonded, floors.lap), (clear - floors.lap, head)):
        shapes += [Shape(Pen.REBAR, [(x, y) for y in reach]) for x in pins]
    middle = (low + high) / 2
    notes: list[tuple[Text, Point]] = [
        (say("drawing.horizontal", bars=str(bars.horizontal)), (middle, heights[len(heights) * 3 // 5])),
        *(
            (say("drawing.vertical", bars=str(bars.vertical)), (x, clear / 2))
            for x in uprights[len(uprights) // 2 :][:1]
        ),
        *((_dowel_label(floors), (x, -floors.bonded / 2)) for x in pins[-1:]),
    ]
    dimensions = [
        Dimension((low, head), (high, head), 8 * point),
        Dimension((low, 0), (low, floors.lap), 8 * point, measured("lap", floors.lap)),
        Dimension((low, 0), (low, height), 22 * point),
    ]
    if sides := _side_dowels(joint):
        own_levels = _centred(0, clear, joint.dowels[1].bars.spacing)
        shapes += [Shape(Pen.REBAR, [(a, y), (b, y)]) for a, b in sides for y in own_levels]
        notes.append((_dowel_label(joint.dowels[1]), (sides[-1][0], own_levels[len(own_levels) // 3])))
        (tip, end), hole = sides[0], joint.dowels[1].hole
        ends = tip + math.copysign(hole, end - tip), end
        lap = measured("lap", abs(ends[1] - ends[0]))
        dimensions.append(Dimension((min(ends), foot), (max(ends), foot), -14 * point, lap))
    # Dowels into an old wall reach beyond the pier.
    edge = max([high, *(tip for tip, _ in sides)])
    return View(title, shapes, leaders(notes, edge + 5 * point), dimensions, zoom=1 / point)


def _centred(start: float, end: float, spacing: float) -> list[float]:
    count = max(int((end - start) / spacing + 1e-9), 1)
    return [(start + end + (2 * k + 1 - count) * spacing) / 2 for k in range(count)]

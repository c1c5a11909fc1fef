"""The columns in cross-section and in elevation."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyxl.report.drawings.member_types import bar_notes, by_type, footing, is_from_outside, located
from pyxl.report.drawings.sketch import (
    SECTION_SCALE,
    concrete,
    cropped,
    dimensioned,
    leaders,
    marked,
    measured,
    sheets,
)
from pyxl.report.figures import Dimension, Drawing, Pen, Point, Shape, View
from pyxl.report.members import pictures, schedules
from pyxl.report.views import rectangle
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.rebar.bars import BentBar, hook_side
from pyxl.studies.rebar.columns import Stack, spiral, tie_set
from pyxl.studies.rebar.schedule import Rebar
from pyxl.wording import Text, say

# How much is shown of the beams, and of the columns above and below.
_STUB = 250.0
# In points on the page.
_HEIGHT, _WIDTH = 290.0, 45.0
# Bars are bent at 1 in 6 where a face steps in, by less than 75 mm (10.7.4).
_CRANK, _MOST_CRANKED = 6.0, 75.0


def column_drawings(rebar: Rebar) -> Iterator[Drawing]:
    groups, cover = rebar.members.with_bars("column"), rebar.detailing.column_cover
    sections = [_section(title, each.check) for title, each in schedules.titled(rebar.building, groups)]
    notes = (
        say("drawing.cover", cover=cover),
        say("drawing.hooks"),
        *[say("drawing.surveyed")] * rebar.surveyed,
    )
    across = 4 if len(sections) > 4 else 2
    for sheet in sheets("column_schedule", sections, across, 2, *notes, largest_scale=SECTION_SCALE):
        # The chapter shows so few already.
        yield replace(sheet, is_printed=len(sections) > 4)
    lifts = ((lift.group, (stack, k)) for stack in rebar.stacks for k, lift in enumerate(stack.lifts))
    views = [
        _elevation(title, *max(own, key=lambda each: _worth(*each)), rebar)
        for title, own in by_type(rebar, groups, lifts)
    ]
    note = "column_as_built" if rebar.surveyed else "column_note"
    own_notes = bar_notes(rebar, cover, note, *["joints_unknown"] * is_from_outside(groups))
    pieces = (pair for stack in rebar.stacks for pair in pairwise(stack.pieces))
    if not rebar.surveyed and any(a.bars.count != b.bars.count for a, b in pieces):
        own_notes.append(say("drawing.unequal_lap"))
    yield from sheets("column_elevation", views, 3, 1, *own_notes, largest_scale=1.1)


def _worth(stack: Stack, index: int) -> tuple[bool, bool, float, int]:
    """The lift that shows the most: one with gussets and the longest lap, and the lowest of those."""
    lift = stack.lifts[index]
    return bool(lift.check.demands.gussets[lift.row].any()), index in stack.laps, lift.lap, -index


def _section(title: Text, check: ColumnCheck) -> View:
    """Its dimensions give its size, so the text under it is of its ties."""
    view, bars = pictures.column_section(check, title), check.bars
    ties = say("drawing.column_ties", ends=str(bars.end_ties), middle=str(bars.middle_ties))
    if bars.legs_across not in (None, bars.end_ties.count):
        ties = say("drawing.legs_across", ties=ties, count=bars.legs_across)
    return dimensioned(replace(view, labels=[replace(view.labels[0], text=ties), *view.labels[1:]]))


def _window(stack: Stack, index: int) -> tuple[float, float]:
    """The lowest and the highest level that is shown: down to a footing, or through a joint with a step."""
    lift, low = stack.lifts[index], -_STUB
    if _is_founded(stack, index):
        low = min(low, stack.pieces[0].start - 100) - lift.foot
    elif _step(stack, index - 1):
        low -= _crank_length(stack, index - 1)
    return low, lift.height + _STUB


def _is_founded(stack: Stack, index: int) -> bool:
    """Whether its bars start in the footing, with no more than a pedestal between."""
    return not index or (index == 1 and 0 not in stack.laps)


def _step(stack: Stack, index: int) -> float:
    """How far the faces move in at a lift's head."""
    widths = [each.check.shape.width for each in stack.lifts[index : index + 2]]
    return (widths[0] - widths[-1]) / 2


def _crank_length(stack: Stack, index: int) -> float:
    lift = stack.lifts[index]
    return max(lift.height - lift.clear, _CRANK * min(abs(_step(stack, index)), _MOST_CRANKED))


def _concrete(stack: Stack, index: int, out: float) -> list[Shape]:
    (low, high), floor, parts = _window(stack, index), stack.lifts[index].foot, list[list[Point]]()
    for lift in stack.lifts[max(index - 1, 0) : index + 2]:
        half, top = lift.check.shape.width / 2, lift.foot + lift.height - floor
        parts.append(rectangle(-half, lift.foot - floor, half, top))
        parts += [
            rectangle(0, top - depth, side * (out + 1), top)
            for side, depth in zip((-1, 1), lift.beams, strict=True)
            if depth
        ]
    footed = [Shape(Pen.HIDDEN, [*rectangle(-out, low, out, -floor), (-out, low)])] * _is_founded(
        stack, index
    )
    return [*footed, *cropped(concrete(*parts), -out, low, out, high)]


def _course(stack: Stack) -> tuple[list[float], list[float]]:
    """Heights above the stack's foot, and how far from its axis a face's bars lie there."""
    first = stack.lifts[0].check
    course = [(0.0, first.shape.width / 2 - first.cage.inset)]
    for index, above in enumerate(stack.lifts[1:]):
        if step := _step(stack, index):
            x = course[-1][1]
            course += [(above.foot - _crank_length(stack, index), x), (above.foot, x - step)]
    return [y for y, _ in course], [x for _, x in course]


def _main_bars(
    stack: Stack, index: int, point: float, marks: Mapping[BentBar, int]
) -> tuple[list[Shape], list[tuple[Text, Point]]]:
    """Those at the two faces. Above a lap they are drawn inside the ones below."""
    lift, (low, high), (levels, offsets) = stack.lifts[index], _window(stack, index), _course(stack)
    shapes, notes = [], list[tuple[Text, Point]]()
    own = [each for each in stack.pieces if each.start < lift.foot + lift.height and each.end > lift.foot]
    if stack.surveyed:
        # Each storey was checked with its own bars, whatever the next one has.
        own = [replace(each, bars=lift.check.bars.bars) for each in own]

    def at(y: float, tier: int = 0) -> Point:
        return float(np.interp(y + lift.foot, levels, offsets)) - tier * bool(own[-1].lap) * 2.5 * point, y

    for tier, piece in enumerate(own):
        start, end = max(piece.start - lift.foot, low), min(piece.end - lift.foot, high)
        bends = (y - lift.foot for y in levels[1:] if start < y - lift.foot < end)
        path = [at(y, tier) for y in (start, *bends, end)]
        # A hook turns into the core. The two are drawn short of one another, so that both show.
        foot, head = ((max(x - hook_side(piece.bars.size), 2 * point), y) for x, y in (path[0], path[-1]))
        is_hooked = piece.hooks[0] and start > low
        path = [*[foot] * is_hooked, *path, *[head] * (piece.hooks[1] and end < high)]
        shapes += [Shape(Pen.REBAR, [(side * x, y) for x, y in path]) for side in (-1, 1)]
        text = marked(str(piece.bars), marks, piece.bar)
        if piece.bars != lift.check.bars.bars:
            other = next(
                k for k, e in enumerate(stack.lifts) if k >= piece.lift and e.check.bars.bars == piece.bars
            )
            text = say(f"drawing.of_column_{'above' if other > index else 'below'}", bars=text)
        notes.append((text, at(lift.clear - lift.hinge / 4 if tier else lift.hinge / 5, tier)))
        if is_hooked:
            notes.append((measured("hook", hook_side(piece.bars.size)), (0.8 * at(start)[0], start)))
    for k, tier in ((index - 1, 0), (index, len(own) - 1))[not index :]:
        if (step := abs(_step(stack, k))) and not stack.surveyed:
            text = say("drawing.crank") if step < _MOST_CRANKED else say("drawing.step_dowels", offset=step)
            notes.append(
                (text, at(stack.lifts[k + 1].foot - lift.foot - 0.25 * _crank_length(stack, k), tier))
            )
    return shapes, notes


def _neighbours_ties(stack: Stack, index: int) -> Iterator[Shape]:
    (low, high), floor = _window(stack, index), stack.lifts[index].foot
    for k in (each for each in (index - 1, index + 1) if 0 <= each < len(stack.lifts)):
        lift = stack.lifts[k]
        core = lift.check.shape.width / 2 - lift.check.detailing.column_cover
        levels = (y + lift.foot - floor for y, _ in stack.ties(k))
        yield from (Shape(Pen.TIE, [(-core, y), (core, y)]) for y in levels if low < y < high)


def _elevation(title: Text, stack: Stack, index: int, rebar: Rebar) -> View:
    lift, marks = stack.lifts[index], rebar.marks["column"]
    check, (low, high), is_founded = lift.check, _window(stack, index), _is_founded(stack, index)
    half, point = check.shape.width / 2, max((high - low) / _HEIGHT, check.shape.width / _WIDTH)
    core, out, levels = half - check.detailing.column_cover, half + _STUB, [y for y, _ in stack.ties(index)]
    shapes = _concrete(stack, index, out)
    if stack.surveyed:
        levels = [y for y in levels if y <= lift.clear] or levels[:1]
    else:
        shapes += _neighbours_ties(stack, index)
    if check.bars.spiral:
        turns = [at for y, z in pairwise(levels) for at in ((core, y), (-core, (y + z) / 2))]
        shapes.append(Shape(Pen.TIE, [*turns, (core, levels[-1])]))
    else:
        shapes += [Shape(Pen.TIE, [(-core, y), (core, y)]) for y in levels]
    bars, notes = _main_bars(stack, index, point, marks)
    if lift.landing:
        beam = rectangle(-out, lift.landing[0], out, lift.landing[1])
        shapes.append(Shape(Pen.HIDDEN, [*beam, beam[0]]))
        notes.append((say("drawing.landing_beam"), (out, lift.landing[1])))
    edges = {0.0, lift.clear, lift.height}
    for each in stack.stretches(index):
        own = [spiral(check, each)] if check.bars.spiral else [bar for bar, _ in tie_set(check, each.hoops)]
        middle = (each.start + min(each.end, lift.clear)) / 2
        notes.append(
            (marked(str(each.hoops), marks, *own), (core, min(levels, key=lambda y: abs(y - middle))))
        )
        edges.add(each.start)
    if joint := [y for y in levels if y > lift.clear]:
        notes.append((say("drawing.in_joint", ties=str(check.bars.end_ties)), (core, joint[len(joint) // 2])))
    elif stack.surveyed and lift.clear < lift.height:
        notes.append((say("drawing.joint_unchecked"), (0.0, (lift.clear + lift.height) / 2)))

    def upright(start: float, end: float, row: int, text: Text | None = None) -> Dimension:
        return Dimension((-out, start), (-out, end), (8 + 11 * row) * point, text)

    chain = sorted(edges)
    dimensions = [upright(a, b, 0) for a, b in pairwise(chain) if b - a > 1]
    if lap := stack.laps.get(index):
        if lap[1] > lap[0]:
            dimensions.append(upright(*lap, 1, measured("lap", lap[1] - lap[0])))
        else:
            x, size = half - check.cage.inset, 3 * point
            for at in (-x, x):
                box = rectangle(at - size, lap[0] - size, at + size, lap[0] + size)
                shapes.append(Shape(Pen.REBAR, [*box, box[0]]))
            notes.append((say("members.coupled.label"), (x + size, lap[0])))
        dimensions += [upright(0, lap[0], 1)] * (lap[0] > 0)
    dimensions.append(upright(0, lift.height, 2))
    below = sorted({stack.pieces[0].start - lift.foot, -lift.foot, 0.0}) if is_founded else []
    dimensions += [upright(a, b, 0) for a, b in pairwise(below)]
    member, lowest = (each.group.members[each.row] for each in (lift, stack.lifts[0]))
    notes += [(footing(lowest), (out, -lift.foot - _STUB / 3))] * is_founded
    named = located(title, member, rebar)
    return View(named, [*shapes, *bars], leaders(notes, out + 4 * point), dimensions, zoom=1 / point)

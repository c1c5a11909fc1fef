"""A column's concrete jacket: its side, and plans through the column and through its joint."""

import math
from collections.abc import Iterator

from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.project.geometry import TOUCHING
from pyxl.report.drawings import bodies
from pyxl.report.drawings.bodies import STUB, chain, filled
from pyxl.report.drawings.jackets import HOLE, THIN_BAR, Notes, dowel, plate_name, segment
from pyxl.report.drawings.sketch import break_line, circle, dot, leaders
from pyxl.report.figures import Dimension, Pen, Point, Shape, View
from pyxl.report.strengthening.marks import dowels, has_dowels, hoop_name
from pyxl.report.views import rectangle
from pyxl.studies.jackets.concrete import DOWEL, HOOP_LAP
from pyxl.studies.jackets.hoops import TO_WELD, Faces
from pyxl.studies.jackets.jacketed_column import JacketedColumn
from pyxl.studies.members.findings import Findings
from pyxl.studies.rebar.bars import spaced
from pyxl.studies.retrofit.remedy import Repair
from pyxl.wording import Text, say

_OUTWARDS = (1, 0), (0, 1), (-1, 0), (0, -1)
# How far a wall or a beam is drawn beyond the jacket.
_BEYOND = 110.0


def on_column(repair: Repair, found: Findings) -> tuple[View, View]:
    return _side(repair), _column_cut(repair)


def _side(repair: Repair) -> View:
    column, (measure,) = repair.after.check, repair.measures
    jacket, half, old = measure.layout, column.shape.width / 2, column.old.shape.width / 2
    shapes, clear, top = bodies.column_side(column.old, repair.index)
    hinge, edge = min(measure.sizes["hinge"], clear / 2), half - column.detailing.column_cover
    shapes += [filled(Pen.JACKET, i * old, 0, i * half, top) for i in (-1, 1)]
    (ends, middle), bar = jacket.bars.ties.values(), half - column.cage.inset
    foot, between = spaced(50, hinge, ends.spacing), spaced(hinge, clear - hinge, middle.spacing)[1:-1]
    head, joint = spaced(clear - hinge, clear - 50, ends.spacing), spaced(clear + 50, top - 50, ends.spacing)
    notes: Notes = [
        (say("retrofit.drawing.hinge_hoops", hoops=hoop_name(ends)), (edge, own[len(own) // 2]))
        for own in (foot, head)
    ]
    notes += [(hoop_name(middle), (edge, y)) for y in between[-1:]]
    stops = [0, hinge, clear - hinge, clear, top]
    if column.cast_in:
        # As its wall's boundary element it has the same hoops all the way.
        foot, between, head, stops = spaced(50, clear - 50, ends.spacing), [], [], [0, clear, top]
        notes = [(say("retrofit.drawing.all_the_way", hoops=hoop_name(ends)), (edge, foot[-4:][0]))]
    shapes += [segment(Pen.HOOP, -edge, y, edge, y) for y in (*foot, *between, *head, *joint)]
    shapes += [segment(Pen.REBAR, i * bar, -STUB, i * bar, top + STUB) for i in (-1, 1)]
    shapes += [filled(Pen.BAR, i * bar - 20, clear / 2 - 60, i * bar + 20, clear / 2 + 60) for i in (-1, 1)]
    pins = spaced(hinge + 100, clear - hinge - 100, jacket.dowels) if has_dowels(measure) else []
    shapes += [dowel((i * old, y), (i, 0), bar - old) for y in pins for i in (-1, 1)]
    down = say(
        "retrofit.drawing.bars_on" if repair.member.storey else "retrofit.drawing.bars_down",
        bars=str(jacket.bars.bars),
        length=f"{_bonded_length(column):.0f}",
    )
    notes += [
        (down, (bar, -STUB / 2)),
        (say("retrofit.drawing.couplers"), (bar + 20, clear / 2)),
        (say("retrofit.drawing.joint_hoops", hoops=hoop_name(ends)), (edge, joint[len(joint) // 2])),
        (_at_the_top(repair), (bar, top + STUB / 2)),
        *((dowels(jacket.dowels), (old, y)) for y in pins[:1]),
    ]
    dimensions = chain([(-half, y) for y in stops], 1.5 * STUB + 80)
    return View(None, shapes, leaders(notes, old + 1.5 * STUB + 120), dimensions)


def _at_the_top(repair: Repair) -> Text:
    (measure,) = repair.measures
    if repair.after.check.shape.circular:
        return say("retrofit.drawing.bars_up", plate=plate_name(measure))
    return say("retrofit.drawing.corner_plate", plate=plate_name(measure), width=measure.layout.thickness)


def _bonded_length(column: JacketedColumn) -> float:
    """Far from any face, for 1.25 times the bars' yield stress, as they end under a hinge."""
    fy = mpa("f_y", PROBABLE_STRESS * column.section.bars[0].fy)
    length = development.tension_length(
        column.bar, column.fc, fy, mm("c_b", 2.5 * column.bar.value), mm("K_tr", 0), False
    )
    return 50 * math.ceil(length.value / 50)


def _on(face: int, sides: Point, along: float, inside: float = 0.0) -> Point:
    """A point along that face of a rectangle about the origin, so far `inside` it."""
    (dx, dy), out = _OUTWARDS[face], sides[face % 2] / 2 - inside
    return (dx * out, along) if dx else (along, dy * out)


def _sides(column: JacketedColumn) -> tuple[Point, Point, Point]:
    """Of the old column, of the jacket, and of its hoop's centre line."""
    size = column.bars.end_ties.size.diameter
    hoop = 2 * column.cage.inset - column.bar.value - size
    width, depth = column.shape.width, column.shape.depth
    return (column.old.shape.width, column.old.shape.depth), (width, depth), (width - hoop, depth - hoop)


def _body(column: JacketedColumn, members: Faces) -> Iterator[Shape]:
    """Old and new concrete, with the walls or beams that leave it."""
    old, new, _ = _sides(column)
    yield Shape(Pen.JACKET, bodies.outline(column), True, round=column.shape.circular)
    for face, half in ((face, each / 2) for face, each in enumerate(members) if each):
        far = [_on(face, new, way * half, -_BEYOND) for way in (1, -1)]
        yield Shape(Pen.CONCRETE, [_on(face, old, -half), _on(face, old, half), *far], True)
        yield break_line(*far)
    yield from bodies.column_cut(column.old)
    yield from (dot(x, y, column.bar.value) for x, y in column.cage.points)


def _hoop(column: JacketedColumn, members: Faces) -> Iterator[Shape]:
    """With a weld on each side of each member that it passes, and where two bent pieces meet."""
    sides, lap = _sides(column)[2], HOOP_LAP * column.bars.end_ties.size.diameter / 2
    corners = rectangle(-sides[0] / 2, -sides[1] / 2, sides[0] / 2, sides[1] / 2)
    yield Shape(Pen.HOOP, [*corners, corners[0]])
    passed = [face for face, each in enumerate(members) if each]
    for face in passed:
        for way in (-1, 1):
            ends = members[face] / 2 + TO_WELD, sides[1 - face % 2] / 2
            yield Shape(Pen.WELD, [_on(face, sides, way * each) for each in ends])
    for face in (0, 2) if not passed else [] if passed[1:] else [(passed[0] + 2) % 4]:
        yield Shape(Pen.WELD, [_on(face, sides, each) for each in (-lap, lap)])


def _hook(column: JacketedColumn, face: int, bar: float) -> tuple[list[Shape], Point, Point]:
    """Round the thin bar at that place along a face, and past the old bars. With its two ends."""
    (old, new, hoop), room = _sides(column), (column.old.bar.value + DOWEL) / 2 + 5
    way, taken = math.copysign(1, bar), [point[1 - face % 2] for point in column.old.cage.points]
    places = [bar + way * step for step in (DOWEL, -DOWEL, 25.0, -25.0, 40.0, 55.0)]
    along = next((at for at in places if all(abs(at - each) >= room for each in taken)), places[0])
    deep, thin = _on(face, old, along, min(HOLE, min(old) / 2 - 20)), _on(face, new, bar, column.cage.inset)
    bend = [_on(face, hoop, each, -DOWEL) for each in (along, along + math.copysign(60, bar - along))]
    return [Shape(Pen.ANCHOR, [deep, *bend]), dot(*thin, DOWEL)], deep, thin


def _column_cut(repair: Repair) -> View:
    column, (measure,) = repair.after.check, repair.measures
    jacket, (old, new, hoop) = measure.layout, _sides(column)
    (u, v), (x, y), name = (e / 2 for e in old), (e / 2 for e in new), hoop_name(jacket.bars.end_ties)
    shapes = list(_body(column, jacket.walls))
    notes: Notes = [(str(jacket.bars.bars), max(column.cage.points, key=sum))]
    if column.cast_in and not any(jacket.walls):
        notes.append((say("retrofit.drawing.wall_opened"), (-(u + x) / 2, 0.0)))
    if column.shape.circular:
        ring = circle(0, 0, hoop[0], 48)
        shapes += [Shape(Pen.HOOP, ring), *(Shape(Pen.WELD, ring[k : k + 3]) for k in (2, 26))]
        shapes += [dowel((u * dx, v * dy), (dx, dy), x - column.cage.inset - u) for dx, dy in _OUTWARDS]
        notes += [(dowels(jacket.dowels), (u - 50, 0)), (name, (0.485 * hoop[0], -0.125 * hoop[0]))]
    else:
        shapes += _hoop(column, jacket.walls)
        notes.append((name, _on(3, hoop, 0.55 * u)))
    hooks = [_hook(column, face, each) for face, own in enumerate(column.hooks) for each in own]
    shapes += [each for own, *_ in hooks for each in own]
    for _, deep, _ in hooks[:1]:
        notes.append((say("retrofit.drawing.hooks", size=THIN_BAR, depth=HOLE), deep))
        notes.append((say("retrofit.drawing.thin_bars", size=THIN_BAR), hooks[len(column.hooks[0])][2]))
    west = _BEYOND * bool(jacket.walls[2])
    dimensions = [
        *chain([(each, -y) for each in (-x, -u, u, x)], -100 - _BEYOND * bool(jacket.walls[3])),
        Dimension((-x, -y), (-x, y), 70 + 2 * west),
    ]
    labels = leaders(notes, x + 50 + _BEYOND * bool(jacket.walls[0]))
    for face in [face for face, each in enumerate(jacket.walls) if each][-1:]:
        corner = column.sizes[face % 2] / 2 - column.cage.inset
        held = [_on(face, new, each, -_BEYOND) for each in (-corner, *column.hooks[face], corner)]
        dimensions += chain(held, (-50, 50, 50, -50)[face])
        tip = _on(face, hoop, jacket.walls[face] / 2 + 110)
        labels += leaders(
            [(say("retrofit.drawing.through_wall", wall=jacket.walls[face]), tip)], y + 60, (0, 1)
        )
    return View(say("retrofit.drawing.cut"), shapes, labels, dimensions, zoom=3.2)


def _old_beams(repair: Repair, found: Findings) -> Faces:
    """The width of the beam on each face. A beam's own jacket stops at the column's."""
    head, row, member = repair.after.check.demands.head, repair.index, repair.member
    jacketed = (
        each.after.check
        for each in found.repairs
        if (each.method, each.member.kind, each.member.storey) == ("concrete", "beam", member.storey)
        and any(math.dist(at, own) < TOUCHING for at in each.member.points for own in member.points)
    )
    old = {round(each.shape.width): each.old.shape.width for each in jacketed}
    ahead, behind, left, right = (old.get(round(each), each) for each in head.beam_widths[row, 0].tolist())
    return (right, ahead, left, behind) if head.depthwise[row, 0] else (ahead, left, behind, right)


def on_joint(repair: Repair, found: Findings) -> View | None:
    """With the beams that this one has. A round jacket keeps its two halves."""
    column = repair.after.check
    if column.shape.circular or not any(beams := _old_beams(repair, found)):
        return None
    (_, new, hoop), name = _sides(column), hoop_name(column.bars.end_ties)
    faces = [face for face, each in enumerate(beams) if each]
    notes: Notes = [
        (say("retrofit.drawing.joint_hoops", hoops=name), _on(faces[0], hoop, 0.0)),
        (say("retrofit.drawing.joint_corner"), (hoop[0] / 2, -0.4 * hoop[1])),
        (str(column.bars.bars), max(column.cage.points, key=sum)),
    ]
    last = faces[-1]
    size = chain(
        [_on(last, new, way * beams[last] / 2, -_BEYOND) for way in (-1, 1)], (-110, 110, 110, -110)[last]
    )
    shapes = [*_body(column, beams), *_hoop(column, beams)]
    return View(None, shapes, leaders(notes, new[0] / 2 + _BEYOND + 50), size)

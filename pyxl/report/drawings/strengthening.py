"""The strengthening: where each mark goes, and a detail of each kind of work."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import shapely

from pyxl.codes.sni8971 import anchors
from pyxl.project.building import Building
from pyxl.report import plans
from pyxl.report.drawings import column_jackets, jackets, steel_jackets, wraps
from pyxl.report.drawings.sketch import sheets
from pyxl.report.figures import Drawing, Label, LabelKind, Pen, Shape, View
from pyxl.report.parts import series, storey_range
from pyxl.report.strengthening.marks import Mark, anchor_text, described, marks_of, method_name, of_type
from pyxl.structure.members import cross_section
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.findings import Findings
from pyxl.studies.retrofit.remedy import Repair
from pyxl.wording import Text, say

_PENS = {"frp": Pen.FRP, "steel": Pen.STEEL, "concrete": Pen.JACKET}
_PAINTED = ("slab", "stair", "beam", "wall", "column")
# By method and kind: what draws its views, and how many such details go across and down a sheet.
_DETAILS: dict[tuple[str, str], tuple[Callable[[Repair, Findings], Sequence[View]], int, int]] = {
    ("frp", "beam"): (wraps.on_beam, 1, 2),
    ("frp", "column"): (wraps.on_column, 2, 1),
    ("frp", "wall"): (wraps.on_wall, 1, 1),
    ("frp", "slab"): (wraps.on_plate, 1, 1),
    ("frp", "stair"): (wraps.on_plate, 1, 1),
    ("steel", "column"): (steel_jackets.on_column, 1, 1),
    ("concrete", "beam"): (jackets.on_beam, 1, 1),
    ("concrete", "column"): (column_jackets.on_column, 1, 1),
    ("concrete", "wall"): (jackets.on_wall, 1, 1),
    ("concrete", "slab"): (jackets.on_plate, 1, 1),
    ("concrete", "stair"): (jackets.on_plate, 1, 1),
}


def strengthening_drawings(found: Findings) -> Iterator[Drawing]:
    marks = marks_of(found.repairs)
    yield from _key_plans(found, marks)
    for (method, kind), (draw, across, rows) in _DETAILS.items():
        families = _families(
            each for each in marks if (each.first.method, each.first.member.kind) == (method, kind)
        )
        # One with flights at its side is the one to draw.
        families = [
            sorted(e, key=lambda own: not jackets.flights_at(_drawn(own, found), found)) for e in families
        ]
        details = [_titled(draw(_drawn(each[0], found), found), each) for each in families]
        note = say(f"retrofit.drawing.{method}_note", radius=found.project.strengthening.corner_radius)
        count = math.ceil(len(details) / (across * rows))
        for number in range(count):
            own = slice(*(math.ceil(k * len(details) / count) for k in (number, number + 1)))
            alike = [
                say("retrofit.drawing.marked", mark=each.name, name=_differences(each.first, first.first))
                for first, *others in families[own]
                for each in others
            ]
            shown = (each for family in families[own] for mark in family for each in mark.repairs)
            if any(measure.sizes.get("pinned") for each in shown for measure in each.measures):
                alike.append(say("retrofit.drawing.pin_note", length=anchors.EMBEDMENT))
            views = [view for each in details[own] for view in each]
            (sheet,) = sheets(f"{method}_{kind}", views, 2 * across, rows, note, *alike)
            part = say("drawing.part", text=sheet.caption, number=number + 1, count=count)
            yield replace(
                sheet, key=f"{method}_{kind}_{number + 1}", caption=part if count > 1 else sheet.caption
            )
        if (method, kind) == ("concrete", "column"):
            yield from _joints(found, families, note)


def _drawn(mark: Mark, found: Findings) -> Repair:
    """One with flights at its side, if it has any such."""
    own = mark.repairs if mark.first.method == "concrete" else ()
    return next((each for each in own if jackets.flights_at(each, found)), mark.first)


def _joints(found: Findings, families: Sequence[Sequence[Mark]], note: Text) -> Iterator[Drawing]:
    cuts = ((column_jackets.on_joint(each[0].first, found), each) for each in families)
    if views := [_titled([view], family)[0] for view, family in cuts if view]:
        notes = [note, say("retrofit.drawing.joint_note"), say("drawing.millimetres")]
        across = 2 if len(views) <= 4 else 3
        yield Drawing("concrete_joint", say("retrofit.drawing.joint_cut"), views[:6], across, notes=notes)


def _titled(views: Sequence[View], family: Sequence[Mark]) -> list[View]:
    (first, *others), (main, *cuts) = family, views
    title: Text = say("retrofit.drawing.marked", mark=first.name, name=of_type(first.first))
    if others:
        title = say("retrofit.drawing.and_alike", title=title, marks=[each.name for each in others])
    cuts = [replace(e, title=say("retrofit.drawing.marked", mark=first.name, name=e.title)) for e in cuts]
    return [replace(main, title=title), *cuts]


def _differences(repair: Repair, drawn: Repair) -> Text:
    """The work in which it departs from the one of its family that is drawn."""
    pairs = zip(repair.measures, drawn.measures, strict=True)
    own = [(one, described(one, repair.member.kind)) for one, other in pairs if one.layout != other.layout]
    return series(
        [
            say("members.placed", name=name, place=say(f"members.place.{one.place}")) if one.place else name
            for one, name in own
        ]
    )


def section_of(repair: Repair, found: Findings) -> View:
    return _DETAILS[repair.method, repair.member.kind][0](repair, found)[1]


def _families(marks: Iterator[Mark]) -> list[list[Mark]]:
    """Marks that differ only in plies, spacings or bars, and have the same anchors.

    The commonest comes first.
    """
    found = defaultdict(list)
    for mark in marks:
        work = tuple(
            (e.use, e.place, *(getattr(e.layout, name, None) for name in ("scheme", "faces", "walls")))
            for e in mark.first.measures
        )
        anchors_ = tuple(
            (anchor_text(e, mark.first.member.kind), e.sizes.get("plate")) for e in mark.first.measures
        )
        found[mark.first.member.name, mark.first.after.cast_in, work, anchors_].append(mark)
    return list(found.values())


def _key_plans(found: Findings, marks: Sequence[Mark]) -> Iterator[Drawing]:
    """Members from another program's tables have no place to be drawn in."""
    building, floors = found.project.building, defaultdict(list)
    placed = [(each.member, mark) for mark in marks for each in mark.repairs if each.member.points]
    for storey in sorted({member.storey for member, _ in placed}):
        floors[
            frozenset((replace(member, storey=0), mark) for member, mark in placed if member.storey == storey)
        ].append(storey)
    for number, storeys in enumerate(floors.values(), 1):
        own = [each for each in placed if each[0].storey == storeys[0]]
        legend = [
            (_PENS[each], method_name(each))
            for each in _PENS
            if any(mark.first.method == each for _, mark in own)
        ]
        caption = say("retrofit.drawing.key_plan", storeys=storey_range(building, storeys))
        yield Drawing(
            f"key_plan_{number}",
            caption,
            [_key_plan(building, storeys[0], own)],
            legend=legend,
            notes=[say("retrofit.drawing.key_note"), *_key([mark for _, mark in own], marks)],
        )


def _key(shown: Sequence[Mark], marks: Sequence[Mark]) -> Iterator[Text]:
    """Which marks are which method on which kind of member, for a print that has no colour."""
    names = defaultdict(list)
    for mark in (each for each in marks if each in shown):
        names[mark.first.method, mark.first.member.kind].append(mark.name)
    for (method, kind), own in names.items():
        values = {"method": method_name(method, kind), "kind": say(f"model.kind.{kind}")}
        yield say("retrofit.drawing.key_marks", marks=own, **values)


def _key_plan(building: Building, storey: int, marked: Sequence[tuple[DesignMember, Mark]]) -> View:
    grid, margin = plans.plan_grid(building)
    lines = (each for each in building.beams if each.storey == storey)
    shapes, labels = [*grid.shapes, *(Shape(Pen.HIDDEN, each.segment) for each in lines)], []
    # A little larger than they are, so that their colour shows.
    posts = {
        each.at: cross_section(
            each.section.width, each.section.depth, each.section.shape == "circle", each.at, each.angle
        ).buffer(margin / 16, join_style="mitre")
        for each in building.columns
        if each.storey == storey
    }
    walls = (
        shapely.LineString(e.segment).buffer(margin / 8, cap_style="flat")
        for e in building.walls
        if e.storey == storey
    )
    shapes += [shape for each in (*walls, *posts.values()) for shape in plans.area_shapes(Pen.CONCRETE, each)]
    for member, mark in sorted(marked, key=lambda each: _PAINTED.index(each[0].kind)):
        pen = _PENS[mark.first.method]
        if member.kind in ("slab", "stair"):
            shapes += plans.area_shapes(pen, member.outline.buffer(-0.8 * margin, join_style="mitre"))
            labels.append(Label(mark.name, member.outline.point_on_surface().coords[0], LabelKind.VALUE))
        elif member.kind == "column":
            shapes += plans.area_shapes(pen, posts[min(posts, key=partial(math.dist, member.points[0]))])
            labels.append(
                Label(
                    mark.name,
                    (member.points[0][0] + margin / 5, member.points[0][1] + margin / 5),
                    LabelKind.VALUE,
                    (1, 1),
                )
            )
        else:
            half = margin / (6 if member.kind == "wall" else 16)
            shapes += plans.area_shapes(pen, shapely.LineString(member.points).buffer(half, cap_style="flat"))
            labels.append(
                plans.beside(mark.name, max(pairwise(member.points), key=lambda each: math.dist(*each)), half)
            )
    return View(None, shapes, [*labels[::-1], *grid.labels], unit=1000.0)

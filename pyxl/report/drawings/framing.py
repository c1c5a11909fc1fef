"""Plans, elevations and sections, with members at their true sizes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project import geometry
from pyxl.project.grid import GridLine
from pyxl.project.loads import LightRoof
from pyxl.report import plans, views
from pyxl.report.blocks import Block, Placement
from pyxl.report.drawings.sketch import circle
from pyxl.report.figures import Dimension, Drawing, Label, LabelKind, Pen, Shape, View
from pyxl.report.frame_lines import FrameLine, frame_lines
from pyxl.report.parts import field, series, storey_range, table
from pyxl.report.topics.building import size_of
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember, stair_member, type_name
from pyxl.wording import Text, say

Place = tuple[str, geometry.Segment]
_KINDS = ("column", "wall", "beam", "slab")
# Of plans with one layout, and of the members that a note names where a floor differs from the one drawn.
_MOST_ALIKE, _MOST_NOTED = 4, 12
# Along a member, the places for its mark. A wall passes columns and beams, and needs more.
_SHARES = {"beam": (0.5, 0.72, 0.28), "wall": (0.5, 0.38, 0.62, 0.72, 0.28, 0.13)}


class Marks:
    """The subtypes of the members whose bars were chosen."""

    def __init__(self, groups: Iterable[MemberGroup] = ()) -> None:
        self._marks: dict[int, dict[tuple[str, geometry.Segment], str]] = defaultdict(dict)
        self.panels: dict[int, list[tuple[DesignMember, str]]] = defaultdict(list)
        for member, mark in ((each, group.mark) for group in groups for each in group.members):
            if member.kind in ("slab", "stair"):
                self.panels[member.storey].append((member, mark))
            elif mark:
                for ends in pairwise(member.points * 2 if member.kind == "column" else member.points):
                    self._marks[member.storey][member.kind, geometry.ordered(*ends)] = mark

    def name(self, member: Member) -> str:
        return member.section.name + self._marks[member.storey].get((member.kind, member.segment), "")

    def of_storey(self, storey: int) -> frozenset[object]:
        panels = ((member.points, mark) for member, mark in self.panels[storey] if mark)
        return frozenset([*self._marks[storey].items(), *panels])


def _place(member: Member | DesignMember) -> Place:
    """The same on every floor."""
    if isinstance(member, Member):
        return member.kind, member.segment
    west, south, east, north = (round(each, 3) for each in member.outline.bounds)
    return "slab", ((west, south), (east, north))


def _names(model: Model, storey: int, subtypes: Marks) -> dict[Place, Text]:
    """Of a floor's members. Its slabs are named only if they differ."""
    names: dict[Place, Text] = {
        _place(each): subtypes.name(each)
        for each in model.members
        if each.storey == storey and each.kind != "brace"
    }
    panels = [(each, mark) for each, mark in subtypes.panels[storey] if each.kind == "slab"]
    if (
        len(
            {
                (each.name, mark)
                for own in subtypes.panels.values()
                for each, mark in own
                if each.kind == "slab"
            }
        )
        > 1
    ):
        names |= {_place(each): type_name(each, mark) for each, mark in panels}
    return names


def _without_usual_slab(names: Mapping[Place, Text]) -> tuple[dict[Place, Text], list[Text]]:
    """A note names the commonest slab, which leaves room on the plan for the others."""
    usual = [
        name for name, _ in Counter(own for (kind, _), own in names.items() if kind == "slab").most_common(1)
    ]
    rest = {place: name for place, name in names.items() if place[0] != "slab" or name not in usual}
    return rest, [say("drawing.usual_slab", name=each) for each in usual]


def plan_drawings(model: Model, roofs: Sequence[LightRoof], subtypes: Marks) -> Iterator[Block]:
    """Many floors that differ only in their members' types are printed as one plan and a table."""
    floors, layouts = defaultdict(list), defaultdict(list)
    for number, alike in enumerate(plans.alike_floors(model)):
        for storey in alike:
            floors[number, subtypes.of_storey(storey)].append(storey)
    for group in sorted(floors.values()):
        layouts[frozenset(_place(each) for each in model.members if each.storey == group[0])].append(group)
    found: dict[int, list[Block]] = {}
    for groups in layouts.values():
        is_tabled = len(groups) > _MOST_ALIKE
        names = {group[0]: _names(model, group[0], subtypes) for group in groups}
        # By the first storey of each plan that is printed, the floors that it also stands for.
        printed: dict[int, list[list[int]]] = {}
        for group in () if is_tabled else groups:
            like = (k for k in printed if _is_like(model, k, group[0], names))
            printed.setdefault(next(like, group[0]), []).append(group)
        for group in groups:
            first, others = group[0], printed.get(group[0], [])[1:]
            storeys = sorted(storey for each in (group, *others) for storey in each)
            marks, usual = _without_usual_slab(names[first])
            notes = [_differences(model, each, names[first], names[each[0]]) for each in others]
            notes = [
                *_notes(model, storeys),
                *[say("drawing.subtypes")] * bool(subtypes.of_storey(first)),
                *usual,
                *notes,
            ]
            view = _plan(model, first, roofs, subtypes, marks)
            caption = say("drawing.plan", storeys=storey_range(model.building, storeys))
            found[first] = [
                Drawing(
                    f"framing_{first + 1}",
                    caption,
                    [view],
                    legend=plans.legend(view, [Pen.BRACE]),
                    notes=notes,
                    is_printed=first in printed,
                )
            ]
        if is_tabled:
            found[groups[0][0]][:0] = _by_position(model, groups, roofs, subtypes)
    for _, blocks in sorted(found.items()):
        yield from blocks


def _is_like(model: Model, storey: int, other: int, names: Mapping[int, Mapping[Place, Text]]) -> bool:
    """Whether two floors of one layout differ only in the types of a few members, which a note can name."""
    own, theirs = names[storey], names[other]
    changed = [place for place in own.keys() | theirs.keys() if own.get(place) != theirs.get(place)]
    first, second = (list(plans.floor_shapes(model.building, each)) for each in (storey, other))
    return first == second and 0 < len(changed) <= _MOST_NOTED and all(kind != "slab" for kind, _ in changed)


def _differences(
    model: Model, storeys: Sequence[int], drawn: Mapping[Place, Text], own: Mapping[Place, Text]
) -> Text:
    places = defaultdict[Text, list[Text]](list)
    for place in sorted(each for each in own if own[each] != drawn[each]):
        places[own[place]].append(model.building.grid.position(place[1]))
    changes = series(
        [say("drawing.becomes", places=series(each), name=name) for name, each in places.items()]
    )
    return say("drawing.differs", storeys=storey_range(model.building, storeys), changes=changes)


def _notes(model: Model, storeys: Sequence[int]) -> list[Text]:
    """Of a plan that stands for these floors."""
    with_stairs = sorted({each.storey for each in model.building.stairs if each.storey in storeys})
    notes = _types([each for each in model.members if each.storey in storeys])
    if 0 < len(with_stairs) < len(storeys):
        notes.append(say("drawing.stairs_only", storeys=storey_range(model.building, with_stairs)))
    return notes


def _by_position(
    model: Model, groups: Sequence[Sequence[int]], roofs: Sequence[LightRoof], subtypes: Marks
) -> Iterator[Block]:
    """Members share a position's number if they are of one type on each of the floors."""
    floors, first = [_names(model, each[0], subtypes) for each in groups], groups[0][0]
    places = sorted(floors[0], key=lambda each: (_KINDS.index(each[0]), each[1]))
    kinds = {place: (place[0], *(names.get(place) for names in floors)) for place in places}
    rows = list(dict.fromkeys(kinds.values()))
    marks = {
        row: say(f"drawing.position_of.{row[0]}", number=[each[0] for each in rows[:k]].count(row[0]))
        for k, row in enumerate(rows, 1)
    }
    numbers: dict[Place, Text] = {place: marks[own] for place, own in kinds.items()}
    storeys = [storey for group in groups for storey in group]
    named = storey_range(model.building, storeys)
    notes = [say("drawing.positions_note"), *_notes(model, storeys)]
    numbers, usual = _without_usual_slab(numbers)
    view, notes = _plan(model, first, roofs, subtypes, numbers), [*notes, *usual]
    yield Drawing(
        f"framing_positions_{first + 1}",
        say("drawing.positions", storeys=named),
        [view],
        legend=plans.legend(view, [Pen.BRACE]),
        notes=notes,
    )
    yield table(
        f"framing_types_{first + 1}",
        field("position", marks.values(), label=say("drawing.position")),
        field("member", [say(f"model.kind.{each[0]}") for each in rows]),
        *(
            field(
                f"floor_{group[0] + 1}", [each[k] for each in rows], label=storey_range(model.building, group)
            )
            for k, group in enumerate(groups, 1)
        ),
        caption=say("drawing.position_types", storeys=named),
        note=say("drawing.position_types_note"),
        placement=Placement.APPENDIX,
    )


def framing_drawings(
    model: Model, roofs: Sequence[LightRoof], groups: Iterable[MemberGroup] = ()
) -> Iterator[Block]:
    subtypes = Marks(groups)
    yield from plan_drawings(model, roofs, subtypes)
    for axis, name in enumerate("xy"):
        lines = _lines(model, axis)
        for kind, line in zip(("elevation", "section"), lines, strict=False):
            drawing = elevation_drawing(model, line, f"frame_{kind}_{name}", kind == "section", subtypes)
            # An outer frame of beams and columns alone would look just like the inner one.
            is_stiffened = any(each.kind in ("wall", "brace") for each in line.members)
            yield replace(drawing, is_printed=is_stiffened or line is lines[-1])


def elevation_drawing(
    model: Model, line: FrameLine, key: str, cut: bool = False, subtypes: Marks | None = None
) -> Drawing:
    caption = say("drawing.section" if cut else "drawing.elevation", line=line.name)
    return Drawing(
        key, caption, [_elevation(model, line, cut, subtypes or Marks())], notes=_types(line.members)
    )


def _lines(model: Model, axis: int) -> list[FrameLine]:
    """The outermost frame, then the busiest inner one if there is any."""
    used = [each for each in frame_lines(model) if each.axis == axis and each.posts]
    used.sort(key=lambda each: geometry.middle(each.segment)[1 - axis])
    return [*used[:1], *sorted(used[1:-1], key=lambda each: -each.posts)[:1]]


def _types(members: Sequence[Member]) -> list[Text]:
    sections = {each.section.name: each.section for each in members if each.kind != "wall"}
    sizes = [say("drawing.type", name=name, size=size_of(sections[name])) for name in sorted(sections)]
    walls = {each.section.name: each.section.width * MM_PER_M for each in members if each.kind == "wall"}
    sizes += [
        say("drawing.wall_type", name=name, size=say("model.thick", size=walls[name]))
        for name in sorted(walls)
    ]
    return [*sizes, say("drawing.millimetres")]


def _chains(
    points: Sequence[geometry.Point],
    main: Sequence[geometry.Point],
    step: float,
    clear: float = 0.0,
    side: int = 1,
) -> list[Dimension]:
    """From each point to the next, and beyond those one over all the main ones.

    They lie `step` apart and beyond `clear`: to the left, or with a `side` of -1 to the right.
    """
    pairs = [(1, pair) for pair in pairwise(points)] + [
        (2, (main[0], main[-1])) for _ in main[1:2] if points[2:]
    ]
    return [
        Dimension(a, b, side * (clear + row * step))
        for row, (a, b) in pairs
        if geometry.length((a, b)) > geometry.TOUCHING
    ]


def _between_columns(points: Sequence[geometry.Point], step: float, clear: float) -> list[Dimension]:
    """Along the north and the east of a plan that has no grid."""
    if not points:
        return []
    xs, ys = (sorted({round(at[axis], 3) for at in points}) for axis in (0, 1))
    north, east = [(x, ys[-1]) for x in xs], [(xs[-1], y) for y in ys]
    return [*_chains(north, north, step, clear), *_chains(east, east, step, clear, -1)]


def _grid_dimensions(family: Sequence[GridLine], step: float, clear: float) -> list[Dimension]:
    """At the lines' ends; also at their starts if the bays differ there, and along an edge that is skew."""
    side, found = -1 if family[0].axis else 1, list[Dimension]()
    near, far = plans.stations(family, 0), plans.stations(family, -1)
    for points, way, beyond in [(far, side, clear), (near, -side, clear + 1.7 * step)][
        : 1 + (plans.gaps(near) != plans.gaps(far))
    ]:
        main = [at for at, line in zip(points, family, strict=True) if line.main]
        # Rings and fans turn a corner at each line, and have no one length over all.
        straight = len(points) > 1 and len(geometry.corners(points)) == 2
        found += _chains(points, main if straight else [], step, beyond, way)
    ends = [each.path[-1] for each in family]
    if plans.gaps(ends) != plans.gaps(far) and len(geometry.corners(ends)) == 2:
        found = [replace(each, offset=each.offset + 1.6 * side * step) for each in found]
        found += _chains(ends, [], step, clear, side)
    return found


def _plan(
    model: Model, storey: int, roofs: Sequence[LightRoof], subtypes: Marks, names: Mapping[Place, Text]
) -> View:
    members = [each for each in model.members if each.storey == storey]
    building, marks, clear = model.building, [], plans.eaves(model, storey, roofs)
    step, shapes = max(0.045 * plans.plan_size(building), 0.6), list(plans.floor_shapes(building, storey))
    for line in plans.drawn_lines(building):
        path = plans.extended(line, clear + step, clear + step / 2)
        shapes.append(Shape(Pen.GRID if line.main else Pen.SECONDARY_GRID, path))
        marks.append(plans.line_name(line, path, LabelKind.BUBBLE))
    dimensions = [
        each for family in plans.families(building) for each in _grid_dimensions(family, step, clear)
    ]
    dimensions += [Dimension(*each, 1.2 * step) for each in plans.set_out(model, storey)]
    columns = [each for each in members if each.kind == "column"]
    if not building.grid.lines:
        marks += plans.plan_grid(building)[0].labels
        dimensions += _between_columns([each.start for each in columns], 1.5 * step, clear)
    marks += [plans.at_corner(names[_place(each)], each.footprint(0.1)) for each in columns]
    for member in (each for each in members if each.kind in ("beam", "wall")):
        shapes += plans.area_shapes(
            Pen.WALL if member.kind == "wall" else Pen.BEAM_OUTLINE, member.footprint(0.1)
        )
        half = max(member.section.width, 0.1) / 2
        marks.append(plans.beside(names[_place(member)], member.segment, half, _SHARES[member.kind]))
    for brace in (each for each in members if each.kind == "brace"):
        shapes += plans.brace_shapes(brace, step / 4)
    for column in columns:
        outline = geometry.outline_points(column.footprint(0.1))
        is_round = column.section.shape in ("circle", "pipe")
        outline = circle(*column.start, column.section.depth, 24) if is_round else outline
        shapes.append(Shape(Pen.COLUMN, outline, True, round=is_round))
    marks[:0] = [
        plans.within(names[_place(each)], each.outline)
        for each, _ in subtypes.panels[storey]
        if each.kind == "slab" and _place(each) in names
    ]
    flights = {_place(each): mark for each, mark in subtypes.panels[storey] if each.kind == "stair"}
    for stair in (stair_member(each) for each in building.stairs if each.storey == storey):
        name = stair.name + flights.get(_place(stair), "")
        marks.insert(0, plans.within(say("drawing.stair", name=name), stair.outline, lengthwise=True))
    shapes += plans.roof_shapes(roofs, storey)
    marks += plans.opening_marks(building, storey)
    return View(None, shapes, [*marks, *plans.point_names(model, storey)], dimensions, MM_PER_M)


def _elevation(model: Model, line: FrameLine, cut: bool, subtypes: Marks) -> View:
    """A section also shows the slabs just beyond the line, and the beams that cross it."""
    building, levels, (first, last) = model.building, model.building.levels, map(line.along, line.segment)
    step = max(0.045 * max(last - first, levels[-1]), 0.6)
    main = [each for each in line.marks(building.grid) if each.main]
    shapes = [Shape(Pen.GRID, [(each.at, -step), (each.at, levels[-1] + step / 2)]) for each in main]
    shapes += [
        Shape(Pen.GROUND, [(first - step, z), (last + step, z)]) for z in {0.0, levels[building.seismic_base]}
    ]
    marks = [Label(each.name, (each.at, -step), LabelKind.BUBBLE, (0, -1)) for each in main if each.name]
    for member in sorted(line.members, key=lambda each: ("wall", "brace", "beam", "column").index(each.kind)):
        start, end = map(line.along, (member.start, member.end))
        low, high = levels[member.storey : member.storey + 2]
        if member.kind == "brace":
            shapes.append(Shape(Pen.BRACE, [(start, low), (end, high)]))
        elif member.kind == "column":
            half = max(member.reach(line.direction), 0.05)
            shapes.append(Shape(Pen.CONCRETE, views.rectangle(start - half, low, start + half, high), True))
            at = start + half, low + 0.3 * (high - low)
            marks.append(Label(subtypes.name(member), at, LabelKind.VALUE, (1, 0), upright=True))
        else:
            low = high - max(member.section.depth, 0.1) if member.kind == "beam" else low
            shapes.append(
                Shape(
                    Pen.WALL_FACE if member.kind == "wall" else Pen.BEAM_OUTLINE,
                    views.rectangle(start, low, end, high),
                    True,
                )
            )
            level = low if member.kind == "beam" else (low + high) / 2
            marks.append(plans.beside(subtypes.name(member), ((start, level), (end, level))))
    shapes += _cut(model, line) if cut else []
    tops = [(each.at, levels[-1]) for each in main]
    heights = [Dimension((first, low), (first, high), 1.3 * step) for low, high in pairwise(levels)]
    labels = [*marks, *views.level_marks(building, last + 1.3 * step)]
    return View(None, shapes, labels, [*_chains(tops, tops, step), *heights], MM_PER_M)


def _cut(model: Model, line: FrameLine) -> Iterator[Shape]:
    levels, (dx, dy), (x, y) = model.building.levels, line.direction, line.segment[0]
    aside, size = (-1 if line.axis else 1) * 2 * geometry.TOUCHING, plans.plan_size(model.building)
    knife = shapely.LineString(
        [(x + far * dx - aside * dy, y + far * dy + aside * dx) for far in (-2 * size, 2 * size)]
    )
    for slab in model.building.slabs:
        for part in shapely.get_parts(knife & slab.outline):
            if part.length:
                (start, *_, end), top = map(line.along, part.coords), levels[slab.storey + 1]
                yield Shape(Pen.CUT, views.rectangle(start, top - slab.thickness, end, top), True)
    beams = model.of_kind("beam")
    for beam, crossing in zip(
        beams,
        shapely.intersection(knife, shapely.linestrings([b.segment for b in beams])) if beams else (),
        strict=True,
    ):
        if crossing.geom_type == "Point":
            at, half, top = line.along(crossing.coords[0]), beam.section.width / 2, levels[beam.storey + 1]
            yield Shape(Pen.CUT, views.rectangle(at - half, top - beam.section.depth, at + half, top), True)

"""Cross-sections with their bars, P-M diagrams, and plans coloured by safety factor."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from pyxl.calc import Status
from pyxl.project.building import Building
from pyxl.project.geometry import outline_points, rotated
from pyxl.project.reinforcement import written
from pyxl.report import plans, views
from pyxl.report.drawings.sketch import circle as circle
from pyxl.report.drawings.sketch import crosstie, dot, hoop, leaders, round_hoop
from pyxl.report.figures import Axis, ChartPanel, Label, LabelKind, Pen, Point, Role, Series, Shape, View
from pyxl.sections.shape import Circle, ConcreteSection
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.core_section import on_pier, web_bars
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.crossties import Held, beam_crossties, inner_legs, layer_bars, nearest
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.surfaces import TO_SECTION, Interaction, design_surface, nominal_surface
from pyxl.studies.members.wall_checks import CoreCheck
from pyxl.studies.members.wall_design import PierCheck
from pyxl.studies.rebar.walls import boundary_hoops
from pyxl.wording import Text, say

AMPLE_FACTOR = 1.25
# From a section to the labels beside it, in mm.
_CLEAR = 20.0
RATINGS = (Pen.AMPLE, Pen.ENOUGH, Pen.FAILING, Pen.UNCHECKED)


def _rim(x: float, y: float, diameter: float) -> Point:
    """Where a leader from the right meets a bar."""
    return x + diameter / 2, y


def _layers(check: BeamCheck, zone: str, face: str) -> list[list[tuple[float, float, float]]]:
    """Each bar's centre and diameter, from the outer layer in."""
    depth = check.shape.depth
    return [
        [(x, depth - layer.inset if face == "top" else layer.inset, layer.bars.size.diameter) for x in row]
        for layer, row in zip(check.layers[zone][face], layer_bars(check, zone, face), strict=True)
    ]


def _run_on(check: BeamCheck, zone: str, face: str) -> Iterator[Shape]:
    """As rings: the bars of the fullest zone that this one does not count on."""
    own, fullest = _layers(check, zone, face), max(check.zones, key=lambda e: check.steel(e, face).value)
    for tier, row in enumerate(_layers(check, fullest, face)):
        counted = nearest([x for x, *_ in row], [x for x, *_ in own[tier]]) if own[tier:] else []
        rings = (circle(*each) for k, each in enumerate(row) if k not in counted)
        yield from (Shape(Pen.VOID, each, True, round=True) for each in rings)


def _upright_tie(top: Held, bottom: Held, size: float, room: float) -> Shape:
    """Its hooks turn to the right, unless their tails would pass the hoop at `room`."""
    ends, bar = [(each.x, each.y) for each in (top, bottom)], max(top.diameter, bottom.diameter)
    tie = crosstie(ends[0], ends[1], size, bar)
    return tie if max(x for x, _ in tie.points) < room else crosstie(ends[1], ends[0], size, bar)


def beam_section(check: BeamCheck, zone: str, title: Text, run_on: Collection[str] = ()) -> View:
    """`run_on` names the faces at which the bars of another zone pass through this one."""
    width, depth, bars = check.shape.width, check.shape.depth, check.zones[zone]
    size, layers = bars.hoops.size.diameter, check.layers[zone]
    edge, bar = check.detailing.beam_cover + size / 2, layers["top"][0].bars.size.diameter
    rows = {face: _layers(check, zone, face) for face in layers}
    dots = [each for own in rows.values() for row in own for each in row]
    crossties = beam_crossties(check, zone)
    ties = [hoop(edge, edge, width - edge, depth - edge, size, bar)]
    ties += [_upright_tie(each["top"], each["bottom"], size, width - edge - size) for each in crossties]
    added = [(each.x, each.y, each.diameter) for ends in crossties for each in ends.values() if each.added]
    dots += added
    notes, rings = list[tuple[Text, Point]](), list[Shape]()
    for face, own in rows.items():
        text, more = written(getattr(bars, face)), list(_run_on(check, zone, face)) if face in run_on else []
        notes.append(
            (say("drawing.with_more", bars=text, count=len(more)) if more else text, _rim(*own[0][-1]))
        )
        rings += more
    if added:
        notes.append((say("drawing.holding", bars=f"{len(added)}{bars.hoops.size}"), _rim(*max(added))))
    low, high = layers["bottom"][-1].inset, depth - layers["top"][-1].inset
    side = check.bars.side
    levels = np.linspace(low, high, (side.count // 2 if side else 0) + 2)
    notes.append((str(bars.hoops), (width - edge, levels[-2:].mean())))
    if side:
        diameter = side.size.diameter
        inset = edge + (size + diameter) / 2
        dots += [(x, y, diameter) for y in levels[1:-1] for x in (inset, width - inset)]
        notes.append((str(side), _rim(width - inset, levels[1], diameter)))
        held = levels[inner_legs(check.level_crossties + 2, len(levels))]
        ties += [crosstie((inset, y), (width - inset, y), size, diameter) for y in held]
    name = Label(say("model.shape.rectangle", width=width, depth=depth), (width / 2, 0.0), side=(0, -1))
    shapes = [Shape(Pen.CONCRETE, views.rectangle(0, 0, width, depth), True), *ties, *rings]
    return View(title, [*shapes, *(dot(*each) for each in dots)], [name, *leaders(notes, width + _CLEAR)])


def _concrete(section: ConcreteSection) -> list[Shape]:
    return [
        Shape(
            Pen.CONCRETE if part.area > 0 else Pen.VOID,
            circle(0, 0, part.diameter, 48) if isinstance(part, Circle) else part.corners,
            True,
        )
        for part in section.parts
    ]


def _bars(section: ConcreteSection) -> list[Shape]:
    return [
        Shape(Pen.BAR, circle(bar.x, bar.y, math.sqrt(4 * bar.area / math.pi)), True, round=True)
        for bar in section.bars
    ]


def _column_ties(check: ColumnCheck) -> list[Shape]:
    bars, cage, shape = check.bars, check.cage, check.shape
    size, bar = bars.end_ties.size.diameter, bars.bars.size.diameter
    x, y = (side / 2 - check.detailing.column_cover - size / 2 for side in (shape.width, shape.depth))
    if bars.spiral:
        return [Shape(Pen.HOOP, circle(0, 0, 2 * x, 48))]
    if shape.circular:
        step, count = 360 / bars.bars.count, bars.bars.count
        first = count // 2 * step - 90
        return [
            round_hoop((0, 0), 2 * x, size, bar, (first, first + math.ceil(150 / cage.pitches[0]) * step))
        ]
    ties, (west, south) = [hoop(-x, -y, x, y, size, bar)], cage.points[0]
    for way, legs in enumerate(check.hoops.legs(bars.end_ties, bars.legs_across)):
        for k in inner_legs(legs, cage.counts[way]):
            at = cage.points[0][way] + k * cage.pitches[way]
            ends = ((-west, at), (west, at)) if way else ((at, -south), (at, south))
            ties.append(crosstie(*ends, size, bar))
    return ties


def column_section(check: ColumnCheck, title: Text) -> View:
    bars, shape, points = check.bars, check.shape, check.cage.points
    reach = shape.width / 2 - check.detailing.column_cover - bars.end_ties.size.diameter / 2
    if shape.circular:
        turn = -math.pi / 2 + math.tau * (bars.bars.count // 4 - 0.5) / bars.bars.count
        on_tie = reach * math.cos(turn), reach * math.sin(turn)
    else:
        on_tie = reach, points[0][1] + check.cage.pitches[1] / 2
    on_bar = _rim(*max(points, key=sum), bars.bars.size.diameter)
    size = say(
        f"model.shape.{'circle' if shape.circular else 'rectangle'}", width=shape.width, depth=shape.depth
    )
    notes = [(str(bars.bars), on_bar), (str(bars.end_ties), on_tie)]
    return View(
        title,
        [*_concrete(check.section), *_column_ties(check), *_bars(check.section)],
        [Label(size, (0.0, -shape.depth / 2), side=(0, -1)), *leaders(notes, shape.width / 2 + _CLEAR)],
    )


def cast_column(check: CoreCheck, number: int) -> list[Shape]:
    """In the axes of its core."""
    column, own = check.shape.core.columns[number], check.columns[number]
    if own is None:
        return [Shape(Pen.CONCRETE, outline_points(check.shape.columns[number]), True)]
    return [
        replace(each, points=[tuple(np.add(rotated(at, column.angle), column.at)) for at in each.points])
        for each in column_section(own, "").shapes
    ]


def boundary_ties(own: PierCheck) -> list[list[Shape]]:
    """Of each of a pier's two elements, along the pier and from its middle plane."""
    core, pier, bars = own.core, own.pier, own.core.bars[own.index]
    if not (boundary := bars.boundary):
        return []
    size, bar, found = boundary.hoops.size.diameter, boundary.bars.size.diameter, []
    side = pier.thickness / 2 - core.detailing.wall_cover - size / 2
    placed = web_bars(core.shape, pier, bars, core.detailing)[: 2 * boundary.bars.count]
    row = max(y for _, y, _ in placed)
    for start, end in boundary_hoops(own):
        held = sorted({x for x, _, _ in placed if start < x < end})
        ties = [hoop(start + size / 2, -side, end - size / 2, side, size, bar)]
        for k in inner_legs(boundary.hoops.count, len(held)):
            ties.append(crosstie((held[k], row), (held[k], -row), size, bar))
        for y in np.linspace(-row, row, boundary.legs_along)[1:-1] if held else ():
            ties.append(crosstie((held[0], y), (held[-1], y), size, bar))
        found.append(ties)
    return found


def core_section(check: CoreCheck) -> View:
    """Its longest pier lies along the page, whichever way it runs."""
    hoops, labels = [], []
    for index, (pier, bars) in enumerate(zip(check.piers, check.bars, strict=True)):
        half = pier.thickness / 2
        for ties in boundary_ties(PierCheck(check, index)):
            hoops += [replace(each, points=[on_pier(pier, *at) for at in each.points]) for each in ties]
        note = say(
            "members.wall_note",
            length=check.length(index).value,
            thickness=pier.thickness,
            bars=str(bars.vertical),
        )
        labels.append(replace(plans.beside(note, pier.segment, half), kind=LabelKind.NOTE))
    hoops += [
        each for k in range(len(check.columns)) for each in cast_column(check, k) if each.pen is Pen.HOOP
    ]
    return View(None, [*_concrete(check.section), *hoops, *_bars(check.section)], labels)


def interaction_panel(interaction: Interaction, index: int) -> ChartPanel:
    """The slice of the surface through the governing demand. The other demands are turned into that plane."""
    p, mx, my = interaction.points[index].T
    worst = int(interaction.governing[index])
    direction = math.atan2(my[worst], mx[worst])
    moments = np.hypot(mx, my) * np.where(mx * math.cos(direction) + my * math.sin(direction) < -1e-9, -1, 1)
    curves = []
    for name, surface, role in (
        ("nominal", nominal_surface(interaction.shape), Role.CURVE),
        ("design", design_surface(interaction.shape, interaction.spiral), Role.STRONG),
    ):
        axial, moment = surface.diagram(direction)
        shown = moment >= (-np.inf if moments.min() < 0 else -1e-6)
        curves.append(
            Series(
                say(f"members.curve.{name}"),
                moment[shown] / TO_SECTION[1],
                axial[shown] / TO_SECTION[0],
                role,
            )
        )
    loaded = np.abs(interaction.points[index]).any(axis=1)
    curves.append(Series(say("members.curve.demands"), moments[loaded], p[loaded], Role.POINTS))
    curves.append(Series(say("members.curve.governing"), moments[[worst]], p[[worst]], Role.MARKED))
    return ChartPanel(
        None,
        Axis(say("members.curve.moment_axis"), "kN·m"),
        Axis(say("members.curve.axial_axis"), "kN"),
        curves,
    )


def _rating(status: Status, factor: float) -> Pen:
    if status is not Status.OK:
        return Pen.FAILING if status is Status.NOT_OK else Pen.UNCHECKED
    return Pen.AMPLE if round(factor, 2) >= AMPLE_FACTOR else Pen.ENOUGH


def _rated(groups: Sequence[MemberGroup], storey: int) -> Iterator[tuple[DesignMember, Pen, float]]:
    for group in groups:
        for member, status, factor in zip(group.members, group.statuses, group.strength_factors, strict=True):
            if member.storey == storey:
                yield member, _rating(status, factor), factor


def rated_plan(building: Building, groups: Sequence[MemberGroup], storey: int) -> View:
    """Beams, columns and walls by their rating; slabs and stairs only where they fail."""
    base, margin = plans.plan_grid(building, with_bays=False)
    order, shapes, marks = ("slab", "stair", "brace", "beam", "wall", "column"), list(base.shapes), []
    for member, pen, factor in sorted(_rated(groups, storey), key=lambda each: order.index(each[0].kind)):
        text = safety_factor(min(factor, 99.0))
        if member.kind in ("slab", "stair"):
            if pen is not Pen.FAILING:
                continue
            shapes.append(Shape(Pen.STAIR, member.points, True))
            mark = plans.within(text, member.outline)
        elif member.kind == "brace":
            # The two diagonals lie on either side of the beam, which would hide them.
            shapes.append(
                Shape(pen, list(shapely.offset_curve(shapely.LineString(member.points), -margin / 3).coords))
            )
            continue
        elif member.kind == "column":
            square = shapely.Point(member.points[0]).buffer(margin / 4, cap_style="square")
            shapes += [*plans.area_shapes(pen, square), Shape(Pen.BREAK, list(square.exterior.coords))]
            mark = plans.at_corner(text, square.buffer(-margin / 12))
        else:
            half = margin / (4.5 if member.kind == "wall" else 12)
            if member.kind == "wall":
                band = shapely.LineString(member.points).buffer(half, cap_style="square")
                shapes += [*plans.area_shapes(pen, band), Shape(Pen.BEAM, list(band.exterior.coords))]
            else:
                shapes.append(Shape(pen, member.points))
            longest = max(pairwise(member.points), key=lambda each: math.dist(*each))
            mark = plans.beside(text, longest, half) if member.kind == "wall" else plans.upon(text, longest)
        marks += [(factor, mark)] if np.isfinite(factor) else []
    return View(
        None, shapes, [*base.labels, *(label for _, label in sorted(marks, key=lambda mark: mark[0]))]
    )

"""Walls: checks the bars that were typed, and chooses the others, storey by storey."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import walls
from pyxl.codes.sni2847.basis import mm
from pyxl.project.reinforcement import Bars, Boundary, Detailing, Spaced, WallBars
from pyxl.sections.shape import Rectangle
from pyxl.structure import plan
from pyxl.structure.cores import outlines
from pyxl.structure.elements import M3, V2, P
from pyxl.structure.members import Member
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.context import Context, DesignChoices
from pyxl.studies.members.criteria import MemberGroup, all_pass, too_small, without_bars
from pyxl.studies.members.design_member import DesignMember, design_member, row_for
from pyxl.studies.members.wall_checks import CoreCheck, CoreDemands, Pier
from pyxl.wording import say

_SPACINGS = (300, 250, 200, 150, 125, 100)
_HOOP_SPACINGS = (150, 125, 100, 75, 60, 50)
_CORNERS = np.array(list(product((1, -1), repeat=3)))


def study_walls(context: Context) -> list[MemberGroup]:
    return [
        group
        for number, members in enumerate(context.solved.structure.cores.piers)
        for group in core_groups(
            context, list(map(design_member, members)), partial(_demands, context, number, members)
        )
    ]


def core_groups(
    choices: DesignChoices, pieces: Sequence[DesignMember], find_demands: Callable[[], CoreDemands]
) -> list[MemberGroup]:
    """One group a pier. Its `figure` is the core's check, and the pier's index in it."""
    typed = [row.bars if (row := row_for(piece, choices.reinforcement.walls)) else None for piece in pieces]
    if any(bars is None and not choices.designs(piece) for piece, bars in zip(pieces, typed, strict=True)):
        lacking = say("members.reason.core_incomplete")
        return [
            MemberGroup((piece,), bars, reason=lacking) if bars else without_bars([piece])
            for piece, bars in zip(pieces, typed, strict=True)
        ]
    demands, detailing = find_demands(), choices.detailing
    check = (
        _choose(demands, typed, detailing)
        if None in typed
        else CoreCheck(demands, list(filter(None, typed)), detailing)
    )
    if check:
        return [
            MemberGroup((piece,), check.bars[k], check.all(k), not typed[k], figure=(check, k))
            for k, piece in enumerate(pieces)
        ]
    thicker = (
        replace(demands, piers=tuple(pier.thicker(more) for pier in demands.piers))
        for more in range(50, 401, 50)
    )
    enough = next((each for each in thicker if _choose(each, [None] * len(pieces), detailing)), None)
    return [
        too_small([piece], f"{enough.piers[k].thickness:g}" if enough else None)
        for k, piece in enumerate(pieces)
    ]


def _demands(context: Context, number: int, members: tuple[Member, ...]) -> CoreDemands:
    points, by = [], list[int]()
    for index, (combination, forces) in enumerate(context.combined):
        if combination.elements[members[0].elements[0]]:
            corners = forces.centre.cores[number][:, None] + _CORNERS * forces.spread.cores[number][:, None]
            points += list(np.unique(corners.reshape(-1, 3), axis=0))
            by += [index] * (len(points) - len(by))
    seismic = np.array([context.forces.combinations[index].seismic for index in by])
    boxes = outlines(context.building.grid, members)
    piers = tuple(_pier(context, member, box) for member, box in zip(members, boxes, strict=True))
    return CoreDemands(piers, np.array(points), np.array(by), seismic)


def _pier(context: Context, member: Member, outline: Rectangle) -> Pier:
    levels, axis, index = context.building.levels, plan.along(member.edge), member.elements[0]
    own = set(plan.edges(*member.edge))
    over = {wall.storey: wall for wall in context.members("wall") if own.intersection(plan.edges(*wall.edge))}
    stack = next(
        piece
        for piece in plan.pieces([s, s + 1] if s + 1 in over else [s] for s in over)
        if member.storey in piece
    )
    foot, height = min(stack), levels[max(stack) + 1] - levels[min(stack)]
    magnitude, by = context.magnitudes
    at_foot, length = magnitude[over[foot].elements[0], 0], member.section.depth
    unbroken = foot == 0 and all(over[storey].edge == member.edge for storey in stack)
    slab = min(
        (each.thickness for each in context.building.slabs if each.storey == member.storey), default=0.0
    )
    return Pier(
        outline,
        axis,
        member.section.material.strength,
        special=context.wall_ductility(axis) == "special",
        clear_height=(context.building.storeys[member.storey].height - slab) * MM_PER_M,
        height=height * MM_PER_M,
        rise=(levels[member.storey] - levels[foot]) * MM_PER_M,
        hinge_height=max(length, at_foot[M3] / max(4 * at_foot[V2], 1e-9)) * MM_PER_M,
        by_displacement=unbroken and height / length >= walls.SLENDER,
        displacement=context.displacements[axis][max(stack)],
        shear=float(magnitude[index, 0, V2]),
        shear_by=int(by[index, 0, V2]),
        least_axial=-float(context.forces.envelope.largest[index, :, P].max()),
    )


def _curtains(pier: Pier, detailing: Detailing) -> list[Spaced]:
    """By rising area, from the full minimum up. No bar is thicker than a tenth of the wall."""
    sizes = {
        size
        for size in (*detailing.hoop_sizes, *detailing.main_sizes)
        if size.diameter <= pier.thickness / 10
    }
    options = [Spaced(2, size, spacing) for size in sizes for spacing in _SPACINGS]
    usable = [each for each in options if each.area / each.spacing >= walls.FULL_STEEL * pier.thickness]
    return sorted(usable, key=lambda each: (each.area / each.spacing, each.size.diameter, each.size.plain))


def _choose(demands: CoreDemands, typed: Sequence[WallBars | None], detailing: Detailing) -> CoreCheck | None:
    """The core's vertical steel rises, in all its blank piers together, until everything passes."""
    ladders = [_curtains(pier, detailing) for pier in demands.piers]
    blank = [k for k, bars in enumerate(typed) if bars is None]
    if not all(ladders[k] for k in blank):
        return None
    ratio = 0.0
    while True:
        steps = [
            next(
                (
                    each
                    for each in ladders[k]
                    if each.area / each.spacing / demands.piers[k].thickness > ratio
                ),
                None,
            )
            for k in blank
        ]
        if None in steps:
            return None
        bars = dict(enumerate(typed)) | {
            k: WallBars(each, ladders[k][0]) for k, each in zip(blank, steps, strict=True) if each
        }
        try:
            check = _completed(demands, [each for each in bars.values() if each], blank, detailing)
        except NoRoomError:
            return None
        if check is None:
            return None
        failing = [each for k in blank for each in check.all(k) if not each.passes]
        if not failing:
            return check
        if any(each.name not in ("interaction", "squat_steel") for each in failing):
            return None
        reached = min(
            each.area / each.spacing / demands.piers[k].thickness
            for k, each in zip(blank, steps, strict=True)
            if each
        )
        ratio = reached * max(1.0, 0.95 / max(min(float(each.factor.min()) for each in failing), 0.6))


def _completed(
    demands: CoreDemands, bars: list[WallBars], blank: list[int], detailing: Detailing
) -> CoreCheck | None:
    """Adds horizontal bars and boundary elements, over again as these move the neutral axis."""
    for _ in range(6):
        check, before = CoreCheck(demands, bars, detailing), list(bars)
        for k in blank:
            enough = (
                each
                for each in _curtains(demands.piers[k], detailing)
                if each.area / each.spacing >= before[k].horizontal.area / before[k].horizontal.spacing
            )
            horizontal = next(
                (
                    each
                    for each in enough
                    if all(c.passes or c.place == "vertical" for c in check.web(k, each))
                ),
                None,
            )
            boundary = (
                bars[k].boundary if all_pass(check.boundary(k, bars[k].boundary)) else _boundary(check, k)
            )
            if horizontal is None or not all_pass(check.boundary(k, boundary)):
                return None
            bars[k] = replace(bars[k], horizontal=horizontal, boundary=boundary)
        if bars == before:
            return check
    return None


def _boundary(check: CoreCheck, index: int) -> Boundary | None:
    pier, detailing, known = check.demands.piers[index], check.detailing, check.bars[index].boundary
    needed = walls.boundary_length(check.neutral_axis(index), mm("l_w", pier.length)).value
    length = min(
        50 * math.ceil(max(needed, 1.5 * pier.thickness, known.length if known else 0) / 50), pier.length / 2
    )
    pairs = 1 + math.ceil(
        (length - 2 * detailing.wall_cover) / walls.boundary_leg_distance(mm("t_w", pier.thickness)).value
    )
    size = max(
        min(detailing.main_sizes, key=lambda each: each.diameter),
        check.bars[index].vertical.size,
        key=lambda each: each.diameter,
    )
    hoops = sorted(
        (Spaced(pairs, each, spacing) for each in detailing.hoop_sizes for spacing in _HOOP_SPACINGS),
        key=lambda h: (h.spacing < 75, h.area / h.spacing),
    )
    options = (Boundary(Bars(2 * pairs, size), length, each) for each in hoops)
    return next((each for each in options if all_pass(check.boundary(index, each))), None)

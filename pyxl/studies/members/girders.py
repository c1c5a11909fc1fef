"""The girders of our own model as design beams: how each is held, what it runs on to, and its joints."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.codes.sni2847.thickness import CANTILEVER, beam_depth
from pyxl.project import geometry
from pyxl.project.geometry import Point
from pyxl.project.reinforcement import Detailing, SlabBars
from pyxl.structure.elements import M3, V2
from pyxl.structure.members import Girder, Member
from pyxl.structure.model import Model
from pyxl.studies.members.context import Context
from pyxl.studies.members.design_member import DesignMember, girder_members
from pyxl.studies.members.design_model import (
    NO_COLUMN,
    BracedBeam,
    DesignBeam,
    JointBeam,
    MemberForces,
    ductility_of,
    in_plane,
)
from pyxl.studies.members.ductility import ductility
from pyxl.studies.members.flanges import flanges
from pyxl.studies.members.panels import SlabPanel

# Beams that leave a support within 30° of opposite ways are continuous over it.
_OPPOSITE = -math.cos(math.radians(30))
# Of its greatest moment. With more sagging than this at its end, a beam is not held up there.
_SAGS = 0.25

Joints = dict[tuple[int, Point], list[JointBeam]]


def design_beams(
    context: Context,
    panels: list[SlabPanel],
    slab_bars: Mapping[DesignMember, SlabBars],
    tensions: Mapping[Girder, float],
    braced: Mapping[Girder, BracedBeam],
) -> tuple[list[DesignBeam], Joints]:
    model, beams, joints = context.model, list[DesignBeam](), defaultdict(list)
    leaving, girders = defaultdict(list), [each for each in model.girders if not model.is_stub(each)]
    for girder in girders:
        for end, at in enumerate(girder.ends):
            leaving[girder.storey, at].append(girder.leaving(end))
    for key, walls in model.walls_at.items():
        leaving[key] += [
            geometry.direction((key[1], at)) for wall in walls for at in wall.segment if at != key[1]
        ]
    beside, lines, under_walls = flanges(model, panels, slab_bars), _lines(girders), _under_walls(model)
    backed, on_floor = _backed(girders, panels), defaultdict[int, list[Member]](list)
    for beam in model.of_kind("beam"):
        on_floor[beam.storey].append(beam)
    all_forces = {each: context.along(each.elements) for each in girders}
    crossed = _crossed(all_forces, context.detailing)
    for girder, forces in all_forces.items():
        parts = girder_members(girder)
        in_frame, hangs = model.in_frame(girder), _has_free_end(girder, forces)
        continuous = [
            not girder.pinned
            and any(
                geometry.dot(girder.leaving(end), other) < _OPPOSITE for other in leaving[girder.storey, at]
            )
            for end, at in enumerate(girder.ends)
        ]
        end_beams, first = (len(beams), len(beams) + len(parts) - 1), 0
        towards = tuple(np.abs([girder.leaving(0), girder.leaving(1)]).max(axis=0))
        coupling = _couples(model, girder) and context.is_special_wall(girder.storey, towards)
        traits = {
            "framed": in_frame,
            "crossed": girder in crossed,
            "coupling": coupling,
            "on_posts": all(girder.on_posts) or (any(girder.on_posts) and not girder.spans),
            "under_wall": not under_walls.isdisjoint(girder.elements),
        }
        whole = DesignBeam(
            parts[0][0],
            girder.beams[0].section,
            forces,
            "special"
            if coupling
            else ductility(context.solved, "frame", girder.storey, towards)
            if in_frame
            else ductility_of(None, context.solved.site.category),
            length=0.0,
            axis_span=MM_PER_M * girder.length,
            end_beams=end_beams,
            built_in=(girder.on_posts[0] or continuous[0], girder.on_posts[1] or continuous[1]),
            support=CANTILEVER if hangs else sum(continuous),
            columns=(_column_sides(context, girder, 0), _column_sides(context, girder, 1)),
            traits=frozenset(name for name, holds in traits.items() if holds),
            line=lines[girder],
            tension=tensions.get(girder, 0.0),
            braced=braced.get(girder, BracedBeam()),
            ends_there=(not (continuous[0] or girder.pinned), not (continuous[1] or girder.pinned)),
            end_seats=(
                _seat(model, girder, 0, continuous[0], () if hangs else on_floor[girder.storey]),
                _seat(model, girder, 1, continuous[1], () if hangs else on_floor[girder.storey]),
            ),
            torsion=0.0 if girder in backed else float(context.redistribution.torsion[girder.elements].max()),
            unbraced=MM_PER_M * float(context.solved.structure.solver.elements.length[girder.elements].max()),
        )
        for member, own in parts:
            count = len(forces.stations) // len(girder.elements) * sum(len(each.elements) for each in own)
            length, flange = MM_PER_M * sum(geometry.length(each.segment) for each in own), beside[own[0]]
            beams.append(
                replace(
                    whole,
                    member=member,
                    section=own[0].section,
                    length=length,
                    stations=slice(first, first + count),
                    **flange._asdict(),
                )
            )
            first += count
        for end, at in enumerate(() if girder.pinned else girder.ends):
            joints[girder.storey, model.seats.get((girder.storey, at), at)].append(
                JointBeam(end_beams[end], end, girder.leaving(end), in_frame)
            )
    return beams, joints


def _crossed(forces: Mapping[Girder, MemberForces], detailing: Detailing) -> set[Girder]:
    """Those that sag on through a beam that was taken for their support, and are too shallow for the whole
    span."""
    girders, meeting = list(forces), defaultdict(list)
    for k, (girder, own) in enumerate(forces.items()):
        if own.dead is None or girder.pinned:
            continue
        for end, at in enumerate(girder.ends):
            if not girder.on_posts[end] and own.dead[-end, M3] > _SAGS * np.abs(own.dead[:, M3]).max():
                meeting[girder.storey, at].append((k, girder.leaving(end)))
    found = set[Girder]()
    for run in geometry.connected(_running_on(meeting.values())):
        beams = [beam for k in run for beam in girders[k].beams]
        span = mm("l", MM_PER_M * sum(geometry.length(each.segment) for each in beams))
        least = beam_depth(span, 0, mpa("f_y", detailing.fy_deformed)).value
        if detailing.brittle_finishes or least > MM_PER_M * min(each.section.depth for each in beams):
            found |= {girders[k] for k in run}
    return found


def _running_on(meetings: Iterable[list[tuple[int, Point]]]) -> list[list[int]]:
    """Of the girders that leave each point, the pairs that leave it in opposite directions."""
    return [
        [i, j]
        for own in meetings
        for (i, one), (j, other) in combinations(own, 2)
        if geometry.dot(one, other) < _OPPOSITE
    ]


def _backed(girders: list[Girder], panels: list[SlabPanel]) -> set[Girder]:
    """Those that need no torsion for equilibrium: the slab behind holds their overhang, and no beam hangs on
    them."""
    sides, hung = defaultdict[int, list[geometry.Segment]](list), defaultdict[int, list[Point]](list)
    for panel in panels:
        sides[panel.member.storey] += panel.backed
    for each in (each for each in girders if not each.spans):
        hung[each.storey] += each.ends
    return {
        each
        for each in girders
        if sum(geometry.shared_length(side, each.ends) for side in set(sides[each.storey]))
        > 0.9 * each.length
        and not any(geometry.lies_on(at, each.ends) and at not in each.ends for at in hung[each.storey])
    }


def _lines(girders: list[Girder]) -> dict[Girder, int]:
    """Girders that run on from one another share a number."""
    meeting = defaultdict(list)
    for k, girder in enumerate(girders):
        for end, at in enumerate(girder.ends):
            meeting[girder.storey, at].append((k, girder.leaving(end)))
    links = _running_on(meeting.values())
    runs = geometry.connected([*links, *([k] for k in range(len(girders)))])
    return {girders[k]: number for number, run in enumerate(runs) for k in run}


def _seat(model: Model, girder: Girder, end: int, goes_on: bool, beams: Iterable[Member]) -> float:
    """The width of the wall across which it ends, or else of the widest of the `beams` there."""
    at = girder.ends[end]
    walls = model.walls_at.get((girder.storey, at), ())
    in_line = in_plane(girder.leaving(end), [geometry.direction(each.segment) for each in walls])
    if goes_on or in_line or girder.pinned or model.column_under(girder.storey, at):
        return 0.0
    others = (each for each in beams if each not in girder.beams and geometry.lies_on(at, each.segment))
    return MM_PER_M * max((each.section.width for each in walls or others), default=0.0)


def _couples(model: Model, girder: Girder) -> bool:
    """Whether it joins two walls in their own plane."""
    walls = (
        [geometry.direction(each.segment) for each in model.walls_at.get((girder.storey, at), ())]
        for at in girder.ends
    )
    return not girder.pinned and all(in_plane(girder.leaving(end), own) for end, own in enumerate(walls))


def _under_walls(model: Model) -> set[int]:
    """The elements of the beams that have a wall standing along them."""
    return {
        carrier.element
        for wall in model.of_kind("wall")
        for carrier in (model.carriers[wall.storey - 1] if wall.storey else ())
        if carrier.element is not None and geometry.shared_length(carrier.segment, wall.segment)
    }


def _has_free_end(girder: Girder, forces: MemberForces) -> bool:
    """One that no post holds, and that takes next to none of the dead load."""
    assert forces.dead is not None
    reactions = -forces.dead[0, V2], forces.dead[-1, V2]
    return any(not girder.on_posts[end] and reactions[end] < 0.05 * reactions[1 - end] for end in (0, 1))


def _column_sides(context: Context, girder: Girder, end: int) -> Point:
    column, (dx, dy) = context.model.column_under(girder.storey, girder.ends[end]), girder.leaving(end)
    if column is None:
        return NO_COLUMN, NO_COLUMN
    return 2 * MM_PER_M * column.reach((dx, dy)), 2 * MM_PER_M * column.reach((-dy, dx))

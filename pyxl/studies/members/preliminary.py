"""Preliminary sizes: what the rules of thumb of the standard ask of each section, whatever its bars."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import columns, frames, thickness, walls
from pyxl.codes.sni2847.basis import kn, mm, mm2, mpa
from pyxl.structure.elements import START_FACE, P
from pyxl.structure.members import Member
from pyxl.studies.members.beam_demands import BeamDemands
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import Criterion, MemberGroup
from pyxl.studies.members.design_member import DesignMember, design_member, gathered, outline_of
from pyxl.studies.members.panels import Panels


def _by_name(members: Sequence[Member]) -> Iterator[tuple[list[int], tuple[DesignMember, ...]]]:
    pieces = list(map(design_member, members))
    return (
        (rows, tuple(pieces[k] for k in rows))
        for rows, _ in gathered(pieces, ())
        if outline_of(members[rows[0]].section)
    )


def beam_sizes(context: Context, members: list[Member], demands: BeamDemands) -> Iterator[MemberGroup]:
    fy = mpa("f_y", context.detailing.fy_deformed)
    for rows, pieces in _by_name(members):
        section = members[rows[0]].section
        width, depth = mm("b_w", section.width * MM_PER_M, 0), mm("h", section.depth * MM_PER_M, 0)
        least = thickness.beam_depth(mm("l", demands.axis_span[rows], 0), demands.support[rows], fy)
        yield MemberGroup(
            pieces,
            criteria=(
                Criterion("beam_depth", least, depth),
                Criterion("beam_width", frames.least_width(depth), width),
            ),
        )


def slab_sizes(context: Context, pieces: list[DesignMember], panels: Panels) -> Iterator[MemberGroup]:
    fy = mpa("f_y", min(map(context.detailing.fy, context.detailing.slab_sizes)))
    for rows, _ in gathered(pieces, ()):
        some = panels[rows]
        short, long = mm("l_n,x", some.clear_spans[:, 0], 0), mm("l_n", some.clear_spans[:, 1], 0)
        two_way = thickness.two_way_slab(
            long, short, given("α_fm", some.mean_ratio, "", 2), fy, some.soft_edge
        )
        one_way, provided = (
            thickness.one_way_slab(mm("l", some.span, 0), some.support, fy),
            mm("h", some.thickness, 0),
        )
        criteria = (
            Criterion(
                "two_way_slab",
                two_way,
                provided,
                applies=some.two_way,
                steps=(given("α_fm", some.mean_ratio, "", 2),),
            ),
            Criterion("one_way_slab", one_way, provided, applies=~some.two_way),
        )
        yield MemberGroup(tuple(pieces[k] for k in rows), criteria=criteria)


def column_sizes(context: Context) -> Iterator[MemberGroup]:
    members, fy = context.members("column"), mpa("f_y", context.detailing.fy_deformed)
    gravity = [forces for row, forces in context.combined if row.number in (1, 2)]
    loads = np.max([-each.centre.forces[:, START_FACE, P] for each in gravity], axis=0).clip(min=0)
    for rows, pieces in _by_name(members):
        section = members[rows[0]].section
        needed = columns.preliminary_area(
            kn("P_u", loads[[members[k].elements[0] for k in rows]]),
            mpa("f'_c", section.material.strength),
            fy,
        )
        yield MemberGroup(
            pieces,
            criteria=(Criterion("column_area", needed, mm2("A_g", section.properties.area * MM_PER_M**2)),),
        )


def wall_sizes(context: Context) -> Iterator[MemberGroup]:
    members = context.members("wall")
    for rows, pieces in _by_name(members):
        heights, lengths = (
            np.array(
                [(context.building.storeys[members[k].storey].height, members[k].section.depth) for k in rows]
            ).T
            * MM_PER_M
        )
        least = walls.least_thickness(mm("h_u", heights, 0), mm("l_w", lengths, 0))
        yield MemberGroup(
            pieces,
            criteria=(
                Criterion("wall_thickness", least, mm("t_w", members[rows[0]].section.width * MM_PER_M, 0)),
            ),
        )

"""Walls with the columns cast into them: checks the bars that were typed, and chooses the others."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyxl.project.reinforcement import WallBars
from pyxl.studies.members.boundaries import CAST_IN, end_column_criteria
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.core_section import CoreShape
from pyxl.studies.members.criteria import MemberGroup, too_small, without_bars
from pyxl.studies.members.design_member import outline_of, row_for
from pyxl.studies.members.design_model import DesignCore, DesignModel, DesignPier
from pyxl.studies.members.joints import JOINT_CHECKS
from pyxl.studies.members.wall_checks import CoreCheck, CoreDemands
from pyxl.studies.members.wall_design import CoreDesign, PierCheck
from pyxl.wording import say

_NEED_COLUMNS = ("interaction", "effective_flanges", "boundary_length", "least_width")


def study_walls(
    model: DesignModel, columns: Sequence[MemberGroup]
) -> tuple[list[MemberGroup], list[MemberGroup]]:
    """A group for each pier; and one for each of the `columns` in walls, with the bars that it ends up
    with."""
    cast = {member: (group, row) for group in columns for row, member in enumerate(group.members)}
    piers, final = list[MemberGroup](), list[MemberGroup]()
    for core in model.cores:
        own = [_alone(*cast[model.columns[each.column].member]) for each in core.columns]
        groups, own = _core_groups(model, core, own)
        piers += groups
        final += [_with_criteria(each) for each in own]
    return piers, final


def _alone(group: MemberGroup, row: int) -> MemberGroup:
    """One column, with only its joint's criteria so far: its pier may yet change its bars."""
    joints = tuple(
        each.of_member(row) for each in group.criteria if each.name in JOINT_CHECKS and each.applies[row]
    )
    return replace(
        group, members=(group.members[row],), criteria=joints, check=group.check and group.check.only(row)
    )


def _with_criteria(column: MemberGroup, check: ColumnCheck | None = None) -> MemberGroup:
    if (check := check or column.check) is None or any(
        each.name not in JOINT_CHECKS for each in column.criteria
    ):
        return column
    return replace(column, bars=check.bars, check=check, criteria=(*check.all(), *column.criteria))


def _core_groups(
    model: DesignModel, core: DesignCore, own: list[MemberGroup]
) -> tuple[list[MemberGroup], list[MemberGroup]]:
    members, detailing = [pier.member for pier in core.piers], model.detailing
    typed = [row.bars if (row := row_for(member, model.reinforcement.walls)) else None for member in members]
    if any(bars is None and not model.designs(member) for member, bars in zip(members, typed, strict=True)):
        reason = say("members.reason.core_incomplete")
        return [
            MemberGroup((m,), bars, reason=reason) if bars else without_bars([m])
            for m, bars in zip(members, typed, strict=True)
        ], own
    if small := next((each for each in own if each.too_small), None):
        reason = say("members.reason.cast_in", name=small.members[0].name, reason=small.reason)
        return [MemberGroup((member,), reason=reason, too_small=True) for member in members], own
    shapes = tuple(filter(None, (outline_of(model.columns[each.column].section) for each in core.columns)))

    def designed(piers: Sequence[DesignPier], given: Sequence[WallBars | None]) -> CoreCheck | None:
        demands = CoreDemands(
            CoreShape(replace(core, piers=tuple(piers)), shapes), model.combinations.seismic
        )
        return CoreDesign(demands, given, own, detailing).check()

    if check := designed(core.piers, typed):
        own = list(map(_with_criteria, own, check.columns))
        return [_pier_group(PierCheck(check, k), own, chosen=not bars) for k, bars in enumerate(typed)], own
    thicker = (
        [replace(pier, thickness=pier.thickness + more) for pier in core.piers] for more in range(50, 401, 50)
    )
    enough = next((each for each in thicker if designed(each, [None] * len(members))), None)
    return [
        too_small([member], f"{enough[k].thickness:g}" if enough else None)
        for k, member in enumerate(members)
    ], own


def _pier_group(check: PierCheck, columns: Sequence[MemberGroup], chosen: bool) -> MemberGroup:
    """Its safety factor is that of the pier as a whole, unless a column in it fails across the wall."""
    core, index, own = check.core, check.index, list(check.of_the_wall())
    own += [each for end in (0, 1) for each in end_column_criteria(core, index, end)]
    across = (each for k in check.own_columns for each in columns[k].criteria if np.any(each.applies))
    own += [replace(each, place=CAST_IN, by=None if each.passes else each.by) for each in across]
    group = MemberGroup((check.pier.member,), core.bars[index], tuple(own), chosen, check=check)
    if all(core.columns):
        return group
    # Bars that are not known can only add strength and lessen the depth of compression.
    own = [replace(each, known=each.passes) if each.name in _NEED_COLUMNS else each for each in own]
    return replace(
        group, criteria=tuple(own), reason=say("members.reason.column_without_bars"), unproven=(True,)
    )

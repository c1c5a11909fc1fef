"""Walls with the columns cast into them: checks the bars that were typed, and chooses the others."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise

import numpy as np

from pyxl.project.reinforcement import WallBars
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.boundaries import CAST_IN, end_column_criteria
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.core_section import CoreShape
from pyxl.studies.members.criteria import (
    MARGIN_OF_REMEDY,
    MemberGroup,
    all_pass,
    resize,
    undesigned,
    without_bars,
)
from pyxl.studies.members.design_member import DesignMember, outline_of, row_for
from pyxl.studies.members.design_model import DesignCore, DesignModel
from pyxl.studies.members.joints import JOINT_CHECKS
from pyxl.studies.members.wall_checks import CoreCheck, CoreDemands
from pyxl.studies.members.wall_design import CoreDesign, LeastBars, PierCheck, ductile_curtains
from pyxl.wording import say

_MOST_ZONES = 3
_NEED_COLUMNS = ("interaction", "effective_flanges", "boundary_length", "least_width")


def study_walls(
    model: DesignModel,
    columns: Sequence[MemberGroup],
    advise: bool = True,
    built: Mapping[DesignMember, WallBars] | None = None,
) -> tuple[list[MemberGroup], list[MemberGroup]]:
    """A group for each pier; and one for each of the `columns` in walls, with the bars that it ends up
    with. `built` stands in for the rows of bars, and then only a thickened pier is designed."""
    cast = {member: (group, row) for group in columns for row, member in enumerate(group.members)}
    found: dict[DesignCore, tuple[list[MemberGroup], list[MemberGroup]]] = {}
    designs = {}
    for core in model.cores:
        own = [_alone(*cast[model.columns[each.column].member]) for each in core.columns]
        members = [pier.member for pier in core.piers]
        typed = [
            row.bars if (row := row_for(member, model.reinforcement.walls)) else None for member in members
        ]
        blank = list(map(model.designs, members))
        if built is not None:
            typed, blank = list(map(built.get, members)), [bool(each.old) for each in core.piers]
        if all(bars or chosen for bars, chosen in zip(typed, blank, strict=True)):
            designs[core] = core_design(model, core, typed, own)
            continue
        reason = say("members.reason.core_incomplete")
        piers = zip(members, typed, strict=True)
        found[core] = (
            [MemberGroup((m,), bars, reason=reason) if bars else without_bars([m]) for m, bars in piers],
            own,
        )
    for stack in _stacks(list(designs)):
        least, zones = LeastBars(), _zones(stack)
        checks: dict[DesignCore, CoreCheck | None] = dict.fromkeys(stack)
        for zone in zones[::-1]:
            in_zone, least = _design_zone([designs[core] for core in zone], least)
            checks.update(zip(zone, in_zone, strict=True))
        _stand(list(checks.values()))
        sound = {core: check for core, check in checks.items() if check}
        if model.reinforcement.mode == "design" and len(sound) == len(stack):
            checks.update(_made_ductile(zones, designs, sound))
        for core, check in checks.items():
            found[core] = _core_groups(designs[core], check, advise)
    return (
        [group for core in model.cores for group in found[core][0]],
        [_with_criteria(each) for core in model.cores for each in found[core][1]],
    )


def core_design(
    model: DesignModel, core: DesignCore, typed: Sequence[WallBars | None], columns: Sequence[MemberGroup]
) -> CoreDesign:
    shapes = tuple(filter(None, (outline_of(model.columns[each.column].section) for each in core.columns)))
    return CoreDesign(CoreDemands(CoreShape(core, shapes), model), typed, columns, model.detailing)


def _stacks(cores: list[DesignCore]) -> Iterator[list[DesignCore]]:
    """Cores with one plan, from the foot up."""
    alike = defaultdict(list)
    for core in sorted(cores, key=lambda each: each.piers[0].member.storey):
        places = tuple((each.member.points, each.member.label) for each in core.piers)
        alike[places, tuple(each.at for each in core.columns)].append(core)
    return iter(alike.values())


def _zones(stack: list[DesignCore]) -> list[list[DesignCore]]:
    """Up to three, of nearly one height; but a change of thickness always begins one."""
    runs = [list(own) for _, own in groupby(stack, lambda core: [each.thickness for each in core.piers])]
    while len(runs) < min(1 + len(stack) // 3, _MOST_ZONES) and len(longest := max(runs, key=len)) > 2:
        at, cut = runs.index(longest), len(longest) // (min(1 + len(stack) // 3, _MOST_ZONES) - len(runs) + 1)
        runs[at : at + 1] = longest[:cut], longest[cut:]
    return runs


def _design_zone(designs: list[CoreDesign], least: LeastBars) -> tuple[list[CoreCheck | None], LeastBars]:
    """Each storey starts from what the others have needed. One that cannot be designed sets no example."""
    found: dict[int, tuple[CoreCheck | None, LeastBars | None]] = {}
    for k in list(range(len(designs))) * 3:
        if k in found and found[k][1] in (least, None):
            continue
        try:
            check, own = designs[k].check(least)
        except NoRoomError:
            found[k] = found.get(k, (None, None))
            continue
        if designs[k].blank and is_sound(designs[k], check):
            found[k], least = (check, own), own
        elif k in found:
            found[k] = found[k][0], None
        else:
            # The others' bars may be what it cannot bear.
            alone = designs[k].check(LeastBars())[0] if designs[k].blank and least.piers else check
            found[k] = alone, None
    return [found[k][0] for k in range(len(designs))], least


def _stand(checks: Sequence[CoreCheck | None]) -> None:
    """Each on the storey under it. Until then it took its own moment for the wall's, which is safe."""
    for lower, upper in pairwise(checks):
        # Without its columns' bars a storey would seem to yield too soon.
        if lower and upper and all(lower.columns):
            is_next = lower.piers[0].member.storey + 1 == upper.piers[0].member.storey
            upper.below = lower if is_next else None


def _made_ductile(
    zones: list[list[DesignCore]],
    designs: Mapping[DesignCore, CoreDesign],
    checks: Mapping[DesignCore, CoreCheck],
) -> dict[DesignCore, CoreCheck]:
    """The storeys that gain horizontal bars, so that their wall yields before it shears."""
    bars = {core: list(check.bars) for core, check in checks.items()}
    for k in range(len(zones[0][0].piers)):
        if not all(k in designs[core].blank and check.is_cantilever(k) for core, check in checks.items()):
            continue
        curtains = ductile_curtains([[checks[core] for core in zone] for zone in zones], k)
        for zone, horizontal in zip(zones, curtains or (), strict=False):
            for core in zone:
                bars[core][k] = replace(bars[core][k], horizontal=horizontal)
    changed = {}
    for core, check in checks.items():
        if tuple(bars[core]) != check.bars:
            try:
                changed[core] = CoreCheck(check.demands, bars[core], check.columns, check.detailing)
            except NoRoomError:
                return {}
            changed[core].take_over(check)
    _stand(list({**checks, **changed}.values()))
    if all(is_sound(designs[core], check) for core, check in changed.items()):
        return changed
    _stand(list(checks.values()))
    return {}


def is_sound(design: CoreDesign, check: CoreCheck) -> bool:
    return all(all_pass(PierCheck(check, k).of_the_wall()) for k in design.blank)


def _alone(group: MemberGroup, row: int) -> MemberGroup:
    """One column, with only its joint's criteria so far: its pier may yet change its bars."""
    kept = (each.of_member(row) for each in group.criteria if group.too_small or each.name in JOINT_CHECKS)
    joints = tuple(each for each in kept if np.all(each.applies))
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
    design: CoreDesign, check: CoreCheck | None, advise: bool
) -> tuple[list[MemberGroup], list[MemberGroup]]:
    own, piers = list(design.columns), design.demands.piers
    if check is None:
        return [undesigned([each.member], (), resize(None)) for each in piers], own
    own = list(map(_with_criteria, own, check.columns))
    groups = [_pier_group(PierCheck(check, k), own, chosen=not bars) for k, bars in enumerate(design.typed)]
    more = cache(lambda: _more_thickness(design) if advise else None)
    for k, group in enumerate(groups):
        failing = [each for each in group.criteria if not each.passes]
        if small := next((own[n] for n in piers[k].columns if own[n].too_small), None):
            reason = say("members.reason.cast_in", name=small.members[0].name, reason=small.reason)
            groups[k] = undesigned(
                group.members, (replace(each, place=CAST_IN) for each in small.criteria), reason
            )
        elif group.chosen and any(each.place != CAST_IN for each in failing):
            size = f"{piers[k].thickness + added:g}" if (added := more()) else None
            groups[k] = undesigned(group.members, failing, resize(size))
    if any(each.too_small for each in groups):
        # They were checked as one section with the bars of a pier that has no design.
        doubt = say("members.reason.core_undesigned")
        groups = [
            each if each.too_small else replace(each, reason=doubt, unproven=(True,)) for each in groups
        ]
    return groups, own


def _more_thickness(design: CoreDesign) -> int | None:
    core, model = design.demands.shape.core, design.demands.model

    def does(more: int) -> bool:
        piers = tuple(
            replace(each, thickness=each.thickness + more, forces=each.forces.times(MARGIN_OF_REMEDY))
            for each in core.piers
        )
        trial = core_design(model, replace(core, piers=piers), [None] * len(piers), design.columns)
        with suppress(NoRoomError):
            return is_sound(trial, trial.check(LeastBars())[0])
        return False

    steps = range(50, 401, 50)
    if does(steps[0]):
        return steps[0]
    return steps[found] if (found := bisect_left(steps, True, 1, key=does)) < len(steps) else None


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

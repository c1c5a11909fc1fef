"""The members of the tables, through the checks that our own model's members get."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from pyxl.calc import Array
from pyxl.project.outside import ImportedMember
from pyxl.project.project import Project
from pyxl.structure.elements import P
from pyxl.studies.frp.source import Source, service_forces
from pyxl.studies.frp.study import study_frp
from pyxl.studies.members.beam_demands import BeamDemands
from pyxl.studies.members.beams import study_beams
from pyxl.studies.members.columns import check_columns
from pyxl.studies.members.context import DesignChoices, ductility_of
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember, imported_member
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.study import MemberResults
from pyxl.studies.members.walls import core_groups
from pyxl.studies.outside.demands import ImportedCombinations, beam_row, column_demands, pier_demands
from pyxl.wording import say

_DUCTILITIES = ("ordinary", "intermediate", "special")
# Above this share of f'c Ag a beam is checked as a column (9.5.2.1).
_BEAM_AXIAL = 0.1


def study_frames(project: Project, loading: ImportedCombinations, category: str) -> Findings | None:
    frames = loading.outside.frames
    if not frames or project.reinforcement.mode == "none":
        return None
    choices, usable, left = DesignChoices(project), defaultdict(list), defaultdict(list)
    for frame in frames:
        if reason := _obstacle(loading, frame):
            left[frame.kind, imported_member(frame).name, reason].append(imported_member(frame))
        else:
            usable[frame.kind].append(frame)
    ductility = {
        part: max(
            (ductility_of(getattr(each.system, part), category) for each in loading.directions),
            key=_DUCTILITIES.index,
        )
        for part in ("frame", "wall")
    }
    groups = [
        *_beams(choices, loading, usable["beam"], ductility["frame"]),
        *_columns(choices, loading, usable["column"], ductility["frame"]),
        *(
            group
            for each in usable["wall"]
            for group in core_groups(
                choices,
                [imported_member(each)],
                partial(pier_demands, loading, each, project.building.levels, ductility["wall"] == "special"),
            )
        ),
        *(
            MemberGroup(tuple(members), reason=say(f"outside.reason.{reason}"))
            for (_, _, reason), members in left.items()
        ),
    ]
    placed = {imported_member(each): each for each in frames}
    groups = [_doubted(each, [loading.doubt(placed[member]) for member in each.members]) for each in groups]
    members = MemberResults(tuple(groups), (), {}, np.zeros((0, 2)))

    def service(member: DesignMember) -> Array | None:
        frame = placed[member]
        dead, live = (loading.total(frame, role) for role in ("dead", "live"))
        if dead is None or live is None:
            return None
        both = np.array([dead.mean(axis=0), live.mean(axis=0)])
        return service_forces(frame.stations, both) if member.kind == "beam" else np.abs(both[:, 0])

    repairs = study_frp(
        Source(choices, service), replace(members, groups=tuple(each for each in groups if not each.unproven))
    )
    names = tuple(each.name for each in loading.combinations)
    return Findings(project, members, repairs, names, "special" in ductility.values())


def _doubted(group: MemberGroup, doubts: list[str | None]) -> MemberGroup:
    if not (group.criteria and any(doubts)):
        return group
    reason = say(f"outside.reason.{min(filter(None, doubts))}")
    return replace(group, reason=reason, unproven=tuple(map(bool, doubts)))


def _obstacle(loading: ImportedCombinations, frame: ImportedMember) -> str | None:
    if frame.section is None:
        return "no_section"
    if not frame.forces:
        return "no_forces"
    if len(frame.stations) < (3 if frame.kind == "beam" else 2):
        return "few_stations"
    if not loading.is_complete(frame):
        return "no_combinations"
    axial = max(np.abs(each[..., P]).max() for each in loading.bounds(frame).values())
    squashed = axial > _BEAM_AXIAL * frame.section.properties.area * frame.section.material.strength * 1000
    return "axial" if frame.kind == "beam" and squashed else None


def _beams(
    choices: DesignChoices, loading: ImportedCombinations, frames: list[ImportedMember], ductility: str
) -> list[MemberGroup]:
    if not frames:
        return []
    demands = BeamDemands.stack([beam_row(loading, each, ductility) for each in frames])
    return study_beams(
        choices,
        list(map(imported_member, frames)),
        [each.section for each in frames if each.section],
        demands,
    )


def _columns(
    choices: DesignChoices, loading: ImportedCombinations, frames: list[ImportedMember], ductility: str
) -> Iterator[MemberGroup]:
    for in_frame in (True, False):
        if some := [each for each in frames if each.in_frame == in_frame]:
            members, sections = (
                list(map(imported_member, some)),
                [each.section for each in some if each.section],
            )
            yield from check_columns(choices, members, sections, column_demands(loading, some, ductility))

"""All the members, in the order in which one kind's bars load the next: slabs, beams, columns."""

from collections.abc import Iterator
from dataclasses import dataclass, is_dataclass

import numpy as np

from pyxl.calc import Array, Status, at_most
from pyxl.project.reinforcement import Size
from pyxl.studies.members import preliminary
from pyxl.studies.members.beam_demands import beam_demands
from pyxl.studies.members.beams import study_beams
from pyxl.studies.members.braces import study_braces
from pyxl.studies.members.columns import study_columns
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import design_member
from pyxl.studies.members.panels import find_panels
from pyxl.studies.members.slabs import study_slabs, study_stairs
from pyxl.studies.members.storey_strength import storey_strengths
from pyxl.studies.members.takeoff import Quantities, take_off
from pyxl.studies.members.walls import study_walls
from pyxl.studies.progress import Progress, ticker


@dataclass(frozen=True, eq=False)
class MemberResults:
    groups: tuple[MemberGroup, ...]
    preliminary: tuple[MemberGroup, ...]
    quantities: dict[str, Quantities]
    storey_strengths: Array

    def of_kind(self, kind: str) -> list[MemberGroup]:
        return [group for group in self.groups if group.kind == kind]

    def weakest(self, kind: str) -> tuple[MemberGroup, int] | None:
        """The member with the least safety factor on strength."""
        rated = [group for group in self.of_kind(kind) if np.isfinite(group.strength_factors).any()]
        group = min(rated, key=lambda each: round(float(each.strength_factors.min()), 6), default=None)
        return (group, int(group.strength_factors.round(6).argmin())) if group else None

    def frame_strength(self) -> Status:
        """Whether the beams and columns carry all their combinations, the frames-alone ones too."""
        frames = [*self.of_kind("beam"), *self.of_kind("column")]
        if any(group.too_small or not at_most(1.0, group.strength_factors.min()) for group in frames):
            return Status.NOT_OK
        return Status.OK if all(group.criteria for group in frames) else Status.NOT_CHECKED

    @property
    def uses_plain_bars(self) -> bool:
        """Other than in a spiral, which alone may be plain."""
        counted = [
            group.bars.bars if group.kind == "column" and group.bars.spiral else group.bars
            for group in self.groups
            if group.bars
        ]
        return any(size.plain for size in bar_sizes(tuple(counted)))


def bar_sizes(bars: object) -> Iterator[Size]:
    if isinstance(bars, Size):
        yield bars
    elif is_dataclass(bars) or isinstance(bars, tuple):
        for part in bars if isinstance(bars, tuple) else vars(bars).values():
            yield from bar_sizes(part)


def study_members(context: Context, progress: Progress) -> MemberResults:
    tick = ticker(progress, "members", 4)
    found = find_panels(context)
    slabs, slab_bars = study_slabs(context, found)
    tick()
    members = context.members("beam")
    demands = beam_demands(context, members, slab_bars)
    beams = study_beams(
        context, list(map(design_member, members)), [each.section for each in members], demands
    )
    tick()
    columns = study_columns(context, beams)
    tick()
    groups = (*beams, *columns, *study_walls(context), *slabs, *study_stairs(context))
    braces = tuple(study_braces(context))
    tick()
    sizes = (
        *preliminary.beam_sizes(context, members, demands),
        *preliminary.slab_sizes(context, found.members, found.panels),
        *preliminary.column_sizes(context),
        *preliminary.wall_sizes(context),
    )
    quantities = take_off(context, groups, dict(zip(found.members, found.cells, strict=True)))
    return MemberResults((*groups, *braces), sizes, quantities, storey_strengths(context, groups))

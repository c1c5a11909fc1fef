"""All the members, in the order in which one kind's bars load the next: slabs, beams, columns, walls."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, is_dataclass, replace

import numpy as np

from pyxl.calc import Array, Status, at_most
from pyxl.project.reinforcement import Size
from pyxl.studies.members import preliminary
from pyxl.studies.members.beams import study_beams
from pyxl.studies.members.braces import study_braces
from pyxl.studies.members.columns import study_columns
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.from_analysis import design_model
from pyxl.studies.members.panels import find_panels
from pyxl.studies.members.slabs import study_slabs, study_stairs
from pyxl.studies.members.storey_strength import storey_strengths
from pyxl.studies.members.takeoff import Quantities, take_off
from pyxl.studies.members.walls import study_walls
from pyxl.studies.progress import Progress, ticker


@dataclass(frozen=True, eq=False)
class MemberResults:
    """`cast_in` are the columns in walls: they have bars of their own, and their piers' verdicts.

    What follows it needs a model of the whole building.
    """

    groups: tuple[MemberGroup, ...]
    cast_in: tuple[MemberGroup, ...] = ()
    preliminary: tuple[MemberGroup, ...] = ()
    quantities: dict[str, Quantities] = field(default_factory=dict)
    storey_strengths: Array | None = None

    def of_kind(self, kind: str) -> list[MemberGroup]:
        return [group for group in self.groups if group.kind == kind]

    def with_bars(self, kind: str) -> list[MemberGroup]:
        """All that a schedule of that kind lists."""
        return [group for group in (*self.groups, *self.cast_in) if group.kind == kind]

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
            for group in (*self.groups, *self.cast_in)
            if group.bars
        ]
        return any(size.plain for size in bar_sizes(tuple(counted)))


def bar_sizes(bars: object) -> Iterator[Size]:
    if isinstance(bars, Size):
        yield bars
    elif is_dataclass(bars) or isinstance(bars, tuple):
        for part in bars if isinstance(bars, tuple) else vars(bars).values():
            yield from bar_sizes(part)


def study_members(model: DesignModel, tick: Callable[[], None] = lambda: None) -> MemberResults:
    """Beams, columns and walls, whichever analysis gave their forces."""
    beams = study_beams(model)
    tick()
    columns = study_columns(model, beams)
    tick()
    walls, cast_in = study_walls(model, [group for group in columns if group.cast_in])
    groups = (*beams, *(group for group in columns if not group.cast_in), *walls, *model.unchecked)
    return MemberResults(tuple(_doubted(model, group) for group in groups), tuple(cast_in))


def _doubted(model: DesignModel, group: MemberGroup) -> MemberGroup:
    doubts = [model.doubts.get(member) for member in group.members]
    if not (group.criteria and any(doubts)):
        return group
    reason = min(filter(None, doubts), key=lambda each: each.key)
    return replace(group, reason=reason, unproven=tuple(map(bool, doubts)))


def study_own_members(context: Context, progress: Progress) -> tuple[DesignModel, MemberResults]:
    """With all that only a model of the whole building can give: slabs, stairs, braces, sizes and
    quantities."""
    tick, panels = ticker(progress, "members", 4), list(find_panels(context))
    slabs = study_slabs(context, panels)
    model = design_model(
        context, panels, {member: each.bars for each in slabs if each.bars for member in each.members}
    )
    tick()
    found = study_members(model, tick)
    concrete = (*found.groups, *slabs, *study_stairs(context))
    groups = (*concrete, *study_braces(context))
    tick()
    sizes = (
        *preliminary.beam_sizes(model),
        *preliminary.slab_sizes(context, panels),
        *preliminary.column_sizes(context, model),
        *preliminary.wall_sizes(context),
    )
    quantities = take_off(context, (*concrete, *found.cast_in))
    strengths = storey_strengths(context, (*concrete, *found.cast_in))
    return model, MemberResults(groups, found.cast_in, sizes, quantities, strengths)

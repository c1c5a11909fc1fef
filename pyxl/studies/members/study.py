"""All the members, in the order in which one kind's bars load the next: slabs, beams, columns, walls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pyxl.calc import Array, Status
from pyxl.project.reinforcement import bar_sizes
from pyxl.studies.members import preliminary
from pyxl.studies.members.beams import beside_chords, study_beams
from pyxl.studies.members.braces import study_braces
from pyxl.studies.members.chords import with_chords
from pyxl.studies.members.columns import study_columns
from pyxl.studies.members.context import Context
from pyxl.studies.members.coverage import frame_traits, with_clauses
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.diaphragms import Collector, DiaphragmCheck, Diaphragms
from pyxl.studies.members.frames_alone import frames_alone
from pyxl.studies.members.from_analysis import design_model
from pyxl.studies.members.landings import study_landings, with_landings
from pyxl.studies.members.panels import SlabPanel, find_panels
from pyxl.studies.members.slabs import stair_traits, study_slabs, study_stairs
from pyxl.studies.members.storey_strength import storey_strengths
from pyxl.studies.members.subtypes import marked
from pyxl.studies.members.takeoff import Quantities, steel_of, take_off
from pyxl.studies.members.walls import study_walls
from pyxl.studies.progress import Progress, ticker


@dataclass(frozen=True, eq=False)
class MemberResults:
    """`cast_in` are the columns in walls: they have bars of their own, and their piers' verdicts.

    What follows it needs a model of the whole building. `frames_alone` says for X and Y whether a dual
    system's frames carry their own combinations.
    """

    groups: tuple[MemberGroup, ...]
    cast_in: tuple[MemberGroup, ...] = ()
    preliminary: tuple[MemberGroup, ...] = ()
    quantities: dict[str, Quantities] = field(default_factory=dict)
    storey_strengths: Array | None = None
    frames_alone: tuple[Status, ...] = ()
    diaphragms: tuple[DiaphragmCheck, ...] = ()
    collectors: tuple[Collector, ...] = ()
    landings: tuple[MemberGroup, ...] = ()

    def of_kind(self, kind: str) -> list[MemberGroup]:
        return [group for group in self.groups if group.kind == kind]

    def with_bars(self, kind: str) -> list[MemberGroup]:
        """All that a schedule of that kind lists."""
        return [group for group in (*self.groups, *self.cast_in) if group.kind == kind]

    def with_gussets(self, kind: str) -> list[MemberGroup]:
        """The beams or columns that have bars, and a gusset on at least one of their number."""
        return [group for group in self.with_bars(kind) if group.check and group.check.demands.gussets.any()]

    def weakest(self, kind: str) -> tuple[MemberGroup, int] | None:
        """The member with the least safety factor on strength, even if no bars would do for it."""
        rated = [
            group
            for group in self.of_kind(kind)
            if group.criteria and np.isfinite(group.strength_factors).any()
        ]
        group = min(rated, key=lambda each: round(float(each.strength_factors.min()), 6), default=None)
        return (group, int(group.strength_factors.round(6).argmin())) if group else None

    @property
    def uses_plain_bars(self) -> bool:
        """Other than in a spiral, which alone may be plain."""
        counted = [
            group.bars.bars if group.kind == "column" and group.bars.spiral else group.bars
            for group in (*self.groups, *self.cast_in)
            if group.bars
        ]
        return any(size.plain for size in bar_sizes(tuple(counted)))


def study_members(model: DesignModel) -> MemberResults:
    """Beams, columns and walls, whichever analysis gave their forces."""
    return _from_beams(model, study_beams(model), lambda: None, True)


def _from_beams(
    model: DesignModel, beams: Sequence[MemberGroup], tick: Callable[[], None], advise: bool
) -> MemberResults:
    tick()
    columns = study_columns(model, beams, advise)
    tick()
    walls, cast_in = study_walls(model, [group for group in columns if group.cast_in], advise)
    groups = (*beams, *(group for group in columns if not group.cast_in), *walls, *model.unchecked)
    return held_to_clauses(model, groups, cast_in)


def held_to_clauses(
    model: DesignModel, groups: Sequence[MemberGroup], cast_in: Sequence[MemberGroup]
) -> MemberResults:
    traits, count = frame_traits(model), len(groups)
    named = marked([*groups, *cast_in], steel_of)
    return MemberResults(
        tuple(with_clauses(_doubted(model, group), traits) for group in named[:count]), tuple(named[count:])
    )


def _doubted(model: DesignModel, group: MemberGroup) -> MemberGroup:
    doubts = [model.doubts.get(member) for member in group.members]
    if not (group.criteria and any(doubts)):
        return group
    reason = min(filter(None, doubts), key=lambda each: each.key)
    return replace(group, reason=reason, unproven=tuple(map(bool, doubts)))


@dataclass(frozen=True)
class MemberSteps:
    """What gives each kind its bars and its criteria. The chords are chosen between `beams` and `frame`."""

    slabs: Callable[[Context, list[SlabPanel]], list[MemberGroup]]
    stairs: Callable[[Context], list[MemberGroup]]
    beams: Callable[[DesignModel], Sequence[MemberGroup]]
    frame: Callable[[DesignModel, Sequence[MemberGroup]], MemberResults]


def study_own_members(
    context: Context, progress: Progress, advise: bool = True, steps: MemberSteps | None = None
) -> tuple[DesignModel, MemberResults]:
    """With all that only a model of the whole building can give: slabs, stairs, braces, sizes and
    quantities."""
    tick, panels = ticker(progress, "members", 4), list(find_panels(context))
    steps = steps or MemberSteps(
        study_slabs,
        study_stairs,
        lambda model: study_beams(model, advise),
        lambda model, beams: _from_beams(model, beside_chords(model, beams), tick, advise),
    )
    slabs = steps.slabs(context, panels)
    slab_bars = {member: each.bars for each in slabs for member in each.members}
    floors = Diaphragms(context, slab_bars)
    landings = tuple(study_landings(context.project))
    barred = {key: bars for key, bars in slab_bars.items() if bars}
    model = design_model(context, panels, barred, floors.tensions(), landings)
    tick()
    beams = steps.beams(model)
    chords = floors.checks(beams) if context.reinforcement.mode == "design" else ()
    model = with_chords(model, [(each.storey, each.axis, each.added) for each in chords if each.added])
    found = steps.frame(model, beams)
    traits = {each.member: each.traits for each in panels}
    traits |= stair_traits(context.building)
    plates = marked([*slabs, *with_landings(steps.stairs(context), landings)], steel_of)
    concrete = (*found.groups, *(with_clauses(each, traits) for each in plates))
    groups = (*concrete, *(with_clauses(each, {}) for each in study_braces(context)))
    tick()
    sizes = (
        *preliminary.beam_sizes(model),
        *preliminary.slab_sizes(context, panels),
        *preliminary.column_sizes(context, model),
        *preliminary.wall_sizes(context),
    )
    diaphragms = tuple(floors.checks(found.groups))
    quantities = take_off(context, (*concrete, *found.cast_in), landings, diaphragms)
    strengths = storey_strengths(context, (*concrete, *found.cast_in))
    alone = tuple(frames_alone(context, model, (*found.groups, *found.cast_in), axis) for axis in (0, 1))
    return model, MemberResults(
        groups,
        found.cast_in,
        sizes,
        quantities,
        strengths,
        alone,
        diaphragms,
        tuple(floors.collectors),
        landings=landings,
    )

"""The remedies of a whole building, and the analyses that its concrete jackets call for."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pyxl.calc import Status
from pyxl.studies.frp.plates import frp_on_plates
from pyxl.studies.jackets.plates import overlays_on
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.panels import SlabPanel
from pyxl.studies.members.slabs import Plates, slab_plates, stair_plates
from pyxl.studies.members.study import MemberResults, MemberSteps, held_to_clauses, study_own_members
from pyxl.studies.progress import silent
from pyxl.studies.retrofit.beams import mend_beams
from pyxl.studies.retrofit.built import AsBuilt, Thicknesses
from pyxl.studies.retrofit.choice import Design
from pyxl.studies.retrofit.columns import mend_columns
from pyxl.studies.retrofit.existing import ExistingPlates, Terms
from pyxl.studies.retrofit.remedy import Offer, Repair
from pyxl.studies.retrofit.round import Round
from pyxl.studies.retrofit.walls import mend_walls

_PLATE_DESIGNS: dict[str, Design] = {"frp": frp_on_plates, "concrete": overlays_on}


@dataclass(frozen=True, eq=False)
class Outcome:
    """Of one round. `members` are all of them, as strengthened; `wanted` are jackets that it did not have."""

    model: DesignModel
    members: MemberResults
    repairs: tuple[Repair, ...]
    wanted: Thicknesses
    offers: dict[DesignMember, tuple[Offer, ...]]


def has_work(model: DesignModel, members: MemberResults) -> bool:
    """A new building's members are resized, not strengthened."""
    terms = Terms(model.project.strengthening, model.detailing, 0.0, model.special)
    return any(
        request.is_layout or (status is Status.NOT_OK and not group.chosen and request.methods(terms))
        for group in (*members.groups, *members.cast_in)
        if group.check
        and group.kind != "brace"
        and (terms.choices.layouts or terms.choices.jackets or group.status is Status.NOT_OK)
        for member, status in zip(group.members, group.statuses, strict=True)
        for request in [terms.request(member, 0.0)]
    )


def _frame(round_: Round, model: DesignModel) -> MemberResults:
    beams = mend_beams(model, round_)
    columns = mend_columns(model, [each.group for each in beams], round_)
    cast_in = [each.group for each in columns if each.group.cast_in]
    walls = mend_walls(model, cast_in, round_)
    round_.remedies += [*beams, *columns, *walls]
    groups = [each.group for each in (*beams, *columns, *walls) if not each.group.cast_in]
    return held_to_clauses(model, [*groups, *model.unchecked], cast_in)


def _plates(round_: Round, context: Context, plates: Plates) -> list[MemberGroup]:
    found = []
    for group, request, rows in round_.sets(plates.members, plates.kinds):
        own = tuple(plates.members[k] for k in rows)
        if group.check is None:
            found.append(round_.as_it_was(own))
            continue
        stored = np.array([context.carries_storage(each) for each in own])
        existing = ExistingPlates(own, group, rows, np.zeros(len(own)), stored, request, round_.terms, plates)
        found += [each for _, each in round_.mend(existing, _PLATE_DESIGNS)]
    round_.remedies += found
    return [each.group for each in found]


def _slabs(round_: Round, context: Context, panels: list[SlabPanel]) -> list[MemberGroup]:
    round_.panels = {each.member: each for each in panels}
    held = [each for each in panels if each.demands.span]
    loose = [round_.as_it_was([each.member]).group for each in panels if not each.demands.span]
    return loose + (_plates(round_, context, slab_plates(context, held)) if held else [])


def round_on(context: Context, built: AsBuilt, terms: Terms) -> Outcome:
    round_ = Round(built, terms)
    steps = MemberSteps(
        partial(_slabs, round_),
        lambda context: _plates(round_, context, stair_plates(context)),
        lambda _: built.groups,
        lambda model, _: _frame(round_, model),
    )
    return _outcome(round_, *study_own_members(context, silent, steps=steps))


def round_without_model(model: DesignModel, members: MemberResults, drift: float) -> Outcome:
    """Another program's forces would not hold for a stiffer building, so no member may grow."""
    terms = Terms(model.project.strengthening, model.detailing, drift, model.special, "no_model")
    round_ = Round(AsBuilt((*members.groups, *members.cast_in), {}), terms)
    return _outcome(round_, model, _frame(round_, model))


def _outcome(round_: Round, model: DesignModel, members: MemberResults) -> Outcome:
    final = {each.members[0]: each for each in (*members.groups, *members.cast_in)}
    repairs = []
    for remedy in round_.remedies:
        remedy = replace(remedy, group=final[remedy.group.members[0]])
        for index, (member, status) in enumerate(
            zip(remedy.group.members, remedy.group.statuses, strict=True)
        ):
            repair = Repair(
                round_.built.row(member),
                remedy,
                index,
                round_.offers.get(member, ()),
                round_.request(member).is_layout,
            )
            # A column in a wall that is left as it was has its pier's verdict.
            fails = (status is Status.NOT_OK or repair.failed) and not remedy.group.cast_in
            if repair.was[0].check and (remedy.measures or fails):
                repairs.append(repair)
    kinds = list(dict.fromkeys(each.kind for each in members.groups))
    repairs.sort(
        key=lambda each: (
            kinds.index(each.member.kind) if each.member.kind in kinds else 1,
            each.member.storey,
            each.member.points,
            each.member.label,
        )
    )
    return Outcome(
        model,
        members,
        tuple(repairs),
        round_.wanted,
        {round_.built.member(each): own for each, own in round_.offers.items()},
    )

"""The members that are too weak with no earthquake at all, whatever it is that they fail worst."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from pyxl.calc import at_most
from pyxl.calc.units import Flags
from pyxl.studies.members.criteria import OWN_LOAD, Criterion, MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.frames_alone import criteria_under
from pyxl.studies.members.wall_design import PierCheck


def weak_without_earthquake(model: DesignModel, groups: Iterable[MemberGroup]) -> list[DesignMember]:
    """Of those that have bars."""
    places = {each.member: k for k, each in enumerate(model.beams)}
    places |= {each.member: k for k, each in enumerate(model.columns)}
    return [each for group in groups if group.check for each in _weak_in(model, group, places)]


def _weak_in(
    model: DesignModel, group: MemberGroup, places: Mapping[DesignMember, int]
) -> Iterator[DesignMember]:
    calm = ~model.combinations.seismic
    weak = _fail(group.criteria, calm, len(group.members))
    # A check keeps only its worst demand, which may hide a lesser one that is still too much.
    rows = np.flatnonzero(~weak & ~at_most(1.0, group.strength_factors))
    if len(rows) and calm.any():
        if group.kind in ("beam", "column"):
            indices = np.array([places[group.members[k]] for k in rows])
            weak[rows] = _fail(criteria_under(model, group, rows, indices, calm), calm, len(rows))
        elif group.kind == "wall":
            weak[rows] = _is_crushed(group.check, calm)
    return (group.members[k] for k in np.flatnonzero(weak))


def _fail(criteria: Iterable[Criterion], calm: Flags, count: int) -> Flags:
    found = np.zeros(count, dtype=bool)
    for each in criteria:
        if each.by is not None:
            found |= np.isin(each.by, [OWN_LOAD, *np.flatnonzero(calm)]) & ~at_most(1.0, each.factor)
    return found


def _is_crushed(pier: PierCheck, calm: Flags) -> bool:
    """As a section, or in a column of it that bends across it."""
    core = pier.core
    ratios = [core.interaction.ratios[0, calm[core.demands.by]]]
    for column in (core.columns[k] for k in pier.own_columns):
        if column and not column.demands.along_wall.all():
            ratios.append(column.interaction.ratios.reshape(len(calm), -1)[calm].ravel())
    return not at_most(np.concatenate(ratios), 1.0).all()

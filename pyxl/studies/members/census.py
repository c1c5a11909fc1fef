"""The members in numbers: how many fail, in what, and under which forces. A girder counts once."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Status, at_most
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.criteria import (
    CAPACITY_DESIGN,
    OWN_LOAD,
    Criterion,
    MemberGroup,
    statuses_of,
)
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.study import MemberResults

KINDS = ("beam", "column", "wall", "slab", "stair", "brace")


@dataclass(frozen=True, eq=False)
class Weakest:
    """The criterion of strength that gives a member its safety factor. `by` is as in `Criterion`."""

    member: DesignMember
    criterion: Criterion
    factor: float
    by: int | None


def status_counts(members: MemberResults) -> dict[str, Counter[Status]]:
    return {kind: Counter(statuses_of(groups)) for kind in KINDS if (groups := members.of_kind(kind))}


def _failures(members: MemberResults) -> Iterator[tuple[DesignMember, Criterion]]:
    for group in members.groups:
        for row, index in np.argwhere(~at_most(1.0, group.factors)) if group.criteria else ():
            yield group.members[index], group.criteria[row]


def part_at_fault(member: DesignMember, criterion: Criterion) -> str:
    """The member's kind, or "wall_columns" for a wall that fails only in a column cast into it."""
    return "wall_columns" if member.kind == "wall" and criterion.place == CAST_IN else member.kind


def faults(members: MemberResults, nature: str) -> dict[str, Counter[str]]:
    """By rule, the commonest first, how many members of each kind fail it."""
    found: dict[str, dict[Hashable, str]] = defaultdict(dict)
    for member, criterion in _failures(members):
        # A wall whose web fails too counts by its web.
        if criterion.nature == nature and found[criterion.name].get(member.whole) != "wall":
            found[criterion.name][member.whole] = part_at_fault(member, criterion)
    return {rule: Counter(found[rule].values()) for rule in sorted(found, key=lambda each: -len(found[each]))}


def too_weak(members: MemberResults) -> int:
    """How many fail in strength, whatever else they fail."""
    return len({member.whole for member, criterion in _failures(members) if criterion.nature == "strength"})


def _weakest_in(group: MemberGroup) -> Iterator[Weakest]:
    of_strength = np.array([each.nature == "strength" for each in group.criteria])[:, None]
    rows = (of_strength & (group.factors == group.strength_factors)).argmax(axis=0)
    for index in np.flatnonzero(np.isfinite(group.strength_factors)):
        criterion = group.criteria[rows[index]]
        by = criterion.by if np.ndim(criterion.by) == 0 else criterion.by[index]
        factor = float(group.strength_factors[index])
        yield Weakest(group.members[index], criterion, factor, None if by is None else int(by))


def weakest_first(members: MemberResults) -> list[Weakest]:
    """Of the members that have bars."""
    found: dict[Hashable, Weakest] = {}
    every = (each for group in members.groups if group.check for each in _weakest_in(group))
    for each in sorted(every, key=lambda own: round(own.factor, 6)):
        found.setdefault(each.member.whole, each)
    return list(found.values())


def origin(findings: Findings, weakest: Weakest, seismic: Collection[str]) -> str | None:
    """Where its governing force comes from. `seismic` are the combinations that hold an earthquake."""
    if weakest.by is None:
        return None
    if weakest.by < 0:
        return {CAPACITY_DESIGN: "capacity", OWN_LOAD: "other"}.get(weakest.by, "seismic")
    return "seismic" if findings.combinations[weakest.by] in seismic else "other"

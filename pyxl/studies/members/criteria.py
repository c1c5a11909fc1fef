"""What a member check gives. Members with one section and one set of bars are checked together, as arrays."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from pyxl.calc import Array, Clause, Indices, Quantity, Status, at_most, worst
from pyxl.calc.units import Flags
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.rules.rule import Rule, Standing
from pyxl.wording import Message, Number, say

# In place of a combination: the demand follows from the strength of members, from a slab's own load,
# from the uplift on a cantilever, or from the diaphragm.
CAPACITY_DESIGN, OWN_LOAD, UPLIFT, DIAPHRAGM = -1, -2, -3, -4
# A demand under this share of its capacity is the round-off of nothing.
_ROUND_OFF = 1e-9
# A larger member draws more force, so the size that is advised must carry this many times the present one.
MARGIN_OF_REMEDY = 1.15
# A field of `PerMember`: one member's value, or an array of them with a row for each member.
Each = Any
NATURES = ("strength", "detailing", "service")
_OF_STRENGTH = {"second_order", "edge_buckling", "torsion_bars", "foot_lap"}
_OF_SERVICE = {"crack", "least_depth", "live_deflection", "deflection"}


@dataclass(frozen=True, eq=False)
class Criterion:
    """`demand` may not exceed `capacity`. `by` is the governing combination, and marks a strength check.

    Where it `applies` and is not `known`, `doubt` names what is missing. `steps` are shown before it.
    """

    name: str
    demand: Quantity
    capacity: Quantity
    place: str = ""
    by: Any = None
    applies: Any = True
    known: Any = True
    steps: tuple[Quantity, ...] = ()
    source: Clause | None = None
    doubt: str = "neighbour"

    @property
    def clause(self) -> Clause:
        clause = self.source or self.capacity.clause or self.demand.clause
        assert clause, self.name
        return clause

    @property
    def nature(self) -> str:
        """Only a fault of strength has a factor that says how near the member is to breaking."""
        if self.by is not None or self.name in _OF_STRENGTH:
            return "strength"
        return "service" if self.name in _OF_SERVICE else "detailing"

    @property
    def factor(self) -> Array:
        """Capacity over demand; infinite where there is nothing to judge."""
        judged = np.logical_and(self.applies, self.known) & (
            self.demand.value > _ROUND_OFF * np.abs(self.capacity.value)
        )
        return np.where(judged, self.capacity.value / np.where(judged, self.demand.value, 1.0), np.inf)

    def unless_proven(self, doubt: str, certain: Any = False) -> "Criterion":
        """NOT CHECKED where it fails, unless `certain`: what is not known might excuse the member."""
        known = self.known & (at_most(1.0, self.factor) | certain)
        return replace(self, known=known, doubt=doubt)

    def of_member(self, index: int) -> "Criterion":
        """For one member, still as an array."""
        return self.of_members([index])

    def of_members(self, rows: Sequence[int]) -> "Criterion":
        which = (list(rows),)
        sides = {name: getattr(self, name).at(which) for name in ("demand", "capacity")}
        flags = {
            name: each[which] for name in ("by", "applies", "known") if np.ndim(each := getattr(self, name))
        }
        return replace(self, **sides, **flags, steps=tuple(step.at(which) for step in self.steps))

    @property
    def is_met(self) -> bool:
        """It passes, and nothing about it is unknown."""
        return self.passes and bool(np.all(np.logical_or(self.known, np.logical_not(self.applies))))

    @property
    def passes(self) -> bool:
        # Design asks this of thousands of trials, and most criteria hold by a plain comparison.
        plainly = np.less_equal(self.demand.value, self.capacity.value).all()
        return bool(plainly or np.all(at_most(1.0, self.factor)))


def safety_factor(factor: float) -> Number:
    """Rounded down just under 1, so that a failure never reads as 1.00; a thin margin gets a third digit."""
    if not at_most(1.0, factor):
        return Number(min(float(factor), 0.99), 2)
    return Number(float(factor), 3 if 1.0005 <= factor < 1.005 else 2)


def all_pass(criteria: Iterable[Criterion]) -> bool:
    return all(each.passes for each in criteria)


@dataclass(frozen=True, eq=False)
class MemberGroup:
    """`bars` is None, and `reason` says why, where none were typed or none would do.

    `too_small`: design found no bars, which fails the group; the criteria are then those that stopped it.
    `check` is what made the criteria of a group that has bars. `mark` tells the subtypes of a type apart.
    `cast_in`: columns that are part of a pier.
    `unproven`: by member, its forces may be too small, as `reason` says; it can fail, but not pass.
    `clauses` are those of its kind, each with how it stands for every member.
    """

    members: tuple[DesignMember, ...]
    bars: Any = None
    criteria: tuple[Criterion, ...] = ()
    chosen: bool = False
    reason: Message | None = None
    too_small: bool = False
    check: Any = None
    mark: str = ""
    cast_in: bool = False
    unproven: tuple[bool, ...] = ()
    clauses: tuple[tuple[Rule, Indices], ...] = ()

    @property
    def kind(self) -> str:
        return self.members[0].kind

    def _rows(self, values: Iterable[Any]) -> Array:
        return np.array([np.broadcast_to(each, len(self.members)) for each in values]).reshape(
            -1, len(self.members)
        )

    @cached_property
    def factors(self) -> Array:
        """(criteria, members)."""
        return self._rows(each.factor for each in self.criteria)

    @cached_property
    def applies(self) -> Array:
        return self._rows(each.applies for each in self.criteria)

    @cached_property
    def unknown(self) -> Array:
        return self._rows(np.logical_and(each.applies, np.logical_not(each.known)) for each in self.criteria)

    @cached_property
    def strength_factors(self) -> Array:
        """Each member's least factor on strength; detailing has a verdict but no say in this.

        A limit such as that on magnification is no margin while it holds, and counts only where it fails.
        """
        forces = np.array([each.by is not None for each in self.criteria], dtype=bool)[:, None]
        limits = np.array([each.nature == "strength" for each in self.criteria], dtype=bool)[:, None]
        return self.factors.min(axis=0, initial=np.inf, where=forces | (limits & ~at_most(1.0, self.factors)))

    @cached_property
    def verdicts(self) -> list[list[Status]]:
        """By criterion, then by member."""
        kinds = np.array([Status.NOT_OK, Status.OK, Status.NOT_CHECKED])
        return kinds[np.where(self.unknown, 2, at_most(1.0, self.factors))].tolist()

    @cached_property
    def left_open(self) -> Flags:
        """By member, whether anything about it is not checked, even if it fails."""
        if not self.criteria:
            return np.full(len(self.members), not self.too_small)
        uncovered = np.any([standing == Standing.NOT_COVERED for _, standing in self.clauses], axis=0)
        found: Flags = self.unknown.any(axis=0) | np.array(self.unproven or False) | uncovered
        return found

    @cached_property
    def statuses(self) -> list[Status]:
        if not self.criteria:
            return [Status.NOT_OK if self.too_small else Status.NOT_CHECKED] * len(self.members)
        fails = (~at_most(1.0, self.factors)).any(axis=0) | self.too_small
        return [
            Status.NOT_OK if f else Status.NOT_CHECKED if o else Status.OK
            for f, o in np.column_stack([fails, self.left_open])
        ]

    def uncovered(self, index: int) -> list[Rule]:
        return [rule for rule, standing in self.clauses if standing[index] == Standing.NOT_COVERED]

    @property
    def status(self) -> Status:
        return worst(self.statuses)


@dataclass(frozen=True, eq=False)
class PerMember:
    """Demands of one member, or of several that have been stacked. Axes are given for one."""

    def __getitem__(self, rows: list[int] | Indices) -> Self:
        """A field that is left at a plain default holds for them all."""
        own = {each.name: getattr(self, each.name) for each in fields(self)}
        return replace(self, **{name: e if isinstance(e, float) else e[rows] for name, e in own.items()})

    @classmethod
    def stack(cls, rows: Sequence[Self]) -> Self:
        def stacked(values: list[Any]) -> Any:
            return type(values[0]).stack(values) if isinstance(values[0], PerMember) else np.array(values)

        return cls(**{each.name: stacked([getattr(row, each.name) for row in rows]) for each in fields(cls)})


def without_bars(members: Iterable[DesignMember]) -> MemberGroup:
    return MemberGroup(tuple(members), reason=say("members.reason.no_bars"))


def unsupported(members: Iterable[DesignMember]) -> MemberGroup:
    return MemberGroup(tuple(members), reason=say("members.reason.not_concrete"))


def statuses_of(groups: Iterable[MemberGroup]) -> list[Status]:
    """One for each member; the lengths of a girder count as one, by the worst of them."""
    found = defaultdict(list)
    for group in groups:
        for member, status in zip(group.members, group.statuses, strict=True):
            found[member.whole].append(status)
    return list(map(worst, found.values()))


def failing_rows(criteria: Iterable[Criterion], count: int) -> Flags:
    fails = [np.broadcast_to(~at_most(1.0, each.factor), count) for each in criteria]
    return np.any(fails, axis=0) if fails else np.zeros(count, dtype=bool)


def undesigned(
    members: Iterable[DesignMember], obstacles: Iterable[Criterion], remedy: Message
) -> MemberGroup:
    return MemberGroup(tuple(members), criteria=tuple(obstacles), reason=remedy, too_small=True)


def resize(size: str | None) -> Message:
    return say("members.reason.resize", size=size) if size else say("members.reason.no_size")

"""Members as they were built, under the forces of the building as it now is."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import Flags
from pyxl.project.reinforcement import Detailing, Size
from pyxl.project.strengthening import Layout, Strengthening, TypedJacket, TypedLayout
from pyxl.studies.frp.openings import SlabBeside
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.criteria import Criterion, MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.joints import joint_criteria, joint_strengths, strong_columns
from pyxl.studies.members.slabs import Plates
from pyxl.studies.members.strips import Strip
from pyxl.studies.members.wall_design import PierCheck


@dataclass(frozen=True, eq=False)
class Terms:
    """`drift` is the building's greatest design drift ratio. `fixed` says why no member may grow, if so."""

    choices: Strengthening
    detailing: Detailing
    drift: float
    special: bool
    fixed: str = ""

    def sizes(self, *diameters: float) -> tuple[Size, ...]:
        """New bars."""
        return tuple(Size(each, fy=self.choices.jacket_fy) for each in diameters)

    def request(self, member: DesignMember, thickness: float) -> "Request":
        layouts = tuple(
            e for e in self.choices.layouts if e.kind == member.kind and member.within(e.selection)
        )
        jackets = (
            e for e in self.choices.jackets[::-1] if e.kind == member.kind and member.within(e.selection)
        )
        jacket = next(jackets, None)
        return Request(() if jacket and jacket.method != "frp" else layouts, jacket, thickness)


@dataclass(frozen=True)
class Request:
    """What is typed for a member, and the `thickness` of the concrete jacket that the analysis has on it."""

    layouts: tuple[TypedLayout, ...] = ()
    jacket: TypedJacket | None = None
    thickness: float = 0.0

    def given(self, name: str) -> Any:
        return getattr(self.jacket, name, None)

    @property
    def is_layout(self) -> bool:
        """Whether work is typed, which is then done whether or not the member fails."""
        sizes = ("thickness", "bars", "top_bars", "hoops", "mesh", "batten_spacing")
        return bool(self.layouts) or any(map(self.given, sizes))

    def methods(self, terms: Terms) -> tuple[str, ...]:
        if self.jacket:
            return () if self.jacket.method == "none" else (self.jacket.method,)
        return ("frp",) if self.layouts else terms.choices.methods

    def layout(self, use: str, direction: str = "") -> Layout | None:
        rows = [
            e for e in self.layouts if e.use == use and (not direction or e.direction in (direction, "both"))
        ]
        return rows[-1].layout if rows else None

    def thicknesses(self, usual: tuple[float, ...], terms: Terms) -> list[float]:
        """A jacket never gets thinner, so that the analyses come to an end."""
        if terms.fixed:
            return [self.thickness]
        if typed := self.given("thickness"):
            return [typed]
        return sorted({each for each in (*usual, self.thickness) if each and each >= self.thickness})


@dataclass(frozen=True, eq=False)
class Existing:
    """Members with one section, one set of bars and one request. Arrays have a row for each.

    `service` holds their forces under dead and live load, and NaN where those are not known.
    `stored`: their live load is likely to stay on.
    """

    members: tuple[DesignMember, ...]
    built: MemberGroup
    demands: Any
    service: Array
    stored: Flags
    request: Request
    terms: Terms

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, rows: Indices) -> Self:
        return self if len(rows) == len(self) else replace(self, **self._of(rows))

    def _of(self, rows: Indices) -> dict[str, Any]:
        arrays = {name: getattr(self, name)[rows] for name in ("demands", "service", "stored")}
        return arrays | {"members": tuple(self.members[k] for k in rows)}

    @cached_property
    def kept(self) -> dict[object, Any]:
        """What a method has worked out for these members, and needs again at its next step."""
        return {}

    @property
    def check(self) -> Any:
        raise NotImplementedError

    def criteria(self, check: Any) -> tuple[Criterion, ...]:
        return tuple(check.all())

    def group(self, check: Any, *more: Criterion) -> MemberGroup:
        criteria = (*self.criteria(check), *more)
        return MemberGroup(self.members, check.bars, criteria, check=check, cast_in=self.built.cast_in)

    @cached_property
    def bare(self) -> MemberGroup:
        return self.group(self.check)


@dataclass(frozen=True, eq=False)
class ExistingBeams(Existing):
    """`seats` are the widths of the columns or walls at their two ends.

    `in_stair`: flights are cast into their side.
    """

    seats: Array
    slabs: SlabBeside
    in_stair: bool = False

    def _of(self, rows: Indices) -> dict[str, Any]:
        return super()._of(rows) | {"seats": self.seats[rows], "slabs": self.slabs[rows]}

    @cached_property
    def check(self) -> BeamCheck:
        return BeamCheck(self.built.check.shape, self.built.bars, self.demands, self.terms.detailing)


@dataclass(frozen=True, eq=False)
class ExistingColumns(Existing):
    """`above` are the strengths of the columns that stand on them, as `strong_columns` takes them.

    `walls` are the thicknesses of those that leave their four faces.
    """

    above: Array
    walls: tuple[float, ...]

    def _of(self, rows: Indices) -> dict[str, Any]:
        return super()._of(rows) | {"above": self.above[rows]}

    @cached_property
    def check(self) -> ColumnCheck:
        return ColumnCheck(self.built.check.shape, self.built.bars, self.demands, self.terms.detailing)

    def strong_columns(self, check: ColumnCheck) -> tuple[Criterion, ...]:
        return tuple(strong_columns(check, joint_strengths(check)[:, 0], self.above))

    def joints(self, check: ColumnCheck) -> list[Criterion]:
        return list(map(check.at_the_joint, joint_criteria(check)))

    def criteria(self, check: ColumnCheck) -> tuple[Criterion, ...]:
        return *check.all(), *self.strong_columns(check), *self.joints(check)


@dataclass(frozen=True, eq=False)
class ExistingPlates(Existing):
    """Slabs or stairs, whose `demands` are their rows in `plates`."""

    plates: Plates

    def strips(self, thickness: float) -> dict[str, Strip]:
        """With that much new concrete."""
        return self.plates.strips(self.demands, thickness - self.request.thickness)

    @cached_property
    def check(self) -> dict[str, Strip]:
        return self.strips(0.0)

    @cached_property
    def areas(self) -> Array:
        return np.array([each.outline.area for each in self.members])

    @cached_property
    def bare(self) -> MemberGroup:
        criteria = self.plates.criteria(self.check, vars(self.built.bars))
        return MemberGroup(self.members, self.built.bars, criteria, check=self.check)


class ExistingPier(Existing):
    """One pier, whose `demands` is its group as the whole core's check gives it."""

    @property
    def check(self) -> PierCheck:
        return self.demands.check

    @cached_property
    def bare(self) -> MemberGroup:
        return self.demands

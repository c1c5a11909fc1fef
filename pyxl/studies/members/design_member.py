"""The members that take bars, and which row of the workbook speaks of each."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building, Crossing, Stair
from pyxl.project.outside import ImportedMember
from pyxl.project.reinforcement import BarRow, Selection
from pyxl.project.sections import Section
from pyxl.structure.members import Member, position
from pyxl.wording import Message, Text, say

Bars = TypeVar("Bars")


@dataclass(frozen=True)
class DesignMember:
    """A beam, column, wall pier, slab panel or stair. `name` is what a row of bars calls its kind."""

    kind: str
    name: str
    storey: int
    start: Crossing
    end: Crossing
    label: str = ""

    def within(self, selection: Selection) -> bool:
        return selection.covers(self.name, self.storey, (self.start, self.end), self.label)

    def position(self, building: Building) -> str:
        return self.label or position(building.grid, self.start, self.end)

    def text(self, building: Building) -> Message:
        storey = building.storeys[self.storey].label
        return say(f"structure.member.{self.kind}", at=self.position(building), storey=storey)


def type_name(member: DesignMember) -> Text:
    """A pier from outside that has no size goes by its label."""
    is_sized = member.kind in ("wall", "slab") and member.name != member.label
    return say("members.thickness", size=member.name) if is_sized else member.name


def design_member(member: Member) -> DesignMember:
    name = f"{member.section.width * MM_PER_M:g}" if member.kind == "wall" else member.section.name
    return DesignMember(member.kind, name, member.storey, member.start, member.end)


def imported_member(frame: ImportedMember) -> DesignMember:
    """It lies on no grid, so no range of lines covers it."""
    name = frame.section.name if frame.section else frame.their_section
    return DesignMember(frame.kind, name, frame.storey, (-1, -1), (-1, -1), frame.label)


def stair_member(stair: Stair) -> DesignMember:
    (i0, j0), (i1, j1) = min(stair.cells), max(stair.cells)
    return DesignMember("stair", stair.name, stair.storey, (i0, j0), (i1 + 1, j1 + 1))


@dataclass(frozen=True)
class ConcreteShape:
    """A beam's or a column's concrete."""

    width: float
    depth: float
    fc: float
    circular: bool = False


def outline_of(section: Section, may_be_round: bool = True) -> ConcreteShape | None:
    """None for what these checks do not cover: steel, and shapes other than solid ones."""
    circular = may_be_round and section.shape == "circle"
    if section.material.kind != "concrete" or not (circular or section.shape == "rectangle"):
        return None
    width, depth = (round(size * MM_PER_M, 3) for size in (section.width, section.depth))
    return ConcreteShape(width, depth, section.material.strength, circular)


def row_for(member: DesignMember, rows: Sequence[BarRow[Bars]]) -> BarRow[Bars] | None:
    return next((row for row in reversed(rows) if member.within(row.selection)), None)


def gathered(
    members: Sequence[DesignMember], rows: Sequence[BarRow[Bars]], apart: Sequence[bool] = ()
) -> list[tuple[list[int], BarRow[Bars] | None]]:
    """The members of one name that one row covers, or that none does; of these, any `apart` stay so."""
    groups: dict[Hashable, tuple[list[int], BarRow[Bars] | None]] = {}
    for index, member in enumerate(members):
        row = row_for(member, rows)
        groups.setdefault((member.name, id(row), row is None and any(apart[index : index + 1])), ([], row))[
            0
        ].append(index)
    return list(groups.values())

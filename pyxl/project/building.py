"""The building, member by member, after the workbook's from / to rows have been laid out.

Storeys count from 0. Storey `s` rises from level `s` to level `s + 1`; its columns, walls and braces
stand in it, and its beams, slabs and loads lie on the floor at its top.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Literal

from pyxl.project.sections import Material, Section
from pyxl.wording import Text, say
from pyxl.wording.problems import Place

Direction = Literal["x", "y"]

# Indices into `Grid.x` and `Grid.y`. As a cell, it is the bay whose lowest corner is that crossing.
Crossing = tuple[int, int]


@dataclass(frozen=True)
class GridLine:
    name: str
    position: float
    main: bool = True


@dataclass(frozen=True)
class Grid:
    """`x` are the lines at rising X coordinates, and `y` those at rising Y."""

    x: tuple[GridLine, ...]
    y: tuple[GridLine, ...]

    def point(self, crossing: Crossing) -> tuple[float, float]:
        return self.x[crossing[0]].position, self.y[crossing[1]].position

    def name(self, crossing: Crossing) -> str:
        return f"{self.x[crossing[0]].name}/{self.y[crossing[1]].name}"

    def bounds(self, cell: Crossing) -> tuple[float, float, float, float]:
        """West, south, east, north."""
        return *self.point(cell), *self.point((cell[0] + 1, cell[1] + 1))


@dataclass(frozen=True)
class Storey:
    """`strength` is the lateral strength in X and in Y (kN), where the user knows it."""

    name: str
    height: float
    strength: tuple[float | None, float | None] = (None, None)
    place: Place | None = field(default=None, compare=False)

    @property
    def label(self) -> Text:
        """For a sentence, in which a bare number would not read as a storey."""
        return say("common.storey", name=self.name) if self.name[:1].isdigit() else self.name


@dataclass(frozen=True, kw_only=True)
class Placed:
    """`place` is the row that put it there."""

    storey: int
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class OnLine(Placed):
    """Between two crossings of one grid line, `start` being the lower."""

    start: Crossing
    end: Crossing

    @property
    def direction(self) -> Direction:
        return "x" if self.start[1] == self.end[1] else "y"


@dataclass(frozen=True, kw_only=True)
class Column(Placed):
    """Width along X and depth along Y, then turned anticlockwise by `angle` degrees."""

    at: Crossing
    section: Section
    angle: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Beam(OnLine):
    """Between neighbouring crossings. `pinned` frees the moments where its span meets a support."""

    section: Section
    pinned: bool = False


@dataclass(frozen=True, kw_only=True)
class Wall(OnLine):
    """Between neighbouring crossings. Walls that touch act together."""

    thickness: float
    material: Material


@dataclass(frozen=True, kw_only=True)
class Brace(OnLine):
    """Both diagonals of one bay."""

    section: Section


@dataclass(frozen=True, kw_only=True)
class Slab(Placed):
    cell: Crossing
    thickness: float
    material: Material


@dataclass(frozen=True, kw_only=True)
class Stair(Placed):
    """Flights that climb this storey, in an opening of the floor above; `finish` and `live` in kPa."""

    name: str
    cells: tuple[Crossing, ...]
    waist: float
    riser: float
    going: float
    material: Material
    finish: float
    live: float


@dataclass(frozen=True)
class Building:
    """No slab lies in a stair's cells."""

    grid: Grid
    storeys: tuple[Storey, ...]
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    slabs: tuple[Slab, ...] = ()
    walls: tuple[Wall, ...] = ()
    braces: tuple[Brace, ...] = ()
    stairs: tuple[Stair, ...] = ()
    base_elevation: float = 0.0

    @cached_property
    def levels(self) -> tuple[float, ...]:
        """Heights above the base, the base's own included."""
        return tuple(accumulate((storey.height for storey in self.storeys), initial=0.0))

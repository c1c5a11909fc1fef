"""The building as physical objects in coordinates. How a member is cut into rows means nothing.

Storeys count from 0. Storey `s` rises from level `s` to level `s + 1`; its columns, walls and braces
stand in it, and its beams, slabs and loads lie on the level at its top.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import Literal

from shapely import Polygon

from pyxl.project.geometry import Point, Segment
from pyxl.project.grid import Grid
from pyxl.project.sections import Material, Section
from pyxl.wording import Text, say
from pyxl.wording.problems import Place

# In m past a flight's steps: the least that its landing and the supports take.
_LANDING = 0.9
# What tops a storey. "beams" are ring or tie beams with no slab; a sloof is such a level at the ground.
LevelKind = Literal["floor", "sloof", "beams", "mezzanine", "penthouse", "basement"]


@dataclass(frozen=True)
class Storey:
    """`strength` is the lateral strength in X and in Y (kN), where the user knows it."""

    name: str
    height: float
    strength: tuple[float | None, float | None] = (None, None)
    place: Place | None = field(default=None, compare=False)
    kind: LevelKind = "floor"

    @property
    def label(self) -> Text:
        """The floor at its top, for a sentence, in which a bare number would not read as one."""
        return say("common.storey", name=self.name) if self.name[:1].isdigit() else self.name

    @property
    def in_ground(self) -> bool:
        return self.kind in ("sloof", "basement")

    @property
    def counts(self) -> bool:
        """Whether it is a storey as the standard counts and compares them."""
        return self.kind in ("floor", "beams")


@dataclass(frozen=True, kw_only=True)
class Placed:
    """`place` is the row that put it there."""

    storey: int
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class OnLine(Placed):
    start: Point
    end: Point

    @property
    def segment(self) -> Segment:
        return self.start, self.end


@dataclass(frozen=True, kw_only=True)
class OnArea(Placed):
    outline: Polygon


@dataclass(frozen=True, kw_only=True)
class Column(Placed):
    """Width along X and depth along Y, then turned anticlockwise by `angle` degrees."""

    at: Point
    section: Section
    angle: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Beam(OnLine):
    """`pinned` frees the moments where its span meets a support."""

    section: Section
    pinned: bool = False


@dataclass(frozen=True, kw_only=True)
class Wall(OnLine):
    """Walls that touch act together. The size of an `automatic` wall or brace is only a first guess."""

    thickness: float
    material: Material
    automatic: bool = False


@dataclass(frozen=True, kw_only=True)
class Brace(OnLine):
    """Both diagonals of one bay."""

    section: Section
    automatic: bool = False


@dataclass(frozen=True, kw_only=True)
class Slab(OnArea):
    thickness: float
    material: Material


@dataclass(frozen=True, kw_only=True)
class Stair(OnArea):
    """Flights that climb this storey, in an opening of the floor above; `finish` and `live` in kPa.

    `span` is from the floor's beam to a landing beam, where one stands inside the opening. Its landing
    `is_hung` where it is kept clear of the columns, and not cast into them.
    """

    name: str
    waist: float
    riser: float
    going: float
    material: Material
    finish: float
    live: float
    span: float | None = None
    is_hung: bool = False

    def steps(self, height: float) -> int:
        """The risers of each of two flights that climb `height`, with none higher than `riser`."""
        return math.ceil(height / 2 / self.riser - 1e-6) if self.riser else 0

    def fitted(self, height: float) -> "Stair":
        """With its riser lowered until the two flights climb `height` exactly."""
        steps = self.steps(height)
        return replace(self, riser=height / (2 * steps)) if steps else self

    def needed_length(self, height: float) -> float:
        return self.steps(height) * self.going + _LANDING


@dataclass(frozen=True)
class ChosenSize:
    """A size that the product chose. A wall's `section` has its thickness as the width.

    `was` is the section that a column or beam outgrew. `spots` are the members' points in plan, and
    `governed` names a criterion or a reason of sizing.
    """

    kind: str
    section: Section
    was: Section | None
    storeys: tuple[int, ...]
    spots: tuple[tuple[Point, ...], ...]
    governed: str


@dataclass(frozen=True)
class Building:
    """Members of one kind do not overlap, and no slab lies in a stair's opening."""

    grid: Grid
    storeys: tuple[Storey, ...]
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    slabs: tuple[Slab, ...] = ()
    walls: tuple[Wall, ...] = ()
    braces: tuple[Brace, ...] = ()
    stairs: tuple[Stair, ...] = ()
    base_elevation: float = 0.0
    chosen: tuple[ChosenSize, ...] = ()

    @property
    def left_to_size(self) -> list[Wall | Brace]:
        both: tuple[Wall | Brace, ...] = (*self.walls, *self.braces)
        return [each for each in both if each.automatic]

    @cached_property
    def levels(self) -> tuple[float, ...]:
        """Heights above the foundation, its own included."""
        return tuple(accumulate((storey.height for storey in self.storeys), initial=0.0))

    @cached_property
    def seismic_base(self) -> int:
        """The level at which the ground shakes the building: the top of its basements."""
        return sum(storey.kind == "basement" for storey in self.storeys)

    @property
    def height(self) -> float:
        """Above the seismic base."""
        return self.levels[-1] - self.levels[self.seismic_base]

    def storey_number(self, storey: int) -> int | None:
        """Counted from the ground up. A storey in the ground has none."""
        if self.storeys[storey].in_ground:
            return None
        return sum(not each.in_ground for each in self.storeys[: storey + 1])

    def storey_label(self, storey: int, brief: bool = False) -> Text:
        """The height between two floors, where columns stand and drift is measured."""
        number, floor = self.storey_number(storey), self.storeys[storey].label
        form = "under" if number is None else "brief" if brief else "full"
        return say(f"common.between.{form}", number=number, floor=floor)

    def is_intermediate(self, storey: int) -> bool:
        """Whether its level only divides a taller storey: a mezzanine, or tie beams under a floor."""
        kind, above = self.storeys[storey].kind, self.storeys[storey + 1 :]
        return kind == "mezzanine" or (kind == "beams" and any(each.kind == "floor" for each in above))

    @property
    def compared(self) -> list[bool]:
        """By storey, whether the tests of regularity compare it with its neighbours."""
        return [each.counts and not self.is_intermediate(k) for k, each in enumerate(self.storeys)]

    @property
    def storey_count(self) -> int:
        return sum(storey.counts for storey in self.storeys)

"""Bars as an engineer types them, and the members that they belong to. Sizes in mm, strengths in MPa."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, is_dataclass
from typing import Generic, Literal, TypeVar

import shapely
from shapely import Geometry

from pyxl.project.building import Wall
from pyxl.project.geometry import TOUCHING, Point
from pyxl.wording.problems import Place


@dataclass(frozen=True)
class Size:
    """`fy` is given for a new bar in an old building, whose own bars are of another grade."""

    diameter: float
    plain: bool = False
    fy: float | None = field(default=None, repr=False)

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    def __str__(self) -> str:
        return f"{'Ø' if self.plain else 'D'}{self.diameter:g}"


@dataclass(frozen=True)
class Bars:
    """`5D19`."""

    count: int
    size: Size

    @property
    def area(self) -> float:
        return self.count * self.size.area

    def __str__(self) -> str:
        return f"{self.count}{self.size}"


# From the face inwards: `4D19+2D19`. A single group that is too wide for one layer flows into the next.
Layers = tuple[Bars, ...]


def written(layers: Layers) -> str:
    return "+".join(map(str, layers))


@dataclass(frozen=True)
class Spaced:
    """`2D10-100`: a hoop's legs, a wall's curtains, or a slab's one layer."""

    count: int
    size: Size
    spacing: float

    @property
    def area(self) -> float:
        return self.count * self.size.area

    def __str__(self) -> str:
        return f"{self.count if self.count > 1 else ''}{self.size}-{self.spacing:g}"


@dataclass(frozen=True)
class BeamZone:
    top: Layers
    bottom: Layers
    hoops: Spaced


@dataclass(frozen=True)
class BeamBars:
    """`support` holds over a quarter of the clear span from each face. `side` counts both faces together.

    With `right`, that holds at the east or north end, and `support` at the other alone.
    `hoop_length` takes the support hoops further. `diagonal` is each of a coupling beam's two groups.
    `level_legs` are a hoop's own two and the crossties that join pairs of side bars, all along the beam.
    """

    support: BeamZone
    midspan: BeamZone
    side: Bars | None = None
    right: BeamZone | None = None
    hoop_length: float | None = None
    diagonal: Bars | None = None
    level_legs: int | None = None

    @property
    def zones(self) -> dict[str, BeamZone]:
        """By name, from the left."""
        if self.right is None:
            return {"support": self.support, "midspan": self.midspan}
        return {"left": self.support, "midspan": self.midspan, "right": self.right}


@dataclass(frozen=True)
class ColumnBars:
    """The ties' counts are the legs that run along the depth; `legs_across` run along the width.

    `along_width` bars lie on each of the two faces as wide as the section, the corners included.
    `foot_lap` is the length of a lap just above the floor, where older buildings have it.
    """

    bars: Bars
    end_ties: Spaced
    middle_ties: Spaced
    legs_across: int | None = None
    along_width: int | None = None
    spiral: bool = False
    foot_lap: float | None = None

    @property
    def ties(self) -> dict[str, Spaced]:
        return {"ends": self.end_ties, "middle": self.middle_ties}


@dataclass(frozen=True)
class Boundary:
    """At each end of a pier. The hoops' count is the legs across the thickness.

    Each leg along the wall beyond the hoop's own two holds a bar at either end of the element.
    """

    bars: Bars
    length: float
    hoops: Spaced
    legs_along: int = 2

    @property
    def pairs(self) -> int:
        """How many bars stand along each face."""
        return self.bars.count // 2 - (self.legs_along - 2)


@dataclass(frozen=True)
class WallBars:
    vertical: Spaced
    horizontal: Spaced
    boundary: Boundary | None = None


@dataclass(frozen=True)
class SlabBars:
    """X and Y are the directions in which the bars run."""

    bottom_x: Spaced
    bottom_y: Spaced
    top_x: Spaced
    top_y: Spaced


@dataclass(frozen=True)
class StairBars:
    bottom: Spaced
    top: Spaced
    distribution: Spaced


@dataclass(frozen=True)
class LandingBeam:
    """It has `bars` at the top and as many at the bottom. `side` counts both faces together.

    `hanger` are the bars of a post by which an end hangs from the floor above.
    """

    width: float
    depth: float
    bars: Bars
    hoops: Spaced
    side: Bars | None = None
    hanger: Bars | None = None

    @property
    def hanger_side(self) -> float:
        """A hanger is square, and wide enough for the beam's bars to pass inside its own."""
        return self.width + 50.0


@dataclass(frozen=True)
class Selection:
    """The members that a row speaks of; None leaves that side open.

    `name` is a section's, a stair's, or a wall's or slab's thickness in mm. A member lies wholly
    in `region`, which `cells` give as it is typed. `label` is its name in another program's tables.
    """

    name: str | None = None
    storeys: tuple[int, int] | None = None
    region: Geometry | None = None
    label: str | None = None
    cells: tuple[tuple[str, str], ...] = ()

    def has_storey(self, storey: int) -> bool:
        return self.storeys is None or self.storeys[0] <= storey <= self.storeys[1]

    def covers(self, name: str, storey: int, points: Sequence[Point], label: str = "") -> bool:
        if self.label and self.label.casefold() != label.casefold():
            return False
        if self.name not in (None, name) or not self.has_storey(storey):
            return False
        if self.region is None or not points:
            return self.region is None
        return bool(shapely.dwithin(self.region, shapely.points(points), TOUCHING).all())


Kind = TypeVar("Kind", covariant=True)


@dataclass(frozen=True)
class BarRow(Generic[Kind]):
    """`cells` are the places of its entries, by the name that a fault in them goes under."""

    selection: Selection
    bars: Kind
    place: Place | None = field(default=None, compare=False)
    cells: tuple[tuple[str, Place], ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class WorkedRow:
    """A member that the report is to work in full."""

    kind: Literal["beam", "column", "wall", "slab", "stair"]
    selection: Selection
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Detailing:
    """`study`: "automatic" evaluates where any bars are typed, and otherwise designs. Covers are clear."""

    study: Literal["automatic", "design", "evaluate", "none"] = "none"
    fy_deformed: float = 420.0
    fy_plain: float = 280.0
    beam_cover: float = 40.0
    column_cover: float = 40.0
    wall_cover: float = 25.0
    slab_cover: float = 20.0
    aggregate: float = 19.0
    main_sizes: tuple[Size, ...] = (Size(16), Size(19), Size(22), Size(25))
    hoop_sizes: tuple[Size, ...] = (Size(10), Size(13))
    slab_sizes: tuple[Size, ...] = (Size(10), Size(13))
    slab_table: Literal["restrained", "fixed"] = "restrained"
    brittle_finishes: bool = False

    def fy(self, size: Size) -> float:
        return size.fy or (self.fy_plain if size.plain else self.fy_deformed)


@dataclass(frozen=True)
class Reinforcement:
    """Among each kind's rows, a later one overrides an earlier one.

    The sections and walls that a variant adds are designed even in an evaluation.
    """

    detailing: Detailing = Detailing()
    beams: tuple[BarRow[BeamBars], ...] = ()
    columns: tuple[BarRow[ColumnBars], ...] = ()
    walls: tuple[BarRow[WallBars], ...] = ()
    slabs: tuple[BarRow[SlabBars], ...] = ()
    stairs: tuple[BarRow[StairBars], ...] = ()
    worked: tuple[WorkedRow, ...] = ()
    chords: tuple[BarRow[Bars], ...] = ()
    added_sections: frozenset[str] = frozenset()
    added_walls: tuple[Wall, ...] = ()
    landings: tuple[BarRow[LandingBeam], ...] = ()

    @property
    def mode(self) -> str:
        if self.detailing.study != "automatic":
            return self.detailing.study
        return (
            "evaluate" if self.beams or self.columns or self.walls or self.slabs or self.stairs else "design"
        )


def bar_sizes(bars: object) -> Iterator[Size]:
    if isinstance(bars, Size):
        yield bars
    elif is_dataclass(bars) or isinstance(bars, tuple):
        for part in bars if isinstance(bars, tuple) else vars(bars).values():
            yield from bar_sizes(part)

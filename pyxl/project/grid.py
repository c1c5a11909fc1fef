"""The names that the user has given to lines and points in plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from pyxl.project.geometry import Point, Segment, Snapper, corners, rotated

_MOST_CORNERS = 5


@dataclass(frozen=True)
class GridLine:
    """`path` runs through its crossings. `axis` is 0 for a line of the X axis, which crosses those of Y.

    `grid` tells the grids of one building apart.
    """

    name: str
    axis: int
    path: tuple[Point, ...]
    main: bool = True
    grid: int = 0

    @cached_property
    def segments(self) -> list[Segment]:
        """One, unless it is a ring."""
        turns = corners(self.path)
        return [each for each in pairwise(turns) if each[0] != each[1]]


@dataclass(frozen=True)
class NamedPoint:
    """`lines` are the names of the X and the Y line, where it is their crossing."""

    name: str
    at: Point
    lines: tuple[str, str] | None = None


@dataclass(frozen=True)
class Grid:
    """`turn` is the angle in degrees from the X axis as typed to the X axis of the analysis."""

    lines: tuple[GridLine, ...] = ()
    points: tuple[NamedPoint, ...] = ()
    turn: float = 0.0

    @cached_property
    def _snapper(self) -> Snapper:
        return Snapper(each.at for each in self.points)

    @cached_property
    def _by_place(self) -> dict[Point | None, NamedPoint]:
        return {self._snapper.find(each.at): each for each in reversed(self.points)}

    def named(self, point: Point) -> NamedPoint | None:
        return self._by_place.get(self._snapper.find(point))

    def name(self, point: Point, digits: int = 2) -> str:
        """A point with no name goes by its coordinates, as the user would type them."""
        if found := self.named(point):
            return found.name
        return "({:.10g}; {:.10g})".format(*(round(each, digits) + 0.0 for each in rotated(point, self.turn)))

    def position(self, points: Sequence[Point]) -> str:
        return "–".join(map(self.name, dict.fromkeys(points)))

    def area_position(self, corners: Sequence[Point]) -> str:
        """A bay of a grid goes by two opposite corners, and any other area by its corners in turn."""
        first = min(range(len(corners)), key=lambda k: round(sum(corners[k]), 3))
        ring = [*corners[first:], *corners[:first]]
        lines = [named.lines for each in ring if (named := self.named(each)) and named.lines]
        if len(ring) == len(lines) == 4 and all(len(set(each)) == 2 for each in zip(*lines, strict=True)):
            return self.position(ring[::2])
        return self.position(ring[:_MOST_CORNERS]) + "–…" * (len(ring) > _MOST_CORNERS)

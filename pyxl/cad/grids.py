"""The grids of a plan that is being read, which gain lines as members need them."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import shapely
from shapely import Geometry

from pyxl.cad.shapes import moved, parallel
from pyxl.project.geometry import TOUCHING, Point, cross, dot, rotated

# Lines nearer than this, in m, are one.
SAME_LINE = 0.15
# Within the workbook's limits: how far from a drawn grid a line is added, and the least sine of a crossing.
_FARTHEST, _FLATTEST = 50.0, 0.11


@dataclass(eq=False)
class Line:
    """Endless and straight; or with a `radius`, a ring about `through`. `drawn`: the plan shows it."""

    through: Point
    way: Point
    main: bool = False
    drawn: bool = False
    name: str = ""
    radius: float = 0.0

    def distance(self, point: Point) -> float:
        if self.radius:
            return abs(math.dist(point, self.through) - self.radius)
        return abs(cross(self.way, (point[0] - self.through[0], point[1] - self.through[1])))

    def along(self, point: Point) -> float:
        return dot(self.way, (point[0] - self.through[0], point[1] - self.through[1]))

    def foot(self, point: Point) -> Point:
        """Its nearest point, where it is straight."""
        return moved(self.through, self.way, self.along(point))

    def reach(self, other: "Line") -> float:
        """How far along it the other crosses. A ring is only ever crossed from its centre."""
        arm = other.through[0] - self.through[0], other.through[1] - self.through[1]
        return other.radius or cross(arm, other.way) / cross(self.way, other.way)

    def crossing(self, other: "Line") -> Point:
        return other.crossing(self) if self.radius else moved(self.through, self.way, self.reach(other))


@dataclass(frozen=True)
class Crossing:
    grid: "PlanGrid"
    x: Line
    y: Line

    @property
    def at(self) -> Point:
        return self.x.crossing(self.y)


@dataclass(eq=False)
class PlanGrid:
    """`lines` are the X lines and the Y lines, each in order. `angle` turns its X axis, in degrees.

    `extent` is what its drawn lines cover. With a `centre`, X lines fan out from there and Y lines are rings.
    """

    angle: float = 0.0
    extent: Geometry = field(default_factory=lambda: shapely.Point(0, 0))
    centre: Point | None = None
    lines: tuple[list[Line], list[Line]] = field(default_factory=lambda: ([], []))

    @property
    def origin(self) -> Point:
        return self.centre or self.lines[0][0].crossing(self.lines[1][0])

    @property
    def drawn(self) -> bool:
        return any(line.drawn for own in self.lines for line in own)

    def way(self, axis: int) -> Point:
        """The direction of a line that is not skewed: an X line runs along Y."""
        return rotated((1.0, 0.0) if axis else (0.0, 1.0), self.angle)

    def axis_along(self, way: Point) -> int | None:
        """The axis that could take a new line in this direction."""
        return next((axis for axis in (0, 1) if not self.centre and parallel(way, self.way(axis))), None)

    def position(self, axis: int, line: Line, origin: Point) -> float:
        return line.radius if self.centre else Line(origin, self.way(1 - axis)).reach(line)

    def skew(self, axis: int, line: Line) -> float:
        """In degrees, anticlockwise."""
        way = self.way(axis)
        return 0.0 if line.radius else math.degrees(math.atan2(cross(way, line.way), dot(way, line.way)))

    def nearest(self, axis: int, point: Point, reach: float, way: Point | None = None) -> Line | None:
        """Of the lines within reach, and if a `way` is given parallel to it."""
        near = [
            each
            for each in self.lines[axis]
            if each.distance(point) <= reach
            and (way is None or (not each.radius and parallel(way, each.way)))
            and (not self.centre or each.radius or each.along(point) > -reach)
        ]
        return min(near, key=lambda each: each.distance(point), default=None)

    def crossing_near(self, point: Point, reach: float = TOUCHING / 2) -> Crossing | None:
        x, y = (self.nearest(axis, point, reach) for axis in (0, 1))
        found = Crossing(self, x, y) if x and y else None
        return found if found and math.dist(found.at, point) <= 1.5 * reach else None

    def line_at(self, axis: int, point: Point, reach: float, main: bool = False) -> Line | None:
        """The nearest line, or else a new one through the point if the grid can take it."""
        near = self.nearest(axis, point, max(reach, SAME_LINE))
        return near or self.add(axis, Line(point, self.way(axis), main))

    def add(self, axis: int, line: Line) -> Line | None:
        """None, and nothing added, if the workbook would refuse the grid with this line."""
        if self.centre or any(abs(cross(line.way, each.way)) < _FLATTEST for each in self.lines[1 - axis]):
            return None
        if self.drawn and not line.drawn and self.extent.distance(shapely.Point(line.through)) > _FARTHEST:
            return None
        middle = self.extent.centroid.coords[0]
        self.lines[axis].append(line)
        self.lines[axis].sort(key=lambda each: self.position(axis, each, middle))
        if self._in_order(0) and self._in_order(1):
            return line
        self.lines[axis].remove(line)
        return None

    def _in_order(self, axis: int) -> bool:
        """Whether neighbours keep their order across the whole grid."""
        others = self.lines[1 - axis]
        if not (others and self.lines[axis]):
            return True
        rulers = others[0], others[-1], Line(self.origin, self.way(1 - axis))
        gaps = (b - a for ruler in rulers for a, b in pairwise(map(ruler.reach, self.lines[axis])))
        return all(each >= -1e-4 for each in gaps)

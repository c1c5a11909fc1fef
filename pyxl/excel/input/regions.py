"""What a row covers in plan: a from / to range of grid lines, or a list of points."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product

import shapely
from shapely import Geometry, Polygon

from pyxl.excel.input.grids import Lattice
from pyxl.excel.input.reader import Row
from pyxl.project.geometry import Point, Segment, ordered, polygons


@dataclass(frozen=True)
class LineRange:
    """Indices into one axis's lines: its main lines, and its two ends if they are `named`."""

    lines: list[Row]
    named: tuple[int, int] | None = None

    def _is_main(self, index: int) -> bool:
        return self.lines[index]["line_kind"] == "main"

    @property
    def ends(self) -> tuple[int, int]:
        main = list(filter(self._is_main, range(len(self.lines)))) or [0, len(self.lines) - 1]
        return self.named or (main[0], main[-1])

    def taken(self, which: str = "main") -> list[int]:
        """`which` is "main", "secondary" or "all"."""
        every = range(self.ends[0], self.ends[1] + 1)
        if which == "main":
            return [k for k in every if self._is_main(k) or k in (self.named or ())]
        return [k for k in every if which == "all" or not self._is_main(k)]

    def steps(self) -> list[tuple[int, int]]:
        return list(pairwise(self.taken("all")))

    def widest(self) -> "LineRange":
        """An open range then reaches the outermost lines, secondary ones included."""
        return replace(self, named=self.named or (0, len(self.lines) - 1))


@dataclass(frozen=True)
class GridRange:
    lattice: Lattice
    x: LineRange
    y: LineRange

    def points(self, which: str = "main") -> list[Point]:
        return [self.lattice.crossings[i][j] for i, j in product(self.x.taken(which), self.y.taken(which))]

    def segments(self, direction: str, which: str) -> Iterator[Segment]:
        """Between neighbouring crossings."""
        at = self.lattice.crossings
        if direction != "y":
            yield from ((at[a][j], at[b][j]) for j in self.y.taken(which) for a, b in self.x.steps())
        if direction != "x":
            yield from ((at[i][a], at[i][b]) for i in self.x.taken(which) for a, b in self.y.steps())

    def cells(self) -> list[Polygon]:
        at = self.lattice.crossings
        rings = (
            (at[a][c], at[b][c], at[b][d], at[a][d]) for a, b in self.x.steps() for c, d in self.y.steps()
        )
        return [Polygon(each) for each in rings if len(set(each)) > 2]


@dataclass(frozen=True)
class Region:
    """Either `ranges`, one for each grid that the row reaches, or the `typed` points.

    It is `open` where the row names neither, and so means the whole plan.
    """

    storeys: range
    ranges: tuple[GridRange, ...] = ()
    typed: tuple[Point, ...] = ()

    @property
    def open(self) -> bool:
        return not (self.typed or any(each.x.named or each.y.named for each in self.ranges))

    @property
    def is_line(self) -> bool:
        if self.typed:
            return len(set(self.typed)) > 1
        return len(self.ranges) == 1 and bool(self.ranges[0].x.steps()) != bool(self.ranges[0].y.steps())

    def widest(self) -> "Region":
        return replace(self, ranges=tuple(replace(r, x=r.x.widest(), y=r.y.widest()) for r in self.ranges))

    def points(self) -> list[Point]:
        return list(dict.fromkeys((*self.typed, *(at for each in self.ranges for at in each.points()))))

    def segments(self, direction: str = "both", which: str = "main") -> list[Segment]:
        on_grids = (each for own in self.ranges for each in own.segments(direction, which))
        return [ordered(a, b) for a, b in (*pairwise(self.typed), *on_grids) if a != b]

    def bays(self) -> list[Segment]:
        """Of a line, from one of the points that it takes to the next."""
        return [ordered(a, b) for a, b in pairwise(self.typed or self.points()) if a != b]

    def area(self) -> Geometry:
        """Empty where it encloses nothing, or where the typed outline crosses itself."""
        if self.typed:
            outline = Polygon(self.typed) if len(set(self.typed)) > 2 else Polygon()
            return outline if outline.is_valid and polygons(outline) else Polygon()
        cells = shapely.make_valid([cell for each in self.ranges for cell in each.cells()])
        return shapely.simplify(shapely.union_all(cells), 1e-7)

    def footprint(self) -> Geometry:
        """Its area; failing that its line, or its point."""
        if not (area := self.area()).is_empty:
            return area
        segments = self.segments(which="all")
        return shapely.MultiLineString(segments) if segments else shapely.MultiPoint(self.points())

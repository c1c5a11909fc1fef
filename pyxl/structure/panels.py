"""A floor as panels: the stretches of it that no beam or wall divides."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Polygon

from pyxl.calc import Array
from pyxl.calc.units import Flags
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Point, Segment

_ON_LINE = 1e-6


@dataclass(frozen=True, eq=False)
class Panel:
    """`sides` are its straight lengths of beam or wall, and `free` its other edges.

    `props` are the columns in it that touch no side. `cells` index those of its `FloorPlan`.
    """

    outline: Polygon
    cells: tuple[int, ...]
    sides: tuple[Segment, ...]
    free: tuple[Segment, ...]
    props: tuple[Point, ...]

    @cached_property
    def axes(self) -> Array:
        """Its own X and Y, as rows: the pair of directions that most of its edges follow."""
        turn = np.radians(geometry.main_angle((*self.sides, *self.free)))
        return np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])

    @cached_property
    def corners(self) -> list[Point]:
        """Anticlockwise."""
        simple = shapely.simplify(self.outline, TOUCHING)
        return geometry.outline_points(shapely.orient_polygons(simple))

    @cached_property
    def box(self) -> Array:
        """The least and the greatest of its coordinates in its own axes."""
        local = shapely.get_coordinates(self.outline) @ self.axes.T
        return np.array([local.min(axis=0), local.max(axis=0)])

    @cached_property
    def is_closed(self) -> bool:
        """Convex, with a support all round it and none inside."""
        notches = self.outline.convex_hull.area - self.outline.area
        plain = notches < TOUCHING * self.outline.length / 4 and len(self.sides) == len(self.corners)
        return plain and not (self.free or self.props or self.outline.interiors)


class FloorPlan:
    """One level cut into `cells` by its supports and by the edges of all its areas."""

    def __init__(
        self, supports: tuple[Segment, ...], areas: tuple[Geometry, ...], columns: tuple[Point, ...]
    ) -> None:
        edges = [edge for area in areas for part in geometry.polygons(area) for edge in geometry.edges(part)]
        pieces = [list(pairwise(chain)) for chain in geometry.split((*supports, *edges))]
        self._supports = sorted({geometry.ordered(*each) for own in pieces[: len(supports)] for each in own})
        self.cells = np.array(geometry.faces(each for own in pieces for each in own), dtype=object)
        self._inside, self._columns = shapely.point_on_surface(self.cells), columns
        self._bay = np.full(len(self.cells), -1)
        self._bays = geometry.faces(self._supports)
        cell, bay = shapely.STRtree(self._bays).query(self._inside, "within")
        self._bay[cell] = bay
        self._panels: dict[bytes, list[Panel]] = {}

    def bay_of(self, panel: Panel) -> Polygon | None:
        """The area between supports in which a panel lies; None for an overhang."""
        return self._bays[bay] if (bay := self._bay[panel.cells[0]]) >= 0 else None

    def within(self, area: Geometry) -> Flags:
        return shapely.contains(area, self._inside)

    @cached_property
    def sizes(self) -> Array:
        return shapely.area(self.cells)

    @cached_property
    def centres(self) -> Array:
        return shapely.get_coordinates(shapely.centroid(self.cells))

    @cached_property
    def gyrations(self) -> Array:
        return np.array([geometry.polar_gyration(cell) for cell in self.cells])

    def panels(self, covered: Flags) -> list[Panel]:
        """Those that the `covered` cells make up, from the south-west on."""
        if (key := covered.tobytes()) not in self._panels:
            self._panels[key] = sorted(
                self._find(covered), key=lambda each: np.round(each.outline.bounds, 3).tolist()
            )
        return self._panels[key]

    def _find(self, covered: Flags) -> list[Panel]:
        bays, parts = defaultdict(list), list[tuple[Polygon, list[int]]]()
        for cell in np.flatnonzero(covered).tolist():
            bays[self._bay[cell]].append(cell)
        for cells in bays.values():
            for outline in (
                geometry.polygons(shapely.union_all(self.cells[cells])) if cells[1:] else self.cells[cells]
            ):
                parts.append((outline, [k for k in cells if outline.contains(self._inside[k])]))
        lines = np.reshape(self._supports, (-1, 2, 2))
        middles = shapely.STRtree(shapely.points(lines.mean(axis=1)))
        supports = shapely.STRtree(shapely.linestrings(lines))
        columns = shapely.STRtree(shapely.points(np.reshape(self._columns, (-1, 2))))
        found = []
        for outline, cells in parts:
            held = np.sort(middles.query(outline, "dwithin", _ON_LINE))
            own = [self._supports[k] for k in held]
            under = shapely.multilinestrings(supports.geometries[held])
            free = (each for each in geometry.edges(outline) if geometry.ordered(*each) not in own)
            near = np.sort(columns.query(outline, "dwithin", TOUCHING))
            props = near[~shapely.dwithin(under, columns.geometries[near], TOUCHING)]
            sides = tuple(geometry.straight_runs(own))
            found.append(
                Panel(outline, tuple(cells), sides, tuple(free), tuple(self._columns[k] for k in props))
            )
        return found


# Floors that are alike are worked out once.
floor_plan = lru_cache(maxsize=32)(FloorPlan)

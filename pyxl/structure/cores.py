"""Walls that touch, with the columns cast into them, as one section: the forces that they carry together."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from shapely import Polygon

from pyxl.calc import Array, Indices
from pyxl.project import geometry
from pyxl.project.geometry import Point, Segment
from pyxl.structure.elements import M2, M3, V2, V3, P, T
from pyxl.structure.members import Member
from pyxl.structure.model import Model


@dataclass(frozen=True, eq=False)
class Pier:
    """A straight wall in one storey, with the concrete columns that are cast into it.

    `segment` is its centre line, run on at a corner to the far face of the wall that it meets.
    """

    wall: Member
    columns: tuple[Member, ...]
    segment: Segment

    @property
    def footprint(self) -> Polygon:
        return shapely.LineString(self.segment).buffer(self.wall.section.width / 2, cap_style="flat")


@dataclass(frozen=True, eq=False)
class Core:
    """The piers of one storey that touch. A wall that touches no other is a core of one pier."""

    piers: tuple[Pier, ...]

    @cached_property
    def columns(self) -> dict[Member, Pier]:
        """Each with the first pier that it stands in."""
        return {column: pier for pier in self.piers[::-1] for column in pier.columns}

    @cached_property
    def axis(self) -> Point:
        """Its own axis 2, along its longest pier."""
        return geometry.direction(max(self.piers, key=lambda each: round(each.wall.section.depth, 3)).segment)

    @cached_property
    def outline(self) -> shapely.Geometry:
        return shapely.union_all(
            [*(pier.footprint for pier in self.piers), *(each.footprint() for each in self.columns)]
        )


def find_cores(model: Model) -> tuple[Core, ...]:
    columns: dict[Member, list[Member]] = {wall: [] for wall in model.of_kind("wall")}
    for key, walls in model.walls_at.items():
        column = model.columns_at.get(key)
        if (
            column
            and column.section.material.kind == "concrete"
            and column.section.shape in ("rectangle", "circle")
        ):
            for wall in walls:
                columns[wall].append(column)
    groups = (
        sorted(each, key=lambda wall: wall.elements) for each in geometry.connected(model.walls_at.values())
    )
    return tuple(
        Core(tuple(Pier(wall, tuple(columns[wall]), _run_on(model, wall, columns[wall])) for wall in walls))
        for walls in groups
    )


def _run_on(model: Model, wall: Member, columns: list[Member]) -> Segment:
    (dx, dy), ends = geometry.direction(wall.segment), []
    for at, sign in zip(wall.segment, (-1, 1), strict=True):
        more = 0.0
        for other in (
            () if any(each.start == at for each in columns) else model.walls_at.get((wall.storey, at), ())
        ):
            slant = min(abs(geometry.cross((dx, dy), geometry.direction(other.segment))), 1.0)
            more = max(more, other.section.width / 2 * math.tan(math.asin(slant) / 2))
        ends.append((at[0] + sign * more * dx, at[1] + sign * more * dy))
    return ends[0], ends[1]


@dataclass(frozen=True, eq=False)
class SectionCuts:
    """Sums the forces of walls and of the columns in them: a cut for each core, and one for each pier.

    A cut has the forces of an upright element at its centre, whose axis 2 lies along the wall.
    """

    cores: tuple[Core, ...]
    rows: dict[Core | Pier, int]
    elements: Indices
    _sums: sparse.csr_array
    _footings: tuple[tuple[int, int, Point], ...]

    @classmethod
    def of(cls, model: Model, axes: Array) -> "SectionCuts":
        cores = find_cores(model)
        cuts: dict[Core | Pier, tuple[list[Member], Point, Point]] = {}
        for core in cores:
            cuts[core] = (
                [*(pier.wall for pier in core.piers), *core.columns],
                core.outline.centroid.coords[0],
                core.axis,
            )
            for pier in core.piers:
                line = pier.wall.segment
                cuts[pier] = [pier.wall, *pier.columns], geometry.middle(line), geometry.direction(line)
        elements = sorted({each.elements[0] for members, *_ in cuts.values() for each in members})
        order = {index: k for k, index in enumerate(elements)}
        sums = sparse.lil_array((6 * len(cuts), 6 * len(elements)))
        for row, (members, centre, (dx, dy)) in enumerate(cuts.values()):
            turn = np.array([[dx, dy], [-dy, dx]])
            for member in members:
                own = turn @ axes[member.elements[0], 1:, :2].T
                along, across = turn @ np.subtract(geometry.middle(member.segment), centre)
                block, column = np.zeros((6, 6)), 6 * order[member.elements[0]]
                block[P, P] = block[T, T] = 1.0
                block[np.ix_([V2, V3], [V2, V3])] = block[np.ix_([M3, M2], [M3, M2])] = own
                block[T, [V2, V3]], block[[M3, M2], P] = along * own[1] - across * own[0], (-along, -across)
                sums[6 * row : 6 * row + 6, column : column + 6] = block
        footings = tuple(
            (
                model.nodes_of(column)[0],
                model.nodes_of(pier.wall)[0],
                tuple(np.subtract(column.start, geometry.middle(pier.wall.segment))),
            )
            for core in cores
            for column, pier in core.columns.items()
            if column.storey == 0 and model.nodes_of(column)[0] != model.nodes_of(pier.wall)[0]
        )
        rows = {each: row for row, each in enumerate(cuts)}
        return cls(cores, rows, np.array(elements, dtype=int), sums.tocsr(), footings)

    @cached_property
    def cast_in(self) -> dict[Member, Core]:
        return {column: core for core in self.cores for column in core.columns}

    def stack(self, pier: Pier, seismic_base: int) -> dict[int, tuple[Core, Pier]]:
        """By storey, the piers of the whole wall that one belongs to. A basement's walls end at the base."""
        own, line = pier.wall.storey, pier.wall.segment
        over = {
            each.wall.storey: (core, each)
            for core in self.cores
            for each in core.piers
            if (each.wall.storey < seismic_base) == (own < seismic_base)
            and geometry.shared_length(each.wall.segment, line)
        }
        storeys = next(
            run for run in geometry.connected([k, k + (k + 1 in over)] for k in over) if own in run
        )
        return {k: over[k] for k in storeys}

    def forces(self, forces: Array) -> Array:
        """From those of `elements` (elements, stations, 6, cases) to (cuts, foot and head, 6, cases)."""
        shape = len(self.rows), 6, forces.shape[-1]
        return np.stack(
            [(self._sums @ forces[:, end].reshape(-1, shape[-1])).reshape(shape) for end in (0, -1)], axis=1
        )

    def reactions(self, reactions: Array) -> Array:
        """(nodes, 6, cases), with those of a pier's columns moved to the support under its middle."""
        moved = reactions.copy()
        for column, wall, (dx, dy) in self._footings:
            moved[wall] += reactions[column]
            moved[wall, 3:] += np.cross((dx, dy, 0.0), reactions[column, :3], axis=0)
            moved[column] = 0.0
        return moved

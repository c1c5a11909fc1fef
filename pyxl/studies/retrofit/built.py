"""The building with its concrete jackets, and the way back from one of its members to what was built."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project import geometry
from pyxl.project.building import Building, Slab
from pyxl.project.geometry import TOUCHING, Point
from pyxl.project.sections import Section
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember

# The new concrete on members as they were built, in mm: round a column, on the sides and soffit of a beam,
# on each face of a wall, and on all the faces of a slab or stair together.
Thicknesses = Mapping[DesignMember, float]


def _shape(member: DesignMember) -> shapely.Geometry:
    if member.kind in ("slab", "stair"):
        return member.outline
    return shapely.LineString(member.points) if member.points[1:] else shapely.Point(member.points[0])


class AsBuilt:
    """New concrete renames a wall or a slab, and may move the ends of a member."""

    def __init__(self, groups: Iterable[MemberGroup], thicknesses: Thicknesses) -> None:
        self.groups, self.thicknesses = tuple(groups), thicknesses
        self._rows = {
            member: (group, row) for group in self.groups for row, member in enumerate(group.members)
        }
        self._places = {replace(member, name=""): member for member in self._rows}

    def member(self, now: DesignMember) -> DesignMember:
        if same := self._places.get(replace(now, name="")):
            return same
        near = _shape(now).buffer(TOUCHING)
        others = (each for each in self._rows if (each.kind, each.storey) == (now.kind, now.storey))
        return max(others, key=lambda each: (near & _shape(each).buffer(TOUCHING)).area)

    def row(self, now: DesignMember) -> tuple[MemberGroup, int]:
        return self._rows[self.member(now)]

    def thickness(self, now: DesignMember) -> float:
        return self.thicknesses.get(self.member(now), 0.0)


def enlarged(building: Building, thicknesses: Thicknesses) -> Building:
    """Its sections keep their names, and the old concrete's modulus."""
    on: dict[tuple[str, int], list[tuple[DesignMember, float]]] = defaultdict(list)
    for member, thickness in thicknesses.items():
        on[member.kind, member.storey].append((member, thickness / MM_PER_M))

    def more(kind: str, storey: int, at: Point) -> float:
        return next(
            (t for each, t in on[kind, storey] if _shape(each).dwithin(shapely.Point(at), TOUCHING)), 0.0
        )

    def lengths(kind: str, line: Any) -> Iterator[tuple[Any, float]]:
        """A row may run over several members."""
        ends = {
            at
            for each, _ in on[kind, line.storey]
            for at in each.points
            if geometry.lies_on(at, line.segment)
        }
        ends = {at for at in ends if min(geometry.length((at, each)) for each in line.segment) > TOUCHING}
        for start, end in pairwise(
            [line.start, *sorted(ends, key=lambda at: geometry.offsets(at, line.segment)[0]), line.end]
        ):
            own = (
                t
                for each, t in on[kind, line.storey]
                if any(
                    geometry.shared_length(part, (start, end)) > TOUCHING for part in pairwise(each.points)
                )
            )
            yield replace(line, start=start, end=end), next(own, 0.0)

    def slabs(slab: Slab) -> Iterator[Slab]:
        left = slab.outline
        for member, t in on["slab", slab.storey]:
            yield from (
                replace(slab, outline=each, thickness=slab.thickness + t)
                for each in geometry.polygons(left & member.outline)
            )
            left = left - member.outline
        yield from (replace(slab, outline=each) for each in geometry.polygons(left))

    return replace(
        building,
        columns=tuple(
            replace(e, section=_grown(e.section, 2 * t, 2 * t))
            for e in building.columns
            for t in [more("column", e.storey, e.at)]
        ),
        beams=tuple(
            replace(e, section=_grown(e.section, 2 * t, t))
            for beam in building.beams
            for e, t in lengths("beam", beam)
        ),
        walls=tuple(
            replace(e, thickness=round(e.thickness + 2 * t, 6))
            for wall in building.walls
            for e, t in lengths("wall", wall)
        ),
        slabs=tuple(each for slab in building.slabs for each in slabs(slab)),
        stairs=tuple(
            replace(e, waist=e.waist + more("stair", e.storey, e.outline.representative_point().coords[0]))
            for e in building.stairs
        ),
    )


def _grown(section: Section, wider: float, deeper: float) -> Section:
    return (
        replace(section, width=round(section.width + wider, 6), depth=round(section.depth + deeper, 6))
        if wider
        else section
    )

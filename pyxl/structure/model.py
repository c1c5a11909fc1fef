"""Turns the building into a frame.

Members lie on their centre lines. A wall is a wide column at its middle, tied at each level to the
nodes along it so that its section stays plane; walls that meet share a node, and so act as a core.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np
import shapely

from pyxl.project import geometry
from pyxl.project.building import Beam, Brace, Building, Column, Wall
from pyxl.project.geometry import Point, Segment, Snapper
from pyxl.project.sections import Properties, Section
from pyxl.project.settings import Modelling
from pyxl.structure.diaphragms import FloorPart, floor_parts
from pyxl.structure.frame import FIXED, RX, RY, RZ, UX, UY, UZ, Element, Frame
from pyxl.structure.members import Girder, Member
from pyxl.structure.topology import GirderPath, find_framing

# A joint never takes up more of an element than this, at either end.
_LONGEST_FACE = 0.45
# A wall's middle is a joint's node only if it is this near, in m, so that the wall stays where it is.
_SAME_NODE = 0.002


@dataclass(frozen=True)
class Carrier:
    """What bears the loads along `segment`: a beam's element that runs the same way, or a wall's node."""

    segment: Segment
    member: Member
    element: int | None = None
    node: int | None = None


@dataclass(frozen=True, eq=False)
class Model:
    """`frame` has no diaphragms yet: their centres wait for the masses. `floors` have their nodes.

    `joints` gives the node at a level and a point. `carriers` are by storey, for the level at its top.
    `walls_at` gives the walls of a storey that pass a point at which something meets their top.
    """

    building: Building
    frame: Frame
    members: tuple[Member, ...]
    girders: tuple[Girder, ...]
    floors: tuple[FloorPart, ...]
    carriers: tuple[tuple[Carrier, ...], ...]
    joints: dict[tuple[int, Point], int]
    walls_at: dict[tuple[int, Point], list[Member]]
    seats: dict[tuple[int, Point], Point]

    def column_under(self, storey: int, at: Point) -> Member | None:
        """The one on which a beam's end rests: at its centre, or at a seat that a stub joins to it."""
        return self.columns_at.get((storey, self.seats.get((storey, at), at)))

    def is_stub(self, girder: Girder) -> bool:
        """Whether it lies within a column, and so is only a link of the model."""
        start, end = (self.column_under(girder.storey, at) for at in girder.ends)
        return start is not None and start is end and len(girder.beams) == 1

    def of_kind(self, kind: str) -> list[Member]:
        return [member for member in self.members if member.kind == kind]

    @cached_property
    def columns_at(self) -> dict[tuple[int, Point], Member]:
        return {(each.storey, each.start): each for each in self.of_kind("column")}

    @cached_property
    def floor_of(self) -> dict[int, int]:
        """By node. A column that passes a level without touching its floor has no entry there."""
        return {node: number for number, part in enumerate(self.floors) for node in part.nodes}

    @cached_property
    def main_beams(self) -> set[Member]:
        """Those of the girders that start from a column or a wall."""
        return {beam for girder in self.girders if any(girder.on_posts) for beam in girder.beams}

    def nodes_of(self, member: Member) -> list[int]:
        elements = [self.frame.elements[index] for index in member.elements]
        return [elements[0].start, *(element.end for element in elements)]

    def in_frame(self, girder: Girder) -> bool:
        """Whether it sways with the columns: built into posts at both ends, or into a column and held
        beyond."""
        on_column = any(self.column_under(girder.storey, at) for at in girder.ends)
        return not (girder.pinned or self.is_stub(girder)) and (
            all(girder.on_posts) or (on_column and girder.spans)
        )


def build_model(building: Building, modelling: Modelling) -> Model:
    return _Builder(building, modelling).model()


class _Builder:
    def __init__(self, building: Building, modelling: Modelling) -> None:
        self.building, self.modelling, self.framing = building, modelling, find_framing(building)
        self.nodes: dict[tuple[int, Point], int] = {}
        self.elements: list[Element] = []
        self.members: list[Member] = []
        self.girders: list[Girder] = []
        self.ties: list[dict[int, float]] = []
        self.wall_middles: dict[int, Point] = {}
        self.wall_lines: list[Segment] = []
        self.carriers: list[dict[Segment, Carrier]] = [{} for _ in building.storeys]
        self.columns_at: dict[tuple[int, Point], Member] = {}
        self.walls_at: dict[tuple[int, Point], list[Member]] = defaultdict(list)
        self.half_depths: dict[tuple[int, Point], float] = defaultdict(float)
        for piece in (piece for level in self.framing for span in level.spans for piece in span.pieces):
            for key in ((piece.storey + 1, piece.start), (piece.storey + 1, piece.end)):
                self.half_depths[key] = max(self.half_depths[key], piece.section.depth / 2)

    def model(self) -> Model:
        building = self.building
        for column in building.columns:
            self._add_column(column)
        walls = [wall for level in self.framing for wall in level.walls]
        on_walls = (at for level in self.framing for points in level.along_walls.values() for at in points)
        middles = Snapper(on_walls, _SAME_NODE)
        meeting = Counter((w.storey, at) for w in walls for at in self.framing[w.storey].along_walls[w])
        for wall in sorted(walls, key=lambda each: -geometry.length(each.segment)):
            if not any(geometry.in_line(wall.segment, line) for line in self.wall_lines):
                self.wall_lines.append(wall.segment)
        for wall in walls:
            joined = any(meeting[wall.storey, at] > 1 for at in self.framing[wall.storey].along_walls[wall])
            self._add_wall(wall, middles.add(geometry.middle(wall.segment)), joined)
        for brace in building.braces:
            self._add_brace(brace)
        for level in self.framing:
            for span in level.spans:
                self._add_girder(span, level.joints)
        frame = Frame(
            np.array([(*at, building.levels[level]) for level, at in self.nodes]),
            tuple(self.elements),
            {node: self._support(node) for (level, _), node in self.nodes.items() if level == 0},
            ties=tuple(self.ties),
        )
        carriers = tuple(tuple(each.values()) for each in self.carriers)
        floors = floor_parts(building, self.nodes, [list(each) for each in self.carriers])
        members, girders = tuple(self.members), tuple(self.girders)
        seats = {
            (storey, at): centre
            for storey, level in enumerate(self.framing)
            for at, centre in level.seats.items()
        }
        return Model(
            building, frame, members, girders, floors, carriers, self.nodes, dict(self.walls_at), seats
        )

    def _support(self, node: int) -> tuple[int, ...]:
        return (UX, UY, UZ, RZ) if self.modelling.pinned_base and node not in self.wall_middles else FIXED

    def _node(self, level: int, at: Point) -> int:
        return self.nodes.setdefault((level, at), len(self.nodes))

    def _add(self, element: Element) -> int:
        self.elements.append(element)
        return len(self.elements) - 1

    def _flexural(
        self, nodes: tuple[int, int], section: Section, cracked: float, faces: list[float]
    ) -> Element:
        properties = _cracked(section.properties, cracked if section.material.kind == "concrete" else 1.0)
        if not self.modelling.shear_deformation:
            properties = replace(properties, shear2=0.0, shear3=0.0)
        (first, last), share, material = faces, self.modelling.rigid_zone, section.material
        moduli = material.elastic_kpa, material.shear_kpa
        return Element(*nodes, properties, *moduli, faces=(first, last), rigid=(share * first, share * last))

    def _add_column(self, column: Column) -> None:
        storey = column.storey
        at = column.at
        longest = _LONGEST_FACE * self.building.storeys[column.storey].height
        nodes = self._node(storey, at), self._node(storey + 1, at)
        faces = [min(self.half_depths[level, at], longest) for level in (storey, storey + 1)]
        with_wall = self.modelling.crack_wall_columns and self._is_cast_in(column)
        cracked = self.modelling.cracked_wall if with_wall else self.modelling.cracked_column
        element = self._flexural(nodes, column.section, cracked, faces)
        if with_wall:
            # A pier bends by stretching the columns at its ends.
            area = element.properties.area * cracked
            element = replace(element, properties=replace(element.properties, area=area))
        angle = math.radians(column.angle)
        index = self._add(replace(element, up=(-math.sin(angle), math.cos(angle), 0.0)))
        self.members.append(
            Member("column", storey, at, at, column.section, (index,), column.place, column.angle)
        )
        self.columns_at[storey, at] = self.members[-1]

    def _is_cast_in(self, column: Column) -> bool:
        level = self.framing[column.storey]
        return column.section.material.kind == "concrete" and any(
            column.at in level.along_walls[wall] for wall in level.walls
        )

    def _face(self, storey: int, at: Point, towards: Point) -> float:
        """From a joint to the face of the column or wall that a beam leaves."""
        if column := self.columns_at.get((storey, at)):
            return column.reach(towards)
        faces = [0.0]
        for wall in self.walls_at.get((storey, at), ()):
            slant = abs(geometry.cross(towards, geometry.direction(wall.segment)))
            ahead = at[0] + 0.1 * towards[0], at[1] + 0.1 * towards[1]
            over_wall = 0 < geometry.offsets(ahead, wall.segment)[0] < wall.section.depth
            faces.append(wall.section.width / 2 * (1 / max(slant, 0.5) if over_wall else slant))
        return max(faces)

    def _seat_depth(self, storey: int, leaving: Segment) -> float:
        if (centre := self.framing[storey].seats.get(leaving[0])) is None or centre == leaving[1]:
            return 0.0
        return float(
            self.columns_at[storey, centre].footprint().intersection(shapely.LineString(leaving)).length
        )

    def _add_girder(self, span: GirderPath, joints: frozenset[Point]) -> None:
        pieces, bends = span.pieces, set(geometry.corners(span.points))
        # A node at which only the name changes must not shorten a joint.
        runs = np.cumsum([piece.start in joints for piece in pieces]) - 1
        lengths = np.bincount(runs, [geometry.length(piece.segment) for piece in pieces])[runs]
        indices = [
            self._add_piece(piece, run, (piece is pieces[0], piece is pieces[-1]))
            for piece, run in zip(pieces, lengths.tolist(), strict=True)
        ]
        beams, straight = [], np.cumsum([piece.start in bends for piece in pieces]).tolist()
        for (section, _), group in groupby(range(len(pieces)), lambda k: (pieces[k].section, straight[k])):
            own = list(group)
            first, last, elements = pieces[own[0]], pieces[own[-1]], tuple(indices[k] for k in own)
            beams.append(Member("beam", first.storey, first.start, last.end, section, elements, first.place))
            for k in own:
                segment = pieces[k].segment
                self.carriers[first.storey][geometry.ordered(*segment)] = Carrier(
                    segment, beams[-1], indices[k]
                )
        self.members += beams
        self.girders.append(Girder(tuple(beams), pieces[0].pinned, span.on_posts, span.spans))

    def _add_piece(self, piece: Beam, run: float, at_ends: tuple[bool, bool]) -> int:
        longest = min(_LONGEST_FACE * run, 0.98 * geometry.length(piece.segment))
        faces = [
            min(self._face(piece.storey, start, geometry.direction((start, end))), longest)
            for start, end in (piece.segment, (piece.end, piece.start))
        ]
        nodes = self._node(piece.storey + 1, piece.start), self._node(piece.storey + 1, piece.end)
        element = self._flexural(nodes, piece.section, self.modelling.cracked_beam, faces)
        # A beam is checked from the face of the column that it is seated in, though all of it bends.
        seated = (self._seat_depth(piece.storey, each) for each in (piece.segment, piece.segment[::-1]))
        start, end = (max(face, min(depth, longest)) for face, depth in zip(faces, seated, strict=True))
        element = replace(element, faces=(start, end))
        share = self.modelling.beam_torsion if piece.section.material.kind == "concrete" else 1.0
        properties = replace(element.properties, torsion=element.properties.torsion * share)
        return self._add(
            replace(element, properties=properties, hinged=at_ends if piece.pinned else (False, False))
        )

    def _add_brace(self, brace: Brace) -> None:
        material = brace.section.material
        bar = Properties(brace.section.properties.area, 0.0, 0.0, 0.0)
        for low, high in ((brace.start, brace.end), (brace.end, brace.start)):
            nodes = self._node(brace.storey, low), self._node(brace.storey + 1, high)
            index = self._add(Element(*nodes, bar, material.elastic_kpa, 0.0, hinged=(True, True)))
            self.members.append(
                Member("brace", brace.storey, low, high, brace.section, (index,), brace.place)
            )

    def _add_wall(self, wall: Wall, middle: Point, joined: bool) -> None:
        storey, material, cracked = wall.storey, wall.material, self.modelling.cracked_wall
        section = Section(
            f"t{wall.thickness * 1000:g}",
            "rectangle",
            material,
            wall.thickness,
            geometry.length(wall.segment),
        )
        properties = _cracked(section.properties, cracked)
        if joined:
            # A core bends by stretching its flanges, so their area must crack with it.
            properties = replace(properties, area=properties.area * cracked)
        low, high = self._node(storey, middle), self._node(storey + 1, middle)
        self.wall_middles |= {low: middle, high: middle}
        up = (*geometry.direction(wall.segment), 0.0)
        index = self._add(Element(low, high, properties, material.elastic_kpa, material.shear_kpa, up))
        member = Member("wall", storey, wall.start, wall.end, section, (index,), wall.place)
        self.members.append(member)
        for level, node in ((storey + 1, high), (storey, low))[: 1 + bool(storey)]:
            points = self.framing[level - 1].along_walls[wall]
            self._add_arms(wall, level, points, node)
            for piece in pairwise(points):
                self.carriers[level - 1].setdefault(
                    geometry.ordered(*piece), Carrier(piece, member, node=node)
                )
        for at in self.framing[storey].along_walls[wall]:
            self.walls_at[storey, at].append(member)

    def _add_arms(self, wall: Wall, level: int, points: list[Point], centre: int) -> None:
        """Rigid in the wall's plane. Out of it, they twist like half a storey of the wall."""
        # Walls on one line share its very direction: ties that nearly repeat would lock the nodes.
        line = next(each for each in self.wall_lines if geometry.in_line(wall.segment, each))
        (dx, dy), origin = geometry.direction(line), geometry.offsets(self.wall_middles[centre], line)[0]
        offsets = {self._node(level, at): geometry.offsets(at, line)[0] - origin for at in points}
        for node, offset in offsets.items():
            if node != centre:
                turn = {6 * centre + RX: -dy, 6 * centre + RY: dx}
                lift = {6 * node + UZ: 1.0, 6 * centre + UZ: -1.0}
                self.ties.append(lift | {freedom: offset * share for freedom, share in turn.items()})
                self.ties.append({6 * node + RX: dy, 6 * node + RY: -dx} | turn)
        offsets[centre] = 0.0
        strip = self.building.storeys[wall.storey].height / 2 * wall.thickness**3 / 3
        twist = Properties(0.0, 0.0, 0.0, strip * self.modelling.cracked_wall)
        for nodes in pairwise(sorted(offsets, key=offsets.__getitem__)):
            self._add(Element(*nodes, twist, 0.0, wall.material.shear_kpa))


def _cracked(properties: Properties, factor: float) -> Properties:
    return replace(properties, i33=properties.i33 * factor, i22=properties.i22 * factor)

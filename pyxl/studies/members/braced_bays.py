"""The frame round each brace: the corners in which it ends, and the axial force in the beams between."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from pyxl.calc import Array, Quantity
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1729.braces import AFTER_BUCKLING
from pyxl.project import geometry
from pyxl.project.geometry import Point, Segment
from pyxl.structure.elements import V2, V3
from pyxl.structure.members import Girder, Member
from pyxl.studies.members.brace_steel import expected_forces
from pyxl.studies.members.design_member import outline_of
from pyxl.studies.members.design_model import BracedBeam
from pyxl.studies.members.end_plates import Host
from pyxl.studies.members.gusset_design import MOST_OF_A_BEAM, Corner, Gusset, connection_of
from pyxl.studies.members.shared_rods import Placed, with_shared_rods

if TYPE_CHECKING:
    from pyxl.studies.members.context import Context

BRACE_SHAPES = ("i", "box", "pipe")
# Forces are rounded up to this, in kN, so that like corners share a design.
_STEP = 25.0
# Bays that are equal to this, in mm, share one too.
_RUN_STEP = 50
# Shares of a diagonal: what a gusset of unknown size is taken to cover, and what gussets that do not fit
# leave.
_UNKNOWN_GUSSET, _SHORTEST = 0.25, 0.1

# A brace, and the level and the point at which it ends.
End = tuple[Member, int, Point]


def _ends(brace: Member) -> tuple[End, End]:
    return (brace, brace.storey, brace.start), (brace, brace.storey + 1, brace.end)


def _is_head(end: End) -> bool:
    return end[1] > end[0].storey


def _into_bay(end: End) -> Point:
    brace, _, at = end
    return geometry.direction((at, brace.start if _is_head(end) else brace.end))


def _edges(corner: Corner) -> list[float]:
    """Of its gusset: along the beam, and along the column."""
    return [float(each.length.value) for each in connection_of(corner).gusset.plates]


def _stepped(force: float) -> float:
    return _STEP * math.ceil(force / _STEP - 1e-6)


def _loaded_as(corner: Corner, others: Sequence[Corner]) -> Corner:
    """With the worst of their forces."""

    def host(own: Host, theirs: list[Host]) -> Host:
        gussets, shear = (
            max((e.gussets for e in theirs), default=1),
            max((e.shear for e in theirs), default=0.0),
        )
        return replace(own, gussets=gussets, shear=shear)

    return replace(
        corner,
        column=host(corner.column, [each.column for each in others]),
        beam=host(corner.beam, [each.beam for each in others]),
    )


class BracedBays:
    """The gussets follow from the braces' yield alone. They set the braces' lengths, and so their forces."""

    def __init__(self, context: "Context") -> None:
        self._context, self._model = context, context.model
        self._braces = [e for e in self._model.of_kind("brace") if e.section.material.kind == "steel"]
        self._bays = dict.fromkeys((each.storey, each.segment) for each in self._braces)

    def diagonal(self, brace: Member) -> float:
        """Between its work points, in mm."""
        height = self._context.building.storeys[brace.storey].height
        return MM_PER_M * math.hypot(geometry.length(brace.segment), height)

    def _gussets(self, brace: Member) -> list[Gusset | None]:
        corners = (self._unloaded.get(end) for end in _ends(brace))
        return [connection_of(each).gusset if each else None for each in corners]

    def own_length(self, brace: Member) -> float:
        """Between its ends on the gussets, in mm."""
        whole = self.diagonal(brace)
        covered = sum(float(each.start) if each else _UNKNOWN_GUSSET * whole for each in self._gussets(brace))
        return max(whole - covered, _SHORTEST * whole)

    def _hinged_length(self, brace: Member) -> float:
        """From the crossing to the further of its gussets' fold lines, in mm."""
        return self.diagonal(brace) / 2 - min(float(e.fold) if e else 0.0 for e in self._gussets(brace))

    def buckling_lengths(self, braces: Sequence[Member]) -> Array:
        """The chosen share of the diagonal, but no less than it is free to buckle over."""
        share = self._context.project.strengthening.brace_length
        return np.array([max(share * self.diagonal(each), self._hinged_length(each)) for each in braces])

    def expected(self, braces: Sequence[Member]) -> tuple[Quantity, Quantity]:
        """Of one section, over half their own length (F2.3): a stronger brace is worse for a column."""
        return expected_forces(braces[0].section, np.array(list(map(self.own_length, braces))) / 2)

    @cached_property
    def forces(self) -> dict[Member, tuple[float, float]]:
        """What each brace can deliver in tension and in compression."""
        alike = defaultdict(list)
        for each in self._braces:
            alike[each.section].append(each)
        return {
            brace: (float(pull.value), float(each))
            for own in alike.values()
            for pull, push in [self.expected(own)]
            for brace, each in zip(own, push.value, strict=True)
        }

    @cached_property
    def _level_forces(self) -> dict[tuple[int, Segment], tuple[float, float]]:
        return {
            (brace.storey, brace.segment): (share * pull, share * push)
            for brace, (pull, push) in self.forces.items()
            for share in [MM_PER_M * geometry.length(brace.segment) / self.diagonal(brace)]
        }

    def axial(self, level: int, bay: Segment) -> tuple[float, float]:
        """The most compression and tension in the beam, which the rigid floor hides from the analysis.

        At each end a brace in tension meets one in compression from the other storey, which may have buckled.
        """
        below, above = (self._level_forces.get((storey, bay), (0.0, 0.0)) for storey in (level - 1, level))
        ends = ((above, below), (below, above))
        return (
            max(pulling[0] - AFTER_BUCKLING * pushing[1] for pulling, pushing in ends),
            max(0.0, *(pushing[1] - pulling[0] for pulling, pushing in ends)),
        )

    @cached_property
    def _girders(self) -> dict[tuple[int, Segment], list[Girder]]:
        """By level and bay."""
        found, by_level = {}, defaultdict(list)
        for girder in self._model.girders:
            by_level[girder.storey + 1].append(girder)
        for level, bay in {(storey + up, bay) for storey, bay in self._bays for up in (0, 1)}:
            found[level, bay] = [each for each in by_level[level] if geometry.shared_length(each.ends, bay)]
        return found

    def tensions(self) -> Iterator[tuple[Girder, float]]:
        for (level, bay), girders in self._girders.items():
            yield from ((each, self.axial(level, bay)[1]) for each in girders)

    @cached_property
    def corners(self) -> dict[End, Corner | None]:
        """With the most compression in the beam of any corner that has the same connection."""
        struts = defaultdict[Corner, float](float)
        for (brace, level, _), corner in self._unloaded.items():
            if corner and level:
                alike = corner.unnamed()
                struts[alike] = max(struts[alike], _stepped(self.axial(level, brace.segment)[0]))
        return {end: own and replace(own, strut=struts[own.unnamed()]) for end, own in self._unloaded.items()}

    @cached_property
    def _unloaded(self) -> dict[End, Corner | None]:
        """None where there is no rectangular concrete column and beam. Like corners take the worst of their
        shears, and so share a connection."""
        found = {end: self._corner(*end) for each in self._braces for end in _ends(each)}
        alike = defaultdict[Corner, list[tuple[End, Corner]]](list)
        for end, corner in found.items():
            if corner:
                alike[_loaded_as(corner.unnamed(), [])].append((end, corner))
        for own in alike.values():
            worst = _loaded_as(own[0][1], [corner for _, corner in own])
            found |= {end: _loaded_as(corner, [worst]) for end, corner in own}
        joints = defaultdict[tuple[int, Point], dict[End, Placed]](dict)
        for end, corner in found.items():
            if corner and corner.existing:
                joints[end[1:]][end] = Placed(corner, _is_head(end), _into_bay(end))
        for joint in joints.values():
            found |= zip(joint, with_shared_rods(list(joint.values())), strict=True)
        return found

    def on_girders(self) -> dict[Girder, BracedBeam]:
        edges = defaultdict[tuple[int, Segment, Point], list[list[float]]](list)
        for (brace, level, at), corner in self.corners.items():
            if corner:
                edges[level, brace.segment, at].append(_edges(corner))
        found = {}
        for (level, bay), girders in self._girders.items():
            for girder in girders:
                left, right = (np.array(edges[level, bay, at] or [[0.0, 0.0]]) for at in girder.ends)
                # Those that do not fit fail for that, and must leave the beam a span.
                most = MOST_OF_A_BEAM * MM_PER_M * girder.length / 2
                found[girder] = BracedBeam(
                    (min(left[:, 0].max(), most), min(right[:, 0].max(), most)),
                    (left[:, 1].sum(), right[:, 1].sum()),
                    self.axial(level, bay)[0],
                )
        return found

    def on_column(self, column: Member, turn: Array) -> Array:
        """(along its depth and its width, foot and head): how much of it, in mm, gussets cover."""
        found = np.zeros((2, 2))
        for end, corner in self._by_column.get((column.storey, column.start), ()):
            place = np.abs(turn @ _into_bay(end)).argmax(), int(_is_head(end))
            found[place] = max(found[place], _edges(corner)[1])
        return found

    @cached_property
    def beside_unknown_gussets(self) -> set[tuple[int, Point]]:
        """The storeys and places of the columns over and under a joint with a gusset of unknown size."""
        ends = (end for end, corner in self.corners.items() if corner is None)
        return {(storey, at) for _, level, at in ends for storey in (level - 1, level)}

    @cached_property
    def _by_column(self) -> dict[tuple[int, Point], list[tuple[End, Corner]]]:
        found = defaultdict(list)
        for end, corner in self.corners.items():
            if corner:
                found[end[0].storey, end[2]].append((end, corner))
        return found

    def _corner(self, brace: Member, level: int, at: Point) -> Corner | None:
        context, column = self._context, self._column(brace, at)
        if column is None or brace.section.shape not in BRACE_SHAPES:
            return None
        beam = self._beam(level, brace.segment, at) if level else Host("", column.width, 0.0, column.fc)
        if beam is None:
            return None
        return Corner(
            brace.section,
            _RUN_STEP * round(MM_PER_M * geometry.length(brace.segment) / _RUN_STEP),
            round(MM_PER_M * context.building.storeys[brace.storey].height),
            column,
            beam,
            0.0,
            context.reinforcement.mode != "design",
            context.detailing.fy_deformed,
        )

    def _column(self, brace: Member, at: Point) -> Host | None:
        column, (dx, dy) = self._model.columns_at.get((brace.storey, at)), geometry.direction(brace.segment)
        if column is None or not (shape := outline_of(column.section, may_be_round=False)):
            return None
        # An end plate needs a face that is square to the bay.
        if abs(math.sin(2 * (math.atan2(dy, dx) - math.radians(column.angle)))) > 0.1:
            return None
        bays = (bay for storey, bay in self._bays if storey == brace.storey and at in bay)
        width, depth = (round(2 * MM_PER_M * column.reach(each)) for each in ((-dy, dx), (dx, dy)))
        count = sum(geometry.in_line(each, brace.segment) for each in bays)
        return Host(column.section.name, width, depth, shape.fc, count, self._gravity_shear(column.elements))

    def _beam(self, level: int, bay: Segment, at: Point) -> Host | None:
        beams = (beam for each in self._girders[level, bay] for beam in each.beams)
        beam = next((each for each in beams if geometry.lies_on(at, each.segment)), None)
        if beam is None or not (shape := outline_of(beam.section, may_be_round=False)):
            return None
        count = sum((storey, bay) in self._bays for storey in (level - 1, level))
        return Host(
            beam.section.name, shape.width, shape.depth, shape.fc, count, self._gravity_shear(beam.elements)
        )

    def _gravity_shear(self, elements: Iterable[int]) -> float:
        """That goes with the earthquake. F2.3 lets the bending from drift be left out."""
        steady = self._context.along(list(elements)).steady[self._context.combinations.seismic]
        return _stepped(float(np.abs(steady[..., [V2, V3]]).max(initial=0.0)))

"""What the beams that enter a joint ask of it, for sway along each line of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import PARALLEL, Point, cross, dot
from pyxl.structure.elements import M3
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_ends import BeamEnd
from pyxl.studies.members.criteria import Each, PerMember
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignColumn, DesignModel, JointBeam, in_plane

_AXES: tuple[Point, Point] = (1.0, 0.0), (0.0, 1.0)
_SKEW = math.sin(math.radians(PARALLEL))
# A beam within 30° of square to a face enters by that face.
_SQUARE = math.cos(math.radians(30))
_NEARLY_SQUARE = math.sin(math.radians(25))


@dataclass(frozen=True)
class EnteringBeam:
    """It leaves the joint `towards` a direction. Sizes in mm."""

    towards: Point
    in_frame: bool
    width: float
    height: float
    bars: BeamEnd


@dataclass(frozen=True)
class Joint:
    """`beams` is None where they are not known."""

    beams: tuple[EnteringBeam, ...] | None

    @cached_property
    def directions(self) -> list[Point]:
        """One for each line of frame beams: first that nearest to X, then that nearest to Y, then any
        others."""
        lines: list[Point] = []
        for beam in self.beams or ():
            if beam.in_frame and all(abs(cross(beam.towards, each)) > _SKEW for each in lines):
                lines.append(beam.towards)
        found = []
        for axis in _AXES:
            near = [each for each in lines if abs(dot(each, axis)) >= math.sqrt(0.5) - 1e-9]
            found.append(max(near, key=lambda each: abs(dot(each, axis)), default=axis))
            lines = [each for each in lines if each != found[-1]]
        return [*found, *lines]

    def sway_sum(self, direction: Point, name: str) -> float:
        """Of a `BeamEnd`'s pairs.

        Sway hogs the beams on one side and sags those opposite; the worse sense counts.
        """
        if self.beams is None:
            return math.nan
        senses = [0.0, 0.0]
        for beam in self.beams:
            if abs(share := dot(beam.towards, direction)) > _SKEW:
                for sense, value in enumerate(getattr(beam.bars, name)[:: 1 if share > 0 else -1]):
                    senses[sense] += abs(share) * value
        return float(np.max(senses))

    def principal_sum(self, direction: Point, name: str) -> float:
        """`sway_sum` for one direction at a time, as 18.7.3.2 and 18.8.4 go.

        Of two other lines of beams that are square to each other, only the worse yields with this one.
        """
        if self.beams is None or len(self.directions) < 3:
            return self.sway_sum(direction, name)
        own = tuple(each for each in self.beams if abs(cross(each.towards, direction)) <= _SKEW)
        others = [each for each in self.beams if abs(cross(each.towards, direction)) > _SKEW]
        beside = [
            [each for each in others if abs(dot(each.towards, one.towards)) > _NEARLY_SQUARE]
            for one in others
        ]
        return float(np.max([Joint((*own, *each)).sway_sum(direction, name) for each in beside or [[]]]))

    def along(self, direction: Point) -> list[EnteringBeam]:
        return [each for each in self.beams or () if abs(dot(each.towards, direction)) >= _SQUARE]


@dataclass(frozen=True, eq=False)
class JointDemands(PerMember):
    """The joint at a column's head, with a value for each of its `directions` of sway.

    It is `checked` where a special frame's beams run that way. Sums are NaN where a beam's bars are not
    known.
    `depthwise`: the sway runs more along the column's depth. `beam_widths` are those of the narrowest beam on
    each of the two faces that it crosses and the two beside them, or nil where there is none.
    """

    directions: Each
    checked: Each
    walled: Each
    nominal: Each
    probable: Each
    steel: Each
    side_steel: Each
    through_gusset: Each
    fy: Each
    bar: Each
    width: Each
    height: Each
    through: Each
    depthwise: Each
    beam_widths: Each


def joint_beams(
    model: DesignModel,
    beams: Sequence[JointBeam] | None,
    checks: Mapping[DesignMember, tuple[BeamCheck | None, int]],
) -> tuple[EnteringBeam, ...] | None:
    def entering(each: JointBeam) -> EnteringBeam:
        beam = model.beams[each.beam]
        check, row = checks[beam.member]
        sizes = (beam.section.width * MM_PER_M, beam.section.depth * MM_PER_M)
        bars = check.end(row, each.end) if check else BeamEnd()
        if not each.in_frame:
            hogging = -beam.forces.steady[model.combinations.seismic, -each.end, M3].min(initial=0.0)
            bars = _under_gravity(bars, hogging)
        return EnteringBeam(each.towards, each.in_frame, *sizes, bars)

    return None if beams is None else tuple(map(entering, beams))


def _under_gravity(bars: BeamEnd, hogging: float) -> BeamEnd:
    """Sway cannot yield a cantilever, so it brings its joint only the moment of its load."""
    used = min(hogging / bars.probable[0], 1.0)
    moments, steel = (hogging, 0.0), (used * bars.steel[0], 0.0)
    return BeamEnd(moments, moments, steel, bars.fy, bars.bar, side_steel=used * bars.side_steel)


def joint_demands(joint: Joint, column: DesignColumn, count: int) -> JointDemands:
    """With `count` directions, of which those that it lacks are not checked."""
    own = [_for_sway(joint, column, each) for each in joint.directions]
    return JointDemands.stack(own + [replace(own[0], checked=False)] * (count - len(own)))


def _for_sway(joint: Joint, column: DesignColumn, direction: Point) -> JointDemands:
    beams, (dx, dy) = joint.along(direction), direction
    special = any(own and abs(share) > _SKEW for own, share in zip(column.special, direction, strict=True))
    framed = joint.beams is None or any(
        each.in_frame and abs(cross(each.towards, direction)) <= _SKEW for each in beams
    )
    faces = [
        min((each.width for each in joint.beams or () if dot(each.towards, face) >= _SQUARE), default=0.0)
        for face in ((dx, dy), (-dx, -dy), (-dy, dx), (dy, -dx))
    ]
    return JointDemands(
        directions=direction,
        checked=special and framed and not in_plane(direction, column.walls),
        walled=all(own or abs(share) <= _SKEW for own, share in zip(column.walled, direction, strict=True)),
        nominal=joint.principal_sum(direction, "nominal"),
        probable=joint.principal_sum(direction, "probable"),
        steel=joint.principal_sum(direction, "steel"),
        side_steel=joint.principal_sum(direction, "sides_once"),
        through_gusset=joint.principal_sum(direction, "through_gusset"),
        fy=max((each.bars.fy for each in beams), default=0.0),
        bar=max((each.bars.bar for each in beams), default=0.0),
        width=min((each.width for each in beams), default=0.0),
        height=max((each.height for each in beams), default=0.0),
        through=min(faces[:2]) > 0,
        depthwise=abs(column.turn[0] @ direction) > abs(column.turn[1] @ direction),
        beam_widths=faces,
    )

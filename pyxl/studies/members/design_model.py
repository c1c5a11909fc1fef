"""Members as the standard speaks of them, with their forces: the one thing that the member checks read.

`from_analysis` makes it from our own model, and `pyxl.studies.outside` from tables or typed forces.
Forces are in kN and m, with the components and signs of `pyxl.structure.elements`; sizes are in mm.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from pyxl.calc import Array, Quantity
from pyxl.calc.units import Flags
from pyxl.codes.sni1726.combinations import Factors
from pyxl.codes.sni2847.deflection import SUSTAINED_LIVE
from pyxl.project.geometry import TOUCHING, Point, Segment, direction, dot, length, shared_length
from pyxl.project.loads import FloorLoad
from pyxl.project.project import Project
from pyxl.project.reinforcement import Detailing, Reinforcement, WallBars
from pyxl.project.sections import Section
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.wording import Message

DUCTILITIES = ("ordinary", "intermediate", "gravity", "special")
NO_COLUMN = 1e6
# In kPa: a live load above this is taken to be stored goods, whatever its name.
_STORED = 7.18
# In m: a shorter length of wall on a beam only crosses it.
_LEAST_WALL = 0.3


def in_plane(direction: Point, walls: Sequence[Point]) -> bool:
    """Whether a direction lies within 30° of one of these walls."""
    return any(abs(dot(direction, each)) >= math.cos(math.radians(30)) for each in walls)


def ductility_of(declared: str | None, category: str) -> str:
    """A part that the system does not count on must still ride out its drift in KDS D to F (18.14)."""
    return declared or ("gravity" if category in "DEF" else "ordinary")


def leading_axes(combinations: Sequence[Factors]) -> Flags:
    """A history acts along both axes in full, and so is led by neither."""
    sizes = np.array(
        [
            [
                sum(abs(factor) for case, factor in each if case in (f"E{axis}", f"RS{axis}", f"F{axis}"))
                for axis in "XY"
            ]
            for each in combinations
        ]
    )
    return (sizes > 0) & (sizes >= sizes.max(axis=1, keepdims=True) / 2)


@dataclass(frozen=True, eq=False)
class Combinations:
    """A value for each. `amplified`: a rule that enlarges the earthquake applies to it.

    `leading` (combinations, X and Y) marks those that are led by the earthquake along one axis.
    """

    names: tuple[str, ...]
    seismic: Flags
    amplified: Flags
    dead_factors: Array
    leading: Flags
    overstrength: Flags


@dataclass(frozen=True, eq=False)
class MemberForces:
    """At `stations` from face to face. `least`, `largest` and `steady` are (combinations, stations, 6).

    They are nil in a combination that does not apply. `steady` is what gravity gives; where it is not
    `separable` from the earthquake, it is the mean of the bounds. `dead` and `live` are (stations, 6).
    `more_sagging` (dead and live, stations) is what patterns and shed torsion add to them. `typed` forces are
    peaks that need not balance one another. `margins` (patterns and shed torsion, hogging and sagging,
    combinations, stations) are the parts of the bounds on M3 that the analysis does not give.
    """

    stations: Array
    least: Array
    largest: Array
    steady: Array
    applies: Flags
    dead: Array | None
    live: Array | None
    separable: bool = True
    typed: bool = False
    more_sagging: Array | float = 0.0
    margins: Array | None = None

    @property
    def has_service(self) -> bool:
        return self.dead is not None and self.live is not None

    @property
    def magnitudes(self) -> Array:
        return np.maximum(self.largest, -self.least)

    def enlarged(self, factor: float, which: Flags) -> Array:
        """(least and largest, those combinations, stations, 6), with the lateral load multiplied."""
        steady = self.steady[which] * self.separable
        return steady + factor * (np.array([self.least[which], self.largest[which]]) - steady)

    def amplified(self, factor: float, which: Flags) -> Array:
        """(stations, 6): the greatest magnitudes of those."""
        return np.abs(self.enlarged(factor, which)).max(axis=(0, 1), initial=0.0)

    def times(self, factor: float) -> "MemberForces":
        return replace(
            self, least=factor * self.least, largest=factor * self.largest, steady=factor * self.steady
        )

    def only(self, which: Flags) -> "MemberForces":
        """As if no other combination applied."""
        kept = {name: getattr(self, name) * which[:, None, None] for name in ("least", "largest", "steady")}
        return replace(self, **kept, applies=self.applies & which)


@dataclass(frozen=True)
class BracedBeam:
    """What braces bring a beam besides tension. Pairs are at its left and its right.

    `gussets` are the lengths that they keep from hinging, and `heights` their edges on the columns,
    over and under the beam together.
    """

    gussets: tuple[float, float] = (0.0, 0.0)
    heights: tuple[float, float] = (0.0, 0.0)
    compression: float = 0.0


@dataclass(frozen=True, eq=False)
class FlightTorsion:
    """What stairs add to a beam's torsion: `kept` at its stations, of which the uncracked peak is `whole`."""

    whole: Quantity
    kept: Array


@dataclass(frozen=True, eq=False)
class DesignBeam:
    """The length of a girder that has one section, and so all of it as a rule.

    `forces` are the whole girder's.
    It has the `stations` of that slice, and `end_beams` index the beams that hold the girder's two ends.
    `built_in`: an end can take a moment. `columns` are the sides of the column at either end, along the beam
    and across it. `gaps` are the clear widths of slab on either side, and `slab_steel` that slab's top bars
    along the beam, in mm² a mm. `chord` is the yield force in N of a diaphragm's chord bars beside it.
    `support` is the row of Table 9.3.1.1.

    `traits` are what the list of clauses asks of it. The beams of one `line` run on from one another, and
    `ends_there` where no other goes on; `end_seats` are the widths of the walls or girders that it then ends
    across. `torsion` is what equilibrium needs, `tension` what it carries as a
    collector, and `unbraced` its longest stretch with nothing framing in.
    """

    member: DesignMember
    section: Section
    forces: MemberForces
    ductility: str
    length: float
    axis_span: float
    end_beams: tuple[int, int]
    stations: slice = field(default_factory=lambda: slice(None))
    built_in: tuple[bool, bool] = (True, True)
    support: int = 0
    columns: tuple[Point, Point] = ((NO_COLUMN, NO_COLUMN), (NO_COLUMN, NO_COLUMN))
    slab: float = 0.0
    gaps: tuple[float, float] = (0.0, 0.0)
    slab_steel: float = 0.0
    chord: float = 0.0
    traits: frozenset[str] = frozenset()
    line: int = -1
    ends_there: tuple[bool, bool] = (False, False)
    end_seats: tuple[float, float] = (0.0, 0.0)
    torsion: float = math.inf
    tension: float = 0.0
    unbraced: float = 0.0
    braced: BracedBeam = field(default_factory=BracedBeam)
    flights: FlightTorsion | None = None


@dataclass(frozen=True)
class JointBeam:
    """A beam that enters a joint rigidly: its index, which of its ends, and the direction in which it
    leaves."""

    beam: int
    end: int
    towards: Point
    in_frame: bool


@dataclass(frozen=True, eq=False)
class DesignColumn:
    """`turn` has the plan directions of its depth and of its width as rows. `above` and `below` index the
    columns of its stack, or are -1. `head` and `foot` are its joints' beams, and None where they are not
    known.

    `special`, `sway_magnifiers` and `walled` (walls resist it too) are for sway along X and Y. `shape` (depth
    and width, foot and head) gives the signs of a lateral load's moments. `walls` are the directions of those
    that pass it, and it is `cast_in` where it is part of their pier. `unbraced` is its length for buckling
    along its depth and its width, where that may exceed its clear height. A stub under a sloof has the clear
    height of the column that it carries as `carried`. `gussets` (depth and width, foot and head) are the
    lengths of it that they cover. Where a landing beam is cast into it at half height, `landing` is the depth
    of that beam or of the floor's, whichever leaves the shorter column under it.
    """

    member: DesignMember
    section: Section
    forces: MemberForces
    ductility: str
    special: tuple[bool, bool]
    clear_height: float
    height: float
    turn: Array = field(default_factory=lambda: np.eye(2))
    above: int = -1
    below: int = -1
    head: tuple[JointBeam, ...] | None = None
    foot: tuple[JointBeam, ...] | None = None
    sway_magnifiers: tuple[float, float] = (1.0, 1.0)
    shape: Array = field(default_factory=lambda: np.array([[1.0, -1.0]] * 2))
    from_braces: tuple[float, float] = (0.0, 0.0)
    gussets: Array = field(default_factory=lambda: np.zeros((2, 2)))
    walls: tuple[Point, ...] = ()
    cast_in: bool = False
    carried: float = 0.0
    unbraced: tuple[float, float] | None = None
    walled: tuple[bool, bool] = (False, False)
    traits: frozenset[str] = frozenset()
    landing: float = 0.0

    @property
    def frame_across(self) -> bool:
        """Whether it stands in a wall and is also the column of a moment frame across that wall."""
        beams = (*(self.head or ()), *(self.foot or ()))
        return self.cast_in and any(
            each.in_frame and not in_plane(each.towards, self.walls) for each in beams
        )


@dataclass(frozen=True)
class OldWall:
    thickness: float
    bars: WallBars


@dataclass(frozen=True, eq=False)
class DesignPier:
    """A straight wall of a core, whose centre line is `segment` in the core's axes.

    `columns` index the core's.
    `height` is that of the whole wall, and `rise` this storey's foot above the wall's own. `unbroken`: it
    goes up from the base with one length. `displacement` is the design displacement at its top, along it.

    `web_forces` leave out its columns. It buckles across its thickness over `unbraced`, and is shaken that
    way by `shaking` times its weight. One that has been thickened has the `old` wall inside it.
    """

    member: DesignMember
    forces: MemberForces
    segment: Segment
    thickness: float
    fc: float
    special: bool
    clear_height: float
    height: float
    rise: float
    foot_forces: MemberForces
    unbroken: bool = False
    displacement: float = 0.0
    columns: tuple[int, ...] = ()
    web_forces: MemberForces | None = None
    unbraced: float = 0.0
    shaking: float = 0.0
    traits: frozenset[str] = frozenset()
    old: OldWall | None = None

    @cached_property
    def along(self) -> Point:
        return direction(self.segment)

    @cached_property
    def web_length(self) -> float:
        return length(self.segment)


@dataclass(frozen=True)
class CastColumn:
    """The index of a column, with its centre and its turn in degrees in the axes of its core."""

    column: int
    at: Point
    angle: float


@dataclass(frozen=True, eq=False)
class DesignCore:
    """The walls of one storey that touch, and the columns cast into them. `forces` are about its centroid."""

    piers: tuple[DesignPier, ...]
    forces: MemberForces
    columns: tuple[CastColumn, ...] = ()


@dataclass(frozen=True, eq=False)
class DesignChoices:
    """What the user has asked of the members, whichever analysis gives their forces."""

    project: Project

    @property
    def reinforcement(self) -> Reinforcement:
        return self.project.reinforcement

    @property
    def detailing(self) -> Detailing:
        return self.reinforcement.detailing

    @cached_property
    def _stores(self) -> list[FloorLoad]:
        return [
            each for each in self.project.loads.floors if each.use.seismic_share or each.use.live > _STORED
        ]

    def carries_storage(self, member: DesignMember) -> bool:
        """Whether its live load is likely to stay on: it lies under a store, or stands below one."""
        if not self._stores or member.kind in ("column", "wall"):
            return any(each.storey >= member.storey for each in self._stores)
        own = (each.outline for each in self._stores if each.storey == member.storey)
        if not member.points:
            return any(own)
        place = shapely.MultiPoint(member.points).convex_hull
        return any(each.dwithin(place, TOUCHING) for each in own)

    @cached_property
    def _masonry(self) -> dict[int, shapely.Geometry]:
        """By storey, the ground that the walls on its floor cover."""
        walls = [each for each in self.project.loads.lines if each.height]
        return {
            storey: shapely.union_all(
                shapely.buffer(
                    shapely.linestrings([e.segment for e in walls if e.storey == storey]), TOUCHING
                )
            )
            for storey in {each.storey for each in walls}
        }

    def is_brittle(self, beam: DesignMember) -> bool:
        """Whether it carries what a deflection would damage, as it would a wall."""
        walls = self._masonry.get(beam.storey) if beam.points else None
        under = walls.intersection(shapely.LineString(beam.points)).length if walls else 0.0
        return self.detailing.brittle_finishes or under > _LEAST_WALL

    def sustained_live(self, member: DesignMember) -> float:
        return 1.0 if self.carries_storage(member) else SUSTAINED_LIVE

    def designs(self, member: DesignMember) -> bool:
        """Whether its bars are to be chosen, where none are typed."""
        if self.reinforcement.mode == "design":
            return True
        if member.kind == "wall" and member.points:
            added = (each for each in self.reinforcement.added_walls if each.storey == member.storey)
            return any(shared_length(each.segment, member.ends) for each in added)
        return member.kind in ("beam", "column") and member.name in self.reinforcement.added_sections


@dataclass(frozen=True, eq=False)
class DesignModel(DesignChoices):
    """`unchecked` cannot be checked, and say why. The forces of those in `doubts` may be too small.

    `drift_factor` takes a combination's earthquake to the design displacement.
    """

    combinations: Combinations
    overstrength: float
    drift_factor: float
    sds: float
    category: str
    special: bool
    beams: tuple[DesignBeam, ...]
    columns: tuple[DesignColumn, ...]
    cores: tuple[DesignCore, ...]
    unchecked: tuple[MemberGroup, ...] = ()
    doubts: dict[DesignMember, Message] = field(default_factory=dict)

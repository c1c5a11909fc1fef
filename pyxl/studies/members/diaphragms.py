"""The floors in their own plane: their shear, their chords, and the beams that collect force for the
walls."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from pyxl.calc import Array, Quantity, Status, at_most, derive, given, when
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.combinations import ORTHOGONAL_SHARE
from pyxl.codes.sni1726.consequences import requires
from pyxl.codes.sni1726.diaphragms import IRREGULAR_FACTOR
from pyxl.codes.sni2847 import diaphragms, flexure
from pyxl.codes.sni2847.basis import mm, mpa, shear_yield
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Segment
from pyxl.project.reinforcement import Bars, SlabBars, Spaced
from pyxl.structure.members import Girder, Member
from pyxl.studies.members.chords import chord_check, needed_bars
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import DIAPHRAGM, Criterion, MemberGroup
from pyxl.studies.members.design_member import DesignMember, girder_members
from pyxl.studies.seismic.diaphragm_forces import Cuts, LoadedDiaphragm, loaded_diaphragms

# The slab beside a wall is looked for this far, in m, from its centre line.
_BESIDE = 0.35


@dataclass(frozen=True, eq=False)
class Collector:
    """A straight run of walls or braced bays at one floor, which takes `force` from it.

    The slab along it passes up to `direct`. The rest is dragged in, as `tension`, by the `girders` in line.
    `beside` is the length of that slab, on both sides together. The girders share the force `raised` by
    `overstrength`, which multiplies the `analysed` one.
    """

    storey: int
    segment: Segment
    force: float
    direct: float
    tension: float
    girders: dict[Girder, float]
    has_bars: bool
    beside: float = 0.0
    is_braced: bool = False
    analysed: float = 0.0
    overstrength: float = 1.0

    @property
    def raised(self) -> float:
        return max(self.overstrength * self.analysed, self.force)

    def status(self, beams: Mapping[DesignMember, Status]) -> Status:
        """`beams` are the verdicts on their tension alone."""
        own = [
            beams.get(member, Status.NOT_CHECKED)
            for each in self.girders
            for member, _ in girder_members(each)
        ]
        if Status.NOT_OK in own or (self.force > self.direct and not self.tension):
            return Status.NOT_OK if self.has_bars else Status.NOT_CHECKED
        return Status.NOT_CHECKED if Status.NOT_CHECKED in own else Status.OK


@dataclass(frozen=True)
class EdgeBars:
    """The bars of a beam's lightest face, which yield at `force` N."""

    member: DesignMember
    layers: tuple[Bars, ...]
    force: float


@dataclass(frozen=True, eq=False)
class DiaphragmCheck:
    """One floor under the earthquake along one axis, at the cuts that govern.

    `added` are the extra chord bars along each edge, `length` mm long. `is_split`: only beams join the parts
    of its slab.
    `stations` are the places of the shear's cut and the chord's, and `lightest` the slab's bars that count.
    `edge` are the bars that a beam lends the chord at its cut.
    `needed` are the extra bars, in place of any `added`, with which a chord that fails would pass.
    """

    storey: int
    axis: int
    shear: Criterion
    chord: Criterion
    added: Bars | None
    is_split: bool
    stations: tuple[float, float]
    lightest: Spaced | None
    length: float = 0.0
    edge: EdgeBars | None = None
    needed: Bars | None = None

    @property
    def status(self) -> Status:
        if not (self.shear.passes and self.chord.passes):
            return Status.NOT_OK
        return (
            Status.OK if self.shear.is_met and self.chord.is_met and not self.is_split else Status.NOT_CHECKED
        )


@dataclass(frozen=True, eq=False)
class _Slab:
    """The thinnest and weakest of a floor, with its lightest bottom bars.

    Those carry gravity too, so their `ratio` counts only as far as they are shrinkage steel (12.6.3).
    """

    thickness: float
    fc: float
    ratio: float
    fy: float
    has_bars: bool
    lightest: Spaced | None


class Diaphragms:
    def __init__(self, context: Context, slab_bars: Mapping[DesignMember, SlabBars | None]) -> None:
        self.context, self.loaded = context, list(loaded_diaphragms(context.solved, context.regularity))
        self._slabs = {each.storey: self._slab(each.storey, slab_bars) for each in self.loaded}
        self._special = any(
            context.is_special_wall(each.storey, geometry.direction(each.segment))
            for each in context.model.of_kind("wall")
        )
        self.collectors = [each for floor in self.loaded for each in self._collectors(floor)]

    def _slab(self, storey: int, bars: Mapping[DesignMember, SlabBars | None]) -> _Slab:
        slabs, detailing = (
            [each for each in self.context.building.slabs if each.storey == storey],
            self.context.detailing,
        )
        own = {(float(member.name), each) for member, each in bars.items() if member.storey == storey}
        layers = [(size, layer) for size, each in own if each for layer in (each.bottom_x, each.bottom_y)]
        has_bars = bool(own) and all(each for _, each in own)
        ratios = {each.area / each.spacing / size: each for size, each in layers}
        fy = min((detailing.fy(each.size) for _, each in layers), default=detailing.fy_deformed)
        shrinkage = flexure.least_slab_steel(mm("h", 1.0), mpa("f_y", fy)).value / MM_PER_M
        return _Slab(
            MM_PER_M * min(each.thickness for each in slabs),
            min(each.material.strength for each in slabs),
            min(*ratios, float(shrinkage)) if has_bars else 0.0,
            fy,
            has_bars,
            ratios[min(ratios)] if has_bars else None,
        )

    def _shear_strength(self, storey: int, length: Array | float) -> Quantity:
        """Of so many m of slab."""
        own, cut = self._slabs[storey], mm("l_cv", np.maximum(MM_PER_M * length, 1e-9), 0)
        area, ratio = (
            derive("A_cv", mm("h", own.thickness, 0) * cut, "mm²", 0),
            given("ρ_t", own.ratio, "", 4),
        )
        fy = shear_yield(own.fy).named("f_y")
        return diaphragms.design_shear(area, mpa("f'_c", own.fc), ratio, fy, self._special)

    def tensions(self) -> dict[Girder, float]:
        found: dict[Girder, float] = defaultdict(float)
        for collector in (each for each in self.collectors if each.has_bars):
            for girder, tension in collector.girders.items():
                found[girder] = max(found[girder], tension)
        return found

    def _collectors(self, floor: LoadedDiaphragm) -> Iterator[Collector]:
        solved = self.context.solved
        connection = (
            IRREGULAR_FACTOR
            if requires("collectors", self.context.regularity.present, solved.site.category)
            else 1.0
        )
        omega = (
            max(each.factors.omega0.value for each in solved.lateral)
            if solved.site.category in "CDEF"
            else 1.0
        )
        girders = [each for each in self.context.model.girders if each.storey == floor.storey]
        for segment, own in _runs([each for each in floor.members if each.kind != "column"]):
            along, line = np.array(geometry.direction(segment)), shapely.LineString(segment)
            rows = [
                each in own or (each.kind == "column" and geometry.lies_on(each.start, segment))
                for each in floor.members
            ]
            design, analysed = (
                _both_ways(each[:, rows, :2].sum(axis=1) @ along) for each in (floor.design, floor.analysed)
            )
            beside = _slab_beside(floor.slab, segment)
            force, direct = connection * design, float(self._shear_strength(floor.storey, beside).value)
            raised, dragged = max(omega * analysed, force), max(1 - direct / max(force, 1e-9), 0.0)
            reach = dragged * force / float(self._shear_strength(floor.storey, 1.0).value)
            loads = _dragging(segment, girders, floor.slab, dragged * raised, reach)
            tension = max(loads.values(), default=0.0)
            # Over a braced bay the beam gathers the slab's share, and brings it to the braces at its two
            # ends.
            is_braced = any(each.kind == "brace" for each in own)
            for girder in girders if is_braced else ():
                if shared := geometry.shared_length(girder.ends, segment):
                    loads[girder] = (1 - dragged) * raised * shared / line.length / 2 + tension
            has_bars = self._slabs[floor.storey].has_bars
            yield Collector(
                floor.storey,
                segment,
                force,
                direct,
                tension,
                loads,
                has_bars,
                beside,
                is_braced,
                analysed,
                omega,
            )

    def checks(self, groups: Sequence[MemberGroup]) -> Iterator[DiaphragmCheck]:
        """A beam lends its chord the bars of its lightest face, which gravity leaves idle."""
        steel = dict[DesignMember, EdgeBars]()
        for group in (each for each in groups if each.kind == "beam" and each.check):
            check = group.check
            area, zone, face = min((check.steel(*each).value, *each) for each in check.strengths)
            layers = tuple(getattr(check.zones[zone], face))
            steel |= {each: EdgeBars(each, layers, area * check.fy.value) for each in group.members}
        for floor in self.loaded:
            girders = (each for each in self.context.model.girders if each.storey == floor.storey)
            beams = [
                (beam, steel.get(member))
                for each in girders
                for member, own in girder_members(each)
                for beam in own
            ]
            yield from (self._check(floor, axis, beams) for axis in (0, 1) if len(floor.cuts[axis].stations))

    def _check(
        self, floor: LoadedDiaphragm, axis: int, beams: Sequence[tuple[Member, EdgeBars | None]]
    ) -> DiaphragmCheck:
        cuts, slab = floor.cuts[axis], self._slabs[floor.storey]
        strength = self._shear_strength(floor.storey, shapely.length(cuts.lines))
        sheared = int((np.abs(cuts.shear) / strength.value).argmax())
        force = _unbalanced(cuts, 0, ("V_u", "F_cut", "R_cut"), "kN")
        shear = Criterion("diaphragm_shear", force.at(sheared), strength.at(sheared), by=DIAPHRAGM)
        moment = _unbalanced(cuts, 1, ("M_u", "M_F", "M_R"), "kN·m")
        forces = [(beam, own.force if own else None) for beam, own in beams]
        chord, added, worst, lender = chord_check(self.context.reinforcement, floor, axis, moment, forces)
        needed = (
            None if chord.passes else needed_bars(self.context.reinforcement, floor, axis, moment, forces)
        )
        west, south, east, north = floor.slab.bounds
        return DiaphragmCheck(
            floor.storey,
            axis,
            shear.unless_proven("no_bars", slab.has_bars),
            chord,
            added,
            floor.is_split,
            (float(cuts.stations[sheared]), float(cuts.stations[worst])),
            slab.lightest,
            MM_PER_M * (east - west if axis else north - south),
            beams[lender][1] if lender < len(beams) else None,
            needed,
        )


def _unbalanced(cuts: Cuts, row: int, symbols: tuple[str, str, str], unit: str) -> Quantity:
    """The difference between the inertia and the reactions on one side of each cut."""
    inertia, held = (
        given(symbols[1], cuts.inertia[row], unit, 2),
        given(symbols[2], cuts.reaction[row], unit, 2),
    )
    return derive(symbols[0], when(inertia.value >= held.value, inertia - held, held - inertia), unit, 2)


def _slab_beside(slab: shapely.Geometry, segment: Segment) -> float:
    """Its length along both sides together."""
    line = shapely.LineString(segment)
    return float(sum(slab.intersection(line.offset_curve(side * _BESIDE)).length for side in (1, -1)))


def _both_ways(forces: Array) -> float:
    """From the earthquake along X and along Y."""
    return float(np.abs(forces).max() + ORTHOGONAL_SHARE * np.abs(forces).min())


def _runs(members: Sequence[Member]) -> Iterator[tuple[Segment, list[Member]]]:
    """Walls and braces, under a floor and on it, that lie in one line and touch."""
    lines = shapely.linestrings(np.reshape([each.segment for each in members], (-1, 2, 2)))
    near = shapely.STRtree(lines).query(lines, "dwithin", TOUCHING).T.tolist()
    for run in geometry.connected(
        [i, j] for i, j in near if i == j or geometry.in_line(members[i].segment, members[j].segment)
    ):
        own = [members[k] for k in run]
        points = sorted(
            (at for each in own for at in each.segment),
            key=lambda at: geometry.offsets(at, own[0].segment)[0],
        )
        yield (points[0], points[-1]), own


def _dragging(
    segment: Segment, girders: Sequence[Girder], slab: shapely.Geometry, tension: float, reach: float
) -> dict[Girder, float]:
    """The beams that run on from either end share it by their length, and hand it to the slab over
    `reach`."""
    if tension <= 0:
        return {}
    spans = {
        each: sorted(geometry.offsets(at, segment)[0] for at in each.ends)
        for each in girders
        if geometry.in_line(each.ends, segment)
    }
    sides = list[tuple[dict[Girder, float], float]]()
    for start, sense in ((0.0, -1), (geometry.length(segment), 1)):
        own, end, covered = dict[Girder, float](), 0.0, 0.0
        for girder, (near, far) in sorted(
            ((g, sorted(sense * (x - start) for x in xs)) for g, xs in spans.items()),
            key=lambda each: each[1],
        ):
            if abs(near - end) <= 2 * TOUCHING and at_most(covered, reach):
                own[girder], end = covered, far
                covered += min(_slab_beside(slab, girder.ends), far - near)
        sides += [(own, covered)] * (covered > TOUCHING)
    total = sum(covered for _, covered in sides)
    return {
        girder: tension * covered / total * (1 - distance / covered)
        for own, covered in sides
        for girder, distance in own.items()
    }

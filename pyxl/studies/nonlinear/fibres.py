"""The fibre model of a building, from the bars that were typed or designed."""

import math
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847.basis import SHEAR_PHI
from pyxl.nonlinear import fibre_sections
from pyxl.nonlinear.building import Yielding, fibre_model
from pyxl.nonlinear.fibre_sections import Bar, Concrete, FibreSection
from pyxl.nonlinear.materials import NO_HOOPS, Hoops
from pyxl.nonlinear.model import FibreModel
from pyxl.project.sections import Material
from pyxl.structure.members import Member
from pyxl.studies.loads.gravity import GravityCase
from pyxl.studies.members.arrangement import wall_cage
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.braces import BraceCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import design_member
from pyxl.studies.members.study import MemberResults
from pyxl.studies.members.wall_checks import CoreCheck
from pyxl.studies.solved import SolvedBuilding

# 11.3.2: half the live load, itself 40 % of that which may be reduced and 80 % of the rest.
_SHARES = {
    GravityCase.DEAD: 1.0,
    GravityCase.LIVE: 0.4,
    GravityCase.REDUCIBLE_LIVE: -0.2,
    GravityCase.ROOF_LIVE: 0.2,
}
GRAVITY_FACTORS = np.array([_SHARES.get(case, 0.0) for case in GravityCase])


@dataclass(frozen=True, eq=False)
class NonlinearModel:
    """`owners` gives each element's member. `elastic` could yield, but have no bars to do it with.

    `shear_strengths` are nominal, (elements, along axis 2 and 3), and infinite where they are not known.
    """

    model: FibreModel
    owners: dict[int, Member]
    elastic: tuple[Member, ...]
    shear_strengths: Array


def hinge_length(to_contraflexure: float, diameter: float, fy: float) -> float:
    """Paulay and Priestley (1992), in m from m, mm and MPa."""
    penetration = 0.022 * diameter * fy / MM_PER_M
    return max(0.08 * to_contraflexure + penetration, 2 * penetration)


def build_fibres(solved: SolvedBuilding, members: MemberResults) -> NonlinearModel:
    structure, cutter = solved.structure, _SectionBuilder(solved)
    placed = {member: (group, k) for group in members.groups for k, member in enumerate(group.members)}
    yielding, elastic, strengths = (
        dict[int, Yielding](),
        [],
        np.full((len(structure.solver.elements), 2), np.inf),
    )
    for member in structure.model.members:
        group, index = placed[design_member(member)]
        if member.kind == "beam" and not cutter.posts(member).any():
            continue
        if group.criteria:
            yielding |= cutter.yielding(member, group, index)
            strengths[list(member.elements)] = _shear_strengths(group, index)
        else:
            elastic.append(member)
    owners = {index: member for member in structure.model.members for index in member.elements}
    return NonlinearModel(
        fibre_model(structure, solved.gravity.loading, GRAVITY_FACTORS, yielding),
        owners,
        tuple(elastic),
        strengths,
    )


def _shear_strengths(group: MemberGroup, index: int) -> list[float]:
    """At the ends, where the shear is greatest."""
    found = [math.inf, math.inf]
    for each in (each for each in group.criteria if each.name == "shear" and each.place != "midspan"):
        if np.broadcast_to(each.applies, len(group.members))[index]:
            way = int(each.place.endswith("width"))
            found[way] = min(
                found[way], np.broadcast_to(each.capacity.value, len(group.members))[index] / SHEAR_PHI.value
            )
    return found


class _SectionBuilder:
    """Cuts each distinct section once."""

    def __init__(self, solved: SolvedBuilding) -> None:
        self.solved, self.choices, self.detailing = (
            solved,
            solved.project.nonlinear,
            solved.project.reinforcement.detailing,
        )
        self._cuts: dict[object, FibreSection] = {}
        building = solved.project.building
        self._posts = {(each.storey, each.at) for each in building.columns} | {
            (each.storey, at) for each in building.walls for at in (each.start, each.end)
        }

    def posts(self, beam: Member) -> Array:
        """Whether each end is built into a column or a wall."""
        pinned = self.solved.structure.solver.frame.elements[beam.elements[0]].hinged[0]
        return np.array([(beam.storey, at) in self._posts and not pinned for at in beam.edge])

    def _once(self, cut: FibreSection) -> FibreSection:
        return self._cuts.setdefault(tuple(cut.fibres), cut)

    def yielding(self, member: Member, group: MemberGroup, index: int) -> dict[int, Yielding]:
        check, material, first = group.figure, member.section.material, member.elements[0]
        if member.kind == "brace":
            return {first: Yielding(self._once(self._brace(check, index)))}
        if member.kind == "wall":
            return {first: Yielding(self._once(self._wall(check[0], check[1], material)))}
        length = self.solved.structure.solver.elements.planes[0].clear[list(member.elements)].sum()
        if member.kind == "column":
            if id(check) not in self._cuts:
                self._cuts[id(check)] = self._column(check, material)
            hinge = hinge_length(length / 2, check.bar.value, check.section.bars[0].fy)
            return {first: Yielding(self._cuts[id(check)], (hinge, hinge))}
        flange = (
            float(check.flange.value[index] - check.shape.width),
            float(check.demands.slab[index]),
            float(check.demands.slab_steel[index]),
        )
        if (id(check), flange) not in self._cuts:
            self._cuts[id(check), flange] = self._beam(check, material, *flange)
        near, far = self.posts(member) * hinge_length(
            length / 2, max(check.diameters), check.highest_fy.value
        )
        return {
            k: Yielding(
                self._cuts[id(check), flange], (near * (k == first), far * (k == member.elements[-1]))
            )
            for k in member.elements
        }

    def _concrete(self, material: Material, inset: float, hoops: Hoops) -> Concrete:
        gain = self.choices.concrete_gain
        return Concrete(gain * material.strength, math.sqrt(gain) * material.modulus, inset, hoops)

    def _bars(self, bars: list[Bar]) -> list[Bar]:
        return [(y, z, area, self.choices.steel_gain * fy) for y, z, area, fy in bars]

    def _column(self, check: ColumnCheck, material: Material) -> FibreSection:
        shape, ties, cover = check.shape, check.bars.end_ties, self.detailing.column_cover
        width, depth, legs = (
            shape.width - 2 * cover,
            shape.depth - 2 * cover,
            check.legs(ties, check.bars.legs_across),
        )
        hoops = Hoops(
            ties.size.area * (legs[0] / width + legs[1] / depth) / ties.spacing,
            self.detailing.fy(ties.size),
            min(width, depth) / ties.spacing,
        )
        concrete, bars = (
            self._concrete(material, cover, hoops),
            self._bars([(each.y, each.x, each.area, each.fy) for each in check.section.bars]),
        )
        return (
            fibre_sections.round_column(shape.depth, concrete, bars)
            if shape.circular
            else fibre_sections.rectangular_column(shape.width, shape.depth, concrete, bars)
        )

    def _beam(
        self, check: BeamCheck, material: Material, overhang: float, slab: float, slab_steel: float
    ) -> FibreSection:
        """The support's bars, with the side bars and the slab's top bars within the flange."""
        shape, ties, cover, fy = (
            check.shape,
            check.bars.support.hoops,
            self.detailing.beam_cover,
            self.detailing.fy,
        )
        width, depth = shape.width - 2 * cover, shape.depth - 2 * cover
        rows = [
            (sign * (shape.depth / 2 - layer.inset), layer.bars.area, fy(layer.bars.size))
            for face, sign in (("top", 1), ("bottom", -1))
            for layer in check.layers["support"][face]
        ]
        rows += [(0.0, side.area, fy(side.size))] if (side := check.bars.side) else []
        rows += (
            [(shape.depth / 2 - self.detailing.slab_cover - 5, slab_steel * overhang, check.highest_fy.value)]
            if slab_steel * overhang
            else []
        )
        hoops = Hoops(
            ties.size.area * (ties.count / width + 2 / depth) / ties.spacing,
            fy(ties.size),
            min(width, depth) / ties.spacing,
        )
        bars = self._bars(
            [(y, side * width / 3, area / 2, strength) for y, area, strength in rows for side in (-1, 1)]
        )
        return fibre_sections.beam(
            shape.width, shape.depth, (overhang, slab), self._concrete(material, cover, hoops), bars
        )

    def _wall(self, core: CoreCheck, index: int, material: Material) -> FibreSection:
        pier, own, cover, hoops = (
            core.demands.piers[index],
            core.bars[index],
            self.detailing.wall_cover,
            NO_HOOPS,
        )
        if end := own.boundary:
            width, ties = pier.thickness - 2 * cover, end.hoops
            hoops = Hoops(
                ties.size.area * (ties.count / (end.length - cover) + 2 / width) / ties.spacing,
                self.detailing.fy(ties.size),
                width / ties.spacing,
            )
        cage = wall_cage(own, pier.length, pier.thickness, self.detailing)
        bars = self._bars(
            [(x - pier.length / 2, z, size.area, self.detailing.fy(size)) for x, z, size in cage]
        )
        return fibre_sections.wall(
            pier.length,
            pier.thickness,
            end.length if end else 0.0,
            self._concrete(material, cover, hoops),
            bars,
        )

    def _brace(self, check: BraceCheck, index: int) -> FibreSection:
        area = check.section.properties.area * MM_PER_M**2
        pull, push = check.expected_over(self.solved.project.strengthening.brace_length)
        return fibre_sections.brace(
            area,
            1e3 * pull.value / area,
            1e3 * min(push.value[index], pull.value) / area,
            check.section.material.modulus,
        )

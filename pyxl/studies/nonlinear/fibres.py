"""The fibre model of a building, from the bars that were typed or designed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M
from pyxl.nonlinear import fibre_sections
from pyxl.nonlinear.building import Yielding, fibre_model
from pyxl.nonlinear.fibre_sections import Bar, Concrete, FibreSection
from pyxl.nonlinear.materials import NO_HOOPS, Hoops
from pyxl.nonlinear.model import FibreModel
from pyxl.project.geometry import offsets
from pyxl.project.sections import Material
from pyxl.structure.members import Girder, Member
from pyxl.studies.loads.gravity import GravityCase
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.brace_steel import expected_forces
from pyxl.studies.members.braces import BraceCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.core_section import web_bars
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import design_member, girder_members
from pyxl.studies.members.study import MemberResults
from pyxl.studies.members.wall_design import PierCheck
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
    structure, builder, model = solved.structure, _SectionBuilder(solved), solved.structure.model
    placed = {member: (group, k) for group in members.groups for k, member in enumerate(group.members)}
    yielding = dict[int, Yielding]()
    elastic = []
    strengths = np.full((len(structure.solver.elements), 2), np.inf)
    owners = {index: member for member in model.members for index in member.elements}
    for girder in (
        each for each in model.girders if any(each.on_posts) and not (each.pinned or model.is_stub(each))
    ):
        for member, beams in girder_members(girder):
            group, index = placed[member]
            elements = [k for beam in beams for k in beam.elements]
            yielding |= builder.beam(girder, elements, group, index) if group.check else {}
            strengths[elements] = _shear_strengths(group, index)
            elastic += [] if group.check else beams
    for each in (
        each for each in model.members if each.kind != "beam" and each not in structure.cuts.cast_in
    ):
        group, index = placed[design_member(each)]
        has_bars = group.check and not group.unproven
        yielding |= {each.elements[0]: builder.upright(each, group, index)} if has_bars else {}
        strengths[each.elements[0]] = _shear_strengths(group, index)
        elastic += [] if has_bars else [each]
    in_piers = [
        column.elements[0]
        for core in structure.cuts.cores
        for column, pier in core.columns.items()
        if pier.wall.elements[0] in yielding
    ]
    fibres = fibre_model(structure, solved.gravity.loading, GRAVITY_FACTORS, yielding, in_piers)
    return NonlinearModel(fibres, owners, tuple(elastic), strengths)


def _shear_strengths(group: MemberGroup, index: int) -> list[float]:
    """With the concrete's share, which design leaves out of a hinge and a member still has as it yields."""
    if group.check is None or group.kind == "brace":
        return [math.inf, math.inf]
    if group.kind == "column":
        return list(group.check.nominal_shears()[index])
    return [group.check.nominal_shear(), math.inf]


class _SectionBuilder:
    """Cuts each distinct section once."""

    def __init__(self, solved: SolvedBuilding) -> None:
        self.solved = solved
        self.choices = solved.project.nonlinear
        self.detailing = solved.project.reinforcement.detailing
        self._sections: dict[object, FibreSection] = {}

    def _once(self, section: FibreSection) -> FibreSection:
        return self._sections.setdefault(tuple(section.fibres), section)

    def _clear(self, elements: Sequence[int]) -> float:
        return float(self.solved.structure.solver.elements.planes[0].clear[list(elements)].sum())

    def upright(self, member: Member, group: MemberGroup, index: int) -> Yielding:
        """A column, a pier or a brace."""
        check, material = group.check, member.section.material
        if member.kind == "brace":
            return Yielding(self._once(self._brace(check, index)))
        if member.kind == "wall":
            return Yielding(self._once(self._pier(check, material)))
        if id(check) not in self._sections:
            self._sections[id(check)] = self._column(check, material)
        hinge = hinge_length(self._clear(member.elements) / 2, check.bar.value, check.section.bars[0].fy)
        return Yielding(self._sections[id(check)], (hinge, hinge))

    def beam(
        self, girder: Girder, elements: list[int], group: MemberGroup, index: int
    ) -> dict[int, Yielding]:
        """It hinges where it holds an end of its girder at a column or a wall."""
        check, whole = group.check, girder.elements
        flange = (
            float(check.flange.value[index] - check.shape.width),
            float(check.demands.slab[index]),
            float(check.flange_steel[index]),
        )
        hinge = hinge_length(self._clear(whole) / 2, max(check.diameters), check.highest_fy.value)
        for zone in set(check.end_zones):
            if (id(check), flange, zone) not in self._sections:
                self._sections[id(check), flange, zone] = self._beam(
                    check, zone, girder.beams[0].section.material, *flange
                )
        left, right = (self._sections[id(check), flange, zone] for zone in check.end_zones)
        near, far = (hinge * each for each in girder.on_posts)
        return {k: Yielding(left, (near * (k == whole[0]), far * (k == whole[-1])), right) for k in elements}

    def _concrete(self, material: Material, inset: float, hoops: Hoops) -> Concrete:
        gain = self.choices.concrete_gain
        return Concrete(gain * material.strength, math.sqrt(gain) * material.modulus, inset, hoops)

    def _bars(self, bars: list[Bar]) -> list[Bar]:
        return [(y, z, area, self.choices.steel_gain * fy) for y, z, area, fy in bars]

    def _column(self, check: ColumnCheck, material: Material) -> FibreSection:
        shape, ties, cover = check.shape, check.bars.end_ties, self.detailing.column_cover
        width = shape.width - 2 * cover
        depth = shape.depth - 2 * cover
        legs = check.hoops.legs(ties, check.bars.legs_across)
        hoops = Hoops(
            ties.size.area * (legs[0] / width + legs[1] / depth) / ties.spacing,
            self.detailing.fy(ties.size),
            min(width, depth) / ties.spacing,
        )
        concrete = self._concrete(material, cover, hoops)
        bars = self._bars([(each.y, each.x, each.area, each.fy) for each in check.section.bars])
        return (
            fibre_sections.round_column(shape.depth, concrete, bars)
            if shape.circular
            else fibre_sections.rectangular_column(shape.width, shape.depth, concrete, bars)
        )

    def _beam(
        self, check: BeamCheck, zone: str, material: Material, overhang: float, slab: float, slab_steel: float
    ) -> FibreSection:
        """One end's bars, with the side bars and the `slab_steel` mm² within the flange."""
        shape = check.shape
        ties = check.zones[zone].hoops
        cover = self.detailing.beam_cover
        fy = self.detailing.fy
        width, depth = shape.width - 2 * cover, shape.depth - 2 * cover
        rows = [
            (sign * (shape.depth / 2 - layer.inset), layer.bars.area, fy(layer.bars.size))
            for face, sign in (("top", 1), ("bottom", -1))
            for layer in check.layers[zone][face]
        ]
        rows += [(0.0, side.area, fy(side.size))] if (side := check.bars.side) else []
        rows += (
            [(shape.depth / 2 - self.detailing.slab_cover - 5, slab_steel, check.highest_fy.value)]
            if slab_steel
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

    def _pier(self, check: PierCheck, material: Material) -> FibreSection:
        """With the columns that are cast into it, about the middle of its web."""
        core = check.core
        pier = check.pier
        own = check.core.bars[check.index]
        cover = self.detailing.wall_cover
        hoops = NO_HOOPS
        if end := own.boundary:
            width, ties = pier.thickness - 2 * cover, end.hoops
            ratio = (
                ties.size.area * (ties.count / (end.length - cover) + end.legs_along / width) / ties.spacing
            )
            hoops = Hoops(ratio, self.detailing.fy(ties.size), width / ties.spacing)
        middle, cage = pier.web_length / 2, web_bars(core.shape, pier, own, self.detailing)
        bars = self._bars([(x - middle, z, size.area, self.detailing.fy(size)) for x, z, size in cage])
        taken = [
            (low - middle, high - middle) for low, high in (core.shape.reach(pier, k) for k in pier.columns)
        ]
        concrete = self._concrete(material, cover, hoops)
        section = fibre_sections.wall(
            pier.web_length, pier.thickness, end.length if end else 0.0, concrete, bars, taken
        )
        for k in check.own_columns:
            column = core.shape.core.columns[k]
            along, aside = offsets(core.shape.core.columns[k].at, pier.segment)
            # A boundary element runs the whole storey, and is confined as its middle is.
            cast = core.columns[k]
            assert cast
            own_check = cast.with_bars(replace(cast.bars, end_ties=cast.bars.middle_ties))
            turn = column.angle + 90 - math.degrees(math.atan2(pier.along[1], pier.along[0]))
            section.take_in(
                self._column(own_check, replace(material, strength=own_check.shape.fc)),
                (along - middle, aside),
                turn,
            )
        return section

    def _brace(self, check: BraceCheck, index: int) -> FibreSection:
        area = check.section.properties.area * MM_PER_M**2
        pull, push = expected_forces(check.section, check.buckling_lengths)
        return fibre_sections.brace(
            area,
            1e3 * pull.value / area,
            1e3 * min(push.value[index], pull.value) / area,
            check.section.material.modulus,
        )

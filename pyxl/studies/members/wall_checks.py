"""The checks of one core in one storey: axial force and moments as a whole, the rest pier by pier."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
import shapely

from pyxl.calc import Array, Indices, Quantity, derive, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import walls
from pyxl.codes.sni2847.basis import THOUSAND, kn, knm, mm, mm2, mpa, section, shear_yield
from pyxl.project import geometry
from pyxl.project.reinforcement import Detailing, Spaced, WallBars
from pyxl.sections.shape import ConcreteSection
from pyxl.structure.elements import M2, M3, V2, P
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.core_section import CoreShape, in_plane_section, web_outline, whole_section
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.design_model import DesignModel, DesignPier
from pyxl.studies.members.surfaces import Interaction, nominal_surface

_IN_ONE_PLANE = math.sin(math.radians(5))
_CORNERS = np.array(list(product((False, True), repeat=3)))
# Of the moment in an in-plane section, for sway that compresses its start and its end.
_SENSES = np.array([-math.pi / 2, math.pi / 2])


class CoreDemands:
    """`points` are P, Mx and My of every corner of every combination; `by` and `seismic` go with them."""

    def __init__(self, shape: CoreShape, model: DesignModel) -> None:
        self.shape, self.piers, forces = shape, shape.core.piers, shape.core.forces
        self.model, seismic = model, model.combinations.seismic
        least, largest = (
            each[:, :, None, [P, M2, M3]] * [-1, 1, 1] for each in (forces.least, forces.largest)
        )
        corners = np.where(_CORNERS, largest, least).reshape(len(seismic), -1, 3)
        distinct = [
            np.unique(each, axis=0)[: None if used else 0]
            for each, used in zip(corners, forces.applies, strict=True)
        ]
        self.points: Array = np.concatenate(distinct)
        self.by: Indices = np.repeat(np.arange(len(seismic)), list(map(len, distinct)))
        self.seismic: Array = self.points[seismic[self.by]]


class CoreCheck:
    """`columns` are the checks of those cast into it, or None for one whose bars are not known.

    `below` is the check of the storey under it, once that has its bars. Raises `NoRoomError` for bars that
    do not fit."""

    def __init__(
        self,
        demands: CoreDemands,
        bars: Sequence[WallBars],
        columns: Sequence[ColumnCheck | None],
        detailing: Detailing,
    ) -> None:
        self.demands, self.shape, self.piers = demands, demands.shape, demands.piers
        self.bars, self.columns, self.detailing = tuple(bars), tuple(columns), detailing
        self.section = whole_section(self.shape, bars, columns, detailing)
        self.below: CoreCheck | None = None
        self._in_plane: dict[int, ConcreteSection] = {}
        self._depths: dict[int, Array] = {}
        self._triggers: dict[tuple[int, int], Criterion] = {}
        self._overstrengths: dict[int, float] = {}

    def take_over(self, earlier: "CoreCheck") -> None:
        """Keeps what was worked out for bars that differ from these in their ties and horizontal bars
        alone."""
        if earlier.section == self.section:
            self.section, self._in_plane, self._depths = earlier.section, earlier._in_plane, earlier._depths
            self._triggers, self._overstrengths = earlier._triggers, earlier._overstrengths

    @cached_property
    def interaction(self) -> Interaction:
        return Interaction.of(self.section, self.demands.points[None])

    def length(self, index: int) -> Quantity:
        low, high = self.shape.extent(self.piers[index])
        return mm("l_w", high - low, 0)

    def whole_length(self, index: int) -> Quantity:
        """With the piers that go on in line with it, whatever their thickness."""
        return mm("l_w", self.shape.straight_lengths[index], 0)

    def in_plane(self, index: int) -> ConcreteSection:
        """A pier's effective section, along x."""
        if index not in self._in_plane:
            pier = self.piers[index]
            is_plain = len(self.piers) == 1 and self.section.is_symmetric
            self._in_plane[index] = (
                self.section
                if is_plain
                else in_plane_section(self.shape.effective(pier), self.section, pier.along)
            )
        return self._in_plane[index]

    def _in_plane_demands(self, index: int, points: Array) -> tuple[Array, Array]:
        """The effective section carries its area's share of the axial force, and all of the moment."""
        share = self.in_plane(index).area / self.section.area
        return share * points[:, 0], points[:, [2, 1]] @ self.piers[index].along

    def flexure(self, index: int) -> Iterator[Criterion]:
        yield self.interaction.criterion(self.demands.by)
        if self.in_plane(index).area < 0.995 * self.section.area:
            axial, moment = self._in_plane_demands(index, self.demands.points)
            limited = Interaction.of(self.in_plane(index), np.column_stack([axial, 0 * moment, moment])[None])
            yield replace(
                limited.criterion(self.demands.by), name="effective_flanges", source=section("18.10.5.2")
            )

    def nominal_shear(self, index: int, horizontal: Spaced) -> Quantity:
        pier, length = self.piers[index], self.length(index)
        area, fy = mm2("A_cv", pier.thickness * length.value), shear_yield(self.detailing.fy(horizontal.size))
        aspect = derive(
            "(h_w/l_w)", mm("h_w", pier.height, 0) / self.whole_length(index), "", 2, section("18.10.4.2")
        )
        return walls.special_shear(
            area, aspect, mpa("f'_c", pier.fc), steel_ratio("ρ_t", horizontal, pier), fy
        )

    def is_wall_pier(self, index: int) -> bool:
        pier = self.piers[index]
        lone = pier.special and len(self.piers) == 1 and not pier.columns
        return lone and walls.is_wall_pier(pier.clear_height, pier.web_length, pier.thickness)

    def strongest(self, index: int, probable: bool = False) -> float:
        """Its greatest nominal or probable moment, over the axial forces of the earthquake."""
        axial = self._in_plane_demands(index, self.demands.seismic)[0]
        low, high = (np.full(2, each * 1e3) for each in (axial.min(), axial.max()))
        return float(
            nominal_surface(self.in_plane(index), probable).largest_moment(low, high, _SENSES).max() / 1e6
        )

    def overstrength(self, index: int) -> float:
        """Its nominal moment over the greatest that the earthquake gives it."""
        if index not in self._overstrengths:
            moment = self._in_plane_demands(index, self.demands.seismic)[1]
            self._overstrengths[index] = self.strongest(index) / max(np.abs(moment).max(), 1e-9)
        return self._overstrengths[index]

    def is_cantilever(self, index: int) -> bool:
        """Whether it is part of a special wall that is meant to hinge at one section."""
        return self.piers[index].special and not self.is_wall_pier(index)

    def critical(self, index: int) -> "CoreCheck":
        """The first to yield of this storey and those under it. A hinge above would not limit its shear."""
        below = self.below
        if not (below and self.piers[index].rise > 0 and all(e.is_cantilever(index) for e in (self, below))):
            return self
        lower = below.critical(index)
        return lower if 0 < lower.overstrength(index) <= self.overstrength(index) else self

    def shear_at_yield(self, index: int) -> float:
        """In this storey, when the wall reaches its nominal moment at its critical section (21.2.4.1)."""
        shear = float(self.piers[index].forces.magnitudes[..., V2].max())
        return shear * max(self.critical(index).overstrength(index), 1.0)

    def neutral_axis(self, index: int, end: int) -> Quantity:
        """From one end of a pier, when the greatest axial force and sway towards that end compress it."""
        if index not in self._depths:
            pier, own = self.piers[index], self.in_plane(index)
            load = self._in_plane_demands(index, self.demands.seismic)[0].max() * 1e3
            # Where the core reaches beyond the pier's end, its compression begins out there.
            xs = [x for part in own.polygons for x, _ in part.corners]
            low, high = np.add(self.shape.extent(pier), np.dot(pier.segment[0], pier.along))
            beyond = np.array([low - min(xs), max(xs) - high]).clip(min=0)
            self._depths[index] = (nominal_surface(own).depth_at(np.full(2, load), _SENSES) - beyond).clip(
                0, self.shape.straight_lengths[index]
            )
        return mm(f"c_{end + 1}", self._depths[index][end], 0)

    def _edge_stress(self, pier: DesignPier, end: int) -> Quantity:
        shape, column, points = self.section, self.shape.end_column(pier, end), self.demands.seismic
        corners = shapely.get_coordinates(web_outline(pier))[[1, 2] if end else [0, 3]]
        if column is not None:
            corners = shapely.get_coordinates(self.shape.columns[column])
        if all(abs(geometry.cross(each.along, pier.along)) < _IN_ONE_PLANE for each in self.piers):
            # Bending across a plane wall is its columns' affair, and crushes no end of it.
            along, (x, y) = np.array(pier.along), pier.along
            own = x * x * shape.iyy + 2 * x * y * shape.ixy + y * y * shape.ixx
            arms, moments = (corners - shape.centroid) @ along, points[:, [2, 1]] @ along
            stresses = points[:, 0] * 1e3 / shape.area + np.outer(arms, moments) * 1e6 / own
            corner, point = np.unravel_index(stresses.argmax(), stresses.shape)
            sense = np.sign(arms[corner])
            axial = kn("P_u", points[point, 0]) * THOUSAND / mm2("A_g", shape.area)
            # In metres, where mm⁴ would take fifteen digits.
            arm, inertia_in_m = given("y", abs(arms[corner]) / MM_PER_M, "m", 3), own / MM_PER_M**4
            bending = (
                knm("M_u", sense * moments[point]) * arm / (given("I_g", inertia_in_m, "m⁴", 4) * THOUSAND)
            )
            return derive(f"σ_{end + 1}", axial + bending, "MPa", 2, section("18.10.6.3"))
        inertia = np.array([[shape.iyy, shape.ixy], [shape.ixy, shape.ixx]])
        gradients = np.linalg.solve(inertia, points[:, [2, 1]].T * 1e6)
        return mpa(
            f"σ_{end + 1}", (points[:, 0] * 1e3 / shape.area + (corners - shape.centroid) @ gradients).max()
        )

    def by_displacement(self, index: int) -> bool:
        """Whether the wall is slender and unbroken, so that 18.10.6.2 decides on its boundary elements."""
        pier = self.piers[index]
        slender = pier.height / self.whole_length(index).value >= walls.SLENDER
        return pier.unbroken and slender and not self.is_wall_pier(index)

    def in_hinge(self, index: int) -> bool:
        pier = self.piers[index]
        at_foot = pier.foot_forces.magnitudes[:, 0].max(axis=0)
        return bool(
            pier.rise
            < max(self.whole_length(index).value, MM_PER_M * at_foot[M3] / max(4 * at_foot[V2], 1e-9))
        )

    def trigger(self, index: int, end: int) -> Criterion:
        """Fails where that end of the pier needs a special boundary element."""
        if (index, end) not in self._triggers:
            self._triggers[index, end] = self._trigger(index, end)
        return self._triggers[index, end]

    def _trigger(self, index: int, end: int) -> Criterion:
        pier = self.piers[index]
        if self.by_displacement(index):
            limit = walls.critical_depth(
                self.whole_length(index), mm("δ_u", pier.displacement), mm("h_w", pier.height, 0)
            )
            return Criterion(
                "boundary_needed",
                self.neutral_axis(index, end),
                limit,
                applies=pier.special and self.in_hinge(index),
            )
        # Above the foot, an element that has begun goes on until the stress falls to the lower limit.
        share = walls.BOUNDARY_STRESS_TO_STOP if pier.rise else walls.BOUNDARY_STRESS
        limit = derive("σ_lim", share * mpa("f'_c", pier.fc), "MPa", 2, section("18.10.6.3"))
        stress = self._edge_stress(pier, end)
        return Criterion("boundary_needed", stress, limit, applies=pier.special and stress.value > 0)


def steel_ratio(symbol: str, bars: Spaced, pier: DesignPier) -> Quantity:
    return derive(
        symbol, mm2("A_s", bars.area) / (mm("t_w", pier.thickness, 0) * mm("s", bars.spacing, 0)), "", 5
    )

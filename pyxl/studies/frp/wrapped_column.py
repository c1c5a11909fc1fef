"""The checks of columns in FRP: their confined diagram, their shear, and their hinges."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from pyxl.calc import Array, Clause, Quantity, derive, given, when
from pyxl.codes import jackets
from pyxl.codes.sni2847 import columns
from pyxl.codes.sni2847.basis import mm, mm2, mpa
from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.codes.sni8971 import confinement, seismic, shear
from pyxl.codes.sni8971.basis import section
from pyxl.project.strengthening import Layout
from pyxl.sections.confined import confined_states
from pyxl.studies.frp.layouts import Wrap, laminate_of, proportion, strip_spacing, wrap_tension
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.surfaces import TO_SECTION, Interaction, nominal_surface
from pyxl.studies.retrofit.casing import Casing
from pyxl.studies.retrofit.encased_column import EncasedColumn
from pyxl.studies.retrofit.existing import ExistingColumns

_states = lru_cache(maxsize=256)(confined_states)


@dataclass(frozen=True, eq=False)
class ConfinedDiagram:
    """The design diagram of a wrapped column: straight from pure compression through the two states."""

    column: ColumnCheck
    layout: Layout
    radius: float

    @cached_property
    def concrete(self) -> tuple[confinement.Confined, confinement.Confined]:
        """In pure compression, and with bending."""
        column, (short, long) = self.column, sorted(self.column.sizes)
        shape = confinement.circle(mm("D", long, 0))
        if not column.shape.circular:
            steel = given("ρ_g", column.bars.bars.area / column.gross.value, "", 4)
            shape = confinement.rectangle(
                mm("b", short, 0), mm("h", long, 0), mm("r_c", self.radius, 0), steel
            )
        frp = laminate_of(self.layout)
        return confinement.confined(frp, shape, column.fc, False), confinement.confined(
            frp, shape, column.fc, True
        )

    @cached_property
    def cap(self) -> Quantity:
        bars = self.column.bars.bars
        fy = mpa("f_y", self.column.detailing.fy(bars.size))
        squash = columns.squash_load(self.column.gross, mm2("A_st", bars.area), self.concrete[0].strength, fy)
        return replace(columns.axial_cap(squash, self.column.bars.spiral), clause=section("12.1"))

    def nominal(self, direction: Array, steel_factor: float = 1.0) -> Array:
        """(state, P and M, demands) in kN and kN·m."""
        bent = self.concrete[1]
        states = _states(
            self.column.section.with_steel_factor(steel_factor), bent.strength.value, bent.strain.value
        )
        return np.array(
            [
                [np.interp(direction, np.arctan2(my, mx), each) for each in (p, np.hypot(mx, my))]
                for p, mx, my in (states / TO_SECTION).transpose(0, 2, 1)
            ]
        )

    def corners(self, direction: Array) -> Array:
        """(3, P and M, demands): the points A, B and C."""
        found = self.nominal(direction) * (0.75 if self.column.bars.spiral else 0.65)
        found[:, 0] = np.minimum(found[:, 0], self.cap.value)
        top = np.array([np.full_like(direction, self.cap.value), np.zeros_like(direction)])
        return np.array([top, *found])

    @property
    def pressure(self) -> Quantity:
        """The ratio that must reach its least. Bending holds the wrap's strain, and so its pressure, lower.

        A load within a tenth of the depth from the centre counts as pure compression (12.2).
        """
        plain = self.column.interaction
        p, mx, my = plain.points.transpose(2, 0, 1)
        counts = plain.ratios >= np.minimum(plain.ratios.max(axis=1, keepdims=True), 1.0)
        eccentricity = np.hypot(mx / self.column.sizes[0], my / self.column.sizes[1]) * 1e3
        pure, bent = (each.ratio for each in self.concrete)
        assert pure.formula and bent.formula
        formula = when((counts & (eccentricity > 0.1 * p)).any(axis=1), bent.formula, pure.formula)
        return derive(pure.symbol, formula, "", 3, pure.clause)

    def ratios(self, points: Array) -> Array:
        """Infinite for a demand below the ray through C, where a wrap adds nothing."""
        p, mx, my = np.array([points[:, 0], *np.abs(points[:, 1:].T)])
        m, corners = np.hypot(mx, my), self.corners(np.arctan2(my, mx))
        found = np.full(len(p), np.inf)
        for (p0, m0), (p1, m1) in pairwise(corners):
            between = (p > 0) & (m * p0 >= p * m0) & (m * p1 <= p * m1)
            found = np.where(between, (p * (m1 - m0) - m * (p1 - p0)) / (p0 * m1 - m0 * p1), found)
        return found


class WrappedColumn(EncasedColumn):
    def __init__(self, columns: ExistingColumns, whole: Layout | None, wraps: Mapping[str, Wrap]) -> None:
        super().__init__(columns)
        self.whole, self.wraps = whole, wraps

    def jacket(self, layout: Layout) -> ConfinedDiagram:
        return ConfinedDiagram(self.bare, layout, self.terms.choices.corner_radius)

    @cached_property
    def interaction(self) -> Interaction:
        plain = self.bare.interaction
        if self.whole is None:
            return plain
        jacket = self.jacket(self.whole)
        confined = jacket.ratios(plain.points.reshape(-1, 3)).reshape(plain.ratios.shape)
        enough = np.broadcast_to(jacket.pressure.value >= confinement.LEAST_PRESSURE, self.count)
        ratios = np.where(enough[:, None], np.minimum(plain.ratios, confined), plain.ratios)
        return replace(plain, ratios=ratios, cap=jacket.cap if enough.all() else None)

    def largest_moment(self, axis: int, probable: bool) -> Array:
        """A wrap that confines its ends lets them carry more."""
        plain, ends = self.bare.largest_moment(axis, probable), self.wraps.get("ends")
        layout = ends.layout if ends and ends.is_closed else self.whole
        if layout is None or self.jacket(layout).concrete[0].ratio.value < confinement.LEAST_PRESSURE:
            return plain
        states = self.jacket(layout).nominal(
            np.array([axis * math.pi / 2]), PROBABLE_STRESS if probable else 1.0
        )
        # Under the balanced load the confined curve runs down to the plain one at no axial force.
        share = (self.demands.seismic_axial[:, 0] / states[1, 0]).clip(0, 1)
        return plain + share * np.maximum(states[:, 1].max() - plain, 0)

    def design_shear(
        self, zone: str, concrete: Quantity, steel: Quantity, b: Quantity, d: Quantity
    ) -> Quantity:
        if zone not in self.wraps:
            return super().design_shear(zone, concrete, steel, b, d)
        layout = self.wraps[zone].layout
        sizes = d.named("d_fv"), mm("w_f", layout.width, 0), mm("s_f", layout.spacing, 0)
        sheet = shear.sheet_shear(laminate_of(layout), layout.scheme, self.fc, *sizes, self.shape.circular)
        steel = jackets.old_hoops_shear(steel, mm("s", self.bars.ties[zone].spacing, 0), d)
        return shear.design_shear(concrete, steel, sheet, layout.scheme, self.fc, b, d)

    def proportion(self, aspect: float, clause: Clause) -> Criterion:
        short, long = sorted(self.sizes)
        found = proportion(mm("b", short, 0), mm("h", long, 0), aspect, clause)
        return replace(found, applies=not self.shape.circular)

    def casing(self, zone: str) -> Casing | None:
        if (wrap := self.wraps.get(zone)) is None:
            return None
        layout, depth = wrap.layout, mm("d", 0.8 * min(self.sizes))
        widest = shear.widest_spacing(depth, mm("w_f", layout.width, 0))
        spacing = strip_spacing(layout, widest, zone)
        casing = Casing(wrap_tension(layout, self.fc, depth), spacing)
        if not wrap.is_closed or wrap.use == "shear":
            return casing
        frp, sides = laminate_of(layout), (mm("b", self.shape.width, 0), mm("h", self.shape.depth, 0))
        ratio = seismic.volume_ratio(frp.plies * frp.thickness, *sides)
        held = self.against_buckling(zone, ratio, seismic.hoop_stress(frp))
        return replace(
            casing, holding=(held,), confining=self.hinge(zone, layout) if wrap.use != "ties" else ()
        )

    def hinge(self, zone: str, layout: Layout) -> tuple[Criterion, ...]:
        """The depth of compression is that of the unconfined section under its greatest load, which is
        deeper."""
        confined, surface, load = (
            self.jacket(layout).concrete[0],
            nominal_surface(self.section),
            self.demands.seismic_axial,
        )
        height = mm("l_u", self.demands.clear_height, 0)
        demand = seismic.rotation_demand(self.terms.drift, mm("h_sx", self.demands.height, 0), height)
        found = [
            Criterion("frp_pressure", confinement.LEAST_PRESSURE_RATIO, confined.ratio, zone),
            replace(self.proportion(seismic.MOST_ASPECT, section("13.3.1")), place=zone),
        ]
        for axis, name in enumerate(("depth", "width")):
            c = mm("c", surface.depth_at(load[:, 0] * 1e3, np.full(self.count, axis * math.pi / 2)))
            d = mm("d", self.sizes[axis] - self.cage.inset)
            capacity = seismic.rotation_capacity(confined.strain, c, d, self.bar, self.fy)
            found.append(Criterion("hinge_rotation", demand, capacity, f"{zone}_{name}"))
        return tuple(found)

    def clamping(self) -> tuple[Criterion, ...]:
        if not ((wrap := self.wraps.get("ends")) and wrap.is_closed):
            return ()
        frp = laminate_of(wrap.layout)
        needed = seismic.clamping_thickness(frp.modulus, mm("D", max(self.sizes), 0), self.shape.circular)
        return (
            Criterion("lap_clamp", needed, derive("t_j", frp.plies * frp.thickness, "mm", 2), "ends"),
            replace(self.proportion(seismic.MOST_ASPECT, section("13.3.1")), place="ends"),
        )

"""The checks of columns that share a section and its bars."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from pyxl.calc import Array, Clause, Quantity, derive, given, greatest, when
from pyxl.codes.sni1729.braces import SEISMIC
from pyxl.codes.sni2847 import columns, frames, shear
from pyxl.codes.sni2847.basis import (
    SHEAR_PHI,
    beta1,
    clear_spacing,
    kn,
    knm,
    mm,
    mm2,
    mpa,
    section,
    shear_yield,
)
from pyxl.project.reinforcement import ColumnBars, Detailing, Spaced
from pyxl.sections.shape import Bar, Circle, ConcreteSection, Rectangle
from pyxl.studies.members.arrangement import column_cage
from pyxl.studies.members.column_demands import ColumnDemands
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.surfaces import Interaction, axial_cap, nominal_surface

# The shear along the depth, with the moment about x; then along the width.
SHEAR_DIRECTIONS = ("depth", "width")


class ColumnCheck:
    """Raises `NoRoomError` for bars that do not fit."""

    def __init__(
        self, shape: ConcreteShape, bars: ColumnBars, demands: ColumnDemands, detailing: Detailing
    ) -> None:
        self.shape, self.bars, self.demands, self.detailing = shape, bars, demands, detailing
        self.cage = column_cage(bars, shape.width, shape.depth, shape.circular, detailing)
        size, self.fc = bars.bars.size, mpa("f'_c", shape.fc)
        x, y = shape.width / 2, shape.depth / 2
        outline = Circle(shape.depth) if shape.circular else Rectangle(-x, -y, x, y)
        steel = tuple(Bar(*point, size.area, detailing.fy(size)) for point in self.cage.points)
        self.section = ConcreteSection((outline,), steel, shape.fc, beta1(self.fc).value)
        self.gross, self.bar = mm2("A_g", self.section.area), mm("d_b", size.diameter, 0)
        self.sizes = shape.depth, shape.width
        self.ductility = str(demands.ductility[0])

    def all(self) -> tuple[Criterion, ...]:
        bars = self.bars
        ties = (
            *self.ties("ends", bars.end_ties, bars.legs_across),
            *self.ties("middle", bars.middle_ties, bars.legs_across),
        )
        return (*self.longitudinal(), *ties, *self.proportions())

    @cached_property
    def _magnified(self) -> list[dict[str, Any]]:
        """For each way: the moments (columns, combinations, ends) with slenderness, and their working."""
        demands, found = self.demands, []
        length, load = (
            mm("l_u", np.broadcast_to(demands.clear_height[:, None], demands.sustained.shape), 0),
            kn("P_u", demands.axial[..., 0].clip(min=0)),
        )
        for way, size in enumerate(self.sizes):
            slenderness = columns.slenderness(length, mm("h", size, 0), self.shape.circular)
            sway = np.where(
                slenderness.value > columns.SWAY_SLENDERNESS,
                demands.sway_magnifier[:, way].max(axis=1)[:, None],
                1.0,
            )
            swaying = sway[..., None] * demands.swaying[:, :, way]
            senses = np.array([demands.steady[:, :, way] + sign * swaying for sign in (1, -1)])
            larger = np.abs(senses).max(axis=-1)
            # Moments of one sign at both ends bend the column in single curvature.
            ratios = np.where(larger > 1e-9, -senses.prod(axis=-1) / np.maximum(larger, 1e-9) ** 2, -1.0)
            worse = np.take_along_axis(ratios, (larger * (0.6 - 0.4 * ratios)).argmax(axis=0)[None], axis=0)[
                0
            ]
            ratio = given("(M_1/M_2)", worse, "", 3)
            limit = columns.braced_limit(ratio)
            slender = slenderness.value > limit.value
            gross = self.section.area * size**2 / (16 if self.shape.circular else 12)
            steel = sum(bar.area * (bar.y, bar.x)[way] ** 2 for bar in self.section.bars)
            inertias = given("I_g", gross, "mm⁴", 0), given("I_se", steel, "mm⁴", 0)
            buckling = columns.buckling_load(self.fc, *inertias, given("β_dns", demands.sustained), length)
            least = columns.least_moment(load, mm("h", size, 0))
            # Where the least moment governs, its own shape is unknown, and single curvature is assumed.
            ratio = given(
                ratio.symbol, np.where(slender & (least.value > larger.max(axis=0)), -1.0, worse), "", 3
            )
            magnifier = columns.braced_magnifier(load, buckling, ratio, slender)
            first_order = np.maximum(
                np.abs(senses).max(axis=0), np.where(slender, least.value, 0.0)[..., None]
            )
            steps = slenderness, limit, magnifier
            found.append(
                {
                    "moments": magnifier.value[..., None] * first_order,
                    "total": magnifier.value * sway,
                    "steps": steps,
                }
            )
        return found

    @cached_property
    def interaction(self) -> Interaction:
        """Both ends of each combination, at its most and its least axial force."""
        mx, my = (each["moments"][..., None] for each in self._magnified)
        if self.shape.circular:
            # The moment may point anywhere: through a bar and between two.
            turn, resultant = np.array([0.0, math.pi / self.bars.bars.count]), np.hypot(mx, my)
            mx, my = (resultant[..., None] * each for each in (np.cos(turn), np.sin(turn)))
        axial = self.demands.axial[:, :, None, :]
        points = np.stack(
            np.broadcast_arrays(axial[..., None] if self.shape.circular else axial, mx, my), axis=-1
        )
        return Interaction.of(self.section, points.reshape(len(points), -1, 3), self.bars.spiral)

    def longitudinal(self) -> Iterator[Criterion]:
        rows, combinations = np.arange(len(self.demands.axial)), self.demands.axial.shape[1]
        by = np.repeat(np.arange(combinations), self.interaction.points.shape[1] // combinations)
        governing = by[self.interaction.governing]
        weaker = self._magnified[int(self.shape.width < self.shape.depth)]
        yield self.interaction.criterion(by, tuple(step.at((rows, governing)) for step in weaker["steps"]))
        total = given("M_c/M_2", np.max([each["total"].max(axis=1) for each in self._magnified], axis=0))
        yield Criterion(
            "second_order", total, given("δ_max", columns.MOST_MAGNIFICATION, "", 1, section("6.2.6"))
        )
        yield from self._under_braces()
        ratio = derive("ρ_g", mm2("A_st", self.bars.bars.area) / self.gross, "", 4)
        special = self.ductility == "special"
        clause = section("18.7.4.1" if special else "10.6.1.1")
        yield Criterion("least_steel", given("ρ_min", columns.LEAST_STEEL, "", 2, clause), ratio)
        yield Criterion(
            "most_steel",
            ratio,
            given("ρ_max", columns.MOST_SPECIAL_STEEL if special else columns.MOST_STEEL, "", 2, clause),
        )
        gap = clear_spacing(self.bar.value, self.detailing.aggregate, in_column=True)
        yield Criterion("bar_gap", gap, mm("s_c", min(self.cage.pitches) - self.bar.value))
        if self.shape.circular and (special or self.bars.spiral):
            fewest = given("n_min", 6, "", 0, section("18.7.4.2" if special else "10.7.3.1"))
            yield Criterion("bar_count", fewest, given("n", self.bars.bars.count, "", 0))

    def _under_braces(self) -> Iterator[Criterion]:
        """Axial force alone: F2.3 of SNI 7860 lets the moments be left out."""
        (pushed, pulled), (heavy, light) = self.demands.from_braces.T, self.demands.gravity_axial.T
        if not (braced := pushed + pulled > 0).any():
            return
        clause, by = Clause(SEISMIC, "F2.3"), np.full(len(braced), CAPACITY_DESIGN)
        down = derive("P_u", kn("P_br", pushed) + kn("P_g", heavy), "kN", 2, clause)
        yield Criterion(
            "brace_compression",
            down,
            axial_cap(self.section, self.bars.spiral),
            "",
            by,
            braced,
            source=clause,
        )
        up = derive("T_u", kn("T_br", pulled) - kn("P_g", light), "kN", 2, clause)
        strength = columns.tensile_strength(
            mm2("A_st", self.bars.bars.area), mpa("f_y", self.section.bars[0].fy)
        )
        yield Criterion("brace_tension", up, strength, "", by, braced & (up.value > 0), source=clause)

    def proportions(self) -> Iterator[Criterion]:
        if self.ductility == "special":
            clause, side = section("18.7.2.1"), mm("b", min(self.sizes), 0)
            least_side = greatest(
                columns.LEAST_SPECIAL_SIDE, columns.LEAST_SIDE_RATIO * mm("h", max(self.sizes), 0)
            )
            yield Criterion("least_width", derive("b_min", least_side, "mm", 0, clause), side)

    def least_moment(self, direction: Any) -> Array:
        """The nominal strength at the axial force of the earthquake combinations that makes it lowest."""
        high, low = self.demands.seismic_axial.T * 1e3
        return (
            nominal_surface(self.section).least_moment(low, high, np.broadcast_to(direction, low.shape)) / 1e6
        )

    def largest_moment(self, way: int, probable: bool) -> Array:
        high, low = self.demands.seismic_axial.T * 1e3
        surface = nominal_surface(self.section, probable)
        return surface.largest_moment(low, high, np.full_like(low, way * math.pi / 2)) / 1e6

    @cached_property
    def _design_shears(self) -> list[Quantity]:
        """In the plane of a wall a column cannot hinge by itself, and keeps its analysed shear."""
        found = []
        for way in (0, 1):
            analysed = kn("V_u", self.demands.shear[:, way])
            if self.ductility != "ordinary":
                swaying = self._capacity_shear(way, analysed)
                formula = when(self.demands.along_wall[:, way], analysed, swaying.formula or swaying)
                analysed = derive(swaying.symbol, formula, "kN", 2, swaying.clause)
            found.append(analysed)
        return found

    def _capacity_shear(self, way: int, analysed: Quantity) -> Quantity:
        demands, special = self.demands, self.ductility == "special"
        height, moment = (
            mm("l_u", demands.clear_height, 0),
            knm("M_pr" if special else "M_n", self.largest_moment(way, special)),
        )
        own = frames.sway_shear(moment, moment, height, "18.7.6.1.1" if special else "18.4.3.1")
        if not special:
            return frames.intermediate_shear(
                own, kn("V_Ω", demands.overstrength_shear[:, way]), analysed, "18.4.3.1"
            )
        ends, turn = [], np.abs(demands.turn[:, way])
        for end, joints in enumerate((demands.foot, demands.head)):
            delivered = (
                np.where(turn > 1e-9, turn * joints.probable, 0.0).sum(axis=1) * demands.moment_shares[:, end]
            )
            # A foundation or a wall, or beams whose bars are unknown, can yield the column itself.
            ends.append(
                knm(f"M_b{end + 1}", np.where(delivered > 0, np.fmin(delivered, moment.value), moment.value))
            )
        from_beams = frames.sway_shear(ends[0], ends[1], height, "18.7.6.1.1").named("V_b")
        return columns.capacity_shear(own, from_beams, analysed)

    def shear_capacity(
        self, way: int, ties: Spaced, legs: int, lost: Any = False
    ) -> tuple[Quantity, Quantity, Quantity, Quantity]:
        """The design strength, the concrete's share, and the web's width and depth."""
        b = mm("b_w", self.sizes[1 - way], 0)
        d = mm("d", 0.8 * self.sizes[way] if self.shape.circular else self.sizes[way] - self.cage.inset)
        axial = kn("N_u", self.demands.seismic_axial[:, 1]), self.gross
        concrete, fyt = (
            shear.concrete_shear(self.fc, b, d, axial, lost),
            shear_yield(self.detailing.fy(ties.size)),
        )
        steel = shear.steel_shear(mm2("A_v", legs * ties.size.area), fyt, d, mm("s", ties.spacing, 0))
        return self.design_shear(concrete, steel, b, d), concrete, b, d

    def design_shear(self, concrete: Quantity, steel: Quantity, b: Quantity, d: Quantity) -> Quantity:
        return shear.design_shear(concrete, steel, self.fc, b, d)

    def legs(self, ties: Spaced, across: int | None) -> tuple[int, int]:
        return (2, 2) if self.shape.circular else (ties.count, across or ties.count)

    def ties(self, zone: str, ties: Spaced, across: int | None) -> Iterator[Criterion]:
        """`ties` may differ from the column's own in legs and spacing, so that design can try others."""
        spacing, tie, legs = (
            mm("s", ties.spacing, 0),
            mm("d_t", ties.size.diameter, 0),
            self.legs(ties, across),
        )
        side, special = mm("b", min(self.sizes), 0), self.ductility == "special"
        if self.bars.spiral:
            yield Criterion(
                "hoop_spacing", spacing, derive("s_max", 75 + tie, "mm", 0, section("25.7.3.1")), zone
            )
            yield self._circular_confinement(
                columns.least_spiral(self.gross, self._core()[2], self.fc, self._fyt(ties)), ties, zone
            )
        else:
            yield Criterion("hoop_spacing", spacing, columns.tie_spacing(self.bar, tie, side), zone)
        yield Criterion("tie_size", columns.least_tie(self.bar.value), tie, zone)
        if zone == "ends" and self.ductility == "intermediate":
            yield Criterion(
                "hinge_spacing",
                spacing,
                columns.intermediate_spacing(side, self.bar, tie),
                zone,
                steps=(self.hinge_length,),
            )
        elif special and zone == "middle":
            yield Criterion("hoop_spacing", spacing, columns.special_middle_spacing(self.bar), zone)
        elif special:
            yield from self._confinement(ties, legs)
        for way, name in enumerate(SHEAR_DIRECTIONS):
            yield from self._shear(way, f"{zone}_{name}", ties, legs[way], special and zone == "ends")
            if not self.shape.circular:
                count, wide = self.cage.counts[way], self.cage.pitches[way] - self.bar.value > 150
                needed = given("n_min", count if wide else count // 2 + 1, "", 0, section("25.7.2.3"))
                yield Criterion("legs", needed, given("n", legs[way], "", 0), f"{zone}_{name}")

    def _shear(self, way: int, place: str, ties: Spaced, legs: int, in_hinge: bool) -> Iterator[Criterion]:
        demand = self._design_shears[way]
        lost = in_hinge & frames.hinge_loses_concrete(
            demand.value, demand.value, self.demands.seismic_axial[:, 1], self.gross.value, self.shape.fc
        )
        capacity, concrete, b, d = self.shear_capacity(way, ties, legs, lost)
        by = np.where(
            demand.value > self.demands.shear[:, way] + 1e-9, CAPACITY_DESIGN, self.demands.shear_by[:, way]
        )
        # Unknown beams might limit the capacity shear, so a failure by that alone is not proven.
        unsure = np.isnan(self.demands.head.probable).any(axis=1) & (self.ductility == "special")
        between = (self.demands.shear[:, way] <= capacity.value) & (capacity.value < demand.value)
        yield Criterion("shear", demand, capacity, place, by, known=~(unsure & between))
        needs_ties, spacing = demand.value > SHEAR_PHI.value * concrete.value / 2, mm("s", ties.spacing, 0)
        least = shear.least_hoops(self.fc, b, spacing, shear_yield(self.detailing.fy(ties.size)))
        yield Criterion(
            "least_hoops",
            least,
            mm2("A_v", legs * ties.size.area),
            place,
            applies=needs_ties,
            source=section("10.6.2.2"),
        )
        limit = shear.hoop_spacing(shear.required_steel_shear(demand, concrete), self.fc, b, d)
        yield Criterion(
            "hoop_spacing", spacing, limit, place, applies=needs_ties, source=section("10.7.6.5.2")
        )

    @property
    def hinge_length(self) -> Quantity:
        return columns.hinge_length(mm("h", max(self.sizes), 0), mm("l_u", self.demands.clear_height, 0))

    def _fyt(self, ties: Spaced) -> Quantity:
        return mpa("f_yt", min(self.detailing.fy(ties.size), 700))

    def _core(self) -> tuple[Quantity, Quantity, Quantity]:
        """Its width, depth and area, to the outside of the hoops."""
        width, depth = (
            mm(name, size - 2 * self.detailing.column_cover, 0)
            for name, size in (("b_c", self.shape.width), ("h_c", self.shape.depth))
        )
        return (
            width,
            depth,
            mm2("A_ch", width.value * depth.value * (math.pi / 4 if self.shape.circular else 1)),
        )

    def _circular_confinement(self, needed: Quantity, ties: Spaced, zone: str) -> Criterion:
        core, tie = self._core()[0].named("D_c"), mm("d_t", ties.size.diameter, 0)
        ratio = 4 * mm2("A_sp", ties.size.area) * (core - tie) / (core**2 * mm("s", ties.spacing, 0))
        return Criterion("confinement", needed, derive("ρ_s", ratio, "", 5), zone)

    def _confinement(self, ties: Spaced, legs: tuple[int, int]) -> Iterator[Criterion]:
        load, spacing = kn("P_u", self.demands.seismic_axial[:, 0]), mm("s", ties.spacing, 0)
        side, (*sides, core) = mm("b", min(self.sizes), 0), self._core()
        if self.shape.circular:
            limit = columns.special_spacing(side, self.bar, mm("h_x", self.cage.pitches[0]))
            yield Criterion("hinge_spacing", spacing, limit, "ends", steps=(self.hinge_length,))
            yield self._circular_confinement(
                columns.confinement(self.gross, core, self.fc, self._fyt(ties), load, None), ties, "ends"
            )
            return
        # A leg with no bar to hook round holds nothing.
        held = [min(each, count) for each, count in zip(legs, self.cage.counts, strict=True)]
        hx = mm(
            "h_x",
            max(
                math.ceil((count - 1) / (n - 1)) * pitch
                for n, count, pitch in zip(held, self.cage.counts, self.cage.pitches, strict=True)
            ),
        )
        heavy, supported = (
            columns.heavily_loaded(load.value, self.gross.value, self.shape.fc),
            2 * sum(held) - 4,
        )
        yield Criterion(
            "hinge_spacing",
            spacing,
            columns.special_spacing(side, self.bar, hx),
            "ends",
            steps=(self.hinge_length,),
        )
        yield Criterion("leg_distance", hx, columns.most_leg_distance(heavy), "ends")
        every_bar = given("n", self.bars.bars.count, "", 0, section("18.7.5.2"))
        yield Criterion("held_bars", every_bar, given("n_l", supported, "", 0), "ends", applies=heavy)
        needed = columns.confinement(self.gross, core, self.fc, self._fyt(ties), load, supported)
        for name, count, across in zip(SHEAR_DIRECTIONS, held, sides, strict=True):
            ratio = derive("ρ_s", mm2("A_sh", count * ties.size.area) / (spacing * across), "", 5)
            yield Criterion("confinement", needed, ratio, f"ends_{name}")

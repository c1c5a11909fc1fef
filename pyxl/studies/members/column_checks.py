"""The checks of columns that share a section and its bars."""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from pyxl.calc import Array, Clause, Quantity, derive, given, greatest
from pyxl.calc.units import Flags
from pyxl.codes.sni1729.braces import SEISMIC
from pyxl.codes.sni2847 import columns, frames, shear
from pyxl.codes.sni2847.basis import (
    SHEAR_PHI,
    beta1,
    clear_spacing,
    kn,
    mm,
    mm2,
    mpa,
    section,
    shear_yield,
)
from pyxl.project.reinforcement import ColumnBars, Detailing, Spaced
from pyxl.sections.shape import Bar, Circle, ConcreteSection, Rectangle
from pyxl.studies.members import column_laps, column_shears, column_torsion
from pyxl.studies.members.column_demands import ColumnDemands
from pyxl.studies.members.column_hinges import seismic_ties
from pyxl.studies.members.confinement import SHEAR_DIRECTIONS, Ties
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.surfaces import Interaction, axial_cap, nominal_surface

# What a change of ties alone leaves as it was.
_OF_THE_SECTION = {"_magnified", "interaction", "design_shears", "yields"}


@dataclass(frozen=True, eq=False)
class _Magnified:
    """Bending one way.

    `moments` (columns, combinations, ends) have been raised by `total`, as `steps` show.
    """

    moments: Array
    total: Array
    steps: tuple[Quantity, ...]


class ColumnCheck:
    """Raises `NoRoomError` for bars that do not fit.

    Of a column in a wall only the detailing and the shear across that wall are checked here; its pier has the
    rest.
    """

    ties_kind = Ties

    def __init__(
        self, shape: ConcreteShape, bars: ColumnBars, demands: ColumnDemands, detailing: Detailing
    ) -> None:
        self.shape, self.bars, self.demands, self.detailing = shape, bars, demands, detailing
        self.hoops = self.ties_kind(shape, bars, detailing)
        self.cage = self.hoops.cage
        size, self.fc = bars.bars.size, mpa("f'_c", shape.fc)
        x, y = shape.width / 2, shape.depth / 2
        outline = Circle(shape.depth) if shape.circular else Rectangle(-x, -y, x, y)
        steel = tuple(Bar(*point, size.area, detailing.fy(size)) for point in self.cage.points)
        self.section = ConcreteSection((outline,), steel, shape.fc, beta1(self.fc).value)
        self.gross, self.bar = mm2("A_g", self.section.area), mm("d_b", size.diameter, 0)
        self.sizes = shape.depth, shape.width
        self.ductility, self.cast_in = str(demands.ductility[0]), bool(demands.cast_in[0])
        self.in_frame = not self.cast_in or bool(demands.frame_across[0])

    def all(self) -> tuple[Criterion, ...]:
        spare = [column_torsion.spare_bars(self)] if column_torsion.is_twisted(self) else []
        return (*self.longitudinal(), *self.own_ties, *spare, *self.proportions(), *self.laps())

    @cached_property
    def own_ties(self) -> tuple[Criterion, ...]:
        zones, across = self.bars.ties.items(), self.bars.legs_across
        return tuple(each for zone, ties in zones for each in self.ties(zone, ties, across))

    def with_bars(self, bars: ColumnBars) -> "ColumnCheck":
        other = ColumnCheck(self.shape, bars, self.demands, self.detailing)
        other.take_over(self)
        return other

    def take_over(self, earlier: "ColumnCheck") -> None:
        """Keeps what was worked out for the same columns with other ties."""
        if (earlier.section, earlier.bars.spiral) == (self.section, self.bars.spiral):
            vars(self).update({name: vars(earlier)[name] for name in _OF_THE_SECTION & vars(earlier).keys()})

    @property
    def girth(self) -> float:
        return math.pi * self.shape.depth if self.shape.circular else 2 * sum(self.sizes)

    @property
    def strongest_section(self) -> ConcreteSection:
        """With any bars that may add to its demands, though they are not relied on."""
        return self.section

    def as_monolithic(self, shear: Quantity) -> Quantity:
        """The shear that would strain a member cast in one piece as much."""
        return shear

    def at_the_joint(self, criterion: Criterion) -> Criterion:
        return criterion

    def only(self, index: int) -> "ColumnCheck":
        """For one of the columns, keeping what has been worked out for them all."""
        one, rows = copy(self), [index]
        one.demands = self.demands[rows]
        for name in ("own_ties", "yields", "lap_length"):
            vars(one).pop(name, None)
        one.design_shears = [each.at((rows,)) for each in self.design_shears]
        one._magnified = [
            _Magnified(each.moments[rows], each.total[rows], tuple(step.at((rows,)) for step in each.steps))
            for each in self._magnified
        ]
        if whole := vars(self).get("interaction"):
            one.interaction = replace(whole, points=whole.points[rows], ratios=whole.ratios[rows])
        return one

    @cached_property
    def _magnified(self) -> list[_Magnified]:
        demands, found = self.demands, []
        load = kn("P_u", demands.axial[..., 0].clip(min=0))
        for axis, size in enumerate(self.sizes):
            name = "l_u" if np.allclose(demands.unbraced[:, axis], demands.clear_height, atol=0.5) else "l_k"
            length = mm(name, np.broadcast_to(demands.unbraced[:, axis, None], demands.sustained.shape), 0)
            slenderness = columns.slenderness(length, mm("h", size, 0), self.shape.circular)
            sway = np.where(
                slenderness.value > columns.SWAY_SLENDERNESS,
                demands.sway_magnifier[:, axis].max(axis=1)[:, None],
                1.0,
            )
            swaying = sway[..., None] * demands.swaying[:, :, axis]
            senses = np.array([demands.steady[:, :, axis] + sign * swaying for sign in (1, -1)])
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
            steel = sum(bar.area * (bar.y, bar.x)[axis] ** 2 for bar in self.section.bars)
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
            found.append(_Magnified(magnifier.value[..., None] * first_order, magnifier.value * sway, steps))
        return found

    @cached_property
    def interaction(self) -> Interaction:
        """Both ends of each combination, at its most and its least axial force."""
        own = ~(self.demands.along_wall & self.cast_in)
        mx, my = (
            each.moments[..., None] * own[:, k, None, None, None] for k, each in enumerate(self._magnified)
        )
        if self.shape.circular:
            # The moment may point anywhere: through a bar and between two.
            turn, resultant = np.array([0.0, math.pi / self.bars.bars.count]), np.hypot(mx, my)
            mx, my = (resultant[..., None] * each for each in (np.cos(turn), np.sin(turn)))
        axial = self.demands.axial[:, :, None, :]
        points = np.stack(
            np.broadcast_arrays(axial[..., None] if self.shape.circular else axial, mx, my), axis=-1
        )
        return Interaction.of(self.section, points.reshape(len(points), -1, 3), self.bars.spiral)

    def _strength(self) -> Iterator[Criterion]:
        rows, combinations = np.arange(len(self.demands.axial)), self.demands.axial.shape[1]
        by = np.repeat(np.arange(combinations), self.interaction.points.shape[1] // combinations)
        governing = by[self.interaction.governing]
        weaker = self._magnified[int(self.shape.width < self.shape.depth)]
        yield self.interaction.criterion(by, tuple(step.at((rows, governing)) for step in weaker.steps))
        total = given("M_c/M_2", np.max([each.total.max(axis=1) for each in self._magnified], axis=0))
        yield Criterion(
            "second_order", total, given("δ_max", columns.MOST_MAGNIFICATION, "", 1, section("6.2.6"))
        )

    def longitudinal(self) -> Iterator[Criterion]:
        if not self.cast_in:
            yield from self._strength()
        elif (across := ~self.demands.along_wall.all(axis=1)).any():
            # Its pier cannot lend it strength across the wall: plane sections do not hold that way.
            yield from (
                replace(each, name="across_wall", applies=across) for each in islice(self._strength(), 1)
            )
        yield from (*self._under_braces(), *self.bar_limits())

    def bar_limits(self) -> Iterator[Criterion]:
        ratio = derive("ρ_g", mm2("A_st", self.section.steel_area) / self.gross, "", 4)
        special = self.ductility in ("special", "gravity")
        clause = section("18.7.4.1" if special else "10.6.1.1")
        yield Criterion(
            "least_steel", given("ρ_min", columns.LEAST_STEEL, "", 2, clause), ratio, applies=not self.cast_in
        )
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
            mm2("A_st", self.section.steel_area), mpa("f_y", min(each.fy for each in self.section.bars))
        )
        yield Criterion("brace_tension", up, strength, "", by, braced & (up.value > 0), source=clause)

    def proportions(self) -> Iterator[Criterion]:
        if self.ductility == "special" and not self.cast_in:
            clause, side = section("18.7.2.1"), mm("b", min(self.sizes), 0)
            least_side = greatest(
                columns.LEAST_SPECIAL_SIDE, columns.LEAST_SIDE_RATIO * mm("h", max(self.sizes), 0)
            )
            yield Criterion("least_width", derive("b_min", least_side, "mm", 0, clause), side)

    def laps(self) -> Iterator[Criterion]:
        return column_laps.criteria(self)

    @cached_property
    def lap_length(self) -> Quantity:
        return column_laps.lap_length(self)

    @cached_property
    def yields(self) -> Flags:
        """Of those outside the seismic system, the ones that the design displacement takes past their
        strength."""
        return Interaction.of(self.section, self.demands.induced, self.bars.spiral).ratios.max(axis=1) > 1

    def least_moment(self, direction: Any, axial: Array) -> Array:
        """The lowest nominal strength between each column's most and least `axial` force."""
        high, low = axial.T * 1e3
        return (
            nominal_surface(self.section).least_moment(low, high, np.broadcast_to(direction, low.shape)) / 1e6
        )

    def largest_moment(self, axis: int, probable: bool) -> Array:
        high, low = self.demands.seismic_axial.T * 1e3
        surface = nominal_surface(self.strongest_section, probable)
        return surface.largest_moment(low, high, np.full_like(low, axis * math.pi / 2)) / 1e6

    @cached_property
    def design_shears(self) -> list[Quantity]:
        return column_shears.design_shears(self)

    def shear_capacity(
        self, axis: int, ties: Spaced, legs: int, lost: Any = False, zone: str = ""
    ) -> tuple[Quantity, Quantity, Quantity, Quantity]:
        """The design strength, the concrete's share, and the web's width and depth."""
        b = mm("b_w", self.sizes[1 - axis], 0)
        d = mm("d", 0.8 * self.sizes[axis] if self.shape.circular else self.sizes[axis] - self.cage.inset)
        axial = kn("N_u", self.demands.seismic_axial[:, 1]), self.gross
        concrete = shear.concrete_shear(self.fc, b, d, axial, lost)
        fyt = shear_yield(self.detailing.fy(ties.size))
        steel = shear.steel_shear(mm2("A_v", legs * ties.size.area), fyt, d, mm("s", ties.spacing, 0))
        return self.design_shear(zone, concrete, steel, b, d), concrete, b, d

    def nominal_shears(self) -> Array:
        """(columns, along the depth and the width), in the weaker zone and with the concrete's share."""
        found = [
            [
                self.shear_capacity(axis, ties, legs, zone=zone)[0].value
                for axis, legs in enumerate(self.hoops.legs(ties, self.bars.legs_across))
            ]
            for zone, ties in self.bars.ties.items()
        ]
        return np.min(found, axis=0).T / SHEAR_PHI.value

    def design_shear(
        self, zone: str, concrete: Quantity, steel: Quantity, b: Quantity, d: Quantity
    ) -> Quantity:
        return shear.design_shear(concrete, steel, self.fc, b, d)

    def ties(self, zone: str, ties: Spaced, across: int | None) -> Iterator[Criterion]:
        """`ties` may differ from the column's own in legs and spacing, so that design can try others."""
        spacing = mm("s", ties.spacing, 0)
        tie = mm("d_t", ties.size.diameter, 0)
        legs = self.hoops.legs(ties, across)
        side, special = (
            mm("b", min(self.sizes), 0),
            self.in_frame and self.ductility in ("special", "gravity"),
        )
        if self.bars.spiral:
            yield Criterion(
                "hoop_spacing", spacing, derive("s_max", 75 + tie, "mm", 0, section("25.7.3.1")), zone
            )
            yield self.hoops.spiral(ties, zone)
        else:
            yield Criterion("hoop_spacing", spacing, columns.tie_spacing(self.bar, tie, side), zone)
        yield Criterion("tie_size", columns.least_tie(self.bar.value), tie, zone)
        if self.in_frame:
            yield from seismic_ties(self, zone, ties, across)
        in_hinge = special & (self.demands.is_short | (zone == "ends"))
        for axis, name in enumerate(SHEAR_DIRECTIONS):
            shears = self._shear(axis, zone, ties, legs[axis], in_hinge)
            if self.cast_in:
                # Along its wall, its shear is the pier's.
                across_wall = ~self.demands.along_wall[:, axis]
                shears = (
                    replace(each, applies=each.applies & across_wall) for each in shears if across_wall.any()
                )
            yield from shears
            if column_torsion.is_twisted(self):
                yield from column_torsion.with_shear(self, axis, f"{zone}_{name}", ties, legs[axis])
            if not self.shape.circular:
                needed = columns.least_legs(self.cage.counts[axis], self.cage.pitches[axis] - self.bar.value)
                yield Criterion(
                    "legs",
                    needed,
                    given("n", self.hoops.holding(ties, across)[axis], "", 0),
                    f"{zone}_{name}",
                )

    def _shear(self, axis: int, zone: str, ties: Spaced, legs: int, in_hinge: Flags) -> Iterator[Criterion]:
        demand, place = self.design_shears[axis], f"{zone}_{SHEAR_DIRECTIONS[axis]}"
        lost = in_hinge & frames.hinge_loses_concrete(
            demand.value, demand.value, self.demands.seismic_axial[:, 1], self.gross.value, self.shape.fc
        )
        capacity, concrete, b, d = self.shear_capacity(axis, ties, legs, lost, zone)
        by = np.where(
            demand.value > self.demands.shear[:, axis] + 1e-9, CAPACITY_DESIGN, self.demands.shear_by[:, axis]
        )
        # Unknown beams might limit the capacity shear, so a failure by that alone is not proven.
        unsure = np.isnan(self.demands.delivered[:, axis]).any(axis=1) & ~self.demands.is_short
        unsure &= self.ductility in ("special", "gravity")
        between = (self.demands.shear[:, axis] <= capacity.value) & (capacity.value < demand.value)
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
        limit, mildest = (
            shear.hoop_spacing(shear.required_steel_shear(self.as_monolithic(each), concrete), self.fc, b, d)
            for each in (demand, kn("V_u", self.demands.shear[:, axis]))
        )
        found = Criterion(
            "hoop_spacing", spacing, limit, place, applies=needs_ties, source=section("10.7.6.5.2")
        )
        yield (
            found.unless_proven("neighbour", ~unsure | (spacing.value > mildest.value))
            if unsure.any()
            else found
        )

    @property
    def hinge_length(self) -> Quantity:
        """From the joint's face, and so with the highest gusset, at whose end the column hinges."""
        own = columns.hinge_length(mm("h", max(self.sizes), 0), mm("l_u", self.demands.clear_height, 0))
        if not (gussets := self.demands.gussets.max(axis=(1, 2))).any():
            return own
        return derive("l_o,g", own + mm("l_g", gussets, 0), "mm", 0, own.clause)

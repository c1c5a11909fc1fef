"""Slabs and stairs as strips a metre wide, and the checks of each layer of their bars."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from pyxl.calc import Array, Clause, Expr, Quantity, derive, given, greatest, when
from pyxl.calc.units import MM_PER_M
from pyxl.codes import pbi1971
from pyxl.codes.sni1726.category import SEVERE_CATEGORIES
from pyxl.codes.sni1726.combinations import CANTILEVER_UPLIFT, COMBINATIONS
from pyxl.codes.sni2847 import deflection, flexure, shear, thickness
from pyxl.codes.sni2847.basis import SHEAR_PHI, mm, mpa, section, table
from pyxl.project.reinforcement import Detailing, Spaced
from pyxl.project.stairs import StairLayout, support_moment
from pyxl.studies.loads.gravity import flight_weight
from pyxl.studies.members import deflections
from pyxl.studies.members.bending import bending_strength
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import OWN_LOAD, Criterion
from pyxl.studies.members.slab_spans import STIFF_BEAMS, Panels

_WIDTH = 1000.0
_SLAB_PLACES = ("bottom_x", "bottom_y", "top_x", "top_y")


@dataclass(frozen=True, eq=False)
class Sag:
    """For the panels whose deflection this layer `governs`.

    `shape` is EIΔ over the moment and the span squared.
    It is not `known` where the panel's beams are too soft to be its supports, or a column props it.
    """

    governs: Any
    least_depth: Quantity
    shape: Any
    sustained: Any
    known: Any = True


@dataclass(frozen=True, eq=False)
class Strip:
    """One layer of bars. Where `inner`, it lies on the bars that cross it, taken to be of its own size.

    `spacing_multiple` is the widest spacing in thicknesses. `shares` are those of the unfactored dead and
    live load in the factored one, and `span` is in m. A stair's has no `panels`.
    """

    thickness: float
    fc: float
    moment: Quantity
    inner: Any
    spacing_multiple: Any
    shear: Quantity | None = None
    shares: tuple[Any, ...] = ()
    span: Any = 0.0
    sag: Sag | None = None
    panels: Panels | None = None

    def depth(self, bars: Spaced, detailing: Detailing) -> Any:
        return self.thickness - detailing.slab_cover - bars.size.diameter * (0.5 + np.asarray(self.inner))

    def service_moments(self, index: int) -> tuple[float, float, float]:
        """Of one member: under its dead load, its sustained load and its full load."""
        assert self.sag
        dead, live = (float((self.moment.value * each)[index]) for each in self.shares)
        return (
            dead,
            dead + live * float(np.broadcast_to(self.sag.sustained, len(self.span))[index]),
            dead + live,
        )

    def criteria(self, bars: Spaced, place: str, detailing: Detailing) -> Iterator[Criterion]:
        h, fc, fy = mm("h", self.thickness, 0), mpa("f'_c", self.fc), mpa("f_y", detailing.fy(bars.size))
        spacing, bent = mm("s", bars.spacing, 0), self.moment.value > 0
        area = derive("A_s", given("A_b", bars.size.area, "mm²", 1) * _WIDTH / spacing, "mm²", 1)
        # The clauses for one-way and for two-way slabs are numbered alike.
        depth, chapter = self.depth(bars, detailing), 8 if self.panels and self.panels.two_way[0] else 7
        strength = bending_strength(_WIDTH, self.thickness, [(area.value, depth)], fc, fy)
        yield Criterion(
            "flexure",
            self.moment,
            strength.design,
            place,
            OWN_LOAD,
            bent,
            steps=(area, strength.block),
            source=section(f"{chapter}.5.1.1"),
        )
        ductile = given("ε_t,min", flexure.LEAST_STRAIN, "", 3)
        yield Criterion(
            "strain", ductile, strength.strain, place, applies=bent, source=section(f"{chapter}.3.3.1")
        )
        # Across a one-way span the bottom bars are shrinkage steel; the top ones only hold the others.
        counts = bent | (not place.startswith("top"))
        least = replace(flexure.least_slab_steel(h, fy), clause=table(f"{chapter}.6.1.1"))
        yield Criterion("least_steel", least, area, place, applies=counts)
        yield Criterion(
            "bar_spacing", spacing, flexure.slab_spacing(h, self.spacing_multiple), place, applies=counts
        )
        one_way = bent & np.equal(self.spacing_multiple, 3)
        yield Criterion(
            "crack", spacing, flexure.crack_spacing(fy, detailing.slab_cover), place, applies=one_way
        )
        if self.sag:
            yield from self._deflection(self.sag, area.value, depth, detailing)
        if self.shear is not None:
            concrete = shear.concrete_shear(fc, mm("b", _WIDTH, 0), mm("d", depth))
            capacity = derive("ϕV_c", SHEAR_PHI * concrete, "kN", 2, section(f"{chapter}.5.3.1"))
            yield Criterion("shear", self.shear, capacity, place, OWN_LOAD, self.shear.value > 0)

    def _deflection(self, sag: Sag, steel: float, depth: Any, detailing: Detailing) -> Iterator[Criterion]:
        h = mm("h", self.thickness, 0)
        # No partition stands on a stair.
        brittle = detailing.brittle_finishes and self.panels is not None
        excused = deflections.is_excused(sag.least_depth, h, brittle)
        yield Criterion("least_depth", sag.least_depth, h, applies=sag.governs & excused)
        if np.any(needed := sag.governs & ~excused):
            moments = [self.moment.value * share for share in self.shares]
            found = deflection.deflections(
                deflection.stiffness(_WIDTH, self.thickness, steel, depth, self.fc),
                mpa("f'_c", self.fc),
                moments,
                [sag.shape * each * self.span**2 for each in moments],
                deflection.creep_factor(given("ρ'", 0.0, "", 0)),
                sag.sustained,
            )
            span = mm("l", self.span * MM_PER_M, 0)
            yield from deflections.computed(found, span, brittle, needed, sag.known, "soft_beams")


def factored_load(dead: Any, live: Any) -> Quantity:
    dead, live = given("q_D", dead, "kN/m²", 2), given("q_L", live, "kN/m²", 2)
    return derive("q_u", greatest(1.4 * dead, 1.2 * dead + 1.6 * live), "kN/m²", 3, COMBINATIONS)


def panel_moment(coefficient: Any, load: Quantity, span: Quantity, clause: Clause) -> Quantity:
    return derive("M_u", 0.001 * given("X", coefficient, "", 1) * load * span**2, "kN·m", 3, clause)


def least_thickness(panels: Panels, detailing: Detailing) -> tuple[Quantity, Quantity]:
    """If they span two ways, and if they span one. The strongest steel in stock asks the most."""
    fy = mpa("f_y", max(map(detailing.fy, detailing.slab_sizes)))
    short, long = mm("l_n,x", panels.clear_spans[:, 0], 0), mm("l_n", panels.clear_spans[:, 1], 0)
    two_way = thickness.two_way_slab(
        long, short, given("α_fm", panels.mean_ratio, "", 2), fy, panels.soft_edge
    )
    return two_way, thickness.one_way_slab(mm("l", panels.span, 0), panels.support, fy)


def slab_strips(context: Context, panels: Panels, sustained: Array, more: float = 0.0) -> dict[str, Strip]:
    """With `more` mm of thickness, and its weight."""
    load = factored_load(panels.dead + 0.024 * more, panels.live)
    span = given("l_x", panels.span / MM_PER_M, "m", 3)
    two_way = pbi1971.FIXED_TABLE if panels.fixed_table[0] else pbi1971.RESTRAINED_TABLE
    clause, strips = two_way if panels.two_way[0] else section("6.5.2"), {}
    hangs, coefficients = panels.support == thickness.CANTILEVER, panels.coefficients.copy()
    if context.solved.site.category in SEVERE_CATEGORIES:
        upward = CANTILEVER_UPLIFT * (hangs * panels.dead / load.value)[:, None] * coefficients[:, 1]
        coefficients[:, 0] = np.maximum(coefficients[:, 0], upward)
    least = least_thickness(panels, context.detailing)[0 if panels.two_way[0] else 1]
    # A parabola of moments, less a tenth for each end that is held; a cantilever's is a quarter.
    shape = np.where(hangs, 1 / 4, 5 / 48 * (1 - 0.1 * panels.support))
    supported = (~panels.two_way | (panels.mean_ratio >= STIFF_BEAMS)) & ~panels.propped
    for index, place in enumerate(_SLAB_PLACES):
        face, axis = divmod(index, 2)
        main = panels.axis == axis
        support_shear = derive(
            "V_u", given("k_v", panels.shear_share * main) * load * span, "kN", 2, section("6.5.4")
        )
        strips[place] = Strip(
            panels.thickness[0] + more,
            panels.fc[0],
            panel_moment(coefficients[:, face, axis], load, span, clause),
            inner=~main,
            spacing_multiple=np.where(panels.two_way, 2, np.where(main, 3, 5)),
            shear=support_shear if face else None,
            shares=tuple(panels.in_service * each / load.value for each in (panels.dead, panels.live)),
            span=span.value,
            sag=Sag(main & (hangs == face), least, shape, sustained, supported),
            panels=panels,
        )
    return strips


def stair_load(layouts: Sequence[StairLayout], more: float = 0.0) -> tuple[Array, Array]:
    """Dead and live, on plan, with `more` mm of waist."""
    thicker = (replace(each.stair, waist=each.stair.waist + more / MM_PER_M) for each in layouts)
    dead, live = np.array([(flight_weight(each).value + each.finish, each.live) for each in thicker]).T
    return dead, live


def fixed_end_moment(load: Quantity, span: Quantity) -> Expr:
    return load * span**2 / 12


def stair_strips(detailing: Detailing, layouts: list[StairLayout], more: float = 0.0) -> dict[str, Strip]:
    """The bottom bars carry the longer span as a simple one. The top bars take the moment of fixed ends, or
    that over a landing beam between two spans."""
    longest, second = np.array([each.two_spans for each in layouts]).T
    first, span, next_span = layouts[0].stair, given("l", longest, "m", 3), given("l_2", second, "m", 3)
    dead, live = stair_load(layouts, more)
    load, clause = factored_load(dead, live), section("7.4.1.1")
    shares = dead / load.value, live / load.value
    strip = partial(
        Strip, first.waist * MM_PER_M + more, first.material.strength, shares=shares, span=span.value
    )
    least = thickness.one_way_slab(mm("l", span.value * MM_PER_M, 0), 0, mpa("f_y", detailing.fy_deformed))
    # A flight is longer than its plan, and bends that much more.
    slope = np.array([math.hypot(each.stair.riser, each.stair.going) / each.stair.going for each in layouts])
    sag = Sag(True, least, 5 / 48 * slope, deflection.SUSTAINED_LIVE)
    hogging = when(second > 0, load * support_moment(span, next_span), fixed_end_moment(load, span))
    # That moment adds to the shear on both sides of the beam, and most to that of a short span.
    over, shorter = given("M_lb", hogging.value, "kN·m", 2), given("l_2", second + (second == 0), "m", 3)
    beside = greatest(*(load * each / 2 + over / each for each in (span, shorter)))
    support_shear = derive("V_u", when(second > 0, beside, load * span / 2), "kN", 2, clause)
    return {
        "bottom": strip(derive("M_u", load * span**2 / 8, "kN·m", 2, clause), False, 3, sag=sag),
        "top": strip(derive("M_u", hogging, "kN·m", 2, clause), False, 3, support_shear),
        "distribution": strip(given("M_u", 0.0, "kN·m"), True, 5),
    }

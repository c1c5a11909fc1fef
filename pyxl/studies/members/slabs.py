"""Slabs and stairs, as strips a metre wide: checks the bars that were typed, and chooses the others."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from pyxl.calc import Clause, Quantity, derive, given, greatest
from pyxl.calc.units import MM_PER_M
from pyxl.codes import pbi1971
from pyxl.codes.sni1726.combinations import COMBINATIONS
from pyxl.codes.sni2847 import flexure, shear
from pyxl.codes.sni2847.basis import SHEAR_PHI, mm, mpa, section
from pyxl.project.building import Stair
from pyxl.project.geometry import extents
from pyxl.project.reinforcement import Detailing, SlabBars, Spaced, StairBars
from pyxl.studies.loads.gravity import flight_weight
from pyxl.studies.members.bending import bending_strength
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import OWN_LOAD, Criterion, MemberGroup, all_pass, too_small, without_bars
from pyxl.studies.members.design_member import DesignMember, gathered, stair_member
from pyxl.studies.members.panels import SlabPanel
from pyxl.studies.members.slab_spans import Panels
from pyxl.wording import say

_SPACINGS = (300, 250, 200, 175, 150, 125, 100)
_WIDTH = 1000.0
_SLAB_PLACES = ("bottom_x", "bottom_y", "top_x", "top_y")


@dataclass(frozen=True, eq=False)
class Strip:
    """One layer of bars. Where `inner`, it lies on the bars that cross it, taken to be of its own size.

    `spacing_multiple` is the widest spacing in thicknesses. `shares` are those of the unfactored dead and
    live load in the factored one, and `span` is in m.
    """

    thickness: float
    fc: float
    moment: Quantity
    inner: Any
    spacing_multiple: Any
    shear: Quantity | None = None
    shares: tuple[Any, ...] = ()
    span: Any = 0.0

    def depth(self, bars: Spaced, detailing: Detailing) -> Any:
        return self.thickness - detailing.slab_cover - bars.size.diameter * (0.5 + np.asarray(self.inner))

    def criteria(self, bars: Spaced, place: str, detailing: Detailing) -> Iterator[Criterion]:
        h, fc, fy = mm("h", self.thickness, 0), mpa("f'_c", self.fc), mpa("f_y", detailing.fy(bars.size))
        spacing, bent = mm("s", bars.spacing, 0), self.moment.value > 0
        area = derive("A_s", given("A_b", bars.size.area, "mm²", 1) * _WIDTH / spacing, "mm²", 1)
        depth = self.depth(bars, detailing)
        strength = bending_strength(_WIDTH, self.thickness, [(area.value, depth)], fc, fy)
        yield Criterion(
            "flexure",
            self.moment,
            strength.design,
            place,
            OWN_LOAD,
            bent,
            steps=(area, strength.block),
            source=section("7.5.1.1"),
        )
        ductile = given("ε_t,min", flexure.LEAST_STRAIN, "", 3)
        yield Criterion("strain", ductile, strength.strain, place, applies=bent, source=section("7.3.3.1"))
        # Across a one-way span the bottom bars are shrinkage steel; the top ones only hold the others.
        counts = bent | (not place.startswith("top"))
        yield Criterion("least_steel", flexure.least_slab_steel(h, fy), area, place, applies=counts)
        yield Criterion(
            "bar_spacing", spacing, flexure.slab_spacing(h, self.spacing_multiple), place, applies=counts
        )
        if self.shear is not None:
            concrete = shear.concrete_shear(fc, mm("b", _WIDTH, 0), mm("d", depth))
            capacity = derive("ϕV_c", SHEAR_PHI * concrete, "kN", 2, section("7.5.3.1"))
            yield Criterion("shear", self.shear, capacity, place, OWN_LOAD, self.shear.value > 0)


def factored_load(dead: Any, live: Any) -> Quantity:
    dead, live = given("q_D", dead, "kN/m²", 2), given("q_L", live, "kN/m²", 2)
    return derive("q_u", greatest(1.4 * dead, 1.2 * dead + 1.6 * live), "kN/m²", 3, COMBINATIONS)


def panel_moment(coefficient: Any, load: Quantity, span: Quantity, clause: Clause) -> Quantity:
    return derive("M_u", 0.001 * given("X", coefficient, "", 1) * load * span**2, "kN·m", 3, clause)


def _slab_strips(panels: Panels, more: float = 0.0) -> dict[str, Strip]:
    """With `more` mm of thickness, and its weight."""
    load = factored_load(panels.dead + 0.024 * more, panels.live)
    span = given("l_x", panels.span / MM_PER_M, "m", 3)
    two_way = pbi1971.FIXED_TABLE if panels.fixed_table[0] else pbi1971.RESTRAINED_TABLE
    clause, strips = two_way if panels.two_way[0] else section("6.5.2"), {}
    for index, place in enumerate(_SLAB_PLACES):
        face, axis = divmod(index, 2)
        main = panels.axis == axis
        support_shear = derive(
            "V_u", given("k_v", panels.shear_share * main) * load * span, "kN", 2, section("6.5.4")
        )
        strips[place] = Strip(
            panels.thickness[0] + more,
            panels.fc[0],
            panel_moment(panels.coefficients[:, face, axis], load, span, clause),
            inner=~main,
            spacing_multiple=np.where(panels.two_way, 2, np.where(main, 3, 5)),
            shear=support_shear if face else None,
            shares=(panels.dead / load.value, panels.live / load.value),
            span=span.value,
        )
    return strips


def _stair_strips(stairs: list[Stair], more: float = 0.0) -> dict[str, Strip]:
    """A simple span over the opening's longer side; the supports get two thirds of its moment."""
    first, span = stairs[0], given("l", [max(extents(each.outline)) for each in stairs], "m", 3)
    thicker = [replace(stair, waist=stair.waist + more / MM_PER_M) for stair in stairs]
    dead, live = np.array([(flight_weight(each).value + each.finish, each.live) for each in thicker]).T
    load, clause = factored_load(dead, live), section("7.4.1.1")
    shares = dead / load.value, live / load.value
    strip = partial(
        Strip, first.waist * MM_PER_M + more, first.material.strength, shares=shares, span=span.value
    )
    support_shear = derive("V_u", load * span / 2, "kN", 2, clause)
    return {
        "bottom": strip(derive("M_u", load * span**2 / 8, "kN·m", 3, clause), False, 3),
        "top": strip(derive("M_u", load * span**2 / 12, "kN·m", 3, clause), False, 3, support_shear),
        "distribution": strip(given("M_u", 0.0, "kN·m"), True, 5),
    }


def _choose(sets: list[dict[str, Strip]], detailing: Detailing) -> dict[str, Spaced] | None:
    """Beam bars come last, and only in a strip over twelve times as thick as they are."""
    thinnest = min(strip.thickness for strips in sets for strip in strips.values())
    sizes = (*detailing.slab_sizes, *(each for each in detailing.main_sizes if 12 * each.diameter < thinnest))
    options = sorted(
        (Spaced(1, size, each) for size in dict.fromkeys(sizes) for each in _SPACINGS),
        key=lambda each: (each.size not in detailing.slab_sizes, each.area / each.spacing),
    )
    chosen = {}
    for place in sets[0]:
        passing = (
            bars
            for bars in options
            if all(all_pass(strips[place].criteria(bars, place, detailing)) for strips in sets)
        )
        if (bars := next(passing, None)) is None:
            return None
        chosen[place] = bars
    return chosen


def _groups(
    context: Context,
    parts: list[tuple[DesignMember, ...]],
    strips: Callable[[float], list[dict[str, Strip]]],
    typed: Any,
    kind: type,
) -> list[MemberGroup]:
    """`parts` share their bars, and each has its own strips."""
    if not (typed or context.designs(parts[0][0])):
        return [without_bars(members) for members in parts]
    detailing, sets = context.detailing, strips(0.0)
    chosen = vars(typed.bars) if typed else _choose(sets, detailing)
    if chosen is None:
        thickness = next(iter(sets[0].values())).thickness
        enough = next(
            (f"{thickness + more:g}" for more in range(10, 301, 10) if _choose(strips(more), detailing)), None
        )
        return [too_small(members, enough) for members in parts]
    return [
        MemberGroup(
            members,
            kind(**chosen),
            tuple(
                c for place, strip in each.items() for c in strip.criteria(chosen[place], place, detailing)
            ),
            not typed,
            check=each,
        )
        for members, each in zip(parts, sets, strict=True)
    ]


def study_slabs(context: Context, slabs: list[SlabPanel]) -> list[MemberGroup]:
    if not slabs:
        return []
    members = [each.member for each in slabs]
    panels = Panels.stack([each.demands for each in slabs])
    groups = []
    for rows, typed in gathered(members, context.reinforcement.slabs):
        if loose := [k for k in rows if not panels.span[k]]:
            groups.append(
                MemberGroup(tuple(members[k] for k in loose), reason=say("members.reason.no_strip"))
            )
        held = [k for k in rows if panels.span[k]]
        kinds = [(panels.fc[k], panels.two_way[k], panels.fixed_table[k]) for k in held]
        parts = [
            [k for k, own in zip(held, kinds, strict=True) if own == kind] for kind in dict.fromkeys(kinds)
        ]
        if not parts:
            continue

        def strips(more: float, parts: list[list[int]] = parts) -> list[dict[str, Strip]]:
            return [_slab_strips(panels[part], more) for part in parts]

        groups += _groups(
            context, [tuple(members[k] for k in part) for part in parts], strips, typed, SlabBars
        )
    propped = {each.member for each in slabs if each.panel.props}
    return [
        replace(
            group,
            reason=say("members.reason.punching"),
            unproven=tuple(each in propped for each in group.members),
        )
        if group.criteria and propped.intersection(group.members)
        else group
        for group in groups
    ]


def study_stairs(context: Context) -> list[MemberGroup]:
    stairs, groups = context.building.stairs, []
    members = list(map(stair_member, stairs))
    for rows, typed in gathered(members, context.reinforcement.stairs):
        kinds = [(stairs[k].waist, stairs[k].material) for k in rows]
        parts = [
            [k for k, own in zip(rows, kinds, strict=True) if own == kind] for kind in dict.fromkeys(kinds)
        ]

        def strips(more: float, parts: list[list[int]] = parts) -> list[dict[str, Strip]]:
            return [_stair_strips([stairs[k] for k in part], more) for part in parts]

        groups += _groups(
            context, [tuple(members[k] for k in part) for part in parts], strips, typed, StairBars
        )
    return groups

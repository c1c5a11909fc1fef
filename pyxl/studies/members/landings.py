"""A stair's landing beams and their hangers: checks those that were typed, and chooses the others.

A landing beam is a simple span outside the frame's model. One section serves all the stairs of a name.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyxl.calc import Quantity, derive, given, greatest, when
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.combinations import COMBINATIONS
from pyxl.codes.sni2847 import deflection, development, flexure, shear, thickness
from pyxl.codes.sni2847.basis import (
    THOUSAND,
    clear_spacing,
    mm,
    mm2,
    mpa,
    section,
    shear_yield,
)
from pyxl.codes.sni2847.hooks import hook_height
from pyxl.project.geometry import direction
from pyxl.project.project import Project
from pyxl.project.reinforcement import Bars, Detailing, LandingBeam, Size, Spaced
from pyxl.project.stairs import HANGER_INSET, Bearing, StairLayout, middle_reaction, stair_layouts
from pyxl.studies.members import deflections
from pyxl.studies.members.beam_hooks import cover_behind
from pyxl.studies.members.bending import bending_strength
from pyxl.studies.members.criteria import OWN_LOAD, Criterion, MemberGroup, without_bars
from pyxl.studies.members.design_member import gathered, stair_member
from pyxl.studies.members.strips import stair_load

# In mm: the spacing of a hanger's ties, the widest gap between bars for torsion, and how far bars enter a
# simple support.
HANGER_TIES, _TORSION_GAP, _INTO_SUPPORT = 150.0, 300.0, 150.0
_SPACINGS, _DEEPEST = (200, 175, 150, 125, 100), 1500
# It lies outside the frame's model, so a designed one keeps this much in hand, and has no thicker bar.
RESERVE, _THICKEST = 1.1, 25


@dataclass(frozen=True)
class Seat:
    """What holds an end of a landing beam, in mm along that beam: its `width`, the cover `behind` the bars'
    hooks, and how far its middle lies `inside` the bearing's point."""

    holder: str | None
    width: float
    behind: float
    inside: float = 0.0

    @property
    def room(self) -> float:
        """From its near face to the back of the hooks."""
        return max(self.width - self.behind, 0.0)


@dataclass(frozen=True, eq=False)
class LandingCheck:
    """For the most heavily loaded landing beam of each stair. `heights` are those of their storeys, in m."""

    layouts: Sequence[StairLayout]
    heights: Sequence[float]
    beam: LandingBeam
    detailing: Detailing

    @cached_property
    def _concrete(self) -> tuple[Quantity, Quantity]:
        """The weakest strength and the heaviest unit weight."""
        own = [each.stair.material for each in self.layouts]
        weight = given("γ_c", max(each.unit_weight for each in own), "kN/m³", 1)
        return mpa("f'_c", min(each.strength for each in own)), weight

    @cached_property
    def span(self) -> Quantity:
        return given("l_lb", [each.width for each in self.layouts], "m", 3)

    @cached_property
    def carried(self) -> Quantity:
        """Half of a lone span, or the middle reaction of two continuous ones, which is more than their
        halves."""
        longer, shorter = np.array([each.two_spans for each in self.layouts]).T
        span, next_span = given("l", longer, "m", 3), given("l_2", shorter + (shorter == 0), "m", 3)
        return derive("l_t", when(shorter > 0, middle_reaction(span, next_span), span / 2), "m", 3)

    @cached_property
    def loads(self) -> tuple[Quantity, Quantity, Quantity]:
        """Dead, live and factored."""
        stairs, carried = [each.stair for each in self.layouts], self.carried
        on_plan, in_use = (
            given(*each, "kN/m²", 2) for each in zip(("q_D", "q_L"), stair_load(self.layouts), strict=True)
        )
        width, depth = (given(k, getattr(self.beam, name) / MM_PER_M, "m") for k, name in _SIDES)
        waist = given("t", [min(each.waist, depth.value) for each in stairs], "m")
        dead = derive("w_D", on_plan * carried + self._concrete[1] * width * (depth - waist), "kN/m", 2)
        live = derive("w_L", in_use * carried, "kN/m", 2)
        return (
            dead,
            live,
            derive("w_u", greatest(1.4 * dead, 1.2 * dead + 1.6 * live), "kN/m", 2, COMBINATIONS),
        )

    @cached_property
    def moment(self) -> Quantity:
        return derive("M_u", self.loads[2] * self.span**2 / 8, "kN·m", 2)

    @cached_property
    def reaction(self) -> Quantity:
        return derive("V_u", self.loads[2] * self.span / 2, "kN", 2)

    @cached_property
    def _sizes(self) -> tuple[Quantity, Quantity, Quantity]:
        """b, h and d."""
        return mm("b", self.beam.width, 0), mm("h", self.beam.depth, 0), mm("d", self.beam.depth - self.inset)

    @property
    def inset(self) -> float:
        """From a face to the middle of a corner bar."""
        return self.detailing.beam_cover + self.beam.hoops.size.diameter + self.beam.bars.size.diameter / 2

    @cached_property
    def _yields(self) -> tuple[Quantity, Quantity]:
        fy = self.detailing.fy
        return mpa("f_y", fy(self.beam.bars.size)), shear_yield(fy(self.beam.hoops.size))

    @cached_property
    def _tube(self) -> shear.Tube:
        to_hoop = self.detailing.beam_cover + self.beam.hoops.size.diameter / 2
        return shear.tube(*self._sizes[:2], mm("c_c", to_hoop))

    @cached_property
    def torsion(self) -> Quantity:
        """The slab stands without its ends' restraint, so the beam sheds all but its cracking torsion."""
        return replace(shear.cracking_torsion(self._concrete[0], self._tube), symbol="T_u")

    @cached_property
    def _twisted(self) -> Quantity:
        return shear.hoops_for_torsion(self.torsion, self._tube, self._yields[1])

    @cached_property
    def torsion_steel(self) -> Quantity:
        (fy, fyt), fc = self._yields, self._concrete[0]
        least = shear.least_torsion_bars(self._twisted, self._tube, self._sizes[0], fc, fyt, fy)
        needed = shear.torsion_bars(self._twisted, self._tube, fyt, fy)
        return max(needed, least, key=lambda each: float(each.value))

    def bending(self) -> Iterator[Criterion]:
        """Each face gives half of the steel for torsion. Bars in compression are not counted."""
        (b, h, d), fc, fy, bars = self._sizes, self._concrete[0], self._yields[0], self.beam.bars
        steel = mm2("A_s", bars.area)
        spare = derive("A_s,net", greatest(steel - self.torsion_steel / 2, 0), "mm²", 1, section("9.5.4.3"))
        net, whole = (
            bending_strength(b.value, h.value, [(max(each.value, 1.0), d.value)], fc, fy)
            for each in (spare, steel)
        )
        yield Criterion("flexure", self.moment, net.design, by=OWN_LOAD, steps=(spare, net.block))
        yield Criterion(
            "strain", given("ε_t,min", flexure.LEAST_STRAIN), whole.strain, source=section("9.3.3.1")
        )
        yield Criterion("least_steel", flexure.least_beam_steel(b, d, fc, fy), steel)
        pitch = (b.value - 2 * self.inset) / max(bars.count - 1, 1)
        gap = clear_spacing(bars.size.diameter, self.detailing.aggregate)
        yield Criterion("bar_gap", gap, mm("s_c", max(pitch - bars.size.diameter, 0.0)))
        cover = self.inset - bars.size.diameter / 2
        yield Criterion("crack", mm("s", pitch), flexure.crack_spacing(fy, cover))

    def shearing(self) -> Iterator[Criterion]:
        (b, _, d), fc, fyt, hoops = self._sizes, self._concrete[0], self._yields[1], self.beam.hoops
        spacing, area, concrete = (
            mm("s", hoops.spacing, 0),
            mm2("A_v", hoops.area),
            shear.concrete_shear(fc, b, d),
        )
        strength = shear.design_shear(concrete, shear.steel_shear(area, fyt, d, spacing), fc, b, d)
        yield Criterion("shear", self.reaction, strength, by=OWN_LOAD)
        stress = shear.combined_stress(self.reaction, self.torsion, b, d, self._tube)
        yield Criterion("torsion_section", stress, shear.stress_limit(concrete, fc, b, d), by=OWN_LOAD)
        lacking = shear.required_steel_shear(self.reaction, concrete)
        leg = shear.outer_leg(shear.hoops_for_shear(lacking, fyt, d), self._twisted, given("n", hoops.count))
        provided = given("(A_b/s)", hoops.size.area / hoops.spacing, "mm²/mm", 4)
        yield Criterion("torsion_hoops", leg, provided, by=OWN_LOAD)
        yield Criterion("least_hoops", shear.least_hoops(fc, b, spacing, fyt), area)
        widest = np.minimum(
            shear.hoop_spacing(lacking, fc, b, d).value, shear.torsion_spacing(self._tube).value
        )
        yield Criterion("hoop_spacing", spacing, mm("s_max", widest), source=section("9.7.6"))

    @property
    def side_length(self) -> float:
        """Between the top bars and the bottom ones."""
        return self.beam.depth - 2 * self.inset

    def _sides(self) -> Criterion:
        pairs = self.beam.side.count // 2 if self.beam.side else 0
        pitch, most = mm("s", self.side_length / (pairs + 1), 0), mm("s_max", _TORSION_GAP, 0)
        return Criterion("side_spacing", pitch, most, source=section("9.7.5.1"))

    def _sag(self) -> Iterator[Criterion]:
        (b, h, d), fc, span = self._sizes, self._concrete[0], mm("l", self.span.value * MM_PER_M, 0)
        least = thickness.beam_depth(span, 0, self._yields[0])
        excused = deflections.is_excused(least, h, False)
        yield Criterion("least_depth", least, h, applies=excused)
        if not np.all(excused):
            moments = [each.value * self.span.value**2 / 8 for each in self.loads[:2]]
            found = deflection.deflections(
                deflection.stiffness(b.value, h.value, self.beam.bars.area, d.value, fc.value),
                fc,
                moments,
                [5 / 48 * each * self.span.value**2 for each in moments],
                deflection.creep_factor(given("ρ'", 0.0, "", 0)),
                deflection.SUSTAINED_LIVE,
            )
            yield from deflections.computed(found, span, False, ~excused, True, "no_bars")

    def seat(self, layout: StairLayout, end: Bearing) -> Seat:
        tie, side = self.beam.hoops.size.diameter, self.beam.hanger_side
        if end.holder == "column" and end.column:
            width = 2 * MM_PER_M * end.column.section.reach(direction(layout.head), end.column.angle)
            return Seat(end.holder, width, cover_behind(self.detailing, tie, True))
        if end.holder == "wall":
            return Seat(end.holder, MM_PER_M * end.wall, cover_behind(self.detailing, 0.0, False))
        inside = side / 2 - MM_PER_M * HANGER_INSET if end.column else 0.0
        return Seat(end.holder, side, cover_behind(self.detailing, tie, False), inside)

    def _room(self, *holders: str) -> tuple[Quantity, np.ndarray]:
        """By stair, the least in any such holder, and whether it has one."""
        rooms = [
            [self.seat(each, end).room for pair in each.bearings for end in pair if end.holder in holders]
            for each in self.layouts
        ]
        least = [min(each, default=0.0) for each in rooms]
        return mm("l_a", np.array(least), 0), np.array([bool(each) for each in rooms])

    def hooks(self) -> Iterator[Criterion]:
        """They stand inside the hoops. Bars for torsion must yield at a support's face (9.7.5.4); a wall is
        a simple support, as it is for the floors' beams."""
        beam, fc = self.beam, self._concrete[0]
        inside = beam.depth - 2 * (self.detailing.beam_cover + beam.hoops.size.diameter)
        height = mm("h_hook", hook_height(beam.bars.size.diameter), 0)
        yield Criterion("hook_height", height, mm("h_a", inside, 0), source=section("25.3.1"))
        size = max((each.size for each in (beam.bars, beam.side) if each), key=lambda each: each.diameter)
        bar, fy = mm("d_b", size.diameter, 0), mpa("f_y", self.detailing.fy(size))
        room, applies = self._room("hanger", "column")
        yield Criterion("anchorage", development.confined_hook_length(bar, fc, fy), room, applies=applies)
        room, applies = self._room("wall")
        least = mm("l_min", _INTO_SUPPORT, 0)
        yield Criterion("into_support", least, room, applies=applies, source=section("9.7.3.8.1"))

    @cached_property
    def hangers(self) -> np.ndarray:
        """How many each stair has."""
        return np.array([len(each.held_by("hanger")) for each in self.layouts])

    def hanging(self) -> Criterion:
        """Its bars alone carry the beam's end and its own weight."""
        own, bars = self._concrete[1].value * (self.beam.hanger_side / MM_PER_M) ** 2 / 2, self.beam.hanger
        weight = given("P_D", own * np.array(self.heights), "kN", 2)
        pull = derive("N_u", self.reaction + 1.2 * weight, "kN", 2)
        steel = mm2("A_st", bars.area if bars else 0.0)
        fy = mpa("f_y", self.detailing.fy((bars or self.beam.bars).size))
        strength = derive("ϕP_nt", 0.9 * steel * fy / THOUSAND, "kN", 2, section("22.4.3.1"))
        return Criterion(
            "hanger", pull, strength, "", OWN_LOAD, self.hangers > 0, bool(bars), doubt="no_bars"
        )

    def all(self) -> tuple[Criterion, ...]:
        return *self.bending(), *self.shearing(), self._sides(), *self._sag(), self.hanging(), *self.hooks()

    def volumes(self) -> tuple[float, float]:
        """Of all its stairs: the concrete outside their slabs in m³, and the net steel in mm³."""
        beam, cover, side = self.beam, self.detailing.beam_cover, self.beam.hanger_side
        runs = np.array([sum(math.dist(a.at, b.at) for a, b in each.bearings) for each in self.layouts])
        under = np.maximum(beam.depth / MM_PER_M - np.array([each.stair.waist for each in self.layouts]), 0)
        hung = float(self.hangers @ self.heights) / 2
        round_ = 2 * (beam.width + beam.depth - 4 * cover) + (beam.hoops.count - 2) * (beam.depth - 2 * cover)
        along = 2 * beam.bars.area + (beam.side.area if beam.side else 0.0)
        steel = runs.sum() * (along + beam.hoops.size.area * round_ / beam.hoops.spacing)
        if beam.hanger:
            steel += hung * (beam.hanger.area + beam.hoops.size.area * 4 * (side - 2 * cover) / HANGER_TIES)
        concrete = runs @ under * beam.width / MM_PER_M + hung * (side / MM_PER_M) ** 2
        return float(concrete), float(steel * MM_PER_M)


_SIDES = ("b", "width"), ("h", "depth")


def study_landings(project: Project) -> Iterator[MemberGroup]:
    """Each group's members are the stairs whose landing beams it has."""
    building, reinforcement = project.building, project.reinforcement
    layouts, members = stair_layouts(building), list(map(stair_member, building.stairs))
    for rows, typed in gathered(members, reinforcement.landings):
        own, some = tuple(members[k] for k in rows), [layouts[k] for k in rows]
        heights = [building.storeys[each.storey].height for each in own]
        if typed:
            check = LandingCheck(some, heights, typed.bars, reinforcement.detailing)
        elif reinforcement.mode == "design":
            check = _designed(some, heights, reinforcement.detailing)
        else:
            yield without_bars(own)
            continue
        yield MemberGroup(own, check.beam, check.all(), not typed, check=check)


def _designed(layouts: Sequence[StairLayout], heights: Sequence[float], detailing: Detailing) -> LandingCheck:
    """The shallowest that will do, from a twelfth of its span; failing that, the last one tried."""
    sizes = sorted(detailing.main_sizes, key=lambda each: each.diameter)
    sizes = [each for each in sizes if each.diameter <= _THICKEST] or sizes[:1]
    hoops = sorted(
        (Spaced(2, size, each) for size in detailing.hoop_sizes for each in _SPACINGS),
        key=lambda each: (each.size.diameter, -each.spacing),
    )
    least = max(400.0, *(MM_PER_M * max(each.width / 12, each.stair.waist + 0.15) for each in layouts))
    first = 50 * math.ceil(least / 50 - 1e-9)

    def trial(beam: LandingBeam) -> LandingCheck:
        return LandingCheck(layouts, heights, beam, detailing)

    def misfits(beam: LandingBeam) -> set[str]:
        return {each.name for each in trial(beam).hooks() if not each.passes}

    # No larger beam helps where a column or a wall is too thin for the thinnest bars.
    hopeless = misfits(LandingBeam(_DEEPEST / 2, _DEEPEST, Bars(2, sizes[0]), hoops[0]))
    for depth in range(first, max(first, _DEEPEST) + 1, 50):
        width = 50 * math.ceil(depth / 100)
        beam = LandingBeam(width, depth, Bars(2, sizes[-1]), hoops[-1])
        tied = (own for each in hoops if _is_ample(trial(own := replace(beam, hoops=each)).shearing()))
        if not (held := next(tied, None)):
            continue
        hooked = [each for each in sizes if misfits(replace(held, bars=Bars(2, each))) <= hopeless]
        options = sorted(_layers(hooked, width // 60), key=lambda each: each.area)
        bent = (own for each in options if _is_ample(trial(own := replace(held, bars=each)).bending()))
        if found := next(bent, None):
            beam = found
            break
    pairs = math.ceil(trial(beam).side_length / _TORSION_GAP) - 1
    beam = replace(beam, side=Bars(2 * pairs, sizes[0]) if pairs else None)
    if not trial(beam).hangers.any():
        return trial(beam)
    hung = [trial(replace(beam, hanger=Bars(4, each))) for each in sizes]
    return next((each for each in hung if each.hanging().passes), hung[-1])


def _is_ample(criteria: Iterable[Criterion]) -> bool:
    return all(each.passes and (each.by is None or each.factor.min() >= RESERVE) for each in criteria)


def _layers(sizes: Sequence[Size], most: int) -> Iterator[Bars]:
    return (Bars(count, size) for size in sizes for count in range(2, most + 1))


def with_landings(stairs: Sequence[MemberGroup], landings: Sequence[MemberGroup]) -> list[MemberGroup]:
    """A stair is no better than its landing beams, so it takes on what they fail or leave open."""
    return [
        replace(group, criteria=(*group.criteria, *(c for own in landings for c in _unmet(group, own))))
        if group.check
        else group
        for group in stairs
    ]


def _unmet(stairs: MemberGroup, landings: MemberGroup) -> Iterator[Criterion]:
    shared = np.array([each in landings.members for each in stairs.members])
    if not shared.any():
        return
    if not landings.check:
        unknown = given("M_u", 0.0, "kN·m"), given("ϕM_n", 0.0, "kN·m")
        source = section("9.5.1.1")
        yield Criterion("landing_beam", *unknown, applies=shared, known=False, source=source, doubt="no_bars")
    rows = [landings.members.index(each) if each in landings.members else 0 for each in stairs.members]
    for each in (each.of_members(rows) for each in landings.criteria):
        if not (own := replace(each, applies=shared & each.applies)).is_met:
            yield replace(own, name="landing_beam")

"""A stair as two flights side by side that meet at a landing, and their bars. Lengths are in mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building, Stair
from pyxl.project.geometry import Point, direction
from pyxl.project.reinforcement import Bars, Detailing, LandingBeam, Spaced
from pyxl.project.stairs import Bearing, StairLayout, margins, stair_layouts
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import stair_member
from pyxl.studies.members.landings import HANGER_TIES, Seat
from pyxl.studies.members.study import MemberResults
from pyxl.studies.rebar.bars import (
    Batch,
    BentBar,
    Form,
    anchorage,
    bars_over,
    hook_side,
    main_bar,
    rounded_up,
    spaced,
    tie,
)
from pyxl.studies.rebar.carriers import Carrier, Carriers

# Drawn for a beam whose size is not known.
_ASSUMED_BEAM = Carrier(250.0, 400.0)


@dataclass(frozen=True)
class StairBar:
    """From a hook in a support, round the knee, to its other end."""

    face: str
    bars: Spaced
    path: tuple[Point, Point, Point]
    hooks: int
    angle: float

    @property
    def bar(self) -> BentBar:
        legs = (rounded_up(math.dist(*self.path[k : k + 2]), 10) for k in (0, 1))
        sides = (*legs, *[hook_side(self.bars.size)] * self.hooks)
        return BentBar(self.bars.size, Form.KNEE if self.hooks == 1 else Form.HOOKED_KNEE, sides, self.angle)


@dataclass(frozen=True, eq=False)
class Flight:
    """Along x from the middle of the floor's beam, with y = 0 on the landing.

    The floor is below the landing for a `sense` of -1, and above it for +1. `margins` lie between the
    flights and the axes of their opening.
    """

    group: MemberGroup
    layout: StairLayout
    detailing: Detailing
    storey_height: float
    beam: Carrier
    landing: Carrier
    sense: int
    margins: tuple[float, float] = (0.0, 0.0)

    @property
    def stair(self) -> Stair:
        return self.layout.stair

    @property
    def waist(self) -> float:
        return MM_PER_M * self.stair.waist

    @property
    def riser(self) -> float:
        return self.storey_height / 2 / self.steps

    @property
    def going(self) -> float:
        return MM_PER_M * self.stair.going

    @property
    def length(self) -> float:
        return self.supports[-1]

    @property
    def width(self) -> float:
        return (MM_PER_M * self.layout.width - sum(self.margins)) / 2

    @cached_property
    def steps(self) -> int:
        return self.stair.steps(self.storey_height / MM_PER_M)

    @property
    def knee(self) -> float:
        """The upper flight's last riser is the beam's face, so its waist is one going shorter."""
        return self.beam.width / 2 + (self.steps - (self.sense > 0)) * self.going

    @property
    def floor(self) -> float:
        return self.sense * self.steps * self.riser

    @property
    def supports(self) -> list[float]:
        return [round(MM_PER_M * each) for each in self.layout.supports]

    @property
    def _plumb(self) -> float:
        return math.hypot(self.riser, self.going) / self.going

    def on_flight(self, x: float, depth: float) -> Point:
        """At `depth` square to the slope, under the line of the steps' inner corners."""
        return x, self.sense * (self.knee - x) * self.riser / self.going - depth * self._plumb

    def corner(self, in_flight: float, in_landing: float) -> Point:
        """Where a line at one depth in the flight meets a line at another in the landing."""
        aside = (in_flight * self._plumb - in_landing) * self.going / self.riser
        return self.knee - self.sense * aside, -in_landing

    def depth(self, face: str) -> float:
        inset = self.detailing.slab_cover + getattr(self.group.bars, face).size.diameter / 2
        return inset if face == "top" else self.waist - inset

    @property
    def crossing_face(self) -> str:
        """The re-entrant one, where a bar bent round the knee would burst its cover as it is pulled."""
        return "bottom" if self.sense < 0 else "top"

    @cached_property
    def anchorage(self) -> float:
        size, cover = getattr(self.group.bars, self.crossing_face).size, self.detailing.slab_cover
        fc, fy = self.stair.material.strength, self.detailing.fy(size)
        return rounded_up(anchorage(size, fc, fy, cover + size.diameter / 2))

    def _in_floor_beam(self, face: str) -> Point:
        """As far into it as its cover, and the hook that stands square to the slope, allow."""
        cover, depth, slope = self.detailing.beam_cover, self.depth(face), self.riser / self.going
        rise = hook_side(getattr(self.group.bars, face).size) / self._plumb
        lean = rise * slope * ((face == "bottom") == (self.sense < 0))
        inside = cover + rise * (face == "bottom") if self.sense > 0 else (self.beam.depth or 0.0) - cover
        leaves = self.knee - self.sense * (self.floor - inside + depth * self._plumb) / slope
        half = self.beam.width / 2
        # At the head of a flight the bottom bar's hook leans towards the last riser.
        riser = self.detailing.slab_cover + rise * slope * (face == "bottom" and self.sense > 0)
        return self.on_flight(max(cover + lean - half, min(leaves, half - max(cover, riser))), depth)

    @cached_property
    def main_bars(self) -> list[StairBar]:
        """One round the outer face. At the re-entrant face two cross, and each ends in the outer face."""
        inner, bars = self.crossing_face, vars(self.group.bars)
        outer, angle = (
            "top" if inner == "bottom" else "bottom",
            round(math.degrees(math.acos(1 / self._plumb))),
        )
        own, far = self.depth(inner), self.depth(outer)
        # Inside the outer face's bars, and not on them.
        beside = far + math.copysign(bars[outer].size.diameter + bars[inner].size.diameter, own - far)
        last = self.length + self.landing.width / 2 - self.detailing.beam_cover
        level, sloping = self.corner(own, beside), self.corner(beside, own)
        back = self.on_flight(max(sloping[0] - self.anchorage / self._plumb, 0.0), beside)
        paths = [
            (outer, (self._in_floor_beam(outer), self.corner(far, far), (last, -far)), 2),
            (inner, (self._in_floor_beam(inner), level, (min(level[0] + self.anchorage, last), -beside)), 1),
            (inner, ((last, -own), sloping, back), 1),
        ]
        return [StairBar(face, bars[face], path, hooks, angle) for face, path, hooks in paths]

    def distribution(self) -> list[Point]:
        """On the bottom bars, between the faces of the supports."""
        bars, edge = self.group.bars, self.beam.width / 2 + 50
        depth = self.depth("bottom") - (bars.bottom.size.diameter + bars.distribution.size.diameter) / 2
        knee, spacing = self.corner(depth, depth)[0], bars.distribution.spacing
        last = self.length - self.landing.width / 2 - 50
        sloping = [self.on_flight(x, depth) for x in spaced(edge, knee, spacing / self._plumb)]
        return [*sloping, *((x, -depth) for x in spaced(knee, last, spacing)[1:])]

    @property
    def cross_bar(self) -> BentBar:
        return main_bar(
            self.group.bars.distribution.size, self.width - 2 * self.detailing.slab_cover, fits=True
        )

    def batches(self) -> Iterator[Batch]:
        yield from (Batch(each.bar, bars_over(self.width, each.bars.spacing)) for each in self.main_bars)
        yield Batch(self.cross_bar, len(self.distribution()))


@dataclass(frozen=True, eq=False)
class Landing:
    """The landing beams of one stair, with their hangers. `floor` is the beam into which those are hooked,
    and `crossing` are those beams that run across the landing beam, by their hangers' places."""

    group: MemberGroup
    layout: StairLayout
    detailing: Detailing
    storey_height: float
    floor: Carrier
    crossing: Mapping[Point, Carrier]

    @property
    def beam(self) -> LandingBeam:
        found: LandingBeam = self.group.bars
        return found

    def seat(self, end: Bearing) -> Seat:
        found: Seat = self.group.check.seat(self.layout, end)
        return found

    def span(self, ends: Sequence[Bearing]) -> float:
        """Between the middles of what holds it."""
        return round(MM_PER_M * math.dist(ends[0].at, ends[1].at) - sum(self.seat(e).inside for e in ends))

    def clear_span(self, ends: Sequence[Bearing]) -> float:
        return self.span(ends) - sum(self.seat(each).width for each in ends) / 2

    def long_bar(self, bars: Bars, ends: Sequence[Bearing]) -> BentBar:
        """Hooked at the far side of what holds it."""
        return main_bar(bars.size, self.clear_span(ends) + sum(self.seat(each).room for each in ends), 2)

    def _hoop(self, width: float, depth: float) -> BentBar:
        cover = 2 * self.detailing.beam_cover
        return tie(self.beam.hoops.size, Form.HOOP, width - cover, depth - cover)

    @property
    def hoop(self) -> BentBar:
        return self._hoop(self.beam.width, self.beam.depth)

    @property
    def hanger_tie(self) -> BentBar:
        return self._hoop(self.beam.hanger_side, self.beam.hanger_side)

    @property
    def hanger_bar(self) -> BentBar | None:
        """From a hook under the landing beam's bars to one at the top of the floor's beam."""
        length = self.storey_height / 2 + self.beam.depth - 2 * self.detailing.beam_cover
        is_hung = self.layout.held_by("hanger")
        return main_bar(self.beam.hanger.size, length, 2) if self.beam.hanger and is_hung else None

    def batches(self) -> Iterator[Batch]:
        beam, hangers = self.beam, len(self.layout.held_by("hanger"))
        hoops = sum(bars_over(self.clear_span(each), beam.hoops.spacing) for each in self.layout.bearings)
        for ends in self.layout.bearings:
            yield Batch(self.long_bar(beam.bars, ends), 2 * beam.bars.count)
            yield from [Batch(self.long_bar(beam.side, ends), beam.side.count)] if beam.side else ()
        yield Batch(self.hoop, hoops)
        if beam.hoops.count > 2:
            leg = tie(beam.hoops.size, Form.CROSSTIE, self.hoop.sides[1])
            yield Batch(leg, hoops * (beam.hoops.count - 2))
        if beam.hanger and self.hanger_bar:
            clear = self.storey_height / 2 + beam.depth - (self.floor.depth or 0.0)
            yield Batch(self.hanger_bar, hangers * beam.hanger.count)
            yield Batch(self.hanger_tie, hangers * bars_over(clear, HANGER_TIES))


def stair_parts(
    building: Building, members: MemberResults, detailing: Detailing, carriers: Carriers
) -> tuple[list[Flight], list[Landing]]:
    """The lower and then the upper flight of each stair, and its landing beams where they have bars."""
    layouts = {stair_member(each.stair): each for each in stair_layouts(building)}
    beams = {member: each for each in members.landings if each.check for member in each.members}
    flights, landings = list[Flight](), list[Landing]()
    for group in (each for each in members.of_kind("stair") if each.check):
        for member in group.members:
            layout, height = layouts[member], building.storeys[member.storey].height * MM_PER_M
            under = carriers.under(member.storey, layout.head)
            floor = landing = under if under and under.depth else _ASSUMED_BEAM
            if own := beams.get(member):
                landing = Carrier(own.bars.width, own.bars.depth)
                depths = [carriers.deepest(member.storey, at) for at in layout.held_by("hanger")]
                above = Carrier(floor.width, min(depths, default=0.0))
                across = direction(layout.head)
                crossing = {
                    at: each
                    for at in layout.held_by("hanger")
                    if not carriers.meeting(member.storey, at, across, True)
                    for each in carriers.meeting(member.storey, at, across, False)[:1]
                }
                landings.append(Landing(own, layout, detailing, height, above, crossing))
            left, right = (MM_PER_M * each for each in margins(building, layout))
            flights += [
                Flight(group, layout, detailing, height, floor, landing, sense, (left, right))
                for sense in (-1, 1)
            ]
    return flights, landings

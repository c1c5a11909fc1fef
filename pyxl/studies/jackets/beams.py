"""Concrete jackets on the soffit and sides of beams.

The hoops close through holes in the slab, and the bars are drilled through the joints to end plates.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from pyxl.calc import Quantity, derive
from pyxl.codes import jackets
from pyxl.codes.sni2847 import columns, interface
from pyxl.codes.sni2847.basis import kn, mm, section
from pyxl.project.reinforcement import Bars, BeamBars, BeamZone, Spaced
from pyxl.studies.jackets import concrete
from pyxl.studies.members import beam_details, beam_hoops
from pyxl.studies.members.arrangement import BarLayer
from pyxl.studies.members.beam_checks import TORSION_STEEL, BeamCheck
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.design_model import NO_COLUMN
from pyxl.studies.members.subtypes import KG_PER_MM3
from pyxl.studies.retrofit.existing import ExistingBeams
from pyxl.studies.retrofit.remedy import Measure, NewBars, Remedy, by_thickness, refined

THICKNESSES = (100.0, 125.0, 150.0)
_SPACINGS = (250.0, 200.0, 150.0, 125.0, 100.0, 90.0, 75.0, 60.0)
# The bars lie where this hoop would put them, so that the choice of hoops changes no strength.
_HOOP_ROOM = 13.0
_WIDEST_PITCH, _WIDEST_HELD, _BETWEEN_LAYERS = 225.0, 350.0, 25.0


class JacketedBeam(BeamCheck):
    """One section of the old concrete's strength, with old and new bars. The old hoops count for nothing."""

    def __init__(self, old: BeamCheck, thickness: float, bars: BeamBars) -> None:
        self.old, self.thickness = old, thickness
        shape = replace(old.shape, width=old.shape.width + 2 * thickness, depth=old.shape.depth + thickness)
        super().__init__(shape, bars, old.demands, old.detailing)

    def new_layers(self, face: str) -> tuple[BarLayer, ...]:
        """The top bars lie in pairs beside the old beam, one pair under another."""
        (bars,), edge = getattr(self.bars.midspan, face), self.detailing.beam_cover + _HOOP_ROOM
        bar, inside = bars.size.diameter, self.shape.width - 2 * edge - bars.size.diameter
        if face == "bottom":
            return (BarLayer(bars, edge + bar / 2, inside / (bars.count - 1)),)
        insets = (edge + bar / 2 + k * (bar + _BETWEEN_LAYERS) for k in range(bars.count // 2))
        return tuple(BarLayer(Bars(2, bars.size), each, inside) for each in insets)

    def layers_in(self, zone: str) -> dict[str, tuple[BarLayer, ...]]:
        old = self.old.layers[zone]
        buried = (replace(each, inset=each.inset + self.thickness) for each in old["bottom"])
        return {
            "top": (*old["top"], *self.new_layers("top")),
            "bottom": (*self.new_layers("bottom"), *buried),
        }

    @property
    def chase(self) -> float:
        """How deep the slab is cut away above each side, for the top bars."""
        return self.new_layers("top")[-1].inset + _BETWEEN_LAYERS

    @property
    def hooks(self) -> int:
        """Bonded into the old beam at each hoop of a hinge, above and below, to hold the bars between the
        corners."""
        layer = self.new_layers("bottom")[0]
        count, gap = layer.bars.count, layer.pitch - layer.bars.size.diameter
        return (
            max(
                int(columns.least_legs(count, gap).value),
                1 + math.ceil((count - 1) * layer.pitch / _WIDEST_HELD),
            )
            - 2
        )

    @cached_property
    def crack_bars(self) -> int:
        """Thin ones in grooves between each two old top bars that are too far apart. They add no strength."""
        wide = (
            each.demand.value / each.capacity.value
            for zone in self.zones
            for each in BeamCheck._face(self, zone, "top")
            if each.name == "crack" and not each.passes
        )
        return math.ceil(max(wide, default=1)) - 1

    @property
    def sparsest_top(self) -> str:
        return max(self.zones, key=lambda zone: self.old.layers[zone]["top"][0].pitch)

    def longitudinal(self) -> Iterator[Criterion]:
        """Only the old bars have hooks."""
        for each in (each for each in super().longitudinal() if each.name != "anchorage"):
            between = each.name == "crack" and each.place.endswith("top") and self.crack_bars
            yield replace(each, demand=mm("s", each.demand.value / (1 + between))) if between else each
        yield from beam_details.anchorage(self.old)

    def proportions(self) -> Iterator[Criterion]:
        yield from super().proportions()
        layer = max((self.new_layers(face)[0] for face in FACES), key=lambda each: each.inset)
        yield concrete.room_for(layer.inset, layer.bars.size.diameter, self.thickness)

    def as_monolithic(self, shear: Quantity) -> Quantity:
        return jackets.monolithic_demand(shear)

    def design_shear(self, zone: str, concrete: Quantity, steel: Quantity) -> Quantity:
        return jackets.jacketed_shear(super().design_shear(zone, concrete, steel))

    def transverse(self, zone: str, hoops: Spaced) -> Iterator[Criterion]:
        layer = self.new_layers("bottom")[0]
        apart = mm("h_x", (layer.bars.count - 1) * layer.pitch / (self.hooks + 1))
        for each in (each for each in super().transverse(zone, hoops) if each.name != "legs"):
            yield replace(each, demand=apart) if each.name == "leg_distance" else each


@dataclass(frozen=True)
class BeamJacket:
    """The same bars run all along. `hoops` are by zone, and `dowels` is their spacing each way."""

    thickness: float
    top: Bars
    bottom: Bars
    hoops: tuple[tuple[str, Spaced], ...]
    dowels: float = concrete.DOWEL_SPACINGS[0]

    def check(self, beams: ExistingBeams) -> JacketedBeam:
        zones = [BeamZone((self.top,), (self.bottom,), each) for _, each in self.hoops]
        rows = max(math.ceil((beams.check.shape.depth + self.thickness - 120) / _WIDEST_PITCH) - 1, 1)
        side = Bars(2 * rows, concrete.dowel(beams.terms))
        reach = 2 * (beams.check.shape.depth + self.thickness)
        bars = BeamBars(zones[0], zones[1], side, zones[2] if zones[2:] else None, reach)
        check = JacketedBeam(beams.check, self.thickness, bars)
        # The hoops change none of these, which are slow to work out.
        earlier = beams.kept.setdefault((self.thickness, self.top, self.bottom), check)
        check.strengths, check.probable = earlier.strengths, earlier.probable
        return check

    def on(self, existing: ExistingBeams) -> Remedy:
        check, demands = self.check(existing), existing.demands
        group = existing.group(check, *_interface(existing, self), *_through_joints(existing, check))
        (old, new), hoops = (check.old.shape, check.shape), dict(self.hoops)
        length = demands.length * demands.span / demands.axis_span
        close = np.clip(check.bars.hoop_length or 0.0, demands.span / 4, demands.span / 2)
        ends = np.minimum(2 * close * length / demands.span, length)
        runs = [(hoops[zone], ends / 2) for zone in check.end_zones] + [(hoops["midspan"], length - ends)]
        girth = 2 * (new.width + new.depth) - 8 * check.detailing.beam_cover
        faces = [(each.width + 2 * (each.depth - demands.slab)) * length for each in (old, new)]
        holes = sum(2 * run / each.spacing for each, run in runs) * (demands.slab > 0)
        hooks = sum(2 * check.hooks * run / each.spacing for each, run in runs[:2]) * check.special
        holes = holes + 2 * (self.top.count + self.bottom.count)
        gaps = check.old.layers[check.sparsest_top]["top"][0].bars.count - 1
        terms, side = existing.terms, check.bars.side.count if check.bars.side else 0
        bars = (
            *(NewBars("main", each.size, demands.length, each.count) for each in (self.top, self.bottom)),
            NewBars("side", concrete.dowel(terms), demands.length, side + check.crack_bars * gaps),
            *(concrete.halved_hoops(each, girth, run) for each, run in runs),
            concrete.bonded("hook", hooks, terms),
            concrete.bonded("dowel", faces[0] / self.dowels**2, terms),
        )
        plate, thickness, _ = _end_plate(existing, check)
        volume = (new.width * new.depth - old.width * old.depth - 2 * self.thickness * demands.slab) * length
        volume += 2 * self.thickness * np.minimum(check.chase, demands.slab) * length
        bill = concrete.jacket_bill(volume, faces[0], faces[1], bars, holes)
        bill["steel"] = 2 * (self.top.count + self.bottom.count) * plate**2 * thickness * KG_PER_MM3
        sizes = {
            "length": demands.span,
            "hinge": 50 * np.ceil(close / 50),
            "plate": plate,
            "plate_thickness": thickness,
        }
        return Remedy(
            group,
            "concrete",
            (Measure("jacket", "", self, bill, group.criteria, existing.bare.strength_factors, sizes, bars),),
        )


def jackets_on_beams(beams: ExistingBeams) -> list[BeamJacket]:
    return by_thickness(beams, beams.request.thicknesses(THICKNESSES, beams.terms), _designed)


def _designed(beams: ExistingBeams, thickness: float) -> list[BeamJacket]:
    hoops = concrete.hoop_options(beams, _SPACINGS)
    top, bottom = (_bars(beams, thickness, face)[0] for face in FACES)
    schemes = [
        BeamJacket(thickness, top, bottom, tuple((zone, hoops[0]) for zone in beams.check.zones))
    ] * len(beams)
    # A stronger top asks more of the bottom, and both ask more of the hoops.
    for face in FACES:
        schemes = refined(beams, schemes, partial(_heavier, face), partial(_longitudinal, face))
    for zone in beams.check.zones:
        schemes = refined(beams, schemes, partial(_hoops, zone), partial(_transverse, zone))
    return refined(beams, schemes, concrete.closer_dowels, _interface)


def _bars(beams: ExistingBeams, thickness: float, face: str) -> list[Bars]:
    if typed := beams.request.given("top_bars" if face == "top" else "bars"):
        return [typed]
    detailing = beams.terms.detailing
    edge = detailing.beam_cover + _HOOP_ROOM
    sizes = [
        e
        for e in beams.terms.sizes(*concrete.MAIN_BARS[:4])
        if e.diameter <= max(thickness - edge - concrete.FLOW_GAP, 16)
    ]
    fewest = 1 + math.ceil((beams.check.shape.width + 2 * (thickness - edge)) / _WIDEST_PITCH)
    counts = (2, 4, 6) if face == "top" else (fewest, fewest + 2)
    return sorted((Bars(count, size) for count in counts for size in sizes), key=lambda each: each.area)


def _heavier(face: str, beams: ExistingBeams, jacket: BeamJacket) -> Iterator[BeamJacket]:
    options = _bars(beams, jacket.thickness, face)
    return (replace(jacket, top=each) if face == "top" else replace(jacket, bottom=each) for each in options)


def _longitudinal(face: str, beams: ExistingBeams, jacket: BeamJacket) -> list[Criterion]:
    """What more bars on that face can mend."""
    mended = ("flexure", "least_steel", "moment_at_face", "moment_anywhere", "continuous_bars", "collector")
    of_both: tuple[str, ...] = (*TORSION_STEEL, "deflection", "live_deflection") if face == "bottom" else ()
    own = list(jacket.check(beams).longitudinal())
    return [
        each for each in own if (each.name in mended and each.place.endswith(face)) or each.name in of_both
    ]


def _hoops(zone: str, beams: ExistingBeams, jacket: BeamJacket) -> Iterator[BeamJacket]:
    for each in concrete.hoop_options(beams, _SPACINGS):
        yield replace(jacket, hoops=tuple((dict(jacket.hoops) | {zone: each}).items()))


def _transverse(zone: str, beams: ExistingBeams, jacket: BeamJacket) -> Iterator[Criterion]:
    return jacket.check(beams).transverse(zone, dict(jacket.hoops)[zone])


def _end_plate(beams: ExistingBeams, check: JacketedBeam) -> tuple[float, float, Criterion]:
    sizes = (check.new_layers(face)[0].bars.size for face in FACES)
    return concrete.end_plate(max(sizes, key=lambda each: each.diameter), check.fc, beams.terms)


def _through_joints(beams: ExistingBeams, check: JacketedBeam) -> Iterator[Criterion]:
    """The outer bars lie beside the old beam, and must still pass inside the cover of its column or wall."""
    over_bars = mm("b_s", check.shape.width - 2 * (check.detailing.beam_cover + _HOOP_ROOM), 0)
    needed = derive("c_2,min", over_bars + 2 * mm("c_c", check.detailing.column_cover, 0), "mm", 0)
    seat = beams.seats.min(axis=1)
    yield Criterion(
        "bar_passage", needed, mm("c_2", seat, 0), applies=seat < NO_COLUMN, source=section("18.8.2.2")
    )
    yield _end_plate(beams, check)[2]


def _interface(beams: ExistingBeams, jacket: BeamJacket) -> list[Criterion]:
    """The soffit and the lower half of each side pass on the shear."""
    check, old = jacket.check(beams), beams.check.shape
    own = (each for zone, hoops in jacket.hoops for each in beam_hoops.criteria(check, zone, hoops))
    shear = np.max([each.demand.value * each.applies for each in own if each.name == "shear"], axis=0)
    face = mm("b_v", old.width + old.depth - beams.demands.slab, 0)
    stress = interface.interface_stress(kn("V_u", shear), face, min(map(check.depth, check.zones), key=float))
    return list(concrete.across_the_face(stress, jacket.thickness, jacket.dowels, check.fc, beams.terms))

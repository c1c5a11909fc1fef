"""The checks of beams that share a section and its bars."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from pyxl.calc import Array, Clause, Quantity, at_most, derive, given, greatest, least
from pyxl.calc.units import Flags
from pyxl.codes.sni2847 import coupling, flexure, frames, shear
from pyxl.codes.sni2847.basis import SHEAR_PHI, clear_spacing, kn, knm, mm, mm2, mpa, section, shear_yield
from pyxl.project.reinforcement import BeamBars, Detailing, Spaced
from pyxl.studies.members import beam_details, beam_hoops, compressed_beams, coupling_beams
from pyxl.studies.members.arrangement import BarLayer, beam_layers
from pyxl.studies.members.beam_demands import (
    FACES,
    INDUCED,
    TORSION,
    ZONE_LENGTHS,
    BeamDemands,
)
from pyxl.studies.members.beam_ends import BeamEnd, at_end, end_moment
from pyxl.studies.members.bending import Strength, bending_strength
from pyxl.studies.members.criteria import DIAPHRAGM, Criterion
from pyxl.studies.members.design_member import ConcreteShape

TORSION_STEEL = ("torsion_minimum", "torsion_bars")
_MARKS = {"top": "⁻", "bottom": "⁺"}


class BeamCheck:
    """Raises `NoRoomError` for bars that do not fit."""

    def __init__(
        self, shape: ConcreteShape, bars: BeamBars, demands: BeamDemands, detailing: Detailing
    ) -> None:
        self.shape, self.bars, self.demands, self.detailing = shape, bars, demands, detailing
        self.b, self.h, self.fc = mm("b_w", shape.width, 0), mm("h", shape.depth, 0), mpa("f'_c", shape.fc)
        self.zones = bars.zones
        self.end_zones = ("left", "right") if bars.right else ("support", "support")
        self.layers = {zone: self.layers_in(zone) for zone in self.zones}
        sizes = [
            layer.bars.size for faces in self.layers.values() for layers in faces.values() for layer in layers
        ]
        self.fy = mpa("f_y", min(map(detailing.fy, sizes)))
        self.highest_fy = mpa("f_y", max(map(detailing.fy, sizes)))
        self.diameters = [size.diameter for size in sizes]
        self.special = demands.ductility == "special"
        self.intermediate = demands.ductility == "intermediate"
        self.gravity = demands.ductility == "gravity"
        self.compressed = compressed_beams.is_compressed(shape, demands.compression)
        short = demands.coupling & (demands.span < coupling.AS_FRAME_BEAM * shape.depth)
        self.has_diagonals = bool(bars.diagonal and short.all())
        gaps = [mm(f"s_w{k + 1}", demands.gaps[:, k], 0) for k in (0, 1)]
        self.flange = flexure.flange_width(
            self.b, mm("h_f", demands.slab, 0), mm("l_n", demands.span, 0), gaps
        )

    def layers_in(self, zone: str) -> dict[str, tuple[BarLayer, ...]]:
        return beam_layers(self.zones[zone], self.shape.width, self.shape.depth, self.detailing, zone)

    def all(self) -> tuple[Criterion, ...]:
        if self.bars.diagonal and self.has_diagonals:
            return (*coupling_beams.with_diagonals(self, self.bars.diagonal), *self._collector())
        hoops = (each for zone, own in self.zones.items() for each in self.transverse(zone, own.hoops))
        return (*self.longitudinal(), *hoops, *self.proportions(), *coupling_beams.without_diagonals(self))

    def steel(self, zone: str, face: str) -> Quantity:
        return mm2("A_s", sum(layer.bars.area for layer in self.layers[zone][face]))

    def steel_in_joint(self, zone: str, face: str) -> Array | float:
        return float(self.steel(zone, face).value)

    def depth(self, zone: str, *faces: str) -> Quantity:
        """To the centre of a face's bars; with no face named, the lesser of the two."""

        def centre(layers: tuple[BarLayer, ...]) -> float:
            return sum(each.inset * each.bars.area for each in layers) / sum(
                each.bars.area for each in layers
            )

        return mm("d", self.shape.depth - max(centre(self.layers[zone][face]) for face in faces or FACES))

    @property
    def side_steel(self) -> float:
        """In mm². Weaker steel counts as less of the main bars'."""
        side = self.bars.side
        return float(side.area * self.detailing.fy(side.size) / self.highest_fy.value) if side else 0.0

    @property
    def flange_steel(self) -> Array:
        """In mm²: the slab's top bars and any chord bars, which are all taken to lie as high."""
        own = self.demands.slab_steel * (self.flange.value - self.shape.width)
        return np.asarray(own + self.demands.chord / self.highest_fy.value)

    def _side_rows(self, zone: str, face: str) -> list[tuple[float, float]]:
        """Area and depth of each pair."""
        if not (side := self.bars.side):
            return []
        near, far = (self.layers[zone][each][-1].inset for each in sorted(FACES, key=face.__ne__))
        depths = np.linspace(self.shape.depth - near, far, max(side.count // 2, 1) + 2)[1:-1].tolist()
        return [(self.side_steel / len(depths), each) for each in depths]

    def _bend(
        self,
        zone: str,
        face: str,
        fy: Quantity,
        symbol: str,
        with_sides: bool = False,
        with_slab: bool = False,
    ) -> Strength:
        height, demands, other = self.shape.depth, self.demands, "bottom" if face == "top" else "top"
        layers: list[tuple[Any, Any]] = [
            (each.bars.area, height - each.inset) for each in self.layers[zone][face]
        ]
        layers += self._side_rows(zone, face) if with_sides else []
        layers += [(each.bars.area, each.inset) for each in self.layers[zone][other][::-1]]
        if with_slab:
            layers.append((self.flange_steel, height - self.detailing.slab_cover - 5))
        flange = (self.flange.value, demands.slab) if face == "bottom" else None
        return bending_strength(self.shape.width, height, layers, self.fc, fy, flange, symbol + _MARKS[face])

    @cached_property
    def strengths(self) -> dict[tuple[str, str], Strength]:
        return {(zone, face): self._bend(zone, face, self.fy, "M_n") for zone in self.zones for face in FACES}

    @property
    def _probable_stress(self) -> Quantity:
        return derive("f_pr", frames.PROBABLE_STRESS * self.highest_fy, "MPa", 1, section("18.6.5.1"))

    def from_side_bars(self, zone: str, face: str, probable: bool) -> Any:
        """In kN·m. No design relies on it, but they are anchored in the joint and yield with the rest."""
        if not self.bars.side:
            return 0.0
        stress = self._probable_stress if probable else self.highest_fy
        more, less = (self._bend(zone, face, stress, "M", each).nominal.value for each in (True, False))
        return more - less

    @cached_property
    def probable(self) -> dict[tuple[str, str], Quantity]:
        return {
            (zone, face): self._bend(zone, face, self._probable_stress, "M_pr", with_sides=True).nominal
            for zone in (self.zones if self.demands.gussets.any() else set(self.end_zones))
            for face in FACES
        }

    @cached_property
    def hogging_with_slab(self) -> dict[str, Quantity]:
        """What the columns must outdo (18.7.3.2)."""
        return {
            zone: self._bend(zone, "top", self.highest_fy, "M_n", with_sides=True, with_slab=True).nominal
            for zone in set(self.end_zones)
        }

    @cached_property
    def _ends(self) -> list[list[BeamEnd]]:
        return [at_end(self, 0), at_end(self, 1)]

    def end(self, row: int, end: int) -> BeamEnd:
        """Of one of the beams, at its left (0) or its right (1)."""
        return self._ends[end][row]

    @cached_property
    def ends_known(self) -> Any:
        return (self.demands.own_ends | ~np.isnan(self.demands.end_moments[:, :, 0, 0])).all(axis=1)

    def demand(self, zone: str, kind: int) -> tuple[Any, Any]:
        first, last = ZONE_LENGTHS[zone][0], ZONE_LENGTHS[zone][-1]
        forces, by = self.demands.forces[:, :, kind], self.demands.by[:, :, kind]
        return np.maximum(forces[:, first], forces[:, last]), np.where(
            forces[:, last] > forces[:, first], by[:, last], by[:, first]
        )

    def _in_zone(self, zone: str, criteria: Iterable[Criterion]) -> Iterable[Criterion]:
        """A beam that is only part of its girder may not reach a zone."""
        reaches = self.demands.reaches[:, ZONE_LENGTHS[zone]].any(axis=1)
        return (
            criteria
            if reaches.all()
            else (replace(each, applies=each.applies & reaches) for each in criteria)
        )

    def longitudinal(self) -> Iterator[Criterion]:
        for zone in self.zones:
            for face in FACES:
                yield from self._in_zone(zone, self._face(zone, face))
            yield from self._in_zone(zone, self._side_bars(zone))
        yield from compressed_beams.side_bars(self)
        yield from self._shares()
        yield from beam_details.continuity(self)
        yield from beam_details.anchorage(self)
        yield from beam_details.serviceability(self)
        yield from self._collector()

    def _shares(self) -> Iterator[Criterion]:
        for ductility, (at_face, anywhere, clause) in frames.MOMENT_SHARES.items():
            if (applies := self.demands.ductility == ductility).any():
                yield from self._moment_shares(at_face, anywhere, clause, applies)

    def moments(self, zone: str, face: str) -> Iterator[Criterion]:
        """The rules on one face's strength."""
        yield from self._in_zone(zone, [self.bending(zone, face)])
        yield from (each for each in self._shares() if each.place == f"{zone}_{face}")

    def bending(self, zone: str, face: str) -> Criterion:
        strength, (moment, by) = self.strengths[zone, face], self.demand(zone, FACES[face])
        steps = (self.flange, strength.block) if face == "bottom" else (strength.block,)
        return Criterion("flexure", knm("M_u", moment), strength.design, f"{zone}_{face}", by, steps=steps)

    def _collector(self) -> Iterator[Criterion]:
        if not (drags := self.demands.tension > 0).any():
            return
        for zone, face in self.strengths:
            capacity = flexure.tension_left(self.spare_steel(zone, face), self.fy)
            found = Criterion(
                "collector", kn("T_u", self.demands.tension), capacity, f"{zone}_{face}", DIAPHRAGM, drags
            )
            yield from self._in_zone(zone, [found])

    def _moment_shares(
        self, at_face: int, anywhere: int, clause: Clause, applies: Any
    ) -> Iterator[Criterion]:
        for zone in dict.fromkeys(self.end_zones):
            hogging, sagging = (self.strengths[zone, face].nominal for face in FACES)
            there = self.demands.own_ends[:, [each == zone for each in self.end_zones]].any(axis=1)
            needed = derive("M_n,min", hogging / at_face, "kN·m", 2, clause)
            yield Criterion(
                "moment_at_face", needed, sagging, f"{zone}_bottom", applies=applies & there, source=clause
            )
        ends = {
            id(each): each
            for end in (0, 1)
            for face in FACES
            for each in [end_moment(self, end, face, False)]
        }
        needed = derive("M_n,min", greatest(*ends.values()) / anywhere, "kN·m", 2, clause)
        for (zone, face), strength in self.strengths.items():
            found = Criterion(
                "moment_anywhere",
                needed,
                strength.nominal,
                f"{zone}_{face}",
                applies=applies,
                known=self.ends_known,
                source=clause,
            )
            yield from self._in_zone(zone, [found])

    def _face(self, zone: str, face: str) -> Iterator[Criterion]:
        place, strength, layers = f"{zone}_{face}", self.strengths[zone, face], self.layers[zone][face]
        bending, steel, d = self.bending(zone, face), self.steel(zone, face), self.depth(zone, face)
        demand, in_tension = bending.demand, bending.demand.value > 1e-6
        yield bending
        ductile = given("ε_t,min", flexure.LEAST_STRAIN, "", 3)
        yield Criterion(
            "strain", ductile, strength.strain, place, applies=in_tension, source=section("9.3.3.1")
        )
        least_steel = flexure.least_beam_steel(self.b, d, self.fc, self.fy)
        relieved = flexure.relieved_least_steel(
            least_steel, flexure.required_steel(demand, self.b, d, self.fc, self.fy)
        )
        seismic = self.special | self.gravity
        yield Criterion("least_steel", least_steel, steel, place, applies=seismic, source=section("18.6.3.1"))
        yield Criterion("least_steel", relieved, steel, place, applies=in_tension & ~seismic)
        most = derive("A_s,max", frames.MOST_BEAM_STEEL * self.b * d, "mm²", 1, section("18.6.3.1"))
        yield Criterion("most_steel", steel, most, place, applies=seismic)
        tightest = min(layers, key=lambda layer: layer.pitch - layer.bars.size.diameter)
        gap = clear_spacing(tightest.bars.size.diameter, self.detailing.aggregate)
        yield Criterion("bar_gap", gap, mm("s_c", tightest.pitch - tightest.bars.size.diameter), place)
        cover = layers[0].inset - layers[0].bars.size.diameter / 2
        yield Criterion(
            "crack",
            mm("s", layers[0].pitch),
            flexure.crack_spacing(self.fy, cover),
            place,
            applies=in_tension,
        )

    def torsion(self, zone: str, hoops: Spaced) -> tuple[Quantity, shear.Tube, Quantity, Any]:
        """The torsion, the tube, the hoop steel that it needs, and where it counts."""
        tube = shear.tube(self.b, self.h, mm("c_t", self.detailing.beam_cover + hoops.size.diameter / 2))
        analysed, needed = knm("T_a", self.demand(zone, TORSION)[0]), knm("T_eq", self.demands.torsion)
        torsion = shear.design_torsion(analysed, shear.cracking_torsion(self.fc, tube), needed)
        counts = torsion.value >= shear.threshold_torsion(self.fc, tube).value
        return (
            torsion,
            tube,
            shear.hoops_for_torsion(torsion, tube, shear_yield(self.detailing.fy(hoops.size))),
            counts,
        )

    def used_share(self, zone: str, face: str) -> Any:
        return self.demand(zone, FACES[face])[0] / self.strengths[zone, face].design.value

    def spare_steel(self, zone: str, face: str) -> Quantity:
        used = self.used_share(zone, face)
        return mm2(f"ΔA_s{_MARKS[face]}", self.steel(zone, face).value * np.maximum(1 - used, 0))

    def _side_bars(self, zone: str) -> Iterator[Criterion]:
        hoops, side = self.zones[zone].hoops, self.bars.side
        _, tube, for_torsion, twisted = self.torsion(zone, hoops)
        rows = self.shape.depth - sum(self.layers[zone][face][-1].inset for face in FACES)
        pitch = mm("s", rows / (1 + (side.count // 2 if side else 0)))
        yield Criterion(
            "side_spacing", pitch, mm("s_max", 300, 0), zone, applies=twisted, source=section("9.7.5.1")
        )
        if self.shape.depth > 900:
            limit = flexure.crack_spacing(self.fy, self.detailing.beam_cover + hoops.size.diameter)
            yield Criterion("side_spacing", pitch, limit, zone, source=section("9.7.2.3"))
        if not twisted.any():
            return
        fyt, fy = shear_yield(self.detailing.fy(hoops.size)), shear_yield(self.fy.value).named("f_y")
        needed = shear.torsion_bars(for_torsion, tube, fyt, fy)
        minimum = shear.least_torsion_bars(for_torsion, tube, self.b, self.fc, fyt, fy)
        required = derive("A_l,req", greatest(needed, minimum), "mm²", 1)
        # The bars must go all round: a face lends only what bending leaves, and no more than the other face.
        on_faces = 2 * least(*(self.spare_steel(zone, face) for face in FACES))
        on_sides = mm2("A_sk", side.area * min(self.detailing.fy(side.size) / fy.value, 1) if side else 0)
        # The cap on the side bars' share is ours; the standard only asks that the bars be spread.
        spread = derive("A_l,eff", least(on_sides, 2 * required / 3) + on_faces, "mm²", 1)
        yield Criterion("torsion_minimum", required, spread, zone, applies=twisted, source=section("9.6.4.3"))
        yield Criterion(
            "torsion_bars",
            needed,
            derive("A_l,prov", on_sides + on_faces, "mm²", 1),
            zone,
            self.demand(zone, TORSION)[1],
            twisted,
            steps=(shear.threshold_torsion(self.fc, tube),),
            source=section("9.5.4.3"),
        )

    @cached_property
    def yields(self) -> Flags:
        """Of those outside the seismic system, the ones that the design displacement takes past their
        strength."""
        if not self.gravity.any():
            return self.gravity
        beyond = [
            self.demand(zone, INDUCED + FACES[face])[0] > strength.design.value
            for (zone, face), strength in self.strengths.items()
        ]
        return self.gravity & np.any(beyond, axis=0)

    def in_hinge(self, zone: str) -> Any:
        """A hinge reaches 2h past a face or a gusset, and beyond the support hoops has the midspan ones."""
        span, covered = self.demands.span, np.maximum(self.demands.span / 4, self.bars.hoop_length or 0.0)
        reach = self.demands.gussets.max(axis=1) + 2 * self.shape.depth
        return zone != "midspan" or ~at_most(np.minimum(reach, span / 2), covered)

    @property
    def level_crossties(self) -> int:
        """Each joins a pair of side bars."""
        pairs = self.bars.side.count // 2 if self.bars.side else 0
        return pairs if self.has_diagonals else min((self.bars.level_legs or 2) - 2, pairs)

    def design_shear(self, zone: str, concrete: Quantity, steel: Quantity) -> Quantity:
        return shear.design_shear(concrete, steel, self.fc, self.b, self.depth(zone))

    def as_monolithic(self, shear: Quantity) -> Quantity:
        """The shear that would strain a member cast in one piece as much."""
        return shear

    def shear_left_to_hoops(self, zone: str, required: Quantity) -> Quantity:
        return required

    def nominal_shear(self) -> float:
        """At the weaker end, with the concrete's share."""
        if self.has_diagonals:
            strengths = (each.capacity.value.min() for each in self.all() if each.name == "shear")
            return float(min(strengths) / coupling.DIAGONAL_PHI.value)
        return min(
            float(beam_hoops.shear_strength(self, zone, self.zones[zone].hoops)[0].value / SHEAR_PHI.value)
            for zone in self.end_zones
        )

    def transverse(self, zone: str, hoops: Spaced) -> Iterator[Criterion]:
        """`hoops` may differ from the zone's own in legs and spacing, so that design can try others."""
        yield from self._in_zone(zone, beam_hoops.criteria(self, zone, hoops))

    def proportions(self) -> Iterator[Criterion]:
        yield from beam_details.proportions(self)

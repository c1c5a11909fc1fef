"""The checks of beams that share a section and its bars."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from pyxl.calc import Quantity, derive, given, greatest, least
from pyxl.codes.sni2847 import flexure, frames, shear
from pyxl.codes.sni2847.basis import SHEAR_PHI, clear_spacing, kn, knm, mm, mm2, mpa, section, shear_yield
from pyxl.project.reinforcement import BeamBars, Detailing, Spaced
from pyxl.studies.members.arrangement import BarLayer, beam_layers
from pyxl.studies.members.beam_demands import (
    DOUBLED_SHEAR,
    GRAVITY_SHEAR,
    HOGGING,
    NO_COLUMN,
    SAGGING,
    SHEAR,
    TORSION,
    ZONES,
    BeamDemands,
)
from pyxl.studies.members.bending import Strength, bending_strength
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion
from pyxl.studies.members.design_member import ConcreteShape

FACES = {"top": HOGGING, "bottom": SAGGING}
_MARKS = {"top": "⁻", "bottom": "⁺"}


class BeamCheck:
    """Raises `NoRoomError` for bars that do not fit."""

    def __init__(
        self, shape: ConcreteShape, bars: BeamBars, demands: BeamDemands, detailing: Detailing
    ) -> None:
        self.shape, self.bars, self.demands, self.detailing = shape, bars, demands, detailing
        self.b, self.h, self.fc = mm("b_w", shape.width, 0), mm("h", shape.depth, 0), mpa("f'_c", shape.fc)
        self.layers = {
            zone: beam_layers(getattr(bars, zone), shape.width, shape.depth, detailing, zone)
            for zone in ZONES
        }
        sizes = [
            layer.bars.size for faces in self.layers.values() for layers in faces.values() for layer in layers
        ]
        self.fy = mpa("f_y", min(map(detailing.fy, sizes)))
        self.highest_fy = mpa("f_y", max(map(detailing.fy, sizes)))
        self.diameters = [size.diameter for size in sizes]
        self.special = demands.ductility == "special"
        self.intermediate = demands.ductility == "intermediate"
        gaps = [mm(f"s_w{k + 1}", demands.gaps[:, k], 0) for k in (0, 1)]
        self.flange = flexure.flange_width(
            self.b, mm("h_f", demands.slab, 0), mm("l_n", demands.span, 0), gaps
        )

    def all(self) -> tuple[Criterion, ...]:
        hoops = (each for zone in ZONES for each in self.transverse(zone, getattr(self.bars, zone).hoops))
        return (*self.longitudinal(), *hoops, *self.proportions())

    def steel(self, zone: str, face: str) -> Quantity:
        return mm2("A_s", sum(layer.bars.area for layer in self.layers[zone][face]))

    def steel_in_joint(self, face: str) -> float:
        return float(self.steel("support", face).value)

    def depth(self, zone: str, *faces: str) -> Quantity:
        """To the centre of a face's bars; with no face named, the lesser of the two."""

        def centre(layers: tuple[BarLayer, ...]) -> float:
            return sum(each.inset * each.bars.area for each in layers) / sum(
                each.bars.area for each in layers
            )

        return mm("d", self.shape.depth - max(centre(self.layers[zone][face]) for face in faces or FACES))

    def _bend(self, zone: str, face: str, fy: Quantity, symbol: str, with_slab: bool = False) -> Strength:
        height, demands, other = self.shape.depth, self.demands, "bottom" if face == "top" else "top"
        layers: list[tuple[Any, Any]] = [
            (each.bars.area, height - each.inset) for each in self.layers[zone][face]
        ]
        layers += [(each.bars.area, each.inset) for each in self.layers[zone][other][::-1]]
        if with_slab:
            layers.append(
                (
                    demands.slab_steel * (self.flange.value - self.shape.width),
                    height - self.detailing.slab_cover - 5,
                )
            )
        flange = (self.flange.value, demands.slab) if face == "bottom" else None
        return bending_strength(self.shape.width, height, layers, self.fc, fy, flange, symbol + _MARKS[face])

    @cached_property
    def strengths(self) -> dict[tuple[str, str], Strength]:
        return {(zone, face): self._bend(zone, face, self.fy, "M_n") for zone in ZONES for face in FACES}

    @cached_property
    def probable(self) -> dict[str, Quantity]:
        stress = derive("f_pr", frames.PROBABLE_STRESS * self.highest_fy, "MPa", 1, section("18.6.5.1"))
        return {face: self._bend("support", face, stress, "M_pr").nominal for face in FACES}

    @cached_property
    def hogging_with_slab(self) -> Quantity:
        """What the columns must outdo (18.7.3.2)."""
        return self._bend("support", "top", self.highest_fy, "M_n", with_slab=True).nominal

    def _demand(self, zone: str, kind: int) -> tuple[Any, Any]:
        return self.demands.forces[:, ZONES.index(zone), kind], self.demands.by[:, ZONES.index(zone), kind]

    def longitudinal(self) -> Iterator[Criterion]:
        for zone in ZONES:
            for face in FACES:
                yield from self._face(zone, face)
            yield from self._side_bars(zone)
        hogging, sagging = (self.strengths["support", face].nominal for face in FACES)
        for ductility, (at_face, anywhere, clause) in frames.MOMENT_SHARES.items():
            applies = self.demands.ductility == ductility
            if applies.any():
                needed = derive("M_n,min", hogging / at_face, "kN·m", 2, clause)
                yield Criterion(
                    "moment_at_face", needed, sagging, "support_bottom", applies=applies, source=clause
                )
                needed = derive("M_n,min", greatest(hogging, sagging) / anywhere, "kN·m", 2, clause)
                for zone, face in (("support", "top"), *(("midspan", face) for face in FACES)):
                    strength = self.strengths[zone, face].nominal
                    yield Criterion(
                        "moment_anywhere", needed, strength, f"{zone}_{face}", applies=applies, source=clause
                    )

    def _face(self, zone: str, face: str) -> Iterator[Criterion]:
        place, strength, layers = f"{zone}_{face}", self.strengths[zone, face], self.layers[zone][face]
        (moment, by), steel, d = (
            self._demand(zone, FACES[face]),
            self.steel(zone, face),
            self.depth(zone, face),
        )
        demand, in_tension = knm("M_u", moment), moment > 1e-6
        steps = (self.flange, strength.block) if face == "bottom" else (strength.block,)
        yield Criterion("flexure", demand, strength.design, place, by, steps=steps)
        ductile = given("ε_t,min", flexure.LEAST_STRAIN, "", 3)
        yield Criterion(
            "strain", ductile, strength.strain, place, applies=in_tension, source=section("9.3.3.1")
        )
        least_steel = flexure.least_beam_steel(self.b, d, self.fc, self.fy)
        relieved = flexure.relieved_least_steel(
            least_steel, flexure.required_steel(demand, self.b, d, self.fc, self.fy)
        )
        yield Criterion(
            "least_steel", least_steel, steel, place, applies=self.special, source=section("18.6.3.1")
        )
        yield Criterion("least_steel", relieved, steel, place, applies=in_tension & ~self.special)
        most = derive("A_s,max", frames.MOST_BEAM_STEEL * self.b * d, "mm²", 1, section("18.6.3.1"))
        yield Criterion("most_steel", steel, most, place, applies=self.special)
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

    def _torsion(self, zone: str, hoops: Spaced) -> tuple[Quantity, shear.Tube, Quantity, Any]:
        """The torsion, the tube, the hoop steel that it needs, and where it counts."""
        torsion = knm("T_u", self._demand(zone, TORSION)[0])
        tube = shear.tube(self.b, self.h, mm("c_t", self.detailing.beam_cover + hoops.size.diameter / 2))
        counts = torsion.value >= shear.threshold_torsion(self.fc, tube).value
        return (
            torsion,
            tube,
            shear.hoops_for_torsion(torsion, tube, shear_yield(self.detailing.fy(hoops.size))),
            counts,
        )

    def spare_steel(self, zone: str, face: str) -> Quantity:
        used = self._demand(zone, FACES[face])[0] / self.strengths[zone, face].design.value
        return mm2(f"ΔA_s{_MARKS[face]}", self.steel(zone, face).value * np.maximum(1 - used, 0))

    def _side_bars(self, zone: str) -> Iterator[Criterion]:
        hoops, side = getattr(self.bars, zone).hoops, self.bars.side
        _, tube, for_torsion, twisted = self._torsion(zone, hoops)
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
        both = (
            shear.torsion_bars(for_torsion, tube, fyt, fy),
            shear.least_torsion_bars(for_torsion, tube, self.b, self.fc, fyt, fy),
        )
        needed = derive("A_l,req", greatest(*both), "mm²", 1, section("9.5.4.3"))
        # The bars must go all round: a face lends only what bending leaves, and no more than the other face.
        spare = [self.spare_steel(zone, face) for face in FACES]
        on_sides = mm2("A_sk", side.area * min(self.detailing.fy(side.size) / fy.value, 1) if side else 0)
        provided = derive(
            "A_l,prov", least(on_sides, 2 * needed / 3) + 2 * least(*spare), "mm²", 1, section("9.7.5.1")
        )
        steps = (shear.threshold_torsion(self.fc, tube),)
        yield Criterion(
            "torsion_bars", needed, provided, zone, self._demand(zone, TORSION)[1], twisted, steps=steps
        )

    def _design_shears(self, zone: str) -> Iterator[tuple[Quantity, Any, Any]]:
        """For each kind of frame: the shear, the beams that it holds for, and where the concrete is lost."""
        analysed, span = kn("V_u", self._demand(zone, SHEAR)[0]), mm("l_n", self.demands.span, 0)
        gravity = kn("V_g", self._demand(zone, GRAVITY_SHEAR)[0])
        if self.special.any():
            sway = frames.sway_shear(self.probable["top"], self.probable["bottom"], span, "18.6.5.1")
            design = frames.capacity_shear(sway, gravity, analysed)
            lost = frames.hinge_loses_concrete(
                sway.value, design.value, 0.0, self.shape.width * self.shape.depth, self.shape.fc
            )
            yield design, self.special, lost & (zone == "support")
        if self.intermediate.any():
            top, bottom = (self.strengths["support", face].nominal for face in FACES)
            sway = frames.sway_shear(top, bottom, span, "18.4.2.3")
            doubled = kn("V_2E", self._demand(zone, DOUBLED_SHEAR)[0])
            yield (
                frames.intermediate_shear(sway + gravity, doubled, analysed, "18.4.2.3"),
                self.intermediate,
                False,
            )
        if (ordinary := ~self.special & ~self.intermediate).any():
            yield analysed, ordinary, False

    def design_shear(self, zone: str, concrete: Quantity, steel: Quantity) -> Quantity:
        return shear.design_shear(concrete, steel, self.fc, self.b, self.depth(zone))

    def transverse(self, zone: str, hoops: Spaced) -> Iterator[Criterion]:
        """`hoops` may differ from the zone's own in legs and spacing, so that design can try others."""
        b, d, fc, fyt = self.b, self.depth(zone), self.fc, shear_yield(self.detailing.fy(hoops.size))
        spacing, area = mm("s", hoops.spacing, 0), mm2("A_v", hoops.area)
        torsion, tube, for_torsion, twisted = self._torsion(zone, hoops)
        by, twisted_by = self._demand(zone, SHEAR)[1], self._demand(zone, TORSION)[1]
        for demand, applies, lost in self._design_shears(zone):
            concrete = shear.concrete_shear(fc, b, d, lost=lost)
            capacity = self.design_shear(zone, concrete, shear.steel_shear(area, fyt, d, spacing))
            governed = np.where(demand.value > self._demand(zone, SHEAR)[0] + 1e-9, CAPACITY_DESIGN, by)
            yield Criterion("shear", demand, capacity, zone, governed, applies)
            required = shear.required_steel_shear(demand, concrete)
            needs_hoops = (demand.value > SHEAR_PHI.value * concrete.value / 2) & (self.shape.depth > 250)
            yield Criterion(
                "least_hoops",
                shear.least_hoops(fc, b, spacing, fyt),
                area,
                zone,
                applies=applies & (needs_hoops | twisted | (required.value > 0)),
            )
            yield Criterion(
                "hoop_spacing", spacing, shear.hoop_spacing(required, fc, b, d), zone, applies=applies
            )
            if (applies & twisted).any():
                stress = shear.combined_stress(demand, torsion, b, d, tube)
                yield Criterion(
                    "torsion_section",
                    stress,
                    shear.stress_limit(concrete, fc, b, d),
                    zone,
                    twisted_by,
                    applies & twisted,
                )
                leg = shear.outer_leg(
                    shear.hoops_for_shear(required, fyt, d), for_torsion, given("n", hoops.count, "", 0)
                )
                has = derive("(A_b/s)", mm2("A_b", hoops.size.area) / spacing, "mm²/mm", 4)
                yield Criterion("torsion_hoops", leg, has, zone, twisted_by, applies & twisted)
        yield Criterion("hoop_spacing", spacing, shear.torsion_spacing(tube), zone, applies=twisted)
        if zone == "support":
            yield from self._hinge(d, spacing, hoops)

    def _hinge(self, d: Quantity, spacing: Quantity, hoops: Spaced) -> Iterator[Criterion]:
        bar, hoop = mm("d_b", min(self.diameters), 0), mm("d_t", hoops.size.diameter, 0)
        yield Criterion(
            "hinge_spacing", spacing, frames.special_hoop_spacing(d, bar), "support", applies=self.special
        )
        limit = frames.intermediate_hoop_spacing(d, bar, hoop)
        yield Criterion("hinge_spacing", spacing, limit, "support", applies=self.intermediate)
        outer = self.layers["support"]["top"][0]
        legs = mm("h_x", outer.pitch * (outer.bars.count - 1) / (hoops.count - 1))
        yield Criterion(
            "leg_distance",
            legs,
            mm("h_x,max", 350, 0),
            "support",
            applies=self.special,
            source=section("18.6.4.2"),
        )

    def proportions(self) -> Iterator[Criterion]:
        """Those of a special frame's beam, which no bars can mend."""
        columns = self.demands.columns
        narrowest = columns[np.arange(len(columns)), columns[:, :, 1].argmin(axis=1)]
        widest = frames.most_width(mm("c_1", narrowest[:, 0], 0), mm("c_2", narrowest[:, 1], 0))
        for each in (
            Criterion("span", frames.least_span(self.depth("support")), mm("l_n", self.demands.span, 0)),
            Criterion("least_width", frames.least_width(self.h), self.b),
            Criterion("most_width", self.b, widest, applies=narrowest[:, 1] < NO_COLUMN),
        ):
            yield replace(each, applies=each.applies & self.special)

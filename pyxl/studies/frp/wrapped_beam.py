"""The checks of beams with sheets on their faces and wraps round their zones."""

import math
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from pyxl.calc import Array, Quantity, derive, greatest
from pyxl.calc.units import Flags
from pyxl.codes import jackets
from pyxl.codes.sni2847.basis import beta1, knm, mm, mm2, shear_yield
from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.codes.sni2847.shear import steel_shear
from pyxl.codes.sni8971 import flexure, seismic, shear
from pyxl.codes.sni8971.basis import section
from pyxl.project.reinforcement import Spaced
from pyxl.studies.frp.layouts import Wrap, laminate_of, proportion, strip_spacing, wrap_tension
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.bending import Strength
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.retrofit.casing import Casing, encased, steel_ratio
from pyxl.studies.retrofit.existing import ExistingBeams

INNER = "inner"


class WrappedBeam(BeamCheck):
    """What its sheets can deliver, without ψf, loads its hoops and its columns.

    Where a hinge reaches past a quarter of the span, that `INNER` part of midspan may have a wrap of its own.
    """

    _part = ""

    def __init__(
        self,
        beams: ExistingBeams,
        sheets: Mapping[tuple[str, str], flexure.BondedStrength],
        wraps: Mapping[str, Wrap],
    ) -> None:
        self.bare, self.sheets, self.wraps, self.drift = beams.check, sheets, wraps, beams.terms.drift
        super().__init__(self.bare.shape, self.bare.bars, self.bare.demands, self.bare.detailing)

    def _raised(self, moment: Quantity, zone: str, face: str) -> Quantity:
        if (sheet := self.sheets.get((zone, face))) is None:
            return moment
        total = knm("M_0", moment.value) + knm("M_nf", sheet.of_sheet.value)
        return derive(moment.symbol, total, "kN·m", 2, section("13.4"))

    @cached_property
    def strengths(self) -> dict[tuple[str, str], Strength]:
        return self.bare.strengths | {
            key: Strength(each.nominal, each.strain, each.design, each.block)
            for key, each in self.sheets.items()
        }

    @cached_property
    def probable(self) -> dict[tuple[str, str], Quantity]:
        return {key: self._raised(moment, *key) for key, moment in self.bare.probable.items()}

    @cached_property
    def hogging_with_slab(self) -> dict[str, Quantity]:
        return {
            zone: self._raised(moment, zone, "top") for zone, moment in self.bare.hogging_with_slab.items()
        }

    def steel_in_joint(self, zone: str, face: str) -> Array | float:
        sheet = self.sheets.get((zone, face))
        pull = sheet.of_sheet.value * 1e6 / (self.shape.depth - sheet.block.value / 2) if sheet else 0.0
        return super().steel_in_joint(zone, face) + pull / (PROBABLE_STRESS * self.highest_fy.value)

    def spare_steel(self, zone: str, face: str) -> Quantity:
        return self.bare.spare_steel(zone, face)

    def _sheet_depth(self, zone: str) -> Quantity:
        d = self.depth(zone)
        if self.wraps[zone].layout.scheme == "full":
            return mm("d_fv", d.value)
        return derive(
            "d_fv", d - mm("h_f", np.minimum(self.demands.slab, d.value - 1), 0), "mm", 0, section("11.4")
        )

    def _sheet_shear(self, zone: str) -> Quantity:
        layout = self.wraps[zone].layout
        sizes = self._sheet_depth(zone), mm("w_f", layout.width, 0), mm("s_f", layout.spacing, 0)
        return shear.sheet_shear(laminate_of(layout), layout.scheme, self.fc, *sizes)

    def design_shear(self, zone: str, concrete: Quantity, steel: Quantity) -> Quantity:
        if zone not in self.wraps:
            return super().design_shear(zone, concrete, steel)
        d, scheme = self.depth(zone), self.wraps[zone].layout.scheme
        steel = jackets.old_hoops_shear(steel, mm("s", self.zones[zone].hoops.spacing, 0), d)
        return shear.design_shear(concrete, steel, self._sheet_shear(zone), scheme, self.fc, self.b, d)

    def shear_left_to_hoops(self, zone: str, required: Quantity) -> Quantity:
        if zone not in self.wraps:
            return required
        hoops, d = self.zones[zone].hoops, self.depth(zone)
        spacing, fyt = mm("s", hoops.spacing, 0), shear_yield(self.detailing.fy(hoops.size))
        steel = jackets.old_hoops_shear(steel_shear(mm2("A_v", hoops.area), fyt, d, spacing), spacing, d)
        useful = shear.useful_shear(self._sheet_shear(zone), steel, shear.crushing_shear(self.fc, self.b, d))
        taken = shear.reduction(self.wraps[zone].layout.scheme) * useful
        return derive("V_s,req", greatest(required.named("V_sf,req") - taken, 0), "kN", 2, section("11.3"))

    def in_hinge(self, zone: str) -> Any:
        return False if self._part == "midspan" else super().in_hinge(zone)

    @cached_property
    def has_inner(self) -> Flags:
        return self.bare.in_hinge("midspan") & (self.special | self.intermediate | self.yields)

    def in_part(self, part: str) -> list[Criterion]:
        """The criteria of the hoops in a zone, or in the `INNER` part."""
        if part not in ("midspan", INNER):
            return list(self.transverse(part, self.zones[part].hoops))
        alone = copy(self)
        alone._part = part
        if part == INNER and INNER in self.wraps:
            alone.wraps = {"midspan": self.wraps[INNER]}
        own = alone.transverse("midspan", self.bars.midspan.hoops)
        if part == INNER:
            return [replace(each, applies=each.applies & self.has_inner, place=INNER) for each in own]
        return list(own)

    def transverse(self, zone: str, hoops: Spaced) -> Iterator[Criterion]:
        if zone == "midspan" and not self._part:
            yield from (*self.in_part(zone), *(self.in_part(INNER) if self.has_inner.any() else ()))
            return
        own = super().transverse(zone, hoops)
        if zone in self.wraps:
            own = encased(own, len(self.special), hoops, self.detailing, self._casing(zone))
        yield from own

    def _casing(self, zone: str) -> Casing:
        wrap, layout = self.wraps[zone], self.wraps[zone].layout
        widest = shear.widest_spacing(self.depth(zone), mm("w_f", layout.width, 0))
        spacing = strip_spacing(layout, widest, zone)
        casing = Casing(wrap_tension(layout, self.fc, self._sheet_depth(zone)), spacing)
        if not wrap.is_closed or wrap.use == "shear":
            return casing
        frp, bar = laminate_of(layout), mm("d_b", min(self.diameters), 0)
        steel = steel_ratio(sum(self.steel(zone, face).value for face in FACES), self.b.value * self.h.value)
        across = mm("D", math.hypot(self.shape.width, self.shape.depth), 0)
        least = seismic.least_volume_ratio(steel, across, bar, self.highest_fy, seismic.hoop_stress(frp))
        held = Criterion(
            "bar_buckling", least, seismic.volume_ratio(frp.plies * frp.thickness, self.b, self.h), zone
        )
        return replace(casing, holding=(held,), confining=(self._proportion(zone), self._rotation(zone, bar)))

    def _proportion(self, zone: str) -> Criterion:
        """The limit of a column's wrap. A U spans only the web, as far as its anchors in the slab."""
        web = self.shape.depth - self.demands.slab * (self.wraps[zone].layout.scheme != "full")
        sides = mm("b", np.minimum(self.shape.width, web), 0), mm("h", np.maximum(self.shape.width, web), 0)
        return replace(proportion(*sides, seismic.MOST_ASPECT, section("13.3.1")), place=zone)

    def _rotation(self, zone: str, bar: Quantity) -> Criterion:
        """Its compression is shallow enough to need no credit for confinement."""
        block = np.maximum(*(self.strengths[zone, face].block.value for face in FACES))
        spans = mm("l", self.demands.axis_span, 0), mm("l_n", self.demands.span, 0)
        c = mm("c", block / beta1(self.fc).value)
        capacity = seismic.rotation_capacity(jackets.UNCONFINED_STRAIN, c, self.depth(zone), bar, self.fy)
        return Criterion("hinge_rotation", seismic.rotation_demand(self.drift, *spans), capacity, zone)

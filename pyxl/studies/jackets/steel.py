"""Steel jackets on columns: angles at the corners with battens welded across, or rings round a round one.

They stop short of the floors, so they add to shear and confinement, and nothing to bending or stiffness.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pyxl.calc import Quantity, derive, given, least
from pyxl.codes import jackets
from pyxl.codes.sni2847 import columns as clauses
from pyxl.codes.sni2847.basis import STEEL_MODULUS, kn, mm, mpa, section
from pyxl.codes.sni8971 import seismic
from pyxl.codes.sni8971.confinement import LONGEST_SIDE
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.subtypes import KG_PER_MM3
from pyxl.studies.retrofit.casing import Casing
from pyxl.studies.retrofit.encased_column import ZONES, EncasedColumn, answerable, zone_needs
from pyxl.studies.retrofit.existing import ExistingColumns
from pyxl.studies.retrofit.remedy import Measure, Remedy, refined, weakest

BATTEN_WIDTH = 100.0
# The angles' legs and thickness. A leg confines as far as it is stiff, which is five times its thickness.
ANGLE = 100.0, 10.0
_THICKNESSES, _SPACINGS = (6.0, 8.0, 10.0, 12.0, 16.0), (300.0, 250.0, 200.0, 150.0, 125.0, BATTEN_WIDTH)
# Two rows on each face of a collar, at this spacing.
BOLT_SPACING = 200.0
_OF_THE_JACKET = (
    "shear",
    "least_hoops",
    "wrap_spacing",
    "bar_buckling",
    "batten_gap",
    "confinement",
    "lap_clamp",
    "collar_length",
    "frp_shape",
    "lap_stress",
)


@dataclass(frozen=True)
class Battens:
    """At a `spacing` of their own width they are a plate. `use` is the most that they must do."""

    thickness: float
    spacing: float
    use: str


class CagedColumn(EncasedColumn):
    def __init__(self, columns: ExistingColumns, battens: Mapping[str, Battens]) -> None:
        super().__init__(columns)
        self.battens, self.batten_fy = battens, mpa("f_yj", columns.terms.choices.batten_fy)
        self.interaction = self.bare.interaction

    def _sizes(self, zone: str) -> tuple[Quantity, Quantity, Quantity]:
        own = self.battens[zone]
        return mm("t_j", own.thickness, 0), mm("b_j", BATTEN_WIDTH, 0), mm("s_j", own.spacing, 0)

    def _tension(self, zone: str) -> Quantity:
        return jackets.batten_tension(*self._sizes(zone), self.batten_fy)

    def design_shear(
        self, zone: str, concrete: Quantity, steel: Quantity, b: Quantity, d: Quantity
    ) -> Quantity:
        if zone in self.battens:
            old = jackets.old_hoops_shear(steel, mm("s", self.bars.ties[zone].spacing, 0), d)
            # A ring pulls across a crack with only part of its force.
            reach = mm("d_j", np.pi / 4 * d.value) if self.shape.circular else d
            steel = derive(
                "V_sj", old + jackets.batten_shear(self._tension(zone), reach), "kN", 2, jackets.STEEL_JACKET
            )
        return super().design_shear(zone, concrete, steel, b, d)

    def casing(self, zone: str) -> Casing | None:
        if zone not in self.battens:
            return None
        (thickness, width, spacing), sides = (
            self._sizes(zone),
            (mm("b", self.shape.width, 0), mm("h", self.shape.depth, 0)),
        )
        widest = derive("s_max", mm("d", 0.8 * min(self.sizes)) / 2, "mm", 0, section("10.7.6.5.2"))
        gap, smeared = derive("s_c", spacing - width, "mm", 0), thickness * width / spacing
        ratio = seismic.volume_ratio(smeared, *sides).named("ρ_j")
        holding = (
            self.against_buckling(zone, ratio, self.batten_fy),
            Criterion(
                "batten_gap",
                gap,
                derive("s_c,max", least(6 * self.bar, 150), "mm", 0, section("18.7.5.5")),
                zone,
            ),
        )
        # The jacket is outside all the concrete, so none of it is cover.
        load, round_ = kn("P_u", self.demands.confined_axial), self.shape.circular
        needed = clauses.confinement(
            self.gross, self.gross.named("A_ch"), self.fc, self.batten_fy, load, None if round_ else 4
        )
        share = jackets.confined_share(
            *sides, gap, None if round_ else mm("R", min(ANGLE[0], 5 * ANGLE[1]), 0)
        )
        effective = derive(
            "ρ_s", share * (4 if round_ else 2) * smeared / mm("b_c", max(self.sizes), 0), "", 5
        )
        confining = (Criterion("confinement", needed, effective, zone),)
        return Casing(
            self._tension(zone), Criterion("wrap_spacing", spacing, widest, zone), holding, confining
        )

    def collar(self) -> float:
        """The height of the plate round a lap at the foot."""
        ends = self.battens.get("ends")
        return jackets.COLLAR_REACH * (self.bars.foot_lap or 0.0) if ends and ends.use == "lap" else 0.0

    def clamping(self) -> tuple[Criterion, ...]:
        """The plate must be as stiff as a wrap would have to be, with no credit for its bolts."""
        if not self.collar():
            return ()
        reach = derive(
            "l_j,min", jackets.COLLAR_REACH * mm("l_s", self.bars.foot_lap, 0), "mm", 0, jackets.CLAMPING
        )
        side = mm("D", max(self.sizes), 0)
        needed = seismic.clamping_thickness(given("E_s", STEEL_MODULUS, "MPa", 0), side, self.shape.circular)
        longest = given("h_max", LONGEST_SIDE, "mm", 0, needed.clause)
        return (
            Criterion("lap_clamp", needed, self._sizes("ends")[0], "ends"),
            Criterion("collar_length", reach, mm("l_u", self.demands.clear_height, 0), "ends"),
            Criterion("frp_shape", side, longest, "ends", applies=not self.shape.circular),
        )


@dataclass(frozen=True)
class SteelJacket:
    battens: tuple[tuple[str, Battens], ...] = ()
    thickness = 0.0

    def check(self, columns: ExistingColumns) -> CagedColumn:
        return CagedColumn(columns, dict(self.battens))

    def on(self, existing: ExistingColumns) -> Remedy:
        check = self.check(existing)
        return Remedy(
            existing.group(check), "steel", tuple(_measure(existing, check, *each) for each in self.battens)
        )


def steel_on_columns(columns: ExistingColumns) -> list[SteelJacket]:
    schemes = [SteelJacket()] * len(columns)
    for zone in ZONES:
        schemes = refined(
            columns, schemes, partial(_battens, zone), partial(_of_zone, zone), zone_needs(columns, zone)
        )
    return schemes


def _battens(zone: str, columns: ExistingColumns, scheme: SteelJacket) -> Iterator[SteelJacket]:
    request, use = columns.request, zone_needs(columns, zone)[0]
    if not request.is_layout:
        yield scheme
    thicknesses = [request.given("thickness")] if request.given("thickness") else _THICKNESSES
    spacings = [request.given("batten_spacing")] if request.given("batten_spacing") else _SPACINGS
    options = (Battens(thickness, spacing, use) for thickness in thicknesses for spacing in spacings)
    for each in sorted(options, key=lambda each: (each.thickness / each.spacing, each.thickness)):
        yield replace(scheme, battens=(*scheme.battens, (zone, each)))


def _of_zone(zone: str, columns: ExistingColumns, scheme: SteelJacket) -> list[Criterion]:
    return answerable(scheme.check(columns).zone_criteria(zone))


def _measure(columns: ExistingColumns, check: CagedColumn, zone: str, battens: Battens) -> Measure:
    lengths, (leg, thickness) = check.lengths(zone, check.collar()), ANGLE
    collar = np.minimum(check.collar(), lengths[0]) * (zone == "ends")
    covered = check.girth * (collar + (sum(lengths) - collar) * BATTEN_WIDTH / battens.spacing)
    angles = 4 * (2 * leg - thickness) * sum(lengths) * (not check.shape.circular)
    bolts = 2 * np.ceil(check.girth / BOLT_SPACING) * (collar > 0)
    steel = (covered * battens.thickness + angles * thickness) * KG_PER_MM3
    bill = {
        "steel": steel,
        "grout": np.minimum(covered + angles, check.girth * sum(lengths)) / 1e6,
        "anchor_bolt": bolts,
    }
    own = [each for each in check.zone_criteria(zone) if each.name in _OF_THE_JACKET and np.any(each.applies)]
    before = weakest((e for e in columns.bare.criteria if e.place.startswith(zone)), "shear", len(columns))
    sizes = {"length": lengths[-1], "foot": lengths[0], "collar": collar}
    return Measure(battens.use, zone, battens, bill, tuple(own), before, sizes)

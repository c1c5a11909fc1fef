"""The anchored plate under one edge of a gusset, and the member that it loads. In mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pyxl.calc import Quantity, derive, given
from pyxl.codes.sni1729 import connections
from pyxl.codes.sni2847 import development, embedments
from pyxl.codes.sni2847.basis import kn, mm, mm2, mpa, section, shear_yield
from pyxl.studies.members.brace_laps import (
    PLATE_STOCK,
    rounded_up,
    strength,
)
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.subtypes import KG_PER_MM3

if TYPE_CHECKING:
    from pyxl.studies.members.gusset_design import Gusset

# In a rod's diameters: how far it stands out of its plate, and the radius that its nut and a spanner need.
PROUD, _ROUND_A_NUT = 2.0, 1.25
# The rods are set out to clear an end plate this thick.
_USUAL_PLATE = 36.0
# An anchor's distance from the gusset's face and from the plate's edges, and from the next one in its line.
LEVER, EDGE, CLOSEST, _FURTHEST = 40.0, 50.0, 125.0, 300.0
# From a member's face to its main bars, and to the outside of its hoops.
INSET, _COVER = 65.0, 40.0


@dataclass(frozen=True)
class Host:
    """The beam or column under an end plate. Its `depth` lies in the frame's plane; a foundation has none.

    `gussets` load it at once, from its two faces, and `shear` is what it carries besides, in kN.
    Its rods begin a `setback` further from the corner, to meet or to miss those of other gussets.
    `shared_rows` of them also hold the gusset on its other face, whose end plate is then its back plate.
    """

    name: str
    width: float
    depth: float
    fc: float
    gussets: int = 1
    shear: float = 0.0
    setback: float = 0.0
    shared_rows: int = 0


@dataclass(frozen=True, eq=False)
class EndPlate:
    """Under one edge of the gusset, of that `length`, with a line of anchors on either side of it."""

    gusset: "Gusset"
    place: str
    host: Host
    length: Quantity
    shear: Quantity
    normal: Quantity

    @property
    def _fc(self) -> Quantity:
        return mpa("f'_c", self.host.fc)

    @cached_property
    def _fy(self) -> Quantity:
        return shear_yield(self.gusset.corner.fy).named("f_y")

    @cached_property
    def _tension(self) -> Quantity:
        """Rods keep away from the corner, so only those that lie evenly about the edge's middle take it."""
        if not self.gusset.corner.existing:
            return self.normal
        even = np.clip((self.length.value - 2 * self.first) / self.pitch + 1, 0.1, self.rows)
        counts = given("n", 2 * self.rows, "", 0), given("n_ef", 2 * even, "", 2)
        return derive("T_u", self.normal * counts[0] / counts[1], "kN", 2)

    @cached_property
    def _needed(self) -> Quantity:
        mu = embedments.friction(not self.gusset.corner.existing)
        return embedments.clamping_steel(self.shear, self._tension, mu, self._fy)

    @property
    def _furthest(self) -> Any:
        """As stirrups they stand no more than d/2 apart, if there is room for that."""
        depth = self.host.depth
        return np.clip((depth - INSET) / 2, 1.25 * CLOSEST, _FURTHEST) if depth else _FURTHEST

    @cached_property
    def first(self) -> Any:
        """From the corner to the first anchor."""
        if not self.gusset.corner.existing:
            return EDGE
        return rounded_up(_USUAL_PLATE + self._nut_room, 25) + self.host.setback

    @property
    def _nut_room(self) -> Any:
        """From the other end plate. The beam's first nut stands beyond the tips of the column's rods."""
        return (_ROUND_A_NUT + PROUD * (self.place == "on_beam")) * self.gusset.anchor

    @cached_property
    def rows(self) -> Any:
        """Those that lie along the gusset's edge."""
        if self.gusset.corner.existing:
            return np.maximum((self.length.value - self.first) // self.pitch + 1, 1)
        spread = (self.length.value - 2 * EDGE) / self._furthest + 1
        return np.maximum(
            rounded_up(np.maximum(self._needed.value / (2 * self.gusset.anchor_area), spread), 1), 2
        )

    @property
    def drilled_rows(self) -> Any:
        """With any more that the gusset on the other face needs."""
        return np.maximum(self.rows, self.host.shared_rows)

    @property
    def pitch(self) -> Any:
        if self.gusset.corner.existing:
            return self.gusset.rod_pitch
        return np.maximum(self.length.value - 2 * EDGE, 1.0) / (self.rows - 1)

    @property
    def plate_length(self) -> Any:
        last = self.first + (self.drilled_rows - 1) * self.pitch
        return rounded_up(np.maximum(self.length.value, last + EDGE), 10)

    @property
    def rods(self) -> Any:
        """Its share of them."""
        return self.drilled_rows * (1 if self.host.shared_rows else 2)

    @cached_property
    def width(self) -> Any:
        per_mm = embedments.most_friction(self._fc, self.length, mm("b", 1.0)).value
        needed = np.maximum(self.shear.value / per_mm, self.gusset.thickness + 2 * (LEVER + EDGE))
        return np.minimum(rounded_up(needed, 10), self.host.width)

    @cached_property
    def _least_thickness(self) -> Quantity:
        return connections.end_plate_thickness(
            self.normal, mm("c", LEVER, 0), self.length, self.gusset.lap.fy
        )

    @cached_property
    def thickness(self) -> Any:
        needed = np.maximum(self._least_thickness.value, 0.75 * self.gusset.anchor)
        return np.take(PLATE_STOCK, np.searchsorted(PLATE_STOCK, needed), mode="clip").astype(float)

    @property
    def goes_through(self) -> bool:
        return bool(self.gusset.corner.existing and self.host.depth)

    @cached_property
    def embedment(self) -> Any:
        """To the far bars, where it is hooked, or to the back plate. In a foundation it is straight."""
        if self.host.depth:
            return self.host.depth - _COVER * (not self.goes_through)
        # Its cover and spacing there are the foundation's designer's to confirm.
        bar = float(np.max(self.gusset.anchor))
        found = development.tension_length(
            mm("d_b", bar), self._fc, self._fy, mm("c_b", LEVER), mm("K_tr", 0), False
        )
        return rounded_up(found.value, 50)

    @property
    def steel(self) -> Any:
        """In kg, as is `bars`."""
        plates = 1 + (self.goes_through and not self.host.shared_rows)
        return plates * self.plate_length * self.width * self.thickness * KG_PER_MM3

    @property
    def bars(self) -> Any:
        hook = 12 * self.gusset.anchor * bool(self.host.depth)
        return 2 * self.rows * (self.embedment + hook) * self.gusset.anchor_area * KG_PER_MM3

    def criteria(self) -> Iterator[Criterion]:
        own, place, fc, length = self.gusset, self.place, self._fc, self.length
        fy, fu, t = own.lap.fy, own.lap.fu, own.t_g
        tensile = connections.plate_tension(fy, fu, length, t).named("ϕN_n")
        ratio = connections.edge_ratio(
            self.normal, tensile, self.shear, connections.plate_shear(fy, fu, length, t)
        )
        yield strength("gusset_edge", ratio, given("η_max", 1.0, "", 3), place)
        count, area = given("n", 2 * self.rows, "", 0), mm2("A_b", own.anchor_area)
        steel = derive("A_s", count * area, "mm²", 1)
        yield strength("anchors", self._needed, steel, place)
        yield strength(
            "friction", self.shear, embedments.most_friction(fc, length, mm("b_p", self.width, 0)), place
        )
        clause = section("25.2")
        yield Criterion("anchor_pitch", mm("s_min", CLOSEST, 0), mm("s", self.pitch, 0), place, source=clause)
        if own.corner.existing:
            yield from self._rod_spacing()
        if self.host.depth:
            yield from self._in_member(steel)

    def _rod_spacing(self) -> Iterator[Criterion]:
        own, source = self.gusset, connections.CONNECTIONS
        other = next(each for each in own.plates if each is not self)
        clear = mm("x_min", other.thickness + self._nut_room, 0)
        yield Criterion("anchor_pitch", clear, mm("x", self.first, 0), self.place, source=source)
        pitch, most = mm("s", self.pitch, 0), mm("s_max", self._furthest, 0)
        yield Criterion("anchor_pitch", pitch, most, self.place, source=section("9.7.6.2.2"))

    def _in_member(self, steel: Quantity) -> Iterator[Criterion]:
        own, host, place, fc = self.gusset, self.host, self.place, self._fc
        yield strength("end_plate", self._least_thickness, mm("t_p", self.thickness, 0), place)
        # Pressure under this width bends the plate no more than its anchors do.
        pressed = mm("b_e", np.minimum(own.thickness + 4 * LEVER, self.width), 0)
        yield strength("plate_bearing", self.normal, embedments.bearing(fc, self.length, pressed), place)
        width, depth = mm("b_w", host.width, 0), mm("d", host.depth - INSET, 0)
        yield strength(
            "anchor_ties", self.normal, embedments.tie_strength(steel, self._fy, depth, self.length), place
        )
        shear = derive(
            "V_u", given("n_g", host.gussets, "", 0) * self.normal + kn("V_g", host.shear), "kN", 2
        )
        yield strength("host_shear", shear, embedments.crushing_shear(fc, width, depth), place)
        inside = mm("b_min", own.thickness + 2 * (LEVER + _COVER) + own.anchor, 0)
        yield Criterion("anchor_cover", inside, width, place, source=section("20.6.1.3"))
        if not own.corner.existing:
            hook = development.hook_length(mm("d_b", own.anchor, 0), fc, self._fy)
            yield Criterion("anchor_hook", hook, mm("l_a", self.embedment, 0), place)

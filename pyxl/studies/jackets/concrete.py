"""What all concrete jackets share: the face between old and new, and their quantities."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pyxl.calc import Quantity, derive, given
from pyxl.codes.sni1729.connections import end_plate_thickness
from pyxl.codes.sni2847 import embedments, interface
from pyxl.codes.sni2847.basis import THOUSAND, kn, mm, mm2, mpa, section, shear_yield
from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.project.reinforcement import Bars, Size, Spaced
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion
from pyxl.studies.retrofit.existing import Existing, Terms
from pyxl.studies.retrofit.remedy import Jacket, NewBars

MAIN_BARS, HOOPS, DOWEL = (16, 19, 22, 25, 29, 32), (10, 13, 16), 13
DOWEL_SPACINGS = (350.0, 300.0, 250.0, 200.0, 150.0)
# In diameters: how deep a dowel is bonded, and the welded lap between the two halves of a hoop.
EMBEDMENT, HOOP_LAP = 12, 12
# In mm between a new bar and the old face, for the concrete to flow round it.
FLOW_GAP = 20.0
# Bars of these roles are listed without their laps and their anchorage, which add this share.
LAPPED, LAP_SHARE = ("main", "thin", "side", "mesh"), 0.25
_HOLE_PLAY, _PLATE_FY = 4.0, 240.0


def room_for(inset: float, bar: float, thickness: float) -> Criterion:
    """`inset` runs from the new face to the bar's centre."""
    needed = mm("t_min", inset + bar / 2 + FLOW_GAP, 0)
    return Criterion("jacket_room", needed, mm("t_j", thickness, 0), source=section("20.6.1.3"))


def _probable_pull(bar: Size, count: int, terms: Terms) -> Quantity:
    stress, area = PROBABLE_STRESS * mpa("f_y", terms.choices.jacket_fy), mm2("A_b", bar.area)
    force = stress * area * given("n", count, "", 0) if count > 1 else stress * area
    return derive("T_pr", force / THOUSAND, "kN", 2, section("25.4.5.1"))


def _bearing_stress(fc: Quantity) -> float:
    return float(embedments.bearing(fc, mm("a", 1.0), mm("b", 1.0)).value) * 1e3


def _plate_thickness(reach: float, bar: Size, fc: Quantity) -> float:
    """It `reach`es so far past a bar, and bends about the nut, which is half as wide again as the bar."""
    overhang = reach - 0.75 * bar.diameter
    pressed = kn("N_u", 2 * _bearing_stress(fc) * overhang / 1e3)
    needed = end_plate_thickness(pressed, mm("a", overhang / 2), mm("b", 1.0), mpa("f_y", _PLATE_FY))
    return 2.0 * math.ceil(needed.value / 2)


def end_plate(bar: Size, fc: Quantity, terms: Terms) -> tuple[float, float, Criterion]:
    """A bar in a drilled hole has no hook, so a nut holds it on a square plate: its side, its thickness,
    and its bearing."""
    pull, hole = _probable_pull(bar, 1, terms), (bar.diameter + _HOLE_PLAY) ** 2
    side = 10.0 * math.ceil(math.sqrt(pull.value * 1e3 / _bearing_stress(fc) + hole) / 10)
    held = embedments.bearing(fc, mm("a", side, 0), mm("a_n", side - hole / side))
    return side, _plate_thickness(side / 2, bar, fc), Criterion("bar_plate", pull, held)


def corner_plate(
    bars: Bars, insets: tuple[float, float], width: float, longest: float, fc: Quantity, terms: Terms
) -> tuple[float, float, Criterion]:
    """The `bars` at a jacket's corner share an L of the jacket's `width`: its legs, its thickness, and its
    bearing. `insets` run from the corner to the first bar of a leg and to the last."""
    pull, holes = (
        _probable_pull(bars.size, bars.count, terms),
        bars.count * (bars.size.diameter + _HOLE_PLAY) ** 2,
    )
    needed = ((pull.value * 1e3 / _bearing_stress(fc) + holes) / width + width) / 2
    leg = min(10.0 * math.ceil(max(needed, width, insets[1] + 2 * bars.size.diameter) / 10), longest)
    held = embedments.bearing(fc, mm("a", width, 0), mm("a_n", 2 * leg - width - holes / width))
    reach = max(leg - insets[1], insets[0], width - insets[0])
    return leg, _plate_thickness(reach, bars.size, fc), Criterion("bar_plate", pull, held)


def dowel(terms: Terms) -> Size:
    return terms.sizes(DOWEL)[0]


def across_the_face(
    stress: Quantity, thickness: float, spacing: float, fc: Quantity, terms: Terms
) -> Iterator[Criterion]:
    """The face cracks in an earthquake, so it always has the least dowels."""
    apart, fy = mm("s_d", spacing, 0), shear_yield(terms.choices.jacket_fy)
    ratio = interface.dowel_ratio(mm2("A_d", dowel(terms).area), apart)
    yield Criterion("interface", stress, interface.tied_strength(ratio, fy), by=CAPACITY_DESIGN)
    yield Criterion("dowels", interface.least_dowel_ratio(fc, fy), ratio)
    yield Criterion("dowel_spacing", apart, interface.widest_dowel_spacing(mm("t_j", thickness, 0)))


def hoop_options(existing: Existing, spacings: tuple[float, ...]) -> list[Spaced]:
    """By rising weight, and the closest last of all, as they are hard to build."""
    if typed := existing.request.given("hoops"):
        return [typed]
    options = (Spaced(2, size, each) for size in existing.terms.sizes(*HOOPS) for each in spacings)
    return sorted(options, key=lambda each: (each.spacing < 100, each.area / each.spacing))


def halved_hoops(hoops: Spaced, girth: float, length: Any) -> NewBars:
    """Over that length of member."""
    half = girth / 2 + HOOP_LAP * hoops.size.diameter
    return NewBars("hoop", hoops.size, half, 2 * np.ceil(length / hoops.spacing - 1e-9))


def bonded(role: str, count: Any, terms: Terms) -> NewBars:
    """Dowels or hooks, each twice as long as its hole."""
    return NewBars(role, dowel(terms), 2.0 * EMBEDMENT * DOWEL, np.ceil(count))


def jacket_bill(
    volume: Any, old_face: Any, new_face: Any, bars: Sequence[NewBars], holes: Any
) -> dict[str, Any]:
    """From a volume in mm³ and faces in mm². `holes` are those that other bars than the dowels go through."""
    return {
        "jacket_concrete": volume / 1e9,
        "rebar": sum(each.kg * (1 + LAP_SHARE * (each.role in LAPPED)) for each in bars),
        "formwork": new_face / 1e6,
        "roughening": old_face / 1e6,
        "dowel": np.ceil(holes) + sum(each.count for each in bars if each.role in ("dowel", "hook", "tie")),
    }


def closer_dowels(existing: Existing, jacket: Jacket) -> Iterator[Jacket]:
    return (replace(jacket, dowels=each) for each in DOWEL_SPACINGS)  # type: ignore[type-var]

"""Where a beam's bars may stop, and how long their laps are (9.7.3, 18.6.3.3, 25.5)."""

import math
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity, at_most
from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import SHEAR
from pyxl.studies.members.beam_hoops import shear_strength
from pyxl.studies.members.crossties import outer_bars

_NEAREST_STOP = 50.0


@dataclass(frozen=True)
class CutOffs:
    """In mm from each face, for one beam. None where no bar stops, or the extra ones run through.

    The extra top bars reach as far as `top`, and the extra bottom bars begin at `bottom`.
    """

    top: float | None
    bottom: float | None


def _rounded_up(length: float) -> float:
    return 50.0 * math.ceil(length / 50 - 1e-9)


def development_length(check: BeamCheck, face: str) -> float:
    return float(developed(check, face).value)


def developed(check: BeamCheck, face: str) -> Quantity:
    """Of the thickest and closest bars of a face, with no credit for hoops."""
    layers = [each for zone in check.zones for each in check.layers[zone][face]]
    # Bars that stand at the crossties lie closer than an even pitch.
    pitches = [each for zone in check.zones for each in np.diff(outer_bars(check, zone, face)).tolist()]
    bar = max(each.bars.size.diameter for each in layers)
    cover = min([*(min(e.inset, e.pitch / 2) for e in layers), *(each / 2 for each in pitches)])
    cast_high = face == "top" and check.shape.depth - layers[0].inset > 300
    basis = mm("d_b", bar), check.fc, check.highest_fy, mm("c_b", cover), mm("K_tr", 0)
    return development.tension_length(*basis, cast_high)


def lap_length(check: BeamCheck, face: str) -> float:
    return _rounded_up(development.lap_length(mm("l_d", development_length(check, face))).value)


def _extension(check: BeamCheck) -> Array:
    depth, bar = max(map(check.depth, check.zones), key=float), mm("d_b", max(check.diameters))
    found: Array = development.bar_extension(depth, bar, mm("l_n", check.demands.span)).value
    return found


def _bottom_stops(check: BeamCheck) -> Array | None:
    """The extra bottom bars of the span, if it has any, stop only where they are in compression."""
    span, at_ends = check.demands.span, (check.steel(zone, "bottom").value for zone in check.end_zones)
    if check.steel("midspan", "bottom").value <= min(at_ends):
        return None
    pressed = np.minimum(span / 4, check.demands.sags_from) - _extension(check)
    return np.minimum(pressed, span / 2 - development_length(check, "bottom"))


def enter_hinges(check: BeamCheck) -> bool:
    """Whether the span's extra bottom bars must run into supports whose probable moments leave them out."""
    stops = _bottom_stops(check)
    return stops is not None and bool(check.demands.hinges.any() and (stops < _NEAREST_STOP).any())


def lacks_a_third(check: BeamCheck) -> bool:
    """Whether the extra top bars run through a span in which under a third of them go on (9.7.3.8.4)."""
    at_support = max(check.steel(zone, "top").value for zone in check.end_zones)
    is_few = not at_most(at_support, 3 * check.steel("midspan", "top").value)
    return is_few and any(each.top is None for each in cut_offs(check))


def cut_offs(check: BeamCheck) -> list[CutOffs]:
    """One for each beam."""
    demands, span, extension = check.demands, check.demands.span, _extension(check)
    at_support = max(check.steel(zone, "top").value for zone in check.end_zones)
    running = check.steel("midspan", "top").value
    # A bar may stop in tension only where the shear is low (9.7.3.5), and a third must pass the inflection.
    capacity = shear_strength(check, "midspan", check.bars.midspan.hoops)[0].value
    may_stop = (check.demand("midspan", SHEAR)[0] <= 2 * capacity / 3) & at_most(at_support, 3 * running)
    needed_to = np.where(may_stop, span / 4, np.maximum(span / 4, demands.hogs_to))
    # The bars yield at a gusset's end, and are developed from there.
    tops = np.maximum(needed_to + extension, demands.gussets.max(axis=1) + development_length(check, "top"))
    bottoms = np.zeros_like(span) if (stops := _bottom_stops(check)) is None else stops
    if enter_hinges(check):
        # Only typed bars come to this, and the support has no more than were typed for it.
        bottoms = np.maximum(bottoms, _NEAREST_STOP)
    return [
        CutOffs(
            _rounded_up(top) if at_support > running and top < half else None,
            -_rounded_up(-bottom) if bottom >= _NEAREST_STOP else None,
        )
        for top, bottom, half in zip(tops, bottoms, span / 2, strict=True)
    ]

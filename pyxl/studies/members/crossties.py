"""Which bars the crossties hold. Both hooks of each must go round one (25.3.5). Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.optimize import linear_sum_assignment

from pyxl.codes.sni2847.basis import clear_spacing
from pyxl.codes.sni2847.flexure import crack_spacing
from pyxl.studies.members.arrangement import BarLayer
from pyxl.studies.members.beam_checks import BeamCheck

# In diameters of a bar: a hook reaches one that lies this near its leg.
_WITHIN_REACH = 1.5


@dataclass(frozen=True)
class Held:
    """A bar in a hook, from the beam's left face and its soffit. An `added` one is there only to be held."""

    x: float
    y: float
    diameter: float
    added: bool = False


def inner_legs(count: int, among: int) -> list[int]:
    """Which of a face's bars get the inner legs."""
    places = np.linspace(0, among - 1, min(count, among))
    # Halves are rounded towards the middle, so that the legs stand alike on both sides.
    places += 1e-6 * np.sign((among - 1) / 2 - places)
    return sorted(set(places.round().astype(int).tolist()[1:-1]))


def across(layer: BarLayer, width: float) -> list[float]:
    """Where its bars lie."""
    return [width / 2 + (k - (layer.bars.count - 1) / 2) * layer.pitch for k in range(layer.bars.count)]


def _fuller(check: BeamCheck, zone: str) -> str:
    return max(check.layers[zone], key=lambda face: check.layers[zone][face][0].bars.count)


def _sets_legs(check: BeamCheck, zone: str, face: str) -> bool:
    """Whether the crossties go by this face's bars, rather than its bars by the crossties."""
    count = check.layers[zone][face][0].bars.count
    return face == _fuller(check, zone) and count >= check.zones[zone].hoops.count


def _legs(check: BeamCheck, zone: str) -> list[float]:
    """Where the crossties stand: at bars of the face that has more, or evenly if it has too few."""
    count, face = check.zones[zone].hoops.count, _fuller(check, zone)
    if not _sets_legs(check, zone, face):
        inset = check.layers[zone][face][0].inset
        return list(np.linspace(inset, check.shape.width - inset, count)[1:-1].tolist())
    row = outer_bars(check, zone, face)
    return [row[k] for k in inner_legs(count, len(row))]


def _at_legs(row: Sequence[float], legs: Sequence[float]) -> list[float]:
    """The corner bars stay, the next stand at the legs, and the rest share the widest gaps."""
    fixed = [row[0], *(legs[k - 1] for k in inner_legs(len(row), len(legs) + 2)), row[-1]]
    gaps, parts = np.diff(fixed), np.ones(len(fixed) - 1, dtype=int)
    for _ in row[len(fixed) :]:
        parts[(gaps / (parts + 1)).round(3).argmax()] += 1
    between = (np.linspace(*ends, n + 1)[1:] for ends, n in zip(pairwise(fixed), parts, strict=True))
    return [row[0], *np.concatenate(list(between)).tolist()]


def _is_spaced(check: BeamCheck, layer: BarLayer, row: Sequence[float]) -> bool:
    bar = layer.bars.size.diameter
    least = min(layer.pitch, bar + clear_spacing(bar, check.detailing.aggregate).value)
    most = max(layer.pitch, crack_spacing(check.fy, layer.inset - bar / 2).value)
    return all(least - 1e-6 <= each <= most + 1e-6 for each in np.diff(row))


def _towards_legs(check: BeamCheck, layer: BarLayer, zone: str, face: str) -> list[float]:
    """At a zone's upright legs, unless that breaks a limit on their spacing."""
    row = across(layer, check.shape.width)
    if len(row) < 3 or _sets_legs(check, zone, face):
        return row
    legs = _legs(check, zone)
    if all(np.isclose(row, each).any() for each in legs):
        return row
    moved = _at_legs(row, legs)
    return moved if _is_spaced(check, layer, moved) else row


def nearest(places: Sequence[float], row: Sequence[float]) -> list[int]:
    """For each bar of the row a place of its own."""
    # Of two that are equally near it takes the right one, as a lone crosstie does.
    gaps = np.subtract.outer(row, places) + 0.01
    return sorted(linear_sum_assignment(gaps**2)[1].tolist())


def outer_bars(check: BeamCheck, zone: str, face: str) -> list[float]:
    """Bars run straight from zone to zone, so each has one of the places of the zone that has the most."""
    layer = check.layers[zone][face][0]
    own = _towards_legs(check, layer, zone, face)
    if len(own) < 3:
        return own
    alike = (each[face][0] for each in check.layers.values() if each[face][0].bars.size == layer.bars.size)
    fullest = max(alike, key=lambda each: each.bars.count)
    with_most_legs = max(check.zones, key=lambda each: check.zones[each].hoops.count)
    places = _towards_legs(check, fullest, with_most_legs, face)
    # A thinner hoop lets the corner bars lie a little further out.
    places = np.interp(places, (places[0], places[-1]), (own[0], own[-1])).tolist()
    row = [places[k] for k in nearest(places, own)]
    return row if _is_spaced(check, fullest, row) or _is_spaced(check, layer, row) else own


def layer_bars(check: BeamCheck, zone: str, face: str) -> list[list[float]]:
    """From the outside in. An inner bar lies straight behind an outer one (25.2.2)."""
    outer = outer_bars(check, zone, face)
    inner = (across(each, check.shape.width) for each in check.layers[zone][face][1:])
    return [outer, *(row if row[len(outer) :] else [outer[k] for k in nearest(outer, row)] for row in inner)]


def is_uneven(check: BeamCheck) -> bool:
    rows = (outer_bars(check, zone, face) for zone, faces in check.layers.items() for face in faces)
    return any(np.ptp(np.diff(each)) > 5 for each in rows if each[2:])


def beam_crossties(check: BeamCheck, zone: str) -> list[dict[str, Held]]:
    """By face, the ends of each. No two hold one bar."""
    depth, hoop = check.shape.depth, check.zones[zone].hoops.size.diameter
    free = {face: outer_bars(check, zone, face)[1:-1] for face in check.layers[zone]}

    def held(face: str, x: float) -> Held:
        layer = check.layers[zone][face][0]
        bar, inset = layer.bars.size.diameter, layer.inset
        near = min(free[face], key=lambda each: abs(each - x), default=np.inf)
        if added := abs(near - x) > _WITHIN_REACH * bar:
            near, inset, bar = x, inset - (bar - hoop) / 2, hoop
        else:
            free[face].remove(near)
        return Held(near, depth - inset if face == "top" else inset, bar, added)

    return [{face: held(face, x) for face in free} for x in _legs(check, zone)]


@lru_cache(maxsize=512)
def holding_bars(check: BeamCheck, zone: str, face: str) -> int:
    """Bars of the hoops' size that are added where a hook finds no main bar."""
    return sum(each[face].added for each in beam_crossties(check, zone))

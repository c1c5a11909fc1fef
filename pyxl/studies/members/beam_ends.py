"""The hinges at a beam's ends: their moments, the shear that these give, and what they ask of a joint."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pyxl.calc import Quantity, derive, greatest
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import frames
from pyxl.codes.sni2847.basis import knm, mm, section
from pyxl.studies.members.beam_demands import FACES, GRAVITY_SHEAR

if TYPE_CHECKING:
    from pyxl.studies.members.beam_checks import BeamCheck

# Of a beam's depth, and on the short side: the lever arm of its bars.
_LEVER_ARM = 0.8


@dataclass(frozen=True)
class BeamEnd:
    """What a beam's end asks of its joint. Pairs are with its top and with its bottom in tension.

    Moments are at the column's face, wherever the hinge is. `through_gusset` is the level force, in kN, with
    which a gusset passes on what the bars there cannot. `steel` is without the side bars.
    """

    nominal: tuple[float, float] = (math.nan, math.nan)
    probable: tuple[float, float] = (math.nan, math.nan)
    steel: tuple[float, float] = (math.nan, math.nan)
    fy: float = 0.0
    bar: float = 0.0
    through_gusset: tuple[float, float] = (0.0, 0.0)
    side_steel: float = 0.0

    @property
    def sides_once(self) -> tuple[float, float]:
        """Summed over a joint for the worse sense of sway, this gives the side bars of one side of it.

        A level cut through the joint has above it the hogging beam's upper side bars, and through the sagging
        beam's compression its lower ones: at most all those of one beam.
        """
        return self.side_steel, 0.0


def _between_hinges(beam: "BeamCheck") -> Any:
    """A gusset moves the hinge at its end of the beam out to its own tip."""
    return beam.demands.span - beam.demands.gussets.sum(axis=1)


def _at_hinge(beam: "BeamCheck", end: int, face: str, probable: bool) -> Any:
    zone = beam.end_zones[end]
    if probable:
        return own_moment(beam, end, face, probable).value
    if face == "top":
        return beam.hogging_with_slab[zone].value
    return own_moment(beam, end, face, probable).value + beam.from_side_bars(zone, face, probable)


def _gained(beam: "BeamCheck", end: int, face: str, probable: bool) -> Any:
    """From the hinge to the column's face: the shear times the gusset's length.

    Gravity adds to hogging. What it takes from sagging is not counted on.
    """
    demands, far, other = beam.demands, 1 - end, "bottom" if face == "top" else "top"
    if not demands.gussets.any():
        return 0.0
    beyond = np.where(
        demands.own_ends[:, far] & demands.built_in[:, far],
        _at_hinge(beam, far, other, probable),
        end_moment(beam, far, other, probable).value,
    )
    sway = (_at_hinge(beam, end, face, probable) + beyond) * MM_PER_M / _between_hinges(beam)
    gravity = demands.forces[:, 2 * end, GRAVITY_SHEAR] * (face == "top")
    return (sway + gravity) * demands.gussets[:, end] / MM_PER_M


def at_end(beam: "BeamCheck", end: int) -> list[BeamEnd]:
    # A gusset bears on the column at the middle of its edge, and two of them form a couple.
    lever = (_LEVER_ARM * beam.shape.depth + beam.demands.gusset_heights[:, end] / 2) / MM_PER_M
    nominal, probable = (
        {face: _at_hinge(beam, end, face, own) + _gained(beam, end, face, own) for face in FACES}
        for own in (False, True)
    )
    zone = beam.end_zones[end]
    values = (
        *nominal.values(),
        *probable.values(),
        *(beam.steel_in_joint(zone, face) for face in FACES),
        *((probable[face] - beam.probable[zone, face].value) / lever for face in FACES),
    )
    rows = np.transpose([np.broadcast_to(each, len(beam.special)) for each in values]).tolist()
    fy, bar = beam.highest_fy.value, max(beam.diameters)
    return [
        BeamEnd((a, b), (c, d), (top, bottom), fy, bar, (e, f), beam.side_steel)
        for a, b, c, d, top, bottom, e, f in rows
    ]


def own_moment(beam: "BeamCheck", end: int, face: str, probable: bool) -> Quantity:
    """At its hinge. The span's bottom bars reach one that lies beyond a gusset."""

    def of(zone: str) -> Quantity:
        return beam.probable[zone, face] if probable else beam.strengths[zone, face].nominal

    own, moved = of(beam.end_zones[end]), beam.demands.gussets[:, end] > 0
    if face == "top" or not moved.any():
        return own
    if not (stronger := moved & (of("midspan").value > own.value)).any():
        return own
    return knm(own.symbol, np.where(stronger, of("midspan").value, own.value))


def end_moment(beam: "BeamCheck", end: int, face: str, probable: bool) -> Quantity:
    """At that end of the whole girder, whichever beam holds it. Nil where the end is not built in."""
    own, demands = own_moment(beam, end, face, probable), beam.demands
    if demands.own_ends[:, end].all() and demands.built_in[:, end].all():
        return own
    other = demands.end_moments[:, end, int(probable), FACES[face]]
    return knm(
        own.symbol,
        np.where(demands.own_ends[:, end] | np.isnan(other), own.value, other) * demands.built_in[:, end],
    )


def sway_shear(beam: "BeamCheck", probable: bool, clause: str) -> Quantity:
    """For the worse sense of sway."""
    span = mm("l_n", _between_hinges(beam), 0)
    alike = not beam.bars.right and (beam.demands.own_ends & beam.demands.built_in).all()
    senses = [
        frames.sway_shear(
            end_moment(beam, end, "top", probable),
            end_moment(beam, 1 - end, "bottom", probable),
            span,
            clause,
        )
        for end in (0, 1)[: 1 if alike else 2]
    ]
    if alike:
        return senses[0]
    return derive(
        "V_sway",
        greatest(*(each.named(f"V_sway,{k}") for k, each in enumerate(senses, 1))),
        "kN",
        2,
        section(clause),
    )

"""The shear for which a column is designed: the analysed one, or what its hinges or its beams can give."""

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from pyxl.calc import Array, Expr, Quantity, derive, greatest, least, when
from pyxl.codes.sni2847 import columns, frames
from pyxl.codes.sni2847.basis import kn, knm, mm

if TYPE_CHECKING:
    from pyxl.studies.members.column_checks import ColumnCheck

# In mm: what is left of a column that beams and gussets all but cover.
_SHORTEST = 100.0


def _at_faces(moment: Array, delivered: Array, gussets: Array, height: Array) -> Array:
    """(foot and head, columns): the moment at a joint when the column yields at the end of its gusset.

    The shear that adds to it is the least of those with a hinge in the column or in the beams, at each end.
    """
    ends = [
        ((moment, own), (np.where(beams > 0, beams, np.inf), 0.0))
        for beams, own in zip(delivered, gussets, strict=True)
    ]
    shears = [(foot + head) / (height - low - high) for (foot, low), (head, high) in product(*ends)]
    return moment + np.min(shears, axis=0) * gussets


def _halved(column: "ColumnCheck") -> Quantity:
    """The shorter of the clear lengths over and under a landing."""
    height, beam = mm("h_sx", column.demands.height, 0), column.demands.landing
    return derive("l_h", height / 2 - mm("h_b", np.minimum(beam, height.value / 2 - _SHORTEST), 0), "mm", 0)


def design_shears(column: "ColumnCheck") -> list[Quantity]:
    """In the plane of a wall a column cannot hinge by itself, and keeps its analysed shear."""
    found = []
    for axis in (0, 1):
        analysed = kn("V_u", column.demands.shear[:, axis])
        # Of an ordinary frame's columns, only a short one has a capacity shear (18.3.3).
        free = np.where(column.demands.is_short, _halved(column).value, column.demands.clear_height)
        short = column.demands.in_system & (free <= 5 * column.sizes[axis])
        if (hinges := (short | (column.ductility != "ordinary")) & ~column.demands.along_wall[:, axis]).any():
            swaying = _capacity_shear(column, axis, analysed)
            formula = swaying.formula or swaying
            if column.demands.is_short.any():
                formula = when(column.demands.is_short, _short_shear(column, axis, analysed), formula)
            formula = when(hinges, formula, analysed)
            analysed = derive(swaying.symbol, formula, "kN", 2, swaying.clause)
        found.append(analysed)
    return found


def _hinges(column: "ColumnCheck", axis: int) -> tuple[bool, Quantity, str]:
    """Whether they reach their probable moment, the moment, and the clause."""
    special = column.ductility in ("special", "gravity")
    clause = "18.7.6.1.1" if special else "18.4.3.1" if column.ductility == "intermediate" else "18.3.3"
    return special, knm("M_pr" if special else "M_n", column.largest_moment(axis, special)), clause


def _short_shear(column: "ColumnCheck", axis: int, analysed: Quantity) -> Expr:
    """The flights hold its landing, so the floors' beams set no limit to it.

    The analysis has no stairs. At the same drift ratio, a length's shear goes with its inverse square.
    """
    demands, (special, moment, clause), length = column.demands, _hinges(column, axis), _halved(column)
    if (gussets := demands.gussets[:, axis].max(axis=1)).any():
        length = mm("l_h", np.maximum(length.value - gussets, _SHORTEST), 0)
    own = frames.sway_shear(moment, moment, length, clause)
    if special:
        return greatest(own, analysed)
    amplified = kn("V_Ω", demands.overstrength_shear[:, axis])
    return greatest(least(own, amplified * (mm("l_u", demands.clear_height, 0) / length) ** 2), analysed)


def _capacity_shear(column: "ColumnCheck", axis: int, analysed: Quantity) -> Quantity:
    demands, (special, moment, clause) = column.demands, _hinges(column, axis)
    height = mm("l_u", demands.clear_height, 0)
    amplified = kn("V_Ω", demands.overstrength_shear[:, axis])
    gussets = demands.gussets[:, axis]
    between = mm("l_h", height.value - gussets.sum(axis=1), 0) if gussets.any() else height
    own = frames.sway_shear(moment, moment, between, clause)
    if not special:
        return frames.intermediate_shear(own, amplified, analysed, clause)
    # A foundation or a wall, or beams whose bars are unknown, can yield the column itself.
    at_faces = _at_faces(moment.value, demands.delivered[:, axis].T, gussets.T, height.value)
    foot, head = (
        knm(f"M_b{end}", np.where(each > 0, np.fmin(each, most), most))
        for end, (each, most) in enumerate(zip(demands.delivered[:, axis].T, at_faces, strict=True), 1)
    )
    limit = frames.sway_shear(foot, head, height, clause).named("V_b")
    if (stubs := demands.carried > 0).any():
        carried = frames.sway_shear(
            moment, moment, mm("l_u,2", np.where(stubs, demands.carried, height.value), 0), clause
        )
        limit = columns.stub_shear(limit, carried.named("V_2"), amplified, stubs)
    return columns.capacity_shear(own, limit, analysed)

"""The laps of a column's bars: how long they must be, and where they may lie."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pyxl.calc import Quantity, derive
from pyxl.calc.units import Flags
from pyxl.codes.jackets import PLAIN_LAP
from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm, mm2, mpa, section
from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.studies.members.criteria import Criterion

if TYPE_CHECKING:
    from pyxl.studies.members.column_checks import ColumnCheck

SHORTEST_WITH_LAP = 2000.0


def is_coupled(column: "ColumnCheck") -> Flags:
    """A short column may hinge at any height, so new bars are joined by Type 2 couplers (18.2.7)."""
    found: Flags = column.demands.is_short & column.demands.is_new
    return found & (not column.cast_in and not column.bars.foot_lap)


def criteria(column: "ColumnCheck") -> Iterator[Criterion]:
    """In the middle half of its height, unless typed. The bars of a stub run through it with no lap."""
    tall = (column.demands.clear_height >= SHORTEST_WITH_LAP) & ~is_coupled(column)
    if column.bars.foot_lap:
        needed = column.lap_length
        if column.bars.bars.size.plain:
            needed = derive("l_st,p", PLAIN_LAP * needed, "mm", 0, PLAIN_LAP.clause)
        yield Criterion("foot_lap", needed, mm("l_s", column.bars.foot_lap, 0))
        hinges = column.yields if column.ductility == "gravity" else column.ductility == "special"
        clear = derive("x_min", mm("l_u", column.demands.clear_height, 0) / 4, "mm", 0, section("18.7.4.3"))
        yield Criterion("lap_place", clear, mm("x_s", 0, 0), applies=hinges & column.in_frame)
    elif column.ductility == "special" and not column.cast_in and tall.any():
        room = derive("l_a", mm("l_u", column.demands.clear_height, 0) / 2, "mm", 0, section("18.7.4.3"))
        yield Criterion("lap", column.lap_length, room, applies=tall).unless_proven("no_lap_room")


def developed_stress(column: "ColumnCheck") -> float:
    """Over fy. In a special wall its bars are the wall's, and are lapped and anchored as such (18.10.2.3)."""
    return PROBABLE_STRESS if column.demands.in_special_wall.any() else 1.0


def lap_length(column: "ColumnCheck") -> Quantity:
    ties, fy = column.bars.middle_ties, mpa("f_y", column.section.bars[0].fy)
    if (stress := developed_stress(column)) > 1:
        fy = derive("f_s", stress * fy, "MPa", 1, section("18.10.2.3"))
    counts = (2, 2) if column.shape.circular else column.cage.counts
    legs, count = min(
        zip(column.hoops.legs(ties, column.bars.legs_across), counts, strict=True),
        key=lambda each: each[0] / each[1],
    )
    index = development.transverse_index(mm2("A_tr", legs * ties.size.area), mm("s", ties.spacing, 0), count)
    cover = mm("c_b", min(column.cage.inset, min(column.cage.pitches) / 2))
    return development.lap_length(development.tension_length(column.bar, column.fc, fy, cover, index, False))

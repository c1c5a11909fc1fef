"""What chapter 18 asks of a column's ties: in a frame, outside the seismic system, under a wall, and at a
landing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pyxl.calc import Clause, given
from pyxl.codes.sni2847 import columns
from pyxl.codes.sni2847.basis import kn, mm, mm2, mpa, section
from pyxl.project.reinforcement import Spaced
from pyxl.studies.members.criteria import Criterion

if TYPE_CHECKING:
    from pyxl.studies.members.column_checks import ColumnCheck


def seismic_ties(column: "ColumnCheck", zone: str, ties: Spaced, across: int | None) -> Iterator[Criterion]:
    spacing, throughout = mm("s", ties.spacing, 0), _confined_throughout(column)
    if column.ductility == "intermediate":
        tie, side = mm("d_t", ties.size.diameter, 0), mm("b", min(column.sizes), 0)
        limit = columns.intermediate_spacing(side, column.bar, tie)
        found = Criterion("hinge_spacing", spacing, limit, zone, steps=(column.hinge_length,))
        yield from (
            [found] if zone == "ends" else _only([found], throughout, _why(column, "18.4.3.6", "18.4.3.3"))
        )
    elif column.ductility == "special" and zone == "ends":
        yield from _hinge(column, zone, ties, across)
    elif column.ductility == "special":
        yield Criterion("hoop_spacing", spacing, columns.special_middle_spacing(column.bar), zone)
        if throughout.any():
            clause = _why(column, "18.7.5.6", "18.7.5.1")
            yield from _only(_hinge(column, zone, ties, across), throughout, clause)
    elif column.ductility == "gravity":
        yield from _outside_the_system(column, zone, ties, across)


def _confined_throughout(column: "ColumnCheck") -> Any:
    return column.demands.under_wall | column.demands.is_short


def _why(column: "ColumnCheck", under_wall: str, at_landing: str) -> Clause:
    is_landing = column.demands.is_short.any() and not column.demands.under_wall.any()
    return section(at_landing if is_landing else under_wall)


def _only(criteria: Iterable[Criterion], applies: Any, clause: Clause) -> Iterator[Criterion]:
    return (replace(each, applies=each.applies & applies, source=clause) for each in criteria)


def _hinge(column: "ColumnCheck", zone: str, ties: Spaced, across: int | None) -> Iterator[Criterion]:
    load, (hx, held) = kn("P_u", column.demands.confined_axial), column.hoops.held_bars(ties, across)
    limit = columns.special_spacing(mm("b", min(column.sizes), 0), column.bar, hx)
    yield Criterion("hinge_spacing", mm("s", ties.spacing, 0), limit, zone, steps=(column.hinge_length,))
    if held:
        heavy = columns.heavily_loaded(load.value, column.gross.value, column.shape.fc)
        yield Criterion("leg_distance", hx, columns.most_leg_distance(heavy), zone)
        every_bar = given("n", column.bars.bars.count, "", 0, section("18.7.5.2"))
        yield Criterion("held_bars", every_bar, given("n_l", 2 * sum(held) - 4, "", 0), zone, applies=heavy)
    for each in column.hoops.confinement(ties, across, load):
        yield replace(each, place=each.place.replace("ends", zone))


def _outside_the_system(
    column: "ColumnCheck", zone: str, ties: Spaced, across: int | None
) -> Iterator[Criterion]:
    """18.14.3.2, and for a column that yields at the design displacement all of 18.7.5 (18.14.3.3)."""
    demands, clause, bars = column.demands, section("18.14.3.2"), column.bars.bars
    limit = columns.special_middle_spacing(column.bar)
    yield Criterion("hoop_spacing", mm("s", ties.spacing, 0), limit, zone, source=clause)
    if zone == "middle" and not _confined_throughout(column).any():
        return
    fy = mpa("f_y", column.detailing.fy(bars.size))
    heavy = columns.heavy_gravity_load(
        columns.squash_load(column.gross, mm2("A_st", bars.area), column.fc, fy)
    )
    in_full = demands.is_short | (column.yields if zone == "ends" else column.yields & demands.under_wall)
    for each in _hinge(column, zone, ties, across):
        if zone == "ends" and each.name in ("leg_distance", "held_bars"):
            yield replace(each, source=clause)
            continue
        if zone == "ends" and each.name == "confinement":
            applies = np.maximum(demands.axial[..., 0].max(axis=1), demands.under_braces) > heavy.value
            half = columns.half_confinement(each.demand)
            yield replace(each, demand=half, applies=applies, steps=(heavy,), source=clause)
        for full in _only([each], in_full, section("18.14.3.3")):
            yield full.unless_proven("no_drift_forces", certain=~demands.imported)

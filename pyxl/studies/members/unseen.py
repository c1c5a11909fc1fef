"""What no survey of a standing special frame gives: the hoops in its joints, and where its beams' bars lap.

The hoops beside them are known, and show whether the rule can be met at all.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc import derive, least
from pyxl.calc.layout import inputs_of
from pyxl.codes.sni2847.basis import mm, section
from pyxl.codes.sni2847.frames import joint_factor
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_hinges import seismic_ties
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.joints import joint_criteria

_SPACING_BETWEEN_BEAMS, _LAP_SPACING = 150.0, 100.0


def joint_ties(column: ColumnCheck) -> Iterator[Criterion]:
    """With the ties of the column's ends carried on through the joint at its head (18.8.3.1).

    Four wide beams halve the amount and ease the spacing (18.8.3.2).
    """
    head, clause = column.demands.head, section("18.8.3")
    if column.ductility != "special" or not (applies := head.checked.any(axis=1)).any():
        return
    factor = next(
        each for each in inputs_of(next(joint_criteria(column)).capacity.formula) if each.symbol == "γ"
    )
    enclosed = factor.value == joint_factor(2, 2).value
    for each in seismic_ties(column, "ends", column.bars.end_ties, column.bars.legs_across):
        own = replace(each, applies=applies, source=clause, steps=())
        if each.name == "confinement":
            needed = each.demand.value * np.where(enclosed, 0.5, 1.0)
            yield replace(own, demand=replace(each.demand, value=needed, formula=None))
        elif each.name == "hinge_spacing":
            widest = np.where(enclosed, _SPACING_BETWEEN_BEAMS, each.capacity.value)
            yield replace(own, capacity=mm("s_max", widest, 0))


def lap_hoops(beam: BeamCheck) -> Criterion:
    """A lap may lie only between the hinges, under the hoops of midspan (18.6.3.3)."""
    widest = derive("s_max", least(beam.depth("midspan") / 4, _LAP_SPACING), "mm", 0, section("18.6.3.3"))
    return Criterion(
        "hoop_spacing", mm("s", beam.bars.midspan.hoops.spacing, 0), widest, applies=beam.special
    )

"""Peak member forces and reactions under movements of the floors alone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.structure.cores import SectionCuts
from pyxl.structure.elements import M2, STATIONS
from pyxl.structure.peaks import Peak
from pyxl.structure.solver import Solver

_ELEMENTS_AT_ONCE = 500
_NIL = 1e-12


@dataclass(frozen=True, eq=False)
class Response:
    """`forces` (elements, stations, 6), `reactions` (nodes, 6) and `cuts` (section cuts, foot and head,
    6)."""

    forces: Array
    reactions: Array
    cuts: Array

    def __add__(self, other: "Response") -> "Response":
        return Response(self.forces + other.forces, self.reactions + other.reactions, self.cuts + other.cuts)

    def __mul__(self, factor: float) -> "Response":
        return Response(self.forces * factor, self.reactions * factor, self.cuts * factor)

    def __abs__(self) -> "Response":
        return Response(np.abs(self.forces), np.abs(self.reactions), np.abs(self.cuts))


def responses(solver: Solver, cuts: SectionCuts, peaks: Sequence[Peak]) -> list[Response]:
    count = len(solver.elements)
    forces = np.zeros((len(peaks), count, STATIONS, 6))
    for first in range(0, count, _ELEMENTS_AT_ONCE):
        which = np.arange(first, min(first + _ELEMENTS_AT_ONCE, count))
        unit = solver.unit_forces(which)
        # With no load along an element, only its moments change from station to station.
        forces[:, which, :, :M2] = _apply(peaks, unit[:, :1, :M2])
        forces[:, which, :, M2:] = _apply(peaks, unit[:, :, M2:])
    # A core's forces are summed before their peak is taken: those of its parts do not peak together.
    summed: Array = np.zeros((len(peaks), 0, 2, 6))
    if cuts.cores:
        summed = _apply(peaks, cuts.forces(solver.unit_forces(cuts.elements)))
    return list(map(Response, forces, _apply(peaks, cuts.reactions(solver.unit_reactions())), summed))


def _apply(peaks: Sequence[Peak], unit: Array) -> Array:
    size = np.abs(unit).max(axis=-1)
    live = size > _NIL * size.max()
    values = np.zeros((len(peaks), *size.shape))
    rows = unit[live]
    for value, peak in zip(values, peaks, strict=True):
        value[live] = peak(rows)
    return values

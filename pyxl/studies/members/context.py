"""What the members of our own model need to know of its analysis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import Flags
from pyxl.project.building import Building
from pyxl.project.geometry import PARALLEL, Point
from pyxl.structure.elements import END_FACE, START_FACE
from pyxl.structure.model import Model
from pyxl.studies.loads.design_forces import SEISMIC_CASES, DesignForces
from pyxl.studies.members.design_model import (
    DUCTILITIES,
    Combinations,
    DesignChoices,
    MemberForces,
    ductility_of,
)
from pyxl.studies.solved import SolvedBuilding

_LATERAL = (*SEISMIC_CASES, "W", "WX", "WY")
FACES = slice(START_FACE, END_FACE + 1)


def swaying_axes(towards: Point) -> list[int]:
    """The axes, X or Y, whose earthquake bends a member that runs this way."""
    return [axis for axis in (0, 1) if abs(towards[axis]) > math.sin(math.radians(PARALLEL))]


@dataclass(frozen=True, eq=False)
class Context(DesignChoices):
    """`displacements` are the storeys' design displacements along X and Y, in mm."""

    solved: SolvedBuilding
    forces: DesignForces
    displacements: tuple[Array, ...]

    @property
    def building(self) -> Building:
        return self.project.building

    @property
    def model(self) -> Model:
        return self.solved.gravity.model

    def ductility(self, part: str, towards: Point = (1.0, 1.0)) -> str:
        """Of a "frame" or a "wall" that runs this way: the stricter, where it lies between two systems."""
        systems = (self.solved.lateral[axis].system for axis in swaying_axes(towards))
        found = (ductility_of(getattr(each, part), self.solved.site.category) for each in systems)
        return max(found, key=DUCTILITIES.index)

    @cached_property
    def factors(self) -> Array:
        """(combinations, cases)."""
        rows = (dict(each.factors) for each in self.forces.combinations)
        return np.array([[row.get(case, 0.0) for case in self.forces.cases] for row in rows])

    @cached_property
    def combinations(self) -> Combinations:
        rows = self.forces.combinations
        return Combinations(
            tuple(each.name for each in rows),
            np.array([each.seismic for each in rows]),
            np.array([each.number in (6, 7) and each.scope == "all" for each in rows]),
            self.factors[:, list(self.forces.cases).index("D")],
        )

    @cached_property
    def applies(self) -> Flags:
        """(combinations, elements)."""
        return np.array([each.elements for each in self.forces.combinations])

    @cached_property
    def _cases(self) -> dict[str, Array]:
        """Of the elements and of the section cuts: (centre and spread, cases, rows, stations, 6)."""
        cases = self.forces.cases.values()
        return {
            part: np.array(
                [
                    [getattr(each.centre, part) for each in cases],
                    [getattr(each.spread, part) for each in cases],
                ]
            )
            for part in ("forces", "cuts")
        }

    @cached_property
    def _is_steady(self) -> Flags:
        return np.array([case not in _LATERAL for case in self.forces.cases])

    def _combined(self, stations: Array, cases: Array, applies: Flags) -> MemberForces:
        (centre, spread), factors = cases.reshape(2, cases.shape[1], -1), self.factors * applies[:, None]
        middle, reach, steady = (
            each.reshape(len(factors), -1, 6)
            for each in (factors @ centre, np.abs(factors) @ spread, (factors * self._is_steady) @ centre)
        )
        dead, live, roof = (
            centre[list(self.forces.cases).index(each)].reshape(-1, 6) for each in ("D", "L", "Lr")
        )
        return MemberForces(stations, middle - reach, middle + reach, steady, applies, dead, live + roof)

    def along(self, elements: Sequence[int], stations: slice = FACES) -> MemberForces:
        """Of elements that follow one another."""
        own, which = self.solved.structure.solver.elements, list(elements)
        starts = np.cumsum(own.length[which]) - own.length[which]
        x = (own.stations[which, stations] + starts[:, None]).ravel()
        return self._combined(
            x, self._cases["forces"][:, :, which, stations], self.applies[:, which].max(axis=1)
        )

    def through(self, cut: int, height: float, applies: Flags) -> MemberForces:
        """Of a section cut, at its foot and its head."""
        return self._combined(np.array([0.0, height]), self._cases["cuts"][:, :, cut], applies)

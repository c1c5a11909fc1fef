"""What the members of our own model need to know of its analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import Flags
from pyxl.project.building import Building
from pyxl.project.geometry import Point
from pyxl.structure.elements import END_FACE, M2, M3, START_FACE, P, T
from pyxl.structure.model import Model
from pyxl.studies.loads.design_forces import SEISMIC_CASES, DesignForces
from pyxl.studies.loads.patterns import pattern_margins
from pyxl.studies.loads.redistribution import Redistribution, redistribute
from pyxl.studies.members.braced_bays import BracedBays
from pyxl.studies.members.design_model import (
    Combinations,
    DesignChoices,
    MemberForces,
    leading_axes,
)
from pyxl.studies.members.ductility import ductility
from pyxl.studies.seismic.regularity import Regularity
from pyxl.studies.solved import SolvedBuilding

_LATERAL = (*SEISMIC_CASES, "W", "WX", "WY")
FACES = slice(START_FACE, END_FACE + 1)


@dataclass(frozen=True, eq=False, kw_only=True)
class PatternedForces(MemberForces):
    """`analysed` (combinations, stations, M3 and M2) are the moments without patterns and shed torsion, with
    the lateral load in its worse sense."""

    analysed: Array


@dataclass(frozen=True, eq=False)
class Context(DesignChoices):
    """`displacements` are the storeys' design displacements along X and Y, in mm."""

    solved: SolvedBuilding
    forces: DesignForces
    displacements: tuple[Array, ...]
    regularity: Regularity

    @property
    def building(self) -> Building:
        return self.project.building

    @property
    def model(self) -> Model:
        return self.solved.gravity.model

    @cached_property
    def bays(self) -> BracedBays:
        return BracedBays(self)

    def is_special_wall(self, storey: int, towards: Point) -> bool:
        """A wall takes its share of the earthquake, whether or not the system names it."""
        return ductility(self.solved, "wall", storey, towards) in ("special", "gravity")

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
            leading_axes([each.factors for each in rows]),
            np.array([each.scope == "overstrength" for each in rows]),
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
    def redistribution(self) -> Redistribution:
        return redistribute(self.solved.gravity, self.forces)

    @cached_property
    def _margins(self) -> tuple[list[int], Array]:
        """Some of the cases, from D and L on, and (least and largest, those cases, elements, stations, 6).

        They are what patterned live load and shed torsion can add to the bending and the shear.
        """
        found = dict.fromkeys(("D", "L"), np.zeros((2, *self.forces.cases["D"].centre.forces.shape)))
        for case, change in self.redistribution.changes.items():
            found[case] = np.array([change.clip(max=0), change.clip(min=0)])
        if self.project.settings.pattern_live_load:
            found["L"] = found["L"] + pattern_margins(self.solved.gravity)
        margins = np.stack(list(found.values()), axis=1)
        margins[..., [P, T]] = 0.0
        return list(map(list(self.forces.cases).index, found)), margins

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
        applies, (cases, margins) = self.applies[:, which].max(axis=1), self._margins
        found = self._combined(x, self._cases["forces"][:, :, which, stations], applies)
        factors = self.factors[:, cases].clip(min=0) * applies[:, None]
        low, high = factors @ margins[:, :, which, stations].reshape(2, len(cases), 6 * len(x))
        shape, order = found.least.shape, list(self.forces.cases)
        shed = np.zeros((2, *shape[:2]))
        for case, change in self.redistribution.changes.items():
            moments = change[which, stations, M3].ravel()
            shed += factors[:, cases.index(order.index(case)), None] * np.array([[-moments], [moments]]).clip(
                min=0
            )
        both = np.array([-low.reshape(shape)[..., M3], high.reshape(shape)[..., M3]])
        swaying = np.maximum(found.largest - found.steady, found.steady - found.least)
        return PatternedForces(
            x,
            found.least + low.reshape(shape),
            found.largest + high.reshape(shape),
            found.steady,
            applies,
            found.dead,
            found.live,
            analysed=(np.abs(found.steady) + swaying)[..., [M3, M2]],
            more_sagging=margins[1, :2, which, stations, M3].swapaxes(0, 1).reshape(2, -1),
            margins=np.array([both - shed, shed], dtype=np.float32),
        )

    def through(self, cut: int, height: float, applies: Flags) -> MemberForces:
        """Of a section cut, at its foot and its head."""
        return self._combined(np.array([0.0, height]), self._cases["cuts"][:, :, cut], applies)

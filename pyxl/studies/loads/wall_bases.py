"""What a wall, with the columns cast into it, asks of its foundation."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pyxl.project.geometry import direction, length
from pyxl.structure.frame import UZ
from pyxl.structure.members import Member
from pyxl.studies.results import Results

_MOMENTS = slice(UZ + 1, UZ + 3)


@dataclass(frozen=True, eq=False)
class WallBase:
    """In kN and m, under one combination: `force` presses down, and `moment` is in the wall's plane."""

    wall: Member
    combination: str
    force: float
    moment: float

    @property
    def length(self) -> float:
        return length(self.wall.segment)

    @property
    def uplift(self) -> float:
        """At one end, if the two ends alone carry it."""
        return self.moment / self.length - self.force / 2

    @property
    def pressure(self) -> float:
        return self.uplift + self.force


def wall_bases(results: Results) -> Iterator[WallBase]:
    """Each wall on the foundation, with the least and the largest force of each combination."""
    model = results.solved.gravity.model
    walls = [each for each in model.of_kind("wall") if each.storey == 0]
    for combination in (each for each in results.forces.combinations if walls and each.scope == "all"):
        forces = results.forces.combined(combination.factors)
        for wall in walls:
            node, (dx, dy) = model.frame.elements[wall.elements[0]].start, direction(wall.segment)
            centre, spread = forces.centre.reactions[node], forces.spread.reactions[node]
            normal = np.array([-dy, dx])
            moment = float(abs(centre[_MOMENTS] @ normal) + spread[_MOMENTS] @ np.abs(normal))
            for sign in (1, -1):
                yield WallBase(wall, combination.name, float(centre[UZ] + sign * spread[UZ]), moment)


def largest_uplift(results: Results) -> float:
    """In kN, at a support or at the end of a wall; zero if nothing lifts."""
    combined = (results.forces.combined(e.factors) for e in results.forces.combinations if e.scope == "all")
    supports = (float((each.spread.reactions - each.centre.reactions)[:, UZ].max()) for each in combined)
    return max(0.0, *supports, *(each.uplift for each in wall_bases(results)))

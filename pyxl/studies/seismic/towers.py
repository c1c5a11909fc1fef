"""The figures that the vertical irregularities compare, for each block that rises by itself."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M, Flags
from pyxl.project.geometry import Point, connected
from pyxl.structure.floors import GROUND
from pyxl.structure.model import Model
from pyxl.studies.solved import SolvedBuilding


@dataclass(frozen=True, eq=False)
class Tower:
    """A roof with all that it stands on. By storey, and NaN above that roof.

    `drift_mm`, `shears` and `widths` are (storeys, X and Y); the last are the reach of its columns, walls and
    braces.
    """

    drift_mm: Array
    shears: Array
    widths: Array
    weights: Array


def towers(solved: SolvedBuilding) -> list[Tower]:
    """The tallest first. Most buildings are one tower; a podium belongs to each that stands on it."""
    floors, model = solved.structure.floors, solved.gravity.model
    whole = Tower(
        np.column_stack([each.drift_mm for each in solved.lateral]),
        np.column_stack([each.distribution.shears.value for each in solved.lateral]),
        _widths(model, None),
        solved.structure.storey_weights,
    )
    counts = np.array(model.building.compared)[floors.storeys]
    under = floors.standing_on
    roofs = np.flatnonzero(counts & (under[counts].sum(axis=0) == 1))[::-1]
    # Towers that a bridge joins are still tested apart, up to that bridge.
    own, below = floors.links.T
    roofs = np.append(
        roofs, [k for k in below[np.bincount(own)[own] > 1] if k != GROUND and counts[k]]
    ).astype(int)
    if len(roofs) < 2:
        return [whole]
    # A penthouse or a mezzanine goes with the tower that it stands on.
    annexes = [
        ~counts & (under[:, under[roof] & counts].any(axis=1)) & (under[:, ~under[roof]].sum(axis=1) == 1)
        for roof in roofs
    ]
    return [
        _tower(solved, whole, under, under[roof] | more) for roof, more in zip(roofs, annexes, strict=True)
    ]


def _tower(solved: SolvedBuilding, whole: Tower, under: Flags, parts: Flags) -> Tower:
    """Of a podium's stiffness and weight it gets the share that it has of the storey over that podium."""
    floors, masses = solved.structure.floors, solved.structure.masses
    drifts, shears, weights = whole.drift_mm.copy(), whole.shears.copy(), np.zeros(len(floors))
    moved = np.abs([floors.drift(each.axis) @ each.movement for each in solved.lateral]).T * MM_PER_M
    forces = np.column_stack([each.forces for each in solved.lateral])

    def drift(own: Flags) -> Array:
        return moved[own[floors.links[:, 0]]].max(axis=0)

    def shear(own: Flags) -> Array:
        return forces[under[:, own].any(axis=1)].sum(axis=0)

    def stiffness(own: Flags) -> Array:
        return np.sum([shear(each) / drift(each) for each in np.eye(len(own), dtype=bool)[own]], axis=0)

    of_stiffness, of_weight, upper = np.ones(2), 1.0, np.zeros_like(parts)
    for storey in np.unique(floors.storeys[parts])[::-1]:
        own = parts & (floors.storeys == storey)
        carried = under[:, own].any(axis=1) & np.isin(floors.storeys, floors.storeys[upper])
        if (carried & ~upper).any():
            of_stiffness = of_stiffness * stiffness(upper) / stiffness(carried | upper)
            of_weight *= masses.weight[upper].sum() / masses.weight[carried | upper].sum()
        drifts[storey], shears[storey] = drift(own), of_stiffness * shear(own)
        weights[storey], upper = of_weight * masses.weight[own].sum(), own
    widths = _widths(solved.gravity.model, parts)
    widths = np.where(np.isnan(widths), whole.widths, widths)
    for each in (drifts, shears, widths, weights):
        each[floors.storeys[parts].max() + 1 :] = np.nan
    return Tower(drifts, shears, widths, weights)


def _widths(model: Model, parts: Flags | None) -> Array:
    """Under these diaphragms, or of the whole building."""
    points: list[list[Point]] = [[] for _ in model.building.storeys]
    for member in (each for each in model.members if each.kind != "beam"):
        head = model.floor_of.get(model.nodes_of(member)[-1])
        if parts is None or (head is not None and parts[head]):
            points[member.storey] += member.segment
    return np.array([np.ptp(each, axis=0) if each else (np.nan, np.nan) for each in points])


def stand_apart(solved: SolvedBuilding) -> bool:
    """Whether some blocks share no diaphragm above the ground, and so are separate buildings."""
    floors, compared = solved.structure.floors, solved.project.building.compared
    above = [k for k, storey in enumerate(floors.storeys) if compared[storey]]
    under = floors.standing_on
    return len(list(connected([k for k in above if under[own, k]] for own in above))) > 1

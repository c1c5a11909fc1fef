"""The safety factors behind the verdict on a dual system's frames."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyxl.calc import Quantity, at_most
from pyxl.studies.members.criteria import Criterion, safety_factor
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.frames_alone import own_combinations, weakest_criterion
from pyxl.studies.results import Direction, Results


@dataclass(frozen=True, eq=False)
class WeakestInFrames:
    """`sides` are the demand and the capacity that give `factor`; `short` counts the members under 1."""

    member: DesignMember
    factor: float
    check: str
    combination: str
    sides: tuple[Quantity, Quantity] | None
    short: int
    under_gravity: float


def frames_by_themselves(
    results: Results, direction: Direction, failing: bool = False
) -> dict[DesignMember, float]:
    """The members' safety factors under a dual system's own combinations; none if it has none."""
    return results.factors_alone(direction.axis, True) if failing else results.frame_factors[direction.axis]


def _weakest(factors: dict[DesignMember, float]) -> DesignMember:
    return min(factors, key=lambda each: round(factors[each], 6))


def governing(results: Results, factors: dict[DesignMember, float]) -> dict[str, Any]:
    """The least factor and its member, as a sentence takes them."""
    member = _weakest(factors)
    return {"factor": safety_factor(factors[member]), "member": member.text(results.project.building)}


def weakest_in_frames(results: Results, axis: int) -> WeakestInFrames | None:
    factors, findings, rows = results.frame_factors[axis], results.findings, results.forces.combinations
    if not (factors and findings and findings.model):
        return None
    member, groups = _weakest(factors), (*findings.members.groups, *findings.members.cast_in)
    gravity = np.array([all(case in ("D", "L", "Lr", "R") for case, _ in each.factors) for each in rows])
    alone, standing = (
        weakest_criterion(findings.model, groups, own, axis, member)
        for own in (own_combinations(rows, axis), gravity)
    )
    return WeakestInFrames(
        member,
        factors[member],
        alone.name,
        rows[int(np.ravel(alone.by)[0])].name,
        _sides(alone) if math.isclose(alone.factor.min(), factors[member], rel_tol=1e-3) else None,
        sum(not at_most(1.0, each) for each in factors.values()),
        float(standing.factor.min()),
    )


def _sides(criterion: Criterion) -> tuple[Quantity, Quantity]:
    """A column at its axial cap is told by its force, which its small moment would hide."""
    if criterion.name == "interaction":
        cap, load, strength = (each.at(0) for each in criterion.steps)
        if strength.value > 0.999 * cap.value:
            return load, cap
    return criterion.demand.at(0), criterion.capacity.at(0)

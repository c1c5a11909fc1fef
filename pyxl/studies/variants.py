"""The base building and its variants side by side, and which of them is best."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import GRAVITY, Array, Check, Status, at_most
from pyxl.calc.units import MM_PER_M
from pyxl.structure.masses import member_weights
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.drift import Sway
from pyxl.studies.verdicts.building import building_checks
from pyxl.wording import Text, say

# A storey is among the worst if its drift is within this share of the largest.
_NEARLY_WORST = 0.9


@dataclass(frozen=True, eq=False)
class Candidate:
    """`concrete` (m³) and `steel` (t) are what its columns, beams, walls and braces add to the base."""

    name: Text
    results: Results
    failures: tuple[Check, ...]
    concrete: float
    steel: float
    added_mass: float

    def score(self, rule: str) -> float:
        """Less is better."""
        directions = self.results.directions
        return {
            "drift": max(float(drift_ratios(self.results, each).max()) for each in directions),
            "displacement": max(float(governing_sway(each).displacement[-1]) for each in directions),
            "base_shear": max(each.lateral.base.shear.value for each in directions),
            "material": self.added_mass,
        }[rule]


def governing_sway(direction: Direction) -> Sway:
    return direction.history or direction.spectrum.sway


def drift_ratios(results: Results, direction: Direction) -> Array:
    return governing_sway(direction).drift / (results.solved.structure.floors.heights * MM_PER_M)


def _volumes(results: Results) -> tuple[float, float, float]:
    """m³ of concrete, t of steel, and t of both."""
    model, lengths = results.solved.gravity.model, results.solved.structure.solver.elements.length
    concrete = steel = 0.0
    for member in model.members:
        volume = member.section.properties.area * lengths[list(member.elements)].sum()
        material = member.section.material
        concrete += volume * (material.kind == "concrete")
        steel += volume * material.unit_weight / GRAVITY * (material.kind == "steel")
    return concrete, steel, sum(each.total for each in member_weights(model, {})) / GRAVITY


def candidates(base: Results) -> list[Candidate]:
    named: list[tuple[Text, Results]] = [(say("variants.base"), base), *base.variants]
    return [
        Candidate(
            name,
            results,
            tuple(
                c for c in building_checks(results).values() if c.status is Status.NOT_OK and c.key != "frp"
            ),
            *np.subtract(_volumes(results), _volumes(base)).tolist(),
        )
        for name, results in named
    ]


def best(found: list[Candidate], rule: str) -> Candidate | None:
    """Of equals, the earlier."""
    return min(
        (each for each in found if not each.failures),
        key=lambda each: round(each.score(rule), 9),
        default=None,
    )


@dataclass(frozen=True)
class Need:
    """Storeys in one direction. `worst` are those that drift most, whether or not they pass."""

    beyond_limit: list[int]
    soft: list[int]
    worst: list[int]


def need(results: Results, direction: Direction) -> Need:
    ratios, verdicts = drift_ratios(results, direction), results.regularity.verdicts
    beyond = ~at_most(governing_sway(direction).drift, direction.allowable.limit.value)
    soft = np.any([verdicts[kind].findings[direction.axis].storeys for kind in ("V1a", "V1b")], axis=0)
    return Need(
        *(np.flatnonzero(each).tolist() for each in (beyond, soft, ratios >= _NEARLY_WORST * ratios.max()))
    )

"""Why a building sways as much as it does, more in one direction, and most in one storey."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pyxl.calc import GRAVITY, Array
from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.geometry import direction as bearing
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.history import History, LinearRun
from pyxl.studies.variants import drift_ratios, governing_sway

# Results that differ by less are practically equal.
ALIKE = 0.05
# An estimate accounts for a result if it comes this near.
_NEAR = 0.15


def is_near(estimate: float, result: float, share: float = _NEAR) -> bool:
    return abs(estimate - result) <= share * result


def spectral_displacement(sa: Array | float, period: Array | float) -> Array:
    """In mm, from g and s."""
    return np.asarray(sa * GRAVITY * MM_PER_M * (period / math.tau) ** 2)


@dataclass(frozen=True)
class LeadingMode:
    """The mode that moves most mass in one direction, under the design spectrum. Lengths are in mm.

    `participation` is its Γφ at the roof. `factor` takes an elastic displacement to the design one.
    `stiffness` is the static base shear over the roof's elastic displacement, in kN/mm.
    `roof` is the displacement that the analysis found.
    """

    period: float
    mass_share: float
    sa: float
    participation: float
    factor: float
    stiffness: float
    roof: float

    @property
    def sd(self) -> float:
        return float(spectral_displacement(self.sa, self.period))

    @property
    def estimate(self) -> float:
        return self.participation * self.sd * self.factor

    @property
    def accounts_for_roof(self) -> bool:
        return is_near(self.estimate, self.roof)


def spectrum_factor(direction: Direction) -> float:
    """From the spectrum's elastic displacements to its design ones, but for P-delta."""
    factors = direction.lateral.factors
    return float(direction.spectrum.scaling.drift.value * factors.cd.value / factors.r.value)


def leading_mode(results: Results, direction: Direction) -> LeadingMode:
    modes, floors, lateral = results.solved.modes, results.solved.structure.floors, direction.lateral
    axis, factor = direction.axis, spectrum_factor(direction)
    index, at_roof = int(modes.mass_ratios[:, axis].argmax()), floors.displacement(axis)[floors.roof]
    if results.history:
        worst = max(results.history.runs, key=lambda run: run.sway[axis].displacement[-1])
        factor = float(worst.scaling[axis].displacement.value)
    return LeadingMode(
        float(modes.periods[index]),
        float(modes.mass_ratios[index, axis]),
        float(results.site.parameters.spectrum.sa(modes.periods)[index]),
        abs(float(modes.participation[index, axis] * (at_roof @ modes.shapes[:, index]))),
        factor * lateral.second_order,
        float(lateral.base.shear.value / max(abs(at_roof @ lateral.movement) * MM_PER_M, 1e-9)),
        float(governing_sway(direction).displacement[-1]),
    )


@dataclass(frozen=True)
class Contrast:
    """The roof moves further in `more` than in `less`, which are two directions or two buildings."""

    more: LeadingMode
    less: LeadingMode

    @property
    def ratio(self) -> float:
        return self.more.roof / self.less.roof

    @property
    def is_slight(self) -> bool:
        return self.ratio < 1 + ALIKE

    @property
    def is_reproduced(self) -> bool:
        """Whether the two leading modes alone give about the same ratio."""
        return is_near(self.more.estimate / self.less.estimate, self.ratio)

    @property
    def cause(self) -> Literal["stiffness", "factor"] | None:
        """That which makes at least half of the difference."""
        more, less, half = self.more, self.less, math.sqrt(self.ratio)
        if self.is_slight:
            return None
        if more.stiffness < less.stiffness and more.period > less.period and more.sd / less.sd >= half:
            return "stiffness"
        return "factor" if self.is_reproduced and more.factor / less.factor >= half else None


def direction_contrast(results: Results) -> tuple[Direction, Direction, Contrast]:
    """The direction in which the roof moves more, the other, and why."""
    less, more = sorted(results.directions, key=lambda each: governing_sway(each).displacement[-1])
    return more, less, Contrast(leading_mode(results, more), leading_mode(results, less))


def drift_use(direction: Direction) -> Array:
    """Each storey's drift as a share of its limit."""
    return np.asarray(governing_sway(direction).drift / direction.allowable.limit.value)


def governing_direction(results: Results) -> Direction:
    """That whose drift uses most of its limit."""
    return max(results.directions, key=lambda each: round(float(drift_use(each).max()), 9))


def governing_run(history: History, direction: Direction) -> LinearRun:
    """The motion whose drift uses most of its limit in this direction."""
    limits = direction.allowable.limit.value
    return max(history.runs, key=lambda each: (each.sway[direction.axis].drift / limits).max())


def strictest_procedure(results: Results) -> tuple[str, float]:
    """Of those whose drifts are judged, the one that uses most of the limit, and how much."""
    uses = [
        (name, float((sway.drift / each.allowable.limit.value).max()))
        for each in results.directions
        for name, sway in each.sways.items()
        if name != "static" or name in results.forces.procedures
    ]
    return max(uses, key=lambda each: each[1])


@dataclass(frozen=True)
class DriftBudget:
    """From the roof's displacement to the governing storey's use of its limit. Ratios are to the height."""

    storey: int
    mean_ratio: float
    ratio: float
    use: float

    @property
    def concentration(self) -> float:
        return self.ratio / self.mean_ratio

    @property
    def allowed_ratio(self) -> float:
        return self.ratio / self.use


def drift_budget(results: Results, direction: Direction) -> DriftBudget:
    use, roof = drift_use(direction), governing_sway(direction).displacement[-1]
    storey = int(use.argmax())
    mean = roof / (results.project.building.height * MM_PER_M)
    return DriftBudget(
        storey, float(mean), float(drift_ratios(results, direction)[storey]), float(use[storey])
    )


def period_to_pass(results: Results, direction: Direction) -> float | None:
    """About where a failing drift would just pass, if every member were stiffened alike.

    None where the drifts are scaled to a base shear, and so do not follow the spectrum.
    """
    mode, use, factors = (
        leading_mode(results, direction),
        drift_use(direction).max(),
        direction.lateral.factors,
    )
    is_unscaled = math.isclose(mode.factor, factors.cd.value / factors.r.value)
    if use <= 1 or not (is_unscaled and mode.accounts_for_roof):
        return None
    periods = np.linspace(0, mode.period, 1001)
    reached = spectral_displacement(results.site.parameters.spectrum.sa(periods), periods)
    return float(periods[np.argmax(reached > mode.sd / use) - 1])


@dataclass(frozen=True)
class StoreyCause:
    """Why `storey` governs the drift, by its shear and stiffness as shares of those of the `other`.

    "limit": the other drifts more, but is allowed more. "shear": it is the lowest, and takes the most.
    "soft": it is the lowest, and more flexible than the next too. "stiffness": it is higher up.
    """

    kind: Literal["limit", "shear", "soft", "stiffness"]
    storey: int
    other: int
    shear: float
    stiffness: float


def storey_cause(results: Results, direction: Direction) -> StoreyCause | None:
    """Shears and stiffnesses are those under the static forces."""
    drifts, limits = governing_sway(direction).drift, direction.allowable.limit.value
    shears, elastic = direction.lateral.distribution.shears.value, direction.lateral.drift_mm
    above_ground = [k for k, each in enumerate(results.project.building.storeys) if not each.in_ground]
    storey, largest = int(drift_use(direction).argmax()), int(drifts.argmax())
    if len(above_ground) < 2 or storey not in above_ground or results.regularity.towers > 1:
        return None
    if limits[largest] > limits[storey]:
        return StoreyCause("limit", storey, largest, math.nan, math.nan)
    # The static forces cannot explain a storey that does not govern under them.
    if int((np.abs(elastic) / limits).argmax()) != storey:
        return None
    is_lowest = storey == above_ground[0]
    other = above_ground[1 if is_lowest else 0]
    if not elastic[storey] > (1 + ALIKE) * elastic[other] > 0 or min(shears[storey], shears[other]) <= 0:
        return None
    shear = float(shears[storey] / shears[other])
    stiffness = shear * float(elastic[other] / elastic[storey])
    if is_lowest:
        return StoreyCause("soft" if stiffness < 1 - ALIKE else "shear", storey, other, shear, stiffness)
    return StoreyCause("stiffness", storey, other, shear, stiffness)


def stands_on_stiffeners(results: Results, direction: Direction) -> bool:
    """Whether walls or braces reach the roof, and take more of the base shear than the frames."""
    building, sharing = results.project.building, direction.sharing
    counted = [k for k, each in enumerate(building.storeys) if each.counts]
    if sharing is None or direction.lateral.resisting.frames_alone[counted].any():
        return False
    return bool(sharing.share.value[counted[0]] < 50)


def wall_inertia_ratio(results: Results, one: Direction, other: Direction) -> float | None:
    """Of the lowest storey's webs in their own planes, where both directions stand on walls alone."""
    building = results.project.building
    if not all(
        set(each.lateral.stiffeners) == {"wall"} and stands_on_stiffeners(results, each)
        for each in (one, other)
    ):
        return None
    lowest = next(k for k, each in enumerate(building.storeys) if each.counts)
    inertias = np.zeros(2)
    for wall in (each for each in results.solved.gravity.model.of_kind("wall") if each.storey == lowest):
        inertias += wall.section.properties.i33 * np.square(bearing(wall.segment))
    return float(inertias[one.axis] / inertias[other.axis]) if inertias.all() else None


def column_stiffness(building: Building, storey: int) -> float:
    """The sum of EI over a storey's columns, as the mean of their two axes."""
    sections = [each.section for each in building.columns if each.storey == storey]
    return sum(each.material.modulus * (each.properties.i22 + each.properties.i33) / 2 for each in sections)


def inherent_torsion(results: Results, axis: int, storey: int) -> float:
    """A storey's ratio of the largest to the mean end drift, with the forces at the centres of mass."""
    floors = results.solved.structure.floors
    ends = (floors.edge_drifts(axis) @ results.solved.lateral[axis].movement)[
        :, floors.link_storeys == storey
    ]
    return float((np.abs(ends).max(axis=0) / np.maximum(np.abs(ends.mean(axis=0)), 1e-12)).max())


def is_coupled(results: Results, axis: int) -> bool:
    """Whether ground motion across `axis` moves the roof along it by a share worth naming."""
    modes, floors = results.solved.modes, results.solved.structure.floors
    roof = np.abs(floors.displacement(axis)[floors.roof] @ modes.shapes) * modes.periods**2
    own, across = (roof @ np.abs(modes.participation[:, each]) for each in (axis, 1 - axis))
    return bool(across > 0.01 * own)

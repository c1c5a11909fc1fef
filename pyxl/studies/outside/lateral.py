"""One direction of a building known by its tables: static shear, scaling, drift and performance."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import GRAVITY, Array
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726 import drift, static
from pyxl.codes.sni1726.redundancy import Redundancy, redundancy
from pyxl.codes.sni1726.systems import SYSTEMS, SystemFactors, SystemRow, system_factors
from pyxl.project.building import Building
from pyxl.project.outside import ImportedCase, Movement, Outside
from pyxl.project.project import Project
from pyxl.studies.seismic.drift import Sway
from pyxl.studies.seismic.performance import Performance, rate_sway
from pyxl.studies.seismic.site import SiteStudy
from pyxl.studies.seismic.static import AXES

# A spectrum's shear lies well above this share of the static one, unless its scale factor lacks g.
_LEAST_OF_STATIC = 0.15


@dataclass(frozen=True, eq=False)
class ImportedDrift:
    """A movement, amplified by `factor`. It has no `performance` if it lacks a storey, or has a `doubt`.

    `doubt` says why its drifts prove nothing: the case is "idle", or too "weak" to be the design earthquake.
    """

    movement: Movement
    factor: float
    sway: Sway
    performance: Performance | None
    doubt: str | None


@dataclass(frozen=True, eq=False)
class ImportedDirection:
    """`base` needs the modes and the masses. `shears` are each case's base shear at the design level.

    `raised` has the factor to the static shear of each case not yet scaled, or None if that is unknown.
    """

    axis: int
    system: SystemRow
    factors: SystemFactors
    redundancy: Redundancy
    allowable: drift.AllowableDrift
    period: static.Period | None
    coefficient: static.ResponseCoefficient | None
    base: static.BaseShear | None
    shears: dict[ImportedCase, float]
    force_factors: dict[str, float]
    shaken: tuple[ImportedDrift, ...]
    stability: drift.Stability | None
    raised: dict[ImportedCase, float | None]

    @property
    def name(self) -> str:
        return AXES[self.axis]


def study_direction(project: Project, outside: Outside, site: SiteStudy, axis: int) -> ImportedDirection:
    typed, seismic = (project.seismic.x, project.seismic.y)[axis], site.parameters
    system, heights = SYSTEMS[typed.row], np.diff(project.building.levels) * MM_PER_M
    factors, ie = system_factors(system, typed.r, typed.omega0, typed.cd), site.ie
    rho = redundancy(
        site.category, [each.kind for each in project.seismic.declarations if each.present], own=typed.rho
    )
    period = coefficient = base = None
    if outside.modes is not None:
        computed = outside.modes[outside.modes[:, 1 + axis].argmax(), 0]
        period = static.design_period(
            system.period_kind, project.building.height, seismic.sd1, computed, project.settings.period
        )
        coefficient = static.response_coefficient(
            seismic.sds, seismic.sd1, seismic.s1, seismic.tl, period.used, factors.r, ie
        )
    if coefficient and outside.masses is not None:
        base = static.base_shear(coefficient, outside.masses.sum() * GRAVITY)

    def reduction(case: ImportedCase) -> float:
        """To the design level, from whatever the case holds."""
        return (
            ie.value / factors.cd.value
            if case.amplified
            else 1.0
            if case.reduced
            else ie.value / factors.r.value
        )

    cases = [each for each in outside.cases if each.axis == axis and not each.idle]
    shears = {
        case: reduction(case) * float(outside.shears[case.name, axis][0])
        for case in cases
        if (case.name, axis) in outside.shears
    }
    shears = {case: shear for case, shear in shears.items() if shear > 0}

    def raised(case: ImportedCase, to: float | None) -> float:
        return max(1.0, to / shears[case]) if to and not case.scaled and case in shears else 1.0

    for_drift = (
        base.shear
        if base and project.settings.drift_scaling == "always"
        else base.for_drift
        if base
        else None
    )
    shaken, thetas = [], []
    for movement in (each for each in outside.movements if each.axis == axis):
        case = movement.case
        amplification = factors.cd.value / ie.value
        drift_scaling = raised(case, for_drift.value if for_drift else None)
        factor = reduction(case) * amplification * drift_scaling
        shear = reduction(case) * outside.shears.get((case.name, axis), np.full(len(heights), np.nan))
        is_weak = base and drift_scaling * shear[0] < _LEAST_OF_STATIC * base.shear.value
        doubt = "idle" if case.idle else "weak" if is_weak else None
        shaken.append(_shaken(movement, factor, shear, project.building, outside.gravity_loads, doubt))
        if (
            outside.gravity_loads is not None
            and not case.idle
            and (shear > 0).all()
            and np.isfinite(outside.gravity_loads * shear * movement.drift).all()
        ):
            design = movement.drift * MM_PER_M * reduction(case) * amplification
            thetas.append(
                drift.stability(outside.gravity_loads, design, shear, heights, factors.cd, ie, False)
            )
    always = project.settings.drift_over_rho == "always"
    return ImportedDirection(
        axis,
        system,
        factors,
        rho,
        drift.allowable_drift(
            heights,
            project.building.storey_count,
            site.risk,
            project.seismic.drift_row,
            system,
            site.category,
            rho.rho,
            always,
        ),
        period,
        coefficient,
        base,
        shears,
        {case.name: reduction(case) * raised(case, base.shear.value if base else None) for case in cases},
        tuple(shaken),
        max(thetas, key=lambda each: each.checked.value.max(), default=None),
        {
            case: raised(case, base.shear.value) if base and case in shears else None
            for case in cases
            if not case.scaled
        },
    )


def _shaken(
    movement: Movement,
    factor: float,
    shear: Array,
    building: Building,
    loads: Array | None,
    doubt: str | None,
) -> ImportedDrift:
    """Without displacements, the sum of the drifts stands for them, and is never less."""
    drifts = factor * movement.drift * MM_PER_M
    displacement = factor * movement.displacement * MM_PER_M
    sway = Sway(
        np.where(np.isnan(displacement), np.cumsum(drifts), displacement), drifts, drifts, drifts, shear
    )
    whole = np.isfinite(drifts).all() and not doubt
    carried = np.full(len(drifts), np.nan) if loads is None else loads
    return ImportedDrift(
        movement,
        factor,
        sway,
        rate_sway(movement.case.name, sway, building, carried) if whole else None,
        doubt,
    )

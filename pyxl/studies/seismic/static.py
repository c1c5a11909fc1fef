"""One direction's system and its equivalent lateral forces."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726 import drift, static, torsion
from pyxl.codes.sni1726.systems import SYSTEMS, SystemFactors, SystemRow, system_factors
from pyxl.project.project import Project
from pyxl.project.seismic import System
from pyxl.structure import plan
from pyxl.structure.modal import Modes
from pyxl.structure.model import Model
from pyxl.studies.loads.gravity import Gravity
from pyxl.studies.seismic.site import SiteStudy

AXES = ("X", "Y")


@dataclass(frozen=True, eq=False)
class Lateral:
    """`movement` is under the forces alone, and `twist` under their accidental moments, Ax = 1.

    `stiffeners` are the kinds of member, wall or brace, that lie in this direction.
    `framed`: in every storey a beam in this direction is rigidly joined to two columns.
    """

    axis: int
    typed: System
    system: SystemRow
    factors: SystemFactors
    stiffeners: frozenset[str]
    framed: bool
    period: static.Period
    coefficient: static.ResponseCoefficient
    base: static.BaseShear
    distribution: static.Distribution
    eccentricity: Quantity
    movement: Array
    twist: Array
    drift_mm: Array
    stability: drift.Stability

    @property
    def name(self) -> str:
        return AXES[self.axis]

    @property
    def second_order(self) -> float:
        """For a model without P-delta: the worst storey's 1/(1 − θ), put on the whole direction."""
        return float(self.stability.factor.value.max())


def study_lateral(project: Project, gravity: Gravity, modes: Modes, site: SiteStudy, axis: int) -> Lateral:
    structure, floors, seismic = gravity.structure, gravity.structure.floors, site.parameters
    typed = (project.seismic.x, project.seismic.y)[axis]
    system = SYSTEMS[typed.row]
    factors = system_factors(system, typed.r, typed.omega0, typed.cd)
    stiffeners = frozenset(
        member.kind
        for member in gravity.model.members
        if member.kind in ("wall", "brace") and plan.along(member.edge) == axis
    )
    kind = "other" if stiffeners and system.moment_frame_only else system.period_kind
    computed = float(modes.periods[modes.mass_ratios[:, axis].argmax()])
    period = static.design_period(kind, floors.elevations[-1], seismic.sd1, computed, project.settings.period)
    coefficient = static.response_coefficient(
        seismic.sds, seismic.sd1, seismic.s1, seismic.tl, period.used, factors.r, site.ie
    )
    weights = structure.masses.weight
    base = static.base_shear(coefficient, weights.sum())
    distribution = static.vertical_distribution(base.shear, period.used, weights, floors.elevations)
    eccentricity = torsion.accidental_eccentricity(floors.sizes[:, 1 - axis])
    forces = distribution.forces.value
    movement = structure.movement(floors.loads(axis, forces))
    twist = structure.movement(floors.torques(forces * eccentricity.value))
    drift_mm = np.abs(floors.drift(axis) @ movement) * MM_PER_M
    stability = drift.stability(
        gravity.storey_loads,
        drift_mm * factors.cd.value / site.ie.value,
        distribution.shears.value,
        floors.heights * MM_PER_M,
        factors.cd,
        site.ie,
        project.settings.modelling.p_delta,
    )
    return Lateral(
        axis,
        typed,
        system,
        factors,
        stiffeners,
        _is_framed(gravity.model, axis),
        period,
        coefficient,
        base,
        distribution,
        eccentricity,
        movement,
        twist,
        drift_mm,
        stability,
    )


def _is_framed(model: Model, axis: int) -> bool:
    columns = {(column.storey, column.at) for column in model.building.columns}
    framed = {
        beam.storey
        for beam in model.members
        if beam.kind == "beam"
        and plan.along(beam.edge) == axis
        and not model.frame.elements[beam.elements[0]].hinged[0]
        and all((beam.storey, at) in columns for at in beam.edge)
    }
    return len(framed) == len(model.building.storeys)

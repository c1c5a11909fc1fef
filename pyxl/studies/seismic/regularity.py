"""The irregularities, and what follows from them: torsion, redundancy and the permitted procedures."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726 import consequences, irregularities, redundancy, torsion
from pyxl.codes.sni1726.irregularities import IRREGULARITIES, WAIVABLE, Finding
from pyxl.project.seismic import Declaration
from pyxl.studies.seismic import configuration
from pyxl.studies.seismic.static import Lateral
from pyxl.studies.solved import SolvedBuilding
from pyxl.wording import Message


@dataclass(frozen=True, eq=False)
class Verdict:
    """`findings` are by axis, or under None for the whole plan; absent where the model cannot tell."""

    kind: str
    findings: dict[int | None, Finding]
    waiver: Message | None
    declaration: Declaration | None

    @property
    def storeys(self) -> list[int]:
        """Those that trip the test, whether or not it is waived."""
        return sorted({int(k) for finding in self.findings.values() for k in np.flatnonzero(finding.storeys)})

    @property
    def computed(self) -> bool:
        return bool(self.storeys) and self.waiver is None

    @property
    def present(self) -> bool | None:
        if self.computed or (self.declaration and self.declaration.present):
            return True
        complete = None in self.findings or len(self.findings) == 2
        return False if complete or self.declaration else None


@dataclass(frozen=True, eq=False)
class Torsion:
    """One direction. Pairs of arrays are the two ends, for the sense of the moment that twists most."""

    end_drifts: Array
    end_displacements: Array
    amplification: Quantity
    moments: Quantity
    twist: Array


@dataclass(frozen=True, eq=False)
class Regularity:
    """`torsion[axis].twist` is the movement under the accidental moments: zero if they do not apply."""

    verdicts: dict[str, Verdict]
    present: tuple[str, ...]
    outlines: configuration.Outlines
    widths: Array
    strengths: Array
    stiffness: tuple[Array, Array]
    discontinuities: tuple[configuration.Discontinuity, ...]
    torsion_applies: bool
    torsion: tuple[Torsion, Torsion]
    edge_drift: bool
    condition_b: bool
    redundancy: tuple[redundancy.Redundancy, redundancy.Redundancy]
    static_permission: consequences.Permission


def study_regularity(solved: SolvedBuilding, strengths: Array | None = None) -> Regularity:
    """`strengths` (storeys, 2) come from the reinforcement, and are NaN where that is not known."""
    typed = np.array([storey.strength for storey in solved.project.building.storeys], dtype=float)
    strengths = typed if strengths is None else np.where(np.isnan(typed), strengths, typed)
    project, model, site = solved.project, solved.gravity.model, solved.site
    floors, category = solved.structure.floors, site.category
    shapes, widths = configuration.outlines(project.building), configuration.system_widths(model)
    broken = configuration.discontinuities(model)
    along_x, along_y = solved.lateral
    stiffness = _stiffness(along_x), _stiffness(along_y)
    findings: dict[str, dict[int | None, Finding]] = {kind: {} for kind in IRREGULARITIES}
    for finding in _whole_plan(solved, shapes, broken):
        findings[finding.kind][None] = finding
    for lateral in solved.lateral:
        for finding in _one_direction(solved, lateral, widths[:, lateral.axis], strengths[:, lateral.axis]):
            findings[finding.kind][lateral.axis] = finding

    waivers = [irregularities.waiver(each.drift_mm / floors.heights, category) for each in solved.lateral]
    declared = {each.kind: each for each in project.seismic.declarations}
    verdicts = {
        kind: Verdict(kind, found, _waiver(kind, found, waivers), declared.get(kind))
        for kind, found in findings.items()
    }
    present = tuple(kind for kind, verdict in verdicts.items() if verdict.present)

    def requires(effect: consequences.Effect) -> bool:
        return consequences.requires(effect, present, category)

    applies = requires("accidental_torsion") or project.settings.accidental_torsion == "always"
    twist_x, twist_y = (
        _torsion(solved, each, applies, requires("amplified_torsion")) for each in solved.lateral
    )
    condition_b = all(
        redundancy.meets_condition_b(
            present,
            each.distribution.shears.value,
            configuration.perimeter_bays(model, each.axis, each.system.frame is not None),
        )
        for each in solved.lateral
    )
    # 1.0 is a permission, which the engineer takes by typing it.
    rho_x, rho_y = (redundancy.redundancy(category, present, own=each.typed.rho) for each in solved.lateral)
    longest = max(each.period.used.value for each in solved.lateral)
    permission = consequences.static_procedure(
        category, site.risk, len(floors), floors.elevations[-1], longest, site.parameters.ts.value, present
    )
    return Regularity(
        verdicts,
        present,
        shapes,
        widths,
        strengths,
        stiffness,
        tuple(broken),
        applies,
        (twist_x, twist_y),
        requires("edge_drift"),
        condition_b,
        (rho_x, rho_y),
        permission,
    )


def _stiffness(lateral: Lateral) -> Array:
    return lateral.distribution.shears.value / np.maximum(lateral.drift_mm, 1e-9) * MM_PER_M


def _waiver(kind: str, findings: dict[int | None, Finding], waivers: list[Message | None]) -> Message | None:
    """Only where every direction that trips the test also earns the exception."""
    axes = {
        a for axis, found in findings.items() if found.present for a in ((0, 1) if axis is None else (axis,))
    }
    earned = [waivers[axis] for axis in sorted(axes)]
    return earned[0] if kind in WAIVABLE and earned and all(earned) else None


def _whole_plan(
    solved: SolvedBuilding, shapes: configuration.Outlines, broken: list[configuration.Discontinuity]
) -> Iterator[Finding]:
    (x, y), (length_x, length_y) = shapes.projections.T, shapes.sizes.T
    yield irregularities.reentrant_corner(x, length_x, y, length_y)
    yield irregularities.diaphragm_opening(
        shapes.gross_areas - shapes.slab_areas, np.maximum(shapes.gross_areas, 1e-9)
    )
    # On a grid, every frame and wall is parallel to an axis: H5 can only be declared.
    for kind in ("H4", "H5", "V4"):
        storeys = [each.member.storey for each in broken if each.kind == kind]
        yield irregularities.counted(kind, np.bincount(storeys, minlength=len(x)))
    yield irregularities.mass(solved.structure.masses.weight)


def _one_direction(
    solved: SolvedBuilding, lateral: Lateral, widths: Array, strengths: Array
) -> Iterator[Finding]:
    yield from irregularities.torsional(
        *_worse_sense(solved.structure.floors.edge_drifts(lateral.axis), lateral)
    )
    yield from irregularities.soft_storey(_stiffness(lateral))
    yield irregularities.geometry(widths)
    if len(strengths) == 1:
        yield from irregularities.weak_storey([1.0])
    elif not np.isnan(strengths).any():
        yield from irregularities.weak_storey(strengths)


def _worse_sense(ends: Array, lateral: Lateral) -> Array:
    """(2, storeys) in mm, each with the sense of the accidental moment that makes its ends differ most."""
    senses = np.array([ends @ (lateral.movement + sign * lateral.twist) for sign in (1, -1)]) * MM_PER_M
    ratios = [np.divide(*(each.value for each in torsion.largest_and_mean("δ", *sense))) for sense in senses]
    return np.where(ratios[0] >= ratios[1], senses[0], senses[1])


def _torsion(solved: SolvedBuilding, lateral: Lateral, applies: bool, amplified: bool) -> Torsion:
    structure, floors = solved.structure, solved.structure.floors
    displacements = _worse_sense(floors.edge_displacements(lateral.axis), lateral)
    ax = torsion.torsional_amplification(*displacements) if amplified else given("A_x", np.ones(len(floors)))
    moments = torsion.accidental_moment(lateral.distribution.forces, lateral.eccentricity, ax)
    twist = structure.movement(floors.torques(moments.value * applies))
    return Torsion(_worse_sense(floors.edge_drifts(lateral.axis), lateral), displacements, ax, moments, twist)

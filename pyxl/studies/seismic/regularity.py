"""The irregularities, and what follows from them: torsion, redundancy and the permitted procedures."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726 import consequences, irregularities, redundancy, torsion
from pyxl.codes.sni1726.irregularities import IRREGULARITIES, WAIVABLE, Finding
from pyxl.project.building import Building
from pyxl.project.seismic import Declaration
from pyxl.structure.members import Member
from pyxl.studies.seismic import configuration
from pyxl.studies.seismic.static import Lateral
from pyxl.studies.seismic.towers import Tower, towers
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
    """One direction. Pairs of arrays are the two ends, for the sense of the moment that twists most.

    `end_drifts` are by storey, and NaN in the ground; the others are by diaphragm.
    """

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
    stiffness: Array
    towers: int
    discontinuities: tuple[configuration.Discontinuity, ...]
    skewed: tuple[Member, ...]
    torsion_applies: bool
    torsion: tuple[Torsion, Torsion]
    edge_drift: bool
    condition_b: bool
    redundancy: tuple[redundancy.Redundancy, redundancy.Redundancy]
    static_permission: consequences.Permission


def study_regularity(solved: SolvedBuilding, strengths: Array | None = None) -> Regularity:
    """`strengths` (storeys, 2) come from the reinforcement, and are NaN where that is not known."""
    typed = np.array([storey.strength for storey in solved.project.building.storeys], dtype=float)
    # The bars give a storey's strength as a whole, in which one tower would hide another.
    blocks = towers(solved)
    strengths = typed if strengths is None or blocks[1:] else np.where(np.isnan(typed), strengths, typed)
    project, model, site = solved.project, solved.gravity.model, solved.site
    floors, category = solved.structure.floors, site.category
    shapes = configuration.outlines(model)
    broken, skewed = configuration.discontinuities(model), configuration.skewed_members(model)
    building, strengths = project.building, _of_whole_storeys(project.building, strengths, np.minimum)
    stiffness, widths = (
        np.column_stack([_governing([each[:, axis] for each in options], test) for axis in (0, 1)])
        for options, test in (
            ([_stiffness(building, each) for each in blocks], irregularities.soft_storey),
            (
                [_of_whole_storeys(building, each.widths, np.maximum) for each in blocks],
                lambda each: [irregularities.geometry(each)],
            ),
        )
    )
    weights = _governing(
        [_floor_weights(building, each.weights) for each in blocks], lambda each: [irregularities.mass(each)]
    )
    findings: dict[str, dict[int | None, Finding]] = {kind: {} for kind in IRREGULARITIES}
    for finding in (*_whole_plan(solved, shapes, broken, skewed), irregularities.mass(weights)):
        findings[finding.kind][None] = finding
    for lateral in solved.lateral:
        for finding in _one_direction(
            solved, lateral, *(each[:, lateral.axis] for each in (stiffness, widths, strengths))
        ):
            findings[finding.kind][lateral.axis] = finding

    heights = _of_whole_storeys(building, floors.heights, np.add)
    earned = [
        [
            irregularities.waiver(
                _of_whole_storeys(building, each.drift_mm[:, axis], np.add) / heights, category
            )
            for each in blocks
        ]
        for axis in (0, 1)
    ]
    waivers = [each[0] if all(each) else None for each in earned]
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
    counted = [storey.counts for storey in building.storeys]
    condition_b = all(
        redundancy.meets_condition_b(
            present,
            each.distribution.shears.value[counted],
            configuration.perimeter_bays(model, each.axis, each.system.frame is not None)[counted],
        )
        for each in solved.lateral
    )
    # 1.0 is a permission, which the engineer takes by typing it.
    rho_x, rho_y = (redundancy.redundancy(category, present, own=each.typed.rho) for each in solved.lateral)
    longest = max(each.period.used.value for each in solved.lateral)
    permission = consequences.static_procedure(
        category,
        site.risk,
        building.storey_count,
        building.height,
        longest,
        site.parameters.ts.value,
        present,
    )
    return Regularity(
        verdicts,
        present,
        shapes,
        widths,
        strengths,
        stiffness,
        len(blocks),
        tuple(broken),
        tuple(skewed),
        applies,
        (twist_x, twist_y),
        requires("edge_drift"),
        condition_b,
        (rho_x, rho_y),
        permission,
    )


def _of_whole_storeys(building: Building, values: Array, combine: Callable[[Array, Array], Array]) -> Array:
    """NaN for a level that is no storey.

    The height under a mezzanine or ties is combined with that over it.
    """
    found = np.array(values, dtype=float)
    for index, storey in enumerate(building.storeys):
        if intermediate := building.is_intermediate(index):
            found[index + 1] = combine(found[index], found[index + 1])
        if intermediate or not storey.counts:
            found[index] = np.nan
    return found


def _floor_weights(building: Building, weights: Array) -> Array:
    """A mezzanine or tie beams weigh with the floor above, and a penthouse with the roof under it."""
    storeys = building.storeys
    floors = [k for k, each in enumerate(storeys) if each.counts and weights[k] > 0]
    floors = [k for k in floors if storeys[k].kind == "floor" or k == floors[-1]]
    found = np.where(np.isin(np.arange(len(storeys)), floors), 0.0, np.nan)
    for index, storey in enumerate(storeys):
        if not storey.in_ground and weights[index] > 0:
            found[next((k for k in floors if k >= index), floors[-1])] += weights[index]
    return found


def _governing(by_tower: list[Array], test: Callable[[Array], Iterable[Finding]]) -> Array:
    """The values of the tower that trips most of a test's limits."""
    return max(by_tower, key=lambda values: sum(each.present for each in test(values)))


def _stiffness(building: Building, tower: Tower) -> Array:
    flexibility = np.maximum(tower.drift_mm, 1e-9) / tower.shears
    return MM_PER_M / _of_whole_storeys(building, flexibility, np.add)


def _waiver(kind: str, findings: dict[int | None, Finding], waivers: list[Message | None]) -> Message | None:
    """Only where every direction that trips the test also earns the exception."""
    axes = {
        a for axis, found in findings.items() if found.present for a in ((0, 1) if axis is None else (axis,))
    }
    earned = [waivers[axis] for axis in sorted(axes)]
    return earned[0] if kind in WAIVABLE and earned and all(earned) else None


def _whole_plan(
    solved: SolvedBuilding,
    shapes: configuration.Outlines,
    broken: list[configuration.Discontinuity],
    skewed: list[Member],
) -> Iterator[Finding]:
    storeys = solved.project.building.storeys
    # Only a floor is a diaphragm that a notch or an opening can weaken.
    tested = np.array([1.0 if each.kind == "floor" else np.nan for each in storeys])
    (x, y), (length_x, length_y) = tested * shapes.projections.T, shapes.sizes.T
    yield irregularities.reentrant_corner(x, length_x, y, length_y)
    yield irregularities.diaphragm_opening(tested * shapes.open_areas, np.maximum(shapes.gross_areas, 1e-9))
    found = {kind: [each.member for each in broken if each.kind == kind] for kind in ("H4", "V4")}
    for kind, members in (found | {"H5": skewed}).items():
        yield irregularities.counted(kind, np.bincount([each.storey for each in members], minlength=len(x)))


def _one_direction(
    solved: SolvedBuilding, lateral: Lateral, stiffness: Array, widths: Array, strengths: Array
) -> Iterator[Finding]:
    building = solved.project.building
    counted = np.array(building.compared)
    yield from irregularities.torsional(*_end_drifts(solved, lateral))
    yield from irregularities.soft_storey(stiffness)
    yield irregularities.geometry(widths)
    if counted.sum() == 1:
        yield from irregularities.weak_storey(np.where(counted, 1.0, np.nan))
    elif not np.isnan(strengths[counted]).any():
        yield from irregularities.weak_storey(strengths)


def _worse_sense(ends: Array, lateral: Lateral) -> tuple[Array, Array]:
    """(2, rows) in mm, each with the sense of the accidental moment that makes its ends differ most; and that
    ratio."""
    senses = np.array([ends @ (lateral.movement + sign * lateral.twist) for sign in (1, -1)]) * MM_PER_M
    ratios = [np.divide(*(each.value for each in torsion.largest_and_mean("δ", *sense))) for sense in senses]
    return np.where(ratios[0] >= ratios[1], senses[0], senses[1]), np.maximum(*ratios)


def _end_drifts(solved: SolvedBuilding, lateral: Lateral) -> Array:
    """(2, storeys), of each storey's diaphragm that twists most."""
    floors = solved.structure.floors
    ends, ratios = _worse_sense(floors.edge_drifts(lateral.axis), lateral)
    worst = [int(np.where(floors.link_storeys == k, ratios, -1.0).argmax()) for k in range(len(floors))]
    return np.where([storey.in_ground for storey in solved.project.building.storeys], np.nan, ends[:, worst])


def _torsion(solved: SolvedBuilding, lateral: Lateral, applies: bool, amplified: bool) -> Torsion:
    structure, floors = solved.structure, solved.structure.floors
    displacements = _worse_sense(floors.edge_displacements(lateral.axis), lateral)[0]
    ax = (
        torsion.torsional_amplification(*displacements)
        if amplified
        else given("A_x", np.ones(len(lateral.forces)))
    )
    forces = lateral.distribution.forces
    on_each = given(forces.symbol, lateral.forces, forces.unit, forces.digits)
    moments = torsion.accidental_moment(on_each, lateral.eccentricity, ax)
    twist = structure.movement(floors.torques(moments.value * applies))
    return Torsion(_end_drifts(solved, lateral), displacements, ax, moments, twist)

"""Our own analysis, step by step."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyxl.calc import at_most
from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.project import Project
from pyxl.studies.building_results import BuildingResults, DirectionResults
from pyxl.studies.loads.design_forces import DesignForces, study_forces
from pyxl.studies.loads.live_reduction import Reduction, study_reduction
from pyxl.studies.loads.wind import WindStudy, study_wind
from pyxl.studies.members.context import Context
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.frames_alone import frame_factors, own_combinations
from pyxl.studies.members.study import MemberResults, study_own_members
from pyxl.studies.nonlinear.study import NonlinearResults, study_nonlinear
from pyxl.studies.progress import Progress, silent, ticker
from pyxl.studies.retrofit.loop import strengthen
from pyxl.studies.retrofit.stiffening import highest_prohibited
from pyxl.studies.retrofit.study import has_work
from pyxl.studies.seismic.drift import Sway, drift_limits, largest, with_edge_stability
from pyxl.studies.seismic.dual_system import Sharing, study_sharing
from pyxl.studies.seismic.ground_motions import Suite, prepare_suite, variant_suite
from pyxl.studies.seismic.history import History, study_history
from pyxl.studies.seismic.performance import rate
from pyxl.studies.seismic.regularity import Regularity, study_regularity
from pyxl.studies.seismic.spectrum import SpectrumResult, static_sway, study_spectrum
from pyxl.studies.seismic.static import Lateral
from pyxl.studies.solved import SolvedBuilding, solve_building, solve_buildings
from pyxl.wording import Text, say


@dataclass(frozen=True, eq=False)
class Direction(DirectionResults):
    """`performance` is by record, or from the spectrum without any."""

    lateral: Lateral
    static: Sway
    spectrum: SpectrumResult
    history: Sway | None
    sharing: Sharing | None

    @property
    def sways(self) -> dict[str, Sway]:
        """By procedure, for those that were run."""
        found = {"static": self.static, "spectrum": self.spectrum.sway, "history": self.history}
        return {procedure: sway for procedure, sway in found.items() if sway}


@dataclass(frozen=True, eq=False)
class Results(BuildingResults):
    """`strengthened` is the building with its remedies, which took so many `analyses` after the first."""

    directions: tuple[Direction, ...]
    solved: SolvedBuilding
    regularity: Regularity
    history: History | None
    wind: WindStudy | None
    reduction: Reduction | None
    forces: DesignForces
    variants: tuple[tuple[str, "Results"], ...] = ()
    inelastic: NonlinearResults | None = None
    strengthened: "Results | None" = None
    analyses: int = 0

    @property
    def context(self) -> Context:
        sways = [[each.spectrum.sway, *filter(None, [each.history])] for each in self.directions]
        displacements = tuple(largest(each).displacement for each in sways)
        return Context(self.project, self.solved, self.forces, displacements, self.regularity)

    @cached_property
    def frame_factors(self) -> tuple[dict[DesignMember, float], ...]:
        """By axis, the members' safety factors under a dual system's own combinations."""
        return tuple(self.factors_alone(axis) for axis in (0, 1))

    def factors_alone(self, axis: int, failing: bool = False) -> dict[DesignMember, float]:
        own, findings = own_combinations(self.forces.combinations, axis), self.findings
        if not (own.any() and findings and findings.model):
            return {}
        groups = (*findings.members.groups, *findings.members.cast_in)
        return frame_factors(findings.model, groups, own, axis, failing)

    @property
    def highest_swaying(self) -> int | None:
        """The highest storey that fails in drift or in stability."""
        fails = [~each.stability.stable for each in self.directions if each.stability]
        for each in self.directions:
            judged = (
                own for name, own in each.sways.items() if name != "static" or name in self.forces.procedures
            )
            fails += [~at_most(own.drift, each.allowable.limit.value) for own in judged]
        return max(np.flatnonzero(np.any(fails, axis=0)).tolist(), default=None)

    @property
    def drift_ratio(self) -> float:
        """The greatest of any storey, by the dynamic procedures."""
        sways = (own for each in self.directions for name, own in each.sways.items() if name != "static")
        heights = self.solved.structure.floors.heights * MM_PER_M
        return max(float((np.maximum(each.drift, each.edge_drift) / heights).max()) for each in sways)


def study(project: Project, progress: Progress = silent) -> Results:
    progress("structure", 0, 1)
    solved, *others = solve_buildings(project)
    suite = prepare_suite(solved, progress, others)
    base = _study(solved, suite, progress, with_remedies=True)
    tick, variants = ticker(progress, "variants", len(others)) if others else None, []
    for variant, each in zip(project.variants, others, strict=True):
        own = variant_suite(solved, suite, each)
        variants.append((variant.name, _study(each, own, silent)))
        if tick:
            tick()
    if project.nonlinear.wanted:
        base, *rest = _with_inelastic([base, *(each for _, each in variants)], progress)
        variants = [(name, each) for (name, _), each in zip(variants, rest, strict=True)]
    return replace(base, variants=tuple(variants))


def _with_inelastic(linear: list[Results], progress: Progress) -> list[Results]:
    buildings = [
        (each.solved, each.members, each.directions[0].allowable.ratio) for each in linear if each.members
    ]
    return [
        replace(each, inelastic=found)
        for each, found in zip(linear, study_nonlinear(buildings, progress), strict=True)
    ]


def _study(
    solved: SolvedBuilding, suite: Suite | None, progress: Progress, with_remedies: bool = False
) -> Results:
    results = study_actions(solved, suite, progress)
    if solved.project.reinforcement.mode == "none":
        return results
    model, members = study_own_members(results.context, progress)
    results = with_members(results, model, members)
    if not with_remedies:
        return results
    project = replace(solved.project, variants=())
    storey_fails = project.reinforcement.mode == "evaluate" and (
        results.highest_swaying is not None or highest_prohibited(solved, members) is not None
    )
    if not (has_work(model, members) or (storey_fails and "concrete" in project.strengthening.methods)):
        return results

    def analyse(building: Building) -> Results:
        stiffer = solve_building(replace(project, building=building))
        return study_actions(stiffer, _suite_after(solved, suite, stiffer), silent)

    last, outcome, count = strengthen(results, members, analyse, progress)
    if not outcome.repairs:
        return results
    after = with_members(last, outcome.model, outcome.members)
    return replace(
        results, findings=Findings.of(model, members, outcome.repairs), strengthened=after, analyses=count
    )


def _suite_after(base: SolvedBuilding, suite: Suite | None, solved: SolvedBuilding) -> Suite | None:
    """The same motions, unless the new periods lie where they were not matched."""
    own = variant_suite(base, suite, solved)
    if suite and own and any(suite.fits_target(axis) and not own.fits_target(axis) for axis in (0, 1)):
        return prepare_suite(solved, silent, [base])
    return own


def with_members(results: Results, model: DesignModel, members: MemberResults) -> Results:
    # A weak storey changes no force, only what is permitted.
    regularity = study_regularity(results.solved, members.storey_strengths)
    return replace(results, findings=Findings.of(model, members), regularity=regularity)


def study_actions(solved: SolvedBuilding, suite: Suite | None, progress: Progress) -> Results:
    """All but the members."""
    project, regularity = solved.project, study_regularity(solved)
    solved = with_edge_stability(solved, regularity)
    history = study_history(solved, regularity, suite, progress) if suite else None
    directions = tuple(_direction(solved, regularity, history, lateral) for lateral in solved.lateral)
    progress("forces", 0, 1)
    wind, reduction = study_wind(solved), study_reduction(solved)
    spectra, sharing = [each.spectrum for each in directions], [each.sharing for each in directions]
    forces = study_forces(solved, regularity, spectra, history, sharing, wind, reduction)
    return Results(
        project,
        solved.site,
        solved.warnings,
        directions,
        None,
        solved,
        regularity,
        history,
        wind,
        reduction,
        forces,
    )


def _direction(
    solved: SolvedBuilding, regularity: Regularity, history: History | None, lateral: Lateral
) -> Direction:
    project, axis, loads = solved.project, lateral.axis, solved.gravity.storey_loads
    spectrum, redundancy = study_spectrum(solved, regularity, lateral), regularity.redundancy[axis]
    rated: list[tuple[Text, Sway]] = [(say("study.procedure.spectrum"), spectrum.sway)]
    if history:
        rated = [(run.pair.name, run.sway[axis]) for run in history.runs]
    return Direction(
        lateral,
        redundancy,
        drift_limits(project, solved.site, lateral, redundancy),
        lateral.stability,
        tuple(rate(source, sway, project.building, loads) for source, sway in rated),
        static_sway(solved, regularity, lateral),
        spectrum,
        history.envelope(axis) if history else None,
        study_sharing(solved, regularity, lateral),
    )

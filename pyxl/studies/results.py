"""The whole study, step by step."""

from dataclasses import dataclass, replace
from functools import cached_property

from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.drift import AllowableDrift, allowable_drift
from pyxl.project.project import Project
from pyxl.studies.frp.layouts import Repair
from pyxl.studies.frp.study import study_frp
from pyxl.studies.loads.design_forces import DesignForces, study_forces
from pyxl.studies.loads.live_reduction import Reduction, study_reduction
from pyxl.studies.loads.wind import WindStudy, study_wind
from pyxl.studies.members.context import Context
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.study import MemberResults, study_own_members
from pyxl.studies.nonlinear.study import NonlinearResults, study_nonlinear
from pyxl.studies.progress import Progress, silent, ticker
from pyxl.studies.seismic.drift import Sway, largest
from pyxl.studies.seismic.dual_system import Sharing, study_sharing
from pyxl.studies.seismic.ground_motions import Suite, prepare_suite, required_range
from pyxl.studies.seismic.history import History, study_history
from pyxl.studies.seismic.performance import Performance, Rating, rate
from pyxl.studies.seismic.regularity import Regularity, study_regularity
from pyxl.studies.seismic.spectrum import SpectrumResult, static_sway, study_spectrum
from pyxl.studies.seismic.static import Lateral
from pyxl.studies.solved import SolvedBuilding, solve_buildings
from pyxl.wording import say
from pyxl.wording.problems import Problem


@dataclass(frozen=True, eq=False)
class Direction:
    """All that was found along one axis. `performance` is by record, or from the spectrum without any."""

    lateral: Lateral
    static: Sway
    spectrum: SpectrumResult
    history: Sway | None
    allowable: AllowableDrift
    sharing: Sharing | None
    performance: tuple[Performance, ...]

    @property
    def axis(self) -> int:
        return self.lateral.axis

    @property
    def name(self) -> str:
        return self.lateral.name


@dataclass(frozen=True, eq=False)
class Results:
    solved: SolvedBuilding
    regularity: Regularity
    directions: tuple[Direction, ...]
    history: History | None
    wind: WindStudy | None
    reduction: Reduction | None
    forces: DesignForces
    members: MemberResults | None
    repairs: tuple[Repair, ...] = ()
    variants: tuple[tuple[str, "Results"], ...] = ()
    inelastic: NonlinearResults | None = None

    @property
    def project(self) -> Project:
        return self.solved.project

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return self.solved.warnings

    @cached_property
    def findings(self) -> Findings | None:
        if self.members is None:
            return None
        special = any("special" in (each.system.frame, each.system.wall) for each in self.solved.lateral)
        names = tuple(each.name for each in self.forces.combinations)
        return Findings(self.project, self.members, self.repairs, names, special)

    def rating(self, performance: Performance) -> Rating:
        """By the measure that the settings choose."""
        return performance.by(self.project.settings.performance_by)

    def worst_performance(self, direction: Direction) -> Performance:
        return max(direction.performance, key=lambda each: self.rating(each).severity)


def study(project: Project, progress: Progress = silent) -> Results:
    progress("structure", 0, 1)
    solved, *others = solve_buildings(project)
    suite = prepare_suite(solved, progress, others)
    base = _study(solved, suite, progress, with_frp=True)
    tick, variants = ticker(progress, "variants", len(others)) if others else None, []
    for variant, each in zip(project.variants, others, strict=True):
        own = replace(suite, required=required_range(each)) if suite else None
        variants.append((variant.name, _study(each, own, silent, with_frp=False)))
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


def _study(solved: SolvedBuilding, suite: Suite | None, progress: Progress, with_frp: bool) -> Results:
    project, regularity = solved.project, study_regularity(solved)
    history = study_history(solved, regularity, suite, progress) if suite else None
    directions = tuple(_direction(solved, regularity, history, lateral) for lateral in solved.lateral)
    progress("forces", 0, 1)
    wind, reduction = study_wind(solved), study_reduction(solved)
    spectra, sharing = [each.spectrum for each in directions], [each.sharing for each in directions]
    forces = study_forces(solved, regularity, spectra, history, sharing, wind, reduction)
    members, repairs = None, tuple[Repair, ...]()
    if project.reinforcement.mode != "none":
        sways = [[each.spectrum.sway, *filter(None, [each.history])] for each in directions]
        context = Context(project, solved, forces, tuple(largest(each).displacement for each in sways))
        model, members = study_own_members(context, progress)
        repairs = study_frp(model, members) if with_frp else ()
        # A weak storey changes no force, only what is permitted.
        regularity = study_regularity(solved, members.storey_strengths)
    return Results(solved, regularity, directions, history, wind, reduction, forces, members, repairs)


def _direction(
    solved: SolvedBuilding, regularity: Regularity, history: History | None, lateral: Lateral
) -> Direction:
    project, site, axis, heights = solved.project, solved.site, lateral.axis, solved.structure.floors.heights
    spectrum = study_spectrum(solved, regularity, lateral)
    allowable = allowable_drift(
        heights * MM_PER_M,
        project.building.storey_count,
        site.risk,
        project.seismic.drift_row,
        lateral.system,
        site.category,
        regularity.redundancy[axis].rho,
        project.settings.drift_over_rho == "always",
    )
    by_record = [rate(solved, run.pair.name, run.sway[axis]) for run in history.runs] if history else []
    return Direction(
        lateral,
        static_sway(solved, regularity, lateral),
        spectrum,
        history.envelope(axis) if history else None,
        allowable,
        study_sharing(solved, regularity, lateral),
        tuple(by_record or [rate(solved, say("study.procedure.spectrum"), spectrum.sway)]),
    )

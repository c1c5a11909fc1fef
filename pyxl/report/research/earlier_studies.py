"""The earlier studies, each against our results of the same kind, and why they differ."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.document import EarlierStudy, KeyFigures
from pyxl.project.project import Project
from pyxl.report.blocks import Block, Cell, Table
from pyxl.report.front import FIGURES
from pyxl.report.parts import field, table, text
from pyxl.report.research.building_answers import procedure_name
from pyxl.report.research.evidence import Answer, Evidence
from pyxl.report.topics.earlier import comparisons, in_brief
from pyxl.studies.causes import sway
from pyxl.studies.results import Results
from pyxl.wording import Message, Ref, say

_NONLINEAR = ("pushover", "nonlinear")
# A drift within this factor of another calls for no cause.
_APART = 1.25


def with_figures(project: Project) -> list[EarlierStudy]:
    """Less those that have only a finding in words."""
    return [each for each in project.earlier if not each.finding or each.figures != KeyFigures()]


def findings(studies: Sequence[EarlierStudy]) -> list[Message]:
    return [
        say(
            "earlier.next_finding" if k else "earlier.finding",
            name=each.name,
            finding=each.finding.rstrip(". "),
        )
        for k, each in enumerate(own for own in studies if own.finding)
    ]


def _has_response(study: EarlierStudy) -> bool:
    return bool(study.figures.roof or study.figures.drift or study.figures.level)


def _procedure(evidence: Evidence, study: EarlierStudy) -> str | None:
    """Ours to set beside it. None for a nonlinear response, which no linear one can stand for."""
    if not _has_response(study):
        return evidence.procedure
    if study.analysis in _NONLINEAR:
        return None
    own = evidence.own
    return study.analysis if own and study.analysis in own.directions[0].sways else evidence.procedure


def _ours(evidence: Evidence, procedure: str | None) -> KeyFigures:
    if procedure is None:
        return replace(evidence.figures, roof=None, drift=None, level=None)
    if evidence.own is None or procedure == evidence.procedure:
        return evidence.figures
    sways = [each.sways[procedure] for each in evidence.own.directions]
    return replace(
        evidence.figures,
        roof=max(float(each.displacement[-1]) for each in sways),
        drift=max(float(each.drift.max()) for each in sways),
    )


def _by_procedure(evidence: Evidence) -> dict[str | None, list[EarlierStudy]]:
    found = defaultdict(list)
    for each in with_figures(evidence.project):
        found[_procedure(evidence, each)].append(each)
    return found


def answer(evidence: Evidence) -> Answer | None:
    groups = [(studies, _ours(evidence, name)) for name, studies in _by_procedure(evidence).items()]
    compared = [
        (studies, ours, found)
        for studies, ours in groups
        if (found := [*comparisons(studies, ours, explained=True)])
    ]
    if not compared:
        return None
    full = [each for *_, found in compared for each in found]
    studies, ours, _ = max(compared, key=lambda each: len(each[2]))
    return Answer([*full, say("answers.unlike")], list(in_brief(studies, ours)))


def discussion(evidence: Evidence) -> Iterator[Block]:
    if not with_figures(evidence.project):
        return
    yield text(say("earlier.opening", table=Ref("earlier_studies")), say("earlier.caution"))
    yield _table(evidence)
    for study in with_figures(evidence.project):
        ours = _ours(evidence, _procedure(evidence, study))
        yield text(
            *_inputs(evidence, study),
            *_analysis(evidence, study),
            *comparisons([study], replace(ours, level=None), explained=True),
            *_drift_ratios(evidence, study, ours),
            *(_stiffness(evidence, evidence.own, study) if evidence.own else ()),
            *comparisons([study], KeyFigures(level=ours.level)),
        )


def _table(evidence: Evidence) -> Table:
    studies = with_figures(evidence.project)
    procedures = [each for each in _by_procedure(evidence) if each] or [evidence.procedure]
    figures = [*(each.figures for each in studies), *(_ours(evidence, each) for each in procedures)]
    names: list[Cell] = [*(each.name for each in studies), *[say("earlier.this")] * len(procedures)]
    analyses = [
        *(each.analysis for each in studies),
        *(each if evidence.own else None for each in procedures),
    ]
    subjects = [
        *(each.building or None for each in studies),
        *[evidence.project.identity.building] * len(procedures),
    ]
    kinds = [say(f"workbook.choice.analysis.{each}") if each else None for each in analyses]
    return table(
        "earlier_studies",
        field("researcher", names, label=say("workbook.field.researcher")),
        field("subject", subjects, label=say("workbook.field.subject")),
        *[field("analysis", kinds, label=say("workbook.field.their_analysis"))]
        * any(each.analysis for each in studies),
        *(
            field(key, [getattr(each, key) for each in figures], unit, digits, say(f"earlier.column.{key}"))
            for key, (unit, digits) in FIGURES.items()
            if any(getattr(each.figures, key) is not None for each in studies)
        ),
    )


def _inputs(evidence: Evidence, study: EarlierStudy) -> Iterator[Message]:
    building = evidence.project.building
    pairs = {
        "storeys": (building.storey_count, study.figures.storey_count),
        "height": (building.height, study.height),
        "sds": (float(evidence.results.site.parameters.sds.value), study.sds),
    }
    found = [
        say(f"earlier.input.{key}{'_same' * (round(ours / theirs, 2) == 1)}", ours=ours, theirs=theirs)
        for key, (ours, theirs) in pairs.items()
        if theirs
    ]
    if found:
        yield say("earlier.input.sentence", name=study.name, inputs=found)


def _analysis(evidence: Evidence, study: EarlierStudy) -> Iterator[Message]:
    if not (study.analysis and _has_response(study)):
        return
    procedure = _procedure(evidence, study)
    if procedure is None:
        yield say("earlier.analysis.nonlinear")
    elif evidence.own:
        key = "same" if procedure == study.analysis else "other"
        yield say(f"earlier.analysis.{key}", method=procedure_name(study.analysis))


def _ratios(evidence: Evidence, study: EarlierStudy, ours: KeyFigures) -> tuple[float, float] | None:
    """Our drift and theirs, each over the mean height of a storey."""
    building, theirs = evidence.project.building, study.figures
    if not (ours.drift and theirs.drift and theirs.storey_count and study.height):
        return None
    return (
        ours.drift * building.storey_count / (MM_PER_M * building.height),
        theirs.drift * theirs.storey_count / (MM_PER_M * study.height),
    )


def _drift_ratios(evidence: Evidence, study: EarlierStudy, ours: KeyFigures) -> Iterator[Message]:
    if ratios := _ratios(evidence, study, ours):
        key = "ratios_alike" if max(ratios) < _APART * min(ratios) else "ratios"
        yield say(f"earlier.cause.{key}", ours=100 * ratios[0], theirs=100 * ratios[1])


def _stiffness(evidence: Evidence, results: Results, study: EarlierStudy) -> Iterator[Message]:
    """The period at which this building, softened or stiffened evenly, would drift as theirs does."""
    ours, direction = _ours(evidence, _procedure(evidence, study)), sway.governing_direction(results)
    if not (ours.drift and study.figures.drift):
        return
    own, theirs = _ratios(evidence, study, ours) or (ours.drift, study.figures.drift)
    sds = float(results.site.parameters.sds.value)
    times, mode = theirs / own * sds / (study.sds or sds), sway.leading_mode(results, direction)
    periods = np.linspace(0, 4 * mode.period, 4001)
    reached = sway.spectral_displacement(results.site.parameters.spectrum.sa(periods), periods)
    if 1 / _APART < times < _APART or not mode.accounts_for_roof or reached.max() < times * mode.sd:
        return
    period = float(periods[np.argmax(reached >= times * mode.sd)])
    yield say(
        "earlier.cause.period" if study.sds is None else "earlier.cause.period_scaled",
        period=period,
        ours=mode.period,
        stiffness=(mode.period / period) ** 2,
    )

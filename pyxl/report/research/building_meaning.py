"""What the results on the whole building mean. A sentence is said only where the numbers bear it out."""

from collections.abc import Iterator

from pyxl.calc import Status, at_most
from pyxl.calc.units import MM_PER_M
from pyxl.codes import atc40
from pyxl.report.blocks import Paragraph
from pyxl.report.members import brittle_walls
from pyxl.report.nonlinear import pushover
from pyxl.report.parts import text
from pyxl.report.research.building_answers import (
    diagonal_mode,
    equal_displacement,
    extreme,
    governing_performance,
    irregularity_names,
    passing_imported_drifts,
    procedure_name,
    stiffener_share,
    torsion_ratio,
    yielding,
)
from pyxl.report.research.evidence import Evidence
from pyxl.report.research.plan import outline, trapezoid
from pyxl.report.storeys import storeys_named
from pyxl.report.topics.concrete_tests import tested_name
from pyxl.studies.causes import sway
from pyxl.studies.concrete_strength import assessments
from pyxl.studies.results import Direction, Results
from pyxl.studies.variants import drift_ratios
from pyxl.wording import Message, say

# In per cent of the limit: a drift under the first is far from governing, and one over the second is near.
AMPLE, _NEAR = 50.0, 75.0
# In per cent: two programs agree within this.
_AGREE = 10.0
# In per cent: periods as near as this couple strongly.
_CLOSE_MODES = 10.0
# A storey that uses this share of what the worst one does is as good as level with it.
_TIE = 0.98
_EXPLAINED = ("H2", "H3", "H4", "H5", "V2", "V3", "V4")
_BRANCHES = {31: "plateau", 32: "falling", 33: "falling", 34: "floor", 35: "floor"}


def concrete(evidence: Evidence) -> Iterator[Paragraph]:
    for material, each in assessments(evidence.project):
        share = each.strength / each.mean.value
        yield text(
            say(
                "discussion.concrete.scatter" if each.is_proof else "discussion.concrete.no_proof",
                name=tested_name(evidence.project, material),
                share=100 * share,
                variation=100 * each.variation.value,
            ),
            say("discussion.concrete.effect", loss=100 * (1 - share**0.5))
            if each.is_proof and share < 1
            else None,
        )


def seismic(evidence: Evidence) -> Iterator[Paragraph]:
    laterals = [each.lateral for each in evidence.results.directions]
    lateral = max(laterals, key=lambda each: each.base.shear.value if each.base else 0.0)
    if lateral.coefficient and lateral.period:
        yield text(
            say("discussion.seismic.share", direction=lateral.name, share=100 * lateral.coefficient.cs.value),
            say(
                f"discussion.seismic.{_BRANCHES[lateral.coefficient.equation]}",
                period=lateral.period.used.value,
            ),
            say("discussion.seismic.reduced", r=float(lateral.factors.r.value)),
        )


def regularity(evidence: Evidence) -> Iterator[Paragraph]:
    if (results := evidence.own) is None:
        return
    present = set(results.regularity.present)
    twists = bool(present & {"H1a", "H1b"})
    shape = trapezoid(outline(results.project.building))
    prohibited = any(each.key.startswith("prohibited") for each in evidence.with_status(Status.NOT_OK))
    yield text(
        say("discussion.regularity.trapezoid", long=shape.long, short=shape.short, angle=shape.skew)
        if shape
        else None,
        say(
            "discussion.regularity.present",
            names=irregularity_names(results),
        )
        if present
        else None,
        *(say(f"discussion.regularity.{each}") for each in _EXPLAINED if each in present),
        *_diagonal(results),
    )
    yield text(
        say("discussion.regularity.edges", ratio=torsion_ratio(results)),
        say("discussion.regularity.twists" if twists else "discussion.regularity.steady"),
        say("discussion.regularity.soft") if present & {"V1a", "V1b"} else None,
        say("discussion.regularity.prohibited") if prohibited else None,
    )


def _diagonal(results: Results) -> Iterator[Message]:
    if mode := diagonal_mode(results):
        yield say("discussion.regularity.diagonal", **mode)
        first, second = results.solved.modes.periods[:2].tolist()
        if (gap := 100 * (1 - second / first)) < _CLOSE_MODES:
            yield say("discussion.regularity.close_modes", gap=gap)


def uses_of_limit(results: Results) -> dict[str, float]:
    """By procedure, the most that any storey uses of its allowable drift, in per cent."""
    return {
        procedure: max(extreme(results, each, procedure).percent for each in results.directions)
        for procedure in results.directions[0].sways
    }


def checked_use(evidence: Evidence, results: Results) -> float:
    """The most by any procedure whose drifts are held to the limit."""
    return max(use for name, use in uses_of_limit(results).items() if f"drift_{name}_x" in evidence.checks)


def drift(evidence: Evidence) -> Iterator[Paragraph]:
    if (results := evidence.own) is None:
        factor = max(
            each.lateral.factors.cd.value / evidence.results.site.ie.value
            for each in evidence.results.directions
        )
        worst = max(passing_imported_drifts(evidence), key=lambda each: each["percent"], default=None)
        yield text(
            say("discussion.drift.imported_use", **worst) if worst else None,
            *_imported_contrast(evidence),
            say("discussion.drift.imported", factor=float(factor)),
        )
        return
    direction = sway.governing_direction(results)
    yield text(*_stiffness(results, direction), *_softer(results))
    yield text(*_margin(evidence, results), *_place(evidence, results), *_procedures(evidence, results))


def _imported_contrast(evidence: Evidence) -> Iterator[Message]:
    """The direction that drifts more, if it has the longer period too."""
    drifts = passing_imported_drifts(evidence)
    periods = [
        float(own.computed.value) for each in evidence.results.directions if (own := each.lateral.period)
    ]
    if len(drifts) == len(periods) == 2:
        less, more = sorted((0, 1), key=lambda axis: drifts[axis]["drift"])
        times = drifts[more]["drift"] / drifts[less]["drift"]
        if times > 1 + sway.ALIKE and periods[more] > periods[less]:
            yield say(
                "discussion.drift.longer_period",
                more="XY"[more],
                less="XY"[less],
                times=times,
                long=periods[more],
                short=periods[less],
            )


def _stiffness(results: Results, direction: Direction) -> Iterator[Message]:
    """From what stiffens the building to its period."""
    period = direction.lateral.period
    computed, usual = float(period.computed.value), float(period.approximate.value)
    kind, share = stiffener_share(results, direction)
    yield say(
        "discussion.drift.stiffeners" if share > 50 else "discussion.drift.frames",
        direction=direction.name,
        kind=kind,
        share=share,
    )
    standing = "stiff" if computed < usual else "usual" if computed <= period.upper.value else "flexible"
    yield say(f"discussion.drift.{standing}", period=computed, times=computed / usual)


def _softer(results: Results) -> Iterator[Message]:
    """Why one direction sways more than the other."""
    more, less, contrast = sway.direction_contrast(results)
    if contrast.cause != "stiffness":
        return
    share = 100 * contrast.more.stiffness / contrast.less.stiffness
    yield say("discussion.drift.softer", more=more.name, less=less.name, share=share)


def _margin(evidence: Evidence, results: Results) -> Iterator[Message]:
    use = checked_use(evidence, results)
    if not at_most(use, 100.0):
        yield say("discussion.drift.beyond", use=use, cut=100 * (1 - 100 / use))
        return
    band = "ample" if use < AMPLE else "enough" if use < _NEAR else "near"
    yield say(f"discussion.drift.{band}", use=use, spare=100 * (100 / use - 1))


def _place(evidence: Evidence, results: Results) -> Iterator[Message]:
    """Where, and by which procedure, the drift of `checked_use` occurs."""
    building = results.project.building
    worst, method, direction = max(
        (
            (extreme(results, each, name), name, each)
            for each in results.directions
            for name in each.sways
            if f"drift_{name}_x" in evidence.checks
        ),
        key=lambda each: round(each[0].percent, 7),
    )
    yield say(
        "discussion.drift.place",
        storey=building.storey_label(worst.storey, brief=True),
        direction=direction.name,
        method=procedure_name(method),
    )
    uses = 100 * direction.sways[method].drift / direction.allowable.limit.value
    if level := [k for k, use in enumerate(uses) if k != worst.storey and use >= _TIE * worst.percent]:
        yield say("discussion.drift.tie", storeys=storeys_named(building, level))


def _procedures(evidence: Evidence, results: Results) -> Iterator[Message]:
    uses = uses_of_limit(results)
    beyond = [name for name, use in uses.items() if not at_most(use, 100.0)]
    if len(beyond) in (0, len(uses)):
        yield say("discussion.drift.agree", least=min(uses.values()), most=max(uses.values()))
    elif beyond == ["static"] and "drift_static_x" not in evidence.checks:
        yield say("discussion.drift.static_alone", use=uses["static"])
    else:
        listed = [
            say("discussion.drift.use_by", use=use, method=procedure_name(name)) for name, use in uses.items()
        ]
        yield say("discussion.drift.differ", uses=listed)


def performance(evidence: Evidence) -> Iterator[Paragraph]:
    results, (direction, row) = evidence.results, governing_performance(evidence)
    limit, rating = atc40.IMMEDIATE_OCCUPANCY_LIMIT, results.rating(row)
    height = results.project.building.storeys[row.storey].height
    allowed = float(direction.allowable.limit.value[row.storey] / (MM_PER_M * height))
    standing = "equal" if abs(allowed - limit) < 5e-5 else "looser" if allowed > limit else "stricter"
    roof, storey = row.by_roof, row.by_storey
    limits = (
        say(f"discussion.performance.{standing}", allowed=allowed, limit=limit),
        say("discussion.performance.apart", roof=roof.level.label, storey=storey.level.label)
        if roof.level is not storey.level
        else None,
    )
    cd, r = float(direction.lateral.factors.cd.value), float(direction.lateral.factors.r.value)
    raised, reached = equal_displacement(evidence) or (0.0, None)
    is_occupied = rating.level is atc40.Level.IMMEDIATE_OCCUPANCY
    yield text(
        *limits,
        say("discussion.performance.essential" if is_occupied else "discussion.performance.not_essential")
        if results.site.risk == "IV"
        else None,
        say(
            "discussion.performance.slips" if reached else "discussion.performance.holds",
            cd=cd,
            r=r,
            ratio=raised,
            reached=reached or "",
            level=rating.level.label,
        )
        if raised
        else None,
    )
    yield text(say("discussion.performance.drift_only"), *(_yielding(evidence) if is_occupied else ()))
    if brittle := brittle_walls.of_building(evidence.own):
        yield text(*brittle)


def _yielding(evidence: Evidence) -> Iterator[Message]:
    """A small drift does not mean that the structure stays elastic."""
    if not (evidence.own and (demand := yielding(evidence))):
        return
    yield say("discussion.performance.elastic", **demand)
    if any(each.key.startswith("members_") for each in evidence.with_status(Status.NOT_OK)):
        yield say("discussion.performance.weak")
        return
    if not brittle_walls.counted(evidence.own):
        yield say("discussion.performance.repair")


def pushed(evidence: Evidence) -> Iterator[Paragraph]:
    results = evidence.own
    if not (results and results.inelastic):
        return
    worst = pushover.governing(results.inelastic.pushes)
    lateral, strength = (
        results.solved.lateral[worst.axis],
        float(abs(worst.curve[1][: worst.end[0] + 1]).max()),
    )
    times = strength / lateral.base.shear.value
    yield text(
        say(
            "discussion.pushover.reserve" if times > 1 else "discussion.pushover.short",
            way=worst.name,
            times=times,
        ),
        _against_linear(
            results, worst.rating.level if worst.rating else None, results.project.nonlinear.push_hazard
        ),
    )


def _against_linear(results: Results, level: atc40.Level | None, hazard: str) -> Message:
    assert results.level
    if level is None:
        return say("discussion.nonlinear.none", linear=results.level.label)
    way = "same" if level is results.level else "worse" if level.rank > results.level.rank else "better"
    return say(
        f"discussion.nonlinear.{way}",
        linear=results.level.label,
        level=level.label,
        hazard=say(f"nonlinear.hazard.{hazard}"),
    )


def shaken(evidence: Evidence) -> Iterator[Paragraph]:
    results = evidence.own
    if not (results and results.inelastic and (histories := results.inelastic.histories)):
        return
    hazard = results.project.nonlinear.hazard
    levels = [rating.level for axis in (0, 1) if (rating := histories.worst_rating(axis))]
    means = [float(each.max()) for axis in (0, 1) if (each := histories.mean_drifts(axis)) is not None]
    linear = max(float(drift_ratios(results, each).max()) for each in results.directions)
    yield text(
        say("discussion.nonlinear.drift", mean=100 * max(means), times=max(means) / linear)
        if means
        else None,
        say("discussion.nonlinear.stronger") if hazard == "mce" else None,
        _against_linear(results, max(levels, key=lambda each: each.rank, default=None), hazard),
    )


def compared(evidence: Evidence) -> Iterator[Paragraph]:
    gaps = [abs(each) for each in evidence.cells("sources", "difference")]
    rows = zip(evidence.cells("sources", "parameter"), gaps, strict=True)
    wide = [name for name, gap in rows if gap > _AGREE]
    yield text(
        say("discussion.compared.wide" if wide else "discussion.compared.close", most=_AGREE, names=wide)
    )

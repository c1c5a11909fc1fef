"""The answers that concern the building as a whole. Each is None where the results do not hold it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyxl.calc import Status, at_most
from pyxl.codes.atc40 import BANDS, IMMEDIATE_OCCUPANCY_LIMIT, LIFE_SAFETY_LIMIT, Level, performance_level
from pyxl.codes.sni1726.irregularities import IRREGULARITIES
from pyxl.report.parts import number
from pyxl.report.research.evidence import Answer, Evidence
from pyxl.report.research.plan import outline, trapezoid
from pyxl.report.storeys import storeys_named
from pyxl.report.topics.concrete_tests import tested_name
from pyxl.report.topics.performance import reservations
from pyxl.studies.building_results import DirectionResults
from pyxl.studies.concrete_strength import assessments
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.drift import Sway
from pyxl.studies.seismic.performance import Performance
from pyxl.studies.variants import design_shear
from pyxl.wording import Message, Text, say

# A mode that moves this share of the mass along both axes is diagonal.
_DIAGONAL = 0.15


@dataclass(frozen=True)
class Extreme:
    """One direction's governing drift and largest roof displacement, in mm, each with the motion behind it.

    `beyond` are the storeys over their limits.
    """

    direction: str
    storey: int
    drift: float
    limit: float
    drift_under: Text
    roof: float
    roof_under: Text
    beyond: tuple[int, ...]

    @property
    def percent(self) -> float:
        return 100 * self.drift / self.limit


def extreme(results: Results, direction: Direction, procedure: str) -> Extreme:
    limits, sway = direction.allowable.limit.value, direction.sways[procedure]
    runs: list[tuple[Text, Sway]] = [("", sway)]
    if procedure == "history" and results.history:
        runs = [(_record(run.pair.name), run.sway[direction.axis]) for run in results.history.runs]
    storey = int((sway.drift / limits).argmax())
    return Extreme(
        direction.name,
        storey,
        float(sway.drift[storey]),
        float(limits[storey]),
        max(runs, key=lambda each: each[1].drift[storey])[0],
        float(sway.displacement[-1]),
        max(runs, key=lambda each: each[1].displacement[-1])[0],
        tuple(np.flatnonzero(~at_most(sway.drift, limits)).tolist()),
    )


def _record(name: Text) -> Message:
    return say("answers.under.record", name=name)


def procedure_name(procedure: str) -> Message:
    return say(f"answers.procedure.{procedure}")


def concrete(evidence: Evidence) -> Answer | None:
    tested = assessments(evidence.project)
    full = [
        say(
            f"answers.concrete.{each.basis}",
            name=tested_name(evidence.project, material),
            cores=len(each.cores),
            mean=number(each.mean),
            strength=each.strength,
        )
        for material, each in tested
    ]
    strengths = [each.strength for _, each in tested]
    return Answer(full, [say("answers.concrete.brief", strengths=strengths)]) if tested else None


def seismic(evidence: Evidence) -> Answer | None:
    site, (x, y) = evidence.results.site, (each.lateral for each in evidence.results.directions)
    if not (x.period and y.period and x.base and y.base):
        return None
    vx, vy = number(x.base.shear), number(y.base.shear)
    alike = round(vx.value, vx.digits) == round(vy.value, vy.digits)
    response = say(
        "answers.seismic.alike" if alike else "answers.seismic.apart",
        tx=x.period.computed.value,
        ty=y.period.computed.value,
        vx=vx,
        vy=vy,
    )
    demand = say(
        "answers.seismic.site",
        site_class=site.soil.site_class,
        sds=site.parameters.sds.value,
        sd1=site.parameters.sd1.value,
        category=site.category,
        weight=number(x.base.weight),
    )
    return Answer([demand, response], [response])


def irregularity_names(results: Results) -> list[Message]:
    """The extreme form of a type stands for its milder one."""
    present = results.regularity.present
    return [
        IRREGULARITIES[each].label for each in present if not (each[-1] == "a" and f"{each[:-1]}b" in present)
    ]


def diagonal_mode(results: Results) -> dict[str, float] | None:
    """The first mode's shares of the mass in X and Y, in per cent, if it moves along both."""
    x, y = results.solved.modes.mass_ratios[0, :2].tolist()
    return {"x": 100 * x, "y": 100 * y} if min(x, y) > _DIAGONAL else None


def torsion_ratio(results: Results) -> float:
    """The largest drift at an edge over the mean of both edges, as the test for irregularity has it."""
    findings = results.regularity.verdicts["H1a"].findings.values()
    return float(np.nanmax([each.ratios[0].value for each in findings]))


def regularity(evidence: Evidence) -> Answer | None:
    if (results := evidence.own) is None:
        return None
    names, present = irregularity_names(results), set(results.regularity.present)
    found = [say("answers.irregular" if names else "answers.regular", names=names)]
    if "H5" in present and (shape := trapezoid(outline(results.project.building))):
        found.append(say("answers.skew", angle=shape.skew))
    mode = diagonal_mode(results)
    diagonal = [say("answers.diagonal", **mode)] if mode else []
    twist = say(
        "answers.twists" if present & {"H1a", "H1b"} else "answers.steady", ratio=torsion_ratio(results)
    )
    return Answer([*found, *diagonal, twist], [found[0], *diagonal])


def stiffener_share(results: Results, direction: Direction) -> tuple[Message, float]:
    """What the walls or braces are called, and their per cent of the lowest storey's shear."""
    building = results.project.building
    share = 100 - direction.sharing.share.value[building.seismic_base] if direction.sharing else 0.0
    kind = "both" if building.walls and building.braces else "walls" if building.walls else "braces"
    return say(f"discussion.drift.{kind}"), min(float(share), 100.0)


def drift(evidence: Evidence, procedures: Sequence[str] = ()) -> Answer | None:
    results = evidence.own
    if results is None:
        return _imported_drift(evidence)
    procedures = procedures or [evidence.procedure]
    full: list[Text] = []
    brief: list[Text] = []
    for procedure in procedures:
        both = [extreme(results, each, procedure) for each in results.directions]
        full += _drift_in_full(results, both, procedure)
        worst = max(both, key=lambda each: each.percent)
        brief.append(
            say(
                "answers.drift.brief_beyond" if worst.beyond else "answers.drift.brief_within",
                method=procedure_name(procedure),
                x=both[0].drift,
                y=both[1].drift,
                limit=worst.limit,
                percent=worst.percent,
                roof=max(each.roof for each in both),
            )
        )
    failing = {check.key[:-2].removeprefix("drift_") for check in evidence.with_status(Status.NOT_OK)}
    for procedure in (each for each in results.directions[0].sways if each in failing - {*procedures}):
        both = [extreme(results, each, procedure) for each in results.directions]
        otherwise = say(
            "answers.drift.otherwise",
            method=procedure_name(procedure),
            directions=[each.direction for each in both if each.beyond],
            percent=max(each.percent for each in both),
        )
        full, brief = [*full, otherwise], [*brief, otherwise]
    return Answer(full, brief, ("drift_",))


def _drift_in_full(results: Results, both: Sequence[Extreme], procedure: str) -> Iterator[Message]:
    building, standard = results.project.building, results.project.seismic.edition.standard
    for key, each in zip(("first", "second"), both, strict=True):
        yield say(
            f"answers.drift.{key}",
            method=procedure_name(procedure),
            direction=each.direction,
            drift=each.drift,
            storey=building.storey_label(each.storey, brief=True),
            under=each.drift_under,
            percent=each.percent,
            limit=each.limit,
        )
    if results.regularity.edge_drift:
        yield say("answers.drift.at_edges")
    x, y = both
    key = "answers.drift.roof_alike" if x.roof_under == y.roof_under else "answers.drift.roof"
    yield say(key, x=x.roof, x_under=x.roof_under, y=y.roof, y_under=y.roof_under)
    places = [
        say("answers.drift.place", storeys=storeys_named(building, each.beyond), direction=each.direction)
        for each in both
        if each.beyond
    ]
    yield say("answers.drift.beyond" if places else "answers.drift.within", standard=standard, places=places)


def _imported_drift(evidence: Evidence) -> Answer | None:
    checks = [each for key, each in evidence.checks.items() if key.startswith("their_drift")]
    if all(each.status is Status.NOT_CHECKED for each in checks):
        return None
    found, roof = [each.finding for each in checks], evidence.figures.roof
    roofs = [] if roof is None else [say("answers.drift.largest_roof", roof=roof)]
    if not (both := passing_imported_drifts(evidence)):
        return Answer([*found, *roofs], found, ("their_drift",))
    x, y = both
    brief = say(
        "answers.drift.brief_imported", x=x["drift"], y=y["drift"], percent=max(x["percent"], y["percent"])
    )
    first, second = (
        say(
            f"answers.drift.{key}",
            **each,
            method=procedure_name("imported"),
            under=say("answers.under.case", name=each["case"]),
        )
        for key, each in (("first", x), ("second", y))
    )
    within = say("answers.drift.within", standard=evidence.project.seismic.edition.standard)
    return Answer([first, second, *roofs, within], [brief], ("their_drift",))


def passing_imported_drifts(evidence: Evidence) -> list[dict[str, Any]]:
    """The values of the findings in X and Y, with the percentage of the limit. Empty unless both pass."""
    found: list[dict[str, Any]] = [
        dict(each.finding.values)
        for each in evidence.with_status(Status.OK)
        if isinstance(each.finding, Message) and each.finding.key == "check.their_drift.ok"
    ]
    return [each | {"percent": 100 * each["drift"] / each["limit"]} for each in found] if found[1:] else []


def governing_performance(evidence: Evidence) -> tuple[DirectionResults, Performance]:
    results = evidence.results
    rows = [(direction, row) for direction in results.directions for row in direction.performance]
    return max(rows, key=lambda each: results.rating(each[1]).severity)


def equal_displacement(evidence: Evidence) -> tuple[float, Message | None] | None:
    """The governing ratio if drifts were amplified by R in place of Cd, and the level then, if it is
    another."""
    direction, row = governing_performance(evidence)
    rating, factors = evidence.results.rating(row), direction.lateral.factors
    if factors.cd.value >= factors.r.value or not (bound := BANDS.get(rating.level, (0.0, 0.0))[1]):
        return None
    raised = float(rating.ratio.value * factors.r.value / factors.cd.value)
    if at_most(raised, bound):
        return raised, None
    if not at_most(raised, LIFE_SAFETY_LIMIT):
        return raised, say("answers.performance.below", level=Level.LIFE_SAFETY.label)
    return raised, performance_level(raised, stability=0.0).label


def elastic_over_design(results: Results, direction: Direction) -> float:
    """The unreduced base shear of the spectrum analysis over the one that the members are designed for."""
    rho, scale = results.regularity.redundancy[direction.axis].rho, direction.spectrum.scaling.force
    return float(direction.lateral.factors.r.value / (results.site.ie.value * rho.value * scale.value))


def yielding(evidence: Evidence) -> dict[str, Any] | None:
    """The direction whose elastic force most exceeds the design force, if it does so beyond overstrength."""
    if (results := evidence.own) is None:
        return None
    direction = max(results.directions, key=lambda each: elastic_over_design(results, each))
    times, omega = elastic_over_design(results, direction), float(direction.lateral.factors.omega0.value)
    rho, design = float(direction.redundancy.rho.value), design_shear(direction)
    shears = {"elastic": times * rho * design, "rho": rho, "design": design}
    return {"direction": direction.name, "times": times, "omega": omega, **shears} if times > omega else None


def performance(evidence: Evidence) -> Answer | None:
    results = evidence.results
    if (level := results.level) is None:
        return None
    direction, row = governing_performance(evidence)
    measure = evidence.project.settings.performance_by
    under: Text = _record(row.source) if evidence.procedure == "history" else ""
    values = {
        "level": level.label,
        "measure": say(f"answers.performance.measure.{measure}"),
        "ratio": number(results.rating(row).ratio),
        "standing": say(
            f"answers.performance.standing.{level.name.lower()}",
            low=IMMEDIATE_OCCUPANCY_LIMIT,
            high=LIFE_SAFETY_LIMIT,
        ),
    }
    where = say(
        f"answers.performance.by_{measure}",
        direction=direction.name,
        under=under if evidence.own else say("answers.under.case", name=row.source),
        storey=evidence.project.building.storey_label(row.storey, brief=True),
        roof=float(row.sway.displacement[-1]),
        roof_ratio=number(row.by_roof.ratio),
        storey_ratio=number(row.by_storey.ratio),
    )
    meaning = say("answers.performance.meaning", meaning=level.meaning)
    doubts, stated = reservations(results), say("answers.performance.level", **values)
    failing = any(each.key.startswith("members_") for each in evidence.with_status(Status.NOT_OK))
    caveat = [say("answers.performance.weak_members" if failing else "answers.performance.by_drift_alone")]
    raised, reached = equal_displacement(evidence) or (0.0, None)
    slips = [say("answers.performance.slips", ratio=raised, reached=reached)] if reached else []
    brief = [stated, *([say("answers.performance.brief_slips", reached=reached)] if reached else ())]
    brief += caveat if doubts else []
    demand = yielding(evidence) if level is Level.IMMEDIATE_OCCUPANCY and not doubts else None
    yields = [say("answers.performance.not_elastic", **demand)] if demand else []
    return Answer([stated, where, *(doubts or [meaning]), *slips, *yields], brief)


def forces(evidence: Evidence) -> Answer | None:
    def largest(table: str, *columns: str) -> float:
        return max((abs(each) for key in columns for each in evidence.cells(table, key)), default=0.0)

    moment, compression = (
        largest("beam_forces", "hogging", "sagging"),
        largest("section_forces", "compression"),
    )
    found = [say("answers.forces.beams", moment=moment, shear=largest("beam_forces", "shear"))] * bool(moment)
    if compression:
        bending, shear = largest("section_forces", "m2", "m3"), largest("section_forces", "v2", "v3")
        found.append(say("answers.forces.others", compression=compression, moment=bending, shear=shear))
    return Answer(found, found) if found else None


def compared(evidence: Evidence) -> Answer | None:
    gaps = [abs(each) for each in evidence.cells("sources", "difference")]
    if not gaps:
        return None
    widest = evidence.cells("sources", "parameter")[int(np.argmax(gaps))]
    found = [say("answers.compared", count=len(gaps), least=min(gaps), most=max(gaps), name=widest)]
    return Answer(found, found)

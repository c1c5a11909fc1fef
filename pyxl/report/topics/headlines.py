"""The few findings of our own analysis that the summary, the abstract and the conclusions all give."""

from pyxl.calc import Status
from pyxl.project.document import KeyFigures
from pyxl.report.nonlinear.subchapters import nonlinear_findings
from pyxl.report.parts import number
from pyxl.report.strengthening.variants import conclusion
from pyxl.report.topics.closing import Conclusions
from pyxl.report.topics.performance import overall, verdict
from pyxl.studies.results import Results
from pyxl.studies.variants import Candidate, governing_sway
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Text, joined, say


def ending_of(results: Results, checks: Checks, variants: list[Candidate]) -> Conclusions:
    procedure, present = "history" if results.history else "spectrum", list(results.regularity.present)
    opening = say("drift.verdicts", method=say(f"study.procedure.{procedure}"))
    headlines = [
        _seismic(results),
        say("closing.irregular" if present else "closing.regular", kinds=present),
        joined(opening, *(checks[f"drift_{procedure}_{axis}"].finding for axis in "xy")),
        joined(
            *(verdict(results.project, each.name, each.performance) for each in results.directions),
            overall(results)[0],
        ),
    ]
    advice = [say("closing.real_records")] if results.history and results.history.suite.synthetic else []
    advice += [say("closing.foundation" if results.members else "closing.members")]
    advice += [] if results.inelastic else [say("closing.nonlinear")]
    headlines += [joined(*nonlinear_findings(results.inelastic))] if results.inelastic else []
    verdicts = [joined(*conclusion(results, variants))] if variants else []
    figures, level = _figures(results), overall(results)[0]
    exceeded = [name for name in "XY" if checks[f"drift_{procedure}_{name.lower()}"].status is Status.NOT_OK]
    drift = say(
        "front.drift_beyond" if exceeded else "front.drift_within",
        drift=figures.drift,
        roof=figures.roof,
        directions=exceeded,
    )
    brief: list[Text] = [
        headlines[0],
        drift,
        level,
        *(nonlinear_findings(results.inelastic) if results.inelastic else []),
    ]
    return Conclusions(
        results.project,
        results.solved.site,
        figures,
        checks,
        results.warnings,
        headlines,
        brief,
        (f"drift_{procedure}",),
        advice,
        verdicts,
    )


def _figures(results: Results) -> KeyFigures:
    directions, sways = results.directions, list(map(governing_sway, results.directions))
    return KeyFigures(
        results.project.building.storey_count,
        max(each.lateral.period.computed.value for each in directions),
        max(each.lateral.base.shear.value for each in directions),
        max(float(each.displacement[-1]) for each in sways),
        max(float(each.drift.max()) for each in sways),
        max(
            (results.rating(results.worst_performance(each)) for each in directions),
            key=lambda each: each.severity,
        ).level.value,
    )


def _seismic(results: Results) -> Message:
    site, (along_x, along_y) = results.solved.site, results.solved.lateral
    return say(
        "closing.seismic",
        site_class=site.soil.site_class,
        sds=site.parameters.sds.value,
        sd1=site.parameters.sd1.value,
        category=site.category,
        weight=number(along_x.base.weight),
        tx=along_x.period.computed.value,
        ty=along_y.period.computed.value,
        vx=number(along_x.base.shear),
        vy=number(along_y.base.shear),
    )

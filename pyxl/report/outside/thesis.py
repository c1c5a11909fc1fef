"""The order of a report on results from outside."""

from pyxl.project.document import KeyFigures
from pyxl.report.assembly import assembled
from pyxl.report.blocks import Report
from pyxl.report.drawings.index import detail_drawings, drawings_section
from pyxl.report.members.lists import member_lists
from pyxl.report.members.subchapters import member_sections
from pyxl.report.method import Method
from pyxl.report.outside import source
from pyxl.report.outside.comparison import sources_section
from pyxl.report.strengthening.frp import frp_list, frp_section
from pyxl.report.topics import closing
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.verdicts.imported import outside_checks
from pyxl.wording import Text, joined, say


def build_outside_report(results: OutsideResults, ours: Results | None) -> Report:
    checks, found, levels = (
        outside_checks(results),
        results.findings,
        source.performance_findings(results),
    )
    repaired = [found] if found and found.repairs else []
    body = [
        source.source_section(results),
        source.seismic_section(results, checks),
        *([source.modes_section(results, checks)] if results.outside.modes is not None else []),
        *([source.drift_section(results, checks)] if results.outside.movements else []),
        *([source.performance_section(results)] if levels else []),
        *([sources_section(ours, results)] if ours else []),
        *(member_sections(found, checks) if found else []),
        *(frp_section(each, checks) for each in repaired),
        *drawings_section(list(detail_drawings(found)) if found else []),
    ]
    drifts = [
        checks[f"their_drift_{direction.name.lower()}"].finding
        for direction in results.directions
        if direction.shaken
    ]
    headlines: list[Text] = [say("outside.source", names=list(results.outside.sources))]
    headlines += [joined(*each) for each in (drifts, levels) if each]
    advice, outside = [say("closing.their_model")], results.outside
    ending = closing.Conclusions(
        results.project,
        results.site,
        _figures(results),
        checks,
        results.warnings,
        headlines,
        headlines[1:],
        ("their_drift",),
        advice,
    )
    steps = {
        "data": True,
        "outside": True,
        "site": True,
        "drift": outside.movements,
        "performance": levels,
        "compared": ours,
        results.project.reinforcement.mode: found,
        "frp": repaired,
    }
    sources = {"atc40": levels, "sni1726": True, "sni2847": found, "sni8971": repaired}
    method = Method.of(
        steps, {"outside": True, "scope": True}, sources, [each.system.label for each in results.directions]
    )
    return assembled(
        ending, method, body, [*(member_lists(found) if found else []), *map(frp_list, repaired)]
    )


def _figures(results: OutsideResults) -> KeyFigures:
    rated = [
        each.performance for direction in results.directions for each in direction.shaken if each.performance
    ]
    worst = max(
        (each.by(results.project.settings.performance_by) for each in rated),
        key=lambda each: each.severity,
        default=None,
    )
    return KeyFigures(
        results.project.building.storey_count,
        max(
            (float(direction.period.computed.value) for direction in results.directions if direction.period),
            default=None,
        ),
        max((direction.base.shear.value for direction in results.directions if direction.base), default=None),
        max((float(each.sway.displacement[-1]) for each in rated), default=None),
        max((float(each.sway.drift.max()) for each in rated), default=None),
        worst.level.value if worst else None,
    )

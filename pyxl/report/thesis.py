"""The order of the report. A section appears when the results hold its data."""

from pyxl.report.assembly import assembled
from pyxl.report.blocks import Report
from pyxl.report.drawings.index import drawings_section, own_drawings
from pyxl.report.members.lists import member_lists
from pyxl.report.members.preliminary import preliminary_section
from pyxl.report.members.subchapters import member_sections
from pyxl.report.method import Method
from pyxl.report.nonlinear.subchapters import nonlinear_sections
from pyxl.report.outside.comparison import sources_section
from pyxl.report.strengthening.frp import frp_list, frp_section
from pyxl.report.strengthening.variants import need_section, needs_strengthening, variant_sections
from pyxl.report.topics.building import building_section, model_section
from pyxl.report.topics.combinations import combinations_section
from pyxl.report.topics.controls import controls_section
from pyxl.report.topics.drift import drift_section
from pyxl.report.topics.forces import force_lists, forces_section
from pyxl.report.topics.headlines import ending_of
from pyxl.report.topics.loads import loads_section
from pyxl.report.topics.motions import motions_section
from pyxl.report.topics.performance import performance_section
from pyxl.report.topics.site import site_section
from pyxl.report.topics.static import static_section
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.variants import candidates
from pyxl.studies.verdicts.building import building_checks


def build_report(results: Results, theirs: OutsideResults | None = None) -> Report:
    checks, history, findings = building_checks(results), results.history, results.findings
    members, found = results.members, candidates(results) if results.variants else []
    body = [
        building_section(results),
        *([preliminary_section(results, members)] if members else []),
        model_section(results),
        loads_section(results),
        site_section(results, checks),
        static_section(results),
        combinations_section(results),
        *([motions_section(results, history.suite, checks)] if history else []),
        controls_section(results, checks),
        drift_section(results, checks),
        performance_section(results),
        *([sources_section(results, theirs)] if theirs else []),
        forces_section(results),
        *(member_sections(findings, checks) if findings else []),
        *([frp_section(findings, checks)] if findings and findings.repairs else []),
        *(
            variant_sections(results, found)
            if found
            else [need_section(results)] * needs_strengthening(results)
        ),
        *(nonlinear_sections(results, results.inelastic, checks) if results.inelastic else []),
        *drawings_section(list(own_drawings(results))),
    ]
    listings = [
        *(member_lists(findings) if findings else []),
        *([frp_list(findings)] if findings and findings.repairs else []),
        *force_lists(results),
    ]
    return assembled(ending_of(results, checks, found), _method(results, theirs is not None), body, listings)


def _method(results: Results, compared: bool) -> Method:
    project, members, inelastic = results.project, results.members, results.inelastic
    studied = [results, *(each for _, each in results.variants)]
    braced = any(each.members and each.members.of_kind("brace") for each in studied)
    steps = {
        "data": True,
        "preliminary": members,
        "model": True,
        "site": True,
        "static": True,
        "spectrum": True,
        "history": results.history,
        "controls": True,
        "drift": True,
        "performance": True,
        "compared": compared,
        project.reinforcement.mode: members,
        "frp": results.repairs,
        "variants": results.variants,
        "pushover": inelastic and inelastic.pushes,
        "nonlinear": inelastic and inelastic.histories,
    }
    assumptions = {
        "frame": True,
        "walls": any(each.project.building.walls for each in studied),
        "cracked": True,
        "pinned" if project.settings.modelling.pinned_base else "fixed": True,
        "infill": True,
        "p_delta": project.settings.modelling.p_delta,
        "synthetic": results.history and results.history.suite.synthetic,
        "scope": True,
    }
    sources = {
        **dict.fromkeys(("atc40", "sni1726", "sni2847", "sni1727"), True),
        "pbi1971": members and members.of_kind("slab"),
        **dict.fromkeys(("sni1729", "sni7860"), braced),
        "sni8971": results.repairs,
        **dict.fromkeys(("menegotto", "paulay", "priestley", "scott", "scott_fenves", "spacone"), inelastic),
    }
    return Method.of(steps, assumptions, sources, [each.system.label for each in results.solved.lateral])

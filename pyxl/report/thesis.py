"""The order of the report. A subchapter appears when the results hold its data."""

from pyxl.report.assembly import assembled
from pyxl.report.blocks import Report
from pyxl.report.drawings.index import detail_drawings, drawings_section, own_drawings
from pyxl.report.members.lists import member_lists
from pyxl.report.members.preliminary import preliminary_section
from pyxl.report.members.subchapters import member_sections
from pyxl.report.method import method_of
from pyxl.report.nonlinear.subchapters import nonlinear_sections
from pyxl.report.outside.comparison import sources_section
from pyxl.report.outside.source import source_section
from pyxl.report.strengthening.frp import frp_list, frp_section
from pyxl.report.strengthening.variants import need_section, needs_strengthening, variant_sections
from pyxl.report.topics.building import building_section, model_section
from pyxl.report.topics.combinations import combinations_section
from pyxl.report.topics.controls import controls_section
from pyxl.report.topics.drift import drift_section
from pyxl.report.topics.forces import force_lists, forces_section
from pyxl.report.topics.headlines import conclusions_of
from pyxl.report.topics.loads import loads_section
from pyxl.report.topics.motions import motions_section
from pyxl.report.topics.performance import performance_section
from pyxl.report.topics.site import site_section
from pyxl.report.topics.static import static_section
from pyxl.studies.analyses import Analyses
from pyxl.studies.results import Results
from pyxl.studies.variants import candidates
from pyxl.studies.verdicts.building import building_checks


def build_report(analyses: Analyses) -> Report:
    results = analyses.governing
    own = results if isinstance(results, Results) else None
    checks, findings = building_checks(results), results.findings
    repaired = findings if results.repairs else None
    variants = candidates(own) if own and own.variants else []
    drawings = own_drawings(own) if own else detail_drawings(findings) if findings else ()
    body = [
        building_section(results) if isinstance(results, Results) else source_section(results),
        preliminary_section(own, own.members) if own and own.members else None,
        *([model_section(own), loads_section(own)] if own else []),
        site_section(results, checks),
        static_section(results, checks),
        combinations_section(own) if own else None,
        motions_section(own, own.history.suite, checks) if own and own.history else None,
        controls_section(own, checks) if own else None,
        drift_section(results, checks),
        performance_section(results),
        sources_section(analyses.own, analyses.imported) if analyses.own and analyses.imported else None,
        forces_section(own) if own else None,
        *(member_sections(findings, checks) if findings else []),
        frp_section(repaired, checks) if repaired else None,
        *(variant_sections(own, variants) if own and variants else []),
        need_section(own) if own and not variants and needs_strengthening(own) else None,
        *(nonlinear_sections(own, own.inelastic, checks) if own and own.inelastic else []),
        *drawings_section(list(drawings)),
    ]
    listings = [
        *(member_lists(findings) if findings else []),
        *([frp_list(repaired)] if repaired else []),
        *(force_lists(own) if own else []),
    ]
    conclusions = conclusions_of(results, checks, variants)
    return assembled(conclusions, method_of(analyses), list(filter(None, body)), listings)

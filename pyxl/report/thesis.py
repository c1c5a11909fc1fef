"""The order of the report. A subchapter appears when the results hold its data."""

from pyxl.report.assembly import assembled
from pyxl.report.blocks import Report, Subchapter
from pyxl.report.drawings.index import detail_drawings, drawings_subchapter, own_drawings
from pyxl.report.members.lists import member_lists
from pyxl.report.members.preliminary import preliminary_subchapter
from pyxl.report.members.subchapters import member_subchapters
from pyxl.report.method import method_of
from pyxl.report.nonlinear.subchapters import nonlinear_subchapters
from pyxl.report.outside.comparison import sources_subchapter
from pyxl.report.outside.source import source_subchapter
from pyxl.report.strengthening.outcome import outcome_subchapter
from pyxl.report.strengthening.plan import plan_subchapter, repairs_listing
from pyxl.report.strengthening.variants import need_subchapter, needs_strengthening, variant_subchapters
from pyxl.report.strengthening.work import frp_subchapter, jacket_subchapters
from pyxl.report.topics.building import building_subchapter, model_subchapter
from pyxl.report.topics.combinations import combinations_subchapter
from pyxl.report.topics.concrete_tests import concrete_tests_subchapter
from pyxl.report.topics.controls import controls_subchapter
from pyxl.report.topics.diaphragms import diaphragm_subchapter
from pyxl.report.topics.drift import drift_subchapter
from pyxl.report.topics.forces import force_lists, forces_subchapter
from pyxl.report.topics.headlines import conclusions_of
from pyxl.report.topics.loads import loads_subchapter
from pyxl.report.topics.motions import motions_subchapter
from pyxl.report.topics.performance import performance_subchapter
from pyxl.report.topics.site import site_subchapter
from pyxl.report.topics.static import static_subchapter
from pyxl.report.verification.subchapter import verification_subchapter
from pyxl.studies.analyses import Analyses
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.members.findings import Findings
from pyxl.studies.results import Results
from pyxl.studies.variants import candidates
from pyxl.studies.verdicts.retrofit import all_checks
from pyxl.studies.verdicts.wording import Checks


def build_report(analyses: Analyses) -> Report:
    results = analyses.governing
    own = results if isinstance(results, Results) else None
    checks, findings = all_checks(results), results.findings
    repaired = findings if results.repairs else None
    variants = candidates(own) if own and own.variants else []
    drawings = own_drawings(own) if own else detail_drawings(findings) if findings else ()
    body = [
        building_subchapter(results) if isinstance(results, Results) else source_subchapter(results),
        concrete_tests_subchapter(results.project),
        preliminary_subchapter(own, own.members) if own and own.members else None,
        *([model_subchapter(own), loads_subchapter(own)] if own else []),
        site_subchapter(results, checks),
        static_subchapter(results, checks),
        combinations_subchapter(own) if own else None,
        motions_subchapter(own, own.history.suite, checks) if own and own.history else None,
        controls_subchapter(own, checks) if own else None,
        drift_subchapter(results, checks),
        performance_subchapter(results),
        sources_subchapter(analyses.own, analyses.imported) if analyses.own and analyses.imported else None,
        forces_subchapter(own) if own else None,
        *(member_subchapters(findings, checks) if findings else []),
        diaphragm_subchapter(own, own.members, checks)
        if own and own.members and own.members.diaphragms
        else None,
        *(_strengthening(results, repaired, checks) if repaired else []),
        *(variant_subchapters(own, variants) if own and variants else []),
        need_subchapter(own) if own and not variants and needs_strengthening(own) else None,
        *(nonlinear_subchapters(own, own.inelastic, checks) if own and own.inelastic else []),
        *drawings_subchapter(list(drawings)),
        verification_subchapter(results),
    ]
    listings = [
        *(member_lists(findings) if findings else []),
        *([repairs_listing(repaired)] if repaired else []),
        *(force_lists(own) if own else []),
    ]
    conclusions = conclusions_of(results, checks, variants)
    return assembled(conclusions, method_of(analyses), list(filter(None, body)), listings)


def _strengthening(results: BuildingResults, findings: Findings, checks: Checks) -> list[Subchapter]:
    return [
        plan_subchapter(findings, checks),
        frp_subchapter(findings),
        *jacket_subchapters(findings),
        outcome_subchapter(results, findings, checks),
    ]

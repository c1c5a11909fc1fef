"""The steps that were really run, what they assume, and the standards that they follow."""

from collections.abc import Sequence
from dataclasses import dataclass

from pyxl.report.parts import series
from pyxl.studies.analyses import Analyses
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.concrete_strength import assessments
from pyxl.studies.results import Results
from pyxl.wording import Message


@dataclass(frozen=True)
class Method:
    """Keys under `method.step`, `method.assumed` and `method.standard`."""

    steps: Sequence[str]
    assumptions: Sequence[str]
    standards: Sequence[str]


def method_of(analyses: Analyses) -> Method:
    results = analyses.governing
    project, members, modelling = results.project, results.members, results.project.settings.modelling
    own = results if isinstance(results, Results) else None
    history, inelastic, variants = (own.history, own.inelastic, own.variants) if own else (None, None, ())
    studied = [own, *(each for _, each in variants)] if own else []
    braced = any(each.members and each.members.of_kind("brace") for each in studied)
    tested = [each for _, each in assessments(project)]
    methods = {each.method for each in results.repairs}
    steps = {
        "data": True,
        "tested": tested,
        "preliminary": own and members,
        "model" if own else "outside": True,
        "site": True,
        "their_shear": not own and any(each.lateral.base for each in results.directions),
        "static": own,
        "spectrum": own,
        "matching": history and any(each.treatment == "match" for each in history.suite.pairs),
        "history": history,
        "controls": own,
        "drift": own or (project.outside and project.outside.movements),
        "their_stability": not own and project.outside and project.outside.movements,
        "performance": results.level,
        "compared": analyses.own and analyses.imported,
        project.reinforcement.mode: members,
        "diaphragms": own and members and members.diaphragms,
        "frp": results.repairs,
        "reanalysis": own and own.analyses,
        "drawings": members,
        "variants": variants,
        "pushover": inelastic and inelastic.pushes,
        "nonlinear": inelastic and inelastic.histories,
        "verified": own or any(each.period for each in (way.lateral for way in results.directions)),
    }
    walled = any(each.project.building.walls for each in studied)
    assumptions = {
        **dict.fromkeys(("frame", "floors", "infill", "cracked", "mass"), own),
        "walls": walled,
        "cracked_wall_columns" if modelling.crack_wall_columns else "cracked_walls": walled,
        "braces": any(each.project.building.braces for each in studied),
        "pinned" if modelling.pinned_base else "fixed": own,
        "joints": own and modelling.rigid_zone,
        "p_delta" if modelling.p_delta else "first_order": own,
        "damping": history,
    }
    standards = {
        "sni1726_2012": any(each.project.seismic.edition.superseded for each in (results, *studied)),
        "sni1726": True,
        "sni1727": own,
        "sni2847": own or members,
        "pbi1971": members and members.of_kind("slab"),
        **dict.fromkeys(("sni1729", "sni7860"), braced),
        "sni8971": methods & {"frp", "steel"},
        "aci440": any(each.bill.get("frp_anchor") for each in results.repairs),
        "en1998": methods & {"steel", "concrete"},
        "asce41": methods & {"frp", "steel"},
        "atc40": results.level,
        "aci214": any(each.cores for each in tested),
        "aci562": tested,
        "c805": any(each.rebounds for each in tested),
    }
    return Method(*([key for key, used in each.items() if used] for each in (steps, assumptions, standards)))


def system_names(results: BuildingResults) -> Message:
    return series(list(dict.fromkeys(each.lateral.system.label for each in results.directions)))

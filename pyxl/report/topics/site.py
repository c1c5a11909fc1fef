"""The site, the design spectrum and the structural system."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Array, Quantity, Status
from pyxl.codes.sni1726.category import SD1_TABLE, SDS_TABLE, SEVERE_CATEGORIES
from pyxl.codes.sni1726.clauses import section
from pyxl.codes.sni1726.risk import OCCUPANCIES, RISK_TABLE
from pyxl.codes.sni1726.soil import CLASS_TABLE, SiteClassification
from pyxl.codes.sni1726.systems import SYSTEM_TABLE
from pyxl.project.project import Project
from pyxl.report.blocks import Block, Cell, Equation, Heading, Placement, Subchapter
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.parts import (
    equations,
    field,
    measured,
    number,
    source_note,
    symbolic,
    table,
    text,
    to_all,
    unless_constant,
    unprinted,
)
from pyxl.studies.building_results import BuildingResults, DirectionResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.site import SiteStudy
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Cite, Message, Ref, Text, say, symbol

PERIOD_AXIS = Axis(say("site.period_axis"), "s")
ACCELERATION_AXIS = Axis(say("site.acceleration_axis"), "g")


def site_subchapter(results: BuildingResults, checks: Checks) -> Subchapter:
    site, directions = results.site, results.directions
    blocks = [
        *_risk_and_soil(results.project, site),
        *_spectrum(site, directions, results.project.research.assumes("hazard"), _uses_pga(results)),
        *_system(site, directions, checks, has_model=isinstance(results, Results)),
    ]
    return Subchapter("site", say("site.title"), blocks, say("sheet.site"))


def _uses_pga(results: BuildingResults) -> bool:
    """Nothing but the scaling of a record to it rests on the peak ground acceleration."""
    history = results.history if isinstance(results, Results) else None
    return bool(history and any(pair.treatment == "pga" for pair in history.suite.pairs))


def _risk_and_soil(project: Project, site: SiteStudy) -> Iterator[Block]:
    occupancy = OCCUPANCIES.get(project.seismic.occupancy or "")
    yield Heading(say("site.soil_title"))
    yield text(
        say("site.use", use=occupancy.label, risk=occupancy.risk, clause=RISK_TABLE.text)
        if occupancy
        else None,
        say(
            "site.importance" if occupancy and occupancy.risk == site.risk else "site.risk",
            risk=site.risk,
            ie=number(site.ie),
        ),
        say("site.raises", percent=100 * (site.ie.value - 1)) if site.ie.value > 1 else None,
    )
    if site.soil.profile:
        yield from _borehole(site.soil, is_assumed=project.research.assumes("soil"))
    yield text(site.soil.reason, *site.soil.warnings)


def _borehole(soil: SiteClassification, is_assumed: bool) -> Iterator[Block]:
    means = [Equation(f"soil_{each.key}", each.mean) for each in soil.means]
    yield text(
        say(
            "site.assumed_soil" if is_assumed else "site.borehole",
            clause=CLASS_TABLE.text,
            table=Ref("borehole"),
        )
    )
    thickness = np.array([layer.thickness for layer in soil.profile])
    notation = {"vs": "v_si", "n": "N_i", "nch": "N_ch,i", "su": "s_ui"}
    fields, sums = [], list[Cell]()
    for each in soil.means:
        name = notation[each.key]
        fields.append(symbolic(each.key, name, each.values, each.mean.unit, 1))
        fields.append(symbolic(f"{each.key}_term", f"d_i/{name}", each.terms, digits=4))
        sums += [None, sum(filter(None, each.terms))]
    measures = dict.fromkeys(each.key.removesuffix("ch") for each in soil.means)
    yield table(
        "borehole",
        field("layer", range(1, len(thickness) + 1), digits=0),
        field("depth", np.cumsum(thickness), "m"),
        symbolic("thickness", "d_i", thickness, "m"),
        *fields,
        total=[None, thickness.sum(), *sums],
        note=say("site.class_limits", limits=[say(f"site.limits.{key}") for key in measures])
        if measures
        else None,
    )
    if means:
        yield text(say("site.means", equations=to_all(means)))
        yield from means


def _spectrum(
    site: SiteStudy, directions: Sequence[DirectionResults], is_assumed: bool, uses_pga: bool
) -> Iterator[Block]:
    general, used = site.general, site.parameters
    factors = unless_constant(
        equations(fa=general.fa, fv=general.fv, fpga=general.fpga if uses_pga else None)
    )
    is_worked = any(each.is_printed for each in factors)
    yield Heading(say("site.spectrum_title"))
    if used.edition.superseded:
        yield text(say("site.edition_2012"))
    yield text(
        None if used.edition.superseded or is_assumed else say("site.maps", source=Cite("pusgen")),
        say("site.mapped", ss=number(general.ss), s1=number(general.s1), tl=number(general.tl))
        if general.tl
        else say("site.mapped_2012", ss=number(general.ss), s1=number(general.s1)),
        say("site.not_from_maps") if is_assumed else None,
        say("site.pga", pga=number(general.pga)) if general.pga and uses_pga else None,
        say(
            "site.coefficients",
            site_class=site.soil.site_class,
            values=[_coefficient(each.quantity) for each in factors],
        ),
        say("site.interpolated", equations=to_all(factors)) if is_worked else None,
    )
    yield from factors
    suffix = "_general" if site.specific else ""
    steps = equations(suffix, sms=general.sms, sm1=general.sm1) + equations(
        pgam=general.pgam if uses_pga else None
    )
    yield text(say("site.at_surface", equations=to_all(steps)))
    yield from steps
    yield from () if uses_pga else unprinted(equations(fpga=general.fpga, pgam=general.pgam))
    steps = equations(suffix, sds=general.sds, sd1=general.sd1)
    if site.specific:
        yield text(say("site.general_steps", equations=to_all(steps)))
        yield from steps
        yield text(say("site.specific", table=Ref("site_spectrum")), *site.specific.warnings)
        yield table(
            "site_spectrum",
            symbolic("period", "T", site.specific.periods, "s", 3),
            measured("typed", site.specific.typed),
            measured("floor", site.specific.floor),
            measured("sa", site.specific.sa),
        )
        steps = equations(sds=used.sds, sd1=used.sd1)
    steps += equations(t0=used.t0, ts=used.ts)
    yield text(say("site.specific_steps" if site.specific else "site.steps", equations=to_all(steps)))
    yield from steps

    fundamental = np.array([each.lateral.period.computed.value for each in directions if each.lateral.period])
    longest = max(4.0, 1.2 * fundamental.max(initial=0.0))
    periods = np.union1d(np.linspace(0, longest, 161), [used.t0.value, used.ts.value])
    curves = [Series(say("site.design_spectrum"), periods, used.spectrum.sa(periods), Role.STRONG)]
    if site.specific:
        curves.append(Series(say("site.general_spectrum"), periods, general.spectrum.sa(periods)))
    ordinates = used.spectrum.sa(fundamental)
    for each, period, sa in zip(directions, fundamental, ordinates, strict=False):
        curves.append(
            Series(say("site.building_period", direction=each.name), np.full(2, period), np.array([0, sa]))
        )
    yield text(say("site.figure", figure=Ref("design_spectrum"), source=Cite("chopra")))
    yield Chart(
        "design_spectrum",
        say("caption.design_spectrum"),
        [ChartPanel(None, PERIOD_AXIS, ACCELERATION_AXIS, curves)],
    )
    yield table(
        "spectrum_ordinates",
        symbolic("period", "T", periods, "s", 3),
        symbolic("sa", "S_a", used.spectrum.sa(periods), "g", 4),
        placement=Placement.DATA_ONLY,
    )
    if len(fundamental):
        yield text(*_on_spectrum(site, fundamental))


def _coefficient(quantity: Quantity) -> Message:
    basis = quantity.clause.text if quantity.clause else say("site.own_coefficient")
    return say("site.coefficient", symbol=symbol(quantity.symbol), value=number(quantity), basis=basis)


def _on_spectrum(site: SiteStudy, periods: Array) -> Iterator[Message]:
    """Where the building's periods lie, and what a change of stiffness would do to its demand."""
    used, ordinates = site.parameters, site.parameters.spectrum.sa(periods)
    form = "site.one_ordinate" if round(ordinates[0], 3) == round(ordinates[1], 3) else "site.ordinates"
    yield say(form, tx=periods[0], ty=periods[1], sx=ordinates[0], sy=ordinates[1])
    if site.specific:
        return
    branches = np.where(
        periods < used.t0.value, "rising", np.where(periods > used.ts.value, "falling", "plateau")
    )
    for branch in dict.fromkeys(branches.tolist()):
        yield say(
            f"site.branch.{branch}",
            directions=[name for name, each in zip("XY", branches, strict=True) if each == branch],
        )


def _system(
    site: SiteStudy, directions: Sequence[DirectionResults], checks: Checks, has_model: bool
) -> Iterator[Block]:
    categories = site.categories
    yield Heading(say("site.system_title"))
    yield text(
        say(
            "site.same_category" if categories.by_sds == categories.by_sd1 else "site.categories",
            by_sds=categories.by_sds,
            by_sd1=categories.by_sd1,
            first=SDS_TABLE.text,
            second=SD1_TABLE.text,
        ),
        say("site.near_fault" if categories.by_s1 else "site.category", category=site.category),
        say("site.systems", clause=SYSTEM_TABLE.text, table=Ref("systems")),
    )
    labels: list[Text] = [
        say("site.system"),
        *(say(f"site.factor.{name}") for name in ("r", "omega0", "cd", "rho")),
    ]
    columns, laterals = [], [each.lateral for each in directions]
    for direction, lateral in zip(directions, laterals, strict=True):
        factors = lateral.factors.r, lateral.factors.omega0, lateral.factors.cd, direction.redundancy.rho
        cells = [lateral.system.label, *(each.value for each in factors)]
        columns.append(field(lateral.name.lower(), cells, label=say("column.along", direction=lateral.name)))
    overridden = any(
        value is not None for each in laterals for value in (each.typed.r, each.typed.omega0, each.typed.cd)
    )
    note = None if overridden else source_note(SYSTEM_TABLE.text, section("7.3.4").text)
    yield table("systems", field("parameter", labels), *columns, note=note)
    faults = [each for key, each in checks.items() if key.startswith("system_fits")]
    yield text(
        say("site.own_factors") if overridden else None,
        say("site.meaning"),
        *_heights(checks),
        *(each.finding for each in faults if each.status is not Status.OK),
        say("site.braces_in_concrete") if any(each.system.needs_braces for each in laterals) else None,
        *(
            [say("site.rho_later")]
            if has_model and site.category in SEVERE_CATEGORIES
            else dict.fromkeys(each.redundancy.reason for each in directions)
        ),
    )


def _heights(checks: Checks) -> list[Text]:
    """The table has just named the system, so one that is permitted both ways need not be named again."""
    found = list(
        dict.fromkeys(each.finding for key, each in checks.items() if key.startswith("system_height"))
    )
    match found:
        case [Message(key="codes.height.unlimited" | "codes.height.within") as one]:
            return [say(f"site.height.{one.key.rpartition('.')[2]}", **dict(one.values))]
    return found

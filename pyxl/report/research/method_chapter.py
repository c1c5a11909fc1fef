"""Bab III: the questions, the building and its data, the scope, the model, and the steps really run."""

from collections.abc import Iterator

from pyxl.calc import Status
from pyxl.report.blocks import Block, Chapter, Items, Subchapter, Table
from pyxl.report.flow_chart import flow_chart
from pyxl.report.method import Method, system_names
from pyxl.report.parts import field, table, text
from pyxl.report.research.evidence import Evidence, listed
from pyxl.report.research.inquiry import Inquiry, ordinal, question_text, usual_aims
from pyxl.report.research.plan import outline, trapezoid
from pyxl.report.research.sources import assumed_data, origins
from pyxl.report.research.variant_meaning import definitions
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.concrete_strength import assessments
from pyxl.studies.results import Results
from pyxl.wording import Cite, Message, Number, Ref, Text, say

_SOURCES = {
    "static": ("chopra",),
    "spectrum": ("wilson",),
    "matching": ("hancock", "al_atik"),
    "pushover": ("atc40",),
}
# The steps that share a paragraph.
_PHASES = (
    ("data", "tested", "preliminary", "model", "outside", "site", "their_shear"),
    ("static", "spectrum", "matching", "history"),
    ("controls", "drift", "their_stability", "performance", "compared"),
    ("design", "evaluate", "diaphragms", "frp", "reanalysis", "drawings"),
    ("variants", "pushover", "nonlinear", "verified"),
)


def method_chapter(inquiry: Inquiry, method: Method) -> Chapter:
    evidence = inquiry.evidence
    standards = [say(f"method.standard.{each}", source=Cite(each)) for each in method.standards]
    tools = text(say("method.tools" if evidence.own else "method.tools_outside", source=Cite("pyxl")))
    note, sources = evidence.project.identity.note, list(origins(evidence.project.research))
    parts: dict[str, list[Block]] = {
        "questions": list(_questions(inquiry, method)) if inquiry.is_stated and inquiry.questions else [],
        "object": [text(*_object(evidence.results)), _general_data(evidence.results, method)],
        "data": [
            text(say("method.data.opening")),
            Items(list(_data(evidence))),
            *([text(note or None, *sources)] if note or sources else []),
        ],
        "standards": [text(say("method.standards")), Items(standards), tools],
        "scope": [text(say("method.scope.opening")), Items(list(_scope(evidence)))],
        "idealisation": list(_model(evidence.own, method))
        if evidence.own
        else [text(say("method.assumed.outside"))],
        "variant_definitions": list(definitions(evidence)) if evidence.variants else [],
        "steps": list(_steps(evidence, method)),
    }
    sections = [
        Subchapter(key, say(f"method.heading.{key}"), blocks) for key, blocks in parts.items() if blocks
    ]
    return Chapter(3, say("method.title"), sections)


def _kind(evidence: Evidence, method: Method) -> Iterator[Message]:
    kinds = (each for each in ("frp", "evaluate", "design") if each in method.steps)
    yield say(f"method.kind.{next(kinds, 'seismic') if evidence.own else 'outside'}")
    if "variants" in method.steps:
        yield say("method.kind.variants")
    if evidence.own and evidence.own.inelastic:
        yield say("method.kind.nonlinear")


def _questions(inquiry: Inquiry, method: Method) -> Iterator[Block]:
    evidence = inquiry.evidence
    yield text(*_kind(evidence, method), say("method.questions"))
    yield Items([question_text(evidence, each) for each in inquiry.questions])
    open_ = [
        say("research.open.aim", ordinal=ordinal(k))
        for k, each in enumerate(inquiry.questions, 1)
        if not each.topics
    ]
    aims: list[Text] = [each.text for each in evidence.project.research.aims]
    yield text(say("method.aims"))
    yield Items(aims or [*usual_aims(inquiry), *open_])


def _object(results: BuildingResults) -> Iterator[Message]:
    identity, building, site = results.project.identity, results.project.building, results.site
    yield say(
        "method.object.located"
        if identity.location and identity.location not in identity.building
        else "method.object.name",
        name=identity.building,
        location=identity.location,
    )
    yield say("method.object.size", storeys=building.storey_count, height=building.height)
    if building.slabs:
        plan = outline(building)
        left, bottom, right, top = plan.bounds
        yield say("method.object.plan", x=float(right - left), y=float(top - bottom))
        if shape := trapezoid(plan):
            yield say("method.object.trapezoid", long=shape.long, short=shape.short, angle=shape.skew)
    yield say("method.object.site", site_class=site.soil.site_class, risk=site.risk, category=site.category)
    yield say("method.object.table", table=Ref("general_data"))


def _general_data(results: BuildingResults, method: Method) -> Table:
    project, site = results.project, results.site
    building, detailing = project.building, project.reinforcement.detailing
    imported = project.outside.members if project.outside else ()
    sections = [
        each.section
        for group in (imported, building.columns, building.beams)
        for each in group
        if each.section
    ]
    strengths = sorted(
        {round(each.material.strength, 1) for each in sections if each.material.kind == "concrete"}
    )
    rows: dict[str, Text | None] = {
        "location": project.identity.location or None,
        "storeys": str(building.storey_count),
        "height": say("workbook.amount", value=Number(building.height, 2), unit=" m"),
        "risk": site.risk,
        "site_class": site.soil.site_class,
        "mapped": say("method.mapped", ss=project.seismic.site.ss, s1=project.seismic.site.s1),
        "system": system_names(results),
        "concrete": say("workbook.amount", value=strengths, unit=" MPa") if strengths else None,
        "bars": say("workbook.amount", value=detailing.fy_deformed, unit=" MPa")
        if "sni2847" in method.standards and project.reinforcement.mode != "none"
        else None,
        "plain_bars": say("workbook.amount", value=detailing.fy_plain, unit=" MPa")
        if results.members and results.members.uses_plain_bars
        else None,
    }
    shown = {key: each for key, each in rows.items() if each is not None}
    return table(
        "general_data",
        field("parameter", [say(f"method.row.{key}") for key in shown]),
        field("value", shown.values()),
    )


def _data(evidence: Evidence) -> Iterator[Message]:
    project, own, site = evidence.project, evidence.own, evidence.project.seismic.site
    if project.has_model:
        yield say("method.data.structure")
    if project.outside:
        yield say("method.data.outside")
    if not project.has_model and evidence.results.members:
        yield say("method.data.sections")
    if tested := [each for _, each in assessments(project)]:
        counts = {
            "cores": sum(len(each.cores) for each in tested),
            "hammer": sum(len(each.rebounds) for each in tested),
        }
        yield say(
            "method.data.tests", tests=[say(f"method.data.{key}", count=n) for key, n in counts.items() if n]
        )
    if evidence.results.members and project.reinforcement.mode == "evaluate":
        yield say("method.data.bars")
    if own:
        yield say("method.data.loads")
    yield say("method.data.specific" if site.spectrum else "method.data.mapped", ss=site.ss, s1=site.s1)
    yield (
        say("method.data.profile" if project.research.assumes("soil") else "method.data.borehole")
        if site.borehole
        else say("method.data.no_borehole")
    )
    if own and own.history:
        pairs = own.history.suite.pairs
        key = "method.data.synthetic" if own.history.suite.synthetic else "method.data.records"
        yield say(key, count=len(pairs), names=[each.name for each in pairs])
    if evidence.results.repairs or evidence.variants:
        yield say("method.data.prices")
    if project.earlier:
        yield say("method.data.earlier", names=[each.name for each in project.earlier])


def _scope(evidence: Evidence) -> Iterator[Text]:
    """The user's own limits stand for the usual ones, but never for what was not checked."""
    project, own, results = evidence.project, evidence.own, evidence.results
    yield from (each.text for each in project.research.scope)
    if own and not project.research.scope:
        rain = project.loads.rain
        actions = {
            "gravity": True,
            "earthquake": True,
            "wind": project.loads.wind,
            "rain": rain and rain.static_depth + rain.hydraulic_head > 0,
        }
        yield say(
            "method.scope.loads",
            loads=[say(f"method.scope.load.{key}") for key, acts in actions.items() if acts],
        )
        yield say("method.scope.nonlinear" if own.inelastic else "method.scope.linear")
        if results.repairs or evidence.variants:
            yield say("method.scope.cost")
    if assumed := assumed_data(project.research):
        yield say("method.scope.assumed", data=assumed)
    yield say("method.scope.superstructure" if own else "method.scope.outside")
    if not own and (found := results.findings) and found.special and found.members.of_kind("column"):
        yield say("method.scope.joints")
    if project.loads.roofs:
        yield say("method.scope.roof")
    if results.members is None:
        yield say("method.scope.no_members")
    if open_ := evidence.with_status(Status.NOT_CHECKED):
        yield say("method.scope.unchecked", subjects=listed(open_))


def _model(results: Results, method: Method) -> Iterator[Block]:
    settings = results.project.settings
    modelling = settings.modelling
    values = {
        "column": modelling.cracked_column,
        "beam": modelling.cracked_beam,
        "wall": modelling.cracked_wall,
        "rigid": 100 * modelling.rigid_zone,
        "damping": 100 * settings.damping,
    }
    for names in (
        ("frame", "walls", "braces", "floors", "fixed", "pinned", "infill"),
        (
            "cracked",
            "cracked_walls",
            "cracked_wall_columns",
            "joints",
            "p_delta",
            "first_order",
            "mass",
            "damping",
        ),
    ):
        yield text(*(say(f"method.assumed.{each}", **values) for each in names if each in method.assumptions))


def _steps(evidence: Evidence, method: Method) -> Iterator[Block]:
    project = evidence.project
    sources = _SOURCES | {"history": ("nigam" if project.settings.integration == "exact" else "newmark",)}

    # A design whose drifts or members fail was evidently not resized.
    resized = (
        {"model", "design"} <= {*method.steps}
        and "frp" not in method.steps
        and not any(
            each.key.startswith(("drift_", "members_")) for each in evidence.with_status(Status.NOT_OK)
        )
    )

    def step(name: str) -> Message:
        return say(
            f"method.step.{name}{'_resized' * (resized and name in ('drift', 'design'))}",
            standard=project.seismic.edition.standard,
            variants=[each.name for each in evidence.variants[1:]],
            **({"source": Cite(*sources[name])} if name in sources else {}),
        )

    first, *others = [[step(each) for each in phase if each in method.steps] for phase in _PHASES]
    paragraphs = [[say("method.steps", figure=Ref("flow_chart")), *first], *filter(None, others)]
    paragraphs[-1].append(step("discussion_earlier" if project.earlier else "discussion"))
    yield from (text(*paragraphs[0]), flow_chart([*method.steps, *["resize"] * resized]))
    yield from (text(*each) for each in paragraphs[1:])

"""The discussion that closes the results: question by question, then the limits of the study."""

from collections.abc import Callable, Iterable, Iterator

from pyxl.calc import Status
from pyxl.project.document import Topic
from pyxl.report.blocks import Block, Heading, Paragraph, Subchapter
from pyxl.report.parts import text
from pyxl.report.research import building_meaning, earlier_studies, member_meaning, variant_meaning
from pyxl.report.research.evidence import Evidence, listed
from pyxl.report.research.inquiry import Inquiry, ordinal
from pyxl.report.research.sources import assumed_data
from pyxl.wording import Message, say

# By subsection: the topics that it discusses, and its blocks.
_THEMES: dict[str, tuple[set[Topic], Callable[[Evidence], Iterable[Block]]]] = {
    "concrete": ({Topic.CONCRETE}, building_meaning.concrete),
    "regularity": ({Topic.REGULARITY}, building_meaning.regularity),
    "seismic": ({Topic.SEISMIC}, building_meaning.seismic),
    "drift": ({Topic.DRIFT}, building_meaning.drift),
    "performance": ({Topic.PERFORMANCE}, building_meaning.performance),
    "members": ({Topic.REINFORCEMENT, Topic.CAPACITY}, member_meaning.members),
    "strengthening": ({Topic.STRENGTHENING}, member_meaning.strengthening),
    "variants": ({Topic.VARIANTS}, variant_meaning.variants),
    "pushover": ({Topic.PUSHOVER}, building_meaning.pushed),
    "nonlinear": ({Topic.NONLINEAR}, building_meaning.shaken),
    "compared": ({Topic.COMPARED}, building_meaning.compared),
    "earlier": ({Topic.EARLIER}, earlier_studies.discussion),
}


def discussion_subchapter(inquiry: Inquiry) -> Subchapter:
    evidence = inquiry.evidence
    wanted = {*inquiry.usual, *(topic for each in inquiry.questions for topic in each.topics)}
    wanted |= {Topic.EARLIER} if evidence.project.earlier else set()
    wanted |= {Topic.REGULARITY} if evidence.own and evidence.own.regularity.present else set()
    blocks: list[Block] = [
        text(say("discussion.opening" if inquiry.is_stated else "discussion.plain_opening"))
    ]
    studies = list(evidence.project.earlier)
    for name, (topics, discuss) in _THEMES.items():
        found = discuss(evidence) if topics & wanted else ()
        own = [each for each in found if not isinstance(each, Paragraph) or each.sentences]
        # A finding whose topic is not discussed goes with the last theme, that of the earlier studies.
        beside = [each for each in studies if name == "earlier" or (own and each.topic in topics)]
        studies = [each for each in studies if each not in beside]
        own += [text(*told)] if (told := earlier_studies.findings(beside)) else []
        if own:
            first, *rest = own
            assert isinstance(first, Paragraph)
            opening = text(_tie(inquiry, name, topics), *first.sentences)
            blocks += [Heading(say(f"discussion.heading.{name}")), opening, *rest]
    blocks += [
        Heading(say("discussion.heading.limits")),
        text(*_of_model(evidence)),
        text(*_of_data(evidence)),
    ]
    sheet = say("discussion.title") if earlier_studies.with_figures(evidence.project) else None
    return Subchapter("discussion", say("discussion.title"), blocks, sheet)


def _tie(inquiry: Inquiry, theme: str, topics: set[Topic]) -> Message | None:
    asking = [ordinal(k) for k, each in enumerate(inquiry.questions, 1) if topics.intersection(each.topics)]
    return say(f"discussion.tie.{theme}", questions=asking) if asking and inquiry.is_stated else None


def _of_model(evidence: Evidence) -> Iterator[Message]:
    if evidence.reservation:
        yield evidence.reservation
    elif evidence.cells("verification", "difference"):
        yield say("discussion.limit.verified")
    if (own := evidence.own) is None:
        yield say("discussion.limit.imported")
        return
    yield say("discussion.limit.nonlinear" if own.inelastic else "discussion.limit.linear")
    if own.inelastic and own.repairs:
        yield say("discussion.limit.unstrengthened")
    yield say("discussion.limit.base")
    yield say("discussion.limit.infill")
    if own.project.building.stairs:
        yield say("discussion.limit.stairs")
    designs = (each.members for each in (own, *(variant for _, variant in own.variants)))
    if any(each and each.of_kind("brace") and each.with_bars("column") for each in designs):
        yield say("gussets.braces.hybrid")


def _of_data(evidence: Evidence) -> Iterator[Message]:
    own, results = evidence.own, evidence.results
    research = evidence.project.research
    if assumed := assumed_data(research):
        yield say("discussion.limit.assumed", data=assumed)
    elif not research.origins:
        yield say("discussion.limit.data")
    if research.assumes("hazard") or research.assumes("soil"):
        yield say("discussion.limit.assumed_site")
    if own and own.history:
        suite = own.history.suite
        yield say(
            "discussion.limit.synthetic" if suite.synthetic else "discussion.limit.records",
            count=len(suite.pairs),
        )
    if results.members is None:
        yield say("discussion.limit.members")
    elif evidence.project.reinforcement.mode == "evaluate":
        yield say("discussion.limit.as_built")
    if results.repairs or evidence.variants:
        yield say("discussion.limit.prices")
    if open_ := evidence.with_status(Status.NOT_CHECKED):
        yield say("discussion.limit.open", subjects=listed(open_))
    elif not assumed:
        yield say("discussion.limit.this_building")

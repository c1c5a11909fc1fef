"""The abstract: the aims, the method, and the answers in the order of the questions."""

import re
from collections.abc import Iterator

from pyxl.project.document import Topic
from pyxl.report.members import brittle_walls
from pyxl.report.method import Method
from pyxl.report.research.evidence import listed
from pyxl.report.research.inquiry import Inquiry
from pyxl.report.research.member_answers import worsened_walls
from pyxl.report.research.plan import outline, trapezoid
from pyxl.report.research.sources import assumed_data
from pyxl.report.research.variant_answers import stiffeners_added
from pyxl.studies.verdicts.floors import diaphragm_faults
from pyxl.wording import Message, Text, Wording, catalogue, say

_ANALYSES = ("spectrum", "history", "pushover", "nonlinear")
_KEYWORDS = {
    Topic.DRIFT: "drift",
    Topic.PERFORMANCE: "performance",
    Topic.REINFORCEMENT: "design",
    Topic.CAPACITY: "evaluate",
    Topic.STRENGTHENING: "frp",
    Topic.VARIANTS: "variants",
    Topic.PUSHOVER: "pushover",
    Topic.NONLINEAR: "nonlinear",
}
_MOST_KEYWORDS = 5
_MOST_FAILURES = 4
# What an A4 page holds under a title. A longer abstract gives up the details of its method.
_MOST_LETTERS = 2600
_ESSENTIAL = ("front.subject", "front.aims", "front.ways", "front.from_outside", "front.assumed")


def abstract(inquiry: Inquiry, method: Method, translated: bool = False) -> list[list[Text]]:
    """`translated` is the one in the second language, in which what the user typed cannot stand."""
    opening: list[Text] = [*_aims(inquiry, translated), *_method(inquiry, method)]
    findings = list(_findings(inquiry))
    if sum(len(Wording().plain(each)) for each in (*opening, *findings)) > _MOST_LETTERS:
        opening = [each for each in opening if isinstance(each, Message) and each.key.startswith(_ESSENTIAL)]
    return [opening, findings]


def _as_clause(aim: str) -> str:
    aim = re.sub(r"^(untuk|to)\s+", "", aim, flags=re.IGNORECASE).rstrip(".; ")
    return aim if aim[1:2].isupper() else aim[:1].lower() + aim[1:]


def _spelled(count: int) -> Message:
    key = f"front.count.{count}"
    return say(key if key in catalogue("en") else "front.count.many", count=count)


def _aims(inquiry: Inquiry, translated: bool) -> Iterator[Message]:
    """The building's name is left to the title, since it is typed in one language."""
    project = inquiry.evidence.project
    building, site = project.building, inquiry.evidence.results.site
    use, location = f"front.use.{project.seismic.occupancy}", project.identity.location
    yield say(
        "front.subject",
        use=say(use if use in catalogue("en") else "front.use.other"),
        storeys=say("front.storeys", count=_spelled(building.storey_count))
        if building.storey_count > 1
        else say("front.one_storey"),
        height=building.height,
        plan=say("front.trapezoid") if trapezoid(outline(building)) else "",
        place=say("front.place", location=location) if location else "",
        risk=site.risk,
        site_class=site.soil.site_class,
    )
    rows = dict.fromkeys(
        each.lateral.system.row.replace(".", "") for each in inquiry.evidence.results.directions
    )
    yield say("front.system", systems=[say(f"front.systems.{each}") for each in rows])
    typed = [each.other_text if translated else each.text for each in project.research.aims]
    topics = dict.fromkeys(topic for each in inquiry.questions for topic in each.topics)
    aims: list[Text] = [say(f"research.brief_aim.{each.value}") for each in topics]
    if aims := list(map(_as_clause, typed)) if typed and all(typed) else aims:
        yield say("front.aims", aims=aims)


def _method(inquiry: Inquiry, method: Method) -> Iterator[Message]:
    own, standard = inquiry.evidence.own, inquiry.evidence.project.seismic.edition.standard
    ways = [say(f"method.keyword.{each}") for each in _ANALYSES if each in method.steps]
    motions: Text = ""
    if own and own.history:
        suite = own.history.suite
        key = "front.synthetic" if suite.synthetic else "front.recorded"
        motions = say(key if suite.pairs[1:] else f"{key}_one", count=_spelled(len(suite.pairs)))
    yield say("front.ways" if own else "front.from_outside", ways=ways, standard=standard, motions=motions)
    for step in ("design", "evaluate"):
        if step in method.steps:
            yield say(f"front.{step}")
    if assumed := assumed_data(inquiry.evidence.project.research):
        yield say("front.assumed", data=assumed)


def _findings(inquiry: Inquiry) -> Iterator[Text]:
    yield from inquiry.unasked_drift
    yield from dict.fromkeys(each for answer in inquiry.given for each in answer.brief)
    final = inquiry.evidence.final
    if final and final is not inquiry.evidence.own and (faults := diaphragm_faults(final)):
        yield say("diaphragms.fault.left", names=faults)
    yield from brittle_walls.in_brief(final, "own" if final is inquiry.evidence.own else "after")
    yield from [say("closing.work.worsened_walls")] if worsened_walls(inquiry.evidence) else ()
    yield from inquiry.irregularity
    if failures := [each for each in inquiry.other_failures if each not in inquiry.evidence.mended]:
        named = listed(failures[:_MOST_FAILURES])
        yield say("front.more_failures" if failures[_MOST_FAILURES:] else "front.failures", subjects=named)
        yield from [failures[0].finding] if [each.key for each in failures] == ["materials"] else ()
    if numbers := [k for k, each in enumerate(inquiry.questions, 1) if each.is_open]:
        yield say("front.open", numbers=numbers)


def keywords(inquiry: Inquiry, method: Method) -> list[Text]:
    asked = [_KEYWORDS.get(topic) for each in inquiry.questions for topic in each.topics]
    added = sorted({kind for each in inquiry.evidence.variants for kind in stiffeners_added(each)})
    fibre = ["fibre"] * any(each.method == "frp" for each in inquiry.evidence.results.repairs)
    names = dict.fromkeys(
        filter(None, [*asked, *fibre, *added, *(each for each in _ANALYSES[1::-1] if each in method.steps)])
    )
    words: list[Text] = [say(f"method.keyword.{each}") for each in names]
    return [*words[: _MOST_KEYWORDS - 1], inquiry.evidence.project.seismic.edition.standard]

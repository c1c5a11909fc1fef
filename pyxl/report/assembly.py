"""Puts the chapters, the front matter and the references round the findings."""

from collections.abc import Sequence

from pyxl.calc import Status
from pyxl.project.questions import unanswered
from pyxl.report.blocks import Chapter, Front, Report, Subchapter, Table
from pyxl.report.figures import Drawing
from pyxl.report.front import facts
from pyxl.report.method import Method, system_names
from pyxl.report.notation import notation
from pyxl.report.references import with_references
from pyxl.report.research.abstract import abstract, keywords
from pyxl.report.research.conclusions import closing_chapter
from pyxl.report.research.discussion import discussion_subchapter
from pyxl.report.research.evidence import Evidence
from pyxl.report.research.inquiry import inquire
from pyxl.report.research.method_chapter import method_chapter
from pyxl.report.topics import closing
from pyxl.report.topics.closing import Conclusions
from pyxl.wording import Text, say

_MOST_NAMED = 8


def assembled(
    conclusions: Conclusions, method: Method, body: Sequence[Subchapter], listings: Sequence[Subchapter]
) -> Report:
    project, identity = conclusions.results.project, conclusions.results.project.identity
    shown = {block.key: block for each in body for block in each.blocks if isinstance(block, Table | Drawing)}
    inquiry = inquire(
        Evidence(
            conclusions.results, conclusions.checks, list(conclusions.variants), conclusions.figures, shown
        )
    )
    results = [*body, closing.checks_subchapter(conclusions), discussion_subchapter(inquiry)]
    chapters = [
        method_chapter(inquiry, method),
        Chapter(4, say("closing.chapter_4"), results),
        closing_chapter(inquiry),
    ]
    front = Front(
        identity,
        abstract(inquiry, method),
        say("front.keywords", words=_with_commas(keywords(inquiry, method))),
        notation(
            [own for each in chapters if project.rules.shows(each.number) for own in each.sections],
            project.language,
        ),
        _facts(conclusions),
        _verdicts(conclusions),
        abstract(inquiry, method, translated=True),
    )
    report = Report(
        identity.title or identity.building,
        identity.author,
        closing.summary_subchapter(conclusions, inquiry.questions),
        chapters,
        list(conclusions.checks.values()),
        [each.reference for each in project.earlier if each.reference],
        listings,
        front,
        project.rules,
        warnings=list(unanswered(inquiry.questions)),
    )
    return with_references(report)


def _with_commas(words: Sequence[Text]) -> Text:
    return say("front.comma", first=words[0], rest=_with_commas(words[1:])) if words[1:] else words[0]


def _facts(conclusions: Conclusions) -> list[tuple[Text, Text]]:
    identity, site = conclusions.results.project.identity, conclusions.results.site
    return [
        (say("workbook.field.building"), identity.building),
        *[(say("method.row.location"), identity.location)] * bool(identity.location),
        (say("method.row.system"), system_names(conclusions.results)),
        (say("front.site"), f"{site.risk} / {site.soil.site_class} / {site.category}"),
        *facts(conclusions.figures),
    ]


def _verdicts(conclusions: Conclusions) -> list[Text]:
    """Short enough for one page, however much fails."""
    found: list[Text] = [closing.tally(conclusions.checks)]
    for status in (Status.NOT_OK, Status.NOT_CHECKED):
        subjects: list[Text] = [each.subject for each in closing.with_status(conclusions.checks, status)]
        if len(subjects) > _MOST_NAMED:
            subjects[_MOST_NAMED:] = [say("front.others", count=len(subjects) - _MOST_NAMED)]
        listed = subjects[-1:]
        for each in subjects[-2::-1]:
            listed = [say("front.semicolon", first=each, rest=listed[0])]
        found += [say(f"front.{status.value}", subjects=each) for each in listed]
    return [*found, *conclusions.recommendation]

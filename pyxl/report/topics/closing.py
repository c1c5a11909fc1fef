"""The list of all checks, and the summary that opens the result sheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pyxl.calc import Check, Status
from pyxl.project.document import KeyFigures
from pyxl.project.questions import Question, unanswered
from pyxl.report.blocks import Block, Heading, Items, Subchapter, Table
from pyxl.report.parts import FilledColumn, enumerated, field, series, table, text
from pyxl.report.topics.recap import governing_value, sentences_of
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.variants import Candidate
from pyxl.studies.verdicts.wording import Checks
from pyxl.system.version import VERSION
from pyxl.wording import Message, Ref, Text, Wording, joined, say

# Warnings on how the workbook was filled in, which are nothing to a reader of the results.
_OF_THE_WORKBOOK = ("input.title", "research.")
# Checks of what was typed, which are findings only when they fail.
_OF_INPUT = ("overrides", "system_fits")


@dataclass(frozen=True, eq=False)
class Conclusions:
    """What the summary says. `recommendation` names the best of the `variants`, and comes last."""

    results: BuildingResults
    figures: KeyFigures
    checks: Checks
    headlines: Sequence[Text]
    variants: Sequence[Candidate] = ()
    recommendation: Sequence[Text] = ()


def with_status(checks: Checks, status: Status) -> list[Check]:
    return [each for each in checks.values() if each.status is status]


def tally(checks: Checks) -> Message:
    failed, open_ = len(with_status(checks, Status.NOT_OK)), len(with_status(checks, Status.NOT_CHECKED))
    key = ("failed_and_open" if open_ else "failed") if failed else ("open" if open_ else "all_met")
    return say(
        f"closing.tally.{key}",
        total=len(checks),
        met=len(with_status(checks, Status.OK)),
        failed=failed,
        open=open_,
    )


def _open_item(check: Check) -> Text:
    """A finding that opens with its subject does not need it in front."""
    if check.key.startswith("members_"):
        # The table has given their least factor.
        return joined(*(each for each in sentences_of(check.finding) if each.key != "check.members.weakest"))
    words = Wording("en")
    is_named = words.plain(check.finding).startswith(words.plain(check.subject).split()[0])
    return check.finding if is_named else say("closing.fails", subject=check.subject, finding=check.finding)


def _check_table(key: str, checks: Checks, detail: FilledColumn) -> Table:
    rows = list(checks.values())
    return table(
        key,
        field("check", [each.subject for each in rows]),
        field("status", [each.status for each in rows]),
        detail,
        field("clause", [each.clause.text for each in rows]),
        caption=say("caption.checks"),
    )


def _recap(results: BuildingResults, checks: Checks) -> Table:
    values = [governing_value(results, each) for each in checks.values()]
    return _check_table("check_list", checks, field("result", values, label=say("recap.label")))


def _question_table(questions: Sequence[Question]) -> Table:
    """Shows the user how the typed questions were understood."""
    topics = [[say(f"workbook.choice.topic.{topic.value}") for topic in each.topics] for each in questions]
    states = ["open" if not each.topics else "partly" if each.lacking else "answered" for each in questions]
    return table(
        "questions",
        field(
            "question",
            [each.typed.text if each.typed else None for each in questions],
            label=say("workbook.choice.entry.question"),
        ),
        field(
            "topic", [series(each) if each else None for each in topics], label=say("workbook.field.topic")
        ),
        field("status", [say(f"research.state.{each}") for each in states]),
        caption=say("workbook.sheet.research.title"),
    )


def summary_subchapter(conclusions: Conclusions, questions: Sequence[Question]) -> Subchapter:
    project = conclusions.results.project
    warnings = dict.fromkeys((*conclusions.results.warnings, *unanswered(questions)))
    blocks: list[Block] = [text(each) for each in (*conclusions.headlines, *conclusions.recommendation)]
    unchecked = project.reinforcement.mode == "none"
    blocks += [
        text(tally(conclusions.checks), say("closing.scope") if unchecked else None),
        _check_table(
            "checks",
            conclusions.checks,
            field("finding", [each.finding for each in conclusions.checks.values()]),
        ),
    ]
    if project.research.questions:
        blocks.append(_question_table(questions))
    if warnings:
        blocks += [
            Heading(say("closing.warnings")),
            Items([joined(each.what, each.remedy) for each in warnings]),
        ]
    if project.fingerprint:
        blocks.append(text(say("closing.fingerprint", digest=project.fingerprint, version=VERSION)))
    return Subchapter("summary", say("closing.summary_title"), blocks, say("sheet.summary"))


def checks_subchapter(conclusions: Conclusions) -> Subchapter:
    results, checks = conclusions.results, conclusions.checks
    shown = {
        key: each
        for key, each in checks.items()
        if each.status is not Status.OK or not key.startswith(_OF_INPUT)
    }
    blocks: list[Block] = [
        text(
            say("closing.checks", table=Ref("check_list")),
            tally(shown),
            say("closing.before") if any(each.method for each in conclusions.results.repairs) else None,
        ),
        replace(_recap(results, checks), printed=_recap(results, shown)),
    ]
    if open_ := with_status(conclusions.checks, Status.NOT_CHECKED):
        blocks += enumerated(say("closing.unchecked"), [_open_item(each) for each in open_])
    warnings = conclusions.results.warnings
    if cautions := [each.what for each in warnings if not each.what.key.startswith(_OF_THE_WORKBOOK)]:
        blocks += enumerated(say("closing.cautions"), cautions)
    return Subchapter("checks", say("closing.checks_title"), blocks)

"""The last chapter: one conclusion for each question, whatever else fails, and what follows from them."""

import re
from collections.abc import Iterator, Sequence

from pyxl.calc import Check, Status
from pyxl.codes.atc40 import Level
from pyxl.project.questions import Question
from pyxl.report.blocks import Block, Chapter, Items, Subchapter
from pyxl.report.members import brittle_walls
from pyxl.report.parts import text
from pyxl.report.research.building_answers import extreme
from pyxl.report.research.building_meaning import AMPLE, checked_use
from pyxl.report.research.evidence import Evidence, listed
from pyxl.report.research.inquiry import Inquiry
from pyxl.report.research.member_answers import placed, weak_without_earthquake
from pyxl.report.research.sources import assumed_data
from pyxl.report.research.variant_answers import stiffeners_added, variant_name
from pyxl.report.storeys import storeys_named
from pyxl.report.strengthening.outcome import to_confirm
from pyxl.studies.loads.wall_bases import largest_uplift
from pyxl.studies.members import census
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.design_member import type_name
from pyxl.studies.results import Results
from pyxl.studies.verdicts.floors import diaphragm_remedies
from pyxl.studies.verdicts.frames import frames_by_themselves, governing
from pyxl.studies.verdicts.members import like_obstacles
from pyxl.studies.verdicts.wording import noun
from pyxl.wording import Message, Text, joined, say

_ADVISED_APART = (
    "record_",
    "history_model",
    "site_class",
    "overrides",
    "procedure",
    "materials",
    "joint_ties",
    "diaphragms",
)


def closing_chapter(inquiry: Inquiry) -> Chapter:
    advice = Items(list(dict.fromkeys(_suggestions(inquiry.evidence))))
    sections = [
        Subchapter("conclusions", say("closing.conclusions_title"), list(_conclusions(inquiry))),
        Subchapter(
            "suggestions", say("closing.suggestions_title"), [text(say("closing.suggestions")), advice]
        ),
    ]
    return Chapter(5, say("closing.chapter_5"), sections)


def _conclusion(inquiry: Inquiry, question: Question) -> Text:
    sentences = [each for answer in inquiry.answers_to(question) for each in answer.full]
    if question.is_open and question.typed:
        reasons = [say(f"research.lacks.{each}") for each in question.lacking if each != "topic"]
        key = "partly" if sentences else "because" if reasons else "wholly"
        sentences.append(say(f"research.open.{key}", question=question.typed.text, reasons=reasons))
    return joined(*dict.fromkeys(sentences))


def _conclusions(inquiry: Inquiry) -> Iterator[Block]:
    evidence, name = inquiry.evidence, inquiry.evidence.project.identity.building
    if inquiry.questions:
        yield text(say("answers.opening" if inquiry.is_stated else "closing.conclusions", name=name))
        yield Items([_conclusion(inquiry, each) for each in inquiry.questions])
    mended = evidence.mended
    others = [joined(*each.full) for each in inquiry.unasked]
    for check in inquiry.other_failures:
        told = say("answers.unmet_before" if check in mended else "answers.unmet", subject=noun(check))
        others.append(joined(told, check.finding, *(_mended(evidence, check) if check in mended else ())))
    if others:
        yield text(say("answers.other_failures"), others[0])
        yield from map(text, others[1:])
    brittle = brittle_walls.of_building(evidence.final, evidence.final is not evidence.own, figures=False)
    if closing := [*brittle, *inquiry.irregularity, *_reservations(evidence)]:
        yield text(*closing)


def _mended(evidence: Evidence, check: Check) -> Iterator[Message]:
    after = evidence.final
    directions = after.directions if after else ()
    direction = next((each for each in directions if check.key == f"frame_share_{each.name.lower()}"), None)
    if after and direction and (factors := frames_by_themselves(after, direction)):
        yield say("answers.mended_frames", **governing(after, factors))
    else:
        yield say("answers.mended")


def _reservations(evidence: Evidence) -> Iterator[Message]:
    if assumed := assumed_data(evidence.project.research):
        yield say("answers.assumed", data=assumed)
    if open_ := evidence.with_status(Status.NOT_CHECKED):
        yield say("answers.unchecked", subjects=listed(open_))
    if evidence.reservation:
        yield evidence.reservation
    findings = evidence.results.findings
    if findings and any(each.method for each in findings.repairs) and (names := to_confirm(findings)):
        yield say("answers.work.to_confirm", matters=[say(f"retrofit.open.{each}") for each in names])


def _advice(check: Check) -> Message:
    """`closing.advice.<subject>.<status>`, where the subject is a check's key less method and direction."""
    subject = re.sub(r"(?<=^drift)_.*|(?<=^members)_.*|(?<=^unproved)_.*|_[xy]$", "", check.key)
    if check.key.startswith(("nonlinear_runs", "nonlinear_drift")) and check.status is Status.NOT_CHECKED:
        subject = "nonlinear_suite"
    return say(f"closing.advice.{subject}.{check.status.value}")


def _suggestions(evidence: Evidence) -> Iterator[Text]:
    """What fails comes first, then what is left open, then further study."""
    own, results, mended = evidence.own, evidence.results, evidence.mended
    if weak := [each.member for each in weak_without_earthquake(evidence)] if results.repairs else []:
        yield say("answers.advice.urgent", members=placed(evidence.project.building, weak))
    yield from _on_strengthening(evidence)
    for check in (each for each in evidence.with_status(Status.NOT_OK) if each not in mended):
        if own and check.key.startswith("drift_"):
            yield _on_drift(evidence, own)
        elif check.key.startswith("members_") and results.members:
            yield from _on_members(
                results.members.of_kind(check.key.removeprefix("members_")), check, bool(results.repairs)
            )
        elif check.key != "retrofit" or _needs_more_than_remedies(evidence):
            yield _advice(check)
    yield from diaphragm_remedies(own.strengthened) if own and own.strengthened else ()
    yield from _on_variants(evidence)
    yield from [say("answers.advice.brittle")] * bool(brittle_walls.counted(evidence.final))
    if uplift := round(largest_uplift(own)) if own and own.members else 0:
        yield say(
            "answers.advice.uplift_before" if results.repairs else "answers.advice.uplift", force=uplift
        )
    yield from _on_layout(evidence, own) if own else ()
    for check in evidence.with_status(Status.NOT_CHECKED):
        is_designed = check.key.startswith("members_") and evidence.project.reinforcement.mode == "design"
        yield _on_open_rules(evidence) if is_designed else _advice(check)
    if assumed_data(evidence.project.research):
        yield say("answers.advice.real_data")
    if own is None:
        yield say("closing.their_model")
        return
    yield from [say("closing.foundation" if results.members else "closing.members")] * (not uplift)
    if own.history and own.history.suite.synthetic:
        yield say("closing.real_records")
    if not own.inelastic:
        yield say("closing.nonlinear")


def _on_open_rules(evidence: Evidence) -> Message:
    groups = evidence.results.members.groups if evidence.results.members else ()
    unknown = (pair for own in groups if own.criteria for pair in zip(own.criteria, own.unknown, strict=True))
    rules = [
        say(f"members.check.{name}") for name in dict.fromkeys(e.name for e, flags in unknown if flags.any())
    ]
    return say("answers.advice.open_rules" if rules else "answers.advice.uncovered", rules=rules)


def _needs_more_than_remedies(evidence: Evidence) -> bool:
    """A fault of the analysis, such as too few records, outlasts any strengthening and has its own advice."""
    after = evidence.strengthened_checks.values()
    return any(each.status is Status.NOT_OK and not each.key.startswith(_ADVISED_APART) for each in after)


def _on_strengthening(evidence: Evidence) -> Iterator[Message]:
    members, repairs = evidence.results.members, evidence.results.repairs
    if members and any(each.method for each in repairs):
        first = next((each for each in census.weakest_first(members) if each.factor < 1), None)
        yield (
            say(
                "answers.advice.strengthen_first",
                member=first.member.text(evidence.project.building),
                factor=safety_factor(first.factor),
            )
            if first
            else say("answers.advice.strengthen")
        )
        if any(
            not evidence.project.strengthening.prices[item].source for each in repairs for item in each.bill
        ):
            yield say("answers.advice.prices")


def _on_members(groups: Sequence[MemberGroup], check: Check, strengthened: bool) -> Iterator[Message]:
    """Each type that is too small, with the remedy for the worst of it."""
    worst = {each[0].members[0].name: each[0] for each in reversed(like_obstacles(groups))}
    for group in reversed(worst.values()):
        kind = say(f"answers.kind.{group.kind}.one")
        yield say(
            "answers.advice.resize", kind=kind, name=type_name(group.members[0]), remedy=group.reason or ""
        )
    if not strengthened and any(each.status is Status.NOT_OK and not each.too_small for each in groups):
        yield _advice(check)


def _on_drift(evidence: Evidence, results: Results) -> Message:
    places = []
    for direction in results.directions:
        judged = [name for name in direction.sways if f"drift_{name}_x" in evidence.checks]
        if beyond := {k for name in judged for k in extreme(results, direction, name).beyond}:
            storeys = storeys_named(results.project.building, beyond)
            places.append(say("answers.drift.place", storeys=storeys, direction=direction.name))
    return say("answers.advice.stiffen", places=places)


def _on_variants(evidence: Evidence) -> Iterator[Text]:
    found, rule = evidence.variants, evidence.project.strengthening.best_by
    winner, leader = brittle_walls.best_as_designed(found, rule)
    if winner and leader:
        yield say(
            "walls.passed_over.advice", name=variant_name(found, winner), leader=variant_name(found, leader)
        )
    elif winner and winner is not found[0]:
        form = "variant_needed" if found[0].failures else "variant"
        advice = say(
            f"answers.advice.{form}", name=variant_name(found, winner), rule=say(f"variants.rule.{rule}")
        )
        yield joined(advice, say("walls.brittle.advice")) if brittle_walls.counted(winner.results) else advice
        if "wall" in stiffeners_added(winner):
            yield say("answers.advice.openings")
    if any(len(each.subjects) > 1 for each in found):
        yield say("answers.advice.one_change")


def _on_layout(evidence: Evidence, results: Results) -> Iterator[Message]:
    present, use = set(results.regularity.present), checked_use(evidence, results)
    if present & {"H1a", "H1b"}:
        yield say("answers.advice.torsion")
    if present & {"V1a", "V1b"}:
        yield say("answers.advice.soft")
    if results.site.risk == "IV" and results.level is not Level.IMMEDIATE_OCCUPANCY:
        yield say("answers.advice.occupancy")
    is_sound = not evidence.with_status(Status.NOT_OK)
    if is_sound and use < AMPLE and results.members and results.project.reinforcement.mode == "design":
        yield say("answers.advice.economy", use=use)

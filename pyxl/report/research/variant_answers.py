"""The answers that set the building beside its variants, the nonlinear ones included."""

from collections.abc import Iterator, Sequence

from pyxl.calc import Status
from pyxl.report.members import brittle_walls
from pyxl.report.nonlinear import history, pushover
from pyxl.report.research.evidence import Answer, Evidence
from pyxl.report.variants.answer import conclusion, measure_of
from pyxl.studies.results import Results
from pyxl.studies.variants import Candidate, best
from pyxl.wording import Message, Text, money, say

_RESERVATIONS = ("variants.unconnected", "variants.spared", "variants.open")


def stiffeners_added(candidate: Candidate) -> set[str]:
    added = (each for each in candidate.differences if each.after and not each.before)
    return {each.kind for each in added} & {"wall", "brace"}


def variant_name(found: Sequence[Candidate], one: Candidate) -> Message:
    """By what it adds, where that tells it from the others: its own name is in one language only."""
    if one is found[0]:
        return say("answers.variants.base")
    kinds = stiffeners_added(one)
    if len(kinds) == 1 and [stiffeners_added(each) for each in found].count(kinds) == 1:
        return say(f"answers.variants.with_{kinds.pop()}")
    return say("answers.variants.named", name=one.name)


def variants(evidence: Evidence) -> Answer | None:
    if not (found := evidence.variants):
        return None
    measure, rule = measure_of(found), evidence.project.strengthening.best_by
    scores = [
        say(
            "answers.variants.score",
            name=variant_name(found, each),
            value=say(f"variants.value.{measure}", value=each.shown(measure)),
        )
        for each in found
    ]
    brief = [say(f"answers.variants.scores.{measure}", scores=scores)]
    chosen, leader = brittle_walls.best_as_designed(found, rule)
    by, instead = say(f"variants.rule.{rule}"), []
    if chosen and leader:
        name, other = variant_name(found, chosen), variant_name(found, leader)
        instead = [
            say("walls.passed_over.choice", name=name, leader=other, rule=by),
            *brittle_walls.in_brief(leader.results, "passed_over"),
        ]
    if any(not each.other_terms for each in found[1:]):
        costs = [money(each.cost) for each in found]
        brief.append(say("answers.variants.costs", costs=costs))
        key = "answers.variants.best" if any(each.failures for each in found) else "answers.variants.all_pass"
        brief += instead or [
            say(key, name=variant_name(found, chosen), rule=by) if chosen else say("answers.variants.none")
        ]
    is_plain = not any(each.other_terms for each in found)
    full = [*_choice(found, chosen, rule)] if chosen and is_plain else conclusion(found)
    if chosen and chosen is not found[0]:
        # Straight after the sentence that chooses, where that comes first.
        at = 1 if is_plain else len(full)
        tell = brittle_walls.of_choice if is_plain else brittle_walls.of_variant
        full[at:at] = tell(chosen.results, variant_name(found, chosen), figures=False)
        brief += brittle_walls.in_brief(chosen.results, "choice")
    if instead and is_plain:
        full[:1] = instead
    return Answer(full, brief)


def change(before: float, after: float) -> Message:
    percent = round(100 * (after / before - 1), 1)
    way = "same" if not percent else "up" if percent > 0 else "down"
    return say(f"discussion.change.{way}", percent=abs(percent))


def _choice(found: list[Candidate], chosen: Candidate, rule: str) -> Iterator[Message]:
    """Among rivals on equal terms: the best, then what each variant gains and costs against the base."""
    base, *others = found
    yield say("answers.variants.chosen", name=variant_name(found, chosen), rule=say(f"variants.rule.{rule}"))
    for each in sorted(others, key=lambda own: own is not chosen):
        yield say(
            "answers.variants.against_base",
            name=variant_name(found, each),
            drift=say("variants.value.drift", value=each.shown("drift")),
            change=change(base.score("drift"), each.score("drift")),
            times=each.score("base_shear") / base.score("base_shear"),
            cost=money(each.cost),
        )
    if failing := [variant_name(found, each) for each in found if each.failures]:
        yield say("answers.variants.failing", names=failing)
    if chosen is not base and best(found, "cost") is base:
        yield say("answers.variants.base_suffices", cost=money(base.cost))
    if confounded := [variant_name(found, each) for each in others if len(each.subjects) > 1]:
        yield say("answers.variants.confounded", names=confounded)
    yield from (each for each in conclusion(found) if each.key in _RESERVATIONS)


def _of_each_building(evidence: Evidence, findings: Sequence[Text], check: str) -> Answer:
    """`findings` are the base building's, then each variant's."""
    base, *others = findings
    judged = [each for key, each in evidence.checks.items() if key.startswith(check)]
    fails = [say(f"answers.fails.{check}")] * any(each.status is Status.NOT_OK for each in judged)
    named = [
        say("answers.variants.finding", name=candidate.name, finding=each)
        for candidate, each in zip(evidence.variants[1:], others, strict=True)
    ]
    return Answer([base, *(each.finding for each in judged), *named], [base, *fails], (check,))


def _studied(results: Results) -> list[Results]:
    return [results, *(each for _, each in results.variants)]


def pushed(evidence: Evidence) -> Answer | None:
    results = evidence.own
    if not (results and results.inelastic and results.inelastic.pushes):
        return None
    found = [pushover.finding(each.inelastic.pushes) for each in _studied(results) if each.inelastic]
    return _of_each_building(evidence, found, "pushover")


def shaken(evidence: Evidence) -> Answer | None:
    results = evidence.own
    if not (results and results.inelastic and results.inelastic.histories):
        return None
    histories = [each.inelastic.histories for each in _studied(results) if each.inelastic]
    return _of_each_building(
        evidence, [history.finding(each) for each in histories if each], "nonlinear_drift"
    )

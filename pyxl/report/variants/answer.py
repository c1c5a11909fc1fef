"""The comparison in words, as the subchapter, the abstract and the conclusions give it."""

from collections.abc import Iterator, Sequence

from pyxl.report.members.brittle_walls import best_as_designed
from pyxl.report.variants.comparison import moved, scaling_cause
from pyxl.studies.variants import MILLION, Candidate, best, rank, ranked
from pyxl.wording import Message, money, say


def subject_names(subjects: Sequence[str]) -> list[Message]:
    return [say(f"variants.subject.{each}") for each in subjects]


def measure_of(found: list[Candidate]) -> str:
    """The one that stands beside cost."""
    rule = found[0].results.project.strengthening.best_by
    return "drift" if rule == "cost" else rule


def _value(one: Candidate, rule: str) -> Message:
    if rule == "cost":
        return money(one.cost)
    return say(f"variants.value.{rule}", value=one.shown(rule))


def orders(found: list[Candidate]) -> Iterator[Message]:
    for rule in (measure_of(found), "cost"):
        listed = [
            say("variants.scored", name=each.name, value=_value(each, rule)) for each in ranked(found, rule)
        ]
        yield say("variants.order", rule=say(f"variants.rule.{rule}"), listed=listed)


def conclusion(found: list[Candidate]) -> list[Message]:
    rivals = [each for each in found[1:] if not each.other_terms]
    pool = rivals if len(rivals) > 1 else [found[0], *rivals]
    sentences = list(_trade(pool, measure_of(found))) if rivals else []
    sentences += [say("variants.unconnected")] * (not found[0].connected)
    for each in (each for each in found if each.other_terms):
        sentences += [_effect(found[0], each), *scaling_cause(found[0], each)]
    passing, failing = (
        [each.name for each in found if bool(each.failures) is fails] for fails in (False, True)
    )
    standing = "some" if passing and failing else "all" if passing else "none"
    sentences.append(say(f"variants.pass.{standing}", passing=passing, failing=failing))
    sentences += [
        say("variants.spared", name=each.name, count=len(each.spared))
        for each in found
        if each.spared and not each.failures
    ]
    sentences += _choice(found) if rivals else ()
    sentences += [
        say("variants.confounded", name=each.name, subjects=subject_names(each.subjects))
        for each in found
        if len(each.subjects) > 1
    ]
    return sentences


def _trade(pool: list[Candidate], rule: str) -> Iterator[Message]:
    """The leader by the measure against the cheapest, or the next if it is the cheapest too; then the
    rest."""
    first, second, *_ = ranked(pool, rule)
    cheapest = ranked(ranked(pool, rule), "cost")[0]
    other = second if cheapest is first else cheapest
    saving = abs(first.cost - other.cost)
    measure = "level" if rank(pool, other, rule) == 1 else "less"
    cost = "level" if round(saving / MILLION, 1) == 0 else "less" if cheapest is first else "more"
    yield say(
        f"variants.trade.{measure}_{cost}",
        first=first.name,
        other=other.name,
        measure=say(f"variants.measure.{rule}"),
        own=_value(first, rule),
        others=_value(other, rule),
        saving=money(saving),
    )
    if rest := [
        say("variants.beside", name=each.name, value=_value(each, rule), cost=_value(each, "cost"))
        for each in ranked(pool, rule)
        if each not in (first, other)
    ]:
        yield say("variants.rest", listed=rest, first=first.name, cost=_value(first, "cost"))


def _effect(base: Candidate, one: Candidate) -> Message:
    changes = {rule: moved(base.score(rule), one.score(rule)) for rule in ("base_shear", "drift", "cost")}
    return say("variants.effect", name=one.name, terms=subject_names(one.other_terms), **changes)


def _choice(found: list[Candidate]) -> Iterator[Message]:
    rule = found[0].results.project.strengthening.best_by
    winner, leader = best_as_designed(found, rule)
    cheapest, by = best(found, "cost"), say(f"variants.rule.{rule}")
    if winner is None or cheapest is None:
        nearest = min((each for each in ranked(found, rule) if each.competes), key=lambda c: len(c.failures))
        yield say("variants.none", name=nearest.name, count=len(nearest.failures))
        return
    all_pass = all(each.competes and not each.failures for each in found)
    if leader:
        yield say("walls.passed_over.choice", name=winner.name, leader=leader.name, rule=by)
    else:
        yield say(
            "variants.best_of_all" if all_pass else "variants.best",
            name=winner.name,
            rule=by,
            score=_value(winner, rule),
        )
    if cheapest is not winner:
        yield say("variants.cheapest", name=cheapest.name, cost=_value(cheapest, "cost"))
    if winner.unchecked:
        yield say("variants.open", name=winner.name, count=len(winner.unchecked))

"""The verdicts on each kind of member and on their materials."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Check, Clause, Status, at_most, worst
from pyxl.codes.sni1729 import braces
from pyxl.codes.sni2847 import basis as concrete
from pyxl.project.building import Building
from pyxl.project.stairs import short_columns
from pyxl.studies.members.criteria import CAPACITY_DESIGN, NATURES, MemberGroup, safety_factor, statuses_of
from pyxl.studies.members.deflections import DEFLECTION_CHECKS
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.study import MemberResults
from pyxl.studies.verdicts.materials import material_check
from pyxl.studies.verdicts.wording import Verdicts
from pyxl.wording import Message, Number, Text, joined, say, symbol

_MOST_NAMED = 3
_MEMBER_CLAUSES = {
    "beam": concrete.section("9, 18"),
    "column": concrete.section("10, 18"),
    "wall": concrete.section("11, 18.10"),
    "slab": concrete.section("7, 8"),
    "stair": concrete.section("7"),
    "brace": Clause(braces.STEEL, "D, E"),
}


def like_obstacles(groups: Sequence[MemberGroup]) -> list[list[MemberGroup]]:
    """Groups with no bars that share a type, a rule and a remedy; each list, and all, from the worst."""
    found = defaultdict(list)
    small = (each for each in groups if each.too_small)
    for group in sorted(small, key=lambda each: round(each.factors.min(initial=1.0), 6)):
        rule = group.criteria[group.factors.min(axis=1).argmin()].name if group.criteria else ""
        found[group.members[0].name, rule, group.reason].append(group)
    return list(found.values())


def undesigned_text(building: Building, group: MemberGroup, others: Sequence[MemberGroup] = ()) -> Text:
    """Which members have no bars, the rule that stops the worst of them with its numbers, and the remedy."""
    names: list[Text] = [each.text(building) for own in (group, *others) for each in own.members]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [say("structure.others", count=len(names) - _MOST_NAMED + 1)]
    said = say("check.members.undesigned", name=type_name(group.members[0]), members=names)
    if not group.criteria:
        return joined(said, group.reason or "")
    number, index = np.unravel_index(group.factors.argmin(), group.factors.shape)
    criterion = group.criteria[number]
    demand, capacity = (
        say(
            "members.value",
            symbol=symbol(each.symbol),
            value=Number(float(np.broadcast_to(each.value, len(group.members))[index]), each.digits),
            unit=f" {each.unit}".rstrip(),
        )
        for each in (criterion.demand, criterion.capacity)
    )
    rule = say(f"members.check.{criterion.name}")
    numbers = say(
        "check.members.obstacle", rule=rule, clause=criterion.clause.text, demand=demand, capacity=capacity
    )
    by = np.broadcast_to(criterion.by, len(group.members))[index]
    own_strength = [say("members.reason.capacity_shear")] * bool(
        criterion.name == "shear" and by == CAPACITY_DESIGN
    )
    return joined(said, numbers, *own_strength, group.reason or "")


def open_clauses(group: MemberGroup, index: int) -> list[Message]:
    """What is not covered for one member, and its checks that lack their data."""
    unknown = {
        each.name: each for each, own in zip(group.criteria, group.unknown[:, index], strict=True) if own
    }
    found = [
        (each.name, each.clause) for each in group.uncovered(index) if unknown.keys().isdisjoint(each.checks)
    ]
    found += [(say(f"members.check.{name}"), each.clause) for name, each in unknown.items()]
    return [say("members.placed", name=name, place=clause.text) for name, clause in found]


def _causes(building: Building, groups: list[MemberGroup]) -> Iterator[Text]:
    """The checks that fail, the first few members for which design found no bars, and what is left open."""
    barred = [each for each in groups if not each.too_small]
    failing = [each for group in barred for each in group.criteria if not each.passes]
    for nature in NATURES:
        if own := dict.fromkeys(each.name for each in failing if each.nature == nature):
            yield say(f"check.members.failing_{nature}", names=[say(f"members.check.{name}") for name in own])
    for worst_off, *others in like_obstacles(groups)[:_MOST_NAMED]:
        yield undesigned_text(building, worst_off, others)
    left = (
        each
        for group in barred
        for index, status in enumerate(group.statuses)
        if status is Status.NOT_CHECKED and group.criteria
        for each in open_clauses(group, index)
    )
    if names := list(dict.fromkeys(left)):
        yield say("check.members.open", names=names)
        pairs = (
            each
            for group in barred
            if group.criteria
            for each in zip(group.members, group.statuses, strict=True)
        )
        first = next(member for member, status in pairs if status is Status.NOT_CHECKED)
        if set(statuses_of(groups)) != {Status.NOT_CHECKED}:
            yield say("check.members.first_open", member=first.text(building))


def _deflection(building: Building, members: MemberResults, brittle: bool) -> Iterator[Check]:
    """A member with no bars is still excused by its depth."""
    groups = [each for each in members.groups if each.kind in ("beam", "slab", "stair")]
    thin = {
        m
        for g in members.preliminary
        if g.kind in ("beam", "slab")
        for m, f in zip(g.members, g.factors[: 2 if g.kind == "slab" else 1].min(axis=0), strict=True)
        if not at_most(1.0, f)
    }
    softest: Text = ""
    statuses, largest = [], 0.0
    for group in groups:
        own = [k for k, each in enumerate(group.criteria) if each.name in DEFLECTION_CHECKS]
        if own:
            left = (rule for k in range(len(group.members)) for rule in group.uncovered(k))
            statuses += [Status.NOT_CHECKED for rule in left if rule.title == "crossed_deflection"]
            statuses += [status for k in own for status in group.verdicts[k]]
            computed = [k for k in own if group.criteria[k].name != "least_depth"]
            used = (1 / group.factors[computed]).max(axis=0, initial=0.0)
            if round(float(used.max()), 9) > round(largest, 9):
                largest, softest = float(used.max()), group.members[used.round(9).argmax()].text(building)
        else:
            excused = members.preliminary and group.kind != "stair" and thin.isdisjoint(group.members)
            statuses.append(Status.OK if excused and not brittle else Status.NOT_CHECKED)
    if statuses and members.preliminary:
        status, verdict = worst(statuses), Verdicts("deflection", concrete.section("7.3, 8.3, 9.3, 24.2"))
        form = "computed" if status is Status.OK and largest else None
        yield verdict(status, form, percent=100 * largest, member=softest)


def member_checks(found: Findings) -> Iterator[Check]:
    building, members = found.project.building, found.members
    yield material_check(found.project, found.special, members.uses_plain_bars)
    yield from _deflection(building, members, found.project.reinforcement.detailing.brittle_finishes)
    for kind, clause in _MEMBER_CLAUSES.items():
        if not (groups := members.of_kind(kind)):
            continue
        statuses = statuses_of(groups)
        counts = {status.value: statuses.count(status) for status in Status}
        mixed = counts["not_ok"] and counts["not_checked"]
        form = (
            "mixed"
            if mixed
            else "all_fail"
            if counts["not_ok"] == len(statuses) > 1
            else "all_open"
            if counts["not_checked"] == len(statuses) > 1
            else worst(statuses).value
        )
        findings: list[Text] = [
            say(
                f"check.members.{form}",
                kind=say(f"members.plural.{kind}"),
                total=len(statuses),
                **counts,
            )
        ]
        findings += _causes(building, groups)
        if weakest := members.weakest(kind):
            group, index = weakest
            findings.append(
                say(
                    "check.members.weakest",
                    factor=safety_factor(group.strength_factors[index]),
                    member=group.members[index].text(building),
                )
            )
        if kind == "column":
            findings += _failing_at_landings(building, members.with_bars(kind))
        if kind == "stair" and {each.status for each in members.landings} == {Status.OK}:
            least = min(each.strength_factors.min() for each in members.landings)
            findings.append(say("stairs.verdict", factor=safety_factor(least)))
        subject = say("check.members.subject", kind=say(f"members.plural.{kind}"))
        yield Check(f"members_{kind}", subject, worst(statuses), joined(*findings), clause)


def _failing_at_landings(building: Building, groups: Sequence[MemberGroup]) -> list[Message]:
    """A larger column is a stronger one, and draws more shear; the remedy is to part the landing from it."""
    short = short_columns(building)
    names = {
        member.position(building)
        for group in (groups if short else ())
        for each, verdicts in zip(group.criteria, group.verdicts, strict=True)
        for member, status in zip(group.members, verdicts, strict=True)
        if (each.name, status) == ("shear", Status.NOT_OK) and (member.storey, *member.points) in short
    }
    return [say("stairs.short.failing", columns=sorted(names)), say("stairs.short.part")] if names else []

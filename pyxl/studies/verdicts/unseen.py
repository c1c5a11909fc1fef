"""The verdicts on the hoops in a standing special frame's joints, and over the laps of its beams."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from pyxl.calc import Check, Status
from pyxl.codes.sni2847.basis import section
from pyxl.studies.jackets.jacketed_column import JacketedColumn
from pyxl.studies.members import unseen
from pyxl.studies.members.criteria import Criterion, MemberGroup
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.study import MemberResults
from pyxl.studies.verdicts.wording import Checks, Verdicts
from pyxl.wording import Number, say

UNSEEN = ("joint_ties", "beam_laps")


def _judged(
    members: MemberResults, kind: str, criteria: Callable[[Any], Iterable[Criterion]]
) -> list[MemberGroup]:
    typed = (each for each in members.with_bars(kind) if each.check and not each.chosen)
    groups = (MemberGroup(e.members, criteria=tuple(criteria(e.check)), check=e.check) for e in typed)
    return [each for each in groups if each.applies.any()]


def _failing(groups: Iterable[MemberGroup]) -> set[Hashable]:
    pairs = (pair for each in groups for pair in zip(each.members, each.statuses, strict=True))
    return {member.whole for member, status in pairs if status is Status.NOT_OK}


def unconfined_joints(members: MemberResults) -> set[Hashable]:
    """By the columns under them."""
    return _failing(_judged(members, "column", unseen.joint_ties))


def _counts(found: Findings, groups: list[MemberGroup]) -> dict[str, Any]:
    """How many are judged and fail, and the worst of them."""
    group = min(groups, key=lambda each: round(each.factors.min(), 6))
    number, index = np.unravel_index(group.factors.round(6).argmin(), group.factors.shape)
    criterion = group.criteria[number]
    demand, capacity = (
        Number(float(each.at(int(index)).value), each.digits)
        for each in (criterion.demand, criterion.capacity)
    )
    judged = {e.members[k].whole for e in groups for k in np.flatnonzero(e.applies.any(axis=0))}
    form = "amount" if criterion.name == "confinement" else "spacing"
    total, count = len(judged), len(_failing(groups))
    return {
        "total": total,
        "count": count,
        "share": say(f"check.joint_ties.{'all' if count == total else 'some'}", count=count, total=total),
        "member": group.members[index].text(found.project.building),
        "shortfall": say(f"check.joint_ties.{form}", demand=demand, capacity=capacity),
    }


def unseen_checks(found: Findings) -> Iterator[Check]:
    """Only a jacket's hoops are known to pass through a joint, and no beam is known to have a lap."""
    if found.project.reinforcement.mode != "evaluate":
        return
    if joints := _judged(found.members, "column", unseen.joint_ties):
        counts, are_new = _counts(found, joints), all(isinstance(e.check, JacketedColumn) for e in joints)
        status = Status.NOT_OK if counts["count"] else Status.OK if are_new else Status.NOT_CHECKED
        yield Verdicts("joint_ties", section("18.8.3"))(status, **counts)
    if beams := _judged(found.members, "beam", lambda beam: [unseen.lap_hoops(beam)]):
        counts = _counts(found, beams)
        status = Status.NOT_CHECKED if counts["count"] else Status.OK
        yield Verdicts("beam_laps", section("18.6.3.3"))(status, **counts)


def unmet(checks: Checks) -> list[Check]:
    return [checks[key] for key in UNSEEN if key in checks and checks[key].status is not Status.OK]

"""Why some beams and columns have concrete jackets where their neighbours have something lighter."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.project.building import Building
from pyxl.report.members.rows import levels
from pyxl.report.parts import series
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.findings import Findings
from pyxl.studies.retrofit.remedy import Repair, faults_of
from pyxl.wording import Message, say

_MOST_NAMED = 4


def why_jackets(findings: Findings) -> list[Message]:
    return [*_of_beams(findings), *_of_joints(findings)]


def _left_by_casings(repair: Repair) -> tuple[str, ...]:
    """The rules that every lighter method that was tried leaves unmet, on a member that got a jacket."""
    tried = [each.faults for each in repair.offers if each.method != "concrete" and each.scheme]
    if repair.method != "concrete" or repair.typed or not tried:
        return ()
    return tuple(name for name in tried[0] if all(name in each for each in tried))


def _where(building: Building, repairs: Sequence[Repair]) -> dict[str, object]:
    names = list(dict.fromkeys(each.member.position(building) for each in repairs))
    places = series(names)
    if len(names) > _MOST_NAMED:
        places = say("retrofit.jacketed.and_more", first=names[0], second=names[1], count=len(names) - 2)
    return {"places": places, "levels": levels(building, [each.member for each in repairs])}


def _of_beams(findings: Findings) -> Iterator[Message]:
    building, alike = findings.project.building, defaultdict(list)
    beams = [each for each in findings.repairs if each.member.kind == "beam"]
    for beam in beams:
        if names := _left_by_casings(beam):
            alike[names].append(beam)
    for names, own in alike.items():
        rules = [say(f"members.check.{each}") for each in names]
        yield say("retrofit.jacketed.beams", names=rules, **_where(building, own))
        places = {each.member.points for each in own if each.member.points}
        wrapped = [each for each in beams if each.method == "frp" and each.member.points in places]
        if wrapped and not any(each.name in names for beam in wrapped for each in faults_of(*beam.was)):
            yield say("retrofit.jacketed.others", levels=levels(building, [e.member for e in wrapped]))


def _joint_shears(group: MemberGroup, index: int) -> dict[str, tuple[float, float]]:
    """Demand and strength, by direction."""
    return {
        each.place: (float(each.demand.at(index).value), float(each.capacity.at(index).value))
        for each, factor in zip(group.criteria, group.factors[:, index], strict=True)
        if each.name == "joint_shear" and np.isfinite(factor)
    }


def _of_joints(findings: Findings) -> Iterator[Message]:
    """A joint's shear comes from what its beams can pull, so only their strengthening raises it."""
    raised = []
    for repair in (each for each in findings.repairs if "joint_shear" in _left_by_casings(each)):
        old, new = _joint_shears(*repair.was), _joint_shears(repair.after, repair.index)
        if all(demand <= strength for demand, strength in old.values()):
            raised += [(repair, *old[k], new[k][0]) for k in old if k in new and new[k][0] > old[k][1]]
    if raised:
        building = findings.project.building
        repair, before, strength, after = max(raised, key=lambda each: round(each[3] / each[2], 6))
        yield say(
            "retrofit.jacketed.joints",
            **_where(building, [each[0] for each in raised]),
            member=repair.member.text(building),
            before=before,
            after=after,
            strength=strength,
        )

"""The verdicts on each kind of member, on their materials and on their FRP."""

import math
from collections.abc import Iterator, Sequence

from pyxl.calc import Check, Clause, Status, at_most, worst
from pyxl.codes.sni1729 import braces
from pyxl.codes.sni2847 import basis as concrete
from pyxl.codes.sni2847 import frames
from pyxl.codes.sni8971 import basis as frp
from pyxl.project.building import Beam, Column
from pyxl.project.outside import ImportedMember
from pyxl.studies.members.criteria import MemberGroup, safety_factor, statuses_of
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.studies.verdicts.wording import Verdicts
from pyxl.wording import Message, joined, say

_MOST_TYPES_NAMED = 3
_MEMBER_CLAUSES = {
    "beam": concrete.section("9, 18"),
    "column": concrete.section("10, 18"),
    "wall": concrete.section("11, 18.10"),
    "slab": concrete.section("7, 8"),
    "stair": concrete.section("7"),
    "brace": Clause(braces.STEEL, "D, E"),
}


def _causes(groups: list[MemberGroup]) -> Iterator[Message]:
    """The checks that fail, and the first few types for which design found no bars."""
    if failing := dict.fromkeys(each.name for group in groups for each in group.criteria if not each.passes):
        yield say("check.members.failing", names=[say(f"members.check.{name}") for name in failing])
    small = {type_name(group.members[0]): group.reason for group in reversed(groups) if group.too_small}
    for name, reason in list(small.items())[:_MOST_TYPES_NAMED]:
        yield say("check.members.too_small", name=name, reason=reason)


def member_checks(found: Findings) -> Iterator[Check]:
    building, members = found.project.building, found.members
    yield _materials(found)
    thin = list(
        dict.fromkeys(
            say(f"members.plural.{g.kind}")
            for g in members.preliminary
            if g.status is Status.NOT_OK and g.kind in ("beam", "slab")
        )
    )
    if members.preliminary:
        yield Verdicts("deflection", concrete.section("7.3.1, 8.3.1, 9.3.1"))(
            Status.NOT_CHECKED if thin else Status.OK, kinds=thin
        )
    for kind, clause in _MEMBER_CLAUSES.items():
        if not (groups := members.of_kind(kind)):
            continue
        statuses = statuses_of(groups)
        counts = {status.value: statuses.count(status) for status in Status}
        mixed = counts["not_ok"] and counts["not_checked"]
        findings = [
            say(
                f"check.members.{'mixed' if mixed else worst(statuses).value}",
                kind=say(f"members.plural.{kind}"),
                total=len(statuses),
                **counts,
            )
        ]
        findings += _causes(groups)
        if weakest := members.weakest(kind):
            group, index = weakest
            findings.append(
                say(
                    "check.members.weakest",
                    factor=safety_factor(group.strength_factors[index]),
                    member=group.members[index].text(building),
                )
            )
        subject = say("check.members.subject", kind=say(f"members.plural.{kind}"))
        yield Check(f"members_{kind}", subject, worst(statuses), joined(*findings), clause)
    if members.of_kind("brace"):
        yield Verdicts("braces", Clause(braces.SEISMIC, "F2.6"))(Status.NOT_CHECKED)
    if found.repairs:
        mended = sum(each.mended for each in found.repairs)
        yield Verdicts("frp", Clause(frp.STANDARD, "9–12"))(
            Status.of(mended == len(found.repairs)),
            total=len(found.repairs),
            mended=mended,
            left=len(found.repairs) - mended,
            area=sum((measure.area for each in found.repairs for measure in each.measures), 0.0),
        )


def _materials(found: Findings) -> Check:
    building = found.project.building
    members = found.members
    detailing = found.project.reinforcement.detailing
    outside = found.project.outside
    with_sections: Sequence[ImportedMember | Column | Beam] = (
        outside.members if outside and outside.governs else (*building.columns, *building.beams)
    )
    materials = [each.section.material for each in with_sections if each.section] + [
        each.material for each in building.walls
    ]
    strengths = [each.strength for each in materials if each.kind == "concrete"]
    fc = min(strengths or [slab.material.strength for slab in building.slabs], default=math.inf)
    least_fc, most_fy = (
        (frames.LEAST_SPECIAL_FC, frames.MOST_SPECIAL_FY)
        if found.special
        else (frames.LEAST_FC, frames.MOST_FY)
    )
    faults = {
        "weak_concrete": not at_most(least_fc, fc),
        "strong_steel": not at_most(detailing.fy_deformed, most_fy),
        "plain_bars": members.uses_plain_bars,
    }
    fault = next((name for name, occurs in faults.items() if occurs), None)
    verdict = Verdicts("materials", concrete.section("19.2.1.1, 20.2"))
    return verdict(
        Status.of(fault is None), fault, fc=fc, least=least_fc, fy=detailing.fy_deformed, most=most_fy
    )

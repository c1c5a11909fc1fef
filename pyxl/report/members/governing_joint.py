"""The joint whose shear governs, where it is not the worked column's own."""

from collections.abc import Iterator, Sequence

from pyxl.calc import Status
from pyxl.report.blocks import Block
from pyxl.report.members.account import Account
from pyxl.report.members.joints import joint_table
from pyxl.report.members.rows import CheckRow
from pyxl.report.members.worked import worked_check
from pyxl.report.parts import text
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.wording import Ref, say

# Safety factors closer than this are printed alike.
_ALIKE = 0.0005


def weaker_joint(findings: Findings, own: Sequence[CheckRow]) -> CheckRow | None:
    """The weakest at the head of any column, unless that of `own`, one column's checks, is as weak."""
    rows = (
        CheckRow(group, number, index)
        for group in findings.members.of_kind("column")
        for number, each in enumerate(group.criteria)
        if each.name == "joint_shear"
        for index in group.applies[number].nonzero()[0].tolist()
    )
    judged = [each for each in rows if each.status is not Status.NOT_CHECKED]
    worst = min(judged, key=lambda each: round(each.factor, 6), default=None)
    if worst is None or any(each in judged and each.factor < worst.factor + _ALIKE for each in own):
        return None
    return worst


def joint_blocks(findings: Findings, row: CheckRow, account: Account, key: str) -> Iterator[Block]:
    name = row.member.text(findings.project.building)
    beams = joint_table(findings, row.member, f"{key}_governing_joint", name, head_only=True)
    yield text(
        say("members.governing_joint.lead", member=name, name=type_name(row.member, row.group.mark)),
        say("members.governing_joint.its_beams", table=Ref(beams.key)) if beams else None,
    )
    yield from filter(None, [beams])
    yield from worked_check(findings, row, account, key)

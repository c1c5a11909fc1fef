"""The beams at the two joints of a worked column, from which its capacity design starts."""

import math
from collections import Counter
from collections.abc import Iterator

from pyxl.project.reinforcement import written
from pyxl.report.blocks import Cell, Table
from pyxl.report.parts import field, symbolic, table
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignModel, JointBeam
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.joint_demands import joint_beams
from pyxl.wording import Message, joined, say

Checks = dict[DesignMember, tuple[BeamCheck | None, int]]
# The cosine of 5°.
_ON_AXIS = 0.996


def beam_checks(findings: Findings) -> Checks:
    return {m: (g.check, k) for g in findings.members.of_kind("beam") for k, m in enumerate(g.members)}


def _rows(model: DesignModel, beams: tuple[JointBeam, ...], checks: Checks) -> Iterator[tuple[Cell, ...]]:
    for beam, entering in zip(beams, joint_beams(model, beams, checks) or (), strict=True):
        check, row = checks[model.beams[beam.beam].member]
        if check is None:
            continue
        (x, y), zone = beam.towards, check.zones[check.end_zones[beam.end]]
        way = "X" if abs(x) > _ON_AXIS else "Y" if abs(y) > _ON_AXIS else ""
        slab = check.flange_steel[row]
        moments = (round(each, 6) for each in (*entering.bars.nominal, *entering.bars.probable))
        angle = f"{round(math.degrees(math.atan2(y, x))) % 180}°"
        side = str(check.bars.side) if check.bars.side else None
        yield way or angle, written(zone.top), written(zone.bottom), side, round(float(slab), 6), *moments


def joint_table(
    findings: Findings, member: DesignMember, key: str, name: Message, head_only: bool = False
) -> Table | None:
    """Like beams on the two sides of a joint share a row."""
    model, checks = findings.model, beam_checks(findings)
    if model is None:
        return None
    column = next(each for each in model.columns if each.member == member)
    rows = Counter(
        (say(f"working.end.{end}"), *row)
        for end, beams in (("head", column.head), ("foot", None if head_only else column.foot))
        for row in sorted(_rows(model, beams or (), checks), key=lambda each: str(each[0]))
    )
    if not rows:
        return None
    joints, ways, tops, bottoms, sides, slabs, *moments = zip(*rows, strict=True)
    names = {"hogging": "M_nb⁻", "sagging": "M_nb⁺", "probable_hogging": "M_pr⁻", "probable_sagging": "M_pr⁺"}
    # Named in a note, since the table has no width for them.
    counted = list(dict.fromkeys(filter(None, sides)))
    notes = [say("working.joints.sides", bars=counted)] * bool(counted)
    at_joints = (*(column.head or ()), *(() if head_only else column.foot or ()))
    notes += [say("working.joints.chords")] * any(model.beams[each.beam].chord for each in at_joints)
    notes += [say("working.joints.gussets")] * any(map(any, column.gussets))
    return table(
        key,
        field("joint", joints, label=say("working.column.joint")),
        field("direction", ways),
        field("count", rows.values(), digits=0),
        field("top", tops),
        field("bottom", bottoms),
        field("slab_steel", slabs, "mm²", 0, say("working.column.slab")),
        *(symbolic(*each, values, "kN·m") for each, values in zip(names.items(), moments, strict=True)),
        caption=say("working.caption.joints", member=name),
        note=joined(*notes) if notes else None,
    )

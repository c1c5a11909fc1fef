"""What the section on braces has in place of a schedule of bars."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc.layout import inputs_of
from pyxl.report.blocks import Block, Heading
from pyxl.report.members.account import Account, Origins
from pyxl.report.members.rows import CheckRow, value_fields
from pyxl.report.parts import equations, field, symbolic, table, text, unprinted
from pyxl.report.topics.building import size_of
from pyxl.studies.members.braces import BraceCheck
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.gussets import undesigned_ends
from pyxl.wording import Ref, say

_TO_THE_CROSSING = 0.5
_ON_COLUMNS = ("brace_compression", "brace_tension")


def brace_data(findings: Findings, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    choices = findings.project.strengthening
    checks: list[BraceCheck] = [group.check for group in groups if group.criteria]
    yield Heading(say("members.title.braces"))
    yield text(
        say("gussets.braces.method", length=choices.brace_length, net=choices.brace_net_area),
        say("gussets.braces.hinged") if choices.brace_length < _TO_THE_CROSSING else None,
        say("gussets.braces.wall") if any(each.section.shape != "i" for each in checks) else None,
        say("gussets.braces.hybrid") if findings.members.with_bars("column") else None,
    )
    if not checks:
        return
    expected = [each.expected for each in checks]
    strongest, (pull, push) = max(zip(checks, expected, strict=True), key=lambda each: each[1][0].value)
    bays = strongest.context.bays
    shortest = int(np.argmin([bays.own_length(each) for each in strongest.members]))
    brace, steps = strongest.members[shortest], equations(brace_pull=pull, brace_push=push.at(shortest))
    account = Account("brace_expected", "brace")
    account.begin(
        "forces",
        say(
            "gussets.braces.expected",
            name=brace.section.name,
            whole=bays.diagonal(brace),
            own=bays.own_length(brace),
        ),
        say("gussets.braces.unknown") if undesigned_ends(findings.members) else None,
    )
    yield from account.work([each.quantity for each in steps], Origins())
    yield account.paragraph(say("gussets.braces.listed", table=Ref("brace_sections")))
    yield from unprinted(steps)
    materials = [each.section.material for each in checks]
    yield table(
        "brace_sections",
        field("type", [each.section.name for each in checks]),
        field("size", [size_of(each.section) for each in checks], "mm"),
        field("material", [each.name for each in materials]),
        symbolic("yield_strength", "F_y", [float(each.strength) for each in materials], "MPa", 0),
        symbolic("tensile_strength", "F_u", [float(each.tensile_strength) for each in materials], "MPa", 0),
        symbolic("expected_ratio", "R_y", [float(each.expected_ratio) for each in materials]),
        symbolic("pull", "T_e", [each[0].value for each in expected], "kN", 1),
        symbolic("push", "C_e", [float(each[1].value.max()) for each in expected], "kN", 1),
    )
    yield from _columns(findings)


def _columns(findings: Findings) -> Iterator[Block]:
    """Of each section, the columns that the braces bring nearest to their strength."""
    alike: dict[tuple[str, str], list[CheckRow]] = defaultdict(list)
    for group in findings.members.with_bars("column"):
        for number, each in enumerate(group.criteria):
            if each.name in _ON_COLUMNS and np.isfinite(factors := group.factors[number]).any():
                row = CheckRow(group, number, int(factors.round(6).argmin()))
                alike[group.members[0].name, each.name].append(row)
    if not alike:
        return
    building = findings.project.building
    rows = [min(alike[key], key=lambda each: round(each.factor, 6)) for key in sorted(alike)]
    places = [
        say("members.placed", name=each.member.position(building), place=each.member.level(building))
        for each in rows
    ]
    braces, gravity = zip(*([e.value for e in inputs_of(row.demand.formula)] for row in rows), strict=True)
    yield text(say("gussets.columns.method", table=Ref("braced_columns")), say("forces.column.confined"))
    yield table(
        "braced_columns",
        field("type", [type_name(each.member, each.group.mark) for each in rows]),
        field("position", places),
        field(
            "force",
            [say(f"gussets.columns.{e.criterion.name}") for e in rows],
            label=say("gussets.columns.force"),
        ),
        field("braces", braces, "kN", 0, say("gussets.columns.braces")),
        field("gravity", gravity, "kN", 0, say("gussets.columns.gravity")),
        field("demand", [each.demand.value for each in rows], "kN", 0),
        field("capacity", [each.capacity.value for each in rows], "kN", 0),
        value_fields(rows)[-1],
        caption=say("gussets.columns.caption"),
    )

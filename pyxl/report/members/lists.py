"""Every member and every check, and the chosen bars ready to paste: sheets of their own."""

from collections.abc import Iterator
from functools import cache

from pyxl.report.blocks import Placement, Subchapter
from pyxl.report.members.paste import paste_tables
from pyxl.report.members.rows import design_member_fields, governing, rows_of, value_fields
from pyxl.report.parts import field, table
from pyxl.studies.members.findings import Findings
from pyxl.wording import say


def member_lists(findings: Findings) -> Iterator[Subchapter]:
    if tables := list(paste_tables(findings)):
        yield Subchapter("chosen_bars", say("members.title.chosen"), tables, say("sheet.chosen_bars"))
    everyone = [(group, index) for group in findings.members.groups for index in range(len(group.members))]
    worst = [governing(group, [index]) for group, index in everyone]
    verdicts = table(
        "member_results",
        *design_member_fields(findings, [group.members[index] for group, index in everyone]),
        field("status", [group.statuses[index] for group, index in everyone]),
        field(
            "governing",
            [row.title if row else group.reason for row, (group, _) in zip(worst, everyone, strict=True)],
        ),
        *value_fields(worst),
        field("load_source", [row.combination(findings) if row else None for row in worst]),
        placement=Placement.DATA_ONLY,
    )
    rows = [row for group, index in everyone for row in rows_of(group, index)]
    checks = table(
        "member_checks",
        *design_member_fields(findings, [row.member for row in rows]),
        field("check", [row.name for row in rows]),
        field("place", [row.place for row in rows]),
        *value_fields(rows),
        field("status", [row.status for row in rows]),
        field("load_source", [row.combination(findings) for row in rows]),
        field("clause", map(cache(lambda criterion: criterion.clause.text), (row.criterion for row in rows))),
        placement=Placement.DATA_ONLY,
    )
    for each in (verdicts, checks):
        if each.rows:
            yield Subchapter(each.key, each.caption, [each], say(f"sheet.{each.key}"))

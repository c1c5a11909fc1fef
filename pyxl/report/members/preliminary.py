"""The preliminary design."""

from collections.abc import Iterator

from pyxl.calc import Status
from pyxl.report.blocks import Block, Subchapter
from pyxl.report.members.rows import CheckRow, value_fields
from pyxl.report.members.worked import Working, comparison
from pyxl.report.parts import field, table, text, to_all
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.study import MemberResults
from pyxl.studies.results import Results
from pyxl.wording import Ref, say


def preliminary_subchapter(results: Results, members: MemberResults) -> Subchapter:
    return Subchapter(
        "preliminary",
        say("members.preliminary.title"),
        list(_blocks(results, members)),
        say("sheet.building"),
    )


def _blocks(results: Results, members: MemberResults) -> Iterator[Block]:
    rows = [
        CheckRow(group, number, int(group.factors[number].argmin()))
        for group in members.preliminary
        for number in range(len(group.criteria))
        if group.applies[number].any()
    ]
    yield text(say("members.preliminary.basis"))
    working = Working("preliminary")
    for name in dict.fromkeys(row.criterion.name for row in rows):
        row = min((each for each in rows if each.criterion.name == name), key=lambda each: each.factor)
        if equations := working.equations(row):
            member = row.member.text(results.project.building)
            yield text(
                say(f"members.preliminary.{name}", member=member, equations=to_all(equations)),
                comparison(row),
            )
            yield from equations
    failing = list(dict.fromkeys(type_name(row.member) for row in rows if row.status is Status.NOT_OK))
    yield text(
        say("members.preliminary.listed", table=Ref("preliminary_sizes")),
        say("members.preliminary.some_short", names=failing)
        if failing
        else say("members.preliminary.all_enough"),
    )
    yield table(
        "preliminary_sizes",
        field("check", [row.name for row in rows]),
        field("section", [type_name(row.member) for row in rows]),
        *(
            field(key, each.cells)
            for key, each in zip(("required", "provided", "unit"), value_fields(rows), strict=False)
        ),
        field("status", [row.status for row in rows]),
    )

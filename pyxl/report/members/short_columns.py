"""The columns that a stair's landing meets: kept clear of it, or checked over half their height."""

from collections.abc import Iterator, Sequence

from pyxl.calc import Quantity, Status
from pyxl.calc.layout import inputs_of
from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.stairs import landing_gap, short_columns, stair_layouts
from pyxl.report.blocks import Block, Heading, Table
from pyxl.report.members.account import valued
from pyxl.report.members.origins import loses_concrete
from pyxl.report.members.rows import CheckRow, rows_of
from pyxl.report.parts import equations, field, symbolic, table, text
from pyxl.report.storeys import storey_field
from pyxl.studies.members.column_laps import is_coupled
from pyxl.studies.members.criteria import safety_factor
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, Ref, say


def short_column_blocks(findings: Findings) -> Iterator[Block]:
    building = findings.project.building
    hung, short = [each for each in stair_layouts(building) if each.cleared], short_columns(building)
    apart = None
    if hung:
        names = sorted({building.grid.name(at) for each in hung for at in each.cleared})
        gap = MM_PER_M * max(landing_gap(building.storeys[each.stair.storey].height) for each in hung)
        apart = say("stairs.short.apart", columns=names, gap=gap)
    if not short:
        yield text(say("stairs.short.no_stiffness"), apart or say("stairs.short.none"))
        return
    yield Heading(say("stairs.short.title"))
    names, rows = sorted({building.grid.name(at) for _, at in short}), _worst_shears(findings, short)
    # A column for which no bars will do has no check.
    coupled = (is_coupled(each.group.check)[each.index] for each in rows if each.group.check)
    yield text(
        say("stairs.short.no_stiffness"),
        apart,
        say("stairs.short.cast", columns=names),
        say("members.coupled.why") if any(coupled) else None,
        say("stairs.short.listed", table=Ref("short_columns")) if rows else None,
    )
    if rows:
        yield _table(building, rows)
        yield from _worked(building, min(rows, key=lambda each: round(each.factor, 6)))


def _worst_shears(findings: Findings, short: set[tuple[int, tuple[float, float]]]) -> list[CheckRow]:
    """One for each place and set of bars."""
    rows = [
        row
        for group in findings.members.with_bars("column")
        for index, member in enumerate(group.members)
        if group.criteria and (member.storey, member.points[0]) in short
        for row in rows_of(group, index)
        if row.criterion.name == "shear" and "l_h" in row.terms
    ]
    rows.sort(key=lambda each: (-round(each.factor, 6), -each.member.storey))
    worst = {(each.member.points, each.member.name, each.group.bars): each for each in rows}
    return sorted(worst.values(), key=lambda each: (each.member.points, each.member.storey))


def _table(building: Building, rows: Sequence[CheckRow]) -> Table:
    moments = [each.terms.get("M_pr") or each.terms["M_n"] for each in rows]
    ties = [e.group.bars and str(e.group.bars.ties[e.criterion.place.split("_")[0]]) for e in rows]
    return table(
        "short_columns",
        field("position", [each.member.position(building) for each in rows]),
        storey_field(building, [each.member.storey for each in rows]),
        symbolic("length", "l_h", [each.terms["l_h"].value for each in rows], "mm", 0),
        symbolic("moment", moments[0].symbol, [each.value for each in moments], "kN·m", 1),
        symbolic("shear", "V_e", [each.demand.value for each in rows], "kN", 1),
        field("hoops", ties, label=say("stairs.landing.column.hoops")),
        symbolic("strength", "ϕV_n", [each.capacity.value for each in rows], "kN", 1),
        field("safety_factor", [each.safety() for each in rows]),
        field("status", [each.status for each in rows]),
        caption=say("stairs.short.caption"),
    )


def _inputs(quantity: Quantity) -> list[Message]:
    return [valued(each) for each in {e.symbol: e for e in inputs_of(quantity.formula)}.values()]


def _worked(building: Building, row: CheckRow) -> Iterator[Block]:
    own = row.terms
    lengths = [valued(own[each]) for each in ("h_sx", "h_b", "l_h")] if "h_b" in own else None
    yield text(
        say("stairs.short.worked", member=row.member.text(building)),
        say("stairs.short.length", values=lengths) if lengths else None,
        say("stairs.short.hinges", values=_inputs(own["V_sway"])[: 1 if lengths else None]),
    )
    yield from equations(short_column_sway=own["V_sway"])
    lost = say("stairs.short.no_concrete") if loses_concrete(own) else None
    yield text(lost, say("stairs.short.strength", values=_inputs(row.capacity)))
    yield from equations(short_column_strength=row.capacity)
    form = "holds" if row.status is Status.OK else "part"
    yield text(say(f"stairs.short.{form}", shear=valued(row.demand), factor=safety_factor(row.factor)))

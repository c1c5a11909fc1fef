"""A worked member's other sections, which repeat the calculation of the first and so go in a table."""

from collections.abc import Sequence

from pyxl.project.reinforcement import written
from pyxl.report.blocks import Cell, Table
from pyxl.report.members.account import terms
from pyxl.report.members.rows import CheckRow
from pyxl.report.members.steel import Need, briefly
from pyxl.report.parts import FilledColumn, field, symbolic, table
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.criteria import MemberGroup
from pyxl.wording import Message, say


def _places(places: Sequence[str]) -> FilledColumn:
    return field("place", [say(f"members.place.{each}") for each in places])


def steel_table(needs: Sequence[Need], key: str, member: Message) -> Table:
    def column(name: str, source: str) -> FilledColumn:
        first = getattr(needs[0], source)
        own = [getattr(each, source) for each in needs]
        digits = 0 if first.unit == "mm²" else max(each.digits for each in own)
        return symbolic(name, first.symbol, [float(each.value) or None for each in own], first.unit, digits)

    return table(
        key,
        _places([each.place for each in needs]),
        *(column(each, each) for each in ("moment", "depth", "required", "least", "amount")),
        field("bars", [each.bars for each in needs], label=say("working.column.placed")),
        field("reason", [briefly(each.reason) for each in needs], label=say("working.column.reason")),
        caption=say("working.caption.steel", member=member),
    )


def section_table(group: MemberGroup, index: int, key: str, member: Message) -> Table:
    """Every place that has bars for bending, at its own strength."""
    check = group.check
    rows = [CheckRow(group, k, index) for k, each in enumerate(group.criteria) if each.name == "flexure"]
    rows = [each for each in rows if isinstance(check, BeamCheck) or each.demand.value > 0]
    own, places = [each.terms for each in rows], [each.criterion.place for each in rows]
    nominal = [next(q.value for name, q in each.items() if name.startswith("M_n")) for each in own]
    more = []
    if isinstance(check, BeamCheck):
        keys = [(zone, face) for zone, face in (each.split("_") for each in places)]
        bars = [written(getattr(check.zones[zone], face)) for zone, face in keys]
        if (check.special | check.yields)[index]:
            probable = [check.probable[each].at(index) if each in check.probable else None for each in keys]
            depths: list[Cell] = [terms(each)["c"].value if each else None for each in probable]
            more = [
                symbolic("probable_depth", "c_pr", depths, "mm", 1),
                symbolic("probable", "M_pr", [each.value if each else None for each in probable], "kN·m"),
            ]
    else:
        bars = [str(getattr(group.bars, each)) for each in places]
    return table(
        key,
        _places(places),
        field("bars", bars, label=say("working.column.bars")),
        symbolic("moment", "M_u", [each.demand.value for each in rows], "kN·m"),
        symbolic(
            "depth", "d_1" if isinstance(check, BeamCheck) else "d", [e["d_1"].value for e in own], "mm", 1
        ),
        symbolic("neutral_axis", "c", [each["c"].value for each in own], "mm", 1),
        symbolic("nominal", "M_n", nominal, "kN·m"),
        symbolic("design", "ϕM_n", [each.capacity.value for each in rows], "kN·m"),
        *more,
        caption=say("working.caption.sections", member=member),
        note=say("working.side_bars", bars=str(group.bars.side)) if more and group.bars.side else None,
    )

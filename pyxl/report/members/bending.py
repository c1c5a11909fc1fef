"""The bar schedule, its totals by size, and how it differs from the net take-off."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from pyxl.calc.units import MM_PER_M
from pyxl.project.reinforcement import Size
from pyxl.report.blocks import Block, Placement, Subchapter, Table
from pyxl.report.parts import field, series, symbolic, table, text
from pyxl.studies.members.design_member import type_name
from pyxl.studies.rebar.bars import STOCK_LENGTH, BentBar, Form
from pyxl.studies.rebar.schedule import Entry, Rebar
from pyxl.wording import Ref, Text, joined, say

# A longer schedule is left to the workbook, where it can be sorted.
_LONGEST_IN_WORD = 120
_MOST_TYPES = 3


def is_listed(entries: Sequence[Entry]) -> bool:
    return len(entries) <= _LONGEST_IN_WORD


def bending_tables(rebar: Rebar) -> Iterator[Table]:
    if rebar.entries:
        yield from (_by_size(rebar.entries), _reconciled(rebar), _schedule(rebar.entries))


def bending_subchapter(tables: Sequence[Table]) -> list[Subchapter]:
    if not tables:
        return []
    sizes, reconciled, schedule = tables
    listed = schedule.placement is Placement.APPENDIX
    opening = text(
        say("drawing.schedule.listed", table=Ref(schedule.key))
        if listed
        else say("drawing.schedule.in_workbook"),
        say("drawing.schedule.shapes", figure=Ref("bar_shapes")) if listed else None,
        say("drawing.schedule.sizes", table=Ref(sizes.key)),
    )
    blocks: list[Block] = [
        opening,
        sizes,
        text(say("drawing.schedule.net", table=Ref(reconciled.key))),
        reconciled,
        schedule,
    ]
    return [Subchapter("bar_schedule", say("drawing.schedule.title"), blocks, say("drawing.schedule.sheet"))]


def _column(key: str) -> Text:
    return say(f"drawing.column.{key}")


def _members(entry: Entry) -> Text:
    names: list[Text] = [*dict.fromkeys(type_name(each.members[0], each.mark) for each in entry.groups)]
    if len(names) > _MOST_TYPES:
        names[_MOST_TYPES - 1 :] = [say("structure.others", count=len(names) - _MOST_TYPES + 1)]
    return series(names)


def _is_overlong(bar: BentBar) -> bool:
    return bar.cut_length > STOCK_LENGTH and bar.form is not Form.SPIRAL


def _shape(bar: BentBar) -> str:
    return (
        bar.form.value + f" {bar.angle:g}°" * bool(bar.angle) + " ~" * bar.varies + " †" * _is_overlong(bar)
    )


def _schedule(entries: Sequence[Entry]) -> Table:
    bars = [each.bar for each in entries]
    sides = [
        symbolic(letter, letter, [each.sides[k] if each.sides[k:] else None for each in bars], "mm", 0)
        for k, letter in enumerate("abcd"[: max(len(each.sides) for each in bars)])
    ]
    notes = [
        "note",
        *["varies"] * any(each.varies for each in bars),
        *["overlong"] * any(map(_is_overlong, bars)),
    ]
    return table(
        "bar_schedule",
        field("mark", [str(k) for k in range(1, len(bars) + 1)], label=_column("mark")),
        field("member", [say(f"model.kind.{each.kind}") for each in entries]),
        field("type", map(_members, entries)),
        field("shape", map(_shape, bars), label=_column("shape")),
        field("size", [str(each.size) for each in bars], label=_column("size")),
        *sides,
        field("cut_length", [each.cut_length for each in bars], "mm", 0, _column("cut_length")),
        field("count", [each.count for each in entries], "", 0, _column("count")),
        field("weight", [each.kg for each in entries], "kg", 1, _column("weight")),
        caption=say("drawing.schedule.caption"),
        note=joined(*(say(f"drawing.schedule.{each}") for each in notes)),
        placement=Placement.APPENDIX if is_listed(entries) else Placement.DATA_ONLY,
        total=[*[None] * (5 + len(sides)), sum(e.count for e in entries), sum(e.kg for e in entries)],
    )


def _by_size(entries: Sequence[Entry]) -> Table:
    own: dict[Size, list[Entry]] = defaultdict(list)
    for entry in sorted(entries, key=lambda each: (each.bar.size.diameter, each.bar.size.plain)):
        own[entry.bar.size].append(entry)
    lengths = [sum(each.count * each.bar.cut_length for each in some) for some in own.values()]
    stock = [math.ceil(each / STOCK_LENGTH) for each in lengths]
    weights = [sum(each.kg for each in some) for some in own.values()]
    return table(
        "bar_totals",
        field("size", map(str, own), label=_column("size")),
        field(
            "unit_weight", [e[0].bar.kg_per_mm * MM_PER_M for e in own.values()], "kg/m", 3, _column("unit")
        ),
        field("length", [each / MM_PER_M for each in lengths], "m", 1, _column("length")),
        field("stock_bars", stock, "", 0, _column("stock")),
        field("weight", weights, "kg", 0, _column("weight")),
        caption=say("drawing.schedule.totals"),
        note=say("drawing.schedule.no_waste"),
        total=[None, sum(lengths) / MM_PER_M, sum(stock), sum(weights)],
    )


def _reconciled(rebar: Rebar) -> Table:
    rows = {}
    for kind in dict.fromkeys(each.kind for each in rebar.entries):
        own, net = (
            [each for each in rebar.entries if each.kind == kind],
            float(rebar.members.quantities[kind].steel),
        )
        hooks = sum(each.count * each.bar.hooks * each.bar.kg_per_mm for each in own)
        laps, whole = sum(each.laps * each.bar.kg_per_mm for each in own), sum(each.kg for each in own)
        rows[kind] = net, hooks, laps, whole - net - hooks - laps, whole
    parts = dict(
        zip(("net", "hooks", "laps", "other", "scheduled"), zip(*rows.values(), strict=True), strict=True)
    )
    totals = [sum(each) for each in parts.values()]
    partial = not all(each.complete for each in rebar.members.quantities.values())
    return table(
        "bar_reconciliation",
        field("member", [say(f"model.kind.{kind}") for kind in rows]),
        *(field(key, values, "kg", 0, _column(key)) for key, values in parts.items()),
        field("ratio", [each[-1] / each[0] for each in rows.values()], "", 2, _column("ratio")),
        caption=say("drawing.schedule.reconciled"),
        note=joined(say("drawing.schedule.other"), *[say("drawing.schedule.partial")] * partial),
        total=[*totals, totals[-1] / totals[0]],
    )

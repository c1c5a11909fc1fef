"""The quantities and cost of every building, its rank, and what it fails or leaves unchecked."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc import Status
from pyxl.project.prices import ASSUMED_PRICES, total
from pyxl.report.blocks import Block, Cell, Heading, Items, Placement, Table
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.members import brittle_walls
from pyxl.report.members.subchapters import KINDS
from pyxl.report.parts import field, grouped, table, text
from pyxl.report.variants.answer import conclusion, measure_of
from pyxl.report.variants.comparison import Line, moved, side_by_side
from pyxl.studies.costs import connections_bill, partly_barred
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.variants import MILLION, SHOWN, Candidate, rank, ranked
from pyxl.wording import Message, Number, Ref, Text, money, say

_MONEY = SHOWN["cost"][1]
# Of the base building's cost.
_NOTABLE = 0.001
_FEW = 3


def cost_blocks(found: list[Candidate]) -> Iterator[Block]:
    base, prices = found[0], found[0].results.project.strengthening.prices
    items = list(total(*(each.bill for each in found)))
    floors = [sum(slab.outline.area for slab in each.results.project.building.slabs) for each in found]
    rows: list[Line] = [
        (
            say(f"variants.item.{item}"),
            unit,
            [Number(each.bill.get(item, 0.0), int(unit == "m³")) for each in found],
        )
        for item, unit in ((item, ASSUMED_PRICES[item][0]) for item in items)
    ]
    rows += [
        (say("variants.row.cost"), _MONEY, [Number(each.cost / MILLION, 1) for each in found]),
        (say("variants.row.extra"), _MONEY, [Number((each.cost - base.cost) / MILLION, 1) for each in found]),
        (
            say("variants.row.per_floor"),
            "Rp/m²",
            [
                Number(round(each.cost / area, -3), 0) if area else None
                for each, area in zip(found, floors, strict=True)
            ],
        ),
    ]
    is_assumed = not any(prices[item].source for item in items)
    listed = [
        say(
            "variants.bare_price" if is_assumed else "variants.price",
            item=say(f"variants.item.{item}"),
            price=Number(prices[item].value, 0),
            unit=ASSUMED_PRICES[item][0] or say("variants.piece"),
            source=prices[item].source or say("variants.assumed"),
        )
        for item in items
    ]
    yield Heading(say("variants.costs_title"))
    yield text(
        say("variants.costs", table=Ref("variant_costs")),
        *(
            say("variants.with_anchors", name=each.name, weight=weight)
            for each in found
            if base.connected and (weight := connections_bill(each.results).get("rebar"))
        ),
        say("variants.assumed_prices" if is_assumed else "variants.prices", prices=listed),
        say("variants.unpriced", kinds=[say(f"variants.subject.{each}") for each in base.unpriced])
        if base.unpriced
        else None,
        None if base.connected else say("variants.unconnected"),
        say("variants.pro_rata")
        if any(partly_barred(each.results, base.unpriced) for each in found)
        else None,
        say("variants.one_price") if any("material" in each.subjects for each in found) else None,
    )
    yield side_by_side("variant_costs", found, rows)
    if causes := [said for each in found[1:] for said in cost_cause(base, each)]:
        yield text(*causes)


def cost_cause(base: Candidate, one: Candidate) -> Iterator[Message]:
    """The item of work that makes most of the difference."""
    prices, extra = base.results.project.strengthening.prices, one.cost - base.cost
    gaps = {
        item: prices.cost({item: one.bill.get(item, 0.0) - base.bill.get(item, 0.0)})
        for item in total(base.bill, one.bill)
    }
    if abs(extra) > _NOTABLE * base.cost:
        item = max(gaps, key=lambda each: gaps[each] / extra)
        yield say(
            "variants.cost_cause",
            name=one.name,
            change=moved(base.cost, one.cost),
            item=say(f"variants.item.{item}"),
            amount=money(abs(gaps[item])),
        )


def ranking_blocks(found: list[Candidate]) -> Iterator[Block]:
    rule = measure_of(found)
    yield Heading(say("variants.outcomes_title"))
    yield from _outcomes(found)
    failing: dict[tuple[Text, Text], list[Text]] = {}
    for each in found:
        for check in each.failures:
            failing.setdefault((check.subject, check.finding), []).append(each.name)
    if faults := [
        say("variants.fails", name=names, subject=subject, finding=finding)
        for (subject, finding), names in failing.items()
    ]:
        yield text(say("variants.faults"))
        yield Items(faults)
    if open_ := list(_unchecked(found)):
        yield text(*open_)
    # A few points say no more than their table.
    charts = [_trade_chart(found, rule)] if len(found) > _FEW else []
    yield text(
        say("variants.ranking", table=Ref("variant_ranking")),
        *(say("variants.charted", figure=Ref(each.key)) for each in charts),
    )
    yield _ranking(found, rule)
    yield from charts
    yield text(*conclusion(found), *_brittle(found))


def _brittle(found: list[Candidate]) -> Iterator[Message]:
    """A linear analysis ranks a wall by its stiffness, however it would fail."""
    winner, _ = brittle_walls.best_as_designed(found, found[0].results.project.strengthening.best_by)
    for each in found:
        if fact := brittle_walls.counted(each.results):
            yield say("variants.brittle", name=each.name, fact=fact)
            yield from [say("variants.conditional")] * (each is winner)


def _outcomes(found: list[Candidate]) -> Iterator[Block]:
    """A reader needs the added material only if it ranks, and the counts only if something is amiss."""

    def failing(each: Candidate, kind: str) -> Cell:
        groups = each.results.members.of_kind(kind) if each.results.members else []
        return statuses_of(groups).count(Status.NOT_OK) if groups else None

    counts = {kind: [failing(each, kind) for each in found] for kind in KINDS}
    added: list[Line] = [
        (say("variants.row.concrete"), "m³", [Number(each.concrete, 1) for each in found]),
        (say("variants.row.steel"), "t", [Number(each.steel, 1) for each in found]),
    ]
    rows: list[Line] = [
        *(
            (say("variants.row.failing", kind=say(f"model.kind.{kind}")), "", cells)
            for kind, cells in counts.items()
            if set(cells) != {None}
        ),
        (say("variants.row.failures"), "", [len(each.failures) for each in found]),
        (say("variants.row.unchecked"), "", [len(each.unchecked) for each in found]),
    ]
    whole = side_by_side("variant_outcomes", found, [*added, *rows], say("variants.outcomes_note"))
    if measure_of(found) == "material":
        yield from (text(say("variants.outcomes", table=Ref(whole.key))), whole)
    elif any(each.failures or each.unchecked for each in found):
        yield text(say("variants.counted", table=Ref(whole.key)))
        printed = side_by_side(whole.key, found, rows).printed
        yield replace(whole, caption=say("variants.counts"), note=None, printed=printed)
    else:
        yield replace(whole, placement=Placement.DATA_ONLY)


def _unchecked(found: list[Candidate]) -> Iterator[Message]:
    """First what is open in all the buildings, then what is open in some."""
    common = set.intersection(*({check.key for check in each.unchecked} for each in found))
    if common:
        yield say(
            "variants.open_in_all",
            subjects=_listed([c.subject for c in found[0].unchecked if c.key in common]),
        )
    besides: dict[tuple[Message, ...], list[Text]] = {}
    for each in found:
        if own := tuple(check.subject for check in each.unchecked if check.key not in common):
            besides.setdefault(own, []).append(each.name)
    for own, names in besides.items():
        yield say("variants.open_in_some", names=names, subjects=_listed(list(own)))


def _listed(subjects: list[Message]) -> Text:
    """Parted by semicolons, since some hold commas."""
    first, *rest = subjects
    return (
        say("variants.listed", first=first, rest=_listed(rest)) if rest else say("variants.last", first=first)
    )


def _ranking(found: list[Candidate], rule: str) -> Table:
    order = ranked(found, found[0].results.project.strengthening.best_by)
    columns = [
        each
        for suffix, by in (("measure", rule), ("cost", "cost"))
        for each in grouped(
            say(f"variants.axis.{by}"),
            suffix,
            field("value", [one.shown(by) for one in order], *SHOWN[by][1:]),
            field("rank", [rank(found, one, by) for one in order], digits=0),
        )
    ]
    standings = [
        say("variants.standing.fails", count=len(each.failures))
        if each.failures
        else say(
            f"variants.standing.{'spared' if each.spared else 'open' if each.unchecked else 'passes'}",
            count=len(each.unchecked),
        )
        for each in order
    ]
    apart = [each.name for each in found if each.other_terms]
    qualified = [
        say("walls.passed_over.standing", standing=standing)
        if not each.failures and brittle_walls.counted(each.results)
        else standing
        for each, standing in zip(order, standings, strict=True)
    ]
    whole, printed = (
        table(
            "variant_ranking",
            field("variant", [each.name for each in order]),
            *columns,
            field("status", own),
            note=say("variants.apart", names=apart) if apart else None,
        )
        for own in (standings, qualified)
    )
    return whole if qualified == standings else replace(whole, printed=printed)


def _trade_chart(found: list[Candidate], rule: str) -> Chart:
    points = [
        Series(
            say("variants.failing", name=each.name) if each.failures else each.name,
            np.array([each.shown("cost")]),
            np.array([each.shown(rule)]),
            Role.MARKED,
        )
        for each in found
    ]
    across, up = (Axis(say(f"variants.axis.{by}"), SHOWN[by][1]) for by in ("cost", rule))
    caption = say("caption.variant_trade", measure=say(f"variants.axis.{rule}"))
    return Chart("variant_trade", caption, [ChartPanel(None, across, up, points)], aspect=0.55)

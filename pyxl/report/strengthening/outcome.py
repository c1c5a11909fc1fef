"""The building before and after its strengthening, and what that takes and costs."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from pyxl.calc import Status
from pyxl.project.prices import ASSUMED_PRICES, total
from pyxl.report.blocks import Block, Cell, Heading, Items, Subchapter
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.members import brittle_walls
from pyxl.report.parts import field, table, text
from pyxl.report.storeys import numbered_axis
from pyxl.report.strengthening.marks import KINDS, method_name
from pyxl.report.strengthening.plan import factor, millions
from pyxl.report.strengthening.stairs import at_stairs
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.members.findings import Findings
from pyxl.studies.results import Direction, Results
from pyxl.studies.retrofit.remedy import METHODS
from pyxl.studies.seismic.drift import Sway
from pyxl.studies.verdicts.building import building_checks
from pyxl.studies.verdicts.retrofit import MILLION
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Number, Ref, Text, money, say

Row = tuple[Text, str | None, Cell]


def outcome_subchapter(results: BuildingResults, findings: Findings, checks: Checks) -> Subchapter:
    blocks: list[Block] = [text(say("retrofit.without_model"))]
    if isinstance(results, Results) and results.strengthened:
        blocks = list(_before_and_after(results, results.strengthened))
    verdicts = [checks[key].finding for key in ("frp", "retrofit") if key in checks]
    blocks += [
        *_cost(findings),
        Heading(say("retrofit.verdict_title")),
        text(*verdicts),
        *_to_confirm(findings),
    ]
    return Subchapter("strengthened", say("retrofit.outcome_title"), blocks, say("sheet.strengthened"))


def _sway(direction: Direction) -> Sway:
    return direction.history or direction.spectrum.sway


def _figures(results: Results) -> Iterator[Row]:
    yield say("retrofit.row.weight"), "kN", Number(results.solved.lateral[0].base.weight.value, 0)
    for name, unit, digits, value in (
        ("period", "s", 3, lambda each: each.lateral.period.computed.value),
        ("shear", "kN", 0, lambda each: each.lateral.base.shear.value),
        ("roof", "mm", 2, lambda each: _sway(each).displacement[-1]),
        ("drift", "mm", 2, lambda each: _sway(each).drift.max()),
    ):
        for each in results.directions:
            yield say(f"retrofit.row.{name}", direction=each.name), unit, Number(float(value(each)), digits)
    yield say("retrofit.row.level"), None, results.level.label if results.level else None
    for kind, groups in ((kind, results.members.of_kind(kind)) for kind in KINDS if results.members):
        if groups:
            plural, least = say(f"members.plural.{kind}"), min(each.strength_factors.min() for each in groups)
            yield (
                say("retrofit.row.failing", kind=plural),
                None,
                Number(statuses_of(groups).count(Status.NOT_OK), 0),
            )
            yield say("retrofit.row.factor", kind=plural), None, factor(least)


def _change(name: str, before: float, after: float) -> Message:
    percent = round(100 * (after / before - 1), 1)
    way = "same" if not percent else "up" if percent > 0 else "down"
    return say(f"retrofit.change.{way}", name=say(f"retrofit.change.{name}"), percent=abs(percent))


def _changes(before: Results, after: Results) -> list[Message]:
    def figures(results: Results) -> dict[str, float]:
        laterals = results.solved.lateral
        return {
            "weight": laterals[0].base.weight.value,
            "period": max(each.period.computed.value for each in laterals),
            "shear": max(each.base.shear.value for each in laterals),
            "drift": max(float(_sway(each).drift.max()) for each in results.directions),
        }

    new = figures(after)
    return [_change(name, value, new[name]) for name, value in figures(before).items()]


def _before_and_after(before: Results, after: Results) -> Iterator[Block]:
    old, new = list(_figures(before)), list(_figures(after))
    how = say("retrofit.reanalysed" if before.analyses else "retrofit.unchanged")
    yield Heading(say("retrofit.compared_title"))
    yield text(
        how,
        say("retrofit.compared", table=Ref("before_and_after")),
        say("retrofit.changes", changes=_changes(before, after), figure=Ref("drift_before_and_after"))
        if before.analyses
        else None,
    )
    yield table(
        "before_and_after",
        field("figure", [each[0] for each in old]),
        field("unit", [each[1] for each in old]),
        field("before", [each[2] for each in old]),
        field("after", [each[2] for each in new]),
        note=say("retrofit.compared_note"),
    )
    if before.analyses:
        yield _drifts(before, after)
    if brittle := brittle_walls.after_strengthening(before, after):
        yield text(*brittle)
    told_apart = ("members_", "materials", "joint_ties", "diaphragms")
    failing = [
        say("closing.fails", subject=each.subject, finding=each.finding)
        for key, each in building_checks(after).items()
        if each.status is Status.NOT_OK and not key.startswith(told_apart)
    ]
    if failing:
        yield from (text(say("retrofit.remaining")), Items(failing))


def _drifts(before: Results, after: Results) -> Chart:
    building, panels = before.project.building, []
    for pair in zip(before.directions, after.directions, strict=True):
        lines = [
            Series(
                say(f"column.{name}"),
                np.append(0.0, _sway(each).drift),
                np.array(building.levels),
                Role.MARKED,
            )
            for name, each in zip(("before", "after"), pair, strict=True)
        ]
        title = say("column.along", direction=pair[0].name)
        panels.append(ChartPanel(title, Axis(say("drift.drift_axis"), "mm"), numbered_axis(building), lines))
    return Chart(
        "drift_before_and_after", say("caption.drift_before_and_after"), panels, across=2, aspect=1.1
    )


def _cost(findings: Findings) -> Iterator[Block]:
    prices, bill = findings.project.strengthening.prices, total(*(each.bill for each in findings.repairs))
    if not bill:
        return
    costs = [prices.cost({item: quantity}) / MILLION for item, quantity in bill.items()]
    shares = Counter(
        {name: millions(findings, [e for e in findings.repairs if e.method == name]) for name in METHODS}
    )
    parts = [
        say("retrofit.share", method=method_name(name), percent=100 * own / sum(costs))
        for name, own in shares.most_common()
        if own
    ]
    area = sum(each.outline.area for each in findings.project.building.slabs)
    yield Heading(say("retrofit.cost_title"))
    yield text(
        say("retrofit.cost", table=Ref("retrofit_cost"), cost=money(MILLION * sum(costs))),
        say("retrofit.per_floor", cost=Number(MILLION * sum(costs) / area, 0)) if area else None,
        say("retrofit.shares", shares=parts) if parts[1:] else None,
        say("retrofit.assumed") if not all(prices[item].source for item in bill) else None,
        say("retrofit.not_priced"),
    )
    yield table(
        "retrofit_cost",
        field("work_item", [say(f"retrofit.item.{item}") for item in bill]),
        field(
            "work_quantity",
            [Number(q, int(ASSUMED_PRICES[item][0].startswith("m"))) for item, q in bill.items()],
        ),
        field("unit", [ASSUMED_PRICES[item][0] or say("retrofit.each") for item in bill]),
        field("unit_price", [prices[item].value for item in bill], "Rp", 0),
        field("price_source", [prices[item].source or say("retrofit.assumed_price") for item in bill]),
        field("millions", costs, digits=1),
        total=[None, None, None, None, sum(costs)],
    )


def _to_confirm(findings: Findings) -> Iterator[Block]:
    if items := [say(f"retrofit.confirm.{name}") for name in to_confirm(findings)]:
        yield from (text(say("retrofit.confirm.opening")), Items(items))


def to_confirm(findings: Findings) -> list[str]:
    """What the work rests on and is not checked. `retrofit.open.<name>` is a short name for each."""
    methods = {each.method for each in findings.repairs}
    kinds = {each.member.kind for each in findings.repairs if each.method}
    wanted = {
        "foundation": "concrete" in methods,
        "joints": findings.special and bool(kinds & {"beam", "column"}),
        "slab_bars": any(
            e.name == "frp_slab_shear" for own in findings.repairs for m in own.measures for e in m.criteria
        ),
        "bar_places": "concrete" in methods,
        "pull_off": "frp" in methods,
        "fire": bool(methods & {"frp", "steel"}),
        "adhesive": "concrete" in methods,
        "stairs": bool(at_stairs(findings)),
    }
    return [name for name, bears in wanted.items() if bears]

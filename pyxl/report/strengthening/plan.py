"""What fails and how badly, the methods that were open, and why each member got the one that it has."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Status, at_most
from pyxl.project.building import Building
from pyxl.project.prices import FIBRE_ITEMS
from pyxl.report.blocks import Block, Cell, Heading, Items, Placement, Subchapter, Table
from pyxl.report.members.rows import CheckRow, design_member_fields, governing, level_field
from pyxl.report.parts import field, series, table, text
from pyxl.report.strengthening.confined import as_axial
from pyxl.report.strengthening.limits import limit_fields
from pyxl.report.strengthening.marks import KINDS, all_work, marks_of, method_name, of_type
from pyxl.report.strengthening.stairs import stair_blocks
from pyxl.report.strengthening.why_jackets import why_jackets
from pyxl.studies.members.criteria import NATURES, safety_factor
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.findings import Findings
from pyxl.studies.retrofit.remedy import METHODS, Offer, Repair, faults_of
from pyxl.studies.verdicts.retrofit import MILLION
from pyxl.studies.verdicts.unseen import unmet
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Number, Ref, Text, catalogue, say


def plan_subchapter(findings: Findings, checks: Checks) -> Subchapter:
    blocks = [*_faults(findings, checks), *_methods(findings, checks), *_choice(findings), *_left(findings)]
    blocks += stair_blocks(findings)
    return Subchapter("retrofit", say("retrofit.title"), blocks, say("sheet.retrofit"))


def factor(value: float) -> Cell:
    return safety_factor(value) if np.isfinite(value) else None


def millions(findings: Findings, repairs: Sequence[Repair]) -> float:
    return sum(findings.project.strengthening.prices.cost(each.bill) for each in repairs) / MILLION


def _faults(findings: Findings, checks: Checks) -> Iterator[Block]:
    rules: dict[tuple[str, str, str], list[CheckRow]] = defaultdict(list)
    natures = Counter[str]()
    for group in (each for each in findings.members.groups if each.check):
        for index in (k for k, each in enumerate(group.statuses) if each is Status.NOT_OK):
            rows = [
                CheckRow(group, int(k), index) for k in np.flatnonzero(~at_most(1.0, group.factors[:, index]))
            ]
            natures[min((row.criterion.nature for row in rows), key=NATURES.index)] += 1
            for name, row in {
                row.criterion.name: row for row in sorted(rows, key=lambda e: -e.factor)
            }.items():
                rules[group.kind, row.criterion.nature, name].append(row)
    if not rules:
        return
    keys = sorted(
        (each for each in rules if each[0] in KINDS), key=lambda e: (KINDS.index(e[0]), NATURES.index(e[1]))
    )
    worst = [as_axial(min(rules[each], key=lambda row: round(row.factor, 6))) for each in keys]
    counts = [say(f"retrofit.failing_in.{each}", count=natures[each]) for each in NATURES if natures[each]]
    yield Heading(say("retrofit.faults_title"))
    yield text(
        say("retrofit.faults", total=natures.total(), counts=counts, table=Ref("retrofit_faults")),
        say("retrofit.where.lead", table=Ref("retrofit_where")),
        say("retrofit.natures"),
        say("retrofit.material", finding=checks["materials"].finding)
        if checks["materials"].status is Status.NOT_OK
        else None,
    )
    yield table(
        "retrofit_faults",
        field("member", [say(f"model.kind.{each[0]}") for each in keys]),
        field("check", [row.name for row in worst]),
        field("nature", [row.nature for row in worst]),
        field("count", [len(rules[each]) for each in keys], digits=0),
        *limit_fields(worst),
        note=say("retrofit.faults_note"),
    )
    yield _whereabouts(findings)
    if unseen := unmet(checks):
        yield text(*(each.finding for each in unseen))


def _whereabouts(findings: Findings) -> Table:
    """Every failing member, once. Places that fail in one way on the same floors share a row."""
    building, places = findings.project.building, defaultdict(list)
    for group in (each for each in findings.members.groups if each.check and each.kind in KINDS):
        for index in (k for k, each in enumerate(group.statuses) if each is Status.NOT_OK):
            if row := governing(group, [index]):
                fault = row.name if row.criterion.nature == "strength" else row.nature
                places[group.kind, fault, row.member.position(building)].append(row)
    alike: dict[tuple[str, Message, frozenset[int]], dict[Text, list[CheckRow]]] = defaultdict(dict)
    for (kind, fault, position), own in places.items():
        alike[kind, fault, frozenset(each.member.storey for each in own)][position] = own
    rows = {key: [row for own in each.values() for row in own] for key, each in alike.items()}
    least = {key: min(row.group.strength_factors[row.index] for row in own) for key, own in rows.items()}
    keys = sorted(alike, key=lambda key: (KINDS.index(key[0]), round(least[key], 6)))
    return table(
        "retrofit_where",
        field("member", [say(f"model.kind.{key[0]}") for key in keys]),
        field("fault", [key[1] for key in keys], label=say("retrofit.where.fault")),
        level_field(building, [[row.member for row in rows[key]] for key in keys]),
        field("position", [series(list(alike[key])) for key in keys]),
        field("count", [len(rows[key]) for key in keys], digits=0),
        field("safety_factor", [factor(least[key]) for key in keys]),
        caption=say("retrofit.where.caption"),
        note=say("retrofit.where.note"),
        placement=Placement.APPENDIX,
        total=[None, None, None, sum(map(len, rows.values())), None],
    )


def governed_by(repairs: Sequence[Repair]) -> Cell:
    """The check that gives their least factor once they are strengthened."""
    weakest = min(repairs, key=lambda each: round(each.factors[1], 6))
    row = governing(weakest.after, [weakest.index])
    return row.title if row and row.criterion.nature == "strength" else None


def _methods(findings: Findings, checks: Checks) -> Iterator[Block]:
    choices, repairs = findings.project.strengthening, findings.repairs
    tried = {each.method for each in repairs} | {each.method for own in repairs for each in own.offers}
    bears = {
        "joints": "joint_ties" in checks,
        "walls": findings.special and bool(findings.members.of_kind("wall")),
        "diaphragms": "diaphragms" in checks,
    }
    apart = [say(f"retrofit.unweighed.{name}") for name, own in bears.items() if own]
    yield Heading(say("retrofit.methods_title"))
    yield text(say("retrofit.methods"))
    yield Items(
        [say(f"retrofit.can.{each}") for each in METHODS if each in tried or each in choices.methods]
        or [say("retrofit.can.none")]
    )
    yield text(
        say("retrofit.rule"),
        say("retrofit.unweighed.lead", matters=apart) if apart else None,
        say("retrofit.one_method") if {"frp", "steel"} <= tried else None,
        say("retrofit.stacks") if "concrete" in tried else None,
        say("retrofit.order"),
        say("retrofit.for_storey") if any(each.for_storey for each in repairs) else None,
        say("retrofit.typed") if any(each.typed for each in repairs) else None,
    )


def reason(name: str) -> Message:
    """A rule that a remedy leaves unmet, or why it could not be tried."""
    key = f"retrofit.obstacle.{name}"
    return say(key if key in catalogue("en") else f"members.check.{name}")


def _offer(offer: Offer | None) -> Cell:
    if offer is None:
        return None
    return (
        say("retrofit.fails_in", name=reason(offer.faults[0]))
        if offer.faults
        else Number(offer.cost / MILLION, 1)
    )


def _choice(findings: Findings) -> Iterator[Block]:
    alike: dict[object, list[Repair]] = defaultdict(list)
    for each in findings.repairs:
        alike[each.member.kind, each.member.name, each.after.cast_in, each.method, each.mended].append(each)
    rows = sorted(
        alike.values(),
        key=lambda each: (KINDS.index(each[0].member.kind), each[0].member.name, each[0].after.cast_in),
    )
    costs, building = [millions(findings, each) for each in rows], findings.project.building
    yield Heading(say("retrofit.choice_title"))
    in_walls = sum(each.after.cast_in for each in findings.repairs)
    newly = sum(
        not (each.failed or each.typed or each.for_storey or each.after.cast_in) for each in findings.repairs
    )
    yield text(
        say("retrofit.choice", table=Ref("retrofit_choice")),
        say("retrofit.columns_apart", count=in_walls) if in_walls else None,
        say("retrofit.newly", count=newly) if newly else None,
        *_causes(findings),
    )
    yield table(
        "retrofit_choice",
        field("member", [of_type(each[0]) for each in rows]),
        level_field(building, [[own.member for own in each] for each in rows]),
        field("remedy", [_outcome(each[0]) for each in rows]),
        field("count", map(len, rows), digits=0),
        *(
            field(key, [factor(min(own.factors[k] for own in each)) for each in rows])
            for k, key in enumerate(("before_factor", "after_factor"))
        ),
        field("millions", costs, digits=1),
        note=say("retrofit.choice_note"),
        total=[None, None, len(findings.repairs), None, None, sum(costs)],
    )
    examples = [min(each, key=lambda own: round(own.factors[0], 6)) for each in rows if each[0].method]
    if compared := [each for each in examples if len(each.offers) > 1]:
        methods = [
            name for name in METHODS if any(own.method == name for each in compared for own in each.offers)
        ]
        yield text(say("retrofit.offers", table=Ref("retrofit_offers")))
        yield table(
            "retrofit_offers",
            field("member", [_named(building, each.member) for each in compared]),
            *(
                field(
                    name,
                    [_offer(next((e for e in each.offers if e.method == name), None)) for each in compared],
                    label=method_name(name),
                )
                for name in methods
            ),
            field("chosen_remedy", [method_name(each.method, each.member.kind) for each in compared]),
        )
    if reasons := why_jackets(findings):
        yield text(*reasons)


def _named(building: Building, member: DesignMember) -> Message:
    name = say("frp.of_type", kind=say(f"model.kind.{member.kind}"), name=member.position(building))
    return say("members.placed", name=name, place=member.level(building))


def _outcome(repair: Repair) -> Message:
    return (
        method_name(repair.method, repair.member.kind)
        if repair.method or not repair.mended
        else say("retrofit.method.relieved")
    )


def _causes(findings: Findings) -> Iterator[Text]:
    """Why new concrete was chosen, where something lighter was open."""
    causes = Counter[str]()
    for each in (each for each in findings.repairs if each.method == "concrete" and not each.typed):
        others = [own for own in each.offers if own.method != "concrete"]
        price = min((own.price for own in others), default=0.0)
        own_price = findings.project.strengthening.prices.cost(each.bill)
        if each.for_storey:
            causes["drift"] += 1
        elif each.after.cast_in and others:
            causes["in_wall"] += 1
        elif np.isinf(price) or price > own_price:
            causes["only" if np.isinf(price) else "cheaper"] += 1
        elif each.member.kind in ("column", "wall"):
            causes["footing"] += 1
    if causes:
        yield say(
            "retrofit.causes",
            causes=[say(f"retrofit.cause.{name}", count=count) for name, count in causes.most_common()],
        )


def _still_failing(repair: Repair) -> list[str]:
    return list(dict.fromkeys(each.name for each in faults_of(repair.after, repair.index)))


def _why(repair: Repair) -> Text:
    if repair.method:
        if not repair.typed and {each.name for each in faults_of(*repair.was)}.isdisjoint(
            _still_failing(repair)
        ):
            return say("retrofit.why.caused")
        return say("retrofit.why.typed" if repair.typed else "retrofit.why.jacketed")
    tried = [
        say(
            "retrofit.why.offer",
            method=method_name(e.method, repair.member.kind),
            names=list(map(reason, e.faults)),
        )
        for e in repair.offers
        if e.faults
    ]
    return say("retrofit.why.tried", offers=tried) if tried else say("retrofit.why.untried")


def _left(findings: Findings) -> Iterator[Block]:
    left = defaultdict(list)
    for each in (each for each in findings.repairs if not each.mended):
        left[
            each.member.kind,
            tuple(_still_failing(each)),
            each.typed,
            tuple((e.method, e.faults) for e in each.offers),
        ].append(each)
    if not left:
        return
    yield Heading(say("retrofit.left_title"))
    yield text(say("retrofit.left"))
    yield Items(
        [
            say(
                "retrofit.left_item",
                count=len(own),
                kind=say(f"members.plural.{kind}"),
                member=own[0].member.text(findings.project.building),
                names=list(map(reason, names or ("bar_gap",))),
                why=_why(own[0]),
            )
            for (kind, names, *_), own in left.items()
        ]
    )
    yield text(say("retrofit.instead"))


def repair_table(findings: Findings, key: str, repairs: Sequence[Repair], placement: Placement) -> Table:
    marks = {each: mark.name for mark in marks_of(findings.repairs) for each in mark.repairs}
    faults = [[] if each.mended else list(map(reason, _still_failing(each))) for each in repairs]
    full = placement is Placement.DATA_ONLY
    more = [
        field("layout", map(all_work, repairs if full else ())),
        field(
            "area",
            [sum(q for item, q in each.bill.items() if item in FIBRE_ITEMS) + 0.0 for each in repairs],
            "m²",
        ),
        field("remedy", map(_outcome, repairs)),
        field("millions", [millions(findings, [each]) for each in repairs]),
        field("nature", [_nature(each) for each in repairs]),
    ]
    return table(
        key,
        *design_member_fields(findings, [each.member for each in repairs])[: 4 if full else 3],
        field("before_factor", [factor(each.factors[0]) for each in repairs]),
        field("after_factor", [factor(each.factors[1]) for each in repairs]),
        field("status", [each.status for each in repairs]),
        field("obstacle", [say("common.series", items=each) if each else None for each in faults]),
        *(more if full else []),
        field("mark", map(marks.get, repairs)),
        caption=say("caption.frp_members"),
        placement=placement,
    )


def _nature(repair: Repair) -> Cell:
    natures = [each.nature for each in faults_of(*repair.was)]
    return say(f"members.nature.{min(natures, key=NATURES.index)}") if natures else None


def repairs_listing(findings: Findings) -> Subchapter:
    listing = repair_table(findings, "frp_members", findings.repairs, Placement.DATA_ONLY)
    return Subchapter(listing.key, listing.caption, [listing], say("sheet.frp_members"))

"""The FRP and the jackets: their basis, their schedules, and a worked example of each kind."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Status
from pyxl.codes.sni8971 import anchors
from pyxl.codes.sni8971.basis import environment_factor
from pyxl.project.prices import FIBRE_ITEMS
from pyxl.project.strengthening import Layout
from pyxl.report.blocks import Block, Heading, Placement, Subchapter
from pyxl.report.members.account import Account, terms, valued
from pyxl.report.members.rows import CheckRow, governing, level_field, rows_of, severity
from pyxl.report.members.worked import (
    every_step,
    how,
    is_brief,
    worked_check,
    worst_of,
)
from pyxl.report.parts import field, symbolic, table, text
from pyxl.report.strengthening.confined import as_axial, axial_blocks, diagram, plies_blocks
from pyxl.report.strengthening.givens import repair_givens, repair_sketch
from pyxl.report.strengthening.limits import limit_fields
from pyxl.report.strengthening.marks import Mark, all_work, described, has_dowels, marks_of, of_type, purpose
from pyxl.report.strengthening.new_bars import new_bar_blocks
from pyxl.report.strengthening.plan import factor, governed_by, repair_table
from pyxl.studies.frp.layouts import laminate_of
from pyxl.studies.frp.wrapped_beam import INNER, WrappedBeam
from pyxl.studies.jackets import concrete, steel
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.findings import Findings
from pyxl.studies.retrofit.remedy import Measure, Repair
from pyxl.wording import Message, Ref, Text, say

# By use, the checks that are worked in full; the table after them lists the rest.
_OF_A_JACKET = (
    "flexure",
    "interaction",
    "shear",
    "torsion_hoops",
    "confinement",
    "strong_column",
    "joint_shear",
    "interface",
)
_WORKED = {
    "flexure": ("flexure", "frp_limit", "frp_creep", "frp_development", "frp_end_wrap"),
    "shear": ("shear", "torsion_hoops", "frp_limit"),
    "confinement": ("interaction", "frp_pressure"),
    "ties": ("bar_buckling",),
    "hinge": ("bar_buckling", "frp_pressure", "hinge_rotation", "confinement", "frp_anchors"),
    "lap": ("lap_clamp", "lap_stress"),
}
# Of those, the ones that a brief account works, unless an earlier example has.
_MAIN_CHECKS = {
    "flexure",
    "shear",
    "interaction",
    "bar_buckling",
    "confinement",
    "lap_clamp",
    "interface",
    "torsion_hoops",
}
# These let a wrap stand in for hoops, and are worked for each kind whatever came before.
_OF_A_HINGE = {"bar_buckling", "hinge_rotation"}
# What a strength is summed from, given where its formulas have been worked for another member.
_PARTS = {"shear": ("V_c", "V_s", "V_f,eff"), "flexure": ("A_f", "f_fe", "c", "M_ns", "M_nf")}
# A wrap that only holds the bars has no rule that a wrap on a hinge has not.
_SHOWN_BY = {"ties": "hinge"}
_HOW = {("wall", "shear"): "wall", ("column", "hinge"): "column_hinge", ("column", "jacket"): "column_jacket"}
# In paragraphs, the uses, schemes and checks that the basis explains where the work has them.
_DETAILS = (
    ("frp_end_wrap", "top_sheet", "old_hoops", "confinement", "hinge", "lap"),
    ("full", "anchored", "pinned", "frp_hole", "frp_slots", "wall"),
)
_YEAR = re.compile(r"(:\d{4}|-\d\d)$")

Work = list[tuple[Repair, Measure]]


def _work(findings: Findings, *methods: str) -> Work:
    return [
        (repair, each) for repair in findings.repairs if repair.method in methods for each in repair.measures
    ]


def frp_subchapter(findings: Findings) -> Subchapter:
    work = _work(findings, "frp")
    blocks: list[Block] = [text(say("frp.nothing"))]
    if work:
        blocks = [*_basis(findings, work), *_layouts(findings, work), *_examples(findings, work, "frp")]
    return Subchapter("frp", say("frp.title"), [*blocks, *_weakest(findings)], say("sheet.frp"))


def jacket_subchapters(findings: Findings) -> Iterator[Subchapter]:
    choices, (leg, thickness) = findings.project.strengthening, steel.ANGLE
    for method in (each for each in ("steel", "concrete") if _work(findings, each)):
        work, key = _work(findings, method), f"{method}_jackets"
        kinds = dict.fromkeys((repair.member.kind, each.use) for repair, each in work)
        if method == "steel":
            said = [say("retrofit.steel.basis", leg=leg, thickness=thickness, fy=choices.batten_fy)]
            said += [say("retrofit.steel.lap")] * (("column", "lap") in kinds)
            paragraphs = [text(*said)]
        else:
            sizes = {"size": f"D{concrete.DOWEL}", "depth": float(concrete.DOWEL * concrete.EMBEDMENT)}
            paragraphs = [
                text(
                    say("retrofit.concrete.basis", fy=choices.jacket_fy),
                    say("retrofit.concrete.interface", **sizes),
                    say("retrofit.concrete.places"),
                ),
                text(
                    *dict.fromkeys(
                        say(f"retrofit.concrete.{'slab' if e == 'stair' else e}") for e, _ in kinds
                    )
                ),
            ]
            drilled = {any(each.layout.walls) for repair, each in work if repair.after.cast_in}
            if ways := [
                say(f"retrofit.concrete.{'at_wall' if e else 'wall_opened'}") for e in sorted(drilled)[::-1]
            ]:
                paragraphs.append(text(*ways))
        marks = [each for each in marks_of(findings.repairs) if each.first.method == method]
        blocks = [
            Heading(say("frp.basis_title")),
            *paragraphs,
            *_schedule(findings, marks, key),
            *_examples(findings, work, key),
            *(new_bar_blocks(marks) if method == "concrete" else ()),
        ]
        yield Subchapter(key, say(f"retrofit.{method}.title"), blocks, say(f"sheet.{key}"))


def _basis(findings: Findings, work: Work) -> Iterator[Block]:
    choices = findings.project.strengthening
    products = list(dict.fromkeys(each.layout.product for _, each in work))
    uses = {_SHOWN_BY.get(each.use, each.use) for _, each in work} | {each.layout.scheme for _, each in work}
    yield Heading(say("frp.basis_title"))
    yield text(say("frp.basis", plies=choices.most_plies), say("frp.products", table=Ref("frp_products")))
    yield table(
        "frp_products",
        field("name", [each.name for each in products]),
        field("fibre", [say(f"workbook.choice.fibre.{each.fibre}") for each in products]),
        symbolic("thickness", "t_f", [float(each.thickness) for each in products], "mm", 3),
        symbolic("strength", "f_fu,0", [float(each.strength) for each in products], "MPa", 0),
        symbolic("strain", "ε_fu,0", [each.strain for each in products], "", 4),
        symbolic("modulus", "E_f", [float(each.modulus) for each in products], "MPa", 0),
        symbolic("environment", "C_E", [environment_factor(p.fibre, p.exposure).value for p in products]),
        symbolic(
            "design_strain",
            "ε_fu",
            [laminate_of(Layout(p, 1, 1, 1)).rupture_strain.value for p in products],
            "",
            5,
        ),
        note=say("frp.products_note"),
    )
    sizes = {"radius": choices.corner_radius, "overlap": anchors.OVERLAP, "spacing": anchors.ANCHOR_SPACING}
    uses |= {e.name for _, m in work for e in m.criteria if e.name.startswith("frp_") and np.any(e.applies)}
    uses |= {"pinned" for _, each in work if each.sizes.get("pinned")}
    uses |= {"wall" for repair, _ in work if repair.member.kind == "wall"}
    uses |= {
        "top_sheet" for repair, each in work if repair.member.kind == "beam" and each.place.endswith("_top")
    }
    uses |= {
        "old_hoops"
        for repair, each in work
        if repair.member.kind in ("beam", "column") and each.use != "flexure"
    }
    for details in _DETAILS:
        if said := [say(f"frp.detail.{e}", depth=anchors.EMBEDMENT, **sizes) for e in details if e in uses]:
            yield text(*said)


def _own(measure: Measure, index: int) -> float:
    """The factor on the strength that it adds to."""
    own = (each.factor for each in measure.criteria if each.name == measure.criteria[0].name)
    return min(float(each[index] if np.ndim(each) else each) for each in own)


def _layouts(findings: Findings, work: Work) -> Iterator[Block]:
    alike: dict[tuple[Text, Message, Message], Work] = defaultdict(list)
    for repair, measure in work:
        alike[of_type(repair), purpose(measure), described(measure, repair.member.kind)].append(
            (repair, measure)
        )
    rows, building = list(alike.values()), findings.project.building
    areas = [sum(measure.bill.get(item, 0.0) for _, measure in each for item in FIBRE_ITEMS) for each in rows]
    yield Heading(say("frp.layouts_title"))
    yield text(say("frp.layouts", table=Ref("frp_layouts"), area=sum(areas)))
    yield table(
        "frp_layouts",
        field("member", [key[0] for key in alike]),
        level_field(building, [[repair.member for repair, _ in each] for each in rows]),
        field("purpose", [key[1] for key in alike]),
        field("layout", [key[2] for key in alike]),
        field("count", map(len, rows), digits=0),
        field(
            "before_factor",
            [factor(min(m.before for _, m in each)) for each in rows],
            label=say("frp.without"),
        ),
        field(
            "after_factor",
            [factor(min(_own(m, r.index) for r, m in each)) for each in rows],
            label=say("frp.with"),
        ),
        field("area", areas, "m²", 1),
        note=say("frp.layouts_note"),
        total=[None, None, None, len({repair for repair, _ in work}), None, None, sum(areas)],
    )
    marks = [each for each in marks_of(findings.repairs) if each.first.method == "frp"]
    yield from _schedule(
        findings, marks, "frp_marks", Placement.APPENDIX if len(marks) > 8 else Placement.BODY
    )


def _schedule(
    findings: Findings, marks: Sequence[Mark], key: str, placement: Placement | None = None
) -> Iterator[Block]:
    building = findings.project.building
    yield text(say("retrofit.schedule", table=Ref(key)))
    yield table(
        key,
        field("mark", [each.name for each in marks]),
        field("member", [of_type(each.first) for each in marks]),
        level_field(building, [[own.member for own in each.repairs] for each in marks]),
        field("count", [len(each.repairs) for each in marks], digits=0),
        field("layout", [all_work(each.first) for each in marks]),
        field("after_factor", [factor(min(own.factors[1] for own in each.repairs)) for each in marks]),
        field("governing", [governed_by(each.repairs) for each in marks]),
        note=say("retrofit.schedule_note"),
        placement=placement,
    )


def _need(repair: Repair, measure: Measure) -> float:
    """A jacket answers every fault, so its example is the member that the evaluation found weakest."""
    return repair.factors[0] if measure.use == "jacket" else float(measure.before)


def _examples(findings: Findings, work: Work, prefix: str) -> Iterator[Block]:
    kinds: dict[tuple[str, str], Work] = defaultdict(list)
    for repair, measure in work:
        kinds[repair.member.kind, measure.use].append((repair, measure))
    # A wall's formulas are its own.
    shown: dict[bool, set[str]] = defaultdict(set)
    earlier: dict[str, str] = {}
    marks = {each: mark.name for mark in marks_of(findings.repairs) for each in mark.repairs}
    for (kind, use), found in kinds.items():
        if (kind, _SHOWN_BY.get(use)) in kinds:
            continue
        # A column in a wall has few checks of its own.
        repair, measure = min(found, key=lambda each: (each[0].after.cast_in, round(_need(*each), 6)))
        key, member = f"{prefix}_{kind}_{use}", repair.member.text(findings.project.building)
        yield Heading(say(f"frp.example_title.{use}", kind=say(f"members.heading.{kind}")))
        yield text(
            say("frp.example", member=member, mark=marks[repair]),
            say("frp.example_before", factor=safety_factor(measure.before))
            if measure.before < 1 and use != "jacket"
            else None,
            say(
                "retrofit.steel.how" if prefix == "steel_jackets" else f"frp.how.{_HOW.get((kind, use), use)}"
            ),
            say("frp.how.hooks_as_dowels")
            if (kind, use) == ("column", "jacket") and not has_dowels(measure)
            else None,
            say("members.sketch", figure=Ref(f"{key}_section")),
        )
        yield repair_sketch(findings, repair, measure, f"{key}_section")
        # How a capacity shear comes about has been worked with the existing members.
        criteria = (
            replace(e, demand=replace(e.demand, formula=None)) if e.name == "shear" else e
            for e in measure.criteria
        )
        rows = rows_of(MemberGroup(repair.after.members, criteria=tuple(criteria)), repair.index)
        account = Account(key, "strengthened", earlier)
        yield from (text(say("working.given.lead")), repair_givens(findings, repair, measure, rows, account))
        worked = _WORKED.get(use, _OF_A_JACKET)
        if (kind, "shear") not in kinds and use in ("hinge", "ties", "lap"):
            worked = ("shear", "torsion_hoops", *worked)
        if use == "flexure" and kind != "beam" and ("beam", use) in kinds:
            worked = ()
        told = set[str]()
        if use == "confinement" and rows[0].terms["P_u"].value > 0:
            yield from axial_blocks(repair, rows[0], account, key)
            rows, told = [as_axial(rows[0], always=True), *rows[1:]], {"interaction"}
        yield from _working(findings, rows, worked, shown[kind == "wall"], told, account, key)
        beyond = _beyond_hinge(repair, measure)
        for row in beyond:
            opening = [say("members.lead", title=row.title), say("frp.beyond_hinge")]
            yield from worked_check(findings, row, account, key, opening=opening)
        yield from _summary(findings, repair, [*rows, *beyond], key)
        if use == "confinement":
            yield text(say("frp.diagram", figure=Ref(f"{key}_diagram")))
            yield diagram(repair.after.check, repair.index, f"{key}_diagram", member)
        yield text(_conclusion(rows), _outcome(repair, member))
        if (prefix, kind, use) == ("frp", "column", "hinge"):
            yield from plies_blocks(found)


def _beyond_hinge(repair: Repair, measure: Measure) -> list[CheckRow]:
    """The shear of a bare midspan, which gains Vc once a wrap has taken over the end of the hinge."""
    beam = repair.after.check
    if not isinstance(beam, WrappedBeam) or measure.use == "flexure" or "midspan" in beam.wraps:
        return []
    if not (beam.has_inner & (beam.special | beam.yields))[repair.index] or INNER not in beam.wraps:
        return []
    criteria = (
        replace(e, demand=replace(e.demand, formula=None))
        for e in repair.after.criteria
        if (e.name, e.place) == ("shear", "midspan")
    )
    return rows_of(MemberGroup(repair.after.members, criteria=tuple(criteria)), repair.index)


def _conclusion(rows: Sequence[CheckRow]) -> Message | None:
    """Of this piece of work alone. One that passes needs no more than the member's own outcome."""
    if failing := list(dict.fromkeys(each.name for each in rows if each.status is Status.NOT_OK)):
        return say("frp.conclusion.not_ok", names=failing)
    return None


def _outcome(repair: Repair, member: Message) -> Message:
    """Of the whole member, with all its remedies."""
    before, after = map(factor, repair.factors)
    said = say(f"frp.outcome.{repair.status.value}", member=member)
    worst = governing(repair.after, [repair.index])
    if before and after and worst and worst.criterion.nature == "strength":
        form = "same" if before == after else "changed"
        return say(f"frp.outcome.{form}", said=said, before=before, after=after, name=worst.title)
    return say("frp.outcome.factors", said=said, before=before, after=after) if before and after else said


def _working(
    findings: Findings,
    rows: list[CheckRow],
    names: Sequence[str],
    shown: set[str],
    told: set[str],
    account: Account,
    key: str,
) -> Iterator[Block]:
    """The checks with these `names`. Those `shown` by an earlier example gain the ones worked here.

    Those `told` have just been worked in another form.
    """
    named = worked = [each for each in rows if each.criterion.name in names]
    if is_brief(findings):
        wanted = (_MAIN_CHECKS - shown) | _OF_A_HINGE
        fresh = [each for each in named if each.criterion.name in wanted]
        worked = [
            min((e for e in fresh if e.name == name), key=severity)
            for name in dict.fromkeys(e.name for e in fresh)
        ]
        worked += [e for e in [worst_of(rows)] if e and e.status is Status.NOT_OK and e not in worked]
    for row in (each for each in worked if each.criterion.name not in told):
        if row.criterion.name == "torsion_hoops" and "V_e" in row.terms:
            # It is among the givens, and is not derived again.
            account.stated(row.terms["V_e"])
        yield from worked_check(
            findings, row, account, key, opening=[say("members.lead", title=row.title), _how(row)]
        )
    done = {each.criterion.name for each in worked} | told
    repeated = [each for each in rows if each.criterion.name in shown - done]
    shown |= done
    if repeated:
        names_ = list(dict.fromkeys(each.name for each in repeated))
        yield text(say("frp.as_before", names=names_), *filter(None, map(_parts, repeated)))
    yield from every_step(named, key)


def _parts(row: CheckRow) -> Message | None:
    own = terms(row.capacity)
    values = [valued(own[each]) for each in _PARTS.get(row.criterion.name, ()) if each in own]
    return say("frp.parts", name=row.title, values=values, capacity=valued(row.capacity)) if values else None


def _cure(repair: Repair) -> CheckRow | None:
    """The check that governed before, at the same place, made again."""
    if not (was := governing(repair.was[0], [repair.was[1]])):
        return None
    group, rule = repair.after, (was.criterion.name, was.criterion.place)
    own = (int(k) for k in np.flatnonzero(group.applies[:, repair.index]))
    rows = (
        CheckRow(group, k, repair.index)
        for k in own
        if (group.criteria[k].name, group.criteria[k].place) == rule
    )
    return min(rows, key=severity, default=None)


def _summary(findings: Findings, repair: Repair, rows: list[CheckRow], key: str) -> Iterator[Block]:
    """The checks of this work, the cure of its worst fault, and the one that gives its final factor."""
    member, worst = repair.member.text(findings.project.building), governing(repair.after, [repair.index])
    for row in (each for each in (_cure(repair), worst) if each and each.criterion.nature == "strength"):
        listed = {(each.criterion.name, round(each.factor, 6)) for each in rows}
        rows = rows + [row] * ((row.criterion.name, round(row.factor, 6)) not in listed)
    clauses = [each.criterion.clause for each in rows]
    yield text(say("members.all_checks", member=member, table=Ref(key)))
    yield table(
        key,
        field("check", [each.title for each in rows]),
        *limit_fields(rows),
        field("load_source", [each.combination(findings) for each in rows]),
        field("article", [f"{_YEAR.sub('', each.standard)} {each.number}" for each in clauses]),
        field("status", [each.status for each in rows]),
        caption=say("caption.frp_worked", member=member),
    )


def _how(row: CheckRow) -> Message | None:
    """Bending and shear have been explained with the remedy."""
    if (row.member.kind, row.criterion.name) == ("beam", "hinge_rotation"):
        return say("frp.how.beam_rotation")
    return None if row.criterion.name in ("flexure", "shear", "interaction") else how(row.criterion.name)


def _weakest(findings: Findings) -> Iterator[Block]:
    """Those that still fail come first."""
    repairs = sorted(findings.repairs, key=lambda each: (each.mended, round(each.factors[0], 6)))
    listed = repair_table(findings, "frp_list", repairs, Placement.APPENDIX)
    # The thesis has the same in its table of the methods chosen.
    yield replace(listed, note=say("members.floor_above"), placement=Placement.DATA_ONLY)

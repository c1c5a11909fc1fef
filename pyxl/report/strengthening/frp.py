"""FRP: what it mends, a worked example of each kind, and what it cannot mend."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.codes.sni8971.basis import environment_factor
from pyxl.report.blocks import Block, Cell, Heading, Items, Placement, Subchapter, Table
from pyxl.report.figures import Chart, Role, Series
from pyxl.report.members import pictures
from pyxl.report.members.rows import CheckRow, design_member_fields
from pyxl.report.members.worked import worked_rows
from pyxl.report.parts import field, storey_range, symbolic, table, text
from pyxl.studies.frp.columns import WrappedColumn
from pyxl.studies.frp.layouts import Measure, Repair
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, Text, say

_MOST_LISTED = 300


def frp_subchapter(findings: Findings, checks: Checks) -> Subchapter:
    repairs = findings.repairs
    blocks = [
        *_basis(findings),
        *_layouts(findings),
        *_examples(findings),
        *_left(findings),
        *_every(findings),
    ]
    if not any(each.measures for each in repairs):
        blocks = [text(say("frp.nothing")), *_left(findings), *_every(findings)]
    return Subchapter("frp", say("frp.title"), [*blocks, text(checks["frp"].finding)], say("sheet.frp"))


def _measures(findings: Findings) -> list[tuple[Repair, Measure]]:
    return [(repair, measure) for repair in findings.repairs for measure in repair.measures]


def _basis(findings: Findings) -> Iterator[Block]:
    choices = findings.project.strengthening
    products = list(dict.fromkeys(measure.layout.product for _, measure in _measures(findings)))
    yield Heading(say("frp.basis_title"))
    yield text(
        say("frp.basis", plies=choices.most_plies),
        say("frp.typed") if choices.layouts else None,
        say("frp.rechecked"),
        say("frp.products", table=Ref("frp_products")),
    )
    yield table(
        "frp_products",
        field("name", [each.name for each in products]),
        field("fibre", [say(f"workbook.choice.fibre.{each.fibre}") for each in products]),
        symbolic("thickness", "t_f", [float(each.thickness) for each in products], "mm", 3),
        symbolic("strength", "f_fu,0", [float(each.strength) for each in products], "MPa", 0),
        symbolic("strain", "ε_fu,0", [each.strain for each in products], "", 4),
        symbolic("modulus", "E_f", [float(each.modulus) for each in products], "MPa", 0),
        symbolic("environment", "C_E", [environment_factor(p.fibre, p.exposure).value for p in products]),
    )


def purpose(measure: Measure) -> Message:
    use = say(f"frp.use.{measure.use}")
    return (
        say("members.placed", name=use, place=say(f"members.place.{measure.place}")) if measure.place else use
    )


def described(measure: Measure, kind: str) -> Message:
    layout = measure.layout
    lone = kind == "beam" and measure.use == "flexure"
    form = "strip" if lone else "strips" if layout.spacing > layout.width else "sheet"
    sizes = {"width": float(layout.width), "spacing": float(layout.spacing)}
    found = say(f"frp.layout.{form}", plies=layout.plies, product=layout.product.name, **sizes)
    scheme = say(f"frp.scheme.{layout.scheme}") if measure.use == "shear" else None
    return say("frp.with_scheme", layout=found, scheme=scheme) if scheme else found


def _after(repair: Repair) -> float:
    return float(repair.after.strength_factors[0])


def _factor(value: float) -> Cell:
    return safety_factor(value) if np.isfinite(value) else None


def _layouts(findings: Findings) -> Iterator[Block]:
    alike: dict[tuple[str, Text, Message, Message], list[tuple[Repair, Measure]]] = defaultdict(list)
    for repair, measure in _measures(findings):
        kind = repair.member.kind
        alike[kind, type_name(repair.member), purpose(measure), described(measure, kind)].append(
            (repair, measure)
        )
    rows, building = list(alike.values()), findings.project.building
    areas = [sum(measure.area for _, measure in each) for each in rows]
    yield Heading(say("frp.layouts_title"))
    yield text(
        say("frp.layouts", table=Ref("frp_layouts"), area=sum(areas)),
        *(
            say(f"frp.detail.{use}", radius=findings.project.strengthening.corner_radius)
            for use in dict.fromkeys(m.use for _, m in _measures(findings))
        ),
    )
    yield table(
        "frp_layouts",
        field("member", [say("frp.of_type", kind=say(f"model.kind.{key[0]}"), name=key[1]) for key in alike]),
        field("storeys", [storey_range(building, (r.member.storey for r, _ in each)) for each in rows]),
        field("purpose", [key[2] for key in alike]),
        field("layout", [key[3] for key in alike]),
        field("count", map(len, rows), digits=0),
        field("before_factor", [_factor(min(m.before for _, m in each)) for each in rows]),
        field(
            "after_factor",
            [_factor(min(float(m.criteria[0].factor.min()) for _, m in each)) for each in rows],
        ),
        field("area", areas, "m²", 1),
        note=say("frp.layouts_note"),
        total=[None, None, None, sum(map(len, rows)), None, None, sum(areas)],
    )


def _examples(findings: Findings) -> Iterator[Block]:
    kinds: dict[tuple[str, str], list[tuple[Repair, Measure]]] = defaultdict(list)
    for repair, measure in _measures(findings):
        kinds[repair.member.kind, measure.use].append((repair, measure))
    for (kind, use), found in kinds.items():
        repair, measure = min(found, key=lambda each: round(each[1].before, 6))
        key, member = f"frp_{kind}_{use}", repair.member.text(findings.project.building)
        yield Heading(say(f"frp.example_title.{use}", kind=say(f"members.heading.{kind}")))
        yield text(
            say(
                "frp.example",
                member=member,
                factor=safety_factor(min(measure.before, 99)),
                layout=described(measure, kind),
            ),
            say(f"frp.how.{use}"),
        )
        group = MemberGroup((repair.member,), criteria=measure.criteria)
        rows = [CheckRow(group, number, 0) for number in np.flatnonzero(group.applies[:, 0]).tolist()]
        yield from worked_rows(findings, rows, key, explained=False)
        if use == "confinement":
            yield text(say("frp.diagram", figure=Ref(f"{key}_diagram")))
            yield _diagram(repair.after.check, f"{key}_diagram", member)


def _diagram(column: WrappedColumn, key: str, member: Message) -> Chart:
    assert column.jacket
    panel = pictures.interaction_panel(column.bare.interaction, 0)
    _, mx, my = np.abs(column.bare.interaction.points[0, column.bare.interaction.governing[0]])
    axial, moment = column.jacket.corners(np.array([np.arctan2(my, mx)]))[:, :, 0].T
    wrapped = Series(say("frp.wrapped"), moment, axial, Role.LIMIT)
    panel = replace(panel, series=[panel.series[1], wrapped, *panel.series[2:]])
    return Chart(key, say("caption.frp_diagram", member=member), [panel], aspect=0.7)


def _left(findings: Findings) -> Iterator[Block]:
    counts = Counter((each.member.kind, reason) for each in findings.repairs for reason in each.obstacles)
    newly = [each for each in findings.repairs if each.newly_failing]
    if not counts and not newly:
        return
    yield Heading(say("frp.left_title"))
    if newly:
        yield text(say("frp.newly", count=len(newly), mended=sum(each.mended for each in newly)))
    if counts:
        yield text(say("frp.left"))
        yield Items(
            [
                say(
                    "frp.obstacle_item",
                    count=count,
                    kind=say(f"members.plural.{kind}"),
                    why=say(f"frp.obstacle.{reason}.why"),
                    instead=say(f"frp.obstacle.{reason}.instead"),
                )
                for (kind, reason), count in counts.items()
            ]
        )


def _repair_table(findings: Findings, key: str, repairs: Sequence[Repair], placement: Placement) -> Table:
    def listed(items: list[Text]) -> Cell:
        return say("common.series", items=items) if items else None

    full = placement is Placement.DATA_ONLY
    layouts = [
        listed([say("frp.for", use=purpose(m), layout=described(m, r.member.kind)) for m in r.measures])
        for r in repairs
    ]
    return table(
        key,
        *design_member_fields(findings, [each.member for each in repairs])[: 4 if full else 3],
        field("before_factor", [_factor(each.before) for each in repairs]),
        field("after_factor", [_factor(_after(each)) for each in repairs]),
        field("status", [each.after.status for each in repairs]),
        field(
            "obstacle",
            [listed([say(f"frp.obstacle.{name}.name") for name in each.obstacles]) for each in repairs],
        ),
        *(
            [
                field("layout", layouts),
                field("area", [sum((m.area for m in r.measures), 0.0) for r in repairs], "m²"),
            ]
            if full
            else []
        ),
        caption=say("caption.frp_members"),
        placement=placement,
    )


def _every(findings: Findings) -> Iterator[Block]:
    repairs = sorted(findings.repairs, key=lambda each: round(each.before, 6))
    yield text(
        say("frp.every", table=Ref("frp_list")),
        say("members.worst_only", count=_MOST_LISTED) if len(repairs) > _MOST_LISTED else None,
    )
    yield _repair_table(
        findings,
        "frp_list",
        repairs[:_MOST_LISTED],
        Placement.BODY if len(repairs) <= 20 else Placement.APPENDIX,
    )


def frp_list(findings: Findings) -> Subchapter:
    listing = _repair_table(findings, "frp_members", findings.repairs, Placement.DATA_ONLY)
    return Subchapter(listing.key, listing.caption, [listing], say("sheet.frp_members"))

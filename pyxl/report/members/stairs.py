"""What a stair has that a slab has not: its load path, its worked deflection, and its landing beams."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Quantity, Status, derive, given, least
from pyxl.calc.layout import inputs_of
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847.basis import knm, mm
from pyxl.project.building import Building
from pyxl.project.stairs import StairLayout, stair_layouts, stands_on_floor
from pyxl.report.blocks import Block, Equation, Heading, Table
from pyxl.report.members.account import valued
from pyxl.report.members.rows import CheckRow, level_field, rows_of
from pyxl.report.members.short_columns import short_column_blocks
from pyxl.report.members.worked import summary
from pyxl.report.parts import field, series, symbolic, table, text
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.landings import RESERVE
from pyxl.studies.members.stair_effects import head_moment, holds
from pyxl.wording import Message, Number, Ref, Text, joined, say

_STATES, _MILLIONS = ("D", "sus", "DL"), "× 10⁶ mm⁴"
# The rules of detailing that are tabled even where they are met.
_TABLED = (
    "least_steel",
    "hoop_spacing",
    "least_depth",
    "deflection",
    "hook_height",
    "anchorage",
    "into_support",
)


def load_path(building: Building) -> Text:
    layouts = stair_layouts(building)
    forms = dict.fromkeys("continuous" if each.spans[1:] else "fixed" for each in layouts)
    carried = [each.is_carried for each in layouts]
    grounded = not stands_on_floor(building, min(building.stairs, key=lambda each: each.storey))
    return joined(
        *(say(f"stairs.top.{each}") for each in forms),
        *[say("stairs.reactions")] * any(carried),
        *[say("stairs.shed")] * (not all(carried)),
        *[say("stairs.foot")] * grounded,
    )


def stair_moments(rows: Sequence[CheckRow], worked: CheckRow, key: str) -> Iterator[Block]:
    """A stair's other moment and its shear, beside the moment that is `worked`."""
    for row in (each for each in rows if each.member.kind == "stair" and each != worked):
        if (name := row.criterion.name) in ("flexure", "shear"):
            form = row.criterion.place if name == "flexure" else "over" if "M_lb" in row.terms else "shear"
            step = Equation(
                f"{key}_{'moment' if name == 'flexure' else name}_{row.criterion.place}", row.demand
            )
            known = {name: valued(each) for name, each in row.terms.items() if name in ("l_2", "M_lb")}
            form = "continuous" if form == "top" and "l_2" in known else form
            yield from (text(say(f"stairs.moment.{form}", equation=Ref(step.key), **known)), step)


def stair_steps(rows: Sequence[CheckRow], key: str) -> Iterator[Block]:
    """Its deflection, if that is among these checks, which are otherwise only tabled."""
    for row in rows:
        if (row.member.kind, row.criterion.name) == ("stair", "deflection"):
            yield from _sag(row, f"{key}_sag")


def _millions(inertia: Quantity) -> Quantity:
    return given(inertia.symbol, inertia.value / 1e6, _MILLIONS, 1)


def _sag(row: CheckRow, key: str) -> Iterator[Block]:
    own, span = row.terms, mm("l", row.group.check["bottom"].span[row.index] * MM_PER_M, 0)
    moments = row.group.check["bottom"].service_moments(row.index)
    moment, gross, inertia = knm("M_DL", moments[-1]), _millions(own["I_g"]), _millions(own["I_e,DL"])
    slope = given("(1/cos α)", np.take(row.group.check["bottom"].sag.shape, row.index) * 48 / 5, "", 3)
    lead = say("stairs.sag.lead", slope=valued(slope))
    if "M_cr" not in own:
        yield text(lead, say("stairs.sag.uncracked", inertia=valued(gross)))
    else:
        cracked, share = _millions(own["I_cr"]), (own["M_cr"] / moment) ** 3
        values = {each.symbol: valued(each) for each in (gross, cracked, own["M_cr"], own["E_c"])}
        yield text(lead, say("stairs.sag.cracked", **values))
        blend = share * gross + (1 - share) * cracked
        formula = blend if cracked.value <= gross.value else least(blend, gross)
        yield Equation(f"{key}_inertia", derive(inertia.symbol, formula, _MILLIONS, 1, own["I_e,DL"].clause))
    # A moment in kN·m is in millions too.
    sag = 5 * moment * span**2 / (48 * own["E_c"] * inertia) * slope
    yield Equation(f"{key}_full", derive("Δ_DL", sag, "mm", 2, own["Δ_DL"].clause))
    yield text(say("stairs.sag.states", table=Ref(key)))
    yield table(
        key,
        field("load", [say(f"stairs.sag.state.{each}") for each in _STATES], label=say("stairs.sag.load")),
        symbolic("moment", "M", moments, "kN·m"),
        symbolic("inertia", "I_e", [_millions(own[f"I_e,{each}"]).value for each in _STATES], _MILLIONS, 1),
        symbolic("deflection", "Δ", [own[f"Δ_{each}"].value for each in _STATES], "mm"),
        caption=say("stairs.sag.caption"),
    )
    yield text(
        say("stairs.sag.later", limit=valued(row.capacity), live=valued(own["Δ_L"]), creep=valued(own["λ_Δ"]))
    )
    yield Equation(f"{key}_later", row.demand)


def landing_blocks(findings: Findings) -> Iterator[Block]:
    building, groups = findings.project.building, findings.members.landings
    if not groups:
        return
    checked = [each for each in groups if each.check]
    yield Heading(say("stairs.landing.title"))
    yield text(
        say("stairs.landing.basis"),
        say("stairs.landing.reserve", percent=100 * (RESERVE - 1))
        if any(e.chosen for e in checked)
        else None,
        say("stairs.landing.listed", table=Ref("landing_beams")) if checked else None,
        say("stairs.landing.no_bars", names=list(dict.fromkeys(names)))
        if (names := [each.members[0].name for each in groups if not each.check])
        else None,
    )
    if checked:
        yield _schedule(building, checked)
        group = min(checked, key=lambda each: round(float(each.strength_factors.min()), 6))
        yield from _worked(findings, group, int(group.strength_factors.round(6).argmin()))
    yield from short_column_blocks(findings)


def _schedule(building: Building, groups: Sequence[MemberGroup]) -> Table:
    beams = [each.bars for each in groups]
    bars = (
        field(name, [str(own) if own else None for own in cells], label=say(f"stairs.landing.column.{name}"))
        for name in ("bars", "side", "hoops", "hanger")
        if any(cells := [getattr(each, name) for each in beams])
    )
    return table(
        "landing_beams",
        field("type", [each.members[0].name for each in groups]),
        level_field(building, [each.members for each in groups]),
        field(
            "size",
            [f"{e.width:g} × {e.depth:g}" for e in beams],
            "mm",
            label=say("stairs.landing.column.size"),
        ),
        *bars,
        field("safety_factor", [safety_factor(each.strength_factors.min()) for each in groups]),
        field("status", [each.status for each in groups]),
        caption=say("stairs.landing.caption"),
    )


def _placing(building: Building, layout: StairLayout, hanger: float) -> Iterator[Message]:
    yield say(
        "stairs.landing.placed",
        head=building.grid.position(sorted(layout.head)),
        distances=series([say("stairs.landing.metres", length=Number(e, 2)) for e in layout.supports[1:]]),
    )
    held = [
        say(
            f"stairs.landing.holder.{holder}",
            at=list(map(building.grid.name, points)),
            count=len(points),
            side=hanger,
        )
        for holder in ("column", "wall", "hanger")
        if (points := layout.held_by(holder))
    ]
    yield from [say("stairs.landing.held", holders=held)] * bool(held)


def _other_end(findings: Findings, layout: StairLayout) -> Iterator[Message]:
    """The floor's beam into which the flights are cast."""
    own = [
        (group, index)
        for group in findings.members.of_kind("beam")
        for index, member in enumerate(group.members)
        if holds(member, layout)
    ]
    if own:
        yield say("stairs.landing.other_end", moment=head_moment(layout), span=layout.spans[0])
    rows = [
        CheckRow(group, number, index)
        for group, index in own
        for number, each in enumerate(group.criteria)
        if each.name == "torsion_hoops" and np.isfinite(group.factors[number, index])
    ]
    if rows:
        beam, factor = rows[0].member.text(findings.project.building), min(each.factor for each in rows)
        torsion = max((each.terms["T_u"] for each in rows), key=lambda each: each.value)
        yield say("stairs.landing.twisted", beam=beam, torsion=valued(torsion), factor=safety_factor(factor))


def _worked(findings: Findings, group: MemberGroup, index: int) -> Iterator[Block]:
    building, check, key = findings.project.building, group.check, "landing_worked"
    member, rows, layout = group.members[index].text(building), rows_of(group, index), check.layouts[index]
    named = {each.criterion.name: each for each in rows}
    own = named["flexure"].terms | named["shear"].terms | named["torsion_hoops"].terms
    own |= {each.symbol: each for each in inputs_of(own["w_D"].formula)}

    def shown(**symbols: str) -> list[Equation]:
        return [Equation(f"{key}_{name}", own[each]) for name, each in symbols.items()]

    def said(name: str, *symbols: str, **more: Text) -> Message:
        return say(f"stairs.landing.{name}", values=[valued(own[each]) for each in symbols], **more)

    yield text(
        say("stairs.landing.picked", member=member), *_placing(building, layout, group.bars.hanger_side)
    )
    if layout.spans[1:]:
        yield text(said("continuous", "l", "l_2"))
        yield from shown(carried="l_t")
        yield text(say("stairs.landing.outer"))
    yield text(said("span", "l_lb", "l_t", "w_L"), said("loads", "q_D", "γ_c", "b", "h", "t"))
    yield from shown(dead="w_D", load="w_u", moment="M_u", shear="V_u")
    yield text(said("torsion", "ϕ", "f'_c", "f_y", "f_yt", "A_cp", "p_cp", "A_oh", "p_h"))
    yield from shown(torsion="T_u", twist="(A_t/s)", along=check.torsion_steel.symbol)
    hoops = ("hoops", "V_c", "(A_v/s)") if own["(A_v/s)"].value else ("no_shear", "V_c")
    net, strength = valued(own["A_s,net"]), [valued(own[each]) for each in ("a", "M_n", "ϕM_n")]
    yield text(
        say(
            "stairs.landing.bending",
            steel=valued(own["A_s"]),
            net=net,
            depth=valued(own["d"]),
            values=strength,
        ),
        said(
            *hoops,
            needed=valued(named["torsion_hoops"].demand),
        ),
    )
    if (hanger := named.get("hanger")) and hanger.criterion.known:
        pull, held = valued(hanger.demand), valued(hanger.capacity)
        yield text(say("stairs.landing.hanger", pull=pull, bars=str(group.bars.hanger), strength=held))
    if anchored := named.get("anchorage"):
        bar = valued(anchored.terms["d_b"])
        yield text(say("stairs.landing.hooked", bar=bar, room=valued(anchored.capacity)))
        yield Equation(f"{key}_hook", anchored.demand)
    rows = [e for e in rows if e.by is not None or e.criterion.name in _TABLED or e.status is not Status.OK]
    yield from summary(findings, rows, key, say("stairs.landing.named", member=member))
    if other := list(_other_end(findings, layout)):
        yield text(*other)

"""For every designed type of beam and column: the steel that it needs, what it has, and the rule that set
it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from pyxl.calc import Quantity
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import columns, shear
from pyxl.report.blocks import Block, Placement
from pyxl.report.members import schedules, steel
from pyxl.report.members.added_forces import added_moments
from pyxl.report.members.rows import CheckRow
from pyxl.report.parts import field, printed_if, symbolic, table, text
from pyxl.studies.members.column_design import handed_down
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, Ref, Text, joined, say, symbol

Type = Sequence[MemberGroup]
# Of a design moment.
_NOTABLE = 0.05


def type_steel_blocks(findings: Findings, groups: Sequence[MemberGroup]) -> list[Block]:
    """None where no bars were chosen."""
    kind, chosen = groups[0].kind, [each for each in groups if each.chosen and each.check]
    types = list(
        schedules.types([e for e in chosen if kind == "column" or not e.check.has_diagonals]).values()
    )
    if not types:
        return []
    names = schedules.labels(findings.project.building, types)
    return list((_beams if kind == "beam" else _columns)(findings, types, names))


def _rows(groups: Type, name: str, place: str | None = None) -> Iterator[CheckRow]:
    """Of each criterion, the member with the least margin."""
    for group in groups:
        for number, each in enumerate(group.criteria):
            if each.name == name and place in (None, each.place) and np.isfinite(group.factors[number]).any():
                yield CheckRow(group, number, int(group.factors[number].round(6).argmin()))


@dataclass(frozen=True)
class _BeamNeed:
    place: str
    forces: Sequence[Quantity]
    required: float
    bars: Text
    placed: float
    reason: Message
    row: CheckRow
    most_shear: float = 0.0


def _forces(need: _BeamNeed) -> Iterator[Message]:
    for each in need.forces:
        is_less = each.unit == "kN" and need.most_shear > each.value + 0.05
        form = "lesser_force" if is_less else "force"
        yield say(f"working.types.{form}", symbol=symbol(each.symbol), value=each.value, most=need.most_shear)


def _face(findings: Findings, groups: Type, zone: str, face: str) -> Iterator[_BeamNeed]:
    """Under the greatest moment, and as a worked beam has it."""
    place = f"{zone}_{face}"
    if not (
        row := max(_rows(groups, "flexure", place), key=lambda e: round(e.demand.value, 6), default=None)
    ):
        return
    row = replace(row, index=int((row.criterion.demand.value * row.criterion.applies).round(6).argmax()))
    for need in steel.beam_needs(findings, row.group, row.index, place):
        required, placed = max(need.required.value, need.least.value), row.group.check.steel(zone, face).value
        yield _BeamNeed(place, [row.demand], required, need.bars, placed, steel.briefly(need.reason), row)


def _hoops(findings: Findings, groups: Type, zone: str) -> Iterator[_BeamNeed]:
    """One outer leg, in a metre."""
    hoops, found = groups[0].bars.zones[zone].hoops, []
    for row in (each for each in _rows(groups, "shear", zone) if "A_v" in each.terms):
        own = row.terms
        area = shear.hoops_for_shear(
            shear.required_steel_shear(row.demand, own["V_c"]), own["f_yt"], own["d"]
        )
        found.append((area.value / hoops.count, [row.demand], row))
    for row in _rows(groups, "torsion_hoops", zone):
        own = row.terms
        found.append((row.demand.value, [own.get("V_e") or own["V_u"], own["T_u"]], row))
    if found:
        required, forces, row = max(found, key=lambda each: round(each[0], 9))
        wider, fault = steel.wider_hoops(findings, row)
        reason = steel.briefly(fault) if fault else say(f"working.reason.{'spare' if wider else 'widest'}")
        placed = MM_PER_M * hoops.size.area / hoops.spacing
        shears = (each.criterion for each in _rows(groups, "shear", zone))
        most = max((float(np.max(each.demand.value * each.applies)) for each in shears), default=0.0)
        place = "hoops" if zone == "support" else "midspan_hoops"
        yield _BeamNeed(place, forces, MM_PER_M * required, str(hoops), placed, reason, row, most)


def _torsion_bars(groups: Type) -> Iterator[_BeamNeed]:
    if row := min(_rows(groups, "torsion_minimum"), key=lambda each: round(each.factor, 6), default=None):
        own, side = row.terms, row.group.bars.side
        bars = say("working.types.sides", bars=str(side)) if side else say("working.types.spare")
        reason = say(
            f"working.reason.{'torsion' if own['A_l'].value >= own['A_l,min'].value else 'least_torsion'}"
        )
        yield _BeamNeed("torsion", [own["T_u"]], row.demand.value, bars, row.capacity.value, reason, row)


def _twisted(groups: Type) -> Iterator[DesignMember]:
    for group in groups:
        applies = group.applies[[each.name == "torsion_bars" for each in group.criteria]].any(axis=0)
        yield from compress(group.members, np.atleast_1d(applies))


def _shed(findings: Findings, rows: Sequence[tuple[Text, _BeamNeed]]) -> Message | None:
    """The moment that owes most to shed torsion, if that is worth a word."""
    found = []
    for name, need in (each for each in rows if each[1].row.criterion.name == "flexure"):
        total, patterned, shed = need.row.demand.value, *added_moments(findings, need.row)
        if shed > _NOTABLE * total:
            found.append((round(shed / total, 6), name, need, (total, patterned, shed)))
    if not found:
        return None
    _, name, need, moments = max(found, key=lambda each: each[0])
    total, patterned, shed = (round(each, 1) for each in moments)
    return say(
        "working.types.shed",
        name=name,
        place=say(f"working.types.place.{need.place}"),
        total=total,
        patterned=patterned,
        shed=shed,
        analysed=total - patterned - shed,
    )


def _beams(findings: Findings, types: Sequence[Type], names: Sequence[Text]) -> Iterator[Block]:
    rows = [
        (name, need)
        for name, groups in zip(names, types, strict=True)
        for need in (
            *_face(findings, groups, "support", "top"),
            *_face(findings, groups, "midspan", "bottom"),
            *_hoops(findings, groups, "support"),
            *_hoops(findings, groups, "midspan"),
            *_torsion_bars(groups),
        )
    ]
    needs = [need for _, need in rows]
    twisted = list(dict.fromkeys(name for name, need in rows if need.place == "torsion"))
    is_uncracked = findings.model is not None and findings.project.settings.modelling.beam_torsion == 1
    stairs = {each.member for each in findings.model.beams if each.flights} if findings.model else set()
    causes = [{member in stairs for member in _twisted(groups)} for groups in types]
    by_stairs = [name for name, own in zip(names, causes, strict=True) if True in own]
    notes = ["units", *["torsion"] * bool(twisted)]
    yield text(
        say("working.types.beam", table=Ref("beam_steel")),
        say("working.types.twisted", names=twisted) if twisted else None,
        say("working.types.flights", names=by_stairs) if by_stairs else None,
        say("working.types.stiffness") if is_uncracked and any(False in each for each in causes) else None,
        _shed(findings, rows),
    )
    yield table(
        "beam_steel",
        field("type", [name for name, _ in rows]),
        field(
            "place", [say(f"working.types.place.{e.place}") for e in needs], label=say("working.column.bars")
        ),
        field("force", [joined(*_forces(e)) for e in needs], label=say("working.column.force")),
        field("required", [float(e.required) for e in needs], "mm²", 0, say("working.column.required")),
        field("placed", [float(each.placed) for each in needs], "mm²", 0, say("working.column.provided")),
        field("bars", [each.bars for each in needs], label=say("working.column.placed")),
        field("reason", [each.reason for each in needs], label=say("working.column.reason")),
        caption=say("working.caption.beam_steel"),
        note=joined(*(say(f"working.types.note.{each}") for each in notes)),
        placement=Placement.BODY,
    )


@dataclass(frozen=True)
class _ColumnNeed:
    """It is set by the check of `row`, or else for the `reason` of that name."""

    required: float | None
    reason: str = ""
    row: CheckRow | None = None


def _least(groups: Type) -> float:
    return float(columns.LEAST_STEEL * groups[0].check.gross.value)


def _by_strength(group: MemberGroup) -> Iterator[_ColumnNeed]:
    """Where the safety factor reaches 1, between the next lighter bars and its own."""
    lighter, criteria = steel.with_fewer_bars(group)
    numbers = {(each.name, each.place): number for number, each in enumerate(group.criteria)}
    for each in criteria:
        if lighter and each.by is not None and not each.passes:
            number, factors = numbers[each.name, each.place], each.factor
            (weak,) = np.nonzero(factors < 1)
            shares = (1 - factors[weak]) / (group.factors[number, weak] - factors[weak])
            area = lighter.area + min(shares.max(), 1.0) * (group.bars.bars.area - lighter.area)
            yield _ColumnNeed(float(area), row=CheckRow(group, number, int(weak[shares.round(6).argmax()])))


def _column_need(findings: Findings, groups: Type) -> _ColumnNeed:
    free = [each for each in groups if not each.cast_in]
    if not (lighter := steel.fewer_bars(groups[0].check)):
        # Less steel than this was never checked, so the minimum may not be called enough.
        return _ColumnNeed(None, "lightest")
    if needs := [each for group in free for each in _by_strength(group)]:
        return max(needs, key=lambda each: round(each.required or 0.0, 3))
    from_above = [
        float(handed_down(above.check.shape, above.bars.bars.area, above.check.demands.above[at] < 0))
        for group in free
        for k in range(len(group.members))
        for above, at in steel.column_above(findings, group, k)
    ]
    if max(from_above, default=0.0) > lighter.area:
        return _ColumnNeed(min(max(from_above), groups[0].bars.bars.area), "carried")
    return _ColumnNeed(None, "spare" if len(free) == len(groups) else "in_wall")


def _columns(findings: Findings, types: Sequence[Type], names: Sequence[Text]) -> Iterator[Block]:
    building, needs = findings.project.building, [_column_need(findings, each) for each in types]

    def reason(need: _ColumnNeed) -> Message:
        if not (row := need.row):
            return say(f"working.reason.{need.reason}")
        at, storey = row.member.position(building), row.member.level(building)
        return say("working.types.rule", rule=row.name, at=at, storey=storey)

    def forces(row: CheckRow) -> Message:
        demand, capacity = row.sides
        return say("working.types.forces", demand=demand.value, capacity=capacity.value, unit=demand.unit)

    at_roof = [
        name
        for name, need in zip(names, needs, strict=True)
        if need.row and need.row.criterion.name == "strong_column" and not need.row.terms["M_nc,2"].value
    ]
    by_strength, required = any(each.row for each in needs), [each.required for each in needs]
    checks = field(
        "forces", [forces(e.row) if e.row else None for e in needs], label=say("working.column.forces")
    )
    yield text(
        say("working.types.column", table=Ref("column_steel")),
        say("working.types.roof", names=at_roof) if at_roof else None,
    )
    yield table(
        "column_steel",
        field("type", names),
        field("reason", map(reason, needs), label=say("working.column.reason")),
        *[checks] * by_strength,
        symbolic("least", "A_st,min", map(_least, types), "mm²", 0),
        printed_if(any(required), field("required", required, "mm²", 0, say("working.column.required"))),
        field("placed", [each[0].bars.bars.area for each in types], "mm²", 0, say("working.column.provided")),
        field("bars", [str(each[0].bars.bars) for each in types], label=say("working.column.placed")),
        caption=say("working.caption.column_steel"),
        note=say("working.types.note.interpolated") if by_strength else None,
    )

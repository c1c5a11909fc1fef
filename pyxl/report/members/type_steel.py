"""For every designed type of beam and column: the steel that it needs, what it has, and the rule that set
it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import columns, flexure, shear
from pyxl.codes.sni2847.basis import mm
from pyxl.project.reinforcement import written
from pyxl.report.blocks import Block, Cell, Placement
from pyxl.report.members import schedules, steel
from pyxl.report.members.rows import CheckRow
from pyxl.report.parts import field, symbolic, table, text
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_design import handed_down
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, Ref, Text, joined, say, symbol

Type = Sequence[MemberGroup]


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


def _forces(*forces: Quantity) -> list[Message]:
    return [say("working.types.force", symbol=symbol(each.symbol), value=each.value) for each in forces]


@dataclass(frozen=True)
class _BeamNeed:
    """`for_torsion` is on top of `required`. `is_exact`: the formula for tension bars alone asks too much."""

    place: str
    forces: Sequence[Quantity]
    required: float
    bars: Text
    placed: float
    reason: Message
    for_torsion: float = 0.0
    is_exact: bool = False

    @property
    def total(self) -> float:
        return self.required + self.for_torsion


def _for_torsion(group: MemberGroup, zone: str) -> Array:
    """What the side bars leave to each face."""
    sides, found = group.bars.side.area if group.bars.side else 0.0, np.zeros(len(group.members))
    for each in group.criteria:
        if (each.name, each.place) == ("torsion_bars", zone):
            found = each.applies * np.maximum(each.demand.value - sides, each.demand.value / 3) / 2
    return found


def _face(findings: Findings, groups: Type, zone: str, face: str) -> Iterator[_BeamNeed]:
    found = []
    for row in _rows(groups, "flexure", f"{zone}_{face}"):
        check: BeamCheck = row.group.check
        depth, placed = check.depth(zone, face), check.steel(zone, face).value
        width = mm("b", steel.compressed_width(check, zone, face))
        usual = flexure.required_steel(row.criterion.demand, width, depth, check.fc, check.fy).value
        twisting = _for_torsion(row.group, zone)
        is_exact = ~(usual + twisting <= placed)
        bending = np.where(is_exact, placed * check.used_share(zone, face), usual)
        k = int(((bending + twisting) * row.criterion.applies).round(6).argmax())
        found.append((bending[k], twisting[k], is_exact[k], CheckRow(row.group, row.number, k)))
    if not found:
        return
    bending, twisting, is_exact, row = max(found, key=lambda each: round(each[0] + each[1], 6))
    check, layers = row.group.check, getattr(row.group.check.zones[zone], face)
    least = flexure.least_beam_steel(check.b, check.depth(zone, face), check.fc, check.fy).value
    name = "least" if least > bending + twisting else "twisted" if twisting else "moment"
    required, more = (least, 0.0) if name == "least" else (float(bending), float(twisting))
    placed, reason = check.steel(zone, face).value, say(f"working.reason.{name}")
    if placed - layers[0].size.area >= required + more:
        reason = steel.briefly(steel.more_than_needed(findings, row.group, row.index, zone, face))
    forces = [row.demand]
    yield _BeamNeed(
        row.criterion.place, forces, required, written(layers), placed, reason, more, bool(is_exact)
    )


def _hoops(findings: Findings, groups: Type) -> Iterator[_BeamNeed]:
    """One outer leg, in a metre."""
    hoops, found = groups[0].bars.support.hoops, []
    for row in (each for each in _rows(groups, "shear", "support") if "A_v" in each.terms):
        own = row.terms
        area = shear.hoops_for_shear(
            shear.required_steel_shear(row.demand, own["V_c"]), own["f_yt"], own["d"]
        )
        found.append((area.value / hoops.count, [row.demand], row))
    for row in _rows(groups, "torsion_hoops", "support"):
        own = row.terms
        found.append((row.demand.value, [own.get("V_e") or own["V_u"], own["T_u"]], row))
    if found:
        required, forces, row = max(found, key=lambda each: round(each[0], 9))
        wider, fault = steel.wider_hoops(findings, row)
        reason = steel.briefly(fault) if fault else say(f"working.reason.{'spare' if wider else 'widest'}")
        placed = MM_PER_M * hoops.size.area / hoops.spacing
        yield _BeamNeed("hoops", forces, MM_PER_M * required, str(hoops), placed, reason)


def _torsion_bars(groups: Type) -> Iterator[_BeamNeed]:
    if row := min(_rows(groups, "torsion_bars"), key=lambda each: round(each.factor, 6), default=None):
        own, side = row.terms, row.group.bars.side
        bars = say("working.types.sides", bars=str(side)) if side else say("working.types.spare")
        reason = say(
            f"working.reason.{'torsion' if own['A_l'].value >= own['A_l,min'].value else 'least_torsion'}"
        )
        yield _BeamNeed("torsion", [own["T_u"]], row.demand.value, bars, row.capacity.value, reason)


def _required(need: _BeamNeed) -> Cell:
    if not need.for_torsion:
        return float(need.required)
    return say("working.types.sum", bending=float(need.required), torsion=float(need.for_torsion))


def _beams(findings: Findings, types: Sequence[Type], names: Sequence[Text]) -> Iterator[Block]:
    rows = [
        (name, need)
        for name, groups in zip(names, types, strict=True)
        for need in (
            *_face(findings, groups, "support", "top"),
            *_face(findings, groups, "midspan", "bottom"),
            *_hoops(findings, groups),
            *_torsion_bars(groups),
        )
    ]
    needs = [need for _, need in rows]
    twisted = list(dict.fromkeys(name for name, need in rows if need.place == "torsion"))
    is_uncracked = findings.model is not None and findings.project.settings.modelling.beam_torsion == 1
    notes = ["units", *["torsion"] * bool(twisted), *["exact"] * any(each.is_exact for each in needs)]
    yield text(
        say("working.types.beam", table=Ref("beam_steel")),
        say("working.types.twisted", names=twisted) if twisted else None,
        say("working.types.stiffness") if twisted and is_uncracked else None,
    )
    yield table(
        "beam_steel",
        field("type", [name for name, _ in rows]),
        field(
            "place", [say(f"working.types.place.{e.place}") for e in needs], label=say("working.column.bars")
        ),
        field("force", [joined(*_forces(*e.forces)) for e in needs], label=say("working.column.force")),
        field("required", map(_required, needs), "mm²", 0, say("working.column.required")),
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
        return _ColumnNeed(_least(groups), "least")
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
    by_strength = any(each.row for each in needs)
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
        field("required", [each.required for each in needs], "mm²", 0, say("working.column.required")),
        field("placed", [each[0].bars.bars.area for each in types], "mm²", 0, say("working.column.provided")),
        field("bars", [str(each[0].bars.bars) for each in types], label=say("working.column.placed")),
        caption=say("working.caption.column_steel"),
        note=say("working.types.note.interpolated") if by_strength else None,
    )

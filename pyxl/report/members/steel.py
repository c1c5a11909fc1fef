"""How a design comes by its bars: the steel that the forces need, and the rule that asked for more.

That rule is found by checking the member again with the next lighter bars.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyxl.calc import Array, Expr, Quantity, at_most, derive, given, greatest
from pyxl.codes.sni2847 import columns, flexure, shear, walls
from pyxl.codes.sni2847.basis import THOUSAND, knm, mm, mm2, mpa, section
from pyxl.project.reinforcement import Bars, Size, Spaced, written
from pyxl.report.members.account import Step, valued
from pyxl.report.members.rows import CheckRow
from pyxl.studies.members import beam_design, column_design, slabs, splices, wall_design
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.criteria import Criterion, MemberGroup, failing_rows
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.joints import joint_strengths
from pyxl.studies.members.wall_webs import web_criteria
from pyxl.wording import Message, say

_ONE_METRE = mm("b", 1000, 0)


@dataclass(frozen=True)
class Need:
    """Of one layer of bars. `amount` is their number in a beam, and their spacing in a slab."""

    place: str
    moment: Quantity
    depth: Quantity
    ratio: Quantity
    required: Quantity
    least: Quantity
    amount: Quantity
    bars: str
    reason: Message
    verdict: Message

    @property
    def steps(self) -> list[Step]:
        return [self.moment, self.required, self.least, self.amount, self.verdict]


def _fault(
    findings: Findings, own: MemberGroup, index: int, tried: Iterable[tuple[MemberGroup, Iterable[Criterion]]]
) -> Message | None:
    """The rule that this member would break, or failing that another member with the same bars."""
    faults = [
        ((group, k) != (own, index), factors[k], each.name, group.members[k], each, k)
        for group, criteria in tried
        for each in criteria
        for factors in [np.broadcast_to(each.factor, len(group.members))]
        for k in {int(factors.argmin()), *[index] * (group is own)}
        if not at_most(1.0, factors[k])
    ]
    if not faults:
        return None
    is_other, _, name, member, criterion, k = min(faults, key=lambda each: each[:3])
    return say(
        f"working.reason.{'other' if is_other else 'own'}",
        rule=say(f"members.check.{name}"),
        member=member.text(findings.project.building),
        demand=valued(criterion.demand.at(k)),
        capacity=valued(criterion.capacity.at(k)),
    )


def is_fault(reason: Message) -> bool:
    return "rule" in dict(reason.values)


def briefly(reason: Message) -> Message:
    """For a cell, where the numbers of the bars that were rejected would read as a failure."""
    rule = dict(reason.values).get("rule")
    return rule if isinstance(rule, Message) else reason


def is_rule(reason: Message | None, name: str) -> bool:
    return reason is not None and dict(reason.values).get("rule") == say(f"members.check.{name}")


def _for_bending(
    moment: Quantity, width: Quantity, depth: Quantity, fc: Quantity, fy: Quantity
) -> tuple[Quantity, Quantity]:
    ratio = derive("ρ", flexure.required_ratio(moment, width, depth, fc, fy), "", 5, flexure.STRENGTH)
    return ratio, derive("A_s,req", ratio * width * depth, "mm²", 1)


def _bar(size: Size) -> Quantity:
    return mm2("A_b", size.area)


def _one_fewer(layers: tuple[Bars, ...]) -> tuple[Bars, ...]:
    """One bar alone makes no layer."""
    at = len(layers) - 1 if layers[-1].count > 2 else 0
    return tuple(replace(each, count=each.count - (k == at)) for k, each in enumerate(layers))


def more_than_needed(findings: Findings, group: MemberGroup, index: int, zone: str, face: str) -> Message:
    check: BeamCheck = group.check
    own = check.zones[zone]
    if getattr(own, face)[0].count <= own.hoops.count and len(getattr(own, face)) == 1:
        return say("working.reason.legs")
    layers = _one_fewer(getattr(own, face))
    own = replace(own, top=layers) if face == "top" else replace(own, bottom=layers)
    bars = replace(check.bars, support=own) if zone == "support" else replace(check.bars, midspan=own)
    lighter = BeamCheck(check.shape, bars, check.demands, check.detailing)
    name = (
        "run_on" if splices.enter_hinges(lighter) else "third" if splices.lacks_a_third(lighter) else "spare"
    )
    return _fault(findings, group, index, [(group, lighter.all())]) or say(f"working.reason.{name}")


def compressed_width(check: BeamCheck, zone: str, face: str) -> Array:
    """The flange's, where the block stays within it."""
    in_flange = (face == "bottom") & (check.strengths[zone, face].block.value <= check.demands.slab)
    return np.where(in_flange, check.flange.value, check.b.value)


def _count(bars: Expr) -> Quantity:
    """With the digits that show it to be more than a whole number."""
    digits = next((each for each in range(2, 5) if round(bars.value, each) % 1), 2)
    return derive("n", bars, "", digits)


def beam_needs(findings: Findings, group: MemberGroup, index: int, only: str = "") -> Iterator[Need]:
    """As for a rectangle with no compression bars. A moment too large for that has no row."""
    check: BeamCheck = group.check
    for zone, face in (each for each in check.strengths if only in ("", "_".join(each))):
        if not np.broadcast_to(_bending(group, f"{zone}_{face}").applies, len(group.members))[index]:
            continue
        moment, depth = knm("M_u", check.demand(zone, FACES[face])[0][index]), check.depth(zone, face)
        in_flange = compressed_width(check, zone, face)[index] > check.b.value
        width = check.flange.at(index) if in_flange else check.b
        ratio, required = _for_bending(moment, width, depth, check.fc, check.fy)
        if not math.isfinite(required.value):
            continue
        least, layers = (
            flexure.least_beam_steel(check.b, depth, check.fc, check.fy),
            getattr(check.zones[zone], face),
        )
        amount = _count(greatest(required, least) / _bar(layers[0].size))
        needed, placed = max(math.ceil(amount.value - 1e-9), 2), sum(each.count for each in layers)
        if placed > needed:
            reason = more_than_needed(findings, group, index, zone, face)
            form = "more_by_rule" if is_fault(reason) else "more"
        elif placed < needed:
            name = "compression_bars" if check.steel(zone, face).value < required.value else "relieved"
            form, reason = "fewer", say(f"working.reason.{name}")
        else:
            name = "two_bars" if amount.value <= 1 else "moment" if required.value >= least.value else "least"
            form, reason = "same", say(f"working.reason.{name}")
        bars = written(layers)
        verdict = say(f"working.steel.{form}", count=needed, bars=bars, reason=reason)
        yield Need(f"{zone}_{face}", moment, depth, ratio, required, least, amount, bars, reason, verdict)


def _bending(group: MemberGroup, place: str) -> Criterion:
    return next(each for each in group.criteria if (each.name, each.place) == ("flexure", place))


def _wider(bars: Spaced, spacings: Sequence[float]) -> Spaced | None:
    spacing = min((each for each in spacings if each > bars.spacing), default=None)
    return replace(bars, spacing=spacing) if spacing else None


def _spaced(bars: Spaced, wider: Spaced | None, fault: Message | None) -> Message:
    if wider and fault:
        return say("working.steel.spaced", bars=str(bars), wider=wider.spacing, reason=fault)
    return say("working.steel.used" if wider else "working.steel.widest", bars=str(bars))


def strip_needs(findings: Findings, group: MemberGroup, index: int) -> Iterator[Need]:
    detailing = findings.project.reinforcement.detailing
    alike = [
        each
        for each in findings.members.of_kind(group.kind)
        if (each.members[0].name, each.bars, each.chosen) == (group.members[0].name, group.bars, True)
    ]
    for place, strip in group.check.items():
        bars: Spaced = getattr(group.bars, place)
        fy, moment = mpa("f_y", detailing.fy(bars.size)), strip.moment.at(index)
        depth = mm("d", strip.depth(bars, detailing)).at(index)
        ratio, required = _for_bending(moment, _ONE_METRE, depth, mpa("f'_c", strip.fc), fy)
        least = flexure.least_slab_steel(mm("h", strip.thickness, 0), fy)
        amount = derive("s_req", _bar(bars.size) * _ONE_METRE / greatest(required, least), "mm", 0)
        wider, fault = _wider(bars, slabs.SPACINGS), None
        if wider:
            tried = ((each, each.check[place].criteria(wider, place, detailing)) for each in alike)
            fault = _fault(findings, group, index, tried)
        # The widest spacing governs only where the need would allow a step more.
        need = "moment" if required.value >= least.value else "least"
        name = "spare" if wider else "widest" if amount.value >= bars.spacing + 50 else need
        reason = fault or say(f"working.reason.{name}")
        verdict = _spaced(bars, wider, fault)
        yield Need(place, moment, depth, ratio, required, least, amount, str(bars), reason, verdict)


def _hoops(row: CheckRow) -> Spaced:
    check, zone = row.group.check, row.criterion.place.split("_")[0]
    hoops: Spaced = check.zones[zone].hoops if isinstance(check, BeamCheck) else check.bars.ties[zone]
    return hoops


def wider_hoops(findings: Findings, row: CheckRow) -> tuple[Spaced | None, Message | None]:
    """At the next spacing, and the rule that they would break."""
    hoops, check, zone = _hoops(row), row.group.check, row.criterion.place.split("_")[0]
    if isinstance(check, BeamCheck):
        wider = _wider(hoops, beam_design.SPACINGS)
        tried = check.transverse(zone, wider) if wider else ()
    else:
        wider = _wider(hoops, column_design.SPACINGS)
        tried = check.ties(zone, wider, check.bars.legs_across) if wider else ()
    return wider, _fault(findings, row.group, row.index, [(row.group, tried)])


def hoop_steps(findings: Findings, row: CheckRow) -> list[Step]:
    """From the design shear of a beam or a column to the spacing of its hoops."""
    own, chosen = row.terms, _spaced(_hoops(row), *wider_hoops(findings, row))
    required = shear.required_steel_shear(row.demand, own["V_c"])
    if not required.value:
        return [row.demand, own["V_c"], say("working.steel.concrete_alone"), chosen]
    spacing = own["A_v"] * own["f_yt"] * own["d"] / (required * THOUSAND)
    return [row.demand, derive("s_req", spacing, "mm", 0, section("22.5.10.5.3")), chosen]


def web_steps(findings: Findings, row: CheckRow) -> list[Step]:
    """From a special wall's shear to the spacing of its horizontal bars."""
    own, bars = row.terms, row.group.bars.horizontal
    if not own.keys() >= {"α_c", "V_n", "A_cv", "t_w"}:
        return []
    phi = given("ϕ", round(row.capacity.value / own["V_n"].value, 2), "", 2, section("21.2.4.1"))
    ratio = walls.required_web_ratio(row.demand, phi, own["A_cv"], own["α_c"], own["f'_c"], own["f_yt"])
    spacing = derive("s_req", own["A_s"] / (ratio * own["t_w"]), "mm", 0)
    wider = _wider(bars, wall_design.SPACINGS)
    # The storeys of a zone share their bars.
    zone = [
        each
        for each in findings.members.of_kind("wall")
        if each.check and (each.members[0].points, each.bars) == (row.member.points, row.group.bars)
    ]
    tried = (
        (each, web_criteria(each.check.core, each.check.index, replace(each.bars, horizontal=wider)))
        for each in zone
        if wider
    )
    if fault := _fault(findings, row.group, row.index, tried):
        is_own = fault.key == "working.reason.own" and is_rule(fault, "shear")
        lowered = wider and wider.spacing < spacing.value and is_own
        return [
            row.demand,
            spacing,
            _spaced(bars, wider, fault),
            *[say("working.steel.lowered")] * bool(lowered),
        ]
    is_ductile, would_be = (
        all(wall_design.yields_first(e.check.core, e.check.index, trial) for e in zone)
        for trial in (bars, wider or bars)
    )
    if is_ductile and not would_be:
        return [row.demand, spacing, say("walls.origin.ductile", bars=str(bars))]
    form = "web" if bars.spacing <= spacing.value + 0.5 else "light_web"
    return [row.demand, spacing, say(f"working.steel.{form}", bars=str(bars))]


def fewer_bars(check: ColumnCheck) -> Bars | None:
    """The next lighter arrangement of the same size."""
    stock = column_design.stock_bars(check.shape, check.detailing, check.bars.bars.size)
    return next((each for each in stock[::-1] if each.count < check.bars.bars.count), None)


def with_fewer_bars(group: MemberGroup) -> tuple[Bars | None, list[Criterion]]:
    if not (fewer := fewer_bars(group.check)):
        return None, []
    lighter = group.check.with_bars(replace(group.bars, bars=fewer))
    return fewer, [*lighter.longitudinal(), *_joints(group, lighter)]


def column_steps(findings: Findings, group: MemberGroup, index: int) -> list[Step]:
    check: ColumnCheck = group.check
    bars, clause = check.bars.bars, section("18.7.4.1" if check.ductility == "special" else "10.6.1.1")
    least = derive("A_st,min", columns.LEAST_STEEL * check.gross, "mm²", 0, clause)
    steps: list[Step] = [derive("n", least / _bar(bars.size), "", 1)]
    said = {"bars": str(bars), "percent": 100 * bars.area / check.gross.value}
    fewer, criteria = with_fewer_bars(group)
    if not fewer:
        lightest = say("working.steel.lightest", size=str(bars.size), **said)
        return [*steps, lightest, *_in_thinner_bars(findings, group, index)]
    over = next((each.bars.bars for each, _ in column_above(findings, group, index)), None)
    if over and over.area > fewer.area and not failing_rows(criteria, len(group.members))[index]:
        form = "carried" if over.area <= bars.area else "under_roof"
        return [*steps, say(f"working.steel.{form}", above=str(over), **said)]
    if fault := _fault(findings, group, index, [(group, criteria)]):
        return [*steps, say("working.steel.column", lighter=str(fewer), reason=fault, **said)]
    return [*steps, say("working.steel.uniform", **said)]


def _in_thinner_bars(findings: Findings, group: MemberGroup, index: int) -> Iterator[Message]:
    """Why not as many of the next size down, where those too would reach the minimum."""
    check: ColumnCheck = group.check
    bars = check.bars.bars
    sizes = [each for each in check.detailing.main_sizes if each.area < bars.size.area]
    if not sizes:
        return
    thinner = replace(bars, size=max(sizes, key=lambda each: each.area))
    if thinner not in column_design.stock_bars(check.shape, check.detailing, thinner.size):
        return
    lighter = check.with_bars(replace(check.bars, bars=thinner))
    said = {"bars": str(thinner), "percent": 100 * thinner.area / check.gross.value}
    if fault := _fault(findings, group, index, [(group, [*lighter.all(), *_joints(group, lighter)])]):
        yield say("members.thinner.fails", reason=fault, **said)
    else:
        yield say("members.thinner.would_do", **said)


def _joints(group: MemberGroup, lighter: ColumnCheck) -> Iterator[Criterion]:
    """The strong-column rule, with the column above as it is."""
    loss = (joint_strengths(group.check) - joint_strengths(lighter))[:, 0]
    for each in group.criteria:
        if each.name == "strong_column" and each.place in ("x", "y"):
            left = each.capacity.value - loss[:, "xy".index(each.place)]
            yield replace(each, capacity=knm("ΣM_nc", left))


def column_above(findings: Findings, group: MemberGroup, index: int) -> Iterator[tuple[MemberGroup, int]]:
    """If there is one, and it has bars."""
    if findings.model and (above := group.check.demands.above[index]) >= 0:
        member, groups = findings.model.columns[above].member, findings.members.with_bars("column")
        yield from ((e, e.members.index(member)) for e in groups if e.check and member in e.members)

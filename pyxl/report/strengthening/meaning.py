"""Why the strengthening is as it is, for the discussion."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Status
from pyxl.report.blocks import Paragraph
from pyxl.report.members.origins import loses_concrete
from pyxl.report.members.rows import CheckRow, rows_of
from pyxl.report.parts import text
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.jackets.jacketed_column import JacketedColumn
from pyxl.studies.members.criteria import CAPACITY_DESIGN, MemberGroup, safety_factor
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.findings import Findings
from pyxl.studies.results import Results
from pyxl.studies.retrofit.remedy import METHODS, Repair, faults_of
from pyxl.wording import Message, Number, money, say


def strengthening(results: BuildingResults) -> Iterator[Paragraph]:
    findings, treated = results.findings, [each for each in results.repairs if each.method]
    if not (findings and treated):
        return
    after = results.strengthened if isinstance(results, Results) else None
    is_changed = isinstance(results, Results) and bool(results.analyses)
    groups = after.members.groups if after and after.members else findings.members.groups
    yield text(*_costs(findings, treated))
    if beams := [*_short_beams(findings), *_beams_left_bare(findings)]:
        yield text(*beams)
    if walls := list(_walls_left_bare(findings, groups)):
        yield text(*walls)
    rise = (
        100 * (_base_shear(after) / _base_shear(results) - 1) if after and isinstance(results, Results) else 0
    )
    extra = sum(not (each.failed or each.typed or each.for_storey or each.after.cast_in) for each in treated)
    yield text(
        say("retrofit.meaning.frp") if any(each.method == "frp" for each in treated) else None,
        say("retrofit.meaning.reanalysed") if is_changed else None,
        *(_relieved(findings) if is_changed else ()),
        say("retrofit.meaning.extra", count=extra) if extra else None,
        say("retrofit.meaning.foundation", rise=rise) if round(rise, 1) > 0 else None,
        *_ductility(results, treated),
    )


def _base_shear(results: Results) -> float:
    return max(float(each.base.shear.value) for each in results.solved.lateral)


def _costs(findings: Findings, treated: Sequence[Repair]) -> Iterator[Message]:
    prices = findings.project.strengthening.prices

    def cost(repairs: Sequence[Repair]) -> float:
        return sum(prices.cost(each.bill) for each in repairs)

    if not (total := cost(treated)):
        return
    methods = {name: own for name in METHODS if (own := [each for each in treated if each.method == name])}
    shares = [
        say(
            "retrofit.meaning.share",
            method=say(f"retrofit.meaning.method.{name}"),
            members=100 * len(own) / len(treated),
            cost=100 * cost(own) / total,
        )
        for name, own in methods.items()
    ]
    yield from [say("retrofit.meaning.shares", shares=shares)] if shares[1:] else ()
    in_walls = [each for each in methods.get("concrete", ()) if each.after.cast_in]
    wrapped = [each for each in methods.get("frp", ()) if each.member.kind == "column"]
    if in_walls and cost(in_walls):
        each_one = cost(in_walls) / len(in_walls)
        yield say(
            "retrofit.meaning.in_walls",
            count=len(in_walls),
            percent=100 * cost(in_walls) / total,
            cost=money(each_one),
        )
        if cost(wrapped) and each_one > 1.1 * cost(wrapped) / len(wrapped):
            yield say("retrofit.meaning.dearer", times=each_one * len(wrapped) / cost(wrapped))
    if jackets := cost(methods.get("concrete", ())):
        holes = sum(each.bill.get("dowel", 0.0) for each in methods["concrete"])
        if (share := prices["dowel"].value * holes / jackets) > 1 / 3:
            yield say(
                "retrofit.meaning.holes",
                count=Number(holes, 0),
                each=holes / len(methods["concrete"]),
                percent=100 * share,
            )


def _shear(group: MemberGroup, index: int) -> CheckRow | None:
    own = (each for each in rows_of(group, index) if each.criterion.name == "shear")
    return min(own, key=lambda each: round(each.factor, 6), default=None)


def _weak_beams(findings: Findings) -> list[CheckRow]:
    """Those that fail under their capacity shear, the weakest first."""
    rows = (
        _shear(*each.was) for each in findings.repairs if each.member.kind == "beam" and each.was[0].check
    )
    weak = (e for e in rows if e and e.status is Status.NOT_OK and e.by == CAPACITY_DESIGN)
    return sorted(weak, key=lambda each: round(each.factor, 6))


def _short_beams(findings: Findings) -> Iterator[Message]:
    if not (weak := _weak_beams(findings)):
        return
    first = weak[0]
    alike = [
        each for each in weak if each.group.bars == first.group.bars and each.member.name == first.member.name
    ]
    spans = [round(float(each.group.check.demands.span[each.index])) for each in alike]
    if spans[0] == min(spans) < max(spans):
        yield say(
            "retrofit.meaning.short",
            member=first.member.text(findings.project.building),
            span=float(spans[0]),
            factor=safety_factor(first.factor),
            longest=float(max(spans)),
            long=alike[int(np.argmax(spans))].member.text(findings.project.building),
            other=safety_factor(alike[int(np.argmax(spans))].factor),
        )


def _place(member: DesignMember) -> tuple[object, ...]:
    return member.kind, member.points or member.label


def _beams_left_bare(findings: Findings) -> Iterator[Message]:
    """A beam with more gravity load may pass where the same one above fails, since it keeps its V_c."""
    weak = {_place(each.member): each for each in _weak_beams(findings)[::-1] if loses_concrete(each.terms)}
    treated = {each.member for each in findings.repairs}
    pairs = [
        (own, other)
        for group in findings.members.of_kind("beam")
        for index, member in enumerate(group.members)
        if member not in treated and (other := weak.get(_place(member))) and other.group.bars == group.bars
        for own in [_shear(group, index)]
        if own
        and not any(loses_concrete(e.terms) for e in rows_of(group, index) if e.criterion.name == "shear")
    ]
    if pairs:
        own, other = pairs[0]
        yield say(
            "retrofit.meaning.bare_beams",
            count=len(pairs),
            member=own.member.text(findings.project.building),
            factor=safety_factor(own.factor),
            other=safety_factor(other.factor),
            place=other.member.level(findings.project.building),
        )


def _walls_left_bare(findings: Findings, groups: Sequence[MemberGroup]) -> Iterator[Message]:
    """`groups` are those of the strengthened building."""
    walls = [each for each in findings.repairs if each.member.kind == "wall" and each.method]
    done = {(_place(each.member), each.member.storey) for each in walls}
    above = {(_place(e.member), e.member.storey - 1): e for e in walls if e.method == "frp" and not e.typed}
    for group in (each for each in groups if each.kind == "wall" and each.check):
        key = _place(group.members[0]), group.members[0].storey
        if key in above and key not in done and (own := _shear(group, 0)) and own.status is Status.OK:
            upper, building = above[key].measures[0], findings.project.building
            demand = float(upper.criteria[0].demand.value)
            yield say(
                "retrofit.meaning.bare_wall",
                member=own.member.text(building),
                demand=own.demand.value,
                capacity=own.capacity.value,
                upper_demand=demand,
                upper_capacity=demand * upper.before,
            )
            if any(isinstance(each, JacketedColumn) for each in group.check.core.columns):
                yield say("retrofit.meaning.longer_wall")
            return


def _relieved(findings: Findings) -> Iterator[Message]:
    bent = [
        each
        for each in findings.repairs
        if each.member.kind == "beam" and any(own.name == "flexure" for own in faults_of(*each.was))
    ]
    uses = Counter(
        each.mended and each.method != "concrete" and all(own.use != "flexure" for own in each.measures)
        for each in bent
    )
    if uses[True]:
        yield say("retrofit.meaning.relieved", count=uses[True], total=len(bent))


def _ductility(results: BuildingResults, treated: Sequence[Repair]) -> Iterator[Message]:
    if any(own.use == "hinge" for each in treated for own in each.measures):
        r = max(float(each.lateral.factors.r.value) for each in results.directions)
        yield say("retrofit.meaning.ductility", r=r)

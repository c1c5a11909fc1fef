"""What the results of one kind of member mean: which check governs, why members fail, and what follows."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from pyxl.calc import Status, at_most, worst
from pyxl.report.blocks import Block, Heading
from pyxl.report.members.account import valued
from pyxl.report.members.origins import loses_concrete
from pyxl.report.members.rows import CheckRow, levels, value_fields
from pyxl.report.parts import field, table, text
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.criteria import (
    CAPACITY_DESIGN,
    NATURES,
    OWN_LOAD,
    MemberGroup,
    statuses_of,
)
from pyxl.studies.members.deflections import DEFLECTION_CHECKS
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.without_earthquake import weak_without_earthquake
from pyxl.wording import Message, Ref, Text, say

_MOST_EXPLAINED = 3
SET_BY_BARS = ("flexure", "interaction", "strong_column", "torsion_bars", "torsion_hoops", "brace_tension")
# By what a failure leads to. The rest go by their nature.
_CONSEQUENCES = {
    "brittle": ("shear", "shear_across", "torsion_section", "torsion_hoops"),
    "yielding": ("flexure",),
    "crushing": ("interaction", "across_wall", "effective_flanges", "brace_compression"),
    "mechanism": ("strong_column",),
    "joint": ("joint_shear",),
    "buckling": ("buckling",),
    "unconfined": ("confinement", "hinge_spacing", "boundary_needed", "boundary_length", "held_bars"),
}


def _least(rows: Sequence[CheckRow]) -> CheckRow:
    return min(rows, key=lambda each: round(each.factor, 6))


def _by_member(rows: Sequence[CheckRow]) -> list[CheckRow]:
    """The worst of each member; the lengths of a girder are one."""
    found: dict[Hashable, list[CheckRow]] = defaultdict(list)
    for each in rows:
        found[each.member.whole].append(each)
    return list(map(_least, found.values()))


def _governing(groups: Sequence[MemberGroup]) -> list[CheckRow]:
    return _by_member(
        [
            CheckRow(group, int(np.flatnonzero(is_strength & (group.factors[:, k] == factor))[0]), k)
            for group in groups
            for is_strength in [np.array([each.nature == "strength" for each in group.criteria])]
            for k, factor in enumerate(group.strength_factors if group.criteria else ())
            if np.isfinite(factor)
        ]
    )


def _source(findings: Findings, row: CheckRow) -> str | None:
    """Of its demand."""
    if row.by == CAPACITY_DESIGN:
        return "capacity"
    if row.by == OWN_LOAD:
        return "gravity"
    if row.by is None or row.by < 0 or findings.model is None:
        return None
    return "seismic" if findings.model.combinations.seismic[row.by] else "other"


def meaning(findings: Findings, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    kind, rows = say(f"members.plural.{groups[0].kind}"), _governing(groups)
    if rows:
        yield text(*_margins(findings, rows, kind, worst(statuses_of(groups))))
    failing: dict[str, list[CheckRow]] = defaultdict(list)
    for group in (each for each in groups if each.criteria):
        for number, index in np.argwhere(~at_most(1.0, group.factors)).tolist():
            failing[group.criteria[number].name].append(CheckRow(group, number, index))
    faults = sorted(
        map(_by_member, failing.values()),
        key=lambda each: (NATURES.index(each[0].criterion.nature), -len(each)),
    )
    said = set[Message]()
    for turn, own in enumerate(faults[:_MOST_EXPLAINED]):
        follows = _consequence(own[0])
        yield text(
            *_fault(findings, failing[own[0].criterion.name], kind, turn),
            None if follows in said else follows,
        )
        said.add(follows)
    explained = (each for own in faults[:_MOST_EXPLAINED] for each in own)
    told = {each.member.whole for each in explained if _source(findings, each) in ("other", "gravity")}
    if findings.model and findings.project.outside is None:
        weak = weak_without_earthquake(findings.model, groups)
        if rest := list({each.whole: each for each in weak if each.whole not in told}.values()):
            building = findings.project.building
            where, member = levels(building, rest), rest[0].text(building)
            form = "several" if rest[1:] else "one"
            yield text(say(f"meaning.unsafe.{form}", count=len(rest), kind=kind, where=where, member=member))


def critical_table(findings: Findings, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    """One member cannot be the worst in every check, so the others that are stand beside it."""
    alike: dict[str, list[CheckRow]] = defaultdict(list)
    for group in groups:
        for number, each in enumerate(group.criteria):
            if each.by is not None and np.isfinite(group.factors[number]).any():
                alike[each.name].append(CheckRow(group, number, int(group.factors[number].round(6).argmin())))
    rows = sorted(map(_least, alike.values()), key=lambda each: round(each.factor, 6))
    if len({each.member for each in rows}) < 2:
        return
    building, kind = findings.project.building, groups[0].kind
    places = [
        say("members.placed", name=each.member.position(building), place=each.member.level(building))
        for each in rows
    ]
    yield text(say(f"meaning.critical.{kind}", table=Ref(f"{kind}_critical")))
    yield table(
        f"{kind}_critical",
        field("check", [each.name for each in rows]),
        field("position", places),
        *value_fields(rows),
        caption=say("meaning.critical.caption", kind=say(f"members.plural.{kind}")),
    )


def _margins(findings: Findings, rows: list[CheckRow], kind: Message, status: Status) -> Iterator[Text]:
    counts, weakest = Counter(each.name for each in rows).most_common(2), _least(rows)
    name, count = counts[0]
    if len(counts) == 1:
        yield say("meaning.governs_all", name=name, kind=kind)
    else:
        second, fewer = counts[1]
        yield say(
            "meaning.governs", name=name, count=count, total=len(rows), kind=kind, second=second, fewer=fewer
        )
    if status is Status.NOT_OK:
        return
    if weakest.member.kind == "beam" and (source := _source(findings, weakest)) in ("seismic", "other"):
        yield say(f"meaning.source.{source}", name=weakest.name)
    # A stair has no more in hand than its landing beams.
    landings = findings.members.landings if weakest.member.kind == "stair" else ()
    if status is Status.OK and all(each.strength_factors.min() >= weakest.factor for each in landings):
        is_tight = weakest.group.chosen and weakest.factor < 1.1 and weakest.criterion.name in SET_BY_BARS
        form = f"tight.{weakest.member.kind}" if is_tight else "reserve"
        yield say(f"meaning.{form}", percent=100 * (weakest.factor - 1))


def _fault(findings: Findings, failing: list[CheckRow], kind: Message, turn: int) -> Iterator[Text]:
    """A member may be `failing` one check in several places."""
    rows = _by_member(failing)
    building, first = findings.project.building, _least(rows)
    yield say(
        f"meaning.fault.{turn}",
        name=first.name,
        count=len(rows),
        kind=kind,
        where=levels(building, [each.member for each in rows]),
        member=first.member.text(building),
        demand=valued(first.sides[0]),
        capacity=valued(first.sides[1]),
    )
    if in_columns := sum(each.criterion.place == CAST_IN for each in rows):
        yield say(f"meaning.in_columns.{min(turn, 1)}", share=_share(in_columns, rows))
    sources = Counter(_source(findings, each) for each in rows)
    if first.criterion.name == "shear":
        yield from _webs(findings, failing) if in_columns else ()
        yield from _shear(rows, failing)
    elif first.criterion.name == "strong_column" and (
        roofs := sum(not e.terms["M_nc,2"].value for e in rows)
    ):
        yield say("meaning.at_roof", share=_share(roofs, rows))
    elif first.sides[0] is not first.demand:
        yield say("meaning.axial")
    elif "ϕP_n,max" in first.terms and first.terms["P_u"].value > first.terms["ϕP_n,max"].value:
        yield say("meaning.squashed", axial=valued(first.terms["P_u"]), cap=valued(first.terms["ϕP_n,max"]))
    for name in (each for each in ("seismic", "other", "gravity") if sources[each]):
        yield say(f"meaning.fails_under.{name}", share=_share(sources[name], rows))


def _share(count: int, rows: Sequence[CheckRow]) -> Message:
    if count < len(rows):
        return say("meaning.some", count=count)
    return say("meaning.all" if count > 1 else "meaning.it")


def _webs(findings: Findings, failing: list[CheckRow]) -> Iterator[Text]:
    """Their shear would otherwise hide behind that of their columns."""
    if webs := _by_member([each for each in failing if each.criterion.place != CAST_IN]):
        first = _least(webs)
        yield say(
            "meaning.webs",
            count=len(webs),
            member=first.member.text(findings.project.building),
            demand=valued(first.demand),
            capacity=valued(first.capacity),
        )


def _carries_analysed(row: CheckRow) -> bool:
    return row.by == CAPACITY_DESIGN and "V_u" in row.terms and row.terms["V_u"].value <= row.capacity.value


def _shear(rows: list[CheckRow], failing: list[CheckRow]) -> Iterator[Text]:
    overloaded = {each.member.whole for each in failing if not _carries_analysed(each)}
    if spared := [each for each in rows if each.member.whole not in overloaded]:
        first = _least(spared)
        yield say(
            "meaning.capacity_shear",
            share=_share(len(spared), rows),
            demand=valued(first.demand),
            analysed=valued(first.terms["V_u"]),
        )
    if bare := sum(loses_concrete(each.terms) for each in rows):
        yield say("meaning.no_concrete", share=_share(bare, rows))


def _consequence(row: CheckRow) -> Message:
    found = (name for name, checks in _CONSEQUENCES.items() if row.criterion.name in checks)
    return say(f"meaning.follows.{next(found, row.criterion.nature)}")


def deflection_blocks(findings: Findings, finding: Text) -> Iterator[Block]:
    """By kind: those that their depth excuses, those computed, and the worst of these."""
    rows = {}
    for kind in ("beam", "slab", "stair"):
        own = [
            CheckRow(group, number, index)
            for group in findings.members.of_kind(kind)
            for number, each in enumerate(group.criteria)
            if each.name in DEFLECTION_CHECKS
            for index in np.flatnonzero(group.applies[number] * (1 - group.unknown[number])).tolist()
        ]
        computed = _by_member([each for each in own if each.criterion.name != "least_depth"])
        if own:
            rows[kind] = (
                len(_by_member(own)) - len(computed),
                len(computed),
                _least(computed) if computed else None,
            )
    yield Heading(say("meaning.deflection.title"))
    listed = say("meaning.deflection.listed", table=Ref("deflections")) if rows else None
    has_walls = "beam" in rows and any(each.height for each in findings.project.loads.lines)
    masonry = say("meaning.deflection.masonry") if has_walls else None
    yield text(say("meaning.deflection.basis"), masonry, listed, finding)
    if not rows:
        return
    excused, counted, worst_rows = zip(*rows.values(), strict=True)
    yield table(
        "deflections",
        field("member", [say(f"model.kind.{kind}") for kind in rows]),
        field("excused", excused, digits=0, label=say("meaning.deflection.excused")),
        field("computed", counted, digits=0, label=say("meaning.deflection.computed")),
        field(
            "deflection", [e and e.demand.value for e in worst_rows], "mm", 2, say("meaning.deflection.worst")
        ),
        field(
            "limit", [e and e.capacity.value for e in worst_rows], "mm", 2, say("meaning.deflection.limit")
        ),
        field("status", [each.status if each else Status.OK for each in worst_rows]),
        caption=say("meaning.deflection.caption"),
    )

"""For each kind of member: its bars, its governing member in full, and all the rest in a table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pyxl.calc import Array, Status, worst
from pyxl.report.blocks import Block, Heading, Items, Placement, Subchapter, Table
from pyxl.report.figures import Drawing, Pen
from pyxl.report.members import pictures, schedules
from pyxl.report.members.account import Account, Origins
from pyxl.report.members.boundaries import displacement_blocks
from pyxl.report.members.braces import brace_data
from pyxl.report.members.dowels import dowel_blocks
from pyxl.report.members.example import Example
from pyxl.report.members.gussets import gusset_blocks
from pyxl.report.members.meaning import SET_BY_BARS, critical_table, deflection_blocks, meaning
from pyxl.report.members.rows import CheckRow, design_member_fields, governing, levels, severity, value_fields
from pyxl.report.members.stairs import landing_blocks, load_path
from pyxl.report.members.type_steel import type_steel_blocks
from pyxl.report.members.wall_behaviour import behaviour_blocks
from pyxl.report.members.worked import is_brief
from pyxl.report.parts import FilledColumn, field, referring, table, text
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.criteria import MemberGroup, statuses_of
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.splices import developed
from pyxl.studies.members.study import MemberResults
from pyxl.studies.verdicts.members import like_obstacles, open_clauses, undesigned_text
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, Text, joined, say

KINDS = ("beam", "column", "wall", "slab", "stair", "brace")
_MOST_DRAWN, _MOST_NAMED, _MOST_PLANS, _MOST_REASONS = 6, 3, 2, 20


def member_subchapters(findings: Findings, checks: Checks) -> Iterator[Subchapter]:
    mode = findings.project.reinforcement.mode
    kinds = [kind for kind in KINDS if findings.members.with_bars(kind)]
    earlier: dict[str, str] = {}
    for kind in kinds:
        blocks = [
            *(_basis(findings) if kind == kinds[0] else []),
            *kind_blocks(findings, kind, checks, earlier=earlier),
        ]
        yield Subchapter(
            f"{kind}_design",
            say(f"members.title.{mode}", kind=say(f"members.heading.{kind}")),
            blocks,
            say(f"sheet.{kind}"),
        )
    blocks = [*_failing(findings)]
    if findings.members.quantities:
        sags = deflection_blocks(findings, checks["deflection"].finding) if "deflection" in checks else ()
        *words, amounts = quantity_blocks(findings.members)
        # What a standing building is made of answers nothing, and is left to the sheets.
        if not any(each.chosen for each in findings.members.groups) and isinstance(amounts, Table):
            words, amounts = [], replace(amounts, placement=Placement.DATA_ONLY)
        blocks = [*_plans(findings), *blocks, *sags, *words, amounts]
    if blocks:
        yield Subchapter("member_summary", say("members.title.summary"), blocks, say("sheet.member_summary"))


def _basis(findings: Findings) -> Iterator[Block]:
    reinforcement = findings.project.reinforcement
    detailing, has_model = reinforcement.detailing, bool(findings.members.preliminary)
    yield text(
        say(f"members.basis.{reinforcement.mode}"),
        say("members.basis.factor"),
        say("members.basis.clauses")
        if any(each.left_open.any() for each in findings.members.groups)
        else None,
        say(
            f"members.basis.{'steel' if findings.members.uses_plain_bars else 'deformed'}",
            deformed=detailing.fy_deformed,
            plain=detailing.fy_plain,
        ),
    )
    yield text(
        say("members.basis.brief" if is_brief(findings) else "members.basis.full"),
        say("members.basis.units"),
        say("members.basis.patterns") if has_model and findings.project.settings.pattern_live_load else None,
        say("members.basis.torsion") if has_model else None,
    )


def _bars(findings: Findings, groups: Sequence[MemberGroup], earlier: dict[str, str]) -> Iterator[Block]:
    building = findings.project.building
    detailing = findings.project.reinforcement.detailing
    kind = groups[0].kind
    cover = getattr(detailing, f"{'slab' if kind == 'stair' else kind}_cover")
    bars, drawing = schedules.schedule(building, groups), _cross_sections(findings, groups)
    yield Heading(say("members.title.bars", kind=say(f"members.heading.{kind}")))
    account = Account(f"{kind}_bars", kind, earlier)
    yield text(
        say(f"members.method.{kind}", cover=cover),
        say("members.with_joint") if kind == "column" and _checks_joints(groups) else None,
        load_path(building) if kind == "stair" else None,
        _cast_in(findings, kind) if kind in ("column", "wall") else None,
        say("members.compression") if kind == "column" else None,
        say("members.lengths") if any(each.girder for group in groups for each in group.members) else None,
        say("members.boundary_datum")
        if kind == "wall" and any(e.bars and e.bars.boundary for e in groups)
        else None,
        say("members.wall_ends") if kind == "wall" else None,
        account.once(say("members.subtypes")) if any(group.mark for group in groups) else None,
        say("stairs.slab_types") if kind == "slab" and any(group.mark for group in groups) else None,
        say("members.schedule", table=Ref(bars.key)) if bars else say("members.no_schedule"),
        say("members.drawn", figure=Ref(drawing.key)) if drawing else None,
        say("members.some_drawn", count=_MOST_DRAWN)
        if drawing and schedules.titled(building, groups)[_MOST_DRAWN:]
        else None,
    )
    yield from filter(None, (bars, drawing))
    if kind == "wall":
        yield from displacement_blocks(building, groups)
        yield from dowel_blocks(building, groups)
    if kind == "beam" and any(each.chosen for each in groups):
        yield from _laps(findings, groups, account)
    else:
        yield from _bar_lengths(findings, groups)


def _cast_in(findings: Findings, kind: str = "column") -> Message | None:
    count = len(findings.members.cast_in)
    return say(f"members.cast_in.{kind}", count=count) if count else None


def _checks_joints(groups: Sequence[MemberGroup]) -> bool:
    joints = (each for group in groups for each in group.criteria if each.name == "joint_shear")
    return any(np.any(each.applies & each.known) for each in joints)


def _bar_lengths(findings: Findings, groups: Sequence[MemberGroup]) -> list[Table]:
    """For the sheets alone. The second is printed where the beams are still to be built."""
    if groups[0].kind != "beam":
        return []
    project = findings.project
    by_size = schedules.development_lengths(groups, project.reinforcement.detailing, findings.special)
    found = by_size, schedules.splice_table(project.building, groups)
    return [replace(each, placement=Placement.DATA_ONLY) for each in found if each]


def _laps(findings: Findings, groups: Sequence[MemberGroup], account: Account) -> Iterator[Block]:
    building, tables = findings.project.building, _bar_lengths(findings, groups)
    if not (lengths := schedules.development_by_type(building, groups, findings.special)):
        yield from tables
        return
    name, first = next(e for e in schedules.titled(building, groups) if not e[1].check.has_diagonals)
    account.begin("development", say("members.development", name=name))
    yield from account.work([developed(first.check, "top")], Origins())
    yield account.paragraph(
        say("members.developed", table=Ref(lengths.key)), say("members.splices", table=Ref(tables[-1].key))
    )
    yield from (lengths, *tables[:-1], replace(tables[-1], placement=Placement.BODY))


def kind_blocks(
    findings: Findings, kind: str, checks: Checks, worked: bool = True, earlier: dict[str, str] | None = None
) -> Iterator[Block]:
    """A variant's frame has been described and `worked` with the first building, and needs only its
    tables."""
    groups, placed = findings.members.of_kind(kind), findings.members.with_bars(kind)
    earlier = {} if earlier is None else earlier
    if (
        not worked
        and kind != "brace"
        and groups
        and (bars := schedules.schedule(findings.project.building, placed))
    ):
        results, has_level = (
            _results(findings, groups),
            any(each.key == "level_legs" for each in bars.columns),
        )
        note = say("members.schedule_note.level_legs") if has_level else None
        yield Heading(say(f"members.heading.{kind}"))
        listed = say(
            "members.tabled", kind=say(f"members.plural.{kind}"), bars=Ref(bars.key), results=Ref(results.key)
        )
        yield text(
            listed, _cast_in(findings) if kind == "column" else None, checks[f"members_{kind}"].finding
        )
        yield from (replace(bars, note=note), results, *_bar_lengths(findings, placed))
        yield from displacement_blocks(findings.project.building, placed)
        yield from meaning(findings, groups) if Status.NOT_OK in statuses_of(groups) else ()
        yield from _reasons(findings, groups)
        return
    yield from brace_data(findings, placed) if kind == "brace" else _bars(findings, placed, earlier)
    if not groups:
        return
    for example in _examples(findings, kind, earlier) if worked else []:
        yield from example.blocks()
    yield from landing_blocks(findings) if kind == "stair" and worked else ()
    yield Heading(say("members.title.all", kind=say(f"members.heading.{kind}")))
    yield text(say(f"members.listed.{kind}", table=Ref(f"{kind}_results")), checks[f"members_{kind}"].finding)
    yield _results(findings, groups)
    if kind in ("beam", "column"):
        yield from type_steel_blocks(findings, placed) or critical_table(findings, groups)
    yield from meaning(findings, groups)
    yield from _reasons(findings, groups)
    if kind == "wall":
        yield from behaviour_blocks(findings.project.building, groups)
    if kind == "brace":
        yield from gusset_blocks(findings, checks, worked)


def _reasons(findings: Findings, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    building = findings.project.building
    reasons = [undesigned_text(building, own[0], own[1:]) for own in like_obstacles(groups)[:_MOST_REASONS]]
    types = list(schedules.types([group for group in groups if not group.too_small]).values())
    if len(types) == 1 and not reasons and all(each.check and not each.reason for each in groups):
        # The verdict has just named the clauses, and there is no other type to tell this one from.
        if why := _why_open(groups, named=False):
            yield text(say("check.members.why_open"), why)
        return
    for each in types:
        if why := _why_open(each):
            storeys = levels(building, schedules.members_of(each))
            reasons.append(
                say("members.because", name=schedules.label(building, each), storeys=storeys, reason=why)
            )
    if reasons:
        yield text(say("members.reasons"))
        yield Items(reasons)


def _why_open(groups: Sequence[MemberGroup], named: bool = True) -> Text | None:
    open_ = [
        (g, k)
        for g in groups
        if g.criteria
        for k, status in enumerate(g.statuses)
        if status is Status.NOT_CHECKED
    ]
    names = list(dict.fromkeys(each for group, index in open_ for each in open_clauses(group, index)))
    doubts = dict.fromkeys(
        say(f"members.reason.{each.doubt}")
        for group, index in open_
        for each, unknown in zip(group.criteria, group.unknown[:, index], strict=True)
        if unknown
    )
    said = [
        *filter(None, [groups[0].reason]),
        *[say("check.members.open", names=names)] * bool(names and named),
        *doubts,
    ]
    return joined(*said) if said else None


def _cross_sections(findings: Findings, groups: Sequence[MemberGroup]) -> Drawing | None:
    kind, building = groups[0].kind, findings.project.building
    drawn = schedules.titled(building, groups)[:_MOST_DRAWN]
    if kind == "beam":
        views = [
            pictures.beam_section(
                each.check, zone, say("members.placed", name=title, place=say(f"members.place.{zone}"))
            )
            for title, each in drawn
            for zone in each.check.zones
        ]
    elif kind == "column":
        views = [pictures.column_section(each.check, title) for title, each in drawn]
    else:
        return None
    across = min(len(views), 4 if kind == "beam" else 3)
    return (
        Drawing(f"{kind}_sections", say(f"caption.{kind}_sections"), views, max(across, 2)) if views else None
    )


def _heaviest(groups: Sequence[MemberGroup]) -> tuple[MemberGroup, int, str]:
    """Of the type with the most steel, and with torsion if any has it, the member whose safety factor stands
    for it in the table of results. Of equals, the one that its bars just suit."""

    def margins(group: MemberGroup, *names: str) -> Array:
        return group.factors[[each.name in names for each in group.criteria]].min(axis=0, initial=np.inf)

    def steel(group: MemberGroup) -> float:
        own = group.check
        return float(
            own.steel("support", "top").value * own.h.value if group.kind == "beam" else own.bars.bars.area
        )

    def rank(member: tuple[MemberGroup, int]) -> tuple[bool, float, float, float]:
        group, index = member
        least, of_bars = (round(each[index], 6) for each in (group.strength_factors, set_by_bars[group]))
        return bool(twisted[group].any()), steel(group), -least, -of_bars

    twisted = {each: np.isfinite(margins(each, "torsion_bars")) & (each.kind == "beam") for each in groups}
    set_by_bars = {each: margins(each, *SET_BY_BARS) for each in groups}
    group, index = max(((each, k) for each in groups for k in range(len(each.members))), key=rank)
    return group, index, "heaviest" if steel(group) == max(map(steel, groups)) else "twisted"


def _governing_member(findings: Findings, kind: str) -> tuple[MemberGroup, int, str] | None:
    """The weakest; but if that passes and others do not, the weakest of those. With why it was picked.

    In a sound design every type is near its limit, and the heaviest tells the most.
    """
    groups = findings.members.of_kind(kind)
    is_designed = kind in ("beam", "column") and all(each.chosen and each.check for each in groups)
    if groups and is_designed and Status.NOT_OK not in statuses_of(groups):
        return _heaviest([e for e in groups if kind == "column" or not e.check.has_diagonals] or groups)
    weakest = findings.members.weakest(kind)
    failing = [
        (group, index)
        for group in findings.members.of_kind(kind)
        for index, status in enumerate(group.statuses)
        if status is Status.NOT_OK and group.criteria
    ]
    if weakest and (weakest in failing or not failing):
        return *weakest, "weakest"
    found = min(failing, key=lambda each: round(each[0].strength_factors[each[1]], 6), default=None)
    return (*found, "failing") if found else None


def _examples(findings: Findings, kind: str, earlier: dict[str, str]) -> list[Example]:
    """The governing member, then for each row that the user named the weakest few that it covers."""
    first = _governing_member(findings, kind)
    roles = {first[:2]: first[2]} if first else {}
    for named in findings.project.reinforcement.worked:
        covered = [
            (group, index)
            for group in findings.members.of_kind(kind)
            for index, member in enumerate(group.members)
            if named.kind == kind and group.check and member.within(named.selection)
        ]
        for each in sorted(covered, key=lambda each: each[0].strength_factors[each[1]])[:_MOST_NAMED]:
            roles.setdefault(each, "named")
    slab = _governing_member(findings, "slab") if kind == "stair" and is_brief(findings) else None
    as_slab = bool(slab and slab[0].check)
    return [
        Example(
            findings,
            group,
            index,
            f"{kind}_worked_{number}",
            role,
            as_slab and role != "named",
            {} if role == "named" else earlier,
        )
        for number, ((group, index), role) in enumerate(roles.items(), 1)
    ]


def _results(findings: Findings, groups: Sequence[MemberGroup]) -> Table:
    return schedules.tabled(findings.project.building, groups, partial(_results_of, findings))


def _results_of(findings: Findings, rows: Sequence[Sequence[MemberGroup]]) -> Table:
    candidates = [
        [row for group in each if (row := governing(group, range(len(group.members))))] for each in rows
    ]
    worst_rows = [min(each, key=severity, default=None) for each in candidates]
    statuses = list(map(statuses_of, rows))
    return table(
        f"{rows[0][0].kind}_results",
        *schedules.naming(findings.project.building, rows),
        field("count", map(len, statuses), digits=0),
        field("failing", [each.count(Status.NOT_OK) for each in statuses], digits=0),
        field("governing", [row.title if row else None for row in worst_rows]),
        value_fields(worst_rows)[-1],
        field("status", map(worst, statuses)),
    )


def _plans(findings: Findings) -> Iterator[Block]:
    building = findings.project.building
    failing, least = np.zeros(len(building.storeys)), np.full(len(building.storeys), np.inf)
    for group in findings.members.groups:
        storeys = [member.storey for member in group.members]
        np.add.at(failing, storeys, [status is Status.NOT_OK for status in group.statuses])
        np.minimum.at(least, storeys, group.strength_factors)
    # The floor with the weakest member and the one with the most failures are enough.
    ranked = list(dict.fromkeys([int(least.argmin()), *np.lexsort((least, -failing)).tolist()]))
    shown = sorted(ranked[:_MOST_PLANS])
    keys = [f"rated_plan_{storey + 1}" for storey in shown]
    yield Heading(say("members.title.plans"))
    yield text(
        say("members.plans", figures=referring(keys)),
        say("walls.parts.on_plan") if findings.members.cast_in else None,
        say("members.failing_plans") if failing.any() else None,
        say("members.some_plans") if len(shown) < len(least) else None,
    )
    for key, storey in zip(keys, shown, strict=True):
        view = pictures.rated_plan(building, findings.members.groups, storey)
        pens = {shape.pen for shape in view.shapes}
        legend = [
            (pen, say(f"members.rating.{pen.value}", limit=pictures.AMPLE_FACTOR))
            for pen in (*pictures.RATINGS, Pen.STAIR)
            if pen in pens
        ]
        yield Drawing(
            key, say("caption.rated_plan", storey=building.storeys[storey].label), [view], legend=legend
        )


def _failing(findings: Findings) -> Iterator[Block]:
    found = (
        governing(g, [k])
        for g in findings.members.groups
        for k, status in enumerate(g.statuses)
        if status is Status.NOT_OK
    )
    # The lengths of a girder count as one beam, by the worst of them.
    wholes: dict[object, CheckRow] = {}
    for row in sorted(filter(None, found), key=severity):
        wholes.setdefault(row.member.whole, row)
    rows = list(wholes.values())
    if not rows:
        return
    weak = sum(row.criterion.nature == "strength" for row in rows)
    alike: dict[object, list[CheckRow]] = defaultdict(list)
    for row in rows:
        alike[row.member.kind, row.member.name, row.criterion.name, row.criterion.place == CAST_IN].append(
            row
        )
    first = [each[0] for each in alike.values()]
    form = "both" if 0 < weak < len(rows) else "strength" if weak else "detailing"
    yield text(
        say(f"members.failing.{form}", count=len(rows), weak=weak, detailing=len(rows) - weak),
        say("members.failing.listed", table=Ref("failing_members")),
    )

    def listed(shown: Sequence[CheckRow], *more: FilledColumn) -> Table:
        return table(
            "failing_members",
            *design_member_fields(findings, [row.member for row in shown]),
            field("governing", [row.title for row in shown]),
            *value_fields(shown),
            *more,
            note=say("members.failing.note"),
            # Too wide for an upright page.
            placement=Placement.APPENDIX,
        )

    yield replace(listed(rows), printed=listed(first, field("count", map(len, alike.values()), digits=0)))


def quantity_blocks(members: MemberResults) -> Iterator[Block]:
    rows = {kind: members.quantities[kind] for kind in KINDS if kind in members.quantities}
    concrete, steel = sum(each.concrete for each in rows.values()), sum(each.steel for each in rows.values())
    complete = all(each.complete for each in rows.values())
    yield Heading(say("members.title.quantities"))
    yield text(
        say("members.quantities", table=Ref("quantities"), concrete=concrete),
        say("members.steel", steel=steel / 1000) if complete else say("members.steel_incomplete"),
        None if any(each.chosen for each in members.groups) else say("members.standing"),
    )
    yield table(
        "quantities",
        field("member", [say(f"model.kind.{kind}") for kind in rows]),
        field("concrete", [each.concrete for each in rows.values()], "m³", 1),
        field("steel", [each.steel if each.complete else None for each in rows.values()], "kg", 0),
        field(
            "steel_ratio",
            [
                each.steel / each.concrete if each.complete and each.concrete else None
                for each in rows.values()
            ],
            "kg/m³",
            0,
        ),
        total=[concrete, steel if complete else None, steel / concrete if complete and concrete else None],
    )

"""The answers that concern members: their strength, their bars, their strengthening and their drawings."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from pyxl.calc import Status, at_most
from pyxl.project.building import Building
from pyxl.project.prices import FIBRE_ITEMS
from pyxl.project.reinforcement import written
from pyxl.report.figures import Drawing
from pyxl.report.members import brittle_walls
from pyxl.report.members.rows import levels
from pyxl.report.research.evidence import Answer, Evidence
from pyxl.report.topics.building import size_of
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.members import census
from pyxl.studies.members.criteria import NATURES, MemberGroup, safety_factor
from pyxl.studies.members.design_member import DesignMember, type_name
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.study import MemberResults
from pyxl.studies.members.takeoff import steel_of
from pyxl.studies.retrofit.remedy import METHODS, Measure, Repair, faults_of
from pyxl.studies.verdicts.unseen import UNSEEN, unconfined_joints
from pyxl.wording import Message, Text, money, say

_KG_PER_TONNE = 1000
_MOST_FAULTS = _MOST_NAMED = 3
_MOST_LINES = 6
_PLATES = ("wall", "slab", "stair")
_FRP_USES = {"flexure": "flexure", "shear": "shear", "confinement": "compression"}
_OF_THE_WORK = ("key_plan", "frp", "jacket")
# What a drawing shows, by the start of its key.
_DRAWN = {
    "frame": r"fram",
    "beam": r"beam_",
    "column": r"column_",
    "wall": r"wall_|boundary_",
    "slab": r"slab_",
    "stair": r"stair_",
    "brace": r"brace_|gusset_",
    "key_plan": r"key_plan",
    "frp": r"frp_",
    "jacket": r"steel_|concrete_",
}


def counted(kind: str, count: int) -> Message:
    if kind == "wall_columns":
        return say("walls.count.columns", piers=counted("wall", count))
    return say(
        "answers.counted", count=count, kind=say(f"answers.kind.{kind}.{'many' if count > 1 else 'one'}")
    )


def by_kind(counts: Mapping[str, int]) -> list[Message]:
    return [
        counted(kind, counts[kind]) for kind in (*census.KINDS, "wall_columns", "cast_in") if counts.get(kind)
    ]


def _of_totals(counts: Mapping[str, int], totals: Mapping[str, int]) -> list[Message]:
    """As `by_kind`, but says so where they are all of their kind."""
    return [
        say("answers.every", count=count, kind=say(f"answers.kind.{kind}.many"))
        if count == totals[kind] > 1
        else counted(kind, count)
        for kind in census.KINDS
        if (count := counts.get(kind))
    ]


def _repaired(repairs: Iterable[Repair]) -> list[Message]:
    """Columns in walls are named apart, since the evaluation counts them with their walls."""
    return by_kind(Counter("cast_in" if each.after.cast_in else each.member.kind for each in repairs))


def _verdict(findings: Findings) -> list[Message]:
    """How many members fail, and how many are left open."""
    counts = census.status_counts(findings.members)
    total = sum(counts.values(), Counter[Status]())
    failing, open_ = (
        {kind: each[status] for kind, each in counts.items()}
        for status in (Status.NOT_OK, Status.NOT_CHECKED)
    )
    totals = {kind: each.total() for kind, each in counts.items()}
    values = {"total": total.total(), "count": total[Status.NOT_OK], "kinds": _of_totals(failing, totals)}
    if total[Status.NOT_OK]:
        found = [say("answers.capacity.failing", **values)]
    else:
        found = [
            say("answers.capacity.none" if total[Status.NOT_CHECKED] else "answers.capacity.all", **values)
        ]
    key = "answers.capacity.also_open" if total[Status.NOT_OK] else "answers.capacity.open"
    found += [say(key, kinds=_of_totals(open_, totals))] * bool(total[Status.NOT_CHECKED])
    return found


def _counted(findings: Findings) -> list[Message]:
    """What the total is made of, since the model counts its members otherwise."""
    totals = {kind: each.total() for kind, each in census.status_counts(findings.members).items()}
    return [say("answers.capacity.counted", kinds=by_kind(totals))] * (len(totals) > 1)


def origin_counts(evidence: Evidence, findings: Findings, ranked: Sequence[census.Weakest]) -> Counter[str]:
    """How many of these members each source of force governs. Another program's tables do not tell.

    One that fails with no earthquake counts for that, whatever it fails worst.
    """
    if evidence.own is None:
        return Counter()
    seismic = {each.name for each in evidence.own.forces.combinations if each.seismic}
    names = (
        "other" if each.member.whole in evidence.unsafe else census.origin(findings, each, seismic)
        for each in ranked
    )
    return Counter(filter(None, names))


def weak_without_earthquake(evidence: Evidence) -> list[census.Weakest]:
    """The weakest first. They are unsafe as they stand."""
    if (members := evidence.results.members) is None:
        return []
    return [each for each in census.weakest_first(members) if each.member.whole in evidence.unsafe]


def placed(building: Building, members: Sequence[DesignMember]) -> list[Message]:
    """By kind, how many they are and on which floors. A few are named."""
    found = []
    for kind in census.KINDS:
        if own := list({each.whole: each for each in members if each.kind == kind}.values()):
            at = list(dict.fromkeys(each.position(building) for each in own))
            found.append(
                say(
                    "answers.capacity.on_levels" if own[_MOST_NAMED:] else "answers.capacity.named",
                    members=counted(kind, len(own)),
                    kind=say(f"answers.kind.{kind}.{'many' if own[1:] else 'one'}"),
                    at=at,
                    levels=levels(building, own),
                )
            )
    return found


def _urgent(evidence: Evidence) -> list[Message]:
    weak = [each.member for each in weak_without_earthquake(evidence)]
    members = placed(evidence.project.building, weak)
    return [say("answers.capacity.urgent", members=members)] if weak else []


def _failing(members: MemberResults) -> list[DesignMember]:
    pairs = (pair for each in members.groups for pair in zip(each.members, each.statuses, strict=True))
    return [member for member, status in pairs if status is Status.NOT_OK]


def _where(evidence: Evidence, findings: Findings) -> list[Message]:
    failing = _failing(findings.members)
    places = [
        say(
            "answers.capacity.on_levels",
            members=say(f"answers.kind.{kind}.all"),
            levels=levels(findings.project.building, own),
        )
        for kind in census.KINDS
        if (own := [each for each in failing if each.kind == kind])
    ]
    is_listed = "retrofit_where" in evidence.shown and evidence.project.rules.shows(4)
    return [say("answers.capacity.listed" if is_listed else "answers.capacity.where", places=places)] * bool(
        places
    )


def _chief_cause(evidence: Evidence, findings: Findings) -> list[Message]:
    weak = [each for each in census.weakest_first(findings.members) if not at_most(1.0, each.factor)]
    counts = origin_counts(evidence, findings, weak)
    return [say(f"answers.capacity.cause.{name}") for name, count in counts.items() if 2 * count > len(weak)]


def _shortfalls(findings: Findings) -> Iterator[Message]:
    members = findings.members
    for nature in NATURES:
        if found := census.faults(members, nature):
            named = [
                say("answers.capacity.fault", rule=say(f"members.check.{rule}"), members=by_kind(kinds))
                if nature == "strength"
                else say("answers.last", first=say(f"members.check.{rule}"))
                for rule, kinds in found.items()
            ]
            share = "chiefly" if named[_MOST_FAULTS:] else "only"
            yield say(f"answers.capacity.{share}.{nature}", faults=named[:_MOST_FAULTS])
    unbarred = {
        member.whole: member.kind for each in members.groups if each.too_small for member in each.members
    }
    if unbarred:
        yield say("answers.capacity.too_small", kinds=by_kind(Counter(unbarred.values())))
    if ranked := census.weakest_first(members):
        yield say(
            "answers.capacity.weakest_barred" if unbarred else "answers.capacity.weakest",
            factor=safety_factor(ranked[0].factor),
            member=ranked[0].member.text(findings.project.building),
            rule=say(f"members.check.{ranked[0].criterion.name}"),
        )


def _loose_joints(results: BuildingResults | None) -> int:
    """How many of a standing frame's joints lack confinement."""
    if not (results and results.members and results.project.reinforcement.mode == "evaluate"):
        return 0
    return len(unconfined_joints(results.members))


def capacity(evidence: Evidence) -> Answer | None:
    if (findings := evidence.results.findings) is None or not findings.members.groups:
        return None
    verdict = _verdict(findings)
    shortfalls = list(_shortfalls(findings))
    least = [
        say("answers.capacity.brief_weakest", **dict(each.values))
        for each in shortfalls
        if each.key == "answers.capacity.weakest"
    ]
    cause, urgent = _chief_cause(evidence, findings), _urgent(evidence)
    count = _loose_joints(evidence.results)
    joints = [say("retrofit.joints", count=count)] * bool(count)
    return Answer(
        [
            *_counted(findings),
            *verdict,
            *urgent,
            *_where(evidence, findings),
            *shortfalls[:1],
            *cause,
            *shortfalls[1:],
            *joints,
        ],
        [*verdict, *least, *urgent, *cause, *joints],
        ("members_", *UNSEEN),
    )


def _heaviest(groups: Sequence[MemberGroup]) -> MemberGroup:
    def steel(group: MemberGroup) -> float:
        if group.kind != "wall":
            return steel_of(group)
        return sum(each.area / each.spacing for each in (group.bars.vertical, group.bars.horizontal))

    return max(groups, key=steel)


def _bars(group: MemberGroup) -> dict[str, Any]:
    bars = group.bars
    if group.kind == "beam":
        zone = max(bars.zones.values(), key=lambda own: sum(each.area for each in (*own.top, *own.bottom)))
        return {"top": written(zone.top), "bottom": written(zone.bottom), "hoops": str(zone.hoops)}
    if group.kind == "slab":
        layers = {"bottom": (bars.bottom_x, bars.bottom_y), "top": (bars.top_x, bars.top_y)}
        return {
            face: str(max(both, key=lambda each: each.area / each.spacing)) for face, both in layers.items()
        }
    if group.kind == "column":
        form = "same_ties" if bars.end_ties == bars.middle_ties else "ties"
        ties = say(f"answers.bars.{form}", ends=str(bars.end_ties), middle=str(bars.middle_ties))
        return {"bars": str(bars.bars), "ties": ties}
    return {name: str(each) for name, each in vars(bars).items()}


def _sized(findings: Findings, group: MemberGroup) -> Text:
    """A type's name, with the size of its section if it has one."""
    project, name = findings.project, type_name(group.members[0], group.mark)
    members = (
        project.building.beams,
        project.building.columns,
        project.outside.members if project.outside else (),
    )
    sections = (each.section for own in members for each in own if each.section)
    section = next((each for each in sections if each.name == group.members[0].name), None)
    return say("answers.bars.sized", name=name, size=size_of(section)) if section else name


def reinforcement(evidence: Evidence) -> Answer | None:
    if (findings := evidence.results.findings) is None:
        return None
    members, full, brief = findings.members, list[Text](), list[Text]()
    for kind in (each for each in census.KINDS if each != "brace"):
        if groups := [each for each in members.with_bars(kind) if each.check and each.bars]:
            group = _heaviest(groups)
            values = {"name": _sized(findings, group), **_bars(group)}
            is_alone = (
                all(_bars(each) == _bars(group) for each in groups) if kind in _PLATES else not groups[1:]
            )
            full.append(say(f"answers.bars.{kind}{'_alone' * is_alone}", **values))
            brief += [say(f"answers.bars.brief_{kind}", **values)] if kind in ("beam", "column") else []
    if not any(each.chosen for each in members.groups):
        return None
    if landings := [each.bars for each in members.landings if each.bars]:
        beam = max(landings, key=lambda each: each.bars.area)
        sizes = {"width": beam.width, "depth": beam.depth}
        full.append(say("answers.bars.landing", **sizes, bars=str(beam.bars), hoops=str(beam.hoops)))
    if chords := [each.added for each in members.diaphragms if each.added]:
        full.append(say("answers.bars.chords", bars=str(max(chords, key=lambda each: each.area))))
    brief = [say("answers.bars.brief", bars=brief)] if brief else []
    quantities = [each for kind, each in members.quantities.items() if kind != "brace"]
    if quantities and all(each.complete for each in quantities):
        steel, volume = sum(each.steel for each in quantities), sum(each.concrete for each in quantities)
        *_, cut = 0.0, *evidence.cells("bar_totals", "weight")
        weight = say(
            "answers.bars.weights" if cut else "answers.bars.weight",
            weight=steel / _KG_PER_TONNE,
            ratio=steel / volume,
            cut=cut / _KG_PER_TONNE,
        )
        full, brief = [*full, weight], [*brief, weight]
    verdict = _verdict(findings)
    return Answer(
        [*full, *_counted(findings), *verdict, *_where(evidence, findings), *_shortfalls(findings)],
        [*brief, *verdict],
        ("members_",),
    )


def _fibre_area(measure: Measure) -> float:
    return float(sum(measure.bill.get(item, 0.0) for item in FIBRE_ITEMS))


def _frp_uses(repairs: Sequence[Repair]) -> Iterator[Message]:
    """Hinges, laps and loose bars are all mended by confining them."""
    uses: dict[str, list[Measure]] = defaultdict(list)
    for repair in repairs:
        for each in filter(_fibre_area, repair.measures):
            uses[_FRP_USES.get(each.use, "confinement")].append(each)
    for use in (each for each in (*_FRP_USES.values(), "confinement") if each in uses):
        plies = [each.layout.plies for each in uses[use]]
        form = "one_ply" if max(plies) == 1 else "plies" if min(plies) == max(plies) else "ply_range"
        yield say(
            f"answers.frp.{use}",
            area=sum(_fibre_area(each) for each in uses[use]),
            plies=say(f"answers.frp.{form}", least=min(plies), most=max(plies)),
        )


def _is_jacket(repair: Repair) -> bool:
    return repair.method in ("steel", "concrete") and repair.member.kind in ("beam", "column")


def _no_frp_in_compression(building: Building, repairs: Sequence[Repair]) -> Iterator[Message]:
    """It is one of FRP's three uses, so that its absence is an answer too."""
    if any(own.use == "confinement" for each in repairs for own in filter(_fibre_area, each.measures)):
        return
    crushed = [
        each.member
        for each in filter(_is_jacket, repairs)
        if any(own.name == "interaction" for own in faults_of(*each.was))
    ]
    form = "jacketed_instead" if crushed else "no_compression"
    yield say(f"closing.work.{form}", members=placed(building, crushed))


def _jacket_places(building: Building, repairs: Sequence[Repair]) -> Iterator[Message]:
    """By grid position, where those are few. Positions that share their floors are named together."""
    turns = iter(("first", "second", "third"))
    for kind in ("beam", "column", "cast_in"):
        lines: dict[str, list[DesignMember]] = defaultdict(list)
        for each in filter(_is_jacket, repairs):
            if kind == ("cast_in" if each.after.cast_in else each.member.kind):
                lines[each.member.position(building)].append(each.member)
        name = say(f"answers.kind.{kind}.{'many' if len(lines) > 1 else 'one'}")
        if len(lines) > (0 if kind == "cast_in" else _MOST_LINES):
            every = [each for own in lines.values() for each in own]
            places = [say("answers.capacity.on_levels", members=name, levels=levels(building, every))]
        else:
            alike: dict[Message, list[str]] = defaultdict(list)
            for at in sorted(lines):
                alike[levels(building, lines[at])].append(at)
            places = [
                say("answers.capacity.named", kind=say(f"answers.kind.{kind}.{form}"), at=at, levels=floors)
                for floors, at in alike.items()
                for form in ["many" if at[1:] else "one"]
            ]
        if places:
            yield say(f"closing.work.jackets.{next(turns)}", places=places)


def worsened_walls(evidence: Evidence) -> list[Message]:
    """That the strengthening leaves the walls more brittle than it found them, if it does."""
    own = evidence.own
    told = brittle_walls.after_strengthening(own, own.strengthened) if own and own.strengthened else []
    return [each for each in told if each.key == "walls.brittle.worse"]


def _concrete_work(repairs: Sequence[Repair]) -> str:
    forms = {"thickened" if each.member.kind in _PLATES else "jackets" for each in repairs}
    return "concrete" if len(forms) > 1 else forms.pop()


def _counted_otherwise(evidence: Evidence) -> Iterator[Message]:
    """Why the members that are strengthened are not simply those that failed."""
    repairs, members = [each for each in evidence.results.repairs if each.method], evidence.results.members
    if any(each.after.cast_in for each in repairs):
        is_alone = all(each.member.kind != "wall" for each in repairs)
        yield say("answers.work.wall_ends_alone" if is_alone else "answers.work.wall_ends")
    failing = {each.whole for each in _failing(members)} if members else set()
    if more := [each for each in repairs if not each.after.cast_in and each.member.whole not in failing]:
        yield say("answers.work.besides", members=_repaired(more))


def _work(repairs: Sequence[Repair]) -> dict[str, Message]:
    """By method."""
    return {
        method: say(
            f"answers.work.{_concrete_work(own) if method == 'concrete' else method}",
            members=_repaired(own),
            area=sum(_fibre_area(each) for repair in own for each in repair.measures),
        )
        for method in METHODS
        if (own := [each for each in repairs if each.method == method])
    }


def _afterwards(evidence: Evidence) -> Iterator[Text]:
    repairs, own = evidence.results.repairs, evidence.own
    before, after = np.min([each.factors for each in repairs], axis=0)
    if np.isfinite([before, after]).all():
        yield say("answers.work.factors", before=safety_factor(before), after=safety_factor(after))
    if own and own.strengthened and own.strengthened.level:
        drifts = [
            max(float(row.sway.drift.max()) for each in results.directions for row in each.performance)
            for results in (own, own.strengthened)
        ]
        yield say(
            "answers.work.drift_same" if round(drifts[0], 2) == round(drifts[1], 2) else "answers.work.drift",
            before=drifts[0],
            after=drifts[1],
            level=own.strengthened.level.label,
        )


def strengthening(evidence: Evidence) -> Answer | None:
    repairs = evidence.results.repairs
    if (findings := evidence.results.findings) is None:
        return None
    if not repairs:
        statuses = {each.status for key, each in evidence.checks.items() if key.startswith("members_")}
        if evidence.with_status(Status.NOT_OK) or not any(each.check for each in findings.members.groups):
            return None
        is_proven = statuses == {Status.OK}
        found = [say("answers.work.needless" if is_proven else "answers.work.needless_so_far")]
        return Answer(found, found)
    cost = sum(evidence.project.strengthening.prices.cost(each.bill) for each in repairs)
    work = list(_work(repairs).values())
    done = say("answers.work.done" if work else "answers.work.nothing", work=work, cost=money(cost))
    left, open_ = (
        _repaired(each for each in repairs if each.status is status)
        for status in (Status.NOT_OK, Status.NOT_CHECKED)
    )
    outcome = [say("answers.work.left", members=left)] * bool(left)
    outcome += [
        say("answers.capacity.also_open", kinds=open_) if left else say("answers.work.open", members=open_)
    ] * bool(open_)
    outcome = outcome or [say("answers.work.mended")]
    whole = evidence.checks.get("retrofit")
    apart = list(_counted_otherwise(evidence))
    full: list[Text] = [done, *apart]
    building = evidence.project.building
    if uses := list(_frp_uses(repairs)):
        full += [say("answers.frp.uses", uses=uses), *_no_frp_in_compression(building, repairs)]
    full += _jacket_places(building, repairs)
    full += [*outcome, *(_afterwards(evidence) if work else ()), *worsened_walls(evidence)]
    joints = _loose_joints(evidence.final)
    after = {key for key, each in evidence.strengthened_checks.items() if each.status is Status.NOT_OK}
    if joints and after <= {*UNSEEN, "materials"}:
        full.append(say("answers.work.joints_and_r", count=joints))
    elif whole and whole.status is not Status.OK:
        full.append(whole.finding)
    if whole and whole.status is Status.NOT_OK:
        outcome.append(
            say("answers.work.joints_left" if joints else "answers.work.still_fails", count=joints)
        )
    return Answer(full, [done, *apart, *outcome], ("frp", "retrofit"))


def drawings(evidence: Evidence) -> Answer | None:
    keys = [
        re.sub(r"^variant_\d+_", "", key)
        for key, each in evidence.shown.items()
        if isinstance(each, Drawing) and each.is_sheet and each.is_printed
    ]
    drawn = {
        name: own
        for name, start in _DRAWN.items()
        if (own := sum(bool(re.match(start, key)) for key in keys))
    }
    if work := {name: count for name, count in drawn.items() if name in _OF_THE_WORK}:
        values = {"count": sum(work.values()), "subjects": [say(f"answers.drawn.{name}") for name in work]}
        rest = [say("answers.drawn.existing", count=len(keys) - sum(work.values()))] * (work != drawn)
        return Answer(
            [say("answers.drawn.work", **values), *rest], [say("answers.drawn.brief_work", **values)]
        )
    if not drawn:
        return None
    full = say(
        "answers.drawn.full", count=len(keys), subjects=[say(f"answers.drawn.{name}") for name in drawn]
    )
    return Answer([full], [say("answers.drawn.brief", count=len(keys))])

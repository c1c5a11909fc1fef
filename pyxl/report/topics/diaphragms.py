"""The diaphragms' forces, their checks and their collectors."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from pyxl.calc import Status, worst
from pyxl.calc.layout import derivation
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.consequences import requires
from pyxl.codes.sni1726.diaphragms import COLLECTORS, DIAPHRAGMS
from pyxl.codes.sni2847.basis import SHEAR_PHI
from pyxl.project.building import Building
from pyxl.project.project import Project
from pyxl.project.reinforcement import written
from pyxl.report.blocks import Block, Heading, Placement, Subchapter
from pyxl.report.members.account import terms, valued
from pyxl.report.parts import (
    FilledColumn,
    along,
    by_storey,
    equations,
    field,
    measured,
    storey_range,
    symbolic,
    table,
    text,
    to_all,
    unprinted,
)
from pyxl.studies.members.criteria import Criterion, safety_factor
from pyxl.studies.members.diaphragms import Collector, DiaphragmCheck
from pyxl.studies.members.study import MemberResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.diaphragm_forces import level_forces
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.floors import CollectorBeam, collector_beams, collector_statuses
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Number, Ref, Text, say

_INPUTS = {"weight": "w_px", "force": "F_x", "weights": "Σw_i", "forces": "ΣF_i"}


def diaphragm_subchapter(results: Results, members: MemberResults, checks: Checks) -> Subchapter:
    blocks = [*_forces(results, members), *_strength(results, members, checks)]
    blocks += _collectors(results, members, checks) if members.collectors else ()
    title = say("diaphragms.title" if members.collectors else "diaphragms.title_alone")
    return Subchapter("diaphragms", title, blocks, say("sheet.diaphragms"))


def _forces(results: Results, members: MemberResults) -> Iterator[Block]:
    building, forces = results.project.building, level_forces(results.solved)
    storey = max((each.storey for each in members.diaphragms), key=lambda k: forces[0].design.value[k])
    steps = equations(
        **{f"diaphragm_force_{k}": each for k, each in enumerate(derivation(forces[0].design.at(storey)), 1)}
    )
    own = terms(forces[0].design.at(storey))
    yield Heading(say("diaphragms.forces_title"))
    yield text(
        say(
            "diaphragms.forces",
            clause=DIAPHRAGMS.text,
            storey=building.storeys[storey].label,
            equations=to_all(steps),
        ),
        say("diaphragms.inputs", **{name: valued(own[key]) for name, key in _INPUTS.items()}),
    )
    yield from steps
    yield text(say("diaphragms.all_floors", table=Ref("diaphragm_forces")))
    by_axis = (
        each
        for name, own in zip(AXES, forces, strict=True)
        for each in along(name, measured("by_analysis", own.by_analysis), measured("force", own.design))
    )
    weights = symbolic("weight", "w_px", results.solved.structure.storey_weights, "kN")
    bounds = measured("least", forces[0].least), measured("most", forces[0].most)
    yield table("diaphragm_forces", *by_storey(building, weights, *bounds, *by_axis))
    bare = set(range(len(building.storeys))) - {each.storey for each in members.diaphragms}
    floored = [
        k
        for k, least in enumerate(forces[0].least.value)
        if least > min(each.by_analysis.value[k] for each in forces)
        and any(each.storey == k for each in members.diaphragms)
    ]
    both = all(each.by_analysis.value[k] < each.least.value[k] for each in forces for k in floored)
    yield text(
        say(
            "diaphragms.floored_both" if both else "diaphragms.floored",
            floors=storey_range(building, floored),
        )
        if floored
        else say("diaphragms.not_floored"),
        say("diaphragms.left_out", floors=storey_range(building, bare)) if bare else None,
    )


def _strength(results: Results, members: MemberResults, checks: Checks) -> Iterator[Block]:
    storeys, rows = results.project.building.storeys, members.diaphragms[::-1]
    rows = tuple(sorted(rows, key=lambda each: (-each.storey, each.axis)))
    shear, chord = (_critical(rows, name) for name in ("shear", "chord"))
    yield Heading(say("diaphragms.strength_title"))
    yield text(say("diaphragms.strength"))
    yield from _worked_shear(results.project, shear)
    yield from _worked_chord(results.project.building, chord)
    yield text(
        say("diaphragms.cuts", table=Ref("diaphragm_checks")),
        *[say("diaphragms.added")] * any(each.added for each in rows),
    )
    edges = [f"{written(e.edge.layers)} ({e.edge.member.name})" if e.edge else "–" for e in rows]
    yield table(
        "diaphragm_checks",
        field("storey", [storeys[each.storey].name for each in rows]),
        field("direction", [AXES[each.axis] for each in rows]),
        field("cut", [each.stations[0] for each in rows], "m", 2, say("diaphragms.column.cut")),
        symbolic("shear", "V_u", [each.shear.demand.value for each in rows], "kN", 1),
        symbolic("shear_strength", "ϕV_n", [each.shear.capacity.value for each in rows], "kN", 1),
        symbolic("chord", "T_u", [each.chord.demand.value for each in rows], "kN", 1),
        *[field("edge_bars", edges, label=say("diaphragms.column.edge"))] * any(each.edge for each in rows),
        *[field("chord_bars", [str(each.added or "–") for each in rows])] * any(each.added for each in rows),
        symbolic("chord_strength", "ϕT_n", [each.chord.capacity.value for each in rows], "kN", 1),
        field("safety_factor", [_factor(each.shear, each.chord) for each in rows]),
        field("status", [each.status for each in rows]),
    )
    yield text(checks["diaphragms"].finding)


def _factor(*criteria: Criterion) -> Number | None:
    least = min(float(each.factor) for each in criteria)
    return safety_factor(least) if math.isfinite(least) else None


def _critical(rows: Sequence[DiaphragmCheck], name: str) -> DiaphragmCheck:
    """The least factor, and of equals the largest force."""
    criteria: list[Criterion] = [getattr(each, name) for each in rows]
    ranks = [(round(float(e.factor), 6), -round(e.demand.value, 6)) for e in criteria]
    return rows[ranks.index(min(ranks))]


def _cut(building: Building, check: DiaphragmCheck, station: float, form: str = "cut") -> Message:
    floor, axes = (
        building.storeys[check.storey].label,
        {"axis": AXES[check.axis], "across": AXES[1 - check.axis]},
    )
    return say(f"diaphragms.{form}", storey=floor, station=station, **axes)


def _worked_shear(project: Project, check: DiaphragmCheck) -> Iterator[Block]:
    building, own = project.building, terms(check.shear.demand, check.shear.capacity)
    ends = "laps_assumed" if project.reinforcement.mode == "evaluate" else "laps"
    values = {name: valued(own[name]) for name in ("F_cut", "R_cut", "h", "l_cv", "ϕ")}
    yield text(
        say(
            "diaphragms.shear",
            cut=_cut(building, check, check.stations[0]),
            shear=valued(own["V_u"]),
            **values,
        ),
        say("diaphragms.area", area=valued(own["A_cv"]), **values),
        say("diaphragms.ratio", bars=str(check.lightest), ratio=valued(own["ρ_t"]))
        if check.lightest
        else say("diaphragms.no_ratio"),
        say(f"diaphragms.{ends}") if check.lightest else None,
        say(f"diaphragms.phi.{'walls' if own['ϕ'].value < SHEAR_PHI.value else 'usual'}", phi=values["ϕ"]),
    )
    yield from equations(diaphragm_shear=own["ϕV_n"])
    yield from unprinted(equations(diaphragm_area=own["A_cv"]))


def _worked_chord(building: Building, check: DiaphragmCheck) -> Iterator[Block]:
    own = terms(check.chord.demand, check.chord.capacity)
    values = {name: valued(own[name]) for name in ("M_F", "M_R", "M_u", "z")}
    yield text(
        say("diaphragms.chord", cut=_cut(building, check, check.stations[1]), **values),
        *_chord_steel(building, check),
    )
    yield from equations(chord_force=own["T_u"], chord_strength=own["ϕT_n"])


def _chord_steel(building: Building, check: DiaphragmCheck) -> Iterator[Message]:
    own = terms(check.chord.capacity)
    if check.edge:
        beam, bars = check.edge.member.text(building), written(check.edge.layers)
        yield say("diaphragms.chord_steel", beam=beam, bars=bars, beams=valued(own["A_s,b"]))
    else:
        yield say("diaphragms.chord_slab", beams=valued(own["A_s,b"]))
    if check.added:
        area, total = valued(own["A_s,add"]), valued(own["A_s"])
        yield say("diaphragms.chord_added", bars=str(check.added), area=area, total=total)


def _collectors(results: Results, members: MemberResults, checks: Checks) -> Iterator[Block]:
    """The body has each run at its worst floor."""
    building = results.project.building
    rows = list(zip(members.collectors, collector_statuses(members), strict=True))[::-1]
    runs = defaultdict(list)
    for each in rows:
        runs[each[0].segment].append(each)
    worst_rows = [
        max(own, key=lambda e: (e[1] is worst(s for _, s in own), e[0].force / max(e[0].direct, 1e-9)))
        for _, own in sorted(runs.items())
    ]
    kinds = {"braces" if each.is_braced else "walls" for each in members.collectors}
    drags = any(each.girders for each in members.collectors)
    yield Heading(say("diaphragms.collectors_title"))
    yield text(
        say("diaphragms.runs", kind=say(f"diaphragms.kind.{'both' if len(kinds) > 1 else min(kinds)}")),
        say("diaphragms.raised")
        if requires("collectors", results.regularity.present, results.site.category)
        else None,
        say("diaphragms.direct", equation=Ref("diaphragm_shear")),
        say("diaphragms.dragged", clause=COLLECTORS.text) if drags else None,
        say("diaphragms.worst_floors", table=Ref("collector_runs")),
    )
    lengths = symbolic("beside", "l_cv", [MM_PER_M * each.beside for each, _ in worst_rows], "mm", 0)
    floor, place, force, direct, tension, status = _collector_fields(building, worst_rows)
    factors = field("safety_factor", [_run_factor(each, members) for each, _ in worst_rows])
    fields = place, floor, force, lengths, direct, *[tension] * any(tension.cells), factors, status
    yield table("collector_runs", *fields, caption=say("diaphragms.runs_caption"))
    yield table("collectors", *_collector_fields(building, rows), placement=Placement.DATA_ONLY)
    worst_beam = _worst_collector(members)
    yield text(
        *_collected(building, *worst_beam) if worst_beam else (),
        say("diaphragms.all_direct") if _is_direct(members, checks) else checks["collectors"].finding,
    )


def _is_direct(members: MemberResults, checks: Checks) -> bool:
    """Whether the slab alone passes every run's force."""
    runs = members.collectors
    return bool(runs) and not any(e.girders for e in runs) and checks["collectors"].status is Status.OK


def _run_factor(run: Collector, members: MemberResults) -> Number:
    """Of the slab along it, unless beams gather what that cannot pass."""
    factors = [each.factor for each in collector_beams(members, run)]
    if not run.tension:
        factors.append(run.direct / max(run.force, 1e-9))
    return safety_factor(min([*factors, 99.0]))


def _worst_collector(members: MemberResults) -> tuple[Collector, CollectorBeam] | None:
    beams = ((run, each) for run in members.collectors for each in collector_beams(members, run))
    return min(beams, key=lambda each: round(each[1].factor, 6), default=None)


def _collected(building: Building, run: Collector, beam: CollectorBeam) -> list[Message]:
    values = {name: getattr(run, name) for name in ("force", "direct", "analysed", "overstrength", "raised")}
    place, floor = building.grid.position(run.segment), building.storeys[run.storey].label
    return [
        say("diaphragms.collector.run", at=place, storey=floor, **values),
        say(
            f"diaphragms.collector.{'braced' if run.is_braced else 'wall'}",
            member=beam.member.text(building),
            percent=100 * beam.tension / run.raised,
            tension=beam.tension,
        ),
        say("diaphragms.collector.strength", strength=beam.strength, factor=safety_factor(beam.factor)),
    ]


def floor_summary(results: Results, checks: Checks) -> Iterator[Block]:
    """For a variant: the worst of each check in one table, since the building's own floors are worked."""
    building, members = results.project.building, results.members
    if not (members and members.diaphragms):
        return
    shear, chord = (_critical(members.diaphragms, name) for name in ("shear", "chord"))
    rows: list[tuple[str, Text, float, float]] = [
        (name, _cut(building, floor, at, "brief_cut"), own.demand.value, own.capacity.value)
        for name, floor, at, own in (
            ("shear", shear, shear.stations[0], shear.shear),
            ("chord", chord, chord.stations[1], chord.chord),
        )
    ]
    direct = (each for each in members.collectors if not each.tension)
    if run := max(direct, key=lambda each: round(each.force / max(each.direct, 1e-9), 6), default=None):
        place, floor = building.grid.position(run.segment), building.storeys[run.storey].label
        rows.append(("connection", say("members.placed", name=place, place=floor), run.force, run.direct))
    if worst_beam := _worst_collector(members):
        beam = worst_beam[1]
        rows.append(("collector", beam.member.text(building), beam.tension, beam.strength))
    names, places, forces, strengths = zip(*rows, strict=True)
    yield text(say("diaphragms.summary.listed", table=Ref("floor_checks")))
    yield table(
        "floor_checks",
        field("check", [say(f"diaphragms.summary.{each}") for each in names]),
        field("position", places),
        field("demand", forces, "kN", 1),
        field("capacity", strengths, "kN", 1),
        field("safety_factor", [safety_factor(min(b / max(a, 1e-9), 99.0)) for *_, a, b in rows]),
        caption=say("diaphragms.summary.caption"),
    )
    own = terms(chord.chord.demand, chord.chord.capacity)
    phi, floors = terms(shear.shear.capacity)["ϕ"], defaultdict(list)
    for each in members.diaphragms:
        if each.added:
            floors[each.axis].append(each.added)
    added = [
        say("diaphragms.summary.along", bars=str(max(bars, key=lambda e: e.area)), axis=AXES[1 - axis])
        for axis, bars in sorted(floors.items())
    ]
    yield text(
        say("diaphragms.phi.walls", phi=valued(phi)) if phi.value < SHEAR_PHI.value else None,
        say("diaphragms.summary.arm", moment=valued(own["M_u"]), arm=valued(own["z"])),
        *_chord_steel(building, chord),
        say("diaphragms.summary.added", bars=added) if added else None,
        *_collected(building, *worst_beam) if worst_beam else (),
        say("diaphragms.all_direct") if _is_direct(members, checks) else None,
        *(
            checks[e].finding
            for e in ("diaphragms", "collectors")
            if e in checks and checks[e].status is not Status.OK
        ),
    )


def _collector_fields(building: Building, rows: Sequence[tuple[Collector, Status]]) -> list[FilledColumn]:
    own = [each for each, _ in rows]
    return [
        field("storey", [building.storeys[each.storey].name for each in own]),
        field("position", [building.grid.position(each.segment) for each in own]),
        symbolic("force", "F_u", [each.force for each in own], "kN", 1),
        symbolic("direct", "ϕV_n", [each.direct for each in own], "kN", 1),
        symbolic("tension", "T_u", [max(each.girders.values(), default=None) for each in own], "kN", 1),
        field("status", [status for _, status in rows]),
    ]

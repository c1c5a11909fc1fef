"""The verdicts on the diaphragms, their collectors, and the gaps round the building."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pyxl.calc import Check, Status, worst
from pyxl.codes.sni1726.consequences import requires
from pyxl.codes.sni1726.diaphragms import COLLECTORS, DIAPHRAGMS, SEPARATION
from pyxl.studies.members.criteria import safety_factor
from pyxl.studies.members.design_member import DesignMember, girder_members
from pyxl.studies.members.diaphragms import Collector, DiaphragmCheck
from pyxl.studies.members.study import MemberResults
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.separation import Gap, inner_gaps, outer_gaps
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.wording import Verdicts
from pyxl.wording import Message, say


@dataclass(frozen=True)
class CollectorBeam:
    """In kN: what it gathers, and what its bars have left from bending."""

    member: DesignMember
    tension: float
    strength: float

    @property
    def factor(self) -> float:
        return self.strength / self.tension


@lru_cache(maxsize=4)
def _tensile_strengths(members: MemberResults) -> dict[DesignMember, float]:
    found: dict[DesignMember, float] = {}
    for group in members.of_kind("beam"):
        for each, applies in zip(group.criteria, group.applies, strict=True):
            for index in np.flatnonzero(applies).tolist() if each.name == "collector" else ():
                strength = float(each.capacity.at(index).value)
                found[group.members[index]] = min(found.get(group.members[index], strength), strength)
    return found


def collector_beams(members: MemberResults, run: Collector) -> Iterator[CollectorBeam]:
    strengths = _tensile_strengths(members)
    for girder, tension in run.girders.items():
        own = (member for member, _ in girder_members(girder) if member in strengths and tension > 0)
        yield from (CollectorBeam(member, tension, strengths[member]) for member in own)


def collector_statuses(members: MemberResults) -> list[Status]:
    beams: dict[DesignMember, Status] = {}
    for group in members.of_kind("beam"):
        own = [k for k, each in enumerate(group.criteria) if each.name == "collector"]
        for index, member in enumerate(group.members if own else ()):
            beams[member] = worst(group.verdicts[k][index] for k in own)
    return [each.status(beams) for each in members.collectors]


def diaphragm_checks(results: Results) -> Iterator[Check]:
    building, members, verdict = results.project.building, results.members, Verdicts("collectors", COLLECTORS)
    if members is None:
        if requires("collectors", results.regularity.present, results.site.category):
            yield verdict(Status.NOT_CHECKED, "no_members")
        return
    if members.diaphragms:
        status = worst(each.status for each in members.diaphragms)
        rows = [
            (c, each)
            for each in members.diaphragms
            if each.status is status
            for c in (each.shear, each.chord)
        ]
        criterion, floor = min(
            rows, key=lambda each: each[0].capacity.value / max(each[0].demand.value, 1e-9)
        )
        yield Verdicts("diaphragms", DIAPHRAGMS)(
            status,
            "split" if status is Status.NOT_CHECKED and floor.is_split else None,
            name=say(f"members.check.{criterion.name}"),
            storey=building.storeys[floor.storey].label,
            axis=AXES[floor.axis],
            demand=criterion.demand.value,
            capacity=criterion.capacity.value,
            factor=safety_factor(min(float(criterion.factor), 99.0)),
        )
    if statuses := collector_statuses(members):
        own = [
            each
            for each, status in zip(members.collectors, statuses, strict=True)
            if status is worst(statuses)
        ]
        first = max(own, key=lambda each: each.force - each.direct)
        yield verdict(
            worst(statuses),
            count=len(own),
            at=building.grid.position(first.segment),
            storey=building.storeys[first.storey].label,
            force=first.force,
            direct=first.direct,
        )


def _failing_floors(results: Results) -> dict[str, list[DiaphragmCheck]]:
    """By the part that fails, "shear" or "chord", with the worst first."""
    floors = results.members.diaphragms if results.members else ()
    found = {
        part: sorted(
            (each for each in floors if not getattr(each, part).passes),
            key=lambda each: round(float(getattr(each, part).factor), 6),
        )
        for part in ("shear", "chord")
    }
    return {part: own for part, own in found.items() if own}


def diaphragm_faults(results: Results) -> list[Message]:
    """Nouns for what fails and on which floors, where the verdict's subject would blame both parts."""
    storeys = results.project.building.storeys
    return [
        say(f"diaphragms.fault.{part}", floors=[storeys[k].label for k in sorted({e.storey for e in own})])
        for part, own in _failing_floors(results).items()
    ]


def diaphragm_shortfalls(results: Results) -> Iterator[Message]:
    """Where each part falls furthest short, and by how much."""
    building = results.project.building
    for part, (floor, *_) in _failing_floors(results).items():
        criterion = getattr(floor, part)
        yield say(
            "diaphragms.fault.shortfall",
            name=say(f"members.check.{criterion.name}"),
            storey=building.storeys[floor.storey].label,
            axis=AXES[floor.axis],
            across=AXES[1 - floor.axis],
            station=floor.stations[part == "chord"],
            demand=criterion.demand.value,
            capacity=criterion.capacity.value,
            percent=max(100 * (1 - float(criterion.factor)), 0.1),
        )
        if part == "chord" and floor.edge:
            yield say("diaphragms.fault.beam", beam=floor.edge.member.text(building))


def diaphragm_remedies(results: Results) -> Iterator[Message]:
    """Chord bars for the floor that needs most, which then serve each floor that fails."""
    failing, project = _failing_floors(results), results.project
    chords = failing.get("chord", [])
    needed = [each.needed for each in chords if each.needed]
    if needed and len(needed) == len(chords):
        bars = max(needed, key=lambda each: each.area * project.reinforcement.detailing.fy(each.size))
        yield say(
            "diaphragms.fault.bars",
            floors=[project.building.storeys[k].label for k in sorted({each.storey for each in chords})],
            bars=str(bars),
            area=bars.area,
            fy=project.reinforcement.detailing.fy(bars.size),
            axes=sorted({AXES[1 - each.axis] for each in chords}),
        )
    if "shear" in failing or len(needed) < len(chords):
        yield say("closing.advice.diaphragms.not_ok")


def edge_sways(results: Results) -> np.ndarray:
    """(diaphragms, X and Y) in mm: δM, by the spectrum, and raised where the history moves the floor
    further."""
    storeys, found = results.solved.structure.floors.storeys, []
    for each in results.directions:
        moved = np.maximum(each.spectrum.sway.displacement, 1e-9)
        gain = np.maximum(each.history.displacement / moved, 1.0)[storeys] if each.history else 1.0
        found.append(each.spectrum.edge_displacement * gain)
    return np.column_stack(found)


def gaps_of(results: Results) -> list[Gap]:
    sways = edge_sways(results)
    inner = inner_gaps(results.solved, sways) if results.regularity.towers > 1 else ()
    return [*outer_gaps(results.project, sways.max(axis=0).tolist()), *inner]


def separation_check(results: Results | OutsideResults) -> Iterator[Check]:
    verdict = Verdicts("separation", SEPARATION)
    if isinstance(results, OutsideResults):
        yield from [verdict(Status.NOT_CHECKED)] * any(results.project.seismic.neighbours)
    elif gaps := gaps_of(results):
        gap = tightest(gaps)
        yield verdict(Status.of(gap.passes), where=gap.where, needed=gap.needed.value, provided=gap.provided)


def tightest(gaps: Sequence[Gap]) -> Gap:
    return min(gaps, key=lambda each: each.provided / each.needed.value)

"""The ATC-40 performance level."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pyxl.calc import Status
from pyxl.calc.units import MM_PER_M
from pyxl.codes.atc40 import BANDS, DRIFT_TABLE, LIFE_SAFETY_LIMIT, Level
from pyxl.project.building import Building
from pyxl.project.project import Project
from pyxl.report.blocks import Block, Subchapter
from pyxl.report.figures import Axis, Band, Chart, Panel, Role, Series
from pyxl.report.parts import equations, field, grouped, number, storey_axis, symbolic, table, text, to_all
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.members.study import MemberResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.performance import Performance
from pyxl.wording import Message, Ref, Text, joined, say

# By direction, a row for each motion or case.
Rated = Mapping[str, Sequence[Performance]]


def performance_section(results: Results) -> Subchapter:
    return rated_section(
        results.project, {each.name: each.performance for each in results.directions}, overall(results)
    )


def verdict(project: Project, name: str, rows: Sequence[Performance]) -> Message:
    """Both measures, each at its own worst motion."""
    roof = max(rows, key=lambda each: each.by_roof.severity).by_roof
    storey = max(rows, key=lambda each: each.by_storey.severity)
    return say(
        "performance.verdict",
        direction=name,
        roof=number(roof.ratio),
        roof_level=roof.level.label,
        ratio=number(storey.by_storey.ratio),
        storey=project.building.storeys[storey.storey].label,
        storey_level=storey.by_storey.level.label,
    )


def overall(results: Results) -> list[Text]:
    """The level, then what it means; or, where members fail or are unchecked, why it may not mean that."""
    ratings = [results.rating(results.worst_performance(each)) for each in results.directions]
    level = max(ratings, key=lambda each: each.severity).level
    stated = say(f"performance.by_{results.project.settings.performance_by}", level=level.label)
    if doubts := reservations(results.members):
        return [joined(stated, *doubts)]
    return [stated, level.meaning]


def reservations(members: MemberResults | None) -> list[Message]:
    statuses = statuses_of(members.groups) if members else []
    if failing := statuses.count(Status.NOT_OK):
        return [say("performance.members_fail", count=failing)]
    return [say("performance.members_open")] if not statuses or Status.NOT_CHECKED in statuses else []


def rated_section(project: Project, rated: Rated, closing: Sequence[Text]) -> Subchapter:
    blocks = [*_blocks(project, rated), *([text(*closing)] if closing else [])]
    return Subchapter("performance", say("performance.title"), blocks, say("sheet.performance"))


def _blocks(project: Project, rated: Rated) -> Iterator[Block]:
    levels = [Level.IMMEDIATE_OCCUPANCY, Level.DAMAGE_CONTROL, Level.LIFE_SAFETY, Level.STRUCTURAL_STABILITY]
    yield text(
        say("performance.basis", clause=DRIFT_TABLE.text, table=Ref("performance_limits")),
        say("performance.linear"),
    )
    yield table(
        "performance_limits",
        field("level", [say("performance.named", level=each.label, short=each.value) for each in levels]),
        field("ratio_limit", [_limit(each) for each in levels]),
    )
    for name, rows in rated.items():
        yield from _direction(project, name, rows)
    yield text(say("performance.figure", figure=Ref("performance_bands")))
    yield Chart(
        "performance_bands",
        say("caption.performance_bands"),
        [_panel(project.building, name, rated) for name in rated],
        2,
        1.1,
    )


def _limit(level: Level) -> Message:
    if level not in BANDS:
        return say("performance.stability_limit")
    low, high = BANDS[level]
    return say("performance.between" if 0 < low < high else "performance.up_to", low=low, high=high)


def _direction(project: Project, name: str, rows: Sequence[Performance]) -> Iterator[Block]:
    suffix, storeys = f"_{name.lower()}", project.building.storeys
    worst = max(rows, key=lambda each: each.by(project.settings.performance_by).severity)
    steps = equations(suffix, roof_ratio=worst.by_roof.ratio, storey_ratio=worst.by_storey.ratio)
    yield text(
        say(
            "performance.steps",
            direction=name,
            source=worst.source,
            equations=to_all(steps),
            table=Ref(f"performance{suffix}"),
        )
    )
    yield from steps
    yield table(
        f"performance{suffix}",
        field("record", [each.source for each in rows]),
        *grouped(
            say("performance.roof"),
            "roof",
            symbolic("displacement", "D_t", [each.sway.displacement[-1] for each in rows], "mm"),
            symbolic("ratio", "r_t", [each.by_roof.ratio.value for each in rows], digits=5),
            field("level", [each.by_roof.level.value for each in rows]),
        ),
        *grouped(
            say("performance.storey"),
            "storey",
            field("storey", [storeys[each.storey].name for each in rows]),
            symbolic("drift", "Δ", [each.sway.drift[each.storey] for each in rows], "mm"),
            symbolic("ratio", "r_i", [each.by_storey.ratio.value for each in rows], digits=5),
            field("level", [each.by_storey.level.value for each in rows]),
        ),
        caption=say("caption.performance", direction=name),
    )
    yield text(verdict(project, name, rows))


def _panel(building: Building, name: str, rated: Rated) -> Panel:
    heights, levels = np.diff(building.levels) * MM_PER_M, np.array(building.levels)
    curves = [
        Series(each.source, np.append(0.0, each.sway.drift / heights), levels, Role.MARKED)
        for each in rated[name]
    ]
    largest = max(float((each.sway.drift / heights).max()) for rows in rated.values() for each in rows)
    end = max(1.25 * LIFE_SAFETY_LIMIT, 1.1 * largest)
    bands = [Band(level.value, *BANDS[level]) for level in (Level.IMMEDIATE_OCCUPANCY, Level.DAMAGE_CONTROL)]
    bands.append(Band(f"> {Level.LIFE_SAFETY.value}", LIFE_SAFETY_LIMIT, end))
    across = Axis(say("performance.ratio_axis"), limits=(0.0, end))
    return Panel(say("column.along", direction=name), across, storey_axis(building), curves, bands)

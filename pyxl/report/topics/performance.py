"""The ATC-40 performance level."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Array, Status, at_most
from pyxl.calc.units import MM_PER_M
from pyxl.codes.atc40 import BANDS, DRIFT_TABLE, IMMEDIATE_OCCUPANCY_LIMIT, LIFE_SAFETY_LIMIT, Level
from pyxl.project.building import Building
from pyxl.report.blocks import Block, Subchapter
from pyxl.report.figures import Axis, Band, Chart, ChartPanel, Role, Series
from pyxl.report.outside.source import level_doubts
from pyxl.report.parts import (
    equations,
    field,
    grouped,
    number,
    source_note,
    symbolic,
    table,
    text,
    to_all,
    unprinted,
)
from pyxl.report.storeys import numbered_axis, storey_field
from pyxl.report.topics.drift import profile_aspect
from pyxl.studies.building_results import BuildingResults, DirectionResults
from pyxl.studies.causes.sway import ALIKE, drift_budget, governing_direction, strictest_procedure
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.performance import Performance, rate
from pyxl.wording import Cite, Message, Ref, Text, joined, say


def performance_subchapter(results: Results | OutsideResults) -> Subchapter | None:
    if results.level is None:
        return None
    closing = (
        overall(results)
        if isinstance(results, Results)
        else [_stated(results), *reservations(results), *level_doubts(results)]
    )
    blocks = [
        *_blocks(results),
        text(
            *closing, *_margin(results), None if reservations(results) else say("performance.by_drift_alone")
        ),
    ]
    return Subchapter("performance", say("performance.title"), blocks, say("sheet.performance"))


def verdict(building: Building, direction: DirectionResults) -> Message:
    """Both measures, each at its own worst motion."""
    rows = direction.performance
    roof = max(rows, key=lambda each: each.by_roof.severity).by_roof
    storey = max(rows, key=lambda each: each.by_storey.severity)
    return say(
        "performance.verdict",
        direction=direction.name,
        roof=number(roof.ratio),
        roof_level=roof.level.label,
        ratio=number(storey.by_storey.ratio),
        storey=building.storey_label(storey.storey),
        storey_level=storey.by_storey.level.label,
    )


def _stated(results: BuildingResults) -> Message:
    assert results.level
    return say(f"performance.by_{results.project.settings.performance_by}", level=results.level.label)


def overall(results: BuildingResults) -> list[Text]:
    """The level, then what it means; or, where members fail or are unchecked, why it may not mean that."""
    level = results.level
    assert level
    stated = _stated(results)
    if doubts := reservations(results):
        return [joined(stated, *doubts)]
    return [stated, level.meaning]


def reservations(results: BuildingResults) -> list[Message]:
    statuses = statuses_of(results.members.groups) if results.members else []
    if failing := statuses.count(Status.NOT_OK):
        return [say("performance.members_fail", count=failing)]
    return [say("performance.members_open")] if not statuses or Status.NOT_CHECKED in statuses else []


def _blocks(results: BuildingResults) -> Iterator[Block]:
    levels = [Level.IMMEDIATE_OCCUPANCY, Level.DAMAGE_CONTROL, Level.LIFE_SAFETY, Level.STRUCTURAL_STABILITY]
    yield text(
        say(
            "performance.basis",
            source=Cite("atc40"),
            clause=DRIFT_TABLE.text,
            table=Ref("performance_limits"),
        )
    )
    yield table(
        "performance_limits",
        field("level", [say("performance.named", level=each.label, short=each.value) for each in levels]),
        field("ratio_limit", [_limit(each) for each in levels]),
        note=source_note(DRIFT_TABLE.text),
    )
    rated = [each for each in results.directions if each.performance]
    yield text(say("performance.measures"), say("performance.linear"))
    yield from _steps(results, rated)
    for direction in rated:
        yield from _direction(results, direction, direction is rated[0])
    yield text(say("performance.figure", figure=Ref("performance_bands")))
    largest = max(float(_ratios(results, row).max()) for each in rated for row in each.performance)
    # The axis ends just past the next limit, so that small ratios can still be read.
    limit = IMMEDIATE_OCCUPANCY_LIMIT if largest <= IMMEDIATE_OCCUPANCY_LIMIT else LIFE_SAFETY_LIMIT
    panels = [_panel(results, each, max(1.25 * limit, 1.1 * largest)) for each in rated]
    aspect = profile_aspect(results.project.building)
    yield Chart("performance_bands", say("caption.performance_bands"), panels, 2, aspect)


def _margin(results: Results | OutsideResults) -> Iterator[Message]:
    """How far the governing ratio lies from the neighbouring levels."""
    ratings = [results.rating(row) for each in results.directions for row in each.performance]
    worst = max(ratings, key=lambda each: each.severity)
    ratio, low, high = float(worst.ratio.value), IMMEDIATE_OCCUPANCY_LIMIT, LIFE_SAFETY_LIMIT
    if ratio <= 0:
        return
    if worst.level is Level.IMMEDIATE_OCCUPANCY:
        yield say(
            "performance.margin.first", ratio=ratio, share=100 * ratio / low, more=100 * (low / ratio - 1)
        )
    elif worst.level in BANDS:
        yield say(
            "performance.margin.between", ratio=ratio, less=100 * (1 - low / ratio), share=100 * ratio / high
        )
    else:
        yield say("performance.margin.beyond", ratio=ratio, times=ratio / high, less=100 * (1 - high / ratio))
    if isinstance(results, Results) and worst.level in BANDS:
        yield from _static_level(results, worst.level)
        budget = drift_budget(results, governing_direction(results))
        if not at_most(strictest_procedure(results)[1], 1.0):
            yield say("performance.yet_fails", allowed=budget.allowed_ratio)


def _static_level(results: Results, level: Level) -> Iterator[Message]:
    """The static drifts stand beside the others, and a reader may rate them too."""
    building, loads = results.project.building, results.solved.gravity.storey_loads
    ratings = {
        each.name: results.rating(rate("", each.static, building, loads)) for each in results.directions
    }
    name = max(ratings, key=lambda each: ratings[each].severity)
    if ratings[name].level.rank > level.rank:
        yield say("performance.static_worse", direction=name, ratio=float(ratings[name].ratio.value))


def _limit(level: Level) -> Message:
    if level not in BANDS:
        return say("performance.stability_limit")
    low, high = BANDS[level]
    return say("performance.between" if 0 < low < high else "performance.up_to", low=low, high=high)


def _steps(results: BuildingResults, rated: Sequence[DirectionResults]) -> Iterator[Block]:
    """Only those of the direction that sets the level are printed."""
    worst = {each.name: results.worst_performance(each) for each in rated}
    shown = max(worst, key=lambda name: results.rating(worst[name]).severity)
    for name, row in worst.items():
        steps = equations(f"_{name.lower()}", roof_ratio=row.by_roof.ratio, storey_ratio=row.by_storey.ratio)
        if name == shown:
            yield text(say("performance.steps", direction=name, source=row.source, equations=to_all(steps)))
        yield from steps if name == shown else unprinted(steps)


def _direction(results: BuildingResults, direction: DirectionResults, is_first: bool) -> Iterator[Block]:
    name, rows, suffix = direction.name, direction.performance, f"_{direction.name.lower()}"
    listed, has_motions = Ref(f"performance{suffix}"), isinstance(results, Results) and results.history
    yield text(
        say("performance.table" if is_first else "performance.table_next", direction=name, table=listed)
    )
    yield table(
        f"performance{suffix}",
        field(
            "record", [each.source for each in rows], label=None if has_motions else say("performance.case")
        ),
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
            storey_field(results.project.building, [each.storey for each in rows]),
            symbolic("drift", "Δ", [each.sway.drift[each.storey] for each in rows], "mm"),
            symbolic("ratio", "r_i", [each.by_storey.ratio.value for each in rows], digits=5),
            field("level", [each.by_storey.level.value for each in rows]),
        ),
        caption=say("caption.performance", direction=name),
    )
    yield text(*_findings(results, direction, is_first))


def _findings(results: BuildingResults, direction: DirectionResults, is_first: bool) -> Iterator[Message]:
    stated = verdict(results.project.building, direction)
    yield stated if is_first else Message("performance.verdict_next", stated.values)
    roof, storey = (
        max(each.by(measure).ratio.value for each in direction.performance) for measure in ("roof", "storey")
    )
    if is_first and isinstance(results, Results) and storey > (1 + ALIKE) * roof > 0:
        yield say(
            "performance.at_edges" if results.regularity.edge_drift else "performance.averages",
            times=storey / roof,
        )


def _ratios(results: BuildingResults, performance: Performance) -> Array:
    return performance.sway.drift / (np.diff(results.project.building.levels) * MM_PER_M)


def _panel(results: BuildingResults, direction: DirectionResults, end: float) -> ChartPanel:
    building = results.project.building
    curves = [
        Series(each.source, np.append(0.0, _ratios(results, each)), np.array(building.levels), Role.MARKED)
        for each in direction.performance
    ]
    bands = [Band(level.value, *BANDS[level]) for level in (Level.IMMEDIATE_OCCUPANCY, Level.DAMAGE_CONTROL)]
    bands += [Band(f"> {Level.LIFE_SAFETY.value}", LIFE_SAFETY_LIMIT, end)] * (end > LIFE_SAFETY_LIMIT)
    across = Axis(say("performance.ratio_axis"), limits=(0.0, end))
    return ChartPanel(
        say("column.along", direction=direction.name), across, numbered_axis(building), curves, bands
    )

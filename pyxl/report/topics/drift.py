"""Displacements and storey drifts."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Quantity, given
from pyxl.codes.sni1726.drift import allowed_ratio, amplified
from pyxl.project.building import Building
from pyxl.report.blocks import Block, Equation, Heading, Placement, Subchapter, Table
from pyxl.report.both_ways import both_ways
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.outside.source import case_drift_blocks
from pyxl.report.parts import (
    along,
    by_storey,
    equations,
    field,
    grouped,
    measured,
    statuses,
    storey_axis,
    symbolic,
    table,
    text,
    through,
    to_all,
    unprinted,
)
from pyxl.report.storeys import between_floors, numbered_axis
from pyxl.report.topics import drift_causes
from pyxl.report.topics.motions import TIME_AXIS
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.causes.sway import drift_use, governing_direction, governing_run, strictest_procedure
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.drift import GoverningDrift, Sway, governing_drift
from pyxl.studies.seismic.history import History, LinearRun
from pyxl.studies.variants import governing_sway
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, Text, say

# For X and for Y, each curve of a profile chart with its name.
Curves = Sequence[Sequence[tuple[Text, Sway]]]


def drift_subchapter(results: Results | OutsideResults, checks: Checks) -> Subchapter | None:
    blocks = list(_of_model(results, checks) if isinstance(results, Results) else _of_cases(results, checks))
    if blocks and (gap := checks.get("separation")):
        blocks.append(text(say("drift.separation", clause=gap.clause.text), gap.finding))
    return Subchapter("drift", say("drift.title"), blocks, say("sheet.drift")) if blocks else None


def _of_model(results: Results, checks: Checks) -> Iterator[Block]:
    yield from _rules(results)
    if results.history:
        yield from _by_record(results, results.history)
        yield from _history_profiles(results, results.history, checks)
    yield from _comparison(results, checks)
    yield Heading(say("drift.causes_title"))
    yield text(*drift_causes.between_directions(results))
    yield text(*drift_causes.against_the_limit(results))


def _of_cases(results: OutsideResults, checks: Checks) -> Iterator[Block]:
    for direction in (each for each in results.directions if each.drifts):
        yield from case_drift_blocks(results, direction, checks)
    if results.outside.movements:
        curves = [[(case.name, case.sway) for case in each.drifts] for each in results.directions]
        yield from _profiles(results, curves, "outside.profiles", "caption.their_")


def _rules(results: Results) -> Iterator[Block]:
    settings, allowable = results.project.settings, results.directions[0].allowable
    direction = governing_direction(results)
    run = governing_run(results.history, direction) if results.history else None
    storey, elastic, drift = _worked_drift(results, direction)
    steps = equations(governing_drift=drift, governing_limit=direction.allowable.limit.at(storey))
    yield Heading(say("drift.rules_title"))
    yield text(
        say("drift.formed" if results.history else "drift.combined"),
        say("drift.at_edges" if results.regularity.edge_drift else f"drift.at_{settings.drift_point}"),
    )
    yield text(
        say(
            "drift.limit",
            row=say(f"drift.group.{allowable.row}"),
            risk=results.site.risk,
            ratio=allowable.ratio,
        ),
        allowable.warning,
        _if_partitions_are_rigid(results) if allowable.row == "low_rise" else None,
        *_limit_reasons(results),
    )
    yield text(
        say(
            "drift.example",
            direction=direction.name,
            storey=results.project.building.storey_label(storey),
            source=run.pair.name if run else say("drift.by_spectrum"),
            elastic=elastic,
            equations=to_all(steps),
        )
    )
    yield from (*steps, *unprinted(_along_x(results)))


def _worked_drift(results: Results, direction: Direction) -> tuple[int, float, Quantity]:
    """The storey that governs this way, with its drift before it is amplified and after."""
    storey, cd, ie = int(drift_use(direction).argmax()), direction.lateral.factors.cd, results.site.ie
    elastic = governing_sway(direction).drift[storey] * ie.value / cd.value
    return storey, elastic, amplified(given("Δ_e", elastic, "mm", 2), cd, ie, "Δ")


def _along_x(results: Results) -> list[Equation]:
    """These keys speak of the storey that governs along X, whichever direction is the worse."""
    storey, _, drift = _worked_drift(results, results.directions[0])
    x, y = (each.allowable.limit for each in results.directions)
    return equations(
        amplified_drift=drift,
        allowable_drift=x.at(storey),
        allowable_drift_y=None if np.allclose(x.value, y.value) else y.at(storey),
    )


def _if_partitions_are_rigid(results: Results) -> Message:
    usual = allowed_ratio("other", results.site.risk)
    use = strictest_procedure(results)[1] * results.directions[0].allowable.ratio / usual
    return say("drift.low_rise", ratio=usual, percent=100 * use)


def _limit_reasons(results: Results) -> list[Message]:
    x, y = results.directions
    if x.allowable.reason == y.allowable.reason:
        return [x.allowable.reason]
    return [say("drift.in_direction", direction=each.name, text=each.allowable.reason) for each in (x, y)]


def _walk_through(results: Results, run: LinearRun) -> Iterator[Message]:
    """From one elastic displacement to the two that the table shows."""
    lateral = governing_direction(results).lateral
    axis, ie = lateral.axis, results.site.ie.value
    amplification, factor = lateral.factors.cd.value / ie, float(run.scaling[axis].displacement.value)
    alone, whole = run.elastic[axis].displacement[-1], run.sway[axis].displacement[-1]
    yield say("drift.walk.elastic", record=run.pair.name, direction=lateral.name, elastic=alone)
    if round(whole / factor, 2) != round(alone, 2):
        besides = {
            "across": True,
            "torsion": results.regularity.torsion_applies,
            "p_delta": lateral.second_order > 1,
        }
        effects = [say(f"drift.effect.{key}") for key, acts in besides.items() if acts]
        yield say("drift.walk.besides", whole=whole / factor, effects=effects)
    yield say(
        "drift.walk.reduced"
        if np.isclose(factor / amplification, ie / lateral.factors.r.value)
        else "drift.walk.scaled",
        reduction=factor / amplification,
        design=whole / amplification,
    )
    yield say("drift.walk.amplified", amplification=amplification, amplified=whole, factor=factor)


def _record_finding(results: Results, run: LinearRun) -> list[Message]:
    x, y = _governing_drifts(results, run)
    beyond = [name for name, each in zip("XY", (x, y), strict=True) if not each.passes]
    found = say("drift.record", record=run.pair.name, x=x.drift, y=y.drift, use=100 * max(x.ratio, y.ratio))
    return [found, *[say("drift.beyond", directions=beyond)] * bool(beyond)]


def _governing_drifts(results: Results, run: LinearRun) -> list[GoverningDrift]:
    building = results.project.building
    return [governing_drift(building, run.sway[each.axis], each.allowable) for each in results.directions]


def _record_tables(results: Results, run: LinearRun, number: int, placement: Placement | None) -> list[Table]:
    displacements, drifts, elastic = [], [], []
    for direction, sway, raw in zip(results.directions, run.sway, run.elastic, strict=True):
        reduction = results.site.ie.value / direction.lateral.factors.cd.value
        limit = direction.allowable.limit
        displacements += along(
            direction.name,
            symbolic("design_displacement", "δ_xe", sway.displacement * reduction, "mm"),
            symbolic("displacement", "δ_x", sway.displacement, "mm"),
        )
        drifts += along(
            direction.name,
            symbolic("drift", "Δ", sway.drift, "mm"),
            measured("allowable", limit),
            statuses(sway.drift, limit.value),
        )
        elastic += along(
            direction.name,
            field("displacement", raw.displacement, "mm", 3),
            field("centre_to_centre_drift", raw.centre_to_centre_drift, "mm", 3),
            field("plumb_drift", raw.drift, "mm", 3),
        )
    tables = (
        ("displacements", by_storey, displacements, placement),
        ("drifts", between_floors, drifts, placement),
        ("elastic_response", by_storey, elastic, Placement.DATA_ONLY),
    )
    return [
        table(
            f"{key}_{number}",
            *rows(results.project.building, *fields),
            caption=say(f"caption.{key}", record=run.pair.name),
            placement=where,
        )
        for key, rows, fields, where in tables
    ]


def _by_record(results: Results, history: History) -> Iterator[Block]:
    """The one that governs is worked in the body. The others repeat it, and the ranking sums them up."""
    yield Heading(say("drift.records_title"))
    worked = governing_run(history, governing_direction(results))
    others = {number: run for number, run in enumerate(history.runs, 1) if run is not worked}
    tables = _record_tables(results, worked, history.runs.index(worked) + 1, None)
    yield text(*_walk_through(results, worked), say("drift.floors", table=Ref(tables[0].key)))
    yield tables[0]
    yield text(say("drift.storeys", table=Ref(tables[1].key)))
    yield from tables[1:]
    rest = [_record_tables(results, run, number, Placement.APPENDIX) for number, run in others.items()]
    failing = [
        run.pair.name
        for run in others.values()
        if not all(each.passes for each in _governing_drifts(results, run))
    ]
    yield text(*_record_finding(results, worked))
    if rest:
        yield text(
            say("drift.others", first=Ref(rest[0][0].key), last=Ref(rest[-1][1].key)),
            say("drift.others_beyond", records=failing) if failing else say("drift.others_within"),
        )
        yield from (each for own in rest for each in own)
        yield from _ranking(results, history)


def _ranking(results: Results, history: History) -> Iterator[Block]:
    """By the drift's use of its limit, which is what the verdict rests on."""
    runs, fields, leaders = history.runs, [], []
    for direction in results.directions:
        sways = [run.sway[direction.axis] for run in runs]
        worst = [governing_drift(results.project.building, each, direction.allowable) for each in sways]
        drifts = np.array([each.drift for each in worst])
        uses = np.array([each.ratio for each in worst])
        # Drifts that print alike share a rank.
        shown = np.round(uses * drifts.round(2) / np.maximum(drifts, 1e-9), 9)
        fields += along(
            direction.name,
            field("roof", [each.displacement[-1] for each in sways], "mm", label=say("drift.roof")),
            symbolic("drift", "Δ", drifts, "mm"),
            field("rank", (1 + (shown[:, None] < shown).sum(axis=1)).tolist(), digits=0),
        )
        leaders.append(runs[int(uses.argmax())].pair.name)
    yield Heading(say("drift.ranking_title"))
    yield text(say("drift.ranking", table=Ref("record_ranking")))
    yield table(
        "record_ranking",
        field("record", [run.pair.name for run in runs]),
        *fields,
        note=say("drift.ranking_note"),
    )
    yield text(
        say("drift.leads_both" if leaders[0] == leaders[1] else "drift.leaders", x=leaders[0], y=leaders[1]),
        *drift_causes.between_records(results, history),
    )


def _verdicts(results: Results, checks: Checks, procedure: str) -> list[Text]:
    """One sentence for both directions, unless one of them fails."""
    x, y = (
        governing_drift(results.project.building, each.sways[procedure], each.allowable)
        for each in results.directions
    )
    method = say(f"study.procedure.{procedure}")
    if not (x.passes and y.passes):
        return [
            say("drift.fails", method=method),
            *both_ways(checks, f"drift_{procedure}"),
        ]
    parts = [
        say("drift.passing", direction=name, **each.values) for name, each in zip("XY", (x, y), strict=True)
    ]
    form = (
        "brief"
        if procedure != "history" and results.history
        else "one_storey"
        if x.storey == y.storey
        else "passes"
    )
    return [
        say(
            f"drift.verdict.{form}",
            method=method,
            parts=parts,
            storey=x.storey,
            storey_y=y.storey,
            x=100 * x.ratio,
            y=100 * y.ratio,
        )
    ]


def profile_aspect(building: Building) -> float:
    """Of a chart up the height, which needs more room the more storeys it has."""
    return min(0.65 + 0.06 * len(building.storeys), 1.4)


def _profile(
    results: BuildingResults, key: str, curves: Curves, of_drift: bool, captions: str = "caption."
) -> Chart:
    """Drifts with their limit, or else displacements, in each direction that has any."""
    building, panels = results.project.building, []
    levels = np.array(building.levels)
    across = Axis(say("drift.drift_axis" if of_drift else "column.displacement"), "mm")
    for direction, named in zip(results.directions, curves, strict=True):
        lines = [
            Series(name, np.append(0.0, sway.drift if of_drift else sway.displacement), levels, Role.MARKED)
            for name, sway in named
        ]
        if of_drift:
            limit = np.repeat(direction.allowable.limit.value, 2)
            lines.append(Series(say("drift.limit_line"), limit, np.repeat(levels, 2)[1:-1], Role.LIMIT))
        if named:
            title = say("column.along", direction=direction.name)
            up = numbered_axis(building) if of_drift else storey_axis(building)
            panels.append(ChartPanel(title, across, up, lines))
    return Chart(key, say(captions + key), panels, across=2, aspect=profile_aspect(building))


def _profiles(results: BuildingResults, curves: Curves, opening: str, captions: str) -> Iterator[Block]:
    yield text(say(opening, displacements=Ref("displacement_profiles"), drifts=Ref("drift_profiles")))
    yield _profile(results, "displacement_profiles", curves, False, captions)
    yield _profile(results, "drift_profiles", curves, True, captions)


def _history_profiles(results: Results, history: History, checks: Checks) -> Iterator[Block]:
    runs = history.runs
    yield Heading(say("drift.profiles_title"))
    curves = [[(run.pair.name, run.sway[axis]) for run in runs] for axis in (0, 1)]
    yield from _profiles(results, curves, "drift.profiles", "caption.")
    yield text(*_verdicts(results, checks, "history"))
    keys = [f"roof_history_{number}" for number in range(1, len(runs) + 1)]
    worked = runs.index(governing_run(history, governing_direction(results)))
    others, peaks = keys[:worked] + keys[worked + 1 :], []
    for direction in results.directions:
        run = max(runs, key=lambda each: each.sway[direction.axis].displacement[-1])
        step = int(np.abs(run.roof[direction.axis]).argmax())
        peak = abs(run.roof[direction.axis][step])
        peaks.append(
            say(
                "drift.roof_peak",
                direction=direction.name,
                peak=peak,
                record=run.pair.name,
                time=run.times[step],
            )
        )
    yield text(
        say("drift.roofs", figure=Ref(keys[worked]), record=runs[worked].pair.name),
        say("drift.other_roofs", figures=through(others)) if others else None,
        say("drift.roof_peaks", peaks=peaks),
    )
    for key, run in zip(keys, runs, strict=True):
        panels = [
            ChartPanel(
                say("column.along", direction=each.name),
                TIME_AXIS,
                Axis(say("column.displacement"), "mm"),
                [Series(None, run.times, roof)],
            )
            for each, roof in zip(results.directions, run.roof, strict=True)
        ]
        caption = say("caption.roof_history", record=run.pair.name)
        yield Chart(key, caption, panels, across=2, aspect=0.5, in_appendix=key in others)


def _comparison(results: Results, checks: Checks) -> Iterator[Block]:
    building = results.project.building
    yield Heading(say("drift.comparison_title"))
    yield text(
        say(
            "drift.comparison",
            x=Ref("drift_comparison_x"),
            y=Ref("drift_comparison_y"),
            figure=Ref("drift_by_procedure"),
        )
    )
    curves, findings = [], []
    for direction in results.directions:
        sways = direction.sways
        labels = {key: say(f"drift.procedure.{key}") for key in sways}
        suffix = direction.name.lower()
        yield table(
            f"drift_comparison_{suffix}",
            *between_floors(
                building,
                *(
                    each
                    for key, sway in sways.items()
                    for each in grouped(
                        labels[key],
                        key,
                        symbolic("displacement", "δ_x", sway.displacement, "mm"),
                        symbolic("drift", "Δ", sway.drift, "mm"),
                    )
                ),
                measured("allowable", direction.allowable.limit),
            ),
            caption=say("caption.drift_comparison", direction=direction.name),
            note=say("drift.comparison_note"),
        )
        yield table(
            f"storey_response_{suffix}",
            *by_storey(
                building,
                *(
                    each
                    for key, sway in sways.items()
                    for each in grouped(
                        labels[key],
                        key,
                        field("centre_drift", sway.centre_drift, "mm"),
                        field("edge_drift", sway.edge_drift, "mm"),
                        field("storey_shear", sway.shear, "kN"),
                    )
                ),
            ),
            caption=say("caption.storey_response", direction=direction.name),
            placement=Placement.DATA_ONLY,
        )
        curves.append([(labels[key], sway) for key, sway in sways.items()])
        peaks = [
            say("drift.by_method", drift=sway.drift.max(), method=say(f"study.procedure.{key}"))
            for key, sway in sways.items()
        ]
        findings.append(say(f"drift.largest_{suffix}", peaks=peaks))
    yield _profile(results, "drift_by_procedure", curves, True)
    yield text(*findings, *drift_causes.between_procedures(results))
    judged = [each for each in ("spectrum", "static") if f"drift_{each}_x" in checks]
    yield text(
        *(each for procedure in judged for each in _verdicts(results, checks, procedure)),
        *drift_causes.static_standing(results),
    )

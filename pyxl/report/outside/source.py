"""The source of imported results: its tables, its cases, their drifts, and the doubts about them."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import GRAVITY, Status, at_most
from pyxl.codes.atc40 import DRIFT_TABLE, LIFE_SAFETY_LIMIT
from pyxl.codes.sni1726.combinations import written
from pyxl.report.blocks import Block, Cell, Heading, Placement, Subchapter
from pyxl.report.both_ways import both_ways
from pyxl.report.parts import (
    by_storey,
    equations,
    field,
    measured,
    number,
    referring,
    symbolic,
    table,
    text,
    to_all,
    unprinted,
)
from pyxl.report.storeys import between_floors
from pyxl.studies.outside.lateral import ImportedDirection
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, say


def source_subchapter(results: OutsideResults) -> Subchapter:
    return Subchapter("source", say("outside.source_title"), list(_source(results)), say("sheet.source"))


def _yes(flag: bool) -> Message:
    return say("common.yes" if flag else "common.no")


def _source(results: OutsideResults) -> Iterator[Block]:
    outside, identity, building = results.outside, results.project.identity, results.project.building
    yield text(
        say(
            "model.named"
            if identity.location.casefold() in identity.building.casefold()
            else "model.located",
            name=identity.building,
            place=identity.location,
        ),
        None if results.project.rules.shows(3) else identity.note or None,
        say("outside.source", names=list(outside.sources)),
        say("outside.tables", names=[name for name, _ in outside.tables]) if outside.tables else None,
    )
    for key, listed in (("their_tables", outside.tables), ("unused_tables", outside.unused)):
        if listed:
            names, rows = zip(*listed, strict=True)
            yield table(
                key,
                field("their_table", names),
                field("rows", rows, digits=0),
                placement=Placement.DATA_ONLY,
            )
    if outside.has_tables or outside.movements:
        yield text(say("outside.storeys", table=Ref("storeys")))
        fields = [
            field("storey_height", np.diff(building.levels), "m"),
            field("elevation", np.array(building.levels[1:]) + building.base_elevation, "m"),
        ]
        fields += (
            [symbolic("weight", "w_x", outside.masses * GRAVITY, "kN")] if outside.masses is not None else []
        )
        yield table("storeys", *by_storey(building, *fields), caption=say("caption.their_storeys"))
    if cases := [each for each in outside.cases if each.place]:
        factors = [
            None if each.axis is None else results.directions[each.axis].force_factors.get(each.name)
            for each in cases
        ]
        yield text(say("outside.cases", table=Ref("their_cases")))
        yield table(
            "their_cases",
            field("case", [each.name for each in cases]),
            field("role", [say(f"workbook.choice.case_role.{each.role}") for each in cases]),
            field("reduced", [None if each.axis is None else _yes(each.reduced) for each in cases]),
            field("scaled", [None if each.axis is None else _yes(each.scaled) for each in cases]),
            field("force_factor", factors, digits=4),
        )
    both = [
        name for name in results.directions[0].force_factors if name in results.directions[1].force_factors
    ]
    built = [each for each in results.combinations.rows if each.factors]
    has_quake = bool(built) and any(each.axis is not None for each in cases)
    if results.findings:
        yield text(
            say("outside.built", table=Ref("combinations")) if built else say("outside.theirs"),
            say("outside.factors", sds=number(results.site.parameters.sds)) if has_quake else None,
            say("outside.both_ways", names=both) if built and both else None,
            say("outside.envelopes"),
            say("outside.clear_height") if _has_whole_frames(results) else None,
            say("outside.joints")
            if results.findings.special and results.findings.members.of_kind("column")
            else None,
        )
    if results.findings and built:
        yield table(
            "combinations",
            field("name", [each.name for each in built]),
            field("combination", [written(each.factors) for each in built]),
        )


def _has_whole_frames(results: OutsideResults) -> bool:
    """Whether beams and columns came from tables. A typed column brings its own clear height."""
    mapped = {each.name for each in results.outside.cases if each.place}
    kinds = {each.kind for each in results.outside.members if each.section and mapped & each.forces.keys()}
    return {"beam", "column"} <= kinds


def case_drift_blocks(
    results: OutsideResults, direction: ImportedDirection, checks: Checks
) -> Iterator[Block]:
    suffix, limit = f"_{direction.name.lower()}", direction.allowable.limit
    uses = np.nan_to_num([each.sway.drift / limit.value for each in direction.drifts]).max(axis=0)
    steps = equations(suffix, governing_limit=limit.at(storey := int(uses.argmax())))
    keys = [f"drifts{suffix}_{number}" for number in range(1, len(direction.drifts) + 1)]
    first = next(each for each in results.directions if each.drifts)
    is_like_first = direction is not first and (
        direction.lateral.factors.cd.value == first.lateral.factors.cd.value
        and np.array_equal(limit.value, first.allowable.limit.value)
    )
    yield Heading(say("column.along", direction=direction.name))
    yield (
        text(say("outside.alike", first=first.name, tables=referring(keys)))
        if is_like_first
        else text(
            say(
                "outside.drifts",
                cd=number(direction.lateral.factors.cd),
                ie=number(results.site.ie),
                storey=results.project.building.storey_label(storey, brief=True),
                equations=to_all(steps),
                tables=referring(keys),
            ),
            say("outside.scaled_drifts")
            if any(each.movement.case.scaled for each in direction.drifts)
            else None,
            say(
                "drift.limit",
                row=say(f"drift.group.{direction.allowable.row}"),
                risk=results.site.risk,
                ratio=direction.allowable.ratio,
            ),
            direction.allowable.warning,
            direction.allowable.reason,
        )
    )
    yield from unprinted(steps) if is_like_first else steps
    yield from unprinted(equations(suffix, allowable_drift=limit.at(0)))
    for key, each in zip(keys, direction.drifts, strict=True):
        drifts, movement = each.sway.drift, each.movement
        verdicts: list[Cell] = [
            Status.NOT_CHECKED
            if np.isnan(d) or (ok and (each.doubt or movement.from_peaks))
            else Status.of(ok)
            for d, ok in zip(drifts, at_most(drifts, limit.value), strict=True)
        ]
        summed = np.isnan(movement.displacement).any()
        yield table(
            key,
            *between_floors(
                results.project.building,
                field("their_displacement", movement.displacement * 1000, "mm"),
                symbolic("displacement", "δ_x", each.sway.displacement, "mm"),
                symbolic("their_drift", "Δ_e", movement.drift * 1000, "mm", 3),
                symbolic("drift", "Δ", drifts, "mm"),
                measured("allowable", limit),
                field("status", verdicts),
            ),
            caption=say("caption.their_drifts", direction=direction.name, case=movement.case.name),
            note=say(
                "outside.origin_peaks"
                if movement.from_peaks
                else "outside.origin_summed"
                if summed
                else "outside.origin",
                table=movement.origin,
                factor=each.factor,
            ),
        )
    yield text(both_ways(checks, "their_drift")[direction.axis])
    if (stability := direction.stability) is None:
        yield text(checks[f"their_stability{suffix}"].finding)
    elif direction is next(each for each in results.directions if each.stability):
        worst = int(stability.checked.value.argmax())
        steps = equations(suffix, theta=stability.theta.at(worst), theta_max=stability.limit)
        yield text(
            say(
                "outside.stability",
                storey=results.project.building.storey_label(worst, brief=True),
                equations=to_all(steps),
            )
        )
        yield from steps
        yield text(checks[f"stability{suffix}"].finding)
    else:
        yield text(both_ways(checks, "stability")[-1])


def level_doubts(results: OutsideResults) -> Iterator[Message]:
    """Why the performance level may be worse than the tables show."""
    if any(each.from_peaks for each in results.outside.movements):
        yield say("outside.level_from_peaks")
    ratios = [row.by_storey.ratio.value for each in results.directions for row in each.performance]
    if results.outside.gravity_loads is None and max(ratios) > LIFE_SAFETY_LIMIT:
        yield say("outside.level_unknown", clause=DRIFT_TABLE.text)

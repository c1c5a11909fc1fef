"""The source, the seismic data, and the drifts and performance that its tables give."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import GRAVITY, Status, at_most
from pyxl.codes.atc40 import DRIFT_TABLE, LIFE_SAFETY_LIMIT
from pyxl.codes.sni1726.combinations import written
from pyxl.report.blocks import Block, Cell, Heading, Placement, Subchapter
from pyxl.report.figures import Axis, Chart, Panel, Role, Series
from pyxl.report.parts import (
    by_storey,
    equations,
    field,
    measured,
    number,
    referring,
    storey_axis,
    symbolic,
    table,
    text,
    to_all,
)
from pyxl.report.topics.performance import Rated, rated_section, reservations, verdict
from pyxl.report.topics.site import SystemData, section_of_site
from pyxl.report.topics.static import coefficient_blocks
from pyxl.studies.outside.lateral import ImportedDirection
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, say

_LISTED_MODES = 12


def source_section(results: OutsideResults) -> Subchapter:
    return Subchapter("source", say("outside.source_title"), list(_source(results)), say("sheet.source"))


def _yes(flag: bool) -> Message:
    return say("common.yes" if flag else "common.no")


def _source(results: OutsideResults) -> Iterator[Block]:
    outside, identity, building = results.outside, results.project.identity, results.project.building
    yield text(
        say(
            "model.located" if identity.location else "model.named",
            name=identity.building,
            place=identity.location,
        ),
        identity.note or None,
        say("outside.source", names=list(outside.sources)),
        say("outside.tables", table=Ref("their_tables")) if outside.tables else None,
    )
    if outside.tables:
        yield table(
            "their_tables",
            field("their_table", [name for name, _ in outside.tables]),
            field("rows", [rows for _, rows in outside.tables], digits=0),
        )
    if outside.unused:
        yield table(
            "unused_tables",
            field("their_table", [name for name, _ in outside.unused]),
            field("rows", [rows for _, rows in outside.unused], digits=0),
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
    built = [each for each in results.loading.combinations if each.factors]
    if results.findings:
        yield text(
            say("outside.built", table=Ref("combinations")) if built else say("outside.theirs"),
            say("outside.both_ways", names=both) if built and both else None,
            say("outside.envelopes"),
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


def seismic_section(results: OutsideResults, checks: Checks) -> Subchapter:
    systems = [
        SystemData(
            direction.name,
            typed,
            direction.system,
            direction.factors,
            direction.redundancy,
            direction.period.computed.value if direction.period else None,
        )
        for direction, typed in zip(
            results.directions, (results.project.seismic.x, results.project.seismic.y), strict=True
        )
    ]
    return section_of_site(results.project, results.site, systems, checks)


def modes_section(results: OutsideResults, checks: Checks) -> Subchapter:
    return Subchapter("static", say("static.title"), list(_modes(results, checks)), say("sheet.static"))


def _modes(results: OutsideResults, checks: Checks) -> Iterator[Block]:
    assert results.outside.modes is not None
    modes = results.outside.modes[:_LISTED_MODES]
    yield Heading(say("static.modes_title"))
    yield text(
        say("outside.modes", table=Ref("modes")), *(checks[f"their_modes_{axis}"].finding for axis in "xy")
    )
    yield table(
        "modes",
        field("mode", range(1, len(modes) + 1), digits=0),
        symbolic("period", "T", modes[:, 0], "s", 3),
        *(
            field(
                f"{name.lower()}_mass",
                100 * modes[:, k],
                "%",
                2,
                say("variants.along", name=say("column.mass_share"), direction=name),
            )
            for k, name in enumerate("XY", 1)
        ),
    )
    for direction in results.directions:
        if direction.period and direction.coefficient:
            yield from coefficient_blocks(
                direction.name, direction.period, direction.coefficient, direction.base
            )
            yield text(direction.coefficient.reason, checks[f"their_shear_{direction.name.lower()}"].finding)


def drift_section(results: OutsideResults, checks: Checks) -> Subchapter:
    directions, building = [each for each in results.directions if each.shaken], results.project.building
    blocks = [block for direction in directions for block in _drifts(results, direction, checks)]
    levels = np.array(building.levels)
    blocks.append(
        text(
            say("outside.profiles", displacements=Ref("displacement_profiles"), drifts=Ref("drift_profiles"))
        )
    )
    for key, part, label in (
        ("displacement_profiles", "displacement", "column.displacement"),
        ("drift_profiles", "drift", "drift.drift_axis"),
    ):
        panels = []
        for direction in directions:
            curves = [
                Series(each.movement.case.name, np.append(0.0, getattr(each.sway, part)), levels, Role.MARKED)
                for each in direction.shaken
            ]
            limit = Series(
                say("drift.limit_line"),
                np.repeat(direction.allowable.limit.value, 2),
                np.repeat(levels, 2)[1:-1],
                Role.LIMIT,
            )
            panels.append(
                Panel(
                    say("column.along", direction=direction.name),
                    Axis(say(label), "mm"),
                    storey_axis(building),
                    curves + [limit] * (part == "drift"),
                )
            )
        blocks.append(Chart(key, say(f"caption.their_{key}"), panels, across=2, aspect=1.1))
    return Subchapter("drift", say("drift.title"), blocks, say("sheet.drift"))


def _drifts(results: OutsideResults, direction: ImportedDirection, checks: Checks) -> Iterator[Block]:
    suffix, limit = f"_{direction.name.lower()}", direction.allowable.limit
    steps = equations(suffix, allowable_drift=limit.at(0))
    keys = [f"drifts{suffix}_{number}" for number in range(1, len(direction.shaken) + 1)]
    yield Heading(say("column.along", direction=direction.name))
    yield text(
        say(
            "outside.drifts",
            cd=number(direction.factors.cd),
            ie=number(results.site.ie),
            equations=to_all(steps),
            tables=referring(keys),
        ),
        direction.allowable.warning,
        direction.allowable.reason,
    )
    yield from steps
    for key, each in zip(keys, direction.shaken, strict=True):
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
            *by_storey(
                results.project.building,
                field("their_displacement", movement.displacement * 1000, "mm"),
                symbolic("displacement", "δ_x", each.sway.displacement, "mm"),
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
    stability = checks.get(f"stability{suffix}") or checks[f"their_stability{suffix}"]
    yield text(checks[f"their_drift{suffix}"].finding, stability.finding)


def _rated(results: OutsideResults) -> Rated:
    return {
        direction.name: rows
        for direction in results.directions
        if (rows := [each.performance for each in direction.shaken if each.performance])
    }


def performance_findings(results: OutsideResults) -> list[Message]:
    levels = [verdict(results.project, name, rows) for name, rows in _rated(results).items()]
    return levels and levels + reservations(results.findings.members if results.findings else None)


def performance_section(results: OutsideResults) -> Subchapter:
    rated, cautions = _rated(results), reservations(results.findings.members if results.findings else None)
    if any(each.movement.from_peaks for direction in results.directions for each in direction.shaken):
        cautions.append(say("outside.level_from_peaks"))
    if results.outside.gravity_loads is None and any(
        row.by_storey.ratio.value > LIFE_SAFETY_LIMIT for rows in rated.values() for row in rows
    ):
        cautions.append(say("outside.level_unknown", clause=DRIFT_TABLE.text))
    return rated_section(results.project, rated, cautions)

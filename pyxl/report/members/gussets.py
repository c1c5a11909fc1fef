"""The braces' connections: how they are made, the heaviest in full, and all of them in tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Status, worst
from pyxl.report.blocks import Block, Heading, Placement, Table
from pyxl.report.members import schedules
from pyxl.report.members.account import Account, Step
from pyxl.report.members.rows import CheckRow, governing, rows_of, value_fields
from pyxl.report.members.worked import conclusion, every_step, is_brief, worked_check, worst_of
from pyxl.report.parts import (
    FilledColumn,
    field,
    grouped,
    referring,
    symbolic,
    table,
    text,
)
from pyxl.report.storeys import storeys_named
from pyxl.studies.members.end_plates import INSET, EndPlate
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.gussets import GussetType, connection_bill, gusset_types
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Ref, Text, joined, say

_LONGEST_IN_BODY = 16
# What a brief account works: the path of the force from the brace to the concrete, and what governs.
_MAIN_CHECKS = ("brace_weld", "plate_yield", "anchors")


def worked_type(types: Sequence[GussetType]) -> GussetType:
    """One that fails, or else that of the strongest brace; on a beam rather than on the foundation."""
    return max(
        types,
        key=lambda each: (
            each.group.status is Status.NOT_OK,
            bool(each.connection.corner.beam.depth),
            each.connection.gusset.lap.force.value,
            len(each.ends),
        ),
    )


def anchors_of(plate: EndPlate) -> str:
    return (
        f"{2 * plate.drilled_rows:.0f}{'M' if plate.gusset.corner.existing else 'D'}{plate.gusset.anchor:.0f}"
    )


def _set_out(plate: EndPlate) -> Text:
    if not plate.gusset.corner.existing:
        return anchors_of(plate)
    key = "gussets.shared_rods" if plate.host.shared_rows else "gussets.own_rods"
    return say(key, rods=anchors_of(plate), pitch=float(plate.pitch), first=float(plate.first))


def sizes(*each: float) -> str:
    return "\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}".join(f"{size:.0f}" for size in each)


def gusset_blocks(findings: Findings, checks: Checks, worked: bool) -> Iterator[Block]:
    if "braces" not in checks:
        return
    types = gusset_types(findings.members)
    yield Heading(say("gussets.title"))
    if not types:
        yield text(checks["braces"].finding)
        return
    yield text(say("gussets.force"), say("gussets.brace"), say("gussets.gusset"))
    yield text(
        say("gussets.through" if types[0].connection.corner.existing else "gussets.cast_in"),
        say("gussets.foundation") if any(not each.connection.corner.beam.depth for each in types) else None,
    )
    yield text(say("gussets.frame"), say("gussets.hinges"))
    yield from _braced_beams(findings)
    if worked:
        yield from _worked(findings, worked_type(types))
    tables = [_sizes(types), _laps(types), _forces(findings, types)]
    bill = connection_bill(findings.members)
    yield Heading(say("gussets.all_title"))
    yield text(
        say("gussets.tables", tables=referring([each.key for each in tables])),
        checks["braces"].finding,
        say("gussets.rods", steel=bill["steel"] / 1000, count=bill["anchor_bolt"])
        if "anchor_bolt" in bill
        else say("gussets.bars", steel=bill["steel"] / 1000, bars=bill["rebar"] / 1000),
    )
    yield from tables


def _worked(findings: Findings, own: GussetType) -> Iterator[Block]:
    account, group = Account("gusset_worked", "gusset"), own.group
    rows = [CheckRow(group, number, 0) for number in range(len(group.criteria))]
    yield Heading(say("gussets.worked_title", mark=own.mark))
    yield text(
        say(
            "gussets.worked",
            mark=own.mark,
            name=own.connection.corner.brace.name,
            member=group.members[0].text(findings.project.building),
        )
    )
    # The second plate and the splice repeat the formulas of the first, and are left to the table.
    firsts = {row.criterion.name: row for row in rows[::-1]}
    strengths = [row for row in rows if firsts[row.criterion.name] is row and row.criterion.by is not None]
    worked = [row for row in strengths if row.criterion.name in _MAIN_CHECKS or not is_brief(findings)]
    if (weakest := worst_of(rows)) and weakest not in worked:
        worked.append(weakest)
    for row in worked:
        yield from worked_check(findings, row, account, "gusset_worked", _steps(own, row))
    yield text(say("gussets.all_checks", mark=own.mark, table=Ref("gusset_worked")))
    shown = rows_of(group, 0)
    yield table(
        "gusset_worked",
        field("check", [row.title for row in shown]),
        *value_fields(shown),
        field("article", [row.criterion.clause.number for row in shown]),
        field("status", [row.status for row in shown]),
        caption=say("caption.gusset_worked", mark=own.mark),
        note=say("gussets.clauses"),
    )
    yield text(conclusion(rows, say("gussets.named", mark=own.mark), group.status))
    yield from every_step(strengths, "gusset_worked")


def _steps(own: GussetType, row: CheckRow) -> list[Step]:
    """With a sentence for what is taken from the frame, and so has no formula to show."""
    if row.criterion.name == "strut":
        return [say("gussets.strut_force"), *row.quantities]
    if row.criterion.name != "host_shear":
        return []
    host = next(each.host for each in own.connection.gusset.plates if each.place == row.criterion.place)
    section = say("gussets.host_section", width=host.width, depth=host.depth, inset=INSET)
    return [say("gussets.host_gravity"), row.demand, section, row.capacity]


def _placement(count: int) -> Placement:
    return Placement.BODY if count <= _LONGEST_IN_BODY else Placement.APPENDIX


def _sizes(types: Sequence[GussetType]) -> Table:
    def edge(number: int, place: str) -> list[FilledColumn]:
        plates = [each.connection.gusset.plates[number] for each in types]
        return grouped(
            say(f"gussets.{place}"),
            place,
            field(
                "host",
                [
                    sizes(e.host.width, e.host.depth) if e.host.depth else say("gussets.footing")
                    for e in plates
                ],
            ),
            field("end_plate", [sizes(each.plate_length, each.width, each.thickness) for each in plates]),
            field("anchors", map(_set_out, plates)),
        )

    return table(
        "gusset_sizes",
        field("type", [each.mark for each in types]),
        field("brace", [each.connection.corner.brace.name for each in types]),
        field("count", [len(each.ends) for each in types], digits=0),
        symbolic("thickness", "t_g", [each.connection.gusset.thickness for each in types], "mm", 0),
        *edge(0, "on_beam"),
        *edge(1, "on_column"),
        note=joined(
            say("gussets.sizes_note"),
            say("gussets.rods_note" if types[0].connection.corner.existing else "gussets.bars_note"),
        ),
        placement=_placement(len(types)),
    )


def _laps(types: Sequence[GussetType]) -> Table:
    alike = defaultdict[tuple[str, float, float, str, float, str], list[str]](list)
    for each in types:
        lap, covers, splice = each.connection.gusset.lap, each.connection.covers, each.connection.splice
        cover, plate = (
            sizes(2 * covers.reach, covers.width, covers.thickness),
            sizes(splice.length, splice.width.value, splice.thickness),
        )
        alike[lap.section.name, lap.weld.value, lap.length, cover, covers.weld.value, plate].append(each.mark)
    names, welds, lengths, plates, cover_welds, splices = zip(*alike, strict=True)
    return table(
        "brace_laps",
        field("brace", names),
        field("gussets", [", ".join(each) for each in alike.values()]),
        symbolic("weld", "w", welds, "mm", 0),
        symbolic("weld_length", "l_w", lengths, "mm", 0),
        field("cover_plates", plates, "mm"),
        symbolic("cover_weld", "w_r", cover_welds, "mm", 0),
        field("splice_plate", splices, "mm"),
        placement=_placement(len(alike)),
    )


def _braced_beams(findings: Findings) -> Iterator[Block]:
    """For each type of beam that has gussets, the worst of those that do."""
    rows = list(schedules.types(findings.members.with_gussets("beam")).values())
    if not rows:
        return
    demands = [[e.check.demands[np.flatnonzero(e.check.demands.compression)] for e in own] for own in rows]

    def most(name: str) -> list[float]:
        return [float(max(getattr(each, name).max() for each in own)) for own in demands]

    yield text(say("gussets.beams", table=Ref("braced_beams")), say("gussets.laps"))
    yield table(
        "braced_beams",
        *schedules.naming(findings.project.building, rows),
        symbolic("tension", "T_u", most("tension"), "kN", 0),
        symbolic("compression", "P_u", most("compression"), "kN", 0),
        symbolic("gusset", "l_g", most("gussets"), "mm", 0),
        field("hoops", [str(own[0].bars.support.hoops) for own in rows]),
        field("level_legs", [own[0].check.level_crossties + 2 for own in rows], digits=0),
        field("status", [worst(each.status for each in own) for own in rows]),
        caption=say("gussets.beams_caption"),
        placement=_placement(len(rows)),
    )


def _forces(findings: Findings, types: Sequence[GussetType]) -> Table:
    own = [each.connection for each in types]
    forces = [
        [force for plate in each.gusset.plates for force in (plate.shear, plate.normal)] for each in own
    ]
    return table(
        "gusset_forces",
        field("type", [each.mark for each in types]),
        field(
            "storeys",
            [storeys_named(findings.project.building, (e.storey for e in each.ends)) for each in types],
            label=say("members.levels.storeys"),
        ),
        symbolic("force", "P_u", [each.gusset.lap.force.value for each in own], "kN", 0),
        *(
            symbolic(column[0].symbol.lower(), column[0].symbol, [each.value for each in column], "kN", 0)
            for column in zip(*forces, strict=True)
        ),
        symbolic("strut", "N_u", [each.corner.strut or None for each in own], "kN", 0),
        value_fields([governing(each.group, [0]) for each in types])[-1],
        field("status", [each.group.status for each in types]),
        note=say("gussets.forces_note"),
        placement=_placement(len(types)),
    )

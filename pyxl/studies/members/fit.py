"""Refuses bars that have no room in their section, and rows of bars that speak of no member."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import TOUCHING, outline_points
from pyxl.project.project import Project
from pyxl.project.reinforcement import (
    BarRow,
    BeamBars,
    ColumnBars,
    Detailing,
    Selection,
    SlabBars,
    StairBars,
    WallBars,
    WorkedRow,
)
from pyxl.project.sections import Section
from pyxl.project.strengthening import TypedLayout
from pyxl.structure.model import build_model
from pyxl.studies.members.arrangement import NoRoomError, UnevenError, beam_layers, column_cage, wall_cage
from pyxl.studies.members.design_member import (
    DesignMember,
    design_member,
    girder_members,
    imported_member,
    outline_of,
    stair_member,
)
from pyxl.wording.problems import Problem, problem


def unfit_bars(project: Project) -> Iterator[Problem]:
    bars, building = project.reinforcement, project.building
    typed = (
        bars.beams,
        bars.columns,
        bars.walls,
        bars.slabs,
        bars.stairs,
        bars.worked,
        project.strengthening.layouts,
    )
    if bars.mode == "none" or not any(typed):
        return
    everything = [each for one in (project, *(v.project for v in project.variants)) for each in _members(one)]
    if project.outside and project.outside.governs:
        framed = [(imported_member(each), each.section) for each in project.outside.members if each.section]
        everything = [*framed, *(each for each in everything if each[0].kind in ("slab", "stair"))]
    sheets: dict[str, tuple[Sequence[BarRow[Any]], Callable[[Any, Any, Detailing], object]]] = {
        "beam": (bars.beams, _beam),
        "column": (bars.columns, _column),
        "wall": (bars.walls, _wall),
        "slab": (bars.slabs, _strip),
        "stair": (bars.stairs, _strip),
    }
    for kind, (rows, place_bars) in sheets.items():
        for row in rows:
            sizes = {
                size: member
                for member, size in everything[::-1]
                if member.kind == kind and _within(member, row.selection)
            }
            if not sizes:
                yield problem("members.no_member", row.place)
            for size, member in sizes.items():
                try:
                    place_bars(row.bars, size, bars.detailing)
                except UnevenError:
                    yield problem("members.uneven", dict(row.cells).get("bars", row.place))
                except NoRoomError as error:
                    key = "members.no_room" if error.most else "members.no_room_at_all"
                    yield problem(
                        key,
                        dict(row.cells).get(error.entry, row.place),
                        member=member.text(building),
                        most=error.most,
                    )
                    break
    rows_by_kind: list[WorkedRow | TypedLayout] = [*bars.worked, *project.strengthening.layouts]
    for named in rows_by_kind:
        if not any(
            member.kind == named.kind and _within(member, named.selection) for member, _ in everything
        ):
            yield problem("members.no_member", named.place)


def _members(project: Project) -> Iterator[tuple[DesignMember, Any]]:
    """Each with its section, or its thickness."""
    building = project.building
    if building.columns or building.walls:
        model = build_model(building, project.settings.modelling)
        yield from ((design_member(each), each.section) for each in model.members if each.kind != "beam")
        yield from (
            (member, own[0].section) for girder in model.girders for member, own in girder_members(girder)
        )
    for slab in building.slabs:
        yield (
            DesignMember(
                "slab", f"{slab.thickness * MM_PER_M:g}", slab.storey, tuple(outline_points(slab.outline))
            ),
            slab.thickness,
        )
    yield from ((stair_member(each), each.waist) for each in building.stairs)


def _within(member: DesignMember, selection: Selection) -> bool:
    """A slab is not yet cut into panels here, so it is enough that the row reaches into it."""
    if member.kind != "slab" or selection.region is None:
        return member.within(selection)
    return (
        member.within(replace(selection, region=None)) and (selection.region & member.outline).area > TOUCHING
    )


def _beam(bars: BeamBars, section: Section, detailing: Detailing) -> None:
    if shape := outline_of(section, may_be_round=False):
        for name, zone in bars.zones.items():
            beam_layers(zone, shape.width, shape.depth, detailing, name)
        if (
            bars.side
            and bars.side.count // 2 * bars.side.size.diameter > shape.depth - 4 * detailing.beam_cover
        ):
            raise NoRoomError(
                "side", 2 * int((shape.depth - 4 * detailing.beam_cover) / (bars.side.size.diameter + 25))
            )


def _column(bars: ColumnBars, section: Section, detailing: Detailing) -> None:
    if shape := outline_of(section):
        column_cage(bars, shape.width, shape.depth, shape.circular, detailing)


def _wall(bars: WallBars, section: Section, detailing: Detailing) -> None:
    wall_cage(bars, section.depth * MM_PER_M, section.width * MM_PER_M, detailing)


def _strip(bars: SlabBars | StairBars, thickness: float, detailing: Detailing) -> None:
    for entry, each in vars(bars).items():
        if detailing.slab_cover + 2 * each.size.diameter > 0.75 * thickness * MM_PER_M:
            raise NoRoomError(entry, 0)

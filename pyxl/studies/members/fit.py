"""Refuses bars that have no room in their section, and rows of bars that speak of no member."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pyxl.calc.units import MM_PER_M
from pyxl.project.project import Project
from pyxl.project.reinforcement import (
    BarRow,
    BeamBars,
    ColumnBars,
    Detailing,
    SlabBars,
    StairBars,
    WallBars,
    WorkedRow,
)
from pyxl.project.sections import Section
from pyxl.project.strengthening import TypedLayout
from pyxl.structure import plan
from pyxl.structure.model import build_model
from pyxl.studies.members.arrangement import NoRoomError, UnevenError, beam_layers, column_cage, wall_cage
from pyxl.studies.members.design_member import (
    DesignMember,
    design_member,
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
    everything = [each for one in (project, *(v.project for v in project.variants)) for each in _pieces(one)]
    if project.outside and project.outside.governs:
        framed = [(imported_member(each), each.section) for each in project.outside.frames if each.section]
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
                if member.kind == kind and member.within(row.selection)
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
        if not any(member.kind == named.kind and member.within(named.selection) for member, _ in everything):
            yield problem("members.no_member", named.place)


def _pieces(project: Project) -> Iterator[tuple[DesignMember, Any]]:
    """Each with its section, or its thickness."""
    building = project.building
    if building.columns or building.walls:
        yield from (
            (design_member(m), m.section) for m in build_model(building, project.settings.modelling).members
        )
    for slab in building.slabs:
        corners = slab.cell, plan.neighbour(slab.cell, (1, 1))
        yield DesignMember("slab", f"{slab.thickness * MM_PER_M:g}", slab.storey, *corners), slab.thickness
    yield from ((stair_member(each), each.waist) for each in building.stairs)


def _beam(bars: BeamBars, section: Section, detailing: Detailing) -> None:
    if shape := outline_of(section, may_be_round=False):
        beam_layers(bars.support, shape.width, shape.depth, detailing, "support")
        beam_layers(bars.midspan, shape.width, shape.depth, detailing, "midspan")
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

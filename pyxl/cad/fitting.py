"""A surveyed plan made into a structure: grids, named points, and members that meet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import shapely

from pyxl.cad.axes import drawn_grids
from pyxl.cad.grids import Crossing, PlanGrid
from pyxl.cad.joining import DrawnMember, join
from pyxl.cad.marks import Sections, millimetres
from pyxl.cad.placing import courses, place_posts
from pyxl.cad.shapes import SLIP, Post
from pyxl.cad.survey import Remark, Survey
from pyxl.project.geometry import TOUCHING, Point
from pyxl.wording.problems import Problem, problem

# In m: the thickness of a wall that is drawn as one line, and how far any beam's end may move.
_WALL, _BEAM_REACH = 0.2, 0.3
_MOST_LISTED = 8


@dataclass(frozen=True)
class FittedColumn:
    at: Point
    post: Post
    section: str


@dataclass(frozen=True)
class FittedBeam:
    """`width` is as drawn, in m."""

    path: list[Point]
    width: float | None
    section: str


@dataclass(frozen=True)
class FittedWall:
    """`thickness` is in mm."""

    path: list[Point]
    thickness: int


@dataclass(frozen=True)
class Fitted:
    """In the survey's coordinates. `sections` are sizes by name; `remarks` are the places to look at."""

    grids: list[PlanGrid]
    sections: dict[str, str]
    columns: list[FittedColumn]
    beams: list[FittedBeam]
    walls: list[FittedWall]
    remarks: list[Remark]
    notes: list[Problem]

    def crossings(self, point: Point) -> list[Crossing]:
        """One for each grid that has a crossing there."""
        return [found for grid in self.grids if (found := grid.crossing_near(point))]

    def point_names(self) -> dict[Point, str]:
        """A crossing's name, or P1, P2 and so on, for every column and every point of a path."""
        fresh, names = (f"P{k}" for k in count(1)), {}
        paths = [each.path for each in self.beams] + [each.path for each in self.walls]
        for at in dict.fromkeys([each.at for each in self.columns] + [at for path in paths for at in path]):
            own = (f"{each.x.name}/{each.y.name}" for each in self.crossings(at))
            # A list of points is parted at these signs.
            names[at] = next((each for each in own if not re.search(r"[;,()]", each)), None) or next(fresh)
        return names


def fit(found: Survey) -> Fitted:
    remarks = list(found.remarks)
    grids = drawn_grids(found, remarks)
    posts = place_posts(found, grids, remarks)
    followed = courses([*found.walls, *found.beams], posts, grids)
    walls = [
        DrawnMember.along(each, (each.run.width or _WALL) / 2 + SLIP) for each in followed[: len(found.walls)]
    ]
    beams = [DrawnMember.along(each, _BEAM_REACH + SLIP) for each in followed[len(found.walls) :]]
    join([*walls, *beams], posts, grids)
    remarks += [Remark("short", each.course.run.start) for each in (*walls, *beams) if not each.placed]
    walls, beams = ([each for each in own if each.placed] for own in (walls, beams))

    sections = Sections(found.texts, {line.name for grid in grids for own in grid.lines for line in own})
    columns = []
    for each in posts:
        on_fan = any(grid.centre and grid.crossing_near(each.at) for grid in grids)
        name, post = sections.of_column(each.post, on_fan)
        columns.append(FittedColumn(each.at, post, name))
    joints = [each.at for each in posts] + [at for each in (*walls, *beams) for at in each.path]
    fitted = Fitted(
        _finished(grids, joints),
        sections.sizes,
        columns,
        [_beam(each, sections) for each in beams],
        [FittedWall(each.path, millimetres(each.course.run.width or _WALL)) for each in walls],
        remarks,
        [*found.notes, *_remarked(remarks, found)],
    )
    if off_grid := sum(not fitted.crossings(each.at) for each in columns):
        fitted.notes.append(problem("plan.off_grid", count=off_grid, total=len(columns)))
    if sections.assumed:
        fitted.notes.append(problem("plan.depths", names=sorted(sections.assumed)))
    if any(not each.course.run.width for each in walls):
        fitted.notes.append(problem("plan.thickness"))
    if not beams:
        fitted.notes.append(problem("plan.no_beams"))
    return fitted


def _beam(member: DrawnMember, sections: Sections) -> FittedBeam:
    run = member.course.run
    return FittedBeam(member.path, run.width, sections.of_beam(run, shapely.LineString(member.path).length))


def _remarked(remarks: Sequence[Remark], found: Survey) -> list[Problem]:
    """One note for each reason, with the places in the drawing's own coordinates."""
    points: dict[str, list[str]] = {}
    for each in remarks:
        points.setdefault(each.reason, []).append("({:.6g}; {:.6g})".format(*(each.at @ found.back)))
    return [problem(f"plan.{key}", count=len(own), points=own[:_MOST_LISTED]) for key, own in points.items()]


def _finished(grids: Sequence[PlanGrid], joints: Sequence[Point]) -> list[PlanGrid]:
    """Those with two lines each way, named, and without the added lines that came to hold nothing."""
    for grid in grids:
        for axis, lines in enumerate(grid.lines):
            lines[:] = [
                line for line in lines if line.drawn or any(line.distance(at) < TOUCHING for at in joints)
            ]
            if len(lines) < 2 and joints and grid.drawn:
                way = grid.way(1 - axis)
                for pick in (min, max):
                    grid.line_at(axis, pick(joints, key=lambda at: at[0] * way[0] + at[1] * way[1]), 0.0)
            if sum(each.main for each in lines) < 2:
                for line in lines:
                    line.main = True
    kept = [grid for grid in grids if min(map(len, grid.lines)) > 1]
    _name_lines(kept)
    return kept


def _name_lines(grids: Sequence[PlanGrid]) -> None:
    """A name that is missing or taken becomes X1, Y1 and so on."""
    taken: set[str] = set()
    for line in (line for grid in grids for own in grid.lines for line in own):
        line.name = "" if line.name.casefold() in taken else line.name
        taken.add(line.name.casefold())
    for axis, letter in enumerate("XY"):
        fresh = (name for k in count(1) if (name := f"{letter}{k}").casefold() not in taken)
        for line in (line for grid in grids for line in grid.lines[axis]):
            line.name = line.name or next(fresh)

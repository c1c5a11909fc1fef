"""Finds what cannot stand, and names it as the user knows it."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import shapely

from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING
from pyxl.structure.diaphragms import FloorPart
from pyxl.structure.frame import RZ, UX, UY
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.structure.solver import UnstableError
from pyxl.wording import Text, say
from pyxl.wording.problems import Problem, problem

_MOST_NAMED = 4
# An end that is nearer than this to another member, in m, was meant to meet it. No two grid lines are.
_NEAR_MISS = 0.099


def layout_problems(model: Model) -> list[Problem]:
    """Faults that show without any stiffness."""
    building = model.building
    standing = {member.storey for member in model.members if member.kind in ("column", "wall")}
    problems = []
    for index, storey in enumerate(building.storeys):
        if index not in standing:
            problems.append(problem("structure.nothing_stands", storey.place, storey=storey.name))
        elif not model.carriers[index]:
            problems.append(problem("structure.no_floor", storey.place, storey=storey.name))
    if problems:
        return problems
    if missed := list(_near_misses(model)):
        return missed
    floating = _floating(model)
    problems += _by_row("structure.floating", model, floating)
    problems += _loose_ends(model, set(floating))
    return problems


def layout_warnings(model: Model, roofed: Collection[int]) -> Iterator[Problem]:
    """`roofed` are the storeys that have a light roof."""
    building = model.building
    for index, storey in enumerate(building.storeys):
        if storey.kind == "beams" and index == len(building.storeys) - 1 and index not in roofed:
            yield problem("structure.no_roof", storey.place, storey=storey.name)
    for part in model.floors:
        if len(slabs := _separate_slabs(part)) > 1:
            storey, corners = (
                building.storeys[part.storey],
                (min(geometry.outline_points(each)) for each in slabs),
            )
            names = [building.grid.name(each) for each in corners][:_MOST_NAMED]
            yield problem("structure.linked_slabs", storey.place, storey=storey.name, parts=names)
    yield from _by_row("structure.off_centre", model, list(_ends_inside_columns(model)))


def _separate_slabs(part: FloorPart) -> list[shapely.Polygon]:
    """Those of some size: a canopy or a landing that stands apart does not matter."""
    slabs = geometry.polygons(geometry.merged(geometry.polygons(part.plan)))
    return [each for each in slabs if each.area > 0.2 * sum(other.area for other in slabs)]


def _free_ends(model: Model) -> list[tuple[Member, geometry.Point]]:
    """The ends of beams and walls that meet nothing else on their level."""
    meeting = Counter(node for each in model.frame.elements for node in (each.start, each.end))
    return [
        *(
            (beam, at)
            for beam in model.of_kind("beam")
            for at in beam.segment
            if meeting[model.joints[beam.storey + 1, at]] == 1
        ),
        *(
            (wall, at)
            for wall in model.of_kind("wall")
            for at in wall.segment
            if (wall.storey, at) not in model.columns_at
            and len(model.walls_at.get((wall.storey, at), ())) < 2
        ),
    ]


def _near_misses(model: Model) -> Iterator[Problem]:
    """Ends and columns that stop just short of a member or run just past it, and members that lie side by
    side."""
    building = model.building
    for storey in range(len(building.storeys)):
        members = [
            m for m in model.members if m.storey == storey or (m.storey == storey + 1 and m.kind != "beam")
        ]
        shapes = shapely.convex_hull([shapely.MultiPoint(each.segment) for each in members])
        ends = [(each, at) for each in members for at in dict.fromkeys(each.segment)]
        points = shapely.points([at for _, at in ends])
        end, near = shapely.STRtree(shapes).query(points, "dwithin", _NEAR_MISS)
        gaps, told = shapely.distance(points[end], shapes[near]), set()
        for k in np.flatnonzero(gaps > TOUCHING).tolist():
            (member, at), other = ends[end[k]], members[near[k]]
            # Members that meet at a sharp angle come near each other without any slip.
            if (pair := frozenset((member, other))) in told or (
                other.kind != "column" and _converge(member, other)
            ):
                continue
            told.add(pair)
            names = {
                "member": member.text(building),
                "other": other.text(building),
                "at": building.grid.name(at),
            }
            yield problem("structure.near_miss", member.place, gap=1000 * float(gaps[k]), **names)


def _converge(one: Member, other: Member) -> bool:
    return (
        one.kind != "column" and bool({*one.segment} & {*other.segment}) and geometry.length(one.segment) > 1
    )


def _ends_inside_columns(model: Model) -> Iterator[Member]:
    """Beams and walls that end within a column, but at no node of it, and so are not joined to it."""
    for member, at in _free_ends(model):
        for (storey, centre), column in model.columns_at.items():
            if storey == member.storey and not geometry.lies_on(centre, member.segment):
                arm = centre, at
                if geometry.length(arm) <= column.reach(geometry.direction(arm)) + TOUCHING:
                    yield member


def instability(model: Model, error: UnstableError, buckling: bool) -> list[Problem]:
    """`buckling`: the frame stood until the gravity load's second-order effect was added."""
    if error.sways:
        storey = model.building.storeys[_swaying_storey(model, error)]
        key = "structure.storey_buckles" if buckling else "structure.storey_sways"
        return [problem(key, storey.place, storey=storey.name)]
    moves, turns = (np.abs(part).max(axis=1) for part in (error.shape[:, :3], error.shape[:, 3:]))
    size = moves if moves.max() > 1e-3 * turns.max() else turns
    moving = set(np.flatnonzero(size > 0.05 * size.max()))
    members = [member for member in model.members if moving.intersection(model.nodes_of(member))]
    if buckling:
        members = [member for member in members if member.kind != "beam"] or members
    return _by_row("structure.buckles" if buckling else "structure.mechanism", model, members)


def _by_row(key: str, model: Model, members: Sequence[Member]) -> list[Problem]:
    """One problem for each row of the workbook, however many members it placed."""
    problems = []
    for place in dict.fromkeys(member.place for member in members):
        names: list[Text] = [member.text(model.building) for member in members if member.place == place]
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [say("structure.others", count=len(names) - _MOST_NAMED + 1)]
        problems.append(problem(key, place, members=names))
    return problems


def _floating(model: Model) -> list[Member]:
    """A rigid floor holds nothing up, so only elements count as a way to the ground."""
    frame = model.frame
    links = [list(frame.supports), *([element.start, element.end] for element in frame.elements)]
    grounded = set(next(geometry.connected(links)))
    return [member for member in model.members if model.nodes_of(member)[0] not in grounded]


def _loose_ends(model: Model, reported: set[Member]) -> list[Problem]:
    frame = model.frame
    framing = Counter(
        node
        for element in frame.elements
        if element.properties.torsion
        for node in (element.start, element.end)
    )
    framing.update(frame.supports.keys())
    found: dict[str, list[Member]] = {"hanging_column": [], "bare_column": [], "loose_brace": []}
    for member in model.members:
        foot, *_, head = model.nodes_of(member)
        if member in reported:
            continue
        if member.kind == "column" and framing[foot] < 2:
            found["hanging_column"].append(member)
        elif member.kind == "column" and framing[head] < 2 and head not in model.floor_of:
            found["bare_column"].append(member)
        elif member.kind == "brace" and not (framing[foot] and framing[head]):
            found["loose_brace"].append(member)
    return [each for key, members in found.items() for each in _by_row(f"structure.{key}", model, members)]


def _swaying_storey(model: Model, error: UnstableError) -> int:
    leans = np.zeros(len(model.building.storeys))
    for member in (each for each in model.members if each.kind in ("column", "wall")):
        foot, head = error.shape[model.nodes_of(member)][:, [UX, UY, RZ]]
        leans[member.storey] = max(leans[member.storey], np.abs(head - foot).sum())
    return int(leans.argmax())

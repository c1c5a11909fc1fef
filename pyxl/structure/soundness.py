"""Finds what cannot stand, and names it as the user knows it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import reduce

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
    bypassed = (pair for pair in _unjoined(model) if pair[0].kind == "beam" and _is_bare(model, pair[1]))
    if missed := list(_near_misses(model)) or _passed_by(model, bypassed):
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
            storey = building.storeys[part.storey]
            corners = (min(geometry.outline_points(each)) for each in slabs)
            names = [building.grid.name(each) for each in corners][:_MOST_NAMED]
            yield problem("structure.linked_slabs", storey.place, storey=storey.name, parts=names)
    yield from _passed_by(model, _unjoined(model))


def _separate_slabs(part: FloorPart) -> list[shapely.Polygon]:
    """Those of some size: a canopy or a landing that stands apart does not matter."""
    slabs = geometry.polygons(geometry.merged(geometry.polygons(part.plan)))
    return [each for each in slabs if each.area > 0.2 * sum(other.area for other in slabs)]


def _near_misses(model: Model) -> Iterator[Problem]:
    """Ends and columns that stop just short of a member or run just past it, and members that lie side by
    side."""
    building = model.building
    for storey in range(len(building.storeys)):
        members = [
            m for m in model.members if m.storey == storey or (m.storey == storey + 1 and m.kind != "beam")
        ]
        shapes = _centre_lines(members)
        ends = [(each, at) for each in members for at in dict.fromkeys(each.segment)]
        points = shapely.points([at for _, at in ends])
        end, near = shapely.STRtree(shapes).query(points, "dwithin", _NEAR_MISS)
        gaps, told = shapely.distance(points[end], shapes[near]), set()
        for k in np.flatnonzero(gaps > TOUCHING).tolist():
            (member, at), other = ends[end[k]], members[near[k]]
            stubs = (
                pair
                for (own, seat), centre in model.seats.items()
                if own == storey
                for pair in ((seat, centre), (centre, seat))
            )
            if any(
                one == at
                and (
                    two in other.segment or (other.kind != "column" and geometry.lies_on(two, other.segment))
                )
                for one, two in stubs
            ):
                continue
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


def _unjoined(model: Model) -> Iterator[tuple[Member, Member]]:
    """A member whose centre line runs through another's concrete, and that other, where no member joins
    them."""
    for storey in range(len(model.building.storeys)):
        members = [each for each in model.members if each.storey == storey and each.kind != "brace"]
        lines = _centre_lines(members)
        tree = shapely.STRtree(lines)
        sizes = [max(each.section.width, each.section.depth * (each.kind == "column")) for each in members]
        hosts, guests = tree.query(lines, "dwithin", 0.71 * np.array(sizes))
        apart, told = ~shapely.dwithin(lines[hosts], lines[guests], TOUCHING), set()
        for host, guest in zip(hosts[apart].tolist(), guests[apart].tolist(), strict=True):
            concrete = members[host].footprint()
            if frozenset((host, guest)) not in told and concrete.intersects(lines[guest]):
                both = reduce(
                    np.intersect1d, (tree.query(lines[k], "dwithin", TOUCHING) for k in (host, guest))
                )
                side_by_side = (
                    concrete.intersection(lines[guest]).length > 1 and members[host].kind != "column"
                )
                if not len(both) or side_by_side or members[host].kind == members[guest].kind == "column":
                    told.add(frozenset((host, guest)))
                    yield members[guest], members[host]


def _centre_lines(members: Sequence[Member]) -> np.ndarray:
    """A point for a column."""
    ends = np.reshape([each.segment for each in members], (-1, 2, 2))
    return np.where(
        [each.kind == "column" for each in members], shapely.points(ends[:, 0]), shapely.linestrings(ends)
    )


def _passed_by(model: Model, pairs: Iterable[tuple[Member, Member]]) -> list[Problem]:
    found: dict[object, Problem] = {}
    for member, other in pairs:
        names = {"member": member.text(model.building), "other": other.text(model.building)}
        blamed = other if other.kind == "column" else member
        found.setdefault(blamed.place, problem("structure.off_centre", blamed.place, **names))
    return list(found.values())


def _is_bare(model: Model, column: Member) -> bool:
    """Whether no beam or wall meets its head."""
    return column.kind == "column" and not any(
        geometry.lies_on(column.start, each.segment) for each in model.carriers[column.storey]
    )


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

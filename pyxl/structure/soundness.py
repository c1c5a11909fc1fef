"""Finds what cannot stand, and names it as the user knows it."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.structure import plan
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.structure.solver import UnstableError
from pyxl.wording import Text, say
from pyxl.wording.problems import Problem, problem

_MOST_NAMED = 4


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
    floating = _floating(model)
    problems += _by_row("structure.floating", model, floating)
    problems += _loose_ends(model, set(floating))
    if not problems:
        problems += _split_floors(model, range(len(building.storeys) - 1), "structure.split_floor")
    return problems


def layout_warnings(model: Model) -> Iterator[Problem]:
    building = model.building
    yield from _split_floors(model, [len(building.storeys) - 1], "structure.split_roof")
    with_slab = {slab.storey for slab in building.slabs}
    for index, storey in enumerate(building.storeys):
        if index not in with_slab:
            yield problem("structure.no_slab", storey.place, storey=storey.name)


def instability(model: Model, error: UnstableError, buckling: bool) -> list[Problem]:
    """`buckling`: the frame stood until the gravity load's second-order effect was added."""
    if error.sways:
        storey = model.building.storeys[_swaying_storey(model, error)]
        key = "structure.storey_buckles" if buckling else "structure.storey_sways"
        return [problem(key, storey.place, storey=storey.name)]
    moves, turns = (np.abs(part).max(axis=1) for part in (error.shape[:, :3], error.shape[:, 3:]))
    size = moves if moves.max() > 1e-3 * turns.max() else turns
    moving = set(np.flatnonzero(size > 0.05 * size.max()))
    members = [member for member in model.members if moving.intersection(_nodes(model, member))]
    if buckling:
        members = [member for member in members if member.kind != "beam"] or members
    return _by_row("structure.buckles" if buckling else "structure.mechanism", model, members)


def _nodes(model: Model, member: Member) -> list[int]:
    elements = [model.frame.elements[index] for index in member.elements]
    return [elements[0].start, *(element.end for element in elements)]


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
    grounded = set(next(plan.pieces(links)))
    return [member for member in model.members if _nodes(model, member)[0] not in grounded]


def _loose_ends(model: Model, reported: set[Member]) -> list[Problem]:
    frame = model.frame
    framing = Counter(
        node
        for element in frame.elements
        if element.properties.torsion
        for node in (element.start, element.end)
    )
    framing.update(frame.supports.keys())
    on_floors = {node for floor in model.floors for node in floor}
    found: dict[str, list[Member]] = {"hanging_column": [], "bare_column": [], "loose_brace": []}
    for member in model.members:
        foot, *_, head = _nodes(model, member)
        if member in reported:
            continue
        if member.kind == "column" and framing[foot] < 2:
            found["hanging_column"].append(member)
        elif member.kind == "column" and framing[head] < 2 and head not in on_floors:
            found["bare_column"].append(member)
        elif member.kind == "brace" and not (framing[foot] and framing[head]):
            found["loose_brace"].append(member)
    return [each for key, members in found.items() for each in _by_row(f"structure.{key}", model, members)]


def _split_floors(model: Model, storeys: Sequence[int], key: str) -> Iterator[Problem]:
    building = model.building
    floors = plan.floor_parts(building)
    for index in storeys:
        parts = [building.grid.name(min(piece)) for piece in plan.pieces(floors[index])]
        if len(parts) > 1:
            storey = building.storeys[index]
            yield problem(key, storey.place, storey=storey.name, parts=parts[:_MOST_NAMED])


def _swaying_storey(model: Model, error: UnstableError) -> int:
    movement = np.zeros((len(model.floors) + 1, 3))
    for level, nodes in enumerate(model.floors, 1):
        (x, y, _), (ux, uy, *_, rz) = model.frame.nodes[nodes[0]], error.shape[nodes[0]]
        movement[level] = ux + y * rz, uy - x * rz, rz
    return int(np.abs(np.diff(movement, axis=0)).sum(axis=1).argmax())

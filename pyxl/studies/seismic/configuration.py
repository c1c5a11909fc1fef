"""What the building's shape alone tells about its regularity."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import ndimage

from pyxl.calc import Array
from pyxl.project.building import Building, Crossing
from pyxl.structure import plan
from pyxl.structure.members import Member
from pyxl.structure.model import Model


@dataclass(frozen=True, eq=False)
class Outlines:
    """By floor. `projections` (floors, 2) reach beyond the worst re-entrant corner, in a plan of `sizes`."""

    projections: Array
    sizes: Array
    slab_areas: Array
    gross_areas: Array


def outlines(building: Building) -> Outlines:
    xs, ys = (np.array([line.position for line in lines]) for lines in (building.grid.x, building.grid.y))
    count, areas = len(building.storeys), np.outer(np.diff(xs), np.diff(ys))
    slabs, stairs = np.zeros((2, count, *areas.shape), dtype=bool)
    for slab in building.slabs:
        slabs[slab.storey][slab.cell] = True
    for stair in building.stairs:
        stairs[stair.storey][tuple(np.transpose(stair.cells))] = True
    projections, sizes, gross = np.zeros((count, 2)), np.ones((count, 2)), np.zeros(count)
    for storey in range(count):
        # An opening that beams close off at the facade is a hole in the floor, not a notch in the plan.
        inside = ndimage.binary_fill_holes(
            slabs[storey] | stairs[storey] | _framed(building, storey, areas.shape)
        )
        if not inside.any():
            continue
        gross[storey] = areas[inside].sum()
        i, j = np.nonzero(inside)
        low, high = np.array([xs[i.min()], ys[j.min()]]), np.array([xs[i.max() + 1], ys[j.max() + 1]])
        sizes[storey] = high - low
        for at, towards in _reentrant_corners(inside):
            point = np.array(building.grid.point(at))
            beyond = np.where(towards, high - point, point - low)
            if (beyond / sizes[storey]).min() > (projections[storey] / sizes[storey]).min():
                projections[storey] = beyond
    return Outlines(projections, sizes, (slabs * areas).sum(axis=(1, 2)), gross)


def _framed(building: Building, storey: int, shape: tuple[int, ...]) -> Array:
    """The cells that the floor's beams and walls enclose."""
    drawn = np.zeros((2 * shape[0] + 1, 2 * shape[1] + 1), dtype=bool)
    for each in (*building.beams, *building.walls):
        if each.storey == storey:
            drawn[2 * each.start[0] : 2 * each.end[0] + 1, 2 * each.start[1] : 2 * each.end[1] + 1] = True
    return ndimage.binary_fill_holes(drawn)[1::2, 1::2]


def _reentrant_corners(inside: Array) -> Iterator[tuple[Crossing, Array]]:
    """Each with the side, along X and along Y, on which the notch lies."""
    for i, j in np.ndindex(inside.shape[0] - 1, inside.shape[1] - 1):
        around = inside[i : i + 2, j : j + 2]
        if around.sum() == 3:
            yield (i + 1, j + 1), np.argwhere(around == 0)[0]


def system_widths(model: Model) -> Array:
    """(storeys, 2): the reach of each storey's columns, walls and braces."""
    points: list[list[tuple[float, float]]] = [[] for _ in model.building.storeys]
    for member in model.members:
        if member.kind != "beam":
            points[member.storey] += map(model.building.grid.point, member.edge)
    return np.array([np.ptp(each, axis=0) for each in points])


@dataclass(frozen=True)
class Discontinuity:
    """A member that does not go on to the foundation, and the members that take over from it."""

    kind: str
    member: Member
    carriers: tuple[Member, ...]


def discontinuities(model: Model) -> list[Discontinuity]:
    storeys: list[list[Member]] = [[] for _ in model.building.storeys]
    for member in model.members:
        storeys[member.storey].append(member)
    found = []
    for below, members in pairwise(storeys):
        posts = {at for m in below if m.kind in ("column", "wall") for at in plan.crossings(*m.edge)}
        planes = [m for m in below if m.kind in ("wall", "brace")]
        panels = {edge for m in planes for edge in plan.edges(*m.edge)}
        for member in members:
            if member.kind == "column" and member.start not in posts:
                in_frames = all(any(at[k] == member.start[k] for at in posts) for k in (0, 1))
                kind = "V4" if in_frames else "H4"
            elif member.kind in ("wall", "brace") and not panels.issuperset(plan.edges(*member.edge)):
                parallel = [m for m in planes if plan.along(m.edge) == plan.along(member.edge)]
                across = 1 - plan.along(member.edge)
                in_plane = any(m.start[across] == member.start[across] for m in parallel)
                kind = "V4" if in_plane or not parallel else "H4"
            else:
                continue
            found.append(Discontinuity(kind, member, _carriers(model, member, below)))
    return found


def _carriers(model: Model, member: Member, below: list[Member]) -> tuple[Member, ...]:
    """The beams under it, those that carry them in turn, and the columns below all these."""
    posts = {m.start for m in below if m.kind == "column"}
    points, beams = set(plan.crossings(*member.edge)), list[Member]()
    loose = sorted(points - posts)
    for at in loose:
        for beam in below:
            if beam.kind == "beam" and beam not in beams and at in plan.crossings(*beam.edge):
                inside = at not in beam.edge or at in plan.crossings(*member.edge)
                if inside:
                    beams.append(beam)
                    loose += [end for end in beam.edge if end not in points and end not in posts]
                    points.update(beam.edge)
    columns = [
        m for m in model.members if m.kind == "column" and m.storey < member.storey and m.start in points
    ]
    return (*beams, *columns)


def perimeter_bays(model: Model, axis: int, with_frames: bool) -> Array:
    """For each storey, the bays that resist force along `axis` on the poorer of its two sides."""
    building, counts = model.building, []
    for index, storey in enumerate(building.storeys):
        members = [m for m in model.members if m.storey == index]
        posts = {at for m in members if m.kind in ("column", "wall") for at in m.edge}
        sides = dict.fromkeys((min(at[1 - axis] for at in posts), max(at[1 - axis] for at in posts)), 0.0)
        braced = {m.edge for m in members if m.kind == "brace"}
        for m in members:
            if m.kind == "column" or plan.along(m.edge) != axis or m.start[1 - axis] not in sides:
                continue
            rigid = not any(hinge for k in m.elements for hinge in model.frame.elements[k].hinged)
            frame_bay = with_frames and rigid and posts.issuperset(m.edge) and m.edge not in braced
            bays = {"wall": m.section.depth / storey.height, "brace": 0.5, "beam": float(frame_bay)}
            sides[m.start[1 - axis]] += bays[m.kind]
        counts.append(min(sides.values()))
    return np.array(counts)

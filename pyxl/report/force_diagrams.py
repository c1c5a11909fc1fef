"""The envelopes of a frame's forces, each value written against its own member."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from pyxl.calc import Array
from pyxl.project.geometry import direction, dot, length
from pyxl.report import views
from pyxl.report.figures import Label, LabelKind, Pen, Shape, View
from pyxl.report.frame_lines import FrameLine
from pyxl.structure.elements import END_FACE, M2, M3, START_FACE, V2, V3, P
from pyxl.structure.members import Member
from pyxl.studies.members.from_analysis import cut_forces
from pyxl.studies.results import Results
from pyxl.wording import Number

# Of the lowest storey's height, and of the shortest wall's length.
_DEPTH, _WALL_DEPTH = 0.2, 0.35
# Of the largest value of a diagram.
_LEAST_LABELLED = 0.02
# A frame of more members than this has only the largest values of each storey.
_MOST_LABELLED = 130
# In points: the frame's width and height, the widest bay, and the least and the most for a storey.
_WIDTH, _HEIGHT, _BAY, _STOREY = 320.0, 300.0, 100.0, (28.0, 56.0)
_GIVES_WAY = 5.0, 10.0, 15.0

# For each member, the points of its axis and the (largest and least) values there.
Curves = Mapping[Member, tuple[Array, Array]]


def force_diagram(results: Results, line: FrameLine, component: int) -> View:
    """In points, stretched so that each bay has room for its values. Moments lie on the tension side."""
    model = results.solved.gravity.model
    building, first, last = model.building, *map(line.along, line.segment)
    heights = [each.height for each in building.storeys if each.counts]
    upward = float(np.clip(_HEIGHT / len(heights), *_STOREY) / np.mean(heights))
    bays = max(sum(each.main for each in line.marks(building.grid)) - 1, 1)
    stretch = np.array([min(_WIDTH, _BAY * bays) / (last - first), upward])
    curves, shapes = _curves(results, line, component), list[Shape]()
    depths = {False: _DEPTH * min(heights) * upward}
    if walls := [length(each.segment) for each in curves if each.kind == "wall"]:
        depths[True] = _WALL_DEPTH * min(walls) * stretch[0]
    marks: dict[object, Label] = {}
    # Walls carry so much more that one scale would flatten the frames.
    for is_wall, depth in depths.items():
        group = {member: own for member, own in curves.items() if (member.kind == "wall") == is_wall}
        largest = max((float(np.abs(values).max()) for _, values in group.values()), default=0.0)
        for member, (axis, values) in group.items() if largest > 1e-6 else ():
            axis, scale = axis * stretch, depth / largest * (-1 if component == M3 else 1)
            way = (axis[-1] - axis[0]) / np.linalg.norm(axis[-1] - axis[0])
            across = scale * np.array([-way[1], way[0]])
            for curve in values:
                points = np.vstack([axis[0], axis + curve[:, None] * across, axis[-1]])
                shapes.append(Shape(Pen.DIAGRAM, list(map(tuple, points)), True))
            for k, (value, share, side) in enumerate(_peaks(member, values, component)):
                key = (member if len(line.members) <= _MOST_LABELLED else (member.kind, member.storey)), k
                at = axis[0] + share * (axis[-1] - axis[0])
                # A beam's value stands at the tip of its ordinate.
                rise = int(np.sign(value * across[1])) * (member.kind == "beam")
                at, beside = at + abs(rise) * value * across, (side * int(np.sign(way[0])), rise)
                label = Label(Number(value, int(largest < 20)), tuple(at), LabelKind.VALUE, beside)
                if side:
                    # It gives way to a column's value by moving into its span.
                    moved = (tuple(at + side * each * way) for each in _GIVES_WAY)
                    label = replace(label, elsewhere=tuple((each, beside) for each in moved))
                if abs(value) > max(_LEAST_LABELLED * largest, _size(marks.get(key))):
                    marks[key] = label
    base = views.bare_frame(model, line)
    frame = [replace(each, points=list(map(tuple, each.points * stretch))) for each in base.shapes]
    names = [
        replace(
            each, at=(each.at[0] * stretch[0] + depths[False] * (each.side == (1, 0)), each.at[1] * upward)
        )
        for each in base.labels
        if each.side != (0, 1)
    ]
    behind = [replace(each, pen=Pen.SLAB) for each in frame if each.pen is Pen.WALL_FACE]
    lines = [each for each in frame if each.pen is not Pen.WALL_FACE]
    # Where two collide the earlier stays: the largest of all, and then those that have no other place.
    most = max(map(_size, marks.values()), default=0.0)
    ranked = sorted(marks.values(), key=lambda each: (_size(each) < most, bool(each.elsewhere), -_size(each)))
    return View(None, [*behind, *shapes, *lines], [*names, *ranked])


def _size(label: Label | None) -> float:
    return abs(label.text.value) if label and isinstance(label.text, Number) else 0.0


def _peaks(member: Member, values: Array, component: int) -> Iterator[tuple[float, float, int]]:
    """Each value to write, its place as a share of the member, and the way along it in which its text
    runs."""

    def extreme(own: Array) -> float:
        return float(own.flat[np.abs(own).argmax()])

    half = values.shape[1] // 2
    if member.kind == "beam" and component != P:
        for own, share, side in ((values[:, :half], 0.0, 1), (values[:, -half:], 1.0, -1)):
            yield min(float(own.min()), 0.0) if component == M3 else extreme(own), share, side
        if component == M3:
            yield max(float(values.max()), 0.0), 0.5, 0
    elif member.kind in ("beam", "brace"):
        yield extreme(values), 0.5 if member.kind == "beam" else 0.25, 0
    elif component == P:
        is_pulled = values.max() > -_LEAST_LABELLED * values.min()
        yield min(float(values.min()), 0.0), 0.28 if is_pulled else 0.5, 0
        yield float(values.max()) * is_pulled, 0.72, 0
    else:
        yield abs(extreme(values)), 0.5, 0


def _curves(results: Results, line: FrameLine, component: int) -> Curves:
    """Between the faces, as the tables are. A wall is taken whole, with the columns cast into it."""
    structure, frame = results.solved.structure, results.solved.gravity.model.frame
    elements, faces = structure.solver.elements, slice(START_FACE, END_FACE + 1)
    bounds, onto_plane = _envelope(results, line, component), np.array([[*line.direction, 0], [0, 0, 1]]).T
    found = {}
    for member in line.members:
        axes = []
        for index in member.elements:
            start, end = frame.nodes[[frame.elements[index].start, frame.elements[index].end]] @ onto_plane
            axes.append(
                start + elements.stations[index, faces, None] * (end - start) / np.linalg.norm(end - start)
            )
        found[member] = np.vstack(axes), np.hstack([bounds[:, index, faces] for index in member.elements])
    piers = [(core, pier) for core in structure.cuts.cores for pier in core.piers if pier.wall in found]
    for core, pier in piers:
        assert results.context
        forces = cut_forces(results.context, core, pier if core.piers[1:] else core)
        own = np.concatenate([each[forces.applies] for each in (forces.largest, forces.least)])[
            :, :, component
        ]
        # The cut's axis 2 runs along the wall, and the diagram's against the line.
        own = own if component == P else own * -np.sign(dot(direction(pier.wall.segment), line.direction))
        found[pier.wall] = found[pier.wall][0][[0, -1]], np.array([own.max(axis=0), own.min(axis=0)])
    cast_in = {column for _, pier in piers for column in pier.columns}
    return {member: own for member, own in found.items() if member not in cast_in}


def _envelope(results: Results, line: FrameLine, component: int) -> Array:
    """(largest and least, elements, stations)."""
    axes, bounds = results.solved.structure.solver.elements.axes, list[Array]()
    for combination in results.forces.combinations:
        forces = results.forces.combined(combination.factors)
        centre = in_plane(axes, line, forces.centre.forces, component)
        spread = in_plane(axes, line, forces.spread.forces, component, signless=True)
        bounds += [
            np.where(combination.elements[:, None], centre + sign * spread, np.nan) for sign in (1, -1)
        ]
    return np.array([np.nanmax(bounds, axis=0), np.nanmin(bounds, axis=0)])


def in_plane(axes: Array, line: FrameLine, forces: Array, component: int, signless: bool = False) -> Array:
    """(elements, stations): P, or the V2 or M3 that lies in the line's plane however a column is turned."""
    if component not in (V2, M3):
        return forces[:, :, component]
    normal = np.array([line.direction[1], -line.direction[0], 0.0])
    outward = np.cross(normal, axes[:, 0])
    shares = np.einsum("ekc,ec->ek", axes[:, 1:], outward)
    return np.einsum(
        "esk,ek->es",
        forces[:, :, [V2, V3] if component == V2 else [M3, M2]],
        np.abs(shares) if signless else shares,
    )

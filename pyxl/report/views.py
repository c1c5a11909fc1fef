"""The model as drawings: a 3D view and elevations."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.geometry import TOUCHING, middle, outline_points, polygons
from pyxl.report.figures import Label, LabelKind, Pen, Point, Shape, View
from pyxl.report.frame_lines import FrameLine
from pyxl.report.plans import beam_pen, floor_shapes, plan_bounds
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.wording import Number, Text, say

_AZIMUTH, _TILT = math.radians(32), math.radians(22)
# In the 3D view, less of a member than this would show only as a stub under the floor above.
_LEAST_SEEN = {"column": 0.4, "brace": 0.9, "wall": 0.3}
_FEW_BRACES = 40
# In points.
_ELEVATION_HEIGHT = 190.0
# Where a member's name stands in an elevation: a share of its length, and a side.
_NAMED_AT = {"beam": (0.5, (0, -1)), "column": (0.27, (1, 0)), "wall": (0.5, (0, 0)), "brace": (0.5, (1, 0))}


def _outline(building: Building, member: Member) -> list[tuple[float, float, float]]:
    start, end = member.start, member.end
    low, high = building.levels[member.storey : member.storey + 2]
    if member.kind == "wall":
        return [(*start, low), (*end, low), (*end, high), (*start, high)]
    return [(*start, high if member.kind == "beam" else low), (*end, high)]


def rectangle(west: float, south: float, east: float, north: float) -> list[Point]:
    return [(west, south), (east, south), (east, north), (west, north)]


def _depth(x: float, y: float) -> float:
    return x * math.sin(_AZIMUTH) + y * math.cos(_AZIMUTH)


def projected(x: float, y: float, z: float) -> Point:
    """Into the plane of the 3D view."""
    across = x * math.cos(_AZIMUTH) - y * math.sin(_AZIMUTH)
    return across, _depth(x, y) * math.sin(_TILT) + z * math.cos(_TILT)


def in_three_dimensions(building: Building, members: Iterable[Member], pen: Pen) -> Iterator[Shape]:
    for member in members:
        yield Shape(pen, [projected(*point) for point in _outline(building, member)], member.kind == "wall")


def _hidden(model: Model) -> set[Member]:
    """Braces that are few, or that all stand inside the building, are shown as far as they can be."""
    building, floors = model.building, defaultdict[int, list[shapely.Geometry]](list)
    for slab in building.slabs:
        top = building.levels[slab.storey + 1]
        floors[slab.storey] += (
            shapely.Polygon([projected(x, y, top) for x, y in outline_points(each)]).buffer(-TOUCHING)
            for each in polygons(slab.outline)
        )
    covers = {storey: shapely.union_all(each) for storey, each in floors.items()}

    def is_hidden(member: Member) -> bool:
        if member.kind not in _LEAST_SEEN or member.storey not in covers:
            return False
        whole = shapely.MultiPoint([projected(*each) for each in _outline(building, member)]).convex_hull
        size = shapely.area if member.kind == "wall" else shapely.length
        return bool(size(whole - covers[member.storey]) < _LEAST_SEEN[member.kind] * size(whole))

    hidden, braces = set(filter(is_hidden, model.members)), set(model.of_kind("brace"))
    # Half of a cross would pass for another kind of brace.
    panels = {(each.storey, each.segment) for each in hidden & braces}
    hidden |= {each for each in braces if (each.storey, each.segment) in panels}
    return hidden - braces if braces <= hidden or len(braces) <= _FEW_BRACES else hidden


def three_dimensional(model: Model, changed: Collection[Member] = ()) -> View:
    """Painted storey by storey, far to near, so that each slab hides what lies under it."""
    building = model.building
    layers: list[tuple[tuple[int, int, float], Shape]] = []
    hidden = _hidden(model)
    for member in model.members:
        pen = beam_pen(model, member) if member.kind == "beam" else Pen(member.kind)
        pen = Pen.CHANGED if member in changed else Pen.WALL_FACE if pen is Pen.WALL else pen
        order = member.storey, 2 * (member.kind == "beam"), -_depth(*middle(member.segment))
        (shape,) = in_three_dimensions(building, [member], pen)
        layers += [(order, shape)] * (member not in hidden)
        if member.kind == "wall":
            # Its head shows in the floor, as a beam does.
            layers.append(((member.storey, 2, 0.0), Shape(Pen.BEAM, shape.points[2:])))
    for storey, top in enumerate(building.levels[1:]):
        for shape in floor_shapes(building, storey):
            pen = Pen.VOID if shape.pen is Pen.STAIR else shape.pen
            layers.append(
                ((storey, 1, 0.0), Shape(pen, [projected(x, y, top) for x, y in shape.points], True))
            )
    (west, south), (east, north) = plan_bounds(building)
    beyond = 0.12 * max(east - west, north - south)
    tips = {"X": projected(east + beyond, south, 0), "Y": projected(west, north + beyond, 0)}
    axes = [Shape(Pen.GRID, [projected(west, south, 0), tip]) for tip in tips.values()]
    labels = [Label(name, tip, side=(1 if name == "X" else -1, 0)) for name, tip in tips.items()]
    if any(each.kind == "brace" for each in hidden):
        corner = tips["X"][0], projected(west, south, 0)[1]
        labels.append(Label(say("structure.hidden_braces"), corner, side=(-1, 0)))
    return View(None, [*axes, *(shape for _, shape in sorted(layers, key=lambda layer: layer[0]))], labels)


def elevation_scale(building: Building) -> float:
    """In points to the metre. A frame says little, and must not take a page."""
    return _ELEVATION_HEIGHT / building.levels[-1]


def elevation(model: Model, line: FrameLine) -> View:
    """With the section of each member, or of each brace."""
    view, names = bare_frame(model, line), []
    # Diagonals would strike the other members' names.
    for member in [each for each in line.members if each.kind == "brace"] or line.members:
        points = [(line.along((x, y)), z) for x, y, z in _outline(model.building, member)]
        share, side = _NAMED_AT[member.kind]
        (x, low), (far, high) = points[0], points[len(points) // 2]
        if member.kind != "brace" or x < far:
            at = x + share * (far - x) * (member.kind != "brace"), low + share * (high - low)
            thickness = say("model.thick", size=member.section.width * MM_PER_M)
            name = thickness if member.kind == "wall" else member.section.name
            names.append(Label(name, at, LabelKind.VALUE, side))
    return replace(view, labels=[*view.labels, *names])


def bare_frame(model: Model, line: FrameLine, title: Text | None = None) -> View:
    building, (first, last) = model.building, map(line.along, line.segment)
    margin = 0.04 * max(last - first, building.levels[-1])
    main = [each for each in line.marks(building.grid) if each.main]
    top, ground = building.levels[-1] + 1.5 * margin, building.levels[building.seismic_base]
    shapes = [Shape(Pen.GRID, [(each.at, -margin), (each.at, top)]) for each in main]
    labels = [Label(each.name, (each.at, -margin), LabelKind.BUBBLE, (0, -1)) for each in main if each.name]
    labels += [
        Label(Number(b.at - a.at, 2), ((a.at + b.at) / 2, top), LabelKind.NOTE, (0, 1))
        for a, b in pairwise(main)
    ]
    shapes += [Shape(Pen.GROUND, [(first - margin, z), (last + margin, z)]) for z in {0.0, ground}]
    for member in sorted(line.members, key=lambda each: each.kind != "wall"):
        points = [(line.along((x, y)), z) for x, y, z in _outline(building, member)]
        is_wall = member.kind == "wall"
        shapes.append(Shape(Pen.WALL_FACE if is_wall else Pen(member.kind), points, is_wall))
    return View(title, shapes, [*labels, *level_marks(building, last + 1.5 * margin)])


def level_marks(building: Building, at: float) -> list[Label]:
    heights = (building.base_elevation + level for level in building.levels)
    marks = (say("model.level_above" if each > 1e-9 else "model.level", value=each) for each in heights)
    return [
        Label(mark, (at, level), LabelKind.NOTE, (1, 0))
        for mark, level in zip(marks, building.levels, strict=True)
    ]

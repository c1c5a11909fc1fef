"""A building's diaphragms and the resultants of its loads, from its polygons and lines alone.

Nothing here comes from `pyxl.structure` or `pyxl.project.geometry`.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point

from pyxl.calc import GRAVITY

NEAR = 0.01


@dataclass(frozen=True)
class Plate:
    """A diaphragm at the top of `storey`. Its inertia is about its centre."""

    storey: int
    plan: shapely.Geometry
    mass: float
    centre: np.ndarray
    inertia: float


@dataclass(frozen=True)
class Load:
    """In kN, spread evenly over a shape on a level; level 0 is the foundation."""

    level: int
    shape: shapely.Geometry
    dead: float
    live: float = 0.0
    roof_live: float = 0.0


def _means(shape):
    """Of 1, x, y and x² + y² over a shape, by rules that are exact for a quadratic."""
    samples = []
    for part in shapely.get_parts(shape):
        if part.area:
            for triangle in shapely.constrained_delaunay_triangles(part).geoms:
                sides = pairwise(np.array(triangle.exterior.coords))
                samples += [(triangle.area, *(a + b) / 2) for a, b in sides]
        elif part.length:
            for a, b in pairwise(np.array(part.coords)):
                size = np.linalg.norm(b - a)
                samples += [(size, *a), (4 * size, *(a + b) / 2), (size, *b)]
        else:
            samples.append((1.0, part.x, part.y))
    weights, x, y = np.array(samples).T
    return np.average([np.ones_like(x), x, y, x**2 + y**2], axis=1, weights=weights)


def _outside_walls(beam, walls):
    """A wall takes the place of the beam along its top."""
    line = LineString(beam.segment)
    for wall in (each for each in walls if each.storey == beam.storey):
        strip = LineString(wall.segment).buffer(NEAR, cap_style="flat")
        if (line & strip).length > 10 * NEAR:
            line -= strip
    return [each for each in shapely.get_parts(line) if each.length > NEAR]


def _own_weight(building):
    def per_metre(section):
        return section.properties.area * section.material.unit_weight

    heights = [storey.height for storey in building.storeys]
    for each in building.slabs:
        yield Load(
            each.storey + 1, each.outline, each.outline.area * each.thickness * each.material.unit_weight
        )
    for each in building.beams:
        for line in _outside_walls(each, building.walls):
            yield Load(each.storey + 1, line, line.length * per_metre(each.section))
    for end in (0, 1):
        for each in building.columns:
            half, level = heights[each.storey] * per_metre(each.section) / 2, each.storey + end
            if _passes_a_mezzanine(building, level, Point(each.at)):
                under, over = heights[level - 1 : level + 1]
                yield Load(level - 1, Point(each.at), half * over / (under + over))
                yield Load(level + 1, Point(each.at), half * under / (under + over))
            else:
                yield Load(level, Point(each.at), half)
        for each in building.walls:
            line = LineString(each.segment)
            volume = line.length * each.thickness * heights[each.storey]
            yield Load(each.storey + end, line, volume * each.material.unit_weight / 2)
        for each in building.braces:
            diagonal = np.hypot(LineString(each.segment).length, heights[each.storey])
            for at in each.segment:
                yield Load(each.storey + end, Point(at), diagonal * per_metre(each.section) / 2)


def _passes_a_mezzanine(building, level, point):
    shapes = [each.outline for each in building.slabs if each.storey == level - 1]
    shapes += [
        LineString(each.segment) for each in (*building.beams, *building.walls) if each.storey == level - 1
    ]
    return (
        level
        and building.storeys[level - 1].kind == "mezzanine"
        and not shapely.dwithin(shapes, point, NEAR).any()
    )


def loads_of(project):
    found = list(_own_weight(project.building))
    for each in project.loads.floors:
        area, live = each.outline.area, {"roof_live" if each.use.roof else "live": each.use.live}
        found.append(
            Load(
                each.storey + 1,
                each.outline,
                area * each.finish.load,
                **{k: area * v for k, v in live.items()},
            )
        )
    for each in project.loads.roofs:
        area = each.outline.area
        slope = area / np.cos(np.radians(each.pitch))
        found.append(Load(each.storey + 1, each.outline, slope * each.dead, roof_live=area * each.live))
    for each in project.loads.lines:
        line = LineString(each.segment)
        found.append(Load(each.storey + 1, line, line.length * each.dead, line.length * each.live))
    return found + [
        Load(each.storey + 1, each.footprint, each.dead, each.live) for each in project.loads.equipment
    ]


def resultants(project):
    """(dead, live and roof live; the force and its first moments in x and y)."""
    return sum(
        np.outer([each.dead, each.live, each.roof_live], _means(each.shape)[:3]) for each in loads_of(project)
    )


def plates(project):
    """Slabs, beams and walls that touch on a level are one. A column that passes goes with the nearest."""
    building, loads, found = project.building, loads_of(project), []
    for storey, level in enumerate(building.storeys):
        shapes = [each.outline for each in building.slabs if each.storey == storey]
        shapes += [LineString(each.segment) for each in building.beams if each.storey == storey]
        shapes += [LineString(each.segment) for each in building.walls if each.storey in (storey, storey + 1)]
        parts = shapely.get_parts(shapely.union_all(shapely.buffer(shapes, NEAR)))
        sums = np.zeros((len(parts), 4))
        for each in (each for each in loads if each.level == storey + 1):
            weight = each.dead + project.settings.live_in_weight * each.live
            sums[shapely.distance(parts, each.shape).argmin()] += weight / GRAVITY * _means(each.shape)
        # The ground holds a basement, so its mass is not shaken.
        shaken = level.kind != "basement"
        for part, (mass, x, y, square) in zip(parts, sums, strict=True):
            inertia = square - (x**2 + y**2) / mass
            found.append(Plate(storey, part, shaken * mass, np.array([x, y]) / mass, shaken * inertia))
    return found


def in_order_of(structure, found):
    """As our diaphragms are numbered, so that the two can be compared."""
    nodes = structure.solver.frame.nodes
    order = [
        index
        for part in structure.model.floors
        for index, each in enumerate(found)
        if each.storey == part.storey and each.plan.intersects(Point(nodes[part.nodes[0], :2]))
    ]
    assert sorted(order) == list(range(len(found))), "the levels fall into other diaphragms"
    return [found[index] for index in order]

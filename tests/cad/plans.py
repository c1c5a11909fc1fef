"""Structural plans whose members are known, drawn as a draughtsman might."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import ezdxf
import shapely
from shapely import affinity

from pyxl.project.geometry import direction, rotated

STYLES = ("centre lines", "double lines", "wide polylines", "outlines")


@dataclass
class Plan:
    """In m. `columns` are angles by centre, and `rings` (centre, radius, first angle, last angle) by name."""

    lines: dict = field(default_factory=dict)
    rings: dict = field(default_factory=dict)
    columns: dict = field(default_factory=dict)
    beams: list = field(default_factory=list)
    walls: list = field(default_factory=list)

    def frame(self, xs, ys, at, angle=lambda i: 0):
        """Columns at every crossing `at(i, j)` of the named lines, and beams between them."""
        for i, name in enumerate(xs):
            self.lines[name] = at(i, 0), at(i, len(ys) - 1)
            self.beams += pairwise(at(i, j) for j in range(len(ys)))
            self.columns |= {at(i, j): angle(i) for j in range(len(ys))}
        for j, name in enumerate(ys):
            self.lines[name] = at(0, j), at(len(xs) - 1, j)
            self.beams += pairwise(at(i, j) for i in range(len(xs)))
        return self

    def save(self, path, style="double lines", turn=0.0, grid=True):
        """In mm, far from the origin, and turned by degrees. Columns are 400 by 600, and beams 300 wide."""
        document = ezdxf.new(units=4)
        space = document.modelspace()
        if grid:
            self._grid(space)
        posts = [
            affinity.rotate(shapely.box(x - 0.2, y - 0.3, x + 0.2, y + 0.3), angle)
            for (x, y), angle in self.columns.items()
        ]
        for each in posts:
            space.add_lwpolyline(each.exterior.coords[:-1], close=True, dxfattribs={"layer": "KOLOM"})
        for layer, members, width in (("BALOK", self.beams, 0.3), ("DINDING", self.walls, 0.25)):
            _members(space, {"layer": layer}, members, width, style, shapely.union_all(posts))
        matrix = ezdxf.math.Matrix44
        for entity in space:
            entity.transform(
                matrix.z_rotate(math.radians(turn)) @ matrix.translate(310, -75, 0) @ matrix.scale(1000)
            )
        document.saveas(path)
        return path

    def _grid(self, space):
        def bubble(name, at):
            space.add_circle(at, 0.4, {"layer": "AS"})
            space.add_text(name, dxfattribs={"insert": at, "height": 0.3})

        for name, ((x0, y0), (x1, y1)) in self.lines.items():
            dx, dy = direction(((x0, y0), (x1, y1)))
            space.add_line((x0 - dx, y0 - dy), (x1 + 2 * dx, y1 + 2 * dy), {"layer": "AS"})
            bubble(name, (x1 + 2.4 * dx, y1 + 2.4 * dy))
        for name, ((x, y), radius, first, last) in self.rings.items():
            space.add_arc((x, y), radius, first - 5, last + 5, dxfattribs={"layer": "AS"})
            u, v = rotated((radius, -0.4), first - 5)
            bubble(name, (x + u, y + v))


def _members(space, attributes, members, width, style, posts):
    lines = [shapely.LineString(each) for each in members]
    bands = [each.buffer(width / 2, cap_style="flat") for each in lines]
    if style == "double lines" and bands:
        # Faces stop at the columns and at each other.
        faces = shapely.simplify(shapely.union_all(bands, grid_size=1e-6), 1e-4).boundary - posts
        for part in shapely.get_parts(faces):
            for start, end in pairwise(part.coords):
                space.add_line(start, end, attributes)
    for line, band in zip(lines, bands, strict=True):
        if style == "centre lines":
            space.add_line(*line.coords, attributes)
        elif style == "wide polylines":
            space.add_lwpolyline(
                (line - posts).envelope.intersection(line).coords,
                dxfattribs=attributes | {"const_width": width},
            )
        elif style == "outlines":
            space.add_lwpolyline(band.exterior.coords[:-1], close=True, dxfattribs=attributes)


def between(one, other, share):
    return tuple(a + share * (b - a) for a, b in zip(one, other, strict=True))


def orthogonal():
    return Plan().frame("ABC", "123", lambda i, j: (6.0 * i, 5.0 * j))


def trapezoid():
    """Line C leans by 12 degrees. A secondary beam ends on its beam, and a cantilever runs on from it."""

    def at(i, j):
        return 6.0 * i - (i == 2) * 5 * j * math.tan(math.radians(12)), 5.0 * j

    plan = Plan().frame("ABC", "123", at, lambda i: 12 * (i == 2))
    plan.beams += [((6, 2.5), between(at(2, 0), at(2, 1), 0.5)), (at(2, 2), between(at(2, 1), at(2, 2), 1.3))]
    return plan


def wing(angle=30):
    """A wing with a grid of its own, tied to the main block by three beams."""

    def at(i, j):
        x, y = rotated((5.0 * i, 4.5 * j), angle)
        return 20 + x, 1 + y

    plan = orthogonal().frame("DEF", "456", at, lambda i: angle)
    plan.beams += [((12, 5.0 * j), at(0, j)) for j in range(3)]
    return plan


def radial(angles=(30, 50, 70, 90, 110)):
    radii = 8, 13, 18
    names = [chr(65 + k) for k in range(len(angles))]
    plan = Plan().frame(names, "123", lambda i, j: rotated((radii[j], 0), angles[i]), lambda i: angles[i])
    for name, radius in zip("123", radii, strict=True):
        del plan.lines[name]
        plan.rings[name] = (0, 0), radius, angles[0], angles[-1]
    return plan


def fan():
    """Lines that fan out across straight ones."""
    return Plan().frame("ABCD", "123", lambda i, j: (i * (4.0 + j) - 1.5 * j, 5.0 * j))


def skewed_wall():
    """A bent wall from a column to a beam, a diagonal beam, and a column off the grid."""
    plan = orthogonal()
    plan.walls += [((0, 0), (3, 2)), ((3, 2), (4, 5))]
    plan.columns[15.3, 7.1] = 25
    plan.beams += [((6, 5), (12, 10)), ((12, 5), (15.3, 7.1)), ((12, 10), (15.3, 7.1)), ((9, 7.5), (9, 5))]
    return plan

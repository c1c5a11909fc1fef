"""Seeded sections, and a strength factor to try them with."""

import math

import numpy as np
import shapely

from pyxl.sections.shape import Bar, Circle, ConcreteSection, Rectangle, parts_of

SECTION_S = ConcreteSection(
    (Rectangle(0, 0, 400, 400),),
    tuple(Bar(x, y, 500, 420) for x in (60, 200, 340) for y in (60, 340)),
    28,
    0.85,
)


def phi(strain, lowest=0.65, yielding=0.0021):
    return np.interp(strain, [yielding, 0.005], [lowest, 0.9])


def joined(rectangles):
    return parts_of(shapely.union_all([shapely.Polygon(each.corners) for each in rectangles]).simplify(0))


def _area(diameter):
    return math.pi * float(diameter) ** 2 / 4


def ring(count, radius):
    """The first bar is at the bottom."""
    return [(radius * math.sin(t), -radius * math.cos(t)) for t in np.arange(count) * math.tau / count]


def rectangular(rng):
    width, depth = rng.integers(6, 20, 2) * 50.0
    xs, ys = (np.linspace(60, size - 60, rng.integers(2, 5)) for size in (width, depth))
    points = [(x, y) for x in xs for y in ys if x in xs[[0, -1]] or y in ys[[0, -1]]]
    return (Rectangle(0, 0, width, depth),), points, _area(rng.choice([16, 19, 25, 32]))


def circular(rng):
    diameter = rng.integers(7, 20) * 50.0
    return (Circle(diameter),), ring(rng.integers(6, 14), diameter / 2 - 60), _area(rng.choice([16, 22, 29]))


def l_wall(rng):
    (long, short), thickness = rng.integers(10, 40, 2) * 100.0, rng.integers(4, 8) * 50.0
    parts = joined([Rectangle(0, 0, long, thickness), Rectangle(0, 0, thickness, short)])
    faces = (50, thickness - 50)
    points = [(x, y) for x in np.linspace(50, long - 50, 5) for y in faces]
    points += [(x, y) for y in np.linspace(thickness + 150, short - 50, 4) for x in faces]
    return parts, points, _area(rng.choice([19, 25, 32]))


def long_wall(rng):
    length, thickness = rng.integers(20, 90) * 100.0, rng.integers(3, 7) * 50.0
    points = [(x, y) for x in np.arange(50, length, 300) for y in (40, thickness - 40)]
    return (Rectangle(0, 0, length, thickness),), points, _area(rng.choice([10, 13, 19]))


def c_core(rng):
    web, flange = rng.integers(20, 60, 2) * 100.0
    piers = [Rectangle(0, 0, 250, web), Rectangle(0, 0, flange, 250), Rectangle(0, web - 250, flange, web)]
    points = [(x, y) for y in np.arange(50, web, 400) for x in (50, 200)]
    points += [(x, y) for x in np.arange(400, flange - 40, 400) for y in (50, 200, web - 200, web - 50)]
    return joined(piers), points, _area(rng.choice([13, 16, 22]))


def lopsided(rng):
    """Nearly all of the steel is at one face."""
    width, depth = rng.integers(6, 14, 2) * 50.0
    points = [(x, 60) for x in np.linspace(60, width - 60, 4)] + [(60, depth - 60)]
    return (Rectangle(0, 0, width, depth),), points, _area(rng.choice([16, 25, 32]))


COMMON = (rectangular, circular, l_wall)
KINDS = (*COMMON, long_wall, c_core, lopsided)


def seeded(seed, kinds=KINDS):
    rng = np.random.default_rng(seed)
    parts, points, area = kinds[seed % len(kinds)](rng)
    fc, fy = float(rng.integers(20, 56)), float(rng.choice([280, 420, 525, 687.5]))
    bars = tuple(Bar(float(x), float(y), area, fy) for x, y in points)
    return ConcreteSection(parts, bars, fc, float(np.interp(fc, [28, 56], [0.85, 0.65])))

"""A concrete outline with its bars, and its gross properties."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from pyxl.calc import Array
from pyxl.sections.material import STEEL_MODULUS

# Edges closer than this, in mm, are the same edge.
_TOUCHING = 1e-6
# Of the rectangle round it, below which a symmetric section counts as flanged.
_LEAST_FILL = 0.35


@dataclass(frozen=True)
class Bar:
    x: float
    y: float
    area: float
    fy: float

    def __post_init__(self) -> None:
        if not (0 < self.area < math.inf and 0 < self.fy < math.inf):
            raise ValueError(f"{self} needs a positive area and strength")


@dataclass(frozen=True)
class Rectangle:
    x0: float
    y0: float
    x1: float
    y1: float

    def __post_init__(self) -> None:
        if not (0 < self.x1 - self.x0 < math.inf and 0 < self.y1 - self.y0 < math.inf):
            raise ValueError(f"{self} needs x0 < x1 and y0 < y1")

    @property
    def area(self) -> float:
        return (self.x1 - self.x0) * (self.y1 - self.y0)

    @property
    def centroid(self) -> tuple[float, float]:
        return (self.x0 + self.x1) / 2, (self.y0 + self.y1) / 2

    @property
    def inertias(self) -> tuple[float, float]:
        """Ixx and Iyy about its own centroid."""
        return self.area * (self.y1 - self.y0) ** 2 / 12, self.area * (self.x1 - self.x0) ** 2 / 12

    @property
    def corners(self) -> tuple[tuple[float, float], ...]:
        """Anticlockwise."""
        return (self.x0, self.y0), (self.x1, self.y0), (self.x1, self.y1), (self.x0, self.y1)

    ixy = 0.0


@dataclass(frozen=True)
class Polygon:
    """Its `corners` run anticlockwise. Clockwise, it is a hole in another, and its area is negative."""

    corners: tuple[tuple[float, float], ...]

    @cached_property
    def _integrals(self) -> Array:
        """Of 1, x, y, y², x² and x·y, about its first corner."""
        (x0, y0), (x1, y1) = (
            np.roll(np.subtract(self.corners, self.corners[0]), k, axis=0).T for k in (0, -1)
        )
        terms = (
            np.full(len(x0), 1 / 2),
            (x0 + x1) / 6,
            (y0 + y1) / 6,
            (y0 * y0 + y0 * y1 + y1 * y1) / 12,
            (x0 * x0 + x0 * x1 + x1 * x1) / 12,
            (x0 * (2 * y0 + y1) + x1 * (y0 + 2 * y1)) / 24,
        )
        return np.array(terms) @ (x0 * y1 - x1 * y0)

    @property
    def area(self) -> float:
        return float(self._integrals[0])

    @property
    def centroid(self) -> tuple[float, float]:
        x, y = self._integrals[1:3] / self.area + self.corners[0]
        return float(x), float(y)

    @property
    def inertias(self) -> tuple[float, float]:
        area, x, y, yy, xx, _ = self._integrals.tolist()
        return yy - y * y / area, xx - x * x / area

    @property
    def ixy(self) -> float:
        area, x, y, *_, xy = self._integrals.tolist()
        return xy - x * y / area


@dataclass(frozen=True)
class Circle:
    """Centred on the origin."""

    diameter: float

    def __post_init__(self) -> None:
        if not 0 < self.diameter < math.inf:
            raise ValueError(f"{self} needs a positive diameter")

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def centroid(self) -> tuple[float, float]:
        return 0.0, 0.0

    @property
    def inertias(self) -> tuple[float, float]:
        inertia = self.area * self.diameter**2 / 16
        return inertia, inertia

    ixy = 0.0


def parts_of(area: shapely.Geometry) -> tuple[Rectangle | Polygon, ...]:
    """Any outline, with its holes, as the parts of a section."""
    if math.isclose(area.area, area.envelope.area, rel_tol=1e-9):
        return (Rectangle(*area.bounds),)
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    return tuple(Polygon(tuple(ring.coords)[:-1]) for ring in rings)


@dataclass(frozen=True)
class ConcreteSection:
    """`parts` are polygons that do not overlap, or one circle. Inertias are about the gross centroid."""

    parts: tuple[Rectangle | Polygon | Circle, ...]
    bars: tuple[Bar, ...]
    fc: float
    beta1: float
    es: float = STEEL_MODULUS

    def __post_init__(self) -> None:
        if len(self.parts) != (len(self.polygons) or 1):
            raise ValueError("a section is made of polygons, or of one circle")
        if not (0 < self.fc < math.inf and 0 < self.beta1 <= 1 and 0 < self.es < math.inf):
            raise ValueError("fc and es must be positive, and beta1 above 0 and at most 1")
        points = np.reshape([(bar.x, bar.y) for bar in self.bars], (-1, 2))
        if isinstance(first := self.parts[0], Circle):
            inside = np.hypot(*points.T) <= first.diameter / 2 + _TOUCHING
        elif abs(self.outline.area - self.area) > 1e-6 * self.area:
            raise ValueError("the parts overlap; pass their union through parts_of()")
        else:
            inside = shapely.dwithin(self.outline, shapely.points(points), _TOUCHING)
        if not inside.all():
            raise ValueError(f"{self.bars[inside.argmin()]} lies outside the concrete")

    @property
    def polygons(self) -> tuple[Rectangle | Polygon, ...]:
        return tuple(part for part in self.parts if not isinstance(part, Circle))

    @property
    def outline(self) -> shapely.Geometry:
        """Of its polygons."""
        solid, holes = (
            [shapely.Polygon(p.corners) for p in self.polygons if p.area * sign > 0] for sign in (1, -1)
        )
        return solid[0] if len(self.parts) == 1 else shapely.union_all(solid) - shapely.union_all(holes)

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether its concrete is the same on both sides of x."""
        return (
            all(
                sorted(round(y - self.centroid[1], 1) for _, y in p.corners)
                == sorted(round(self.centroid[1] - y, 1) for _, y in p.corners)
                for p in self.polygons
            )
            and abs(self.ixy) < 1e-6 * self.ixx
        )

    @cached_property
    def is_flanged(self) -> bool:
        """Its strength surface can then fold. A wall with columns at its ends is not: it is still one web."""
        if len(self.parts) > 1 or not isinstance(self.parts[0], Polygon):
            return len(self.parts) > 1
        length, width = np.ptp(self.parts[0].corners, axis=0)
        return not self.is_symmetric or bool(self.area < _LEAST_FILL * length * width)

    @cached_property
    def area(self) -> float:
        return sum(part.area for part in self.parts)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        x, y = (sum(part.area * part.centroid[k] for part in self.parts) / self.area for k in (0, 1))
        return x, y

    @property
    def ixx(self) -> float:
        return sum(part.inertias[0] for part in self.parts) + self._transferred(1, 1)

    @property
    def iyy(self) -> float:
        return sum(part.inertias[1] for part in self.parts) + self._transferred(0, 0)

    @property
    def ixy(self) -> float:
        """The integral of x·y."""
        return sum(part.ixy for part in self.parts) + self._transferred(0, 1)

    @property
    def steel_area(self) -> float:
        return sum(bar.area for bar in self.bars)

    def with_steel_factor(self, factor: float) -> "ConcreteSection":
        """With every bar's yield strength multiplied, as for a probable strength."""
        return replace(self, bars=tuple(replace(bar, fy=factor * bar.fy) for bar in self.bars))

    def _transferred(self, i: int, j: int) -> float:
        centre = self.centroid
        return sum(
            part.area * (part.centroid[i] - centre[i]) * (part.centroid[j] - centre[j]) for part in self.parts
        )

"""Cuts sections into fibres. Sizes come in mm, with y along the depth, and are kept in m."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np

from pyxl.calc import Array
from pyxl.nonlinear import materials
from pyxl.nonlinear.materials import NO_HOOPS, Hoops, Law

# y, z, area and fy.
Bar = tuple[float, float, float, float]
_NEVER = 9.0
# Finer towards the faces, where the compression zone lies.
_GRADED = (-1, -0.8, -0.5, 0, 0.5, 0.8, 1)
_LAYERS = (-1, -0.88, -0.7, -0.4, 0, 0.4, 0.7, 0.88, 1)


@dataclass
class FibreSection:
    """One section's fibres and gauges."""

    fibres: list[tuple[float, float, float, Law]] = field(default_factory=list)
    gauges: list[tuple[float, ...]] = field(default_factory=list)

    def add(self, y: float, z: float, area: float, law: Law) -> None:
        if area > 0:
            self.fibres.append((y / 1e3, z / 1e3, area / 1e6, law))

    def patch(self, ys: Iterable[float], zs: Sequence[float], law: Law) -> None:
        for (y0, y1), (z0, z1) in product(pairwise(ys), pairwise(zs)):
            self.add((y0 + y1) / 2, (z0 + z1) / 2, abs((y1 - y0) * (z1 - z0)), law)

    def gauge(
        self, points: Iterable[tuple[float, float]], tension: Sequence[float], compression: Sequence[float]
    ) -> None:
        self.gauges += [(y / 1e3, z / 1e3, *tension, *compression) for y, z in points]

    def take_in(self, other: "FibreSection", at: tuple[float, float], turn: float) -> None:
        """Another section, turned by `turn` degrees from y towards z and centred on `at`."""
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))

        def placed(y: float, z: float) -> tuple[float, float]:
            return at[0] / 1e3 + y * cos - z * sin, at[1] / 1e3 + y * sin + z * cos

        self.fibres += [(*placed(y, z), area, law) for y, z, area, law in other.fibres]
        self.gauges += [(*placed(y, z), *limits) for y, z, *limits in other.gauges]

    def concrete_gauges(
        self, faces: Iterable[tuple[float, float]], core: Iterable[tuple[float, float]], hoops: Hoops
    ) -> None:
        self.gauge(faces, [_NEVER] * 3, (materials.SPALLING, materials.SPALLING, _NEVER))
        self.gauge(core, [_NEVER] * 3, [materials.crushing_strain(hoops)] * 3)

    def steel(self, bars: Sequence[Bar], along_y: int, along_z: int) -> None:
        """Bars that share a cell of this grid act as one, at their centre."""
        cells: dict[tuple[float, ...], list[Bar]] = defaultdict(list)
        reach = np.abs(np.array(bars)[:, :2]).max(axis=0) + 1e-6
        for each in bars:
            cell = np.round(np.array(each[:2]) / reach * (np.array([along_y, along_z]) - 1) / 2 * 0.999999, 0)
            cells[*cell, each[3]].append(each)
        for (*_, fy), own in cells.items():
            ys, zs, areas, _ = np.transpose(own)
            self.add(
                np.average(ys, weights=areas), np.average(zs, weights=areas), areas.sum(), materials.bar(fy)
            )
        for way in np.linspace(0, math.tau, 8, endpoint=False):
            y, z, _, fy = max(bars, key=lambda each: each[0] * math.cos(way) + each[1] * math.sin(way))
            at_yield = fy / materials.BAR_MODULUS
            self.gauge([(y, z)], (at_yield, materials.WIDE_CRACKS, materials.BAR_RUPTURE), [_NEVER] * 3)
        self.gauges = list(dict.fromkeys(self.gauges))


@dataclass(frozen=True)
class Concrete:
    """`inset` runs from a face to the outside of the hoops."""

    fc: float
    modulus: float
    inset: float
    hoops: Hoops

    @property
    def laws(self) -> tuple[Law, Law]:
        return materials.cover(self.fc, self.modulus), materials.core(self.fc, self.modulus, self.hoops)


def _corners(y: float, z: float) -> list[tuple[float, float]]:
    return list(product((-y, y), (-z, z)))


def rectangular_column(width: float, depth: float, concrete: Concrete, bars: Sequence[Bar]) -> FibreSection:
    section, (outer, inner) = FibreSection(), concrete.laws
    y, z = depth / 2 - concrete.inset, width / 2 - concrete.inset
    section.patch(y * np.array(_GRADED), [z * each for each in _GRADED], inner)
    for side in (-1, 1):
        section.patch((side * y, side * depth / 2), np.linspace(-width / 2, width / 2, 5).tolist(), outer)
        section.patch(np.linspace(-y, y, 5), (side * z, side * width / 2), outer)
    section.concrete_gauges(_corners(depth / 2, width / 2), _corners(y, z), concrete.hoops)
    section.steel(bars, 5, 5)
    return section


def round_column(diameter: float, concrete: Concrete, bars: Sequence[Bar]) -> FibreSection:
    section, (outer, inner), radius = FibreSection(), concrete.laws, diameter / 2 - concrete.inset
    turns = [(math.cos(each), math.sin(each)) for each in np.arange(12) * math.tau / 12]
    for (low, high), law in zip(
        pairwise((0, 0.5 * radius, 0.8 * radius, radius, diameter / 2)),
        (inner, inner, inner, outer),
        strict=True,
    ):
        # At the ring's radius of gyration, which keeps its stiffness.
        arm = math.hypot(low, high) / math.sqrt(2)
        for cos, sin in turns:
            section.add(arm * cos, arm * sin, math.pi * (high**2 - low**2) / len(turns), law)
    faces, core = ([(r * cos, r * sin) for cos, sin in turns] for r in (diameter / 2, radius))
    section.concrete_gauges(faces, core, concrete.hoops)
    section.steel(bars, 7, 7)
    return section


def beam(
    width: float, depth: float, flange: tuple[float, float], concrete: Concrete, bars: Sequence[Bar]
) -> FibreSection:
    """In layers, since a floor keeps a beam from bending sideways. `flange` is its overhang and thickness."""
    section, (outer, inner), y = FibreSection(), concrete.laws, depth / 2 - concrete.inset
    for layers, breadth, law in (
        (y * np.array(_LAYERS), width - 2 * concrete.inset, inner),
        (y * np.array(_GRADED), 2 * concrete.inset, outer),
        (np.linspace(-depth / 2, -y, 3), width, outer),
        (np.linspace(y, depth / 2, 3), width, outer),
        (depth / 2 - flange[1] * np.array([0, 0.15, 0.4, 1]), flange[0], outer),
    ):
        section.patch(layers, (-breadth / 2, breadth / 2), law)
    section.concrete_gauges([(-depth / 2, 0), (depth / 2, 0)], [(-y, 0), (y, 0)], concrete.hoops)
    section.steel(bars, 7, 3)
    return section


def wall(
    length: float,
    thickness: float,
    boundary: float,
    concrete: Concrete,
    bars: Sequence[Bar],
    columns: Sequence[tuple[float, float]] = (),
) -> FibreSection:
    """The hoops are those of its ends, `boundary` long.

    It leaves out the lengths in which `columns` stand.
    """
    section, web = FibreSection(), materials.core(concrete.fc, concrete.modulus, NO_HOOPS)
    end, half, core = boundary or 0.15 * length, thickness / 2, thickness / 2 - concrete.inset

    def is_free(y: float) -> bool:
        return not any(low <= y <= high for low, high in columns)

    def patch(ys: Array, zs: Sequence[float], law: Law) -> None:
        stops = np.unique([*ys, *np.clip(np.ravel(columns), ys.min(), ys.max())]).tolist()
        for layer in (each for each in pairwise(stops) if is_free(sum(each) / 2)):
            section.patch(layer, zs, law)

    patch(np.linspace(end - length / 2, length / 2 - end, 9), (-half, 0, half), web)
    for side in (-1, 1):
        ys = side * (length / 2 - end * np.array([0, 0.1, 0.25, 0.45, 0.7, 1]))
        patch(ys, (-core, 0, core), concrete.laws[1])
        patch(ys, (core, half), web)
        patch(ys, (-half, -core), web)
    faces, inner = (
        [at for at in _corners(*each) if is_free(at[0])]
        for each in ((length / 2, half), (length / 2 - concrete.inset, core))
    )
    section.concrete_gauges(faces, inner, concrete.hoops)
    if bars:
        section.steel(bars, 15, 3)
    return section


def brace(area: float, tension: float, buckling: float, modulus: float) -> FibreSection:
    """From its expected stresses at yield and at buckling."""
    section, steps = FibreSection(), np.array([1.0, *materials.BRACE_DUCTILITIES])
    for law in materials.brace(tension, buckling, modulus):
        section.add(0, 0, area, law)
    section.gauge([(0, 0)], (steps * tension / modulus).tolist(), (steps * 2 * buckling / modulus).tolist())
    return section

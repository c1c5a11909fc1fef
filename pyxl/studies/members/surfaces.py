"""P-M-M surfaces with the standard's factors, and the check of many demands against one."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pyxl.calc import Array, Indices, Quantity, derive, given, sqrt
from pyxl.codes.sni2847 import columns, frames
from pyxl.codes.sni2847.basis import flexure_phi, kn, knm, mm2, mpa, section
from pyxl.sections.shape import ConcreteSection
from pyxl.sections.surface import Surface
from pyxl.studies.members.criteria import Criterion

# From kN and kN·m, for P, Mx and My, to the sections' N and N·mm.
TO_SECTION = np.array([1e3, 1e6, 1e6])
# A rough ratio can be out by a fifth either way.
_NEAR = 0.6


def axial_cap(shape: ConcreteSection, spiral: bool) -> Quantity:
    steel = sum(bar.area for bar in shape.bars)
    fy = mpa("f_y", sum(bar.area * bar.fy for bar in shape.bars) / steel)
    return columns.axial_cap(
        columns.squash_load(mm2("A_g", shape.area), mm2("A_st", steel), mpa("f'_c", shape.fc), fy), spiral
    )


@lru_cache(maxsize=64)
def design_surface(shape: ConcreteSection, spiral: bool = False) -> Surface:
    fy = mpa("f_y", max(bar.fy for bar in shape.bars))
    return Surface(
        shape,
        lambda strain: flexure_phi(given("ε_t", strain), fy, spiral).value,
        axial_cap(shape, spiral).value * 1e3,
    )


def nominal_surface(shape: ConcreteSection, probable: bool = False) -> Surface:
    return _surface(shape, probable)


@lru_cache(maxsize=64)
def _surface(shape: ConcreteSection, probable: bool) -> Surface:
    return Surface(shape.with_steel_factor(frames.PROBABLE_STRESS) if probable else shape)


@dataclass(frozen=True, eq=False)
class Interaction:
    """`points` is (members, demands, 3) of P, Mx and My; `governing` indexes each member's worst.

    `cap` is given where it is not that of the bare section.
    """

    shape: ConcreteSection
    spiral: bool
    points: Array
    ratios: Array
    cap: Quantity | None = None

    @classmethod
    def of(cls, shape: ConcreteSection, points: Array, spiral: bool = False) -> "Interaction":
        """A demand far below its member's worst keeps a rough ratio, unless it may be failing."""
        surface, forces = design_surface(shape, spiral), points * TO_SECTION
        ratios = surface.rough_ratio(forces.reshape(-1, 3).T).reshape(points.shape[:2])
        near = ratios >= _NEAR * np.minimum(ratios.max(axis=1, keepdims=True), 1.0)
        near |= shape.is_flanged
        distinct, each = np.unique(forces[near].round(), axis=0, return_inverse=True)
        ratios[near] = surface.ratio(*distinct.T)[each.ravel()]
        return cls(shape, spiral, points, ratios)

    @property
    def governing(self) -> Indices:
        return self.ratios.argmax(axis=1)

    def criterion(self, by: Indices, steps: tuple[Quantity, ...] = ()) -> Criterion:
        """Along the ray through the demand: P and both moments grow together. `by` is for each demand."""
        rows = np.arange(len(self.points))
        p, mx, my = self.points[rows, self.governing].T
        ratio = np.maximum(self.ratios[rows, self.governing], 1e-9)
        clause = section("22.4")
        moment = derive("M_u", sqrt(knm("M_ux", mx) ** 2 + knm("M_uy", my) ** 2), "kN·m", 2, clause)
        # With no moment to speak of, the ray is measured by its axial force.
        bent = moment.value > 1e-3 * np.abs(p)
        capacity = given("ϕM_n", np.where(bent, moment.value, 1e-3 * np.abs(p)) / ratio, "kN·m", 2, clause)
        demand = moment if bent.all() else knm("M_u", capacity.value * ratio)
        shown = (
            *steps,
            self.cap or axial_cap(self.shape, self.spiral),
            kn("P_u", p),
            given("ϕP_n", p / ratio, "kN", 2, clause),
        )
        return Criterion("interaction", demand, capacity, by=by[self.governing], steps=shown)

"""The biaxial strength of a section, from pure tension to pure compression.

A direction is that of the moment, in radians from +Mx towards +My. It is seldom the neutral axis's angle.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pyxl.calc import Array
from pyxl.sections.curve import Curve
from pyxl.sections.rays import STRAIN, Rays
from pyxl.sections.shape import ConcreteSection
from pyxl.sections.state import Compatibility

# Relative errors allowed: for many demands, for the points of a curve, and for one reported point.
_QUICK, _CLOSE, _EXACT = 1e-3, 2e-4, 1e-10
# Added to a quick ratio, so that what error remains is on the safe side.
_MARGIN = 1.003
# A curve is divided until its points stray no more than this share from their neighbours' chord.
_STRAY, _FIRST_RAYS, _MOST_DIVISIONS = 1e-3, 193, 3
_SWEPT_STATES, _KEPT_CURVES = 600, 32


@dataclass(frozen=True)
class CapacityPoint:
    """The nominal state on a demand's ray. Where `capped`, the cap sets `ratio` before that state is met."""

    angle: float
    c: float
    strain: float
    phi: float
    pn: float
    mnx: float
    mny: float
    ratio: float
    capped: bool


class Surface:
    """`factor` maps the strain of the farthest tension bar to ϕ; `cap` cuts off the factored compression.

    ϕ scales a point along its own ray, so it is applied exactly, after the nominal point is found. The
    arguments of each method broadcast against each other.
    """

    def __init__(
        self,
        section: ConcreteSection,
        factor: Callable[[Array], Array] | None = None,
        cap: float | None = None,
    ) -> None:
        if cap is not None and not cap > 0:
            raise ValueError("the cap on compression must be positive")
        self.section, self._factor = section, factor or np.ones_like
        self._states = Compatibility(section)
        self._cap = math.inf if cap is None else float(cap)
        self._curves: dict[float, Curve] = {}

    @cached_property
    def _rays(self) -> Rays:
        return Rays(self.section, self._factor)

    def rough_ratio(self, forces: Array) -> Array:
        """For (3, n) forces, from the nearest state of a grid: good enough to pick those worth solving."""
        return np.maximum(self._rays.nearest(forces), forces[0] / self._cap)

    def ratio(self, p: ArrayLike, mx: ArrayLike, my: ArrayLike) -> Array:
        """Demand over capacity along the ray from the origin, at most 0.5 % too high.

        Where an irregular section has several states on one ray, the weakest that is found counts.
        No demand gives 0, an infinite one infinity, and NaN gives NaN.
        """
        shape, flat = _flat(p, mx, my)
        ratio = np.abs(flat).max(axis=0)
        real = np.isfinite(ratio) & (ratio > 0)
        forces = np.array(flat)[:, real] / ratio[real]
        found, bent = forces[0] / self._cap, _tilt(self._rays.scale @ forces) >= self._capped_tilt
        exits = self._rays.exits(forces[:, bent], _QUICK)
        found[bent] = np.maximum(found[bent], _MARGIN * exits.ratio / exits.phi)
        ratio[real] *= found
        return ratio.reshape(shape)

    def capacity_point(self, p: float, mx: float, my: float) -> CapacityPoint:
        demand = np.array([p, mx, my], dtype=float)
        if not (np.isfinite(demand).all() and demand.any()):
            raise ValueError("a capacity point needs a finite demand that is not zero")
        exits = self._rays.exits(demand[:, None], _EXACT)
        phi, nominal = exits.phi.item(), exits.ratio.item()
        pn, mnx, mny = (demand / nominal).tolist()
        ratio, capped = max(nominal / phi, p / self._cap), phi * pn > self._cap
        return CapacityPoint(
            exits.angle.item(), exits.c.item(), exits.strain.item(), phi, pn, mnx, mny, ratio, capped
        )

    def moment_at(self, p: ArrayLike, direction: ArrayLike) -> Array:
        """0 where the section carries no moment in that direction together with `p`."""
        return self._read(lambda curve, load: curve.at(load)[0], direction, p)

    def depth_at(self, p: ArrayLike, direction: ArrayLike) -> Array:
        """The neutral axis's depth at `moment_at`: 0 under too much tension, infinite under too much load."""
        return self._read(lambda curve, load: curve.at(load)[1], direction, p)

    def largest_moment(self, p_low: ArrayLike, p_high: ArrayLike, direction: ArrayLike) -> Array:
        """Where the factored curve doubles back, this counts its outer branch and `moment_at` its inner."""
        return self._read(Curve.largest, direction, np.minimum(p_low, p_high), np.maximum(p_low, p_high))

    def least_moment(self, p_low: ArrayLike, p_high: ArrayLike, direction: ArrayLike) -> Array:
        return self._read(Curve.least, direction, np.minimum(p_low, p_high), np.maximum(p_low, p_high))

    def diagram(self, direction: float) -> tuple[Array, Array]:
        """P and M round a closed loop: up from tension with M in `direction`, and back down with M < 0."""
        (p, m), (back_p, back_m) = (self._curve(direction + turn).outline() for turn in (0.0, math.pi))
        return np.concatenate([p, back_p[-2:0:-1], p[:1]]), np.concatenate([m, -back_m[-2:0:-1], m[:1]])

    @cached_property
    def _capped_tilt(self) -> float:
        """Rays nearer than this to the P axis surely meet the cap first, and need no solving."""
        grid = self._rays.grid
        phi = self._rays.factor(grid[STRAIN].ravel()).reshape(grid[STRAIN].shape)
        below = phi * grid[0] * self._rays.squash < _MARGIN * self._cap
        # The cap's rim lies between the last state below it and the next.
        tilts = _tilt(grid)
        rim = 0.9 * tilts[below | np.roll(below, 1, axis=1)].min()
        return float(rim) if tilts[0, -1] < rim else 0.0

    def _read(self, read: Callable[..., Array], direction: ArrayLike, *loads: ArrayLike) -> Array:
        """Each distinct direction costs one curve; any number of loads on it cost little more."""
        shape, (directions, *axial) = _flat(direction, *loads)
        found = np.full(len(directions), np.nan)
        for each in np.unique(directions[np.isfinite(directions)]):
            chosen = directions == each
            found[chosen] = read(self._curve(each), *(load[chosen] for load in axial))
        return found.reshape(shape)

    def _curve(self, direction: float) -> Curve:
        key = round(direction % math.tau, 12)
        if key not in self._curves:
            if len(self._curves) == _KEPT_CURVES:
                self._curves.clear()
            self._curves[key] = self._swept(key) or self._trace(key)
        return self._curves[key]

    def _swept(self, direction: float) -> Curve | None:
        """About an axis of symmetry the neutral axis does not turn, so the curve needs no search."""
        angle = np.full(_SWEPT_STATES, direction)
        c = self._states.depth(angle, np.linspace(0, 1, _SWEPT_STATES) ** 1.5)
        p, mx, my, strain = self._states.at_depth(angle, c)
        along = mx * math.cos(direction) + my * math.sin(direction)
        across = my * math.cos(direction) - mx * math.sin(direction)
        if self.section.is_flanged or np.abs([*across, along[0], along[-1]]).max() > 1e-9 * along.max():
            return None
        phi, along[[0, -1]] = self._factor(strain), 0.0
        return Curve(phi * p, phi * along, c, self._cap)

    def _trace(self, direction: float) -> Curve:
        """A fan of rays in the direction's plane, with more of them wherever the curve bends."""
        moment = np.array([0.0, math.cos(direction), math.sin(direction)])
        scale = np.linalg.norm(self._rays.scale @ moment)

        def points(fan: Array) -> Array:
            p, m = -np.cos(fan) * self._rays.squash, np.sin(fan).round(14) / scale
            exits = self._rays.exits(np.outer([1, 0, 0], p) + np.outer(moment, m), _CLOSE)
            reach = exits.phi / exits.ratio
            return np.array([fan, p * reach, m * reach, exits.c])

        found = points(np.linspace(0, math.pi, _FIRST_RAYS))
        for _ in range(_MOST_DIVISIONS):
            fan, bent = found[0], _bent(found[1] / self._rays.squash, found[2] * scale)
            if not bent.any():
                break
            more = fan[:-1][bent, None] + np.outer(np.diff(fan)[bent], [0.25, 0.5, 0.75])
            found = np.hstack([found, points(more.ravel())])
            found = found[:, found[0].argsort()]
        return Curve(found[1], found[2], found[3], self._cap)


def _tilt(forces: Array) -> Array:
    return np.arctan2(np.hypot(forces[1], forces[2]), forces[0])


def _bent(p: Array, m: Array) -> Array:
    """For each chord, whether the curve turns enough at either end to hide an error in the moment."""
    dp, dm = np.diff(p), np.diff(m)
    length = np.hypot(dp, dm)
    turn = np.pad(np.abs(dp[:-1] * dm[1:] - dm[:-1] * dp[1:]) / (length[:-1] * length[1:]), 1)
    return length * np.maximum(turn[:-1], turn[1:]) / 4 > _STRAY * np.maximum(m[1:], 0.05 * m.max())


def _flat(*values: ArrayLike) -> tuple[tuple[int, ...], list[Array]]:
    arrays = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in values))
    return arrays[0].shape, [each.ravel() for each in arrays]

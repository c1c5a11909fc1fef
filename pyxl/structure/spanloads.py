"""Loads along elements: their equivalent end loads, and what they add to the forces at the stations."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pyxl.calc import Array
from pyxl.structure.elements import M2, M3, PLANE_FREEDOMS, PLANE_SIGNS, STATIONS, Elements


class SpanLoad(NamedTuple):
    """A load that varies linearly from `start` to `end`, distances along the element.

    `first` and `last` are global Fx Fy Fz Mx My Mz: the intensity at either end times the loaded
    length. A point load is therefore the case of no length, with both equal to the load.
    """

    case: int
    element: int
    start: float
    end: float
    first: Sequence[float]
    last: Sequence[float]


def _gauss(count: int) -> tuple[Array, Array]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


class SpanLoads:
    def __init__(self, elements: Elements, loads: Iterable[SpanLoad], cases: int) -> None:
        table = np.array(
            [(each.case, each.element, each.start, each.end, *each.first, *each.last) for each in loads]
        ).reshape(-1, 16)
        self._elements, self._cases = elements, cases
        self._case, self._element = table[:, 0].astype(int), table[:, 1].astype(int)
        self._start, self._length = table[:, 2], table[:, 3] - table[:, 2]
        local = elements.to_local(self._element, table[:, 4:, None])[..., 0] if len(table) else table[:, 4:]
        self._first, self._rise = local[:, :6], local[:, 6:] - local[:, :6]

    @cached_property
    def end_loads(self) -> Array:
        """(elements, 12, cases) in local axes. By reciprocity, the work on each end freedom's shape."""
        elements, which = self._elements, self._element
        loads = np.zeros((len(which), 12))
        # The shapes have a kink where a rigid end begins, so each of the three stretches has its own rule.
        plane = elements.planes[0]
        flexible = plane.rigid[which, 0], plane.rigid[which, 0] + plane.clear[which]
        cuts = [np.zeros(len(which)), *(self._share_before(x) for x in flexible), np.ones(len(which))]
        # The cases of one load follow each other, and share its shapes.
        is_new = np.diff([which, self._start, self._length], prepend=-1).any(axis=0)
        shared = np.cumsum(is_new) - 1
        for low, high in pairwise(cuts):
            x, force = self._samples(low, high, 3)
            far = (x / elements.length[which, None])[:, :, None]
            loads[:, [0, 3]] += ((1 - far) * force[:, :, [0, 3]]).sum(axis=1)
            loads[:, [6, 9]] += (far * force[:, :, [0, 3]]).sum(axis=1)
            for plane, freedoms, signs in zip(elements.planes, PLANE_FREEDOMS, PLANE_SIGNS, strict=True):
                deflection, rotation = (each[shared] for each in plane.shapes(which[is_new], x[is_new]))
                push, couple = force[:, :, freedoms[0], None], signs[1] * force[:, :, freedoms[1], None]
                loads[:, freedoms] += signs * (push * deflection + couple * rotation).sum(axis=1)
        return self._by_element(loads)

    @cached_property
    def station_forces(self) -> Array:
        """(elements, stations, 6, cases): the share of the loads that lie before each station."""
        forces = np.zeros((len(self._element), STATIONS, 6))
        for station, at in enumerate(self._elements.stations[self._element].T):
            x, force = self._samples(np.zeros_like(at), self._share_before(at), 2)
            arm = at[:, None] - x
            forces[:, station, :M2] = -force[:, :, :M2].sum(axis=1)
            forces[:, station, M3] = (force[:, :, 1] * arm - force[:, :, 5]).sum(axis=1)
            forces[:, station, M2] = (force[:, :, 2] * arm + force[:, :, 4]).sum(axis=1)
        return self._by_element(forces)

    def _share_before(self, x: Array) -> Array:
        passed = (x > self._start).astype(float)
        return np.divide(x - self._start, self._length, out=passed, where=self._length > 0).clip(0, 1)

    def _samples(self, low: Array, high: Array, count: int) -> tuple[Array, Array]:
        """Point loads that stand exactly for the part of each load between two shares of its length."""
        points, weights = _gauss(count)
        share = low[:, None] + (high - low)[:, None] * points
        force = self._first[:, None] + self._rise[:, None] * share[:, :, None]
        weight = (high - low)[:, None] * weights
        return self._start[:, None] + self._length[:, None] * share, force * weight[:, :, None]

    def _by_element(self, values: Array) -> Array:
        total = np.zeros((len(self._elements), self._cases, *values.shape[1:]))
        np.add.at(total, (self._element, self._case), values)
        return np.moveaxis(total, 1, -1)

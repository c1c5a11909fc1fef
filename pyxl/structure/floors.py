"""Storey results as linear maps of the diaphragms' movements.

A movement is a vector of ux, uy, rz for each diaphragm in turn. Every map has a column for each of these
masters, so it serves a static case, a mode and a step of a history alike, and a drift is always formed before
its peak. Directions are 0 for X and 1 for Y.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from pyxl.calc import Array, Indices
from pyxl.calc.units import Flags
from pyxl.structure.diaphragms import nearest_part
from pyxl.structure.masses import Masses
from pyxl.structure.model import Model

GROUND = -1


@dataclass(frozen=True, eq=False)
class Floors:
    """By storey: `heights`, and `elevations` above the seismic base.

    By diaphragm: `storeys`, `centres` (X and Y) and `bounds` (low and high, X and Y); `facades` are the
    bounds with the columns that pass beside it. Drift is measured over `links`: a diaphragm, and one that it
    stands on.
    """

    heights: Array
    elevations: Array
    storeys: Indices
    centres: Array
    bounds: Array
    facades: Array
    links: Indices
    roof: int

    @classmethod
    def of(cls, model: Model, masses: Masses) -> "Floors":
        building, storeys = model.building, np.array([part.storey for part in model.floors])
        bounds = shapely.bounds([part.plan for part in model.floors]).reshape(-1, 2, 2)
        facades, under, links = bounds.copy(), dict[int, int](), set()
        for member in sorted(
            (m for m in model.members if m.kind in ("column", "wall")), key=lambda m: m.storey
        ):
            foot, head = model.nodes_of(member)
            under[head] = model.floor_of.get(foot, under.get(foot, GROUND))
            if head in model.floor_of:
                links.add((model.floor_of[head], under[head]))
            else:
                own = facades[nearest_part(model.floors, member.storey, np.array([member.start]))[0]]
                own[:] = np.minimum(own[0], member.start), np.maximum(own[1], member.start)
        # Where only some columns pass a level, the others measure the same drift over a shorter height.
        level = np.append(storeys, -1)
        nearest = {own: max(level[b] for a, b in links if a == own) for own, _ in links}
        kept = sorted((own, below) for own, below in links if level[below] == nearest[own])
        elevations = (np.array(building.levels[1:]) - building.levels[building.seismic_base]).clip(min=0)
        roof = int(np.lexsort((masses.weight, storeys))[-1])
        return cls(
            np.diff(building.levels),
            elevations,
            storeys,
            masses.centre,
            bounds,
            facades,
            np.array(kept),
            roof,
        )

    def __len__(self) -> int:
        return len(self.heights)

    @property
    def sizes(self) -> Array:
        return self.bounds[:, 1] - self.bounds[:, 0]

    @property
    def link_storeys(self) -> Indices:
        return self.storeys[self.links[:, 0]]

    @property
    def standing_on(self) -> Flags:
        """(diaphragms, diaphragms): whether the first is the second, or stands on it at any remove."""
        under = np.eye(len(self.storeys), dtype=bool)
        for own, below in self.links:
            if below != GROUND:
                under[own] |= under[below]
        return under

    def _at(self, direction: int, which: Indices, points: Array) -> Array:
        """(rows, masters): the movement of a point of each of these diaphragms."""
        rows, arm = np.zeros((len(which), len(self.storeys) + 1, 3)), points - self.centres[which]
        rows[np.arange(len(which)), which, direction] = 1.0
        rows[np.arange(len(which)), which, 2] = arm[:, 0] if direction else -arm[:, 1]
        return rows[:, :GROUND].reshape(len(which), -1)

    def displacement(self, direction: int, points: Array | None = None) -> Array:
        """(diaphragms, masters), at one point of each; at the centres of mass if none is given."""
        return self._at(direction, np.arange(len(self.storeys)), self.centres if points is None else points)

    def _over_links(self, direction: int, upper: Array, lower: Array) -> Array:
        """(links, masters). A diaphragm that stands on one further down gets this storey's share."""
        own, below = self.links.T
        levels = np.cumsum(self.heights)[self.storeys]
        share = self.heights[self.link_storeys] / (levels[own] - np.append(levels, 0.0)[below])
        return share[:, None] * (self._at(direction, own, upper) - self._at(direction, below, lower))

    def drift(self, direction: int, points: Array | None = None) -> Array:
        """(links, masters), from one point of each diaphragm to the point plumb below it."""
        own, below = self.links.T
        at = (self.centres if points is None else points)[own]
        # A diaphragm that bridges two others is measured over each of them.
        bridges = (np.bincount(own)[own] > 1)[:, None]
        at = np.where(bridges, at.clip(self.bounds[below, 0], self.bounds[below, 1]), at)
        return self._over_links(direction, at, at)

    def centre_to_centre_drift(self, direction: int) -> Array:
        return self._over_links(direction, *self.centres[self.links.T])

    def edge_displacements(self, direction: int) -> Array:
        return np.array([self.displacement(direction, self.bounds[:, side]) for side in (0, 1)])

    def edge_drifts(self, direction: int) -> Array:
        return np.array([self.drift(direction, self.bounds[:, side]) for side in (0, 1)])

    def worst(self, values: Array) -> Array:
        """From a row for each diaphragm to one for each storey."""
        return _largest(values, self.storeys)

    def worst_drift(self, values: Array) -> Array:
        """From a row for each link to one for each storey."""
        return _largest(values, self.link_storeys)

    def total(self, values: Array) -> Array:
        """From a row for each diaphragm to their sum for each storey."""
        return np.add.reduceat(values, np.searchsorted(self.storeys, np.arange(len(self))))

    def shared(self, values: Array, weights: Array) -> Array:
        """From a value for each storey to its diaphragms' shares of it."""
        return (values / np.maximum(self.total(weights), 1e-12))[self.storeys] * weights

    def loads(self, direction: int, forces: Array, points: Array | None = None) -> Array:
        """From a force on each diaphragm to the loads on the masters."""
        return forces @ self.displacement(direction, points)

    def torques(self, moments: Array) -> Array:
        return np.kron(moments, [0.0, 0.0, 1.0])


def _largest(values: Array, storeys: Indices) -> Array:
    """In each storey the value of greatest magnitude, with its sign."""
    if len(storeys) == storeys[-1] + 1:
        return values
    starts = np.searchsorted(storeys, np.arange(storeys[-1] + 1))
    high, low = np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)
    return np.where(high >= -low, high, low)


def from_above(values: Array) -> Array:
    """For each storey, the sum over its own level and those above."""
    return np.cumsum(values[::-1], axis=0)[::-1]

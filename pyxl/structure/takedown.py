"""Takes a panel's area loads to its beams, walls and columns, each part to the support nearest to it.

On a closed panel that gives the usual triangles and trapezoids, which are found exactly. Any other panel is
cut into tiles. Force and moment both stay in balance. Loads are downward positive.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from pyxl.calc import Array
from pyxl.project.geometry import Point, first_hits, offsets
from pyxl.structure.panels import FloorPlan, Panel

_TILE = 0.25
_FEWEST_TILES, _MOST_TILES = 4, 48


@dataclass(frozen=True, eq=False)
class Shares:
    """Loads along supports, a row each, from `starts` to `ends` (rows, X and Y); at a column those are equal.

    `first` and `last` (rows, cases) are the intensities there times the loaded length. `levers` (rows, X and
    Y, cases) are the loads times their distance from the support: the moment that a cantilever brings along.
    """

    starts: Array
    ends: Array
    first: Array
    last: Array
    levers: Array

    @classmethod
    def even(cls, starts: Array, ends: Array, loads: Array) -> "Shares":
        return cls(starts, ends, loads, loads, np.zeros((len(loads), 2, loads.shape[1])))

    @classmethod
    def joined(cls, parts: Sequence["Shares"]) -> "Shares":
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))

    def times(self, loads: Array) -> "Shares":
        """From unit loads, a case each, to `loads` (unit cases, cases)."""
        return Shares(self.starts, self.ends, self.first @ loads, self.last @ loads, self.levers @ loads)

    def without_levers(self) -> "Shares":
        """As trusses carry eaves: the moment shifts load from one support to another, and twists no beam."""
        middles, weights = (self.starts + self.ends) / 2, np.abs(self.first + self.last).sum(axis=1) + 1e-12
        arms = middles - np.average(middles, axis=0, weights=weights)
        weighted = weights[:, None] * arms
        shift = weighted @ np.linalg.pinv(arms.T @ weighted, 1e-9) @ self.levers.sum(axis=0)
        return Shares(self.starts, self.ends, self.first + shift, self.last + shift, 0 * self.levers)


def take_down(plan: FloorPlan, panel: Panel, loads: Array) -> Shares:
    """`loads` are in kPa: (the plan's cells, cases)."""
    own = loads[list(panel.cells)]
    if panel.is_closed and (own == own[0]).all():
        return _by_nearest_side(panel).times(own[:1])
    return by_tiles(plan, panel).times(own)


@lru_cache(maxsize=4096)
def _by_nearest_side(panel: Panel) -> Shares:
    """For 1 kPa. A side's load rises and falls with the depth of the area that is nearest to it."""
    sides = list(pairwise([*panel.corners, panel.corners[0]]))
    rows = []
    for side in sides:
        area = panel.corners
        for other in sides:
            if other != side:
                area = _clipped(area, [offsets(at, other)[1] - offsets(at, side)[1] for at in area])
        size, (start, end) = math.dist(*side), np.array(side)
        depths: dict[float, float] = {}
        for along, depth in (offsets(at, side) for at in area):
            share = round(min(max(along / size, 0.0), 1.0), 7)
            depths[share] = max(depths.get(share, 0.0), depth)
        for a, b in pairwise(sorted(depths)):
            ends = (start + share * (end - start) for share in (a, b))
            rows.append([*np.concatenate(list(ends)), *(depths[share] * (b - a) * size for share in (a, b))])
    table = np.array(rows)
    # Corners that were typed a little off the beams make the two areas differ by a hair.
    table[:, 4:] *= 2 * panel.outline.area / table[:, 4:].sum()
    return Shares(table[:, :2], table[:, 2:4], table[:, 4:5], table[:, 5:], np.zeros((len(table), 2, 1)))


def _clipped(points: list[Point], margins: list[float]) -> list[Point]:
    """The part of a convex outline in which a linear function, given at its corners, is not negative."""
    kept = []
    for k, (point, margin) in enumerate(zip(points, margins, strict=True)):
        before, share = points[k - 1], margins[k - 1]
        if share * margin < 0:
            share /= share - margin
            kept.append(
                (before[0] + share * (point[0] - before[0]), before[1] + share * (point[1] - before[1]))
            )
        kept += [point] * (margin >= 0)
    return kept


def _divisions(length: float) -> int:
    return min(max(math.ceil(length / _TILE - 1e-4), _FEWEST_TILES), _MOST_TILES) if length else 1


def _tiles(plan: FloorPlan, panel: Panel) -> tuple[Array, Array, np.ndarray, float]:
    """Their centres, their areas, the panel's cell in which each lies, and the side of a whole one."""
    xs, ys = (np.linspace(low, high, _divisions(high - low) + 1) for low, high in panel.box.T)
    corners = np.stack(np.meshgrid(xs, ys), axis=-1) @ panel.axes
    rings = np.stack([corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]], axis=2)
    squares, cells = shapely.polygons(rings.reshape(-1, 4, 2)), plan.cells[list(panel.cells)]
    owner, square = shapely.STRtree(squares).query(cells, "intersects")
    tiles = squares[square]
    cut = ~shapely.contains(cells[owner], tiles)
    tiles[cut] = shapely.intersection(tiles[cut], cells[owner[cut]])
    real = shapely.area(tiles) > 1e-10
    centres = shapely.get_coordinates(shapely.centroid(tiles[real]))
    return centres, shapely.area(tiles[real]), owner[real], math.sqrt(shapely.area(squares[0]))


@lru_cache(maxsize=1024)
def by_tiles(plan: FloorPlan, panel: Panel) -> Shares:
    """For 1 kPa on each of the panel's cells in turn. Each support is cut into bins that take the tiles."""
    starts, ends = np.array([*panel.sides, *((at, at) for at in panel.props)]).transpose(1, 0, 2)
    runs = ends - starts
    lengths = np.linalg.norm(runs, axis=1)
    counts = np.array([_divisions(each) for each in lengths])
    first_bin, owner = np.cumsum(counts) - counts, np.repeat(np.arange(len(runs)), counts)
    steps = runs[owner] / counts[owner, None]
    points = starts[owner] + steps * (np.arange(counts.sum()) - first_bin[owner] + 0.5)[:, None]
    tiles, areas, cells, size = _tiles(plan, panel)
    along = (np.einsum("tsk,sk->ts", tiles[:, None] - starts, runs) / np.maximum(lengths, 1e-9) ** 2).clip(
        0, 1
    )
    away = tiles[:, None] - starts - along[..., None] * runs
    distances = np.linalg.norm(away, axis=-1)
    # A tile that the line of equal distance crosses is divided, not given whole.
    farther = ((distances - distances.min(axis=1, keepdims=True)) / size).round(6).clip(0, 1)
    weights = (1 - farther) / (1 + farther)
    tile, support = np.nonzero(weights)
    area = (areas / weights.sum(axis=1))[tile] * weights[tile, support]
    # A tile spans when there is another support beyond it, seen from its own.
    outward = away[tile, support] / np.maximum(distances[tile, support], 1e-9)[:, None]
    reach = float(np.linalg.norm(np.diff(panel.box, axis=0)))
    hit = first_hits(tiles[tile], outward, np.array([*panel.sides, *panel.free]), reach)[1]
    spans, cell = (hit >= 0) & (hit < len(panel.sides)), cells[tile]
    force, lever = np.zeros((len(points), len(panel.cells))), np.zeros((len(points), len(panel.cells), 2))
    spanning, unbalanced = np.zeros(len(points)), np.zeros((len(panel.cells), 2))
    # Between the two nearest bins, so that a mirrored panel gives mirrored loads.
    place = (along[tile, support] * counts[support] - 0.5).clip(0, counts[support] - 1)
    for rank, share in ((np.floor(place), 1 - place % 1), (np.ceil(place), place % 1)):
        bins, part = first_bin[support] + rank.astype(int), area * share
        moment = part[:, None] * (tiles[tile] - points[bins])
        np.add.at(force, (bins, cell), part)
        np.add.at(lever, (bins[~spans], cell[~spans]), moment[~spans])
        np.add.at(spanning, bins[spans], part[spans])
        np.add.at(unbalanced, cell[spans], moment[spans])
    levers = lever.transpose(0, 2, 1)
    if spanning.any():
        # The lever rule: shift load between the supports of the spanning part until its moment is met.
        spanning /= spanning.sum()
        arms = points - spanning @ points
        shift = (
            (spanning[:, None] * arms)
            @ np.linalg.pinv(arms.T @ (spanning[:, None] * arms), 1e-9)
            @ unbalanced.T
        )
        force += shift
        levers = levers + spanning[:, None, None] * (unbalanced.T - arms.T @ shift)
    return Shares(points - steps / 2, points + steps / 2, force, force, levers)

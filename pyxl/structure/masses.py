"""Weights gathered diaphragm by diaphragm, each where it lies."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pyxl.calc import GRAVITY, Array
from pyxl.project.geometry import length, middle
from pyxl.structure.diaphragms import nearest_part
from pyxl.structure.members import Member
from pyxl.structure.model import Model


@dataclass(frozen=True, eq=False)
class Spread:
    """Parts of a plan, a row each: its size, its centre, and the square of its radius of gyration."""

    sizes: Array
    centres: Array
    gyrations: Array


@dataclass(frozen=True, eq=False)
class Weight:
    """`unit` kN on each unit of a spread's size. Level 0 is the foundation, which does not move."""

    kind: str
    level: int
    spread: Spread
    unit: float = 1.0

    @property
    def total(self) -> float:
        return self.unit * float(self.spread.sizes.sum())


@dataclass(frozen=True, eq=False)
class Masses:
    """By diaphragm. `weight` is the seismic weight, and so is nil at the seismic base and below it.

    `gyration` is the radius about its own `centre`. `by_kind` is by level, from the foundation up.
    """

    weight: Array
    centre: Array
    gyration: Array
    by_kind: dict[str, Array]

    @property
    def mass(self) -> Array:
        return self.weight / GRAVITY

    @property
    def inertia(self) -> Array:
        return self.mass * self.gyration**2


def member_weights(model: Model, kept: Mapping[Member, float]) -> Iterator[Weight]:
    """A beam belongs to its level; of what stands in a storey, half goes to each end."""
    rows: dict[tuple[str, int], list[tuple[float, ...]]] = defaultdict(list)
    for member in model.members:
        storey, kind, run = member.storey, member.kind, length(member.segment)
        weight = member.section.weight_per_length * kept.get(member, 1.0)
        height = model.building.storeys[storey].height
        if kind == "beam":
            rows[kind, storey + 1].append((weight * run, *middle(member.segment), run**2 / 12))
        elif kind == "brace":
            for end, at in enumerate((member.start, member.end)):
                rows[kind, storey + end].append((weight * float(np.hypot(run, height)) / 2, *at, 0.0))
        else:
            for end in (0, 1):
                for level, share in _levels_holding(model, member, end):
                    rows[kind, level].append(
                        (share * weight * height / 2, *middle(member.segment), run**2 / 12)
                    )
    for (name, level), own in rows.items():
        table = np.array(own)
        yield Weight(name, level, Spread(table[:, 0], table[:, 1:3], table[:, 3]))


def _levels_holding(model: Model, member: Member, end: int) -> list[tuple[int, float]]:
    """The level at a member's end; for a column that passes a mezzanine by, those under and over it."""
    level, storeys = member.storey + end, model.building.storeys
    if level and storeys[level - 1].kind == "mezzanine" and model.nodes_of(member)[end] not in model.floor_of:
        under, over = storeys[level - 1].height, storeys[level].height
        return [(level - 1, over / (under + over)), (level + 1, under / (under + over))]
    return [(level, 1.0)]


def gather(model: Model, weights: Iterable[Weight]) -> Masses:
    by_kind: dict[str, Array] = {}
    sums, origin = np.zeros((len(model.floors), 4)), model.frame.nodes[0, :2]
    for each in weights:
        by_kind.setdefault(each.kind, np.zeros(len(model.building.levels)))[each.level] += each.total
        if each.level and each.total:
            arms, weight = each.spread.centres - origin, each.unit * each.spread.sizes
            terms = np.column_stack([np.ones(len(arms)), arms, (arms**2).sum(axis=1) + each.spread.gyrations])
            np.add.at(
                sums, nearest_part(model.floors, each.level - 1, each.spread.centres), weight[:, None] * terms
            )
    means = sums[:, 1:] / np.maximum(sums[:, :1], 1e-12)
    gyration = np.sqrt((means[:, 2] - (means[:, :2] ** 2).sum(axis=1)).clip(min=0))
    shaken = [part.storey >= model.building.seismic_base for part in model.floors]
    return Masses(sums[:, 0] * shaken, means[:, :2] + origin, gyration, by_kind)

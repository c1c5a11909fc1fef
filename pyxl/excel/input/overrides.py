"""Lays rows over one another: a later row overrides an earlier one where they meet, and a dash removes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Generic, TypeVar

import shapely
from shapely import Geometry

from pyxl.project.geometry import Point, Segment, ordered, polygons, split
from pyxl.wording.problems import Place

Item = TypeVar("Item")
Where = TypeVar("Where")


@dataclass(frozen=True)
class Placing(Generic[Item, Where]):
    """One row in one storey. `make` takes the item's storey, place and geometry; it is None for a dash."""

    storey: int
    where: Where
    make: Callable[..., Item] | None
    place: Place | None


def _by_storey(placings: Iterable[Placing[Item, Where]]) -> list[list[Placing[Item, Where]]]:
    storeys: dict[int, list[Placing[Item, Where]]] = {}
    for each in placings:
        storeys.setdefault(each.storey, []).append(each)
    return [storeys[storey] for storey in sorted(storeys)]


def at_points(placings: Iterable[Placing[Item, Sequence[Point]]]) -> tuple[Item, ...]:
    last = {(each.storey, at): each for each in placings for at in each.where}
    return tuple(
        each.make(storey=storey, at=at, place=each.place)
        for (storey, at), each in sorted(last.items())
        if each.make
    )


def along_lines(
    placings: Iterable[Placing[Item, Sequence[Segment]]], whole: bool = False
) -> tuple[Item, ...]:
    """Unless they stay `whole`, segments are cut wherever they meet, so that part of one can be
    overridden."""
    items, cut = [], cache(split)
    for own in _by_storey(placings):
        owners = [(each, segment) for each in own for segment in each.where]
        segments = tuple(segment for _, segment in owners)
        last = {
            ordered(*piece): each
            for (each, _), chain in zip(owners, segments if whole else cut(segments), strict=True)
            for piece in pairwise(chain)
        }
        items += [
            each.make(storey=each.storey, start=start, end=end, place=each.place)
            for (start, end), each in sorted(last.items())
            if each.make
        ]
    return tuple(items)


def over_areas(placings: Iterable[Placing[Item, Geometry]]) -> tuple[Item, ...]:
    items: list[Item] = []
    for own in _by_storey(placings):
        areas = [each.where for each in own]
        tree = shapely.STRtree(areas)
        for index, each in enumerate(own):
            later = [areas[k] for k in tree.query(each.where) if k > index]
            left = shapely.difference(each.where, shapely.union_all(later)) if later else each.where
            if each.make:
                items += [
                    each.make(storey=each.storey, outline=part, place=each.place) for part in polygons(left)
                ]
    return tuple(items)

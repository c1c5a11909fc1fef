"""Walls and slabs that were traced to a member's face, where the model needs its centre line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely import Polygon

from pyxl.excel.input.reader import Row
from pyxl.project.building import Building, Column, Wall
from pyxl.project.geometry import (
    TOUCHING,
    Point,
    Segment,
    cross,
    direction,
    length,
    lies_on,
    middle,
    offsets,
)

# Half of the widest ordinary beam, in m. A slab may well end within a wider strip.
_WIDEST_GAP = 0.35


def into_columns(wall: Wall, columns: Sequence[Column], walls: Sequence[Wall]) -> Wall:
    """A wall that was drawn to a column's face is cast into it, and so runs on to its centre."""
    ends = list(wall.segment)
    joined = {at for each in walls if each is not wall and each.storey == wall.storey for at in each.segment}
    for column in (
        each for each in columns if each.storey == wall.storey and not lies_on(each.at, wall.segment)
    ):
        if abs(offsets(column.at, wall.segment)[1]) <= TOUCHING:
            reach = column.section.reach(direction(wall.segment), column.angle) + TOUCHING
            ends = [column.at if at not in joined and length((at, column.at)) <= reach else at for at in ends]
    return wall if ends[0] == ends[1] else replace(wall, start=ends[0], end=ends[1])


def refuse_short_edges(rows: Sequence[Row], building: Building) -> None:
    """An outline that was traced along a beam's face would leave that beam without the slab's load."""
    for row in rows:
        for slab in (each for each in building.slabs if each.place == row.place):
            widths = {
                each.segment: each.section.width for each in building.beams if each.storey == slab.storey
            }
            widths |= {each.segment: each.thickness for each in building.walls if each.storey == slab.storey}
            covered = [
                each.outline for each in (*building.slabs, *building.stairs) if each.storey == slab.storey
            ]
            for at, gap in _gaps(slab.outline, widths):
                if row.sound and not shapely.dwithin(covered, shapely.Point(at), TOUCHING).any():
                    row.refuse("points", "short_of_beam", at=building.grid.name(at), gap=1000 * gap)


def _gaps(outline: Polygon, widths: Mapping[Segment, float]) -> Iterator[tuple[Point, float]]:
    """For each edge that runs within the width of a member but off its centre line: a point there, and how
    far."""
    lines = list(widths)
    edges = [edge for edge in pairwise(outline.exterior.coords) if length(edge) > 2 * _WIDEST_GAP]
    if not (lines and edges):
        return
    middles = shapely.points([middle(each) for each in edges])
    for k, near in shapely.STRtree(shapely.linestrings(lines)).query(middles, "dwithin", _WIDEST_GAP).T:
        line, (x, y) = lines[near], middle(edges[k])
        (dx, dy), aside = direction(line), offsets((x, y), line)[1]
        if (
            abs(cross(direction(edges[k]), (dx, dy))) < 0.05
            and TOUCHING < abs(aside) <= widths[line] / 2 + TOUCHING
        ):
            yield (x + aside * dy, y - aside * dx), abs(aside)

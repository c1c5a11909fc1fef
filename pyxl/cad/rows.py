"""A fitted plan as rows of the workbook: from and to along a grid line, and by points elsewhere."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import shapely

from pyxl.cad.fitting import Fitted, FittedColumn
from pyxl.cad.grids import PlanGrid
from pyxl.project.geometry import TOUCHING, Point

Row = dict[str, str | float | None]


def workbook_rows(fitted: Fitted) -> dict[str, list[Row]]:
    """By sheet. Coordinates start at the first grid's origin, or without a grid at the south-west corner."""
    names = fitted.point_names()
    first = next((each.origin for each in fitted.grids), None)
    west, south = first or (min((at[axis] for at in names), default=0.0) for axis in (0, 1))

    def point(name: str, at: Point, angle: float = 0.0) -> Row:
        x, y = round(at[0] - west, 3) + 0.0, round(at[1] - south, 3) + 0.0
        return {"name": name, "x": x, "y": y, "angle": round(angle, 3) or None}

    origins = {grid: f"O{k + 1}" for k, grid in enumerate(fitted.grids) if k or grid.angle}
    return {
        "grid": [row for grid in fitted.grids for row in _grid_rows(grid, origins.get(grid))],
        "points": [
            *(point(name, grid.origin, grid.angle) for grid, name in origins.items()),
            *(point(name, at) for at, name in names.items() if "/" not in name),
        ],
        "sections": [{"name": name, "size": size} for name, size in sorted(fitted.sections.items())],
        "columns": [_column_row(fitted, each, names) for each in fitted.columns],
        "beams": [
            {"section": each.section, **_place(fitted, each.path, names, True)} for each in fitted.beams
        ],
        "walls": [{"thickness": each.thickness, **_place(fitted, each.path, names)} for each in fitted.walls],
    }


def _grid_rows(grid: PlanGrid, from_point: str | None) -> Iterator[Row]:
    for axis, lines in enumerate(grid.lines):
        skews = [grid.skew(axis, each) for each in lines]
        if grid.centre and not axis:
            # The workbook orders rays by their falling angle, which must not wrap round.
            skews = [skews[0] - (skews[0] - each) % 360 for each in skews]
            skews = [each + 360 * (skews[-1] < -360) for each in skews]
        for line, skew in zip(lines, skews, strict=True):
            yield {
                "axis": "ring" if line.radius else "xy"[axis],
                "name": line.name,
                "position": round(grid.position(axis, line, grid.origin), 3) + 0.0,
                "line_kind": None if line.main else "secondary",
                "line_angle": round(skew, 3) or None,
                "from_point": from_point,
            }


def _column_row(fitted: Fitted, column: FittedColumn, names: Mapping[Point, str]) -> Row:
    # Left blank, a column would turn with its grid.
    angle, turned = round(column.post.angle, 1), any(each.angle or each.centre for each in fitted.grids)
    row: Row = {"section": column.section, "angle": angle if angle or turned else None}
    for each in fitted.crossings(column.at):
        return row | {"x_from": each.x.name, "y_from": each.y.name}
    return row | {"points": names[column.at]}


def _place(fitted: Fitted, path: Sequence[Point], names: Mapping[Point, str], directed: bool = False) -> Row:
    """`directed`: the sheet has a field for the direction."""
    for start, end in product(fitted.crossings(path[0]), fitted.crossings(path[-1])):
        if start.y is end.y:
            axis, own, ends = 0, start.y, (start.x, end.x)
        elif start.x is end.x:
            axis, own, ends = 1, start.x, (start.y, end.y)
        else:
            continue
        low, high = sorted(map(start.grid.lines[axis].index, ends))
        passed = start.grid.lines[axis][low : high + 1]
        # Along a ring, the row would turn at every ray.
        followed = shapely.LineString([own.crossing(each) for each in passed]) if low < high else None
        if followed and followed.hausdorff_distance(shapely.LineString(path)) < TOUCHING:
            along, across = ("xy", "yx")[axis]
            row: Row = {
                f"{across}_from": own.name,
                f"{along}_from": passed[0].name,
                f"{along}_to": passed[-1].name,
            }
            return row | ({"direction": along} if directed else {})
    return {"points": "; ".join(names[at] for at in path)}

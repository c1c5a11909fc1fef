"""The axes of the analysis follow the building's frames, however its coordinates were set out."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import shapely

from pyxl.project.building import Building, Column, OnArea, OnLine
from pyxl.project.geometry import PARALLEL, Point, main_angle, ordered, rotated
from pyxl.project.project import Project
from pyxl.project.reinforcement import Selection

Item = TypeVar("Item")


def frame_angle(building: Building) -> float:
    """The turn, in degrees, of the two directions in which most of the beams, walls and braces run."""
    angle = main_angle(each.segment for each in (*building.beams, *building.walls, *building.braces))
    return angle if abs(angle) > PARALLEL / 100 else 0.0


def on_axes(project: Project, angle: float) -> Project:
    """The project in axes that are turned anticlockwise by `angle` degrees."""
    if not angle:
        return project
    turned = transformed(project, lambda point: rotated(point, -angle), lambda own: own - angle)
    grid = replace(turned.building.grid, turn=project.building.grid.turn + angle)
    return replace(
        turned,
        building=replace(turned.building, grid=grid),
        variants=tuple(replace(each, project=on_axes(each.project, angle)) for each in project.variants),
    )


def transformed(project: Project, move: Callable[[Point], Point], turn: Callable[[float], float]) -> Project:
    """With every point of the plan moved, and every column's angle changed by `turn`."""

    def shape(geometry: Any) -> Any:
        return shapely.transform(
            geometry, lambda points: np.reshape([move(each) for each in points], (-1, 2))
        )

    def item(each: Any) -> Any:
        if isinstance(each, Column):
            return replace(each, at=move(each.at), angle=turn(each.angle))
        if isinstance(each, OnLine):
            start, end = ordered(move(each.start), move(each.end))
            return replace(each, start=start, end=end)
        if isinstance(each, OnArea):
            return replace(each, outline=shape(each.outline))
        if isinstance(selection := getattr(each, "selection", None), Selection):
            return replace(each, selection=replace(selection, region=shape(selection.region)))
        return replace(each, footprint=shape(each.footprint)) if hasattr(each, "footprint") else each

    def owner(record: Item) -> Item:
        lists = {name: each for name, each in vars(record).items() if isinstance(each, tuple)}
        lists.pop("levels", None)
        return replace(record, **{name: tuple(map(item, each)) for name, each in lists.items()})  # type: ignore[type-var]

    grid = project.building.grid
    grid = replace(
        grid,
        lines=tuple(replace(each, path=tuple(map(move, each.path))) for each in grid.lines),
        points=tuple(replace(each, at=move(each.at)) for each in grid.points),
    )
    return replace(
        project,
        building=replace(owner(project.building), grid=grid),
        loads=owner(project.loads),
        reinforcement=owner(project.reinforcement),
        strengthening=owner(project.strengthening),
    )

"""One plan out of a drawing: in metres, turned to its main grid, with its columns, beams and walls."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from pyxl.cad.entities import Contents, DrawnOutline, DrawnText, read_contents
from pyxl.cad.shapes import SKEW, DrawnRun, Post, clusters, loops, members_of, post_of, straight_edges
from pyxl.calc import Array
from pyxl.project.geometry import Point, point_at
from pyxl.wording.problems import InputError, Problem, problem

UNITS = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_COLUMN_SIZES, _LONGEST_SPAN = (0.14, 2.5), 15.0
# The share of a plan's lines that must follow one pair of axes for the plan to be turned to them.
_PREVAILING = 0.4


@dataclass(frozen=True)
class Remark:
    """A place where something was left out or moved. `reason` is the key of its sentence."""

    reason: str
    at: Point


@dataclass(frozen=True, eq=False)
class Survey:
    """`axes` are what the grid's layers hold. `back` gives the drawing's own coordinates."""

    posts: list[Post]
    beams: list[DrawnRun]
    walls: list[DrawnRun]
    axes: list[DrawnOutline]
    texts: list[DrawnText]
    remarks: list[Remark]
    notes: list[Problem]
    back: Array


def survey(file: Path, layers: Mapping[str, Sequence[str]], unit: str | None) -> Survey:
    contents, notes = read_contents(file, layers), list[Problem]()
    outlines = loops(contents.outlines["column"])
    if not outlines and not contents.outlines["wall"]:
        raise InputError([problem("plan.no_columns", file=file.name, known=contents.layers[:30] or ["0"])])
    size, turn = UNITS[unit or _unit(contents, outlines, notes)], _turn(contents)
    matrix = size * np.array([[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]])
    moved = {
        role: [replace(each, points=each.points @ matrix, width=size * each.width) for each in own]
        for role, own in contents.outlines.items()
    }
    posts, remarks = _posts([each @ matrix for each in outlines])
    runs = {role: list(members_of(straight_edges(moved[role]))) for role in ("beam", "wall")}
    remarks += [
        Remark(f"curved_{role}", point_at(*each.points[sorted(each.curved)[len(each.curved) // 2]]))
        for role in runs
        for each in moved[role]
        if each.curved
    ]
    marks = [each.centre for each in posts] + [
        at for own in runs.values() for run in own for at in run.segment
    ]
    if not marks:
        raise InputError([problem("plan.no_columns", file=file.name, known=contents.layers[:30])])
    low, high = _largest_plan(np.array(marks), len(posts), notes)
    plan = shapely.box(low[0], low[1], high[0], high[1])
    beams, walls = (
        [run for run in runs[role] if plan.intersects(shapely.LineString(run.segment))] for role in runs
    )
    return Survey(
        [each for each in posts if plan.intersects(shapely.Point(each.centre))],
        beams,
        walls,
        [each for each in moved["grid"] if plan.intersects(shapely.LineString(each.points))],
        [DrawnText(each.text, point_at(*(each.at @ matrix))) for each in contents.texts if each.text],
        [each for each in remarks if plan.intersects(shapely.Point(each.at))],
        notes,
        np.linalg.inv(matrix),
    )


def _posts(outlines: Sequence[Array]) -> tuple[list[Post], list[Remark]]:
    """The columns, and the other shapes of their layer that lie outside them."""
    posts, odd = list[Post](), list[Point]()
    for points in outlines:
        post = post_of(points)
        if post is None or not _COLUMN_SIZES[0] <= min(post.width, post.depth) <= _COLUMN_SIZES[1]:
            odd.append(point_at(*points.mean(axis=0)))
        else:
            posts.append(post)
    posts = _distinct(posts)
    return posts, [Remark("odd_column", at) for at in odd if all(post.distance(at) for post in posts)]


def _unit(contents: Contents, columns: list[Array], notes: list[Problem]) -> str:
    """The file's own, unless that makes its columns absurd: many drawings keep a template's setting."""
    stated = _INSUNITS.get(contents.units)
    usual = float(
        np.median(
            [
                np.ptp(each, axis=0).min()
                for each in columns or [each.points for each in contents.outlines["wall"]]
            ]
        )
    )
    if stated and (not columns or _COLUMN_SIZES[0] <= usual * UNITS[stated] <= 1.7):
        return stated
    guessed = min(("mm", "cm", "m"), key=lambda each: abs(math.log(max(usual, 1e-9) * UNITS[each] / 0.45)))
    notes.append(problem("plan.unit", unit=guessed))
    return guessed


def _turn(contents: Contents) -> float:
    """In radians: of the axes that most of the grid follows, or failing a grid the beams and walls.

    A plan stays as it lies if much of it follows the drawing's own axes, or if no direction prevails.
    """
    grid = straight_edges([each for each in contents.outlines["grid"] if len(each.points) == 2])
    edges = grid or straight_edges([*contents.outlines["beam"], *contents.outlines["wall"]])
    if not edges:
        return 0.0
    lengths = np.array([each.length for each in edges])
    turns = np.array([math.atan2(each.way[1], each.way[0]) for each in edges])
    turns = (turns + math.pi / 4) % (math.pi / 2) - math.pi / 4

    def following(turn: float) -> Array:
        return np.where(np.abs(np.sin(2 * (turns - turn))) <= 2 * SKEW, lengths, 0.0)

    best = max(map(following, np.unique(turns.round(3))), key=np.sum)
    if following(0.0).sum() >= best.sum() / 3:
        best = following(0.0) * bool(grid)
    return float(turns[best.argmax()]) if best.sum() > _PREVAILING * lengths.sum() else 0.0


def _distinct(posts: list[Post]) -> list[Post]:
    """A column is often drawn twice: an outline and its hatch, or its ties."""
    if not posts:
        return []
    groups = clusters(np.array([each.centre for each in posts]), _COLUMN_SIZES[0])
    return [
        max((posts[k] for k in np.flatnonzero(groups == each)), key=lambda post: post.width * post.depth)
        for each in np.unique(groups)
    ]


def _largest_plan(points: Array, posts: int, notes: list[Problem]) -> tuple[Array, Array]:
    """The corners of the plan with most columns, which are the first `posts` of the points."""
    groups = clusters(points, _LONGEST_SPAN)
    counts = np.bincount(groups[: posts or None])
    own = points[groups == counts.argmax()]
    if groups.max():
        notes.append(
            problem(
                "plan.several",
                count=int(groups.max()) + 1,
                taken=int(counts.max()) if posts else 0,
                total=posts,
            )
        )
    return own.min(axis=0) - _LONGEST_SPAN / 3, own.max(axis=0) + _LONGEST_SPAN / 3

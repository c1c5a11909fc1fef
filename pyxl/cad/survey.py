"""One plan out of a drawing: in metres, squared to its grid, with its columns, beams and walls."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from pyxl.cad.entities import Contents, read_contents
from pyxl.cad.shapes import DrawnRun, Post, clusters, loops, members_of, post_of, segments
from pyxl.calc import Array
from pyxl.wording.problems import InputError, Problem, problem

UNITS = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_COLUMN_SIZES, _LONGEST_SPAN = (0.14, 2.5), 15.0


@dataclass(frozen=True, eq=False)
class Survey:
    """`left` are the points of what was not used, with why. `back` gives the drawing's own coordinates."""

    posts: list[Post]
    beams: list[DrawnRun]
    walls: list[DrawnRun]
    axes: list[tuple[DrawnRun, bool]]
    texts: list[tuple[str, Array]]
    left: list[tuple[str, Array]]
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
    posts, left = list[Post](), list[tuple[str, Array]]()
    for points in (each @ matrix for each in outlines):
        post = post_of(points)
        if post is None or not _COLUMN_SIZES[0] <= min(post.width, post.depth) <= _COLUMN_SIZES[1]:
            left.append(("odd_column", points.mean(axis=0)))
        else:
            posts.append(post)
    posts = _distinct(posts)
    left = [
        each
        for each in left
        if not any(np.abs(each[1] - post.centre).max() < post.width / 2 for post in posts)
    ]
    runs = {}
    for role in ("beam", "wall"):
        edges, skewed = segments(moved[role])
        runs[role] = list(members_of(edges))
        left += [(f"skew_{role}", point) for point in skewed]
    marks = [each.centre for each in posts] + [
        run.point(at) for own in runs.values() for run in own for at in (run.start, run.end)
    ]
    if not marks:
        raise InputError([problem("plan.no_columns", file=file.name, known=contents.layers[:30])])
    low, high = _largest_plan(np.array(marks), len(posts), notes)

    def inside(point: Array) -> bool:
        return bool((low <= point).all() and (point <= high).all())

    def crosses(run: DrawnRun) -> bool:
        return inside(run.point(float(np.clip((low + high)[run.axis] / 2, run.start, run.end))))

    axes = [
        (run, not any(word in each.layer.casefold() for word in ("secondary", "anak")))
        for each in moved["grid"]
        if not each.closed
        for run in segments([each])[0]
        if run.end - run.start > 1 and crosses(run)
    ]
    beams, walls = ([run for run in runs[role] if crosses(run)] for role in ("beam", "wall"))
    texts: list[tuple[str, Array]] = [(text, at @ matrix) for text, at in contents.texts if text]
    return Survey(
        [each for each in posts if inside(each.centre)],
        beams,
        walls,
        axes,
        texts,
        [each for each in left if inside(each[1])],
        notes,
        np.linalg.inv(matrix),
    )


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
    """Of the longest grid line from the nearest axis."""
    steps = [each.points[-1] - each.points[0] for each in contents.outlines["grid"] if len(each.points) == 2]
    dx, dy = max(steps, key=lambda each: float(np.hypot(*each)), default=(1.0, 0.0))
    return (math.atan2(dy, dx) + math.pi / 4) % (math.pi / 2) - math.pi / 4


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

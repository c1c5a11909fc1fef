"""Puts the columns on the grids, and finds the line that each beam and wall follows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from pyxl.cad.grids import SAME_LINE, Line, PlanGrid
from pyxl.cad.shapes import SLIP, DrawnRun, Post, parallel, square
from pyxl.cad.survey import Remark, Survey
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Point

# In m, for a member that is drawn as one line.
USUAL_WIDTH = 0.3


@dataclass(frozen=True, eq=False)
class PlacedPost:
    post: Post
    at: Point


@dataclass(frozen=True, eq=False)
class Course:
    """The `line` that a run follows, and the columns that it meets, in order from its start.

    Where that is a line of a `grid`, lines of the axis `across` cross it.
    """

    run: DrawnRun
    line: Line
    posts: list[PlacedPost]
    grid: PlanGrid | None = None
    across: int = 0


def _meets(run: DrawnRun, post: Post) -> bool:
    """Whether a run passes through a column or stops at its face, which may cut it on a slant."""
    (dx, dy), (along, aside) = run.way, geometry.offsets(post.centre, run.segment)
    slant = abs(geometry.cross(run.way, post.way) * geometry.dot(run.way, post.way))
    slack = SLIP + (run.width or 0.0) * slant
    return abs(aside) <= post.half_extent((-dy, dx)) + TOUCHING and (
        0 <= along <= run.length or min(map(post.distance, run.segment)) <= slack
    )


def _meetings(runs: Sequence[DrawnRun], posts: Sequence[Post]) -> list[tuple[int, int]]:
    """Pairs of indices, of a run and of a column that it meets."""
    if not (runs and posts):
        return []
    tree = shapely.STRtree(shapely.points([each.centre for each in posts]))
    reach = max(max(each.width, each.depth) for each in posts) + 0.5
    near = tree.query(shapely.linestrings([each.segment for each in runs]), "dwithin", reach)
    return [(run, post) for run, post in near.T.tolist() if _meets(runs[run], posts[post])]


def _nearest_first(grids: Sequence[PlanGrid], point: Point) -> list[PlanGrid]:
    return sorted(grids, key=lambda each: each.extent.distance(shapely.Point(point)))


def place_posts(found: Survey, grids: Sequence[PlanGrid], remarks: list[Remark]) -> list[PlacedPost]:
    """From west to east. Columns that stand square to a grid give it the lines that they lack."""
    posts = sorted(found.posts, key=lambda each: (round(each.centre[0], 1), round(each.centre[1], 1)))
    runs, ways = [*found.walls, *found.beams], [list[Point]() for _ in posts]
    for run, k in _meetings(runs, posts):
        ways[k].append(runs[run].way)
    main = not any(grid.drawn for grid in grids)
    on_grid = [
        _on_drawn_crossing(post, grids) or _on_new_lines(post, own, posts, grids, main)
        for post, own in zip(posts, ways, strict=True)
    ]
    placed, taken = [], geometry.Snapper(reach=SAME_LINE - TOUCHING)
    for post, own, crossing in zip(posts, ways, on_grid, strict=True):
        at = crossing or _beside_grid(post, own, grids)
        if taken.find(at):
            remarks.append(Remark("crowded", post.centre))
            continue
        if math.dist(post.centre, at) > SLIP:
            remarks.append(Remark("moved", post.centre))
        placed.append(PlacedPost(post, taken.add(at)))
    return placed


def _reach(post: Post) -> float:
    return max(min(post.width, post.depth) / 2, SAME_LINE)


def _on_drawn_crossing(post: Post, grids: Sequence[PlanGrid]) -> Point | None:
    near = (grid.crossing_near(post.centre, _reach(post)) for grid in grids)
    drawn = [each.at for each in near if each and each.x.drawn and each.y.drawn]
    return min(drawn, key=lambda at: round(math.dist(at, post.centre), 3), default=None)


def _on_new_lines(
    post: Post, ways: Sequence[Point], posts: Sequence[Post], grids: Sequence[PlanGrid], main: bool
) -> Point | None:
    """None for a column that is skewed, or that would have two new lines to itself.

    `ways` are the directions of the members that meet it.
    """
    for grid in _nearest_first(grids, post.centre):
        own = [*ways, *[post.way] * (not post.round)]
        if grid.centre or not all(square(way, grid.way(0)) for way in own):
            continue
        fresh = [Line(post.centre, grid.way(axis)) for axis in (0, 1)]
        if (
            ways
            or any(grid.nearest(axis, post.centre, _reach(post)) for axis in (0, 1))
            or any(
                line.distance(each.centre) <= SAME_LINE
                for line in fresh
                for each in posts
                if each is not post
            )
        ):
            x, y = (grid.line_at(axis, post.centre, _reach(post), main) for axis in (0, 1))
            return x.crossing(y) if x and y else None
    return None


def _beside_grid(post: Post, ways: Sequence[Point], grids: Sequence[PlanGrid]) -> Point:
    """Where it is drawn, unless its members follow grid lines through it."""
    for grid in _nearest_first(grids, post.centre):
        x, y = (
            next(filter(None, (grid.nearest(axis, post.centre, _reach(post), way) for way in ways)), None)
            for axis in (0, 1)
        )
        if line := x or y:
            return x.crossing(y) if x and y else line.foot(post.centre)
    return post.centre


def courses(runs: Sequence[DrawnRun], posts: Sequence[PlacedPost], grids: Sequence[PlanGrid]) -> list[Course]:
    """Off the grids, a run follows its columns, or the line of a run that it continues or lies under."""
    met = [list[PlacedPost]() for _ in runs]
    for k, post in _meetings(runs, [each.post for each in posts]):
        met[k].append(posts[post])
    for run, own in zip(runs, met, strict=True):
        own.sort(key=lambda each: geometry.dot(each.at, run.way))
    found = {k: course for k, run in enumerate(runs) if (course := _on_grid(run, met[k], grids))}
    free: list[Course] = []
    for k in sorted(set(range(len(runs))) - set(found), key=lambda k: (-len(met[k]), -runs[k].length, k)):
        found[k] = Course(runs[k], _own_line(runs[k], met[k], free), met[k])
        free.append(found[k])
    return [found[k] for k in range(len(runs))]


def _aside(run: DrawnRun) -> float:
    """How far a run may move sideways onto a line."""
    return max((run.width or USUAL_WIDTH) / 2 + SLIP, SAME_LINE)


def _on_grid(run: DrawnRun, posts: list[PlacedPost], grids: Sequence[PlanGrid]) -> Course | None:
    """A run that is flush with its columns' faces goes to their line, however far that is."""
    grids = _nearest_first(grids, run.middle)
    through, reach = (posts[0].at, TOUCHING) if posts else (run.middle, _aside(run))
    for at, within in ((through, reach), (run.middle, _aside(run))):
        for grid in grids:
            for axis in (0, 1):
                line = grid.nearest(axis, at, within, run.way)
                if line and (at == run.middle or all(line.distance(each.at) <= TOUCHING for each in posts)):
                    return Course(run, line, posts, grid, 1 - axis)
    for grid in grids:
        if (own := grid.axis_along(run.way)) is not None and not grid.nearest(own, through, SAME_LINE):
            line = grid.add(own, Line(through, grid.way(own)))
            return Course(run, line, posts, grid, 1 - own) if line else None
    return None


def _own_line(run: DrawnRun, posts: Sequence[PlacedPost], earlier: Sequence[Course]) -> Line:
    if len(posts) > 1:
        return Line(posts[0].at, geometry.direction((posts[0].at, posts[-1].at)))
    if posts:
        return Line(posts[0].at, run.way)
    drawn = shapely.LineString(run.segment)
    shared = (
        each.line
        for each in earlier
        if parallel(each.run.way, run.way)
        and Line(each.run.start, each.run.way).distance(run.middle) <= _aside(run)
        and drawn.distance(shapely.LineString(each.run.segment)) < 1
    )
    return next(shared, Line(run.start, run.way))

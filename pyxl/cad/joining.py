"""Brings the ends of beams and walls to the column centres and the members that they meet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from pyxl.cad.grids import SAME_LINE, Line, PlanGrid
from pyxl.cad.placing import USUAL_WIDTH, Course, PlacedPost
from pyxl.cad.shapes import SLIP, moved
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Point

# In m. Joints nearer than this are one: the analysis refuses a miss of under 100 mm.
_SAME_JOINT = 0.12
# Members that meet at a smaller sine continue each other.
_FLATTEST = 0.1
# No end is moved further than this to meet a member, in m.
_FURTHEST = 3.0


@dataclass(eq=False)
class DrawnMember:
    """A beam or a wall through the points of its `path`.

    `loose` are its ends, 0 or -1, that are in no column. Such an end always moves as far as `reach`.
    """

    course: Course
    reach: float
    path: list[Point]
    loose: list[int]

    @classmethod
    def along(cls, course: Course, reach: float) -> "DrawnMember":
        """Through its columns, and on to wherever it is drawn beyond them."""
        run, path, loose = course.run, [each.at for each in course.posts], []
        for end, at in ((0, run.start), (-1, run.end)):
            post = course.posts[end].post if course.posts else None
            outward = run.way if end else (-run.way[0], -run.way[1])
            if post is None or Line(post.centre, outward).along(at) > post.half_extent(outward) + SLIP:
                path.insert(len(path) if end else 0, course.line.foot(at))
                loose.append(end)
        return cls(course, reach, path, loose)

    @property
    def placed(self) -> bool:
        return len(set(self.path)) > 1


def join(members: Sequence[DrawnMember], posts: Sequence[PlacedPost], grids: Sequence[PlanGrid]) -> None:
    """Settles every path. One that shrinks to a point is no longer `placed`."""
    members = [each for each in members if each.placed]
    if not members:
        return
    joints = geometry.Snapper((each.at for each in posts), _SAME_JOINT)
    tree = shapely.STRtree([shapely.LineString(each.path) for each in members])
    unmet = []
    for member in members:
        for end in member.loose:
            near = tree.query(shapely.Point(member.path[end]), "dwithin", _FURTHEST)
            others = (members[k] for k in sorted(near) if members[k] is not member)
            found = [at for other in others for at in _meetings(member, end, other)]
            if found:
                at = min(found, key=lambda each: math.dist(each, member.path[end]))
                member.path[end] = joints.add(_in_column(at, posts) or at)
            else:
                unmet.append((member, end))
    for member, end in unmet:
        member.path[end] = joints.add(_free_end(member, end, joints, grids))
    points = shapely.STRtree(shapely.points(list(joints)))
    for member in members:
        if member.placed:
            member.path = _through_joints(member.path, points)


def _in_column(point: Point, posts: Sequence[PlacedPost]) -> Point | None:
    near = (each for each in posts if math.dist(each.at, point) < each.post.width + each.post.depth)
    return next((each.at for each in near if not each.post.distance(point)), None)


def _shortfall(member: DrawnMember, other: DrawnMember, sine: float) -> float:
    """How far short of the other's centre line a member may be drawn: its faces stop at the other's."""
    own, others = member.course.run.width or 0.0, other.course.run.width or USUAL_WIDTH / 2
    return max(member.reach, ((others + own * math.sqrt(max(1 - sine**2, 0))) / 2 + SLIP) / sine)


def _meetings(member: DrawnMember, end: int, other: DrawnMember) -> Iterator[Point]:
    """Where the member's end, run on or cut back a little, comes to the other's centre line."""
    tip, before = member.path[end], member.path[-2 if end else 1]
    if tip == before:
        return
    own = Line(tip, geometry.direction((before, tip)))
    for k, piece in enumerate(pairwise(other.path)):
        if piece[0] == piece[1]:
            continue
        line = Line(piece[0], geometry.direction(piece))
        if (sine := abs(geometry.cross(own.way, line.way))) < _FLATTEST:
            continue
        reach, beyond = _shortfall(member, other, sine), _shortfall(other, member, sine)
        low = -beyond if k == 0 and 0 in other.loose else -SAME_LINE
        high = beyond if k == len(other.path) - 2 and -1 in other.loose else SAME_LINE
        back = min(reach, math.dist(before, tip) / 2)
        if -back <= own.reach(line) <= reach and low <= line.reach(own) <= geometry.length(piece) + high:
            yield own.crossing(line)


def _free_end(member: DrawnMember, end: int, joints: geometry.Snapper, grids: Sequence[PlanGrid]) -> Point:
    """For an end that meets no member across it: a joint just ahead, a grid line, or where it is drawn."""
    tip, course = member.path[end], member.course
    steps = (moved(tip, course.line.way, sign * far) for far in (0.0, member.reach / 2) for sign in (1, -1))
    joint = next(filter(None, map(joints.find, steps)), None)
    if course.grid:
        across = course.grid.nearest(course.across, tip, max(member.reach, SAME_LINE))
        across = across or (None if joint else course.grid.line_at(course.across, tip, member.reach))
        return course.line.crossing(across) if across else joint or tip
    crossings = (grid.crossing_near(tip, SLIP) for grid in grids)
    return joint or next((each.at for each in crossings if each), tip)


def _through_joints(path: Sequence[Point], joints: shapely.STRtree) -> list[Point]:
    """The path, bent to any joint that it would just miss, and with no point where it runs straight on."""
    line = shapely.LineString(path)
    near = joints.geometries[joints.query(line, "dwithin", _SAME_JOINT - 0.01)]
    inner = [each.coords[0] for each in near if 0 < line.project(each) < line.length]
    points = sorted(
        {*inner, *path[1:-1]} - {path[0], path[-1]}, key=lambda at: line.project(shapely.Point(at))
    )
    return list(shapely.simplify(shapely.LineString([path[0], *points, path[-1]]), TOUCHING / 2).coords)

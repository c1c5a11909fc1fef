"""The beams that run on from one another, each between the faces of its supports. Lengths are in mm."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.codes.sni2847.thickness import CANTILEVER
from pyxl.project import geometry
from pyxl.project.reinforcement import Size
from pyxl.studies.members import splices
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import NO_COLUMN
from pyxl.studies.rebar.bars import hooked_anchorage, rounded_up
from pyxl.studies.rebar.carriers import Carriers

# Bars pass straight through a support where the beams beyond it turn by less than this.
_STRAIGHT = math.cos(math.radians(5))


@dataclass(frozen=True)
class Support:
    """`width` runs along the beam, and `inside` is the part of it within the beam's length between axes.

    A "wall" is one in line with the beam, of which `width` is as much as the bars need. Only a "beam" has
    a `depth`.
    """

    kind: Literal["column", "beam", "wall", "none"]
    width: float = 0.0
    inside: float = 0.0
    depth: float = 0.0


@dataclass(frozen=True)
class Span:
    """`start` is its first face, along its line. `zones` name its bars at the left, the middle and the right.

    `anchorages` and `laps` are by face.
    """

    group: MemberGroup
    row: int
    clear: float
    supports: tuple[Support, Support]
    zones: tuple[str, str, str]
    stops: splices.CutOffs
    anchorages: dict[str, float]
    laps: dict[str, float]
    start: float = 0.0

    @property
    def check(self) -> BeamCheck:
        check: BeamCheck = self.group.check
        return check

    @property
    def member(self) -> DesignMember:
        return self.group.members[self.row]

    @property
    def end(self) -> float:
        return self.start + self.clear

    @property
    def gusset(self) -> float:
        """The length of the longer of its two, if it has any."""
        return float(self.check.demands.gussets[self.row].max())

    @property
    def special(self) -> bool:
        return bool(self.check.special[self.row])


def _leaving(member: DesignMember, end: int) -> geometry.Point:
    points = member.points[:: -1 if end else 1]
    return geometry.direction((points[0], points[1]))


def _support(
    group: MemberGroup, row: int, end: int, carriers: Carriers, embedded: float, posts: Mapping[int, float]
) -> Support:
    demands, member = group.check.demands, group.members[row]
    if not demands.own_ends[row, end]:
        return Support("none")
    if (column := float(demands.columns[row, end, 0])) < NO_COLUMN:
        return Support("column", column, column / 2)
    if member.points:
        place = member.storey, member.ends[end], _leaving(member, end)
        if any(each.depth is None for each in carriers.meeting(*place, along=True)):
            return Support("wall", embedded)
        # A wall across the beam holds it as a column does.
        for each in sorted(carriers.meeting(*place, along=False), key=lambda each: each.depth is not None):
            return Support("beam" if each.depth else "column", each.width, each.width / 2, each.depth or 0.0)
    elif demands.built_in[row, end] and member.storey in posts:
        return Support("column", posts[member.storey], posts[member.storey] / 2)
    return Support("wall", embedded) if demands.built_in[row, end] else Support("none")


def _spans(group: MemberGroup, carriers: Carriers, posts: Mapping[int, float]) -> Iterator[Span]:
    check, demands = group.check, group.check.demands
    anchorages = {face: rounded_up(splices.development_length(check, face)) for face in FACES}
    laps = {face: splices.lap_length(check, face) for face in FACES}
    hooked = hooked_anchorage(Size(max(check.diameters)), check.shape.fc, check.detailing, PROBABLE_STRESS)
    for row, stops in enumerate(splices.cut_offs(check)):
        left, right = (
            _support(group, row, end, carriers, hooked + check.detailing.beam_cover, posts) for end in (0, 1)
        )
        span, zones = float(demands.span[row]), (check.end_zones[0], "midspan", check.end_zones[1])
        between = float(demands.length[row]) - left.inside - right.inside
        clear = round(max(min(span, between), span / 10) if group.members[row].points else span)
        # Forces on a girder are taken from its centre line, so the bottom bars begin that much sooner.
        bottom = stops.bottom and max(50 * math.floor((stops.bottom - span + clear + 1) / 50), 0)
        own = splices.CutOffs(stops.top, bottom or None)
        if not demands.own_ends[row].all():
            reached = [zone for zone, lies in zip(zones, demands.reaches[row], strict=True) if lies] or zones
            zones, own = (reached[0], reached[len(reached) // 2], reached[-1]), splices.CutOffs(None, None)
        yield Span(group, row, clear, (left, right), zones, own, anchorages, laps)


def would_meet(reach: float, clear: float) -> bool:
    """Bars from the two supports that would all but meet are simpler run through."""
    return clear - 2 * reach <= clear / 8


def _cut_alike(spans: Sequence[Span]) -> list[Span]:
    """A type has one cut-off for each face, which suits all of its spans, or none.

    Top bars that would meet run through in that span alone.
    """
    tops, bottoms = dict[object, float](), dict[object, float]()
    types = [(each.member.name, each.group.mark, each.group.bars) for each in spans]
    for key, span in zip(types, spans, strict=True):
        tops[key] = max(tops.get(key, 0.0), span.stops.top or 0.0)
        bottoms[key] = min(bottoms.get(key, math.inf), span.stops.bottom or math.inf)
    for key, span in zip(types, spans, strict=True):
        if span.check.demands.own_ends[span.row].all() and span.check.demands.support[span.row] != CANTILEVER:
            tops[key] *= bool(span.stops.top) or would_meet(tops[key], span.clear)
            bottoms[key] = bottoms[key] if span.stops.bottom else 0.0

    def stops(key: object, span: Span) -> splices.CutOffs:
        meet = span.group.chosen and would_meet(tops[key], span.clear)
        top = tops[key] if span.stops.top and not meet else None
        return splices.CutOffs(top or None, (span.stops.bottom and bottoms[key]) or None)

    return [replace(each, stops=stops(key, each)) for key, each in zip(types, spans, strict=True)]


def beam_spans(
    groups: Sequence[MemberGroup], carriers: Carriers, columns: Sequence[MemberGroup] = ()
) -> list[Span]:
    """A beam from outside has no place, and is taken to end in the narrowest of its storey's `columns`."""
    posts = dict[int, float]()
    for group in (each for each in columns if each.check):
        side = min(group.check.shape.width, group.check.shape.depth)
        posts |= {each.storey: min(side, posts.get(each.storey, side)) for each in group.members}
    return _cut_alike([span for group in groups if group.check for span in _spans(group, carriers, posts)])


def beam_lines(spans: Sequence[Span]) -> Iterator[list[Span]]:
    """A beam from outside is a line of its own."""
    starting: dict[tuple[int, geometry.Point], list[int]] = {}
    for index, span in enumerate(spans):
        if span.member.points:
            starting.setdefault((span.member.storey, span.member.points[0]), []).append(index)
    following: dict[int, int] = {}
    followed = set[int]()
    for index, member in enumerate(span.member for span in spans):
        for other in starting.get((member.storey, member.points[-1]), ()) if member.points else ():
            in_line = -geometry.dot(_leaving(member, 1), _leaving(spans[other].member, 0)) > _STRAIGHT
            if in_line and index not in following and other not in followed:
                following[index] = other
                followed.add(other)
    left = dict.fromkeys(sorted(range(len(spans)), key=followed.__contains__))
    while left:
        line, at = list[Span](), next(iter(left))
        while at in left:
            del left[at]
            start = line[-1].end + line[-1].supports[1].inside + spans[at].supports[0].inside if line else 0.0
            line.append(replace(spans[at], start=start))
            at = following.get(at, -1)
        yield line

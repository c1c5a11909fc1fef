"""The bars of slab panels: bottom bars from support to support, top bars over each support, and chords."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Point, Segment
from pyxl.project.reinforcement import Bars, Detailing, Size, Spaced
from pyxl.studies.members.chords import CHORD_PITCH
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.diaphragms import DiaphragmCheck
from pyxl.studies.rebar.bars import Batch, anchorage, bars_over, from_stock, lap_for, main_bar, rounded_up
from pyxl.studies.rebar.carriers import Carrier, Carriers

# Bottom bars run at least this far into a support, and top bars this share of the longer clear span past it.
_INTO_SUPPORT, _TOP_REACH = 150.0, 0.3


@dataclass(frozen=True)
class Edge:
    """In the plan's metres. The bars of `axis` cross it, at the panel's low (0) or high (1) `end`."""

    line: Segment
    axis: int
    end: int
    carrier: Carrier | None


@dataclass(frozen=True)
class TopBars:
    """Over `length` mm of an edge. They reach `near` past the face into the panel, and `far` into the next.

    With no panel `beyond`, they are hooked down into the support.
    """

    edge: Edge
    length: float
    bars: Spaced
    near: float
    far: float
    beyond: "SlabLayout | None"
    batch: Batch


@dataclass(frozen=True)
class BottomEnd:
    """How far bottom bars pass a support's face: less than nil at a free edge.

    `lap` is with the next panel's.
    """

    embedded: float
    lap: float = 0.0
    is_hooked: bool = False


@dataclass(eq=False)
class SlabLayout:
    """One panel, in mm and its own axes. `neighbours` gives the panels beyond each of its edges.

    It `is_tied` where a diaphragm counts on its bottom bars, which are then lapped or anchored at every
    support.
    """

    group: MemberGroup
    member: DesignMember
    detailing: Detailing
    carriers: Carriers
    is_tied: bool = False
    neighbours: dict[Edge, list[tuple["SlabLayout", float]]] = field(default_factory=dict)

    @cached_property
    def _turn(self) -> float:
        return geometry.main_angle(geometry.edges(self.member.outline))

    @cached_property
    def size(self) -> tuple[float, ...]:
        return tuple(round(MM_PER_M * each) for each in geometry.extents(self.member.outline))

    @cached_property
    def filled(self) -> float:
        """Its share of the rectangle round it."""
        return float(self.member.outline.area * MM_PER_M**2 / (self.size[0] * self.size[1]))

    @cached_property
    def corners(self) -> list[Point]:
        """From the lower left of the rectangle round it."""
        turned = [geometry.rotated(each, -self._turn) for each in self.member.points]
        west, south = (min(each) for each in zip(*turned, strict=True))
        return [(MM_PER_M * (x - west), MM_PER_M * (y - south)) for x, y in turned]

    def _outward(self, way: Point) -> tuple[int, int]:
        """The axis and the end of an edge that runs this `way`, anticlockwise round the panel."""
        dx, dy = geometry.rotated(way, -self._turn)
        return (0, int(dy > 0)) if abs(dy) > abs(dx) else (1, int(dx < 0))

    @cached_property
    def edges(self) -> list[Edge]:
        return [
            Edge(
                line, *self._outward(geometry.direction(line)), self.carriers.under(self.member.storey, line)
            )
            for line in geometry.edges(self.member.outline)
        ]

    def side(self, axis: int, end: int) -> Edge:
        """The longest edge there, with a support if any has one."""
        own = [each for each in self.edges if (each.axis, each.end) == (axis, end)]
        longest = max(own, key=lambda each: (bool(each.carrier), geometry.length(each.line)), default=None)
        return longest or Edge(self.member.ends, axis, end, None)

    @cached_property
    def widths(self) -> list[list[float]]:
        """Of its supports, by axis and end; nil at a free edge."""
        sides = [[self.side(axis, end).carrier for end in (0, 1)] for axis in (0, 1)]
        return [[each.width if each else 0.0 for each in own] for own in sides]

    def clear(self, axis: int) -> float:
        return max(self.size[axis] - sum(self.widths[axis]) / 2, 1.0)

    def bars(self, face: str, axis: int) -> Spaced:
        found: Spaced = getattr(self.group.bars, f"{face}_{'xy'[axis]}")
        return found

    def is_inner(self, axis: int) -> bool:
        """Whether its bars that way lie on those that cross them."""
        return bool(self.group.check[f"bottom_{'xy'[axis]}"].inner[self.group.members.index(self.member)])

    def _development(self, size: Size) -> float:
        cover, fc = self.detailing.slab_cover + size.diameter / 2, self.group.check["bottom_x"].fc
        return anchorage(size, fc, self.detailing.fy(size), cover)

    def lap(self, size: Size) -> float:
        return lap_for(self._development(size))

    @cached_property
    def _inner_ends(self) -> set[tuple[int, int]]:
        return {(each.axis, each.end) for each in self.neighbours}

    def bottom_end(self, axis: int, end: int) -> BottomEnd:
        width, size = self.widths[axis][end], self.bars("bottom", axis).size
        if not (self.is_tied and width):
            return BottomEnd(min(_INTO_SUPPORT, width - self.detailing.slab_cover))
        if (axis, end) in self._inner_ends:
            return BottomEnd((width + self.lap(size)) / 2, lap=self.lap(size))
        straight, room = rounded_up(self._development(size), 10), width - self.detailing.beam_cover
        return BottomEnd(min(straight, room), is_hooked=bool(straight > room))

    def embedments(self, axis: int) -> list[float]:
        return [self.bottom_end(axis, end).embedded for end in (0, 1)]

    def through(self, face: str, axis: int) -> list[Batch]:
        """The bars that run the panel's length: at the top only where no support lies across them."""
        if face == "top" and any(self.widths[axis]):
            return []
        bars, varies = self.bars(face, axis), self.filled < 0.99
        length = self.clear(axis) * (self.filled if varies else 1.0) + sum(self.embedments(axis))
        count, ends = (
            bars_over(self.clear(1 - axis), bars.spacing),
            [self.bottom_end(axis, e) for e in (0, 1)],
        )
        hooks = sum(each.is_hooked for each in ends)
        first, *others = from_stock(bars.size, max(length, 50.0), count, self.lap(bars.size), hooks, varies)
        # Two panels share each lap over a support.
        return [replace(first, lap=sum(each.lap for each in ends) / 2), *others]

    def _overhangs(self, axis: int) -> bool:
        return not all(self.widths[axis])

    def _reach(self, axis: int, other: "SlabLayout | None", other_axis: int) -> float:
        """An overhang's bars run to its tip, and as far again into the span behind it."""
        clear = self.clear(axis)
        if self._overhangs(axis):
            return clear - self.detailing.slab_cover
        beyond = other.clear(other_axis) if other else 0.0
        backing = beyond if other and other._overhangs(other_axis) else 0.0
        return min(rounded_up(max(_TOP_REACH * max(clear, beyond), backing)), clear)

    def _over(self, edge: Edge, other: "SlabLayout | None", length: float) -> TopBars:
        assert edge.carrier
        axis = other._outward(geometry.direction(edge.line))[0] if other else edge.axis
        both = [self.bars("top", edge.axis), *([other.bars("top", axis)] if other else [])]
        bars = max(both, key=lambda each: (each.area / each.spacing, each.size.diameter))
        near = self._reach(edge.axis, other, axis)
        far = other._reach(axis, self, edge.axis) if other else -self.detailing.beam_cover
        bar = main_bar(bars.size, near + edge.carrier.width + far, int(other is None))
        # The bars stop at the supports that cross this one.
        between = length * self.clear(1 - edge.axis) / self.size[1 - edge.axis]
        return TopBars(edge, length, bars, near, far, other, Batch(bar, bars_over(between, bars.spacing)))

    @cached_property
    def top(self) -> list[TopBars]:
        """Between two panels they are the heavier's."""
        found = []
        for edge in (each for each in self.edges if each.carrier):
            shared = self.neighbours.get(edge, [])
            outer = MM_PER_M * geometry.length(edge.line) - sum(length for _, length in shared)
            found += [self._over(edge, other, length) for other, length in shared]
            found += [self._over(edge, None, outer)] if outer > 5 * MM_PER_M * TOUCHING else []
        return found

    def batches(self) -> Iterator[Batch]:
        """Top bars between two panels go with the first of them."""
        yield from (
            each for face in ("bottom", "top") for axis in (0, 1) for each in self.through(face, axis)
        )
        for each in self.top:
            if not each.beyond or self.member.points < each.beyond.member.points:
                yield each.batch


@dataclass(frozen=True, eq=False)
class Chords:
    """The bars that a floor has along each of its two edges across an earthquake. They go with a `panel`."""

    floor: DiaphragmCheck
    bars: Bars
    panel: SlabLayout

    @property
    def group(self) -> MemberGroup:
        return self.panel.group

    @property
    def lap(self) -> float:
        """At mid-depth of the slab."""
        size, strip = self.bars.size, self.group.check["bottom_x"]
        cover = min(strip.thickness, CHORD_PITCH) / 2
        return lap_for(anchorage(size, strip.fc, self.panel.detailing.fy(size), cover))

    def batches(self) -> Iterator[Batch]:
        return from_stock(self.bars.size, self.floor.length, 2 * self.bars.count, self.lap, hooks=2)


def chord_layouts(floors: Sequence[DiaphragmCheck], panels: Sequence[SlabLayout]) -> list[Chords]:
    first = {each.member.storey: each for each in reversed(panels)}
    return [Chords(e, e.added, first[e.storey]) for e in floors if e.added and e.storey in first]


def slab_layouts(
    groups: Sequence[MemberGroup], detailing: Detailing, carriers: Carriers, tied: Collection[int] = ()
) -> list[SlabLayout]:
    """`tied` are the storeys whose diaphragms count on the bottom bars."""
    floors: dict[int, list[SlabLayout]] = defaultdict(list)
    for group in (each for each in groups if each.check):
        for member in group.members:
            floors[member.storey].append(
                SlabLayout(group, member, detailing, carriers, member.storey in tied)
            )
    for panels in floors.values():
        edges = [(panel, edge) for panel in panels for edge in panel.edges if edge.carrier]
        lines = shapely.linestrings([edge.line for _, edge in edges]) if edges else []
        for one, two in shapely.STRtree(lines).query(lines, "dwithin", TOUCHING).T if edges else ():
            (panel, edge), (other, beside) = edges[one], edges[two]
            if other is not panel and (length := geometry.shared_length(edge.line, beside.line)) > TOUCHING:
                panel.neighbours.setdefault(edge, []).append((other, MM_PER_M * length))
    return [panel for panels in floors.values() for panel in panels]

"""The bars of a stack of columns: laps in the middle of each clear height, and the ties (10.7, 18.7)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.geometry import rotated
from pyxl.project.reinforcement import Bars, Spaced
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_laps import SHORTEST_WITH_LAP, developed_stress, is_coupled
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.rebar.bars import (
    FIRST_BAR,
    Batch,
    BentBar,
    Form,
    hooked_anchorage,
    main_bar,
    rounded_up,
    tie,
)
from pyxl.studies.rebar.carriers import Carriers
from pyxl.studies.rebar.hoops import Stretch, overlaid, stations

# Couplers lie so far under a landing beam, clear of its bars.
_UNDER_LANDING = 200.0


@dataclass(frozen=True)
class Lift:
    """One storey of a stack, in mm. `foot` is its floor above the stack's, and `lap` its own bars' length.

    `beams` are the depths of those at its head, on the two sides of its width.
    """

    group: MemberGroup
    row: int
    height: float
    clear: float
    hinge: float
    lap: float
    beams: tuple[float, ...]
    foot: float = 0.0

    @property
    def check(self) -> ColumnCheck:
        check: ColumnCheck = self.group.check
        return check

    @property
    def landing(self) -> tuple[float, float] | None:
        """The soffit and the top of a landing beam that is cast into it."""
        depth = float(self.check.demands.landing[self.row])
        return (self.height / 2 - depth, self.height / 2) if depth else None


@dataclass(frozen=True)
class Piece:
    """Bars from one lap to the next, in mm above the stack's foot. They go with the `lift` they start in."""

    lift: int
    bars: Bars
    start: float
    end: float
    hooks: tuple[bool, bool]
    lap: float

    @property
    def bar(self) -> BentBar:
        return main_bar(self.bars.size, self.end - self.start, sum(self.hooks))


@dataclass(frozen=True, eq=False)
class Stack:
    """As `surveyed`, its ties are as typed, and are not drawn closer over the laps."""

    lifts: Sequence[Lift]
    surveyed: bool = False

    @cached_property
    def laps(self) -> dict[int, tuple[float, float]]:
        """By lift, above its floor, for the thickest bars that meet there. A stub has none.

        Couplers are a lap of no length.
        """
        found = {}
        for index, lift in enumerate(self.lifts):
            length = max(each.lap for each in self.lifts[max(index - 1, 0) : index + 2])
            if typed := lift.check.bars.foot_lap:
                found[index] = 0.0, typed
            elif lift.landing and is_coupled(lift.check)[lift.row]:
                found[index] = (max(rounded_up(lift.landing[0] - _UNDER_LANDING), 0.0),) * 2
            elif lift.clear >= max(SHORTEST_WITH_LAP, length):
                # A round figure to set out, where that keeps the lap in the middle half.
                step = 50 if lift.clear / 2 - length >= 100 else 10
                start = rounded_up((lift.clear - length) / 2, step)
                found[index] = start, start + length
        return found

    @cached_property
    def pieces(self) -> list[Piece]:
        """Bars that pass a joint are those of the heavier column beside it. The first are the starters."""
        first, top = self.lifts[0].check, self.lifts[-1]
        stops = [None, *self.laps, None]
        found = []
        for low, high in pairwise(stops):
            passed = self.lifts[low or 0 : None if high is None else high + 1]
            bars = max((each.check.bars.bars for each in passed), key=lambda each: each.area)
            start, lap = (
                -hooked_anchorage(bars.size, first.shape.fc, first.detailing, developed_stress(first)),
                0.0,
            )
            if low is not None:
                start, lap = self.lifts[low].foot + self.laps[low][0], self.laps[low][1] - self.laps[low][0]
            end = top.foot + top.height - top.check.detailing.column_cover
            if high is not None:
                end = self.lifts[high].foot + self.laps[high][1]
            found.append(Piece(low or 0, bars, start, end, (low is None, high is None), lap))
        return found

    def stretches(self, index: int) -> list[Stretch]:
        """Over the storey's height. In a special frame a lap has the hinge's ties too (18.7.4.3)."""
        lift = self.lifts[index]
        ends = lift.check.bars.end_ties
        closer = [Stretch(0, lift.hinge, ends), Stretch(lift.clear - lift.hinge, lift.height, ends)]
        start, end = self.laps.get(index, (0.0, 0.0))
        if lift.check.ductility == "special" and end > start and not self.surveyed:
            closer.append(Stretch(start, end, ends))
        return overlaid(lift.height, lift.check.bars.middle_ties, closer)

    def ties(self, index: int) -> list[tuple[float, Spaced]]:
        return stations(self.stretches(index), FIRST_BAR, self.lifts[index].height - FIRST_BAR)

    def batches(self) -> Iterator[tuple[Lift, Batch]]:
        for piece in self.pieces:
            yield self.lifts[piece.lift], Batch(piece.bar, piece.bars.count, piece.lap)
        for index, lift in enumerate(self.lifts):
            if lift.check.bars.spiral:
                yield from ((lift, Batch(spiral(lift.check, each), 1)) for each in self.stretches(index))
                continue
            for ties, count in Counter(each for _, each in self.ties(index)).items():
                yield from ((lift, Batch(bar, count * each)) for bar, each in tie_set(lift.check, ties))


def _core(check: ColumnCheck) -> tuple[float, float]:
    cover = 2 * check.detailing.column_cover
    return check.shape.width - cover, check.shape.depth - cover


def spiral(check: ColumnCheck, stretch: Stretch) -> BentBar:
    sides = _core(check)[0], stretch.hoops.spacing, stretch.end - stretch.start
    return BentBar(stretch.hoops.size, Form.SPIRAL, tuple(round(float(each), 0) for each in sides))


def tie_set(check: ColumnCheck, ties: Spaced) -> list[tuple[BentBar, int]]:
    width, depth = _core(check)
    if check.shape.circular:
        return [(tie(ties.size, Form.ROUND_HOOP, width), 1)]
    legs = zip((depth, width), check.hoops.legs(ties, check.bars.legs_across), strict=True)
    crossties = [(tie(ties.size, Form.CROSSTIE, side), count - 2) for side, count in legs if count > 2]
    return [(tie(ties.size, Form.HOOP, width, depth), 1), *crossties]


def column_stacks(
    building: Building, groups: Sequence[MemberGroup], carriers: Carriers, floors: Sequence[MemberGroup] = ()
) -> Iterator[list[Lift]]:
    """Columns from outside have no place: they stack by label, under the deepest beam of `floors`."""
    deepest: dict[int, float] = defaultdict(float)
    for group in (each for each in floors if each.check):
        for member in group.members:
            deepest[member.storey] = max(deepest[member.storey], group.check.shape.depth)
    places: dict[object, dict[int, Lift]] = defaultdict(dict)
    angles = {(each.storey, each.at): each.angle for each in building.columns}
    for group in (each for each in groups if each.check):
        check = group.check
        lap, hinges = rounded_up(check.lap_length.value), check.hinge_length.value
        for row, member in enumerate(group.members):
            height = round(building.storeys[member.storey].height * MM_PER_M)
            # The analysis has its beams' centre lines at the levels; as built, their tops are there.
            joint = (
                carriers.deepest(member.storey, member.points[0]) if member.points else deepest[member.storey]
            )
            clear = (
                height - joint if 0 < joint < height else min(round(check.demands.clear_height[row]), height)
            )
            hinge = min(rounded_up(hinges[row]), clear / 2)
            beams: tuple[float, ...] = (height - clear,) * 2
            if member.points:
                place = member.storey, member.points[0]
                ways = (rotated((side, 0.0), angles.get(place, 0.0)) for side in (-1.0, 1.0))
                beams = tuple(min(carriers.leaving(*place, way), height - clear) for way in ways)
            places[member.points or member.label][member.storey] = Lift(
                group, row, height, clear, hinge, lap, beams
            )
    for own in places.values():
        stack: list[Lift] = []
        for storey, lift in sorted(own.items()):
            stack.append(replace(lift, foot=stack[-1].foot + stack[-1].height if stack else 0.0))
            if storey + 1 not in own:
                yield stack
                stack = []

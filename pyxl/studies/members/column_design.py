"""Chooses the bars of columns that share a section."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import Flags
from pyxl.codes.sni2847 import columns, development
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.project.reinforcement import Bars, ColumnBars, Detailing, Size, Spaced
from pyxl.studies.members import column_torsion, subtypes
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_demands import ColumnDemands
from pyxl.studies.members.column_laps import SHORTEST_WITH_LAP
from pyxl.studies.members.criteria import Criterion, all_pass, failing_rows
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.joints import joint_criteria

# Laps double the steel, so more than this cannot be placed, whatever the code allows.
MOST_BUILDABLE_STEEL = 0.04
SPACINGS = (200, 150, 125, 100, 75, 50)
_WIDEST_PITCH = 300.0
# Placing a bar and its crosstie costs as much as this many mm² more of it.
_COST_OF_A_BAR = 120.0
# Placing a leg costs as much as this many mm² more of it.
_COST_OF_A_LEG = 60.0
# Bars closer than this leave no way between their laps for the beams' bars, so thicker ones are tried.
_CLOSEST_PITCH = 90.0
# Only a joint with no column above asks more than this share of steel of a top storey.
_HEAVY_AT_ROOF, _HANDED_DOWN = 0.02, 0.75
_NEED_STEEL = ("interaction", "across_wall", "brace_tension", "brace_compression")

StrongColumns = Callable[[ColumnCheck], Iterator[Criterion]]


def gross_area(shape: ConcreteShape) -> float:
    return shape.width * shape.depth * (math.pi / 4 if shape.circular else 1)


def is_crowded(shape: ConcreteShape, detailing: Detailing, bars: Bars) -> bool:
    return _bar_line(shape, detailing) / bars.count < _CLOSEST_PITCH


def _bar_line(shape: ConcreteShape, detailing: Detailing) -> float:
    """Roughly the length of the line round the section on which the bars stand."""
    perimeter = math.pi * shape.depth if shape.circular else 2 * (shape.width + shape.depth)
    return perimeter - 8 * (detailing.column_cover + 20)


def handed_down(shape: ConcreteShape, steel: Array | float, at_roof: Flags) -> Array:
    """The steel that a column asks of the one under it: all its own, unless a roof joint made it heavy.

    Three quarters of the steel keep more than the 80 % of its strength under which a storey is weak.
    """
    eased = np.clip(_HEAVY_AT_ROOF * gross_area(shape), _HANDED_DOWN * steel, steel)
    return np.where(at_roof, eased, steel)


def stock_bars(
    shape: ConcreteShape, detailing: Detailing, size: Size, pitch: float = _WIDEST_PITCH
) -> list[Bars]:
    """Of one size, by rising number. A square keeps its four faces alike."""
    step = 4 if shape.width == shape.depth and not shape.circular else 2
    fewest = max(6 if shape.circular else 4, _bar_line(shape, detailing) / pitch)
    options = (Bars(count, size) for count in range(4, 101, step) if count >= fewest)
    return [
        each
        for each in options
        if columns.LEAST_STEEL <= each.area / gross_area(shape) <= MOST_BUILDABLE_STEEL
    ]


def size_costs(
    shape: ConcreteShape, demands: ColumnDemands, detailing: Detailing, needs: Array
) -> dict[Size, float]:
    """What these columns would cost in each main size, if each `needs` so many mm²."""
    costs, special = {}, demands.ductility[0] in ("special", "gravity")
    heavy = special and columns.heavily_loaded(demands.confined_axial, gross_area(shape), shape.fc).any()
    tall = demands.clear_height[demands.clear_height >= SHORTEST_WITH_LAP].min(initial=np.inf)
    for size in detailing.main_sizes:
        ladder = stock_bars(shape, detailing, size, 200.0 if heavy else _WIDEST_PITCH)
        rungs = np.searchsorted([each.area for each in ladder], needs)
        each = np.array([*(bars.count * (size.area + _COST_OF_A_BAR) for bars in ladder), gross_area(shape)])
        basis = mm("d_b", size.diameter), mpa("f'_c", shape.fc), mpa("f_y", detailing.fy(size))
        cover = mm("c_b", detailing.column_cover + 10 + size.diameter / 2)
        lap = development.lap_length(development.tension_length(*basis, cover, mm("K_tr", 15), False))
        # Hoops in a hinge are six bars apart at most, and a lap needs the middle half of the height.
        awkward = special and (6 * size.diameter < min(100, shape.width / 4) or 2 * lap.value > tall)
        costs[size] = float(each[rungs].sum()) * (1.5 if awkward else 1.0)
    return costs


@dataclass(frozen=True, eq=False)
class ColumnPart:
    """Some of the columns with their bars, or with the `obstacles` that leave them none."""

    rows: Indices
    bars: ColumnBars | None
    obstacles: tuple[Criterion, ...] = ()


@dataclass(frozen=True, eq=False)
class ColumnDesign:
    """`strong` checks them all with one set of bars. `above` indexes the next one up among them, or is -1.

    `steel_above` is what the next one up hands down, in mm², where it is not among them.
    """

    shape: ConcreteShape
    demands: ColumnDemands
    detailing: Detailing
    strong: StrongColumns
    above: Indices
    steel_above: Array | float = 0.0

    def _check(self, bars: Bars, rows: Indices | None = None, tie: Size | None = None) -> ColumnCheck:
        ties = Spaced(2, tie or max(self.detailing.hoop_sizes, key=lambda each: each.diameter), 100)
        demands = self.demands if rows is None else self.demands[rows]
        return ColumnCheck(self.shape, ColumnBars(bars, ties, ties), demands, self.detailing)

    def ladder(self, size: Size) -> list[Bars]:
        found = []
        for bars in stock_bars(self.shape, self.detailing, size):
            try:
                check = self._check(bars, np.array([0]))
            except NoRoomError:
                break
            found += [bars] * all_pass(check.bar_limits())
        return found

    def misshapen(self) -> list[Criterion]:
        """What follows from their size alone."""
        try:
            check = self._check(Bars(4, min(self.detailing.main_sizes, key=lambda each: each.diameter)))
        except NoRoomError:
            return []
        return [each for each in (*check.proportions(), *joint_criteria(check)) if not each.passes]

    def _faults(self, bars: Bars, rows: Indices, closest: float) -> list[Criterion]:
        """With every bar held by the thickest tie, `closest` mm apart."""
        check = self._check(bars, rows)
        legs = (2, 2) if self.shape.circular else check.cage.counts
        ties = Spaced(legs[0], check.bars.end_ties.size, closest)
        criteria = (
            *check.longitudinal(),
            *(each for zone in check.bars.ties for each in check.ties(zone, ties, legs[1])),
        )
        # Bars that leave no doubt about torsion are tried first.
        if column_torsion.is_twisted(check) and closest > SPACINGS[-1]:
            criteria += (replace(column_torsion.spare_bars(check), known=True),)
        return [each for each in criteria if not each.passes]

    def rungs(self, ladder: list[Bars], rows: Indices) -> Indices:
        """For each column the first of the ladder that it can have; -1 for those with none, or not in
        `rows`."""
        count = len(self.above)
        for_joint, waiting = np.full(count, -1), np.isin(np.arange(count), rows)
        for k, bars in enumerate(ladder):
            for_joint[(for_joint < 0) & ~failing_rows(self.strong(self._check(bars)), count)] = k
            if (for_joint[waiting] >= 0).all():
                break
        waiting &= for_joint >= 0
        # The column above a joint was counted on with the same bars.
        lowest, under = for_joint.copy(), np.flatnonzero(waiting & (self.above >= 0))
        lowest[self.above[under]] = np.maximum(lowest[self.above[under]], for_joint[under])
        found = np.full(count, -1)
        for closest in SPACINGS[-2:]:
            enough = np.zeros(count)
            for k, bars in enumerate(ladder):
                some = np.flatnonzero(
                    waiting & (lowest <= k) & ((enough <= bars.area) | (k == len(ladder) - 1))
                )
                if not len(some):
                    continue
                faults = self._faults(bars, some, closest)
                passing = some[~failing_rows(faults, len(some))]
                found[passing], waiting[passing] = k, False
                for each in (each for each in faults if each.name in _NEED_STEEL):
                    # Strength grows less than in step with the steel, so anything in between fails too.
                    enough[some] = np.maximum(enough[some], 0.97 * bars.area / np.maximum(each.factor, 0.3))
                    waiting[some] &= (each.factor >= 1) | (k < len(ladder) - 1)
        return found

    def parts(self, size: Size) -> list[ColumnPart]:
        count, ladder, found = len(self.above), self.ladder(size), []
        misshapen = self.misshapen()
        if len(unfit := np.flatnonzero(failing_rows(misshapen, count))):
            found.append(ColumnPart(unfit, None, _at(misshapen, unfit)))
        rows = np.setdiff1d(np.arange(count), unfit)
        needs = self.rungs(ladder, rows)
        if len(weak := rows[needs[rows] < 0]):
            found.append(ColumnPart(weak, None, self._obstacles(ladder, weak)))
        if not len(rows := np.flatnonzero(needs >= 0)):
            return found
        # The bars of the column above need as much steel to be lapped with, whatever its section.
        matching = np.searchsorted([each.area for each in ladder], self.steel_above).clip(max=len(ladder) - 1)
        levels = np.where(needs < 0, -1, np.maximum(needs, matching))
        areas = np.array([[ladder[k].area] for k in levels[rows]])
        for part in subtypes.split(areas, self.demands.clear_height[rows]):
            levels[rows[part]] = levels[rows[part]].max()
        levels = self._carried_down(levels, np.array([each.area for each in ladder]))
        for level in np.unique(levels[levels > needs]):
            # More bars raise the capacity shear, which a short column may not bear.
            raised = np.flatnonzero((levels == level) & (levels > needs))
            unable = raised[failing_rows(self._faults(ladder[level], raised, SPACINGS[-1]), len(raised))]
            levels[unable] = needs[unable]
        for level in np.unique(levels[rows])[::-1]:
            some = np.flatnonzero(levels == level)
            found.append(ColumnPart(some, self._tied(ladder[level], some)))
        return found

    def obstacles_within(self, most_steel: float) -> Sequence[Criterion] | None:
        """None if every one of the columns can have bars, of no more than that share of its area."""
        if misshapen := self.misshapen():
            return misshapen
        area, rows = gross_area(self.shape), np.arange(len(self.above))
        costs = size_costs(self.shape, self.demands, self.detailing, np.full(len(rows), 0.025 * area))
        ladder = [
            each for each in self.ladder(min(costs, key=costs.__getitem__)) if each.area <= most_steel * area
        ]
        weak = rows[self.rungs(ladder[:1] + ladder[1:][::-2][::-1], rows) < 0]
        return self._obstacles(ladder, weak) if len(weak) else None

    def _carried_down(self, levels: Indices, areas: Array) -> Indices:
        """No column has less than the one above it hands down, or its storey would be the weaker."""
        found, goes_on = levels.copy(), np.flatnonzero(self.above >= 0)
        upper = self.above[goes_on]
        while True:
            steel = handed_down(self.shape, areas[found[upper]], self.demands.above[upper] < 0)
            asked = np.where(found[upper] < 0, -1, np.searchsorted(areas, steel - 1e-6))
            if (asked <= found[goes_on]).all():
                break
            found[goes_on] = np.maximum(found[goes_on], asked)
        return np.where(levels < 0, -1, found)

    def _obstacles(self, ladder: list[Bars], rows: Indices) -> tuple[Criterion, ...]:
        """What still fails with the most bars that fit."""
        if not ladder:
            return ()
        joints = _at([each for each in self.strong(self._check(ladder[-1])) if not each.passes], rows)
        return *self._faults(ladder[-1], rows, SPACINGS[-1]), *joints

    def _tied(self, bars: Bars, rows: Indices) -> ColumnBars:
        """The lightest ties at 100 mm or more, if there are any; and if it can be, with no check left
        open."""
        sizes = sorted(self.detailing.hoop_sizes, key=lambda size: size.diameter)
        checks = [self._check(bars, rows, size) for size in sizes]
        for proven, closest in product((True, False), SPACINGS[-3:]):
            options = (_with_ties(check, closest, proven) for check in checks)
            # Thinner ties move the bars outwards, which can only add to the strength.
            if found := [each for each in options if each]:
                return self._thinned(min(found, key=_tie_steel), rows)
        raise AssertionError("the heaviest ties were found to do")

    def _thinned(self, bars: ColumnBars, rows: Indices) -> ColumnBars:
        """Where ties must stand 100 mm apart over the whole height, the middle ones may at least be
        thinner."""
        ends, middle = bars.end_ties, bars.middle_ties
        thinner = [each for each in self.detailing.hoop_sizes if each.diameter < ends.size.diameter]
        if middle.spacing <= 100 and (size := max(thinner, key=lambda each: each.diameter, default=None)):
            lighter = replace(bars, middle_ties=replace(middle, size=size))
            check = ColumnCheck(self.shape, lighter, self.demands[rows], self.detailing)
            ties = check.ties("middle", lighter.middle_ties, bars.legs_across)
            twisted = column_torsion.is_twisted(check)
            if not twisted and all(each.is_met for each in (*ties, *check.laps())):
                return lighter
        return bars


def _at(criteria: Iterable[Criterion], rows: Indices) -> tuple[Criterion, ...]:
    return tuple(own for each in criteria if not (own := each.of_members(rows.tolist())).passes)


def _tie_steel(bars: ColumnBars) -> float:
    legs = bars.end_ties.count + (bars.legs_across or bars.end_ties.count)
    return (
        legs
        * (bars.end_ties.size.area + _COST_OF_A_LEG)
        * (1 / bars.end_ties.spacing + 1 / bars.middle_ties.spacing)
    )


def tie_options(check: ColumnCheck) -> list[tuple[tuple[int, int], int]]:
    """Legs each way and a spacing, from light to heavy; those closer than 100 mm come last.

    An even number of bars on a face is held by an even number of legs, so that the cage is symmetric.
    """
    counts = (2, 2) if check.shape.circular else check.cage.counts
    ways = [
        [k for k in range(count // 2 + 1, count + 1) if k > 1 and (count % 2 or k % 2 == 0)]
        for count in counts
    ]
    legs = [
        each
        for each in product(ways[0], ways[1])
        if counts[0] != counts[1] or each[0] == each[1] or check.sizes[0] != check.sizes[1]
    ]
    return sorted(product(legs, SPACINGS), key=lambda each: (each[1] < 100, (sum(each[0]) + 1) / each[1]))


def _with_ties(check: ColumnCheck, closest: float, proven: bool) -> ColumnBars | None:
    size, spacings = check.bars.end_ties.size, [each for each in SPACINGS if each >= closest]
    options = [each for each in tie_options(check) if each[1] >= closest]

    def faults(zone: str, counts: tuple[int, int], spacing: float) -> list[str]:
        criteria = check.ties(zone, Spaced(counts[0], size, spacing), counts[1])
        return [each.name for each in criteria if not (each.is_met if proven else each.passes)]

    most = max(legs for legs, _ in options)
    if faults("ends", most, closest) or faults("middle", most, closest):
        return None
    widest = next(each for each in spacings if not faults("ends", most, each))
    too_few = set()
    for both, spacing in options:
        if spacing > widest or both in too_few:
            continue
        if found := faults("ends", both, spacing):
            too_few |= {both} if {"legs", "held_bars", "leg_distance"} & set(found) else set()
        elif middle := next((each for each in spacings if not faults("middle", both, each)), None):
            ends, across = (
                Spaced(both[0], size, min(spacing, middle)),
                both[1] if both[1] != both[0] else None,
            )
            return replace(
                check.bars, end_ties=ends, middle_ties=replace(ends, spacing=middle), legs_across=across
            )
    return None

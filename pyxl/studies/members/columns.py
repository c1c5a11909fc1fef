"""Columns: checks the bars that were typed, and has the others chosen."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.codes.sni2847.columns import LEAST_STEEL
from pyxl.project.geometry import connected
from pyxl.project.reinforcement import BarRow, ColumnBars, Size
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_demands import ColumnDemands, column_demands
from pyxl.studies.members.column_design import (
    ColumnDesign,
    ColumnPart,
    gross_area,
    handed_down,
    is_crowded,
    size_costs,
    stock_bars,
)
from pyxl.studies.members.criteria import (
    MARGIN_OF_REMEDY,
    Criterion,
    MemberGroup,
    all_pass,
    resize,
    undesigned,
    unsupported,
    without_bars,
)
from pyxl.studies.members.design_member import ConcreteShape, gathered, outline_of
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.joints import joint_criteria, joint_strengths, strong_columns

# The first guess at the steel, from which a stack's main size is picked.
_USUAL_STEEL = 0.0115
# Where even the fewest bars of a size are this many times the least steel, thinner ones may do.
_FAR_ABOVE_LEAST = 1.4
# Another size must be this much cheaper to be worth designing a stack again.
_WORTH_CHANGING = 0.92
_OF_THE_SIZE = ("least_width", "joint_shear", "joint_depth")


class Stacks:
    """The columns' strengths at their joints, as far as their bars are known."""

    def __init__(self, everything: ColumnDemands) -> None:
        self._strengths = np.full((len(everything.above) + 1, 2, everything.head.checked.shape[1]), np.nan)
        # The last row stands for "no column above".
        self._strengths[-1] = 0.0
        self.steel, self.diameters = np.zeros((2, len(self._strengths)))

    def settle(self, rows: Indices, check: ColumnCheck | None) -> None:
        self._strengths[rows] = joint_strengths(check) if check else np.nan
        self.steel[rows] = (
            handed_down(check.shape, check.bars.bars.area, check.demands.above < 0) if check else 0.0
        )
        self.diameters[rows] = check.bars.bars.size.diameter if check else 0.0

    def strong_columns(self, rows: Indices, check: ColumnCheck) -> Iterator[Criterion]:
        trial = self._strengths.copy()
        trial[rows] = joint_strengths(check)
        return strong_columns(check, trial[rows, 0], trial[check.demands.above, 1])

    def criteria(self, rows: Indices, check: ColumnCheck) -> tuple[Criterion, ...]:
        own, above = self._strengths[rows, 0], self._strengths[check.demands.above, 1]
        return *check.all(), *strong_columns(check, own, above), *joint_criteria(check)


class _Columns:
    """The parts into which each set of like columns falls, typed or designed."""

    def __init__(self, model: DesignModel, everything: ColumnDemands) -> None:
        self.model, self.everything, self.stacks = model, everything, Stacks(everything)
        self.parts: dict[int, list[ColumnPart]] = {}

    def shape(self, rows: Indices) -> ConcreteShape:
        shape = outline_of(self.model.columns[rows[0]].section)
        assert shape
        return shape

    def check(self, part: ColumnPart) -> ColumnCheck | None:
        if part.bars is None:
            return None
        return ColumnCheck(self.shape(part.rows), part.bars, self.everything[part.rows], self.model.detailing)

    def settle(self, rows: Indices, parts: list[ColumnPart]) -> None:
        self.parts[rows[0]] = parts
        for part in parts:
            self.stacks.settle(part.rows, self.check(part))

    def are_strong(self, rows: Indices) -> bool:
        checks = ((part.rows, self.check(part)) for part in self.parts[rows[0]])
        return all(all_pass(self.stacks.strong_columns(own, check)) for own, check in checks if check)

    def design(self, rows: Indices, sizes: Sequence[Size]) -> None:
        """In the first size, unless another leaves fewer columns without bars, or a thicker fewer crowded."""
        shape, detailing = self.shape(rows), self.model.detailing
        design = column_design(self.model, self.stacks, shape, self.everything[rows], rows)
        # Bars do not grow thinner downwards.
        over = self.stacks.diameters[np.setdiff1d(self.everything.above[rows], rows)].max(initial=0.0)
        first = next((each for each in sizes if each.diameter >= over), sizes[0])
        thicker = sorted((e for e in sizes if e.diameter > first.diameter), key=lambda each: each.diameter)
        others = sorted((e for e in sizes if e != first), key=lambda each: -each.diameter)[:2]

        @cache
        def parts(size: Size) -> list[ColumnPart]:
            return [replace(each, rows=rows[each.rows]) for each in design.parts(size)]

        def faults(size: Size) -> tuple[int, int]:
            crowded = (e for e in parts(size) if e.bars and is_crowded(shape, detailing, e.bars.bars))
            return sum(len(e.rows) for e in parts(size) if not e.bars), sum(len(e.rows) for e in crowded)

        best = first
        for size in others:
            if all(e.bars or (e.obstacles and e.obstacles[0].name in _OF_THE_SIZE) for e in parts(best)):
                break
            best = min(best, size, key=lambda each: faults(each)[0])
        for size in thicker:
            best = min(best, size, key=faults) if faults(best)[1] else best
        self.settle(rows, parts(best))

    def needs(self, rows: Indices) -> Array:
        shape = self.shape(rows)
        found = np.full(len(self.everything.above), _USUAL_STEEL * gross_area(shape))
        for part in self.parts.get(rows[0], ()):
            if part.bars is None:
                continue
            bars, least = part.bars.bars, LEAST_STEEL * gross_area(shape)
            is_first = bars in stock_bars(shape, self.model.detailing, bars.size)[:1]
            if is_first and bars.area > _FAR_ABOVE_LEAST * least:
                found[part.rows] = least
            else:
                # The last step up the ladder was needed only in part.
                found[part.rows] = np.maximum(found[part.rows], 0.88 * bars.area)
        return found[rows]

    def design_family(self, family: list[Indices]) -> None:
        """Types that stand on one another share a main size, which is picked again once the steel is
        known."""
        sizes: list[Size] = []
        for _ in range(3):
            costs = [
                size_costs(self.shape(rows), self.everything[rows], self.model.detailing, self.needs(rows))
                for rows in family
            ]
            totals = {size: sum(each[size] for each in costs) for size in costs[0]}
            if sizes and min(totals.values()) > _WORTH_CHANGING * totals[sizes[0]]:
                break
            sizes = sorted(totals, key=totals.__getitem__)
            # From the top down, so that the column above a joint is known.
            for rows in family:
                self.design(rows, sizes)
        # Once more, for sections that interleave.
        for rows in (*family, *family):
            if not self.are_strong(rows):
                self.design(rows, sizes)


def column_design(
    model: DesignModel, stacks: Stacks, shape: ConcreteShape, demands: ColumnDemands, rows: Indices
) -> ColumnDesign:
    among = {row: k for k, row in enumerate(rows.tolist())}
    above = np.array([among.get(each, -1) for each in demands.above.tolist()])
    strong, steel = partial(stacks.strong_columns, rows), stacks.steel[demands.above] * (above < 0)
    return ColumnDesign(shape, demands, model.detailing, strong, above, steel)


def column_sets(
    model: DesignModel, everything: ColumnDemands
) -> list[tuple[list[int], BarRow[ColumnBars] | None]]:
    """A column in a wall, in a braced bay, under a wall or at a landing needs other bars than the rest of its
    type."""
    kinds = [
        (
            each.cast_in,
            each.frame_across,
            each.ductility,
            model.designs(each.member) and (any(each.from_braces) or under),
            model.designs(each.member) and each.landing > 0,
        )
        for each, under in zip(model.columns, everything.under_wall.tolist(), strict=True)
    ]
    return gathered([each.member for each in model.columns], model.reinforcement.columns, kinds)


def study_columns(model: DesignModel, beams: Sequence[MemberGroup], advise: bool = True) -> list[MemberGroup]:
    """A group's `check` is its `ColumnCheck`. Columns in walls come in groups of their own."""
    if not model.columns:
        return []
    members, everything = [each.member for each in model.columns], column_demands(model, beams)
    found, groups, blank = _Columns(model, everything), list[MemberGroup](), list[Indices]()
    for own, typed in column_sets(model, everything):
        rows, cast_in = np.array(own), model.columns[own[0]].cast_in
        if outline_of(model.columns[own[0]].section) is None:
            groups.append(unsupported(members[k] for k in own))
        elif typed:
            found.settle(rows, [ColumnPart(rows, typed.bars)])
        elif model.designs(members[own[0]]):
            blank.append(rows)
        else:
            groups.append(replace(without_bars(members[k] for k in own), cast_in=cast_in))
    blank.sort(key=lambda rows: -min(members[k].storey for k in rows))
    number = {k: n for n, rows in enumerate(blank) for k in rows.tolist()}
    for family in connected([n, number.get(everything.above[k], n)] for k, n in number.items()):
        found.design_family([blank[n] for n in sorted(family)])
    for part in (part for parts in found.parts.values() for part in parts):
        some = tuple(members[k] for k in part.rows)
        if check := found.check(part):
            criteria = found.stacks.criteria(part.rows, check)
            group = MemberGroup(some, part.bars, criteria, chosen=part.rows[0] in number, check=check)
        else:
            group = undesigned(
                some, part.obstacles, resize(_size_that_would_do(found, part) if advise else None)
            )
        groups.append(replace(group, cast_in=model.columns[part.rows[0]].cast_in))
    order = {member: k for k, member in enumerate(members)}
    return sorted(groups, key=lambda group: order[group.members[0]])


def _size_that_would_do(columns: _Columns, part: ColumnPart) -> str | None:
    shape, demands = columns.shape(part.rows), columns.everything[part.rows]
    raised = replace(
        demands, swaying=MARGIN_OF_REMEDY * demands.swaying, shear=MARGIN_OF_REMEDY * demands.shear
    )
    sizes = [
        replace(shape, width=max(shape.width, least), depth=max(shape.depth, least))
        for least in min(shape.width, shape.depth) + np.arange(50.0, 801.0, 50.0)
    ]

    def does(size: ConcreteShape) -> bool:
        return (
            column_design(columns.model, columns.stacks, size, raised, part.rows).obstacles_within(0.035)
            is None
        )

    # Far too large a column can fail again, in shear, so the search widens from the present size.
    bounds = (0, 2, 4, 8, len(sizes))
    for low, high in pairwise(bounds):
        if does(sizes[high - 1]):
            found = sizes[bisect_left(sizes, True, low, high - 1, key=does)]
            return f"Ø{found.depth:g}" if shape.circular else f"{found.width:g} × {found.depth:g}"
    return None

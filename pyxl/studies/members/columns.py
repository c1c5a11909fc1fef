"""Columns: checks the bars that were typed, and chooses the others."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, product

import numpy as np

from pyxl.codes.sni2847.columns import LEAST_STEEL
from pyxl.project.reinforcement import Bars, ColumnBars, Detailing, Size, Spaced
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_demands import ColumnDemands, column_demands
from pyxl.studies.members.criteria import (
    Criterion,
    MemberGroup,
    all_pass,
    too_small,
    unsupported,
    without_bars,
)
from pyxl.studies.members.design_member import (
    ConcreteShape,
    gathered,
    outline_of,
)
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.joints import joint_criteria, joint_strengths, strong_columns

# Laps double the steel, so more than this cannot be placed, whatever the code allows.
_MOST_BUILDABLE_STEEL = 0.04
_SPACINGS = (200, 150, 125, 100, 75, 50)
_WIDEST_PITCH = 300.0
_NEED_STEEL = ("interaction", "across_wall", "strong_column", "brace_tension", "brace_compression")

StrongColumns = Callable[[ColumnCheck], Iterator[Criterion]]


class _Stacks:
    """The columns' strengths at their joints, as far as their bars are known."""

    def __init__(self, everything: ColumnDemands) -> None:
        self._strengths = np.full((len(everything.above) + 1, 2, everything.head.checked.shape[1]), np.nan)
        # The last row stands for "no column above".
        self._strengths[-1] = 0.0

    def settle(self, rows: list[int], check: ColumnCheck | None) -> None:
        self._strengths[rows] = joint_strengths(check) if check else np.nan

    def strong_columns(self, rows: list[int], check: ColumnCheck) -> Iterator[Criterion]:
        trial = self._strengths.copy()
        trial[rows] = joint_strengths(check)
        return strong_columns(check, trial[rows, 0], trial[check.demands.above, 1])

    def criteria(self, rows: list[int], check: ColumnCheck) -> tuple[Criterion, ...]:
        own, above = self._strengths[rows, 0], self._strengths[check.demands.above, 1]
        return *check.all(), *strong_columns(check, own, above), *joint_criteria(check)


def study_columns(model: DesignModel, beams: Sequence[MemberGroup]) -> list[MemberGroup]:
    """A group's `check` is its `ColumnCheck`. Columns in walls come in groups of their own."""
    if not model.columns:
        return []
    members = [each.member for each in model.columns]
    everything = column_demands(model, beams)
    detailing = model.detailing
    # A column in a wall or a braced bay needs other bars than the rest of its type.
    apart = [
        model.designs(each.member) and (any(each.from_braces) or bool(each.walls)) for each in model.columns
    ]
    marks = [
        (own, each.cast_in, each.frame_across, each.ductility)
        for own, each in zip(apart, model.columns, strict=True)
    ]
    sets = gathered(members, model.reinforcement.columns, marks)
    stacks = _Stacks(everything)
    checks = dict[int, ColumnCheck]()
    shapes = [outline_of(model.columns[rows[0]].section) for rows, _ in sets]

    def settle(number: int, bars: ColumnBars | None) -> None:
        rows, shape = sets[number][0], shapes[number]
        if bars and shape:
            checks[number] = ColumnCheck(shape, bars, everything[rows], detailing)
        stacks.settle(rows, checks.get(number))

    for number, (_, typed) in enumerate(sets):
        settle(number, typed.bars if typed else None)
    # From the top down, so that the column above a joint is known. Twice, for sections that interleave.
    blank = [k for k, (rows, typed) in enumerate(sets) if model.designs(members[rows[0]]) and not typed]
    for number in sorted(blank, key=lambda number: -min(members[k].storey for k in sets[number][0])) * 2:
        rows, shape, known = sets[number][0], shapes[number], checks.pop(number, None)
        strong = partial(stacks.strong_columns, rows)
        if known and all_pass(strong(known)):
            checks[number] = known
        elif shape:
            settle(number, choose_bars(shape, everything[rows], detailing, strong))
    groups = []
    for number, ((rows, typed), shape) in enumerate(zip(sets, shapes, strict=True)):
        some = tuple(members[k] for k in rows)
        if check := checks.get(number):
            group = MemberGroup(some, check.bars, stacks.criteria(rows, check), chosen=not typed, check=check)
        elif shape and model.designs(some[0]):
            group = too_small(
                some,
                _size_that_would_do(shape, everything[rows], detailing, partial(stacks.strong_columns, rows)),
            )
        else:
            group = without_bars(some) if shape else unsupported(some)
        groups.append(
            replace(group, apart=apart[rows[0]] and not typed, cast_in=model.columns[rows[0]].cast_in)
        )
    return groups


def recheck_columns(
    model: DesignModel, beams: Sequence[MemberGroup], built: Sequence[MemberGroup]
) -> list[MemberGroup]:
    """The same columns with the same bars, beside other beams."""
    if not model.columns:
        return list(built)
    everything, index = column_demands(model, beams), {each.member: k for k, each in enumerate(model.columns)}
    stacks, checks = _Stacks(everything), {}
    for group in (each for each in built if each.check):
        rows = [index[each] for each in group.members]
        checks[group] = rows, ColumnCheck(group.check.shape, group.bars, everything[rows], model.detailing)
        stacks.settle(*checks[group])
    return [
        replace(each, criteria=stacks.criteria(*checks[each]), check=checks[each][1]) if each.check else each
        for each in built
    ]


def _size_that_would_do(
    shape: ConcreteShape, demands: ColumnDemands, detailing: Detailing, strong: StrongColumns
) -> str | None:
    sizes = [
        replace(shape, width=max(shape.width, least), depth=max(shape.depth, least))
        for least in min(shape.width, shape.depth) + np.arange(50.0, 1001.0, 50.0)
    ]
    found = bisect_left(
        sizes, True, key=lambda each: choose_bars(each, demands, detailing, strong) is not None
    )
    if found == len(sizes):
        return None
    return (
        f"Ø{sizes[found].depth:g}" if shape.circular else f"{sizes[found].width:g} × {sizes[found].depth:g}"
    )


def stock_bars(shape: ConcreteShape, detailing: Detailing) -> list[Bars]:
    """By rising area. A square keeps its four faces alike."""
    area = shape.width * shape.depth * (math.pi / 4 if shape.circular else 1)
    perimeter = math.pi * shape.depth if shape.circular else 2 * (shape.width + shape.depth)
    step = 4 if shape.width == shape.depth and not shape.circular else 2
    fewest = max(6 if shape.circular else 4, (perimeter - 8 * detailing.column_cover) / _WIDEST_PITCH)
    options = (
        Bars(count, size) for size in detailing.main_sizes for count in range(4, 101, step) if count >= fewest
    )
    usable = [each for each in options if LEAST_STEEL <= each.area / area <= _MOST_BUILDABLE_STEEL]
    # Of two with much the same steel, fewer bars need fewer ties.
    return sorted(usable, key=lambda each: each.area * (1 + 0.005 * each.count))


def choose_bars(
    shape: ConcreteShape, demands: ColumnDemands, detailing: Detailing, strong: StrongColumns
) -> ColumnBars | None:
    ties = sorted(detailing.hoop_sizes, key=lambda size: size.diameter)

    def trial(bars: Bars, tie: Size, some: ColumnDemands) -> ColumnCheck:
        return ColumnCheck(shape, ColumnBars(bars, Spaced(2, tie, 100), Spaced(2, tie, 100)), some, detailing)

    # A few columns govern a type, so those that have failed before are tried first.
    too_little = 0.0
    suspects = [int(demands.seismic_axial[:, 0].argmax()), int(demands.seismic_axial[:, 1].argmin())]
    for bars, tie in product(stock_bars(shape, detailing), ties):
        if bars.area <= too_little:
            continue
        try:
            check = trial(bars, tie, demands)
        except NoRoomError:
            continue
        if not all_pass((*check.proportions(), *joint_criteria(check))):
            return None
        failing = _failing(chain(strong(check), trial(bars, tie, demands[suspects]).longitudinal()))
        if not failing and (failing := _failing(check.longitudinal())):
            suspects += [int(each.factor.argmin()) for each in failing]
        for each in failing:
            if each.name in _NEED_STEEL:
                # Strength grows less than in step with the steel, so anything in between fails too.
                too_little = max(too_little, bars.area * max(1.0, 0.97 / max(each.factor.min(), 0.3)))
        if not failing and (chosen := _with_ties(check, tie, last_resort=tie == ties[-1])):
            return chosen
        if not failing and tie == ties[-1] and (chosen := _with_ties(check, tie, True, proven=False)):
            return chosen
        if not failing and tie == ties[-1] and not _shear_in_reach(check, tie):
            return None
    return None


def _failing(criteria: Iterator[Criterion]) -> list[Criterion]:
    return [each for each in criteria if not each.passes]


def _shear_in_reach(check: ColumnCheck, tie: Size) -> bool:
    """More bars only raise the capacity shear, so a web that crushes now always will."""
    crowded = Spaced(99, tie, 1)
    return all_pass(
        each
        for zone in ("ends", "middle")
        for each in check.ties(zone, crowded, None)
        if each.name == "shear"
    )


def tie_options(check: ColumnCheck) -> list[tuple[tuple[int, int], int]]:
    """Legs each way and a spacing, from light to heavy; those closer than 100 mm come last."""
    counts = (2, 2) if check.shape.circular else check.cage.counts
    legs = sorted({(min(k, counts[0]), min(k, counts[1])) for k in range(2, max(counts) + 1)})
    return sorted(product(legs, _SPACINGS), key=lambda each: (each[1] < 100, sum(each[0]) / each[1]))


def _with_ties(check: ColumnCheck, size: Size, last_resort: bool, proven: bool = True) -> ColumnBars | None:
    """A spacing under 100 mm only where no stock size does without. `proven`: no check is left open."""
    spacings = [each for each in _SPACINGS if each >= 100 or last_resort]
    options = [each for each in tie_options(check) if each[1] in spacings]

    def passes(zone: str, counts: tuple[int, int], spacing: float) -> bool:
        criteria = check.ties(zone, Spaced(counts[0], size, spacing), counts[1])
        return all(each.passes and (not proven or np.all(each.known)) for each in criteria)

    if not passes("ends", max(legs for legs, _ in options), spacings[-1]):
        return None
    for both, spacing in options:
        if passes("ends", both, spacing):
            middle = next((each for each in spacings if passes("middle", both, each)), None)
            if middle:
                ends = Spaced(both[0], size, min(spacing, middle))
                across = both[1] if both[1] != both[0] else None
                return replace(
                    check.bars, end_ties=ends, middle_ties=replace(ends, spacing=middle), legs_across=across
                )
    return None

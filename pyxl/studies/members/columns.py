"""Columns: checks the bars that were typed, and chooses the others."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, product

import numpy as np

from pyxl.calc import Array
from pyxl.codes.sni2847.columns import LEAST_STEEL
from pyxl.project.reinforcement import Bars, ColumnBars, Detailing, Size, Spaced
from pyxl.project.sections import Section
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_demands import ColumnDemands, column_demands
from pyxl.studies.members.context import Context, DesignChoices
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
    DesignMember,
    design_member,
    gathered,
    outline_of,
)
from pyxl.studies.members.joints import joint_criteria, strong_columns, sway_strengths

# Laps double the steel, so more than this cannot be placed, whatever the code allows.
_MOST_BUILDABLE_STEEL = 0.04
_SPACINGS = (200, 150, 125, 100, 75, 50)
_WIDEST_PITCH = 300.0
_NEED_STEEL = ("interaction", "strong_column", "brace_tension", "brace_compression")

StrongColumns = Callable[[ColumnCheck], Iterator[Criterion]]


def study_columns(
    context: Context, beams: list[MemberGroup], built: list[MemberGroup] | None = None
) -> list[MemberGroup]:
    """A group's `figure` is its `ColumnCheck`. With `built`, those groups' bars are checked afresh."""
    members = context.members("column")
    if not members:
        return []
    pieces, everything = list(map(design_member, members)), column_demands(context, members, beams)
    # A column in a wall or a braced bay needs far more steel than the rest of its type.
    stiffened = [
        context.designs(piece) and (bool(forces.any()) or context.is_in_wall(piece.storey, piece.start))
        for piece, forces in zip(pieces, everything.from_braces, strict=True)
    ]
    return check_columns(context, pieces, [each.section for each in members], everything, stiffened, built)


def check_columns(
    choices: DesignChoices,
    pieces: Sequence[DesignMember],
    sections: Sequence[Section],
    everything: ColumnDemands,
    stiffened: Sequence[bool] = (),
    built: list[MemberGroup] | None = None,
) -> list[MemberGroup]:
    detailing = choices.detailing
    sets = gathered(pieces, choices.reinforcement.columns, stiffened)
    # Each column's strength against sway, with a last row of zeros for "no column above".
    strengths = np.vstack([np.full((len(pieces), 2), np.nan), np.zeros(2)])
    checks: dict[int, ColumnCheck] = {}

    def strong(rows: list[int]) -> StrongColumns:
        def criteria(check: ColumnCheck) -> Iterator[Criterion]:
            trial: Array = strengths.copy()
            trial[rows] = sway_strengths(check)
            return strong_columns(check, trial[rows], trial[check.demands.above])

        return criteria

    def settle(number: int, bars: ColumnBars | None) -> None:
        rows = sets[number][0]
        shape = outline_of(sections[rows[0]])
        if bars and shape:
            checks[number] = ColumnCheck(shape, bars, everything[rows], detailing)
            strengths[rows] = sway_strengths(checks[number])

    for number, (_, typed) in enumerate(sets):
        settle(number, built[number].bars if built else typed.bars if typed else None)
    # From the top down, so that the column above a joint is known. Twice, for sections that interleave.
    blank = [
        k for k, (rows, typed) in enumerate(sets) if choices.designs(pieces[rows[0]]) and not (typed or built)
    ]
    for number in sorted(blank, key=lambda number: -min(pieces[k].storey for k in sets[number][0])) * 2:
        rows = sets[number][0]
        shape, known = outline_of(sections[rows[0]]), checks.pop(number, None)
        if known and all_pass(strong(rows)(known)):
            checks[number] = known
        elif shape:
            strengths[rows] = np.nan
            settle(number, choose_bars(shape, everything[rows], detailing, strong(rows)))

    groups = []
    for number, (rows, typed) in enumerate(sets):
        some, shape = tuple(pieces[k] for k in rows), outline_of(sections[rows[0]])
        apart = any(stiffened[rows[0] : rows[0] + 1]) and not typed
        if check := checks.get(number):
            criteria = (*check.all(), *strong(rows)(check), *joint_criteria(check))
            groups.append(
                MemberGroup(some, check.bars, criteria, chosen=not typed, figure=check, apart=apart)
            )
        elif shape is None:
            groups.append(unsupported(some))
        elif built:
            groups.append(built[number])
        elif choices.designs(some[0]):
            size = _size_that_would_do(shape, everything[rows], detailing, strong(rows))
            groups.append(replace(too_small(some, size), apart=apart))
        else:
            groups.append(without_bars(some))
    return groups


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


def _candidates(shape: ConcreteShape, detailing: Detailing) -> list[Bars]:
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
    too_little, suspects = (
        0.0,
        [int(demands.seismic_axial[:, 0].argmax()), int(demands.seismic_axial[:, 1].argmin())],
    )
    for bars, tie in product(_candidates(shape, detailing), ties):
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


def _with_ties(check: ColumnCheck, size: Size, last_resort: bool, proven: bool = True) -> ColumnBars | None:
    """A spacing under 100 mm only where no stock size does without. `proven`: no check is left open."""
    counts = (2, 2) if check.shape.circular else check.cage.counts
    legs = sorted({(min(k, counts[0]), min(k, counts[1])) for k in range(2, max(counts) + 1)})
    spacings = [each for each in _SPACINGS if each >= 100 or last_resort]
    options = sorted(product(legs, spacings), key=lambda each: (each[1] < 100, sum(each[0]) / each[1]))

    def passes(zone: str, counts: tuple[int, int], spacing: float) -> bool:
        criteria = check.ties(zone, Spaced(counts[0], size, spacing), counts[1])
        return all(each.passes and (not proven or np.all(each.known)) for each in criteria)

    if not passes("ends", legs[-1], spacings[-1]):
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

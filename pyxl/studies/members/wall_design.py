"""Chooses the bars of a core: its webs, its boundary elements, and more steel and ties in its columns."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from pyxl.codes.sni2847 import walls
from pyxl.codes.sni2847.basis import mm
from pyxl.project.reinforcement import Bars, Boundary, ColumnBars, Detailing, Spaced, WallBars
from pyxl.studies.members import boundaries
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.boundaries import boundary_criteria, end_column_criteria
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.columns import stock_bars, tie_options
from pyxl.studies.members.criteria import Criterion, MemberGroup, all_pass
from pyxl.studies.members.design_model import DesignPier
from pyxl.studies.members.wall_checks import CoreCheck, CoreDemands

_SPACINGS = (300, 250, 200, 150, 125, 100)
_HOOP_SPACINGS = (150, 125, 100, 75, 60, 50)
# Steel works hardest at a pier's ends, so its columns get this many times the ratio of its web.
_COLUMN_OVER_WEB = 3.0
_NEED_STEEL = ("interaction", "effective_flanges", "squat_steel")


@dataclass(frozen=True, eq=False)
class PierCheck:
    """One pier of a core: what its group has as `check`."""

    core: CoreCheck
    index: int

    @property
    def pier(self) -> DesignPier:
        return self.core.piers[self.index]

    @property
    def own_columns(self) -> list[int]:
        """A column at a corner is reported with the first pier that it stands in."""
        earlier = {k for each in self.core.piers[: self.index] for k in each.columns}
        return [k for k in self.pier.columns if k not in earlier]

    def of_the_wall(self) -> Iterator[Criterion]:
        core, index, bars = self.core, self.index, self.core.bars[self.index]
        yield from (
            *core.flexure(index),
            *core.web(index, bars.horizontal),
            *boundary_criteria(core, index, bars.boundary),
        )


def _curtains(pier: DesignPier, detailing: Detailing) -> list[Spaced]:
    """By rising area, from the full minimum up. No bar is thicker than a tenth of the wall."""
    sizes = {
        size
        for size in (*detailing.hoop_sizes, *detailing.main_sizes)
        if size.diameter <= pier.thickness / 10
    }
    options = [Spaced(2, size, spacing) for size in sizes for spacing in _SPACINGS]
    usable = [each for each in options if each.area / each.spacing >= walls.FULL_STEEL * pier.thickness]
    return sorted(usable, key=lambda each: (each.area / each.spacing, each.size.diameter, each.size.plain))


@dataclass(frozen=True, eq=False)
class CoreDesign:
    """Fills in what is not `typed` of a core.

    Of its `columns`, those whose bars were chosen may gain steel.
    """

    demands: CoreDemands
    typed: Sequence[WallBars | None]
    columns: Sequence[MemberGroup]
    detailing: Detailing

    @property
    def blank(self) -> list[int]:
        return [k for k, bars in enumerate(self.typed) if bars is None]

    def check(self) -> CoreCheck | None:
        """The vertical steel rises, in all the blank piers together, until everything passes."""
        piers, ratio = self.demands.piers, 0.0
        ladders = {k: _curtains(piers[k], self.detailing) for k in self.blank}
        while True:
            bars, ratios = list(self.typed), []
            for k, ladder in ladders.items():
                if not (
                    steps := [
                        each for each in ladder if each.area / each.spacing > ratio * piers[k].thickness
                    ]
                ):
                    return None
                bars[k] = WallBars(steps[0], ladder[0])
                ratios.append(steps[0].area / steps[0].spacing / piers[k].thickness)
            columns = [self._with_steel(each, _COLUMN_OVER_WEB * ratio) for each in self.columns]
            try:
                check = self._completed(list(filter(None, bars)), columns)
            except NoRoomError:
                return None
            failing = (
                [each for k in self.blank for each in PierCheck(check, k).of_the_wall() if not each.passes]
                if check
                else []
            )
            if not failing:
                return check
            if any(each.name not in _NEED_STEEL for each in failing):
                return None
            ratio = min(ratios) * max(
                1.0 + 1e-9, 0.95 / max(min(float(each.factor.min()) for each in failing), 0.6)
            )

    def _with_steel(self, column: MemberGroup, ratio: float) -> ColumnCheck | None:
        check: ColumnCheck | None = column.check
        if check and column.chosen and check.bars.bars.area < ratio * check.gross.value:
            options = stock_bars(check.shape, self.detailing)
            enough = [each for each in options if each.area >= ratio * check.gross.value] or options[::-1]
            for bars in enough:
                with suppress(NoRoomError):
                    trial = check.with_bars(replace(check.bars, bars=bars))
                    if all_pass(trial.bar_limits()):
                        return trial
        return check

    def _completed(self, bars: list[WallBars], columns: list[ColumnCheck | None]) -> CoreCheck | None:
        """Adds horizontal bars, boundary elements and ties, over again as these move the neutral axis."""
        earlier = None
        for _ in range(6):
            check = CoreCheck(self.demands, bars, columns, self.detailing)
            check.take_over(earlier or check)
            earlier = check
            for k in self.blank:
                least = bars[k].horizontal.area / bars[k].horizontal.spacing
                options = (
                    each
                    for each in _curtains(check.piers[k], self.detailing)
                    if each.area / each.spacing >= least
                )
                horizontal = next(
                    (
                        each
                        for each in options
                        if all(c.passes or c.place == "vertical" for c in check.web(k, each))
                    ),
                    None,
                )
                boundary = (
                    bars[k].boundary
                    if all_pass(boundary_criteria(check, k, bars[k].boundary))
                    else _boundary(check, k)
                )
                if horizontal is None or not all_pass(boundary_criteria(check, k, boundary)):
                    return None
                bars[k] = replace(bars[k], horizontal=horizontal, boundary=boundary)
            columns = [_tied(check, k) if each.chosen else columns[k] for k, each in enumerate(self.columns)]
            if tuple(bars) == check.bars and tuple(columns) == check.columns:
                return check
        return None


def _tied(check: CoreCheck, number: int) -> ColumnCheck:
    """A column with the lightest ties that suit it and its piers; as it was, if it has them or none do."""
    column = check.columns[number]
    assert column
    ends = [
        (k, end)
        for k, pier in enumerate(check.piers)
        for end in (0, 1)
        if check.shape.end_column(pier, end) == number
    ]

    def suits_piers(bars: ColumnBars) -> bool:
        return all_pass(each for k, end in ends for each in end_column_criteria(check, k, end, bars))

    def suits(bars: ColumnBars) -> bool:
        zones = bars.ties if column.in_frame else ("ends",)
        return suits_piers(bars) and all(
            all_pass(column.ties(zone, bars.end_ties, bars.legs_across)) for zone in zones
        )

    if suits_piers(column.bars) and all_pass(column.own_ties):
        return column
    sizes = sorted(
        (each for each in check.detailing.hoop_sizes if each.diameter >= column.bars.end_ties.size.diameter),
        key=lambda each: each.diameter,
    )
    options = (
        replace(column.bars, end_ties=ties, middle_ties=ties, legs_across=across if across != legs else None)
        for size, ((legs, across), spacing) in sorted(
            product(sizes, tie_options(column)), key=lambda each: each[1][1] < 100
        )
        for ties in [Spaced(legs, size, spacing)]
    )
    found = next(filter(suits, options), None)
    return column.with_bars(found) if found else column


def _boundary(check: CoreCheck, index: int) -> Boundary | None:
    pier, detailing, known = check.piers[index], check.detailing, check.bars[index].boundary
    lengths = (
        (boundaries.confined_length(check, index, end), boundaries.overhang(check, index, end))
        for end in (0, 1)
    )
    needed = max((each.value - overhang for each, overhang in lengths if each), default=0.0)
    # It reaches past its column by the wall's thickness at least, or it could not be tied.
    shortest = max(boundaries.overhang(check, index, end) for end in (0, 1)) + 1.5 * pier.thickness
    length = min(
        50 * math.ceil(max(needed, shortest, known.length if known else 0) / 50), pier.web_length / 2
    )
    pairs = 1 + math.ceil(
        (length - 2 * detailing.wall_cover) / walls.boundary_leg_distance(mm("t_w", pier.thickness)).value
    )
    size = max(
        min(detailing.main_sizes, key=lambda each: each.diameter),
        check.bars[index].vertical.size,
        key=lambda each: each.diameter,
    )
    hoops = sorted(
        (Spaced(pairs, each, spacing) for each in detailing.hoop_sizes for spacing in _HOOP_SPACINGS),
        key=lambda h: (h.spacing < 75, h.area / h.spacing),
    )
    options = (Boundary(Bars(2 * pairs, size), length, each) for each in hoops)
    return next((each for each in options if all_pass(boundary_criteria(check, index, each))), None)

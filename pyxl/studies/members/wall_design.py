"""Chooses the bars of a core: its webs, its boundary elements, and more steel and ties in its columns."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from pyxl.codes.sni2847 import walls
from pyxl.codes.sni2847.basis import SHEAR_PHI, mm
from pyxl.project.reinforcement import Bars, Boundary, ColumnBars, Detailing, Spaced, WallBars
from pyxl.studies.members import boundaries
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.boundaries import boundary_criteria, end_column_criteria
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_design import MOST_BUILDABLE_STEEL, stock_bars, tie_options
from pyxl.studies.members.criteria import Criterion, MemberGroup, all_pass
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.design_model import DesignPier
from pyxl.studies.members.wall_checks import CoreCheck, CoreDemands
from pyxl.studies.members.wall_dowels import WallJoint
from pyxl.studies.members.wall_strips import across_the_wall
from pyxl.studies.members.wall_webs import web_criteria

SPACINGS, _CLOSE_SPACINGS = (300, 250, 200, 150), (125, 100)
_HOOP_SPACINGS = (200, 150, 125, 100, 75, 60, 50)
# One ratio drives the vertical steel. The web follows it as far as the first of these, and goes on only
# once the ends, which get three times the ratio, are full at the second. Then the ends grow longer.
_LIGHT_WEB, _FULL_ENDS, _HEAVIEST = 0.005, 0.0125, 0.05
_ENDS_OVER_WEB, _LEAST_END_STEEL = 3.0, 0.01
_CLOSEST_PAIRS = 90.0
# With more than this the web crushes first, whatever its concrete.
_MOST_HORIZONTAL = 0.015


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

    def across(self, bars: WallBars) -> Iterator[Criterion]:
        return across_the_wall(
            self.pier, bars, self.core.demands.model.combinations.seismic, self.core.detailing
        )

    def nominal_shear(self) -> float:
        """Along the wall."""
        bars = self.core.bars[self.index]
        if self.pier.special:
            return float(self.core.nominal_shear(self.index, bars.horizontal).value)
        return float(next(web_criteria(self.core, self.index, bars)).capacity.value / SHEAR_PHI.value)

    @cached_property
    def joint(self) -> WallJoint | None:
        """Of a wall that is added to a standing building."""
        model = self.core.demands.model
        is_added = model.reinforcement.mode == "evaluate" and model.designs(self.pier.member)
        return WallJoint(self.core, self.index, self.nominal_shear()) if is_added else None

    def of_the_wall(self) -> Iterator[Criterion]:
        core, index, bars = self.core, self.index, self.core.bars[self.index]
        yield from (
            *core.flexure(index),
            *web_criteria(core, index, bars),
            *self.across(bars),
            *boundary_criteria(core, index, bars.boundary),
            *(self.joint.criteria() if self.joint else ()),
        )


def _per_mm(bars: Spaced) -> float:
    return bars.area / bars.spacing


def _curtains(
    pier: DesignPier, detailing: Detailing, least: Spaced | None, most: float = 1.0
) -> list[Spaced]:
    """By rising area and never a thinner bar, from the full minimum or `least` up to the ratio `most`.

    No bar is thicker than a tenth of the wall, unless none in stock is so thin.
    """
    stock = sorted(
        {*detailing.hoop_sizes, *detailing.main_sizes}, key=lambda each: (each.diameter, each.plain)
    )
    sizes = [each for each in stock if each.diameter <= pier.thickness / 10] or stock[:1]
    inside = pier.thickness - 2 * detailing.wall_cover
    count = 2 if inside >= 4 * sizes[0].diameter + 25 else 1
    widest, ladder = min(3 * pier.thickness, SPACINGS[0]), [least] if least else []
    for size in (each for each in sizes if not least or each.diameter >= least.size.diameter):
        for spacing in (*SPACINGS, *(_CLOSE_SPACINGS if size == sizes[-1] else ())):
            bars = Spaced(count, size, spacing)
            heavier = not ladder or _per_mm(bars) > _per_mm(ladder[-1])
            ladder += [bars] * (heavier and spacing <= widest and _per_mm(bars) <= most * pier.thickness)
    full = [each for each in ladder if _per_mm(each) >= walls.FULL_STEEL * pier.thickness]
    return full or ladder[-1:] or [Spaced(count, sizes[0], widest)]


def lightest_curtains(pier: DesignPier, detailing: Detailing) -> Spaced:
    return _curtains(pier, detailing, None)[0]


def yields_first(check: CoreCheck, index: int, horizontal: Spaced) -> bool:
    return bool(check.nominal_shear(index, horizontal).value >= check.shear_at_yield(index))


def ductile_curtains(zones: Sequence[Sequence[CoreCheck]], index: int) -> list[Spaced] | None:
    """For each zone from the foot up, the lightest horizontal bars with which the wall yields before it
    shears. None if any zone has no such bars.

    A squat wall's may not outweigh its vertical bars (18.10.4.3), and more of those would raise its moment.
    """

    def suits(check: CoreCheck, bars: Spaced) -> bool:
        own = check.bars[index]
        is_slender = check.piers[index].height > walls.SLENDER * check.whole_length(index).value
        allowed = is_slender or _per_mm(bars) <= max(_per_mm(own.vertical), _per_mm(own.horizontal))
        return allowed and _per_mm(bars) >= _per_mm(own.horizontal) and yields_first(check, index, bars)

    found: list[Spaced] = []
    for zone in zones[::-1]:
        foot, above = zone[0], max(map(_per_mm, found), default=0.0)
        ladder = _curtains(foot.piers[index], foot.detailing, foot.bars[index].horizontal, _MOST_HORIZONTAL)
        options = (e for e in ladder if _per_mm(e) >= above and all(suits(check, e) for check in zone))
        if (bars := next(options, None)) is None:
            return None
        found.insert(0, bars)
    return found


@dataclass(frozen=True)
class LeastBars:
    """What a storey's design starts from, so that a zone is alike and none is lighter than the one above."""

    ratio: float = 0.0
    piers: tuple[WallBars, ...] = ()
    columns: tuple[tuple[ConcreteShape, ColumnBars] | None, ...] = ()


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

    def check(self, least: LeastBars) -> tuple[CoreCheck, LeastBars]:
        """The vertical steel rises in all the blank piers together, until they pass or can take no more.

        Raises `NoRoomError` for a pier that holds no bars at all.
        """
        ratio, check = least.ratio, self._at(least.ratio, least)
        while self.blank and ratio < _HEAVIEST:
            flexure = (each for k in self.blank for each in check.flexure(k) if not each.passes)
            if not (factors := [float(each.factor.min()) for each in flexure]):
                break
            ratio = min(max(ratio, walls.FULL_STEEL) * float(np.clip(1 / min(factors), 1.2, 1.7)), _HEAVIEST)
            try:
                check = self._at(ratio, least)
            except NoRoomError:
                break
        cages = tuple((each.shape, each.bars) if each else None for each in check.columns)
        return check, LeastBars(ratio, check.bars, cages)

    def _at(self, ratio: float, least: LeastBars) -> CoreCheck:
        bars, web = list(self.typed), min(ratio, max(_LIGHT_WEB, ratio - _FULL_ENDS + _LIGHT_WEB))
        for k in self.blank:
            pier, start = self.demands.piers[k], least.piers[k] if least.piers else None
            ladder = _curtains(
                pier, self.detailing, start.vertical if start else None, walls.MOST_UNTIED_STEEL
            )
            vertical = next((each for each in ladder if _per_mm(each) >= web * pier.thickness), ladder[-1])
            horizontal = _curtains(pier, self.detailing, start.horizontal if start else None)[0]
            bars[k] = WallBars(vertical, horizontal, start.boundary if start else None)
        columns = [
            self._with_steel(each, _ENDS_OVER_WEB * ratio, least.columns[k] if least.columns else None)
            for k, each in enumerate(self.columns)
        ]
        return self._completed(list(filter(None, bars)), columns, ratio)

    def _with_steel(
        self, column: MemberGroup, ratio: float, least: tuple[ConcreteShape, ColumnBars] | None
    ) -> ColumnCheck | None:
        """In the size that its stack has."""
        check: ColumnCheck | None = column.check
        if not (check and column.chosen and self.blank):
            return check
        if least and least[0] == check.shape and least[1].bars.area >= check.bars.bars.area:
            check = check.with_bars(least[1])
        options = stock_bars(check.shape, self.detailing, check.bars.bars.size)
        more = [each for each in options if each.area > check.bars.bars.area]
        enough = next((k for k, each in enumerate(more) if each.area >= ratio * check.gross.value), len(more))
        for bars in more[: enough + 1][::-1] if check.bars.bars.area < ratio * check.gross.value else ():
            with suppress(NoRoomError):
                trial = check.with_bars(replace(check.bars, bars=bars))
                if all_pass(trial.bar_limits()):
                    return trial
        return check

    def _completed(self, bars: list[WallBars], columns: list[ColumnCheck | None], ratio: float) -> CoreCheck:
        """Adds curtains, boundary elements and ties, over again as these move the neutral axis."""
        check = CoreCheck(self.demands, bars, columns, self.detailing)
        for _ in range(6):
            for k in self.blank:
                bars[k] = _with_web(PierCheck(check, k), bars[k])
                bars[k] = replace(bars[k], boundary=_boundary(check, k, bars[k], ratio))
            columns = [_tied(check, k) if each.chosen else columns[k] for k, each in enumerate(self.columns)]
            if tuple(bars) == check.bars and tuple(columns) == check.columns:
                break
            earlier, check = check, CoreCheck(self.demands, bars, columns, self.detailing)
            check.take_over(earlier)
        return check


def _with_web(check: PierCheck, bars: WallBars) -> WallBars:
    """The lightest curtains that pass, and where none do the heaviest, which then show what stops them."""
    pier, detailing = check.pier, check.core.detailing

    def passing(least: Spaced, most: float, suits: Callable[[Spaced], bool]) -> Spaced:
        ladder = _curtains(pier, detailing, least, most)
        closer = (replace(each, spacing=spacing) for each in ladder[:2] for spacing in _CLOSE_SPACINGS)
        options = (*ladder, *(each for each in closer if _per_mm(each) <= most * pier.thickness))
        return next(filter(suits, options), ladder[-1])

    def web(trial: WallBars, vertical: bool) -> bool:
        criteria = web_criteria(check.core, check.index, trial)
        return all(each.is_met for each in criteria if (each.place == "vertical") == vertical)

    def upright(vertical: Spaced) -> bool:
        trial = replace(bars, vertical=vertical)
        return web(trial, True) and all_pass(
            each for each in check.across(trial) if each.name == "out_of_plane"
        )

    horizontal = passing(
        bars.horizontal, _MOST_HORIZONTAL, lambda each: web(replace(bars, horizontal=each), False)
    )
    bars = replace(bars, horizontal=horizontal)
    return replace(bars, vertical=passing(bars.vertical, walls.MOST_UNTIED_STEEL, upright))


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
    known = column.bars.end_ties
    sizes = sorted(
        (each for each in check.detailing.hoop_sizes if each.diameter >= known.size.diameter),
        key=lambda each: each.diameter,
    )
    # Never lighter than it has, which another storey of its zone may need.
    options = (
        replace(column.bars, end_ties=ties, middle_ties=ties, legs_across=across if across != legs else None)
        for size, ((legs, across), spacing) in sorted(
            product(sizes, tie_options(column)), key=lambda each: each[1][1] < 100
        )
        if legs >= known.count and spacing <= known.spacing
        for ties in [Spaced(legs, size, spacing)]
    )
    found = next(filter(suits, options), None)
    return column.with_bars(found) if found else column


def _boundary(check: CoreCheck, index: int, bars: WallBars, ratio: float) -> Boundary | None:
    """For confinement, for bending, or to tie a dense web's end. It never has less steel than its web."""
    pier, detailing, known = check.piers[index], check.detailing, bars.boundary
    bare = any(check.shape.end_column(pier, end) is None for end in (0, 1))
    web = _per_mm(bars.vertical) / pier.thickness
    dense = pier.special and walls.needs_ties(web, detailing.fy(bars.vertical.size))
    for_bending = ratio > (_LIGHT_WEB if bare else _FULL_ENDS)

    def suits(boundary: Boundary | None) -> bool:
        return all_pass(
            each for each in boundary_criteria(check, index, boundary) if each.name != "least_width"
        )

    steel = min(max(_ENDS_OVER_WEB * ratio * for_bending, _LEAST_END_STEEL, web), MOST_BUILDABLE_STEEL)
    reach = pier.web_length * max(10 * ratio, 0.1) * for_bending
    if known is None and not (for_bending or (dense and bare)) and suits(None):
        return None
    long_enough = known and known.length >= min(reach, pier.web_length / 2)
    if (
        known
        and long_enough
        and known.bars.area >= 0.9 * steel * known.length * pier.thickness
        and suits(known)
    ):
        return known
    overhangs = [boundaries.overhang(check, index, end) for end in (0, 1)]
    confined = [boundaries.confined_length(check, index, end) for end in (0, 1)]
    needed = max(
        (each.value - over for each, over in zip(confined, overhangs, strict=True) if each), default=0.0
    )
    # It reaches past its column by the wall's thickness at least, or it could not be tied.
    shortest = max(overhangs) + 1.5 * pier.thickness
    length = max(needed, shortest, reach, known.length if known else 0)
    length = min(50 * math.ceil(length / 50), pier.web_length / 2)
    options = _boundaries(pier, detailing, bars, length, steel, any(confined) or bool(known))
    return next(filter(suits, options), options[-1] if options else known)


def _boundaries(
    pier: DesignPier, detailing: Detailing, bars: WallBars, length: float, steel: float, confined: bool
) -> list[Boundary]:
    """Of that length and steel ratio, by the weight of their hoops."""
    apart = walls.boundary_leg_distance(mm("t_w", pier.thickness)).value if confined else 250.0
    inside, known = 2 * (detailing.wall_cover + 18), bars.boundary
    fewest, along = (1 + max(math.ceil((size - inside) / apart), 1) for size in (length, pier.thickness))
    most = 1 + int((length - inside) / _CLOSEST_PAIRS)
    stock = sorted(detailing.main_sizes, key=lambda each: each.diameter)
    # Hoops are six bars apart at most, so a thin bar would crowd them.
    thinnest = max(bars.vertical.size.diameter, 17 * confined, known.bars.size.diameter if known else 0)
    sizes = [each for each in stock if thinnest <= each.diameter <= pier.thickness / 8] or stock[:1]
    if most < 2:
        return []
    area = max(steel * length * pier.thickness, known.bars.area if known else 0.0)
    pairs, size = next(
        (
            each
            for each in product(range(fewest, most + 1), sizes)
            if 2 * (each[0] + along - 2) * each[1].area >= area
        ),
        (most, sizes[-1]),
    )
    options = [
        Boundary(Bars(2 * (pairs + legs - 2), size), length, Spaced(pairs, hoop, spacing), legs)
        for legs in range(
            max(along, known.legs_along if known else 2), along + 1 + int(pier.thickness // 300)
        )
        for hoop in detailing.hoop_sizes
        for spacing in _HOOP_SPACINGS
        if not known or (spacing <= known.hoops.spacing and hoop.diameter >= known.hoops.size.diameter)
    ]
    return sorted(
        options,
        key=lambda each: (
            max(100 - each.hoops.spacing, 0),
            each.hoops.size.area * (pairs * pier.thickness + each.legs_along * length) / each.hoops.spacing,
        ),
    )

"""Concrete jackets on columns, which go on through the joint at their head."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pyxl.calc import Array
from pyxl.codes.sni2847 import interface
from pyxl.codes.sni2847.basis import kn, mm
from pyxl.project.reinforcement import Bars, ColumnBars, Spaced
from pyxl.studies.jackets import concrete, hoops
from pyxl.studies.jackets.jacketed_column import HOOP_ROOM, JacketedColumn
from pyxl.studies.members import column_torsion
from pyxl.studies.members.boundaries import as_boundary
from pyxl.studies.members.criteria import Criterion, failing_rows
from pyxl.studies.retrofit.existing import ExistingColumns
from pyxl.studies.retrofit.remedy import Measure, NewBars, Remedy, by_thickness, refined

THICKNESSES = (100.0, 125.0, 150.0, 200.0, 250.0, 300.0)
_SPACINGS = (300.0, 200.0, 150.0, 125.0, 100.0, 75.0, 60.0)
_MOST_HOOKS = 6
_OF_THE_HOOKS = ("leg_distance",)


@dataclass(frozen=True)
class ColumnJacket:
    """`dowels` is their spacing each way. Its hoops are drilled through its `walls`, which stay whole.

    A wall that leaves no room for that is broken out over the jacket's thickness, and is not among them.
    """

    thickness: float
    bars: ColumnBars
    dowels: float = concrete.DOWEL_SPACINGS[0]
    walls: hoops.Faces = hoops.NO_WALLS

    @property
    def hooks(self) -> int:
        """On each face, at each hoop of a hinge."""
        return self.bars.end_ties.count - 2

    def check(self, columns: ExistingColumns) -> JacketedColumn:
        check = JacketedColumn(columns.check, self.thickness, self.bars, self.walls)
        if earlier := columns.kept.get((self.thickness, self.bars.bars)):
            check.take_over(earlier)
        columns.kept[self.thickness, self.bars.bars] = check
        return check

    def on(self, existing: ExistingColumns) -> Remedy:
        check = self.check(existing)
        plate, thickness, bearing = self._top_plate(existing, check)
        group = existing.group(check, *_interface(existing, self), bearing)
        before = existing.bare.strength_factors
        sizes = {"length": existing.demands.height, "hinge": 50 * np.ceil(check.hinge_length.value / 50)}
        sizes |= {"plate": plate, "plate_thickness": thickness}
        bill, bars = self._bill(existing, check)
        return Remedy(
            group, "concrete", (Measure("jacket", "", self, bill, group.criteria, before, sizes, bars),)
        )

    def _top_plate(self, columns: ExistingColumns, check: JacketedColumn) -> tuple[float, float, Criterion]:
        bars = self.bars.bars
        if check.shape.circular:
            return concrete.end_plate(bars.size, check.fc, columns.terms)
        insets = check.cage.inset, check.shape.width / 2 - min(abs(x) for x, _ in check.cage.points)
        corner, longest = Bars(len(check.cage.points) // 4, bars.size), min(check.sizes) / 2
        return concrete.corner_plate(corner, insets, self.thickness, longest, check.fc, columns.terms)

    def _bill(
        self, columns: ExistingColumns, check: JacketedColumn
    ) -> tuple[dict[str, object], tuple[NewBars, ...]]:
        demands, terms, main, ends = columns.demands, columns.terms, self.bars.bars, self.bars.end_ties
        height, clear = demands.height, np.minimum(demands.clear_height, demands.height)
        middle = np.maximum(clear - 2 * check.hinge_length.value, 0.0) * (not check.cast_in)
        in_hinges, in_joint = (
            np.ceil(each / ends.spacing - 1e-9) for each in (clear - middle, height - clear)
        )
        walls, thin = np.count_nonzero(self.walls), sum(map(len, check.hooks))
        beams = np.minimum((demands.head.beam_widths[:, 0] > 0).sum(axis=1) + walls, 4)
        # Hooks and their bars go on up only those faces of the joint that no beam or wall leaves.
        rising = np.minimum((4 - beams) * min(map(len, check.hooks)), thin)
        hooks = thin * in_hinges + rising * in_joint
        old, new = ((each.girth - sum(self.walls)) * height for each in (check.old, check))
        # The hooks of a hinge serve as its dowels.
        on_grid = np.maximum(old * middle / height / self.dowels**2, old / self.dowels**2 - hooks)
        bars = (
            NewBars("main", main.size, height, main.count),
            NewBars("thin", concrete.dowel(terms), clear, thin - rising),
            NewBars("thin", concrete.dowel(terms), height, rising),
            *self._hoops(check, clear - middle, middle, height - clear),
            concrete.bonded("hook", hooks, terms),
            concrete.bonded("dowel", on_grid, terms),
        )
        holes = beams * in_joint + walls * in_hinges
        volume = (check.gross.value - check.old.gross.value - sum(self.walls) * self.thickness) * height
        return concrete.jacket_bill(volume, old, new, bars, holes), bars

    def _hoops(self, check: JacketedColumn, hinges: Array, middle: Array, joint: Array) -> Iterator[NewBars]:
        """Over those lengths."""
        ends, between, sides = self.bars.end_ties, self.bars.middle_ties, check.hoop_sides
        if check.shape.circular:
            yield concrete.halved_hoops(ends, math.pi * sides[0], hinges + joint)
            yield concrete.halved_hoops(between, math.pi * sides[0], middle)
            return
        yield from hoops.past_walls(ends, sides, self.walls, hinges)
        yield from hoops.past_walls(between, sides, self.walls, middle)
        yield from hoops.past_beams(ends, sides, check.demands.head.beam_widths[:, 0].max(axis=1), joint)


def jackets_on_columns(
    columns: ExistingColumns, least_thickness: float = 0.0, least_steel: float = 0.0
) -> list[ColumnJacket]:
    """The least thickness and steel come down from the jacket above."""
    options = columns.request.thicknesses(THICKNESSES, columns.terms)
    thicknesses = [each for each in options if each >= least_thickness] or options[-1:]
    return by_thickness(columns, thicknesses, partial(_designed, least_steel))


def _designed(least_steel: float, columns: ExistingColumns, thickness: float) -> list[ColumnJacket]:
    def heavier(own: ExistingColumns, jacket: ColumnJacket) -> Iterator[ColumnJacket]:
        options = _bars(own, jacket.thickness, least_steel)
        return (replace(jacket, bars=replace(jacket.bars, bars=each)) for each in options)

    hoop = columns.request.given("hoops") or Spaced(2, columns.terms.sizes(13)[0], 100.0)
    start = ColumnJacket(thickness, ColumnBars(_bars(columns, thickness, least_steel)[0], hoop, hoop))
    # No bars mend a joint that is too small.
    if (
        failing_rows(columns.joints(start.check(columns)), len(columns)).all()
        and not columns.request.is_layout
    ):
        return [start] * len(columns)
    schemes = refined(columns, [start] * len(columns), heavier, _longitudinal)
    schemes = refined(columns, schemes, _hooks, _held)
    for zone in ("ends", "middle"):
        schemes = refined(columns, schemes, partial(_hoops, zone), partial(_transverse, zone))
    return refined(columns, schemes, concrete.closer_dowels, _interface)


def _bars(columns: ExistingColumns, thickness: float, least_steel: float) -> list[Bars]:
    """From the jacket's own least, by steps of a tenth or more.

    Four come last, for where each must be held.
    """
    if typed := columns.request.given("bars"):
        return [typed]
    shape, ladder = columns.check.shape, list[Bars]()
    ring = (columns.check.girth + (math.pi if shape.circular else 4) * thickness) * thickness
    counts, sizes = (12, 20) if shape.circular else (4, 12, 20), columns.terms.sizes(*concrete.MAIN_BARS[1:])
    room = thickness - columns.terms.detailing.column_cover - HOOP_ROOM - concrete.FLOW_GAP
    options = sorted(
        (Bars(n, size) for n in counts for size in sizes if size.diameter <= max(room, 19)),
        key=lambda e: (e.count == 4, e.area),
    )
    for each in (each for each in options if each.area >= max(0.01 * ring, least_steel)):
        ladder += [each] * (not ladder or each.area > 1.1 * ladder[-1].area or each.count == 4)
    return ladder or options[-1:]


def _longitudinal(columns: ExistingColumns, jacket: ColumnJacket) -> list[Criterion]:
    check = jacket.check(columns)
    held = (each for each in check.ties("ends", jacket.bars.end_ties, None) if each.name == "held_bars")
    twisted = [column_torsion.spare_bars(check)] if column_torsion.is_twisted(check) else []
    return [*check.longitudinal(), *columns.strong_columns(check), *held, *twisted]


def _hooks(columns: ExistingColumns, jacket: ColumnJacket) -> Iterator[ColumnJacket]:
    drilled = [columns.walls] if any(columns.walls) and _clears_walls(columns, jacket) else []
    for walls in (*drilled, hoops.NO_WALLS):
        for count in range(2, 3 + _MOST_HOOKS * (not columns.check.shape.circular)):
            bars = replace(jacket.bars, end_ties=replace(jacket.bars.end_ties, count=count))
            yield replace(jacket, bars=bars, walls=walls)


def _clears_walls(columns: ExistingColumns, jacket: ColumnJacket) -> bool:
    """Whether each wall has room beside it for a weld, and for a hook into the old column short of the
    bars."""
    check = jacket.check(columns)
    weld = hoops.WELD * max(HOOP_ROOM, jacket.bars.end_ties.size.diameter)
    nearest = np.abs(check.cage.points).min(axis=0)[::-1]
    return not check.shape.circular and all(
        wall / 2 + hoops.TO_WELD + weld <= check.hoop_sides[1 - face % 2] / 2
        and wall / 2 + 2 * hoops.TO_HOOK
        <= min(nearest[face % 2], check.old.sizes[face % 2] / 2 + hoops.TO_WELD)
        for face, wall in enumerate(columns.walls)
        if wall
    )


def _held(columns: ExistingColumns, jacket: ColumnJacket) -> list[Criterion]:
    return [each for each in _of_zone("ends", columns, jacket) if each.name in _OF_THE_HOOKS]


def _hoops(zone: str, columns: ExistingColumns, jacket: ColumnJacket) -> Iterator[ColumnJacket]:
    """A column in a wall may be its boundary element, and so has its end hoops all the way."""
    ends = jacket.bars.end_ties
    for each in (
        [ends] if zone == "middle" and columns.built.cast_in else concrete.hoop_options(columns, _SPACINGS)
    ):
        at_ends = replace(each, count=ends.count) if zone == "ends" else ends
        yield replace(
            jacket,
            bars=replace(jacket.bars, end_ties=at_ends, middle_ties=at_ends if zone == "ends" else each),
        )


def _of_zone(zone: str, columns: ExistingColumns, jacket: ColumnJacket) -> list[Criterion]:
    check = jacket.check(columns)
    own = list(check.ties(zone, jacket.bars.ties[zone], None))
    return own + list(as_boundary(check.hoops, None) if check.cast_in and columns.terms.special else ())


def _transverse(zone: str, columns: ExistingColumns, jacket: ColumnJacket) -> list[Criterion]:
    return [
        each for each in _of_zone(zone, columns, jacket) if each.name not in (*_OF_THE_HOOKS, "held_bars")
    ]


def _interface(columns: ExistingColumns, jacket: ColumnJacket) -> list[Criterion]:
    """The half of the old girth that is in tension passes on the shear."""
    check = jacket.check(columns)
    shear = kn(
        "V_u",
        np.maximum(
            *(each.value * ~columns.demands.along_wall[:, k] for k, each in enumerate(check.design_shears))
        ),
    )
    face, depth = mm("b_v", check.old.girth / 2, 0), mm("d", 0.8 * min(check.sizes))
    stress = interface.interface_stress(shear, face, depth)
    return list(concrete.across_the_face(stress, jacket.thickness, jacket.dowels, check.fc, columns.terms))

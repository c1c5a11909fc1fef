"""The checks of columns in a concrete jacket, which act as one section of the old concrete's strength."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from pyxl.calc import Quantity, derive, given
from pyxl.codes import jackets
from pyxl.codes.sni2847 import columns
from pyxl.codes.sni2847.basis import clear_spacing, mm, mm2, section
from pyxl.project.geometry import Point
from pyxl.project.reinforcement import ColumnBars, Spaced
from pyxl.sections.shape import ConcreteSection
from pyxl.studies.jackets.concrete import room_for
from pyxl.studies.jackets.hoops import NO_WALLS, Faces, hook_places
from pyxl.studies.members.arrangement import Cage
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.confinement import Ties
from pyxl.studies.members.criteria import Criterion

# The bars lie where the thickest hoop would put them, so that the choice of hoops changes no strength.
HOOP_ROOM = 16.0


@dataclass(frozen=True)
class JacketTies(Ties):
    """One hoop round the old column. The rest of a tie's count are hooks bonded into it, each on a thin bar.

    The bars that count stand at the corners, where they pass the beams. No hook or bar lies in its `walls`.
    """

    walls: Faces = NO_WALLS

    def hooks_on(self, face: int, corner: float) -> list[float]:
        return hook_places(corner, self.bars.end_ties.count - 2, self.walls[face])

    def _widest(self, corner: float, *faces: int) -> float:
        return float(max(np.diff([-corner, *self.hooks_on(each, corner), corner]).max() for each in faces))

    @cached_property
    def cage(self) -> Cage:
        bar, hooks = self.bars.bars.size.diameter, self.bars.end_ties.count - 2
        inset = self.detailing.column_cover + max(HOOP_ROOM, self.bars.end_ties.size.diameter) + bar / 2
        (x, y), count = (
            (each / 2 - inset for each in (self.shape.width, self.shape.depth)),
            self.bars.bars.count,
        )
        if self.shape.circular:
            turns, pitch = (np.arange(count) + 0.5) * math.tau / count, 2 * x * math.sin(math.pi / count)
            ring = tuple((x * math.sin(each), -x * math.cos(each)) for each in turns)
            return Cage(ring, (count, count), (pitch, pitch), inset)
        pitch = bar + math.ceil(clear_spacing(bar, self.detailing.aggregate, in_column=True).value)
        steps = [k * pitch for k in range(1, count // 8 + 1)]
        corner: list[Point] = [(x, y), *((x - each, y) for each in steps), *((x, y - each) for each in steps)]
        points = tuple((i * u, j * v) for i in (-1, 1) for j in (-1, 1) for u, v in corner)
        return Cage(points, (hooks + 2,) * 2, (self._widest(x, 1, 3), self._widest(y, 0, 2)), inset)

    def legs(self, ties: Spaced, across: int | None) -> tuple[int, int]:
        return 2, 2

    def holding(self, ties: Spaced, across: int | None) -> tuple[int, int]:
        """Between the hinges, the hoop's corners hold all the bars that count."""
        return self.cage.counts


class JacketedColumn(ColumnCheck):
    """The old ties count for nothing.

    Old bars with a short lap add to its demands, and not to its strength.
    """

    ties_kind = JacketTies
    hoops: JacketTies

    def __init__(self, old: ColumnCheck, thickness: float, bars: ColumnBars, walls: Faces = NO_WALLS) -> None:
        shape = replace(
            old.shape, width=old.shape.width + 2 * thickness, depth=old.shape.depth + 2 * thickness
        )
        super().__init__(shape, bars, old.demands, old.detailing)
        self.old, self.thickness = old, thickness
        if any(walls):
            self.hoops = replace(self.hoops, walls=walls)
            self.cage = self.hoops.cage
        self.whole_section = replace(self.section, bars=(*self.section.bars, *old.section.bars))
        short = bool(old.bars.foot_lap) and not next(old.laps()).passes
        self.section = self.section if short else self.whole_section

    def with_bars(self, bars: ColumnBars) -> "JacketedColumn":
        other = JacketedColumn(self.old, self.thickness, bars, self.hoops.walls)
        other.take_over(self)
        return other

    @property
    def hoop_sides(self) -> tuple[float, float]:
        """Across the width and along the depth."""
        cover = 2 * self.detailing.column_cover
        return self.shape.width - cover, self.shape.depth - cover

    @property
    def hooks(self) -> list[list[float]]:
        """By face, where they lie along it."""
        if self.shape.circular:
            return [[] for _ in NO_WALLS]
        corners = [each / 2 - self.cage.inset for each in self.sizes] * 2
        return [self.hoops.hooks_on(face, each) for face, each in enumerate(corners)]

    @property
    def strongest_section(self) -> ConcreteSection:
        return self.whole_section

    def design_shear(
        self, zone: str, concrete: Quantity, steel: Quantity, b: Quantity, d: Quantity
    ) -> Quantity:
        return jackets.jacketed_shear(super().design_shear(zone, concrete, steel, b, d))

    def as_monolithic(self, shear: Quantity) -> Quantity:
        return jackets.monolithic_demand(shear)

    def bar_limits(self) -> Iterator[Criterion]:
        closest = min(math.dist(*pair) for pair in combinations(self.cage.points, 2)) - self.bar.value
        for each in super().bar_limits():
            yield replace(each, capacity=mm("s_c", closest)) if each.name == "bar_gap" else each
        ring = mm2("A_j", self.gross.value - self.old.gross.value)
        ratio = derive("ρ_j", mm2("A_st,j", self.bars.bars.area) / ring, "", 4)
        yield Criterion(
            "jacket_steel", given("ρ_min", columns.LEAST_STEEL, "", 2, section("10.6.1.1")), ratio
        )
        yield room_for(self.cage.inset, self.bar.value, self.thickness)
        if not self.shape.circular and self.bars.bars.count > 4:
            spread = max(abs(x) for x, _ in self.cage.points) - min(abs(x) for x, _ in self.cage.points)
            clear, most = mm("s_c", spread - self.bar.value, 0), mm("s_c,max", 150, 0)
            yield Criterion("corner_bars", clear, most, source=section("25.7.2.3"))

    def ties(self, zone: str, ties: Spaced, across: int | None) -> Iterator[Criterion]:
        for each in super().ties(zone, ties, across):
            # Of the bars that count, the hoop holds only one at each corner.
            yield replace(each, capacity=given("n_l", 4, "", 0)) if each.name == "held_bars" else each

    def laps(self) -> Iterator[Criterion]:
        """The new bars are joined by couplers, for which there is always room."""
        return iter(())

    def at_the_joint(self, criterion: Criterion) -> Criterion:
        if criterion.name == "joint_shear":
            return replace(
                criterion, capacity=jackets.jacketed_shear(criterion.capacity), source=criterion.clause
            )
        # An old bar's hook stays where it was, and gains only the jacket on the beam's side.
        through = (
            self.demands.head.through[:, :2].all(axis=1)
            if criterion.place == "skew"
            else self.demands.head.through[:, "xy".index(criterion.place)]
        )
        return replace(criterion, capacity=mm("h_c", criterion.capacity.value - self.thickness * ~through, 0))

"""A bar's shape and its cut length. Lengths are in mm, and a bar's sides are measured outside its bends."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.codes.sni2847.hooks import bend_diameter, hook_height, seismic_tail
from pyxl.project.reinforcement import Detailing, Size
from pyxl.studies.members.subtypes import KG_PER_MM3

STOCK_LENGTH = 12000.0
# From a support's face to the first hoop or slab bar.
FIRST_BAR = 50.0
# The ends of a round hoop overlap by this much (25.7.2.4), and a spiral ends in 1.5 more turns (25.7.3.4).
_OVERLAP, _END_TURNS = 150.0, 1.5


class Form(Enum):
    """The value is the shape's letter in the schedule."""

    STRAIGHT = "A"  # length
    HOOKED = "B"  # length, hook
    BOTH_HOOKED = "C"  # length, hook, hook
    HOOP = "D"  # width, depth, tail
    CROSSTIE = "E"  # length, tail
    ROUND_HOOP = "F"  # diameter, tail
    SPIRAL = "G"  # diameter, pitch, height
    KNEE = "H"  # the legs before and after the knee, hook
    HOOKED_KNEE = "J"  # the same, and a second hook


_SQUARE_HOOKS = {Form.HOOKED: 1, Form.BOTH_HOOKED: 2, Form.KNEE: 1, Form.HOOKED_KNEE: 2}
_TIES = (Form.HOOP, Form.CROSSTIE, Form.ROUND_HOOP)


@dataclass(frozen=True)
class BentBar:
    """`angle` is a knee's, in degrees. Where its first side `varies` from bar to bar, that is the mean."""

    size: Size
    form: Form
    sides: tuple[float, ...]
    angle: float = 0.0
    varies: bool = False

    def _bend(self, degrees: float) -> float:
        """The arc of a bend, less the part of it that the side before it has measured."""
        bar = self.size.diameter
        radius = bend_diameter(bar, self.form in _TIES) / 2
        return math.radians(degrees) * (radius + bar / 2) - (radius + bar)

    @property
    def _corner(self) -> float:
        """What a square corner adds to its two sides: less than nothing."""
        return self._bend(90) + self._bend(0)

    @property
    def hooks(self) -> float:
        """The length that its hooks add."""
        if self.form in _TIES:
            return 2 * (self._bend(135) + self.sides[-1])
        return _SQUARE_HOOKS.get(self.form, 0) * (self.sides[-1] + self._corner)

    @property
    def cut_length(self) -> float:
        """Along its centre line, rounded up to 10 mm."""
        first, ring = self.sides[0], math.pi * (self.sides[0] - self.size.diameter)
        match self.form:
            case Form.HOOP:
                body = 2 * (first + self.sides[1]) + 3 * self._corner
            case Form.ROUND_HOOP:
                body = ring + _OVERLAP - 2 * self._bend(0)
            case Form.SPIRAL:
                body = math.hypot(ring, self.sides[1]) * self.sides[2] / self.sides[1] + 2 * _END_TURNS * ring
            case Form.KNEE | Form.HOOKED_KNEE:
                body = first + self.sides[1]
            case _:
                body = first
        return rounded_up(body + self.hooks, 10)

    @property
    def kg_per_mm(self) -> float:
        return self.size.area * KG_PER_MM3


@dataclass(frozen=True)
class Batch:
    """So many of one bar. `lap` is the length of each that doubles the bar before it."""

    bar: BentBar
    count: int
    lap: float = 0.0


def rounded_up(length: float, step: float = 50.0) -> float:
    return float(step) * math.ceil(length / step - 1e-6)


def hook_side(size: Size) -> float:
    return hook_height(size.diameter)


def main_bar(size: Size, length: float, hooks: int = 0, varies: bool = False, fits: bool = False) -> BentBar:
    """Rounded up, unless it `fits` between two faces, as one with two hooks does."""
    side = 10.0 * math.floor(length / 10 + 1e-6) if fits or hooks == 2 else rounded_up(length)
    form = (Form.STRAIGHT, Form.HOOKED, Form.BOTH_HOOKED)[hooks]
    return BentBar(size, form, (side, *[hook_side(size)] * hooks), varies=varies)


def tie(size: Size, form: Form, *sides: float) -> BentBar:
    return BentBar(
        size, form, (*(round(float(each), 0) for each in sides), rounded_up(seismic_tail(size.diameter), 5))
    )


def from_stock(
    size: Size, length: float, count: int, lap: float, hooks: int = 0, varies: bool = False
) -> Iterator[Batch]:
    """A bar that may be lapped anywhere, in as few equal pieces as the stock length allows."""
    pieces = 1
    if main_bar(size, length, hooks).cut_length > STOCK_LENGTH:
        pieces = max(math.ceil((length - lap) / (STOCK_LENGTH - hook_side(size) - 50 - lap)), 2)
    each = (length + (pieces - 1) * lap) / pieces
    for piece in range(pieces):
        own = (piece == 0 and hooks == 2) + (piece == pieces - 1 and hooks > 0)
        yield Batch(main_bar(size, each, own, varies), count, lap * bool(piece))


def bars_over(width: float, spacing: float) -> int:
    """How many stand between two faces, no further apart than `spacing`."""
    return max(math.ceil((width - 2 * FIRST_BAR) / spacing - 1e-6), 0) + 1


def spaced(start: float, end: float, spacing: float) -> list[float]:
    """From one end to the other, no further apart than `spacing`."""
    gaps = max(math.ceil((end - start) / spacing - 1e-9), 1)
    return [start + (end - start) * k / gaps for k in range(gaps + 1)] if end > start else []


def anchorage(size: Size, fc: float, fy: float, cover: float, top: bool = False) -> float:
    """A straight bar's development length, with no credit for ties. `cover` is cb."""
    basis = mm("d_b", size.diameter), mpa("f'_c", fc), mpa("f_y", fy), mm("c_b", cover), mm("K_tr", 0)
    return float(development.tension_length(*basis, top).value)


def lap_for(development_length: float) -> float:
    return rounded_up(development.lap_length(mm("l_d", development_length)).value)


def hooked_anchorage(size: Size, fc: float, detailing: Detailing, stress: float = 1.0) -> float:
    """With `stress` times the yield strength."""
    basis = mm("d_b", size.diameter), mpa("f'_c", fc), mpa("f_y", stress * detailing.fy(size))
    return rounded_up(development.hook_length(*basis).value)

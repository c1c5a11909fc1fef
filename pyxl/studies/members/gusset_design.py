"""A brace's gusset in the corner of a concrete frame, on two anchored end plates. In mm.

The brace aims at the crossing of the beam's and the column's axes, as in the analysis. Points are taken from
the corner of their faces: x along the beam, y along the column.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from pyxl.calc import Quantity, derive, given
from pyxl.codes.sni1729 import connections
from pyxl.codes.sni2847 import embedments
from pyxl.codes.sni2847.basis import kn, mm, mpa
from pyxl.project.prices import Bill
from pyxl.project.sections import Section
from pyxl.studies.members.brace_laps import (
    PLATE_STOCK,
    SHOULDER,
    Covers,
    Lap,
    Splice,
    lightest,
    rounded_up,
    strength,
)
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.end_plates import CLOSEST, EDGE, INSET, EndPlate, Host
from pyxl.studies.members.subtypes import KG_PER_MM3

_BARS = (16, 19, 22, 25, 29, 32)
# Threaded rods by size, with their tensile stress areas.
_RODS = {16: 157.0, 20: 245.0, 24: 353.0, 27: 459.0, 30: 561.0}
_ROD_PITCHES = (125.0, 150.0, 200.0, 250.0, 300.0)
# What fixing one anchor is worth in kg of steel, so that a few large ones are preferred.
_ANCHOR_WORK = 4.0
# The gussets at its two ends may cover this share of a member. A beam hinges between them, and a shorter
# length would multiply its shear.
MOST_OF_A_BEAM, MOST_OF_A_COLUMN = 0.5, 0.8


@dataclass(frozen=True)
class Corner:
    """`run` and `rise` are the bay's, between axes. `strut` is the compression in its beam, in kN.

    In a frame that is `existing` the anchors are rods through the members, and otherwise cast-in bars.
    `rods` are their diameter and pitch, once the gussets at its joint have agreed on them.
    """

    brace: Section
    run: float
    rise: float
    column: Host
    beam: Host
    strut: float
    existing: bool
    fy: float
    rods: tuple[float, float] | None = None

    def unnamed(self) -> "Corner":
        """Equal for corners that can share one connection."""
        return replace(self, column=replace(self.column, name=""), beam=replace(self.beam, name=""))

    @property
    def slope(self) -> float:
        return math.atan2(self.rise, self.run)

    @property
    def hosts(self) -> tuple[Host, Host]:
        return self.beam, self.column

    def with_hosts(self, name: str, beam: Any, column: Any) -> "Corner":
        """With another value of one field in each."""
        return replace(
            self, beam=replace(self.beam, **{name: beam}), column=replace(self.column, **{name: column})
        )


@dataclass(frozen=True, eq=False)
class Gusset:
    """`height` is its edge on the column, which settles that on the beam. `anchor` is a diameter.

    `kept` is the length of half a diagonal that the splice and the cover plates take up.
    """

    corner: Corner
    lap: Lap
    kept: float
    height: Any
    thickness: Any
    anchor: Any
    rod_pitch: Any = 0.0

    @property
    def t_g(self) -> Quantity:
        return mm("t_g", self.thickness, 0)

    @cached_property
    def anchor_area(self) -> Any:
        if self.corner.existing:
            return np.interp(self.anchor, list(_RODS), list(_RODS.values()))
        return math.pi * self.anchor**2 / 4

    @cached_property
    def plates(self) -> tuple[EndPlate, EndPlate]:
        """On the beam, and on the column."""
        corner, height = self.corner, mm("l_c", self.height, 0)
        e_b, e_c = mm("e_b", corner.beam.depth / 2, 0), mm("e_c", corner.column.depth / 2, 0)
        beta = derive("β", height / 2, "mm", 0)
        alpha = connections.balanced_alpha(beta, e_b, e_c, given("tan θ", corner.run / corner.rise, "", 4))
        forces = connections.uniform_forces(self.lap.force, alpha, beta, e_b, e_c)
        length = derive("l_b", 2 * alpha, "mm", 0)
        return (
            EndPlate(self, "on_beam", corner.beam, length, forces.beam_shear, forces.beam_normal),
            EndPlate(self, "on_column", corner.column, height, forces.column_shear, forces.column_normal),
        )

    def point(self, along: Any, across: Any = 0.0) -> tuple[Any, Any]:
        """From the work point along the brace, and to the column's side of it."""
        corner = self.corner
        cos, sin = math.cos(corner.slope), math.sin(corner.slope)
        return (
            along * cos - across * sin - corner.column.depth / 2,
            along * sin + across * cos - corner.beam.depth / 2,
        )

    @cached_property
    def fold(self) -> Any:
        """From the work point. It passes clear of both welded edges, and so does the Whitmore section."""
        corner, half = self.corner, self.lap.whitmore.value / 2
        cos, sin = math.cos(corner.slope), math.sin(corner.slope)
        e_b, e_c = corner.beam.depth / 2, corner.column.depth / 2
        edges = np.maximum(
            (self.plates[0].length.value + e_c) * cos + e_b * sin, (self.height + e_b) * sin + e_c * cos
        )
        return rounded_up(np.maximum(edges, max((e_b + half * cos) / sin, (e_c + half * sin) / cos)), 5)

    @cached_property
    def start(self) -> Any:
        """From the work point to the brace's end."""
        return self.fold + connections.fold_clearance(self.t_g).value

    @cached_property
    def outline(self) -> list[tuple[Any, Any]]:
        """The points that the plate must hold, anticlockwise from the corner."""
        half, tip = self.lap.whitmore.value / 2, self.lap.depth.value / 2 + SHOULDER
        end = self.start + self.lap.length
        around = [(self.start, -half), (end, -tip), (end, tip), (self.start, half)]
        return [
            (0.0, 0.0),
            (self.plates[0].length.value, 0.0),
            *(self.point(*each) for each in around),
            (0.0, self.height),
        ]

    @property
    def steel(self) -> Any:
        """In kg, with its end plates."""
        pairs = zip(self.outline, self.outline[1:], strict=False)
        area = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairs) / 2
        return area * self.thickness * KG_PER_MM3 + sum(each.steel for each in self.plates)

    @property
    def weight(self) -> Any:
        return self.steel + sum(each.bars + 2 * each.rows * _ANCHOR_WORK for each in self.plates)

    def criteria(self) -> Iterator[Criterion]:
        corner = self.corner
        hidden = (
            max(corner.column.depth / math.cos(corner.slope), corner.beam.depth / math.sin(corner.slope)) / 2
        )
        free = mm("L_g", self.start - hidden, 0)
        yield from self.lap.in_plate("gusset", self.lap.whitmore, self.t_g, free, connections.CORNER_PLATE)
        for plate in self.plates:
            yield from plate.criteria()
        halves = (
            MOST_OF_A_BEAM * (corner.run - corner.column.depth) / 2,
            MOST_OF_A_COLUMN * (corner.rise - corner.beam.depth) / 2,
        )
        for plate, half in zip(self.plates, halves, strict=True):
            yield Criterion(
                "gusset_room", plate.length, mm("l_max", half, 0), plate.place, source=connections.CONNECTIONS
            )
        taken, half = (
            mm("l", self.start + self.lap.length + self.kept, 0),
            math.hypot(corner.run, corner.rise) / 2,
        )
        yield Criterion("brace_room", taken, mm("l_max", half, 0), source=connections.CONNECTIONS)


@dataclass(frozen=True, eq=False)
class Connection:
    """One end of a diagonal, with its bay's splice and the beam that the braces compress."""

    gusset: Gusset
    splice: Splice
    covers: Covers

    @property
    def corner(self) -> Corner:
        return self.gusset.corner

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        parts = (self.gusset.lap, self.covers, self.gusset, self.splice)
        return (*(each for part in parts for each in part.criteria()), *self._as_strut())

    @property
    def _beam(self) -> tuple[Quantity, Quantity, Quantity]:
        beam = self.corner.beam
        return mpa("f'_c", beam.fc), mm("b_w", beam.width, 0), mm("h", beam.depth, 0)

    def _as_strut(self) -> Iterator[Criterion]:
        if not self.corner.beam.depth:
            return
        (fc, width, depth), load = self._beam, kn("P_u", self.corner.strut)
        found = embedments.balanced_load(
            fc, mpa("f_y", self.corner.fy), width, mm("d", depth.value - INSET, 0)
        )
        yield strength("strut", load, found, "on_beam")

    @property
    def bill(self) -> Bill:
        """An X has four such ends and one splice, with two more slots there."""
        plates, existing = self.gusset.plates, self.corner.existing
        return {
            "steel": float(self.gusset.steel + 1.5 * self.covers.weight + self.splice.weight / 4),
            "anchor_bolt": float(sum(each.rods for each in plates)) * existing,
            "rebar": float(sum(each.bars for each in plates)) * (not existing),
            "grout": float(sum(each.plate_length * each.width for each in plates)) / 1e6 * existing,
        }


@lru_cache(maxsize=512)
def connection_of(corner: Corner) -> Connection:
    # Neither what the opposite gusset adds nor the force in the beam has a say in its design.
    alone = _designed(replace(corner.with_hosts("shared_rows", 0, 0), strut=0.0))
    return replace(alone, gusset=replace(alone.gusset, corner=corner))


@lru_cache(maxsize=512)
def _designed(corner: Corner) -> Connection:
    lap = Lap.of(corner.brace)
    # From the least height that leaves room for two rows of anchors on the beam too.
    shortest = 2 * EDGE + CLOSEST
    lowest = (shortest + corner.column.depth) * corner.rise / corner.run - corner.beam.depth
    first = float(rounded_up(max(lowest, shortest), 25))
    heights = np.arange(first, max(corner.rise / 2, first + 1), 25).tolist()
    anchors: list[Sequence[float]] = [tuple(_RODS), _ROD_PITCHES] if corner.existing else [_BARS]
    if corner.rods:
        anchors = [[each] for each in corner.rods]
    splice = Splice.of(lap, corner.slope)
    kept = float(splice.length / 2 + 2 * Covers.of(lap, PLATE_STOCK[-1]).reach)
    gusset = lightest(lambda *each: Gusset(corner, lap, kept, *each), heights, PLATE_STOCK, *anchors)
    return Connection(gusset, splice, Covers.of(lap, max(gusset.thickness, splice.thickness)))


def with_host(corner: Corner, kind: str, width: float, depth: float) -> Corner:
    """With another size of its beam or its column."""
    host = replace(getattr(corner, kind), width=width, depth=depth)
    return (
        replace(corner, beam=host, rods=None) if kind == "beam" else replace(corner, column=host, rods=None)
    )

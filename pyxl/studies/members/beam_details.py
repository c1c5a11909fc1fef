"""The rules on a beam as a whole: its proportions, its continuous bars, their anchorage, and its
deflection."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from pyxl.calc import derive, given
from pyxl.codes.sni2847 import deflection, development, frames, thickness
from pyxl.codes.sni2847.basis import mm, mm2, section
from pyxl.studies.members import deflections
from pyxl.studies.members.beam_demands import FACES, HOGGING
from pyxl.studies.members.beam_hooks import hooks_of
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.design_model import NO_COLUMN

if TYPE_CHECKING:
    from pyxl.studies.members.beam_checks import BeamCheck


def proportions(beam: "BeamCheck") -> Iterator[Criterion]:
    """No bars can mend these. A coupling beam is as short as its opening and as wide as its wall."""
    demands, span = beam.demands, mm("l_n", beam.demands.span, 0)
    narrowest = demands.columns[np.arange(len(demands.span)), demands.columns[:, :, 1].argmin(axis=1)]
    widest = frames.most_width(mm("c_1", narrowest[:, 0], 0), mm("c_2", narrowest[:, 1], 0))
    for each in (
        Criterion("span", frames.least_span(max(map(beam.depth, beam.end_zones), key=float)), span),
        Criterion("least_width", frames.least_width(beam.h), beam.b),
        Criterion("most_width", beam.b, widest, applies=narrowest[:, 1] < NO_COLUMN),
    ):
        yield replace(each, applies=each.applies & beam.special & ~demands.coupling)
    # Another program's tables do not say whether a slab braces it.
    if (bare := (demands.slab == 0) & ~demands.imported).any():
        unbraced = mm("l_b", demands.unbraced, 0)
        yield Criterion("lateral_support", unbraced, frames.most_unbraced(beam.b), applies=bare)


def continuity(beam: "BeamCheck") -> Iterator[Criterion]:
    """A share of the bars runs on: from midspan into the supports, and from the supports through the span."""
    demands = beam.demands
    whole = demands.own_ends.all(axis=1) & (demands.support != thickness.CANTILEVER)
    for zone, end in {zone: end for end, zone in enumerate(beam.end_zones)}.items():
        simple = ~(demands.built_in[:, end] if beam.bars.right else demands.built_in.all(axis=1))
        needed = development.bars_into_support(beam.steel("midspan", "bottom"), simple)
        yield Criterion(
            "continuous_bars",
            needed,
            beam.steel(zone, "bottom"),
            f"{zone}_bottom",
            applies=whole,
            source=needed.clause,
        )
    most = max((beam.steel(zone, "top") for zone in beam.end_zones), key=float)
    needed = derive("A_s,min", most / 6, "mm²", 1, section("9.7.7.1"))
    at_edge = whole & ((demands.gaps > 0).sum(axis=1) == 1)
    yield Criterion("continuous_bars", needed, beam.steel("midspan", "top"), "midspan_top", applies=at_edge)
    for zone in beam.zones:
        for face in FACES:
            count = given("n", sum(each.bars.count for each in beam.layers[zone][face]), "", 0)
            if count.value < 2:
                fewest = given("n_min", 2, "", 0, section("9.7.7, 18.6.3.1"))
                yield Criterion("bar_count", fewest, count, f"{zone}_{face}")


def anchorage(beam: "BeamCheck") -> Iterator[Criterion]:
    """A special frame's joint is checked with its column.

    Across a narrow support, an end that its moment does not crack needs no steel, and is a simple one.
    """
    cracking = 0.62 * beam.shape.fc**0.5 * beam.shape.width * beam.shape.depth**2 / 6e6
    for end, zone in enumerate(beam.end_zones):
        for hook in hooks_of(beam, end):
            if hook.seat == "column":
                yield Criterion("anchorage", hook.length, hook.room, zone, applies=hook.applies)
            elif hook.seat == "across":
                counts = hook.applies & (hook.fits | (beam.demands.forces[:, 2 * end, HOGGING] > cracking))
                if np.any(counts):
                    found = Criterion("anchorage", hook.length, hook.room, zone, applies=counts)
                    yield found.unless_proven("thin_wall")


def serviceability(beam: "BeamCheck") -> Iterator[Criterion]:
    demands, shape = beam.demands, beam.shape
    least = thickness.beam_depth(mm("l", demands.axis_span, 0), demands.support, beam.fy)
    excused = deflections.is_excused(least, beam.h, demands.brittle)
    yield Criterion("least_depth", least, beam.h, applies=excused)
    if excused.all():
        return
    hangs = demands.support == thickness.CANTILEVER

    def critical(at_root: float, in_span: float) -> np.ndarray:
        return np.where(hangs, at_root, in_span)

    root = min(beam.end_zones, key=lambda zone: beam.steel(zone, "top").value)
    steel = critical(beam.steel(root, "top").value, beam.steel("midspan", "bottom").value)
    pressed = critical(beam.steel(root, "bottom").value, beam.steel("midspan", "top").value)
    depth = critical(beam.depth(root, "top").value, beam.depth("midspan", "bottom").value)
    flange = (beam.flange.value - shape.width) * ~hangs, demands.slab
    moments, bending = np.nan_to_num(demands.service).transpose(1, 2, 0)
    found = deflection.deflections(
        deflection.stiffness(shape.width, shape.depth, steel, depth, shape.fc, flange),
        beam.fc,
        moments,
        bending,
        deflection.creep_factor(
            derive("ρ'", mm2("A'_s", pressed) / (mm("b", shape.width + flange[0], 0) * mm("d", depth)), "", 5)
        ),
        demands.sustained,
    )
    known = ~np.isnan(demands.service).any(axis=(1, 2))
    span = mm("l", np.where(hangs, demands.span, demands.axis_span), 0)
    yield from deflections.computed(found, span, demands.brittle, ~excused, known, "no_service_loads")

"""A diaphragm's chords: the beams at its edges, and the bars that are added beside them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from pyxl.calc import Array, Indices, Quantity, derive, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import diaphragms
from pyxl.codes.sni2847.basis import mm2, mpa
from pyxl.project.geometry import TOUCHING, filled, merged
from pyxl.project.reinforcement import Bars, Detailing, Reinforcement
from pyxl.structure.members import Member
from pyxl.studies.members.criteria import DIAPHRAGM, Criterion
from pyxl.studies.members.design_model import DesignBeam, DesignModel
from pyxl.studies.seismic.diaphragm_forces import Cuts, LoadedDiaphragm

# Each with the yield force in N that it lends a chord, or None where its bars are not known.
Beams = Sequence[tuple[Member, float | None]]
_MOST_BARS = 8
# In mm, between the added bars, and from the edge beam to the first.
CHORD_PITCH = 100.0
# A chord that has bars in the slab, or no beam, is taken at least this far, in m, inside the edge.
_CHORD_INSET = 0.6


def chord_check(
    reinforcement: Reinforcement, floor: LoadedDiaphragm, axis: int, moment: Quantity, beams: Beams
) -> tuple[Criterion, Bars | None, int, int]:
    """At the cut that governs, with the bars that were typed or chosen, that cut's index, and the index of
    the beam that lends its bars there, which is past the last for none."""
    detailing, designs = reinforcement.detailing, reinforcement.mode == "design"
    all_known, fy = all(each is not None for _, each in beams), mpa("f_y", detailing.fy_deformed)
    added = _heaviest(_typed(reinforcement, floor.storey))
    (between_beams, in_beams, lenders), (between_bars, *_) = (
        _edge_beams(floor.cuts[axis], axis, beams, has_bars) for has_bars in (False, True)
    )
    yielding = moment.value / diaphragms.chord_strength(mm2("A_s", 1.0), mpa("f_y", 1.0)).value
    if not added and all_known and designs and (yielding / between_beams > in_beams).any():
        added = _chord_bars(detailing, float((yielding / between_bars - in_beams).max()))
    pull = diaphragms.chord_force(moment, given("z", between_bars if added else between_beams, "m", 2))
    steel = mm2("A_s,b", in_beams / fy.value)
    if added:
        more = mm2("A_s,add", added.area * detailing.fy(added.size) / fy.value)
        steel = derive("A_s", steel + more, "mm²", 1)
    capacity = diaphragms.chord_strength(steel, fy)
    worst = int((pull.value / np.maximum(capacity.value, 1e-9)).argmax())
    chord = Criterion("chord", pull.at(worst), capacity.at(worst), by=DIAPHRAGM)
    # A standing floor with no beam at its edge may yet have chord bars that nobody has typed.
    is_certain = all_known and bool(designs or added or in_beams[worst])
    return chord.unless_proven("no_bars", is_certain), added, worst, int(lenders[worst])


def needed_bars(
    reinforcement: Reinforcement, floor: LoadedDiaphragm, axis: int, moment: Quantity, beams: Beams
) -> Bars | None:
    """Those that design would add, whatever is typed."""
    designed = replace(reinforcement, detailing=replace(reinforcement.detailing, study="design"), chords=())
    return chord_check(designed, floor, axis, moment, beams)[1]


def _typed(reinforcement: Reinforcement, storey: int) -> list[Bars]:
    return [each.bars for each in reinforcement.chords if each.selection.has_storey(storey)]


def _heaviest(bars: Iterable[Bars]) -> Bars | None:
    return max(bars, key=lambda each: each.area, default=None)


def with_chords(model: DesignModel, added: Sequence[tuple[int, int, Bars]]) -> DesignModel:
    """Chord bars yield with the beam in whose flange they lie, so its columns must outdo them too (18.7.3.2).

    `added` are by storey and the earthquake's axis. Typed bars lie along every edge.
    """
    beams, slabbed = list(model.beams), {each.storey for each in model.project.building.slabs}
    for storey, axis in product({each.member.storey for each in beams} & slabbed, (0, 1)):
        chosen = [bars for *place, bars in added if place == [storey, axis]]
        if not (bars := _heaviest([*chosen, *_typed(model.reinforcement, storey)])):
            continue
        floor = filled(merged(each.outline for each in model.project.building.slabs if each.storey == storey))
        rows = [k for k, each in enumerate(beams) if each.member.storey == storey and _crosses(each, axis)]
        for k in set(_beside_chords([beams[k] for k in rows], floor, axis, bars)):
            beams[rows[k]] = replace(beams[rows[k]], chord=bars.area * model.detailing.fy(bars.size))
    return replace(model, beams=tuple(beams))


def _crosses(beam: DesignBeam, axis: int) -> bool:
    """Whether it runs at least as much across the earthquake as along it."""
    run = np.abs(np.subtract(beam.member.points[-1], beam.member.points[0]))
    return bool(run[1 - axis] >= run[axis] - TOUCHING)


def _beside_chords(
    beams: Sequence[DesignBeam], floor: shapely.Geometry, axis: int, bars: Bars
) -> Iterator[int]:
    """The outermost in a cut's outer quarter, and any whose widest flange could reach the bars beside
    that."""
    lines = np.array([shapely.LineString(each.member.points) for each in beams])
    widest = max((each.section.width for each in beams), default=0.0)
    for (k, beam), share in product(enumerate(beams), (0.1, 0.9)):
        at = lines[k].interpolate(share, normalized=True)
        ends = np.tile(at.coords[0], (2, 1))
        ends[:, axis] = np.add(floor.bounds[axis::2], [-TOUCHING, TOUCHING])
        whole = shapely.intersection(shapely.LineString(ends), floor)
        for cut in (each for each in shapely.get_parts(whole) if each.distance(at) <= TOUCHING):
            (low, high), own = cut.bounds[axis::2], at.coords[0][axis]
            crossed = shapely.get_coordinates(shapely.intersection(lines, shapely.LineString(ends)))[:, axis]
            reach = widest + (bars.count * CHORD_PITCH + 8 * beam.slab) / MM_PER_M
            for edge in (low, high):
                inset = abs(own - edge)
                outermost = np.abs(crossed - edge).min(initial=inset)
                # With no beam in the outer quarter, the bars lie at the slab's edge.
                if inset <= outermost * (outermost < diaphragms.CHORD_WIDTH * whole.length) + reach:
                    yield k


def _chord_bars(detailing: Detailing, lacking: float) -> Bars | None:
    """The thinnest of which a few yield at `lacking` N."""
    options = (
        Bars(max(math.ceil(lacking / (size.area * detailing.fy(size))), 2), size)
        for size in sorted(detailing.main_sizes, key=lambda each: each.diameter)
    )
    return next((each for each in options if each.count <= _MOST_BARS), None)


def _edge_beams(cuts: Cuts, axis: int, beams: Beams, has_bars: bool) -> tuple[Array, Array, Indices]:
    """At each cut, the distance in m between its chords, and the weaker one's beam: its yield force in N and
    its index.

    A chord is the outermost beam in the outer quarter of the cut. The slab's own bars carry gravity.
    """
    ends = np.reshape([each.segment for each, _ in beams], (-1, 2, 2))
    (a, b), (p, q) = ends[..., 1 - axis].T, ends[..., axis].T
    share = (cuts.stations[:, None] - a) / np.where(a == b, 1e-12, b - a)
    at, (low, high) = p + share * (q - p), shapely.bounds(cuts.lines)[:, axis::2].T[..., None]
    width, yields = diaphragms.CHORD_WIDTH * (high - low), np.array([*(e or 0.0 for _, e in beams), 0.0])
    arm, chords = (high - low)[:, 0], []
    for inset in (at - low, high - at):
        is_chord = (share > 0) & (share <= 1) & (inset > -TOUCHING) & (inset < width)
        # The last column stands for no beam, and is taken only where there is none.
        insets = np.hstack([np.where(is_chord, inset, np.inf), width])
        outermost = insets.argmin(axis=1)
        bare = np.minimum(_CHORD_INSET, width[:, 0])
        arm = arm - np.where(outermost < len(beams), insets.min(axis=1).clip(min=bare * has_bars), bare)
        chords.append(outermost)
    weaker = np.where(yields[chords[0]] <= yields[chords[1]], chords[0], chords[1])
    return arm, yields[weaker], weaker

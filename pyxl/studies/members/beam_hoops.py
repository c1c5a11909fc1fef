"""A beam's hoops in one zone: shear, torsion, and the confinement of a hinge."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pyxl.calc import Quantity, derive, given, greatest, least
from pyxl.codes.sni2847 import columns, frames, shear
from pyxl.codes.sni2847.basis import SHEAR_PHI, kn, mm, mm2, section, shear_yield
from pyxl.project.reinforcement import Spaced
from pyxl.studies.members import compressed_beams
from pyxl.studies.members.beam_demands import (
    DOUBLED_SHEAR,
    FACES,
    GRAVITY_SHEAR,
    INDUCED,
    LEAST_GRAVITY_SHEAR,
    SHEAR,
    TORSION,
)
from pyxl.studies.members.beam_ends import sway_shear
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion

if TYPE_CHECKING:
    from pyxl.studies.members.beam_checks import BeamCheck

# Tension bars beyond this share of the depth of compression cannot reach a strain of 0.004 alone (9.3.3.1).
_SINGLY_REINFORCED = 3 / 7


@dataclass(frozen=True, eq=False)
class _DesignShear:
    """For the beams that it `applies` to.

    It is at least `certain`, and where `lost` the concrete takes none, unless perhaps it is `spared`.
    """

    most: Quantity
    certain: Quantity
    applies: Any
    lost: Any = False
    doubt: str = "no_gravity_shear"
    spared: Any = False


def _design_shears(beam: "BeamCheck", zone: str) -> Iterator[_DesignShear]:
    analysed = kn("V_u", beam.demand(zone, SHEAR)[0])
    most, fewest = (kn("V_g", beam.demand(zone, kind)[0]) for kind in (GRAVITY_SHEAR, LEAST_GRAVITY_SHEAR))
    if (beam.special | beam.yields).any():
        sway = sway_shear(beam, True, "18.6.5.1")
        design, certain = (frames.capacity_shear(sway, each, analysed) for each in (most, fewest))
        area = beam.shape.width * beam.shape.depth
        # By the capacity shear alone, so that a larger analysed shear cannot win the concrete back.
        lost = frames.hinge_loses_concrete(sway.value, sway.value + fewest.value, 0.0, area, beam.shape.fc)
        lost = lost & beam.in_hinge(zone)
        spared = (most.value > fewest.value) & (analysed.value > 2 * sway.value)
        hinges = beam.special | (beam.yields & ~beam.demands.imported)
        yield _DesignShear(design, certain, hinges, lost, spared=spared)
        if (perhaps := beam.yields & beam.demands.imported).any():
            yield _DesignShear(design, analysed, perhaps, lost, "no_drift_forces")
    if beam.intermediate.any():
        sway, doubled = sway_shear(beam, False, "18.4.2.3"), kn("V_2E", beam.demand(zone, DOUBLED_SHEAR)[0])
        bounds = [
            frames.intermediate_shear(sway + each, doubled, analysed, "18.4.2.3") for each in (most, fewest)
        ]
        yield _DesignShear(bounds[0], bounds[1], beam.intermediate)
    if (elastic := beam.gravity & ~beam.yields).any():
        induced = kn("V_Δ", beam.demand(zone, INDUCED + SHEAR)[0])
        design = derive("V_e", greatest(analysed, induced), "kN", 2, section("18.14.3.2"))
        design = design if induced.value.any() else analysed
        certain = analysed if beam.demands.imported.any() else design
        yield _DesignShear(design, certain, elastic, doubt="no_drift_forces")
    if (ordinary := beam.demands.ductility == "ordinary").any():
        yield _DesignShear(analysed, analysed, ordinary)


def shear_strength(
    beam: "BeamCheck", zone: str, hoops: Spaced, lost: Any = False
) -> tuple[Quantity, Quantity]:
    """The design strength, and the concrete's share of the nominal one."""
    d, fyt = beam.depth(zone), shear_yield(beam.detailing.fy(hoops.size))
    concrete = shear.concrete_shear(beam.fc, beam.b, d, lost=lost)
    steel = shear.steel_shear(mm2("A_v", hoops.area), fyt, d, mm("s", hoops.spacing, 0))
    return beam.design_shear(zone, concrete, steel), concrete


def criteria(beam: "BeamCheck", zone: str, hoops: Spaced) -> Iterator[Criterion]:
    for each in _design_shears(beam, zone):
        found = _under(beam, zone, hoops, each, each.most)
        if np.array_equal(each.most.value, each.certain.value):
            yield from found
            continue
        mildest = replace(each, lost=np.logical_and(each.lost, np.logical_not(each.spared)))
        for most, certain in zip(found, _under(beam, zone, hoops, mildest, each.certain), strict=True):
            fails = certain.factor < 1
            yield replace(certain, applies=certain.applies & fails)
            yield replace(most, applies=most.applies & ~fails).unless_proven(each.doubt)
    spacing, (_, tube, _, twisted) = mm("s", hoops.spacing, 0), beam.torsion(zone, hoops)
    yield Criterion("hoop_spacing", spacing, shear.torsion_spacing(tube), zone, applies=twisted)
    yield from _compression_bars(beam, zone, hoops)
    if np.any(in_hinge := beam.in_hinge(zone) & (beam.special | beam.intermediate)):
        yield from (replace(each, applies=each.applies & in_hinge) for each in _hinge(beam, zone, hoops))
    # Compression asks it all along the beam (18.4.2.6, 18.6.4.7, 18.14.3.2).
    all_along = beam.compressed & (beam.demands.ductility != "ordinary")
    if np.any(held := (in_hinge & beam.special) | all_along):
        yield from (replace(each, applies=held) for each in _held_bars(beam, zone, hoops))
    yield from compressed_beams.hoops_in(beam, zone, hoops)


def _under(
    beam: "BeamCheck", zone: str, hoops: Spaced, own: _DesignShear, demand: Quantity
) -> Iterator[Criterion]:
    b, d, fc, fyt = beam.b, beam.depth(zone), beam.fc, shear_yield(beam.detailing.fy(hoops.size))
    spacing, applies, (analysed, by) = mm("s", hoops.spacing, 0), own.applies, beam.demand(zone, SHEAR)
    torsion, tube, for_torsion, twisted = beam.torsion(zone, hoops)
    capacity, concrete = shear_strength(beam, zone, hoops, own.lost)
    governed = np.where(demand.value > analysed + 1e-9, CAPACITY_DESIGN, by)
    by_capacity = beam.special | beam.intermediate | beam.yields
    known = beam.ends_known | ~by_capacity | (analysed > capacity.value)
    yield Criterion("shear", demand, capacity, zone, governed, applies, known)
    required = shear.required_steel_shear(beam.as_monolithic(demand), concrete)
    needs_hoops = (demand.value > SHEAR_PHI.value * concrete.value / 2) & (beam.shape.depth > 250)
    yield Criterion(
        "least_hoops",
        shear.least_hoops(fc, b, spacing, fyt),
        mm2("A_v", hoops.area),
        zone,
        applies=applies & (needs_hoops | twisted | (required.value > 0)),
    )
    # The limit is on shear steel, and outside an ordinary frame on all hoops.
    limited = needs_hoops | (required.value > 0) | (beam.demands.ductility != "ordinary")
    yield Criterion(
        "hoop_spacing", spacing, shear.hoop_spacing(required, fc, b, d), zone, applies=applies & limited
    )
    if (applies & twisted).any():
        by, stress = (
            beam.demand(zone, TORSION)[1],
            shear.combined_stress(beam.as_monolithic(demand), torsion, b, d, tube),
        )
        limit = shear.stress_limit(concrete, fc, b, d)
        # Where the shear in them is a capacity shear, no combination alone gives these demands.
        is_capacity = governed == CAPACITY_DESIGN
        yield Criterion(
            "torsion_section", stress, limit, zone, np.where(is_capacity, governed, by), applies & twisted
        )
        leg = shear.outer_leg(
            shear.hoops_for_shear(beam.shear_left_to_hoops(zone, required), fyt, d),
            for_torsion,
            given("n", hoops.count, "", 0),
        )
        has = derive("(A_b/s)", mm2("A_b", hoops.size.area) / spacing, "mm²/mm", 4)
        by = np.where(is_capacity & (required.value > 0), governed, by)
        yield Criterion("torsion_hoops", leg, has, zone, by, applies & twisted)


def _compression_bars(beam: "BeamCheck", zone: str, hoops: Spaced) -> Iterator[Criterion]:
    """Where the section counts on them, they are tied as a column's are."""
    most = 0.85 * 0.85 * _SINGLY_REINFORCED * beam.shape.fc / beam.fy.value * beam.b.value
    if beam.steel(zone, "top").value > most * beam.depth(zone, "top").value:
        bar, hoop = mm("d_b", min(beam.diameters), 0), mm("d_t", hoops.size.diameter, 0)
        limit = columns.tie_spacing(bar, hoop, least(beam.b, beam.h))
        yield Criterion("hoop_spacing", mm("s", hoops.spacing, 0), limit, zone, source=section("9.7.6.4.3"))


def _hinge(beam: "BeamCheck", zone: str, hoops: Spaced) -> Iterator[Criterion]:
    d, spacing, special = beam.depth(zone), mm("s", hoops.spacing, 0), beam.special
    bar, hoop = mm("d_b", min(beam.diameters), 0), mm("d_t", hoops.size.diameter, 0)
    yield Criterion("hinge_spacing", spacing, frames.special_hoop_spacing(d, bar), zone, applies=special)
    limit = frames.intermediate_hoop_spacing(d, bar, hoop)
    yield Criterion("hinge_spacing", spacing, limit, zone, applies=beam.intermediate)


def _held_bars(beam: "BeamCheck", zone: str, hoops: Spaced) -> Iterator[Criterion]:
    hoop, clause = mm("d_t", hoops.size.diameter, 0), section("18.6.4.2")
    yield Criterion("tie_size", columns.least_tie(max(beam.diameters)), hoop, zone)
    for face in FACES:
        outer, place = beam.layers[zone][face][0], f"{zone}_{face}"
        count = max(outer.bars.count, 2)
        needed = columns.least_legs(count, outer.pitch - outer.bars.size.diameter)
        yield Criterion("legs", needed, given("n", hoops.count, "", 0), place, source=clause)
        apart = mm("h_x", math.ceil((count - 1) / (min(hoops.count, count) - 1)) * outer.pitch)
        yield Criterion("leg_distance", apart, compressed_beams.most_leg_distance(beam), place, source=clause)

"""What each beam must carry, zone by zone."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import MM_PER_M, Flags
from pyxl.structure.elements import M3, V2, T
from pyxl.studies.members.criteria import Each, PerMember
from pyxl.studies.members.design_model import Combinations, DesignBeam

# A girder's three lengths are its left quarter, its middle half and its right quarter. Each zone of bars
# covers these.
ZONE_LENGTHS = {"support": [0, 2], "left": [0], "midspan": [1], "right": [2]}
HOGGING, SAGGING, SHEAR, TORSION, DOUBLED_SHEAR, GRAVITY_SHEAR = range(6)


@dataclass(frozen=True, eq=False)
class BeamDemands(PerMember):
    """`forces` and `by` are (three lengths, kinds of force); the gravity shear is that of a simple span.

    `reaches` says which of the lengths the beam lies in, and `own_ends` which of its girder's ends it holds.
    The others' `end_moments` are (left and right, nominal and probable, top and bottom), and NaN until they
    are known.
    The rest is as `DesignBeam` has it.
    """

    span: Each
    axis_span: Each
    length: Each
    support: Each
    ductility: Each
    forces: Each
    by: Each
    reaches: Each
    own_ends: Each
    end_moments: Each
    built_in: Each
    slab: Each
    gaps: Each
    slab_steel: Each
    columns: Each


def in_lengths(beam: DesignBeam, values: Array) -> tuple[Array, Indices, Flags]:
    """From (the girder's stations, kinds) to the beam's peaks (three lengths, kinds).

    With them come the girder's nearest stations, and which of the lengths the beam reaches.
    """
    whole = beam.forces.stations
    x, values = whole[beam.stations], values[beam.stations]
    limits = (whole[0] + np.ptp(whole) * np.array([0.0, 0.25, 0.75, 1.0])).clip(x[0], x[-1])
    # The quarter points belong to the lengths on both sides, and need not be stations.
    after = np.searchsorted(x, limits[1:3]).clip(1, len(x) - 1)
    share = ((limits[1:3] - x[after - 1]) / np.maximum(x[after] - x[after - 1], 1e-12))[:, None]
    values = np.vstack([values, (1 - share) * values[after - 1] + share * values[after]]).clip(min=0.0)
    nearest = np.append(np.arange(len(x)), after - (share[:, 0] <= 0.5)) + (beam.stations.start or 0)
    x, reaches = np.append(x, limits[1:3]), np.diff(limits) > 1e-6
    within = (x > limits[:-1, None] - 1e-6) & (x < limits[1:, None] + 1e-6)
    peaks = np.where(within[:, :, None], values, -1.0).argmax(axis=1)
    return np.take_along_axis(values, peaks, axis=0) * reaches[:, None], nearest[peaks], reaches


def beam_demands(beam: DesignBeam, index: int, combinations: Combinations) -> BeamDemands:
    forces, span = beam.forces, np.ptp(beam.forces.stations)
    size, steady = forces.magnitudes, forces.steady[combinations.seismic]
    kinds = np.stack([-forces.least[..., M3], forces.largest[..., M3], size[..., V2], size[..., T]], axis=-1)
    # The end moments' share taken out of the shear leaves that of the loads on a simple span.
    simple = np.abs(steady[..., V2] + (steady[:, -1:, M3] - steady[:, :1, M3]) / span).max(axis=0)
    doubled = forces.amplified(2.0, combinations.amplified)[:, V2]
    kinds = np.where(forces.applies[:, None, None], kinds, -np.inf)
    peaks, stations, reaches = in_lengths(beam, np.column_stack([kinds.max(axis=0), doubled, simple]))
    governing = np.column_stack([kinds.round(6).argmax(axis=0), np.zeros((len(simple), 2), dtype=int)])
    return BeamDemands(
        span=span * MM_PER_M,
        axis_span=beam.axis_span,
        length=beam.length,
        support=beam.support,
        ductility=beam.ductility,
        forces=peaks,
        by=np.take_along_axis(governing, stations, axis=0),
        reaches=reaches,
        own_ends=[each == index for each in beam.end_beams],
        end_moments=np.full((2, 2, 2), np.nan),
        built_in=beam.built_in,
        slab=beam.slab,
        gaps=beam.gaps,
        slab_steel=beam.slab_steel,
        columns=beam.columns,
    )


def service_forces(beam: DesignBeam) -> Array | None:
    """(three lengths, dead and live, hogging, sagging and shear), where both loads are known."""
    dead, live = beam.forces.dead, beam.forces.live
    if dead is None or live is None:
        return None
    kinds = [each for case in (dead, live) for each in (-case[:, M3], case[:, M3], np.abs(case[:, V2]))]
    return in_lengths(beam, np.column_stack(kinds))[0].reshape(3, 2, 3)

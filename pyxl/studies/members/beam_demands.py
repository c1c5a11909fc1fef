"""What each beam must carry, zone by zone."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import MM_PER_M, Flags
from pyxl.codes.sni1726.category import SEVERE_CATEGORIES
from pyxl.codes.sni1726.combinations import CANTILEVER_UPLIFT
from pyxl.codes.sni2847.thickness import CANTILEVER
from pyxl.structure.elements import M3, V2, T
from pyxl.studies.members.criteria import UPLIFT, Each, PerMember
from pyxl.studies.members.deflections import bending_of
from pyxl.studies.members.design_model import DesignBeam, DesignModel, MemberForces

# A girder's three lengths are its left quarter, its middle half and its right quarter. Each zone of bars
# covers these.
ZONE_LENGTHS = {"support": [0, 2], "left": [0], "midspan": [1], "right": [2]}
HOGGING, SAGGING, SHEAR, TORSION, DOUBLED_SHEAR, GRAVITY_SHEAR, LEAST_GRAVITY_SHEAR = range(7)
# The first three kinds again, at the design displacement.
INDUCED = 7
FACES = {"top": HOGGING, "bottom": SAGGING}


@dataclass(frozen=True, eq=False)
class BeamDemands(PerMember):
    """`forces` and `by` are (three lengths, kinds of force); the gravity shear is that of a simple span, and
    has bounds where it is not known.

    `reaches` says which of the lengths the beam lies in, and `own_ends` which of its girder's ends it holds.
    The others' `end_moments` are (left and right, nominal and probable, top and bottom), and NaN until they
    are known.
    `service` is (moment and EI times deflection, dead and live), and NaN where those loads are not known.
    `hogs_to` and `sags_from` are distances from the nearer face.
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
    chord: Each
    columns: Each
    coupling: Each
    imported: Each
    ends_there: Each
    end_seats: Each
    torsion: Each
    tension: Each
    unbraced: Each
    gussets: Each
    gusset_heights: Each
    compression: Each
    service: Each
    sustained: Each
    brittle: Each
    hogs_to: Each
    sags_from: Each

    @property
    def hinges(self) -> Flags:
        """Its ends may yield, so that their bars set its shear and what it asks of its columns."""
        induced = self.forces[..., -1].max(axis=1) > 0
        found: Flags = (self.ductility != "ordinary") & ((self.ductility != "gravity") | induced)
        return found


def in_lengths(beam: DesignBeam, values: Array, together: bool = False) -> tuple[Array, Indices, Flags]:
    """From (the girder's stations, kinds) to the beam's peaks (three lengths, kinds).

    With them come the girder's nearest stations, and which of the lengths the beam reaches.
    `together`: all kinds are taken where the first has its peak.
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
    peaks = np.where(within[:, :, None], values[:, :1] if together else values, -1.0).argmax(axis=1)
    return np.take_along_axis(values, peaks, axis=0) * reaches[:, None], nearest[peaks], reaches


def simple_shear(forces: MemberForces, loaded: Array) -> Array:
    """The end moments' share taken out of the shear leaves that of the loads on a simple span."""
    return np.abs(loaded[..., V2] + (loaded[..., -1:, M3] - loaded[..., :1, M3]) / np.ptp(forces.stations))


def _gravity_shears(forces: MemberForces, model: DesignModel) -> Array:
    """(most and least, stations), under the gravity load that goes with the earthquake."""
    span, seismic = np.ptp(forces.stations), model.combinations.seismic
    dead = 0.0 if forces.dead is None else (1.2 + 0.2 * model.sds) * simple_shear(forces, forces.dead)
    if not forces.separable and forces.dead is not None and forces.live is not None:
        return np.array([dead + simple_shear(forces, forces.live)] * 2)
    if not forces.typed:
        return np.array([simple_shear(forces, forces.steady[seismic]).max(axis=0)] * 2)
    # A typed shear holds the gravity shear, and does not tell how much of it that is.
    typed, along = forces.magnitudes[..., V2].max(axis=0), (forces.stations - forces.stations[0]) / span
    least = np.broadcast_to(dead, typed.shape)
    return np.array([np.maximum.reduce([typed, typed.max() * np.abs(1 - 2 * along), least]), least])


def _service(beam: DesignBeam) -> Array:
    forces, hangs = beam.forces, beam.support == CANTILEVER
    if forces.dead is None or forces.live is None:
        return np.full((2, 2), np.nan)
    sagging = np.array([forces.dead[:, M3], forces.live[:, M3]]) + (0.0 if hangs else forces.more_sagging)
    if forces.typed and not (sagging[0] > 0).any():
        return np.full((2, 2), np.nan)
    moments = -sagging if hangs else sagging
    critical = moments[:, moments.sum(axis=0).argmax()]
    return np.array([critical, bending_of(forces.stations, sagging, hangs)]).clip(min=0)


def beam_demands(beam: DesignBeam, index: int, model: DesignModel) -> BeamDemands:
    forces, span, combinations = beam.forces, np.ptp(beam.forces.stations), model.combinations
    size = forces.magnitudes
    kinds = np.stack([-forces.least[..., M3], forces.largest[..., M3], size[..., V2], size[..., T]], axis=-1)
    kinds = np.where(forces.applies[:, None, None], kinds, -np.inf)
    envelope, by = kinds.max(axis=0), kinds.round(6).argmax(axis=0)
    if beam.support == CANTILEVER and model.category in SEVERE_CATEGORIES and forces.dead is not None:
        uplift = -CANTILEVER_UPLIFT * forces.dead[:, M3]
        by[uplift > envelope[:, SAGGING], SAGGING] = UPLIFT
        envelope[:, SAGGING] = np.maximum(envelope[:, SAGGING], uplift)
    doubled: Array = np.zeros(len(by))
    induced: Array = np.zeros((len(by), 3))
    if beam.ductility == "intermediate":
        doubled = forces.amplified(2.0, combinations.amplified)[:, V2]
    elif beam.ductility == "gravity" and "framed" in beam.traits:
        bounds = forces.enlarged(model.drift_factor, combinations.amplified)
        induced = np.stack([-bounds[..., M3], bounds[..., M3], np.abs(bounds[..., V2])], axis=-1).max(
            axis=(0, 1)
        )
    values = np.column_stack([envelope, doubled, _gravity_shears(forces, model).T, induced])
    peaks, stations, reaches = in_lengths(beam, values)
    governing = np.pad(by, ((0, 0), (0, values.shape[1] - by.shape[1])))
    # A stretch in tension may reach almost to the next station.
    from_face = MM_PER_M * np.minimum(
        forces.stations - forces.stations[0], forces.stations[-1] - forces.stations
    )
    step = MM_PER_M * np.diff(forces.stations).max()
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
        chord=beam.chord,
        columns=beam.columns,
        coupling="coupling" in beam.traits,
        imported=not forces.separable,
        ends_there=beam.ends_there,
        end_seats=beam.end_seats,
        torsion=beam.torsion,
        tension=beam.tension,
        unbraced=beam.unbraced,
        gussets=beam.braced.gussets,
        gusset_heights=beam.braced.heights,
        compression=beam.braced.compression,
        service=_service(beam),
        sustained=model.sustained_live(beam.member),
        brittle=model.is_brittle(beam.member),
        hogs_to=from_face[envelope[:, HOGGING] > 1e-6].max(initial=-step) + step,
        sags_from=max(from_face[envelope[:, SAGGING] > 1e-6].min(initial=np.inf) - step, 0.0),
    )


def service_forces(beam: DesignBeam) -> Array | None:
    """(three lengths, dead and live, hogging, sagging and shear), where both loads are known."""
    dead, live = beam.forces.dead, beam.forces.live
    if dead is None or live is None:
        return None
    kinds = [each for case in (dead, live) for each in (-case[:, M3], case[:, M3], np.abs(case[:, V2]))]
    return in_lengths(beam, np.column_stack(kinds))[0].reshape(3, 2, 3)

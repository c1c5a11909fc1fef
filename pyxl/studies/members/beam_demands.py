"""What each beam must carry, zone by zone, and what lies around it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847.thickness import CANTILEVER
from pyxl.project.building import Crossing, Slab
from pyxl.project.reinforcement import SlabBars
from pyxl.structure import plan
from pyxl.structure.elements import END_FACE, M3, START_FACE, V2, T
from pyxl.structure.members import Member
from pyxl.structure.model import half_sizes
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import PerMember

ZONES = ("support", "midspan")
HOGGING, SAGGING, SHEAR, TORSION, DOUBLED_SHEAR, GRAVITY_SHEAR = range(6)
# Stands for the steel of a slab whose bars are not known: the least that any slab has.
_LEAST_SLAB_STEEL = 0.0018
NO_COLUMN = 1e6
_FACES = slice(START_FACE, END_FACE + 1)


@dataclass(frozen=True, eq=False)
class BeamDemands(PerMember):
    """`forces` and `by` are (beams, zones, kinds of force); the gravity shear is that of a simple span.

    `gaps` are the clear widths of slab on either side. `slab_steel` is its top steel along the beam, in
    mm² a mm. `columns` are the sides of the column at either end, along the beam and across it.
    """

    span: Array
    axis_span: Array
    support: Indices
    ductility: Array
    forces: Array
    by: Indices
    slab: Array
    gaps: Array
    slab_steel: Array
    columns: Array


def beam_demands(
    context: Context, beams: list[Member], slab_bars: dict[tuple[int, Crossing], SlabBars]
) -> BeamDemands:
    envelope, (magnitude, magnitude_by) = context.forces.envelope, context.magnitudes
    nobody = np.zeros_like(magnitude_by[..., 0])
    values = [-envelope.least[..., M3], envelope.largest[..., M3], magnitude[..., V2], magnitude[..., T]]
    values += [context.enlarged(2.0)[..., V2], context.seismic_gravity[..., V2]]
    by = [
        envelope.least_by[..., M3],
        envelope.largest_by[..., M3],
        magnitude_by[..., V2],
        magnitude_by[..., T],
        nobody,
        nobody,
    ]
    along, governing = np.stack(values, axis=-1), np.stack(by, axis=-1)
    slabs = {(slab.storey, slab.cell): slab for slab in context.building.slabs}
    ends = {
        (beam.storey, at, plan.along(beam.edge), side) for beam in beams for side, at in enumerate(beam.edge)
    }
    return BeamDemands.stack(
        [
            _zones(context, beam, along, governing)
            | _flange(context, beam, slabs, slab_bars)
            | _supports(context, beam, ends)
            for beam in beams
        ]
    )


def zone_peaks(context: Context, beam: Member, own: Array) -> tuple[Array, Indices]:
    """`own` is (the beam's elements, stations, kinds). Gives each zone's peaks, and their nearest stations.

    Both are (zones, kinds); the stations count through the elements from face to face.
    """
    x = stations_of(context, beam)
    return in_zones(x, own[:, _FACES].reshape(len(x), -1))


def in_zones(x: Array, values: Array) -> tuple[Array, Indices]:
    """`values` are (stations, kinds), at `x` from one face to the other."""
    # The quarter points belong to both zones, and need not be stations.
    quarters = x[0] + np.ptp(x) * np.array([0.25, 0.75])
    at_quarters = np.column_stack([np.interp(quarters, x, each) for each in values.T])
    values = np.vstack([values, at_quarters]).clip(min=0.0)
    nearest = np.append(np.arange(len(x)), np.abs(x[:, None] - quarters).argmin(axis=0))
    from_middle = np.abs(np.append(x, quarters) - quarters.mean()) - np.ptp(x) / 4
    zones = np.array([from_middle > -1e-6, from_middle < 1e-6])
    peaks = np.where(zones[:, :, None], values, -1.0).argmax(axis=1)
    return np.take_along_axis(values, peaks, axis=0), nearest[peaks]


def stations_of(context: Context, beam: Member) -> Array:
    elements, which = context.solved.structure.solver.elements, list(beam.elements)
    offsets = np.cumsum(elements.length[which]) - elements.length[which]
    return (elements.stations[which, _FACES] + offsets[:, None]).ravel()


def _zones(context: Context, beam: Member, along: Array, governing: Indices) -> dict[str, Any]:
    which, span = list(beam.elements), np.ptp(stations_of(context, beam))
    own, moments = along[which], context.seismic_gravity[which, :, M3]
    restraint = (moments[-1, END_FACE] - moments[0, START_FACE]) / span
    own[..., GRAVITY_SHEAR] = np.abs(own[..., GRAVITY_SHEAR] + restraint)
    forces, stations = zone_peaks(context, beam, own)
    return {
        "span": span * MM_PER_M,
        "axis_span": context.solved.structure.solver.elements.length[which].sum() * MM_PER_M,
        "forces": forces,
        "by": np.take_along_axis(governing[which, _FACES].reshape(-1, own.shape[-1]), stations, axis=0),
    }


def _flange(
    context: Context,
    beam: Member,
    slabs: dict[tuple[int, Crossing], Slab],
    slab_bars: dict[tuple[int, Crossing], SlabBars],
) -> dict[str, Any]:
    """A side counts where slab runs along the whole of it."""
    grid, axis = context.building.grid, plan.along(beam.edge)
    carried, gaps, beside = context.solved.gravity.model.carriers[beam.storey], [], list[Slab]()
    for step in ((0, 1), (0, -1)) if axis == 0 else ((1, 0), (-1, 0)):
        cells = [
            plan.neighbour(start, (min(step[0], 0), min(step[1], 0))) for start, _ in plan.edges(*beam.edge)
        ]
        if not all((beam.storey, cell) in slabs for cell in cells):
            gaps.append(0.0)
            continue
        beside += [slabs[beam.storey, cell] for cell in cells]
        reaches = []
        for cell in cells:
            while plan.side(cell, step) not in carried and (beam.storey, plan.neighbour(cell, step)) in slabs:
                cell = plan.neighbour(cell, step)
            far = plan.side(cell, step)
            # Towards a free edge the whole overhang is this beam's, not half of it.
            reaches.append(
                abs(grid.point(far[0])[1 - axis] - grid.point(beam.start)[1 - axis])
                * (1 if far in carried else 2)
            )
        gaps.append(max(min(reaches) - beam.section.width, 0.0) * MM_PER_M)

    def top_steel(slab: Slab) -> float:
        bars = slab_bars.get((slab.storey, slab.cell))
        top = bars and (bars.top_x, bars.top_y)[axis]
        return top.area / top.spacing if top else _LEAST_SLAB_STEEL * slab.thickness * MM_PER_M

    thickness = min((slab.thickness for slab in beside), default=0.0)
    return {
        "slab": min(thickness, beam.section.depth) * MM_PER_M,
        "gaps": gaps,
        "slab_steel": max(map(top_steel, beside), default=0.0),
    }


def _supports(context: Context, beam: Member, ends: set[tuple[int, Crossing, int, int]]) -> dict[str, Any]:
    axis, storey = plan.along(beam.edge), beam.storey
    shear = context.forces.cases["D"].centre.forces[:, :, V2]
    reactions = -shear[beam.elements[0], 0], shear[beam.elements[-1], -1]
    continuous, free, columns = 0, 0, []
    for side, at in enumerate(beam.edge):
        post = context.is_post(storey, at)
        # Against a column alone, with no span beyond it, an end is restrained but not continuous.
        continuous += not context.is_hinged(beam) and (
            (storey, at, axis, 1 - side) in ends or (storey, at, axis) in context.in_walls
        )
        free += not post and reactions[side] < 0.05 * reactions[1 - side]
        column = context.placed_columns.get((storey, at))
        sides = [2 * MM_PER_M * half for half in half_sizes(column)] if column else [NO_COLUMN] * 2
        columns.append((sides[axis], sides[1 - axis]))
    return {
        "support": CANTILEVER if free else continuous,
        "ductility": context.frame_ductility(axis) if context.in_frame(beam) else "ordinary",
        "columns": columns,
    }

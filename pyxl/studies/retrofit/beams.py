"""The remedies of the beams."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from pyxl.calc import Array, Indices
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING
from pyxl.project.stairs import stair_layouts
from pyxl.studies.frp.beams import frp_on_beams
from pyxl.studies.frp.openings import SlabBeside
from pyxl.studies.frp.plates import top_pull
from pyxl.studies.jackets.beams import jackets_on_beams
from pyxl.studies.members.beam_demands import BeamDemands, service_forces
from pyxl.studies.members.beams import all_demands, end_moments
from pyxl.studies.members.design_model import NO_COLUMN, DesignModel
from pyxl.studies.retrofit.choice import Design
from pyxl.studies.retrofit.existing import ExistingBeams
from pyxl.studies.retrofit.remedy import Remedy, stacked
from pyxl.studies.retrofit.round import Round
from pyxl.studies.retrofit.stairs import meets_flights

_DESIGNS: dict[str, Design] = {"frp": frp_on_beams, "concrete": jackets_on_beams}
_MOST_PASSES = 4


def mend_beams(model: DesignModel, round_: Round) -> list[Remedy]:
    if not model.beams:
        return []
    everything, carried = all_demands(model), _slabs_on(model, round_)
    everything = replace(
        everything,
        columns=everything.columns - _jackets_at_ends(model, round_),
        slab_steel=everything.slab_steel + _strips_beside(model, round_, carried),
    )
    seats = _seats(model)
    slabs = SlabBeside.stack([SlabBeside.of([(e.group, row) for e, row in own]) for own in carried])
    # The hoops of a girder's lengths answer to the strengths at its two ends, which only ever rise.
    for number in range(_MOST_PASSES):
        found = _pass(
            model, round_, everything, seats, slabs, mend=number > 0 or bool(everything.own_ends.all())
        )
        moments = end_moments(model, ((rows, each.group.check) for rows, each in found if each.group.check))
        moments = np.fmax(moments, everything.end_moments)
        if everything.own_ends.all() or (
            number and np.allclose(moments, everything.end_moments, equal_nan=True)
        ):
            break
        everything = replace(everything, end_moments=moments)
    return [each for _, each in found]


def _jackets_at_ends(model: DesignModel, round_: Round) -> Array:
    """An old bar's hook stays where it was, so the far side of a column's jacket is no room for it."""
    found = np.zeros((len(model.beams), 2, 2))
    for column in model.columns:
        for each in column.head or ():
            found[each.beam, each.end, 0] = round_.built.thickness(column.member)
    return found


def _slabs_on(model: DesignModel, round_: Round) -> list[list[tuple[Remedy, int]]]:
    """For each beam the slabs along it, as they have been strengthened, each with its row."""
    found: list[list[tuple[Remedy, int]]] = [[] for _ in model.beams]
    slabs = [
        (e, row) for e in round_.remedies if e.group.kind == "slab" for row in range(len(e.group.members))
    ]
    if not slabs:
        return found
    lines = np.array([shapely.LineString(each.member.points) for each in model.beams])
    storeys = np.array([each.member.storey for each in model.beams])
    for remedy, row in slabs:
        slab = remedy.group.members[row]
        rows = np.flatnonzero(storeys == slab.storey)
        shared = shapely.length(shapely.intersection(slab.outline.buffer(TOUCHING), lines[rows]))
        for k in rows[shared > 4 * TOUCHING]:
            found[k].append((remedy, row))
    return found


def _strips_beside(model: DesignModel, round_: Round, carried: list[list[tuple[Remedy, int]]]) -> Array:
    """FRP on top of a slab works with a beam's flange as the slab's bars do. It is in mm² a mm of those."""
    found = np.zeros(len(model.beams))
    for k, beam in enumerate(model.beams):
        for remedy, row in (each for each in carried[k] if each[0].method == "frp"):
            if built := round_.built.row(beam.member)[0].check:
                pull = top_pull(remedy.measures, max(each.fc for each in remedy.group.check.values()))
                axes, points = round_.panels[remedy.group.members[row]].panel.axes, beam.member.points
                along = (axes @ geometry.direction((points[0], points[-1]))) ** 2 @ pull
                found[k] = max(found[k], along / built.highest_fy.value)
    return found


def _seats(model: DesignModel) -> Array:
    """(beams, ends): the width of the column, or else of the wall in line, that each is built into."""
    found = np.array([[sides[1] for sides in each.columns] for each in model.beams])
    walls = defaultdict(list)
    for pier in (pier for core in model.cores for pier in core.piers):
        walls[pier.member.storey].append(pier)
    for k, beam in enumerate(model.beams):
        points = beam.member.points
        for end, leaving in enumerate((points[:2], points[:-3:-1]) if points else ()):
            in_line = (
                each.thickness
                for each in walls[beam.member.storey]
                for line in [(each.member.points[0], each.member.points[-1])]
                if geometry.lies_on(leaving[0], line) and geometry.in_line((leaving[0], leaving[1]), line)
            )
            if found[k, end] >= NO_COLUMN and beam.built_in[end]:
                found[k, end] = max(in_line, default=NO_COLUMN)
    return found


def _pass(
    model: DesignModel, round_: Round, everything: BeamDemands, seats: Array, slabs: SlabBeside, mend: bool
) -> list[tuple[Indices, Remedy]]:
    members, found = [each.member for each in model.beams], []
    stairs = stair_layouts(model.project.building)
    in_stair = {e for e in members if any(meets_flights(e, own) for own in stairs)}
    kinds = (
        (
            bool(each.slab),
            each.member in in_stair,
            each.ductility,
            each.forces.has_service,
            each.member in model.doubts,
            "coupling" in each.traits and round_.built.row(each.member)[0],
        )
        for each in model.beams
    )
    for group, request, rows in round_.sets(members, kinds):
        own = tuple(members[k] for k in rows)
        if group.check is None:
            found.append((rows, round_.as_it_was(own)))
            continue
        service = stacked((service_forces(model.beams[k]) for k in rows), (3, 2, 3))
        stored = np.array([model.carries_storage(each) for each in own])
        beams = ExistingBeams(
            own, group, everything[rows], service, stored, request, round_.terms, seats[rows], slabs[rows]
        )
        beams = replace(beams, in_stair=own[0] in in_stair)
        treats = mend and own[0] not in model.doubts and not group.check.has_diagonals
        found += [(rows[part], each) for part, each in round_.mend(beams, _DESIGNS if treats else {})]
    return found

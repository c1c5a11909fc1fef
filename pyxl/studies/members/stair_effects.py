"""What stairs do to the frame besides loading it: they shorten columns, and twist the floors' beams."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Array, Quantity, derive, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import shear
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.project import geometry
from pyxl.project.building import Building
from pyxl.project.geometry import TOUCHING, Point, Segment
from pyxl.project.stairs import StairLayout, stair_layouts
from pyxl.structure.elements import T
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember, stair_member
from pyxl.studies.members.design_model import DesignBeam, FlightTorsion
from pyxl.studies.members.strips import factored_load, fixed_end_moment, stair_load


def landings_on_columns(
    building: Building, landings: Sequence[MemberGroup]
) -> dict[tuple[int, Point], float]:
    """By storey and place, the depth in mm of the landing beam that is cast into a column; the stair's waist
    where that beam is not known."""
    depths = {member: each.bars.depth for each in landings if each.bars for member in each.members}
    return {
        (each.stair.storey, at): depths.get(stair_member(each.stair), MM_PER_M * each.stair.waist)
        for each in stair_layouts(building)
        for at in each.held_by("column")
    }


def _head_moment(layout: StairLayout) -> Quantity:
    load = given("q_u", float(factored_load(*stair_load([layout])).value[0]), "kN/m²", 3)
    return derive("m_tg", fixed_end_moment(load, given("l_tg", layout.spans[0], "m", 3)), "kN·m/m", 2)


def head_moment(layout: StairLayout) -> float:
    """In kN·m a metre: the flights' fixed-end moment on the floor's beam."""
    return float(_head_moment(layout).value)


def _girder(beam: DesignMember) -> Segment:
    return (beam.girder[0], beam.girder[-1]) if beam.girder else beam.ends


def holds(beam: DesignMember, layout: StairLayout) -> bool:
    """Whether the flights are cast into that beam's girder."""
    return (
        beam.storey == layout.stair.storey and geometry.shared_length(_girder(beam), layout.head) > TOUCHING
    )


def twisted_by_flights(building: Building, beams: Sequence[DesignBeam]) -> list[DesignBeam]:
    """As a landing beam does, a floor's beam takes the flights' end moment until it cracks in torsion."""
    layouts, found = stair_layouts(building), list(beams)
    for index, beam in enumerate(beams):
        if own := [each for each in layouts if holds(beam.member, each)]:
            torsion = np.abs(np.sum([_torsion(beam, each) for each in own], axis=0))
            sides = (mm("b", MM_PER_M * each) for each in (beam.section.width, beam.section.depth, 0.0))
            cracking = shear.cracking_torsion(mpa("f'_c", beam.section.material.strength), shear.tube(*sides))
            more = np.zeros_like(beam.forces.largest)
            kept = torsion * min(cracking.value / max(torsion.max(), 1e-9), 1.0)
            more[beam.forces.applies, :, T] = kept
            forces = replace(beam.forces, least=beam.forces.least - more, largest=beam.forces.largest + more)
            whole = given("T_tg", float(torsion.max()), "kN·m", 2) if own[1:] else _peak(beam, own[0])
            found[index] = replace(beam, forces=forces, flights=FlightTorsion(whole, kept))
    return found


def _loaded(beam: DesignBeam, layout: StairLayout) -> list[float]:
    """From where to where, between the girder's faces."""
    ends = sorted(geometry.offsets(at, _girder(beam.member))[0] for at in layout.head)
    return list(np.clip(ends, *beam.forces.stations[[0, -1]]).tolist())


def _peak(beam: DesignBeam, layout: StairLayout) -> Quantity:
    """At the nearer face."""
    (start, end), faces = _loaded(beam, layout), beam.forces.stations[[0, -1]]
    span = mm("l_n", MM_PER_M * float(np.ptp(faces)), 0)
    centre = mm("x_tg", MM_PER_M * float(np.abs(faces - (start + end) / 2).min()), 0)
    return derive(
        "T_tg", _head_moment(layout) * given("b_tg", end - start, "m", 3) * (1 - centre / span), "kN·m", 2
    )


def _torsion(beam: DesignBeam, layout: StairLayout) -> Array:
    """At its stations, with both ends of the girder held against twisting."""
    (start, end), stations = _loaded(beam, layout), beam.forces.stations
    at_start = (end - start) * (stations[-1] - (start + end) / 2) / np.ptp(stations)
    found: Array = head_moment(layout) * (at_start - (stations.clip(start, end) - start))
    return found

"""The design members of another program's tables, or of typed forces. What joins them is not known."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.static import wall_coefficient
from pyxl.codes.sni2847.walls import SLENDER
from pyxl.project.outside import ImportedMember
from pyxl.project.project import Project
from pyxl.project.sections import Section
from pyxl.structure.elements import M2, V3, P, T
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import imported_member
from pyxl.studies.members.design_model import (
    DUCTILITIES,
    DesignBeam,
    DesignColumn,
    DesignCore,
    DesignModel,
    DesignPier,
    MemberForces,
    ductility_of,
)
from pyxl.studies.outside.combinations import ImportedCombinations
from pyxl.studies.seismic.site import SiteStudy
from pyxl.wording import say

# Above this share of f'c Ag a beam is checked as a column (9.5.2.1).
_BEAM_AXIAL = 0.1
# In m: the rounding of a table's stations, and what is left of a column that a beam all but covers.
_ROUNDING, _SHORTEST = 0.005, 0.1


def design_model(project: Project, combinations: ImportedCombinations, site: SiteStudy) -> DesignModel:
    category, directions = site.category, combinations.directions
    declared = any(each.lateral.system.frame for each in directions)
    frame, wall = (
        max(
            (ductility_of(getattr(each.lateral.system, part), category) for each in combinations.directions),
            key=DUCTILITIES.index,
        )
        for part in ("frame", "wall")
    )
    beams, columns, cores, left, doubts = list[DesignBeam](), [], [], defaultdict(list), {}
    depths = _deepest_beams(combinations.outside.members)
    for each in combinations.outside.members:
        member, ductility = imported_member(each), frame if each.in_frame else ductility_of(None, category)
        traits = frozenset({"imported", *(["framed"] if each.in_frame else [])})
        if (reason := _obstacle(combinations, each)) or each.section is None:
            left[each.kind, member.name, reason].append(member)
            continue
        if doubt := combinations.doubt(each) or _unchecked_force(combinations, each, each.section):
            doubts[member] = say(f"outside.reason.{doubt}")
        forces, length = combinations.forces(each), float(np.ptp(each.stations)) * MM_PER_M
        if each.kind == "beam":
            is_from_axis = each.stations[0] < _ROUNDING and not _is_typed(combinations, each)
            if is_from_axis and each.in_frame and ductility == "special":
                doubts.setdefault(member, say("outside.reason.no_beam_offsets"))
            # The neighbouring beams are taken to be too far off to limit the flange.
            slab, ends = each.slab[0] * MM_PER_M, (len(beams), len(beams))
            gaps = 16 * slab * (each.slab[1] > 0), 16 * slab * (each.slab[1] > 1)
            beams.append(
                DesignBeam(
                    member,
                    each.section,
                    forces,
                    ductility,
                    length,
                    length,
                    ends,
                    # A frame's beam is continuous at one end at least.
                    support=int(each.in_frame),
                    slab=slab,
                    gaps=gaps,
                    traits=traits | ({"on_posts"} if each.in_frame else set()),
                )
            )
        elif each.kind == "column":
            special = ductility == "special"
            traits |= {"in_system"} if declared and each.in_frame else set()
            clear, storey = length, project.building.storeys[each.storey].height
            if not _is_typed(combinations, each):
                beam = depths.get(each.storey, max(depths.values(), default=0.0))
                clear = MM_PER_M * _clear_height(each.stations, storey, beam)
                if not beam and ductility != "ordinary" and each.stations[-1] > storey - _ROUNDING:
                    doubts.setdefault(member, say("outside.reason.no_offsets"))
            columns.append(
                DesignColumn(
                    member,
                    each.section,
                    forces,
                    ductility,
                    (special, special),
                    clear,
                    length,
                    unbraced=(length, length),
                    traits=traits,
                )
            )
        else:
            pier = _pier(project, each, each.section, forces, wall in ("special", "gravity"))
            shaking = wall_coefficient(site.parameters.sds.value, site.ie.value)
            cores.append(DesignCore((replace(pier, shaking=shaking),), forces))
    unchecked = (MemberGroup(tuple(own), reason=say(f"outside.reason.{key[2]}")) for key, own in left.items())
    return DesignModel(
        project,
        combinations.for_design,
        max(each.lateral.factors.omega0.value for each in combinations.directions),
        max(each.lateral.factors.cd.value / each.redundancy.rho.value for each in directions) / site.ie.value,
        site.parameters.sds.value,
        category,
        bool({"special", "gravity"} & {frame, wall}),
        tuple(beams),
        tuple(columns),
        tuple(cores),
        tuple(unchecked),
        doubts,
    )


def _is_typed(combinations: ImportedCombinations, member: ImportedMember) -> bool:
    return not any(each.place and each.name in member.forces for each in combinations.outside.cases)


def _deepest_beams(members: Iterable[ImportedMember]) -> dict[int, float]:
    """By storey, in m."""
    found: dict[int, float] = {}
    for each in members:
        if each.kind == "beam" and each.section:
            found[each.storey] = max(found.get(each.storey, 0.0), each.section.depth)
    return found


def _clear_height(stations: Array, storey: float, beam: float) -> float:
    """In m. A table's end offsets may take off all of the beam at a column's head, half of it, or none.

    Stations that end elsewhere than within that beam are taken to end at the top of it.
    """
    last = float(stations[-1])
    head = storey if storey - beam - _ROUNDING <= last <= storey + _ROUNDING else last
    return min(float(np.ptp(stations)), max(head - beam, _SHORTEST))


def _obstacle(combinations: ImportedCombinations, member: ImportedMember) -> str | None:
    if member.section is None:
        return "no_section"
    if not member.forces:
        return "no_forces"
    if len(member.stations) < (3 if member.kind == "beam" else 2):
        return "few_stations"
    if not combinations.is_complete(member):
        return "no_combinations"
    axial = max(np.abs(each[..., P]).max() for each in combinations.bounds(member).values())
    squashed = axial > _BEAM_AXIAL * member.section.properties.area * member.section.material.strength * 1000
    return "axial" if member.kind == "beam" and squashed else None


def _unchecked_force(
    combinations: ImportedCombinations, member: ImportedMember, section: Section
) -> str | None:
    """A typed force that no check of its kind of member takes up, and that plain concrete could not carry."""
    if not _is_typed(combinations, member):
        return None
    bounds = np.array(list(combinations.bounds(member).values()))
    sizes, root = np.abs(bounds).max(axis=(0, 1, 2)), 1000 * math.sqrt(section.material.strength)
    area, perimeter = section.properties.area, 2 * (section.width + section.depth)
    # Half of the concrete's design shear (9.6.3.1), the threshold torsion (22.7.4), and like shares of
    # cracking.
    across, twisted = sizes[V3] > 0.06 * root * area, sizes[T] > 0.06 * root * area**2 / perimeter
    bent, pulled = sizes[M2] > 0.3 * root * area * section.width / 6, bounds[..., P].max() > 0.1 * root * area
    beyond = {"beam": across or bent or pulled, "column": twisted, "wall": twisted}
    return "unchecked_force" if beyond[member.kind] else None


def _pier(
    project: Project, pier: ImportedMember, section: Section, forces: MemberForces, special: bool
) -> DesignPier:
    """A straight wall with no flanges. One that is not listed for every storey is taken to be slender."""
    assert project.outside
    levels, length = np.array(project.building.levels) * MM_PER_M, section.depth * MM_PER_M
    storeys = [
        each.storey for each in project.outside.members if (each.kind, each.label) == ("wall", pier.label)
    ]
    height = levels[max(storeys) + 1] - levels[min(storeys)]
    return DesignPier(
        imported_member(pier),
        forces,
        ((0.0, 0.0), (length, 0.0)),
        section.width * MM_PER_M,
        section.material.strength,
        special,
        clear_height=float(np.ptp(pier.stations)) * MM_PER_M,
        height=max(height, SLENDER * length) if len(storeys) < len(levels) - 1 else height,
        rise=levels[pier.storey] - levels[min(storeys)],
        foot_forces=forces,
    )

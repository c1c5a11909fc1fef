"""Our sections rebuilt in the concreteproperties package."""

import math

import numpy as np

from pyxl.sections.shape import Circle


def peer_section(section):
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from sectionproperties.pre.geometry import CompoundGeometry, Geometry
    from sectionproperties.pre.library import circular_section_by_area
    from shapely import Polygon, union_all

    concrete = Concrete(
        name="concrete",
        density=2.4e-6,
        stress_strain_profile=profiles.ConcreteLinear(4700 * math.sqrt(section.fc)),
        ultimate_stress_strain_profile=profiles.RectangularStressBlock(
            section.fc, 0.85, section.beta1, 0.003
        ),
        flexural_tensile_strength=0,
        colour="grey",
    )
    bars = []
    for bar in section.bars:
        steel = SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(bar.fy, section.es, 1.0), "black")
        bars.append(circular_section_by_area(bar.area, 4, steel).shift_section(bar.x, bar.y))
    if isinstance(section.parts[0], Circle):
        outline = circular_section_by_area(section.parts[0].area, 48).geom
    else:
        outline = union_all([Polygon(part.corners) for part in section.parts]).simplify(0)
    holed = Geometry(outline - union_all([bar.geom for bar in bars]), concrete)
    centre = outline.centroid
    return ConcreteSection(CompoundGeometry([holed, *bars]), moment_centroid=(centre.x, centre.y))


def peer_forces(peer, angle, c):
    """P, Mx and My. The package counts its angle the other way round."""
    from concreteproperties.results import UltimateBendingResults

    theta = math.remainder(-angle, math.tau)
    blank = UltimateBendingResults(default_units=peer.default_units, theta=theta)
    found = peer.calculate_ultimate_section_actions(c, blank)
    return np.array([found.n, found.m_x, found.m_y])


def height(section, angle):
    """Square to the neutral axis."""
    if isinstance(section.parts[0], Circle):
        return section.parts[0].diameter
    return np.ptp(
        [x * math.sin(angle) + y * math.cos(angle) for part in section.parts for x, y in part.corners]
    )

"""What a steel section gives a brace of some length, in mm."""

import numpy as np

from pyxl.calc import Array, Quantity, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1729 import braces
from pyxl.codes.sni2847.basis import mm, mm2, mpa
from pyxl.project.sections import Section


def steel_of(section: Section) -> tuple[Quantity, Quantity, Quantity]:
    material = section.material
    return (
        mpa("F_y", material.strength),
        given("R_y", material.expected_ratio, "", 2),
        given("E", material.modulus, "MPa", 0),
    )


def gross_area(section: Section) -> Quantity:
    return mm2("A_g", section.properties.area * MM_PER_M**2)


def slenderness(section: Section, length: Array) -> Quantity:
    """Unknown inertias give a stocky brace, which loads its columns most."""
    own = section.properties
    radius = np.sqrt(min(own.i22, own.i33) / own.area) or 1e3
    return braces.slenderness(mm("L_c", length, 0), mm("r", radius * MM_PER_M))


def expected_forces(section: Section, length: Array) -> tuple[Quantity, Quantity]:
    return braces.expected_forces(*steel_of(section), gross_area(section), slenderness(section, length))

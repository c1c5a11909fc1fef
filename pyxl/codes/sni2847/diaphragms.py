"""The strength of a cast-in-place diaphragm in its plane (12.5, 18.12)."""

from pyxl.calc import Quantity, derive, given, least
from pyxl.codes.sni2847.basis import THOUSAND, root, section

# A chord lies within this share of the depth from its edge (12.5.2.3).
CHORD_WIDTH = 0.25


def design_shear(
    area: Quantity, fc: Quantity, ratio: Quantity, fy: Quantity, special_walls: bool
) -> Quantity:
    """ϕ may not exceed that of the walls which the diaphragm loads (21.2.4.2)."""
    phi, clause = given("ϕ", 0.6 if special_walls else 0.75, "", 2), section("18.12.9")
    stress = least(0.17 * root(fc) + ratio * fy, 0.66 * root(fc))
    return derive("ϕV_n", phi * area * stress / THOUSAND, "kN", 1, clause)


def chord_force(moment: Quantity, arm: Quantity) -> Quantity:
    return derive("T_u", moment / arm, "kN", 1, section("12.5.2"))


def chord_strength(steel: Quantity, fy: Quantity) -> Quantity:
    return derive("ϕT_n", 0.9 * steel * fy / THOUSAND, "kN", 1, section("12.5.2"))

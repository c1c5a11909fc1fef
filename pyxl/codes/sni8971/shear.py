"""Shear (chapter 11), with the fibres square to the member."""

import math

from pyxl.calc import Quantity, derive, given, greatest, least, sqrt
from pyxl.calc.expression import Constant
from pyxl.codes.sni2847.basis import SHEAR_PHI, THOUSAND
from pyxl.codes.sni8971.basis import Laminate, section

SCHEMES = ("full", "u", "sides", "anchored")
# A U is closed by fibre anchors that pass through the slab.
CLOSED = ("full", "anchored")


def effective_strain(frp: Laminate, scheme: str, fc: Quantity, depth: Quantity) -> Quantity:
    if scheme in CLOSED:
        return derive("ε_fe", least(0.004, 0.75 * frp.rupture_strain), "", 5, section("11.4.1.1"))
    clause = section("11.4.1.2")
    bond = derive("L_e", 23300 / (frp.plies * frp.thickness * frp.modulus) ** 0.58, "mm", 1, clause)
    concrete = derive("k_1", (fc / 27) ** (Constant(2) / 3), "", 3, clause)
    # A U has one free end on each face; a strip on the side has two.
    free_ends = derive(
        "k_2", greatest((depth - (bond if scheme == "u" else 2 * bond)) / depth, 0), "", 3, clause
    )
    factor = derive(
        "κ_v", least(concrete * free_ends * bond / (11900 * frp.rupture_strain), 0.75), "", 3, clause
    )
    return derive("ε_fe", least(factor * frp.rupture_strain, 0.004), "", 5, clause)


def sheet_shear(
    frp: Laminate,
    scheme: str,
    fc: Quantity,
    depth: Quantity,
    width: Quantity,
    spacing: Quantity,
    circular: bool = False,
) -> Quantity:
    """`depth` runs from the top of the FRP to the tension bars."""
    faces = given("π", math.pi, "", 4) / 2 if circular else 2
    area = derive("A_fv", faces * frp.plies * frp.thickness * width, "mm²", 1, section("11.4"))
    force = area * frp.modulus * effective_strain(frp, scheme, fc, depth) * depth / (spacing * THOUSAND)
    return derive("V_f", force, "kN", 2, section("11.4"))


def reduction(scheme: str) -> Quantity:
    return given("ψ_f", 0.95 if scheme == "full" else 0.85, "", 2)


def crushing_shear(fc: Quantity, width: Quantity, depth: Quantity) -> Quantity:
    return derive("V_s,max", 0.66 * sqrt(fc) * width * depth / THOUSAND, "kN", 2, section("11.4.3"))


def useful_shear(sheet: Quantity, steel: Quantity, most: Quantity) -> Quantity:
    return derive("V_f,eff", least(sheet, greatest(most - steel, 0)), "kN", 2, section("11.4.3"))


def design_shear(
    concrete: Quantity,
    steel: Quantity,
    sheet: Quantity,
    scheme: str,
    fc: Quantity,
    width: Quantity,
    depth: Quantity,
) -> Quantity:
    """Hoops and FRP together count only up to the shear at which the web crushes."""
    most = crushing_shear(fc, width, depth)
    total = concrete + least(steel, most) + reduction(scheme) * useful_shear(sheet, steel, most)
    return derive("ϕV_n", SHEAR_PHI * total, "kN", 2, section("11.3"))


def wall_design_shear(
    existing: Quantity, sheet: Quantity, area: Quantity, fc: Quantity, special: bool
) -> Quantity:
    """Strips on both faces. A special wall's gain takes the ϕ of a wall that shears before it yields."""
    phi = given("ϕ", 0.6 if special else 0.75, "", 2)
    most = derive("ϕV_n,max", phi * 0.66 * area * sqrt(fc) / THOUSAND, "kN", 2, section("13.7.3"))
    gained = least(existing + phi * reduction("sides") * sheet, most)
    return derive("ϕV_n", greatest(gained, existing), "kN", 2, section("13.7.3"))


def widest_spacing(depth: Quantity, width: Quantity) -> Quantity:
    """The hoops' limit and the customary d/4 + wf both; a continuous sheet always passes."""
    return derive(
        "s_f,max", greatest(least(depth / 2, depth / 4 + width, 600), width), "mm", 0, section("11.4.2")
    )

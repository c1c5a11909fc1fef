"""Beams and joints of intermediate (18.4) and special (18.6, 18.8) moment frames."""

from typing import Any

import numpy as np

from pyxl.calc import Quantity, derive, given, greatest, least, sqrt, when
from pyxl.codes.sni2847.basis import THOUSAND, section, table

PROBABLE_STRESS = 1.25
MOST_BEAM_STEEL = 0.025
LEAST_SPECIAL_FC, LEAST_FC = 21.0, 17.0
MOST_SPECIAL_FY, MOST_FY = 420.0, 550.0
# Of the hogging strength at a face: the sagging strength there, and either strength anywhere.
MOMENT_SHARES = {"special": (2, 4, section("18.6.3.2")), "intermediate": (3, 5, section("18.4.2.2"))}
JOINT_PHI = given("ϕ", 0.85, "", 2, section("21.2.4.3"))


def least_span(depth: Quantity) -> Quantity:
    return derive("l_n,min", 4 * depth, "mm", 0, section("18.6.2.1"))


def least_width(height: Quantity) -> Quantity:
    return derive("b_w,min", least(0.3 * height, 250), "mm", 0, section("18.6.2.1"))


def most_width(along: Quantity, across: Quantity) -> Quantity:
    """From the supporting column's sides, c1 along the beam and c2 across it."""
    return derive("b_w,max", across + 2 * least(across, 0.75 * along), "mm", 0, section("18.6.2.1"))


def most_unbraced(width: Quantity) -> Quantity:
    return derive("l_b,max", 50 * width, "mm", 0, section("9.2.3.1"))


def sway_shear(one: Quantity, other: Quantity, span: Quantity, clause: str) -> Quantity:
    """When both ends of the clear `span` yield."""
    return derive("V_sway", (one + other) * THOUSAND / span, "kN", 2, section(clause))


def capacity_shear(sway: Quantity, gravity: Quantity, analysed: Quantity) -> Quantity:
    return derive("V_e", greatest(sway + gravity, analysed), "kN", 2, section("18.6.5.1"))


def intermediate_shear(at_yield: Any, enlarged: Quantity, analysed: Quantity, clause: str) -> Quantity:
    """`enlarged` is the shear with the earthquake doubled in a beam, or times Ω0 in a column."""
    return derive("V_e", greatest(least(at_yield, enlarged), analysed), "kN", 2, section(clause))


def hinge_loses_concrete(sway: Any, shear: Any, axial: Any, area: Any, fc: float) -> Any:
    """18.6.5.2 and 18.7.6.2.1: both conditions must hold."""
    return (sway >= shear / 2) & (axial < area * fc / 20 / 1000)


def special_hoop_spacing(depth: Quantity, bar: Quantity) -> Quantity:
    return derive("s_max", least(depth / 4, 6 * bar, 150), "mm", 1, section("18.6.4.4"))


def intermediate_hoop_spacing(depth: Quantity, bar: Quantity, hoop: Quantity) -> Quantity:
    return derive("s_max", least(depth / 4, 8 * bar, 24 * hoop, 300), "mm", 1, section("18.4.2.4"))


def strong_column_demand(beams: Quantity) -> Quantity:
    return derive("ΣM_nc,min", 1.2 * beams, "kN·m", 2, section("18.7.3.2"))


def joint_shear(pull: Quantity, column: Quantity) -> Quantity:
    return derive("V_j", pull - column, "kN", 2, section("18.8.2.1"))


def bar_pull(area: Quantity, fy: Quantity, sides: Quantity | None = None) -> Quantity:
    """Of one beam's top bars and the opposite beam's bottom bars together, and one beam's side bars."""
    steel = area if sides is None else area + sides
    return derive("T_pr", PROBABLE_STRESS * fy * steel / THOUSAND, "kN", 2, section("18.8.2.1"))


def joint_column_shear(beams: Quantity, height: Quantity) -> Quantity:
    return derive("V_col", beams * THOUSAND / height, "kN", 2, section("18.8.2.1"))


def joint_area(depth: Quantity, width: Quantity, beam: Quantity) -> Quantity:
    """For a beam on the column's centre line."""
    return derive("A_j", least(width, beam + depth) * depth, "mm²", 0, section("18.8.4.3"))


def joint_factor(along: Any, across: Any) -> Quantity:
    """From the number of faces that beams confine, in either direction."""
    faces = np.add(along, across)
    factor = np.where(faces == 4, 1.7, np.where(np.maximum(along, across) == 2, 1.2, 1.0))
    return given("γ", factor, "", 1, table("18.8.4.1"))


def joint_strength(factor: Quantity, fc: Quantity, area: Quantity) -> Quantity:
    return derive("ϕV_n", JOINT_PHI * factor * sqrt(fc) * area / THOUSAND, "kN", 2, table("18.8.4.1"))


def least_joint_depth(
    bar: Quantity, beam_height: Quantity, hook: Quantity, cover: Quantity, through: Any
) -> Quantity:
    """Bars pass `through` an interior joint, and end in hooks in an exterior one."""
    depth = greatest(when(through, 20 * bar, hook + cover), beam_height / 2)
    return derive("h_c,min", depth, "mm", 0, section("18.8.2"))

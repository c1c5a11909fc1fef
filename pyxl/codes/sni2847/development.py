"""Development, laps and cut-offs of uncoated deformed bars (25.4, 25.5, 9.7.3 and 18.8.5)."""

from typing import Any

from pyxl.calc import Quantity, derive, given, greatest, least, when
from pyxl.codes.sni2847.basis import root, section

# Behind a 90° hook, for the factor on cover (Table 25.4.3.2).
COVER_BEHIND_HOOK = 50.0


def transverse_index(area: Quantity, spacing: Quantity, bars: int) -> Quantity:
    return derive("K_tr", 40 * area / (spacing * given("n", bars, "", 0)), "mm", 2, section("25.4.2.3"))


def tension_length(
    bar: Quantity, fc: Quantity, fy: Quantity, cover: Quantity, ktr: Quantity, top: bool, coating: float = 1.0
) -> Quantity:
    """`cover` is cb: to the bar's centre, or half the bars' spacing if that is less."""
    casting = given("ψ_t ψ_e", min((1.3 if top else 1.0) * coating, 1.7), "", 2)
    size = given("ψ_s", 0.8 if bar.value <= 19 else 1.0, "", 1)
    length = fy * casting * size * bar / (1.1 * root(fc) * least((cover + ktr) / bar, 2.5))
    return derive("l_d", greatest(length, 300), "mm", 0, section("25.4.2.3"))


def compression_length(bar: Quantity, fc: Quantity, fy: Quantity) -> Quantity:
    return derive(
        "l_dc", greatest(0.24 * fy * bar / root(fc), 0.043 * fy * bar, 200), "mm", 0, section("25.4.9.2")
    )


def hook_length(bar: Quantity, fc: Quantity, fy: Quantity) -> Quantity:
    return derive("l_dh", greatest(0.24 * fy * bar / root(fc), 8 * bar, 150), "mm", 0, section("25.4.3.1"))


def joint_hook_length(bar: Quantity, fc: Quantity, fy: Quantity) -> Quantity:
    """Inside the confined core of a special frame's joint."""
    return derive("l_dh", greatest(fy * bar / (5.4 * root(fc)), 8 * bar, 150), "mm", 0, section("18.8.5.1"))


def confined_hook_length(bar: Quantity, fc: Quantity, fy: Quantity) -> Quantity:
    """In a column, or across a girder or a wall, whose side cover earns ψc."""
    length = given("ψ_c", 0.7, "", 1) * 0.24 * fy * bar / root(fc)
    return derive("l_dh", greatest(length, 8 * bar, 150), "mm", 0, section("25.4.3"))


def lap_length(development: Quantity) -> Quantity:
    """Class B, which holds wherever bars are lapped at one section."""
    return derive("l_st", greatest(1.3 * development, 300), "mm", 0, section("25.5.2.1"))


def bar_extension(depth: Quantity, bar: Quantity, span: Quantity) -> Quantity:
    """How far a bar goes on past the point at which it is no longer needed."""
    return derive("l_ext", greatest(depth, 12 * bar, span / 16), "mm", 0, section("9.7.3"))


def bars_into_support(midspan: Quantity, simple: Any) -> Quantity:
    return derive("A_s,min", when(simple, midspan / 3, midspan / 4), "mm²", 1, section("9.7.3.8"))

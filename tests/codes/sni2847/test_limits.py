"""Both sides of each limit of SNI 2847, against values worked by hand."""

import numpy as np
import pytest
from pytest import approx

from pyxl.calc import given
from pyxl.codes import pbi1971
from pyxl.codes.sni2847 import basis, columns, development, flexure, frames, shear, thickness, walls
from pyxl.codes.sni2847.basis import kn, knm, mm, mm2, mpa

FC, FY = mpa("f'_c", 25), mpa("f_y", 420)
B, D = mm("b_w", 300), mm("d", 500)


def test_beta1():
    assert basis.beta1(mpa("f'_c", [20, 28, 35, 54.9, 55, 70])).value == approx(
        [0.85, 0.85, 0.8, 0.657857, 0.65, 0.65]
    )


@pytest.mark.parametrize(("spiral", "lowest"), [(False, 0.65), (True, 0.75)])
def test_phi_reaches_its_top_at_a_strain_of_0005_not_at_yield_plus_0003(spiral, lowest):
    strains = given("ε_t", [-0.003, 0.0021, 0.00355, 0.005, 0.02])
    assert basis.flexure_phi(strains, FY, spiral).value == approx(
        [lowest, lowest, (lowest + 0.9) / 2, 0.9, 0.9]
    )


def test_least_beam_steel_and_its_relief():
    least = flexure.least_beam_steel(B, D, mpa("f'_c", [25, 49]), FY)
    assert least.value == approx([500, 625])
    assert flexure.relieved_least_steel(least, mm2("A", [300, 600])).value == approx([400, 625])


def test_a_section_too_small_for_its_moment_needs_endless_steel():
    assert np.isinf(flexure.required_steel(knm("M_u", [700, 720]), B, D, FC, FY).value).tolist() == [
        False,
        True,
    ]


def test_flange_width():
    gaps = mm("s", [5000, 5000, 600, 0]), mm("s", [5000, 0, 5000, 0])
    assert flexure.flange_width(B, mm("h_f", 120), mm("l_n", 6000), gaps).value == approx(
        [1800, 800, 1350, 300]
    )


def test_least_slab_steel():
    assert flexure.least_slab_steel(mm("h", 100), mpa("f_y", [280, 419, 420, 550])).value == approx(
        [200, 200, 180, 140]
    )


def test_axial_force_in_the_concretes_shear():
    axial = kn("N_u", [0, 2100, -262.5, -600]), mm2("A_g", 150_000)
    assert shear.concrete_shear(FC, B, D, axial).value == approx([127.5, 255, 63.75, 0])
    assert shear.concrete_shear(mpa("f'_c", 100), B, D).value == approx(0.17 * 8.3 * 150)


def test_hoops_count_only_until_the_web_crushes():
    assert shear.design_shear(kn("V_c", 0), kn("V_s", [0, 490, 900]), FC, B, D).value == approx(
        [0, 367.5, 371.25]
    )
    assert shear.hoop_spacing(kn("V_s", [247, 248]), FC, B, D).value == approx([250, 125])
    assert basis.shear_yield(550).value == 420


def test_a_hinge_loses_its_concrete_only_when_both_conditions_hold():
    lost = frames.hinge_loses_concrete(np.array([50, 49, 50]), 100, np.array([187, 0, 188]), 150_000, 25)
    assert lost.tolist() == [True, False, False]


def test_hoop_spacing_in_hinges():
    assert frames.special_hoop_spacing(mm("d", [360, 700, 700]), mm("d_b", [19, 19, 29])).value == approx(
        [90, 114, 150]
    )
    assert frames.intermediate_hoop_spacing(mm("d", [360, 900]), mm("d_b", 25), mm("d_t", 8)).value == approx(
        [90, 192]
    )
    assert basis.hoop_pitch(mm("h_x", [150, 275, 400])).value == approx([150, 125, 100])


def test_joint_confinement_and_depth():
    assert frames.joint_factor([2, 2, 2, 1, 0], [2, 1, 0, 1, 0]).value == approx([1.7, 1.2, 1.2, 1.0, 1.0])
    hook = development.joint_hook_length(mm("d_b", 22), FC, FY)
    depth = frames.least_joint_depth(
        mm("d_b", 22), mm("h", [600, 600, 900]), hook, mm("c", 40), np.array([True, False, False])
    )
    assert depth.value == approx([440, 420 * 22 / 27 + 40, 450])


def test_development_floors_and_factors():
    def tension(bar, cover, top):
        return development.tension_length(mm("d_b", bar), FC, FY, mm("c_b", cover), mm("K_tr", 0), top).value

    assert [
        tension(22, 100, False),
        tension(19, 100, False),
        tension(22, 22, True),
        tension(10, 100, False),
    ] == approx([672, 464.2909, 2184, 300])
    assert development.compression_length(
        mm("d_b", [19, 19, 8]), mpa("f'_c", [25, 49, 25]), FY
    ).value == approx([383.04, 343.14, 200])
    assert development.hook_length(mm("d_b", [19, 6]), FC, FY).value == approx([383.04, 150])


def test_confinement_rises_above_three_tenths_of_the_squash_load():
    gross, core = mm2("A_g", 360_000), mm2("A_ch", 520**2)
    ratios = columns.confinement(gross, core, FC, FY, kn("P_u", [2699, 2701, 6000]), 4).value
    assert ratios == approx(
        [0.3 * (360_000 / 520**2 - 1) * 25 / 420, *(0.4 * np.array([2701e3, 6000e3]) / (420 * 520**2))]
    )
    assert columns.confinement(mm2("A_g", 1.1), mm2("A_ch", 1), FC, FY, kn("P_u", 0), None).value == approx(
        0.12 * 25 / 420
    )


def test_slenderness_limits_and_instability():
    assert columns.braced_limit(given("r", [-1, 0, 0.4, 1])).value == approx([22, 34, 38.8, 40])
    magnifier = columns.braced_magnifier(
        kn("P_u", [375, 375, 750, 900]), kn("P_c", 1000), given("r", -1), np.array([False, True, True, True])
    )
    assert magnifier.value == approx([1, 2, columns.UNSTABLE, columns.UNSTABLE])
    assert columns.sway_magnifier(np.array([0.05, 0.2])) == approx([1, 1.25])


def test_wall_shear_by_aspect_with_its_cap_and_phi():
    area = mm2("A_cv", 1e6)
    nominal = walls.special_shear(
        area, given("r", [1.5, 1.75, 2, 2]), FC, given("ρ", [0.0025, 0.0025, 0.0025, 0.01]), FY
    )
    assert nominal.value == approx([2300, 2100, 1900, 3300])
    assert walls.special_design_shear(nominal, 2100.5).value == approx([1725, 1260, 1140, 2475])


def test_wall_minima():
    assert walls.lightly_sheared(np.array([414, 416]), 1e6, 25).tolist() == [True, False]
    assert [
        walls.least_ratio(light, bar, 420, True).value for light, bar in ((True, 16), (True, 19), (False, 16))
    ] == [0.0012, 0.0015, 0.0025]
    assert walls.least_curtains(
        np.array([849, 851, 0]), 1e6, 25, np.array([1.9, 1.9, 2]), 200, True
    ).value.tolist() == [1, 2, 2]
    assert walls.critical_depth(mm("l_w", 4500), mm("δ", [10, 200]), mm("h_w", 20_000)).value == approx(
        [1000, 500]
    )


def test_least_thicknesses():
    assert thickness.beam_depth(mm("l", 6000), np.arange(4), FY).value == approx(
        [375, 324.324, 285.714, 750], abs=1e-3
    )
    assert thickness.one_way_slab(mm("l", 2800), 2, mpa("f_y", 280)).value == approx(80)
    span = mm("l_n", [6000, 6000, 6000, 6000, 2000, 2000])
    found = thickness.two_way_slab(
        span, span, given("α", [2.1, 1.2, 0.2, 2.1, 3, 1]), FY, np.array([0, 0, 0, 1, 0, 0], dtype=bool)
    )
    assert found.value == approx([6600 / 45, 6600 / 41, 6000 / 33, 1.1 * 6600 / 45, 90, 125])


def test_a_beam_no_deeper_than_its_slab_is_as_stiff_as_its_share_of_the_strip():
    assert thickness.stiffness_ratio(300, 120, 120, 3000, 2) == approx(0.1)


@pytest.mark.parametrize("long_edges", range(3))
@pytest.mark.parametrize("short_edges", range(3))
def test_a_square_panel_does_not_care_which_edges_are_called_long(long_edges, short_edges):
    one = pbi1971.coefficients(1.0, long_edges, short_edges)
    other = pbi1971.coefficients(1.0, short_edges, long_edges)
    assert (one.sagging, one.hogging) == (other.sagging[::-1], other.hogging[::-1])

import math
from dataclasses import replace

import numpy as np
import pytest

import pyxl
from pyxl.calc import GRAVITY, given
from pyxl.calc.layout import inputs_of
from pyxl.report.blocks import Equation, Table
from pyxl.report.verification.subchapter import verification_subchapter
from pyxl.structure.elements import M3, MIDDLE, P
from pyxl.structure.solver import Solver
from pyxl.studies.results import study
from pyxl.studies.verification.comparison import Comparison
from pyxl.studies.verification.dynamics import pair_correlation, rayleigh_period
from pyxl.studies.verification.study import verify
from pyxl.wording import LANGUAGES
from tests.report.random_buildings import analysed, each_building, prose, said
from tests.validation import skewed_buildings
from tests.workbooks import loaded
from tools.etabs import SAMPLES

EXACT = ("weight", "dead", "live", "shear_x", "shear_y", "beam")


def unconfirmed(results):
    return {
        key for key, each in verify(results).comparisons.items() if not (each.agrees or each.is_explained)
    }


@each_building
def test_a_sound_analysis_is_confirmed_and_the_text_says_what_the_numbers_do(name):
    analysis = analysed(name)
    compared = verify(analysis.results).comparisons
    assert all(abs(compared[key].difference) < 1e-3 for key in EXACT if key in compared)
    assert "beam" in compared
    assert compared["spectrum_x"].agrees
    assert compared["spectrum_y"].agrees
    assert unconfirmed(analysis.results) == set()
    claims = {key.rpartition(".")[2] for key, _ in said(analysis.report, "verification.summary.")}
    all_agree = all(each.agrees for each in compared.values())
    assert ("sound" in claims, "explained" in claims) == (all_agree, not all_agree)
    assert bool(said(analysis.report, "verification.cause.")) != all_agree
    for key in ("verification", "discussion", "conclusions"):
        words = prose(analysis.report, "en", key)
        assert ("verified approximately only" in words, "not verified" in words) == (not all_agree, False)
    assert all(prose(analysis.report, each, "verification") for each in LANGUAGES)


@pytest.mark.parametrize("seed", [2, 9, 12])
def test_the_weight_holds_with_basements_mezzanines_and_overlaps(seed):
    project, _ = skewed_buildings.solved(seed)
    settings = replace(project.settings, synthetic_pairs=0, deduct_overlaps=seed > 2, share_masonry=True)
    results = study(replace(project, settings=settings))
    assert unconfirmed(results) == set()
    assert verification_subchapter(results).blocks


def test_a_history_is_checked_against_the_motions_own_spectrum():
    exact = verify(analysed("by_pga").results).comparisons
    assert all(abs(exact[key].difference) < 0.01 for key in ("roof_x", "roof_y", "drift_x", "drift_y"))
    results = analysed("walls").results
    first, *others = results.history.runs
    halved = [
        replace(each, displacement=each.displacement / 2, drift=each.drift / 2) for each in first.elastic
    ]
    history = replace(results.history, runs=(replace(first, elastic=tuple(halved)), *others))
    assert unconfirmed(replace(results, history=history)) == {"roof_x", "roof_y", "drift_x", "drift_y"}


def test_the_structures_weight_by_hand_is_that_of_the_loads_chapter():
    report = analysed("designed").report
    blocks = {each.key: each for each in report.blocks() if isinstance(each, Table | Equation)}
    own, _ = inputs_of(blocks["hand_weight"].quantity.formula)
    assert own.value == pytest.approx(blocks["own_weight"].rows[-1][-1])


def test_rayleighs_period_of_one_mass_is_exact():
    weight, stiffness = 500.0, 20.0  # kN, kN/mm
    period = rayleigh_period(np.array([weight]), np.array([60.0]), np.array([60.0 / stiffness]))
    assert period.value == pytest.approx(2 * math.pi * math.sqrt(weight / GRAVITY / (1000 * stiffness)))


def test_the_sample_tables_hold_forces_and_displacements_of_one_scale():
    found = verify(pyxl.analyse(pyxl.load(SAMPLES / "shophouse-tables.xlsx")).analyses.imported)
    assert [each.period.difference for each in found.periods] == pytest.approx([0, 0], abs=0.01)


def test_the_correlation_of_two_modes():
    # 8 (0.05)² (1.9) (0.9)^1.5 / (0.19² + 4 (0.05)² (0.9) (1.9)²) = 0.03245 / 0.06859
    assert pair_correlation(1.0, 0.9).value == pytest.approx(0.473, abs=5e-4)
    assert pair_correlation(0.7, 0.7).value == pytest.approx(1)


def test_a_tolerance_has_two_sides_and_a_cause_must_close_the_gap():
    hand = given("P", 100.0)
    assert [Comparison(hand, each, 0.05).agrees for each in (94.9, 95, 105, 105.1)] == [
        False,
        True,
        True,
        False,
    ]
    assert [Comparison(hand, 120, 0.05, each).is_explained for each in (None, 110, 118)] == [
        False,
        False,
        True,
    ]


def with_structure(results, **changes):
    solved = results.solved
    gravity = replace(solved.gravity, structure=replace(solved.structure, **changes))
    return replace(results, solved=replace(solved, gravity=gravity))


def with_forces(results, where, factor):
    forces = results.solved.structure.gravity.forces.copy()
    forces[where] *= factor
    return with_structure(results, gravity=replace(results.solved.structure.gravity, forces=forces))


def lost_load(results):
    gravity = results.solved.structure.gravity
    return with_structure(results, gravity=replace(gravity, reactions=0.98 * gravity.reactions))


def heavier(results):
    masses = results.solved.structure.masses
    return with_structure(results, masses=replace(masses, weight=1.2 * masses.weight))


def wrong_modes(results):
    modes = results.solved.modes
    return replace(
        results, solved=replace(results.solved, modes=replace(modes, mass_ratios=0.8 * modes.mass_ratios))
    )


def uncracked(results):
    frame = results.solved.structure.solver.frame
    stiffer = [replace(each, elastic=each.elastic / 0.7) for each in frame.elements]
    return with_structure(results, solver=Solver(replace(frame, elements=stiffer)))


@pytest.mark.parametrize(
    ("spoilt", "caught"),
    [
        (lost_load, {"dead", "live"}),
        (heavier, {"weight", "period_x", "period_y"}),
        (wrong_modes, {"spectrum_x", "spectrum_y"}),
        (uncracked, {"rigidity"}),
        (lambda results: with_forces(results, np.s_[:, MIDDLE, M3], 1.1), {"beam"}),
        (lambda results: with_forces(results, np.s_[:, :, P], 0.7), {"column"}),
    ],
)
def test_a_wrong_result_is_caught_and_said(spoilt, caught):
    results = spoilt(analysed("frame").results)
    assert caught <= unconfirmed(results)
    claims = {each.key for each in verification_subchapter(results).blocks[-1].sentences}
    assert "verification.summary.unexplained" in claims
    assert not claims & {"verification.summary.sound", "verification.summary.explained"}


def test_a_wall_on_the_next_grid_line_leaves_the_tributary_area_a_rectangle(tmp_path):
    walls = [{"thickness": 200, "x_from": "A", "y_from": "1", "y_to": "3"}]
    column = verify(pyxl.analyse(loaded(tmp_path, walls=walls)).results).column
    assert column.sides == pytest.approx((5, 5))
    assert column.areas == pytest.approx([25, 25])

"""The forces on a column beyond those of the analysis: from its braces, and from patterned live load."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pyxl.project.reinforcement import Bars, ColumnBars, Size, Spaced
from pyxl.report.members.added_forces import column_moments
from pyxl.report.members.rows import CheckRow
from pyxl.structure.elements import END_FACE, M2, M3, START_FACE
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_design import _with_ties
from pyxl.studies.members.design_member import design_member
from pyxl.studies.results import study
from tests.studies.members.test_braced_frames import BRACED
from tests.workbooks import loaded


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return study(loaded(tmp_path_factory.mktemp("braced"), **BRACED))


def pushed_to(results, total):
    """A 750 mm column of a braced bay with 20D25 and 4D16-125, which its braces and gravity bring to
    `total`."""
    check = next(e.check for e in results.members.with_bars("column") if e.check.demands.from_braces.any())
    demands, ties = check.demands[[0]], Spaced(4, Size(16), 125)
    demands = replace(demands, from_braces=np.array([[total - demands.gravity_axial[0, 0], 0.0]]))
    return ColumnCheck(check.shape, ColumnBars(Bars(20, Size(25)), ties, ties), demands, check.detailing)


def in_hinge(check):
    return {each.name: each for each in check.ties("ends", check.bars.end_ties, check.bars.legs_across)}


def test_a_column_is_confined_for_the_compression_that_its_braces_deliver(results):
    limit, rules = 0.3 * 750**2 * 30 / 1000, ("confinement", "held_bars", "leg_distance")
    light, heavy = (in_hinge(pushed_to(results, limit + more)) for more in (-1, 1))
    assert [light[each].passes for each in rules] == [True, True, True]
    assert [heavy[each].passes for each in rules] == [True, False, False]
    check = pushed_to(results, 9000)
    assert check.demands.seismic_axial[0, 0] < limit
    needed = in_hinge(check)["confinement"]
    assert needed.demand.value == approx(0.2 * 12 / 10 * 9e6 / (420 * 670**2)) and not needed.passes
    ties = _with_ties(check, 100, True).end_ties
    assert ties.count == 6 and ties.area / (ties.spacing * 670) >= 0.2 * 20 / 18 * 9e6 / (420 * 670**2)


def test_the_worked_column_goes_from_the_analysed_moments_to_those_of_its_check(results):
    members = {design_member(each): each for each in results.solved.gravity.model.of_kind("column")}
    told = 0
    for group in results.members.with_bars("column"):
        number = [each.name for each in group.criteria].index("interaction")
        for row in (CheckRow(group, number, k) for k in range(len(group.members))):
            forces = results.forces.combined(results.forces.combinations[row.by].factors)
            at = members[row.member].elements[0], [START_FACE, END_FACE]
            analysed = (np.abs(forces.centre.forces[at]) + forces.spread.forces[at])[:, [M3, M2]]
            design = [row.terms[each].value for each in ("M_ux", "M_uy")]
            if not (said := column_moments(results.findings, row)):
                assert np.abs(analysed - design).max(axis=1).min() < 0.02
                continue
            first, last = ([dict(each.values)[axis] for axis in "xy"] for each in said[:2])
            assert first == approx(analysed[int(said[0].key.endswith("head"))], abs=0.006)
            assert said[-1].key.endswith("unraised") and last == approx(design, abs=0.006)
            told += 1
    assert told

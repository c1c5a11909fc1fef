"""The rules by which a beam's bars are chosen and rated, on one beam with its forces replaced."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from pyxl.project.reinforcement import Bars, BeamBars, BeamZone, Size, Spaced
from pyxl.studies.members import splices
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_design import BeamDesign
from pyxl.studies.members.beams import all_demands
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.design_model import NO_COLUMN
from tests.report.random_buildings import analysed

D16, D19 = Size(16), Size(19)


@cache
def _model():
    return analysed("designed").results.findings.model


def beam(width, depth, hogging, torsion=0.0, in_columns=True):
    """Its shape, demands and detailing. It spans 7 m, and hogs all along."""
    forces = np.zeros((1, 3, 10))
    forces[0, :, :4] = [hogging, 10, 80, torsion], [10, 100, 40, torsion], [hogging, 10, 80, torsion]
    demands = replace(
        all_demands(_model())[[0]],
        forces=forces,
        span=np.array([7000.0]),
        hogs_to=np.array([3500.0]),
        ductility=np.array(["ordinary"]),
        columns=np.full((1, 2, 2), 800.0 if in_columns else NO_COLUMN),
    )
    return ConcreteShape(width, depth, 30), demands, _model().detailing


@pytest.mark.parametrize(("in_columns", "layers"), [(True, [5, 2]), (False, [7])])
def test_a_layer_that_enters_a_column_has_a_bar_to_60_mm_at_most(in_columns, layers):
    bars = BeamDesign(*beam(400, 700, 420, in_columns=in_columns), [D19]).trial().bars
    assert [each.count for each in bars.support.top] == layers


def test_a_third_of_the_top_bars_run_on_so_that_the_rest_can_stop():
    shape, demands, detailing = beam(400, 700, 420)
    bars = BeamDesign(shape, demands, detailing, [D19]).trial().bars
    assert bars.midspan.top == (Bars(3, D19),)
    assert splices.cut_offs(BeamCheck(shape, bars, demands, detailing))[0].top == 2400


def test_the_least_torsion_steel_is_a_limit_and_no_strength():
    shape, demands, detailing = beam(400, 700, 150, torsion=20)
    zone = BeamZone((Bars(3, D19),), (Bars(3, D19),), Spaced(2, Size(10), 100))
    criteria = BeamCheck(shape, BeamBars(zone, zone, Bars(2, D16)), demands, detailing).all()
    own = {each.name: each for each in criteria if each.place == "support"}
    strength, limit = own["torsion_bars"], own["torsion_minimum"]
    needed = 20e6 / (0.75 * 1.7 * 310 * 610 * 420) * 1840
    assert strength.demand.value == approx(needed) and strength.passes
    assert limit.demand.value == approx(0.42 * 30**0.5 * 280_000 / 420 - needed)
    assert limit.nature == "detailing" and not limit.passes


def test_bars_that_stand_at_the_crossties_are_developed_at_their_real_spacing():
    shape, demands, detailing = beam(250, 450, 50)
    lengths = []
    for legs in (2, 3):
        zone = BeamZone((Bars(4, D16),), (Bars(3, D16),), Spaced(legs, Size(10), 100))
        check = BeamCheck(shape, BeamBars(zone, zone), demands, detailing)
        lengths.append(splices.development_length(check, "bottom"))
    assert lengths[1] == approx(1.5 * lengths[0])

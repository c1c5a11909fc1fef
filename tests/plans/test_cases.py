"""Workbooks of the first format that once gave wrong results."""

from dataclasses import replace

import numpy as np
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.project.reinforcement import Reinforcement
from pyxl.studies.results import study


def case(shared, name, members=True, **settings):
    project = pyxl.load(shared / "cases" / f"{name}.xlsx")
    project = replace(project, settings=replace(project.settings, **settings))
    return study(project if members else replace(project, reinforcement=Reinforcement()))


def least(results, kind, name):
    return min(np.min(c.factor) for g in results.members.of_kind(kind) for c in g.criteria if c.name == name)


def test_a_girder_that_changes_section(shared):
    results = case(shared, "verdicts/girder-changes-section")
    found = [
        least(results, *each)
        for each in (("beam", "shear"), ("column", "strong_column"), ("column", "joint_shear"))
    ]
    assert found == approx([0.60, 0.45, 0.67], abs=0.005)


def test_walls_with_end_columns(shared):
    results = case(shared, "models/walls-with-end-columns")
    building = results.project.building
    pier = next(g for g in results.members.of_kind("wall") if g.members[0].position(building) == "E/2–F/2")
    interaction = next(each for each in pier.criteria if each.name == "interaction")
    assert interaction.factor.min() == approx(2.45, abs=0.02)
    assert all(each.passes for each in pier.criteria if each.name == "boundary_length")
    assert sum(len(each.members) for each in results.members.cast_in) >= 64


def test_a_sloof(shared):
    results = case(shared, "models/sloof")
    assert results.regularity.present == ()
    assert {each.status for each in results.members.of_kind("column")} == {Status.OK}


def test_a_roof_on_ring_beams(shared):
    assert case(shared, "models/ring-beam-roof", members=False).regularity.present == ()


def test_strips_that_stand_for_a_flat_slab(shared):
    gross, net = (
        case(shared, "models/flat-slab-as-strips", False, deduct_overlaps=each) for each in (False, True)
    )
    assert "study.overlap.what" in {each.what.key for each in gross.warnings}
    assert net.solved.structure.masses.weight.sum() == approx(14_600, rel=0.02)

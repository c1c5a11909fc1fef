"""For each irregularity, a small building that trips it and a twin just inside the limit."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import brentq

import pyxl
from pyxl.calc import Status
from pyxl.project.loads import Equipment, Loads
from pyxl.project.seismic import Declaration, Site, System
from pyxl.studies.loads.design_forces import overstrength_members
from pyxl.studies.results import study
from pyxl.studies.seismic.regularity import study_regularity
from pyxl.studies.solved import solve_building
from pyxl.studies.verdicts.building import building_checks
from tests.buildings import BARE, block, project_of, rect, with_braces, with_walls
from tests.workbooks import loaded

NEAR_FAULT = Site(ss=1.8, s1=0.8, tl=20, site_class="SD")


def regularity(building, **options):
    return study_regularity(solve_building(project_of(building, **options)))


def ratio(found, kind, axis=None, which=0):
    return found.verdicts[kind].findings[axis].ratios[which].value


def test_a_plain_block_is_regular():
    found = regularity(block())
    assert found.present == ()
    assert not found.torsion_applies and not found.edge_drift and found.static_permission.permitted
    assert found.condition_b and [each.rho.value for each in found.redundancy] == [1.3, 1.3]


def with_tank(weight, storeys=3):
    east = shapely.LineString([(18, 0), (18, 12)])
    tanks = [Equipment(storey=s, name="tank", footprint=east, dead=weight) for s in range(storeys)]
    return Loads(equipment=tuple(tanks))


@pytest.mark.parametrize(
    ("kind", "limit", "inside", "beyond"), [("H1a", 1.2, 130, 160), ("H1b", 1.4, 580, 620)]
)
def test_torsion(kind, limit, inside, beyond):
    twin, tripped = (regularity(block(), loads=with_tank(weight)) for weight in (inside, beyond))
    assert kind not in twin.present and kind in tripped.present
    assert limit - 0.02 < ratio(twin, kind, 1).max() < limit < ratio(tripped, kind, 1).max() < limit + 0.02


def test_the_torsion_ratio_of_a_one_storey_floor_on_four_equal_springs():
    building = block(xs=(0, 20), ys=(0, 10), heights=(4,))
    stiff = replace(building, beams=tuple(replace(beam, section=rect(0.3, 30)) for beam in building.beams))
    stiff = replace(stiff, columns=tuple(replace(column, section=rect(0.1, 0.1)) for column in stiff.columns))
    # 1 + e (B/2) / r², with r² = 10² + 5²; the columns' own torsion takes a trace of the moment.
    assert ratio(regularity(stiff, modelling=BARE), "H1a", 1) == approx(1 + 1.0 * 10 / 125, abs=0.002)


def test_torsion_brings_amplified_moments_edge_drifts_and_rho():
    project = project_of(block(), loads=with_tank(900))
    claimed = replace(project.seismic, x=System("C.5", rho=1.0), y=System("C.5", rho=1.0))
    results = study(replace(project, seismic=claimed))
    torsion, along_y = results.regularity.torsion[1], results.directions[1]
    ends = torsion.end_displacements
    assert torsion.amplification.value == approx((np.abs(ends).max(axis=0) / (1.2 * ends.mean(axis=0))) ** 2)
    assert torsion.moments.value == approx(
        torsion.amplification.value * along_y.lateral.distribution.forces.value * 0.9
    )
    assert (along_y.spectrum.sway.drift == along_y.spectrum.sway.edge_drift).all()
    assert (along_y.spectrum.sway.drift > along_y.spectrum.sway.centre_drift).all()
    assert results.forces.cases["EY"].spread.forces.any()
    assert [each.rho.value for each in results.regularity.redundancy] == [1.3, 1.3]
    assert not results.regularity.static_permission.permitted
    assert building_checks(results)["collectors"].status is Status.NOT_CHECKED


def test_extreme_torsion_is_banned_near_a_fault():
    checks = building_checks(study(project_of(block(), loads=with_tank(900), site=NEAR_FAULT)))
    assert checks["prohibited_irregularities"].status is Status.NOT_OK


@pytest.mark.parametrize(("notch", "present"), [(2.95, False), (3.0, False), (3.05, True)])
def test_reentrant_corner(notch, present):
    building = block(xs=(0, 8, 20 - notch, 20), ys=(0, 6, 12), without=lambda _, cell: cell == (2, 1))
    assert ("H2" in regularity(building).present) is present


@pytest.mark.parametrize(("side", "present"), [(14.1, False), (14.2, True)])
def test_diaphragm_opening_which_is_no_reentrant_corner(side, present):
    lines = (0, 10 - side / 2, 10 + side / 2, 20)
    found = regularity(block(lines, lines, without=lambda storey, cell: (storey, cell) == (1, (1, 1))))
    assert ("H3" in found.present) is present and "H2" not in found.present


def test_a_wall_that_moves_to_another_line_is_offset_out_of_its_plane():
    above = with_walls(block(), (1, 0), (1, 1), [1, 2])
    assert "H4" in regularity(with_walls(above, (2, 0), (2, 1), [0])).present
    assert not {"H4", "V4"} & set(regularity(with_walls(above, (1, 0), (1, 1), [0])).present)


def test_a_brace_that_moves_along_its_line_puts_overstrength_on_the_columns_below():
    above = with_braces(block(), (0, 0), (1, 0), [1, 2])
    assert "V4" not in regularity(with_braces(above, (0, 0), (1, 0), [0])).present
    results = study(project_of(with_braces(above, (1, 0), (2, 0), [0]), "D.2"))
    assert "V4" in results.regularity.present
    carriers = overstrength_members(results.solved, results.regularity)
    assert {(each.kind, each.storey, each.start) for each in carriers} == {
        ("column", 0, (0, 0)),
        ("column", 0, (6, 0)),
    }
    governing = results.forces.envelope.least_by[carriers[0].elements[0], 0, 0]
    assert results.forces.combinations[governing].scope == "overstrength"


def test_a_column_on_a_beam_puts_overstrength_on_the_beam():
    building = block()
    building = replace(
        building, columns=tuple(c for c in building.columns if (c.storey, c.at) != (0, (6, 0)))
    )
    results = study(project_of(building))
    beams = {
        each.segment
        for each in overstrength_members(results.solved, results.regularity)
        if each.kind == "beam"
    }
    assert "V4" in results.regularity.present and ((0, 0), (12, 0)) in beams


def test_a_declaration_adds_an_irregularity_and_cannot_remove_one():
    project = project_of(block(), loads=with_tank(900))
    declared = (Declaration("H5", True), Declaration("H1a", False), Declaration("V5a", False))
    found = study_regularity(
        solve_building(replace(project, seismic=replace(project.seismic, declarations=declared)))
    )
    assert {"H5", "H1a"} <= set(found.present)
    assert found.verdicts["V5a"].present is False and found.verdicts["V5b"].present is None
    assert "H5" not in regularity(block()).present


@pytest.mark.parametrize(("kind", "limit"), [("V1a", 0.7), ("V1b", 0.6)])
def test_soft_storey(kind, limit):
    def with_ground_columns(size):
        columns = tuple(replace(c, section=rect(size, size)) if c.storey == 0 else c for c in block().columns)
        return regularity(replace(block(), columns=columns))

    size = brentq(lambda size: ratio(with_ground_columns(size), kind, 0)[0] - limit, 0.3, 0.5, xtol=1e-4)
    twin, tripped = with_ground_columns(size + 0.002), with_ground_columns(size - 0.002)
    assert kind not in twin.present and kind in tripped.present
    assert tripped.verdicts[kind].storeys == [0]


def test_a_tall_storey_whose_drift_ratio_is_like_the_next_one_is_exempt():
    found = regularity(block(heights=(6.4, 4, 4)))
    assert found.verdicts["V1a"].storeys == [0] and "V1a" not in found.present


def test_two_storeys_are_exempt_from_the_soft_storey_except_near_a_fault():
    building = block(heights=(7, 3.5))
    assert regularity(building).verdicts["V1b"].storeys == [0] and "V1b" not in regularity(building).present
    assert "V1b" in regularity(building, site=NEAR_FAULT).present


@pytest.mark.parametrize(("share", "present"), [(0.49, False), (0.51, True)])
def test_mass(share, present):
    # The tall first storey makes the drifts uneven, so that the exception of 7.3.2.2 does not apply.
    building = block(heights=(7, 4, 4, 4))
    weights = solve_building(project_of(building)).structure.masses.weight
    store = Equipment(
        storey=1,
        name="store",
        footprint=shapely.box(0, 0, 18, 12),
        dead=(1 + share) * weights[2] - weights[1],
    )
    assert ("V2" in regularity(building, loads=Loads(equipment=(store,))).present) is present


@pytest.mark.parametrize(("podium", "present"), [(15.55, False), (15.65, True)])
def test_setback(podium, present):
    building = block(xs=(0, 6, 12, podium), without=lambda storey, cell: storey > 0 and cell[0] == 2)
    assert ("V3" in regularity(building).present) is present


@pytest.mark.parametrize(
    ("strength", "kinds"), [(800, set()), (799, {"V5a"}), (650, {"V5a"}), (649, {"V5a", "V5b"})]
)
def test_weak_storey(strength, kinds):
    building = block()
    storeys = tuple(
        replace(s, strength=(v, 1000)) for s, v in zip(building.storeys, (strength, 1000, 1000), strict=True)
    )
    results = study(project_of(replace(building, storeys=storeys)))
    assert set(results.regularity.present) == kinds
    assert building_checks(results)["prohibited_irregularities"].status is Status.of("V5b" not in kinds)


def test_without_strengths_a_weak_storey_is_not_ruled_out():
    assert (
        building_checks(study(project_of(block())))["prohibited_irregularities"].status is Status.NOT_CHECKED
    )


@pytest.mark.parametrize(("ys", "status"), [((0, 6, 12), Status.OK), ((0, 10), Status.NOT_CHECKED)])
def test_a_claim_of_rho_one_needs_two_bays_on_every_side(ys, status):
    project = project_of(block(xs=(0, 6, 12), ys=ys))
    claimed = replace(project, seismic=replace(project.seismic, x=System("C.5", rho=1.0)))
    assert building_checks(study(claimed))["redundancy_x"].status is status


@pytest.mark.parametrize(("columns", "status"), [("30/30", Status.OK), ("1500x1500", Status.NOT_CHECKED)])
def test_the_walls_of_an_interactive_system_take_three_quarters(tmp_path, columns, status):
    project = loaded(
        tmp_path,
        sections=[{"name": "K1", "size": columns}, {"name": "B1", "size": columns}],
        walls=[{"thickness": 150, "y_from": "2", "x_from": "A", "x_to": "B"}],
        seismic={"system_x": "F.1", "system_y": "C.7", "ss": 0.2, "s1": 0.05, "site_class": "SC"},
    )
    assert {each.key: each.status for each in pyxl.analyse(project).checks}["wall_share_x"] is status

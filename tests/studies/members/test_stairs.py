from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.project.building import Brace, Stair
from pyxl.project.geometry import rotated
from pyxl.project.loads import Loads
from pyxl.project.reinforcement import Bars, Detailing, LandingBeam, Reinforcement, Size, Spaced
from pyxl.project.stairs import margins, short_columns, stair_layouts, stands_on_floor
from pyxl.report.members.account import terms
from pyxl.report.members.rows import rows_of
from pyxl.structure.elements import M3, MIDDLE, V2, T
from pyxl.structure.frame import UZ
from pyxl.studies.loads.gravity import GravityCase, gravity_loads, study_gravity
from pyxl.studies.members.landings import LandingCheck, study_landings
from pyxl.studies.members.strips import stair_strips
from tests.buildings import CONCRETE, block, project_of, transformed
from tests.workbooks import NO_REMEDIES, loaded

LIVE = 5.0
STAIR = {"name": "T", "storey_from": "2", "x_from": "B", "x_to": "C", "y_from": "1", "y_to": "2"}
STAIR |= {"waist": 250, "riser": 170, "going": 300}


def with_stair(span=None, outline=None, storey=0, is_hung=False):
    """A well of 6 m by 3 m west of a floor, on pinned beams, with no other live load."""
    building = block(xs=(0, 6, 10), ys=(0, 3), heights=(3.6,) * (storey + 1))
    sizes = {"waist": 0.2, "riser": 0.18, "going": 0.28, "finish": 1.0, "live": LIVE, "span": span}
    sizes["is_hung"] = is_hung
    stair = Stair(
        storey=storey, name="T", outline=outline or shapely.box(0, 0, 6, 3), material=CONCRETE, **sizes
    )
    slabs = tuple(each for each in building.slabs if each.outline.centroid.x > 6)
    beams = tuple(replace(each, pinned=True) for each in building.beams)
    return project_of(replace(building, beams=beams, slabs=slabs, stairs=(stair,)), loads=Loads())


@pytest.mark.parametrize("turn", [0, 90, 180, 27])
@pytest.mark.parametrize(("span", "head", "side"), [(None, 45, 0), (4.0, 15 * 1.625, 7.5 * 4.125)])
def test_the_frame_takes_the_reactions_of_a_stairs_continuous_spans(turn, span, head, side):
    project, moved = with_stair(span), lambda at: rotated(at, turn)
    well = shapely.Polygon([moved(each) for each in project.building.stairs[0].outline.exterior.coords])
    stairs = (replace(project.building.stairs[0], outline=well),)
    project = transformed(project, moved, lambda angle: angle + turn)
    gravity = study_gravity(replace(project, building=replace(project.building, stairs=stairs)))
    forces = gravity.structure.gravity.forces[..., GravityCase.LIVE]
    beams = {
        tuple(np.round(rotated(np.mean(each.segment, axis=0), -turn), 3).tolist()): forces[each.elements[0]]
        for each in gravity.model.of_kind("beam")
    }
    carried = [abs(beams[at][-1, V2] - beams[at][0, V2]) for at in ((6, 1.5), (3, 0), (3, 3), (0, 1.5))]
    assert carried == approx([head, side, side, 0], abs=1e-6)
    # The pins lie 0.125 m from the columns' axes, and the hanger 2 m from one of those.
    moments = [side * 1.875 / 2, head / 3 * 2.75**2 / 8]
    assert [beams[at][MIDDLE, M3] for at in ((3, 0), (6, 1.5))] == approx(moments, abs=1e-6)
    assert gravity.structure.gravity.reactions[:, UZ, GravityCase.LIVE].sum() == approx(18 * LIVE)


def test_the_reactions_of_a_skew_stair_keep_its_weight_and_its_centre():
    project = with_stair(outline=(well := shapely.Polygon([(0, 0), (6, 0), (6, 3), (1, 3)])))
    (own,) = {each.patch.reactions for each in gravity_loads(project) if each.kind == "stair"}
    assert own.first.sum() == approx(well.area)
    assert own.first[:, 0] @ (own.starts + own.ends) / 2 / well.area == approx(well.centroid.coords[0])


def test_a_stair_arrives_at_its_floor_and_needs_a_member_under_each_support():
    building = with_stair(4.0).building
    (layout,) = stair_layouts(building)
    assert (sorted(layout.head), layout.supports, layout.is_carried) == ([(6, 0), (6, 3)], (0, 4, 6), True)
    assert [sorted(layout.held_by(each)) for each in ("hanger", "column")] == [
        [(2, 0), (2, 3)],
        [(0, 0), (0, 3)],
    ]
    beams = tuple(each for each in building.beams if each.segment != ((0, 3), (6, 3)))
    assert not stair_layouts(replace(building, beams=beams))[0].is_carried
    raised = with_stair(storey=1).building
    assert [stands_on_floor(each, each.stairs[0]) for each in (building, raised)] == [False, True]


@pytest.mark.parametrize(("span", "share"), [(None, 36 / 12), (3.0, 9 / 8), (4.0, (64 + 8) / 48)])
def test_a_stairs_top_bars_take_the_moment_over_a_landing_beam(span, share):
    moment = stair_strips(Detailing(), stair_layouts(with_stair(span).building))["top"].moment.at(0)
    assert moment.value == approx(share * terms(moment)["q_u"].value)


@pytest.mark.parametrize(
    ("span", "reaction", "shear"),
    [(None, 3, 3), (3.0, 10 / 8 * 3, 5 / 8 * 3), (5.5, 3 + 166.5 / 22, 0.25 + 166.5 / 24)],
)
def test_continuity_adds_to_a_landing_beams_load_and_to_the_slabs_shear(span, reaction, shear):
    layouts = stair_layouts(with_stair(span).building)
    beam = LandingBeam(200, 400, Bars(3, Size(16)), Spaced(2, Size(10), 100))
    assert LandingCheck(layouts, [3.6], beam, Detailing()).loads[1].value == approx([reaction * LIVE])
    assert layouts[0].tributaries[1] == approx(reaction) and sum(layouts[0].tributaries) == approx(6)
    found = stair_strips(Detailing(), layouts)["top"].shear.at(0)
    assert found.value == approx(shear * terms(found)["q_u"].value)


def test_a_hung_landing_stops_short_of_its_columns():
    building = with_stair(4.0, is_hung=True).building
    (layout,) = stair_layouts(building)
    aside = building.columns[0].section.depth / 2 + 0.05 + 0.1
    assert np.array(sorted(layout.held_by("hanger"))[:2]) == approx(np.array([(0, aside), (0, 3 - aside)]))
    assert (sorted(layout.cleared), layout.width, layout.is_carried) == ([(0, 0), (0, 3)], 3, True)
    assert not short_columns(building)


def test_a_brace_across_a_stairs_entry_is_noticed(tmp_path):
    building = with_stair().building
    sides = ((6, 0), (6, 3)), ((0, 0), (6, 0))
    braces = [Brace(storey=0, start=a, end=b, section=building.beams[0].section) for a, b in sides]
    assert [stair_layouts(replace(building, braces=(e,)))[0].is_blocked for e in braces] == [True, False]
    walls = [{"thickness": 200, "points": each} for each in ("B/1; B/2", "B/2; C/2")]
    assert "stair_blocked" in repr(loaded(tmp_path, stairs=[STAIR], walls=walls).warnings)


def members_at(results, kind, *points):
    """Those of the first storey, with their groups and rows."""
    return [
        (group, index)
        for group in results.members.of_kind(kind)
        for index, member in enumerate(group.members)
        if (member.storey, sorted(member.points)) == (0, list(points))
    ]


def test_a_landing_makes_a_short_column_and_the_flights_twist_the_floors_beam(tmp_path):
    analysis = pyxl.analyse(loaded(tmp_path, stairs=[STAIR], detailing={"study": "design"}))
    results, building = analysis.results, analysis.results.project.building
    ((layout,), (landing,)) = stair_layouts(building), results.members.landings
    ((group, index),) = members_at(results, "column", layout.held_by("column")[0])
    beam, check = building.beams[0].section, group.check
    length = building.storeys[0].height / 2 - max(beam.depth, landing.bars.depth / 1000)
    for axis in (0, 1):
        hinging = 2 * check.largest_moment(axis, True)[index] / length
        assert check.design_shears[axis].value[index] == approx(hinging)
    assert group.status is Status.OK and group.bars.middle_ties == group.bars.end_ties
    assert len(analysis.table("short_columns")) == 2
    # Both flights fill the beam's length, and would twist it by far more than cracks it.
    ((group, index),) = members_at(results, "beam", *sorted(layout.head))
    area, girth = 1e6 * beam.width * beam.depth, 2e3 * (beam.width + beam.depth)
    cracking = 0.75 * 0.33 * beam.material.strength**0.5 * area**2 / girth / 1e6
    assert group.check.torsion("support", group.bars.support.hoops)[0].value[index] == approx(cracking)
    forces = next(each.forces for each in results.findings.model.beams if each.member == group.members[index])
    twists = forces.magnitudes[..., T].max(axis=0)
    assert twists[0] == approx(twists[-1], rel=0.2) and twists.min() < cracking / 3


@pytest.mark.parametrize("is_hung", [False, True])
def test_hoops_that_suit_a_whole_column_fail_a_short_one(tmp_path, is_hung):
    bars = [{"section": "K1", "bars": "12D22", "end_ties": "4D13-100", "middle_ties": "4D10-125"}]
    sheets = {"stairs": [STAIR | {"hung_landing": is_hung}], "column_bars": bars, **NO_REMEDIES}
    results = pyxl.analyse(loaded(tmp_path, detailing={"study": "evaluate"}, **sheets)).results
    (layout,) = stair_layouts(results.project.building)
    ((group, index),) = members_at(results, "column", layout.bearings[0][0].column.at)
    failing = {each.criterion.name for each in rows_of(group, index) if each.status is Status.NOT_OK}
    assert failing & {"shear", "confinement"} == (set() if is_hung else {"shear", "confinement"})


def test_a_landing_beam_by_hand():
    beam = LandingBeam(200, 400, Bars(3, Size(16)), Spaced(2, Size(10), 100), hanger=Bars(4, Size(13)))
    layouts = stair_layouts(with_stair(4.0).building)
    found = {each.name: each for each in LandingCheck(layouts, [3.6], beam, Detailing()).all()}
    carried = 3 + 1.5 / 4 + 1.5 / 2
    dead = carried * (24 * (0.2 * np.hypot(18, 28) / 28 + 0.09) + 1) + 24 * 0.2 * 0.2
    load, root = 1.2 * dead + 1.6 * carried * LIVE, CONCRETE.strength**0.5
    assert [found[e].demand.value[0] for e in ("flexure", "shear")] == approx([load * 9 / 8, load * 1.5])
    twisted = 0.33 * root * 80_000**2 / 1200 / (1.7 * 110 * 310 * 420)
    spare = 603.19 - twisted * 840 / 2
    arm = 342 - spare * 420 / (1.7 * CONCRETE.strength * 200)
    assert found["flexure"].capacity.value == approx(0.9 * spare * 420 * arm / 1e6, rel=1e-4)
    by_shear = (load * 1500 / 0.75 - 0.17 * root * 200 * 342) / (420 * 342)
    assert found["torsion_hoops"].demand.value[0] == approx(by_shear / 2 + twisted)
    assert found["hanger"].demand.value[0] == approx(load * 1.5 + 1.2 * 24 * 0.25**2 * 1.8)
    assert found["hanger"].capacity.value == approx(0.9 * 530.93 * 0.42, rel=1e-4)


@pytest.mark.parametrize(
    ("width", "depth", "bar", "misfits"),
    [(250, 450, 25, {"hook_height", "anchorage"}), (200, 450, 16, {"anchorage"}), (250, 450, 16, set())],
)
def test_a_landing_beams_hooks_fit_its_depth_and_its_hangers(width, depth, bar, misfits):
    beam = LandingBeam(width, depth, Bars(3, Size(bar)), Spaced(2, Size(13), 125))
    layouts = stair_layouts(with_stair(4.0, is_hung=True).building)
    found = {each.name: each for each in LandingCheck(layouts, [3.6], beam, Detailing()).hooks()}
    assert {name for name, each in found.items() if not each.passes} == misfits
    assert found["hook_height"].capacity.value == depth - 106
    assert found["anchorage"].demand.value == approx(0.7 * 0.24 * 420 * bar / CONCRETE.strength**0.5)
    assert found["anchorage"].capacity.value == approx([width + 50 - 53])


def test_a_designed_landing_beam_has_room_for_its_hooks():
    project = with_stair(4.0, is_hung=True)
    (group,) = study_landings(replace(project, reinforcement=Reinforcement(Detailing(study="design"))))
    assert group.status is Status.OK and 16 * group.bars.bars.size.diameter <= group.bars.depth - 100


def test_the_flights_stand_clear_of_the_columns_at_their_head():
    building = with_stair().building
    half = building.columns[0].section.depth / 2
    assert margins(building, stair_layouts(building)[0]) == approx((half, half))


@pytest.mark.parametrize(
    ("bars", "status"), [(None, Status.NOT_CHECKED), ("2D16", Status.NOT_OK), ("6D22", Status.OK)]
)
def test_a_stair_is_no_better_than_its_landing_beam(tmp_path, bars, status):
    row = {"bottom": "D16-100", "top": "D16-150", "distribution": "D10-125"}
    row |= (
        {"landing_size": "40/50", "landing_bars": bars, "landing_side": "2D13", "landing_hoops": "2D13-125"}
        if bars
        else {}
    )
    project = loaded(
        tmp_path, stairs=[STAIR], stair_bars=[row], detailing={"study": "evaluate"}, **NO_REMEDIES
    )
    assert project.building.stairs[0].riser == approx(4 / 24)
    assert next(e.status for e in pyxl.analyse(project).checks if e.key == "members_stair") is status


def test_a_beam_under_a_wall_has_its_deflection_computed_and_held_to_the_stricter_limit(tmp_path):
    wall = {"name": "W", "storey_from": "2", "x_from": "A", "x_to": "B", "y_from": "1"}
    walls = [wall | {"wall_type": "half_brick", "height": 3}]
    results = pyxl.analyse(loaded(tmp_path, line_loads=walls, detailing={"study": "design"})).results
    limits = {
        (member.storey, member.ends): row.capacity.value
        for group in results.members.of_kind("beam")
        for index, member in enumerate(group.members)
        for row in rows_of(group, index)
        if row.criterion.name == "deflection"
    }
    assert limits == approx({(0, ((0, 0), (5, 0))): 5000 / 480})

import math
from dataclasses import replace

import pytest
from pytest import approx
from shapely import LineString, Point

from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.codes.sni2847.embedments import most_friction
from pyxl.report.drawings.walls import wall_drawings
from pyxl.report.members.boundaries import displacement_blocks
from pyxl.report.members.dowels import dowel_blocks
from pyxl.studies.costs import structure_bill
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.results import study
from tests.studies.test_rebar import BEAM, COLUMN, SLAB
from tests.workbooks import NO_REMEDIES, loaded

WALL = {"name": "Dinding", "member": "wall", "thickness": 200, "system_x": "D.3"}
BAYS = [{"x_from": "A", "x_to": "B", "y_from": y} for y in "13"] + [{"x_from": "C"}]


def walled(folder, mode="evaluate", **sheets):
    bars = {"beam_bars": [BEAM], "column_bars": [COLUMN], "slab_bars": [SLAB]}
    rows = [WALL | each for each in BAYS]
    project = loaded(folder, detailing={"study": mode}, variants=rows, **bars | NO_REMEDIES | sheets)
    return study(project).variants[0][1]


def lowest(results, length):
    own = (each for each in results.members.of_kind("wall") if each.check and each.members[0].storey == 0)
    return next(each for each in own if each.check.pier.web_length == length)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return walled(tmp_path_factory.mktemp("dowels"))


@pytest.mark.parametrize(("fc", "stress"), [(20, 4.0), (30, 5.7), (100, 11.0)])
def test_the_limits_of_a_roughened_face(fc, stress):
    found = most_friction(mpa("f'_c", fc), mm("l", 1000), mm("b", 200), roughened=True)
    assert found.value == approx(0.75 * stress * 200)


def test_one_bay_by_hand(results):
    """A bay of 5 m by 4 m, between columns of 500 and under a beam of 500."""
    group = lowest(results, 5000)
    (floors, sides), named = group.check.joint.dowels, {each.name: each for each in group.criteria[::-1]}
    shear = floors.face.shear.value
    assert 2 * named["shear"].demand.value < shear <= 2.51 * named["shear"].demand.value
    assert (floors.face.length, sides.face.length, sides.face.count) == (4500, 3500, 2)
    assert sides.face.shear.value == approx(shear * 4 / 5)
    for own, name in ((floors, "dowels_on_beam"), (sides, "dowels_on_column")):
        needed = (own.face.shear.value + own.face.tension.value) * 1000 / (0.75 * 420)
        assert named[name].demand.value == approx(needed)
        assert needed <= named[name].capacity.value <= own.bars.area * own.face.length / own.bars.spacing
        assert own.bars.area / own.bars.spacing >= own.face.continued.area / own.face.continued.spacing
    bar = sides.bars.size.diameter
    assert sides.bonded >= max(300, 0.8 * 420 * bar / (1.1 * math.sqrt(30) * 2.5))
    assert (floors.founded, sides.through) == (True, sides.bonded > 450)
    assert group.check.joint.bill()["roughening"] == approx(2 * 0.2 * (4.5 + 3.5))
    assert any(rule.clause.number == "22.9" and standing[0] == 1 for rule, standing in group.clauses)


def test_a_column_inside_the_wall_has_two_faces_and_the_peak_flow(results):
    floors, sides = lowest(results, 10000).check.joint.dowels
    assert (floors.face.length, sides.face.count) == (9000, 4)
    assert sides.face.shear.value == approx(1.5 * floors.face.shear.value * 4 / 10)


def test_they_are_listed_drawn_and_priced(results):
    walls = results.members.of_kind("wall")
    table = next(each for each in dowel_blocks(results.project.building, walls) if hasattr(each, "rows"))
    assert str(lowest(results, 5000).check.joint.dowels[0].bars) in [row[3] for row in table.rows]
    for drawing in wall_drawings(Rebar(results.findings)):
        said = {getattr(label.text, "key", "") for view in drawing.views for label in view.labels}
        assert drawing.key.startswith("boundary") or "dowels.deep" in said
    joined, bare = structure_bill(results), structure_bill(results, connected=False)
    assert joined.keys() - bare.keys() == {"dowel", "roughening"}
    assert joined["rebar"] > bare["rebar"]


def test_a_thin_column_is_drilled_through(tmp_path):
    sections = [{"name": "K1", "size": "32/50"}, {"name": "B1", "size": "30/50"}]
    found = walled(tmp_path, sections=sections, column_bars=[COLUMN | {"bars": "8D19"}])
    sides = lowest(found, 5000).check.joint.dowels[1]
    assert (sides.through, sides.hole) == (True, 320)


def test_a_wall_cast_with_its_frame_has_none(tmp_path):
    assert lowest(walled(tmp_path, "design"), 5000).check.joint is None


def test_the_columns_of_a_special_wall_are_lapped_and_anchored_for_more_than_yield(results):
    own = results.members.cast_in[0].check
    demands = replace(own.demands, in_special_wall=~own.demands.in_special_wall)
    plain = ColumnCheck(own.shape, own.bars, demands, own.detailing)
    assert own.lap_length.value == approx(1.25 * plain.lap_length.value)
    hook = 0.24 * 420 * own.bar.value / math.sqrt(30)
    walls = results.members.of_kind("wall")
    special = [LineString(each.members[0].points) for each in walls if each.check.pier.special]
    for stack in Rebar(results.findings).stacks:
        foot = stack.lifts[0]
        at = Point(foot.group.members[foot.row].points[0])
        needed = hook * (1.25 if any(each.distance(at) < 1e-6 for each in special) else 1.0)
        assert needed <= -stack.pieces[0].start < needed + 50


def test_only_slender_walls_are_listed_as_judged_by_displacement(results, monkeypatch):
    building, walls = results.project.building, results.members.of_kind("wall")
    assert not list(displacement_blocks(building, walls))
    monkeypatch.setattr("pyxl.codes.sni2847.walls.SLENDER", 1.0)
    for each in walls:
        monkeypatch.setattr(each.check.core, "_triggers", {})
    _, table = displacement_blocks(building, walls)
    (row,) = (dict(zip((each.key for each in table.columns), row, strict=True)) for row in table.rows)
    assert (row["position"].count(","), row["limit"]) == (1, round(5500 / (600 * 1.5 * 0.005)))

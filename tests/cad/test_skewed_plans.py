"""Plans that are not orthogonal are kept as drawn."""

import math
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely

import pyxl
from pyxl.cad.fitting import fit
from pyxl.cad.rows import workbook_rows
from pyxl.cad.survey import survey
from pyxl.cad.understood import understood
from pyxl.cad.writing import to_dxf
from pyxl.cli.main import pyxl as command
from pyxl.project import geometry
from pyxl.report.drawings.framing import framing_drawings
from pyxl.report.figures import Pen
from pyxl.structure.model import build_model
from pyxl.structure.soundness import layout_problems
from pyxl.wording import Wording
from tests.cad import plans
from tests.workbooks import loaded

PLANS = (plans.trapezoid, plans.wing, plans.radial, plans.fan, plans.skewed_wall)


def fitted(path):
    return fit(survey(path, {}, None))


def rows_of(folder, plan, **drawing):
    return workbook_rows(fitted(plan.save(folder / "d.dxf", **drawing)))


def filled(rows):
    return [{key: value for key, value in row.items() if value is not None} for row in rows]


def reasons(found):
    return {each.what.key.split(".")[1] for each in found.notes}


def model_of(project):
    return build_model(project.building, project.settings.modelling)


def joints(segments):
    """How many pieces meet at each joint that is not just a point along a member."""
    pieces = {geometry.ordered(*each) for chain in geometry.split(segments) for each in pairwise(chain)}
    ends = [at for each in pieces for at in each]
    return sorted(count for at in set(ends) if (count := ends.count(at)) != 2)


def assert_as_drawn(project, plan):
    """The same shape wherever it lies, with the same joints, and sound."""
    building = project.building
    columns = [each for each in building.columns if not each.storey]
    assert len(columns) == len(plan.columns)
    found, drawn = np.array([each.at for each in columns]), np.array(list(plan.columns))
    # The turn and the shift that lay the drawing's columns on the workbook's.
    arms = [(each - each.mean(axis=0)) @ (1, 1j) for each in (found, drawn)]
    far = arms[1][np.abs(arms[1]).argmax()]
    turns = [each / far for each in arms[0] if abs(abs(each) - abs(far)) < 0.01]

    def laid(point, turn):
        at = (point - drawn.mean(axis=0)) @ (1, 1j) * turn + found.mean(axis=0) @ (1, 1j)
        return float(at.real), float(at.imag)

    def miss(turn):
        gaps = [
            shapely.MultiPoint([laid(at, turn) for at in drawn]).hausdorff_distance(shapely.MultiPoint(found))
        ]
        for own, members in ((plan.beams, building.beams), (plan.walls, building.walls)):
            if own or members:
                lines = shapely.MultiLineString([[laid(at, turn) for at in each] for each in own])
                kept = shapely.MultiLineString([each.segment for each in members])
                gaps.append(shapely.hausdorff_distance(lines, kept, 0.25))
        return max(gaps)

    turn = min(turns, key=miss)
    assert miss(turn) < 0.01
    for at, angle in plan.columns.items():
        column = min(columns, key=lambda each, at=at: math.dist(each.at, laid(at, turn)))
        narrow = column.angle + 90 * (column.section.width > column.section.depth)
        assert abs(math.sin(math.radians(narrow - angle) - np.angle(turn))) < 0.005
    members = [each.segment for each in (*building.beams, *building.walls) if not each.storey]
    assert joints(members) == joints([*plan.beams, *plan.walls])
    assert layout_problems(model_of(project)) == []


@pytest.mark.parametrize("style", plans.STYLES)
@pytest.mark.parametrize("plan", PLANS)
def test_members_are_kept_and_joined_however_they_are_drawn(tmp_path, plan, style):
    assert_as_drawn(loaded(tmp_path, **rows_of(tmp_path, plan(), style=style)), plan())


@pytest.mark.parametrize("grid", [True, False])
@pytest.mark.parametrize("plan", [plans.trapezoid, plans.wing, plans.radial])
def test_the_whole_plan_turned_with_or_without_its_grid(tmp_path, plan, grid):
    assert_as_drawn(loaded(tmp_path, **rows_of(tmp_path, plan(), turn=-17, grid=grid)), plan())


@pytest.mark.parametrize("plan", PLANS)
def test_the_workbook_is_analysed(tmp_path, plan):
    project = loaded(tmp_path, **rows_of(tmp_path, plan()))
    assert pyxl.analyse(project).project.building.slabs


@pytest.mark.parametrize("grid", [True, False])
def test_an_orthogonal_plan_has_from_to_rows_at_any_angle(tmp_path, grid):
    rows, turned = (rows_of(tmp_path, plans.orthogonal(), turn=turn, grid=grid) for turn in (0, 33))
    assert not rows["points"]
    assert all("x_from" in row for row in (*rows["columns"], *rows["beams"]))
    for sheet in rows:
        assert sorted(map(str, rows[sheet])) == sorted(map(str, turned[sheet]))


def test_skewed_and_fanning_lines_keep_their_bubbles(tmp_path):
    grid = filled(rows_of(tmp_path, plans.trapezoid())["grid"])
    assert {"axis": "x", "name": "C", "position": 12, "line_angle": 12} in grid
    rows = rows_of(tmp_path, plans.fan())
    assert [(row["name"], row["position"], row["line_angle"]) for row in rows["grid"][:4]] == [
        ("A", 0, 16.699),
        ("B", 4, 5.711),
        ("C", 8, -5.711),
        ("D", 12, -16.699),
    ]
    assert all("x_from" in row for row in rows["beams"])


def test_a_long_grid_is_kept_in_any_order_and_with_a_slight_lean(tmp_path):
    plan = plans.Plan().frame("ABCDEFGHIJ", "12345", lambda i, j: (8.0 * i + 0.06 * j * (i == 9), 8.0 * j))
    plan.lines = {name: plan.lines[name] for name in "AIJBCDEFGH12345"}
    rows = rows_of(tmp_path, plan, style="centre lines")
    assert [row["name"] for row in rows["grid"]] == list("ABCDEFGHIJ12345")
    assert [row["line_angle"] for row in rows["grid"] if row["line_angle"]] == [-0.43]
    assert not rows["points"]


def test_a_wing_has_a_grid_of_its_own(tmp_path):
    rows = rows_of(tmp_path, plans.wing())
    assert rows["points"] == [{"name": "O2", "x": 20, "y": 1, "angle": 30}]
    assert [row["name"] for row in rows["grid"] if row["from_point"] == "O2"] == list("DEF456")
    assert {row.get("points") for row in rows["beams"]} == {None, "C/1; D/4", "C/2; D/5", "C/3; D/6"}


@pytest.mark.parametrize(
    "angles", [(30, 50, 70, 90, 110), (160, 180, 200, 220), (240, 270, 300), range(0, 360, 30)]
)
def test_a_radial_plan_has_rays_and_rings(tmp_path, angles):
    plan = plans.radial(tuple(angles))
    rows = rows_of(tmp_path, plan)
    rings = [(row["name"], row["position"]) for row in rows["grid"] if row["axis"] == "ring"]
    assert rings == [("1", 8), ("2", 13), ("3", 18)]
    assert {row["name"] for row in rows["grid"] if row["axis"] == "x"} == set(plan.lines)
    assert (rows["points"], len([row for row in rows["sections"] if row["name"][0] == "K"])) == ([], 1)
    assert_as_drawn(loaded(tmp_path, **rows), plan)


def test_a_column_off_the_grid_is_a_named_point_and_the_picture_shows_it_all(tmp_path):
    found = fitted(plans.skewed_wall().save(tmp_path / "d.dxf"))
    rows = workbook_rows(found)
    assert {"name": "P1", "x": 15.3, "y": 7.1} in filled(rows["points"])
    assert {"section": "K1", "points": "P1", "angle": 25} in rows["columns"]
    assert reasons(found) == {"off_grid", "depths"}
    view = understood(found).views[0]
    walls = [shapely.Polygon(each.points).area for each in view.shapes if each.pen is Pen.WALL]
    assert sum(walls) == pytest.approx(0.25 * (math.hypot(3, 2) + math.hypot(1, 3)), rel=1e-3)
    assert "P1" in [each.text for each in view.labels]


@pytest.mark.parametrize("seed", range(4))
def test_ends_that_miss_are_brought_home(tmp_path, seed):
    random, plan = np.random.default_rng(seed), plans.skewed_wall()
    exact = joints([*plan.beams, *plan.walls])
    for members in (plan.beams, plan.walls):
        members[:] = (np.array(members) + random.uniform(-0.06, 0.06, (len(members), 2, 2))).tolist()
    project = loaded(tmp_path, **rows_of(tmp_path, plan, style="centre lines"))
    members = (*project.building.beams, *project.building.walls)
    assert joints([each.segment for each in members if not each.storey]) == exact
    assert layout_problems(model_of(project)) == []


def test_a_beam_flush_with_its_columns_goes_to_their_centres(tmp_path):
    plan = plans.orthogonal()
    plan.beams[plan.beams.index(((0, 0), (6, 0)))] = (0, -0.25), (6, -0.25)
    assert_as_drawn(loaded(tmp_path, **rows_of(tmp_path, plan, style="centre lines")), plans.orthogonal())


def test_curves_and_a_line_across_the_grid_are_named_as_left_out(tmp_path, capsys):
    plan = plans.orthogonal()
    plan.lines["Z"] = (6, 10), (12, 2.5)
    document = ezdxf.readfile(plan.save(tmp_path / "d.dxf"))
    document.modelspace().add_arc((322e3, -70e3), 5000, -90, 90, dxfattribs={"layer": "BALOK"})
    document.save()
    assert command(["new", str(tmp_path / "p.xlsx"), "--plan", str(tmp_path / "d.dxf"), "--lang", "en"]) == 0
    said = " ".join(capsys.readouterr().out.split())
    assert "1 curved beam outlines were not placed, at (327000; -70000)" in said
    assert "1 grid lines fit no grid" in said


@pytest.mark.parametrize("plan", [plans.trapezoid, plans.wing, plans.radial])
def test_our_own_framing_plan_reads_back(tmp_path, plan):
    rows = rows_of(tmp_path, plan())
    project = loaded(tmp_path, **rows)
    drawing = next(framing_drawings(model_of(project), ()))
    (tmp_path / "own.dxf").write_bytes(to_dxf(drawing, project.identity, Wording()))
    again = workbook_rows(fitted(tmp_path / "own.dxf"))
    assert_as_drawn(loaded(tmp_path, **again), plan())
    assert again["sections"] == rows["sections"]
    # The drawing is in the axes of the analysis, to which a radial plan is turned.
    for row in (*rows["grid"], *again["grid"]) if project.building.grid.turn else ():
        del row["line_angle"]
    assert again["grid"] == rows["grid"]

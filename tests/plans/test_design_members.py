"""Girders, joints and piers, as the standard speaks of them."""

import math

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.structure.elements import P
from pyxl.studies.members.context import FACES
from pyxl.studies.nonlinear.fibres import build_fibres
from pyxl.studies.results import study
from tests.workbooks import NO_REMEDIES, loaded

BEAM = {"section": "B1"} | {
    f"{zone}_{key}": value
    for zone in ("support", "midspan")
    for key, value in (("top", "4D19"), ("bottom", "3D19"), ("hoops", "2D10-100"))
}
COLUMN = {"section": "K1", "bars": "12D22", "end_ties": "4D13-100", "middle_ties": "4D13-100"}
WEB = {"vertical": "2D13-200", "horizontal": "2D13-200"}
WALLS = {"system_x": "D.3"}
FLUSH = [{"section": "-", "points": "A/1; B/1"}, {"section": "B1", "points": "(0; 0.125); (5; 0.125)"}]


def evaluated(folder, **sheets):
    sheets = {"beam_bars": [BEAM], "column_bars": [COLUMN]} | NO_REMEDIES | sheets
    return study(loaded(folder, detailing={"study": "evaluate"}, **sheets))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return evaluated(tmp_path_factory.mktemp("plain"))


def find(results, kind, at, storey=0):
    return next(
        (group, index)
        for group in results.members.of_kind(kind)
        for index, member in enumerate(group.members)
        if (member.position(results.project.building), member.storey) == (at, storey)
    )


def criterion(results, kind, at, name, place="", storey=0):
    """Its demand and its capacity."""
    group, index = find(results, kind, at, storey)
    own = next(
        c for c in group.criteria if (c.name, c.place) == (name, place) and np.any(c.of_member(index).applies)
    )
    return [
        float(np.ravel(each.value)[0])
        for each in (own.of_member(index).demand, own.of_member(index).capacity)
    ]


def test_a_girder_that_changes_section_stays_a_beam_of_the_special_frame(tmp_path, plain):
    sections = [
        {"name": name, "size": size} for name, size in (("K1", "50/50"), ("B1", "30/50"), ("B2", "30/51"))
    ]
    beams = [{"section": "B1"}, {"section": "B2", "points": "(2; 0); B/1"}]
    changed = evaluated(tmp_path, sections=sections, beams=beams, beam_bars=[BEAM, BEAM | {"section": "B2"}])
    lengths = [m for g in changed.members.of_kind("beam") for m in g.members if m.girder and m.storey == 0]
    assert [each.girder for each in lengths] == [((0, 0), (5, 0))] * 2
    first = next(each for each in lengths if each.name == "B1").position(changed.project.building)
    shears = [
        criterion(each, "beam", at, "shear", "support") for each, at in ((plain, "A/1–B/1"), (changed, first))
    ]
    assert shears[1] == approx(shears[0], rel=0.03)
    for name in ("strong_column", "joint_shear"):
        assert criterion(changed, "column", "A/1", name, "x") == approx(
            criterion(plain, "column", "A/1", name, "x"), rel=0.01
        )


def test_each_end_of_a_beam_has_its_own_bars_and_brings_them_to_its_joint(tmp_path, plain):
    heavy = BEAM | {"support_top": "5D22"}
    light, both = plain, evaluated(tmp_path, beam_bars=[heavy])
    mixed = evaluated(tmp_path, beam_bars=[BEAM | {"right_top": "5D22"}])

    def pull(results, at):
        return criterion(results, "column", at, "joint_shear", "x", storey=1)[0]

    assert pull(mixed, "A/2") == approx(pull(light, "A/2")) == approx(1.25 * 420 * 4 * math.pi * 19**2 / 4e3)
    assert pull(mixed, "C/2") == approx(pull(both, "C/2")) == approx(1.25 * 420 * 5 * math.pi * 22**2 / 4e3)
    shears = [
        criterion(each, "beam", "A/2–B/2", "shear", place)[0]
        for each, place in ((light, "support"), (mixed, "right"), (both, "support"))
    ]
    assert shears[0] < shears[1] <= shears[2]


def test_a_joint_counts_a_beam_that_enters_it_at_an_angle(tmp_path, plain):
    braced = evaluated(
        tmp_path,
        beams=[{"section": "B1"}, {"section": "B1", "points": "A/1; B/2"}],
        settings={"axes_angle": 0},
    )
    before, after = (
        criterion(each, "column", "A/1", "joint_shear", "x", storey=1)[0] for each in (plain, braced)
    )
    assert after == approx(before * (1 + math.sqrt(0.5)))
    assert criterion(braced, "column", "A/1", "joint_shear", "skew", storey=1)[0] == approx(
        before * (1 + math.sqrt(0.5))
    )


@pytest.mark.parametrize(("bow", "in_frame"), [(1.0, True), (2.0, True), (2.5, False)])
def test_a_bent_girder_stays_in_the_frame_until_it_is_two_cantilevers(tmp_path, bow, in_frame):
    rows = [{"section": "-", "points": "A/1; B/1"}, {"section": "B1", "points": f"A/1; (2.5; {-bow}); B/1"}]
    results = evaluated(tmp_path, beams=[{"section": "B1"}, *rows], settings={"axes_angle": 0})
    bent = [
        (g, k)
        for g in results.members.of_kind("beam")
        for k, m in enumerate(g.members)
        if (2.5, -bow) in m.points
    ]
    assert {group.check.demands.ductility[index] == "special" for group, index in bent} == {in_frame}


def walled(folder, points="A/1; B/1", **sheets):
    return evaluated(
        folder, walls=[{"thickness": 250, "points": points}], wall_bars=[WEB], seismic=WALLS, **sheets
    )


def test_a_pier_has_the_concrete_and_the_bars_of_its_columns(tmp_path):
    results = walled(tmp_path)
    core = find(results, "wall", "A/1–B/1")[0].check.core
    assert core.section.area == approx(2 * 500**2 + 4500 * 250)
    assert core.length(0).value == approx(5500)
    assert sum(bar.area > 300 for bar in core.section.bars) == 24
    names = {
        m.position(results.project.building) for g in results.members.of_kind("column") for m in g.members
    }
    assert names == {f"{x}/{y}" for x in "ABC" for y in "123"} - {"A/1", "B/1"}


def test_a_pier_cannot_pass_while_its_columns_bars_are_unknown(tmp_path):
    others = [COLUMN | {"y_from": "2", "y_to": "3"}]
    assert find(walled(tmp_path, column_bars=others), "wall", "A/1–B/1", 1)[0].status is not Status.OK


@pytest.mark.parametrize(("height", "flange"), [(4, 1000 + 125), (16, 4000 + 125)])
def test_a_flange_reaches_a_quarter_of_the_walls_height(tmp_path, height, flange):
    results = walled(tmp_path, "B/1; A/1; A/2", storeys=[{"name": "Atap", "height": height}])
    own = find(results, "wall", "A/1–B/1")[0].check
    assert own.core.in_plane(own.index).area == approx(
        2 * 500**2 + 4500 * 250 + (flange - 250) * 250, rel=1e-3
    )
    assert "effective_flanges" in {each.name for each in find(results, "wall", "A/1–B/1")[0].criteria}


def test_a_short_flange_counts_whole(tmp_path):
    results = walled(tmp_path, "B/1; A/1; (0; 1.5)", storeys=[{"name": "Atap", "height": 8}])
    own = find(results, "wall", "A/1–B/1")[0].check
    assert own.core.in_plane(own.index).area == approx(own.core.section.area, rel=1e-3)


def test_a_piers_reaction_takes_in_its_columns_and_the_sum_still_balances(tmp_path):
    solved = walled(tmp_path).solved
    structure = solved.structure
    reactions = structure.response(structure.gravity).reactions
    assert np.count_nonzero(reactions[:, 2]) == 7 + 1
    assert reactions[:, 2].sum() == approx(structure.gravity.reactions[:, 2, 0].sum())


def test_a_piers_column_keeps_its_own_axial_force_where_the_frames_stand_alone(tmp_path):
    results = walled(tmp_path)
    core = find(results, "wall", "A/1–B/1")[0].check.core
    columns, pier = results.solved.gravity.model.columns_at, core.shape.core.forces
    alone = [k for k, each in enumerate(results.forces.combinations) if each.scope == "frames"]
    assert alone
    for cast, check in zip(core.shape.core.columns, core.columns, strict=True):
        element = columns[0, core.demands.model.columns[cast.column].member.points[0]].elements[0]
        for k in alone:
            own = results.forces.combined(results.forces.combinations[k].factors)
            centre, spread = (each.forces[element, FACES, P] for each in (own.centre, own.spread))
            assert check.demands.axial[0, k] == approx([(spread - centre).max(), (-spread - centre).min()])
        shares = -pier.least[..., P].min(axis=1) * 500**2 / core.section.area
        assert check.demands.axial[0, pier.applies, 0] == approx(shares[pier.applies])


def test_opposite_moments_across_a_wall_do_not_cancel(tmp_path):
    grid = [{"axis": "x", "name": name, "position": at} for name, at in (("A", 0), ("B", 6))]
    grid += [{"axis": "y", "name": name, "position": at} for name, at in (("1", -10), ("2", 0), ("3", 10))]
    girders = ["A/2; A/3", "B/2; B/1"]
    results = walled(
        tmp_path,
        "A/2; B/2",
        grid=grid,
        storeys=[{"name": "Atap", "height": 4}],
        columns=[{"section": "K1", "points": each} for each in girders],
        beams=[{"section": "B1", "points": each} for each in girders],
        slabs=[],
        floor_loads=[],
        line_loads=[
            {"name": "Beban", "storey_from": "Atap", "dead_line": 60, "points": each} for each in girders
        ],
    )
    factors = {each.name: each.factor.min() for each in find(results, "wall", "A/2–B/2")[0].criteria}
    assert factors["across_wall"] < 1 < factors["interaction"]


@pytest.mark.parametrize(("points", "strong"), [("A/1; B/1", True), ("B/1; A/1; A/2", False)])
def test_a_piers_column_is_also_a_column_of_the_frame_across_it(tmp_path, points, strong):
    """With a wall that way too, it need not be stronger than its beams, but it stays confined."""
    criteria = find(walled(tmp_path, points), "wall", "A/1–B/1")[0].criteria
    names = {each.name for each in criteria if each.place == "cast_in"}
    assert ("strong_column" in names, "confinement" in names) == (strong, True)


def test_a_cantilever_brings_its_joint_the_moment_of_its_load(tmp_path):
    def demand(load):
        results = evaluated(
            tmp_path,
            beams=[{"section": "B1"}, {"section": "B1", "points": "C/2; (12; 5)"}],
            line_loads=[{"name": "Beban", "storey_from": "2", "dead_line": load, "points": "C/2; (12; 5)"}],
        )
        return criterion(results, "column", "C/2", "strong_column", "x")[0], results.site.parameters.sds.value

    (light, sds), (heavy, _) = demand(40), demand(60)
    assert heavy - light == approx(1.2 * (1.2 + 0.2 * sds) * 20 * 1.75**2 / 2, rel=1e-3)


@pytest.mark.parametrize(
    "halves", [("A/1; (2.5; 0)", "(2.5; 0); B/1"), ("A/1; (2.5; 0.06)", "(2.5; 0.06); B/1")]
)
def test_a_wall_that_steps_or_kinks_keeps_its_whole_length(tmp_path, halves):
    rows = [{"thickness": size, "points": each} for size, each in zip((250, 251), halves, strict=True)]
    results = evaluated(tmp_path, walls=rows, wall_bars=[WEB], seismic=WALLS, settings={"axes_angle": 0})
    assert [
        each.check.core.whole_length(each.check.index).value for each in results.members.of_kind("wall")
    ] == approx([5500] * 4, rel=0.005)


def test_a_wall_that_is_drawn_to_its_columns_faces_is_cast_into_them(tmp_path):
    faces, centres = walled(tmp_path, "(0.25; 0); (4.75; 0)"), walled(tmp_path)
    assert faces.solved.modes.periods == approx(centres.solved.modes.periods)
    assert len(find(faces, "wall", "A/1–B/1")[0].check.pier.columns) == 2


@pytest.mark.parametrize(
    "path", ["A/1; (0; -0.1); (5; -0.1); B/1", "A/1; (0; -0.05); (5; -0.05); B/1", "(0; 0.125); (5; 0.125)"]
)
def test_a_girder_beside_its_columns_centres_is_still_in_the_frame(tmp_path, plain, path):
    flush = [{"section": "-", "points": "A/1; B/1"}, {"section": "B1", "points": path}]
    offset = evaluated(tmp_path, beams=[{"section": "B1"}, *flush])
    assert sum(len(each.members) for each in offset.members.of_kind("beam")) == 24
    assert criterion(offset, "column", "A/1", "joint_shear", "x") == approx(
        criterion(plain, "column", "A/1", "joint_shear", "x"), rel=0.01
    )


@pytest.mark.parametrize(
    ("force", "size", "status"),
    [
        ("vu2", 10, Status.OK),
        ("vu2", 300, Status.OK),
        ("vu2", 900, Status.NOT_OK),
        ("tu", 900, Status.NOT_CHECKED),
    ],
)
def test_a_typed_force_that_no_check_takes_up_is_not_dropped(tmp_path, force, size, status):
    row = {
        "name": "W",
        "member": "wall",
        "section": "W",
        "storey": "2",
        "clear_length": 3.5,
        "mu": 100,
        "vu": 50,
        "pu": 500,
        force: size,
    }
    sheets = {"columns": [], "beams": [], "slabs": [], "floor_loads": [], "grid": []}
    project = loaded(
        tmp_path,
        sections=[{"name": "W", "size": "25/300"}],
        typed_forces=[row],
        detailing={"study": "design"},
        **sheets,
    )
    assert pyxl.analyse(project).analyses.imported.findings.members.of_kind("wall")[0].status is status


def test_ties_brace_a_column_only_along_themselves(tmp_path):
    roof = {"storey_from": "Atap"}
    results = evaluated(
        tmp_path,
        storeys=[{"name": "T", "height": 4.5}, {"name": "Atap", "height": 4.5}],
        beams=[
            {"section": "B1", "storey_from": "T", "storey_to": "T", "direction": "x"},
            {"section": "B1"} | roof,
        ],
        slabs=[{"thickness": 130} | roof],
    )
    group, index = find(results, "column", "B/2")
    assert sorted(group.check.demands.unbraced[index]) == approx([4250, 4250 + 4000])


@pytest.mark.parametrize(
    "sheets",
    [
        {"beams": [{"section": "B1"}, *FLUSH]},
        {"walls": [{"thickness": 250, "points": "B/1; A/1; A/2"}], "wall_bars": [WEB], "seismic": WALLS},
    ],
    ids=["offset_girder", "flanged_wall"],
)
def test_an_awkward_plan_can_be_strengthened(tmp_path, sheets):
    storeys = [{"name": "Atap", "height": 4}]
    assert evaluated(tmp_path, storeys=storeys, strengthening={}, **sheets).repairs


def test_a_stub_stays_elastic_in_the_fibre_model(tmp_path):
    results = evaluated(tmp_path, beams=[{"section": "B1"}, *FLUSH])
    assert build_fibres(results.solved, results.members).elastic == ()

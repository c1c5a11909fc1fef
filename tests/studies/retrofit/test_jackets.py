"""Typed jackets and wraps, against hand calculations and against members built at that size."""

import math
from collections import Counter

import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.calc.layout import derivation
from pyxl.codes.sni2847.basis import kn
from pyxl.report.blocks import Equation
from pyxl.report.figures import Drawing
from pyxl.report.strengthening.stairs import at_stairs
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.retrofit.remedy import faults_of
from pyxl.studies.verdicts.retrofit import all_checks
from pyxl.wording import Wording
from tests.calc.printed import assert_followable
from tests.studies.retrofit.buildings import (
    BEAM,
    COLUMN,
    FEW_TIES,
    SLAB,
    WALLS,
    bay,
    criteria,
    of_kind,
    studied,
)
from tests.workbooks import NO_REMEDIES, saved

ON_COLUMNS = {
    "member": "column",
    "remedy": "concrete",
    "jacket_thickness": 100,
    "jacket_bars": "12D19",
    "jacket_hoops": "D16-100",
}
ON_BEAMS = {
    "member": "beam",
    "remedy": "concrete",
    "jacket_thickness": 100,
    "jacket_bars": "4D16",
    "jacket_top_bars": "2D16",
    "jacket_hoops": "D10-75",
}


def area(diameter):
    return math.pi * diameter**2 / 4


def faults(repair):
    return {each.name for each in faults_of(repair.after, repair.index)}


def test_a_jacketed_building_moves_as_one_built_at_that_size():
    after = studied(jackets=[ON_COLUMNS, ON_BEAMS]).strengthened
    built = studied(
        sections=[{"name": "K1", "size": "70/70"}, {"name": "B1", "size": "50/60"}],
        detailing={"study": "none"},
    )
    assert after.solved.modes.periods == approx(built.solved.modes.periods, rel=1e-9)
    assert after.directions[0].lateral.base.shear.value == approx(
        built.directions[0].lateral.base.shear.value
    )


def test_a_column_jacket_by_hand():
    column = of_kind(studied(jackets=[ON_COLUMNS, ON_BEAMS]), "column")[-1]
    check = column.after.check
    assert check.section.steel_area == approx(12 * area(22) + 12 * area(19))
    depth, axial = 700 - 40 - 16 - 9.5, check.demands.seismic_axial[column.index, 1]
    concrete = 0.17 * (1 + 1e3 * axial / (14 * 700**2)) * 30**0.5 * 700 * depth
    middle = next(each for each in criteria(column, "shear") if each.place == "middle_depth")
    assert middle.capacity.value == approx(0.9 * 0.75 * (concrete + 2 * area(16) * 420 * depth / 100) / 1e3)
    # Only the hoop confines: its hooks stop in the old concrete.
    assert criteria(column, "confinement")[0].capacity.value == approx(2 * area(16) / (100 * 620))
    # A corner joint: two faces have beams, which now cover under three quarters of them.
    assert criteria(column, "joint_shear")[0].capacity.value == approx(0.9 * 0.85 * 30**0.5 * 700**2 / 1e3)
    assert criteria(column, "joint_depth")[0].capacity.value == 600
    assert column.bill["jacket_concrete"] == approx((0.7**2 - 0.5**2) * 3.5)


def test_a_beam_jacket_by_hand():
    beam = of_kind(studied(jackets=[ON_COLUMNS, ON_BEAMS]), "beam")[0]
    sagging = next(each for each in criteria(beam, "flexure") if each.place == "midspan_bottom")
    new, old = (420 * 4 * area(16), 600 - 61), (420 * 3 * area(19), 500 - 59.5)
    # The neutral axis is above the top bars, which so add a little to this.
    block = (new[0] + old[0]) / (0.85 * 30 * beam.after.check.flange.value[beam.index])
    plain = 0.9 * sum(force * (depth - block / 2) for force, depth in (new, old)) / 1e6
    assert plain < sagging.capacity.value < 1.1 * plain
    assert beam.bill["jacket_concrete"] == approx((0.5 * 0.6 - 0.3 * 0.5 - 0.2 * (0.13 - 0.086)) * 4.3)


def test_a_typed_jacket_that_falls_short_is_built_and_fails():
    columns = of_kind(studied(jackets=[ON_COLUMNS | {"jacket_hoops": "D10-200"}]), "column")
    assert {(each.method, each.typed, each.mended) for each in columns} == {("concrete", True, False)}
    assert {"confinement", "hinge_spacing"} <= faults(columns[0])


def test_a_steel_jacket_by_hand():
    typed = {"member": "column", "remedy": "steel", "jacket_thickness": 10, "batten_spacing": 150}
    column = of_kind(studied(column_bars=[FEW_TIES], jackets=[typed]), "column")[-1]
    share = (1 - 2 * 400**2 / (3 * 500**2)) * (1 - 50 / 1000) ** 2
    (confinement,) = criteria(column, "confinement")
    assert confinement.demand.value == approx(0.09 * 30 / 240)
    assert confinement.capacity.value == approx(share * 2 * 10 * 100 / (150 * 500))
    assert column.mended
    sparse = of_kind(studied(column_bars=[FEW_TIES], jackets=[typed | {"batten_spacing": 250}]), "column")[-1]
    assert faults(sparse) == {"confinement", "batten_gap", "wrap_spacing"}


@pytest.mark.parametrize(("plies", "left"), [(3, {"frp_pressure"}), (4, set())])
def test_a_wrap_stands_in_for_the_hoops_of_a_hinge_only_at_the_least_pressure(plies, left):
    # Each ply gives 2 × 230000 × 0.167 × 0.55 × 0.95 × 0.0165 / 707 = 0.937 MPa, and 0.08 × 40 = 3.2.
    wrap = {"member": "column", "frp_use": "shear", "plies": plies}
    results = studied(
        materials=[{"name": "Beton", "strength": 40}], column_bars=[FEW_TIES], frp_layouts=[wrap]
    )
    assert faults(of_kind(results, "column")[-1]) == left


def test_strips_and_open_wraps_do_not_stand_in_for_the_hoops_of_a_hinge():
    wraps = [
        {"member": "column", "frp_use": "shear", "plies": 5, "strip_spacing": 150},
        {"member": "beam", "frp_use": "shear", "plies": 2, "scheme": "u"},
    ]
    results = studied(
        column_bars=[FEW_TIES], beam_bars=[BEAM | {"support_hoops": "2D10-150"}], frp_layouts=wraps
    )
    assert all("hinge_spacing" in faults(each) for each in results.repairs)


@pytest.mark.parametrize(("lap", "method"), [(540, "concrete"), (640, "steel")])
def test_a_lap_at_the_foot_is_clamped_only_if_it_can_develop_its_bars(lap, method):
    # 420 × 22 / (2.75 √30) = 613 mm.
    dear = [{"work_item": "jacket_concrete", "unit_price": 9e7}]
    columns = of_kind(studied(column_bars=[COLUMN | {"foot_lap": lap}], prices=dear), "column")
    assert {each.name for each in faults_of(*columns[0].was)} == {"foot_lap", "lap_place"}
    assert {(each.method, each.mended) for each in columns} == {(method, True)}
    if method == "concrete":
        assert columns[0].after.check.section.steel_area == approx(columns[0].after.bars.bars.area)


def test_a_lap_of_plain_bars_must_be_twice_as_long():
    def needed(bars):
        typed = COLUMN | {"bars": bars, "foot_lap": 400}
        results = studied(
            column_bars=[typed],
            detailing={"study": "evaluate", "fy_plain": 420},
            strengthening={"design_frp": False},
        )
        group = results.members.of_kind("column")[0]
        (lap,) = (each for each in group.criteria if each.name == "foot_lap")
        assert group.strength_factors.max() == approx(lap.factor)
        return lap.demand.value

    assert needed("12Ø22") == approx(2 * needed("12D22"))


@pytest.mark.parametrize(("plate", "clamps"), [(3.5, False), (4, True)])
def test_a_collar_is_as_stiff_as_a_wrap_must_be(plate, clamps):
    # 1500 × 500 / 200000 = 3.75 mm.
    typed = {"member": "column", "remedy": "steel", "jacket_thickness": plate}
    column = of_kind(studied(column_bars=[COLUMN | {"foot_lap": 640}], jackets=[typed]), "column")[0]
    assert column.mended is clamps


def test_hoops_for_shear_and_torsion_in_a_jacket_answer_to_its_factor():
    twisting = [{"name": "Kanopi", "dead_line": 25, "storey_from": "2", "x_from": "A1"}]
    grid = [*bay()["grid"], {"axis": "x", "name": "A1", "position": 1.2, "line_kind": "secondary"}]
    beams = [{"section": "B1"}, {"section": "B1", "direction": "y", "lines": "secondary"}]
    results = studied(
        grid=grid,
        beams=beams,
        line_loads=twisting,
        floor_loads=[{"live_area": 14, "dead_area": 1}],
        jackets=[ON_BEAMS],
    )
    beam = next(each for each in of_kind(results, "beam") if criteria(each, "torsion_hoops"))
    leg, check = criteria(beam, "torsion_hoops")[0], beam.after.check
    shear = next(each for each in criteria(beam, "shear") if each.place == leg.place)
    steps = {each.symbol: each.value for each in derivation(leg.demand)}
    required = max(shear.demand.value / (0.9 * 0.75) - steps["V_c"], 0)
    assert required > 0
    assert leg.demand.value == approx(
        1e3 * required / (2 * 420 * check.depth(leg.place).value) + steps["(A_t/s)"]
    )


def test_a_slab_is_checked_without_what_the_slots_of_a_full_wrap_take():
    wrap = {"member": "beam", "frp_use": "shear", "plies": 1, "scheme": "full"}
    close = studied(frp_layouts=[wrap | {"strip_spacing": 175}])
    assert "frp_slots" in faults(of_kind(close, "beam")[0])
    slab, wraps = [SLAB | {"top_x": "D10-250"}], [wrap | {"strip_spacing": 200}]
    loads = [{"live_area": 4, "dead_area": 1.5}, {"live_area": 1, "dead_area": 1, "storey_from": "Atap"}]
    beams = of_kind(studied(frp_layouts=wraps, slab_bars=slab, floor_loads=loads), "beam")
    assert {(e.member.storey, *faults(e)) for e in beams} == {(0, "frp_slab_moment"), (1,)}
    beam, pull = beams[0], 4 * area(10) * 420
    moment = 0.9 * pull * (105 - pull / (0.85 * 30 * 1000) / 2) / 1e6
    assert criteria(beam, "frp_slab_moment")[0].capacity.value == approx(0.5 * moment, rel=0.001)
    # A metre of 130 mm slab, with D10 under 20 mm of cover, of which the slots take half.
    assert criteria(beam, "frp_slab_shear")[0].capacity.value == approx(
        0.5 * 0.75 * 0.17 * 30**0.5 * 105, rel=0.001
    )
    assert beam.bill["dowel"] > 0


def test_a_hinge_under_a_slab_gets_one_anchored_wrap_from_the_face():
    sections = [{"name": "K1", "size": "60/60"}, {"name": "B1", "size": "35/65"}]
    results = studied(sections=sections, beam_bars=[BEAM | {"midspan_hoops": "2D10-200"}])
    for beam in of_kind(results, "beam"):
        (wrap,) = beam.measures
        assert (wrap.place, wrap.layout.scheme, wrap.sizes["length"]) == ("support", "anchored", 1300)
        assert beam.bill["frp_surface"] == approx(2 * 1.3 * (0.35 + 2 * (0.65 - 0.13)))
        assert beam.mended
        hole, shear = criteria(beam, "frp_hole")[0], criteria(beam, "frp_slab_shear")[0]
        assert (hole.demand.value, hole.capacity.value) == approx((18, 140))
        assert shear.capacity.value == approx((1 - 18 / 200) * 0.75 * 0.17 * 30**0.5 * 105, rel=0.001)
    assert of_kind(results, "beam")


def test_a_slab_too_weak_for_frp_is_thickened_and_weighs_more():
    results = studied(slab_bars=[dict.fromkeys(SLAB, "Ø8-250")])
    slabs = of_kind(results, "slab")
    assert {(each.method, each.status) for each in slabs} == {("concrete", Status.OK)}
    before, after = (each.solved.structure.masses.weight.sum() for each in (results, results.strengthened))
    assert after - before == approx(24 * sum(each.bill["jacket_concrete"] for each in slabs), rel=0.02)


def test_the_report_works_and_draws_every_kind_of_jacket(tmp_path):
    sheets = WALLS | {
        "walls": WALLS["walls"][:1],
        "slab_bars": [dict.fromkeys(SLAB, "Ø8-250")],
        "column_bars": [FEW_TIES],
    }
    jackets = [
        ON_BEAMS | {"storey_from": "2"},
        {"member": "column", "x_from": "B", "storey_from": "Atap", "remedy": "steel"},
    ]
    prices = [{"work_item": "rebar", "unit_price": 20_000, "price_source": "=HSPK *2026*"}]
    analysis = pyxl.analyse(pyxl.load(saved(tmp_path, bay(**sheets, jackets=jackets, prices=prices))))
    blocks = list(analysis.report.blocks())
    worked = [each for each in blocks if isinstance(each, Equation) and "_jackets_" in each.key]
    assert {each.key.split("_")[2] for each in worked} == {"beam", "column", "wall", "slab"}
    for each in worked:
        assert_followable(each.quantity, "id")
    drawn = {each.key for each in blocks if isinstance(each, Drawing)}
    assert {
        "key_plan_1",
        "steel_column_1",
        *(f"concrete_{e}_1" for e in ("beam", "column", "wall", "slab")),
    } <= drawn
    bill, members = analysis.table("retrofit_cost", "en"), analysis.table("frp_members")
    assert bill["millions"].iloc[-1] == approx(members["millions"].sum())
    assert set(bill["price_source"].dropna()) == {"=HSPK *2026*", "Assumed"}
    billed = sum(each.bill.get("rebar", 0.0) for each in analysis.results.repairs)
    weights = analysis.table("jacket_bars")["weight"]
    assert weights.iloc[:-1].sum() == approx(billed) == weights.iloc[-1]
    assert len(analysis.table("frp_list")) == len(analysis.results.repairs)
    failing = sum(each.statuses.count(Status.NOT_OK) for each in analysis.results.members.groups)
    assert analysis.table("retrofit_where")["count"].iloc[-1] == failing
    found = analysis.table("retrofit_faults", "en")
    assert (found["safety_factor"].notna() == (found["nature"] == "Strength")).all()


@pytest.mark.parametrize(("side", "passes"), [(47.4, True), (47.3, False)])
def test_a_beam_jackets_bars_must_pass_inside_the_columns_cover(side, passes):
    """They lie 53 mm inside a 500 mm jacket, so they take 394 mm, and 40 mm of cover on each side."""
    sections = [{"name": "K1", "size": f"{side}/{side}"}, {"name": "B1", "size": "30/50"}]
    results = studied(sections=sections, jackets=[ON_BEAMS, {"member": "column", "remedy": "none"}])
    assert {"bar_passage" not in faults(each) for each in of_kind(results, "beam")} == {passes}


def test_narrow_columns_are_jacketed_for_the_bars_of_a_beams_jacket():
    sections = [{"name": "K1", "size": "45/45"}, {"name": "B1", "size": "30/50"}]
    results = studied(sections=sections, jackets=[ON_BEAMS])
    assert {each.method for each in of_kind(results, "column")} == {"concrete"}
    assert {criteria(each, "bar_passage")[0].capacity.value[0] for each in of_kind(results, "beam")} == {650}


def test_a_beam_jackets_bars_miss_the_end_of_a_thin_wall():
    wall = {"thickness": 200, "x_from": "A", "y_from": "1", "y_to": "1a"}
    grid = [*bay()["grid"], {"axis": "y", "name": "1a", "position": 2}]
    columns = [{"section": "K1", "y_from": y} for y in "12"]
    beams = [{"section": "B1", "y_from": y, "x_from": "A", "x_to": "B"} for y in "12"]
    beams += [{"section": "B1", "x_from": x, "y_from": "1", "y_to": "2"} for x in "AB"]
    results = studied(
        **WALLS | {"walls": [wall]}, grid=grid, columns=columns, beams=beams, jackets=[ON_BEAMS]
    )
    seats = {criteria(each, "bar_passage")[0].capacity.value[0] for each in of_kind(results, "beam")}
    assert min(seats) < 474 < max(seats)


def test_a_drilled_bar_is_held_by_a_plate():
    beam = of_kind(studied(jackets=[ON_COLUMNS, ON_BEAMS]), "beam")[0]
    (plate,) = criteria(beam, "bar_plate")
    assert plate.demand.value == approx(1.25 * 420 * area(16) / 1e3)
    assert plate.capacity.value == approx(0.65 * 0.85 * 30 * (90**2 - 20**2) / 1e3)
    assert beam.measures[0].sizes["plate"] == 90


def test_strips_on_top_of_a_slab_load_the_columns():
    strips = {"member": "slab", "frp_use": "top", "plies": 1, "frp_width": 100, "strip_spacing": 200}
    plain, wrapped = studied(), studied(frp_layouts=[strips])
    bare, loaded = (
        max(
            e.demand.value.max()
            for g in each.of_kind("column")
            for e in g.criteria
            if e.name == "strong_column"
        )
        for each in (plain.members, wrapped.strengthened.members)
    )
    product = wrapped.project.strengthening.product
    stiffness = product.modulus * product.thickness
    pull = 0.5 * stiffness * 0.41 * (30 / stiffness) ** 0.5 * 4500 / 12
    assert loaded - bare == approx(1.2 * pull * 0.42 / 1e3, rel=0.08)


def test_a_jacket_adds_a_bar_between_old_ones_that_are_too_far_apart():
    sections = [{"name": "K1", "size": "60/60"}, {"name": "B1", "size": "40/50"}]
    results = studied(sections=sections, beam_bars=[BEAM | {"support_top": "2D22"}])
    beams = of_kind(results, "beam")
    assert all("crack" in {e.name for e in faults_of(*each.was)} for each in beams)
    assert {(each.method, each.mended, each.after.check.crack_bars) for each in beams} == {
        ("concrete", True, 1)
    }


def test_a_steel_jacket_is_drawn_on_a_column_that_is_all_hinge(tmp_path):
    storeys = [{"name": "2", "height": 4}, {"name": "Atap", "height": 1.55}]
    typed = [{"member": "column", "remedy": "steel", "batten_spacing": 150}]
    content = bay(storeys=storeys, column_bars=[FEW_TIES], jackets=typed)
    analysis = pyxl.analyse(pyxl.load(saved(tmp_path, content)))
    assert {each.member.storey for each in of_kind(analysis.results, "column")} == {0, 1}
    assert not analysis.passed


def test_a_standing_beam_is_drawn_with_the_bars_that_were_checked():
    bars = BEAM | {"support_top": "3D22", "midspan_top": "2D19", "midspan_bottom": "4D19"}
    grid = [{"axis": "x", "name": n, "position": 4 * k} for k, n in enumerate("ABC")]
    grid += [{"axis": "y", "name": n, "position": 5 * k} for k, n in enumerate("12")]
    lines = Rebar(studied(grid=grid, beam_bars=[bars]).findings).lines
    assert max(len(each.spans) for each in lines) == 2
    for line, span in ((each, span) for each in lines for span in each.spans):
        assert not line.run_on(span)
        for at, expected in ((span.start + 50, {22: 3}), ((span.start + span.end) / 2, {19: 2})):
            top = (e for e in line.runs if e.face == "top" and e.start <= at < e.end)
            assert {each.size.diameter: line.runs[each] for each in top} == expected


def test_the_shear_beyond_a_wrapped_hinge_is_worked_with_the_concretes_share(tmp_path):
    sections = [{"name": "K1", "size": "60/60"}, {"name": "B1", "size": "35/65"}]
    content = bay(sections=sections, beam_bars=[BEAM | {"midspan_hoops": "2D10-200"}])
    found = pyxl.analyse(pyxl.load(saved(tmp_path, content))).table("frp_beam_hinge", "en")
    d = 650 - 40 - 10 - 9.5
    concrete, hoops = 0.17 * 30**0.5 * 350 * d, 50 * math.pi * 420 * d / 200
    assert approx(0.75 * (concrete + hoops) / 1000) in list(found["capacity"].iloc[-2:])


@pytest.mark.parametrize(("width", "left"), [(34.7, set()), (34.6, {"frp_shape"})])
def test_a_wrap_stands_in_for_a_beams_hoops_only_within_the_side_ratio_of_a_column(width, left):
    # The web is 650 − 130 = 520 mm deep, and 520 / 1.5 = 346.7.
    sections = [{"name": "K1", "size": "60/60"}, {"name": "B1", "size": f"{width}/65"}]
    wrap = {"member": "beam", "frp_use": "shear", "plies": 1, "scheme": "anchored"}
    results = studied(sections=sections, beam_bars=[BEAM | {"support_hoops": "2D10-150"}], frp_layouts=[wrap])
    assert faults(of_kind(results, "beam")[0]) == left


def jacketed_in_a_wall(thickness):
    walls = [each | {"thickness": thickness} for each in WALLS["walls"]]
    bars = [{"vertical": "2D13-150", "horizontal": "2D13-150"}]
    results = studied(**WALLS | {"walls": walls, "wall_bars": bars}, jackets=[ON_COLUMNS])
    return of_kind(results, "column")[0]


def test_a_jacket_has_no_bar_in_its_wall_and_is_checked_and_billed_so():
    column = jacketed_in_a_wall(200)
    check, (jacket,) = column.after.check, column.measures
    assert check.hooks == [[0], [0], [-150, 150], [0]]
    assert criteria(column, "leg_distance")[0].demand.value == 300
    assert criteria(column, "bar_gap")[0].capacity.value == approx(40)
    counts = Counter()
    for each in jacket.bars:
        counts[each.role, each.length] += each.count
    # 35 hoops of 620 mm square under the beams and 5 in the joint, which has two faces with no beam or wall.
    assert +counts == {
        ("main", 4000): 12,
        ("thin", 3500): 3,
        ("thin", 4000): 2,
        ("through", 620): 35 + 4 * 5,
        ("hoop", 2 * 620 - 120 + 96): 2 * 35,
        ("corner", 620 - 340): 4 * 5,
        ("hook", 312): 5 * 35 + 2 * 5,
    }
    assert column.bill["jacket_concrete"] == approx((0.7**2 - 0.5**2) * 4 - 0.2 * 0.1 * 4)


def test_a_wall_too_thick_to_have_a_hook_on_each_side_is_broken_out():
    column = jacketed_in_a_wall(300)
    assert column.after.check.hooks == [[0]] * 4
    assert column.bill["jacket_concrete"] == approx((0.7**2 - 0.5**2) * 4)
    assert column.mended


def test_a_wrap_leaves_the_joint_unconfined_and_a_jacket_does_not():
    wrapped = all_checks(studied(column_bars=[FEW_TIES]))
    assert [wrapped[key].status for key in ("joint_ties", "frp", "retrofit")] == [
        Status.NOT_OK,
        Status.OK,
        Status.NOT_OK,
    ]
    # 2 × 50.27 / (200 × 420), against 0.3 (500² / 420² − 1) × 30 / 280.
    assert "In all 8 joints" in (said := Wording("en").plain(wrapped["joint_ties"].finding))
    assert "0.00120 where 0.01341" in said
    jacketed = studied(jackets=[ON_COLUMNS, ON_BEAMS])
    assert all_checks(jacketed)["joint_ties"].status is Status.NOT_CHECKED
    assert all_checks(jacketed.strengthened)["joint_ties"].status is Status.OK


def test_a_standing_beams_laps_are_open_where_its_hoops_are_too_far_apart_for_one():
    sparse = studied(beam_bars=[BEAM | {"midspan_hoops": "2D10-105"}], **NO_REMEDIES)
    assert all_checks(sparse)["beam_laps"].status is Status.NOT_CHECKED
    assert all_checks(studied())["beam_laps"].status is Status.OK


def test_the_bars_of_a_corner_share_one_plate():
    column = of_kind(studied(jackets=[ON_COLUMNS, ON_BEAMS]), "column")[0]
    (plate,) = criteria(column, "bar_plate")
    assert plate.demand.value == approx(3 * 1.25 * 420 * area(19) / 1e3)
    assert column.measures[0].sizes["plate"] == 200
    assert plate.capacity.value == approx(0.65 * 0.85 * 30 * (200**2 - 100**2 - 3 * 23**2) / 1e3)


def test_a_wrap_relieves_the_hoops_only_up_to_the_crushing_of_the_web():
    wrap = {"member": "beam", "frp_use": "shear", "plies": 5, "scheme": "full"}
    beam = of_kind(studied(frp_layouts=[wrap]), "beam")[0].after.check
    d = beam.depth("support").value
    useful = (0.66 * math.sqrt(30) * beam.b.value - 2 * area(10) * 420 / 100) * d / 1e3
    left = beam.shear_left_to_hoops("support", kn("V_s,req", 1000.0))
    assert left.value == approx(1000 - 0.95 * useful)


def test_a_beam_with_flights_is_not_wrapped_and_the_work_round_the_stair_is_told(tmp_path):
    stair = {"name": "T", "storey_from": "2", "x_from": "B", "x_to": "C", "y_from": "1", "y_to": "2"}
    stair |= {"waist": 250, "riser": 170, "going": 300, "hung_landing": True}
    grid = [*bay()["grid"], {"axis": "x", "name": "C", "position": 10}]
    weak = BEAM | {"support_hoops": "2D10-200", "midspan_hoops": "2D10-200"}
    book = bay(grid=grid, stairs=[stair], beam_bars=[weak], jackets=[ON_COLUMNS])
    analysis = pyxl.analyse(pyxl.load(saved(tmp_path, book)))
    building = analysis.results.project.building
    barred = [e for e in analysis.results.repairs if any("in_stair" in own.faults for own in e.offers)]
    assert [(e.member.position(building), e.member.storey, e.method) for e in barred] == [
        ("B/1–B/2", 0, "concrete")
    ]
    assert {("flight", True), ("gap", True)} <= set(at_stairs(analysis.results.findings))

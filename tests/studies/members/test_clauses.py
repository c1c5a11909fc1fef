"""Rules on both sides of their limits, and what is left unchecked by name."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.calc.layout import inputs_of
from pyxl.structure.elements import M3, MIDDLE
from pyxl.studies.input_check import vet
from pyxl.studies.loads.patterns import pattern_margins
from pyxl.studies.members.coverage import with_clauses
from pyxl.studies.solved import solve_building
from pyxl.wording import Wording
from tests.studies.members.test_members import BEAM, COLUMN, EVALUATE, evaluated
from tests.workbooks import loaded

OK, NOT_OK, NOT_CHECKED = Status.OK, Status.NOT_OK, Status.NOT_CHECKED
DESIGN = {"study": "design"}
ORDINARY = {"ss": 0.2, "s1": 0.06, "site_class": "SC", "system_x": "C.7"}


def analysed(folder, **sheets):
    analysis = pyxl.analyse(loaded(folder, **sheets))
    return analysis.results.members, {each.key: each for each in analysis.checks}


def grid(xs, ys):
    lines = (("x", "ABCDE", xs), ("y", "12345", ys))
    return [
        {"axis": axis, "name": names[k], "position": at}
        for axis, names, own in lines
        for k, at in enumerate(own)
    ]


def sections(column, beam):
    return [{"name": "K1", "size": column}, {"name": "B1", "size": beam}]


def named(members, kind, name):
    return [c for g in members.of_kind(kind) for c in g.criteria if c.name == name and np.any(c.applies)]


def walls(thickness=250, **more):
    lines = ("A/1; B/1", "A/3; B/3", "A/1; A/2", "C/1; C/2")
    return [{"thickness": thickness, "points": each, **more} for each in lines]


def test_a_clause_whose_check_is_missing_is_not_met(tmp_path):
    group = evaluated(tmp_path, beam_bars=[BEAM]).of_kind("beam")[0]
    lacking = with_clauses(replace(group, criteria=tuple(c for c in group.criteria if c.name != "shear")), {})
    assert (group.status, lacking.status) == (OK, NOT_CHECKED)
    assert [each.checks for each in lacking.uncovered(0)] == [("shear",)]


def test_patterns_on_three_equal_spans(tmp_path):
    """On knife edges the end span has 0.075 w l² at its middle under full load, and 0.100 at worst."""
    soft = [{"name": "K1", "size": "10/10"}, {"name": "B1", "size": "30/40"}]
    project = loaded(
        tmp_path,
        storeys=[{"name": "2", "height": 2}],
        grid=grid([0, 12, 24, 36], [0, 6]),
        sections=soft,
        slabs=[],
        floor_loads=[],
        line_loads=[{"name": "L", "points": "A/1; D/1", "live_line": 1.0}],
        settings={"p_delta": False, "beam_torsion": 0.01},
    )
    gravity = solve_building(project).gravity
    beam = next(each for each in gravity.model.of_kind("beam") if each.segment == ((0, 0), (12, 0)))
    assert pattern_margins(gravity)[1, beam.elements[0], MIDDLE, M3] / 144 == approx(0.025, rel=0.1)


@pytest.mark.parametrize(("length", "status"), [(1190, NOT_OK), (1200, OK)])
def test_hinge_hoops_reach_twice_the_depth(tmp_path, length, status):
    bars = BEAM | {"midspan_hoops": "3D10-150", "hoop_length": length}
    members = evaluated(tmp_path, sections=sections("50/50", "35/60"), beam_bars=[bars])
    assert all(each.passes for each in named(members, "beam", "hinge_spacing")) is (status is OK)


@pytest.mark.parametrize(("side", "passes"), [("40/40", False), ("41/41", True)])
def test_a_hook_in_an_ordinary_frame_has_no_credit_for_spare_steel(tmp_path, side, passes):
    """0.7 × 0.24 × 420 × 25 / √25 = 353 mm, with 50 mm behind it."""
    bars = BEAM | {"support_top": "3D25", "support_bottom": "2D25"}
    concrete = [{"name": "Beton", "strength": 25}]
    members = evaluated(
        tmp_path, seismic=ORDINARY, materials=concrete, sections=sections(side, "30/50"), beam_bars=[bars]
    )
    assert {each.passes for each in named(members, "beam", "anchorage")} == {passes}


def test_a_short_span_takes_the_hogging_of_its_neighbours(tmp_path):
    """By three moments, spans of 4.5, 2 and 4.5 m have 1.65 w at the inner supports, and 1.43 w at their
    faces."""
    members, _ = analysed(
        tmp_path,
        grid=grid([0, 4.5, 6.5, 11], [0, 12]),
        slabs=[{"thickness": 190}],
        detailing=DESIGN,
        sections=sections("80/80", "50/100"),
    )
    group, row = next(
        (g, k)
        for g in members.of_kind("slab")
        for k, m in enumerate(g.members)
        if m.storey == 0 and m.outline.area < 25
    )
    load = 1.2 * (0.19 * 24 + 1.5) + 1.6 * (2.4 + 0.72)
    assert group.check["top_x"].moment.value[row] / load == approx(1.43, rel=0.08)


def test_the_slab_behind_holds_a_balcony(tmp_path):
    slabs = [{"thickness": 150, "points": "(0; -1.8); (10; -1.8); (10; 10); (0; 10)"}]
    members, checks = analysed(tmp_path, slabs=slabs, sections=sections("50/50", "25/50"), detailing=DESIGN)
    assert checks["members_beam"].status is OK
    assert max(each.demand.value.max() for each in named(members, "slab", "flexure")) > 1.8**2 / 2 * 11


@pytest.mark.parametrize(
    ("beam", "kind", "title"), [("120/30", "beam", "band_punching"), ("50/20", "slab", "column_strips")]
)
def test_what_a_flat_floor_leaves_unchecked(tmp_path, beam, kind, title):
    sheets = {"seismic": ORDINARY, "grid": grid([0, 4, 8], [0, 4, 8]), "slabs": [{"thickness": 180}]}
    members, checks = analysed(tmp_path, sections=sections("40/40", beam), detailing=DESIGN, **sheets)
    assert checks[f"members_{kind}"].status is NOT_CHECKED
    assert title in {each.title for group in members.of_kind(kind) for each in group.uncovered(0)}


def test_the_roofs_columns_make_no_weak_storey(tmp_path):
    members, checks = analysed(
        tmp_path,
        sections=sections("50/50", "30/55"),
        detailing=DESIGN,
        floor_loads=[{"use": "office", "dead_area": 4}],
    )
    assert checks["prohibited_irregularities"].status is OK
    assert {each.status for each in members.groups} == {OK}


@pytest.mark.parametrize(("brittle", "limit"), [(False, 240), (True, 480)])
def test_a_shallow_beams_deflection_is_computed(tmp_path, brittle, limit):
    sheets = {"seismic": ORDINARY, "sections": sections("50/50", "40/25"), "beam_bars": [BEAM]}
    members, _ = analysed(tmp_path, detailing=EVALUATE | {"brittle_finishes": brittle}, **sheets)
    assert named(members, "beam", "deflection")[0].capacity.value == approx(5000 / limit)


def test_a_penthouse_on_a_wall_system_is_a_special_frame(tmp_path):
    storeys = [{"name": "2", "height": 4}, {"name": "Atap", "height": 3, "level_kind": "penthouse"}]
    reaches = [
        {"storey_from": "2"},
        {"storey_from": "Atap", "x_from": "B", "x_to": "C", "y_from": "2", "y_to": "3"},
    ]
    kinds = {"columns": {"section": "K1"}, "beams": {"section": "B1"}, "slabs": {"thickness": 130}}
    sheets = {kind: [own | each for each in reaches] for kind, own in kinds.items()}
    sheets["floor_loads"] = [{"use": "office", "dead_area": 1.5}]
    members, _ = analysed(
        tmp_path,
        storeys=storeys,
        walls=walls(storey_from="2", storey_to="2"),
        seismic={"system_x": "B.4"},
        detailing=DESIGN,
        **sheets,
    )
    found = {
        (m.storey, str(d))
        for g in members.of_kind("beam")
        for m, d in zip(g.members, g.check.demands.ductility, strict=True)
    }
    assert found == {(0, "gravity"), (1, "special")}


@pytest.mark.parametrize(
    ("height", "lines", "status"), [(4.0, 4, OK), (6.0, 4, OK), (6.01, 4, NOT_OK), (4.1, 3, NOT_OK)]
)
def test_special_walls_in_two_planes_may_rise_to_72_m(tmp_path, height, lines, status):
    storeys = [{"name": str(k), "height": height} for k in range(12)]
    own = [
        {"thickness": 400, "points": each}
        for each in ("A/1; C/1", "A/3; C/3", "A/1; A/3", "C/1; C/3")[:lines]
    ]
    _, checks = analysed(
        tmp_path,
        storeys=storeys,
        walls=own,
        floor_loads=[{"use": "office", "dead_area": 1}],
        seismic={"system_x": "B.4"},
    )
    assert checks["system_height_y"].status is status


def test_a_twisted_column_has_ties_and_bars_for_it(tmp_path):
    core = [{"thickness": 250, "points": "A/1; B/1"}, {"thickness": 250, "points": "A/1; A/2"}]
    members, _ = analysed(
        tmp_path, walls=core, seismic={"system_x": "D.3", "ss": 1.5, "s1": 0.6}, detailing=DESIGN
    )
    found = [*named(members, "column", "torsion_hoops"), *named(members, "column", "torsion_bars")]
    assert found and all(each.is_met for each in found)


@pytest.mark.parametrize(("share", "status"), [(0.99, NOT_OK), (1.01, OK)])
def test_the_gap_to_a_neighbour(tmp_path, share, status):
    own = pyxl.analyse(loaded(tmp_path)).results.directions[0].spectrum.edge_displacement.max()
    _, checks = analysed(tmp_path, seismic={"gap_x": share * np.hypot(own, 40), "neighbour_x": 40})
    assert checks["separation"].status is status


def test_a_floor_between_two_end_walls_is_a_simple_beam(tmp_path):
    ends = [{"thickness": 300, "points": each} for each in ("A/1; A/2", "E/1; E/2")]
    sheets = {
        "grid": grid([0, 6, 12, 18, 24], [0, 5]),
        "storeys": [{"name": "Atap", "height": 3}],
        "walls": ends,
    }
    sheets |= {
        "sections": sections("30/30", "25/45"),
        "seismic": {"system_x": "C.5", "system_y": "A.1", "ss": 1.5},
    }
    analysis = pyxl.analyse(loaded(tmp_path, detailing=DESIGN, **sheets))
    force = analysis.table("diaphragm_forces")["force_y"].iloc[0]
    floor = next(each for each in analysis.results.members.diaphragms if each.axis == 1)
    assert floor.shear.demand.value == approx(force / 2, rel=0.1)
    assert floor.chord.demand.value == approx(force * 24 / 8 / 5, rel=0.1)
    assert floor.status is OK


@pytest.mark.parametrize(
    ("sheets", "key"),
    [
        ({}, None),
        ({"seismic": {"cd_x": 4}}, "override"),
        ({"seismic": {"system_x": "D.3"}}, "check"),
        ({"seismic": {"system_x": "C.7"}}, "check"),
        ({"sections": sections("25/50", "25/50")}, "width"),
        ({"grid": grid([0, 5, 7], [0, 5])}, "span"),
        ({"beam_bars": [BEAM | {"support_hoops": "3D10-150"}]}, "spacing"),
        ({"column_bars": [COLUMN | {"middle_ties": "4D13-200"}]}, "spacing"),
        ({"column_bars": [COLUMN | {"bars": "8D19", "middle_ties": "4D13-100"}]}, "little_steel"),
        ({"sections": sections("40/40", "105/50")}, "wide"),
        ({"walls": walls(120), "seismic": {"system_x": "D.3"}}, "slender"),
    ],
)
def test_checking_the_input_warns_of_what_needs_no_analysis(tmp_path, sheets, key):
    _, warnings = vet(loaded(tmp_path, **{"detailing": EVALUATE, "beam_bars": [BEAM]} | sheets))
    assert {each.what.key for each in warnings} == ({f"foresight.{key}.what"} if key else set())
    assert all(each.line(Wording(language)) for each in warnings for language in ("id", "en"))


def test_three_equal_one_way_spans_follow_the_table(tmp_path):
    sheets = {"grid": grid([0, 3.5, 7, 10.5], [0, 9]), "sections": sections("70/70", "40/80")}
    members, _ = analysed(tmp_path, detailing=DESIGN, **sheets)
    load = 1.2 * (0.13 * 24 + 1.5) + 1.6 * (2.4 + 0.72)
    hogging = max(each.check["top_x"].moment.value.max() for each in members.of_kind("slab"))
    assert hogging == approx(load * 3.1**2 / 10)


def test_top_bars_restrain_creep_by_their_share_of_the_flange(tmp_path):
    def later(top):
        sheets = {"seismic": ORDINARY, "sections": sections("50/50", "40/25")}
        members = evaluated(tmp_path, beam_bars=[BEAM | {"midspan_top": top}], **sheets)
        return named(members, "beam", "deflection")[0].demand.value.max()

    # On the web alone, 1 + 50 ρ' would go from 1.4 to 1.9.
    assert 0.88 < later("5D19") / later("2D19") < 1


def test_a_beam_that_sags_through_a_crossing_is_not_excused(tmp_path):
    crossing = [{"section": "B2", "points": "(5; 0); (5; 8)"}, {"section": "B3", "points": "(0; 4); (10; 4)"}]
    sizes = [*sections("60/60", "40/80"), {"name": "B2", "size": "25/40"}, {"name": "B3", "size": "30/45"}]
    sheets = {"grid": grid([0, 10], [0, 8]), "beams": [{"section": "B1"}, *crossing], "sections": sizes}
    members, checks = analysed(tmp_path, seismic=ORDINARY, detailing=DESIGN, **sheets)
    own = next(each for each in members.of_kind("beam") if each.members[0].name == "B2")
    assert [each.title for each in own.uncovered(0)] == ["crossed_deflection"]
    assert checks["deflection"].status is not OK


@pytest.mark.parametrize(("bays", "key"), [(("AB", "CD"), "diaphragms"), (("BD",), "collectors")])
def test_force_does_not_cross_a_bay_with_no_slab(tmp_path, bays, key):
    slabs = [{"thickness": 130, "x_from": a, "x_to": b} for a, b in bays]
    ends = [{"thickness": 250, "points": each} for each in ("A/1; A/2", "D/1; D/2")]
    sheets = {"grid": grid([0, 5, 10, 15], [0, 5, 10]), "slabs": slabs, "walls": ends}
    _, checks = analysed(tmp_path, seismic={"system_y": "D.3"}, detailing=DESIGN, **sheets)
    assert checks[key].status is not OK


def test_walls_that_dwindle_above_the_base_do_not_prove_a_wall_system(tmp_path):
    storeys = [{"name": name, "height": 3.5} for name in ("2", "3", "4", "Atap")]
    stubs = [
        {"thickness": 250, "points": f"(2; {y}); (3.2; {y})", "storey_from": "3", "storey_to": "Atap"}
        for y in (0, 10)
    ]
    sheets = {"storeys": storeys, "walls": [*walls(storey_from="2", storey_to="2"), *stubs]}
    _, checks = analysed(tmp_path, seismic={"system_x": "B.4"}, **sheets)
    assert checks["system_share_x"].status is NOT_CHECKED


@pytest.mark.parametrize(("moment", "status"), [(3000, OK), (5500, NOT_CHECKED)])
def test_the_compressed_edge_of_a_thin_wall(tmp_path, moment, status):
    row = {
        "name": "W",
        "member": "wall",
        "section": "W",
        "storey": "2",
        "clear_length": 4.5,
        "pu": 900,
        "vu": 300,
    }
    project = loaded(
        tmp_path,
        **{sheet: [] for sheet in ("columns", "beams", "slabs", "floor_loads", "grid")},
        storeys=[{"name": "2", "height": 5}],
        materials=[{"name": "Beton", "strength": 25}],
        sections=[{"name": "W", "size": "150x4200 mm"}],
        typed_forces=[row | {"mu": moment}],
        seismic=ORDINARY | {"system_x": "B.5"},
        wall_bars=[{"vertical": "2D13-200", "horizontal": "2D10-200"}],
        detailing=EVALUATE,
    )
    group = pyxl.analyse(project).analyses.imported.members.of_kind("wall")[0]
    assert group.verdicts[[each.name for each in group.criteria].index("edge_buckling")] == [status]


def test_a_thin_two_way_panel_deflects_between_a_fixed_and_a_simple_plate(tmp_path):
    """Uncracked, at sides of 1 to 1.2, w a⁴ / D takes 0.0030 with two edges fixed and 0.0056 with none."""
    light = [{"use": "roof", "dead_area": 0}]
    sheets = {"grid": grid([0, 5, 10], [0, 6, 12]), "slabs": [{"thickness": 120}], "floor_loads": light}
    members, checks = analysed(tmp_path, detailing=DESIGN, **sheets)
    plate = 0.96 * 5**4 / (4700e3 * 30**0.5 * 0.12**3 / 12 / 0.96) * 1000
    assert 0.0030 < named(members, "slab", "live_deflection")[0].demand.value.max() / plate < 0.0056
    assert checks["deflection"].status is OK


@pytest.mark.parametrize(("thickness", "status"), [(200, NOT_CHECKED), (300, OK)])
def test_a_beam_that_ends_across_a_wall_needs_room_for_its_hooks(tmp_path, thickness, status):
    """D19 in 30 MPa needs 245 mm."""
    sheets = {
        "beams": [{"section": "B1"}, {"section": "B2", "points": "(0; 2.5); (5; 2.5)"}],
        "walls": [{"thickness": thickness, "points": each} for each in ("A/1; A/2", "B/1; B/2")],
        "sections": [*sections("50/50", "30/50"), {"name": "B2", "size": "30/40"}],
        "floor_loads": [{"use": "office", "dead_area": 5}],
    }
    members = evaluated(tmp_path, seismic=ORDINARY, beam_bars=[BEAM | {"section": "B2"}], **sheets)
    found = named(members, "beam", "anchorage")
    assert found and all(each.is_met for each in found) is (status is OK)


@pytest.mark.parametrize(("girder", "bar"), [(25, 13), (30, 19)])
def test_a_design_takes_bars_whose_hooks_fit_the_girder(tmp_path, girder, bar):
    """In 30 MPa, 0.7 × 0.24 × 420 / √30 = 12.9 diameters: D13 168, D19 245 mm, with 50 mm behind."""
    members, _ = analysed(
        tmp_path,
        seismic=ORDINARY,
        beams=[{"section": "B1"}, {"section": "B2", "points": "(0; 2.5); (5; 2.5)"}],
        sections=[*sections("50/50", f"{girder}/60"), {"name": "B2", "size": "30/40"}],
        floor_loads=[{"use": "office", "dead_area": 8}],
        detailing=DESIGN | {"main_sizes": "D13, D19"},
    )
    own = [each for each in members.of_kind("beam") if each.members[0].name == "B2"]
    assert {each.bars.support.top[0].size.diameter for each in own} == {bar}
    hooks = [each for group in own for each in group.criteria if each.name == "anchorage"]
    assert hooks and all(each.is_met for each in hooks)
    assert hooks[0].demand.value == approx(12.882 * bar, rel=1e-4)
    assert hooks[0].capacity.value.max() == 10 * girder - 50


def test_side_bars_add_to_what_a_beam_asks_of_its_columns(tmp_path):
    """300 × 500 with 3D19 at 440.5 and 59.5 and 2D16 at 250, by hand at 525 MPa in 30 MPa concrete.

    c = 83.4 mm and a = 69.7 mm: 181.2 + 45.4 − 3.1 = 223.5 kN·m.
    """
    bars = BEAM | {f"support_{face}": "3D19" for face in ("top", "bottom")} | {"side": "2D16"}
    members = evaluated(tmp_path, sections=sections("50/50", "30/50"), beam_bars=[bars], column_bars=[COLUMN])
    check = members.of_kind("beam")[0].check
    end = check.end(0, 0)
    assert end.probable[0] == approx(223.5, abs=0.2)
    # An exterior joint has 3D19 + 2D16, and an interior one 6D19 + 2D16: the side bars of one beam.
    joints = [e for group in members.of_kind("column") for e in group.criteria if e.name == "joint_shear"]
    pulls = {round(v) for each in joints for v in next(inputs_of(each.demand.formula)).value.tolist()}
    assert pulls == {round(0.525 * (850.6 + 402.1)), round(0.525 * (1701.2 + 402.1))}
    assert end.nominal[1] - check.strengths["support", "bottom"].nominal.value[0] == approx(
        402 * 420 * 0.2 / 1e3, abs=1
    )


@pytest.mark.parametrize(("trimmed", "status"), [(False, NOT_CHECKED), (True, OK)])
def test_a_stair_needs_a_beam_at_its_end(tmp_path, trimmed, status):
    stair = {"name": "T", "storey_from": "2", "waist": 230, "riser": 170, "going": 300}
    beams = [{"section": "B1"}, *[{"section": "B1", "points": "(0; 3.5); (5; 3.5)"}] * trimmed]
    stairs = [stair | {"points": "(0; 0); (2.5; 0); (2.5; 3.5); (0; 3.5)"}]
    _, checks = analysed(tmp_path, stairs=stairs, beams=beams, detailing=DESIGN)
    assert checks["members_stair"].status is status


@pytest.mark.parametrize(("seismic", "passes"), [(ORDINARY, True), (ORDINARY | {"system_x": "C.6"}, False)])
def test_half_the_depth_binds_only_hoops_that_are_needed(tmp_path, seismic, passes):
    bars = {key: "2D10-150" if "hoops" in key else "2D13" for key in BEAM} | {"section": "B1"}
    sheets = {"storeys": [{"name": "Atap", "height": 3}], "slabs": [], "floor_loads": []}
    members = evaluated(
        tmp_path, seismic=seismic, sections=sections("30/30", "20/25"), beam_bars=[bars], **sheets
    )
    assert all(each.passes for each in named(members, "beam", "hoop_spacing")) is passes


def typed_column(folder, size, bars, seismic, **forces):
    row = {"name": "C", "member": "column", "section": "K", "storey": "2", "clear_length": 2.8, "mu": 50}
    project = loaded(
        folder,
        **{sheet: [] for sheet in ("columns", "beams", "slabs", "floor_loads", "grid")},
        sections=[{"name": "K", "size": size}],
        typed_forces=[row | forces],
        column_bars=[{"section": "K"} | bars],
        seismic=seismic,
        detailing=EVALUATE,
    )
    return pyxl.analyse(project).analyses.imported.members


def test_a_round_column_takes_the_resultant_shear(tmp_path):
    bars = {"bars": "14D25", "end_ties": "2D10-200", "middle_ties": "2D10-200"}
    members = typed_column(tmp_path, "D500", bars, ORDINARY, pu=600, vu=220, vu2=220)
    assert named(members, "column", "shear")[0].demand.value == approx(220 * 2**0.5)
    assert members.groups[0].status is NOT_OK


def test_a_capacity_shear_that_unknown_beams_may_limit_fails_no_spacing(tmp_path):
    bars = {"bars": "16D25", "end_ties": "5D13-100", "middle_ties": "4D13-150"}
    assert typed_column(tmp_path, "60/60", bars, {}, pu=2500, vu=150).groups[0].status is NOT_CHECKED

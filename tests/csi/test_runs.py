"""From an export to its verdicts: what is used, and what is refused."""

from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from tests.csi.exports import (
    CASE,
    CENTRES,
    COMBINATIONS,
    DRIFTS,
    MASSES,
    MODES,
    PIER,
    PIER_SIZES,
    PLAIN,
    QUAKE_X,
    QUAKE_Y,
    SHEARS,
    STOREYS,
    UNRELATED,
    WALLS,
    Sheet,
    analysed,
    cells_of,
    gridless,
    member_forces,
    workbook,
)
from tests.workbooks import refusals, saved


def status(analysis, key):
    return next(each.status for each in analysis.checks if each.key == key)


def drift_and_shear(analysis):
    way = analysis.analyses.imported.directions[0]
    return way.drifts[0].sway.drift.max(), way.lateral.base.shear.value


def test_tables_that_are_not_needed_are_listed_and_change_nothing(tmp_path):
    joints = Sheet(
        "Joint Displacements", ["Story", "Label", *CASE, "Ux", "Uy"], None, [["L1", 1, "EX", "", "", "?", 0]]
    )
    by_diaphragm = Sheet(
        "Mass Summary by Diaphragm", ["Story", "Diaphragm", "Mass X"], ["kg"], [["L1", "D1", 4]]
    )
    beams = member_forces(0, [("EX", "LinStatic", "", 0)])[0].with_cell(0, "M3", "#REF!")
    others = (*UNRELATED, joints, by_diaphragm, beams)
    analysis = analysed(workbook(tmp_path, [*others, *PLAIN]))
    assert drift_and_shear(analysis) == approx((27.5, 69.4), abs=0.05)
    assert sorted(analysis.table("unused_tables")["their_table"]) == sorted(each.title for each in others)
    assert analysis.project.fingerprint == analysed(workbook(tmp_path, PLAIN)).project.fingerprint


def swapped(old, new):
    return [new if each is old else each for each in PLAIN]


@pytest.mark.parametrize(
    ("sheets", "fault", "table", "row"),
    [
        (swapped(MASSES, MASSES.with_cell(1, "UX", 40)), "odd_mass", MASSES, 12),
        (swapped(MASSES, replace(MASSES, rows=[["L2", 400, 0], ["L1", 500, 0]])), "odd_mass", MASSES, 12),
        (swapped(MASSES, MASSES.with_cell(0, "UX", -40000)), "odd_mass", MASSES, 11),
        (swapped(MASSES, MASSES.with_cell(0, "UX", 4e8)), "odd_mass", MASSES, 11),
        (swapped(CENTRES, replace(CENTRES, units=["m", "m"])), "odd_drift", CENTRES, 17),
        ([*PLAIN, DRIFTS.with_cell(0, "Drift", 0.051)], "odd_drift", DRIFTS, 29),
        (swapped(MODES, MODES.with_cell(0, "Period", 450)), "odd_period", MODES, 4),
        (swapped(MODES, MODES.with_cell(0, "Period", 0)), "odd_period", MODES, 4),
        (swapped(MODES, MODES.with_cell(1, "UX", 0.5)), "odd_share", MODES, 4),
        (swapped(SHEARS, SHEARS.with_cell(1, "VX", 70000)), "beyond_weight", SHEARS, 24),
        (swapped(SHEARS, SHEARS.with_cell(1, "VX", "")), "blank", SHEARS, 24),
        (swapped(SHEARS, SHEARS.with_cell(1, "Story", "")), "blank", SHEARS, 24),
        (swapped(CENTRES, CENTRES.with_cell(0, "UX", "#N/A")), "unreadable", CENTRES, 17),
        ([*PLAIN, MASSES.with_cell(0, "UX", 45000)], "conflict", MASSES, 11),
        ([*PLAIN, CENTRES.with_cell(0, "UX", 8)], "conflict", CENTRES, 29),
    ],
)
def test_what_cannot_be_right_is_refused_with_its_table_and_row(tmp_path, sheets, fault, table, row):
    path = workbook(tmp_path, sheets)
    assert refusals(path) == [(fault, "Table Files", "A5")]
    with pytest.raises(pyxl.InputError, match=f"Row {row} of the table {table.title} "):
        pyxl.load(path)


def test_a_building_that_only_fails_is_not_refused(tmp_path):
    light = MASSES.with_cell(0, "UX", 101)
    analysis = analysed(workbook(tmp_path, [MODES, light, SHEARS, DRIFTS.with_cell(0, "Drift", 0.049)]))
    assert status(analysis, "their_drift_x") is Status.NOT_OK


def test_a_pasted_table_is_refused_at_its_cell(tmp_path):
    content = gridless(
        storeys=STOREYS, cases=[QUAKE_X], pasted_tables=cells_of([MASSES.with_cell(1, "UX", 40), CENTRES])
    )
    ((fault, sheet, cell),) = refusals(path := saved(tmp_path, content, "en"))
    assert (fault, openpyxl.load_workbook(path)[sheet][cell].value) == ("odd_mass", 40)


def test_a_table_given_twice_or_in_two_parts_counts_once(tmp_path):
    parts = [replace(each, rows=[row]) for each in (MASSES, CENTRES) for row in each.rows]
    analysis = analysed(workbook(tmp_path, [MODES, MODES, SHEARS, *parts, MASSES]))
    assert drift_and_shear(analysis) == approx((27.5, 69.4), abs=0.05)
    assert len(analysis.table("modes")) == 3


def test_one_case_serves_both_directions_if_it_acts_in_both(tmp_path):
    cases = [QUAKE_X, QUAKE_Y | {"name": "ex"}]
    centres = CENTRES.with_cell(0, "UY", 7).with_cell(1, "UY", 3)
    both = analysed(workbook(tmp_path, [MODES, MASSES, centres, SHEARS.with_cell(1, "VY", 50)], cases=cases))
    assert [way.drifts[0].sway.drift.max() for way in both.analyses.imported.directions] == approx([27.5, 22])
    assert [status(both, f"their_shear_{way}") for way in "xy"] == [Status.OK, Status.NOT_OK]
    one = analysed(workbook(tmp_path, PLAIN, cases=cases))
    assert [status(one, f"their_drift_{way}") for way in "xy"] == [Status.OK, Status.NOT_CHECKED]
    assert ([each.what.key for each in one.warnings], "performance_y" in one.table_names) == (
        ["tables.idle.what"],
        False,
    )
    for second in (QUAKE_X, {"name": "EX", "case_role": "dead"}):
        assert refusals(workbook(tmp_path, PLAIN, cases=[QUAKE_X, second])) == [("twice", "Case Map", "A6")]


def test_a_case_with_both_components_is_not_combined_with_itself(tmp_path):
    forces = member_forces(1, [("D", "LinStatic", "", 500), ("EX", "LinRespSpec", "Max", 0)])
    cases = [{"name": "D", "case_role": "dead"}, QUAKE_X, QUAKE_Y | {"name": "EX"}]
    combinations = analysed(
        workbook(tmp_path, forces, cases=cases, detailing={"study": "design"})
    ).analyses.imported.combinations
    frame = combinations.outside.members[0]
    spreads = [(each[1] - each[0]) / 2 for each in combinations.bounds(frame).values()]
    # ρ = 1.3, and no 30 % on top.
    assert max(each[0, 5] for each in spreads) == approx(1.3 * abs(frame.forces["EX"][1, 0, 5]))


def test_a_member_that_lacks_one_of_the_dead_cases_is_not_checked(tmp_path):
    names = ("D", "SIDL", "EX", "EY")
    beams, *_, sections = member_forces(1, [(each, "LinStatic", "", 0) for each in names])
    beams = replace(beams, rows=[row for row in beams.rows if row[:3] != ["L1", "B1", "SIDL"]])
    cases = [*({"name": each, "case_role": "dead"} for each in names[:2]), QUAKE_X, QUAKE_Y]
    ties, study = [{"name": "B", "section": "B1"}], {"study": "design"}
    combinations = analysed(
        workbook(tmp_path, [beams, sections], cases=cases, ties=ties, detailing=study)
    ).analyses.imported.combinations
    assert [combinations.is_complete(each) for each in combinations.outside.members] == [
        False,
        True,
        True,
        True,
    ]


def edge_stress(analysis):
    (group,) = analysis.analyses.imported.findings.members.of_kind("wall")
    return next(each.demand.value for each in group.criteria if each.name == "boundary_needed")


@pytest.mark.parametrize("cases", [COMBINATIONS, COMBINATIONS[::-1], COMBINATIONS[1:]])
def test_a_piers_edge_stress_in_any_order(tmp_path, cases):
    """1200 kN on 200 × 2000 gives 3 MPa, and 400 kN·m another 3, against 0.2 f'c."""
    ties = [{"name": "W1", "thickness": 200, "pier_length": 2000}]
    analysis = analysed(workbook(tmp_path, [PIER], **WALLS | {"cases": cases, "ties": ties}))
    assert (edge_stress(analysis), status(analysis, "members_wall")) == (approx(6), Status.NOT_OK)


@pytest.mark.parametrize(
    ("ties", "warned"), [([], 0), ([{"name": "W1", "thickness": 300, "pier_length": 3000}], 1)]
)
def test_a_piers_sizes_come_from_the_export(tmp_path, ties, warned):
    analysis = analysed(
        workbook(tmp_path, [PIER, replace(PIER_SIZES, rows=PIER_SIZES.rows[:1])], **WALLS, ties=ties)
    )
    assert (edge_stress(analysis), len(analysis.warnings)) == (approx(6), warned)


def test_each_storey_of_a_pier_has_its_own_sizes_and_a_concrete_is_tied_by_name(tmp_path):
    piers = replace(PIER, rows=[*PIER.rows, *(["L2", *row[1:]] for row in PIER.rows)])
    more = WALLS | {"storeys": STOREYS, "materials": [{"name": f"C{fc}", "strength": fc} for fc in (25, 35)]}

    def sections(sheets, ties):
        frames = pyxl.load(workbook(tmp_path, sheets, **more, ties=ties)).outside.members
        return [
            each.section and (each.section.width, each.section.depth, each.section.material.strength)
            for each in frames
        ]

    sizes = PIER_SIZES.with_cell(1, "Width Top", 2.2)
    assert sections([piers, sizes], [{"name": "4000Psi", "material": "C35"}]) == [
        (0.2, 2, 35),
        (0.2, 2.2, 35),
    ]
    assert sections([piers, sizes], []) == [None, None]
    typed = [
        {"name": "W1", "storey": name, "thickness": size, "pier_length": 2000, "material": "C25"}
        for name, size in (("L1", 300), ("L2", 200))
    ]
    assert sections([piers], typed) == [(0.3, 2, 25), (0.2, 2, 25)]


def test_forces_in_newtons_and_sizes_in_the_wrong_unit_are_refused(tmp_path):
    newtons = replace(PIER.in_units("N", "m"), units=PIER.units)
    assert {each[0] for each in refusals(workbook(tmp_path, [newtons, PIER_SIZES], **WALLS))} == {"odd_force"}
    metres = replace(PIER_SIZES, units=["m"] * 4)
    assert {each[0] for each in refusals(workbook(tmp_path, [PIER, metres], **WALLS))} == {"odd_size"}


def test_a_sap_frames_storey_is_not_that_of_the_joint_with_its_number(tmp_path):
    joints = Sheet(
        "Joint Displacements",
        ["Joint", "OutputCase", "U1", "U2"],
        ["Text", "Text", "mm", "mm"],
        [[1, "EX", 30, 0], [2, "EX", 4, 0], [3, "EX", 9, 0]],
    )
    ties = [{"name": "1", "section": "K1", "member": "column", "storey": "L1"}]
    ties += [{"name": "2", "storey": "L1"}, {"name": "3", "storey": "L2"}]
    analysis = analysed(workbook(tmp_path, [MODES, MASSES, joints], ties=ties))
    assert drift_and_shear(analysis)[0] == approx(27.5)


def test_names_that_differ_by_a_space_are_two(tmp_path):
    other = replace(CENTRES, rows=[[*row[:2], "E X", *row[3:5], 3 * row[5], 0] for row in CENTRES.rows])
    assert drift_and_shear(analysed(workbook(tmp_path, [*PLAIN, other])))[0] == approx(27.5)
    assert drift_and_shear(analysed(workbook(tmp_path, PLAIN, cases=[QUAKE_X | {"name": "e x"}])))[
        0
    ] == approx(27.5)


@pytest.mark.parametrize(
    ("floors", "drift"),
    [
        ([("L1", "D1", 2), ("L1", "D2", 10), ("L2", "D3", 14)], 12),
        ([("L1", "D1", 2), ("L1", "D2", 10), ("L2", "D2", 14)], 4),
        ([("L1", "D1", 2), ("L1", "D2", 10), ("L2", "D3", 7), ("L2", "D4", 14)], 5),
        ([("L1", "D1", 2), ("L2", "D2", 9)], 7),
    ],
)
def test_diaphragms_pair_by_name_or_size_or_in_the_worst_way(tmp_path, floors, drift):
    centres = replace(
        CENTRES, rows=[[storey, name, "EX", "LinStatic", "", ux, 0] for storey, name, ux in floors]
    )
    assert 1000 * pyxl.load(workbook(tmp_path, [centres])).outside.movements[0].drift[1] == approx(drift)


@pytest.mark.parametrize(
    "sheet",
    [
        CENTRES.with_cell(0, "Case Type", "LinRespSpec"),
        replace(DRIFTS, rows=[[name, *DRIFTS.rows[0][1:-1], 0] for name in ("L1", "L2")]),
    ],
    ids=["peaks", "no drift at all"],
)
def test_a_drift_that_proves_nothing_is_not_ok(tmp_path, sheet):
    assert status(analysed(workbook(tmp_path, [SHEARS, sheet])), "their_drift_x") is Status.NOT_CHECKED


def with_gravity(case, lower, upper):
    rows = [[name, case, "LinStatic", "", "Bottom", p, 0, 0] for name, p in (("L1", lower), ("L2", upper))]
    return replace(SHEARS, rows=[*SHEARS.rows, *rows])


@pytest.mark.parametrize(("role", "key"), [("dead", "stability_x"), ("live", "their_stability_x")])
def test_stability_needs_the_dead_load(tmp_path, role, key):
    cases = [QUAKE_X, {"name": "G", "case_role": role}]
    analysis = analysed(workbook(tmp_path, swapped(SHEARS, with_gravity("G", 880, 390)), cases=cases))
    assert status(analysis, key) is (Status.OK if role == "dead" else Status.NOT_CHECKED)


@pytest.mark.parametrize(
    ("sheets", "fault"),
    [
        ([MASSES, with_gravity("D", 0.88, 0.39)], "against_mass"),
        (
            [MASSES.with_cell(1, "UX", 500).with_cell(1, "UY", 500), with_gravity("D", 880, 390)],
            "against_mass",
        ),
        (
            [
                with_gravity("D", 880, 390),
                CENTRES,
                DRIFTS.with_cell(0, "Story", "L2").with_cell(0, "Drift", 1e-4),
            ],
            "beyond_drifts",
        ),
        ([with_gravity("D", 880, 390), DRIFTS.with_cell(0, "Direction", "Z")], "odd_direction"),
    ],
)
def test_tables_that_contradict_each_other_are_refused(tmp_path, sheets, fault):
    path = workbook(tmp_path, sheets, cases=[QUAKE_X, {"name": "D", "case_role": "dead"}])
    assert [each[0] for each in refusals(path)] == [fault]


def wall_status(folder, sheets, scale=0.5, **more):
    """At half its forces the pier passes."""
    piers = [
        replace(each, rows=[[*row[:6], *(scale * x for x in row[6:])] for row in each.rows])
        for each in sheets[:1]
    ]
    sizes = replace(PIER_SIZES, rows=PIER_SIZES.rows[:1])
    return status(analysed(workbook(folder, [*piers, sizes, *sheets[1:]], **WALLS | more)), "members_wall")


def test_half_an_envelope_can_fail_but_not_pass(tmp_path):
    half = replace(PIER, rows=[row for row in PIER.rows if row[4] != "Max"])
    found = [wall_status(tmp_path, [sheet], scale) for sheet, scale in ((PIER, 0.5), (half, 0.5), (half, 1))]
    assert found == [Status.OK, Status.NOT_CHECKED, Status.NOT_OK]


def test_naming_one_side_of_an_envelope_takes_both(tmp_path):
    old = replace(
        PIER, rows=[[*row[:2], f"{row[2]} {row[4]}".strip(), "", "", *row[5:]] for row in PIER.rows]
    )
    assert wall_status(tmp_path, [old], 1, cases=[COMBINATIONS[1] | {"name": "QUAKE Max"}]) is Status.NOT_OK


@pytest.mark.parametrize(("shear", "expected"), [(70, Status.OK), (20, Status.NOT_CHECKED)])
def test_their_combination_cannot_pass_on_an_earthquake_that_needs_raising(tmp_path, shear, expected):
    sheets = [PIER, MODES, replace(MASSES, rows=MASSES.rows[1:]), SHEARS.with_cell(1, "VX", shear)]
    assert wall_status(tmp_path, sheets, cases=[*COMBINATIONS, QUAKE_X | {"scaled": False}]) is expected


def test_a_member_that_has_a_section_and_no_forces_is_not_checked(tmp_path):
    beams, *_, sections = member_forces(1, [("QUAKE", "Combination", "", 0)])
    beams = replace(beams, rows=[row for row in beams.rows if row[0] == "L2"])
    more = {
        "cases": COMBINATIONS[1:],
        "ties": [{"name": "B", "section": "B1"}],
        "detailing": {"study": "design"},
    }
    analysis = analysed(workbook(tmp_path, [beams, sections], **more))
    assert (len(analysis.project.outside.members), status(analysis, "members_beam")) == (
        4,
        Status.NOT_CHECKED,
    )


def scaled(sheet, factor):
    return replace(sheet, rows=[[*row[:-2], factor * row[-2], factor * row[-1]] for row in sheet.rows])


@pytest.mark.parametrize(("share", "expected"), [(0.14, Status.NOT_CHECKED), (0.16, Status.OK)])
def test_a_case_far_under_the_static_shear_proves_no_drift(tmp_path, share, expected):
    sheets = [MODES, MASSES, scaled(CENTRES, share), scaled(SHEARS, share)]
    assert status(analysed(workbook(tmp_path, sheets)), "their_drift_x") is expected


def test_a_scale_factor_without_g_in_millimetres_is_refused(tmp_path):
    assert refusals(workbook(tmp_path, [MASSES, scaled(SHEARS, 1 / 9810)]))[0][0] == "faint_shear"


@pytest.mark.parametrize(("across", "expected"), [(0.04, Status.NOT_CHECKED), (0.06, Status.OK)])
def test_a_case_mapped_to_the_wrong_direction_proves_no_drift(tmp_path, across, expected):
    centres = CENTRES.with_cell(0, "UY", 9 * across).with_cell(1, "UY", 4 * across)
    analysis = analysed(workbook(tmp_path, [centres], cases=[QUAKE_Y | {"name": "EX"}]))
    assert status(analysis, "their_drift_y") is expected


@pytest.mark.parametrize(("shear", "expected"), [(130, Status.OK), (145, Status.NOT_CHECKED)])
def test_a_stronger_case_without_drifts_is_not_passed_over(tmp_path, shear, expected):
    """27.5 mm under 70 kN reaches the allowable 53.8 mm at 137 kN."""
    more = replace(SHEARS, rows=[["L1", "EX2", "LinStatic", "", "Bottom", 0, shear, 0]])
    analysis = analysed(workbook(tmp_path, [*PLAIN, more], cases=[QUAKE_X, QUAKE_X | {"name": "EX2"}]))
    assert status(analysis, "their_drift_x") is expected


def test_joint_drifts_and_the_untitled_point_masses_of_etabs_9_are_used(tmp_path):
    drifts = Sheet(
        "Joint Drifts",
        ["Story", "Label", "Output Case", "Disp X", "Disp Y", "Drift X", "Drift Y"],
        ["mm", "mm", "", ""],
        [[name, joint, "EX", 9, 0, 0.001 * joint, 0] for name in ("L1", "L2") for joint in (1, 2)],
    )
    points = [["L1", 1, 20], ["L1", 2, 30], ["L2", 1, 40], ["L1", "All", 50], ["Totals", "All", 90]]
    masses = Sheet(None, ["Story", "Point", "UX", "X", "Y", "Z"], None, [[*row, 0, 0, 4] for row in points])
    path = workbook(
        tmp_path, [MODES, masses, CENTRES, drifts], source={"force_unit": "kN", "length_unit": "m"}
    )
    assert drift_and_shear(analysed(path)) == approx((44, 69.4), abs=0.05)


def test_a_row_at_the_base_and_a_frame_without_a_section_refuse_nothing(tmp_path):
    centres = replace(CENTRES, rows=[*CENTRES.rows, ["Base", "", "EX", "LinStatic", "", 0, 0]])
    sections = member_forces(0, [])[-1].with_cell(0, "Section Property", "")
    path = workbook(tmp_path, [*swapped(CENTRES, centres), sections], detailing={"study": "design"})
    assert drift_and_shear(analysed(path))[0] == approx(27.5)


def test_a_case_that_is_only_in_an_unused_table_is_refused_for_that(tmp_path):
    path = workbook(tmp_path, [MASSES, replace(CENTRES, title="Perpindahan")])
    assert refusals(path) == [("only_unused", "Case Map", "A5")]

from dataclasses import replace

import numpy as np
import pytest

import pyxl
from pyxl.calc import Status
from tests.csi.exports import COMBINATIONS, PIER, WALLS, gridless, workbook
from tests.workbooks import loaded, refusals, saved, small
from tools.etabs import tables_of, write_csv

BARS = {
    "detailing": {"study": "evaluate"},
    "beam_bars": [
        {
            "section": "B1",
            "support_top": "4D19",
            "support_bottom": "3D19",
            "support_hoops": "2D10-100",
            "midspan_top": "2D19",
            "midspan_bottom": "3D19",
            "midspan_hoops": "2D10-150",
        }
    ],
    "column_bars": [{"section": "K1", "bars": "12D19", "end_ties": "4D13-100", "middle_ties": "4D13-100"}],
}
CASES = [
    {"name": "Dead", "case_role": "dead"},
    {"name": "Live", "case_role": "live"},
    *({"name": f"RS{way.upper()}", "case_role": f"earthquake_{way}", "reduced": True} for way in "xy"),
]
# B2, B5, B9 and B10 are the inner beams.
TIES = [
    {"name": "K1", "section": "K1"},
    *(
        {"name": f"B{k}", "section": "B1", "flange": 130, "flanges": 2 if k in (2, 5, 9, 10) else 1}
        for k in range(1, 13)
    ),
]
# No roof live load, so that the tables' one live case combines as ours do.
LOADS = [{"use": "office", "dead_area": 1.5}]
# The tables hold one live case, on all spans at once.
UNPATTERNED = {"pattern_live_load": False}


def analysed(folder, content):
    return pyxl.analyse(pyxl.load(saved(folder, content)))


def check(analysis, key):
    return next(each for each in analysis.checks if each.key == key)


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    return pyxl.analyse(
        loaded(tmp_path_factory.mktemp("ours"), floor_loads=LOADS, settings=UNPATTERNED, **BARS)
    )


def demands(members, kind, name):
    found = (each for group in members.of_kind(kind) for each in group.criteria if each.name == name)
    return {each.place: np.sort(each.demand.value if kind == "beam" else each.factor) for each in found}


@pytest.mark.parametrize("force", ["kN", "tonf"])
def test_our_own_results_read_back_give_the_same_checks(tmp_path, ours, force):
    write_csv(tmp_path / "hasil.csv", tables_of(ours.results, force))
    theirs = analysed(
        tmp_path, gridless(table_files=[{"table_file": "hasil.csv"}], cases=CASES, ties=TIES, **BARS)
    )
    read = theirs.analyses.imported
    for own, way in zip(ours.results.directions, read.directions, strict=True):
        assert way.drifts[0].sway.drift == pytest.approx(own.spectrum.sway.drift)
        assert way.lateral.base.shear.value == pytest.approx(own.lateral.base.shear.value)
        assert way.performance[0].by_roof.ratio.value == pytest.approx(own.performance[0].by_roof.ratio.value)
    for kind, name in (("beam", "flexure"), ("beam", "shear"), ("column", "interaction")):
        expected, found = (
            demands(each, kind, name) for each in (ours.results.members, read.findings.members)
        )
        assert expected.keys() == found.keys()
        for place in expected:
            assert found[place] == pytest.approx(expected[place], rel=2e-3, abs=0.01), (name, place)
    assert check(theirs, "members_beam").status is check(ours, "members_beam").status
    assert check(theirs, "members_column").status is Status.NOT_CHECKED


def test_with_both_sources_they_are_compared(tmp_path, ours):
    content = small(floor_loads=LOADS, pasted_tables=tables_of(ours.results), cases=CASES)
    for source in ("own", "tables"):
        table = analysed(tmp_path, content | {"source": {"results_from": source}}).table("sources")
        assert len(table) == 9
        assert table["difference"].abs().max() < 1e-6


def lone_wall(y):
    """3 m long inside a bay, so that no column shares its forces."""
    return {"thickness": 250, "points": f"(1; {y}); (4; {y})"}


def test_piers_are_designed(tmp_path):
    walls = [lone_wall(y) for y in (2.5, 7.5)]
    model = pyxl.analyse(
        loaded(tmp_path, floor_loads=LOADS, walls=walls, detailing={"study": "design"})
    ).results
    ties = [{"name": name, "thickness": 250, "pier_length": 3000} for name in ("W1", "W2")]
    theirs = analysed(
        tmp_path,
        gridless(pasted_tables=tables_of(model), cases=CASES, ties=ties, detailing={"study": "design"}),
    )
    shears = [
        sorted(
            rule.demand.value
            for group in each.of_kind("wall")
            for rule in group.criteria
            if (rule.name, rule.place) == ("shear", "")
        )
        for each in (model.members, theirs.analyses.imported.findings.members)
    ]
    assert shears[1] == pytest.approx(shears[0])
    assert (check(theirs, "members_wall").status, check(theirs, "members_beam").status) == (
        Status.OK,
        Status.NOT_CHECKED,
    )
    assert set(theirs.table("wall_paste")["label"]) == {"W1", "W2"}


@pytest.mark.parametrize(("level", "factor"), [("design", 5.5), ("elastic", 5.5 / 8), ("amplified", 1)])
@pytest.mark.parametrize(("share", "status"), [(0.999, Status.OK), (1.001, Status.NOT_OK)])
def test_typed_displacements_are_amplified_once(tmp_path, level, factor, share, status):
    first = share * 0.02 * 4000 / 1.3 / factor
    rows = [
        {"name": "EX", "storey": name, "movement_level": level, "moved_x": first + k}
        for k, name in enumerate(("2", "Atap"))
    ]
    content = {
        key: each
        for key, each in gridless(typed_movements=rows).items()
        if key not in ("materials", "sections")
    }
    analysis = analysed(tmp_path, content)
    assert check(analysis, "their_drift_x").status is status
    assert check(analysis, "their_drift_y").status is Status.NOT_CHECKED


def test_a_single_beam_gets_its_checks_and_its_frp(tmp_path):
    beam = {
        "name": "B-7",
        "member": "beam",
        "section": "B1",
        "clear_length": 6,
        "zone": "midspan",
        "in_frame": False,
    }
    rows = [
        beam | {"mu": 160, "vu": 40},
        beam | {"force_level": "dead", "mu": 60},
        beam | {"force_level": "live", "mu": 40},
    ]
    bars = {key: BARS[key] for key in ("detailing", "beam_bars")}
    found = pyxl.make_report(saved(tmp_path, gridless(typed_forces=rows, **bars))).analysis
    # 3D19 at d = 440.5, f'c 30: about 0.9 × 357.2 kN × 0.417 m.
    assert found.table("member_results")["capacity"][0] == pytest.approx(134.1, rel=0.01)
    assert (check(found, "members_beam").status, check(found, "frp").status) == (Status.NOT_OK, Status.OK)
    alone = analysed(tmp_path, gridless(typed_forces=rows[:1], **bars))
    assert alone.analyses.imported.findings.repairs[0].offers[0].faults == ("no_service",)
    assert alone.analyses.imported.findings.repairs[0].offers[1].faults == ("no_model",)


def strength_factors(members, kind):
    return sorted(factor for group in members.of_kind(kind) for factor in group.strength_factors)


def test_a_beam_a_column_and_a_lone_wall_are_as_strong_from_tables_as_in_our_model(tmp_path):
    """In an ordinary frame, since a special one's columns need their joints, which tables do not tell."""
    sheets = BARS | {
        "wall_bars": [{"thickness": 250, "vertical": "2D16-200", "horizontal": "2D13-200"}],
        "seismic": {"ss": 0.25, "s1": 0.08, "site_class": "SC", "system_x": "C.7"},
    }
    own = pyxl.analyse(
        loaded(tmp_path, floor_loads=LOADS, settings=UNPATTERNED, walls=[lone_wall(2.5)], **sheets)
    ).results
    ties = [*TIES, {"name": "W1", "thickness": 250, "pier_length": 3000}]
    content = gridless(pasted_tables=tables_of(own), cases=CASES, ties=ties, **sheets)
    imported = analysed(tmp_path, content).analyses.imported
    for kind, count in (("beam", 24), ("column", 18), ("wall", 2)):
        expected = strength_factors(own.members, kind)
        assert (len(expected), np.isfinite(expected).all()) == (count, True)
        assert strength_factors(imported.members, kind) == pytest.approx(expected, rel=1e-6), kind


@pytest.mark.parametrize(("pu", "status"), [(600, Status.OK), (1500, Status.NOT_OK)])
def test_a_typed_wall_is_checked_as_the_same_pier_from_a_table(tmp_path, pu, status):
    """200 × 2000, f'c 25: φVn is capped at 0.75 × 0.66 × 5 MPa × 0.4 m² = 990 kN.

    200 kN·m adds 1.5 MPa at the edge, where 0.2 f'c = 5 MPa calls for a boundary element.
    """
    rows = [["L1", "W1", "QUAKE", "Combination", "", end, -pu, 90, 0, 0, 0, 200] for end in ("Top", "Bottom")]
    tied = {"cases": COMBINATIONS[1:], "ties": [{"name": "W1", "thickness": 200, "pier_length": 2000}]}
    from_table = pyxl.analyse(pyxl.load(workbook(tmp_path, [replace(PIER, rows=rows)], **WALLS | tied)))
    wall = {"name": "W1", "member": "wall", "section": "SW", "clear_length": 4, "pu": pu, "vu": 90, "mu": 200}
    sheets = {"cases": [], "sections": [{"name": "SW", "size": "200x2000"}], "typed_forces": [wall]}
    typed = analysed(tmp_path, gridless(**WALLS | sheets))
    found = []
    for analysis in (typed, from_table):
        (group,) = analysis.analyses.imported.members.of_kind("wall")
        found.append({(each.name, each.place): np.min(each.factor) for each in group.criteria})
        assert check(analysis, "members_wall").status is status
    assert found[0] == pytest.approx(found[1])
    assert found[0]["shear", ""] == pytest.approx(990 / 90)
    assert found[0]["boundary_needed", ""] == pytest.approx(5 / (pu / 400 + 1.5))


def test_names_that_match_nothing_are_all_refused(tmp_path, ours):
    cases = [*CASES[:2], {"name": "RSZ", "case_role": "earthquake_x", "reduced": True}]
    content = gridless(
        pasted_tables=tables_of(ours.results), cases=cases, ties=[{"name": "K9", "section": "K1"}]
    )
    assert refusals(saved(tmp_path, content)) == [
        ("no_case", "Peta Kasus", "A7"),
        ("unknown", "Kaitan Penampang", "A5"),
    ]


def test_a_real_export_goes_through_to_a_report(tmp_path, shared):
    sizes = {"K1": "0.40x1.20", "K2": "0.40x1.00", "K3": "0.40x0.80"}
    content = gridless(
        storeys=[{"name": f"Story{k}", "height": h} for k, h in enumerate((2.8, 2.8, 3.0, 3.1, 2.8), 1)],
        materials=[{"name": f"C{fc}", "strength": fc} for fc in (28, 35)],
        sections=[
            {"name": f"{name}-{fc}", "size": f"400x{float(size[5:]) * 1000:.0f}", "material": f"C{fc}"}
            for name, size in sizes.items()
            for fc in (28, 35)
        ],
        ties=[
            {"name": f"00_C_{size}_({fc} MPa)", "section": f"{name}-{fc}"}
            for name, size in sizes.items()
            for fc in (28, 35)
        ],
        table_files=[{"table_file": str(shared / "data" / "csi" / "etabs17_kN_rc5storey.xlsx")}],
        cases=[
            *({"name": name, "case_role": "dead"} for name in ("PesoPropio", "SobreImpuesta")),
            {"name": "CargaViva", "case_role": "live"},
            *(
                {"name": f"Sismo {way.upper()}", "case_role": f"earthquake_{way}", "reduced": False}
                for way in "xy"
            ),
        ],
        detailing={"study": "design"},
    )
    analysis = pyxl.make_report(saved(tmp_path, content)).analysis
    assert analysis.table("modes")["period"][0] == 0.763
    roof = analysis.table("drifts_y_1").iloc[0]
    assert roof["displacement"] == pytest.approx(roof["their_displacement"] * 5.5 / 8)
    assert len(analysis.table("performance_y")) == 1
    # The 400 × 1200 columns are too flat for a special frame, whatever their bars.
    results = analysis.table("column_results").set_index("type")
    assert (results["status"] == "not_ok").to_dict() == {
        name: name.startswith("K1") for name in results.index
    }
    assert results["count"].sum() == 60


@pytest.mark.parametrize(
    ("last", "tied", "clear"),
    [(4.0, True, 3500), (3.75, True, 3500), (3.5, True, 3500), (2.0, True, 1500), (4.0, False, 4000)],
)
def test_a_columns_clear_height_leaves_out_the_whole_beam(tmp_path, ours, last, tied, clear):
    """A storey of 4 m under beams of 500 mm, with no end offset, half of the beam, or all of it."""
    rows = tables_of(ours.results)
    for row in (each for each in rows if len(each) == 12 and each[:2] == ["2", "C1"] and each[5]):
        row[5] = last
    bars = {key: each for key, each in BARS.items() if tied or key != "beam_bars"}
    content = gridless(pasted_tables=rows, cases=CASES, ties=TIES if tied else TIES[:1], **bars)
    found = analysed(tmp_path, content).analyses.imported
    (group,) = found.members.of_kind("column")
    index = [(each.storey, each.label) for each in group.members].index((0, "C1"))
    moment = group.check.largest_moment(0, True)[index]
    assert group.check.design_shears[0].value[index] == pytest.approx(2000 * moment / clear)
    assert (group.members[index] in found.findings.model.doubts) is not tied


def test_a_special_beam_without_end_offsets_cannot_pass(tmp_path, ours):
    rows = tables_of(ours.results)
    own = [each for each in rows if len(each) == 12 and each[:2] == ["2", "B1"]]
    first = min(each[5] for each in own)
    for row in (each for each in own if each[5] == first):
        row[5] = 0.0
    found = analysed(tmp_path, gridless(pasted_tables=rows, cases=CASES, ties=TIES, **BARS)).analyses.imported
    assert [(each.storey, each.label) for each in found.findings.model.doubts] == [(0, "B1")]

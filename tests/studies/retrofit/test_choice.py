"""Which remedy a member gets."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import pyxl
from pyxl.calc import Status
from pyxl.studies.retrofit.remedy import Offer, faults_of
from pyxl.studies.retrofit.stacks import jacketed_storeys, one_method
from pyxl.studies.verdicts.floors import diaphragm_faults, diaphragm_remedies
from pyxl.studies.verdicts.retrofit import all_checks
from tests.studies.retrofit.buildings import BEAM, COLUMN, FEW_TIES, SLAB, WALLS, bay, cost, of_kind, studied
from tests.workbooks import refusals, saved

FIELDS = {"frp": "design_frp", "steel": "steel_jackets", "concrete": "concrete_jackets"}
SOFT = {"seismic": {"ss": 2.2, "s1": 0.74, "risk": "IV"}, "floor_loads": [{"live_area": 2, "dead_area": 9}]}
WEAK_ROOF = {
    "column_bars": [
        COLUMN,
        COLUMN | {"storey_from": "Atap", "bars": "12D16", "end_ties": "4D13-90", "middle_ties": "4D13-90"},
    ],
    "beam_bars": [BEAM, BEAM | {"storey_from": "Atap", "support_top": "3D22", "support_hoops": "3D10-75"}],
}


def only(method):
    return {field: name == method for name, field in FIELDS.items()}


def methods(results, kind):
    return {each.method for each in of_kind(results, kind)}


def no_member_fails(results):
    return all(group.status is not Status.NOT_OK for group in results.strengthened.members.groups)


def test_a_sound_building_is_left_alone():
    results = studied()
    assert (results.repairs, results.strengthened) == ((), None)


@pytest.mark.parametrize("method", FIELDS)
def test_each_method_mends_too_few_ties_and_the_free_choice_is_no_dearer(method):
    alone, free = studied(column_bars=[FEW_TIES], strengthening=only(method)), studied(column_bars=[FEW_TIES])
    assert methods(alone, "column") == {method}
    assert no_member_fails(alone)
    assert no_member_fails(free)
    assert cost(free) <= cost(alone)
    assert alone.analyses == (method == "concrete")


def test_the_prices_decide():
    dear = [{"work_item": "frp_carbon", "unit_price": 9e6}]
    assert methods(studied(column_bars=[FEW_TIES]), "column") == {"frp"}
    assert methods(studied(column_bars=[FEW_TIES], prices=dear), "column") == {"steel"}
    dear.append({"work_item": "steel", "unit_price": 4e5})
    assert methods(studied(column_bars=[FEW_TIES], prices=dear), "column") == {"concrete"}


def test_a_workbook_that_wanted_no_frp_gets_no_jackets_unasked():
    assert studied(column_bars=[FEW_TIES], strengthening={"design_frp": False}).repairs == ()


def test_a_jacket_for_a_weak_joint_goes_down_to_the_foundation():
    results = studied(**WEAK_ROOF)
    columns = of_kind(results, "column")
    assert {(each.member.storey, each.failed, each.method) for each in columns} == {
        (0, False, "concrete"),
        (1, True, "concrete"),
    }
    assert all(
        "strong_column" in own.faults for each in columns for own in each.offers if own.method != "concrete"
    )
    assert no_member_fails(results)


def test_nothing_is_spent_on_a_member_that_would_still_fail():
    results = studied(**WEAK_ROOF, strengthening={"concrete_jackets": False})
    assert {(each.mended, each.measures) for each in of_kind(results, "column")} == {(False, ())}
    assert {all_checks(results)[key].status for key in ("frp", "retrofit")} == {Status.NOT_OK}


def test_a_jacket_needs_one_under_it():
    results = studied(**WEAK_ROOF, jackets=[{"member": "column", "storey_from": "2", "remedy": "none"}])
    assert {(each.mended, each.offers[-1].faults) for each in of_kind(results, "column")} == {
        (False, ("no_footing",))
    }


@pytest.mark.parametrize(
    ("other", "jacket", "count"),
    [
        ([0, 0, 5], [9, 9, 4], 0),
        ([10, 10, 5], [9, 9, 6], 2),
        ([0, np.inf, 5], [9, 9, 6], 2),
        ([0, np.inf, np.inf], [9, 9, np.inf], 2),
        ([0, np.inf], [np.inf, 9], 0),
    ],
)
def test_how_high_a_stack_is_jacketed(other, jacket, count):
    assert jacketed_storeys(other, jacket) == count


@pytest.mark.parametrize(
    ("frp", "steel", "chosen"),
    [
        ([10, 17, 10], [15, 16, 15], {"frp"}),
        ([10, 30, 10], [15, 16, 15], {"steel"}),
        ([10, 30, 10], [None, 16, 15], {"frp"}),
        ([10, None, 10], [None, 16, 15], set()),
    ],
)
def test_a_stack_is_cased_in_one_method(frp, steel, chosen):
    offers = {
        k: [
            Offer(m, None, e or 0, () if e else ("shear",))
            for m, e in zip(("frp", "steel"), own, strict=True)
        ]
        for k, own in enumerate(zip(frp, steel, strict=True))
    }
    assert {each.method for each in one_method(offers).values()} == chosen


def test_a_thin_wall_is_thickened_and_its_columns_jacketed():
    results = studied(**WALLS, column_bars=[FEW_TIES])
    assert (methods(results, "wall"), methods(results, "column")) == ({"concrete"}, {"concrete"})
    assert {each.thickness for each in results.strengthened.project.building.walls} == {0.3}
    assert no_member_fails(results)


def test_a_frame_that_sways_too_far_is_jacketed_until_it_does_not():
    results = studied(**SOFT)
    checks = all_checks(results)
    assert (checks["drift_spectrum_x"].status, checks["retrofit"].status) == (Status.NOT_OK, Status.OK)
    assert results.strengthened.highest_swaying is None
    assert no_member_fails(results)


def test_a_beam_whose_hooks_do_not_fit_gets_jackets_on_its_columns():
    results = studied(
        seismic={"ss": 0.2, "s1": 0.05, "site_class": "SC", "system_x": "C.7"},
        sections=[{"name": "K1", "size": "25/25"}, {"name": "B1", "size": "25/45"}],
        beam_bars=[BEAM | {"support_top": "3D22"}],
        column_bars=[COLUMN | {"bars": "4D22", "end_ties": "D10-100", "middle_ties": "D10-100"}],
    )
    assert all(
        {each.name for each in faults_of(*beam.was)} == {"anchorage"} for beam in of_kind(results, "beam")
    )
    assert (methods(results, "beam"), methods(results, "column")) == ({""}, {"concrete"})
    assert no_member_fails(results)


def test_a_price_may_be_typed_as_it_is_written_but_only_once(tmp_path):
    rows = [{"work_item": "rebar", "unit_price": "Rp 18.500,-"}]
    assert pyxl.load(saved(tmp_path, bay(prices=rows))).strengthening.prices["rebar"].value == 18_500
    assert [each[0] for each in refusals(saved(tmp_path, bay(prices=rows * 2)))] == ["twice"]


def test_what_members_cannot_mend_is_not_called_mended():
    checks = all_checks(studied(**SOFT, column_bars=[FEW_TIES], strengthening=only("steel")))
    assert (checks["drift_spectrum_x"].status, checks["retrofit"].status) == (Status.NOT_OK, Status.NOT_OK)


@settings(max_examples=3, derandomize=True, deadline=None, phases=[Phase.generate])
@given(
    st.sampled_from(["2D16", "3D19", "4D22"]),
    st.sampled_from(["8D16", "12D19"]),
    st.integers(18, 30),
    st.integers(2, 8),
)
def test_an_old_frame_is_mended_whole(top, bars, strength, live):
    results = studied(
        materials=[{"name": "Beton", "strength": strength}],
        floor_loads=[{"live_area": live, "dead_area": 1.5}],
        beam_bars=[BEAM | {"support_top": top, "support_hoops": "Ø8-150", "midspan_hoops": "Ø8-250"}],
        column_bars=[FEW_TIES | {"bars": bars}],
    )
    assert no_member_fails(results)
    assert all(each.mended and min(each.bill.values(), default=1) > 0 for each in results.repairs)


def test_jackets_that_make_no_sense_are_refused_together(tmp_path):
    rows = [
        {"member": "beam", "remedy": "steel"},
        {"member": "column", "remedy": "concrete", "jacket_thickness": 10},
        {"member": "column", "remedy": "concrete", "jacket_bars": "8D19"},
        {"member": "column", "remedy": "frp", "jacket_hoops": "D13-100"},
        {"member": "wall", "remedy": "concrete", "jacket_mesh": "Ø10-200"},
        {"member": "beam", "remedy": "concrete", "jacket_top_bars": "3D19", "jacket_hoops": "4D10-100"},
        {"member": "beam", "remedy": "concrete", "jacket_bars": "12D19"},
    ]
    assert [each[0] for each in refusals(saved(tmp_path, bay(jackets=rows)))] == [
        "steel_jacket", "jacket_thickness", "corner_bars", "not_of_jacket", "plain_in_jacket", "not_in_pairs",
        "jacket_legs", "jacket_bar_count",
    ]  # fmt: skip


def test_a_prohibited_weak_storey_is_jacketed():
    results = studied(
        storeys=[{"name": "2", "height": 5.5}, {"name": "Atap", "height": 3}],
        column_bars=[COLUMN, COLUMN | {"storey_from": "Atap", "bars": "16D25", "end_ties": "5D13-75"}],
    )
    before = all_checks(results)
    assert (before["prohibited_irregularities"].status, before["retrofit"].status) == (
        Status.NOT_OK,
        Status.OK,
    )
    assert {each.member.storey for each in of_kind(results, "column") if each.for_storey} == {0}


def test_a_chord_that_fails_is_named_alone_with_bars_that_mend_it():
    """A floor of 40 m by 4 m spans between end walls, and its edge beams have light bars."""
    lines = {"x": {name: 5 * k for k, name in enumerate("ABCDEFGHI")}, "y": {"1": 0, "2": 4}}
    sheets = {
        "grid": [{"axis": a, "name": n, "position": at} for a, own in lines.items() for n, at in own.items()],
        "storeys": [{"name": "Atap", "height": 3.5}],
        "walls": [{"thickness": 250, "points": each} for each in ("A/1; A/2", "I/1; I/2")],
        "seismic": {"system_y": "A.1", "ss": 1.5},
        "beam_bars": [BEAM | {"midspan_top": "2D13"}],
        "strengthening": only("none"),
    }
    results = studied(**sheets)
    assert [each.key for each in diaphragm_faults(results)] == ["diaphragms.fault.chord"]
    (remedy,) = diaphragm_remedies(results)
    mended = studied(**sheets, slab_bars=[SLAB | {"chord_bars": dict(remedy.values)["bars"]}])
    assert {each.status for each in mended.members.diaphragms} == {Status.OK}

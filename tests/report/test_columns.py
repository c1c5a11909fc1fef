"""Which column and joint are worked, and how a short column's bars are joined."""

import pytest
from pytest import approx

import pyxl
from pyxl.report.drawings.columns import column_drawings
from pyxl.report.members.governing_joint import weaker_joint
from pyxl.report.members.rows import rows_of
from pyxl.studies.rebar.schedule import Rebar
from tests.studies.members.test_stairs import STAIR
from tests.workbooks import loaded


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    project = loaded(tmp_path_factory.mktemp("columns"), stairs=[STAIR], detailing={"study": "design"})
    return pyxl.analyse(project).results.findings


def test_the_weakest_joint_is_worked_unless_it_is_the_columns_own(findings):
    columns = [rows_of(g, k) for g in findings.members.of_kind("column") for k in range(len(g.members))]
    factors = [min(e.factor for e in rows if e.criterion.name == "joint_shear") for rows in columns]
    assert max(factors) > 1.1 * min(factors)
    assert weaker_joint(findings, columns[factors.index(min(factors))]) is None
    assert weaker_joint(findings, columns[factors.index(max(factors))]).factor == approx(min(factors))


def test_a_short_column_has_couplers_under_its_landing_and_no_lap(findings):
    rebar = Rebar(findings)
    splices = [(lift, stack.laps[k]) for stack in rebar.stacks for k, lift in enumerate(stack.lifts)]
    short = [(lift, laps) for lift, laps in splices if lift.landing]
    assert len(short) == 2
    for lift, (start, end) in short:
        assert lift.height / 4 < start == end < lift.landing[0] <= lift.height / 2 - 300
        assert not any(each.criterion.name == "lap" for each in rows_of(lift.group, lift.row))
    assert all(end > start for lift, (start, end) in splices if not lift.landing)
    labels = [e.text for sheet in column_drawings(rebar) for view in sheet.views for e in view.labels]
    assert {"members.coupled.label", "drawing.landing_beam"} <= {getattr(each, "key", "") for each in labels}

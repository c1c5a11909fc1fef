from collections import defaultdict
from itertools import combinations
from math import dist

import pytest

import pyxl
from pyxl.figures.drawing import tags_for, uncrowded
from pyxl.report.drawings import framing
from pyxl.report.drawings.beams import _LongSection, beam_drawings
from pyxl.report.drawings.sketch import unmarked
from pyxl.report.drawings.slabs import slab_drawings
from pyxl.report.figures import LabelKind, Pen, Shape
from pyxl.report.force_diagrams import force_diagram
from pyxl.report.frame_lines import line_of
from pyxl.report.leaders import Lines
from pyxl.report.members.pictures import beam_section
from pyxl.report.members.schedules import splice_table
from pyxl.report.plans import beside, floor_plan, plan_size
from pyxl.structure.elements import M3
from pyxl.studies.members.crossties import beam_crossties, layer_bars
from pyxl.studies.members.from_analysis import cut_forces
from pyxl.studies.members.splices import cut_offs
from pyxl.studies.rebar.schedule import Rebar
from pyxl.wording import Wording
from tests.csi.exports import gridless
from tests.figures.test_pictures import LETTERER
from tests.report.random_buildings import analysed
from tests.studies.test_outside import BARS, CASES, LOADS, TIES, UNPATTERNED
from tests.studies.test_rebar import BEAM, typed
from tests.workbooks import loaded, saved
from tools.etabs import tables_of, write_csv


def test_columns_from_tables_stack_under_their_beams(tmp_path):
    ours = pyxl.analyse(loaded(tmp_path, floor_loads=LOADS, settings=UNPATTERNED, **BARS)).results
    write_csv(tmp_path / "hasil.csv", tables_of(ours, "kN"))
    content = gridless(table_files=[{"table_file": "hasil.csv"}], cases=CASES, ties=TIES, **BARS)
    theirs = Rebar(pyxl.analyse(pyxl.load(saved(tmp_path, content))).analyses.imported.findings)

    def heights(rebar):
        return sorted([(lift.height, lift.clear) for lift in stack.lifts] for stack in rebar.stacks)

    assert heights(theirs) == heights(Rebar(ours.findings))
    title = Wording("id").plain(list(beam_drawings(theirs))[-1].views[0].title)
    assert "komponen" in title and ", as " not in title
    # The hooks lie inside the columns of 500, behind their cover and a hoop.
    assert {run.start for line in theirs.lines for run in line.runs if run.hooks[0]} == {-450}


def test_the_letters_of_a_slabs_two_cuts_lie_apart():
    plans = [each.views[0] for each in slab_drawings(Rebar(analysed("designed").results.findings))]
    assert plans
    for plan in plans:
        ((a, b),) = combinations((each.at for each in plan.labels if each.kind is LabelKind.BUBBLE), 2)
        assert dist(a, b) * plan.zoom > 30


def test_the_spans_of_a_type_are_cut_alike_and_no_shorter_than_each_needs():
    findings, stops = analysed("designed").results.findings, defaultdict(set)
    for span in (each for line in Rebar(findings).lines for each in line.spans):
        needed = cut_offs(span.check)[span.row].top
        if span.stops.top:
            assert needed and span.stops.top >= needed
            stops[span.member.name, span.group.mark].add(span.stops.top)
    assert {len(each) for each in stops.values()} == {1}
    table = splice_table(findings.project.building, findings.members.of_kind("beam"))
    column = [each.key for each in table.columns].index("top_cut_off")
    assert {row[column] for row in table.rows if isinstance(row[column], float)} == set().union(
        *stops.values()
    )


def test_crossties_stand_upright_each_on_its_own_bars(tmp_path):
    """Five top bars lie 46 mm apart in a beam of 300. The one inner bottom bar can take only one leg."""
    bars = BEAM | {"support_top": "5D16", "support_bottom": "3D16", "support_hoops": "4D10-100"}
    check = typed(tmp_path, [0, 6], "evaluate", beam_bars=[bars]).members.of_kind("beam")[0].check
    ties = beam_crossties(check, check.end_zones[0])
    assert [end.x for each in ties for end in each.values()] == pytest.approx([104, 104, 196, 196])
    assert sorted(each["bottom"].added for each in ties) == [False, True]


def test_a_long_section_has_a_column_above_it_only_below_the_roof():
    findings = analysed("designed").results.findings
    rebar, seen = Rebar(findings), set()
    for line in (each for each in rebar.lines if each.spans[0].supports[0].kind == "column"):
        shapes, span = _LongSection(line, 0, rebar).view("B").shapes, line.spans[0]
        top = max(y for each in shapes if each.pen is Pen.CONCRETE for _, y in each.points)
        seen.add((span.member.storey == len(rebar.building.storeys) - 1, top > span.check.shape.depth))
    assert seen == {(True, False), (False, True)}


def test_a_plans_marks_leave_the_lines_that_would_strike_them():
    model = analysed("designed").results.solved.gravity.model
    view, scale = floor_plan(model, 0), 330 / plan_size(model.building)
    kept, lines = (
        uncrowded(tags_for(view.labels, LETTERER, 100), scale, view.shapes),
        Lines(view.shapes, scale),
    )
    assert len(kept) == len(view.labels)
    assert not [each.label.text for each in kept if lines.strike(each.middle(scale), each.half)]
    girder, joist = ((0, 0), (6, 0)), ((3, -4), (3, 4))
    (tag,) = uncrowded(tags_for([beside("B1", girder)], LETTERER, 100), 10, [Shape(Pen.BEAM, joist)])
    assert tag.label.at == pytest.approx((4.32, 0))


def test_a_plan_of_positions_and_its_table_give_each_floors_types(monkeypatch):
    results = analysed("designed").results
    monkeypatch.setattr(framing, "_MOST_ALIKE", 0)
    marks = framing.Marks(results.members.groups)
    plan, table, first, *_ = framing.plan_drawings(results.solved.gravity.model, (), marks)
    types = {row[0]: row[2] for row in table.rows}
    assert (plan.is_printed, first.is_printed) == (True, False)
    assert [types.get(each.text, each.text) for each in plan.views[0].labels] == [
        each.text for each in first.views[0].labels
    ]


def test_a_bar_keeps_its_place_from_support_to_span(tmp_path):
    """Four bars lie 60.33 mm apart from 59.5 mm, in a beam of 300.

    The three that run on take three of those.
    """
    bars = BEAM | {"support_top": "4D19+3D19", "midspan_top": "3D19", "support_hoops": "2D10-100"}
    check = typed(tmp_path, [0, 6], "evaluate", beam_bars=[bars]).members.of_kind("beam")[0].check
    (outer, inner), (span,) = (layer_bars(check, zone, "top") for zone in (check.end_zones[0], "midspan"))
    assert outer == pytest.approx([59.5, 119.83, 180.17, 240.5], abs=0.01)
    assert len(span) == len(inner) == 3 and {round(x, 3) for x in (*span, *inner)} < {
        round(x, 3) for x in outer
    }
    view = beam_section(check, "midspan", "B1", ["top"])
    assert sum(each.pen is Pen.VOID for each in view.shapes) == 4
    assert "3D19 (+4)" in [Wording("id").plain(each.text) for each in view.labels]


def test_the_marks_of_a_schedule_that_is_not_printed_leave_the_page():
    def words(drawing):
        texts = [*drawing.notes, *(each.text for view in drawing.views for each in view.labels)]
        return " ".join(map(Wording("id").plain, texts))

    sheet = list(beam_drawings(Rebar(analysed("designed").results.findings)))[-1]
    assert "[" in words(sheet) and "[" not in words(unmarked(sheet))


def test_a_diagram_has_the_whole_walls_moment_as_the_table_has():
    results = analysed("walls").results
    core = next(each for each in results.solved.structure.cuts.cores if not each.piers[1:])
    line = line_of(results.solved.gravity.model, core.piers[0].wall)
    values = [
        each.text.value for each in force_diagram(results, line, M3).labels if each.kind is LabelKind.VALUE
    ]
    assert pytest.approx(cut_forces(results.context, core, core).magnitudes[:, :, M3].max()) in values

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest
import shapely
from pytest import approx

from pyxl.project.reinforcement import Detailing, Reinforcement, Size, Spaced
from pyxl.report.drawings.index import detail_drawings
from pyxl.report.drawings.sketch import crosstie, hoop
from pyxl.report.drawings.stairs import stair_drawings
from pyxl.report.figures import Label, Pen
from pyxl.report.leaders import slides
from pyxl.report.members.bending import bending_tables
from pyxl.studies.members.crossties import beam_crossties
from pyxl.studies.rebar.bars import Form, from_stock, hook_side, main_bar, tie
from pyxl.studies.rebar.hoops import Stretch, overlaid, stations
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.results import study
from tests.buildings import random_project
from tests.workbooks import loaded

BEAM = {
    "section": "B1",
    "support_top": "4D19",
    "support_bottom": "2D19",
    "support_hoops": "3D10-100",
    "midspan_top": "2D19",
    "midspan_bottom": "3D19",
    "midspan_hoops": "2D10-200",
}
COLUMN = {"section": "K1", "bars": "12D22", "end_ties": "4D13-100", "middle_ties": "4D13-125"}
SLAB = {"bottom_x": "D10-200", "bottom_y": "D10-200", "top_x": "D10-150", "top_y": "D10-150"}
STAIR = {"name": "T", "storey_from": "2", "x_from": "B", "x_to": "C", "y_from": "1", "y_to": "2"}


def grid(xs, ys):
    return [
        {"axis": axis, "name": name, "position": at}
        for axis, names, own in (("x", "ABCDE", xs), ("y", "123", ys))
        for name, at in zip(names, own, strict=False)
    ]


def typed(folder, xs, mode="design", **sheets):
    bars = {"beam_bars": [BEAM], "column_bars": [COLUMN], "slab_bars": [SLAB]}
    project = loaded(folder, grid=grid(xs, [0, 5]), detailing={"study": mode}, **bars | sheets)
    return study(project).findings


@pytest.fixture(scope="module")
def frame(tmp_path_factory):
    """Four bays of 6 m by one of 5 m, with columns of 500 and beams of 300 × 500."""
    return Rebar(typed(tmp_path_factory.mktemp("frame"), [0, 6, 12, 18, 24]))


@pytest.fixture(scope="module", params=[0, 5])
def any_building(request):
    project = replace(random_project(request.param), reinforcement=Reinforcement(Detailing("design")))
    return study(project).findings


def test_hooks_add_what_aci_315_tabulates():
    """Table 1 of ACI 315-99, "hook A or G" of 135° seismic hooks: 140, 205, 230 and 270 mm for No. 5 to 8.

    It is to the half inch. A 90° hook of No. 5 is 10 in. long, and of No. 8 16 in.
    """
    for bar, published in ((15.9, 140), (19.1, 205), (22.2, 230), (25.4, 270)):
        assert tie(Size(bar), Form.CROSSTIE, 500).hooks / 2 == approx(published, abs=13)
    assert [hook_side(Size(16)), hook_side(Size(25))] == approx([254, 406], abs=7)


def test_a_ties_cut_length_is_that_of_its_drawn_centre_line():
    size = Size(10)
    drawn = hoop(5, 5, 215, 415, 10, 40), crosstie((30, 0), (390, 0), 10, 40)
    bent = tie(size, Form.HOOP, 220, 420), tie(size, Form.CROSSTIE, 420)
    for shape, bar in zip(drawn, bent, strict=True):
        assert 0 <= bar.cut_length - shapely.LineString(shape.points).length < 13


@pytest.mark.parametrize(("length", "pieces"), [(12000, 1), (12010, 2), (30000, 3)])
def test_a_bar_longer_than_the_stock_is_lapped(length, pieces):
    found = list(from_stock(Size(13), length, 4, 600))
    assert len(found) == pieces
    assert max(each.bar.cut_length for each in found) <= 12000
    assert sum(each.bar.cut_length - each.lap for each in found) == approx(
        length + 25 * pieces, abs=25 * pieces
    )


def test_the_closest_hoops_hold_and_none_is_doubled():
    wide, close, closest = (Spaced(2, Size(10), each) for each in (200, 100, 75))
    found = overlaid(
        4000, wide, [Stretch(0, 1000, close), Stretch(900, 1500, closest), Stretch(3000, 4000, close)]
    )
    assert [(each.end, each.hoops.spacing) for each in found] == [
        (900, 100),
        (1500, 75),
        (3000, 200),
        (4000, 100),
    ]
    gaps = [b - a for (a, _), (b, _) in pairwise(stations(found, 50, 3950))]
    assert (min(gaps), max(gaps)) == (75, 187.5)


def test_a_single_span_by_hand(frame):
    """5000 + 500 less two covers and hoops of 50 is 5400; two hooks of 310 less 2 × 47.5 for their bends."""
    line = next(each for each in frame.lines if len(each.spans) == 1)
    through = {run.face: (run.bar.sides, run.bar.cut_length) for run in line.runs if all(run.hooks)}
    assert through == dict.fromkeys(("top", "bottom"), ((5400, 310, 310), 5930))
    assert [(each.end, str(each.hoops)) for each in line.stretches(line.spans[0])] == [
        (1150, "3D10-100"),
        (3350, "2D10-200"),
        (4500, "3D10-100"),
    ]
    assert Counter(each.count for _, each in line.hoops(line.spans[0])) == {3: 24, 2: 10}


def test_laps_keep_clear_of_the_hinges_and_have_close_hoops(frame):
    line = max(frame.lines, key=lambda each: len(each.spans))
    laps = [(span, *lap) for span in line.spans for lap in line.laps(span)]
    assert {face for _, face, *_ in laps} == {"top", "bottom"}
    assert max(run.bar.cut_length for run in line.runs) <= 12000
    for span, face, start, end in laps:
        assert end - start == span.laps[face]
        assert start >= 1000 and end <= span.clear - 1000
        assert all(
            b - a <= 100.01 for (a, _), (b, _) in pairwise(line.hoops(span)) if start < (a + b) / 2 < end
        )


def test_a_standing_buildings_hoops_are_drawn_as_typed(tmp_path):
    rebar = Rebar(typed(tmp_path, [0, 6, 12, 18], "evaluate"))
    assert {len(line.stretches(span)) for line in rebar.lines for span in line.spans} == {3}
    assert {len(stack.stretches(0)) for stack in rebar.stacks} == {3}
    assert not list(bending_tables(rebar))


def test_a_columns_bars_are_lapped_at_mid_height_inside_the_hinges_ties(frame):
    stack = frame.stacks[0]
    for index, (lift, clear) in enumerate(zip(stack.lifts, (3500, 3000), strict=True)):
        start, end = stack.laps[index]
        assert (lift.clear, (start + end) / 2) == approx((clear, clear / 2), abs=10)
        assert clear / 4 <= start and end - start >= lift.check.lap_length.value
        assert Stretch(start, end, lift.check.bars.end_ties) in stack.stretches(index)
    assert [each.hooks for each in stack.pieces] == [(True, False), (False, False), (False, True)]
    assert [a.end - b.start for a, b in pairwise(stack.pieces)] == [each.lap for each in stack.pieces[1:]]
    assert stack.pieces[-1].end == 7500 - 40


def test_a_floors_bars_by_hand(frame):
    """Panels are 5700 × 4700 clear. Top bars reach 0.3 of that, and those over a beam are counted once.

    Bottom bars lap by 400 over an inner beam of 300, and are hooked in an edge beam.
    """
    found = Counter()
    for batch in (each for panel in frame.slabs if panel.member.storey == 0 for each in panel.batches()):
        found[batch.bar] += batch.count
    size = Size(10)
    assert found == {
        main_bar(size, 5700 + 2 * 350): 2 * 24,
        main_bar(size, 5700 + 350 + 260, 1): 2 * 24,
        main_bar(size, 4700 + 2 * 260, 2): 4 * 29,
        main_bar(size, 1750 + 300 + 1750): 3 * 32,
        main_bar(size, 1750 + 260, 1): 2 * 32,
        main_bar(size, 1450 + 260, 1): 8 * 39,
    }


def test_every_zone_has_the_bars_and_hoops_that_were_checked(any_building):
    rebar = Rebar(any_building)
    assert sum(len(each.spans) for each in rebar.lines) > 10
    for line in rebar.lines:
        for span in (each for each in line.spans if not each.member.girder):
            for zone, shares in zip(span.zones, ((0.01, 0.24), (0.26, 0.5, 0.74), (0.76, 0.99)), strict=True):
                for x in (share * span.clear for share in shares):
                    for face in ("top", "bottom"):
                        own = (e for e in line.runs if e.face == face and e.start < span.start + x < e.end)
                        area = sum(line.runs[each] * each.size.area for each in own)
                        assert area >= span.check.steel(zone, face).value - 1e-6
                    hoops = next(each.hoops for each in line.stretches(span) if each.start <= x <= each.end)
                    if zone != "midspan" or shares[1] * span.clear == x:
                        assert hoops.spacing <= span.check.zones[zone].hoops.spacing


def test_the_schedule_is_a_little_heavier_than_the_net_steel(any_building):
    sizes, reconciled, schedule = bending_tables(Rebar(any_building))
    for _, net, hooks, laps, other, whole, ratio in reconciled.rows:
        assert 1 < ratio < 1.7
        assert (net + hooks + laps + other, whole / net) == approx((whole, ratio))
    assert sizes.rows[-1][-1] == approx(schedule.rows[-1][-1]) == reconciled.rows[-1][-2]
    for row in schedule.rows[:-1]:
        assert row[-1] == approx(0.006165 * float(row[4][1:]) ** 2 * row[-3] / 1000 * row[-2], rel=1e-3)
    assert len(list(detail_drawings(any_building))) > 8


@pytest.mark.parametrize("more", [{}, {"stair_span": 3.4}, {"riser": 190, "going": 250, "waist": 130}])
def test_a_stairs_bars_cross_at_the_re_entrant_corner_and_stay_in_the_concrete(tmp_path, more):
    stair = STAIR | {"waist": 180, "riser": 170, "going": 300} | more
    bars = [{"bottom": "D13-150", "top": "D10-150", "distribution": "D10-250"}]
    rebar = Rebar(typed(tmp_path, [0, 6, 11], "evaluate", stairs=[stair], stair_bars=bars))
    assert [each.crossing_face for each in rebar.flights] == ["bottom", "top"]
    for flight, view in zip(rebar.flights, next(stair_drawings(rebar)).views, strict=False):
        _, sloping, level = flight.main_bars
        assert shapely.LineString(sloping.path[:2]).crosses(shapely.LineString(level.path[:2]))
        assert [math.dist(*each.path[1:]) for each in (sloping, level)] == approx([flight.anchorage] * 2)
        (concrete,) = (shapely.Polygon(each.points) for each in view.shapes if each.pen is Pen.CONCRETE)
        steel = [shapely.LineString(each.points) for each in view.shapes if each.pen is Pen.REBAR]
        assert [concrete.buffer(-15).contains(each) for each in steel] == [True] * 3
        assert 2 * flight.steps * flight.riser == approx(4000)
        assert 4000 / (2 * flight.steps - 2) > stair["riser"] >= flight.riser
        assert len(flight.supports) == 2 + ("stair_span" in more)


def test_labels_with_leaders_slide_apart_in_their_order():
    labels = [Label("a", (9, y), side=(1, 0), points_to=(0, y)) for y in (1, 0, 50)]
    moves = slides([*labels, Label("b", (9, 0), side=(1, 0))], [(20, 5)] * 4, 2.0, 1.0)
    assert moves.tolist() == [[0, 4.5], [0, -4.5], [0, 0], [0, 0]]


def test_coupled_walls_with_boundary_elements_by_hand(tmp_path):
    coupling = BEAM | {"section": "BK", "side": "8D13", "diagonal": "4D22"}
    web = {"vertical": "2D13-200", "horizontal": "2D13-200"}
    found = typed(
        tmp_path,
        [0, 4, 5.6, 9.6],
        "design",
        sections=[{"name": n, "size": s} for n, s in (("K1", "50/50"), ("B1", "30/50"), ("BK", "30/100"))],
        columns=[{"section": "K1", "y_from": "2"}],
        beams=[{"section": "B1"}, {"section": "BK", "x_from": "B", "x_to": "C", "y_from": "1"}],
        walls=[{"thickness": 300, "x_from": a, "x_to": b, "y_from": "1"} for a, b in ("AB", "CD")],
        seismic={"system_x": "D.3"},
        beam_bars=[BEAM, coupling],
        wall_bars=[web | {"boundary": "10D19", "boundary_length": 700, "boundary_hoops": "4D13-100"}],
    )
    rebar = Rebar(found)
    lower = next(each for each in rebar.walls if each.lowest)
    # 1.3 × 0.8 × 525 × 19 / (1.1 × √30 × 34.5 / 19) = 948 mm, and the ties are 40 sets at each end.
    assert lower.vertical(Size(19)).sides == (4000 + 950,)
    ties = {(each.bar.sides, each.count) for each in lower.boundary_ties()}
    assert ties == {((675, 250, 80), 40), ((250, 80), 80)}
    span = next(each for line in rebar.lines for each in line.spans if each.check.has_diagonals)
    assert (span.clear, [each.kind for each in span.supports]) == (1600, ["wall", "wall"])
    (diagonal,) = (each for each in rebar.entries if (each.kind, each.bar.size) == ("beam", Size(22)))
    # Two groups of four in each storey, 1.25 × 420 × 22 / (1.1 × √30 × 51 / 22) = 827 mm into each wall.
    assert diagonal.count == 16
    assert 1600 + 2 * 827 < diagonal.bar.cut_length < math.hypot(1600, 1000) + 2 * 850
    assert "boundary_detail_1" in {each.key for each in detail_drawings(found)}


@pytest.mark.parametrize(("opening", "cells"), [(4.5, []), (4.45, ["J5"])])
def test_a_stair_that_does_not_fit_its_opening_is_warned_of(tmp_path, opening, cells):
    """Twelve risers of 167 climb half of 4 m, and need 12 × 0.3 + 0.9 m."""
    stair = STAIR | {"waist": 180, "riser": 170, "going": 300}
    project = loaded(tmp_path, grid=grid([0, 5, 8], [0, opening]), stairs=[stair])
    assert [each.place.cell for each in project.warnings if "stair_too_long" in each.what.key] == cells


@pytest.mark.parametrize(("bottom", "added"), [("3D19", False), ("2D19", True)])
def test_a_crosstie_stands_upright_and_both_its_hooks_hold_a_bar(tmp_path, bottom, added):
    """Four top bars lie 60.33 mm apart, from 59.5 mm inside a beam of 300."""
    rebar = Rebar(typed(tmp_path, [0, 6], "evaluate", beam_bars=[BEAM | {"support_bottom": bottom}]))
    line = rebar.lines[0]
    (ends,) = beam_crossties(line.spans[0].check, line.spans[0].zones[0])
    assert (ends["top"].x, ends["bottom"].x) == approx((180.17, 180.17), abs=0.01)
    assert (ends["top"].added, ends["bottom"].added) == (False, added)
    holder = main_bar(Size(10), line.spans[0].clear)
    assert sum(each.count for _, each in line.batches() if each.bar == holder) == added


def test_side_bars_are_developed_at_both_ends(tmp_path):
    """1.3 × 0.8 × 420 × 16 / (1.1 × √30 × 2.5) = 464 mm, which the column of 500 holds."""
    rebar = Rebar(typed(tmp_path, [0, 6, 12], "evaluate", beam_bars=[BEAM | {"side": "2D16"}]))
    line = max(rebar.lines, key=lambda each: len(each.spans))
    (batch,) = line.side_bars(0)
    assert (batch.bar.form, batch.bar.sides, batch.count) == (Form.HOOKED, (450 + 5500 + 500, 260), 2)


def test_a_column_has_beams_only_on_the_sides_where_they_are(frame):
    sides = {
        stack.lifts[0].group.members[stack.lifts[0].row].points[0]: stack.lifts[0].beams
        for stack in frame.stacks
    }
    assert [sides[x, 0] for x in (0, 6, 24)] == [(0, 500), (500, 500), (500, 0)]

import math

from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.report.drawings.chords import chord_drawings
from pyxl.report.members.account import terms
from pyxl.studies.rebar.schedule import Rebar
from tests.studies.retrofit.buildings import BEAM, COLUMN, SLAB
from tests.workbooks import loaded


def long_floor():
    """A floor of 18 m by 5 m spans between end walls, and has a wall in the middle of each long edge."""
    lines = {"x": dict(zip("ABCD", (0, 6, 12, 18), strict=True)), "y": {"1": 0, "2": 5}}
    return {
        "grid": [{"axis": a, "name": n, "position": at} for a, own in lines.items() for n, at in own.items()],
        "storeys": [{"name": "Atap", "height": 3.5}],
        "walls": [{"thickness": 250, "points": e} for e in ("A/1; A/2", "D/1; D/2", "B/1; C/1", "B/2; C/2")],
        "seismic": {"system_x": "A.1", "system_y": "A.1", "ss": 1.5},
    }


def test_where_a_wall_takes_the_edge_beams_place_the_chord_has_bars_of_its_own(tmp_path):
    sheets = long_floor()
    results = pyxl.analyse(loaded(tmp_path, detailing={"study": "design"}, **sheets)).results
    floor = next(each for each in results.members.diaphragms if each.axis == 1)
    own, bars = terms(floor.chord.demand, floor.chord.capacity), floor.added
    assert (own["z"].value, own["A_s,b"].value, floor.status) == (approx(5 - 2 * 0.6), 0, Status.OK)
    assert floor.chord.capacity.value == approx(0.9 * bars.area * 0.42)
    assert bars.count == max(math.ceil(own["M_u"].value / 3.8 / (0.9 * 0.42 * bars.size.area)), 2)
    for each in results.findings.model.beams:
        (_, near), (_, far) = each.member.ends
        assert each.chord == approx(420 * bars.area * (near == far))
    for group in results.members.of_kind("beam"):
        assert group.check.demands.chord.any() == any(e.ends[0][1] == e.ends[1][1] for e in group.members)
    rebar = Rebar(results.findings)
    (chords,) = (each for each in rebar.chords if each.floor is floor)
    net = sum(each.count * (each.bar.sides[0] - each.lap) for each in chords.batches())
    assert net == approx(2 * bars.count * 18_000, rel=0.01)
    assert all(each.bar in rebar.marks["slab"] for each in chords.batches())
    assert [each.key for each in chord_drawings(rebar)] == ["slab_chords"]


def test_the_columns_must_outdo_the_chord_bars_beside_the_edge_beams_and_no_others(tmp_path):
    lines = {"x": {"A": 0, "B": 5, "C": 10}, "y": {"1": 0, "2": 5, "3": 10}}
    sheets = {
        "grid": [{"axis": a, "name": n, "position": at} for a, own in lines.items() for n, at in own.items()],
        "storeys": [{"name": "Atap", "height": 3.5}],
        "detailing": {"study": "evaluate"},
        "beam_bars": [BEAM],
        "column_bars": [COLUMN],
    }
    bare, chorded = (
        pyxl.analyse(loaded(tmp_path, slab_bars=[SLAB | more], **sheets)).results.members
        for more in ({}, {"chord_bars": "2D16"})
    )
    (before,), (after,) = (each.of_kind("beam") for each in (bare, chorded))
    force, depth = 2 * math.pi * 8**2 * 420, after.check.shape.depth
    for row, beam in enumerate(after.members):
        (x, y), (far_x, far_y) = beam.ends
        at_edge = 5 not in ((x + far_x) / 2, (y + far_y) / 2)
        (hogging, sagging), was = after.check.end(row, 0).nominal, before.check.end(row, 0).nominal
        assert sagging == approx(was[1])
        assert (hogging - was[0]) * 1e6 / force == approx(0.8 * depth * at_edge, rel=0.15)
    asked = [
        {
            m.points[0]: g.check.demands.head.nominal[k]
            for g in e.of_kind("column")
            for k, m in enumerate(g.members)
        }
        for e in (bare, chorded)
    ]
    assert asked[1][5, 5] == approx(asked[0][5, 5])
    assert (asked[1][0, 0] > 1.1 * asked[0][0, 0]).all()

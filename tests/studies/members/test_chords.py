import math

from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.report.drawings.chords import chord_drawings
from pyxl.report.members.account import terms
from pyxl.studies.rebar.schedule import Rebar
from tests.workbooks import loaded


def test_where_a_wall_takes_the_edge_beams_place_the_chord_has_bars_of_its_own(tmp_path):
    """A floor of 18 m by 5 m spans between end walls, and has a wall in the middle of each long edge."""
    lines = {"x": dict(zip("ABCD", (0, 6, 12, 18), strict=True)), "y": {"1": 0, "2": 5}}
    sheets = {
        "grid": [{"axis": a, "name": n, "position": at} for a, own in lines.items() for n, at in own.items()],
        "storeys": [{"name": "Atap", "height": 3.5}],
        "walls": [{"thickness": 250, "points": e} for e in ("A/1; A/2", "D/1; D/2", "B/1; C/1", "B/2; C/2")],
        "seismic": {"system_x": "A.1", "system_y": "A.1", "ss": 1.5},
    }
    results = pyxl.analyse(loaded(tmp_path, detailing={"study": "design"}, **sheets)).results
    floor = next(each for each in results.members.diaphragms if each.axis == 1)
    own, bars = terms(floor.chord.demand, floor.chord.capacity), floor.added
    assert (own["z"].value, own["A_s,b"].value, floor.status) == (approx(5 - 2 * 0.6), 0, Status.OK)
    assert floor.chord.capacity.value == approx(0.9 * bars.area * 0.42)
    assert bars.count == max(math.ceil(own["M_u"].value / 3.8 / (0.9 * 0.42 * bars.size.area)), 2)
    rebar = Rebar(results.findings)
    (chords,) = (each for each in rebar.chords if each.floor is floor)
    net = sum(each.count * (each.bar.sides[0] - each.lap) for each in chords.batches())
    assert net == approx(2 * bars.count * 18_000, rel=0.01)
    assert all(each.bar in rebar.marks["slab"] for each in chords.batches())
    assert [each.key for each in chord_drawings(rebar)] == ["slab_chords"]

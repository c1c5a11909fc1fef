"""The braces' connections: closed forms, statics, and both sides of the limits."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

import pyxl
from pyxl.calc import Status, given
from pyxl.codes.sni1729 import connections
from pyxl.codes.sni2847 import embedments
from pyxl.codes.sni2847.basis import kn, mm, mpa
from pyxl.project.sections import Material, Section
from pyxl.report.drawings.gussets import gusset_drawings
from pyxl.studies.members.brace_laps import PLATE_STOCK, Covers, Lap, Splice
from pyxl.studies.members.end_plates import Host
from pyxl.studies.members.gusset_design import Corner, connection_of, with_host
from pyxl.studies.members.gussets import connection_bill, gusset_types
from pyxl.studies.results import study
from pyxl.studies.verdicts.building import building_checks
from tests.codes.readable import readable
from tests.validation.member_cases import INCH, KIP, KSI
from tests.workbooks import loaded, small

STEEL = Material("BJ 50", "steel", 290, 200_000, 0.3, 78.5)
PIPE = Section("P", "pipe", STEEL, 0.1652, 0.1652, 0.0071, 0.0071)
BOX = Section("B", "box", STEEL, 0.1, 0.1, 0.009, 0.009)
WIDE = Section("H", "i", STEEL, 0.125, 0.125, 0.0065, 0.009)
CORNER = Corner(PIPE, 7200, 4200, Host("K", 800, 800, 25), Host("B", 500, 800, 25, 2, 200), 900, False, 420)


def faults(detail):
    criteria = detail.criteria() if callable(detail.criteria) else detail.criteria
    return {(each.name, each.place) for each in criteria if not each.passes}


def test_a_fillet_weld_has_the_handbooks_strength():
    """1.392 kips an inch for each sixteenth, with 70 ksi metal."""
    found = connections.fillet_strength(4, mm("w", 5 / 16 * INCH), mm("l", 10 * INCH)).value / KIP
    assert found * 70 * KSI / 490 == approx(1.392 * 5 * 40, rel=1e-3)


@pytest.mark.parametrize(("length", "share"), [(1000, 1.0), (1500, 0.9), (3500, 0.6)])
def test_a_long_weld_counts_for_less(length, share):
    found = connections.fillet_strength(1, mm("w", 10.0), mm("l", float(length))).value
    assert found == approx(0.75 * 0.6 * 490 * 7.07 * length * share / 1000)


def test_the_plates_and_the_anchors_by_hand():
    fy, fu, t = mpa("F_y", 250.0), mpa("F_u", 400.0), mm("t", 20.0)
    width = connections.whitmore_width(mm("D", 150.0), mm("l", 300.0))
    assert width.value == approx(150 + 600 / math.sqrt(3))
    assert connections.plate_tension(fy, fu, mm("b", 500.0), t).value == approx(2250)
    assert connections.block_shear(fy, fu, mm("l", 300.0), mm("D", 150.0), t).value == approx(2250)
    slender = connections.plate_buckling(fy, mpa("E", 2e5), mm("b", 500.0), t, mm("L", 1000.0), 1.2)
    assert slender.value == approx(0.9 * 0.877 * math.pi**2 * 2e5 * (500 * 20**3 / 12) / 1200**2 / 1000)
    for cast_in, mu in ((True, 0.7), (False, 0.6)):
        steel = embedments.clamping_steel(
            kn("V", 630.0), kn("N", 315.0), embedments.friction(cast_in), mpa("f", 420.0)
        )
        assert steel.value == approx(2000 / mu + 1000)
    most = [
        embedments.most_friction(mpa("f", fc), mm("l", 1000.0), mm("b", 200.0)).value for fc in (25.0, 40.0)
    ]
    assert most == approx([750, 825])


@pytest.mark.parametrize(
    ("e_b", "e_c", "slope"), [(400.0, 400.0, 1.7), (0.0, 300.0, 1.2), (250.0, 500.0, 2.0)]
)
def test_the_interface_forces_balance_the_brace_and_leave_no_moment(e_b, e_c, slope):
    beta, halves = mm("β", 350.0), (mm("e_b", e_b), mm("e_c", e_c))
    alpha = connections.balanced_alpha(beta, *halves, given("tan θ", slope))
    found = connections.uniform_forces(kn("P", 1000.0), alpha, beta, *halves)
    h_b, v_b, v_c, h_c = (each.value for each in vars(found).values())
    assert (h_b + h_c, v_b + v_c) == approx(1000 * np.array([slope, 1]) / math.hypot(slope, 1))
    # About the middle of the beam at the column's face, and of the column at the beam's.
    assert (h_b * e_b, v_c * e_c) == approx((v_b * alpha.value, h_c * beta.value))


@pytest.mark.parametrize("existing", [False, True])
@pytest.mark.parametrize("brace", [PIPE, BOX, WIDE])
def test_a_design_passes_and_can_be_built(brace, existing):
    own = connection_of(replace(CORNER, brace=brace, existing=existing))
    gusset, lap = own.gusset, own.gusset.lap
    assert lap.force.value == approx(1.5 * 290 * brace.properties.area * 1000)
    assert faults(own) == set()
    readable(tuple((each.demand, each.capacity) for each in own.criteria))
    corners = np.array(gusset.outline)
    assert corners.min() >= -1e-9 and shapely.Polygon(corners).is_valid
    # The welded edges end behind the fold line, which is 2t short of the brace.
    way, origin = np.array([math.cos(CORNER.slope), math.sin(CORNER.slope)]), gusset.point(0)
    assert ((corners[[1, -1]] - origin) @ way).max() <= gusset.start - 2 * gusset.thickness + 1e-6
    assert {key for key, each in own.bill.items() if each} == (
        {"steel", "anchor_bolt", "grout"} if existing else {"steel", "rebar"}
    )


def test_a_step_less_of_any_part_fails():
    own = connection_of(CORNER)
    lap = own.gusset.lap

    def thinner(plate):
        return PLATE_STOCK[PLATE_STOCK.index(plate.thickness) - 1]

    assert faults(Lap(PIPE, lap.length - 10)) == {("brace_weld", "")}
    assert ("plate_buckling", "gusset") in faults(replace(own.gusset, thickness=thinner(own.gusset)))
    assert faults(Splice(lap, CORNER.slope, thinner(own.splice)))
    assert faults(Covers(lap, own.covers.slotted, own.covers.thickness, own.covers.width - 10)) == {
        ("net_section", "")
    }


def test_a_narrow_beam_cannot_take_the_gusset():
    assert ("host_shear", "on_beam") in faults(connection_of(with_host(CORNER, "beam", 250, 800)))


def test_both_sides_of_the_limits_on_the_beams_compression():
    balanced = 0.65 * 0.85 * 25 * 500 * 0.85 * 735 * 600 / 1020 / 1000
    under, over = (connection_of(replace(CORNER, strut=balanced + each)) for each in (-1, 1))
    assert (faults(under), faults(over)) == (set(), {("strut", "on_beam")})


def braced(folder, column="60/60", beam="35/55"):
    sections = [
        {"name": "K1", "size": column},
        {"name": "B1", "size": beam},
        {"name": "X1", "size": "pipa 114.3x4.5", "material": "Baja"},
    ]
    return loaded(
        folder,
        materials=[*small()["materials"], {"name": "Baja", "strength": "BJ 37"}],
        sections=sections,
        braces=[{"section": "X1", "x_from": "A", "x_to": "B", "y_from": y} for y in "13"],
        seismic={"system_x": "D.2", "system_y": "C.5"},
        detailing={"study": "design"},
    )


def test_from_the_workbook_to_the_beams_the_tables_and_the_drawings(tmp_path):
    analysis = pyxl.analyse(braced(tmp_path))
    members = analysis.results.members
    assert building_checks(analysis.results)["braces"].status is Status.OK
    types = gusset_types(members)
    assert sum(len(each.ends) for each in types) == analysis.table("gusset_sizes")["count"].sum() == 16
    area, radius, length = math.pi * 109.8 * 4.5, math.hypot(114.3, 105.3) / 4, math.hypot(5000, 3500)
    pull = 360 * area / 1000
    ends = [each.connection.gusset.start for each in types if each.connection.corner.rise == 3500]
    clear = length - 2 * np.mean(ends)
    assert len(ends) <= 2 and clear < length - 1000
    push = 1.14 * 0.658 ** (360 / (math.pi**2 * 2e5 / (clear / 2 / radius) ** 2)) * pull
    roof = next(each.connection for each in types if each.connection.corner.rise == 3500)
    assert 0 <= roof.corner.strut - pull * 5000 / length < 25
    beams = {
        (member.storey, member.ends): group.check.demands[[k]]
        for group in members.of_kind("beam")
        for k, member in enumerate(group.members)
    }
    over, beside = beams[1, ((0, 0), (5, 0))], beams[1, ((0, 5), (5, 5))]
    assert over.tension == approx([push * 5000 / length])
    assert over.gussets[0] == approx([roof.gusset.plates[0].length.value] * 2)
    assert not beside.gussets.any()
    assert connection_bill(members)["steel"] == approx(
        sum(len(e.ends) * e.connection.bill["steel"] for e in types)
    )
    assert [each.key for each in gusset_drawings(members)] == [
        "gusset_detail_1",
        "gusset_detail_2",
        "brace_splice_1",
    ]


@pytest.mark.parametrize(
    ("sizes", "status"), [({"column": "D700"}, Status.NOT_CHECKED), ({"beam": "20/30"}, Status.NOT_OK)]
)
def test_a_frame_that_cannot_hold_the_connections_does_not_pass(tmp_path, sizes, status):
    assert readable(building_checks(study(braced(tmp_path, **sizes)))["braces"]).status is status

"""What braces and their gussets ask of the beams, the columns and the joints, against hand checks."""

import math
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.project.reinforcement import Bars, Size, Spaced
from pyxl.report.blocks import Equation
from pyxl.report.drawings.braces import brace_drawings
from pyxl.report.drawings.gussets import gusset_drawings
from pyxl.report.drawings.index import own_drawings
from pyxl.report.figures import Pen
from pyxl.report.members.gussets import _worked, worked_type
from pyxl.report.members.pictures import beam_section
from pyxl.report.members.rows import governing
from pyxl.report.members.worked import is_brief
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.gusset_design import connection_of
from pyxl.studies.members.gussets import gusset_types
from pyxl.studies.members.shared_rods import Placed, with_shared_rods
from pyxl.studies.members.takeoff import _beam
from pyxl.studies.rebar.bars import Form
from pyxl.studies.rebar.beams import hoop_set
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.results import study
from tests.studies.members.test_gussets import BOX, CORNER, faults
from tests.workbooks import loaded, small

BAYS = [{"section": "X1", "x_from": "B", "x_to": "C", "y_from": y} for y in "13"]
SHEETS = {
    "grid": [
        {"axis": axis, "name": name, "position": position}
        for axis, names, positions in (("x", "ABCD", (0, 6, 12, 18)), ("y", "123", (0, 5, 10)))
        for name, position in zip(names, positions, strict=True)
    ],
    "materials": [*small()["materials"], {"name": "Baja", "strength": "BJ 37"}],
    "sections": [
        {"name": "K1", "size": "75/75"},
        {"name": "B1", "size": "35/55"},
        {"name": "X1", "size": "pipa 139.8x6", "material": "Baja"},
    ],
    "detailing": {"study": "design"},
}
BRACED = SHEETS | {"braces": BAYS, "seismic": {"system_x": "D.2", "system_y": "C.5"}}
ROOF_BEAM, BESIDE, ROOF_COLUMN = ((6, 0), (12, 0)), ((0, 0), (6, 0)), (6, 0)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return study(loaded(tmp_path_factory.mktemp("braced"), **BRACED))


def at_roof(results, kind, place):
    """The member's group, and its row in that."""
    return next(
        (group, row)
        for group in results.members.of_kind(kind)
        for row, member in enumerate(group.members)
        if member.storey == 1 and (member.ends if kind == "beam" else member.points[0]) == place
    )


def beam_at(results, place=ROOF_BEAM, compression=None, **bars):
    group, row = at_roof(results, "beam", place)
    check, demands = group.check, group.check.demands[[row]]
    if compression:
        demands = replace(demands, compression=np.array([compression]))
    return BeamCheck(check.shape, replace(check.bars, **bars), demands, check.detailing)


def failing(check):
    return {each.name for each in check.all() if not each.passes}


def test_a_compressed_beam_is_designed_drawn_and_priced_with_a_columns_hoops(results):
    beam = beam_at(results)
    hoops, legs = beam.bars.support.hoops, beam.bars.level_legs
    assert beam.demands.compression > 0.1 * 30 * 350 * 550 / 1000 and not failing(beam)
    ratio = 0.3 * (350 * 550 / (270 * 470) - 1) * 30 / 420
    assert (ratio * 100 * 270, ratio * 100 * 470) == approx((299, 521), abs=0.5)
    assert hoops.area >= ratio * hoops.spacing * 270 and legs * hoops.size.area >= ratio * hoops.spacing * 470
    assert beam.bars.hoop_length >= beam.demands.gussets.max() + 2 * 550
    assert beam.bars.midspan.hoops.spacing <= min(150, 6 * min(beam.diameters))
    spans = (span for line in Rebar(results.findings).lines for span in line.spans)
    span = next(each for each in spans if (each.member.storey, each.member.ends) == (1, ROOF_BEAM))
    assert {(bar.form, bar.sides[0]): n for bar, n in hoop_set(span, hoops)}[Form.CROSSTIE, 270] == legs - 2
    bare = beam_at(results, level_legs=None)
    drawn = [len(beam_section(each, "support", "").shapes) for each in (beam, bare)]
    assert drawn[0] - drawn[1] == legs - 2 and _beam(beam) > _beam(bare)
    assert beam_at(results, BESIDE).bars.level_legs is None


def test_both_sides_of_the_limits_on_a_compressed_beams_hoops(results):
    bars, limit = beam_at(results).bars, 0.1 * 30 * 350 * 550 / 1000

    def confining(legs, level, spacing, compression):
        support = replace(bars.support, hoops=Spaced(legs, Size(13), spacing))
        changes = {"support": support, "side": Bars(4, Size(16)), "level_legs": level}
        found = failing(beam_at(results, compression=compression, **changes))
        return {each for each in found if "confinement" in each or each.startswith("level")}

    assert confining(2, None, 100, limit - 1) == set()
    assert confining(2, None, 100, limit + 1) == {
        "upright_confinement",
        "level_confinement",
        "level_leg_distance",
        "level_legs",
    }
    # Four legs of D13 have 531 mm², which serves up to 101.9 mm.
    assert [confining(3, 4, each, limit + 1) for each in (101, 103)] == [set(), {"level_confinement"}]


def test_no_lap_lies_within_twice_the_depth_of_a_gussets_end(results):
    laps = [
        (span, start, end)
        for line in Rebar(results.findings).lines
        if any(each.gusset for each in line.spans)
        for span in line.spans
        for _, start, end in line.laps(span)
    ]
    assert laps
    for span, start, end in laps:
        assert min(start, span.clear - end) >= span.gusset + 2 * 550


def test_the_columns_and_the_joint_take_the_moment_at_the_face(results):
    braced, plain = beam_at(results), beam_at(results, BESIDE)
    gusset, height = braced.demands.gussets[0, 0] / 1000, braced.demands.gusset_heights[0, 0] / 1000
    gravity, between = braced.demands.forces[0, 0, 5], 6 - 0.75 - 2 * gusset

    def at_face(hogging, sagging):
        sway = (hogging + sagging) / between
        return np.array([hogging + (sway + gravity) * gusset, sagging + sway * gusset]).ravel()

    sagging = max(braced.strengths[zone, "bottom"].nominal.value for zone in braced.zones)
    sides = [each.from_side_bars("support", "bottom", False) for each in (braced, plain)]
    nominal = at_face(braced.hogging_with_slab["support"].value, sagging + sides[0])
    beside = (
        plain.hogging_with_slab["support"].value,
        plain.strengths["support", "bottom"].nominal.value + sides[1],
    )
    assert plain.end(0, 1).nominal == approx(np.ravel(beside)) and not any(plain.end(0, 1).through_gusset)
    group, row = at_roof(results, "column", ROOF_COLUMN)
    found = {each.name: each.of_member(row) for each in group.criteria if each.place == "x"}
    assert found["strong_column"].demand.value == approx(1.2 * max(nominal + np.ravel(beside)[::-1]))
    hinges = [np.max(braced.probable[zone, "bottom"].value) for zone in braced.zones]
    probable = at_face(np.max(braced.probable["support", "top"].value), max(hinges))
    in_bars = [np.max(braced.probable["support", face].value) for face in ("top", "bottom")]
    passed = max(probable - in_bars) / (0.8 * 0.55 + height / 2)
    steel = max(
        braced.steel("support", one).value + plain.steel("support", other).value
        for one, other in (("top", "bottom"), ("bottom", "top"))
    )
    steel += max(each.bars.side.area for each in (braced, plain) if each.bars.side)
    assert found["joint_shear"].demand.value == approx(1.25 * 420 * steel / 1000 + passed)


def test_a_column_hinges_and_is_tied_beyond_its_gussets(results):
    group, row = at_roof(results, "column", ROOF_COLUMN)
    check = group.check.only(row)
    demands, gussets = check.demands, check.demands.gussets[0]
    (axis,) = np.flatnonzero(gussets.any(axis=1))
    assert abs(demands.turn[0, axis, 0]) == approx(1)
    assert check.hinge_length.value == approx(750 + gussets.max())
    lifts = (lift for stack in Rebar(results.findings).stacks for lift in stack.lifts)
    lift = next(each for each in lifts if (each.group, each.row) == (group, row))
    assert lift.hinge >= min(750 + gussets.max(), lift.clear / 2)
    moment, clear, (low, high) = check.largest_moment(axis, True), demands.clear_height, gussets[axis]
    # Under beams that never yield, under weak ones, and under a weak one at its head alone.
    for foot, head, shear in (
        (1e6, 1e6, 2 * moment / (clear - low - high)),
        (300.0, 200.0, 500 / clear),
        (1e6, 200.0, (moment + 200) / (clear - low)),
    ):
        one = group.check.only(row)
        one.demands = replace(demands, delivered=np.array([[[foot, head]] * 2]), shear=np.zeros((1, 2)))
        del one.design_shears
        assert one.design_shears[axis].value == approx(1000 * shear)


def test_a_column_beside_a_gusset_of_unknown_size_is_not_checked(tmp_path):
    sections = [{"name": "K1", "size": "D800"}, *SHEETS["sections"][1:]]
    found = study(loaded(tmp_path, **BRACED | {"sections": sections}))
    for place, is_open in ((ROOF_COLUMN, True), ((0, 0), False)):
        group, row = at_roof(found, "column", place)
        assert ("unknown_gusset" in {each.title for each in group.uncovered(row)}) is is_open
        assert group.statuses[row] is (Status.NOT_CHECKED if is_open else Status.OK)


def test_typed_hoops_that_fall_short_fail_and_the_plates_can_be_built(tmp_path):
    zone = {"top": "4D19", "bottom": "4D19", "hoops": "3D13-100"}
    bars = {f"{name}_{key}": each for name in ("support", "midspan") for key, each in zone.items()}
    bars |= {"section": "B1", "side": "4D16"}
    rows = [bars, bars | {"y_from": "3", "level_legs": 4}]
    found = study(loaded(tmp_path, **BRACED | {"detailing": {"study": "evaluate"}, "beam_bars": rows}))
    for place, fails in ((ROOF_BEAM, True), (((6, 10), (12, 10)), False), (BESIDE, False)):
        assert ("level_confinement" in failing(beam_at(found, place))) is fails
    group, row = at_roof(found, "beam", ROOF_BEAM)
    assert group.statuses[row] is Status.NOT_OK
    on_beams = [each.connection.gusset.plates[0] for each in gusset_types(found.members)]
    assert {(bool(e.host.shared_rows), e.host.gussets) for e in on_beams} >= {(True, 2), (False, 1)}
    view = next(gusset_drawings(found.members)).views[0]
    weld = next(each for each in view.shapes if each.pen is Pen.WELD)
    assert np.min(weld.points) >= 12
    # No rod comes within 30 mm of another.
    rods = np.array([each.points for each in view.shapes if each.pen is Pen.ANCHOR])
    for one, other in combinations(rods, 2):
        assert ((one.max(axis=0) + 30 < other.min(axis=0)) | (other.max(axis=0) + 30 < one.min(axis=0))).any()


def test_the_rods_round_a_joint_meet_or_miss_one_another():
    heavy = replace(CORNER, existing=True, beam=replace(CORNER.beam, width=600))
    light = replace(heavy, brace=BOX, rise=3500, column=replace(heavy.column, depth=700))
    shallow = replace(light, column=heavy.column, rise=4200, beam=replace(heavy.beam, depth=700))
    joint = [
        Placed(heavy, True, (1.0, 0.0)),
        Placed(light, False, (1.0, 0.0)),
        Placed(shallow, True, (-1.0, 0.0)),
        Placed(shallow, True, (0.0, 1.0)),
    ]
    under, over, behind, across = found = [connection_of(each) for each in with_shared_rods(joint)]
    assert not any(map(faults, found)) and len({each.gusset.anchor for each in found}) == 1

    def rods(own, side):
        """From the column's axis, or down from the top of the beams."""
        plate, corner = own.gusset.plates[side], own.corner
        face = corner.beam.depth if side else corner.column.depth / 2
        return face + plate.first + plate.pitch * np.arange(plate.drilled_rows)

    assert rods(under, 0) == approx(rods(over, 0)) and rods(under, 1) == approx(rods(behind, 1))
    assert np.abs(rods(under, 1)[:, None] - rods(across, 1)).min() >= 2 * under.gusset.anchor
    pair = under.gusset.plates[0], over.gusset.plates[0]
    assert sum(each.rods for each in pair) == 2 * max(each.rows for each in pair)
    assert [each.gusset.plates[1].host.shared_rows for each in (over, across)] == [0, 0]
    for own in found:
        (beam, column), rod = own.gusset.plates, own.gusset.anchor
        nut = rod / math.cos(math.pi / 6)
        assert beam.first - nut > column.thickness + 2 * rod and column.first - nut > beam.thickness


def test_a_variant_with_braces_shows_their_beams(tmp_path):
    variants = [{"name": "Bresing", "member": "brace", "system_x": "D.2", **each} for each in BAYS]
    analysis = pyxl.analyse(loaded(tmp_path, **SHEETS, variants=variants))
    assert analysis.table("variant_1_beam_bars")["level_legs"].max() > 2
    assert (analysis.table("variant_1_braced_beams")["tension"] > 0).all()
    keys = {each.key for each in own_drawings(analysis.results)}
    assert {"variant_1_beam_lengthwise_1", "variant_1_column_elevation_1"} <= keys


def test_the_elevations_name_the_gusset_at_each_end_of_each_brace(results):
    sheet = next(brace_drawings(results.solved.gravity.model, results.members))
    (view,), types = sheet.views, gusset_types(results.members)
    marks = [each for each in view.labels if each.text in {own.mark for own in types}]
    # The two frames are alike, and drawn once.
    assert {each.mark: len(each.ends) for each in types} == Counter(2 * [each.text for each in marks])
    on_footings = {each.mark for each in types if not each.connection.corner.beam.depth}
    assert {each.text for each in marks if each.at[1] == 0} == on_footings


def test_the_check_that_governs_the_worked_connection_is_worked(results):
    findings, own = results.findings, worked_type(gusset_types(results.members))
    row = governing(own.group, [0])
    assert is_brief(findings) and (row.criterion.name, row.criterion.place) == ("host_shear", "on_beam")
    blocks = _worked(findings, own)
    printed = {
        e.quantity.symbol: e.quantity.value for e in blocks if isinstance(e, Equation) and e.is_printed
    }
    assert row.demand.value == approx(2 * printed["V_b"] + 75)
    assert printed["ϕV_n,max"] == approx(0.75 * 0.83 * 30**0.5 * 350 * (550 - 65) / 1000)

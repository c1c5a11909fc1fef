"""The worked members and what is said of them, held against the numbers of random buildings."""

import math
import random
import re
import tempfile
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status, derive, given
from pyxl.calc.layout import inputs_of, linear_text, work_out
from pyxl.codes.sni2847.basis import beta1
from pyxl.codes.sni2847.columns import stub_shear
from pyxl.codes.sni2847.flexure import flange_width
from pyxl.report.blocks import Equation, Heading, Items, Paragraph, Table
from pyxl.report.members.account import Account, Origins, terms
from pyxl.report.members.example import Example
from pyxl.report.members.meaning import meaning
from pyxl.report.members.rows import rows_of
from pyxl.report.members.subchapters import _governing_member, member_subchapters
from pyxl.report.topics.forces import forces_subchapter
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.verdicts.building import building_checks
from pyxl.wording import LANGUAGES, Markup, Message, Ref, Wording
from tests.calc.printed import assert_followable
from tests.report.random_buildings import TRAITS, analysed, content
from tests.workbooks import saved

CASES = ("designed", "slender_designed", "existing", "existing_slender")
each_case = pytest.mark.parametrize("name", CASES)
STAIR = {"name": "T1", "storey_from": "2", "x_from": "B", "x_to": "C", "y_from": "2", "y_to": "3"}


@cache
def results_of(name):
    if name in TRAITS:
        return analysed(name).results
    draw = random.Random(name)
    sheets = content({"evaluate", "walls", *["slender"] * ("slender" in name)}, name)
    beam = {"top": "3D16", "bottom": "2D16"} if "slender" in name else {"top": "5D22", "bottom": "4D22"}
    beam["hoops"] = f"2D10-{draw.choice((200, 250))}"
    sheets["beam_bars"] = [
        {"section": "B1"}
        | {f"{zone}_{key}": bars for zone in ("support", "midspan") for key, bars in beam.items()}
    ]
    sheets["strengthening"] = {"design_frp": False}
    sheets["wall_bars"] = [{"vertical": "2D10-250", "horizontal": "2D10-250"}]
    sheets["slab_bars"] = [{f"{face}_{way}": "D8-250" for face in ("top", "bottom") for way in "xy"}]
    sheets["stairs"] = [STAIR | {"waist": 150, "riser": 170, "going": 300}]
    sheets["stair_bars"] = [{"bottom": "D13-150", "top": "D13-200", "distribution": "D10-200"}]
    with tempfile.TemporaryDirectory() as folder:
        return pyxl.analyse(pyxl.load(saved(Path(folder), sheets))).results


@cache
def chapters(name, working="brief"):
    """The blocks of each subchapter."""
    results = results_of(name)
    project = replace(results.project, rules=replace(results.project.rules, working=working))
    found = member_subchapters(replace(results.findings, project=project), building_checks(results))
    return {each.key: each.blocks for each in found}


def worked(name, kind):
    return _governing_member(results_of(name).findings, kind)[:2]


def within(value):
    """Every message, symbol and reference, however deep in a sentence."""
    if isinstance(value, Paragraph | Items):
        value = tuple(value.sentences if isinstance(value, Paragraph) else value.items)
    if isinstance(value, Message | Markup | Ref):
        yield value
    for each in (
        dict(value.values).values()
        if isinstance(value, Message)
        else value
        if isinstance(value, tuple | list)
        else ()
    ):
        yield from within(each)


def said(blocks, prefix):
    return [
        (e.key, dict(e.values)) for e in within(blocks) if isinstance(e, Message) and e.key.startswith(prefix)
    ]


def printed(blocks):
    return [each for each in blocks if isinstance(each, Equation) and each.is_printed]


def table(blocks, key):
    own = next(each for each in blocks if isinstance(each, Table) and each.key == key)
    return [dict(zip((each.key for each in own.columns), row, strict=True)) for row in own.rows]


@each_case
@pytest.mark.parametrize("working", ["brief", "full"])
def test_every_equation_has_its_sentence_and_no_value_comes_from_nowhere(name, working):
    for blocks in chapters(name, working).values():
        named, keys = (
            {"$π$"},
            {each.key for each in printed(blocks)} | {e.key for e in blocks if isinstance(e, Table)},
        )
        for before, block in pairwise([None, *blocks]):
            if isinstance(block, Heading):
                named = {"$π$"}
            named |= {each.source for each in within(block) if isinstance(each, Markup)}
            for language in LANGUAGES if isinstance(block, Paragraph) else ():
                text = " ".join(map(Wording(language).plain, block.sentences))
                named |= {f"${each}$" for each in ("V_c", "δ", "ϕ") if each.replace("_", "") + " = " in text}
            if isinstance(block, Equation) and block.is_printed:
                assert isinstance(before, Paragraph)
                assert work_out(block.quantity).numbers is not None
                assert {f"${each.symbol}$" for each in inputs_of(block.quantity.formula)} <= named, block.key
                assert_followable(block.quantity, "id")
                named.add(f"${block.quantity.symbol}$")
        assert not said(blocks, "working.quantity")
        assert {
            e.key for e in within(blocks) if isinstance(e, Ref) and e.key.endswith("_sections")
        } <= keys | {"beam_sections", "column_sections"}


@each_case
def test_brief_prints_fewer_equations_and_keeps_every_numbered_value(name):
    brief, full = (
        [block for own in chapters(name, each).values() for block in own] for each in ("brief", "full")
    )
    logged = [
        {e.key: e.quantity.value for e in own if isinstance(e, Equation) and not e.is_printed}
        for own in (brief, full)
    ]
    assert logged[0] == logged[1]
    assert all(re.fullmatch(r"[a-z]+_worked_1_\d+", each) for each in logged[0])
    assert len(printed(brief)) < min(len(printed(full)), len(logged[0]) / 2)


@each_case
def test_the_worked_member_fails_if_any_does_and_none_is_weaker_than_is_said(name):
    results = results_of(name)
    for kind in ("beam", "column", "wall", "slab", "stair"):
        if not (groups := [each for each in results.members.of_kind(kind) if each.criteria]):
            continue
        blocks, fails = chapters(name)[f"{kind}_design"], Status.NOT_OK in statuses_of(groups)
        assert any(row["status"] is Status.NOT_OK for row in table(blocks, f"{kind}_worked_1")) == fails
        assert (said(blocks, "working.conclusion")[0][0] == "working.conclusion.not_ok") == fails
        factors = [
            row["safety_factor"].value for row in table(blocks, f"{kind}_results") if row["safety_factor"]
        ]
        for _, values in said(blocks, "check.members.weakest") if factors else ():
            assert values["factor"].value == approx(min(factors), abs=1e-6)


@each_case
def test_the_counts_of_faults_are_those_of_the_checks(name):
    for kind in ("beam", "column", "wall", "slab", "stair"):
        groups = results_of(name).members.of_kind(kind)
        blocks = chapters(name).get(f"{kind}_design", ())
        failing = {
            (each.name, member.whole)
            for group in groups
            for each, verdicts in zip(group.criteria, group.verdicts if group.criteria else (), strict=True)
            for member, verdict in zip(group.members, verdicts, strict=True)
            if verdict is Status.NOT_OK
        }
        faults = said(blocks, "meaning.fault.")
        assert len(faults) == min(len({rule for rule, _ in failing}), 3)
        for _, values in faults:
            rule = values["name"].key.rpartition(".")[2]
            assert values["count"] == sum(each == rule for each, _ in failing)
        assert not (failing and said(blocks, ("meaning.reserve", "meaning.tight")))


def test_beams_that_fail_by_capacity_shear_are_said_to():
    blocks = chapters("existing")["beam_design"]
    ((_, values),) = said(blocks, "meaning.capacity_shear")
    demand, analysed_shear = (dict(values[each].values)["value"].value for each in ("demand", "analysed"))
    assert demand > analysed_shear
    assert "18.6.5.2" in Wording("en").plain(
        Message(*next((k, tuple(v.items())) for k, v in said(blocks, "working.origin.beam_hinge")))
    )
    nil = [
        e.quantity
        for e in blocks
        if isinstance(e, Equation) and e.quantity.symbol == "V_c" and not e.quantity.value
    ]
    assert [each.clause.number for each in nil] == ["18.6.5.2"]


def test_the_steel_of_a_design_is_that_of_the_textbook_formula_and_a_surplus_has_its_reason():
    blocks = chapters("designed")["beam_design"]
    group, _ = worked("designed", "beam")
    width, fc, fy = group.check.shape.width, group.check.shape.fc, group.check.fy.value
    for row in table(blocks, "beam_worked_1_steel"):
        count = sum(int(each.partition("D")[0]) for each in row["bars"].split("+"))
        is_plain = row["reason"].key.rpartition(".")[2] in ("moment", "least", "two_bars")
        assert is_plain == (count == max(math.ceil(row["amount"]), 2))
        if row["place"].key.endswith("top"):
            block = row["required"] * fy / (0.85 * fc * width)
            assert 0.9 * row["required"] * fy * (row["depth"] - block / 2) / 1e6 == approx(
                row["moment"], abs=1e-6
            )
    slab = table(chapters("designed")["slab_design"], "slab_worked_1_steel")
    assert all(float(row["bars"].partition("-")[2]) <= row["amount"] + 0.5 for row in slab)


def test_the_sums_at_a_joint_and_the_gravity_shear_are_traced_to_their_parts():
    blocks = chapters("designed", "full")
    prose = {
        key: " ".join(
            Wording("en").plain(e) for block in own if isinstance(block, Paragraph) for e in block.sentences
        )
        for key, own in blocks.items()
    }
    (gravity,) = (e.quantity for e in printed(blocks["beam_design"]) if e.quantity.symbol == "V_g")
    assert linear_text(work_out(gravity).symbols, Wording("en")).startswith("(1.2 + 0.2 SDS) VD")
    group, index = worked("designed", "column")
    beams = table(blocks["column_design"], "column_worked_1_joints")
    for row in rows_of(group, index):
        if row.criterion.name == "strong_column":
            line = [
                (each["hogging"], each["sagging"])
                for each in beams
                if (each["joint"].key, each["direction"]) == ("working.end.head", row.criterion.place.upper())
                for _ in range(each["count"])
            ]
            sums = [max(line[0])] if len(line) == 1 else [line[0][k] + line[1][1 - k] for k in (0, 1)]
            assert row.terms["ΣM_nb"].value == approx(max(sums))
    ends = said(blocks["column_design"], "working.origin.end.")
    assert len(ends) >= 2
    for key, values in ends:
        if key.endswith(("shared", "alone")):
            moment = dict(values["moment"].values)["value"].value
            assert values["beams"] * values["share"] / 100 == approx(moment)
    assert "PBI 1971 Table 13.3.2 gives" in prose["slab_design"]


def test_only_a_formula_that_is_the_same_is_said_to_be():
    load, span, account = given("q_u", 10.0), given("l", 4.0), Account("stair", "stair")
    moments = [
        derive("M_u", each * span**2 / n) for each, n in ((load, 8), (load, 12), (given("q_u", 12.0), 8))
    ]
    account.begin("flexure")
    assert [each.quantity for each in printed(account.work(moments, Origins()))] == moments[:2]
    ((_, values),) = said([account.paragraph()], "working.step_with.as_in")
    assert list(values["equations"]) == [Ref("stair_flexure_m_u")]


def test_a_missing_flange_and_pi_are_not_written_out():
    gaps = [given("s_w1", 0.0), given("s_w2", 5700.0)]
    flange = work_out(flange_width(given("b_w", 300), given("h_f", 140), given("l_n", 3450), gaps))
    assert linear_text(flange.symbols, Wording("en")).startswith("bw + min(")
    circle = work_out(derive("A", given("π", math.pi) * given("r", 100) ** 2))
    assert linear_text(circle.numbers, Wording("en")) == "π × 100^2"


def test_a_columns_limit_on_its_shear_is_worked_and_is_not_called_the_hoops():
    blocks = chapters("designed")["column_design"]
    design = next(e.quantity for e in printed(blocks) if e.quantity.symbol == "V_e")
    limits = {each.symbol: each for each in inputs_of(design.formula)}
    assert set(limits) == {"V_sway", "V_b", "V_u"}
    from_beams = stub_shear(limits["V_b"], limits["V_u"], limits["V_u"], False)
    assert from_beams.symbol == "V_b"
    assert {each.symbol for each in inputs_of(from_beams.formula)} >= {"M_b1", "M_b2"}


def test_a_beams_shear_is_worked_at_its_hinge():
    blocks = chapters("designed")["beam_design"]
    places = [
        dict(values["title"].values)["place"].key
        for _, values in said(blocks, "members.lead")
        if dict(values["title"].values)["name"].key == "members.check.shear"
    ]
    assert places[0] == "members.place.support"


@each_case
def test_a_limit_is_printed_on_the_side_that_its_verdict_takes(name):
    for key, blocks in chapters(name).items():
        if not any(
            getattr(each, "key", "") == (own := key.replace("design", "worked_1_limits")) for each in blocks
        ):
            continue
        for row in (each for each in table(blocks, own) if each["limit"]):
            margin = row["value"].value - dict(row["limit"].values)["limit"].value
            is_met = (margin if row["limit"].key.endswith("least") else -margin) > -1e-6
            assert is_met == (row["status"] is Status.OK), row


@each_case
def test_the_test_on_the_concrete_in_a_hinge_is_told_whichever_way_it_goes(name):
    blocks = chapters(name)["beam_design"]
    for key, values in said(blocks, "working.origin.beam_hinge"):
        assert (values["share"] < 50) == key.endswith("kept")
    assert said(blocks, "working.origin.beam_hinge") or not said(blocks, "working.origin.probable")


def test_a_lap_is_its_types_development_length_and_three_tenths():
    blocks = chapters("designed")["beam_design"]
    for lengths, laps in zip(table(blocks, "beam_development"), table(blocks, "beam_splices"), strict=True):
        for face in ("top", "bottom"):
            assert laps[f"{face}_lap"] == 50 * math.ceil(1.3 * lengths[f"length_{face}"] / 50)


def test_the_table_of_forces_holds_those_for_which_a_wall_is_checked():
    results = results_of("existing")
    walls = [
        each
        for each in table(forces_subchapter(results).blocks, "section_forces")
        if "wall" in each["member"].key
    ]
    moments = [abs(g.check.core.demands.points[:, 2]).max() for g in results.members.of_kind("wall")]
    assert max(each["m3"] for each in walls) == approx(max(moments))


def test_a_stair_sags_as_the_simple_span_that_it_is_said_to_be():
    (group,) = results_of("existing").members.of_kind("stair")
    own = next(each for each in rows_of(group, 0) if each.criterion.name == "deflection").terms
    load, span = terms(group.check["bottom"].moment.at(0))["q_D"].value, 1e3 * group.check["bottom"].span[0]
    assert own["M_D"].value == approx(load * span**2 / 8e6)
    stair = results_of("existing").project.building.stairs[0]
    slope = math.hypot(stair.riser, stair.going) / stair.going
    assert own["Δ_D"].value == approx(
        5 * slope * load * span**4 / (384 * own["E_c"].value * own["I_e,D"].value)
    )


@each_case
def test_the_floor_of_the_weakest_member_has_its_plan(name):
    groups = results_of(name).members.groups
    least = min(each.strength_factors.min() for each in groups)
    floors = {
        m.storey for g in groups for m, f in zip(g.members, g.strength_factors, strict=True) if f == least
    }
    keys = {getattr(each, "key", "") for each in chapters(name)["member_summary"]}
    assert keys & {f"rated_plan_{each + 1}" for each in floors}


def test_no_wall_whose_web_fails_under_its_analysed_shear_is_said_to_carry_it():
    findings = results_of("existing").findings
    walls = findings.members.of_kind("wall")
    assert said(list(meaning(findings, walls)), "meaning.capacity_shear")

    def overloaded(each):
        if each.name != "shear" or each.place == "cast_in":
            return each
        return replace(each, demand=given("V_u", 1.001 * each.capacity.value, "kN"), by=0)

    blocks = list(meaning(findings, [replace(e, criteria=tuple(map(overloaded, e.criteria))) for e in walls]))
    assert not said(blocks, "meaning.capacity_shear")
    assert [values["count"] for _, values in said(blocks, "meaning.webs")] == [len(walls)]


@pytest.mark.parametrize("name", CASES[:2])
def test_every_type_has_the_steel_that_it_is_said_to_need(name):
    beams = table(chapters(name)["beam_design"], "beam_steel")
    for row in beams:
        is_helped = row["reason"].key.endswith(("compression_bars", "relieved"))
        assert row["required"] >= 0 and (is_helped or row["required"] <= row["placed"] + 1e-6)
    group, _ = worked(name, "beam")
    heaviest = max(each["placed"] for each in beams if each["place"].key.endswith("support_top"))
    assert group.too_small or group.check.steel("support", "top").value == heaviest
    for row in table(chapters(name)["column_design"], "column_steel"):
        assert row["least"] <= (row["required"] or row["least"]) <= row["placed"]


@pytest.mark.parametrize("name", CASES[:2])
def test_the_worked_beam_has_the_factor_of_its_type(name):
    group, index = worked(name, "beam")
    assert group.strength_factors[index] == approx(group.strength_factors.min(), abs=1e-6)


def test_a_stairs_torsion_on_its_floor_beam_is_derived():
    findings = results_of("existing").findings
    beam = next(each for each in findings.model.beams if each.flights)
    group = next(each for each in findings.members.of_kind("beam") if beam.member in each.members)
    example = Example(findings, group, group.members.index(beam.member), "beam", "weakest", False, {})
    row = next(e for e in rows_of(group, example.index) if e.criterion.name == "torsion_hoops")
    blocks, own = list(example.blocks()), terms(beam.flights.whole)
    # The flights fill the span, so each end takes half.
    assert own["T_tg"].value == approx(
        own["q_u"].value * own["l_tg"].value ** 2 / 24 * own["l_n"].value / 1e3
    )
    assert len(said(blocks, "working.flights.lead")) == 1
    assert "T_tg" in [each.quantity.symbol for each in printed(blocks)]
    (_, parts), *_ = said(blocks, "working.origin.torsion.parts")
    assert parts["stair"] + parts["frame"] >= row.terms["T_u"].value - 0.005 and parts["frame"] >= 0
    assert not said(blocks, "working.origin.torsion.analysed")


def test_a_columns_neutral_axis_gives_the_capacity_that_is_printed():
    """By fibres of the stress block, for the printed depth and angle."""
    ((_, state),) = said(chapters("designed")["column_design"], "working.origin.state")
    check, angle = worked("designed", "column")[0].check, math.radians(state["angle"])
    (width, depth), shape = (check.shape.width, check.shape.depth), check.section

    def under_corner(x, y):
        return (width / 2 - x) * math.sin(angle) + (depth / 2 - y) * math.cos(angle)

    grid, block = (np.arange(400) + 0.5) / 400 - 0.5, beta1(check.fc).value * state["c"]
    force = (
        0.85
        * shape.fc
        * width
        * depth
        * np.mean(under_corner(*np.meshgrid(width * grid, depth * grid)) < block)
    )
    for bar in shape.bars:
        down = under_corner(bar.x, bar.y)
        force += bar.area * (
            np.clip(600 * (1 - down / state["c"]), -bar.fy, bar.fy) - 0.85 * shape.fc * (down < block)
        )
    assert state["phi"] * force / 1e3 == approx(dict(state["axial"].values)["value"].value, rel=0.01, abs=10)


def test_the_data_keep_a_row_for_each_failing_member_and_each_wall():
    blocks, members = chapters("existing"), results_of("existing").members
    assert len(table(blocks["member_summary"], "failing_members")) == statuses_of(members.groups).count(
        Status.NOT_OK
    )
    building = results_of("existing").project.building
    places = {each.members[0].position(building) for each in members.of_kind("wall")}
    for key in ("wall_bars", "wall_results"):
        assert {each["position"] for each in table(blocks["wall_design"], key)} == places

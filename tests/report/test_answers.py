"""The claims of the abstract, the discussion and the conclusions, against the numbers of random buildings."""

import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from pyxl.calc import Status, derive, given
from pyxl.project.document import EarlierStudy, KeyFigures, Origin, Research, Topic
from pyxl.report.blocks import Equation, Items, Subchapter
from pyxl.report.figures import Drawing
from pyxl.report.flow_chart import nodes
from pyxl.report.method import method_of
from pyxl.report.notation import is_defined, notation, symbols_listed, to_look_up
from pyxl.report.parts import symbolic, table, text
from pyxl.report.research import member_answers
from pyxl.report.research.evidence import Evidence
from pyxl.report.research.plan import trapezoid
from pyxl.report.thesis import build_report
from pyxl.report.topics.assumptions import assumptions_table
from pyxl.report.topics.earlier import comparisons
from pyxl.studies.members.criteria import CAPACITY_DESIGN
from pyxl.studies.verdicts.wording import noun
from pyxl.wording import LANGUAGES, Markup, Wording, say
from tests.report.random_buildings import TRAITS, analysed, each_building, prose, said
from tests.studies.retrofit.buildings import bay, studied

ENGLISH = Wording("en")
OURS = (
    "questions",
    "object",
    "data",
    "scope",
    "idealisation",
    "steps",
    "discussion",
    "conclusions",
    "suggestions",
)


def claims(name, prefix):
    return {key.removeprefix(prefix): values for key, values in said(analysed(name).report, prefix)}


def first_list(report, key):
    section = next(each for each in report.sections() if each.key == key)
    return next(each.items for each in section.blocks if isinstance(each, Items))


def abstract(report, language):
    return " ".join(
        Wording(language).plain(each) for paragraph in report.front.abstract for each in paragraph
    )


def uses(results):
    """By procedure, the largest drift over its limit."""
    return {
        name: max((each.sways[name].drift / each.allowable.limit.value).max() for each in results.directions)
        for name in results.directions[0].sways
    }


@each_building
def test_each_question_has_its_conclusion_and_the_abstract_fits_a_page(name):
    report = analysed(name).report
    assert len(first_list(report, "questions")) == len(first_list(report, "conclusions")) >= 3
    for language in LANGUAGES:
        words = abstract(report, language)
        assert 90 < len(words.split()) < 330
        assert not re.search(r"\d+ (pemeriksaan|checks)", words)
        whole = f"{words} {prose(report, language, *OURS)}"
        assert not re.search(
            r"[{}\[\]*$]|\bnan\b|\bNone\b[^ ]|\.\.| ,|\b(sheet|workbook|lembar|bawaan)\b", whole
        )


@each_building
def test_no_failure_is_missing_from_the_conclusions(name):
    analysis = analysed(name)
    words, short = prose(analysis.report, "en", "conclusions"), abstract(analysis.report, "en")
    failing = [each for each in analysis.checks if each.status is Status.NOT_OK]
    for check in failing:
        if check.key.startswith("drift_"):
            assert re.search(rf"exceeded in [^.]*\b{check.key[-1].upper()}\b", words)
            assert re.search("limit is exceeded", short)
        elif check.key.startswith("members_"):
            kind = check.key.removeprefix("members_")
            assert re.search(rf"requirements are not met by [^.]*\d+ {kind}", words)
            assert "requirements are not met" in short
        elif check.key == "joint_ties" or (check.key == "retrofit" and "joints that have no" in words):
            assert re.search(r"\d+ joints", words) and re.search(r"\d+ joints", short)
        elif check.key == "frp":
            assert "still not met" in words
        else:
            assert ENGLISH.plain(check.finding) in words
    for check in (each for each in analysis.checks if each.status is Status.NOT_CHECKED):
        assert ENGLISH.plain(noun(check)).lower() in words.lower()


@each_building
def test_the_drifts_and_the_motions_named_are_those_that_govern(name):
    results, found = analysed(name).results, claims(name, "answers.drift.")
    procedure = "history" if results.history else "spectrum"
    for direction, values in zip(results.directions, (found["first"], found["second"]), strict=True):
        sway, limits = direction.sways[procedure], direction.allowable.limit.value
        assert values["percent"] == approx(100 * (sway.drift / limits).max())
        assert values["drift"] in sway.drift
        roof = direction.name.lower()
        roofs = found.get("roof") or found["roof_alike"]
        assert roofs[roof] == sway.displacement[-1]
        for run in results.history.runs if results.history else ():
            own = run.sway[direction.axis]
            assert (dict(values["under"].values)["name"] == run.pair.name) == (values["drift"] in own.drift)
            is_named = dict(roofs[f"{roof}_under"].values)["name"] == run.pair.name
            assert is_named == (own.displacement[-1] == sway.displacement[-1])
    assert ("within" in found) == (uses(results)[procedure] <= 1) != ("beyond" in found)


@each_building
def test_the_discussion_of_drift_agrees_with_the_numbers(name):
    results, found = analysed(name).results, claims(name, "discussion.drift.")
    every = uses(results)
    checked = max(use for procedure, use in every.items() if procedure != "static")
    (band,) = found.keys() & {"ample", "enough", "near", "beyond"}
    assert band == ("ample", "enough", "near", "beyond")[np.searchsorted([0.5, 0.75, 1], checked)]
    assert found[band]["use"] == approx(100 * checked)
    if band == "beyond":
        assert checked * (1 - found[band]["cut"] / 100) == approx(1)
    assert ("agree" in found) == (len({use <= 1 for use in every.values()}) == 1)
    governing = found.get("stiffeners") or found["frames"]
    direction = results.directions["XY".index(governing["direction"])]
    use = ((direction.history or direction.spectrum.sway).drift / direction.allowable.limit.value).max()
    assert use == approx(every["history" if results.history else "spectrum"])
    assert ("stiffeners" in found) <= bool(results.project.building.walls)
    period = direction.lateral.period
    bounds = [period.approximate.value, period.upper.value]
    assert ("stiff", "usual", "flexible")[np.searchsorted(bounds, period.computed.value)] in found
    place = found["place"]
    named = results.directions["XY".index(place["direction"])]
    by_storey = named.sways[place["method"].key.rpartition(".")[2]].drift / named.allowable.limit.value
    assert by_storey.max() == approx(checked)
    assert place["storey"] == results.project.building.storey_label(int(by_storey.argmax()), brief=True)
    assert ("tie" in found) == ((by_storey >= 0.98 * checked).sum() > 1)


@each_building
def test_the_performance_level_follows_from_the_ratio_given(name):
    results = analysed(name).results
    found, discussed = claims(name, "answers.performance."), claims(name, "discussion.performance.")
    heights = 1000 * np.array([each.height for each in results.project.building.storeys])
    ratio = max(((each.history or each.spectrum.sway).drift / heights).max() for each in results.directions)
    standing = next(key.removeprefix("standing.") for key in found if key.startswith("standing."))
    if ratio <= 0.02:
        assert found["level"]["ratio"].value == approx(ratio)
        assert standing == ("immediate_occupancy" if ratio <= 0.01 else "damage_control")
    else:
        assert standing in ("structural_stability", "beyond")
    for key in discussed.keys() & {"holds", "slips"}:
        raised = ratio * discussed[key]["r"] / discussed[key]["cd"]
        assert (key == "holds") == (raised <= (0.01 if ratio <= 0.01 else 0.02))
        if key == "slips":
            reached = ENGLISH.plain(discussed[key]["reached"])
            assert reached == ("Damage Control" if raised < 0.02 else "worse than Life Safety")
    is_qualified = "equal-displacement" in abstract(analysed(name).report, "en")
    assert ("slips" in discussed) == ("slips" in found) == is_qualified
    assert ("essential" in discussed) == (results.site.risk == "IV" and ratio <= 0.01)
    members = [each.status for each in analysed(name).checks if each.key.startswith("members_")]
    assert ("meaning" in found) == (set(members) == {Status.OK})


@pytest.mark.parametrize("name", [name for name, traits in TRAITS.items() if traits & {"design", "evaluate"}])
def test_the_members_are_counted_as_their_checks_count_them(name):
    analysis, found = analysed(name), claims(name, "answers.capacity.")
    counts = [values for _, values in said(analysis.report, "check.members.") if "total" in values]
    by_kind = {each["kind"]: each for each in counts}.values()
    failing = sum(each["not_ok"] for each in by_kind)
    (verdict,) = found.keys() & {"all", "none", "failing"}
    assert (found[verdict]["total"], found[verdict]["count"]) == (
        sum(each["total"] for each in by_kind),
        failing,
    )
    groups = [each for each in analysis.results.members.groups if each.check]
    weakest = found["weakest_barred" if "too_small" in found else "weakest"]
    assert weakest["factor"].value == approx(min(each.strength_factors.min() for each in groups), abs=0.01)
    if split := claims(name, "discussion.members.").get("split"):
        assert split["weak"] + split["rest"] == failing and min(split["weak"], split["rest"]) > 0


def test_the_drawings_that_are_counted_are_those_that_are_printed():
    sheets = {
        key: Drawing(key, "", [], is_sheet=True, is_printed=key != "bar_shapes")
        for key in ("key_plan_1", "frp_beams", "beam_schedule", "bar_shapes")
    }
    found = member_answers.drawings(Evidence(analysed("frame").results, {}, [], KeyFigures(), sheets))
    assert [dict(each.values)["count"] for each in found.full] == [2, 1]


def test_hoops_for_a_capacity_shear_and_torsion_are_not_laid_to_a_combination():
    results = studied(
        grid=[*bay()["grid"], {"axis": "x", "name": "A1", "position": 1.2, "line_kind": "secondary"}],
        beams=[{"section": "B1"}, {"section": "B1", "direction": "y", "lines": "secondary"}],
        line_loads=[{"name": "Kanopi", "dead_line": 25, "storey_from": "2", "x_from": "A1"}],
    )
    met = 0
    for group in results.members.of_kind("beam"):
        for each in group.criteria:
            if each.name == "shear":
                shear = each
            elif each.name in ("torsion_section", "torsion_hoops"):
                own, of_shear = each.by == CAPACITY_DESIGN, shear.by == CAPACITY_DESIGN
                assert ((own == of_shear) if each.name == "torsion_section" else (own <= of_shear)).all()
                met += own.sum()
    assert met


def test_the_frp_of_each_use_adds_up_to_the_bill():
    analysis = analysed("evaluated")
    billed = sum(each.bill.get("frp_carbon", 0.0) for each in analysis.results.repairs)
    by_use = [each["area"] for each in claims("evaluated", "answers.frp.").values() if "area" in each]
    assert sum(by_use) == approx(billed)
    assert {"strengthen", "strengthen_first"} & claims("evaluated", "answers.advice.").keys()
    assert "members.not_ok" not in claims("evaluated", "closing.advice.")


def test_the_buildings_bring_out_both_sides_of_the_claims():
    met = {key for name in TRAITS for prefix in ("answers.", "discussion.") for key in claims(name, prefix)}
    assert {"drift.within", "drift.beyond", "drift.ample", "capacity.all", "capacity.failing"} <= met


@each_building
def test_the_flow_chart_has_only_the_loops_that_were_run(name):
    analysis = analysed(name)
    chain, results = nodes(method_of(analysis.analyses).steps), analysis.results
    names = [each.name for each in chain]
    loops = {each.name for k, each in enumerate(chain) if each.to and names.index(each.to) < k}
    run = {
        "fits": results.history and results.project.settings.record_scaling == "match",
        "bars_enough": results.project.reinforcement.mode == "design",
        "members_pass": results.repairs,
    }
    assert loops == {key for key, was in run.items() if was}


@each_building
def test_the_notation_explains_every_symbol_that_must_be_looked_up(name):
    report = analysed(name).report
    needed = {each for each, _ in to_look_up(own for part in report.chapters for own in part.sections)}
    listed = {ENGLISH.plain(each) for each, _ in report.front.notation}
    assert [each for each in needed if not is_defined(each)] == []
    assert {"SDS", "Cs", "V", "SNI", "SDC"} <= listed
    assert ("SF" in listed) == bool(analysed(name).results.members)


def twice(*blocks):
    return [Subchapter(key, "", blocks) for key in ("one", "another")]


def test_a_symbol_is_listed_unless_one_subchapter_explains_and_keeps_it():
    area = derive("A_g", given("b", 300.0, "mm") * given("h", 500.0, "mm"), "mm²")
    blocks = [text(Markup("$b$")), Equation("area", area), table("storeys", symbolic("d", "d", [1.0], "mm"))]
    assert [each.source for each, _ in symbols_listed(twice(*blocks)[:1])] == ["$d$", "$h$"]
    assert len(symbols_listed(twice(*blocks))) == 4


def test_only_the_abbreviations_that_are_used_are_listed():
    rows = notation(twice(text("SF kolom dengan CFRP menurut KDS")), "id")
    assert [Wording().plain(each) for each, _ in rows] == ["Singkatan", "CFRP", "KDS", "SF"]


def test_the_notation_parts_expressions_and_skips_what_a_sentence_does_not_print():
    blocks = [text(Markup("$C_d/I_e$, $ϕM_n$, $ΣM_nc,1$, $A_s2^2$"), say("common.yes", unused=Markup("$W$")))]
    listed = [each.source.strip("$") for each, _ in symbols_listed(twice(*blocks))]
    assert listed == ["A_s", "C_d", "I_e", "M_nc", "ϕM_n"]


def test_a_letter_has_only_the_meanings_in_which_it_is_used():
    def meaning(*keys):
        head = table("storeys", symbolic("v", "V", [1.0], "kN"))
        ((_, found),) = symbols_listed([Subchapter(key, "", [head]) for key in keys])
        return ENGLISH.plain(found)

    assert meaning("static", "controls") == "static base shear (kN)"
    assert meaning("loads", "static") == "basic wind speed (m/s), or static base shear (kN)"


@pytest.mark.parametrize(
    ("theirs", "words"),
    [
        ([20], "10.00 mm, is 50.0% less than the 20.00 mm of A"),
        ([8], "25.0% more than"),
        ([10], "equals that of A"),
        ([2, 12], "within the earlier range of 2.00 to 12.00 mm, and nearest to that of B"),
        ([40, 20], "below all the earlier values, and 50.0% less than the nearest, the 20.00 mm of B"),
    ],
)
def test_a_result_is_placed_among_the_earlier_ones(theirs, words):
    ours = KeyFigures(drift=10.0)
    studies = [EarlierStudy("AB"[k], "", "", replace(ours, drift=each)) for k, each in enumerate(theirs)]
    (found,) = comparisons(studies, ours)
    assert words in ENGLISH.plain(found)


@each_building
def test_an_irregular_building_is_called_so_in_the_conclusions(name):
    analysis = analysed(name)
    is_called = "structure is irregular" in prose(analysis.report, "en", "conclusions")
    assert is_called == bool(analysis.results.regularity.present)


@pytest.mark.parametrize(
    ("corners", "shape"),
    [
        ([(0, 0), (14, 0), (11, 13), (0, 13)], "trapezoid"),
        ([(0, 0), (14, 0), (14, 13), (0, 13)], "plan"),
        ([(0, 0), (14, 0), (11, 13), (0, 9)], "plan"),
        ([(0, 0), (14, 0), (14, 4), (4, 4), (4, 13), (0, 13)], "plan"),
    ],
)
def test_only_a_trapezoid_is_called_one(corners, shape):
    found = trapezoid(shapely.Polygon(corners))
    assert bool(found) == (shape == "trapezoid")
    if found:
        assert (found.long, found.short, found.skew) == approx((14, 11, np.degrees(np.arctan(3 / 13))))


def test_the_weight_with_hooks_and_laps_is_that_of_the_bending_schedule():
    found = claims("designed", "answers.bars.")["weights"]
    cut = analysed("designed").table("bar_schedule")["weight"].iloc[:-1].sum()
    assert found["weight"] < found["cut"] == approx(cut / 1000)


def restated(name, **changes):
    """The report of a building whose project has other words on its data."""
    analyses = analysed(name).analyses
    return build_report(
        replace(analyses, own=replace(analyses.own, project=replace(analyses.own.project, **changes)))
    )


def test_what_is_assumed_is_called_so_from_the_abstract_to_the_conclusions():
    origins = (Origin("soil", "assumed"), Origin("plan", "documents", "gambar kerja 2019"))
    report = restated("frame", research=Research(origins=origins))
    assert "The data on the plan come from gambar kerja 2019." in prose(report, "en", "data")
    assert "The data on the soil are assumed" in abstract(report, "en")
    for key in ("data", "scope", "discussion", "conclusions"):
        assert re.search(r"assum\w+ [^.]*the soil|the soil[^.]* assumed", prose(report, "en", key))
    assert "assumed" not in abstract(analysed("frame").report, "en")


def test_an_earlier_finding_stands_with_our_results_on_its_topic():
    studies = tuple(
        EarlierStudy(name, "", "", KeyFigures(), finding="it sways.", topic=topic)
        for name, topic in (("Adi (2020)", Topic.DRIFT), ("Budi (2021)", Topic.PUSHOVER))
    )
    report = restated("frame", earlier=studies)
    words = prose(report, "en", "discussion")
    places = [words.index(each) for each in ("Adi (2020) found that it sways. ", "Immediate", "Budi (2021)")]
    assert places == sorted(places)
    assert not said(report, "earlier.opening")


@each_building
def test_the_uplift_in_the_advice_is_the_largest_that_the_reactions_show(name):
    lifts = [values["value"] for key, values in said(analysed(name).report, "forces.") if "lifted" in key]
    advised = sum(each["force"] for each in claims(name, "answers.advice.uplift").values())
    assert advised == (round(max(lifts, default=0)) if analysed(name).results.members else 0)


def test_an_earlier_drift_is_set_against_ours_of_the_same_analysis():
    results = analysed("frame").results
    studies = tuple(
        EarlierStudy(kind, "", "", KeyFigures(drift=500.0), kind)
        for kind in ("static", "spectrum", "pushover")
    )
    report = restated("frame", earlier=studies)
    assert {
        each["name"]: each["value"].value for _, each in said(report, "earlier.below") if "gap" in each
    } == {
        kind: max(each.sways[kind].drift.max() for each in results.directions)
        for kind in ("static", "spectrum")
    }
    assert said(report, "earlier.analysis.nonlinear")


@each_building
def test_the_elastic_force_is_the_unreduced_one_over_the_design_one(name):
    results = analysed(name).results
    if found := claims(name, "discussion.performance.").get("elastic"):
        direction = results.directions["XY".index(found["direction"])]
        reduced, factors = direction.spectrum.scaling.dynamic_shear.value, direction.lateral.factors
        design = results.regularity.redundancy[direction.axis].rho.value * max(
            reduced, direction.lateral.base.shear.value
        )
        assert found["times"] == approx(reduced * factors.r.value / results.site.ie.value / design)
        assert found["times"] > factors.omega0.value


def test_the_assumptions_are_those_that_bear_on_the_building():
    for name, has_walls in (("frame", False), ("walls", True)):
        rows = assumptions_table(analysed(name).results.project).rows
        statements = {ENGLISH.plain(subject): ENGLISH.plain(words) for subject, words, _ in rows}
        assert ("Stiffness of shear walls" in statements) == has_walls
        assert statements["Stiffness of beams"] == "The cracked inertia is 35% of the gross inertia."
        assert not any(each.startswith("Taken as") for each in statements.values())

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.report.figures import Pen
from pyxl.studies.costs import formwork, structure_bill
from pyxl.studies.nonlinear.motions import prepare_motions
from pyxl.studies.progress import silent
from pyxl.studies.results import study
from pyxl.studies.solved import solve_buildings
from pyxl.studies.variants import best, candidates, rank
from pyxl.wording import Wording
from tests.excel.input.test_changes import lines
from tests.studies.test_variants import SHARED_RANGE, STEEL, VARIANTS
from tests.workbooks import loaded, saved, small

ENGLISH = Wording("en")
CHANGES = [
    *lines(("seismic", None, "site_class", "SE"), ("seismic", None, "risk", "IV"), name="Lunak"),
    *lines(("seismic", None, "edition", 2012), ("seismic", None, "ss", 0.7), name="Lama"),
    *lines(("storeys", "Atap", "name", "3", "add"), ("storeys", None, "height", 3), name="Tinggi"),
    *lines(("storeys", "2", None, None, "remove"), name="Rendah"),
    *lines(("sections", "K1", "size", "60/60"), ("slabs", None, "thickness", 150), name="Tebal"),
]


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    prices = [{"work_item": "concrete", "unit_price": 2e6, "price_source": "AHSP"}]
    sheets = {"variants": VARIANTS[1:], "variant_changes": CHANGES, "prices": prices}
    return pyxl.analyse(loaded(tmp_path_factory.mktemp("ranking"), **STEEL, **sheets))


@pytest.fixture(scope="module")
def found(analysis):
    return {ENGLISH.plain(each.name): each for each in candidates(analysis.results)}


def block(analysis, key):
    return next(each for each in analysis.report.blocks() if getattr(each, "key", None) == key)


def cells(analysis, key):
    rows = block(analysis, key).rows
    return [[c if c is None or isinstance(c, int | float) else ENGLISH.plain(c) for c in row] for row in rows]


def prose(analysis, key):
    (section,) = (each for each in analysis.report.sections() if each.key == key)
    said = (getattr(each, "sentences", None) or getattr(each, "items", ()) for each in section.blocks)
    return " ".join(ENGLISH.plain(sentence) for each in said for sentence in each)


def test_quantities_and_cost_by_hand(found):
    base = found["Base building"]
    heights, beams = np.array([4, 3.5]) - 0.13, 12 * 4.5
    # The slab ends on the grid lines, so it takes its thickness from 4 of the 9 columns and 8 of the 12
    # beams.
    columns = 0.25 * (9 * 7.5 - 2 * 4 * 0.13)
    concrete = 2 * 13 + columns + 2 * 0.3 * (beams * 0.5 - 8 * 4.5 * 0.13)
    assert base.bill["concrete"] == approx(concrete)
    faces = 2 * 100 + 9 * 2 * heights.sum() + 2 * beams * 2 * 0.37
    assert faces < formwork(base.results.solved.gravity.model) < 1.05 * faces
    assert base.cost == approx(2e6 * concrete + 3e5 * base.bill["formwork"])
    pipes = 4 * np.hypot(5, [4, 3.5]).sum() * np.pi * 0.134 * 0.006 * 78.5 / 9.80665 * 1000
    assert found["Bresing"].cost - base.cost == approx(45_000 * pipes, rel=1e-3)


def test_bars_and_gussets_are_priced_once_designed(tmp_path):
    sheets = STEEL | {"variants": VARIANTS[1:3], "detailing": {"study": "design"}}
    base, braced = candidates(study(loaded(tmp_path, **sheets)))
    assert base.unpriced == ()
    assert base.bill["concrete"] == approx(sum(e.concrete for e in base.results.members.quantities.values()))
    assert braced.bill["rebar"] > base.bill["rebar"]
    assert 60 < base.bill["rebar"] / base.bill["concrete"] < 250
    assert braced.bill["steel"] > 1.05 * 1000 * braced.steel
    assert structure_bill(base.results, ["slab"])["rebar"] < base.bill["rebar"]


def test_each_variant_is_known_by_what_it_changes(found):
    assert {name: each.subjects for name, each in found.items()} == {
        "Base building": (),
        "Bresing": ("brace",),
        "Dinding": ("wall",),
        "Lunak": ("site", "risk"),
        "Lama": ("edition",),
        "Tinggi": ("storeys",),
        "Rendah": ("storeys",),
        "Tebal": ("column", "slab"),
    }
    amounts = {
        name: {(each.kind, each.action): round(each.amount, 6) for each in found[name].differences}
        for name in ("Dinding", "Rendah", "Tebal", "Lama")
    }
    assert amounts == {
        "Dinding": {("wall", "added"): 20},
        "Rendah": {("column", "removed"): 9, ("beam", "removed"): 60, ("slab", "removed"): 100},
        "Tebal": {("column", "changed"): 18, ("slab", "changed"): 200},
        "Lama": {},
    }


def test_the_changes_are_tabulated_and_drawn(analysis):
    assert cells(analysis, "variant_7_changes") == [
        ["Sections", "K1", "Size", "50/50", "60/60"],
        ["Slabs", "row 5", "Thickness", "130 mm", "150 mm"],
    ]
    assert "600" in cells(analysis, "variant_7_differences")[0][3]
    marked = [
        sum(shape.pen is Pen.CHANGED for shape in block(analysis, f"variant_{k}_view_3d").views[0].shapes)
        for k in (1, 2, 3, 7)
    ]
    assert marked == [8, 4, 0, 20]
    profiles = block(analysis, "variant_drifts").panels[0].series
    assert [each.y[-1] for each in profiles[5:7]] == [10.5, 3.5]
    assert all(len(each.x) == len(each.y) for each in profiles)


def test_all_are_ranked_but_milder_demands_win_nothing(analysis, found):
    rows = cells(analysis, "variant_ranking")
    assert sorted(row[0] for row in rows) == sorted(found)
    printed = [round(row[1], 3) for row in rows]
    assert printed == sorted(printed)
    assert [row[2] for row in rows] == [1 + printed.index(each) for each in printed]
    assert [row[4] for row in rows] == [1 + sum(other[3] < row[3] - 1e-6 for other in rows) for row in rows]
    assert [row[5].startswith("Fails") for row in rows] == [bool(found[row[0]].failures) for row in rows]
    pair = [found["Base building"], found["Lama"]]
    assert pair[1].score("drift") < pair[0].score("drift")
    assert best(pair, "drift") is pair[0]
    assert best(list(found.values()), "cost") is found["Base building"]


def test_the_report_says_why_the_limits_differ_and_what_is_confounded(analysis):
    said = prose(analysis, "comparison")
    assert "With Dinding the limit in X is 70.00 mm against the base building's 53.85 mm" in said
    assert "not divided by ρ = 1.3" in said
    assert "its risk category is IV and not II" in said
    assert "for the variant with shear walls" in " ".join(
        map(ENGLISH.plain, analysis.report.front.abstract[1])
    )
    for text in (said, prose(analysis, "conclusions")):
        assert "Tebal changes the columns and the slabs at once" in text
        assert "Tebal gives a smaller storey drift ratio than Bresing" in text
        assert "Dinding gives 0.293% for Rp" in text and "than Rendah" not in text
        assert "With Rendah, which changes the storeys" in text
    assert any("SNI 1726:2012" in ENGLISH.plain(each) for each in analysis.report.references)


def test_where_all_fail_the_question_is_still_answered(tmp_path):
    sheets = {"settings": {"cracked_column": 1}, "strengthening": {"best_by": "cost"}}
    analysis = pyxl.analyse(loaded(tmp_path, **STEEL, **sheets, variants=VARIANTS[1:]))
    said = prose(analysis, "conclusions")
    assert "None can be recommended" in said
    assert "From the least cost, the order is base building (" in prose(analysis, "summary")
    assert "costs Rp" in said


def test_another_site_has_motions_of_its_own(tmp_path):
    changes = [*lines(("seismic", None, "ss", 1.6), name="Kuat"), *lines(("slabs", None, "thickness", 140))]
    project = loaded(tmp_path, settings=SHARED_RANGE, variant_changes=changes)
    base = study(project)
    (_, strong), (_, same) = base.variants
    direct = study(loaded(tmp_path, settings=SHARED_RANGE, seismic={"ss": 1.6}))
    assert same.history.suite.pairs is base.history.suite.pairs
    assert strong.directions[0].history.drift == approx(direct.directions[0].history.drift)
    first, second, third = prepare_motions(solve_buildings(project), silent)
    assert third is first
    assert second.target == approx(1.5 * strong.site.parameters.spectrum.sa(second.periods))
    assert 1 < (second.spectra.mean(axis=0) / second.target).min() < 1.3


def test_a_building_to_the_edition_of_2012_cites_it(tmp_path):
    path = saved(tmp_path, small(seismic={"edition": "2012"}))
    analysis = pyxl.analyse(pyxl.load(path))
    cited = {key: block(analysis, key).quantity.clause for key in ("fv", "sds", "cs_x", "spectrum_scale_x")}
    cited["drift"] = next(each.clause for each in analysis.report.checks if each.key == "drift_spectrum_x")
    assert {each.standard for each in cited.values()} == {"SNI 1726:2012"}
    direction = analysis.results.directions[0]
    share = direction.spectrum.scaling.dynamic_shear.value / direction.lateral.base.shear.value
    assert direction.spectrum.scaling.force.value == approx(max(1, 0.85 / share))
    assert "All else follows SNI 1726:2019" in prose(analysis, "site")
    assert "site.superseded.what" in [each.what.key for each in analysis.results.warnings]


def test_costs_that_print_alike_share_a_rank(found):
    three = [replace(found["Tebal"], cost=each) for each in (100.04e6, 99.96e6, 100.06e6)]
    assert [rank(three, each, "cost") for each in three] == [1, 1, 3]


def test_lighter_loads_a_smaller_plan_and_milder_factors_win_nothing(tmp_path):
    changes = [
        *lines(("floor_loads", "all", "dead_area", 0), name="Ringan"),
        *lines(("grid", "C", None, None, "remove"), name="Sempit"),
        *lines(("seismic", None, "rho_x", 1), name="Rho"),
        *lines(("seismic", None, "edition", 2012), name="Lama"),
    ]
    analysis = pyxl.analyse(loaded(tmp_path, variant_changes=changes))
    base, *others = found = candidates(analysis.results)
    assert [each.other_terms for each in others] == [["loads"], ["plan"], ["settings"], ["edition"]]
    assert best(found, "drift") is best(found, "cost") is base
    x = base.results.directions[0]
    share = max(0.85, x.spectrum.scaling.dynamic_shear.value / x.lateral.base.shear.value)
    assert base.score("base_shear") == approx(x.lateral.base.shear.value)
    assert share < 1
    old = others[-1].results.directions[0]
    least = max(0.85 * old.lateral.base.shear.value, old.spectrum.scaling.dynamic_shear.value)
    assert others[-1].score("base_shear") == approx(least)
    assert "In Lama the spectrum's base shear must reach 85%" in prose(analysis, "conclusions")


def test_what_is_not_checked_is_neither_free_nor_a_pass(tmp_path):
    braces = [each | {"name": name} for name in ("Persegi", "Bulat") for each in VARIANTS[1:3]]
    changes = [
        *lines(("sections", "K1", "size", "D750"), name="Bulat"),
        *lines(("detailing", None, "study", "evaluate"), name="Kosong"),
    ]
    sheets = STEEL | {"variants": braces, "variant_changes": changes, "detailing": {"study": "design"}}
    sturdy = [{"name": "K1", "size": "70/70"}, {"name": "B1", "size": "40/60"}]
    sheets["sections"] = [each | {"material": "Beton"} for each in sturdy] + STEEL["sections"][2:]
    analysis = pyxl.analyse(loaded(tmp_path, **sheets))
    base, square, round_, empty = candidates(analysis.results)
    assert round_.bill["steel"] == approx(square.bill["steel"]) == approx(1000 * square.steel)
    assert [each.competes for each in (base, square, round_, empty)] == [True, True, False, False]
    assert "members_column" in [each.key for each in empty.spared]
    assert "are left out of all the costs; a building that has them" in prose(analysis, "conclusions")

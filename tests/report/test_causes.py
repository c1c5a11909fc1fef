"""The causes that the thesis gives, held against the numbers of its tables and against fresh analyses."""

import math
import re

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.report.blocks import Equation, Table
from pyxl.studies.causes import records, shear, sway
from pyxl.studies.results import study
from pyxl.studies.verdicts.frames import weakest_in_frames
from pyxl.wording import LANGUAGES, Wording, catalogue
from tests.report.random_buildings import TRAITS, analysed, content, each_building, prose, said
from tests.workbooks import loaded, saved

SUBCHAPTERS = "building model loads site static combinations controls drift performance forces diaphragms"
TOPICS = "model loads wind site static combinations controls irregular drift performance forces diaphragms"
SOFTWARE = re.compile(
    r"\b(sheets?|workbooks?|defaults?|settings?|typed|lembar|bawaan|diketik|ketiknya)\b", re.I
)
# Refusals and warnings, which tell the user where to type, and the notes of the workbook's own lists.
TO_THE_USER = re.compile(r"\.(what|remedy|fault_at|envelope_note)$")


def column(report, table, key):
    """From the lowest storey up."""
    found = next(each for each in report.blocks() if isinstance(each, Table) and each.key == table)
    at = [each.key for each in found.columns].index(key)
    return np.array([row[at] for row in found.rows[: len(found.rows) - found.has_total]])[::-1]


def claims(report, prefix):
    return {key.removeprefix(prefix): values for key, values in said(report, prefix)}


def printed(analysis, name, kind):
    procedure = "history" if analysis.results.history else "spectrum"
    return column(analysis.report, f"drift_comparison_{name.lower()}", f"{kind}_{procedure}")


@each_building
def test_why_one_direction_sways_more(name):
    analysis = analysed(name)
    found, roofs = (
        claims(analysis.report, "drift.why."),
        {k: printed(analysis, k, "displacement")[-1] for k in "XY"},
    )
    stated = found.get("larger") or found["alike"]
    assert (stated["roof"], stated["other"]) == approx((roofs[stated["more"]], roofs[stated["less"]]))
    assert stated["roof"] >= stated["other"]
    assert ("larger" in found) == (stated["roof"] >= 1.05 * stated["other"])
    if softer := found.get("softer"):
        assert softer["percent"] > 0
        assert softer["period"] > softer["shorter"]
        for direction, stiffness in (
            (stated["more"], softer["stiffness"]),
            (stated["less"], softer["other"]),
        ):
            lateral = analysis.results.solved.lateral["XY".index(direction)]
            assert stiffness == approx(1000 * lateral.base.shear.value / lateral.drift_mm.sum(), rel=0.02)
    if spectral := found.get("same_sa") or found.get("other_sa"):
        periods = (softer["period"] / softer["shorter"]) ** 2
        assert spectral["times"] == approx(spectral["sa"] / spectral["other"] * periods)
        assert spectral["times"] > 1


@each_building
def test_how_much_of_its_limit_the_drift_uses(name):
    analysis = analysed(name)
    found = claims(analysis.report, "drift.why.")
    use = max(
        (
            printed(analysis, k, "drift")
            / column(analysis.report, f"drift_comparison_{k.lower()}", "allowable")
        ).max()
        for k in "XY"
    )
    stated = found.get("spread") or found["ratio"]
    assert stated["ratio"] / stated["allowed"] == approx(use)
    if "stricter" in found:
        assert found["stricter"]["percent"] > 100 * use
        use = found["stricter"]["percent"] / 100
    fails = any(
        each.key.startswith("drift_") and each.status.value != "ok" for each in analysis.report.checks
    )
    assert ("too_flexible" in found) == (use > 1) == fails
    if "too_flexible" in found:
        assert use * (1 - found["too_flexible"]["percent"] / 100) == approx(1)
    if "ample" in found:
        assert use * found["ample"]["times"] == approx(1)
    if traced := found.get("traced"):
        assert traced["sd"] * traced["participation"] * traced["factor"] == approx(traced["roof"], rel=0.15)


@each_building
def test_why_a_storey_governs(name):
    analysis = analysed(name)
    for kind, stated in claims(analysis.report, "drift.storey.").items():
        own, other = (dict(stated[each].values)["number"] - 1 for each in ("storey", "other"))
        axis, drifts = stated["direction"].lower(), printed(analysis, stated["direction"], "drift")
        limits = column(analysis.report, f"drift_comparison_{axis}", "allowable")
        assert own == (drifts / limits).argmax()
        if kind == "limit":
            assert drifts[other] > drifts[own]
            assert limits[own] < limits[other]
            continue
        stiffness = column(analysis.report, "storey_stiffness", f"stiffness_{axis}")
        shears = column(analysis.report, f"static_forces_{axis}", "shear")
        assert stated["stiffness"] == approx(100 * stiffness[own] / stiffness[other])
        assert stated["shear"] == approx(100 * shears[own] / shears[other])
        assert stated["stiffness"] < stated["shear"]
        assert (stated["shear"] < 100) == (kind in ("stiffness", "cantilever"))
        if kind == "cantilever":
            assert column(analysis.report, "frame_share", f"share_{axis}")[0] < 50


def test_a_dual_system_is_traced_to_its_walls_its_frames_and_its_masonry(tmp_path):
    sheets = content({"low"}, 0)
    sheets["grid"] = [
        *(
            {"axis": axis, "name": name, "position": 5 * k}
            for axis, own in (("x", "ABC"), ("y", "123"))
            for k, name in enumerate(own)
        ),
        {"axis": "x", "name": "A1", "position": 2.5, "line_kind": "secondary"},
    ]
    sheets["walls"] = [
        *({"thickness": 300, "x_from": "A", "x_to": "B", "y_from": y} for y in "13"),
        *({"thickness": 150, "x_from": x, "y_from": "1", "y_to": "2"} for x in "BC"),
    ]
    sheets["seismic"] |= {"system_x": "D.3", "system_y": "D.3"}
    sheets["line_loads"] = [{"name": "Dinding", "wall_type": "half_brick", "height": 3, "openings": 0.2}]
    analysis = pyxl.analyse(pyxl.load(saved(tmp_path, sheets | {"detailing": {"study": "design"}})))
    results, (x, y) = analysis.results, analysis.results.directions
    # A grid line divides the walls along X, which still bend as wholes.
    assert sway.wall_inertia_ratio(results, y, x) == approx(150 / 300)
    assert column(analysis.report, "masonry", "load") == approx([(1.87 + 2 * 0.24) * 3 * 0.8])
    factors = [each.value for each in column(analysis.report, "frames_alone", "factor")[::-1]]
    assert [each >= 1 for each in factors] == [each is Status.OK for each in results.members.frames_alone]
    demands, strengths = (
        [dict(each.values)["value"] for each in column(analysis.report, "frames_alone", key)[::-1]]
        for key in ("demand", "capacity")
    )
    assert np.divide(strengths, demands) == approx(factors, abs=0.01)


@each_building
def test_why_the_base_shear_is_what_it_is(name):
    report = analysed(name).report
    values = {each.key: each.quantity.value for each in report.blocks() if isinstance(each, Equation)}
    governing = {"31": "cs_plateau", "32": "cs_max", "34": "cs_min", "35": "cs_near_fault"}
    told = []
    for equation, stated in claims(report, "static.governs.equation_").items():
        for axis in map(str.lower, stated["directions"]):
            told.append(axis)
            assert values[f"cs_{axis}"] == approx(values[f"{governing[equation]}_{axis}"])
            assert (values[f"period_{axis}"] <= values["ts"]) == (equation == "31")
    assert sorted(told) == ["x", "y"]
    found, shares = (
        claims(report, "controls."),
        dict(zip("YX", column(report, "spectrum_shear", "ratio"), strict=True)),
    )
    if stated := found.get("less_mass"):
        assert shares[stated["direction"]] < 100
        assert stated["mass"] == approx(column(report, "modes", f"{stated['direction'].lower()}_mass").max())
        assert (found.get("other_modes") or {"share": 0})["share"] < shares[stated["direction"]]


@each_building
def test_a_static_drift_over_the_limit_never_passes_without_remark(name):
    report = analysed(name).report
    beyond = tuple(
        k
        for k in "XY"
        if (
            column(report, f"drift_comparison_{k.lower()}", "drift_static")
            > column(report, f"drift_comparison_{k.lower()}", "allowable")
        ).any()
    )
    found = claims(report, "drift.static_")
    if beyond:
        assert tuple(dict(each.values)["direction"] for each in found["beyond"]["places"]) == beyond
    else:
        assert list(found) == ["note"]


@each_building
def test_the_distance_to_the_next_performance_level(name):
    report = analysed(name).report
    ratio = max(column(report, f"performance_{k}", "ratio_storey").max() for k in "xy")
    ((kind, stated),) = claims(report, "performance.margin.").items()
    assert stated["ratio"] == approx(ratio)
    assert kind == ("first" if ratio <= 0.01 else "between" if ratio <= 0.02 else "beyond")
    reached = ratio * (1 + stated["more"] / 100 if kind == "first" else 1 - stated["less"] / 100)
    assert reached == approx(0.02 if kind == "beyond" else 0.01)


@each_building
def test_one_direction_alone_is_worked_and_no_constant_is_numbered(name):
    ours = (each for each in analysed(name).report.sections() if each.key in SUBCHAPTERS.split())
    shown = [
        each for section in ours for each in section.blocks if isinstance(each, Equation) and each.is_printed
    ]
    assert [each.key for each in shown if each.quantity.formula is None] == []
    x, y = ({each.key[:-2] for each in shown if each.key.endswith(end)} for end in ("_x", "_y"))
    assert x & y == {"spectrum_scale"}


@each_building
def test_wind_and_walls_take_the_shares_that_are_said(name):
    report = analysed(name).report
    if wind := claims(report, "wind."):
        shears = column(report, "spectrum_shear", "static")[::-1]
        assert ("smaller" in wind) == (wind["totals"]["x"] < shears[0] and wind["totals"]["y"] < shears[1])
    for part in claims(report, "controls.").get("stiffeners_take", {}).get("shares", ()):
        stated = dict(part.values)
        frames = column(report, "frame_share", f"share_{stated['direction'].lower()}")[0]
        assert stated["percent"] + frames == approx(100)


def test_the_buildings_between_them_show_every_common_cause():
    keys = {key for name in TRAITS for key, _ in said(analysed(name).report, "")}
    wanted = """
        drift.why.alike drift.why.softer drift.why.ample drift.why.too_flexible drift.why.to_pass
        drift.storey.soft drift.storey.stiffness drift.storey.limit drift.static_beyond
        controls.less_mass controls.needs_stiffness controls.stiffeners_take static.period_cost
        irregular.taller irregular.by_layout irregular.by_accident performance.yet_fails
        wind.smaller wind.larger
    """
    assert set(wanted.split()) - keys == set()


def test_records_are_ranked_and_agree_only_if_matched():
    for name, cause in (("frame", "matched"), ("by_pga", "ordinates")):
        analysis = analysed(name)
        assert set(claims(analysis.report, "drift.records.")) == {"range", cause}
        for axis in "xy":
            drifts, ranks = (
                column(analysis.report, "record_ranking", f"{key}_{axis}") for key in ("drift", "rank")
            )
            assert sorted(ranks) == [1, 2]
            assert ranks[drifts.argmax()] == 1


@pytest.mark.parametrize(
    ("roofs", "ordinates", "factors", "are_matched", "cause"),
    [
        ((10, 11.4), (0.50, 0.55), (1, 1), True, "matched"),
        ((10, 11.4), (0.50, 0.55), (1, 1), False, None),
        ((10, 11.6), (0.50, 0.55), (1, 1), True, "ordinates"),
        ((10, 15.0), (0.55, 0.50), (1, 1), True, None),
        ((10, 10.2), (0.25, 0.50), (2, 1), False, "scaled"),
        ((10,), (0.5,), (1,), True, None),
    ],
)
def test_no_cause_is_given_that_the_records_do_not_show(roofs, ordinates, factors, are_matched, cause):
    assert records.RecordSpread(*map(np.array, (roofs, ordinates, factors)), 0.5, are_matched).cause == cause


def test_the_steps_from_an_elastic_displacement_end_at_the_table():
    results, report = analysed("walls").results, analysed("walls").report
    direction, found = sway.governing_direction(results), claims(report, "drift.walk.")
    name, number = (
        direction.name.lower(),
        [run.pair.name for run in results.history.runs].index(found["elastic"]["record"]) + 1,
    )
    elastic = found["besides"]["whole"] if "besides" in found else found["elastic"]["elastic"]
    last = elastic * found["reduced"]["reduction"] * found["amplified"]["amplification"]
    assert last == approx(column(report, f"displacements_{number}", f"displacement_{name}")[-1], abs=0.01)
    assert column(report, f"drifts_{number}", f"drift_{name}").max() == approx(direction.history.drift.max())


@pytest.mark.parametrize(("name", "axis"), [("walls", 0), ("by_pga", 1)])
def test_the_drift_along_x_keeps_its_key_whichever_direction_is_worked(name, axis):
    results, report = analysed(name).results, analysed(name).report
    worked = {each.key: each for each in report.blocks() if isinstance(each, Equation)}
    drifts = [each.history.drift.max() for each in results.directions]
    assert drifts[axis] > drifts[1 - axis]
    assert worked["amplified_drift"].quantity.value == approx(drifts[0])
    assert worked["governing_drift"].quantity.value == approx(drifts[axis])
    assert worked["governing_drift"].is_printed and not worked["amplified_drift"].is_printed


@each_building
def test_every_printed_check_has_its_value(name):
    recap = next(each for each in analysed(name).report.blocks() if getattr(each, "key", "") == "check_list")
    assert all(Wording(language).plain(row[2]) for row in recap.printed.rows for language in LANGUAGES)
    assert len(recap.rows) == len(analysed(name).report.checks)


def test_a_design_by_static_forces_has_the_margin_of_its_static_drift(tmp_path):
    report = pyxl.analyse(loaded(tmp_path, settings={"design_forces": "static"})).report
    use = (
        column(report, "drift_comparison_x", "drift_static")
        / column(report, "drift_comparison_x", "allowable")
    ).max()
    assert claims(report, "drift.why.")["ample"]["times"] == approx(1 / use)


def test_one_storey_moves_as_a_simple_oscillator():
    results = analysed("one_storey").results
    mode, mass = sway.leading_mode(results, results.directions[0]), results.solved.structure.masses.mass.sum()
    assert (mode.participation, mode.mass_share) == approx((1, 1))
    assert mode.period == approx(math.tau * math.sqrt(mass / (1000 * mode.stiffness)))
    assert mode.estimate == approx(mode.roof)


def test_the_stiffness_said_to_be_needed_does_bring_the_drift_to_its_limit(tmp_path):
    def stiffened(times):
        sheets = content(TRAITS["soft"], "soft0")
        sheets["materials"] = [{"name": "Beton", "strength": 30, "modulus": times * 4700 * math.sqrt(30)}]
        return study(pyxl.load(saved(tmp_path, sheets)))

    results = stiffened(claims(analysed("soft").report, "drift.why.")["to_pass"]["times"])
    # P-delta does not grow with the modulus, so the net stiffness gains a little more than was asked.
    assert 0.9 < sway.drift_use(sway.governing_direction(results)).max() <= 1


def test_why_walls_raise_the_base_shear(tmp_path):
    walls = [
        {"name": "Dinding", "member": "wall", "thickness": 200, "system_x": "D.3", "system_y": "C.5"}
        | {"x_from": "A", "x_to": "B", "y_from": line}
        for line in "13"
    ]
    storeys = [{"name": str(k), "height": 4} for k in range(2, 8)]
    sheets = {
        "storeys": storeys,
        "floor_loads": [{"use": "office", "dead_area": 1.5}],
        "seismic": {"site_class": "SC"},
    }
    analysis = pyxl.analyse(loaded(tmp_path, **sheets, variants=walls))
    base, walled = analysis.results, analysis.results.variants[0][1]
    before, after = (each.solved.lateral[0].base.shear.value for each in (base, walled))
    factors = claims(analysis.report, "variants.factor.")
    assert math.prod(each["times"] for each in factors.values()) == approx(after / before)
    assert factors["system"]["times"] == approx(8 / 7)
    assert factors["period"]["after"] < factors["period"]["before"]
    assert shear.shear_change(base, base, 0).total == approx(1)


def test_the_thesis_does_not_speak_of_the_software():
    topics = (*TOPICS.split(), "outside", "variants", "nonlinear")
    for language in LANGUAGES:
        ours = {key: each for key, each in catalogue(language).items() if key.partition(".")[0] in topics}
        assert [
            key
            for key, each in ours.items()
            if SOFTWARE.search(re.sub(r"\{\w+\}", "", each)) and not TO_THE_USER.search(key)
        ] == []
        for name in TRAITS:
            assert not SOFTWARE.search(prose(analysed(name).report, language, *SUBCHAPTERS.split()))
        origins = column(analysed("frame").report, "assumptions", "origin")
        assert not any(SOFTWARE.search(Wording(language).plain(each)) for each in origins)


def test_the_frames_alone_are_rated_with_their_beams_as_strengthened(tmp_path):
    weak = {f"{zone}_{face}": "2D13" for zone in ("support", "midspan") for face in ("top", "bottom")}
    project = loaded(
        tmp_path,
        storeys=[{"name": "Atap", "height": 4}],
        floor_loads=[{"use": "office", "dead_area": 3}],
        walls=[{"thickness": 250, "x_from": "A", "x_to": "B", "y_from": y} for y in "13"],
        seismic={"system_x": "D.3", "system_y": "C.5"},
        detailing={"study": "evaluate"},
        beam_bars=[{"section": "B1", "support_hoops": "2D10-75", "midspan_hoops": "2D10-150", **weak}],
        column_bars=[{"section": "K1", "bars": "12D22", "end_ties": "4D13-100", "middle_ties": "4D13-100"}],
        wall_bars=[{"thickness": 250, "vertical": "2D16-200", "horizontal": "2D13-200"}],
    )
    results = pyxl.analyse(project).results
    before, after = (weakest_in_frames(each, 0) for each in (results, results.strengthened))
    assert before.factor < 1 <= after.factor
    assert after.sides[1].value / after.sides[0].value == approx(after.factor)

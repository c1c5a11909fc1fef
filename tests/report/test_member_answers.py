"""What the summaries say of members that are unsafe as they stand, and of their strengthening."""

import pytest

import pyxl
from pyxl.studies.members import census
from pyxl.studies.members.without_earthquake import weak_without_earthquake
from pyxl.wording import Wording
from tests.report.random_buildings import prose, said
from tests.studies.retrofit.buildings import BEAM, FEW_TIES, WALLS, bay, studied
from tests.workbooks import NO_REMEDIES, saved

THIN = {
    "sections": [{"name": "K1", "size": "30/30"}, {"name": "B1", "size": "30/50"}],
    "column_bars": [FEW_TIES | {"bars": "4D16"}],
}


def storing(load):
    return [{"use": "office", "dead_area": load}, {"use": "roof", "dead_area": 1.0, "storey_from": "Atap"}]


def abstract(report):
    return " ".join(Wording("en").plain(each) for own in report.front.abstract for each in own)


def by_gravity(results, kind):
    """Those that fail with no earthquake, and those that fail worst in that way."""
    findings = results.findings
    seismic = {each.name for each in results.forces.combinations if each.seismic}
    ranked = [each for each in census.weakest_first(results.members) if each.member.kind == kind]
    worst = {e.member for e in ranked if e.factor < 1 and census.origin(findings, e, seismic) == "other"}
    return set(weak_without_earthquake(findings.model, results.members.of_kind(kind))), worst


@pytest.mark.parametrize("kind", ["beam", "column"])
@pytest.mark.parametrize("load", [1.5, 35])
def test_a_failure_under_gravity_counts_though_the_earthquake_governs(kind, load):
    sheets = THIN | NO_REMEDIES | {"floor_loads": storing(load)}
    sheets["beam_bars"] = [BEAM | {"support_top": "2D16"}]
    shaken = studied(**sheets, seismic={"ss": 1.5, "s1": 0.6})
    found, worst = by_gravity(shaken, kind)
    assert census.too_weak(shaken.members) and bool(found) == (load > 1.5)
    assert found > worst or not found
    assert found == by_gravity(studied(**sheets), kind)[0]


def test_walls_that_only_the_earthquake_overloads_are_not_among_them():
    results = studied(**WALLS | NO_REMEDIES | {"seismic": {"system_x": "D.3", "ss": 2.0, "s1": 0.7}}, **THIN)
    assert min(each.strength_factors.min() for each in results.members.of_kind("wall")) < 1
    assert not by_gravity(results, "wall")[0]


def test_the_summaries_name_the_crushed_columns_and_their_jackets(tmp_path):
    report = pyxl.analyse(pyxl.load(saved(tmp_path, bay(**THIN, floor_loads=storing(25))))).report
    for words in (abstract(report), *(prose(report, "en", key) for key in ("conclusions", "suggestions"))):
        assert "8 columns at storeys 1 and 2 and slab panel A/1–B/2 at Floor 2" in words
    assert "loads without earthquake (9)" in prose(report, "en", "discussion")
    words = prose(report, "en", "conclusions")
    assert "No FRP is used for compression; the lack of strength" in words
    assert "Jackets are needed on columns A/1, A/2, B/1 and B/2 at storeys 1 and 2." in words
    assert sum(own["count"] for _, own in said(report, "meaning.unsafe.")) == 8
    assert "more brittle" not in abstract(report)


def test_the_summaries_say_that_jackets_make_the_walls_more_brittle(tmp_path):
    walls = {
        "walls": [each | {"thickness": 200} for each in WALLS["walls"]],
        "wall_bars": [{"vertical": "2D16-200", "horizontal": "2D10-250"}],
        "seismic": {"system_y": "D.3"},
    }
    report = pyxl.analyse(pyxl.load(saved(tmp_path, bay(**walls, column_bars=[FEW_TIES])))).report
    assert "makes the walls more brittle" in abstract(report)
    for key in ("strengthened", "discussion", "conclusions"):
        assert "brittleness worse" in prose(report, "en", key)
